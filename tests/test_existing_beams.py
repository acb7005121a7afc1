"""The axial force of beams in EN 1998-3. The expected values follow from statics, or from EN 1993-1-1 by hand."""

import math

import pytest
from pytest import approx

from support import EC8, HEAD, results, values
from test_existing_frames import SECTIONS, STEEL, by_id, portal, run

BARS = 6 * math.pi * 0.008**2  # m², of the beam
TENSION = BARS * 400e6 / 1.15
COMPRESSION = TENSION + (0.15 - BARS) * 24e6 / 1.5
BRACE = 'r = { shape = "HEB100", f_y = "235 MPa" }\n'
CROSSED = 'braces = [{ section = "r", direction = "x", bays = 1, pattern = "cross" }]'
CHEVRON = """
points = { A = ["0 m", "0 m"], M = ["2.5 m", "0 m"], B = ["5 m", "0 m"] }
braces = [{ section = "r", path = ["A", "M"] }, { section = "r", path = ["B", "M"] }]
"""
FRICTION = """
[[dampers]]
direction = "x"
bays = 1
count = 2
law = "friction"
slip = "280 kN"
stiffness = "500 MN/m"
[suites.s]
site = "design"
count = 3
"""


def ids(calculation):
    return {check.id for check in calculation.checks}


def damped(procedure, more=""):
    return portal(procedure, 0.35, more=more).replace("30 t", "120 t") + FRICTION


@pytest.mark.parametrize(("procedure", "more"), [("pushover", ""), ("history", 'suite = "s"')])
def test_the_beam_of_a_damped_bay_takes_the_level_force_of_its_devices(procedure, more):
    calculation = run(damped(procedure, more))
    tension = by_id(calculation, "beam-tension.SD")
    level_force = 560e3 * 5 / math.sqrt(34)

    assert (tension.demand.si, tension.capacity.si) == approx((level_force, TENSION), rel=0.01)
    assert tension.status == "fail"
    assert by_id(calculation, "beam-compression.SD").utilisation == approx(level_force / COMPRESSION, rel=0.01)


def test_added_collectors_relieve_the_beams_and_leave_the_requirement_open():
    outcome = results(damped("pushover", "added_collectors = true"))
    states = {row.requirement.id: row.state for row in outcome.requirements}

    assert "beam-tension.SD" not in ids(outcome.runs["r"])
    assert states["ec8-3.collectors"] == "not checked"


def test_a_plain_frame_has_no_such_checks():
    assert not any(id.startswith("beam-") for id in ids(run(portal())))


def pinned_bay(beam, a_gR, brace=BRACE, braces=CROSSED):
    text = portal("linear", a_gR, braces, sections=STEEL.replace("IPE400", beam) + brace)
    text = text.replace('load = "10', 'release = "both", load = "10')
    return text.replace('[{ section = "c" }]', '[{ section = "c", release = "start" }]')


def with_restraints(text, spacing):
    return text.replace('"IPE200"', f'"IPE200", restraint_spacing = "{spacing}"')


def test_a_beam_that_a_floor_may_hold_is_left_open_until_its_restraint_is_given():
    rod = BRACE.replace(" }", ", tension_only = true }")
    text = pinned_bay("IPE200", 0.2, rod)

    assert run(text).status == "not evaluated"
    assert "restraint_spacing" in by_id(run(text), "assessable.SD").reason
    assert run(with_restraints(text, "1 m")).status == "pass"
    assert by_id(run(pinned_bay("IPE200", 0.8, rod)), "beam-buckling.SD").status == "fail"  # however it is held


def test_the_share_of_the_action_counts_on_no_restraint_that_is_not_given():
    text = pinned_bay("IPE200", 0.002, BRACE.replace(" }", ", tension_only = true }"))
    unstated, free, held = (
        values(run(each))["capacity_share_SD"]
        for each in (text, with_restraints(text, "5 m"), with_restraints(text, "1 m"))
    )

    assert unstated == approx(free)
    assert held > free > 1


