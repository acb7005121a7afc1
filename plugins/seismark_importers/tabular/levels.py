"""The base and the floors: ETABS's storeys, or those that a SAP2000 model shows."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from seismark.errors import InputError
from seismark.units import LENGTH
from seismark_importers.source_model import Area, Joint, Level, Line, Omissions
from seismark_importers.tabular.export import EVERY_OTHER_FIELD, Export

SAME_LEVEL = 0.01
_LOWEST_STOREY = 1.5
_LEAST_FLOOR_SHARE = 0.2  # of the largest floor; less is a landing or a tie


def storey_levels(export: Export) -> tuple[Level, ...]:
    """The base and ETABS's storeys, from the bottom up, or nothing if the export has no storeys."""
    entries = export.exported_rows("Story Definitions|Story Data", "Name|Story")[::-1]
    if all(entry["Elevation"] for entry in entries):
        entries.sort(key=lambda entry: entry.number("Elevation", LENGTH))
    elif len(entries) > 2 and is_numbered_upwards([entry["Name|Story"] for entry in reversed(entries)]):
        raise entries[-1].fault("by their names, the storeys were sorted upwards. List them from the top down.")
    bases = export.rows("Tower and Base Story Definitions", harmless=EVERY_OTHER_FIELD)
    if len({entry["Tower"] for entry in entries}) > 1:
        raise InputError("the model has several towers. Export them one at a time.")
    names = [entry["Name|Story"] for entry in entries]
    for entry in (entry for entry in entries if names.count(entry["Name|Story"]) > 1):
        raise entry.fault("its storey is defined twice, in different ways. Keep the tables of one model.")
    levels = [Level(base["BSName"] or "Base", base.number("BSElev", LENGTH)) for base in bases[:1]]
    for entry in entries:
        height = entry.number("Height", LENGTH, 0.0)
        if not levels:
            levels.append(Level("Base", entry.number("Elevation", LENGTH, height) - height))
        if height:
            levels.append(Level(entry["Name|Story"], levels[-1].elevation + height))
    return tuple(levels) if len(levels) > 1 else ()


def is_numbered_upwards(names: Sequence[str]) -> bool:
    """Whether these are ETABS's own names, Story1, Story2 and so on, in that order."""
    numbers = [int(numbered[1]) for name in names if (numbered := re.fullmatch(r"(?i)story ?(\d{1,3})", name))]
    return len(numbers) == len(names) > 1 and numbers == sorted(numbers)


def find_levels(
    lines: Sequence[Line],
    areas: Sequence[Area],
    joints: Sequence[Joint],
    diaphragm_heights: Collection[float],
    omissions: Omissions,
) -> tuple[Level, ...]:
    """The base and the floors: at the diaphragms, at the top, and where much is level and no floor is near."""
    heights = [point[2] for line in lines for point in (line.start, line.end)]
    heights += [corner[2] for area in areas for corner in area.corners]
    elevations = [min(heights)]
    for height in (*sorted(diaphragm_heights), max(heights)):
        if height > elevations[0] and _distance(height, elevations) > SAME_LEVEL:
            elevations.append(height)
    if len(elevations) < 2:
        raise InputError("all of it lies at one level. Only buildings can be imported.")
    certain = [elevations[0], *diaphragm_heights]
    extents = _level_extents(lines, areas, joints)
    largest = max((extent for height, extent in extents.items() if height > elevations[0] + SAME_LEVEL), default=0.0)
    for height, extent in sorted(extents.items(), key=lambda item: -item[1]):
        is_floor = extent >= _LEAST_FLOOR_SHARE * largest and _distance(height, certain) >= _LOWEST_STOREY
        if is_floor and height > elevations[0]:
            certain.append(height)
            if _distance(height, elevations) > SAME_LEVEL:
                elevations.append(height)
    base, *floors = sorted(elevations)
    listed = ", ".join(f"{height:g}" for height in floors)
    omissions.note(f"The source has no storeys. Its base was found at {base:g} m, and its floors at {listed} m")
    return (Level("Base", base), *(Level(f"Floor {number}", height) for number, height in enumerate(floors, 1)))


def _distance(height: float, others: Sequence[float]) -> float:
    return min(abs(height - other) for other in others)


def _level_extents(lines: Sequence[Line], areas: Sequence[Area], joints: Sequence[Joint]) -> dict[float, float]:
    """By height, the length of the level beams and slab edges. A loaded joint counts as a metre."""
    edges = [(line.start, line.end) for line in lines]
    for area in areas:
        heights = [corner[2] for corner in area.corners]
        if max(heights) - min(heights) < SAME_LEVEL:
            edges += zip(area.corners, (*area.corners[1:], area.corners[0]), strict=True)
    extents: dict[float, float] = defaultdict(float)
    for start, end in edges:
        if abs(start[2] - end[2]) < SAME_LEVEL:
            extents[round(start[2], 3)] += math.dist(start, end)
    for joint in (joint for joint in joints if joint.loads):
        extents[round(joint.at[2], 3)] += 1.0
    return dict(extents)
