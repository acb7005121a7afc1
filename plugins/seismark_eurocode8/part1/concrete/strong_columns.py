"""Columns of any material against the beams at their joints, and the waivers for concrete frames."""

from collections import defaultdict
from typing import Any

import numpy as np

from seismark.calculation import term
from seismark.units import MOMENT
from seismark_codes.en1998_1_2004 import concrete_frames, criteria, requirements
from seismark_eurocode8.basement import held_storeys
from seismark_eurocode8.part1.concrete.frame import Frame, Rule
from seismark_eurocode8.part1.concrete.layout import Layout
from seismark_eurocode8.part1.concrete.zones import START

_ALIKE = 1.25  # the largest ratio between the areas of columns that are of about the same size


def tested_sways(layout: Layout) -> Any:
    """The numbers of the sways along a beam that bend a primary column above the joint, with no wall in their plane."""
    zones = layout.zones
    secondary = layout.situation.secondary_members
    numbers = [
        number
        for number, sway in enumerate(layout.sways.listed)
        if sway.follows_a_beam and sway.beams and not sway.is_held_by_a_wall
        if any(turn.zone % 3 == START and zones.members[turn.zone // 3].name not in secondary for turn in sway.columns)
    ]
    return np.array(numbers, dtype=int)


def strong_columns(frame: Frame, numbers: Any) -> Rule:
    """The strong-column rule for these sways. Each goes under the column below its joint, if there is one."""
    sways = [frame.layout.sways.listed[number] for number in numbers]
    ends = [sorted((turn.zone for turn in sway.columns), key=lambda zone: -(zone % 3)) for sway in sways]
    source = "sections" if frame.slab is None else "sections, with the slab's bars"
    M_Rb = term("M_Rb", "Sum of the beams' resistances", frame.beam_sums[numbers], MOMENT, source=source)
    source = "sections, at the worst axial force"
    return Rule(
        name="Columns are stronger than beams",
        id="strong-columns",
        demand=criteria.column_demand(M_Rb),
        capacity=term(
            "M_Rc", "Sum of the columns' resistances", frame.least_column_sums[numbers], MOMENT, source=source
        ),
        provision=criteria.STRONG_COLUMN,
        serves=requirements.STRONG_COLUMNS,
        zones=np.array([each[0] for each in ends], dtype=int),
        partners=np.array([each[-1] for each in ends], dtype=int),
        notes=[sway.name for sway in sways],
        names_zones=False,
        remedy="more bars",
    )


def waived_sways(frame: Frame, numbers: Any) -> Any:
    """Those of these sways that fall short where a waiver allows it."""
    layout = frame.layout
    if layout.rules is None or not layout.rules.has_waivers or not len(numbers):
        return numbers[:0]
    rule = strong_columns(frame, numbers)
    may_be_waived = (rule.utilisations > 1) & frame.zones.is_column[rule.zones] & frame.zones.is_column[rule.partners]
    is_waived = _in_lower_of_two_storeys(frame, numbers) | _one_in_four(frame, numbers, rule)
    return numbers[may_be_waived & is_waived]


def _in_lower_of_two_storeys(frame: Frame, numbers: Any) -> Any:
    """Whether each sway is at the first floor of a two-storey building whose columns are all lightly loaded."""
    building = frame.layout.situation.design.building
    held = held_storeys(building)
    ratios = frame.axial_ratio(np.flatnonzero(frame.zones.is_column)).si
    applies = building.count - held == 2 and bool(np.all(ratios <= concrete_frames.WAIVED_AXIAL_RATIO))
    floors = np.array([frame.layout.sways.listed[number].meeting.joint[2] for number in numbers])
    return applies & (floors == held + 1)


def _one_in_four(frame: Frame, numbers: Any, rule: Rule) -> Any:
    """Whether each sway is in a plane frame of like columns, of which at most one in four falls short at that floor."""
    building = frame.layout.situation.design.building
    planes = defaultdict(list)
    for index, number in enumerate(numbers):
        sway = frame.layout.sways.listed[number]
        x, y, height = building.position(sway.meeting.joint)
        line = np.radians(sway.degrees % 180)
        offset = y * np.cos(line) - x * np.sin(line)
        planes[sway.degrees % 180, round(offset, 1), round(height, 1)].append((index, sway.meeting.joint))
    is_waived = np.zeros(len(numbers), dtype=bool)
    passes = rule.utilisations <= 1
    areas = frame.values("area", rule.zones)
    for cases in planes.values():
        indices = [index for index, _ in cases]
        joints = {joint for _, joint in cases}
        short = {joint for index, joint in cases if not passes[index]}
        are_alike = areas[indices].max() <= _ALIKE * areas[indices].min()
        is_waived[indices] = are_alike and len(short) <= len(joints) // concrete_frames.WAIVED_ONE_IN
    return is_waived


def protected_zones(frame: Frame) -> Any:
    """By zone, whether it is the end of a column that is stronger than its beams in every sway that bends it."""
    sways = frame.layout.sways
    is_protected = np.zeros(len(frame.cages), dtype=bool)
    numbers = tested_sways(frame.layout)
    if not len(numbers):
        return is_protected
    holds = np.zeros(len(sways.listed), dtype=bool)
    holds[numbers] = strong_columns(frame, numbers).utilisations <= 1
    follows_a_beam = np.array([sway.follows_a_beam for sway in sways.listed])
    turns = sways.columns
    is_protected[turns.zone[holds[turns.sway]]] = True
    is_protected[turns.zone[(~holds & (follows_a_beam | ~sways.is_plain_joint))[turns.sway]]] = False
    return is_protected
