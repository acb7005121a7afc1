"""The extended N2 method: a pushover corrected, in plan and in height, by an elastic modal analysis."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from attrs import frozen

from seismark.analysis import Context, Offers, TargetedPushover, needs_stiffness, show_storeys
from seismark.calculation import Axis, Calculation, Plot, Series, Spectrum, Standard, recalled
from seismark.model import Building, Faults, Member, Project, key
from seismark.solver import Pushover, System, assemble, combine_modes, modes
from seismark.units import LENGTH, RATIO, TIME, Array
from seismark_codes.sources import seen_in
from seismark_irregular.elastic import (
    Coupling,
    by_storey,
    check_drifts,
    check_longest_period,
    elastic_spectrum,
    inherit_faults,
    mark_unchecked_rotations,
)
from seismark_irregular.sources import chapter, check_tested

PLAN = chapter(
    19,
    "Factors in plan",
    seen_in("irregular-structures", at="the chapter; dividing by the pushover's own twist is recalled"),
)
IN_HEIGHT = Standard("Kreslin and Fajfar", "2012", "The extended N2 method").clause("", "Factors in height", recalled())
RANGE = chapter(19, "Range in which the method was tried")
_LEAST_MOVE = 0.1  # of the mass centre's, so that a point that hardly moves in the pushover gets a finite factor


@frozen(kw_only=True)
class Options:
    """The keys of the extended N2 method: the site, and the N2 run that is corrected."""

    site: str = key("Site", refers="sites")
    pushover: str | None = key(
        "An earlier run of ec8-1.n2 to correct", default=None, refers="runs", absent="only the elastic factors"
    )
    in_height: bool = key("Also correct the storey drifts for higher modes", default=True)
    drift_limit: float | None = key("Drift ratio that the building can take", RATIO, default=None, above=0, most="20 %")

    def misfits(self, project: Project) -> Faults:
        yield from needs_stiffness(project)
        if self.drift_limit and not self.pushover:
            yield "drift_limit", "it needs the drifts of a pushover. Add 'pushover'."
        if (other := project.runs.get(self.pushover or "")) and getattr(other.options, "site", self.site) != self.site:
            yield "site", f"run '{self.pushover}' is for another site. Name the same one."


class ElasticResponse:
    """The modal response to both directions, by CQC and then SRSS."""

    def __init__(self, building: Building, system: System, spectrum: Spectrum) -> None:
        self.building = building
        self.system = system
        self.modes = modes(system)
        spectral_displacements = spectrum.ordinates(self.modes.periods) / self.modes.omega**2
        self.floors = [
            self.modes.shapes * self.modes.participation(direction) * spectral_displacements
            for direction in system.directions
        ]

    def combined_peak(self, rows: Array) -> Array:
        """The peaks of the quantities that these rows combine from the floors' freedoms."""
        each = [combine_modes(rows @ floors, self.modes.omega, "cqc", self.building.damping) for floors in self.floors]
        return np.asarray(np.linalg.norm(each, axis=0))

    def roof_rows(self, direction: str, places: Array) -> Array:
        """The combinations for the roof's movement on lines across the direction; last, that of its mass centre."""
        axis = "xy".index(direction)
        width = self.system.width
        rows = np.zeros((len(places) + 1, len(self.system.mass)))
        rows[:, axis - width] = 1
        if width == 3:
            rows[:-1, -1] = (places - self.building.centres[-1, 1 - axis]) * (1 if axis else -1)
        return rows

    def normalised(self, direction: str, places: Array) -> Array:
        """The roof's elastic displacement at these places, over that of its mass centre."""
        moved = self.combined_peak(self.roof_rows(direction, places))
        return np.asarray(moved[:-1] / moved[-1])

    def plan_factors(self, direction: str, places: Array, floors: Array) -> Array:
        """The correction at each place: the normalised elastic displacement over the pushover's, and at least 1."""
        pushed = np.abs(self.roof_rows(direction, places) @ floors)
        elastic_ratio = np.maximum(self.normalised(direction, places), 1)
        pushover_ratio = np.maximum(pushed[:-1] / pushed[-1], _LEAST_MOVE)
        return np.asarray(np.maximum(elastic_ratio / pushover_ratio, 1))

    def drifts(self, direction: str, target: float) -> Array:
        """The elastic storey drifts, scaled to the same roof displacement as the pushover."""
        rows = self.system.from_floors[self.system.rows[f"drift_{direction}"]]
        return np.asarray(
            self.combined_peak(rows) * target / self.combined_peak(self.roof_rows(direction, np.zeros(0)))[0]
        )

    def height_factors(self, direction: str, floors: Array, target: float) -> Array:
        """The correction in each storey: the scaled elastic drift over the pushover's, and at least 1."""
        pushed = np.abs(self.system.output(f"drift_{direction}", floors))
        factors = np.maximum(self.drifts(direction, target) / np.maximum(pushed, 1e-6 * target), 1)
        factors[: self.building.basement_storeys(direction)] = 1
        return np.asarray(factors)


