"""Steel frames to EN 1998-1. Expected values are statics, with the section properties of the mills' tables."""

import math

import pytest
from pytest import approx

from support import EC8, HEAD, example, problems, results, values

SPAN, HEIGHT = 6.0, 3.0
POINTS = """points = { A = ["0 m", "0 m"], L = ["2.6 m", "0 m"], M = ["3 m", "0 m"], R = ["3.4 m", "0 m"], \
B = ["6 m", "0 m"] }\n"""
PINNED = 'beams = [{ section = "beam", direction = "x", release = "both", load = "20 kN/m" }]\n'
RIGID = PINNED.replace('release = "both", ', "")
CROSS = PINNED + 'braces = [{ section = "brace", direction = "x", pattern = "cross" }]\n'
HELD = ', restraint_spacing = "0 m"'
TUBE = 'shape = "SHS 100x100x5"'
NTC = '[sites.design]\ncode = "ntc"\na_g = "0.25 g"\nF_0 = 2.4\nT_C_star = "0.35 s"\nground = "B"\n'
N_PL = 18.73e-4 * 235e6


def braces(*paths):
    return "braces = [" + ", ".join(f'{{ section = "brace", path = {list(path)} }}' for path in paths) + "]\n"


def text(members, system="", *, storeys=1, beam='shape = "IPE 400"' + HELD, brace=TUBE, column="", more="", mass=60):
    behaviour = f'system = "steel {system}"\nductility = "DCM"' if system else "q = 1.5"
    return f"""{HEAD}{EC8}
[sections]
column = {{ grade = "S235", {column or 'shape = "HEB 300"'} }}
beam = {{ grade = "S235", {beam} }}
brace = {{ grade = "S235", {brace} }}
[building]
storeys = [{{ height = "3 m", mass = "{mass} t", repeat = {storeys} }}]
grid = {{ x = ["0 m", "6 m"] }}
base = "pinned"
columns = [{{ section = "column" }}]
{POINTS}{members}
[runs.r]
procedure = "ec8-1.lateral-force"
site = "design"
frame_offset = 0
regular_in_plan = true
regular_in_elevation = true
{behaviour}
{more}
"""


def run(*arguments, **keys):
    return results(text(*arguments, **keys)).runs["r"]


def check(calc, id):
    return next(each for each in calc.checks if each.id == id)


def state(outcome, name):
    return next(row["state"] for row in outcome.as_dict()["requirements"] if row["id"] == f"ec8-1.{name}")


def connections(calc):
    table = next(each for each in calc.schedules if each.caption == "Steel connection forces")
    titles = [column.title.strip("`") for column in table.columns]
    return [dict(zip(titles, row, strict=True)) for row in zip(*(each.cells for each in table.columns), strict=True)]


def axial(calc, start):
    return max(row["N"] for row in connections(calc) if row["Member"].startswith(start))


@pytest.mark.parametrize("storeys", [1, 3])
def test_the_frame_round_slack_diagonals_has_the_forces_of_a_truss(storeys):
    """With the tension diagonals only, the leeward column takes the whole overturning moment at its foot."""
    calc = run(CROSS, brace=TUBE + ", tension_only = true", storeys=storeys)
    shears = values(calc)["shear_x"]
    overturning = shears.sum() * HEIGHT / SPAN
    assert values(calc)["member_compression"].max() >= overturning
    assert axial(calc, "column") == approx(overturning + storeys * 60e3, rel=0.01)
    assert axial(calc, "beam") == approx(shears[0], rel=0.02)
    assert check(calc, "model.tension-only").status == "pass"


