"""The modes, storey results and pushover curves of an export, as runs that show them."""

import re
import unicodedata
from collections import defaultdict
from typing import Any

import numpy as np

from seismark.analysis import curve_of
from seismark.errors import InputError
from seismark.hooks import Imported
from seismark.units import FORCE, LENGTH, TIME
from seismark_importers.curves import curve_file
from seismark_importers.periods import SourcePeriods, first_case
from seismark_importers.tabular.export import EVERY_OTHER_FIELD, Entry, Export
from seismark_importers.tabular.levels import is_numbered_upwards, storey_levels
from seismark_importers.units import written

_CURVES = "Base Shear vs Monitored Displacement|Pushover Capacity Curve|Pushover Curve"
_CASE = "Output Case|Load Case/Combo"
_DISPLACEMENT = "Monitored Displ|Displacement"
_SHEAR = "Base Force|Base Shear"


def read_results(export: Export) -> Imported:
    """The export's results as runs, which are the only table of the project that this gives."""
    imported = Imported({}, [])
    runs = _modes(export, imported) | _storey_results(export, imported)
    imported.tables["runs"] = runs | _story_response(export, imported) | _curves(export, imported)
    return imported


def _rows(export: Export, titles: str) -> list[Entry]:
    """The rows of tables of results, none of whose fields bears on the model."""
    return export.rows(titles, harmless=EVERY_OTHER_FIELD)


def _modal_cases(export: Export) -> dict[str, list[Entry]]:
    """The modes of each case, from the longest period."""
    cases: dict[str, list[Entry]] = defaultdict(list)
    seen: dict[tuple[str, str], float] = {}
    for title in ("Modal Participating Mass Ratios", "Modal Periods And Frequencies"):
        listed = set(cases)
        for row in export.exported_rows(title, "Case|OutputCase", "Period"):
            case = row["Case|OutputCase"]
            mode = row["Mode|StepNum"]
            period = row.number("Period", TIME)
            if case in listed:
                continue
            if not mode or (case, mode) not in seen:
                cases[case].append(row)
            elif seen[case, mode] != period:
                raise row.fault(f"mode {mode} of case '{case}' has two periods. Keep the table of one analysis.")
            seen[case, mode] = period
    return {case: sorted(rows, key=lambda row: -row.number("Period", TIME)) for case, rows in cases.items()}


def table_periods(export: Export, file: str) -> SourcePeriods | None:
    cases = _modal_cases(export).items()
    return first_case(file, {case: dict(enumerate(row.number("Period", TIME) for row in rows)) for case, rows in cases})


def _modes(export: Export, imported: Imported) -> dict[str, Any]:
    """A run for each modal case."""
    runs: dict[str, Any] = {}
    names = []
    for case, rows in _modal_cases(export).items():
        modes = [
            {"period": written(row.number("Period", TIME), "s")}
            | {f"mass_{axis}": round(min(row.number(f"U{axis}"), 1), 5) for axis in "xy" if row[f"U{axis}"]}
            for row in rows
        ]
        name = _run_name(f"source-modes {case}", runs) if runs else "source-modes"
        runs[name] = {"procedure": "imported", "modes": modes}
        names.append(f"'{case}' is the run '{name}'")
    if len(names) > 1:
        imported.notes.append(f"There are {len(names)} modal cases: {'; '.join(names)}.")
    return runs


def _run_name(case: str, taken: Any) -> str:
    name = re.sub(r"[^a-z0-9]+", "-", case.lower()).strip("-")[:40] or "case"
    return name if name not in taken and name not in ("modes", "seismic") else f"{name}-{len(taken) + 1}"


