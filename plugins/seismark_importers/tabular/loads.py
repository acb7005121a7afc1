"""Load patterns, the mass source, P-delta, and the loads and added masses on each object."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal

from seismark.model import LINE_MASS
from seismark.tables import plain
from seismark.units import FORCE, GRAVITY, LENGTH, LINE_LOAD, MASS, MASS_INERTIA, MOMENT, PRESSURE, Kind
from seismark_importers import geometry
from seismark_importers.source_model import (
    ADDED_MASS,
    ON_LOADS,
    ON_STIFFNESS,
    Line,
    Load,
    MassSource,
    Omissions,
    Pattern,
    may_be_weight,
)
from seismark_importers.tabular.export import AREA, EVERY_OTHER_FIELD, FRAME, JOINT, Entry, Export

PatternKind = Literal["dead", "live", "roof live", "snow", "other"]
PATTERN = "Load Pattern|LoadPat|LoadCase"
_AREA_MASS = Kind("a mass per area", "kg/m**2", "kg/m**2", "lb/ft**2")
_KINDS: dict[str, PatternKind] = {
    "dead": "dead",
    "superdead": "dead",
    "live": "live",
    "reducelive": "live",
    "reduciblelive": "live",
    "rooflive": "roof live",
    "snow": "snow",
}
_DOWNWARDS = {"gravity": 1, "z": -1, "globalz": -1}
_DOWNWARDS_PROJECTED = {"gravproj": 1, "gravityproj": 1, "gravityprojected": 1, "zproj": -1, "globalzproj": -1}
_UPRIGHT = 0.9999  # the cosine above which a local axis is vertical
_DISTANCES = "DistType|Distance Type|AbsDist|AbsDistA|AbsDistB|Absolute Distance A|Absolute Distance B"


def read_patterns(export: Export) -> tuple[Pattern, ...]:
    """The load patterns. Until its version 12, SAP2000 called them load cases."""
    entries = export.rows("Load Pattern Definitions", harmless=EVERY_OTHER_FIELD)
    older = export.rows("Load Case Definitions", harmless=EVERY_OTHER_FIELD)
    return tuple(
        Pattern(
            name=entry["Name|LoadPat|LoadCase"],
            kind=_KINDS.get(entry.word("DesignType|Type"), "other"),
            own_weight=entry.number("Self Weight Multiplier|SelfWtMult|SelfWeight", default=0.0),
            is_untyped=entry.word("DesignType|Type") not in _KINDS and may_be_weight(entry["DesignType|Type"]),
        )
        for entry in entries or [entry for entry in older if entry["SelfWtMult"]]
    )


def _modal_case(export: Export) -> Entry | None:
    etabs = export.rows("Modal Case Definitions - Eigen|Modal Case Definitions - Ritz", harmless=EVERY_OTHER_FIELD)
    cases = export.rows("Load Case Definitions", harmless=EVERY_OTHER_FIELD)
    modal = etabs or [case for case in cases if case.word("Type") == "linmodal"]
    return next((case for case in modal if case.word("Name|Case") == "modal"), modal[0] if modal else None)


def mass_source_entries(export: Export) -> list[Entry]:
    """The rows of the modal case's mass source, or else of the default one."""
    harmless = "Include Vertical Mass?|IncludeVertical|Lump Mass?|IsDefault"
    sources = export.grouped("Mass Source Definition|Mass Source", "Name|MassSource", harmless=harmless)
    if not sources:
        return []
    default = next((rows for rows in sources.values() if rows[0].row["IsDefault"].lower() == "yes"), None)
    case = _modal_case(export)
    return sources.get(case["Mass Source"] if case else "") or default or next(iter(sources.values()))


def read_mass_source(export: Export, omissions: Omissions) -> MassSource | None:
    """The mass source of the modal case, or else the default one."""
    entries = mass_source_entries(export)
    if not entries:
        return _older_mass_source(export)
    first = entries[0]
    if not first.flag("Include Lateral Mass?|IncludeLateral", default=True):
        omissions.leave_out(
            "lateral mass", "The source switches its lateral mass off, but here it counts", on=("mass",)
        )
    shares = _pattern_shares(entries)
    return MassSource(
        own_mass=first.flag("Source Self Mass?|SourceSelf|Elements"),
        added_mass=first.flag("Source Added Mass?|SourceAdded|Masses"),
        patterns=shares if first.flag("Source Load Patterns?|SourceLoads|Loads") else {},
    )


def _pattern_shares(entries: list[Entry]) -> dict[str, float]:
    shares: dict[str, float] = {}
    for entry in (entry for entry in entries if entry[PATTERN]):
        shares[entry[PATTERN]] = shares.get(entry[PATTERN], 0.0) + entry.number("Multiplier")
    return shares


def _older_mass_source(export: Export) -> MassSource | None:
    """The only mass source of an older SAP2000: the elements and added masses, or the loads, or all."""
    entries = export.rows("Masses 1 - Mass Source", harmless="MassFrom")
    if not entries:
        return None
    origin = entries[0].word("MassFrom")
    if origin not in ("elements", "loads", "all"):
        raise entries[0].fault("'MassFrom' is none of Elements, Loads and All. Export the table again.")
    shares = _pattern_shares(entries)
    has_elements = origin != "loads"
    return MassSource(own_mass=has_elements, added_mass=has_elements, patterns={} if origin == "elements" else shares)


