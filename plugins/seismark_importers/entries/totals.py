"""The members, weight and mass of each storey, summed straight from the source's objects."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from seismark.units import GRAVITY, Array
from seismark_importers import geometry, shapes
from seismark_importers.entries.cases import Cases, product, weight_of_density
from seismark_importers.entries.layout import Layout
from seismark_importers.entries.members import weighed_share
from seismark_importers.entries.sections import area_material
from seismark_importers.source_model import ADDED_MASS, Area, FloorMass, Line, Material, Point, SourceModel


class Totals:
    """The loads on each floor, without the ground. Each load is shared between the floors above and below it.

    The sums have four columns: the loads, their first moments along x and y, and their polar moment. For those, each
    load stands in equal parts at its object's ends or corners. ``with_ground`` adds a first row for the ground.
    """

    def __init__(self, model: SourceModel, layout: Layout, cases: Cases, *, with_ground: bool = False) -> None:
        self._lowest = 0 if with_ground else 1
        self._model = model
        self._layout = layout
        self._cases = cases
        self._shares: dict[tuple[float, float], Array] = {}
        self._areas: dict[int, float] = {}  # of the frame sections, by their identity
        floors = len(layout.elevations) - self._lowest
        self.counts: list[Counter[str]] = [Counter() for _ in range(floors)]
        self._own_weight = np.zeros((floors, 4))
        self._own_mass = np.zeros((floors, 4))  # as a weight
        self._patterns: dict[str, Array] = defaultdict(lambda: np.zeros((floors, 4)))
        for line in model.lines:
            self._add_line(line)
        openings = [area for area in model.areas if area.opening]
        for area in model.areas:
            if not area.opening:
                self._add_area(area, openings)
        for joint in model.joints:
            for load in joint.loads:
                self._patterns[load.pattern] += load.value * self._spread((joint.at,))

    @property
    def gravity(self) -> Array:
        """The gravity load on each floor during the earthquake."""
        return (self._cases.own_gravity * self._own_weight + self._combined(self._cases.gravity))[:, 0]

    @property
    def own_weight(self) -> float:
        """The weight of all members, walls and slabs that reaches the floors."""
        return float(self._own_weight[:, 0].sum())

    @property
    def permanent(self) -> Array:
        """The gravity load on each floor without the imposed loads."""
        return self.gravity - self._imposed(self._cases.gravity)

    @property
    def permanent_masses(self) -> Array:
        """The mass of each floor without that of the imposed loads."""
        return self.masses - self._imposed(self._cases.mass) / GRAVITY

    def _imposed(self, factors: Mapping[str, float]) -> Array:
        return self._combined({pattern: factors[pattern] for pattern in self._cases.imposed})[:, 0]

    @property
    def masses(self) -> Array:
        """The mass of each floor by the mass source."""
        return self._mass_moments[:, 0]

    @property
    def floor_masses(self) -> dict[str, FloorMass]:
        """The mass, centre and inertia of each floor that has a mass, with the inertias that are added at joints."""
        added = np.zeros(len(self.counts))
        for joint in (joint for joint in self._model.joints if joint.inertia):
            added += self._cases.mass[ADDED_MASS] * joint.inertia * self._spread((joint.at,))[:, 0]
        return {
            level.name: FloorMass(mass=mass, centre=(x / mass, y / mass), inertia=polar - (x**2 + y**2) / mass + more)
            for level, (mass, x, y, polar), more in zip(self._layout.levels[1:], self._mass_moments, added, strict=True)
            if mass > 0
        }

    @property
    def _mass_moments(self) -> Array:
        own = self._cases.mass_of_members * self._own_mass + self._cases.mass_of_weight * self._own_weight
        return (own + self._combined(self._cases.mass)) / GRAVITY

    @property
    def p_delta_factor(self) -> float:
        """The source's P-delta load over the gravity load, each floor's counted by its height above the base."""
        loads = self.loads(self._model.p_delta)
        if self._model.p_delta_from_mass:
            loads = GRAVITY * self.masses
        heights = np.array(self._layout.elevations[1:]) - self._layout.elevations[0]
        gravity = heights @ self.gravity
        return float(heights @ loads / gravity) if gravity > 0 else 0.0

    def loads(self, factors: Mapping[str, float]) -> Array:
        """The load on each floor under these factors on the patterns, with the own weight that they hold."""
        own = sum(factors.get(pattern.name, 0.0) * pattern.own_weight for pattern in self._model.patterns)
        return np.asarray(own * self._own_weight + self._combined(factors))[:, 0]

    def _combined(self, factors: Mapping[str, float]) -> Array:
        parts = (factors.get(pattern, 0.0) * loads for pattern, loads in self._patterns.items())
        return sum(parts, np.zeros_like(self._own_weight))

    def _spread(self, points: tuple[Point, ...]) -> Array:
        """The sums for a unit load that is spread evenly between the elevations of some points."""
        bottom, top = geometry.bottom_and_top(points)
        if (bottom, top) not in self._shares:
            floors = np.array(self._layout.elevations)
            cuts = np.array([bottom, *floors[(floors > bottom) & (floors < top)], top])
            parts = np.diff(cuts) / (top - bottom) if top > bottom else np.ones(1)
            middles = (cuts[1:] + cuts[:-1]) / 2
            shares = [parts @ np.interp(middles, floors, hat) for hat in np.eye(len(floors))[self._lowest :]]
            self._shares[bottom, top] = np.array(shares)
        levers = [sum(each) / len(points) for each in zip(*((1, x, y, x**2 + y**2) for x, y, _ in points), strict=True)]
        return np.outer(self._shares[bottom, top], levers)

    def _add_own(self, material: Material, factors: Mapping[str, float], volumes: Array) -> None:
        self._own_weight += material.unit_weight * factors.get("weight", 1.0) * volumes
        self._own_mass += weight_of_density(material) * factors.get("mass", 1.0) * volumes

    def _add_line(self, line: Line) -> None:
        top = max(line.start[2], line.end[2])
        length = geometry.length(line)
        if section := line.section:
            self.counts[self._layout.storey(top) - self._lowest][geometry.line_kind(line)] += 1
            if id(section) not in self._areas:
                self._areas[id(section)] = shapes.properties(section).area
            volumes = self._areas[id(section)] * length * weighed_share(line) * self._spread((line.start, line.end))
            self._add_own(section.material, product(section.factors, line.factors), volumes)
        for load in line.loads:
            last = load.start if load.concentrated else load.end
            ends = tuple(geometry.between(line.start, line.end, share) for share in (load.start, last))
            force = load.value
            if not load.concentrated:
                mean = load.value if load.end_value is None else (load.value + load.end_value) / 2
                force = mean * length * (load.end - load.start)
            self._patterns[load.pattern] += force * self._spread(ends)

    def _add_area(self, area: Area, openings: list[Area]) -> None:
        top = geometry.bottom_and_top(area.corners)[1]
        sizes = geometry.size(area) * self._solid_spread(area, openings)
        if section := area.section:
            self.counts[self._layout.storey(top) - self._lowest]["walls" if geometry.is_wall(area) else "slabs"] += 1
            self._add_own(area_material(section), product(section.factors, area.factors), section.thickness * sizes)
        for load in area.loads:
            self._patterns[load.pattern] += load.value * sizes

    def _solid_spread(self, area: Area, openings: list[Area]) -> Array:
        """The sums for a unit load on an area, less the parts that fall into its openings."""
        spread = self._spread(area.corners)
        if (lost := 1 - geometry.solid_share(area, openings)) <= 0:
            return spread
        parts = [1 - geometry.solid_share(area, [opening]) for opening in openings]
        bottom, top = geometry.bottom_and_top(area.corners)
        for opening, part in zip(openings, parts, strict=True):
            corners = tuple((x, y, min(max(z, bottom), top)) for x, y, z in opening.corners)
            spread = spread - lost * part / sum(parts) * self._spread(corners)
        return spread
