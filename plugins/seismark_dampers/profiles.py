"""Peak drifts and velocities along the height, and the dampers that go with them."""

from typing import Any, Literal

import numpy as np
from attrs import frozen

from seismark.analysis import (
    HEIGHT,
    Context,
    HistoryOptions,
    Offers,
    Response,
    check_usual_basis,
    needs_direction,
    respond,
    show_quality,
    storey_series,
)
from seismark.calculation import Axis, Calculation, Expression, Plot, Site, Term, cos
from seismark.errors import InputError, Problem
from seismark.model import Building, Faults, Project, key
from seismark.motion import Record, response_spectrum
from seismark.solver import System, floor_loads
from seismark.units import (
    ACCELERATION_G,
    COUNT,
    DISPLACEMENT,
    FACTOR,
    FORCE,
    FREQUENCY,
    MASS,
    RATIO,
    TIME,
    VELOCITY,
    Array,
    Quantity,
    damping_coefficient,
)
from seismark_dampers import conditions, palermo, silvestri
from seismark_dampers.chain import Chain
from seismark_dampers.delivered import check_damping_delivered
from seismark_dampers.envelope import check_damper_forces
from seismark_dampers.layout import Layout, LayoutOptions
from seismark_dampers.schedule import show_storey_schedule


@frozen(kw_only=True)
class Options(LayoutOptions):
    """The keys of the peak profiles: the type of frame, the damping, and any suite that measures the correction."""

    site: str = key("Site", refers="sites")
    profile: Literal["A", "B"] = key("Type of frame: A for uniform stiffness, B for stiffness that tapers")
    damping: float = key("Total damping ratio", RATIO, above=0, most="60 %")
    alpha: float = key("Velocity exponent of the dampers", FACTOR, default=1.0, least=0.05, most=1)
    distribution: Literal["uniform", "stiffness"] = key(
        "Distribution of the dampers' coefficients up the height", default="uniform"
    )
    period: Quantity | None = key(
        "Fundamental period", TIME, default=None, least="0.02 s", most="20 s", absent="from the model"
    )
    regular: bool | None = key("Whether the engineer judges the frame regular", default=None)
    measure: str | None = key(
        "Suite on which to measure the correction M for higher modes, and its parts H and L",
        default=None,
        refers="suites",
    )

    def misfits(self, project: Project) -> Faults:
        yield from self.layout_faults(project)
        if self.period is None or self.measure or self.distribution == "stiffness":
            yield from needs_direction(project, self.direction)


@frozen(eq=False, kw_only=True)
class _Measurement:
    """The elastic building with linear dampers under a suite. Peaks are means over the records."""

    response: Response
    omega: float  # of the first mode
    damping: float  # of the first mode, inherent and added
    spectral_acceleration: float  # of the records, at that frequency and damping
    velocities: Array  # by storey
    first_mode_velocities: Array


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    site = context.sites[options.site]
    direction = options.direction
    profile = options.profile
    calc = Calculation(f"Peak profiles along {direction}, type {profile}")
    layout = Layout(building, options)
    system = conditions.bare_system(calc, context, direction)
    layout.show_storeys_left_out(calc)
    N = layout.counted_storeys(calc)
    T_1 = conditions.fundamental_period(calc, options, system)
    xi = calc.option(options, "damping", "ξ")
    omega = calc.add(silvestri.circular_frequency(T_1))
    eta = calc.add(site.damping_correction(xi), "eta")
    S_a = calc.add(site.elastic(eta).at(T_1), "S_e")
    calc.heading("Peak drift and velocity")
    beta = calc.add(palermo.ground_share(profile, N), "beta")
    M = calc.add(palermo.correction(T_1), "M")
    ground_drift = calc.add(palermo.ground_drift(profile, beta, S_a, omega), "ground_drift")
    ground_velocity = calc.add(palermo.ground_velocity(profile, M, beta, S_a, omega), "ground_velocity")
    psi = calc.add(palermo.shape(profile, layout.by_storey("i", "Storey number", layout.storey_numbers, COUNT, ""), N))
    if layout.basement:
        psi = calc.add(
            layout.by_storey("ψ_s", "Storey profile, with 0 in the basement", psi.si * layout.sways, source="above")
        )
    drift = calc.step("δ_i", "Peak drift", psi * ground_drift, DISPLACEMENT, palermo.SHAPE, name=f"drift_{direction}")
    velocity = calc.step(
        "v_i", "Peak velocity", psi * ground_velocity, VELOCITY, palermo.SHAPE, name=f"velocity_{direction}"
    )
    calc.text(
        "`M` was fitted for the ground storey. It varies by 10 to 20 % with the records, and overstates the "
        "upper storeys."
    )
    calc.highlight(M, ground_drift, ground_velocity)

    calc.heading("Dampers")
    c_L, v, c = _size(calc, layout, options, system, xi_omega=xi * omega, N=N, velocity=velocity)
    peaks = {"force": c.si * v.si**options.alpha, "velocity": v.si, "stroke": drift.si * layout.cosines}
    peaks = {name: values * layout.holds for name, values in peaks.items()}
    if not layout.holds.all():
        calc.value("damper_velocity", peaks["velocity"], VELOCITY)
    calc.value("damper_force", peaks["force"], FORCE)
    calc.value("damper_stroke", peaks["stroke"], DISPLACEMENT)
    measured = None
    if options.measure and system:
        measured = _measure(context, options.measure, layout, c_L.si)
        _show_measured_correction(calc, options.measure, layout, measured, beta)
    _show_profiles(calc, building, drift=drift, velocity=velocity, M=M, measured=measured)
    _check_conditions(calc, site, layout, options, system=system, T_1=T_1, drift=drift)
    if system:
        check_damping_delivered(calc, building, system, layout.dampers(c_L.si, 1.0), site=site, eta=eta)
        check_damper_forces(calc, layout, system, peaks["force"])
    dampers = layout.dampers(c.si, options.alpha)
    Offers.DAMPERS.give(calc, dampers)
    show_storey_schedule(calc, building, dampers, options, peaks, "profiles")
    check_usual_basis(calc, building, p_delta=None, site=site)
    return calc


