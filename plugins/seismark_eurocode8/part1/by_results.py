"""The storey checks of EN 1998-1, on the results of another program."""

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    StoreyResult,
    check_drifts_against_period,
    check_masses,
    loaded_directions,
    result_faults,
    storey_values,
)
from seismark.calculation import Calculation, Term, own_rule, step, term
from seismark.model import Faults, Project, key, one_each, pick
from seismark.units import DISPLACEMENT, FACTOR, FORCE, MASS, TIME, Array, Quantity
from seismark_codes.en1998_1_2004 import behaviour, criteria, mass, requirements
from seismark_eurocode8.part1 import conditions, verification
from seismark_eurocode8.part1.masses import MassOptions, check_loads
from seismark_eurocode8.site import Ec8Site, ec8_site

PLAUSIBLE = own_rule(
    "Imported forces suit the site",
    "A modal base shear is seldom below 60 % of the spectrum at the first period times the mass.",
)
_LEAST_PLAUSIBLE = 0.6  # of the spectrum at the first period times the mass
_UNLOADED = 0.35  # of the other direction's shear and drift: a little more than the 30 % that accompanies it


@frozen(kw_only=True)
class Options(verification.DamageOptions, MassOptions):
    """The keys of a run of ec8-1.results."""

    storeys: tuple[StoreyResult, ...] = key(
        "Results under the design spectrum, from the bottom up, not multiplied by q"
    )
    q: float = key("Behaviour factor of the design spectrum behind the results", FACTOR, least=1, most=8)
    period: tuple[Quantity, ...] = key(
        "Fundamental period, or one for x and one for y", TIME, least="0.02 s", most="20 s"
    )

    def misfits(self, project: Project) -> Faults:
        yield from self.damage_faults(project)
        yield from result_faults(self.storeys, project.require_building())
        yield from one_each("period", self.period, 2, "direction")


@frozen(eq=False, kw_only=True)
class _Imported:
    """The other program's storey results, by direction."""

    drift_ratios: dict[str, Array]  # only of the directions that have any
    shears: dict[str, Array]  # NaN where they are not given

    @property
    def least_shear(self) -> float:
        """The shear up to which a direction only accompanies the action along the other."""
        return float(_UNLOADED * np.nanmax([0, *self.shears["x"], *self.shears["y"]]))

    def is_unloaded(self, direction: str) -> bool:
        """Whether a direction's shear and drifts are only those that the action along the other causes."""
        largest_ratio = max(map(np.nanmax, self.drift_ratios.values()))
        has_little_drift = np.nanmax(self.drift_ratios[direction]) < _UNLOADED * largest_ratio
        return bool(self.shears[direction][0] <= self.least_shear and has_little_drift)


