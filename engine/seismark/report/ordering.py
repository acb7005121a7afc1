"""Share each chapter's items between the report's body and its appendices, and leave out what the detail does not need.

Steps, checks, tables and figures keep their numbers at every detail.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence

from attrs import evolve, frozen

from seismark.calculation import Calculation, Check, Drawing, Status, Term
from seismark.model.project import Detail
from seismark.report.arrangement import digits
from seismark.report.chapters import Chapter, Item
from seismark.report.citations import (
    check_pointer,
    checks_table,
    input_citations,
    options_in_brief,
    repeated_step,
    with_linked_sources,
)
from seismark.report.derivations import Derivations, formula_key, inputs_by_symbol
from seismark.report.ranking import governing
from seismark.report.tables import array_grid
from seismark.units.kinds import UnitSystem

_NEAR_LIMIT = 0.9  # a utilisation from which a check that passes keeps its working
_LAST_STEPS = 3
_FEW_STEPS = 6  # a chapter with no checks and no more steps than this is not split
_SHORT_TABLE = 12  # rows
_BODY_TABLES = 3  # of a chapter that is split: its last short ones, which hold its results


@frozen
class InSummary:
    """What the summary shows. Its checks keep their working, and its picture is not printed again."""

    checks: Sequence[Check]
    picture: Item | None


def strength_checks(calculation: Calculation) -> list[Check]:
    """The rules of the members' strength, whose governing cases keep their working although they pass."""
    of_members = {each.id for each in calculation.member_checks}
    return [check for check in calculation.checks if check.id in of_members and not check.routine]


def ranked_figures(chapter: Chapter) -> list[Item]:
    """A chapter's figures, the most telling first.

    That is one marked by its procedure, then drawings by utilisation, and among equals the nearest after the worst
    check. Without a check, they stay in their order.
    """
    worst = governing(chapter.calculation.checks)[:1]
    start = next((index for index, item in enumerate(chapter.whole) if any(item.content is c for c in worst)), 0)
    in_turn = [*chapter.whole[start:], *reversed(chapter.whole[:start])]
    figures = [item for item in in_turn if item.kind == "figure"]
    return sorted(figures, key=lambda item: (not item.content.telling, not is_graded(item)))


def is_graded(figure: Item) -> bool:
    """Whether a figure shows members coloured by their utilisation."""
    return any(isinstance(panel, Drawing) and panel.graded for panel in figure.content.panels)


def order_by_reader(chapters: Sequence[Chapter], summary: InSummary, detail: Detail, system: UnitSystem) -> None:
    """Leave each chapter's body in its ``items``, and fill its ``working`` and its ``options``."""
    ordering = _Ordering(chapters, summary, detail, system)
    for chapter in chapters:
        ordering.split(chapter)


