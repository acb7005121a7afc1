"""A suite keeps the linear algebra to one thread, and gives the caller's setting back."""

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from frames import COLUMNS, PLAIN, model
from seismark.solver import Ground, Integrator, assemble, damping_matrix, run_suite
from seismark.solver.threads import algebra_in_one_thread


def threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


@pytest.fixture
def integrator():
    system = assemble(model(COLUMNS, a=PLAIN).building)
    with threadpool_limits(2, "blas"):
        if threads() != {2}:
            pytest.skip("the threads of this linear algebra library cannot be set")
        yield Integrator(system, damping_matrix(system, 0.05))


def test_the_limit_holds_during_a_suite_and_no_longer(integrator):
    during = []
    run_suite(integrator, [Ground(np.ones((20, 1)), 0.01)], progress=lambda *_: during.append(threads()))
    assert during == [{1}]
    assert threads() == {2}


@pytest.mark.usefixtures("integrator")
def test_suites_that_overlap_leave_no_limit_behind():
    first = algebra_in_one_thread()
    second = algebra_in_one_thread()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert threads() == {1}
    second.__exit__(None, None, None)
    assert threads() == {2}
