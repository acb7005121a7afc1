"""Whether the bars of concrete members can be placed: their clear distances, their cover, and the legs of hoops."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from seismark.calculation import Calculation, Term, term
from seismark.model import Hoops
from seismark.units import COUNT, DISPLACEMENT, Array, si
from seismark_codes.en1992_1_1_2004 import placing
from seismark_codes.en1998_1_2004 import requirements
from seismark_eurocode8.part1.situation import Design

_NEIGHBOURS = 8  # the nearest bars, among which the tightest gap is sought
_DECIMALS = 6  # of a metre, so that round-off does not fail a bar that just fits


class Room(NamedTuple):
    """The clear distance or the cover that some bars have, and the diameter that decides what they need."""

    size: float
    diameter: float
    bars: str


class _Case(NamedTuple):
    """A section that a member has somewhere along it."""

    member: str
    section: Any


def tightest_gaps(section: Any) -> list[Room]:
    """The clear distance that is least for its bars' diameter, and those between successive hoops."""
    places, diameters = _bars(section)
    gaps = [
        Room(size=min(si(hoops.spacing), si(hoops.spacing_in_middle)) - diameter, diameter=diameter, bars="hoops")
        for hoops in _all_hoops(section)
        for diameter in [float(si(hoops.diameter))]
    ]
    if (count := min(_NEIGHBOURS, len(places) - 1)) < 1:
        return gaps
    distances, others = KDTree(places).query(places, k=list(range(2, count + 2)))
    clear = distances - (diameters[:, None] + diameters[others]) / 2
    thicker = np.maximum(diameters[:, None], diameters[others])
    worst = np.argmin(clear - placing.least_clear_distance(_diameter(thicker.ravel())).si.reshape(clear.shape))
    return [Room(size=clear.flat[worst], diameter=thicker.flat[worst], bars="bars"), *gaps]


def _bars(section: Any) -> tuple[Array, Array]:
    """Each bar's place and diameter. The side bars of a beam with second layers are spread between those layers."""
    places, areas = section.placed_bars()
    has_second_layer = getattr(section, "second_top", None) or getattr(section, "second_bottom", None)
    if has_second_layer and section.side:
        _, lowest, _, highest = section.outline.bounds
        top, bottom = (section.face_layers(face)[-1][1] for face in ("top", "bottom"))
        heights = np.linspace(highest - top, lowest + bottom, section.side.count + 2)[1:-1]
        places = places.copy()
        places[-2 * section.side.count :, 1] = np.repeat(heights, 2)  # the side bars come last
    return places, np.sqrt(4 * areas / math.pi)


def _all_hoops(section: Any) -> list[Hoops]:
    """The hoops of a section, of its boundary elements and of its diagonal cages."""
    holders = (section, getattr(section, "boundary", None), getattr(section, "diagonals", None))
    return [holder.hoops for holder in holders if holder and holder.hoops]


def least_covers(section: Any) -> list[Room]:
    """The cover that is least for its bar's diameter, and that of the hoops. A polygon's hoops lie round its bars."""
    places, diameters = _bars(section)
    covers = shapely.distance(section.outline.boundary, shapely.points(places)) - diameters / 2
    if section.form == "circle":  # its outline is only a polygon of many sides
        covers = si(section.diameter) / 2 - np.hypot(*places.T) - diameters / 2
    worst = np.argmin(covers - placing.least_cover(_diameter(diameters)).si)
    rooms = [Room(size=covers[worst], diameter=diameters[worst], bars="bars")]
    if thicknesses := [float(si(hoops.diameter)) for hoops in _all_hoops(section)]:
        cover = covers.min() - max(thicknesses) if section.form == "polygon" else si(section.cover)
        rooms.append(Room(size=cover, diameter=max(thicknesses), bars="hoops"))
    return rooms


def _diameter(values: Sequence[float] | Array) -> Term:
    return term(
        "d_b",
        "Diameter of the bars, or the greater of two",
        np.round(values, _DECIMALS),
        DISPLACEMENT,
        source="section",
    )


