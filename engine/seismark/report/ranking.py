"""Which of a run's checks govern: those that the summary lists, and those that the body works."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

from seismark.calculation import Check, Status

_IN_BODY = 3  # at most, of a chapter's checks that the body prints with their last steps
_SUMMARY_ROWS = 8  # shared among the runs
_LEAST_ROWS = 2  # for each run
_MOST_ROWS = 6
_DECIMALS = 6  # beyond which utilisations differ only by round-off


def ranked(checks: Sequence[Check]) -> list[Check]:
    """The checks that fail, then those not evaluated, then the structure's that pass, each by falling utilisation.

    Of two that are used alike, the one whose sides are worked comes first.
    """

    def severity(check: Check) -> tuple[int, bool, float, int]:
        utilisation = check.utilisation
        if utilisation is None:
            utilisation = 0.0 if check.demand is None else math.inf  # the latter has no capacity
        return -list(Status).index(check.status), check.routine, -round(utilisation, _DECIMALS), len(check.explains)

    telling = [c for c in checks if c.status != Status.PASS or (c.utilisation is not None and not c.routine)]
    return sorted(telling, key=severity)


def _worst_of_each_kind(checks: Sequence[Check]) -> list[Check]:
    """The ranked checks, without those that repeat a worse one's demand, such as at another limit state."""
    worst: dict[Hashable, Check] = {}
    for check in ranked(checks):
        kind = check if check.demand is None else (check.demand.symbol, check.provision)
        worst.setdefault(kind, check)
    return list(worst.values())


def governing(checks: Sequence[Check]) -> list[Check]:
    """The worst check that has numbers, and the worst of each other kind that fails."""
    worst_first = [check for check in _worst_of_each_kind(checks) if check.demand is not None]
    return [*worst_first[:1], *(check for check in worst_first[1:_IN_BODY] if check.status == Status.FAIL)]


def rows_a_run(checking_runs: int) -> int:
    """How many checks the summary lists for each of this many runs."""
    share = _SUMMARY_ROWS // max(checking_runs, 1)
    return min(max(share, _LEAST_ROWS), _MOST_ROWS)


def for_summary(checks: Sequence[Check], most: int) -> list[Check]:
    """The checks that the summary lists, worst first. One that passes is listed only if every worse one is.

    Where there is no room for all that do not pass, each kind of them comes before a second of any kind.
    """
    worst_first = ranked(checks)
    kinds = [check for check in _worst_of_each_kind(checks) if check.status != Status.PASS]
    chosen = list(dict.fromkeys([*kinds, *worst_first]))[:most]
    return [check for check in worst_first if check in chosen]
