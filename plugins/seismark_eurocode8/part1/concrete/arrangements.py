"""The practical arrangements of bars and hoops among which the design chooses. Sizes are in millimetres."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from seismark.model import Bars, Hoops, MemberBars
from seismark.units import DISPLACEMENT
from seismark_codes.en1992_1_1_2004 import frames

BEAM_DIAMETERS = (12, 14, 16, 20, 25, 32)
COLUMN_DIAMETERS = (14, 16, 20, 25, 32)
SPACINGS = (300, 250, 200, 175, 150, 125, 100, 90, 80, 70, 60, 50)
LEAST_EASY_SPACING = 80  # heavier hoops are preferred to closer ones
WIDEST_PITCH = 300  # between bars
_HOOPS = (8, 14)  # the thinnest and the thickest, for which bars leave room
_THICKEST_BEAM_HOOP = 12
_WIDTH_FOR_TWO_HOOPS = 300
_DEPTH_FOR_A_FACE = 1 / 3  # the share of a beam within which two layers must lie
_CLEAR_IN_COLUMNS = 40  # between bars, so that they can be lapped
_RUNG = 1.1  # of arrangements whose areas are within this ratio, that with the thickest bars is offered


class Group(NamedTuple):
    """Bars of one diameter. On the face of a beam, ``second`` more lie in a second layer."""

    number: int
    diameter: int
    second: int = 0

    @property
    def area(self) -> float:
        return (self.number + self.second) * math.pi * self.diameter**2 / 4


class Ties(NamedTuple):
    """One set of hoops."""

    diameter: int
    legs: int
    legs_across: int


class Arrangement(NamedTuple):
    """The bars and hoops of one zone. Without ``ties``, the hoops are those of its section."""

    top: Group | None = None
    bottom: Group | None = None
    side: Group | None = None
    ring: Group | None = None
    ties: Ties | None = None
    spacing: int = 0

    @property
    def area(self) -> float:
        return sum(group.area for group in (self.top, self.bottom, self.side, self.side, self.ring) if group)


@lru_cache(maxsize=4096)
def entry_of(arrangement: Arrangement) -> MemberBars:
    """An arrangement as an entry of the building's bars, still without its member."""

    def bars(group: Group | None) -> Bars | None:
        return Bars(count=group.number, diameter=DISPLACEMENT.quantity(group.diameter / 1e3)) if group else None

    def second_layer(group: Group | None) -> Bars | None:
        return bars(Group(group.second, group.diameter)) if group and group.second else None

    hoops = None
    if ties := arrangement.ties:
        hoops = Hoops(
            diameter=DISPLACEMENT.quantity(ties.diameter / 1e3),
            spacing=DISPLACEMENT.quantity(arrangement.spacing / 1e3),
            legs=ties.legs,
            legs_across=ties.legs_across,
            hooks=135,
        )
    return MemberBars(
        member="",
        top=bars(arrangement.top),
        bottom=bars(arrangement.bottom),
        second_top=second_layer(arrangement.top),
        second_bottom=second_layer(arrangement.bottom),
        side=bars(arrangement.side),
        bars=bars(arrangement.ring),
        hoops=hoops,
    )


@lru_cache(maxsize=256)
def beam_layers(width: float, depth: float, cover: float, own_hoop: float | None = None) -> tuple[Group, ...]:
    """The bars that fit along one face of a beam, lightest first. A second layer lies behind a full first one."""
    margin = cover + max(_THICKEST_BEAM_HOOP, own_hoop or 0.0)
    room = width - 2 * margin
    layers = []
    for diameter in _with_cover(BEAM_DIAMETERS, cover, own_hoop):
        clear = max(diameter, 1e3 * frames.LEAST_CLEAR_DISTANCE)
        fewest = max(math.ceil(room / WIDEST_PITCH) + 1, 2)
        most = math.floor((room + clear) / (diameter + clear) + 1e-9)
        if depth - 2 * margin >= 2 * diameter + clear:
            layers += [Group(number, diameter) for number in range(fewest, most + 1)]
        if most >= fewest and margin + 2 * diameter + clear <= _DEPTH_FOR_A_FACE * depth:
            layers += [Group(most, diameter, second) for second in range(2, most + 1)]
    return tuple(sorted((each for each in layers if each.area <= frames.GREATEST_RATIO * width * depth), key=_area))


