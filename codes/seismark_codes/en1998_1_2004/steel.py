"""Chapter 6: the rules for dissipative steel frames, concentric bracing and links. Each term may be an array."""

from typing import NamedTuple

from seismark.calculation import (
    Expression,
    Factor,
    Force,
    Length,
    Moment,
    Provision,
    Stress,
    Term,
    derived,
    formula,
    maximum,
    minimum,
    recalled,
    sqrt,
)
from seismark.units import FACTOR, FORCE, LENGTH, MOMENT, ROTATION, STRESS
from seismark_codes.en1993_1_1_2005 import cross_sections
from seismark_codes.en1998_1_2004 import EN_1998_1, criteria

_AS_NTC = recalled("It agrees with NTC 7.5, as in claudiopagani/structural-codes, corpus/assets/ntc2018.")
MATERIAL = EN_1998_1.clause("6.2, 6.11", "Largest yield stress of the dissipative zones", recalled())
CONNECTIONS = EN_1998_1.clause("6.5.5", "Overstrength of the connections of dissipative zones", _AS_NTC)
BEAMS = EN_1998_1.clause("6.6.2", "Beams of moment frames", _AS_NTC)
HINGE_RESTRAINT = EN_1998_1.clause("6.6.2(1)", "Lateral stability of plastic hinges", recalled())
COLUMNS = EN_1998_1.clause("6.6.3", "Shear in the columns of moment frames", _AS_NTC)
PANELS = EN_1998_1.clause("6.6.3(6)", "Web panels of moment frames", recalled())
ASYMMETRY = EN_1998_1.clause("6.7.1", "Like resistance of the bracing in both senses", recalled())
DIAGONALS = EN_1998_1.clause("6.7.3", "Slenderness and overstrength of diagonals", _AS_NTC)
V_BEAMS = EN_1998_1.clause("6.7.4", "Beams of V bracing", recalled("The unbalanced force agrees with NTC 7.5."))
BUCKLED_BRACES = EN_1998_1.clause(
    "6.7.4",
    "Columns and foundations under buckled V bracing",
    derived("They are in equilibrium with the forces of the braces for which the beam is checked."),
)
LINKS = EN_1998_1.clause("6.8.2", "Seismic links", _AS_NTC)
LINK_ROTATION = EN_1998_1.clause("6.8.2", "Rotation of links", recalled("The two limits agree with NTC 7.5."))
PENDULUMS = EN_1998_1.clause("6.9", "Slenderness of the columns of inverted pendulums", recalled())

MOMENT_FRAMES = ("steel moment frame", "steel moment frame with bracing", "steel moment frame with infills in contact")
CONCENTRIC = ("steel diagonal bracing", "steel v bracing", "steel moment frame with bracing")
ECCENTRIC = "steel eccentric bracing"
PENDULUM = "steel inverted pendulum"

AXIAL_SHARE = 0.15  # of the plastic resistance, up to which a hinge or a link keeps its strength
SHEAR_SHARE = 0.5
LEAST_X_SLENDERNESS = 1.3
LARGEST_SLENDERNESS = 2.0
STOREYS_WITHOUT_LIMIT = 2
PENDULUM_SLENDERNESS = 1.5
LARGEST_SPREAD = 1.25
LARGEST_ASYMMETRY = 0.05
BUCKLED_SHARE = 0.3  # γ_pb: what a buckled brace keeps of its resistance in tension
UNBALANCED_SHARE = (1 - BUCKLED_SHARE) / 2  # of N_pl: the mean of the forces in a stretched and a buckled brace
REVERSING_SHARE = (1 + BUCKLED_SHARE) / 2  # of N_pl: what each has beyond that mean, or short of it
LINK_HARDENING = 1.5
HINGE_ROTATIONS = {"DCM": 0.025, "DCH": 0.035}


class Rules(NamedTuple):
    """What differs between the standards that share these rules."""

    gamma_ov: float
    gamma_M0: float
    gamma_M1: float
    nets_gravity: bool  # whether a beam's overstrength is what gravity leaves, over the seismic moment alone
    stops_at_elastic: bool  # whether the effects with overstrength need not exceed the elastic ones
    provision: Provision


RULES = Rules(
    gamma_ov=criteria.GAMMA_OV,
    gamma_M0=cross_sections.GAMMA_M0,
    gamma_M1=cross_sections.GAMMA_M1,
    nets_gravity=False,
    stops_at_elastic=False,
    provision=EN_1998_1.clause("6.1.3, 6.2", "Recommended factors for steel", recalled()),
)


def zone_overstrength(*, resistance: float, gravity: float, seismic: float, nets_gravity: bool = False) -> float:
    """Ω_i of a dissipative zone, from the sizes of its effects."""
    return (resistance - gravity) / seismic if nets_gravity else resistance / (gravity + seismic)


