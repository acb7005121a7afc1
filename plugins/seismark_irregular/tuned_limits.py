"""The limits that a building with tuned masses or tanks must meet, and their checks by histories."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from seismark.analysis import Context, Trial, check_usual_basis, lacks_strength
from seismark.calculation import Calculation, project_rule
from seismark.model import Dampers, key
from seismark.units import (
    ACCELERATION_G,
    DISPLACEMENT,
    RATIO,
    Quantity,
)
from seismark_irregular.elastic import DRIFT_LIMIT, by_storey
from seismark_irregular.retrofit_histories import (
    RetrofitOptions,
    check_analyses,
    check_records,
    computed_drifts,
    mark_untested,
)
from seismark_irregular.sources import chapter

LINEAR = chapter(28, "The building stays linear, or the masses detune")
ACCELERATION_LIMIT = project_rule("Acceleration limit")


@frozen(kw_only=True, slots=False)
class LimitOptions(RetrofitOptions):
    """The limits that a building with tuned masses must meet."""

    drift_limit: float = key("Drift ratio allowed", RATIO, above=0, most="10 %")
    acceleration_limit: Quantity | None = key("Floor acceleration allowed", ACCELERATION_G, default=None, above=0)
    stroke: Quantity | None = key("Stroke that a mass has room for, either way", DISPLACEMENT, default=None, above=0)


def check_basis_and_records(
    calc: Calculation, context: Context, options: LimitOptions, dampers: Sequence[Dampers], directions: Sequence[str]
) -> None:
    """Check the basis of the verdict and the suite. Without a suite, the design is not evaluated by histories."""
    check_usual_basis(
        calc, context.building, p_delta=options.p_delta if options.suite else None, site=context.sites[options.site]
    )
    calc.assume("The floors and columns carry the added weight, which the analysis leaves out.")
    if options.suite:
        check_records(calc, context, options, dampers, directions=directions)
    else:
        mark_untested(calc)


def check_limits(
    calc: Calculation, options: LimitOptions, trial: Trial, directions: Sequence[str], *, has_masses: bool
) -> None:
    """Check the drifts, the accelerations and the masses' stroke in the histories."""
    building = trial.responses[0].building
    check_analyses(calc, trial)
    calc.check(
        "Drifts are within the limit",
        computed_drifts(trial, directions),
        calc.option(options, "drift_limit", "δ_lim"),
        DRIFT_LIMIT,
        id="drift",
    )
    if options.acceleration_limit is not None:
        accelerations = by_storey(
            "a_h",
            "Acceleration of the floor above, at its mass centre",
            np.max([trial.peaks(f"acceleration_{direction}") for direction in directions], axis=0),
            ACCELERATION_G,
        )
        calc.check(
            "Accelerations are within the limit",
            accelerations,
            calc.option(options, "acceleration_limit", "a_lim"),
            ACCELERATION_LIMIT,
            id="acceleration",
        )
    if has_masses:
        stroke = calc.given(
            "s",
            "Largest stroke of a mass",
            trial.device("stroke").max(),
            DISPLACEMENT,
            source="analysis",
            name="stroke",
        )
        if options.stroke is not None:
            calc.check(
                "The masses have room",
                stroke,
                calc.option(options, "stroke", "s_lim"),
                project_rule("Stroke"),
                id="stroke",
            )
        else:
            calc.assume("The masses have room for their stroke.")
    if np.any(trial.peaks("link_deformation") > 1e-9):
        calc.condition(
            "The building stays linear",
            None,
            LINEAR,
            "It yields, which the histories include but the design does not.",
            id="linear",
        )
    elif reason := next(filter(None, (lacks_strength(building, direction) for direction in directions)), ""):
        calc.condition("The building stays linear", None, LINEAR, f"{reason} So yielding cannot show.", id="linear")
