"""A frame with elastic braces: its storeys' strength, and the braces' stiffness that gives a design drift."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from seismark.calculation import Site
from seismark.model import (
    Building,
    Member,
    pick,
)
from seismark.solver import Effects, assemble, modes, spectrum_response
from seismark.units import (
    Array,
)
from seismark_irregular.brace_options import Options
from seismark_irregular.elastic import drift_ratios, elastic_spectrum, plateau_end

_MOST_PASSES = 200
_FULL_PASSES = 20  # after these, each pass takes half its step, so that the stiffness cannot swing to and fro


@frozen(eq=False)
class BracedResponse:
    """The building with elastic braces of this axial stiffness in each storey."""

    stiffness: Array
    effects: Effects
    period: float
    short_period_factor: float  # on the drifts
    drift_over_design: Array  # by storey

    @property
    def strokes(self) -> Array:
        """The largest elongation of a brace in each storey."""
        strokes = np.zeros(len(self.stiffness))
        storeys = [place.storey for place in self.effects.system.places["device_stroke"]]
        np.maximum.at(strokes, storeys, self.short_period_factor * self.effects["device_stroke"])
        return strokes


def brace_slopes(building: Building, options: Options) -> Array:
    """The braces' angles from the direction, with a row for each storey and a column for each place."""
    groups = options.groups(*np.ones((2, building.count)))
    return np.array([[s for group in groups for s in group.slopes(building, n)] for n in range(building.count)])


def stiffened(
    building: Building,
    site: Site,
    options: Options,
    members: Sequence[Member] | None,
    design_drift: Array,
    base_strength: float,
) -> BracedResponse:
    """Repeat the modal analysis until every braced storey has its design drift ratio, and no storey has more."""
    direction = options.direction
    spectrum = elastic_spectrum(site, building.damping)
    corner_period = plateau_end(site)
    horizontal_share = options.count * (np.cos(brace_slopes(building, options)) ** 2).sum(axis=1)
    k = np.zeros(building.count)
    unyielding = np.full(building.count, 1e15)
    may_hold_braces = options.holds(building) > 0
    base = building.basement_storeys(direction)
    for passes in range(_MOST_PASSES):
        natural_modes = modes(assemble(building, options.groups(k, unyielding), members=members, elastic=True))
        effects = spectrum_response(
            natural_modes, direction, spectrum.ordinates(natural_modes.periods), "cqc", building.damping
        )
        period = natural_modes.periods[natural_modes.fundamental(direction)]
        base_shear = effects[f"shear_{direction}"][base]
        reduction = max(float(base_shear / max(base_strength, base_shear / options.q)), 1.0)
        short_period_factor = min((1 + (reduction - 1) * max(corner_period / period, 1)) / reduction, 3)
        drift_over_design = short_period_factor * drift_ratios(building, effects, direction) / design_drift
        if drift_over_design.max() <= 1 and np.all((drift_over_design > 0.995) | (k == 0)):
            break
        # The frame's storey stiffness, as the axial stiffness of a brace that would equal it.
        frame_stiffness = effects[f"frame_shear_{direction}"] / effects[f"drift_{direction}"] / horizontal_share
        next_k = np.clip((k + frame_stiffness) * drift_over_design / 0.998 - frame_stiffness, 0, 300 * frame_stiffness)
        next_k = next_k if passes < _FULL_PASSES else (k + next_k) / 2
        next_k = np.where(may_hold_braces & (next_k >= 1e-3 * frame_stiffness), next_k, 0)
        if np.allclose(next_k, k, rtol=5e-4):  # the braces can do no more for the storeys that still drift too far
            break
        k = next_k
    return BracedResponse(
        stiffness=k,
        effects=effects,
        period=period,
        short_period_factor=short_period_factor,
        drift_over_design=drift_over_design,
    )


def storey_strengths(building: Building, members: Sequence[Member] | None, direction: str) -> Array:
    """Each storey's shear with its columns yielded at both ends, under gravity. What has no strength adds none."""
    strength = np.zeros(building.count)
    for springs in (each for each in building.springs if each.direction == direction and each.strength):
        for index, storey in enumerate(springs.storeys.indices(building.count)):
            strength[storey] += pick(springs.strength or (), index)
    if building.members:
        system = assemble(building, members=members)
        for link, share in zip(system.hinges, system.hinge_shares(system.from_gravity), strict=True):
            column = link.place.owner
            if isinstance(column, Member) and column.kind == "column" and link.place.axis:
                moment = share * min(link.law.positive, link.law.negative)
                along = column.bending["strong" if link.place.axis == "strong" else "weak"].share(direction)
                strength[column.storey] += along**2 * moment / _lever(building, column, link.place.end)
    return strength


def _lever(building: Building, column: Member, end: int) -> float:
    """The height over which a column's hinge resists the storey's shear. One between the floors resists none."""
    at_floor = [column.start[2] == column.storey, column.end[2] == column.storey + 1]
    if all(at_floor):
        return column.length
    return float(building.heights[column.storey]) if at_floor[end] else np.inf
