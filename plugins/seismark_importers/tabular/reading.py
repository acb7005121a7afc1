"""What the readers of joints, frames and areas share."""

from __future__ import annotations

from collections.abc import Mapping

from attrs import Factory, frozen

from seismark.errors import excerpt
from seismark.units import LENGTH
from seismark_importers.source_model import Omissions, Point
from seismark_importers.tabular.export import JOINT, Entry, Export
from seismark_importers.tabular.loads import LoadReader

POINTS = "Point Object Connectivity|Joint Coordinates"
_ABOUT_POINTS = "Is Auto Point|PointBay|IsSpecial|SpecialJt|CoordSys|CoordType|XorR|X|Y|T|Z"


def point_entries(export: Export) -> dict[str, Entry]:
    """The row of each joint, by its unique name."""
    entries = {
        name: export.assignment(POINTS, JOINT, name) for name in export.grouped(POINTS, JOINT, harmless=_ABOUT_POINTS)
    }
    return {name: entry for name, entry in entries.items() if entry}


def coordinates(entry: Entry) -> Point:
    is_global = entry.word("CoordSys") in ("", "global") and entry.word("CoordType") in ("", "cartesian")
    if not (is_global or entry["GlobalX"]):
        raise entry.fault("the joint is not in global Cartesian coordinates. Export it in those.")
    fields = ("GlobalX|X|XorR|CenterX", "GlobalY|Y|CenterY", "GlobalZ|Z|CenterZ")
    x, y, z = (entry.number(names, LENGTH) for names in fields)
    return x, y, z


@frozen(kw_only=True)
class Reading:
    """An export while its model is read."""

    export: Export
    points: Mapping[str, Point]  # by their unique names
    loads: LoadReader
    omissions: Omissions
    diaphragms: dict[str, str] = Factory(dict)  # the name of the one that each joint is assigned to

    def point(self, entry: Entry, field: str) -> Point:
        """The joint that a field names."""
        if entry[field] not in self.points:
            raise entry.fault(f"the joint {excerpt(entry[field])} has no coordinates. Export all the joints.")
        return self.points[entry[field]]

    @staticmethod
    def label(entry: Entry, key: str, label: str) -> str:
        """The name that the source shows: ETABS's label, or else the unique name."""
        return entry[label] or entry[key]

    @staticmethod
    def require_details(summary: Entry | None, details: Mapping[str, Entry | None]) -> None:
        """ETABS's summary of an object says which assignments it has. Their own tables must be there too."""
        for field, detail in details.items():
            if summary and summary.flag(field) and detail is None:
                raise summary.fault(f"it has {field.lower()}, but their table is missing. Export all the assignments.")
