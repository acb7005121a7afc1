"""One nonlinear response history at a given step."""

from __future__ import annotations

import copy
import math
import threading
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
from attrs import field, frozen

from seismark.model.usage import HISTORY_KEYS, note_model_keys
from seismark.solver.free_vibration import NEGLIGIBLE_GROWTH, Extremes, FreeVibration
from seismark.solver.system import System
from seismark.units import Array

_STALLED = 2  # the kernel's outcome for a history that did not converge
_QUIET_PERIODS = 20  # free vibration that no bound settles, as without damping, ends after so many with no new peak
_MOST_PERIODS = 1000
_DASHPOT_MARGIN = 2  # on the modes' amplitudes, since dashpots pass energy from one mode to another
_RUNAWAY = 1.0  # rad in one step: a beam whose hinges can no longer carry its load falls without moving a floor
_WINDOW = 0.5  # s


@frozen
class Energy:
    """The energies at the end of a history, in the frame of the ground. ``stored`` is strain energy less P-delta's."""

    input: float
    kinetic: float
    stored: float
    damping: float
    viscous: float
    hysteretic: float

    @property
    def error(self) -> float:
        """What the balance misses, as a share of the energy that the building took."""
        parts = (self.kinetic, self.stored, self.damping, self.viscous, self.hysteretic)
        return abs(self.input - sum(parts)) / (sum(map(abs, parts)) or 1.0)


@frozen(eq=False)
class History:
    """The response to one record.

    ``highest`` and ``lowest`` hold the extremes of each group of outputs; ``peaks`` their sizes, and more.

    Unless the outcome is "finished", all of them cover only the time until ``end``.
    """

    outcome: Literal["finished", "collapsed", "did not converge"]
    dt: float  # the shortest step
    end: float
    device: int | None
    place: str  # where the drift ratio was largest when it was stopped
    highest: Mapping[str, Array]
    lowest: Mapping[str, Array]
    peaks: Mapping[str, Array]
    energy: Energy
    traces: Mapping[str, Array]  # a row a sample of the ground motion, and of the free vibration after it
    # Where dashpots jolt: the floors' largest accelerations in each sense, for each half second by its number.
    local_accelerations: Mapping[int, Array] = field(factory=dict)


class Integrator:
    """A system ready for histories, from any number of threads. It keeps its matrices for each step length."""

    def __init__(self, system: System, damping: Array, collapse_drift: float = 0.2) -> None:
        system = system.for_yielding
        system.require_elastic_under_gravity()
        if system.links:
            note_model_keys(HISTORY_KEYS)
        self.system, self.damping, self.collapse_drift = system, damping, collapse_drift
        self.free_vibration = FreeVibration(system, damping)
        # With a row a hinge: its rotation from the links that are no facets, and its share of each link's energy.
        is_own = np.array([not link.turns for link in system.links], dtype=float)
        squares = system.turning.power(2)
        self.own_turning = system.turning.T.multiply(is_own).tocsr()
        self.energy_shares = squares.T.multiply(1 / squares.sum(axis=1)).tocsr()
        self.flexibility = np.linalg.inv(system.stiffness)
        # The dashpots' elongations for unit forces, from their braces and from the structure with its floors held.
        of_braces = np.diag([1 / part.stiffness for part in system.dashpots])
        self.dashpot_flexibility = of_braces - system.from_dashpots[system.rows["elongation"]]
        self._packed: dict[float, Any] = {}
        self._lock = threading.Lock()
        first = len(system.from_gravity)
        self.rows = {name: rows for name, rows in system.rows.items() if name != "elongation"} | {
            f"acceleration_{direction}": np.arange(first + axis, first + system.floor_freedoms, system.width)
            for axis, direction in enumerate(system.directions)
        }

    def matrices(self, dt: float) -> Any:
        from seismark.solver.kernel.packing import pack

        with self._lock:
            if dt not in self._packed:
                if len(self._packed) * self.system.from_floors.size > 2e7:  # each copy is large
                    del self._packed[min(self._packed)]
                self._packed[dt] = pack(self.system, self.damping, dt, self.collapse_drift)
            return self._packed[dt]

    def run(
        self, ground: Array, interval: float, substeps: int, traces: Sequence[str] = (), *, ring_down: bool = False
    ) -> History:
        """One history at a fixed step. ``ground`` has a row a sample and a column for each of the directions.

        It ends with the last sample, or with ``ring_down`` goes on until no peak can still grow.
        """
        passage = Passage(self, ground, interval, traces)
        passage.go(len(ground) - 1, substeps)
        if ring_down:
            passage.ring_down(substeps)
        return passage.history()


