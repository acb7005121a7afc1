"""A sweep of the angle of incidence, beside the reduced spectrum for its mean."""

from typing import Any, Literal

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    HistoryOptions,
    Response,
    check_suite,
    check_usual_basis,
    period_system,
    respond,
    show_quality,
    show_suite,
    uses_mean,
)
from seismark.calculation import Axis, Calculation, Column, Plot, Series, Site, Term, sqrt
from seismark.model import Building, Faults, Project, key
from seismark.motion import Motion, Record
from seismark.solver import Modes, combine_directions, modes, spectrum_response
from seismark.units import ANGLE, FACTOR, RATIO, Array
from seismark_irregular.elastic import DRIFT_LIMIT, elastic_spectrum, fundamental_periods, needs_plan, torsional_indices
from seismark_irregular.sources import chapter, check_tested

REDUCED = chapter(2, "Reduced spectrum, for the mean over the angles", equation="2.3, 2.6")
_EDGES = {f"drift_{d}_{side}": f"Along {d}, {side} edge" for d in "xy" for side in ("low", "high")}


@frozen(kw_only=True)
class Options(HistoryOptions):
    """The keys of a sweep of the angle of incidence, and of the reduced spectrum beside it."""

    site: str = key("Site, whose spectrum is that of the major component", refers="sites")
    angles: int = key("Number of angles over half a turn", default=6, least=2, most=36)
    gamma: float = key("Ratio of the minor component of the motion to the major", FACTOR, default=0.7, above=0, most=1)
    reduction: Literal["energy", "geometric"] = key(
        "Reduction of the spectrum: 'energy' by eq. 2.6, or 'geometric' by eq. 2.3", default="energy"
    )
    drift_limit: float | None = key("Drift ratio that the building can take", RATIO, default=None, above=0, most="20 %")
    dampers: tuple[str, ...] = key("Earlier runs whose dampers are added to the project's", default=(), refers="runs")

    def misfits(self, project: Project) -> Faults:
        yield from needs_plan(project)
        yield from HistoryOptions.misfits(self, project)


def turned(motion: Motion, angle: float) -> Motion:
    """The motion turned anticlockwise in plan by an angle in radians."""
    table = motion.sampled(("x", "y")) @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    return Motion(
        {
            direction: Record(f"{motion.name} {direction}", motion.dt, column)
            for direction, column in zip("xy", table.T, strict=True)
        },
        motion.scale,
    )


