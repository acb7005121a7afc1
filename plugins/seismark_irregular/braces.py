"""Buckling-restrained braces for a stiffness and a strength requirement."""

import numpy as np

from seismark.analysis import Context, Offers, Trial, check_usual_basis, show_dampers
from seismark.calculation import Calculation, Site, Term, derived, maximum, step, term
from seismark.errors import NotCovered
from seismark.model import (
    Building,
    pick,
)
from seismark.units import (
    AREA,
    COUNT,
    DISPLACEMENT,
    FACTOR,
    FORCE,
    LENGTH,
    RATIO,
    STIFFNESS,
    STRESS,
    TIME,
    Array,
    Kind,
)
from seismark_irregular.brace_options import Options
from seismark_irregular.braced_frame import BracedResponse, brace_slopes, stiffened, storey_strengths
from seismark_irregular.elastic import by_storey
from seismark_irregular.retrofit_histories import (
    check_analyses,
    check_records,
    computed_drifts,
    mark_untested,
    run_histories,
)
from seismark_irregular.sources import chapter, check_tested

CAPACITY = chapter(16, "Design drift, as a share of the storey's capacity", equation="16.1")
STIFF = chapter(
    16,
    "Stiffness of the braces",
    derived("The columns' axial strain is in the model, in place of Fig. 16.2."),
    "16.2, 16.3",
)
STRONG = chapter(16, "Strength of the braces, with a ductility of at most 19", equation="16.4")
RANGE = chapter(16, "Design drift and behaviour factor that were calibrated, on one six-storey frame")
CORE = chapter(17, "Core area from the equivalent area", derived("Springs in series; eq. 17.1 repeats one area."))
MOST_DUCTILITY = 19.0


def run(context: Context, options: Options) -> Calculation:
    as_given = context.building
    if options.assessment:
        context = context.on_building_of(options.assessment)
    building = context.building
    site = context.sites[options.site]
    calc = Calculation(f"Buckling-restrained braces along {options.direction}")
    check_usual_basis(calc, building, p_delta=options.p_delta if options.suite else None, site=site)
    if building.jackets != as_given.jackets:
        calc.assume(f"The building has the retrofit's jackets, as in run '{options.assessment}'.")
        Offers.BUILDING.give(calc, building)
    assessed = context.project.runs[options.assessment].options if options.assessment else None
    if getattr(assessed, "dampers", None):
        calc.caution(
            f"Run '{options.assessment}' has devices of earlier runs. The braces are designed and tested without "
            "them. If both will be built, assess the building again with both in 'dampers'."
        )
    calc.heading("The design drift")
    members = context.take(options.assessment, Offers.MEMBERS, "assessment") if options.assessment else None
    capacity = _capacity(calc, context, options)
    share = calc.option(options, "share", "k_d")
    design_drift = calc.step("δ_d", "Design drift ratio", share * capacity, RATIO, CAPACITY)
    frame_strength = storey_strengths(building, members, options.direction)
    base_strength = frame_strength[building.basement_storeys(options.direction)]
    braced = stiffened(building, site, options, members, design_drift=design_drift.si, base_strength=base_strength)
    _check_stiffness(calc, building, site, options.direction, braced, design_drift)

    strength = np.zeros(building.count)
    if braced.stiffness.any():
        calc.heading("Areas and strengths")
        strength = _yield_forces(calc, building, options, braced, frame_strength)
    braces = tuple(options.groups(braced.stiffness, strength))
    Offers.DAMPERS.give(calc, braces)
    if braces:
        calc.value("stiffness", braced.stiffness, STIFFNESS)
        calc.value("damper_force", strength, FORCE)
        calc.value("damper_stroke", braced.strokes, DISPLACEMENT)
        show_dampers(calc, building, braces, "The braces")
        _check_range(calc, options)
    else:
        calc.text("No storey that may hold braces needs them for its drift.")

    if not options.suite:
        mark_untested(calc)
        return calc
    check_records(calc, context, options, braces, members=members)
    trial = run_histories(context, options, {"": braces}, members=members)
    check_analyses(calc, trial)
    drifts = computed_drifts(trial, [options.direction])
    calc.check("The storeys can take their drifts", drifts, capacity, CAPACITY, id="drift.histories")
    if braces:
        _check_ductility(calc, trial, braced.stiffness, strength)
    return calc


def _check_stiffness(
    calc: Calculation, building: Building, site: Site, direction: str, braced: BracedResponse, design_drift: Term
) -> None:
    """Check the braced building's period against the spectrum's range, and its drifts against the design drift."""
    calc.heading("Stiffness")
    calc.text(
        "Elastic modal analyses are repeated, each with the braces' stiffness that would give the design drift.", STIFF
    )
    site.check_range(
        calc, calc.given("T_1", "Period with the braces", braced.period, TIME, source="modal analysis", name="period")
    )
    calc.given(
        "C",
        "Factor on the drifts for a short period, as in Annex B of EN 1998-1",
        braced.short_period_factor,
        source="analysis",
    )
    drifts = calc.add(
        by_storey("δ", "Drift ratio with the braces", braced.drift_over_design * design_drift.si, RATIO), "drift_ratio"
    )
    calc.value(f"drift_{direction}", drifts.si * building.heights, DISPLACEMENT)
    calc.check("Drifts are within the design drift", drifts, design_drift, STIFF, id="drift.design")