def test_dissipative_diagonals_are_analysed_without_the_compressed_ones():
    calc = run(CROSS, "diagonal bracing", mass=100)
    shear = values(calc)["shear_x"][0]
    diagonal = math.hypot(SPAN, HEIGHT)
    stiffness = 210e9 * 18.73e-4 / diagonal * (SPAN / diagonal) ** 2
    assert values(calc)["drift_x"][0] == approx(4 * shear / stiffness, rel=0.02)
    omega = N_PL / (shear * diagonal / SPAN)
    assert values(calc)["column_factor"] == approx(1.375 * omega, rel=2e-3)
    assert axial(calc, "column") == approx(60e3 + 1.375 * N_PL * HEIGHT / diagonal, rel=2e-3)
    assert axial(calc, "beam") == approx(1.375 * N_PL * SPAN / diagonal, rel=2e-3)
    assert axial(calc, "brace") == approx(1.375 * N_PL, rel=2e-3)


def test_slenderness_and_spread_of_diagonals():
    """SHS 100x100x5 has a radius of gyration of 38.6 mm. Equal braces have overstrengths inverse to the shears."""
    calc = run(CROSS, "diagonal bracing", storeys=3, column='shape = "HEB 140"')
    slenderness = math.hypot(SPAN, HEIGHT) / 0.0386 / 93.9
    assert check(calc, "steel.bracing.slenderness").utilisation == approx(slenderness / 2, rel=3e-3)
    assert check(calc, "steel.bracing.least-slenderness").utilisation == approx(1.3 / slenderness, rel=3e-3)
    assert check(calc, "steel.overstrength-spread.x").utilisation == approx(2 / 1.25, rel=0.03)
    assert "steel.bracing.slenderness" not in {each.id for each in run(CROSS, "diagonal bracing", storeys=2).checks}


def test_diagonals_that_all_rise_one_way_fail():
    calc = run(CROSS.replace("cross", "rising"), "diagonal bracing")
    assert check(calc, "steel.bracing.asymmetry.x").utilisation == approx(1 / 0.05)


@pytest.mark.parametrize("degrees", [0, 40])
def test_turning_a_building_does_not_hide_the_asymmetry_of_its_bracing(degrees):
    """Two opposite faces have the point of the V 2.5 m from one column and 3.5 m from the other."""
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    places = zip("ABCDEFGH", (0, 6, 6, 0, 2.5, 6, 2.5, 0), (0, 0, 6, 6, 0, 3, 6, 3), strict=True)
    points = ", ".join(f'{name} = ["{x * cosine - y * sine} m", "{x * sine + y * cosine} m"]' for name, x, y in places)
    members = 'beams = [{ section = "beam", path = ["A", "B", "C", "D", "A"], release = "both" }]\n'
    project = text(members + braces("AE", "BE", "BF", "CF", "CG", "DG", "DH", "AH"), "v bracing")
    project = project.replace(POINTS, f"points = {{ {points} }}\n").replace('grid = { x = ["0 m", "6 m"] }', "")
    project = project.replace('"column" }', '"column", at = ["A", "B", "C", "D"] }').replace("frame_offset = 0", "")
    short, long = 2.5 / math.hypot(2.5, HEIGHT), 3.5 / math.hypot(3.5, HEIGHT)
    asymmetry = check(results(project).runs["r"], "steel.bracing.asymmetry.x")
    assert asymmetry.demand.si == approx((long - short) / (long + short), rel=1e-3)


def test_the_beam_of_v_bracing_spans_without_the_braces():
    calc = run(PINNED + braces("AM", "BM"), "v bracing", mass=10)
    table = next(each for each in calc.blocks if "beams of V bracing" in getattr(each, "caption", ""))
    _, _, unbalanced, thrust, moment = (column.cells[0] for column in table.columns)
    assert unbalanced == approx(0.7 * N_PL / 2**0.5, rel=2e-3)
    assert thrust == approx(0.65 * N_PL / 2**0.5, rel=2e-3)
    assert moment == approx(20e3 * SPAN**2 / 8 + unbalanced * SPAN / 4, rel=2e-3)
    assert check(calc, "steel.v-beams.section").status == "fail"
    assert not any(row["M"] for row in connections(calc) if row["Section"] == "beam")


