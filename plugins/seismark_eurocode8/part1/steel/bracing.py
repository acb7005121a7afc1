"""Dissipative concentric bracing: the diagonals' strength, slenderness and symmetry."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from seismark.calculation import Calculation, entries, term
from seismark.units import AREA, FORCE, Array
from seismark_codes.en1998_1_2004 import behaviour, criteria, requirements, steel
from seismark_eurocode8.basement import held_storeys
from seismark_eurocode8.part1.steel.frame import Frame
from seismark_eurocode8.part1.steel.overstrength import dissipative_zones
from seismark_eurocode8.part1.steel.tension_only import SLIGHT, paired
from seismark_eurocode8.steel_members import Actions


def check_diagonals(calc: Calculation, frame: Frame) -> None:
    """A diagonal that the analysis lets share with a compressed partner must take that one's force too."""
    braces = [index for index in frame.braces_of(*behaviour.DIAGONAL) if frame.members[index].axial_law]
    if not braces:
        return
    members = [frame.members[index] for index in braces]
    if any(member.one_way for member in members):
        calc.text(
            "The analysis has the tension diagonals only, and they carry no gravity: each of a pair has half its "
            "stiffness and the force of both.",
            criteria.DIAGONALS,
        )
    sharing = np.array([1 if member.one_way else 2 for member in members])
    forces = sharing * frame.seismic["axial"][braces] + np.maximum(frame.gravity["axial"][braces], 0)
    gamma_M0 = np.where([index in frame.shapes for index in braces], frame.factor("gamma_M0").si, 1.0)
    strengths = np.array([member.axial_law.positive for member in members]) / gamma_M0
    calc.check_members(
        "The tension diagonals resist alone",
        term("N_Ed", "Force in a diagonal whose partner has buckled", forces, FORCE, source="analysis"),
        term("N_pl", "Design resistance of the diagonal in tension", strengths, FORCE, source="section"),
        criteria.DIAGONALS,
        members=frame.names(braces),
        id="tension-diagonals",
        serves=requirements.TENSION_DIAGONALS,
    )


def check_bracing(calc: Calculation, frame: Frame, actions: Mapping[int, Actions]) -> None:
    """Check the slenderness and the symmetry of concentric braces."""
    with calc.serving(requirements.STEEL_RULES):
        _check_slenderness(calc, frame, actions)
        for direction in frame.directions(*steel.CONCENTRIC):
            _check_asymmetry(calc, frame, direction)
        diagonals = frame.braces_of(*behaviour.DIAGONAL)
        with_partner = set(paired(frame.layout, diagonals))
        if alone := [index for index in _above_basement(frame, diagonals) if index not in with_partner]:
            calc.condition(
                "Each line of diagonals has both senses",
                None,
                criteria.DIAGONALS,
                "Its line has no equal diagonals that rise the other way, so a linear analysis cannot leave out the "
                "compressed ones, and understates drift and twist. Pair the diagonals in each line and storey.",
                place=frame.members[alone[0]].name,
                id="steel.bracing.pairs",
            )


def _above_basement(frame: Frame, braces: Sequence[int]) -> list[int]:
    basement = held_storeys(frame.layout.building)
    return [index for index in braces if frame.members[index].storey >= basement]


def _check_slenderness(calc: Calculation, frame: Frame, actions: Mapping[int, Actions]) -> None:
    building = frame.layout.building
    braces = [index for index in _above_basement(frame, frame.braces_of(*steel.CONCENTRIC)) if index in frame.shapes]
    if not braces:
        return
    if building.count - held_storeys(building) <= steel.STOREYS_WITHOUT_LIMIT:
        calc.text("The slenderness of the diagonals has no limit in a building of up to two storeys.", steel.DIAGONALS)
        return
    slenderness = frame.resistances(braces, [actions[index] for index in braces]).largest_slenderness()
    calc.check_members(
        "The diagonals are not too slender",
        slenderness,
        term("λ_max", "Largest slenderness of a diagonal", steel.LARGEST_SLENDERNESS),
        steel.DIAGONALS,
        members=frame.names(braces),
        id="steel.bracing.slenderness",
        routine=True,
    )
    crossed = np.flatnonzero([frame.layout.is_crossed(index) for index in braces])
    if len(crossed):
        calc.assume("Crossed diagonals do not hold each other, unless their section gives shorter buckling lengths.")
    calc.check_members(
        "Crossed diagonals are slender enough",
        term("λ_min", "Least slenderness of a diagonal in X bracing", steel.LEAST_X_SLENDERNESS),
        entries(slenderness, crossed),
        steel.DIAGONALS,
        members=frame.names([braces[each] for each in crossed]),
        id="steel.bracing.least-slenderness",
        routine=True,
    )


