"""What the columns and the foundations take once the compressed braces of V bracing have buckled.

A stretched brace then has N_pl, and a buckled one γ_pb N_pl. That is a force which changes its sign with the sway, as
those of the analysis do, and a pull that is the same in both braces. The pull is what a linear analysis lacks.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from seismark.calculation import Calculation, Column
from seismark.solver import Effects
from seismark.units import FORCE, Array
from seismark_codes.en1998_1_2004 import requirements, steel
from seismark_eurocode8.part1.steel.frame import Frame
from seismark_eurocode8.part1.steel.layout import Joint
from seismark_eurocode8.part1.steel.tension_only import column_forces, downward_loads
from seismark_eurocode8.part1.steel.v_beams import find_apexes
from seismark_eurocode8.part1.supports import COMPONENTS, Support

_SLIGHT_SHARE = 0.02  # of the largest pull, up to which a load needs no way down
_ROUND_OFF = 1.0  # N
_PRINTED = 8


def unbalanced_pulls(frame: Frame, directions: Sequence[str]) -> dict[int, float]:
    """The pull in each dissipative concentric brace along these directions that the analysis lets work both ways."""
    concentric = [direction for direction in directions if direction in frame.directions(*steel.CONCENTRIC)]
    braces = {index: frame.members[index] for direction in concentric for index in frame.braces_along(direction)}
    return {
        index: steel.UNBALANCED_SHARE * brace.axial_law.positive
        for index, brace in braces.items()
        if brace.axial_law and not brace.one_way
    }


def unbalanced_in_columns(frame: Frame) -> Array:
    """By member, the size of the axial force that the unbalanced braces put into a column."""
    of_pulls, _ = column_forces(frame.layout, unbalanced_pulls(frame, list(frame.systems)))
    of_unequal_braces = {
        apex.joint: abs(apex.unbalanced[0] - apex.unbalanced[1]) / 2
        for apexes in find_apexes(frame).values()
        for apex in apexes
    }
    return np.asarray(np.abs(of_pulls) + frame.layout.carry_down(of_unequal_braces)[0])


def added_to_columns(frame: Frame, factored: Effects) -> Array:
    """By member, how far a column's axial force with buckled braces exceeds its ``factored`` one."""
    if not unbalanced_pulls(frame, list(frame.systems)):
        return np.zeros(len(frame.members))
    with_overstrength = factored["member_axial"]
    at_yield = with_overstrength / float(steel.overstrength_factor(frame.factor("gamma_ov"), 1.0).si)
    return np.asarray(np.maximum(at_yield + unbalanced_in_columns(frame) - with_overstrength, 0))


def unbalanced_on_supports(frame: Frame, supports: Sequence[Support], direction: str) -> Array:
    """What the pulls of one direction's braces put on each support. The force along z is a compression."""
    layout = frame.layout
    pulls = unbalanced_pulls(frame, [direction])
    on_joints: dict[Joint, Array] = defaultdict(lambda: np.zeros(3))
    for brace, pull in pulls.items():
        for joint in (frame.members[brace].start, frame.members[brace].end):
            on_joints[joint][:2] += pull * layout.away(brace, joint)[:2]
    for foot, load in layout.loads_at_feet(downward_loads(layout, pulls)).items():
        on_joints[foot][2] -= load
    forces = np.zeros((len(supports), COMPONENTS))
    for number, support in enumerate(supports):
        for joint in on_joints.keys() & support.joints.keys():
            forces[number, :3] += on_joints[joint] * (1, 1, -1)
            forces[number, 3:] += np.cross(layout.position(joint) - support.point, on_joints[joint])
    return forces


def check_way_down(calc: Calculation, frame: Frame) -> None:
    """Show the unbalanced force in the columns, and name any place at which no column or wall takes it on."""
    layout = frame.layout
    if not (pulls := unbalanced_pulls(frame, list(frame.systems))):
        return
    _show_columns(calc, frame, unbalanced_in_columns(frame))
    slight = _SLIGHT_SHARE * max(pulls.values())
    loads = layout.loads_at_feet(downward_loads(layout, pulls))
    if stranded := [foot for foot, load in loads.items() if abs(load) > slight and not layout.framing.is_propped(foot)]:
        calc.condition(
            "The unbalanced force of the braces reaches the foundations",
            None,
            steel.BUCKLED_BRACES,
            "No column, wall or support is under this joint, and the members that would have to carry the force on "
            "by bending are not checked for it. Continue the column down, or check them by hand.",
            place=layout.building.structure.joints.name(stranded[0]),
            id="steel.v-bracing.load-path",
            serves=requirements.STEEL_RULES,
        )


def _show_columns(calc: Calculation, frame: Frame, unbalanced: Array) -> None:
    loaded = [index for index in np.argsort(-unbalanced.round(), kind="stable") if unbalanced[index] > _ROUND_OFF]
    if not loaded:
        return
    calc.text(
        "The columns also take the braces' unbalanced force, together with Ω times their seismic axial force, where "
        "that is more than their axial force with overstrength. Their checks and connections include it.",
        steel.BUCKLED_BRACES,
    )
    calc.table(
        "The columns with the largest unbalanced forces of the braces",
        Column("Column", frame.names(loaded[:_PRINTED])),
        Column("Unbalanced force", unbalanced[loaded[:_PRINTED]], FORCE),
        Column("Axial force of the seismic analysis", frame.seismic["axial"][loaded[:_PRINTED]], FORCE),
    )