def _moving_storeys(member: Member) -> slice:
    """The storeys whose drifts deform a member. A beam or a spandrel turns with those above and below it."""
    spans_its_storey = member.form.upright or member.form.strut
    return slice(member.storey, member.storey + (1 if spans_its_storey else 2))


def run(context: Context, options: Options) -> Calculation:
    calc = Calculation("Extended N2 method")
    building = context.building
    site = context.sites[options.site]
    spectrum = elastic_spectrum(site, building.damping)

    @lru_cache(maxsize=4)
    def elastic(system: System) -> ElasticResponse:
        return ElasticResponse(building, system.for_linear, spectrum)

    def corrections(pushover: Pushover, direction: str, target: float, members: Sequence[Member]) -> Array:
        """A factor for each member."""
        response = elastic(pushover.system)
        floors = pushover.floors_at(target)
        across = 1 - "xy".index(direction)
        places = np.array(
            [building.position(joint)[across] for member in members for joint in (member.start, member.end)]
        )
        lines, of_end = np.unique(places, return_inverse=True)
        in_plan = response.plan_factors(direction, lines, floors)[of_end].reshape(-1, 2).max(axis=1)
        in_height = response.height_factors(direction, floors, target) if options.in_height else np.ones(building.count)
        return np.asarray(in_plan * [in_height[_moving_storeys(member)].max() for member in members])

    Offers.CORRECTIONS.give(calc, corrections)
    cases = context.take(options.pushover, Offers.PUSHOVERS, "pushover") if options.pushover else []
    system = cases[0].pushover.system if cases else assemble(building, context.project.dampers)
    calc.value("periods", elastic(system).modes.periods[:6], TIME)
    check_longest_period(calc, site, elastic(system).modes)
    calc.text("The elastic modal analysis takes both directions, by CQC and then SRSS. No factor is below 1.", PLAN)
    corrected: dict[str, dict[str, Array]] = {}
    for direction in building.directions:
        calc.heading(f"Corrections along {direction}")
        if building.spatial:
            _show_plan(calc, elastic(system), direction)
            _check_range_in_plan(calc, elastic(system), direction)
        if cases:
            own_cases = [case for case in cases if case.direction == direction]
            corrected[direction], height_factors = _corrected(
                elastic(system), direction, own_cases, in_height=options.in_height
            )
            if options.in_height:
                _show_height_factors(calc, direction, height_factors)
            _check_strength_range(calc, direction, own_cases)
    if options.pushover:
        calc.heading("Corrected demands")
        calc.basis["forces"] = "expected"
        calc.values["target_displacement"] = context.result(options.pushover).values["target_displacement"].quoted("N2")
        show_storeys(calc, building, corrected, "the largest of any pushover; shears are not corrected")
        check_drifts(calc, building, corrected, options.drift_limit)
        reason = "The hinges were checked without the factors. Use ec8-3.pushover with 'corrections'."
        mark_unchecked_rotations(calc, context, options.pushover, PLAN, reason)
        inherit_faults(calc, context, options.pushover)
    return calc


