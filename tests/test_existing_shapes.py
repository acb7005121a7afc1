"""EN 1998-3 for sections that are no plain rectangle, for flanged walls and for coupling beams."""

import math

import numpy as np
import pytest
import shapely

from seismark.calculation import term
from seismark.solver import assemble, floor_loads, static
from seismark.units import AREA, CURVATURE, FORCE, ROTATION, STRESS, Q
from seismark_codes.en1998_3_2005 import shapes
from seismark_eurocode8.part3.actions import Action, Part, Rules
from seismark_eurocode8.part3.basis import criteria
from seismark_eurocode8.part3.concrete import Concrete
from seismark_eurocode8.part3.fibres import Fibres
from seismark_eurocode8.part3.frame import Frame
from seismark_eurocode8.part3.outlines import bent_section
from seismark_eurocode8.part3.shaped import ShapedMember
from support import EC8, HEAD, project, results

BAR = math.pi * 0.01**2
ELL = shapely.Polygon([(0, 0), (0.6, 0), (0.6, 0.25), (0.25, 0.25), (0.25, 0.6), (0, 0.6)])
ELL_BARS = np.array([(50, 50), (200, 50), (550, 50), (550, 200), (200, 200), (200, 550), (50, 550), (50, 200)]) / 1e3
TEE = shapely.box(-0.5, 0.45, 0.5, 0.6).union(shapely.box(-0.15, 0, 0.15, 0.6))
TEE_BARS = np.array([(x, y) for x in (-0.1, 0, 0.1) for y in (0.05, 0.55)])
STRENGTHS = 'f_c = "25 MPa", f_y = "450 MPa"'
HOOPS = 'hoops = { diameter = "10 mm", spacing = "100 mm", hooks = 135 }'
FACES = f'top = {{ count = 3, diameter = "20 mm" }}, {HOOPS}, {STRENGTHS}'
CURTAINS = 'vertical_bars = { diameter = "12 mm", spacing = "200 mm" }, '
CURTAINS += f'horizontal_bars = {{ diameter = "10 mm", spacing = "200 mm" }}, {STRENGTHS}'


def with_areas(places):
    return np.column_stack((places, np.full(len(places), BAR)))


def by_id(calculation, id):
    (check,) = (each for each in calculation.checks if each.id == id)
    return check


@pytest.mark.parametrize("compression", [-100e3, 0.0, 600e3, 1500e3, 2500e3])
def test_fibres_give_the_closed_form_of_a_rectangle(compression):
    text = 'width = "0.3 m", depth = "0.6 m", top = { count = 3, diameter = "16 mm" }, '
    text += f'bottom = {{ count = 5, diameter = "16 mm" }}, {STRENGTHS}'
    section = project(table(text, "")).sections["s"]
    part = Part("s", section, "column")
    given = (term("f_c", "", 25e6, STRESS), term("f_y", "", 450e6, STRESS), term("N", "", compression, FORCE))
    by_fibres = ShapedMember(part, section, bent_section(section, "strong", 1, is_held=False))._point(*given)
    for ours, closed in zip(by_fibres, Concrete(part, section)._point(*given), strict=True):
        assert ours.si == pytest.approx(closed.si, rel=5e-3)


