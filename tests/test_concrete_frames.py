"""Concrete beams, columns and joints in whole frames. Expected values are worked by hand, unless a source is named."""

import math

import numpy as np
import pytest

from seismark_eurocode8.part1.framing import framing_of
from support import HEAD, project, results

MATERIALS = 'grade = "C30/37"\nbar_grade = "B500C"\n'
F_YD = 500e6 / 1.15
# structuralcodes gives this beam 280.1 kN m in hogging and 182.1 in sagging.
BEAM = f"""{MATERIALS}width = "300 mm"\ndepth = "600 mm"\ncover = "32 mm"
top = {{ count = 4, diameter = "20 mm" }}\nbottom = {{ count = 4, diameter = "16 mm" }}
hoops = {{ diameter = "8 mm", spacing = "125 mm", hooks = 135 }}\n"""
# At 1200 kN structuralcodes gives this column 340.2 kN m about an axis, and 293.7 about a diagonal.
COLUMN = f"""{MATERIALS}width = "450 mm"\ndepth = "450 mm"
top = {{ count = 3, diameter = "20 mm" }}\nside = {{ count = 1, diameter = "20 mm" }}
hoops = {{ diameter = "10 mm", spacing = "100 mm", legs = 3, legs_across = 3, hooks = 135 }}\n"""
GIVEN = 'E = "30 GPa"\narea = "0.2 m2"\nI_strong = "0.003 m4"\nM_strong = "900 kN*m"\n'
DCM = 'system = "concrete frame"\nductility = "DCM"\n'
DCH = DCM.replace("DCM", "DCH")
SLAB = 'slab = { thickness = "150 mm", bars = "1000 mm2/m" }\n'
SITE = 'code = "ec8"\ntype = 1\nground = "B"\na_gR = "0.05 g"'
NTC = 'code = "ntc"\na_g = "0.05 g"\nF_0 = 2.5\nT_C_star = "0.3 s"\nground = "A"'


def text(options=DCM, *, beam=BEAM, column=COLUMN, lines=(0, 5.45), storeys=1, more="", floor="", site=SITE, load=30):
    """A plane frame whose beams have a clear span of 5 m, and whose lowest columns are 2.6 m clear."""
    grid = ", ".join(f'"{x} m"' for x in lines)
    return f"""{HEAD}[sites.design]\n{site}
[sections.beam]\n{beam}[sections.column]\n{column}[sections.given]\n{GIVEN}
[building]
storeys = [{{ height = "2.9 m", mass = "20 t", repeat = {storeys}{floor} }}]
grid = {{ x = [{grid}] }}
[[building.columns]]\nsection = "column"
[[building.beams]]\nsection = "beam"\ndirection = "x"\nload = "{load} kN/m"
{more}
[runs.r]\nprocedure = "ec8-1.modal"\nsite = "design"\nregular_in_plan = true\nregular_in_elevation = true
{options}"""


def run(*arguments, **keys):
    return results(text(*arguments, **keys)).runs["r"]


def by_id(calculation, check_id):
    (check,) = [each for each in calculation.checks if each.id == check_id]
    return check


def cases(calculation, check_id, containing=""):
    """The demands and the capacities of the cases whose place has this text."""
    (check,) = [each for each in calculation.member_checks if each.id == check_id]
    chosen = [index for index in range(len(check.members)) if containing in check.place(index)]
    return [np.broadcast_to(side.si, len(check.members))[chosen] for side in (check.demand, check.capacity)]


def states(whole):
    return {row.requirement.id.removeprefix("ec8-1."): str(row.state) for row in whole.requirements}


def test_clear_lengths_are_between_faces_with_or_without_rigid_ends():
    plain = text()
    rigid = plain.replace('load = "30', 'rigid_ends = ["0.1 m", "0.225 m"]\nload = "30')
    for each in (plain, rigid):
        lengths = {span.kind: span.clear_length for span in framing_of(project(each).building).spans}
        assert lengths == pytest.approx({"beam": 5.0, "column": 2.6})


