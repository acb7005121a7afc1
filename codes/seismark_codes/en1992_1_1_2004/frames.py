"""EN 1992-1-1 for beams and columns: slenderness, and the least reinforcement. Any argument may be an array.

Compression is positive. National parameters have their recommended values.
"""

from seismark.calculation import (
    Expression,
    Factor,
    Force,
    Length,
    Moment,
    Stress,
    constant,
    formula,
    lift,
    maximum,
    minimum,
    recalled,
    sqrt,
)
from seismark.units import AREA, DISPLACEMENT, FACTOR, MOMENT, RATIO, STRESS
from seismark_codes.en1992_1_1_2004 import EN_1992, MPA
from seismark_codes.en1992_1_1_2004.shear import Area

BENDING = EN_1992.clause("6.1", "Bending with axial force, by strain compatibility", recalled())
SLENDERNESS = EN_1992.clause("5.8.3", "Slenderness below which second order is ignored", recalled(), "5.13N, 5.14")
IMPERFECTION = EN_1992.clause("5.2(7), 6.1(4)", "Imperfection and least eccentricity of a column", recalled())
NOMINAL_CURVATURE = EN_1992.clause("5.8.8", "Second order by nominal curvature", recalled(), "5.31 to 5.37")
SLENDER_BEAMS = EN_1992.clause("5.9(3)", "Lateral instability of slender beams", recalled(), "5.40a")
BEAM_BARS = EN_1992.clause("9.2.1.1", "Least and greatest longitudinal bars of beams", recalled(), "9.1N")
COLUMN_BARS = EN_1992.clause("9.5.2", "Least longitudinal bars of columns", recalled(), "9.12N")
MOST_BARS = EN_1992.clause("9.2.1.1(3), 9.5.2(3)", "Greatest longitudinal bars, outside laps", recalled())
COLUMN_HOOPS = EN_1992.clause("9.5.3", "Hoops of columns", recalled())
GREATEST_RATIO = 0.04
END_SPACING_SHARE = 0.6  # of the greatest spacing of hoops, near a column's ends
EQUIVALENT_SHARE = 0.4  # the equivalent moment is that at this share of the length, and this share of the largest
CREEP_COEFFICIENT = 2.0  # assumed
LEAST_CLEAR_DISTANCE = 0.025  # m between bars, with aggregate of 20 mm (8.2)
_STEEL_MODULUS = constant("200 GPa", STRESS)


@formula(SLENDERNESS, "λ", FACTOR)
def slenderness(l_0: Length, i: Length) -> Expression:
    """Slenderness of the column."""
    return l_0 / i


@formula(SLENDERNESS, "ω", FACTOR)
def mechanical_ratio(A_s: Area, f_yd: Stress, A_c: Area, f_cd: Stress) -> Expression:
    """Mechanical reinforcement ratio."""
    return A_s * f_yd / (A_c * f_cd)


@formula(SLENDERNESS, "λ_lim", FACTOR)
def slenderness_limit(omega: Factor, n: Factor) -> Expression:
    """Slenderness limit, with A = C = 0.7."""
    return lift(20) * 0.7 * sqrt(1 + 2 * omega) * 0.7 / sqrt(n)


@formula(NOMINAL_CURVATURE, "K_r", FACTOR)
def axial_correction(omega: Factor, n: Factor) -> Expression:
    """Correction of the curvature for axial load."""
    return maximum(minimum((1 + omega - n) / (1 + omega - 0.4), 1), 0)


@formula(NOMINAL_CURVATURE, "K_φ", FACTOR)
def creep_correction(f_ck: Stress, lambda_: Factor, phi_ef: Factor) -> Expression:
    """Correction of the curvature for creep."""
    return maximum(1 + (0.35 + f_ck / (200 * MPA) - lambda_ / 150) * phi_ef, 1)


@formula(NOMINAL_CURVATURE, "e_2", DISPLACEMENT)
def second_order_eccentricity(K_r: Factor, K_phi: Factor, f_yd: Stress, d: Length, l_0: Length) -> Expression:
    """Second-order deflection."""
    return K_r * K_phi * f_yd / (_STEEL_MODULUS * 0.45 * d) * l_0**2 / 10


@formula(IMPERFECTION, "e_i", DISPLACEMENT)
def imperfection(l_0: Length) -> Expression:
    """Eccentricity for imperfections."""
    return l_0 / 400


@formula(IMPERFECTION, "e_0", DISPLACEMENT)
def least_eccentricity(h: Length) -> Expression:
    """Least eccentricity."""
    return maximum(h / 30, constant("20 mm", DISPLACEMENT))


@formula(NOMINAL_CURVATURE, "M_Ed", MOMENT)
def second_order_moment(M_0e: Moment, N_Ed: Force, e_i: Length, e_2: Length, e_0: Length) -> Expression:
    """Design moment with imperfection and second order."""
    return maximum(M_0e + N_Ed * (e_i + e_2), N_Ed * e_0)


@formula(SLENDER_BEAMS, "l_0t,max", DISPLACEMENT)
def greatest_unheld_length(b: Length, h: Length) -> Expression:
    """Greatest length of a beam between lateral restraints."""
    return 50 * b / (h / b) ** (lift(1) / 3)


@formula(BEAM_BARS, "ρ_min", RATIO)
def least_beam_ratio(f_ctm: Stress, f_yk: Stress) -> Expression:
    """Least ratio of tension bars."""
    return maximum(0.26 * f_ctm / f_yk, 0.0013)


@formula(COLUMN_BARS, "A_s,min", AREA)
def least_column_bars(N_Ed: Force, f_yd: Stress, A_c: Area) -> Expression:
    """Least area of the column's bars."""
    return maximum(0.1 * N_Ed / f_yd, 0.002 * A_c)


@formula(MOST_BARS, "A_s,max", AREA)
def greatest_bars(A_c: Area) -> Expression:
    """Greatest area of a column's bars, or of those along one face of a beam."""
    return GREATEST_RATIO * A_c


@formula(COLUMN_HOOPS, "d_bw,min", DISPLACEMENT)
def least_column_hoop(d_bL: Length) -> Expression:
    """Least diameter of a column's hoops."""
    return maximum(constant("6 mm", DISPLACEMENT), d_bL / 4)


@formula(COLUMN_HOOPS, "s_cl,max", DISPLACEMENT)
def greatest_column_spacing(d_bL: Length, b: Length) -> Expression:
    """Greatest spacing of a column's hoops."""
    return minimum(20 * d_bL, b, constant("400 mm", DISPLACEMENT))
