"""Utilisations of all members, and the answer for each limit state."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import Offers
from seismark.calculation import Calculation, Column, Requirement, Status, own_rule, term
from seismark.solver import System
from seismark.units import ACCELERATION_G, COUNT, FACTOR, RATIO, Array
from seismark_codes.en1998_3_2005 import basis, requirements
from seismark_eurocode8.part3 import beam_axial, both_axes, buckling, infills, joints, out_of_plane
from seismark_eurocode8.part3.actions import Action, Criterion, Part, Rules
from seismark_eurocode8.part3.basis import Hazard
from seismark_eurocode8.part3.collectors import show_brace_forces
from seismark_eurocode8.part3.envelope import Envelope
from seismark_eurocode8.part3.frame import Frame
from seismark_eurocode8.part3.mechanisms import mechanisms_of, verify_section
from seismark_eurocode8.part3.member_rows import record_omission, record_verifications
from seismark_eurocode8.part3.verifications import Omission, Verification

SHARE = own_rule(
    "Ground acceleration that the building can take",
    "The spectrum is scaled until the first member reaches its capacity, in a ductile or a brittle mechanism.",
)
_CHECK_IDS = {
    "chord rotation": "chord-rotation",
    "plastic rotation": "plastic-rotation",
    "bending strength": "bending",
    "compression": "compression",
    "shear": "shear",
    "brace strength": "brace-strength",
    "brace deformation": "brace-deformation",
    "pier strength": "pier-strength",
    "pier drift": "pier-drift",
    both_axes.ROTATION: "both-axes.rotation",
    both_axes.SHEAR: "both-axes.shear",
    joints.TENSION: "joint-tension",
    joints.COMPRESSION: "joint-compression",
    infills.PANEL: "infill-strain",
    infills.CONTACT: "infill-shear",
    buckling.BUCKLING: "buckling",
    beam_axial.COMPRESSION: "beam-compression",
    beam_axial.TENSION: "beam-tension",
    beam_axial.BUCKLING: "beam-buckling",
    out_of_plane.PIERS: "pier-out-of-plane",
    out_of_plane.PANELS: "infill-out-of-plane",
}


@frozen(eq=False)
class Judgement:
    """The utilisations of all members in all cases at one limit state, and what could not be judged."""

    rules: Rules
    verifications: list[Verification]
    omissions: list[Omission]
    cases: Sequence[str]

    @property
    def by_case(self) -> Array:
        """The largest utilisation of each case; infinite where one is undefined.

        It counts the bounds of what is left open, so that no share of the action rests on an input that is not given.
        """
        by_mechanism = [
            np.nan_to_num(verification.ratios, nan=np.inf, posinf=np.inf).max(axis=1)
            for verification in self.verifications
        ]
        largest = np.max(by_mechanism or [np.full(len(self.cases), np.inf)], axis=0)
        for omission in self.omissions:
            largest = np.maximum(largest, omission.at_worst)
        return np.asarray(largest)

    def without_sound_brittle(self) -> Judgement:
        """Leave out the brittle mechanisms in which no member fails, since the last limit state checks them."""
        failing = {verification.mechanism for verification in self.verifications if np.any(verification.ratios > 1)}
        return evolve(
            self,
            verifications=[
                verification
                for verification in self.verifications
                if not verification.brittle or verification.mechanism in failing
            ],
        )

    def served(self, mechanism: str) -> list[Requirement]:
        """The requirements that a mechanism's check answers. A failure is laid only on the materials that fail."""
        verifications = [verification for verification in self.verifications if verification.mechanism == mechanism]
        failing = [verification for verification in verifications if np.any(verification.ratios > 1)]
        counted = [verification.in_jacket & (verification.ratios > 1) for verification in failing] or [
            verification.in_jacket for verification in verifications
        ]
        of_jackets = [requirements.JACKETS] if any(np.any(places) for places in counted) else []
        return [
            *_of_state(self.rules),
            *(verification.requirement for verification in failing or verifications),
            *of_jackets,
        ]

    def by_member(self, count: int, *, of_joints: bool = False) -> Array:
        """Each member's largest utilisation or, if asked, that of the joint on top of it. NaN where it has none."""
        largest = np.full(count, -1.0)
        with np.errstate(invalid="ignore"):
            for verification in self.verifications:
                if (verification.requirement == requirements.JOINTS) == of_joints:
                    np.maximum.at(largest, verification.members, verification.ratios.max(axis=0))
        return np.where(largest < 0, np.nan, largest)

    def governing(self, mechanism: str) -> tuple[Criterion, str, float]:
        """The worst end, worked on its own, with its place and utilisation. A failure outranks an undefined value."""
        ranked = [
            (np.nan_to_num(verification.ratios, nan=1.0 + 1e-9, posinf=1e30), verification)
            for verification in self.verifications
            if verification.mechanism == mechanism
        ]
        ratios, verification = max(ranked, key=lambda pair: pair[0].max())
        case, row = np.unravel_index(np.argmax(ratios), ratios.shape)
        criterion = verification.work(int(case), int(row))
        return (
            criterion,
            "; ".join(filter(None, (verification.place(int(row)), self.cases[int(case)]))),
            float(verification.ratios[case, row]),
        )

    @property
    def mechanisms(self) -> list[str]:
        return list(dict.fromkeys(verification.mechanism for verification in self.verifications))


