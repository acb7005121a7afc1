"""Numbers under the wrong unit never pass. Each expected value is a closed form, or is in the table itself."""

import numpy as np
import pytest
from pytest import approx

from seismark.errors import InputError
from seismark.model import InputFile
from seismark.motion import Stated, read_record
from seismark.tables.reading import read_one
from seismark.units import RATIO
from support import problems, results
from test_importing import ASCE, imported

HEAD = 'format = 1\nproject = { title = "Units" }\nbuilding.storeys = [{ height = "3 m", mass = "100 t" }]\n'
EC8 = '[sites.design]\ncode = "ec8"\ntype = 1\nground = "B"\na_gR = "0.1 g"\n'
RUN = '[runs.r]\nsite = "design"\n'
STEEL = 'procedure = "asce7.results"\nsystem = "steel special moment frame"\nirregularities = "none"\n'
JUDGES = {
    "EN 1998-1": EC8 + RUN + 'procedure = "ec8-1.results"\nq = 3\nperiod = "0.6 s"\n',
    "ASCE 7": ASCE + RUN + STEEL + 'period = "0.6 s"\n',
    "ASCE 7 without a period": ASCE + RUN + STEEL,
}


def doubts(calculation):
    return [each for each in calculation.checks if each.id.startswith("imported-") and each.status == "not evaluated"]


def judged(judge, table):
    return results(HEAD + JUDGES[judge] + 'storeys = "s.csv"', {"s.csv": table.encode()}).runs["r"]


@pytest.mark.parametrize("judge", JUDGES)
def test_drift_ratios_under_per_cent_do_not_pass(judge):
    assert judged(judge, "drift_x,shear_x [kN]\n0.006,250").status == "fail"
    assert judged(judge, "drift_x [%],shear_x [kN]\n0.2,250").status == "pass"
    pasted = judged(judge, "drift_x [%],shear_x [kN]\n0.006,250")
    assert pasted.status == "not evaluated"
    assert f"{2 * np.pi * np.sqrt(100e3 * 0.00006 * 3 / 250e3):.3g} s" in doubts(pasted)[0].reason
    assert any(requirement.endswith("drift") for requirement in doubts(pasted)[0].serves)
    assert judged(judge, "drift_x [%],shear_x [kN]\n0.2,250000").status == "not evaluated"


def test_a_stiff_building_keeps_its_small_drifts():
    text = HEAD + JUDGES["EN 1998-1"].replace("0.6 s", "0.05 s") + 'storeys = "s.csv"'
    assert results(text, {"s.csv": b"drift_x [%],shear_x [kN]\n0.006,250"}).status == "pass"


@pytest.mark.parametrize(
    ("headings", "is_doubted"),
    [("d [m],V [kN]", False), ("d [mm],V [kN]", True), ("d [m],V [MN]", True), ("d [km],V [kN]", True)],
)
def test_a_curve_under_the_wrong_unit_does_not_pass(headings, is_doubted):
    run = RUN + 'procedure = "ec8-1.n2"\ncurve = "c.csv"\nshape = [1]\ncapacity = "80 mm"\n'
    curve = f"{headings}\n0,0\n0.01,200\n0.05,220\n0.1,220".encode()
    assert bool(doubts(results(HEAD + EC8 + run, {"c.csv": curve}).runs["r"])) == is_doubted


SECTIONS = """
[sections.pier]
depth = "1.5 m"
width = "0.3 m"
f_m = "4 MPa"
f_vm0 = "0.2 MPa"
E = "2 GPa"
[sections.column]
shape = "HE 300 B"
f_y = "275 MPa"
"""


@pytest.mark.parametrize("shear", ["60", ""])
@pytest.mark.parametrize(
    ("member", "right", "wrong"),
    [("pier,wall", "drift", "drift [%]"), ("column,column", "rotation [rad]", "rotation [mrad]")],
)
def test_deformations_of_members_under_the_wrong_unit_do_not_pass(member, right, wrong, shear):
    run = RUN + 'procedure = "ec8-3.members"\nknowledge = "KL3"\nlimit_state = "NC"\nmembers = "m.csv"\n'
    for heading in (right, wrong):
        table = (
            f"name,section,kind,shear_span [m],compression [kN],shear [kN],{heading}\na,{member},1.5,200,{shear},0.009"
        )
        calculation = results(HEAD + SECTIONS + EC8 + run, {"m.csv": table.encode()}).runs["r"]
        assert bool(doubts(calculation)) == (heading == wrong)


@pytest.mark.parametrize("heading", ["drift [%]", "drift %", "% drift", "drift [%]*", "drift (%)"])
def test_a_sign_anywhere_in_a_heading_is_its_unit(heading):
    assert [row.number("drift", RATIO) for row in read_one(f"n,{heading}\n1,0.3\n2,0.2".encode())] == [0.003, 0.002]
    export = f"TABLE:  Story Drifts\nStory,Output Case,Direction,{heading},Z\n,,,,m\nStory1,EQX,X,0.3,3\n"
    assert imported(export)[1]["eqx"]["drift_ratio_x"] == approx([0.003])


def test_a_ratio_among_percentages_is_ambiguous():
    first, second, third = read_one(b"n,drift [%]\n1,0.80%\n2,0.6\n3,0.009")
    assert [first.number("drift", RATIO), second.number("drift", RATIO)] == approx([0.008, 0.006])
    with pytest.raises(InputError, match=r"Write 0\.9 % or 0\.009 %"):
        third.number("drift", RATIO)


def test_shares_that_never_exceed_one_per_cent_are_ambiguous():
    text = HEAD + '[runs.r]\nprocedure = "imported"\nmodes = "m.csv"\n'
    (message,) = problems(text, {"m.csv": b"period [s],mass_x [%]\n0.9,0.85\n0.3,0.1"})
    assert "Write 85 % or 0.85 %" in message
    shown = results(text, {"m.csv": b"period [s],mass_x [%]\n0.9,85\n0.3,0.1"}).runs["r"]
    assert shown.values["mass_ratio_x"].si == approx([0.85, 0.001])


def peak_of_record(header):
    rows = "".join(f"{0.01 * n:.2f},{value}\n" for n, value in enumerate([0, 0.1, -0.2, 0.3, -0.2, 0.1, 0] * 3))
    return read_record(InputFile("r.csv", f"{header}\n{rows}".encode()), Stated()).pga


@pytest.mark.parametrize("unit", ["m s-2", "ms-2", "m·s⁻²", "m.s^-2"])
def test_a_record_s_unit_with_a_negative_power_beats_its_title(unit):
    assert peak_of_record(f"Units: cm/s2\nt (s),acc ({unit})") == approx(0.3)


@pytest.mark.parametrize(
    "header", ["t,acc (g) x 10", "Units: g\nt,acc [g]*10^-3", "Units: g\nt,acc (dm/s2)", "In cm/s2 (x10)\nt,acc"]
)
def test_a_record_s_unit_with_a_factor_is_refused(header):
    with pytest.raises(InputError, match="unit"):
        peak_of_record(header)
