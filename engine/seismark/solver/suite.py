"""Histories of a whole suite, in parallel. Each record's step is halved until that no longer matters."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

import numpy as np
from attrs import frozen

from seismark.solver.history import History, Integrator, Passage
from seismark.solver.modes import modes
from seismark.solver.system import System
from seismark.solver.threads import algebra_in_one_thread
from seismark.units import Array

# The finer run is kept. Its error is a third of the change where the scheme is of second order, and equal to the
# change where it is only of first, as at the jolt of a rigidly braced damper. These limit the estimate of ``_error``.
ALLOWED_CHANGE = {"drift": 0.01, "force": 0.01, "velocity": 0.03, "acceleration": 0.03}
MOST_HALVINGS = 7
_LEAD_IN, _STRONG_PART = 0.005, 0.9  # the shares of the Arias intensity at which the strong part starts and ends
_LOCKED = 0.01  # of the storeys' largest velocity or drift: a device that moves less is measured against this
_SPIKE_GROWTH = 1 / (math.sqrt(2) - 1)  # still to come, over its last growth, if its error goes with the step's root
_KINDS = {
    "drift": ("drift_",),
    "force": ("shear_", "frame_shear_", "device_force"),
    "velocity": ("velocity_", "device_velocity"),
    "acceleration": ("acceleration_",),
}


@frozen(eq=False)
class Ground:
    """Accelerations with a row a sample and a column a direction, and the time between samples."""

    samples: Array
    interval: float


@frozen(eq=False)
class SuiteResult:
    """The response histories of a suite of records, with the estimated error of each."""

    system: System
    histories: Sequence[History]
    halvings: Sequence[Mapping[str, float]]  # for each record, the errors that its halvings point to

    @property
    def finished(self) -> bool:
        return all(history.outcome == "finished" for history in self.histories)

    @property
    def governing(self) -> int | None:
        """The finished record with the largest drift ratio."""
        ratios = {
            index: max(
                np.max(drifts / self.system.heights)
                for name, drifts in history.peaks.items()
                if name.startswith("drift_")
            )
            for index, history in enumerate(self.histories)
            if history.outcome == "finished"
        }
        return max(ratios, key=ratios.__getitem__, default=None)

    @property
    def changes(self) -> dict[str, float]:
        """The largest change of each kind over the records that finished."""
        pairs = zip(self.histories, self.halvings, strict=True)
        of_finished = [changes for history, changes in pairs if history.outcome == "finished"]
        return {kind: max((changes[kind] for changes in of_finished), default=math.nan) for kind in _KINDS}

    def peaks(self, name: str) -> Array:
        """The peaks of a group of outputs.

        A row a record. The row of one that did not finish is NaN, so that no mean can hide it.
        """
        return np.array(
            [history.peaks[name] * (1 if history.outcome == "finished" else np.nan) for history in self.histories]
        )


def first_step(system: System) -> float:
    """The step to start from: the more of the mass a mode holds, the finer it is resolved."""
    natural_modes = modes(system)
    weight = np.max([natural_modes.mass_ratios(direction) for direction in system.directions], axis=0)
    return float(np.clip(np.min(natural_modes.periods / np.maximum(80 * np.sqrt(weight), 1e-6)), 0.001, 0.01))


@algebra_in_one_thread()
def run_suite(
    integrator: Integrator,
    grounds: Sequence[Ground],
    *,
    step: float | None = None,
    jobs: int = 1,
    traces: Sequence[str] = (),
    rough: bool = False,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> SuiteResult:
    """Run every record, keeping the ``traces`` of these outputs. A given ``step`` is halved just once.

    Only the strong part of a record is refined, unless the rest of it turns out to raise a peak. A ``rough`` run,
    for a search, takes the first step throughout, and its error is unknown. Each history goes on after its record
    until no peak can still grow.
    """
    longest = step or first_step(integrator.system)
    longest_period = integrator.free_vibration.period

    def one(ground: Ground) -> tuple[History, dict[str, float]]:
        last = len(ground.samples) - 1
        power = np.cumsum(np.sum(ground.samples**2, axis=1))
        lead = int(np.searchsorted(power, _LEAD_IN * power[-1]))
        strong = int(np.searchsorted(power, _STRONG_PART * power[-1]) + longest_period / ground.interval) // 2 * 2
        if rough:
            passage = Passage(integrator, ground.samples, ground.interval)
            return _coarsely(passage, last, longest, ring_down=True), dict.fromkeys(_KINDS, math.nan)
        if strong < last and not step and not traces:
            pair, early, changes = _refined(integrator, ground, (lead, strong), longest, MOST_HALVINGS, ())
            if early.outcome != "finished":
                return early, changes
            whole = _coarsely(pair.fine.fork(), last, longest, ring_down=True)
            if _adds_nothing(early, whole):
                return whole, changes
            whole, changes = pair.finish(last, longest)
            if _is_accurate(changes):
                return whole, changes
        return _refined(integrator, ground, (0, last), longest, 1 if step else MOST_HALVINGS, traces)[1:]

    with ThreadPoolExecutor(max(1, jobs)) as pool:
        order = sorted(range(len(grounds)), key=lambda i: -len(grounds[i].samples) * grounds[i].interval)
        futures = {index: pool.submit(one, grounds[index]) for index in order}
        try:
            for done, _ in enumerate(as_completed(futures.values()), 1):
                progress(done, len(grounds))
        except BaseException:  # an interrupt must not wait for the whole suite
            pool.shutdown(cancel_futures=True)
            raise
    refined = [futures[index].result() for index in range(len(grounds))]
    return SuiteResult(integrator.system, [history for history, _ in refined], [changes for _, changes in refined])


def _can_stride(interval: float, longest: float) -> bool:
    return 2 * interval <= longest * (1 + 1e-9)


def _fewest_substeps(interval: float, longest: float) -> int:
    return math.ceil(interval / longest - 1e-9)


def _coarsely(passage: Passage, last: int, longest: float, *, ring_down: bool) -> History:
    """Go on to a sample at the longest step allowed, which may take two samples at once."""
    stride = 2 if _can_stride(passage.interval, longest) else 1
    substeps = _fewest_substeps(passage.interval, longest)
    passage.go(last, substeps, stride)
    passage.go(last, substeps)
    if ring_down:
        passage.ring_down(substeps, stride)
    return passage.history()


@frozen(eq=False)
class _Pair:
    """The last two runs of a record, the second at half the step of the first."""

    coarse: Passage
    fine: Passage
    substeps: int  # of the finer
    is_first: bool  # the coarser is at the longest step
    earlier: Mapping[str, float] | None  # the changes of the halving before, if any

    def errors(self, coarse: History, fine: History) -> dict[str, float]:
        latest = changes_between(coarse, fine)
        # Second order would make an earlier change fourfold.
        earlier = self.earlier or {kind: 2.5 * change for kind, change in latest.items()}
        errors = {kind: _error(latest[kind], earlier[kind]) for kind in latest}
        # Yielding puts kinks into the acceleration, so it converges unevenly.
        errors["acceleration"] = max(latest["acceleration"], _hidden_spike(coarse, fine))
        return errors

    def finish(self, last: int, longest: float) -> tuple[History, dict[str, float]]:
        """Take both runs on to the end, each at its own step. Returns the finer, and its errors."""
        if self.is_first:
            coarse = _coarsely(self.coarse, last, longest, ring_down=True)
        else:
            coarse = _finely(self.coarse, last, self.substeps // 2, ring_down=True)
        fine = _finely(self.fine, last, self.substeps, ring_down=True)
        return fine, self.errors(coarse, fine)


def _finely(passage: Passage, last: int, substeps: int, *, ring_down: bool) -> History:
    passage.go(last, substeps)
    if ring_down:
        passage.ring_down(substeps)
    return passage.history()


def _is_accurate(errors: Mapping[str, float]) -> bool:
    return all(error <= ALLOWED_CHANGE[kind] for kind, error in errors.items())


def _refined(
    integrator: Integrator,
    ground: Ground,
    window: tuple[int, int],
    longest: float,
    halvings: int,
    traces: Sequence[str],
) -> tuple[_Pair, History, dict[str, float]]:
    """Run to the end of a window of samples, at ever shorter steps within it, until two runs agree."""
    lead, last = window
    is_whole = last == len(ground.samples) - 1
    fewest = _fewest_substeps(ground.interval, longest)
    substeps = fewest if _can_stride(ground.interval, longest) else 2 * fewest  # half the first run's step
    passage = Passage(integrator, ground.samples, ground.interval).without_members()  # it is only compared
    fine = _coarsely(passage, last, longest, ring_down=is_whole)
    is_second_order = halvings > 1 and not integrator.system.jolts
    earlier = None if is_second_order else dict.fromkeys(_KINDS, 0.0)
    for halving in range(halvings):
        work = fine.peaks["device_force"] * fine.peaks["device_stroke"]
        device = int(np.argmax(work)) if len(work) else None
        pair = _Pair(
            coarse=passage,
            fine=Passage(integrator, ground.samples, ground.interval, traces, device),
            substeps=substeps * 2**halving,
            is_first=halving == 0,
            earlier=earlier,
        )
        passage = pair.fine
        passage.go(lead, fewest)
        coarse = fine
        fine = _finely(passage, last, pair.substeps, ring_down=is_whole)
        errors = pair.errors(coarse, fine)
        if coarse.outcome == fine.outcome == "collapsed" or _is_accurate(errors):
            break
        earlier = changes_between(coarse, fine)
    return pair, fine, errors


def _error(change: float, earlier: float) -> float:
    """The error of the finer run: the sum of the changes still to come, if they go on shrinking as they just did.

    They are trusted to shrink threefold at most, and the estimate is never more than the last change.
    """
    if not (0 < change < math.inf and earlier < math.inf):
        return change
    return change / min(max(earlier / change - 1, 1), 2)


def _adds_nothing(early: History, whole: History) -> bool:
    """Whether the rest of a record left every peak as it was, and caused hardly any more yielding."""
    settled = abs(whole.energy.hysteretic - early.energy.hysteretic) <= 0.1 * early.energy.hysteretic
    if whole.outcome != "finished" or not settled:
        return False
    names = [name for name in whole.peaks if not name.startswith(("residual", "link_energy", "hinge_energy"))]
    # Most groups have not changed at all, which is quicker to see than by how much.
    changed = [name for name in names if early.peaks[name].tobytes() != whole.peaks[name].tobytes()]
    return all(_change(early.peaks[name], whole.peaks[name], _least_scale(whole, name)) < 0.005 for name in changed)


def _least_scale(history: History, name: str) -> float:
    """The least that a change is measured against. The movement of a locked device is only round-off."""
    of_storeys = {"device_velocity": "velocity_", "device_stroke": "drift_"}.get(name)
    if of_storeys is None:
        return 0.0
    return _LOCKED * max(float(peaks.max()) for group, peaks in history.peaks.items() if group.startswith(of_storeys))


def _change(before: Array, after: Array, least_scale: float = 0.0) -> float:
    """A small peak is measured against a fifth of the largest."""
    largest = float(after.max(initial=0))
    if not largest:
        return 0.0
    return float((np.abs(before - after) / np.maximum(after, max(largest / 5, least_scale))).max())


def _hidden_spike(coarse: History, fine: History) -> float:
    """By what share a spike of acceleration that is still growing may come to pass the peak.

    A dashpot's jolt gives a spike that a long step blunts. While it stays below a smooth peak at another time, halving
    the step hardly changes the largest value. So each window of time is compared on its own.
    """
    shared = sorted(coarse.local_accelerations.keys() & fine.local_accelerations.keys())
    if not shared or not coarse.outcome == fine.outcome == "finished":
        return 0.0
    before, after = (np.array([each.local_accelerations[number] for number in shared]) for each in (coarse, fine))
    peaks = after.max(axis=(0, 1))
    # The peak's own change is measured already.
    expected = np.where(after < peaks, after + _SPIKE_GROWTH * (after - before), after)
    return _change(expected.max(axis=(0, 1)), peaks)


def changes_between(coarse: History, fine: History) -> dict[str, float]:
    """The largest relative change of each kind of peak."""
    if not coarse.outcome == fine.outcome == "finished":
        return dict.fromkeys(_KINDS, math.inf)
    changes = dict.fromkeys(_KINDS, 0.0)
    for kind, prefixes in _KINDS.items():
        for prefix in prefixes:
            names = [name for name in fine.peaks if name.startswith(prefix)]
            before, after = (np.concatenate([history.peaks[name] for name in names]) for history in (coarse, fine))
            changes[kind] = max(changes[kind], _change(before, after, _least_scale(fine, prefix)))
    return changes
