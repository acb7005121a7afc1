"""The edges of an eccentric building, from the envelope of pushovers at two corrective eccentricities."""

from itertools import product

import numpy as np
from attrs import frozen

from seismark.analysis import Context, Offers, Pattern, TargetedPushover, pattern_forces, show_outcome, show_storeys
from seismark.calculation import (
    Calculation,
)
from seismark.model import Direction, Faults, Project, key
from seismark.solver import Effects, floor_loads, push
from seismark.units import DISPLACEMENT, LENGTH, RATIO, Quantity, si
from seismark_codes.sources import seen_in
from seismark_irregular.elastic import (
    Coupling,
    check_drifts,
    inherit_faults,
    mark_unchecked_rotations,
    needs_plan,
)
from seismark_irregular.sources import chapter

CORRECTIVE = chapter(
    17,
    "Two pushovers at corrective eccentricities, enveloped",
    seen_in("irregular-structures", at="the chapter, which lacks their formulas"),
)


@frozen(kw_only=True)
class Options:
    """The keys of the method of corrective eccentricities: the N2 run, and the two eccentricities."""

    pushover: str = key("An earlier run of ec8-1.n2, which gives the target", refers="runs")
    direction: Direction = key("Direction of the shaking")
    eccentricities: tuple[Quantity, Quantity] = key(
        "Corrective eccentricities e_1 and e_2, from the mass centre towards larger coordinates", LENGTH
    )
    braced: bool | None = key("Whether a storey model stands for a building with braces or walls", default=None)
    drift_limit: float | None = key("Drift ratio that the building can take", RATIO, default=None, above=0, most="20 %")

    def misfits(self, project: Project) -> Faults:
        yield from needs_plan(project)


def run(context: Context, options: Options) -> Calculation:
    building = context.building
    direction = options.direction
    calc = Calculation(f"Corrective eccentricities along {direction}")
    cases = [
        case for case in context.take(options.pushover, Offers.PUSHOVERS, "pushover") if case.direction == direction
    ]
    system = cases[0].pushover.system.for_linear
    calc.basis["site"] = context.take(options.pushover, Offers.SITE, "pushover")
    Coupling.of(system, direction).add_to(calc, direction)
    calc.given(
        "e_i",
        "Corrective eccentricity",
        [si(eccentricity) for eccentricity in options.eccentricities],
        LENGTH,
        places=["first", "second"],
    )
    calc.assume(
        "The corrective eccentricities are the engineer's, from Bosco et al. (2012). Accidental ones are not added."
    )
    target = calc.given(
        "d_t",
        "Largest target of the N2 method",
        max(case.target for case in cases),
        DISPLACEMENT,
        source=f"run '{options.pushover}'",
        name="target_displacement",
    ).si
    calc.text(
        "The modal and the uniform pattern act at each eccentricity, in both senses. The worst counts.", CORRECTIVE
    )
    patterns: tuple[Pattern, ...] = ("modal", "uniform")
    pushovers = []
    for eccentricity, pattern, (sign, sense) in product(options.eccentricities, patterns, (("+", 1), ("−", -1))):
        loads = sense * floor_loads(
            system, direction, pattern_forces(building, system, direction, pattern), si(eccentricity)
        )
        pushovers.append(
            TargetedPushover(
                f"{sign}{direction}, {pattern}, e = {eccentricity:.3g~P}",
                direction,
                push(system, direction, loads, target),
                target,
            )
        )
    curves = [each.pushover for each in Offers.CURVES.give(calc, pushovers)]
    show_outcome(calc, min(curves, key=lambda curve: curve.displacement[-1]))
    effects: dict[str, Effects] = {
        direction: Effects(system.for_yielding, np.max([np.abs(curve.at(target).values) for curve in curves], axis=0))
    }
    show_storeys(calc, building, effects, "the envelope")
    has_bracing = any(member.form.strut or (member.form.surface and member.form.upright) for member in building.members)
    braced = has_bracing or options.braced or None
    calc.condition(
        "The building is braced or has walls",
        braced,
        CORRECTIVE,
        "The method was calibrated on such buildings.",
        id="tested-range.system",
    )
    check_drifts(calc, building, effects, options.drift_limit)
    reason = "The hinges were checked without the corrective eccentricities."
    mark_unchecked_rotations(calc, context, options.pushover, CORRECTIVE, reason)
    inherit_faults(calc, context, options.pushover)
    return calc
