"""The report's order and its three details. Expected numbers are worked by hand in the comments."""

import io
from functools import cache

import lxml.html
import numpy as np
import pypdfium2
import pytest
from attrs import evolve

from seismark.calculation import MECHANICS, Calculation, Drawing, term
from seismark.calculation.blocks import Stroke
from seismark.errors import InputError
from seismark.model import InputFile
from seismark.model.style import Style
from seismark.report.abbreviations import explained
from seismark.report.html import render_html
from seismark.report.pdf import render_pdf
from seismark.report.proofreading import proofread
from seismark.report.ranking import for_summary
from seismark.run import write_report
from seismark.units import AREA, FORCE, STRESS
from support import HEAD, MODAL, problems, results

DETAILS = ("summary", "standard", "full")
FRAME = """
[sections.s]
E = "30 GPa"
area = "0.1 m2"
I_strong = "1e-3 m4"
I_weak = "1e-3 m4"
[building]
storeys = [{ height = "3 m", mass = "20 t", repeat = 2 }]
grid = { x = ["0 m", "6 m"] }
columns = [{ section = "s" }]
beams = [{ section = "s", direction = "x" }]
"""


def assessment(columns):
    """As a firm's plugin would write it. The resistance is 2 x 10 MPa x the area."""
    calc = Calculation("Assessment")
    calc.caution("Nothing is known of the foundations.")
    strength = calc.given("f", "Strength", 10e6, STRESS)

    def resistance(area):
        plain = calc.step("N_0", "Plain resistance", strength * calc.given("A", "Area", area, AREA), FORCE)
        return calc.step("N_R", "Resistance", 2 * plain, FORCE)

    forces = term("N", "Axial force", [250e3, 210e3, 100e3, 100e3], FORCE)
    calc.check_members("Crushing", forces, resistance(0.01), MECHANICS, members=columns, id="crushing")  # 250 / 200
    calc.check("Crushing in fire", term("N", "Force", 440e3, FORCE), resistance(0.02), MECHANICS, id="fire")  # 1.1
    spare = calc.step("V_R", "Spare resistance", strength * calc.given("A_v", "Shear area", 0.5, AREA), FORCE)
    calc.check("Shear", term("V", "Shear force", 1e6, FORCE), spare, MECHANICS, routine=True, id="shear")  # 1000 / 5000
    calc.condition("Laps are long enough", None, MECHANICS, "Give the lap length.", id="laps")
    for caption in ("A plain drawing", "Members by utilisation"):
        calc.figure(caption, [Drawing("", [Stroke([(0, 0), (1, 1)], group=1)], graded="utilisation" in caption)])
    calc.value("capacity_share", 0.8)
    return calc


@cache
def assessed(detail):
    made = results(HEAD + f'detail = "{detail}"\n' + FRAME + MODAL)
    members = sorted(made.project.building.members, key=lambda member: member.storey)
    return evolve(made, runs={"modes": assessment([member.name for member in members if member.kind == "column"])})


@cache
def html(detail):
    return render_html(assessed(detail))


def text(element):
    return " ".join(element.text_content().split())


def parts(detail, name):
    return lxml.html.fromstring(html(detail)).find_class(name)


@pytest.mark.parametrize("detail", DETAILS)
def test_the_summary_has_the_verdict_its_limits_and_what_must_change(detail):
    summary = text(parts(detail, "summary")[0])
    for words in (
        "Not adequate",
        f"Detail: {detail}.",
        "Nothing is known of the foundations.",
        "Members by utilisation",
        "Members that fail: 2 of 4, in storey 1.",
        "The capacity must rise by 25 %, or the demand fall by 20 %.",  # 250 / 200, and 1 - 200 / 250
        "The capacity must rise by 10 %, or the demand fall by 10 %.",  # 9.09 % is rounded up
        "Not evaluated: Laps are long enough. Give the lap length.",
        "0.8. This is the least share",
    ):
        assert words in summary
    assert "await a check against the printed standard" in html(detail)


@pytest.mark.parametrize("detail", DETAILS)
def test_every_link_has_one_target(detail):
    document = lxml.html.fromstring(html(detail))
    ids = document.xpath("//*[not(ancestor-or-self::svg)]/@id")
    assert len(ids) == len(set(ids))
    assert {link[1:] for link in document.xpath("//a/@href")} <= set(ids)
    assert {"C4.1", "C4.2", "C4.3", "C4.4"} <= set(ids)


def test_standard_prints_a_formula_once_and_leaves_out_the_working_of_a_minor_check():
    assert [text(line) for line in parts("standard", "again")] == [
        "(4.3) Plain resistance: N0 = 200 kN, by (4.1) with f = 10 MPa; A = 200 cm2",
        "(4.4) Resistance: NR = 400 kN, by (4.2) with N0 = 200 kN",
    ]
    assert "Spare resistance" not in html("standard")
    assert "Shear: 1000 kN ≤ 5000 kN" in text(parts("standard", "checks")[0])


def test_the_governing_check_has_its_last_steps_and_their_inputs_in_the_body():
    body = html("standard").partition('id="working"')[0]
    assert body.index("From: Strength") < body.index("Plain resistance") < body.index('id="C4.1"')


def test_full_prints_every_step_and_summary_none():
    assert len([step for step in parts("full", "step") if step.get("id")]) == 5
    assert len(parts("full", "check")) == 4
    assert "A plain drawing" in html("full")
    assert not parts("full", "again")
    assert not parts("summary", "step")


