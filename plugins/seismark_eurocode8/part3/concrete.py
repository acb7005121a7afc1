"""Concrete members: the clauses of Annex A, fed from the section."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from seismark.calculation import Expression, Term, choose, guarded, lift, maximum, minimum, step, term
from seismark.errors import NotCovered
from seismark.model import ConcreteSection
from seismark.units import AREA, DISPLACEMENT, FACTOR, FORCE, LENGTH, MOMENT, ROTATION, STRESS, Kind, si
from seismark_codes import en1992_1_1_2004 as ec2
from seismark_codes.en1998_1_2004.criteria import BIAXIAL, BIAXIAL_SHARE
from seismark_codes.en1998_3_2005 import basis, concrete, shear
from seismark_eurocode8.part3.actions import Action, Criterion, Part, Rules
from seismark_eurocode8.part3.outlines import Layers


def _given(symbol: str, title: str, value: Any, kind: Kind = DISPLACEMENT) -> Term:
    return term(symbol, title, value, kind, source="section")


def _analysed(symbol: str, title: str, value: Any, kind: Kind = FORCE) -> Term:
    return term(symbol, title, value, kind, source="analysis")


class Concrete:
    """The capacities of a rectangular concrete member, by Annex A."""

    def __init__(self, part: Part, section: ConcreteSection, layers: Layers | None = None) -> None:
        """``layers`` stand for the section's own, where that is no plain rectangle."""
        if not section.has_bars or section.f_y is None:
            raise NotCovered(f"Section '{part.name}' has no longitudinal bars.")
        self.part = part
        self.section = section
        self.wall = part.kind == "wall"
        self.lap = _given("l_o", "Lap length", section.lap) if part.lapped else None
        self.plain = section.steel == "plain"
        self.web_stress_share = 1.0  # of the axial force, which gives the web the mean stress of the section
        bars = layers or section.layers(part.axis, part.sign)
        b = _given("b", "Width", bars.b)
        d = _given("d", "Depth of the tension bars", bars.d)
        self.A_s = _given("A_s1", "Area of the tension bars", bars.tension, AREA)
        A_1 = _given("A_s2", "Area of the compression bars", bars.compression, AREA)
        areas = {
            "ρ": ("tension", self.A_s),
            "ρ′": ("compression", A_1),
            "ρ_v": ("web", _given("A_sv", "Area of the web bars", bars.web, AREA)),
        }
        rho, rho_1, rho_v = (
            step(symbol, f"Ratio of the {name} bars", area / (b * d), FACTOR) for symbol, (name, area) in areas.items()
        )
        self.face = self.unlapped = concrete.Face(
            b=b,
            h=_given("h", "Depth", bars.h),
            d=d,
            d_1=_given("d′", "Depth of the compression bars", bars.d_1),
            d_b=_given("d_b", "Diameter of the tension bars", bars.d_b),
            rho=rho,
            rho_1=rho_1,
            rho_v=rho_v,
            E_c=_given("E_c", "Modulus of the concrete", section.properties.E, STRESS),
            E_s=term("E_s", "Modulus of the bars", concrete.BAR_MODULUS, STRESS),
        )
        if self.lap is not None and not self.plain:  # for bending only: the lap adds nothing to the shear resistance
            self.face = self.face._replace(rho_1=concrete.lapped_compression(rho_1))
        self.f_cm = _given("f_cm", "Mean strength of the concrete", section.f_c, STRESS)
        self.f_ym = _given("f_ym", "Mean yield stress", section.f_y, STRESS)

    def _point(self, f_c: Term, f_y: Term, N: Term) -> concrete.YieldPoint:
        return concrete.yield_point(self.face, f_c, f_y, N)

    def _bending_face(self, f_c: Term, f_y: Term, N: Term) -> concrete.Face:
        """The rectangle that stands for the section in the ultimate rotation."""
        return self.face

    def _areas(self) -> tuple[Expression, Term]:
        """The areas of the whole section and of all its bars."""
        return self.face.b * self.face.h, _given("A_st", "Area of all the bars", self.section.bars()[2].sum(), AREA)

    def _cracking_shear(self, f_c: Term, N: Term) -> Term:
        if self.web_stress_share < 1:
            N = _analysed("N_σ", "Axial force that gives the web its mean stress", N.si * self.web_stress_share)
        return ec2.concrete_shear(b=self.face.b, h=self.face.h, d=self.face.d, A_s=self.A_s, f_c=f_c, N=N)

    def _hoop_shear(self, rho_sx: Term, z: Term, f_ywd: Term) -> Term:
        return shear.hoop_shear(rho_sx, self.face.b, z, f_ywd)

    def _yield(self, f_c: Term, f_y: Term, N: Term, L_V: Term) -> tuple[concrete.YieldPoint, Term]:
        """The yield point and the chord rotation there, with a short lap of ribbed bars allowed for."""
        face = self.face
        weakening = None
        point = self._point(f_c, f_y, N)
        if (
            self.lap is not None
            and not self.plain
            and self.lap.si < (l_oy := concrete.lap_for_yield(face.d_b, f_y, f_c)).si
        ):
            full = point.M.quoted("without the lap", "M_y,0")
            f_y = step("f_y,lap", "Stress that the lap can take", f_y * (self.lap / l_oy), STRESS, concrete.LAPS)
            point = self._point(f_c, f_y, N)
            weakening = step(
                "k_lap", "Ratio of the yield moments with and without the lap", point.M / full, FACTOR, concrete.LAPS
            )
        cracking = self._cracking_shear(f_c, N)
        return point, concrete.yield_rotation(face, point, f_c, f_y, L_V, cracking, wall=self.wall, lap=weakening)

    def hinge(self, axial: Any, shear_span: Any, factor: float = 1.0) -> tuple[Any, Any]:
        """The yield moment and the effective rigidity, from the mean strengths times a factor."""
        f_c, f_y = (term(mean.symbol, mean.title, mean.si * factor, STRESS) for mean in (self.f_cm, self.f_ym))
        L_V = term("L_V", "Shear span", shear_span, LENGTH)
        point, theta_y = self._yield(f_c, f_y, _analysed("N", "Axial force", axial), L_V)
        return point.M.si, concrete.effective_stiffness(point.M, L_V, theta_y).si

    def criteria(self, action: Action, rules: Rules) -> Iterator[Criterion]:
        f_c = basis.reduced("f_c", self.f_cm, rules.confidence)
        f_y = basis.reduced("f_y", self.f_ym, rules.confidence)
        L_V = _analysed("L_V", "Shear span", action.shear_span, LENGTH)
        theta = _analysed("θ_E", "Chord rotation", action.rotation, ROTATION)
        point, theta_y = self._yield(f_c, f_y, _analysed("N_G", "Axial force under gravity", action.gravity), L_V)
        if rules.by_strength:
            design = (
                self._design("f_cd", self.f_cm, rules, rules.gamma_c),
                self._design("f_yd", self.f_ym, rules, rules.gamma_s),
            )
            low, high = (
                self._yield(*design, _analysed("N", "Axial force", N), L_V)[0].M for N in (action.least, action.most)
            )
            moment = _analysed("M_E", "Moment", action.moment, MOMENT)
            strength = choose(np.nan_to_num(low.si) <= high.si, low, high)
            if np.any(action.across):
                strength = step(
                    "M_Rd", "Moment resistance with bending about both axes", BIAXIAL_SHARE * strength, MOMENT, BIAXIAL
                )
            yield Criterion("bending strength", moment, strength, basis.STRENGTHS)
        elif rules.state == "DL":
            yield Criterion(
                "chord rotation", theta, theta_y, concrete.WALL_YIELDING if self.wall else concrete.YIELDING
            )
        else:
            ultimate = self._ultimate(action, rules, f_c, f_y, L_V, theta_y)
            capacity, source = (
                (ultimate, concrete.TOTAL)
                if rules.state == "NC"
                else (concrete.significant_damage(ultimate), concrete.SIGNIFICANT)
            )
            yield Criterion("chord rotation", theta, capacity, source)
        if self.part.kind != "beam" and rules.shear:
            axial_strength, _ = self.axial_resistances(rules)
            most = _analysed("N_max", "Largest compression", np.maximum(action.most, 0))
            yield Criterion("compression", most, axial_strength, basis.STRENGTHS, brittle=True)
        if rules.shear:
            resistance = self._shear(action, rules, point.xi, L_V, shear.plastic_ductility(theta, theta_y))
            yield Criterion(
                "shear", _analysed("V_E", "Shear force", action.shear), resistance, shear.CYCLIC, brittle=True
            )

    def axial_resistances(self, rules: Rules) -> tuple[Term, Term]:
        """The resistances in compression and in tension, at the strengths of a brittle mechanism."""
        f_cd = self._design("f_cd", self.f_cm, rules, rules.gamma_c)
        f_yd = self._design("f_yd", self.f_ym, rules, rules.gamma_s)
        gross, A_st = self._areas()
        A_g = gross if isinstance(gross, Term) else step("A_g", "Area of the section", gross, AREA)
        return concrete.compression_resistance(A_g, A_st, f_cd, f_yd), concrete.tension_resistance(A_st, f_yd)

    def _design(self, symbol: str, mean: Term, rules: Rules, partial: Term) -> Term:
        return basis.reduced(symbol, mean, rules.confidence, partial if self.part.primary else None)

    def _hoops(self) -> tuple[Term, Term, Term]:
        """The hoops' spacing, their ratio along the load, and their mean yield stress."""
        if (hoops := self.section.hoops) is None:
            raise NotCovered(f"Section '{self.part.name}' has no hoops.")
        s_h = _given("s_h", "Spacing of the hoops", hoops.spacing)
        area = _given("A_sx", "Area of the hoops' legs along the load", hoops.area(self.part.axis), AREA)
        f_yw = _given("f_ywm", "Mean yield stress of the hoops", hoops.f_y or self.section.f_y, STRESS)
        return s_h, step("ρ_sx", "Ratio of the hoops", area / (self.face.b * s_h), FACTOR), f_yw

    def _confinement(self, s_h: Term) -> tuple[Term, Term]:
        """The effectiveness of the confinement, in general and for lapped bars."""
        section = self.section
        assert section.hoops is not None and section.top is not None
        if section.hoops.hooks != 135:
            none = step("α", "Effectiveness of confinement: none, without 135° hooks", lift(0), FACTOR, concrete.HOOKS)
            return none, none
        sizes = np.array([si(section.width), si(section.depth)])
        legs = np.array([section.hoops.legs, section.hoops.legs_across])
        held = np.minimum(
            legs,
            [
                min(section.top.count, (section.bottom or section.top).count),
                2 + (section.side.count if section.side else 0),
            ],
        )
        core = sizes - 2 * si(section.cover) - si(section.hoops.diameter)
        b_0 = _given("b_0", "Width of the core", core[0])
        h_0 = _given("h_0", "Depth of the core", core[1])
        squares = _given(
            "S_b",
            "Sum of the squared spacings of the held bars",
            2 * np.sum((sizes - 2 * section.inset(section.top)) ** 2 / (held - 1)),
            AREA,
        )
        along = concrete.along_confinement(s_h, b_0, h_0)
        share = _given("r_n", "Share of the bars that are held", (2 * held.sum() - 4) / len(section.bars()[2]), FACTOR)
        alpha = concrete.confinement(along, squares, b_0, h_0)
        alpha_l = step("α_l", "Effectiveness of confinement at the lap", along * share, FACTOR, concrete.LAPS)
        return alpha, alpha_l

    def _plain_lap(self, L_V: Term) -> tuple[Term | None, Term]:
        """Any lap of plain bars in diameters, and the shear span that it leaves."""
        plain_lap = None
        if self.lap is not None and self.plain:
            plain_lap = step("n_o", "Lap in bar diameters", self.lap / self.face.d_b, FACTOR, concrete.LAPS)
            if plain_lap.si < concrete.SHORTEST_PLAIN_LAP:
                raise NotCovered(
                    f"The plain bars of section '{self.part.name}' lap by less than "
                    f"{concrete.SHORTEST_PLAIN_LAP} diameters."
                )
            L_V = step("L_V′", "Shear span less the lap", guarded(L_V - self.lap, 0.01 * L_V), LENGTH, concrete.LAPS)
        return plain_lap, L_V

    def _ultimate(self, action: Action, rules: Rules, f_c: Term, f_y: Term, L_V: Term, theta_y: Term) -> Term:
        """The ultimate chord rotation, with any lap or jacket allowed for."""
        s_h, rho_sx, f_ywm = self._hoops()
        f_yw = basis.reduced("f_yw", f_ywm, rules.confidence)
        alpha, alpha_l = self._confinement(s_h)
        N = _analysed("N_max", "Largest compression", np.maximum(action.most, 0))
        plain_lap, L_V = self._plain_lap(L_V)
        ratios = concrete.ratios(self._bending_face(f_c, f_y, N), f_c, f_y, f_yw, N, L_V, alpha, rho_sx)
        flags = {
            "wall": self.wall,
            "brittle": self.section.steel == "brittle",
            "detailed": self.section.detailed,
            "plain": self.plain,
        }
        if self.lap is not None and not self.plain:
            l_ou = concrete.lap_for_ductility(self.face.d_b, f_y, f_c, f_yw, alpha_l, rho_sx)
            if self.lap.si < l_ou.si:
                plastic = concrete.plastic_rotation(
                    ratios,
                    f_c,
                    concrete.modifier(**flags, plastic=True, plain_lap=None),
                    self._gamma_el(concrete.GAMMA_EL_PLASTIC),
                )
                return concrete.lapped_rotation(theta_y, plastic, self.lap, l_ou)
        if plain_lap is None and (gain := self._wrap_gain(f_c, rules)) is not None:
            combined_gain = step(
                "k_α,j", "Gain from the hoops and the jacket", ratios.confined * gain, FACTOR, concrete.TOTAL
            )
            ratios = ratios._replace(confined=combined_gain)
        return concrete.ultimate_rotation(
            ratios, f_c, concrete.modifier(**flags, plain_lap=plain_lap), self._gamma_el(concrete.GAMMA_EL_TOTAL)
        )

    def _wrap_gain(self, f_c: Term, rules: Rules) -> Term | None:
        """The factor on the ultimate rotation from a jacket of steel or FRP. None without one."""
        return None

    def _with_wrap_shear(self, V_w: Term, z: Term, rules: Rules) -> Term:
        """The hoops' contribution to the shear resistance, with that of any jacket of steel or FRP."""
        return V_w

    def _on_web_alone(self, compression: Any) -> Any:
        """The part of a compression that the web takes. A tension counts in full."""
        return np.minimum(compression, compression * self.web_stress_share)

    def _gamma_el(self, primary: float) -> Term:
        return term(
            "γ_el",
            f"Factor for a {'primary' if self.part.primary else 'secondary'} member",
            primary if self.part.primary else 1.0,
            source="Annex A",
        )

    def _shear(self, action: Action, rules: Rules, xi: Term, L_V: Term, mu_pl: Term) -> Term:
        """The shear resistance: the least of the cyclic one, the crushing of the web and that of EN 1992-1-1."""
        face = self.unlapped
        _, rho_sx, f_ywm = self._hoops()
        gamma_el = self._gamma_el(shear.GAMMA_EL)
        f_cd = self._design("f_cd", self.f_cm, rules, rules.gamma_c)
        f_ywd = self._design("f_ywd", f_ywm, rules, rules.gamma_s)
        z = step("z", "Lever arm", concrete.lever_arm(face, wall=self.wall), DISPLACEMENT, shear.CYCLIC)
        N = _analysed("N_min", "Least compression; zero in tension", np.maximum(action.least, 0))
        V_w = self._with_wrap_shear(self._hoop_shear(rho_sx, z, f_ywd), z, rules)
        limits: list[Term] = [shear.cyclic_shear(face, xi, f_cd, N, L_V, mu_pl, V_w, gamma_el)]
        short = L_V.si / face.h.si <= shear.SHORT_COLUMN
        if self.wall:
            limits.append(shear.wall_crushing(face, f_cd, N, L_V, z, mu_pl, gamma_el))
        elif self.part.kind == "column" and np.any(short):
            limits.append(choose(short, shear.column_crushing(face, f_cd, N, L_V, z, mu_pl, gamma_el), limits[0]))
        f_c = basis.reduced("f_c", self.f_cm, rules.confidence)
        without_hoops = ec2.concrete_shear(
            b=face.b,
            h=face.h,
            d=face.d,
            A_s=self.A_s,
            f_c=f_c,
            N=_analysed("N_Ed", "Least axial force; negative in tension", self._on_web_alone(action.least)),
            gamma_c=rules.gamma_c if self.part.primary else term("γ_c", "Partial factor for concrete", 1.0),
        )
        static = maximum(without_hoops, ec2.truss_shear(face.b, z, V_w, f_c, f_cd))
        return step("V_Rd", "Shear resistance", minimum(*limits, static), FORCE, shear.LESSER)
