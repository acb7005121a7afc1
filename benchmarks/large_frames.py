"""Spatial frames with hinges, and how cost grows with the members and the record's length."""

import tempfile
import time
from pathlib import Path

import numpy as np

from measure import against_budget, command
from seismark.analysis import Context
from seismark.hooks import installed_plugins
from seismark.run import load
from seismark.solver import Ground, Integrator, assemble, damping_matrix, floor_loads, push, run_suite

PROJECT = """format = 1
project.title = "Space frame"
sites.s = {{ code = "ec8", type = 1, ground = "C", a_gR = "0.4 g" }}
sections.column = {{ shape = "HEM 320", f_y = "355 MPa", hardening = "2 %" }}
sections.beam = {{ shape = "IPE 450", f_y = "275 MPa", hardening = "2 %" }}
suites.a = {{ site = "s", count = 1, duration = "{seconds} s" }}
runs.push = {{ procedure = "pushover", target = "{target} m", eccentricity = "5 %" }}
runs.history = {{ procedure = "history", suite = "a" }}
[building]
damping = "3 %"
storeys = [{{ height = "3.5 m", loads = {{ dead = "6 kPa", live = "2 kPa" }}, repeat = {storeys} }}]
grid = {{ x = {lines}, y = {lines} }}
columns = [{{ section = "column" }}]
beams = [{{ section = "beam", direction = "x" }}, {{ section = "beam", direction = "y" }}]
"""


def text(storeys, bays, seconds=30):
    return PROJECT.format(
        storeys=storeys, lines=[f"{6 * i} m" for i in range(bays + 1)], target=0.14 * storeys, seconds=seconds
    )


def growth(folder):
    """In one process, warm, so that starting up does not hide the growth."""

    def costs(storeys, bays, repeats=1, step=None):
        (path := Path(folder, "p.toml")).write_text(text(storeys, bays))
        project = load(path)
        sites = {"s": installed_plugins().site_codes["ec8"].build(project.sites["s"].options)}
        (motion,) = Context(project, sites, None).motions("a")
        building, ground = project.building, Ground(np.tile(motion.sampled(("x", "y")), (repeats, 1)), motion.dt)
        start = time.process_time()
        system = assemble(building, p_delta=True)
        push(system, "x", floor_loads(system, "x", building.elevations), 0.14 * storeys)
        middle = time.process_time()
        run_suite(Integrator(system, damping_matrix(system, 0.03)), [ground], step=step)
        return np.array([len(building.members), middle - start, time.process_time() - middle])

    # Small and large take turns, so that a slow spell of the machine slows both. The least of three times counts.
    small, large, long = np.min([(costs(4, 2), costs(9, 5), costs(4, 2, 10)) for _ in range(3)], axis=0)
    members, pushover, history = large / small
    print(f"{members:.1f} times the members (from {small[0]:.0f}): pushover {pushover:.0f}x, history {history:.0f}x")
    print(f"10 times the record length: history {long[2] / small[2]:.1f}x")
    # By default only the strong part is refined, which is two thirds of one record but nine tenths of ten in a row.
    short, long = np.min([(costs(4, 2, step=0.005), costs(4, 2, 10, step=0.005)) for _ in range(3)], axis=0)
    print(f"  with a given step, so that the whole of both is refined: {long[2] / short[2]:.1f}x")


def main():
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "p.toml")).write_text(text(10, 5))
        for name, budget in (("push", 20), ("history", 60)):
            seconds, memory = command("run", path, "--json", "--only", name, repeats=1)
            against_budget(f"10 storeys, 5 x 5 bays, 2640 hinges: {name}", seconds, budget, "s")
            against_budget("  peak memory", memory, 1000, "MB")
        growth(folder)
