"""Steel members: the clauses of Annex B, fed from the section."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import evolve

from seismark.calculation import Term, choose, lift, maximum, step, term
from seismark.errors import NotCovered
from seismark.units import (
    AREA,
    COUNT,
    DISPLACEMENT,
    FACTOR,
    FORCE,
    INERTIA,
    LENGTH,
    MODULUS,
    MOMENT,
    ROTATION,
    STRESS,
)
from seismark_codes import en1993_1_1_2005 as ec3
from seismark_codes.en1998_3_2005 import basis, steel
from seismark_eurocode8.part3.actions import Action, Criterion, Part, Rules
from seismark_eurocode8.steel_shapes import steel_class


class Steel:
    """The capacities of a steel beam, column or brace, by Annex B."""

    def __init__(self, part: Part, section: Any) -> None:
        if section.f_y is None:
            raise NotCovered(f"Section '{part.name}' has no yield stress.")
        self.part = part
        self.section = section
        self.index = int(part.axis == "weak")
        self.f_ym = term("f_ym", "Mean yield stress", section.f_y, STRESS, source="section")

    def hinge(self, axial: Any, shear_span: Any, factor: float = 1.0) -> tuple[Any, Any]:
        """The plastic moment, from the mean strength times a factor, and the elastic rigidity."""
        strength = self.section.strength(self.part.axis)
        properties = self.section.properties
        assert strength is not None
        share = self._moment_share(np.asarray(axial) / factor)
        rigidity = properties.E * (properties.I[self.index] or 0)
        return factor * strength.positive * share, self.section.cracked * rigidity + 0 * share

    def _moment_share(self, compression: Any) -> Any:
        """The share of the plastic moment that an axial force leaves, at the mean strength."""
        strength = self.section.strength(self.part.axis)
        assert strength is not None and strength.interaction is not None
        return np.interp(-compression, strength.interaction.axial, strength.interaction.share)

    def axial_resistances(self, rules: Rules) -> tuple[Term, Term]:
        """The resistances of a beam's section in compression and in tension, which are equal."""
        A = term("A", "Area", self.section.properties.area, AREA, source="section")
        N_pl = ec3.axial_resistance(A, basis.reduced("f_y", self.f_ym, rules.confidence))
        return N_pl, N_pl

    def criteria(self, action: Action, rules: Rules) -> Iterator[Criterion]:
        f_y = basis.reduced("f_y", self.f_ym, rules.confidence)
        properties = self.section.properties
        E = term("E", "Young's modulus", properties.E, STRESS, source="section")
        A = term("A", "Area", properties.area, AREA, source="section")
        if self.part.kind == "brace" and self.section.works_in_tension_only:  # it has no class, since it goes slack
            yield self._brace(action, rules, f_y, E, A, section_class=1)
            return
        classes = steel_class(self.section, self.f_ym.si, np.inf if self.part.kind == "brace" else action.gravity)
        if np.any(classes > (steel.LAST_DUCTILE_CLASS if self.part.kind == "brace" else steel.LAST_ELASTIC_CLASS)):
            raise NotCovered(
                f"Section '{self.part.name}' is too slender for Annex B: it is of class {np.max(classes)}."
            )
        if self.part.kind != "brace":
            classes = steel_class(self.section, self.f_ym.si, np.fmax(action.gravity, action.most))
        section_class = step(
            "c",
            "Class of the section, under its largest compression",
            term("c", "Class, from the plates' slenderness", classes, COUNT),
            COUNT,
            ec3.CLASSES,
        )
        if self.part.kind == "brace":
            yield self._brace(action, rules, f_y, E, A, int(np.max(classes)))
            return
        yield from self._bending(action, rules, f_y, E, A, section_class)
        if rules.shear:
            A_v = term(
                "A_v", "Shear area, without the fillets", properties.shear_area[self.index], AREA, source="section"
            )
            resistance = ec3.shear_resistance(A_v, f_y)
            yield Criterion(
                "shear",
                term("V_E", "Shear force", action.shear, FORCE, source="analysis"),
                resistance,
                ec3.SHEAR,
                brittle=True,
            )

    def _modulus(self, index: int, classes: Any) -> Any:
        size = self.section.dimensions
        elastic = (self.section.properties.I[index] or 0) / ((size.depth, size.width)[index] / 2)
        return np.where(classes < 3, self.section.plastic_modulus("weak" if index else "strong"), elastic)

    def _bending(
        self, action: Action, rules: Rules, f_y: Term, E: Term, A: Term, section_class: Term
    ) -> Iterator[Criterion]:
        classes = section_class.si
        I = term("I", "Second moment", self.section.properties.I[self.index], INERTIA, source="section")
        W = term(
            "W",
            "Section modulus: plastic, or elastic in class 3",
            self._modulus(self.index, classes),
            MODULUS,
            source="section",
        )
        M_R = ec3.moment_resistance(W, f_y).after(section_class)
        N_pl = ec3.axial_resistance(A, f_y)
        N = term(
            "N", "Largest axial force", np.maximum(np.abs(action.most), np.abs(action.least)), FORCE, source="analysis"
        )
        ductile = (
            (classes <= steel.LAST_DUCTILE_CLASS) & (N.si <= steel.LARGEST_AXIAL * N_pl.si) & (not rules.by_strength)
        )
        M = term("M_E", "Moment", action.moment, MOMENT, source="analysis")
        interaction = steel.elastic_use(N, N_pl, M, M_R)
        if np.any(action.across):
            M_2 = term("M_2", "Moment about the other axis", action.across, MOMENT, source="analysis")
            W_2 = term(
                "W_2",
                "Section modulus about the other axis",
                self._modulus(1 - self.index, classes),
                MODULUS,
                source="section",
            )
            interaction = step(
                "r_NMM",
                "Interaction ratio with bending about both axes",
                interaction + M_2 / (W_2 * f_y),
                FACTOR,
                steel.FORCE_CONTROLLED,
            )
        limit = term("r_lim", "Limit of the interaction ratio", 1.0)
        if np.any(
            is_open := (classes > steel.LAST_ELASTIC_CLASS) & (interaction.si <= 1)
        ):  # what fails in class 3 fails in 4
            title = "No capacity, since the earthquake's compression puts the web in class 4"
            limit = choose(is_open, term("r_lim", title, np.nan), limit)
        yield Criterion("bending strength", interaction, limit, steel.FORCE_CONTROLLED, ~ductile)
        L_V = term("L_V", "Shear span", action.shear_span, LENGTH, source="analysis")
        M_y = M_R
        if np.any(N.si):
            left = self._moment_share(N.si * self.f_ym.si / f_y.si)
            k_N = term(
                "k_N",
                "Share of the moment resistance that the largest axial force leaves",
                left,
                FACTOR,
                source="section",
            )
            M_y = step("M_y", "Yield moment", k_N * M_R, MOMENT)
        theta_y = steel.yield_rotation(M_y, L_V, E, I)
        theta = term("θ_E", "Chord rotation", action.rotation, ROTATION, source="analysis")
        multiple = np.where(classes == 1, steel.ROTATIONS[1][rules.state], steel.ROTATIONS[2][rules.state])
        k = term("k", f"Multiple of the yield rotation at {rules.state}", multiple, FACTOR, source="Table B.1")
        plastic = step("θ_pl", "Plastic rotation", maximum(theta - theta_y, 0 * theta), ROTATION)
        yield Criterion(
            "plastic rotation",
            plastic,
            step("θ_C", "Rotation capacity", k * theta_y, ROTATION, steel.BENDING),
            steel.BENDING,
            ductile,
        )

    def _brace(self, action: Action, rules: Rules, f_y: Term, E: Term, A: Term, section_class: int) -> Criterion:
        weaker = evolve(self.section, f_y=f_y.value)
        is_in_tension = self.part.sign > 0

        def strength(length: float) -> float:
            in_tension, in_compression = weaker.brace_strength(length) or (0.0, 0.0)
            return float(in_tension if is_in_tension else in_compression)

        strengths = np.vectorize(strength)(action.length)
        N_R = term(
            "N_R",
            "Strength in tension" if is_in_tension else "Buckling load, by Rankine's formula",
            strengths,
            FORCE,
            source="section",
        )
        if rules.by_strength:
            force = term(
                "N_E",
                "Axial force",
                np.maximum(-action.least if is_in_tension else action.most, 0),
                FORCE,
                source="analysis",
            )
            return Criterion("brace strength", force, N_R, basis.STRENGTHS)
        onset = step(
            "Δ_y",
            "Change of length at the axial strength",
            N_R * term("L", "Length", action.length, LENGTH, source="model") / (E * A),
            DISPLACEMENT,
        )
        change = term("Δ_E", "Change of length", action.rotation, DISPLACEMENT, source="analysis")
        multiple = (steel.STRETCHING if is_in_tension else steel.SHORTENING[section_class])[rules.state]
        capacity = step(
            "Δ_C",
            f"Inelastic deformation capacity at {rules.state}",
            lift(multiple) * onset,
            DISPLACEMENT,
            steel.BRACES,
        )
        return Criterion(
            "brace deformation",
            step("Δ_pl", "Inelastic deformation", maximum(change - onset, 0 * change), DISPLACEMENT),
            capacity,
            steel.BRACES,
        )
