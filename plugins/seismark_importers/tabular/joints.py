"""Supports, springs, diaphragms and other constraints, and the loads at joints."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from seismark.model import ROTATIONAL_STIFFNESS
from seismark.units import MOMENT, STIFFNESS
from seismark_importers import geometry
from seismark_importers.source_model import FREEDOMS, ON_STIFFNESS, Area, Joint, Level, Line
from seismark_importers.tabular.export import EVERY_OTHER_FIELD, JOINT, Entry
from seismark_importers.tabular.levels import SAME_LEVEL
from seismark_importers.tabular.reading import Reading, point_entries

_FIELDS = dict(zip(FREEDOMS, ("UX|U1", "UY|U2", "UZ|U3", "RX|R1", "RY|R2", "RZ|R3"), strict=True))
_DIAPHRAGMS = "Diaphragm Definitions|Constraint Definitions - Diaphragm"
_SPRING_PROPERTIES = "Spring Property Definitions - Point"


def read_joints(reading: Reading) -> list[Joint]:
    """The joints to which something is assigned. The areas have already tied their corners to their diaphragms."""
    export = reading.export
    joints = []
    for key, entry in point_entries(export).items():
        name = reading.label(entry, JOINT, "PointBay")
        restraint = export.assignment("Joint Assignments - Restraints|Joint Restraint Assignments", JOINT, key)
        summary = export.assignment("Joint Assignments - Summary", JOINT, key, harmless=EVERY_OTHER_FIELD)
        if summary and summary.word("Restraints") not in ("", "no", "none") and restraint is None:
            raise summary.fault("it has restraints, but their table lacks it. Export all the assignments, whole.")
        is_loose = _read_constraints(reading, key, name)
        joint = Joint(
            name=name,
            at=reading.points[key],
            holds=frozenset(freedom for freedom, field in _FIELDS.items() if restraint and restraint.flag(field)),
            springs=_springs(reading, key),
            loose=is_loose,
            tied=key in reading.diaphragms,
            loads=tuple(reading.loads.on_joint(key, name)),
        )
        if joint != Joint(name=name, at=joint.at):
            joints.append(joint)
    if not any(joint.holds or joint.springs for joint in joints):
        text = "The export lists no restraint and no spring at any joint"
        reading.omissions.leave_out("no supports", text, on=ON_STIFFNESS)
    return joints


def _springs(reading: Reading, key: str) -> dict[str, float]:
    """A joint's springs. Local axes count as global; those that are turned are reported with their own table."""
    titles = "Joint Assignments - Springs|Joint Spring Assignments 1 - Uncoupled"
    springs: dict[str, float] = defaultdict(float)
    for entry in reading.export.grouped(titles, JOINT).get(key, []):
        if entry.word("CoordSys") not in ("", "local", "global"):
            text = "Springs in a named coordinate system act along the global axes"
            reading.omissions.leave_out("spring axes", text, key, on=ON_STIFFNESS)
        if name := entry["SpringProp|Spring Property|Spring"]:
            entry = reading.export.require(_SPRING_PROPERTIES, "Name", name, entry, harmless="Stiffness Option")
        for freedom, field in _FIELDS.items():
            names = f"{field}|Stiffness U{freedom}|StiffU{freedom}|Stiffness {freedom}|Stiff{freedom}"
            springs[freedom] += _stiffness(entry, names, is_rotation=freedom.startswith("r"))
    return {freedom: stiffness for freedom, stiffness in springs.items() if stiffness > 0}


def _stiffness(entry: Entry, names: str, *, is_rotation: bool) -> float:
    """A spring's stiffness. Both programs give a moment per radian, whatever their unit of angle."""
    if not is_rotation:
        return entry.number(names, STIFFNESS, 0.0)
    return entry.number(names, MOMENT if entry.units else ROTATIONAL_STIFFNESS, 0.0)


def _read_constraints(reading: Reading, key: str, name: str) -> bool:
    """Tie a joint to its diaphragm, and say whether the source disconnects it."""
    export = reading.export
    for entry in export.grouped("Joint Constraint Assignments", JOINT, harmless="Type").get(key, []):
        definition = export.find(_DIAPHRAGMS, "Name", entry["Constraint"], harmless=EVERY_OTHER_FIELD)
        if definition and definition.word("Axis") in ("z", "auto", ""):
            reading.diaphragms[key] = entry["Constraint"]
        else:
            text = "Constraints other than level diaphragms were left out"
            reading.omissions.leave_out("constraints", text, f"{entry['Constraint']} at joint {name}", on=ON_STIFFNESS)
    entry_of_etabs = export.assignment("Joint Assignments - Diaphragms", JOINT, key)
    diaphragm = entry_of_etabs.word("Diaphragm") if entry_of_etabs else ""
    if diaphragm.startswith("disconnect"):
        reading.diaphragms.pop(key, None)
        return True
    if entry_of_etabs and diaphragm not in ("", "none", "fromshellobject", "fromareaobject", "fromarea"):
        reading.diaphragms[key] = entry_of_etabs["Diaphragm"]
    return False


def report_diaphragms(reading: Reading, levels: Sequence[Level], lines: Sequence[Line], areas: Sequence[Area]) -> None:
    """Say which floors the source does not make one rigid body."""
    spanning = [line.end[2] for line in lines if line.section and geometry.line_kind(line) == "beams"]
    spanning += [area.corners[0][2] for area in areas if area.section and not geometry.is_wall(area)]
    levels_of: dict[str, set[str]] = defaultdict(set)
    for level in levels[1:]:
        names = {
            name
            for key, name in reading.diaphragms.items()
            if abs(reading.points[key][2] - level.elevation) < SAME_LEVEL
        }
        definitions = [reading.export.find(_DIAPHRAGMS, "Name", name, harmless=EVERY_OTHER_FIELD) for name in names]
        if len(names) > 1:
            text = "Floors with several diaphragms were made one rigid body"
            reading.omissions.leave_out("several diaphragms", text, level.name, on=ON_STIFFNESS)
        if any(definition and "semi" in definition.word("Rigidity Type|Rigidity") for definition in definitions):
            text = "Floors with a semi-rigid diaphragm were made rigid"
            reading.omissions.leave_out("semi-rigid floors", text, level.name, on=ON_STIFFNESS)
        if not names and any(abs(height - level.elevation) < SAME_LEVEL for height in spanning):
            text = "Floors without a diaphragm were made rigid"
            reading.omissions.leave_out("floors without diaphragm", text, level.name, on=ON_STIFFNESS)
        for definition in filter(None, definitions):
            if definition["Axis"] and not definition.flag("MultiLevel"):
                levels_of[definition["Name"]].add(level.name)
    for name in (name for name, tied in levels_of.items() if len(tied) > 1):
        text = "A diaphragm that ties joints at several levels became one rigid floor at each level"
        reading.omissions.leave_out("diaphragms over several levels", text, name, on=ON_STIFFNESS)
