"""The walls with their bars and forces, as every rule reads them, and the form in which a rule is written."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from attrs import frozen

from seismark.calculation import Calculation, Provision, Requirement, Term, choose, maximum, step, term
from seismark.model import Building, ConcreteSection
from seismark.units import AREA, DISPLACEMENT, FACTOR, FORCE, LENGTH, RATIO, STRESS, TIME, Array, Kind, si
from seismark_codes.en1992_1_1_2004 import materials
from seismark_codes.en1998_1_2004 import behaviour, concrete_frames, ductility, wall_detailing, walls
from seismark_codes.ntc_2018 import concrete_frames as ntc_frames
from seismark_codes.ntc_2018 import walls as ntc_walls
from seismark_eurocode8.basement import held_storeys
from seismark_eurocode8.part1.behaviour import basic_factor
from seismark_eurocode8.part1.concrete.cages import bar_class
from seismark_eurocode8.part1.ductile_walls.forces import PierForces, pier_forces
from seismark_eurocode8.part1.ductile_walls.layout import Leg, Pier, Wall, walls_of
from seismark_eurocode8.part1.ductile_walls.pier_sections import (
    PierSection,
    Strengths,
    WebBars,
    horizontal_web,
    vertical_web,
)
from seismark_eurocode8.part1.situation import Situation
from seismark_eurocode8.piers import TOUCHING

Sections: TypeAlias = Mapping[int, ConcreteSection]
"""By their rows, the sections of the members whose bars are known."""


@frozen(eq=False, kw_only=True)
class Rule:
    """One check of many cases. ``rows`` are the members behind each case, and ``remedy`` is what a design raises."""

    name: str
    demand: Term
    capacity: Term
    provision: Provision
    members: Sequence[str]
    rows: Sequence[tuple[int, ...]]
    id: str
    serves: tuple[Requirement, ...]
    remedy: str = ""
    cases: Sequence[str] = ()
    parts: Mapping[str, tuple[str, ...]] | None = None
    routine: bool = False

    @property
    def failing_rows(self) -> set[int]:
        """The members of the cases whose demand passes their capacity."""
        fails = np.broadcast_to(np.abs(self.demand.si) > self.capacity.si * (1 + 1e-12), len(self.rows))
        return {row for index in np.flatnonzero(fails).tolist() for row in self.rows[index]}

    def record(self, calc: Calculation) -> None:
        """Make the check, and show its governing case."""
        calc.check_members(
            self.name,
            self.demand,
            self.capacity,
            self.provision,
            members=self.members,
            cases=self.cases,
            parts=self.parts,
            id=self.id,
            serves=self.serves,
            routine=self.routine,
        )


class PlacedLeg(NamedTuple):
    """A leg in its pier and its wall, with its section."""

    wall: Wall
    pier: Pier
    leg: Leg
    section: ConcreteSection

    @property
    def number(self) -> int:
        """Its index among the pier's legs."""
        return self.pier.legs.index(self.leg)


