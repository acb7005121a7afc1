"""EN 1998-1 chapter 5 for concrete beams and columns. Compression is positive, and any argument may be an array."""

from typing import Annotated

from attrs import evolve, frozen

from seismark.calculation import (
    PI,
    Expression,
    Factor,
    Force,
    Length,
    Moment,
    Provision,
    Step,
    Stress,
    Term,
    constant,
    derived,
    formula,
    maximum,
    minimum,
    own_rule,
    recalled,
    sqrt,
    step,
)
from seismark.units import AREA, DISPLACEMENT, FACTOR, FORCE, MOMENT, RATIO, STRESS
from seismark_codes.en1998_1_2004 import EN_1998_1
from seismark_codes.en1998_1_2004.ductility import CLASSES, LEAST_HOOP
from seismark_codes.sources import seen_in

Area = Annotated[Term, AREA]

CALCPAD = seen_in("calcpad")
_SIMDESIGN = seen_in("simdesign", at="simdesign/rcmrf/bdim/eu_cdh")
_BEAM_TABLE = seen_in("calcpad", "beam-rules", at="the first for DCM, and the second for DCH")
_COLUMN_TABLE = recalled("DCM agrees with Proektsoftbg/Calcpad, and DCH with NTC but for the critical length.")

BEAM_WIDTH = EN_1998_1.clause("5.4.1.2.1(3)", "Greatest width of a beam", CALCPAD, "5.6")
BEAM_AXIAL = EN_1998_1.clause("5.1.2", "Axial load ratio up to which a member is a beam", CALCPAD)
PROPORTIONS = EN_1998_1.clause("5.4.1.2, 5.5.1.2", "Least sizes and greatest eccentricities", recalled())
CARRIED_COLUMNS = EN_1998_1.clause("5.4.1.2.5", "Beams that carry columns", recalled())
BEAM_SHEAR = EN_1998_1.clause("5.4.2.2, 5.5.2.1", "Capacity-design shear of beams", _SIMDESIGN, "5.8")
COLUMN_SHEAR = EN_1998_1.clause("5.4.2.3, 5.5.2.2", "Capacity-design shear of columns", _SIMDESIGN, "5.9")
SLAB_WIDTH = EN_1998_1.clause("5.4.3.1.1(3)", "Effective width of a slab", CALCPAD)
SLAB_BARS = EN_1998_1.clause(
    "5.2.3.3(3)",
    "Slab bars in a beam's resistance",
    derived("They yield, on the longest lever arm that they can have."),
)
WAIVERS = EN_1998_1.clause("5.2.3.3(2)", "Where columns need not be stronger than beams", recalled())
CURVATURE = EN_1998_1.clause("5.2.3.4", "Curvature ductility factor", recalled(), "5.4, 5.5")
REVERSED_SHEAR = EN_1998_1.clause("5.5.3.1.2", "Shear in the critical regions of DCH beams", _BEAM_TABLE)
BEAM_BARS = EN_1998_1.clause("5.4.3.1.2, 5.5.3.1.3", "Longitudinal bars of beams", _BEAM_TABLE, "5.11, 5.12")
BEAM_HOOPS = EN_1998_1.clause("5.4.3.1.2, 5.5.3.1.3", "Critical regions and hoops of beams", _BEAM_TABLE)
COLUMN_BARS = EN_1998_1.clause("5.4.3.2.2, 5.5.3.2.2", "Longitudinal bars of columns", CALCPAD)
COLUMN_HOOPS = EN_1998_1.clause("5.4.3.2.2, 5.5.3.2.2", "Critical regions and hoops of columns", _COLUMN_TABLE)
CONFINEMENT = EN_1998_1.clause("5.4.3.2.2(8)", "Confinement of a column's core", _SIMDESIGN, "5.15 to 5.17")
LOWER_STOREYS = EN_1998_1.clause("5.5.3.2.2(13), (14)", "Columns in the lower storeys of DCH frames", recalled())
HOOKS = EN_1998_1.clause("5.6.1(2)", "Hoops are closed with hooks of 135°", recalled())
UNSTATED = own_rule(
    "A slab or a class of bars that is not given",
    "The members must pass with a heavily reinforced slab, and with the least ductile bars that their class allows.",
)

