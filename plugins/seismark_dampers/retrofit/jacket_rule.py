"""The rule that every design shares: a member that fails gets the cheapest jacket that saves it."""

from __future__ import annotations

import numpy as np
from attrs import evolve

from seismark.units import Array
from seismark_dampers.retrofit.space import NONE
from seismark_dampers.retrofit.trials import Outcome, Trials

_NEAR = np.log(0.7)  # a member whose utilisation is above this is tried in each jacket
_HELPS = 0.05  # the least share by which a jacket that cannot save a member must relieve it
_TOKEN = 1e-6  # without prices: what a jacket weighs against the dampers' force, if dampers cannot save its member
_LAST_RESORT = 10.0  # and what it weighs if they can


class JacketRule:
    """The choice of a jacket for each member. Each jacket's effect is measured once, by a screening with it."""

    def __init__(self, trials: Trials, without: Outcome, limit: float) -> None:
        """``without`` is a screening with dampers and only the needed jackets. ``limit`` is what passes."""
        self.trials = trials
        self.space = space = trials.space
        self._without = without
        is_near = trials.logs(without).max(axis=0, initial=-np.inf) > _NEAR + np.log(limit)
        self._needed = np.array(space.nothing.jackets)
        designs = [
            evolve(without.design, jackets=tuple(np.where(fits & is_near, number, self._needed).tolist()))
            for number, fits in enumerate(space.fits)
        ]
        self._with_each = trials.screened(designs, "trying the jackets")
        self.weights = np.outer([choice.price for choice in space.choices], np.ones(len(space.wholes)))

    def keep_for(self, unsaved: Array, total_force: float) -> None:
        """Without prices, keep jackets for the whole members that dampers cannot save. Lighter jackets come first."""
        order = 1 + 0.01 * np.arange(len(self.space.choices))
        self.weights = total_force * np.outer(order, np.where(unsaved, _TOKEN, _LAST_RESORT))

    def reliefs(self) -> Array:
        """By choice, mechanism and whole member: the change in the logarithm of the utilisation. The last is no jacket.

        A member that was not tried takes the median of those that were. The changes are from any needed jackets.
        """
        before = self.trials.logs(self._without)
        reliefs = np.zeros((len(self._with_each) + 1, *before.shape))
        for number, (relief, outcome) in enumerate(zip(reliefs, self._with_each, strict=False)):
            if outcome.has_collapsed:
                continue
            tried = np.flatnonzero(np.array(outcome.design.jackets) != self._needed)
            change = self.trials.logs(outcome) - before
            for row, changes, logs in zip(relief, change, before, strict=True):
                telling = tried[logs[tried] > _NEAR]
                row[:] = np.median(changes[telling]) if telling.size else 0.0
                row[tried] = changes[tried]
                row[self._needed == number] = 0.0
        return reliefs

    def relief_of(self, jackets: tuple[int, ...]) -> Array:
        """By mechanism and whole member, the change that these jackets make."""
        return np.asarray(self.reliefs()[list(jackets), :, np.arange(len(jackets))].T)

    def cost(self, jackets: tuple[int, ...]) -> float:
        """The price of these jackets, or without prices their weight against the dampers' force."""
        return float(sum(self.weights[choice, whole] for whole, choice in enumerate(jackets) if choice != NONE))

    def choose(self, bare_logs: Array, limit: float, kept: tuple[int, ...] | None = None) -> tuple[int, ...]:
        """The jackets for these utilisations without any. None is cheaper than the one in ``kept``.

        A member that no jacket saves gets the one that helps it most, if any does.
        """
        count = len(self.space.wholes)
        worst = (bare_logs + self.reliefs()).max(axis=1, initial=-np.inf)
        weights = np.vstack((self.weights, np.zeros(count)))
        is_open = np.vstack((self.space.fits, self._needed == NONE))
        if kept is not None:
            is_open &= weights >= weights[list(kept), np.arange(count)]
        worst = np.where(is_open, worst, np.inf)
        needed = np.maximum(np.log(limit), worst.min(axis=0) + _HELPS)
        needed = np.where(worst.min(axis=0) <= np.log(limit), np.log(limit), needed)
        cheapest = np.where(worst <= needed, weights, np.inf)[::-1].argmin(axis=0)  # no jacket wins a tie
        choices = len(weights) - 1 - cheapest
        return tuple(np.where(choices == len(weights) - 1, NONE, choices).tolist())
