"""Joints, infills, both axes, both directions and buckling in EN 1998-3."""

import math
from functools import cache

import numpy as np
import pytest
from pytest import approx

from seismark.analysis.member_verdicts import MemberVerdicts
from seismark.calculation import Step, term
from seismark.units import AREA, DISPLACEMENT, FORCE, STRESS
from seismark_codes.en1998_3_2005 import joints, whole_frame
from seismark_eurocode8.part3 import buckling
from seismark_eurocode8.part3.actions import Action, Part, Rules
from seismark_eurocode8.part3.basis import criteria
from seismark_eurocode8.part3.frame import Frame
from seismark_eurocode8.part3.mechanisms import mechanisms_of
from support import EC8, HEAD, problems, project, results, values

BARS = 'f_c = "24 MPa", f_y = "400 MPa", hoops = { diameter = "8 mm", spacing = "100 mm" }'
SECTIONS = f"""
[sections]
c = {{ width = "400 mm", depth = "400 mm", top = {{ count = 4, diameter = "20 mm" }}, {BARS} }}
b = {{ width = "300 mm", depth = "500 mm", top = {{ count = 3, diameter = "16 mm" }}, {BARS} }}
w = {{ thickness = "240 mm", f_v = "1.5 MPa", f_u = "0.25 MPa", f_s = "0.31 MPa", E = "1873 MPa" }}
[jackets]
steel = {{ material = "steel", thickness = "4 mm", angle_leg = "60 mm", angle_thickness = "6 mm", f_yk = "230 MPa" }}
[jackets.concrete]
material = "concrete"
thickness = "75 mm"
grade = "C30/37"
bar_grade = "B500B"
top = {{ count = 3, diameter = "16 mm" }}
hoops = {{ diameter = "10 mm", spacing = "100 mm" }}
"""
INFILL = 'infills = [{ section = "w", direction = "x" }]'
H_JC, H_JW = 0.4 - 2 * 0.048, 0.5 - 2 * 0.046  # between the outer bars of the column, and of the beam


def portal(procedure="linear", a_gR=0.6, building="", more="", sections=SECTIONS, state="SD"):
    return f"""{HEAD}{EC8.replace("0.25 g", f"{a_gR} g")}{sections}
[building]
storeys = [{{ height = "3 m", mass = "30 t" }}]
grid = {{ x = ["0 m", "5 m"] }}
columns = [{{ section = "c" }}]
beams = [{{ section = "b", direction = "x", load = "10 kN/m" }}]
{building}
[runs.r]
procedure = "ec8-3.{procedure}"
site = "design"
knowledge = "KL3"
regular_in_plan = true
frame_offset = 0
limit_states = ["{state}"]
{more}
"""


@cache
def run(text):
    return results(text).runs["r"]


def by_id(calculation, id):
    (check,) = (each for each in calculation.checks if each.id == id)
    return check


def frame_of(text):
    loaded = project(text)
    return Frame(loaded.building, loaded.runs["r"].options)


def test_the_stresses_of_an_old_joint():
    """By hand: 300 × 240 mm under 400 kN and a shear of 250 kN, with f_c = 11.11 MPa."""
    forces = (term("N", "", 400e3, FORCE), term("V", "", 250e3, FORCE), term("A", "", 0.072, AREA))
    f_cd = term("f", "", 11.11e6, STRESS)
    assert joints.principal_tension(*forces).si == approx(1.669e6, rel=1e-3)
    assert joints.principal_compression(*forces).si == approx(7.224e6, rel=1e-3)
    assert (joints.tension_limit(f_cd).si, joints.compression_limit(f_cd).si) == approx((1e6, 5.555e6), rel=1e-3)


def test_a_hooped_joint_inverts_the_rule_for_new_ones():
    """By strutture-js, a shear of 925.2 kN needs a hoop force of 918.2 kN in this joint."""
    sizes = [term("l", "", size, DISPLACEMENT) for size in (0.45, 0.35, 0.5)]
    f_ctd, f_cd = term("f", "", 1.352e6, STRESS), term("f", "", 20e6, STRESS)
    resistance = joints.hooped_resistance(term("F", "", 918.2e3, FORCE), *sizes, f_ctd, 0.25, f_cd)
    assert resistance.si == approx(925.2e3, rel=1e-3)


@pytest.mark.parametrize(("E", "f_u", "stress"), [(230e9, 3500e6, 920e6), (230e9, 900e6, 300e6)])
def test_the_stress_of_a_wrap_round_a_joint(E, f_u, stress):
    assert joints.wrap_stress(term("E", "", E, STRESS), term("f", "", f_u, STRESS)).si == approx(stress)