def _with_cover(diameters: tuple[int, ...], cover: float, own_hoop: float | None) -> list[int]:
    """The diameters that have the cover which their bond needs, or else the thinnest, which then fails its check."""
    return [diameter for diameter in diameters if diameter <= cover + (own_hoop or _HOOPS[0])] or [diameters[0]]


def beam_ties(width: float) -> tuple[Ties, ...]:
    """The hoops of a beam, lightest first. A wide one has more legs."""
    legs = max(math.ceil(width / (2 * WIDEST_PITCH)) + 1, 2)
    single = tuple(Ties(diameter, legs, 2) for diameter in (8, 10, _THICKEST_BEAM_HOOP))
    double = (Ties(10, 2 * legs, 2), Ties(_THICKEST_BEAM_HOOP, 2 * legs, 2))
    return (*single, *double) if width >= _WIDTH_FOR_TWO_HOOPS else single


def _area(each: Group | Arrangement) -> float:
    return each.area


@lru_cache(maxsize=256)
def column_bars(
    *,
    sizes: tuple[float, float],
    cover: float,
    own_hoop: float | None,
    is_circle: bool,
    pitch: float,
    fewest: int,
    areas: tuple[float, float],
) -> tuple[Arrangement, ...]:
    """Bars of one diameter, evenly round a column, lightest first.

    ``pitch`` is the greatest distance between bars, ``fewest`` their least number on a face, and ``areas`` the least
    and the greatest area of them all.
    """
    offered = set()
    hoops = (min(_HOOPS[0], own_hoop), max(_HOOPS[1], own_hoop)) if own_hoop else _HOOPS
    for diameter in _with_cover(COLUMN_DIAMETERS, cover, own_hoop):
        longest, shortest = ([size - 2 * (cover + hoop) - diameter for size in sizes] for hoop in hoops)
        closest = diameter + max(diameter, _CLEAR_IN_COLUMNS)
        if is_circle:
            least = max(2 * fewest, math.ceil(math.pi * longest[0] / pitch))
            numbers = range(least, math.floor(math.pi * shortest[0] / closest) + 1)
            offered |= {Arrangement(ring=Group(number, diameter)) for number in numbers if number % 2 == 0}
            continue
        for tried in range(round(pitch), closest - 1, -5):
            intervals = [max(math.ceil(length / tried), fewest - 1) for length in longest]
            if all(length / number >= closest for length, number in zip(shortest, intervals, strict=True)):
                face = Group(intervals[1] + 1, diameter)
                offered.add(Arrangement(face, face, Group(intervals[0] - 1, diameter) if intervals[0] > 1 else None))
    ranked = sorted(offered, key=lambda each: (each.area, str(each)))
    allowed = [each for each in ranked if areas[0] <= each.area <= areas[1]] or ranked[:1]
    rungs = []
    remaining = allowed
    while remaining:
        alike = [each for each in remaining if each.area < _RUNG * remaining[0].area]
        rungs.append(max(alike, key=lambda each: (each.ring or each.top or Group(0, 0)).diameter))
        remaining = remaining[len(alike) :]
    return tuple(dict.fromkeys((*rungs, *allowed[-1:])))


def column_ties(bars: Arrangement, *, sizes: tuple[float, float], cover: float, pitch: float) -> tuple[Ties, ...]:
    """The hoops of a column, lightest first. They hold every other bar where that is near enough, or else each."""
    if bars.top is None:
        return tuple(Ties(diameter, 2, 2) for diameter in (8, 8, 10, 12, 14))
    numbers = (bars.top.number, 2 + (bars.side.number if bars.side else 0))
    fewer = []
    for number, size in zip(numbers, sizes[::-1], strict=True):
        distance = (size - 2 * (cover + _HOOPS[0]) - bars.top.diameter) / (number - 1)
        fewer.append(number // 2 + 1 if 2 * distance <= pitch else number)
    return (Ties(8, *fewer), *(Ties(diameter, *numbers) for diameter in (8, 10, 12, 14)))
