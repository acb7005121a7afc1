"""The floors' masses as the source's program computed them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from seismark.units import LENGTH, MASS, MASS_INERTIA
from seismark_importers.source_model import FloorMass, Level, Omissions, Point
from seismark_importers.tabular.export import EVERY_OTHER_FIELD, Export
from seismark_importers.tabular.levels import SAME_LEVEL
from seismark_importers.tabular.loads import mass_source_entries
from seismark_importers.tabular.reading import coordinates

WHOLE_STOREYS = "Mass Summary by Story"
_SUMMARIES = (WHOLE_STOREYS, "Centers Of Mass And Rigidity")  # the second leaves out what no diaphragm holds


def assembled_masses(export: Export, points: Mapping[str, Point], levels: Sequence[Level]) -> dict[str, FloorMass]:
    """The floors' masses from the joints'. One between floors is shared by its height; the base's share is lost."""
    entries = export.rows("Assembled Joint Masses", harmless=EVERY_OTHER_FIELD)
    entries = [entry for entry in entries if not entry["Joint"].lower().startswith("sum")]
    chosen = {"", *(entry["Name|MassSource"] for entry in mass_source_entries(export)[:1])}
    entries = [entry for entry in entries if entry["MassSource"] in chosen or chosen == {""}]
    entries = [entry for entry in entries if entry["MassSource"] == entries[0]["MassSource"]]
    if not entries or not all(entry["Joint"] in points or entry["X|CenterX"] for entry in entries):
        return {}
    places = np.array([points.get(entry["Joint"]) or coordinates(entry) for entry in entries])
    masses = np.array([max(entry.number(names, MASS, 0.0) for names in ("UX|U1", "UY|U2")) for entry in entries])
    inertias = np.array([entry.number("RZ|R3", MASS_INERTIA, 0.0) for entry in entries])
    elevations = [level.elevation for level in levels]
    floors = {}
    for level, at_level in zip(levels[1:], np.eye(len(levels))[1:], strict=True):
        shares = np.interp(places[:, 2], elevations, at_level).round(6)
        mass = float(shares @ masses)
        if not mass > 0:
            return {}
        centre = shares * masses @ places[:, :2] / mass
        inertia = shares @ (inertias + masses * ((places[:, :2] - centre) ** 2).sum(axis=1))
        floors[level.name] = FloorMass(mass=mass, centre=(float(centre[0]), float(centre[1])), inertia=float(inertia))
    return floors


def storey_masses(export: Export, levels: Sequence[Level], titles: Sequence[str] = _SUMMARIES) -> dict[str, float]:
    """The storeys' masses from the first of ETABS's summaries that gives them all, or nothing."""
    names = [level.name for level in levels[1:]]
    for title in titles:
        storeys = export.grouped(title, "Story", harmless=EVERY_OTHER_FIELD)
        if all(name in storeys for name in names):
            return {name: sum(entry.number("Mass X|UX", MASS) for entry in storeys[name]) for name in names}
    return {}


def spread_masses(
    export: Export, points: Mapping[str, Point], levels: Sequence[Level], omissions: Omissions
) -> dict[str, FloorMass]:
    """The summaries' masses, each spread over the rectangle round its floor's joints."""
    centres = export.grouped("Centers Of Mass And Rigidity", "Story", harmless=EVERY_OTHER_FIELD)
    floors = {}
    masses = storey_masses(export, levels)
    for level in levels[1:] if masses else ():
        plan = np.array([point[:2] for point in points.values() if abs(point[2] - level.elevation) < SAME_LEVEL])
        if not len(plan):
            return {}
        x, y = (plan.min(axis=0) + plan.max(axis=0)) / 2
        if len(listed := centres.get(level.name, [])) == 1:
            x, y = (listed[0].number(name, LENGTH) for name in ("XCM", "YCM"))
        inertia = masses[level.name] * float((np.ptp(plan, axis=0) ** 2).sum()) / 12
        floors[level.name] = FloorMass(mass=masses[level.name], centre=(float(x), float(y)), inertia=inertia)
    if floors:
        text = "The export has no mass source, so each storey's listed mass was spread evenly over its floor"
        omissions.leave_out("spread masses", text, on=("mass",))
    return floors
