"""Load patterns, the mass source, P-delta, and the loads on points, lines and areas."""

from collections import defaultdict
from typing import Literal

from attrs import evolve

from seismark.units import ACCELERATION, FORCE, GRAVITY, LINE_LOAD, PRESSURE, Kind
from seismark_importers.etabs.records import ModelText, Record, pairs
from seismark_importers.source_model import ON_LOADS, ON_STIFFNESS, Load, MassSource, Omissions, Pattern, may_be_weight

_KEYWORDS = ("POINTLOAD", "LINELOAD", "AREALOAD")


def read_patterns(text: ModelText) -> dict[str, Pattern]:
    """The load patterns by name. Version 9 calls them load cases."""
    records = text.named("LOADPATTERN") or text.named("LOADCASE")
    return {
        record.name: Pattern(
            name=record.name,
            kind=_kind(record.word("TYPE")),
            own_weight=record.number("SELFWEIGHT", default=0.0),
            is_untyped=_kind(record.word("TYPE")) == "other" and may_be_weight(record.word("TYPE")),
        )
        for record in records.values()
    }


def _kind(name: str) -> Literal["dead", "live", "roof live", "snow", "other"]:
    if "DEAD" in name:
        return "dead"
    if "LIVE" in name:
        return "roof live" if "ROOF" in name else "live"
    return "snow" if "SNOW" in name else "other"


def _pattern_name(patterns: dict[str, Pattern], name: str, user: Record) -> str:
    if name in patterns:
        return name
    for known in patterns:
        if known.upper() == name.upper():
            return known
    raise user.fault(f"the load pattern '{name[:80]}' is used, but not defined. Export the load patterns too.")


def _factors(records: list[Record], patterns: dict[str, Pattern]) -> dict[str, float]:
    """The factor on each pattern, from lines like ``LOAD "Dead" FACTOR 1.2``."""
    factors: dict[str, float] = defaultdict(float)
    for record in records:
        if "LOAD" in record:
            factors[_pattern_name(patterns, record.text("LOAD"), record)] += record.number("FACTOR")
    return dict(factors)


def _modal_keys(text: ModelText) -> dict[str, str]:
    """The keys of the modal case that is named Modal, or else of the first."""
    cases = [case for case in text.named("LOADCASE").values() if case.word("TYPE").startswith("MODAL")]
    return next((case.values for case in cases if case.name.upper() == "MODAL"), cases[0].values if cases else {})


def read_mass_source(text: ModelText, patterns: dict[str, Pattern], omissions: Omissions) -> MassSource | None:
    """The mass source of the modal case, or else the default one, or None if the file has none."""
    if options := text.each("MASSOPTIONS", 0):
        source = options[0].word("SOURCE", "SELF")
        scale = GRAVITY / (options[0].number("GRAVITY", ACCELERATION, 0.0) or GRAVITY)
        shares = {name: round(scale, 2) * share for name, share in _factors(options, patterns).items()}
        with_loads = "LOAD" in source or source in ("BOTH", "ALL")
        return MassSource(
            own_mass=source != "LOADS", added_mass=source != "LOADS", patterns=shares if with_loads else {}
        )
    sources = list(text.named("MASSSOURCE").values())
    if not sources:
        return None
    chosen = next((source for source in sources if source.values.get("ISDEFAULT", "").upper() == "YES"), sources[0])
    chosen = next((source for source in sources if source.name == _modal_keys(text).get("MASSSOURCE")), chosen)
    if len(sources) > 1:
        omissions.note(f"Of several mass sources, '{chosen.name}' was read")
    if chosen.flag("INCLUDEMOVE"):
        omissions.leave_out("moved masses", "The mass source's shift of the mass centres was left out", on=("mass",))
    if not chosen.flag("INCLUDELATERALMASS", default=True):
        omissions.note("The mass source has no lateral mass. Here it has")
    shares = defaultdict(float)
    for record, words in text.positional("MASSSOURCELOAD", 2):
        if record.names[0] == chosen.name:
            shares[_pattern_name(patterns, record.names[1], record)] += record.convert("".join(words[:1]))
    return MassSource(
        own_mass=chosen.flag("INCLUDEELEMENTS"),
        added_mass=chosen.flag("INCLUDEADDEDMASS"),
        patterns=dict(shares) if chosen.flag("INCLUDELOADS") else {},
    )


def read_p_delta(text: ModelText, patterns: dict[str, Pattern], omissions: Omissions) -> tuple[dict[str, float], bool]:
    """The factor on each pattern under which the modes are found, and whether the masses' weight acts instead."""
    modal = _modal_keys(text)
    if any(key.startswith("EXCLUDE") and value.upper() not in ("NONE", "NO") for key, value in modal.items()):
        omissions.leave_out("excluded group", "The modal case excludes a group of objects, but here they count")
    start = modal.get("INITCOND", "PRESET")
    if start.upper() != "PRESET":
        if start.upper() != "NONE":
            sentence = "The source finds its modes after a nonlinear case. Here they start unloaded, without P-delta"
            omissions.leave_out("initial state", sentence, start, on=ON_STIFFNESS)
        return {}, False
    records = text.each("PDELTA", 0)
    method = next((record.word("METHOD") for record in records if "METHOD" in record), "NONE")
    if method == "NONE":
        return {}, False
    if method.startswith("ITERATIVE"):
        return _factors(records, patterns), False
    return {}, True


