"""Concrete frames whose slab, or whose class of bars, is not given: they are judged again with the worst usual ones.

What holds even then needs no more input. What holds only without them is not evaluated.
"""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from seismark.calculation import Calculation, Requirement, term
from seismark.units import DISPLACEMENT, si
from seismark_codes.en1998_1_2004 import concrete_frames, requirements
from seismark_eurocode8.part1.concrete import beams, columns, joints, shear, strong_columns
from seismark_eurocode8.part1.concrete.frame import Frame, Rule
from seismark_eurocode8.part1.concrete.recording import listed
from seismark_eurocode8.part1.material_options import AREA_PER_WIDTH, SlabBars


def check_bounds(calc: Calculation, frame: Frame) -> None:
    """Name the members of a ductile frame whose verdict depends on an input that is not given."""
    slab = _heavy_slab(frame)
    of_unknown_class = _of_unknown_class(frame)
    if slab is None and not of_unknown_class:
        return
    of_class_b = {
        cage: evolve(cage, bar_class="B") for cage in {frame.cages[zone] for zone in of_unknown_class} if cage
    }
    cages = [of_class_b.get(cage, cage) if cage else None for cage in frame.cages]
    bounded = Frame(frame.layout, cages, assumed_slab=slab)
    bounds = []
    remedies = []
    if slab is not None:
        bounds.append(f"a slab {1e3 * si(slab.thickness):.0f} mm thick with {1e6 * si(slab.bars):.0f} mm²/m of bars")
        remedies.append("'slab' in the run, with bars = \"0 mm2/m\" if it has none")
    if of_unknown_class:
        bounds.append("bars of class B where no grade shows their class")
        remedies.append("'bar_grade' in the sections")
    bound = " and ".join(bounds)
    if not (undecided := _undecided(frame, bounded)):
        calc.assume(f"The concrete frames are no worse off than with {bound}, which would change no verdict.")
        return
    calc.heading("Concrete frames: what is not given")
    members = list(dict.fromkeys(frame.zones.members[zone // 3].name for _, zones in undecided for zone in zones))
    names = listed(f"“{rule.name}”" for rule, _ in undecided)
    calc.check_members(
        "The concrete frames pass whatever their slab and class of bars",
        term("u", "Utilisation", np.full(len(members), np.nan)),
        term("u_lim", "Limit of the utilisation", 1.0),
        concrete_frames.UNSTATED,
        members=members,
        id="unstated.concrete-frames",
        serves=tuple(dict.fromkeys(served for rule, _ in undecided for served in _served(rule))),
        if_undefined=f"With {bound}, these checks would fail: {names}. Give {', and '.join(remedies)}.",
    )


def _heavy_slab(frame: Frame) -> SlabBars | None:
    """The slab that bounds one which is not given. None if it is given, or if no floor has a beam that yields."""
    building = frame.layout.situation.design.building
    if frame.slab is not None:
        return None
    sections = [building.sections.get(slab.entry.section or "") for slab in building.structure.slabs]
    thicknesses = [float(si(getattr(section, "thickness", 0.0))) for section in sections]
    thickness = min(max(thicknesses, default=0.0) or concrete_frames.HEAVY_SLAB_THICKNESS, 1.0)
    slab = SlabBars(
        thickness=DISPLACEMENT.quantity(max(thickness, 0.03)),
        bars=AREA_PER_WIDTH.quantity(concrete_frames.HEAVY_SLAB_RATIO * thickness),
    )
    is_strengthened = frame.beams & frame.zones.is_critical & (frame.layout.bars_of_slab(slab) > 0)
    return slab if is_strengthened.any() else None


def _of_unknown_class(frame: Frame) -> list[int]:
    """The ductile zones whose bars show no class, where the ductility class would allow class B."""
    if "B" not in frame.rules.bar_classes:
        return []
    primary = np.flatnonzero(frame.zones.is_primary).tolist()
    return [zone for zone in primary if (cage := frame.cages[zone]) and not cage.bar_class]


def _rules(frame: Frame) -> Iterator[Rule]:
    """The rules that the slab's bars or the curvature ductility enter, but for that of strong columns."""
    yield from shear.member_shear(frame)
    if reversing := shear.reversed_shear(frame):
        yield reversing
    yield from beams.beam_bars(frame)
    yield from columns.column_hoops(frame, strong_columns.protected_zones(frame))
    yield from joints.bars_at_joints(frame)
    yield from joints.joint_shear(frame)
    if requirements.STRONG_COLUMNS.applies(frame.layout.situation.frame_facts):
        numbers = strong_columns.tested_sways(frame.layout)
        if len(numbers := np.setdiff1d(numbers, strong_columns.waived_sways(frame, numbers))):
            yield strong_columns.strong_columns(frame, numbers)


def _failing_zones(rule: Rule) -> set[int]:
    return set(rule.zones[rule.utilisations > 1 + 1e-12].tolist())


def _undecided(frame: Frame, bounded: Frame) -> list[tuple[Rule, list[int]]]:
    """Each rule that some zones fail only with the bounding input, with those zones."""
    if not (failing := [rule for rule in _rules(bounded) if _failing_zones(rule)]):
        return []
    failing_anyway = {(rule.id, zone) for rule in _rules(frame) for zone in _failing_zones(rule)}
    by_rule = [
        (rule, sorted(zone for zone in _failing_zones(rule) if (rule.id, zone) not in failing_anyway))
        for rule in failing
    ]
    return [(rule, zones) for rule, zones in by_rule if zones]


def _served(rule: Rule) -> tuple[Requirement, ...]:
    return rule.serves if isinstance(rule.serves, tuple) else (rule.serves,)
