"""The search for the cheapest retrofit: scale each starting design until it passes, then improve on the better."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from seismark.units import Array
from seismark_dampers import logotheti
from seismark_dampers.retrofit import starts
from seismark_dampers.retrofit.jacket_rule import JacketRule
from seismark_dampers.retrofit.needed_jackets import needed_jackets
from seismark_dampers.retrofit.programme import Slopes, next_sizes
from seismark_dampers.retrofit.space import LARGEST_SCALE, Design
from seismark_dampers.retrofit.trials import Outcome, Trials

FIVE_STEP = "five-step"
IV = "IV"
JACKETS_ALONE = "jackets alone"
_SCALES = float(LARGEST_SCALE) ** np.linspace(-1.5, 1, 6)  # those that are screened, each twice the last
_FINE_SCALES = np.geomspace(_SCALES[0], _SCALES[-1], 31)
_ROUGHNESS = 0.01  # kept in hand for the rough time step
_AIM = 0.985  # of the limit, which leaves room for the error of a prediction
_MOST_SCALINGS = 4
_MOVE_LIMITS = (0.05, 0.12, 0.25, 0.5)  # the shares of the dampers' work that a proposal may move
_WORTH_A_TRIAL = 0.995  # of the best cost
_FRESH_FOR = 3  # rounds, after which the dampers' effects are measured again


@frozen(eq=False, kw_only=True)
class Candidate:
    """A design after its full trial."""

    outcome: Outcome
    cost: float  # its price or its dampers' force, with the jackets' weight
    excess: float  # the sum of what its members and devices have over their limits

    @property
    def design(self) -> Design:
        return self.outcome.design

    @property
    def passes(self) -> bool:
        return not self.excess

    @property
    def rank(self) -> tuple[bool, float, float]:
        """A key that sorts candidates from best to worst."""
        return not self.passes, round(self.excess, 2), self.cost


class Proposal(NamedTuple):
    """A design with what its screening leads one to expect."""

    design: Design
    excess: float
    cost: float


@frozen(eq=False, kw_only=True)
class Findings:
    """What the search found: the best design, and the best from each start."""

    best: Candidate
    scaled: Mapping[str, Candidate]  # the best of each starting design
    left_out: Mapping[str, str]  # why a starting design could not be made
    needed_count: int = 0  # of the jackets without which the building collapses


def _best(candidates: Iterable[Candidate]) -> Candidate:
    return min(candidates, key=lambda candidate: candidate.rank)


class Search:
    """The search for the cheapest retrofit, which tries its designs through ``trials``."""

    def __init__(self, trials: Trials) -> None:
        self.trials = trials
        self.space = trials.space

    def run(self) -> Findings:
        """Search from dampers alone or, if the building collapses with all those, from jackets with which it stands."""
        findings = self._search()
        if not findings.best.outcome.has_collapsed:
            return findings
        layouts = [self.space.nearest_sizes(scale * self.space.five_step.c) for scale in (1, LARGEST_SCALE)]
        if (standing := needed_jackets(self.trials, layouts)) is None:
            return findings
        self.space = self.trials.space = evolve(self.space, needed=standing.jackets)
        return evolve(self._search(), needed_count=standing.jacketed.size)

    def _search(self) -> Findings:
        space, trials = self.space, self.trials
        first = trials.full(self._scaled(space.five_step.c), "the five-step design")
        trials.screen_on_strongest(first)
        (bare,) = trials.screened([space.nothing], "the building as it stands")
        shapes, left_out = self._starts(bare)
        ladders = {
            name: trials.screened([self._scaled(scale * c) for scale in _SCALES], f"scaling the {name} design")
            for name, c in shapes.items()
        }
        standing = [outcome for ladder in ladders.values() for outcome in ladder if not outcome.has_collapsed]
        for outcome in reversed(standing[-3:]) if first.has_collapsed else ():
            if not (first := trials.full(outcome.design, "a design that stands")).has_collapsed:
                break
        if first.has_collapsed or not standing:
            fallen = Candidate(outcome=Outcome(ladders[FIVE_STEP][-1].design, {}), cost=np.inf, excess=np.inf)
            return Findings(best=fallen, scaled=dict.fromkeys(shapes, fallen), left_out=left_out)

        (screened,) = trials.screened([first.design], "the five-step design")
        self.anchor = (first, screened)
        self.rule = JacketRule(trials, standing[0] if screened.has_collapsed else screened, self._limit(first))
        if not space.options.is_priced:
            self.rule.keep_for(self._unsaved(standing), max(first.force.sum(), 1.0))
        scaled = {name: self._scale(name, shapes[name], ladder) for name, ladder in ladders.items()}
        best = _best(scaled.values())
        best = _best([best, *self._without_dampers(bare, best)])
        if space.options.rounds and best.cost and not best.outcome.has_collapsed:
            best = self._improve(best)
        return Findings(best=best, scaled=scaled, left_out=left_out)

    def _starts(self, bare: Outcome) -> tuple[dict[str, Array], dict[str, str]]:
        """Each starting design's coefficients, and why any could not be made."""
        space = self.space
        shapes = {FIVE_STEP: space.five_step.c}
        if space.building.count > logotheti.MOST_STOREYS:
            return shapes, {IV: f"its equations end at {logotheti.MOST_STOREYS} storeys"}
        if bare.has_collapsed:
            return shapes, {IV: "it needs the storey shears of the building as it stands, which collapses"}
        shears = {direction: bare.numbers[f"shear along {direction}"] for direction in space.building.directions}
        c = starts.by_velocity(space.building, space.slots, space.options.alpha, shears)
        return shapes | {IV: c}, {}

    def _scaled(self, c: Array) -> Design:
        return evolve(self.space.nothing, sizes=self.space.nearest_sizes(c))

    def _limit(self, outcome: Outcome) -> float:
        return outcome.limit - _ROUGHNESS

    def _excess(self, logs: Array, limit: float, sizes: tuple[int, ...], force: Array, stroke: Array) -> float:
        """The sum of what the members and the devices have over their limits."""
        of_members = np.exp(logs.max(axis=0, initial=-np.inf)) / limit
        of_devices = [self.space.device_utilisation(*each) for each in zip(sizes, force, stroke, strict=True)]
        return float(np.maximum(np.append(of_members, of_devices) - 1, 0).sum())

    def _cost(self, design: Design, force: Array) -> float:
        return sum(map(self.space.device_price, design.sizes, force)) + self.rule.cost(design.jackets)

    def _try(self, design: Design, stage: str) -> Candidate:
        outcome = self.trials.full(design, stage)
        if outcome.has_collapsed:
            return Candidate(outcome=outcome, cost=np.inf, excess=np.inf)
        logs = self.trials.logs(outcome)
        excess = self._excess(logs, self._limit(outcome), design.sizes, outcome.force, outcome.stroke)
        return Candidate(outcome=outcome, cost=self._cost(design, outcome.force), excess=excess)

    def _expected(self, screened: Outcome) -> Array:
        """A screening's logarithms, corrected by how the first full trial differed from its own screening."""
        full, own = self.anchor
        logs = self.trials.logs
        return logs(screened) if own.has_collapsed else np.asarray(logs(screened) + logs(full) - logs(own))

    def _unsaved(self, screenings: Iterable[Outcome]) -> Array:
        """The whole members that still fail with the scaled starting design that saves most."""
        limit = np.log(_AIM * self._limit(self.anchor[0]))
        failing = [self._expected(each).max(axis=0, initial=-np.inf) > limit for each in screenings]
        return np.asarray(min(failing, key=np.sum))

    def _without_dampers(self, bare: Outcome, best: Candidate) -> list[Candidate]:
        """Jackets alone, or nothing at all, if that may pass and be cheaper."""
        if bare.has_collapsed:
            return []
        limit = self._limit(bare)
        design = evolve(bare.design, jackets=self.rule.choose(self._expected(bare), limit))
        logs = self._expected(bare) + self.rule.relief_of(design.jackets)
        may_pass = logs.max(initial=-np.inf) < np.log(1.1 * limit)
        is_cheaper = self.rule.cost(design.jackets) < best.cost or not best.passes
        designs = [design] if may_pass and is_cheaper else []
        if self.trials.logs(bare).max(initial=-np.inf) < np.log(limit):
            designs.append(bare.design)
        return [self._try(each, JACKETS_ALONE) for each in designs]

    def _scale(self, name: str, c: Array, ladder: list[Outcome]) -> Candidate:
        """The cheapest multiple of a starting design, with the jackets that the rule gives it."""
        stage = f"scaling the {name} design"
        if all(outcome.has_collapsed for outcome in ladder):
            return Candidate(outcome=ladder[-1], cost=np.inf, excess=np.inf)
        tried: dict[float, Candidate] = {}
        for _ in range(_MOST_SCALINGS):
            scale, design = self._next_scale(c, ladder, tried)
            if any(design == each.design for each in tried.values()):
                break
            earlier = tried.pop(scale, None)
            candidate = self._try(design, stage)
            if earlier and earlier.passes:
                candidate = _best((earlier, candidate))
            tried[scale] = candidate
            if candidate.passes and len(tried) > 1:
                break
        best = _best(tried.values())
        if best.passes or best.outcome.has_collapsed:
            return best
        bare_logs = self.trials.logs(best.outcome) - self.rule.relief_of(best.design.jackets)
        jackets = self.rule.choose(bare_logs, _AIM * self._limit(best.outcome), best.design.jackets)
        return _best((best, self._try(evolve(best.design, jackets=jackets), stage)))

    def _next_scale(self, c: Array, ladder: list[Outcome], tried: Mapping[float, Candidate]) -> tuple[float, Design]:
        """The scale that seems best by the screenings, corrected to agree with the full trial that is nearest to it."""
        trials, rule = self.trials, self.rule
        scales = [scale for scale, outcome in zip(_SCALES, ladder, strict=True) if not outcome.has_collapsed]
        standing = [outcome for outcome in ladder if not outcome.has_collapsed]
        known = {scale: each for scale, each in tried.items() if not each.outcome.has_collapsed}
        largest_collapsed = max(set(tried) - set(known), default=0.0)

        def between(scale: float, values: list[Array]) -> Array:
            shares = [np.interp(np.log(scale), np.log(scales), row) for row in np.eye(len(scales))]
            return np.asarray(np.tensordot(shares, values, axes=1))

        screened = [self._expected(outcome) for outcome in standing]
        forces, strokes = [each.force for each in standing], [each.stroke for each in standing]
        ranked = []
        least_scale = max(0.99 * scales[0], 1.4 * largest_collapsed)
        open_scales = [each for each in _FINE_SCALES.tolist() if each >= least_scale]
        for scale in open_scales or scales[-1:]:
            logs = between(scale, screened)
            limit = self._limit(self.anchor[0])
            kept = None
            force, stroke = (self.space.options.bounds[1] * between(scale, each) for each in (forces, strokes))
            if known:
                nearest = min(known, key=lambda each: abs(np.log(each / scale)))
                outcome = known[nearest].outcome
                logs = logs + trials.logs(outcome) - rule.relief_of(outcome.design.jackets) - between(nearest, screened)
                force = between(scale, forces) * outcome.force / np.maximum(between(nearest, forces), 1.0)
                limit = self._limit(outcome)
                kept = None if known[nearest].passes else outcome.design.jackets
            design = evolve(self._scaled(scale * c), jackets=rule.choose(logs, _AIM * limit, kept))
            excess = self._excess(logs + rule.relief_of(design.jackets), _AIM * limit, design.sizes, force, stroke)
            ranked.append((round(excess, 2) if excess > 0.005 else excess, self._cost(design, force), scale, design))
        _, _, scale, design = min(ranked, key=lambda each: each[:3])
        return scale, design

    def _improve(self, start: Candidate) -> Candidate:
        """Each round tries in full the proposal that screens best. One that fails is the next round's start too."""
        best = point = start
        seen = {start.design}
        slopes = Slopes(self.trials, start.design)
        age = 0
        rounds = self.space.options.rounds
        for number in range(1, rounds + 1):
            if age >= _FRESH_FOR:
                slopes = Slopes(self.trials, point.design)
                age = 0
            proposals = self._proposals(slopes, point, is_repair=not point.passes and point is not start)
            proposals = [each for each in proposals if each.design not in seen]
            if best.passes:
                proposals = [each for each in proposals if each.cost < _WORTH_A_TRIAL * best.cost]
            if not proposals and point is best and not age:
                break
            if not proposals:
                point = best
                age = _FRESH_FOR
                continue
            design = min(proposals, key=lambda each: (each.excess, each.cost)).design
            seen.add(design)
            candidate = self._try(design, f"round {number} of at most {rounds}")
            age += 1
            best = _best((best, candidate))
            point = best if candidate.outcome.has_collapsed else candidate
        return best

    def _proposals(self, slopes: Slopes, point: Candidate, *, is_repair: bool) -> list[Proposal]:
        """The present dampers and the model's best at each move limit, each screened and jacketed by the rule.

        A repair takes no jacket away.
        """
        trials, rule = self.trials, self.rule
        outcome = point.outcome
        limit = self._limit(outcome)
        aim = _AIM * limit
        layouts = [
            next_sizes(
                slopes,
                rule,
                outcome,
                aim=aim,
                move_limit=move_limit,
                cost=max(point.cost, 1.0),
                keeps_jackets=is_repair,
            )
            for move_limit in _MOVE_LIMITS
        ]
        designs = [evolve(point.design, sizes=sizes) for sizes in dict.fromkeys((point.design.sizes, *layouts))]
        screenings = trials.screened(designs, "screening other layouts")
        own = screenings[0]
        if own.has_collapsed:
            return []
        correction = trials.logs(outcome) - rule.relief_of(point.design.jackets) - trials.logs(own)
        proposals = []
        for screened in (each for each in screenings if not each.has_collapsed):
            bare_logs = trials.logs(screened) + correction
            jackets = rule.choose(bare_logs, aim, point.design.jackets if is_repair else None)
            design = evolve(screened.design, jackets=jackets)
            force = screened.force * _ratios(outcome.force, own.force, self.space.options.bounds[1])
            stroke = screened.stroke * _ratios(outcome.stroke, own.stroke, self.space.options.bounds[1])
            excess = self._excess(bare_logs + rule.relief_of(jackets), limit, design.sizes, force, stroke)
            proposals.append(Proposal(design, round(excess, 2), self._cost(design, force)))
        return proposals


def _ratios(full: Array, screened: Array, otherwise: float) -> Array:
    """By slot, a full trial's demand over its screening's."""
    return np.asarray(np.divide(full, screened, out=np.full(len(full), otherwise), where=screened > 0))