class _Ordering:
    """The division of each chapter into its body and its working."""

    def __init__(self, chapters: Sequence[Chapter], summary: InSummary, detail: Detail, system: UnitSystem) -> None:
        self.picture = summary.picture
        self.detail = detail
        self.system = system
        self.derivations = Derivations(chapters)
        self.governing = {check for chapter in chapters for check in governing(chapter.calculation.checks)}
        self.worked = {*self.governing, *summary.checks}
        self.worked.update(*(strength_checks(chapter.calculation) for chapter in chapters))
        self.omitted = set() if detail == "full" else self._behind_minor_checks_only(chapters)
        self.formulas: dict[Hashable, Item] = {}  # the step that first prints each
        self.formulas_in_body: set[Hashable] = set()

    def _is_minor(self, check: Check) -> bool:
        is_near_limit = not check.routine and (check.utilisation or 0.0) >= _NEAR_LIMIT
        return check.status == Status.PASS and not is_near_limit and check not in self.worked

    def _behind_minor_checks_only(self, chapters: Sequence[Chapter]) -> set[int]:
        """The ids of such terms. A result stays, and so does a term that nothing uses: it may feed an analysis."""
        used = {id(term) for terms in self.derivations.uses.values() for term in terms}
        minor: list[Term | Check] = []
        needed: list[Term | Check] = []
        for chapter in chapters:
            calculation = chapter.calculation
            symbols = {term.symbol for term in _terms(chapter)}
            published = (*calculation.findings, *calculation.values.values())
            results = {_result_key(term) for term in published if term.symbol in symbols}
            needed += [term for term in _terms(chapter) if id(term) not in used or _result_key(term) in results]
            for check in calculation.checks:
                (minor if self._is_minor(check) else needed).append(check)
        return self.derivations.behind(minor) - self.derivations.behind(needed)

    def split(self, chapter: Chapter) -> None:
        options = [item for item in chapter.whole if item.kind == "table" and "options" in item.content.layout]
        rest = [item for item in chapter.whole if not any(item is table for table in options)]
        in_body = self._body_ids(chapter, rest)
        body = [item for item in rest if id(item) in in_body or item.kind == "heading"]
        working = list(_left_for_appendix(rest, in_body, chapter.number))
        if self.detail == "summary":
            working, options = [], []
        body = list(self._shortened(body))
        working = list(self._shortened(self._needed(chapter, working) if self.detail == "standard" else working))
        chapter.options = options if self.detail == "full" else [options_in_brief(item) for item in options]
        working = _with_inputs_joined(working)
        chapter.working = [_in_appendix(item) for item in _with_leads(_without_empty_headings(working))]
        chapter.items = _without_empty_headings([each for item in body for each in self._with_last_steps(item)])
        listed = [item for item in rest if item.kind == "check" and id(item) not in in_body]
        if listed:
            boxed = {item.number for item in chapter.working if item.kind == "check"}
            caption = "Other checks" if any(item.kind == "check" for item in body) else "Checks"
            chapter.items.append(checks_table(listed, boxed, caption, self.system))

    def _body_ids(self, chapter: Chapter, items: Sequence[Item]) -> set[int]:
        """The ids of the items that stand in the body."""
        calculation = chapter.calculation
        cautions = [item for item in items if item.kind == "text" and item.content.text in calculation.cautions]
        figures = self._body_figures(chapter)
        if self.detail == "summary":
            return set(map(id, cautions if calculation.checks else [*cautions, *figures]))
        step_count = sum(item.kind == "step" for item in items)
        if not calculation.checks and step_count <= _FEW_STEPS:
            short = [item for item in items if item.kind not in ("heading", "table", "figure") or _is_short(item)]
            return set(map(id, [*short, *figures]))
        checks = [item for item in items if item.kind == "check" and item.content in self.governing]
        tables = [item for item in items if item.number and _is_short(item)][-_BODY_TABLES:]
        tables += [item for item in items if item.kind == "table" and item.content.telling]
        opening = [item for item in items if item.kind != "heading"][:1]
        texts = [item for item in (opening if step_count else items) if item.kind == "text"]
        return set(map(id, [*cautions, *checks, *tables, *figures, *texts]))

    def _body_figures(self, chapter: Chapter) -> list[Item]:
        """The most telling one. If the summary has that, any other drawing by utilisation takes its place."""
        figures = ranked_figures(chapter)
        if figures and figures[0] is self.picture and self.detail != "full":
            figures = [figure for figure in figures[1:] if is_graded(figure)]
        return figures[:1]

    def _needed(self, chapter: Chapter, items: Sequence[Item]) -> list[Item]:
        """The working without minor checks, the words that announce them, and any figure but the chapter's first.

        A chapter in which no check governs is there for its results, and keeps all its figures.
        """
        figures = [item for item in chapter.whole if item.kind == "figure"]
        if governing(chapter.calculation.checks):
            figures = figures[:1]
        kept_figures = set(map(id, figures)) - {id(self.picture)}
        kept: list[Item] = []
        place = ""  # of the minor check that comes next
        for item in reversed(items):
            if item.kind == "check":
                place = item.content.place if self._is_minor(item.content) else ""
                if self._is_minor(item.content) or item.content.demand is None:
                    continue
            if item.kind == "text" and place and item.content.text.endswith(f" {place}."):
                continue
            if item.kind != "figure" or id(item) in kept_figures:
                kept.append(item)
        return _without_idle_texts(kept[::-1])

    def _shortened(self, items: Sequence[Item]) -> Iterator[Item]:
        """The items without the omitted terms, and with each formula once unless the detail is full."""
        for item in items:
            if item.kind == "givens":
                if givens := self._kept(item.content):
                    yield with_linked_sources(evolve(item, content=givens), self.derivations)
            elif item.kind == "step":
                if id(item.content) not in self.omitted:
                    yield self._first_or_repeated(item)
            elif item.kind == "table" and item.extra:
                arrays = self._kept(item.extra)
                if len(arrays) == len(item.extra):
                    yield item
                elif arrays:
                    yield evolve(item, content=array_grid(arrays, self.system))
            else:
                yield item

    def _kept(self, terms: Sequence[Term]) -> list[Term]:
        return [term for term in terms if id(term) not in self.omitted]

    def _first_or_repeated(self, item: Item) -> Item:
        working, _ = item.extra
        key = formula_key(item.content) if working.symbols and self.detail != "full" else None
        first = item if key is None else self.formulas.setdefault(key, item)
        return item if first.number == item.number else repeated_step(item, first, self.system)

    def _with_last_steps(self, item: Item) -> list[Item]:
        if item.kind != "check":
            return [item]
        steps = self.derivations.last_steps(item.content, _LAST_STEPS)
        copies = [self._in_body(evolve(step, anchor="")) for step in steps]
        return [*input_citations(item.content, steps, self.derivations, self.system), *copies, item]

    def _in_body(self, step: Item) -> Item:
        """The body, too, prints each formula once, but again where its symbols differ."""
        key = formula_key(step.content)
        first = self.formulas.get(key, step)
        as_printed = (key, step.content.symbol, *inputs_by_symbol(step.content))
        is_repeated = as_printed in self.formulas_in_body and first.number != step.number
        self.formulas_in_body.add(as_printed)
        return repeated_step(step, first, self.system) if is_repeated else step


