"""The equivalent lateral force procedure and modal analysis."""

from collections.abc import Mapping, Sequence
from typing import Literal

from attrs import frozen

from seismark.analysis import Context, modal_effects, needs_stiffness
from seismark.calculation import Calculation, Spectrum, Term, term
from seismark.model import Faults, Project, key
from seismark.solver import Effects, System, assemble, modes
from seismark.units import FORCE, RATIO, Quantity
from seismark_asce.asce7 import irregularity, torsion
from seismark_asce.asce7.basis import Basis, base_shear, bases_of, check_basis, model_period
from seismark_asce.asce7.combinations import gravity_combinations
from seismark_asce.asce7.design_data import show_design_data
from seismark_asce.asce7.design_forces import show_design_forces
from seismark_asce.asce7.dual import check_dual_systems
from seismark_asce.asce7.linear_response import Loading, check_responses, design_response, horizontal_effects
from seismark_asce.asce7.options import DesignOptions, PeriodOptions
from seismark_asce.asce7.site_checks import check_site
from seismark_asce.asce7.system_checks import check_systems
from seismark_asce.asce7.vertical import show_vertical_effect
from seismark_asce.base_level import mass_shares, storey_count, storeys_below_base
from seismark_asce.modelling import check_axes
from seismark_asce.storeys import Sway, above
from seismark_codes.asce7 import forces, requirements
from seismark_codes.asce7 import irregularities as limits


@frozen(kw_only=True)
class Options(PeriodOptions, DesignOptions):
    """The keys of the equivalent lateral force procedure."""

    def misfits(self, project: Project) -> Faults:
        yield from self.system_faults(project)
        yield from self.period_faults(project)


@frozen(kw_only=True)
class ModalOptions(Options):
    """The keys of modal response spectrum analysis."""

    modes: int | None = key("Number of modes", default=None, least=1, absent="all")
    combination: Literal["cqc", "srss"] = key("Combination of the modes", default="cqc")

    def misfits(self, project: Project) -> Faults:
        yield from Options.misfits(self, project)
        yield from needs_stiffness(project)


def run(context: Context, options: Options) -> Calculation:
    """Design to chapter 12, by lateral forces or by modal analysis as the class of ``options`` selects."""
    building = context.building
    modal = isinstance(options, ModalOptions)
    calc = Calculation("")
    bases = bases_of(context, options)
    check_basis(calc, context, options, bases)
    site = bases["x"].site
    calc.title = f"{'Modal analysis' if modal else 'Equivalent lateral forces'} to ASCE {site.edition.name}"
    if context.project.dampers:
        calc.assume("This run is of the structure alone, without its devices.")
    system = assemble(building, elastic=True) if building.has_stiffness else None
    loadings = _loadings(bases, system, options.period)
    _show_base_shears(calc, loadings)
    for loading in loadings:
        title = f"Base shear of section 12.8 along {loading.sway.direction}"
        calc.highlight(term("V", title, loading.shear.V.si, FORCE))
    under_forces = irregularity.under_loads([(each.sway, each.shear.forces.si) for each in loadings])
    regularity = irregularity.assess(bases, under_forces, options)
    irregularities = regularity.irregularities
    irregularity.check_regularity(calc, bases["x"], regularity, options)
    check_systems(calc, bases, options, irregularities)
    longest = max(each.period for each in loadings)
    check_site(calc, site, "modal" if modal else "elf", damped=False, period=longest)
    check_procedure(calc, bases["x"], irregularities, longest, modal=modal)
    planar_torsion = torsion.planar_factor(site, building, options, irregularities)
    torsion.check_torsion(calc, site, context.project, options, irregularities)
    procedure = "modal response spectrum analysis" if modal else "equivalent lateral force procedure"
    if system is None:
        calc.condition(
            "Drift and stability",
            None,
            site.edition("allowed drift"),
            "The building has no stiffness, so only the forces are given.",
            id="drift",
            serves=(requirements.DRIFT, requirements.STABILITY),
        )
        _show_data(calc, bases, options, procedure, irregularities)
        return calc
    with calc.serving(requirements.DIRECTIONS):
        check_axes(calc, building, system)
    of_modes = {}
    if isinstance(options, ModalOptions):
        calc.heading("Modal response")
        of_modes = _modal_effects(calc, loadings, options.modes, options.combination)
        _check_modal_mass(calc, loadings[0], options.modes)
    responses = [design_response(each, of_modes.get(each.sway.direction), irregularities) for each in loadings]
    check_responses(calc, responses, options, irregularities, planar_torsion, limits_drift=True)
    horizontal = horizontal_effects(responses, planar_torsion)
    show_vertical_effect(calc, site, building, system)
    _show_combinations(calc, context.project, bases, horizontal, options, irregularities, planar_torsion)
    _show_data(calc, bases, options, procedure, irregularities)
    return calc


