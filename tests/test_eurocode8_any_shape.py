"""Eurocode 8 on buildings of any shape. Expected values are closed forms, or the same building written otherwise."""

import math
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
import shapely

from seismark.solver import assemble, floor_loads, static
from seismark_eurocode8.joints import sways
from seismark_eurocode8.outline import faces, largest_recess
from seismark_eurocode8.part1 import walls
from seismark_eurocode8.part1.steel_strengths import designed
from seismark_eurocode8.part1.system import lateral_systems, least_bays
from seismark_eurocode8.steel_shapes import steel_class
from support import EC8, HEAD, G, at2, check, project, results, shaking, values

CONCRETE = 'f_c = "33 MPa", f_y = "550 MPa", f_ck = "25 MPa", f_yk = "500 MPa"'
HOOPS = 'hoops = { diameter = "10 mm", spacing = "100 mm" }'
SECTIONS = f"""[sections]
column = {{ width = "0.4 m", depth = "0.5 m", top = {{ count = 4, diameter = "22 mm" }}, {HOOPS}, {CONCRETE} }}
beam = {{ width = "0.3 m", depth = "0.5 m", top = {{ count = 4, diameter = "20 mm" }}, \
bottom = {{ count = 3, diameter = "16 mm" }}, {HOOPS}, {CONCRETE} }}
panel = {{ width = "0.25 m", depth = "5 m", top = {{ count = 4, diameter = "20 mm" }}, \
side = {{ count = 20, diameter = "12 mm" }}, {HOOPS}, {CONCRETE} }}
shell = {{ thickness = "0.25 m", vertical_bars = {{ diameter = "12 mm", spacing = "200 mm" }}, \
horizontal_bars = {{ diameter = "10 mm", spacing = "200 mm" }}, {CONCRETE} }}
round = {{ form = "circle", diameter = "0.55 m", bars = {{ count = 10, diameter = "22 mm" }}, {CONCRETE} }}
"""
STOREYS = '[building]\nstoreys = [{ height = "3 m", mass = "80 t", repeat = 3 }]\n'
XS, YS = (0, 5, 11), (0, 4, 9)
GRID = """grid = { x = ["0 m", "5 m", "11 m"], y = ["0 m", "4 m", "9 m"] }
columns = [{ section = "column" }]
beams = [
  { section = "beam", direction = "x", load = "15 kN/m" },
  { section = "beam", direction = "y", load = "15 kN/m" },
]
"""
FRAME = 'system = "concrete frame"\nductility = "DCM"\nregular_in_plan = true\nregular_in_elevation = true\n'
ASSESS = 'knowledge = "KL3"\nlimit_states = ["SD"]\n'


def by_points(*, degrees=0, reverse=False, column="column", more="", xs=XS, ys=YS):
    """The frame of GRID by points, turned about the origin. M is the middle of a beam."""
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    places = {f"P{i}{j}": complex(x, y) for (i, x), (j, y) in product(enumerate(xs), enumerate(ys))}
    turned = {name: place * turn for name, place in (places | {"M": 2.5}).items()}
    points = ", ".join(f'{name} = ["{at.real:.9f} m", "{at.imag:.9f} m"]' for name, at in turned.items())
    lines = [[f"P{i}{j}" for i in range(len(xs))] for j in range(len(ys))]
    lines += [[f"P{i}{j}" for j in range(len(ys))] for i in range(len(xs))]
    paths = [line[::-1] if reverse else line for line in lines]
    beams = ", ".join(f'{{ section = "beam", path = {path}, load = "15 kN/m" }}' for path in paths)
    columns = f'columns = [{{ section = "{column}", at = {list(places)}, angle = "{degrees} deg" }}]'
    return f"points = {{ {points} }}\n{columns}\nbeams = [{beams}]\n{more}\n"


