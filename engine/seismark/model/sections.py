"""What every cross-section gives a member, and sections that are given by their properties."""

from __future__ import annotations

import math
from typing import Literal, Self, TypeAlias

from attrs import evolve, field, frozen
from shapely import Polygon

from seismark.model.factors import Factors
from seismark.model.grades import Grade
from seismark.model.keys import Faults, key
from seismark.model.laws import DRAG, Interaction, Loop, Yielding
from seismark.units import AREA, FACTOR, FORCE, INERTIA, MOMENT, RATIO, ROTATION, STRESS, Array, Kind, Quantity, si

BendingAxis: TypeAlias = Literal["strong", "weak"]
AXES: tuple[BendingAxis, ...] = ("strong", "weak")
HingeLoop: TypeAlias = Literal["bilinear", "peak-oriented", "pinched"]
_HINGE_LOOPS: dict[HingeLoop, Loop] = {
    "bilinear": Loop.BILINEAR,
    "peak-oriented": Loop.PEAK_ORIENTED,
    "pinched": Loop.PINCHED,
}
_SLENDER = 0.1  # of its strength in tension: a brace that takes no more in compression goes slack
_STOCKY = 0.9  # of its strength in tension: a brace that takes as much in compression is held against buckling
_LEVER = 0.65  # M_p/(N_y r) of a rolled I about its weak axis; bars and tubes have 0.85 to 0.92
UNIT_WEIGHT = Kind("a weight per volume", "N/m**3", "kN/m**3", "lbf/ft**3")


@frozen
class Properties:
    """Gross elastic properties in coherent SI units; pairs are (strong, weak). None is unknown."""

    E: float
    G: float | None
    area: float
    I: tuple[float | None, float | None]
    J: float | None
    shear_area: tuple[float | None, float | None]


@frozen(eq=False)
class Strength:
    """Yield moments at zero axial force. For a beam, positive is sagging."""

    positive: float
    negative: float
    interaction: Interaction | None = None


@frozen
class FromGrade:
    """A stress that a grade filled in, with a sentence for the report on where it comes from."""

    key: str
    value: Quantity
    origin: str


@frozen(kw_only=True)
class Backbone:
    """The plastic rotations at which a hinge loses strength, and the strength that it keeps."""

    a: Quantity = key("Plastic rotation at which strength starts to fall", ROTATION, least=0, most="0.5 rad")
    b: Quantity = key("Plastic rotation at which the residual strength is lost", ROTATION, above=0, most="1 rad")
    c: float = key("Residual over yield strength", RATIO, least=0, most=1)
    drop: Quantity = key(
        "Plastic rotation over which each fall happens", ROTATION, default="0.005 rad", least="0.0001 rad"
    )

    def problems(self) -> Faults:
        if self.b < self.a:
            yield "b", "it must be at least a. Check the two rotations."


@frozen(kw_only=True)
class Pinching:
    """The point through which a pinched hinge reloads, on its way from zero moment to its furthest point."""

    rotation: float = key(
        "Share of the way to the furthest point at which a loop is pinched", RATIO, least=0.05, most=0.95
    )
    moment: float = key(
        "Share of the moment of the furthest point at which a loop is pinched", RATIO, least=0.01, most=1
    )


