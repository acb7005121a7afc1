"""Models on which the damper, irregular and tower procedures must not pass, or must give the same numbers.

Expected values are closed forms, histories of the same model, or the same building unturned or without its basement.
"""

import math

import numpy as np
import pytest
from pytest import approx

import test_towers
from seismark.calculation import Calculation
from seismark.solver import assemble
from seismark_dampers.delivered import WhiteNoise, check_drifts_delivered
from support import STOREYS, at2, project, results, shaking, steps, values
from test_dampers_any_shape import BASEMENT, DESIGNS, FILES, FIVE_STEP, PATHS, POINTS, run, text

STRONG = STOREYS + 'strength = "9 MN"\n'
ONE_STOREY = STOREYS.replace("repeat = 3", "repeat = 1")
STEEL = '[sections.steel]\nshape = "HEB 300"\nf_y = "355 MPa"\n'
BAY = """
[building]
storeys = [{ height = "3 m", mass = "100 t", repeat = 5 }]
grid = { x = ["0 m", "3 m"] }
columns = [{ section = "post", release = "both" }]
beams = [{ section = "steel", direction = "x", release = "both", load = "10 kN/m" }]
springs = [{ direction = "x", stiffness = "300 MN/m", strength = "20 MN" }]
"""
PROFILES = 'procedure = "peak-profiles"\nsite = "design"\nprofile = "A"\ndamping = "20 %"\nregular = true\n'
PLACING = 'procedure = "spectral-placement"\nsite = "design"\nc = "2000 kN*s/m"\nstock = 12\n'


def status(calculation, id):
    (only,) = {str(each.status) for each in calculation.checks if each.id.partition("#")[0] == id}
    return only


def utilisation(calculation, id):
    return next(each.utilisation for each in calculation.checks if each.id == id)


def turned(degrees):
    """One square storey that is soft along its first side, turned in plan."""
    angle = math.radians(degrees)
    corners = {"A": 0, "B": 6, "C": 6 + 6j, "D": 6j}
    places = {name: corner * complex(math.cos(angle), math.sin(angle)) for name, corner in corners.items()}
    points = ", ".join(f'{name} = ["{at.real:.6f} m", "{at.imag:.6f} m"]' for name, at in places.items())
    return f"""
[building]
storeys = [{{ height = "3 m", mass = "200 t" }}]
points = {{ {points} }}
columns = [{{ section = "column", at = ["A", "B", "C", "D"], angle = "{degrees} deg", factor_strong = 0.1 }}]
beams = [{{ section = "column", path = ["A", "B", "C", "D", "A"] }}]
"""


@pytest.mark.parametrize("brace", [math.inf, 20e6])
def test_white_noise_gives_an_oscillators_damping(brace):
    """On a rigid brace it is ξ + c/2mω. On a soft one, the mean square is the integral of the transfer function."""
    stiffness = "" if math.isinf(brace) else 'stiffness = "20 MN/m"\n'
    dampers = '[[dampers]]\ndirection = "x"\nc = "1000 kN*s/m"\n' + stiffness
    model = project(text(ONE_STOREY + dampers, 'procedure = "modal"'), FILES)
    bare = assemble(model.building)
    damping = WhiteNoise.of(model.building, bare, model.dampers, "x").damping_in_energy(bare.stiffness)
    s = 1j * np.linspace(1e-6, 2000, 200_001)
    own = 1e5 * s**2 + 0.1 * math.sqrt(1e13) * s + 1e8
    squares = [np.sum(np.abs(own + added) ** -2) for added in (0, 1e6 * s / (1 + 1e6 * s / brace))]
    assert damping == approx(0.05 * squares[0] / squares[1], rel=2e-3)
    assert math.isfinite(brace) or damping == approx(0.05 + 1e6 / (2 * math.sqrt(1e13)), rel=1e-3)


def test_dampers_on_one_side_do_not_earn_their_damping():
    assert status(run(POINTS, FIVE_STEP + PATHS), "damping.delivered") == "pass"
    assert status(run(BASEMENT, FIVE_STEP + PATHS), "damping.delivered") == "pass"
    assert status(run(POINTS, FIVE_STEP + 'paths = [["A", "B"]]'), "damping.delivered") == "not evaluated"


