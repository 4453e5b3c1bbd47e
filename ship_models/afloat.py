"""A batch of floating conditions, as rules see it."""

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.rules import MissingInput
from righting.engine.units import AREA, Quantity, metre, one, plain, radian, tonne
from righting.ship_models.condition import Condition
from righting.ship_models.curves.curve import Curve
from righting.ship_models.curves.levers import righting_curve
from righting.ship_models.dimensions import Dimensions, Size
from righting.ship_models.form import Buoyancy
from righting.ship_models.loading import Loading
from righting.ship_models.particulars import Particulars
from righting.ship_models.profile import Exposure
from righting.ship_models.seaway.inputs import Seaway
from righting.ship_models.ship import Ship

Derived = TypeVar("Derived")

SIDES = ("starboard", "port")
NEVER_FLOODS = Quantity(np.pi, radian)


def both_ways(values: Floats) -> Floats:
    """Values by loading, repeated for each side."""
    return np.concatenate([values] * len(SIDES))


@frozen(eq=False, slots=False, kw_only=True)
class Datum:
    """The nominal condition, and what follows from how it floats.

    A sample differs from it through its waterline and through its own random inputs.
    """

    ship: Ship
    condition: Condition
    loading: Loading
    buoyancy: Buoyancy
    dimensions: Dimensions
    angles: Mapping[str, float]
    """The nominal flooding and deck-edge angles: the lesser of the form's and the condition's."""
    exposure: Exposure | None
    narrowed_from: "Datum | None" = None
    """The same condition as it was given, if this one has other values of its dimensions."""
    size: Size = ()
    """Those values."""
    _narrowed: dict[Size, "Datum"] = field(factory=dict, init=False)

    @property
    def knows_kg(self) -> bool:
        return self.condition.kg is not None

    @property
    def seaway(self) -> Seaway:
        return self.condition.seaway or self.ship.seaway

    @cached_property
    def nominal(self) -> "Afloat":
        """Intact, as a batch of one. What is derived from it serves every sample."""
        return Afloat(self.loading, self.buoyancy, self)

    @property
    def as_given(self) -> "Afloat":
        """The nominal condition, with any doubt about its dimensions left open."""
        return self.narrowed_from.as_given if self.narrowed_from else self.nominal

    def at_size(self, size: Size) -> "Datum":
        """Return it with other dimensions. It is kept, with all that is derived from it."""
        if size not in self._narrowed:
            self._narrowed[size] = attrs.evolve(
                self, dimensions=self.dimensions.at_size(size), narrowed_from=self, size=size
            )
        return self._narrowed[size]

    def at_any(self, dimension: str) -> "Datum":
        """Return the one that serves every value of a dimension, for work that does not read it."""
        whole, size = self.narrowed_from or self, tuple(e for e in self.size if e[0] != dimension)
        return whole.at_size(size) if size else whole


