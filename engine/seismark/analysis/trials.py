"""A set of devices tried on the building: what it achieves, and the force that it costs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from seismark.analysis.context import Context
from seismark.analysis.curtailment import CURTAILMENT_OUTPUTS
from seismark.analysis.members import check_axial_forces, members_of
from seismark.analysis.response import HistoryOptions, Response, respond
from seismark.analysis.storeys import edge_drift_names
from seismark.analysis.suites import count_different
from seismark.calculation import Calculation
from seismark.model import Dampers
from seismark.units import Array

_MEAN_FROM = 7
_LEAST_FACTOR = 1 / 64
_LARGEST_FACTOR = 64


@frozen(eq=False)
class Trial:
    """The building's responses to a suite with one set of devices.

    A response for each bound of the devices' properties. Values are by storey, and the worse bound counts.

    They are the mean of seven or more different records, or else the worst; and NaN if any record did not finish.
    """

    responses: Sequence[Response]

    @property
    def statistic(self) -> str:
        """Which peak of the records counts: "mean" or "largest"."""
        motions = self.responses[0].motions
        return "mean" if count_different(motions) == len(motions) >= _MEAN_FROM else "largest"

    def counted(self, peaks: Sequence[Array]) -> Array:
        """The peaks that count, from a table for each response with a row a record."""
        by_response = np.mean(peaks, axis=1) if self.statistic == "mean" else np.max(peaks, axis=1)
        return np.asarray(np.max(by_response, axis=0))

    def peaks(self, name: str) -> Array:
        """The peaks that count of a group of outputs."""
        return self.counted([response.peaks(name) for response in self.responses])

    def drift_ratios(self, directions: Sequence[str]) -> Array:
        """Each storey's largest drift ratio in these directions; in a spatial model, at the edges.

        A skew frame or wall counts with the direction that is nearer to it.
        """
        first = self.responses[0]
        building = first.building
        names = [name for direction in directions for name in edge_drift_names(building, direction)]
        names += [name for direction in directions if (name := f"skew_drift_{direction}") in first.system.rows]
        drifts = np.concatenate([self.peaks(name) for name in names]).reshape(-1, building.count)
        return np.asarray(drifts.max(axis=0) / building.heights)

    def device(self, quantity: str) -> Array:
        """The largest "force", "stroke" or "velocity" of one device."""
        return self.counted([response.by_storey(f"device_{quantity}", "device_force") for response in self.responses])

    @property
    def total_force(self) -> float:
        """The sum over all devices of each one's peak force."""
        places = self.responses[0].system.places["device_force"]
        return float(self.peaks("device_force") @ [getattr(place.owner, "count", 1) for place in places])

    @property
    def column_forces(self) -> Array:
        """The largest axial force in a column, gravity included."""
        first = self.responses[0]
        sizes = self.peaks("member_axial")
        storeys = np.array([member.storey if member.kind == "column" else -1 for member in members_of(first.system)])
        return np.array([sizes[storeys == storey].max(initial=0) for storey in range(first.building.count)])

    def check_axial_forces(self, calc: Calculation) -> None:
        """Check the members' axial forces, if there are members, at their extremes in any record and at any bound."""
        if self.responses[0].building.members:
            lowest, highest = (
                {name: np.vstack([each[name] for each in side]) for name in CURTAILMENT_OUTPUTS}
                for side in zip(*(response.extremes() for response in self.responses), strict=True)
            )
            check_axial_forces(calc, self.responses[-1].system, lowest, highest, nonlinear=True)


def try_devices(
    context: Context,
    options: HistoryOptions,
    dampers: Sequence[Dampers],
    bounds: Sequence[float] = (1.0,),
    *,
    label: str = "",
    rough: bool = False,
) -> Trial:
    """Run the suite with these devices alone, without the project's, at each factor on their properties."""
    responses = []
    for factor in dict.fromkeys(bounds):
        bound_label = "" if factor == 1 else f"properties × {factor:g}"
        scaled = [group.scaled(factor) for group in dampers]
        whole_label = ", ".join(filter(None, (label, bound_label)))
        responses.append(respond(context, options, scaled, label=whole_label, rough=rough))
    return Trial(responses)


def scale_to_limit(
    context: Context, options: HistoryOptions, dampers: Sequence[Dampers], bounds: Sequence[float], limit: float
) -> tuple[float, Trial]:
    """The least factor on all the devices that meets a drift ratio, to 1 %, and the trial there.

    If no factor within a range of 64 either way meets it, the one that comes closest.
    """
    directions = list(dict.fromkeys(group.direction for group in dampers))
    utilisations: dict[float, float] = {}  # the largest drift ratio over its limit, at each factor so far

    def try_factor(factor: float, *, rough: bool) -> Trial:
        scaled = [group.scaled(factor) for group in dampers]
        trial = try_devices(context, options, scaled, bounds, label="scaling", rough=rough)
        utilisations[factor] = float(np.nan_to_num(trial.drift_ratios(directions).max() / limit, nan=np.inf))
        return trial

    def meets(factor: float) -> bool:
        if factor not in utilisations:
            try_factor(factor, rough=True)
        return utilisations[factor] <= 1

    high = 1.0
    while meets(high) and high > _LEAST_FACTOR and meets(high / 2):
        high /= 2
    while not meets(high) and high < _LARGEST_FACTOR and utilisations[high] <= utilisations.get(high / 2, np.inf):
        high *= 2
    if not meets(high):
        best = min(utilisations, key=utilisations.__getitem__)
        return best, try_factor(best, rough=False)
    low = high / 2
    while high > max(1.01 * low, _LEAST_FACTOR):
        middle = np.sqrt(low * high)
        if meets(middle):
            high = middle
        else:
            low = middle
    for step in range(6):  # the refined step may differ a little from the rough one
        factor = float(high * 1.005 ** (2**step - 1))
        trial = try_factor(factor, rough=False)
        if utilisations[factor] <= 1:
            break
    return factor, trial
