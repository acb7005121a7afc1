"""A source's sections as those of a project."""

import math
from collections.abc import Iterator
from typing import Any

from attrs import asdict, evolve

from seismark.errors import InputError
from seismark.run import build
from seismark_importers import shapes
from seismark_importers.entries.cases import Cases, factor_keys, unit_weight
from seismark_importers.entries.listing import unique_name
from seismark_importers.source_model import (
    ON_STIFFNESS,
    AreaSection,
    BeamBars,
    ColumnBars,
    FrameSection,
    Material,
    Omissions,
    Outline,
    Properties,
)
from seismark_importers.units import written

Keys = dict[str, Any]
_USUAL_BEAM_BAR = 0.020  # m
_RIGID = 1e5  # the largest modifier that is written
_FILLETS = 0.03  # how far stated properties may differ from those of the bare shape
_MEMBRANE_BENDING = 1e-3  # the share of its bending stiffness that keeps a membrane wall's own joints in place


class Sections:
    """Names each section when it is first used. Each is written in the fullest form that the engine accepts."""

    def __init__(self, cases: Cases, omissions: Omissions) -> None:
        self._cases = cases
        self._omissions = omissions
        self._names: dict[str, list[tuple[FrameSection | AreaSection, str]]] = {}
        self._forms: dict[str, list[Keys]] = {}  # from the fullest to the plainest

    def name(self, section: FrameSection | AreaSection) -> str:
        """The section's name in the project."""
        namesakes = self._names.setdefault(section.name, [])
        for known, name in namesakes:
            if known is section or known == section:
                return name
        name = unique_name(section.name, {"none", *self._forms})
        namesakes.append((section, name))
        if isinstance(section, FrameSection):
            forms = _frame_forms(section)
            factors = self.frame_factors(section, dict(section.factors))
        else:
            forms = _area_forms(section)
            factors = self.area_factors(section, dict(section.factors))
        self._forms[name] = [form | factor_keys(factors) for form in forms]
        return name

    def frame_factors(self, section: FrameSection, modifiers: dict[str, float]) -> dict[str, float]:
        """The project's factors for a member with these modifiers."""
        factors = {name: min(factor, _RIGID) for name, factor in modifiers.items()}
        # To ETABS and SAP2000 a shear area of zero means no shear deformation.
        factors |= {name: _RIGID for name in ("shear_strong", "shear_weak") if modifiers.get(name) == 0}
        return factors | self._cases.own_factors(section.material, modifiers)

    def area_factors(self, section: AreaSection, modifiers: dict[str, float]) -> dict[str, float]:
        """The project's factors for a wall or a slab with these modifiers."""
        plate = [modifiers.get(key, 1.0) for key in ("m11", "m22", "m12")]
        if section.bends and max(plate) > 1.01 * min(plate):
            sentence = "Shells whose modifiers m11, m22 and m12 differ were given the mean of the first two"
            self._omissions.leave_out("orthotropic bending", sentence, section.name, on=ON_STIFFNESS)
        bending = (
            (plate[0] + plate[1]) / 2 * ((section.bending_thickness or section.thickness) / section.thickness) ** 3
        )
        return {
            "horizontal": modifiers.get("f11", 1.0),
            "vertical": modifiers.get("f22", 1.0),
            "shear": modifiers.get("f12", 1.0),
            "bending": bending if section.bends else _MEMBRANE_BENDING,
            **self._cases.own_factors(area_material(section), modifiers),
        }

    def table(self) -> dict[str, Keys]:
        """The table ``[sections]``."""
        while refused := _refused({name: forms[0] for name, forms in self._forms.items() if len(forms) > 1}):
            for name, cause in refused.items():
                self._forms[name].pop(0)
                sentence = "Sections whose bars, strengths or sizes are out of range have only their stiffness"
                self._omissions.note(sentence, f"{name} ({cause})")
        table = {name: forms[0] for name, forms in self._forms.items()}
        for namesakes in self._names.values():
            for section, name in namesakes:
                self._report_strengths(section, table[name])
                if isinstance(section, FrameSection) and section.properties and "area" not in table[name]:
                    table[name] = _with_stated_properties(table[name], section.properties)
        for name, keys in table.items():
            self._note(name, keys)
        return table

    def _report_strengths(self, section: FrameSection | AreaSection, keys: Keys) -> None:
        """Report where a section as it is written can pass checks that the source's would fail."""
        is_carrier = isinstance(section, AreaSection) and not section.bends  # which no check concerns
        if "f_c" in keys and section.material.is_lightweight and not is_carrier:
            sentence = "Lightweight concrete has the shear and bond strengths of normal concrete"
            self._omissions.leave_out("lightweight concrete", sentence, section.name, on=("checks",))
        bars = section.bars if isinstance(section, FrameSection) else None
        if "bottom" in keys and isinstance(bars, BeamBars) and bars.has_unequal_ends:
            sentence = (
                "Beams whose ends have different bars have the lesser at both, which understates their capacity "
                "shears and what they ask of the columns. Give each end its own in 'bars'"
            )
            self._omissions.leave_out("unequal beam ends", sentence, section.name, on=("checks",))

    def _note(self, name: str, keys: Keys) -> None:
        if "f_c" in keys or "f_y" in keys:
            self._omissions.note(
                "Strengths are the source's specified ones, for the analysis too. For mean strengths raise f_c and "
                "f_y, and lower f_c and f_ck where the source gives a cube strength"
            )
        if "f_c" in keys and "f_y" not in keys:
            self._omissions.note("Concrete sections have no bars, so they stay elastic until you add them", name)
        if "area" in keys:
            self._omissions.note("Sections that are given by their properties stay elastic", name)
        if "bottom" in keys:
            sentence = (
                "Each face of a beam has the lesser area of its two ends, as bars of about 20 mm in one layer. Put in "
                "those of the drawings before you rely on a check of their spacing, cover or diameter"
            )
            self._omissions.note(sentence, name)
        if "top" in keys and "hoops" not in keys:
            self._omissions.note("Sections have bars but no hoops, as the source gives none", name)


