"""The detailing of concrete columns: their bars, their hoops and the confinement of their cores."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import evolve

from seismark.calculation import Step, Term, choose, step, term
from seismark.units import AREA, COUNT, DISPLACEMENT, FACTOR, RATIO
from seismark_codes.en1992_1_1_2004 import frames
from seismark_codes.en1998_1_2004 import concrete_frames, requirements
from seismark_codes.ntc_2018 import concrete_frames as italian_frames
from seismark_eurocode8.part1.concrete.frame import AXIS_NAMES, Frame, Remedy, Rule, product
from seismark_eurocode8.part1.concrete.zones import zone_at


def _rule(name: str, id: str, demand: Term, capacity: Term, at: Any, remedy: Remedy, **more: Any) -> Rule:
    usual: dict[str, Any] = {"provision": concrete_frames.COLUMN_HOOPS, "serves": requirements.COLUMNS, "routine": True}
    return Rule(
        name=name, id=f"columns.{id}", demand=demand, capacity=capacity, zones=at, remedy=remedy, **usual | more
    )


def _steel(frame: Frame, at: Any) -> Term:
    return frame.given("A_s", "Area of the bars", "steel", at, kind=AREA)


def _smaller(frame: Frame, symbol: str, title: str, name: str, at: Any) -> Term:
    sizes = np.minimum(frame.values(name, at, 0), frame.values(name, at, 1))
    return term(symbol, title, sizes, DISPLACEMENT, source="section")


def ordinary_column_bars(frame: Frame) -> Iterator[Rule]:
    """The least and the greatest bars of EN 1992 or of the NTC, in the columns that no ductility class covers."""
    if not len(at := np.flatnonzero(frame.zones.is_column & ~frame.zones.is_primary & frame.has("steel"))):
        return
    N_Ed, A_c, _ = frame.axial_ratio(at).inputs
    A_s = _steel(frame, at)
    is_ntc = frame.layout.situation.is_ntc
    least = (italian_frames if is_ntc else frames).least_column_bars(N_Ed, frame.materials(at).f_yd, A_c)
    name = "Columns have the least bars"
    served = requirements.BENDING
    yield _rule(name, "ordinary-bars", least, A_s, at, "more bars", provision=least.provision, serves=served)
    if is_ntc:
        thinnest = term("d_bL,min", "Least diameter of the bars", italian_frames.THINNEST_COLUMN_BAR, DISPLACEMENT)
        d_bL = frame.given("d_bL", "Diameter of the thinnest bar", "thinnest", at)
        name = "The bars of columns are thick enough"
        yield _rule(name, "ordinary-bar-diameter", thinnest, d_bL, at, "", provision=least.provision, serves=served)
    name = "Columns have no more bars than is allowed"
    greatest = frames.greatest_bars(A_c)
    yield _rule(name, "most-ordinary-bars", A_s, greatest, at, "", provision=frames.MOST_BARS, serves=served)


def column_bars(frame: Frame) -> Iterator[Rule]:
    """The ratio and the number of the bars of ductile columns."""
    at = np.flatnonzero(frame.zones.is_column & frame.zones.is_primary & frame.has("steel"))
    provision = concrete_frames.COLUMN_BARS
    A_c = frame.given("A_c", "Area of the concrete", "area", at, kind=AREA)
    ratio = step("ρ_l", "Ratio of the bars", _steel(frame, at) / A_c, RATIO, provision)
    least = term("ρ_min", "Least ratio of longitudinal bars", concrete_frames.COLUMN_RATIOS[0], RATIO)
    greatest = term("ρ_max", "Greatest ratio of longitudinal bars", concrete_frames.COLUMN_RATIOS[1], RATIO)
    yield _rule(
        "Columns have the least ratio of bars", "least-ratio", least, ratio, at, "more bars", provision=provision
    )
    yield _rule("Columns are not over-reinforced", "greatest-ratio", ratio, greatest, at, "", provision=provision)
    if frame.rules.guards_lower_storeys:
        yield _bars_at_the_base(frame, at[frame.zones.is_at_base[at]])
    at = at[frame.columns[at]]
    needed = term(
        "n_min",
        "Least number of bars on a face: two corner bars and one between them",
        concrete_frames.BARS_ON_A_FACE,
        COUNT,
    )
    count = frame.given("n", "Fewest bars on a face, or half of those of a ring", "fewest_on_a_face", at, kind=COUNT)
    name = "Each face of a column has an intermediate bar"
    serves = (requirements.COLUMNS, requirements.JOINTS)
    yield _rule(name, "intermediate-bars", needed, count, at, "more bars", provision=provision, serves=serves)


def _bars_at_the_base(frame: Frame, feet: Any) -> Rule:
    tops = [frame.zones.framing.span_of[zone // 3].ends[1] for zone in feet.tolist()]
    at_tops = np.array([zone_at(end) for end in tops], dtype=int)
    is_case = frame.has("steel")[at_tops]
    needed = frame.given("A_s,top", "Area of the bars at the column's top", "steel", at_tops[is_case], kind=AREA)
    at = feet[is_case]
    name = "The lowest columns have as many bars at their base as at their top"
    return _rule(name, "base-bars", needed, _steel(frame, at), at, "", provision=concrete_frames.LOWER_STOREYS)


def _ordinary_spacing(frame: Frame, at: Any) -> Rule:
    """The spacing of the NTC, or that of EN 1992, which is closer near the ends."""
    name = "The hoops of columns are close enough to hold their bars"
    d_bL = frame.given("d_bL", "Diameter of the thinnest bar", "thinnest", at)
    if frame.layout.situation.is_ntc:
        widest = italian_frames.greatest_column_spacing(d_bL)
        return _rule(name, "hoop-spacing", frame.spacing(at), widest, at, "closer hoops", provision=widest.provision)
    greatest = frames.greatest_column_spacing(d_bL, _smaller(frame, "b_c", "Smaller side of the column", "depth", at))
    closer = frames.END_SPACING_SHARE * greatest
    near_ends = step("s_cl,end", "Greatest spacing near the ends", closer, DISPLACEMENT, frames.COLUMN_HOOPS)
    limit = choose(frame.zones.has_end_hoops[at], near_ends, greatest)
    return _rule(name, "hoop-spacing", frame.spacing(at), limit, at, "closer hoops", provision=frames.COLUMN_HOOPS)


def ordinary_hoops(frame: Frame) -> Iterator[Rule]:
    """The hoops of EN 1992 or of the NTC in the columns that no ductility class covers."""
    has_sides = frame.zones.is_column & frame.has("hoop") & ~frame.has("is_polygon")
    if not len(at := np.flatnonzero(has_sides & ~frame.zones.is_primary)):
        return
    name = "The hoops of columns without a ductility class are close enough"
    yield evolve(_ordinary_spacing(frame, at), name=name, id="columns.ordinary-hoop-spacing", serves=requirements.SHEAR)
    least = frames.least_column_hoop(frame.given("d_bL", "Diameter of the thickest bar", "thickest", at))
    yield _rule(
        "The hoops of columns without a ductility class are thick enough",
        "ordinary-hoop-diameter",
        least,
        frame.given("d_bw", "Diameter of the hoops", "hoop", at),
        at,
        "heavier hoops",
        provision=frames.COLUMN_HOOPS,
        serves=requirements.SHEAR,
    )


def column_hoops(frame: Frame, is_protected: Any) -> Iterator[Rule]:
    """The hoops of ductile columns. ``is_protected`` tells by zone whether the beams at its joint yield first.

    Those of a T or an L are checked round its web, and not for confinement.
    """
    zones = frame.zones
    has_sides = zones.is_column & frame.has("hoop") & ~frame.has("is_polygon")
    if not len(at := np.flatnonzero(has_sides & zones.is_primary)):
        return
    rules = frame.rules
    serves = (requirements.COLUMNS, requirements.SYSTEM)
    yield _ordinary_spacing(frame, at[~zones.is_critical[at]])
    at = at[zones.is_critical[at]]
    material = frame.materials(at)
    widest = concrete_frames.column_hoop_spacing(
        rules,
        b_0=_smaller(frame, "b_0", "Smaller side of the core", "core", at),
        b_c=_smaller(frame, "b_c", "Smaller side of the column", "depth", at),
        d_bL=frame.given("d_bL", "Diameter of the thinnest bar", "thinnest", at),
    )
    name = "The hoops of columns are close enough in the critical regions"
    yield _rule(name, "critical-spacing", frame.spacing(at), widest, at, "closer hoops", serves=serves)
    thickest = frame.given("d_bL,max", "Diameter of the thickest bar", "thickest", at)
    least = concrete_frames.least_column_hoop(rules, d_bL=thickest, f_yd=material.f_yd, f_ywd=material.f_ywd)
    d_bw = frame.given("d_bw", "Diameter of the hoops", "hoop", at)
    yield _rule(
        "The hoops of columns are thick enough", "hoop-diameter", least, d_bw, at, "heavier hoops", serves=serves
    )
    faced = at[frame.values("is_circle", at) == 0]
    distance = frame.given("b_i", "Largest distance between bars that hoops or ties hold", "held_distance", faced)
    allowed = term("b_i,max", "Greatest distance allowed between held bars", rules.held_bar_distance, DISPLACEMENT)
    yield _rule("Hoops or ties hold enough of a column's bars", "held-bars", distance, allowed, faced, "heavier hoops")

    at = at[frame.columns[at]]
    ratios = np.where(zones.is_at_base[at], rules.least_confinement_at_base, rules.least_confinement_elsewhere)
    limited = at[ratios > 0]
    needed = term("ω_wd,min", "Least mechanical ratio of the hoops", ratios[ratios > 0])
    name = "The critical regions of columns have the least volume of hoops"
    yield _rule(name, "least-confinement", needed, _volume_ratio(frame, limited), limited, "more hoops")
    confined = at if rules.confines_every_end else at[zones.is_at_base[at]]
    if len(confined):
        yield _confinement(frame, confined, is_protected)


def _volume_ratio(frame: Frame, at: Any) -> Step:
    material = frame.materials(at)
    return concrete_frames.hoop_volume_ratio(
        A_w=concrete_frames.bar_area(frame.given("d_bw", "Diameter of the hoops", "hoop", at)),
        l_w=frame.given("l_w", "Length of all the legs of one set of hoops", "hoop_length", at),
        A_0=frame.given("A_0", "Area of the core", "core_area", at, kind=AREA),
        s=frame.spacing(at),
        f_ywd=material.f_ywd,
        f_cd=material.f_cd,
    )


def _confinement(frame: Frame, confined: Any, is_protected: Any) -> Rule:
    at, axes = product(confined, [0, 1])
    is_case = frame.zones.bends[at, axes]
    at = at[is_case]
    axes = axes[is_case]
    s = frame.spacing(at)
    b_0 = frame.given("b_0", "Width of the core", "core", at, 1 - axes)
    h_0 = frame.given("h_0", "Depth of the core", "core", at, axes)
    squares = frame.given("Σb_i2", "Sum of the squared distances between held bars", "held_squares", at, kind=AREA)
    alpha = choose(
        frame.values("is_circle", at) > 0,
        concrete_frames.circular_effectiveness(s, b_0),
        concrete_frames.rectangular_effectiveness(s, b_0, h_0, squares),
    )
    provided = alpha * _volume_ratio(frame, at)
    needed = concrete_frames.needed_confinement(
        frame.curvature_ductility(at, is_protected[at] & ~frame.zones.is_at_base[at]),
        frame.axial_ratio(at),
        concrete_frames.yield_strain(frame.materials(at).f_yd),
        frame.given("b_c", "Width of the column", "depth", at, 1 - axes),
        b_0,
    )
    return _rule(
        "The cores of columns are confined",
        "confinement",
        needed,
        step("αω_wd", "Effective confinement", provided, FACTOR, concrete_frames.CONFINEMENT),
        at,
        "more hoops",
        provision=concrete_frames.CONFINEMENT,
        notes=AXIS_NAMES[axes],
    )
