"""The gravity loads of a structure, and where its masses come from, for the report."""

import numpy as np

from seismark.calculation import Calculation, Column
from seismark.model import Building
from seismark.model.loads import DEAD, OWN_WEIGHT
from seismark.units import FACTOR, FORCE, GRAVITY, PLAN_AREA, PRESSURE, RATIO, si

_MOST_CASES = 5  # with a column each


def describe_loads(calc: Calculation, building: Building) -> None:
    """Tabulate the load cases and each floor's gravity load, with what is assumed of them."""
    weights = building.carried
    loads = [storey.loads for storey in building.levels]
    if np.any(weights < 0.9 * building.masses * GRAVITY):
        calc.assume(
            "The frame's members carry less gravity load than the seismic weight; the rest acts only through P-delta."
        )
    if not building.mass_source and np.any(weights > 1.2 * building.masses * GRAVITY):
        calc.assume("The given masses are right, although the frame's members carry more gravity load than they weigh.")
    shows_cases = bool(building.structure.accounts.by_case) and _has_cases(building)
    if shows_cases:
        _cases(calc, building)
    areal = [
        Column("Floor area", [floor.area for floor in building.floors], PLAN_AREA),
        Column("Permanent", [si(each.dead) if each else np.nan for each in loads], PRESSURE),
        Column("Imposed", [si(each.live) if each else np.nan for each in loads], PRESSURE),
        Column("Share as gravity", [each.live_share if each else np.nan for each in loads], RATIO),
    ]
    if any(each and each.mass_share is not None for each in loads):
        areal.append(Column("Share as mass", [each.share_as_mass if each else np.nan for each in loads], RATIO))
    if weights.any():
        calc.table(
            "Gravity loads",
            Column("Floor", [str(number) for number in range(1, building.count + 1)]),
            *(areal if any(loads) else ()),
            *(_case_columns(building) if shows_cases else ()),
            Column("Carried by the frame", weights, FORCE),
            note="Each case is given in full. The frame carries their shares as gravity." if shows_cases else "",
        )
    if any(loads):
        calc.assume(
            "Floors span both ways, and load each beam with a triangle or a trapezoid."
            if building.spatial
            else "Each beam takes its share of the floor as a uniform load."
        )


def _has_cases(building: Building) -> bool:
    """Whether there is more to tell than that the members carry permanent loads."""
    return bool(building.mass_source or building.load_cases or set(building.structure.accounts.by_case) != {DEAD})


def _cases(calc: Calculation, building: Building) -> None:
    by_case = building.structure.accounts.by_case
    cases = [building.cases[name] for name in by_case]
    as_mass = [Column("Share as mass", [case.mass for case in cases], FACTOR)] if building.mass_source else []
    calc.table(
        "Load cases",
        Column("Case", [_title(name) for name in by_case]),
        Column("Nature", ["imposed" if case.imposed else "permanent" for case in cases]),
        Column("On all floors", [weights.sum() for weights in by_case.values()], FORCE),
        Column("Share as gravity", [case.gravity for case in cases], FACTOR),
        *as_mass,
    )
    own_weight = "is a load" if building.has_own_weight else "is not added to these loads"
    calc.text(f"The own weight of members and slabs {own_weight}. {_mass_source(building)}")


def _title(case: str) -> str:
    """A load case's name in the report. Those that the project named stay as they are."""
    return "Own weight" if case == OWN_WEIGHT else case


def _mass_source(building: Building) -> str:
    if not building.mass_source:
        return "The masses are those that the storeys give, and do not follow from these cases."
    place = "where it reaches the joints" if building.mass_at == "joints" else "where it acts"
    return (
        f"Each floor's mass follows from the cases, with each load taken {place}. What lies between two floors is "
        "shared between them, and what falls to the ground is no mass."
    )


def _case_columns(building: Building) -> list[Column]:
    """A column for each of the heaviest cases, and one for the rest."""
    by_case = building.structure.accounts.by_case
    names = sorted(by_case, key=lambda name: -by_case[name].sum())
    shown = names if len(names) <= _MOST_CASES else names[: _MOST_CASES - 1]
    columns = [Column(_title(name), by_case[name], FORCE) for name in by_case if name in shown]
    if others := [by_case[name] for name in names if name not in shown]:
        columns.append(Column("Other cases", np.sum(others, axis=0), FORCE))
    return columns
