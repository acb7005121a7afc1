"""The least total damper force that meets the limits, under nonlinear histories with both property bounds."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import (
    HEIGHT,
    Context,
    HistoryOptions,
    Offers,
    Trial,
    check_usual_basis,
    count_different,
    needs_direction,
    require_suited,
    show_quality,
    show_suite,
    storey_series,
    try_devices,
)
from seismark.calculation import Axis, Calculation, Column, Plot, Term, own_rule, project_rule, term
from seismark.errors import NotCovered
from seismark.model import COEFFICIENT, Faults, Project, key, one_each, pick
from seismark.solver import System
from seismark.units import (
    ACCELERATION_G,
    DISPLACEMENT,
    FACTOR,
    FORCE,
    RATIO,
    Array,
    Kind,
    Quantity,
    damping_coefficient,
    si,
)
from seismark_dampers import conditions
from seismark_dampers.chain import Chain
from seismark_dampers.layout import Layout, LayoutOptions
from seismark_dampers.schedule import DEMANDS, bounds_faults, check_catalogue_rating, show_storey_schedule
from seismark_dampers.search import Point, Search, clustered, groups_of

METHOD = own_rule(
    "Search for the cheapest dampers", "It finds a local optimum, and cannot prove that no cheaper layout exists."
)
LIMITS = project_rule("Limits for the optimised dampers")
MOST_STOREYS = 40
_ROUGHNESS = 0.03  # by which a search at the rough time step may miss
_SPEED = 0.01  # 1/s: a storey's velocity over its height, per radian a second, at which the search starts


@frozen(kw_only=True)
class Size:
    """One device of a maker's catalogue."""

    name: str = key("The maker's name for the device")
    c: Quantity = key("Coefficient of the device", COEFFICIENT, above=0)
    force: Quantity | None = key("Force for which the device is rated", FORCE, default=None, above=0)
    stroke: Quantity | None = key("Stroke of the device, either way", DISPLACEMENT, default=None, above=0)


@frozen(kw_only=True)
class Options(LayoutOptions, HistoryOptions):
    """The keys of the search for the cheapest dampers: the limits, the property bounds and the sizes allowed."""

    drift_limit: tuple[float, ...] = key("Drift ratio allowed: one value, or one a storey", RATIO, above=0, most="10 %")
    acceleration_limit: Quantity | None = key("Floor acceleration allowed", ACCELERATION_G, default=None, above=0)
    column_limit: tuple[Quantity, ...] | None = key(
        "Axial force allowed in a column: one value, or one a storey", FORCE, default=None, above=0
    )
    alpha: float = key("Velocity exponent", FACTOR, default=0.5, least=0.05, most=1)
    bounds: tuple[float, float] = key(
        "Least and largest factor on the devices' properties", FACTOR, default=(0.85, 1.2), least=0.3, most=3
    )
    sizes: int = key("The most device sizes to use", default=3, least=1, most=MOST_STOREYS)
    catalogue: tuple[Size, ...] = key("The devices to choose from", default=(), assumed=False)
    margin: float = key(
        "Share of each limit that the search keeps in hand for other records", RATIO, default=0.05, least=0, most="30 %"
    )
    test_suite: str | None = key(
        "Suite of other records, on which the optimised dampers are checked", default=None, refers="suites"
    )
    site: str | None = key(
        "Site whose rules the tuning suite and the test suite must meet",
        default=None,
        refers="sites",
        absent="each suite's own",
    )

    def problems(self) -> Faults:
        yield from bounds_faults(self.bounds)
        kind = damping_coefficient(self.alpha)
        if wrong := next((size for size in self.catalogue if not kind.matches(size.c)), None):
            yield (
                "catalogue",
                f"the unit of '{wrong.name}' does not fit alpha = {self.alpha:g}. Write it in {kind.si}, or "
                "change alpha.",
            )

    def misfits(self, project: Project) -> Faults:
        building = project.require_building()
        yield from HistoryOptions.misfits(self, project)
        yield from needs_direction(project, self.direction)
        yield from self.layout_faults(project)
        yield from one_each("drift_limit", self.drift_limit, building.count)
        yield from one_each("column_limit", self.column_limit, building.count)
        if self.column_limit and not self.in_frame:
            yield "column_limit", "only dampers in the bays of a frame load its columns. Name the 'paths' or 'bays'."
        elif self.column_limit and not any(member.kind == "column" for member in building.members):
            yield "column_limit", "the building has no columns. Remove this key."
        if building.count > MOST_STOREYS:
            yield "procedure", f"there are {building.count} storeys; the limit of this search is {MOST_STOREYS}."


