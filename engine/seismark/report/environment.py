"""The sandbox in which templates run. They can read what they are given, and nothing else."""

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np
from jinja2 import ChoiceLoader, DictLoader, PackageLoader, StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from seismark.calculation import Term
from seismark.report.arrangement import varies
from seismark.report.chapters import utilisation_text
from seismark.report.fitting import has_long_word, in_parts, in_rows, is_long_symbol
from seismark.report.symbols import place_html, prose, quantity_html, symbol_html, unit_html
from seismark.units.kinds import UnitSystem


class _Sandbox(ImmutableSandboxedEnvironment):
    """The environment of templates, in which they can read the results but change nothing."""

    def is_safe_callable(self, obj: Any) -> bool:
        """jinja alone would let a template add a check to a calculation, or have an array write a file."""
        owner = getattr(obj, "__self__", obj)
        return super().is_safe_callable(obj) and (
            isinstance(owner, str | dict | list | tuple | datetime.date)
            or type(owner).__module__.startswith("jinja2.")
            or any(obj is each for each in self.globals.values())
        )


def environment(system: UnitSystem, more: Mapping[str, str] | None = None) -> ImmutableSandboxedEnvironment:
    def value(term: Term, figures: int = 4) -> Markup:
        if varies(term):
            return Markup("tabulated")
        prefix = "each " if np.size(term.si) > 1 else ""
        return prefix + quantity_html(np.ravel(term.si)[0], term.kind, system, figures)

    sandbox = _Sandbox(
        loader=ChoiceLoader([PackageLoader("seismark_templates", "."), DictLoader(more or {})]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    sandbox.filters.update(
        prose=prose,
        place=place_html,
        symbol=symbol_html,
        value=value,
        unit=lambda kind: unit_html(kind, system),
        utilisation=utilisation_text,
        in_parts=in_parts,
        in_rows=in_rows,
    )
    sandbox.tests.update(with_long_word=has_long_word, long_symbol=is_long_symbol)
    return sandbox
