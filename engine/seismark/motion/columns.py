"""PEER AT2 files in their several layouts, and plain columns."""

import csv
import re
import zlib
from collections.abc import Sequence

import numpy as np

from seismark.errors import InputError, excerpt
from seismark.motion import headers
from seismark.motion.headers import Heading, unit_factor
from seismark.motion.record import Record, Stated
from seismark.motion.unread import ADVICE
from seismark.text import decode
from seismark.units import Array

MOST_SAMPLES = 1_000_000
_HEADER_LINES = 200
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_COUNT_LINES = (
    re.compile(r"NPTS\s*[=:]\s*(\d{1,9})[\s,;]*DT\s*[=:]\s*(\d*[.,]?\d+(?:E[-+]?\d+)?)", re.IGNORECASE),
    re.compile(r"^\s*(\d{1,9})[\s,]+(\d*[.,]?\d+(?:E[-+]?\d+)?)\s+NPTS\s*,?\s*DT", re.IGNORECASE),
)
_VERTICAL = re.compile(r",\s*(UP|DWN|DOWN|UD|V|VER|VERT|VRT|Z|[BHE][HNL]Z)\s*(\(.*\))?\s*$", re.IGNORECASE)
_VERTICAL_IN_WORDS = re.compile(
    r"(?i)\bvertical (?:comp|acc)|\b(?:comp(?:onent)?|channel|direction|orientation)\W+(?:up|u-?d|vert\w*|z)\W*$"
)
# A spreadsheet's error cell in any language, and the usual ways to write that there is no value.
_MISSING = re.compile(r"(?i:#(N/?[ADVB]|Н/Д|N\.A\.)|n/?a|[-+]?nan|null|none)|#[^\s#a-z]+[!?]")
_REMARKS = re.compile(r"(?i)notes?|remarks?|comments?")
_NAME_THEM = "Put a row of headings above them, like: time (s), N-S (g), E-W (g), U-D (g)."
_OTHER_COLUMNS = re.compile(
    r"^\W*(period|frequency)\b(?! range)|^(?!.*acc).*\b(velocity|displacement)\b", re.IGNORECASE
)


def read_peer(name: str, data: bytes, stated: Stated) -> Record | None:
    lines = decode(data, exact=False).split("\n")
    for index, line in enumerate(lines[:_HEADER_LINES]):
        if count_line := next(filter(None, (pattern.search(line[:300]) for pattern in _COUNT_LINES)), None):
            header = [text.strip()[:300] for text in lines[:index] if text.strip()]
            factor = unit_factor(header, stated)
            values = _numbers(lines, index + 1)
            if len(values) != int(count_line[1]):
                raise InputError(
                    f"line {index + 1} declares {count_line[1]} samples, but the file holds {len(values)}. "
                    "It is cut short or edited: fetch it again."
                )
            dt = checked_step(float(count_line[2].replace(",", ".")), stated)
            title = header[1] if len(header) > 1 else ""
            if abs(values[-1]) > 1.5 * np.abs(values[:-1]).max():
                raise InputError("its last number is cut short. Fetch it again.")
            recording, _, channel = title.rpartition(",")
            vertical = any(map(_VERTICAL.search, header))
            return Record(name, dt, values * factor, title, vertical, channel.strip(), recording)
    return None


def read_columns(name: str, data: bytes, stated: Stated) -> Record | list[Record]:
    """Components side by side, with or without times; or one component in time order, any number to a line."""
    lines = _without_remarks_column(decode(data, exact=False).split("\n"))
    if not any(map(str.strip, lines)):
        raise InputError("it is empty, with no columns of numbers. Fetch it again.")
    first = next((i for i, line in enumerate(lines[:_HEADER_LINES]) if _is_numeric(line)), None)
    if first is None:
        raise InputError(f"it holds no columns of numbers, and is in no format that Seismark reads. {ADVICE}")
    header = [headers.with_slashes(line.strip()[:300]) for line in lines[:first] if line.strip(' \t,;"')]
    if header and (other := _OTHER_COLUMNS.search(header[-1])):
        raise InputError(f"its heading '{other[0]}' shows that it holds no accelerogram. Use the acceleration history.")
    rows = _rows(lines, first)
    width = len(rows[0])
    if header:
        _refuse_broken_first_row(header[-1], lines[first], width)
    if any(len(row) != width for row in rows[:-1]) or len(rows[-1]) > width:
        raise InputError(f"its first row holds {width} numbers, but others do not. Mend or remove the broken rows.")
    headings = headers.headings(header, width)
    times, columns = _columns(rows, headings)
    count = len(columns[0][1])
    declared = headers.count_in(header)
    if declared not in (None, count):
        raise InputError(f"its header declares {declared} samples, but it holds {count}. Fetch it again, or mend that.")
    if times is None and declared is None and len(rows) == count:
        _refuse_empty_rows(lines, first)
    step = _step(times, header, stated)
    is_vertical = any(map(_VERTICAL.search, header)) or _says_vertical(header, columns[0][0])
    titles = header[:-1] if headings and width > 2 else header  # without the headings of the other columns
    accelerations = [
        _plausible(values) * headers.column_factor(heading, [*titles, heading.text], values, stated)
        for heading, values in columns
    ]
    if len(columns) == 1:
        return Record(name, step, accelerations[0], vertical=is_vertical or columns[0][0].is_vertical)
    recording = f"{name} {zlib.crc32(data):08x}"  # files in different folders may share a name
    # Columns whose headings name no direction may belong to different earthquakes, so they are not paired.
    return [
        Record(
            f"{name} [{heading.name}]",
            step,
            acceleration,
            vertical=heading.is_vertical,
            channel=heading.name,
            recording=recording if heading.is_horizontal or heading.is_vertical else "",
        )
        for (heading, _), acceleration in zip(columns, accelerations, strict=True)
    ]


