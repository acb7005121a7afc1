"""Dissipative moment frames: their beams, the shear in their columns, and their web panels."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from seismark.calculation import Calculation, Term, entries, term
from seismark.units import AREA, DISPLACEMENT, FORCE, LENGTH, MOMENT, STRESS, si
from seismark_codes.en1993_1_1_2005 import buckling, cross_sections
from seismark_codes.en1998_1_2004 import requirements, steel
from seismark_eurocode8.part1.steel.frame import AXES, Frame, HingedBeamEnd
from seismark_eurocode8.part1.steel.layout import Joint
from seismark_eurocode8.part1.steel.member_resistance import listed_sections
from seismark_eurocode8.steel_members import Actions

_IN_PLANE = 0.1  # the share of a beam's moment below which it does not shear a panel


def plastic_moment(frame: Frame, beam: int) -> float:
    """The plastic moment of a steel beam about its strong axis, without a partial factor."""
    return frame.shapes[beam].plastic[0] * frame.shapes[beam].f_y


def hinge_shear(frame: Frame, hinges: Sequence[HingedBeamEnd]) -> Term:
    """The shear at each of these beam ends when its span has yielded at both ends, or at the one that is held."""
    rows = []
    for beam, end, joint in hinges:
        span = frame.layout.run_of(beam)
        is_first = span.joints[0] == joint
        far_beam = span.parts[-1] if is_first else span.parts[0]
        far_joint = span.joints[-1] if is_first else span.joints[0]
        far_member = frame.members[far_beam]
        is_pinned = far_member.free_ends("strong")[int(far_member.end == far_joint)]
        far_moment = 0.0 if is_pinned else plastic_moment(frame, far_beam if far_beam in frame.shapes else beam)
        gravity = frame.peak(frame.gravity_shears(beam, "strong")[end], 0.0)
        length = sum(frame.members[part].length for part in span.parts)
        faces = [_half_column(frame, each, joint) for each, joint in ((beam, joint), (far_beam, far_joint))]
        rows.append((gravity, plastic_moment(frame, beam), far_moment, max(length - sum(faces), length / 2)))
    gravity, near, far, lengths = np.array(rows).T
    return steel.beam_shear(
        V_G=term("V_G", "Shear of the gravity loads", gravity, FORCE, source="analysis"),
        M_A=term("M_pl,A", "Plastic moment at this end", near, MOMENT, source="section"),
        M_B=term("M_pl,B", "Plastic moment at the far end, unless it is pinned", far, MOMENT, source="section"),
        L=term("L", "Length between the columns' faces", lengths, LENGTH, source="model"),
    )


def _half_column(frame: Frame, beam: int, joint: Joint) -> float:
    """How far the column's face lies beyond a beam's rigid end at a joint."""
    column = frame.layout.column_below(joint)
    if column is None or column not in frame.shapes:
        return 0.0
    member = frame.members[beam]
    shape = frame.shapes[column]
    is_on_flange = abs(math.cos(member.heading - frame.members[column].heading)) > math.sqrt(0.5)
    half = (shape.depth if is_on_flange else shape.width) / 2
    return float(max(half - member.rigid_ends[int(member.end == joint)], 0.0))


def check_moment_frames(calc: Calculation, frame: Frame, actions: Mapping[int, Actions]) -> None:
    """Check the steel beams that columns hold, and those columns."""
    hinges = [hinge for hinge in frame.hinges if hinge.beam in frame.shapes]
    if not hinges:
        return
    beams = [hinge.beam for hinge in hinges]
    names = frame.names(beams)
    steps = frame.resistances(beams, [actions[beam] for beam in beams])
    with calc.serving(requirements.STEEL_RULES):
        calc.check_members(
            "The shear in the beams leaves their plastic moment whole",
            hinge_shear(frame, hinges),
            steel.shear_limit(steps.shear_resistance(0)),
            steel.BEAMS,
            members=names,
            cases=[frame.members[hinge.beam].end_names[hinge.end] for hinge in hinges],
            id="steel.frame.beam-shear",
        )
        loaded = np.flatnonzero(steps.axial.si)
        calc.check_members(
            "The axial force in the beams leaves their plastic moment whole",
            entries(steps.axial, loaded),
            entries(steel.axial_limit(steps.area, steps.f_y, steps.gamma_M0), loaded),
            steel.BEAMS,
            members=[names[each] for each in loaded],
            id="steel.frame.beam-axial",
        )
        _check_hinge_restraint(calc, frame, list(dict.fromkeys(beams)), actions)
        _check_column_shears(calc, frame, hinges, actions)
        _check_panels(calc, frame, hinges)


def _check_hinge_restraint(
    calc: Calculation, frame: Frame, beams: Sequence[int], actions: Mapping[int, Actions]
) -> None:
    """A beam that must reach its plastic moment may lose none of it to lateral-torsional buckling."""
    loads = [actions[beam] for beam in beams]
    slenderness = frame.resistances(beams, loads).lateral_slenderness
    failing = [beam for beam, each in zip(beams, slenderness.si, strict=True) if each > buckling.LATERAL_PLATEAU]
    unstated = [beam for beam in failing if frame.may_be_restrained(beam)]
    plateau = term("λ_LT,0", "Slenderness up to which the whole plastic moment is reached", buckling.LATERAL_PLATEAU)
    judged = np.flatnonzero(~np.isin(beams, unstated))
    calc.check_members(
        "Beams are held sideways where they yield",
        entries(slenderness, judged),
        plateau,
        steel.HINGE_RESTRAINT,
        members=frame.names([beam for beam in beams if beam not in unstated]),
        id="steel.hinge-restraint",
        serves=requirements.STEEL_RULES,
        routine=True,
    )
    calc.check_members(
        "Beams whose restraints are not given are held sideways where they yield",
        term("λ_LT", "Slenderness for lateral-torsional buckling", np.full(len(unstated), np.nan)),
        plateau,
        steel.HINGE_RESTRAINT,
        members=frame.names(unstated),
        id="steel.hinge-restraint.unstated",
        serves=requirements.STEEL_RULES,
        if_undefined=(
            f"Beams of section {listed_sections(frame, unstated)} reach their plastic moment only if both flanges are "
            "held sideways between their supports, and a floor does not hold a bottom flange. Give "
            "'restraint_spacing' in their sections."
        ),
    )


def _check_column_shears(
    calc: Calculation, frame: Frame, hinges: Sequence[HingedBeamEnd], actions: Mapping[int, Actions]
) -> None:
    layout = frame.layout
    met = {column for hinge in hinges for column in layout.at(hinge.joint, "column")}
    columns = sorted({part for column in met for part in layout.run_of(column).parts if part in frame.shapes})
    if not columns:
        return
    steps = frame.resistances(columns, [actions[column] for column in columns])
    for axis, name in enumerate(AXES):
        sheared = np.flatnonzero(steps.shear(axis).si)
        calc.check_members(
            f"The columns' shear along their {('depth', 'width')[axis]} is low enough",
            entries(steps.shear(axis), sheared),
            entries(steel.shear_limit(steps.shear_resistance(axis)), sheared),
            steel.COLUMNS,
            members=frame.names([columns[each] for each in sheared]),
            id=f"steel.frame.column-shear.{name}",
            routine=name == "weak",
        )


class _Panel(NamedTuple):
    """The top of a column, sheared by the beams that bend it about one axis."""

    column: int
    axis: int
    moment: float
    lever: float
    column_shear: float


def _panels(frame: Frame, hinges: Sequence[HingedBeamEnd]) -> list[_Panel]:
    beams_at: dict[Joint, list[int]] = defaultdict(list)
    for hinge in hinges:
        beams_at[hinge.joint].append(hinge.beam)
    panels = []
    for joint, beams in beams_at.items():
        column = frame.layout.column_below(joint)
        if column is None or column not in frame.shapes:
            continue
        columns = frame.layout.at(joint, "column")
        for axis, name in enumerate(AXES):
            if not (bending := frame.members[column].bending.get(name)):
                continue
            shares = {beam: abs(math.cos(frame.members[beam].heading - bending.heading)) for beam in beams}
            moments = {beam: share * plastic_moment(frame, beam) for beam, share in shares.items() if share > _IN_PLANE}
            if not moments:
                continue
            moment = sum(moments.values())
            pull = sum(each / (frame.shapes[beam].depth - frame.shapes[beam].flange) for beam, each in moments.items())
            shears = [frame.seismic[f"{name}_shear"][each] for each in columns if _is_parallel(frame, each, column)]
            at_yield = moment / max(frame.layout.length(frame.layout.run_of(each)) for each in columns)
            relief = min(sum(shears), at_yield * len(columns)) / 2
            panels.append(_Panel(column=column, axis=axis, moment=moment, lever=moment / pull, column_shear=relief))
    return panels


def _is_parallel(frame: Frame, first: int, second: int) -> bool:
    """Whether two columns' sections are turned alike."""
    return abs(math.cos(frame.members[first].heading - frame.members[second].heading)) > 1 - _IN_PLANE


