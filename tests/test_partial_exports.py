"""Exports that are partial, repeated or enveloped. Each expected value is in the tables themselves."""

import pytest
from pytest import approx

from exports import CANTILEVERS, CORNERS, imported, on_each_frame, s2k, written
from seismark.errors import InputError
from support import problems
from test_imported_units import EC8, HEAD, RUN
from test_importing import imported as imported_results

PATTERNS = {"LOAD PATTERN DEFINITIONS": ["LoadPat=DEAD DesignType=Dead", "LoadPat=LIVE DesignType=Live"]}
LOADS = {"JOINT LOADS - FORCE": [f"Joint={n + 4} LoadPat=DEAD F3=-50" for n in CORNERS]}


def warnings(*texts):
    return {omission.name for omission in imported(*texts)[0].building.source.left_out if omission.bears_on}


def only(tables):
    """A file with these tables alone."""
    lines = [line for title, rows in tables.items() for line in (f'TABLE:  "{title}"', *rows)]
    return "\n".join([*lines, "END TABLE DATA", ""])


def assembled(source, mass):
    return [f"Joint={n + 4} MassSource={source} U1={mass} U2={mass}" for n in CORNERS]


def test_a_table_in_two_files_counts_once():
    masses = {"ASSEMBLED JOINT MASSES": assembled("M", 10)}
    project, notes = imported(s2k(PATTERNS | LOADS | masses), only(PATTERNS | LOADS | masses))
    assert project.building.masses.sum() == approx(40e3)
    assert project.building.carried.sum() == approx(200e3)
    assert "Rows given twice, and read once: 4" in notes


def test_files_in_different_units_are_refused():
    other = only({"PROGRAM CONTROL": ['ProgramName=SAP2000 CurrUnits="N, mm, C"']} | LOADS)
    with pytest.raises(InputError, match="different units: N,mm and kN,m"):
        written(s2k(PATTERNS), other)


def test_two_equal_loads_in_one_table_both_count():
    twice = {title: rows * 2 for title, rows in LOADS.items()}
    assert imported(s2k(PATTERNS | twice))[0].building.carried.sum() == approx(400e3)


def test_rows_that_contradict_each_other_are_refused():
    with pytest.raises(InputError, match="'1' has another row"):
        written(s2k({"FRAME PROPERTY MODIFIERS": [*on_each_frame("I33Mod=1"), "Frame=1 I33Mod=0.5"]}))
    with pytest.raises(InputError, match="'5' has another row"):
        written(s2k({"JOINT COORDINATES": [*CANTILEVERS["JOINT COORDINATES"], "Joint=5 XorR=1 Y=0 Z=3"]}))
    with pytest.raises(InputError, match="defined twice"):
        written("TABLE:  Story Definitions\nName,Height\n,m\nRoof,3\nRoof,4\n")


def test_a_restraint_that_only_the_summary_lists_is_refused():
    restraints = {"JOINT RESTRAINT ASSIGNMENTS": CANTILEVERS["JOINT RESTRAINT ASSIGNMENTS"][1:]}
    with pytest.raises(InputError, match="it has restraints"):
        written(s2k(restraints | {"JOINT ASSIGNMENTS - SUMMARY": ['Joint=1 Restraints="UX; UY; UZ"']}))


def test_assembled_masses_are_those_of_the_chosen_source():
    project, _ = imported(s2k({"ASSEMBLED JOINT MASSES": assembled("light", 10) + assembled("M", 12)}))
    assert project.building.masses.sum() == approx(48e3)


@pytest.mark.parametrize(("reaction", "factor", "is_short"), [(250, 1, False), (300, 1, True), (300, 1.2, False)])
def test_loads_are_held_against_the_base_reactions(reaction, factor, is_short):
    loads = {"JOINT LOADS - FORCE": [*LOADS["JOINT LOADS - FORCE"], "Joint=1 LoadPat=DEAD F3=-50"]}  # on the ground
    results = {"BASE REACTIONS": [f"OutputCase=DEAD CaseType=LinStatic GlobalFZ={reaction}"]}
    if factor != 1:
        results["CASE - STATIC 1 - LOAD ASSIGNMENTS"] = [f"Case=DEAD LoadName=DEAD LoadSF={factor}"]
    assert ("missing loads" in warnings(s2k(PATTERNS | loads | results))) == is_short


