"""Irregularities: computed where the model shows them, and declared otherwise."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from seismark.analysis import LateralSystem
from seismark.calculation import Calculation, Column
from seismark.model import Building
from seismark.solver import floor_loads, static
from seismark.units import FACTOR, Array
from seismark_asce import layout
from seismark_asce.asce7.basis import Basis
from seismark_asce.asce7.options import SystemOptions
from seismark_asce.asce7.site import Asce7Site
from seismark_asce.base_level import above_base, elevations, storey_count, storeys_below_base
from seismark_asce.storeys import ECCENTRICITY, Sway, above
from seismark_codes.asce7 import irregularities as limits
from seismark_codes.asce7 import requirements
from seismark_codes.asce7.forces import FOOT

_OFFSETS = {"in-plane offset", "out-of-plane offset"}


class Measure(NamedTuple):
    """A ratio that shows an irregularity where it passes a limit."""

    title: str
    ratios: Array  # for each storey above the base
    limits: Mapping[str, float]  # what the ratio means above each

    @property
    def reached(self) -> list[str]:
        return [name for name, limit in self.limits.items() if self.ratios.max() > limit + 1e-9]


@frozen(eq=False, kw_only=True)
class StoreyResponse:
    """What lateral forces along one direction do to the storeys above the base, as far as that is known."""

    direction: str
    shears: Array
    drifts: Array | None = None
    edge_ratios: Array | None = None  # the larger edge's drift over the mean of the two


def edge_responses(sway: Sway, forces: Array, name: str) -> tuple[Array, Array]:
    """The larger and the mean of the two edges' drifts or displacements, in the worse sense of accidental torsion.

    Each has a value for every storey above the base.
    """
    assert sway.system is not None
    arms = ECCENTRICITY * sway.building.across(sway.direction)
    by_sense = []
    for sense in (1, -1):
        effects = static(sway.system, floor_loads(sway.system, sway.direction, forces, sense * arms))
        edges = np.array([effects[f"{name}_{sway.direction}_{side}"] for side in ("low", "high")])
        edges = edges[:, above_base(sway.building)]
        by_sense.append((np.abs(edges).max(axis=0), np.abs(edges.mean(axis=0))))
    first, second = np.array(by_sense)
    largest, mean = np.where(first[0] * second[1] >= second[0] * first[1], first, second)
    return largest, mean


def under_loads(loads: Sequence[tuple[Sway, Array]]) -> list[StoreyResponse]:
    """The storeys' response to floor forces along each direction."""
    responses = []
    for sway, forces in loads:
        moving = above_base(sway.building)
        drifts = edge_ratios = None
        if sway.system is not None:
            drifts = static(sway.system, sway.floors(forces))[f"drift_{sway.direction}"][moving]
            if sway.building.spatial:
                edge_ratios = np.divide(*edge_responses(sway, forces, "drift"))
        shears = above(forces)[moving]
        responses.append(
            StoreyResponse(direction=sway.direction, shears=shears, drifts=drifts, edge_ratios=edge_ratios)
        )
    return responses


def _against_above(values: Array, count: int = 1) -> Array:
    """The mean of the storeys above over each storey's own; 0 where there are too few."""
    return np.array(
        [
            values[i + 1 : i + 1 + count].mean() / value if i + count < len(values) else 0
            for i, value in enumerate(values)
        ]
    )


def _is_exempt(building: Building, site: Asce7Site, response: StoreyResponse) -> bool:
    ratios = None if response.drifts is None else response.drifts / building.heights[above_base(building)]
    return limits.is_exempt(storey_count(building), site.category, ratios)


def _response_measures(building: Building, site: Asce7Site, response: StoreyResponse) -> list[Measure]:
    along = f"along {response.direction}"
    measures = []
    if response.drifts is not None and not _is_exempt(building, site, response):
        stiffness = response.shears / response.drifts
        for count, which, table in (
            (1, "the storey", limits.STIFFER_STOREY_ABOVE),
            (3, "the three", limits.STIFFER_THREE_ABOVE),
        ):
            title = f"Stiffness of {which} above over the storey's, {along}"
            measures.append(Measure(title, _against_above(stiffness, count), table))
    if response.edge_ratios is not None:
        measures.append(Measure(f"Edge drift over the mean, {along}", response.edge_ratios, limits.TORSION))
    return measures