def _check_range(calc: Calculation, options: Options) -> None:
    """Check that the design drift and the behaviour factor are among those that were calibrated."""
    calc.heading("Conditions of use")
    check_tested(
        calc,
        "The design drift over the capacity",
        options.share,
        least=0.2,
        most=0.8,
        source=RANGE,
        id="tested-range.design-drift",
    )
    check_tested(
        calc,
        "The behaviour factor",
        options.q,
        least=1,
        most=7 if options.share <= 0.6 else 6,
        source=RANGE,
        id="tested-range.behaviour-factor",
    )


def _check_ductility(calc: Calculation, trial: Trial, stiffness: Array, strength: Array) -> None:
    """Check each brace's elongation in the histories, over that at yield."""
    ductility = by_storey("μ", "Ductility of a brace", trial.device("stroke") * stiffness / np.maximum(strength, 1))
    allowed = term("μ_lim", "Ductility that a brace can take", MOST_DUCTILITY)
    calc.check("The braces can take their ductility", ductility, allowed, STRONG, id="braces.ductility")


def _capacity(calc: Calculation, context: Context, options: Options) -> Term:
    """The drift ratio that each storey can take, from the project file or from an earlier assessment."""
    title = "Drift ratio that the storey can take"
    if options.drift_capacity:
        return calc.add(
            by_storey(
                "δ_l",
                title,
                np.array([pick(options.drift_capacity, n) for n in range(context.building.count)]),
                RATIO,
                "project file",
            )
        )
    assessed = context.result(options.assessment or "").values.get("drift_capacity_SD")
    if assessed is None or not np.isfinite(assessed.si).all():
        raise NotCovered(
            f"Run '{options.assessment}' gives no chord rotation at SD for the concrete columns of every storey."
        )
    calc.assume(
        "A storey's capacity is the least chord rotation of its columns at SD, which is a little below eq. "
        "16.1. The braces do not mend a brittle failure: assess again with them."
    )
    return calc.add(by_storey("δ_l", title, assessed.si, RATIO, f"run '{options.assessment}'"))


def _yield_forces(
    calc: Calculation, building: Building, options: Options, braced: BracedResponse, frame_strength: Array
) -> Array:
    """The yield force of one brace in each storey; 0 where there is none."""
    braced_storeys = np.flatnonzero(braced.stiffness)
    slopes = brace_slopes(building, options)

    def given(symbol: str, title: str, values: Array, kind: Kind = FACTOR, source: str = "analysis") -> Term:
        return term(
            symbol,
            title,
            values[braced_storeys],
            kind,
            source=source,
            places=[f"storey {n + 1}" for n in braced_storeys],
        )

    if options.paths:
        each_length = np.linalg.norm(options.reaches(building), axis=2)
        lengths = each_length.mean(axis=1)
    else:
        each_length = building.heights[:, None] / np.sin(slopes)
        lengths = building.heights / np.sin(slopes).mean(axis=1)
    K = given("k_b", "Axial stiffness of one brace", braced.stiffness, STIFFNESS)
    L = given("L_b", "Length of a brace", lengths, LENGTH, "model")
    A_eq = calc.step("A_eq", "Equivalent area of a brace", K * L / calc.option(options, "E", "E"), AREA, STIFF)
    l_c = calc.option(options, "core_length", "l_c")
    a_c = calc.option(options, "core_area", "a_c")
    A_c = calc.step("A_c", "Area of the core", A_eq * (l_c + a_c * (1 - l_c)), AREA, CORE, name="core_area")
    V = given("V_e", "Elastic storey shear", braced.effects[f"shear_{options.direction}"], FORCE)
    V_f = given("V_f", "Strength of the bare frame", frame_strength, FORCE, "model")
    n = term("n", "Braces in a storey", options.count * slopes.shape[1], COUNT, source="model")
    cosine = given("c_α", "Cosine of the braces' angle from the direction", np.cos(slopes).mean(axis=1), source="model")
    by_shear = calc.step(
        "N_V",
        "Force in one brace under the reduced storey shear",
        maximum(V / calc.option(options, "q", "q") - V_f, 0 * V) / (n * cosine),
        FORCE,
        STRONG,
    )
    least = term("f_min", "Least yield stress of a core", options.f_y[0], STRESS, source="project file")
    most = term("f_max", "Largest yield stress of a core", options.f_y[1], STRESS, source="project file")
    stroke = given("s", "Elongation of a brace", braced.strokes, DISPLACEMENT)
    N = calc.step(
        "N_y", "Yield force of one brace", maximum(by_shear, K * stroke / MOST_DUCTILITY, least * A_c), FORCE, STRONG
    )
    least_area = A_c
    if not np.allclose(each_length[braced_storeys], lengths[braced_storeys, None], rtol=1e-3):
        calc.assume("A storey's braces differ in length. To be as stiff, each needs `A_c` times its length over `L_b`.")
        shortest = given("L_min", "Length of the shortest brace", each_length.min(axis=1), LENGTH, "model")
        least_area = calc.step("A_min", "Area of the shortest brace's core", A_c * shortest / L, AREA, CORE)
    calc.check(
        "A steel has the yield stress",
        step("f_y", "Yield stress of the core", N / least_area, STRESS),
        most,
        STRONG,
        id="braces.yield-stress",
    )
    calc.highlight(term("N_y", "Largest yield force of a brace", N.si.max(), FORCE))
    strength = np.zeros(building.count)
    strength[braced_storeys] = N.si
    return strength
