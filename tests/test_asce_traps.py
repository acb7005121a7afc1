"""Ways in which an ASCE check could pass wrongly. Expected values are by hand, from the recalled clauses."""

import numpy as np
import pytest

import frames
import procedures
import test_asce7 as seven
import test_asce41 as existing
from seismark.analysis import Curve, lateral_system
from seismark.calculation import term
from seismark.units import FORCE
from seismark_asce.idealisation import idealise
from seismark_codes.asce7 import EDITIONS as SEVEN
from seismark_codes.asce7 import damping
from support import HEAD, STOREYS, G, at2, check, example, project, results, shaking, steps, values
from test_asce41 import KNOWN, RC, portal, terms

TWISTING = '[building]\nplan = ["20 m", "12 m"]\nstoreys = [{ height = "4 m", mass = "300 t" }]\n' + "".join(
    f'[[building.springs]]\ndirection = "{d}"\nat = "{at} m"\nstiffness = "{k} MN/m"\nstrength = "9 MN"\n'
    for d, at, k in (("x", 0, 20), ("x", 12, 20), ("y", 0, 60), ("y", 20, 15))
)
LINEAR = '[[dampers]]\ndirection = "x"\ncount = 4\nc = "100 kN*s/m"\n'
STRONG = existing.site("41-23", 'S_XS = "2.5 g"\nS_X1 = "1.5 g"')


@pytest.mark.parametrize("procedure", ["lsp", "ldp"])
def test_concrete_without_known_values_does_not_pass_a_linear_procedure(procedure):
    for section, edition in ((RC.split("hoops")[0], "41-17"), (RC, "41-23")):
        checks = portal(section, section, edition, procedure=procedure).checks
        assert {each.status for each in checks if each.name.startswith("Every member")} == {"not evaluated"}


def test_given_backbones_do_not_remove_the_shear_check():
    own = '{ a = "0.02 rad", b = "0.04 rad", c = 0.2, IO = "0.005 rad", LS = "0.02 rad", CP = "0.035 rad" }'
    weak = RC.replace("count = 3", "count = 6").replace('"6 in"', '"30 in"')
    found = portal(weak, RC, "41-23", KNOWN + f"components = {{ a = {own}, b = {own} }}")
    assert check(found, "Shear of the columns").status == "fail"


@pytest.mark.parametrize(("at", "status"), [(0, "not evaluated"), (20, "pass")])
def test_dampers_on_the_stiff_side_earn_no_credit(at, status):
    dampers = f'[[dampers]]\ndirection = "y"\nat = "{at} m"\nc = "1500 kN*s/m"\n'
    assert check(existing.run(TWISTING + dampers, 'performance = "CP"', "ldp"), "The dampers also").status == status


def test_a_viscoelastic_device_s_force_holds_its_spring():
    device = '[[dampers]]\ndirection = "x"\nlaw = "viscoelastic"\nk = "8 MN/m"\nc = "200 kN*s/m"\n'
    found = values(existing.run(existing.ONE + device, KNOWN, "ldp"))
    expected = np.hypot(8e6 * found["device_stroke_x"], 200e3 * found["device_velocity_x"])
    assert found["device_force_x"] == pytest.approx(expected)


def test_the_fit_of_a_curve_that_starts_stiff_balances_its_area():
    curve = Curve(np.array([0, 0.003, 0.07, 0.3]), np.array([0, 500, 3000, 3250.0]))
    fit = idealise(curve, 0.04)
    d_y = fit.V_y / fit.K_e
    assert d_y < 0.04
    assert fit.V_y * d_y / 2 + (fit.V_y + fit.V_d) / 2 * (0.04 - d_y) == pytest.approx(curve.area(0.04))


def test_forces_before_the_loss_of_strength_count():
    before = results(example("retrofit").split("[runs.after]")[0]).runs["before"]
    assert values(before)["shear_x"][0] > 1.15 * values(before)["base_shear"]


def test_heavy_steel_columns_are_force_controlled_in_a_linear_procedure():
    found = portal('shape = "W14x68"\nf_y = "50 ksi"', edition="41-13", load="650 kN/m", procedure="lsp")
    assert check(found, "Force-controlled bending").status == "fail"


