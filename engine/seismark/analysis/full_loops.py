"""The allowances for members whose loops are too full in a history, so that the model's drifts are too small.

A concrete column under axial load centres itself, and its hinge in the model does not. A stocky brace keeps less of its
buckling load than a code may let it. A check that passes by less than that bias is no pass.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import frozen

from seismark.analysis.offers import Offer
from seismark.calculation import Calculation, Provision, Status, own_rule
from seismark.model import Member
from seismark.model.laws import Loop
from seismark.solver import System

# The worst means of a suite against fibres, rounded up. tests/test_biaxial_loops.py and tests/test_fibre_braces.py hold
# the model to them.
_DAMPING_RATIOS = (0.0, 0.05)
_SHORTFALLS = (0.17, 0.08)
SHORTFALL_OF_BRACES = 0.06
_FULL_RESIDUAL = 0.31  # of the buckling load: braces that kept no more than this had no bias
_YIELDED = 1e-4  # rad, or metres in a brace


@frozen(kw_only=True)
class _Bias:
    """One kind of member whose loops are too full, and what the report says of it."""

    id: str
    rule: Provision
    cause: str
    scatter: str  # by how much one record's drift was too small

    @property
    def allowance(self) -> Offer[float]:
        return Offer(self.id, float)


_COLUMNS = _Bias(
    id="history.column-loops",
    rule=own_rule(
        "Allowance for the loops of concrete columns",
        "Where concrete columns yield in a history, a check must pass by more than the share by which their mean "
        "drift fell short of a fibre model's: 17 % without damping, and 8 % with 5 % of damping or more.",
    ),
    cause="Concrete columns yield",
    scatter="about half",
)
_BRACES = _Bias(
    id="history.brace-loops",
    rule=own_rule(
        "Allowance for the loops of stocky braces",
        "Where braces buckle in a history and keep over 30 % of their buckling load, a check must pass by more than "
        "the 6 % by which their mean drift fell short of a fibre model's.",
    ),
    cause="Stocky braces buckle",
    scatter="about a quarter",
)


def shortfall(damping: float) -> float:
    """The share by which the mean drift of yielding concrete columns may be too small, at this damping ratio."""
    return float(np.interp(damping, _DAMPING_RATIOS, _SHORTFALLS))


def _is_concrete_column(system: System, hinge: int) -> bool:
    owner = system.hinges[hinge].place.owner
    if not isinstance(owner, Member):
        return False
    return owner.form.upright and not owner.form.surface and owner.section.material == "concrete"


def _is_stocky_brace(system: System, hinge: int) -> bool:
    law = system.hinges[hinge].law
    return law.loop == Loop.BUCKLING and law.residual > _FULL_RESIDUAL


def _yielded_hinges(response: Any) -> list[int]:
    has_yielded = (np.nan_to_num(response.peaks("hinge_deformation")) > _YIELDED).any(axis=0)
    return list(np.flatnonzero(has_yielded).tolist())


def _shortfalls(responses: Sequence[Any]) -> dict[_Bias, float]:
    """The share by which each kind of member that yields in these responses may make the drifts too small."""
    shares: dict[_Bias, float] = {}
    for response in responses:
        hinges = _yielded_hinges(response)
        if any(_is_concrete_column(response.system, hinge) for hinge in hinges):
            shares[_COLUMNS] = max(shares.get(_COLUMNS, 0.0), shortfall(response.building.damping))
        if any(_is_stocky_brace(response.system, hinge) for hinge in hinges):
            shares[_BRACES] = SHORTFALL_OF_BRACES
    return shares


def allowance_of(responses: Sequence[Any]) -> float:
    """The share by which every check must pass after these responses.

    It is 0 unless concrete columns yield, or stocky braces buckle.
    """
    return max(_shortfalls(responses).values(), default=0.0)


def note_shortfalls(calc: Calculation, responses: Sequence[Any]) -> None:
    """Caution once for each kind of member whose loops are too full in these responses, and keep its allowance."""
    for bias, share in _shortfalls(responses).items():
        if bias.allowance.of(calc) is None:
            bias.allowance.give(calc, share)
            calc.caution(
                f"{bias.cause}, and their loops are too full in the model. Against a fibre model the mean drift "
                f"of a suite was up to {100 * share:.0f} % too small, and that of one record by {bias.scatter}."
            )


def add_allowance_conditions(calc: Calculation) -> None:
    """Add to a finished run the condition that its checks pass by more than the largest allowance, unless they do."""
    shares = {bias: bias.allowance.of(calc) or 0.0 for bias in (_COLUMNS, _BRACES)}
    bias = max(shares, key=shares.__getitem__)
    share = shares[bias]
    if not share or any(check.provision == bias.rule for check in calc.checks):
        return
    passed = [check for check in calc.checks if check.status == Status.PASS and not check.routine]
    narrow = [check for check in passed if check.utilisation is not None and check.utilisation > 1 - share]
    if not narrow:
        return
    names = ", ".join(f"'{name}'" for name in dict.fromkeys(check.name for check in narrow))
    calc.condition(
        "The checks pass by more than the model's bias",
        None,
        bias.rule,
        f"{bias.cause}, so the response may be {100 * share:.0f} % too small. These checks pass by less "
        f"than that: {names}. Bring their utilisation down to {1 - share:.2f}, or confirm them with a fibre model.",
        id=bias.id,
        serves=sorted({requirement for check in narrow for requirement in check.serves}),
    )