def test_beams_take_the_shear_of_their_own_strength_between_strong_columns():
    calculation = run(storeys=2)
    demands, capacities = cases(calculation, "shear.beams", "floor 1, start")
    assert demands.max() == pytest.approx(167.4e3, rel=5e-3)  # SimDesign
    assert capacities == pytest.approx(432.7e3, rel=1e-3)  # structuralcodes
    assert cases(calculation, "shear.beams", "floor 1, span")[0].max() == pytest.approx(167.4e3 - 0.6 * 30e3, rel=5e-3)
    assert sorted(cases(calculation, "bending.beams", "floor 1, end")[1]) == pytest.approx([182.1e3, 280.1e3], rel=8e-3)


def test_dch_raises_that_shear_and_steepens_the_struts():
    demands, capacities = cases(run(DCH, storeys=2), "shear.beams", "floor 1, start")
    assert demands.max() == pytest.approx(75e3 + 1.2 * 92.4e3, rel=5e-3)
    assert capacities == pytest.approx(173.1e3, rel=1e-3)  # structuralcodes


def test_a_beam_under_a_column_is_one_span_with_that_load_in_its_shear():
    more = '[[building.columns]]\nsection = "none"\nx = 2\nstoreys = 1'
    calculation = run(lines=(0, 2.725, 5.45), storeys=2, more=more, load=0.001)
    assert by_id(calculation, "geometry.direct-supports").status == "pass"
    demands = cases(calculation, "shear.beams", "floor 1")[0]
    assert demands.max() == pytest.approx(92.4e3, rel=0.01)


LOADED = """[[building.point_loads]]\nat = ["A", "B"]\nload = "1200 kN"
[building.points]\nA = ["0 m", "0 m"]\nB = ["5.45 m", "0 m"]"""


def test_a_founded_column_and_its_confinement():
    calculation = run(DCM + "q = 3", more=LOADED, load=0.001, site=SITE.replace("0.05", "0.002"))
    demands, capacities = cases(calculation, "shear.columns", "X1, storey 1, bottom")
    assert sorted(demands) == pytest.approx(1.1 * (340.2e3 + np.array([182.1e3, 280.1e3])) / 2.6, rel=0.01)
    assert capacities.min() > 368.8e3  # which structuralcodes gives with struts at 45°
    needed, provided = cases(calculation, "columns.confinement", "X1")
    assert provided == pytest.approx(0.1458, rel=1e-3)  # SimDesign
    mu = 1 + 2 * (3 - 1) * 0.5 / calculation.values["periods"].si[0]
    assert needed == pytest.approx((0.1206 + 0.035) * mu / 6.8 - 0.035, rel=3e-3)
    assert cases(calculation, "bending.columns")[1] == pytest.approx(340.2e3, rel=0.01)


def test_a_slender_column_buckles_where_a_stocky_one_does_not():
    thin = COLUMN.replace('"450 mm"', '"260 mm"')
    tall = text("q = 1.5", column=thin, more=LOADED, load=0.001, site=SITE.replace("0.05", "0.002"))
    assert by_id(results(tall).runs["r"], "buckling.concrete-columns").status == "pass"
    calculation = results(tall.replace('"2.9 m"', '"8 m"')).runs["r"]
    assert by_id(calculation, "bending.columns").status == "pass"
    n, omega = 1200e3 / (0.26**2 * 20e6), 2513e-6 * F_YD / (0.26**2 * 20e6)
    e_2 = (1 + omega - n) / (0.6 + omega) * F_YD / 200e9 / (0.45 * 0.21) * 8**2 / 10
    check = by_id(calculation, "buckling.concrete-columns")
    assert check.demand.si == pytest.approx(math.sqrt(2) * 1200e3 * (e_2 + 8 / 400), rel=0.01)
    assert check.status == "fail"


def test_slab_bars_strengthen_the_beams():
    three = {"lines": (0, 5.45, 10.9), "storeys": 2}
    without, with_slab = (cases(run(each, **three), "strong-columns", "joint X2")[0] for each in (DCM, DCM + SLAB))
    assert without == pytest.approx(1.3 * 462.2e3, rel=5e-3)
    assert with_slab - without == pytest.approx(1.3 * (0.45 + 0.6 - 0.3) * 1e-3 * F_YD * 0.502, rel=1e-3)