class Basis:
    """What no choice of bars changes: the layout, the forces of the analysis, and the rules of the class."""

    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.building = situation.design.building
        self.site = situation.design.site
        self.walls = walls_of(self.building)
        self.forces: Mapping[Pier, PierForces] = pier_forces(situation, self.walls) if self.walls else {}
        self.ductility_class = situation.options.ductility or ""
        is_ductile = bool(situation.dissipative_systems) and self.ductility_class in walls.RULES
        self.rules = (ntc_walls if situation.is_ntc else walls).RULES[self.ductility_class] if is_ductile else None
        self.unstated_class = "C"  # of the bars whose grade shows none
        self._critical_heights: dict[Wall, Term] = {}
        self._axial_ratios: dict[Pier, float] = {}
        self.pier_sections: dict[tuple[Pier, tuple[int, ...]], PierSection] = {}  # by the ids of their sections

    @property
    def frame_rules(self) -> concrete_frames.FrameRules:
        """The rules of the class for beams, which spandrels follow."""
        table = ntc_frames.RULES if self.situation.is_ntc else concrete_frames.RULES
        return table[self.ductility_class]

    def is_ductile(self, wall: Wall) -> bool:
        """Whether the rules of a ductility class apply: to no secondary member, nor to a basement's own walls."""
        is_secondary = self.situation.options.is_secondary(wall.base.legs[0].member)
        return self.rules is not None and not wall.hinged.is_held and not is_secondary

    def directions(self, along: Array) -> list[str]:
        """The directions of the model in which a wall takes a part that matters, the nearer one first."""
        shares = dict(zip("xy", np.abs(along), strict=True))
        nearest = sorted(self.building.directions, key=lambda direction: -shares[direction])
        return [nearest[0], *(direction for direction in nearest[1:] if shares[direction] > 0.1)]

    def is_in_dual_system(self, along: Array) -> bool:
        """Whether frames share the shear with the walls, by the declared system or by the model."""
        direction = self.directions(along)[0]
        lateral = self.situation.design.lateral_systems.get(direction)
        is_shown_dual = lateral is not None and not lateral.share("walls") > behaviour.WALL_SHARE
        return is_shown_dual or "dual" in self.situation.options.system_along(direction)

    def critical_height(self, wall: Wall) -> Term:
        """The height of a wall's critical region, from the longest web of its base."""
        if wall not in self._critical_heights:
            self._critical_heights[wall] = walls.critical_height(
                term(
                    "l_w", "Length of the wall", max(map(wall.base.web_length, wall.base.legs)), LENGTH, source="model"
                ),
                term("h_w", "Height of the wall", wall.height, LENGTH, source="model"),
                term("h_s", "Clear height of the base's storey", wall.base.clear_height, LENGTH, source="model"),
                self.building.count - held_storeys(self.building),
            )
        return self._critical_heights[wall]

    def critical_piers(self, wall: Wall) -> list[Pier]:
        """The piers of a ductile wall that reach into its critical region, which goes as far down into a basement."""
        if not self.is_ductile(wall):
            return []
        height = self.critical_height(wall.hinged).si
        if wall.is_held:
            return [wall.base] if wall.hinged.base.foot - wall.base.top < height - TOUCHING else []
        return [pier for pier in wall.piers if pier.foot - wall.base.foot < height - TOUCHING]

    def needs_confinement(self, pier: Pier) -> bool:
        """Whether a pier's axial load is too high for the hoops of EN 1992-1-1 alone, were it in a critical region."""
        assert self.rules
        if pier not in self._axial_ratios:
            f_ck = min(si(leg.section.f_ck or 0.0) for leg in pier.legs)
            self._axial_ratios[pier] = ductility.axial_ratio(
                FORCE.quantity(self.forces[pier].compressions[1]),
                term("A_c", "Area of the pier", pier.area, AREA),
                term("f_ck", "Strength of the concrete", f_ck, STRESS),
                self.site.parameter("gamma_c"),
            ).si
        return bool(self._axial_ratios[pier] > self.rules.unconfined_axial_ratio)

    def curvature_ductility(
        self, directions: Sequence[Array], sections: Sequence[Any], utilisation: Term | None = None
    ) -> Term:
        """μ_φ of members along these directions. ``utilisation`` lowers the basic behaviour factor, as for a wall."""
        design = self.situation.design
        periods = self.situation.periods
        of_each = [self.directions(along) for along in directions]
        basic = {
            direction: basic_factor(self.building, design.regular, self.situation.options, direction, float(q.si))
            for direction, q in design.q.items()
        }
        title = "Basic value behind the behaviour factor"
        q_0 = term("q_0", title, np.array([max(map(basic.__getitem__, each)) for each in of_each]), source="this run")
        if utilisation is not None:
            title = "Basic value of the behaviour factor, times the utilisation of the wall's base"
            q_0 = step("q_0^*", title, maximum(q_0 * utilisation, 1), FACTOR, wall_detailing.CONFINEMENT)
        classes = [bar_class(each) or self.unstated_class for each in sections]
        factors = [1.0 if each == "C" else concrete_frames.CLASS_B_FACTOR for each in classes]
        k_B = term("k_B", "Factor for the class of the bars", np.array(factors), source="grade of the bars")
        by_direction = {
            direction: concrete_frames.curvature_ductility(
                self.frame_rules,
                q_0=q_0,
                T_1=term("T_1", f"Period along {direction}", period, TIME, source="analysis"),
                T_C=self.site.T_C,
                k_B=k_B,
            )
            for direction, period in periods.items()
        }
        shortest = np.array([min(each, key=periods.__getitem__) for each in of_each])
        return choose(shortest == "x", by_direction["x"], by_direction.get("y", by_direction["x"]))

    def design_strengths(self, sections: Sequence[Any]) -> Materials:
        """The strengths of some sections, as terms with an entry each."""
        return Materials(self, sections)