def read_p_delta(export: Export, omissions: Omissions) -> tuple[dict[str, float], bool]:
    """The factor on each pattern under which the modes are found, and whether the masses' weight acts instead."""
    options = export.rows("P-Delta Option Definition", harmless=EVERY_OTHER_FIELD)
    case = _modal_case(export)
    if case and case.word("Exclude Group") not in ("", "none"):
        omissions.leave_out("excluded group", "The modal case excludes a group of objects, but here they count")
    start = case["InitialCond|Nonlinear Case|NonlinCase"] if case else ""
    if start and start.lower() not in ("zero", "none"):
        return _p_delta_of_case(export, start, omissions), False
    method = options[0].word("Automation Method|AutoMethod") if options else "none"
    if "load" in method:
        loaded = [entry for entry in options if entry[PATTERN]]
        return {entry[PATTERN]: entry.number("Scale Factor", default=1.0) for entry in loaded}, False
    return {}, "mass" in method


def _p_delta_of_case(export: Export, name: str, omissions: Omissions) -> dict[str, float]:
    titles = "Case - Static 4 - Nonlinear Parameters|Load Case Definitions - Nonlinear Static"
    parameters = export.find(titles, "Case|Name", name, harmless=EVERY_OTHER_FIELD)
    if parameters is None:
        omissions.leave_out(
            "initial state", "The modes start from the end of a case that was not read", name, on=ON_STIFFNESS
        )
        return {}
    if parameters.word("GeoNonLin|Geometric Nonlinearity") in ("", "none"):
        return {}
    titles = "Case - Static 1 - Load Assignments|Load Case Definitions - Nonlinear Static"
    loads = export.grouped(titles, "Case|Name", harmless=EVERY_OTHER_FIELD).get(name, [])
    return {entry["LoadName"]: entry.number("LoadSF", default=1.0) for entry in loads if entry["LoadName"]}


