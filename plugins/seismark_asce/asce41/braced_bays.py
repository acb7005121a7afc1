"""The beams that braces and devices load. A rigid floor hides their axial force, so it follows from the diagonals'."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from seismark.analysis import Framing
from seismark.model import Building, Dampers
from seismark.solver import System
from seismark.units import Array
from seismark_asce.asce41.whole_members import WholeMembers
from seismark_asce.placement import Diagonal, Placement, placements

Thrusts: TypeAlias = Mapping[int, float]
"""By the index of each beam of a braced bay, its largest axial force."""


class DiagonalForce(NamedTuple):
    """The extreme forces of a brace, or of a set of devices side by side."""

    name: str
    group: str  # the brace's section, or nothing for devices
    ends: Diagonal
    tension: float
    compression: float
    device_row: int | None = None  # the devices' place in the outputs


def placed_devices(building: Building, system: System) -> list[Placement]:
    """The sets of devices in a system, in the order of its outputs."""
    owners = (place.owner for place in system.places.get("device_force", ()))
    groups = {id(owner): owner for owner in owners if isinstance(owner, Dampers)}
    return list(placements(building, list(groups.values())))


def diagonal_forces(
    building: Building, system: System, lowest: Mapping[str, Array], highest: Mapping[str, Array]
) -> Iterator[DiagonalForce]:
    """The forces of every brace, and of every set of devices that stands in the frame."""
    for index, member in enumerate(building.members):
        if member.kind == "brace":
            tension = highest["member_axial"][index]
            compression = -lowest["member_axial"][index]
            ends = (member.start, member.end)
            yield DiagonalForce(member.name, member.section_name, ends, max(tension, 0.0), max(compression, 0.0))
    for row, placed in enumerate(placed_devices(building, system)):
        if placed.diagonal:
            force = placed.group.count * max(highest["device_force"][row], -lowest["device_force"][row])
            yield DiagonalForce(system.places["device_force"][row].name, "", placed.diagonal, force, force, row)


class BracedBays:
    """Finds the beams above and below each diagonal."""

    def __init__(self, building: Building, whole_members: WholeMembers, links: Collection[int]) -> None:
        self.building = building
        self.whole_members = whole_members
        self._links = links
        self._framing = Framing(building)
        self._loaded: dict[Diagonal, list[int]] = {}

    def level_share(self, diagonal: Diagonal) -> float:
        """The cosine of a diagonal's slope."""
        chord = np.subtract(self.building.position(diagonal[1]), self.building.position(diagonal[0]))
        return float(np.linalg.norm(chord[:2]) / np.linalg.norm(chord))

    def beams_of(self, diagonal: Diagonal) -> list[int]:
        """The whole spans that lie over or under a diagonal, in its plane and at the level of one of its ends.

        Links are left out, since the rest of the span takes the whole force.
        """
        if diagonal not in self._loaded:
            over = self._framing.beams_along(*diagonal)
            parts = dict.fromkeys(part for beam in over for part in self.whole_members.across_apexes(beam))
            self._loaded[diagonal] = [part for part in parts if part not in self._links]
        return self._loaded[diagonal]

    def holds_apex(self, index: int) -> bool:
        """Whether a brace ends within a beam's span, as in V bracing."""
        return any(
            self.whole_members.is_apex(joint)
            for part in self.whole_members.parts(index)
            for joint in (part.start, part.end)
        )

    def thrusts(self, system: System, lowest: Mapping[str, Array], highest: Mapping[str, Array]) -> Thrusts:
        """The axial force of each beam of a braced bay.

        One in a floor takes the largest level force of a brace of its bay, plus that of a set of devices. Any other
        has its axial force from the analysis.
        """
        of_braces: dict[int, float] = defaultdict(float)
        of_devices: dict[int, float] = defaultdict(float)
        for diagonal in diagonal_forces(self.building, system, lowest, highest):
            largest = of_braces if diagonal.group else of_devices
            level_force = max(diagonal.tension, diagonal.compression) * self.level_share(diagonal.ends)
            for beam in self.beams_of(diagonal.ends):
                largest[beam] = max(largest[beam], level_force)
        sizes = np.maximum(highest["member_axial"], -lowest["member_axial"])
        return {
            beam: float(sizes[beam] if self.building.members[beam].EA else of_braces[beam] + of_devices[beam])
            for beam in sorted({*of_braces, *of_devices})
        }
