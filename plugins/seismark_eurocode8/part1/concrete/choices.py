"""The bars that the design has so far chosen for one member, and how they grow when a rule is not met."""

from __future__ import annotations

import math
from typing import Any

from seismark.units import si
from seismark_codes.en1992_1_1_2004 import frames
from seismark_codes.en1998_1_2004 import concrete_frames
from seismark_codes.en1998_1_2004.concrete_frames import FrameRules
from seismark_eurocode8.part1.concrete import arrangements
from seismark_eurocode8.part1.concrete.arrangements import SPACINGS, Arrangement, Group, Ties
from seismark_eurocode8.part1.concrete.cages import cage_sizes
from seismark_eurocode8.part1.concrete.zones import SPAN

_NEXT = 1.001  # times an area, so that the next heavier bars are taken
_LONGEST_STEP = 2.0
_USUAL_BAR = 14  # mm; thinner ones are taken only where a joint needs them


class Choice:
    """What beams and columns share: one kind of hoop for the member, and a spacing for each zone."""

    def __init__(self, section: Any) -> None:
        self.section = section
        depth, width = cage_sizes(section)
        self.sizes = (1e3 * depth, 1e3 * width)
        self.cover = round(1e3 * float(si(section.cover)), 6)
        self.own_hoop = round(1e3 * float(si(section.hoops.diameter)), 6) if section.hoops else None
        self.hoop_rank = 0
        self.spacings = [SPACINGS[0]] * 3

    @property
    def fits(self) -> bool:
        """Whether the section has room for any bars."""
        raise NotImplementedError

    @property
    def hoop_ladder(self) -> tuple[Ties, ...]:
        raise NotImplementedError

    def bars(self, place: int) -> Arrangement:
        raise NotImplementedError

    def add_bars(self, place: int, side: int, factor: float) -> None:
        """Take more bars in a zone, by about this factor."""
        raise NotImplementedError

    def thin_bars(self, place: int, side: int) -> None:
        """Take thinner bars from now on, where they fit. Only beams do."""

    def arrangement(self, place: int) -> Arrangement:
        """A zone's bars, with the hoops unless its section gives them."""
        if self.section.hoops:
            return self.bars(place)
        spacing = min(self.spacings[place], self.spacings[SPAN])
        return self.bars(place)._replace(ties=self.hoop_ladder[self.hoop_rank], spacing=spacing)

    @property
    def has_heaviest_hoops(self) -> bool:
        return self.hoop_rank == len(self.hoop_ladder) - 1

    def thicken_hoops(self) -> None:
        """Take the next heavier hoops, and find their spacings anew."""
        if not self.has_heaviest_hoops:
            self.hoop_rank += 1
            self.spacings = [SPACINGS[0]] * 3

    def close_hoops(self, place: int, factor: float) -> None:
        """Take the widest spacing that is closer by this factor."""
        wanted = min(self.spacings[place], self.spacings[SPAN]) / factor + 1e-9
        closer = (each for each in SPACINGS if each <= wanted and each < self.spacings[place])
        self.spacings[place] = next(closer, SPACINGS[-1])

    def needs_heavier_hoops(self, place: int) -> bool:
        """Whether more hoops in a zone would be too close to fix easily."""
        return self.spacings[place] <= arrangements.LEAST_EASY_SPACING and not self.has_heaviest_hoops


class BeamChoice(Choice):
    """On each face of each zone, the lightest bars that give the area found so far to be needed."""

    def __init__(self, section: Any, rules: FrameRules | None) -> None:
        super().__init__(section)
        thinnest = 1e3 * rules.least_beam_bar if rules else 0.0
        layers = arrangements.beam_layers(self.sizes[1], self.sizes[0], self.cover, self.own_hoop)
        self.layers = [each for each in layers if each.diameter >= thinnest - 1e-9]
        self.thickest = max(arrangements.BEAM_DIAMETERS)
        self.needed = [[0.0, 0.0] for _ in range(3)]

    @property
    def fits(self) -> bool:
        return bool(self.layers)

    @property
    def hoop_ladder(self) -> tuple[Ties, ...]:
        return arrangements.beam_ties(self.sizes[1])

    def _layer(self, place: int, side: int) -> Group:
        """One layer if it can be. Strength comes first: where no thin bars give the area, the thinnest that do."""
        legs = self.hoop_ladder[self.hoop_rank].legs
        enough = [each for each in self.layers if each.area >= self.needed[place][side]]
        if not (enough := [each for each in enough if each.number >= legs] or enough):
            return self.layers[-1]
        thinnest = min(_USUAL_BAR, self.thickest)
        if suited := [each for each in enough if thinnest <= each.diameter <= self.thickest]:
            return next((each for each in suited if not each.second), suited[0])
        return min(enough, key=lambda each: each.diameter)

    def bars(self, place: int) -> Arrangement:
        return Arrangement(top=self._layer(place, 1), bottom=self._layer(place, 0))

    def add_bars(self, place: int, side: int, factor: float) -> None:
        self.needed[place][side] = self._layer(place, side).area * min(max(factor, _NEXT), _LONGEST_STEP)

    def thin_bars(self, place: int, side: int) -> None:
        diameters = [each.diameter for each in self.layers]
        thinner = [each for each in diameters if each < self._layer(place, side).diameter]
        self.thickest = min(self.thickest, max(thinner, default=min(diameters)))


class ColumnChoice(Choice):
    """The same bars all round and all along a column, from a ladder of arrangements."""

    def __init__(self, section: Any, rules: FrameRules | None) -> None:
        super().__init__(section)
        self.area = 1e6 * section.properties.area
        self.pitch = 1e3 * rules.held_bar_distance if rules else arrangements.WIDEST_PITCH
        ratios = concrete_frames.COLUMN_RATIOS if rules else (0.0, frames.GREATEST_RATIO)
        self.ladder = arrangements.column_bars(
            sizes=self.sizes,
            cover=self.cover,
            own_hoop=self.own_hoop,
            is_circle=section.form == "circle",
            pitch=self.pitch,
            fewest=concrete_frames.BARS_ON_A_FACE if rules else 2,
            areas=(ratios[0] * self.area, ratios[1] * min(self.area, math.prod(self.sizes))),
        )
        self.rung = 0

    @property
    def fits(self) -> bool:
        return bool(self.ladder)

    @property
    def hoop_ladder(self) -> tuple[Ties, ...]:
        return arrangements.column_ties(self.ladder[self.rung], sizes=self.sizes, cover=self.cover, pitch=self.pitch)

    @property
    def ratio(self) -> float:
        """The ratio of the column's bars, or infinity if it can take no more."""
        return self.ladder[self.rung].area / self.area if self.rung < len(self.ladder) - 1 else math.inf

    def bars(self, place: int) -> Arrangement:
        return self.ladder[self.rung]

    def add_bars(self, place: int, side: int, factor: float) -> None:
        self.rung = min(self.rung + 1, len(self.ladder) - 1)
