"""How a structure is joined, stiffened and supported, for the report."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from seismark.analysis.floor_plates import member_joints
from seismark.analysis.members import overstated_walls
from seismark.calculation import Calculation, Column
from seismark.model import Building, Member, Selector
from seismark.model.geometry import TOUCH
from seismark.model.joints import Joint
from seismark.model.sections import AXES
from seismark.model.structure.slab_outlines import Slab
from seismark.model.structure.stiffness import joint_factors
from seismark.model.supports import FREEDOMS
from seismark.model.tower import ROTATIONAL_STIFFNESS
from seismark.units import COUNT, DISPLACEMENT, LENGTH, PLAN_AREA, STIFFNESS

MOST_ROWS = 24
_MOST_RANGES = 5
_MOST_NAMES = 6
_SPRING_KINDS = (STIFFNESS,) * 3 + (ROTATIONAL_STIFFNESS,) * 3


def storey_numbers(storeys: Iterable[int]) -> str:
    """Storeys, given from 0, as short text."""
    numbers = sorted({storey + 1 for storey in storeys})
    text = str(Selector(tuple(numbers)))
    return text if text.count(",") < _MOST_RANGES else f"{len(numbers)} of {numbers[0]}–{numbers[-1]}"


def rows_left_out(total: int, what: str) -> str:
    """The note of a table that stops at ``MOST_ROWS``."""
    return (
        f"These are the {MOST_ROWS} commonest of {total} {what}. The project file has all." if total > MOST_ROWS else ""
    )


def _some(names: Sequence[str]) -> str:
    more = f"; and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return "; ".join(names[:_MOST_NAMES]) + more


def describe_ends(calc: Calculation, building: Building) -> None:
    """Tabulate the rigid ends, offsets and releases, by kind of member."""
    kinds: dict[str, list[Member]] = defaultdict(list)
    for member in building.members:
        kinds[member.kind].append(member)
    rigid = [[max(member.rigid_ends) for member in members if any(member.rigid_ends)] for members in kinds.values()]
    arms = [[max(math.hypot(*offset) for offset in member.offsets) for member in members] for members in kinds.values()]
    arms = [[arm for arm in of_kind if arm] for of_kind in arms]
    released = [sum(_is_released(member) for member in members) for members in kinds.values()]
    if any(rigid) or any(arms) or (building.points and any(released)):
        calc.table(
            "Ends of members: how many have rigid ends, offsets or a moment release",
            Column("Kind", list(kinds)),
            Column("Rigid ends", [len(lengths) for lengths in rigid], COUNT),
            Column("Longest", [max(lengths, default=np.nan) for lengths in rigid], LENGTH),
            Column("Offsets", [len(lengths) for lengths in arms], COUNT),
            Column("Largest", [max(lengths, default=np.nan) for lengths in arms], LENGTH),
            Column("Released", released, COUNT),
            note="Hinges and end forces are at the faces of rigid ends." if any(rigid) else "",
        )
    for motion, key in (("twist", "release_torsion"), ("slide along their length", "release_axial")):
        if names := [entry.name or place for place, entry in building.straight_entries() if getattr(entry, key)]:
            calc.text(f"These members are free to {motion}: {_some(list(dict.fromkeys(names)))}.")


def _is_released(member: Member) -> bool:
    return any(any(member.free_ends(axis)) for axis in AXES)


def describe_factors(calc: Calculation, building: Building) -> None:
    """Tabulate the factors on the stiffness, weight and mass of members and slabs."""
    parts = [(member.kind, member.factors) for member in building.members]
    for slab in building.structure.slabs:
        if slab.entry.section:
            parts.append(("slab", joint_factors(building.sections[slab.entry.section], slab.entry)))
    groups: dict[tuple[str, str], list[Mapping[str, float]]] = defaultdict(list)
    for kind, factors in parts:
        on_stiffness = [
            f"{name.removeprefix('factor_').replace('_', ' ')} {value:.3g}"
            for name, value in factors.items()
            if name not in ("factor_weight", "factor_mass")
        ]
        if factors:
            groups[kind, ", ".join(on_stiffness) or "none"].append(factors)
    if rows := dict(sorted(sorted(groups.items(), key=lambda row: -len(row[1]))[:MOST_ROWS], key=lambda row: row[0])):
        calc.table(
            "Factors, besides that for cracking",
            Column("Kind", [kind for kind, _ in rows]),
            Column("Number", [len(group) for group in rows.values()], COUNT),
            Column("On stiffness", [listed for _, listed in rows]),
            Column("On own weight", [_factor_range(group, "factor_weight") for group in rows.values()]),
            Column("On own mass", [_factor_range(group, "factor_mass") for group in rows.values()]),
            note=rows_left_out(len(groups), "sets of factors"),
        )


def _factor_range(group: Sequence[Mapping[str, float]], name: str) -> str:
    values = [factors.get(name, 1.0) for factors in group]
    return "–".join(dict.fromkeys((f"{min(values):.3g}", f"{max(values):.3g}")))


def describe_walls(calc: Calculation, building: Building) -> None:
    """Say how the walls and coupling beams are modelled, and which of them never yield."""
    if any(member.form.surface and not member.leg for member in building.members):
        calc.assume("Each wall panel in a bay of the grid bends and shears in its own plane only.")
    if any(member.lengthens for member in building.members):
        calc.assume(
            "Walls with bars that are joined to other walls, spandrels or columns lengthen as they hinge, so that a "
            "pier yields as one section."
        )
    if any(bending.hinge and bending.hinge.shear for member in building.members for bending in member.bending.values()):
        calc.assume(
            "Coupling beams yield in bending or in shear. Unless it is given, the strength in shear is that of the "
            "hoops across a crack at 45°. A beam's own load takes its part of it. A slip in shear counts in the "
            "rotation of both hinges."
        )
    if reason := overstated_walls(building):
        calc.assume(reason)
    legs = {member: member.leg for member in building.members if member.leg}
    if not legs:
        return
    piers = building.structure.piers
    pierced = sum(not leg.plain for leg in legs.values())
    calc.text(
        f"Walls along a path are {sum(len(leg.shells) for leg in legs.values())} shell elements, joined along their "
        "edges. Each straight run in a storey is one leg, or a spandrel if it does not span the storey. Counted storey "
        f"by storey, the number of piers is {len(piers)}, of which {sum(len(pier.legs) > 1 for pier in piers)} have "
        f"several legs. Legs with an opening within them: {pierced or 'none'}."
    )
    hinged = {member.name for member in legs if any(bending.hinge for bending in member.bending.values())}
    if len(hinged) < len(legs):
        calc.assume(
            "Legs of wall whose section gives no strength, or that have openings, never yield. Nor do spandrels, "
            "unless they have bars and hang from a floor between two walls."
        )


def describe_slabs(calc: Calculation, building: Building) -> None:
    """Tabulate the slabs by section and by how they carry their load."""
    groups: dict[tuple[str, str], list[Slab]] = defaultdict(list)
    for slab in building.structure.slabs:
        groups[slab.entry.section or "none: only a load", _carrying(slab)].append(slab)
    if not groups:
        return
    rows = dict(sorted(groups.items(), key=lambda row: -len(row[1]))[:MOST_ROWS])
    calc.table(
        "Slabs",
        Column("Section", [section for section, _ in rows]),
        Column("Carries its load", [way for _, way in rows]),
        Column("Number", [len(slabs) for slabs in rows.values()], COUNT),
        Column("Off the floors", [sum(slab.floor is None for slab in slabs) for slabs in rows.values()], COUNT),
        Column("Storeys", [storey_numbers(slab.storey for slab in slabs) for slabs in rows.values()]),
        Column("Area in plan", [sum(slab.shape.area for slab in slabs) for slabs in rows.values()], PLAN_AREA),
        note=rows_left_out(len(groups), "kinds of slab"),
    )
    if any(not slab.entry.bends for slab in building.structure.slabs):
        calc.assume(
            "A slab that does not bend adds no stiffness, and loads the beams and walls round each of its panels. An "
            "overhang loads the nearest beam, wall or column, and its moment is left out."
        )
    if count := sum(slab.bending_left_out for slab in building.structure.slabs):
        calc.assume(
            f"Slabs that are given as shells ({count}) carry gravity only, since slabs_bend = false. They add no "
            "stiffness or strength to the frame, and are not checked. Their bars beside a beam raise its hogging "
            "moment, and so the shear in it and in its joints: they count only if they are among the beam's bars."
        )
    if building.structure.slab_shells:
        calc.assume("Slabs that bend stiffen the frame and never yield. Their own strength is not checked.")


def _carrying(slab: Slab) -> str:
    if slab.entry.bends:
        return "by bending, as a shell"
    return "both ways" if slab.entry.span is None else "one way"


def describe_supports(calc: Calculation, building: Building) -> None:
    """Tabulate the supports, and name the floors that they hold and the joints that are loose."""
    joints = building.structure.joints
    restraints = building.structure.restraints
    groups: dict[tuple[int, str, str], list[tuple[float, ...]]] = defaultdict(list)
    for joint, stiffnesses in restraints.supports.items():
        held = [name for name, stiffness in zip(FREEDOMS, stiffnesses, strict=True) if stiffness == math.inf]
        sprung = [name for name, stiffness in zip(FREEDOMS, stiffnesses, strict=True) if 0 < stiffness < math.inf]
        groups[joint[2], ", ".join(held) or "nothing", ", ".join(sprung) or "none"].append(stiffnesses)
    if rows := dict(sorted(sorted(groups.items(), key=lambda row: -len(row[1]))[:MOST_ROWS])):
        springs = np.array([np.nan_to_num(group, posinf=0.0).sum(axis=0) for group in rows.values()])
        calc.table(
            "Supports. Each stiffness is the sum over the joints of its row",
            Column("Level `z`", [joints.height(level) for level, _, _ in rows], LENGTH),
            Column("Joints", [len(group) for group in rows.values()], COUNT),
            Column("Held", [held for _, held, _ in rows]),
            *(
                Column(f"`k_{name}`", np.where(sums > 0, sums, np.nan), kind)
                for name, sums, kind in zip(FREEDOMS, springs.T, _SPRING_KINDS, strict=True)
                if sums.any()
            ),
            note=rows_left_out(len(groups), "kinds of support"),
        )
    if restraints.held_floors:
        calc.text(
            "Supports hold these floors in plan, as the soil holds a basement: "
            f"{storey_numbers(restraints.held_floors)}."
        )
    if loose := sorted((restraints.loose & building.structure.standing) - restraints.supports.keys()):
        calc.text(f"These joints do not move with their floor: {_some([joints.name(joint) for joint in loose])}.")


def free_ends(building: Building) -> dict[Joint, Member]:
    """The ends at which a member meets nothing. The top of a column that carries a floor is not one."""
    structure = building.structure
    meeting = Counter(joint for member in building.members for joint in member_joints(member))
    meeting.update(joint for shell in structure.slab_shells for joint in shell.joints)
    return {
        joint: member
        for member in building.members
        for joint in (() if member.form.surface else (member.start, member.end))
        if meeting[joint] == 1
        and not structure.restraints.of(joint)
        and not (member.form.upright and joint == member.end and structure.restraints.is_tied(joint))
    }


def _distances_to_next_member(building: Building, ends: Mapping[Joint, Member]) -> dict[Joint, float]:
    """The distance from each free end to the nearest other member. It is infinite if none is near."""
    joints = building.structure.joints
    lines = [(member.start, member.end) for member in building.members if not member.form.surface]
    walls = [member for member in building.members if member.form.surface]
    lines += [((*wall.start[:2], end[2]), (*wall.end[:2], end[2])) for wall in walls for end in (wall.start, wall.end)]
    starts = joints.positions(start for start, _ in lines)
    extents = joints.positions(end for _, end in lines) - starts
    squares = np.sum(extents**2, axis=1)
    numbers = {line: index for index, line in enumerate(lines)}
    clearances = {}
    for joint, member in ends.items():
        offsets = np.array(joints.position(joint)) - starts
        shares = np.clip(np.sum(offsets * extents, axis=1) / squares, 0, 1)
        distances = np.linalg.norm(offsets - shares[:, None] * extents, axis=1)
        distances[numbers[member.start, member.end]] = np.inf
        nearest = float(distances.min())
        own_length = math.dist(joints.position(member.start), joints.position(member.end))
        clearances[joint] = nearest if nearest < own_length - TOUCH else math.inf  # what meets its other end is no miss
    return clearances


def describe_free_ends(calc: Calculation, building: Building) -> None:
    """Tabulate the free ends that lie nearest to another member, which may be joints that were missed."""
    if not (ends := free_ends(building)):
        return
    clearances = _distances_to_next_member(building, ends)
    nearest = sorted(ends, key=clearances.__getitem__)[:_MOST_NAMES]
    distances = [clearances[joint] if clearances[joint] < math.inf else np.nan for joint in nearest]
    calc.table(
        f"Free ends of members: {len(ends)}. Each is a cantilever, or a joint that was missed",
        Column("Member", [ends[joint].name for joint in nearest]),
        Column("Free at", [building.structure.joints.plan_name(joint, joint) for joint in nearest]),
        Column("Gap to the next member", distances, DISPLACEMENT),
        note="These have the smallest gaps." if len(ends) > len(nearest) else "",
    )
