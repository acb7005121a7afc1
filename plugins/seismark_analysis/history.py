"""Nonlinear response history under a suite of records."""

from collections.abc import Mapping, Sequence

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    HistoryOptions,
    Response,
    check_axial_forces,
    check_usual_basis,
    period_system,
    profile,
    require_suited,
    respond,
    show_dampers,
    show_hinges,
    show_loops,
    show_members,
    show_quality,
    show_suite,
    spectrum_plot,
    storey_column,
)
from seismark.calculation import Axis, Calculation, Column, project_rule, term
from seismark.errors import NotCovered
from seismark.model import Building, Dampers, key
from seismark.motion import Motion, response_spectrum
from seismark.solver import modes
from seismark.units import (
    ACCELERATION_G,
    DISPLACEMENT,
    FORCE,
    GRAVITY,
    RATIO,
    ROTATION,
    TIME,
    VELOCITY,
    Array,
    Quantity,
    si,
)

DRIFT_LIMIT = project_rule("Drift limit, applied to the worst record")
_ALONG = {
    "drift": DISPLACEMENT,
    "velocity": VELOCITY,
    "acceleration": ACCELERATION_G,
    "shear": FORCE,
    "frame_shear": FORCE,
    "displacement": DISPLACEMENT,
    "residual_drift": DISPLACEMENT,
}
_DEVICES = {"force": FORCE, "stroke": DISPLACEMENT, "velocity": VELOCITY}


@frozen(kw_only=True)
class Options(HistoryOptions):
    """The keys of a response history: further dampers, a scale for the records, and any drift limit."""

    dampers: tuple[str, ...] = key("Earlier runs whose dampers are added to the project's", default=(), refers="runs")
    drift_limit: float | None = key(
        "Drift ratio that no record may exceed", RATIO, default=None, above=0, most="20 %", absent="not checked"
    )
    site: str | None = key(
        "Site whose rules the suite must meet, with a drift limit",
        default=None,
        refers="sites",
        absent="the suite's own",
    )
    intensity: Quantity | None = key(
        "Spectral acceleration at 5 % damping and the fundamental period, to which each record is scaled",
        ACCELERATION_G,
        default=None,
        above=0,
        most="20 g",
    )
    histories: bool = key("Put the full histories into the results", default=False, assumed=False)


def run(context: Context, options: Options) -> Calculation:
    """Shake the building with a suite of records, and check any drift limit."""
    building = context.building
    calc = Calculation("Nonlinear response history")
    dampers = context.all_dampers(options.dampers)
    designed = dampers[len(context.project.dampers) :]
    traces = [f"{name}_{d}" for d in building.directions for name in ("drift", "displacement", "acceleration", "shear")]
    traces += ["device_force", "device_stroke"]
    calc.heading("Ground motion")
    motions = context.motions(options.suite)
    if options.intensity is not None:
        fundamental_periods = _fundamental_periods(building, dampers)
        _show_intensity(calc, options, fundamental_periods)
        motions = _scaled_to(motions, si(options.intensity), fundamental_periods)
    response = respond(context, options, dampers, traces=traces if options.histories else (), motions=motions)
    show_suite(calc, context, options.suite, motions)
    loaded_directions = [d for d in building.directions if any(d in motion.components for motion in response.motions)]
    calc.figure(
        "5 % spectra of the records",
        lambda: [spectrum_plot(response.motions, direction) for direction in loaded_directions],
    )
    if options.drift_limit is not None and options.intensity is None:  # an intensity states the hazard itself
        fundamental_periods = _fundamental_periods(building, dampers)
        periods: dict[str, float] = {direction: fundamental_periods[direction] for direction in loaded_directions}
        require_suited(calc, context, options.suite, options.site, periods)
    calc.heading("Peak response")
    if any(group.direction not in building.directions for group in designed):
        calc.assume("The model is planar, so the dampers along y do not act.")
    if designed:
        show_dampers(calc, building, designed, f"Dampers from {', '.join(options.dampers)}")
    calc.text(
        "Drifts and velocities are between floors, at the mass centres. Accelerations are absolute. Storey "
        "shear includes any dampers."
    )
    for direction in building.directions:
        _show_direction(calc, response, direction, options.drift_limit)
    if building.spatial:
        calc.value("rotation", response.peaks("rotation"), ROTATION)
    _show_devices(calc, response)
    if building.members:
        show_members(calc, response.system, *response.extremes(), caption="the largest of all records, with gravity")
        show_hinges(
            calc, building, response.system, response.peaks("hinge_deformation"), caption="the largest of all records"
        )
        check_axial_forces(calc, response.system, *response.extremes(), nonlinear=True)
    show_loops(calc, response)
    if options.drift_limit is not None:
        check_usual_basis(calc, building, p_delta=options.p_delta, site=context.sites.get(options.site or ""))
    calc.heading("Quality of the analysis")
    show_quality(calc, response)
    calc.value("time_step", [history.dt for history in response.result.histories], TIME)
    calc.value("energy_error", [history.energy.error for history in response.result.histories], RATIO)
    if options.histories:
        _publish_histories(calc, response)
    return calc


def _fundamental_periods(building: Building, dampers: Sequence[Dampers]) -> dict[str, float]:
    """The fundamental period along each direction of the model."""
    natural_modes = modes(period_system(building, dampers))
    return {direction: natural_modes.periods[natural_modes.fundamental(direction)] for direction in building.directions}