def area_material(section: AreaSection) -> Material:
    """The material with the weight and the mass that give the section's own over its thickness."""
    material = section.material
    if section.weight is None:
        return material
    weight = section.weight / section.thickness
    if material.density is None or not material.unit_weight:
        return evolve(material, unit_weight=weight, density=None)
    return evolve(material, unit_weight=weight, density=material.density * weight / material.unit_weight)


def _refused(sections: dict[str, Keys]) -> dict[str, str]:
    """The first fault that the engine finds in each of these sections."""
    names = {f"s{number}": name for number, name in enumerate(sections)}
    try:
        build({"project": {"title": "Sections"}, "sections": {key: sections[name] for key, name in names.items()}})
    except InputError as error:
        places = [(problem.key.split("."), problem.message) for problem in reversed(error.problems)]
        return {
            names[path[1]]: f"{path[-1]}: {message.split('. ')[0].rstrip('.')}"
            for path, message in places
            if path[0] == "sections" and len(path) > 1 and path[1] in names
        }
    return {}


def _with_stated_properties(keys: Keys, stated: Properties) -> Keys:
    """A shape with the factors that give it the source's own stiffness and weight, as with its fillets."""
    alone = {"project": {"title": "Section"}, "sections": {"shape": keys}, "runs": {"none": {"procedure": "imported"}}}
    shape = build(alone).sections["shape"].properties
    pairs = {
        **dict.fromkeys(("axial", "weight", "mass"), (stated.area, shape.area)),
        "strong": (stated.I_strong, shape.I[0]),
        "weak": (stated.I_weak, shape.I[1]),
        "torsion": (stated.J, shape.J),
        "shear_strong": (stated.shear_area, shape.shear_area[0]),
        "shear_weak": (stated.shear_area_weak, shape.shear_area[1]),
    }
    factors = {name: keys.get(f"factor_{name}", 1.0) for name in pairs}
    factors |= {name: factors[name] * theirs / ours for name, (theirs, ours) in pairs.items() if theirs and ours}
    plain = {key: value for key, value in keys.items() if not key.startswith("factor_")}
    return plain | {"shear_deformation": bool(stated.shear_area or stated.shear_area_weak)} | factor_keys(factors)


def _has_its_shape(section: FrameSection) -> bool:
    """Whether the properties that the source states, if any, are near those of the shape or of the catalogue."""
    if not (stated := section.properties):
        return True
    nominal = shapes.properties(evolve(section, properties=None))
    pairs = ((stated.area, nominal.area), (stated.I_strong, nominal.I_strong), (stated.I_weak, nominal.I_weak))
    return all(math.isclose(first, second, rel_tol=_FILLETS) for first, second in pairs)


def _millimetres(length: float) -> str:
    return written(length, "mm", 1e-3)


def _megapascals(stress: float) -> str:
    return written(stress, "MPa", 1e6)


def _elastic_keys(material: Material) -> Keys:
    return {
        "E": _megapascals(material.E),
        "poisson": round(material.poisson, 4),
        "unit_weight": written(unit_weight(material), "kN/m3", 1e3),
    }


def _concrete_keys(material: Material) -> Keys:
    strength = _megapascals(material.f_c or 0.0)
    return {"f_c": strength, "f_ck": strength, **_elastic_keys(material), "cracked": 1}


def _area_forms(section: AreaSection) -> Iterator[Keys]:
    material = area_material(section)
    thickness = {"thickness": _millimetres(section.thickness)}
    if material.kind == "concrete" and material.f_c:
        yield thickness | _concrete_keys(material)
    yield thickness | _elastic_keys(material)


