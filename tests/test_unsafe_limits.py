"""Models that lean on a limit of the solver, and what their verdicts say. Expected values are from statics."""

import pytest

from frames import COLUMNS, PLAIN, beams, text
from seismark.analysis.full_loops import add_allowance_conditions
from seismark.calculation import Calculation, project_rule, term
from support import EC8, at2, results, shaking
from test_struts import CROSS, ROD

SUITE = '[suites.s]\nrecords = [{ x = "r" }]\n'
PINNED_FRAME = 'base = "pinned"\n' + COLUMNS + CROSS + beams("a", 'release = "both"\nload = "30 kN/m"')
STEEL = 'shape = "HEB300"\ngrade = "S355"\nrestraint_spacing = "1 m"'


def open_ids(calculation):
    return {check.id for check in calculation.checks if check.status != "pass"}


def designed(brace):
    runs = """
        [sites.us]
        code = "asce7"
        edition = "7-16"
        risk_category = "II"
        site_class = "C"
        S_S = "0.5 g"
        S_1 = "0.2 g"
        T_L = "8 s"
        [runs.r]
        procedure = "asce7.elf"
        site = "us"
        system = "ordinary concentrically braced frame"
        irregularities = "none"
    """
    return results(text(PINNED_FRAME, a=STEEL, b=brace, storeys=2, floor='mass = "25 t"', runs=runs)).runs["r"]


# The base shear is 2/3 × 1.3 × 0.5/3.25 of 490 kN, or 65 kN, which gives each diagonal 37 kN: 55 kN with
# redundancy and torsion.
BRACES = {
    "rod": (ROD + 'N_compression = "3 kN"', {"model.buckled-braces"}),
    "solid bar": ('form = "pipe"\ndiameter = "36 mm"\nwall = "18 mm"\ngrade = "S235"', {"model.buckled-braces"}),
    "Euler's load is 53 kN": (ROD + 'N_compression = "45 kN"', {"model.buckled-braces"}),
    "Euler's load is 57 kN": (ROD + 'N_compression = "48 kN"', set()),
    "restrained": (ROD + 'N_compression = "31 kN"\nrestrained = true', set()),
}


@pytest.mark.parametrize(("brace", "expected"), BRACES.values(), ids=BRACES)
def test_no_drift_passes_on_the_stiffness_of_buckled_braces(brace, expected):
    calculation = designed(brace)
    assert open_ids(calculation) == expected
    assert all("asce7.drift" in check.serves for check in calculation.checks if check.id in expected)


def test_rods_are_doubted_only_where_the_run_does_not_follow_them():
    runs = f"""{EC8}
        [runs.modes]
        procedure = "modal"
        [runs.push]
        procedure = "pushover"
        target = "20 mm"
        [runs.dampers]
        procedure = "five-step"
        site = "design"
        target_damping = "20 %"
        alpha = 0.5
        bays = 1
        regular = true
    """
    done = results(text(PINNED_FRAME, a=STEEL, b=ROD + 'N_compression = "3 kN"', floor='mass = "25 t"', runs=runs)).runs
    assert done["modes"].status == done["push"].status == "pass"
    assert "would buckle" in done["modes"].cautions[0]
    assert not done["push"].cautions
    assert open_ids(done["dampers"]) == {"elastic.esa1"}


def evaluated(shape, peak=12):
    runs = f"""{SUITE}
        [sites.ex]
        code = "asce41"
        edition = "41-17"
        site_class = "C"
        S_XS = "0.8 g"
        S_X1 = "0.4 g"
        [runs.r]
        procedure = "asce41.history"
        site = "ex"
        suite = "s"
        fit = false
        performance = "CP"
        data = "usual"
        torsion = 1.1
    """
    project = text(PINNED_FRAME, a=STEEL, b=f'shape = "{shape}"\nf_y = "50 ksi"', floor='mass = "200 t"', runs=runs)
    return results(project, {"r": at2(shaking(peak=peak, seconds=2))}).runs["r"]


