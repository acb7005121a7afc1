"""Columns, beams and braces, and the lines that only carry loads."""

from __future__ import annotations

import math

from attrs import evolve

from seismark.units import ANGLE, LENGTH
from seismark_importers import geometry
from seismark_importers.end_offsets import CENTROID, Connections, centroid_arms, fitted_end_lengths
from seismark_importers.source_model import ON_STIFFNESS, Line
from seismark_importers.tabular.export import FRAME, Entry
from seismark_importers.tabular.frame_sections import MODIFIERS, FrameSections
from seismark_importers.tabular.reading import Reading
from seismark_importers.tapers import stepped

CONNECTIVITY = (
    "Column Object Connectivity|Beam Object Connectivity|Brace Object Connectivity|Null Line Object Connectivity"
    "|Connectivity - Frame"
)
_PLACING = "Length|BeamBay|ColumnBay|BraceBay|LineBay|CentroidX|CentroidY|CentroidZ"
_SECTIONS = "Frame Assignments - Section Properties|Frame Section Assignments"
_SECTION = "Section Property|SectProp|Analysis Section|AnalSect"
_DESIGN = "Shape|SectionType|Auto Select List|AutoSelect|Design Section|DesignSect|NPSectType"
_SUMMARY = "Frame Assignments - Summary"
_SUMMARISED = (
    f"{_DESIGN}|{_SECTION}|Design Type|Type|Length|Max Station Spacing|Min Number Stations|Pier|Spandrel|Axis Angle"
)
_RELEASES = [force + end for force in ("P", "V2", "V3", "T", "M2", "M3") for end in "IJ"]


def read_lines(reading: Reading) -> list[Line]:
    """Every frame of the export, with what is assigned to it."""
    sections = FrameSections(reading.export)
    placed = {}
    for entry in reading.export.rows(CONNECTIVITY, harmless=_PLACING):
        line = Line(
            name=reading.label(entry, FRAME, "BeamBay|ColumnBay|BraceBay|LineBay"),
            start=reading.point(entry, "UniquePtI|JointI"),
            end=reading.point(entry, "UniquePtJ|JointJ"),
            section=None,
        )
        if geometry.length(line) < geometry.TOUCHING:
            reading.omissions.note("Lines shorter than 10 mm were left out, and their ends joined", line.name)
        elif entry[FRAME] in placed:
            raise entry.fault(f"the frame '{entry[FRAME][:80]}' is listed twice. Give each table once.")
        else:
            placed[entry[FRAME]] = _assigned(reading, sections, entry, line)
    connections = Connections(list(placed.values()))
    lines = []
    for key, line in placed.items():
        line = _with_insertion(reading, key, _with_end_lengths(reading, key, line, connections))
        assignment = _assignment(reading, key)
        if assignment and (segments := sections.segments(assignment[_SECTION])):
            reading.omissions.note("Non-prismatic members are several prismatic ones", line.name)
            pieces = stepped(line, segments)
        else:
            pieces = [line]
        for piece in pieces:
            if piece.section and assignment:
                piece = evolve(piece, section=sections.with_material(piece.section, assignment))
            lines.append(piece)
    return lines


def _assignment(reading: Reading, key: str) -> Entry | None:
    export = reading.export
    return export.assignment(_SECTIONS, FRAME, key, harmless=_DESIGN) or export.assignment(
        _SUMMARY, FRAME, key, harmless=_SUMMARISED
    )


