"""The widths of a table's columns in Word, which does not fit them to their contents as a browser does."""

from collections.abc import Sequence
from typing import Any

_LETTER = 0.068  # inches, on the high side for the type of a table
_PADDING = 0.16  # inches, of a cell's two sides
_LONGEST_WORD = 24  # letters; a longer word may be broken
_LONGEST_LINE = 120  # letters; a longer text claims no more room
_INPUT_SHARES = (0.12, 0.48, 0.2, 0.2)  # symbol, title, value and source


def column_widths(rows: Sequence[Sequence[Any]], width: float, *, of_inputs: bool) -> list[float]:
    """In inches, for rows of HTML cells. Each column holds its longest word, and long texts share the rest."""
    count = max(map(len, rows))
    if of_inputs and count == len(_INPUT_SHARES):
        return [width * share for share in _INPUT_SHARES]  # so that all lists of inputs line up
    columns = [[line for row in rows if index < len(row) for line in _lines(row[index])] for index in range(count)]
    least = [_inches([word for line in lines for word in line.split(" ")], _LONGEST_WORD) for lines in columns]
    unwrapped = [_inches(lines, _LONGEST_LINE) for lines in columns]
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
        elif "badge" in str(child.get("class")):
            lines[-1] += f"__{child.text_content()}__"  # it is bold, and padded
        elif isinstance(child.tag, str):
            lines[-1] += child.text_content()
        lines[-1] += child.tail or ""
    return [line.replace("\n", " ").strip() for line in lines]


def _inches(texts: Sequence[str], most_letters: int) -> float:
    return _PADDING + _LETTER * min(max(map(len, texts), default=0), most_letters)
