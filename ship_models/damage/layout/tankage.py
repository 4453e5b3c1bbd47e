"""Which space each tank lies in, and so what a damage spills and lets the sea into."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import numpy as np
from attrs import frozen

from righting.engine.errors import InputError
from righting.ship_models.damage.flooded import Flooded, Forest
from righting.ship_models.damage.layout.spaces import Part, Space, Spaces
from righting.ship_models.hull.body import Body
from righting.ship_models.weights.item import CENTRE, Item
from righting.ship_models.weights.tank import Interior, Shape, Tank

# The permeability that the regulations give a space for liquids.
_OF_A_TANK = 0.95
# What of a tank the sea may fail to refill: as a share of the tank, or else of the hull.
_SLACK, _TRIFLE = 0.01, 2e-4


@frozen(eq=False, slots=False)
class Tankage:
    """The tanks of one condition."""

    spaces: Spaces
    items: Sequence[Item]
    """All of the condition's, liquid or not."""
    homes: Mapping[str, int]
    """The space that each tank lies in, if any."""
    shapes: Mapping[str, Shape]

    @classmethod
    def of(cls, spaces: Spaces, tanks: Mapping[str, Tank], items: Sequence[Item]) -> "Tankage":
        """Raises `InputError` for a tank that would lose liquid which the sea cannot replace."""
        filled, homes, shapes = {item.name for item in items if item.filling}, {}, {}
        for name, tank in tanks.items():
            if (found := spaces.derive(_home, name, tank.space)) is None:
                continue
            home, dry = found
            if dry <= max(_SLACK * tank.space.capacity, _TRIFLE * spaces.hull.volume):
                homes[name] = home
                if isinstance(tank.space, Shape):
                    shapes[name] = tank.space
            elif name in filled:
                raise InputError(
                    f'tank "{name}" is breached with "{spaces.each[home].name}", but the sea would '
                    f"not refill {dry:.4g} m³ of it; give it a [[compartment]] of its own name and "
                    'size, with use = "liquid", or divide it at the bulkheads'
                )
        return cls(spaces, items, homes, shapes)

    def spilt(self, flooded: Collection[int], whole: Collection[str] = ()) -> list[Item]:
        """Return the contents of each tank in a flooded space, but for those that stay `whole`."""
        return [
            each
            for each in self.items
            if each.filling and self.homes.get(each.name) in flooded and each.name not in whole
        ]

    def inner_tanks(self, flooded: Collection[int]) -> list[str]:
        """Return the tanks inside these spaces, which need not be breached with them."""
        filled = {item.name for item in self.items if item.filling}
        return [
            name
            for name, home in self.homes.items()
            if home in flooded and name != (space := self.spaces.each[home]).name
            if (
                self.shapes[name].body.volume < (1 - _SLACK) * space.body.volume
                if name in self.shapes
                else name in filled
            )
        ]

    @cached_property
    def of_unknown_contents(self) -> frozenset[int]:
        """The spaces for liquids whose contents the condition's weights do not give as a filling.

        A condition that fills any tank, or is the lightship alone, lists every tank that is not
        empty, unless a plain item of it lies in a space for liquids.
        """
        is_light = self.items and all(item.is_lightship for item in self.items)
        if not (is_light or any(item.filling is not None for item in self.items)):
            return self._for_liquids
        solids = (i for i in self.items if i.filling is None and not i.is_lightship)
        centres = ([i.figures[axis] for axis in CENTRE] for i in solids if i.figures["mass"] > 0)
        occupied = {n for c in centres if (n := self.spaces.holding(np.array(c))) is not None}
        empty = self.taken_as_empty(occupied)
        return frozenset(self.spaces.numbers[e.name] for e in empty if e.use == "liquid" or e.oil)

    def taken_as_empty(self, flooded: Collection[int]) -> list[Space]:
        """Return those of these spaces that are for liquids or hold a tank, with no filling."""
        given = {self.homes.get(item.name) for item in self.items if item.filling is not None}
        return [self.spaces.each[n] for n in sorted(self._for_liquids & set(flooded) - given)]

    @cached_property
    def _for_liquids(self) -> frozenset[int]:
        own = (n for n, space in enumerate(self.spaces.each) if space.use == "liquid" or space.oil)
        return frozenset([*own, *self.homes.values()])

    def flooded(self, permeabilities: Mapping[int, float], whole: Collection[str] = ()) -> Flooded:
        """Return the hull less these shares of these spaces.

        The sea fills a tank's share of each breached tank in them, and none of a `whole` one.
        """
        further = []
        for name, shape in self.shapes.items():
            if (share := permeabilities.get(self.homes[name])) is not None:
                own = 0.0 if name in whole else max(min(shape.permeability, _OF_A_TANK), share)
                further += [(shape.body, own - share)] * (own != share)
        if not further:
            return self.spaces.flooded(permeabilities)
        spaces = [(self.spaces.each[n].body, share) for n, share in permeabilities.items()]
        bodies, shares = zip(*spaces, *further, strict=True)
        forest = self.spaces.derive(_forest, bodies)
        return Flooded.of(self.spaces.hull, forest, dict(enumerate(shares)))


def _forest(spaces: Spaces, bodies: Sequence[Body]) -> Forest:
    return Forest.of(spaces.hull, bodies)


def _home(spaces: Spaces, name: str, tank: Interior) -> tuple[int, float] | None:
    """Its space, and the volume of it that flooding that space leaves dry."""
    named, capacity = spaces.numbers.get(name), tank.capacity
    if isinstance(tank, Shape):
        body = tank.body
        shared = np.array([_shared(body, space) for space in spaces.each])
        home = int(shared.argmax()) if named is None else named
        if named is None and shared[home] <= _SLACK * body.volume:
            return None
        return home, body.volume - float(shared[home])
    # A table gives no shape. The name comes first, as an L-shaped tank's centre may lie outside it.
    found = spaces.holding(tank.holding(capacity).centre) if named is None else named
    if found is None:
        return None
    space = spaces.each[found]
    share = min(max(space.permeabilities) / _OF_A_TANK, 1.0)
    return found, capacity - share * min(capacity, space.body.volume)


def _shared(tank: Body, space: Space) -> float:
    """Their common volume. It is exact if either is a box cut from the hull, or else too great."""
    return sum(
        min(Part(tank.triangles, part.extent).volume, Part(part.triangles, tank.bounds).volume)
        for part in space.parts
        if (
            np.minimum(part.extent[1], tank.bounds[1]) > np.maximum(part.extent[0], tank.bounds[0])
        ).all()
    )
