"""Hysteresis laws, braces that buckle or go slack, and infills, against closed forms.

The comparisons with OpenSeesPy are cases of the verification manual.
"""

import inspect
import math

import numpy as np
import pytest

from frames import COLUMNS, PLAIN, H, L, M, beams, model, text
from seismark.errors import InputError
from seismark.model import Yielding
from seismark.model.laws import Loop
from seismark.run import load, run
from seismark.solver import Integrator, assemble, damping_matrix, floor_loads, gravity, push, static
from seismark_verification.solving import FOLDER
from support import G, results, shaking

DIAGONAL = math.hypot(L, H)
COSINE = L / DIAGONAL
POSTS = 'E = "200 GPa"\narea = "100 m2"\nI_strong = "0.001 cm4"\n'  # they neither shorten nor resist sway
ROD = 'E = "200 GPa"\narea = "10 cm2"\nN_tension = "300 kN"\n'
TIE = ROD + "tension_only = true\n"
CROSS = 'braces = [{ section = "b", direction = "x", pattern = "cross" }]\n'
ONE = 'braces = [{ section = "b", direction = "x" }]\n'
BRICK = 'thickness = "100 mm"\nE = "2 GPa"\nf_v = "2 MPa"\nf_u = "0.3 MPa"\nf_s = "0.35 MPa"\n'
CRACKING = 0.6 * 0.35e6 * 0.1  # times the clear diagonal, the strength of a strut of it


def infills(more=""):
    return f'infills = [{{ section = "b", direction = "x"{more} }}]\n'


def pushed(project, target, sign=1):
    system = assemble(project.building)
    return push(system, "x", sign * floor_loads(system, "x", project.building.elevations), target)


def shaken(project, ground):
    system = assemble(project.building)
    history = Integrator(system, damping_matrix(system, 0.02)).run(ground[:, None], 0.01, 8, ["drift_x", "shear_x"])
    return history, history.traces["drift_x"][:, 0], history.traces["shear_x"][:, 0]


@pytest.mark.parametrize("loop", Loop)
def test_each_law_is_a_module_that_the_kernel_calls(loop):
    from seismark.solver.kernel import links

    source = inspect.getsource(links)
    for function in ("resistance", "branch"):
        assert f"loop == Loop.{loop.name}:\n        return {loop.name.lower()}.{function}(" in source


def test_an_unknown_law_is_refused():
    with pytest.raises(ValueError, match="hysteresis"):
        Yielding(1.0, 1.0, hysteresis="takeda")


def test_a_bilinear_hinge_loses_strength_by_its_work():
    section = PLAIN + 'M_strong = "300 kNm"\ncyclic_capacity = "0.5 rad"\n'
    project = model(COLUMNS, a=section, grid='x = ["0 m"]')
    times = np.arange(400) * 0.01
    history, _, shear = shaken(project, 3 * np.sin(2 * np.pi * times / 0.7))
    last_turn = np.flatnonzero(np.diff(np.sign(shear)))[-2:]
    work = history.traces["energy"][last_turn[0], 3]
    assert work > 0.2 * 0.5 * 300e3
    assert np.abs(shear[slice(*last_turn)]).max() == pytest.approx(100e3 * (1 - work / (0.5 * 300e3)), rel=0.01)
    assert pushed(project, 0.3).base_shear[-1] == pytest.approx(100e3, rel=1e-3)


def test_a_buckled_brace_follows_its_plastic_mechanism():
    project = model(COLUMNS + ONE, a=POSTS, b=ROD + 'N_compression = "200 kN"\nM_buckling = "15 kNm"\n')
    n = 0.25
    shortening = 2 * (15 / 300) ** 2 / DIAGONAL * ((1 - n**2) / n) ** 2 + n * 300e3 * DIAGONAL / 200e6
    curve = pushed(project, shortening / COSINE, sign=-1)
    assert curve.base_shear.max() == pytest.approx(200e3 * COSINE, rel=0.01)
    assert curve.base_shear[-1] == pytest.approx(n * 300e3 * COSINE, rel=0.02)


@pytest.mark.parametrize(
    ("case", "drifts", "tolerance"),
    [
        ("chevron-frame", [0.07675, 0.05295], 0.15),
        ("infilled-frame", [0.01996, 0.00861, 0.00526, 0.00968, 0.00702, 0.00411], 0.15),
    ],
)
def test_histories_against_finer_models_in_opensees(case, drifts, tolerance):
    """The drifts are from references/make_struts.py. The models differ, by more than the manual admits."""
    history = run(load(FOLDER / f"{case}.toml"), only=["history"]).runs["history"]
    assert history.values["drift_x"].si.ravel() == pytest.approx(drifts, rel=tolerance)


