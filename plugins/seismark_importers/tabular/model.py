"""An export as a source model."""

from __future__ import annotations

from typing import Literal

from seismark.errors import InputError
from seismark_importers.source_model import MOST_OBJECTS, ON_LOADS, ON_STIFFNESS, Omissions, SourceModel
from seismark_importers.tabular import areas, frames, loads
from seismark_importers.tabular.coverage import locate_unread
from seismark_importers.tabular.export import AREA, FRAME, JOINT, Export
from seismark_importers.tabular.joints import read_joints, report_diaphragms
from seismark_importers.tabular.levels import find_levels, storey_levels
from seismark_importers.tabular.masses import assembled_masses, spread_masses
from seismark_importers.tabular.reactions import read_reactions
from seismark_importers.tabular.reading import Reading, coordinates, point_entries


def has_members(export: Export) -> bool:
    return bool(export.rows(frames.CONNECTIVITY) or export.rows(areas.CONNECTIVITY))


def read_model(export: Export, omissions: Omissions) -> SourceModel:
    """All that sets the stiffness, the mass and the gravity load."""
    if len(export.rows(frames.CONNECTIVITY)) + len(export.rows(areas.CONNECTIVITY)) > MOST_OBJECTS:
        raise InputError(f"it has more than the limit of {MOST_OBJECTS} lines and areas.")
    patterns = loads.read_patterns(export)
    mass_source = loads.read_mass_source(export, omissions)
    p_delta, p_delta_from_mass = loads.read_p_delta(export, omissions)
    used_patterns = {*p_delta, *(mass_source.patterns if mass_source else ())}
    if undefined := used_patterns - {pattern.name for pattern in patterns}:
        raise InputError(f"the pattern '{min(undefined)[:80]}' is not defined. Export the load patterns too.")
    entries = point_entries(export)
    reading = Reading(
        export=export,
        points={name: coordinates(entry) for name, entry in entries.items()},
        loads=loads.LoadReader(export, patterns, used_patterns, omissions),
        omissions=omissions,
    )
    lines = frames.read_lines(reading)
    shells = areas.read_areas(reading)
    joints = read_joints(reading)
    if not (lines or shells):
        raise InputError("none of its frames and areas has a size.")
    _report_strays(reading)
    is_loaded = any(line.loads for line in lines) or any(area.loads for area in shells)
    is_loaded = is_loaded or any(joint.loads for joint in joints)
    if not is_loaded and any(pattern.kind == "live" for pattern in patterns):
        text = "The export has a live pattern, but no load on any object. Export the tables of loads too"
        omissions.leave_out("no loads", text, on=ON_LOADS)
    locate_unread(export, reading.points, omissions)
    diaphragm_heights = {round(reading.points[name][2], 3) for name in reading.diaphragms}
    levels = storey_levels(export) or find_levels(lines, shells, joints, diaphragm_heights, omissions)
    report_diaphragms(reading, levels, lines, shells)
    floor_masses = assembled_masses(export, reading.points, levels)
    if not floor_masses and mass_source is None:
        floor_masses = spread_masses(export, reading.points, levels, omissions)
    point_names: dict[str, tuple[float, float]] = {}
    for name, entry in entries.items():
        point_names.setdefault(reading.label(entry, JOINT, "PointBay"), reading.points[name][:2])
    return SourceModel(
        program=export.program,
        levels=levels,
        lines=tuple(lines),
        areas=tuple(shells),
        joints=tuple(joints),
        point_names=point_names,
        patterns=patterns,
        mass_source=mass_source,
        floor_masses=floor_masses,
        p_delta=p_delta,
        p_delta_from_mass=p_delta_from_mass,
        reactions=read_reactions(export, patterns),
        plane=_plane(export, omissions),
        omissions=omissions,
    )


def _report_strays(reading: Reading) -> None:
    """Report assignments without an object, which show that a table of objects is missing or cut short."""
    export = reading.export
    objects = {
        JOINT: set(reading.points),
        FRAME: {entry.row[FRAME] for entry in export.rows(frames.CONNECTIVITY)},
        AREA: {entry.row[AREA] for entry in export.rows(areas.CONNECTIVITY)},
    }
    for key, names in objects.items():
        for entry in export.strays(key, names):
            text = "Assignments and loads name objects that the export does not list, so those were left out"
            reading.omissions.leave_out("missing objects", text, f"line {entry.row.line} of '{entry.row.table.title}'")


def idle_patterns(model: SourceModel) -> set[str]:
    """The names of the load patterns that are neither gravity nor mass."""
    used = {*model.p_delta, *(model.mass_source.patterns if model.mass_source else ())}
    return {pattern.name for pattern in model.patterns if pattern.kind == "other"} - used


def _plane(export: Export, omissions: Omissions) -> Literal["", "xz", "yz"]:
    for entry in export.rows("Analysis Options - Active Degrees of Freedom|Active Degrees of Freedom")[:1]:
        active = {name for name in ("UX", "UY", "UZ", "RX", "RY", "RZ") if entry.flag(name)}
        if active == {"UX", "UZ", "RY"}:
            return "xz"
        if active == {"UY", "UZ", "RX"}:
            return "yz"
        if len(active) < 6:
            text = f"The source frees only {' '.join(sorted(active))}. Here the joints have all six freedoms"
            omissions.leave_out("active freedoms", text, on=ON_STIFFNESS)
    return ""
