"""The nonlinear static procedure, on our own pushovers or on another program's curve."""

from itertools import product

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    Curve,
    CurveOptions,
    Offers,
    TargetedPushover,
    check_curve_size,
    pattern_forces,
    read_curve,
    show_storeys,
)
from seismark.calculation import Calculation, Column, term
from seismark.errors import AnalysisError, NotCovered
from seismark.model import Faults, Project, Viscous, key
from seismark.solver import System, assemble, floor_loads, gravity, modes, push, spectrum_response
from seismark.units import FORCE, TIME, Array, Quantity
from seismark_asce.asce7.basis import model_period
from seismark_asce.asce41.acceptance import check_members, material_requirements
from seismark_asce.asce41.basis import Basis, basis_of, check_basis
from seismark_asce.asce41.components import Components
from seismark_asce.asce41.concurrent import Extremes, across, concurrent
from seismark_asce.asce41.conditions import check_p_delta
from seismark_asce.asce41.nsp_devices import check_device_schedule
from seismark_asce.asce41.options import EvaluationOptions
from seismark_asce.asce41.stiffness import show_stiffness
from seismark_asce.asce41.target import (
    PushoverCase,
    Target,
    TargetOptions,
    Targets,
    check_declared_system,
    check_limits,
)
from seismark_asce.base_level import elevations, modes_needed
from seismark_asce.devices import Devices, bounded
from seismark_asce.modelling import check_axes
from seismark_asce.storeys import ECCENTRICITY, Sway, by_storey
from seismark_codes.asce41 import nsp
from seismark_codes.asce41.devices import stage_factors

_FURTHEST = 0.15  # of the height


@frozen(kw_only=True)
class Options(EvaluationOptions, TargetOptions, CurveOptions):
    """The keys of the nonlinear static procedure."""

    period: Quantity | None = key(
        "Elastic period that goes with an imported curve", TIME, default=None, least="0.02 s", most="20 s"
    )
    p_delta: bool = key("P-delta in our own pushovers", default=True)

    def misfits(self, project: Project) -> Faults:
        yield from self.evaluation_faults(project)
        yield from self.curve_faults(project)
        if (self.curve is None) != (self.period is None):
            yield "period", "an imported curve needs its elastic period, and our own pushover takes none."
        if self.curve and project.require_building().spatial:
            yield "curve", "a curve is for one direction. Use it with a planar model."


def run(context: Context, options: Options) -> Calculation:
    """Evaluate the building at the target displacement of each pushover."""
    calc = Calculation("Nonlinear static procedure")
    basis = basis_of(context, options)
    check_basis(calc, context, basis, "pushover", analysed=options.curve is None)
    edition = basis.site.edition
    components = Components(basis)
    if options.curve is None:
        show_stiffness(calc, basis.site.edition, components.members, options.uncracked)
    targets = (
        _own_pushovers(context, basis, components, options)
        if options.curve is None
        else _imported_curve(calc, basis, options)
    )
    if options.curve is None:
        _show_loading(calc, basis)
        check_p_delta(calc, edition, included=options.p_delta)
    curves = [
        TargetedPushover(case.name, case.direction, case.pushover, target.delta)
        for case, target in targets
        if case.pushover
    ]
    Offers.CURVES.give(calc, curves)
    _show_targets(calc, basis, targets)
    calc.heading("Limits of the procedure")
    with calc.serving("asce41.static-admissibility"):
        check_limits(calc, targets)
        _check_linear_response(calc, components)
    with calc.serving("asce41.target-displacement"):
        check_declared_system(calc, targets)
    calc.follows("asce41.target-displacement", "It is found by the coefficient method.")
    if options.curve is None:
        _accept(calc, components, targets)
    else:
        calc.condition(
            "Every member can be evaluated",
            None,
            edition("deformation"),
            "A curve holds no member demands. Read them at the target in the other program.",
            id="members.covered",
            serves="asce41.nonlinear-acceptance",
        )
    check_device_schedule(calc, basis, targets)
    return calc


def _show_loading(calc: Calculation, basis: Basis) -> None:
    """Say how our own pushovers are loaded, and how the two directions of a spatial model combine."""
    building = basis.building
    edition = basis.site.edition
    calc.heading("Pushovers")
    shifts = ", at the mass centres moved by 5 % either way, one direction at a time" if building.spatial else ""
    calc.text(
        f"Forces in the shape of the first mode act in both senses{shifts}. Hinges follow the "
        f"standard's backbones under the gravity load.",
        edition("push"),
    )
    if building.spatial:
        calc.text(
            "The members take the demands at the target along each direction, plus those at "
            f"{100 * nsp.CONCURRENT_SHARE:g} % of the target across it, in either sense.",
            edition("concurrent"),
        )
        calc.follows("asce41.directions", "Each direction's target acts with 30 % of the other's.")


