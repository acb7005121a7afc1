"""Whether two suites hold the same record, however it was scaled, signed, turned, rounded, padded or resampled."""

from collections.abc import Sequence

import numpy as np

from seismark.motion import Motion, Record
from seismark.units import Array

_STEP = 0.01  # s
_ROUND_OFF = 1e-6
_ALIKE = 0.8  # the correlation above which two components are one record; unrelated ones stay below about 0.5


def share_a_record(first: Sequence[Motion], second: Sequence[Motion]) -> bool:
    """Whether a component of one suite correlates with a motion of the other, at any angle and at any delay."""
    return _holds_a_component(first, second) or _holds_a_component(second, first)


def _holds_a_component(holding: Sequence[Motion], others: Sequence[Motion]) -> bool:
    """Whether some sum of the components of one of these motions is a component of the others."""
    bases = [_basis(motion) for motion in holding]
    shapes = [_shape(record) for motion in others for record in motion.components.values()]
    length = 2 ** int(np.ceil(np.log2(2 * max(each.shape[-1] for each in (*bases, *shapes)))))
    transforms = [np.fft.rfft(shape, length).conj() for shape in shapes]
    for basis in bases:
        own = np.fft.rfft(basis, length)
        if any(np.linalg.norm(np.fft.irfft(own * other), axis=0).max() > _ALIKE for other in transforms):
            return True
    return False


def _basis(motion: Motion) -> Array:
    """Rows that do not correlate with each other, from which each component of a motion can be summed."""
    shapes = [_shape(record) for record in motion.components.values()]
    longest = max(map(len, shapes))
    padded = [np.pad(shape, (0, longest - len(shape))) for shape in shapes]
    _, sizes, rows = np.linalg.svd(padded, full_matrices=False)
    return np.asarray(rows[sizes > _ROUND_OFF])


def _shape(record: Record) -> Array:
    """The accelerations at the common step, with a sum of squares of 1."""
    times = np.arange(len(record.acceleration)) * record.dt
    samples = np.interp(np.arange(0, times[-1] + _STEP / 2, _STEP), times, record.acceleration)
    return np.asarray(samples / (np.linalg.norm(samples) or 1.0))
