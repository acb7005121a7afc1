"""The axial force that braces and devices put into the beams of their bays, which a rigid floor hides."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from attrs import evolve

from seismark.analysis import Framing
from seismark.model import Dampers, Member
from seismark.solver import System
from seismark.units import Array
from seismark_eurocode8.part1.framing import Joint, framing_of
from seismark_eurocode8.part3.envelope import Envelope
from seismark_eurocode8.part3.frame import Frame

Diagonal = tuple[Joint, Joint]


class _Bay(NamedTuple):
    """The beams that a diagonal loads, and the share of its force that is level."""

    beams: list[int]
    level_share: float


class BracedBays:
    """The beams over and under the braces and the devices of one frame."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.framing = Framing(frame.building)
        self.braces = [row for row, member in enumerate(frame.members) if member.kind == "brace"]
        self.has_collectors = frame.options.added_collectors
        self._is_in_floor = np.array([not member.EA for member in frame.members])
        self._bays: dict[Diagonal, _Bay] = {}

    def _bay(self, diagonal: Diagonal) -> _Bay:
        """A diagonal loads every part of each span that it lies along."""
        if diagonal not in self._bays:
            building = self.frame.building
            span_of = framing_of(building).span_of
            parts = {part.row for row in self.framing.beams_along(*diagonal) for part in span_of[row].parts}
            chord = np.subtract(building.position(diagonal[1]), building.position(diagonal[0]))
            level_share = float(np.linalg.norm(chord[:2]) / np.linalg.norm(chord))
            self._bays[diagonal] = _Bay(beams=sorted(parts), level_share=level_share)
        return self._bays[diagonal]

    def _bay_of_brace(self, row: int) -> _Bay:
        brace = self.frame.members[row]
        return self._bay((brace.start, brace.end))

    def _devices(self, system: System) -> Iterator[tuple[int, int, _Bay]]:
        """Each set of devices that stands in the frame: its place in the outputs, their number, and its bay."""
        remaining: dict[tuple[int, int], Iterator[Diagonal]] = {}  # by group and storey, in the order of the outputs
        for row, place in enumerate(system.places.get("device_force", ())):
            group = place.owner
            if isinstance(group, Dampers) and group.in_frame:
                diagonals = iter(group.diagonals(self.frame.building, place.storey))
                yield row, group.count, self._bay(next(remaining.setdefault((id(group), place.storey), diagonals)))

    def beams(self, system: System) -> set[int]:
        """The beams of all the bays that hold a brace or a device."""
        bays = [*map(self._bay_of_brace, self.braces), *(bay for _, _, bay in self._devices(system))]
        return {beam for bay in bays for beam in bay.beams}

    def with_thrusts(self, system: System, envelope: Envelope, confidence: float) -> Envelope:
        """The envelope with the axial forces that the analysis leaves out of these beams, in either sense."""
        if not self.braces and not system.places.get("device_force"):
            return envelope
        thrusts = self._thrusts(system, envelope, confidence)
        return evolve(
            envelope,
            lowest={**envelope.lowest, "member_axial": envelope.lowest["member_axial"] - thrusts},
            highest={**envelope.highest, "member_axial": envelope.highest["member_axial"] + thrusts},
            elastic=envelope.elastic and self.with_thrusts(system, envelope.elastic, confidence),
        )

    def _thrusts(self, system: System, envelope: Envelope, confidence: float) -> Array:
        """By case and member: the largest level force of a brace of its bay, plus that of a set of devices.

        A beam off the floors has its force from the analysis. A linear one gives it only half that of a brace that
        works one way, so the other half is added.
        """
        of_braces, of_devices, left_out = np.zeros((3, *envelope.lowest["member_axial"].shape))
        for row in self.braces:
            bay = self._bay_of_brace(row)
            level_force = bay.level_share * self._brace_force(row, envelope, confidence)[:, None]
            of_braces[:, bay.beams] = np.maximum(of_braces[:, bay.beams], level_force)
            if self.frame.members[row].one_way and not envelope.flows:
                left_out[:, bay.beams] = np.maximum(left_out[:, bay.beams], level_force / 2)
        analysed = envelope.alone or envelope
        if "device_force" in analysed.lowest:
            forces = analysed.size("device_force")
            for row, count, bay in self._devices(system):
                level_force = bay.level_share * count * forces[:, row, None]
                of_devices[:, bay.beams] = np.maximum(of_devices[:, bay.beams], level_force)
        hidden = 0.0 if self.has_collectors else of_braces + of_devices
        return np.asarray(np.where(self._is_in_floor, hidden, left_out))

    def _brace_force(self, row: int, envelope: Envelope, confidence: float) -> Array:
        """By case, the size of a brace's force. Where the analysis does not limit it, it stops at yield."""
        brace = self.frame.members[row]
        law = brace.axial_law
        strengths = np.array([[law.positive], [law.negative]]) if law else np.inf
        forces = np.maximum([envelope.highest["member_axial"][:, row], -envelope.lowest["member_axial"][:, row]], 0)
        if not envelope.flows:
            overstrength = 1.0 if brace.section_name in self.frame.options.added else confidence
            return np.asarray(np.minimum(forces, overstrength * strengths).max(axis=0))
        if envelope.factors is not None:
            forces = forces * envelope.factors[:, row]
        analysed = (envelope.alone or envelope).size("member_axial")[:, row]
        return np.asarray(np.maximum(analysed, np.minimum(forces, strengths).max(axis=0)))

    def buckled_within_spans(self, envelope: Envelope) -> list[int]:
        """The braces that end within a beam or a column, and that a linear analysis loads beyond their buckling."""
        compressions = -(envelope.elastic or envelope).lowest["member_axial"].min(axis=0)
        buckled = []
        for row in self.braces:
            brace = self.frame.members[row]
            has_buckled = brace.axial_law and compressions[row] > brace.axial_law.negative
            if has_buckled and self.framing.bracing(brace) != "diagonal":
                buckled.append(row)
        return buckled

    def overstretched_columns(self, envelope: Envelope) -> list[int]:
        """The columns in line with the end of a brace or a raking beam, whose tension exceeds their mean strength."""
        members = self.frame.members
        height = self.framing.height
        raking = [each for each in members if each.kind == "beam" and height(each.start) != height(each.end)]
        diagonals = [*(members[row] for row in self.braces), *raking]
        lines = {joint[:2] for diagonal in diagonals for joint in (diagonal.start, diagonal.end)}
        tensions = envelope.highest["member_axial"].max(axis=0)
        return [
            row
            for row, member in enumerate(members)
            if member.kind == "column" and member.end[:2] in lines and tensions[row] > _tensile_strength(member)
        ]


def _tensile_strength(column: Member) -> float:
    """The mean strength in tension of a column's weakest section, or infinity if none gives one."""
    strengths = (section.strength("strong") for section in column.sections)
    return min((float(each.interaction.axial[-1]) for each in strengths if each and each.interaction), default=np.inf)
