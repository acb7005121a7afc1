"""Every mechanism of a frame, judged from one envelope, and what the report says of those beyond the sections."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, partial

import numpy as np
from attrs import evolve

from seismark.calculation import Calculation
from seismark.errors import NotCovered
from seismark.model import Attached, Dampers
from seismark.solver import System
from seismark.units import Array
from seismark_codes.en1998_1_2004 import infills
from seismark_codes.en1998_3_2005 import joints, requirements, whole_frame
from seismark_eurocode8.part3.actions import Action, Group, Part, Rules
from seismark_eurocode8.part3.basis import criteria
from seismark_eurocode8.part3.beam_axial import verify_beams
from seismark_eurocode8.part3.both_axes import has_two_axes, verify_both_axes
from seismark_eurocode8.part3.braced_bays import BracedBays
from seismark_eurocode8.part3.buckling import SteelColumns
from seismark_eurocode8.part3.demands import actions_on
from seismark_eurocode8.part3.envelope import Envelope
from seismark_eurocode8.part3.frame import Frame
from seismark_eurocode8.part3.infills import Infills
from seismark_eurocode8.part3.joints import Joints
from seismark_eurocode8.part3.one_way import CrossedDiagonals
from seismark_eurocode8.part3.out_of_plane import OutOfPlane
from seismark_eurocode8.part3.verifications import Omission, Verification, verify_by

_BY_MATERIAL = {
    "concrete": (requirements.CONCRETE_BENDING, requirements.CONCRETE_SHEAR),
    "steel": (requirements.STEEL_MEMBERS,),
    "masonry": (requirements.PIERS,),
}


def verify_section(
    part: Part, action: Action, rules: Rules, members: Array, place: Callable[[int], str]
) -> tuple[list[Verification], list[Omission]]:
    """The mechanisms of one part's own section, or why it has none."""
    served = _BY_MATERIAL.get(part.section.material, ())
    try:
        verifications = verify_by(
            partial(criteria, part, rules=rules),
            action,
            np.shape(action.shear),
            members=members,
            place=place,
            requirement=served[0] if served else requirements.VERIFICATION,
        )
    except NotCovered as error:
        served += (requirements.JACKETS,) if part.jacket else ()
        return [], [Omission(reason=str(error), requirements=served, members=tuple(members.tolist()))]
    verifications = [
        evolve(verification, requirement=served[-1]) if verification.mechanism == "shear" else verification
        for verification in verifications
    ]
    return [evolve(verification, part=part, action=action) for verification in verifications], []


@lru_cache(maxsize=2)
def mechanisms_of(frame: Frame) -> Mechanisms:
    """What is worked out once for a frame, however often it is judged."""
    return Mechanisms(frame)


