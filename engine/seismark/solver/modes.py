"""Undamped modes, and the damping matrices built from them."""

import numpy as np
from attrs import frozen

from seismark.solver.system import System
from seismark.units import Array

_RIGID_PERIOD = 2e-3  # seconds


@frozen(eq=False)
class Modes:
    """The natural modes of a system. ``shapes`` has a column a mode, normalised to unit modal mass."""

    system: System
    omega: Array
    shapes: Array

    @property
    def periods(self) -> Array:
        return 2 * np.pi / self.omega

    def participation(self, direction: str, basement: int = 0) -> Array:
        """Each mode's participation factor, from the masses above the lowest ``basement`` floors."""
        return self._masses_along(direction, basement) @ self.shapes

    def _masses_along(self, direction: str, basement: int) -> Array:
        masses = np.array(self.system.mass * self.system.influence(direction))
        masses[: basement * self.system.width] = 0
        return masses

    def rocking(self, direction: str, basement: int = 0) -> Array:
        """Participation in the ground's rocking along a direction, about the top of the lowest ``basement`` storeys."""
        heights = np.where(np.arange(len(self.system.heights)) < basement, 0.0, self.system.heights)
        lever = np.repeat(np.cumsum(heights), self.system.width)
        return np.asarray((self.system.mass * self.system.influence(direction) * lever) @ self.shapes)

    def twisting(self, centres: Array) -> Array:
        """Participation in the ground's twist about the building's mass centre. ``centres`` has a row a floor."""
        offsets = centres - np.average(centres, axis=0, weights=self.system.mass[::3])
        moved = np.column_stack((-offsets[:, 1], offsets[:, 0], np.ones(len(centres)))).ravel()
        return np.asarray((self.system.mass * moved) @ self.shapes)

    def mass_ratios(self, direction: str, basement: int = 0) -> Array:
        """Effective modal masses over the total. The lowest ``basement`` floors count in neither."""
        total = self._masses_along(direction, basement) @ self.system.influence(direction)
        return np.asarray(self.participation(direction, basement) ** 2 / total)

    @property
    def sways(self) -> Array:
        """Whether each mode is the building's, and not that of a held floor on the springs that stand for supports."""
        return np.asarray(self.periods > min(_RIGID_PERIOD, 0.5 * self.periods[0]))

    def fundamental(self, direction: str) -> int:
        """The mode with the largest effective mass in a direction."""
        ratios = self.mass_ratios(direction)
        of_building = np.where(self.sways, ratios, 0)
        return int(np.argmax(of_building if of_building.max() > 1e-6 else ratios))


def modes(system: System, *, bare: bool = False) -> Modes:
    """All modes, longest first. ``bare`` leaves out the devices' springs and P-delta."""
    root = np.sqrt(system.mass[: system.floor_freedoms if bare else None])
    values, vectors = np.linalg.eigh((system.bare_stiffness if bare else system.stiffness) / np.outer(root, root))
    _separate(
        values, vectors, np.array([root * system.influence(direction)[: len(root)] for direction in system.directions])
    )
    shapes = vectors / root[:, None]
    roof = vectors[system.floor_freedoms - system.width : system.floor_freedoms]
    leading = roof[np.argmax(np.abs(roof), axis=0), np.arange(len(values))]
    return Modes(system, np.sqrt(values), shapes * np.where(leading < 0, -1, 1))


def _separate(values: Array, vectors: Array, directions: Array) -> None:
    """Modes of equal period can mix in any way; turn them to lie along x and y."""
    for group in np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) > 1e-9 * values[1:]) + 1):
        if len(group) > 1:
            turn, _ = np.linalg.qr((directions @ vectors[:, group]).T, mode="complete")
            vectors[:, group] = vectors[:, group] @ turn


def damping_matrix(system: System, ratio: float, rayleigh_modes: tuple[int, int] | None = None) -> Array:
    """The damping matrix: one ratio in every mode of the bare structure, or Rayleigh's in two modes (from 1)."""
    bare = modes(system, bare=True)
    mass = system.mass[: system.floor_freedoms]
    if rayleigh_modes is None:
        momenta = mass[:, None] * bare.shapes
        own = (momenta * 2 * ratio * bare.omega) @ momenta.T
    else:
        first, second = (bare.omega[number - 1] for number in rayleigh_modes)
        own = 2 * ratio / (first + second) * (first * second * np.diag(mass) + system.bare_stiffness)
    return np.asarray(system.relative.T @ own @ system.relative)  # on isolators, only deformation is damped