def text(structure, procedure="ec8-1.modal", options=FRAME, *, storeys=STOREYS, sections=SECTIONS):
    run = f'[runs.r]\nprocedure = "{procedure}"\nsite = "design"\n{options}'
    return HEAD + EC8 + sections + storeys + structure + run


@cache
def run(*arguments, **options):
    return results(text(*arguments, **options)).runs["r"]


def building(structure, **options):
    return project(text(structure, **options)).building


def uses(calculation, *, swap=False):
    names = {"along x": "along y", "along y": "along x"} if swap else {}
    return {
        each.name[:-7] + names.get(each.name[-7:], each.name[-7:]): (str(each.status), each.utilisation or 0.0)
        for each in calculation.checks
    }


def assert_alike(first, second, tolerance=1e-4):
    assert first.keys() == second.keys()
    for name, (status, utilisation) in first.items():
        assert second[name][0] == status, name
        assert second[name][1] == pytest.approx(utilisation, rel=tolerance, nan_ok=True), name


@pytest.mark.parametrize(("procedure", "options"), [("ec8-1.modal", FRAME), ("ec8-3.linear", ASSESS)])
@pytest.mark.parametrize(("degrees", "reverse"), [(0, True), (90, False)])
def test_points_give_the_verdicts_of_the_grid(procedure, options, degrees, reverse):
    turned = run(by_points(degrees=degrees, reverse=reverse), procedure, options)
    assert_alike(uses(run(GRID, procedure, options)), uses(turned, swap=degrees == 90))


@pytest.mark.parametrize(("procedure", "options"), [("ec8-1.modal", FRAME), ("ec8-3.linear", ASSESS)])
def test_idle_joints_change_nothing(procedure, options):
    structure = by_points().replace("['P00', 'P10', 'P20']", "['P00', 'M', 'P10', 'P20']")
    halves = "".join(
        f', {{ section = "column", at = ["P11"], heights = ["{low} m", "{high} m"] }}'
        for low, high in pairwise((0, 1, 3))
    )
    structure = structure.replace('deg" }]', 'deg" }' + halves + "]")
    assert len(building(structure).members) == len(building(GRID).members) + 6
    assert_alike(uses(run(GRID, procedure, options)), uses(run(structure, procedure, options)), 0.01)


@pytest.mark.parametrize("degrees", [17, 45, 200])
def test_joints_and_bays_turn_with_the_building(degrees):
    def sums(model):
        system = assemble(model)
        strengths = np.array([(link.law.positive, link.law.negative) for link in system.hinges])
        return sorted(tuple(np.round(joint.sums(strengths))) for joint in sways(model, system))

    assert np.allclose(sums(building(by_points(degrees=degrees))), sums(building(GRID)), rtol=1e-6)
    assert least_bays(building(by_points(degrees=degrees))) == 2
    assert least_bays(building(by_points(degrees=degrees, ys=(0, 4)))) == 1


@pytest.mark.parametrize("degrees", [30, -40])
def test_a_turned_building_is_checked_along_its_own_axes(degrees):
    """Only the accidental torques differ, since they follow the floors' sizes along x and y."""
    straight, turned = uses(run(GRID)), uses(run(by_points(degrees=degrees)))
    for name, (direction, own) in product(("Damage limitation", "Second-order effects"), ("xu", "yv")):
        assert turned[f"{name} along {own}"][1] == pytest.approx(straight[f"{name} along {direction}"][1], rel=0.02)
    assert turned["Beams resist"][1] == pytest.approx(straight["Beams resist"][1], rel=0.05)
    lateral = run(by_points(degrees=degrees), "ec8-1.lateral-force")
    assert check(lateral, "The building sways").status == "not evaluated"


