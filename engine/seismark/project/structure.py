"""Parsed TOML to attrs classes, guided by their annotations, collecting every problem on the way."""

import datetime
import re
import types
from collections import Counter
from collections.abc import Collection, Mapping
from functools import cache
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

import attrs

from seismark.errors import InputError, Problem, excerpt, suggestion
from seismark.model.concrete import Bars
from seismark.model.keys import Faults, InputFile, Key, Selector, key
from seismark.model.member_bars import MemberBars, schedule_keys
from seismark.model.project import Default, Written
from seismark.project.bar_schedule import KEYS_BY_HEADING, read_schedule
from seismark.project.document import located, parse
from seismark.project.files import Files
from seismark.project.lines import join
from seismark.project.storey_order import top_down_fault
from seismark.tables import plain
from seismark.tables.cells import cell_fault, lacks_unit, with_unit
from seismark.tables.percentages import ratios_fault
from seismark.tables.reading import read_one
from seismark.tables.table import REMARKS
from seismark.units import LENGTH, RATIO, Quantity, si

BAD: Any = object()
"""Stands for a value that could not be read. Its problem has been noted."""

_MOST_PROBLEMS = 200
Table = TypeVar("Table")
_PLAIN = {
    bool: "true or false, without quotes",
    int: "a whole number",
    str: "text in quotes",
    datetime.date: "a date, like 2026-03-31",
}


class _Cell(str):
    """The text of a table's cell, with its column's unit. Where a list is wanted, '|' parts its values."""

    @classmethod
    def of(cls, text: str, unit: str) -> "_Cell":
        parts = [with_unit(part, unit) if unit and lacks_unit(part) else part for part in text.split("|")]
        return cls("|".join(parts))

    def parts(self) -> list[str]:
        return [part.strip() for part in self.split("|")]


@attrs.frozen(kw_only=True)
class _Point:
    """One row of a table of named points."""

    name: str = key("Name of the point")
    x: Quantity = key("Coordinate x of the point", LENGTH, least="-1e4 km", most="1e4 km")
    y: Quantity = key("Coordinate y of the point", LENGTH, least="-1e4 km", most="1e4 km")


@cache
def _hints(cls: type) -> dict[str, Any]:
    return get_type_hints(cls)


@cache
def _fields(cls: type) -> dict[str, Any]:
    """A class's fields, by the keys that fill them."""
    return {field.name.rstrip("_"): field for field in attrs.fields(cls) if field.init and field.name[0] != "_"}


