"""The member checks alone, on demands from another program."""

from typing import Literal

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import Context
from seismark.calculation import Calculation, Column, own_rule
from seismark.model import BendingAxis, ConcreteSection, ConcreteShape, Faults, MasonrySection, Project, Section, key
from seismark.units import DISPLACEMENT, FACTOR, FORCE, LENGTH, MOMENT, RATIO, ROTATION, Quantity, si
from seismark_codes.en1998_3_2005 import basis, requirements
from seismark_eurocode8.part3.actions import STATES, Action, LimitState, Part, kind_by_shape
from seismark_eurocode8.part3.basis import KnowledgeOptions, establish
from seismark_eurocode8.part3.conditions import check_slenderness
from seismark_eurocode8.part3.verdict import judge, show_checks
from seismark_eurocode8.site import ec8_site, site_faults

DEFORMATIONS_SUIT_FORCES = own_rule(
    "Imported deformations suit the forces",
    "Deformations below a third of those of uncracked members under the same shears show a wrong unit. So, without "
    "shears, do deformations that are all below 0.02 %.",
)
_LEAST_SHARE_OF_ELASTIC = 1 / 3
_LEAST_DEFORMATION = 2e-4
_DEFORMATION_OF = {
    "concrete": requirements.CONCRETE_BENDING,
    "steel": requirements.STEEL_MEMBERS,
    "masonry": requirements.PIERS,
}
_LISTED = 40


@frozen(kw_only=True)
class Demand:
    """One end of a member. A demand that a check needs, and that is left out, makes the check not evaluated."""

    name: str = key("Name of the member's end")
    section: str = key("Section of the member", refers="sections")
    kind: Literal["beam", "column", "wall", "brace"] = key("Kind of member")
    axis: BendingAxis = key("Axis of bending", default="strong", assumed=False)
    sense: Literal["sagging", "hogging"] | None = key("Which face is in tension; by default the worse", default=None)
    lapped: bool | None = key(
        "Whether the section's lap is at this end; by default yes, except in a beam", default=None
    )
    shear_span: Quantity = key(
        "Shear span, which is moment over shear; for a brace, its length", LENGTH, least="50 mm", most="200 m"
    )
    compression: Quantity | None = key(
        "Axial force, compression positive; by default zero in a beam", FORCE, default=None
    )
    rotation: Quantity | None = key("Total chord rotation", ROTATION, default=None, least="-1 rad", most="1 rad")
    shear: Quantity | None = key("Shear force", FORCE, default=None)
    moment: Quantity | None = key("Bending moment", MOMENT, default=None)
    elongation: Quantity | None = key("Elongation of a brace; negative in compression", DISPLACEMENT, default=None)
    drift: float | None = key("Drift ratio of a masonry pier", RATIO, default=None, least=-0.5, most=0.5)
    height: Quantity | None = key(
        "Height of a masonry pier between its floors",
        LENGTH,
        default=None,
        least="50 mm",
        most="200 m",
        absent="twice its shear span",
    )

    def problems(self) -> Faults:
        if self.compression is None and self.kind in ("column", "wall"):
            yield "compression", "a column or a wall needs its axial force. Add it, with compression positive."


@frozen(kw_only=True)
class Options(KnowledgeOptions):
    """The keys of a run of ec8-3.members."""

    limit_state: LimitState = key("Limit state of the demands")
    members: tuple[Demand, ...] = key(
        "Demands on the members' ends: a list, or a CSV file with a demand's keys as headings"
    )
    shear: bool = key("Check shear at the limit state of the demands", default=True)

    def misfits(self, project: Project) -> Faults:
        yield from site_faults(project, self.site)
        for index, demand in enumerate(self.members):
            if demand.section not in project.sections:
                yield f"members[{index}].section", "name a section of the project."


def _size(value: Quantity | float | None) -> float:
    return np.nan if value is None else abs(si(value))


