"""Whether the bars of a span suffice where those of the ends stop. The model has no hinge there."""

from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np

from seismark.analysis.missed_hinges import check_missed_hinges
from seismark.analysis.piers import Outputs
from seismark.calculation import Calculation, own_rule
from seismark.model import BendingAxis, Hinge, Member
from seismark.model.members import END_ZONE
from seismark.model.sections import AXES
from seismark.solver import System, static
from seismark.units import Array

CURTAILMENT_RULE = own_rule(
    "Moment where the bars of an end stop",
    "The bars of an end reach a quarter of the way along the member. Beyond that, those of the span must not yield.",
)
_ROUNDING = 1.02
_NO_STRENGTH = 1.0  # N·m
_ENDS = ("start", "end")
CURTAILMENT_OUTPUTS = ("member_axial", *(f"member_{axis}_{end}" for axis in AXES for end in _ENDS))


def bent_one_way(system: System, axis: BendingAxis) -> Array:
    """Whether a sway gives both ends of each member moments of one sign, as in a part of a span."""
    sways = [static(system, system.mass * system.influence(direction)) for direction in system.directions]
    products = [sway[f"member_{axis}_start"] * sway[f"member_{axis}_end"] for sway in sways]
    return np.asarray(np.sum(products, axis=0) > 0)


def check_curtailment(
    calc: Calculation, system: System, lowest: Outputs, highest: Outputs, *, up_to_yield: bool = False
) -> None:
    """Check that members with fewer bars in the span than at an end do not yield where those bars stop.

    ``up_to_yield`` caps the moments of a linear analysis. After any other, the beams' spans are checked too.
    """
    if not up_to_yield:
        check_missed_hinges(calc, system, lowest, highest)
    owners = (place.owner for place in system.places.get("member_axial", ()))
    members = {index: owner for index, owner in enumerate(owners) if isinstance(owner, Member) and owner.end_sections}
    if not members:
        return
    name = "Members yield at their ends, not where the bars of an end stop"
    if isinstance(lowest, Mapping) and any(output not in lowest for output in CURTAILMENT_OUTPUTS):
        reason = "This procedure does not follow the moments along members whose bars change."
        calc.condition(name, None, CURTAILMENT_RULE, reason, id="spans.curtailed")
        return
    one_way = {axis: bent_one_way(system, axis) for axis in AXES}
    utilisations = [(0.0, "")]
    for index, member in members.items():
        extremes = {
            sign: {output: np.atleast_2d(side[output])[:, index] for output in CURTAILMENT_OUTPUTS}
            for sign, side in ((-1, lowest), (1, highest))
        }
        for axis in member.bending:
            utilisations += _span_utilisations(
                member, axis, extremes, is_bent_one_way=one_way[axis][index], up_to_yield=up_to_yield
            )
    utilisation, place = max(utilisations)
    reason = f"Where the bars of an end stop, the moment is at most {utilisation:.2f} of the span's strength."
    if utilisation > _ROUNDING:
        reason = (
            f"Where the bars of an end stop, the moment is {utilisation:.2f} times the span's strength, and the model "
            "has no hinge there. Give the span more bars, or split the member there."
        )
    met = True if utilisation <= _ROUNDING else None
    calc.condition(name, met, CURTAILMENT_RULE, reason, place=place, routine=True, id="spans.curtailed")


def _strength(hinge: Hinge, sign: int, axial: Array) -> Array:
    """The yield moment in one sense, at each axial force."""
    moment = hinge.law.positive if sign > 0 else hinge.law.negative
    curve = hinge.interaction
    return moment * (np.interp(axial, curve.axial, curve.share) if curve else np.ones_like(axial))


def _span_utilisations(
    member: Member, axis: BendingAxis, extremes: dict[int, dict[str, Array]], is_bent_one_way: bool, up_to_yield: bool
) -> Iterator[tuple[float, str]]:
    """The moment over the span's strength near each end and in each sense, unless a hinge already bounds it."""
    bending = member.bending[axis]
    axial = np.array([side["member_axial"] for side in extremes.values()])

    def end_moment(end: int, sign: int) -> Array:
        """The largest moment at an end in one sense, which counts as positive."""
        moment = sign * extremes[sign][f"member_{axis}_{_ENDS[end]}"]
        hinge = bending.at(end)
        return np.minimum(moment, _strength(hinge, sign, axial).max(axis=0)) if hinge and up_to_yield else moment

    for end, sign in product((0, 1), (1, -1)):
        has_span_hinges = member.form.spanning and sign * member.load * member.load_share(axis) > 0
        if bending.in_span is None or (has_span_hinges and not up_to_yield):
            continue
        strength = _strength(bending.in_span, sign, axial)
        at_ends = [_strength(hinge, sign, axial) for hinge in (bending.at(0), bending.at(1)) if hinge]
        if np.all(strength >= np.max(at_ends, axis=0)):
            continue
        far = end_moment(1 - end, sign) if is_bent_one_way else -end_moment(1 - end, -sign)
        of_load = member.free_moment(np.array([abs(end - END_ZONE)]), axis) if member.load else 0.0
        moment = (1 - END_ZONE) * end_moment(end, sign) + END_ZONE * far + sign * of_load
        utilisation = np.nan_to_num(moment / np.maximum(strength.min(axis=0), _NO_STRENGTH))
        yield float(utilisation.max()), f"{member.name}, near its {member.end_names[end]}"
