"""The jackets that a building needs to stand at all, where it collapses with every design of dampers alone."""

from collections.abc import Sequence

import numpy as np

from seismark_dampers.retrofit.space import NONE, Design, Space
from seismark_dampers.retrofit.trials import Trials

_STAGE = "seeking jackets with which it stands"


def needed_jackets(trials: Trials, layouts: Sequence[tuple[int, ...]]) -> Design | None:
    """A design that stands, with one of these layouts of dampers and with jackets in few storeys. None if none does.

    Each allowed jacket is tried on all the members that can take it, the cheapest first. With the first that stands,
    each storey from the top down loses its jackets if the building stands without them.
    """
    space = trials.space
    for choice in _plainest_choices(space):
        everywhere = tuple(np.where(space.fits[choice], choice, NONE).tolist())
        for sizes in layouts if space.fits[choice].any() else ():
            if _stands(trials, design := Design(sizes, everywhere)):
                return _thinned(trials, design)
    return None


def _plainest_choices(space: Space) -> list[int]:
    """The choices that stop at the joints, the cheapest first. No jacket round a joint changes the analysis."""
    numbers = [number for number, choice in enumerate(space.choices) if not choice.through_joints]
    return sorted(numbers, key=lambda number: space.choices[number].price)


def _stands(trials: Trials, design: Design) -> bool:
    (screened,) = trials.screened([design], _STAGE)
    return not screened.has_collapsed and not trials.full(design, _STAGE).has_collapsed


def _thinned(trials: Trials, design: Design) -> Design:
    """The design without the jackets that it stands without: first those of beams, then those of each storey."""
    space = trials.space
    members = space.building.members
    beams = [member.form.spanning for member in members]
    storeys = [[member.storey == storey for member in members] for storey in reversed(range(space.building.count))]
    for is_dropped in (beams, *storeys):
        jackets = np.array(design.jackets)
        jackets[space.whole_of[is_dropped]] = NONE
        thinner = Design(design.sizes, tuple(jackets.tolist()))
        if thinner.jacketed.size and _stands(trials, thinner):
            design = thinner
    return design
