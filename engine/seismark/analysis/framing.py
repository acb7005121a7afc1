"""What each member is by its shape and by what it meets, whatever key it was entered under."""

import math
from collections import defaultdict
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from seismark.model import BendingAxis, Building, Member
from seismark.model.geometry import TOUCH
from seismark.model.joints import Joint
from seismark.units import Array

Bracing: TypeAlias = Literal["diagonal", "V", "K", "eccentric"]
NEAR = 2 * TOUCH
_LEAST_RESTRAINT = 0.02  # the beams' EI/L over the column's, below which a column is a cantilever


def wall_axis(member: Member, aspect: float) -> BendingAxis | None:
    """The axis about which a member bends in its plane as a wall, or None if it is no wall.

    A column of concrete or masonry is a wall if its section is longer than ``aspect`` times its width.
    """
    if not member.form.upright:
        return None
    if member.form.surface:
        return "strong"
    if member.section.material not in ("concrete", "masonry") or not (sizes := member.section.sizes):
        return None
    depth, width = sizes
    if max(sizes) <= aspect * min(sizes) * (1 + 1e-9):
        return None
    return "strong" if depth > width else "weak"


class Framing:
    """How the members of a building meet."""

    def __init__(self, building: Building) -> None:
        self.building = building
        self.meeting: dict[Joint, list[Member]] = defaultdict(list)
        for member in building.members:
            if not member.form.surface:
                self.meeting[member.start].append(member)
                self.meeting[member.end].append(member)
        self.walls = [member for member in building.members if member.form.surface]
        self._slab_joints = {joint for shell in building.structure.slab_shells for joint in shell.joints}

    def height(self, joint: Joint) -> float:
        """The height of a joint above the ground."""
        return self.building.position(joint)[2]

    def foot_and_top(self, member: Member) -> tuple[Joint, Joint]:
        """A member's lower joint and its upper one."""
        is_rising = self.height(member.start) <= self.height(member.end)
        return (member.start, member.end) if is_rising else (member.end, member.start)

    def plan(self, member: Member) -> BaseGeometry:
        """A member in plan: a line, or for a plumb column a point."""
        ends = [self.building.position(joint)[:2] for joint in (member.start, member.end)]
        return shapely.LineString(ends) if math.dist(*ends) > TOUCH else shapely.Point(ends[0])

    @cached_property
    def _wall_tree(self) -> shapely.STRtree:
        return shapely.STRtree([self.plan(wall) for wall in self.walls])

    def is_founded(self, joint: Joint) -> bool:
        """Whether a joint is on the ground or on a support."""
        return joint[2] == 0 or self.building.structure.restraints.of(joint) is not None

    def beams_at(self, joint: Joint) -> list[Member]:
        """The beams that end at a joint."""
        return [member for member in self.meeting[joint] if member.form.spanning]

    @cached_property
    def _beam_ends(self) -> tuple[Array, Array]:
        """The beams' indices among the members, and the coordinates of their two ends."""
        members = self.building.members
        rows = [row for row, member in enumerate(members) if member.kind == "beam"]
        ends = [[self.building.position(joint) for joint in (members[row].start, members[row].end)] for row in rows]
        return np.array(rows, dtype=int), np.reshape(ends, (-1, 2, 3))

    def beams_along(self, start: Joint, end: Joint) -> list[int]:
        """The indices of the beams over or under a diagonal: in its plane, and at the level of one of its ends."""
        rows, ends = self._beam_ends
        first, last = np.array([self.building.position(start), self.building.position(end)])
        bay_width = float(np.linalg.norm((last - first)[:2]))
        along = (last - first)[:2] / max(bay_width, NEAR)
        offsets = ends[..., :2] - first[:2]
        stations = offsets @ along
        is_in_plane = np.abs(offsets @ (-along[1], along[0])).max(axis=1) < NEAR
        overlaps = np.minimum(stations.max(axis=1), bay_width) - np.maximum(stations.min(axis=1), 0) > NEAR
        is_level = np.abs(ends[..., 2, None] - (first[2], last[2])).min(axis=(1, 2)) < NEAR
        return [int(row) for row in rows[is_in_plane & overlaps & is_level]]

    def is_propped(self, joint: Joint) -> bool:
        """Whether a support, a column or a wall is right under a joint."""
        if self.is_founded(joint):
            return True
        if any(member.form.upright and self.foot_and_top(member)[1] == joint for member in self.meeting[joint]):
            return True
        x, y, z = self.building.position(joint)
        near = (self.walls[index] for index in self._wall_tree.query(shapely.Point(x, y), "dwithin", NEAR))
        return any(self.height(wall.start) + NEAR < z < self.height(wall.end) + NEAR for wall in near)

    def is_cantilever(self, column: Member, axis: BendingAxis) -> bool:
        """Whether no beam or slab, from a column's top up to the top of its line, holds it against turning."""
        heading = column.bending[axis].heading
        of_beams = of_columns = 0.0
        part: Member | None = column
        while part is not None:
            top = self.foot_and_top(part)[1]
            if part.free_ends(axis)[1]:
                break
            if top in self._slab_joints or self._is_on_wall(top):
                return False
            of_beams += sum(self.restraint(beam, top, heading) for beam in self.beams_at(top))
            of_columns += part.bending[axis].EI / part.span if axis in part.bending else 0.0
            if of_beams > _LEAST_RESTRAINT * of_columns:
                return False
            above = (each for each in self.meeting[top] if each.form.upright and self.foot_and_top(each)[0] == top)
            part = next((each for each in above if not each.free_ends(axis)[0]), None)
        return True

    def _is_on_wall(self, joint: Joint) -> bool:
        """Whether a wall stands on a joint with none under it, and so clamps the column there."""
        x, y, z = self.building.position(joint)
        near = [self.walls[index] for index in self._wall_tree.query(shapely.Point(x, y), "dwithin", NEAR)]
        return any(abs(self.height(wall.start) - z) < NEAR for wall in near) and not any(
            abs(self.height(wall.end) - z) < NEAR for wall in near
        )

    def restraint(self, beam: Member, joint: Joint, heading: float) -> float:
        """A beam's EI/L against the turning of a joint under sway along a heading. An overhang gives none."""
        end = 0 if beam.start == joint else 1
        far = beam.end if end == 0 else beam.start
        is_overhang = len(self.meeting[far]) == 1 and not self.is_propped(far)
        if "strong" not in beam.bending or beam.free_ends("strong")[end] or is_overhang:
            return 0.0
        return beam.bending["strong"].EI / beam.span * math.cos(beam.heading - heading) ** 2

    def bracing(self, brace: Member) -> Bracing:
        """The arrangement that a brace belongs to.

        V bracing meets in a beam's span, and K bracing between a column's floors. An eccentric brace ends alone.
        """
        for joint in (brace.start, brace.end):
            beams = self.beams_at(joint)
            if beams and not self.is_propped(joint):
                braces = [member for member in self.meeting[joint] if member.form.strut]
                return "V" if len(braces) > 1 else "eccentric"
            is_held = bool(beams) or self.is_founded(joint) or self.building.structure.restraints.is_tied(joint)
            if not is_held and sum(member.form.upright for member in self.meeting[joint]) > 1:
                return "K"
        return "diagonal"
