"""Concrete beam-column joints: the bars that pass through them, and their shear."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import evolve, frozen

from seismark.calculation import Term, choose, step, term
from seismark.units import AREA, COUNT, DISPLACEMENT, FORCE, Array
from seismark_codes.en1998_1_2004 import concrete_joints, requirements
from seismark_eurocode8.part1.concrete.beams import ratio_limits
from seismark_eurocode8.part1.concrete.cages import AXES
from seismark_eurocode8.part1.concrete.frame import Frame, Rule, product
from seismark_eurocode8.part1.concrete.sways import Sway
from seismark_eurocode8.part1.concrete.zones import START, zone_at
from seismark_eurocode8.part1.framing import plan_sizes

_SQUARE_ON = 0.95  # the share from which a sway bends a column about one axis


def bars_at_joints(frame: Frame) -> Iterator[Rule]:
    """The diameter of the beams' bars against the depth of the columns in which they are bonded."""
    zones = frame.zones
    rows = []
    for meeting in zones.framing.meetings.values():
        columns = [zone_at(end) for end in meeting.columns]
        if meeting.walls or not columns or not all(frame.cages[zone] for zone in columns):
            continue
        bearing = (meeting.below or meeting.above)[0].member
        least_loaded = max(columns, key=lambda zone: zones.highest_axial[zone])
        for end in meeting.beams:
            if frame.beams[zone := zone_at(end)] and zones.is_critical[zone]:
                is_interior = any(end.away @ other.away < -_SQUARE_ON for other in meeting.beams)
                rows.append((zone, least_loaded, is_interior, bool(meeting.above), plan_sizes(bearing, end.away)[0]))
    if not rows:
        return
    index, sides = product(np.arange(len(rows)), [0, 1])
    at, column, is_interior, has_column_above, depths = (np.array(each)[index] for each in zip(*rows, strict=True))
    rules = frame.rules
    material = frame.materials(at)
    h_c = term("h_c", "Size of the column along the bars", depths, DISPLACEMENT, source="section")
    unloaded = term("ν_d", "Axial load ratio, with no column above", np.zeros(len(at)), source="model")
    nu_d = choose(has_column_above, frame.axial_ratio(column, least=True), unloaded)
    gamma_Rd = term("γ_Rd", "Overstrength factor", rules.bond_overstrength, source=str(concrete_joints.BOND))
    k_D = term("k_D", "Factor for the ductility class", rules.bond_factor, source=str(concrete_joints.BOND))
    shared = (h_c, frame.materials(column).f_ctm, nu_d, gamma_Rd, material.f_yd)
    interior = concrete_joints.interior_bar_limit(*shared, k_D, *ratio_limits(frame, at, sides))
    yield Rule(
        name="The bars of beams are thin enough for their joints",
        id="joints.bar-diameter",
        demand=frame.given("d_bL", "Diameter of the beam's bars", "face_diameter", at, sides),
        capacity=choose(is_interior, interior, concrete_joints.exterior_bar_limit(*shared)),
        provision=concrete_joints.BOND,
        serves=requirements.JOINTS,
        zones=at,
        sides=sides,
        notes=np.where(sides, "top bars", "bottom bars"),
        remedy="thinner bars",
        routine=True,
    )


def joint_sways(frame: Frame) -> tuple[list[Sway], list[Sway]]:
    """The sways of concrete joints of primary members whose shear can be checked, and those whose shear cannot."""
    zones = frame.zones
    has_hoops = frame.has("hoop")
    covered: list[Sway] = []
    others: list[Sway] = []
    for sway in frame.layout.sways.listed:
        beams = [turn.zone for turn in sway.beams]
        columns = [turn.zone for turn in sway.columns]
        if not sway.follows_a_beam or sway.is_held_by_a_wall or not sway.beams_in_plane:
            continue
        if not (zones.is_column & zones.is_primary)[columns].any() or not zones.is_beam[beams].any():
            continue
        is_covered = frame.beams[beams].all() and (frame.columns & has_hoops)[columns].all()
        (covered if is_covered else others).append(sway)
    return covered, others


@frozen(eq=False, kw_only=True)
class _Joints:
    """The numbers of each sway of each joint."""

    below: Any  # the zone whose hoops and bars carry on through the joint
    above: Any  # or −1
    beam: Any  # the zone of the shallowest beam in the plane
    axis: Any  # the axis of the column below that the sway bends most
    is_square_on: Any
    is_interior: Any
    top_steel: Array  # of the hogging beams, with the slab's
    bottom_steel: Array  # of the sagging beams
    column_shear: Array


