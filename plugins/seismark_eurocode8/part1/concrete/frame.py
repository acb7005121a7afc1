"""The frames of a building with one choice of bars: their strengths, and the terms from which rules are built."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from attrs import frozen

from seismark.calculation import Provision, Requirement, Step, Term, step, term
from seismark.units import AREA, DISPLACEMENT, FACTOR, FORCE, MOMENT, STRESS, Array, Kind, si
from seismark_codes.en1992_1_1_2004 import materials
from seismark_codes.en1998_1_2004 import concrete_frames, ductility
from seismark_eurocode8.part1.concrete.cages import Cage, Strengths
from seismark_eurocode8.part1.concrete.layout import Layout
from seismark_eurocode8.part1.concrete.zones import Zones
from seismark_eurocode8.part1.material_options import SlabBars
from seismark_eurocode8.part1.situation import Situation

Remedy = Literal["", "more bars", "other face", "thinner bars", "more hoops", "closer hoops", "heavier hoops"]
AXIS_NAMES = np.array(["strong axis", "weak axis"])
SIDE_NAMES = np.array(["sagging", "hogging"])


@frozen(eq=False, kw_only=True)
class Rule:
    """One rule for many cases, each in a zone. The design applies ``remedy`` to the cases that fail."""

    name: str
    id: str
    demand: Term
    capacity: Term
    provision: Provision
    serves: Requirement | tuple[Requirement, ...]
    zones: Any
    notes: Sequence[str] | Any = ()  # what tells the cases of one zone apart
    sides: Any = None  # of a beam: 0 where the bottom bars are meant, and 1 for the top ones
    partners: Any = None  # other zones, which the remedy may as well be applied to
    remedy: Remedy = ""
    routine: bool = False
    names_zones: bool = True  # whether a case's name says which zone it is

    @property
    def utilisations(self) -> Array:
        with np.errstate(all="ignore"):
            ratios = np.where(self.capacity.si <= 0, np.inf, np.abs(self.demand.si) / self.capacity.si)
        return np.broadcast_to(ratios, len(self.zones))


class Materials(NamedTuple):
    """The strengths of the materials of some zones."""

    f_ck: Term
    f_cd: Term
    f_ctm: Term
    f_ctd: Term
    f_yk: Term
    f_yd: Term
    f_ywk: Term
    f_ywd: Term


def product(*choices: Any) -> list[Any]:
    """Every combination of some arrays, as one array for each."""
    return [each.ravel() for each in np.meshgrid(*choices, indexing="ij")]


@frozen(eq=False)
class Frame:
    """The concrete beams and columns with one choice of bars.

    ``cages`` has an entry for each zone. It is None for a member that is not a reinforced beam or column.
    """

    layout: Layout
    cages: Sequence[Cage | None]
    assumed_slab: SlabBars | None = None  # in place of one that the run does not give

    @classmethod
    def of(cls, situation: Situation) -> Frame:
        """The frame with the bars that the building has."""
        layout = Layout(situation)
        zones = layout.zones
        cage_of_section: dict[int, Cage | None] = {}
        cages: list[Cage | None] = []
        for zone, is_own in enumerate(zones.is_beam | zones.is_column):
            member = zones.members[zone // 3]
            section = member.sections[zone % 3]
            if not is_own or member.name in situation.design.unchecked:
                cages.append(None)
                continue
            if id(section) not in cage_of_section:
                cage_of_section[id(section)] = layout.cage(section)
            cages.append(cage_of_section[id(section)])
        return cls(layout, cages)

    @property
    def zones(self) -> Zones:
        return self.layout.zones

    @property
    def rules(self) -> concrete_frames.FrameRules:
        assert self.layout.rules is not None
        return self.layout.rules

    @property
    def slab(self) -> SlabBars | None:
        return self.assumed_slab or self.layout.situation.options.slab

    @cached_property
    def slab_bars(self) -> Array:
        """By zone, the area of the slab's bars that act with a beam."""
        return self.layout.bars_of_slab(self.assumed_slab) if self.assumed_slab else self.layout.slab_bars

    @cached_property
    def _distinct(self) -> tuple[list[Cage], Any]:
        """The different cages, and each zone's number among them, or −1."""
        distinct = list(dict.fromkeys(cage for cage in self.cages if cage))
        numbers = {cage: number for number, cage in enumerate(distinct)}
        return distinct, np.array([numbers[cage] if cage else -1 for cage in self.cages], dtype=int)

    def values(self, name: str, zones: Any, entry: Any = None) -> Any:
        """An attribute of these zones' cages. Of a pair, ``entry`` picks one, for all or zone by zone."""
        distinct, numbers = self._distinct
        listed = [getattr(cage, name) for cage in distinct]
        if entry is None:
            return np.array([*listed, np.nan], dtype=float)[numbers[zones]]
        return np.array([*listed, (np.nan, np.nan)], dtype=float)[numbers[zones], entry]

    def given(
        self, symbol: str, title: str, name: str, zones: Any, entry: Any = None, kind: Kind = DISPLACEMENT
    ) -> Term:
        """An attribute of these zones' cages, as a term."""
        return term(symbol, title, self.values(name, zones, entry), kind, source="section")

    def has(self, name: str) -> Any:
        """By zone, whether its cage has a number, or a property that is true."""
        return np.nan_to_num(self.values(name, np.arange(len(self.cages)))) > 0

    @cached_property
    def beams(self) -> Any:
        """By zone, whether it is in a reinforced beam whose bars lie along a top and a bottom face."""
        return self.zones.is_beam & ~np.isnan(self.values("face_steel", np.arange(len(self.cages)), 0))

    @cached_property
    def columns(self) -> Any:
        """By zone, whether it is in a reinforced column that is a rectangle or a circle."""
        return self.zones.is_column & (self.has("is_rectangle") | self.has("is_circle"))

    def materials(self, zones: Any) -> Materials:
        layout = self.layout
        f_ck = self.given("f_ck", "Characteristic strength of the concrete", "f_ck", zones, kind=STRESS)
        f_yk = self.given("f_yk", "Characteristic yield stress of the bars", "f_yk", zones, kind=STRESS)
        f_ywk = self.given("f_ywk", "Characteristic yield stress of the hoops", "f_ywk", zones, kind=STRESS)
        f_ctm = materials.mean_tensile_strength(f_ck)
        f_ywd = materials.design_yield_strength(f_ywk, layout.gamma_s)
        alpha_cc = {} if layout.alpha_cc is None else {"alpha_cc": layout.alpha_cc}
        return Materials(
            f_ck=f_ck,
            f_cd=materials.design_compressive_strength(f_ck, layout.gamma_c, **alpha_cc),
            f_ctm=f_ctm,
            f_ctd=materials.design_tensile_strength(f_ctm, layout.gamma_c),
            f_yk=f_yk,
            f_yd=materials.design_yield_strength(f_yk, layout.gamma_s),
            f_ywk=f_ywk,
            f_ywd=f_ywd.renamed("f_ywd", "Design yield strength of the hoops"),
        )

    def spacing(self, zones: Any) -> Term:
        in_middle = np.where(self.zones.has_end_hoops[zones], 0, 1)
        return self.given("s", "Spacing of the hoops", "spacing", zones, in_middle)

    def axial_ratio(self, zones: Any, *, least: bool = False) -> Step:
        """The normalised axial force ν_d, at its greatest or its least. Tension counts as none."""
        axial = (self.zones.highest_axial if least else self.zones.lowest_axial)[zones]
        title = "Least compression" if least else "Largest compression"
        N_Ed = term("N_Ed", title, np.maximum(-axial, 0), FORCE, source="analysis, with gravity")
        A_c = self.given("A_c", "Area of the concrete", "area", zones, kind=AREA)
        return step(
            "ν_d", "Axial load ratio", N_Ed / (A_c * self.materials(zones).f_cd), FACTOR, ductility.COLUMN_AXIAL
        )

    def curvature_ductility(self, zones: Any, is_protected: Any = False) -> Step:
        """μ_φ, with a lower basic behaviour factor where the strong-column rule protects a zone."""
        q_0, T_1, T_C = self.layout.ductility_demand
        if np.any(is_protected):
            shares = np.where(is_protected, concrete_frames.PROTECTED_SHARE, 1.0)
            share = term(
                "k_q", "Share of the basic behaviour factor: less where the beams yield first", shares, source="joint"
            )
            q_0 = step(
                "q_0^*",
                "Basic value of the behaviour factor for this end",
                share * q_0,
                FACTOR,
                concrete_frames.COLUMN_HOOPS,
            )
        factors = np.where(self.values("is_class_b", zones) > 0, concrete_frames.CLASS_B_FACTOR, 1.0)
        k_B = term("k_B", "Factor for the class of the bars", factors, source="grade of the bars")
        return concrete_frames.curvature_ductility(self.rules, q_0=q_0, T_1=T_1, T_C=T_C, k_B=k_B)

    def _by_strengths(self, zones: Any) -> list[tuple[Strengths, Any]]:
        """The indices into ``zones`` that share each set of strengths."""
        groups = defaultdict(list)
        shared = {}
        for index, zone in enumerate(zones.tolist()):
            if cage := self.cages[zone]:
                groups[id(cage.strengths)].append(index)
                shared[id(cage.strengths)] = cage.strengths
        return [(shared[key], np.array(indices)) for key, indices in groups.items()]

    def resistance(self, zones: Any, axial: Array, strong: Array, weak: Array) -> Array:
        """The moment resisted in the direction of each moment vector, at its axial force."""
        resisted = np.full(len(zones), np.nan)
        for strengths, at in self._by_strengths(zones):
            resisted[at] = strengths.surface.resistance(axial[at], strong[at], weak[at])
        return resisted

    @cached_property
    def greatest(self) -> Array:
        """By zone, axis and side, the greatest resistance over the range of axial force, without slab bars."""
        zones = self.zones
        strengths_by_zone = self.layout.hinge_strengths[1].copy()
        strengths_by_zone[zones.is_beam | zones.is_column] = np.nan
        for strengths, at in self._by_strengths(np.arange(len(self.cages))):
            for axis in (axis for axis in range(2) if zones.bends[at, axis].any()):
                for side in range(2):
                    strengths_by_zone[at, axis, side] = strengths.greatest(
                        axis, side, zones.lowest_axial[at], zones.highest_axial[at]
                    )
        strengths_by_zone[:, 1] = strengths_by_zone[:, 1].max(axis=1, keepdims=True)  # left is not told from right
        return strengths_by_zone

    def beam_moment(self, zones: Any, sides: Any) -> Term:
        """The resistance of beams for capacity design, with the slab's bars in hogging."""
        M_Rd = term("M_Rd", "Moment resistance of the beam", self.greatest[zones, 0, sides], MOMENT, source="section")
        if (slab := self.slab) is None:
            return M_Rd
        areas = self.slab_bars[zones] * sides
        A_slab = term("A_slab", "Slab bars in tension within the effective width", areas, AREA, source="slab")
        arms = self.values("depth", zones, 0) - np.minimum(si(slab.thickness) / 2, self._top_inset(zones))
        z_slab = term(
            "z_slab", "Lever arm from the slab bars to the bottom bars", arms - self._bottom_inset(zones), DISPLACEMENT
        )
        return concrete_frames.with_slab_bars(M_Rd, A_slab, self.materials(zones).f_yd, z_slab)

    def _top_inset(self, zones: Any) -> Any:
        return self.values("depth", zones, 0) - self.values("face_depth", zones, 1)

    def _bottom_inset(self, zones: Any) -> Any:
        return self.values("depth", zones, 0) - self.values("face_depth", zones, 0)

    @cached_property
    def beam_sums(self) -> Array:
        """By sway, the sum of the beams' greatest resistances in its plane."""
        sways = self.layout.sways
        strengths = self.greatest.copy()
        if len(with_slab := np.flatnonzero(self.beams & (self.slab_bars > 0))):
            strengths[with_slab, 0, 1] = self.beam_moment(with_slab, np.ones_like(with_slab)).si
        return sways.total(sways.beams, _components(sways.beams.shares, sways.beams.pick(strengths)))

    @cached_property
    def greatest_column_sums(self) -> Array:
        """By sway, an upper bound of the sum of the columns' resistances."""
        sways = self.layout.sways
        return sways.total(sways.columns, _components(sways.columns.shares, sways.columns.pick(self.greatest)))

    @cached_property
    def least_column_sums(self) -> Array:
        """By sway, the sum of the columns' least resistances over their ranges of axial force.

        Concrete resists by its true surface. Any other column is spent when its two axes' utilisations add up to 1.
        """
        sways = self.layout.sways
        turns = sways.columns
        squares = np.sum(turns.shares**2, axis=1)  # a release about one axis leaves only the other's component
        with np.errstate(divide="ignore"):
            resisted = squares / _components(turns.shares, 1 / turns.pick(self.layout.hinge_strengths[0]))
        own = np.flatnonzero(self.zones.is_column[turns.zone])
        at, extreme, sign = product(own, [0, 1], [1, -1])
        zones = turns.zone[at]
        axial = np.where(extreme, self.zones.highest_axial[zones], self.zones.lowest_axial[zones])
        moments = self.resistance(zones, axial, turns.shares[at, 0], sign * turns.shares[at, 1])
        resisted[own] = moments.reshape(-1, 4).min(axis=1) * np.sqrt(squares[own])
        return sways.total(turns, resisted)


def _components(shares: Array, values: Array) -> Array:
    """The sum over the two axes of each share's size times its value. An axis with no share needs no value."""
    with np.errstate(invalid="ignore"):
        return np.asarray(np.where(shares != 0, np.abs(shares) * values, 0.0).sum(axis=1))
