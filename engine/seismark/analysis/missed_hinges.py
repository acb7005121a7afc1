"""Beams that sag beyond their strength in a nonlinear analysis, at a place where the model gave them no hinge.

Span hinges are placed before the analysis, for a far end that hogs. One that a weak column holds may hardly do so.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from seismark.analysis.piers import Outputs
from seismark.calculation import Calculation, own_rule
from seismark.model import BendingAxis, Member
from seismark.solver import System
from seismark.solver.mesh import IN_SPAN
from seismark.units import Array

MISSED_HINGE_RULE = own_rule(
    "Hinges in spans",
    "A beam that passes its sagging strength by over 5 % where it has no hinge is too strong in the model.",
)
_ALLOWED_EXCESS = 1.05
_ALONG = np.linspace(0, 1, 41)


def check_missed_hinges(calc: Calculation, system: System, lowest: Outputs, highest: Outputs) -> None:
    """Add a condition that is not evaluated if some beam has surely passed its strength in its span."""
    utilisation, place = max(_span_utilisations(system, lowest, highest), default=(0.0, ""))
    if utilisation > _ALLOWED_EXCESS:
        reason = (
            f"The moment in its span is {utilisation:.2f} times its sagging strength, and the model has no hinge "
            "there. Enter the beam as two members that meet at about a third of its span."
        )
        name = "Beams have a hinge wherever they yield"
        calc.condition(name, None, MISSED_HINGE_RULE, reason, place=place, id="spans.missed-hinge")


def _span_utilisations(system: System, lowest: Outputs, highest: Outputs) -> Iterator[tuple[float, str]]:
    """The utilisation of each loaded beam's span, with its name. A span hinge that hardens may pass its strength."""
    hardening = {link.place.owner for link in system.hinges if link.place.end == IN_SPAN and link.law.hardening}
    owners = (place.owner for place in system.places.get("member_axial", ()))
    for index, member in enumerate(owners):
        if not (isinstance(member, Member) and member.form.spanning and member.load) or member in hardening:
            continue
        for axis, bending in member.bending.items():
            names = (f"member_{axis}_start", f"member_{axis}_end")
            is_followed = not isinstance(lowest, Mapping) or all(name in lowest for name in names)
            if bending.hinge and member.load_share(axis) and is_followed:
                moments = np.array([[side[name][..., index] for name in names] for side in (lowest, highest)])
                yield _span_utilisation(member, axis, moments.reshape(2, 2, -1)), member.name


def _span_utilisation(member: Member, axis: BendingAxis, end_moments: Array) -> float:
    """The least that the span's peak can have been, over its strength as hardened like that of the ends.

    ``end_moments`` are the lowest and the highest, at the start and at the end, in each case.
    """
    sign = np.sign(member.load_share(axis))  # a section that is turned over sags by negative moments
    least = (sign * end_moments).min(axis=0)[..., None]
    most = (sign * end_moments).max(axis=0)[..., None]
    strengths = member.yield_moments(axis, _ALONG, sign)
    hardened = np.maximum(np.maximum(most[0] / strengths[0], most[1] / strengths[-1]), 1.0)
    while_start_sags = most[0] * (1 - _ALONG) + least[1] * _ALONG
    while_end_sags = least[0] * (1 - _ALONG) + most[1] * _ALONG
    moments = np.maximum(while_start_sags, while_end_sags) + sign * member.free_moment(_ALONG, axis)
    return float(np.fmax.reduce(moments / (hardened * strengths), axis=None, initial=0.0))