@pytest.mark.parametrize(("outline", "places"), [(ELL, ELL_BARS), (TEE, TEE_BARS)], ids=["L", "T"])
@pytest.mark.parametrize(("sign", "compression"), [(1, 300e3), (-1, 300e3), (1, 1500e3)])
def test_the_yield_point_is_that_of_structuralcodes(outline, places, sign, compression):
    """Its resultants for a plane of strain, which is searched for here: the axial force, and no cross moment."""
    pytest.importorskip("structuralcodes")
    from scipy.optimize import fsolve
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import ElasticMaterial, GenericMaterial
    from structuralcodes.materials.constitutive_laws import UserDefined
    from structuralcodes.sections import BeamSection

    centroid = shapely.get_coordinates(outline.centroid)
    outline = shapely.transform(outline, lambda points: sign * (points - centroid))
    places = sign * (places - centroid)
    no_tension = GenericMaterial(2400, UserDefined([-1.0, 0.0, 1.0], [-30e3, 0.0, 0.0]))
    geometry = SurfaceGeometry(shapely.transform(outline, lambda points: 1e3 * points), no_tension)
    for place in places:
        geometry = add_reinforcement(geometry, tuple(1e3 * place), 20, ElasticMaterial(200e3, 7850))
    calculator = BeamSection(geometry).section_calculator

    def resultants(plane):  # of shortening in thousandths: at the centroid, and its slopes up and across, per metre
        forces = calculator.integrate_strain_profile([-plane[0] / 1e3, -plane[1] / 1e6, plane[2] / 1e6])
        return forces.asarray() if hasattr(forces, "asarray") else forces

    def misfit(plane):
        axial, _, cross = resultants(plane)
        in_concrete = plane[0] + shapely.get_coordinates(outline) @ plane[:0:-1]
        in_bars = plane[0] + places @ plane[:0:-1]
        return (axial + compression) / 1e6, cross / 1e8, max(in_concrete.max() / 1.5, -in_bars.min() / 2.25) - 1

    plane = fsolve(misfit, [-0.3, 4.0, 0.1], epsfcn=1e-8)
    assert np.abs(misfit(plane)).max() < 1e-5
    states = Fibres(outline, with_areas(places)).yield_point(
        E_c=30e9, E_s=200e9, concrete_strain=1.5e-3, bar_strain=2.25e-3
    )
    assert states.at(compression).moment == pytest.approx(abs(resultants(plane)[1]) / 1e3, rel=0.01)
    assert states.at(compression).curvature == pytest.approx(plane[1] / 1e3, rel=0.01)


def test_the_ultimate_moment_of_a_circle_is_that_of_structuralcodes():
    """Version 0.7.2 gives 294.6 kNm for Ø500 with 8Ø20 on a radius of 200, C30 and B500, under 1000 kN."""
    angles = np.arange(8) * math.pi / 4
    fibres = Fibres(shapely.Point(0, 0).buffer(0.25, 32), with_areas(0.2 * np.c_[np.sin(angles), np.cos(angles)]))
    states = fibres.ultimate(
        f_c=20e6, peak_strain=0.002, crushing_strain=0.0035, f_y=500e6 / 1.15, E_s=200e9, bar_strain=0.05
    )
    assert states.at(1000e3).moment == pytest.approx(294.6e3, rel=5e-3)
    assert states.at(1e8).moment == 0


def given(value, kind):
    return term("x", "", value, kind)


HOOP = given(1e-4, AREA)
BY_HAND = {
    "hinge": (lambda: shapes.hinge_length(Q("1.5 m"), Q("0.5 m"), Q("20 mm"), Q("450 MPa"), Q("25 MPa")), 0.667),
    "short hinge": (lambda: shapes.hinge_length(Q("0.4 m"), Q("0.5 m"), Q("20 mm"), Q("450 MPa"), Q("25 MPa")), 0.4),
    "rotation": (
        lambda: shapes.hinge_rotation(given(0.05, CURVATURE), given(0.01, CURVATURE), Q("0.5 m"), Q("2 m")),
        0.0175,
    ),
    "ultimate": (lambda: shapes.ultimate_by_hinge(given(0.01, ROTATION), given(0.03, ROTATION), 0.8, 2.0), 0.016),
    "pressure": (lambda: shapes.ring_pressure(HOOP, Q("0.1 m"), Q("0.5 m"), Q("400 MPa")), 1.296e6),
    "lightly confined": (lambda: shapes.confined_concrete(given(5e5, STRESS), given(25e6, STRESS))[0], 27.5e6),
    "well confined": (lambda: shapes.confined_concrete(given(25e5, STRESS), given(25e6, STRESS))[0], 34.375e6),
    "peak strain": (lambda: shapes.confined_concrete(given(5e5, STRESS), given(25e6, STRESS))[1], 0.00242),
    "crushing strain": (lambda: shapes.confined_concrete(given(5e5, STRESS), given(25e6, STRESS))[2], 0.0075),
    "core": (lambda: shapes.round_shear_area(Q("0.4 m")), 0.125664),
    "ring": (lambda: shapes.ring_shear(HOOP, Q("0.1 m"), Q("400 MPa"), Q("0.5 m")), 314159),
    "cages at 3:4": (lambda: shapes.cage_shear(given(1e-3, AREA), Q("400 MPa"), Q("0.6 m"), Q("0.4 m")), 480e3),
    "diagonal bars": (lambda: shapes.with_diagonal_bars(given(0.02, ROTATION), 0.02), 0.03125),
}


