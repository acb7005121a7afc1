"""The buckling of steel columns, between the floors or beams that hold them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve, frozen

from seismark.calculation import Term, choose, entries, term
from seismark.model import BendingAxis
from seismark.solver import Effects, assemble, floor_loads, static
from seismark.units import Array, si
from seismark_codes.en1993_1_1_2005 import buckling
from seismark_codes.en1998_3_2005 import requirements, steel, whole_frame
from seismark_eurocode8.basement import rising_forces
from seismark_eurocode8.part1.framing import Span, framing_of
from seismark_eurocode8.part3.actions import Criterion, Rules
from seismark_eurocode8.part3.basis import AssessmentOptions
from seismark_eurocode8.part3.envelope import Envelope
from seismark_eurocode8.part3.frame import Frame
from seismark_eurocode8.part3.verifications import Omission, Verification, verify_by
from seismark_eurocode8.steel_members import Actions, Lengths, Resistances, buckling_lengths, shape_of
from seismark_eurocode8.steel_shapes import steel_class

BUCKLING = "buckling"
AXES: tuple[BendingAxis, ...] = ("strong", "weak")


@frozen(eq=False, kw_only=True)
class Forces:
    """The largest effects along each column."""

    compression: Any
    strong: Any
    weak: Any


@frozen(kw_only=True)
class Column:
    """What the columns, or the compressed beams, of one group share."""

    name: str  # of the section
    section: Any
    section_class: int
    lengths: Lengths
    end_ratio: float  # ψ about the strong axis
    straight_up_to: float | None = None  # of a beam: the share of its buckling load up to which no moment counts


class SteelColumns:
    """The steel columns of one frame, in groups that are alike."""

    def __init__(self, frame: Frame, options: AssessmentOptions) -> None:
        self.frame = frame
        self.options = options
        self.groups: dict[Column, list[list[int]]] = defaultdict(list)  # each column as the rows of its parts
        self.omissions: list[Omission] = []
        building = frame.building
        spans = [span for span in framing_of(building).spans if span.kind == "column"]
        if not (spans := [span for span in spans if span.parts[0].member.section.material == "steel"]):
            return
        system = assemble(building)
        pushed = [static(system, floor_loads(system, each, rising_forces(building))) for each in building.directions]
        for span in spans:
            rows = [part.row for part in span.parts]
            member = span.parts[0].member
            section: Any = member.section
            is_known = getattr(section, "f_y", None) is not None and hasattr(section, "plastic_modulus")
            is_uniform = len({part.member.section_name for part in span.parts}) == 1
            section_class = steel.LAST_ELASTIC_CLASS + 1
            if is_known and is_uniform:
                is_strut = all(all(member.free_ends(axis)) for axis in member.bending)
                compression = np.inf if is_strut else frame.gravity[rows].max()
                section_class = int(steel_class(section, si(section.f_y), compression))
            if section_class > steel.LAST_ELASTIC_CLASS:
                reason = f"The buckling of '{member.section_name}' needs one steel shape of class 1 to 3, with its f_y."
                self.omissions.append(
                    Omission(reason=reason, requirements=(requirements.STEEL_BUCKLING,), members=tuple(rows))
                )
                continue
            length = round(sum(part.member.length for part in span.parts), 3)
            column = Column(
                name=member.section_name,
                section=section,
                section_class=section_class,
                lengths=buckling_lengths(section, length),
                end_ratio=_end_ratio(span, pushed) if section.restraint_spacing is None else 1.0,
            )
            self.groups[column].append(rows)

    def verifications(self, envelope: Envelope, rules: Rules) -> list[Verification]:
        """Verify each column against buckling. That is brittle, so the forces take no behaviour factor."""
        if not self.groups or not rules.shear:
            return []
        moving = envelope.elastic or envelope
        compressions = np.maximum(self.frame.compressions(moving)[1], 0)
        moments = [np.maximum(*(moving.size(f"member_{axis}_{end}") for end in ("start", "end"))) for axis in AXES]
        if envelope.factors is not None:
            moments = [each * envelope.factors for each in moments]
        verifications = []
        for column, wholes in self.groups.items():
            compression, strong, weak = (
                np.column_stack([each[:, rows].max(axis=1) for rows in wholes]) for each in (compressions, *moments)
            )
            firsts = np.array([rows[0] for rows in wholes])
            confidence = 1.0 if column.name in self.options.added else float(rules.confidence.si)
            verifications += verify_by(
                partial(criteria, column, confidence=confidence),
                Forces(compression=compression, strong=strong, weak=weak),
                compression.shape,
                members=firsts,
                place=[self.frame.members[index].name for index in firsts].__getitem__,
                requirement=requirements.STEEL_BUCKLING,
            )
        return verifications


def _end_ratio(span: Span, pushed: list[Effects]) -> float:
    """ψ under the elastic push that bends a column most, raised to a quarter from 0 to 1."""
    if len(span.parts) > 1:
        return 1.0
    row = span.parts[0].row
    moments = [[float(each[f"member_strong_{end}"][row]) for end in ("start", "end")] for each in pushed]
    smaller, larger = sorted(max(moments, key=lambda pair: max(map(abs, pair))), key=abs)
    return float(np.clip(np.ceil(4 * smaller / larger - 1e-6) / 4, 0, 1)) if larger else 1.0


def criteria(column: Column, forces: Forces, confidence: float, mechanism: str = BUCKLING) -> Iterator[Criterion]:
    """The buckling of columns that are alike, each in the class that its largest compression leaves it."""
    utilisation = _utilisation(column, forces, confidence)
    classes = steel_class(column.section, si(column.section.f_y), np.nan_to_num(forces.compression))
    is_elastic = classes > steel.LAST_DUCTILE_CLASS
    if column.section_class <= steel.LAST_DUCTILE_CLASS and np.any(is_elastic):
        elastic = _utilisation(evolve(column, section_class=steel.LAST_ELASTIC_CLASS), forces, confidence)
        utilisation = choose(is_elastic, elastic, utilisation)
    provision = whole_frame.BUCKLING if column.straight_up_to is None else whole_frame.BEAM_BUCKLING
    yield Criterion(mechanism, utilisation, term("u_lim", "Limit of the utilisation", 1.0), provision, brittle=True)


def _utilisation(column: Column, forces: Forces, confidence: float) -> Term:
    """The interaction of EN 1993-1-1, but only the axial force of a stocky column in which a hinge may form."""
    shape = shape_of(column.name, column.section, si(column.section.f_y) / confidence)
    whole = term("γ_M", "Partial factor for steel", 1.0)

    def resistances(strong: Any, weak: Any) -> Resistances:
        actions = Actions(
            compression=forces.compression,
            tension=0.0,
            moments=(strong, weak),
            shears=(0.0, 0.0),
            end_ratios=(column.end_ratio, 1.0),
        )
        return Resistances(
            shapes=[shape],
            lengths=[column.lengths],
            actions=[actions],
            classes=[column.section_class],
            gamma_M0=whole,
            gamma_M1=whole,
        )

    bent = resistances(forces.strong, forces.weak)
    straight = resistances(0 * forces.strong, 0 * forces.weak).buckling_utilisation()
    is_stocky = bool(bent.lateral_slenderness.si[0] <= buckling.LATERAL_PLATEAU)
    may_yield = is_stocky and column.section_class <= steel.LAST_DUCTILE_CLASS
    is_straight = may_yield & (straight.si <= steel.LARGEST_AXIAL)
    if column.straight_up_to is not None:
        is_straight = straight.si <= column.straight_up_to
    utilisation = choose(is_straight, straight, bent.buckling_utilisation())
    return _of_the_group(utilisation)


def _of_the_group(utilisation: Term) -> Term:
    """The utilisation without the leading axis, on which ``Resistances`` has the group as its one entry."""
    values: Array = utilisation.si
    return entries(utilisation, 0) if values.ndim == 1 else term(utilisation.symbol, utilisation.title, values[0])