def _show_targets(calc: Calculation, basis: Basis, targets: Targets) -> None:
    """Tabulate every pushover's target, and work out the largest in full."""
    edition = basis.site.edition
    if len(targets) > 1:
        titles = {
            "V_y": "`V_y`",
            "T_e": "`T_e`",
            "beta_eff": "`β`",
            "mu_strength": "`μ_s`",
            "target_displacement": "`δ_t`",
        }
        columns = (
            Column(title, [target.named[name].si for _, target in targets], targets[0][1].named[name].kind)
            for name, title in titles.items()
        )
        calc.table("Target of each pushover", Column("Pushover", [case.name for case, _ in targets]), *columns)
    case, target = max(targets, key=lambda pair: pair[1].delta)
    calc.heading(f"Target displacement: {case.name}" if case.name else "Target displacement")
    calc.text(
        "The curve is fitted by equal areas up to the target, and the two are iterated. The last pass is shown.",
        edition("fit"),
    )
    for name, value in target.named.items():
        calc.add(value, name)
    calc.highlight(target.named["T_e"], target.named["target_displacement"])
    calc.value("base_shear", case.curve.at(target.delta), FORCE)
    calc.figure("The curve, its fit and the target", [case.plot(target)])


def _imported_curve(calc: Calculation, basis: Basis, options: Options) -> Targets:
    """The target on another program's curve, for each bound of the devices' properties."""
    assert options.curve is not None and options.shape is not None
    if not all(isinstance(group, Viscous) for group in basis.dampers):
        raise NotCovered("Devices with stiffness belong in the imported curve. Remove them from this project.")
    calc.assume(f"The curve of '{options.curve.name}' is that of the worse sense, with gravity and P-delta.")
    T_i = term("T_i", "Elastic period", options.period, TIME, source="project file")
    curve = read_curve(options.curve)
    for note in curve.notes:
        calc.assume(f"'{options.curve.name}': {note}")
    with calc.serving("asce41.target-displacement"):
        check_curve_size(calc, basis.building, curve)
    sway = Sway(basis.building, None, "x")
    shape = np.array(options.shape) / options.shape[-1]
    cases = [
        PushoverCase(
            name=name,
            basis=basis,
            options=options,
            curve=curve,
            shape=shape,
            T_i=T_i,
            devices=Devices.of(sway, bounded(basis.dampers, factor)),
        )
        for name, factor in basis.bounds.items()
    ]
    return [(case, case.target()) for case in cases]


def _own_pushovers(context: Context, basis: Basis, components: Components, options: Options) -> Targets:
    """Each pushover and its target: by bound, direction, sense and eccentricity. One too short is pushed further."""
    building = basis.building
    targets = []
    arms = (ECCENTRICITY, -ECCENTRICITY) if building.spatial else (0.0,)
    for bound, factor in basis.bounds.items():
        dampers = bounded(basis.dampers, factor)
        system = assemble(building, dampers, p_delta=options.p_delta, members=components.members)
        for direction, sense, arm in product(building.directions, (1, -1), arms):
            sway = Sway(building, system, direction)
            forces = pattern_forces(building, system, direction, "modal")
            towards = f"+{direction}" if sense > 0 else f"−{direction}"
            name = ", ".join(filter(None, (towards, f"e = {arm:+.0%}" if arm else "", bound)))
            loads = sense * floor_loads(system, direction, forces, arm * building.across(direction))
            T_1 = model_period(sway, None)
            assert T_1 is not None
            roof_displacement = 5 * basis.site.reference().at(T_1).si * (T_1.si / 2 / np.pi) ** 2
            furthest = _FURTHEST * elevations(building)[-1]
            while True:
                pushed = push(system, direction, loads, min(roof_displacement, furthest))
                if pushed.outcome == "did not converge" or len(pushed.displacement) < 3:
                    raise AnalysisError(
                        f"Pushover {name} stopped at {pushed.displacement[-1]:.3f} m; the drift was largest "
                        f"in {pushed.place}."
                    )
                case = PushoverCase(
                    name=name,
                    basis=basis,
                    options=options,
                    curve=Curve.of(pushed),
                    shape=forces / building.masses,
                    T_i=T_1.quoted(T_1.source, "T_i"),
                    devices=Devices.of(sway, dampers),
                    pushover=pushed,
                    direction=direction,
                )
                target = case.target()
                limit, falls = case.strength_limit(target)
                enough = nsp.CURVE_REACH * target.delta <= roof_displacement and (
                    falls or target.named["mu_strength"].si < limit.si
                )
                if enough or roof_displacement >= furthest or pushed.outcome != "finished":
                    break
                roof_displacement *= 2.5
            targets.append((case, target))
            context.progress("pushovers", len(targets), len(basis.bounds) * len(building.directions) * 2 * len(arms))
    return targets


