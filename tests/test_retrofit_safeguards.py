"""What a retrofit must not pass on: records that it saw, closer bounds, weaker ratings, or runs without it."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from old_frames import tiny_retrofit
from seismark.analysis import Offers
from seismark.analysis.after_retrofit import caution_runs_without_retrofit, with_retrofit
from seismark.analysis.compliance import compliance_of
from seismark.calculation import MECHANICS, Calculation
from seismark.errors import InputError, NotCovered
from seismark.motion import Motion, Record, artificial_suite, matched
from seismark.run import build, run
from seismark_codes.en1998_3_2005.requirements import TORSION
from seismark_dampers.retrofit.other_records import share_a_record
from seismark_dampers.retrofit.shares import scale_at_limit


def spectrum(periods):
    return np.interp(periods, [0, 0.15, 0.5, 1, 2, 4], [2, 5, 5, 2.5, 1.25, 0.3])


@cache
def two_motions():
    return artificial_suite(spectrum, 2, 1, 25.0, ("x",))


COPIES = {
    "scaled, reversed and written to four figures": lambda dt, a: (dt, np.array([float(f"{-1.7 * x:.3e}") for x in a])),
    "padded": lambda dt, a: (dt, np.append(np.zeros(333), a)),
    "cut short": lambda dt, a: (dt, a[:4000]),
    "resampled": lambda dt, a: (4 * dt, a[::4]),
}


@pytest.mark.parametrize("change", COPIES.values(), ids=COPIES)
def test_a_changed_copy_along_the_other_direction_is_the_same_record(change):
    first, other = two_motions()
    record = first.components["x"]
    copy = Motion({"y": Record("copy", *change(record.dt, record.acceleration))})

    assert share_a_record([other, first], [copy])
    assert not share_a_record([other], [copy])


def test_a_pair_turned_by_45_degrees_is_the_same_record():
    x, y = (motion.components["x"] for motion in two_motions())
    pair = Motion({"x": x, "y": y})
    turned = Motion({"x": Record("turned", x.dt, (x.acceleration + y.acceleration) / 2**0.5)})

    assert share_a_record([pair], [turned])
    assert share_a_record([turned], [pair])


def test_a_record_matched_to_another_spectrum_is_the_same_record():
    first = two_motions()[:1]

    assert share_a_record(first, matched(first, lambda periods: spectrum(0.7 * periods)))


def test_the_proof_cannot_narrow_the_assessment_s_bounds():
    document = tiny_retrofit()
    document["runs"]["before"]["bounds"] = [0.75, 1.3]
    with pytest.raises(InputError, match="at least as wide"):
        build(document)


def test_two_designs_cannot_supersede_two_assessments():
    document = tiny_retrofit(supersede=True)
    runs = document["runs"]
    runs["collapse"] = runs["before"] | {"limit_states": ["NC"]}
    runs["second"] = runs["retrofit"] | {"assessment": "collapse"}
    with pytest.raises(InputError, match="no one building would pass both"):
        build(document)


@pytest.mark.parametrize(
    ("utilisation", "share"),
    [
        (lambda scale: 0.2 + 2 * scale, 0.4),
        (lambda scale: 0.4 * scale, 2.5),
        (lambda scale: 2 * scale if scale < 0.7 else np.inf, 0.5),
        (lambda scale: 1.1 + scale, np.nan),
    ],
)
def test_the_share_is_where_a_straight_line_reaches_one(utilisation, share):
    """The trials end within 3 % of the limit."""
    assert scale_at_limit(utilisation, utilisation(1.0)) == approx(share, rel=0.03, nan_ok=True)


def test_the_share_is_found_where_yielding_makes_the_utilisation_climb():
    assert scale_at_limit(lambda scale: (scale / 1.5) ** 4, 1.5**-4) == approx(1.5, rel=0.03)


@cache
def with_a_basic_objective():
    """The lower hazard level is assessed only for the building as it stands."""
    document = tiny_retrofit("asce41", supersede=True, rounds=0, jackets=None)
    document["sites"]["design"] = document["sites"]["design"] | {"level": "BSE-2E"}
    document["sites"]["lower"] = document["sites"]["design"] | {"level": "BSE-1E", "S_S": "0.2 g", "S_1": "0.08 g"}
    runs = document["runs"]
    del runs["before"]["performance"]
    runs["before"]["risk_category"] = "II"
    runs["lower"] = runs["before"] | {"site": "lower"}
    return run(build(document), only=["retrofit"])


def test_the_other_hazard_level_of_the_building_as_it_stands_does_not_serve_the_retrofit():
    runs = with_a_basic_objective().runs
    before, after = ({check.id: check.status for check in runs[name].checks} for name in ("before", "retrofit"))

    assert (before["hazard-levels"], after["hazard-levels"]) == ("pass", "not evaluated")


def test_under_asce_41_few_dampers_are_rated_for_twice_their_stroke_and_velocity():
    """EN 15129 would give 1.65 and 1.5."""
    values = with_a_basic_objective().runs["retrofit"].values

    assert values["rated_stroke"].si == approx(2 * values["design_stroke"].si)
    assert values["rated_velocity"].si == approx(2 * values["design_velocity"].si)
    assert values["rated_force"].si == approx(2**0.5 * values["design_force"].si)


def project_with_later_runs():
    document = tiny_retrofit(supersede=True)
    document["runs"]["bare"] = document["runs"]["before"]
    document["runs"]["later"] = document["runs"]["before"] | {"dampers": ["retrofit"]}
    return build(document)


def passing(serves=()):
    calculation = Calculation("A run")
    calculation.condition("It holds", True, MECHANICS, "By test.", id="holds", serves=serves)
    return calculation


@pytest.mark.parametrize(("answering", "state"), [("bare", "not checked"), ("later", "met"), ("retrofit", "met")])
def test_a_run_without_the_retrofit_meets_nothing_for_it_and_is_named(answering, state):
    project = project_with_later_runs()
    runs = {name: passing(TORSION if name == answering else ()) for name in project.runs}
    runs["retrofit"].supersedes = "before"
    (row,) = compliance_of(project, runs, dict.fromkeys(runs, (TORSION,)))
    caution_runs_without_retrofit(project, runs)

    assert row.state == state
    assert "without the retrofit: 'bare'." in runs["retrofit"].cautions[0]


BARS = {"top": {"count": 3, "diameter": "16 mm"}, "hoops": {"diameter": "8 mm", "spacing": "100 mm"}}
CONCRETE = {"material": "concrete", "thickness": "75 mm", "grade": "C30/37", "bar_grade": "B500B", **BARS}


@cache
def after_a_collapse():
    """The ground storey collapses, and the catalogue's one device is far too weak to stop that."""
    weak = [{"name": "W", "c": "5 kN*(s/m)**0.5", "force": "50 kN", "stroke": "900 mm"}]
    allowed = [{"jacket": "wrap"}, {"jacket": "concrete"}]
    document = tiny_retrofit(catalogue=weak, jackets=allowed, rounds=1)
    hoops = {"diameter": "12 mm", "spacing": "75 mm"}
    document["jackets"]["concrete"] = CONCRETE | {"anchored": True, "thickness": "100 mm", "hoops": hoops}
    sections = document["sections"]
    sections["beam"] |= {"hoops": hoops, "detailed": True}
    sections["thin"] = sections["column"] | {"width": "200 mm", "depth": "200 mm", "top": "2Ø8"}
    sections["column"] |= {"width": "450 mm", "depth": "450 mm", "hoops": hoops}
    document["building"]["columns"].append({"section": "thin", "at": ["A", "B"], "storeys": 1})
    document["runs"]["before"]["joint_hoops"] = ["column"]
    document["runs"]["later"] = document["runs"]["before"] | {"dampers": ["retrofit"], "bounds": [0.85, 1.2]}
    document["runs"]["further"] = document["runs"]["retrofit"] | {"assessment": "later"}  # which no proof may trip over
    braces = {"procedure": "brb-retrofit", "site": "design", "paths": [["A", "B"]], "assessment": "later"}
    document["runs"]["braces"] = braces
    return run(build(document), only=["later", "braces"]).runs


