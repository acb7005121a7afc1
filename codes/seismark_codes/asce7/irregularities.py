"""Sections 12.3 and 12.6: the limits of regularity, and what follows from passing them."""

from collections.abc import Collection

import numpy as np

from seismark.units import Array
from seismark_codes.asce7.edition import Asce7Edition
from seismark_codes.asce7.forces import FOOT

# Each table gives the ratio above which a storey has the irregularity.
TORSION = {"torsion": 1.2, "extreme torsion": 1.4}
ONE_SIDED_STRENGTH = {"torsion": 0.75}  # of a storey's strength, at or to one side of the mass centre
STIFFER_STOREY_ABOVE = {"soft storey": 1 / 0.7, "extreme soft storey": 1 / 0.6}
STIFFER_THREE_ABOVE = {"soft storey": 1 / 0.8, "extreme soft storey": 1 / 0.7}
STRONGER_STOREY_ABOVE = {"weak storey": 1 / 0.8, "extreme weak storey": 1 / 0.65}
HEAVIER_FLOOR = {"mass": 1.5}
WIDER_SYSTEM = {"geometry": 1.3}
EVEN_DRIFT = 1.3  # a storey's drift ratio over that above
WEAK_STOREY_COUNT = 2
WEAK_STOREY_FEET = 30
_NEED_MODES = frozenset({"torsion", "soft storey", "mass", "geometry"})
_TALL = 160 * FOOT.si


def is_exempt(storeys: int, category: str, drift_ratios: Array | None) -> bool:
    """Whether the rules on stiffness and mass lapse. ``drift_ratios`` are those above the base, if they are known."""
    if storeys <= 2:
        return storeys == 1 or category in "BCD"
    return drift_ratios is not None and bool(np.all(drift_ratios[:-2] <= EVEN_DRIFT * drift_ratios[1:-1]))


def prohibited(edition: Asce7Edition, category: str) -> set[str]:
    """The irregularities that a design category prohibits."""
    if category in "EF":
        barred = {"extreme soft storey", "weak storey", "extreme weak storey"}
        return barred | {"extreme torsion"} if edition.prohibits_extreme_torsion else barred
    return {"extreme weak storey"} if category == "D" else set()


def limits_weak_storey(category: str, irregularities: Collection[str]) -> bool:
    """Whether an extreme weak storey limits the building's height.

    The higher categories prohibit an extreme weak storey outright.
    """
    return "extreme weak storey" in irregularities and category in "BC"


def amplifies_torsion(category: str, irregularities: Collection[str]) -> bool:
    """Whether accidental torsion is amplified. If so, drifts are also read at the edges."""
    return "torsion" in irregularities and category >= "C"


def planar_torsion(irregularities: Collection[str]) -> float | None:
    """The most that an edge can drift, over the mean, with these irregularities. None if there is no such bound."""
    if "extreme torsion" in irregularities:
        return None
    return TORSION["extreme torsion"] if "torsion" in irregularities else TORSION["torsion"]


def redundancy_factor(category: str, irregularities: Collection[str], *, redundant: bool) -> float:
    """The redundancy factor ρ. ``redundant`` is whether the building meets 12.3.4.2."""
    return 1.3 if category >= "D" and (not redundant or "extreme torsion" in irregularities) else 1.0


def restricts_lateral_forces(edition: Asce7Edition, category: str) -> bool:
    """Whether Table 12.6-1 restricts the lateral force procedure in this edition and design category."""
    return edition.restricts_lateral_forces and category >= "D"


def allows_lateral_forces(
    *, risk: str, storeys: int, height: float, period: float, T_S: float, irregularities: Collection[str]
) -> bool:
    """Whether Table 12.6-1 allows the lateral force procedure, where it restricts it. ``height`` is in metres."""
    if risk in ("I", "II") and storeys <= 2:
        return True
    if height > _TALL + 1e-6:
        return not irregularities and period < 3.5 * T_S
    return _NEED_MODES.isdisjoint(irregularities)
