"""The short forms of steps, checks and options. They are ordinary items, which any house style prints."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from attrs import evolve
from markupsafe import Markup

from seismark.calculation import Check, Status, Step, Term
from seismark.report.arrangement import varies
from seismark.report.chapters import Item, utilisation_text
from seismark.report.derivations import Derivations, inputs_by_symbol
from seismark.report.symbols import prose, quantity_html, symbol_html
from seismark.report.tables import Grid, Head, text_heads
from seismark.report.typeset import figures_needed
from seismark.units.kinds import UnitSystem

CHECKS_LAYOUT = "text checks"
_SEMICOLON = Markup("; ")


def step_link(number: str) -> Markup:
    """A step's number, as a link to the step."""
    return Markup('<a href="#e{0}">({0})</a>').format(number)


def with_linked_sources(givens: Item, derivations: Derivations) -> Item:
    """Inputs in which each one that quotes an earlier step has a link to it."""
    linked = []
    for given in givens.content:
        step = derivations.step_of(given)
        if step and given.source == f"as in ({step.number})":
            given = evolve(given, source=Markup("as in {}").format(step_link(step.number)))
        linked.append(given)
    return evolve(givens, content=linked)


def repeated_step(item: Item, first: Item, system: UnitSystem) -> Item:
    """A step whose formula was printed before, as one line: its inputs, its result and where the formula stands.

    An input that has another symbol in that formula names it.
    """
    step: Step = item.content
    working, place = item.extra
    figures = figures_needed(step, system, item.entry)
    inputs = []
    for leaf, printed in zip(inputs_by_symbol(step).values(), inputs_by_symbol(first.content), strict=True):
        value = _entry_html(leaf, item.entry, system, figures)
        stands_for = "" if printed == leaf.symbol else Markup(" (for&nbsp;{})").format(symbol_html(printed))
        inputs.append(Markup("{}&nbsp;=&nbsp;{}{}").format(symbol_html(leaf.symbol), value, stands_for))
    line = Markup("({}) {}{}: {}&nbsp;=&nbsp;<b>{}</b>, by {}{}").format(
        item.number,
        prose(step.title),
        f", for {place}" if place else "",
        working.symbol,
        working.result,
        step_link(first.number),
        " with " + _SEMICOLON.join(inputs) if inputs else "",
    )
    return Item("remark", line, item.number, "again", anchor=item.anchor)


def _entry_html(term: Term, entry: int, system: UnitSystem, figures: int = 4) -> Markup:
    values = np.ravel(term.si)
    return quantity_html(values[entry if len(values) > 1 else 0], term.kind, system, figures)


def input_citations(check: Check, steps: Sequence[Item], derivations: Derivations, system: UnitSystem) -> list[Item]:
    """A line that says where each input of a check and of its last steps comes from."""
    own = {id(step.content) for step in steps}
    users = [*(step.content for step in steps), check]
    inputs = {id(used): used for user in users for used in derivations.uses[id(user)] if id(used) not in own}
    cited = []
    for term in inputs.values():
        assert isinstance(term, Term)
        step = derivations.step_of(term)
        value = "" if varies(term) else Markup("&nbsp;=&nbsp;") + _entry_html(term, 0, system)
        source = step_link(step.number) if step else f"({term.source or 'given'})"
        title = prose(f"{term.title} " if term.title else "")
        cited.append(Markup("{}{}{} {}").format(title, symbol_html(term.symbol), value, source))
    return [Item("remark", Markup("From: {}.").format(_SEMICOLON.join(cited)), extra="from")] if cited else []


def check_pointer(check: Item, chapter_number: int) -> Item:
    """The line that ends a working whose check is printed in the body."""
    line = Markup('These steps lead to <a href="#{0}">check {0}</a>, in chapter {1}.')
    return Item("remark", line.format(check.number, chapter_number), extra="again")


def checks_table(checks: Sequence[Item], boxed: Collection[str], caption: str, system: UnitSystem) -> Item:
    """Checks with a row each. Those whose numbers are in ``boxed`` are also printed with their working."""
    heads = [*text_heads("", caption, "Clause"), Head(Markup("Utilisation"), Markup(), numeric=True)]
    heads.append(Head(Markup(), Markup(), numeric=True))
    rows = [_check_row(item, item.number in boxed, system) for item in checks]
    return Item("table", Grid(Markup(), heads, rows, Markup(), CHECKS_LAYOUT))


def _check_row(item: Item, is_boxed: bool, system: UnitSystem) -> list[Markup]:
    check: Check = item.content
    number = Markup('<a href="#{0}">{0}</a>' if is_boxed else '<span id="{0}">{0}</span>').format(item.number)
    words = [prose(", ".join(filter(None, (check.name, check.place))))]
    if check.demand is not None and check.capacity is not None:
        sign = "≤" if check.status == Status.PASS else "≥" if check.utilisation == 1 else ">"
        demand, capacity = (_entry_html(side, 0, system) for side in (check.demand, check.capacity))
        words[0] += Markup(": {} {} {}").format(demand, sign, capacity)
    if check.reason:
        words.append(prose(check.reason))
    provision = check.provision
    clause = Markup() if provision.clause == "mechanics" else Markup("{}").format(provision)
    if provision.standing.mark != "confirmed" and provision.clause not in ("mechanics", "own criterion", "limit"):
        clause += Markup(' <span class="{0}">{0}</span>').format(provision.standing.mark)
    badge = Markup('<span class="badge {}">{}</span>').format(check.status.replace(" ", "-"), check.status)
    return [number, Markup(". ").join(words), clause, Markup(utilisation_text(check.utilisation)), badge]


def options_in_brief(table: Item) -> Item:
    """A table of options as a list, with those that are set before the defaults."""
    grid: Grid = table.content
    groups: dict[str, list[Markup]] = {"set": [], "default": []}
    for key, meaning, value, source in grid.rows:
        groups.setdefault(source, []).append(Markup("{} [{}]: <b>{}</b>").format(meaning, key.striptags(), value))
    parts = [Markup("<b>Table {} {}.</b> {}").format(table.number, grid.caption, grid.note)]
    for label, entries in groups.items():
        if entries:
            parts.append(Markup("<i>{}:</i> ").format(label.capitalize()))
            parts += entries
    return Item("remark", Markup("<br>").join(parts), table.number, "brief")
