"""Step 5 on a frame: both equivalent static analyses, and the envelope of the member forces."""

import numpy as np
from attrs import frozen

from seismark.analysis import Offers, check_axial_forces, check_curtailment, show_members
from seismark.calculation import Calculation, own_rule
from seismark.model import Dampers, Device, Selector, Spring
from seismark.solver import Effects, System, assemble, combine_directions, floor_loads, gravity, static
from seismark.units import Array
from seismark_dampers import conditions, silvestri
from seismark_dampers.layout import Layout

_RIGID = 1e3  # times the stiffness of the stiffest floor
HELD = own_rule(
    "The dampers' forces beside walls or braces",
    "These would take most of ESA2's roof force. At the peak velocity the floors are at rest, so they are held.",
)
AT_REST = own_rule(
    "The dampers' forces on the frame", "The method gives none. They peak with the velocity, when the drift is zero."
)


@frozen(kw_only=True)
class _RigidDiagonals(Dampers):
    """The stiff springs that stand for the dampers in ESA2."""

    k: float

    def device(self, index: int) -> Device:
        return Device((Spring(self.k),))


def braced_effects(layout: Layout, bare: System, roof_force: float) -> Effects:
    """ESA2: the members' forces with rigid diagonals for the dampers, as outputs of the bare system."""
    building = layout.building
    direction = layout.options.direction
    k = _RIGID * bare.stiffness.diagonal()[bare.influence(direction) > 0][layout.basement :].max()
    storeys = Selector(tuple((np.flatnonzero(layout.holds) + 1).tolist()))
    braced = assemble(building, [_RigidDiagonals(k=k, storeys=storeys, **place) for place in layout.options.places()])
    loads = floor_loads(braced, direction, roof_force * np.eye(building.count)[layout.top])
    return _on_members(bare, static(braced, loads))


def held_effects(layout: Layout, damped: System, forces: Array) -> Effects:
    """The effects of the dampers as they resist a sway, with the floors held. ``forces`` is one device's, by storey."""
    building = layout.building
    axis = "xy".index(layout.options.direction)
    device_forces = []
    for place in damped.places["device_force"]:
        assert isinstance(place.owner, Dampers)
        start, end = place.owner.diagonals(building, place.storey)[0]
        sense = np.sign(building.position(end)[axis] - building.position(start)[axis])
        device_forces.append(sense * place.owner.count * forces[place.storey])
    return Effects(damped, damped.from_dashpots @ device_forces)


def _on_members(bare: System, effects: Effects) -> Effects:
    """The forces of the members and piers among these effects, as outputs of the bare system."""
    values = np.zeros(len(bare.from_gravity))
    for name in (name for name in bare.rows if name.startswith(("member_", "link_", "hinge_", "pier_"))):
        values[bare.rows[name]] = effects[name]
    return Effects(bare, values)


def _under_damper_forces(layout: Layout, bare: System, damper_force: Array | float) -> Effects:
    """The members' forces under every damper's force, with the floors held."""
    damped = assemble(layout.building, layout.dampers(c=1.0, alpha=1.0))
    return _on_members(bare, held_effects(layout, damped, damper_force * layout.holds))


def _check_under_damper_forces(calc: Calculation, layout: Layout, effects: Effects) -> None:
    """Check the members under the dampers' forces, since walls and braces draw ESA2's force from the diagonals."""
    building = layout.building
    bare = effects.system
    calc.text("The building has walls or braces, so every damper's force `F_NL` is also applied directly.", HELD)
    show_members(calc, bare, effects, effects, caption="the dampers' forces, without gravity", loaded=False)
    conditions.check_elastic(
        calc, building, effects, layout.options.direction, "the dampers' forces", HELD, id="elastic.damper-forces"
    )


def check_damper_forces(calc: Calculation, layout: Layout, bare: System, forces: Array) -> None:
    """Check the members under gravity and the forces of dampers in bays. ``forces`` is that of one device of a set."""
    if not forces.any():
        return
    if not layout.options.in_frame:
        calc.assume("The dampers stand in no bay, so the members round them are checked apart for their forces.")
        return
    held = abs(_under_damper_forces(layout, bare, forces))
    calc.heading("The members round the dampers")
    calc.text("The dampers' forces act together with gravity, with the floors held.", AT_REST)
    direction = layout.options.direction
    conditions.check_elastic(
        calc, layout.building, held, direction, "the dampers' forces", AT_REST, id="elastic.damper-forces"
    )
    check_axial_forces(calc, bare, gravity(bare) + held * -1, gravity(bare) + held)


def check_envelope(
    calc: Calculation, layout: Layout, esa1: Effects, roof_force: float, damper_force: float, across: object
) -> None:
    """Show and check the members' forces in ESA1 and ESA2. ``across`` is any envelope of the other direction."""
    building = layout.building
    system = esa1.system
    direction = layout.options.direction
    calc.heading("Member forces")
    envelope = abs(esa1)
    show_members(calc, system, esa1, esa1, caption="ESA1, without gravity", loaded=False)
    if not layout.options.in_frame:
        reason = "The dampers stand in no bay, so they load no column. Name their 'paths' or 'bays'."
        calc.condition("The envelope holds ESA2", None, silvestri.ESA2, reason, id="envelope.esa2")
    else:
        esa2 = braced_effects(layout, system, roof_force)
        calc.text(
            "In ESA2 every damper is a rigid diagonal, and the floor at their top takes `n` times `F_top`.",
            silvestri.ESA2,
        )
        show_members(calc, system, esa2, esa2, caption="ESA2, without gravity", loaded=False)
        calc.values["esa2_compression"] = calc.values["member_compression"]
        calc.values["esa2_tension"] = calc.values["member_tension"]
        conditions.check_elastic(calc, building, esa2, direction, "ESA2", silvestri.RANGE, id="elastic.esa2")
        envelope = Effects(system, np.maximum(envelope.values, np.abs(esa2.values)))
        if any(member.form.surface or member.form.strut for member in building.members):
            held = _under_damper_forces(layout, system, damper_force)
            _check_under_damper_forces(calc, layout, held)
            envelope = Effects(system, np.maximum(envelope.values, np.abs(held.values)))
    Offers.ENVELOPE.give(calc, envelope)
    if isinstance(across, Effects):
        calc.text("Each direction's envelope acts in full, with 30 % of the other's.", silvestri.DIRECTIONS)
        envelope = combine_directions([envelope, across], "30%")
        conditions.check_elastic(
            calc, building, envelope, direction, "both directions", silvestri.RANGE, id="elastic.both-directions"
        )
    lowest, highest = (gravity(system) + envelope * sense for sense in (-1, 1))
    show_members(calc, system, lowest, highest, caption="the envelope of both senses, with gravity")
    check_axial_forces(calc, system, lowest, highest)
    check_curtailment(calc, system, lowest, highest, up_to_yield=True)
