"""EN 1992-1-1 4.4.1.2 and 8.2: the room that bars need."""

from clause_rows import close_to, in_si, mm, rows, values

from seismark_codes.en1992_1_1_2004 import placing

ROWS = {
    "by hand from 8.2(2)": (lambda: placing.least_clear_distance(mm([16, 20, 25])), [0.02, 0.02, 0.025]),
    "by hand from 4.2 and table 4.2": (lambda: placing.least_cover(mm([8, 10, 25])), [0.01, 0.01, 0.025]),
}
VALUES = {
    "8.2(2)": {"BEYOND_AGGREGATE": 0.005},
    "this program's own choice": {"USUAL_AGGREGATE": 0.02, "MOST_LEGS_FOR_A_BAR": 2},
}


@rows(ROWS)
def test_clause(compute, expected):
    assert in_si(compute()) == close_to(expected)


@values(VALUES)
def test_value(name, expected):
    assert in_si(getattr(placing, name)) == close_to(expected)
