"""The response of the building to a suite, for any procedure that runs histories."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import product

import numpy as np
from attrs import frozen

from seismark.analysis.context import Context
from seismark.analysis.storeys import edge_drifts
from seismark.model import Building, Dampers, Faults, Member, Project, key
from seismark.motion import Motion
from seismark.solver import Ground, Integrator, System, assemble, damping_matrix, run_suite
from seismark.solver.suite import SuiteResult
from seismark.solver.threads import algebra_in_one_thread
from seismark.units import RATIO, TIME, Array, Quantity, si


def needs_stiffness(project: Project) -> Faults:
    """The fault of a building that cannot be analysed."""
    if not project.require_building().has_stiffness:
        yield "procedure", "this procedure analyses the building, which has no stiffness. Add springs or columns."


def needs_direction(project: Project, direction: str, key_: str = "direction") -> Faults:
    """The faults of a building that cannot be analysed along a direction."""
    yield from needs_stiffness(project)
    if direction not in project.require_building().directions:
        yield key_, 'the model is planar and moves along x only. Write "x", or add stiffness along y.'


@frozen(kw_only=True, slots=False)
class HistoryOptions:
    """The keys that every procedure with histories shares. Inherit from it."""

    suite: str = key("Suite of ground motions", refers="suites")
    p_delta: bool = key("P-delta: each storey's stiffness less the weight above over its height", default=True)
    rayleigh_modes: tuple[int, int] | None = key(
        "Modes with the building's damping ratio, for Rayleigh damping", default=None, least=1, absent="all modes"
    )
    step: Quantity | None = key(
        "Longest time step", TIME, default=None, least="0.01 ms", most="0.1 s", absent="automatic"
    )
    collapse_drift: float = key("Drift ratio that counts as collapse", RATIO, default=0.2, least="1 %", most="50 %")

    def misfits(self, project: Project) -> Faults:
        yield from needs_stiffness(project)
        building = project.require_building()
        count = building.count * (3 if building.spatial else 1)
        if self.rayleigh_modes and max(self.rayleigh_modes) > count:
            yield "rayleigh_modes", f"the model has {count} modes. Name two of them."
        suite = project.suites.get(self.suite)
        if suite and not building.spatial and any(entry.y for entry in suite.records):
            yield "suite", "it has records along y, but the model is planar. Remove them, or add stiffness along y."


@frozen(eq=False)
class Response:
    """The histories of one model under each motion of a suite."""

    label: str
    building: Building
    system: System
    motions: Sequence[Motion]
    result: SuiteResult
    elastic: bool = False  # whether the structure was kept from yielding

    def worst_drifts(self, direction: str) -> Array:
        """Each storey's peak drift at its worse edge, or along a skew frame that is nearer to this direction.

        It has a row a record.
        """
        peaks = {name: self.peaks(name) for name in self.system.rows if f"drift_{direction}" in name}
        return edge_drifts(self.building, peaks, direction, with_skew_frames=True)

    def peaks(self, name: str) -> Array:
        """The peaks of a group of outputs, with a row a record; NaN for a record that did not finish."""
        return self.result.peaks(name)

    def extremes(self) -> tuple[dict[str, Array], dict[str, Array]]:
        """The lowest and the highest value of every group of outputs, a row a record; NaN as in ``peaks``."""
        histories = self.result.histories
        valid = np.array([[1.0 if history.outcome == "finished" else np.nan] for history in histories])
        lowest = {name: valid * [history.lowest[name] for history in histories] for name in histories[0].lowest}
        highest = {name: valid * [history.highest[name] for history in histories] for name in lowest}
        return lowest, highest

    def by_storey(self, name: str, group: str) -> Array:
        """The largest of a group's peaks in each storey, 0 where the storey has none. A row a record."""
        peaks = self.peaks(name)
        storeys = np.array([place.storey for place in self.system.places[group]], dtype=int)
        zero_or_nan = self.peaks("drift_x")[:, 0] * 0  # NaN for a record that did not finish
        columns = [
            np.column_stack((zero_or_nan, peaks[:, storeys == storey])).max(axis=1)
            for storey in range(self.building.count)
        ]
        return np.column_stack(columns)


def period_system(building: Building, dampers: Sequence[Dampers], members: Sequence[Member] | None = None) -> System:
    """The system whose periods a suite must match. Isolators count with their secant stiffness."""
    return assemble(building, [group.linearised() for group in dampers], members=members, attached=True)


@algebra_in_one_thread()
def respond(
    context: Context,
    options: HistoryOptions,
    dampers: Sequence[Dampers],
    *,
    label: str = "",
    elastic: bool = False,
    traces: Sequence[str] = (),
    members: Sequence[Member] | None = None,
    building: Building | None = None,
    scale: float = 1.0,
    rough: bool = False,
    motions: Sequence[Motion] | None = None,
    supports: bool = False,
) -> Response:
    """Run the building with these dampers through the suite. ``traces`` names outputs to keep for every record.

    ``building``, ``members`` and ``motions`` stand in for the project's, and ``scale`` multiplies the records. A
    ``rough`` response does not refine its step: it serves a search, never a check. ``supports`` adds their forces.
    """
    building = building or context.building
    motions = motions or context.motions(options.suite)
    system = assemble(
        building, dampers, p_delta=options.p_delta, elastic=elastic, members=members, attached=True, supports=supports
    )
    damping = damping_matrix(system, building.damping, options.rayleigh_modes)
    result = run_suite(
        Integrator(system, damping, options.collapse_drift),
        [Ground(scale * motion.sampled(system.directions), motion.dt) for motion in motions],
        step=None if options.step is None else si(options.step),
        jobs=context.jobs,
        traces=traces,
        rough=rough,
        progress=partial(context.progress, label or "histories"),
    )
    return Response(label, building, system, motions, result, elastic=elastic)


def respond_eccentric(
    context: Context,
    options: HistoryOptions,
    dampers: Sequence[Dampers],
    eccentricity: float,
    *,
    label: str = "",
    members: Sequence[Member] | None = None,
    scale: float = 1.0,
    traces: Sequence[str] = (),
    rough: bool = False,
    motions: Sequence[Motion] | None = None,
    supports: bool = False,
) -> list[Response]:
    """The responses with the mass centres moved by a share towards each corner. A planar model has one."""
    building = context.building
    run = partial(
        respond, context, options, dampers, scale=scale, traces=traces, rough=rough, motions=motions, supports=supports
    )
    if not (building.spatial and eccentricity):
        return [run(members=members, label=label)]
    return [
        run(
            building=building.shifted(x, y),
            members=members or building.members,
            label=", ".join(filter(None, (label, f"centres at {x:+.0%}, {y:+.0%}".replace("-", "−")))),
        )
        for x, y in product((eccentricity, -eccentricity), repeat=2)
    ]
