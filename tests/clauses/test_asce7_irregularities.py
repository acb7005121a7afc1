"""The limits of regularity in ASCE 7, 12.3 and 12.6."""

import numpy as np
from us_terms import FOOT, cases, near

from seismark_codes.asce7 import EDITIONS, irregularities


def categories(rule):
    """The design categories in which a rule holds."""
    return "".join(category for category in "ABCDEF" if rule(category))


@cases("name, expected", {
    "Table 12.3-1, type 1": ("TORSION", {"torsion": 1.2, "extreme torsion": 1.4}),
    "Table 12.3-1 of 7-22, type 1": ("ONE_SIDED_STRENGTH", {"torsion": 0.75}),
    "Table 12.3-2, type 1": ("STIFFER_STOREY_ABOVE", {"soft storey": 100 / 70, "extreme soft storey": 100 / 60}),
    "Table 12.3-2, type 1, the mean": ("STIFFER_THREE_ABOVE", {"soft storey": 1.25, "extreme soft storey": 100 / 70}),
    "Table 12.3-2, type 5": ("STRONGER_STOREY_ABOVE", {"weak storey": 1.25, "extreme weak storey": 100 / 65}),
    "Table 12.3-2, type 2": ("HEAVIER_FLOOR", {"mass": 1.5}),
    "Table 12.3-2, type 3": ("WIDER_SYSTEM", {"geometry": 1.3}),
    "12.3.3.2, storeys": ("WEAK_STOREY_COUNT", 2),
    "12.3.3.2, height": ("WEAK_STOREY_FEET", 30),
})  # fmt: skip
def test_the_limits(name, expected):
    assert getattr(irregularities, name) == near(expected)


@cases("storeys, drifts, expected", {
    "12.3.2.2, one storey": (1, None, "ABCDEF"),
    "12.3.2.2, two storeys": (2, None, "BCD"),
    "12.3.2.2, drifts unknown": (3, None, ""),
    "12.3.2.2, at 130 %": (4, [2.6, 2, 2, 2], "ABCDEF"),
    "12.3.2.2, beyond 130 %": (4, [2.61, 2, 2, 2], ""),
    "12.3.2.2, beyond it in the third storey from the top": (5, [2, 2, 2.61, 2, 3], ""),
    "12.3.2.2, the top two do not count": (5, [2, 2, 2, 3, 1], "ABCDEF"),
})  # fmt: skip
def test_the_exemptions(storeys, drifts, expected):
    ratios = None if drifts is None else np.array(drifts)
    assert categories(lambda category: irregularities.is_exempt(storeys, category, ratios)) == expected


def test_the_prohibitions():
    """12.3.3.1. 7-22 no longer prohibits extreme torsion."""
    vertical = {"extreme soft storey", "weak storey", "extreme weak storey"}
    for name, edition in EDITIONS.items():
        highest = vertical if name == "7-22" else {*vertical, "extreme torsion"}
        expected = [set(), set(), set(), {"extreme weak storey"}, highest, highest]
        assert [irregularities.prohibited(edition, category) for category in "ABCDEF"] == expected


def test_what_follows_from_an_irregularity():
    """12.3.3.2, 12.8.4.3 and Table 12.3-1."""
    assert categories(lambda category: irregularities.limits_weak_storey(category, ["extreme weak storey"])) == "BC"
    assert categories(lambda category: irregularities.limits_weak_storey(category, ["weak storey"])) == ""
    assert categories(lambda category: irregularities.amplifies_torsion(category, ["torsion"])) == "CDEF"
    assert categories(lambda category: irregularities.amplifies_torsion(category, ["mass"])) == ""
    assert irregularities.planar_torsion([]) == 1.2
    assert irregularities.planar_torsion(["torsion"]) == 1.4
    assert irregularities.planar_torsion(["torsion", "extreme torsion"]) is None


@cases("present, redundant, expected", {
    "12.3.4.2, not redundant": ([], False, [1, 1, 1, 1.3, 1.3, 1.3]),
    "12.3.4.2, redundant": (["torsion"], True, [1, 1, 1, 1, 1, 1]),
    "12.3.4.2, extreme torsion": (["extreme torsion"], True, [1, 1, 1, 1.3, 1.3, 1.3]),
})  # fmt: skip
def test_the_redundancy_factor(present, redundant, expected):
    assert [irregularities.redundancy_factor(each, present, redundant=redundant) for each in "ABCDEF"] == expected


def test_where_lateral_forces_are_restricted():
    """Table 12.6-1, which 7-22 has dropped."""
    assert categories(lambda category: irregularities.restricts_lateral_forces(EDITIONS["7-16"], category)) == "DEF"
    assert categories(lambda category: irregularities.restricts_lateral_forces(EDITIONS["7-22"], category)) == ""


@cases("risk, storeys, height, period, present, expected", {  # T_S = 0.5 s; the height is in feet
    "Table 12.6-1, one storey": ("I", 1, 12, 0.2, ["torsion"], True),
    "Table 12.6-1, two storeys": ("II", 2, 24, 0.2, ["torsion"], True),
    "Table 12.6-1, two storeys in III": ("III", 2, 24, 0.2, ["torsion"], False),
    "Table 12.6-1, three storeys, torsion": ("II", 3, 36, 0.2, ["torsion"], False),
    "Table 12.6-1, soft": ("II", 3, 36, 0.2, ["soft storey"], False),
    "Table 12.6-1, mass": ("II", 3, 36, 0.2, ["mass"], False),
    "Table 12.6-1, geometry": ("II", 3, 36, 0.2, ["geometry"], False),
    "Table 12.6-1, at 160 ft": ("II", 12, 160, 3, ["weak storey"], True),
    "Table 12.6-1, above it, irregular": ("II", 12, 160.1, 1, ["weak storey"], False),
    "Table 12.6-1, below 3.5 T_S": ("II", 12, 160.1, 1.74, [], True),
    "Table 12.6-1, at 3.5 T_S": ("II", 12, 160.1, 1.75, [], False),
    "Table 12.6-1, beyond 3.5 T_S": ("II", 12, 200, 2, [], False),
})  # fmt: skip
def test_where_lateral_forces_are_allowed(risk, storeys, height, period, present, expected):
    allowed = irregularities.allows_lateral_forces(
        risk=risk, storeys=storeys, height=height * FOOT, period=period, T_S=0.5, irregularities=present
    )
    assert allowed == expected
