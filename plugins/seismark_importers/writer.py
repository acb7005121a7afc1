"""A source model as the tables and CSV files of a project."""

from typing import Any

import numpy as np
from attrs import evolve

from seismark.errors import InputError
from seismark.hooks import Imported
from seismark.units import GRAVITY
from seismark_importers import geometry
from seismark_importers.entries.areas import add_areas
from seismark_importers.entries.cases import LIVE_SHARE, Cases
from seismark_importers.entries.draft import Draft
from seismark_importers.entries.layout import Layout
from seismark_importers.entries.listing import Listing, clean_name
from seismark_importers.entries.loose_joints import add_loose_joints
from seismark_importers.entries.members import add_lines, add_point_load, rising, split_at_floors
from seismark_importers.entries.plane import along_x
from seismark_importers.entries.props import with_props
from seismark_importers.entries.ranges import within_ranges
from seismark_importers.entries.sections import Sections
from seismark_importers.entries.structure import Structure
from seismark_importers.entries.supports import add_supports
from seismark_importers.entries.totals import Totals
from seismark_importers.source_model import ADDED_MASS, ON_LOADS, STIFFNESS_AND_MASS, Omission, SourceModel
from seismark_importers.units import written

_COUNTED = ("columns", "beams", "braces", "walls", "slabs")
# The source's masses must be accepted where they are below these shares of the gravity load and of its permanent part.
_LEAST_SHARE_OF_GRAVITY = 0.85
_LEAST_SHARE_OF_PERMANENT = 0.98
_LEAST_SHARE_ON_A_FLOOR = 0.85  # of its permanent load, which programs share between floors in different ways
_LEAST_SHARE_OF_REACTION = 0.95


def write_project(model: SourceModel) -> Imported:
    """The project's tables (sections, building and the modal run), its CSV files and the notes.

    The caller may add to the result's tables, files and notes.
    """
    model = within_ranges(along_x(model))
    listing = Listing()
    layout = Layout(model, listing)
    model = _within(model, layout)
    cases = Cases(model)
    totals = Totals(model, layout, cases)
    omissions = model.omissions
    tables: dict[str, dict[str, Any]] = {}
    files: dict[str, bytes] = {}
    structure = Structure(model)
    if any(line.section for line in model.lines) or any(
        area.section and geometry.is_wall(area) for area in model.areas
    ):
        model = _with_floor_masses(model, layout, structure, cases, totals)
        model = with_props(model, layout)
        sections = Sections(cases, omissions)
        draft = Draft(
            layout=layout, listing=listing, cases=cases, sections=sections, structure=structure, omissions=omissions
        )
        building, files = _building(model, draft, totals)
        tables = {"sections": draft.sections.table(), "building": building, "runs": {"modes": _modal_run(totals)}}
        _note_masses(model, cases, totals)
        _report_missing_mass(model, layout, totals)
        _report_missing_loads(model, layout, cases)
    else:
        omissions.note("There are no members, so the building has masses but no stiffness")
        tables["building"] = {"storeys": _storeys(model, layout, totals, with_masses=True, is_spatial=False)}
    tables["building"]["source"] = _source(model, layout, totals)
    ordered = sorted(omissions.by_name.values(), key=lambda omission: not omission.bears)
    notes = [f'WARNING, "{each.name}": {each.sentence}' if each.bears else each.sentence for each in ordered]
    if ordered and ordered[0].bears:
        notes.append(
            "No check can pass until you mend each named warning or accept it, as with "
            f'accepted = ["{ordered[0].name}"] under [building.source].'
        )
    return Imported(tables, notes, files)


def _within(model: SourceModel, layout: Layout) -> SourceModel:
    """The model with its columns split at the floors, and without what lies above its roof or below its base."""
    lines = [line for line in model.lines if layout.holds((line.start, line.end))]
    areas = [area for area in model.areas if layout.holds(area.corners)]
    joints = [joint for joint in model.joints if layout.holds((joint.at,))]
    kept = {id(each) for each in (*lines, *areas, *joints)}
    objects: list[Any] = [*model.lines, *model.areas, *model.joints]
    for each in objects:
        if id(each) not in kept and (each.loads or getattr(each, "section", None)):
            sentence = "What lies above the roof or below the base was left out"
            on = STIFFNESS_AND_MASS if getattr(each, "section", None) else ON_LOADS
            model.omissions.leave_out("beyond the storeys", sentence, each.name, on=on, at=each.corners)
    lines = [part for line in lines for part in split_at_floors(rising(line), layout.elevations)]
    return evolve(model, lines=tuple(lines), areas=tuple(areas), joints=tuple(joints))