def _terms(chapter: Chapter) -> Iterator[Term]:
    for item in chapter.whole:
        if item.kind == "givens":
            yield from item.content
        elif item.kind == "step":
            yield item.content


def _result_key(term: Term) -> Hashable:
    """A symbol alone does not tell a result, since a chapter may use it for several things."""
    return term.symbol, *digits(term)


def _is_short(item: Item) -> bool:
    """A table without a caption belongs to the steps above it, whatever its length."""
    return item.kind == "table" and (not item.number or len(item.content.rows) <= _SHORT_TABLE)


def _without_empty_headings(items: Sequence[Item]) -> list[Item]:
    following = [*(item.kind for item in items[1:]), "heading"]
    return [item for item, kind in zip(items, following, strict=False) if not item.kind == kind == "heading"]


def _without_idle_texts(items: Sequence[Item]) -> list[Item]:
    """The items without a text that only names the place of the check under it, or that its section has had."""
    kept = []
    said: set[Hashable] = set()
    for item, following in zip(items, [*items[1:], None], strict=False):
        if item.kind == "heading":
            said.clear()
        if item.kind == "text":
            words = item.content.text
            provision = item.content.provision
            is_announcement = following and following.kind == "check" and _announces(item, following.content)
            if is_announcement or (provision and (words, provision) in said):
                continue
            said.add((words, provision))
        kept.append(item)
    return kept


def _announces(text: Item, check: Check) -> bool:
    return bool(text.content.text == f"{check.name}: the governing case is {check.place}.")


def _with_inputs_joined(items: Sequence[Item]) -> list[Item]:
    """The items, with one list for inputs that have come to stand in a row."""
    joined: list[Item] = []
    for item in items:
        if joined and item.kind == joined[-1].kind == "givens":
            joined[-1] = evolve(item, content=[*joined[-1].content, *item.content])
        else:
            joined.append(item)
    return joined


def _in_appendix(item: Item) -> Item:
    return evolve(item, number=f"A.{item.number}") if item.kind == "heading" else item


def _left_for_appendix(items: Sequence[Item], in_body: Collection[int], chapter_number: int) -> Iterator[Item]:
    """The items that are not in the body. Where steps lead to a check that is, a line says so."""
    for before, item in zip([None, *items], items, strict=False):
        if id(item) not in in_body:
            yield item
        elif item.kind == "check" and before and before.kind == "step" and id(before) not in in_body:
            yield check_pointer(item, chapter_number)


def _with_leads(items: Sequence[Item]) -> Iterator[Item]:
    """The items, with each text that introduces inputs or steps marked to stay on their page."""
    for item, following in zip(items, [*items[1:], None], strict=False):
        leads = item.kind == "text" and following is not None and following.kind in ("givens", "step")
        yield evolve(item, extra=True) if leads else item