HEAVY_SLAB_THICKNESS = 0.2  # m, where the model shows none
HEAVY_SLAB_RATIO = 0.005  # of the bars in all layers: about Ø12 and Ø10 at 200 mm, in that thickness
BEAM_AXIAL_RATIO = 0.1
CLASS_B_FACTOR = 1.5  # on the curvature ductility factor
COLUMN_RATIOS = (0.01, 0.04)
BARS_ON_A_FACE = 3
SHORT_COLUMN = 3.0  # the clear length over the depth below which a column is critical throughout
CRITICAL_DEPTHS_BESIDE_A_CARRIED_COLUMN = 2.0
DIRECT_SUPPORTS = 2  # of a beam that carries a column
COMPRESSION_SHARE = 0.5  # of the tension bars, in a beam's critical region
FULL_REVERSAL = -0.5  # the ratio of the least to the greatest shear below which inclined bars may be needed
ECCENTRICITY_SHARE = 0.25  # of the column's width
SIDE_OVER_SHEAR_SPAN = 0.1  # of a column, where second-order effects count
PROTECTED_SHARE = 2 / 3  # of the basic behaviour factor, where the columns are stronger than the beams
WAIVED_ONE_IN = 4  # columns of a plane frame
WAIVED_AXIAL_RATIO = 0.3  # in the lower of two storeys
LOWER_STOREY_COUNT = 2
LOWER_STOREY_HOOPS = 1.5  # times the critical length, over which its hoops carry on
STEEL_MODULUS = constant("200 GPa", STRESS)
MPA = constant("1 MPa", STRESS)


@frozen(kw_only=True)
class FrameRules:
    """What one ductility class asks of frames, in metres and pascals. Zero or None means that it has no such rule."""

    name: str
    bar_classes: str
    beam_overstrength: float
    column_overstrength: float
    joint_overstrength: float | None
    bond_overstrength: float
    bond_factor: float  # k_D
    least_beam_width: float = 0.0
    least_column_side: float = 0.0
    beam_critical_depths: float
    has_steep_struts: bool = False  # in the critical regions of beams
    least_beam_bar: float = 0.0  # the diameter of two bars along the top and two along the bottom
    through_share: float = 0.0  # of the top bars at the supports
    beam_ratio_stresses: tuple[float, float] | None = None  # over f_yk: the least ratio, and the most beyond ρ'
    column_critical_depths: float
    column_critical_length: float
    spacing_follows_core: bool = True  # otherwise it follows the gross side
    hoop_over_bar: float = 0.0
    held_bar_distance: float
    least_confinement_at_base: float
    least_confinement_elsewhere: float = 0.0
    confines_every_end: bool = False
    guards_lower_storeys: bool = False
    curvature_factor: float = 1.0
    exterior_joint_factor: float | None = None  # in η, in place of a share of an interior joint's resistance
    has_waivers: bool = True
    source: Provision | None = None  # of the rules that differ from those of EN 1998-1

    def cited(self, result: Step) -> Step:
        """A step whose numbers these rules set, under their own provision if they have one."""
        return evolve(result, provision=self.source) if self.source else result


RULES = {
    "DCM": FrameRules(
        name="DCM",
        bar_classes="BC",
        beam_overstrength=1.0,
        column_overstrength=1.1,
        joint_overstrength=None,
        bond_overstrength=1.0,
        bond_factor=2 / 3,
        beam_critical_depths=1.0,
        column_critical_depths=1.0,
        column_critical_length=0.45,
        held_bar_distance=0.2,
        least_confinement_at_base=0.08,
    ),
    "DCH": FrameRules(
        name="DCH",
        bar_classes="C",
        beam_overstrength=1.2,
        column_overstrength=1.3,
        joint_overstrength=1.2,
        bond_overstrength=1.2,
        bond_factor=1.0,
        least_beam_width=0.2,
        least_column_side=0.25,
        beam_critical_depths=1.5,
        has_steep_struts=True,
        least_beam_bar=0.014,
        through_share=0.25,
        column_critical_depths=1.5,
        column_critical_length=0.6,
        hoop_over_bar=0.4,
        held_bar_distance=0.15,
        least_confinement_at_base=0.12,
        least_confinement_elsewhere=0.08,
        confines_every_end=True,
        guards_lower_storeys=True,
    ),
}