HEAVY_SLAB = SLAB.replace("150 mm", "200 mm")


def test_a_frame_that_only_a_slab_would_fail_is_not_evaluated_until_the_slab_is_given():
    """The slab gives the middle joint's beam 1000 mm² more, which is too much for its columns and for itself."""
    column = COLUMN.replace('"20 mm"', '"22 mm"').replace("450", "500").replace("C30/37", "C35/45")
    three = {"lines": (0, 5.45, 10.9), "storeys": 3, "column": column, "load": 15}
    without = results(text(**three))
    assert without.status == "not evaluated"
    assert "Columns are stronger than beams" in by_id(without.runs["r"], "unstated.concrete-frames").reason
    assert states(without)["strong-columns"] == "not checked"
    assert by_id(run(DCM + HEAVY_SLAB, **three), "strong-columns").status == "fail"
    assert run(DCM + SLAB.replace("1000", "0"), **three).status == "pass"


def test_a_frame_that_passes_with_a_heavy_slab_needs_none_given():
    ample = {"storeys": 2, "beam": BEAM.replace('"20 mm"', '"16 mm"')}
    assert run(DCM + HEAVY_SLAB, **ample).status == "pass"
    whole = results(text(**ample))
    assert whole.status == "pass"
    assert states(whole)["strong-columns"] == states(whole)["concrete-capacity-design"] == "met"


def test_bars_without_a_class_are_not_taken_for_the_most_ductile():
    """Class B asks for half as much curvature ductility again, for which this column's hoops are too light."""
    keys = {"more": LOADED.replace("1200", "600"), "load": 0.001, "site": SITE.replace("0.05", "0.002")}
    options = DCM + "q = 3\n" + SLAB.replace("1000", "0")
    of_class_c, of_class_b, ungraded = (
        run(options, column=COLUMN.replace('bar_grade = "B500C"', grade), **keys)
        for grade in ('bar_grade = "B500C"', 'bar_grade = "B500B"', 'f_y = "550 MPa"\nf_yk = "500 MPa"')
    )
    assert by_id(of_class_c, "columns.confinement").status == "pass"
    assert by_id(of_class_b, "columns.confinement").status == "fail"
    assert "cores of columns" in by_id(ungraded, "unstated.concrete-frames").reason


@pytest.mark.parametrize(
    ("old", "new", "check_id", "utilisation"),
    [
        ('"100 mm"', '"300 mm"', "columns.ordinary-hoop-spacing", 300 / (0.6 * 400)),
        ('"10 mm"', '"5 mm"', "columns.ordinary-hoop-diameter", 6 / 5),
        ('"20 mm"', '"6 mm"', "columns.ordinary-bars", 0.002 * 450**2 / (8 * math.pi * 9)),
        ('"20 mm"', '"40 mm"', "columns.most-ordinary-bars", 8 * math.pi * 400 / (0.04 * 450**2)),
    ],
)
def test_columns_of_low_ductility_are_detailed_to_en_1992(old, new, check_id, utilisation):
    check = by_id(run("q = 1.5", column=COLUMN.replace(old, new)), check_id)
    assert check.utilisation == pytest.approx(utilisation, rel=1e-3)
    assert check.status == "fail"


def test_the_waivers_of_the_strong_column_rule():
    three = {"lines": (0, 5.45, 10.9)}  # the middle joint falls short
    assert by_id(run(storeys=3, **three), "strong-columns").status == "fail"
    assert by_id(run(storeys=2, **three), "strong-columns").status == "pass"
    assert by_id(run(storeys=2, site=NTC, **three), "strong-columns").status == "fail"
    heavy = COLUMN.replace('"20 mm"', '"28 mm"')
    light = f'[[building.columns]]\nsection = "light"\nx = LINES\n[sections.light]\n{COLUMN}'
    four = {"lines": (0, 5.45, 10.9, 16.35), "storeys": 3, "column": heavy}
    assert by_id(run(more=light.replace("LINES", "2"), **four), "strong-columns").status == "pass"
    assert by_id(run(more=light.replace("LINES", "[2, 3]"), **four), "strong-columns").status == "fail"


