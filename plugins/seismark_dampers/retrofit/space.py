"""What a retrofit may be made of, and what each choice costs."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from attrs import evolve, frozen

from seismark.model import Building, Jackets, Viscous
from seismark.units import STIFFNESS, Array, damping_coefficient, si
from seismark_codes import en15129
from seismark_codes.ntc_2018 import devices
from seismark_dampers.retrofit.options import AllowedJacket, Options
from seismark_dampers.retrofit.places import Slot
from seismark_dampers.retrofit.starts import FiveStep

NONE = -1
LARGEST_SCALE = 4  # of a starting design
_PREFERRED = (10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90)  # 12 % apart
_LEAST_SIZE = 1 / 16  # of the five-step design's least coefficient
_LARGEST_SIZE = 16  # times its largest


@frozen
class Design:
    """For each slot the index of a size, and for each whole member that of a jacket; or ``NONE``."""

    sizes: tuple[int, ...]
    jackets: tuple[int, ...]

    def with_size(self, slot: int, size: int) -> Design:
        return evolve(self, sizes=(*self.sizes[:slot], size, *self.sizes[slot + 1 :]))

    @property
    def filled(self) -> Array:
        """The slots that hold a damper."""
        return np.flatnonzero(np.array(self.sizes) != NONE)

    @property
    def jacketed(self) -> Array:
        """The whole members that have a jacket."""
        return np.flatnonzero(np.array(self.jackets) != NONE)


@frozen
class JacketChoice:
    """One way to jacket a member: an allowed jacket, with or without the joints at the member's ends."""

    allowed: AllowedJacket
    through_joints: bool

    @property
    def price(self) -> float:
        return (self.allowed.price or 0.0) + (self.allowed.joint_price if self.through_joints else 0.0)


