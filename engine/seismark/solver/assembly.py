"""The model to the solver's system. Here quantities become SI floats."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from seismark.errors import AnalysisError, NotCovered
from seismark.model import Attached, Body, Building, Dampers, Member, Tie, pick
from seismark.model.geometry import TOUCH
from seismark.model.laws import Spring, Yielding
from seismark.solver import one_way
from seismark.solver.condensation import condense
from seismark.solver.frames import Frame
from seismark.solver.hinges import add_hinge_outputs
from seismark.solver.mesh import Mesh, Output, Place, Row, combine, matrix_of
from seismark.solver.skew_drifts import add_skew_drifts
from seismark.solver.system import System
from seismark.units import GRAVITY, Array, si


def assemble(
    building: Building,
    dampers: Sequence[Dampers] = (),
    *,
    p_delta: bool | float = False,
    elastic: bool = False,
    members: Sequence[Member] | None = None,
    attached: bool = False,
    supports: bool = False,
) -> System:
    """The building with its devices.

    With ``elastic`` the structure does not yield, though devices do. ``members`` stand in for the building's own.
    A number for ``p_delta`` is a factor on the weight that leans on the storeys.
    Only a caller that allows ``attached`` masses gets them: its system may then have more freedoms than its floors.
    With ``supports`` the outputs hold ``support_force``: six for each supported joint.
    """
    build = partial(_assemble, building, dampers, p_delta, elastic, members, attached, supports)
    system = build(shares_pairs=True)
    if not elastic and any(member.one_way for member in (building.members if members is None else members)):
        return evolve(system, with_whole_struts=cache(lambda: evolve(build(shares_pairs=False), with_pairs=system)))
    return system


def _assemble(
    building: Building,
    dampers: Sequence[Dampers],
    p_delta: bool | float,
    elastic: bool,
    members: Sequence[Member] | None,
    attached: bool,
    supports: bool,
    *,
    shares_pairs: bool,
) -> System:
    if not building.has_stiffness:
        raise AnalysisError("The building has no stiffness. Add springs or columns.")
    mesh = Mesh.of(building)
    massed = [group for group in dampers if isinstance(group, Attached)]
    if massed and not attached:
        raise NotCovered(
            "This procedure cannot take tuned masses or isolators. Use history, ec8-1.history or ec8-3.history."
        )
    ties = [(group, tie) for group in massed for tie in group.ties(building)]
    mass, bodies = _masses(mesh, massed, ties)
    _add_springs(mesh)
    members = building.members if members is None else members
    frame = Frame(mesh, members, gauges_supports=supports and not mesh.isolated)
    frame.assemble()
    mesh.spared_gravity = one_way.axial_forces(mesh)
    if shares_pairs and mesh.spared_gravity:
        one_way.share_between_pairs(mesh)
    if elastic:
        mesh.links.clear()
    for group in dampers:
        if not isinstance(group, Attached):
            _add_dampers(mesh, frame, group)
    _add_storey_outputs(mesh, shape := mesh.compatibility())  # before the ties, which pass through no storey
    add_skew_drifts(mesh)
    for group, tie in ties:
        at = None if group.at is None else si(group.at)
        ends = [
            {} if end is None else bodies[end] if isinstance(end, Body) else mesh.sway(end, group.direction, at)
            for end in (tie.first, tie.second)
        ]
        mesh.device(combine((-1, ends[0]), (1, ends[1])), tie.device, tie.count, Place(tie.storey, tie.name, group))
    geometric = p_delta * _geometric_stiffness(mesh) if p_delta else np.zeros((len(mass), len(mass)))
    add_hinge_outputs(mesh)
    if frame.movements.gauges_supports:
        frame.movements.add_support_outputs()
    has_grown = bool(ties) or len(mesh.deformations) > shape.shape[0] or len(mesh.freedoms) > shape.shape[1]
    return condense(mesh, mesh.compatibility() if has_grown else shape, mass, geometric)


def _masses(
    mesh: Mesh, groups: Sequence[Attached], ties: Sequence[tuple[Attached, Tie]]
) -> tuple[Array, dict[Body, Row]]:
    """Adds the freedoms of a base slab and of the bodies. Returns all masses, and the bodies' freedoms."""
    building = mesh.building
    bodies = dict[Body, Row]()
    table = np.column_stack((building.masses, building.masses, building.inertias))
    for group in groups:
        for floor, mass in group.carried_masses(building):
            table[floor, :2] += mass
    if slab := max((group.slab_mass for group in groups), default=0):
        mesh.isolated = True
        table = np.vstack((table, table[0] * slab / table[0, 0]))
        mesh.freedoms += [f"the base slab {motion}" for motion in ("along x", "along y", "in twist")[: mesh.width]]
        mesh.axes += range(mesh.width)
    for group, tie in ties:
        for end in (tie.first, tie.second):
            if isinstance(end, Body) and end not in bodies:
                bodies[end] = mesh.freedom(end.name)
                mesh.axes.append("xy".index(group.direction))
    return np.append(table[:, : mesh.width], [body.mass for body in bodies]), bodies


