"""Run sized dampers and the bare frame through a suite, and set what they achieve beside what was predicted."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    HistoryOptions,
    Offers,
    Response,
    check_axial_forces,
    check_suite,
    check_usual_basis,
    lacks_strength,
    profile,
    respond,
    show_loops,
    show_quality,
    show_suite,
    storey_column,
    storey_series,
    uses_mean,
)
from seismark.calculation import Axis, Calculation, Column, Site, Term, step, term
from seismark.errors import InputError, Problem
from seismark.model import Building, Dampers, Faults, key
from seismark.solver import modes
from seismark.units import ACCELERATION_G, DISPLACEMENT, FACTOR, FORCE, RATIO, VELOCITY, Array
from seismark_codes import en15129
from seismark_codes.ntc_2018 import devices
from seismark_dampers import silvestri

_DEVICE = {"velocity": ("v", VELOCITY), "stroke": ("s", DISPLACEMENT), "force": ("F", FORCE)}
_RATINGS = {"velocity": devices.RELIABILITY, "stroke": en15129.STROKE, "force": devices.RELIABILITY}


@frozen(kw_only=True)
class Options(HistoryOptions):
    """The keys of a verification: the five-step run, and how far the histories may exceed its predictions."""

    sizing: str = key("The five-step run to verify", refers="runs")
    tolerance: float = key("How far a result may exceed its prediction", RATIO, default=0.1, least=0, most="50 %")
    dampers: tuple[str, ...] = key(
        "Other runs whose dampers stand in the building too, such as the sizing for the other direction",
        default=(),
        refers="runs",
    )

    def problems(self) -> Faults:
        if len({self.sizing, *self.dampers}) <= len(self.dampers):
            yield "dampers", "a run is named twice, here or as 'sizing', which would double its dampers. Name it once."


@frozen
class _Statistic:
    """How the records' peaks become one value: their mean, or their largest."""

    name: str
    of: Callable[[Array], Array]


class _Comparison(NamedTuple):
    """A quantity as the sizing predicted it, and as the histories gave it."""

    predicted: Term
    achieved: Term


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    sizing = context.result(options.sizing)
    dampers = context.dampers_of(options.sizing, "sizing")
    site = Offers.SITE.of(sizing)
    if not (dampers and site is not None and dampers[0].direction in building.directions):
        raise InputError(Problem("name a five-step run along a direction in which the model has stiffness.", "sizing"))
    direction = dampers[0].direction
    calc = Calculation(f"Verification of the dampers along {direction}")
    others = [group for name in options.dampers for group in context.dampers_of(name)]
    damped = respond(context, options, [*dampers, *others], label="with dampers")
    bare = respond(context, options, (), label="bare, elastic", elastic=True)
    calc.text(
        f"The model is run through the suite with the dampers of run '{options.sizing}', at nominal properties, and "
        "without. The bare frame is kept elastic, because the predicted reduction is that of an elastic frame."
    )
    if others:
        calc.text(f"The dampers of {', '.join(options.dampers)} act too, but are not verified here.")
    if context.project.dampers:
        calc.assume("The dampers of the project file are left out, as they were in the sizing.")

    calc.heading("Ground motion")
    show_suite(calc, context, options.suite)
    natural_modes = modes(bare.system, bare=True)
    rule = check_suite(
        calc, context, options.suite, site, {direction: natural_modes.periods[natural_modes.fundamental(direction)]}
    )
    statistic = _Statistic("largest", lambda peaks: peaks.max(axis=0))
    if uses_mean(damped.motions, rule):
        statistic = _Statistic("mean", lambda peaks: peaks.mean(axis=0))
    calc.text(f"With this number of records, the {statistic.name} of their peaks counts.", rule.count_provision)

    calc.heading("Reduction of the response")
    allowance = calc.option(options, "tolerance", "t")
    predicted = {name: value.quoted(f"run '{options.sizing}'") for name, value in sizing.values.items()}
    _show_response(calc, damped, bare, direction, statistic, predicted)
    eta = _check_reduction(
        calc,
        context.sites[site],
        damped,
        bare,
        direction=direction,
        statistic=statistic,
        eta=predicted["eta"],
        allowance=allowance,
    )
    total_share = _total_share(damped, bare, direction, statistic)
    calc.add(total_share, "total_shear_share")
    if building.members:  # a flange or a pin-ended column may be crushed, which no hinge shows
        check_axial_forces(calc, damped.system, *damped.extremes(), nonlinear=True)

    calc.heading("The dampers")
    peaks = {name: _device_peaks(damped, dampers, name) for name in _DEVICE}
    _show_device_peaks(calc, building, peaks, predicted)
    achieved = _check_devices(calc, building, peaks, statistic=statistic, predicted=predicted, allowance=allowance)
    show_loops(calc, damped)
    pairs = {"Base shear in the frame alone, over that of the bare frame": eta} | achieved
    calc.table(
        f"Achieved against predicted: the {statistic.name} over the records, in the storey where it is largest",
        Column("Quantity", list(pairs)),
        Column("Predicted", [pair.predicted for pair in pairs.values()]),
        Column("Achieved", [pair.achieved for pair in pairs.values()]),
        Column("Ratio", [computed.si / expected.si for expected, computed in pairs.values()], FACTOR),
    )
    calc.highlight(eta.achieved, total_share, *(computed for _, computed in achieved.values()))

    calc.heading("Quality of the analyses")
    show_quality(calc, damped)
    show_quality(calc, bare)
    check_usual_basis(calc, building, p_delta=options.p_delta, site=context.sites[site])
    return calc