def _says_vertical(header: Sequence[str], heading: Heading) -> bool:
    """Whether a title names the vertical component, and nothing names a horizontal one."""
    names_horizontal = heading.is_horizontal or any("horizontal" in line.lower() for line in header)
    return any(map(_VERTICAL_IN_WORDS.search, header)) and not names_horizontal


def _without_remarks_column(lines: list[str]) -> list[str]:
    """A spreadsheet may have a column for its owner's notes beside the samples."""
    for index, line in enumerate(lines[:_HEADER_LINES]):
        separator = next((mark for mark in "\t;," if mark in line), ",")
        names = [name.strip(' "') for name in line.split(separator)]
        kept = [column for column, name in enumerate(names) if not _REMARKS.fullmatch(name)]
        if 0 < len(kept) < len(names):
            try:
                rows = [next(csv.reader([each], delimiter=separator), []) for each in lines[index:]]
            except csv.Error:
                return lines
            remarks = [cell for row in rows[1:] for i, cell in enumerate(row) if i not in kept and cell.strip()]
            if sum(map(_is_numeric, remarks)) <= len(remarks) / 2:  # or else the line was a title above samples
                return lines[:index] + ["\t".join(row[i] for i in kept if i < len(row)) for row in rows]
    return lines


def _columns(
    rows: Sequence[Sequence[float]], headings: Sequence[Heading]
) -> tuple[Array | None, list[tuple[Heading, Array]]]:
    """The times if there are any, and the samples of each column of accelerations."""
    width = len(rows[0])
    values = np.array([value for row in rows for value in row])
    if width == 1 and _rises(values):
        raise InputError("its one column rises steadily, as times do. Add the accelerations.")
    if width == 1:
        return None, [(headings[0] if headings else Heading(""), values)]
    time_column = next((index for index in range(width) if _rises(values[index::width])), None)
    are_components = bool(headings) and all(each.units or each.is_horizontal or each.is_vertical for each in headings)
    if time_column is None and not are_components:
        if width <= 3 or np.abs(values[width:] - values[:-width]).mean() < 0.9 * np.abs(np.diff(values)).mean():
            raise InputError(f"its {width} columns may be separate components. {_NAME_THEM}")
        return None, [(Heading(""), values)]
    if len(rows[-1]) < width:
        raise InputError(f"its last row holds fewer than {width} numbers. It is cut short: fetch it again.")
    columns = [
        (heading, values[index::width])
        for index, heading in enumerate(headings or [Heading("")] * width)
        if index != time_column and not heading.is_other_quantity
    ]
    if not columns:
        raise InputError("it holds velocities or displacements. Use the acceleration history.")
    names = {heading.name for heading, _ in columns if heading.name}
    if len(columns) > 1 and len(names) < len(columns):
        raise InputError(f"its {len(columns)} columns of samples may be separate components. {_NAME_THEM}")
    if any(_rises(samples) for _, samples in columns):
        raise InputError("more than one of its columns rises steadily, as times do. Keep one, and the accelerations.")
    return None if time_column is None else values[time_column::width], columns


def _step(times: Array | None, header: Sequence[str], stated: Stated) -> float:
    if times is not None:
        step = _even_step(times)
        return checked_step(step / 1000 if headers.times_are_milliseconds(header) else step, stated)
    if (in_header := headers.step_in(header)) is not None:
        return checked_step(in_header, stated)
    if stated.dt is None:
        raise InputError("it has no time column and states no step. Add the step to the entry, as 'dt' with its unit.")
    return stated.dt


def _refuse_broken_first_row(above: str, first_row: str, width: int) -> None:
    """Samples that are missing or mistyped at the very top would pass for a heading."""
    cells = [cell.strip(' "') for cell in re.split(r"[,;\t]" if re.search(r"[,;\t]", first_row) else " +", above)]
    is_sample = [re.fullmatch(rf"{_NUMBER}|inf", cell, re.IGNORECASE) or _MISSING.fullmatch(cell) for cell in cells]
    is_mistyped = re.match(r"[-+]?\d*\.\d+(\S*$|\s*#)", above)
    if (len(cells) == width and any(is_sample)) or is_mistyped or _MISSING.fullmatch(above.strip('",;')):
        raise InputError(f"{excerpt(above)} is neither a heading nor a row of numbers. Mend or remove it.")


