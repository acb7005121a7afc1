"""The checks of concrete beams, columns and joints in their order, with what they assume and what they leave out."""

from typing import Any

import numpy as np

from seismark.calculation import Calculation
from seismark.units import Array, si
from seismark_codes.en1992_1_1_2004 import TRUSS
from seismark_codes.en1998_1_2004 import concrete_frames, concrete_joints, criteria, requirements
from seismark_eurocode8.part1.concrete import beams, bending, columns, joints, shear, strong_columns
from seismark_eurocode8.part1.concrete.beside_infills import check_beside_infills
from seismark_eurocode8.part1.concrete.bounds import check_bounds
from seismark_eurocode8.part1.concrete.ductility_class import (
    check_axial_ratios,
    check_bar_class,
    check_detailing,
    schedule_critical_regions,
)
from seismark_eurocode8.part1.concrete.frame import Frame
from seismark_eurocode8.part1.concrete.proportions import proportions
from seismark_eurocode8.part1.concrete.recording import listed, member_names, record, record_within_scope, section_names
from seismark_eurocode8.part1.situation import Situation

_DUCTILE_RULES = (
    requirements.GEOMETRY,
    requirements.CAPACITY_FORCES,
    requirements.BEAMS,
    requirements.COLUMNS,
    requirements.JOINTS,
)


def check_frames(calc: Calculation, situation: Situation) -> None:
    """Check the concrete beams, columns and joints, and the columns of any material against their beams."""
    needs_strong_columns = requirements.STRONG_COLUMNS.applies(calc.facts)
    if situation.design.building.members:
        frame = Frame.of(situation)
        _check_concrete(calc, frame)
        check_beside_infills(calc, frame)
        if needs_strong_columns:
            _check_strong_columns(calc, frame)
        if frame.layout.rules and frame.has("steel").any():
            check_bounds(calc, frame)
    elif needs_strong_columns:
        _strong_columns_condition(calc, met=None, reason="A storey model has no joints. Model the frame.")


def _check_concrete(calc: Calculation, frame: Frame) -> None:
    """Bending, buckling and shear in every class, and then the rules of the ductility class."""
    zones = frame.zones
    _leave_out_other_members(calc, frame)
    if not (zones.is_beam | zones.is_column).any():
        of_frames = (requirements.BEAMS, requirements.COLUMNS, requirements.JOINTS)
        calc.follows(of_frames, "The model has no concrete beams or columns.")
        return
    if frame.has("steel").any():
        calc.heading("Concrete beams and columns: bending and buckling")
        _check_bending(calc, frame)
        calc.heading("Concrete beams and columns: shear")
        _check_shear(calc, frame)
    if of_en1992 := [*beams.plain_beam_bars(frame), *columns.ordinary_column_bars(frame)]:
        calc.heading("Concrete beams and columns: detailing without a ductility class")
        record(calc, frame, (*of_en1992, *columns.ordinary_hoops(frame)))
    if frame.layout.rules is None:
        record(calc, frame, beams.beam_hoops(frame))
        return
    calc.heading(f"Concrete beams and columns: the rules of {frame.rules.name}")
    check_axial_ratios(calc, frame)
    check_bar_class(calc, frame)
    record(calc, frame, proportions(frame, _sensitivities(calc, frame)))
    record(calc, frame, (*beams.beam_bars(frame), *columns.column_bars(frame)))
    hoops = (*beams.beam_hoops(frame), *columns.column_hoops(frame, strong_columns.protected_zones(frame)))
    check_detailing(calc, frame, record(calc, frame, hoops))
    _show_unusual_shapes(calc, frame)
    schedule_critical_regions(calc, frame)
    _check_joints(calc, frame)
    for kind, of_kind, served in (
        ("beam", zones.is_beam, requirements.BEAMS),
        ("column", zones.is_column, requirements.COLUMNS),
    ):
        if not (of_kind & zones.is_primary).any():
            calc.follows(served, f"No concrete {kind} resists the earthquake by bending.")


