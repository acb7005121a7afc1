"""EN 1998-1 chapter 5: concrete beams and columns."""

import pytest
from attrs import evolve
from clause_rows import MPa, close_to, in_si, kN, kNm, mm, mm2, n, rounded, rows, s, values

from seismark_codes.en1998_1_2004 import concrete_frames as ec8

DCM = ec8.RULES["DCM"]
DCH = ec8.RULES["DCH"]
F_YD = MPa(500 / 1.15)
F_CD = MPa(20)


def end(factor, M_R, others=1, own=1):
    moments = {"M_R": kNm(M_R), "others": kNm(others), "own": kNm(own)}
    return ec8.end_moment(1, gamma_Rd=n(factor), **moments, provision=ec8.BEAM_SHEAR)


def weak_column():
    return end(1.1, 340, 462, 680)


def ductility(T_1, k_B=1):
    return ec8.curvature_ductility(DCM, q_0=n(3.9), T_1=s(T_1), T_C=s(0.5), k_B=n(k_B))


def beam_hoops(rules, h_w=1000, d_bw=10, d_bL=32):
    return ec8.beam_hoop_spacing(rules, h_w=mm(h_w), d_bw=mm(d_bw), d_bL=mm(d_bL))


def column_hoops(rules, b_0=600, d_bL=32):
    return ec8.column_hoop_spacing(rules, b_0=mm(b_0), b_c=mm(b_0 + 60), d_bL=mm(d_bL))


def hoop(rules, d_bL):
    return ec8.least_column_hoop(rules, d_bL=mm(d_bL), f_yd=MPa(400), f_ywd=MPa(256))


def confinement():
    omega = ec8.hoop_volume_ratio(ec8.bar_area(mm(10)), mm(6 * 380), mm2(380**2), mm(100), F_YD, F_CD)
    alpha = ec8.rectangular_effectiveness(mm(100), mm(380), mm(380), mm2(8 * 175**2))
    return alpha.si * omega.si


# The rule, its provision, and its values for DCM and DCH. Zero or None means that the class has no such rule.
CLASS_RULES = [
    ("bar_classes", "5.4.1.1, 5.5.1.1", "BC", "C"),
    ("beam_overstrength", "SimDesign", 1.0, 1.2),
    ("column_overstrength", "SimDesign", 1.1, 1.3),
    ("joint_overstrength", "5.5.2.3", None, 1.2),
    ("bond_overstrength", "5.6.2.2", 1.0, 1.2),
    ("bond_factor", "5.6.2.2", 2 / 3, 1.0),
    ("least_beam_width", "5.5.1.2.1", 0, 0.2),
    ("least_column_side", "5.5.1.2.2", 0, 0.25),
    ("beam_critical_depths", "5.4.3.1.2, 5.5.3.1.3", 1.0, 1.5),
    ("has_steep_struts", "5.5.3.1.2", False, True),
    ("least_beam_bar", "5.5.3.1.3", 0, 0.014),
    ("through_share", "5.5.3.1.3", 0, 0.25),
    ("held_bar_distance", "5.4.3.2.2, 5.5.3.2.2", 0.2, 0.15),
    ("least_confinement_at_base", "5.4.3.2.2, 5.5.3.2.2", 0.08, 0.12),
    ("least_confinement_elsewhere", "5.5.3.2.2", 0, 0.08),
    ("confines_every_end", "5.5.3.2.2", False, True),
    ("guards_lower_storeys", "5.5.3.2.2", False, True),
    ("has_waivers", "5.2.3.3", True, True),
]