class LoadReader:
    """Reads the downward loads of the patterns that are gravity or mass. Other patterns do not matter."""

    def __init__(self, export: Export, patterns: tuple[Pattern, ...], masses: set[str], omissions: Omissions) -> None:
        self.export = export
        self.omissions = omissions
        self.defined = {pattern.name for pattern in patterns}
        self.counted = {pattern.name for pattern in patterns if pattern.kind != "other"} | masses
        self.untyped = {pattern.name for pattern in patterns if pattern.is_untyped}
        self.uncounted: set[str] = set()

    def _entries(self, titles: str, key: str, name: str, harmless: str = "") -> Iterator[Entry]:
        for entry in self.export.grouped(titles, key, harmless=f"{PATTERN}|{harmless}").get(name, []):
            pattern = entry.row[PATTERN]
            if pattern not in self.defined:
                raise entry.fault(f"the pattern '{pattern[:80]}' is not defined. Export the load patterns too.")
            if pattern in self.counted:
                yield entry
            elif pattern in self.untyped and _is_vertical(entry):
                self.omissions.leave_out_untyped(pattern)
            elif pattern not in self.uncounted:
                self.uncounted.add(pattern)
                self.omissions.note("The loads of patterns that are neither gravity nor mass were left out", pattern)

    def _downwards(self, entry: Entry, place: str, level_share: float, rises: Sequence[float]) -> float:
        """The factor that makes a load a downward one on the true length or area, or 0 if it is none.

        ``rises`` holds the upward parts of the object's axes 1, 2 and 3.
        """
        direction = entry.word("Direction|Dir")
        is_force = entry.word("Load Type|Type") in ("", "force")
        if entry.word("CoordSys") not in ("", "global", "local") and not direction.startswith("grav"):
            direction = ""  # an axis of a named coordinate system may point anywhere
        if is_force and direction in _DOWNWARDS:
            return _DOWNWARDS[direction]
        if is_force and direction in _DOWNWARDS_PROJECTED:
            return _DOWNWARDS_PROJECTED[direction] * level_share
        rise = dict(zip("123", rises, strict=True)).get(direction.removeprefix("local"), 0.0)
        if is_force and abs(rise) > _UPRIGHT:
            return -rise
        entry.pass_over()
        self._leave_out(place)
        return 0.0

    def _leave_out(self, place: str) -> None:
        text = "Moments and forces that are not vertical were left out of the patterns of gravity and mass"
        self.omissions.leave_out("other load directions", text, place, on=ON_LOADS)

    def on_line(self, key: str, line: Line) -> Iterator[Load]:
        """The downward loads and the added masses on a frame."""
        length = geometry.length(line)
        level_share = geometry.plan_length(line) / length
        rises = geometry.local_axes(line)[:, 2].tolist()
        titles = "Frame Loads Assignments - Distributed|Frame Loads - Distributed"
        for entry in self._entries(titles, FRAME, key, _DISTANCES):
            if factor := self._downwards(entry, line.name, level_share, rises):
                yield Load(
                    pattern=entry[PATTERN],
                    value=factor * entry.number("Force at A|Force A|FOverLA", LINE_LOAD),
                    end_value=factor * entry.number("Force at B|Force B|FOverLB", LINE_LOAD),
                    start=_share(entry, "A", length),
                    end=_share(entry, "B", length),
                )
        titles = "Frame Loads Assignments - Point|Frame Loads - Point"
        for entry in self._entries(titles, FRAME, key, f"{_DISTANCES}|Absolute Distance"):
            if factor := self._downwards(entry, line.name, 1.0, rises):
                force = factor * entry.number("Force", FORCE)
                yield Load(pattern=entry[PATTERN], value=force, start=_share(entry, "", length), concentrated=True)
        titles = "Frame Assignments - Additional Mass|Frame Added Mass Assignments"
        for entry in self.export.grouped(titles, FRAME).get(key, []):
            yield Load(pattern=ADDED_MASS, value=GRAVITY * entry.number("Mass|MassPerLen|Added Mass", LINE_MASS))

    def on_area(self, key: str, place: str, rise: float) -> Iterator[Load]:
        """The downward loads on an area. ``rise`` is the upward part of its axis 3."""
        titles = "Area Load Assignments - Uniform|Area Loads - Uniform|Area Loads - Uniform To Frame"
        for entry in self._entries(titles, AREA, key, "DistType"):
            if factor := self._downwards(entry, place, abs(rise), (0.0, 0.0, rise)):
                yield Load(pattern=entry[PATTERN], value=factor * entry.number("Load|UnifLoad", PRESSURE))
        for user in self.export.grouped("Area Load Assignments - Uniform Load Sets", AREA).get(key, []):
            self.export.require("Shell Uniform Load Sets", "Name", user["Load Set"], user)
            for entry in self._entries("Shell Uniform Load Sets", "Name", user["Load Set"]):
                yield Load(pattern=entry[PATTERN], value=entry.number("Load Value", PRESSURE))
        titles = "Area Assignments - Additional Mass|Area Added Mass Assignments"
        for entry in self.export.grouped(titles, AREA).get(key, []):
            yield Load(pattern=ADDED_MASS, value=GRAVITY * entry.number("Mass|MassPerArea|Added Mass", _AREA_MASS))

    def spreads(self, key: str) -> set[str]:
        """How SAP2000 passes an area's loads straight to its frames: "oneway", "twoway", both or neither."""
        return {entry.word("DistType") for entry in self._entries("Area Loads - Uniform To Frame", AREA, key)}

    def on_joint(self, key: str, place: str) -> Iterator[Load]:
        """The downward forces and the added masses at a joint."""
        titles = "Joint Loads Assignments - Force|Joint Loads - Force"
        for entry in self._entries(titles, JOINT, key, "X Dimension|Y Dimension|XDim|YDim"):
            forces = [entry.number(names, FORCE, 0.0) for names in ("FX|F1", "FY|F2")]
            moments = [entry.number(names, MOMENT, 0.0) for names in ("MX|M1", "MY|M2", "MZ|M3")]
            if any(forces) or any(moments):
                self._leave_out(place)
            if force := entry.number("FZ|F3", FORCE, 0.0):
                yield Load(pattern=entry[PATTERN], value=-force, concentrated=True)
        titles = "Joint Assignments - Additional Mass|Joint Added Mass Assignments"
        for entry in self.export.grouped(titles, JOINT, harmless="MassZ|Mass3|U3|MMIX|MMIY|MMI1|MMI2").get(key, []):
            masses = [entry.number(names, MASS, 0.0) for names in ("MassXY|Mass1|U1", "MassXY|Mass2|U2")]
            if min(masses) < max(masses):
                text = "Joint masses that differ along x and y were taken at the larger"
                self.omissions.leave_out("mass by direction", text, place, on=("mass",))
            if entry.number("MMIZ|MMI3|R3", MASS_INERTIA, 0.0):
                text = "Polar inertias that are assigned to points were left out"
                self.omissions.leave_out("point inertias", text, place, on=("mass",))
            yield Load(pattern=ADDED_MASS, value=GRAVITY * max(masses), concentrated=True)


def _is_vertical(entry: Entry) -> bool:
    """Whether a load acts along gravity, as those of a load set do."""
    direction = plain(entry.row["Direction|Dir"])
    has_force = entry.row["FZ|F3|Load Value"].strip("-0.,") != ""
    return direction in _DOWNWARDS or direction in _DOWNWARDS_PROJECTED or has_force


def _share(entry: Entry, end: str, length: float) -> float:
    """Where a load starts or ends, as a share of the line's length."""
    relative = f"Relative Distance {end}|RelDist{end}"
    absolute = f"Absolute Distance {end}|AbsDist{end}"
    is_absolute = entry.word("DistType|Distance Type").startswith("abs") or not entry[relative]
    if is_absolute and entry[absolute]:
        share = entry.number(absolute, LENGTH) / length
    else:
        share = entry.number(relative, default=1.0 if end == "B" else 0.0)
    return min(max(share, 0.0), 1.0)