def test_a_history_finds_the_drift_along_the_own_axes():
    """A symmetric building that is turned by 30° and shaken along its own axis drifts along that axis alone."""
    suite = 'suite = "s"\neccentricity = 0\n[suites.s]\nrecords = [{ x = "x.AT2", y = "y.AT2" }]\n'
    motion = shaking(peak=0.5, seconds=3)
    files = {"x.AT2": at2(motion * math.sqrt(0.75)), "y.AT2": at2(motion * 0.5)}
    frame = by_points(degrees=30, xs=(0, 5), ys=(0, 4))
    drifts = uses(results(text(frame, "ec8-1.history", suite), files).runs["r"])
    along_x, along_u, along_v = (drifts[f"Damage limitation along {name}"][1] for name in "xuv")
    assert along_u == pytest.approx(along_x / math.sqrt(0.75), rel=0.01)
    assert along_v < 0.01 * along_u


def test_a_turned_column_adds_its_uses_at_a_joint():
    model = building(by_points().replace('"0 deg"', '"30 deg"'))
    system = assemble(model)
    strengths = np.array([(link.law.positive, link.law.negative) for link in system.hinges])
    strong, weak = (model.sections["column"].strength(axis).positive for axis in ("strong", "weak"))
    (joint,) = (each for each in sways(model, system) if each.name == "joint P11, floor 1, sway along +x")
    assert joint.sums(strengths)[1] == pytest.approx(2 / (math.sqrt(0.75) / strong + 0.5 / weak), rel=1e-6)


def test_outlines_are_measured_along_their_own_axes():
    bar = shapely.affinity.rotate(shapely.box(0, 0, 50, 10), 40)
    assert np.ptp(faces([bar])[0], axis=0) == pytest.approx([50, 10])
    notched = shapely.Polygon([(0, 0), (10, 0), (10, 10), (5, 8), (0, 10)])
    assert largest_recess(shapely.affinity.rotate(notched, 25)) == pytest.approx(10 / 90)
    assert values(run(by_points(degrees=45, xs=(0, 8, 16, 24), ys=(0, 5))))["regular_in_plan"] == 0


def test_a_column_on_a_beam_is_irregular_in_elevation():
    planted = by_points().replace('deg" }]', 'deg" }, { section = "column", at = ["M"], storeys = "2-3" }]')
    assert values(run(GRID))["regular_in_elevation"] == 1
    assert values(run(planted))["regular_in_elevation"] == 0


PANELS = GRID + 'walls = [{ section = "panel", direction = "x", bays = 1, lines = [1, 3] }]\n'
LEGS = "walls = [{ section = 'panel', path = ['P10', 'P00'] }, { section = 'panel', path = ['P02', 'P12'] }]"


def test_walls_of_shells_count_as_those_of_the_grid():
    grid, shells = building(PANELS), building(by_points(more=LEGS))
    assert walls.aspect(shells, "x") == pytest.approx(9 / 5)
    assert walls.aspect(building(by_points(degrees=30, more=LEGS)), "x") == pytest.approx(9 / 5)
    of_shells, of_grid = (
        [shown.share("walls") for shown in lateral_systems(model, assemble(model)).values()] for model in (shells, grid)
    )
    assert of_shells == pytest.approx(of_grid, abs=0.05)
    assert check(run(by_points(more=LEGS)), "The system is that of the model along x").status == "not evaluated"


def test_walls_of_shells_are_assessed_as_those_of_the_grid():
    """One cantilever wall, with no columns along its edges, which shells would make part of it."""
    loads = 'point_loads = [{ load = "200 kN" }]\ngrid = { x = ["0 m", "5 m"] }\n'
    options = ASSESS + "regular_in_plan = true"
    grid, shells = (
        values(run(f'{loads}walls = [{{ section = "panel", {place} }}]\n', "ec8-3.linear", options))
        for place in ('direction = "x"', 'path = ["X1", "X2"]')
    )
    assert shells["drift_x"] == pytest.approx(grid["drift_x"], rel=0.08)  # a fixed foot restrains Poisson's effect
    assert shells["utilisation_SD"] == pytest.approx(grid["utilisation_SD"], rel=0.05)


