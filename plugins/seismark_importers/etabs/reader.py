"""A model text as a source model, and as a project."""

from typing import Literal

from attrs import evolve

from seismark.errors import InputError
from seismark.hooks import Imported, Source
from seismark_importers.etabs import loads
from seismark_importers.etabs.areas import read_areas
from seismark_importers.etabs.joints import read_joints, report_diaphragms
from seismark_importers.etabs.keywords import audit
from seismark_importers.etabs.lines import read_lines
from seismark_importers.etabs.links import locate_links
from seismark_importers.etabs.places import Places
from seismark_importers.etabs.reading import Reading
from seismark_importers.etabs.records import ModelText, is_model_text, pairs
from seismark_importers.etabs.seismic_loads import seismic_definitions
from seismark_importers.source_model import MOST_OBJECTS, ON_STIFFNESS, Omissions, SourceModel
from seismark_importers.tabular.companions import companions_of, whole_project
from seismark_importers.tabular.files import may_hold_tables, read_export
from seismark_importers.tabular.reactions import read_reactions


def read(source: Source) -> Imported | None:
    """The project of the first file that is a model text, or None if none is."""
    file = next((file for file in source.files if is_model_text(file.data)), None)
    if file is None:
        return None
    text = ModelText(file.data)
    others = [other for other in source.files if other is not file]
    export = read_export([other for other in others if may_hold_tables(other)], source.options.get("units", ""))
    model = read_model(text)
    if export.tables:
        model = evolve(model, reactions=read_reactions(export, model.patterns))
        model.omissions.note("Of the tables beside the model text, only the results were read")
    return whole_project(model, file, seismic_definitions(text), companions_of(others, export))


def read_model(text: ModelText) -> SourceModel:
    """All that sets the stiffness, the mass and the gravity load."""
    if len(text.named("LINEASSIGN", 2)) + len(text.named("AREAASSIGN", 2)) > MOST_OBJECTS:
        raise InputError(f"it has more than the limit of {MOST_OBJECTS} lines and areas.")
    omissions = Omissions()
    patterns = loads.read_patterns(text)
    mass_source = loads.read_mass_source(text, patterns, omissions)
    p_delta, p_delta_from_mass = loads.read_p_delta(text, patterns, omissions)
    counted = {name for name, pattern in patterns.items() if pattern.kind != "other"}
    counted |= {*p_delta, *(mass_source.patterns if mass_source else ())}
    reading = Reading(
        text=text, places=Places(text), loads=loads.ObjectLoads(text, patterns, counted, omissions), omissions=omissions
    )
    lines = read_lines(reading)
    areas = read_areas(reading)
    joints = read_joints(reading)
    report_diaphragms(reading, lines, areas, joints)
    model = SourceModel(
        program=_program(text),
        levels=reading.places.levels,
        lines=tuple(lines),
        areas=tuple(areas),
        joints=tuple(joints),
        point_names=reading.places.plan,
        patterns=tuple(patterns.values()),
        mass_source=mass_source,
        p_delta=p_delta,
        p_delta_from_mass=p_delta_from_mass,
        plane=_plane(text, omissions),
        omissions=omissions,
    )
    locate_links(reading)
    audit(text, omissions)
    return model


def _program(text: ModelText) -> str:
    versions = [pairs(words[1:]).get("VERSION", "") for words in text.words("PROGRAM")]
    return " ".join(("ETABS", *versions[:1])).strip()


def _plane(text: ModelText, omissions: Omissions) -> Literal["", "xz", "yz"]:
    active = set(" ".join(word for words in text.words("ACTIVEDOF") for word in words).upper().split())
    if active == {"UX", "UZ", "RY"}:
        return "xz"
    if active == {"UY", "UZ", "RX"}:
        return "yz"
    if active and len(active) < 6:
        sentence = f"The source frees only {' '.join(sorted(active))}. Here the joints have all six freedoms"
        omissions.leave_out("active freedoms", sentence, on=ON_STIFFNESS)
    return ""