def _with_floor_masses(
    model: SourceModel, layout: Layout, structure: Structure, cases: Cases, totals: Totals
) -> SourceModel:
    """The model with each floor's mass written out, where the engine cannot derive it from loads.

    That is so for added inertias, for masses that only a diaphragm holds, and for a floor without mass.
    """
    if model.floor_masses or not totals.masses.sum() > 0:
        return model
    joints = model.joints if cases.mass[ADDED_MASS] else ()
    weighted = (joint for joint in joints if any(load.pattern == ADDED_MASS for load in joint.loads))
    has_inertias = any(joint.inertia for joint in joints)
    if totals.masses.min() > 0 and not has_inertias and all(structure.carries(joint.at) for joint in weighted):
        return model
    model.omissions.note("The floors' masses are written out, so the loads do not change them")
    masses = totals.floor_masses
    heaviest = max(masses.values(), key=lambda floor: floor.mass)
    for level in (level for level in layout.levels[1:] if level.name not in masses):
        model.omissions.note("Floors without mass were given a ten-thousandth of the heaviest floor's", level.name)
        masses[level.name] = evolve(heaviest, mass=heaviest.mass / 1e4, inertia=heaviest.inertia / 1e4)
    return evolve(model, floor_masses=masses)


def _building(model: SourceModel, draft: Draft, totals: Totals) -> tuple[dict[str, Any], dict[str, bytes]]:
    if not (model.floor_masses or totals.masses.sum() > 0):
        raise InputError("it has no mass. Give it a mass source with its own weight or its loads, and export it again.")
    for name in ("points", "columns", "beams", "braces", "walls", "slabs", "openings", "supports", "loose_joints"):
        draft.listing.rows.setdefault(name, [])
    if model.floor_masses:
        draft.cases.mass[ADDED_MASS] = 0.0
    add_lines(draft, model.lines)
    add_areas(draft, model.areas)
    for joint in model.joints:
        for load in joint.loads:
            add_point_load(draft, joint.at, load.pattern, load.value)
    base = add_supports(draft, model)
    add_loose_joints(draft, model)
    across = [row["y"] for row in draft.listing.rows["points"]]
    is_spatial = max(across) - min(across) > geometry.TOUCHING
    lists, files = draft.listing.written()
    building = {"own_weight": True} if model.floor_masses else {"mass_source": True, "mass_at": "joints"}
    storeys = _storeys(model, draft.layout, totals, with_masses=bool(model.floor_masses), is_spatial=is_spatial)
    return {
        **building,
        "base": base,
        "storeys": storeys,
        **{name: entries for name, entries in lists.items() if entries},
        "load_cases": draft.cases.table(),
    }, files


def _storeys(
    model: SourceModel, layout: Layout, totals: Totals, *, with_masses: bool, is_spatial: bool
) -> list[dict[str, Any]]:
    storeys = []
    for number, (level, summed) in enumerate(zip(layout.levels[1:], totals.masses, strict=True), 1):
        storey: dict[str, Any] = {
            "name": clean_name(level.name),
            "height": written(layout.height(level.elevation, number), "m"),
        }
        given = model.floor_masses.get(level.name)
        if with_masses:
            if not (mass := given.mass if given else summed) > 0:
                raise InputError(f"the floor '{level.name}' has no mass. Export the masses too, or remove that storey.")
            storey["mass"] = written(mass, "t", 1e3)
        if given and is_spatial and given.inertia > 0:
            storey["centre"] = [written(round(coordinate, 4), "m") for coordinate in given.centre]
            storey["inertia"] = written(given.inertia, "t*m2", 1e3)
        storeys.append(storey)
    return storeys


def _p_delta_keys(totals: Totals) -> dict[str, Any]:
    factor = round(totals.p_delta_factor, 3)
    return {"p_delta": True, "p_delta_factor": factor} if factor > 0 else {}


def _modal_run(totals: Totals) -> dict[str, Any]:
    return {"procedure": "modal", **_p_delta_keys(totals)}


