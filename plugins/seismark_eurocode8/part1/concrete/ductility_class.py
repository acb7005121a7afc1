"""What a ductility class rests on in concrete frames: axial load, the class of the bars, and closed hoops."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from seismark.calculation import Calculation, Check, Column, Requirement, Status, step, term
from seismark.units import AREA, FACTOR, FORCE, LENGTH, STRESS, si
from seismark_codes.en1992_1_1_2004 import materials
from seismark_codes.en1998_1_2004 import concrete_frames, ductility, requirements
from seismark_eurocode8.part1.concrete.frame import Frame, Rule
from seismark_eurocode8.part1.concrete.recording import listed, record, record_within_scope


def check_axial_ratios(calc: Calculation, frame: Frame) -> None:
    """Check the axial load ratios of ductile columns and beams."""
    zones = frame.zones
    layout = frame.layout
    is_middle = zones.is_primary & zones.is_middle
    at = np.flatnonzero(zones.is_column & is_middle)
    sections: list[Any] = [zones.members[zone // 3].section for zone in at]
    strengths = [np.nan if section.f_ck is None else si(section.f_ck) for section in sections]
    f_ck = term("f_ck", "Characteristic strength of the concrete", strengths, STRESS, source="section")
    alpha_cc = {} if layout.alpha_cc is None else {"alpha_cc": layout.alpha_cc}
    f_cd = materials.design_compressive_strength(f_ck, layout.gamma_c, **alpha_cc)
    N_Ed = term(
        "N_Ed", "Largest compression", np.maximum(-zones.lowest_axial[at], 0), FORCE, source="analysis, with gravity"
    )
    A_c = term("A_c", "Area of the concrete", [section.properties.area for section in sections], AREA, source="section")
    name = frame.rules.name
    of_columns = Rule(
        name=f"The axial load of the columns suits {name}",
        id="axial-ratio.columns",
        demand=step("ν_d", "Axial load ratio", N_Ed / (A_c * f_cd), FACTOR, ductility.COLUMN_AXIAL),
        capacity=term(
            "ν_lim", f"Largest axial load ratio for columns of {name}", ductility.CLASSES[name].column_axial_ratio
        ),
        provision=ductility.COLUMN_AXIAL,
        serves=(requirements.SYSTEM, requirements.AXIAL_RATIO),
        zones=at,
        names_zones=False,
    )
    record(calc, frame, [of_columns])
    at = np.flatnonzero(frame.beams & is_middle & (zones.lowest_axial < 0))
    of_beams = Rule(
        name="The axial load of the beams lets them be detailed as beams",
        id="axial-ratio.beams",
        demand=frame.axial_ratio(at),
        capacity=term("ν_lim", "Largest axial load ratio of a beam", concrete_frames.BEAM_AXIAL_RATIO),
        provision=concrete_frames.BEAM_AXIAL,
        serves=requirements.BEAMS,
        zones=at,
        names_zones=False,
        routine=True,
    )
    if beyond := record_within_scope(calc, frame, of_beams):
        calc.condition(
            "Beams under high compression are detailed as columns",
            None,
            concrete_frames.BEAM_AXIAL,
            "Their axial load makes them columns, whose rules were not applied to them. Enlarge them.",
            place=beyond,
            id="axial-ratio.compressed-beams",
            serves=requirements.BEAMS,
        )


def check_bar_class(calc: Calculation, frame: Frame) -> None:
    """Check the class of the bars of ductile beams and columns, as their grade shows it."""
    zones = np.flatnonzero(frame.zones.is_primary & frame.has("steel")).tolist()
    classes = {
        (frame.zones.members[zone // 3].section_name, cage.bar_class) for zone in zones if (cage := frame.cages[zone])
    }
    check_bar_classes(
        calc, frame.rules, classes, members="beams and columns", id="ductility.bar-class", denies=[requirements.SYSTEM]
    )
    if frame.rules.name == "DCH" and any(letter for _, letter in classes):
        calc.assume("The bars that are supplied yield at no more than 1.25 times their nominal stress (95 % fractile).")


def check_bar_classes(
    calc: Calculation,
    rules: concrete_frames.FrameRules,
    classes: set[tuple[str, str]],
    *,
    members: str,
    id: str,
    denies: Sequence[Requirement] = (),
) -> None:
    """Check that bars are ductile enough. ``classes`` pairs each section's name with a letter, or with nothing.

    ``denies`` are the further requirements that are not met if some are not.
    """
    allowed = " or ".join(rules.bar_classes)
    if unknown := sorted(f"'{name}'" for name, letter in classes if not letter):
        omitted = f"The bars of sections {listed(unknown)} have no 'bar_grade' that shows their class."
        calc.leaves_open(requirements.STEEL_CLASS, omitted)
        calc.assume(f"{omitted} They are taken to be of class {allowed}, and the numbers are those of class C.")
    if len(unknown) == len(classes):
        return
    faults = [
        f"Section '{name}' has bars of class {letter}, and {rules.name} needs class {allowed}."
        for name, letter in sorted(classes)
        if letter and letter not in rules.bar_classes
    ]
    calc.condition(
        f"The bars of {members} are ductile enough for {rules.name}",
        not faults,
        ductility.MATERIALS,
        " ".join(faults) or f"Their grades are of class {allowed}.",
        id=id,
        serves=(requirements.STEEL_CLASS, *denies) if faults else requirements.STEEL_CLASS,
        routine=True,
    )


def check_detailing(calc: Calculation, frame: Frame, of_hoops: Sequence[Check]) -> None:
    """What denies the ductility class outright: hoops that are missing, open, too thin or too far apart."""
    project = frame.layout.situation.design.project
    zones = frame.zones
    faults = [
        f"The hoops at {check.place} are too thin or too far apart."
        for check in of_hoops
        if check.status == Status.FAIL and requirements.SYSTEM.id in check.serves
    ]
    resisting = [
        member for member in zones.members if member.section.material == "concrete" and not all(member.released)
    ]
    for name in dict.fromkeys(member.section_name for member in resisting):
        is_stated = f"sections.{name}.detailed" in project.lines  # the default says nothing of a new building
        if is_stated and not getattr(project.sections[name], "detailed", True):
            faults.append(f"Section '{name}' is declared to have no seismic detailing.")
    for name in dict.fromkeys(zones.members[zone // 3].section_name for zone in _with_open_hoops(frame)):
        own_hoops = getattr(project.sections[name], "hoops", None)
        if own_hoops is None or own_hoops.hooks == 135:
            faults.append(f"Some 'bars' give section '{name}' hoops without 'hooks = 135', which the class needs.")
        elif f"sections.{name}.hoops.hooks" in project.lines:
            faults.append(f"Section '{name}' has hoops with hooks of 90°, and the class needs 135°.")
        else:
            calc.assume("Hoops whose hook angle is not given are closed with hooks of 135°, as the class needs.")
    missing = [
        f"Section '{name}' has bars but no hoops, on which its ductility rests. Give them."
        for name in dict.fromkeys(zones.members[zone // 3].section_name for zone in _without_hoops(frame))
    ]
    if faults or missing:
        calc.condition(
            f"The detailing suits {frame.rules.name}",
            False if faults else None,
            ductility.HOOPS,
            " ".join((*faults, *missing)),
            id="ductility.detailing",
            serves=requirements.SYSTEM,
        )
    calc.assume(
        "A hoop's legs are spread as evenly as the bars allow, and each holds a bar. A beam's first hoop is within "
        "50 mm of the face. The hoops' spacing holds over the critical regions that the workbook lists."
    )


def _primary_sections(frame: Frame) -> list[tuple[int, Any]]:
    members = frame.zones.members
    return [(zone, members[zone // 3].sections[zone % 3]) for zone in np.flatnonzero(frame.zones.is_primary).tolist()]


def _with_open_hoops(frame: Frame) -> list[int]:
    return [zone for zone, section in _primary_sections(frame) if section.hoops and section.hoops.hooks != 135]


def _without_hoops(frame: Frame) -> list[int]:
    return [zone for zone, section in _primary_sections(frame) if section.has_bars and not section.hoops]


def schedule_critical_regions(calc: Calculation, frame: Frame) -> None:
    """A sheet of the workbook with the critical regions of each member."""
    zones = frame.zones
    if not len(rows := np.flatnonzero(zones.is_critical.reshape(-1, 3).any(axis=1))):
        return
    if frame.rules.guards_lower_storeys and zones.is_column[3 * rows].any():
        calc.text(
            "In the lower two storeys the close hoops of columns carry on for half their critical length more. The "
            "lengths in the workbook include this.",
            concrete_frames.LOWER_STOREYS,
        )
    places = [zones.labels[3 * row : 3 * row + 3][zones.is_critical[3 * row : 3 * row + 3]] for row in rows]
    calc.schedule(
        "Critical regions",
        Column("Member", [zones.members[row].name for row in rows]),
        Column("Clear length", zones.clear_length[3 * rows], LENGTH),
        Column("Critical length from each face", zones.critical_length[3 * rows], LENGTH),
        Column("Critical at", [", ".join(each) for each in places]),
        note="A beam is also critical over twice its depth on each side of a column that it carries.",
    )
