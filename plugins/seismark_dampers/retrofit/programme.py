"""One step of the search: the cheapest dampers and jackets by a linear model of the logarithms of the utilisations."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from seismark.units import Array
from seismark_dampers.retrofit.jacket_rule import JacketRule
from seismark_dampers.retrofit.space import NONE, Design
from seismark_dampers.retrofit.trials import Outcome, Trials

_FORCE_POWER = 0.8  # a damper's force grows less than its coefficient, since it slows its storey
_GROWTH = 0.45  # what more of a damper gives, as a share of the mean slope from none to its size
_LOSS = 1.25  # on what less of a damper takes away, since several losses together do more than their sum
_FACTORS = (0.35, 0.5, 0.7, 0.88, 1.0, 1.13, 1.3, 1.6)  # the sizes that a slot may move to, over its own
_NEAR_LIMIT = 0.5  # a utilisation further below its limit than this, as a logarithm, is no constraint
_PENALTY = 3.0  # for each logarithm of excess, against the present cost
_ROUNDING = 6  # digits: round-off must not choose between equal designs


class Move(NamedTuple):
    """One size for one slot, with what the model expects of it."""

    slot: int
    size: int
    step: float  # in units of the coefficient that was probed
    price: float


class Slopes:
    """What each slot's damper does, measured by screening the design without it, or with one if it has none."""

    def __init__(self, trials: Trials, design: Design) -> None:
        self.trials = trials
        space = trials.space
        c = space.c_of(design)
        usual = space.nearest_sizes(np.full(len(c), np.median(c[c > 0])) if c.any() else space.five_step.c)
        probes = [
            design.with_size(slot, usual[slot] if size == NONE else NONE) for slot, size in enumerate(design.sizes)
        ]
        base, *others = trials.screened([design, *probes], "measuring each damper's effect")
        pairs = [
            (other, base) if size == NONE else (base, other) for size, other in zip(design.sizes, others, strict=True)
        ]
        self._pairs = pairs  # with the damper, and without
        self.probed = np.array([space.c_of(damped.design)[slot] for slot, (damped, _) in enumerate(pairs)])
        self.force, self.stroke = np.zeros((2, len(pairs)))
        for slot, (damped, _) in enumerate(pairs):
            if not damped.has_collapsed:
                self.force[slot] = damped.force[slot]
                self.stroke[slot] = damped.stroke[slot]
        self.is_known = np.array([not any(each.has_collapsed for each in pair) for pair in pairs])

    def table(self) -> Array:
        """By slot, mechanism and whole member: the change of the logarithm from no damper to the probed one."""
        changes = np.array([self.trials.logs(damped) - self.trials.logs(bare) for damped, bare in self._pairs])
        return np.asarray(np.where(self.is_known[:, None, None], changes, 0.0))


def _moves(trials: Trials, slopes: Slopes, point: Outcome) -> list[Move]:
    """Every size that each slot may move to, of those that are strong enough for their expected demands."""
    space = trials.space
    moves = []
    c = space.c_of(point.design)
    for slot, own in enumerate(point.design.sizes):
        base = c[slot] or slopes.probed[slot]
        force = point.force[slot] if c[slot] else space.options.bounds[1] * slopes.force[slot]
        stroke = point.stroke[slot] if c[slot] else space.options.bounds[1] * slopes.stroke[slot]
        sizes = set(space.nearest_sizes(base * np.array(_FACTORS)))
        if space.options.catalogue:
            sizes = set(range(len(space.coefficients)))
        forces = {size: force * (space.coefficients[size] / base) ** _FORCE_POWER for size in sizes}
        strong_enough = [size for size in sorted(sizes) if space.device_utilisation(size, forces[size], stroke) <= 1]
        open_sizes = [NONE, *strong_enough] if slopes.is_known[slot] else [own]
        for size in open_sizes:
            change = ((0.0 if size == NONE else space.coefficients[size]) - c[slot]) / slopes.probed[slot]
            gain = _GROWTH if c[slot] else 1.0
            step = change * (_LOSS if change < 0 else gain)
            moves.append(Move(slot, size, step, space.device_price(size, forces.get(size, force))))
    return moves


