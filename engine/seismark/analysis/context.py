"""What a procedure is given: the project, its sites and records, and the results of earlier runs."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from attrs import Factory, define, evolve, field

from seismark.analysis.offers import Held, Offer, Offers
from seismark.calculation import Calculation, Site
from seismark.errors import AnalysisError, InputError, NotCovered, Problem
from seismark.model import Building, Dampers, Project
from seismark.motion import Motion, RecordReader, artificial_suite, matched
from seismark.motion.readers import BUILT_IN_READERS, read_suite
from seismark.units import si

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with what is being done, how many parts are finished, and how many there are."""


def cores() -> int:
    """The number of processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@define(eq=False)
class Context:
    """The project as a procedure sees it, with its sites, its records and the earlier runs."""

    project: Project
    sites: Mapping[str, Site]
    earlier: Callable[[str], Calculation]
    readers: Sequence[RecordReader] = BUILT_IN_READERS
    jobs: int = Factory(cores)
    progress: Progress = lambda label, done, total: None
    variant: Callable[[Project, str], Calculation] | None = None  # computes a run of a changed project
    checkpoints: Path | None = None  # the folder in which a long search may keep its trials
    _motions: dict[str, list[Motion]] = field(factory=dict, init=False)

    @property
    def building(self) -> Building:
        return self.project.require_building()

    def changed(self, **changes: Any) -> "Context":
        """A copy with other attributes, such as a project with jackets. It shares the records that were read."""
        copy = evolve(self, **changes)
        copy._motions = self._motions
        return copy

    def on_building_of(self, run: str) -> "Context":
        """The context with the building of an earlier run, which may have the jackets of a retrofit."""
        building = Offers.BUILDING.of(self.result(run))
        return self if building is None else self.changed(project=evolve(self.project, building=building))

    def motions(self, suite: str) -> list[Motion]:
        """A suite's scaled motions: read from its files, or generated."""
        if suite not in self._motions:
            spec = self.project.suites[suite]
            if spec.run:
                scaled = self.take(spec.run, Offers.MOTIONS, f"/suites.{suite}.run")
                self._motions[suite] = list(scaled)
            elif spec.site is None:
                self._motions[suite] = read_suite(spec, self.readers)
                if spec.match:
                    target = self.sites[spec.match].reference().ordinates
                    self._motions[suite] = matched(self._motions[suite], target, longest=si(spec.longest_period))
            else:
                target = self.sites[spec.site].reference().ordinates
                directions = self.project.building.directions if self.project.building else ("x",)
                self._motions[suite] = artificial_suite(
                    target,
                    spec.count,
                    spec.seed,
                    si(spec.duration),
                    directions,
                    longest=si(spec.longest_period),
                    jobs=self.jobs,
                )
        return self._motions[suite]

    def result(self, run: str) -> Calculation:
        """An earlier run's calculation. If that run gave no answer, neither can this one."""
        calculation = self.earlier(run)
        if calculation.errors:
            raise AnalysisError(f"It needs run '{run}', whose analysis failed.")
        if not calculation.values:
            raise NotCovered(f"It needs run '{run}', which gave no results.")
        return calculation

    def take(self, run: str, offer: Offer[Held], key: str) -> Held:
        """What an earlier run offers of this kind. ``key`` is the option that names the run."""
        if (value := offer.of(self.result(run))) is None:
            raise InputError(Problem(f"run '{run}' gives no {offer.key}. Name one that does.", key))
        return value

    def offered(self, run: str, what: str, key: str) -> Any:
        """What an earlier run offers under a plain key, as it left it. ``key`` is the option that names the run."""
        return self.take(run, Offer(what, lambda value: value), key)

    def all_dampers(self, runs: Sequence[str]) -> list[Dampers]:
        """The project's devices, and those of the earlier runs that the option ``dampers`` names."""
        if len(set(runs)) < len(runs):
            raise InputError(
                Problem("a run is named twice, which would double its dampers. Name each once.", "dampers")
            )
        return [*self.project.dampers, *(group for run in runs for group in self.dampers_of(run))]

    def dampers_of(self, run: str, key: str = "dampers") -> tuple[Dampers, ...]:
        """The dampers that an earlier run designed. ``key`` is the option that names it."""
        dampers = Offers.DAMPERS.of(self.result(run))
        if dampers is None:
            raise InputError(
                Problem(f"run '{run}' designs no dampers. Name one that does, such as a five-step run.", key)
            )
        return dampers
