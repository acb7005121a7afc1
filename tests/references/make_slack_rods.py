"""Print OpenSeesPy's peak drifts of a storey with crossed slender rods, for tests/test_struts.py.

Each rod is an elastic spring in series with two all but rigid laws side by side: a gap that yields in tension, and a
plastic law that has strength in compression alone. Damping is 2 % with both rods at work.
No code of Seismark's solves it. It needs `pip install openseespy`.
"""

import math
import sys
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

RIGID = 1000  # times the rod's stiffness
GROUND, FLOOR = 1, 2  # nodes


def advance(step):
    """Newton's method can cycle where a rod comes taut. Iterating with a rigid tangent is slow, but sure."""
    if ops.analyze(1, step):
        ops.test("NormUnbalance", 1.0, 200_000)
        ops.algorithm("ModifiedNewton", "-initial")
        assert not ops.analyze(1, step)
        ops.test("NormUnbalance", 1.0, 10)
        ops.algorithm("Newton")


def rods_in_series(stiffness, tension, compression):
    rigid = RIGID * stiffness
    ops.uniaxialMaterial("Elastic", 1, stiffness / (1 - 1 / RIGID))
    ops.uniaxialMaterial("ElasticPPGap", 2, rigid, tension, 0.0, 0.0, "damage")
    ops.uniaxialMaterial("ElasticPP", 3, rigid, 1e-15, -compression / rigid)
    ops.uniaxialMaterial("Parallel", 4, 2, 3)
    for node in (3, 4):  # one within each rod
        ops.node(node, 0.0)
    for tag, (start, end, law) in enumerate([(GROUND, 3, 1), (3, FLOOR, 4), (4, GROUND, 1), (FLOOR, 4, 4)], 1):
        ops.element("zeroLength", tag, start, end, "-mat", law, "-dir", 1)


def peak_drift(ground, dt, *, mass, stiffness, tension, compression, frame=0.0, substeps=40, rods=rods_in_series):
    """The stiffness and strengths are one rod's along the floor, and ``frame`` is the stiffness of the columns."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    for node in (GROUND, FLOOR):
        ops.node(node, 0.0)
    ops.fix(GROUND, 1)
    ops.mass(FLOOR, mass)
    rods(stiffness, tension, compression)
    ops.uniaxialMaterial("Elastic", 5, frame, 2 * 0.02 * math.sqrt(2 * stiffness * mass))
    ops.element("zeroLength", 5, GROUND, FLOOR, "-mat", 5, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *ground)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1.0, 10)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    peak = 0.0
    for _ in range((len(ground) - 1) * substeps):
        advance(dt / substeps)
        peak = max(peak, abs(ops.nodeDisp(FLOOR, 1)))
    return peak


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parents[1]))
    from support import shaking

    diagonal = math.hypot(6, 3)
    cosine = 6 / diagonal
    for seed in range(3):
        drift = peak_drift(
            shaking(seed, 12),
            0.01,
            mass=50e3,
            stiffness=200e6 / diagonal * cosine**2,
            tension=300e3 * cosine,
            compression=15e3 * cosine,
        )
        print(seed, np.round(drift, 5))
