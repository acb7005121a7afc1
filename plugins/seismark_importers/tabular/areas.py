"""Walls, floors and openings, and their sections."""

from __future__ import annotations

import math
from collections.abc import Mapping

from attrs import evolve

from seismark.units import ANGLE, LENGTH, PRESSURE
from seismark_importers import geometry
from seismark_importers.ribs import with_ribs
from seismark_importers.source_model import ON_STIFFNESS, Area, AreaSection, Material
from seismark_importers.tabular.export import AREA, EVERY_OTHER_FIELD, Entry
from seismark_importers.tabular.materials import read_material
from seismark_importers.tabular.reading import Reading

CONNECTIVITY = "Floor Object Connectivity|Wall Object Connectivity|Null Area Object Connectivity|Connectivity - Area"
_PLACING = "FloorBay|WallBay|AreaBay|NullAreaBay|NumJoints|Perimeter|AreaArea|Volume|CentroidX|CentroidY|CentroidZ"
_SECTIONS = "Area Assignments - Section Properties|Area Section Assignments"
_SECTION = "Section Property|SectProp|Section"
_SUMMARY = "Area Assignments - Summary"
_SUMMARISED = f"{_SECTION}|Property Type|Diaphragm|Axis Angle|Pier|Spandrel"
_DEFINITIONS = (
    "Slab Property Definitions|Deck Property Definitions|Wall Property Definitions - Specified|Area Section Properties"
)
# Shear across a shell's thickness and its drilling freedom are not modelled; the rest is for design or creep.
_ABOUT_SECTIONS = (
    "v13 Modifier|v23 Modifier|V13Mod|V23Mod|v13|v23|DrillDOF|Notional Size Type|Notional Auto Factor"
    "|Notional User Size|Deck Material|Deck Shear Thickness|Shear Stud Diameter|Shear Stud Height"
    "|Shear Stud Tensile Strength|Rib Direction|TotalWt|TotalMass|MatAngle"
)
_MODIFIERS = {name: f"{name} Modifier|{name}Mod|{name}" for name in ("f11", "f22", "f12", "m11", "m22", "m12")} | {
    "mass": "Mass Modifier|MMod|MassMod",
    "weight": "Weight Modifier|WMod|WeightMod",
}
_QUARTER_TURN = {"f11": "f22", "f22": "f11", "m11": "m22", "m22": "m11"}
_LEAST_SIZE = 1e-4  # m²
_LOAD_CARRIER = AreaSection(
    name="one-way load", material=Material(name="none", E=1e9, poisson=0.2), thickness=0.1, bends=False, weight=0.0
)


def read_areas(reading: Reading) -> list[Area]:
    areas = []
    sections: dict[tuple[str, str], AreaSection | None] = {}
    for key, entries in reading.export.grouped(CONNECTIVITY, AREA, harmless=_PLACING).items():
        fields = [(entry, f"UniquePt{number}|Joint{number}") for entry in entries for number in range(1, 5)]
        fields = [(entry, field) for entry, field in fields if entry[field]]
        if len(fields) < 3:
            raise entries[0].fault("an area needs three corners. Export the table again.")
        area = Area(
            name=reading.label(entries[0], AREA, "FloorBay|WallBay|AreaBay|NullAreaBay"),
            corners=tuple(reading.point(entry, field) for entry, field in fields),
            section=None,
            opening=entries[0].flag("IsOpening|Opening"),
        )
        if geometry.size(area) < _LEAST_SIZE:
            reading.omissions.note("Areas without a size were left out", area.name)
            continue
        area = _with_section(reading, entries[0], key, area, sections)
        areas.append(_assigned(reading, key, area))
        summary = reading.export.assignment(_SUMMARY, AREA, key, harmless=_SUMMARISED)
        tie = reading.export.assignment("Area Assignments - Diaphragms", AREA, key) or summary
        if tie and tie.word("Diaphragm") not in ("", "none", "disconnected"):
            reading.diaphragms.update({entry[field]: tie["Diaphragm"] for entry, field in fields})
    return areas


