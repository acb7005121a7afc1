"""NTC 2018 7.4: where concrete frames differ from those of EN 1998-1."""

from clause_rows import MPa, close_to, in_si, kN, m2, mm, n, rounded, rows, s, values

from seismark_codes.en1998_1_2004 import concrete_frames as ec8
from seismark_codes.en1998_1_2004 import concrete_joints as joints
from seismark_codes.ntc_2018 import concrete_frames as ntc

CLASS_B = ntc.RULES["DCM"]
CLASS_A = ntc.RULES["DCH"]


def of_both_classes(rule):
    return [getattr(CLASS_B, rule), getattr(CLASS_A, rule)]


def ductility():
    return ec8.curvature_ductility(CLASS_B, q_0=n(3.9), T_1=s(1), T_C=s(0.5), k_B=n(1.5))


def exterior_strut():
    return joints.strut_resistance(
        CLASS_A, f_ck=MPa(30), f_cd=MPa(20), nu_d=n(0.25), b_j=mm(450), h_jc=mm(350), is_interior=False
    )


ROWS = {
    "Table 7.2.I: beams": (lambda: of_both_classes("beam_overstrength"), [1.1, 1.2]),
    "Table 7.2.I: columns": (lambda: of_both_classes("column_overstrength"), [1.1, 1.3]),
    "Table 7.2.I: joints": (lambda: of_both_classes("joint_overstrength"), [1.1, 1.2]),
    "7.4.6.2.2: confinement at every end": (lambda: of_both_classes("least_confinement_elsewhere"), [0.08, 0.08]),
    "7.4.4 has no waivers": (lambda: of_both_classes("has_waivers"), [False, False]),
    "7.4.6 has no rule for the lower storeys": (lambda: of_both_classes("guards_lower_storeys"), [False, False]),
    "by hand from 7.4.1: curvature ductility": (lambda: ductility(), 1.2 * 1.5 * 6.8),
    "the step cites the NTC": (lambda: ductility().provision.standard.name, "NTC"),
    "by hand from 7.4.6.2.1: least bars": (
        lambda: ec8.least_beam_ratio(CLASS_B, f_ctm=MPa(2.9), f_yk=MPa(500)),
        0.0028,
    ),
    "by hand from 7.4.6.2.1: most bars": (
        lambda: ec8.greatest_beam_ratio(
            CLASS_B, rho_c=n(0.005), mu_phi=n(6.8), f_cd=MPa(20), f_yd=MPa(435), f_yk=MPa(500)
        ),
        0.012,
    ),
    "by hand from 7.4.6.2.2: hoops by the gross side": (
        lambda: ec8.column_hoop_spacing(CLASS_A, b_0=mm(240), b_c=mm(300), d_bL=mm(32)),
        0.1,
    ),
    "by hand from 7.4.6.1.2: critical length": (
        lambda: [ec8.column_critical_length(CLASS_A, h_c=h_c, l_cl=2.4) for h_c in (0.5, 0.3)],
        [0.5, 0.45],
    ),
    "by hand from 4.1.6.1.2: least bars": (
        lambda: ntc.least_column_bars(kN([1000, 3000]), MPa(400), m2(0.16)),
        [480e-6, 750e-6],
    ),
    "by hand from 4.1.6.1.2: hoops": (lambda: ntc.greatest_column_spacing(mm([16, 20, 22])), [0.192, 0.24, 0.25]),
    "strutture-js: exterior strut": (lambda: exterior_strut(), rounded(850.0e3)),
}
VALUES = {
    "4.1.2.1.1.1": {"ALPHA_CC": 0.85},
    "4.1.6.1.2": {"THINNEST_COLUMN_BAR": 0.012},
}


@rows(ROWS)
def test_clause(compute, expected):
    assert in_si(compute()) == close_to(expected)


@values(VALUES)
def test_value(name, expected):
    assert in_si(getattr(ntc, name)) == close_to(expected)