def length(metres: float) -> Expression:
    """A fixed length of a formula."""
    return constant(f"{1e3 * metres:g} mm", DISPLACEMENT)


def curvature_ductility(rules: FrameRules, *, q_0: Term, T_1: Term, T_C: Term, k_B: Term) -> Step:
    """The curvature ductility factor μ_φ. ``k_B`` is the factor for the class of the bars."""
    basic = 2 * q_0 - 1 if T_1.si >= T_C.si else 1 + 2 * (q_0 - 1) * T_C / T_1
    value = k_B * basic if rules.curvature_factor == 1 else rules.curvature_factor * k_B * basic
    return rules.cited(step("μ_φ", "Curvature ductility factor", value, FACTOR, CURVATURE).after(T_1, T_C))


@formula(CONFINEMENT, "ε_sy,d", FACTOR)
def yield_strain(f_yd: Stress) -> Expression:
    """Design yield strain of the bars."""
    return f_yd / STEEL_MODULUS


@formula(BEAM_WIDTH, "b_w,max", DISPLACEMENT)
def greatest_beam_width(b_c: Length, h_w: Length) -> Expression:
    """Greatest width of the beam."""
    return minimum(b_c + h_w, 2 * b_c)


def slab_width(b_c: float, h_f: float, *, is_interior: bool, has_transverse_beam: bool) -> float:
    """The width of slab whose bars act with a beam, at a column of width ``b_c``."""
    width = b_c + 4 * h_f if is_interior else b_c
    return width + 4 * h_f if has_transverse_beam else width


@formula(SLAB_BARS, "M_Rb", MOMENT)
def with_slab_bars(M_Rd: Moment, A_slab: Area, f_yd: Stress, z_slab: Length) -> Expression:
    """Moment resistance of the beam with its slab bars."""
    return M_Rd + A_slab * f_yd * z_slab


def end_moment(end: int, *, gamma_Rd: Term, M_R: Term, others: Term, own: Term, provision: Provision) -> Step:
    """The capacity-design moment at end 1 or 2, from the joint's sums for the other kind of member and for its own."""
    value = gamma_Rd * M_R * minimum(1, others / own)
    return step(f"M_{end},d", f"Capacity-design moment at end {end}", value, MOMENT, provision)


@formula(BEAM_SHEAR, "V_CD", FORCE)
def beam_shear(V_0: Force, M_1: Moment, M_2: Moment, l_cl: Length) -> Expression:
    """Capacity-design shear of the beam."""
    return abs(V_0 + (M_1 + M_2) / l_cl)


@formula(COLUMN_SHEAR, "V_CD", FORCE)
def column_shear(M_1: Moment, M_2: Moment, l_cl: Length) -> Expression:
    """Capacity-design shear of the column."""
    return (M_1 + M_2) / l_cl


@formula(REVERSED_SHEAR, "V_lim", FORCE)
def reversed_shear_limit(zeta: Factor, f_ctd: Stress, b_w: Length, d: Length) -> Expression:
    """Greatest reversing shear without inclined bars."""
    return (2 + zeta) * f_ctd * b_w * d


@formula(BEAM_BARS, "ρ", RATIO)
def bar_ratio(A_s: Area, b_w: Length, d: Length) -> Expression:
    """Ratio of the tension bars."""
    return A_s / (b_w * d)


def least_beam_ratio(rules: FrameRules, *, f_ctm: Term, f_yk: Term) -> Step:
    """The least ratio of tension bars, all along a beam."""
    value = rules.beam_ratio_stresses[0] * MPA / f_yk if rules.beam_ratio_stresses else 0.5 * f_ctm / f_yk
    return rules.cited(step("ρ_min", "Least ratio of tension bars", value, RATIO, BEAM_BARS))


