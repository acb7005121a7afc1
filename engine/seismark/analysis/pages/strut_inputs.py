"""How braces and infills are modelled, for the report."""

from collections import defaultdict

from seismark.analysis.pages.structure_inputs import MOST_ROWS, rows_left_out, storey_numbers
from seismark.calculation import Calculation, Column
from seismark.model import Building
from seismark.model.laws import Loop
from seismark.model.structure.infills import InfillPanel
from seismark.units import COUNT, DISPLACEMENT, FACTOR, FORCE, LENGTH, RATIO, STRESS, si

_BRACES = {
    Loop.BILINEAR: "keep their strength in compression and never go slack, as if restrained against buckling",
    Loop.BUCKLING: "lose strength as they buckle between pins, and go slack once stretched. They never fracture",
    Loop.SLACK: "keep what little strength they have in compression, and go slack once stretched. They never fracture",
}
_ESTIMATED = ". Their plastic moment is estimated from their two strengths, since 'M_buckling' is not given"


def describe_braces(calc: Calculation, building: Building) -> None:
    """Say how the braces of each section behave in compression."""
    sections: dict[str, set[str]] = defaultdict(set)
    for member in building.members:
        if member.axial_law and not member.form.fills:
            behaviour = "work in tension only, and carry no gravity" if member.one_way else ""
            if member.axial_law.loop == Loop.BUCKLING and member.section.buckling_moment is None:
                behaviour = _BRACES[Loop.BUCKLING] + _ESTIMATED
            sections[behaviour or _BRACES[member.axial_law.loop]].add(member.section_name)
    for behaviour, names in sections.items():
        quoted = ", ".join(f"'{name}'" for name in sorted(names))
        calc.assume(f"Braces of {quoted} {behaviour}.")
    if any(member.one_way for member in building.members):
        calc.assume(
            "A linear analysis gives half its stiffness to each of two diagonals that work one way. It reports for "
            "each, with either sign, the force of the one that works."
        )


def describe_infills(calc: Calculation, building: Building) -> None:
    """Tabulate the masonry of the infills and the strut of each kind of panel."""
    if not (panels := building.structure.infills):
        return
    calc.text(
        "Each infill is two crossed struts that work in compression, after Hak, Morandi, Magenes and Sullivan (2012). "
        "A strut reaches its strength at a strain of 0.13 %, and has lost it at 0.45 %. Openings narrow it by "
        "Al-Chaar's (2002) factor, which is recalled and not confirmed."
    )
    calc.assume("Infills carry no gravity, touch their frame all round, and do not fall out of their plane.")
    if not building.has_own_weight:
        calc.assume("The masses and loads that are given include the weight of the infills.")
    sections = {panel.entry.section: panel.section for panel in panels}
    calc.table(
        "Masonry of the infills",
        Column("Section", list(sections)),
        Column("`t`", [si(section.thickness) for section in sections.values()], DISPLACEMENT),
        *(
            Column(f"`{name}`", [si(getattr(section, name)) for section in sections.values()], STRESS)
            for name in ("E", "f_v", "f_u", "f_s")
        ),
    )
    alike: dict[object, list[InfillPanel]] = defaultdict(list)
    for panel in panels:
        sizes = (round(panel.clear_length, 2), round(panel.clear_height, 2), round(panel.strut.strength, -2))
        alike[panel.entry.section, panel.entry.openings, sizes].append(panel)
    groups = sorted(alike.values(), key=len, reverse=True)[:MOST_ROWS]
    shown = [group[0] for group in groups]
    calc.table(
        "Infill panels: their clear size, and the width and strength of one strut",
        Column("Section", [panel.entry.section for panel in shown]),
        Column("Number", [len(group) for group in groups], COUNT),
        Column("Storeys", [storey_numbers(panel.storey for panel in group) for group in groups]),
        Column("`l_w`", [panel.clear_length for panel in shown], LENGTH),
        Column("`h_w`", [panel.clear_height for panel in shown], LENGTH),
        Column("Open", [panel.entry.openings for panel in shown], RATIO),
        Column("`λ`", [panel.strut.relative_stiffness for panel in shown], FACTOR),
        Column("`w`", [panel.strut.width for panel in shown], LENGTH),
        Column("`N_max`", [panel.strut.strength for panel in shown], FORCE),
        Column("Failure", [panel.strut.failure for panel in shown]),
        note=rows_left_out(len(alike), "rows").strip(),
    )
