"""The two placements that run the suite again and again: the sequential search, and the fully stressed design."""

from collections.abc import Sequence

import numpy as np

from seismark.analysis import (
    Context,
    Trial,
    check_suite,
    show_quality,
    show_suite,
    try_devices,
)
from seismark.calculation import (
    Calculation,
    project_rule,
)
from seismark.errors import NotCovered
from seismark.model import Dampers
from seismark.units import (
    DISPLACEMENT,
    RATIO,
    Array,
    si,
)
from seismark_dampers import conditions
from seismark_dampers.layout import Layout
from seismark_dampers.placement.options import Options

_MOST_PASSES = 40


def _rough_peaks(context: Context, options: Options, dampers: Sequence[Dampers]) -> tuple[Array, Array]:
    """The peak drift ratios and storey velocities at a rough time step.

    If a record collapses, the peaks until then show where dampers are needed.
    """
    trial = try_devices(context, options, dampers, label=options.method, rough=True)
    direction = options.direction
    (response,) = trial.responses
    drifts, velocities = (
        trial.counted([np.array([history.peaks[f"{name}_{direction}"] for history in response.result.histories])])
        for name in ("drift", "velocity")
    )
    if not drifts.any():
        raise NotCovered(f"No record acts along {direction}.")
    if response.result.finished:
        return trial.drift_ratios([direction]), velocities
    return np.maximum(drifts / response.building.heights, 0.1 * (drifts == drifts.max())), velocities


def sequential(context: Context, options: Options, layout: Layout, stock: int) -> Array:
    """The sets in each storey, each given in turn to the largest peak velocity under the suite."""
    sets = np.zeros(layout.building.count)
    while sets.sum() < stock:
        ratios, velocities = _rough_peaks(context, options, layout.dampers(si(options.c), 1.0, sets))
        if ratios.max() <= 0.99 * (options.drift_limit or 0):
            break
        sets[np.argmax(np.where(layout.holds, velocities, -1))] += 1
    return sets


def fully_stressed(context: Context, options: Options, layout: Layout, stock: int) -> Array:
    """The coefficient of one set in each storey, so that they drift alike. The sum is at most that of the stock."""
    budget = stock * si(options.c)
    count = layout.building.count
    c = layout.holds * budget / layout.holds.sum()
    power = 2.0
    last_change = np.zeros(count)
    best = np.zeros(count)
    best_worst = np.inf
    best_sum = np.inf
    for _ in range(_MOST_PASSES):
        ratios = _rough_peaks(context, options, layout.dampers(c, 1.0))[0]
        target_ratio = 0.995 * options.drift_limit if options.drift_limit else float(c @ ratios / c.sum())
        worst = max(ratios.max(), 0.998 * (options.drift_limit or 0))
        if (worst, c.sum()) < (best_worst, best_sum) or (not options.drift_limit and worst < 1.002 * best_worst):
            best = c
            best_worst = worst
            best_sum = c.sum()
        next_c = c * np.clip((ratios / target_ratio) ** power, 0.25, 4)
        to_budget = budget / next_c.sum()
        if options.drift_limit:  # the limit may be met with less than the stock
            to_budget = min(to_budget, 1)
        next_c = layout.holds * np.maximum(next_c * to_budget, 1e-6 * budget)
        if np.abs(next_c - c).max() < 0.002 * c.max():
            break
        # The published 2 suits a linear frame; less if it yields.
        power *= 0.7 if (next_c - c) @ last_change < 0 else 1.15
        last_change = next_c - c
        c = next_c
    return np.where(best > 0.002 * best.max(), best, 0)


def check_design(calc: Calculation, context: Context, options: Options, layout: Layout, trial: Trial) -> None:
    """Check the suite, and the placed dampers' drifts under it."""
    direction = options.direction
    calc.heading("The design under the suite")
    show_suite(calc, context, options.suite)
    calc.value(f"drift_{direction}", trial.peaks(f"drift_{direction}"), DISPLACEMENT)
    ratios = calc.add(
        layout.by_storey(
            "δ", f"Drift ratio: the {trial.statistic} over the records", trial.drift_ratios([direction]), RATIO
        )
    )
    period = conditions.model_period(trial.responses[0].system, direction)
    check_suite(calc, context, options.suite, options.site, {direction: period})
    if options.drift_limit:
        calc.check(
            "Drift is within the limit",
            ratios,
            calc.option(options, "drift_limit", "δ_lim"),
            project_rule("Drift limit"),
            id="drift",
        )
        trial.check_axial_forces(calc)
    show_quality(calc, *trial.responses)
