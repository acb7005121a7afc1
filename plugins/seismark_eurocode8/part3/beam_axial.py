"""The axial force of beams: those that slope, lie off the floors, or belong to a bay with a brace or a device."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve, frozen

from seismark.calculation import Requirement, term
from seismark.errors import NotCovered
from seismark.model import BendingAxis, Member
from seismark.units import FORCE, Array, si
from seismark_codes.en1998_3_2005 import requirements, steel, whole_frame
from seismark_eurocode8.part1.framing import framing_of
from seismark_eurocode8.part3 import buckling
from seismark_eurocode8.part3.actions import Criterion, Part, Rules
from seismark_eurocode8.part3.basis import material, rules_for
from seismark_eurocode8.part3.envelope import Envelope
from seismark_eurocode8.part3.frame import Frame
from seismark_eurocode8.part3.masonry import Masonry
from seismark_eurocode8.part3.verifications import Omission, Verification, verify_by
from seismark_eurocode8.steel_members import buckling_lengths
from seismark_eurocode8.steel_shapes import steel_class

COMPRESSION = "compression of beams"
TENSION = "tension of beams"
BUCKLING = "buckling of beams"
_SLIGHT = 1e3  # newtons, below which a beam is taken to have no axial force
_STATIONS = np.linspace(0, 1, 11)


@frozen(eq=False, kw_only=True)
class AxialForces:
    """The largest compression and the largest tension of each beam, both as sizes."""

    compression: Any
    tension: Any


def verify_axial(
    part: Part, forces: AxialForces, rules: Rules, members: Array, place: Callable[[int], str], requirement: Requirement
) -> list[Verification]:
    """Verify the sections of beams that are alike in compression and in tension."""
    return verify_by(
        partial(_criteria, part, rules=rules),
        forces,
        np.shape(forces.compression),
        members=members,
        place=place,
        requirement=requirement,
    )


def _criteria(part: Part, forces: AxialForces, rules: Rules) -> Iterator[Criterion]:
    capacities = material(part)
    if isinstance(capacities, Masonry):
        raise NotCovered(f"Section '{part.name}' is of masonry.")
    in_compression, in_tension = capacities.axial_resistances(rules_for(part, rules))
    N_c = term("N_c", "Largest compression", forces.compression, FORCE, source="analysis")
    N_t = term("N_t", "Largest tension", forces.tension, FORCE, source="analysis")
    yield Criterion(COMPRESSION, N_c, in_compression, whole_frame.BEAM_AXIAL, applies=N_c.si > _SLIGHT, brittle=True)
    yield Criterion(TENSION, N_t, in_tension, whole_frame.BEAM_AXIAL, applies=N_t.si > _SLIGHT, brittle=True)


def verify_beams(
    frame: Frame, envelope: Envelope, rules: Rules, in_bays: Collection[int]
) -> tuple[list[Verification], list[Omission]]:
    """Verify every beam that has an axial force. That is brittle, so the forces take no behaviour factor."""
    moving = envelope.elastic or envelope
    least, most = frame.compressions(moving)
    compressions = np.maximum(most, 0)
    tensions = np.maximum(-least, 0)
    is_loaded = (np.maximum(compressions, tensions) > _SLIGHT).any(axis=0)
    loaded = [int(row) for row in np.flatnonzero(is_loaded) if frame.members[row].kind == "beam"]
    alike: dict[tuple[Part, bool], list[int]] = defaultdict(list)
    for row in loaded if rules.shear else ():
        for part in _parts(frame, frame.members[row]):
            alike[part, row in in_bays].append(row)
    verifications = []
    omissions = []
    for (part, is_in_bay), rows in alike.items():
        requirement = requirements.COLLECTORS if is_in_bay else requirements.VERIFICATION
        names = [frame.members[row].name for row in rows]
        forces = AxialForces(compression=compressions[:, rows], tension=tensions[:, rows])
        try:
            verifications += verify_axial(part, forces, rules, np.array(rows), names.__getitem__, requirement)
            if part.section.material == "steel":
                verify = partial(_verify_buckling, frame, moving, compressions, rules_for(part, rules))
                for strut, own in _struts(frame, compressions, rows).items():
                    decided, undecided = _whatever_the_restraint(frame, verify, strut, own)
                    verifications += decided
                    omissions += undecided
        except NotCovered as error:
            reason = f"The axial force of {names[0]} cannot be checked. {error}"
            omissions.append(Omission(reason=reason, requirements=(requirement,), members=tuple(rows)))
    return verifications, omissions


def _parts(frame: Frame, beam: Member) -> list[Part]:
    """A part for each of the sections along a beam."""
    options = frame.options
    name = beam.section_name
    return [
        Part(
            name=name,
            section=section,
            kind="beam",
            primary=name not in options.secondary,
            added=name in options.added,
            jacket=beam.jacket,
        )
        for section in dict.fromkeys(beam.sections)
    ]


def _struts(frame: Frame, compressions: Array, rows: Collection[int]) -> dict[buckling.Column, list[int]]:
    """The compressed ones among steel beams of one section, in groups that buckle alike over their spans."""
    span_of = framing_of(frame.building).span_of
    struts: dict[buckling.Column, list[int]] = defaultdict(list)
    for row in rows:
        if not (compressions[:, row] > _SLIGHT).any():
            continue
        beam = frame.members[row]
        span = span_of[row]
        section: Any = beam.section
        section_class = int(steel_class(section, si(section.f_y), frame.gravity[row]))
        if section_class > steel.LAST_ELASTIC_CLASS:
            raise NotCovered(f"Section '{beam.section_name}' is of class 4.")
        is_pinned = all(end.member.free_ends("strong")[end.end] for end in span.ends)
        strut = buckling.Column(
            name=beam.section_name,
            section=section,
            section_class=section_class,
            lengths=buckling_lengths(section, round(sum(part.member.length for part in span.parts), 3)),
            end_ratio=1.0,
            straight_up_to=whole_frame.SLIGHT_AXIAL if is_pinned else steel.LARGEST_AXIAL,
        )
        struts[strut].append(row)
    return struts


def _whatever_the_restraint(
    frame: Frame,
    verify: Callable[[buckling.Column, list[int]], list[Verification]],
    strut: buckling.Column,
    rows: list[int],
) -> tuple[list[Verification], list[Omission]]:
    """Verify beams against buckling. One that fails only for lack of a restraint that is not given is left open."""
    (free,) = verify(strut, rows)
    is_stated = strut.section.restraint_spacing is not None or strut.section.buckling_length_weak is not None
    fails = (free.ratios > 1).any(axis=0)
    if is_stated or not fails.any():
        return [free], []
    is_tied = frame.building.structure.restraints.is_tied
    is_in_floor = np.array([is_tied(frame.members[row].start) and is_tied(frame.members[row].end) for row in rows])
    (held,) = verify(evolve(strut, lengths=strut.lengths._replace(weak=0.0, lateral=0.0)), rows)
    is_open = fails & is_in_floor & (held.ratios <= 1).all(axis=0)
    if not is_open.any():
        return [free], []
    omission = Omission(
        reason=(
            f"Compressed beams of section '{strut.name}' would buckle if nothing held them sideways between their "
            "supports. Give 'restraint_spacing' in that section."
        ),
        requirements=(requirements.STEEL_BUCKLING,),
        members=tuple(free.members[is_open].tolist()),
        at_worst=free.ratios[:, is_open].max(axis=1),
    )
    decided = free.members[~is_open].tolist()
    return verify(strut, decided) if decided else [], [omission]


def _verify_buckling(
    frame: Frame, envelope: Envelope, compressions: Array, rules: Rules, strut: buckling.Column, rows: list[int]
) -> list[Verification]:
    """Verify steel beams that are alike against buckling."""
    span_of = framing_of(frame.building).span_of
    spans = [[part.row for part in span_of[row].parts] for row in rows]
    strong, weak = (
        np.column_stack([_largest_moments(frame, envelope, parts, axis) for parts in spans]) for axis in buckling.AXES
    )
    return verify_by(
        partial(buckling.criteria, strut, confidence=float(rules.confidence.si), mechanism=BUCKLING),
        buckling.Forces(compression=compressions[:, rows], strong=strong, weak=weak),
        strong.shape,
        members=np.array(rows),
        place=[frame.members[row].name for row in rows].__getitem__,
        requirement=requirements.STEEL_BUCKLING,
    )


def _largest_moments(frame: Frame, envelope: Envelope, parts: Collection[int], axis: BendingAxis) -> Array:
    """By case, the size of the largest moment along the parts of a span, with that of its own load."""
    sizes = []
    for row in parts:
        beam = frame.members[row]
        of_load = beam.free_moment(_STATIONS, axis)
        if envelope.vertical is not None:
            of_load = np.outer(1 + envelope.vertical, of_load)
        growth = 1.0 if envelope.factors is None else envelope.factors[:, row, None]
        for side in (envelope.lowest, envelope.highest):
            start, end = (side[f"member_{axis}_{name}"][:, row, None] for name in ("start", "end"))
            of_ends = growth * ((1 - _STATIONS) * start + _STATIONS * end)
            sizes.append(np.abs(of_load + of_ends).max(axis=1))
    return np.asarray(np.max(sizes, axis=0))