def _column_shear(frame: Frame, sway: Sway) -> float:
    """The least shear of the analysis in the column above, while the building sways this way."""
    situation = frame.layout.situation
    along = situation.by_direction.get("x" if abs(sway.direction[0]) >= abs(sway.direction[1]) else "y")
    shear = 0.0
    for turn in (turn for turn in sway.columns if turn.zone % 3 == START and along is not None):
        for axis, share in zip(AXES, turn[1:], strict=True):
            name = f"member_{axis}_shear"
            assert along is not None
            shear += abs(share) * max(along[name][turn.zone // 3] - abs(situation.gravity[name][turn.zone // 3]), 0)
    return float(shear)


def _joints(frame: Frame, sways: list[Sway]) -> _Joints:
    every = np.arange(len(frame.cages))
    bottoms = frame.values("face_steel", every, 0)
    tops = frame.values("face_steel", every, 1) + frame.slab_bars
    depths = frame.values("depth", every, 0)
    rows = []
    for sway in sways:
        below = max(sway.columns, key=lambda turn: turn.zone % 3)
        rows.append(
            {
                "below": below.zone,
                "above": next((turn.zone for turn in sway.columns if turn.zone % 3 == START), -1),
                "beam": min((turn.zone for turn in sway.beams_in_plane), key=lambda zone: depths[zone]),
                "axis": int(abs(below.weak) > abs(below.strong)),
                "is_square_on": max(abs(below.weak), abs(below.strong)) >= _SQUARE_ON,
                "is_interior": len({turn.strong > 0 for turn in sway.beams_in_plane}) == 2,
                "top_steel": sum(-turn.strong * tops[turn.zone] for turn in sway.beams if turn.strong < 0),
                "bottom_steel": sum(turn.strong * bottoms[turn.zone] for turn in sway.beams if turn.strong > 0),
                "column_shear": _column_shear(frame, sway),
            }
        )
    return _Joints(**{name: np.array([row[name] for row in rows]) for name in rows[0]})


def _of_column(frame: Frame, joints: _Joints, name: str) -> Array:
    """A number of the column for the axis that is bent. Where the sway is askew to it, the lesser of the two."""
    own, other = (frame.values(name, joints.below, axis) for axis in (joints.axis, 1 - joints.axis))
    return np.asarray(np.where(joints.is_square_on, own, np.minimum(own, other)), dtype=float)


def _ratio_above(frame: Frame, joints: _Joints, *, least: bool) -> Term:
    unloaded = term("ν_d", "Axial load ratio, with no column above", np.zeros(len(joints.above)), source="model")
    ratio = frame.axial_ratio(joints.above, least=least).renamed("ν_d", "Axial load ratio of the column above")
    return choose(joints.above >= 0, ratio, unloaded)


def joint_shear(frame: Frame) -> Iterator[Rule]:
    """The strut, the hoops and the vertical bars of each joint. The hoops are those of the top of the column below."""
    if frame.layout.rules is None or not frame.rules.joint_overstrength or not (sways := joint_sways(frame)[0]):
        return
    rules = frame.rules
    joints = _joints(frame, sways)
    material = frame.materials(joints.below)
    f_yd = frame.materials(joints.beam).f_yd
    gamma_Rd = term("γ_Rd", "Overstrength factor", rules.joint_overstrength, source=frame.layout.overstrength_source)
    A_s1 = term("A_s1", "Top bars in tension, with any of the slab", joints.top_steel, AREA, source="sections")
    A_s2 = term("A_s2", "Bottom bars in tension", joints.bottom_steel, AREA, source="sections")
    V_C = term("V_C", "Shear of the column above", joints.column_shear, FORCE, source="analysis, less gravity's")
    V_jhd = concrete_joints.joint_shear(gamma_Rd, A_s1, A_s2, f_yd, V_C)
    h_c = term("h_c", "Depth of the column", _of_column(frame, joints, "depth"), DISPLACEMENT, source="section")
    b_c = term("b_c", "Width of the column", _of_column(frame, joints, "web"), DISPLACEMENT, source="section")
    b_j = concrete_joints.joint_width(b_c, frame.given("b_w", "Width of the beam", "web", joints.beam, 0), h_c)
    layers = _of_column(frame, joints, "between_layers")
    h_jc = term("h_jc", "Distance between the column's outer bars", layers, DISPLACEMENT, source="section")
    h_jw = frame.given("h_jw", "Distance between the beam's top and bottom bars", "between_layers", joints.beam, 0)
    strut = {"f_ck": material.f_ck, "f_cd": material.f_cd, "b_j": b_j, "h_jc": h_jc}
    strut["nu_d"] = _ratio_above(frame, joints, least=False)
    crushing = Rule(
        name="The struts of joints do not crush",
        id="joints.strut",
        demand=V_jhd,
        capacity=choose(
            joints.is_interior,
            concrete_joints.strut_resistance(rules, **strut, is_interior=True),
            concrete_joints.strut_resistance(rules, **strut, is_interior=False),
        ),
        provision=concrete_joints.STRUT,
        serves=requirements.JOINTS,
        zones=joints.below,
        notes=[sway.name for sway in sways],
        names_zones=False,
    )
    yield crushing

    nu_d = _ratio_above(frame, joints, least=True)
    both = step("A_s", "Bars of both beams", A_s1 + A_s2, AREA, concrete_joints.HOOPS)
    bottom = frame.given("A_s", "Bottom bars of the one beam", "face_steel", joints.beam, 0, AREA)
    needed = concrete_joints.needed_hoops(
        concrete_joints.hoops_against_cracking(V_jhd, b_j, h_jc, h_jw, material.f_ctd, nu_d, material.f_cd),
        concrete_joints.hoops_after_cracking(gamma_Rd, choose(joints.is_interior, both, bottom), f_yd, nu_d),
        material.f_ywd,
    )
    counts = np.floor(h_jw.si / frame.values("spacing", joints.below, 0) + 1e-9)
    sets = term("n_j", "Sets of hoops between the beam's bars", counts, COUNT, source="the column's spacing")
    A_sw = term("A_sw", "Area of the legs of one set", _of_column(frame, joints, "legs"), AREA, source="section")
    yield evolve(
        crushing,
        name="Joints have enough hoops",
        id="joints.hoops",
        demand=needed,
        capacity=step("A_sh", "Area of the hoops in the joint", sets * A_sw, AREA, concrete_joints.HOOPS),
        provision=concrete_joints.HOOPS,
        remedy="more hoops",
    )
    intermediate = _of_column(frame, joints, "intermediate_steel")
    yield evolve(
        crushing,
        name="Joints have enough vertical bars",
        id="joints.vertical-bars",
        demand=concrete_joints.needed_vertical_bars(needed, h_jc, h_jw),
        capacity=term("A_sv", "Column bars between the outer layers", intermediate, AREA, source="section"),
        provision=concrete_joints.VERTICAL_BARS,
        remedy="more bars",
        routine=True,
    )