def test_damped_procedures_check_stability_and_declared_torsion():
    soft = seven.ONE.replace("100 MN/m", "1 MN/m") + 'strength = "1 MN"\n' + LINEAR
    found = seven.run(soft, more=seven.SMF.replace('"none"', '"extreme torsion"'), procedure="damped-modal")
    assert values(found)["theta_x"] == pytest.approx([100e3 * G / 3e6])
    assert (check(found, "Stability").status, check(found, "The model suits").status) == ("fail", "not evaluated")


def test_supplement_3_raises_a_given_acceleration_too():
    def status(S_D1):
        where = seven.site(given=f'S_DS = "1 g"\nS_D1 = "{S_D1} g"\nS_1 = "0.5 g"\nsupplement = 3', site_class="D")
        return check(seven.run(where=where), "The site needs").status

    assert (status(0.6), status(0.9)) == ("not evaluated", "pass")


def test_the_limit_on_the_period_takes_the_model_s():
    tall = STOREYS.replace("repeat = 3", "repeat = 17").replace("100 MN/m", "50 MN/m")  # 3.1 s, capped at 2.4 s
    where = seven.site(given='S_DS = "0.75 g"\nS_D1 = "0.6 g"\nS_1 = "0.5 g"')  # 3.5 T_S = 2.8 s
    assert check(seven.run(tall, where), "The building suits").status == "fail"


def test_tables_that_peers_get_wrong():
    assert damping.stage_coefficients(0.4, 0.5, 1) == pytest.approx((0.88, 0.70))
    assert damping.stage_coefficients(0.6, 0.75, 1) == pytest.approx((0.64, 0.84))
    assert damping.least_shear(SEVEN["7-16"], term("V", "", 1200.0, FORCE), *terms(1.2)).si == pytest.approx(1000)
    found, _ = seven.parameters(seven.site("7-16", seven.mapped(0.5, 0.1), "E"))
    assert (found["F_a"], found["F_v"]) == (1.7, 4.2)
    assert [SEVEN[name]("drift").equation for name in ("7-16", "7-22")] == ["12.8-15", "12.8-16"]


def test_the_mass_irregularity_ends_with_7_16():
    for edition, listed in (("7-16", "mass"), ("7-22", "none")):
        found = seven.run(where=seven.site(edition), more=seven.SMF.replace('"none"', '"mass"'))
        assert f"Computed or declared: {listed}." in [getattr(block, "text", "") for block in found.blocks]


def with_strengths_along_y(*lines):
    """A plan of 20 × 12 m. Each line has its place in metres and its strength in MN, and all are equally stiff."""
    springs = [("x", 0, 5), ("x", 12, 5), *(("y", *line) for line in lines)]
    return TWISTING.partition("[[")[0] + "".join(
        f'[[building.springs]]\ndirection = "{direction}"\nat = "{at} m"\nstiffness = "200 MN/m"\n'
        + (f'strength = "{strength} MN"\n' if strength else "")
        for direction, at, strength in springs
    )


@pytest.mark.parametrize(
    ("edition", "lines", "listed"),
    [
        ("7-22", [(0, 7.5), (20, 2.5)], "none"),
        ("7-22", [(0, 7.6), (20, 2.4)], "torsion"),
        ("7-22", [(0, 2.4), (20, 7.6)], "torsion"),
        ("7-22", [(0, 3), (10, 3), (20, 3)], "none"),
        ("7-22", [(0, 2), (10, 6), (20, 2)], "torsion"),
        ("7-16", [(0, 9), (20, 1)], "none"),
        ("7-22", [(0, 9), (20, None)], "none"),
    ],
)
def test_strength_at_or_to_one_side_of_the_mass_centre_is_irregular_in_7_22(edition, lines, listed):
    calculation = seven.run(with_strengths_along_y(*lines), seven.site(edition))
    is_declared = any("Along y, the model does not give" in each for each in calculation.assumptions)

    assert f"Computed or declared: {listed}." in [getattr(block, "text", "") for block in calculation.blocks]
    assert is_declared == (lines[-1][1] is None)


