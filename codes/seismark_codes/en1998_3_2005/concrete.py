"""Annex A: the yield point and the chord rotations of rectangular concrete members. Compression is positive."""

from typing import NamedTuple

from seismark.calculation import (
    Expression,
    Factor,
    Length,
    Moment,
    Standard,
    Step,
    Stress,
    Term,
    choose,
    constant,
    derived,
    formula,
    guarded,
    lift,
    maximum,
    minimum,
    recalled,
    sqrt,
    step,
)
from seismark.units import CURVATURE, DISPLACEMENT, FACTOR, FORCE, MOMENT, ROTATION, STRESS, Kind
from seismark_codes.en1998_3_2005 import EN_1998_3
from seismark_codes.sources import UNCITED, seen_in

_FARDIS = Standard(
    "Panagiotakos and Fardis",
    title="Panagiotakos and Fardis, closed-form yield point, as the Greek code KANEPE uses it",
)
YIELD_POINT = _FARDIS.clause(
    "yield point", "Curvature and moment at yield; EN 1998-3 prints no formula", seen_in("streng")
)
TOTAL = EN_1998_3.clause(
    "A.3.2.2",
    "Ultimate chord rotation",
    seen_in("streng", "ntc", "cad2sees", at="the cap of 9 is only in the last"),
    "A.1",
)
CONFINEMENT = EN_1998_3.clause("A.3.2.2", "Effectiveness of confinement", seen_in("streng", "ntc"), "A.2")
HOOKS = Standard("Circolare 7", "2019", "Italian circular to the NTC").clause(
    "C8.7.2", "No confinement without 135° hooks", seen_in("ntc")
)
PLASTIC = EN_1998_3.clause(
    "A.3.2.2",
    "Plastic part of the ultimate chord rotation",
    recalled("The form is in CAD2Sees; 1.275 and 1.8 are recalled."),
    "A.3",
)
MODIFIERS = EN_1998_3.clause(
    "A.3.2.2",
    "Factors for walls, brittle steel, detailing and plain bars",
    recalled("Only the division by 1.2 is confirmed."),
)
LAPS = EN_1998_3.clause("A.3.2.2, A.3.2.4", "Lapped bars", recalled("With doubt, for plain bars."))
SIGNIFICANT = EN_1998_3.clause("A.3.2.3", "Three quarters of the ultimate rotation at significant damage", UNCITED)
YIELDING = EN_1998_3.clause(
    "A.3.2.4", "Chord rotation at yield of beams and columns", seen_in("streng", "simdesign"), "A.10b"
)
WALL_YIELDING = EN_1998_3.clause("A.3.2.4", "Chord rotation at yield of walls", recalled(), "A.11b")
STIFFNESS = EN_1998_3.clause("A.3.2.4", "Effective stiffness", recalled())
AXIAL = EN_1998_3.clause(
    "4.6, Table 4.3", "Axial resistance", derived("That of the whole section, at the strengths of a brittle mechanism.")
)
RIGIDITY = Kind("a flexural rigidity", "N*m**2", "kN*m**2", "kip*ft**2")
MPA = constant("1 MPa", STRESS)
BAR_MODULUS = "200 GPa"
GAMMA_EL_TOTAL = 1.5  # of primary members
GAMMA_EL_PLASTIC = 1.8  # of primary members
SHORTEST_PLAIN_LAP = 15  # bar diameters


class Face(NamedTuple):
    """A section bent one way. The ratios are of b·d: tension bars, compression bars, and those between."""

    b: Term
    h: Term
    d: Term
    d_1: Term
    d_b: Term
    rho: Term
    rho_1: Term
    rho_v: Term
    E_c: Term
    E_s: Term


class YieldPoint(NamedTuple):
    """A section at yield: its relative depth of compression, its curvature and its moment."""

    xi: Term
    phi: Term
    M: Term


def lever_arm(s: Face, *, wall: bool) -> Expression:
    """The internal lever arm of a section."""
    return 0.8 * s.h if wall else s.d - s.d_1


def lapped_compression(rho_1: Term) -> Step:
    """The ratio of the compression bars where ribbed bars lap, since both bars of a lap count."""
    return step("ρ′_lap", "Ratio of the compression bars in the lap", 2 * rho_1, FACTOR, LAPS)


