"""Diagonal bracing by its tension diagonals: the model, and the forces that it leaves out of the columns."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from attrs import evolve

from seismark.model import Building, Member
from seismark.units import Array
from seismark_codes.en1998_1_2004 import steel
from seismark_eurocode8.part1.steel.layout import Joint, Layout
from seismark_eurocode8.part1.steel_strengths import designed, yield_stress

SLIGHT = 0.05  # the share of a direction below which a brace takes no part in it


def designed_members(building: Building, diagonal: Sequence[str]) -> list[Member]:
    """The members for the analysis. Along the ``diagonal`` directions, paired steel diagonals work in tension only."""
    members = [designed(member) for member in building.members]
    if not diagonal or not members:
        return members
    layout = Layout(building)
    in_spans = {brace for span in layout.braced_spans for each in layout.inner_joints(span).values() for brace in each}
    diagonals = [
        index
        for index in layout.braces
        if index not in in_spans and members[index].axial_law and yield_stress(members[index].section)
        if any(members[index].share(direction) > SLIGHT for direction in diagonal)
    ]
    for index in paired(layout, diagonals):
        members[index] = evolve(building.members[index], one_way=True)
    return members


def paired(layout: Layout, braces: Sequence[int]) -> list[int]:
    """Those of these braces whose storey and line in plan is about as stiff in one sense of sway as in the other."""
    lines: dict[tuple[float, ...], dict[int, float]] = defaultdict(dict)
    for index in braces:
        member = layout.members[index]
        x, y, z = layout.axis(index)
        if not (level := math.hypot(x, y)):
            continue
        sense = 1 if (round(x, 3), round(y, 3)) > (0, 0) else -1
        cosine = sense * x / level
        sine = sense * y / level
        start = layout.position(member.start)
        line = (member.storey, round(cosine, 2), round(sine, 2), round(start[1] * cosine - start[0] * sine, 1))
        lines[line][index] = math.copysign(member.EA * member.length * (level / member.span) ** 2, sense * z)
    return [
        index
        for line in lines.values()
        if abs(sum(line.values())) <= steel.LARGEST_ASYMMETRY * sum(map(abs, line.values()))
        for index in line
    ]


def downward_loads(layout: Layout, pulls: dict[int, float]) -> dict[Joint, float]:
    """The downward loads that tensions in these braces put on the joints at their ends."""
    loads: dict[Joint, float] = defaultdict(float)
    for brace, pull in pulls.items():
        for joint in (layout.members[brace].start, layout.members[brace].end):
            loads[joint] -= pull * layout.away(brace, joint)[2]
    return loads


def column_forces(layout: Layout, pulls: dict[int, float]) -> tuple[Array, bool]:
    """The compression of each column from tensions in these braces, and whether columns take all of it."""
    return layout.carry_down(downward_loads(layout, pulls))


def added_to_columns(layout: Layout, ties: Sequence[int], axial: Array) -> tuple[Array, bool]:
    """What a linear analysis leaves out of the columns' axial forces, and whether columns take all of it.

    It gives a pair of diagonals ±N/2 where one has N and the other nothing. The difference is a pull of N/2 in both.
    """
    compressions, is_whole = column_forces(layout, {index: axial[index] / 2 for index in ties})
    return np.abs(compressions), is_whole