def _leave_out_other_members(calc: Calculation, frame: Frame) -> None:
    """Keep a requirement from being met while a member to which it applies was not checked for it."""
    zones = frame.zones
    is_given = np.repeat(
        [
            not member.form.fills
            and (not member.section.material or (member.section.material == "concrete" and member.form.strut))
            for member in zones.members
        ],
        3,
    )
    is_bare = (zones.is_beam | zones.is_column) & ~frame.has("steel")
    is_without_hoops = frame.has("steel") & ~frame.has("hoop")
    ductile = _DUCTILE_RULES if frame.layout.rules else ()
    of_every_class = (requirements.SHEAR, requirements.BUCKLING)
    for is_meant, served, reason in (
        (is_given, (*of_every_class, *ductile), "whose strengths are given directly, or that are concrete braces"),
        (is_bare, (requirements.BENDING, *of_every_class, *ductile), "that lack their bars or strengths"),
        (_is_unusual(frame), ductile, "that are neither rectangular, T or L beams nor rectangular or circular columns"),
        (is_without_hoops, ductile, "that lack their hoops"),
    ):
        if is_meant.any():
            calc.leaves_open(served, f"Members {reason}: sections {section_names(frame, is_meant)}.")


def _is_unusual(frame: Frame) -> Any:
    """By zone, whether it is in a ductile member of a shape for which some rules of detailing are not included."""
    return frame.has("steel") & frame.zones.is_primary & ~frame.beams & ~frame.columns


def _show_unusual_shapes(calc: Calculation, frame: Frame) -> None:
    if (is_unusual := _is_unusual(frame)).any():
        calc.condition(
            f"Members of other shapes are detailed for {frame.rules.name}",
            None,
            concrete_frames.COLUMN_HOOPS,
            f"Sections {section_names(frame, is_unusual)} are polygons, T or L columns, or circular beams. Their "
            "confinement and their joints are not checked, nor the hoops of any but a T or an L. Check them by hand.",
            place=member_names(frame, np.flatnonzero(is_unusual)),
            id="ductility.other-shapes",
            serves=requirements.COLUMNS if (is_unusual & frame.zones.is_column).any() else requirements.BEAMS,
        )


def _show_polygons_in_shear(calc: Calculation, frame: Frame) -> None:
    if (frame.has("is_polygon") & frame.has("hoop")).any():
        calc.assume(
            "A polygon resists shear along each axis by one straight web: the deepest rectangle within it that has a "
            "bar in each corner. One closed hoop encloses those bars, and only its two legs count."
        )
    if len(unproven := shear.unproven_polygons(frame)):
        calc.condition(
            "Concrete polygons resist shear",
            None,
            TRUSS,
            "One straight web with two legs does not resist their shear, or their bars enclose no such web. Give "
            "heavier hoops, or check the whole section by hand.",
            place=member_names(frame, unproven),
            id="shear.polygons",
            serves=requirements.SHEAR,
        )


def _check_bending(calc: Calculation, frame: Frame) -> None:
    calc.text(
        "The bars of each end of a member serve its outer quarter, and those of its span the middle half. Moments are "
        "taken at the ends of its bending length. A column takes its greatest moments about both axes together, at "
        "both extremes of its axial force.",
        criteria.RESISTANCE,
    )
    record(calc, frame, (*bending.beam_bending(frame), *bending.column_bending(frame), *bending.column_buckling(frame)))
    if slender := record_within_scope(calc, frame, bending.beam_stability(frame)):
        calc.leaves_open(requirements.BUCKLING, f"The lateral instability of slender concrete beams: {slender}.")
    is_unheld = np.repeat([bool(member.EA) for member in frame.zones.members], 3)
    loaded = np.flatnonzero(frame.zones.is_beam & is_unheld & frame.has("steel"))
    if len(compressed := loaded[frame.axial_ratio(loaded).si > concrete_frames.BEAM_AXIAL_RATIO]):
        calc.leaves_open(requirements.BUCKLING, f"Concrete beams in compression: {member_names(frame, compressed)}.")
    if frame.zones.is_column.any():
        calc.assume(
            "A concrete column buckles as if pinned at the floors and beams that hold it, or over twice its length if "
            "its top is free. The sway of the floors is covered by the drift sensitivity coefficient."
        )