def test_the_strength_of_columns_counts_on_their_own_side():
    """By hand: each column takes 2M/h, so the line at y = 0 has 640 of 800 along x, and each line half along y."""
    sections = "".join(
        f'[sections.{name}]\nshape = "HEB300"\nf_y = "{stress} MPa"\n'
        for name, stress in (("strong", 640), ("weak", 160))
    )
    frame = """[building]
storeys = [{ height = "4 m", mass = "50 t" }]
grid = { x = ["0 m", "6 m"], y = ["0 m", "8 m"] }
columns = [{ section = "weak" }, { section = "strong", y = 1 }]
beams = [{ section = "strong", direction = "x" }, { section = "strong", direction = "y" }]
"""
    building = project(HEAD + seven.site() + sections + frame + seven.table()).building

    assert [lateral_system(building, direction).one_sided[0] for direction in "xy"] == pytest.approx([0.8, 0.5])


def test_the_coefficient_beyond_the_long_period():
    where = seven.site(given='S_DS = "1 g"\nS_D1 = "1 g"\nS_1 = "0.5 g"').replace('"8 s"', '"2 s"')
    more = 'system = "other"\nR = 1\nC_d = 1\nOmega_0 = 1\nperiod = "2.5 s"'
    assert values(seven.run(seven.floors(40, "4 m"), where, more))["C_s_x"] == pytest.approx(2 / 2.5**2)


def test_a_column_s_strength_has_no_jump_and_gravity_a_factor_only_in_41_06():
    from frames import COLUMNS, beams, model

    interaction = model(COLUMNS + beams(), a=existing.W).building.members[0].bending["strong"].hinge.interaction
    shares = np.array([interaction.at(p * interaction.axial[0]) for p in np.linspace(0, 0.4, 81)])
    assert np.abs(np.diff(shares)).max() < 0.01
    assert shares[40] == pytest.approx(1 - 0.2 / 2, abs=0.04)
    assert check(portal(edition="41-06"), "Gravity has").status == "not evaluated"
    assert not [each for each in portal(edition="41-23").checks if each.name.startswith("Gravity has")]


@pytest.mark.parametrize(
    ("edition", "modal", "share"), [("7-10", "true", 0.85), ("7-10", "false", 1), ("7-16", "true", 1)]
)
def test_only_modal_results_of_7_10_may_have_85_percent_of_the_base_shear(edition, modal, share):
    more = f'{seven.SMF}modal = {modal}\nstoreys = [{{ drift_x = "0.1 %", shear_x = "90 kN" }}]'
    found = check(seven.run(seven.floors(1, "4 m", "800 kN"), seven.site(edition), more, "results"), "The base shear")
    assert found.demand.si == pytest.approx(share * 100e3)
    assert found.status == ("pass" if share < 1 else "fail")


def test_gravity_that_acts_against_the_earthquake_keeps_its_sign():
    """The lighter, windward column is the stronger, so it takes the larger shear, against that of gravity."""
    column = 'shape = "W12x106"\nf_y = "380 MPa"'
    found = portal(column, 'shape = "W36x150"\nf_y = "380 MPa"', "41-23", load="500 kN/m", where=STRONG)
    shown = [block for block in found.blocks if getattr(block, "symbol", "") in ("Q", "Q_G")]
    Q, Q_G = (each.si for each in shown[2:4])  # after those of the compression
    assert Q_G < 0
    assert check(found, "Shear of the columns").demand.si == pytest.approx(1.3 * (Q - Q_G) + Q_G)


def test_force_controlled_bending_takes_the_factor_of_41_17():
    """Cantilevers at two thirds of their squash load, which stay elastic; HEB300 has Z = 1869 cm3."""
    rest = frames.COLUMNS + 'point_loads = [{ load = "3800 kN" }]\n'
    weak = existing.site(given='S_XS = "0.1 g"\nS_X1 = "0.05 g"') + existing.table(KNOWN.replace("CP", "LS"), "lsp")
    found = results(
        frames.text(rest, 'shape = "HEB300"\nf_y = "380 MPa"\nf_yk = "345 MPa"', floor='mass = "10 t"', runs=weak)
    ).runs["r"]
    moment = steps(found)["a_θ"] * 0.1 * G * 10e3 / 2 * 3
    expected = 3800e3 / steps(found)["P_CL"] + 1.3 * moment / (1869e-6 * 345e6)
    assert check(found, "Force-controlled bending").demand.si == pytest.approx(expected, rel=1e-4)


