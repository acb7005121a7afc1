"""Materials, and the bars of concrete sections."""

import math
import re
from typing import Literal

from seismark.units import AREA, LENGTH, STRESS, Kind
from seismark_importers.etabs.records import ModelText, Record
from seismark_importers.source_model import ON_STIFFNESS, BeamBars, ColumnBars, Material, Omissions
from seismark_importers.units import UNIT_WEIGHT

_DENSITY = Kind("a mass per volume", "kg/m**3", "kg/m**3", "lb/ft**3")


def read_material(text: ModelText, name: str, user: Record, omissions: Omissions) -> Material:
    """The material of this name, to which a record refers."""
    record = text.definition("MATERIAL", name, user)
    record.text("SYMTYPE", "")
    if "E" not in record and "E1" in record:
        sentence = "Materials that are not isotropic were given the modulus of their first axis"
        omissions.leave_out("orthotropic materials", sentence, record.name, on=ON_STIFFNESS)
    design_type = f"{record.word('TYPE')} {record.word('DESIGNTYPE')}"
    kind: Literal["concrete", "steel", "other"] = "other"
    if "CONCRETE" in design_type:
        kind = "concrete"
    elif "STEEL" in design_type:
        kind = "steel"
    density = record.first(("MASSPERVOLUME", "M"), _DENSITY)
    E = record.number("E1" if "E1" in record and "E" not in record else "E", STRESS)
    poisson = record.first(("U", "U12", "U1")) or 0.0
    if E <= 0 or not -1 < poisson <= 0.5:
        raise record.fault("its modulus or its Poisson's ratio is impossible. Correct it in ETABS.")
    return Material(
        name=record.name,
        kind=kind,
        E=E,
        poisson=poisson,
        unit_weight=record.first(("WEIGHTPERVOLUME", "W"), UNIT_WEIGHT) or 0.0,
        density=density,
        f_c=record.first(("FC",), STRESS),
        f_y=record.first(("FY",), STRESS),
        is_lightweight=record.flag("LIGHTWEIGHT"),
    )


def read_bars(text: ModelText, section: Record, material: Material) -> ColumnBars | BeamBars | None:
    """The bars of a concrete section, unless they are placeholders for ETABS to design."""
    record = text.named("CONCRETESECTION").get(section.names)
    if record is None:
        return None
    f_y = _yield_stress(text, record, "LONGBARMATERIAL") or material.f_y
    if not f_y:
        return None
    if record.word("TYPE") == "BEAM":
        return _beam_bars(record, f_y)
    return _column_bars(text, record, f_y) if record.word("DESIGNCHECK") == "CHECK" else None


def _yield_stress(text: ModelText, record: Record, key: str) -> float | None:
    material = text.named("MATERIAL").get((record.text(key, ""),))
    if material is None or "FY" not in material:
        return None
    return material.convert(material.values["FY"], STRESS)


def _beam_bars(record: Record, f_y: float) -> BeamBars | None:
    tops = {record.number(key, AREA, 0.0) for key in ("ATI", "ATJ")}
    bottoms = {record.number(key, AREA, 0.0) for key in ("ABI", "ABJ")}
    if min(tops | bottoms) <= 0:
        return None
    return BeamBars(
        f_y=f_y,
        top_area=min(tops),
        bottom_area=min(bottoms),
        has_unequal_ends=len(tops) > 1 or len(bottoms) > 1,
        top_cover=record.number("COVERTOP", LENGTH, 0.0),
        bottom_cover=record.number("COVERBOTTOM", LENGTH, 0.0),
    )


def _diameter(text: ModelText, record: Record, area_key: str, size_key: str) -> float:
    """The diameter of a bar that is given by its area, or in version 9 by its size; 0 if it has neither."""
    area = record.number(area_key, AREA, 0.0)
    if not area and (size := text.named("REBARDEFINITION").get((record.text(size_key, ""),))):
        area = size.number("AREA", AREA, 0.0)
    return math.sqrt(4 * max(area, 0.0) / math.pi)


def _column_bars(text: ModelText, record: Record, f_y: float) -> ColumnBars | None:
    pattern = re.fullmatch(r"R-(\d{1,3})-(\d{1,3})|C-(\d{1,3})", record.word("PATTERN"))
    diameter = _diameter(text, record, "LONGBARAREA", "REBAR")
    if not (pattern and diameter):
        return None
    corner_diameter = _diameter(text, record, "CORNERBARAREA", "CORNERREBAR") or diameter
    cover = record.number("COVER", LENGTH, 0.0)
    if "LONGBARAREA" not in record:  # version 9 measures it to the bars' centres
        cover -= corner_diameter / 2
    return ColumnBars(
        f_y=f_y,
        diameter=diameter,
        corner_diameter=corner_diameter,
        along_width=int(pattern[2] or pattern[3]),
        along_depth=int(pattern[1] or 0),
        cover=cover,
        tie_diameter=_diameter(text, record, "CONFINEBARAREA", "CONFINEBAR"),
        tie_spacing=record.number("CONFINEBARSPACING", LENGTH, 0.0),
        tie_f_y=_yield_stress(text, record, "CONFINEBARMATERIAL") or 0.0,
        legs_along_depth=int(record.number("NUMCONFINEBARS2", default=2)),
        legs_along_width=int(record.number("NUMCONFINEBARS3", default=2)),
    )
