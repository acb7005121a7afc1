"""Capacity curves: base shear against roof displacement, from our own pushover or another program's."""

from __future__ import annotations

import numpy as np
from attrs import evolve, frozen

from seismark.calculation import Calculation, own_rule
from seismark.errors import InputError, excerpt
from seismark.model import Building, Faults, InputFile, Project, key
from seismark.solver import Pushover
from seismark.tables import TextTable, plain
from seismark.tables.log import log_tables
from seismark.tables.reading import read_one
from seismark.units import DISPLACEMENT, FACTOR, FORCE, GRAVITY, Array, Kind
from seismark.units.parsing import parse_unit

_NO_LOAD = 1e-4  # of the peak shear; less is what a solver leaves unbalanced under gravity
_FIRST_ELASTIC, _SECOND_ELASTIC = 0.35, 0.7  # the most of the peak shear at two points that give the elastic slope
_STRAIGHT = 0.02  # the difference between two slopes that are one line
_LEAST_SWAY = 0.01  # of the first step; less is rounding
_LARGEST_STEP_BACK = 0.1  # of the displacement reached; more is unloading
_LEAST_END, _MOST_END = 1e-4, 0.5  # of the building's height
_MOST_SHEAR = 5  # times the building's weight
CURVE_SUITS_BUILDING = own_rule(
    "An imported curve suits the building",
    "A curve that ends below 0.01 % or above 50 % of the height, or that exceeds five times the weight, shows a wrong "
    "unit.",
)


@frozen(eq=False)
class Curve:
    """A capacity curve: base shear against roof displacement.

    From the origin, with rising displacements. It is never extrapolated: beyond its end the shear is NaN.
    """

    displacement: Array
    shear: Array
    notes: tuple[str, ...] = ()  # what was done to another program's points

    @classmethod
    def of(cls, pushover: Pushover) -> Curve:
        """The capacity curve of one of our own pushovers."""
        return cls(pushover.displacement, pushover.base_shear)

    @property
    def end(self) -> float:
        """The last displacement of the curve."""
        return float(self.displacement[-1])

    @property
    def peak(self) -> float:
        """The displacement at which the largest shear is first reached."""
        return float(self.displacement[np.argmax(self.shear >= self.shear.max() * (1 - 1e-6))])

    def at(self, displacement: float) -> float:
        """The base shear at a displacement."""
        return float(np.interp(displacement, self.displacement, self.shear, right=np.nan))

    def area(self, displacement: float) -> float:
        """The area under the curve up to a displacement, which is the energy of deformation."""
        points = np.append(self.displacement[self.displacement < displacement], displacement)
        return float(np.trapezoid(np.interp(points, self.displacement, self.shear, right=np.nan), points))

    def rises_to(self, shear: float) -> float:
        """The first displacement with this shear, which must not be above the peak."""
        after = max(int(np.argmax(self.shear >= shear)), 1)
        return float(np.interp(shear, self.shear[after - 1 : after + 1], self.displacement[after - 1 : after + 1]))

    def falls_to(self, shear: float) -> float:
        """The first displacement after the peak with this shear; NaN if the curve ends before it."""
        later = np.flatnonzero((self.displacement > self.peak) & (self.shear <= shear))
        if not len(later):
            return np.nan
        pair = [later[0], later[0] - 1]  # in the order of rising shear
        return float(np.interp(shear, self.shear[pair], self.displacement[pair]))


def read_curve(file: InputFile) -> Curve:
    """The curve of a table, put right as by ``curve_of``."""
    table = read_one(file.data)
    curve = curve_of(_column(table, DISPLACEMENT), _column(table, FORCE))
    notes = table.notes + curve.notes
    log_tables(file.data, [evolve(table, notes=notes)])
    return evolve(curve, notes=notes)


def _column(table: TextTable, kind: Kind) -> Array:
    """The values of the only column of this kind."""
    names = [
        name
        for index, (name, unit) in enumerate(zip(table.names, table.units, strict=True))
        if (_reads_as(kind, f"1 {unit}") if unit else any(_reads_as(kind, row[index]) for _, row in table.rows[:3]))
    ]
    if len(names) == 1 and [plain(name) for name in table.names].count(plain(names[0])) == 1:
        return np.array([row.number(names[0], kind) for row in table])
    for name, unit in zip(table.names, table.units, strict=True):
        try:
            parse_unit("" if names else unit)
        except InputError as error:
            raise InputError(f"in the heading '{name}', {error}") from None
    units = excerpt(", ".join(unit or "none" for unit in table.units))
    raise InputError(
        "its headings must give one displacement and one force, like 'roof [mm],base shear [kN]'. "
        f"Their units are {units}, of which {len(names)} can be {kind.name}. "
        "'seismark import' converts other layouts."
    )


def curve_of(displacement: Array, shear: Array) -> Curve:
    """The capacity curve through another program's points.

    From points in SI units, which may be negative, run backwards, lack the origin, or step back a little.

    The first loading sets the sense of the shear. The curve's notes say what was changed, besides signs.
    """
    notes: list[str] = []
    if abs(displacement[0]) == np.abs(displacement).max() > 2 * abs(displacement[-1]):
        displacement = displacement[::-1]
        shear = shear[::-1]
        notes.append("The curve's points run towards the origin, so they were read from the last to the first.")
    displacement = displacement * np.sign(displacement[np.abs(displacement).argmax()])
    shear = shear * np.sign(shear[np.argmax(np.abs(shear) > 0.05 * np.abs(shear).max())])
    displacement, shear = _from_origin(displacement, shear, notes)
    displacement = _without_steps_back(displacement, notes)
    steps = np.diff(displacement)
    if len(steps) < 2 or steps[0] == 0 or shear[1] <= 0:
        raise InputError("it must rise from the origin, with at least two more points.")
    if steps.min() == 0:
        displacement = displacement + np.arange(len(shear)) * 1e-12
    return Curve(displacement, shear, tuple(notes))


