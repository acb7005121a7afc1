"""The forces on the foundations, with overstrength, by support and combination."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from attrs import frozen

from seismark.calculation import Calculation, Column, Term, choose, entries, term
from seismark.model import Member
from seismark.solver import floor_loads, static
from seismark.units import FACTOR, FORCE, LENGTH, MOMENT, Array
from seismark_codes.en1998_1_2004 import behaviour, load_path, steel
from seismark_codes.ntc_2018 import buildings as ntc
from seismark_eurocode8.basement import rising_forces
from seismark_eurocode8.part1.ductile_walls.checks import base_overstrengths
from seismark_eurocode8.part1.situation import Situation
from seismark_eurocode8.part1.steel.buckled_braces import unbalanced_on_supports
from seismark_eurocode8.part1.steel.frame import Frame
from seismark_eurocode8.part1.steel.overstrength import dissipative_zones
from seismark_eurocode8.part1.supports import COMPONENTS, Support, find_supports, standing_on

_CONCENTRIC = (*behaviour.DIAGONAL, "steel v bracing")
_DOWNWARD = np.array([1, 1, -1, 1, 1, 1])  # turns the force along z into a compression
_N = 2
_COLUMNS = (("N", _N), ("V_x", 0), ("V_y", 1), ("M_x", 3), ("M_y", 4), ("T", 5))
_IN_A_PLANAR_MODEL = ("N", "V_x", "M_y")
_PRINTED = 12
_ROUND_OFF = 1.0  # N
_SIGNS = (
    "The forces are those that the building puts on the foundation. N is positive in compression, V along x and y, "
    "and M and T by the right hand about x, y and the upward vertical."
)


@frozen(eq=False, kw_only=True)
class FoundationForces:
    """The design forces on the foundations."""

    supports: Sequence[Support]
    factors: Mapping[str, Term]  # on each direction's seismic effects, with an entry a support
    combinations: Mapping[str, Array]  # by name, with a row a support and a column a component
    has_buckled_braces: bool

    @property
    def least(self) -> Array:
        """Each component's lowest value over the combinations."""
        return np.asarray(np.min(list(self.combinations.values()), axis=0))

    @property
    def largest(self) -> Array:
        """Each component's highest value over the combinations."""
        return np.asarray(np.max(list(self.combinations.values()), axis=0))


def foundation_forces(situation: Situation) -> FoundationForces:
    """Gravity, and gravity with each signed combination of the factored components of the action."""
    supports = find_supports(situation.design.building, situation.gravity.system)
    is_imposed = np.array(
        [situation.options.bears_only_secondary(situation.design.building, each) for each in supports]
    )
    imposed = term("k_F", "Factor on the forces of the imposed displacements", 1.0, source="a secondary member")
    factors = {
        name: choose(is_imposed, imposed, _factors(situation, supports, name)) for name in situation.by_direction
    }
    gravity = _by_support(situation.gravity["foundation_force"]) * _DOWNWARD
    actions = {
        direction: effects * factors[direction].si[:, None]
        for direction, effects in _signed_effects(situation, supports).items()
    }
    if situation.vertical_share:
        actions["z"] = gravity * situation.vertical_share
    unbalanced = _of_buckled_braces(situation, supports)
    combinations = {"G": gravity}
    for leading, senses in product(actions, product((1, -1), repeat=len(actions))):
        name = "G"
        forces = gravity
        for direction, sense in zip(actions, senses, strict=True):
            share = 1.0 if direction == leading else load_path.COMPANION
            sign = "+" if sense > 0 else "−"
            name += f" {sign} E{direction}" if direction == leading else f" {sign} {share:g} E{direction}"
            forces = forces + sense * share * actions[direction]
        combinations[name] = forces
        if leading in unbalanced:
            of_leading = senses[list(actions).index(leading)] * actions[leading]
            lost = (1 - steel.REVERSING_SHARE) * of_leading
            combinations[f"{name}, with buckled braces"] = forces - lost + unbalanced[leading]
    return FoundationForces(
        supports=supports, factors=factors, combinations=combinations, has_buckled_braces=bool(unbalanced)
    )


def _of_buckled_braces(situation: Situation, supports: Sequence[Support]) -> dict[str, Array]:
    """The unbalanced forces on the supports, for each direction whose bracing gives any."""
    directions = [direction for direction, kind in situation.dissipative_systems.items() if kind in _CONCENTRIC]
    if not directions:
        return {}
    frame = Frame(situation)
    forces = {direction: unbalanced_on_supports(frame, supports, direction) for direction in directions}
    return {direction: each for direction, each in forces.items() if np.abs(each).max() > _ROUND_OFF}


def _by_support(values: Array) -> Array:
    return values.reshape(-1, COMPONENTS)


