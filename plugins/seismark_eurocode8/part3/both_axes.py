"""A column's two axes together, in rotation and in shear."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from seismark.calculation import Term, step, term
from seismark.model import Member
from seismark.units import FACTOR, Array
from seismark_codes.en1998_3_2005 import whole_frame
from seismark_eurocode8.part3.actions import Criterion
from seismark_eurocode8.part3.verifications import Verification

ROTATION = "rotation about both axes"
SHEAR = "shear along both axes"
_COMBINED = {
    ("concrete", "chord rotation"): ROTATION,
    ("concrete", "shear"): SHEAR,
    ("steel", "plastic rotation"): ROTATION,
}
_SPAN = 2  # the place of a member's middle, after its two ends


def has_two_axes(member: Member) -> bool:
    """Whether a member is a column that bends about both its axes."""
    return member.form.upright and not member.form.surface and len(member.bending) == 2


def verify_both_axes(members: Sequence[Member], verifications: Sequence[Verification]) -> list[Verification]:
    """Verify each end of each column about both axes, from its verifications about one axis at a time."""
    is_biaxial = np.array([has_two_axes(member) for member in members])
    by_kind = defaultdict(list)
    for verification in verifications:
        if (
            verification.part
            and (verification.part.section.material, verification.mechanism) in _COMBINED
            and is_biaxial[verification.members].any()
        ):
            by_kind[verification.part.section.material, verification.mechanism].append(verification)
    combined = []
    for kind, single in by_kind.items():
        ratios = np.full((2, len(single[0].ratios), 3 * len(members)), -1.0)  # by axis, case and place
        for verification in single:
            axis = _axis(verification)
            places = _places(verification)
            ratios[axis][:, places] = np.maximum(ratios[axis][:, places], verification.ratios)
        applies = ~np.asarray((ratios < 0).any(axis=0))
        places = np.flatnonzero(applies.any(axis=0) & np.repeat(is_biaxial, 3))
        if not places.size:
            continue
        together = whole_frame.both_axes(*(term("u", "", each[:, places]) for each in np.minimum(ratios, 1e100)))
        verification = Verification(
            mechanism=_COMBINED[kind],
            ratios=np.where(applies[:, places], np.where(together.si >= 1e100, np.inf, together.si), -1.0),
            members=places // 3,
            place=partial(_name, members, places),
            requirement=single[0].requirement,
            work=partial(_work, _COMBINED[kind], single, places),
            brittle=single[0].brittle,
        )
        combined.append(verification)
    return combined


def _axis(verification: Verification) -> int:
    assert verification.part is not None
    return int(verification.part.axis == "weak")


def _places(verification: Verification) -> Array:
    assert verification.part is not None and verification.ends is not None
    return np.asarray(3 * verification.members + (_SPAN if verification.part.in_span else verification.ends))


def _name(members: Sequence[Member], places: Array, row: int) -> str:
    index, end = divmod(int(places[row]), 3)
    return f"{members[index].name}, {(*members[index].end_names, 'span')[end]}"


def _work(mechanism: str, single: Sequence[Verification], places: Array, case: int, row: int) -> Criterion:
    """The criterion of one end. If it fails, its two capacities come with their working."""
    about_axis = partial(_about_axis, single, place=int(places[row]), case=case)
    together = whole_frame.both_axes(about_axis(0), about_axis(1))
    if together.si > 1:
        together = whole_frame.both_axes(about_axis(0, is_worked=True), about_axis(1, is_worked=True))
    return Criterion(mechanism, together, term("u_lim", "Limit of the utilisation", 1.0), whole_frame.BOTH_AXES)


def _about_axis(single: Sequence[Verification], axis: int, *, place: int, case: int, is_worked: bool = False) -> Term:
    """The utilisation about one axis, in the worse sense."""
    here = [
        (verification, int(row))
        for verification in single
        if _axis(verification) == axis
        for row in np.flatnonzero(_places(verification) == place)
    ]
    verification, row = max(here, key=lambda pair: np.nan_to_num(pair[0].ratios[case, pair[1]], nan=np.inf))
    criterion = verification.work(case, row)
    name = ("strong", "weak")[axis]
    number = axis + 1
    symbol = f"u_{number}"
    title = f"Utilisation for the {name} axis"
    if not np.isfinite(verification.ratios[case, row]):
        return term(
            symbol, title, min(verification.ratios[case, row], 1e6), source="no capacity is left, or none is defined"
        )
    kind = criterion.demand.kind
    demand = term(f"E_{number}", f"Demand for the {name} axis", abs(criterion.demand.si), kind, source="analysis")
    capacity: Term = step(f"R_{number}", f"Capacity for the {name} axis", criterion.capacity, kind)
    if not is_worked:
        capacity = capacity.quoted(f"by the formulas of the check of {verification.mechanism}")
    return step(symbol, title, demand / capacity, FACTOR)
