"""The dimensions of a floating condition that rules ask for, and where each comes from."""

import copy
from functools import cached_property

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.rules import MissingInput
from righting.ship_models.form import Hydrostatics
from righting.ship_models.hull.hull import Hull
from righting.ship_models.particulars import Particulars

# A stated length under this share of the waterline's is not that between perpendiculars.
_SHORTEST = 0.9
# The share by which a stated breadth or depth may miss the hull's, as by plating or flare.
_ROUNDING = 0.02


@frozen(eq=False, slots=False)
class Dimensions:
    """In metres, at the nominal waterline. One that cannot be known raises `MissingInput`."""

    particulars: Particulars
    hydrostatics: Hydrostatics
    hull: Hull | None = None
    deck_edge: Floats | None = None
    assumed: set[Note] = field(factory=set, init=False)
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
        if self.hydrostatics.trim is None:
            self.assume("booklet.hydrostatics", "the trim is not known, and is taken as zero")
            return 0.0
        return float(self.hydrostatics.trim.magnitude)

    @property
    def length(self) -> float:
        """The greatest that the length may be, which is the safe side for most rules."""
        return max(self.lengths)

    @property
    def shortest_length(self) -> float:
        """The least that it may be, for the rules that a longer ship meets more easily."""
        return min(self.lengths)

    @cached_property
    def lengths(self) -> tuple[float, ...]:
        """The stated one if the hull bears it out, or else each that the length may be."""
        stated = self.particulars.metres("length")
        if self.hull is None:
            return (self.stated("length"),)
        afloat = self.waterline_length
        if stated is None:
            text = "the length is that of the hull or of its waterline, whichever is safer"
            self.assume("particulars.length", text)
            return self.hull.length, afloat
        whole = float(np.ptp(self.hull.bounds[:, 0]))
        if _SHORTEST * afloat <= stated <= (1 + _ROUNDING) * whole:
            return (stated,)
        return stated, self._contradicted("length", afloat if stated < afloat else whole)

    @property
    def breadth(self) -> float:
        """Moulded: the greatest of `breadths`, which is the safe side for all but the roll."""
        return max(self.breadths)

    @cached_property
    def breadths(self) -> tuple[float, ...]:
        """The stated one if the hull bears it out, or else each that the breadth may be."""
        stated = self.particulars.metres("breadth")
        if self.hull is None:
            return (self.stated("breadth"),)
        afloat, whole = float(self._waterline[1]), float(np.ptp(self.hull.bounds[:, 1]))
        if stated is None:
            text = f"the breadth is the hull's greatest, {whole:.4g} m, or for a roll its "
            self.assume("particulars.breadth", text + "waterline's if that is safer")
            return whole, afloat
        if (1 - _ROUNDING) * afloat <= stated <= (1 + _ROUNDING) * whole:
            return (stated,)
        return stated, self._contradicted("breadth", afloat if stated < afloat else whole)

    def with_breadth(self, breadth: float) -> "Dimensions":
        """Return them with one of `breadths` as the only one. They share all that is found."""
        narrowed = copy.copy(self)
        object.__setattr__(narrowed, "breadths", (breadth,))
        return narrowed

    @cached_property
    def depth(self) -> float:
        """As stated, unless that is above the deck; or else the lowest point of the deck edge."""
        if self.deck_edge is None:
            return self.stated("depth")
        heights = self.deck_edge[:, 2]
        if (stated := self.particulars.metres("depth")) is None:
            text = f"the depth is {heights.min():.4g} m, to the lowest point of the deck edge"
            self.assume("particulars.depth", text)
            return float(heights.min())
        if self.hull and stated > (1 + _ROUNDING) * (top := float(self.hull.bounds[1, 2])):
            return self._contradicted("depth", top)
        return stated

    def _contradicted(self, name: str, found: float) -> float:
        text = (
            f"the hull contradicts the {name} of {self.stated(name):.4g} m in [particulars], so "
            "the rules take its own where that is safer"
        )
        self.assumed.update(warned_of(f"particulars.{name}", text))
        return found

    @property
    def waterline_length(self) -> float:
        if self.hull:
            return float(self._waterline[0])
        if (stated := self.particulars.metres("waterline_length")) is not None:
            return stated
        length = self.stated("length")
        text = "the waterline is as long as the length between perpendiculars"
        self.assume("particulars.waterline_length", text)
        return length

    @property
    def freeboard(self) -> float:
        """The least. With no hull, that of a deck with no sheer."""
        if self.hydrostatics.freeboard is not None:
            return float(self.hydrostatics.freeboard.magnitude)
        return self._under_flat_deck - abs(self.trim) / 2

    @property
    def stern_freeboard(self) -> float:
        if self.hull is None or self.deck_edge is None:
            return self._under_flat_deck + self.trim / 2
        aftmost = self.deck_edge[self.deck_edge[:, 0].argmin()]
        return float(self.hull.heights_above(aftmost, self.draught, self.trim))

    @property
    def _under_flat_deck(self) -> float:
        amidships = self.depth - self.draught
        self.assume("hull", "the freeboard is that of a flat deck at the stated depth")
        return amidships

    @property
    def waterplane_area(self) -> float | None:
        area = self.hydrostatics.waterplane_area
        return None if area is None else float(area.magnitude)

    @cached_property
    def half_draught_breadth(self) -> float:
        """With no hull, the whole breadth stands in."""
        if self.hull and (cut := self.hull.waterplane(self.draught / 2, self.trim)).size:
            return float(np.ptp(cut[:, :, 1]))
        breadth = self.breadth
        self.assume("hull", "the breadth at half the draught is the whole breadth")
        return breadth

    @cached_property
    def _waterline(self) -> Floats:
        assert self.hull is not None
        return np.ptp(self.hull.waterplane(self.draught, self.trim), axis=(0, 1))
