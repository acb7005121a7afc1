"""Drift, stability and the least base shear of chapter 12, on the results of another program."""

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    StoreyResult,
    check_drifts_against_period,
    loaded_directions,
    result_faults,
    storey_values,
)
from seismark.calculation import Calculation, Term, term
from seismark.model import Building, Faults, Project, key, one_each, pick
from seismark.units import DISPLACEMENT, FORCE, TIME, Array, Quantity
from seismark_asce.asce7 import irregularity, linear
from seismark_asce.asce7.basis import Basis, base_shear, bases_of, check_basis
from seismark_asce.asce7.site_checks import check_site
from seismark_asce.asce7.storey_checks import check_drift, check_stability, redundancy, stability_of
from seismark_asce.asce7.system_checks import check_systems
from seismark_asce.base_level import above_base, storeys_below_base
from seismark_asce.storeys import by_storey
from seismark_codes.asce7 import requirements
from seismark_codes.asce7.forces import least_modal_shear

_ACROSS = 0.35  # of the larger direction's results: below it, the action is along the other direction


@frozen(kw_only=True)
class Options(linear.Options):
    """The keys of a check on the storey results of another program."""

    storeys: tuple[StoreyResult, ...] = key("Elastic results under the design forces, from the bottom up")
    period: tuple[Quantity, ...] | None = key(
        "The building's fundamental period, or one for x and one for y",
        TIME,
        default=None,
        least="0.02 s",
        most="20 s",
        absent="the approximate one",
    )
    modal: bool = key(
        "Whether the results are from a modal analysis, for which 7-10 asks only 85 % of the base shear",
        default=False,
        assumed=False,
    )

    def misfits(self, project: Project) -> Faults:
        yield from self.system_faults(project, imported=True)
        yield from result_faults(self.storeys, project.require_building())
        yield from one_each("period", self.period, 2, "direction")


def run(context: Context, options: Options) -> Calculation:
    """Check another program's storey results for base shear, stability and drift."""
    calc = Calculation("")
    building = context.building
    bases = bases_of(context, options)
    check_basis(calc, context, options, bases, analysed=False)
    site = bases["x"].site
    calc.title = f"Imported results, checked to ASCE {site.edition.name}"
    calc.assume(
        "The other program's model, accidental torsion and combinations are right, and its drifts are the "
        "largest in each storey. Only the directions that its results hold are checked here."
    )
    shears = {direction: storey_values(options.storeys, f"shear_{direction}") for direction in "xy"}
    drifts = {direction: storey_values(options.storeys, f"drift_{direction}") * building.heights for direction in "xy"}
    acting = []
    for direction in _reported_directions(options):
        if _is_side_effect(building, options, direction):
            calc.text(f"The action is not along {direction}, so that direction is not checked.")
        else:
            acting.append(direction)
    complete = [
        direction
        for direction in acting
        if direction in loaded_directions(options.storeys)
        if np.all(shears[direction] > 0) and np.isfinite(drifts[direction]).all()
    ]
    moving = above_base(building)
    responses = [
        irregularity.StoreyResponse(
            direction=direction,
            shears=shears[direction][moving],
            drifts=drifts[direction][moving] if np.all(drifts[direction][moving] > 0) else None,
        )
        for direction in complete
    ]
    regularity = irregularity.assess(bases, responses, options)
    irregularities = regularity.irregularities
    irregularity.check_regularity(calc, bases["x"], regularity, options)
    check_systems(calc, bases, options, irregularities)
    rho = redundancy(calc, site, options, irregularities)
    longest = 0.0
    for direction in acting:
        calc.heading(f"Results along {direction}")
        basis = bases[direction]
        period = _period(options, direction)
        longest = max(longest, basis.T_a.si, 0 if period is None else period.si)
        if direction not in complete:
            calc.condition(
                f"Drift and stability along {direction}",
                None,
                site.edition("allowed drift"),
                f"Give every storey's drift_{direction} and shear_{direction}.",
                id=f"drift.{direction}",
                serves=(requirements.DRIFT, requirements.STABILITY),
            )
            continue
        _check_base_shear(calc, basis, direction, period, shears[direction], modal=options.modal)
        expected_period = basis.T_a if period is None else period
        with calc.serving((requirements.DRIFT, requirements.STABILITY)):
            check_drifts_against_period(calc, building, options.storeys, direction, expected_period.si)
        elastic = by_storey("Δ_e", "Elastic drift", drifts[direction], DISPLACEMENT, "imported")
        stability = stability_of(basis, elastic, shears[direction])
        check_stability(calc, basis, direction, stability, options)
        check_drift(calc, basis, direction, elastic, stability.second_order, rho, options.structure)
    check_site(calc, site, "modal" if options.modal else "parameters", damped=False, period=longest)
    linear.check_procedure(calc, bases["x"], irregularities, longest, modal=options.modal, imported=True)
    return calc


def _reported_directions(options: Options) -> list[str]:
    """The directions that the results say are loaded, and any other that has a sizeable shear."""
    loaded = loaded_directions(options.storeys)
    least_shear = _least_acting(options, "shear")
    return [
        direction
        for direction in "xy"
        if direction in loaded or np.any(storey_values(options.storeys, f"shear_{direction}") > least_shear)
    ]


def _is_side_effect(building: Building, options: Options, direction: str) -> bool:
    """Whether the results along a direction are so small that the action must be along the other."""
    shear = storey_values(options.storeys, f"shear_{direction}")[storeys_below_base(building)]
    ratios = storey_values(options.storeys, f"drift_{direction}")
    return bool(shear < _least_acting(options, "shear") and not np.any(ratios >= _least_acting(options, "drift")))


def _least_acting(options: Options, result: str) -> float:
    """The least "shear" or "drift" that shows the action to be along a direction."""
    along_x, along_y = (storey_values(options.storeys, f"{result}_{direction}") for direction in "xy")
    return float(_ACROSS * np.nanmax([0, *along_x, *along_y]))


def _period(options: Options, direction: str) -> Term | None:
    """The fundamental period that the project gives along a direction, if any."""
    if not options.period:
        return None
    return term("T_1", "Fundamental period", pick(options.period, "xy".index(direction)), TIME, source="project file")


def _check_base_shear(
    calc: Calculation, basis: Basis, direction: str, period: Term | None, shears: Array, *, modal: bool
) -> None:
    """Check that the imported shear at the base is no less than section 12.8 asks."""
    edition = basis.site.edition
    calc.value(f"shear_{direction}", shears, FORCE)
    V = base_shear(basis, period).V
    calc.check(
        f"The base shear along {direction} is enough",
        least_modal_shear(edition, V) if modal else V,
        term("V", "Base shear", shears[storeys_below_base(basis.building)], FORCE, source="imported"),
        edition("scaling"),
        routine=True,
        id=f"base-shear.{direction}",
        serves=requirements.FORCES,
    )
