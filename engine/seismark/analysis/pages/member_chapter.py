"""One member's forces, and the full working of each of its checks."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches

import numpy as np

from seismark.analysis.member_verdicts import MemberVerdict, MemberVerdicts, Outcome
from seismark.analysis.offers import Offers
from seismark.analysis.pages.bar_schedule import scheduled_rows
from seismark.analysis.pages.member_overview import other_unmet_note
from seismark.calculation import Calculation, Column, Status, Term, term
from seismark.calculation.member_checks import MemberCheck
from seismark.errors import InputError, excerpt
from seismark.model import Building
from seismark.units import FACTOR

FORCE_TITLES = {
    "member_compression": "Axial compression",
    "member_tension": "Axial tension",
    "member_moment": "Moment about the strong axis",
    "member_shear": "Shear with that moment",
    "member_moment_weak": "Moment about the weak axis",
    "member_shear_weak": "Shear with the weak-axis moment",
    "pier_compression": "Axial compression at the foot",
    "pier_tension": "Axial tension at the foot",
    "pier_shear_x": "Shear along x",
    "pier_shear_y": "Shear along y",
    "pier_moment_x": "Moment at the foot, with the shear along x",
    "pier_moment_y": "Moment at the foot, with the shear along y",
    "pier_torsion": "Torsion",
}
_MOST_CASES = 12  # rows in the table of one check


def member_chapters(
    runs: Mapping[str, Calculation], building: Building | None, names: Sequence[str]
) -> list[Calculation]:
    """The working of each named member in each run that checks members. An unknown name is bad input."""
    if not names:
        return []
    known = {run: MemberVerdicts(calc, building).names for run, calc in runs.items() if calc.member_checks}
    if not known and any(calc.errors for calc in runs.values()):  # the report must still say why the analysis failed
        return []
    if not known:
        raise InputError(
            "no run checks its members one by one, so there is no working to print for a member. "
            "Leave out --member, or run a procedure that does, such as ec8-1.modal on a frame."
        )
    every_name = list(dict.fromkeys(name for each in known.values() for name in each))
    matches = {name: _match(name, every_name) for name in names}
    if unknown := [name for name, match in matches.items() if match is None]:
        raise InputError(*(_unknown_name(name, every_name) for name in unknown))
    return [
        member_working(runs[run], Offers.BUILDING.of(runs[run]) or building, name, run=run)
        for name in dict.fromkeys(matches.values())
        for run in known
        if name is not None and name in known[run]
    ]


def member_working(calculation: Calculation, building: Building | None, name: str, *, run: str = "") -> Calculation:
    """A calculation that stands alone, for one member or pier of a finished run. The run is not changed.

    ``run`` is the run's name, for the title. Capitals, spaces and commas in ``name`` need not match.
    """
    verdicts = MemberVerdicts(calculation, building)
    match = _match(name, verdicts.names)
    if match is None:
        raise InputError(_unknown_name(name, verdicts.names))
    verdict = verdicts.of(match)
    names = verdicts.related_names(match)
    calc = Calculation(f"Working for {match}" + (f", in run '{run}'" if run else ""))
    _show_introduction(calc, verdict, other_unmet_note(verdicts))
    _show_bars(calc, scheduled_rows(calculation, names))
    _show_forces(calc, calculation.values, names)
    for outcome in verdict.outcomes.values():
        _show_check(calc, outcome, names)
    return calc


def _match(name: str, known: Sequence[str]) -> str | None:
    def bare(text: str) -> list[str]:
        return re.split(r"[\s,]+", text.strip().lower().replace("–", "-"))

    if name in known:
        return name
    alike = [each for each in known if bare(each) == bare(name)]
    return alike[0] if len(alike) == 1 else None


def _unknown_name(name: str, known: Sequence[str]) -> str:
    typed = name.lower()[:80]
    containing = [each for each in known if typed in each.lower()]
    near = containing[:3] or get_close_matches(typed, known, n=3, cutoff=0.5) or known[:3]
    examples = " or ".join(f"'{each}'" for each in near)
    return f"no member is named {excerpt(name)}. Give a whole name, like {examples}. The workbook (--xlsx) lists them."


def _show_introduction(calc: Calculation, verdict: MemberVerdict, warning: str) -> None:
    for section_name, member in {member.section_name: member for member in verdict.members}.items():
        calc.text(f"Section '{section_name}': {member.section.description}.")
    governing = verdict.governing
    if governing is None:
        calc.text("This run makes no check of this member.")
    else:
        calc.text(f"Its governing check is: {governing.check.name} ({governing.status}).")
        calc.text("Each check is worked for this member's worst case. The run's verdict already counts them all.")
    if warning:
        calc.text(warning)


def _show_bars(calc: Calculation, columns: Sequence[Column]) -> None:
    """The member's rows of the schedule, each turned into a column. The run may have chosen these bars itself."""
    if len(columns) <= 2:
        return
    members, parts, *keys = columns
    is_one_member = len(set(members.cells)) == 1
    for member in dict.fromkeys(members.cells):
        rows = [row for row, name in enumerate(members.cells) if name == member]
        calc.table(
            "The bars that its checks use" if is_one_member else f"The bars of {member}",
            Column("Bars", [column.title for column in keys]),
            *(Column(parts.cells[row].capitalize(), [_cell(column, row) for column in keys]) for row in rows),
        )


