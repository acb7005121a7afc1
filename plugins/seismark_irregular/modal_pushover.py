"""Modal pushover analysis, and its improved form."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    Curve,
    Offers,
    TargetedPushover,
    check_suite,
    check_usual_basis,
    needs_stiffness,
    overstated_walls,
    show_hinges,
    show_storeys,
    show_suite,
    uses_mean,
)
from seismark.calculation import Axis, Calculation, Column, Plot, Series, SuiteRule, own_rule, recalled, term
from seismark.model import Building, Faults, Project, key
from seismark.motion import Motion
from seismark.solver import Effects, Modes, assemble, combine_modes, modes
from seismark.units import ACCELERATION_G, DISPLACEMENT, MASS, RATIO, TIME, Array
from seismark_irregular.elastic import (
    check_drifts,
    check_longest_period,
    fundamental_periods,
    missing_strength,
)
from seismark_irregular.oscillators import OSCILLATOR, RATIO_RULE, Bilinear, ModalPushover, push_mode, spectral_demand
from seismark_irregular.sources import chapter

METHOD = chapter(
    11, "Modal pushover: CQC of the modes, then SRSS of the directions", recalled("The chapter has no equations.")
)
IMPROVED = chapter(11, "Improved form: each yielding mode is pushed again with its deflected shape", recalled())
SOFTENING = own_rule(
    "A mode keeps its strength", "The oscillators cannot soften, so 80 % of the strength must be left."
)
_WORTH_PUSHING = 0.01  # of the mass above any basement


@frozen(kw_only=True)
class Options:
    """The keys of a modal pushover analysis: the demand on the oscillators, and the modes that may yield."""

    site: str = key("Site", refers="sites")
    suite: str | None = key("Records for the oscillators", default=None, refers="suites", absent="the site's spectrum")
    modes: int = key("Modes that may yield, in each direction; the others stay elastic", default=6, least=1, most=30)
    improved: bool = key("Push each yielding mode again, with its deflected shape", default=False)
    p_delta: bool = key("Include P-delta in the pushovers", default=True)
    drift_limit: float | None = key("Drift ratio that the building can take", RATIO, default=None, above=0, most="20 %")

    def misfits(self, project: Project) -> Faults:
        yield from needs_stiffness(project)


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    site = context.sites[options.site]
    calc = Calculation("Improved modal pushover" if options.improved else "Modal pushover")
    system = assemble(building, context.project.dampers, p_delta=options.p_delta)
    natural_modes = modes(system)

    calc.text(
        "Each mode is pushed with its own forces, in both senses, and stands for a bilinear oscillator.", OSCILLATOR
    )
    rule = None
    if options.suite:
        show_suite(calc, context, options.suite)
        rule = check_suite(
            calc, context, options.suite, options.site, fundamental_periods(natural_modes, system.directions)
        )
    else:
        calc.text("Its peak is the spectrum's displacement times an empirical ratio for yielding.", RATIO_RULE)
        check_longest_period(calc, site, natural_modes)
    if options.improved:
        calc.text("A mode that yields is pushed once more, with the masses times its deflected shape.", IMPROVED)
    squared_outputs = np.zeros(len(system.from_gravity))
    squared_hinges = np.zeros(len(system.hinges))
    pushovers: list[ModalPushover] = []
    curves: list[TargetedPushover] = []
    for direction in system.directions:
        if options.suite and rule:
            demand = _under_records(context.motions(options.suite), direction, rule)
        else:
            demand = spectral_demand(site, building.damping)

        numbers = np.flatnonzero(natural_modes.mass_ratios(direction) > 1e-9).tolist()
        shares = natural_modes.mass_ratios(direction, building.basement_storeys(direction))
        may_yield = [n for n in np.argsort(-shares, kind="stable")[: options.modes] if shares[n] >= _WORTH_PUSHING]
        by_mode = [
            _mode_in_each_sense(
                natural_modes, direction, n, building.damping, demand, yields=n in may_yield, improved=options.improved
            )
            for n in numbers
        ]
        _show_modes(
            calc,
            direction,
            [
                (n, max(senses, key=lambda mode: mode.peak))
                for n, senses in zip(numbers, by_mode, strict=True)
                if n in may_yield
            ],
        )
        omega = natural_modes.omega[numbers]
        outputs_forward, hinges_forward = _combined([senses[0] for senses in by_mode], omega, building.damping)
        outputs_back, hinges_back = _combined([senses[-1] for senses in by_mode], omega, building.damping)
        squared_outputs += np.maximum(outputs_forward, outputs_back) ** 2
        squared_hinges += np.maximum(hinges_forward, hinges_back) ** 2
        pushovers += [mode for senses in by_mode for mode in senses]
        curves += [
            TargetedPushover(
                f"of mode {n + 1} as an oscillator, {sign}{direction}", direction, mode.pushover, mode.peak
            )
            for n, senses in zip(numbers, by_mode, strict=True)
            for sign, mode in zip("+−", senses, strict=False)
            if mode.pushover
        ]
    Offers.CURVES.give(calc, curves)
    calc.heading("Combined response")
    calc.text(
        "Gravity is taken off each mode's response. The modes are combined by CQC, and the directions by SRSS.", METHOD
    )
    effects = dict.fromkeys(system.directions, Effects(system, np.sqrt(squared_outputs)))
    show_storeys(calc, building, effects, "combined peaks")
    show_hinges(calc, building, system, np.sqrt(squared_hinges), caption="combined from the modes")
    calc.assume(
        "Combined forces can exceed the strengths, so no member forces are given. Viscous dampers get no credit."
    )
    _check_strength(calc, building, pushovers)
    check_drifts(calc, building, effects, options.drift_limit)
    check_usual_basis(calc, context.building, p_delta=options.p_delta, site=context.sites[options.site])
    return calc


def _under_records(motions: Sequence[Motion], direction: str, rule: SuiteRule) -> Callable[[Bilinear], float]:
    """A function that gives an oscillator's peak displacement under a suite: the mean, or the largest."""
    takes_mean = uses_mean(motions, rule)

    def peak(oscillator: Bilinear) -> float:
        peaks = [
            np.abs(oscillator.history(motion.components[direction])).max() if direction in motion.components else 0
            for motion in motions
        ]
        return float(np.mean(peaks) if takes_mean else np.max(peaks))

    return peak


