"""Write fibre_braces.json and fibre_rods.json: OpenSeesPy's peak drifts of a storey of crossed pipes of fibres.

The bay is 6 m by 3.5 m. The floor's mass makes one pipe yield at 0.3 g, and a dashpot on the floor gives 2 % of
damping. No code of Seismark's solves it. It needs `pip install openseespy`, and a few minutes.
"""

import json
import math
import sys
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from make_struts import advance, choose, elastic, floor, material, node, start, tags, tube

E, F_Y, GRAVITY = 210e9, 300e6, 9.80665
BAY, HEIGHT = 6.0, 3.5
PIPES = {
    "300x8": (0.3, 0.008),
    "240x7": (0.24, 0.007),
    "200x6": (0.2, 0.006),
    "140x5": (0.14, 0.005),
    "100x4": (0.1, 0.004),
}
RODS = {"60x3": (0.06, 0.003), "40x3": (0.04, 0.003)}  # they buckle at less than a tenth of their yield load
MOTIONS, PEAK, SECONDS, INTERVAL, SUBSTEPS = 16, 7.0, 4.0, 0.01, 5
DAMPING = 0.02


def storey(diameter, wall):
    """The floor's joint, and its mass."""
    area = math.pi * wall * (diameter - wall)
    diagonal = math.hypot(BAY, HEIGHT)
    cosine = BAY / diagonal
    mass = round(area * F_Y * cosine / (0.3 * GRAVITY))
    stiffness = 2 * E * area / diagonal * cosine**2
    start()
    feet = [node(x, 0) for x in (0, BAY)]
    tops = [node(x, HEIGHT) for x in (0, BAY)]
    for foot, top, opposite in zip(feet, tops, tops[::-1], strict=True):
        ops.fix(foot, 1, 1, 1)
        elastic(foot, top, E, 1.0, 1e-6)
        tube(foot, opposite, diameter, wall, F_Y, parts=10)
    floor(tops, mass)
    ops.fix(anchor := node(0, HEIGHT), 1, 1, 1)
    dashpot = material("Elastic", 0.0, 2 * DAMPING * math.sqrt(stiffness * mass))
    ops.element("zeroLength", next(tags), anchor, tops[0], "-mat", dashpot, "-dir", 1)
    return tops[0], mass


def peak_drift(joint, ground):
    """The ground stays at rest for a second after its motion."""
    ops.timeSeries("Path", 1, "-dt", INTERVAL, "-values", *ground)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    choose("Transient", "HHT", 0.8)  # which damps only the highest frequencies
    peak = 0.0
    for _ in range(SUBSTEPS * round((SECONDS + 1) / INTERVAL)):
        advance(INTERVAL / SUBSTEPS)
        peak = max(peak, abs(ops.nodeDisp(joint, 1)))
    return round(peak, 5)


def write(file, pipes):
    from support import shaking

    answers = {}
    for name, (diameter, wall) in pipes.items():
        drifts = []
        for seed in range(MOTIONS):
            joint, mass = storey(diameter, wall)
            drifts.append(peak_drift(joint, shaking(seed, PEAK, SECONDS)))
        answers[name] = {"diameter": diameter, "wall": wall, "mass": mass, "drifts": drifts}
        print(name, np.mean(drifts), flush=True)
    Path(__file__).with_name(file).write_text(json.dumps(answers) + "\n")


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parents[1]))
    write("fibre_braces.json", PIPES)
    write("fibre_rods.json", RODS)