def _of_state(rules: Rules) -> list[Requirement]:
    return [requirements.CRITERIA[rules.state], requirements.VERIFICATION]


def judge(
    rows: Sequence[tuple[Part, Action, Array, Callable[[int], str]]], rules: Rules, cases: Sequence[str]
) -> Judgement:
    """Judge sections under demands that another program gave."""
    judged = [verify_section(part, action, rules, members, place) for part, action, members, place in rows]
    verifications = [verification for own, _ in judged for verification in own]
    for (part, action, members, place), (own, _) in zip(rows, judged, strict=True):
        if own and part.kind == "beam" and part.section.material == "concrete":
            forces = beam_axial.AxialForces(
                compression=np.maximum(action.most, 0), tension=np.maximum(-action.least, 0)
            )
            verifications += beam_axial.verify_axial(part, forces, rules, members, place, requirements.VERIFICATION)
    return Judgement(
        rules, verifications, _merged([omission for _, omissions in judged for omission in omissions]), cases
    )


def judge_frame(frame: Frame, system: System, envelope: Envelope, rules: Rules, cases: Sequence[str] = ()) -> Judgement:
    """Judge every mechanism of a frame."""
    verifications, omissions = mechanisms_of(frame).judge(system, envelope, rules)
    return Judgement(rules, verifications, _merged(omissions), cases or [""] * len(envelope.lowest["member_axial"]))


def _merged(omissions: Sequence[Omission]) -> list[Omission]:
    """The omissions, merged so that there is one for each reason."""
    merged: dict[str, Omission] = {}
    for omission in omissions:
        earlier = merged.get(omission.reason, omission)
        served = tuple(dict.fromkeys((*earlier.requirements, *omission.requirements)))
        merged[omission.reason] = evolve(
            omission,
            requirements=served,
            members=tuple(sorted({*earlier.members, *omission.members})),
            at_worst=np.maximum(earlier.at_worst, omission.at_worst),
        )
    return list(merged.values())


def first_crossing(levels: Array, utilisations: Array) -> tuple[float, bool]:
    """The level at which the utilisation first reaches 1, and whether it does; if not, the last level."""
    if not (over := np.flatnonzero(utilisations >= 1)).size:
        return float(levels[-1]), False
    if (i := over[0]) == 0 or np.isinf(utilisations[i]):
        return float(levels[i - 1]) if i else 0.0, True
    return float(np.interp(1, utilisations[i - 1 : i + 1], levels[i - 1 : i + 1])), True


def show_checks(calc: Calculation, judgement: Judgement, names: Sequence[str]) -> None:
    """Show a check for each mechanism, with the working of its governing place."""
    state = judgement.rules.state
    for omission in judgement.omissions:
        served = [*_of_state(judgement.rules), *omission.requirements]
        name = f"Every member can be assessed at {state}"
        check = calc.condition(name, None, basis.STRENGTHS, omission.reason, id=f"assessable.{state}", serves=served)
        record_omission(calc, check, omission, names)
    for mechanism in judgement.mechanisms:
        criterion, place, _ = judgement.governing(mechanism)
        calc.text(f"The governing {mechanism} is worked in full: {place}.")
        check = calc.check(
            f"{mechanism.capitalize()} at {state}",
            criterion.demand,
            criterion.capacity,
            criterion.provision,
            place=place,
            id=f"{_CHECK_IDS[mechanism]}.{state}",
            serves=judgement.served(mechanism),
        )
        record_verifications(
            calc,
            check,
            [verification for verification in judgement.verifications if verification.mechanism == mechanism],
            names,
            judgement.cases,
        )


@frozen(eq=False)
class LimitStateResult:
    """The result at one limit state: the members' utilisations, and the share of the action that they can take."""

    hazard: Hazard
    judgement: Judgement
    share: float  # of the required ground acceleration that the building can take
    exact: bool = True  # otherwise it can take at least that


