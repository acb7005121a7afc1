"""The checks of walls and coupling beams in their order, and what they leave out by name."""

import copy
from collections.abc import Sequence

import numpy as np

from seismark.calculation import Calculation, Column, Provision, Requirement
from seismark.model import Building, Hoops, Member
from seismark.units import si
from seismark_codes.en1998_1_2004 import behaviour, concrete_frames, criteria, requirements, wall_detailing, walls
from seismark_eurocode8.part1.concrete.cages import bar_class
from seismark_eurocode8.part1.concrete.ductility_class import check_bar_classes
from seismark_eurocode8.part1.ductile_walls import boundaries, other_shapes, shear, webs
from seismark_eurocode8.part1.ductile_walls.bending import Bending
from seismark_eurocode8.part1.ductile_walls.coupling import Coupling, coupling_rules, couplings_of
from seismark_eurocode8.part1.ductile_walls.layout import is_leg
from seismark_eurocode8.part1.ductile_walls.reinforced import Basis, Legs, PlacedLeg, ReinforcedWalls, known_sections
from seismark_eurocode8.part1.situation import Situation
from seismark_eurocode8.part1.walls import long_axis

_MOST_NAMES = 4
_MOST_ROWS = 16
_OF_DUCTILE_WALLS = (requirements.WALLS, requirements.CAPACITY_FORCES)


def is_checked_as_wall(member: Member) -> bool:
    """Whether the checks here stand for those of a member's own hinges: a concrete leg, spandrel or caged beam."""
    is_spandrel = member.kind == "spandrel" and member.section.material == "concrete"
    return is_leg(member) or is_spandrel or bool(getattr(member.section, "diagonals", None))


def check_walls(calc: Calculation, situation: Situation) -> None:
    """Check every concrete wall and coupling beam."""
    building = situation.design.building
    _leave_other_walls_open(calc, building)
    of_concrete = [member for member in building.members if member.section.material == "concrete"]
    if not any(is_checked_as_wall(member) or long_axis(member) for member in of_concrete):
        return
    basis = Basis(situation)
    reinforced = ReinforcedWalls(basis, known_sections(building))
    couplings = couplings_of(basis)
    calc.heading("Walls")
    _name_what_has_no_resistance(calc, reinforced, couplings)
    for rule in webs.concrete_rules(basis):
        rule.record(calc)
    if reinforced.piers:
        _check_piers(calc, reinforced)
    _check_other_shapes(calc, basis)
    if rules := list(coupling_rules(basis, couplings, reinforced.sections)):
        calc.heading("Coupling beams")
        for rule in rules:
            rule.record(calc)
    if basis.rules:
        _check_bar_class(calc, reinforced)
        _check_with_class_b(calc, reinforced, couplings)
        calc.follows(
            requirements.COUPLING,
            "Every wall is checked as a ductile one. Beams between walls that need no cages are checked as beams.",
        )


def _check_other_shapes(calc: Calculation, basis: Basis) -> None:
    """The shear of concrete walls that are no rectangles. Their hinges have been checked in bending."""
    members = basis.building.members
    rows = other_shapes.shaped_walls(basis)
    with_webs = [row for row in rows if other_shapes.has_known_web(members[row])]
    if with_webs:
        other_shapes.web_rule(basis, with_webs).record(calc)
    names = [members[row].name for row in rows if row not in with_webs]
    cause = "Model each as legs of wall, or as a T or an L with hoops in a long web. No web is known in"
    name = "Walls of other shapes resist shear"
    _not_evaluated(calc, name, names, cause, criteria.RESISTANCE, "shear.walls.unknown-web", requirements.SHEAR)
    if basis.rules:
        names = [members[row].name for row in rows if not basis.situation.options.is_secondary(members[row])]
        cause = "The envelope of moments and the boundary elements need legs of wall. Model as such"
        name = f"Walls that are no rectangles suit {basis.ductility_class}"
        _not_evaluated(calc, name, names, cause, walls.BENDING, "walls.shapes", *_OF_DUCTILE_WALLS)


def _check_bar_class(calc: Calculation, reinforced: ReinforcedWalls) -> None:
    members = reinforced.basis.building.members
    classes = {
        (members[row].section_name, bar_class(section))
        for row, section in reinforced.sections.items()
        if is_checked_as_wall(members[row])
    }
    check_bar_classes(calc, reinforced.basis.frame_rules, classes, members="the walls", id="walls.bar-class")