def _with_section(
    reading: Reading, entry: Entry, key: str, area: Area, sections: dict[tuple[str, str], AreaSection | None]
) -> Area:
    export = reading.export
    assignment = export.assignment(_SECTIONS, AREA, key, harmless="Property Type")
    assignment = assignment or export.assignment(_SUMMARY, AREA, key, harmless=_SUMMARISED)
    if assignment is None and "null" not in entry.row.table.title.lower():
        raise entry.fault(f"the area '{key[:80]}' has no section. Export the area assignments too.")
    opening = export.assignment("Area Assignments - Openings|Area Assignments - Opening", AREA, key)
    if opening and opening.flag("Opening|IsOpening", default=True):
        return evolve(area, opening=True)
    if assignment is None or assignment[_SECTION].lower() in ("", "none"):
        return evolve(area, opening=area.opening or bool(assignment and assignment.word("Property Type") == "opening"))
    material = "" if assignment.word("MatProp") in ("default", "none") else assignment["MatProp"]
    if (assignment[_SECTION], material) not in sections:
        sections[assignment[_SECTION], material] = _section(reading, assignment[_SECTION], material)
    if sections[assignment[_SECTION], material] is None:
        reading.omissions.locate("unknown shell sections", area.corners)
    return evolve(area, section=sections[assignment[_SECTION], material])


def _assigned(reading: Reading, key: str, area: Area) -> Area:
    export = reading.export
    axes = export.assignment("Area Assignments - Local Axes|Area Local Axes Assignments 1 - Typical", AREA, key)
    titles = "Area Assignments - Stiffness Modifiers|Area Stiffness Modifiers"
    modifiers = export.assignment(titles, AREA, key, harmless=_ABOUT_SECTIONS)
    summary = export.assignment(_SUMMARY, AREA, key, harmless=_SUMMARISED)
    reading.require_details(summary, {"Modifiers": modifiers})
    pier = export.assignment("Area Assignments - Pier Labels", AREA, key) or summary
    turned = axes or summary
    angle = math.degrees(turned.number("Angle|Axis Angle", ANGLE, 0.0)) if turned else 0.0
    upwards = geometry.area_vector(area.corners)[2] / geometry.size(area)
    if not export.rows("Connectivity - Area"):  # ETABS turns a floor's axis 3 upwards; SAP2000 does not
        upwards = abs(upwards)
    if upwards < 0 and not geometry.is_wall(area):
        angle = -angle  # it turns about the normal, which follows the order of the corners
    area = evolve(
        area,
        angle=angle,
        factors=modifiers.factors(_MODIFIERS) if modifiers else {},
        pier=pier["Pier Name|Pier"] if pier and pier.word("Pier Name|Pier") != "none" else "",
        loads=tuple(reading.loads.on_area(key, area.name, upwards)),
    )
    insertion = export.assignment("Area Assignments - Insertion Point", AREA, key, harmless=EVERY_OTHER_FIELD)
    is_offset = insertion and insertion.flag("Transform") and insertion.word("Cardinal Point") != "middle"
    if is_offset and area.section and area.section.bends:
        text = "Shells that are offset from their joints were put at those joints"
        reading.omissions.leave_out("shell offsets", text, area.name, on=ON_STIFFNESS, at=area.corners)
    return _upright(reading, area) if geometry.is_wall(area) else _with_spread(reading, key, area)


def _upright(reading: Reading, wall: Area) -> Area:
    """A wall whose axis 1 is level, as the source model has it."""
    if wall.section is None or round(wall.angle) % 180 == 0:
        return wall
    if round(wall.angle) % 90 == 0:
        section = evolve(wall.section, name=f"{wall.section.name} turned", factors=_swapped(wall.section.factors))
        return evolve(wall, angle=0.0, section=section, factors=_swapped(wall.factors))
    if wall.factors or wall.section.factors:
        text = "The modifiers of walls with sloping axes act along the level and the vertical"
        reading.omissions.leave_out("sloping wall axes", text, wall.name, on=ON_STIFFNESS, at=wall.corners)
    return wall


def _swapped(factors: Mapping[str, float]) -> dict[str, float]:
    return {_QUARTER_TURN.get(name, name): factor for name, factor in factors.items()}


