"""The direct five-step procedure: equal viscous dampers in every storey, sized from a target damping ratio."""

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import Context, Offers, check_usual_basis, model_drawings
from seismark.calculation import Calculation, G, Site, Term, term, total
from seismark.model import Building, Faults, Project, key
from seismark.solver import Effects, System, floor_loads, static
from seismark.units import (
    COUNT,
    DISPLACEMENT,
    FACTOR,
    FORCE,
    GRAVITY,
    LENGTH,
    MASS,
    RATIO,
    STIFFNESS,
    TIME,
    VELOCITY,
    Array,
    Quantity,
    si,
)
from seismark_dampers import conditions, palermo, silvestri
from seismark_dampers.chain import above
from seismark_dampers.delivered import check_damping_delivered
from seismark_dampers.envelope import check_envelope
from seismark_dampers.layout import SOME_STOREYS, Layout, LayoutOptions
from seismark_dampers.schedule import Design, show_schedule


@frozen(kw_only=True)
class Options(LayoutOptions):
    """The keys of the five-step procedure: the target, the velocity exponent, and what is known of the frame."""

    site: str = key("Site", refers="sites")
    target_damping: float | None = key(
        "Total damping ratio, used throughout as in the paper", RATIO, default=None, above=0, most="60 %"
    )
    added_damping: float | None = key(
        "Damping ratio that the dampers add, for which alone they are sized", RATIO, default=None, above=0, most="55 %"
    )
    target_reduction: float | None = key(
        "Reduction of the 5 % base shear to aim for, in place of a damping ratio",
        RATIO,
        default=None,
        above=0,
        most="60 %",
    )
    alpha: float = key("Velocity exponent", FACTOR, default=0.15, least=0.05, most=1)
    period: Quantity | None = key(
        "Fundamental period", TIME, default=None, least="0.02 s", most="20 s", absent="from the model"
    )
    eta_floor: bool = key("Keep the code's lower limit on the damping correction", default=True)
    regular: bool | None = key("Whether the engineer judges the frame regular", default=None)
    stiffness: Quantity | None = key(
        "Axial stiffness of a damper and its brace", STIFFNESS, default=None, least="1 N/m", absent="the least of eq. 7"
    )
    higher_modes: bool = key(
        "Correct the velocity and the forces for higher modes by the factor M, up to a period of 5 s", default=False
    )
    across: str | None = key(
        "An earlier five-step run in the other direction, for the members' envelope", default=None, refers="runs"
    )

    def problems(self) -> Faults:
        if [self.target_damping, self.added_damping, self.target_reduction].count(None) != 2:
            yield "target_damping", "give exactly one of 'target_damping', 'added_damping' and 'target_reduction'."
        for name in (name for name in ("count", "angle") if not self.in_frame and getattr(self, name) is None):
            yield name, "this key is missing. Add it, or name the 'paths' or 'bays' of a frame."

    def misfits(self, project: Project) -> Faults:
        building = project.require_building()
        if self.period is None and not (building.has_stiffness and self.direction in building.directions):
            yield "period", f"the model has no stiffness along {self.direction} to give it. Add the period, or springs."
        reduced = None if self.target_reduction is None else silvestri.damping_for(self.target_reduction).si
        if (target := self.target_damping or reduced) is not None and target <= building.damping:
            name = "target_damping" if reduced is None else "target_reduction"
            yield name, f"the building's own damping of {building.damping:.1%} already gives this. Aim higher."
        yield from self.layout_faults(project)
        other = project.runs.get(self.across or "")
        if other and (other.name != "five-step" or other.options.direction == self.direction or not building.members):
            yield "across", "name a five-step run along the other direction of a frame."


