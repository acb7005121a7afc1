"""The plates of each floor: the parts of it that members and slabs really hold together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import lru_cache

import numpy as np
import shapely
from attrs import evolve, frozen
from shapely.geometry.base import BaseGeometry

from seismark.model import Building, Member
from seismark.model.geometry import TOUCH, Groups
from seismark.model.joints import Joint
from seismark.model.structure.slab_outlines import Slab

_NEAR = 2 * TOUCH
_STRIP = 1.0  # metres: the width that stands for the floor of a planar frame


@frozen(eq=False, kw_only=True)
class Plate:
    """A part of a floor that members and slabs hold together."""

    shape: BaseGeometry  # its slabs, and what its beams and walls enclose
    has_slab: bool
    has_columns: bool
    joint: Joint  # any one of its own
    tower: Hashable = None  # the same for plates that something joins higher up
    floors: int = 1  # of that tower, from this one up


def member_joints(member: Member) -> set[Joint]:
    """Every joint that a member meets."""
    if member.leg:
        return {joint for shell in member.leg.shells for joint in shell.joints}
    if member.form.surface:
        return {(*side[:2], end[2]) for side in (member.start, member.end) for end in (member.start, member.end)}
    return {member.start, member.end}


def members_by_storey(building: Building) -> list[list[Member]]:
    """The members of each storey, from the bottom up."""
    by_storey: list[list[Member]] = [[] for _ in range(building.count)]
    for member in building.members:
        by_storey[member.storey].append(member)
    return by_storey


def find_plates(building: Building) -> list[list[Plate]]:
    """The plates of each floor, from the bottom up."""
    from_above = Groups[Hashable]()
    floors_above: list[tuple[int, Joint]] = []
    every_floor = []
    for floor, members in reversed(list(enumerate(members_by_storey(building)))):
        slabs = [slab for slab in building.structure.slabs if slab.storey == floor]
        joints_of_members = [member_joints(member) for member in members]
        links: list[Sequence[Hashable]] = [
            [joint for joint in joints if joint[2] != floor] for joints in joints_of_members
        ]
        links += _slab_links(
            building, slabs, sorted({joint for joints in joints_of_members for joint in joints}), floor
        )
        in_storey = Groups[Hashable]()
        for link in links:
            in_storey.connect(link)
            from_above.connect(link)
        plates = _plates(building, floor, members, slabs, in_storey)
        floors_above += [(floor, plate.joint) for plate in plates]
        reached = defaultdict(set)
        for level, joint in floors_above:
            reached[from_above.leader(joint)].add(level)
        towers = {plate: from_above.leader(plate.joint) for plate in plates}
        every_floor.append([evolve(plate, tower=tower, floors=len(reached[tower])) for plate, tower in towers.items()])
        for joints in joints_of_members:
            from_above.connect(joints)
    return every_floor[::-1]


def _slab_links(building: Building, slabs: Sequence[Slab], joints: Sequence[Joint], foot: int) -> list[list[Hashable]]:
    """Each slab, with the joints that lie in it and the slabs that it touches."""
    joints = [joint for joint in joints if joint[2] != foot]
    if not slabs or not joints:
        return []
    positions = building.structure.joints.positions(joints)
    shapes = [slab.shape for slab in slabs]
    links: list[list[Hashable]] = [[slab] for slab in slabs]
    places = np.asarray(shapely.points(positions[:, :2]))
    for index, near in shapely.STRtree(places).query(shapes, "dwithin", _NEAR).T.tolist():
        if slabs[index].floor is None or joints[near][2] == foot + 1:
            links[index].append(joints[near])
    for index, near in shapely.STRtree(shapes).query(shapes, "dwithin", _NEAR).T.tolist():
        links[index].append(slabs[near])
    return links


def _plates(
    building: Building, floor: int, members: Sequence[Member], slabs: Sequence[Slab], groups: Groups[Hashable]
) -> list[Plate]:
    """The plates that move with a floor. One that lies within another, as a core within a frame, is part of it."""
    is_tied = building.structure.restraints.is_tied
    joined: dict[Hashable, list[Member]] = defaultdict(list)
    for member in members:
        joined[groups.leader(member.start if member.end[2] == floor else member.end)].append(member)
    plates = []
    for leader, group in joined.items():
        tied = [end for member in group for end in (member.start, member.end) if end[2] == floor + 1 and is_tied(end)]
        covered = [slab.shape for slab in slabs if groups.leader(slab) == leader]
        shape = shapely.union_all([*covered, _enclosed(building, group)])
        if tied and shape.area:
            has_columns = any(member.form.upright and not member.form.surface for member in group)
            plates.append(Plate(shape=shape, has_slab=bool(covered), has_columns=has_columns, joint=tied[0]))
    return [
        plate
        for plate in plates
        if not any(other.shape.area > plate.shape.area and _lies_within(plate, other) for other in plates)
    ]


def _lies_within(plate: Plate, other: Plate) -> bool:
    return bool(plate.shape.intersection(other.shape).area > plate.shape.area / 2)


def _enclosed(building: Building, members: Sequence[Member]) -> BaseGeometry:
    """What beams and walls enclose in plan."""
    plan = building.structure.joints.plan
    pairs = {(member.start[:2], member.end[:2]) for member in members if member.form.spanning or member.form.surface}
    lines = tuple((plan(start), plan(end)) for start, end in sorted(pairs) if start != end)
    return _within_lines(lines, is_spatial=building.spatial)


@lru_cache(maxsize=8)  # most floors repeat the one above
def _within_lines(lines: tuple[tuple[tuple[float, float], ...], ...], *, is_spatial: bool) -> BaseGeometry:
    if not lines:
        return shapely.Polygon()
    network = shapely.union_all(shapely.linestrings(lines), grid_size=TOUCH / 10)
    if not is_spatial:
        return network.buffer(_STRIP / 2, cap_style="flat")
    return shapely.union_all(shapely.get_parts(shapely.polygonize(shapely.get_parts(network))))