def known_sections(building: Building) -> dict[int, ConcreteSection]:
    """By their rows, the concrete rectangles that have bars and both characteristic strengths.

    An upright has the section at its foot.
    """
    sections = [member.section_at(0) if member.form.upright else member.section for member in building.members]
    return {
        row: section
        for row, section in enumerate(sections)
        if isinstance(section, ConcreteSection) and section.has_bars and section.f_ck and section.f_yk
    }


class Materials:
    """The characteristic and the design strengths of some sections."""

    def __init__(self, basis: Basis, sections: Sequence[Any]) -> None:
        def given(symbol: str, title: str, values: Sequence[Any]) -> Term:
            return term(symbol, title, np.array([si(value) for value in values]), STRESS, source="section")

        self.gamma_c = basis.site.parameter("gamma_c")
        gamma_s = basis.site.parameter("gamma_s")
        long_term = {}
        if basis.situation.is_ntc:
            long_term["alpha_cc"] = term(
                "α_cc", "Factor for long-term effects", ntc_frames.ALPHA_CC, source=str(ntc_frames.LONG_TERM)
            )
        self.f_ck = given("f_ck", "Characteristic strength of the concrete", [each.f_ck for each in sections])
        self.f_yk = given("f_yk", "Characteristic yield stress of the bars", [each.f_yk or 0.0 for each in sections])
        self.f_cd = materials.design_compressive_strength(self.f_ck, self.gamma_c, **long_term)
        self.f_yd = materials.design_yield_strength(self.f_yk, gamma_s)
        self._sections = sections
        self._gamma_s = gamma_s

    @cached_property
    def f_ctm(self) -> Term:
        return materials.mean_tensile_strength(self.f_ck)

    @cached_property
    def f_ctd(self) -> Term:
        return materials.design_tensile_strength(self.f_ctm, self.gamma_c)

    def of_hoops(self, hoops: Sequence[Any]) -> Term:
        """The design yield strength of each section's hoops: that of its bars, unless theirs is given and is less."""
        own = np.array([si(each.f_y) if each and each.f_y else np.inf for each in hoops])
        f_ywk = term(
            "f_ywk", "Yield stress of the transverse bars", np.minimum(own, self.f_yk.si), STRESS, source="section"
        )
        return materials.design_yield_strength(f_ywk, self._gamma_s).renamed(
            "f_ywd", "Design yield strength of the transverse bars"
        )


