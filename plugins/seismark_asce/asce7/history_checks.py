"""The acceptance of nonlinear histories: unacceptable responses, drifts and the members."""

from collections.abc import Mapping, Sequence

import numpy as np
from attrs import frozen

from seismark.analysis import CURTAILMENT_OUTPUTS, Response, check_axial_forces, edge_drifts, show_hinges, show_storeys
from seismark.calculation import Calculation, Term, maximum, step, term
from seismark.model import Building
from seismark.units import DISPLACEMENT, RATIO, ROTATION, Array, Quantity, si
from seismark_asce.asce7.basis import Basis
from seismark_asce.history_suites import SuiteStatistic
from seismark_asce.modelling import unknown_strength
from seismark_asce.storeys import by_storey
from seismark_codes.asce7 import forces, histories, requirements


@frozen(eq=False, kw_only=True)
class Acceptance:
    """What the histories are judged by."""

    bases: Mapping[str, Basis]
    structure: str  # the row of the table of allowable drifts
    rotation_limit: Quantity | None
    planar_torsion: Term | None
    damped: bool
    matched: bool

    @property
    def basis(self) -> Basis:
        """The basis for what the two directions share."""
        return self.bases["x"]

    @property
    def counts_unacceptable(self) -> bool:
        return self.basis.site.edition.counts_unacceptable and not self.damped

    @property
    def limits_residual_drift(self) -> bool:
        tall = self.basis.h_n.si > histories.VERY_TALL
        return tall and self.counts_unacceptable

    def drift_limit(self, direction: str) -> Term:
        basis = self.bases[direction]
        allowable = forces.allowable_drift(basis.site.edition, self.structure, basis.site.options.risk_category)
        return histories.drift_limit(basis.site.edition, allowable, basis.factors, basis.h_n, damped=self.damped)

    def at_edge(self, ratios: Term) -> Term:
        """A planar model's drift ratios, with accidental torsion."""
        if self.planar_torsion is None:
            return ratios
        source = self.basis.site.edition("planar torsion")
        return step("δ_t", f"{ratios.title}, with torsion", self.planar_torsion * ratios, RATIO, source)


def check_response(
    calc: Calculation, acceptance: Acceptance, responses: Sequence[Response], statistic: SuiteStatistic
) -> None:
    """Check the drifts and the members. ``statistic`` gives what counts while no record is unacceptable."""
    building = acceptance.basis.building
    edition = acceptance.basis.site.edition
    calc.add(acceptance.drift_limit("x"))
    statistics = [statistic] * len(responses)
    if acceptance.counts_unacceptable:
        statistics = [_check_unacceptable(calc, acceptance, response) for response in responses]
        calc.assume("No record overloads a force-controlled member or connection, or a member that is not modelled.")
    peaks = {
        name: np.max([each(response.peaks(name)) for each, response in zip(statistics, responses, strict=True)], axis=0)
        for name in responses[0].result.histories[0].peaks
    }
    at_worse_edge = _worse_edge_drifts(building, responses, statistics)
    judged = peaks | at_worse_edge
    show_storeys(calc, building, dict.fromkeys(building.directions, judged), "the response that counts")
    if "skew_drift_x" in responses[0].system.rows:
        calc.text("The drift at an edge also counts the skew frames, each with the direction that is nearer to it.")
    for name in at_worse_edge:
        calc.value(name, peaks[name], DISPLACEMENT)
    drifts = {direction: edge_drifts(building, judged, direction) for direction in building.directions}
    ratios = {direction: each / building.heights for direction, each in drifts.items()}
    worst = max(ratios, key=lambda direction: ratios[direction].max() / acceptance.drift_limit(direction).si)
    one_limit = acceptance.drift_limit("x").si == acceptance.drift_limit("y").si
    largest = np.max(list(ratios.values()), axis=0)
    title = "Drift ratio that counts" if one_limit else f"Drift ratio that counts, along {worst}"
    with calc.serving(requirements.DAMPED_ACCEPTANCE if acceptance.damped else requirements.HISTORY_DRIFT):
        calc.check(
            "Drift",
            acceptance.at_edge(by_storey("δ", title, largest if one_limit else ratios[worst], RATIO)),
            acceptance.drift_limit(worst),
            edition("damped history" if acceptance.damped else "history drift"),
            id="drift",
            serves=requirements.DRIFT,
        )
        if acceptance.limits_residual_drift:
            residual_ratios = (
                np.max([peaks[f"residual_drift_{each}"] for each in building.directions], axis=0) / building.heights
            )
            residual = acceptance.at_edge(by_storey("δ_r", "Residual drift ratio that counts", residual_ratios, RATIO))
            limit = term("δ_r,lim", "Limit for a very tall building", histories.RESIDUAL_DRIFT, RATIO)
            calc.check("Residual drift", residual, limit, edition("history drift"), id="residual-drift")
    _check_members(calc, acceptance, responses, peaks["hinge_deformation"], float(largest.max()))


def _worse_edge_drifts(
    building: Building, responses: Sequence[Response], statistics: Sequence[SuiteStatistic]
) -> dict[str, Array]:
    """The drifts that count, under both edges' names. Each record gives its own worse edge before they are averaged."""
    worse = dict[str, Array]()
    for direction in building.directions if building.spatial else ():
        edges = [f"drift_{direction}_{side}" for side in ("low", "high")]
        each = [
            statistic(response.worst_drifts(direction))
            for statistic, response in zip(statistics, responses, strict=True)
        ]
        worse |= dict.fromkeys(edges, np.max(each, axis=0))
    return worse


