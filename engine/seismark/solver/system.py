"""The condensed structure that every analysis works on, in coherent SI units.

    M u'' + C u' + K u − Bᵀq + Dᵀf = −M r a_g

u holds the floors' freedoms, q the links' inelastic deformations and f the dashpots' forces. Every other quantity is
an output: a constant from gravity plus a linear function of u, q and f. The links' forces are outputs too.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from attrs import field, frozen

from seismark.errors import GravityFailure
from seismark.model import Member
from seismark.model.laws import Dashpot, Loop
from seismark.solver.hinges import hinges_of, sharing, turning
from seismark.solver.influence import FactoredInfluence, Influence, as_influence
from seismark.solver.mesh import Link, Place
from seismark.units import Array


@frozen(eq=False)
class System:
    """A building assembled for analysis: its freedoms, mass, stiffness, links and outputs."""

    directions: tuple[str, ...]
    heights: Array
    freedoms: Sequence[str]
    axes: Array  # of each freedom: 0 along x, 1 along y, 2 in twist
    relative: Array  # the floors' movement against the building's base, from all the freedoms
    mass: Array
    stiffness: Array  # K: with the devices' springs, less P-delta
    bare_stiffness: Array  # of the floors alone on a fixed base, without devices or P-delta
    links: Sequence[Link]
    axial_rows: Sequence[int]  # for each link, the output that holds its axial force, or −1
    dashpots: Sequence[Dashpot]  # equal dashpots side by side count as one
    spans: Mapping[str, slice]  # the groups of outputs that the kernel reads
    rows: Mapping[str, Array]  # the indices of every group
    places: Mapping[str, Sequence[Place]]
    from_gravity: Array
    from_floors: Array
    link_influence: Influence = field(alias="from_links", converter=as_influence)
    from_dashpots: Array
    with_whole_struts: Callable[[], "System"] | None = None  # see ``one_way``
    with_pairs: "System | None" = None  # of a system with whole struts: that of a linear analysis

    @property
    def for_yielding(self) -> "System":
        """What a pushover or a history solves. It is this system, unless some members work one way."""
        return self.with_whole_struts() if self.with_whole_struts else self

    @property
    def for_linear(self) -> "System":
        """What a linear analysis solves. It is this system, unless that has both struts of each pair whole."""
        return self.with_pairs or self

    def without_slack(self, flows: Array) -> Array:
        """The links' deformations, less those by which a member merely goes slack: a vector, or a row a case."""
        return np.asarray(np.where(flows * self._slack_senses > 0, 0.0, flows))

    @cached_property
    def _slack_senses(self) -> Array:
        senses = np.zeros(len(self.links))
        for index, link in enumerate(self.links):
            law = link.place.owner.axial_law if isinstance(link.place.owner, Member) and not link.place.axis else None
            if law and law.loop == Loop.SLACK:
                senses[index] = np.sign(law.negative - law.positive)
        return senses

    @property
    def from_links(self) -> Array:
        """A row a link. In a large model this takes much memory and time, which ``link_influence`` does not."""
        return self.link_influence.matrix

    @property
    def is_large(self) -> bool:
        """Whether it has so many links that their influence is not stored."""
        return isinstance(self.link_influence, FactoredInfluence)

    @property
    def width(self) -> int:
        """Freedoms a floor: x alone, or x, y and twist."""
        return 3 if len(self.directions) == 2 else 1

    @property
    def floor_freedoms(self) -> int:
        """The number of the floors' freedoms. They come first, and any others are those of attached masses."""
        return self.width * len(self.heights)

    @cached_property
    def jolts(self) -> bool:
        """Whether a dashpot with α < 1 is rigidly braced, so that its force all but jumps when it turns."""
        return any(part.alpha < 1 and part.stiffness == np.inf for part in self.dashpots)

    def influence(self, direction: str) -> Array:
        """The floors' movement for a unit movement of the ground along "x" or "y", or in "twist"."""
        return np.asarray(1.0 * (self.axes == ("x", "y", "twist").index(direction)))

    def output(self, name: str, displacements: Array) -> Array:
        """A group of outputs for elastic floor displacements (a vector, or a column a case), without gravity."""
        return self.from_floors[self.rows[name]] @ displacements

    @cached_property
    def hinges(self) -> Sequence[Link]:
        """What procedures read: one hinge for each member, axis and end, and each brace and spring that can yield."""
        return hinges_of(self.links)

    @cached_property
    def turning(self) -> Any:
        """Each hinge's rotation for a unit flow of each link, as a sparse matrix with a row a link."""
        return turning(self.links)

    @cached_property
    def sharing(self) -> Any:
        """How far a unit flow of each link (a row) moves each other link of its hinge along its law."""
        return sharing(self.links)

    def law_positions(self, flows: Array) -> Array:
        """The deformation at which each link's law is read, from the links' own: a vector, or a row a case."""
        return np.asarray(flows + flows @ self.sharing) if self.sharing.nnz else flows

    def hinge_deformations(self, flows: Array) -> Array:
        """Each hinge's inelastic deformation, with its sign, from the links': a vector, or a row a case."""
        return np.asarray(self.without_slack(flows) @ self.turning)

    def hinge_shares(self, outputs: Array) -> Array:
        """For each hinge, the share of its yield force that the axial force among these outputs leaves it."""
        pairs = zip(self.hinges, outputs[self.rows["hinge_axial"]], strict=True)
        return np.array([hinge.interaction.at(axial) if hinge.interaction else 1.0 for hinge, axial in pairs])

    def strength_shares(self, outputs: Array) -> Array:
        """For each link, the share of its yield force that the axial force among these outputs leaves it."""
        pairs = zip(self.links, self.axial_rows, strict=True)
        return np.array([link.interaction.at(outputs[row]) if link.interaction else 1.0 for link, row in pairs])

    def link_use(self, outputs: Array) -> Array:
        """Each link's utilisation: its force among these outputs, over its yield force."""
        forces = outputs[self.rows["link_force"]]
        strengths = [
            link.law.positive if force > 0 else link.law.negative
            for link, force in zip(self.links, forces, strict=True)
        ]
        return np.asarray(np.abs(forces) / (strengths * self.strength_shares(outputs)))

    def require_elastic_under_gravity(self) -> None:
        """Raise ``GravityFailure`` if gravity alone yields a link."""
        utilisations = self.link_use(self.from_gravity)
        if np.any(utilisations > 1):
            worst = self.links[int(np.argmax(utilisations))]
            remedy = "Check the loads and the section, or release that end."
            if worst.law.loop == Loop.SLACK and not getattr(worst.place.owner, "one_way", True):
                remedy = "If it is meant to go slack, give its section 'tension_only' in place of 'N_compression'."
            raise GravityFailure(
                f"Gravity alone yields {worst.place.name}, at {utilisations.max():.2f} times its strength. {remedy}"
            )

    def weakest(self, displacements: Array) -> str:
        """The storey and direction in which a displaced shape has its largest drift ratio."""
        names = [name for name in self.rows if name.startswith("drift_")]
        ratios = np.abs([self.output(name, displacements) for name in names]) / self.heights
        group, storey = np.unravel_index(np.argmax(np.nan_to_num(ratios)), ratios.shape)
        return f"storey {storey + 1} along {names[group][6]}"