def _check_shear(calc: Calculation, frame: Frame) -> None:
    zones = frame.zones
    if (lacking := frame.has("steel") & ~frame.has("hoop")).any():
        calc.condition(
            "Concrete members without hoops resist shear",
            None,
            TRUSS,
            f"Sections {section_names(frame, lacking)} have bars but no hoops. Give them.",
            place=member_names(frame, np.flatnonzero(lacking)),
            id="shear.hoops",
            serves=requirements.SHEAR,
        )
    if frame.has("is_circle").any():
        calc.assume("In shear a circle is as wide as its inscribed square, and a hoop gives π/4 of two straight legs.")
    calc.assume("Torsion in concrete beams and columns is only that of compatibility, and is not checked.")
    record(calc, frame, shear.member_shear(frame))
    _show_polygons_in_shear(calc, frame)
    if frame.layout.rules is None:
        return
    _show_slab(calc, frame)
    if (rule := shear.reversed_shear(frame)) and (beyond := record_within_scope(calc, frame, rule)):
        calc.condition(
            "Beams have the inclined bars that their reversing shear needs",
            None,
            rule.provision,
            "Half of their shear must be taken by bars inclined both ways, which a section cannot hold. Enlarge them.",
            place=beyond,
            id="shear.inclined-bars",
            serves=requirements.BEAMS,
        )
    if not zones.is_primary.any():
        calc.follows(requirements.CAPACITY_FORCES, "No concrete beam or column resists the earthquake by bending.")


def _show_slab(calc: Calculation, frame: Frame) -> None:
    """Say whether the slab's bars are counted."""
    situation = frame.layout.situation
    if not (frame.beams & frame.zones.is_critical).any():
        return
    if slab := situation.options.slab:
        calc.text(
            f"The slab is {1e3 * si(slab.thickness):.0f} mm thick, with {1e6 * si(slab.bars):.0f} mm²/m of bars along "
            "the beams. Within the effective width, taken on both sides, they add to the beams' hogging strength in "
            "capacity design, but not to their design resistance.",
            concrete_frames.SLAB_WIDTH,
        )
    else:
        calc.text(
            "The run gives no 'slab', so the numbers below count none of its bars. The frames are then judged again "
            "with a heavily reinforced slab, and whatever would fail with it is not evaluated.",
            concrete_frames.UNSTATED,
        )


def _sensitivities(calc: Calculation, frame: Frame) -> Array:
    """Each storey's largest drift sensitivity coefficient."""
    coefficients = [value.si for name, value in calc.values.items() if name.startswith("theta_")]
    return np.asarray(np.max([np.zeros(frame.layout.situation.design.building.count), *coefficients], axis=0))


def _check_joints(calc: Calculation, frame: Frame) -> None:
    covered, others = joints.joint_sways(frame)
    if not covered and not others:
        calc.follows(requirements.JOINTS, "No concrete beam frames into a concrete column.")
        return
    calc.heading("Concrete joints")
    calc.assume("The hoops of the top of each concrete column carry on unchanged through the joint above it.")
    if others:
        names = listed(sway.meeting.name for sway in others)
        calc.leaves_open(requirements.JOINTS, f"Joints whose members lack hoops or are of other shapes: {names}.")
    if not frame.rules.joint_overstrength:
        calc.text(
            "A joint of DCM needs the column's hoops, and no calculation of its shear.", concrete_joints.CONTINUED_HOOPS
        )
    record(calc, frame, (*joints.bars_at_joints(frame), *joints.joint_shear(frame)))


def _check_strong_columns(calc: Calculation, frame: Frame) -> None:
    """Check the columns against the beams at each joint below the top, of whatever material."""
    numbers = strong_columns.tested_sways(frame.layout)
    waived = strong_columns.waived_sways(frame, numbers)
    calc.heading("Columns against beams")
    if len(waived):
        names = listed(frame.layout.sways.listed[number].meeting.name for number in waived)
        calc.text(
            f"The rule is not met, and is waived, at {names}. Either three in four like columns of the plane frame "
            "meet it, or they are lightly loaded in the lower of two storeys.",
            concrete_frames.WAIVERS,
        )
    if len(numbers := np.setdiff1d(numbers, waived)):
        record(calc, frame, [strong_columns.strong_columns(frame, numbers)])
    elif len(waived):
        _strong_columns_condition(calc, met=True, reason="It is waived at every joint.")
    else:
        _strong_columns_condition(calc, met=True, reason="No joint below the top has both beams and columns that bend.")


def _strong_columns_condition(calc: Calculation, *, met: bool | None, reason: str) -> None:
    name = "Columns are stronger than beams"
    calc.condition(name, met, criteria.STRONG_COLUMN, reason, id="strong-columns", serves=requirements.STRONG_COLUMNS)