def _show_profiles(
    calc: Calculation, building: Building, *, drift: Term, velocity: Term, M: Term, measured: _Measurement | None
) -> None:
    """Plot the predicted drifts and velocities up the height, beside any that were measured."""
    lines = [
        storey_series(building, "Predicted", velocity.si),
        storey_series(building, "Without `M`", velocity.si / M.si, "dashed"),
    ]
    if measured:
        lines.append(storey_series(building, "Computed", measured.velocities))
        lines.append(storey_series(building, "First mode alone", measured.first_mode_velocities))
    calc.figure(
        "Peak drift and velocity",
        [
            Plot(Axis("Drift", DISPLACEMENT), HEIGHT, [storey_series(building, "Predicted", drift.si)]),
            Plot(Axis("Storey velocity", VELOCITY), HEIGHT, lines),
        ],
    )


def _check_conditions(
    calc: Calculation, site: Site, layout: Layout, options: Options, *, system: System | None, T_1: Term, drift: Term
) -> None:
    """Check that the building is like those on which the profiles were fitted: regular, elastic and within range."""
    building = layout.building
    direction = options.direction
    calc.heading("Conditions of use")
    site.check_range(calc, T_1)
    conditions.check_period(calc, options, system, T_1, long=True)
    conditions.check_tested(
        calc,
        "The number of storeys",
        layout.storey_count,
        least=5,
        most=30,
        source=palermo.RANGE,
        id="tested-range.storeys",
    )
    layout.check_every_storey(calc, palermo.RANGE)
    conditions.check_tested(
        calc,
        "The damping in per cent",
        100 * options.damping,
        least=5,
        most=30,
        source=palermo.RANGE,
        id="tested-range.damping",
    )
    conditions.check_regularity(calc, building, system, direction, options.regular, palermo.RANGE)
    conditions.check_drifts_elastic(calc, building, system, direction, drift.si, palermo.RANGE)


def _size(
    calc: Calculation,
    layout: Layout,
    options: Options,
    system: System | None,
    xi_omega: Expression,
    N: Term,
    velocity: Term,
) -> tuple[Term, Term, Term]:
    """One device's linear coefficient, its design velocity, and its coefficient for the exponent."""
    building = layout.building
    linear = damping_coefficient(1)
    n, theta = layout.count_and_slope(calc)
    m = calc.given("m_tot", "Total mass", building.masses @ layout.sways, MASS, source="model")
    c_s = calc.step("c_s", "Damping coefficient of a storey", xi_omega * m * (N + 1), linear, palermo.COEFFICIENT)
    calc.assume("As in the paper, the dampers are sized for the total damping ratio, inherent damping included.")
    weights = layout.holds
    if system and options.distribution == "stiffness":
        weights = np.where(layout.holds, Chain.of(building, system, options.direction).stiffness, 0)
    share = layout.by_storey(
        "r_i",
        f"Storey's coefficient over the mean, for the {options.distribution} distribution",
        weights * layout.storey_count / weights.sum(),
        source="model",
    )
    c_L = calc.step("c_L", "Coefficient of one linear damper", share * c_s / (n * cos(theta) ** 2), linear, name="c_L")
    v = calc.step("v_d", "Design velocity of one device", velocity * cos(theta), VELOCITY, name="damper_velocity")
    c = c_L if options.alpha == 1 else silvestri.nonlinear_coefficient(c_L, v, calc.option(options, "alpha", "α"))
    return c_L, v, calc.add(c, "c")


