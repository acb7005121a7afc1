"""A building as another program describes it, whichever that is. Readers make one; ``writer`` makes a project of it.

All is in N, m, kg and s, with angles in degrees and absolute coordinates. Local axes are those that ETABS and SAP2000
share. A line's axis 1 runs from its start. Its axis 2, along the section's depth, points upwards, or along x if the
line is vertical. So 33 is the strong axis and 22 the weak one.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Literal

from attrs import Factory, define, evolve, frozen

Point = tuple[float, float, float]
_MOST_SHAPES = 200  # of one omission
Outline = tuple[tuple[float, float], ...]
NO_OFFSET: Point = (0.0, 0.0, 0.0)
FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")
MOST_OBJECTS = 50_000
ON_STIFFNESS = ("stiffness",)
ON_LOADS = ("mass", "gravity")
STIFFNESS_AND_MASS = ("stiffness", "mass")


@frozen
class Level:
    """The base, or the floor at the top of the storey of this name."""

    name: str
    elevation: float


@frozen(kw_only=True)
class Material:
    """An isotropic material. Its strengths are the specified ones, not means."""

    name: str
    kind: Literal["concrete", "steel", "other"] = "other"
    E: float
    poisson: float
    unit_weight: float = 0.0
    density: float | None = None  # by default that of the unit weight
    f_c: float | None = None
    f_y: float | None = None
    is_lightweight: bool = False


@frozen(kw_only=True)
class Properties:
    """A section's geometric properties. A shear area of 0 means no shear deformation."""

    area: float
    I_strong: float
    I_weak: float
    J: float
    shear_area: float = 0.0  # along axis 2
    shear_area_weak: float = 0.0


@frozen(kw_only=True)
class ColumnBars:
    """Bars that the source really has, round the edge of a column. Those "to be designed" are not given."""

    f_y: float
    diameter: float
    corner_diameter: float
    along_width: int  # on each face that runs along axis 3, with the corners; or all the bars of a ring
    along_depth: int  # 0 for a ring
    cover: float  # clear, to the ties
    tie_diameter: float = 0.0
    tie_spacing: float = 0.0
    tie_f_y: float = 0.0
    legs_along_depth: int = 2
    legs_along_width: int = 2


@frozen(kw_only=True)
class BeamBars:
    """The areas of a beam's bars, the lesser of its two ends."""

    f_y: float
    top_area: float
    bottom_area: float
    top_cover: float  # to the bars' centre
    bottom_cover: float
    has_unequal_ends: bool = False


@frozen(kw_only=True)
class FrameSection:
    """The section of a line: a shape with its dimensions, or a catalogue's name, or its properties.

    ``factors`` has the project's keys without ``factor_``: axial, strong, weak, shear_strong, shear_weak, torsion,
    weight and mass. ``properties``, where the source states them, win over those of the shape.
    """

    name: str
    material: Material
    shape: Literal["rectangle", "circle", "I", "box", "pipe", "angle", "channel", "T", "polygon", "general"] = "general"
    depth: float = 0.0  # or the diameter
    width: float = 0.0
    flange: float = 0.0  # thickness
    web: float = 0.0  # thickness, also of a pipe's wall
    outline: Outline = ()  # of a polygon, as (along axis 3, along axis 2)
    holes: tuple[Outline, ...] = ()
    catalogue_name: str = ""
    properties: Properties | None = None
    factors: Mapping[str, float] = Factory(dict)
    bars: ColumnBars | BeamBars | None = None


@frozen(kw_only=True)
class AreaSection:
    """The section of a wall or a floor.

    ``factors`` has f11, f22, f12, m11, m22, m12, weight and mass. In a wall, axis 1 is level.
    """

    name: str
    material: Material
    thickness: float
    bends: bool = True  # false for a membrane or a deck, which as a floor only carries load
    one_way: bool = False  # it spans along its axis 1
    weight: float | None = None  # per area, before its factor, where it is not the thickness times the unit weight
    bending_thickness: float | None = None  # where it differs, as in a ribbed slab
    factors: Mapping[str, float] = Factory(dict)


@frozen(kw_only=True)
class Load:
    """A downward load of a pattern: per length on a line, per area on an area, or a force.

    On a line it runs between the shares ``start`` and ``end`` of the length, and varies linearly if ``end_value`` is
    given. If ``concentrated`` it is a force at ``start``. The pattern ``ADDED_MASS`` holds masses, times gravity.
    """

    pattern: str
    value: float
    end_value: float | None = None
    start: float = 0.0
    end: float = 1.0
    concentrated: bool = False


ADDED_MASS = "added mass"


@frozen(kw_only=True)
class Line:
    """A column, beam or brace, which the writer tells apart by direction. Without a section it only carries loads."""

    name: str
    start: Point
    end: Point
    section: FrameSection | None
    angle: float = 0.0  # turns axes 2 and 3 about axis 1, right-handed
    releases: frozenset[str] = frozenset()  # P, V2, V3, T, M2 or M3, followed by I or J
    factors: Mapping[str, float] = Factory(dict)  # as those of a section
    end_lengths: tuple[float, float] = (0.0, 0.0)  # from each joint to the face of its support
    rigid_share: float = 0.0  # of those lengths
    weighs_clear_length: bool = False  # its own weight leaves out the end lengths
    offsets: tuple[Point, Point] = (NO_OFFSET, NO_OFFSET)  # rigid arms from each joint, in global axes
    loads: tuple[Load, ...] = ()

    @property
    def corners(self) -> tuple[Point, ...]:
        return self.start, self.end


