"""The storeys' drifts along frames and walls that are skew to x and y, which can be 41 % more than along either."""

import math
from collections import defaultdict

import numpy as np
import shapely

from seismark.model import Building, Member
from seismark.solver.mesh import Mesh, Output, Place, combine

_QUARTER_TURN = math.pi / 2
_SECTORS = 18  # of a quarter turn: members within one of them count as parallel
_LEAST_SHARE = 0.1  # of the length of all members, for beams and columns to count as a frame
_MOST_ANGLES = 4


def skew_angles(building: Building) -> list[float]:
    """The angles from x, within 45°, along or across which the main skew frames, walls and braces stand."""
    by_sector: dict[int, list[Member]] = defaultdict(list)
    for member in building.members:
        by_sector[round(member.heading / _QUARTER_TURN * _SECTORS) % _SECTORS].append(member)
    lengths = {sector: sum(member.length for member in members) for sector, members in by_sector.items()}
    sectors = [
        sector
        for sector in sorted(by_sector, key=lambda sector: -lengths[sector])
        if sector
        if lengths[sector] >= _LEAST_SHARE * sum(lengths.values())
        or any(member.form.surface or member.form.strut for member in by_sector[sector])
    ]
    longest = (max(by_sector[sector], key=lambda member: member.length) for sector in sectors[:_MOST_ANGLES])
    return [math.remainder(member.heading, _QUARTER_TURN) for member in longest]


def add_skew_drifts(mesh: Mesh) -> None:
    """Add ``skew_drift_x`` and ``skew_drift_y``, for the skew lines that are nearer to x and to y.

    Each holds all the storeys for one line after another. The lines are those at the two edges of the floor.
    """
    building = mesh.building
    angles = skew_angles(building) if mesh.width == 3 and any(member.skew for member in building.members) else []
    for angle in angles:
        for direction, heading in (("x", angle), ("y", angle + _QUARTER_TURN)):
            cosine = math.cos(heading)
            sine = math.sin(heading)
            for outermost in (np.argmin, np.argmax):
                for storey, floor in enumerate(building.floors):
                    corners = shapely.get_coordinates(floor.shape)
                    x, y = corners[outermost(corners @ (-sine, cosine))]
                    row = combine((cosine, mesh.drift(storey, "x", y)), (sine, mesh.drift(storey, "y", x)))
                    mesh.outputs[f"skew_drift_{direction}"].append(Output(Place(storey, f"storey {storey + 1}"), row))
