"""The histories that test a retrofit."""

from collections.abc import Mapping, Sequence

from attrs import frozen

from seismark.analysis import (
    Context,
    HistoryOptions,
    Trial,
    check_suite,
    period_system,
    respond,
    show_quality,
    show_suite,
)
from seismark.calculation import Calculation, Requirement, Term, own_rule
from seismark.model import Dampers, Faults, Member, Project, key
from seismark.solver import modes
from seismark.units import RATIO
from seismark_irregular.elastic import by_storey, fundamental_periods

TESTED = own_rule("A retrofit is tested by histories", "Its design rests on an equivalent linear model.")
_HEADING = "Under the records"


@frozen(kw_only=True, slots=False)
class RetrofitOptions(HistoryOptions):
    """The keys that every retrofit of a bare building has: its site, and the suite that tests it."""

    site: str = key("Site", refers="sites")
    suite: str = key("Suite on which to test the design", default="", refers="suites")

    def retrofit_faults(self, project: Project) -> Faults:
        yield from HistoryOptions.misfits(self, project)
        if project.dampers:
            yield "procedure", "it designs for the bare building, but the project has dampers. Remove them."


def run_histories(
    context: Context,
    options: RetrofitOptions,
    variants: Mapping[str, Sequence[Dampers]],
    *,
    members: Sequence[Member] | None = None,
    traces: Sequence[str] = (),
) -> Trial:
    """Run the suite once for each variant of the retrofit's devices, under that variant's label."""
    return Trial(
        [
            respond(context, options, dampers, members=members, traces=traces, label=label)
            for label, dampers in variants.items()
        ]
    )


def check_records(
    calc: Calculation,
    context: Context,
    options: RetrofitOptions,
    dampers: Sequence[Dampers],
    *,
    members: Sequence[Member] | None = None,
    directions: Sequence[str] = (),
    serves: Requirement | tuple[()] = (),
) -> None:
    """Show the suite, and check that it suits the retrofitted building along ``directions``, or the dampers'."""
    building = context.building
    natural_modes = modes(period_system(building, dampers, members))
    calc.heading(_HEADING)
    show_suite(calc, context, options.suite)
    directions = directions or [group.direction for group in dampers] or building.directions
    with calc.serving(serves):
        check_suite(calc, context, options.suite, options.site, fundamental_periods(natural_modes, directions))


def check_analyses(calc: Calculation, trial: Trial) -> None:
    """Check the members' axial forces in the histories, and the quality of those analyses."""
    calc.text(f"The {trial.statistic} of the records' peaks counts.")
    trial.check_axial_forces(calc)
    show_quality(calc, *trial.responses)


def mark_untested(calc: Calculation) -> None:
    """Record that, without a suite, the design is not evaluated by histories."""
    calc.heading(_HEADING)
    calc.condition("The design is tested by histories", None, TESTED, "Name a 'suite'.", id="tested-by-histories")


def computed_drifts(trial: Trial, directions: Sequence[str]) -> Term:
    """Each storey's drift ratio in the histories, as a term."""
    return by_storey("δ_h", "Drift ratio in the histories", trial.drift_ratios(directions), RATIO)
