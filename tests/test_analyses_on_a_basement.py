"""The general analyses and the comparison on a held basement. Expected values are those of the building without it."""

import json
from functools import cache

import pytest

from support import EC8, HEAD, results, values

FRAME = """
[sections.column]
E = "30 GPa"
area = "2500 cm**2"
I_strong = "520000 cm**4"
[building]
storeys = [{ height = "3 m", mass = "20 t", repeat = 3 }]
points = { A = ["0 m", "0 m"], B = ["5 m", "0 m"] }
columns = [{ section = "column", at = ["A", "B"] }]
beams = [{ section = "column", path = ["A", "B"] }]
"""
BASEMENT = FRAME.replace("storeys = [", 'storeys = [{ height = "4 m", mass = "900 t" }, ')
BASEMENT += 'supports = [{ at = ["A", "B"], level = 1 }]\n'
RUNS = """
[runs.all]
procedure = "response-spectrum"
site = "design"
[runs.few]
procedure = "response-spectrum"
site = "design"
modes = 2
[runs.both]
procedure = "compare"
runs = ["all", "few"]
"""


@cache
def analysed(building):
    return results(HEAD + EC8 + building + RUNS)


def base_shears_on_the_ground():
    return [values(analysed(FRAME).runs[name])["shear_x"][0] for name in ("all", "few")]


def test_the_base_shear_of_a_spectrum_analysis_is_that_above_the_basement():
    (base_shear,) = analysed(BASEMENT).runs["all"].findings
    assert base_shear.si == pytest.approx(base_shears_on_the_ground()[0], rel=0.005)


def test_the_modes_need_not_hold_the_mass_of_the_basement():
    on_ground, raised = (analysed(building).runs["few"] for building in (FRAME, BASEMENT))
    assert raised.status == "pass"
    assert raised.checks[-1].utilisation == pytest.approx(on_ground.checks[-1].utilisation, rel=0.005)


def test_a_comparison_takes_the_shear_above_the_basement():
    compared = values(analysed(BASEMENT).runs["both"])
    assert compared["base_shear_x"] == pytest.approx(base_shears_on_the_ground(), rel=0.005)


def test_a_results_file_says_where_the_base_is():
    assert "basement_storeys" not in analysed(FRAME).as_dict()
    files = {"raised.json": analysed(BASEMENT).as_json().encode()}
    assert json.loads(files["raised.json"])["basement_storeys"] == {"x": 1}
    comparison = results(HEAD + '[runs.both]\nprocedure = "compare"\nfiles = "raised.json"', files).runs["both"]
    assert values(comparison)["base_shear_x"] == pytest.approx(base_shears_on_the_ground(), rel=0.005)


def table_of_modes(run):
    return next(block for block in run.blocks if getattr(block, "caption", "").startswith("Modes along x"))


def test_the_table_of_modes_counts_the_mass_that_the_check_counts():
    on_ground, raised = (table_of_modes(analysed(building).runs["few"]) for building in (FRAME, BASEMENT))
    for expected, column in zip(on_ground.columns[1:], raised.columns[1:], strict=True):
        assert list(column.cells) == pytest.approx(list(expected.cells), rel=0.005)
    sums = next(column for column in raised.columns if column.title == "Sum")
    assert sums.cells[-1] == pytest.approx(analysed(BASEMENT).runs["few"].checks[-1].capacity.si)
    assert "supports hold floor 1" in raised.note
    assert not on_ground.note


def test_the_later_modes_share_a_row_with_which_the_masses_add_up_to_the_whole():
    names, _, _, shares, sums, _ = table_of_modes(
        analysed(FRAME.replace("repeat = 3", "repeat = 15")).runs["all"]
    ).columns
    assert names.cells[-2:] == ["12", "13 to 15"]
    assert sum(shares.cells) == pytest.approx(1) == sums.cells[-1]


NTC = '[sites.design]\ncode = "ntc"\na_g = "0.2 g"\nF_0 = 2.4\nT_C_star = "0.4 s"\nground = "A"\n'
CODE_RUN = """
[runs.few]
procedure = "ec8-1.modal"
site = "design"
q = 1.5
modes = 2
regular_in_plan = true
regular_in_elevation = true
"""


def test_the_basements_own_mode_is_no_significant_mode_that_is_left_out():
    runs = [results(HEAD + NTC + building + CODE_RUN).runs["few"] for building in (FRAME, BASEMENT)]
    on_ground, raised = (next(check for check in run.checks if check.id == "modes.x") for run in runs)
    assert raised.status == on_ground.status == "pass"
    assert raised.reason == on_ground.reason
    assert "supports hold floor 1" in table_of_modes(runs[1]).note
