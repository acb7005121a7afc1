"""Columns that yield about both axes in a history, although their two strengths are independent in the model."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from seismark.analysis.response import Response
from seismark.calculation import Calculation
from seismark.model import Member

_YIELDED = 1e-4  # rad


def caution_independent_axes(calc: Calculation, responses: Sequence[Response]) -> None:
    """Caution once if one end of a column with given strengths yields about both axes under one record."""
    if not any(_yields_about_both_axes(response) for response in responses if response.building.spatial):
        return
    sentence = (
        "Columns whose yield moments are given yield about both axes. The model lets them reach both at once, so along "
        "a diagonal they may be 40 % too strong, or more, and the drifts too small. Give their shapes and materials."
    )
    if sentence not in calc.cautions:
        calc.caution(sentence)


def _yields_about_both_axes(response: Response) -> bool:
    by_end = defaultdict(list)
    for index, hinge in enumerate(response.system.hinges):
        column = hinge.place.owner
        if isinstance(column, Member) and column.kind == "column" and not column.section.material:
            by_end[column, hinge.place.end].append(index)
    pairs = [hinges for hinges in by_end.values() if len(hinges) == 2]
    if not pairs:
        return False
    has_yielded = np.nan_to_num(response.peaks("hinge_deformation")) > _YIELDED
    return bool(has_yielded[:, pairs].all(axis=2).any())