def _show_plan(calc: Calculation, elastic: ElasticResponse, direction: str) -> None:
    """Plot the roof's elastic displacement across the plan, over that of its mass centre."""
    building = elastic.building
    across = 1 - "xy".index(direction)
    low, high = building.floors[-1].bounds[:, across]
    places = np.linspace(low, high, 21)
    ratios = elastic.normalised(direction, places)
    calc.given(
        "n_e",
        "Elastic roof displacement over that of the mass centre",
        ratios[[0, -1]],
        source="modal analysis",
        places=["low edge", "high edge"],
    )
    calc.value(f"plan_factors_{direction}", np.maximum(ratios[[0, -1]], 1))
    lines = [Series("Elastic", places, ratios, "dashed"), Series("Used", places, np.maximum(ratios, 1))]
    calc.figure(
        f"Roof displacement along {direction} across the plan",
        [Plot(Axis("xy"[across], LENGTH), Axis("Ratio to the mass centre"), lines)],
    )


def _check_range_in_plan(calc: Calculation, elastic: ElasticResponse, direction: str) -> None:
    """Check that an eccentric building's frequency ratio and eccentricity are among those that were tried."""
    low, high = elastic.building.floors[-1].bounds[:, 1 - "xy".index(direction)]
    coupling = Coupling.of(elastic.system, direction)
    coupling.add_to(calc, direction)
    if abs(coupling.eccentricity) > 1e-3 * (high - low):
        reason = f"It is {coupling.ratio:.3g}; the method was tried from 0.6 to 1.4. A stiffer building twists less."
        name = f"The frequency ratio along {direction} is within the tested range"
        calc.condition(
            name, bool(coupling.ratio >= 0.6) or None, RANGE, reason, id=f"tested-range.frequency-ratio.{direction}"
        )
        check_tested(
            calc,
            f"The eccentricity over the plan's size along {direction}",
            abs(coupling.eccentricity) / (high - low),
            least=0,
            most=0.1,
            source=RANGE,
            id=f"tested-range.eccentricity.{direction}",
        )


def _corrected(
    elastic: ElasticResponse, direction: str, cases: Sequence[TargetedPushover], *, in_height: bool
) -> tuple[dict[str, Array], Array]:
    """The corrected demands along one direction, and the factors in height: each the largest of any pushover."""
    building = elastic.building
    by_pushover = []
    height_factors = []
    edges = np.array([floor.bounds[:, 1 - "xy".index(direction)] for floor in building.floors]).T
    for _, _, pushover, target in cases:
        state = pushover.at(target)
        floors = pushover.floors_at(target)
        magnitudes = {
            name: np.abs(state[name])
            for name in pushover.system.rows
            if name.startswith(("drift", "displacement", "shear", "rotation"))
        }
        height_factors.append(
            elastic.height_factors(direction, floors, target) if in_height else np.ones(building.count)
        )
        for side, places in zip(("_low", "_high"), edges, strict=True) if building.spatial else ():
            factor = elastic.plan_factors(direction, places, floors)
            least = np.maximum(elastic.normalised(direction, places), 1)
            # Where an edge hardly moves in the pushover, its demand comes from the mass centre's.
            magnitudes[f"drift_{direction}{side}"] = (
                np.maximum(factor * magnitudes[f"drift_{direction}{side}"], least * magnitudes[f"drift_{direction}"])
                * height_factors[-1]
            )
            magnitudes[f"displacement_{direction}{side}"] = np.maximum(
                magnitudes[f"displacement_{direction}{side}"], least * magnitudes[f"displacement_{direction}"]
            )
        magnitudes[f"drift_{direction}"] = magnitudes[f"drift_{direction}"] * height_factors[-1]
        by_pushover.append(magnitudes)
    demands = {name: np.max([each[name] for each in by_pushover], axis=0) for name in by_pushover[0]}
    return demands, np.max(height_factors, axis=0)


def _show_height_factors(calc: Calculation, direction: str, factors: Array) -> None:
    calc.text(
        "A factor in height is the modal drift over the pushover's, both at the target roof displacement.", IN_HEIGHT
    )
    calc.add(by_storey("c_h", "Largest factor in height, of any pushover", factors), f"height_factors_{direction}")


def _check_strength_range(calc: Calculation, direction: str, cases: Sequence[TargetedPushover]) -> None:
    """Check that the building yields no more than those on which the method was tried."""
    force_over_strength = [
        target * pushover.base_shear[1] / pushover.displacement[1] / pushover.base_shear.max()
        for _, _, pushover, target in cases
    ]
    check_tested(
        calc,
        f"The elastic force over the strength along {direction}",
        max(force_over_strength),
        least=0,
        most=6,
        source=RANGE,
        id=f"tested-range.strength.{direction}",
    )
