"""Print how far a slack frame's drifts depend on where its rods' small strength in compression acts.

Give it a project of one storey, 6 m by 3.5 m and 60 t, with rods of 12 cm² that take 330 and 3.3 kN, and a suite "s".
In series, that strength acts only once a rod has buckled, as in Seismark. Side by side, it also rubs whenever a taut
rod shortens. The two differ by 1 % of a rod's force. It needs `pip install openseespy`.
"""

import math
import sys

import numpy as np
import openseespy.opensees as ops
from make_slack_rods import FLOOR, GROUND, peak_drift, rods_in_series

from seismark.motion.readers import read_suite
from seismark.run import load, run

DIAGONAL = math.hypot(6, 3.5)
COSINE = 6 / DIAGONAL
STOREY = {
    "mass": 60e3,
    "stiffness": 210e9 * 12e-4 / DIAGONAL * COSINE**2,
    "tension": 330e3 * COSINE,
    "compression": 3.3e3 * COSINE,
    "frame": 2 * 3 * 210e9 * 1e-7 / 3.5**3,
}


def rods_side_by_side(stiffness, tension, compression):
    ops.uniaxialMaterial("ElasticPPGap", 2, stiffness, tension, 0.0, 0.0, "damage")
    ops.uniaxialMaterial("ElasticPP", 3, stiffness, 1e-12, -compression / stiffness)
    ops.uniaxialMaterial("Parallel", 4, 2, 3)
    ops.element("zeroLength", 1, GROUND, FLOOR, "-mat", 4, "-dir", 1)
    ops.element("zeroLength", 2, FLOOR, GROUND, "-mat", 4, "-dir", 1)


if __name__ == "__main__":
    project = load(sys.argv[1])
    records = [motion.components["x"] for motion in read_suite(project.suites["s"])]
    for rods, substeps in ((rods_side_by_side, 8), (rods_side_by_side, 40), (rods_in_series, 40)):
        drifts = [peak_drift(each.acceleration, each.dt, **STOREY, substeps=substeps, rods=rods) for each in records]
        print(f"OpenSeesPy, {rods.__name__}, {substeps} substeps:", np.round(drifts, 4))
    print("Seismark:", run(project).runs["h"].values["drift_x"].si.ravel().round(4))
