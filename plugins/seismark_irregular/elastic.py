"""What the methods share: the elastic response to a site, a building's twist, and limits on drift."""

from collections.abc import Iterable, Mapping

import numpy as np
from attrs import frozen

from seismark.analysis import Context, Outputs, edge_drifts, lacks_strength, needs_stiffness
from seismark.calculation import Calculation, Provision, Site, Spectrum, Term, project_rule, term
from seismark.model import Building, Faults, Project
from seismark.solver import Modes, System
from seismark.units import FACTOR, LENGTH, RATIO, TIME, Array, Kind

DRIFT_LIMIT = project_rule("Drift limit")
_REPLACED = {"method.torsionally-flexible", "deformation", "deformation.drift"}  # the ids of an N2 run's checks


def needs_plan(project: Project) -> Faults:
    """The faults of a project whose model cannot twist."""
    yield from needs_stiffness(project)
    if not project.require_building().spatial:
        yield "procedure", "this procedure is for a model that can twist. Add stiffness along y."


def elastic_spectrum(site: Site, damping: float) -> Spectrum:
    """The site's elastic spectrum, corrected for this damping ratio."""
    return site.elastic(site.damping_correction(term("ξ", "Damping ratio", damping, RATIO, source="model")))


def fundamental_periods(natural_modes: Modes, directions: Iterable[str]) -> dict[str, float]:
    return {direction: natural_modes.periods[natural_modes.fundamental(direction)] for direction in directions}


def check_longest_period(calc: Calculation, site: Site, natural_modes: Modes) -> None:
    site.check_range(calc, term("T_1", "Longest period", natural_modes.periods[0], TIME, source="modal analysis"))


def missing_strength(building: Building) -> str:
    """Why the model cannot show whether the frame yields in every direction, or nothing if it can."""
    return next(filter(None, (lacks_strength(building, direction) for direction in building.directions)), "")


def plateau_end(site: Site) -> float:
    """The longest period at which the spectrum is at its peak."""
    periods = np.union1d(
        np.linspace(0, min(site.longest_period.si, 4), 401),
        [corner for corner in site.reference().corners if corner < 4],
    )
    ordinates = site.reference().ordinates(periods)
    return float(periods[ordinates >= 0.999 * ordinates.max()].max())


def by_storey(symbol: str, title: str, values: Array, kind: Kind = FACTOR, source: str = "analysis") -> Term:
    return term(symbol, title, values, kind, source=source, places=[f"storey {n + 1}" for n in range(len(values))])


def drift_ratios(building: Building, outputs: Outputs, direction: str) -> Array:
    """Each storey's largest drift ratio at the floors' edges, along a direction or a skew frame that is near it."""
    return np.asarray(edge_drifts(building, outputs, direction, with_skew_frames=True) / building.heights)


def check_drifts(calc: Calculation, building: Building, effects: Mapping[str, Outputs], limit: float | None) -> None:
    """Check the drift ratios at the floors' edges. Without a limit they are not evaluated."""
    if limit is None:
        calc.condition(
            "The building can take its drifts", None, DRIFT_LIMIT, "No capacity is given. Add drift_limit.", id="drift"
        )
        return
    ratios = np.max([drift_ratios(building, outputs, direction) for direction, outputs in effects.items()], axis=0)
    allowed = term("δ_lim", "Drift limit", limit, RATIO, source="project file")
    calc.check(
        "The building can take its drifts",
        by_storey("δ", "Largest drift ratio", ratios, RATIO),
        allowed,
        DRIFT_LIMIT,
        id="drift",
    )


def inherit_faults(calc: Calculation, context: Context, pushover: str) -> None:
    """Repeat the checks that did not pass in the N2 run, but for those that a method for twist replaces."""
    for check in context.result(pushover).checks:
        if check.status != "pass" and check.id.partition("#")[0] not in _REPLACED:
            calc.repeat(check, "See that run.", name=f"In the pushover: {check.name[0].lower()}{check.name[1:]}")


def mark_unchecked_rotations(
    calc: Calculation, context: Context, pushover: str, provision: Provision, reason: str
) -> None:
    """Record that a limit on the hinges' rotations in the N2 run is not checked again with the twist."""
    if getattr(context.project.runs[pushover].options, "rotation_limit", None) is not None:
        calc.condition("Corrected hinge rotations", None, provision, reason, id="corrected-rotations")


def torsional_indices(natural_modes: Modes) -> Array:
    """For each mode, the root of its kinetic energy in twist over that in sway."""
    twist = (natural_modes.system.mass * natural_modes.system.influence("twist")) @ natural_modes.shapes**2
    return np.asarray(np.sqrt(twist / np.maximum(1 - twist, 1e-12)))


@frozen
class Coupling:
    """A building as one storey, along a direction: by Rayleigh's method, in its first mode without twist."""

    period: float
    eccentricity: float  # from the mass centre to that of rigidity
    radius: float  # of gyration
    ratio: float  # the uncoupled frequency in twist, about the centre of rigidity, over that in sway
    participation: float  # of the roof

    @classmethod
    def of(cls, system: System, direction: str) -> "Coupling":
        swaying, twisting = (np.flatnonzero(system.influence(name)) for name in (direction, "twist"))
        root_mass = np.sqrt(system.mass[swaying])
        values, vectors = np.linalg.eigh(system.stiffness[np.ix_(swaying, swaying)] / np.outer(root_mass, root_mass))
        shape = vectors[:, 0] / root_mass
        k = values[0]
        lever_arm = shape @ system.stiffness[np.ix_(swaying, twisting)] @ shape / k
        inertia = system.mass[twisting] @ shape**2
        twist_stiffness = shape @ system.stiffness[np.ix_(twisting, twisting)] @ shape - k * lever_arm**2
        sense = 1 if direction == "y" else -1
        return cls(
            period=2 * np.pi / np.sqrt(k),
            eccentricity=sense * lever_arm,
            radius=float(np.sqrt(inertia)),
            ratio=np.sqrt(twist_stiffness / (k * inertia)),
            participation=shape[-1] * system.mass[swaying] @ shape,
        )

    def add_to(self, calc: Calculation, direction: str) -> tuple[Term, Term, Term]:
        """Add the eccentricity, the radius of gyration and the frequency ratio to a calculation, as its inputs."""
        return (
            calc.given(
                "E",
                f"Eccentricity of the rigidity, for sway along {direction}",
                self.eccentricity,
                LENGTH,
                source="model",
                name=f"eccentricity_{direction}",
            ),
            calc.given("ρ", "Radius of gyration of the mass", self.radius, LENGTH, source="model"),
            calc.given(
                "Ω",
                "Uncoupled frequency in twist over that in sway",
                self.ratio,
                source="model",
                name=f"frequency_ratio_{direction}",
            ),
        )