def _show_response(
    calc: Calculation,
    damped: Response,
    bare: Response,
    direction: str,
    statistic: _Statistic,
    predicted: dict[str, Term],
) -> None:
    """Plot and tabulate the storeys' peaks with and without the dampers."""
    building = damped.building
    panels = []
    columns = []
    for name, label, kind in (
        ("frame_shear", "Shear in the frame", FORCE),
        ("drift", "Drift", DISPLACEMENT),
        ("acceleration", "Floor acceleration", ACCELERATION_G),
    ):
        output = f"{name}_{direction}"
        with_dampers = damped.peaks(output)
        without = bare.peaks(output)
        calc.value(output, with_dampers, kind)
        calc.value(f"bare_{output}", without, kind)
        columns += [
            Column(f"{label}, bare", statistic.of(without), kind),
            Column("with dampers", statistic.of(with_dampers), kind),
        ]
        if output in predicted:
            others = (
                storey_series(building, "Predicted", predicted[output].si, "dashed"),
                storey_series(building, "Bare frame, mean", without.mean(axis=0)),
            )
            panels.append(profile(building, Axis(label, kind), with_dampers, *others))
    calc.figure("Peaks with the dampers, beside the prediction and the bare frame", panels, telling=True)
    storeys = storey_column(building)
    calc.table(f"Peaks without and with the dampers: the {statistic.name} over the records", storeys, *columns)


def _total_share(damped: Response, bare: Response, direction: str, statistic: _Statistic) -> Term:
    """What the foundations take: the shear of the frame and the dampers together, over that of the bare frame."""
    base = damped.building.basement_storeys(direction)
    shears = [statistic.of(response.peaks(f"shear_{direction}"))[base] for response in (damped, bare)]
    V_t = term("V_t", "Total base shear, in the frame and the dampers together", shears[0], FORCE, source="analysis")
    V_0 = term("V_0", "Base shear in the bare elastic frame", shears[1], FORCE, source="analysis")
    return step("η_t", "Total base shear with the dampers' part, over the bare frame's", V_t / V_0, FACTOR)


