"""Base isolation on equal bilinear bearings, with the checks of EN 1998-1, section 10."""

from collections.abc import Mapping

import numpy as np

from seismark.analysis import Context, Offers, Trial, check_axial_forces, require_included, show_dampers
from seismark.calculation import Calculation, Site, Term, maximum, term
from seismark.model import Building, Dampers
from seismark.solver import assemble, combine_directions, floor_loads, gravity, static, with_accidental_torsion
from seismark.units import (
    COUNT,
    DISPLACEMENT,
    FORCE,
    MASS,
    RATIO,
    STIFFNESS,
    TIME,
    si,
)
from seismark_codes.en1998_1_2004 import criteria, requirements
from seismark_codes.en1998_1_2004 import isolation as rules
from seismark_codes.en1998_1_2004.linear import ECCENTRICITY
from seismark_irregular.bearings import CORNER, Bearing, BearingLayout, EquivalentBearing, sized_bearing
from seismark_irregular.elastic import DRIFT_LIMIT, by_storey, drift_ratios, missing_strength
from seismark_irregular.isolation_basis import check_basis, check_planar_torsion, check_second_order
from seismark_irregular.isolation_conditions import check_simplified_method
from seismark_irregular.isolation_options import Options
from seismark_irregular.retrofit_histories import check_analyses, check_records, computed_drifts, run_histories

_FILLED = 0.95  # of the rectangle round a floor, for the floor to count as that rectangle


def run(context: Context, options: Options) -> Calculation:
    calc = Calculation("Base isolation to EN 1998-1")
    building = context.building
    site = context.sites[options.site]
    check_basis(calc, building, site, has_records=bool(options.suite))
    calc.heading("The isolation")
    layout = BearingLayout.of(building, options.bearings, options.under, si(options.slab))
    M = calc.given(
        "M", "Mass of the building and its base slab", building.masses.sum() + si(options.slab), MASS, source="model"
    )
    n = calc.given(
        "n", "Number of bearings" if options.under else "Number of bearings, evenly spread", layout.count, COUNT
    )
    if building.spatial and not options.under and building.floors[0].area < _FILLED * layout.sizes.prod():
        reason = "They are spread over a rectangle that the lowest floor does not fill. Name their points with 'under'."
        calc.condition("The bearings stand under the building", None, CORNER, reason, id="bearings.places")
    if options.period is None:
        bearing = Bearing(si(options.stiffness or 0.0), si(options.strength or 0.0), options.hardening)
    else:
        bearing = sized_bearing(site, M.si / n.si, si(options.period), options.damping, options.hardening)
        calc.text(
            f"The bearings are sized for {si(options.period):g} s and {100 * options.damping:.3g} % of damping, at "
            "their nominal properties."
        )
    low, high = options.bounds
    nominal = bearing.equivalent(site, M.si / n.si)
    bounded = {
        f"stiffness × {k:g} and yield force × {F:g}": bearing.factored(k, F).equivalent(site, M.si / n.si)
        for k, F in ((low, low), (high, low), (high, high))
    }
    groups = layout.groups(bearing, nominal.secant, options.slab)
    Offers.DAMPERS.give(calc, groups)
    calc.value("stiffness", bearing.stiffness, STIFFNESS)
    calc.value("strength", bearing.strength, FORCE)
    calc.value("period", nominal.period, TIME)
    show_dampers(calc, building, groups, "The bearings")
    calc.assume(
        "The bearings act independently along x and y. Their uplift, stability and vertical load, and the "
        "substructure, are checked apart."
    )
    furthest, strongest = _governing_bounds(bounded)
    _show_bounds(calc, site, bounded)
    displacement = _largest_displacement(calc, site, layout, bounded[furthest], label=furthest, M=M, n=n)
    calc.forget()
    calc.heading("The largest force")
    calc.text(f"It is largest with {strongest}.")
    S_e, _ = bounded[strongest].spectral_demand(calc, site, M, n)
    calc.highlight(calc.step("V_b", "Shear in the isolation", M * S_e, FORCE, rules.SIMPLIFIED, name="base_shear"))
    _check_superstructure(calc, building, options, S_e)
    calc.heading("Conditions of the simplified method")
    # With histories the conditions need not be met, so they are kept out of the verdict.
    method_calc = Calculation("") if options.suite else calc
    with method_calc.serving(requirements.METHOD):
        check_simplified_method(method_calc, building, options, layout, list(bounded.values()), M)
    if options.suite:
        unmet = [check.name.lower() for check in method_calc.checks if check.status != "pass"]
        remark = f" These conditions are not shown: {'; '.join(unmet)}." if unmet else ""
        calc.text(f"Histories follow, and the larger demand counts.{remark}", rules.EQUIVALENT)
        variants = {label: layout.groups(each.bearing, each.secant, options.slab) for label, each in bounded.items()}
        check_records(calc, context, options, groups, serves=requirements.RECORDS)
        trial = run_histories(context, options, variants, traces=["device_stroke"])
        _check_histories(calc, options, trial)
        displacement = _displacement_from_histories(calc, trial, layout, displacement)
        if unmet and _superstructure_yields(trial):
            calc.condition(
                "The superstructure's forces are those of the simplified method",
                None,
                rules.SUPERSTRUCTURE,
                "The method's conditions are not all shown, and the superstructure yields in the histories.",
                id="superstructure.method",
                serves=requirements.METHOD,
            )
    with calc.serving(requirements.ISOLATOR_DISPLACEMENT):
        _check_bearings(calc, options, displacement)
    check_planar_torsion(calc, context.project)
    return calc


