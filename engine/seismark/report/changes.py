"""What would have to change, in plain words. It restates the results, and designs nothing."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from attrs import frozen

from seismark.calculation import Calculation, Check, Status, Term
from seismark.model.building import Building
from seismark.report.chapters import Chapter
from seismark.report.ranking import ranked

_SHARE = "capacity_share"  # starts the name of a value that is the share of the action which the building takes
_ROUND_OFF = 1e-9


@frozen
class Change:
    """One matter. Its words are those of its worst check, whose number is the first."""

    name: str
    status: Status
    words: str
    numbers: list[str]


def changes(runs: Sequence[Chapter], building: Building | None) -> list[Change]:
    """A matter for each check that does not pass, worst first. Checks that say the same in several runs make one."""
    chapters = {check: chapter for chapter in runs for check in chapter.calculation.checks}
    matters: dict[tuple[str, Status, str], list[Check]] = defaultdict(list)
    for check in ranked(list(chapters)):
        if check.status != Status.PASS:
            matters[check.name, check.status, check.reason].append(check)
    storeys = {member.name: member.storey + 1 for member in building.members} if building and matters else {}
    return [
        Change(
            name=name,
            status=status,
            words=_words(checks[0], chapters[checks[0]].calculation, storeys),
            numbers=[chapters[check].check_numbers[check] for check in checks],
        )
        for (name, status, _), checks in matters.items()
    ]


def least_share(runs: Sequence[Chapter]) -> tuple[Term, Chapter] | None:
    """The least share of the required action that any run finds the building to take, if it is not all of it."""
    shares = [
        (term, chapter)
        for chapter in runs
        for name, term in chapter.calculation.values.items()
        if name.startswith(_SHARE) and not np.ndim(term.si) and term.si < 1
    ]
    return min(shares, key=lambda share: float(share[0].si), default=None)


def _words(check: Check, run: Calculation, storeys: Mapping[str, int]) -> str:
    members = _members(check, run, storeys)
    place = f"{'Worst' if members and check.status == Status.FAIL else 'Place'}: {check.place}." if check.place else ""
    return " ".join(filter(None, (members, place, check.reason, _shortfall(check))))


def _shortfall(check: Check) -> str:
    """Percentages are rounded up, so that they are never too little."""
    if check.status != Status.FAIL or check.utilisation is None:
        return ""
    rise = math.ceil(100 * (check.utilisation - 1) - _ROUND_OFF)
    fall = math.ceil(100 * (1 - 1 / check.utilisation) - _ROUND_OFF)
    if rise < 1:
        return "It is at a limit that it must stay below."
    if check.routine:
        return f"This condition of the method is missed by {rise} %: change the analysis or its input."
    if fall == 100:
        return "The capacity is less than 1 % of the demand."
    return f"The capacity must rise by {rise} %, or the demand fall by {fall} %."


def _members(check: Check, run: Calculation, storeys: Mapping[str, int]) -> str:
    """How many members share the check's status, and in which storeys."""
    checked: set[str] = set()
    affected: dict[str, tuple[str, ...]] = {}  # the parts of each
    for cases in run.member_checks:
        if cases.id == check.id:
            checked |= set(cases.members)
            for member, index in cases.worst_cases.items():
                if cases.status(index) == check.status:
                    affected[member] = cases.parts.get(member, (member,))
    if not affected:
        return ""
    parts = [part for each in affected.values() for part in each]
    where = f", in {_storeys_text({storeys[part] for part in parts})}" if set(parts) <= set(storeys) else ""
    if check.status == Status.FAIL:
        return f"Members that fail: {len(affected)} of {len(checked)}{where}."
    return f"Members concerned: {len(affected)}{where}."


def _storeys_text(storeys: set[int]) -> str:
    *lower, top = sorted(storeys)
    if not lower:
        return f"storey {top}"
    if len(lower) > 1 and top - lower[0] == len(lower):
        return f"storeys {lower[0]} to {top}"
    return f"storeys {', '.join(map(str, lower))} and {top}"