@pytest.mark.parametrize(("strength", "more"), [(200e3, "restrained = true\n"), (270e3, "")])
def test_given_strengths_of_a_restrained_brace_are_kept(strength, more):
    project = model(COLUMNS + ONE, a=POSTS, b=ROD + f'N_compression = "{strength} N"\n' + more)
    assert pushed(project, 0.1, sign=-1).base_shear[-1] == pytest.approx(strength * COSINE, rel=1e-3)


@pytest.mark.parametrize("strength", [31e3, 200e3, 269e3])
def test_a_brace_that_is_weaker_in_compression_buckles(strength):
    curve = pushed(model(COLUMNS + ONE, a=POSTS, b=ROD + f'N_compression = "{strength} N"\n'), 0.1, sign=-1)
    assert curve.base_shear.max() == pytest.approx(strength * COSINE, rel=0.01)
    assert curve.base_shear[-1] < 0.7 * strength * COSINE


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("section", [TIE, ROD + 'N_compression = "0.3 kN"\n'], ids=["tension only", "slender"])
def test_stretched_rods_are_slack_until_they_are_taut_again(section, seed):
    history, drift, shear = shaken(model(COLUMNS + CROSS, a=POSTS, b=section), shaking(seed, 12))
    stiffness, strength = 200e6 / DIAGONAL * COSINE**2, 300e3 * COSINE
    expected = 0.0
    for sign in (1, -1):
        stretch = np.maximum(np.maximum.accumulate(sign * drift) - strength / stiffness, 0)
        expected += sign * stiffness * np.maximum(sign * drift - stretch, 0)
    assert np.abs(drift).max() > 2 * strength / stiffness
    assert shear == pytest.approx(expected, abs=0.02 * strength)
    assert history.energy.error < 0.01


@pytest.mark.parametrize(("seed", "peak"), [(0, 0.16431), (1, 0.17977), (2, 0.24924)])
def test_slender_rods_straighten_at_no_force(seed, peak):
    """The peaks are OpenSeesPy's, from references/make_slack_rods.py."""
    _, drift, _ = shaken(model(COLUMNS + CROSS, a=POSTS, b=ROD + 'N_compression = "15 kN"\n'), shaking(seed, 12))
    assert np.abs(drift).max() == pytest.approx(peak, rel=0.01)


def test_a_linear_analysis_has_one_of_two_tension_only_braces():
    system = assemble(model(COLUMNS + CROSS, a=POSTS, b=TIE).building)
    effects = static(system, np.array([100e3]))
    assert system.stiffness[0, 0] == pytest.approx(200e6 / DIAGONAL * COSINE**2, rel=1e-4)
    assert np.abs(effects["member_axial"][2:]) == pytest.approx(100e3 / COSINE, rel=1e-4)
    assert effects["shear_x"] == pytest.approx(100e3)


def test_going_slack_is_not_yielding():
    curve = pushed(model(COLUMNS + CROSS, a=POSTS, b=TIE), 0.005)
    assert not curve.events
    assert not curve.hinges_at(0.005).any()


@pytest.mark.parametrize(("rest", "section"), [(CROSS, TIE), (infills(), BRICK)], ids=["braces", "infills"])
def test_members_that_work_one_way_take_no_gravity(rest, section):
    system = assemble(model(COLUMNS + rest + beams("a", 'load = "50 kN/m"'), b=section).building)
    assert gravity(system)["member_axial"] == pytest.approx([-150e3, -150e3, 0, 0, 0], abs=1)


@pytest.mark.parametrize(("openings", "share"), [(0, 1.0), (0.25, 0.6375)])
def test_the_backbone_of_an_infill(openings, share):
    stiff = PLAIN.replace("100 cm2", "100 m2")
    frame = COLUMNS + 'base = "pinned"\n' + infills(f", openings = {openings}")
    curve = pushed(model(frame, a=stiff, b=BRICK), 0.0029 * DIAGONAL / COSINE)
    peak = share * CRACKING * DIAGONAL * COSINE
    assert curve.base_shear.max() == pytest.approx(peak, rel=0.01)
    assert curve.displacement[curve.base_shear.argmax()] == pytest.approx(0.0013 * DIAGONAL / COSINE, rel=0.02)
    assert curve.base_shear[-1] == pytest.approx(0.505 * peak, rel=0.01)