def _with_spread(reading: Reading, key: str, floor: Area) -> Area:
    """The floor, spanning one way if its loads do. SAP2000 says that of each load, and not of the section."""
    spreads = reading.loads.spreads(key)
    if len(spreads) > 1 or (spreads and floor.section and floor.section.bends):
        text = "Loads that the source passes straight to the frames are carried as the slab's other loads are"
        reading.omissions.leave_out("loads to frames", text, floor.name, on=("gravity",), at=floor.corners)
    elif spreads == {"oneway"}:
        section = floor.section or _LOAD_CARRIER
        return evolve(floor, section=evolve(section, name=f"{section.name} one way", one_way=True))
    return floor


def _section(reading: Reading, name: str, other_material: str) -> AreaSection | None:
    entry = reading.export.find(_DEFINITIONS, "Name|Section", name, harmless=_ABOUT_SECTIONS)
    behaviour = entry.word("Modeling Type|ModelType|Type") if entry else ""
    if entry is None or "layered" in behaviour or entry.word("AreaType") not in ("", "shell"):
        if entry:
            entry.pass_over()
        text = "Areas that are layered, or whose sections are not plain shells of the export, were left out"
        reading.omissions.leave_out("unknown shell sections", text, name)
        return None
    own_material = entry["Material|Slab Material"] or entry["Deck Material"]
    thickness = entry.number("Slab Thickness|Wall Thickness|Slab Depth|Thickness", LENGTH, 0.0)
    section = AreaSection(
        name=f"{name} in {other_material}" if other_material else name,
        material=read_material(reading.export, other_material or own_material, entry),
        thickness=thickness,
        bends=behaviour != "membrane",
        one_way=entry.flag("One Way Load Distribution?|OneWayLoad"),
        bending_thickness=entry.number("BendThick", LENGTH, thickness),
        factors=entry.factors(_MODIFIERS),
    )
    if entry["Deck Type"]:
        return _deck(entry, section)
    if not thickness > 0:
        raise entry.fault(f"the section '{name[:80]}' has no thickness. Export the table whole.")
    if behaviour.startswith("plate"):  # it has no stiffness in its plane
        return evolve(section, factors={**section.factors, "f11": 0.0, "f22": 0.0, "f12": 0.0})
    kind = entry.word("Property Type|PropType")
    if kind == "stiff":
        text = "Slabs of the type Stiff have only the stiffness of their thickness"
        reading.omissions.leave_out("stiff slabs", text, name, on=ON_STIFFNESS)
    return _ribbed(reading, entry, section) if kind in ("ribbed", "waffle") else section


def _deck(entry: Entry, section: AreaSection) -> AreaSection:
    """A deck carries its load along its ribs, and weighs as its sheet, its topping and its filled ribs."""
    kind = entry.word("Deck Type")
    rib_depth = entry.number("Rib Depth", LENGTH, 0.0)
    width = (entry.number("Rib Width Top", LENGTH, 0.0) + entry.number("Rib Width Bottom", LENGTH, 0.0)) / 2
    spacing = entry.number("Rib Spacing", LENGTH, 0.0)
    concrete = 0.0 if kind == "unfilled" else section.thickness
    if kind == "filled" and spacing:
        concrete += rib_depth * width / spacing
    weight = concrete * section.material.unit_weight + entry.number("Deck Unit Weight", PRESSURE, 0.0)
    thickness = concrete or rib_depth or _LOAD_CARRIER.thickness
    return evolve(section, thickness=thickness, bending_thickness=None, bends=False, one_way=True, weight=weight)


def _ribbed(reading: Reading, entry: Entry, section: AreaSection) -> AreaSection:
    rib_depth = max(entry.number("Overall Depth|Total Depth", LENGTH) - section.thickness, 0.0)
    top_width = entry.number("Stem Width Top|Rib Width Top|Stem Width at Top", LENGTH)
    width = (top_width + entry.number("Stem Width Bottom|Rib Width Bottom|Stem Width at Bottom", LENGTH)) / 2
    spacings = [entry.number(names, LENGTH, 0.0) for names in ("Rib Spacing 1|Rib Spacing", "Rib Spacing 2")]
    if not spacings[0] > 0:
        raise entry.fault("a ribbed slab needs the spacing of its ribs. Export the table whole.")
    if section.bends:
        text = "Ribbed and waffle slabs bend as plain ones, with the mean stiffness of their two directions"
        reading.omissions.leave_out("ribbed slabs", text, section.name, on=ON_STIFFNESS)
    return with_ribs(section, rib_depth, width, spacings)