BARE = PINNED.replace("20 kN", "0.001 kN")
UPWARD = N_PL / 2**0.5  # the vertical part of a yielding brace's force, and the level one too


def test_the_columns_under_an_inverted_v_take_the_reactions_of_its_beam():
    """In one storey the analysis gives them nothing, and the beam rests on them with half of 0.7 N_pl sin 45°."""
    calc = run(BARE + braces("AM", "BM"), "v bracing")
    assert axial(calc, "column") == approx(0.35 * UPWARD, rel=5e-3)
    slight = run(BARE + braces("AM", "BM"), "v bracing", column='shape = "SHS 50x50x4"')
    assert check(slight, "steel.buckling.columns").status == "fail"  # its Euler load is 58 kN


def test_the_columns_under_an_uneven_inverted_v_share_its_force_by_the_lever_rule():
    """The point is 2 m from one column and 4 m from the other. The short brace is stretched in the worse sense."""
    calc = results(text(BARE + braces("AM", "BM"), "v bracing").replace('M = ["3 m"', 'M = ["2 m"')).runs["r"]
    table = next(each for each in calc.blocks if "unbalanced forces of" in getattr(each, "caption", ""))
    unbalanced = N_PL * (3 / 13**0.5 - 0.3 * 3 / 5)
    assert list(table.columns[1].cells) == approx([unbalanced * 2 / 3, unbalanced / 3], rel=2e-3)


def test_a_beam_with_a_hinge_at_the_point_of_the_v_cannot_carry_the_unbalanced_force():
    hinged = BARE.replace('direction = "x"', 'path = ["A", "M", "B"]')
    assert check(run(hinged + braces("AM", "BM"), "v bracing"), "steel.v-bracing.load-path").status == "not evaluated"


def test_the_columns_of_a_v_take_no_more_than_its_braces_can_give():
    """The stretched brace pulls its column down with N_pl sin 45°, which the overstrength already covers."""
    calc = run(BARE + braces("MA", "MB"), "v bracing")
    assert axial(calc, "column") == approx(1.375 * UPWARD, rel=5e-3)


def test_the_foundation_under_the_point_of_a_v_is_lifted_by_the_unbalanced_force():
    calc = run(BARE + braces("MA", "MB"), "v bracing")
    least = dict(zip(calc.values["foundation_least_axial"].places, values(calc)["foundation_least_axial"], strict=True))
    assert least["support M"] == approx(-0.7 * UPWARD, rel=5e-3)


def test_the_foundations_of_an_inverted_v_take_the_forces_of_a_stretched_and_a_buckled_brace():
    """Up to q = 3 the factor makes the braces just yield. Each foot then has N_pl cos 45° or 0.3 of that."""
    calc = run(BARE + braces("AM", "BM"), "v bracing", mass=100)
    table = next(each for each in calc.schedules if each.caption == "Foundation forces")
    cells = {column.title.strip("`"): column.cells for column in table.columns}
    rows = [row for row, name in enumerate(cells["Combination"]) if name == "G + Ex, with buckled braces"]
    assert [cells["V_x"][row] for row in rows] == approx([UPWARD, 0.3 * UPWARD], rel=5e-3)
    assert [cells["N"][row] for row in rows] == approx([-0.65 * UPWARD, 0.65 * UPWARD], rel=5e-3)


def test_a_beam_of_v_bracing_with_a_given_strength_takes_the_unbalanced_force():
    given = 'E = "210 GPa", G = "80 GPa", area = "85 cm2", I_strong = "23000 cm4", I_weak = "1300 cm4"'
    project = text(PINNED + braces("AM", "BM"), "v bracing", beam="GIVEN", mass=10)
    calc = results(project.replace('grade = "S235", GIVEN', given + ', M_strong = "300 kNm"')).runs["r"]
    moment = 20e3 * SPAN**2 / 8 + 0.7 * N_PL / 2**0.5 * SPAN / 4
    assert check(calc, "steel.v-beams.given").utilisation == approx(moment / 300e3, rel=2e-3)
    project = text(RIGID, "moment frame", beam="GIVEN")
    outcome = results(project.replace('grade = "S235", GIVEN', given + ', M_strong = "300 kNm"'))
    assert state(outcome, "steel-section-class") == "not checked"


