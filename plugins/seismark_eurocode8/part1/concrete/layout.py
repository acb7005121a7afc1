"""What the checks and the design of concrete frames share, whatever the bars."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from attrs import frozen

from seismark.calculation import Term, term
from seismark.units import TIME, Array, si
from seismark_codes.en1998_1_2004 import behaviour, concrete_frames
from seismark_codes.en1998_1_2004.concrete_frames import FrameRules
from seismark_codes.ntc_2018 import concrete_frames as italian_frames
from seismark_eurocode8.part1.behaviour import basic_factor
from seismark_eurocode8.part1.concrete.cages import AXES, Cage, cage_of, cage_sizes
from seismark_eurocode8.part1.concrete.sways import Sways, build_sways
from seismark_eurocode8.part1.concrete.zones import Zones, build_zones, zone_at
from seismark_eurocode8.part1.framing import plan_sizes
from seismark_eurocode8.part1.material_options import SlabBars
from seismark_eurocode8.part1.resistance import hinge_strengths
from seismark_eurocode8.part1.situation import Situation

_TRANSVERSE = 0.5  # the cosine below which a beam is transverse to another, and above which it carries on from it


@frozen(eq=False)
class Layout:
    """The frames of a building in its seismic design situation, without their bars."""

    situation: Situation

    @cached_property
    def rules(self) -> FrameRules | None:
        """The rules of the ductility class, or None where the behaviour factor relies on none."""
        is_dissipative = any(q.si > behaviour.LOW_DUCTILITY for q in self.situation.design.q.values())
        table = italian_frames.RULES if self.situation.is_ntc else concrete_frames.RULES
        return table.get(self.situation.options.ductility or "") if is_dissipative else None

    @cached_property
    def zones(self) -> Zones:
        return build_zones(self.situation, self.rules)

    @cached_property
    def sways(self) -> Sways:
        return build_sways(self.zones.framing)

    @cached_property
    def gamma_c(self) -> Term:
        return self.situation.design.site.parameter("gamma_c")

    @cached_property
    def gamma_s(self) -> Term:
        return self.situation.design.site.parameter("gamma_s")

    @cached_property
    def alpha_cc(self) -> Term | None:
        """The factor for long-term effects, where it is not 1."""
        if not self.situation.is_ntc:
            return None
        return term(
            "α_cc", "Factor for long-term effects", italian_frames.ALPHA_CC, source=str(italian_frames.LONG_TERM)
        )

    @property
    def overstrength_source(self) -> str:
        """Where the overstrength factors of capacity design come from."""
        return (
            str(italian_frames.OVERSTRENGTH) if self.situation.is_ntc else f"class {self.situation.options.ductility}"
        )

    def cage(self, section: Any) -> Cage | None:
        """A section's numbers at design strengths, or None if it lacks its bars or its characteristic strengths."""
        if not section.has_bars or section.f_ck is None or section.f_yk is None:
            return None
        long_term = self.alpha_cc.si if self.alpha_cc is not None else 1.0
        return cage_of(
            section, concrete_factor=float(long_term / self.gamma_c.si), steel_factor=float(1 / self.gamma_s.si)
        )

    @cached_property
    def ductility_demand(self) -> tuple[Term, Term, Term]:
        """The basic behaviour factor, the period and the corner period of the direction that asks most ductility."""
        situation = self.situation
        design = situation.design
        T_C = design.site.corners[1]
        candidates = []
        for direction, q in design.q.items():
            value = basic_factor(design.building, design.regular, situation.options, direction, float(q.si))
            q_0 = term("q_0", "Basic value behind the behaviour factor", value, source="q, without its reductions")
            T_1 = term("T_1", f"Period along {direction}", situation.periods[direction], TIME, source="analysis")
            candidates.append((q_0, T_1, T_C))
        return max(candidates, key=lambda each: (each[0].si - 1) * max(T_C.si / each[1].si, 1))

    @cached_property
    def hinge_strengths(self) -> tuple[Array, Array]:
        """The least and the greatest strength of each hinge by zone, axis and side. NaN where there is none."""
        situation = self.situation
        system = situation.gravity.system
        least, greatest = np.full((2, 3 * len(self.zones.members), 2, 2), np.nan)
        if not system.hinges:
            return least, greatest
        rows = {id(place.owner): row for row, place in enumerate(system.places["member_axial"])}
        for link, strength in zip(system.hinges, hinge_strengths(situation.lowest, situation.highest), strict=True):
            place = link.place
            if id(place.owner) in rows and place.axis in AXES and place.along is None:
                row = rows[id(place.owner)]
                if self.zones.members[row].name not in situation.design.unchecked:
                    at = (3 * row + 2 * place.end, AXES.index(place.axis))
                    least[at] = strength
                    greatest[at] = np.maximum((link.law.positive, link.law.negative), strength)
        return least, greatest

    @cached_property
    def slab_bars(self) -> Array:
        """By zone, the area of the bars of the run's own slab that act with a beam."""
        slab = self.situation.options.slab
        return np.zeros(len(self.zones.is_beam)) if slab is None else self.bars_of_slab(slab)

    def bars_of_slab(self, slab: SlabBars) -> Array:
        """By zone, the area of a slab's bars that act with a beam where it frames into a column or a wall."""
        zones = self.zones
        areas = np.zeros(len(zones.is_beam))
        for meeting in zones.framing.meetings.values():
            for end in meeting.beams if meeting.is_on_floor and meeting.supports_beams else ():
                if not zones.is_beam[3 * end.row]:
                    continue
                web = cage_sizes(end.member.section)[1]
                cosines = [float(end.away @ other.away) for other in meeting.beams]
                width = concrete_frames.slab_width(
                    max((plan_sizes(column.member, end.away)[1] for column in meeting.columns), default=web),
                    si(slab.thickness),
                    is_interior=min(cosines) < -_TRANSVERSE,
                    has_transverse_beam=any(abs(cosine) <= _TRANSVERSE for cosine in cosines),
                )
                areas[zone_at(end)] = si(slab.bars) * max(width - web, 0.0)
        return areas