class Structurer:
    """The reader that turns TOML tables into the model's classes, and collects every problem on the way."""

    def __init__(self, files: Files, names: Mapping[str, Collection[str]]) -> None:
        self.files = files
        self.names = dict(names)
        self.offered: Mapping[str, Mapping[str, InputFile]] = {}
        self.problems: list[Problem] = []
        self.defaults: list[Default] = []
        self.written = Written()
        self.listed_files: dict[str, str] = {}
        self._scheduled: dict[str, tuple[str, int]] = {}  # the file and the line of each row of a schedule, by its path

    def fault(self, path: str, message: str) -> Any:
        entry, bracket, below = path.partition("].")
        if len(self.problems) < _MOST_PROBLEMS:
            place = self._scheduled.get(f"{entry}]") if bracket else None
            self.problems.append(Problem(message, below, *place) if place else Problem(message, path))
        return BAD

    def note(self, path: str, faults: Faults) -> bool:
        """Note faults below a path; a key that starts with '/' is absolute. True if there were any."""
        listed = list(faults)
        for name, message in listed:
            self.fault(name[1:] if name.startswith("/") else join(path, name), message)
        return bool(listed)

    def is_table(self, raw: object, path: str) -> bool:
        if not isinstance(raw, dict):
            hint = f"Use [{path}], not [[{path}]]." if isinstance(raw, list) else "Write it as { key = value }."
            self.fault(path, f"this must be a table. {hint}")
        return isinstance(raw, dict)

    def unknown_keys(self, raw: Mapping[str, Any], known: Collection[str], path: str) -> set[str]:
        """Note unknown keys, and return the sentences that suggested their replacements."""
        hints = {name: suggestion(name, known) for name in raw if name not in known}
        for name, hint in hints.items():
            self.fault(join(path, name), f"unknown key. {hint}")
        return set(hints.values())

    def table(self, cls: type, raw: Any, path: str, **supplied: Any) -> Any:
        """Read a table of the file into its class. ``supplied`` fills fields that are not keys of this table."""
        if not self.is_table(raw, path):
            return BAD
        hints = _hints(cls)
        fields = {name: field for name, field in _fields(cls).items() if field.name not in supplied}
        suggested = self.unknown_keys(raw, fields, path)
        values = dict(supplied)
        for name, field in fields.items():
            spec = field.metadata.get("key") or Key(name)
            if name in raw:
                values[field.name] = self.value(hints[field.name], raw[name], join(path, name), spec)
            elif field.default is attrs.NOTHING:
                values[field.name] = BAD
                if f"Did you mean '{name}'?" not in suggested:
                    self.fault(join(path, name), f"this key is missing. Add it: {spec.doc[0].lower()}{spec.doc[1:]}.")
            elif (
                spec.assumed and spec.unless not in raw and (used := spec.absent or field.default) not in (None, "", ())
            ):
                self.defaults.append(Default(join(path, name), spec.doc, spec.absent or spec.convert(used), spec.kind))
        if any(value is BAD for value in values.values()):
            return BAD
        instance = cls(**values)
        self.written.add(instance, raw)
        try:
            return (
                BAD
                if suggested or (hasattr(instance, "problems") and self.note(path, instance.problems()))
                else instance
            )
        except InputError as error:  # from a file that the table names
            self.problems += error.problems
            return BAD

    def value(self, hint: Any, raw: Any, path: str, spec: Key) -> Any:
        origin = get_origin(hint)
        arguments = get_args(hint)
        if origin in (Union, types.UnionType):
            return self.value(next(argument for argument in arguments if argument is not type(None)), raw, path, spec)
        if origin is tuple:
            return self.sequence(arguments, raw, path, spec)
        if origin in (dict, Mapping):
            if isinstance(raw, str) and get_origin(arguments[1]) is tuple:
                return self.points(raw, path)
            if not self.is_table(raw, path):
                return BAD
            entries = {name: self.value(arguments[1], item, join(path, name), spec) for name, item in raw.items()}
            return BAD if any(entry is BAD for entry in entries.values()) else entries
        if _is_table(hint) and not (hint is Bars and isinstance(raw, str)):
            return self.table(hint, raw, path)
        try:
            return self.scalar(hint, raw, spec)
        except InputError as error:
            return self.fault(path, str(error))

    def sequence(self, arguments: tuple[Any, ...], raw: Any, path: str, spec: Key) -> Any:
        any_length = arguments[-1] is Ellipsis
        if isinstance(raw, _Cell) and not _is_table(arguments[0]):
            raw = raw.parts()
        if any_length and isinstance(raw, str) and _is_table(arguments[0]):
            return self.rows(arguments[0], raw, path)
        if any_length and not isinstance(raw, list):
            items = [self.value(arguments[0], raw, path, spec)]
        elif not isinstance(raw, list) or not (any_length or len(raw) == len(arguments)):
            return self.fault(path, f"this must be a list of {len(arguments)} values, in square brackets.")
        elif not raw:
            return self.fault(path, "the list is empty. Fill it, or remove the key.")
        else:
            items = [self.value(arguments[0], item, f"{path}[{index}]", spec) for index, item in enumerate(raw)]
        return BAD if any(item is BAD for item in items) else tuple(items)

    def points(self, name: str, path: str) -> Any:
        """Named places in plan, from a file with a row for each."""
        rows = self.rows(_Point, name, path)
        if rows is BAD:
            return BAD
        if repeated := [point for point, count in Counter(row.name for row in rows).items() if count > 1]:
            return self.fault(path, f"'{name}' has two points named {excerpt(repeated[0])}. Rename one.")
        return {row.name: (row.x, row.y) for row in rows}

    def rows(self, cls: type, name: str, path: str) -> Any:
        """A list of tables from a CSV file or a workbook, whose headings are the keys."""
        known = {plain(field.name): field.name.rstrip("_") for field in attrs.fields(cls)}
        specs = {key: field.metadata.get("key") for key, field in _fields(cls).items()}
        try:
            if cls is MemberBars:
                known = KEYS_BY_HEADING
                specs = schedule_keys()
                file, table = read_schedule(self.files, name)
                self._scheduled |= {f"{path}[{index}]": (name, line) for index, (line, _) in enumerate(table.rows)}
            else:
                file = self.files.read(name)
                table = read_one(file.data, known)
        except InputError as error:
            return self.fault(path, f"'{name}': {error}")
        keys = [known.get(plain(heading), heading) for heading in table.names]
        self.listed_files[file.name] = path
        if "" in keys:
            return self.fault(path, f"'{name}' has numbers in a column without a heading. Name it, or remove it.")
        if path.endswith(".storeys") and (upside_down := top_down_fault(table)):
            return self.fault(path, f"'{name}': {upside_down}")
        if len(set(keys)) < len(keys):
            return self.fault(path, f"'{name}' has two columns with the same heading. Remove one.")
        for index, (heading, unit) in enumerate(zip(keys, table.units, strict=True)):
            if _is_share(specs.get(heading)) and (doubt := ratios_fault([row[index] for _, row in table.rows], unit)):
                return self.fault(path, f"'{name}', column '{heading}': {doubt}")
        first = len(self.problems)
        items = []
        first_default = len(self.defaults)
        wanted = [key in known.values() or plain(key) not in REMARKS for key in keys]
        numeric = {key for key, spec in specs.items() if spec and spec.kind}
        for line, row in table.rows:
            start = len(self.problems)
            cells = {
                key: _Cell.of(cell, unit)
                for key, cell, unit, is_wanted in zip(keys, row, table.units, wanted, strict=True)
                if cell and is_wanted
            }
            unreadable = [
                (key, fault)
                for key, cell, is_wanted in zip(keys, row, wanted, strict=True)
                if is_wanted and (fault := cell_fault(cell, as_number=key in numeric))
            ]
            items.append(BAD if self.note(path, iter(unreadable)) else self.table(cls, _nested(cells, specs), path))
            self.problems[start:] = [
                attrs.evolve(problem, key=problem.key[len(path) + 1 :], file=name, line=line)
                for problem in self.problems[start:]
            ]
        self.defaults[first_default:] = {default.path: default for default in self.defaults[first_default:]}.values()
        self.problems[first:] = {
            (problem.key, problem.message): problem for problem in reversed(self.problems[first:])
        }.values()
        return BAD if any(item is BAD for item in items) else tuple(items)

    def scalar(self, hint: Any, raw: Any, spec: Key) -> Any:
        if hint is Selector:
            return Selector.read(raw)
        if hint is Bars:
            return Bars.read(str(raw))
        if isinstance(raw, _Cell):
            raw = str(raw)
        if isinstance(raw, list | dict):
            raise InputError("this must be a single value, not a list or a table.")
        if type(raw) is int and abs(raw) > 1e30:
            raise InputError("this number is too large to be physical.")
        if get_origin(hint) is Literal:
            choices = {str(choice).lower(): choice for choice in get_args(hint)}
            choices |= {f"{choice}.0": choice for choice in get_args(hint) if type(choice) is int}  # of a spreadsheet
            if (chosen := choices.get(str(raw).strip().lower())) is None:
                raise InputError(f"{excerpt(raw)} is not allowed. Choose from: {', '.join(map(str, get_args(hint)))}.")
            return chosen
        if spec.kind is not None:
            return spec.convert(raw)
        if hint is InputFile:
            known = self.offered.get(spec.refers, {})
            if spec.refers and "." not in str(raw) and str(raw).lower() not in known:
                raise InputError(
                    f"{excerpt(raw)} is not built in, and is no file's path. {suggestion(str(raw), known)}"
                )
            return known.get(str(raw).lower()) or self.files.read(_plain(str, raw))
        value = _plain(hint, raw)
        if spec.refers and value not in self.names[spec.refers]:
            what = "earlier run" if spec.refers == "runs" else f"entry of [{spec.refers}]"
            raise InputError(f"no {what} is named {excerpt(value)}. {suggestion(value, self.names[spec.refers])}")
        return spec.convert(value)