def test_the_strut_lies_between_the_faces_of_its_frame():
    concrete = 'width = "300 mm"\ndepth = "400 mm"\nf_c = "30 MPa"\nE = "30 GPa"\n'
    (panel,) = model(COLUMNS + infills() + beams("a"), a=concrete, b=BRICK).building.structure.infills
    assert (panel.clear_length, panel.clear_height) == pytest.approx((5.6, 2.8))
    # By hand: E_θ = E, λ = 3 (2e9 × 0.1 × 0.8/(4 × 30e9 × 0.0016 × 2.8))^¼, and w = 6.261 (1.3/λ − 0.178).
    assert (panel.strut.relative_stiffness, panel.strut.width) == pytest.approx((2.2158, 2.5588), rel=1e-3)


def test_a_partial_infill_makes_a_short_column():
    curve = pushed(model(COLUMNS + infills(', heights = ["0 m", "2 m"]') + beams(), b=BRICK), 0.002)
    names = [place.name for place in curve.system.places["member_axial"]]
    shears = dict(zip(names, np.abs(curve.at(0.002)["member_strong_shear"]), strict=True))
    assert shears["column X1, storey 1, part 2"] > shears["column X2, storey 1, part 2"]
    assert shears["column X1, storey 1, part 2"] > shears["column X1, storey 1, part 1"]


def test_an_infill_weighs_on_the_beam_below_and_moves_with_both_floors():
    weightless = PLAIN + 'unit_weight = "0 kN/m**3"\n'
    source = "mass_source = true\n" + COLUMNS + infills(', storeys = 2, openings = "10 %"') + beams("a")
    building = model(source, a=weightless, b=BRICK + 'unit_weight = "8 kN/m**3"', storeys=2, floor='name = ""').building
    weight = 8e3 * 0.1 * L * H * 0.9
    assert building.masses == pytest.approx([weight / G / 2] * 2)
    assert [member.load for member in building.members if member.kind == "beam"] == pytest.approx([weight / L, 0])


@pytest.mark.parametrize(
    ("rest", "section", "check_id"), [(infills(), BRICK, "model.infills"), (CROSS, TIE, "model.tension-only")]
)
def test_a_code_does_not_pass_what_it_does_not_check(rest, section, check_id):
    runs = """
        [sites.s]
        code = "ec8"
        a_gR = "0.1 g"
        type = 1
        ground = "B"
        [runs.code]
        procedure = "ec8-1.modal"
        site = "s"
        q = 1.5
        [runs.plain]
        procedure = "pushover"
        target = "5 mm"
    """
    calculations = results(text(COLUMNS + rest + beams("a", f'load = "{M * G / L} N/m"'), b=section, runs=runs)).runs
    assert {check.id: check.status for check in calculations["code"].checks}[check_id] == "not evaluated"
    assert calculations["plain"].status == "pass"


@pytest.mark.parametrize(
    ("rest", "section", "message"),
    [
        (COLUMNS + ONE, TIE, "rise the other way"),
        (COLUMNS + CROSS, TIE + 'N_compression = "1 kN"', "neither N_compression"),
        (COLUMNS + CROSS, ROD + 'M_buckling = "1 kNm"', "no larger"),
        (COLUMNS + CROSS, TIE + "restrained = true", "above a tenth"),
        (COLUMNS + CROSS, ROD + 'N_compression = "90 kN"\nM_buckling = "1 kNm"\nrestrained = true', "no M_buckling"),
        (COLUMNS + CROSS, BRICK, "only they"),
        (COLUMNS + infills(), PLAIN, "only they"),
        (COLUMNS + infills(), BRICK + 'loop = "peak-oriented"', "their own stiffness and loops"),
        (COLUMNS + infills(', heights = ["2 m", "1 m"]'), BRICK, "then its top"),
        (COLUMNS + infills(', clear_size = ["7 m", "2 m"]'), BRICK, "larger than the frame"),
        ('columns = [{ section = "a", x = 1 }]\n' + infills(), BRICK, "no column along its edge"),
        (COLUMNS, PLAIN + 'loop = "pinched"', "need their low point"),
        (COLUMNS, PLAIN + "pinching = { rotation = 0.5, moment = 0.2 }", "no effect"),
    ],
)
def test_bad_input_is_named(rest, section, message):
    with pytest.raises(InputError, match=message):
        model(rest, b=section)
