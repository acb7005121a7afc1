"""What a tower's results rest on: the kind of structure, its damping, its openings and a wall that can yield."""

import numpy as np

from seismark.analysis import Context
from seismark.calculation import Calculation, term
from seismark.model import Tower
from seismark.solver import Cantilever, Supports
from seismark.units import si
from seismark_codes.en1998_1_2004 import vertical
from seismark_codes.en1998_6_2005 import action, analysis, requirements, shells
from seismark_eurocode8.part6.options import TowerOptions
from seismark_eurocode8.site import Ec8Site, ec8_site

_STEEL_MODULUS = 150e9  # Pa; a stiffer material is taken for steel
_STEEL_TENSION = 50e6  # Pa; so is one that is stronger in tension
_STEEL_COMPRESSION = 120e6  # Pa; or in compression


def steel_strength(tower: Tower) -> float | None:
    """The yield stress that the design strengths imply, if they are those of steel."""
    in_tension = max(si(tower.f_t), 3**0.5 * si(tower.f_v or 0.0))
    in_compression = si(tower.f_c or 0.0)
    if in_tension > _STEEL_TENSION or in_compression > _STEEL_COMPRESSION:
        return float(max(in_tension, in_compression))
    return None


def _is_steel(options: TowerOptions, tower: Tower) -> bool:
    is_stiff = any(tower.material(segment)[0] > _STEEL_MODULUS for segment in tower.segments)
    return is_stiff or options.structure in ("steel chimney", "steel frame", "lattice tower")


def tower_site(calc: Calculation, context: Context, options: TowerOptions) -> Ec8Site:
    """The run's site, with a condition for each of its values that contradicts another."""
    site = ec8_site(context, options.site)
    site.check_values(calc, ground_serves=[requirements.SPECTRA], importance_serves=[requirements.IMPORTANCE])
    if context.project.tower and context.project.building:
        calc.caution("The tower stands on the ground. The project's building is not under it, and would shake it more.")
    return site


def establish(calc: Calculation, options: TowerOptions, site: Ec8Site, tower: Tower | None) -> None:
    """Record which requirements apply, and those that every method meets."""
    is_chimney = "chimney" in options.structure
    calc.establish(chimney=is_chimney, history=False, dissipative=False, guys=bool(tower and tower.guys))
    calc.establish(openings=is_chimney if options.openings is None else options.openings)
    calc.follows(requirements.SPECTRA, "The site's spectra are those of EN 1998-1.")
    calc.follows(requirements.IMPORTANCE, f"The site's action is that for class {site.options.importance}.")
    calc.establish(vertical_action=options.structure != "concrete chimney" and _shakes_vertically(site))
    if tower is None:
        return
    calc.establish(
        steel=_is_steel(options, tower),
        concrete=options.structure == "concrete chimney",
        braces=options.structure in ("steel frame", "lattice tower"),
        fixed_base=not tower.pinned,
    )
    _check_material(calc, options, tower)
    calc.follows(requirements.MASSES, "The weights are those of the masses.")
    calc.follows(requirements.COMBINATION, "The weight acts with the earthquake.")
    base = tower.foundation
    if base and (base.soil or base.rocking_stiffness):
        calc.follows(requirements.SOIL, "The footing stands on springs.")


def _check_material(calc: Calculation, options: TowerOptions, tower: Tower) -> None:
    """The kind of structure sets the behaviour factor and whether the vertical component counts, so it must fit."""
    moduli = [tower.material(segment)[0] for segment in tower.segments]
    is_all_sized = all(segment.diameter or segment.width for segment in tower.segments)
    if not is_all_sized or options.structure == "tower":  # an equivalent section may have any modulus
        return
    is_declared_steel = options.structure not in ("concrete chimney", "masonry chimney")
    if all((modulus > _STEEL_MODULUS) != is_declared_steel for modulus in moduli):
        calc.condition(
            "The kind of structure is that of the model",
            None,
            action.BEHAVIOUR,
            f"A shaft with a modulus of {max(moduli) / 1e9:.3g} GPa is no {options.structure}. Correct 'structure'.",
            id="structure",
            serves=requirements.BEHAVIOUR,
        )


def _shakes_vertically(site: Ec8Site) -> bool:
    return vertical.is_strong(site.parameter("vertical_ratio").si * site.a_g.si)