class _LimitedDemand(NamedTuple):
    """A demand in each storey, with its limit and the id of its check."""

    id: str
    name: str
    demand: Term
    limit: Term


def _demands(layout: Layout, options: Options, trial: Trial) -> list[_LimitedDemand]:
    """Each limited quantity by storey, with its limit. Drift comes first."""

    def limited(
        name: str, symbol: str, peaks: Array, *, limit: tuple[Quantity, ...] | tuple[float, ...], kind: Kind, id: str
    ) -> _LimitedDemand:
        title = f"{name}: the {trial.statistic} over the records, at the worse bound"
        limits = [pick(limit, storey) for storey in range(layout.building.count)]
        return _LimitedDemand(
            id=id,
            name=name,
            demand=layout.by_storey(symbol, title, peaks, kind),
            limit=layout.by_storey(f"{symbol}_lim", f"{name}: the limit", limits, kind, "project file"),
        )

    drifts = trial.drift_ratios([options.direction])
    demands = [limited("Drift", "δ", drifts, limit=options.drift_limit, kind=RATIO, id="drift")]
    if options.acceleration_limit is not None:
        peaks = trial.peaks(f"acceleration_{options.direction}")
        limit = (options.acceleration_limit,)
        demands.append(limited("Floor acceleration", "a", peaks, limit=limit, kind=ACCELERATION_G, id="acceleration"))
    if options.column_limit:
        peaks = trial.column_forces
        demands.append(limited("Column force", "N", peaks, limit=options.column_limit, kind=FORCE, id="column-force"))
    return demands


@frozen(eq=False, kw_only=True)
class _Histories:
    """The suite as the search sees it: a function of the coefficients in the storeys that may hold dampers."""

    context: Context
    options: Options
    layout: Layout
    starting_c: float

    @property
    def damped_storeys(self) -> Array:
        return np.flatnonzero(self.layout.holds)

    def in_every_storey(self, c: Array) -> Array:
        """The search's coefficients, with 0 for each storey that holds no dampers."""
        coefficients = np.zeros(self.layout.building.count)
        coefficients[self.damped_storeys] = c
        return coefficients

    def measure(self, c: Array, *, rough: bool = True) -> tuple[float, Array]:
        """The dampers' total force and every utilisation, with the damped storeys' drifts first."""
        options = self.options
        dampers = self.layout.dampers(self.in_every_storey(c), options.alpha)
        trial = try_devices(self.context, options, dampers, options.bounds, label="searching", rough=rough)
        demands = _demands(self.layout, options, trial)
        utilisations = np.concatenate([each.demand.si / each.limit.si for each in demands])
        utilisations = np.append(utilisations[self.damped_storeys], np.delete(utilisations, self.damped_storeys))
        if not np.isfinite(utilisations).all():  # a collapse: more damping everywhere is the only lead
            return 1.0, np.full(len(utilisations), 5 + self.starting_c / (self.starting_c + c.mean()))
        return trial.total_force, utilisations / (1 - options.margin)


def _starting_coefficient(layout: Layout, system: System, alpha: float) -> float:
    """The coefficient of equal dampers that give the first mode 20 % of damping."""
    chain = Chain.of(layout.building, system, layout.options.direction)
    drifts = chain.drifts[0, np.flatnonzero(layout.holds)]
    velocity = _SPEED * chain.omega[0] * layout.building.heights.mean()
    return float(0.4 * chain.omega[0] / (drifts**2).sum() / layout.count * velocity ** (1 - alpha))


