"""Conditions that every standard sets: on the masses, the damping, and the parts that must not be switched off.

The provisions and the limits are the caller's.
"""

import numpy as np
from attrs import frozen

from seismark.analysis.members import lacks_strength
from seismark.calculation import Calculation, Check, Provision, Site, own_rule
from seismark.calculation.requirements import Served
from seismark.model import Building
from seismark.units import GRAVITY, Array, si

USUAL_BASIS = own_rule(
    "The basis of a verdict",
    "The masses must agree with the loads, P-delta must be included, and the structure itself may have no more "
    "damping than the 5 % for which the codes give their spectra.",
)
_USUAL_DAMPING = 0.05
_ROUND_OFF = 1e-6
# How far the loads may exceed the weight of the masses. A mass that is typed in holds less of the imposed load than
# the loads that are typed in, and one floor's loads may be booked to the next.
_ALLOWED_ON_DERIVED_MASS = 1.02
_ALLOWED_ON_GIVEN_MASS = 1.10
_ALLOWED_ON_ONE_FLOOR = 1.25
# The least share of a floor's weight that is on the members. A planar frame may brace many bays that it does not carry.
_LEAST_CARRIED_IN_SPACE = 0.85
_LEAST_CARRIED_IN_PLANE = 0.05
_NEARLY_ALL = 0.9


@frozen(eq=False, kw_only=True)
class _FloorLoads:
    """Each floor's loads as forces. The imposed load is given in full, as it acts, and as it counts in the mass."""

    permanent: Array
    imposed: Array
    imposed_acting: Array
    imposed_massed: Array


def _floor_loads(building: Building) -> _FloorLoads:
    permanent, imposed, acting, massed = np.zeros((4, building.count))
    on_members = np.array(building.carried)
    for index, (storey, floor) in enumerate(zip(building.levels, building.floors, strict=True)):
        if loads := storey.loads:
            permanent[index] = si(loads.dead) * floor.area
            imposed[index] = si(loads.live) * floor.area
            acting[index] = loads.gravity * floor.area - permanent[index]
            massed[index] = loads.mass * GRAVITY * floor.area - permanent[index]
            on_members[index] -= loads.gravity * floor.area
    for name, in_full in building.structure.accounts.by_case.items():
        case = building.cases[name]
        if case.imposed:
            imposed += in_full
            acting += case.gravity * in_full
            massed += case.mass * in_full
            on_members -= case.gravity * in_full
        else:
            on_members -= max(case.gravity - 1, 0.0) * in_full  # a load factor is no mass
    return _FloorLoads(
        permanent=permanent + np.maximum(on_members, 0.0),
        imposed=imposed,
        imposed_acting=acting,
        imposed_massed=massed,
    )


def check_masses(
    calc: Calculation,
    building: Building,
    provision: Provision,
    *,
    needs_gravity: bool,
    imposed_in_gravity: Array | float | None = None,
    imposed_in_mass: Array | float | None = None,
    serves: Served = (),
) -> None:
    """Check that the masses and the gravity loads describe the same building.

    ``needs_gravity`` is whether the run's results depend on the members' gravity forces. The two shares are the least
    that the standard allows of the imposed load, one for all floors or one for each. Without them the project's own
    shares stand. Every check's id starts with "masses.".
    """
    loads = _floor_loads(building)
    with calc.serving(serves):
        _check_loads_have_mass(calc, building, loads, provision, imposed_in_mass)
        _check_permanent_cases(calc, building, provision)
        if needs_gravity and building.members:
            _check_weight_is_carried(calc, building, provision)
        if imposed_in_gravity is not None:
            _check_imposed_share(calc, loads.imposed, loads.imposed_acting, imposed_in_gravity, provision, "gravity")
        if imposed_in_mass is not None:
            _check_imposed_share(calc, loads.imposed, loads.imposed_massed, imposed_in_mass, provision, "mass")


def _check_loads_have_mass(
    calc: Calculation, building: Building, loads: _FloorLoads, provision: Provision, share: Array | float | None
) -> None:
    """Check that the masses include the gravity loads, in all and on each floor."""
    imposed = loads.imposed_massed if share is None else np.minimum(loads.imposed_massed, share * loads.imposed)
    needed = loads.permanent + imposed
    weights = building.masses * GRAVITY
    is_derived = [building.mass_source or storey.loads is not None for storey in building.levels]
    allowed = weights * np.where(is_derived, _ALLOWED_ON_DERIVED_MASS, _ALLOWED_ON_GIVEN_MASS)
    ratios = needed / np.maximum(weights, _ROUND_OFF)
    worst = int(np.argmax(ratios))
    agrees = needed.sum() <= allowed.sum() and ratios[worst] <= _ALLOWED_ON_ONE_FLOOR
    reason = "No load on the structure is left out of the masses."
    if not needed.any():
        reason = "The masses are given, and the model has no loads to compare them with."
    elif not agrees:
        reason = (
            f"The loads on floor {worst + 1} are {ratios[worst]:.2f} times the weight of its mass. Loads on members "
            "add no mass by themselves: include them in the storeys' masses, or set mass_source = true."
        )
    calc.condition(
        "The masses include the gravity loads",
        True if agrees else None,
        provision,
        reason,
        id="masses.include-loads",
        routine=True,
    )


