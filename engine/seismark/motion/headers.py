"""What the lines above a record's numbers say: the step, the count, the unit, and what each column holds."""

import re
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from seismark.errors import InputError, excerpt
from seismark.motion.record import Stated
from seismark.units import ACCELERATION, Array, si

_SIZE = r"(?P<size>(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[ed][-+]?\d{1,2})?)(?:\s*/\s*(?P<divisor>[1-9]\d*))?(?![.,]?\d)"
_TIME_UNIT = r"(?:ms(?:ec)?|milliseconds?|s(?:ecs?|econds?)?)\b"
_LINK = r"""(?:[\s=:,;"]|\b(?:of|is|at)\b)*"""
_STEP_WORDS = (
    r"dt|[δ∆]t|delta.?t|time.?(?:step|increment|interval)|step.?size|sampl\w+.(?:interval|period|step)|interval"
)
_STEPS = (
    rf"\b(?:{_STEP_WORDS})(?:[\s_(\[]*(?:in )?{_TIME_UNIT}[)\]]?)?{_LINK}{_SIZE}(?:[\s(\[]*{_TIME_UNIT})?",
    rf"\b(?:{_STEP_WORDS})\b[^\n\d]{{0,12}}?[=:]\s*{_SIZE}(?:[\s(\[]*{_TIME_UNIT})?",
    rf"\b(?:step|spacing|spaced|intervals|increments?|every)\b{_LINK}{_SIZE}\s*{_TIME_UNIT}",
    rf"(?<![\w.,/-]){_SIZE}\s*{_TIME_UNIT}\.?\s+(?:intervals|(?:time )?steps|spacing)",
)
_RATES = (
    rf"\bsampl\w+.?(?:rate|freq\w*)(?:[\s_(\[]*(?:hz|sps)[)\]]?)?{_LINK}{_SIZE}(?!\s*(?:k|{_TIME_UNIT}(?<!sps)))",
    rf"\bsampled at {_SIZE}\s*hz",
    rf"(?<![\w.,/-]){_SIZE}\s*(?:sps|samples\s*(?:per |a |/)s(?:ec(?:ond)?)?)\b",
)
_MILLISECONDS = re.compile(r"(?i)(?<![a-z/])(ms(ec)?|milliseconds?)\b")
_TIMES_IN_MILLISECONDS = re.compile(r"[(\[]ms[)\]](?!\s*[=:])|(?i:\b(t|time)[_ (\[]+ms\b)")  # Ms is a magnitude
_COUNT = re.compile(r"(?i)\b(?:npts|ndata|(?:number|no\.) of (?:data )?(?:points|samples|data))[\s=:,;\"]+(\d{1,9})\b")

_FACTOR_BEHIND = r"[)\]]? *[(\[]?[x×*] *(?:10|1e|0?\.\d)"  # as in (g) x 100
_UNIT_NAME = rf"(g|gal|(?:[cm]?m|in|ft)/s(?:ec)?(?:\^?2|\*\*2|²|/s(?:ec)?))(?![\w/]|\s*[x×*/]\s*\d|{_FACTOR_BEHIND})"
_NEGATIVE_POWER = re.compile(r"(?i)(?<![a-z])([cm]?m|in|ft)[ .·*]?s(?:ec)?(?:\^?[-−]2|⁻²)(?!\d)")
_UNIT = re.compile(rf"(?i)(?:units?(?: of| are| is)?[\s:=,;]+|\bin\s+|[(\[]\s*){_UNIT_NAME}")
_UNIT_IN_HEADING = re.compile(rf"(?i)(?:^|[(\[_]\s*|(?<=[a-z])\s+|(?<=_\d)\s+){_UNIT_NAME}")
_UNIT_OF_PEAK = re.compile(
    rf"(?i)\b(?:pga|peak|max|sa\b)(?:(?!unit)[^\n\d,;]){{0,30}}?(?:[(\[]\s*|\bin\s+){_UNIT_NAME}[^\n\d.]{{0,6}}"
    r"(?P<peak>\d+,\d+|[\d.]*)"
)
_UNIT_AFTER_PEAK = re.compile(
    rf"(?i)\b(?:pga|peak|max|sa\b)(?:(?!unit)[^\n\d]){{0,30}}?"
    rf"(?P<peak>\d*[.,]?\d+(?:e[-+]?\d{{1,2}})?)\s*[(\[]\s*{_UNIT_NAME}"
)
_OTHER_UNIT = re.compile(
    r"(?i)(?<![a-z])(mg|[µμu]g|milli-?g|counts?|volts?|[nµμudk]m/s\S*)\b|[%\d]\s*g\b|\bg\s*[x×*/]\s*\d"
    rf"|(?:\bg|gal|/s(?:ec)?\^?[2²]){_FACTOR_BEHIND}"
)
_NOT_ACCELERATION = re.compile(
    r"\b(velocity|displacement)\s+(?:time|in\b)|\b(vel|disp)\w*\.?\s*[(\[]\s*(?:[cm]?m|in)(?:/s(?:ec)?)?\s*[)\]]",
    re.IGNORECASE,
)
_OTHER_QUANTITY = re.compile(r"(?i)(?<![a-z])(vel|disp)|[(\[_]\s*([cm]?m|in|ft)(/s(ec)?)?\s*([)\]]|$)")
_VERTICAL = re.compile(r"(?i)(?<![a-z])(up?|u-?d|dwn|down|v|ver|vrt|vert[a-z]*|a?z|acc?z|[bhe][hnl]z)(?![a-z])")
_HORIZONTAL = re.compile(
    r"(?i)(?<![a-z])(n-?s|e-?w|[nelt]|a?[xy]|acc?[xy]|h[12]|f[np]|north|east|long[a-z]*|trans[a-z]*|hor[a-z]*"
    r"|[bhe][hnl][ne12])(?![a-z])"
)


