"""The vertical base reactions of the source's gravity cases, against which the loads that were read are held."""

from collections import defaultdict
from collections.abc import Sequence

from seismark.units import FORCE
from seismark_importers.source_model import Pattern, Reaction
from seismark_importers.tabular.export import EVERY_OTHER_FIELD, Export

_STATIC_LOADS = "Load Case Definitions - Linear Static|Case - Static 1 - Load Assignments"
_VERTICAL = "FZ|GlobalFZ"


def read_reactions(export: Export, patterns: Sequence[Pattern]) -> tuple[Reaction, ...]:
    """The reactions of the linear static cases that hold only gravity patterns."""
    weights = [pattern for pattern in patterns if pattern.kind != "other"]
    names = {pattern.name for pattern in weights}
    reactions = []
    for entry in export.rows("Base Reactions", harmless=EVERY_OTHER_FIELD):
        case = entry["Output Case|Load Case/Combo"]
        factors = _defined_factors(export, case) or _most_factors(weights, case)
        is_static = entry.word("Case Type") in ("linstatic", "")
        if is_static and factors and set(factors) <= names and entry[_VERTICAL]:
            reactions.append(Reaction(case=case, factors=factors, force=entry.number(_VERTICAL, FORCE)))
    return tuple(reactions)


def _defined_factors(export: Export, case: str) -> dict[str, float]:
    """The factor on each pattern of a case, if the export defines it."""
    factors: dict[str, float] = defaultdict(float)
    for entry in export.grouped(_STATIC_LOADS, "Name|Case", harmless=EVERY_OTHER_FIELD).get(case, []):
        factors[entry["Load Name"]] += entry.number("Load SF", default=1.0)
    return dict(factors)


def _most_factors(weights: Sequence[Pattern], case: str) -> dict[str, float]:
    """A case that is not defined, but is named after a pattern, may hold every pattern of that kind."""
    kinds = {pattern.kind for pattern in weights if pattern.name == case}
    return {pattern.name: 1.0 for pattern in weights if pattern.kind in kinds}
