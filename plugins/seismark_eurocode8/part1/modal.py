"""Modal response spectrum analysis."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import Context, needs_stiffness, show_modes
from seismark.calculation import Calculation, Spectrum, Term, term
from seismark.model import Building, Faults, Project, key
from seismark.solver import Effects, Modes, System, combine_directions, modes, spectrum_response
from seismark.units import ACCELERATION, TIME, Array
from seismark_codes.en1998_1_2004 import linear, requirements
from seismark_codes.en1998_6_2005 import action as rotation
from seismark_codes.ntc_2018 import buildings as ntc
from seismark_eurocode8 import axes
from seismark_eurocode8.basement import rigid_storeys, rising_forces, swaying_mass
from seismark_eurocode8.part1.linear import Response, respond, show_eccentricity, verify, with_torsion
from seismark_eurocode8.part1.ntc import check_modal_combination
from seismark_eurocode8.part1.preparation import check_design, prepare
from seismark_eurocode8.part1.reinforcing import ReinforcingOptions, designed_bars, show_bars, with_bars
from seismark_eurocode8.part1.situation import Design
from seismark_eurocode8.part6.action import wave_velocity
from seismark_eurocode8.periods import fundamental_periods
from seismark_eurocode8.site import Ec8Site


@frozen(kw_only=True)
class Options(ReinforcingOptions):
    """The keys of a run of ec8-1.modal."""

    modes: int | None = key("Number of modes to combine", default=None, least=1, absent="all")
    combination: Literal["cqc", "srss"] = key("Combination of the modes", default="cqc")
    ground_rotation: bool = key("Add the ground's rocking and twist, by EN 1998-6", default=False, assumed=False)

    def misfits(self, project: Project) -> Faults:
        yield from self.linear_faults(project)
        yield from needs_stiffness(project)
        if self.ground_rotation and self.site in project.sites and project.sites[self.site].name == "ntc":
            yield "ground_rotation", "an NTC site has no rotational spectra. Remove this key."


def run(context: Context, options: Options) -> Calculation:
    designed = designed_bars(_analyse, context, options)
    context = with_bars(context, designed)
    design = prepare(context, options)
    calc = Calculation("Modal analysis to EN 1998-1")
    check_design(calc, design, options)
    calc.heading("Modal response")
    if design.site.is_ntc:
        check_modal_combination(calc, options.combination)
    with calc.serving(requirements.METHOD):
        show_analyses(calc, _analyses(design, options))
    verify(calc, _analyse(design, options))
    show_bars(calc, context.building, designed)
    return calc


@frozen(eq=False, kw_only=True)
class Analysis:
    """A modal analysis of a building under one spectrum, along the directions that share it."""

    building: Building
    system: System
    site: Ec8Site
    spectrum: Spectrum
    directions: Sequence[str]
    count: int | None = None  # of the modes that are combined; None is all
    combination: Literal["cqc", "srss"] = "cqc"
    v_s: Term | None = None  # the shear-wave velocity, if ground rotation is added
    eccentricity_factor: float = 1.0  # on the accidental eccentricity


def _analyses(design: Design, options: Options) -> list[Analysis]:
    """One analysis for all directions, or one for each if their behaviour factors differ."""
    assert design.system is not None
    analysis = Analysis(
        building=design.building,
        system=design.system,
        site=design.site,
        spectrum=design.spectra["x"],
        directions=design.building.directions,
        count=options.modes,
        combination=options.combination,
        v_s=wave_velocity(design.site, options.site) if options.ground_rotation else None,
        eccentricity_factor=design.infill_layout.eccentricity_factor,
    )
    if len({float(q.si) for q in design.q.values()}) == 1:
        return [analysis]
    return [evolve(analysis, spectrum=spectrum, directions=[each]) for each, spectrum in design.spectra.items()]


def _analyse(design: Design, options: Options) -> Response:
    """The response to the design spectra, along x and y and along any other axes of the building's own."""
    assert design.system is not None
    analyses = _analyses(design, options)
    of_own_axes = along_own_axes(analyses, options.directions)
    return respond(design, effects_by_direction(analyses), fundamental_periods(design.system), options, of_own_axes)


def effects_by_direction(analyses: Sequence[Analysis]) -> dict[str, Effects]:
    """The sizes of the effects of each direction's action, with any ground rotation and with accidental torsion."""
    by_direction = {}
    for analysis in analyses:
        system_modes = modes(analysis.system)
        ordinates = analysis.spectrum.ordinates(system_modes.periods[: analysis.count])
        damping = analysis.building.damping
        for direction in analysis.directions:
            effects = spectrum_response(system_modes, direction, ordinates, analysis.combination, damping)
            if analysis.v_s is not None:
                of_rotation = _rotation_effects(analysis, system_modes, direction, analysis.v_s)
                effects = combine_directions([effects, *of_rotation], "srss")
            forces = _forces_for_torques(analysis, system_modes, direction, effects)
            by_direction[direction] = with_torsion(
                analysis.building, effects, direction, forces, analysis.eccentricity_factor
            )
    return by_direction