def _assigned(reading: Reading, sections: FrameSections, entry: Entry, line: Line) -> Line:
    """The line with its section, axes, releases, modifiers and loads. An auto-select list gives the one analysed."""
    export = reading.export
    key = entry[FRAME]
    assignment = _assignment(reading, key)
    if assignment is None and "null" not in entry.row.table.title.lower():
        raise entry.fault(f"the frame '{key[:80]}' has no section. Export the frame assignments too.")
    if assignment and assignment[_SECTION].lower() != "none":
        segments = sections.segments(assignment[_SECTION])
        line = evolve(line, section=segments[0].start if segments else sections.get(assignment[_SECTION], assignment))
    axes = export.assignment("Frame Assignments - Local Axes|Frame Local Axes Assignments 1 - Typical", FRAME, key)
    modifiers = export.assignment("Frame Assignments - Property Modifiers|Frame Property Modifiers", FRAME, key)
    titles = "Frame Assignments - Releases and Partial Fixity|Frame Release Assignments 1 - General"
    releases = export.assignment(titles, FRAME, key)
    summary = export.assignment(_SUMMARY, FRAME, key, harmless=_SUMMARISED)
    reading.require_details(summary, {"Releases": releases, "Modifiers": modifiers})
    turned = axes or summary
    line = evolve(
        line,
        angle=math.degrees(turned.number("Angle|Axis Angle", ANGLE, 0.0)) if turned else 0.0,
        releases=frozenset(name for name in _RELEASES if releases and releases.flag(name)),
        factors=modifiers.factors(MODIFIERS) if modifiers else {},
    )
    line = evolve(line, loads=tuple(reading.loads.on_line(key, line)))
    is_pinned = {"M2I", "M2J", "M3I", "M3J"} <= line.releases
    if line.section and line.section.name in sections.unsymmetric and not is_pinned:
        text = "Sections whose axes 2 and 3 are not principal bend about those axes all the same"
        reading.omissions.leave_out("products of inertia", text, line.name, on=ON_STIFFNESS, at=line.corners)
    transfer = export.assignment("Frame Load Transfer Options", FRAME, key)
    if transfer and not transfer.flag("Transfer"):
        text = "Frames that the source exempts from the loads of areas take their share of them"
        reading.omissions.leave_out("load transfer", text, line.name, on=("gravity",), at=line.corners)
    return line


def _with_end_lengths(reading: Reading, key: str, line: Line, connections: Connections) -> Line:
    titles = (
        "Frame Assignments - End Length Offsets|Frame Offset Along Length Assignments"
        "|Frame End Length Offset Assignments"
    )
    entry = reading.export.assignment(titles, FRAME, key, harmless="Offset Option|OffsetOpt|Type")
    if entry is None:
        return line
    rigid_share = min(max(entry.number("Rigid Factor|RigidFact", default=0.0), 0.0), 1.0)
    if entry["Offset I|LengthI"]:
        start = entry.number("Offset I|LengthI", LENGTH)
        end = entry.number("Offset J|LengthJ", LENGTH)
        if min(start, end) < 0:
            raise entry.fault("it has a negative end length. Correct it in the source.")
    else:
        start, end = connections.automatic_end_lengths(line)
        if rigid_share and (start or end):
            text = (
                "Automatic end lengths are not in the file. Beams are rigid to the columns, and columns to the soffit"
            )
            reading.omissions.leave_out("automatic end lengths", text, line.name, on=ON_STIFFNESS, at=line.corners)
    weighed = entry.word("Self Weight Option|SelfWtOpt")
    is_beam = geometry.line_kind(line) == "beams"
    return evolve(
        line,
        end_lengths=fitted_end_lengths(line, start, end),
        rigid_share=rigid_share,
        weighs_clear_length=weighed == "clearlength" or (weighed == "auto" and is_beam),
    )


def _with_insertion(reading: Reading, key: str, line: Line) -> Line:
    """The line with the arms from its joints to its centroid, where the source lets them change the stiffness."""
    titles = "Frame Assignments - Insertion Point|Frame Insertion Point Assignments"
    entry = reading.export.assignment(titles, FRAME, key)
    if entry is None or line.section is None:
        return line
    point = entry["Cardinal Point|CardinalPt"].split(" ")[0] or str(CENTROID)
    if not (point.isascii() and point.isdigit()):
        raise entry.fault("its cardinal point has no number. Export the table again.")
    given = [
        [entry.number(f"JtOffset{axis}{end}|{axis}{end}|Offset {axis}{end}", LENGTH, 0.0) for axis in "XYZ"]
        for end in "IJ"
    ]
    system = entry.word("CoordSys|Coordinate System|OffsetCSys")
    mirrors = [-1 if entry.flag(name) else 1 for name in ("Mirror2", "Mirror3")]
    if entry.flag("No Transform Stiffness|NoTransform") or not entry.flag("Transform", default=True):
        return line
    if system not in ("", "global", "local") or (int(point) < CENTROID and not line.section.depth):
        text = "Offsets in a named coordinate system, or to the edge of a section without a depth, were left out"
        reading.omissions.leave_out("joint offsets", text, line.name, on=ON_STIFFNESS, at=line.corners)
        return line
    arms = centroid_arms(line, given, is_local=system == "local", insertion_point=int(point), mirrors=mirrors)
    return evolve(line, offsets=arms)