def test_an_export_without_any_load_must_be_accepted():
    masses = {"JOINT ADDED MASS ASSIGNMENTS": [], "ASSEMBLED JOINT MASSES": assembled("M", 10)}
    assert "no loads" in warnings(s2k(PATTERNS | masses))
    assert "no loads" not in warnings(s2k(PATTERNS | masses | LOADS))


@pytest.mark.parametrize(("kind", "is_reported"), [('"Dead Manufacture"', True), ("Ice", True), ("Wind", False)])
def test_vertical_loads_of_an_unknown_type_are_reported(kind, is_reported):
    patterns = {"LOAD PATTERN DEFINITIONS": [f"LoadPat=DEAD DesignType={kind}"]}
    assert ("untyped loads" in warnings(s2k(patterns | LOADS))) == is_reported


@pytest.mark.parametrize(
    ("area", "lightweight", "expected"),
    [(0.001, "No", set()), (0.002, "No", {"unequal beam ends"}), (0.001, "Yes", {"lightweight concrete"})],
)
def test_strengths_that_the_project_cannot_hold_are_reported(area, lightweight, expected):
    bars = f"TopLeftArea={area} TopRghtArea=0.001 BotLeftArea=0.001 BotRghtArea=0.001 TopCover=0.05 BotCover=0.05"
    tables = {
        "FRAME SECTION PROPERTIES 01 - GENERAL": ["SectionName=column Material=S Shape=Rectangular t3=0.5 t2=0.3"],
        "FRAME SECTION PROPERTIES 03 - CONCRETE BEAM": [f"SectionName=column RebarMatL=B {bars}"],
        "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES": ["Material=S UnitWeight=0 E1=3e7 U12=0.2"],
        "MATERIAL PROPERTIES 03B - CONCRETE DATA": [f"Material=S Fc=30000 LtWtConc={lightweight}"],
        "MATERIAL PROPERTIES 03E - REBAR DATA": ["Material=B Fy=500000"],
    }
    assert warnings(s2k(tables)) == expected


@pytest.mark.parametrize(
    ("headings", "case"), [("Load Case/Combo,Label", "ENV {},1"), ("Output Case,Step Type", "ENV,{}")]
)
def test_both_sides_of_an_envelope_are_one_case(headings, case):
    head = f"TABLE:  Story Drifts\nStory,{headings},Direction,Drift,Z\n,,,,,m\n"
    largest = f"Story1,{case.format('Max')},X,0.002,3\n"
    _, runs, notes = imported_results(head + largest + f"Story1,{case.format('Min')},X,0.005,3\n")
    assert runs["env"]["drift_ratio_x"] == approx([0.005])
    assert "only one of Max and Min" not in notes
    assert "only one of Max and Min" in imported_results(head + largest)[2]


def test_a_story_response_without_its_base_loses_no_storey():
    rows = "Story2,6,Top,0.001,0\nStory1,3,Top,0.009,0\n"
    with pytest.raises(InputError, match="it needs a row for the base"):
        written("TABLE: Story Response\nStory,Elevation,Location,X-Dir,Y-Dir\n,m,,,\n" + rows)


def test_a_shape_from_the_top_down_is_refused():
    run = RUN + 'procedure = "ec8-1.n2"\ncurve = "c.csv"\nshape = [1, 0.4]\n'
    text = HEAD.replace('"100 t"', '"100 t", repeat = 2') + EC8 + run
    (message,) = problems(text, {"c.csv": b"d [m],V [kN]\n0,0\n0.01,200\n0.1,220"})
    assert "from the bottom up" in message