def test_dampers_on_soft_braces_do_not_earn_their_damping():
    tall = STRONG.replace("repeat = 3", "repeat = 5")
    assert run(tall, PROFILES).status == "pass"
    assert run(tall, PROFILES + 'stiffness = "5 MN/m"').status == "not evaluated"
    limited = PLACING + 'drift_limit = "0.45 %"\n'
    assert status(run(STRONG, limited), "drift.delivered") == "pass"
    assert status(run(STRONG, limited + 'stiffness = "1 MN/m"'), "drift.delivered") == "not evaluated"


@pytest.mark.parametrize(("ratio", "verdict"), [(0.0099, "pass"), (0.0101, "not evaluated")])
def test_a_model_over_the_drift_limit_does_not_pass_on_the_prediction(ratio, verdict):
    calculation = Calculation("Placement")
    check_drifts_delivered(calculation, np.array([0.005, ratio]), 0.01)
    assert status(calculation, "drift.delivered") == verdict


def test_a_placed_device_is_scheduled_for_no_less_than_the_first_modes_stroke():
    """The first mode of a uniform chain of N is sin(iπ/(2N + 1)). These small dampers add under 1 % to it."""
    six = STRONG.replace("repeat = 3", "repeat = 6")
    placed = values(run(six, PLACING.replace("2000", "20") + 'method = "uniform"'))
    shape = np.sin(np.arange(1, 7) * np.pi / 13)
    omega = 2 * math.sqrt(1000) * math.sin(np.pi / 26)
    S_e = 0.25 * 9.80665 * 1.2 * 2.5 * 0.5 / (2 * np.pi / omega)
    drift = shape.sum() / (shape @ shape) * (shape[1] - shape[0]) * S_e / omega**2
    assert placed["drift_x"][1] < 0.7 * drift
    assert placed["damper_stroke"][1] == approx(drift, rel=0.05)


@pytest.mark.parametrize("options", [PROFILES, PLACING + 'method = "uniform"\n'], ids=["profiles", "placing"])
def test_the_columns_beside_a_stack_of_dampers_are_checked(options):
    def axial(shape):
        post = f'[sections.post]\nshape = "{shape}"\nf_y = "235 MPa"\n'
        return status(run(STEEL + post + BAY, options + "bays = 1\n"), "axial-strength")

    assert (axial("HEM 500"), axial("HEA 100")) == ("pass", "fail")


def test_a_verification_checks_pin_ended_columns():
    post = '[sections.post]\nshape = "HEA 100"\nf_y = "235 MPa"\n'
    verify = 'bays = 1\n[runs.proof]\nprocedure = "verify-dampers"\nsizing = "it"\nsuite = "one"\n'
    proof = results(text(STEEL + post + BAY, FIVE_STEP + verify), {"a.AT2": at2(shaking(seconds=2, peak=9))}).runs[
        "proof"
    ]
    assert status(proof, "axial-strength") == "fail"


def test_a_declaration_makes_no_concrete_frame_steel():
    concrete = '[sections.post]\nwidth = "0.4 m"\ndepth = "0.4 m"\nf_c = "30 MPa"\n'
    frame = STEEL + concrete + BAY.replace("repeat = 5", "repeat = 3")
    assert status(run(frame, DESIGNS["velocity"] + "steel_frame = true"), "tested-range.system") == "not evaluated"


def test_a_modal_pushover_checks_the_drift_along_a_turned_buildings_frames():
    options = 'procedure = "modal-pushover"\nsite = "design"\ndrift_limit = "1 %"\n'
    square, askew = (run(turned(degrees).replace("200 t", "40 t"), options) for degrees in (0, 40))
    assert utilisation(askew, "drift") == approx(utilisation(square, "drift"), rel=1e-3)


def test_histories_check_the_drift_along_a_turned_buildings_frames():
    options = 'procedure = "incidence"\nsite = "design"\nsuite = "one"\nangles = 4\ndrift_limit = "1 %"\n'
    square, askew = (run(turned(degrees), options) for degrees in (0, 45))
    assert utilisation(askew, "drift") == approx(utilisation(square, "drift"), rel=0.01)