def test_straps_round_a_joint_work_at_half_their_design_stress():
    assert joints.strap_stress(term("f", "", 230e6, STRESS), 1.15).si == approx(100e6)


@pytest.mark.parametrize("procedure", ["linear", "pushover"])
def test_a_knee_joint_takes_the_force_of_the_yielding_beam(procedure):
    """With no column above, the principal tension is M_y/(z·b_j·h_jc). A pushover adds a little hardening."""
    text = portal(procedure)
    stress = frame_of(text).strengths[-1, 0, 0, 1] / H_JW / (0.4 * H_JC)
    calculation = run(text)
    use = by_id(calculation, "joint-tension.SD").utilisation
    assert 0.999 < use / (stress / 0.3e6 / math.sqrt(24 / 1.5)) < (1.001 if procedure == "linear" else 1.1)
    assert values(calculation)["joint_utilisation_SD"][:2] == approx([use, use], rel=1e-3)
    assert values(calculation)["capacity_share_SD"] < 1


def test_an_interior_joint_takes_one_beam_s_hogging_and_the_other_s_sagging():
    text = portal(a_gR=1.5).replace('"5 m"]', '"5 m", "10 m"]')
    text = text.replace('"16 mm" }, f_c', '"16 mm" }, bottom = { count = 2, diameter = "16 mm" }, f_c')
    stress = frame_of(text).strengths[-1, 0, 0].sum() / H_JW / (0.4 * H_JC)
    assert values(run(text))["joint_utilisation_SD"][1] == approx(stress / 1.2e6, rel=1e-3)


def test_hoops_and_jackets_strengthen_only_a_joint_that_they_pass_through():
    def tension(**changes):
        checks = run(portal(**changes)).checks
        return max((each.utilisation for each in checks if each.id == "joint-tension.SD"), default=0)

    bare = tension()
    f_ctd = 0.7 * 0.3e6 * 24 ** (2 / 3) / 1.5
    hoops = 4 * 2 * math.pi * 0.004**2 * 400e6 / 1.15 / (0.4 * H_JW)  # four sets, as a stress
    assert tension(more='joint_hoops = ["c"]') == approx(bare * 1.2e6 / math.sqrt((f_ctd + hoops) * f_ctd), rel=1e-3)
    for jacket in ("steel", "concrete"):
        assert tension(building=f'jackets = [{{ jacket = "{jacket}" }}]') == approx(bare, rel=1e-3)
        assert tension(building=f'jackets = [{{ jacket = "{jacket}", through_joints = true }}]') < 0.6 * bare


def test_a_joint_that_fails_in_its_jacket_leaves_the_jackets_not_met():
    thin = SECTIONS.replace('thickness = "4 mm"', 'thickness = "3 mm", strap_width = "30 mm", spacing = "300 mm"')
    for continues in ("true", "false"):
        text = portal(sections=thin, building=f'jackets = [{{ jacket = "steel", through_joints = {continues} }}]')
        check = by_id(run(text), "joint-tension.SD")
        assert check.status == "fail"
        assert ("ec8-3.jackets" in check.serves) == (continues == "true")


def test_joint_hoops_need_a_section_with_hoops():
    (message,) = problems(portal(more='joint_hoops = ["w"]'))
    assert "section 'w' has no hoops" in message


def test_every_member_has_its_rows_and_its_working():
    text = portal()
    calculation = run(text)
    rows = MemberVerdicts(calculation, project(text).building).rows()
    assert [row.outcomes["shear.SD"].utilisation > 0 for row in rows] == [True] * 3
    for outcome in (outcome for row in rows for outcome in row.outcomes.values() if outcome.cases):
        demand, capacity = outcome.cases.working(outcome.index)
        assert demand.si / capacity.si == approx(outcome.utilisation)


@pytest.mark.parametrize(("procedure", "a_gR"), [("linear", 0.1), ("pushover", 0.1), ("pushover", 0.45)])
def test_an_infill_s_strain_follows_the_drift(procedure, a_gR):
    """A diagonal of a 5 × 3 m bay shortens by the drift times 5/34 of its length, less what the columns stretch."""
    calculation = run(portal(procedure, a_gR, INFILL))
    named = values(calculation)
    drift = named["target_displacement"] if procedure == "pushover" else named["drift_x"][0]
    assert by_id(calculation, "infill-strain.SD").utilisation == approx(drift * 5 / 34 / 0.0045, rel=0.03)
    assert by_id(calculation, "model.infills").status == "pass"


