"""A system as the padded arrays that the kernel reads, for one step length."""

import ctypes
import math
from functools import lru_cache
from typing import Any

import numpy as np

from seismark.model.laws import LAW_COLUMNS, YIELD
from seismark.solver.kernel.dashpots import Dashpots, DashpotState
from seismark.solver.kernel.lanes import WIDTH, Blocked
from seismark.solver.kernel.links import TOLERANCE
from seismark.solver.kernel.screening import Screen
from seismark.solver.kernel.states import Links, LinkState, State, Structure
from seismark.solver.system import System
from seismark.units import Array

_WEAK_COUPLING = 0.05
_WORTH_SCREENING = 160  # outputs
_LARGE_TOLERANCE = 10  # times that of a small model, and half of the lag that spreading allows
_FAINT = 1e-8  # over one step a force hardly reaches distant floors
_LINKS_AT_ONCE = 64  # rows of their influence that are scaled together
_BRISK = 0.05  # m/s: a dashpot's force may go straight to that at this velocity


def full(count: int) -> int:
    """The next multiple of the lanes' width."""
    return count + -count % WIDTH


def zeros(*shape: int) -> Array:
    """Zeros that start on a cache line."""
    size = math.prod(shape)
    room = np.zeros(size + WIDTH)
    start = -ctypes.addressof(ctypes.c_char.from_buffer(room.data)) // 8 % WIDTH
    return room[start : start + size].reshape(shape)


def padded(values: Any, fill: float = 0.0) -> Array:
    """A copy whose last axis is a multiple of the lanes' width."""
    values = np.asarray(values, dtype=float)
    result = zeros(*values.shape[:-1], full(values.shape[-1]))
    if fill:
        result[...] = fill
    result[..., : values.shape[-1]] = values
    return result