def test_a_link_between_two_braces():
    """The link's shear is V h / L, and it rotates by L / e times the drift ratio."""
    calc = run(PINNED.replace("20 kN", "0.01 kN") + braces("AL", "BR"), "eccentric bracing", mass=400)
    shear = values(calc)["shear_x"][0] * HEIGHT / SPAN
    V_p = 235e6 * 0.0086 * 0.3865 / 3**0.5
    assert check(calc, "links").status == "pass"
    assert check(calc, "links.shear").utilisation == approx(shear / V_p, rel=5e-3)
    assert check(calc, "links.bending").utilisation == approx(shear * 0.4 / (235e6 * 0.18 * 0.0135 * 0.3865), rel=5e-3)
    rotation = SPAN / 0.8 * values(calc)["drift_x"][0] / HEIGHT
    arm = 235e6 * 0.18 * 0.0135 * 0.3865 / V_p
    limit = 0.08 - 0.06 * (0.8 - 1.6 * arm) / (1.4 * arm)
    assert check(calc, "links.rotation").utilisation == approx(rotation / limit, rel=5e-3)
    in_brace = values(calc)["shear_x"][0] / 2 * math.hypot(2.6, HEIGHT) / 2.6
    omega = 1.5 * V_p * arm / (shear * 0.4)
    assert axial(calc, "brace") == approx(1.375 * omega * in_brace, rel=5e-3)


def test_a_link_beside_a_column_takes_the_floors_force():
    """The storey's shear enters through this long link, which is therefore limited in length."""
    beam = PINNED.replace('"both"', '"start"').replace("20 kN", "0.01 kN")
    calc = run(beam + braces("AR"), "eccentric bracing", mass=100, more="q = 1.6")
    link = next(row for row in connections(calc) if row["Basis"] == "yield of the link")
    assert link["M"] == approx(1.375 * 1.5 * 235e6 * 0.18 * 0.0135 * 0.3865, rel=2e-3)
    assert check(calc, "links.length").demand.si == approx(2.6)


def test_a_pendulums_columns_have_twice_their_height():
    """An HEB 300 has a radius of gyration of 130 mm about its strong axis."""
    column = 'shape = "HEB 300", buckling_length_weak = "1 m"'
    calc = results(text(PINNED, "inverted pendulum", column=column).replace('"pinned"', '"fixed"')).runs["r"]
    assert check(calc, "steel.pendulum.slenderness").demand.si == approx(6 / 0.13 / 93.9, rel=2e-3)


def test_eccentric_bracing_without_links_is_not_evaluated():
    assert check(run(CROSS, "eccentric bracing"), "links").status == "not evaluated"


@pytest.mark.parametrize(("doubler", "added"), [("0 mm", 0), ("8 mm", 0.262 * 0.008), ("30 mm", 0.262 * 0.011)])
def test_a_portal_frames_beam_and_web_panel(doubler, added):
    calc = run(RIGID, "moment frame", column=f'shape = "HEB 300", doubler_plates = "{doubler}"')
    M_pl = 1307e-6 * 235e6
    assert check(calc, "steel.frame.beam-shear").demand.si == approx(60e3 + 2 * M_pl / 5.7, rel=2e-3)
    panel = check(calc, "steel.frame.panels")
    assert panel.capacity.si == approx(0.9 * 235e6 * (47.43e-4 + added) / 3**0.5, rel=2e-3)
    assert panel.demand.si == approx(M_pl / 0.3865 - values(calc)["shear_x"][0] / 4, rel=0.02)
    assert max(row["M"] for row in connections(calc) if row["Section"] == "beam") == approx(1.375 * M_pl, rel=2e-3)


