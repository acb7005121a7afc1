"""The action on a tower: the behaviour factor, the spectrum at each mode's damping, and the ground's rotation."""

import numpy as np
from attrs import frozen

from seismark.calculation import Calculation, Spectrum, Term, constant, lift, step, term
from seismark.errors import InputError, Problem
from seismark.model import Tower
from seismark.solver import Cantilever, Supports
from seismark.units import ACCELERATION, ACCELERATION_G, FACTOR, LENGTH, RATIO, TIME, VELOCITY, Array, si
from seismark_codes.en1998_6_2005 import action, requirements
from seismark_eurocode8.part6.conditions import check_steel_wall, check_tower_damping, establish
from seismark_eurocode8.part6.options import SpectrumOptions, TowerOptions
from seismark_eurocode8.part6.stick import Stick
from seismark_eurocode8.site import Ec8Site


def wave_velocity(site: Ec8Site, name: str) -> Term:
    """The site's measured shear-wave velocity, or else the default of its ground type."""
    title = "Mean shear-wave velocity of the top 30 m"
    if site.options.v_s is not None:
        return term("v_s", title, site.options.v_s, VELOCITY, source="site")
    if site.ground not in action.VELOCITIES:
        message = (
            f"ground rotation needs this key: ground type {site.ground} has no default. Add the measured velocity."
        )
        raise InputError(Problem(message, f"/sites.{name}.v_s"))
    default = constant(f"{action.VELOCITIES[site.ground]} m/s", VELOCITY)
    return step("v_s", f"{title}: the default for ground type {site.ground}", default, VELOCITY, action.VELOCITY_TABLE)


def rotation_required(options: TowerOptions, site: Ec8Site, height: float) -> bool:
    """Whether the height and the peak acceleration both exceed the limits for ground rotation."""
    return bool(height > si(options.rotation_height) and site.a_g.si * site.S.si > si(options.rotation_acceleration))


def show_rotation_rule(calc: Calculation, options: TowerOptions, site: Ec8Site, height: float) -> None:
    """Show the height and the peak acceleration beside their limits, and whether ground rotation is required."""
    calc.given("H", "Height", height, LENGTH, source="model")
    calc.option(options, "rotation_height", "H_θ")
    calc.option(options, "rotation_acceleration", "a_θ")
    calc.step("a_S", "Peak acceleration of the ground", site.a_g * site.S, ACCELERATION_G)
    required = rotation_required(options, site, height)
    calc.establish(ground_rotation=required)
    verdict = "Here it is." if required else "Here it is not."
    calc.text(
        f"Ground rotation is required where `H` exceeds `H_θ` and `a_S` exceeds `a_θ`. {verdict}", action.REQUIRED
    )


def check_rotation(calc: Calculation, required: bool, part: str, included: bool | None, fix: str) -> None:
    """Check that the ground's rocking or twist is included, where it is required."""
    if required:
        calc.condition(
            f"The ground's {part} is included",
            included,
            action.REQUIRED,
            "The standard asks for it at this height and acceleration." if included else fix,
            id=f"ground-rotation.{part}",
            serves=requirements.ROTATION,
        )


@frozen(eq=False, kw_only=True)
class Action:
    """The seismic action on a tower: the horizontal spectrum, and the rocking that follows from it."""

    site: Ec8Site
    q: Term
    elastic: bool
    v_s: Term | None  # None without rocking
    requires_rotation: bool  # whether the standard asks for the ground's rocking and twist

    def spectrum(self, damping: float, mode: str = "the mode") -> Spectrum:
        if not self.elastic:
            return self.site.design(self.q)
        xi = term("ξ", f"Damping ratio of {mode}", damping, RATIO, source="strain energy")
        return self.site.elastic(self.site.damping_correction(xi))

    def ordinates(self, stick: Stick) -> Array:
        """The spectral acceleration of each mode, at its own damping."""
        accelerations = np.empty(len(stick.omega))
        # The design spectrum is the same at any damping, so it serves all the modes at once.
        ratios = stick.damping.round(9) if self.elastic else np.zeros_like(stick.damping)
        for ratio in np.unique(ratios):
            accelerations[ratios == ratio] = self.spectrum(ratio).ordinates(stick.periods[ratios == ratio])
        return accelerations

    def rocking(self, stick: Stick, ordinates: Array) -> Array:
        """The rocking spectrum's ordinate at each mode, or zeros without rocking."""
        if self.v_s is None:
            return 0 * ordinates
        return np.asarray(action.rocking(ACCELERATION.quantity(ordinates), self.v_s, TIME.quantity(stick.periods)).si)


def show_basis(calc: Calculation, options: TowerOptions, site: Ec8Site, height: float, tower: Tower | None) -> None:
    """Record which requirements apply to a method that uses the spectrum, and show whether ground rotation does."""
    site.reference()  # stops here if the ground has no spectrum
    establish(calc, options, site, tower)
    show_rotation_rule(calc, options, site, height)