def _refuse_empty_rows(lines: Sequence[str], first: int) -> None:
    """Without times or a count, nothing shows whether an empty row stood for a sample. Double spacing is harmless."""
    filled = np.array([index for index in range(first, len(lines)) if lines[index].strip(' \t,;"')])
    spacing = np.diff(filled)
    if spacing.max() > spacing.min():
        number = filled[np.argmax(spacing > spacing.min())] + 2
        raise InputError(f"line {number} is empty, so a sample may be missing. Fill it in, or remove the line.")


def _is_numeric(line: str) -> bool:
    numeric = re.compile(r"""[-+−\d.,;eEdD\s"]*$""")
    return bool(numeric.match(line) and re.search(r"\d", line))


def _is_remark(line: str) -> bool:
    """A '#' before words. Before a number, or repeated as in a column too narrow for it, it hides a sample."""
    text = line.strip(' \t,;"')
    return text.startswith("#") and not _is_numeric(text[1:]) and not re.fullmatch("#{2,20}", text)


def _rises(column: Sequence[float] | Array) -> bool:
    """Whether a column holds times, perhaps with a few faults."""
    return len(column) > 1 and bool(np.mean(np.diff(column) > 0) > 0.95)


def _numbers(lines: Sequence[str], first: int) -> Array:
    """All the numbers from a line on. A clean file needs none of the care of ``_rows``."""
    try:
        if np.isfinite(values := np.array(" ".join(lines[first:]).split(), dtype=float)).all() and len(values) >= 8:
            return values
    except ValueError:
        pass
    return np.array([value for row in _rows(lines, first) for value in row])


def _rows(lines: Sequence[str], first: int) -> list[list[float]]:
    body = "\n".join(lines[first:]).replace("−", "-")
    # A comma is the decimal mark where the file has no point, and something else parts the columns or there is one.
    parted = re.search(r'[;\t"]|\d +[-\d]', body) or not re.search(r"(?m)^(?!\s*-?0,\d).*\d,.*,", body)
    if "." not in body and parted:
        body = re.sub(r'"(-?\d*),(\d[^"]*)"', r"\1.\2", body) if '"' in body else re.sub(r",(?=\d)", ".", body)
    rows = []
    count = 0
    for number, line in enumerate(body.split("\n"), first + 1):
        cells = re.sub(r'[,;"]|(?<=[\d.])(?=-)', " ", line).split()
        if cells and _MISSING.fullmatch(cells[0]):
            raise InputError(f"line {number}: {excerpt(cells[0])} stands for a missing sample. Fill it in.")
        if not cells or _is_remark(line):
            continue
        if bad := next((cell for cell in cells if not re.fullmatch(_NUMBER, cell[:60], re.ASCII)), None):
            raise InputError(f"line {number}: {excerpt(bad)} is not a number. Mend or remove it.")
        rows.append([float(cell.lower().replace("d", "e")) for cell in cells])
        if (count := count + len(cells)) > 2 * MOST_SAMPLES:
            raise InputError(f"it holds more than the limit of {MOST_SAMPLES} samples. Trim or resample it.")
    if count < 8:
        raise InputError("it holds too few samples to be a record. Fetch it again.")
    return rows


def _plausible(values: Array) -> Array:
    """Without a declared count, a stray count at the top or a number cut short at the end would read as the peak."""
    sizes = np.abs(values)
    stray = sizes[:3].max() > 3 * sizes[3:].max() or any(
        value == len(values) - 1 - i for i, value in enumerate(values[:3])
    )
    if stray or sizes[-1] > 1.5 * sizes[:-1].max():
        where = "first lines hold a count or another" if stray else "last line is cut short, or holds a"
        raise InputError(f"its {where} number that is no sample. Remove it.")
    return values


def _even_step(times: Array) -> float:
    dt = float(times[-1] - times[0]) / (len(times) - 1)
    off = np.abs(times - times[0] - dt * np.arange(len(times)))
    printed = next((10.0**-n for n in range(7) if np.allclose(times, np.round(times, n), rtol=0, atol=1e-9)), 0.0)
    if off.max() > max(0.02 * dt, min(printed, dt / 4)):
        raise InputError(f"its time step is uneven after t = {times[np.argmax(off)]:g}. Resample it at one step.")
    return float(f"{dt:.9g}")


def checked_step(file_step: float, stated: Stated) -> float:
    if not 1e-4 <= file_step <= 0.1:
        raise InputError(f"its time step of {file_step:g} s is outside 0.0001 to 0.1 s. Give times in seconds.")
    if stated.dt is not None and abs(stated.dt - file_step) > 1e-3 * file_step:
        raise InputError(f"its time step is {file_step:g} s, but the project says {stated.dt:g} s. Remove 'dt'.")
    return file_step