def test_flanges_are_not_taken_for_coupling():
    corners = "[{ section = 'shell', path = ['P01', 'P00', 'M'] }, { section = 'shell', path = ['P21', 'P20', 'P10'] }]"
    points = by_points().partition("\n")[0]
    model = building(f"{points}\nwalls = {corners}\n")
    system = assemble(model)
    assert walls.coupling(model, static(system, floor_loads(system, "x", np.ones(3))), "x") < 1e-6


@pytest.mark.parametrize(
    ("more", "name", "words"),
    [
        ("walls = [{ section = 'shell', path = ['P00', 'P10'], heights = ['0 m', '1 m'] }]", "The method", "span"),
        ("braces = [{ section = 'column', path = ['P00', 'P10'], release = 'none' }]", "The method", "bends"),
    ],
)
def test_an_assessment_names_what_it_cannot_judge(more, name, words):
    condition = check(run(by_points(more=more), "ec8-3.linear", ASSESS), name)
    assert condition.status == "not evaluated"
    assert words in condition.reason


@pytest.mark.parametrize(
    ("keys", "conditions"), [("", []), ('backbone = { a = "0.01 rad", b = "0.02 rad", c = 0.2 }, ', ["not evaluated"])]
)
def test_n2_judges_a_flanged_pier_unless_it_has_a_backbone(keys, conditions):
    sections = SECTIONS.replace("shell = { ", "shell = { " + keys)
    structure = by_points(more="walls = [{ section = 'shell', path = ['P01', 'P00', 'P10'] }]")
    calculation = run(structure, "ec8-1.n2", 'rotation_limit = "0.01 rad"\n', sections=sections)
    assert [each.status for each in calculation.checks if each.id == "joined-walls"] == conditions
    assert "wall P00–P10, storey 1, bottom, strong axis" in calculation.values["hinge_rotation"].places


def test_a_held_basement_is_left_out_of_heights_and_masses():
    options = FRAME + 'period_from = "concrete moment frame"\n'
    deeper = STOREYS.replace("[{", '[{ height = "4 m", mass = "900 t" }, {')
    held = 'supports = [{ at = ["P00", "P22"], level = 1, holds = ["x", "y"] }]'
    plain = values(run(by_points(), "ec8-1.lateral-force", options))
    basement = values(run(by_points(more=held), "ec8-1.lateral-force", options, storeys=deeper))
    assert basement["period_x"] == pytest.approx(0.075 * 9**0.75)
    assert basement["q"] == plain["q"]
    assert basement["forces_x"] == pytest.approx([0, *plain["forces_x"]])
    modal = run(by_points(more=held), options=FRAME + "modes = 6", storeys=deeper)
    assert check(modal, "Enough modes along x").status == "pass"
    unevaluated = [each.id for each in modal.checks if each.status == "not evaluated"]
    # Nothing loads the members with the basement's 900 t, and the run gives no slab.
    assert unevaluated == ["masses.carried", "unstated.concrete-frames"]


def test_gross_stiffness_needs_a_decision():
    gross = SECTIONS.replace(CONCRETE, CONCRETE + ", cracked = 1")
    assert check(run(GRID, sections=gross), "The stiffness allows").status == "not evaluated"
    declared = run(GRID, options=FRAME + 'cracking = "modelled"', sections=gross)
    assert check(declared, "The stiffness allows").status == "pass"
    halved = run(GRID, options=FRAME + 'cracking = "half"', sections=gross)
    assert values(halved)["drift_x"] == pytest.approx(values(run(GRID))["drift_x"], rel=1e-9)