@pytest.mark.parametrize(("clause", "expected"), BY_HAND.values(), ids=BY_HAND)
def test_clauses_by_hand(clause, expected):
    assert clause().si == pytest.approx(expected, rel=1e-5)


def table(section, member='kind = "column"'):
    demands = 'shear_span = "1.5 m", compression = "500 kN", rotation = "0.004 rad", shear = "50 kN"'
    return f"""{HEAD}{EC8}
[sections]
s = {{ {section} }}
[runs.r]
procedure = "ec8-3.members"
site = "design"
knowledge = "KL3"
limit_state = "NC"
members = [{{ name = "a", section = "s", {demands}, {member or 'kind = "column"'} }}]
"""


def capacities(section, member=""):
    calculation = results(table(section, member)).runs["r"]
    return {name: by_id(calculation, f"{name}.NC").capacity.si for name in ("chord-rotation", "shear")}


def test_a_tee_has_the_width_of_its_compression_zone_and_the_shear_of_its_web():
    tee = f'form = "T", depth = "0.6 m", width = "1.2 m", web = "0.3 m", flange = "0.2 m", {FACES}'
    web = capacities(f'width = "0.3 m", depth = "0.6 m", {FACES}', 'kind = "beam"')
    sagging, hogging = (capacities(tee, f'kind = "beam", sense = "{sense}"') for sense in ("sagging", "hogging"))
    assert hogging["chord-rotation"] == pytest.approx(web["chord-rotation"], rel=1e-3)
    nu = 0.5 / (0.3 * 0.6 * 25)
    assert sagging["chord-rotation"] == pytest.approx(web["chord-rotation"] * 0.3 ** (nu / 4 - nu), rel=1e-3)
    assert hogging["shear"] == pytest.approx(web["shear"], rel=0.02)


def test_a_circle_by_hand():
    """Ø500 with 8Ø20 and Ø10/100: D_c = 420, D_0 = 430. The axial part lies between none and that of x = 0."""
    circle = f'form = "circle", diameter = "0.5 m", bars = {{ count = 8, diameter = "20 mm" }}, {STRENGTHS}'
    confined = capacities(f"{circle}, {HOOPS}")
    A_c = math.pi * 0.42**2 / 4
    V_c = 0.16 * 100 * 8 * BAR * (1 - 0.16 * 3) * math.sqrt(25 / 1.5) * 1e6
    V_w = math.pi / 2 * (math.pi * 0.005**2 / 0.1) * 450e6 / 1.15 * 0.43
    assert 8 * BAR / A_c > 0.005
    assert (V_c + V_w) / 1.15 < confined["shear"] < (V_c + V_w + 500e3 * 0.5 / 3) / 1.15
    assert capacities(f"{circle}, {HOOPS.replace('135', '90')}")["chord-rotation"] < 0.6 * confined["chord-rotation"]