class Passage:
    """A history under way. ``traces`` names outputs to keep; the trace "loop" is the stroke and force of ``device``."""

    def __init__(
        self,
        integrator: Integrator,
        ground: Array,
        interval: float,
        traces: Sequence[str] = (),
        device: int | None = None,
    ) -> None:
        from seismark.solver.kernel import packing

        self.integrator = integrator
        self.system = integrator.system
        self._rows = integrator.rows
        self.ground = np.array(ground, dtype=float, order="C")
        self.interval = interval
        self.device = device
        self.traced = {name: self._rows[name] for name in traces}
        if device is not None:
            self.traced["loop"] = np.array([self._rows[name][device] for name in ("device_stroke", "device_force")])
        self.state, self.forces = packing.at_rest(
            self.system, self.ground, [row for rows in self.traced.values() for row in rows]
        )
        self.flows = packing.link_state(len(self.system.links), compact=not self.system.is_large)
        self.sample = 0
        self.outcome = 0
        self.dt = interval
        self.local_accelerations: dict[int, Array] = {}

    def without_members(self) -> Passage:
        """Give up the peaks of the members' forces, so that the kernel need only watch them for yielding."""
        unwanted = np.ones(len(self.state.highest), dtype=bool)
        for name, rows in self._rows.items():
            if not name.startswith(("member_", "pier_", "link_", "hinge_force", "hinge_axial")):
                unwanted[rows] = False
        self.state.highest[unwanted], self.state.lowest[unwanted] = np.inf, -np.inf
        return self

    def fork(self) -> Passage:
        """A copy that goes on by itself, in the same thread."""
        from seismark.solver.kernel.packing import copied

        other = copy.copy(self)
        other.state, other.forces, other.flows = copied(self.state), copied(self.forces), copied(self.flows)
        other.local_accelerations = dict(self.local_accelerations)
        return other

    def go(self, last: int, substeps: int, stride: int = 1) -> None:
        """Go on to a sample, unless the history has stopped. A ``stride`` of 2 takes two samples a step."""
        last -= (last - self.sample) % stride
        if not self.system.jolts:
            self._integrate(last, substeps, stride)
            return
        rows = np.concatenate([self._rows[f"acceleration_{direction}"] for direction in self.system.directions])
        window = 2 * math.ceil(_WINDOW / 2 / self.interval)
        highest, lowest = self.state.highest, self.state.lowest
        while not self.outcome and self.sample < last:
            number = self.sample // window
            end = min((number + 1) * window, last)
            highest_before = highest[rows]
            lowest_before = lowest[rows]
            highest[rows] = lowest[rows] = 0
            self._integrate(end + (end - self.sample) % stride, substeps, stride)
            local = np.array([highest[rows], -lowest[rows]])
            self.local_accelerations[number] = np.maximum(local, self.local_accelerations.get(number, 0))
            highest[rows] = np.maximum(highest[rows], highest_before)
            lowest[rows] = np.minimum(lowest[rows], lowest_before)

    def _integrate(self, last: int, substeps: int, stride: int) -> None:
        from seismark.solver.kernel.loop import COLLAPSED
        from seismark.solver.kernel.tiling import integrate

        if not self.outcome and last >= self.sample + stride:
            matrices = self.integrator.matrices(dt := self.interval * stride / substeps)
            self.dt = min(self.dt, dt)
            ground = self.ground[: last + stride]
            first = self.sample
            self.outcome, self.sample = integrate(
                self.system, matrices, (self.state, self.forces, self.flows), ground, first, substeps, stride
            )
            if self.outcome and np.abs(self.flows.flow).max(initial=0) > _RUNAWAY:
                self.outcome = COLLAPSED
            for rows in (self.state.recorded, self.state.energies) if stride == 2 else ():
                reached = rows[first : self.sample + 1 : 2]
                rows[first + 1 : self.sample : 2] = (reached[:-1] + reached[1:]) / 2

    def ring_down(self, substeps: int, stride: int = 1) -> None:
        """From the end of the record, go on with the ground at rest until no peak can still grow."""
        period = 2 * math.ceil(self.integrator.free_vibration.period / 2 / self.interval)  # in samples
        quiet_periods, has_settled = 0, False
        peaks = None
        for _ in range(_MOST_PERIODS):
            if self.outcome or quiet_periods >= _QUIET_PERIODS or self._is_bounded(has_settled=has_settled):
                return
            peaks = peaks or self._extremes()
            rest = self._rest()
            self._lengthen(self.sample + period + 1)
            self.go(self.sample + period, substeps, stride)
            if peaks.hold(self._extremes()):
                quiet_periods += 1
            else:
                quiet_periods, peaks = 0, None
            has_settled = quiet_periods > 0 and self._is_near(rest)
        self.outcome = self.outcome or _STALLED

    def _lengthen(self, samples: int) -> None:
        """Make room for so many samples. The ground is at rest in the new ones."""
        if samples > len(self.ground):
            more = ((0, max(samples - len(self.ground), len(self.ground) // 4)), (0, 0))
            self.ground = np.pad(self.ground, more)
            self.state = self.state._replace(
                recorded=np.pad(self.state.recorded, more), energies=np.pad(self.state.energies, more)
            )

    def _rest(self) -> Array:
        """The floors' displacements at which the building would come to rest if no link flowed again."""
        return np.asarray(self.integrator.flexibility @ self.state.link_load[: len(self.system.mass)])

    def _is_near(self, earlier_rest: Array) -> bool:
        """Whether the position of rest has moved by only a negligible share of the largest drift."""
        rows = np.concatenate([self._rows[f"drift_{direction}"] for direction in self.system.directions])
        moved = self.system.from_floors[rows] @ (self._rest() - earlier_rest)
        largest = max(self.state.highest[rows].max(), -self.state.lowest[rows].min())
        return bool(np.abs(moved).max() <= NEGLIGIBLE_GROWTH * largest)

    def _extremes(self) -> Extremes:
        highest = {name: self.state.highest[rows] for name, rows in self._rows.items()}
        lowest = {name: self.state.lowest[rows] for name, rows in self._rows.items()}
        for direction in self.system.directions:
            fastest = self.state.fastest[self._rows[f"drift_{direction}"]]
            highest[f"velocity_{direction}"], lowest[f"velocity_{direction}"] = fastest, -fastest
        return Extremes(highest, lowest)

    def _is_bounded(self, *, has_settled: bool) -> bool:
        """Whether the energy that is left can raise no peak.

        Dashpots, and links that may still flow, are beyond the bound. It takes a margin for the first and rules out
        the second, unless the building ``has_settled``: its last period raised no peak and left no new set.
        """
        system = self.system
        vibration = self.integrator.free_vibration
        count = len(self.system.mass)
        rest = self._rest()
        influence = np.array([system.influence(direction) for direction in system.directions])
        last_impulse = self.ground[self.sample] @ influence * self.interval / 2  # as the ground comes to rest
        amplitudes = vibration.amplitudes(
            self.state.position[:count] - rest, self.state.velocity[:count] - last_impulse
        )
        if system.dashpots and not has_settled:
            amplitudes *= _DASHPOT_MARGIN
        bounds = vibration.bounds(
            system.from_gravity + system.from_floors @ rest + system.link_influence.of(self.flows.q), amplitudes
        )
        upper, lower = self.flows.upper[: len(system.links)], self.flows.lower[: len(system.links)]
        is_flowing = np.isinf(upper)
        may_flow = is_flowing | (bounds.highest["link_force"] > upper) | (bounds.lowest["link_force"] < lower)
        return (has_settled or not may_flow.any()) and self._extremes().hold(bounds)

    def advance(self, last: int, substeps: int) -> History:
        """Go on to a sample, and return the history so far."""
        self.go(last, substeps)
        return self.history()

    def history(self) -> History:
        """The history so far."""
        system = self.system
        state = self.state
        outcome = self.outcome
        samples = self.sample + 1
        columns = np.split(state.recorded[:samples], np.cumsum([len(rows) for rows in self.traced.values()]), axis=1)
        extra = {"time": np.arange(samples) * self.interval, "energy": state.energies[:samples]}
        return History(
            outcome=("finished", "collapsed", "did not converge")[outcome],
            dt=self.dt,
            end=self.sample * self.interval,
            device=self.device,
            place=system.weakest(np.nan_to_num(state.last[: len(system.mass)])) if outcome else "",
            highest={name: state.highest[rows] for name, rows in self._rows.items()},
            lowest={name: state.lowest[rows] for name, rows in self._rows.items()},
            peaks=self._peaks(state, self.flows),
            energy=self._energy(state, self.forces.force[: len(system.dashpots)], self.flows.q),
            traces=dict(zip(self.traced, columns, strict=False)) | extra,
            local_accelerations=dict(self.local_accelerations),
        )

    def _peaks(self, state: Any, flows: Any) -> dict[str, Array]:
        system = self.system
        sizes = np.maximum(state.highest, -state.lowest)
        peaks = {name: sizes[rows] for name, rows in self._rows.items()}
        peaks["device_velocity"] = state.fastest[system.rows["device_stroke"]]
        peaks["link_deformation"] = np.maximum(*flows.reach.T)
        peaks["link_positive"], peaks["link_negative"] = flows.reach.T
        peaks["link_energy"] = flows.dissipated.copy()
        peaks |= self._hinge_peaks(state, flows)
        rest = self._rest()
        for direction in system.directions:
            peaks[f"velocity_{direction}"] = state.fastest[system.rows[f"drift_{direction}"]]
            peaks[f"residual_drift_{direction}"] = np.abs(system.output(f"drift_{direction}", rest))
        return peaks

    def _hinge_peaks(self, state: Any, flows: Any) -> dict[str, Array]:
        """Each hinge's furthest deformation in each sense, and its share of the energy that its links dissipated."""
        gauges = self.system.rows["hinge_gauge"]
        positive, negative = (self.integrator.own_turning @ flows.reach).T
        positive = np.maximum(positive, state.highest[gauges])
        negative = np.maximum(negative, np.abs(np.minimum(state.lowest[gauges], 0.0)))
        return {
            "hinge_positive": positive,
            "hinge_negative": negative,
            "hinge_deformation": np.maximum(positive, negative),
            "hinge_energy": self.integrator.energy_shares @ flows.dissipated,
        }

    def _energy(self, state: Any, dashpot_forces: Array, q: Array) -> Energy:
        system = self.system
        count = len(self.system.mass)
        u = state.position[:count]
        v = state.velocity[:count]
        links = system.rows["link_force"]
        with np.errstate(all="ignore"):
            stored = (
                u @ system.stiffness @ u / 2
                - u @ state.link_load[:count]
                - q @ (state.settled[links] + system.from_gravity[links]) / 2
                + dashpot_forces @ self.integrator.dashpot_flexibility @ dashpot_forces / 2
            )
            supplied, *dissipated = map(float, state.energy)
            return Energy(supplied, float(system.mass @ v**2 / 2), float(stored), *dissipated)