def test_jackets_save_a_building_that_collapses_with_dampers_alone():
    runs = after_a_collapse()

    assert (runs["before"].status, runs["retrofit"].status) == ("fail", "pass")
    assert runs["retrofit"].values["jacket"].places == ("column A, storey 1", "column B, storey 1")
    assert any("every design of dampers alone" in getattr(block, "text", "") for block in runs["retrofit"].blocks)


def test_a_later_run_has_the_jackets_and_so_repeats_the_proof():
    runs = after_a_collapse()
    proved = {check.id: check.utilisation for check in runs["retrofit"].checks}

    assert runs["later"].status == "pass"
    for check in runs["later"].checks:
        assert check.utilisation == approx(proved[check.id])


def test_braces_for_the_retrofitted_building_keep_its_jackets_and_say_that_they_lack_its_dampers():
    runs = after_a_collapse()
    braces = runs["braces"]

    assert Offers.BUILDING.of(braces).jackets == Offers.BUILDING.of(runs["retrofit"]).jackets
    assert any("the retrofit's jackets" in each for each in braces.assumptions)
    assert any("designed and tested without them" in each for each in braces.cautions)


def test_two_retrofits_combine_only_if_one_is_built_on_the_other():
    document = tiny_retrofit()
    document["runs"]["second"] = document["runs"]["retrofit"]
    document["runs"]["later"] = document["runs"]["before"] | {"dampers": ["retrofit", "second"]}
    project = build(document)
    names = [member.name for member in project.building.members]

    def jacketed(*indices):
        document["building"]["jackets"] = [{"jacket": "wrap", "members": [names[index]]} for index in indices]
        calculation = passing()
        Offers.BUILDING.give(calculation, build(document).building)
        return calculation

    stacked = with_retrofit(project, "later", {"retrofit": jacketed(0), "second": jacketed(0, 1)}.get)
    assert [member.name for member in stacked.building.members if member.jacket] == names[:2]
    with pytest.raises(NotCovered, match="not designed together"):
        with_retrofit(project, "later", {"retrofit": jacketed(0), "second": jacketed(1)}.get)