def run(context: Context, options: Options) -> Calculation:
    """Check the drifts, second order, seismic joints and non-structural elements from imported storey results."""
    calc = Calculation("Imported results, checked to EN 1998-1")
    building = context.building
    site = ec8_site(context, options.site)
    _check_basis(calc, context, site, options)
    q = calc.option(options, "q", "q")
    m = calc.given("m", "Mass of the building", building.masses.sum(), MASS, source="model")
    loaded = loaded_directions(options.storeys)
    imported = _Imported(
        drift_ratios={direction: storey_values(options.storeys, f"drift_{direction}") for direction in loaded},
        shears={direction: storey_values(options.storeys, f"shear_{direction}") for direction in "xy"},
    )
    periods = {direction: pick(options.period, "xy".index(direction)) for direction in loaded}
    displacements = {direction: np.full(building.count, np.nan) for direction in "xy"}
    for direction, ratios in imported.drift_ratios.items():
        calc.heading(f"Results along {direction}")
        shears = imported.shears[direction]
        title = "Drift under the design spectrum"
        elastic = term(
            "d_e", title, ratios * building.heights, DISPLACEMENT, source="imported", places=building.storey_names
        )
        drift = calc.add(criteria.design_drift(q, elastic), f"drift_{direction}")
        verification.damage_limitation(calc, building, site, direction, drift, options)
        if imported.is_unloaded(direction):
            calc.text("The action is not along this direction, so only the drift that it causes here is checked.")
            continue
        displacements[direction] = np.cumsum(drift.si)
        if not (np.all(shears > 0) and np.isfinite(ratios).all()):
            _show_missing_storeys(calc, direction)
            continue
        calc.value(f"shear_{direction}", shears, FORCE)
        theta = verification.drift_sensitivity(building, direction, drift, shears)
        verification.check_second_order(calc, building, direction, theta)
        if (factor := verification.second_order_factor(theta)) > 1:
            displacements[direction] *= factor
            calc.assume(f"The members' forces along {direction} hold the second-order factor.")
        T_1 = term("T_1", "Fundamental period", periods[direction], TIME, source="project file")
        _check_base_shear(calc, direction, shears[0], S_d=site.design(q).at(T_1), m=m)
        with calc.serving((requirements.DRIFT, requirements.SECOND_ORDER)):
            check_drifts_against_period(calc, building, options.storeys, direction, T_1.si)
    _show_missing_directions(calc, imported)
    verification.check_joints(calc, options, displacements)
    verification.check_elements(calc, building, site, options, list(periods.values()))
    return calc


def _check_basis(calc: Calculation, context: Context, site: Ec8Site, options: Options) -> None:
    """Check the site, the damping and the masses, and say what is taken on trust."""
    building = context.building
    conditions.begin(calc, context.project, site, is_linear=True, own_model=False)
    is_dissipative = options.q > behaviour.LOW_DUCTILITY
    calc.establish(dissipative=is_dissipative, low_ductility=not is_dissipative)
    calc.establish(vertical_sensitive=False)  # it acts on members, which are the other program's
    conditions.check_own_damping(calc, context.project)
    if options.use:
        check_loads(calc, building, site, options, needs_gravity=False)
    elif building.members:
        check_masses(calc, building, mass.SEISMIC_MASS, needs_gravity=False)
    calc.assume(
        "The other program's model, behaviour factor, accidental torsion and combinations are right, and it checks the "
        "members."
    )


def _check_base_shear(calc: Calculation, direction: str, base_shear: float, *, S_d: Term, m: Term) -> None:
    """Check that an imported base shear is large enough to be that of this site."""
    calc.check(
        f"The forces along {direction} suit the site",
        step("V_min", "Least plausible base shear", _LEAST_PLAUSIBLE * S_d * m, FORCE, PLAUSIBLE),
        term("V", "Base shear", base_shear, FORCE, source="imported"),
        PLAUSIBLE,
        routine=True,
        id=f"imported-shear.{direction}",
    )


def _show_missing_storeys(calc: Calculation, direction: str) -> None:
    calc.condition(
        f"Second-order effects along {direction}",
        None,
        criteria.SECOND_ORDER,
        f"Give every storey's drift_{direction} and shear_{direction}.",
        id=f"second-order.{direction}",
        serves=requirements.SECOND_ORDER,
    )


def _show_missing_directions(calc: Calculation, imported: _Imported) -> None:
    """Say along which directions the results hold no action, or its shears without its drifts."""
    for direction, shears in imported.shears.items():
        has_drifts = direction in imported.drift_ratios
        if not has_drifts and np.any(shears > imported.least_shear):
            calc.heading(f"Results along {direction}")
            calc.condition(
                f"Damage limitation along {direction}",
                None,
                criteria.DAMAGE,
                f"The results hold shears along {direction}, but no drifts. Give every storey's drift_{direction}.",
                id=f"drift.{direction}",
                serves=requirements.DRIFT,
            )
        elif not has_drifts or imported.is_unloaded(direction):
            calc.assume(
                f"These results hold no action along {direction}. Damage limitation and second order under that "
                "action are not checked here, and need a run of their own."
            )
