"""The capacities of concrete members in jackets: Annex A.4 on top of the clauses for a member without one."""

from collections.abc import Iterator
from typing import Any

from attrs import evolve

from seismark.calculation import Term, step, term
from seismark.model import ConcreteCircle, ConcreteJacket, ConcreteSection, FrpWrap, JacketedSection, SteelJacket
from seismark.units import AREA, DISPLACEMENT, FACTOR, FORCE, STRESS, Kind, si
from seismark_codes.en1998_3_2005 import concrete, jackets
from seismark_eurocode8.part3.actions import Action, Criterion, Part, Rules
from seismark_eurocode8.part3.concrete import Concrete
from seismark_eurocode8.part3.outlines import bent_section
from seismark_eurocode8.part3.shaped import CircularMember


def _given(symbol: str, title: str, value: Any, kind: Kind = DISPLACEMENT) -> Term:
    return term(symbol, title, value, kind, source="jacket")


class _Monolith(Concrete):
    """A jacketed section at stated strengths of its new materials."""

    def __init__(self, part: Part, section: JacketedSection, f_c: Term, f_y: Term, old_bar_stress: float) -> None:
        at_strengths = section.with_strengths(f_c=STRESS.quantity(f_c.si), f_y=STRESS.quantity(f_y.si))
        super().__init__(part, evolve(at_strengths, old_bar_stress=STRESS.quantity(old_bar_stress)))
        self.f_cm = f_c
        self.f_ym = f_y

    def _hoops(self) -> tuple[Term, Term, Term]:
        spacing, ratio, _ = super()._hoops()
        return spacing, ratio, self.f_ym


class InConcreteJacket:
    """The monolithic member, with the factors of A.4.2.2. The new bars have no lap."""

    def __init__(self, part: Part, section: JacketedSection, jacket: ConcreteJacket) -> None:
        self.part = evolve(part, lapped=False)
        self.section = section
        self.jacket = jacket
        self.old_bar_stress = _old_bar_stress(section.core, lapped=part.lapped)

    def hinge(self, axial: Any, shear_span: Any, factor: float = 1.0) -> tuple[Any, Any]:
        """The yield moment and the effective rigidity, from the mean strengths times a factor."""
        at_mean = evolve(self.section, old_bar_stress=STRESS.quantity(self.old_bar_stress))
        moment, rigidity = Concrete(self.part, at_mean).hinge(axial, shear_span, factor)
        is_rough = self.jacket.roughened
        softening = jackets.YIELD_ROTATION_FACTOR if is_rough else jackets.UNROUGHENED_YIELD_ROTATION_FACTOR
        return moment, rigidity / softening

    def _at_characteristic_strengths(self, rules: Rules) -> _Monolith:
        """The monolithic member for the resistances, to which it adds the partial factors."""
        f_ck = _given("f_ck", "Characteristic strength of the jacket's concrete", self.section.f_ck, STRESS)
        f_yk = _given("f_yk", "Characteristic yield stress of the jacket's bars", self.section.f_yk, STRESS)
        return _Monolith(self.part, self.section, f_ck, f_yk, self.old_bar_stress / rules.confidence.si)

    def axial_resistances(self, rules: Rules) -> tuple[Term, Term]:
        """The resistances of a beam in compression and in tension."""
        return self._at_characteristic_strengths(rules).axial_resistances(_as_new(rules))

    def criteria(self, action: Action, rules: Rules) -> Iterator[Criterion]:
        old_stress = self.old_bar_stress / rules.confidence.si
        as_new = _as_new(rules)
        for_resistances = self._at_characteristic_strengths(rules)
        f_ck = for_resistances.f_cm
        f_yk = for_resistances.f_ym
        if rules.by_strength:
            yield from map(_with_factor, for_resistances.criteria(action, as_new))
            return
        f_cd = step("f_cd,j", "Design strength of the new concrete", f_ck / rules.gamma_c, STRESS, jackets.STRENGTHS)
        f_yd = step("f_yd,j", "Design stress of the new bars", f_yk / rules.gamma_s, STRESS, jackets.STRENGTHS)
        for_rotations = _Monolith(self.part, self.section, f_cd, f_yd, old_stress)
        for criterion in for_rotations.criteria(action, evolve(as_new, shear=False)):
            if rules.state == "DL" and criterion.mechanism == "chord rotation":
                yield evolve(criterion, capacity=jackets.jacketed_yield_rotation(criterion.capacity))
            else:
                yield criterion
        if rules.shear:
            at_yield = for_resistances.criteria(action, evolve(as_new, state="DL"))  # the quickest way to the shear
            yield from (_with_factor(criterion) for criterion in at_yield if criterion.brittle)


