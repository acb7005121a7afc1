"""The steel checks of a linear method, in their order."""

import numpy as np
from attrs import evolve, frozen

from seismark.calculation import Calculation, Term, term
from seismark.solver import Effects
from seismark.units import COUNT
from seismark_codes.en1998_1_2004 import behaviour, criteria, requirements, steel
from seismark_eurocode8.basement import held_storeys
from seismark_eurocode8.part1.situation import Situation
from seismark_eurocode8.part1.steel import bracing, buckled_braces, connections, links, moment_frames, overstrength
from seismark_eurocode8.part1.steel.actions import design_actions
from seismark_eurocode8.part1.steel.frame import Frame
from seismark_eurocode8.part1.steel.member_resistance import check_members
from seismark_eurocode8.part1.steel.v_beams import check_v_beams, v_beam_actions
from seismark_eurocode8.steel_members import Actions


@frozen(eq=False, kw_only=True)
class CapacityDesign:
    """The effects on a frame once its dissipative steel zones yield and its slack braces carry nothing."""

    frame: Frame
    factors: dict[str, Term]  # for overstrength, by direction
    situation: Situation  # with overstrength in the columns and the eccentric braces
    factored: Effects  # the horizontal effects with overstrength in every member
    carries_ties: bool  # whether columns take all that tension-only braces add


def capacity_design(situation: Situation) -> CapacityDesign:
    """The overstrength of a frame that has members, and the effects that follow from it."""
    frame = Frame(situation)
    factors = overstrength.overstrength_factors(frame)
    factored = overstrength.amplified(frame, factors)
    added, carries_ties = overstrength.from_ties(frame, _ties(frame), factored)
    added = added + buckled_braces.added_to_columns(frame, factored)
    horizontal = overstrength.in_protected_members(frame, factored, added)
    return CapacityDesign(
        frame=frame,
        factors=factors,
        situation=evolve(situation, horizontal=horizontal),
        factored=factored,
        carries_ties=carries_ties,
    )


def _ties(frame: Frame) -> list[int]:
    """The braces that work in tension only."""
    return [index for index in frame.layout.braces if frame.members[index].one_way]


def check_steel(calc: Calculation, design: CapacityDesign) -> None:
    """Check every steel member, and the rules of each dissipative steel system."""
    frame = design.frame
    if not (frame.steel or frame.systems):
        return
    calc.heading("Steel members")
    actions = design_actions(frame, design.situation.horizontal, design.factored)
    if frame.steel:
        calc.text("The partial factors for steel apply unless the run gives its own.", frame.rules.provision)
        check_members(calc, frame, actions)
    _answer_ties(calc, design)
    if frame.systems:
        calc.heading("Rules of the dissipative steel system")
        bracing.check_diagonals(calc, frame)
        bracing.check_bracing(calc, frame, actions)
        bracing.check_spread(calc, frame)
        moment_frames.check_moment_frames(calc, frame, actions)
        links.check_links(calc, frame)
        _check_pendulums(calc, frame, actions)
        of_v_beams = v_beam_actions(frame, actions)
        check_v_beams(calc, frame, of_v_beams)
        buckled_braces.check_way_down(calc, frame)
        actions |= of_v_beams  # their connections must take them too
        zones = _yielding_members(frame)
        connections.check_material(calc, frame, zones)
        _check_classes(calc, frame, zones, actions)
        _check_coverage(calc, frame)
    if frame.steel:
        calc.heading("Steel connections")
        connections.show_connections(calc, frame, actions)


def _answer_ties(calc: Calculation, design: CapacityDesign) -> None:
    """The frame round tension-only braces is checked if it is all of steel shapes, and stands on columns."""
    frame = design.frame
    if not (ties := _ties(frame)):
        return
    layout = frame.layout
    joints = {joint for index in ties for joint in (frame.members[index].start, frame.members[index].end)}
    around = {index for joint in joints for index in layout.meeting[joint] if not frame.members[index].form.strut}
    ends_in_span = any(
        brace in ties for span in layout.braced_spans for each in layout.inner_joints(span).values() for brace in each
    )
    is_covered = design.carries_ties and not ends_in_span and around.issubset(frame.shapes)
    reason = "The columns and the beams of the braced bays take the forces that they have with the slack diagonals out."
    if not is_covered:
        reason = (
            "The forces round tension-only braces are included only where these join steel beams to steel columns "
            "that reach the foundation."
        )
    calc.condition(
        "The frame round tension-only braces is checked",
        is_covered or None,
        criteria.DIAGONALS,
        reason,
        id="model.tension-only",
        routine=True,
    )


