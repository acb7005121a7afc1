"""EN 1998-1 chapter 6: dissipative steel frames, bracing and links."""

from math import sqrt

from clause_rows import MPa, close_to, in_si, kN, kNm, m, mm, mm2, n, rows, values

from seismark_codes.en1998_1_2004 import steel

LINK = {"f_y": MPa(300), "t_f": mm(20), "d": mm(420)}

ROWS = {
    "by hand from 6.2(3)": (lambda: steel.largest_yield_stress(1.25, MPa(235)), 323.125e6),
    "by hand from 6.5.5": (lambda: steel.connection_factor(1.25), 1.375),
    "by hand from 6.6.2: shear": (lambda: steel.beam_shear(kN(50), kNm(200), kNm(100), m(6)), 100e3),
    "by hand from 6.6.2: axial limit": (lambda: steel.axial_limit(mm2(10000), MPa(300), 1.25), 360e3),
    "by hand from 6.6.2: shear limit": (lambda: steel.shear_limit(kN(100)), 50e3),
    "by hand from 6.6.3: the factor has no limit": (lambda: steel.overstrength_factor(1.25, n([1, 8])), [1.375, 11]),
    "by hand from 6.6.3: a zone's overstrength": (
        lambda: steel.zone_overstrength(resistance=110, gravity=20, seismic=30),
        2.2,
    ),
    "by hand from NTC 7.5: a zone's overstrength": (
        lambda: steel.zone_overstrength(resistance=110, gravity=20, seismic=40, nets_gravity=True),
        2.25,
    ),
    "by hand from 6.6.3(6)": (lambda: steel.panel_shear(kNm(400), m(0.4), kN(100)), 900e3),
    "by hand from 6.7.1": (lambda: steel.asymmetry(mm2(1900), mm2(2100)), 0.05),
    "by hand from 6.7.3(8)": (lambda: steel.largest_overstrength(2.0), 2.5),
    "by hand from 6.7.4": (lambda: steel.unbalanced_force(kN(100), kN(80)), 76e3),
    "by hand from 6.8.2: plastic moment": (lambda: steel.link_moment(b=mm(200), **LINK), 480e3),
    "by hand from 6.8.2: plastic shear": (lambda: steel.link_shear(t_w=mm(10), **LINK), 1200e3 / sqrt(3)),
    "by hand from 6.8.2: reduced moment": (lambda: steel.reduced_link_moment(kNm(100), n([0.6, 1.1])), [40e3, 0]),
    "by hand from 6.8.2: reduced shear": (lambda: steel.reduced_link_shear(kN(100), n([0.6, 1.1])), [80e3, 0]),
    "by hand from 6.8.2: short link": (lambda: steel.short_length(n([1, 0.5]), kNm(100), kN(200)), [0.8, 0.6]),
    "by hand from 6.8.2: long link": (lambda: steel.long_length(n([1, 0.5]), kNm(100), kN(200)), [1.5, 1.125]),
    "by hand from 6.8.2: web force": (
        lambda: steel.web_force_ratio(kN(200), kN(100), mm(10), mm(20), mm(440), mm2(10000)),
        0.8,
    ),
    "by hand from 6.8.2: loaded link": (
        lambda: steel.longest_loaded_link(kNm(100), kN(100), n([0.2, 0.3, 0.8])),
        [1.6, 1.6, 1.2],
    ),
    "by hand from 6.8.2: rotation": (lambda: steel.link_rotation(m(6), m(1.2), mm(30), m(3)), 0.05),
    "by hand from 6.8.2: its limit": (
        lambda: steel.link_rotation_limit(m([1, 1.6, 2.3, 3, 4]), m(1.6), m(3)),
        [0.08, 0.08, 0.05, 0.02, 0.02],
    ),
    "6.1.3 and 6.2": (lambda: [steel.RULES.gamma_ov, steel.RULES.gamma_M0, steel.RULES.gamma_M1], [1.25, 1, 1]),
    "6.6.3 has neither of the NTC's rules": (
        lambda: [steel.RULES.nets_gravity, steel.RULES.stops_at_elastic],
        [False, False],
    ),
}
VALUES = {
    "6.6.4": {"HINGE_ROTATIONS": {"DCM": 0.025, "DCH": 0.035}},
    "6.7.1": {"LARGEST_ASYMMETRY": 0.05},
    "6.7.3": {"LEAST_X_SLENDERNESS": 1.3, "LARGEST_SLENDERNESS": 2, "STOREYS_WITHOUT_LIMIT": 2},
    "by hand from 6.7.4": {"UNBALANCED_SHARE": 0.35, "REVERSING_SHARE": 0.65},
    "6.8.3": {"LINK_HARDENING": 1.5},
    "6.9": {"PENDULUM_SLENDERNESS": 1.5},
}


@rows(ROWS)
def test_clause(compute, expected):
    assert in_si(compute()) == close_to(expected)


@values(VALUES)
def test_value(name, expected):
    assert in_si(getattr(steel, name)) == close_to(expected)