def next_sizes(
    slopes: Slopes, rule: JacketRule, point: Outcome, *, aim: float, move_limit: float, cost: float, keeps_jackets: bool
) -> tuple[int, ...]:
    """The dampers of the model's cheapest design near a full trial, with every utilisation within ``aim``.

    ``move_limit`` is the share of the dampers' work that may be moved, and ``cost`` the present design's.
    """
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    trials = slopes.trials
    space = rule.space
    design = point.design
    moves = _moves(trials, slopes, point)
    reliefs = rule.reliefs()
    bare = trials.logs(point) - rule.relief_of(design.jackets) - np.log(aim)
    mechanisms, wholes = np.nonzero(np.maximum(bare, trials.logs(point) - np.log(aim)) > -_NEAR_LIMIT)
    members = np.unique(wholes)
    least = design if keeps_jackets else space.nothing
    kept = {whole: rule.weights[least.jackets[whole], whole] for whole in least.jacketed}
    jackets = [
        (choice, whole)
        for whole in members
        for choice in np.flatnonzero(space.fits[:, whole])
        if rule.weights[choice, whole] >= kept.get(whole, 0.0)
    ]
    # The unknowns: 0 or 1 for each move and for each jacket, then each member's excess over its limit.
    table = slopes.table()[:, mechanisms, wholes]
    of_moves = np.array([table[move.slot] * move.step for move in moves]).T
    of_jackets = np.array([reliefs[choice, mechanisms, wholes] * (wholes == whole) for choice, whole in jackets])
    of_excess = -1.0 * (wholes[:, None] == members)
    log_changes = np.hstack((of_moves, of_jackets.reshape(len(jackets), len(wholes)).T, of_excess)).round(_ROUNDING)

    count = len(moves) + len(jackets) + len(members)
    one_size = np.zeros((len(space.slots), count))
    one_size[[move.slot for move in moves], np.arange(len(moves))] = 1
    one_jacket = np.zeros((len(members), count))
    one_jacket[np.searchsorted(members, [whole for _, whole in jackets]), len(moves) + np.arange(len(jackets))] = 1
    work = slopes.force * slopes.stroke
    present = work @ (space.c_of(design) / slopes.probed) or work.sum() or 1.0
    moved = np.zeros(count)
    moved[: len(moves)] = [abs(move.step) * work[move.slot] / present for move in moves]
    forced = sum(
        min(each for each, move in zip(moved, moves, strict=False) if move.slot == slot) for slot in range(len(work))
    )
    prices = [move.price for move in moves] + [rule.weights[choice, whole] for choice, whole in jackets]
    penalty = _PENALTY * max(1.0, 10 * rule.weights.max(initial=0.0) / cost)  # a jacket must beat an excess
    is_whole = np.arange(count) < count - len(members)
    solution = milp(
        np.append(np.array(prices) / cost, np.full(len(members), penalty)).round(_ROUNDING + 3),
        constraints=[
            LinearConstraint(sparse.csr_array(log_changes), ub=-bare[mechanisms, wholes].round(_ROUNDING)),
            LinearConstraint(sparse.csr_array(one_size), 1, 1),
            LinearConstraint(sparse.csr_array(one_jacket), [float(whole in kept) for whole in members], 1),
            LinearConstraint(moved.round(_ROUNDING), ub=move_limit + round(forced, 3)),
        ],
        integrality=np.where(is_whole, 1, 0),
        bounds=Bounds(0, np.where(is_whole, 1, np.inf)),
        options={"node_limit": 300, "mip_rel_gap": 5e-3},
    )
    if solution.x is None:
        return design.sizes
    return tuple(move.size for move, share in zip(moves, solution.x, strict=False) if share > 0.5)
