"""What the model shows of the system that resists sway in one direction, for comparison with the declared one."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np
import shapely
from attrs import Factory, frozen

from seismark.analysis.framing import NEAR, Bracing, Framing, wall_axis
from seismark.model import BendingAxis, Building, Member, pick
from seismark.solver import Effects, System, assemble, floor_loads, gravity, static
from seismark.units import Array, si

Resisting: TypeAlias = Literal["walls", "braces", "frames", "cantilevers", "springs"]
_ALONG = 0.25  # the share of a direction from which a member belongs to that direction's system
_LEAST_SLOPE = 0.05  # the same for the axis of a brace
_AT_CENTRE = 0.01  # of a floor's width, within which a member stands at the mass centre
_LEAST_CONTINUED = 0.5  # of a wall's length, for it to go on in the next storey


@frozen(eq=False, kw_only=True)
class LateralSystem:
    """The system that resists sway in one direction, as the model shows it.

    Arrays have a value for each storey from the bottom up, and hold NaN where the model does not tell.

    ``shares`` are those of each storey's shear, under forces that rise with mass and height. Frames are columns that
    beams or slabs hold against turning, and cantilevers are the other columns. Springs say nothing of their kind.
    ``strengths`` are the shears at which each storey would sway alone, with its braces yielded and its columns and
    walls hinged at both ends. They compare storeys with each other, and are no resistances.
    ``one_sided`` is the largest share of that strength which lies at or to one side of the mass centre of the floor
    above. A planar model does not tell.
    """

    direction: str
    base: int  # the lowest storey, from 0, that stands free above a basement
    shares: Mapping[Resisting, Array]
    bracing: Mapping[Bracing, Member]  # each arrangement that occurs, with one of its braces
    materials: frozenset[str]  # of the members that resist; "" is a section that names none
    walls_stopping_above_base: tuple[Member, ...]  # with neither wall nor foundation under them
    walls_stopping_below_roof: tuple[Member, ...]
    open_storeys: tuple[int, ...]  # those, from 0, with no wall or brace although a storey above has some
    widths: Array  # along the direction, over the walls, the braced bays and the moment frames
    strengths: Array
    one_sided: Array = Factory(lambda self: np.full(len(self.strengths), math.nan), takes_self=True)

    def share(self, *kinds: Resisting) -> float:
        """The share of the base shear that these kinds take together."""
        return float(sum(self.shares[kind][self.base] for kind in kinds))


class _Part(NamedTuple):
    """One way in which a member resists: by bending about an axis or, with no axis, by its axial force."""

    row: int  # of the member, among the outputs
    member: Member
    axis: BendingAxis | None
    kind: Resisting
    alignment: float  # the share of the direction in that force


class _Strengths(NamedTuple):
    """The strength of each thing that resists in a storey, and where it stands."""

    by_sense: Array  # a row for each, and a column for each sense of sway
    places: Array  # the plan coordinates across the direction; NaN for springs that give none


def lateral_system(
    building: Building, direction: str, *, wall_aspect: float = 4.0, system: System | None = None
) -> LateralSystem:
    """Find what resists a building's sway in one direction.

    ``wall_aspect`` is the length over the width beyond which a column is a wall.

    ``system`` saves assembling the building again. The building must have stiffness.
    """
    system = system or assemble(building)
    framing = Framing(building)
    base = min(max(building.structure.restraints.held_floors, default=-1) + 1, building.count - 1)
    levels = building.elevations - building.heights
    forces = building.masses * np.maximum(building.elevations - levels[base], 0.0)
    pushed = static(system, floor_loads(system, direction, forces))
    parts = list(_parts(framing, direction, wall_aspect))
    by_storey = [[part for part in parts if _crosses(framing, part.member, level)] for level in levels]
    shears = [_shears(framing, crossing, pushed, direction, storey) for storey, crossing in enumerate(by_storey)]
    resisting = [_resisting(crossing) for crossing in by_storey]
    walls = list(dict.fromkeys(part.member for storey in resisting for part in storey if part.kind == "walls"))
    braces = [part.member for part in parts if part.kind == "braces" and part.member.form.strut]
    is_stiffened = [any(part.kind in ("walls", "braces") for part in storey) for storey in resisting]
    is_known = not any(springs.direction == direction for springs in building.springs)
    under_gravity = gravity(system)
    strengths = [_strengths(framing, each, under_gravity, direction, storey) for storey, each in enumerate(resisting)]
    return LateralSystem(
        direction=direction,
        base=base,
        shares={
            kind: np.array([each[kind] / (sum(each.values()) or math.nan) for each in shears])
            for kind in get_args(Resisting)
        },
        bracing={framing.bracing(brace): brace for brace in reversed(braces) if brace.share(direction) > _ALONG},
        materials=frozenset(part.member.section.material for storey in resisting for part in storey),
        walls_stopping_above_base=tuple(wall for wall in walls if _stops(framing, wall, wall_aspect, upwards=False)),
        walls_stopping_below_roof=tuple(wall for wall in walls if _stops(framing, wall, wall_aspect, upwards=True)),
        open_storeys=tuple(
            storey
            for storey in range(base, building.count)
            if is_known and not is_stiffened[storey] and any(is_stiffened[storey:])
        ),
        widths=np.array([_width(building, storey, direction) if is_known else math.nan for storey in resisting]),
        strengths=np.array([float(each.by_sense.sum(axis=0).min()) or math.nan for each in strengths]),
        one_sided=np.array([_one_sided(building, each, direction, storey) for storey, each in enumerate(strengths)]),
    )


def _slope(framing: Framing, member: Member, direction: str) -> float:
    """The share of a direction in a member's axis, from its start to its end."""
    position = framing.building.position
    start, end = member.form.axis(position(member.start), position(member.end))
    along = "xy".index(direction)
    return (end[along] - start[along]) / math.dist(start, end)


