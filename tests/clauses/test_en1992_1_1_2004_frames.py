"""EN 1992-1-1 5.8 and chapter 9: slender members, and the least bars."""

from clause_rows import MPa, close_to, in_si, kN, kNm, mm, mm2, n, rows, values

from seismark_codes.en1992_1_1_2004 import frames

ROWS = {
    "by hand from 5.14": (lambda: frames.slenderness(mm(3000), mm(100)), 30),
    "by hand from 5.13N": (lambda: frames.slenderness_limit(0.22, 0.25), 23.52),
    "by hand from 5.8.3.1": (lambda: frames.mechanical_ratio(mm2(2000), MPa(400), mm2(160e3), MPa(20)), 0.25),
    "by hand from 5.36": (lambda: frames.axial_correction(0.2, n([0.3, 0.4, 0.8, 1.3])), [1, 1, 0.5, 0]),
    "by hand from 5.37": (lambda: frames.creep_correction(MPa(30), n([45, 90]), 1.5), [1.3, 1]),
    "by hand from 5.33 and 5.34": (
        lambda: frames.second_order_eccentricity(0.5, 1.3, MPa(450), mm(500), mm(5000)),
        0.01625,
    ),
    "by hand from 5.2(7)": (lambda: frames.imperfection(mm(4000)), 0.01),
    "by hand from 6.1(4)": (lambda: frames.least_eccentricity(mm([400, 900])), [0.02, 0.03]),
    "by hand from 5.31": (
        lambda: frames.second_order_moment(kNm(50), kN(1000), mm(10), mm(25), mm([20, 90])),
        [85e3, 90e3],
    ),
    "by hand from 5.40a": (lambda: frames.greatest_unheld_length(mm(100), mm(800)), 2.5),
    "by hand from 9.1N": (lambda: frames.least_beam_ratio(MPa([2.9, 2.2]), MPa(500)), [0.001508, 0.0013]),
    "by hand from 9.12N": (lambda: frames.least_column_bars(kN([1000, 2000]), MPa(400), mm2(160e3)), [320e-6, 500e-6]),
    "by hand from 9.5.2(3)": (lambda: frames.greatest_bars(mm2(160e3)), 6400e-6),
    "by hand from 9.5.3(1)": (lambda: frames.least_column_hoop(mm([20, 24, 32])), [0.006, 0.006, 0.008]),
    "by hand from 9.5.3(3)": (
        lambda: frames.greatest_column_spacing(mm([14, 25, 25]), mm([500, 500, 300])),
        [0.28, 0.4, 0.3],
    ),
}
VALUES = {
    "9.2.1.1 and 9.5.2": {"GREATEST_RATIO": 0.04},
    "9.5.3(4)": {"END_SPACING_SHARE": 0.6},
    "5.32": {"EQUIVALENT_SHARE": 0.4},
    "by hand from 8.2": {"LEAST_CLEAR_DISTANCE": 0.025},
    "this program's own choice": {"CREEP_COEFFICIENT": 2},
}


@rows(ROWS)
def test_clause(compute, expected):
    assert in_si(compute()) == close_to(expected)


@values(VALUES)
def test_value(name, expected):
    assert in_si(getattr(frames, name)) == close_to(expected)
