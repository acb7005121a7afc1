"""Dampers that carry a share of each storey's shear at the least velocity of a drift band."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    HistoryOptions,
    Offers,
    Trial,
    check_axial_forces,
    check_usual_basis,
    needs_direction,
    profile,
    require_suited,
    show_hinges,
    show_quality,
    show_suite,
    storey_series,
    try_devices,
)
from seismark.calculation import Axis, Calculation, Term, cos, project_rule
from seismark.errors import NotCovered
from seismark.model import Building, Dampers, Faults, Project, key
from seismark.solver import System, assemble, gravity
from seismark.units import COUNT, DISPLACEMENT, FACTOR, FORCE, RATIO, VELOCITY, Array, Quantity, si
from seismark_dampers import conditions, logotheti
from seismark_dampers.chain import above
from seismark_dampers.envelope import held_effects
from seismark_dampers.layout import Layout, LayoutOptions
from seismark_dampers.schedule import device_peaks, show_storey_schedule

_SHEAR_TITLE = "Peak storey shear of the bare frame"


@frozen(kw_only=True)
class Options(LayoutOptions, HistoryOptions):
    """The keys of sizing by inter-storey velocity: the target drift, and the share of the shear for the dampers."""

    target_drift: float = key("Drift ratio to aim for", RATIO, above=0, most="10 %")
    band: int | None = key(
        "Drift band of the velocity equations", default=None, least=1, most=4, absent="that of the target"
    )
    k: float = key("Share of the storey shear for the dampers", FACTOR, default=0.8, above=0, most=2)
    alpha: float = key("Velocity exponent", FACTOR, default=1.0, least=0.05, most=1)
    exponent: Literal["printed", "exact"] = key(
        "Power of the slope's cosine in the coefficient: 2 as printed, or 1 + α", default="printed"
    )
    storey_shear: tuple[Quantity, ...] | None = key(
        "Peak shear of each storey of the bare frame", FORCE, default=None, above=0, absent="from its histories"
    )
    suite: str = key(
        "Suite that gives the bare frame's storey shears, and tests the design", default="", refers="suites"
    )
    site: str | None = key(
        "Site whose rules the suite must meet", default=None, refers="sites", absent="the suite's own"
    )
    steel_frame: bool | None = key("Whether a storey model stands for a steel moment frame", default=None)
    column_reserve: Quantity | None = key(
        "Further axial force that a column can take, for a storey model", FORCE, default=None, above=0
    )

    def misfits(self, project: Project) -> Faults:
        building = project.require_building()
        yield from self.layout_faults(project)
        if building.count > logotheti.MOST_STOREYS:
            yield (
                "procedure",
                f"the equations break down above 20 storeys, and there are {building.count}. Use another method.",
            )
        if self.suite:
            yield from HistoryOptions.misfits(self, project)
            yield from needs_direction(project, self.direction)
        if len(self.storey_shear or ()) not in ((0, building.count) if self.suite else (building.count,)):
            yield "storey_shear", f"give {building.count} shears, from the bottom up, or a 'suite' to compute them."


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    direction = options.direction
    calc = Calculation(f"Viscous dampers along {direction} by inter-storey velocity")
    layout = Layout(building, options)
    system = conditions.bare_system(calc, context, direction)
    if options.suite:
        _check_ground_motion(calc, context, options)
    if options.storey_shear:
        V = layout.by_storey("V", _SHEAR_TITLE, [si(each) for each in options.storey_shear], FORCE, "project file")
    else:
        bare = try_devices(context, options, (), label="bare")
        V = _peak_shears(layout, bare, direction)
        show_quality(calc, *bare.responses, label="bare")
        calc.values["storey_shear"] = V
    calc.heading("Velocities and coefficients")
    target = calc.option(options, "target_drift", "δ_t")
    band = options.band or 1 + int(np.searchsorted(logotheti.BANDS, options.target_drift - 1e-12))
    calc.text(
        f"The equations are those of band {band}; the bands end at 0.7, 1.5 and 2.5 %. The hazard does not enter them.",
        logotheti.RANGE,
    )
    k = calc.option(options, "k", "k")
    alpha = calc.option(options, "alpha", "α")
    n, theta = layout.count_and_slope(calc)
    H = layout.by_storey("H", "Storey number", layout.storey_numbers, COUNT, "")
    IV = calc.add(logotheti.least_velocity(band, H), "IV")
    IV_max = calc.add(logotheti.largest_velocity(band, H), "IV_max")
    V_d = V
    if not layout.holds.all():
        V_d = layout.by_storey("V_d", "Storey shear, in the storeys with dampers", V.si * layout.holds, FORCE, "above")
    c = calc.add(logotheti.coefficient(k, V_d, n, IV, alpha, theta, exact=options.exponent == "exact"), "c")
    F = calc.step(
        "F", "Force in one device at the design velocity", c * (IV * cos(theta)) ** alpha, FORCE, name="damper_force"
    )
    calc.step("k_r", "Share of the storey shear really carried", n * F * cos(theta) / V, FACTOR, name="share_carried")
    calc.value("damper_velocity", IV.si * layout.cosines * layout.holds, VELOCITY)
    calc.value(f"drift_{direction}", target.si * building.heights * layout.sways, DISPLACEMENT)
    dampers = layout.dampers(c.si, options.alpha)
    stroke = target.si * building.heights * layout.cosines * layout.holds
    calc.value("damper_stroke", stroke, DISPLACEMENT)

    calc.heading("Conditions of use")
    _check_range(calc, building, options)
    layout.check_every_storey(calc, logotheti.RANGE)
    if options.suite:
        trial = try_devices(context, options, dampers, label="with dampers")
        _check_histories(calc, layout, options, trial, fitted=(IV, IV_max))
        peaks = device_peaks(trial)
        source = "histories"
    else:
        calc.assume("Without a suite the design is not tested, and the schedule takes the band's largest velocity.")
        fastest = IV_max.si * layout.cosines
        peaks = {"force": c.si * fastest**options.alpha, "velocity": fastest, "stroke": stroke}
        source = "largest velocity"
    calc.heading("Columns")
    calc.text(f"The dampers' forces are those of the schedule, from the {source}.")
    _check_columns(calc, layout, system, dampers, peaks["force"], options)
    Offers.DAMPERS.give(calc, dampers)
    show_storey_schedule(calc, building, dampers, options, peaks, source)
    if options.suite:
        check_usual_basis(calc, context.building, p_delta=options.p_delta, site=context.sites.get(options.site or ""))
    return calc


def _check_ground_motion(calc: Calculation, context: Context, options: Options) -> None:
    """Show the suite, and check that it suits the bare frame's period."""
    calc.heading("Ground motion")
    show_suite(calc, context, options.suite)
    period = conditions.model_period(assemble(context.building), options.direction)
    require_suited(calc, context, options.suite, options.site, {options.direction: period})


