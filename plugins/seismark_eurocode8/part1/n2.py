"""The target displacement by Annex B, on our own pushovers or on another program's curve."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from attrs import frozen

from seismark.analysis import (
    Context,
    CurveOptions,
    Offers,
    TargetedPushover,
    check_curve_size,
    edge_drifts,
    read_curve,
    show_hinges,
    show_storeys,
)
from seismark.calculation import Calculation, Column, Term, term
from seismark.model import Building, Faults, Project, key
from seismark.solver import System, assemble
from seismark.units import ACCELERATION_G, DISPLACEMENT, FACTOR, FORCE, RATIO, ROTATION, TIME, Array, Quantity
from seismark_codes.en1998_1_2004 import annex_b, criteria, requirements
from seismark_eurocode8.part1 import conditions, vertical
from seismark_eurocode8.part1.masses import MassOptions, check_loads
from seismark_eurocode8.part1.nonlinear import (
    CAPACITY,
    UNCHECKED,
    check_nonlinear_model,
    check_rotations,
    missing_strengths,
)
from seismark_eurocode8.part1.torsion import frame_offset_key, planar_factor, show_planar_factor
from seismark_eurocode8.site import Ec8Site, ec8_site, site_faults
from seismark_eurocode8.target import Oscillator, PushoverCase, Target, check_extent, push_all, show_cases, show_target


@frozen(kw_only=True)
class Options(CurveOptions, MassOptions):
    """The keys of a run of ec8-1.n2."""

    site: str = key("Site", refers="sites")
    iterate: bool | None = key(
        "Fit the capacity curve again at each new target displacement", default=None, absent="only on our own pushovers"
    )
    capacity: Quantity | None = key("Roof displacement that the building can take", DISPLACEMENT, default=None, above=0)
    drift_limit: float | None = key("Drift ratio that the building can take", RATIO, default=None, above=0, most="20 %")
    rotation_limit: Quantity | None = key(
        "Plastic rotation that a hinge can take", ROTATION, default=None, above=0, most="0.5 rad"
    )
    cracking: Literal["modelled"] | None = key(
        "Declares that the gross stiffness of concrete or masonry is justified", default=None
    )
    regular_in_plan: bool | None = key(
        "Whether the building that a planar model stands for is regular in plan", default=None
    )
    frame_offset: float | None = frame_offset_key()
    p_delta: bool = key("Include P-delta in the pushovers of the model", default=True)
    eccentric: bool = key(
        "Repeat each pushover with its forces moved 5 % to either side, as the code asks", default=True, assumed=False
    )

    def misfits(self, project: Project) -> Faults:
        yield from site_faults(project, self.site)
        yield from self.curve_faults(project)
        if self.curve and (self.drift_limit or self.rotation_limit is not None):
            yield "curve", "a curve holds no drifts or rotations. Give 'capacity' instead of their limits."


def run(context: Context, options: Options) -> Calculation:
    """Find the target displacement, and check the building at it."""
    building = context.building
    site = ec8_site(context, options.site)
    calc = Calculation("Target displacement to EN 1998-1")
    own_model = options.curve is None
    conditions.begin(calc, context.project, site, is_linear=False, own_model=own_model)
    check_loads(calc, building, site, options, needs_gravity=own_model)
    conditions.check_own_damping(calc, context.project)
    torsion = 1.0
    if own_model:
        torsion = planar_factor(building, options)
        show_planar_factor(calc, building, options, "the target at which capacities are checked")
    spectrum = site.elastic(site.damping_correction(calc.option(building, "damping", "ξ")))
    iterate = options.curve is None if options.iterate is None else options.iterate
    if options.curve is None:
        system = assemble(building, context.project.dampers, p_delta=options.p_delta)

        def target_of(oscillator: Oscillator) -> Target:
            return oscillator.target(spectrum, site.T_C, iterate=iterate)

        def needed_extent(oscillator: Oscillator) -> float:
            return float(max(annex_b.EXTENT_FACTOR, torsion) * target_of(oscillator).d_t.si)

        cases = push_all(context, system, needed_extent, spectrum, eccentric=options.eccentric)
        oscillators = {case.name: case.oscillator for case in cases}
        targets = {case.name: target_of(case.oscillator) for case in cases}
        _show_pushovers(calc, building, system, cases, targets, options)
        _check_at_targets(calc, building, site, _states_at(system, cases, targets, torsion), options)
    else:
        calc.text(f"The capacity curve is that of '{options.curve.name}'.")
        calc.assume(
            "The imported curve is the worst of the patterns, senses and eccentricities that the code asks for."
        )
        curve = read_curve(options.curve)
        for note in curve.notes:
            calc.assume(f"'{options.curve.name}': {note}")
        with calc.serving(requirements.DEFORMATION):
            check_curve_size(calc, building, curve)
        oscillators = {"": Oscillator(curve, building, np.array(options.shape))}
        targets = {"": oscillators[""].target(spectrum, site.T_C, iterate=iterate)}
    name = max(targets, key=lambda name: targets[name].d_t.si)
    oscillator = oscillators[name]
    target = targets[name]
    calc.assume("Damage limitation, seismic joints and non-structural elements are checked apart from this run.")
    calc.heading(f"Target displacement of the governing pushover: {name}" if name else "Target displacement")
    show_target(calc, oscillator, target, spectrum)
    calc.values |= {"Gamma": oscillator.Gamma, "m_star": oscillator.m, "T_star": target.fit.T, "S_e": target.S_e}
    calc.values |= {"F_y_star": target.fit.F_y, "d_y_star": target.fit.d_y, "target_displacement": target.d_t}
    calc.value("first_target_displacement", target.first_pass, DISPLACEMENT)
    calc.value("base_shear", oscillator.curve.at(target.d_t.si), FORCE)
    calc.highlight(target.fit.T, target.d_t)
    with calc.serving(requirements.METHOD if own_model else ()):
        site.check_range(calc, target.fit.T)
        check_extent(calc, [(name, oscillators[name].curve, targets[name]) for name in targets])
    if options.capacity is not None:
        d_c = calc.option(options, "capacity", "d_c")
        _check_capacity(calc, target, d_c, torsion)
        if d_c.si <= oscillator.curve.end:
            S_c, S_e = oscillator.bearable_and_demanded(d_c, spectrum, site.T_C, iterate=iterate)
            _show_bearable_acceleration(calc, site, S_c, S_e)
    elif options.drift_limit is None and options.rotation_limit is None:
        calc.condition(
            "The building can take the target",
            None,
            criteria.DEFORMATION,
            "No capacity is given. Give one, or use ec8-3.pushover.",
            id="deformation",
            serves=requirements.DEFORMATION,
        )
    return calc


def _check_capacity(calc: Calculation, target: Target, d_c: Term, torsion: float) -> None:
    """Check the roof's target, with any factor for accidental torsion, against the project's capacity."""
    demand = target.d_t
    if torsion > 1:
        demand = calc.step(
            "d_Ed",
            "Target with accidental torsion",
            term("δ", "Factor for accidental torsion", torsion, source="above") * demand,
            DISPLACEMENT,
        )
    calc.check(
        "The target is within the capacity",
        demand,
        d_c,
        CAPACITY,
        id="deformation.roof",
        serves=requirements.DEFORMATION,
    )


def _show_bearable_acceleration(calc: Calculation, site: Ec8Site, S_c: Term, S_e: Term) -> None:
    title = "Peak ground acceleration that the building can take"
    scaled = S_c / S_e * site.a_g * site.S
    calc.highlight(calc.step("a_c", title, scaled, ACCELERATION_G, annex_b.INVERSE, name="capacity_pga"))


@frozen(eq=False, kw_only=True)
class _States:
    """The model's state in every pushover, each at a multiple of its own target."""

    system: System
    outputs: dict[str, Array]  # by name, with a row a pushover
    plastic_deformations: Array  # of each link: the largest in any pushover

    @property
    def envelope(self) -> dict[str, Array]:
        """The largest size of each output in any pushover."""
        return {name: np.abs(rows).max(axis=0) for name, rows in self.outputs.items()}


