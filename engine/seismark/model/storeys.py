"""Storeys, and the shear springs of a storey model."""

from attrs import frozen

from seismark.model.geometry import Direction
from seismark.model.keys import ALL, Faults, Selector, key
from seismark.units import FORCE, GRAVITY, LENGTH, MASS, MASS_INERTIA, PRESSURE, RATIO, STIFFNESS, Quantity, si

MOST_STOREYS = 200


@frozen(kw_only=True)
class FloorLoads:
    """The permanent and imposed loads per area of one floor."""

    dead: Quantity = key(
        "Permanent load, the structure's own weight included", PRESSURE, least="0.1 kPa", most="200 kPa"
    )
    live: Quantity = key("Imposed load", PRESSURE, default="0 kPa", least=0, most="200 kPa")
    live_share: float = key("Share of the imposed load that acts in an earthquake", RATIO, default=0.3, least=0, most=1)
    mass_share: float | None = key(
        "Share of the imposed load that counts as mass", RATIO, default=None, least=0, most=1, absent="the same"
    )

    @property
    def gravity(self) -> float:
        return float(si(self.dead) + self.live_share * si(self.live))

    @property
    def share_as_mass(self) -> float:
        """The share of the imposed load that the seismic mass holds."""
        return self.live_share if self.mass_share is None else self.mass_share

    @property
    def mass(self) -> float:
        """The seismic mass per area."""
        return float(si(self.dead) + self.share_as_mass * si(self.live)) / GRAVITY


@frozen(kw_only=True)
class Storey:
    """One storey, with the floor above it."""

    name: str = key("Name of the storey and of the floor above it", default="")
    height: Quantity = key("Storey height", LENGTH, least="0.1 m", most="200 m")
    mass: Quantity | None = key("Seismic mass of the floor above", MASS, default=None, least="1 kg", most="1e6 t")
    weight: Quantity | None = key("Seismic weight of the floor above", FORCE, default=None, least="10 N", most="1e7 kN")
    loads: FloorLoads | None = key("Loads on the floor above, which give its mass and load the frame", default=None)
    repeat: int = key("Number of such storeys", default=1, least=1, most=MOST_STOREYS, assumed=False)
    centre: tuple[Quantity, Quantity] | None = key("Mass centre in plan", LENGTH, default=None)
    inertia: Quantity | None = key("Polar inertia about the mass centre", MASS_INERTIA, default=None, above=0)

    def problems(self) -> Faults:
        if sum(value is not None for value in (self.mass, self.weight, self.loads)) > 1:
            yield "", "give either 'mass' or 'weight' or 'loads' for the floor above this storey."
        if self.name and self.repeat > 1:
            yield "name", "repeated storeys cannot share a name. List each, or remove the name."

    @property
    def gives_mass(self) -> bool:
        return any(value is not None for value in (self.mass, self.weight, self.loads))

    def floor_mass(self, area: float) -> float:
        if self.loads:
            return self.loads.mass * area
        return float(si(self.weight) / GRAVITY if self.weight is not None else si(self.mass or 0.0))


@frozen(kw_only=True)
class Springs:
    """Shear springs between the floors, which stand for a storey's lateral system."""

    direction: Direction = key("Direction in which the springs resist")
    storeys: Selector = key("Storeys that hold the springs", default=ALL, assumed=False)
    stiffness: tuple[Quantity, ...] = key("Shear stiffness, one value or one a storey", STIFFNESS, least="1 N/m")
    strength: tuple[Quantity, ...] | None = key("Yield shear", FORCE, default=None, above=0, absent="elastic")
    hardening: tuple[float, ...] = key("Post-yield over initial stiffness", RATIO, default=(0.0,), least=0, below=1)
    at: Quantity | None = key("Plan coordinate of the springs, across their direction", LENGTH, default=None)