def _check_with_class_b(calc: Calculation, reinforced: ReinforcedWalls, couplings: Sequence[Coupling]) -> None:
    """Name what passes only if bars that show no class are of class C, where class B would be allowed too."""
    basis = reinforced.basis
    members = basis.building.members
    of_walls = [section for row, section in reinforced.sections.items() if is_checked_as_wall(members[row])]
    if "B" not in basis.frame_rules.bar_classes or all(map(bar_class, of_walls)):
        return
    bounded = copy.copy(basis)
    bounded.unstated_class = "B"
    utilisations = Bending(shear.DesignShears(reinforced)).utilisations() if reinforced.piers else {}

    def failures(judged: Basis) -> set[tuple[int, str]]:
        rules = [
            *boundaries.confinement_rules(ReinforcedWalls(judged, reinforced.sections), utilisations),
            *coupling_rules(judged, couplings, reinforced.sections),
        ]
        return {(row, rule.id) for rule in rules for row in rule.failing_rows}

    names = [members[row].name for row, _ in sorted(failures(bounded) - failures(basis))]
    cause = "Bars of class B would need more ductility than these have. Give 'bar_grade' for"
    name = "The walls pass whatever their class of bars"
    _not_evaluated(calc, name, names, cause, concrete_frames.UNSTATED, "unstated.walls", requirements.WALLS)


def _check_piers(calc: Calculation, reinforced: ReinforcedWalls) -> None:
    basis = reinforced.basis
    shears = shear.DesignShears(reinforced)
    bending = Bending(shears)
    calc.text(
        "Legs that touch in a storey are one pier. Its resultants are summed in each mode, and the peaks of its axial "
        "force and of both moments are taken together, with every sign."
    )
    if basis.rules:
        calc.text("Slender walls take the envelope of their moments, with its tension shift.", walls.MOMENT_ENVELOPE)
    _show_bases(calc, reinforced, bending)
    bending.rule().record(calc)
    for rules in (
        shear.ordinary_rules(shears),
        shear.web_rules(shears, bending.along_legs),
        boundaries.confinement_rules(reinforced, bending.utilisations()),
        boundaries.size_rules(reinforced),
        webs.web_bar_rules(reinforced),
    ):
        for rule in rules:
            rule.record(calc)
    if basis.rules:
        _name_what_is_outside(calc, reinforced, bending)
    if plain := reinforced.legs(lambda placed: not basis.is_ductile(placed.wall)):
        is_thin = plain.b_w.si < wall_detailing.least_web_thickness(plain.h_s).si
        if thin := [each.leg.member.name for each, applies in zip(plain, is_thin, strict=True) if applies]:
            calc.leaves_open(
                requirements.BUCKLING, f"Walls that are thinner than a ductile one may be: {_listed(thin)}."
            )
    calc.assume(
        "A wall's torsion is carried by the shears of its legs, and its buckling between floors is not computed. "
        "Its bars are continuous, and its horizontal bars are anchored round its ends."
    )


def _show_bases(calc: Calculation, reinforced: ReinforcedWalls, bending: Bending) -> None:
    """The bars of the lowest leg of each section and choice of bars, and the critical height of the most used wall."""
    utilisations = bending.utilisations()
    ductile = [
        wall for wall, pier in reinforced.piers if pier is wall.hinged.base and reinforced.basis.is_ductile(wall)
    ]
    if ductile:
        wall = max(ductile, key=lambda wall: utilisations[wall.base])
        calc.text(f"The most used base is that of {wall.base.name}.")
        calc.add(reinforced.basis.critical_height(wall))
    groups: dict[int, list[PlacedLeg]] = {}
    for placed in sorted(reinforced.placed, key=lambda placed: placed.pier.foot):
        groups.setdefault(id(placed.section), []).append(placed)
    printed = list(groups.values())[:_MOST_ROWS]
    sections = [group[0].section for group in printed]
    note = "Sizes are in millimetres, and the web's bars are on each face."
    if len(groups) > _MOST_ROWS:
        note += f" These are the lowest of {len(groups)} different legs."
    calc.table(
        "Bars of the walls",
        Column("Lowest leg", [group[0].leg.member.name for group in printed]),
        Column("Legs alike", [str(len(group)) for group in printed]),
        Column("Vertical", [str(each.vertical_bars or each.side or each.top) for each in sections]),
        Column("Horizontal", [_spaced(each.hoops) for each in sections]),
        Column("Boundary elements", [str(each.boundary or "none").removeprefix("ends ") for each in sections]),
        note=note,
    )