def test_a_retrofit_checks_the_drift_along_a_turned_buildings_frames():
    """With a record along the soft frames of each, the two buildings drift alike."""
    options = 'procedure = "tuned-masses"\nsite = "design"\nsuite = "both"\ndrift_limit = "10 %"\n'
    suite = '[suites.both]\nrecords = [{ x = "x.AT2", y = "y.AT2" }]\n'
    utilisations = []
    for degrees in (0.01, 30):
        shares = {"x.AT2": math.cos(math.radians(degrees)), "y.AT2": math.sin(math.radians(degrees))}
        files = {name: at2(share * shaking(seconds=2.0)) for name, share in shares.items()}
        done = results(text(suite + turned(degrees), options), FILES | files)
        utilisations.append(utilisation(done.runs["it"], "drift"))
    assert utilisations[1] == approx(utilisations[0], rel=0.01)


AMERICAN_HISTORY = """procedure = "asce7.history"
site = "us"
system = "concrete special moment frame"
irregularities = "none"
"""
AMERICAN_SITE = """[sites.us]
code = "asce7"
edition = "7-16"
risk_category = "II"
site_class = "C"
S_S = "0.5 g"
S_1 = "0.2 g"
T_L = "8 s"
"""


@pytest.mark.parametrize(
    ("options", "check_id"),
    [('procedure = "history"\ndrift_limit = "10 %"\n', "drift.x"), (AMERICAN_HISTORY, "drift")],
    ids=["history", "asce7"],
)
def test_a_history_checks_the_drift_along_a_turned_buildings_frames(options, check_id):
    """With a record along the soft frames of each, the two buildings drift alike. Along x alone it is 13 % less."""
    suite = '[suites.both]\nrecords = [{ x = "x.AT2", y = "y.AT2" }]\n'
    utilisations = []
    for degrees in (0.01, 30):
        shares = {"x.AT2": math.cos(math.radians(degrees)), "y.AT2": math.sin(math.radians(degrees))}
        files = {name: at2(share * shaking(seconds=2.0)) for name, share in shares.items()}
        done = results(text(AMERICAN_SITE + suite + turned(degrees), options + 'suite = "both"\n'), FILES | files)
        utilisations.append(utilisation(done.runs["it"], check_id))
    assert utilisations[1] == approx(utilisations[0], rel=0.02)


def test_n2_checks_the_drift_along_a_turned_buildings_frames():
    """With flexibilities f₁ and f₂ at 45°, a force along x gives (f₁ + f₂)/2 along x, and f₁/√2 along the first."""
    building = turned(45).replace("200 t", "40 t")
    done = run(building, 'procedure = "ec8-1.n2"\nsite = "design"\ndrift_limit = "1 %"\n')
    stiffness = assemble(project(text(building, 'procedure = "modal"'), FILES).building).stiffness
    soft, stiff = 1 / np.linalg.eigvalsh(stiffness[:2, :2])
    along_x = np.max(values(done)["target_displacement"]) / 3
    expected = along_x * math.sqrt(2) * soft / (soft + stiff)
    assert utilisation(done, "deformation.drift") * 0.01 == approx(expected, rel=0.05)


def test_tuned_masses_on_a_model_without_strength_are_not_shown_to_stay_linear():
    options = 'procedure = "tuned-masses"\nsite = "design"\nsuite = "one"\ndrift_limit = "10 %"\n'
    assert status(run(STOREYS, options), "linear") == "not evaluated"


def test_the_shortest_brace_has_the_highest_yield_stress():
    """Braces of one stiffness have areas in proportion to their lengths, which are 5 m and √45 m."""
    braces = run(POINTS, DESIGNS["braces"] + 'paths = [["A", "B"], ["E", "F"]]\nf_y = ["1 MPa", "300 MPa"]')
    forces = values(braces)["damper_force"]
    of_shortest = values(braces)["core_area"] * 5 / ((5 + math.sqrt(45)) / 2)
    assert utilisation(braces, "braces.yield-stress") == approx((forces[forces > 0] / of_shortest).max() / 300e6)