def _show_intensity(calc: Calculation, options: Options, periods: Mapping[str, float]) -> None:
    """State the spectral acceleration to which the records are scaled, and at which periods."""
    level = calc.option(options, "intensity", "S_a")
    for direction, period in periods.items():
        calc.given(f"T_1,{direction}", f"Fundamental period along {direction}", period, TIME, source="analysis")
    calc.text("Each motion is scaled so that its spectrum at that period, or the geometric mean of its two, is `S_a`.")
    calc.basis["level"] = f"{level.si / GRAVITY:g} g at the fundamental period"


def _scaled_to(motions: Sequence[Motion], intensity: float, periods: Mapping[str, float]) -> list[Motion]:
    """The motions, each scaled to a spectral acceleration at the fundamental periods."""
    scaled = []
    for motion in motions:
        ordinates = [
            response_spectrum(record, np.array([periods[direction]]))[0]
            for direction, record in motion.components.items()
        ]
        if not min(ordinates) > 0:
            raise NotCovered(f"Record '{motion.name}' is at rest, so it cannot be scaled.")
        factor = float(intensity / np.exp(np.mean(np.log(ordinates))))
        scaled.append(
            Motion(
                {direction: record.scaled(factor) for direction, record in motion.components.items()},
                motion.scale * factor,
            )
        )
    return scaled


def _show_direction(calc: Calculation, response: Response, direction: str, limit: float | None) -> None:
    """Show the storeys' peaks along a direction, and check the worst record against any drift limit."""
    building = response.building
    peaks = {name: response.peaks(f"{name}_{direction}") for name in _ALONG}
    for name, kind in _ALONG.items():
        calc.value(f"{name}_{direction}", peaks[name], kind)
    largest_drifts: Array = peaks["drift"]
    if building.spatial:
        largest_drifts = np.maximum(*(response.peaks(f"drift_{direction}_{side}") for side in ("low", "high")))
        calc.value(f"edge_drift_{direction}", largest_drifts, DISPLACEMENT)
        for name in (f"{what}_{direction}_{side}" for what in ("displacement", "drift") for side in ("low", "high")):
            calc.value(name, response.peaks(name), DISPLACEMENT)
    calc.figure(
        f"Peaks along {direction}",
        [
            profile(building, Axis("Drift ratio", RATIO), peaks["drift"] / building.heights),
            profile(building, Axis("Storey shear", FORCE), peaks["shear"]),
            profile(building, Axis("Floor acceleration", ACCELERATION_G), peaks["acceleration"], floors=True),
        ],
    )
    calc.table(
        f"Peaks along {direction}: the largest of all records, and the mean drift",
        storey_column(response.building),
        Column("Mean drift", peaks["drift"].mean(axis=0), DISPLACEMENT),
        Column("Drift", peaks["drift"].max(axis=0), DISPLACEMENT),
        *([Column("Drift at an edge", largest_drifts.max(axis=0), DISPLACEMENT)] if building.spatial else []),
        Column("Residual drift", peaks["residual_drift"].max(axis=0), DISPLACEMENT),
        Column("Velocity", peaks["velocity"].max(axis=0), VELOCITY),
        Column("Acceleration", peaks["acceleration"].max(axis=0), ACCELERATION_G),
        Column("Shear", peaks["shear"].max(axis=0), FORCE),
        note="" if response.result.finished else "A record did not finish, so the suite has no peaks to show.",
    )
    ratios = response.worst_drifts(direction) / building.heights
    if f"skew_drift_{direction}" in response.system.rows:
        calc.text(f"The largest drift ratio along {direction} also counts the skew frames that are nearer to it.")
    calc.value(f"drift_ratio_{direction}", ratios.max(axis=1), RATIO)
    record, storey = np.unravel_index(np.argmax(ratios), ratios.shape)
    largest = term(
        f"δ_{direction}", f"Largest drift ratio along {direction}", ratios[record, storey], RATIO, source="analysis"
    )
    calc.highlight(largest)
    if limit is not None and not any(direction in motion.components for motion in response.motions):
        calc.condition(
            f"Drift along {direction}", None, DRIFT_LIMIT, f"No record acts along {direction}.", id=f"drift.{direction}"
        )
    elif limit is not None:
        allowed = term("δ_lim", "Drift limit", limit, RATIO, source="project file")
        calc.check(
            f"Drift along {direction}",
            largest,
            allowed,
            DRIFT_LIMIT,
            place=f"storey {storey + 1}, record {record + 1}",
            id=f"drift.{direction}",
        )


def _show_devices(calc: Calculation, response: Response) -> None:
    """Show the peaks of one device in each storey."""
    peaks = {name: response.by_storey(f"device_{name}", "device_force") for name in _DEVICES}
    for name, kind in _DEVICES.items():
        calc.value(f"damper_{name}", peaks[name], kind)
    if response.system.places["device_force"]:
        calc.table(
            "Peaks in one device of each storey, along its axis: the largest of all records",
            storey_column(response.building),
            *(Column(name.capitalize(), peaks[name].max(axis=0), kind) for name, kind in _DEVICES.items()),
        )
        calc.highlight(term("F_d", "Largest force in one device", peaks["force"].max(), FORCE))


def _publish_histories(calc: Calculation, response: Response) -> None:
    """Put each record's whole histories into the results."""
    kinds = {f"{name}_{direction}": kind for name, kind in _ALONG.items() for direction in "xy"} | {"time": TIME}
    kinds |= {f"device_{name}": kind for name, kind in _DEVICES.items()}
    for number, history in enumerate(response.result.histories, 1):
        for name in sorted(history.traces.keys() & kinds.keys()):
            calc.value(f"record_{number}_{name}", history.traces[name], kinds[name])