def _cell(column: Column, row: int) -> Term | str:
    cell = column.cells[row]
    if column.kind is None:
        return str(cell)
    return "" if np.isnan(cell) else term("", column.title, cell, column.kind)


def _show_forces(calc: Calculation, values: Mapping[str, Term], names: Collection[str]) -> None:
    rows = [
        (place, title, term("", title, np.max(values[key].si[..., index]), values[key].kind))
        for key, title in FORCE_TITLES.items()
        if key in values
        for index, place in enumerate(values[key].places)
        if place in names
    ]
    if rows:
        places, titles, forces = zip(*sorted(rows, key=lambda row: row[0]), strict=True)
        calc.table(
            "The largest forces at its ends",
            Column("Member", places),
            Column("Force", titles),
            Column("Size", forces),
            note="They need not act together. Each check states the forces that it uses.",
        )


def _show_check(calc: Calculation, outcome: Outcome, names: Collection[str]) -> None:
    check = outcome.check
    cases = outcome.cases
    if cases is None or (cases.workings and check.demand is None and outcome.status == Status.NOT_EVALUATED):
        calc.blocks.append(check)
        return
    demand, capacity = cases.working(outcome.index)
    place = cases.place(outcome.index)
    calc.text(f"{check.name}: the worst case is {place}.")
    calc.check(check.name, demand, capacity, check.provision, place=place, routine=check.routine, id=check.id)
    _show_cases(calc, cases, [index for index, name in enumerate(cases.members) if name in names])


def _show_cases(calc: Calculation, cases: MemberCheck, indices: Sequence[int]) -> None:
    """The member's cases side by side, if they differ. Of many, the worst."""
    utilisations = cases.utilisations[indices]
    if np.allclose(utilisations, utilisations[0], equal_nan=True):
        return
    ranked = np.argsort(-np.nan_to_num(utilisations, nan=np.inf), kind="stable")
    shown = np.sort(np.asarray(indices)[ranked[:_MOST_CASES]])
    is_one_member = len({cases.members[index] for index in indices}) == 1
    sides = (
        Column(f"`{side.symbol}`", np.broadcast_to(side.si, len(cases.members))[shown], side.kind)
        for side in (cases.demand, cases.capacity)
    )
    calc.table(
        "",
        Column("Case", [cases.cases[index] if is_one_member else cases.place(index) for index in shown]),
        *sides,
        Column("Utilisation", cases.utilisations[shown], FACTOR),
        note=f"The worst {len(shown)} of {len(indices)} cases." if len(shown) < len(indices) else "",
    )
