"""Place the stock by the chosen method, check the result, and schedule the dampers."""

import numpy as np

from seismark.analysis import (
    Context,
    Offers,
    check_usual_basis,
    try_devices,
)
from seismark.calculation import Calculation, Standard, derived, own_rule, recalled
from seismark.errors import NotCovered
from seismark.units import (
    DISPLACEMENT,
    Array,
    damping_coefficient,
    si,
)
from seismark_dampers import conditions, petti
from seismark_dampers.chain import Chain
from seismark_dampers.delivered import DELIVERED, check_drifts_delivered, modelled_drifts
from seismark_dampers.envelope import check_damper_forces
from seismark_dampers.layout import Layout
from seismark_dampers.placement import by_histories
from seismark_dampers.placement.options import Options
from seismark_dampers.placement.prediction import StoreyOscillators, check_prediction
from seismark_dampers.schedule import DEMANDS, device_peaks, show_storey_schedule

_ROUNDED = petti.SLIDES.clause(
    "reconstructed",
    "Fixed patterns",
    derived("The mode's components are read as drifts, and rounded by largest remainder."),
)
_METHODS = {
    "spectral": ("Each set goes to the storey with the largest predicted drift ratio.", petti.DRIFT),
    "uniform": ("The sets are shared equally.", _ROUNDED),
    "first-mode": ("The sets follow the first mode's drifts.", _ROUNDED),
    "squared-mode": ("The sets follow the squares of the first mode's drifts.", _ROUNDED),
    "stiffness": (
        "The sets follow the storeys' stiffness.",
        own_rule("Stiffness-proportional layout", "Rounded by largest remainder."),
    ),
    "sequential": (
        "After each run of the suite, a set goes to the storey with the largest peak velocity.",
        Standard("López García", "2001", "Simplified sequential search").clause("", "Sequential search", recalled()),
    ),
    "fully-stressed": (
        "Each storey's coefficient is multiplied by a power of its drift over the limit, until all damped "
        "storeys drift alike.",
        Standard("Levy and Lavan", "2006", "Fully stressed design of passive controllers").clause(
            "", "Fully stressed design", recalled()
        ),
    ),
}


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    calc = Calculation(f"Placement of dampers along {options.direction}: {options.method}")
    layout = Layout(building, options)
    system = conditions.bare_system(calc, context, options.direction)
    assert system is not None
    chain = Chain.of(building, system, options.direction)
    stock = options.stock // layout.count
    c = np.full(building.count, si(options.c))
    calc.option(options, "c", "c")
    rule, source = _METHODS[options.method]
    calc.text(f"There are {stock} sets of {layout.count} devices. {rule}", source)
    if np.any(chain.drifts[0, layout.basement :] <= 0):
        raise NotCovered("A storey moves backwards in the first mode, so it has no stiffness of its own.")
    if options.by_histories:
        if options.method == "sequential":
            sets = by_histories.sequential(context, options, layout, stock)
        else:
            sets = layout.holds
            c = by_histories.fully_stressed(context, options, layout, stock)
            calc.assume(
                "The power starts at 2, and is lowered whenever the coefficients swing back. Tiny coefficients are "
                "dropped."
            )
        trial = try_devices(context, options, layout.dampers(c, 1.0, sets), label=options.method)
        by_histories.check_design(calc, context, options, layout, trial)
        peaks = device_peaks(trial)
    else:
        calc.heading("Each storey as an oscillator")
        oscillators = StoreyOscillators.of(calc, context.sites[options.site], options, layout, chain)
        if options.method == "spectral":
            sets = oscillators.place(stock, options.drift_limit)
        else:
            sets = whole_shares(stock, np.where(layout.holds, _pattern(chain, options.method), 0))
        prediction = oscillators.predict(sets, floor=True)
        check_prediction(calc, options, layout, system, prediction)
        placed = layout.dampers(c, 1.0, sets)
        modelled = modelled_drifts(building, system, placed, options.direction, context.sites[options.site])
        _compare_with_model(calc, layout, modelled, options.drift_limit)
        peaks = oscillators.device_peaks(prediction, modelled, chain.omega[0])
        check_damper_forces(calc, layout, system, sets * peaks["force"])
    if options.drift_limit:  # without one, the run gives no verdict on the building
        p_delta = options.p_delta if options.by_histories else None
        check_usual_basis(calc, building, p_delta=p_delta, site=context.sites[options.site])
    calc.value("c", np.where(sets > 0, c, 0.0), damping_coefficient(1))
    for name, (_, kind) in DEMANDS.items():
        calc.value(f"damper_{name}", peaks[name] * (sets * c > 0), kind)
    dampers = layout.dampers(c, 1.0, sets)
    Offers.DAMPERS.give(calc, dampers)
    show_storey_schedule(calc, building, dampers, options, peaks, "histories" if options.by_histories else "prediction")
    return calc


def _compare_with_model(calc: Calculation, layout: Layout, modelled: Array, limit: float | None) -> None:
    """Show the model's own drifts with the dampers, and check them against any limit."""
    calc.heading("The prediction beside the model")
    calc.text(
        "The oscillators can miss a storey's drift by a third. So the model's modal drifts are corrected for the "
        "damping that each storey gets, and the schedule takes them where they are larger, at the first frequency.",
        DELIVERED,
    )
    calc.add(layout.by_storey("δ_m", "Drift of the model with the dampers", modelled, DISPLACEMENT))
    if limit:
        check_drifts_delivered(calc, modelled / layout.building.heights, limit)


def _pattern(chain: Chain, method: str) -> Array:
    """Each storey's weight in a fixed pattern."""
    patterns = {
        "uniform": np.ones(len(chain.masses)),
        "first-mode": chain.drifts[0],
        "squared-mode": chain.drifts[0] ** 2,
        "stiffness": chain.stiffness,
    }
    return np.asarray(patterns[method])


def whole_shares(stock: int, weights: Array) -> Array:
    """The stock shared in proportion to the weights, by largest remainder. A tie goes to the lower storey."""
    exact = np.round(stock * weights / weights.sum(), 9)
    sets = np.floor(exact)
    sets[np.argsort(sets - exact, kind="stable")[: stock - int(sets.sum())]] += 1
    return np.asarray(sets)