@frozen(eq=False, kw_only=True, slots=False)
class Space:
    """Every design that the search may choose: the places for dampers, their sizes, and the jackets."""

    building: Building
    options: Options
    slots: list[Slot]
    five_step: FiveStep
    device_margin: float = 1.0  # the most that the assessment's standard adds to stroke and velocity
    needed: tuple[int, ...] = ()  # by whole member, any jacket without which the building collapses

    @cached_property
    def coefficients(self) -> Array:
        """The coefficient of each size: the catalogue's, or else round numbers about those of the five-step design."""
        if self.options.catalogue:
            return np.array([si(size.c) for size in self.options.catalogue])
        round_numbers = np.outer(10.0 ** np.arange(-2, 12), _PREFERRED).ravel()
        least, largest = _LEAST_SIZE * self.five_step.c.min(), _LARGEST_SIZE * self.five_step.c.max()
        return np.asarray(round_numbers[(round_numbers >= least) & (round_numbers <= largest)])

    def c_of(self, design: Design) -> Array:
        """Each slot's coefficient, which is 0 where it is empty."""
        return np.asarray(np.append(self.coefficients, 0.0)[list(design.sizes)])

    def nearest_sizes(self, c: Array) -> tuple[int, ...]:
        """The size that is nearest to each slot's coefficient."""
        apart = np.abs(np.log(self.coefficients / np.maximum(c, 1e-9)[:, None]))
        return tuple(np.where(c > 0, apart.argmin(axis=1), NONE).tolist())

    def brace_stiffness(self, slot: int, c: float) -> float:
        """The axial stiffness of a slot's damper and its brace in series."""
        if self.options.stiffness is not None:
            return float(si(self.options.stiffness))
        return float(f"{self.five_step.stiffness[slot] * c / self.five_step.c[slot]:.2g}")

    def dampers(self, design: Design) -> tuple[Viscous, ...]:
        """An entry for each filled slot, in their order."""
        kind = damping_coefficient(self.options.alpha)
        c = self.c_of(design)
        return tuple(
            Viscous(
                c=(kind.quantity(c[slot]),),
                alpha=self.options.alpha,
                stiffness=(STIFFNESS.quantity(self.brace_stiffness(slot, c[slot])),),
                **self.slots[slot].keys,
            )
            for slot in design.filled
        )

    def device_price(self, size: int, force: float) -> float:
        """The price of one damper. Without prices, it costs its design force."""
        if size == NONE:
            return 0.0
        if self.options.catalogue and (listed := self.options.catalogue[size].price):
            return listed
        prices = self.options.prices
        return prices.device + prices.per_kN * force / 1e3 if prices else force

    def device_utilisation(self, size: int, force: float, stroke: float) -> float:
        """The larger of the rated force and stroke over the catalogue's. The demands are those of the worse bound."""
        if size == NONE or not self.options.catalogue:
            return 0.0
        listed = self.options.catalogue[size]
        force_factor, stroke_factor = self._rating_factors
        force_factor = max(force_factor, self.device_margin**self.options.alpha)
        of_force = force_factor * force / si(listed.force) if listed.force else 0.0
        rated_stroke = max(stroke_factor * stroke + si(self.options.slow_stroke), self.device_margin * stroke)
        return float(max(of_force, rated_stroke / si(listed.stroke) if listed.stroke else 0.0))

    @cached_property
    def _rating_factors(self) -> tuple[float, float]:
        options = self.options
        gamma_v = devices.reliability_factor(self.uncovered_tolerance, options.alpha)
        return float(gamma_v.si), float(en15129.stroke_capacity(options.gamma_b, options.gamma_x, "1 m", "0 m").si)

    @property
    def uncovered_tolerance(self) -> float:
        """What the upper bound leaves of the tolerance on force."""
        return max((1 + self.options.force_tolerance) / self.options.bounds[1] - 1, 0.0)

    @cached_property
    def wholes(self) -> list[str]:
        """The names of the whole members. One that joints split takes a single jacket."""
        return list(dict.fromkeys(member.whole_name for member in self.building.members))

    @cached_property
    def whole_of(self) -> Array:
        """For each member, the index of its whole."""
        numbers = {name: number for number, name in enumerate(self.wholes)}
        return np.array([numbers[member.whole_name] for member in self.building.members])

    @cached_property
    def choices(self) -> list[JacketChoice]:
        return [
            JacketChoice(allowed, through_joints)
            for allowed in self.options.jackets
            for through_joints in ((False, True) if allowed.through_joints else (False,))
        ]

    @cached_property
    def fits(self) -> Array:
        """By choice and whole member: whether it can take that jacket.

        One that has a jacket already takes none. One that needs a jacket takes only that, with or without its joints.
        """
        fits = np.ones((len(self.choices), len(self.wholes)), dtype=bool)
        for row, choice in zip(fits, self.choices, strict=True):
            jacket = self.building.jacket_types[choice.allowed.jacket]
            on_beams = choice.allowed.beams and not choice.through_joints
            for index, member in enumerate(self.building.members):
                is_free = member.jacket is None and (member.form.upright or on_beams)
                row[self.whole_of[index]] &= is_free and self.building.takes_jacket(index, jacket)
            for whole in self.nothing.jacketed:
                row[whole] &= choice.allowed is self.choices[self.needed[whole]].allowed
        return fits

    def building_with(self, jackets: tuple[int, ...]) -> Building:
        """The building with these jackets besides its own."""
        entries = [
            Jackets(jacket=choice.allowed.jacket, members=names, through_joints=choice.through_joints, closed=True)
            for number, choice in enumerate(self.choices)
            if (names := tuple(name for name, own in zip(self.wholes, jackets, strict=True) if own == number))
        ]
        return evolve(self.building, jackets=(*self.building.jackets, *entries)) if entries else self.building

    @property
    def nothing(self) -> Design:
        """The building as it stands, with only the jackets that it needs so as not to collapse."""
        return Design((NONE,) * len(self.slots), self.needed or (NONE,) * len(self.wholes))
