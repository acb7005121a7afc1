"""The choices of bars for a leg of wall and for a coupling beam, and the next heavier choice for each remedy."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from attrs import evolve, frozen

from seismark.model import Bars, Boundary, Curtain, Diagonals, Hoops
from seismark.units import DISPLACEMENT, Quantity, si
from seismark_codes.en1992_1_1_2004 import frames
from seismark_codes.en1998_1_2004 import wall_detailing, walls
from seismark_eurocode8.part1.ductile_walls.coupling import Coupling
from seismark_eurocode8.part1.ductile_walls.layout import Leg

Rung = TypeVar("Rung")

# Every size is in millimetres. A curtain is a diameter and a spacing, and inclined bars are a count and a diameter.
_CURTAINS = (
    (8, 200),
    (10, 200),
    (10, 150),
    (12, 150),
    (14, 150),
    (16, 150),
    (14, 100),
    (16, 100),
    (20, 100),
    (25, 100),
)
_INCLINED = ((0, 0), (4, 16), (4, 20), *((count, 25) for count in (4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 60, 80)))
_BAR_DIAMETERS = (12, 14, 16, 20, 25, 28, 32)
_HOOP_DIAMETERS = (8, 10, 12, 14, 16)
_HOOP_SPACINGS = (200, 175, 150, 125, 100, 90, 80, 70, 60, 50, 40, 30)
_USUAL_HOOPS = (12, 100)  # hoops grow thicker than this, or closer, only when both have been reached
_CLOSEST_HOOPS = 50  # but for those of diagonal cages
_CLOSEST_BARS = 100
_USUAL_PITCH = 200
_LENGTH_STEP = 50
_LENGTH_GROWTH = 1.08
_ROOM = 20  # from the cover to the centre of a bar, at the least
_THICKNESS_IN_BARS = 8


def _mm(size: float) -> Quantity:
    return DISPLACEMENT.read(f"{size:g} mm")


def _after(value: Rung, ladder: Sequence[Rung]) -> Rung:
    """The next rung of a ladder, or the last one again."""
    return ladder[min(ladder.index(value) + 1, len(ladder) - 1)]


def _hoops(diameter: int, spacing: int, **legs: int) -> Hoops:
    return Hoops(diameter=_mm(diameter), spacing=_mm(spacing), hooks=135, **legs)  # type: ignore[arg-type]


def _more_hoops(diameter: int, spacing: int) -> tuple[int, int]:
    """The next diameter and spacing that give more steel."""
    if spacing > _USUAL_HOOPS[1] or (diameter >= _USUAL_HOOPS[0] and spacing > _CLOSEST_HOOPS):
        return diameter, _after(spacing, _HOOP_SPACINGS)
    return _after(diameter, _HOOP_DIAMETERS), spacing


def _fit_in_a_row(count: int, bar: float, *, size: float, margin: float) -> bool:
    """Whether bars have their clear distance and their cover, across a size that has this margin at each side."""
    clear = max(bar, 1e3 * frames.LEAST_CLEAR_DISTANCE)
    return count * bar + (count - 1) * clear <= size - 2 * margin and bar <= margin


@frozen(kw_only=True)
class LegBars:
    """One choice of bars for a leg of this length, thickness and cover. A boundary of no length is none."""

    leg_length: float
    thickness: float
    cover: float
    thickest_web_bar: float
    widest_pitch: float
    vertical: tuple[int, int] = _CURTAINS[0]
    horizontal: tuple[int, int] = _CURTAINS[0]
    boundary_length: int = 0
    bar: int = _BAR_DIAMETERS[0]
    is_dense: bool = False
    hoop: int = _HOOP_DIAMETERS[0]
    hoop_spacing: int = _HOOP_SPACINGS[0]
    inclined: tuple[int, int] = _INCLINED[0]

    @property
    def _counts(self) -> tuple[int, int]:
        """The bars on each face of a boundary element, and the further ones across each of its ends."""
        inset = 2 * self.cover + 2 * _HOOP_DIAMETERS[0] + _BAR_DIAMETERS[0]
        run = min(self.boundary_length, self.leg_length / 2) - inset
        intervals = math.ceil(run / self.widest_pitch)
        if self.is_dense:
            intervals = max(intervals, math.floor(run / _CLOSEST_BARS))
        return max(intervals, 1) + 1, max(math.ceil((self.thickness - inset) / self.widest_pitch) - 1, 0)

    @property
    def is_allowed(self) -> bool:
        """Whether the bars fit, and keep within the greatest ratios."""
        on_a_face, across = self._counts
        area = 2 * (on_a_face + across) * math.pi * self.bar**2 / 4
        element = min(self.boundary_length, self.leg_length / 2) * self.thickness
        fits = not self.boundary_length or area <= wall_detailing.MOST_BOUNDARY_RATIO * element
        has_room = self.thickness / 2 - self.cover > self.hoop + self.bar
        if self.boundary_length:
            margin = self.cover + self.hoop
            length = min(self.boundary_length, self.leg_length / 2)
            has_room &= _fit_in_a_row(on_a_face, self.bar, size=length, margin=margin)
            has_room &= _fit_in_a_row(across + 2, self.bar, size=self.thickness, margin=margin)
        web = math.pi * self.vertical[0] ** 2 / 2 / (self.vertical[1] * self.thickness)
        is_thin = max(self.vertical[0], self.horizontal[0]) <= max(self.thickest_web_bar, _CURTAINS[0][0])
        has_room &= self.vertical[0] <= self.cover + self.horizontal[0] and self.horizontal[0] <= self.cover
        return fits and has_room and is_thin and web <= wall_detailing.MOST_BOUNDARY_RATIO

    def with_boundary(self, web_length: float) -> LegBars:
        """The same choice with boundary elements of the least length, for a wall of this length."""
        least = wall_detailing.least_boundary_length(_mm(web_length), _mm(self.thickness)).si * 1e3
        return evolve(self, boundary_length=self._rounded(least + 2 * self.cover + _HOOP_DIAMETERS[0]))

    def _rounded(self, length: float) -> int:
        return max(_LENGTH_STEP * math.ceil(min(length, self.leg_length / 2) / _LENGTH_STEP - 1e-9), 3 * _LENGTH_STEP)

    def raised(self, remedy: str) -> LegBars:
        """The first allowed choice that gives more of something, or the same one if there is none."""
        return next((choice for choice in self._choices(remedy) if choice != self and choice.is_allowed), self)

    def _heavier_elements(self) -> Iterator[LegBars]:
        if (bar := _after(self.bar, _BAR_DIAMETERS)) <= self.thickness / _THICKNESS_IN_BARS:
            yield evolve(self, bar=bar)
        yield evolve(self, is_dense=True)

    def _choices(self, remedy: str) -> Iterator[LegBars]:
        lengths = (self._rounded(_LENGTH_GROWTH * self.boundary_length + more * _LENGTH_STEP) for more in range(4))
        longer = [evolve(self, boundary_length=length) for length in lengths]
        if remedy in ("vertical", "horizontal"):
            heavier = _CURTAINS[_CURTAINS.index(getattr(self, remedy)) + 1 :]
            yield from (evolve(self, **{remedy: curtain}) for curtain in heavier)  # type: ignore[arg-type]
            if remedy == "vertical" and self.boundary_length:
                yield from self._heavier_elements()
        elif remedy == "bending" and not self.boundary_length:
            yield self.with_boundary(self.leg_length)
            yield from self._choices("vertical")
        elif remedy == "bending":
            yield from self._heavier_elements()
            yield from self._choices("vertical")
            yield from longer
        elif remedy == "length":
            yield from longer
        elif remedy == "hoop spacing" and self.hoop_spacing > _CLOSEST_HOOPS:
            yield evolve(self, hoop_spacing=_after(self.hoop_spacing, _HOOP_SPACINGS))
        elif remedy == "inclined":
            if (more := _after(self.inclined, _INCLINED))[0] <= 2 * self.leg_length / _CLOSEST_BARS:
                yield evolve(self, inclined=more)
        elif remedy == "hoop diameter":
            yield evolve(self, hoop=_after(self.hoop, _HOOP_DIAMETERS))
        elif remedy == "confinement":
            hoop, spacing = _more_hoops(self.hoop, self.hoop_spacing)
            yield evolve(self, hoop=hoop, hoop_spacing=spacing)

    def keys(self) -> dict[str, Any]:
        """The keys of the entry in the building's bars that gives this choice."""
        keys: dict[str, Any] = {
            f"{way}_bars": Curtain(diameter=_mm(diameter), spacing=_mm(spacing))
            for way, (diameter, spacing) in (("vertical", self.vertical), ("horizontal", self.horizontal))
        }
        if self.inclined != _INCLINED[0]:
            keys["inclined_bars"] = Bars(count=self.inclined[0], diameter=_mm(self.inclined[1]))
        if self.boundary_length:
            on_a_face, across = self._counts
            keys["boundary"] = Boundary(
                length=_mm(self.boundary_length),
                face=Bars(count=on_a_face, diameter=_mm(self.bar)),
                across=across,
                hoops=_hoops(self.hoop, self.hoop_spacing, legs=across + 2, legs_across=on_a_face),
            )
        return keys