def _check_panels(calc: Calculation, frame: Frame, hinges: Sequence[HingedBeamEnd]) -> None:
    """Check the columns' web panels. Doubler plates lie along the web, so they help only about the strong axis."""
    panels = _panels(frame, hinges)
    if not panels:
        return
    rows = []
    for panel in panels:
        shape = frame.shapes[panel.column]
        doubler = 0.0 if panel.axis else si(frame.members[panel.column].section.doubler_plates or 0.0)
        rows.append((shape.shear_areas[panel.axis], shape.depth - 2 * shape.flange, doubler, shape.web, shape.f_y))
    areas, widths, doublers, webs, stresses = np.array(rows).T
    moments, levers, reliefs = np.array([(each.moment, each.lever, each.column_shear) for each in panels]).T
    demand = steel.panel_shear(
        M_pl=term("M_pl,b", "Sum of the beams' plastic moments", moments, MOMENT, source="sections"),
        z=term("z", "Lever arm between the beams' flanges", levers, DISPLACEMENT, source="sections"),
        V_c=term("V_c", "Mean of the columns' seismic shears above and below", reliefs, FORCE, source="analysis"),
    )
    area = cross_sections.panel_area(
        A_v=term("A_v", "Shear area of the column", areas, AREA, source="section"),
        b_s=term("b_s", "Depth between the column's flanges", widths, DISPLACEMENT, source="section"),
        t_s=term("t_s", "Thickness of the column's doubler plates", doublers, DISPLACEMENT, source="section"),
        t_w=term("t_w", "Thickness of the column's web", webs, DISPLACEMENT, source="section"),
    )
    f_y = term("f_y", "Yield stress", stresses, STRESS, source="section")
    calc.check_members(
        "The web panels resist the beams' plastic moments",
        demand,
        cross_sections.panel_resistance(area, f_y, frame.factor("gamma_M0")),
        steel.PANELS,
        members=frame.names([panel.column for panel in panels]),
        cases=[f"top, {AXES[panel.axis]} axis" for panel in panels],
        id="steel.frame.panels",
    )
    for panel in panels:
        shape = frame.shapes[panel.column]
        if shape.form not in ("I", "box") or shape.web_slenderness > cross_sections.stocky_panel(shape.f_y):
            calc.condition(
                "The rules cover the web panels",
                None,
                cross_sections.PANEL,
                f"Section '{shape.name}' is no I or box, or has a web that may buckle in shear.",
                place=frame.members[panel.column].name,
                id="steel.frame.panels.form",
            )
            return
