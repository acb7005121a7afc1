"""Storey results that another program computed."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from seismark.calculation import Calculation, own_rule
from seismark.model import Building, Faults, key
from seismark.units import FORCE, LENGTH, RATIO, Array, Quantity, si

DRIFTS_SUIT_PERIOD = own_rule(
    "Imported drifts suit the period",
    "By Rayleigh's method the drifts, shears and masses give a period. One below a third of the building's shows a "
    "wrong unit.",
)
_LEAST_SHARE_OF_PERIOD = 1 / 3  # drifts that are a hundred times too small give a tenth


@frozen(kw_only=True)
class StoreyResult:
    """The drifts and shears of one storey."""

    name: str = key("Name of the storey", default="", assumed=False)
    height: Quantity | None = key("Height of the storey", LENGTH, default=None, above=0)
    drift_x: float | None = key("Largest drift ratio along x", RATIO, default=None, least="-50 %", most="50 %")
    drift_y: float | None = key("Largest drift ratio along y", RATIO, default=None, least="-50 %", most="50 %")
    shear_x: Quantity | None = key("Storey shear along x", FORCE, default=None)
    shear_y: Quantity | None = key("Storey shear along y", FORCE, default=None)


def storey_values(rows: Sequence[StoreyResult], name: str) -> Array:
    """The size of one result in each storey, in SI units, from the bottom up; NaN where it is not given."""
    return np.abs([np.nan if (value := getattr(row, name)) is None else si(value) for row in rows])


def result_faults(rows: Sequence[StoreyResult], building: Building) -> Faults:
    """Results that are not this building's, or that run from the top down."""
    shears = np.fmax(storey_values(rows, "shear_x"), storey_values(rows, "shear_y"))
    if len(rows) != building.count:
        yield (
            "storeys",
            f"there are {len(rows)} rows, but the building has {building.count} storeys. Leave out the base.",
        )
    elif np.any(np.abs(storey_values(rows, "height") / building.heights - 1) > 0.01):
        yield "storeys", "the heights are not the building's. List the storeys from the bottom up."
    elif shears[-1] > shears[0]:
        yield "storeys", "the last storey's shear is above the first's. List the storeys from the bottom up."
    elif not loaded_directions(rows):
        yield "storeys", "there are no drifts. Add drift_x or drift_y."


def loaded_directions(rows: Sequence[StoreyResult]) -> list[str]:
    """The directions for which the rows give drifts."""
    return [direction for direction in "xy" if np.nansum(storey_values(rows, f"drift_{direction}")) > 0]


def check_drifts_against_period(
    calc: Calculation, building: Building, rows: Sequence[StoreyResult], direction: str, period: float
) -> None:
    """Keep a run from passing on drifts that are far too small for their shears, as ratios read as per cent are.

    Every storey must have its drift and its shear along the direction.
    """
    ratios = storey_values(rows, f"drift_{direction}")
    drifts = ratios * building.heights
    work = storey_values(rows, f"shear_{direction}") @ drifts
    rayleigh_period = 2 * np.pi * np.sqrt(building.masses @ np.cumsum(drifts) ** 2 / work)
    if rayleigh_period >= _LEAST_SHARE_OF_PERIOD * period:
        return
    calc.condition(
        f"The drifts along {direction} suit the period",
        None,
        DRIFTS_SUIT_PERIOD,
        f"The largest drift was read as {100 * ratios.max():.3g} %. With the shears and the masses, the drifts give a "
        f"period of {rayleigh_period:.3g} s, against {period:.3g} s. Ratios under a heading in % are read a hundred "
        "times too small. Check the units of the drifts, shears and masses, and the run's 'period'.",
        id=f"imported-drifts.{direction}",
    )