def run(context: Context, options: Options) -> Calculation:
    calc = Calculation("Angle of incidence")
    building = context.building
    site = context.sites[options.site]
    angles = np.arange(options.angles) * np.pi / options.angles
    motions = context.motions(options.suite)
    dampers = context.all_dampers(options.dampers)
    show_suite(calc, context, options.suite)
    natural_modes = modes(period_system(building, dampers))
    # Once turned, the major component acts along both directions, so it must match about both periods.
    for period in {round(T, 2): T for T in fundamental_periods(natural_modes, "xy").values()}.values():
        rule = check_suite(calc, context, options.suite, options.site, {"x": period})
    suite_statistic: Any = np.mean if uses_mean(motions, rule) else np.max
    responses = [
        respond(
            context,
            options,
            dampers,
            motions=[turned(motion, angle) for motion in motions],
            label=f"{np.degrees(angle):.0f}°",
        )
        for angle in angles
    ]

    ratios = np.array(
        [
            [(suite_statistic(response.peaks(name), axis=0) / building.heights).max() for name in _EDGES]
            for response in responses
        ]
    )
    calc.heading("The reduced spectrum")
    estimate = _estimate(building, site, natural_modes, _reduction(calc, options).si)
    _check_estimate(calc, options, natural_modes)
    calc.heading("The sweep")
    titles = list(_EDGES.values())
    table = np.vstack((ratios, ratios.mean(axis=0), estimate))
    calc.table(
        "Largest drift ratio of any storey, with the motions turned anticlockwise",
        Column("Angle", [*(f"{np.degrees(angle):.0f}°" for angle in angles), "Mean", "Reduced spectrum"]),
        *(Column(title, column, RATIO) for title, column in zip(titles, table.T, strict=True)),
    )
    lines = [Series(title, angles, column, "marked") for title, column in zip(titles, ratios.T, strict=True)]
    calc.figure("Drift against the angle", [Plot(Axis("Angle", ANGLE), Axis("Drift ratio", RATIO), lines)])
    calc.value("angles", angles, ANGLE)
    calc.value("drift_ratios", ratios, RATIO, titles)
    calc.value("estimated_drift_ratios", estimate, RATIO, titles)
    by_angle = np.maximum(ratios.max(axis=1), [_along_skew_lines(each, suite_statistic) for each in responses])
    if np.any(by_angle > ratios.max(axis=1)):
        calc.text("The drifts along the skew frames or walls are larger than those along x and y, and count too.")
    worst = int(np.argmax(by_angle))
    largest = calc.given("δ", "Largest drift ratio at any angle", by_angle.max(), RATIO, source="analysis")
    calc.highlight(largest)
    calc.value("worst_angle", angles[worst], ANGLE)
    if options.drift_limit:
        calc.check(
            "The building can take its drifts",
            largest,
            calc.option(options, "drift_limit", "δ_lim"),
            DRIFT_LIMIT,
            place=responses[worst].label,
            id="drift",
        )
        check_usual_basis(calc, context.building, p_delta=options.p_delta, site=context.sites[options.site])
    calc.assume("Half a turn is swept: a building that differs in the two senses needs the reversed records too.")
    show_quality(calc, *responses)
    return calc


def _along_skew_lines(response: Response, suite_statistic: Any) -> float:
    """The largest drift ratio along any skew frame or wall, or 0 if there is none."""
    heights = response.building.heights
    names = [name for name in ("skew_drift_x", "skew_drift_y") if name in response.system.rows]
    drifts = [suite_statistic(response.peaks(name), axis=0).reshape(-1, len(heights)) for name in names]
    return float(np.max([(each / heights).max() for each in drifts], initial=0))


def _reduction(calc: Calculation, options: Options) -> Term:
    """The factor on the major component's spectrum, for the mean response over the angles."""
    gamma = calc.option(options, "gamma", "γ")
    value = sqrt(gamma) if options.reduction == "geometric" else sqrt((1 + gamma**2) / 2)
    return calc.step("η_γ", "Factor on the major component's spectrum", value, FACTOR, REDUCED, name="reduction")


def _estimate(building: Building, site: Site, natural_modes: Modes, factor: float) -> Array:
    """The largest drift ratio at each edge, under the spectrum times this factor in both directions."""
    ordinates = factor * elastic_spectrum(site, building.damping).ordinates(natural_modes.periods)
    modal = combine_directions(
        [spectrum_response(natural_modes, direction, ordinates, "cqc", building.damping) for direction in "xy"], "srss"
    )
    return np.array([(modal[name] / building.heights).max() for name in _EDGES])


def _check_estimate(calc: Calculation, options: Options, natural_modes: Modes) -> None:
    """Say what the reduced spectrum estimates, and check the range on which it was tried."""
    calc.text(
        "An elastic modal analysis with it, in both directions, estimates the mean over the angles. It is no "
        "design envelope.",
        REDUCED,
    )
    check_tested(
        calc,
        "The ratio of the components",
        options.gamma,
        least=0.5 if options.reduction == "geometric" else 0,
        most=1,
        source=REDUCED,
        id="tested-range.components",
    )
    check_tested(
        calc,
        "The larger torsional index of the first two modes",
        torsional_indices(natural_modes)[:2].max(),
        least=0,
        most=1,
        source=REDUCED,
        id="tested-range.torsional-index",
    )