@frozen(kw_only=True)
class BeamBars:
    """One choice of bars for a coupling beam. One that is no spandrel is left to the frames, unless it needs cages."""

    width: float
    depth: float
    cover: float
    is_spandrel: bool
    count: int = 2
    bar: int = _BAR_DIAMETERS[0]
    hoop: int = _HOOP_DIAMETERS[0]
    hoop_spacing: int = _HOOP_SPACINGS[0]
    cage_count: int = 0
    cage_bar: int = _BAR_DIAMETERS[0]
    cage_spacing: int = _HOOP_SPACINGS[3]

    @property
    def _cage_side(self) -> float:
        """The side of a diagonal cage: as wide as the mesh on the faces lets it be."""
        inside = 10 * math.floor((self.width - 2 * self.cover - 2 * _ROOM) / 10)
        return max(min(inside, self.depth / 3), walls.LEAST_CAGE_SIDE * self.width, _LENGTH_STEP)

    def raised(self, remedy: str) -> BeamBars:
        """The next choice that gives more of something, or the same one if there is none."""
        if remedy == "cages" and not self.cage_count and self._cage_side <= self.width - 2 * self.cover:
            return BeamBars(
                width=self.width, depth=self.depth, cover=self.cover, is_spandrel=self.is_spandrel, cage_count=4
            )
        if remedy == "cage bars":
            return self._with_more_in_cages()
        if remedy == "cage hoops":
            return evolve(self, cage_spacing=_after(self.cage_spacing, _HOOP_SPACINGS))
        if remedy == "beam bars":
            return self._with_more_bars()
        if remedy == "beam hoop spacing" and self.hoop_spacing > _CLOSEST_HOOPS:
            return evolve(self, hoop_spacing=_after(self.hoop_spacing, _HOOP_SPACINGS))
        if remedy in ("beam hoops", "mesh"):
            hoop, spacing = _more_hoops(self.hoop, self.hoop_spacing)
            is_exhausted = (hoop, spacing) == (self.hoop, self.hoop_spacing)
            return self.raised("cages") if is_exhausted else evolve(self, hoop=hoop, hoop_spacing=spacing)
        return self

    def _with_more_bars(self) -> BeamBars:
        most = max(2, math.floor((self.width - 2 * self.cover) / (2 * _ROOM + _ROOM)))
        choices = [
            (count, bar)
            for count in range(2, most + 1)
            for bar in _BAR_DIAMETERS[:-1]
            if _fit_in_a_row(count, bar, size=self.width, margin=self.cover + self.hoop)
        ]
        return self._next_of(choices, "count", "bar")

    def _with_more_in_cages(self) -> BeamBars:
        most = walls.MOST_CAGE_RATIO * self._cage_side**2
        choices = [
            (count, bar) for count in (4, 6, 8) for bar in _BAR_DIAMETERS if count * math.pi * bar**2 / 4 <= most
        ]
        return self._next_of(choices, "cage_count", "cage_bar")

    def _next_of(self, choices: Sequence[tuple[int, int]], count: str, bar: str) -> BeamBars:
        """The same choice with the least of these counts and diameters that has more area."""
        area = getattr(self, count) * getattr(self, bar) ** 2
        larger = [choice for choice in choices if choice[0] * choice[1] ** 2 > area]
        if not larger:
            return self if self.cage_count else self.raised("cages")
        chosen = min(larger, key=lambda choice: choice[0] * choice[1] ** 2)
        changes: dict[str, Any] = dict(zip((count, bar), chosen, strict=True))
        return evolve(self, **changes)

    def keys(self) -> dict[str, Any]:
        """The keys of the entry in the building's bars that gives this choice."""
        keys: dict[str, Any] = {}
        if self.is_spandrel or self.cage_count:
            face = Bars(count=self.count, diameter=_mm(self.bar))
            keys = {"top": face, "bottom": face, "hoops": _hoops(self.hoop, self.hoop_spacing)}
            if (between := math.ceil(self.depth / _USUAL_PITCH) - 2) > 0:
                least = walls.LEAST_MESH_RATIO * self.width * _USUAL_PITCH / 2
                side = next((size for size in (8, 10, *_BAR_DIAMETERS) if math.pi * size**2 / 4 >= least), self.bar)
                keys["side"] = Bars(count=between, diameter=_mm(side))
        if self.cage_count:
            keys["diagonals"] = Diagonals(
                bars=Bars(count=self.cage_count, diameter=_mm(self.cage_bar)),
                side=_mm(self._cage_side),
                hoops=_hoops(_HOOP_DIAMETERS[0], self.cage_spacing),
            )
        return keys


def least_in_leg(leg: Leg, rules: walls.WallRules | None) -> LegBars:
    """The lightest bars of a leg, without boundary elements."""
    in_bars = max(rules.thickness_in_web_bars if rules else 0.0, _THICKNESS_IN_BARS)
    return LegBars(
        leg_length=round(1e3 * leg.length, 3),
        thickness=round(1e3 * leg.thickness, 3),
        cover=round(1e3 * si(leg.section.cover), 3),
        thickest_web_bar=round(1e3 * leg.thickness / in_bars, 3),
        widest_pitch=1e3 * rules.widest_held_spacing if rules else _USUAL_PITCH,
    )


def least_in_beam(beam: Coupling) -> BeamBars:
    """The lightest bars of a coupling beam, without cages."""
    width, depth, cover = (
        round(1e3 * si(size), 3) for size in (beam.section.width, beam.section.depth, beam.section.cover)
    )
    return BeamBars(width=width, depth=depth, cover=cover, is_spandrel=beam.is_spandrel)