def _storey_results(export: Export, imported: Imported) -> dict[str, Any]:
    """A run for each case: each storey's largest size, over steps, locations and the envelope's two sides."""
    levels = storey_levels(export)
    names = [level.name for level in levels[1:]]
    gravity = {
        row["Name"]
        for row in _rows(export, "Load Pattern Definitions")
        if re.search("dead|live|snow", row["Type"].lower())
    }
    cases: dict[str, dict[str, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    sides: dict[str, set[str]] = defaultdict(set)
    left_out = dict[str, None]()
    spelt = {_folded(name): name for name in (*gravity, *names)}

    def note(row: Entry, key: str, value: float) -> None:
        written_case, side = _case_and_side(row)
        case, storey = (spelt.setdefault(_folded(name), name) for name in (written_case, row["Story"]))
        if (
            case in gravity
            or re.search("modal$|eigen|ritz", row["Case Type"].lower())
            or re.fullmatch(r"(?i)dead|live|modal( \d+)?", case)
        ):
            left_out[case] = None
        else:
            sides[case].add(side)
            cases[case][storey][key] = max(cases[case][storey].get(key, 0.0), abs(value))

    elevations: dict[str, float] = {}
    for row in _storey_rows(export, "Story Drifts", "Direction|Item"):
        if row["Z"] and (row.units or any(row.row.table.units)):
            elevations[spelt.setdefault(_folded(row["Story"]), row["Story"])] = row.number("Z", LENGTH)
        if (direction := row["Direction|Item"].lower()[-1:]) in ("x", "y"):
            note(row, f"drift_{direction}", row.number("Drift"))
    for row in _storey_rows(export, "Story Forces"):
        for direction in "xy":
            note(row, f"shear_{direction}", row.number(f"V{direction}", FORCE))
    if left_out:
        imported.notes.append(
            f"Gravity cases and mode shapes are no seismic demand, and were left out: {', '.join(left_out)}."
        )
    if one_sided := [case for case, listed_sides in sides.items() if listed_sides in ({"max"}, {"min"})]:
        imported.notes.append(
            "WARNING: these cases list only one of Max and Min, and the other may be the larger. Export both, unless "
            f"the case is a spectrum alone: {', '.join(one_sided)}."
        )
    runs: dict[str, Any] = {}
    listed = list(dict.fromkeys(storey for results in cases.values() for storey in results))
    order = _storey_order(listed, names, elevations, imported) if listed else []
    for case, results in cases.items():
        if missing := set(order) - set(results):
            imported.notes.append(f"Case {case} was left out, as it lacks {', '.join(sorted(missing))}.")
            continue
        keys = [
            key for key in ("drift_x", "drift_y", "shear_x", "shear_y") if any(key in each for each in results.values())
        ]
        rows = (
            [{"height": height} for height in np.diff([level.elevation for level in levels])]
            if names
            else [{} for _ in order]
        )
        name = _run_name(case, runs)
        imported.files[f"{name}.csv"] = _storey_file(
            [row | {key: results[storey].get(key) for key in keys} for row, storey in zip(rows, order, strict=True)],
            order,
        )
        runs[name] = {"procedure": "imported", "storeys": f"@{name}.csv"}
    if runs:
        imported.notes.append(
            "To check a case's storey results to a code, name its file in a run of ec8-1.results or asce7.results."
        )
    return runs


def _case_and_side(row: Entry) -> tuple[str, str]:
    """A row's case, and "max" or "min" if it is one side of an envelope. Older tables join both, as in 'ENV Max'."""
    case = row[_CASE]
    side = row.word("Step Type")
    if row["Load Case/Combo"] and (joined := re.fullmatch(r"(?i)(.+) (max|min)", case)):
        case = joined[1]
        side = joined[2].lower()
    is_spectrum = row.word("Case Type") == "linrespspec"
    return case, "" if is_spectrum else side


def _folded(name: str) -> str:
    """One form for a name in any letter case, and however its accents are stored."""
    return unicodedata.normalize("NFKC", name).lower()


def _storey_rows(export: Export, title: str, *needed: str) -> list[Entry]:
    """The rows of a table of results by storey and case."""
    rows = export.exported_rows(title, "Story", _CASE, *needed)
    for row in rows:
        for names in ("Story", *needed):
            if not row[names]:
                raise row.fault(f"'{names.split('|')[0]}' is missing. Add it, or export the table whole.")
    return rows


def _storey_order(listed: list[str], defined: list[str], elevations: dict[str, float], imported: Imported) -> list[str]:
    """The storeys from the bottom up: as defined, or else by their elevations, their names or ETABS's own order."""
    if defined:
        heights = [elevations[name] for name in defined if name in elevations]
        if heights != sorted(heights):
            raise InputError(
                "the Z of 'Story Drifts' contradicts the order of the defined storeys. List those from the top down."
            )
        if undefined := [name for name in listed if name not in defined]:
            imported.notes.append(f"Results of storeys that are not defined were left out: {', '.join(undefined)}.")
        return defined
    if all(name in elevations for name in listed):
        return sorted(listed, key=lambda name: elevations[name])
    by_number = sorted(listed, key=lambda name: (len(name), name.lower()))
    if is_numbered_upwards(by_number):
        order = by_number
        reason = "by the numbers in their names"
    else:
        order = listed[::-1]
        reason = "as listed from the top down"
    imported.notes.append(f"The storeys have no elevations, and were ordered {reason}: {order[0]} is the lowest.")
    return order


def _storey_file(rows: list[dict[str, Any]], names: list[str]) -> bytes:
    units = {"height": " [m]", "shear_x": " [N]", "shear_y": " [N]"}
    lines = [",".join(("name", *(key + units.get(key, "") for key in rows[0])))]
    for name, row in zip(names, rows, strict=True):
        cells = ("" if value is None else f"{value:.9g}" for value in row.values())
        lines.append(",".join((re.sub(r"[^\w .]+", " ", name).strip() or "storey", *cells)))
    return ("\n".join(lines) + "\n").encode()


def _story_response(export: Export, imported: Imported) -> dict[str, Any]:
    """The table Story Response as a run. ETABS names neither its quantity nor its case."""
    rows = sorted(
        export.exported_rows("Story Response", "Story", "Elevation"), key=lambda row: row.number("Elevation", LENGTH)
    )
    if not rows:
        return {}
    if rows[0].row.table.units[rows[0].row.table.column("X-Dir") or 0] or len({row["Story"] for row in rows}) < len(
        rows
    ):
        imported.notes.append(
            "The Story Response table was left out: it is read only as drift ratios. Export Story Forces."
        )
        return {}
    if len(rows) < 2 or any(rows[0].number(f"{direction}-Dir", default=0.0) for direction in "xy"):
        imported.notes.append(
            "The Story Response table was left out: it needs a row for the base and one for a storey."
        )
        return {}
    heights = np.diff([row.number("Elevation", LENGTH) for row in rows])
    results = [
        {"height": height} | {f"drift_{direction}": abs(row.number(f"{direction}-Dir")) for direction in "xy"}
        for height, row in zip(heights, rows[1:], strict=True)
    ]
    imported.files["response.csv"] = _storey_file(results, [row["Story"] for row in rows[1:]])
    imported.notes.append(
        "The Story Response table names no quantity and no case. Having no unit, it was read as drift ratios."
    )
    return {"response": {"procedure": "imported", "storeys": "@response.csv"}}


def _has_each_step_once(rows: list[Entry]) -> bool:
    return len({(row["LoadCase|Output Case"], row["Step|StepNum"]) for row in rows}) == len(rows)


def _curves(export: Export, imported: Imported) -> dict[str, Any]:
    """A run for each pushover curve."""
    cases: dict[str, list[tuple[float, float]]] = defaultdict(list)
    rows = export.exported_rows(_CURVES, "Step|StepNum", _DISPLACEMENT, _SHEAR)
    if all(row["Step|StepNum"].isdecimal() for row in rows) and _has_each_step_once(rows):
        rows.sort(key=lambda row: int(row["Step|StepNum"]))
    for row in rows:
        point = (row.number(_DISPLACEMENT, LENGTH), row.number(_SHEAR, FORCE))
        cases[row["LoadCase|Output Case"] or "pushover"].append(point)
    runs: dict[str, Any] = {}
    for case, points in cases.items():
        name = _run_name(f"{case} curve", runs)
        try:
            curve = curve_of(*np.array(points).T)
        except InputError as error:
            raise InputError(f"the curve of case '{case}': {error}") from None
        imported.files[f"{name}.csv"] = curve_file(curve)
        imported.notes.extend(f"Case {case}: {note}" for note in curve.notes)
        runs[name] = {"procedure": "imported", "curve": f"@{name}.csv"}
    return runs
