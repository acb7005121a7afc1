"""The checks of a linear method on the members, in their order."""

from attrs import evolve

from seismark.analysis import show_members
from seismark.calculation import Calculation
from seismark_codes.en1998_1_2004 import behaviour, requirements
from seismark_eurocode8.part1 import resistance, vertical
from seismark_eurocode8.part1.bar_placing import check_placing
from seismark_eurocode8.part1.concrete.checks import check_frames
from seismark_eurocode8.part1.concrete.zones import is_frame_member
from seismark_eurocode8.part1.ductile_walls.checks import check_walls, is_checked_as_wall
from seismark_eurocode8.part1.situation import Situation
from seismark_eurocode8.part1.steel.checks import capacity_design, check_steel
from seismark_eurocode8.part1.steel.overstrength import show_overstrength
from seismark_eurocode8.part1.steel_strengths import slender_section


def check_resistance(calc: Calculation, situation: Situation) -> None:
    """Check every member in the seismic design situation."""
    design = situation.design
    building = design.building
    gravity_effects = situation.gravity
    dissipative = situation.dissipative_systems
    diagonal = [direction for direction, kind in dissipative.items() if kind in behaviour.DIAGONAL]
    calc.establish(diagonals=bool(diagonal))
    caption = "with gravity, torsion and second order"
    of_steel = {member.name for member in building.members if member.section.material == "steel"}
    steel = None
    if building.members:
        situation = evolve(situation, vertical_share=vertical.share_of_gravity(calc.facts, design.site))
        vertical.show_share_of_gravity(calc, building, design.site)
    if not of_steel.isdisjoint(design.unchecked):
        calc.leaves_open(
            (requirements.SHEAR, requirements.BUCKLING), "The steel members, some of which lack a strength."
        )
    elif building.members:
        steel = capacity_design(situation)
        show_overstrength(calc, steel.frame, steel.factors)
        situation = steel.situation
        if steel.frame.systems:
            caption += ", and in columns with overstrength"
    lowest = situation.lowest
    highest = situation.highest
    show_members(calc, gravity_effects.system, lowest, highest, caption=caption)
    slender = slender_section(lowest, highest)
    resistance.show_unchecked(calc, design.unchecked_reason or slender, design.unchecked)
    if situation.vertical_share:
        vertical.check_loaded_spans(calc, situation.horizontal, gravity_effects, situation.vertical_share)
    of_concrete = [member.name for member in building.members if is_frame_member(member) or is_checked_as_wall(member)]
    left_out = {*design.unchecked, *of_concrete}
    resistance.check_bending(calc, design.site, lowest, highest, left_out | of_steel if slender else left_out)
    calc.establish(**situation.frame_facts)
    check_frames(calc, situation)
    check_walls(calc, situation)
    check_placing(calc, design)
    if steel:
        check_steel(calc, steel)