def _governing_bounds(bounded: Mapping[str, EquivalentBearing]) -> tuple[str, str]:
    """The labels of the bound with the largest displacement, and of that with the largest force."""
    # Rounded, so that round-off does not choose among equals.
    furthest = max(bounded, key=lambda label: round(bounded[label].displacement, 7))
    strongest = max(bounded, key=lambda label: bounded[label].secant * bounded[label].displacement)
    return furthest, strongest


def _show_bounds(calc: Calculation, site: Site, bounded: Mapping[str, EquivalentBearing]) -> None:
    """Name the bounds that are tried and the one that moves furthest, and check the longest period of any."""
    furthest, strongest = _governing_bounds(bounded)
    calc.heading("The largest displacement")
    calc.text(
        f"The bearings are tried with {'; with '.join(bounded)}. A stiff bearing with a low yield force has the least "
        "damping. The displacement of each is iterated.",
        rules.BOUNDS,
    )
    softest = max(bounded, key=lambda label: bounded[label].period)
    if softest not in (furthest, strongest):
        site.check_range(
            calc, term("T_soft", "Longest period", bounded[softest].period, TIME, source=f"with {softest}")
        )
    calc.text(f"It is largest with {furthest}.")


def _largest_displacement(
    calc: Calculation, site: Site, layout: BearingLayout, bearing: EquivalentBearing, *, label: str, M: Term, n: Term
) -> Term:
    """The displacement of the worst corner, worked for the bearing at the bound that ``label`` names."""
    S_e, T = bearing.spectral_demand(calc, site, M, n)
    centre = calc.add(rules.centre_displacement(S_e, T), "centre_displacement")
    corner = layout.corner_displacement(calc, centre)
    return term(corner.symbol, corner.title, corner.si, corner.kind, source=f"with {label}")


def _check_histories(calc: Calculation, options: Options, trial: Trial) -> None:
    """Check the histories' quality, that they include P-delta, and the superstructure's drifts in them."""
    check_analyses(calc, trial)
    calc.follows(requirements.METHOD, "Nonlinear histories test the bearings.")
    require_included(
        calc,
        "P-delta",
        options.p_delta,
        criteria.SECOND_ORDER,
        key="p_delta",
        id="p-delta",
        serves=requirements.SECOND_ORDER,
    )
    calc.check(
        "Drifts of the superstructure in the histories",
        computed_drifts(trial, trial.responses[0].building.directions),
        calc.option(options, "drift_limit", "δ_lim"),
        DRIFT_LIMIT,
        id="drift.histories",
    )


def _check_bearings(calc: Calculation, options: Options, displacement: Term) -> None:
    """Check the bearings' displacement against their capacity and the clearance round the building."""
    calc.heading("The bearings")
    demand = calc.add(
        rules.bearing_displacement(calc.option(options, "gamma_x", "γ_x"), displacement), "bearing_displacement"
    )
    calc.highlight(demand)
    for name, title, symbol in (
        ("capacity", "The bearings take their displacement", "d_Rd"),
        ("clearance", "The building has room to move", "d_gap"),
    ):
        if getattr(options, name) is None:
            calc.condition(title, None, rules.RELIABILITY, f"Give '{name}'.", id=f"bearings.{name}")
        else:
            calc.check(title, demand, calc.option(options, name, symbol), rules.RELIABILITY, id=f"bearings.{name}")