def _headings(frame: Frame, direction: str) -> list[int]:
    """In degrees from x: a direction itself, and the skew lines of bracing that lie nearest to it."""
    own = 0 if direction == "x" else 90
    in_plan = [frame.layout.axis(index)[:2] for index in frame.braces_along(direction)]
    lines = {round(math.degrees(math.atan2(y, x))) % 180 for x, y in in_plan}
    return [own, *sorted(line for line in lines - {own} if abs((line - own + 90) % 180 - 90) <= 45)]


def _stretched_areas(frame: Frame, braces: Sequence[int], heading: int) -> Array:
    """By storey, the projected areas of the diagonals that each sense of a sway stretches.

    A part of a brace counts by the share of a storey that it rises.
    """
    layout = frame.layout
    sway = np.array([math.cos(math.radians(heading)), math.sin(math.radians(heading))])
    areas = np.zeros((layout.building.count, 2))
    for index in braces:
        member = frame.members[index]
        axis = layout.axis(index)
        if abs(along := axis[:2] @ sway) > SLIGHT:
            rise = abs(layout.position(member.end)[2] - layout.position(member.start)[2])
            weight = min(rise / layout.building.heights[member.storey], 1.0)
            areas[member.storey, int(along * axis[2] < 0)] += weight * member.section.properties.area * abs(along)
    return areas


def _check_asymmetry(calc: Calculation, frame: Frame, direction: str) -> None:
    """Check that the bracing is alike in both senses, along a direction and along any skew lines of its own."""
    braces = _above_basement(frame, frame.braces_along(direction))
    sloping = [index for index in braces if frame.layout.axis(index)[2]]
    first = {frame.members[index].storey: index for index in reversed(sloping)}
    rows = []
    for number, heading in enumerate(_headings(frame, direction)):
        case = "with all the storey's diagonals" + (f", along {heading}° from x" if number else "")
        areas = _stretched_areas(frame, sloping, heading)
        rows += [(first[storey], case, *areas[storey]) for storey in sorted(first) if areas[storey].any()]
    if not rows:
        return
    indices, cases, forwards, backwards = zip(*rows, strict=True)
    title = "Projected area of the diagonals that a sway in the {} sense stretches"
    calc.check_members(
        f"The bracing along {direction} is alike in both senses",
        steel.asymmetry(
            term("A^+", title.format("positive"), np.array(forwards), AREA, source="model"),
            term("A^-", title.format("negative"), np.array(backwards), AREA, source="model"),
        ),
        term("a_lim", "Largest asymmetry", steel.LARGEST_ASYMMETRY),
        steel.ASYMMETRY,
        members=frame.names(indices),
        cases=cases,
        id=f"steel.bracing.asymmetry.{direction}",
        routine=True,
    )


def check_spread(calc: Calculation, frame: Frame) -> None:
    """The overstrength of a direction's diagonals, or of its links, must be nearly uniform."""
    for direction in frame.systems:
        zones = [zone for zone in dissipative_zones(frame, direction) if zone.kind != "beam"]
        if not zones:
            continue
        what = "links" if zones[0].kind == "link" else "diagonals"
        overstrengths = np.array([zone.overstrength for zone in zones])
        least = term("Ω", f"Least overstrength of the {what} along {direction}", overstrengths.min(), source="analysis")
        calc.check_members(
            f"The {what} along {direction} have a uniform overstrength",
            term("Ω_i", "Overstrength of the member", overstrengths, source="analysis"),
            steel.largest_overstrength(least),
            steel.LINKS if what == "links" else steel.DIAGONALS,
            members=frame.names([zone.member for zone in zones]),
            id=f"steel.overstrength-spread.{direction}",
            routine=True,
            serves=requirements.STEEL_RULES,
        )