def run(context: Context, options: Options) -> Calculation:
    calc = Calculation(f"Members at {basis.NAMES[options.limit_state]}, to EN 1998-3")
    site = ec8_site(context, options.site)
    site.check_values(calc)
    calc.assume("The demands come from another program, by a method that the knowledge level allows.")
    establish(calc, context, options, methods=())
    sections = [context.project.sections[demand.section] for demand in options.members]
    materials = {section.material for section in sections}
    calc.establish(**{material: material in materials for material in ("concrete", "steel", "masonry")})
    _check_shear_included(calc, context.project, options)
    _check_own_bars(calc, context.project, options)
    _check_deformations(calc, context.project, options, "rotation")
    _check_deformations(calc, context.project, options, "drift")
    piers = [
        (demand.name, section, si(demand.height or 2 * demand.shear_span))
        for demand, section in zip(options.members, sections, strict=True)
        if isinstance(section, MasonrySection)
    ]
    check_slenderness(calc, piers)
    rows = [
        (
            part,
            _action(part, [options.members[i] for i in indices]),
            np.array(indices),
            lambda row, indices=indices: options.members[indices[row]].name,
        )
        for part, indices in _like_ends(context.project, options).items()
    ]
    judgement = judge(rows, options.rules(site, options.limit_state, shear=options.shear), [""])
    for demand, section in zip(options.members, sections, strict=True):
        if demand.axis != "weak" or not isinstance(section, MasonrySection):
            continue
        calc.condition(
            "Every member can be assessed",
            None,
            basis.STRENGTHS,
            "Piers are checked in their own plane only.",
            place=demand.name,
            id="pier-out-of-plane",
            serves=requirements.PIERS,
        )
    show_checks(calc, judgement, [demand.name for demand in options.members])
    utilisations = judgement.by_member(len(options.members))
    names = [demand.name for demand in options.members]
    calc.value("member_utilisation", utilisations, FACTOR, names)
    shown = np.sort(np.argsort(-np.nan_to_num(utilisations, nan=np.inf))[:_LISTED])
    calc.table(
        "Utilisation of each member",
        Column("Member", [names[i] for i in shown]),
        Column("Section", [options.members[i].section for i in shown]),
        Column("Utilisation", utilisations[shown].round(2), FACTOR),
        note=f"The {_LISTED} most used of {len(names)}." if len(names) > _LISTED else "",
    )
    return calc


def _like_ends(project: Project, options: Options) -> dict[Part, list[int]]:
    """The numbers of the demands, by the part that each bends. One with no sense bends two."""
    groups: dict[Part, list[int]] = {}
    for index, demand in enumerate(options.members):
        section = project.sections[demand.section]
        lapped = (
            isinstance(section, ConcreteSection | ConcreteShape)
            and section.lap is not None
            and (demand.kind != "beam" if demand.lapped is None else demand.lapped)
        )
        if demand.kind == "brace":
            signs = [-1 if si(demand.elongation or 0.0) < 0 else 1]
        else:
            signs = {"sagging": [1], "hogging": [-1], None: [1, -1]}[demand.sense]
        for sign in signs:
            part = Part(
                name=demand.section,
                section=section,
                kind=kind_by_shape(demand.kind, section, demand.axis),
                axis=demand.axis,
                sign=sign,
                lapped=lapped,
                primary=demand.section not in options.secondary,
                added=demand.section in options.added,
            )
            groups.setdefault(part, []).append(index)
    return groups