def test_the_weak_axis_of_an_ell_takes_its_worse_side():
    ell = f'form = "L", depth = "0.6 m", width = "0.6 m", web = "0.3 m", flange = "0.2 m", {FACES}'
    senses = [capacities(ell, f'kind = "column", axis = "weak", sense = "{each}"') for each in ("sagging", "hogging")]
    assert senses[0] == pytest.approx(senses[1])


def test_diagonal_cages_add_their_shear_and_rotation():
    beam = f'width = "0.3 m", depth = "1 m", {FACES}'
    cages = f'diagonals = {{ bars = {{ count = 4, diameter = "20 mm" }}, side = "0.14 m", {HOOPS} }}'
    plain, caged = (capacities(text, 'kind = "beam"') for text in (beam, f"{beam}, {cages}"))
    vertical = 2 * 4 * BAR * 450e6 / 1.15 * math.sin(math.atan2(0.8, 3.0))
    assert caged["shear"] - plain["shear"] == pytest.approx(vertical / 1.15)
    assert caged["chord-rotation"] / plain["chord-rotation"] == pytest.approx(1.25 ** (100 * 4 * BAR / 0.3))


CHANNEL = "walls = [{ section = 'shell', path = ['B', 'A', 'C', 'D'] }]"
POINTS = 'points = { A = ["0 m", "0 m"], B = ["3 m", "0 m"], C = ["0 m", "4 m"], D = ["3 m", "4 m"] }\n'
PANELS = """grid = { x = ["0 m", "3 m"], y = ["0 m", "4 m"] }
walls = [{ section = "flange", direction = "x" }, { section = "web", direction = "y", lines = 1 }]"""


def walls(structure, procedure="linear", more='limit_states = ["SD"]', a_gR=0.05):
    return f"""{HEAD}{EC8.replace("0.25 g", f"{a_gR} g")}
[sections]
shell = {{ thickness = "0.25 m", {CURTAINS} }}
flange = {{ width = "0.25 m", depth = "3 m", {CURTAINS} }}
web = {{ width = "0.25 m", depth = "4 m", {CURTAINS} }}
[suites.s]
site = "design"
count = 3
[building]
storeys = [{{ height = "3 m", loads = {{ dead = "40 kN/m2" }}, repeat = 3 }}]
plan = ["3 m", "4 m"]
{structure}
[runs.r]
procedure = "ec8-3.{procedure}"
site = "design"
knowledge = "KL3"
{more}
"""


@pytest.mark.parametrize("structure", [POINTS + CHANNEL, PANELS], ids=["shells", "panels"])
def test_a_lone_channel_carries_the_overturning_moment_as_one_section(structure):
    building = project(walls(structure)).building
    system = assemble(building)
    for direction in "xy":
        effects = static(system, floor_loads(system, direction, np.ones(3)))
        for row, place in enumerate(system.places["member_joined_foot"]):
            if place.storey == 0 and place.owner.share(direction) == 1:
                forces = [effects[f"member_joined_{name}"][row] for name in ("foot", "top", "shear", "axial")]
                assert np.abs(forces) == pytest.approx([18, 9, 3, 0], abs=1e-6)
                assert forces[0] * forces[1] > 0
                assert forces[0] * effects["member_strong_start"][building.members.index(place.owner)] > 0


def test_a_channel_gets_the_same_answer_on_shells_and_on_panels():
    on_shells, on_panels = (results(walls(structure)).runs["r"] for structure in (POINTS + CHANNEL, PANELS))
    for calculation in (on_shells, on_panels):
        assert not [check for check in calculation.checks if check.id in ("joined-walls", "assessable.SD")]
    rotations = [by_id(calculation, "chord-rotation.SD") for calculation in (on_shells, on_panels)]
    assert rotations[0].utilisation == pytest.approx(rotations[1].utilisation, rel=0.1)
    for calculation in (on_shells, on_panels):  # the whole weight, on all the concrete and 100 bars of 12 mm
        squash = by_id(calculation, "compression.SD")
        assert squash.demand.si == pytest.approx(3 * 40e3 * 12, rel=1e-3)
        assert squash.capacity.si == pytest.approx(
            (2.5 - 2 * 0.125**2 - 100 * 113.1e-6) * 25e6 / 1.5 + 100 * 113.1e-6 * 450e6 / 1.15, rel=1e-3
        )