def test_a_linear_analysis_stops_where_the_infills_pass_their_peak():
    text = portal(a_gR=0.9, building=INFILL)
    calculation = run(text)
    assert by_id(calculation, "infills-linear.SD").status == "not evaluated"
    thrust = project(text).building.structure.infills[0].strut.strength * 5 / math.sqrt(34)
    assert by_id(calculation, "infill-shear.SD").demand.si == approx(thrust, rel=1e-3)


def test_an_infill_of_partial_height_makes_short_columns():
    """The panel leaves 1.2 m free, of which the beam takes 0.5 m."""
    partial = INFILL.replace(" }", ', heights = ["0 m", "1.8 m"] }')
    frame = frame_of(portal(building=partial))
    short = sorted(frame.short_columns)
    assert (frame.spans * frame.clear_shares)[short, 0] == approx([0.35, 0.35])
    assert by_id(run(portal(building=partial)), "assessable.SD").status == "not evaluated"
    pushed = run(portal("pushover", 0.4, partial))
    assert "part 2" in by_id(pushed, "shear.SD").place
    assert not frame_of(portal(building=partial.replace("1.8 m", "2.5 m"))).short_columns


def square(procedure):
    text = portal(procedure, 0.1).replace('x = ["0 m", "5 m"] }', 'x = ["0 m", "5 m"], y = ["0 m", "5 m"] }')
    text = text.replace('"20 mm" },', '"20 mm" }, side = { count = 2, diameter = "20 mm" },')
    beams = '{ section = "b", direction = "y", load = "0.01 kN/m" }]'
    return text.replace('"10 kN/m" }]', f'"0.01 kN/m" }}, {beams}').replace("frame_offset = 0", "")


@pytest.mark.parametrize("procedure", ["linear", "pushover"])
def test_both_axes_take_one_direction_with_a_share_of_the_other(procedure):
    """A square building that stays elastic has about √(1 + 0.3²) = 1.044 times one axis, and more with torsion."""
    calculation = run(square(procedure))
    ratio = (
        by_id(calculation, "both-axes.rotation.SD").utilisation / by_id(calculation, "chord-rotation.SD").utilisation
    )
    assert 1.035 < ratio < 1.1
    assert "ec8-3.directions" in calculation.followed
    assert whole_frame.both_axes(0.6, 0.8).si == approx(1)


STEEL = '[sections]\nc = { shape = "HEB300", f_y = "355 MPa" }\nb = { shape = "IPE400", f_y = "355 MPa" }\n'


def test_a_steel_column_buckles_about_its_weak_axis():
    """By eurocodepy, an HEB300 of 5 m has χ_z = 0.622 at 355 MPa. Each column carries 500 kN, and hardly any moment."""
    text = portal(a_gR=0.001, sections=STEEL).replace('"3 m"', '"5 m"').replace('"10 kN/m"', '"200 kN/m"')
    text = text.replace('load = "200', 'release = "both", load = "200')
    axial = 500e3 / (0.622 * 14910e-6 * 355e6)
    assert by_id(run(text), "buckling.SD").utilisation == approx(axial, rel=0.03)


def test_a_steel_column_buckles_under_its_moments_too():
    """Equation 6.62 by hand, from eurocodepy's HEB300 of 5 m: χ_z = 0.622, and M_cr = 2539 kNm at C_1 = 1.77."""
    text = portal(a_gR=0.1, sections=STEEL).replace('"3 m"', '"5 m"')
    ((column, _),) = mechanisms_of(frame_of(text)).steel_columns.groups.items()
    forces = buckling.Forces(compression=1500e3, strong=150e3, weak=30e3)
    (criterion,) = buckling.criteria(column, forces, confidence=1.0)
    n_z = 1500e3 / (0.622 * 14910e-6 * 355e6)
    slenderness = 5 / math.sqrt(8563e-8 / 14910e-6) / (math.pi * math.sqrt(210e3 / 355))
    k_zy = 1 - 0.1 * slenderness * n_z / (0.6 - 0.25)
    k_zz = 1.0 * (1 + (2 * slenderness - 0.6) * n_z)  # the weak axis is taken in uniform bending
    by_hand = n_z + k_zy * 150e3 / (0.956 * 1869e-6 * 355e6) + k_zz * 30e3 / (870.1e-6 * 355e6)
    assert criterion.demand.si == approx(by_hand, rel=5e-3)