class ObjectLoads:
    """The loads of the patterns that count as gravity or as mass, by their object and its storey."""

    def __init__(self, text: ModelText, patterns: dict[str, Pattern], counted: set[str], omissions: Omissions) -> None:
        self._omissions = omissions
        self.records: dict[str, dict[tuple[str, ...], list[Record]]] = {key: defaultdict(list) for key in _KEYWORDS}
        load_sets = defaultdict(list)
        for record in text.each("SHELLUNIFORMLOADSET"):
            if "LOADPAT" in record:
                keys = {"TYPE": "UNIFF", "DIR": "GRAV", "LC": record.text("LOADPAT"), "FVAL": record.text("VALUE")}
                load_sets[record.name].append(keys)
        for keyword in _KEYWORDS:
            for line, words in text.positional(keyword, 2):
                rows = [pairs(words)]
                if rows[0].get("TYPE", "").upper() == "UNIFLOADSET":
                    if words[-1] not in load_sets:
                        raise line.fault("its load set is not defined. Export the whole model.")
                    rows = load_sets[words[-1]]
                for row in rows:
                    record = evolve(line, values=dict(row), asked=set())
                    record.values["LC"] = _pattern_name(patterns, record.text("LC"), record)
                    if record.values["LC"] in counted:
                        self.records[keyword][record.names].append(record)
                        text.asked[keyword].append(record)
                    elif patterns[record.values["LC"]].is_untyped and _is_vertical(record):
                        omissions.leave_out_untyped(record.values["LC"])

    def on_point(self, names: tuple[str, ...]) -> list[Load]:
        """The downward forces on a point."""
        loads = []
        for record in self.records["POINTLOAD"].get(names, []):
            others = [record.number(key, default=0.0) for key in ("FX", "FY", "MX", "MY", "MZ")]
            if record.word("TYPE", "FORCE") != "FORCE" or any(others):
                self._leave_out(record)
            if force := record.number("FZ", FORCE, 0.0):
                loads.append(Load(pattern=record.text("LC"), value=-force, concentrated=True))
        return loads

    def on_line(self, names: tuple[str, ...], plan_share: float, *, upright_axis: str) -> list[Load]:
        """The downward loads on a line, whose plan is this share of its length, and one of whose axes may point up."""
        loads = []
        for record in self.records["LINELOAD"].get(names, []):
            kind = record.word("TYPE")
            downwards = _downward_share(record, plan_share, upright_axis)
            if downwards is None or kind not in ("UNIFF", "TRAPF", "POINTF"):
                self._leave_out(record)
            elif load := _line_load(record, kind, downwards):
                loads.append(load)
        return loads

    def on_area(self, names: tuple[str, ...], plan_share: float) -> list[Load]:
        """The downward loads on an area, whose plan is this share of its size."""
        loads = []
        for record in self.records["AREALOAD"].get(names, []):
            downwards = _downward_share(record, plan_share, "3" if plan_share > 0.999 else "")
            if downwards is None or record.word("TYPE") != "UNIFF":
                self._leave_out(record)
            else:
                loads.append(Load(pattern=record.text("LC"), value=downwards * record.number("FVAL", PRESSURE)))
        return loads

    def _leave_out(self, record: Record) -> None:
        record.asked.update(record.values)
        sentence = "Loads of the gravity and mass patterns that are not vertical forces were left out"
        self._omissions.leave_out("other loads", sentence, record.name, on=ON_LOADS)


def added_mass(record: Record, keys: tuple[str, ...], kind: Kind) -> float:
    """The weight of the mass that an assignment adds."""
    return GRAVITY * (record.first(keys, kind) or 0.0)


def _is_vertical(record: Record) -> bool:
    return record.word("DIR").startswith(("GRAV", "Z")) or bool(record.number("FZ", default=0.0))


def _downward_share(record: Record, plan_share: float, upright_axis: str) -> float | None:
    shares = {"GRAV": 1.0, "GRAVITY": 1.0, "GRAVPROJ": plan_share, "Z": -1.0, "ZPROJ": -plan_share}
    if upright_axis:
        shares[upright_axis] = -1.0
    return shares.get(record.word("DIR").replace(" ", "").replace("-", ""))


def _line_load(record: Record, kind: str, downwards: float) -> Load | None:
    pattern = record.text("LC")
    if kind == "UNIFF":
        return Load(pattern=pattern, value=downwards * record.number("FVAL", LINE_LOAD))
    if kind == "POINTF":
        force = downwards * record.number("FVAL", FORCE)
        return Load(pattern=pattern, value=force, start=_share(record, "RDIST"), concentrated=True)
    ends = [
        (_share(record, "RDSTART"), downwards * record.number("FSTART", LINE_LOAD)),
        (_share(record, "RDEND"), downwards * record.number("FEND", LINE_LOAD)),
    ]
    (start, value), (end, end_value) = sorted(ends)
    return Load(pattern=pattern, value=value, end_value=end_value, start=start, end=end) if end > start else None


def _share(record: Record, key: str) -> float:
    return min(max(record.number(key), 0.0), 1.0)