def _check_linear_response(calc: Calculation, components: Components) -> None:
    """Check that pushing along x and y in the first mode can stand for the building's response."""
    basis = components.basis
    building = basis.building
    source = basis.site.edition("applicability")
    name = "Higher modes are not significant"
    if not building.has_stiffness:
        calc.condition(name, None, source, "The test needs the building's stiffness.", id="higher-modes")
        return
    system = assemble(building, basis.dampers, elastic=True, members=components.members)
    check_axes(calc, building, system)
    all_modes = modes(system)
    ordinates = basis.site.reference().ordinates(all_modes.periods)
    ratios = []
    for direction in building.directions:
        count = max(modes_needed(building, all_modes, direction), 1 + all_modes.fundamental(direction))
        alone = np.where(np.arange(len(ordinates)) == all_modes.fundamental(direction), ordinates, 0.0)
        ratios.append(
            np.divide(
                *(
                    spectrum_response(all_modes, direction, each)[f"shear_{direction}"]
                    for each in (ordinates[:count], alone)
                )
            )
        )
    ratio = calc.add(
        by_storey("r_V", "Storey shear with 90 % of the mass over that of the first mode", np.max(ratios, axis=0)),
        "higher_mode_ratio",
    )
    if ratio.si.max() <= nsp.HIGHER_MODES:
        calc.check(
            name,
            ratio,
            term("r_lim", "Largest shear ratio without significant higher modes", nsp.HIGHER_MODES),
            source,
            routine=True,
            id="higher-modes",
        )
    else:
        calc.condition(
            name,
            None,
            source,
            f"The ratio reaches {ratio.si.max():.2f}, above 1.3. A dynamic procedure must pass as well.",
            id="higher-modes",
        )


def _reached(case: PushoverCase, target: Target) -> float:
    """The target, or the end of a curve that stops short of it."""
    return min(target.delta, case.curve.end)


def _stages(case: PushoverCase, target: Target) -> Array:
    """All outputs, a row a stage. Those on the way to the target count too, as strength may have fallen since."""
    assert case.pushover is not None
    at_rest = gravity(case.pushover.system).values
    drifted = case.pushover.at(_reached(case, target)).values
    way = [
        case.pushover.at(displacement).values
        for displacement in case.pushover.displacement[1:]
        if displacement < target.delta
    ]
    if case.devices is None or target.cycle is None:
        return np.array([drifted, *way])
    viscous = case.devices.held(np.sign(target.unit_elongations) * target.cycle.force.si).values
    first, second = stage_factors(target.named["beta_eff"].si)
    return np.array(
        [
            drifted,
            *way,
            *(
                at_rest + share * (drifted - at_rest) + sense * part * viscous
                for share, part in ((0, 1), (first, second))
                for sense in (1, -1)
            ),
        ]
    )


def _accept(calc: Calculation, components: Components, targets: Targets) -> None:
    """Show the response at the targets, and check the members under it."""
    building = components.basis.building
    pushed = [(case.pushover, _reached(case, target)) for case, target in targets if case.pushover]
    system: System = pushed[0][0].system
    states = np.vstack([_stages(case, target) for case, target in targets])
    lowest, highest = (
        {name: side[rows] for name, rows in system.rows.items()} for side in (states.min(axis=0), states.max(axis=0))
    )
    calc.heading("Response at the target")
    if short := [case.name for case, target in targets if target.delta > case.curve.end]:
        calc.condition(
            "The demands are those at the target",
            None,
            components.basis.site.edition("deformation"),
            "The curve ends before the target, so the demands are read at its end. The true ones are larger.",
            place=short[0],
            id="members.at-target",
            serves=["asce41.nonlinear-acceptance", *material_requirements(components.given)],
        )
    if system.dashpots:
        calc.text(
            "Forces are the worst of the stages of largest drift, velocity and acceleration.",
            components.basis.site.edition("damping"),
        )
    show_storeys(
        calc,
        building,
        {
            direction: {name: np.maximum(-lowest[name], highest[name]) for name in lowest}
            for direction in building.directions
        },
        "the largest at any target",
    )
    hinge_peaks = np.max([np.abs(each.hinges_at(delta)) for each, delta in pushed], axis=0)
    if building.spatial:
        together = _with_both_directions(targets)
        lowest, highest = ({name: side[rows] for name, rows in system.rows.items()} for side in together[:2])
        hinge_peaks = together.hinge_peaks
    check_members(calc, components, system, lowest, highest, hinge_peaks)


def _with_both_directions(targets: Targets) -> Extremes:
    """The members' demands at each direction's target, with those at the concurrent share of the other's."""
    in_full = {}
    in_part = {}
    for direction in "xy":
        own = [(case, target) for case, target in targets if case.direction == direction]
        states = np.vstack([_stages(case, target) for case, target in own])
        hinge_peaks = [np.abs(case.pushover.hinges_at(_reached(case, target))) for case, target in own if case.pushover]
        in_full[direction] = Extremes(states.min(axis=0), states.max(axis=0), np.max(hinge_peaks, axis=0))
        in_part[direction] = across(own)
    return concurrent(in_full, in_part)
