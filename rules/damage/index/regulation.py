"""What a regulation supplies for the index of one ship."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
from attrs import evolve, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.rules import MissingInput
from righting.rules.damage.cases import MOST_UNASSIGNED, own_permeabilities, quoted
from righting.rules.damage.criteria import spaces_of
from righting.rules.damage.index.distributions import HIGHEST_REACH, Damages
from righting.ship_models.arrangement import Arrangement
from righting.ship_models.damage.layout.inner_tanks import InnerTanks
from righting.ship_models.damage.layout.spaces import LIGHT, PARTIAL, Part, Space, Spaces
from righting.ship_models.damage.layout.subdivision import IndexLoading, Subdivision
from righting.ship_models.damage.residual import Flooding, Residual
from righting.ship_models.files.compartments import USES
from righting.ship_models.hull.slicing import EVERYWHERE, extent_within
from righting.ship_models.ship import Ship

SHORTEST, SHORT = 80.0, 100.0
# The share of the hull's volume that may lie beyond the terminals, as a bulb or an overhang does,
# and of Ls that may lie beyond the hull.
_MOST_ASTRAY = 0.02


@frozen(eq=False, slots=False)
class Regulation(ABC):
    """Its members raise `MissingInput` or `NotApplicable`. Metres, tonnes and degrees."""

    ship: Ship
    inputs: Any

    weights: ClassVar[tuple[float, ...]]
    """Those of the partial indices, from the deepest draught."""
    distribution: ClassVar[type[Damages]]
    crosses_centreline: ClassVar[bool]
    judges_stages: ClassVar[bool]
    """Whether an intermediate stage of flooding has an s of its own."""

    @property
    def subdivision(self) -> Subdivision:
        if self.ship.subdivision is None:
            raise MissingInput("add [subdivision], with the ship's type, length and loadings")
        return self.ship.subdivision

    @property
    def spaces(self) -> Spaces:
        return spaces_of(self.ship)

    @cached_property
    def tanks(self) -> InnerTanks:
        return InnerTanks.of(self.spaces, self.ship.arrangement.tanks)

    @cached_property
    def arrangement(self) -> Arrangement:
        """The ship's, with the inner tanks among its spaces. Floodings are numbered by it."""
        return evolve(self.ship.arrangement, spaces=self.tanks.floodable)

    @cached_property
    def loadings(self) -> list[IndexLoading]:
        """The further trims apply at every draught: MSC.429(98)/Rev.2, on regulation 5-1.4."""
        stated = self.subdivision.loadings
        further = (evolve(stated[LIGHT], trim=trim) for trim in self.further_trims)
        return [e for e in dict.fromkeys([*stated, *further]) if e.kind < len(self.weights)]

    @property
    def further_trims(self) -> list[float]:
        return [each.trim for each in self.subdivision.loadings if each.kind == PARTIAL][1:]

    @cached_property
    def damages(self) -> Damages:
        """B is the hull's greatest breadth up to the deepest draught."""
        wetted = EVERYWHERE.copy()
        wetted[1, 2] = self.subdivision.deepest.draught
        breadth = np.ptp(extent_within(self.spaces.hull.triangles, wetted)[:, 1])
        return self.distribution(self.subdivision.length, float(breadth))

    @property
    @abstractmethod
    def required(self) -> float:
        """R."""

    @abstractmethod
    def v(self, height: float, draught: float) -> float:
        """The probability that a damage stays below a deck."""

    @abstractmethod
    def terms(self, floodings: Sequence[Flooding]) -> Floats:
        """What s needs to know of each flooding besides its curve, in the last dimension."""

    @abstractmethod
    def s(self, left: Residual, terms: Floats) -> tuple[Floats, Floats]:
        """By curve: as the final stage of flooding, and as an intermediate one."""

    def permeability(self, space: Space, loading: IndexLoading) -> float:
        """The compartment's own, but no less than the regulation gives its use."""
        return max(space.permeabilities[loading.kind], self._least_permeability(space, loading))

    def _least_permeability(self, space: Space, loading: IndexLoading) -> float:
        return USES[space.use][loading.kind] if space.use else 0.0

    def raised(self, rise: float) -> "Regulation":
        """Return it for the same ship with every KG of the subdivision so much higher."""
        return type(self)(evolve(self.ship, subdivision=self.subdivision.raised(rise)), self.inputs)

    @property
    def filling_stages(self) -> int:
        return 0

    def bow_damage(self, limits: Floats) -> float | None:
        """The x forward of which the ship must survive flooding, if there is such a rule."""
        return None

    def side_damages(self) -> list[frozenset[int]]:
        """The sets of spaces whose flooding it must survive, whatever their probability."""
        return []

    @property
    def prescribed_at(self) -> Sequence[int]:
        """The numbers of the loadings at which the bow and the side are damaged."""
        return range(len(self.loadings))

    def gaps(self) -> Iterator[str]:
        """What is left out that could lower the index, so that the ship cannot pass."""
        if (share := self.spaces.unassigned / self.spaces.hull.volume) > MOST_UNASSIGNED:
            yield (
                f"{share:.1%} of the hull is in no compartment, and so never floods; "
                f"add [[compartment]]s until at most {MOST_UNASSIGNED:.0%} is"
            )
        if self._has_wrong_terminals:
            yield f'{self._terminals}; correct "aft_terminal" and "length" in [subdivision]'
        if self._has_large_shapeless_tanks:
            yield f"{self._shapeless_tanks}; give each its shape, or a [[compartment]] of its own"

    def cautions(self) -> Iterator[Note]:
        subdivision, (aft, fore) = self.subdivision, self.spaces.hull.bounds[:, 0]
        if subdivision.length < SHORTEST and not subdivision.carries_passengers:
            yield f"it is for cargo ships of {SHORTEST:g} m or more; R is extrapolated"
        first, last = subdivision.aft_terminal, subdivision.forward_terminal
        is_off = max(abs(first - aft), abs(last - fore)) > 0.01 * subdivision.length
        if is_off and not self._has_wrong_terminals:
            yield self._terminals
        if not self.ship.arrangement.openings:
            text = "there is no [[opening]], so the hull is taken to be watertight to its top"
            yield from warned_of("opening", text)
        yield from self._of_permeabilities()
        if self.tanks.shapeless and not self._has_large_shapeless_tanks:
            yield from warned_of("compartment", self._shapeless_tanks)
        if any(space.connected for space in self.spaces.each):
            text = "cross-flooding ends within the time that the regulation allows"
            yield Assumption("compartment.connected_to", text)

    @property
    def _has_large_shapeless_tanks(self) -> bool:
        return sum(self.tanks.shapeless.values()) > MOST_UNASSIGNED * self.spaces.hull.volume

    @property
    def _shapeless_tanks(self) -> str:
        names = ", ".join(self.tanks.shapeless)
        return f"a tank with only a table is not tried dry in its flooded compartment: {names}"

    def _of_permeabilities(self) -> Iterator[Note]:
        def is_under(space: Space, least: Callable[[IndexLoading], float]) -> bool:
            return any(space.permeabilities[each.kind] < least(each) for each in self.loadings)

        spaces = self.spaces.each
        if raised := [s for s in spaces if is_under(s, partial(self.permeability, s))]:
            text = f"the regulation's permeability replaces the lower one of {quoted(raised)}"
            yield from warned_of("compartment.permeability", text)
        yield from own_permeabilities([s for s in spaces if s.use is None], min)

    @cached_property
    def _has_wrong_terminals(self) -> bool:
        """A short Ls lowers R, and a long one spends probability where there is no ship."""
        subdivision, hull = self.subdivision, self.spaces.hull
        ends = np.array([subdivision.aft_terminal, subdivision.forward_terminal])
        box = EVERYWHERE.copy()
        box[1, 2] = subdivision.deepest.draught + HIGHEST_REACH
        between = np.column_stack([ends, box[:, 1:]])
        whole, within = (Part(hull.triangles, each).volume for each in (box, between))
        empty = subdivision.length - np.ptp(ends.clip(*hull.bounds[:, 0]))
        return bool(max(1 - within / whole, empty / subdivision.length) > _MOST_ASTRAY)

    @property
    def _terminals(self) -> str:
        subdivision, (aft, fore) = self.subdivision, self.spaces.hull.bounds[:, 0]
        return (
            f"the terminals are at x = {subdivision.aft_terminal:.5g} and "
            f"{subdivision.forward_terminal:.5g} m, but the hull runs from {aft:.5g} to "
            f"{fore:.5g} m"
        )


def for_short_ship(required: float, length: float) -> float:
    """A cargo ship's R, which is eased up to 100 m."""
    if length > SHORT:
        return required
    return 1 - 1 / (1 + length / SHORT * required / (1 - required))


def heel_factor(heel: Floats, least: float, greatest: float) -> Floats:
    """K or C: 1 up to the least heel, and 0 from the greatest."""
    return np.sqrt(np.clip((greatest - heel) / (greatest - least), 0.0, 1.0))


def reserve(left: Residual, gz_max: Floats | float, extent: Floats | float) -> Floats:
    """The shares that GZmax and the range attain of these, each capped, and multiplied."""
    return np.minimum(left.gz_max / gz_max, 1.0) * np.minimum(left.range / extent, 1.0)