def _add_springs(mesh: Mesh) -> None:
    for springs in mesh.building.springs:
        at = None if springs.at is None else si(springs.at)
        where = "" if at is None else f" at {'y' if springs.direction == 'x' else 'x'} = {at:g} m"
        for index, storey in enumerate(springs.storeys.indices(mesh.building.count)):
            stiffness = pick(springs.stiffness, index)
            law = None
            if springs.strength:
                law = Yielding.bilinear(stiffness, pick(springs.strength, index), pick(springs.hardening, index))
            place = Place(storey, f"storey {storey + 1}, {springs.direction} spring{where}", springs)
            mesh.spring(mesh.drift(storey, springs.direction, at), Spring(stiffness, law), place)


def _add_dampers(mesh: Mesh, frame: Frame, group: Dampers) -> None:
    building = mesh.building
    at = None if group.at is None else si(group.at)
    joints = building.structure.joints
    for index, storey in enumerate(group.storeys.indices(building.count)):
        if diagonals := group.diagonals(building, storey):
            rows = {joints.plan_name(*ends): frame.movements.elongation(*ends) for ends in diagonals}
        else:
            cosine = math.cos(group.slopes(building, index)[0])
            rows = {f"along {group.direction}": combine((cosine, mesh.drift(storey, group.direction, at)))}
        for name, row in rows.items():
            place = Place(storey, f"device {name}, {joints.storey_name(storey)}", group)
            mesh.device(row, group.device(index), group.count, place)


def _add_storey_outputs(mesh: Mesh, shape: Any) -> None:
    floors, count = mesh.building.floors, mesh.building.count
    for axis, direction in enumerate(mesh.directions):
        members = _forces_above(mesh, shape, axis)
        dashpots = _forces_above(mesh, matrix_of([row for row, _, _ in mesh.dashpots], len(mesh.freedoms)), axis)
        devices = set(mesh.in_devices)
        for storey in range(count):
            place = Place(storey, f"storey {storey + 1}")
            frame = {basic: value for basic, value in members[storey].items() if basic not in devices}
            mesh.outputs[f"drift_{direction}"].append(Output(place, mesh.drift(storey, direction)))
            mesh.outputs[f"displacement_{direction}"].append(Output(place, mesh.sway(storey, direction)))
            mesh.outputs[f"shear_{direction}"].append(Output(place, {}, members[storey], dashpots[storey]))
            mesh.outputs[f"frame_shear_{direction}"].append(Output(place, {}, frame))
            for name, edge in (
                zip(("low", "high"), floors[storey].bounds[:, 1 - axis], strict=True) if mesh.width == 3 else ()
            ):
                mesh.outputs[f"drift_{direction}_{name}"].append(Output(place, mesh.drift(storey, direction, edge)))
                mesh.outputs[f"displacement_{direction}_{name}"].append(
                    Output(place, mesh.sway(storey, direction, edge))
                )
    if mesh.width == 3:
        mesh.outputs["rotation"] = [Output(Place(i, f"floor {i + 1}"), mesh.twist(i)) for i in range(count)]