def _search(context: Context, options: Options, layout: Layout, system: System) -> tuple[Array, int]:
    """The cheapest coefficients by storey that the search finds, and the number of layouts that it tried."""
    starting_c = _starting_coefficient(layout, system, options.alpha)
    histories = _Histories(context=context, options=options, layout=layout, starting_c=starting_c)
    count = len(histories.damped_storeys)
    offered = np.array([si(size.c) for size in options.catalogue])
    search = Search(histories.measure, offered.max() if options.catalogue else 30 * starting_c)
    bare = search.at(np.zeros(count))
    if not bare.utilisations.any():
        raise NotCovered(f"No record acts along {options.direction}.")
    if not bare.excess:
        return histories.in_every_storey(bare.c), 1
    start = search.start(np.full(count, min(starting_c, search.largest)), count)
    point = search.descend(start, np.eye(count))
    if point.c.any() and options.catalogue:
        point = _from_catalogue(search, point, offered, options.sizes)
    elif point.c.any():
        point = _in_few_sizes(search, point, options.sizes)
    exact_search = Search(partial(histories.measure, rough=False), search.largest)  # at the step of the checks
    if options.margin < _ROUGHNESS and not point.excess:
        point = exact_search.at(point.c)
        point = exact_search.repair(point, point.c) if options.catalogue else exact_search.enlarge(point)
    return histories.in_every_storey(point.c), len(search.seen) + len(exact_search.seen)


def _in_few_sizes(search: Search, point: Point, count: int) -> Point:
    """Choose each storey's size and tune the sizes, in turn."""
    if len(np.unique(point.c[point.c > 0])) <= count:
        return search.enlarge(point)
    best = search.choose(point, clustered(point.c, count))
    for _ in range(2):
        if best.c.any():
            best = search.enlarge(search.descend(best, groups_of(best.c), rounds=1, move_limit=0.12))
            best = search.choose(best, best.c, start=best)
    return search.enlarge(search.descend(best, groups_of(best.c), rounds=1, move_limit=0.05)) if best.c.any() else best


def _from_catalogue(search: Search, point: Point, offered: Array, count: int) -> Point:
    """The nearest devices to the best free sizes, or those next above them, whichever does better."""
    wanted = clustered(point.c, count)
    offered = np.sort(offered)
    nearest = offered[np.abs(np.log(offered / wanted[:, None])).argmin(axis=1)]
    larger = offered[np.minimum(np.searchsorted(offered, wanted), len(offered) - 1)]
    largest = np.append(larger[:-1], offered[min(np.searchsorted(offered, point.c.max()), len(offered) - 1)])
    candidates = [
        search.repair(search.choose(point, sizes), sizes) for sizes in np.unique([nearest, larger, largest], axis=0)
    ]
    return min(candidates, key=lambda each: (each.excess, each.cost))


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    direction = options.direction
    calc = Calculation(f"Optimised viscous dampers along {direction}")
    layout = Layout(building, options)
    system = conditions.bare_system(calc, context, direction)
    assert system is not None
    c, tried = _search(context, options, layout, system)
    calc.text(
        f"{tried} layouts were run through suite '{options.suite}', with the devices' properties multiplied by "
        f"{options.bounds[0]:g} and by {options.bounds[1]:g}. The cost is the sum of every device's peak force. The "
        f"search aims at {1 - options.margin:.0%} of each limit, with at most {options.sizes} sizes.",
        METHOD,
    )
    dampers = layout.dampers(c, options.alpha)
    trials: list[Trial] = []
    calc.value("c", c, damping_coefficient(options.alpha))
    for suite, title in ((options.suite, "tuning"), (options.test_suite, "other")):
        calc.heading(f"Under the {title} records")
        if suite is None or (trials and _share_a_record(context, options.suite, suite)):
            reason = "Name a test_suite that shares no record with the one that it was tuned on."
            calc.condition("The design is checked on other records", None, METHOD, reason, id="other-records")
            continue
        trial = try_devices(context, evolve(options, suite=suite), dampers, options.bounds, label=title)
        trials.append(trial)
        show_suite(calc, context, suite)
        require_suited(calc, context, suite, options.site, {direction: conditions.model_period(system, direction)})
        _check_limits(calc, layout, options, trial, title)
    if any(check.status == "fail" and check.id.startswith("limit.tuning.") for check in calc.checks):
        reason = "No layout was found that meets the limits. The schedule holds the best one."
        calc.condition("The target can be reached", met=False, provision=METHOD, reason=reason, id="target-reached")
    calc.value(f"drift_{direction}", trials[0].peaks(f"drift_{direction}"), DISPLACEMENT)
    calc.highlight(
        calc.given(
            "F_tot", "Total force of the dampers", trials[0].total_force, FORCE, source="analysis", name="total_force"
        )
    )
    for name, (_, kind) in DEMANDS.items():
        calc.value(f"damper_{name}", trials[0].device(name), kind)
    peaks = {name: np.max([trial.device(name) for trial in trials], axis=0) for name in DEMANDS}
    peaks["force"] = peaks["force"] / options.bounds[1]  # the rating adds the tolerance again
    Offers.DAMPERS.give(calc, dampers)
    show_storey_schedule(
        calc,
        building,
        dampers,
        evolve(options, force_tolerance=max(options.force_tolerance, options.bounds[1] - 1)),
        peaks,
        "histories",
    )
    _check_catalogue(calc, layout, options.catalogue, c)
    check_usual_basis(calc, context.building, p_delta=options.p_delta, site=context.sites.get(options.site or ""))
    return calc