class Mechanisms:
    """The sections, joints, infills and steel columns of one frame."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.joints = Joints(frame, frame.options)
        self.infills = Infills(frame)
        self.out_of_plane = OutOfPlane(frame.building, frame.gravity)
        self.steel_columns = SteelColumns(frame, frame.options)
        self.diagonals = CrossedDiagonals(frame.building)
        self.bays = BracedBays(frame)
        self._two_axes = np.array([has_two_axes(member) for member in frame.members])
        self._jacketed = np.array([member.jacket is not None for member in frame.members])
        self._under_jacketed_joint = np.zeros_like(self._jacketed)
        self._under_jacketed_joint[[sway.below.row for sway in self.joints.sways if sway.jacket]] = True

    def judge(self, system: System, envelope: Envelope, rules: Rules) -> tuple[list[Verification], list[Omission]]:
        """The one place where a response becomes utilisations, for every method."""
        frame = self.frame
        envelope = self.bays.with_thrusts(system, envelope, float(rules.confidence.si))
        actions = actions_on(frame, system, envelope, rules.confidence.si)
        verifications, omissions = self._of_sections(list(zip(frame.groups, actions, strict=True)), rules)
        for single in [self._of_columns(system, each, rules) for each in envelope.together] or [list(verifications)]:
            verifications += verify_both_axes(frame.members, single)
        verifications += self.joints.verifications(
            envelope, rules, self._yield_limits(envelope, rules), self._braced_joints(system)
        )
        verifications += self.steel_columns.verifications(envelope, rules)
        verifications += self.out_of_plane.verifications(envelope, rules)
        omissions += self.steel_columns.omissions
        of_beams, unchecked_beams = verify_beams(frame, envelope, rules, self.bays.beams(system))
        verifications += of_beams
        omissions += unchecked_beams
        if self.infills.struts:
            of_infills, unchecked = self.infills.verifications(system, envelope, rules, actions)
            verifications += of_infills
            omissions += unchecked
        if self._jacketed.any():
            verifications = [
                evolve(verification, in_jacket=self._in_jacket(verification)) for verification in verifications
            ]
        return verifications, omissions if envelope.flows else omissions + self._beyond_linear_analysis(envelope)

    def _in_jacket(self, verification: Verification) -> Array:
        jacketed = self._under_jacketed_joint if verification.requirement == requirements.JOINTS else self._jacketed
        return np.asarray(jacketed[verification.members])

    def _of_sections(
        self, loaded: Sequence[tuple[Group, Action]], rules: Rules
    ) -> tuple[list[Verification], list[Omission]]:
        verifications = []
        omissions = []
        for group, action in loaded:
            own, missing = verify_section(group.part, action, rules, group.members, partial(self.frame.place, group))
            verifications += [evolve(verification, ends=group.ends) for verification in own]
            omissions += missing
        return verifications, omissions

    def _of_columns(self, system: System, envelope: Envelope, rules: Rules) -> list[Verification]:
        loaded = zip(self.frame.groups, actions_on(self.frame, system, envelope, rules.confidence.si), strict=True)
        return self._of_sections([each for each in loaded if self._two_axes[each[0].members].any()], rules)[0]

    def _yield_limits(self, envelope: Envelope, rules: Rules) -> Array | None:
        """The moments at which the ends stop, where the envelope's may be beyond them."""
        is_as_analysed = envelope.flows and envelope.factors is None and envelope.alone is None
        if is_as_analysed or not self.joints.sways:
            return None
        compression = self.frame.compressions(envelope)[1].max(axis=0)
        return self.frame.yield_limits(compression, 1.0 if envelope.flows else rules.confidence.si)

    def _braced_joints(self, system: System) -> set[tuple[int, int, int]]:
        """The joints at which a brace or a device ends."""
        braces = [member for member in self.frame.members if member.form.strut and not member.form.fills]
        braced = {joint for member in braces for joint in (member.start, member.end)}
        for place in system.places.get("device_force", ()):
            if isinstance(place.owner, Dampers):
                braced.update(*place.owner.diagonals(self.frame.building, place.storey))
        return braced

    def _beyond_linear_analysis(self, envelope: Envelope) -> list[Omission]:
        members = self.frame.members
        omissions = []
        if short := tuple(index for index, member in enumerate(members) if index in self.frame.short_columns):
            reason = (
                f"An infill of partial height makes {members[short[0]].name} a short column. A linear analysis "
                "shares the strut's force between two columns, where one takes it all. Use a nonlinear method."
            )
            omissions.append(Omission(reason=reason, requirements=(requirements.INFILLS,), members=short))
        if self.diagonals.others:
            reason = (
                f"A linear analysis covers diagonals that work one way only where two cross between columns; "
                f"{members[self.diagonals.others[0]].name} does not. Use a nonlinear method."
            )
            omissions.append(Omission(reason=reason, requirements=(), members=tuple(self.diagonals.others)))
        if buckled := self.bays.buckled_within_spans(envelope):
            reason = (
                f"A beam or a column holds {members[buckled[0]].name} within its length, and that brace buckles. A "
                "linear analysis does not give the unbalanced force. Use a nonlinear method."
            )
            omissions.append(Omission(reason=reason, requirements=(requirements.COLLECTORS,), members=tuple(buckled)))
        if stretched := self.bays.overstretched_columns(envelope):
            reason = (
                f"The bracing pulls {members[stretched[0]].name} beyond its strength in tension, which a linear "
                "analysis cannot follow. Use a nonlinear method."
            )
            omissions.append(Omission(reason=reason, requirements=(requirements.LINEAR,), members=tuple(stretched)))
        return omissions

    def show(self, calc: Calculation, system: System) -> None:
        """Say how each mechanism beyond the sections is judged, and what is left open."""
        members = self.frame.members
        if self._two_axes.any():
            calc.assume(
                "A column's utilisations for its two axes are combined on an ellipse. Histories, and linear analyses "
                "of skew buildings, take the two peaks together, which is on the safe side."
            )
        self._show_joints(calc)
        self.out_of_plane.show(calc)
        if self.infills.struts:
            _show_infills(calc)
        if any(member.one_way and not member.form.fills for member in members):
            calc.condition(
                "The frame round tension-only braces is checked",
                met=True,
                provision=whole_frame.TENSION_ONLY,
                reason="The braces are judged in tension, and the columns take the whole of their force.",
                id="model.tension-only",
                serves=requirements.MODEL,
                routine=True,
            )
        if any(member.kind == "beam" and member.section.material == "steel" for member in members):
            calc.leaves_open(requirements.STEEL_BUCKLING, "The lateral buckling of steel beams is not checked.")
        elif not self.steel_columns.groups and not self.steel_columns.omissions:
            calc.follows(requirements.STEEL_BUCKLING, "There are no steel beams or columns.")
        groups = [place.owner for place in system.places.get("device_force", ())]
        in_storeys = [group for group in groups if isinstance(group, Dampers) and not isinstance(group, Attached)]
        has_braces = any(member.form.strut and not member.form.fills for member in members)
        calc.establish(
            diagonals=has_braces or bool(in_storeys),
            devices_between_floors=any(not group.in_frame for group in in_storeys),
        )
        if has_braces or in_storeys:
            self._show_bays(calc)

    def _show_bays(self, calc: Calculation) -> None:
        if self.bays.has_collectors:
            beams = "The project states that new collectors take their level forces, so the floors' beams take none."
        else:
            beams = "The beams of their bays take their level forces, with no help from the slab."
        calc.assume(
            f"Braces, and devices that stand in bays, load the columns and joints that carry them. {beams} Their "
            "anchors, and what brings their force out of the floors, are not checked. The last limit state lists the "
            "forces for those checks."
        )
        what = "The anchors of braces and devices, and what brings their force out of the floors, are not checked."
        calc.leaves_open(requirements.COLLECTORS, what)

    def _show_joints(self, calc: Calculation) -> None:
        if self.joints.sways:
            calc.text(
                "A joint's shear comes from its beams' moments, which stop at yield. Joints have no hoops, unless "
                "the project names their column's section or a jacket continues through them. Each is listed under "
                "the column below it. One that beams confine on four faces, or whose hoops can hold the whole force of "
                "the beams' bars, needs no check in tension.",
                joints.SHEAR,
            )
        if any(sway.jacket and not sway.jacket.is_concrete for sway in self.joints.sways):
            calc.text("A jacket of steel or FRP round a joint must be tied through or round its beams.", joints.WRAPPED)
        if self.joints.others:
            what = f"Joints with no column below, or with steel or no bars, are not checked: {self.joints.others[0]}."
            calc.leaves_open(requirements.JOINTS, what)
        elif not self.joints.sways:
            calc.follows(requirements.JOINTS, "No beam is fixed to a concrete column.")


def _show_infills(calc: Calculation) -> None:
    calc.condition(
        "The infills and their effects on the frame are checked",
        met=True,
        provision=infills.CONTACT,
        reason="Their struts are in the model, so an open storey takes its own drift. Each panel is checked in strain, "
        "except at near collapse, and each column in shear where a strut bears on it or leaves it short.",
        id="model.infills",
        serves=requirements.INFILLS,
        routine=True,
    )