def _peak_velocity(record: Record, omega: float, damping: float) -> float:
    """An oscillator's peak velocity relative to the ground; exact at the samples of a piecewise linear record."""
    from scipy import signal

    transfer: Any = ([1, 0], [1, 2 * damping * omega, omega**2])
    digital: Any = signal.cont2discrete(transfer, record.dt, "foh")
    ground = np.pad(record.acceleration, (0, int(2 * np.pi / omega / record.dt) + 1))  # a peak may follow the record
    return float(np.abs(signal.lfilter(np.ravel(digital[0]), digital[1], ground)).max())


def _measure(context: Context, suite: str, layout: Layout, c: Array) -> _Measurement:
    """Run the elastic building with the linear dampers, and its first mode alone at that mode's real damping."""
    building = layout.building
    direction = layout.options.direction
    if not all(direction in motion.components for motion in context.motions(suite)):
        raise InputError(Problem(f"not every record acts along {direction}. Name another suite.", "measure"))
    response = respond(
        context, HistoryOptions(suite=suite, p_delta=False), layout.dampers(c, 1.0), elastic=True, label="measuring"
    )
    chain = Chain.of(building, response.system, direction)
    records = [motion.components[direction] for motion in response.motions]
    omega = chain.omega[0]
    shape = floor_loads(response.system, direction, chain.shapes[0])
    strokes = response.system.output("elongation", shape)
    dashpots = zip(response.system.dashpots, strokes, strict=True)
    added = sum(dashpot.c * stroke**2 for dashpot, stroke in dashpots) / (2 * omega)
    damping = min(building.damping + added, 0.99)
    spectral_velocity = np.mean([_peak_velocity(record, omega, damping) for record in records])
    period = np.array([2 * np.pi / omega])
    return _Measurement(
        response=response,
        omega=omega,
        damping=damping,
        spectral_acceleration=float(np.mean([response_spectrum(record, period, damping) for record in records])),
        velocities=response.peaks(f"velocity_{direction}").mean(axis=0),
        first_mode_velocities=chain.participation[0] * chain.drifts[0] * spectral_velocity,
    )


def _show_measured_correction(
    calc: Calculation, suite: str, layout: Layout, measured: _Measurement, beta: Term
) -> None:
    """Work the correction M and its parts H and L from the ground storey's measured velocities."""
    calc.heading("The correction, measured")
    calc.text(
        f"The elastic building with the linear dampers is run through suite '{suite}'. Values are means over "
        "its records."
    )
    calc.given(
        "ξ_1", "Damping ratio of the first mode, inherent and added", measured.damping, RATIO, source="strain energy"
    )
    v_tot = calc.given(
        "v_tot", "Peak velocity of the ground storey", measured.velocities[layout.basement], VELOCITY, source="analysis"
    )
    v_1 = calc.given(
        "v_m1",
        "Peak velocity of the ground storey in the first mode alone",
        measured.first_mode_velocities[layout.basement],
        VELOCITY,
        source="analysis",
    )
    S_r = calc.given(
        "S_r",
        "The records' spectral acceleration at the first mode's damping",
        measured.spectral_acceleration,
        ACCELERATION_G,
        source="analysis",
    )
    omega_m = calc.given(
        "ω_m", "First circular frequency of the model", measured.omega, FREQUENCY, source="modal analysis"
    )
    v_p = calc.step(
        "v_p",
        "Predicted velocity of the ground storey, without the correction",
        beta * (S_r / omega_m),
        VELOCITY,
        palermo.FACTORS,
    )
    H = calc.step("H", "Factor for the higher modes", v_tot / v_1, FACTOR, palermo.FACTORS, name="measured_H")
    L = calc.step("L", "Factor for the first mode", v_1 / v_p, FACTOR, palermo.FACTORS, name="measured_L")
    calc.highlight(
        calc.step("M_m", "Measured correction of the velocity", H * L, FACTOR, palermo.FACTORS, name="measured_M")
    )
    show_quality(calc, measured.response)
