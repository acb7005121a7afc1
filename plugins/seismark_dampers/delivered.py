"""The damping that linear dampers really give the model, to set beside that which a method's formulas assume."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from seismark.calculation import Calculation, Site, Term, own_rule, term
from seismark.model import Building, Dampers
from seismark.solver import System, assemble, damping_matrix, modes, spectrum_response
from seismark.units import RATIO, Array

DELIVERED = own_rule(
    "The dampers work as the method assumes",
    "The formulas are for a plane frame that sways in shear. Twist, skew, soft braces and the axial strain of columns "
    "all take from the dampers' stroke. So the model with the linear dampers is shaken by white noise, and its "
    "damping is the ratio that gives the bare model the same mean square. The damping correction may be 10 % above "
    "the method's, and the drifts must be within their limit.",
)
TOLERANCE = 1.1
_LEAST_INHERENT = 0.005  # so that a mode which no damper reaches has a finite response
_LEAST_RELAXATION = 1e-5  # s: that of a dashpot on a rigid brace


@frozen(eq=False, kw_only=True)
class WhiteNoise:
    """The covariances of the floors' displacements under white noise along a direction, with and without dampers."""

    inherent: float
    bare: Array
    damped: Array

    @classmethod
    def of(cls, building: Building, bare: System, dampers: Sequence[Dampers], direction: str) -> WhiteNoise:
        inherent = max(building.damping, _LEAST_INHERENT)
        ground = bare.influence(direction)
        ground[: bare.width * building.basement_storeys(direction)] = 0
        damping = damping_matrix(bare, inherent)
        return cls(
            inherent=inherent,
            bare=_covariance(bare, damping, ground),
            damped=_covariance(assemble(building, dampers, elastic=True), damping, ground),
        )

    def damping_in_energy(self, stiffness: Array) -> float:
        """The damping ratio with which the bare building would have the same mean strain energy."""
        return float(self.inherent * np.sum(stiffness * self.bare) / np.sum(stiffness * self.damped))

    def damping_in(self, rows: Array) -> Array:
        """For each row of the floors' freedoms, the damping ratio that would give the bare building its mean square."""
        bare, damped = (np.sum(rows @ covariance * rows, axis=1) for covariance in (self.bare, self.damped))
        return np.asarray(self.inherent * np.divide(bare, damped, out=np.ones(len(rows)), where=damped > 0))


def _covariance(system: System, damping: Array, ground: Array) -> Array:
    """The covariance of the floors' displacements. The state is those, their velocities and the dashpots' forces."""
    from scipy.linalg import solve_continuous_lyapunov

    count = len(system.mass)
    rows = system.rows["elongation"]
    root_mass = np.sqrt(system.mass)
    root_c = np.sqrt([part.c for part in system.dashpots])
    of_braces = np.diag([1 / part.stiffness for part in system.dashpots])
    relaxation = (of_braces - system.from_dashpots[rows]) * np.outer(root_c, root_c)
    relaxation_rates = np.linalg.inv(relaxation + _LEAST_RELAXATION * np.eye(len(rows)))
    coupling = system.from_floors[rows] / root_mass * root_c[:, None]
    scale = np.outer(root_mass, root_mass)
    blank = np.zeros((count, len(rows)))
    rates = np.block(
        [
            [0 * scale, np.eye(count), blank],
            [-system.stiffness / scale, -damping / scale, -coupling.T],
            [blank.T, relaxation_rates @ coupling, -relaxation_rates],
        ]
    )
    noise = np.pad(root_mass * ground, (count, len(rows)))
    return np.asarray(solve_continuous_lyapunov(rates, -np.outer(noise, noise))[:count, :count] / scale)


def modelled_drifts(building: Building, bare: System, dampers: Sequence[Dampers], direction: str, site: Site) -> Array:
    """The storeys' modal drifts at 5 %, each corrected for the damping that it gets from these linear dampers."""
    natural_modes = modes(bare)
    name = f"drift_{direction}"
    at_five_percent = spectrum_response(natural_modes, direction, site.reference().ordinates(natural_modes.periods))
    damping = WhiteNoise.of(building, bare, dampers, direction).damping_in(bare.from_floors[bare.rows[name]])
    corrections = [site.damping_correction(term("ξ", "Damping ratio", each, RATIO)).si for each in damping]
    return np.asarray(at_five_percent[name] * corrections)


def check_drifts_delivered(calc: Calculation, ratios: Array, limit: float) -> None:
    """Check that the model's drift ratios bear out a method's prediction that they are within this limit."""
    is_delivered = bool(ratios.max() <= limit)
    reason = f"With the dampers it drifts by up to {100 * ratios.max():.2f} %."
    if not is_delivered:
        reason += " Use a method with histories, such as 'fully-stressed'."
    calc.condition(
        "The model bears out the predicted drifts",
        True if is_delivered else None,
        DELIVERED,
        reason,
        id="drift.delivered",
    )


def check_damping_delivered(
    calc: Calculation,
    building: Building,
    bare: System,
    dampers: Sequence[Dampers],
    *,
    site: Site,
    eta: Term,
) -> None:
    """Check that these linear dampers earn the damping correction ``eta`` on which the sizing rests."""
    noise = WhiteNoise.of(building, bare, dampers, dampers[0].direction)
    xi = term(
        "ξ_m",
        "Damping ratio of the model with the linear dampers",
        noise.damping_in_energy(bare.stiffness),
        RATIO,
        source="white noise",
    )
    calc.heading("The damping of the model")
    calc.text("The model is shaken by white noise, to find the damping that the dampers really give it.", DELIVERED)
    calc.add(xi)
    earned = calc.add(site.damping_correction(xi, floor=False).renamed("η_m", "Damping correction of the model")).si
    is_delivered = earned <= TOLERANCE * eta.si
    reason = (
        f"With them the model has {100 * xi.si:.1f} %, for which `η_m` is {earned:.2f}. The sizing takes {eta.si:.2f}, "
        f"so it may be at most {TOLERANCE * eta.si:.2f}."
    )
    if not is_delivered:
        reason += " Place them evenly in plan and along the sway, stiffen their braces, or design them by histories."
    calc.condition(
        "The dampers give the model the damping that is assumed",
        True if is_delivered else None,
        DELIVERED,
        reason,
        id="damping.delivered",
    )