def _share_a_record(context: Context, first: str, second: str) -> bool:
    """Whether two suites share a record. Scaled copies count as the same record."""
    ours, theirs = context.motions(first), context.motions(second)
    return count_different([*ours, *theirs]) < count_different(ours) + count_different(theirs)


def _check_limits(calc: Calculation, layout: Layout, options: Options, trial: Trial, records: str) -> None:
    """Check and plot every limited demand under one suite. ``records`` is "tuning" or "other"."""
    label = f"{records} records"
    building = layout.building
    plots = []
    for id, name, demand, limit in _demands(layout, options, trial):
        calc.check(f"{name} is within its limit ({label})", demand, limit, LIMITS, id=f"limit.{records}.{id}")
        lines = [storey_series(building, "Computed", demand.si), storey_series(building, "Limit", limit.si, "dashed")]
        plots.append(Plot(Axis(name, demand.kind), HEIGHT, lines))
    force = Plot(
        Axis("Force in one damper", FORCE), HEIGHT, [storey_series(building, "Computed", trial.device("force"))]
    )
    calc.figure(f"Peaks under the {label}", [*plots, force])
    trial.check_axial_forces(calc)
    show_quality(calc, *trial.responses, label=label)


def _check_catalogue(calc: Calculation, layout: Layout, catalogue: Sequence[Size], c: Array) -> None:
    """Name the catalogue's device for each storey, and check its listed force and stroke."""
    if not (catalogue and c.any()):
        return
    chosen = {i: min(catalogue, key=lambda size: abs(si(size.c) - c[i])) for i in np.flatnonzero(c).tolist()}
    calc.table(
        "Devices of the catalogue",
        Column("Storey", [str(i + 1) for i in chosen]),
        Column("Device", [size.name for size in chosen.values()]),
    )
    places = [layout.building.storey_names[storey] for storey in chosen]
    for name in ("force", "stroke"):
        rated = calc.values[f"rated_{name}"]
        demand = term(rated.symbol, rated.title, rated.si[list(chosen)], rated.kind, source="above", places=places)
        listed = [getattr(size, name) for size in chosen.values()]
        check_catalogue_rating(calc, name, demand, listed, LIMITS, id=f"catalogue.{name}")