@frozen(eq=False, kw_only=True)
class _Inputs:
    """The building and its dampers' layout, in the symbols of the paper."""

    N: Term  # storeys
    n: Term  # dampers in each storey
    theta: Term
    alpha: Term
    T_1: Term
    omega: Term
    m: Term
    z: Term  # of each floor above the base
    W: Term


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    site = context.sites[options.site]
    calc = Calculation(f"Viscous dampers along {options.direction} by the five-step procedure")
    calc.text(
        "All the dampers are equal. The procedure assumes a first mode that is linear in height, and "
        "gives a preliminary design that nonlinear histories should verify."
    )
    system = conditions.bare_system(calc, context, options.direction)
    layout = Layout(building, options)
    layout.show_storeys_left_out(calc)
    given = _inputs(calc, layout, options, system)

    calc.heading("Step 1: the target")
    xi, total_damping = _target_damping(calc, building, options)
    eta = calc.add(site.damping_correction(total_damping, floor=options.eta_floor), "eta")
    _show_lower_limit(calc, site, total_damping, is_applied=options.eta_floor)
    S_e = calc.add(site.elastic(eta).at(given.T_1), "S_e")

    calc.heading("Step 2: the equivalent linear damper")
    xi = _raised_for_undamped_storeys(calc, layout, xi, given.N)
    linear = silvestri.linear_coefficient(xi, given.omega, m=given.m, N=given.N, n=given.n, theta=given.theta)
    c_L = calc.add(evolve(linear, provision=silvestri.ADDED) if options.added_damping else linear, "c_L")

    calc.heading("Step 3: peak response")
    S_v = _corrected_for_higher_modes(calc, S_e, given.T_1) if options.higher_modes else S_e
    v_max = calc.add(silvestri.peak_velocity(S_v, given.omega, given.N, given.theta), "v_max")
    drift = calc.add(silvestri.peak_drift(S_e, given.omega, given.N))
    F_L = calc.add(silvestri.linear_force(xi, given.m, S_v, given.n, given.theta), "F_linear")
    stroke = calc.add(silvestri.peak_stroke(drift, given.theta), "stroke")

    calc.heading("Step 4: the nonlinear damper")
    c_NL = calc.add(silvestri.nonlinear_coefficient(c_L, v_max, given.alpha), "c_NL")
    F_NL = calc.add(silvestri.nonlinear_force(F_L, given.alpha), "F_nonlinear")
    design = Design(
        direction=options.direction,
        count=given.n,
        angle=given.theta,
        alpha=given.alpha,
        c=c_NL,
        stiffness=_brace_stiffness(calc, options, c_L, given.omega),
        force=F_NL,
        velocity=v_max,
        stroke=stroke,
        period=given.T_1,
        lines=tuple(map(si, options.at or ())),
        storeys=np.flatnonzero(layout.holds),
    )

    calc.heading("Step 5: equivalent static analyses")
    calc.text(
        "Design the members for the envelope of ESA1, at the peak drift, and ESA2, at the peak velocity, "
        "each in both senses."
    )
    forces = _esa1_forces(calc, layout, given, S_e)
    F_top = calc.add(silvestri.roof_force(xi, given.m, S_v, given.n, given.alpha), "esa2_force")
    _show_column_forces(calc, layout, given.N, F_top, given.theta)
    esa1 = static(system, floor_loads(system, options.direction, forces)) if system else None
    if esa1 and building.members:
        across = Offers.ENVELOPE.of(context.result(options.across)) if options.across else None
        check_envelope(calc, layout, esa1, roof_force=given.n.si * F_top.si, damper_force=F_NL.si, across=across)

    _check_conditions(calc, context, options, system=system, esa1=esa1, T_1=given.T_1, eta=eta)
    layout.check_every_storey(calc, silvestri.RANGE)
    if system:
        linear_dampers = layout.dampers(c_L.si, 1.0, stiffness=design.stiffness.value)
        check_damping_delivered(calc, building, system, linear_dampers, site=site, eta=eta)
    show_schedule(calc, building, design, options)
    dampers = layout.dampers(c_NL.si, options.alpha, stiffness=design.stiffness.value)
    Offers.DAMPERS.give(calc, dampers)
    Offers.SITE.give(calc, options.site)
    calc.figure("The model with the designed dampers", model_drawings(building, dampers))
    _publish(calc, layout, design, drift, forces)
    check_usual_basis(calc, building, p_delta=None, site=site)
    return calc


def _inputs(calc: Calculation, layout: Layout, options: Options, system: System | None) -> _Inputs:
    """The terms that every step uses, as inputs of the calculation. A basement is left out."""
    building = layout.building
    basement = layout.basement
    floors = [f"floor {number}" for number in range(basement + 1, building.count + 1)]
    N = layout.counted_storeys(calc)
    n, theta = layout.count_and_slope(calc, uniform=True)
    alpha = calc.option(options, "alpha", "α")
    T_1 = conditions.fundamental_period(calc, options, system)
    z = calc.given("z_i", "Height of the floor", np.cumsum(building.heights[basement:]), LENGTH, places=floors)
    W = calc.given("W_i", "Seismic weight of the floor", building.masses[basement:] * GRAVITY, FORCE, places=floors)
    m = calc.step("m_tot", "Total mass", total(W) / G, MASS)
    omega = calc.add(silvestri.circular_frequency(T_1))
    return _Inputs(N=N, n=n, theta=theta, alpha=alpha, T_1=T_1, omega=omega, m=m, z=z, W=W)


def _target_damping(calc: Calculation, building: Building, options: Options) -> tuple[Term, Term]:
    """The damping ratio that the dampers are sized for, and the total ratio that corrects the spectrum."""
    if options.added_damping:
        added = calc.given("ξ_v", "Damping ratio added by the dampers", options.added_damping, RATIO)
        inherent = calc.option(building, "damping", "ξ_i")
        return added, calc.step("ξ", "Total damping ratio", inherent + added, RATIO, silvestri.TARGET, name="damping")
    calc.assume("As in the paper, the dampers are sized for the total damping ratio, inherent damping included.")
    if options.target_reduction:
        reduction = calc.given("x", "Reduction of the base shear", options.target_reduction, RATIO)
        xi = calc.add(silvestri.damping_for(reduction), "damping")
    else:
        xi = calc.given("ξ", "Total damping ratio", options.target_damping, RATIO, name="damping")
    return xi, xi