def _size(symbol: str, title: str, rooms: Sequence[Room]) -> Term:
    sizes = np.maximum(np.round([room.size for room in rooms], _DECIMALS), 0)
    return term(symbol, title, sizes, DISPLACEMENT, source="section")


def check_placing(calc: Calculation, design: Design) -> None:
    """Check that the bars of every concrete member fit, whether they are given or designed."""
    cases = [
        _Case(member.name, section)
        for member in design.building.members
        if member.section.material == "concrete" and member.name not in design.unchecked
        for section in {id(each): each for each in member.sections}.values()
        if getattr(section, "has_bars", False)
    ]
    if not cases:
        return
    calc.heading("Room for the bars")
    sections = {id(case.section): case.section for case in cases}
    gaps = {identity: tightest_gaps(section) for identity, section in sections.items()}
    members, rooms = _by_member(cases, gaps)
    calc.check_members(
        "The bars are far enough apart to be placed",
        placing.least_clear_distance(_diameter([room.diameter for room in rooms])),
        _size("a", "Clear distance between the bars, or zero if they overlap", rooms),
        placing.SPACING,
        members=members,
        cases=[room.bars for room in rooms],
        id="bars.clear-distance",
        serves=requirements.BENDING,
        routine=True,
    )
    _show_aggregate(calc, rooms)
    members, rooms = _by_member(cases, {identity: least_covers(section) for identity, section in sections.items()})
    calc.check_members(
        "The bars have the cover that their bond needs",
        placing.least_cover(_diameter([room.diameter for room in rooms])),
        _size("c", "Clear cover of the bars", rooms),
        placing.COVER,
        members=members,
        cases=[room.bars for room in rooms],
        id="bars.cover",
        serves=requirements.BENDING,
        routine=True,
    )
    _check_legs(calc, cases)


def _by_member(cases: Sequence[_Case], by_section: dict[int, list[Room]]) -> tuple[list[str], list[Room]]:
    """The rooms of all the cases, and the member of each."""
    rows = [(case.member, room) for case in cases for room in by_section[id(case.section)]]
    return [member for member, _ in rows], [room for _, room in rows]


def _show_aggregate(calc: Calculation, gaps: Sequence[Room]) -> None:
    """State the aggregate that the bars leave room for, and caution if it is finer than usual."""
    clear = round(min((gap.size for gap in gaps), default=math.inf), _DECIMALS)
    largest = round(clear - placing.BEYOND_AGGREGATE, _DECIMALS)
    calc.assume(
        f"The aggregate is no larger than {1e3 * placing.USUAL_AGGREGATE:.0f} mm. The cover for durability, fire and "
        "deviations, and the room for laps and for bars that cross in joints, are not checked."
    )
    is_allowed = clear >= float(placing.least_clear_distance(_diameter([0.0])).si[0])
    if is_allowed and largest < placing.USUAL_AGGREGATE:
        calc.caution(f"The closest bars leave room only for aggregate of up to {math.floor(1e3 * largest + 1e-6)} mm.")


def _check_legs(calc: Calculation, cases: Sequence[_Case]) -> None:
    """Fail the sections whose hoops have more legs than the bars of their faces can anchor."""
    rows = []
    for member, section in cases:
        if not (section.hoops and getattr(section, "top", None)):
            continue
        on_a_face = min(section.top.count, (section.bottom or section.top).count)
        on_a_side = 2 + (section.side.count if section.side else 0)
        for name, legs, bars in (
            ("legs along the depth", section.hoops.legs, on_a_face),
            ("legs along the width", section.hoops.legs_across, on_a_side),
        ):
            if legs > placing.MOST_LEGS_FOR_A_BAR * bars:
                rows.append((member, name, legs, placing.MOST_LEGS_FOR_A_BAR * bars))
    calc.check_members(
        "The legs of the hoops have bars to be anchored round",
        term("n_w", "Legs of one set of hoops", [row[2] for row in rows], COUNT, source="section"),
        term("n_w,max", "Twice the bars of the face", [row[3] for row in rows], COUNT, source="section"),
        placing.LEGS,
        members=[row[0] for row in rows],
        cases=[row[1] for row in rows],
        id="bars.legs",
        serves=requirements.SHEAR,
    )