def _signed_effects(situation: Situation, supports: Sequence[Support]) -> dict[str, Array]:
    """The sizes of each direction's effects, with the signs that a push along it gives."""
    system = situation.gravity.system
    sizes = {name: _by_support(effects["foundation_force"]) for name, effects in situation.by_direction.items()}
    stacked = np.array(list(sizes.values()))
    together = (1 - load_path.COMPANION) * stacked.max(axis=0) + load_path.COMPANION * stacked.sum(axis=0)
    envelope = _by_support(situation.horizontal["foundation_force"])  # larger along a skew building's own axes, or SRSS
    raised = np.maximum(envelope / np.maximum(together, 1e-9), 1.0)
    signed = {}
    for direction, size in sizes.items():
        pushed = static(system, floor_loads(system, direction, rising_forces(situation.design.building)))
        signs = np.where(_by_support(pushed["foundation_force"]) < 0, -1.0, 1.0)
        signed[direction] = (size * raised + _from_ties(situation, supports, direction)) * signs * _DOWNWARD
    return signed


def _from_ties(situation: Situation, supports: Sequence[Support], direction: str) -> Array:
    """The half of each tension-only brace's pull that a linear analysis gives to its slack partner's support."""
    building = situation.design.building
    added = np.zeros((len(supports), COMPONENTS))
    analysed: list[Any] = [place.owner for place in situation.gravity.system.places["member_axial"]]
    for member, force in zip(analysed, situation.by_direction[direction]["member_axial"], strict=True):
        if not member.one_way or member.form.fills:
            continue
        along_brace = np.subtract(building.position(member.end), building.position(member.start))
        for index, support in enumerate(supports):
            if member.start in support.joints or member.end in support.joints:
                added[index, :2] += np.abs(force / 2 * along_brace[:2]) / np.linalg.norm(along_brace)
    return added


def _factors(situation: Situation, supports: Sequence[Support], direction: str) -> Term:
    """The factor on one direction's seismic effects at each support."""
    q = situation.design.q[direction]
    title = f"Factor on the seismic effects along {direction}"

    def everywhere(value: float, source: str) -> Term:
        return term("k_F", title, np.full(len(supports), value), source=source)

    if q.si <= behaviour.LOW_DUCTILITY:
        return everywhere(1.0, "low ductility")
    if situation.is_ntc:
        return everywhere(ntc.FOUNDATION_FACTORS.get(situation.options.ductility or "", q.si), str(ntc.FOUNDATIONS))
    if situation.options.foundation == "common":
        return everywhere(load_path.COMMON_FOUNDATION, "a common foundation")
    ratios = np.minimum(_overstrengths(situation, supports, direction), q.si)
    gamma_Rd = term("γ_Rd", "Overstrength factor of foundations", load_path.foundation_margin(q.si))
    title = f"Resistance over effect in the dissipative zone along {direction}, or q where that is less or unknown"
    Omega = term("Ω", title, np.maximum(ratios, 1.0), source="design resistances")
    return load_path.foundation_factor(gamma_Rd, Omega, q)


def _overstrengths(situation: Situation, supports: Sequence[Support], direction: str) -> Array:
    """Resistance over effect in the dissipative zone that governs each support. It is infinite where none is known."""
    kind = situation.options.system_along(direction)
    if situation.design.unchecked_reason or not kind:
        return np.full(len(supports), np.inf)
    if kind == steel.ECCENTRIC:
        links = [zone.overstrength for zone in dissipative_zones(Frame(situation), direction)]
        return np.full(len(supports), min(links, default=np.inf) / steel.LINK_HARDENING)
    if kind in _CONCENTRIC:
        return np.full(len(supports), _of_diagonals(situation, direction))
    at_feet = _at_feet(situation)
    of_walls = base_overstrengths(situation)
    ratios = []
    for support in supports:
        members = standing_on(situation.design.building, support)
        uprights = [member for member in members if member.form.upright]
        has_strut = any(member.form.strut for member in members)
        of_piers = {of_walls.get(member.name) for member in uprights}
        if len(of_piers) == 1 and None not in of_piers and not has_strut:
            ratios.append(of_walls[uprights[0].name])
        else:
            ratios.append(at_feet.get(uprights[0].name, np.inf) if len(uprights) == 1 and not has_strut else np.inf)
    return np.array(ratios)


def _of_diagonals(situation: Situation, direction: str) -> float:
    """The least plastic resistance over axial force among the diagonals, under the action along a direction."""
    effects = situation.by_direction[direction]["member_axial"]
    forces = situation.gravity["member_axial"] + effects
    ratios = [
        member.axial_law.positive / force
        for member, force in zip(situation.design.building.members, forces, strict=True)
        if member.axial_law and not member.form.fills and force > _ROUND_OFF
    ]
    return float(min(ratios, default=np.inf))


def _at_feet(situation: Situation) -> dict[str, float]:
    """By column or single wall, the lesser over its axes of the largest resistance over the moment at its foot."""
    system = situation.gravity.system
    lowest, highest = situation.lowest, situation.highest
    states = [(lowest * (1 - share) + highest * share).values for share in np.linspace(0, 1, 5)]
    axial = np.array([state[system.rows["hinge_axial"]] for state in states]).T
    moments = np.maximum(highest["hinge_force"], -lowest["hinge_force"])
    ratios: dict[str, float] = {}
    for hinge, forces, moment in zip(system.hinges, axial, moments, strict=True):
        member = hinge.place.owner
        if not (isinstance(member, Member) and member.form.upright and hinge.place.axis and moment > 0):
            continue
        if hinge.place.end != 0 or member.joined or (member.form.surface and hinge.place.axis == "weak"):
            continue
        share = max(map(hinge.interaction.at, forces)) if hinge.interaction else 1.0
        ratio = share * max(hinge.law.positive, hinge.law.negative) / moment
        ratios[member.name] = min(ratio, ratios.get(member.name, np.inf))
    return ratios