def _as_new(rules: Rules) -> Rules:
    return evolve(rules, confidence=term("CF", "Confidence factor of new materials", 1.0))


def _with_factor(criterion: Criterion) -> Criterion:
    """A resistance of the monolithic member as that of the jacketed one. Only that in shear differs."""
    if criterion.mechanism != "shear":
        return criterion
    return evolve(criterion, capacity=jackets.jacketed_shear(criterion.capacity))


def _old_bar_stress(core: ConcreteSection, *, lapped: bool) -> float:
    """The mean stress that the old bars can reach. The jacket gets no credit for clamping a short lap."""
    if core.f_y is None or core.top is None:
        return 0.0
    if not lapped or core.lap is None:
        return float(si(core.f_y))
    groups = (core.top, core.bottom, core.side, core.second_top, core.second_bottom)
    thickest = max(si(bars.diameter) for bars in groups if bars)
    needed = concrete.lap_for_yield(
        term("d_b", "Diameter of the old bars", thickest, DISPLACEMENT),
        term("f_ym", "Mean yield stress of the old bars", core.f_y, STRESS),
        term("f_cm", "Mean strength of the old concrete", core.f_c, STRESS),
    )
    return float(si(core.f_y) * min(si(core.lap) / needed.si, 1.0))


class InSteelJacket(Concrete):
    """A rectangle whose closed steel jacket adds to its hoops."""

    def __init__(self, part: Part, section: ConcreteSection, jacket: SteelJacket) -> None:
        super().__init__(part, section)
        self.jacket = jacket

    def _with_wrap_shear(self, V_w: Term, z: Term, rules: Rules) -> Term:
        V_j = jackets.steel_shear(*steel_terms(self.jacket, rules), self.face.d)
        return step("V_w,j", "Contribution of the hoops and the jacket", V_w + V_j, FORCE, jackets.AS_HOOPS)

    def _wrap_gain(self, f_c: Term, rules: Rules) -> Term:
        t_j, k_b, f_yd = steel_terms(self.jacket, rules)
        alpha_n, alpha_s = steel_effectiveness(self.jacket, self.face.b, self.face.h)
        rho_j = step("ρ_j", "Ratio of the straps along the load", 2 * t_j * k_b / self.face.b, FACTOR, jackets.AS_HOOPS)
        return jackets.steel_gain(alpha_n, alpha_s, rho_j, f_yd, f_c)


def steel_terms(jacket: SteelJacket, rules: Rules) -> tuple[Term, Term, Term]:
    """The straps' thickness, the share of the length that they cover, and their design stress."""
    f_yk = _given("f_yk,j", "Nominal yield stress of the jacket", jacket.f_yk, STRESS)
    return (
        _given("t_j", "Thickness of the straps", jacket.thickness),
        _given("k_b", "Width of a strap over the spacing", jacket.covered_share, FACTOR),
        step("f_yd,j", "Design stress of the jacket", f_yk / rules.gamma_s, STRESS, jackets.STRENGTHS),
    )