def test_the_joints_of_dch_and_of_both_italian_classes():
    three = {"lines": (0, 5.45, 10.9), "load": 0.001}
    calculation = run(DCH, **three)
    demands, capacities = cases(calculation, "joints.strut", "joint X2")
    assert demands == pytest.approx(925.2e3 + 150e3, rel=1e-3)  # strutture-js, without a column above
    assert capacities == pytest.approx(0.528 * 20e6 * 0.45 * 0.35)
    assert cases(calculation, "joints.strut", "joint X1")[1] == pytest.approx(0.8 * capacities)
    needed, provided = cases(calculation, "joints.hoops", "joint X2")
    assert needed == pytest.approx(1.2 * 2060.9e-6, rel=1e-3)
    assert provided == pytest.approx(5 * 3 * 78.54e-6, rel=1e-3)
    assert "joints.strut" not in {check.id for check in run(DCM, **three).checks}
    italian = cases(run(DCM, site=NTC, **three), "joints.strut", "joint X1")[1]
    assert italian == pytest.approx(0.48 * 0.88 * 17e6 * 0.45 * 0.35)


@pytest.mark.parametrize(
    ("options", "keys", "failing"),
    [
        (DCM, {"beam": BEAM.replace("B500C", "B500A")}, "ductility.bar-class"),
        (DCH, {"beam": BEAM.replace("B500C", "B500B")}, "ductility.bar-class"),
        (DCM, {"beam": BEAM.replace("135", "90")}, "ductility.detailing"),
        (DCM, {"beam": BEAM.replace('"125 mm"', '"130 mm"')}, "beams.critical-spacing"),
        (DCM, {"beam": BEAM.replace('"125 mm"', '"125 mm", middle_spacing = "450 mm"')}, "beams.hoop-spacing"),
        (DCM, {"beam": BEAM.replace('4, diameter = "16', '2, diameter = "16')}, "beams.least-ratio"),
        (DCM, {"beam": BEAM.replace('4, diameter = "16', '3, diameter = "16')}, "beams.compression-bars"),
        (DCM, {"beam": BEAM.replace('"20 mm"', '"25 mm"')}, "joints.bar-diameter"),
        (DCM, {"beam": BEAM.replace('"300 mm"', '"910 mm"')}, "geometry.beam-width"),
        (DCM, {"more": 'offset_start = ["0 m", "0.12 m", "0 m"]'}, "geometry.eccentricity"),
        (DCM, {"column": COLUMN.replace('"20 mm"', '"16 mm"')}, "columns.least-ratio"),
        (DCM, {"column": COLUMN.replace("legs = 3", "legs = 2")}, "columns.held-bars"),
    ],
)
def test_each_fault_fails_by_name(options, keys, failing):
    assert by_id(run(options, **keys), failing).status == "fail"


def test_a_short_column_is_critical_throughout():
    wide = COLUMN.replace('"100 mm"', '"100 mm", middle_spacing = "300 mm"')
    assert by_id(run(column=wide), "columns.critical-spacing").status == "pass"
    short = results(text(column=wide).replace('"2.9 m"', '"1.6 m"')).runs["r"]
    assert cases(short, "columns.critical-spacing", "middle")[0] == pytest.approx(0.1)


def test_a_member_without_strength_stops_no_other_check():
    more = '[[building.beams]]\nsection = "given"\ndirection = "x"\nstoreys = 2'
    whole = results(text(storeys=2, more=more).replace('M_strong = "900 kN*m"', ""))
    calculation = whole.runs["r"]
    assert (by_id(calculation, "bending").status, by_id(calculation, "bending").place[:4]) == ("not evaluated", "beam")
    assert by_id(calculation, "bending.beams").status == by_id(calculation, "shear.columns").status == "pass"
    assert states(whole)["bending"] == "not checked"


