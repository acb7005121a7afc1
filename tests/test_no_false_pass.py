"""Frames that fail where no hinge shows it. The expected values are statics, by hand."""

import pytest

import frames
from support import EC8, G, check, results, values
from test_existing_members import COLUMN, ON_COLUMN, PIER
from test_existing_members import run as members

NEW = "q = 1.5\nregular_in_plan = true\nregular_in_elevation = true"
OLD = 'knowledge = "KL3"\nregular_in_plan = true'
BRACED = 'columns = [{ section = "a", release = "both" }]\nbraces = [{ section = "b", direction = "x" }]\n'


def steel(shape, f_y=235):
    return f'shape = "{shape}"\nf_y = "{f_y} MPa"\nf_yk = "{f_y} MPa"'


def run(procedure, rest, more="", **options):
    more = (OLD if procedure.startswith("ec8-3") else NEW if procedure == "ec8-1.modal" else "") + "\n" + more
    runs = f'{EC8}[runs.r]\nprocedure = "{procedure}"\nsite = "design"\n{more}'
    return results(frames.text(rest, runs=runs, **options)).runs["r"]


@pytest.mark.parametrize("procedure", ["ec8-1.modal", "ec8-1.n2", "ec8-3.linear", "ec8-3.pushover"])
def test_pin_ended_columns_and_spans(procedure):
    rest = BRACED + frames.beams("b", 'release = "both"\nload = "245 kN/m"')
    found = run(procedure, rest, a=steel("HEA 100"), b=steel("HEB 300"), floor='mass = "5 t"')
    assert check(found, "Axial forces").utilisation > 735 / 499
    assert check(found, "Spans resist under").utilisation == pytest.approx(245 * 4.5 / (1869 * 0.235), rel=2e-3)


def test_beam_loads_lean_on_the_frame():
    rest = frames.COLUMNS + frames.beams("b", 'release = "both"\nload = "200 kN/m"')
    found = run("ec8-1.modal", rest, floor='mass = "10 t"')
    assert values(found)["theta_x"] == pytest.approx([1200e3 * 1.5 / (6 * frames.E * frames.I / 27) / 3])


def test_a_class_3_section_has_its_elastic_moment():
    found = run("ec8-1.modal", frames.COLUMNS, a=steel("HEA 300", 460), floor='mass = "10 t"')
    assert check(found, "Columns resist").capacity.si == pytest.approx(1260e-6 * 460e6, rel=2e-3)


def test_a_rotation_limit_says_nothing_of_braces():
    rest = BRACED.replace(', release = "both"', "") + frames.beams("a")
    found = run("ec8-1.n2", rest, 'rotation_limit = "0.05 rad"', a=steel("HEB 300"), b=steel("IPE 100"))
    assert check(found, "Braces take").status == "not evaluated"


def test_a_masonry_wall_of_three_storeys_is_a_cantilever():
    floor = 'mass = "10 t"'
    rest = frames.COLUMNS + frames.beams("b", f'release = "both"\nload = "{10 * G / 6} kN/m"')
    found = run("ec8-3.linear", rest, 'limit_states = ["DL"]', a=PIER, storeys=3, floor=floor)
    (span,) = (block.si for block in found.blocks if getattr(block, "symbol", "") == "H_0")
    assert (span, found.status) == (pytest.approx(7), "fail")


def test_a_direction_needs_a_primary_member_that_is_checked():
    rest = frames.beams("b", 'release = "both"\nload = "20 kN/m"')
    weak = run("ec8-3.linear", 'columns = [{ section = "a", strong = "y" }]\n' + rest, a=PIER)
    secondary = run("ec8-3.linear", frames.COLUMNS + rest, 'secondary = ["a"]', a=COLUMN)
    assert (weak.status, secondary.status) == ("not evaluated", "not evaluated")


def test_crushed_members():
    assert check(members(COLUMN, ON_COLUMN.replace("0.6 MN", "4 MN")), "Compression").status == "fail"
    pier = 'kind = "wall", shear_span = "1.5 m", compression = "{} kN", drift = "0.03 %"'
    assert [members(PIER, pier.format(N)).status for N in (300, 1000, -100)] == ["pass", "fail", "not evaluated"]


def test_the_q_factor_approach_takes_both_axes():
    rest = frames.COLUMNS + frames.beams("a") + frames.beams("a", direction="y")
    options = {"a": steel("HEB 300"), "grid": 'x = ["0 m", "6 m"], y = ["0 m", "6 m"]'}
    found = run("ec8-3.q-factor", rest, floor='loads = { dead = "20 kN/m2" }', **options)
    terms = {block.symbol: block.si for block in found.blocks if hasattr(block, "symbol")}
    assert terms["M_2"] > 0
    assert check(found, "Bending strength at SD").demand.si > terms["r_NM"]


def test_a_linear_assessment_publishes_the_state_that_it_names():
    """With k = 3, the action grows as the cube root of the return period."""
    rest = frames.COLUMNS + frames.beams("b", 'load = "10 kN/m"')
    found = [
        run("ec8-3.linear", rest, f'limit_states = ["{state}"]', a=steel("HEB 300"), b=steel("HEB 300"))
        for state in ("SD", "NC")
    ]
    assert found[1].basis["level"] == "limit state NC"
    for name in ("shear_x", "displacement_x"):
        assert values(found[1])[name] == pytest.approx(values(found[0])[name] * (2475 / 475) ** (1 / 3))