def yield_point(s: Face, f_c: Term, f_y: Term, N: Term) -> YieldPoint:
    """The point at which the tension bars yield or the concrete turns markedly nonlinear, whichever comes first."""

    def named(symbol: str, title: str, value: Expression, kind: Kind = FACTOR) -> Step:
        return step(symbol, title, value, kind, YIELD_POINT)

    def depth(symbol: str, title: str, A: Term, B: Term) -> Step:
        return named(symbol, f"Relative depth of compression when {title}", sqrt(n**2 * A**2 + 2 * n * B) - n * A)

    n = named("n", "Modular ratio", s.E_s / s.E_c)
    delta = named("δ", "Relative cover", s.d_1 / s.d)
    bars = named("A_0", "Sum of the bar ratios", s.rho + s.rho_1 + s.rho_v)
    lever = named("B_0", "First moment of the bar ratios", s.rho + s.rho_1 * delta + 0.5 * s.rho_v * (1 + delta))
    load = named("n_s", "Axial force as a bar ratio", N / (s.b * s.d * f_y))
    xi_s = depth(
        "ξ_s",
        "the bars yield",
        named("A_s", "Sum of the bar ratios, with the axial force", bars + load),
        named("B_s", "First moment of the bar ratios, with the axial force", lever + load),
    )
    A_c = named("A_c", "Sum of the bar ratios when the concrete governs", bars - N / (1.8 * n * s.b * s.d * f_c))
    xi_c = depth("ξ_c", "the concrete governs", A_c, lever)
    phi_s = named("φ_s", "Curvature when the bars yield", f_y / (s.E_s * guarded(1 - xi_s, 0.001) * s.d), CURVATURE)
    phi_c = named("φ_c", "Curvature when the concrete governs", 1.8 * f_c / (s.E_c * xi_c * s.d), CURVATURE)
    phi = named("φ_y", "Yield curvature", minimum(phi_s, phi_c), CURVATURE)
    xi = choose(phi_s.si <= phi_c.si, xi_s, xi_c)
    concrete = named(
        "k_c",
        "Contribution of the concrete to the yield moment",
        s.E_c * (xi**2 / 2) * ((1 + delta) / 2 - xi / 3),
        STRESS,
    )
    steel = s.E_s / 2 * (1 - delta) * ((1 - xi) * s.rho + (xi - delta) * s.rho_1 + s.rho_v * ((1 - delta) / 6))
    moment = (
        s.b * s.d**3 * phi * (concrete + named("k_s", "Contribution of the bars to the yield moment", steel, STRESS))
    )
    return YieldPoint(xi, phi, named("M_y", "Yield moment", moment, MOMENT))


def yield_rotation(
    s: Face, point: YieldPoint, f_c: Term, f_y: Term, L_V: Term, V_Rc: Term, *, wall: bool, lap: Term | None = None
) -> Step:
    """The chord rotation at yield, from bending, shear and the slip of the bars.

    ``lap`` is the yield moment with a short lap over that without.
    """
    source = WALL_YIELDING if wall else YIELDING

    def tension_shift(sign: str, value: int) -> Step:
        title = f"Tension shift: `{point.M.symbol}` {sign} `L_V` `V_R,c`"
        return step("a_V", title, lift(value), FACTOR, source).after(point.M, L_V, V_Rc)

    cracks_in_shear_first = point.M.si > L_V.si * V_Rc.si
    a_V = choose(cracks_in_shear_first, tension_shift(">", 1), tension_shift("≤", 0))
    lever = lever_arm(s, wall=wall)
    flexure = point.phi * ((L_V + a_V * lever) / 3)
    shear = lift(0.0013) if wall else 0.0014 * (1 + 1.5 * (s.h / L_V))
    slip = point.phi * s.d_b * (f_y / MPA) / (8 * sqrt(f_c / MPA))
    return step(
        "θ_y", "Chord rotation at yield", flexure + (shear if lap is None else lap * shear) + slip, ROTATION, source
    )


@formula(STIFFNESS, "EI_eff", RIGIDITY)
def effective_stiffness(M_y: Moment, L_V: Length, theta_y: Term) -> Expression:
    """Secant stiffness to yield."""
    return M_y * L_V / (3 * theta_y)


@formula(CONFINEMENT, "α_s", FACTOR)
def along_confinement(s_h: Length, b_0: Length, h_0: Length) -> Expression:
    """Effectiveness of confinement along the member."""
    return maximum(1 - s_h / (2 * b_0), 0) * maximum(1 - s_h / (2 * h_0), 0)


@formula(CONFINEMENT, "α", FACTOR)
def confinement(alpha_s: Factor, S_b: Term, b_0: Length, h_0: Length) -> Expression:
    """Effectiveness of confinement."""
    return alpha_s * maximum(1 - S_b / (6 * b_0 * h_0), 0)


class Ratios(NamedTuple):
    """The ratios of axial load, bars, shear span and confinement on which the ultimate rotation depends."""

    nu: Term
    omega: Term
    omega_1: Term
    span: Term
    confined: Term