def _states_at(
    system: System, cases: Sequence[PushoverCase], targets: Mapping[str, Target], factor: float = 1.0
) -> _States:
    states = [case.pushover.at(factor * targets[case.name].d_t.si) for case in cases]
    deformations = [case.pushover.hinges_at(factor * targets[case.name].d_t.si) for case in cases]
    return _States(
        system=system,
        outputs={name: np.array([state[name] for state in states]) for name in system.rows},
        plastic_deformations=np.abs(deformations).max(axis=0),
    )


def _show_pushovers(
    calc: Calculation,
    building: Building,
    system: System,
    cases: Sequence[PushoverCase],
    targets: Mapping[str, Target],
    options: Options,
) -> None:
    """Show the model's pushovers with their conditions and their targets, and offer them to later runs."""
    Offers.PUSHOVERS.give(
        calc, [TargetedPushover(case.name, case.direction, case.pushover, targets[case.name].d_t.si) for case in cases]
    )
    Offers.SITE.give(calc, options.site)
    calc.heading("Pushovers")
    show_cases(calc, building, system, cases, torsion=[requirements.TORSION], method=[requirements.METHOD])
    conditions.check_p_delta(calc, options.p_delta)
    check_nonlinear_model(calc, building, regular_in_plan=options.regular_in_plan, cracking=options.cracking)
    calc.assume("The building responds mainly in its first mode.")
    if missing_strength := missing_strengths(building):
        calc.condition(
            "The model can yield",
            None,
            criteria.DEFORMATION,
            missing_strength,
            id="deformation.strengths",
            serves=requirements.DEFORMATION,
        )
    calc.table(
        "Target of each pushover",
        Column("Pushover", list(targets)),
        Column("`Γ`", [case.oscillator.Gamma.si for case in cases], FACTOR),
        Column("`T^*`", [target.fit.T.si for target in targets.values()], TIME),
        Column("`d_t`", [target.d_t.si for target in targets.values()], DISPLACEMENT),
        Column("Base shear there", [case.oscillator.curve.at(targets[case.name].d_t.si) for case in cases], FORCE),
    )
    states = _states_at(system, cases, targets)
    show_storeys(calc, building, dict.fromkeys(building.directions, states.envelope), "the largest at any target")
    show_hinges(calc, building, system, states.plastic_deformations, caption="those that yield at any target")


def _check_at_targets(calc: Calculation, building: Building, site: Ec8Site, states: _States, options: Options) -> None:
    """Check the axial forces, and the drifts and plastic rotations that the project limits."""
    if building.members:
        vertical.check_nonlinear(calc, building, site, states.system, lowest=states.outputs, highest=states.outputs)
        calc.assume(UNCHECKED)
    if options.drift_limit:
        envelope = states.envelope
        drifts = [
            edge_drifts(building, envelope, direction, with_skew_frames=True) for direction in building.directions
        ]
        ratios = np.max(drifts, axis=0) / building.heights
        largest = term("δ", "Largest drift ratio", ratios, RATIO, source="analysis", places=building.storey_names)
        limit = calc.option(options, "drift_limit", "δ_lim")
        calc.check(
            "Drift at the target", largest, limit, CAPACITY, id="deformation.drift", serves=requirements.DEFORMATION
        )
    if options.rotation_limit is not None:
        check_rotations(
            calc,
            building,
            states.system,
            deformations=states.plastic_deformations,
            limit=options.rotation_limit,
            alone=options.drift_limit is None and options.capacity is None,
        )