def _parts(framing: Framing, direction: str, wall_aspect: float) -> Iterator[_Part]:
    """Each way in which a member resists. A wall bent out of its plane is a column, and infills do not count."""
    for index, member in enumerate(framing.building.members):
        if member.form.fills:
            continue
        slope = abs(_slope(framing, member, direction))
        if member.form.upright:
            for axis, bending in member.bending.items():
                kind: Resisting = "frames"
                if axis == wall_axis(member, wall_aspect):
                    kind = "walls"
                elif not member.form.surface and framing.is_cantilever(member, axis):
                    kind = "cantilevers"
                if not all(member.free_ends(axis)):
                    yield _Part(index, member, axis, kind, bending.share(direction))
            if slope > 0:
                yield _Part(index, member, None, "frames", slope)
        elif not member.form.surface and member.EA and framing.height(member.start) != framing.height(member.end):
            yield _Part(index, member, None, "braces", slope)


def _crosses(framing: Framing, member: Member, level: float) -> bool:
    """Whether a member rises through the foot of a storey, or from a foundation within that storey."""
    foot, top = framing.foot_and_top(member)
    if framing.height(foot) < level + NEAR:
        return framing.height(top) > level + NEAR
    floors = framing.building.elevations
    ceiling = floors[floors > level + NEAR].min()
    starts_within = framing.height(foot) < min(ceiling, framing.height(top)) - NEAR
    return starts_within and framing.is_founded(foot)


def _resisting(parts: list[_Part]) -> list[_Part]:
    """The parts that resist along the direction, without cantilevers and walls out of their plane.

    Those two mostly carry gravity, and count only where there is nothing else.

    These count where there is nothing else.
    """
    along = [part for part in parts if part.alignment > (_ALONG if part.axis else _LEAST_SLOPE)]
    main = [
        part
        for part in along
        if part.kind in ("walls", "braces") or (part.kind == "frames" and part.axis and not part.member.form.surface)
    ]
    return main or along


def _shears(
    framing: Framing, parts: list[_Part], pushed: Effects, direction: str, storey: int
) -> dict[Resisting, float]:
    """A storey's shear by kind. What no member accounts for is in springs, or in walls that give no level cut."""
    building = framing.building
    shears: dict[Resisting, float] = defaultdict(float)
    forces = {name: pushed[f"member_{name}"] for name in ("axial", "strong_shear", "weak_shear") if parts}
    in_members: dict[tuple[int, Resisting], float] = defaultdict(float)
    for part in parts:
        if part.axis:
            component = part.member.normal(part.axis)["xy".index(direction)]
            in_members[part.row, part.kind] += forces[f"{part.axis}_shear"][part.row] * component
        else:
            analysed = pushed.system.places["member_axial"][part.row].owner
            acting = 0.5 if isinstance(analysed, Member) and analysed.one_way else 1.0  # only one of a pair acts
            shears[part.kind] += acting * abs(forces["axial"][part.row]) * part.alignment
    for (_, kind), shear in in_members.items():
        shears[kind] += abs(shear)
    remainder = max(abs(pushed[f"shear_{direction}"][storey]) - sum(shears.values()), 0.0)
    if any(each.direction == direction and storey in each.storeys.indices(building.count) for each in building.springs):
        shears["springs"] += remainder
    elif any(wall.storey == storey and not wall.form.upright for wall in framing.walls):
        shears["walls"] += remainder
    return shears