def check_tower_damping(calc: Calculation, options: TowerOptions, tower: Tower) -> None:
    """A tower's model has no devices, so no part may have more damping than the standard gives it."""
    material = "steel" if _is_steel(options, tower) else "concrete or masonry"
    of_shaft = max(tower.material(segment)[3] for segment in tower.segments)
    parts = {f"a shaft of {material}": (of_shaft, action.SHAFT_DAMPING[material])}
    if tower.guys:
        parts["the guys"] = (tower.damping, action.SHAFT_DAMPING[material])
    for motion, limit in action.SOIL_DAMPING.items():
        if (ratio := getattr(tower.foundation, f"{motion}_damping", None)) is not None:
            parts[f"the soil in {motion}"] = (ratio, limit)
    excesses = [
        f"The damping of {part} is {100 * ratio:g} %, and the standard gives at most {100 * limit:g} %. Lower it."
        for part, (ratio, limit) in parts.items()
        if ratio > limit + 1e-9
    ]
    calc.condition(
        "The damping is within the standard's values",
        None if excesses else True,
        action.DAMPING_VALUES,
        " ".join(excesses) or "No part has more.",
        id="damping",
        serves=requirements.DAMPING,
        routine=True,
    )


def check_openings(calc: Calculation, options: TowerOptions, tower: Tower, *, twisted: bool) -> None:
    """Resistances from strengths are those of the whole section, which a shaft with openings does not have."""
    if not options.openings:
        return
    keys = ("M_Rd", "V_Rd", "T_Rd") if twisted else ("M_Rd", "V_Rd")
    are_given = all(getattr(segment, name) is not None for segment in tower.segments for name in keys)
    reason = "The segments' own resistances are taken to allow for them."
    if not are_given:
        reason = f"Those from strengths are for the whole section. Give each segment its own {', '.join(keys)}."
    calc.condition(
        "The resistances allow for the openings",
        are_given or None,
        analysis.OPENINGS,
        reason,
        id="openings",
        serves=(requirements.OPENINGS, requirements.RESISTANCE),
    )
    calc.assume("The segments' stiffness is taken to allow for the openings.")


def check_steel_wall(calc: Calculation, options: TowerOptions, tower: Tower) -> bool:
    """Check that a steel shell yields before it buckles. Returns whether it may dissipate."""
    beam = Cantilever(tower, "x", Supports(), 200)
    cut = tower.cut(beam.owners, beam.stations, "x")
    ratios = np.maximum(cut.along, cut.across) / cut.wall
    name = "The steel wall is stocky enough to dissipate"
    served = (requirements.SHELL_CLASS, requirements.BEHAVIOUR)
    if options.structure == "steel chimney" and np.isnan(ratios).any():
        reason = "Its slenderness is not known. Give each segment by its size and thickness."
        calc.condition(name, None, shells.DISSIPATION, reason, id="steel-wall", serves=served)
        return False
    if np.isnan(ratios).all():  # a frame or a lattice, whose members the model does not hold
        return True
    of_shell = action.BASIC_FACTORS["steel chimney"]
    if not np.isnan(ratios).any() and (getattr(options, "q_0", None) or 0) > of_shell:
        calc.condition(
            "The kind of structure is that of the model",
            None,
            action.BEHAVIOUR,
            f"The segments are single shells, whose basic factor is at most {of_shell:g}. Lower 'q_0', or give a "
            "frame or a lattice by its area and second moment.",
            id="structure.shell",
            serves=requirements.BEHAVIOUR,
        )
    strength = steel_strength(tower)
    if strength is None:
        calc.assume(f"With no f_t given, the steel is taken to yield at {shells.STRONGEST_STEEL / 1e6:g} MPa.")
    limit = shells.dissipative_slenderness(strength or shells.STRONGEST_STEEL, circular=tower.round)
    check = calc.check(
        name,
        term("λ_w", "Outer size of the shaft over its wall thickness", np.nanmax(ratios), source="model"),
        term("λ_lim", "Largest wall slenderness of class 1", limit, source=str(shells.DISSIPATION)),
        shells.DISSIPATION,
        id="steel-wall",
        serves=served,
    )
    return check.status == "pass"