def _peak_shears(layout: Layout, bare: Trial, direction: str) -> Term:
    """The peak storey shears in the histories of the bare frame."""
    shears = bare.peaks(f"frame_shear_{direction}")
    if not np.all(shears > 0):
        raise NotCovered(
            "A record does not finish on the bare frame, or none acts along this direction. Give storey_shear."
        )
    return layout.by_storey("V", _SHEAR_TITLE, shears, FORCE, f"histories, {bare.statistic}")


def _check_range(calc: Calculation, building: Building, options: Options) -> None:
    """Check that the building and the options are like those to which the equations were fitted."""
    name = "The building is a plane steel moment frame"
    heights = building.heights[building.basement_storeys(options.direction) :]
    steel = options.steel_frame
    if building.members:
        materials = {member.section.material for member in building.members}
        is_plane_frame = not building.spatial and all(member.kind in ("beam", "column") for member in building.members)
        may_be_steel = materials.isdisjoint(("concrete", "masonry"))
        steel = is_plane_frame and may_be_steel and (materials == {"steel"} or steel)
    reason = "The equations were fitted to such frames."
    if steel is None:
        reason += " If it is one, set steel_frame = true."
    calc.condition(name, steel or None, logotheti.RANGE, reason, id="tested-range.system")
    conditions.check_tested(
        calc,
        "The number of storeys",
        len(heights),
        least=2,
        most=logotheti.STEEP_FROM - 1,
        source=logotheti.RANGE,
        id="tested-range.storeys",
    )
    if len(heights) >= logotheti.STEEP_FROM:
        calc.assume(
            "From storey 18 the exponential term bends the fitted velocity sharply. Check those storeys by histories."
        )
    conditions.check_tested(
        calc,
        "The mean storey height in metres, give or take 10 %,",
        heights.mean(),
        least=2.7,
        most=3.3,
        source=logotheti.RANGE,
        id="tested-range.storey-height",
    )
    conditions.check_tested(
        calc, "The share of the shear", options.k, least=0.6, most=1, source=logotheti.RANGE, id="tested-range.share"
    )
    conditions.check_tested(
        calc, "The exponent", options.alpha, least=0.6, most=1, source=logotheti.RANGE, id="tested-range.exponent"
    )