def _beyond_the_model(response: Response, rotation_limit: Quantity | None) -> tuple[Array, Array]:
    """By record: whether a hinge passes its backbone's end, and whether one without a backbone passes the limit."""
    links = response.system.hinges
    peak_rotation = response.peaks("hinge_deformation")
    ends = np.array([link.law.ultimate if link.place.axis else np.inf for link in links])
    endless = np.array([bool(link.place.axis) and not link.law.fails for link in links], dtype=bool)
    limit = np.inf if rotation_limit is None else si(rotation_limit)
    past_the_end = np.any(peak_rotation > ends, axis=1)
    past_the_limit = np.any(peak_rotation[:, endless] > limit, axis=1)
    return np.asarray(past_the_end), np.asarray(past_the_limit)


def _check_unacceptable(calc: Calculation, acceptance: Acceptance, response: Response) -> SuiteStatistic:
    """Check the number of unacceptable responses, and return the statistic that then counts."""
    building = acceptance.basis.building
    site = acceptance.basis.site
    torsion = 1.0 if acceptance.planar_torsion is None else acceptance.planar_torsion.si

    def largest_ratio(peaks: Sequence[Array]) -> Array:
        return np.asarray(torsion * np.max(np.array(peaks) / building.heights, axis=(0, 2)))

    broken, unknown = _beyond_the_model(response, acceptance.rotation_limit)
    drifts = largest_ratio(
        [response.peaks(f"drift_{direction}") for direction in building.directions]
        + [response.worst_drifts(direction) for direction in building.directions]
    )
    acceptable = (drifts <= histories.UNACCEPTABLE_DRIFT * acceptance.drift_limit("x").si) & ~broken
    limits = [f"{histories.UNACCEPTABLE_DRIFT:g} times the drift limit"]
    if acceptance.limits_residual_drift and site.edition.limits_tall_buildings:
        residual = largest_ratio([response.peaks(f"residual_drift_{direction}") for direction in building.directions])
        acceptable &= residual <= histories.UNACCEPTABLE_RESIDUAL_DRIFT
        limits.append(f"a residual drift of {100 * histories.UNACCEPTABLE_RESIDUAL_DRIFT:g} %")
    if broken.any():
        limits.append("the end of a hinge's backbone")
    allowed = histories.unacceptable_allowed(site.options.risk_category, matched=acceptance.matched)
    certain = np.count_nonzero(~acceptable)
    acceptable &= ~unknown
    possible = np.count_nonzero(~acceptable)
    reason = (
        f"{certain} of {len(acceptable)} records collapse, fail to converge or pass {' or '.join(limits)}; "
        f"{allowed} may."
    )
    if possible > certain:
        reason += (
            f" In {possible - certain} more a hinge passes rotation_limit, and its model loses no strength there. "
            f"These count too, unless its section has a backbone."
        )
    calc.condition(
        f"Unacceptable responses ({response.label})",
        None if certain <= allowed < possible else bool(possible <= allowed),
        site.edition("unacceptable"),
        reason,
        id="unacceptable-responses",
        serves=requirements.UNACCEPTABLE,
    )

    def counted(peaks: Array) -> Array:
        if 0 < possible <= allowed and acceptable.any():
            return histories.response_with_unacceptable(peaks, acceptable)
        return np.asarray(peaks.mean(axis=0))

    return counted


def _check_members(
    calc: Calculation, acceptance: Acceptance, responses: Sequence[Response], deformations: Array, drift_ratio: float
) -> None:
    """Show the hinges, and check the members' axial forces and their plastic rotations."""
    building = acceptance.basis.building
    system = responses[0].system
    source = acceptance.basis.site.edition("history members")
    show_hinges(calc, building, system, deformations, caption="those that yield")
    finished = [history for each in responses for history in each.result.histories if history.outcome == "finished"]
    if finished and building.members:
        lowest, highest = (
            {name: np.array([getattr(history, side)[name] for history in finished]) for name in CURTAILMENT_OUTPUTS}
            for side in ("lowest", "highest")
        )
        check_axial_forces(calc, system, lowest, highest, nonlinear=True)
    name = "Members take their deformations"
    rotations = calc.values.get("hinge_rotation")
    braces = calc.values.get("brace_deformation")
    missing_input = next(filter(None, (unknown_strength(building, each) for each in building.directions)), "")
    if not missing_input and braces is not None and np.any(braces.si > 1e-9):
        missing_input = "Braces yield, and their limits are not included."
    if missing_input or rotations is None or acceptance.rotation_limit is None:
        reason = missing_input or "Model the frame and give rotation_limit, or use asce41.history."
        calc.condition(name, None, source, reason, id="deformations", serves=requirements.DEFORMATIONS)
        return
    worst = int(np.argmax(rotations.si))
    largest = term("θ_pl", "Largest plastic rotation", rotations.si[worst], ROTATION, source="analysis")
    if acceptance.planar_torsion is not None:
        sway = term("θ_d", "Largest drift ratio, as a rotation", drift_ratio, ROTATION, source="analysis")
        added = (acceptance.planar_torsion - 1) * maximum(largest, sway)
        title = "Plastic rotation if the hinge takes all the drift that torsion adds"
        largest = step("θ_pl,t", title, largest + added, ROTATION, acceptance.basis.site.edition("planar torsion"))
    limit = calc.given("θ_lim", "Plastic rotation that a hinge can take", acceptance.rotation_limit, ROTATION)
    place = rotations.places[worst]
    calc.check(name, largest, limit, source, place=place, id="deformations", serves=requirements.DEFORMATIONS)
