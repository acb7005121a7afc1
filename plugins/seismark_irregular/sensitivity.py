"""How a run's verdict changes with the concrete's strength and with the axial force."""

from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import Any

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import Context, Offers
from seismark.calculation import Axis, Calculation, Check, Column, Plot, Series, Term
from seismark.errors import InputError
from seismark.model import Faults, Project, key
from seismark.units import FACTOR, RATIO, Array
from seismark_irregular.sources import chapter

SCATTER = chapter(13, "Checks repeated at percentiles of a normal concrete strength")
AXIAL = chapter(14, "Checks with and without the seismic change of axial force")


@frozen(kw_only=True)
class Options:
    """The keys of a sensitivity study: the run to repeat, and the scatter of the concrete's strength."""

    run: str = key("The earlier run to repeat", refers="runs")
    scatter: float = key("Coefficient of variation of the concrete's strength", RATIO, least=0, most="45 %")
    percentiles: tuple[float, ...] = key(
        "Percentiles of the concrete's strength at which the run is repeated",
        RATIO,
        default=(0.05, 0.25, 0.75, 0.95),
        least="2 %",
        most="98 %",
    )
    sections: tuple[str, ...] = key(
        "The only sections whose strength varies, so that the plan becomes uneven", default=(), refers="sections"
    )

    def misfits(self, project: Project) -> Faults:
        chosen = [project.sections[name] for name in self.sections or project.sections]
        concrete = [section.material == "concrete" for section in chosen]
        if not any(concrete) or (self.sections and not all(concrete)) or project.building is None:
            yield "sections", "only the concrete sections of a building can vary. Name some."


def _scaled(concrete: Any, factor: float) -> Any:
    """A concrete section of any shape, or a wall's or a slab's, with its strengths multiplied."""
    return evolve(concrete, f_c=factor * concrete.f_c, f_ck=concrete.f_ck and factor * concrete.f_ck)


def _with_strength(project: Project, names: Sequence[str], factor: float) -> Project:
    """The project with the strength of these concrete sections multiplied."""
    sections = {
        name: _scaled(section, factor) if section.material == "concrete" and name in names else section
        for name, section in project.sections.items()
    }
    return evolve(project, sections=sections, building=evolve(project.require_building(), sections=sections))


def run(context: Context, options: Options) -> Calculation:
    calc = Calculation(f"Sensitivity of run '{options.run}'")
    project = context.project
    base = context.result(options.run)
    assert context.variant is not None
    scatter = calc.option(options, "scatter", "V_c")
    cases: dict[str, tuple[float, Calculation | None]] = {"as given": (1.0, base)}
    for share in sorted(options.percentiles):
        factor = 1 + NormalDist().inv_cdf(share) * options.scatter
        name = f"percentile {100 * share:g}"
        try:
            changed = _with_strength(project, options.sections or list(project.sections), factor)
            cases[name] = factor, context.variant(changed, options.run)
        except InputError:  # so weak that it is no concrete
            cases[name] = factor, None
    calc.text(
        "The run is repeated, with its own confidence factor, at percentiles of a normal strength about the "
        "given mean.",
        SCATTER,
    )
    varied = dict(cases)
    choice = project.runs[options.run]
    if hasattr(choice.options, "axial"):
        runs = {**project.runs, options.run: evolve(choice, options=evolve(choice.options, axial="gravity"))}
        cases["axial force of gravity"] = 1.0, context.variant(evolve(project, runs=runs), options.run)
        calc.text(
            "The run itself takes both extremes of the seismic axial force. The last row shows what leaving "
            "them out would hide.",
            AXIAL,
        )
    governing = [_governing(result) for _, result in cases.values()]
    utilisations = np.array([check.utilisation or np.nan if check else np.nan for check in governing])
    _show_cases(calc, cases, governing, utilisations)
    factors = np.array([factor for factor, _ in varied.values()])
    order = np.argsort(factors)
    calc.figure(
        "Utilisation against strength",
        [
            Plot(
                Axis("Factor on `f_c`"),
                Axis("Utilisation"),
                [Series("", factors[order], utilisations[order], "marked")],
            )
        ],
    )
    statuses = {result.status if result else "not evaluated" for _, result in varied.values()}
    met = None
    if "fail" in statuses:
        met = False
    elif statuses == {"pass"} and base.checks:
        met = True
    calc.condition("The run passes at every strength", met, SCATTER, "See the table.", id="every-strength")
    if designs := _designs_behind(context, options.run):
        reason = (
            f"Run '{designs[0]}' designs anew for each strength, but only one design is built. Put its schedule into "
            "the project, and repeat a run that checks it."
        )
        calc.condition("The design is the same at every strength", None, SCATTER, reason, id="same-design")
    if "confidence_factor" in base.values:
        _show_coverage(calc, scatter, base.values["confidence_factor"])
    return calc


def _designs_behind(context: Context, run: str) -> list[str]:
    """The runs that design devices or jackets, among this one and those whose design it takes."""
    options = context.project.runs[run].options
    sources = [run, *getattr(options, "dampers", ()), getattr(options, "sizing", None)]
    return [name for name in sources if name in context.project.runs and _designs(context, name)]


def _designs(context: Context, run: str) -> bool:
    return Offers.DAMPERS.of(context.earlier(run)) is not None


def _governing(result: Calculation | None) -> Check | None:
    """The check with the largest utilisation, of those that are about the structure."""
    checks = [check for check in result.checks if not check.routine] if result else []
    return max(checks, key=lambda check: check.utilisation or 0, default=None)


def _show_cases(
    calc: Calculation,
    cases: Mapping[str, tuple[float, Calculation | None]],
    governing: Sequence[Check | None],
    utilisations: Array,
) -> None:
    """Tabulate each case's factor on the strength, its verdict and its governing check."""
    calc.value("utilisation", utilisations, FACTOR, list(cases))
    calc.value("strength_factors", [factor for factor, _ in cases.values()], FACTOR, list(cases))
    calc.table(
        "The governing check in each case",
        Column("Case", list(cases)),
        Column("Factor on `f_c`", [round(factor, 3) for factor, _ in cases.values()], FACTOR),
        Column("Verdict", [str(result.status) if result else "too weak to model" for _, result in cases.values()]),
        Column("Utilisation", utilisations.round(2), FACTOR),
        Column("Check", [f"{check.name}: {check.place}".rstrip(": ") if check else "" for check in governing]),
    )


def _show_coverage(calc: Calculation, scatter: Term, confidence: Term) -> None:
    """Say whether the confidence factor covers the scatter down to the fifth percentile."""
    low = calc.step("r_5", "Fifth percentile over the mean strength", 1 - 1.645 * scatter, FACTOR, SCATTER)
    covered = calc.step("r_CF", "Strength that the confidence factor leaves", 1 / confidence.quoted("that run"))
    verb = "covers" if covered.si <= low.si else "does not cover"
    calc.text(f"The confidence factor {verb} this scatter down to the fifth percentile.")
