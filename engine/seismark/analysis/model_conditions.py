"""Conditions on the model itself, on which the verdict of every run rests."""

from seismark.analysis.buckled_braces import BUCKLED_BRACES, buckled_braces, is_rod
from seismark.analysis.conditions import USUAL_BASIS
from seismark.analysis.full_loops import add_allowance_conditions
from seismark.analysis.jackets import add_jacket_conditions
from seismark.analysis.members import overstated_walls
from seismark.analysis.model_limits import find_unseen, unseen_in_walls
from seismark.analysis.offers import Offers
from seismark.analysis.rigid_floors import RIGID_FLOORS, find_doubts
from seismark.calculation import MECHANICS, Calculation, Status, own_rule, project_rule
from seismark.model import Building, Project
from seismark.model.origin import Origin
from seismark.model.structure.reinforcement import names_of, plain_name

WHOLE_IMPORT = own_rule(
    "The imported model is whole",
    "What an import left out may change the stiffness, mass or gravity, so the engineer must accept it by name.",
)
UNSEEN = own_rule(
    "The model shows what the checks need",
    "Drifts are those of the floors, only floors have mass, and a slab loads only what lies in its plane.",
)
STRUTS = own_rule(
    "Members that work one way",
    "The procedure has no rules for infills, and a linear analysis shares the force of a pair of diagonals.",
)
WALLS = own_rule(
    "Walls in a nonlinear analysis",
    "A wall that is stronger in the model than in the building hides its failure, and changes every other result.",
)
# The ids of the procedures' own conditions, which they leave not evaluated where walls are too strong.
_ON_STRENGTHS = ("joined-walls", "strengths", "damage.strengths", "deformations", "strength.x", "strength.y")


def add_model_conditions(calculation: Calculation, project: Project) -> None:
    """Add to a finished run the conditions that no procedure has to remember."""
    if project.building and project.building.source:
        _add_import_condition(calculation, project.building.source)
    if project.building:
        _add_floor_condition(calculation, project.building)
        _add_unseen_conditions(calculation, project.building)
        _add_buckling_condition(calculation, project.building)
        _add_strut_conditions(calculation, project.building)
        caution_kept_side_bars(calculation, project.building)
        add_jacket_conditions(calculation, project.building)
    if project.building and calculation.facts.get("members_may_yield"):  # set where a history or hinges are shown
        _add_wall_conditions(calculation, project.building)
    add_allowance_conditions(calculation)


def gives_verdict(calculation: Calculation) -> bool:
    """Whether a run checks or designs something. A bare analysis does neither."""
    return bool(calculation.checks) or Offers.DAMPERS.of(calculation) is not None


def lets_members_yield(calculation: Calculation) -> bool:
    """Whether a run's analysis lets the members yield, so that its forces are neither elastic nor reduced by rule."""
    return calculation.facts.get("members_may_yield", False) or calculation.basis.get("forces") == "expected"


def _add_import_condition(calculation: Calculation, origin: Origin) -> None:
    """Keep a verdict from passing while the project has not accepted what its import left out."""
    for omission in origin.accepted_omissions:
        calculation.assume(f"The project accepts '{omission.name}' of the import: {omission.description}")
    if not origin.open_omissions:
        return
    names = list(dict.fromkeys(omission.name for omission in origin.open_omissions))
    quoted = ", ".join(f'"{name}"' for name in names)
    left_out = f"The import of {origin.file} left out or approximated what may change the results: {quoted}."
    if not gives_verdict(calculation):
        calculation.assume(f"{left_out} The model's chapter lists each.")
    elif not any(check.provision == WHOLE_IMPORT for check in calculation.checks):
        calculation.heading("The imported model")
        calculation.condition(
            "Nothing that matters was left out of the import",
            None,
            WHOLE_IMPORT,
            f"{left_out} The model's chapter lists each. Model it, or judge it and name it in 'accepted' of "
            "[building.source].",
            id="model.import",
        )


def _add_unseen_conditions(calculation: Calculation, building: Building) -> None:
    """Keep a verdict from passing while the model hides something that the project has not accepted."""
    for name, sentence in find_unseen(building):
        check_id = f"model.{name.replace('_', '-')}"
        if reason := getattr(building, name).strip():
            calculation.assume(f"{sentence} The project accepts this: {reason}")
        elif not gives_verdict(calculation):
            calculation.caution(sentence)
        elif not any(check.id == check_id for check in calculation.checks):
            remedy = f"If that is covered otherwise, say how in '{name}' of [building]."
            calculation.condition(
                "The model shows what the checks need", None, UNSEEN, f"{sentence} {remedy}", id=check_id
            )


def _judges_the_building(calculation: Calculation) -> bool:
    """Whether a run designs, or checks by a published rule or on the usual basis. A plain history does neither."""
    unpublished = (MECHANICS.standard, project_rule("").standard)
    return Offers.DAMPERS.of(calculation) is not None or any(
        check.provision.standard not in unpublished or check.provision == USUAL_BASIS for check in calculation.checks
    )


