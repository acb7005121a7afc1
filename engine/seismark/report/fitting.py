"""What would not fit the page or its column: long names, long symbols and wide tables. Lengths are in millimetres."""

import re
from collections.abc import Sequence
from html import unescape

import numpy as np
from attrs import evolve
from markupsafe import Markup

from seismark.report.fonts import SANS, SERIF
from seismark.report.strips.boxes import MM
from seismark.report.strips.faces import face_of
from seismark.report.symbols import split_symbol
from seismark.report.tables import Grid, Head

_LONGEST_WORD = 24  # characters; a longer word may be broken
_TAG = re.compile(r"<[^>]*>")
_SPACES = re.compile(r"[ \t\r\n]+")  # at which a line may break
_PICTURE_WIDTH = re.compile(r'viewBox="0 0 ([\d.]+)')  # in points
# These follow report.css.
_TEXT_WIDTH = 170.0
_TABLE_EM = 7.5 / MM
_TEXT_EM = 10.5 / MM
_SCRIPT = 0.7  # of the size
_SYMBOL_COLUMN = 13.0
_LONG_WORD_COLUMN = 30.0  # the least width of a cell in which a word may be broken
_CELL_PADDING = 3.6
_WIDEST_TABLE = 178.0  # a little more than the text, since the widths here are estimates on the high side


def _text_of(html: str) -> str:
    return unescape(_TAG.sub("", str(html)))


def _ems(text: str, family: str, *, is_italic: bool = False) -> float:
    widths = face_of(family, is_italic=is_italic, is_bold=False).widths
    return float(sum(widths.get(character, 1.0) for character in text))


def has_long_word(html: str) -> bool:
    """Whether a cell holds a word that must be broken, or it would push its neighbours off the page."""
    return len(html) > _LONGEST_WORD and any(len(word) > _LONGEST_WORD for word in _SPACES.split(_text_of(html)))


def is_long_symbol(symbol: str) -> bool:
    """Whether a symbol is wider than the usual first column of a table of inputs."""
    base, below, above = split_symbol(symbol)
    return _TEXT_EM * (_ems(base, SERIF, is_italic=True) + _SCRIPT * _ems(below + above, SERIF)) > _SYMBOL_COLUMN


def in_rows(pictures: Sequence[object]) -> list[Sequence[object]]:
    """A figure's pictures. Four that are too wide for one row stand two and two, and not three and one."""
    if len(pictures) != 4:
        return [pictures]
    widths = [float(size[1]) for picture in pictures if (size := _PICTURE_WIDTH.search(str(picture)))]
    return [pictures] if sum(widths) <= _TEXT_WIDTH * MM else [pictures[:2], pictures[2:]]


def in_parts(table: Grid) -> list[Grid]:
    """The table, or if it is wider than the page, the fewest parts that fit. Each starts with its first column."""
    if table.layout or len(table.heads) < 3:
        return [table]
    columns = [[row[index] for row in table.rows] for index in range(len(table.heads))]
    widths = np.array([_least_width(head, cells) for head, cells in zip(table.heads, columns, strict=True)])
    others = np.arange(1, len(widths))
    for count in range(1, len(others) + 1):
        groups = [[0, *group] for group in np.array_split(others, count)]
        if all(widths[group].sum() <= _WIDEST_TABLE for group in groups):
            break
    return [_with_columns(table, group) for group in groups]


def _least_width(head: Head, cells: Sequence[Markup]) -> float:
    """Of a column, with its padding. A cell of a column of numbers never wraps."""
    texts = [_text_of(cell) for cell in cells]
    wrapping = [_text_of(head.title), _text_of(head.unit), *([] if head.numeric else texts)]
    words = _SPACES.split(" ".join(wrapping))
    unbroken = [word for word in words if len(word) <= _LONGEST_WORD]
    least = _LONG_WORD_COLUMN if len(unbroken) < len(words) else 0.0
    if head.numeric:
        unbroken += texts
    return _CELL_PADDING + max(least, _TABLE_EM * _ems(max(unbroken, key=len, default=""), SANS))


def _with_columns(table: Grid, indices: Sequence[int]) -> Grid:
    rows = [[row[index] for index in indices] for row in table.rows]
    return evolve(table, heads=[table.heads[index] for index in indices], rows=rows)