def steel_effectiveness(jacket: SteelJacket, b: Term, h: Term) -> tuple[Term, Term]:
    """The effectiveness of a steel jacket's confinement in the section, and that along the member."""
    radius = jackets.steel_corner_radius(
        _given("l_a", "Leg of the angles", jacket.angle_leg),
        _given("t_a", "Thickness of the angles", jacket.angle_thickness),
    )
    s_c = _given("s_c", "Clear distance between the straps", jacket.gap)
    return jackets.section_effectiveness(b, h, radius), jackets.strap_effectiveness(s_c, b, h)


class InFrpWrap(Concrete):
    """A rectangle whose closed wrap adds to its hoops."""

    def __init__(self, part: Part, section: ConcreteSection, wrap: FrpWrap) -> None:
        super().__init__(part, section)
        self.wrap = wrap
        t_f, self.E_f, self.f_fu = frp_terms(wrap)
        self.rho_f = step("ρ_f", "Ratio of the wrap", 2 * t_f / self.face.b, FACTOR, jackets.FRP_SHEAR)

    def _with_wrap_shear(self, V_w: Term, z: Term, rules: Rules) -> Term:
        V_f = jackets.frp_shear(self.rho_f, self.face.b, z, self.f_fu)
        return step("V_w,j", "Contribution of the hoops and the wrap", V_w + V_f, FORCE, jackets.FRP_SHEAR)

    def _wrap_gain(self, f_c: Term, rules: Rules) -> Term:
        radius = _given("R", "Radius of the corners", self.wrap.corner_radius)
        strain = term("ε_u", "Limit strain of the fibre", jackets.ULTIMATE_STRAINS[self.wrap.fibre], source="Annex A")
        return jackets.frp_gain(
            jackets.section_effectiveness(self.face.b, self.face.h, radius),
            jackets.frp_pressure(self.rho_f, self.f_fu, strain, self.E_f, f_c),
        )


class CircleInFrpWrap(CircularMember):
    """A circle whose closed wrap adds to its shear resistance. Its rotation gets no credit."""

    def __init__(self, part: Part, section: ConcreteCircle, wrap: FrpWrap) -> None:
        super().__init__(part, section, bent_section(section, part.axis, part.sign, is_held=part.kind == "beam"))
        self.wrap = wrap

    def _with_wrap_shear(self, V_w: Term, z: Term, rules: Rules) -> Term:
        t_f, E_f, _ = frp_terms(self.wrap)
        A_c = step("A_c", "Area of the core", self.face.b * self.face.d, AREA, jackets.FRP_SHEAR)
        V_f = jackets.circular_frp_shear(A_c, t_f, self.face.h, E_f)
        return step("V_w,j", "Contribution of the hoops and the wrap", V_w + V_f, FORCE, jackets.FRP_SHEAR)


def frp_terms(wrap: FrpWrap) -> tuple[Term, Term, Term]:
    """A wrap's whole thickness, its modulus and its strength."""
    return (
        _given("t_f", "Thickness of all layers of the wrap", wrap.total_thickness),
        _given("E_f", "Modulus of the wrap", wrap.E, STRESS),
        _given("f_fu", "Tensile strength of the wrap", wrap.f_u, STRESS),
    )


def in_jacket(part: Part) -> InConcreteJacket | Concrete | None:
    """The capacities of a part in its jacket. None if it has none, or one that gets no credit."""
    section = part.section
    if part.jacket is None or not part.jacket.closed:
        return None
    design = part.jacket.design
    if isinstance(section, ConcreteCircle) and isinstance(design, FrpWrap) and section.has_bars:
        return CircleInFrpWrap(part, section, design)
    if not isinstance(section, ConcreteSection):
        return None
    if isinstance(design, ConcreteJacket):
        assert isinstance(section, JacketedSection)
        return InConcreteJacket(part, section, design)
    if isinstance(design, SteelJacket):
        return InSteelJacket(part, section, design)
    return InFrpWrap(part, section, design)
