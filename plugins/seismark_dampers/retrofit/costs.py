"""The pages on the search: what it was given, what its design costs, and what that saves."""

import numpy as np

from seismark.analysis import Assessment
from seismark.calculation import Calculation, Column, own_rule, term
from seismark.units import COUNT, FACTOR, FORCE, RATIO, Array
from seismark_dampers.retrofit import starts
from seismark_dampers.retrofit.search import FIVE_STEP, IV, Candidate, Findings
from seismark_dampers.retrofit.space import LARGEST_SCALE, Design, Space
from seismark_dampers.retrofit.trials import Trials

METHOD = own_rule(
    "Search for the cheapest retrofit",
    "It finds a local optimum, and cannot prove that no cheaper design exists. Only the proof gives the verdict.",
)
_VALUE_NAMES = {FIVE_STEP: "saving_over_five_step", IV: "saving_over_iv"}
_CHOSEN = "This design"


def price_of(space: Space, design: Design, force: Array) -> float:
    """The price of the dampers and the jackets, or without prices the dampers' total force. ``force`` is by slot."""
    of_jackets = sum(space.choices[design.jackets[whole]].price for whole in design.jacketed)
    return float(sum(map(space.device_price, design.sizes, force)) + (of_jackets if space.options.is_priced else 0.0))


def show_search(calc: Calculation, space: Space, findings: Findings, trials: Trials, after: Assessment | None) -> None:
    """Show how the design was found, its size and cost, and the starting designs beside it."""
    options = space.options
    design = findings.best.design
    full = sum(trials.was_full.values())
    calc.heading("The search")
    cost = "The cost is the total of the prices given."
    if not options.is_priced:
        cost = (
            "Jackets go only on members that dampers cannot save. The cost is then the sum of the dampers' design "
            "forces, and after that the number of jackets."
        )
    calc.text(
        f"The building must pass run '{options.assessment}'. Each of {len(space.slots)} diagonals may hold a damper. "
        f"{full} designs were tried on suite '{options.suite}', raised by {options.margin:.0%}, with the devices' "
        f"properties multiplied by {options.bounds[0]:g} and by {options.bounds[1]:g}. Another "
        f"{len(trials.was_full) - full} were screened on {len(trials.screening)} of its records. {cost}",
        METHOD,
    )
    if findings.needed_count:
        calc.text(
            "The building collapses with every design of dampers alone that was tried. So each design, the starting "
            f"ones too, has jackets on {findings.needed_count} members with which it stands."
        )
    calc.highlight(
        calc.given("n_d", "Number of new dampers", design.filled.size, COUNT, source="search", name="damper_count"),
        calc.given("n_j", "Number of new jackets", design.jacketed.size, COUNT, source="search", name="jacket_count"),
    )
    if after:
        force = np.zeros(len(space.slots))
        force[design.filled] = after.appraisal.peaks("device_force")[: design.filled.size]
        title = "Sum of the new dampers' design forces"
        calc.highlight(calc.given("F_tot", title, force.sum(), FORCE, source="proof", name="total_force"))
        if options.is_priced:
            price = price_of(space, design, force)
            calc.highlight(
                calc.given("C", "Price of the retrofit", round(price, 0), COUNT, source="prices", name="price")
            )
    _show_savings(calc, space, findings)


def _show_savings(calc: Calculation, space: Space, findings: Findings) -> None:
    """Tabulate the design beside the scaled starting designs, with what it saves over each."""
    candidates = {_CHOSEN: findings.best} | {f"The {name} design": each for name, each in findings.scaled.items()}
    costs = np.array([_cost(space, each) for each in candidates.values()])
    passes = np.array([each.passes for each in candidates.values()])
    is_comparable = passes & passes[0] & (costs > 0)
    savings = np.where(is_comparable, 1 - costs[0] / np.where(is_comparable, costs, 1.0), np.nan)
    savings[0] = np.nan
    forces = [np.nan if each.outcome.has_collapsed else each.outcome.force.sum() for each in candidates.values()]
    calc.table(
        "The design beside those from which the search started, each scaled to pass under the search's records",
        Column("Design", list(candidates)),
        Column("Passes", ["yes" if each else "no" for each in passes]),
        Column("Dampers", [each.design.filled.size for each in candidates.values()], COUNT),
        Column("Total force", forces, FORCE),
        Column("Jackets", [each.design.jacketed.size for each in candidates.values()], COUNT),
        *([Column("Price", costs.round(), COUNT)] if space.options.is_priced else []),
        Column("Saving over it", savings, RATIO),
        note=(
            f"The starting designs fill every diagonal: the five-step one for {starts.ADDED_DAMPING:.0%} of added "
            f"damping, and the IV one for band {starts.IV_BAND}. Each takes its cheapest scale up to {LARGEST_SCALE}, "
            "the nearest sizes, and jackets by the same rule. The forces are those of the search, with its margin. "
            "Only this design is proved."
        ),
        telling=True,
    )
    calc.value("search_cost", costs, FACTOR if space.options.is_priced else FORCE, list(candidates))
    for (name, candidate), saving in zip(findings.scaled.items(), savings[1:], strict=True):
        calc.value(_VALUE_NAMES[name], saving, RATIO)
        if np.isfinite(saving):
            calc.highlight(term("s", f"Saving over the {name} design, scaled to pass", saving, RATIO))
        elif not candidate.passes:
            calc.text(f"No scale of the {name} design was found to pass. {_governing(space, candidate)}")
    for name, reason in findings.left_out.items():
        calc.value(_VALUE_NAMES[name], np.nan, RATIO)
        calc.text(f"There is no {name} design to compare with: {reason}.")
    if not findings.best.passes:
        calc.text(f"No design passed under the search's records. {_governing(space, findings.best)}")


def _cost(space: Space, candidate: Candidate) -> float:
    return np.nan if candidate.outcome.has_collapsed else price_of(space, candidate.design, candidate.outcome.force)


def _governing(space: Space, candidate: Candidate) -> str:
    """A sentence on what keeps a design from passing."""
    outcome = candidate.outcome
    if outcome.has_collapsed:
        return "The building collapses, or its analysis does not finish."
    demands = zip(space.slots, candidate.design.sizes, outcome.force, outcome.stroke, strict=True)
    utilisations = [
        (space.device_utilisation(*device), f"the rating of the damper at {slot.name}") for slot, *device in demands
    ]
    for mechanism, values in outcome.utilisations.items():
        utilisations.append((values.max(), f"{mechanism} at {space.wholes[int(values.argmax())]}"))
    largest, place = max(utilisations)
    return f"At best, {place} governs, with a utilisation of {largest:.2f}."