@pytest.mark.parametrize(
    ("shape", "peak", "is_cautioned"), [("HSS8x8x1/4", 12, True), ("HSS8x8x1/4", 1, False), ("HSS5x5x1/2", 12, False)]
)
def test_stocky_braces_that_buckle_bring_an_allowance(shape, peak, is_cautioned):
    """KL/r is 84 and 145, and ASCE 41 calls a brace slender from 101."""
    calculation = evaluated(shape, peak)
    assert any("Stocky braces buckle" in caution for caution in calculation.cautions) == is_cautioned


def test_a_narrow_pass_with_stocky_braces_is_not_evaluated():

    offers = evaluated("HSS8x8x1/4").offers
    for utilisation, expected in ((0.93, set()), (0.95, {"history.brace-loops"})):
        calculation = Calculation("")
        calculation.offers.update(offers)
        sides = (term("d", "Demand", utilisation), term("c", "Limit", 1.0))
        calculation.check("Drift", *sides, project_rule("Drift"), id="drift", serves="asce7.drift")
        add_allowance_conditions(calculation)
        assert open_ids(calculation) == expected
        assert all("asce7.drift" in check.serves for check in calculation.checks)


def portal(far_column, run, beam):
    """A beam of 300 kNm under 38 kN/m, between a strong column and another."""
    project = f"""format = 1
        [project]
        title = "Test"
        [sections]
        strong = {{ E = "200 GPa", area = "100 cm2", I_strong = "20000 cm4", M_strong = "2000 kNm" }}
        weak = {{ E = "200 GPa", area = "100 cm2", I_strong = "300 cm4", M_strong = "40 kNm" }}
        beam = {{ E = "200 GPa", area = "100 cm2", I_strong = "20000 cm4", M_strong = "300 kNm" }}
        [building]
        storeys = [{{ height = "3 m", mass = "25 t" }}]
        points = {{ A = ["0 m", "0 m"], M = ["2 m", "0 m"], B = ["6 m", "0 m"] }}
        columns = [{{ section = "strong", at = ["A"] }}, {{ section = "{far_column}", at = ["B"] }}]
        beams = [{{ section = "beam", path = {beam}, load = "38 kN/m" }}]
        {SUITE}
        [runs.r]
        {run}
    """
    return results(project, {"r": at2(shaking(peak=14, seconds=3))}).runs["r"]


PUSH = 'procedure = "pushover"\ntarget = "100 mm"'


@pytest.mark.parametrize("run", [PUSH, 'procedure = "history"\nsuite = "s"'], ids=["pushover", "history"])
def test_a_span_that_yields_without_a_hinge_is_not_evaluated(run):
    """With 300 kNm at one end and at most -40 kNm at the other, the span would reach 343 kNm."""
    assert open_ids(portal("weak", run, ["A", "B"])) == {"spans.missed-hinge"}
    assert not open_ids(portal("weak", run, ["A", "M", "B"]))
    assert not open_ids(portal("strong", run, ["A", "B"]))


@pytest.mark.parametrize(("components", "is_cautioned"), [('x = "r", y = "q"', True), ('x = "r"', False)])
def test_given_columns_that_yield_about_both_axes_are_cautioned(components, is_cautioned):
    runs = f'[suites.s]\nrecords = [{{ {components} }}]\n[runs.r]\nprocedure = "history"\nsuite = "s"\n'
    column = PLAIN + 'M_strong = "60 kNm"\nM_weak = "60 kNm"\n'
    project = text(COLUMNS, a=column, grid='x = ["0 m", "6 m"], y = ["0 m", "6 m"]', runs=runs)
    calculation = results(project, {"r": at2(shaking(1, 8, 2)), "q": at2(shaking(2, 8, 2))}).runs["r"]
    assert any("yield about both axes" in caution for caution in calculation.cautions) == is_cautioned


def test_a_rod_that_gravity_bends_is_told_how_to_go_slack():
    runs = f"[runs.r]\n{PUSH}"
    calculation = results(text(PINNED_FRAME, a=STEEL, b=ROD + 'N_compression = "0.1 kN"', runs=runs)).runs["r"]
    assert "'tension_only'" in calculation.checks[0].reason
