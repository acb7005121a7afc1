"""Design a retrofit, then prove it by the whole assessment on records that the search did not see."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import evolve

from seismark.analysis import Assessment, Checkpoint, Context, Offers
from seismark.calculation import Calculation, Status, Term, term
from seismark.errors import InputError, Problem
from seismark.model import Building, Project
from seismark.motion import Motion
from seismark.units import RATIO
from seismark_dampers.retrofit import starts
from seismark_dampers.retrofit.before_and_after import show_before_and_after
from seismark_dampers.retrofit.costs import METHOD, show_search
from seismark_dampers.retrofit.options import Options
from seismark_dampers.retrofit.other_records import share_a_record
from seismark_dampers.retrofit.places import slots_of
from seismark_dampers.retrofit.schedules import check_devices, show_schedules
from seismark_dampers.retrofit.search import Findings, Search
from seismark_dampers.retrofit.shares import bearable_share
from seismark_dampers.retrofit.space import Design, Space
from seismark_dampers.retrofit.trials import Trials

_MOST_NAMED = 3


def run(context: Context, options: Options) -> Calculation:
    before = context.take(options.assessment, Offers.ASSESSMENT, "assessment")
    context = context.on_building_of(options.assessment)
    search_motions = context.motions(options.suite)
    if share_a_record(search_motions, context.motions(options.proof_suite)):
        cause = "it shares a record with the search's suite, so it would prove nothing. Give it others."
        raise InputError(Problem(cause, "proof_suite"))
    building = context.building
    project = context.project
    slots = slots_of(options.places, building)
    system = before.appraisal.responses[0].system
    five_step = starts.five_step(building, system, context.sites[before.site], slots, options.alpha)
    space = Space(
        building=building, options=options, slots=slots, five_step=five_step, device_margin=before.device_margin
    )
    inputs = (building, before.dampers, project.sites, project.runs[options.assessment], options, search_motions)
    checkpoint = Checkpoint(context.checkpoints, *inputs)
    trials = Trials(context, before, space, checkpoint)
    findings = Search(trials).run()
    design = findings.best.design
    retrofitted = space.building_with(design.jackets)
    proof = _prove(context, before, space, design, retrofitted)
    checkpoint.discard()
    after = Offers.ASSESSMENT.of(proof)

    calc = Calculation("Retrofit by viscous dampers and jackets")
    show_search(calc, space, findings, trials, after)
    if after:
        shares = _shares(context, before, after, retrofitted, options)
        first_suite = project.runs[options.assessment].options.suite
        show_before_and_after(calc, space, design, before, after, shares=shares, first_suite=first_suite)
    calc.heading("Proof: the whole assessment of the retrofitted building")
    calc.text(
        f"What follows is run '{options.assessment}' again, with the dampers and the jackets, under suite "
        f"'{options.proof_suite}'. Its checks and conditions are those of this run."
    )
    calc.include(proof)
    if project.dampers and not before.dampers:
        calc.caution(f"The project's own devices are left out of the retrofit, as in run '{options.assessment}'.")
    calc.basis |= {name: text for name, text in proof.basis.items() if name in ("level", "site")}
    calc.heading("The devices, and the verdict on the retrofit")
    if after:
        check_devices(calc, space, design, after)
        _check_records(calc, search_motions, after.appraisal.responses[0].motions)
    _check_target(calc, options, findings)
    _say_what_the_status_means(calc, options, context.result(options.assessment).status)
    show_schedules(calc, space, design, retrofitted, after)
    Offers.BUILDING.give(calc, retrofitted)
    Offers.DAMPERS.give(calc, space.dampers(design))
    return calc


def _prove(context: Context, before: Assessment, space: Space, design: Design, retrofitted: Building) -> Calculation:
    """Run the assessment itself on the retrofitted building. The new dampers come first among its devices."""
    project = context.project
    options = space.options
    run_options = before.options_for(options.proof_suite, options.bounds)
    runs = _runs_beside_the_proof(project, options)
    runs[options.assessment] = evolve(project.runs[options.assessment], options=run_options)
    dampers = (*space.dampers(design), *before.dampers)
    assert context.variant is not None
    return context.variant(evolve(project, building=retrofitted, dampers=dampers, runs=runs), options.assessment)


def _runs_beside_the_proof(project: Project, options: Options) -> dict[str, Any]:
    """The runs on which the proof may rest, as for a second hazard level. None is of the building as it stands.

    A later run that has the proof's devices stays, and like the proof finds them in the project.
    """
    own_names = {name for name, each in project.runs.items() if each.options is options}
    same_devices = {*own_names, *project.runs[options.assessment].options.dampers}
    selecting = {suite.run for suite in project.suites.values()}
    runs = {}
    for name, each in project.runs.items():
        if name in selecting:
            runs[name] = each
        elif set(getattr(each.options, "dampers", ())) == same_devices:
            runs[name] = evolve(each, options=evolve(each.options, dampers=()))
    return runs


def _shares(
    context: Context, before: Assessment, after: Assessment, retrofitted: Building, options: Options
) -> list[tuple[Term, Term]]:
    """The shares of the required action before and after. They are found here if the assessment gives none."""
    if before.shares:
        return list(zip(before.shares, after.shares, strict=True))
    assessed = context.project.runs[options.assessment].options
    bounds = assessed.bounds if before.dampers and assessed.bounds else (1.0,)
    old = bearable_share(context, before, assessed.suite, bounds)
    changed = context.changed(project=evolve(context.project, building=retrofitted))
    bounds = options.bounds if after.dampers else (1.0,)
    new = bearable_share(changed, after, options.proof_suite, bounds)
    title = "Share of the required action that the members take"
    return [(term("ζ_members", title, old, RATIO), term("ζ_members", title, new, RATIO))]


def _check_records(calc: Calculation, searched: Sequence[Motion], proved: Sequence[Motion]) -> None:
    """Check that the proof's records are not the search's. A suite that a run selects may change with the building."""
    is_shared = share_a_record(searched, proved)
    reason = "The two suites share a record." if is_shared else "The two suites share no record."
    name = "The proof is on records that the search did not see"
    calc.condition(name, None if is_shared else True, METHOD, reason, id="retrofit.other-records", routine=True)


def _check_target(calc: Calculation, options: Options, findings: Findings) -> None:
    """Where a check fails, say what governs and what may help."""
    failed = [check for check in calc.checks if check.status == Status.FAIL]
    if not failed:
        return
    failed.sort(key=lambda check: -(np.inf if check.utilisation is None else check.utilisation))
    governing = "; ".join(", ".join(filter(None, (check.name, check.place))) for check in failed[:_MOST_NAMED])
    advice = (
        "The search found no design that passes, and the schedules hold its best. Allow more bays or other jackets, or "
        "change the structure where it governs."
    )
    if findings.best.passes:
        advice = (
            "The members passed under the search's records. If it is they that fail now, raise the margin from "
            f"{options.margin:.0%}, or search on more records."
        )
    reason = f"What governs: {governing}. {advice}"
    calc.condition(
        "The retrofit reaches its target", met=False, provision=METHOD, reason=reason, id="retrofit.target-reached"
    )


def _say_what_the_status_means(calc: Calculation, options: Options, before: Status) -> None:
    """Say beside the verdict how the building as it stands and the retrofitted one count in it."""
    name = f"Run '{options.assessment}'"
    if options.supersede:
        calc.supersedes = options.assessment
    if before == Status.PASS:
        return
    stands = (
        f"{name} is the building as it stands, which {'fails' if before == Status.FAIL else 'is not shown to pass'}."
    )
    if calc.status != Status.PASS:
        calc.caution(f"{stands} The retrofit is not proved either.")
    elif options.supersede:
        calc.caution(
            f"{stands} It passes only with the scheduled dampers and jackets. The retrofit takes its place in the "
            "verdict and the requirements; the count of checks includes both."
        )
    else:
        calc.caution(
            f"{stands} With the scheduled dampers and jackets it passes. The verdict and the requirements count both "
            "buildings; with supersede = true they count the retrofitted one alone."
        )
