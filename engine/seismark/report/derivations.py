"""Which steps and inputs lie behind which: a report follows this to shorten its working and to cite it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from seismark.calculation import Check, Step, Term
from seismark.calculation.expression import Constant, Expression, Operation, reduces, terms
from seismark.report.arrangement import digits
from seismark.report.chapters import Chapter, Item
from seismark.report.symbols import split_symbol


class Derivations:
    """The terms and checks of a report's chapters, each with the printed terms that it uses."""

    def __init__(self, chapters: Sequence[Chapter]) -> None:
        self.uses: dict[int, list[Term | Check]] = {}  # by the id of a term or a check
        self.steps: dict[int, Item] = {}  # by the id of a step
        self._by_value: dict[Hashable, Step] = {}
        self._by_source: dict[str, Step] = {}
        for chapter in chapters:
            self._read(chapter)

    def _read(self, chapter: Chapter) -> None:
        latest: dict[str, Term] = {}  # by symbol
        for item in chapter.whole:
            block = item.content
            if item.kind == "givens":
                for given in block:
                    origin = self._by_source.get(given.source, self._by_value.get(_value_key(given)))
                    self.uses[id(given)] = [] if origin is None else [origin]
                    latest[given.symbol] = given
            elif item.kind == "step":
                self.uses[id(block)] = [latest[leaf.symbol] for leaf in block.inputs if leaf.symbol in latest]
                self.steps[id(block)] = item
                self._by_value[_value_key(block)] = block
                self._by_source[f"as in ({item.number})"] = block
                latest[block.symbol] = block
            elif item.kind == "check":
                explained = {term.symbol: term for term in block.explains}
                symbols = [side.symbol for side in (block.demand, block.capacity) if side is not None]
                quoted = [self._by_value.get(_value_key(term)) for term in explained.values()]
                shown = [latest.get(symbol) for symbol in symbols if symbol not in explained]
                self.uses[id(block)] = [term for term in (*shown, *quoted) if term is not None]

    def behind(self, ends: Iterable[Term | Check]) -> set[int]:
        """The ids of these terms and checks, and of all that they use, however remotely."""
        reached: set[int] = set()
        waiting = list(ends)
        while waiting:
            end = waiting.pop()
            if id(end) not in reached:
                reached.add(id(end))
                waiting += self.uses.get(id(end), [])
        return reached

    def step_of(self, term: Term | Check) -> Item | None:
        """The numbered step that is this term, or that this term quotes."""
        candidates = (term, *self.uses.get(id(term), []))
        return next((self.steps[id(each)] for each in candidates if id(each) in self.steps), None)

    def last_steps(self, check: Check, most: int) -> list[Item]:
        """The steps of its own chapter that are nearest to a check, in the order in which they are worked."""
        nearest: dict[int, Item] = {}
        waiting = list(self.uses[id(check)])
        while waiting and len(nearest) < most:
            if step := self.steps.get(id(waiting.pop(0))):
                nearest[id(step.content)] = step
                waiting += self.uses[id(step.content)]
        return [step for key, step in self.steps.items() if key in nearest]


def _value_key(term: Term) -> Hashable:
    """A quoted term keeps the title and the value of its step."""
    return term.title, *digits(term)


def formula_key(step: Step) -> Hashable | None:
    """Equal for steps that print the same formula, but for subscripts, such as those of another axis.

    It is None if one value of each input does not settle the result.
    """
    if not isinstance(step.expression, Operation) or np.ndim(step.si) > 1 or _has_reduction(step.expression):
        return None
    return split_symbol(step.symbol)[0], step.provision, _shape(step.expression, list(inputs_by_symbol(step)))


def inputs_by_symbol(step: Step) -> dict[str, Term]:
    """A step's inputs, in the order in which its formula first has them."""
    return {leaf.symbol: leaf for leaf in terms(step.expression)}


def _has_reduction(node: Expression) -> bool:
    return isinstance(node, Operation) and (reduces(node) or any(map(_has_reduction, node.operands)))


def _shape(node: Expression, symbols: Sequence[str]) -> Hashable:
    if isinstance(node, Operation):
        return node.name, *(_shape(operand, symbols) for operand in node.operands)
    if isinstance(node, Constant):
        return node.si, node.kind.name, node.symbol
    if isinstance(node, Term):
        return split_symbol(node.symbol)[0], symbols.index(node.symbol)
    return id(node)