def _check_permanent_cases(calc: Calculation, building: Building, provision: Provision) -> None:
    """Check that permanent load cases count in full. One that is neither gravity nor mass is not used at all."""
    cases = {name: building.cases[name] for name in building.structure.accounts.by_case}
    short = [
        f"'{name}'"
        for name, case in cases.items()
        if not case.imposed and (case.gravity or case.mass)
        if case.gravity < 1 or (building.mass_source and case.mass < 1)
    ]
    if short:
        calc.condition(
            "Permanent loads count in full",
            None,
            provision,
            f"These permanent load cases count only in part: {', '.join(short)}. Give each gravity = 1 and mass = 1, "
            "or mark it as imposed.",
            id="masses.permanent-in-full",
        )


def _check_weight_is_carried(calc: Calculation, building: Building, provision: Provision) -> None:
    """Check that the members of each storey carry the weight of all the masses above, since a floor may be hung."""
    carried = np.cumsum(building.carried[::-1])[::-1]
    weights = np.cumsum(building.masses[::-1])[::-1] * GRAVITY
    shares = carried / np.maximum(weights, _ROUND_OFF)
    worst = int(np.argmin(shares))
    is_whole = building.spatial and not building.springs
    is_enough = shares[worst] >= (_LEAST_CARRIED_IN_SPACE if is_whole else _LEAST_CARRIED_IN_PLANE)
    reason = f"The members of {building.storey_names[worst]} carry {shares[worst]:.0%} of the weight above them."
    if not is_enough:
        reason += " Their forces and strengths depend on it. Give the floors' loads, or loads on the beams or joints."
    elif shares[worst] < _NEARLY_ALL:
        calc.assume(f"{reason} The rest stands on members that are not in the model, and are not checked.")
    calc.condition(
        "The members carry the floors' weight",
        True if is_enough else None,
        provision,
        reason,
        id="masses.carried",
        routine=True,
    )


def _check_imposed_share(
    calc: Calculation, in_full: Array, counted: Array, least: Array | float, provision: Provision, counted_in: str
) -> None:
    """Check that the gravity load, or the mass, includes the least share of the imposed load on each floor."""
    if not in_full.any():
        return
    needed = np.broadcast_to(least, in_full.shape)
    shares = np.divide(counted, in_full, out=np.full(len(in_full), np.inf), where=in_full > 0)
    worst = int(np.argmax(needed - shares))
    is_enough = shares[worst] >= needed[worst] - _ROUND_OFF
    reason = f"On floor {worst + 1} it includes {shares[worst]:.0%}, and {needed[worst]:.0%} is required."
    if not is_enough:
        key = "live_share" if counted_in == "gravity" else "mass_share"
        reason += f" Raise the storey's '{key}', or the load case's '{counted_in}'."
    calc.condition(
        f"The {counted_in} includes its share of the imposed load",
        True if is_enough else None,
        provision,
        reason,
        id=f"masses.imposed-in-{counted_in}",
        routine=True,
    )


def check_damping(
    calc: Calculation,
    damping: float,
    limit: float,
    provision: Provision,
    *,
    from_devices: float = 0.0,
    serves: Served = (),
    id: str = "damping",
) -> Check:
    """Check that a run's damping ratio is at most the standard's, plus what devices are shown to add.

    Devices that the analysis itself models add their damping there, and justify none here.
    """
    is_justified = damping <= limit + from_devices + _ROUND_OFF
    reason = f"The run takes {100 * damping:.3g} %. The structure itself may have {100 * limit:.3g} %"
    reason += f", and devices add {100 * from_devices:.3g} %." if from_devices else "."
    if not is_justified:
        reason += " Lower 'damping', and model as dampers any devices that give more."
    name = "The damping is justified"
    met = True if is_justified else None
    return calc.condition(name, met, provision, reason, id=id, serves=serves, routine=True)


def require_included(
    calc: Calculation, part: str, included: bool, provision: Provision, *, key: str, id: str, serves: Served = ()
) -> Check:
    """Check that a part which the standard requires, such as "P-delta", is not switched off by ``key``."""
    reason = "It is switched on." if included else f"It is required, but '{key}' switches it off. Remove that key."
    met = True if included else None
    return calc.condition(f"The run includes {part}", met, provision, reason, id=id, serves=serves, routine=True)


def check_usual_basis(calc: Calculation, building: Building, *, p_delta: bool | None, site: Site | None = None) -> None:
    """Check the site, masses, damping and P-delta of a procedure that gives a verdict by no standard's list.

    ``p_delta`` is the run's option of that name, or None if the run has no analysis that could include it.
    """
    has_hinges = any(bending.hinge for member in building.members for bending in member.bending.values())
    calc.heading("The basis of the verdict")
    if site is not None:
        site.check_values(calc)
    check_masses(calc, building, USUAL_BASIS, needs_gravity=has_hinges)
    check_damping(calc, building.damping, _USUAL_DAMPING, USUAL_BASIS)
    if p_delta is not None:
        require_included(calc, "P-delta", p_delta, USUAL_BASIS, key="p_delta", id="p-delta")
        if reason := next(filter(None, (lacks_strength(building, each) for each in building.directions)), ""):
            calc.assume(f"{reason} What has none stays elastic in the analysis, however far it deforms.")
