"""What a ship's subdivision index is calculated for. Lengths in metres, masses in tonnes."""

import numpy as np
from attrs import evolve, frozen

from righting.engine.arrays import Floats
from righting.ship_models.hull.hull import Hull

DRAUGHTS = ("deepest", "partial", "light")


@frozen
class IndexLoading:
    """The intact ship, upright at one of the subdivision's waterlines."""

    kind: int
    """Its place in `DRAUGHTS`."""
    draught: float
    trim: float
    kg: float
    """Corrected for free surface."""

    def weight(self, hull: Hull) -> tuple[float, Floats]:
        """The displacement, and its centre."""
        slope = self.trim / hull.length
        wetted = hull.below(self.draught - slope * hull.midship, slope)
        x, y, z = wetted.centre
        return wetted.volume * hull.water_density, np.array([x - (self.kg - z) * slope, y, self.kg])

    def gm(self, hull: Hull) -> float:
        km = hull.at_waterline(self.draught, self.trim).km
        assert km is not None
        return float(km.magnitude) - self.kg


@frozen(kw_only=True)
class Subdivision:
    ship_type: str
    length: float
    aft_terminal: float
    loadings: tuple[IndexLoading, ...]
    """The deepest comes first."""
    collision_bulkhead: float | None = None
    persons: float | None = None
    passengers: float | None = None
    lifeboat_places: float | None = None
    survival_craft_moment: float | None = None

    @property
    def forward_terminal(self) -> float:
        return self.aft_terminal + self.length

    @property
    def deepest(self) -> IndexLoading:
        return self.loadings[0]

    @property
    def carries_passengers(self) -> bool:
        return self.ship_type == "passenger"

    def raised(self, rise: float) -> "Subdivision":
        """Return it with every loading's KG so much higher."""
        return evolve(self, loadings=tuple(evolve(e, kg=e.kg + rise) for e in self.loadings))

    def carries(self, persons: float) -> bool:
        """Whether it is a passenger ship with at least so many on board."""
        return self.persons is not None and self.persons >= persons