def _show_data(
    calc: Calculation, bases: Mapping[str, Basis], options: Options, procedure: str, irregularities: set[str]
) -> None:
    """Show the design data for the drawings, with the base shears that the run has found."""
    building = bases["x"].building
    base = storeys_below_base(building)
    show_design_data(
        calc,
        bases,
        options,
        procedure=procedure,
        base_shears={direction: calc.values[f"shear_{direction}"].si[base] for direction in building.directions},
        rho=limits.redundancy_factor(bases["x"].site.category, irregularities, redundant=options.redundant),
        irregularities=irregularities,
    )


def _show_combinations(
    calc: Calculation,
    project: Project,
    bases: Mapping[str, Basis],
    horizontal: Mapping[str, Effects],
    options: DesignOptions,
    irregularities: set[str],
    planar_torsion: Term | None,
) -> None:
    """Show the members' design forces, and check the moment frames of a dual system."""
    if not bases["x"].building.members:
        return
    rho = limits.redundancy_factor(bases["x"].site.category, irregularities, redundant=options.redundant)
    calc.heading("Design forces of the members")
    gravities = gravity_combinations(calc, bases["x"], options.live_factor)
    show_design_forces(calc, bases, gravities, horizontal, rho)
    check_dual_systems(calc, project, bases, gravities, rho, planar_torsion)


def check_as_companion(
    calc: Calculation,
    project: Project,
    bases: Mapping[str, Basis],
    options: DesignOptions,
    irregularities: set[str],
    planar_torsion: Term | None,
    *,
    limits_drift: bool,
) -> None:
    """A modal analysis with every mode, within a run that has checked the site, the system and its regularity."""
    system = assemble(bases["x"].building, elastic=True)
    loadings = _loadings(bases, system, None)
    _show_base_shears(calc, loadings)
    calc.heading("Modal response")
    of_modes = _modal_effects(calc, loadings, None, "cqc")
    _check_modal_mass(calc, loadings[0], None)
    responses = [design_response(each, of_modes[each.sway.direction], irregularities) for each in loadings]
    check_responses(calc, responses, options, irregularities, planar_torsion, limits_drift=limits_drift)
    horizontal = horizontal_effects(responses, planar_torsion)
    _show_combinations(calc, project, bases, horizontal, options, irregularities, planar_torsion)


def _loadings(bases: Mapping[str, Basis], system: System | None, periods: tuple[Quantity, ...] | None) -> list[Loading]:
    """The forces of section 12.8 along each direction of the model."""
    building = bases["x"].building
    loadings = []
    for direction in building.directions:
        basis = bases[direction]
        sway = Sway(building, system, direction)
        period = model_period(sway, periods)
        uncapped = basis.T_a if period is None else period
        loadings.append(Loading(basis=basis, sway=sway, period=uncapped.si, shear=base_shear(basis, period)))
    return loadings


