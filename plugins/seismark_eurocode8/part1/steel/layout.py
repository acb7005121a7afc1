"""How the bars of a frame meet: their runs from support to support, and the braces of each bay."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from attrs import frozen

from seismark.analysis import Framing
from seismark.model import Building, Member
from seismark.units import Array

Joint: TypeAlias = tuple[int, int, int]
NEAR = 0.05  # m
_STRAIGHT_ON = 0.995  # the cosine of the largest kink within a run


@frozen(eq=False)
class Run:
    """Members in a row, from one support to the next. ``joints`` has one entry more than ``parts``."""

    parts: tuple[int, ...]
    joints: tuple[Joint, ...]


class Layout:
    """How a building's bars meet. A member is known by its index, which is also its row among the member forces."""

    def __init__(self, building: Building) -> None:
        self.building = building
        self.members: Sequence[Member] = building.members
        self.framing = Framing(building)
        self.meeting: dict[Joint, list[int]] = defaultdict(list)
        self.bars = [index for index, each in enumerate(self.members) if not (each.form.surface or each.form.fills)]
        for index in self.bars:
            self.meeting[self.members[index].start].append(index)
            self.meeting[self.members[index].end].append(index)
        self.braces = [index for index in self.bars if self.members[index].form.strut and self.members[index].EA]
        self._runs: dict[int, Run] = {}

    def position(self, joint: Joint) -> Array:
        return np.array(self.building.position(joint))

    def far_end(self, index: int, joint: Joint) -> Joint:
        """The end of a member that is not at this joint."""
        member = self.members[index]
        return member.end if member.start == joint else member.start

    def away(self, index: int, joint: Joint) -> Array:
        """The unit vector along a member, from one of its joints."""
        line = self.position(self.far_end(index, joint)) - self.position(joint)
        return np.asarray(line / math.hypot(*line))

    def axis(self, index: int) -> Array:
        """The unit vector from a member's start to its end."""
        return self.away(index, self.members[index].start)

    def at(self, joint: Joint, kind: str) -> list[int]:
        """The members of one kind that end at a joint."""
        return [index for index in self.meeting[joint] if self.members[index].kind == kind]

    def column_below(self, joint: Joint) -> int | None:
        """The column on which a joint stands."""
        return next((index for index in self.at(joint, "column") if self.away(index, joint)[2] < 0), None)

    def _is_held(self, joint: Joint, kind: str) -> bool:
        """A beam is held by what is under it, and a column or a brace by a floor."""
        if kind == "beam":
            return self.framing.is_propped(joint)
        return self.framing.is_founded(joint) or self.building.structure.restraints.is_tied(joint)

    def _next(self, index: int, joint: Joint) -> int | None:
        """The member that continues this one past a joint at which nothing holds it."""
        member = self.members[index]
        others = [other for other in self.at(joint, member.kind) if other != index]
        if not others or self._is_held(joint, member.kind):
            return None
        if len(self.meeting[joint]) == 2:
            return others[0]
        for other in others:
            is_straight = self.away(index, joint) @ self.away(other, joint) < -_STRAIGHT_ON
            if is_straight and not (self._is_hinged(index, joint) or self._is_hinged(other, joint)):
                return other
        return None

    def _is_hinged(self, index: int, joint: Joint) -> bool:
        member = self.members[index]
        return member.form.spanning and member.free_ends("strong")[int(member.end == joint)]

    def run_of(self, index: int) -> Run:
        """The run that a member is part of."""
        if index not in self._runs:
            parts = [index]
            joints = [self.members[index].start, self.members[index].end]
            for _ in range(2):  # onward from one end, and then from the other
                while (following := self._next(parts[-1], joints[-1])) is not None and following not in parts:
                    parts.append(following)
                    joints.append(self.far_end(following, joints[-1]))
                parts.reverse()
                joints.reverse()
            self._runs |= dict.fromkeys(parts, Run(tuple(parts), tuple(joints)))
        return self._runs[index]

    def length(self, run: Run) -> float:
        """The length of a run between its joints, or of a brace between its rigid ends."""
        members = [self.members[index] for index in run.parts]
        return sum(each.length + (0.0 if each.form.strut else sum(each.rigid_ends)) for each in members)

    def is_overhang(self, run: Run) -> bool:
        """Whether nothing holds one end of a run."""
        kind = self.members[run.parts[0]].kind
        ends = (run.joints[0], run.joints[-1])
        return any(len(self.meeting[joint]) == 1 and not self._is_held(joint, kind) for joint in ends)

    @cached_property
    def braced_spans(self) -> dict[Run, list[tuple[int, Joint]]]:
        """For each span of a braced bay, the braces in its vertical plane that end on it, each with that joint."""
        spans: dict[Run, list[tuple[int, Joint]]] = defaultdict(list)
        for brace in self.braces:
            for joint in (self.members[brace].start, self.members[brace].end):
                heading = self.away(brace, joint)[:2]
                for beam in self.at(joint, "beam"):
                    along = self.away(beam, joint)[:2]
                    if heading @ along > _STRAIGHT_ON * math.hypot(*heading) * math.hypot(*along):
                        spans[self.run_of(beam)].append((brace, joint))
        return dict(spans)

    def covers(self, brace: int, joint: Joint, beam: int) -> bool:
        """Whether a brace that ends at this joint of a span lies above or below a part of that span."""
        ends = self.run_of(brace).joints
        far = ends[0] if ends[-1] == joint else ends[-1]
        if joint not in (ends[0], ends[-1]):
            far = self.far_end(brace, joint)
        origin = self.position(joint)[:2]
        in_plan = self.position(far)[:2] - origin
        middle = (self.position(self.members[beam].start) + self.position(self.members[beam].end))[:2] / 2
        return bool(0 < (middle - origin) @ in_plan < in_plan @ in_plan)

    def inner_joints(self, span: Run) -> dict[Joint, list[int]]:
        """The joints between the supports of a braced span at which braces end, with those braces."""
        joints: dict[Joint, list[int]] = defaultdict(list)
        for brace, joint in self.braced_spans[span]:
            if joint in span.joints[1:-1]:
                joints[joint].append(brace)
        return dict(joints)

    def is_apex(self, joint: Joint, braces: Sequence[int]) -> bool:
        """Whether braces leave a joint to both sides, as those of V bracing do."""
        first = self.away(braces[0], joint)[:2]
        return any(first @ self.away(brace, joint)[:2] < 0 for brace in braces)

    @cached_property
    def links(self) -> list[tuple[Run, tuple[int, ...]]]:
        """Each stretch of a span that an eccentric brace leaves uncovered, with its span."""
        links = []
        for span, braces in self.braced_spans.items():
            eccentric = {joint for joint, each in self.inner_joints(span).items() if not self.is_apex(joint, each)}
            if not eccentric or self.is_overhang(span):
                continue
            holding = [(brace, joint) for brace, joint in braces if joint in eccentric]
            stretches: list[list[int]] = [[]]
            for part in span.parts:
                if any(self.covers(brace, joint, part) for brace, joint in holding):
                    stretches.append([])
                else:
                    stretches[-1].append(part)
            links += [(span, tuple(stretch)) for stretch in stretches if stretch]
        return links

    def is_crossed(self, brace: int) -> bool:
        """Whether another brace crosses this one in its middle, as in X bracing."""
        return bool((np.linalg.norm(self._middles - self._middle(brace), axis=1) < NEAR).sum() > 1) or any(
            len(self.at(joint, "brace")) > 2 for joint in self.run_of(brace).joints[1:-1]
        )

    def _middle(self, brace: int) -> Array:
        joints = self.run_of(brace).joints
        return (self.position(joints[0]) + self.position(joints[-1])) / 2

    @cached_property
    def _middles(self) -> Array:
        firsts = dict.fromkeys(self.run_of(brace).parts[0] for brace in self.braces)
        return np.array([self._middle(brace) for brace in firsts])

    def _at_ends_of_spans(self, loads: dict[Joint, float]) -> dict[Joint, float]:
        """The same loads, with each that is within a beam's span shared between the span's ends by the lever rule."""
        shared = defaultdict(float, loads)
        for joint, load in loads.items():
            spans = (self.run_of(beam) for beam in self.at(joint, "beam"))
            if span := next((each for each in spans if joint in each.joints[1:-1]), None):
                first, last = span.joints[0], span.joints[-1]
                before, after = (math.dist(self.position(joint), self.position(end)) for end in (first, last))
                shared[first] += load * after / (before + after)
                shared[last] += load * before / (before + after)
                shared[joint] -= load
        return shared

    def _way_down(self, joint: Joint) -> tuple[list[int], Joint]:
        """The columns under a joint, and the foot of the lowest."""
        columns = []
        while (column := self.column_below(joint)) is not None:
            columns.append(column)
            joint = self.far_end(column, joint)
        return columns, joint

    def carry_down(self, loads: dict[Joint, float]) -> tuple[Array, bool]:
        """The compression of each column under downward loads on joints, and whether columns take all to supports."""
        compressions = np.zeros(len(self.members))
        is_whole = True
        for joint, load in self._at_ends_of_spans(loads).items():
            columns, foot = self._way_down(joint)
            for column in columns:
                compressions[column] += load / abs(self.axis(column)[2])
            is_whole &= self.framing.is_founded(foot) or abs(load) < 1.0
        return compressions, is_whole

    def loads_at_feet(self, loads: dict[Joint, float]) -> dict[Joint, float]:
        """What downward loads on joints add up to at the foot of each line of columns."""
        totals: dict[Joint, float] = defaultdict(float)
        for joint, load in self._at_ends_of_spans(loads).items():
            totals[self._way_down(joint)[1]] += load
        return totals
