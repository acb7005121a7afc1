"""The modes of a tower or of a building along one direction, and their response to spectra."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

import numpy as np
from attrs import frozen

from seismark.errors import NotCovered
from seismark.model import Building, Tower
from seismark.solver import Cantilever, Modes, Supports, combine_modes
from seismark.units import Array
from seismark_codes.en1998_6_2005 import action

SETTLED = 0.002
_FINEST = 4096
Peaks = dict[str, dict[str, Array]]
"""By part ("translation", "rocking", "both"), then by effect."""


@frozen(eq=False, kw_only=True)
class Stick:
    """The modes of a tower or a building along one direction, with the effects of each.

    ``unit`` holds each effect, with a column a mode, for a unit acceleration where that mode moves most.
    """

    stations: Array
    omega: Array
    damping: Array
    translation: Array  # the participation factors
    rocking: Array
    mass_ratios: Array
    unit: Mapping[str, Array]
    weight_above: Array  # at the stations
    beam: Cantilever | None = None

    @property
    def periods(self) -> Array:
        return 2 * np.pi / self.omega

    @property
    def fundamental(self) -> int:
        """The index of the fundamental mode. Of a tower it is the first, although its footing's may have more mass."""
        return 0 if self.beam else int(np.argmax(self.mass_ratios))

    def peaks(self, sway: Array, rocking: Array, combination: Literal["cqc", "srss"]) -> Peaks:
        """The peak effects, from the ordinates of the horizontal and of the rocking spectrum at the modes."""
        by_part = {
            part: {
                name: combine_modes(rows * factors, self.omega, combination, self.damping)
                for name, rows in self.unit.items()
            }
            for part, factors in (("translation", self.translation * sway), ("rocking", self.rocking * rocking))
        }
        return with_srss_of_both(by_part)


def with_srss_of_both(by_part: Peaks) -> Peaks:
    """Add the part "both", which is the SRSS of translation and rocking."""
    return by_part | {
        "both": {name: np.hypot(rows, by_part["rocking"][name]) for name, rows in by_part["translation"].items()}
    }


def envelope(cases: Sequence[Peaks], rule: Callable[..., Array] = np.max) -> Peaks:
    """Each effect over several cases: the largest, or what another rule such as the mean gives."""
    return {
        part: {name: rule([case[part][name] for case in cases], axis=0) for name in rows}
        for part, rows in cases[0].items()
    }


def with_liner(effects: dict[str, Array], stations: Array, supports: Sequence[float]) -> dict[str, Array]:
    """Add the drift between the liner's supports to the effects."""
    at_supports = np.array([np.interp(supports, stations, column) for column in effects["displacement"].T]).T
    return effects | {"liner": np.diff(at_supports, axis=0)}


def tower_stick(beam: Cantilever, count: int, liner: Sequence[float] = ()) -> Stick:
    """The first modes of a tower, with their effects. ``liner`` holds the heights of the liner's supports."""
    omega, shapes = beam.modes(count)
    nodes = len(beam.z)
    largest = shapes[np.abs(shapes[:nodes]).argmax(axis=0), np.arange(len(omega))]
    translation = beam.mass @ shapes[:nodes]
    rocking = (beam.mass * beam.heights) @ shapes[:nodes] + beam.turning @ shapes[nodes:]
    return Stick(
        stations=beam.stations,
        omega=omega,
        damping=np.minimum(beam.modal_damping(shapes), action.MOST_DAMPING),
        translation=translation * largest,
        rocking=rocking * largest,
        mass_ratios=translation**2 / (beam.mass.sum() - beam.resting),
        unit=with_liner(beam.effects(shapes / largest), beam.stations, liner),
        weight_above=beam.axial,
        beam=beam,
    )


def building_stick(building: Building, building_modes: Modes, direction: str, count: int | None) -> Stick:
    """The modes of a building along one direction, with their effects in the form of a tower's.

    The base is the top of any basement that supports hold, and the modes of its held floors are left out.
    """
    system = building_modes.system
    basement = building.basement_storeys(direction)
    if basement == building.count:
        raise NotCovered(f"Supports hold the roof along {direction}, so no storey sways.")
    heights = building.heights[basement:]
    kept = np.flatnonzero(building_modes.sways | (basement == 0))[:count]
    shapes = building_modes.shapes[:, kept]
    omega = building_modes.omega[kept]
    largest = shapes[np.abs(shapes).argmax(axis=0), np.arange(len(omega))]
    displacement, shear = (
        system.output(f"{name}_{direction}", shapes / largest / omega**2)[basement:]
        for name in ("displacement", "shear")
    )
    moments = np.cumsum((shear * heights[:, None])[::-1], axis=0)[::-1]

    def at_ends(levels: Array) -> Array:
        return np.asarray(np.repeat(levels, 2, axis=0)[1:-1])

    unit = {
        "displacement": at_ends(np.vstack((0 * omega, displacement))),
        "shear": np.repeat(shear, 2, axis=0),
        "moment": at_ends(np.vstack((moments, 0 * omega))),
        "overturning": moments[:1],
    }
    return Stick(
        stations=at_ends(np.append(0, np.cumsum(heights))),
        omega=omega,
        damping=np.full(len(omega), building.damping),
        translation=building_modes.participation(direction, basement)[kept] * largest,
        rocking=building_modes.rocking(direction, basement)[kept] * largest,
        mass_ratios=building_modes.mass_ratios(direction, basement)[kept],
        unit=unit,
        weight_above=np.repeat(np.cumsum(building.weights[::-1])[::-1][basement:], 2),
    )


def settle(
    tower: Tower, direction: str, supports: Supports, count: int, measure: Callable[[Stick], Peaks]
) -> tuple[int, float]:
    """The number of elements, and the largest relative change from a mesh with half as many."""

    def key_results(elements: int) -> Array:
        stick = tower_stick(Cantilever(tower, direction, supports, elements), count)
        peaks = measure(stick)["both"]
        levels = np.searchsorted(stick.stations, tower.levels[:-1] + 1e-6) - 1
        rows = [np.append(peaks[name][levels], peaks[name].max()) for name in ("displacement", "shear", "moment")]
        return np.array([*rows, np.resize(stick.periods[:3], len(levels) + 1)])

    # With more segments than elements, two meshes could agree by being the same.
    elements = tower.elements or max(64, 4 * count, 2 * len(tower.segments))
    coarse = key_results(elements // 2)
    while True:
        fine = key_results(elements)
        scale = np.maximum(np.abs(fine), 0.1 * np.abs(fine).max(axis=1, keepdims=True) + 1e-30)
        change = float(np.max(np.abs(fine - coarse) / scale))
        if tower.elements and elements <= 2 * len(tower.segments):
            change = max(change, float(np.max(np.abs(fine - key_results(4 * len(tower.segments))) / scale)))
        if tower.elements or change <= SETTLED or elements >= _FINEST:
            return elements, change
        coarse = fine
        elements *= 2
