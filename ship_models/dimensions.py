"""The dimensions of a floating condition that rules ask for, and where each comes from."""

import copy
import itertools
from collections.abc import Iterator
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
# The shortest and longest waterline, as shares of the length between perpendiculars.
_WATERLINES = (0.9, 1.1)
# In metres: two values of a dimension that are this close are one.
_SAME = 1e-6

Size = tuple[tuple[str, float], ...]
"""Values of dimensions, by name, in place of those that `Dimensions` takes by itself."""


@frozen(eq=False, slots=False)
class Dimensions:
    """In metres, at the nominal waterline. One that cannot be known raises `MissingInput`."""

    particulars: Particulars
    hydrostatics: Hydrostatics
    hull: Hull | None = None
    deck_edge: Floats | None = None
    assumed: set[Note] = field(factory=set, init=False)
    """What has stood in for an input so far. A stand-in is recorded only when a rule reads it."""
    doubts: dict[str, tuple[float, ...]] = field(factory=dict, init=False)
    """The other values that each dimension may have, of those that have been read so far."""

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
        """The greatest of `lengths`."""
        return max(self.lengths)

    @property
    def shortest_length(self) -> float:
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
            return self._in_doubt("length", self.hull.length, afloat)
        whole = float(np.ptp(self.hull.bounds[:, 0]))
        if _SHORTEST * afloat <= stated <= (1 + _ROUNDING) * whole:
            return (stated,)
        self._contradicted("length")
        return self._in_doubt("length", stated, whole, afloat)

    @property
    def breadth(self) -> float:
        """Moulded: the greatest of `breadths`."""
        return max(self.breadths)

    @cached_property
    def breadths(self) -> tuple[float, ...]:
        """The stated one if the hull bears it out, or else each that the breadth may be."""
        stated = self.particulars.metres("breadth")
        if self.hull is None:
            return (self.stated("breadth"),)
        afloat, whole = float(self._waterline[1]), float(np.ptp(self.hull.bounds[:, 1]))
        if stated is None:
            text = f"the breadth is the hull's greatest, {whole:.4g} m, or its waterline's, "
            self.assume("particulars.breadth", text + "whichever is safer")
            return self._in_doubt("breadth", whole, afloat)
        if not self.breadth_fits_hull:
            self._contradicted("breadth")
            return self._in_doubt("breadth", stated, whole, afloat)
        least = stated / (1 - _ROUNDING)
        if least >= whole or least >= (moulded := self._breadth_to_deck()):
            return (stated,)
        text = f"the breadth is the stated {stated:.4g} m or the hull's {moulded:.4g} m up to its "
        self.assume("particulars.breadth", text + "deck edge, whichever is safer")
        return self._in_doubt("breadth", stated, moulded)

    @property
    def breadth_fits_hull(self) -> bool:
        """Whether one is stated, and lies between the waterline's and the hull's greatest."""
        if self.hull is None or (stated := self.particulars.metres("breadth")) is None:
            return False
        afloat, whole = self._waterline[1], np.ptp(self.hull.bounds[:, 1])
        return bool((1 - _ROUNDING) * afloat <= stated <= (1 + _ROUNDING) * whole)

    def _breadth_to_deck(self) -> float:
        assert self.hull is not None
        points = self.hull.triangles.reshape(-1, 3)
        if (edge := self.deck_edge) is not None:
            points = np.vstack([edge, points[points[:, 2] <= edge[:, 2].min()]])
        return float(np.ptp(points[:, 1]))

    @property
    def depth(self) -> float:
        """The least of `depths`."""
        return min(self.depths)

    @cached_property
    def depths(self) -> tuple[float, ...]:
        """The stated one if the deck edge is as high, or else each that the depth may be."""
        if self.hull is None or self.deck_edge is None:
            return (self.stated("depth"),)
        x, _, z = self.deck_edge[self.deck_edge[:, 0].argsort()].T
        lowest, amidships = float(z.min()), float(np.interp(self.hull.midship, x, z))
        if (stated := self.particulars.metres("depth")) is None:
            text = f"the depth is to the deck edge's lowest point, {lowest:.4g} m, or to the deck "
            self.assume("particulars.depth", text + "edge amidships, whichever is safer")
            return self._in_doubt("depth", lowest, amidships)
        if stated <= (1 + _ROUNDING) * amidships:
            return (stated,)
        if stated > (1 + _ROUNDING) * self.hull.bounds[1, 2]:
            self._contradicted("depth")
            return self._in_doubt("depth", lowest, amidships)
        text = f"the depth is the stated {stated:.4g} m or the deck edge's {amidships:.4g} m "
        self.assume("particulars.depth", text + "amidships, whichever is safer")
        return self._in_doubt("depth", stated, amidships)

    def _contradicted(self, name: str) -> None:
        text = (
            f"the hull contradicts the {name} of {self.stated(name):.4g} m in [particulars], so "
            "the rules take its own where that is safer"
        )
        self.assumed.update(warned_of(f"particulars.{name}", text))

    def _in_doubt(self, name: str, *values: float) -> tuple[float, ...]:
        """Return the distinct values, and record all but the one that the property `name` takes."""
        kept: list[float] = []
        for value in values:
            if all(abs(value - each) > _SAME for each in kept):
                kept.append(value)
        if len(kept) > 1:
            taken = min(kept) if name == "depth" else max(kept)
            self.doubts[name] = tuple(each for each in kept if each != taken)
        return tuple(kept)

    def other_sizes(self) -> Iterator[Size]:
        """Yield every other combination of the values in `doubts`."""
        choices = [
            [(), *(((name, value),) for value in values)]
            for name, values in sorted(self.doubts.items())
        ]
        return filter(None, (sum(each, ()) for each in itertools.product(*choices)))

    def at_size(self, size: Size) -> "Dimensions":
        """Return them with these values in place of their own. They share all that is recorded."""
        narrowed = copy.copy(self)
        for name, value in size:
            object.__setattr__(narrowed, f"{name}s", (value,))
        return narrowed

    @property
    def waterline_length(self) -> float:
        return self.waterline_lengths[0]

    @cached_property
    def waterline_lengths(self) -> tuple[float, ...]:
        """The one that rules take; then, if it is not known, the least and greatest it may be."""
        if self.hull:
            return (float(self._waterline[0]),)
        if (stated := self.particulars.metres("waterline_length")) is not None:
            return (stated,)
        length = self.stated("length")
        text = "the waterline is as long as the length between perpendiculars, to within a tenth"
        self.assume("particulars.waterline_length", text)
        return length, *(share * length for share in _WATERLINES)

    @property
    def freeboard(self) -> float:
        """The least. With no hull, that of a deck with no sheer."""
        if self.hydrostatics.freeboard is not None:
            return float(self.hydrostatics.freeboard.magnitude)
        return self._under_flat_deck - max(map(abs, self.possible_trims)) / 2

    @property
    def possible_trims(self) -> list[float]:
        """The trim, with its bounds if it is only assumed."""
        if not (known := self.hydrostatics.possible_trims):
            text = 'the freeboard is that at level trim, as the GZ table has no "trim"'
            self.assumed.update(warned_of("condition.trim", text))
        return [float(each.magnitude) for each in known] or [0.0]

    @property
    def stern_freeboard(self) -> float:
        if self.hull is None or self.deck_edge is None or self.hydrostatics.trim is None:
            amidships = self._under_flat_deck
            if not self.hydrostatics.possible_trims:
                raise MissingInput('add "trim" to the condition')
            return amidships + min(self.possible_trims) / 2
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