@frozen(eq=False, slots=False)
class Afloat:
    """Each loading heeled to starboard, then each heeled to port.

    In either half heel is positive towards that side, so a rule is written for one side only.
    """

    loading: Loading
    buoyancy: Buoyancy
    datum: Datum
    _derived: dict[Hashable, Any] = field(factory=dict, init=False)
    _narrowed: dict[Size, "Afloat"] = field(factory=dict, init=False)

    @property
    def particulars(self) -> Particulars:
        return self.datum.dimensions.particulars

    @cached_property
    def gz(self) -> Curve:
        """Corrected for free surface."""
        return righting_curve(self.buoyancy, self.loading)

    @cached_property
    def gm(self) -> Quantity:
        """Upright, corrected for free surface."""
        gm = self.buoyancy.km - self.loading.kg - self.loading.free_surface_correction
        return Quantity(both_ways(gm), metre)

    @property
    def gm_error(self) -> Quantity | None:
        """How far out GM may be, where it is read from the slope of a table."""
        return Quantity(self.buoyancy.km_error, metre) if self.buoyancy.km_error else None

    @property
    def displacement(self) -> Quantity:
        return Quantity(both_ways(self.loading.displacement), tonne)

    @property
    def kg(self) -> Quantity:
        """Solid."""
        if not self.datum.knows_kg:
            raise MissingInput('add "kg" to the condition')
        return Quantity(both_ways(self.loading.kg), metre)

    @property
    def free_surface_correction(self) -> Quantity:
        return Quantity(both_ways(self.loading.free_surface_correction), metre)

    @cached_property
    def draught(self) -> Quantity:
        """Amidships. That of a sample which does not float is small, so that it can divide."""
        nominal = self.datum.dimensions.draught
        draughts = nominal if self.buoyancy.draught is None else self.buoyancy.draught
        return Quantity(both_ways(np.maximum(draughts, np.full(len(self.loading.kg), 1e-3))), metre)

    @property
    def freeboard(self) -> Quantity:
        """The least, upright. A sample that trims further loses as much as one end does."""
        sizes = self.datum.dimensions
        further = np.abs(self._possible_trims).max(axis=0) - max(map(abs, sizes.possible_trims))
        return self._less_sinkage(sizes.freeboard - np.maximum(further, 0) / 2)

    @property
    def stern_freeboard(self) -> Quantity:
        sizes = self.datum.dimensions
        nominal = sizes.stern_freeboard
        by_the_bow = self._possible_trims.min(axis=0) - min(sizes.possible_trims)
        return self._less_sinkage(nominal + by_the_bow / 2)

    @property
    def _possible_trims(self) -> Floats:
        """By bound and member of the batch."""
        known = [both_ways(each) for each in self.buoyancy.possible_trims]
        return np.array(known or self.datum.dimensions.possible_trims)

    @property
    def trim(self) -> Quantity:
        """Positive by the bow. It is zero if the form cannot tell it."""
        return Quantity(self._trim, metre)

    @property
    def _trim(self) -> Floats | float:
        trim = self.buoyancy.trim
        return self.datum.dimensions.trim if trim is None else both_ways(trim)

    def _less_sinkage(self, height: Floats | float) -> Quantity:
        return Quantity(height + self.datum.dimensions.draught, metre) - self.draught

    @property
    def length(self) -> Quantity:
        """Between perpendiculars. Like the other dimensions, it is one value for the batch."""
        return Quantity(self.datum.dimensions.length, metre)

    @property
    def shortest_length(self) -> Quantity:
        """The least that the length may be, where it is not stated or the hull contradicts it."""
        return Quantity(self.datum.dimensions.shortest_length, metre)

    @property
    def waterline_length(self) -> Quantity:
        return Quantity(self.datum.dimensions.waterline_length, metre)

    @property
    def breadth(self) -> Quantity:
        return Quantity(self.datum.dimensions.breadth, metre)

    def at_each_size(self, function: Callable[["Afloat"], Derived]) -> list[Derived]:
        """Return its result for this batch, and for each other size that the ship may have.

        A length, breadth or depth counts as in doubt once anything has read it.
        """
        own, dimensions = function(self), self.datum.dimensions
        if not dimensions.doubts or self.datum.narrowed_from:
            return [own]
        found: dict[Size, Derived] = {}
        # The function may read a further dimension at another size.
        while new := [size for size in dimensions.other_sizes() if size not in found]:
            found.update({size: function(self._at_size(size)) for size in new})
        return [own, *(found[size] for size in sorted(found))]

    def _at_size(self, size: Size) -> "Afloat":
        if size not in self._narrowed:
            narrowed = attrs.evolve(self, datum=self.datum.at_size(size))
            object.__setattr__(narrowed, "gz", self.gz)
            self._narrowed[size] = narrowed
        return self._narrowed[size]

    @cached_property
    def with_other_waterlines(self) -> list["Afloat"]:
        """The batch with the shortest and longest waterline, if that length is not known."""
        sizes = self.datum.dimensions
        if sizes.hull or sizes.particulars.length is None:
            return []
        others = ((("waterline_length", each),) for each in sizes.waterline_lengths[1:])
        return [attrs.evolve(self, datum=self.datum.at_size(size)) for size in others]

    @property
    def depth(self) -> Quantity:
        return Quantity(self.datum.dimensions.depth, metre)

    @property
    def block_coefficient(self) -> Floats:
        """On the waterline's length."""
        block = self.waterline_length * self.breadth * self.draught
        return plain(self.displacement / self.particulars.water_density / block, one)

    @property
    def has_openings(self) -> bool:
        return not np.isnan(self.loading.flooding_angle[0])

    @cached_property
    def flooding_angle(self) -> Quantity:
        """The lesser of the condition's own and the form's; 180° if there is neither."""
        if self.has_openings:
            return self._angle("flooding_angle")
        key = "opening" if self.datum.ship.hull else "condition.flooding_angle"
        self.assume(key, "no opening or flooding angle is given, so the ship floods at no heel")
        return NEVER_FLOODS

    @cached_property
    def deck_edge_angle(self) -> Quantity:
        """The lesser of the condition's own and the form's."""
        if np.isnan(self.loading.deck_edge_angle[0]):
            raise MissingInput(
                'add "deck_edge_angle" to the condition, or "deck_edge_angles" to [booklet]'
            )
        if (edge := self.datum.ship.arrangement.deck_edge) and edge.given is None:
            self.assume("deck_edge", "the deck edge is the one that was found on the hull")
        return self._angle("deck_edge_angle")

    def _angle(self, name: str) -> Quantity:
        """A sample's own error of the angle applies to whichever of the two is less."""
        sampled, stated = (
            both_ways(getattr(self.loading, name)),
            getattr(self.datum.condition, name),
        )
        if name not in self.datum.angles:
            return Quantity(sampled, radian)
        least = getattr(self.buoyancy, name)
        if stated is not None:
            least = np.minimum(np.inf if least is None else least, plain(stated, radian))
        if least is None:
            # Every opening leads into a space that damage has flooded.
            return Quantity(np.full_like(sampled, np.pi), radian)
        return Quantity(least - self.datum.angles[name] + sampled, radian)

    @cached_property
    def windage(self) -> tuple[Quantity, Quantity] | None:
        """Area and lever."""
        area, lever = self.loading.windage, self.loading.windage_lever
        if np.isnan(area[0]):
            return None
        if (exposure := self.datum.exposure) and (draught := self.buoyancy.draught) is not None:
            nominal = np.array(exposure.draught)
            area = area * exposure.area(draught) / max(float(exposure.area(nominal)), 1e-12)
            lever = lever + exposure.lever(draught) - exposure.lever(nominal)
        return Quantity(both_ways(area), AREA.unit), Quantity(both_ways(lever), metre)

    def gradient_factor(self, height: Quantity, power: float) -> Floats | None:
        """The moment of a pressure that goes as (h / height)ᵖ, over that of a uniform one.

        None unless the windage comes from a profile.
        """
        if self.datum.exposure is None or self.buoyancy.draught is None:
            return None
        mean = self.datum.exposure.mean_height_to(power, self.buoyancy.draught)
        return both_ways(mean) / height.m_as(metre) ** power

    def margin_line_height(self, heel: Quantity) -> Quantity:
        """Its least, above the water."""
        if (heights := self.buoyancy.margin_line) is None:
            raise MissingInput('add [margin_line], with its "points" or the "bulkhead_deck"')
        heels, rows = self.buoyancy.heels, np.vstack([heights, heights[:, ::-1]])
        place = np.interp(plain(heel, radian), heels, np.arange(len(heels)))
        low, row = np.minimum(place.astype(np.intp), len(heels) - 2), np.arange(len(rows))
        rise = rows[row, low + 1] - rows[row, low]
        return Quantity(rows[row, low] + (place - low) * rise, metre)

    @property
    def heel_at_rest(self) -> float | None:
        """Of a batch of one, positive to starboard; None if it capsizes.

        It is on the side that the upright lever turns the ship to, or else to starboard.
        """
        side = int(self.gz.at(Quantity(0.0, radian)).magnitude[0] > 1e-9)
        if not self.gz.peak().arm.magnitude[side] > 1e-9:
            return None
        heel = float(self.gz.positive_range().start.magnitude[side])
        return 0.0 - heel if side else heel

    @cached_property
    def lowest_weathertight(self) -> str:
        """Of a batch of one with a hull: the weathertight opening that is nearest the water."""
        ship, sizes = self.datum.ship, self.datum.dimensions
        assert ship.hull is not None
        openings = ship.arrangement.open_while(weathertight=True)
        points, heel = np.array([each.at for each in openings]), self.heel_at_rest or 0.0
        heights = ship.hull.heights_above(points, sizes.draught, sizes.trim)
        return openings[int((heights * np.cos(heel) + points[:, 1] * np.sin(heel)).argmin())].name

    def assume(self, key: str, text: str) -> None:
        """Record that a rule takes something in place of `key`. The text may not vary by sample."""
        self.datum.dimensions.assume(key, text)

    def derive(self, function: Callable[["Afloat", Any], Derived], inputs: Hashable) -> Derived:
        """`function(self, inputs)`, computed once for all the rules that ask."""
        if (function, inputs) not in self._derived:
            self._derived[function, inputs] = function(self, inputs)
        return self._derived[function, inputs]