@frozen(kw_only=True)
class Area:
    """A wall or a floor, which the writer tells apart by slope. Without a section it only carries loads."""

    name: str
    corners: tuple[Point, ...]
    section: AreaSection | None
    opening: bool = False
    angle: float = 0.0  # of a floor's axis 1, from x
    factors: Mapping[str, float] = Factory(dict)  # as those of a section
    pier: str = ""
    loads: tuple[Load, ...] = ()


@frozen(kw_only=True)
class Joint:
    """A point to which something is assigned. Its name is also that of its place in plan."""

    name: str
    at: Point
    holds: frozenset[str] = frozenset()  # of FREEDOMS
    springs: Mapping[str, float] = Factory(dict)  # by FREEDOMS
    inertia: float = 0.0  # an added polar mass inertia
    loose: bool = False  # disconnected from its floor's diaphragm
    tied: bool = False  # assigned to a diaphragm; without that, a column that meets no beam or slab passes the floor
    loads: tuple[Load, ...] = ()

    @property
    def corners(self) -> tuple[Point, ...]:
        return (self.at,)


@frozen(kw_only=True)
class Pattern:
    """A load pattern. ``own_weight`` is the factor on the own weight that it holds."""

    name: str
    kind: Literal["dead", "live", "roof live", "snow", "other"]
    own_weight: float = 0.0
    is_untyped: bool = False  # of the source's type Other or of an unknown one, so its name alone tells what it is


def may_be_weight(pattern_type: str) -> bool:
    """Whether a type of pattern is none of those that are known to be neither gravity nor mass in an earthquake."""
    return not re.search(
        r"(?i)wind|quake|seismic|notional|temperature|construction|prestress|hyperstatic", pattern_type
    )


@frozen(kw_only=True)
class Reaction:
    """The vertical base reaction that the source's program found for a static case."""

    case: str
    factors: Mapping[str, float]  # on each pattern
    force: float


@frozen(kw_only=True)
class MassSource:
    """What counts as mass: the members' own mass, the added masses, and a share of each pattern."""

    own_mass: bool = True
    added_mass: bool = True
    patterns: Mapping[str, float] = Factory(dict)


@frozen(kw_only=True)
class FloorMass:
    """The mass of a floor as the source's program computed it, for a source that lists no loads to derive it from."""

    mass: float
    centre: tuple[float, float]
    inertia: float


@frozen(kw_only=True)
class Omission:
    """One kind of thing that is left out or approximated."""

    name: str  # short and stable, like "links": the project accepts it by this
    text: str  # a sentence without its full stop
    bears: bool  # on stiffness, mass or gravity
    bears_on: tuple[str, ...] = ()
    count: int = 0
    example: str = ""

    @property
    def sentence(self) -> str:
        """The text, with the count and an example."""
        if not self.example:
            return f"{self.text}."
        return f"{self.text}: {self.count}, such as {self.example}."


@define
class Omissions:
    """What a reader and the writer have left out or approximated so far."""

    by_name: dict[str, Omission] = Factory(dict)
    shapes: dict[str, list[tuple[Point, ...]]] = Factory(dict)  # by name: the points, lines and outlines concerned

    def leave_out(
        self,
        name: str,
        text: str,
        example: str = "",
        *,
        on: tuple[str, ...] = STIFFNESS_AND_MASS,
        at: tuple[Point, ...] = (),
    ) -> None:
        """Count one more of something that bears on stiffness, mass or gravity, and that the project must accept."""
        self._count(Omission(name=name, text=text, bears=True, bears_on=on, example=example))
        self.locate(name, at)

    def locate(self, name: str, corners: tuple[Point, ...]) -> None:
        """Record where one of the things of an omission lies, so that the viewer can draw it."""
        if corners and len(self.shapes.get(name, ())) < _MOST_SHAPES:
            self.shapes.setdefault(name, []).append(tuple(dict.fromkeys(corners)))

    def leave_out_untyped(self, pattern: str) -> None:
        """Count one more vertical load of a pattern that may be a weight, but that is neither gravity nor mass."""
        text = "Vertical loads of patterns of the type Other or the like, outside the mass source, were left out"
        self.leave_out("untyped loads", text, f"one of {pattern}", on=ON_LOADS)

    def note(self, text: str, example: str = "") -> None:
        """Count one more of something that the user should know, but that needs no acceptance."""
        self._count(Omission(name=text, text=text, bears=False, example=example))

    def _count(self, omission: Omission) -> None:
        first = self.by_name.get(omission.name, omission)
        self.by_name[omission.name] = evolve(first, count=first.count + 1)


@frozen(kw_only=True)
class SourceModel:
    """The whole model. A line or an area belongs to the storey in which its highest point lies."""

    program: str  # with its version
    levels: tuple[Level, ...]  # the base, then the floors upwards
    lines: tuple[Line, ...] = ()
    areas: tuple[Area, ...] = ()
    joints: tuple[Joint, ...] = ()
    point_names: Mapping[str, tuple[float, float]] = Factory(dict)  # the source's names for places in plan
    patterns: tuple[Pattern, ...] = ()
    mass_source: MassSource | None = MassSource()  # None where the source does not say: the gravity load is the mass
    floor_masses: Mapping[str, FloorMass] = Factory(dict)  # by level; if given, they replace the mass source
    p_delta: Mapping[str, float] = Factory(dict)  # the factor on each pattern, where the modes hold P-delta
    p_delta_from_mass: bool = False  # the modes hold P-delta under the weight of the masses instead
    reactions: tuple[Reaction, ...] = ()
    plane: Literal["", "xz", "yz"] = ""  # where the source frees only one plane
    omissions: Omissions = Factory(Omissions)