def blocked(*parts: Array, least: float = 1e-13) -> Blocked:
    """Matrices side by side. An entry below ``least`` times the largest of its row, within its part, is dropped."""
    cleaned = [np.where(np.abs(part) > least * np.abs(part).max(axis=1, initial=0)[:, None], part, 0) for part in parts]
    matrix = np.hstack([padded(part) for part in cleaned])
    whole = np.pad(matrix, ((0, -len(matrix) % WIDTH), (0, 0)))
    tiles = whole.reshape(len(whole) // WIDTH, WIDTH, whole.shape[1] // 4, 4).transpose(0, 2, 3, 1)
    used = np.asarray(tiles.any(axis=(2, 3)))
    starts = np.concatenate(([0], np.cumsum(used.sum(axis=1))))
    return Blocked(starts.astype(np.uint32), (4 * np.nonzero(used)[1]).astype(np.uint32), padded(tiles[used].ravel()))


def pack(system: System, damping: Array, dt: float, collapse_drift: float) -> tuple[Structure, Dashpots, Links]:
    links, elongations = system.spans["link_force"], system.spans["elongation"]
    B, D = system.from_floors[links], system.from_floors[elongations]
    mobility = np.linalg.inv(np.diag(2 * system.mass / dt) + damping + system.stiffness * dt / 2)
    link_floors, retreat = B @ mobility * dt / 2, mobility @ D.T * dt / 2
    drifts = [rows for name, rows in system.spans.items() if name.startswith("drift_")]
    structure = Structure(
        dt=dt,
        mass=padded(system.mass),
        influence=padded([system.influence(direction) for direction in system.directions]),
        restoring=blocked(-system.stiffness, -D.T / 2),
        mobility=blocked(mobility, least=_FAINT),
        damping=blocked(damping),
        elongation=blocked(D),
        retreat=blocked(retreat, least=_FAINT),
        outputs=_outputs(system),
        link_force=padded(B),
        link_floors=padded(link_floors),
        link_dashpots=padded(link_floors @ D.T + system.link_influence.columns(elongations)),
        link_outputs=zeros(0, 0) if system.is_large else system.from_links,
        link_direct=padded(system.from_dashpots[links]),
        elongation_row=elongations.start,
        rate_row=system.spans["device_stroke"].start,
        drift_row=drifts[0].start,
        collapse=np.tile(padded(collapse_drift * system.heights, 1.0), len(drifts)),
        averaged=system.jolts,
        screen=screen_of(system),
    )
    if system.is_large:
        packed_links = pack_links(system, zeros(0, 0))
        packed_links.tolerance[:] *= _LARGE_TOLERANCE
    else:
        stiffness = link_floors @ -B.T
        stiffness -= system.from_links[:, links]
        packed_links = pack_links(system, stiffness)
    return structure, _dashpots(system, D @ retreat - system.from_dashpots[elongations], dt), packed_links


@lru_cache(maxsize=1)
def _outputs(system: System) -> Blocked:
    wanted = np.ones((len(system.from_gravity), 1))
    wanted[system.spans["elongation"]] = 0  # the kernel needs only their part from the flows
    return blocked(system.from_floors * wanted, system.from_dashpots * wanted)


def floor_scales(system: System) -> Array:
    """Each output's largest change for a unit movement of the floors in the energy norm."""
    floors = system.from_floors
    return np.asarray(np.sqrt(np.abs(np.sum(floors * np.linalg.solve(system.stiffness, floors.T).T, axis=1))))


@lru_cache(maxsize=1)
def screen_of(system: System) -> Screen:
    rows = system.spans["device_stroke"].start
    rows *= rows >= _WORTH_SCREENING and not system.jolts  # a step's mean needs every step
    scale = floor_scales(system)[:rows]
    pushed = np.linalg.norm(system.from_dashpots[:rows], axis=1)
    if pushed.any():  # a row that only the dashpots move must not set its whole block's rate
        scale = np.maximum(scale, pushed * np.quantile(scale[pushed > 0] / pushed[pushed > 0], 0.2))
    idle = (scale == 0) & (pushed == 0)
    any_flows = np.random.default_rng(0).standard_normal(len(system.links))
    idle &= system.link_influence.of(any_flows)[:rows] == 0
    idle[system.spans["elongation"]] = True  # the kernel needs only their part from the flows
    inverse = 1 / np.where(scale > 0, scale, 1.0)

    def by_block(values: Array) -> Array:
        sizes = np.abs(values) * inverse
        return padded(np.max([sizes[..., lane::WIDTH] for lane in range(WIDTH)], axis=0))

    stored_rows = zeros(0, 0) if system.is_large else system.from_links
    for_links = zeros(len(stored_rows), full(rows // WIDTH))
    for start in range(0, len(stored_rows), _LINKS_AT_ONCE):
        some = slice(start, start + _LINKS_AT_ONCE)
        for_links[some] = by_block(stored_rows[some, :rows])
    return Screen(
        rows=rows,
        metric=blocked(system.stiffness),
        inverse_scale=padded(inverse),
        bonus=padded(np.where(idle, 1e300, 0.0)),
        for_dashpots=by_block(pushed),
        for_links=for_links,
    )


def _dashpots(system: System, structure: Array, dt: float) -> Dashpots:
    c, alpha, brace = np.array([(part.c, part.alpha, part.stiffness) for part in system.dashpots]).reshape(-1, 3).T
    flexibility = structure + np.diag(1 / brace)
    diagonal = np.diag(flexibility)
    coupling = np.max(np.abs(flexibility).sum(axis=1) / np.where(diagonal > 0, diagonal, 1) - 1, initial=0)
    return Dashpots(
        flexibility=blocked(flexibility, least=_FAINT),
        diagonal=padded(diagonal, 1.0),
        sweeps=next((n for n in range(3) if coupling ** (n + 1) <= _WEAK_COUPLING), -1),
        half_step=dt / 2,
        inverse_c=padded(1 / c, 1.0),
        exponent=padded(1 / alpha - 1),
        steepness=padded(np.maximum(1 / alpha, 1)),  # above α = 1 the tangent would oscillate: take the secant
        small=padded(np.where(np.isinf(brace) | (alpha > 1), 0.003, 0.025 * np.sqrt(alpha))),
        growth=padded(1 + 2 * alpha),
        start=padded(np.where(alpha < 1, c * _BRISK**alpha, np.inf)),
        rigid=padded(np.isinf(brace)),
        any_rigid=bool(np.isinf(brace).any()),
    )


def pack_links(system: System, stiffness: Array) -> Links:
    law = np.array([link.law.row() for link in system.links]).reshape(-1, LAW_COLUMNS)
    followers = [(i, link.interaction) for i, link in enumerate(system.links) if link.interaction]
    return Links(
        law=law,
        plain=np.array([link.law.is_plain for link in system.links], dtype=bool),
        stiffness=stiffness,
        tolerance=TOLERANCE * law[:, YIELD : YIELD + 2].min(axis=1),
        axial_links=np.array([i for i, _ in followers], dtype=np.int64),
        axial_rows=np.array([system.axial_rows[i] for i, _ in followers], dtype=np.int64),
        axial_lines=np.array([interaction.lines for _, interaction in followers]).reshape(-1, 2, WIDTH),
        partner_starts=system.sharing.indptr.astype(np.int64),
        partners=system.sharing.indices.astype(np.int64),
        partner_weights=system.sharing.data.astype(float),
    )


def link_state(count: int, *, compact: bool = True) -> LinkState:
    return LinkState(
        q=np.zeros(count),
        position=np.zeros(count),
        reach=np.zeros((count, 2)),
        origin=np.zeros((count, 2)),
        held=np.ones((count, 2)),
        aim=np.zeros((count, 2)),
        aim_share=np.ones((count, 2)),
        kink=np.zeros(count),
        wear=np.zeros((count, 3)),
        share=np.ones(count),
        upper=padded(np.zeros(count), np.inf),
        lower=padded(np.zeros(count), -np.inf),
        active=np.zeros(count, dtype=np.int64),
        flow=np.zeros(count),
        applied=np.zeros(count),
        force=zeros(full(count)),
        unloaded=np.zeros(count),
        dissipated=np.zeros(count),
        compact=zeros(count * compact, full(count)),  # only the pages that get used take memory
    )


def at_rest(system: System, ground: Array, recorded: list[int]) -> tuple[State, DashpotState]:
    """The state under gravity alone, as the ground starts to move."""
    n = full(len(system.mass))
    samples = len(ground)
    outputs = np.concatenate((system.from_gravity, np.zeros(n)))
    influence = np.array([system.influence(direction) for direction in system.directions])
    velocity, trial, last, work, link_load = zeros(5, n)
    now, previous, highest, lowest = padded([outputs] * 4)
    state = State(
        position=zeros(n + full(len(system.dashpots))),
        velocity=velocity,
        acceleration=padded(-ground[0] @ influence),
        trial=trial,
        last=last,
        work=work,
        link_load=link_load,
        settled=padded(system.from_gravity),
        outputs=now,
        previous=previous,
        highest=highest,
        lowest=lowest,
        fastest=zeros(len(outputs)),
        slack=zeros(full(screen_of(system).rows // WIDTH)),
        due=np.zeros(len(outputs) // WIDTH + 1, dtype=np.int64),
        energy=np.zeros(4),
        ground=np.tile(ground[0], (2, 1)),
        recorded_rows=np.array(recorded, dtype=np.int64),
        recorded=np.tile(outputs[recorded], (samples, 1)),
        energies=np.zeros((samples, 4)),
    )
    forces = DashpotState(*zeros(len(DashpotState._fields), full(len(system.dashpots))))
    forces.scale[:] = padded([1e-6 * part.c for part in system.dashpots], 1.0)
    return state, forces


def copied(state: Any) -> Any:
    """A copy of one of the kernel's states. It shares ``compact``, which holds nothing from one step to the next."""
    return type(state)(*(array if name == "compact" else array.copy() for name, array in state._asdict().items()))
