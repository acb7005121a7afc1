"""Hinges between the ends of a loaded beam, where sway and gravity together can bring its sagging moment to yield."""

import numpy as np
from attrs import evolve

from seismark.model.members import Member
from seismark.model.sections import BendingAxis
from seismark.solver.mesh import IN_SPAN, Link, Mesh, Place, Row, combine
from seismark.units import Array

_WHOLE_SPAN = np.linspace(0, 1, 101)
_ALONG = _WHOLE_SPAN[:-1]  # shares of the span, from the end that sags
_EXCESS = 1.02  # times the sagging strength: the moment that may pass between two hinges
_CARRY_OVER = 0.5  # the least share of the sway moment at the sagging end that the other end takes
_TRIALS = 7
_ONE_HINGE = 0.2  # of the span: places closer than this belong to one hinge
_NO_STIFFNESS = 1e-3  # N·m/rad


def add_span_hinges(mesh: Mesh, member: Member, axis: BendingAxis, start: Row, end: Row) -> None:
    """Add the hinges that a beam needs in its span. ``start`` and ``end`` are its end moments."""
    hinge = member.bending[axis].in_span
    if hinge is None or not member.load or not member.load_share(axis):
        return
    free_moments = member.free_moment(_WHOLE_SPAN, axis)
    groups = [stations for sagging_end in (0, 1) if (stations := _stations(member, axis, sagging_end, free_moments))]
    if len(groups) == 2 and min(groups[1]) - max(groups[0]) < _ONE_HINGE:
        groups = [list(dict.fromkeys(groups[0] + groups[1]))]
    for number, stations in enumerate(groups):
        name = f"{member.name}, span" + (f" near its {member.end_names[number]}" if len(groups) > 1 else "")
        name += f", {axis} axis" if len(member.bending) > 1 else ""
        place = Place(member.storey, name, member, axis, IN_SPAN, along=float(np.mean(stations)))
        links = []
        for along, free_moment in zip(stations, member.free_moment(np.array(stations), axis), strict=True):
            of_load = {mesh.element([{}], _NO_STIFFNESS, [float(free_moment)]): 1.0}
            law = (member.hinge_along(axis, along) or hinge).law
            links.append(Link(combine((1 - along, start), (along, end), (1, of_load)), law, place))
        mesh.links += links if len(links) == 1 else [evolve(link, turns={links[0]: 1.0}) for link in links]


def _stations(member: Member, axis: BendingAxis, sagging_end: int, free_moments: Array) -> list[float]:
    """The shares of the span at which it can yield before one end does in sagging.

    ``free_moments`` are those of its load on simple supports, from its start to its end.
    """
    bending = member.bending[axis]
    other_end = 1 - sagging_end
    near = bending.at(sagging_end)
    far = bending.at(other_end)
    in_span = bending.in_span
    if near is None or far is None or in_span is None or member.free_ends(axis)[sagging_end]:
        return []
    is_upright = member.load_share(axis) > 0  # a section that is turned over sags by negative moments
    sign = 1 if is_upright else -1
    strength, at_near = (each.law.positive if is_upright else each.law.negative for each in (in_span, near))
    hogging = far.law.negative if is_upright else far.law.positive
    places = 1 - _ALONG if sagging_end else _ALONG
    free = sign * (free_moments[:0:-1] if sagging_end else free_moments[:-1])
    strengths = member.yield_moments(axis, places, sign)

    def limits(at_far: float) -> Array:
        """For each place, the sagging moment at the near end that brings it to yield."""
        return np.asarray((strengths - free - at_far * _ALONG) / (1 - _ALONG))

    least_at_far = -hogging
    if member.free_ends(axis)[other_end]:
        least_at_far = most_at_far = 0.0
    elif member.whole_span:  # both ends of a part of a span may sag
        most_at_far = strength
    else:
        fixed = member.fixed_moments(axis)
        sway = min(limits(-hogging).min(), at_near) + sign * fixed[sagging_end]
        most_at_far = -min(sign * fixed[other_end] + _CARRY_OVER * sway, hogging)
    if (at_near * (1 - _ALONG) + most_at_far * _ALONG + free).max() <= _EXCESS * strength:
        return []
    chosen: list[int] = []
    for at_far in np.linspace(least_at_far, most_at_far, _TRIALS):
        reached = limits(at_far)[chosen].min(initial=at_near)
        if np.any(reached * (1 - _ALONG) + at_far * _ALONG + free > _EXCESS * strengths):
            chosen.append(int(np.argmin(limits(at_far))))
    return list(dict.fromkeys(round(float(places[index]), 2) for index in chosen if index))