def _stops(framing: Framing, wall: Member, aspect: float, *, upwards: bool) -> bool:
    """Whether no wall goes on from a wall's top, short of the roof, or from its foot, short of a foundation."""
    building = framing.building
    foot, top = framing.foot_and_top(wall)
    level = framing.height(top if upwards else foot)
    if (level > building.elevations[-1] - NEAR) if upwards else framing.is_founded(foot):
        return False
    beyond = level + 2 * NEAR if upwards else level - 2 * NEAR
    next_walls = [
        framing.plan(other).buffer(NEAR)
        for other in building.members
        if abs(other.storey - wall.storey) <= 1 and (other.form.surface or wall_axis(other, aspect))
        if framing.height(other.start) < beyond < framing.height(other.end)
    ]
    own = framing.plan(wall)
    continued = own.intersection(shapely.union_all(next_walls))
    return bool(continued.is_empty or continued.length < _LEAST_CONTINUED * own.length)


def _width(building: Building, parts: list[_Part], direction: str) -> float:
    """The extent of the resisting parts along a direction, or NaN if they have none."""
    along = "xy".index(direction)
    coordinates = []
    for part in parts:
        ends = [building.position(joint)[along] for joint in (part.member.start, part.member.end)]
        if part.kind == "walls" and not part.member.form.surface:
            half = max(part.member.section.sizes or (0.0,)) * part.alignment / 2
            ends = [ends[0] - half, ends[0] + half]
        coordinates += ends
    return float(np.ptp(coordinates)) if coordinates and np.ptp(coordinates) > NEAR else math.nan


def _strengths(framing: Framing, parts: list[_Part], under_gravity: Effects, direction: str, storey: int) -> _Strengths:
    """What each spring and member adds to the shear at which a storey would sway alone."""
    building = framing.building
    by_sense = []
    places = []
    for springs in building.springs:
        storeys = list(springs.storeys.indices(building.count))
        if springs.direction == direction and storey in storeys:
            by_sense.append(np.full(2, pick(springs.strength, storeys.index(storey)) if springs.strength else math.nan))
            places.append(math.nan if springs.at is None else si(springs.at))
    for part in parts:
        member = part.member
        if part.axis:
            axial = float(under_gravity["member_axial"][part.row])
            by_sense.append(np.full(2, _end_moments(member, part.axis, axial) / member.span * part.alignment))
        elif part.kind == "braces":
            law = member.axial_law
            limits = np.array([law.positive, law.negative] if law else [math.nan, math.nan])
            rise = framing.height(member.end) - framing.height(member.start)
            is_stretched = _slope(framing, member, direction) * rise > 0
            by_sense.append((limits if is_stretched else limits[::-1]) * part.alignment)
        else:
            continue
        places.append(
            np.mean([building.position(joint)["yx".index(direction)] for joint in (member.start, member.end)])
        )
    return _Strengths(by_sense=np.reshape(by_sense, (-1, 2)), places=np.array(places))


def _one_sided(building: Building, strengths: _Strengths, direction: str, storey: int) -> float:
    """The largest share of a storey's strength at or to one side of the mass centre above it, in either sense."""
    totals = strengths.by_sense.sum(axis=0)
    if not building.spatial or not np.all(totals > 0) or np.isnan(strengths.places).any():
        return math.nan
    offsets = strengths.places - building.centres[storey]["yx".index(direction)]
    tolerance = _AT_CENTRE * building.across(direction)[storey]
    sides = (offsets <= tolerance, offsets >= -tolerance)
    return float(np.max([strengths.by_sense[side].sum(axis=0) / totals for side in sides]))


def _end_moments(member: Member, axis: BendingAxis, axial: float) -> float:
    """The sum of the yield moments at the two ends, under an axial force."""
    moments = 0.0
    for end, is_free in enumerate(member.free_ends(axis)):
        if is_free:
            continue
        if (hinge := member.bending[axis].at(end)) is None:
            return math.nan
        share = hinge.interaction.at(axial) if hinge.interaction else 1.0
        moments += share * (hinge.law.positive + hinge.law.negative) / 2
    return moments
