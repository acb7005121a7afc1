"""Damper designs through the same suite: predicted against computed, and the force that each one costs."""

from collections.abc import Mapping, Sequence

import numpy as np
from attrs import frozen

from seismark.analysis import (
    HEIGHT,
    Context,
    HistoryOptions,
    Offers,
    Trial,
    check_usual_basis,
    period_system,
    require_suited,
    scale_to_limit,
    show_quality,
    storey_series,
    try_devices,
)
from seismark.calculation import Axis, Calculation, Column, Plot, project_rule, term
from seismark.errors import InputError, Problem
from seismark.model import Attached, Building, Dampers, Faults, Project, key
from seismark.solver import modes
from seismark.units import ACCELERATION_G, DISPLACEMENT, FACTOR, FORCE, RATIO, VELOCITY

LIMIT = project_rule("Drift limit for the compared designs")


@frozen(kw_only=True, slots=False)
class DesignOptions(HistoryOptions):
    """The keys for putting each compared run's dampers through one suite."""

    suite: str = key("Suite through which to put every run's dampers", default="", refers="suites")
    drift_limit: float | None = key("Drift ratio that a design must meet", RATIO, default=None, above=0, most="20 %")
    bounds: tuple[float, float] | None = key(
        "Least and largest factor on the devices' properties", FACTOR, default=None, least=0.3, most=3, absent="nominal"
    )
    site: str | None = key(
        "Site whose rules the suite must meet", default=None, refers="sites", absent="the suite's own"
    )
    scale: bool = key("Scale each design until it just meets the drift limit", default=True, assumed=False)

    def design_faults(self, project: Project) -> Faults:
        if self.suite:
            yield from HistoryOptions.misfits(self, project)
        elif self.drift_limit or self.bounds:
            yield "suite", "a drift limit and bounds are for dampers that go through a suite. Name one."


def compare_designs(calc: Calculation, context: Context, options: DesignOptions, runs: Sequence[str]) -> None:
    """Put each run's dampers through the suite, and show what they achieve and what they cost."""
    designs = {name: context.dampers_of(name) for name in runs if Offers.DAMPERS.of(context.earlier(name)) is not None}
    if missing := [name for name in runs if name not in designs]:
        calc.assume(f"These runs give no dampers, so they did not go through the suite: {', '.join(missing)}.")
    if not designs:
        raise InputError(Problem("none of the runs designs dampers. Remove this key.", "suite"))
    directions = _directions(context.building, designs)
    contexts = {name: context.on_building_of(name) for name in designs}
    if jacketed := [name for name, own in contexts.items() if own.building.jackets != context.building.jackets]:
        calc.assume(f"These designs have their jackets too, which their cost leaves out: {', '.join(jacketed)}.")
    nominal = {name: try_devices(contexts[name], options, dampers, label=name) for name, dampers in designs.items()}
    bare = try_devices(context, options, (), label="bare")
    bounds = options.bounds or (1.0,)
    bounded = (
        nominal
        if not options.bounds
        else {name: try_devices(contexts[name], options, each, bounds, label=name) for name, each in designs.items()}
    )
    calc.heading("The designs under the same records")
    calc.text(
        f"Every design is run through suite '{options.suite}', without the project's own devices. The "
        f"{bare.statistic} of the records' peaks counts. The cost is the sum of every device's peak force."
        + (
            " The properties are multiplied by {:g} and by {:g}, and the worse counts.".format(*bounds)
            if options.bounds
            else ""
        )
    )
    drift = np.nan_to_num(bare.drift_ratios(directions).max(), nan=options.collapse_drift)
    remark = ", at which a record collapses" if drift == options.collapse_drift else ""
    calc.given(
        "δ_0",
        f"Largest drift ratio without dampers{remark}",
        drift,
        RATIO,
        source="analysis",
        name="bare_drift_ratio",
    )
    scaled = {}
    if options.drift_limit and options.scale:
        scaled = {
            name: scale_to_limit(contexts[name], options, each, bounds, options.drift_limit)
            if _can_scale(each)
            else (1.0, bounded[name])
            for name, each in designs.items()
        }
    _show_costs(calc, options, bounded, scaled, directions)
    _show_predictions(calc, context, nominal, directions)
    if options.drift_limit:
        calc.heading("The records")
        natural_modes = modes(period_system(context.building, ()))
        periods = {each: natural_modes.periods[natural_modes.fundamental(each)] for each in directions}
        require_suited(calc, context, options.suite, options.site, periods)
        check_usual_basis(calc, context.building, p_delta=options.p_delta, site=context.sites.get(options.site or ""))
    calc.heading("Quality of the analyses")
    trials = [
        *nominal.values(),
        *(bounded.values() if options.bounds else ()),
        *(trial for _, trial in scaled.values()),
    ]
    show_quality(calc, *(response for trial in trials for response in trial.responses), outcomes=False)


