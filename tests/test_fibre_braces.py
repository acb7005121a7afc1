"""Braces that buckle, against OpenSeesPy's braces of fibres: see references/make_fibre_braces.py."""

import json
import math

import numpy as np
import pytest
from attrs import evolve

from seismark.analysis.full_loops import SHORTFALL_OF_BRACES
from seismark.model import Yielding
from seismark.model.sections import GivenSection
from seismark.solver import Ground, Integrator, assemble, damping_matrix, run_suite
from support import HEAD, ROOT, project, shaking

FIBRES = json.loads((ROOT / "tests" / "references" / "fibre_braces.json").read_text())
RODS = json.loads((ROOT / "tests" / "references" / "fibre_rods.json").read_text())


def crossed(pipe, change=lambda law: law):
    text = f"""{HEAD}
[sections]
post = {{ E = "210 GPa", area = "1 m2", I_strong = "100 cm4" }}
pipe = {{ form = "pipe", diameter = "{pipe["diameter"]} m", wall = "{pipe["wall"]} m", f_y = "300 MPa" }}
[building]
storeys = [{{ height = "3.5 m", mass = "{pipe["mass"]} kg" }}]
grid = {{ x = ["0 m", "6 m"] }}
columns = [{{ section = "post" }}]
braces = [{{ section = "pipe", direction = "x", pattern = "cross" }}]
[runs.modes]
procedure = "modal"
"""
    building = project(text).building
    members = [evolve(each, axial_law=each.axial_law and change(each.axial_law)) for each in building.members]
    return assemble(building, members=members)


def drift_ratios(pipe, change=lambda law: law):
    """The peak drift under each motion over that of fibres, and the same for their means."""
    system = crossed(pipe, change)
    grounds = [Ground(np.pad(shaking(seed, 7.0, 4.0), (0, 100))[:, None], 0.01) for seed in range(len(pipe["drifts"]))]
    drifts = run_suite(Integrator(system, damping_matrix(system, 0.02)), grounds).peaks("drift_x")[:, 0]
    return drifts / pipe["drifts"], drifts.mean() / np.mean(pipe["drifts"])


@pytest.mark.parametrize("pipe", FIBRES.values(), ids=FIBRES)
def test_drifts_are_on_average_no_smaller_than_those_of_fibres(pipe):
    each, of_means = drift_ratios(pipe)
    assert 1 < of_means < 1.15
    assert each.min() > 0.85


def as_a_slack_rod(law):
    """The law of a section that gives the same two strengths, and no plastic moment."""
    return Yielding(law.positive, law.negative).slack(2 * law.steepest)  # the steepest fall is half the stiffness


@pytest.mark.parametrize("pipe", RODS.values(), ids=RODS)
def test_rods_that_go_slack_drift_on_average_no_less_than_fibres(pipe):
    each, of_means = drift_ratios(pipe, as_a_slack_rod)
    assert 1 < of_means < 1.15
    assert each.min() > 0.95


@pytest.mark.parametrize("pipe", FIBRES.values(), ids=FIBRES)
def test_a_brace_that_gives_only_its_two_strengths_drifts_on_average_no_less_than_fibres(pipe):
    def by_properties(law):
        area = math.pi * pipe["wall"] * (pipe["diameter"] - pipe["wall"])
        strengths = {"N_tension": f"{law.positive} N", "N_compression": f"{law.negative} N"}
        section = GivenSection(E="210 GPa", area=f"{area} m2", **strengths)
        return section.brace_law(2 * law.steepest, math.hypot(6, 3.5))

    assert 1 < drift_ratios(pipe, by_properties)[1] < 1.3


def as_in_asce_41(law):
    """AISC 360's column curve, and the residual strength of a tube between slender and stocky."""
    slenderness_squared = law.positive / law.euler
    share = 0.658**slenderness_squared if slenderness_squared < 2.25 else 0.877 / slenderness_squared
    residual = np.interp(np.pi * slenderness_squared**0.5, (2.1, 4.2), (0.5, 0.3))
    return evolve(law, negative=share * law.positive, residual=residual)


@pytest.mark.parametrize("pipe", FIBRES.values(), ids=FIBRES)
def test_the_strengths_of_asce_41_keep_the_mean_drift_within_the_allowance(pipe):
    assert 1 - SHORTFALL_OF_BRACES < drift_ratios(pipe, as_in_asce_41)[1] < 1.1


def driven(pipe, drifts):
    """The storey's shear along a path of drifts. The ground moves so fast that the floor stays behind."""
    interval = 1e-7
    ground = -np.diff(np.pad(drifts, (2, 0)), 2)[:, None] / interval**2
    history = Integrator(crossed(pipe), np.zeros((1, 1))).run(ground, interval, 1, ["drift_x", "shear_x"])
    return history.traces["drift_x"][:, 0], history.traces["shear_x"][:, 0]


@pytest.mark.parametrize("pipe", FIBRES.values(), ids=FIBRES)
@pytest.mark.parametrize("seed", range(3))
def test_no_path_draws_energy_from_a_buckled_brace(pipe, seed):
    turns = np.append(0, np.random.default_rng(seed).normal(0, 0.03, 12))
    drifts, shears = driven(pipe, np.interp(np.linspace(0, 12, 6000), np.arange(13), turns))
    work = np.cumsum((shears[1:] + shears[:-1]) / 2 * np.diff(drifts))
    assert work.min() >= -1e-6 * work.max()


def test_a_slender_bow_springs_back_along_the_way_that_it_came():
    """By the theory of an elastic bow: once its hinge has turned, a smaller cycle dissipates nothing."""
    turns = [0, 0.008, 0.0072, 0.008, 0.0072, 0.008]  # the other pipe yields at a drift of 11.5 mm
    drifts, shears = driven(FIBRES["100x4"], np.interp(np.linspace(0, 5, 5001), np.arange(6), turns))
    drifts = drifts[3000:]
    shears = shears[3000:] - shears[3000]
    work = np.sum((shears[1:] + shears[:-1]) / 2 * np.diff(drifts))
    assert abs(work) < 1e-3 * np.ptp(shears) * np.ptp(drifts)