def _show_base_shears(calc: Calculation, loadings: Sequence[Loading]) -> None:
    """Show the base shear and the floor forces of section 12.8 along each direction."""
    first = loadings[0]
    for loading in loadings:
        direction = loading.sway.direction
        shear = loading.shear
        calc.heading(f"Base shear along {direction}")
        calc.add(shear.T, f"period_{direction}")
        calc.add(shear.C_s, f"C_s_{direction}")
        if loading is not first and loading.basis.factors is first.basis.factors and shear.T.si == first.shear.T.si:
            calc.text("The period is that along x, so the base shear and the floor forces are too.")
        calc.add(shear.V)
        calc.add(shear.forces, f"forces_{direction}")
        calc.value(f"shear_{direction}", above(shear.forces.si), FORCE)
    calc.follows(requirements.FORCES, "The base shear is that of section 12.8, and modal forces are scaled up to it.")
    calc.follows(requirements.DISTRIBUTION, "It is that of section 12.8, or of the modes.")


def check_procedure(
    calc: Calculation, basis: Basis, irregularities: set[str], period: float, *, modal: bool, imported: bool = False
) -> None:
    """Check that the procedure is permitted. ``imported`` results may be modal without saying so."""
    site = basis.site
    if modal or not limits.restricts_lateral_forces(site.edition, site.category):
        calc.follows(requirements.PROCEDURE, "The method is permitted for every building of this category.")
        return
    met: bool | None = limits.allows_lateral_forces(
        risk=site.options.risk_category,
        storeys=storey_count(basis.building),
        height=basis.h_n.si,
        period=period,
        T_S=site.T_S.si,
        irregularities=irregularities,
    )
    reason = "Its height, period and regularity allow it."
    if not met:
        remedy = "Give the results of a modal analysis, with modal = true." if imported else "Use asce7.modal."
        reason = f"Its height, period or irregularity does not. {remedy}"
        met = None if imported else False
    name = "The building suits the lateral force procedure"
    calc.condition(name, met, site.edition("procedure"), reason, id="procedure", serves=requirements.PROCEDURE)


def _modal_effects(
    calc: Calculation, loadings: Sequence[Loading], count: int | None, combination: Literal["cqc", "srss"]
) -> dict[str, Effects]:
    """The modes' combined response along each direction. The engine, which works it out, also lists the modes."""
    first = loadings[0]
    site = first.basis.site
    system = first.sway.system
    assert system is not None
    all_modes = modes(system)
    basements = dict.fromkeys(system.directions, storeys_below_base(first.basis.building))
    responses = dict[str, Effects]()
    one_system = first.basis.factors is loadings[-1].basis.factors
    for alike in [loadings] if one_system else [[each] for each in loadings]:
        directions = [each.sway.direction for each in alike]
        reduced = _reduced_spectrum(alike[0].basis)
        with calc.serving(requirements.FORCES):
            responses |= modal_effects(
                calc,
                site,
                reduced,
                all_modes,
                directions,
                count,
                combination,
                forces.SPECTRUM_DAMPING,
                basements=basements,
            )
    return responses


def _check_modal_mass(calc: Calculation, loading: Loading, count: int | None) -> None:
    """Check that the first ``count`` modes, or all, hold enough of the mass along each direction."""
    site = loading.basis.site
    system = loading.sway.system
    assert system is not None
    all_modes = modes(system)
    held = min(mass_shares(loading.basis.building, all_modes, each)[:count].sum() for each in system.directions)
    calc.check(
        "Enough modes",
        term("r_req", "Share of the mass needed", forces.MODAL_MASS, RATIO),
        term("r_m", "Share of the mass that the modes hold", held, RATIO, source="modal analysis"),
        site.edition("modes"),
        routine=True,
        id="modal-mass",
        serves=requirements.FORCES,
    )


def _reduced_spectrum(basis: Basis) -> Spectrum:
    """The design spectrum over R / I_e."""
    site = basis.site
    return site.reference().then(
        lambda S_a, _: forces.reduced_acceleration(site.edition, S_a, basis.factors.R, site.I_e)
    )
