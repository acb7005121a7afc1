"""The widths of a table's columns in Word, which does not fit them to their contents as a browser does."""

from collections.abc import Sequence
from typing import Any

from seismark.report.fonts import SANS
from seismark.report.strips.faces import face_of

_EM = 8.5 / 72  # inches, a little more than the type of a table
_PADDING = 0.16  # inches, of a cell's two sides
_LONGEST_WORD = 24  # letters; a longer word may be broken
_LONGEST_LINE = 120  # letters; a longer text claims no more room
_INPUT_SHARES = (0.12, 0.48, 0.2, 0.2)  # symbol, title, value and source


def column_widths(rows: Sequence[Sequence[Any]], width: float, *, of_inputs: bool) -> list[float]:
    """In inches, for rows of HTML cells. Each column holds its longest word, and long texts share the rest."""
    count = max(map(len, rows))
    if of_inputs and count == len(_INPUT_SHARES):
        return [width * share for share in _INPUT_SHARES]  # so that all lists of inputs line up
    columns = [[row[index] for row in rows if index < len(row)] for index in range(count)]
    least = [max(map(_least_width, cells)) for cells in columns]
    unwrapped = [max(map(_unwrapped_width, cells)) for cells in columns]
    if sum(least) >= width:
        return [each * width / sum(least) for each in least]
    if sum(unwrapped) <= width:
        return [each * width / sum(unwrapped) for each in unwrapped]
    share = (width - sum(least)) / (sum(unwrapped) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, unwrapped, strict=True)]


def _lines(cell: Any) -> list[str]:
    """A cell's text, divided where it has a line break."""
    lines = [cell.text or ""]
    for child in cell:
        if child.tag == "br":
            lines.append("")
        elif isinstance(child.tag, str):
            lines[-1] += child.text_content()
        lines[-1] += child.tail or ""
    return [line.replace("\n", " ").strip() for line in lines]


def _least_width(cell: Any) -> float:
    return max(_inches(cell, word[:_LONGEST_WORD]) for line in _lines(cell) for word in line.split(" "))


def _unwrapped_width(cell: Any) -> float:
    return max(_inches(cell, line[:_LONGEST_LINE]) for line in _lines(cell))


def _inches(cell: Any, text: str) -> float:
    """The width that a cell needs for this text. The report's sans serif stands for Word's type, and is wider."""
    is_badge = bool(cell.find_class("badge"))
    widths = face_of(SANS, is_italic=False, is_bold=is_badge or cell.tag == "th").widths
    padded = f" {text} " if is_badge else text
    return _PADDING + _EM * float(sum(widths.get(letter, 1.0) for letter in padded))