def on_fixed_feet(*arguments, **keys):
    return results(text(*arguments, **keys).replace('"pinned"', '"fixed"'))


def beam_buckling(outcome):
    return [each.status for each in outcome.runs["r"].checks if each.id.startswith("steel.buckling.beams")]


@pytest.mark.parametrize(
    ("members", "restraint", "status", "buckling"),
    [
        (CROSS, HELD, "pass", "met"),
        (CROSS, ', restraint_spacing = "6 m"', "fail", "not met"),
        (CROSS, "", "not evaluated", "not checked"),
        (RIGID, "", "not evaluated", "not checked"),
        (RIGID.replace("20 kN", "60 kN"), "", "fail", "not met"),
        (PINNED, "", "pass", "not checked"),
    ],
    ids=["held", "free", "compressed", "hogging", "too weak even if held", "only sagging"],
)
def test_a_beams_lateral_restraint_is_never_taken_for_granted(members, restraint, status, buckling):
    """An IPE 300 of S235 resists the 90 kNm of its load with 148 kNm, but buckles over 6 m at about 75."""
    outcome = on_fixed_feet(members, beam='shape = "IPE 300"' + restraint, brace='shape = "SHS 160x160x8"', mass=20)
    assert beam_buckling(outcome) == [status]
    assert state(outcome, "buckling") == buckling


def test_hinges_with_no_stated_restraint_are_not_shown_as_held():
    outcome = results(text(RIGID, "moment frame", beam='shape = "IPE 400"', mass=20))
    assert "steel.hinge-restraint" not in {each.id for each in outcome.runs["r"].checks}
    assert check(outcome.runs["r"], "steel.hinge-restraint.unstated").status == "not evaluated"
    assert state(outcome, "steel-system-rules") != "met"


def test_a_beam_that_cannot_buckle_sideways_needs_no_stated_restraint():
    calc = run(RIGID, "moment frame", beam='shape = "SHS 200x200x10"', mass=20)
    assert [each.status for each in calc.checks if each.id.startswith("steel.hinge-restraint")] == ["pass"]


def test_the_beams_restraints_do_not_hold_columns_of_the_same_section():
    def columns_use(members):
        return check(run(members, column='shape = "HEB 300"' + HELD), "steel.buckling.columns").utilisation

    free = check(run(CROSS, beam='shape = "HEB 300"' + HELD), "steel.buckling.columns").utilisation
    assert columns_use(CROSS.replace('"beam"', '"column"')) == approx(free)
    assert columns_use(CROSS) < 0.95 * free


def test_columns_take_the_whole_strength_of_oversized_diagonals():
    """However light the earthquake, the column gets 1.1 γ_ov times the upward part of the diagonal's resistance."""
    calc = run(CROSS, "diagonal bracing", mass=20)
    assert values(calc)["column_factor"] > 4
    assert axial(calc, "column") == approx(60e3 + 1.375 * N_PL * HEIGHT / math.hypot(SPAN, HEIGHT), rel=2e-3)
    on_ntc = results(text(CROSS, "diagonal bracing", mass=20).replace(EC8, NTC)).runs["r"]
    assert values(on_ntc)["column_factor"] == approx(4)


def test_a_yielding_foot_keeps_its_class_under_the_earthquakes_compression():
    """The web of an IPE 600 of S235 has c/t = 42.8, which is of class 3 from a compression of about 1150 kN."""
    outcome = on_fixed_feet(RIGID, "moment frame", storeys=8, column='shape = "IPE 600"', beam='shape = "IPE 600"')
    calc = outcome.runs["r"]
    assert axial(calc, "column") > 1200e3
    assert check(calc, "section-class").status == "pass"
    assert check(calc, "steel.zones.class").status == "fail"


def test_rules_of_proportion_do_not_govern_a_members_colour():
    calc = run(CROSS, "diagonal bracing", storeys=3)
    rules = [each for each in calc.checks if each.id.startswith(("steel.bracing.", "steel.overstrength-spread"))]
    assert len(rules) == 4
    assert all(each.routine for each in rules)


