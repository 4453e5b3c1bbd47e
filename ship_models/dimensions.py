"""The dimensions of a floating condition that rules ask for, and where each comes from."""

from functools import cached_property

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.rules import MissingInput
from righting.ship_models.form import Hydrostatics
from righting.ship_models.hull.hull import Hull
from righting.ship_models.particulars import Particulars


@frozen(eq=False, slots=False)
class Dimensions:
    """In metres, at the nominal waterline. One that cannot be known raises `MissingInput`."""

    particulars: Particulars
    hydrostatics: Hydrostatics
    hull: Hull | None = None
    deck_edge: Floats | None = None
    assumed: set[Assumption] = field(factory=set, init=False)
    """What has stood in for an input so far. A stand-in is recorded only when a rule reads it."""

    def assume(self, key: str, text: str) -> None:
        self.assumed.add(Assumption(key, text))

    def stated(self, name: str) -> float:
        if (value := self.particulars.metres(name)) is None:
            raise MissingInput(f'add "{name}" to [particulars]')
        return value

    @property
    def draught(self) -> float:
        if self.hydrostatics.draught is None:
            raise MissingInput('add "draught" to the condition')
        return float(self.hydrostatics.draught.magnitude)

    @property
    def trim(self) -> float:
        return 0.0 if self.hydrostatics.trim is None else float(self.hydrostatics.trim.magnitude)

    @property
    def length(self) -> float:
        """As stated, or else the waterline's."""
        if self.particulars.length is None and self.hull:
            return self.waterline_length
        return self.stated("length")

    @property
    def breadth(self) -> float:
        """As stated, or else the waterline's."""
        if self.particulars.breadth is None and self.hull:
            return float(self._waterline[1])
        return self.stated("breadth")

    @property
    def depth(self) -> float:
        """As stated, or else the lowest point of the deck edge."""
        if self.particulars.depth is None and self.deck_edge is not None:
            return float(self.deck_edge[:, 2].min())
        return self.stated("depth")

    @property
    def waterline_length(self) -> float:
        """With no hull, the length between perpendiculars stands in."""
        return float(self._waterline[0]) if self.hull else self.stated("length")

    @property
    def freeboard(self) -> float:
        """The least. With no hull, that of a deck with no sheer."""
        if self.hydrostatics.freeboard is not None:
            return float(self.hydrostatics.freeboard.magnitude)
        return self.depth - self.draught - abs(self.trim) / 2

    @property
    def stern_freeboard(self) -> float:
        if self.hull is None or self.deck_edge is None:
            return self.depth - self.draught + self.trim / 2
        aftmost = self.deck_edge[self.deck_edge[:, 0].argmin()]
        return float(self.hull.heights_above(aftmost, self.draught, self.trim))

    @property
    def waterplane_area(self) -> float | None:
        area = self.hydrostatics.waterplane_area
        return None if area is None else float(area.magnitude)

    @cached_property
    def half_draught_breadth(self) -> float:
        """With no hull, the whole breadth stands in."""
        if self.hull and (cut := self.hull.waterplane(self.draught / 2, self.trim)).size:
            return float(np.ptp(cut[:, :, 1]))
        return self.breadth

    @cached_property
    def _waterline(self) -> Floats:
        assert self.hull is not None
        return np.ptp(self.hull.waterplane(self.draught, self.trim), axis=(0, 1))