@pytest.mark.parametrize(
    ("compression", "mechanism", "limit"),
    [(100e3, "plastic rotation", None), (1000e3, "bending strength", 1.0), (2600e3, "bending strength", math.nan)],
)
def test_a_steel_column_has_the_class_of_its_largest_compression(compression, mechanism, limit):
    """The web of an IPE400 has c/t = 47.3ε at 355 MPa: class 2 up to 645 kN, and class 3 up to 1980 kN."""
    section = project(portal(sections=STEEL)).sections["b"]
    action = Action(3.0, 1.5, 100e3, np.array([compression, 750e3]), 100e3, 10e3, 0.0, 0.0)
    one = term("k", "", 1.0)
    judged = criteria(Part("b", section, "column"), action, Rules("SD", one, one, one, one, shear=False))
    by_name = {each.mechanism: each for each in judged}
    assert by_name[mechanism].applies[0]
    assert not by_name["plastic rotation"].applies[1]  # class 3, though under 30 % of the squash load
    if limit is not None:
        assert np.ravel(by_name[mechanism].capacity.si)[0] == approx(limit, nan_ok=True)


def test_a_tension_only_brace_takes_the_whole_shear_and_its_column_the_whole_vertical_part():
    """By statics of a pin-jointed bay: the taut diagonal of 5 × 3 m has V·√34/5, and one column V·3/5."""
    rod = 'r = { shape = "HEB100", f_y = "235 MPa", tension_only = true }\n'
    braces = 'braces = [{ section = "r", direction = "x", bays = 1, pattern = "cross" }]'
    text = portal("q-factor", 0.3, braces, sections=STEEL + rod).replace('load = "10', 'release = "both", load = "10')
    text = text.replace('[{ section = "c" }]', '[{ section = "c", release = "start" }]')
    calculation = run(text)
    shear = values(calculation)["shear_x"][0]
    strength = by_id(calculation, "brace-strength.SD")
    assert by_id(calculation, "model.tension-only").status == "pass"
    assert strength.demand.si == approx(shear * math.sqrt(34) / 5, rel=0.01)
    assert strength.capacity.si == approx(2604e-6 * 235e6, rel=1e-3)
    assert values(calculation)["brace_level_force"] == approx([2604e-6 * 235e6 * 5 / math.sqrt(34)] * 2, rel=1e-3)
    elastic_compression = 25e3 + 2 * shear * 3 / 5  # buckling takes no behaviour factor; χ_z = 0.825 over 3 m
    assert by_id(calculation, "buckling.SD").utilisation == approx(elastic_compression / (0.825 * 5293e3), rel=0.03)


def history(dampers):
    text = portal("history", 0.2, INFILL, 'suite = "s"')
    return f'{text}[suites.s]\nsite = "design"\ncount = 3\n[[dampers]]\ndirection = "x"\nc = "200 kN*s/m"\n{dampers}\n'


def test_a_history_judges_infills_and_asks_what_carries_its_devices():
    in_a_bay, between_floors = run(history("bays = 1")), run(history('angle = "30 deg"'))
    drift = values(in_a_bay)["drift_x"][0]
    assert by_id(in_a_bay, "infill-strain.SD").utilisation == approx(drift * 5 / 34 / 0.0045, rel=0.05)
    assert not any("device-supports" in check.id for check in in_a_bay.checks)
    assert by_id(between_floors, "unchecked.ec8-3.device-supports").status == "not evaluated"


def test_a_history_gives_the_devices_forces_for_their_beams():
    """Two friction devices that slip at 20 kN, on a diagonal of 5 × 3 m."""
    text = history("bays = 1\ncount = 2").replace(
        'c = "200 kN*s/m"', 'law = "friction"\nslip = "20 kN"\nstiffness = "100 MN/m"'
    )
    assert values(run(text))["device_level_force"] == approx([40e3 * 5 / math.sqrt(34)], rel=0.01)


def test_every_limit_state_works_its_own_capacities():
    calculation = run(portal().replace('["SD"]', '["SD", "NC"]'))
    at_sd = [each for each in calculation.checks if each.id.endswith(".SD") and each.capacity is not None]
    worked = {(block.symbol, float(np.max(block.si))) for block in calculation.blocks if isinstance(block, Step)}

    assert {each.status for each in at_sd} == {"pass", "fail"}
    for check in (each for each in at_sd if not each.id.startswith("admissib")):
        assert (check.capacity.symbol, check.capacity.si) in worked, check.id


@pytest.mark.parametrize(("a_gR", "status"), [(0.05, "pass"), (1.5, "fail")])
def test_a_column_that_fails_about_both_axes_has_both_capacities_worked(a_gR, status):
    text = portal(a_gR=a_gR).replace('"5 m"] }', '"5 m"], y = ["0 m", "5 m"] }')
    calculation = run(text)
    worked = {block.symbol for block in calculation.blocks if isinstance(block, Step)}

    assert by_id(calculation, "both-axes.rotation.SD").status == status
    assert ({"R_1", "R_2"} <= worked) == (status == "fail")