def _check_columns(
    calc: Calculation, layout: Layout, system: System | None, dampers: Sequence[Dampers], force: Array, options: Options
) -> None:
    """Check the columns for the axial force that the dampers add. ``force`` is one device's, by storey."""
    building = layout.building
    name = "Columns take the dampers' axial force"
    at_each_place = layout.count / len(layout.slopes[0])
    added = above(at_each_place * force * layout.sines.max(axis=1))
    P = calc.add(
        layout.by_storey("P_i", "Added axial force beside one stack of diagonals", added, FORCE, "statics"),
        "column_axial",
    )
    if options.column_reserve is not None:
        calc.check(name, P, calc.option(options, "column_reserve", "P_R"), logotheti.COLUMNS, id="columns")
    elif system is None or not options.in_frame or not _knows_axial_strength(building):
        calc.condition(
            name,
            None,
            logotheti.COLUMNS,
            "Model the frame by its sections and name the 'paths' or 'bays', or give column_reserve.",
            id="columns",
        )
    elif not options.suite:
        damped = assemble(building, dampers)
        held = abs(held_effects(layout, damped, force))
        calc.text("The dampers' forces act together with gravity, with the floors held.", logotheti.COLUMNS)
        check_axial_forces(calc, damped, gravity(damped) + held * -1, gravity(damped) + held)


def _knows_axial_strength(building: Building) -> bool:
    columns = [bending for member in building.members if member.form.upright for bending in member.bending.values()]
    return all(bending.hinge and bending.hinge.interaction for bending in columns)


def _check_histories(calc: Calculation, layout: Layout, options: Options, trial: Trial, fitted: Sequence[Term]) -> None:
    """Check the design's columns and drifts under the suite, and plot its velocities beside the ``fitted`` ones."""
    building = layout.building
    (response,) = trial.responses
    if building.members:
        check_axial_forces(calc, response.system, *response.extremes(), nonlinear=True)
        show_hinges(
            calc,
            building,
            response.system,
            response.peaks("hinge_deformation"),
            caption="with the dampers, in any record",
        )
    calc.heading("The design under the suite")
    ratios = layout.by_storey(
        "δ", f"Drift ratio: the {trial.statistic} over the records", trial.drift_ratios([options.direction]), RATIO
    )
    calc.check(
        "Drift is within the target",
        ratios,
        calc.option(options, "target_drift", "δ_t"),
        project_rule("Target drift"),
        id="drift",
    )
    lines = [storey_series(building, f"`{each.symbol}`", each.si, "dashed") for each in fitted]
    calc.figure(
        "Computed peaks, beside the target and the fitted velocities",
        [
            profile(
                building,
                Axis("Drift ratio", RATIO),
                response.peaks(f"drift_{options.direction}") / building.heights,
                storey_series(building, "Target", options.target_drift, "dashed"),
            ),
            profile(
                building, Axis("Storey velocity", VELOCITY), response.peaks(f"velocity_{options.direction}"), *lines
            ),
        ],
    )
    show_quality(calc, response)
