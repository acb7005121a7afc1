"""Braces that a linear analysis counts in compression, although they would buckle and leave the frame softer."""

import numpy as np

from seismark.calculation import Calculation, own_rule
from seismark.model import Building, Member, Yielding
from seismark.model.laws import Loop

BUCKLED_BRACES = own_rule(
    "Braces in compression",
    "A linear analysis counts the whole stiffness of a brace in compression, which holds only until it buckles.",
)
_ROD = 0.1  # of its strength in tension: a brace that takes no more in compression is not meant to take any
# How the ids start of the checks by which a procedure compares braces with their strength, or leaves them out.
_OWN_CHECKS = ("elastic", "model.tension-only")


def is_rod(member: Member) -> bool:
    """Whether a brace takes next to no compression."""
    law = member.axial_law
    return law is not None and law.negative <= _ROD * law.positive


def _most_compression(law: Yielding) -> float:
    """The most that any standard could allow a brace that buckles: Euler's load, up to the squash load."""
    return min(law.euler, law.positive) if law.loop == Loop.BUCKLING else law.negative


def buckled_braces(calculation: Calculation, building: Building) -> list[Member]:
    """The braces that buckle under a linear run's own forces. If it gives no forces, they are all the rods."""
    if any(check.id.startswith(_OWN_CHECKS) for check in calculation.checks):
        return []
    laws = {
        member: member.axial_law
        for member in building.members
        if member.axial_law and member.axial_law.loop != Loop.BILINEAR and not member.one_way
    }
    if not laws or (forces := calculation.values.get("member_compression")) is None:
        return [member for member in laws if is_rod(member)]
    compressions = dict(zip(forces.places, np.atleast_2d(forces.si).max(axis=0), strict=True))
    return [member for member, law in laws.items() if compressions.get(member.name, 0.0) > _most_compression(law)]
