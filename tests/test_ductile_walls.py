"""The checks of walls and coupling beams to EN 1998-1. Expected values are statics and clauses, worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from any_shape import metres
from wall_projects import (
    AS_COLUMN,
    AS_SHELLS,
    BARE,
    BOUNDARY,
    CAGES,
    CURTAIN,
    EC8,
    F_CD,
    F_YD,
    GRADES,
    HOOPS,
    NTC,
    RECTANGLE,
    SHELL,
    WITH_DOORS,
    cases,
    checked,
    statuses,
    storey_shears,
)


@pytest.mark.parametrize(("section", "model"), [(SHELL, AS_SHELLS), (RECTANGLE, AS_SHELLS), (RECTANGLE, AS_COLUMN)])
def test_shells_panels_and_long_columns_take_the_same_design_forces(section, model):
    calc = checked(section, model)
    shears = storey_shears(calc)
    assert cases(calc, "shear.walls").demand.si == approx(1.5 * shears)
    per_metre = 2 * math.pi * 0.005**2 / 0.2 * F_YD
    assert cases(calc, "shear.walls").capacity.si == approx(per_metre * 3.2 * 2.5)
    base = 3 * shears.sum()
    shift = 3.2 * max(1, 1.5 * shears[0] / (per_metre * 3.2))
    at_feet = base * (1 - np.maximum(3 * np.arange(4) - shift, 0) / 12)
    assert cases(calc, "bending.walls").demand.si[::2] == approx(at_feet, rel=1e-3)


def test_a_wall_too_weak_in_bending_or_in_shear_fails():
    assert statuses(checked(mass="200 t"))["bending.walls"] == "fail"
    light = SHELL | {"horizontal_bars": {"diameter": "4 mm", "spacing": "300 mm"}}
    assert statuses(checked(light, mass="100 t"))["shear.walls"] == "fail"


def test_a_dual_system_keeps_half_the_base_shear_to_the_top():
    calc = checked(system="concrete wall-equivalent dual", storeys=6, mass="30 t")
    design = cases(calc, "shear.walls").demand.si
    assert design[-1] >= design[0] / 2 > 1.5 * storey_shears(calc)[-1]


def test_low_ductility_takes_the_forces_of_the_analysis():
    calc = checked(ductility="DCL", mass="30 t")
    shears = storey_shears(calc)
    assert cases(calc, "shear.walls").demand.si == approx(shears)
    assert cases(calc, "bending.walls").demand.si[::2] == approx(3 * np.cumsum(shears[::-1])[::-1], rel=1e-3)
    assert "walls.boundary.confinement" not in statuses(calc)


@pytest.mark.parametrize(
    ("site", "ductility_class", "gamma", "f_cd"), [(EC8, "DCH", 1.2, F_CD), (NTC, "DCM", 1.0, 17e6)]
)
def test_shear_follows_the_overstrength_of_the_base(site, ductility_class, gamma, f_cd):
    calc = checked(site=site, ductility=ductility_class, q=3, mass="100 t")
    overstrength = 1 / cases(calc, "bending.walls").utilisations[0]
    epsilon = min(max(3 * math.hypot(gamma * overstrength / 3, math.sqrt(0.1)), 1.5), 3)  # the period is on the plateau
    struts = cases(calc, "shear.walls.compression")
    assert struts.demand.si == approx(epsilon * storey_shears(calc), rel=1e-3)
    assert struts.capacity.si == approx(0.25 * 3.2 * 0.528 * f_cd / 2 * np.array([0.4, 1, 1, 1]))
    assert len(cases(calc, "shear.walls.sliding").members) == 1


def test_confinement_follows_the_hoops_and_the_use_of_the_base():
    calc = checked(ductility="DCH", q=4, mass="100 t", period="0.2 s")
    confinement = cases(calc, "walls.boundary.confinement")
    omega = math.pi * 4**2 * (2 * 642 + 5 * 192) / (100 * 192 * 642) * F_YD / F_CD  # in millimetres
    alpha = (1 - 2 * (618**2 / 4 + 168**2) / (6 * 192 * 642)) * (1 - 100 / 384) * (1 - 100 / 1284)
    assert confinement.capacity.si == approx(alpha * omega)
    mu_phi = 1 + 2 * (4 * min(cases(calc, "bending.walls").utilisations[0], 1) - 1) * 0.5 / 0.2
    nu_d = cases(calc, "axial-ratio.walls").demand.si[0]
    omega_v = 2 * math.pi * 5**2 / (200 * 250) * F_YD / F_CD
    needed = 30 * mu_phi * (nu_d + omega_v) * F_YD / 200e9 * 250 / 192 - 0.035
    assert needed > 0
    assert confinement.demand.si[0] == approx(needed, rel=1e-3)
    assert len(confinement.members) == 2  # the critical storey, and the next
    open_hoops = SHELL | {"boundary": BOUNDARY | {"hoops": HOOPS | {"hooks": 90}}}
    assert statuses(checked(open_hoops, ductility="DCH"))["walls.boundary.hooks"] == "fail"


def test_a_squat_wall_of_high_ductility_needs_inclined_bars():
    assert statuses(checked(ductility="DCH", storeys=2))["shear.walls.inclined-bars"] == "fail"
    inclined = SHELL | {"inclined_bars": {"count": 8, "diameter": "20 mm"}}
    given = cases(checked(inclined, ductility="DCH", storeys=2), "shear.walls.inclined-bars")
    assert given.capacity.si == approx(8 * math.pi * 0.01**2 * F_YD / math.sqrt(2))


def test_missing_boundary_elements_and_windows_are_named():
    calc = checked(BARE | {"vertical_bars": CURTAIN, "horizontal_bars": CURTAIN}, mass="30 t")
    assert "boundary elements" in " ".join(calc.left_open["ec8-1.concrete-walls"])
    assert "large lightly reinforced" in " ".join(calc.left_open["ec8-1.concrete-coupling"])
    window = WITH_DOORS | {"openings": [{"path": ["A", "B"], "along": metres(3, 4.2), "heights": metres(1, 2.1)}]}
    assert statuses(checked(model=window))["walls.openings"] == "not evaluated"


def test_a_short_lintel_of_high_ductility_needs_its_cages():
    options = {"model": WITH_DOORS, "ductility": "DCH", "mass": "200 t"}
    assert statuses(checked(**options))["coupling.without-cages"] == "fail"
    cages = cases(checked(SHELL | {"diagonals": CAGES}, **options), "coupling.cages")
    slope = math.atan((0.9 - 2 * 0.025 - 0.15) / 1.2)
    assert cages.capacity.si == approx(2 * 4 * math.pi * 0.01**2 * F_YD * math.sin(slope))


def test_a_wall_that_needs_confinement_does_not_pass_without_boundary_elements():
    plain = {"width": "250 mm", "depth": "4 m", "vertical_bars": CURTAIN, "horizontal_bars": CURTAIN} | GRADES
    for load, expected in (("740 kN", None), ("760 kN", "not evaluated")):  # 0.15 of 1 m² at 20 MPa is 4 × 750 kN
        loaded = AS_COLUMN | {"point_loads": [{"load": load}]}
        assert statuses(checked(plain, loaded, mass="80 t")).get("walls.boundary") == expected
    assert statuses(checked(plain, mass="30 t", ductility="DCH"))["walls.boundary"] == "not evaluated"


@pytest.mark.parametrize(("ductility_class", "gamma"), [("DCM", 1.1), ("DCH", 1.2)])
def test_a_basement_takes_the_overstrength_of_the_wall_above(ductility_class, gamma):
    held = [{"path": ["A", "B"], "level": level, "holds": ["x", "y"]} for level in (1, 2)]
    model = {"points": {"A": metres(0, 0), "B": metres(4, 0)}, "walls": [{"section": "wall", "path": ["A", "B"]}]}
    calc = checked(model=model | {"supports": held}, ductility=ductility_class, storeys=6, mass="80 t")
    shears, bending = cases(calc, "shear.walls"), cases(calc, "bending.walls")
    at_roof = bending.capacity.si[4]
    assert shears.demand.si[0] == approx(gamma * at_roof / 6, rel=1e-3)
    assert shears.demand.si[1] >= shears.demand.si[0]
    assert cases(calc, "walls.boundary.thickness").members == shears.members[1:3]  # a storey each side of the roof
    assert "ec8-1.concrete-walls" not in calc.left_open


def test_the_web_of_a_long_tee_is_checked_in_shear():
    hoops = {"diameter": "8 mm", "spacing": "300 mm"}
    tee = {"form": "T", "depth": "4 m", "width": "800 mm", "web": "250 mm", "flange": "250 mm"} | GRADES
    tee |= {"top": {"count": 3, "diameter": "25 mm"}, "side": {"count": 12, "diameter": "16 mm"}}
    calc = checked(tee | {"hoops": hoops}, AS_COLUMN)
    web = cases(calc, "shear.walls.shaped")
    assert web.demand.si == approx(1.5 * storey_shears(calc))
    assert web.capacity.si == approx(2 * math.pi * 0.004**2 / 0.3 * F_YD * 3.2 * 2.5)
    assert statuses(calc)["walls.shapes"] == "not evaluated"
    low = statuses(checked(tee, AS_COLUMN, ductility="DCL"))
    assert (low["shear.walls.unknown-web"], "walls.shapes" in low) == ("not evaluated", False)


def test_weak_bars_at_the_foot_of_a_long_column_are_not_hidden_by_those_of_its_middle():
    faces = {"top": {"count": 4, "diameter": "32 mm"}, "side": {"count": 18, "diameter": "20 mm"}, "hoops": CURTAIN}
    section = {"width": "250 mm", "depth": "4 m"} | GRADES | faces
    strong = checked(section, AS_COLUMN, ductility="DCL")
    light = {"count": 2, "diameter": "8 mm"}
    entry = {"member": cases(strong, "bending.walls").members[0], "part": "start", "top": light, "side": light}
    weak = statuses(checked(section, AS_COLUMN | {"bars": [entry]}, ductility="DCL"))
    assert (statuses(strong)["bending.walls"], weak["bending.walls"]) == ("pass", "fail")
    assert weak["walls.varying-bars"] == "not evaluated"


def test_the_parts_of_a_pier_beside_its_door_are_supports_with_their_own_names():
    calc = checked(model=WITH_DOORS | {"walls": [{"section": "wall", "path": ["A", "B"], "pier": "Gable"}]})
    names = calc.values["foundation_least_axial"].places
    assert len(set(names)) == len(names) == 2


def test_a_wall_too_thin_for_any_boundary_element_does_not_pass_without_one():
    plain = {key: value for key, value in SHELL.items() if key != "boundary"}
    assert "walls.boundary" not in statuses(checked(plain, mass="30 t"))
    assert statuses(checked(plain | {"thickness": "180 mm"}, mass="30 t"))["walls.boundary"] == "not evaluated"


def test_a_wall_whose_bars_show_no_class_is_confined_for_class_b():
    """The load is one at which the hoops suffice for class C, and not for half as much ductility again."""
    loaded = AS_SHELLS | {"point_loads": [{"load": "400 kN"}]}
    wall = SHELL | {"boundary": BOUNDARY | {"hoops": HOOPS | {"diameter": "10 mm", "spacing": "90 mm"}}}
    ungraded = {key: value for key, value in wall.items() if key != "bar_grade"} | {"f_y": "550 MPa", "f_yk": "500 MPa"}
    of_class_c, of_class_b, of_no_class = (
        statuses(checked(section, loaded, mass="100 t")) for section in (wall, wall | {"bar_grade": "B500B"}, ungraded)
    )
    assert of_class_c["walls.boundary.confinement"] == "pass"
    assert of_class_b["walls.boundary.confinement"] == "fail"
    assert of_no_class["unstated.walls"] == "not evaluated"