ROWS = {
    "SimDesign: beam, strong columns": (
        lambda: ec8.beam_shear(kN(75), end(1, 280, 9, 1), end(1, 182), mm(5000)),
        rounded(167.4e3),
    ),
    "SimDesign: beam, weak columns": (
        lambda: ec8.beam_shear(kN(75), end(1, 280, 400, 462), end(1, 182), mm(5000)),
        rounded(159.9e3),
    ),
    "SimDesign: beam, other end": (
        lambda: ec8.beam_shear(kN(75), end(1, 182, 400, 462), end(1, 280), mm(5000)),
        rounded(162.5e3),
    ),
    "SimDesign: column": (lambda: ec8.column_shear(weak_column(), weak_column(), mm(2600)), rounded(195.5e3)),
    "SimDesign: column on a foundation": (
        lambda: ec8.column_shear(end(1.1, 340), weak_column(), mm(2600)),
        rounded(241.6e3),
    ),
    "SimDesign: confinement": (lambda: confinement(), rounded(0.1458)),
    "SimDesign: confinement needed": (
        lambda: ec8.needed_confinement(6.8, 1200 / 4050, ec8.yield_strain(F_YD), mm(450), mm(380)),
        rounded(0.1206),
    ),
    "by hand from 5.15: no axial load": (lambda: ec8.needed_confinement(6.8, 0, 0.002, mm(450), mm(380)), 0),
    "by hand from 5.17b: circular hoops": (lambda: ec8.circular_effectiveness(mm([100, 1200]), mm(500)), [0.81, 0]),
    "by hand from 5.17a: hoops too far apart": (
        lambda: ec8.rectangular_effectiveness(mm(900), mm([400, 600]), mm([600, 400]), mm2(0)),
        [0, 0],
    ),
    "by hand from 5.16a: bars too far apart": (
        lambda: ec8.rectangular_effectiveness(mm(100), mm(200), mm(900), mm2(1.7e6)),
        0,
    ),
    "by hand from 5.4: long period": (lambda: [ductility(0.5), ductility(0.6)], [6.8, 6.8]),
    "by hand from 5.5: short period": (lambda: ductility(0.25), 12.6),
    "by hand from 5.2.3.4(4): class B": (lambda: ductility(1, ec8.CLASS_B_FACTOR), 10.2),
    "by hand from 5.12": (lambda: ec8.least_beam_ratio(DCM, f_ctm=MPa(2.9), f_yk=MPa(500)), 0.0029),
    "by hand from 5.11": (
        lambda: ec8.greatest_beam_ratio(DCM, rho_c=n(0.005), mu_phi=n(6.8), f_cd=F_CD, f_yd=F_YD, f_yk=MPa(500)),
        rounded(0.010601),
    ),
    "by hand from 5.11: the ratio of the bars": (lambda: ec8.bar_ratio(mm2(1650), mm(300), mm(550)), 0.01),
    "by hand from 5.13 and 5.31: at most": (lambda: [beam_hoops(DCM), beam_hoops(DCH)], [0.225, 0.175]),
    "by hand from 5.13: by the depth": (lambda: beam_hoops(DCM, h_w=600), 0.15),
    "by hand from 5.13: by the hoops": (lambda: beam_hoops(DCM, d_bw=6), 0.144),
    "by hand from 5.13 and 5.31: by the bars": (
        lambda: [beam_hoops(DCM, d_bL=16), beam_hoops(DCH, d_bL=16)],
        [0.128, 0.096],
    ),
    "by hand from 5.18 and 5.32: at most": (lambda: [column_hoops(DCM), column_hoops(DCH)], [0.175, 0.125]),
    "by hand from 5.18 and 5.32: by the core": (
        lambda: [column_hoops(DCM, b_0=240), column_hoops(DCH, b_0=240)],
        [0.12, 0.08],
    ),
    "by hand from 5.18: by the bars": (lambda: column_hoops(DCM, d_bL=14), 0.112),
    "by hand from 5.4.3.2.2: hoops of DCM": (lambda: [hoop(DCM, 20), hoop(DCM, 32)], [0.006, 0.008]),
    "by hand from 5.5.3.2.2: hoops of DCH": (lambda: hoop(DCH, 20), 0.01),
    "by hand from 5.30: by the depth": (lambda: ec8.column_critical_length(DCH, h_c=0.5, l_cl=3), 0.75),
    "by hand from 5.14: by the length": (lambda: ec8.column_critical_length(DCM, h_c=0.5, l_cl=4.2), 0.7),
    "by hand from 5.14: at least": (lambda: ec8.column_critical_length(DCM, h_c=0.3, l_cl=2.4), 0.45),
    "by hand from 5.30: at least": (lambda: ec8.column_critical_length(DCH, h_c=0.3, l_cl=2.4), 0.6),
    "by hand from 5.4.3.2.2(5): not quite short": (lambda: ec8.column_critical_length(DCM, h_c=0.5, l_cl=1.5), 0.5),
    "by hand from 5.4.3.2.2(5): short": (lambda: ec8.column_critical_length(DCM, h_c=0.5, l_cl=1.49), 1.49),
    "by hand from 5.6": (lambda: ec8.greatest_beam_width(mm(400), mm([300, 600])), [0.7, 0.8]),
    "by hand from 5.4.3.1.1: outside": (
        lambda: ec8.slab_width(0.4, 0.15, is_interior=False, has_transverse_beam=False),
        0.4,
    ),
    "by hand from 5.4.3.1.1: inside": (
        lambda: ec8.slab_width(0.4, 0.15, is_interior=True, has_transverse_beam=False),
        1.0,
    ),
    "by hand from 5.4.3.1.1: with a cross beam": (
        lambda: ec8.slab_width(0.4, 0.15, is_interior=True, has_transverse_beam=True),
        1.6,
    ),
    "by hand from 5.2.3.3: slab bars": (lambda: ec8.with_slab_bars(kNm(200), mm2(500), MPa(400), mm(500)), 300e3),
    "by hand from 5.5.3.1.2": (lambda: ec8.reversed_shear_limit(-0.8, MPa(1.25), mm(300), mm(500)), 225e3),
}
VALUES = {
    "this program's own bound": {"HEAVY_SLAB_THICKNESS": 0.2, "HEAVY_SLAB_RATIO": 0.005},
    "5.1.2": {"BEAM_AXIAL_RATIO": 0.1},
    "5.2.3.3": {"WAIVED_ONE_IN": 4, "WAIVED_AXIAL_RATIO": 0.3},
    "5.4.1.2": {"ECCENTRICITY_SHARE": 0.25, "SIDE_OVER_SHEAR_SPAN": 0.1, "DIRECT_SUPPORTS": 2},
    "5.4.3.1.2": {"CRITICAL_DEPTHS_BESIDE_A_CARRIED_COLUMN": 2, "COMPRESSION_SHARE": 0.5},
    "5.4.3.2.2": {"COLUMN_RATIOS": (0.01, 0.04), "BARS_ON_A_FACE": 3},
    "5.5.3.1.2": {"FULL_REVERSAL": -0.5},
    "5.5.3.2.2": {"PROTECTED_SHARE": 2 / 3, "LOWER_STOREY_COUNT": 2, "LOWER_STOREY_HOOPS": 1.5},
}