def _frame_forms(section: FrameSection) -> Iterator[Keys]:
    material = section.material
    if material.kind == "concrete" and material.f_c and (sizes := _concrete_sizes(section)):
        plain = sizes | _concrete_keys(material) | {"shear_deformation": True}
        if bars := _bars(section):
            yield plain | bars
        yield plain
    if material.kind == "steel" and (sizes := _steel_sizes(section)):
        strength = dict.fromkeys(("f_y", "f_yk"), _megapascals(material.f_y)) if material.f_y else {}
        yield sizes | strength | _elastic_keys(material) | {"shear_deformation": True}
    yield _by_properties(section)


def _by_properties(section: FrameSection) -> Keys:
    material = section.material
    keys = {"E": _megapascals(material.E), "G": _megapascals(material.E / (2 * (1 + material.poisson)))}
    for name, value in asdict(shapes.properties(section)).items():
        if value > 0:
            keys[name] = written(value, "cm2", 1e-4) if "area" in name else written(value, "cm4", 1e-8)
    return keys | {"unit_weight": _elastic_keys(material)["unit_weight"]}


def _sizes(section: FrameSection, *names: str) -> Keys:
    return {name: _millimetres(getattr(section, name)) for name in names}


def _corners(outline: Outline) -> list[list[str]]:
    return [[_millimetres(round(x, 5)), _millimetres(round(y, 5))] for x, y in outline]


def _concrete_sizes(section: FrameSection) -> Keys | None:
    if section.shape in ("general", "pipe", "box") or not _has_its_shape(section):
        return None
    if section.shape == "rectangle":
        return _sizes(section, "width", "depth")
    if section.shape == "circle":
        return {"form": "circle", "diameter": _millimetres(section.depth)}
    if section.shape in ("T", "angle"):
        return {"form": "T" if section.shape == "T" else "L", **_sizes(section, "depth", "width", "web", "flange")}
    holes = {"holes": [_corners(hole) for hole in section.holes]} if section.holes else {}
    return {"form": "polygon", "outline": _corners(shapes.outline(section)), **holes}


def _steel_sizes(section: FrameSection) -> Keys | None:
    """The keys of a steel section's shape. A catalogue's stands for stated properties only where they agree."""
    if section.catalogue_name and shapes.catalogue_section(section.catalogue_name):
        sizes: Keys = {"shape": section.catalogue_name}
    elif section.shape in ("pipe", "circle"):
        wall = section.web if section.shape == "pipe" else section.depth / 2
        sizes = {
            "material": "steel",
            "form": "pipe",
            "diameter": _millimetres(section.depth),
            "wall": _millimetres(wall),
        }
    elif section.shape in ("I", "box", "angle", "channel", "T") and min(section.web, section.flange) > 0:
        sizes = {"material": "steel", "form": section.shape, **_sizes(section, "depth", "width", "web", "flange")}
    else:
        return None
    return sizes if _has_its_shape(section) else None


def _bars(section: FrameSection) -> Keys | None:
    bars = section.bars
    if isinstance(bars, BeamBars) and section.shape in ("rectangle", "T", "angle"):
        faces = _beam_bars(bars)
    elif isinstance(bars, ColumnBars) and section.shape == ("rectangle" if bars.along_depth else "circle"):
        faces = _column_bars(bars)
    else:
        return None
    return dict.fromkeys(("f_y", "f_yk"), _megapascals(bars.f_y)) | faces


def _face(count: int, diameter: float) -> Keys:
    return {"count": count, "diameter": _millimetres(round(diameter, 5))}


def _beam_bars(bars: BeamBars) -> Keys:
    """The keys of a beam's bars. The source gives only areas, so bars of about the usual size make them up."""
    keys: Keys = {"cover": _millimetres(max(bars.top_cover, bars.bottom_cover) - _USUAL_BEAM_BAR / 2)}
    for face, area in (("top", bars.top_area), ("bottom", bars.bottom_area)):
        count = max(2, round(area / (math.pi * _USUAL_BEAM_BAR**2 / 4)))
        keys[face] = _face(count, math.sqrt(4 * area / (math.pi * count)))
    return keys


def _column_bars(bars: ColumnBars) -> Keys:
    """The keys of a column's bars. Larger corner bars are spread over the top and bottom faces."""
    keys: Keys = {"cover": _millimetres(bars.cover)}
    if bars.along_depth:
        count = max(bars.along_width, 2)
        keys["top"] = _face(count, math.sqrt((2 * bars.corner_diameter**2 + (count - 2) * bars.diameter**2) / count))
    else:
        keys["bars"] = _face(bars.along_width, bars.diameter)
    if bars.along_depth > 2:
        keys["side"] = _face(bars.along_depth - 2, bars.diameter)
    if bars.tie_diameter and bars.tie_spacing:
        keys["hoops"] = {
            "diameter": _millimetres(round(bars.tie_diameter, 5)),
            "spacing": _millimetres(bars.tie_spacing),
            "legs": max(bars.legs_along_depth, 2),
            "legs_across": max(bars.legs_along_width, 2),
            "f_y": _megapascals(bars.tie_f_y or bars.f_y),
        }
    return keys
