"""The effects at points of pushovers, and the share of the other direction's that goes with them."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from seismark.model import Member
from seismark.units import Array
from seismark_codes.en1998_3_2005 import whole_frame
from seismark_eurocode8.part3.envelope import Envelope
from seismark_eurocode8.target import PushoverCase

# The multiples of the targets between which the other direction's effects are interpolated.
_LEVELS = np.array([0, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2.25, 4, 8])
_FLOWS = ("positive flow", "negative flow")


def pushed_envelope(states: Sequence[tuple[PushoverCase, float]], factors: Array | None) -> Envelope:
    """The effects of pushovers at displacements. Beyond the end of a curve everything is NaN."""
    system = states[0][0].pushover.system
    floors, flows = (
        np.array([getattr(case.pushover, name)(displacement) for case, displacement in states])
        for name in ("floors_at", "links_at")
    )
    outputs: Array = system.from_gravity + floors @ system.from_floors.T + system.link_influence.of(flows)
    judged = ("member_", "link_", "device_force")
    named = {name: outputs[:, rows] for name, rows in system.rows.items() if name.startswith(judged)}
    by_state = None if factors is None else np.repeat(factors, len(states) // len(factors), axis=0)
    rotations = system.hinge_deformations(flows)
    return Envelope(named, named, (np.maximum(rotations, 0), np.maximum(-rotations, 0)), factors=by_state)


class OtherDirection:
    """The extreme seismic effects of each direction's pushovers, as all move towards their targets in step."""

    def __init__(
        self, cases: Sequence[PushoverCase], targets: Array, factors: Array | None, members: Sequence[Member]
    ) -> None:
        self.targets = {id(case): float(target) for case, target in zip(cases, targets, strict=True)}
        self.lowest: dict[str, dict[str, Array]] = {}  # by direction and output, with a row a level
        self.highest: dict[str, dict[str, Array]] = {}
        if len({case.direction for case in cases}) < 2:
            return
        numbers = {id(member): number for number, member in enumerate(members)}
        owners = [numbers.get(id(link.place.owner), 0) for link in cases[0].pushover.system.hinges]
        for index, case in enumerate(cases):
            displacements = np.minimum(_LEVELS * targets[index], case.oscillator.curve.end * (1 - 1e-9))
            envelope = pushed_envelope([(case, displacement) for displacement in displacements], None)
            assert envelope.flows is not None
            growth = np.ones(len(members)) if factors is None else factors[index]
            changes = {
                name: (rows - rows[0]) * (1.0 if name == "member_axial" else growth)
                for name, rows in envelope.highest.items()
                if name.startswith("member_")
            }
            changes |= {name: rows * growth[owners] for name, rows in zip(_FLOWS, envelope.flows, strict=True)}
            for extremes, worse in ((self.lowest, np.minimum), (self.highest, np.maximum)):
                earlier = extremes.get(case.direction, {})
                extremes[case.direction] = {name: worse(rows, earlier.get(name, 0)) for name, rows in changes.items()}

    def added_to(self, alone: Envelope, states: Sequence[tuple[PushoverCase, float]]) -> Envelope:
        """The envelope of these states, with the other direction's share. A planar model has none."""
        if not self.lowest:
            return alone
        assert alone.flows is not None
        levels = np.array([displacement / self.targets[id(case)] for case, displacement in states])
        weights = np.column_stack([np.interp(levels, _LEVELS, unit) for unit in np.eye(len(_LEVELS))])
        directions = np.array([case.direction for case, _ in states])

        def share(extremes: dict[str, dict[str, Array]], name: str) -> Array:
            others = [(weights * (directions != each)[:, None]) @ extremes[each][name] for each in extremes]
            return np.asarray(whole_frame.OTHER_DIRECTION * np.sum(others, axis=0))

        names = [name for name in alone.lowest if name.startswith("member_")]
        return evolve(
            alone,
            lowest={name: alone.lowest[name] + share(self.lowest, name) for name in names},
            highest={name: alone.highest[name] + share(self.highest, name) for name in names},
            flows=(alone.flows[0] + share(self.highest, _FLOWS[0]), alone.flows[1] + share(self.highest, _FLOWS[1])),
            alone=alone,
        )
