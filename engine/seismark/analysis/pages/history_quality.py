"""Whether histories can be relied on: their outcomes, their time step and their energy balance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from seismark.analysis.biaxial_yielding import caution_independent_axes
from seismark.analysis.full_loops import note_shortfalls
from seismark.analysis.response import (
    Response,
)
from seismark.calculation import Calculation, own_rule, term
from seismark.solver.suite import ALLOWED_CHANGE
from seismark.units import RATIO, Array

STEP_RULE = own_rule(
    "Accuracy of the time step",
    "The error may be 1 % of peak drifts and forces, and 3 % of peak velocities and accelerations. It is taken as the "
    "change at the last halving of the step, or as little as half of that where the changes shrink fast, as "
    "they do without jolts. A small peak is measured against a fifth of the largest, and a locked device's "
    "velocity against 1 % of the storeys'. Spikes of acceleration that are still growing count too.",
)
ENERGY_RULE = own_rule("Energy balance", "Stored and dissipated energy must equal the input within 1 %.")
COLLAPSE_RULE = own_rule("Collapse", "A history is stopped, and fails, when a drift ratio passes the collapse drift.")


def show_quality(calc: Calculation, *responses: Response, label: str = "", outcomes: bool = True) -> None:
    """Check the step, the energy balance and, unless the procedure judges them itself, the records' outcomes."""
    if not label and len(responses) == 1:
        label = responses[0].label
    label = f" ({label})" if label else ""
    if not all(response.elastic for response in responses):
        calc.establish(members_may_yield=True)
    if outcomes:
        _show_outcomes(calc, responses, label)
    note_shortfalls(calc, responses)
    caution_independent_axes(calc, responses)
    if not (usable := [response for response in responses if response.result.governing is not None]):
        return
    histories = [
        history
        for response in usable
        for history in response.result.histories
        if outcomes or history.outcome == "finished"
    ]
    steps = sorted({round(history.dt * 1e3, 3) for history in histories})
    span = f"{steps[0]:.3g} ms" if len(steps) == 1 else f"{steps[0]:.3g} to {steps[-1]:.3g} ms"
    changes = {kind: _rounded_up(np.max([each.result.changes[kind] for each in usable])) for kind in ALLOWED_CHANGE}
    kind = max(changes, key=lambda kind: np.nan_to_num(changes[kind] / ALLOWED_CHANGE[kind], nan=np.inf))
    calc.check(
        f"Time step is fine enough{label}",
        term("Δ_½", f"Error found by halving the step, down to {span}", changes[kind], RATIO, source="analysis"),
        term("Δ_lim", "Error allowed", ALLOWED_CHANGE[kind], RATIO, source="own criterion"),
        STEP_RULE,
        place=f"peak {kind}",
        routine=True,
        id="history.step",
    )
    energies = [history.energy for history in histories]
    calc.check(
        f"Energy balances{label}",
        term(
            "ε_E",
            "Largest error of the energy balance",
            _rounded_up(np.max([energy.error for energy in energies])),
            RATIO,
            source="analysis",
        ),
        term("ε_lim", "Error allowed", 0.01, RATIO, source="own criterion"),
        ENERGY_RULE,
        routine=True,
        id="history.energy",
    )


def _show_outcomes(calc: Calculation, responses: Sequence[Response], label: str) -> None:
    """Record each history that collapsed or did not converge, or else that all ran to their end."""
    name = f"Every record runs to its end{label}"
    collapses = []
    for response in responses:
        for number, (motion, history) in enumerate(zip(response.motions, response.result.histories, strict=True), 1):
            when = f"at t = {history.end:.2f} s of record {number} ({motion.name})"
            if len(responses) > 1:
                when += f", {response.label}"
            if history.outcome == "collapsed":
                collapses.append((f"The building collapsed {when}.", history.place))
            elif history.outcome != "finished":
                calc.analysis_failed(
                    name, f"No convergence {when}; the drift was largest in {history.place}.", id="history.outcome"
                )
    count = sum(len(response.motions) for response in responses)
    if len(responses) > 1 and len(collapses) > 1:
        collapses = [(f"{collapses[0][0]} In all, {len(collapses)} of {count} histories collapsed.", collapses[0][1])]
    for reason, place in collapses:
        calc.condition(name, met=False, provision=COLLAPSE_RULE, reason=reason, place=place, id="history.outcome")
    if all(response.result.finished for response in responses):
        calc.condition(
            name,
            met=True,
            provision=COLLAPSE_RULE,
            reason=f"None of the {count} histories collapsed or failed to converge.",
            id="history.outcome",
        )


def _rounded_up(ratios: Sequence[float] | float) -> Array:
    """The ratios, rounded up to a hundredth of a per cent: finer figures are round-off."""
    return np.asarray(np.ceil(np.asarray(ratios) * 1e4) / 1e4)
