"""Two suites of 22 records, here at default accuracy and in OpenSeesPy at the records' own step."""

import time

import numpy as np

from measure import SHARED, needs_shared
from seismark.motion.readers import read_suite
from seismark.run import load, run
from seismark.solver.kernel import loop


def timed(clock, function, repeats=7):
    function()
    times = []
    for _ in range(repeats):
        start = clock()
        function()
        times.append(clock() - start)
    return float(np.median(times))


def in_kernel(project):
    """The share of a run that the compiled loop takes."""
    original, spent = loop.integrate, []

    def watched(*arguments):
        start = time.perf_counter()
        outcome = original(*arguments)
        spent.append(time.perf_counter() - start)
        return outcome

    loop.integrate, start = watched, time.perf_counter()
    run(project, jobs=1)
    loop.integrate = original
    return sum(spent) / (time.perf_counter() - start)


def in_turn(project, settings):
    """OpenSeesPy's CPU time for the suite, each of Seismark's, and OpenSeesPy's drifts.

    Seismark runs the whole suite after each of OpenSeesPy's records, so that a slow spell of the machine slows both.
    """
    import opensees_model

    omega = opensees_model.rayleigh_frequencies(project)
    drifts = []
    theirs = []
    ours = []
    for motion in read_suite(project.suites["real"]):
        start = time.process_time()
        drifts.extend(opensees_model.run(project, omega, [motion], settings))
        middle = time.process_time()
        run(project, jobs=1)
        theirs.append(middle - start)
        ours.append(time.process_time() - middle)
    return sum(theirs), ours, np.array(drifts)


def compare(name, target):
    import opensees_model

    project = load(SHARED / "benchmarks" / f"{name}.toml")
    one, two = (timed(time.perf_counter, lambda jobs=jobs: run(project, jobs=jobs)) for jobs in (1, 2))
    theirs, times, drifts = in_turn(project, opensees_model.QUICKEST[name])
    ours = float(np.median(times))
    apart = np.abs(drifts.mean(axis=0) / run(project).runs["history"].values["drift_x"].si.mean(axis=0) - 1).max()
    print(f"{name}: OpenSeesPy {theirs:.1f} s, Seismark {ours:.2f} s: {theirs / ours:.0f}x (at least {target}x)")
    print(f"  by the mean of its times {theirs / np.mean(times):.0f}x, by the least {theirs / min(times):.0f}x")
    print(f"  two cores {one / two:.2f}x; compiled loop {in_kernel(project):.0%}; mean drifts {apart:.1%} apart")


def main():
    if needs_shared():
        compare("storeys", 29)
        compare("frame", 263)