def test_the_stages_of_chapter_18_take_p_delta():
    more = seven.SMF + 'period = "1.4 s"\nyield_shear = "900 kN"\nbounds = false'
    found = values(seven.run(seven.floors(1, "4 m", "2 MN") + "\n" + LINEAR, seven.site(), more, "damped-elf"))
    theta = G * (1.4 / 2 / np.pi) ** 2 / 4
    assert found["stage_displacement_x"] == pytest.approx([3 * found["V"] / (1 - theta)])


DEPTH, ROOT_F_C = 24 - 30 / 25.4 - 1, 5000**0.5  # of the concrete section, in inches and psi


@pytest.mark.parametrize(
    ("edition", "spacing", "share"), [("41-13", 12, 0.5), ("41-13", 24, 0), ("41-17", 16, 2 * (1 - 16 / DEPTH))]
)
def test_widely_spaced_hoops_of_a_beam_resist_less(edition, spacing, share):
    found = portal(b=RC.replace('"6 in"', f'"{spacing} in"'), edition=edition, procedure="nsp")
    pounds = 2 * ROOT_F_C * 16 * DEPTH + share * np.pi / 8 * 60e3 * DEPTH / spacing
    assert steps(found)["V_n"] == pytest.approx(pounds * existing.KIP / 1e3, rel=1e-4)


def column_concrete(f_c):
    """The concrete's part of the shear strength of the portal's column, in pounds."""
    f_t, area = 6 * f_c**0.5, 16 * 24
    return f_t / ((3 / existing.INCH - 23.9) / 2 / DEPTH) * np.sqrt(1 + 60e6 / existing.KIP / f_t / area) * 0.8 * area


def test_widely_spaced_hoops_of_a_column_resist_half_before_41_17():
    found = portal(RC.replace('"6 in"', '"15 in"'), edition="41-13")
    pounds = column_concrete(5000) + 0.5 * np.pi / 8 * 60e3 * DEPTH / 15
    assert steps(found)["V_Col0"] == pytest.approx(pounds * existing.KIP / 1e3, rel=1e-4)


def test_force_controlled_shear_of_concrete_takes_lower_bound_materials():
    own = '{ a = "0.02 rad", b = "0.04 rad", c = 0.2, IO = "0.005 rad", LS = "0.02 rad", CP = "0.035 rad" }'
    found = portal(RC, more=KNOWN + f"components = {{ a = {own} }}", procedure="lsp")
    pounds = column_concrete(5000 / 1.5) + np.pi / 8 * 60e3 / 1.25 * DEPTH / 6
    assert check(found, "Shear of the columns").capacity.si == pytest.approx(pounds * existing.KIP / 1e3, rel=1e-4)


@pytest.mark.parametrize(
    ("lap", "more", "judged"), [(20, "", False), (20, 'poor_splices = ["a"]', True), (64, "", True)]
)
def test_a_short_lap_is_not_taken_for_a_sound_splice(lap, more, judged):
    """Bars of 1 in are sure to develop in 0.075 × 60000/√5000 = 63.6 in."""
    found = portal(RC + f'lap = "{lap} in"', more=KNOWN + more, procedure="lsp")
    assert any("bar diameters" in each.reason for each in found.checks if each.name.startswith("Every")) != judged


def test_a_spliced_column_that_also_fails_in_shear_keeps_no_strength():
    weak = RC.replace("count = 3", "count = 6").replace('"6 in"', '"15 in"')
    calm = existing.site("41-13", 'S_XS = "0.1 g"\nS_X1 = "0.06 g"')
    found = portal(weak, b='shape = "W24x76"', more=KNOWN + 'poor_splices = ["a"]', where=calm)
    assert (steps(found)["r_V"] > 1, steps(found)["c"]) == (True, 0)


def test_a_mean_of_histories_does_not_depend_on_the_records_polarity():
    def shear(signs):
        files = {f"r{n}": at2(sign * shaking(n, peak=0.5, seconds=3, dt=0.02), dt=0.02) for n, sign in enumerate(signs)}
        return check(results(procedures.text("asce41.history"), files).runs["r"], "Shear of the columns").utilisation

    assert shear([1] * 11) == pytest.approx(shear([1, -1] * 5 + [1]), rel=1e-4)