def _add_buckling_condition(calculation: Calculation, building: Building) -> None:
    """Keep a linear verdict from passing on the stiffness of braces that have buckled."""
    if lets_members_yield(calculation) or not (braces := buckled_braces(calculation, building)):
        return
    if any(check.provision == BUCKLED_BRACES for check in calculation.checks):
        return
    sentence = (
        f"Braces such as {braces[0].name} would buckle, but a linear analysis counts their whole stiffness. The frame "
        "may have only half of it, and twice the force in the other diagonals. If they are meant to work in tension "
        "only, say so with 'tension_only' in their section."
    )
    on_drift = [check for check in calculation.checks if check.id.startswith("drift")]
    if _judges_the_building(calculation) and (on_drift or any(map(is_rod, braces))):
        name = "The braces take the compression that the analysis gives them"
        in_doubt = sorted({requirement for check in on_drift for requirement in check.serves})
        calculation.condition(name, None, BUCKLED_BRACES, sentence, id="model.buckled-braces", serves=in_doubt)
    else:
        calculation.caution(sentence)


def _add_strut_conditions(calculation: Calculation, building: Building) -> None:
    """Keep a verdict from passing if its procedure has no rules for the infills or the tension-only braces."""
    doubts = {}
    if building.structure.infills:
        calculation.establish(infills=True)
        doubts["model.infills", "The infills and their effects on the frame are checked"] = (
            "The infills are in the analysis, but neither they nor the shear that they put on the columns beside them "
            "are checked. A linear analysis also gives too little of their force to those columns."
        )
    has_ties = any(member.one_way and not member.form.fills for member in building.members)
    if has_ties and "brace_deformation" not in calculation.values:  # which only a pushover or a history gives
        doubts["model.tension-only", "The frame round tension-only braces is checked"] = (
            "This procedure has no rules for tension-only braces, and does not show how far they stretch. Any linear "
            "analysis in it shares each one's force with its partner, so that the columns and beams round them get "
            "too little compression."
        )
    for (check_id, name), sentence in doubts.items():
        if any(check.id == check_id for check in calculation.checks):
            continue
        if _judges_the_building(calculation):
            calculation.condition(name, None, STRUTS, sentence, id=check_id)
        else:
            calculation.caution(sentence)


def _add_wall_conditions(calculation: Calculation, building: Building) -> None:
    """Say where a nonlinear analysis overstates the walls, or cannot show that they fail.

    A run to a standard has the walls' shear on that standard's list, and asks for their strengths itself.
    """
    too_strong = overstated_walls(building)
    is_said = any(check.id in _ON_STRENGTHS and check.status == Status.NOT_EVALUATED for check in calculation.checks)
    if too_strong and not is_said:
        if _judges_the_building(calculation):
            calculation.condition("Joined walls yield as one section", None, WALLS, too_strong, id="model.joined-walls")
        else:
            calculation.caution(too_strong)
    if not (unseen := unseen_in_walls(building)):
        return
    if justification := building.wall_strength.strip():
        calculation.assume(f"{unseen} The project accepts this: {justification}")
    elif any(check.provision == USUAL_BASIS for check in calculation.checks):
        remedy = "Check them for the forces of this run, and say how in 'wall_strength' of [building]."
        name = "The walls resist what the model cannot limit"
        calculation.condition(name, None, WALLS, f"{unseen} {remedy}", id="model.wall-strength")
    else:
        calculation.assume(unseen)


def _add_floor_condition(calculation: Calculation, building: Building) -> None:
    """Keep a verdict from passing while the rigid floors are in doubt, unless the project may and does accept it."""
    doubts = find_doubts(building)
    justification = building.rigid_floors.strip()
    accepted = [doubt for doubt in doubts if doubt.is_judgement and justification]
    for doubt in accepted:
        calculation.assume(f"{doubt} The project takes the floors as rigid all the same: {justification}")
    if not (remaining := [doubt for doubt in doubts if doubt not in accepted]):
        return
    reasons = " ".join(map(str, remaining))
    if not gives_verdict(calculation):
        calculation.caution(f"The analysis takes every floor as rigid, which may be wrong here. {reasons}")
    elif not any(check.provision == RIGID_FLOORS for check in calculation.checks):
        remedy = "Model each tower as a project of its own or, if a slab does join them, add it."
        if all(doubt.is_judgement for doubt in remaining):
            remedy = "If the floors are stiff enough, say why in 'rigid_floors' of [building]."
        calculation.heading("The floors")
        calculation.condition(
            "The floors can be taken as rigid", None, RIGID_FLOORS, f"{reasons} {remedy}", id="model.rigid-floors"
        )


def caution_kept_side_bars(calc: Calculation, building: Building) -> None:
    """Name the members that have side bars although their entries give the top and the bottom, and no side."""
    given = [entry for entry in building.bars if entry.top and entry.bottom]
    if not (without_side := {(plain_name(entry.member), entry.part) for entry in given if not entry.side}):
        return
    with_side = {(plain_name(entry.member), entry.part) for entry in building.bars if entry.side}
    omitting = {name for name, part in without_side - with_side if (name, "all") not in with_side}
    kept = [
        member.name
        for member in building.members
        if getattr(building.sections[member.section_name], "side", None) and not omitting.isdisjoint(names_of(member))
    ]
    if kept:
        others = f" and {len(kept) - 1} more" if len(kept) > 1 else ""
        calc.caution(
            f"For {kept[0]}{others}, the schedule leaves the side bars empty, so those of the section count. If the "
            "drawings have none, remove them from the section."
        )
