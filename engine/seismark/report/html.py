"""Results as one self-contained HTML page, which is also the source of the PDF."""

from __future__ import annotations

import datetime
import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from functools import cache, partial
from typing import Any

from attrs import evolve
from jinja2 import Environment
from markupsafe import Markup

from seismark.calculation import MECHANICS, Calculation, Check, Provision, Status
from seismark.calculation.provisions import OWN, Standard
from seismark.model import InputFile
from seismark.model.style import Style
from seismark.report import bundle, house_style, scope, verdict
from seismark.report.abbreviations import explained
from seismark.report.changes import changes, least_share
from seismark.report.chapters import Chapter, Item, chapter
from seismark.report.compliance import compliance_chapter
from seismark.report.echo import echo_chapter, echo_grids
from seismark.report.environment import environment
from seismark.report.firm_records import record_of
from seismark.report.fonts import data_url, with_fonts
from seismark.report.option_tables import OptionTables
from seismark.report.ordering import InSummary, is_graded, order_by_reader, ranked_figures
from seismark.report.pdf_library import preload
from seismark.report.plots import COLOURS, draw_elsewhere
from seismark.report.ranking import for_summary, ranked, rows_a_run
from seismark.report.results import Results, left_out_runs, requirement_rows
from seismark.report.tables import Grid
from seismark.text import decode
from seismark.units.kinds import UnitSystem

ROLES = ("prepared", "checked", "approved")
FIRST_CHAPTER = 3  # after the summary and the design basis
_TEMPLATES = ("report.html", "blocks.html", "cover.html", "summary.html", "basis.html", "appendices.html")


def render_html(results: Results, style: Style | None = None) -> str:
    return page(results, style or Style())[0]


def page(results: Results, style: Style) -> tuple[str, list[Chapter]]:
    project = results.project
    system = project.particulars.units
    options = OptionTables(results)
    chapters = _chapters(results, options)
    runs = {name: next(c for c in chapters if c.calculation is run) for name, run in results.runs.items()}
    ordered = [each for each in chapters if each.calculation not in results.member_chapters]
    counted = [each for name, each in runs.items() if name not in results.superseded]
    picture = _picture(counted)
    most_rows = rows_a_run(sum(bool(run.checks) for run in results.runs.values()))
    governing = {name: _governing(run.checks, most_rows) for name, run in results.runs.items()}
    listed = [check for shown, _ in governing.values() for check in shown]
    order_by_reader(ordered, InSummary(listed, picture), project.particulars.detail, system)
    compliance = None
    if results.requirements:
        compliance = compliance_chapter(FIRST_CHAPTER + len(chapters), results.requirements, runs)
        chapters.append(compliance)
    printed = [picture, *(item for each in chapters for item in (*each.items, *each.working))]
    figures = [item.extra for item in printed if item and item.kind == "figure"]
    draw_elsewhere(figures, meanwhile=partial(_prepare, system))
    requirements = requirement_rows(results)
    provisions = list(dict.fromkeys(p for c in chapters for p in c.calculation.provisions if p is not MECHANICS))
    checked = {each: record for each in provisions if (record := record_of(each, project.checked_provisions))}
    about = evolve(project.particulars, firm=project.particulars.firm or style.firm)
    outline = {
        "status": results.status,
        "runs": {name: {"checks": [{"status": c.status} for c in run.checks]} for name, run in results.runs.items()},
        "requirements": requirements,
        "superseded": results.superseded,
    }
    needed_changes = changes(counted, project.building)
    titles_in_summary = [
        *(finding.title for run in results.runs.values() for finding in run.findings),
        *(check.name for check in listed),
        *(change.name for change in needed_changes),
    ]
    variables = {
        "about": about,
        "style": style,
        "css": Markup(decode(style.css.data).replace("<", r"\3c ") if style.css else ""),
        "logo": _logo(about.logo or style.logo),
        "revision": about.revisions[-1].name if about.revisions else "–",
        "roles": ROLES,
        "status": results.status,
        "verdict": {
            "headline": verdict.headline(outline),
            "count": verdict.count(outline),
            "left_out": verdict.LEFT_OUT,
            "house_style": verdict.HOUSE_STYLE,
        },
        "checks": [check for run in results.runs.values() for check in run.checks],
        "left_out": left_out_runs(results),
        "superseded": results.superseded,
        "compliance": compliance,
        "is_incomplete": any(row.is_open for row in results.requirements),
        "scope": {
            "tally": scope.tally(requirements),
            "statements": scope.statements(requirements),
            "recalled": scope.RECALLED,
            "has_unmet": any(row["state"] == "not met" for row in requirements),
        },
        "runs": runs,
        "governing": governing,
        "abbreviations": explained(titles_in_summary),
        "checked_to": {name: _standards([c.provision for c in run.checks]) for name, run in results.runs.items()},
        "picture": picture,
        "changes": needed_changes,
        "least_share": least_share(counted),
        "chapters": chapters,
        "standards": _standards(provisions),
        "assumptions": _assumptions(chapters),
        "cautions": _cautions(chapters),
        "defaults": options.defaults(),
        "provisions": _by_standing(provisions, checked),
        "checked": checked,
        "manifest": bundle.manifest(results, style),
        "plugins": results.plugins,
        "today": datetime.date.today(),
    }
    return with_fonts(_coloured(_filled(style, system, variables), style)), chapters