def read_table(cls: type[Table], file: InputFile, files: Files | None = None) -> Table:
    """A TOML file as an attrs class of ``key`` fields. The error lists every problem with its line."""
    raw, lines = parse(file.data, file.name)
    reader = Structurer(files or Files({}), {})
    instance: Table = reader.table(cls, raw, "")
    if reader.problems:
        raise located(reader.problems, file.name, lines)
    return instance


def _nested(cells: Mapping[str, _Cell], keys: Collection[str]) -> dict[str, Any]:
    """A row as a table, in which the cells under keys like ``hoops.spacing`` make an inner table."""
    row: dict[str, Any] = {}
    for path in sorted(cells, key=lambda path: path not in keys):
        *tables, name = path.split(".") if path in keys else [path]
        inner = row
        for table in tables:
            inner = inner.setdefault(table, {})
        inner[name] = cells[path]
    return row


def _is_share(spec: Key | None) -> bool:
    """Whether a key is a share that may exceed a half, so that a percentage below 1 is seldom meant."""
    return spec is not None and spec.kind is RATIO and si(RATIO.read(spec.most or 0)) > 0.5


def _is_table(hint: Any) -> bool:
    return attrs.has(hint) and hint not in (Selector, InputFile)


def _plain(hint: Any, raw: Any) -> Any:
    if type(raw) is hint:
        return raw
    written = str(raw).strip()
    if hint is float and type(raw) is int:
        return float(raw)
    if hint is str and type(raw) is int:
        return written
    if hint is int and re.fullmatch(r"-?[0-9]{1,12}(\.0)?", written):
        return int(float(written))
    if hint is bool and written.lower() in ("true", "false"):
        return written.lower() == "true"
    if hint is datetime.date:
        try:
            return datetime.datetime.fromisoformat(written).date()
        except ValueError:
            pass
    raise InputError(f"{excerpt(raw)} must be {_PLAIN.get(hint, 'a number')}.")
