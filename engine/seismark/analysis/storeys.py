"""The drifts of storeys."""

from contextlib import suppress

import numpy as np

from seismark.analysis.piers import Outputs
from seismark.model import Building
from seismark.units import Array


def edge_drift_names(building: Building, direction: str) -> list[str]:
    """The outputs that hold the drifts of the plan's two edges; in a planar model, the drift."""
    return [f"drift_{direction}_{side}" for side in ("low", "high")] if building.spatial else [f"drift_{direction}"]


def edge_drifts(building: Building, effects: Outputs, direction: str, *, with_skew_frames: bool = False) -> Array:
    """The size of the larger drift of the plan's two edges; in a planar model, of the drift.

    With ``with_skew_frames``, the drifts along the skew frames that are nearer to this direction count too.
    """
    drifts = [np.abs(effects[name]) for name in edge_drift_names(building, direction)]
    if with_skew_frames:
        with suppress(KeyError):  # a building with no skew frame has no such output
            of_all_lines = np.abs(effects[f"skew_drift_{direction}"])
            drifts += np.split(of_all_lines, of_all_lines.shape[-1] // building.count, axis=-1)
    return np.asarray(np.max(drifts, axis=0))