def test_standard_lists_the_defaults_in_brief():
    assert "Default: Number of modes to report [modes]" in text(parts("standard", "brief")[-1])


def test_a_style_of_its_own_making_gets_the_appendices_back():
    page = render_html(assessed("standard"), Style(template=InputFile("t.html", b"<body></body>")))
    assert all(f'id="{name}"' in page for name in ("e4.1", "provisions", "C4.1", "C4.3"))


def test_a_summary_report_is_proofread_and_has_bookmarks():
    pdf = render_pdf(html("summary"), {})
    data = assessed("summary").as_dict()
    assert proofread(pdf, data, []).faults == []
    data["runs"]["modes"]["checks"][2]["utilisation"] = 0.7  # of a check that stands in the compact table only
    assert "prints 'pass 0.20' for check C4.3" in proofread(pdf, data, []).faults[0]
    titles = [entry.get_title() for entry in pypdfium2.PdfDocument(io.BytesIO(pdf)).get_toc()]
    assert {"1 Summary", "What would have to change", "C Appendix: provisions"} <= set(titles)


def test_an_unknown_detail_is_refused(tmp_path):
    assert "standard" in problems(HEAD + 'detail = "standart"\n' + FRAME + MODAL)[0]
    with pytest.raises(InputError, match="summary, standard, full"):
        write_report(assessed("standard"), tmp_path, detail="brief")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "titles, sentence",
    [
        (["Shear at NC", "Share at DL", "Joint tension at NC"], "DL is damage limitation; NC is near collapse."),
        (["SDOF system", "Importance class IV", "Drift"], ""),
    ],
)
def test_the_summary_explains_the_abbreviations_that_it_uses(titles, sentence):
    assert explained(titles) == sentence


def checks_used_to(**utilisations):
    """A check for each name. Those whose names start with the same letter are of one kind."""
    calc = Calculation("Checks")
    for name, utilisation in utilisations.items():
        calc.check(name, term(name[0], "Demand", utilisation), term("R", "Capacity", 1.0), MECHANICS, id=name.lower())
    return calc.checks


@pytest.mark.parametrize(
    ("utilisations", "listed"),
    [
        ({"u1": 0.9, "u2": 0.82, "n": 0.57, "u3": 0.74}, ["u1", "u2", "u3"]),
        ({"u1": 1.9, "u2": 1.5, "n": 0.57, "u3": 1.2}, ["u1", "u2", "u3"]),
        ({"u1": 1.9, "u2": 1.5, "n": 1.01, "u3": 1.2}, ["u1", "u2", "n"]),
    ],
)
def test_the_summary_lists_the_worst_checks_and_each_kind_that_fails(utilisations, listed):
    assert [check.name for check in for_summary(checks_used_to(**utilisations), 3)] == listed


def test_the_summary_never_lists_a_passing_check_in_place_of_a_worse_one():
    random = np.random.default_rng(1)
    for _ in range(30):
        checks = checks_used_to(**{f"{random.choice(list('unv'))}{n}": random.uniform(0.1, 1.2) for n in range(9)})
        listed = for_summary(checks, 4)
        worst_hidden = max(check.utilisation for check in checks if check not in listed)
        assert all(check.utilisation >= worst_hidden for check in listed if check.status == "pass")


def two_axes():
    """Two resistances that differ in their subscripts, and a minor check whose input has the symbol of a result."""
    calc = Calculation("Two axes")
    strength = calc.given("f", "Strength", 10e6, STRESS)
    for axis, area in (("y", 0.01), ("z", 0.02)):
        resistance = calc.step(f"N_{axis}", "Resistance", strength * calc.given(f"A_{axis}", "Area", area, AREA), FORCE)
        calc.check(f"Along {axis}", term("N", "Force", 50e3, FORCE), resistance, MECHANICS, id=axis)
    rough = calc.given("W", "Rough weight", 1e3, FORCE)
    calc.check("Weight", rough, term("W_lim", "Limit", 2e3, FORCE), MECHANICS, routine=True, id="weight")
    calc.highlight(calc.step("W", "Total weight", 3 * calc.given("W_1", "Floor's weight", 2e3, FORCE), FORCE))
    return calc


def test_standard_cites_a_formula_of_other_subscripts_and_leaves_out_a_minor_checks_input():
    page = render_html(evolve(assessed("standard"), runs={"modes": two_axes()}))
    lines = [text(line) for line in lxml.html.fromstring(page).find_class("again")]
    assert "(4.2) Resistance: Nz = 200 kN, by (4.1) with f = 10 MPa; Az = 200 cm2 (for Ay)" in lines
    assert "Rough weight" not in page


def test_the_checks_that_the_summary_lists_keep_their_working_and_a_lesser_one_does_not():
    calc = Calculation("Seven checks")
    for number in range(2, 9):
        strength = calc.step("R", f"Strength {number}", number * calc.given("R_0", "Unit", 1e3, FORCE), FORCE)
        calc.check(f"Rule {number}", term("N", "Force", 1e3, FORCE), strength, MECHANICS, id=f"rule.{number}")
    page = render_html(evolve(assessed("standard"), runs={"modes": calc}))
    assert [number for number in range(2, 9) if f"Strength {number}" in page] == [2, 3, 4, 5, 6, 7]