def _check_pendulums(calc: Calculation, frame: Frame, actions: dict[int, Actions]) -> None:
    """A column of an inverted pendulum sways as a cantilever of twice its height, unless its section says otherwise."""
    directions = frame.directions(steel.PENDULUM)
    columns = [index for index in frame.steel if frame.members[index].kind == "column"]
    if not directions or not columns:
        return
    steps = frame.resistances(columns, [actions[index] for index in columns])
    swaying = []
    for index, lengths in zip(columns, steps.lengths, strict=True):
        member = frame.members[index]
        for axis, bending in member.bending.items():
            sways = any(bending.share(direction) > 0.5 for direction in directions) and not all(member.free_ends(axis))
            if sways and getattr(member.section, f"buckling_length_{axis}") is None:
                lengths = lengths._replace(**{axis: 2 * frame.layout.building.elevations[-1]})
        swaying.append(lengths)
    calc.assume("The columns of an inverted pendulum have twice the building's height as their length for slenderness.")
    calc.check_members(
        "The columns of the inverted pendulum are not too slender",
        evolve(steps, lengths=swaying).largest_slenderness(),
        term("λ_max", "Largest slenderness of the columns", steel.PENDULUM_SLENDERNESS),
        steel.PENDULUMS,
        members=frame.names(columns),
        id="steel.pendulum.slenderness",
        routine=True,
        serves=requirements.STEEL_RULES,
    )


def _yielding_members(frame: Frame) -> list[int]:
    """The members that hold the dissipative zones."""
    zones = [*frame.braces_of(*steel.CONCENTRIC), *(hinge.beam for hinge in frame.hinges)]
    zones += [part for link in links.find_links(frame, frame.directions(steel.ECCENTRIC)) for part in link.parts]
    return sorted({*zones, *connections.yielding_columns(frame)})


def _check_classes(calc: Calculation, frame: Frame, zones: list[int], actions: dict[int, Actions]) -> None:
    """The earthquake's compression may put the web of a yielding beam or column in a worse class than gravity's."""
    if any(not frame.members[index].section.material for index in zones):
        calc.leaves_open(requirements.SECTION_CLASS, "Some dissipative zones have a given strength, and no shape.")
    indices = [index for index in zones if index in frame.shapes and not frame.members[index].form.strut]
    q = max(float(frame.situation.design.q[direction].si) for direction in frame.systems)
    classes = np.array([frame.section_class(index, actions[index]) for index in indices])
    calc.check_members(
        "The yielding sections suit the behaviour factor under the earthquake's compression",
        term("c", "Class of the section", classes, COUNT, source="under the design effects"),
        term("c_lim", "Highest section class allowed", behaviour.worst_class(q), COUNT),
        behaviour.SECTION_CLASS,
        members=frame.names(indices),
        id="steel.zones.class",
        serves=requirements.SECTION_CLASS,
        routine=True,
    )


def _check_coverage(calc: Calculation, frame: Frame) -> None:
    """Leave open what the system's rules could not reach. A basement and secondary members need none of them."""
    basement = held_storeys(frame.layout.building)
    primary = {
        index
        for index in frame.layout.bars
        if frame.members[index].storey >= basement
        if frame.members[index].name not in frame.situation.secondary_members
    }
    for direction in sorted(frame.situation.dissipative_systems.keys() - frame.systems.keys()):
        resisting = {*frame.braces_along(direction), *(hinge.beam for hinge in frame.hinges_along(direction))}
        if any(index in frame.shapes for index in resisting & primary):
            what = f"Steel beams or braces resist sway along {direction}, whose system is not one of steel."
            calc.leaves_open((requirements.STEEL_RULES, requirements.OVERSTRENGTH, requirements.CONTROL), what)
    if others := sorted(primary - frame.shapes.keys()):
        name = frame.members[others[0]].section_name
        calc.leaves_open(requirements.STEEL_RULES, f"Section '{name}' is no steel shape, which the rules need.")
    for direction, kind in frame.systems.items():
        has_own_zones = frame.braces_along(direction) if kind in steel.CONCENTRIC else frame.hinges_along(direction)
        if kind not in (steel.PENDULUM, steel.ECCENTRIC) and not has_own_zones:
            what = f"The model has none of the dissipative zones of the system '{kind}' along {direction}."
            calc.leaves_open(requirements.STEEL_RULES, what)