def _show_lower_limit(calc: Calculation, site: Site, xi: Term, *, is_applied: bool) -> None:
    """Say so where the damping correction for this ratio falls below the code's lower limit."""
    floored, unfloored = (site.damping_correction(xi, floor=floor).si for floor in (True, False))
    if floored > unfloored and is_applied:
        calc.text(f"The code's lower limit governs: without it `η` would be {unfloored:.3f}.")
    elif floored > unfloored:
        calc.assume(f"The damping correction of {unfloored:.3f} is below the code's lower limit of {floored:g}.")


def _raised_for_undamped_storeys(calc: Calculation, layout: Layout, xi: Term, N: Term) -> Term:
    """The damping ratio for which the storeys with dampers are sized, to make up for any without."""
    if not layout.has_undamped_storeys:
        return xi
    N_d = calc.given("N_d", "Number of storeys with dampers", layout.holds.sum(), COUNT)
    return calc.step("ξ_d", "Damping ratio for which the damped storeys are sized", xi * N / N_d, RATIO, SOME_STOREYS)


def _corrected_for_higher_modes(calc: Calculation, S_e: Term, T_1: Term) -> Term:
    """The spectral acceleration times the correction M, for the velocity and the dampers' force."""
    M = calc.add(palermo.correction(T_1), "M")
    title = "Spectral acceleration for the velocity and the dampers' force"
    return calc.step("S_v", title, M * S_e, S_e.kind, palermo.FACTORS)


def _brace_stiffness(calc: Calculation, options: Options, c_L: Term, omega: Term) -> Term:
    """The axial stiffness of a damper and its brace: the least of eq. 7, or the project's, checked against that."""
    least = calc.add(silvestri.least_stiffness(c_L, omega), "k_axial")
    if options.stiffness is None:
        return least
    provided = calc.given("k", "Axial stiffness provided", options.stiffness, STIFFNESS)
    calc.check("Brace is stiff enough", least, provided, silvestri.BRACE, id="brace-stiffness")
    return provided


def _esa1_forces(calc: Calculation, layout: Layout, given: _Inputs, S_e: Term) -> Array:
    """The lateral force of ESA1 on each floor, with none in a basement."""
    above_base = calc.add(silvestri.floor_forces(silvestri.base_shear(given.m, S_e), given.z, given.W), "esa1_forces")
    forces = np.pad(above_base.si, (layout.basement, 0))
    if layout.basement:
        calc.value("esa1_forces", forces, FORCE)
    return forces


def _show_column_forces(calc: Calculation, layout: Layout, N: Term, F_top: Term, theta: Term) -> None:
    """Show the columns' axial forces by eq. 10, in which N − i + 1 is the number of dampers that a column carries."""
    if layout.holds.all():
        i = layout.by_storey("i", "Storey number", layout.storey_numbers, COUNT, "")
        forces = silvestri.column_forces(N, i, F_top, theta)
    else:
        n_i = layout.by_storey("n_i", "Storeys with dampers, from this one up", above(layout.holds), COUNT, "model")
        forces = silvestri.column_forces_under(n_i, F_top, theta)
    calc.add(forces, "column_axial")
    if layout.is_skew:
        calc.text("In a skew bay `θ` is larger than the slope, so `P_i` errs on the safe side.")


def _check_conditions(
    calc: Calculation,
    context: Context,
    options: Options,
    system: System | None,
    esa1: Effects | None,
    T_1: Term,
    eta: Term,
) -> None:
    """Check the period, the target and the regularity, and that the frame stays elastic under ESA1."""
    building = context.building
    direction = options.direction
    calc.heading("Conditions of use")
    conditions.check_period(calc, options, system, T_1, long=options.higher_modes)
    if options.higher_modes:
        context.sites[options.site].check_range(calc, T_1)
    if options.target_reduction:
        eta_target = term(
            "η_t", "Share of the base shear that the target leaves", 1 - options.target_reduction, source="project file"
        )
        calc.check(
            "The code's spectrum allows the target reduction",
            eta,
            eta_target,
            silvestri.TARGET,
            routine=True,
            id="reduction.floor",
        )
    conditions.check_regularity(calc, building, system, direction, options.regular, silvestri.RANGE)
    conditions.check_elastic(calc, building, esa1, direction, "ESA1", silvestri.RANGE, id="elastic.esa1")


def _publish(calc: Calculation, layout: Layout, design: Design, drift: Term, forces: Array) -> None:
    """Put the predictions by storey into the results, under the names that other procedures use."""
    has_dampers = layout.holds
    calc.value(f"drift_{design.direction}", drift.si * layout.sways, DISPLACEMENT)
    calc.value(f"frame_shear_{design.direction}", above(forces), FORCE)
    calc.value("damper_force", design.force.si * has_dampers, FORCE)
    calc.value("damper_stroke", design.stroke.si * has_dampers, DISPLACEMENT)
    calc.value("damper_velocity", design.velocity.si * has_dampers, VELOCITY)
    number = term("n_tot", "Number of dampers", layout.count * has_dampers.sum(), COUNT)
    calc.highlight(number, design.c, design.force, design.stroke)