def test_a_given_buckling_length_counts():
    """At a slenderness of 2, curve c gives 0.1962. An HEB 300 has a radius of gyration of 75.8 mm."""
    calc = run(CROSS, column=f'shape = "HEB 300", buckling_length_weak = "{2 * 93.9 * 0.0758} m"')
    expected = axial(calc, "column") / (0.1962 * 149.1e-4 * 235e6)
    assert check(calc, "steel.buckling.columns").utilisation == approx(expected, rel=5e-3)


def test_a_channel_in_compression_is_not_evaluated():
    channel = 'form = "channel", depth = "200 mm", width = "80 mm", web = "10 mm", flange = "12 mm"'
    assert check(run(CROSS, brace=channel), "steel.buckling.braces.form").status == "not evaluated"


@pytest.mark.parametrize(
    ("key", "expected"), [("", "not checked"), (', f_y_max = "323 MPa"', "met"), (', f_y_max = "324 MPa"', "not met")]
)
def test_the_largest_yield_stress_answers_its_requirements(key, expected):
    outcome = results(text(CROSS, "diagonal bracing", brace=TUBE + key))
    assert state(outcome, "steel-overstrength") == state(outcome, "steel-control") == expected


def test_a_largest_yield_stress_below_the_least_is_refused():
    assert "f_y_max" in str(problems(text(CROSS, brace=TUBE + ', f_y_max = "200 MPa"')))


def test_the_partial_factors_are_options():
    plain, factored = run(CROSS), run(CROSS, more="gamma_M1 = 1.1")
    ratio = check(factored, "steel.buckling.braces").utilisation / check(plain, "steel.buckling.braces").utilisation
    assert ratio == approx(1.1)


def test_an_ntc_site_has_its_own_factors_and_overstrength():
    """The beam's overstrength is what gravity leaves of its design moment, over the seismic moment V h / 2 (1 − θ)."""
    calc = results(text(RIGID, "moment frame").replace(EC8, NTC)).runs["r"]
    seismic = values(calc)["shear_x"][0] * HEIGHT / 2 / (1 - values(calc)["theta_x"][0])
    ratio = 23130 * HEIGHT / (25170 * SPAN)
    gravity = 20e3 * SPAN**2 / 4 / (2 * ratio + 3)
    omega = (1307e-6 * 235e6 / 1.05 - gravity) / seismic
    assert values(calc)["column_factor"] == approx(1.375 * omega, rel=0.01)


def square_building():
    plan = 'grid = { x = ["0 m", "6 m"], y = ["0 m", "6 m"] }'
    both = """beams = [{ section = "beam", direction = "x", release = "both", load = "20 kN/m" },
        { section = "beam", direction = "y", release = "both", load = "20 kN/m" }]
    braces = [{ section = "brace", direction = "x", pattern = "cross" },
        { section = "brace", direction = "y", pattern = "cross" }]"""
    return text(both, "diagonal bracing").replace('grid = { x = ["0 m", "6 m"] }', plan)


def test_steel_along_a_concrete_systems_direction_leaves_the_rules_open():
    mixed = square_building().replace('"steel diagonal bracing"', '["steel diagonal bracing", "concrete frame"]')
    assert state(results(square_building()), "steel-system-rules") == "met"
    assert state(results(mixed), "steel-system-rules") == "not checked"


def test_a_square_building_is_alike_along_x_and_y():
    """By symmetry, all members of one kind have the same utilisation."""
    calc = results(square_building()).runs["r"]
    for id in ("tension-diagonals", "steel.buckling.columns", "steel.buckling.beams"):
        uses = next(each for each in calc.member_checks if each.id == id).utilisations
        assert uses == approx(uses[0], rel=1e-3)


def test_the_example_passes_strictly():
    outcome = results(example("braced-steel"))
    assert outcome.status == "pass"
    assert not outcome.outstanding
