"""Where the Italian NTC differs from EN 1998-1 for concrete frames. Its classes B and A stand for DCM and DCH."""

from attrs import evolve

from seismark.calculation import Expression, Force, Length, Stress, constant, formula, maximum, minimum, recalled
from seismark.units import AREA, DISPLACEMENT
from seismark_codes.en1992_1_1_2004.shear import Area
from seismark_codes.en1998_1_2004 import concrete_frames
from seismark_codes.ntc_2018 import LAW, NTC

FRAMES = NTC.clause("7.4.4, 7.4.6", "Concrete beams, columns and joints", LAW)
OVERSTRENGTH = NTC.clause("Table 7.2.I", "Overstrength factors of capacity design", recalled())
LONG_TERM = NTC.clause("4.1.2.1.1.1", "Factor for long-term effects on concrete", recalled())
COLUMNS = NTC.clause("4.1.6.1.2", "Least bars and hoops of columns", recalled())
ALPHA_CC = 0.85
THINNEST_COLUMN_BAR = 0.012  # m


@formula(COLUMNS, "A_s,min", AREA)
def least_column_bars(N_Ed: Force, f_yd: Stress, A_c: Area) -> Expression:
    """Least area of the column's bars."""
    return maximum(0.1 * N_Ed / f_yd, 0.003 * A_c)


@formula(COLUMNS, "s_cl,max", DISPLACEMENT)
def greatest_column_spacing(d_bL: Length) -> Expression:
    """Greatest spacing of a column's hoops."""
    return minimum(12 * d_bL, constant("250 mm", DISPLACEMENT))


def _italian(rules: concrete_frames.FrameRules) -> concrete_frames.FrameRules:
    """The rules of a European ductility class, with the NTC's differences that both classes share."""
    return evolve(
        rules,
        beam_ratio_stresses=(1.4, 3.5),
        column_critical_depths=1.0,
        column_critical_length=0.45,
        spacing_follows_core=False,
        least_confinement_elsewhere=0.08,
        curvature_factor=1.2,
        exterior_joint_factor=0.48,
        has_waivers=False,
        guards_lower_storeys=False,
        source=FRAMES,
    )


RULES = {
    "DCM": evolve(_italian(concrete_frames.RULES["DCM"]), beam_overstrength=1.1, joint_overstrength=1.1),
    "DCH": _italian(concrete_frames.RULES["DCH"]),
}