def _check_superstructure(calc: Calculation, building: Building, options: Options, S_e: Term) -> None:
    """Check the superstructure's drifts and strength under the floor forces of the simplified method."""
    system = assemble(building)
    forces = building.masses * S_e.si
    calc.text(
        "Each floor takes its mass times `S_e`, with accidental torsion and 30 % of the other direction.",
        rules.SIMPLIFIED,
    )
    centred = {each: static(system, floor_loads(system, each, forces)) for each in building.directions}
    by_direction = [
        with_accidental_torsion(effects, forces, ECCENTRICITY * building.across(direction))
        for direction, effects in centred.items()
    ]
    effects = combine_directions(by_direction, "30%")
    q = calc.option(options, "q", "q")
    for direction in building.directions:
        check_second_order(calc, building, centred[direction], direction, options.q)
    ratios = np.max([drift_ratios(building, effects, each) for each in building.directions], axis=0)
    calc.check(
        "Drifts of the superstructure",
        by_storey("δ", "Drift ratio", ratios, RATIO),
        calc.option(options, "drift_limit", "δ_lim"),
        DRIFT_LIMIT,
        id="drift",
    )
    if building.members and not options.suite:  # histories check their own
        reduced = effects * (1 / q.si)
        check_axial_forces(calc, system, gravity(system) + reduced * -1, gravity(system) + reduced)
    if missing_input := missing_strength(building):
        calc.condition("The superstructure resists", None, rules.SUPERSTRUCTURE, missing_input, id="superstructure")
        return
    utilisations = np.maximum(
        *(system.link_use(system.from_gravity + sense * effects.values / q.si) for sense in (1, -1))
    )
    utilisation = term(
        "u",
        "Largest force under gravity and the seismic forces over `q`, against the strength",
        utilisations.max(),
        source="analysis",
    )
    calc.check(
        "The superstructure resists",
        utilisation,
        term("u_lim", "Limit of the utilisation", 1.0),
        rules.SUPERSTRUCTURE,
        place=system.links[int(utilisations.argmax())].place.name,
        id="superstructure",
    )
    calc.assume("The model's strengths are design values, and the members' shear is checked apart.")


def _superstructure_yields(trial: Trial) -> bool:
    in_superstructure = [not isinstance(link.place.owner, Dampers) for link in trial.responses[0].system.links]
    return any(in_superstructure) and bool(np.any(trial.peaks("link_deformation")[in_superstructure] > 1e-9))


def _displacement_from_histories(calc: Calculation, trial: Trial, layout: BearingLayout, simplified: Term) -> Term:
    """A corner's displacement in the histories, and no less than the simplified method's."""
    bearing_peaks = []
    corner_peaks = []
    for response in trial.responses:
        along_x = np.array(
            [getattr(place.owner, "direction", "") == "x" for place in response.system.places["device_stroke"]]
        )
        strokes = [
            np.abs(history.traces["device_stroke"]) * (1 if history.outcome == "finished" else np.nan)
            for history in response.result.histories
        ]
        sways = [(stroke[:, along_x].max(axis=1), stroke[:, ~along_x].max(axis=1, initial=0)) for stroke in strokes]
        bearing_peaks.append(np.array([np.hypot(x, y).max() for x, y in sways]))
        corner_peaks.append(np.array([layout.corner_movement(x, y).max() for x, y in sways]))
    calc.given(
        "d_h",
        "Largest movement of a bearing in any direction",
        trial.counted(bearing_peaks),
        DISPLACEMENT,
        source="analysis",
        name="computed_displacement",
    )
    corner = calc.given(
        "d_a",
        "Largest movement of a bearing, with the twist of the accidental eccentricity at each instant",
        trial.counted(corner_peaks),
        DISPLACEMENT,
        source="analysis",
    )
    return calc.step("d_max", "Design displacement from the histories", maximum(corner, simplified), DISPLACEMENT)