def seismic_action(
    calc: Calculation, options: SpectrumOptions, site: Ec8Site, height: float, tower: Tower | None
) -> Action:
    """Work out the behaviour factor, and whether the ground's rocking is added."""
    required = rotation_required(options, site, height)
    rocking = required if options.rocking is None else options.rocking
    check_rotation(calc, required, "rocking", rocking, "It is required. Remove rocking = false.")
    v_s = calc.add(wave_velocity(site, options.site), "v_s") if rocking else None
    if tower and options.eccentric:
        reason = "The model has every mass on its axis. Check the torque and the standing moment by other means."
        calc.condition(
            "The eccentric mass is in the model",
            None,
            action.BEHAVIOUR,
            reason,
            id="eccentric-mass",
            serves=requirements.MODEL,
        )
    if elastic := options.spectrum == "elastic":
        q = calc.given("q", "Behaviour factor: the spectrum is elastic", 1.0, name="q")
        if tower:
            check_tower_damping(calc, options, tower)
    else:
        calc.follows(requirements.DAMPING, "The design spectrum takes no credit for it.")
        q = _behaviour_factor(calc, options, tower)
    calc.follows(requirements.BEHAVIOUR, f"It is {q.si:.2f}.")
    calc.basis["forces"] = options.spectrum
    return Action(site=site, q=q, elastic=elastic, v_s=v_s, requires_rotation=required)


def show_reduced_rotation(calc: Calculation, seismic: Action) -> None:
    """Say that the behaviour factor reduces the rotational spectra, where it does."""
    if seismic.v_s is not None and not seismic.elastic:
        calc.text("The rotational spectra are taken from the design spectrum.", action.REDUCED)
        calc.assume("The behaviour factor also reduces the rotational spectra.")


def _behaviour_factor(calc: Calculation, options: SpectrumOptions, tower: Tower | None) -> Term:
    dissipates = bool(options.dissipative and tower and not tower.guys)
    calc.establish(dissipative=dissipates)
    if tower and dissipates and options.structure != "concrete chimney":
        dissipates = check_steel_wall(calc, options, tower)
    if tower and dissipates:
        largest_basic_factor = action.BASIC_FACTORS[options.structure]
        q_0 = step(
            "q_0",
            f"Basic value: dissipative {options.structure}",
            lift(min(options.q_0 or largest_basic_factor, largest_basic_factor)),
            FACTOR,
            action.BEHAVIOUR,
        )
        largest = action.behaviour_factor(q_0, _reduction(calc, options, tower))
        calc.assume("The detailing that a dissipative structure needs is provided; it is not checked here.")
        if options.structure == "concrete chimney":
            _check_wall(calc, tower)
    else:
        largest = step(
            "q_max", "Largest behaviour factor without dissipation", lift(action.ELASTIC_Q), FACTOR, action.BEHAVIOUR
        )
    if options.q is None:
        return calc.add(largest.renamed("q"), "q")
    q = calc.option(options, "q", "q", name="q")
    calc.check(
        "The behaviour factor is allowed",
        q,
        largest,
        action.BEHAVIOUR,
        routine=True,
        id="behaviour-factor",
        serves=requirements.BEHAVIOUR,
    )
    return q


def _reduction(calc: Calculation, options: SpectrumOptions, tower: Tower) -> Term:
    """The factor on the basic behaviour factor, from the two worst irregularities that are present."""
    beam = Cantilever(tower, "x", Supports(), 64)
    shape = beam.modes(1)[1][: len(beam.z), 0]
    top_masses = [
        (si(item.at), si(item.mass)) for item in tower.added if si(item.at) >= action.TOP_PART * tower.height - 1e-9
    ]
    top_masses += _heavy_head(beam)
    share = sum(mass * z * np.interp(z, beam.z, shape) for z, mass in top_masses) / (beam.mass * beam.z @ shape)
    calc.given(
        "r_top", "Share of the first mode's base moment from masses in the top third", share, RATIO, source="analysis"
    )
    present = {
        "eccentric": options.eccentric is not False,
        "openings": options.openings is not False,
        "top mass": share >= action.TOP_MOMENT,
    }
    if None in (options.eccentric, options.openings):
        calc.assume("An eccentric mass and openings are each taken to be present unless the project says otherwise.")
    worst_two = sorted((name for name in present if present[name]), key=action.REDUCTIONS.__getitem__)[:2]
    factors = [lift(action.REDUCTIONS[name]) for name in worst_two] or [lift(1.0)]
    product = factors[0] * factors[1] if len(factors) > 1 else factors[0]
    return step(
        "k_r", f"Reduction for irregularity: {' and '.join(worst_two) or 'none'}", product, FACTOR, action.BEHAVIOUR
    )


def _heavy_head(beam: Cantilever) -> list[tuple[float, float]]:
    """The height and the mass of what each element of the top part has beyond the lightest length of shaft below it.

    So a tank that is given as a heavy segment counts like one that is given as a mass.
    """
    lengths = beam.lengths[beam.first :, 0]
    middles = beam.z[beam.first : -1] + lengths / 2
    line_masses = 2 * beam.half[beam.first :, 0] / lengths
    is_on_top = middles >= action.TOP_PART * beam.tower.height
    excess = np.maximum(line_masses - line_masses[~is_on_top].min(), 0) * lengths
    return list(zip(middles[is_on_top], excess[is_on_top], strict=True))


def _check_wall(calc: Calculation, tower: Tower) -> None:
    """Check a concrete wall's slenderness over the critical region, which reaches one outer size above the base."""
    beam = Cantilever(tower, "x", Supports(), 200)
    cut = tower.cut(beam.owners, beam.stations, "x")
    sizes = np.maximum(cut.along, cut.across)
    calc.check(
        "The wall at the base is thick enough to dissipate",
        term(
            "λ_w",
            "Outer size of the shaft over its wall thickness",
            np.max((sizes / cut.wall)[~(beam.stations > sizes[0])]),
            source="model",
        ),
        term(
            "λ_lim", "Largest wall slenderness for dissipation", action.WALL_SLENDERNESS, source=str(action.THICK_WALL)
        ),
        action.THICK_WALL,
        id="concrete-wall",
        serves=requirements.BEHAVIOUR,
    )