def _spaced(hoops: Hoops | None) -> str:
    return f"Ø{1e3 * si(hoops.diameter):.3g}/{1e3 * si(hoops.spacing):.0f}" if hoops else "none"


def _listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    more = f"; and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return "; ".join(names[:_MOST_NAMES]) + more


def _not_evaluated(
    calc: Calculation,
    name: str,
    members: Sequence[str],
    cause: str,
    provision: Provision,
    id: str,
    *served: Requirement,
) -> None:
    if members:
        calc.condition(name, None, provision, f"{cause}: {_listed(members)}.", place=members[0], id=id, serves=served)


def _leave_other_walls_open(calc: Calculation, building: Building) -> None:
    """Walls of given strength, and those of other shapes and materials, meet only some of the rules."""
    all_walls = [member for member in building.members if long_axis(member) or member.form.surface]
    others = [member for member in all_walls if not is_checked_as_wall(member) and not all(member.released)]
    if others:
        omitted = f"Walls that are no concrete rectangles: {_listed([member.name for member in others])}."
        calc.leaves_open(requirements.SHEAR, omitted)
    if names := [member.name for member in others if member.section.material in ("concrete", "")]:
        ductile = (*_OF_DUCTILE_WALLS, requirements.COUPLING, requirements.GEOMETRY)
        calc.leaves_open(ductile, f"Walls whose strength is given, or that are no rectangles: {_listed(names)}.")


def _name_what_has_no_resistance(calc: Calculation, reinforced: ReinforcedWalls, couplings: Sequence[Coupling]) -> None:
    basis = reinforced.basis
    served = (requirements.BENDING, requirements.SHEAR, *(_OF_DUCTILE_WALLS if basis.rules else ()))
    legs = [leg for wall in basis.walls for pier in wall.piers for leg in pier.legs]
    pierced = [leg.member.name for leg in legs if leg.member.leg and not leg.member.leg.plain]
    cause = "Model the parts beside and over each opening apart. No plane section can be cut through"
    name = "Walls with openings resist"
    _not_evaluated(calc, name, pierced, cause, criteria.RESISTANCE, "walls.openings", *served)
    bare = [leg.member.name for leg in legs if leg.row not in reinforced.sections and leg.member.name not in pierced]
    cause = "Give the vertical bars, 'f_ck' and 'f_yk' of these legs"
    _not_evaluated(calc, "Walls without bars resist", bare, cause, criteria.RESISTANCE, "walls.without-bars", *served)
    varying = [leg.member.name for leg in legs if leg.member.end_sections]
    cause = "Only the bars at the foot are checked. Give one set of bars for the whole storey to"
    name = "Walls whose bars change within a storey resist"
    _not_evaluated(calc, name, varying, cause, criteria.RESISTANCE, "walls.varying-bars", *served)
    checked = {row for beam in couplings if beam.rows[0] in reinforced.sections for row in beam.rows}
    members = enumerate(basis.building.members)
    names = [
        member.name
        for row, member in members
        if is_checked_as_wall(member) and not member.form.upright and row not in checked
    ]
    cause = "These have no bars or strengths, or do not run from one wall to another"
    served = (requirements.BENDING, requirements.SHEAR, *((requirements.COUPLING,) if basis.rules else ()))
    _not_evaluated(calc, "Other spandrels resist", names, cause, criteria.RESISTANCE, "coupling.others", *served)
    if basis.rules:
        weak = webs.without_strength(basis)
        name = f"The axial load of the walls suits {basis.ductility_class}"
        served = (requirements.SYSTEM, requirements.AXIAL_RATIO)
        _not_evaluated(calc, name, weak, "Give 'f_ck' in their sections", walls.BENDING, "axial-ratio.walls", *served)