def test_the_alpha_method_needs_its_basis_and_frames_along_x_and_y():
    options = 'procedure = "alpha-method"\nsite = "design"\ndirection = "x"\nlimit = "1 m"\n'
    assert status(run(turned(0), options), "tested-range.skew") == "pass"
    assert status(run(turned(30), options), "tested-range.skew") == "not evaluated"
    assert status(run(turned(0) + 'damping = "20 %"\n', options), "damping") == "not evaluated"


def test_a_heavy_basement_does_not_take_the_place_of_a_yielding_mode():
    options = 'procedure = "modal-pushover"\nsite = "design"\nmodes = 1\n'
    on_ground, raised = (
        values(results(text(building, options).replace("900 kN*m", "100 kN*m"), FILES).runs["it"])["drift_x"]
        for building in (POINTS, BASEMENT)
    )
    assert raised[1:] == approx(on_ground, rel=0.02)


def test_the_extended_n2_method_counts_one_tie_of_each_pair():
    ties = '[sections.tie]\nshape = "HEA 100"\nf_y = "235 MPa"\ntension_only = true\n'
    braced = turned(0) + 'braces = [{ section = "tie", path = ["A", "B"] }, { section = "tie", path = ["B", "A"] }]\n'
    options = 'procedure = "modal"\n[runs.n2]\nprocedure = "ec8-1.n2"\nsite = "design"\np_delta = false\n'
    options += 'eccentric = false\nrotation_limit = "0.02 rad"\n'
    options += '[runs.more]\nprocedure = "extended-n2"\nsite = "design"\npushover = "n2"\n'
    options += '[runs.both]\nprocedure = "corrective-eccentricity"\npushover = "n2"\ndirection = "x"\n'
    runs = results(text(ties + braced, options + 'eccentricities = ["-1 m", "1 m"]\n'), FILES).runs
    assert values(runs["more"])["periods"] == approx(values(runs["it"])["periods"])
    assert status(runs["both"], "corrected-rotations") == "not evaluated"


def test_a_design_that_changes_with_the_strength_shows_no_insensitivity():
    walled = POINTS + '[[building.walls]]\nsection = "wall"\npath = ["F", "C"]\n'
    varied = '[runs.varied]\nprocedure = "sensitivity"\nrun = "it"\nscatter = "20 %"\npercentiles = "5 %"'
    done = results(text(walled, DESIGNS["spectral"] + PATHS + varied), FILES)
    assert status(done.runs["varied"], "same-design") == "not evaluated"


def test_rocking_starts_above_a_held_basement():
    options = 'procedure = "ec8-6.modal"\nsite = "design"\nrocking = true\ntop_limit = "0.1 %"\n'
    on_ground, raised = (run(building, options) for building in (POINTS, BASEMENT))
    for name in ("period", "base_shear", "base_moment", "tip_displacement", "second_order"):
        assert values(raised)[name] == approx(values(on_ground)[name], rel=0.005), name
    assert utilisation(raised, "top-displacement.x") == approx(utilisation(on_ground, "top-displacement.x"), rel=0.005)


def test_the_grounds_rotation_does_not_shake_a_held_floor_on_its_stand_in_springs():
    options = 'procedure = "ec8-1.modal"\nsite = "design"\nq = 1.5\n'
    plain, rotating = (values(run(BASEMENT, options + more))["shear_x"] for more in ("", "ground_rotation = true"))
    assert rotating[0] == approx(plain[0], rel=0.05)


def test_a_tank_given_as_a_segment_lowers_the_behaviour_factor():
    shaft = '{ length = "46 m", diameter = "6 m", thickness = "0.3 m" }'
    tank = shaft.replace("46 m", "4 m").replace(" }", ', added_mass = "225 t/m" }')
    more = 'structure = "concrete chimney"\ndissipative = true\neccentric = false\nopenings = false\n'
    tower = test_towers.run(f'density = "2500 kg/m3"\nsegments = [{shaft}, {tank}]\n', more)
    assert values(tower)["q"] == approx(2.5 * 0.7)
    assert steps(test_towers.run(test_towers.TUBE, more))["r_top"] == approx(0, abs=1e-9)


def test_an_eccentric_mass_is_not_in_a_towers_model():
    assert status(test_towers.run(test_towers.TUBE, "eccentric = true"), "eccentric-mass") == "not evaluated"
