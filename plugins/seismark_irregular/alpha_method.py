"""The alpha method: the displacement of an eccentric storey's corner, from its twist in free vibration."""

import numpy as np
from attrs import frozen

from seismark.analysis import Context, check_usual_basis
from seismark.calculation import (
    PI,
    Calculation,
    Expression,
    Factor,
    Term,
    formula,
    guarded,
    project_rule,
    sqrt,
    step,
    term,
)
from seismark.model import Direction, Faults, Project, key
from seismark.solver import System, assemble
from seismark.units import DISPLACEMENT, FACTOR, LENGTH, TIME, Quantity
from seismark_codes.sources import seen_in
from seismark_irregular.elastic import (
    Coupling,
    elastic_spectrum,
    needs_plan,
)
from seismark_irregular.sources import chapter, check_tested

ALPHA = chapter(22, "Twist over sway in free vibration", equation="22.3")
CORNER = chapter(
    22,
    "Displacement of a corner",
    seen_in("irregular-structures", at="the chapter, which has δ, A and B only in figures"),
    "22.2",
)
_MOST_COUPLING = 0.1  # at which the period without it is 0.5 % too short


@frozen(kw_only=True)
class Options:
    """The keys of the alpha method: its three coefficients, and any limit on a corner's displacement."""

    site: str = key("Site", refers="sites")
    direction: Direction = key("Direction of the shaking")
    delta: float | None = key(
        "Factor δ for the shift of the period", FACTOR, default=None, above=0, most=10, absent="1, as a screen"
    )
    A: float | None = key(
        "Factor A for the seismic input", FACTOR, default=None, least=0, most=10, absent="1, as a screen"
    )
    B: float | None = key(
        "Correlation B of sway and twist", FACTOR, default=None, least=0, most=1, absent="1, as a screen"
    )
    limit: Quantity | None = key("Displacement that a corner can take", DISPLACEMENT, default=None, above=0)

    def misfits(self, project: Project) -> Faults:
        yield from needs_plan(project)


@formula(ALPHA, "α_u", FACTOR)
def alpha(e: Factor, Omega: Factor) -> Expression:
    """Largest twist, times the radius, over the largest sway."""
    return 4 * sqrt(3) * e / sqrt(guarded((Omega**2 + 12 * e**2 - 1) ** 2 + 48 * e**2, 1e-12))


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    site = context.sites[options.site]
    direction = options.direction
    calc = Calculation(f"Alpha method along {direction}")
    system = assemble(building, context.project.dampers)
    coupling = Coupling.of(system, direction)
    across = 1 - "xy".index(direction)
    E, rho, Omega = coupling.add_to(calc, direction)
    alpha_u = calc.add(
        alpha(step("e", "Normalised eccentricity", abs(E) / (sqrt(12) * rho), FACTOR, ALPHA), Omega), "alpha"
    )
    T = calc.given("T", "Period without twist", coupling.period, TIME, source="model", name="period")
    Gamma = term("Γ", "Participation of the roof", coupling.participation, source="model")
    u = calc.step(
        "u",
        "Displacement without twist",
        Gamma * elastic_spectrum(site, building.damping).at(T) * (T / (2 * PI)) ** 2,
        DISPLACEMENT,
    )
    edge_distance = term(
        "x_c",
        "Distance from the mass centre to the furthest edge",
        np.abs(building.floors[-1].bounds[:, across] - building.centres[-1, across]).max(),
        LENGTH,
        source="model",
    )
    delta = _coefficient("δ", options.delta)
    A = _coefficient("A", options.A)
    B = _coefficient("B", options.B)
    corner = calc.step(
        "u_c",
        "Displacement of the corner",
        delta * u * (1 + A * B * alpha_u * (edge_distance / rho)),
        DISPLACEMENT,
        CORNER,
        name="corner_displacement",
    )
    calc.highlight(corner)
    site.check_range(calc, T)
    _check_coefficients(calc, options)
    check_tested(
        calc, "The number of storeys", building.count, least=1, most=1, source=CORNER, id="tested-range.storeys"
    )
    other_eccentricity = abs(Coupling.of(system, "xy"[across]).eccentricity) / coupling.radius
    check_tested(
        calc,
        "The eccentricity the other way, over the radius,",
        round(other_eccentricity, 2),
        least=0,
        most=0.05,
        source=CORNER,
        id="tested-range.eccentricity",
    )
    check_tested(
        calc,
        "The coupling of the stiffness along x and y",
        round(_skew_coupling(system), 2),
        least=0,
        most=_MOST_COUPLING,
        source=CORNER,
        id="tested-range.skew",
    )
    if options.limit is not None:
        calc.check(
            "The corner can take its displacement",
            corner,
            calc.option(options, "limit", "u_lim"),
            project_rule("Displacement limit"),
            id="corner",
        )
        check_usual_basis(calc, building, p_delta=None, site=site)
    return calc


def _skew_coupling(system: System) -> float:
    """How far a sway along x loads the building along y, as it does with skew frames or walls: from 0 to 1."""
    sways = np.array([system.influence(direction) for direction in "xy"])
    stiffness = sways @ system.stiffness @ sways.T
    return float(abs(stiffness[0, 1]) / np.sqrt(stiffness[0, 0] * stiffness[1, 1]))


def _coefficient(symbol: str, value: float | None) -> Term:
    source = "assumed" if value is None else "project file"
    return term(symbol, f"Coefficient {symbol} of the alpha method", 1.0 if value is None else value, source=source)


def _check_coefficients(calc: Calculation, options: Options) -> None:
    are_given = None not in (options.delta, options.A, options.B)
    lacking = (
        "The chapter gives them only in figures. With 1 in their place this is a screen for torsionally stiff "
        "plans, and no bound."
    )
    calc.condition(
        "The coefficients are given",
        are_given or None,
        CORNER,
        "They are." if are_given else lacking,
        id="coefficients",
    )
