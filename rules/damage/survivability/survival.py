"""The significant wave height that a ship survives with one set of spaces flooded."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.rules.damage.criteria import damage_provisos
from righting.rules.damage.survivability.collisions import PORT, STARBOARD
from righting.ship_models.afloat import Afloat
from righting.ship_models.condition import Condition
from righting.ship_models.curves.splines import both_sides
from righting.ship_models.damage.deck_water import DeckWater, Laden
from righting.ship_models.damage.flooded import Flooded
from righting.ship_models.damage.layout.spaces import Space, Spaces
from righting.ship_models.damage.layout.tankage import Tankage
from righting.ship_models.damage.listed_marks import ListedMarks
from righting.ship_models.damage.residual import HEELS
from righting.ship_models.files.compartments import USES
from righting.ship_models.floated import Floated
from righting.ship_models.hull import kernel
from righting.ship_models.hull.floating import CannotFloat, FloatingHull
from righting.ship_models.hull.flotation import HullFlotation, gravity_of
from righting.ship_models.weights.item import Tally, liquids_of

Relation = Callable[[float, Floats], Floats]
"""The critical wave height from h and f, in metres."""

RELATIONS: Mapping[str, Relation] = {
    "1996": lambda head, freeboard: np.full_like(freeboard, (head / 0.085) ** (1 / 1.3)),
    "harder": lambda head, freeboard: 2.221 * math.log(head) - 0.635 * freeboard + 4.676,
}
LOST = -math.inf
"""The critical wave height of a ship that does not survive in calm water."""
HIGHEST_KNOWN_SEA = 4.0

_HEELS = both_sides(HEELS)
_FULL_LEVER, _FULL_RANGE = 0.12, math.radians(16)
_UPRIGHT, _SAME_HEIGHT = 1e-6, 1e-3


def residual_wave_height(lever: float, extent: float) -> float:
    """What lies behind s in SOLAS II-1/7-2.3. As there, both targets met is survival in any sea."""
    share = min(lever / _FULL_LEVER, 1.0) * min(extent / _FULL_RANGE, 1.0)
    return math.inf if share == 1 else HIGHEST_KNOWN_SEA * share


def permeability(space: Space) -> float:
    """Return its own greatest; or that of its use, if its own is less than the use ever has."""
    own, usual = max(space.permeabilities), USES.get(space.use or "", (0.0,))
    return max(usual) if own < min(usual) else own


@frozen
class Outcome:
    wave_height: float
    """The most that it survives, apart from any water on deck."""
    balances: Mapping[int, Laden] = field(factory=dict)
    """With that water, at the critical heel to each side that was asked for or that it lists to."""
    deck_height: float = math.nan
    lists_to: int | None = None

    def critical_wave_heights(self, side: int, edges: Floats, relation: Relation) -> Floats:
        """`edges` are the deck's at mid-damage, by side and collision, about the hull's centre."""
        found = np.full(edges.shape[1], self.wave_height)
        for low in self.balances.keys() & {side, self.lists_to}:
            laden = self.balances[low]
            limit = relation(laden.head, laden.heights(edges[low])) if laden.head > 0 else 0.0
            found = np.minimum(found, np.maximum(limit, 0.0))
        return found


@frozen(eq=False, slots=False)
class Casualty:
    """One condition, to be flooded in many ways."""

    intact: Floated
    condition: Condition
    tankage: Tankage

    @property
    def spaces(self) -> Spaces:
        return self.tankage.spaces

    @cached_property
    def vehicle_decks(self) -> dict[int, float]:
        """The height of each ro-ro space's floor, if that is above the waterline."""
        return {
            number: float(space.extent[0, 2])
            for number, space in enumerate(self.spaces.each)
            if space.use == "ro-ro" and space.extent[0, 2] >= self.intact.datum.dimensions.draught
        }

    def outcomes(self, breaches: Sequence[tuple[frozenset[int], set[int]]]) -> list[Outcome]:
        return [self.outcome(*each) for each in breaches]

    def outcome(self, flooded: frozenset[int], sides: Collection[int]) -> Outcome:
        """`sides` are those on which collisions open this set."""
        hull = self._without(flooded)
        afloat = self._afloat(hull, flooded)
        if afloat is None or any((p.comparison.margin < 0).any() for p in damage_provisos(afloat)):
            return Outcome(LOST)
        start, end = afloat.gz.range_from_rest(afloat.flooding_angle)
        levers = afloat.gz.peak(start, end).arm.magnitude
        heights = np.array([*map(residual_wave_height, levers, (end - start).magnitude)])
        floors = {n: height for n, height in self.vehicle_decks.items() if n in flooded}
        if not floors:
            return Outcome(float(heights.min()))

        # A lesser heel may hold a greater head, so an opening does not move the critical one.
        heels = afloat.gz.peak(*afloat.gz.range_from_rest())[0].magnitude
        by_openings = float(heights[end.magnitude < heels].min(initial=math.inf))
        lowest = min(floors.values())
        deck = {number for number, height in floors.items() if height < lowest + _SAME_HEIGHT}
        displacement, gravity = float(afloat.loading.displacement[0]), gravity_of(afloat.loading)[0]
        gravity[2] += afloat.loading.free_surface_correction[0]
        water = DeckWater(
            self._without(flooded - deck), self._without(deck).inside, displacement, gravity
        )
        rest = afloat.heel_at_rest or 0.0
        lists_to = None if abs(rest) < _UPRIGHT else STARBOARD if rest > 0 else PORT
        balances = {}
        for side in {*sides} if lists_to is None else {*sides, lists_to}:
            heel = -heels[side] if side == PORT else heels[side]
            row = hull.sweep(displacement, gravity, np.array([heel]))[0]
            laden = water.balance(heel, row[kernel.PITCH], row[kernel.LEVEL])
            if laden is None or heels[side] <= 0:
                return Outcome(0.0)
            balances[side] = laden
        return Outcome(by_openings, balances, lowest, lists_to)

    def _without(self, numbers: Collection[int]) -> Flooded:
        return self.tankage.flooded({n: permeability(self.spaces.each[n]) for n in sorted(numbers)})

    def _afloat(self, hull: Flooded, flooded: frozenset[int]) -> Afloat | None:
        """Return the ship after damage as `check` floats it, at fewer heels; None if it is lost."""
        intact, lost = self.intact, self.tankage.spilt(flooded)
        marks = ListedMarks.of(intact.ship.arrangement.marks(hull, flooded))
        floated = attrs.evolve(intact, spilt=Tally.of(lost), flood_water=Tally.of(()))
        loading, slosh = floated.loading({}), None
        if loading.displacement[0] >= hull.greatest_displacement:
            return None
        if liquids := liquids_of([item for item in self.tankage.items if item not in lost]):
            try:
                _, slosh = FloatingHull(marks, liquids).settle(loading, _HEELS)
            except CannotFloat:
                return None
        flotation = HullFlotation(marks, _HEELS, slosh, intact.flotation.hydrostatics, ())
        return floated.afloat(flotation.buoyancy, {})
