"""What a project's other runs get of a retrofit, and what must be said of those that do not have it."""

from collections.abc import Callable, Mapping

from attrs import evolve

from seismark.analysis.compliance import damper_sources, runs_without_retrofit, superseded_runs
from seismark.analysis.offers import Offers
from seismark.calculation import Calculation
from seismark.errors import NotCovered
from seismark.model import Building, Project


def _retrofitted_building(project: Project, run: str, earlier: Callable[[str], Calculation]) -> Building | None:
    """The building with the jackets of the retrofits that a run names in ``dampers``. None if they add no jacket."""
    offered = {source: Offers.BUILDING.of(earlier(source)) for source in damper_sources(project, run)}
    jacketed = {
        source: building
        for source, building in offered.items()
        if building and building.jackets != project.require_building().jackets
    }
    if not jacketed:
        return None
    fullest = max(jacketed, key=lambda source: len(jacketed[source].jackets))
    for source, building in jacketed.items():
        if building.jackets != jacketed[fullest].jackets[: len(building.jackets)]:
            raise NotCovered(
                f"Runs '{source}' and '{fullest}' each have jackets of their own, which were not designed together. "
                "Name one of them in 'dampers', or put the scheduled dampers and jackets into the project."
            )
    return jacketed[fullest]


def with_retrofit(project: Project, run: str, earlier: Callable[[str], Calculation]) -> Project:
    """The project as a run sees it: with the jackets of any retrofit whose dampers it takes."""
    building = _retrofitted_building(project, run, earlier)
    return project if building is None else evolve(project, building=building)


def record_retrofit(calculation: Calculation, project: Project, retrofitted: Project) -> None:
    """Say that a run has a retrofit's jackets, and leave that building for the viewer and for later runs."""
    if retrofitted is project:
        return
    calculation.assume("The building has the jackets of the retrofit whose dampers this run takes, as scheduled there.")
    if Offers.BUILDING.of(calculation) is None:
        Offers.BUILDING.give(calculation, retrofitted.require_building())


def caution_runs_without_retrofit(project: Project, runs: Mapping[str, Calculation]) -> None:
    """Beside a verdict on the retrofitted building, name the runs whose checks are of the building as it stands."""
    if not (names := [f"'{name}'" for name in runs_without_retrofit(project, runs) if runs[name].checks]):
        return
    for retrofit in superseded_runs(runs).values():
        runs[retrofit].caution(
            f"These runs count in the verdict, but are of the building without the retrofit: {', '.join(names)}. "
            f"To check the retrofitted one, add '{retrofit}' to their 'dampers'."
        )