class ReinforcedWalls:
    """The walls with one choice of bars. A pier counts only if the bars of all its legs are known."""

    def __init__(self, basis: Basis, sections: Sections) -> None:
        self.basis = basis
        self.sections = sections
        self.piers = [
            (wall, pier) for wall in basis.walls for pier in wall.piers if all(leg.row in sections for leg in pier.legs)
        ]
        self.placed = [PlacedLeg(wall, pier, leg, sections[leg.row]) for wall, pier in self.piers for leg in pier.legs]

    def legs(self, wanted: Callable[[PlacedLeg], object] = lambda placed: True) -> Legs:
        """Those of the legs that pass a test."""
        return Legs(self.basis, [placed for placed in self.placed if wanted(placed)])

    def is_critical(self, placed: PlacedLeg) -> bool:
        return placed.pier in self.basis.critical_piers(placed.wall)

    def pier_section(self, wall: Wall, pier: Pier) -> PierSection | None:
        """A pier's whole section with its bars, or None if those of some leg are not known."""
        if not all(leg.row in self.sections for leg in pier.legs):
            return None
        sections = [self.sections[leg.row] for leg in pier.legs]
        identity = (pier, tuple(map(id, sections)))
        if identity not in self.basis.pier_sections:
            material = self.basis.design_strengths(sections)
            strengths = Strengths(
                float(material.f_cd.si.min()), float(material.f_yd.si.min()), float(material.f_ck.si.max())
            )
            self.basis.pier_sections[identity] = PierSection(
                pier=pier, axes=wall.axes, sections=sections, strengths=strengths
            )
        return self.basis.pier_sections[identity]


class Legs:
    """Some legs, with their sizes, bars and strengths as terms that have an entry for each."""

    def __init__(self, basis: Basis, placed: Sequence[PlacedLeg]) -> None:
        self.basis = basis
        self.placed = placed

    def __len__(self) -> int:
        return len(self.placed)

    def __iter__(self) -> Iterator[PlacedLeg]:
        return iter(self.placed)

    def term(
        self, symbol: str, title: str, values: Sequence[Any] | Array, kind: Kind = FACTOR, source: str = "model"
    ) -> Term:
        """A term with these values, one for each leg."""
        return term(symbol, title, np.array(values, dtype=float), kind, source=source)

    def rule(self, name: str, demand: Term, capacity: Term, provision: Provision, **keys: Any) -> Rule:
        """A rule with one case for each leg."""
        return Rule(
            name=name,
            demand=demand,
            capacity=capacity,
            provision=provision,
            members=[each.leg.member.name for each in self],
            rows=[(each.leg.row,) for each in self],
            **keys,
        )

    @cached_property
    def materials(self) -> Materials:
        return self.basis.design_strengths([each.section for each in self])

    @cached_property
    def b_w(self) -> Term:
        return self.term("b_w", "Thickness of the wall", [each.leg.thickness for each in self], DISPLACEMENT)

    @cached_property
    def length(self) -> Term:
        return self.term("l", "Length of the leg", [each.leg.length for each in self], LENGTH)

    @cached_property
    def l_w(self) -> Term:
        lengths = [each.pier.web_length(each.leg) for each in self]
        return self.term("l_w", "Length of the wall, over the legs in one line", lengths, LENGTH)

    @cached_property
    def h_s(self) -> Term:
        return self.term("h_s", "Clear height of the storey", [each.pier.clear_height for each in self], LENGTH)

    @cached_property
    def N_min(self) -> Term:
        least = [self.basis.forces[each.pier].compressions[0] * each.leg.area / each.pier.area for each in self]
        return self.term(
            "N_min", "Least compression of the pier, shared by area", least, FORCE, "analysis, with gravity"
        )

    @cached_property
    def vertical(self) -> WebBars:
        """The legs' vertical web bars, with an array in each field."""
        return WebBars(*np.array([vertical_web(each.leg, each.section) for each in self]).T)

    @cached_property
    def horizontal(self) -> WebBars:
        """The legs' horizontal web bars, with an array in each field."""
        return WebBars(*np.array([horizontal_web(each.leg, each.section) for each in self]).T)

    @cached_property
    def rho_v(self) -> Term:
        ratios = self.vertical.area / (self.vertical.spacing * self.b_w.si)
        return self.term("ρ_v", "Ratio of the vertical web bars", ratios, RATIO, "section")

    @cached_property
    def rho_h(self) -> Term:
        ratios = self.horizontal.area / (self.horizontal.spacing * self.b_w.si)
        return self.term("ρ_h", "Ratio of the horizontal bars", ratios, RATIO, "section")

    @cached_property
    def f_ywd(self) -> Term:
        return self.materials.of_hoops([each.section.hoops for each in self])