def test_a_pinned_steel_beam_buckles_under_the_force_of_a_taut_brace():
    """IPE200 over 5 m: I_z = 142.4 cm⁴ gives an Euler load of 118 kN, which the storey's shear exceeds."""
    rod = BRACE.replace(" }", ", tension_only = true }")
    slender = run(with_restraints(pinned_bay("IPE200", 0.2, rod), "5 m"))
    shear = values(slender)["shear_x"][0]

    assert by_id(slender, "beam-compression.SD").demand.si == approx(shear, rel=0.01)
    assert by_id(slender, "beam-buckling.SD").utilisation > shear / 118e3 > 1
    assert run(pinned_bay("HEB240", 0.2, rod)).status == "pass"


def test_in_a_linear_analysis_the_force_stops_where_the_brace_yields():
    calculation = run(pinned_bay("HEB240", 2.0, BRACE.replace(" }", ", tension_only = true }")))

    assert by_id(calculation, "beam-tension.SD").demand.si == approx(2604e-6 * 235e6 * 5 / math.sqrt(34), rel=1e-3)


@pytest.mark.parametrize(("a_gR", "is_open"), [(0.1, False), (0.8, True)])
def test_a_linear_analysis_does_not_cover_v_bracing_that_buckles(a_gR, is_open):
    calculation = run(pinned_bay("HEB240", a_gR, braces=CHEVRON))

    assert any("unbalanced force" in check.reason for check in calculation.checks) == is_open


def test_a_pinned_raking_beam_takes_the_whole_shear():
    raker = '{ section = "b", direction = "x", heights = ["0 m", "3 m"], release = "both" }'
    text = portal("linear", 0.2).replace('load = "10 kN/m" }]', f'release = "both", load = "10 kN/m" }}, {raker}]')
    calculation = run(text.replace('[{ section = "c" }]', '[{ section = "c", release = "start" }]'))
    force = values(calculation)["shear_x"][0] * math.sqrt(34) / 5

    assert by_id(calculation, "beam-tension.SD").utilisation == approx(force / TENSION, rel=0.01)


def test_a_listed_beam_is_checked_for_its_axial_force():
    demand = 'name = "B", section = "b", kind = "beam", shear_span = "2 m", rotation = "0.001 rad", shear = "10 kN"'
    keys = 'procedure = "ec8-3.members"\nsite = "design"\nknowledge = "KL3"\nlimit_state = "SD"'
    calculation = run(f'{HEAD}{EC8}{SECTIONS}[runs.r]\n{keys}\nmembers = [{{ {demand}, compression = "-450 kN" }}]\n')

    assert by_id(calculation, "beam-tension.SD").utilisation == approx(450e3 / TENSION, rel=1e-3)


@pytest.mark.parametrize(("a_gR", "status"), [(0.02, "pass"), (0.2, "not evaluated")])
def test_a_linear_analysis_does_not_pass_a_column_that_braces_pull_apart(a_gR, status):
    """Four bars of 12 mm hold 181 kN. At 0.2 g, 90 t at about 7 m over a bay of 5 m lift a column by over 500 kN."""
    sections = SECTIONS.replace("[jackets]", 'r = { shape = "HEB200", f_y = "355 MPa" }\n[jackets]')
    sections = sections.replace('count = 4, diameter = "20 mm"', 'count = 2, diameter = "12 mm"')
    text = portal("linear", a_gR, CROSSED, "added_collectors = true", sections=sections)
    text = text.replace('"30 t" }', '"30 t", repeat = 3 }').replace('load = "10', 'release = "both", load = "10')

    assert run(text).status == status


def test_a_column_resists_compression_at_its_design_strengths():
    bars = 8 * math.pi * 0.01**2
    by_hand = (0.16 - bars) * 24e6 / 1.5 + bars * 400e6 / 1.15

    assert by_id(run(portal()), "compression.SD").capacity.si == approx(by_hand, rel=1e-3)