@frozen(kw_only=True)
class Section(Factors):
    """What every cross-section has: elastic properties, and the strength and behaviour of its hinges."""

    hardening: float = key("Post-yield over elastic stiffness", RATIO, default=0.0, least=0, most="50 %")
    loop: HingeLoop = key("Hysteresis of the hinges", default="bilinear")
    backbone: Backbone | None = key("Loss of strength", default=None, absent="none")
    pinching: Pinching | None = key("The low point of pinched loops", default=None)
    cyclic_capacity: Quantity | None = key(
        "Work that would take all of a hinge's strength, over its yield moment",
        ROTATION,
        default=None,
        least="0.01 rad",
        most="100 rad",
    )
    cracked: float = key("Factor on the bending and shear stiffness", FACTOR, default=1.0, least=0.01, most=1)
    unit_weight: Quantity | None = key(
        "Weight per volume, for the own weight", UNIT_WEIGHT, default=None, least=0, most="1000 kN/m**3"
    )
    shear_deformation: bool = key("Whether beams and columns deform in shear too", default=False, assumed=False)
    from_grades: tuple[FromGrade, ...] = field(default=(), init=False, eq=False, repr=False)

    @property
    def material(self) -> str:
        """One of "concrete", "steel" and "masonry", or nothing if it is unknown."""
        return ""

    @property
    def outline(self) -> Polygon | None:
        """The outline, in metres from the centroid: across the section, and up its depth. None if it is unknown."""
        return None

    @property
    def sizes(self) -> tuple[float, float] | None:
        """The depth and the width, in metres, of the rectangle round the outline."""
        if (outline := self.outline) is None:
            return None
        left, bottom, right, top = outline.bounds
        return top - bottom, right - left

    @property
    def product_of_inertia(self) -> float:
        """The product of inertia, which is zero unless the principal axes are askew, as an angle's are."""
        return 0.0

    @property
    def characteristic_strengths(self) -> dict[str, Quantity | None]:
        """What a design resistance needs, by key: ``f_ck`` and ``f_yk`` for concrete, and ``f_yk`` for steel."""
        return {}

    @property
    def in_middle(self) -> Self:
        """The same section, with any hoops at their spacing outside the critical regions."""
        return self

    def with_strengths(self, *, f_c: Quantity | None = None, f_y: Quantity | None = None) -> Self:
        """The same section, as stiff as before, with these strengths in place of those that it has."""
        return self

    def fill(self, name: str, stress: float, origin: str) -> None:
        """While the section is being made, set a key from a grade unless it is given."""
        if getattr(self, name) is None:
            filled = FromGrade(name, STRESS.quantity(stress), origin)
            object.__setattr__(self, name, filled.value)
            object.__setattr__(self, "from_grades", (*self.from_grades, filled))

    def fill_strengths(self, grade: Grade, characteristic: str, mean: str) -> None:
        """While the section is being made, set these two keys from a grade unless they are given."""
        self.fill(characteristic, grade.characteristic, f"Characteristic strength of {grade.name} ({grade.source})")
        stress = grade.mean(si(getattr(self, characteristic)))
        self.fill(mean, stress, f"Mean strength of {grade.name}: {grade.mean_rule}")

    def contradicted_grade(self, characteristic: str, mean: str) -> Faults:
        """The fault of a given mean strength below the characteristic one that a grade filled in."""
        for filled in self.from_grades:
            if filled.key == characteristic and si(getattr(self, mean)) < 0.98 * si(filled.value):
                stress = f"{si(filled.value) / 1e6:.3g} MPa"
                yield mean, f"this mean is below the grade's {characteristic} of {stress}. Remove it, or the grade."

    @property
    def properties(self) -> Properties:
        raise NotImplementedError

    @property
    def weight_per_volume(self) -> float | None:
        """The given unit weight, or else that of the section's material. None if it is unknown."""
        return optional(self.unit_weight)

    def strength(self, axis: BendingAxis) -> Strength | None:
        """The strength in bending about an axis, or None if the section stays elastic about it."""
        raise NotImplementedError

    def inclined_capacity(self, angle: float) -> tuple[Array, Array] | None:
        """Axial forces (tension positive, rising), and the moments about a neutral axis at an angle to the strong one.

        None if the strengths about the two axes are independent.
        """
        return None

    def brace_strength(self, length: float) -> tuple[float, float] | None:
        """A brace's strengths in tension and in compression, between pins. None if it stays elastic."""
        return None

    def _buckles_over(self, length: float) -> float:
        """The length between pins over which a brace of this length buckles about its minor axis."""
        return length

    @property
    def buckling_moment(self) -> float | None:
        """The plastic moment of a brace about the axis about which it buckles. None if it is unknown."""
        return None

    def _implied_buckling_moment(self, length: float) -> float | None:
        """What stands in for an unknown ``buckling_moment``, in a brace of this length. None if it needs none."""
        return None

    @property
    def works_in_tension_only(self) -> bool:
        return False

    def brace_law(self, stiffness: float, length: float) -> Yielding | None:
        """The axial law of a part of this stiffness, in a brace of this whole length. None if it stays elastic."""
        if not (limits := self.brace_strength(length)):
            return None
        tension, compression = limits
        law = Yielding(tension, compression, stiffness * self.hardening / (1 - self.hardening))
        if self.works_in_tension_only:
            return evolve(law, negative=DRAG * tension).slack(stiffness)
        if moment := self.buckling_moment or self._implied_buckling_moment(length):
            return law.buckling(stiffness, self._buckles_over(length), moment)
        return law.slack(stiffness) if compression <= _SLENDER * tension else law

    @property
    def always_shears(self) -> bool:
        """Whether beams and columns of this section deform in shear too. Walls always do."""
        return self.shear_deformation

    @property
    def description(self) -> str:
        return "by properties"

    def law(self, strength: Strength, EI: float, length: float) -> Yielding:
        """The hinge at each end of a member."""
        slope = 6 * EI / length * self.hardening / (1 - self.hardening)
        loss = self.backbone
        falls = (si(loss.a), si(loss.drop), loss.c, si(loss.b)) if loss else ()
        return self.with_loop(Yielding(strength.positive, strength.negative, slope, *falls))

    def with_loop(self, law: Yielding) -> Yielding:
        """A hinge's backbone, with this section's loops and cyclic loss of strength."""
        loop = _HINGE_LOOPS[self.loop]
        return evolve(
            law,
            peak_oriented=loop in (Loop.PEAK_ORIENTED, Loop.PINCHED),
            hysteresis=None if loop in (Loop.BILINEAR, Loop.PEAK_ORIENTED) else loop,
            pinch=(self.pinching.rotation, self.pinching.moment) if self.pinching else law.pinch,
            cyclic_capacity=optional(self.cyclic_capacity) or 0.0,
        )

    def loop_faults(self) -> Faults:
        if self.loop == "pinched" and self.pinching is None:
            yield "pinching", "pinched loops need their low point. Add it, like { rotation = 0.5, moment = 0.25 }."
        if self.loop != "pinched" and self.pinching is not None:
            yield "pinching", f'it has no effect on {self.loop} loops. Add loop = "pinched", or remove it.'


