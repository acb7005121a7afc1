"""Periods, mode shapes and effective masses."""

import numpy as np
from attrs import frozen

from seismark.analysis import HEIGHT, Context, Offers, needs_stiffness
from seismark.calculation import Axis, Calculation, Column, Plot, Series, term
from seismark.model import Building, Faults, Project, key
from seismark.solver import Modes, System, assemble, damped_modes, damping_matrix, modes
from seismark.units import FACTOR, FREQUENCY, RATIO, TIME

_PLOTTED = 3


@frozen(kw_only=True)
class Options:
    """The keys of a modal analysis: how many modes to report, and P-delta."""

    modes: int | None = key("Number of modes to report", default=None, least=1, absent="up to 12")
    p_delta: bool = key("Reduce the stiffness for P-delta", default=False)
    p_delta_factor: float = key(
        "Factor on the gravity load that P-delta takes", FACTOR, default=1.0, above=0, most=100, assumed=False
    )

    def problems(self) -> Faults:
        if self.p_delta_factor != 1 and not self.p_delta:
            yield "p_delta_factor", "it has no effect without P-delta. Add p_delta = true, or remove it."

    def misfits(self, project: Project) -> Faults:
        yield from needs_stiffness(project)


def run(context: Context, options: Options) -> Calculation:
    """Find and show the building's modes of vibration."""
    building = context.building
    calc = Calculation("Modes of vibration")
    p_delta = options.p_delta_factor if options.p_delta else False
    natural_modes = modes(assemble(building, context.project.dampers, p_delta=p_delta))
    Offers.MODES.give(calc, natural_modes)
    count = min(options.modes or 12, len(natural_modes.omega))
    calc.text(
        f"Undamped modes of the elastic model: {count} of {len(natural_modes.omega)}. Viscous dampers add no stiffness."
    )
    if options.p_delta:
        calc.text(f"The stiffness is reduced for P-delta under {options.p_delta_factor:g} times the gravity load.")
    calc.value("periods", natural_modes.periods[:count], TIME)
    columns = [
        Column("Period `T`", natural_modes.periods[:count], TIME),
        Column("`ω`", natural_modes.omega[:count], FREQUENCY),
    ]
    largest = _largest_movements(building, natural_modes)[:count]
    for axis, direction in enumerate(("x", "y", "twist")[: natural_modes.system.width]):
        ratios = natural_modes.mass_ratios(direction)[:count]
        calc.value(f"mass_ratio_{direction}", ratios, RATIO)
        columns += [Column(f"Mass, {direction}", ratios, RATIO), Column("Sum", np.cumsum(ratios), RATIO)]
        calc.value(
            f"shape_{direction}", natural_modes.shapes[axis :: natural_modes.system.width, :count].T / largest[:, None]
        )
        calc.value(f"participation_{direction}", natural_modes.participation(direction)[:count] * largest)
    numbers = Column("Mode", [str(number) for number in range(1, count + 1)])
    calc.table("Periods and effective masses", numbers, *columns, note=_basement_note(building))
    _show_damping(calc, building, natural_modes.system, count)
    for direction in building.directions:
        period = natural_modes.periods[natural_modes.fundamental(direction)]
        calc.highlight(term(f"T_{direction}", f"Fundamental period along {direction}", period, TIME))
    calc.figure(
        "Mode shapes, scaled to a largest movement of 1", _shape_plots(building, natural_modes, min(count, _PLOTTED))
    )
    return calc


def _basement_note(building: Building) -> str:
    """Say why the shares may stay far below 100 %, if supports hold a floor."""
    if not (floor := max(map(building.basement_storeys, building.directions))):
        return ""
    return (
        f"The shares are of the whole building's mass. That includes floor {floor}, which supports hold, and any "
        "below it. A spectrum analysis counts only the mass above its base."
    )


def _show_damping(calc: Calculation, building: Building, system: System, count: int) -> None:
    """Show the complex modes of a building whose dampers are linear."""
    if not system.dashpots:
        return
    if any(part.alpha != 1 for part in system.dashpots):
        calc.text("The dampers are nonlinear, so their damping ratio depends on the amplitude and is not given here.")
        return
    periods, ratios = (values[:count] for values in damped_modes(system, damping_matrix(system, building.damping)))
    calc.value("damped_periods", periods, TIME)
    calc.value("damping_ratios", ratios, RATIO)
    calc.table(
        "Complex modes, with the inherent damping and the dampers on their braces",
        Column("Mode", [str(number) for number in range(1, len(periods) + 1)]),
        Column("Period", periods, TIME),
        Column("Damping ratio", ratios, RATIO),
        note="Overdamped modes are left out, so the numbers may not match those of the undamped modes.",
    )


def _movements(building: Building, natural_modes: Modes) -> np.ndarray:
    """The mode shapes by floor, freedom and mode, with twist as the movement at the radius of gyration."""
    movements = natural_modes.shapes.reshape(building.count, natural_modes.system.width, -1).copy()
    if building.spatial:
        movements[:, 2] *= np.sqrt(building.inertias / building.masses)[:, None]
    return movements


def _largest_movements(building: Building, natural_modes: Modes) -> np.ndarray:
    return np.asarray(np.abs(_movements(building, natural_modes)).max(axis=(0, 1)))


def _shape_plots(building: Building, natural_modes: Modes, count: int) -> list[Plot]:
    shapes = _movements(building, natural_modes) / _largest_movements(building, natural_modes)
    levels = np.concatenate(([0], building.elevations))
    names = ("x", "y", "twist × radius of gyration") if building.spatial else ("",)
    return [
        Plot(
            Axis("Movement"),
            HEIGHT,
            [
                Series(name, np.concatenate(([0], shapes[:, axis, mode])), levels, "marked")
                for axis, name in enumerate(names)
            ],
            f"Mode {mode + 1}, {natural_modes.periods[mode]:.3f} s",
        )
        for mode in range(count)
    ]
