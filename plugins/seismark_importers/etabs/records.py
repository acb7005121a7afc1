"""The model text as records of words, which remember the keys that were asked for."""

from __future__ import annotations

import codecs
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from attrs import Factory, define

from seismark.errors import InputError
from seismark.text import decode
from seismark.units import FACTOR, Kind
from seismark_importers.source_model import MOST_OBJECTS
from seismark_importers.units import Units

_WORD = re.compile(r'"((?:[^"]|"")*)"|([^\s"]+)')
_WORD_WITH_LONE_QUOTES = re.compile(r'"(.*?)"(?=\s|$)|(\S+)')
_HEADING = re.compile(rb'(?im)^\s*(PROGRAM\s+"ETABS|\$ STORIES)')
_LONGEST_LINE = 200_000
_MOST_RECORDS = 20 * MOST_OBJECTS
# Bytes that the western code page lacks become letters, so that names in another code page stay distinct.
_UNDEFINED_BYTES = {0xDC00 + byte: 0x100 + byte for byte in range(0x80, 0xA0)}


def is_model_text(data: bytes) -> bool:
    """Whether a file begins as ETABS's model text does."""
    return bool(_HEADING.search(data[:9000].replace(b"\0", b"").replace(b"\r", b"\n")))


@define
class Record:
    """The keys and values of one line, or of all the lines of one object."""

    keyword: str
    names: tuple[str, ...]
    line_number: int
    units: Units
    values: dict[str, str] = Factory(dict)
    asked: set[str] = Factory(set)

    @property
    def name(self) -> str:
        """The object's name, followed by its storey if it has one."""
        return ", ".join(self.names)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def fault(self, cause: str) -> InputError:
        """An error that points at this record."""
        return InputError(f"line {self.line_number}, {self.keyword} {self.name[:80]}: {cause}")

    def text(self, key: str, default: str | None = None) -> str:
        """The value of a key as it is written. Without a default, the key must be there."""
        self.asked.add(key)
        if key in self.values:
            return self.values[key]
        if default is None:
            raise self.fault(f"it lacks {key}. Export the model again.")
        return default

    def word(self, key: str, default: str = "") -> str:
        """The value of a key in capitals."""
        return self.text(key, default).upper()

    def flag(self, key: str, *, default: bool = False) -> bool:
        """Whether a key says Yes."""
        return self.word(key, "YES" if default else "NO") in ("YES", "TRUE")

    def number(self, key: str, kind: Kind = FACTOR, default: float | None = None) -> float:
        """The value of a key in SI units. Without a default, the key must be there."""
        if default is not None and key not in self.values:
            self.asked.add(key)
            return default
        return self.convert(self.text(key), kind)

    def first(self, keys: tuple[str, ...], kind: Kind = FACTOR) -> float | None:
        """The value of whichever of these keys is there, as versions name them differently."""
        return next((self.number(key, kind) for key in keys if key in self.values), None)

    def factors(self, names: Mapping[str, str]) -> dict[str, float]:
        """The modifiers that the record has, each under the name that ``names`` gives to its key."""
        factors = {name: self.number(key) for key, name in names.items() if key in self.values}
        if any(factor < 0 for factor in factors.values()):
            raise self.fault("it has a negative modifier. Correct it in ETABS.")
        return factors

    def convert(self, word: str, kind: Kind = FACTOR) -> float:
        """One of this record's words as a number in SI units."""
        try:
            value = float(word.replace(",", "."))
        except ValueError:
            value = float("nan")
        if not abs(value) < 1e30:
            raise self.fault(f"'{word[:40]}' is no number. Export the model again.")
        return value * self.units.factor(kind)