@formula(criteria.STEEL_COLUMNS, "k_ov", FACTOR)
def overstrength_factor(gamma_ov: Factor, Omega: Factor) -> Expression:
    """Factor on the seismic effects in the members that must stay elastic."""
    return 1.1 * gamma_ov * Omega


@formula(MATERIAL, "f_y,lim", STRESS)
def largest_yield_stress(gamma_ov: Factor, f_y: Stress) -> Expression:
    """Largest yield stress that the design allows for."""
    return 1.1 * gamma_ov * f_y


@formula(CONNECTIONS, "k_con", FACTOR)
def connection_factor(gamma_ov: Factor) -> Expression:
    """Factor on the plastic resistance of a dissipative zone, for its connections."""
    return 1.1 * gamma_ov


@formula(BEAMS, "V_Ed", FORCE)
def beam_shear(V_G: Force, M_A: Moment, M_B: Moment, L: Length) -> Expression:
    """Shear with plastic hinges at the ends."""
    return V_G + (M_A + M_B) / L


@formula(BEAMS, "N_lim", FORCE)
def axial_limit(A: Term, f_y: Stress, gamma_M0: Factor) -> Expression:
    """Largest axial force beside a plastic hinge."""
    return AXIAL_SHARE * A * f_y / gamma_M0


@formula(BEAMS, "V_lim", FORCE)
def shear_limit(V_pl: Force) -> Expression:
    """Largest shear in a member of a moment frame."""
    return SHEAR_SHARE * V_pl


@formula(PANELS, "V_wp,Ed", FORCE)
def panel_shear(M_pl: Moment, z: Length, V_c: Force) -> Expression:
    """Shear in the web panel."""
    return M_pl / z - V_c


@formula(ASYMMETRY, "a", FACTOR)
def asymmetry(A_plus: Term, A_minus: Term) -> Expression:
    """Asymmetry of the tension diagonals."""
    return abs(A_plus - A_minus) / (A_plus + A_minus)


@formula(DIAGONALS, "Ω_lim", FACTOR)
def largest_overstrength(Omega: Factor) -> Expression:
    """Largest overstrength for a uniform dissipation."""
    return LARGEST_SPREAD * Omega


@formula(V_BEAMS, "P_u", FORCE)
def unbalanced_force(P_t: Force, P_c: Force) -> Expression:
    """Unbalanced vertical force of the braces, after those in compression buckle."""
    return P_t - BUCKLED_SHARE * P_c


@formula(LINKS, "M_p", MOMENT)
def link_moment(f_y: Stress, b: Length, t_f: Length, d: Length) -> Expression:
    """Plastic moment of the link."""
    return f_y * b * t_f * (d - t_f)


@formula(LINKS, "V_p", FORCE)
def link_shear(f_y: Stress, t_w: Length, t_f: Length, d: Length) -> Expression:
    """Plastic shear of the link."""
    return f_y * t_w * (d - t_f) / sqrt(3)


@formula(LINKS, "M_p,r", MOMENT)
def reduced_link_moment(M_p: Moment, n: Factor) -> Expression:
    """Plastic moment of the link under axial force."""
    return M_p * maximum(1 - n, 0)


@formula(LINKS, "V_p,r", FORCE)
def reduced_link_shear(V_p: Force, n: Factor) -> Expression:
    """Plastic shear of the link under axial force."""
    return V_p * sqrt(maximum(1 - n**2, 0))


@formula(LINKS, "e_s", LENGTH)
def short_length(alpha: Factor, M_p: Moment, V_p: Force) -> Expression:
    """Length up to which a link is short."""
    return 0.8 * (1 + alpha) * M_p / V_p


@formula(LINKS, "e_L", LENGTH)
def long_length(alpha: Factor, M_p: Moment, V_p: Force) -> Expression:
    """Length from which a link is long."""
    return 1.5 * (1 + alpha) * M_p / V_p


@formula(LINKS, "R", FACTOR)
def web_force_ratio(N_Ed: Force, V_Ed: Force, t_w: Length, t_f: Length, d: Length, A: Term) -> Expression:
    """Axial force in the link's web over its shear."""
    return N_Ed * t_w * (d - 2 * t_f) / (V_Ed * A)


@formula(LINKS, "e_max", LENGTH)
def longest_loaded_link(M_p: Moment, V_p: Force, R: Factor) -> Expression:
    """Largest length of a link under a high axial force."""
    return 1.6 * M_p / V_p * minimum(1, 1.15 - 0.5 * R)


@formula(LINK_ROTATION, "θ_p", ROTATION)
def link_rotation(L: Length, e_sum: Length, d_r: Length, h: Length) -> Expression:
    """Rotation of the link, with the whole design drift taken as plastic."""
    return L / e_sum * d_r / h


@formula(LINK_ROTATION, "θ_pR", ROTATION)
def link_rotation_limit(e: Length, e_s: Length, e_L: Length) -> Expression:
    """Largest rotation of the link."""
    return 0.08 - 0.06 * minimum(maximum((e - e_s) / (e_L - e_s), 0), 1)