def _name_what_is_outside(calc: Calculation, reinforced: ReinforcedWalls, bending: Bending) -> None:
    """What the rules of ductile walls cannot judge."""
    basis = reinforced.basis
    assert basis.rules
    ductile = [placed for placed in reinforced.placed if basis.is_ductile(placed.wall)]
    _name_missing_boundaries(calc, reinforced, ductile)
    unbound = [each.leg.member.name for each in ductile if not each.section.hoops]
    name = "The walls have horizontal bars"
    _not_evaluated(calc, name, unbound, "Give those of", walls.BENDING, "walls.horizontal-bars", requirements.WALLS)
    stubby = [
        pier.name
        for wall, pier in reinforced.piers
        if basis.is_ductile(wall)
        if all(pier.web_length(leg) < behaviour.WALL_ASPECT * leg.thickness * (1 - 1e-9) for leg in pier.legs)
    ]
    cause = (
        "These are less than four times as long as they are thick, so the rules of columns apply. Model them as columns"
    )
    _not_evaluated(calc, "The piers are walls", stubby, cause, behaviour.TYPES, "walls.proportions", *_OF_DUCTILE_WALLS)
    utilisations = bending.utilisations()
    strained = [
        each.leg.member.name
        for each in ductile
        if utilisations[each.pier] > wall_detailing.UNSTRAINED_USE and not reinforced.is_critical(each)
        if _ratio_at_ends(each) < wall_detailing.STRAINED_RATIO
    ]
    if strained:
        what = f"Whether the strain stays below 0.002 at ends with less than 0.5 % of bars: {_listed(strained)}."
        calc.leaves_open(requirements.WALLS, what)
    if any(each.wall.is_held for each in ductile):
        calc.text(
            "A wall that goes on into the held basement takes there the shear of its overstrength at the basement's "
            "roof, with no moment at the foundation. Its critical region reaches as far below that roof as above.",
            walls.BASEMENTS,
        )
    if bearing := [wall.base.name for wall in basis.walls if wall.bears_other_wall]:
        what = f"Basement walls under a wall of another section take only the analysis' forces: {_listed(bearing)}."
        calc.text(what, walls.BASEMENTS)
        calc.leaves_open(_OF_DUCTILE_WALLS, what)


def _ratio_at_ends(placed: PlacedLeg) -> float:
    """The ratio of the bars of a leg's boundary elements, or else of the whole leg."""
    leg = placed.leg
    section = placed.section
    if section.boundary:
        return section.boundary.area / (section.boundary.length_in(leg.length) * leg.thickness)
    return float(section.placed_bars()[1].sum() / leg.area)


def _name_missing_boundaries(calc: Calculation, reinforced: ReinforcedWalls, ductile: Sequence[PlacedLeg]) -> None:
    """Name the ductile legs that lack boundary elements.

    Only a project that describes no boundary element, and whose walls need no confinement and are thick enough for
    the shortest element, keeps its status.
    """
    lacking = [each for each in ductile if boundaries.confined_share(reinforced, each) and not each.section.boundary]
    names = [each.leg.member.name for each in lacking]
    if not names:
        return
    cause = "Ductile walls need boundary elements at their bases. Give 'boundary' for"
    needs_confinement = any(reinforced.basis.needs_confinement(each.pier) for each in lacking)
    legs = Legs(reinforced.basis, lacking)
    shortest = wall_detailing.least_boundary_length(legs.l_w, legs.b_w)
    is_thin = wall_detailing.least_boundary_thickness(shortest, legs.b_w, legs.l_w, legs.h_s).si > legs.b_w.si + 1e-9
    if needs_confinement or is_thin.any() or any(each.section.boundary for each in reinforced.placed):
        name = "The walls have boundary elements"
        served = (requirements.WALLS, requirements.GEOMETRY)
        _not_evaluated(calc, name, names, cause, wall_detailing.CONFINEMENT, "walls.boundary", *served)
    else:
        omitted = "The walls need no confinement, but the bars and sizes of their ends are not checked."
        calc.caution(f"{omitted} {cause}: {_listed(names)}.")
        calc.leaves_open((requirements.WALLS, requirements.GEOMETRY), f"The boundary elements of {_listed(names)}.")
    large = [
        each.leg.member.name
        for each in lacking
        if walls.is_large_wall(each.pier.web_length(each.leg), each.wall.height)
    ]
    if large:
        what = f"The rules of large lightly reinforced walls, if these are meant as such: {_listed(large)}."
        calc.text(f"Not applied. {what}", walls.LARGE_WALLS)
        calc.leaves_open(requirements.COUPLING, what)


def base_overstrengths(situation: Situation) -> dict[str, float]:
    """By the name of each leg at a wall's base, the pier's largest resistance over its moment, in the leg's plane.

    The legs of one pier share the least of these ratios. A pier without bars is left out.
    """
    reinforced = ReinforcedWalls(Basis(situation), known_sections(situation.design.building))
    ratios: dict[str, float] = {}
    for wall in (wall for wall, pier in reinforced.piers if pier is wall.base):
        moments, resistances = np.array([shear.base_moments(reinforced, wall, leg.along) for leg in wall.base.legs]).T
        least = float(np.min(resistances / np.maximum(moments, 1.0)))
        ratios |= {leg.member.name: least for leg in wall.base.legs}
    return ratios
