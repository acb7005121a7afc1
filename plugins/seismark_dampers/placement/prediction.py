"""The drifts that the coupling-coefficient method predicts for a placement, and the placement that they guide."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from attrs import frozen

from seismark.calculation import (
    Calculation,
    Site,
    Term,
    project_rule,
    step,
    term,
)
from seismark.solver import System
from seismark.units import (
    ACCELERATION_G,
    DISPLACEMENT,
    FACTOR,
    LENGTH,
    MASS,
    RATIO,
    STIFFNESS,
    TIME,
    Array,
    Kind,
    damping_coefficient,
    si,
)
from seismark_dampers import conditions, petti
from seismark_dampers.chain import Chain, above
from seismark_dampers.layout import Layout
from seismark_dampers.placement.options import Options


class Prediction(NamedTuple):
    """The added damping ratio and the drift of each storey above any basement."""

    added_damping: Term
    drift: Term


@frozen(eq=False, kw_only=True)
class StoreyOscillators:
    """Each storey above any basement as one oscillator in its own drift."""

    layout: Layout
    c: float  # of one device
    M: Term  # the mass above the storey
    k: Term
    chi: Term  # the coupling coefficient
    T: Term
    S_a: Term

    @classmethod
    def of(cls, calc: Calculation, site: Site, options: Options, layout: Layout, chain: Chain) -> StoreyOscillators:
        """The oscillators, with their periods and spectral accelerations worked as steps of the calculation."""
        count = min(options.modes, len(chain.omega))
        swaying = slice(layout.basement, None)
        M = _by_storey(layout, "M_i", "Mass above the storey", above(chain.masses)[swaying], kind=MASS, source="model")
        title = "Storey shear over drift in the first mode"
        k = _by_storey(layout, "k_i", title, chain.stiffness[swaying], kind=STIFFNESS, source="modal analysis")
        title = f"Coupling coefficient, from {count} of the modes"
        chi = _by_storey(layout, "χ_i", title, petti.coupling(chain, count), kind=FACTOR, source="modal analysis")
        calc.values["coupling"] = chi
        T = calc.add(petti.period(M, chi, k), "storey_periods")
        if layout.basement:
            calc.value("coupling", _padded(layout, chi), FACTOR)
            calc.value("storey_periods", _padded(layout, T), TIME)
        title = "The site's 5 % spectrum at the oscillator's period"
        S_a = calc.add(
            _by_storey(layout, "S_a", title, site.reference().ordinates(T.si), kind=ACCELERATION_G, source="site")
        )
        site.check_range(
            calc, term("T", "Longest period of the storeys' oscillators", T.si.max(), TIME, source="above")
        )
        return cls(layout=layout, c=si(options.c), M=M, k=k, chi=chi, T=T, S_a=S_a)

    def predict(self, sets: Array, *, floor: bool) -> Prediction:
        """The prediction for so many sets in each storey. With ``floor``, the damping correction has a lower limit."""
        layout = self.layout
        horizontal = (sets * layout.count * self.c * layout.cosines**2)[layout.basement :]
        title = "Horizontal coefficient of the storey's devices"
        c = _by_storey(layout, "c_i", title, horizontal, kind=damping_coefficient(1), source="placement")
        inherent = term("ξ_0", "Damping of the bare frame", layout.building.damping, RATIO, source="model")
        added = petti.added_damping(c, self.M, self.chi, self.k)
        drift = petti.drift(self.S_a, self.T, petti.correction(inherent, added, floor=floor), self.chi)
        return Prediction(added_damping=added, drift=drift)

    def place(self, stock: int, drift_limit: float | None) -> Array:
        """The sets in each storey, each given in turn to the largest predicted drift ratio.

        The storeys are ranked without the floor on the correction, or one could take every set for no gain.
        """
        sets = np.zeros(self.layout.building.count)
        while sets.sum() < stock and self._drift_ratios(sets, floor=True).max() > (drift_limit or 0):
            sets[np.argmax(self._drift_ratios(sets, floor=False))] += 1
        return sets

    def _drift_ratios(self, sets: Array, *, floor: bool) -> Array:
        """The predicted drift ratio of each storey that may hold dampers, and 0 for the others."""
        drifts = _padded(self.layout, self.predict(sets, floor=floor).drift)
        return np.asarray(self.layout.holds * drifts / self.layout.building.heights)

    def device_peaks(self, prediction: Prediction, modelled: Array, omega: float) -> dict[str, Array]:
        """The stroke, velocity and force of one device in each storey, as that storey vibrates at its own period.

        None is less than that for the ``modelled`` drifts, at the building's first circular frequency ``omega``.
        """
        stroke = _padded(self.layout, prediction.drift) * self.layout.cosines
        velocity = np.pad(2 * np.pi / self.T.si, (self.layout.basement, 0)) * stroke
        stroke = np.maximum(stroke, modelled * self.layout.cosines)
        velocity = np.maximum(velocity, omega * modelled * self.layout.cosines)
        return {"stroke": stroke, "velocity": velocity, "force": self.c * velocity}


def _by_storey(layout: Layout, symbol: str, title: str, values: Array, *, kind: Kind, source: str) -> Term:
    """A term with a value for each storey above any basement."""
    return term(symbol, title, values, kind, source=source, places=layout.building.storey_names[layout.basement :])


def _padded(layout: Layout, above_basement: Term) -> Array:
    """Values for every storey, with 0 in the basement."""
    return np.pad(above_basement.si, (layout.basement, 0))


def check_prediction(
    calc: Calculation, options: Options, layout: Layout, system: System, prediction: Prediction
) -> None:
    """Check the predicted drifts against any limit, and the conditions of use of the method."""
    building = layout.building
    drift = prediction.drift
    calc.heading("Predicted drifts")
    calc.add(drift, f"drift_{options.direction}")
    if layout.basement:
        drift = layout.by_storey(
            "δ_s",
            "Predicted drift, with none in the basement",
            _padded(layout, drift),
            DISPLACEMENT,
        )
        calc.add(drift, f"drift_{options.direction}")
    if options.stiffness is not None:
        calc.assume("The prediction takes the braces as rigid.")
    if options.drift_limit:
        ratio = step(
            "δ",
            "Predicted drift ratio",
            drift / layout.by_storey("h", "Storey height", building.heights, LENGTH, "model"),
            RATIO,
        )
        calc.check(
            "Predicted drift is within the limit",
            ratio,
            calc.option(options, "drift_limit", "δ_lim"),
            project_rule("Drift limit"),
            id="drift.predicted",
        )
    calc.heading("Conditions of use")
    conditions.check_tested(
        calc,
        "The largest added damping in per cent",
        100 * prediction.added_damping.si.max(),
        least=0,
        most=100 * petti.MOST_DAMPING,
        source=petti.RANGE,
        id="tested-range.damping",
    )
    if building.spatial:
        calc.condition(
            "The building is planar",
            None,
            petti.RANGE,
            "Its twist is left out. Test the design by histories.",
            id="tested-range.planar",
        )
    conditions.check_drifts_elastic(calc, building, system, options.direction, drifts=drift.si, source=petti.RANGE)