def greatest_beam_ratio(rules: FrameRules, *, rho_c: Term, mu_phi: Term, f_cd: Term, f_yd: Term, f_yk: Term) -> Step:
    """The greatest ratio of tension bars in a critical region. ``rho_c`` is that of the compression bars."""
    if rules.beam_ratio_stresses:
        value = rho_c + rules.beam_ratio_stresses[1] * MPA / f_yk
    else:
        value = rho_c + 0.0018 * f_cd / (mu_phi * yield_strain(f_yd) * f_yd)
    return rules.cited(step("ρ_max", "Greatest ratio of tension bars", value, RATIO, BEAM_BARS))


def beam_hoop_spacing(rules: FrameRules, *, h_w: Term, d_bw: Term, d_bL: Term) -> Step:
    """The greatest spacing of hoops in a beam's critical region. ``d_bL`` is the thinnest bar."""
    limits = CLASSES[rules.name]
    value = minimum(h_w / 4, 24 * d_bw, limits.spacing_in_bars * d_bL, length(limits.beam_spacing))
    return step("s_max", "Greatest spacing of the hoops", value, DISPLACEMENT, BEAM_HOOPS)


def column_hoop_spacing(rules: FrameRules, *, b_0: Term, b_c: Term, d_bL: Term) -> Step:
    """The greatest spacing of hoops in a column's critical region, from its smaller sides and its thinnest bar."""
    limits = CLASSES[rules.name]
    side = b_0 if rules.spacing_follows_core else b_c
    value = minimum(side / (1 / limits.spacing_over_core), limits.spacing_in_bars * d_bL, length(limits.column_spacing))
    return rules.cited(step("s_max", "Greatest spacing of the hoops", value, DISPLACEMENT, COLUMN_HOOPS))


def column_critical_length(rules: FrameRules, *, h_c: float, l_cl: float) -> float:
    """The length of the critical region at each end of a column. A short column is critical throughout."""
    if l_cl < SHORT_COLUMN * h_c * (1 - 1e-9):
        return l_cl
    return max(rules.column_critical_depths * h_c, l_cl / 6, rules.column_critical_length)


def least_column_hoop(rules: FrameRules, *, d_bL: Term, f_yd: Term, f_ywd: Term) -> Step:
    """The least diameter of a column's hoops."""
    limits = [length(LEAST_HOOP), d_bL / 4]
    if rules.hoop_over_bar:
        limits.append(rules.hoop_over_bar * d_bL * sqrt(f_yd / f_ywd))
    return step("d_bw,min", "Least diameter of the hoops", maximum(*limits), DISPLACEMENT, COLUMN_HOOPS)


@formula(CONFINEMENT, "ω_wd", FACTOR)
def hoop_volume_ratio(A_w: Area, l_w: Length, A_0: Area, s: Length, f_ywd: Stress, f_cd: Stress) -> Expression:
    """Mechanical volumetric ratio of the hoops."""
    return A_w * l_w / (A_0 * s) * f_ywd / f_cd


@formula(CONFINEMENT, "α", FACTOR)
def rectangular_effectiveness(s: Length, b_0: Length, h_0: Length, sum_b_i2: Area) -> Expression:
    """Confinement effectiveness factor."""
    in_plan = maximum(1 - sum_b_i2 / (6 * b_0 * h_0), 0)
    return maximum(1 - s / (2 * b_0), 0) * maximum(1 - s / (2 * h_0), 0) * in_plan


@formula(CONFINEMENT, "α", FACTOR)
def circular_effectiveness(s: Length, D_0: Length) -> Expression:
    """Confinement effectiveness factor of circular hoops."""
    return maximum(1 - s / (2 * D_0), 0) ** 2


@formula(CONFINEMENT, "αω_req", FACTOR)
def needed_confinement(mu_phi: Factor, nu_d: Factor, epsilon_syd: Factor, b_c: Length, b_0: Length) -> Expression:
    """Effective confinement that the curvature ductility needs."""
    return maximum(30 * mu_phi * nu_d * epsilon_syd * b_c / b_0 - 0.035, 0)


def bar_area(diameter: Term) -> Step:
    """The area of one leg of a hoop."""
    return step("A_w", "Area of one leg", PI * diameter**2 / 4, AREA)
