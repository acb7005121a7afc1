"""Linear analyses: static forces, and a response spectrum."""

from typing import Literal

import numpy as np
from attrs import frozen

from seismark.analysis import Context, modal_effects, needs_direction, needs_stiffness, show_members, show_storeys
from seismark.calculation import Calculation, own_rule, term
from seismark.errors import NotCovered
from seismark.model import Building, Direction, Faults, Project, key, one_each, pick
from seismark.solver import (
    Modes,
    assemble,
    combine_directions,
    floor_loads,
    gravity,
    modes,
    static,
    with_accidental_torsion,
)
from seismark.units import FACTOR, FORCE, RATIO, Quantity
from seismark_codes.en1998_1_2004.linear import ECCENTRICITY

MASS_RULE = own_rule("Enough modes", "The modes that are used must hold 90 % of the mass in each direction.")
_ENOUGH_MASS = 0.9


@frozen(kw_only=True)
class StaticOptions:
    """The keys of a static analysis: the floor forces, and where they act."""

    forces: tuple[Quantity, ...] = key("Lateral force at each floor, or one for all", FORCE, default=("0 kN",))
    direction: Direction = key("Direction of the forces", default="x")
    eccentricity: float = key(
        "Shift of the forces, over the floor's size across them", RATIO, default=0.0, least=-0.5, most=0.5
    )
    gravity: bool = key("Add the gravity loads", default=True)
    p_delta: bool = key("Reduce the stiffness for P-delta", default=False)

    def misfits(self, project: Project) -> Faults:
        yield from needs_direction(project, self.direction)
        yield from one_each("forces", self.forces, project.require_building().count, "floor")
        if self.eccentricity and not project.require_building().spatial:
            yield "eccentricity", "a planar model cannot twist. Remove this key."


def run_static(context: Context, options: StaticOptions) -> Calculation:
    """Analyse the elastic building under floor forces, with or without gravity."""
    building = context.building
    calc = Calculation(f"Linear static analysis along {options.direction}")
    system = assemble(building, context.project.dampers, p_delta=options.p_delta, elastic=True)
    forces = np.array([pick(options.forces, floor) for floor in range(building.count)])
    calc.given("F_i", "Lateral force", forces, FORCE, places=[f"floor {n + 1}" for n in range(building.count)])
    effects = static(
        system,
        floor_loads(system, options.direction, forces, options.eccentricity * building.across(options.direction)),
    )
    if options.gravity:
        effects += gravity(system)
    show_storeys(calc, building, {options.direction: effects}, "displacements from the position under gravity")
    show_members(
        calc,
        system,
        effects,
        effects,
        caption="with gravity" if options.gravity else "without gravity",
        loaded=options.gravity,
    )
    return calc


@frozen(kw_only=True)
class SpectrumOptions:
    """The keys of a response spectrum analysis: the spectrum, and how the modes and directions combine."""

    site: str = key("Site", refers="sites")
    q: float | None = key("Behaviour factor", FACTOR, default=None, least=1, most=10, absent="the elastic spectrum")
    modes: int | None = key("Number of modes", default=None, least=1, absent="all")
    combination: Literal["cqc", "srss"] = key("Combination of the modes", default="cqc")
    directions: Literal["srss", "30%", "x", "y"] = key("Combination of the directions, or the only one", default="srss")
    eccentricity: float = key(
        "Accidental eccentricity, over the floor's size", RATIO, default=ECCENTRICITY, least=0, most=0.5
    )
    p_delta: bool = key("Reduce the stiffness for P-delta", default=False)

    def misfits(self, project: Project) -> Faults:
        yield from needs_direction(project, "y", "directions") if self.directions == "y" else needs_stiffness(project)


def run_spectrum(context: Context, options: SpectrumOptions) -> Calculation:
    """Combine the elastic building's modal responses to a site's spectrum."""
    building = context.building
    site = context.sites[options.site]
    calc = Calculation("Response spectrum analysis")
    system = assemble(building, context.project.dampers, p_delta=options.p_delta, elastic=True)
    if system.dashpots:
        calc.assume("The spectrum analysis takes no credit for the viscous dampers.")
    calc.basis["forces"] = "elastic" if options.q is None else "design"
    if options.q is None:
        spectrum = site.elastic(site.damping_correction(calc.option(building, "damping", "ξ")))
    elif (design := site.design(calc.option(options, "q", "q"))) is None:
        raise NotCovered(f"The code of site '{options.site}' has no design spectrum.")
    else:
        spectrum = design
        calc.text("Displacements are those of the design spectrum, multiplied by `q`.")
    natural_modes = modes(system)
    directions: list[str] = [options.directions] if options.directions in ("x", "y") else list(building.directions)
    by_direction = modal_effects(
        calc,
        site,
        spectrum,
        natural_modes,
        directions,
        count=options.modes,
        combination=options.combination,
        damping=building.damping,
        basements={direction: _base_storey(building, direction) for direction in directions},
    )
    for direction in directions:
        _check_modal_mass(calc, building, natural_modes, direction, options.modes)
        forces = -np.diff(by_direction[direction][f"shear_{direction}"], append=0)
        by_direction[direction] = with_accidental_torsion(
            by_direction[direction], forces, options.eccentricity * building.across(direction)
        )
    if building.spatial:
        calc.text(
            "Accidental torsion is added as static torques, from the floor forces that give the combined storey shears."
        )
    combined = combine_directions(list(by_direction.values()), "30%" if options.directions == "30%" else "srss")
    show_storeys(calc, building, dict.fromkeys(directions, combined), "combined peaks", options.q or 1.0)
    show_members(calc, system, gravity(system) + combined * -1, gravity(system) + combined, caption="with gravity")
    for direction in directions:
        base_shear = combined[f"shear_{direction}"][_base_storey(building, direction)]
        calc.highlight(term(f"V_{direction}", f"Base shear along {direction}", base_shear, FORCE))
    return calc


def _base_storey(building: Building, direction: str) -> int:
    """The lowest storey, from 0, above a basement that supports hold. A held roof makes no basement."""
    basement = building.basement_storeys(direction)
    return basement if basement < building.count else 0


def _check_modal_mass(
    calc: Calculation, building: Building, natural_modes: Modes, direction: str, count: int | None
) -> None:
    """Check that the first ``count`` modes, or all, hold enough of the mass above the base."""
    shares = natural_modes.mass_ratios(direction, _base_storey(building, direction))
    calc.check(
        f"Enough modes along {direction}",
        term("r_lim", "Share of the mass needed", _ENOUGH_MASS, RATIO, source="own criterion"),
        term("r_m", "Share of the mass in the modes used", shares[:count].sum(), RATIO, source="analysis"),
        MASS_RULE,
        routine=True,
        id=f"modes.{direction}",
    )