def _check_reduction(
    calc: Calculation,
    site: Site,
    damped: Response,
    bare: Response,
    direction: str,
    statistic: _Statistic,
    eta: Term,
    allowance: Term,
) -> _Comparison:
    """Check that the frame stays elastic and its base shear falls as predicted, and give that comparison."""
    base = damped.building.basement_storeys(direction)
    shears = [statistic.of(response.peaks(f"frame_shear_{direction}"))[base] for response in (damped, bare)]
    V_d = calc.given("V_d", "Base shear in the frame, with dampers", shears[0], FORCE, source="analysis")
    V_0 = calc.given("V_0", "Base shear in the bare elastic frame", shears[1], FORCE, source="analysis")
    calc.add(eta)
    if damped.building.damping != 0.05:
        inherent = calc.option(damped.building, "damping", "ξ_i")
        eta_i = site.damping_correction(inherent).renamed("η_i", "Damping correction of the bare frame")
        eta = calc.step("η_r", "Predicted share of the bare frame's base shear", eta / eta_i)
    achieved = calc.step("η_a", "Base shear in the frame alone, over the bare frame's", V_d / V_0, name="eta")
    name = "Reduction is as predicted"
    elastic = "Frame stays elastic with the dampers"
    yielded = np.array([history.peaks["hinge_deformation"].any() for history in damped.result.histories])
    if yielded.any():
        calc.condition(
            name,
            None,
            silvestri.VERIFICATION,
            "The frame yields, and that would limit its shear without any dampers.",
            id="reduction",
        )
        worst = damped.system.hinges[int(np.argmax(np.nan_to_num(damped.peaks("hinge_deformation")).max(axis=0)))]
        calc.condition(
            elastic,
            met=False,
            provision=silvestri.RANGE,
            reason=f"It yields under {yielded.sum()} of the {len(yielded)} records.",
            place=worst.place.name,
            id="elastic",
        )
        return _Comparison(eta, achieved)
    calc.check(
        name,
        achieved,
        calc.step(
            "η_lim",
            "Accepted share of the bare frame's base shear",
            (1 + allowance) * eta,
            FACTOR,
            silvestri.VERIFICATION,
        ),
        silvestri.VERIFICATION,
        id="reduction",
    )
    missing_input = lacks_strength(damped.building, direction) or (
        "" if damped.result.finished else "A record did not finish."
    )
    calc.condition(
        elastic,
        None if missing_input else True,
        silvestri.RANGE,
        missing_input or "Nothing yields under any record.",
        id="elastic",
    )
    return _Comparison(eta, achieved)


def _device_peaks(damped: Response, dampers: Sequence[Dampers], name: str) -> Array:
    """The largest peak among these dampers in each storey. A row a record."""
    peaks = damped.peaks(f"device_{name}")
    by_storey = 0 * damped.peaks("drift_x")
    for index, place in enumerate(damped.system.places["device_force"]):
        if any(place.owner is group for group in dampers):
            by_storey[:, place.storey] = np.maximum(by_storey[:, place.storey], peaks[:, index])
    return by_storey


def _show_device_peaks(
    calc: Calculation, building: Building, peaks: dict[str, Array], predicted: dict[str, Term]
) -> None:
    """Plot one damper's peak velocity, stroke and force under each record, beside the prediction."""
    panels = []
    for name, (_, kind) in _DEVICE.items():
        calc.value(f"damper_{name}", peaks[name], kind)
        panels.append(
            profile(
                building,
                Axis(name.capitalize(), kind),
                peaks[name],
                storey_series(building, "Predicted", predicted[f"damper_{name}"].si, "dashed"),
            )
        )
    calc.figure("Peaks in one damper. Stroke and velocity leave out the give of the brace", panels)


def _check_devices(
    calc: Calculation,
    building: Building,
    peaks: dict[str, Array],
    *,
    statistic: _Statistic,
    predicted: dict[str, Term],
    allowance: Term,
) -> dict[str, _Comparison]:
    """Check a damper's velocity, stroke and force against the prediction and the rating, and give each comparison."""
    expected = {"velocity": predicted["v_max"], "stroke": predicted["stroke"], "force": predicted["F_nonlinear"]}
    pairs = {}
    for name, (symbol, kind) in _DEVICE.items():
        values = statistic.of(peaks[name])
        place = building.storey_names[int(np.argmax(values))]
        achieved = calc.add(
            term(f"{symbol}_a", f"Achieved damper {name}", values.max(), kind, source=f"analysis, {statistic.name}")
        )
        rated = calc.add(predicted[f"rated_{name}"])
        limit = calc.step(
            f"{symbol}_lim",
            f"Accepted damper {name}",
            (1 + allowance) * expected[name],
            kind,
            silvestri.VERIFICATION,
        )
        calc.check(
            f"Damper {name} is as predicted",
            achieved,
            limit,
            silvestri.VERIFICATION,
            place=place,
            id=f"predicted.{name}",
        )
        calc.check(
            f"Damper {name} is within the schedule's rating",
            achieved,
            rated,
            _RATINGS[name],
            place=place,
            id=f"rating.{name}",
        )
        pairs[f"Damper {name}"] = _Comparison(expected[name], achieved)
    return pairs
