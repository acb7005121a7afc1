"""Rows that an export holds twice, as when two files share a table or a row was pasted again."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from attrs import evolve

from seismark.tables import TextTable, plain

# Tables in which no row rightly comes twice. In others it may, as with two equal loads on one beam.
_OF_DISTINCT_ROWS = re.compile(
    r"connectivity|jointcoordinates|assembledjointmasses|masssummary|centersofmass|^story(definitions|data)$"
    r"|^loadpatterndefinitions$"
)


def without_repeats(tables: Sequence[TextTable]) -> list[TextTable]:
    """The tables without the rows that an earlier table of the same title has, or that may come only once."""
    earlier_rows: dict[str, set[frozenset[tuple[str, str, str]]]] = defaultdict(set)
    counts = Counter(plain(table.title) for table in tables)
    kept_tables = []
    for table in tables:
        title = plain(table.title)
        has_distinct_rows = bool(_OF_DISTINCT_ROWS.search(title))
        if not title or (counts[title] == 1 and not has_distinct_rows):
            kept_tables.append(table)
            continue
        headings = [plain(name) for name in table.names]
        own_rows = set()
        kept_rows = []
        for line, cells in table.rows:
            row = frozenset(cell for cell in zip(headings, table.units, cells, strict=True) if cell[2])
            if row not in earlier_rows[title] and not (has_distinct_rows and row in own_rows):
                kept_rows.append((line, cells))
            own_rows.add(row)
        earlier_rows[title] |= own_rows
        if repeats := len(table.rows) - len(kept_rows):
            table = evolve(table, rows=kept_rows, notes=(*table.notes, f"Rows given twice, and read once: {repeats}."))
        kept_tables.append(table)
    return kept_tables