def ratios(s: Face, f_c: Term, f_y: Term, f_yw: Term, N: Term, L_V: Term, alpha: Term, rho_sx: Term) -> Ratios:
    """The ratios that enter equations A.1 and A.3, each within its limit."""

    def named(symbol: str, title: str, value: Expression) -> Step:
        return step(symbol, title, value, FACTOR, TOTAL)

    return Ratios(
        nu=named("ν", "Axial load ratio", N / (s.b * s.h * f_c)),
        omega=named(
            "ω", "Mechanical ratio of the tension and web bars", maximum((s.rho + s.rho_v) * (f_y / f_c), 0.01)
        ),
        omega_1=named("ω′", "Mechanical ratio of the compression bars", maximum(s.rho_1 * (f_y / f_c), 0.01)),
        span=named("λ_V", "Shear span ratio", minimum(L_V / s.h, 9)),
        confined=named("k_α", "Confinement factor on the rotation", 25 ** (alpha * rho_sx * (f_yw / f_c))),
    )


def ultimate_rotation(r: Ratios, f_c: Term, modifier: Term, gamma_el: Term) -> Step:
    """The ultimate chord rotation by equation A.1, without diagonal bars."""
    value = (
        modifier
        / gamma_el
        * 0.016
        * 0.3**r.nu
        * (r.omega_1 / r.omega * (f_c / MPA)) ** 0.225
        * r.span**0.35
        * r.confined
    )
    return step("θ_um", "Ultimate chord rotation", value, ROTATION, TOTAL)


def plastic_rotation(r: Ratios, f_c: Term, modifier: Term, gamma_el: Term) -> Step:
    """The plastic part of the ultimate chord rotation, by equation A.3, without diagonal bars."""
    value = (
        modifier
        / gamma_el
        * 0.0145
        * 0.25**r.nu
        * (r.omega_1 / r.omega) ** 0.3
        * (f_c / MPA) ** 0.2
        * r.span**0.35
        * r.confined
    )
    return step("θ_um,pl", "Plastic part of the ultimate chord rotation", value, ROTATION, PLASTIC)


def modifier(
    *, wall: bool, brittle: bool, detailed: bool, plain: bool, plastic: bool = False, plain_lap: Term | None = None
) -> Step:
    """The factor on the ultimate rotation for walls, brittle steel, poor detailing and plain bars.

    The factor for unlapped plain bars already includes that for detailing. ``plain_lap`` is in bar diameters.
    """
    factors: dict[str, Expression] = {}
    if wall:
        factors["a wall"] = lift(0.6 if plastic else 0.58)
    if brittle:
        factors["brittle steel"] = lift(1) / (2 if plastic else 1.6)
    if plain and plain_lap is None:
        factors["plain bars"] = lift(0.75 if plastic else 0.8)
    elif plain or not detailed:
        factors["no seismic detailing"] = lift(1) / 1.2
    if plain_lap is not None:
        factors["lapped plain bars"] = 0.019 * (10 + minimum(plain_lap, 40))
    product, *others = factors.values() or [lift(1)]
    for other in others:
        product = product * other
    reasons = ", ".join(factors) or "a member with seismic detailing"
    return step("k_d", f"Factor for {reasons}", product, FACTOR, MODIFIERS if plain_lap is None else LAPS)


@formula(LAPS, "l_oy", DISPLACEMENT)
def lap_for_yield(d_b: Length, f_y: Stress, f_c: Stress) -> Expression:
    """Lap that lets the bars yield."""
    return 0.3 * d_b * (f_y / MPA) / sqrt(f_c / MPA)


@formula(LAPS, "l_ou", DISPLACEMENT)
def lap_for_ductility(
    d_b: Length, f_y: Stress, f_c: Stress, f_yw: Stress, alpha_l: Factor, rho_sx: Factor
) -> Expression:
    """Lap that gives the full plastic rotation."""
    return d_b * (f_y / MPA) / ((1.05 + 14.5 * alpha_l * rho_sx * (f_yw / f_c)) * sqrt(f_c / MPA))


@formula(LAPS, "θ_um", ROTATION)
def lapped_rotation(theta_y: Term, theta_pl: Term, l_o: Length, l_ou: Length) -> Expression:
    """Ultimate chord rotation with a short lap."""
    return theta_y + l_o / l_ou * theta_pl


@formula(SIGNIFICANT, "θ_SD", ROTATION)
def significant_damage(theta_um: Term) -> Expression:
    """Chord rotation at significant damage."""
    return 0.75 * theta_um


@formula(AXIAL, "N_Rc", FORCE)
def compression_resistance(A_g: Term, A_st: Term, f_cd: Stress, f_yd: Stress) -> Expression:
    """Resistance of a concrete section in compression."""
    return f_cd * (A_g - A_st) + f_yd * A_st


@formula(AXIAL, "N_Rt", FORCE)
def tension_resistance(A_st: Term, f_yd: Stress) -> Expression:
    """Resistance of a concrete section in tension."""
    return f_yd * A_st
