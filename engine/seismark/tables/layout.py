"""Rows as people lay them out, to a table. Whatever is not a row of it is named in the table's notes."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from attrs import frozen

from seismark.errors import InputError, excerpt
from seismark.tables.cells import NO_UNIT, WORKBOOK, Rows, has_number, is_error, is_number, is_unit, with_points
from seismark.tables.other_rows import is_summary_label, without_comments, without_footer, without_totals
from seismark.tables.percentages import sign_in, with_doubts_marked
from seismark.tables.table import REMARKS, TextTable, lines_text, plain
from seismark.units.parsing import parse_unit

_HEADING = re.compile(r"(.*?)\s*(?:[(\[（]\s*(.*?)\s*[)\]）]|([%‰]))\s*")
_CUT_NUMBER = re.compile(r"-?[1-9]\d{0,2},\d{3}(?:\.\d+)?")
_MOST_TITLE_ROWS, _MOST_OWNERS_ROWS = 100, 8
_LABELS = (*REMARKS, "name", "label")


@frozen(kw_only=True)
class Part:
    """The rows of a file, of a sheet, or under one 'TABLE:' title."""

    rows: Rows
    separator: str
    title: str = ""
    sheet: str = ""
    hidden_lines: Collection[int] = ()
    decimal_marks: Collection[str] = ()  # those of the whole file


def looks_like_table(part: Part, known: Collection[str]) -> bool:
    """False for a sheet of notes."""
    rows = part.rows[:_MOST_TITLE_ROWS]
    rows_of_numbers = [row for _, row in rows if sum(map(is_number, row)) > 1]
    return bool(part.title) or _marked_headings(rows, known) is not None or len(rows_of_numbers) > 1


def make_table(part: Part, known: Collection[str] = ()) -> TextTable:
    """The table that some rows hold. ``known`` are headings that the table may have, in their plain form."""
    notes: list[str] = []
    start = _exported_headings(part.rows) if part.title else _row_of_headings(part.rows, known)
    _pass_over_titles(part.rows[:start], notes)
    headings, body = part.rows[start][1], part.rows[start + 1 :]
    units: list[str] = []
    if body and (_is_exported_units(body[0][1], headings) if part.title else _is_units(body)):
        units, body = body[0][1], body[1:]
    if part.separator == WORKBOOK:
        headings = _padded(headings, max((len(row) for _, row in body), default=0))
    names, units = _names_and_units(headings, _padded(units, len(headings)), is_exported=bool(part.title))

    labels = [index for index, name in enumerate(names) if plain(name) in _LABELS]
    body = without_comments(body, labels, notes)
    if not part.title:
        body = without_footer(body, names, notes)
        _refuse_shifted_cells(body, names, part.separator)
    body = _of_one_length(body, len(names))
    body, used = _without_side_cells(body, names, notes, is_exported=bool(part.title))
    names, units = [names[index] for index in used], [units[index] for index in used]
    labels = [position for position, index in enumerate(used) if index in labels and not part.title]
    body = with_points(body, part.separator, labels, part.decimal_marks)
    if not part.title:
        body = without_totals(body, names, notes)
    body = with_doubts_marked(body, units)
    if hidden := [line for line, _ in body if line in part.hidden_lines]:
        notes.append(f"Hidden in the sheet, but read: {lines_text(hidden)}.")
    return TextTable(names, units, body, part.title, tuple(notes))


def _row_of_headings(rows: Rows, known: Collection[str]) -> int:
    """The row with known names or with units, or else the last row of text above the first numbers."""
    if (marked := _marked_headings(rows[:_MOST_TITLE_ROWS], known)) is not None:
        return marked
    for index in range(1, min(len(rows), _MOST_TITLE_ROWS)):
        above, row = rows[index - 1][1], rows[index][1]
        if _filled(row) > 1 and has_number(row) and _filled(above) > 1 and not has_number(above):
            has_units = index > 1 and _is_units(rows[index - 1 :]) and _filled(rows[index - 2][1]) >= _filled(above)
            return index - 2 if has_units else index - 1
    raise InputError("it needs a row of headings, like 'shear [kN]', and rows of numbers below it.")


def _exported_headings(rows: Rows) -> int:
    """The first row, unless its owner has put shorter ones, of one or two cells, between the title and a wide table."""
    first_rows = [row for _, row in rows[:_MOST_OWNERS_ROWS]]
    start = next((index for index, row in enumerate(first_rows) if _filled(row) > 2), 0)
    is_text = bool(first_rows[start][0]) and not has_number(first_rows[start])
    is_narrow_table = start > 1 and _is_exported_units(first_rows[1], first_rows[0])
    is_above_units = start + 1 < len(rows) and _is_exported_units(rows[start + 1][1], first_rows[start])
    return start if is_text and is_above_units and not is_narrow_table else 0


def _marked_headings(rows: Rows, known: Collection[str]) -> int | None:
    """The row with two known headings, or else with two units. A title or comment above it may repeat them."""

    def has_known_names(row: list[str]) -> bool:
        return sum(1 for cell in row if plain(re.split(r"[(\[]", cell)[0]) in known) > 1

    def has_units(row: list[str]) -> bool:
        parts = [_name_and_unit(cell) for cell in row]
        return sum(1 for name, unit in parts if name and unit and is_unit(unit)) > 1 and not has_number(row)

    for is_marked in (has_known_names, has_units):
        marked = None
        for index, (_, row) in enumerate(rows):
            if is_marked(row):
                marked = index
            elif marked is not None and (has_number(row) or not row[0].startswith("#")):
                break
        if marked is not None:
            return marked
    return None


def _pass_over_titles(rows: Rows, notes: list[str]) -> None:
    for line, row in rows:
        if _filled(row) > 1 and all(is_number(cell) for cell in row if cell):
            raise InputError(f"line {line} is a row of numbers above the headings. Put the headings first.")
    if rows:
        notes.append(f"Above the headings, and not read: {lines_text([line for line, _ in rows])}.")


def _is_units(body: Rows) -> bool:
    """Whether the first of these rows gives the units of the rest."""
    return len(body) > 1 and all(map(is_unit, body[0][1]))


def _is_exported_units(row: Sequence[str], headings: Sequence[str]) -> bool:
    """An export's first column has no unit and is never empty. Its owner may have typed beside the units."""
    under_headings = [cell for cell, heading in zip(row, headings, strict=False) if heading]
    if row[0].lower() not in NO_UNIT:
        return len(under_headings) > 1 and all(map(is_unit, under_headings))
    return not has_number(under_headings[: max(2, len(under_headings) // 2)])


def _name_and_unit(heading: str) -> tuple[str, str]:
    parts = _HEADING.fullmatch(heading[:200])
    return (parts[1], parts[2] or parts[3] or "") if parts else (heading, "")


def _names_and_units(headings: list[str], below: list[str], *, is_exported: bool) -> tuple[list[str], list[str]]:
    names: list[str] = []
    units: list[str] = []
    for heading, cell in zip(headings, below, strict=False):
        name, unit = (heading, "") if is_exported else _name_and_unit(heading)
        unit = unit or sign_in(name, is_first=not names)
        unit = _one_unit(heading, unit, cell.strip("[]() "))
        if is_exported:  # in the tables of ETABS and SAP2000, a ton is the tonne
            unit = re.sub(r"(?i)\bton(f?)\b", r"t\1", unit)
        names.append(name.lstrip("# ") or heading)
        units.append("" if unit.lower() in NO_UNIT else unit)
    return names, units


def _one_unit(heading: str, own: str, below: str) -> str:
    """The unit in a heading's brackets, or in the row of units. Brackets may also hold a remark, as in 'shear (X)'."""
    if below.lower() in NO_UNIT:
        return own or below
    if own.lower() in NO_UNIT or not (is_unit(own) or re.search(r"\d", own)):
        return below
    if not is_unit(own) or parse_unit(own) != parse_unit(below):
        raise InputError(f"the heading {excerpt(heading)} has the unit {excerpt(below)} below it. Keep the right one.")
    return own


def _filled(row: Sequence[str]) -> int:
    return sum(1 for cell in row if cell)


def _padded(row: list[str], length: int) -> list[str]:
    return row + [""] * (length - len(row))


def _refuse_shifted_cells(body: Rows, names: Sequence[str], separator: str) -> None:
    """Spaces cannot show which cell is empty, and a comma can cut a number like 1,200 in two."""
    remarks = [index for index, name in enumerate(names) if plain(name) in REMARKS]
    needed = max((index + 1 for index, name in enumerate(names) if name and index not in remarks), default=0)
    for line, row in body:
        if separator == " " and _filled(row) < needed and not any(map(is_summary_label, row)):
            raise InputError(
                f"line {line} has fewer cells than there are headings, and spaces cannot show which is empty. "
                "Part the cells with commas or tabs."
            )
        for index in remarks if separator == "," else ():
            if index and _CUT_NUMBER.fullmatch(number := ",".join(row[index - 1 : index + 1])):
                raise InputError(
                    f"line {line}: {excerpt(number)} may be one number, or a number and a remark. "
                    "Remove the comma, or reword the remark."
                )


def _of_one_length(body: Rows, length: int) -> Rows:
    for line, row in body:
        if any(row[length:]):
            raise InputError(
                f"line {line} has more cells than there are headings. Quote any cell that holds the "
                f"separator: {excerpt(row[-1])}."
            )
    return [(line, _padded(row, length)[:length]) for line, row in body]


def _without_side_cells(
    body: Rows, names: Sequence[str], notes: list[str], *, is_exported: bool
) -> tuple[Rows, list[int]]:
    """The rows in the columns that count, and those columns. Outside an export, numbers count without a heading."""
    used = [
        index
        for index, name in enumerate(names)
        if name or (not is_exported and any(is_number(row[index]) or is_error(row[index]) for _, row in body))
    ]
    if len(used) == len(names):
        return body, used
    unused = set(range(len(names))) - set(used)
    if beside := [line for line, row in body if any(row[index] for index in unused)]:
        notes.append(f"Under no heading, and not read: cells of {lines_text(beside)}.")
    rows = [(line, [row[index] for index in used]) for line, row in body]
    return [(line, row) for line, row in rows if any(row)], used