def _mass_measure(building: Building) -> Measure:
    heavier = _against_above(building.masses[above_base(building)])
    lighter = np.append(1 / heavier[:-2], (0, 0))  # a light roof does not count
    return Measure("Mass over that of an adjacent floor", np.maximum(heavier, lighter), limits.HEAVIER_FLOOR)


def _system_measures(building: Building, site: Asce7Site, lateral: LateralSystem) -> list[Measure]:
    """The strength and the width of what resists sway along a direction."""
    along = f"along {lateral.direction}"
    stronger = _against_above(lateral.strengths[above_base(building)])
    wider = _against_above(lateral.widths[above_base(building)])[:-1]
    either_way = np.append(np.maximum(wider, 1 / wider), 0)
    measures = [
        Measure(f"Strength of the storey above over the storey's, {along}", stronger, limits.STRONGER_STOREY_ABOVE),
        Measure(f"Width of the system over that in an adjacent storey, {along}", either_way, limits.WIDER_SYSTEM),
    ]
    if site.edition.torsion_by_strength:
        title = f"Share of the strength at or to one side of the mass centre, {along}"
        measures.append(Measure(title, lateral.one_sided[above_base(building)], limits.ONE_SIDED_STRENGTH))
    known = [measure._replace(ratios=np.nan_to_num(measure.ratios)) for measure in measures]
    return [measure for measure in known if measure.ratios.any()]


def _plan_measures(building: Building, site: Asce7Site) -> list[Measure]:
    """A floor that is convex and whole has none."""
    corners, openings = layout.plan_ratios(building).T
    measures = [
        Measure(
            "Smaller size of a re-entrant corner over the plan's",
            corners,
            {"re-entrant corner": site.edition.corner_share},
        ),
        Measure("Openings over the floor's gross area", openings, {"diaphragm": site.edition.opening_share}),
    ]
    return [measure for measure in measures if measure.ratios.max() > 1e-3]


def _layout_irregularities(building: Building) -> dict[str, str]:
    """The irregularities that the places of the members show, each with the name of a member that shows it."""
    members = layout.offsets(building)
    if skew := layout.non_parallel(building):
        members["non-parallel"] = skew
    return members


def _measures(bases: Mapping[str, Basis], responses: Sequence[StoreyResponse]) -> list[Measure]:
    """Every ratio that the model shows, and from which the building is not exempt."""
    building = bases["x"].building
    site = bases["x"].site
    measures = []
    for response in responses:
        measures += _response_measures(building, site, response)
    for basis in bases.values():
        if basis.lateral is not None:
            measures += _system_measures(building, site, basis.lateral)
    if site.edition.mass_irregularity and not all(_is_exempt(building, site, each) for each in responses):
        measures.append(_mass_measure(building))
    return measures + _plan_measures(building, site)


def _without_one_sided_strength(bases: Mapping[str, Basis]) -> list[str]:
    """The directions in which the edition asks on which side the strength lies, and some storey does not tell."""
    if not bases["x"].site.edition.torsion_by_strength:
        return []
    moving = above_base(bases["x"].building)
    return [
        direction
        for direction, basis in bases.items()
        if basis.lateral is None or np.isnan(basis.lateral.one_sided[moving]).any()
    ]


def _show_measures(calc: Calculation, building: Building, measures: Sequence[Measure]) -> None:
    first_storey = storeys_below_base(building) + 1
    if measures:
        calc.table(
            "Criteria that the model shows",
            Column("Ratio", [each.title for each in measures]),
            Column("Largest", [round(each.ratios.max(), 3) for each in measures], FACTOR),
            Column("Storey", [str(np.argmax(each.ratios.round(6)) + first_storey) for each in measures]),
            Column("Limit", [round(min(each.limits.values()), 3) for each in measures], FACTOR),
            Column("Irregularity", [each.reached[-1] if each.reached else "none" for each in measures]),
            note="Stiffness and mass have no row where they are exempt: with one storey, with two in category B to D, "
            f"or where no drift ratio below the top two storeys exceeds {limits.EVEN_DRIFT:g} times that above. "
            "7-22 has no rule on mass. A kind that has no row otherwise is as the project declares.",
        )


