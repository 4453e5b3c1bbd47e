"""What a ship has in every condition besides its form."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.ship_models.damage.layout.spaces import Spaces
from righting.ship_models.hull.deck_edge import DeckEdge
from righting.ship_models.hull.hull import Hull
from righting.ship_models.hull.marks import Marks
from righting.ship_models.profile import Profile
from righting.ship_models.weights.tank import Tank


@frozen
class Opening:
    """A point through which the hull floods."""

    name: str
    at: tuple[float, float, float]
    weathertight: bool = False
    """Then it lets in no water as the ship rolls, but must be above the water at rest."""
    into: int | None = None
    """The space that it leads into. Once that is flooded, the opening does not matter."""


@frozen
class Deck:
    """An exposed area that ice gathers on. In metres."""

    area: float
    centre: tuple[float, float, float]


@frozen(eq=False)
class Arrangement:
    openings: Sequence[Opening] = ()
    deck_edge: DeckEdge | None = None
    profile: Profile | None = None
    decks: Sequence[Deck] = ()
    tanks: Mapping[str, Tank] = field(factory=dict)
    spaces: Spaces | None = None
    margin_line: Floats | None = None
    """Points on both sides."""

    def open_while(
        self, flooded: Collection[int] = (), weathertight: bool = False
    ) -> list[Opening]:
        """The openings of one kind that matter while these spaces are flooded."""
        return [
            each
            for each in self.openings
            if each.weathertight == weathertight and each.into not in flooded
        ]

    def marks(self, hull: Hull, flooded: Collection[int] | None = None) -> Marks:
        """For the intact hull, or for one with these spaces flooded."""

        def points(weathertight: bool) -> Floats | None:
            openings = self.open_while(flooded or (), weathertight)
            return np.array([opening.at for opening in openings]) if openings else None

        deck_edge = self.deck_edge.points if self.deck_edge else None
        if flooded is None:
            return Marks(hull, points(False), deck_edge, points(True))
        return Marks(hull, points(False), deck_edge, points(True), self.margin_line)
