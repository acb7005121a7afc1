"""What a building can still do once the ground is at rest.

It vibrates about the position in which the links' present deformations leave it. While no link flows, each mode's
energy can only fall. So no output can get further from its value at rest than the sum of the modes' amplitudes.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from attrs import frozen

from seismark.solver.modes import modes
from seismark.solver.system import System
from seismark.units import Array

NEGLIGIBLE_GROWTH = 0.002  # of a peak, or of a fifth of the largest of its group
_ROUND_OFF = 1e-9


@frozen(eq=False)
class Extremes:
    """The highest and the lowest value of each group of outputs."""

    highest: Mapping[str, Array]
    lowest: Mapping[str, Array]

    def hold(self, others: "Extremes") -> bool:
        """Whether the other extremes pass none of these by more than a negligible share."""
        names = [name for name, values in others.highest.items() if len(values)]
        highest, lowest = self._joined(names)
        other_highest, other_lowest = others._joined(names)
        sizes = np.maximum(highest, -lowest)
        largest = _largest_of_its_group(sizes, [len(self.highest[name]) for name in names])
        margin = NEGLIGIBLE_GROWTH * np.maximum(sizes, largest / 5) + _ROUND_OFF
        return not ((other_highest > highest + margin).any() or (other_lowest < lowest - margin).any())

    def _joined(self, names: Sequence[str]) -> tuple[Array, Array]:
        """The highest and the lowest values of these groups, end to end."""
        highest = np.concatenate([self.highest[name] for name in names])
        lowest = np.concatenate([self.lowest[name] for name in names])
        return highest, lowest


def _largest_of_its_group(sizes: Array, lengths: Sequence[int]) -> Array:
    """For each entry, the largest of its group. The groups have these lengths, and lie end to end."""
    starts = np.cumsum([0, *lengths[:-1]])
    return np.repeat(np.maximum.reduceat(sizes, starts), lengths)


class FreeVibration:
    """The modes of a system, as far as they bound its free vibration."""

    def __init__(self, system: System, damping: Array) -> None:
        natural = modes(system)
        self.system = system
        self.omega = natural.omega
        self.shapes = natural.shapes
        self.period = float(natural.periods.max())
        self._outputs = np.abs(system.from_floors @ self.shapes)
        viscous = np.sum(self.shapes * (damping @ self.shapes), axis=0)
        self._accelerations = np.abs(self.shapes) * self.omega * np.hypot(self.omega, viscous)

    def amplitudes(self, sway: Array, velocity: Array) -> Array:
        """The modes' amplitudes, from the floors' velocities and their displacements from the position of rest."""
        mass = self.system.mass
        return np.asarray(np.hypot((mass * sway) @ self.shapes, (mass * velocity) @ self.shapes / self.omega))

    def bounds(self, outputs_at_rest: Array, amplitudes: Array) -> Extremes:
        """The extremes that vibration with these amplitudes cannot pass."""
        system = self.system
        swing, rates = self._outputs @ amplitudes, self._outputs @ (self.omega * amplitudes)
        # A dashpot's stroke and force do not follow from the modes. They fade with the storeys' velocities.
        left_out = ("elongation", "device_") if system.dashpots else ("elongation",)
        groups = {name: rows for name, rows in system.rows.items() if not name.startswith(left_out)}
        highest = {name: outputs_at_rest[rows] + swing[rows] for name, rows in groups.items()}
        lowest = {name: outputs_at_rest[rows] - swing[rows] for name, rows in groups.items()}
        accelerations = self._accelerations @ amplitudes
        for axis, direction in enumerate(system.directions):
            for name, sizes in (
                (f"acceleration_{direction}", accelerations[axis : system.floor_freedoms : system.width]),
                (f"velocity_{direction}", rates[system.rows[f"drift_{direction}"]]),
            ):
                highest[name], lowest[name] = sizes, -sizes
        return Extremes(highest, lowest)