def test_the_ultimate_rotation_of_a_channel_by_hand():
    """A.1 with the tips of both flanges in compression: b = 2 × 0.25 m, h = 3.125 m, and d = 3 m to the web's centre.

    Of 100 bars of 12 mm, the four at the tips are in compression; their ω′ is below the least of 0.01.
    """
    loaded = project(walls(PANELS))
    groups = Frame(loaded.building, loaded.runs["r"].options).groups
    parts = [group.part for group in groups if group.part.name == "flange"]
    action = Action(3.0, 7.0, 2000e3, 2000e3, 2000e3, 0.0, 0.0, 0.0)
    one = term("k", "", 1.0)
    rules = Rules("NC", one, one, one, one, shear=False)
    least = min(criterion.capacity.si for part in parts for criterion in criteria(part, action, rules))
    nu = 2.0 / (0.5 * 3.125 * 25)
    omega = 96 * math.pi * 0.006**2 / (0.5 * 3.0) * 450 / 25
    basic = 0.016 * 0.3**nu * (0.01 / omega * 25) ** 0.225 * (7 / 3.125) ** 0.35
    assert least == pytest.approx(0.58 / 1.2 / 1.5 * basic, rel=2e-3)


def test_joined_masonry_is_named_as_not_evaluated():
    masonry = 'f_m = "4 MPa", f_vm0 = "0.2 MPa", E = "2 GPa", restraint = "floors"'
    text = (
        walls(PANELS).replace(f' m", {CURTAINS}', f' m", {masonry}').replace("thickness = ", 'depth = "1 m", width = ')
    )
    assert by_id(results(text).runs["r"], "joined-walls").status == "not evaluated"


def test_the_bars_of_boundary_elements_are_the_chords():
    """A.1 by hand: 6Ø20 at each end, and 8 pairs of Ø12 in the 1.7 m between their innermost bars."""
    boundary = f'boundary = {{ length = "0.4 m", face = {{ count = 3, diameter = "20 mm" }}, {HOOPS} }}'
    wall = capacities(f'width = "0.25 m", depth = "2.4 m", {CURTAINS}, {boundary}', 'kind = "wall"')
    chords = 6 * BAR / (6 * BAR + 16 * math.pi * 0.006**2)
    basic = 0.016 * 0.3 ** (0.5 / (0.25 * 2.4 * 25)) * (25 * chords) ** 0.225 * (1.5 / 2.4) ** 0.35
    assert wall["chord-rotation"] == pytest.approx(0.58 / 1.2 / 1.5 * basic, rel=1e-3)


COUPLED = """points = { A = ["0 m", "0 m"], B = ["3 m", "0 m"], C = ["4.2 m", "0 m"], D = ["7.2 m", "0 m"] }
walls = [
  { section = "shell", path = ["A", "B"] },
  { section = "shell", path = ["C", "D"] },
  { section = "shell", path = ["B", "C"], heights = ["2.2 m", "3 m"] },
]"""


def test_a_spandrel_has_the_capacity_of_the_same_beam():
    text = walls(COUPLED, "pushover", 'limit_states = ["NC"]', 0.1).replace('["3 m", "4 m"]', '["7.2 m", "3 m"]')
    rotation = by_id(results(text).runs["r"], "chord-rotation.NC")
    assert rotation.place.startswith("spandrel B–C")
    # Four pairs of Ø10, of which one is in compression; no axial force; a shear span of 0.6 m on a depth of 0.8 m.
    assert rotation.capacity.si == pytest.approx(0.016 / 1.2 / 1.5 * (25 / 3) ** 0.225 * 0.75**0.35, rel=0.03)