def along_own_axes(analyses: Sequence[Analysis], rule: Literal["srss", "30%"]) -> Effects | None:
    """The combined effects of the same analyses of one building along its own axes, if they are not x and y."""
    system = analyses[0].system
    if not (angle := axes.own_angle(analyses[0].building, system)):
        return None
    turned = axes.turned(system, angle)
    by_direction = effects_by_direction([evolve(analysis, system=turned) for analysis in analyses])
    return combine_directions(list(by_direction.values()), rule)


def _rotation_effects(analysis: Analysis, system_modes: Modes, direction: str, v_s: Term) -> list[Effects]:
    """The effects of the ground's rocking along a direction and, in a spatial model, of its twist."""
    building = analysis.building
    periods = system_modes.periods[: analysis.count]
    S = ACCELERATION.quantity(analysis.spectrum.ordinates(periods))
    T = TIME.quantity(periods)
    components = [(system_modes.rocking(direction), rotation.rocking(S, v_s, T))]
    if building.spatial:
        components.append((system_modes.twisting(building.centres), rotation.torsion(S, v_s, T)))
    # These spectra have no bound at zero period, so the modes of floors that supports hold are left out.
    counts = system_modes.sways[: analysis.count] | (building.basement_storeys(direction) == 0)
    return [
        spectrum_response(
            system_modes, participation, np.where(counts, ordinates.si, 0), analysis.combination, building.damping
        )
        for participation, ordinates in components
    ]


def _forces_for_torques(analysis: Analysis, system_modes: Modes, direction: str, effects: Effects) -> Array:
    """The lateral force method's base shear, or the modal one if that is larger, shared by mass and height."""
    building = analysis.building
    T_1 = term("T_1", "Fundamental period", system_modes.periods[system_modes.fundamental(direction)], TIME)
    below = rigid_storeys(building)
    correction = linear.correction_factor(T_1, analysis.site.T_C, building.count - below)
    static_acceleration = analysis.spectrum.at(T_1).si * correction.si
    shear = max(static_acceleration * swaying_mass(building), effects[f"shear_{direction}"][below])
    rising = rising_forces(building)
    return np.asarray(shear * rising / rising.sum())


def show_analyses(calc: Calculation, analyses: Sequence[Analysis]) -> None:
    """Show the analyses of one building, and say whether they are repeated along its own axes."""
    for analysis in analyses:
        _show_analysis(calc, analysis)
    if angle := axes.own_angle(analyses[0].building, analyses[0].system):
        axes.show_axes(calc, angle, "The analysis is repeated along them, and each member takes the larger forces.")


def _show_analysis(calc: Calculation, analysis: Analysis) -> None:
    """Show the modes, any ground rotation and the accidental torsion, and check that the modes are enough."""
    building = analysis.building
    system_modes = modes(analysis.system)
    periods = system_modes.periods[: analysis.count]
    show_modes(
        calc,
        analysis.site,
        analysis.spectrum,
        system_modes,
        analysis.directions,
        count=analysis.count,
        combination=analysis.combination,
        separation=linear.INDEPENDENCE,
        basements=dict.fromkeys(analysis.directions, rigid_storeys(building)),
    )
    if analysis.v_s is not None:
        _show_rotation(calc, analysis, periods[0], analysis.v_s)
    for direction in analysis.directions:
        _check_modes(calc, building, analysis.site, system_modes, direction, count=len(periods))
        show_eccentricity(calc, building, direction, analysis.eccentricity_factor)
    if building.spatial:
        calc.text(
            "The torques are those of the lateral force method's base shear, or of the modal one where that is larger, "
            "shared among the floors by mass and height.",
            linear.TORSION,
        )


def _show_rotation(calc: Calculation, analysis: Analysis, longest_period: float, v_s: Term) -> None:
    """Say how the ground's rotation is added, and work its spectra at the longest period."""
    calc.text(
        "The ground's rocking and twist are each combined over the modes, and added by SRSS.", rotation.COMBINATION
    )
    calc.text("The rotational spectra are taken from the design spectrum.", rotation.REDUCED)
    T = term("T_1", "Longest period", longest_period, TIME, source="modal analysis")
    S = analysis.spectrum.at(T)
    if analysis.building.spatial:
        calc.add(rotation.torsion(S, v_s, T))
    calc.add(rotation.rocking(S, v_s, T))


def _check_modes(
    calc: Calculation, building: Building, site: Ec8Site, system_modes: Modes, direction: str, count: int
) -> None:
    ratios = system_modes.mass_ratios(direction, rigid_storeys(building))  # a rigid basement's mass takes no part
    mass_share = min(ratios[:count].sum(), 1.0)
    largest_left_out = ratios[count:].max(initial=0)
    is_enough = linear.has_enough_modes(
        mass_share, largest_left_out, system_modes.periods[:count], building.count, spatial=building.spatial
    )
    enough_mass = linear.ENOUGH_MASS
    provision = linear.MODES
    if site.is_ntc:
        enough_mass = ntc.ENOUGH_MASS
        provision = ntc.MODES
        is_enough = bool(mass_share >= enough_mass and largest_left_out <= linear.SIGNIFICANT_MASS)
    reason = (
        f"The {count} modes hold {mass_share:.1%} of the mass ({enough_mass:.0%} is enough); the largest left out "
        f"holds {largest_left_out:.1%} ({linear.SIGNIFICANT_MASS:.0%} is allowed)."
    )
    calc.condition(f"Enough modes along {direction}", is_enough, provision, reason, id=f"modes.{direction}")
