"""A member that works one way, as a rod or an infill's strut does.

In its weaker sense it gives way at that sense's small strength, and it straightens again at no force. Back at the
furthest point that it has reached it comes taut, and follows its backbone. So it is the sum of two laws: a plastic one
of the small strength in one sense alone, and a gap that has the backbone, and widens as it yields.
"""

from seismark.compiling import inlined
from seismark.model.laws import TAKE_UP, YIELD
from seismark.solver.kernel.hysteresis import backbone
from seismark.solver.kernel.states import Links, LinkState


@inlined
def gives_way(k: Links, i: int, side: int) -> bool:
    return bool(k.law[i, YIELD + side] < k.law[i, YIELD + 1 - side])


@inlined
def resistance(k: Links, s: LinkState, i: int, side: int, z: float) -> float:
    if gives_way(k, i, side):
        return float(k.law[i, YIELD + side])
    furthest = max(z, s.reach[i, side])
    taken_up = max(1 - (furthest - z) / k.law[i, TAKE_UP], 0.0)
    return float(taken_up * backbone.force(k, s, i, side, furthest, furthest))


@inlined
def branch(k: Links, s: LinkState, i: int, side: int, z: float) -> tuple[float, float]:
    if gives_way(k, i, side):
        return -backbone.FAR, backbone.FAR
    return backbone.narrowed(backbone.branch(k, s, i, z), s.reach[i, side] - k.law[i, TAKE_UP], z)