@rows(ROWS)
def test_clause(compute, expected):
    assert in_si(compute()) == close_to(expected)


@values(VALUES)
def test_value(name, expected):
    assert in_si(getattr(ec8, name)) == close_to(expected)


@pytest.mark.parametrize(("rule", "source", "medium", "high"), CLASS_RULES)
def test_rule_of_each_class(rule, source, medium, high):
    assert [getattr(DCM, rule), getattr(DCH, rule)] == close_to([medium, high]), source


def test_another_code_s_rules_replace_the_formulas():
    """By hand from NTC 7.4.1 and 7.4.6.2."""
    rules = evolve(DCH, curvature_factor=1.2, beam_ratio_stresses=(1.4, 3.5), spacing_follows_core=False)
    mu_phi = ec8.curvature_ductility(rules, q_0=n(3.9), T_1=s(1), T_C=s(0.5), k_B=n(1.5))
    least = ec8.least_beam_ratio(rules, f_ctm=MPa(2.9), f_yk=MPa(500))
    most = ec8.greatest_beam_ratio(rules, rho_c=n(0.005), mu_phi=mu_phi, f_cd=F_CD, f_yd=F_YD, f_yk=MPa(500))
    assert in_si([mu_phi, least, most, column_hoops(rules, b_0=240)]) == close_to([12.24, 0.0028, 0.012, 0.1])