def show_foundations(calc: Calculation, situation: Situation, forces: FoundationForces) -> None:
    """Print the factors and the extremes, name the supports that lift, and put every combination in the workbook."""
    names = [support.name for support in forces.supports]
    calc.text(
        "The foundations take gravity and the factored seismic effects, each component in full with 30 % of the "
        "others. Modes and accidental torsion give sizes only, so each force takes the sign that it has under a push "
        "along that direction. Its extremes are then right, but which forces act together is an estimate. Joined "
        "walls give one resultant, about their centroid. The weight of the foundations is not included.",
        ntc.FOUNDATIONS if situation.is_ntc else load_path.FOUNDATIONS,
    )
    if forces.has_buckled_braces:
        calc.text(
            f"In the combinations with buckled braces, the leading component falls to {steel.REVERSING_SHARE:.0%}, and "
            f"each of its braces pulls with {steel.UNBALANCED_SHARE:.0%} of its plastic resistance besides.",
            steel.BUCKLED_BRACES,
        )
    for direction, factors in forces.factors.items():
        largest = int(np.argmax(factors.si))
        if np.ptp(factors.si) > 0:
            calc.text(f"The factor along {direction} is largest at {names[largest]}: {factors.si[largest]:.3g}.")
        calc.add(entries(factors, largest))
        calc.value(f"foundation_factor_{direction}", factors.si, FACTOR, names)
    if situation.options.foundation == "common":
        calc.assume("The columns and walls share a raft or foundation beams, as the project states.")
    calc.value("foundation_least_axial", forces.least[:, _N], FORCE, names)
    calc.value("foundation_largest_axial", forces.largest[:, _N], FORCE, names)
    components = [each for each in _COLUMNS if situation.design.building.spatial or each[0] in _IN_A_PLANAR_MODEL]
    _show_extremes(calc, forces, components)
    _show_uplift(calc, forces)
    _add_schedule(calc, forces, components)


def _kind_column(symbol: str, component: int, cells: Array) -> Column:
    return Column(f"`{symbol}`", cells.round(3) + 0.0, FORCE if component <= _N else MOMENT)


def _show_extremes(calc: Calculation, forces: FoundationForces, components: Sequence[tuple[str, int]]) -> None:
    sizes = np.maximum(-forces.least, forces.largest)
    governing = [int(np.argmin(forces.least[:, _N])), *np.argmax(sizes, axis=0).tolist()]
    rows = sorted(list(dict.fromkeys((*governing, *np.argsort(-sizes[:, _N]).tolist())))[:_PRINTED])
    selection = f"These are the {len(rows)} most loaded of {len(sizes)} supports. " if len(rows) < len(sizes) else ""
    calc.table(
        "Extremes of the forces on the foundations, which do not act together",
        Column("Support", [forces.supports[row].name for row in rows]),
        _kind_column("N_min", _N, forces.least[rows, _N]),
        _kind_column("N_max", _N, forces.largest[rows, _N]),
        *(_kind_column(symbol, index, sizes[rows, index]) for symbol, index in components if symbol not in ("N", "T")),
        note=f"{selection}Compression is positive. The workbook has every support in every combination.",
    )


def _show_uplift(calc: Calculation, forces: FoundationForces) -> None:
    lifts = -forces.least[:, _N]
    lifting = [index for index in np.argsort(-lifts.round()).tolist() if lifts[index] > _ROUND_OFF]
    if not lifting:
        calc.text("No support lifts under these forces.")
        return
    names = "; ".join(forces.supports[index].name for index in lifting[:_PRINTED])
    others = f"; and {len(lifting) - _PRINTED} more" if len(lifting) > _PRINTED else ""
    calc.text(f"These supports lift, the worst first: {names}{others}.")
    calc.caution("Under the foundations' design forces some supports lift, and must be held down.")


def _add_schedule(calc: Calculation, forces: FoundationForces, components: Sequence[tuple[str, int]]) -> None:
    count = len(forces.combinations)
    points = np.repeat([support.point for support in forces.supports], count, axis=0)
    values = np.stack(list(forces.combinations.values()), axis=1).reshape(-1, COMPONENTS)
    calc.schedule(
        "Foundation forces",
        Column("Support", [support.name for support in forces.supports for _ in range(count)]),
        *(Column(axis, points[:, index], LENGTH) for index, axis in enumerate("xyz")),
        Column("Combination", list(forces.combinations) * len(forces.supports)),
        *(Column(f"Factor on E{name}", np.repeat(each.si, count), FACTOR) for name, each in forces.factors.items()),
        *(_kind_column(symbol, index, values[:, index]) for symbol, index in components),
        note=f"{_SIGNS} The factors are included. G is gravity in the seismic design situation.",
    )