def _check_strength(calc: Calculation, building: Building, pushovers: Sequence[ModalPushover]) -> None:
    """Check that no mode softens much before its peak, and that the model can yield at all."""
    least = np.min([mode.strength_left for mode in pushovers])
    left = term("r_V", "Least share of its strength that a mode keeps", least, RATIO, source="curves")
    calc.check(
        "Every mode keeps its strength",
        term("r_lim", "Share of its strength that a mode must keep", 0.8, RATIO),
        left,
        SOFTENING,
        routine=True,
        id="strength-left",
    )
    if reason := missing_strength(building) or overstated_walls(building):
        calc.condition("The model can yield", None, METHOD, reason, id="strengths")


def _mode_in_each_sense(
    natural_modes: Modes,
    direction: str,
    number: int,
    damping: float,
    demand: Callable[[Bilinear], float],
    *,
    yields: bool,
    improved: bool,
) -> list[ModalPushover]:
    """A mode pushed in each sense. One that stays elastic is the same in both, and is given once."""
    system, shape = natural_modes.system, natural_modes.shapes[:, number]
    if not yields:
        oscillator = Bilinear(natural_modes.omega[number], damping)
        return [ModalPushover(system, direction, shape, oscillator, demand(oscillator))]
    senses = []
    for sense in (1, -1):
        mode = push_mode(system, direction, shape, sense, damping, demand)
        if improved and mode.pushover and np.isfinite(moved := mode.pushover.floors_at(mode.peak)).all():
            mode = push_mode(system, direction, moved, sense, damping, demand)
        senses.append(mode)
    return senses


def _combined(pushovers: Sequence[ModalPushover], omega: Array, damping: float) -> list[Array]:
    """The modes' outputs and hinge deformations, by CQC. Every mode is turned to a positive base shear."""
    signs = [
        np.sign(mode.pushover.floors[-1] * mode.system.mass @ mode.shape * mode.participation) if mode.pushover else 1.0
        for mode in pushovers
    ]
    parts = zip(*(mode.effects() for mode in pushovers), strict=True)
    return [combine_modes(np.array(part).T * signs, omega, "cqc", damping) for part in parts]


def _show_modes(calc: Calculation, direction: str, listed: Sequence[tuple[int, ModalPushover]]) -> None:
    """Tabulate the oscillators of the modes that may yield, and plot their pushover curves."""
    calc.heading(f"Modes along {direction}")
    oscillators = [mode.oscillator for _, mode in listed]
    strengths = np.array([each.strength if np.isfinite(each.strength) else np.nan for each in oscillators])
    calc.value(f"oscillator_peaks_{direction}", [mode.peak for _, mode in listed], DISPLACEMENT)
    calc.table(
        "The oscillators, each in its worse sense; a dash is one that stays elastic",
        Column("Mode", [str(n + 1) for n, _ in listed]),
        Column("Period", [each.period for each in oscillators], TIME),
        Column("Effective mass", [mode.participation**2 for _, mode in listed], MASS),
        Column("Strength", strengths, ACCELERATION_G),
        Column("Hardening", np.where(np.isnan(strengths), np.nan, [each.hardening for each in oscillators]), RATIO),
        Column("Peak", [mode.peak for _, mode in listed], DISPLACEMENT),
    )
    lines = []
    for n, mode in listed:
        if mode.pushover is None:
            continue
        curve = Curve(mode.pushover.displacement, mode.pushover.base_shear / mode.participation**2)
        lines += [
            Series(f"Mode {n + 1}", curve.displacement, curve.shear),
            Series("Peak", [mode.peak], [curve.at(mode.peak)], "points"),
        ]
    if lines:
        calc.figure(
            f"Modal pushovers along {direction}",
            [Plot(Axis("Displacement", DISPLACEMENT), Axis("Force over mass", ACCELERATION_G), lines)],
        )
