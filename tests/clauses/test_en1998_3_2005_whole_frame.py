"""What EN 1998-3 leaves to the engineer: infills, and a column's two axes together."""

from clause_rows import close_to, in_si, rows, values

from seismark.calculation import term
from seismark.units import AREA
from seismark_codes.en1998_3_2005 import concrete, whole_frame


def area(square_metres):
    return term("A", "Area", square_metres, AREA)


ROWS = {
    "by hand from an ellipse": (lambda: whole_frame.both_axes(0.3, 0.4), 0.5),
    "by hand: 16 × 149000 + 350 × 1000 N": (
        lambda: concrete.compression_resistance(area(0.15), area(0.001), "16 MPa", "350 MPa"),
        2734e3,
    ),
    "by hand: 350 × 1000 N": (lambda: concrete.tension_resistance(area(0.001), "350 MPa"), 350e3),
}
VALUES = {
    "4.4.7": {"OTHER_DIRECTION": 0.3},
    "the program's own rule": {"SLIGHT_AXIAL": 0.05},
    "SimDesign, after Hak and others (2012)": {"STRUT_STRAINS": {"DL": 0.0013, "SD": 0.0045}},
}


@rows(ROWS)
def test_clause(compute, expected):
    assert in_si(compute()) == close_to(expected)


@values(VALUES)
def test_value(name, expected):
    assert in_si(getattr(whole_frame, name)) == close_to(expected)