@frozen
class Heading:
    """The words above one column."""

    text: str

    @property
    def name(self) -> str:
        without_brackets = re.sub(r"[(\[][^)\]]*[)\]]", " ", self.text)
        return " ".join(_UNIT_IN_HEADING.sub(" ", without_brackets).split())

    @property
    def units(self) -> list[str]:
        return _UNIT_IN_HEADING.findall(self.text)

    @property
    def is_other_quantity(self) -> bool:
        return not self.units and bool(_OTHER_QUANTITY.search(self.text))

    @property
    def is_vertical(self) -> bool:
        return bool(_VERTICAL.search(self.text))

    @property
    def is_horizontal(self) -> bool:
        return bool(_HORIZONTAL.search(self.name)) and not self.is_vertical


def with_slashes(line: str) -> str:
    """The line with each unit like m s-2 written as m/s2."""
    return _NEGATIVE_POWER.sub(r"\1/s2", line)


def headings(header: Sequence[str], width: int) -> list[Heading]:
    """One for each column, from the last line, or from the last two where units have their own. Or else none."""
    rows = [_cells(line, width) for line in header[-2:]]
    if not rows or not rows[-1] or re.search(r"[=:]\s*[-.\d]", header[-1]):
        return []
    if _UNIT_OF_PEAK.search(header[-1]) or _UNIT_AFTER_PEAK.search(header[-1]):
        return []
    is_row_of_units = not any(Heading(cell).name for cell in rows[-1][1:] or rows[-1])
    if is_row_of_units and len(rows) == 2 and rows[0] and width > 1:
        return [Heading(f"{name} ({unit.strip('()[]')})") for name, unit in zip(*rows, strict=True)]
    return [Heading(cell) for cell in rows[-1]]


def _cells(line: str, width: int) -> list[str]:
    line = line.replace('"', "").strip("#%! \t,;")
    if width == 1:
        return [line] if len(line.split()) <= 3 else []  # more words make a title
    for separator in (r"\t", ";", ",", r"\s{2,}(?![\s(\[])", r"\s+(?![\s(\[])", r"\s+"):
        if len(cells := re.split(separator, line)) == width:
            return [cell.strip() for cell in cells]
    return []


def step_in(header: Sequence[str]) -> float | None:
    """The time step in seconds, from a step or a sampling rate in figures or in words."""
    steps = []
    for line in header:
        for match in (match for pattern in _STEPS for match in re.finditer(pattern, line, re.IGNORECASE)):
            steps.append(_size(match) / 1000 if _MILLISECONDS.search(match[0]) else _size(match))
        for match in (match for pattern in _RATES for match in re.finditer(pattern, line, re.IGNORECASE)):
            if _size(match):
                steps.append(1 / _size(match))
    if steps and not np.allclose(steps, steps[0], rtol=1e-3, atol=0):
        raise InputError(
            f"its header gives time steps of both {min(steps):g} and {max(steps):g} s. Keep the right one."
        )
    return steps[0] if steps else None


def _size(match: re.Match[str]) -> float:
    return float(match["size"].lower().replace(",", ".").replace("d", "e")) / float(match["divisor"] or 1)


def count_in(header: Sequence[str]) -> int | None:
    """The number of samples that the header declares."""
    match = _COUNT.search("\n".join(header))
    return int(match[1]) if match else None


def times_are_milliseconds(header: Sequence[str]) -> bool:
    return any(map(_TIMES_IN_MILLISECONDS.search, header))


def column_factor(heading: Heading, header: Sequence[str], values: Array, stated: Stated) -> float:
    """The factor to m/s². The column's own unit comes first, and then one in the lines above it."""
    if _OTHER_UNIT.search(heading.text) and not stated.unit:
        raise InputError(f"the unit in its heading {excerpt(heading.text)} is not known. Convert it to g, gal or m/s2.")
    if heading.units and not _OTHER_UNIT.search(heading.text):
        return _factor(heading.units, stated)

    def kept_if_borne_out(peak: re.Match[str]) -> str:
        """A title may give the peak in another unit than the samples have."""
        size = peak["peak"].replace(",", ".")
        is_number = re.fullmatch(r"(?i)\d*\.?\d+(e[-+]?\d+)?", size)
        return peak[0] if is_number and np.isclose(float(size), np.abs(values).max(), rtol=0.05) else ""

    for pattern in (_UNIT_AFTER_PEAK, _UNIT_OF_PEAK):
        header = [pattern.sub(kept_if_borne_out, line) for line in header]
    return unit_factor(header, stated)


def unit_factor(header: Sequence[str], stated: Stated) -> float:
    """The factor to m/s², from the one unit that the lines or the project state."""
    text = "\n".join(header)
    if _NOT_ACCELERATION.search(text):
        raise InputError("it holds velocities or displacements. Use the acceleration file (for PEER, the .AT2).")
    return _factor(_UNIT.findall(text), stated)


def _factor(written: Sequence[str], stated: Stated) -> float:
    units = [re.sub(r"/s(ec)?/s(ec)?", "/s2", unit.lower()) for unit in written]
    factors = [float(si(ACCELERATION.read(f"1 {unit}"))) for unit in units]
    if stated.unit:
        given = float(si(ACCELERATION.read(f"1 {stated.unit}")))
        if factors and not np.isclose(given, factors).any():
            raise InputError(f"its header says {units[0]}, but the project says {stated.unit}. Remove 'unit'.")
        return given
    if not factors or not np.allclose(factors, factors[0]):
        raise InputError('it does not state one unit of acceleration. Add it to the entry, like unit = "g".')
    return factors[0]
