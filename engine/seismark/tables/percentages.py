"""Columns in per cent, into which people also paste ratios."""

import re
from collections.abc import Sequence
from statistics import median

from seismark.tables.cells import PLAIN_NUMBER, Ambiguous, Rows, magnitude, number_and_unit

_SIGN = re.compile(r"[%‰]")
_AFTER_NUMBER = re.compile(r"\d\s*[%‰]")  # as in 'Sa at 5 %', where it is no unit
_NEARER_AS_RATIO = 10  # a number this many times below the others is nearer to them as a ratio


def sign_in(heading: str, *, is_first: bool) -> str:
    """The sign of per cent or per mille anywhere in a heading. One that opens the row marks a comment."""
    sign = _SIGN.search(heading.removeprefix("%") if is_first else heading)
    return sign[0] if sign and not _AFTER_NUMBER.search(heading) else ""


def with_doubts_marked(body: Rows, units: Sequence[str]) -> Rows:
    """The rows, in which a bare number under '%' is ambiguous if it is far below the cells that have their own sign."""
    rows = [(line, list(row)) for line, row in body] if "%" in units else body
    for index in (index for index, unit in enumerate(units) if unit == "%"):
        signed = [abs(magnitude(row[index]) or 0.0) for _, row in rows if _has_own_sign(row[index])]
        least = median(signed) / _NEARER_AS_RATIO if signed else 0.0
        for _, row in rows:
            if 0 < _bare_size(row[index]) < least:
                row[index] = Ambiguous.of(row[index], _either_way(row[index], "beside cells that have their own sign"))
    return rows


def ratios_fault(cells: Sequence[str], unit: str) -> str:
    """What to say of a column of shares that is headed '%' and never exceeds 1, or nothing."""
    filled = [cell for cell in cells if cell]
    if unit != "%" or not all(map(PLAIN_NUMBER.fullmatch, filled)):
        return ""
    largest = max(filled, key=_bare_size, default="")
    return _either_way(largest, "whose numbers never exceed 1") if 0 < _bare_size(largest) <= 1 else ""


def _has_own_sign(cell: str) -> bool:
    parts = number_and_unit(cell)
    return parts is not None and parts[1] == "%"


def _bare_size(cell: str) -> float:
    """The size of a number without a unit, or else zero."""
    return abs(float(cell)) if PLAIN_NUMBER.fullmatch(cell) else 0.0


def _either_way(cell: str, where: str) -> str:
    return (
        f"'{cell}' may be a ratio or a percentage, under a heading in % {where}. "
        f"Write {100 * float(cell):.6g} % or {cell} % in the cell."
    )