def _directions(building: Building, designs: Mapping[str, Sequence[Dampers]]) -> Sequence[str]:
    """The directions in which the devices act; if no design needs any, the building's."""
    for name, groups in designs.items():
        if any(group.direction not in building.directions for group in groups):
            raise InputError(
                Problem(f"run '{name}' has dampers along y, but the model is planar. Leave it out.", "runs")
            )
    damped = {group.direction for groups in designs.values() for group in groups}
    return sorted(damped) or building.directions


def _can_scale(design: Sequence[Dampers]) -> bool:
    """Whether a factor makes a design larger. On a tuned mass or an isolator it makes another design."""
    return bool(design) and not any(isinstance(group, Attached) for group in design)


def _show_costs(
    calc: Calculation,
    options: DesignOptions,
    trials: Mapping[str, Trial],
    scaled: Mapping[str, tuple[float, Trial]],
    directions: Sequence[str],
) -> None:
    """Tabulate each design's drift and total device force, and check the best design against any drift limit."""
    names = list(trials)
    limit = options.drift_limit
    drifts = np.array([trial.drift_ratios(directions).max() for trial in trials.values()])
    costs = np.array([trial.total_force for trial in trials.values()])
    calc.value("computed_drift_ratio", drifts, RATIO, names)
    calc.value("total_force", costs, FORCE, names)
    accelerations = [
        max(trial.peaks(f"acceleration_{direction}").max() for direction in directions) for trial in trials.values()
    ]
    calc.value("computed_acceleration", accelerations, ACCELERATION_G, names)
    columns = [
        Column("Drift ratio", drifts, RATIO),
        Column("Floor acceleration", accelerations, ACCELERATION_G),
        Column("Total force", costs, FORCE),
    ]
    if limit:
        columns.append(Column("Meets the limit", ["yes" if drift <= limit else "no" for drift in drifts]))
    if limit and scaled:
        drifts = np.array([trial.drift_ratios(directions).max() for _, trial in scaled.values()])
        costs = np.where(drifts <= limit, [trial.total_force for _, trial in scaled.values()], np.nan)
        factors = np.where(drifts <= limit, [factor for factor, _ in scaled.values()], np.nan)
        calc.value("scale", factors, FACTOR, names)
        calc.value("scaled_total_force", costs, FORCE, names)
        columns += [
            Column("Factor that just meets it", factors.round(2), FACTOR),
            Column("Total force then", costs, FORCE),
        ]
    note = "A dash is a collapse, or a limit that no factor meets." if np.isnan([drifts, costs]).any() else ""
    calc.table("What each design achieves and costs", Column("Run", names), *columns, note=note)
    if limit:
        meets_limit = drifts <= limit
        best = int(
            np.argmin(np.where(meets_limit, costs, np.inf) if meets_limit.any() else np.nan_to_num(drifts, nan=np.inf))
        )
        which = f"'{names[best]}'" + (f" × {scaled[names[best]][0]:.2f}" if scaled else "")
        achieved = term("δ", "Largest drift ratio", drifts[best], RATIO, source="analysis")
        calc.check(
            "A design meets the drift limit",
            achieved,
            calc.option(options, "drift_limit", "δ_lim"),
            LIMIT,
            place=which,
            id="drift",
        )
        if meets_limit.any():
            title = f"Total force of the cheapest design that meets the limit: {which}"
            calc.highlight(calc.given("F_tot", title, costs[best], FORCE, source="analysis", name="least_total_force"))
        calc.assume(
            "The designs are ranked by drift and device force alone. The members and the devices need their own checks."
        )


def _show_predictions(
    calc: Calculation, context: Context, trials: Mapping[str, Trial], directions: Sequence[str]
) -> None:
    """Set the peaks that each design predicted beside those of its histories."""
    building = context.building
    names = list(trials)
    columns = []
    plots = []
    for quantity, title, kind in (
        ("damper_velocity", "Damper velocity", VELOCITY),
        *(
            (f"drift_{direction}", f"Drift along {direction}" if len(directions) > 1 else "Drift", DISPLACEMENT)
            for direction in directions
        ),
        ("damper_force", "Damper force", FORCE),
    ):
        computed = np.array(
            [
                trial.peaks(quantity)
                if quantity.startswith("drift")
                else trial.device(quantity.removeprefix("damper_"))
                for trial in trials.values()
            ]
        )
        stated = [context.earlier(name).values.get(quantity) for name in names]
        predicted = np.array([np.nan if value is None else np.max(value.si) for value in stated])
        calc.value(f"computed_{quantity}", computed.max(axis=1), kind, names)
        calc.value(f"predicted_{quantity}", predicted, kind, names)
        columns += [Column(f"{title}, predicted", predicted, kind), Column("computed", computed.max(axis=1), kind)]
        plots.append(
            Plot(
                Axis(title, kind),
                HEIGHT,
                [storey_series(building, *pair) for pair in zip(names, computed, strict=True)],
            )
        )
    calc.table(
        "Predicted against computed, at nominal properties: the largest in any storey", Column("Run", names), *columns
    )
    calc.figure("Computed peaks of each design, at nominal properties", plots)
