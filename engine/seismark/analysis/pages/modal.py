"""A modal response to a spectrum, with the page that shows the modes and their ordinates."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from seismark.analysis.offers import Offers
from seismark.calculation import Axis, Calculation, Column, Plot, Provision, Series, Site, Spectrum, own_rule, term
from seismark.solver import Effects, Modes, spectrum_response
from seismark.units import ACCELERATION, ACCELERATION_G, FORCE, RATIO, TIME, Array

SEPARATION = own_rule(
    "SRSS needs separate modes", "Among modes with 1 % of the mass, each period must be below 90 % of the last."
)
_LISTED = 12


def modal_effects(
    calc: Calculation,
    site: Site,
    spectrum: Spectrum,
    modes: Modes,
    directions: Sequence[str],
    count: int | None,
    combination: Literal["cqc", "srss"],
    damping: float,
    separation: Provision = SEPARATION,
    basements: Mapping[str, int] | None = None,
) -> dict[str, Effects]:
    """Show the modes, and give the combined response to each direction's action, from the first ``count`` or all."""
    show_modes(
        calc,
        site,
        spectrum,
        modes,
        directions,
        count=count,
        combination=combination,
        separation=separation,
        basements=basements,
    )
    ordinates = spectrum.ordinates(modes.periods[:count])
    return {direction: spectrum_response(modes, direction, ordinates, combination, damping) for direction in directions}


def show_modes(
    calc: Calculation,
    site: Site,
    spectrum: Spectrum,
    modes: Modes,
    directions: Sequence[str],
    *,
    count: int | None,
    combination: Literal["cqc", "srss"],
    separation: Provision = SEPARATION,
    basements: Mapping[str, int] | None = None,
) -> None:
    """Show the first ``count`` modes, or all, on the spectrum. Check that they suit it and their combination.

    ``basements`` gives, by direction, the number of floors at and below the base. Their mass is left out of the table.
    """
    Offers.MODES.give(calc, modes)
    periods = modes.periods[:count]
    ordinates = spectrum.ordinates(periods)
    for direction in directions:
        first = modes.fundamental(direction)
        period = calc.given(
            f"T_{direction}",
            f"Fundamental period along {direction} (mode {first + 1})",
            modes.periods[first],
            TIME,
            source="modal analysis",
        )
        symbol = calc.add(spectrum.at(period)).symbol
    site.check_range(calc, term("T_1", "Longest period", periods[0], TIME, source="modal analysis"))
    calc.value("periods", periods, TIME)
    held = {direction: (basements or {}).get(direction, 0) for direction in directions}
    _show_table(calc, modes, held, ordinates, symbol=symbol, combination=combination)
    _show_spectrum(calc, spectrum, periods, ordinates, symbol=symbol)
    if combination == "srss":
        _check_separation(calc, modes, directions, count, separation)


def _show_table(
    calc: Calculation, modes: Modes, basements: Mapping[str, int], ordinates: Array, *, symbol: str, combination: str
) -> None:
    """Tabulate the modes that are used, along each direction of ``basements``. The later ones share a row."""
    used = len(ordinates)
    listed = used if used <= _LISTED + 1 else _LISTED
    names = [str(number + 1) for number in range(listed)]
    if listed < used:
        names.append(f"{listed + 1} to {used}")

    def of_listed(values: Array) -> Array:
        return np.pad(values[:listed], (0, len(names) - listed), constant_values=np.nan)

    columns = []
    for direction, basement in basements.items():
        participations = modes.participation(direction) * modes.participation(direction, basement)
        shares = np.add.reduceat(modes.mass_ratios(direction, basement)[:used], np.arange(len(names)))
        columns.append(Column(f"Mass, {direction}", shares, RATIO))
        columns.append(Column("Sum", np.cumsum(shares), RATIO))
        columns.append(Column(f"Base shear, {direction}", of_listed(participations[:used] * ordinates), FORCE))
    calc.table(
        f"Modes along {' and '.join(basements)}. Each result is combined from its own modal values by "
        f"{combination.upper()}",
        Column("Mode", names),
        Column("Period", of_listed(modes.periods), TIME),
        Column(f"`{symbol}`", of_listed(ordinates), ACCELERATION),
        *columns,
        note=_basement_note(basements),
        telling=True,
    )


def _basement_note(basements: Mapping[str, int]) -> str:
    """Say above which floor the masses count, if supports hold one."""
    directions: dict[int, list[str]] = defaultdict(list)
    for direction, floor in basements.items():
        directions[floor].append(direction)
    return " ".join(
        f"Along {' and '.join(held)}, supports hold floor {floor}: the shares are of the mass above it, and the base "
        "shear is that of the storey above it."
        for floor, held in directions.items()
        if floor
    )


def _show_spectrum(calc: Calculation, spectrum: Spectrum, periods: Array, ordinates: Array, *, symbol: str) -> None:
    """Plot the spectrum, with a point for each mode."""
    corners = [corner for corner in spectrum.corners if corner < 3]
    grid = np.union1d(np.linspace(0, max(3.0, 1.1 * periods[0]), 200), corners)
    lines = [Series("Spectrum", grid, spectrum.ordinates(grid)), Series("Modes", periods, ordinates, "points")]
    calc.figure("The spectrum and the modes", [Plot(Axis("Period", TIME), Axis(f"`{symbol}`", ACCELERATION_G), lines)])


def _check_separation(
    calc: Calculation, modes: Modes, directions: Sequence[str], count: int | None, provision: Provision
) -> None:
    """Check that, among the modes with over 1 % of the mass, each period is at most 90 % of the one before."""
    mass_ratios = np.max([modes.mass_ratios(direction)[:count] for direction in directions], axis=0)
    periods = modes.periods[:count][mass_ratios > 0.01]
    closest = np.max(periods[1:] / periods[:-1], initial=0)
    calc.check(
        "Modes are separate enough for SRSS",
        term("r_T", "Largest ratio of successive periods", closest, source="modal analysis"),
        term("r_lim", "Ratio allowed", 0.9),
        provision,
        routine=True,
        id="modes.separate",
    )