def test_a_requirement_is_met_only_if_every_member_was_checked():
    assert states(results(text(storeys=2)))["shear"] == "met"
    more = '[[building.beams]]\nsection = "given"\ndirection = "x"\nstoreys = 2'
    assert states(results(text(storeys=2, more=more)))["shear"] == "not checked"
    without_hoops = run("q = 1.5", beam=BEAM.partition("hoops")[0])
    assert by_id(without_hoops, "shear.hoops").status == "not evaluated"


def bare(width, depth):
    return f'{MATERIALS}width = "{width} mm"\ndepth = "{depth} mm"\n'


def test_a_designed_beam_has_little_more_than_it_needs():
    calculation = run("q = 1.5", beam=bare(300, 600), column=bare(450, 450), load=80)
    demands, capacities = cases(calculation, "spans", "sagging")
    assert 0.85 < demands / capacities <= 1
    assert [check.id for check in calculation.checks if check.status != "pass" and "bars" in check.id] == [
        "designed-bars"
    ]
    assert any(getattr(block, "caption", "") == "Required amounts in the beams" for block in calculation.blocks)


def test_a_member_that_no_steel_saves_fails():
    calculation = run(beam=bare(200, 250), column=bare(450, 450), load=80)
    assert by_id(calculation, "spans").status == "fail"


# No choice of bars changes these, or a section may be too small for any choice to meet them.
OF_THE_SECTION = {
    *("bending.beams", "bending.columns", "spans", "spans.gravity", "buckling.concrete-columns", "strong-columns"),
    *("joints.strut", "joints.hoops", "joints.bar-diameter", "beams.greatest-ratio", "axial-ratio.columns"),
}


@pytest.mark.parametrize("seed", range(8))
def test_whatever_is_designed_passes_its_checks_or_fails_for_its_size(seed):
    random = np.random.default_rng(seed)
    is_ample = seed < 6
    side = int(random.choice([600, 700] if is_ample else [300, 350]))
    column = f'{MATERIALS}form = "circle"\ndiameter = "{side + 100} mm"\n' if seed % 4 == 3 else bare(side, side + 50)
    whole = text(
        ("q = 1.5\n", DCM + SLAB.replace("1000", "300"), DCH + SLAB.replace("1000", "0"))[seed % 3],
        beam=bare(random.choice([300, 350, 400]), random.choice([550, 600, 700])),
        column=column,
        lines=np.cumsum([0, *random.uniform(4, 7, 2)]).round(2),
        storeys=3,
        load=random.integers(15, 40),
        site=(NTC if seed == 4 else SITE).replace("0.05", f"{random.uniform(0.1, 0.25):.2f}"),
    )
    if seed % 2:
        whole = whole.replace(
            "] }\n[[", '], y = ["0 m", "5 m"] }\n[[building.beams]]\nsection = "beam"\ndirection = "y"\n[['
        )
    calculation = results(whole).runs["r"]
    assert {"bending.columns", "shear.beams", "shear.columns"} <= {check.id for check in calculation.member_checks}
    failing = {check.id for check in calculation.member_checks if check.status(check.governing) != "pass"}
    assert failing <= (set() if is_ample else OF_THE_SECTION)


@pytest.mark.parametrize(
    ("options", "check_id"), [("q = 1.5", "columns.ordinary-hoop-spacing"), (DCM, "columns.hoop-spacing")]
)
def test_the_ntc_allows_hoops_twelve_bar_diameters_apart(options, check_id):
    """EN 1992-1-1 would allow 400 mm round these bars of 20 mm."""
    column = COLUMN.replace('"100 mm"', '"100 mm", middle_spacing = "300 mm"')

    assert by_id(run(options, column=column, site=NTC), check_id).utilisation == pytest.approx(300 / 240)
    assert by_id(run(options, column=column), check_id).utilisation == pytest.approx(300 / 400)


def test_the_ntc_asks_more_bars_of_a_column_without_a_ductility_class():
    calculation = run("q = 1.5", column=COLUMN.replace('"20 mm"', '"10 mm"'), site=NTC)

    assert by_id(calculation, "columns.ordinary-bars").demand.si == pytest.approx(0.003 * 0.45**2)
    assert by_id(calculation, "columns.ordinary-bar-diameter").utilisation == pytest.approx(1.2)