def _from_origin(displacement: Array, shear: Array, notes: list[str]) -> tuple[Array, Array]:
    """The points, with one at zero load, and without the sway that gravity alone causes."""
    first_loaded = int(np.argmax(np.abs(shear) > _NO_LOAD * shear.max()))
    if first_loaded:
        sway = float(displacement[first_loaded - 1])
        if sway:
            notes.append(f"The curve's sway of {sway * 1e3:.4g} mm at zero load was taken out.")
    elif sway := _sway_under_gravity(displacement, shear):
        notes.append(
            f"The curve has no point at zero load. Its first points lead back to a sway of {sway * 1e3:.4g} mm "
            "under gravity, which was taken out."
        )
    else:
        notes.append(
            "The curve has no point at zero load, and shows no sway under gravity. It was joined to the origin."
        )
    return np.append(0, displacement[first_loaded:] - sway), np.append(0, shear[first_loaded:])


def _sway_under_gravity(displacement: Array, shear: Array) -> float:
    """Where the line through the first two points meets zero load, if they are elastic; or else zero.

    A curve that has softened by its second point also leads back to a negative sway. So that counts only if the third
    point is in line, or if the first point has not yet come back to zero displacement.
    """
    if len(shear) < 3 or not 0 < shear[0] < shear[1] or displacement[1] <= displacement[0]:
        return 0.0
    steps, rises = np.diff(displacement[:3]), np.diff(shear[:3])
    slope = rises[0] / steps[0]
    sway = float(displacement[0] - shear[0] / slope)
    if shear[0] > _FIRST_ELASTIC * shear.max() or abs(sway) < _LEAST_SWAY * steps[0]:
        return 0.0
    is_straight = abs(rises[1] - slope * steps[1]) <= _STRAIGHT * abs(rises[1])
    cannot_be_softening = sway > 0 or displacement[0] <= 0
    return sway if is_straight or (cannot_be_softening and shear[1] <= _SECOND_ELASTIC * shear.max()) else 0.0


def _without_steps_back(displacement: Array, notes: list[str]) -> Array:
    """The displacements, each raised to the largest so far.

    A hinge that drops its load lets the roof spring back. The drop is put at the displacement already reached.
    """
    reached = np.maximum.accumulate(displacement)
    back = reached - displacement
    if not back.any():
        return displacement
    too_far = back > _LARGEST_STEP_BACK * reached
    worst = int(np.argmax(too_far) if too_far.any() else np.argmax(back))
    step = f"{back[worst] * 1e3:.4g} mm from {reached[worst] * 1e3:.4g} mm"
    if too_far.any():
        raise InputError(
            f"its displacement falls back by {step}, which is over {_LARGEST_STEP_BACK:.0%}. "
            "Keep one push, in the order of its steps and without any unloading."
        )
    notes.append(
        f"The curve steps back at {np.count_nonzero(back)} of its points, at most by {step}. "
        "Each keeps its shear, at the displacement already reached."
    )
    return np.asarray(reached)


def check_curve_size(calc: Calculation, building: Building, curve: Curve) -> None:
    """Keep a run from passing on a curve that cannot be this building's, as with newtons under a heading in kN."""
    share_of_height = curve.end / building.heights.sum()
    share_of_weight = curve.shear.max() / (building.masses.sum() * GRAVITY)
    if _LEAST_END <= share_of_height <= _MOST_END and share_of_weight <= _MOST_SHEAR:
        return
    calc.condition(
        "The curve suits the building",
        None,
        CURVE_SUITS_BUILDING,
        f"As it was read, the curve ends at {100 * share_of_height:.3g} % of the building's height, and its peak is "
        f"{share_of_weight:.3g} times the building's weight. Check the units in its headings, and the masses.",
        id="imported-curve",
    )


def _reads_as(kind: Kind, text: str) -> bool:
    try:
        return kind.read(text) is not None
    except InputError:
        return False


@frozen(kw_only=True)
class CurveOptions:
    """The keys that bring a pushover from another program. Inherit from it."""

    curve: InputFile | None = key(
        "CSV file of roof displacement and base shear", default=None, absent="our own pushovers"
    )
    shape: tuple[float, ...] | None = key(
        "The displaced shape that goes with the given curve, from the bottom up", FACTOR, default=None, least=0
    )

    def curve_faults(self, project: Project) -> Faults:
        """The faults of ``curve`` and ``shape``, and of the curve's file."""
        building = project.require_building()
        if self.curve is None and (self.shape or not building.has_stiffness):
            yield "curve", "give a curve with its shape, or leave both out and give the building its stiffness."
        if self.curve is not None and (len(self.shape or ()) != building.count or not (self.shape or (0,))[-1]):
            yield "shape", f"a curve needs its shape: {building.count} values, one for each floor, the last not zero."
        elif self.shape and self.shape[0] > self.shape[-1]:
            yield "shape", "the first floor moves more than the roof. List the floors from the bottom up."
        try:
            if self.curve is not None:
                read_curve(self.curve)
        except InputError as error:
            yield "curve", f"'{self.curve and self.curve.name}': {error}"