def _forces_above(mesh: Mesh, rows: Any, axis: int) -> list[Row]:
    """For each storey, the share in its shear of a unit force along each row of a sparse matrix.

    It is that row's deformation when the storey's floor, and all above it, moves by one.
    """
    count, elevations = mesh.building.count, mesh.building.elevations
    heights = {mesh.width * floor + axis: elevations[floor] for floor in range(count)}
    heights |= {freedom: height for freedom, (motion, height) in mesh.joint_motions.items() if motion == axis}
    moved = [
        {freedom: 1.0 for freedom, height in heights.items() if height > level - TOUCH / 2} for level in elevations
    ]
    shares = (matrix_of(moved, len(mesh.freedoms)) @ rows.T).tocsr()
    shares.data[np.abs(shares.data) < 1e-12] = 0
    shares.eliminate_zeros()
    shares.sort_indices()
    lines = (slice(start, stop) for start, stop in pairwise(shares.indptr))
    return [dict(zip(shares.indices[line].tolist(), shares.data[line].tolist(), strict=True)) for line in lines]


def _geometric_stiffness(mesh: Mesh) -> Array:
    """Each floor's weight leans on every storey below it, in sway and, by its radius of gyration, in twist.

    Where its columns pass a floor, it leans on the floors above and below that one. Where they stand on a foundation
    above the ground, it leans on that.
    """
    building = mesh.building
    masses = building.weights / GRAVITY
    inertias = building.inertias * masses / building.masses
    matrix = np.zeros((len(mesh.axes),) * 2)

    def lean(row: Row, amount: float) -> None:
        values = np.array(list(row.values()))
        matrix[np.ix_(list(row), list(row))] += amount * np.outer(values, values)

    for (passed, foot), shares in _load_paths(building).items():
        elevations = np.append(building.elevations, foot)  # the last is the base's
        floors = [floor for floor in range(building.count) if floor not in passed and elevations[floor] > foot + TOUCH]
        for below, floor in pairwise((-1, *floors)):
            above = (shares * masses)[floor:]
            if not above.sum():
                break
            rate = GRAVITY / (elevations[floor] - elevations[below])
            centre = above @ mesh.centres[floor:] / above.sum()
            for axis, direction in enumerate(mesh.directions):
                upper, lower = (mesh.sway(each, direction, centre[1 - axis]) for each in (floor, below))
                lean(combine((1, upper), (-1, lower)), rate * above.sum())
            if mesh.width == 3:
                polar = (shares * inertias)[floor:].sum() + above @ np.sum((mesh.centres[floor:] - centre) ** 2, axis=1)
                lean(combine((1, mesh.twist(floor)), (-1, mesh.twist(below))), rate * polar)
    return matrix


class _Path(NamedTuple):
    """The way by which some columns bring their load down."""

    passed: frozenset[int]  # the floors that they pass without moving with them
    foot: float  # the height of their foundation


def _load_paths(building: Building) -> dict[_Path, Array]:
    """The share of each floor's weight that takes each path.

    The columns and walls under a floor share its weight equally.
    """
    restraints = building.structure.restraints
    passed: dict[tuple[int, int], set[int]] = defaultdict(set)
    for joint in restraints.loose:
        passed[joint[:2]].add(joint[2] - 1)
    feet = {joint[:2]: building.position(joint)[2] for joint in restraints.raised_foundations}
    counts: dict[_Path, Array] = defaultdict(lambda: np.zeros(building.count))
    for member in building.members if passed or feet else ():
        if member.form.upright and restraints.is_tied(member.end):
            foot = feet.get(member.end[:2], 0.0)
            is_above = building.position(member.end)[2] > foot + TOUCH
            counts[_Path(frozenset(passed[member.end[:2]]), foot if is_above else 0.0)][member.end[2] - 1] += 1
    counts[_Path(frozenset(), 0.0)][sum(counts.values(), np.zeros(building.count)) == 0] = 1
    total = sum(counts.values())
    return {path: count / total for path, count in counts.items()}
