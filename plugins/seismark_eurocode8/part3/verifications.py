"""Demand over capacity for one mechanism at many places, from which any one can be worked in full."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve, fields, frozen

from seismark.calculation import Requirement
from seismark.units import Array
from seismark_eurocode8.part3.actions import Action, Criterion, Part

Rule = Callable[[Any], Iterable[Criterion]]


@frozen(eq=False, kw_only=True)
class Verification:
    """Demand over capacity for one mechanism, at many places and in many cases.

    ``ratios`` has a row a case and a column a place. It is −1 where the mechanism does not apply.
    """

    mechanism: str
    ratios: Array
    members: Array  # the member of each place
    place: Callable[[int], str]
    requirement: Requirement
    work: Callable[[int, int], Criterion]  # of one case and one place, on its own
    brittle: bool = False
    part: Part | None = None  # this and the next are those of a member's own section
    action: Action | None = None
    in_jacket: Any = False  # by place: whether the capacity is that of a jacketed member
    ends: Array | None = None  # the member's end at each place


@frozen(eq=False, kw_only=True)
class Omission:
    """Why some members could not be judged, and the requirements that this leaves open."""

    reason: str
    requirements: tuple[Requirement, ...]
    members: tuple[int, ...] = ()
    at_worst: Any = 0.0  # by case, their utilisation with the worst of what is not given; 0 if there is no such bound


def verify_by(
    rule: Rule,
    numbers: Any,
    shape: tuple[int, ...],
    *,
    members: Array,
    place: Callable[[int], str],
    requirement: Requirement,
) -> list[Verification]:
    """Apply a rule to ``numbers``, an attrs object whose fields are arrays that fit this shape."""
    verifications = []
    for criterion in rule(numbers):
        if not np.any(criterion.applies):
            continue
        demand = np.broadcast_to(np.abs(criterion.demand.si), shape)
        with np.errstate(all="ignore"):
            ratios = np.where(criterion.capacity.si <= 0, np.inf, demand / criterion.capacity.si)
        verification = Verification(
            mechanism=criterion.mechanism,
            ratios=np.where(criterion.applies, ratios, -1.0),
            members=members,
            place=place,
            requirement=requirement,
            work=partial(_work, rule, numbers, shape, criterion.mechanism),
            brittle=criterion.brittle,
        )
        verifications.append(verification)
    return verifications


def narrowed(numbers: Any, shape: tuple[int, ...], index: Any) -> Any:
    """The same attrs object with only these entries of each field."""
    names = [field.name for field in fields(type(numbers))]
    return evolve(numbers, **{name: np.broadcast_to(getattr(numbers, name), shape)[index] for name in names})


def _work(rule: Rule, numbers: Any, shape: tuple[int, ...], mechanism: str, case: int, row: int) -> Criterion:
    alone = narrowed(numbers, shape, (case, row))
    return next(each for each in rule(alone) if each.mechanism == mechanism)
