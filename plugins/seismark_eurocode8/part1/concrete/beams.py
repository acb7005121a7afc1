"""The detailing of concrete beams: their bars and their hoops."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from seismark.calculation import Step, Term, step, term
from seismark.units import AREA, DISPLACEMENT
from seismark_codes.en1992_1_1_2004 import frames, shear
from seismark_codes.en1998_1_2004 import concrete_frames, ductility, requirements
from seismark_eurocode8.part1.concrete.frame import Frame, Rule, product
from seismark_eurocode8.part1.concrete.zones import zone_at

_FACES = np.array(["bottom bars", "top bars"])
_ORDINARY: dict[str, Any] = {"provision": frames.BEAM_BARS, "serves": requirements.BENDING}
_SLIGHT_MOMENT = 100.0  # N m


def _face_steel(frame: Frame, at: Any, sides: Any, symbol: str, title: str) -> Term:
    return frame.given(symbol, title, "face_steel", at, sides, AREA)


def _ratio(frame: Frame, at: Any, sides: Any, A_s: Term) -> Step:
    b_w = frame.given("b_w", "Width of the web", "web", at, 0)
    return concrete_frames.bar_ratio(A_s, b_w, frame.given("d", "Effective depth", "face_depth", at, sides))


def _with_slab_bars(frame: Frame, at: Any, sides: Any) -> Any:
    """The area of the bars of one face. The top ones include the slab's."""
    return frame.values("face_steel", at, sides) + frame.slab_bars[at] * sides


def ratio_limits(frame: Frame, at: Any, sides: Any) -> tuple[Step, Step]:
    """The ratio of the compression bars, and the greatest ratio of tension bars that goes with it."""
    material = frame.materials(at)
    areas = _with_slab_bars(frame, at, 1 - sides)
    A_s = term("A_s2", "Area of the compression bars, with any of the slab", areas, AREA, source="section")
    rho_c = _ratio(frame, at, sides, A_s).renamed("ρ_2", "Ratio of the compression bars")
    greatest = concrete_frames.greatest_beam_ratio(
        frame.rules,
        rho_c=rho_c,
        mu_phi=frame.curvature_ductility(at),
        f_cd=material.f_cd,
        f_yd=material.f_yd,
        f_yk=material.f_yk,
    )
    return rho_c, greatest


def _bar_rule(name: str, id: str, demand: Term, capacity: Term, at: Any, sides: Any, **more: Any) -> Rule:
    usual: dict[str, Any] = {
        "provision": concrete_frames.BEAM_BARS,
        "serves": requirements.BEAMS,
        "remedy": "more bars",
        "routine": True,
    }
    return Rule(
        name=name,
        id=f"beams.{id}",
        demand=demand,
        capacity=capacity,
        zones=at,
        sides=sides,
        notes=_FACES[sides],
        **usual | more,
    )


def ordinary_beam_bars(frame: Frame) -> Iterator[Rule]:
    """The least bars of EN 1992 on both faces of every beam, from which the design starts."""
    yield _least_ordinary_bars(frame, *product(np.flatnonzero(frame.beams), [0, 1]))


def plain_beam_bars(frame: Frame) -> Iterator[Rule]:
    """The bars of the beams that no ductility class covers: the least on each face in tension, and the greatest."""
    zones = frame.zones
    at, sides = product(np.flatnonzero(frame.beams & ~zones.is_primary), [0, 1])
    if not len(at):
        return
    is_stretched = np.where(sides, -zones.lowest_moment[at, 0], zones.highest_moment[at, 0]) > _SLIGHT_MOMENT
    yield _least_ordinary_bars(frame, at[is_stretched], sides[is_stretched])
    A_s = _face_steel(frame, at, sides, "A_s", "Area of the bars of one face")
    greatest = frames.greatest_bars(frame.given("A_c", "Area of the concrete", "area", at, kind=AREA))
    name = "Beams have no more bars than is allowed"
    yield _bar_rule(name, "most-ordinary-bars", A_s, greatest, at, sides, **_ORDINARY, remedy="")


def _least_ordinary_bars(frame: Frame, at: Any, sides: Any) -> Rule:
    material = frame.materials(at)
    ratio = _ratio(frame, at, sides, _face_steel(frame, at, sides, "A_s", "Area of the tension bars"))
    least = frames.least_beam_ratio(material.f_ctm, material.f_yk)
    return _bar_rule("Beams have the least bars", "ordinary-bars", least, ratio, at, sides, **_ORDINARY)