def optional(value: Quantity | None) -> float | None:
    return None if value is None else float(si(value))


def in_millimetres(*lengths: Quantity | float) -> str:
    """Sizes for a description, like 300×500."""
    return "×".join(f"{round(si(length) * 1e3, 1):g}" for length in lengths)


@frozen(kw_only=True)
class GivenSection(Section):
    """A section that is given by its properties, and not by its shape."""

    E: Quantity = key("Young's modulus", STRESS, least="100 MPa", most="1e5 GPa")
    G: Quantity | None = key("Shear modulus", STRESS, default=None, least="10 MPa", most="1e5 GPa")
    area: Quantity = key("Area of the section", AREA, least="1 mm2", most="1e4 m2")
    I_strong: Quantity | None = key("Second moment about the strong axis", INERTIA, default=None, above=0)
    I_weak: Quantity | None = key("Second moment about the weak axis", INERTIA, default=None, above=0)
    J: Quantity | None = key("Torsion constant", INERTIA, default=None, least=0, absent="no torsional stiffness")
    shear_area: Quantity | None = key(
        "Shear area for strong-axis bending", AREA, default=None, above=0, absent="no shear deformation"
    )
    shear_area_weak: Quantity | None = key("Shear area for weak-axis bending", AREA, default=None, above=0)
    M_strong: Quantity | None = key("Yield moment, strong axis", MOMENT, default=None, above=0, absent="elastic")
    M_hogging: Quantity | None = key("Yield moment of a beam in hogging, if it differs", MOMENT, default=None, above=0)
    M_weak: Quantity | None = key("Yield moment, weak axis", MOMENT, default=None, above=0)
    V_strong: Quantity | None = key("Shear at which a beam yields", FORCE, default=None, above=0)
    N_tension: Quantity | None = key("Strength of a brace in tension", FORCE, default=None, above=0)
    N_compression: Quantity | None = key("Strength of a brace in compression", FORCE, default=None, above=0)
    M_buckling: Quantity | None = key("Plastic moment of a brace as it buckles", MOMENT, default=None, above=0)
    tension_only: bool = key("Whether braces of this section work in tension only", default=False, assumed=False)
    restrained: bool = key(
        "Whether braces of this section keep their strength in compression", default=False, assumed=False
    )
    shear_deformation: bool = key("Whether beams and columns deform in shear too", default=True, assumed=False)

    def problems(self) -> Faults:
        if self.G is None and any(value is not None for value in (self.J, self.shear_area, self.shear_area_weak)):
            yield "G", "J and the shear areas need the shear modulus. Add it."
        if self.M_strong is None and self.M_hogging is not None:
            yield "M_strong", "M_hogging needs the sagging strength too. Add it."
        if self.M_strong is None and self.V_strong is not None:
            yield "M_strong", "V_strong needs the strength in bending too. Add it."
        if self.tension_only:
            if self.N_tension is None or self.N_compression is not None or self.M_buckling is not None:
                yield "tension_only", "such a brace needs N_tension, and takes neither N_compression nor M_buckling."
        elif self.M_buckling is not None and not si(self.N_tension or 0.0) >= si(self.N_compression or 0.0) > 0:
            yield "M_buckling", "a brace that buckles needs N_tension, and an N_compression that is no larger."
        elif (self.N_tension is None) != (self.N_compression is None):
            yield "N_tension", "give a brace's strength in both tension and compression, or in neither."
        if self.restrained and (self.M_buckling is not None or self._compression_share <= _SLENDER):
            yield "restrained", "such a brace needs an N_compression above a tenth of N_tension, and no M_buckling."
        if self.backbone and self.M_strong is None and self.M_weak is None:
            yield "backbone", "a backbone needs a yield moment. Add M_strong."

    @property
    def properties(self) -> Properties:
        inertias = (optional(self.I_strong), optional(self.I_weak))
        shear = (optional(self.shear_area), optional(self.shear_area_weak))
        return Properties(
            E=si(self.E), G=optional(self.G), area=si(self.area), I=inertias, J=optional(self.J), shear_area=shear
        )

    def strength(self, axis: BendingAxis) -> Strength | None:
        moment = optional(self.M_strong if axis == "strong" else self.M_weak)
        hogging = optional(self.M_hogging) if axis == "strong" else None
        return None if moment is None else Strength(moment, hogging or moment)

    def brace_strength(self, length: float) -> tuple[float, float] | None:
        if self.N_tension is None:
            return None
        return si(self.N_tension), optional(self.N_compression) or DRAG * si(self.N_tension)

    @property
    def buckling_moment(self) -> float | None:
        return optional(self.M_buckling)

    @property
    def _compression_share(self) -> float:
        """A brace's strength in compression over that in tension. It is zero unless both are given."""
        if self.N_tension is None or self.N_compression is None:
            return 0.0
        return float(si(self.N_compression) / si(self.N_tension))

    def _implied_buckling_moment(self, length: float) -> float | None:
        """The plastic moment of a steel strut that has these two strengths, by Rankine's and Euler's formulas."""
        share = self._compression_share
        if self.restrained or not _SLENDER < share < _STOCKY:
            return None
        tension = si(self.N_tension or 0.0)
        euler_load = tension * share / (1 - share)
        radius_of_gyration = length / math.pi * math.sqrt(euler_load / (si(self.E) * si(self.area)))
        return float(_LEVER * tension * radius_of_gyration)

    @property
    def works_in_tension_only(self) -> bool:
        return self.tension_only