@frozen(eq=False, kw_only=True)
class Regularity:
    """What the model shows of the building's regularity, and the irregularities that are computed or declared."""

    measures: Sequence[Measure]
    of_layout: Mapping[str, str]  # by irregularity, the name of a member that shows it
    irregularities: set[str]
    without_strengths: Sequence[str]  # the directions in which torsion by strength is not computed for every storey


def assess(bases: Mapping[str, Basis], responses: Sequence[StoreyResponse], options: SystemOptions) -> Regularity:
    """The building's regularity, from the model and from what the project declares."""
    measures = _measures(bases, responses)
    of_layout = _layout_irregularities(bases["x"].building)
    irregularities = {name for each in measures for name in each.reached} | set(of_layout)
    irregularities |= set(options.irregularities or ()) - {"none"}
    irregularities |= {name for name, limit in limits.TORSION.items() if (options.torsion or 0) > limit}
    irregularities |= {name.removeprefix("extreme ") for name in irregularities}
    if not bases["x"].site.edition.mass_irregularity:
        irregularities.discard("mass")
    return Regularity(
        measures=measures,
        of_layout=of_layout,
        irregularities=irregularities,
        without_strengths=_without_one_sided_strength(bases),
    )


def check_regularity(calc: Calculation, basis: Basis, regularity: Regularity, options: SystemOptions) -> None:
    """Show the irregularities, and check that none is prohibited."""
    building = basis.building
    site = basis.site
    irregularities = regularity.irregularities
    calc.heading("Irregularities")
    _show_measures(calc, building, regularity.measures)
    for irregularity, member in regularity.of_layout.items():
        calc.text(f"The model shows the irregularity '{irregularity}', as at {member}.", site.edition("irregular"))
    if regularity.without_strengths:
        calc.assume(
            f"A storey is torsionally irregular if over {limits.ONE_SIDED_STRENGTH['torsion']:.0%} of its strength "
            f"lies at or to one side of the mass centre. Along {' and '.join(regularity.without_strengths)}, the model "
            "does not give the strength and the place of all that resists: that is as the project declares."
        )
    calc.text(f"Computed or declared: {', '.join(sorted(irregularities)) or 'none'}.", site.edition("irregular"))
    discontinuous = bool(irregularities & _OFFSETS) and site.category >= "B"
    calc.establish(irregular=bool(irregularities), discontinuous=discontinuous)
    if discontinuous:
        calc.text(
            "What carries a discontinuous wall or frame must be designed with overstrength.",
            site.edition("discontinuous"),
        )
        calc.assume("The members under a discontinuous wall or frame are designed apart, with `Ω_0` on their forces.")
    _check_prohibited(calc, site, irregularities, declared=options.irregularities is not None)
    _check_weak_storey(calc, site, building, irregularities)


def _check_prohibited(calc: Calculation, site: Asce7Site, irregularities: set[str], *, declared: bool) -> None:
    met: bool | None = True
    reason = f"Category {site.category} allows what was found."
    if barred := sorted(irregularities & limits.prohibited(site.edition, site.category)):
        met = False
        reason = f"Category {site.category} prohibits: {', '.join(barred)}."
    elif not declared:
        met = None
        reason = "The model does not show every kind. List the others in 'irregularities', or write 'none'."
    served = [requirements.IRREGULARITIES]
    if irregularities:
        served.append(requirements.PROHIBITIONS)
    calc.condition(
        "No irregularity is prohibited", met, site.edition("prohibited"), reason, id="irregularities", serves=served
    )


def _check_weak_storey(calc: Calculation, site: Asce7Site, building: Building, irregularities: Collection[str]) -> None:
    if not limits.limits_weak_storey(site.category, irregularities):
        return
    feet = elevations(building)[-1] / FOOT.si
    low = storey_count(building) <= limits.WEAK_STOREY_COUNT and feet <= limits.WEAK_STOREY_FEET + 1e-6
    reason = f"The limit is {limits.WEAK_STOREY_COUNT} storeys and {limits.WEAK_STOREY_FEET} ft."
    if not low:
        reason += " Show apart that the storey resists `Ω_0` times its force."
    calc.condition(
        "The building is low enough for its weak storey",
        True if low else None,
        site.edition("weak storey"),
        reason,
        id="weak-storey",
        serves=requirements.PROHIBITIONS,
    )
