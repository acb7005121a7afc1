"""Materials, and the bars of concrete sections."""

from __future__ import annotations

from typing import Literal

from seismark.model import DENSITY
from seismark.units import AREA, LENGTH, STRESS
from seismark_importers.source_model import BeamBars, ColumnBars, Material
from seismark_importers.tabular.export import EVERY_OTHER_FIELD, Entry, Export
from seismark_importers.units import UNIT_WEIGHT

_MECHANICAL = "Material Properties - Basic Mechanical Properties|Material Properties 02 - Basic Mechanical Properties"
_STEEL = "Material Properties - Steel Data|Material Properties 03A - Steel Data"
_CONCRETE = "Material Properties - Concrete Data|Material Properties 03B - Concrete Data"
_REBAR = "Material Properties - Rebar Data|Material Properties 03E - Rebar Data"
_COLUMN_BARS = (
    "Frame Section Property Definitions - Concrete Column Reinforcing|Frame Section Properties 02 - Concrete Column"
)
_BEAM_BARS = (
    "Frame Section Property Definitions - Concrete Beam Reinforcing|Frame Section Properties 03 - Concrete Beam"
)
_BAR_SIZES = "Reinforcing Bar Sizes|Rebar Sizes"
_LONGITUDINAL_MATERIAL = "Longitudinal Bar Material|RebarMatL"
_UNIAXIAL_POISSON = 0.3


def read_material(export: Export, name: str, user: Entry) -> Material:
    entry = export.require(_MECHANICAL, "Material", name, user, harmless="DensityType|A1|A2|A3|Temp")
    E = entry.number("E1", STRESS)
    shear_modulus = entry.number("G12", STRESS, 0.0)
    poisson = E / (2 * shear_modulus) - 1 if shear_modulus else _UNIAXIAL_POISSON
    f_c = _strength(export, _CONCRETE, name, "Fc")
    f_y = _strength(export, _STEEL, name, "Fy")
    kind: Literal["concrete", "steel", "other"] = "concrete" if f_c else "steel" if f_y else "other"
    concrete = export.find(_CONCRETE, "Material", name, harmless=EVERY_OTHER_FIELD)
    return Material(
        name=name,
        kind=kind,
        E=E,
        poisson=entry.number("U12", default=poisson),
        unit_weight=entry.number("UnitWeight", UNIT_WEIGHT),
        density=entry.number("UnitMass", DENSITY) if entry["UnitMass"] else None,
        f_c=f_c,
        f_y=f_y,
        is_lightweight=concrete is not None and concrete.flag("LtWtConc"),
    )


def _strength(export: Export, titles: str, material: str, field: str) -> float | None:
    """A material's strength, if it is in this table, whose other fields describe the nonlinear law."""
    entry = export.find(titles, "Material", material, harmless=EVERY_OTHER_FIELD)
    return entry.number(field, STRESS) if entry else None


def read_bars(export: Export, section: str) -> ColumnBars | BeamBars | None:
    """The bars that the section really has. Those that are yet to be designed are not read."""
    if column := export.find(_COLUMN_BARS, "Name|SectionName", section, harmless=EVERY_OTHER_FIELD):
        is_given = column.word("ReinfType") == "check" or column.word("Is Designed?|IsDesigned") == "no"
        return _column_bars(export, column) if is_given else None
    if beam := export.find(_BEAM_BARS, "Name|SectionName", section, harmless=EVERY_OTHER_FIELD):
        return _beam_bars(export, beam)
    return None


def _column_bars(export: Export, entry: Entry) -> ColumnBars | None:
    f_y = _strength(export, _REBAR, entry[_LONGITUDINAL_MATERIAL], "Fy")
    diameter = _diameter(export, entry["Longitudinal Bar Size|BarSizeLong|BarSizeL"])
    if not (f_y and diameter):
        return None
    is_ring = entry.word("Reinforcement Configuration|ReinfConfig") == "circular"
    along_width = "Number Bars Circular|NumBarsCirc" if is_ring else "Number Bars 3-Dir|NumBars3Dir"
    if not entry[along_width]:
        return None
    return ColumnBars(
        f_y=f_y,
        diameter=diameter,
        corner_diameter=_diameter(export, entry["Corner Bar Size|BarSizeCorn"]) or diameter,
        along_width=int(entry.number(along_width)),
        along_depth=0 if is_ring else int(entry.number("Number Bars 2-Dir|NumBars2Dir")),
        cover=entry.number("Clear Cover to Ties|Cover", LENGTH),
        tie_diameter=_diameter(export, entry["Tie Bar Size|BarSizeConf|BarSizeC"]),
        tie_spacing=entry.number("Tie Bar Spacing|SpacingConf|SpacingC", LENGTH, 0.0),
        tie_f_y=_strength(export, _REBAR, entry["Tie Bar Material|RebarMatC"], "Fy") or 0.0,
        legs_along_depth=int(entry.number("Number Ties 2-Dir|NumCBars2", default=2)),
        legs_along_width=int(entry.number("Number Ties 3-Dir|NumCBars3", default=2)),
    )


def _diameter(export: Export, size: str) -> float:
    entry = export.find(_BAR_SIZES, "Name|RebarID", size, harmless="Area")
    return entry.number("Diameter", LENGTH) if entry else 0.0


def _beam_bars(export: Export, entry: Entry) -> BeamBars | None:
    tops = {entry.number(end, AREA, 0.0) for end in ("Top I-End Area|TopLeftArea", "Top J-End Area|TopRghtArea")}
    bottom_ends = ("Bottom I-End Area|BotLeftArea", "Bottom J-End Area|BotRghtArea")
    bottoms = {entry.number(end, AREA, 0.0) for end in bottom_ends}
    f_y = _strength(export, _REBAR, entry[_LONGITUDINAL_MATERIAL], "Fy")
    if not (min(tops | bottoms) > 0 and f_y):
        return None
    return BeamBars(
        f_y=f_y,
        top_area=min(tops),
        bottom_area=min(bottoms),
        has_unequal_ends=len(tops) > 1 or len(bottoms) > 1,
        top_cover=entry.number("Top Cover", LENGTH),
        bottom_cover=entry.number("Bottom Cover|BotCover", LENGTH),
    )