def beam_bars(frame: Frame) -> Iterator[Rule]:
    """The least and the greatest longitudinal bars of ductile beams."""
    zones = frame.zones
    at, sides = product(np.flatnonzero(frame.beams & zones.is_primary), [0, 1])
    if not len(at):
        return
    rules = frame.rules
    material = frame.materials(at)
    ratio = _ratio(frame, at, sides, _face_steel(frame, at, sides, "A_s", "Area of the tension bars"))
    least = concrete_frames.least_beam_ratio(rules, f_ctm=material.f_ctm, f_yk=material.f_yk)
    yield _bar_rule("Beams have the least ratio of bars", "least-ratio", least, ratio, at, sides)
    if rules.least_beam_bar:
        needed = term("d_bL,min", "Least diameter of two bars of each face", rules.least_beam_bar, DISPLACEMENT)
        d_bL = frame.given("d_bL", "Diameter of the bars", "face_diameter", at, sides)
        yield _bar_rule("Beams have two thick bars on each face", "least-bars", needed, d_bL, at, sides)
    if rules.through_share:
        yield _through_bars(frame, np.flatnonzero(frame.beams & zones.is_primary))

    at, sides = product(np.flatnonzero(frame.beams & zones.is_critical), [0, 1])
    title = "Area of the tension bars, with any of the slab"
    ratio = _ratio(frame, at, sides, term("A_s", title, _with_slab_bars(frame, at, sides), AREA, source="section"))
    greatest = ratio_limits(frame, at, sides)[1]
    name = "The critical regions of beams are not over-reinforced"
    yield _bar_rule(name, "greatest-ratio", ratio, greatest, at, sides, remedy="other face")
    A_s = _face_steel(frame, at, 1 - sides, "A_s", "Area of the tension bars")
    half = concrete_frames.COMPRESSION_SHARE * A_s
    needed = step("A_s2,min", "Least area of the compression bars", half, AREA, concrete_frames.BEAM_BARS)
    A_s2 = _face_steel(frame, at, sides, "A_s2", "Area of the compression bars")
    yield _bar_rule("The critical regions of beams have compression bars", "compression-bars", needed, A_s2, at, sides)


def _through_bars(frame: Frame, at: Any) -> Rule:
    spans = [frame.zones.framing.span_of[zone // 3] for zone in at.tolist()]
    ends = np.array([[zone_at(end) for end in span.ends] for span in spans], dtype=int)
    greatest = np.fmax.reduce(frame.values("face_steel", ends, 1), axis=1)
    at_supports = term("A_s,sup", "Greatest top bars at the supports", greatest, AREA, source="section")
    share = frame.rules.through_share * at_supports
    needed = step("A_s,min", "Top bars that must run through", share, AREA, concrete_frames.BEAM_BARS)
    tops = np.ones_like(at)
    A_s = _face_steel(frame, at, tops, "A_s", "Area of the top bars")
    return _bar_rule("Top bars run through the beams", "through-bars", needed, A_s, at, tops)


def beam_hoops(frame: Frame) -> Iterator[Rule]:
    """The least hoops of EN 1992 everywhere, and those of the ductility class in the critical regions."""
    at = np.flatnonzero(frame.beams & frame.has("hoop"))
    material = frame.materials(at)
    s = frame.spacing(at)
    A_sw = frame.given("A_sw", "Area of the hoops' legs", "legs", at, 0, AREA)
    ratio = shear.hoop_ratio(A_sw, s, frame.given("b_w", "Width of the web", "web", at, 0))
    yield Rule(
        name="Beams have the least ratio of hoops",
        id="beams.hoop-ratio",
        demand=shear.least_hoop_ratio(material.f_ck, material.f_ywk),
        capacity=ratio,
        provision=shear.LEAST_HOOPS,
        serves=requirements.SHEAR,
        zones=at,
        remedy="more hoops",
        routine=True,
    )
    yield Rule(
        name="The hoops of beams are close enough for shear",
        id="beams.hoop-spacing",
        demand=s,
        capacity=shear.greatest_hoop_spacing(frame.given("d", "Effective depth", "effective_depth", at, 0)),
        provision=shear.HOOP_SPACING,
        serves=requirements.SHEAR,
        zones=at,
        remedy="closer hoops",
        routine=True,
    )
    if not len(at := at[frame.zones.is_critical[at]]):
        return
    d_bw = frame.given("d_bw", "Diameter of the hoops", "hoop", at)
    widest = concrete_frames.beam_hoop_spacing(
        frame.rules,
        h_w=frame.given("h_w", "Depth of the beam", "depth", at, 0),
        d_bw=d_bw,
        d_bL=frame.given("d_bL", "Diameter of the thinnest bar", "thinnest_on_faces", at),
    )
    yield Rule(
        name="The hoops of beams are close enough in the critical regions",
        id="beams.critical-spacing",
        demand=frame.spacing(at),
        capacity=widest,
        provision=concrete_frames.BEAM_HOOPS,
        serves=(requirements.BEAMS, requirements.SYSTEM),
        zones=at,
        remedy="closer hoops",
        routine=True,
    )
    yield Rule(
        name="The hoops of beams are thick enough",
        id="beams.hoop-diameter",
        demand=term("d_bw,min", "Least diameter of the hoops", ductility.LEAST_HOOP, DISPLACEMENT),
        capacity=d_bw,
        provision=concrete_frames.BEAM_HOOPS,
        serves=(requirements.BEAMS, requirements.SYSTEM),
        zones=at,
        remedy="heavier hoops",
        routine=True,
    )