def _check_deformations(calc: Calculation, project: Project, options: Options, name: str) -> None:
    """Keep the run from passing on a "rotation" or "drift" that is far too small throughout, as with a wrong unit."""
    deformed = [demand for demand in options.members if _size(getattr(demand, name)) > 0]
    if not deformed:
        return
    given = np.array([_size(getattr(demand, name)) for demand in deformed])
    elastic = np.array([_elastic_deformation(demand, project.sections[demand.section]) for demand in deformed])
    is_known = elastic > 0
    if is_known.any():
        is_plausible = given[is_known].sum() >= _LEAST_SHARE_OF_ELASTIC * elastic[is_known].sum()
        cause = "Uncracked members would deform over three times as much under the given shears."
    else:
        is_plausible = given.max() >= _LEAST_DEFORMATION
        cause = "No column or wall has a shear that bears out so little."
    if is_plausible:
        return
    materials = {project.sections[demand.section].material for demand in deformed}
    of_materials = [requirement for material, requirement in _DEFORMATION_OF.items() if material in materials]
    largest = f"{100 * given.max():.3g} %" if name == "drift" else f"{given.max():.3g} rad"
    calc.condition(
        f"The {name}s suit the forces",
        None,
        DEFORMATIONS_SUIT_FORCES,
        f"The largest {name} was read as {largest}. {cause} Check the units of '{name}' and 'shear': ratios under a "
        "heading in %, or radians under one in mrad, are read too small.",
        id=f"imported-{name}s",
        serves=(requirements.VERIFICATION, requirements.CRITERIA[options.limit_state], *of_materials),
    )


def _elastic_deformation(demand: Demand, section: Section) -> float:
    """The chord rotation of an uncracked column or wall under its shear. A beam's shear may be gravity's alone."""
    if demand.kind not in ("column", "wall"):
        return np.nan
    properties = section.properties
    inertia = properties.I[0 if demand.axis == "strong" else 1] or np.nan
    flexibility = si(demand.shear_span) ** 2 / (3 * properties.E * inertia)
    if isinstance(section, MasonrySection):
        flexibility += 1 / ((properties.G or np.nan) * properties.area)
    return float(_size(demand.shear) * flexibility)


def _check_own_bars(calc: Calculation, project: Project, options: Options) -> None:
    """The demands name sections, so the bars that the building gives to single members cannot reach them."""
    building = project.building
    if building is None or not building.bars:
        return
    calc.assume(
        "The demands name sections, so this run takes their bars, and does not use the building's schedule of bars."
    )
    named = {demand.section for demand in options.members}
    for member, plain in zip(building.members, evolve(building, bars=()).members, strict=False):
        if member.section_name in named and any(section != plain.section for section in member.sections):
            calc.condition(
                "The sections have the bars of their members",
                None,
                basis.STRENGTHS,
                f"This run does not use 'bars' of [building], which gives {member.name} its own bars in place of "
                f"those of section '{member.section_name}'. Give each demand a section of its own, with its bars.",
                id="sections.own-bars",
            )
            return


def _check_shear_included(calc: Calculation, project: Project, options: Options) -> None:
    """Shear may be left to a run of the same members at a more severe limit state, and to nothing else."""
    if options.shear:
        calc.follows(requirements.BRITTLE, "Shear is checked.")
        return
    later_states = STATES[STATES.index(options.limit_state) + 1 :]
    checked_later = {
        (demand.name, demand.section, demand.axis)
        for other in (run.options for run in project.runs.values())
        if isinstance(other, Options) and other.shear and other.limit_state in later_states
        for demand in other.members
    }
    is_covered = all((demand.name, demand.section, demand.axis) in checked_later for demand in options.members)
    reason = "Another run checks these members in shear at a more severe limit state."
    if not is_covered:
        reason = (
            "It is switched off, and no run checks these members at a more severe limit state. Remove shear = false."
        )
    calc.condition(
        "Shear is checked",
        is_covered or None,
        basis.STRENGTHS,
        reason,
        id="included.shear",
        serves=requirements.BRITTLE,
    )


def _action(part: Part, demands: list[Demand]) -> Action:
    def column(name: str) -> np.ndarray:
        return np.array([[_size(getattr(demand, name)) for demand in demands]])

    axial = np.array([[si(demand.compression or 0.0) for demand in demands]])
    span = column("shear_span")
    deformation = column("elongation" if part.kind == "brace" else "rotation")
    return Action(
        length=span,
        shear_span=span,
        gravity=axial,
        most=axial,
        least=axial,
        moment=column("moment"),
        shear=column("shear"),
        rotation=deformation,
        drift=column("drift"),
    )