def show_answers(
    calc: Calculation,
    frame: Frame,
    answers: Sequence[LimitStateResult],
    show_method_checks: Callable[[LimitStateResult], None] = lambda answer: None,
) -> None:
    """Each limit state with its checks and drawings, then the table that a client wants.

    ``show_method_checks`` adds the checks of the method of analysis to each limit state.
    """
    answers = [*(evolve(each, judgement=each.judgement.without_sound_brittle()) for each in answers[:-1]), answers[-1]]
    status_of_conditions = calc.status
    names = [member.name for member in frame.members]
    rows: dict[str, list[object]] = defaultdict(list)
    for answer in answers:
        judgement = answer.judgement
        state = answer.hazard.state
        first = len(calc.checks)
        calc.heading(basis.NAMES[state].capitalize())
        show_method_checks(answer)
        show_checks(calc, judgement, names)
        calc.value(f"member_utilisation_{state}", judgement.by_member(len(names)), FACTOR, names)
        if any(verification.requirement == requirements.JOINTS for verification in judgement.verifications):
            calc.value(f"joint_utilisation_{state}", judgement.by_member(len(names), of_joints=True), FACTOR, names)
        calc.value(f"utilisation_{state}", judgement.by_case.max())
        calc.value(f"drift_capacity_{state}", _drift_capacity(frame, judgement), RATIO)
        _show_by_section(calc, frame, judgement)
        status = max([status_of_conditions, *(check.status for check in calc.checks[first:])], key=list(Status).index)
        places = _worst_places(judgement)
        mechanism = max(places, key=lambda name: np.nan_to_num(places[name].utilisation, nan=1.0), default="")
        known_share = np.nan if judgement.omissions else answer.share
        share_title = f"Share of the required ground acceleration that the building can take at {state}"
        if not answer.exact:
            share_title += ", at least"
        share = term(f"ζ_{state}", share_title, known_share, RATIO, source="scaling")
        calc.highlight(calc.add(share, f"capacity_share_{state}"))
        bearable = calc.step(
            f"a_c,{state}",
            f"Ground acceleration that the building can take at {state}",
            share * answer.hazard.a_g.quoted("basis"),
            ACCELERATION_G,
            SHARE,
            name=f"capacity_a_g_{state}",
        )
        place, utilisation = places.get(mechanism, _Worst(place="", utilisation=np.nan))
        cells = (
            state,
            str(status),
            place,
            mechanism,
            utilisation,
            answer.hazard.a_g.si,
            bearable.si,
            _share_text(known_share, exact=answer.exact),
        )
        for title, cell in zip(_TITLES, cells, strict=True):
            rows[title].append(cell)
    Offers.MEMBERS.give(calc, frame.members)
    show_brace_forces(calc, frame.building, float(answers[-1].judgement.rules.confidence.si))
    calc.heading("Verdict")
    calc.table(
        "The answer for each limit state",
        *(Column(title, cells, _TITLES[title]) for title, cells in rows.items()),
        note=(
            "Every share counts brittle failure. Shear, joints and buckling are shown at the last limit state, and "
            "at an earlier one if they fail there."
        ),
    )


class _Worst(NamedTuple):
    """The governing place of one mechanism, with its utilisation."""

    place: str
    utilisation: float


def _worst_places(judgement: Judgement) -> dict[str, _Worst]:
    return {mechanism: _Worst(*judgement.governing(mechanism)[1:]) for mechanism in judgement.mechanisms}


def _share_text(share: float, *, exact: bool) -> str:
    """A share as a percentage, or a dash if it is not known."""
    percentage = f"{share:.0%}".replace("nan%", "–").replace("%", "\N{NO-BREAK SPACE}%")
    return percentage if exact else f"≥ {percentage}"


def _drift_capacity(frame: Frame, judgement: Judgement) -> Array:
    """By storey, the least chord rotation that a concrete column can take."""
    by_storey = np.full(frame.building.count, np.nan)
    for verification in judgement.verifications:
        if (
            verification.mechanism == "chord rotation"
            and verification.part
            and verification.action
            and verification.part.kind == "column"
        ):
            capacities = verification.action.rotation / np.where(verification.ratios > 0, verification.ratios, np.nan)
            np.fmin.at(
                by_storey, [frame.members[index].storey for index in verification.members], np.fmin.reduce(capacities)
            )
    return by_storey


_TITLES = {
    "State": None,
    "Verdict": None,
    "Governing member": None,
    "Mechanism": None,
    "Utilisation": FACTOR,
    "Required `a_g`": ACCELERATION_G,
    "Bearable `a_g`": ACCELERATION_G,
    "Share": None,
}


def _show_by_section(calc: Calculation, frame: Frame, judgement: Judgement) -> None:
    state = judgement.rules.state
    members = frame.members
    sections = np.array([member.section_name for member in members])
    groups: dict[tuple[str, str], Array] = {}
    for verification in judgement.verifications:
        for name in dict.fromkeys(sections[verification.members].tolist()):
            largest = groups.setdefault((name, verification.mechanism), np.full(len(members), -1.0))
            is_own = sections[verification.members] == name
            np.fmax.at(largest, verification.members[is_own], verification.ratios.max(axis=0)[is_own])
    groups = {key: values for key, values in groups.items() if values.max() >= 0}
    if not groups:
        return
    calc.table(
        f"Members at {state}, by section",
        Column("Section", [name for name, _ in groups]),
        Column("Mechanism", [mechanism for _, mechanism in groups]),
        Column("Members", [np.count_nonzero(values >= 0) for values in groups.values()], COUNT),
        Column("Failing", [np.count_nonzero(values > 1) for values in groups.values()], COUNT),
        Column("Largest utilisation", [round(values.max(), 2) for values in groups.values()], FACTOR),
        Column("In", [members[int(np.argmax(values))].name for values in groups.values()]),
    )
