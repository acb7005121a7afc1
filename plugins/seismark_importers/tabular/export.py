"""The tables of an export, which remember the tables and the fields that were asked for."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from attrs import Factory, define

from seismark.errors import InputError, excerpt
from seismark.tables import Row, TextTable, plain
from seismark.units import FACTOR, Kind
from seismark_importers.tabular.repeats import without_repeats
from seismark_importers.units import Units

FRAME = "UniqueName|Frame"
JOINT = "UniqueName|Joint"
AREA = "UniqueName|Area"
EVERY_OTHER_FIELD = "*"
# Values that ask for nothing, whatever their field.
_IDLE_VALUES = ("", "no", "none", "na", "default", "global", "programdetermined")
# Fields that only name or describe, in any table.
_LABELS = "Story|Label|Tower|GUID|Color|Notes|UniqueName|Name"
_SUMMARY = re.compile(r"(?i)(?:totals?|sum|[Σ∑]|max(?:imum)?|min(?:imum)?|average|mean|limit)\b")


@define(eq=False)
class Entry:
    """One row of a table."""

    row: Row
    units: Units | None  # those of the whole export, for a table that has none of its own
    asked: set[int | None] = Factory(set)

    def __getitem__(self, names: str) -> str:
        """The text of the first of these fields that the table has, or nothing."""
        self.asked.add(self.row.table.column(names))
        return self.row[names]

    def word(self, names: str) -> str:
        """The text without its case, spaces and signs."""
        return plain(self[names])

    def flag(self, names: str, *, default: bool = False) -> bool:
        return self.word(names) in ("yes", "true") if self[names] else default

    def number(self, names: str, kind: Kind = FACTOR, default: float | None = None) -> float:
        """In SI units. Without a default, the field must be filled."""
        self.asked.add(self.row.table.column(names))
        value = self.row.number(names, kind, default, self.units.of(kind) if self.units else "")
        if not abs(value) < 1e30:
            raise self.fault(f"'{names.split('|')[0]}' is no physical value.")
        return value

    def factors(self, fields: Mapping[str, str]) -> dict[str, float]:
        """The modifiers that are not 1, by the keys of their fields."""
        values = {key: self.number(names, default=1.0) for key, names in fields.items()}
        if min(values.values()) < 0:
            raise self.fault("it has a negative modifier. Correct it in the source.")
        return {key: value for key, value in values.items() if value != 1}

    def pass_over(self) -> None:
        """Count every field as read, once the whole row has been reported."""
        self.asked.update(range(len(self.row.cells)))

    def fault(self, cause: str) -> InputError:
        """An error that points at this row."""
        return InputError(f"{self.row.table.title}, line {self.row.line}: {cause}")


class Export:
    """The tables that another program exported, with their units."""

    def __init__(self, tables: Sequence[TextTable], units: str = "") -> None:
        self.tables = without_repeats(tables)
        self.units: Units | None = None
        self._entries: dict[str, list[Entry]] = {}
        self._harmless: dict[str, set[str]] = defaultdict(set)
        self._added_rows: dict[str, list[int]] = {}
        self._indexes: dict[tuple[str, str], dict[str, list[Entry]]] = {}
        control = self.rows("Program Control", harmless=EVERY_OTHER_FIELD)
        names = [f"{entry['ProgramName']} {entry['Version']}".strip() for entry in control]
        self.program = next(filter(None, names), "ETABS or SAP2000")
        units = next((entry["CurrUnits"] for entry in control), "") or units
        self.units = Units.read(units) if units else None

    def rows(self, titles: str, *, harmless: str = "") -> list[Entry]:
        """The rows of all these tables. ``harmless`` names their fields that are known not to matter."""
        entries = []
        for title in map(plain, titles.split("|")):
            if title not in self._entries:
                tables = (table for table in self.tables if plain(table.title) == title)
                self._entries[title] = [entry for table in tables for entry in self._entries_of(table)]
            self._harmless[title].update(plain(name) or name for name in f"{_LABELS}|{harmless}".split("|"))
            entries += self._entries[title]
        return entries

    def exported_rows(self, titles: str, *filled: str) -> list[Entry]:
        """The rows of tables of results or storeys, without the sums and remarks that their owner typed below them.

        Each of the program's own rows has the ``filled`` fields, where its table has them.
        """
        by_table: dict[int, list[Entry]] = defaultdict(list)
        for entry in self.rows(titles, harmless=EVERY_OTHER_FIELD):
            by_table[id(entry.row.table)].append(entry)
        for entries in by_table.values():
            added = []
            while len(entries) > 1 and _is_added(entries[-1].row, entries[0].row, filled):
                added.append(entries.pop().row.line)
            if added:
                self._added_rows[entries[0].row.table.title] = added[::-1]
            for entry in entries:
                if field := _empty_field(entry.row, filled):
                    raise entry.fault(f"'{field}' is empty. Fill it, or move your own rows below the table.")
        return [entry for entries in by_table.values() for entry in entries]

    def reading_notes(self) -> list[str]:
        """What the tables that were read held besides the program's rows."""
        notes = [
            f"{title}: taken as your own additions, and not read: the rows from line {lines[0]} on."
            for title, lines in self._added_rows.items()
        ]
        tables = [table for table in self.tables if plain(table.title) in self._entries]
        return notes + [f"{table.title}: {note}" for table in tables for note in table.notes]

    def _entries_of(self, table: TextTable) -> list[Entry]:
        units = None if any(table.units) else self.units
        return [Entry(row, units) for row in table]

    def grouped(self, titles: str, key: str, *, harmless: str = "") -> dict[str, list[Entry]]:
        """The rows by their key. A row without one continues the row above."""
        if (titles, key) not in self._indexes:
            groups: dict[str, list[Entry]] = {}
            name = ""
            for entry in self.rows(titles, harmless=f"{key}|{harmless}"):
                name = entry.row[key] or name
                groups.setdefault(name, []).append(entry)
            self._indexes[titles, key] = groups
        return self._indexes[titles, key]

    def find(self, titles: str, key: str, name: str, *, harmless: str = "") -> Entry | None:
        """The first row with this name as its key."""
        entries = self.grouped(titles, key, harmless=harmless).get(name)
        return entries[0] if entries else None

    def assignment(self, titles: str, key: str, name: str, *, harmless: str = "") -> Entry | None:
        """The row of an object in a table that has one for each. A second row must not say something else."""
        entries = self.grouped(titles, key, harmless=harmless).get(name, [])
        for entry in entries[1:]:
            if entry.row[key] and entry.row.cells != entries[0].row.cells:
                raise entry.fault(
                    f"{excerpt(name)} has another row, on line {entries[0].row.line}. Keep the right one."
                )
        return entries[0] if entries else None

    def require(self, titles: str, key: str, name: str, user: Entry, *, harmless: str = "") -> Entry:
        """The row to which another refers."""
        entry = self.find(titles, key, name, harmless=harmless)
        if entry is None:
            wanted = "' or '".join(titles.split("|"))
            raise user.fault(f"{excerpt(name)} is not in the table '{wanted}'. Export that table too, whole.")
        return entry

    def strays(self, key: str, names: Collection[str]) -> Iterator[Entry]:
        """The rows, in the tables that were read by this key, that belong to none of these names."""
        for (_, index_key), groups in self._indexes.items():
            if index_key == key:
                yield from (entries[0] for name, entries in groups.items() if name not in names)

    def unread_tables(self) -> list[TextTable]:
        return [table for table in self.tables if plain(table.title) not in self._entries]

    def unread_fields(self) -> Iterator[tuple[str, str, int]]:
        """The table, field and line of each value that was passed over in a row that was used."""
        for title, entries in self._entries.items():
            harmless = self._harmless[title]
            if EVERY_OTHER_FIELD in harmless:
                continue
            for entry in (entry for entry in entries if entry.asked):
                table = entry.row.table
                for column, cell in enumerate(entry.row.cells):
                    if column in entry.asked or _is_idle(cell) or plain(table.names[column]) in harmless:
                        continue
                    yield table.title, table.names[column], entry.row.line


def _empty_field(row: Row, fields: Sequence[str]) -> str:
    columns = (row.table.column(names) for names in fields)
    return next((row.table.names[column] for column in columns if column is not None and not row.cells[column]), "")


def _is_added(row: Row, first_row: Row, filled: Sequence[str]) -> bool:
    """Whether a last row lacks a field that the program always fills, or is labelled as a sum or an extreme."""
    is_summary = _SUMMARY.match(row.cells[0]) and not _SUMMARY.match(first_row.cells[0])
    has_same_words = [cell for cell in row.cells[1:] if cell[:1].isalpha() and cell in first_row.cells]
    return bool(_empty_field(row, filled) or (is_summary and not has_same_words))


def _is_idle(cell: str) -> bool:
    try:
        return float(cell) == 0
    except ValueError:
        return plain(cell) in _IDLE_VALUES