class ModelText:
    """The lines of a model text by their first word. Each is its line number and its other words."""

    def __init__(self, data: bytes) -> None:
        self.lines: dict[str, list[tuple[int, list[str]]]] = defaultdict(list)
        self.headings: dict[str, str] = {}  # the heading under which each keyword first stands
        self.asked: dict[str, list[Record]] = {}
        self._named: dict[str, dict[tuple[str, ...], Record]] = {}
        content, self.is_legacy = _decoded(data)
        self._split(content)
        if not self.lines.get("UNITS"):
            raise InputError("it states no UNITS. Export it again.")
        self.units = Units.read(",".join(self.words("UNITS")[0]))
        self._storeys = {words[0].upper(): words[0] for _, words in self.lines.get("STORY", []) if words}

    def _split(self, content: str) -> None:
        if not re.search(r"(?i)END OF MODEL FILE", content):
            raise InputError("it lacks 'END OF MODEL FILE', so it is cut short. Export it again.")
        if content.count("\n") > _MOST_RECORDS:
            raise InputError(f"it has more than the limit of {_MOST_RECORDS} lines.")
        heading = ""
        in_log = False
        for number, line in enumerate(content.split("\n"), 1):
            line = line.strip()
            if line.startswith(("STARTCOMMENTS", "ENDCOMMENTS")):
                in_log = line.startswith("START")
            elif line.startswith("$"):
                heading = line[1:].strip().upper()
            elif line and not in_log:
                if len(line) > _LONGEST_LINE:
                    raise InputError(f"line {number} is longer than the limit of {_LONGEST_LINE} characters.")
                keyword, *words = _words(line) or [""]
                self.lines[keyword.upper()].append((number, words))
                self.headings.setdefault(keyword.upper(), heading)

    def words(self, keyword: str) -> list[list[str]]:
        """The words of each line with this keyword, for lines that are not keys and values."""
        self.asked.setdefault(keyword, [])
        return [words for _, words in self.lines.get(keyword, [])]

    def positional(self, keyword: str, names: int = 1) -> list[tuple[Record, list[str]]]:
        """Each line with this keyword as a record without keys, and the words that follow its names."""
        self.asked.setdefault(keyword, [])
        rows = []
        for number, words in self.lines.get(keyword, []):
            record = Record(keyword, tuple(words[:names]), number, self.units)
            if len(words) < names:
                raise record.fault("it is cut short. Export the model again.")
            if names == 2 and keyword.endswith(("ASSIGN", "LOAD")):  # an object, and its storey in any letter case
                name, storey = record.names
                record.names = (name, self._storeys.get(storey.upper(), storey))
            rows.append((record, words[names:]))
        return rows

    def each(self, keyword: str, names: int = 1) -> list[Record]:
        """One record for each line with this keyword, which starts with this many names."""
        records = []
        for record, words in self.positional(keyword, names):
            record.values = pairs(words)
            records.append(record)
        self.asked[keyword] = records
        return records

    def named(self, keyword: str, names: int = 1) -> dict[tuple[str, ...], Record]:
        """One record for each object, from all its lines, by its names."""
        if keyword not in self._named:
            merged: dict[tuple[str, ...], Record] = {}
            for record in self.each(keyword, names):
                merged.setdefault(record.names, record).values.update(record.values)
            self._named[keyword] = merged
            self.asked[keyword] = list(merged.values())
        return self._named[keyword]

    def definition(self, keyword: str, name: str, user: Record) -> Record:
        """The object of this name, to which another record refers. ETABS ignores the letter case of names."""
        definitions = self.named(keyword)
        if (name,) in definitions:
            return definitions[name,]
        for record in definitions.values():
            if record.name.upper() == name.upper():
                return record
        raise user.fault(f"it uses the {keyword} '{name[:80]}', which is not defined. Export the whole model.")


def pairs(words: Iterable[str]) -> dict[str, str]:
    """Keys in capitals, each with the word that follows it. A last word on its own has an empty value."""
    remaining = iter(words)
    return {key.upper(): next(remaining, "") for key in remaining}


def _words(line: str) -> list[str]:
    if line.count('"') % 2:  # old versions do not double the inch mark in a name
        return [quoted or bare for quoted, bare in _WORD_WITH_LONE_QUOTES.findall(line[:2000])]
    return [quoted.replace('""', '"') or bare for quoted, bare in _WORD.findall(line)]


def _decoded(data: bytes) -> tuple[str, bool]:
    """The text, and whether its code page had to be guessed."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)) or data[:40].count(0) > 15:
        return decode(data, exact=False), False
    is_legacy = False
    try:
        content = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        content = data.decode("cp1252", errors="surrogateescape").translate(_UNDEFINED_BYTES)
        is_legacy = True
    return re.sub(r"\r+\n?", "\n", re.sub("[\0\x1a]", " ", content)), is_legacy