@pytest.mark.parametrize(("use", "psi_2"), [("A", 0.3), ("C", 0.6)])
def test_a_mass_source_is_checked_against_psi_2(use, psi_2):
    slab = "slabs = [{ path = ['P00', 'P20', 'P22', 'P02'], dead = '4 kPa', live = '3 kPa' }]\nown_weight = false"
    storeys = '[building]\nmass_source = true\nstoreys = [{ height = "3 m", repeat = 3 }]\n'
    structure = by_points(more=slab).replace(', load = "15 kN/m"', "")
    assert check(run(structure, storeys=storeys), "The mass includes").status == "not evaluated"
    mass = check(run(structure, options=FRAME + f'use = "{use}"', storeys=storeys), "The mass includes")
    assert np.max(mass.demand.si) == pytest.approx((4 + psi_2 * 3) * 1e3 * 99 / G)
    assert mass.status == ("pass" if use == "A" else "fail")


def test_new_shapes_take_design_strengths():
    """A circle must resist as one whose strengths for the analysis are f_ck/1.5 and f_yk/1.15."""
    stiff = SECTIONS.replace(CONCRETE, CONCRETE + ', E = "30 GPa"')
    stronger = stiff.replace('f_c = "33 MPa", f_y = "550 MPa"', 'f_c = "60 MPa", f_y = "800 MPa"')
    first, second = (
        check(run(by_points(column="round"), sections=each), "Columns resist") for each in (stiff, stronger)
    )
    assert first.utilisation == pytest.approx(second.utilisation)
    unknown = SECTIONS.replace(f'"22 mm" }}, {CONCRETE}', '"22 mm" }, f_c = "33 MPa", f_y = "550 MPa"')
    assert "'round' lacks" in check(run(by_points(column="round"), sections=unknown), "Members resist").reason


def steel(keys):
    return SECTIONS + f'steel = {{ {keys}, f_y = "400 MPa", f_yk = "355 MPa" }}\n'


@pytest.mark.parametrize(
    ("keys", "expected"),
    [  # by hand from Table 5.2, in compression, with ε = 0.814
        ('shape = "SHS 200x200x8"', 1),  # c/t = 22.0, within 33 ε = 26.8
        ('shape = "SHS 200x200x6"', 2),  # 30.3, within 38 ε = 30.9
        ('shape = "SHS 200x200x5"', 4),  # 37.0, over 42 ε = 34.2
        ('shape = "CHS 219.1x5"', 2),  # d/t = 43.8, within 70 ε² = 46.3
        ('form = "pipe", diameter = "219.1 mm", wall = "4 mm"', 3),  # 54.8, within 90 ε² = 59.6
        ('form = "angle", depth = "100 mm", width = "100 mm", web = "8 mm", flange = "8 mm"', 4),  # over 11.5 ε
        ('form = "I", depth = "300 mm", width = "300 mm", web = "12 mm", flange = "15 mm"', 3),  # 9.6, within 14 ε
    ],
)
def test_classes_of_other_steel_shapes(keys, expected):
    section = project(text(GRID, sections=steel(keys))).sections["steel"]
    assert steel_class(section, 355e6, np.inf) == expected


@pytest.mark.parametrize(("finish", "chi"), [("false", 0.3724), ("true", 0.3145)])
def test_a_tube_buckles_by_its_own_curve(finish, chi):
    """At a slenderness of 1.5, the tabulated factors of curves a and c."""
    sections = steel(f'shape = "SHS 100x100x6", cold_formed = {finish}').replace('"400 MPa"', '"355 MPa"')
    tube = project(text(GRID, sections=sections)).sections["steel"].properties
    length = 1.5 * math.pi * math.sqrt(210e9 * tube.I[1] / (355e6 * tube.area))
    brace = "braces = [{ section = 'steel', path = ['P10', 'P00'] }]"
    model = building(by_points(more=brace, xs=(0, math.sqrt(length**2 - 9), 11)), sections=sections)
    law = designed(next(member for member in model.members if member.kind == "brace")).axial_law
    assert law.negative == pytest.approx(chi * 355e6 * tube.area, rel=1e-3)
    assert not [
        each
        for each in run(by_points(more=brace), "ec8-3.linear", ASSESS, sections=sections).checks
        if "covers" in each.name
    ]
