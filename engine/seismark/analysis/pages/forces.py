"""The forces of members and piers: all of them in the results, and the governing ones in the report."""

from collections import defaultdict

import numpy as np

from seismark.analysis.members import (
    member_forces,
    members_of,
)
from seismark.analysis.pages.piers import show_piers
from seismark.analysis.piers import Outputs
from seismark.calculation import Calculation, Column
from seismark.model.kinds import FORMS
from seismark.solver import System
from seismark.units import FORCE, MOMENT

_MOST_SECTIONS, _MOST_OF_A_KIND = 16, 5  # rows of a table of forces


def show_members(
    calc: Calculation, system: System, lowest: Outputs, highest: Outputs, *, caption: str, loaded: bool = True
) -> None:
    """Publish every member's end forces, and tabulate the largest of each section with its most loaded member."""
    if not (members := members_of(system)):
        return
    forces = member_forces(system, lowest, highest, loaded=loaded)
    kinds = {name: MOMENT if name.startswith("moment") else FORCE for name in forces}
    for name, values in forces.items():
        calc.value(f"member_{name}", values, kinds[name], [member.name for member in members])
    worst = {name: np.atleast_2d(values).max(axis=0) for name, values in forces.items()}
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, member in enumerate(members):
        groups[member.kind, member.section_name].append(index)
    leading = {
        key: worst["compression" if members[indices[0]].form.strut else "moment"][indices]
        for key, indices in groups.items()
    }
    note = (
        "Each force is the largest in any member of the section, so a row's forces need not act together. The member "
        "named has the largest end moment or, of braces and infills, the largest compression."
    )
    if len(groups) > _MOST_SECTIONS:
        ranked = sorted(groups, key=lambda key: -leading[key].max())
        kept = [key for kind in FORMS for key in [key for key in ranked if key[0] == kind][:_MOST_OF_A_KIND]]
        note += f" These are the most loaded of the {len(groups)} sections."
        groups = {key: groups[key] for key in kept}
    titles = {"moment": "`M`", "shear": "`V`", "moment_weak": "`M_weak`", "shear_weak": "`V_weak`"}
    calc.table(
        f"End forces of the members, by section: {caption}",
        Column("Section", [section for _, section in groups]),
        Column("Member", [members[groups[key][np.argmax(leading[key])]].name for key in groups]),
        *(
            Column(titles.get(name, name.capitalize()), [values[each].max() for each in groups.values()], kinds[name])
            for name, values in worst.items()
            if values.any()
        ),
        note=f"{note} The results file holds every member.",
    )
    show_piers(calc, system, lowest, highest, caption=caption)
