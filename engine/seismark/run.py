"""Run a project."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import pint
from attrs import evolve, fields

from seismark.analysis import Context
from seismark.analysis.after_retrofit import caution_runs_without_retrofit, record_retrofit, with_retrofit
from seismark.analysis.compliance import add_missing_conditions, compliance_of
from seismark.analysis.context import Progress, cores
from seismark.analysis.model_conditions import add_model_conditions, lets_members_yield
from seismark.analysis.pages.member_chapter import member_chapters
from seismark.analysis.pages.member_overview import add_member_overview
from seismark.analysis.pages.model_chapter import describe_model
from seismark.calculation import MECHANICS, Calculation
from seismark.errors import AnalysisError, GravityFailure, InputError, NotCovered, Problem, suggestion
from seismark.hooks import Plugins, installed_plugins
from seismark.model import Project
from seismark.model.project import Detail
from seismark.model.usage import Usage, unnoted
from seismark.project.document import located
from seismark.project.load import build, load
from seismark.project.style import load_style
from seismark.project.writing import listed_inputs
from seismark.report.bundle import sha256
from seismark.report.output import Written, write_outputs
from seismark.report.results import Results

if TYPE_CHECKING:
    from seismark.report.identity import Identity

__all__ = ["Results", "build", "load", "run", "write_report"]


def run(
    project: Project,
    *,
    only: Sequence[str] = (),
    jobs: int | None = None,
    plugins: Plugins | None = None,
    progress: Progress | None = None,
    checkpoints: str | Path | None = None,
) -> Results:
    """Run every run, or ``only`` some and the earlier ones that they use. One that fails does not stop the rest.

    ``checkpoints`` is a folder in which a long search keeps its trials until it ends, so that it can be resumed.
    """
    plugins = plugins or installed_plugins()
    if unknown := [name for name in only if name not in project.runs]:
        raise InputError(*(f"no run is named '{name}'. {suggestion(name, project.runs)}" for name in unknown))
    usage = _watching(project)
    with usage.recording():
        return _run(project, only, jobs, plugins, progress, usage, Path(checkpoints) if checkpoints else None)


def _watching(project: Project) -> Usage:
    usage = Usage()
    for choice in (*project.sites.values(), *project.runs.values()):
        usage.watch_options(choice.options)
    for suite in project.suites.values():
        usage.watch_options(suite)
    for section in project.sections.values():
        usage.watch_model(section, getattr(section, "hoops", None))
    usage.watch_model(project.building)
    return usage


def _run(
    project: Project,
    only: Sequence[str],
    jobs: int | None,
    plugins: Plugins,
    progress: Progress | None,
    usage: Usage,
    checkpoints: Path | None,
) -> Results:
    sites = {name: plugins.site_codes[site.name].build(site.options) for name, site in project.sites.items()}
    listed = {name: plugins.requirements_of(project, name) for name in project.runs}
    done: dict[str, Calculation] = {}
    problems: list[Problem] = []

    def result(name: str) -> Calculation:
        if name not in done:
            procedure = plugins.procedures[project.runs[name].name]
            done[name] = Calculation(procedure.summary)
            context.progress(f"run '{name}'", len(done) - 1, len(project.runs))
            own_project = project
            try:
                own_project = with_retrofit(project, name, result)
                own_context = context if own_project is project else context.changed(project=own_project)
                calculation: object = procedure.run(own_context, project.runs[name].options)
                if not isinstance(calculation, Calculation):
                    raise TypeError("a procedure must return its Calculation")
                done[name] = calculation
            except NotCovered as error:
                done[name].condition("The method covers this case", None, MECHANICS, str(error), id="covered")
            except GravityFailure as error:
                done[name].condition(
                    "The structure carries its gravity load",
                    met=False,
                    provision=MECHANICS,
                    reason=str(error),
                    id="gravity",
                )
            except AnalysisError as error:
                done[name].analysis_failed("The analysis gives an answer", str(error), id="analysis")
            except InputError as error:
                done[name].errors.append(str(error))
                problems.extend(evolve(problem, key=_below(name, problem.key)) for problem in error.problems)
            except Exception as error:
                if not (plugin := plugins.foreign(procedure)):
                    raise
                fault = f"Plugin '{plugin}' failed: {type(error).__name__}: {error}"
                done[name].analysis_failed("The procedure gives an answer", fault, id="plugin")
            add_missing_conditions(done[name], listed[name], own_project)
            record_retrofit(done[name], project, own_project)
            done[name].basis = _basis(project, name, procedure.forces) | done[name].basis
            add_model_conditions(done[name], own_project)
            add_member_overview(done[name], own_project.building)
        return done[name]

    context = Context(project, sites, result, plugins.record_readers, jobs or cores(), checkpoints=checkpoints)
    context.progress = progress or context.progress
    context.variant = lambda changed, name: run(
        changed, only=[name], jobs=jobs, plugins=plugins, progress=progress
    ).runs[name]
    for name in project.runs:
        if name in only or not only:
            result(name)
    if problems:
        raise located(problems, project.source.name if project.source else "", project.lines)
    runs = {name: done[name] for name in project.runs if name in done}
    caution_runs_without_retrofit(project, runs)
    may_yield = any(map(lets_members_yield, runs.values()))
    return Results(
        project=project,
        sites={name: site.calculation for name, site in sites.items()},
        runs=runs,
        spectra=lambda: {name: site.curve() for name, site in sites.items()},
        model=lambda: describe_model(project, may_yield=may_yield),
        sections=lambda: plugins.report_sections(project, runs),
        usage=usage,
        plugins=plugins.used(project, runs),
        requirements=compliance_of(project, runs, listed, plugins.own_requirements(project)),
    )


def write_report(
    results: Results,
    folder: str | Path,
    identity: Identity | None = None,
    *,
    style: str | Path | None = None,
    xlsx: bool = False,
    docx: bool = False,
    timestamp: str | None = None,
    long_term: bool = False,
    beside: Mapping[str, bytes] | None = None,
    members: Sequence[str] = (),
    detail: Detail | None = None,
) -> Written:
    """Write report.pdf, report.html and results.json. With an identity, sign the PDF as its preparer.

    ``style`` is a house style's file; by default the one that SEISMARK_STYLE names. ``timestamp`` is the URL of
    an RFC 3161 authority that stamps the signature; ``long_term`` also fetches and embeds revocation data.
    ``beside`` holds further files by name, which are written together with the report. Each of ``members``
    gets a chapter with its forces and the working of its checks. ``detail`` replaces that of the project file.
    """
    if detail is not None:
        results = _with_detail(results, detail)
    results = evolve(results, member_chapters=member_chapters(results.runs, results.project.building, members))
    if timestamp is not None or long_term:
        from seismark.report.stamping import check_stamping

        check_stamping(timestamp, long_term=long_term, is_signing=identity is not None)
    book = workbook(results) if xlsx else None
    return write_outputs(
        results,
        folder,
        identity,
        load_style(style),
        workbook=book,
        word=docx,
        timestamp=timestamp,
        long_term=long_term,
        beside=beside,
    )


def _with_detail(results: Results, detail: Detail) -> Results:
    if detail not in get_args(Detail):
        raise InputError(f"'{detail}' is no detail of a report. Choose one of: {', '.join(get_args(Detail))}.")
    particulars = evolve(results.project.particulars, detail=detail)
    return evolve(results, project=evolve(results.project, particulars=particulars))


def workbook(results: Results) -> bytes:
    from seismark.report.workbook import render_workbook

    return render_workbook(results, listed_inputs(results.project.source).items())


def _basis(project: Project, run: str, forces: str) -> dict[str, str]:
    """The run's procedure, its plain options, and the site and the records that it stands on."""
    choice = project.runs[run]
    options = {field.name: unnoted(choice.options, field.name) for field in fields(type(choice.options))}
    basis = {
        name: _as_text(value)
        for name, value in options.items()
        if isinstance(value, str | int | float | pint.Quantity) and value != ""
    }
    if suite := project.suites.get(basis.get("suite", "")):
        files = [(file.data, entry.scale) for entry in suite.records for file in entry.files.values()]
        marks = b"".join(data + str(scale).encode() for data, scale in files) + str(suite.run or "").encode()
        basis = ({"site": str(suite.site or suite.match)} if suite.matched else {"records": sha256(marks)[:8]}) | basis
    return basis | {"procedure": choice.name, "forces": forces or "not stated"}


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g~P}" if isinstance(value, pint.Quantity) else str(value)


def _below(run: str, key: str) -> str:
    return key[1:] if key.startswith("/") else ".".join(filter(None, ("runs", run, key)))