def _cautions(chapters: Sequence[Chapter]) -> dict[str, list[object]]:
    """Each caution once, with the numbers of the chapters that give it."""
    numbers: dict[str, list[object]] = {}
    for each in chapters:
        for caution in dict.fromkeys(each.calculation.cautions):
            numbers.setdefault(caution, []).append(each.number)
    return numbers


def _chapters(results: Results, options: OptionTables) -> list[Chapter]:
    """The model, the sites and the runs, each with its table of keys, then plugins' sections and chosen members."""
    project = results.project
    chapters: list[Chapter] = []
    worked: dict[Hashable, str] = {}

    def add(subtitle: str, calculation: Calculation, **tables: list[Grid]) -> None:
        number = FIRST_CHAPTER + len(chapters)
        chapters.append(chapter(number, subtitle, calculation, project.particulars.units, worked, **tables))

    model = results.model()
    if model or options.model:
        add("", model or Calculation("The sections"), closing=options.of_model())
    for name, site in results.sites.items():
        add(f"Site '{name}'", site, opening=options.of_site(name))
    for name, run in results.runs.items():
        add(f"Run '{name}', procedure {project.runs[name].name}", run, opening=options.of_run(name))
    for section in results.sections():
        add("", section)
    for working in results.member_chapters:
        worked.clear()  # it stands alone, and cites no earlier step
        add("", working)
    if echoes := echo_grids(results):
        add("", echo_chapter(), closing=echoes)
    return chapters


@cache
def _built_in_templates(system: UnitSystem) -> Environment:
    return environment(system)


def _prepare(system: UnitSystem) -> None:
    """Load what the rest of the report needs."""
    for name in _TEMPLATES:
        _built_in_templates(system).get_template(name)
    preload()


def _filled(style: Style, system: UnitSystem, variables: dict[str, Any]) -> str:
    if style.template is None:
        return _built_in_templates(system).get_template("report.html").render(variables)
    return house_style.filled(style.template, system, variables)


def _coloured(html: str, style: Style) -> str:
    """Only plots write their colours in this form. Those of drawings mean something, and stay."""
    colours = dict(zip(COLOURS, style.plot_colours, strict=False))
    return (
        re.sub(r"(stroke: |fill: )(#[0-9a-f]{6})", lambda m: m[1] + colours.get(m[2], m[2]), html) if colours else html
    )


def _logo(file: InputFile | None) -> str:
    if file is None:
        return ""
    mime = "png" if file.data.startswith(b"\x89PNG") else "jpeg" if file.data.startswith(b"\xff\xd8") else "svg+xml"
    return data_url(file.data, f"image/{mime}")


def _governing(checks: Sequence[Check], most: int) -> tuple[list[Check], int]:
    """The summary's checks of a run, worst first, and how many that did not pass are left out."""
    shown = for_summary(checks, most)
    return shown, sum(check.status != Status.PASS for check in checks if check not in shown)


def _picture(runs: Sequence[Chapter]) -> Item | None:
    """The summary's figure: the most telling one of the worst run, and if possible one of members by utilisation."""
    owners = {check: chapter for chapter in runs for check in chapter.calculation.checks}
    worst_first = [*(owners[check] for check in ranked(list(owners)) if check.demand is not None), *reversed(runs)]
    distinct = {chapter.number: chapter for chapter in worst_first}
    figures = [figure for chapter in distinct.values() for figure in ranked_figures(chapter)[:1]]
    return min(figures, key=lambda figure: (not is_graded(figure), not figure.content.telling), default=None)


def _standards(provisions: Sequence[Provision]) -> list[Standard]:
    return list(dict.fromkeys(p.standard for p in provisions if p is not MECHANICS and p.standard is not OWN))


def _assumptions(chapters: Sequence[Chapter]) -> dict[str, list[int]]:
    chapter_numbers = defaultdict(list)
    for each in chapters:
        for text in each.calculation.assumptions:
            chapter_numbers[text].append(each.number)
    return dict(chapter_numbers)


def _by_standing(provisions: Sequence[Provision], checked: Collection[Provision]) -> dict[str, list[Provision]]:
    groups: dict[str, list[Provision]] = {mark: [] for mark in ("recalled", "derived", "confirmed", "checked")}
    for provision in sorted(provisions, key=lambda p: (str(p.standard), p.order)):
        groups["checked" if provision in checked else provision.standing.mark].append(provision)
    return groups