def _note_masses(model: SourceModel, cases: Cases, totals: Totals) -> None:
    omissions = model.omissions
    omissions.note(
        f"Gravity is the own weight, the dead loads, at least {LIVE_SHARE:.0%} of the live loads, and whatever else "
        "counts as mass. See [building.load_cases]"
    )
    if cases.own_gravity < _LEAST_SHARE_OF_PERMANENT and totals.own_weight > 0:
        sentence = f"The dead load patterns hold {cases.own_gravity:.0%} of the own weight, and so does gravity here"
        omissions.leave_out("own weight", sentence, on=ON_LOADS)
    if model.mass_source is None and not model.floor_masses:
        omissions.note("The source has no mass source, so the masses are those of that gravity load")
    if cases.own_mass > 1.5 and not model.floor_masses:
        omissions.note(f"WARNING: the mass source counts the own weight {cases.own_mass:.3g} times, as it does here")


def _report_missing_mass(model: SourceModel, layout: Layout, totals: Totals) -> None:
    """Report masses that fall short of the gravity load. They give too little force, which not every run can see."""
    floors = layout.levels[1:]
    masses = totals.masses
    permanent = totals.permanent / GRAVITY
    permanent_masses = totals.permanent_masses
    if model.floor_masses:
        given = {name: floor.mass for name, floor in model.floor_masses.items()}
        masses = np.array([given.get(floor.name, summed) for floor, summed in zip(floors, masses, strict=True)])
        permanent_masses = masses
    weighed = totals.gravity.sum() / GRAVITY
    is_light = permanent_masses < _LEAST_SHARE_ON_A_FLOOR * permanent
    if (
        is_light.any()
        or permanent_masses.sum() < _LEAST_SHARE_OF_PERMANENT * permanent.sum()
        or masses.sum() < _LEAST_SHARE_OF_GRAVITY * weighed
    ):
        lightest = floors[int(np.argmax(permanent - permanent_masses))].name
        sentence = (
            f"The source's masses leave out loads, most of all at {lightest}. They are {masses.sum() / 1e3:.1f} t, and "
            f"the gravity load weighs {weighed / 1e3:.1f} t. Raise them before any design"
        )
        model.omissions.leave_out("missing mass", sentence, on=("mass",))


def _report_missing_loads(model: SourceModel, layout: Layout, cases: Cases) -> None:
    """Report loads that fall short of the source's own base reactions, as when a table of loads is missing."""
    if not model.reactions:
        return
    totals = Totals(model, layout, cases, with_ground=True)
    for reaction in model.reactions:
        load = totals.loads(reaction.factors).sum()
        if reaction.force > 1 and load < _LEAST_SHARE_OF_REACTION * reaction.force:  # less than a newton is rounding
            sentence = "The loads that were read fall short of the source's base reactions. Export all the loads"
            example = f"{reaction.case}, {load / 1e3:.0f} kN of {reaction.force / 1e3:.0f} kN"
            model.omissions.leave_out("missing loads", sentence, example, on=ON_LOADS)


def _source(model: SourceModel, layout: Layout, totals: Totals) -> dict[str, Any]:
    """The record of the import. The engine adds the name of the file."""
    storeys = []
    for level, counts, weight, mass in zip(
        layout.levels[1:], totals.counts, totals.gravity, totals.masses, strict=True
    ):
        given = model.floor_masses.get(level.name)
        storeys.append(
            {
                "name": clean_name(level.name),
                **{kind: counts[kind] for kind in _COUNTED if counts[kind]},
                "weight": written(weight, "kN", 1e3),
                "mass": written(given.mass if given else mass, "t", 1e3),
            }
        )
    omissions = sorted(model.omissions.by_name.values(), key=lambda omission: not omission.bears)
    return {
        "program": model.program,
        **_p_delta_keys(totals),
        "left_out": [_left_out(omission) | _shapes(model, omission, layout) for omission in omissions],
        "storeys": storeys,
    }


def _shapes(model: SourceModel, omission: Omission, layout: Layout) -> dict[str, Any]:
    """Where an omission lies, if that is known, with heights from the base."""
    shapes = [
        [[written(round(length, 3), "m") for length in (x, y, z - layout.elevations[0])] for x, y, z in corners]
        for corners in model.omissions.shapes.get(omission.name, ())
    ]
    return {"shapes": shapes} if shapes else {}


def _left_out(omission: Omission) -> dict[str, Any]:
    keys: dict[str, Any] = {"name": omission.name if omission.bears else "remark", "text": omission.text}
    if omission.example:
        keys |= {"count": omission.count, "places": f"such as {omission.example}"}
    if omission.bears:
        keys["bears_on"] = list(omission.bears_on or STIFFNESS_AND_MASS)
    return keys
