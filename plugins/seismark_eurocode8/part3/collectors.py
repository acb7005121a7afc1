"""The forces that braces and devices put into their anchors and collectors, for others to check."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from seismark.analysis import Response
from seismark.calculation import Calculation, Column
from seismark.model import Attached, Building, Dampers
from seismark.units import FORCE, Array

Joint = tuple[int, int, int]


class _Diagonal(NamedTuple):
    """A brace, or a set of devices side by side."""

    name: str
    storey: int
    force: float
    slope: float


def show_brace_forces(calc: Calculation, building: Building, confidence: float) -> None:
    """List the force at which each brace yields in tension, at its mean strength times the confidence factor."""
    diagonals = []
    for member in building.members:
        if member.kind == "brace" and (strengths := member.section.brace_strength(member.length)):
            slope = _slope(building, member.start, member.end)
            force = confidence * strengths[0]
            diagonals.append(_Diagonal(name=member.name, storey=member.storey, force=force, slope=slope))
    basis = "Each force is the brace's mean strength in tension times the confidence factor, without hardening."
    _show(calc, diagonals, "brace", basis)


def show_device_forces(calc: Calculation, responses: Sequence[Response], counted: Callable[[Array], Array]) -> None:
    """List the peak force of each set of devices, in the worst of these responses."""
    if not responses[0].system.places.get("device_force"):
        return
    peaks = np.max([counted(response.peaks("device_force")) for response in responses], axis=0)
    basis = "Each force is the peak of all the devices of one diagonal, at the worse bound, with no margin."
    _show(calc, list(_devices(responses[0], peaks)), "device", basis)


def _devices(response: Response, peaks: Array) -> Iterator[_Diagonal]:
    building = response.building
    slopes: dict[tuple[int, int], Iterator[float]] = {}  # by group and storey, in the order of the outputs
    for place, peak in zip(response.system.places["device_force"], peaks, strict=True):
        group = place.owner
        if not isinstance(group, Dampers) or isinstance(group, Attached):
            continue
        if group.in_frame:
            own = [_slope(building, *ends) for ends in group.diagonals(building, place.storey)]
        else:
            own = group.slopes(building, list(group.storeys.indices(building.count)).index(place.storey))
        slope = next(slopes.setdefault((id(group), place.storey), cycle(own)))
        yield _Diagonal(name=place.name, storey=place.storey, force=group.count * float(peak), slope=slope)


def _slope(building: Building, start: Joint, end: Joint) -> float:
    foot = building.position(start)
    top = building.position(end)
    return math.atan2(abs(top[2] - foot[2]), math.dist(foot[:2], top[:2]))


def _show(calc: Calculation, diagonals: Sequence[_Diagonal], kind: str, basis: str) -> None:
    if not diagonals:
        return
    storeys = sorted({each.storey for each in diagonals})
    largest = [max((each for each in diagonals if each.storey == storey), key=_level_part) for storey in storeys]
    note = f"{basis} The anchors, and any collectors outside the bay, must be checked for these by others."
    calc.table(
        f"Forces for anchors and collectors: the {kind} with the largest level force in each storey",
        *_columns(largest),
        note=f"{note} The workbook has every {kind}.",
    )
    calc.schedule(f"Anchor forces of {kind}s", *_columns(diagonals), note=note)
    names = [each.name for each in diagonals]
    calc.value(f"{kind}_level_force", [_level_part(each) for each in diagonals], FORCE, names)


def _level_part(diagonal: _Diagonal) -> float:
    return diagonal.force * math.cos(diagonal.slope)


def _columns(diagonals: Sequence[_Diagonal]) -> list[Column]:
    return [
        Column("Diagonal", [each.name for each in diagonals]),
        Column("Force", [each.force for each in diagonals], FORCE),
        Column("Level part", [_level_part(each) for each in diagonals], FORCE),
        Column("Vertical part", [each.force * math.sin(each.slope) for each in diagonals], FORCE),
    ]
