"""The tanks among a ship's spaces and inside them, for an index, which has no fillings."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from attrs import frozen

from righting.ship_models.damage.layout.spaces import Part, Space, Spaces
from righting.ship_models.damage.layout.tankage import OF_A_TANK, SLACK, fills, home_of
from righting.ship_models.hull.body import Body
from righting.ship_models.weights.tank import Shape, Tank


class InnerTank(NamedTuple):
    """What of a tank lies in one space."""

    home: int
    space: Space


@frozen(eq=False, slots=False)
class InnerTanks:
    """A tank inside a flooded space takes no water, or all that it can.

    Each has two numbers after those of the spaces, one for either state. Flooding one of them
    corrects the permeability that the tank's volume has as a part of its space.
    """

    spaces: Spaces
    inner: Sequence[InnerTank]
    whole_spaces: frozenset[int]
    """The spaces that are themselves tanks."""
    shapeless: Mapping[str, float]
    """The capacity of each tank inside a space that has only a sounding table."""

    @classmethod
    def of(cls, spaces: Spaces, tanks: Mapping[str, Tank]) -> "InnerTanks":
        whole = {n for n, space in enumerate(spaces.each) if space.use == "liquid" or space.oil}
        inner, shapeless = [], {}
        for name, tank in tanks.items():
            if isinstance(tank.space, Shape):
                for home, piece in _pieces(spaces, name, tank.space).items():
                    if fills(Shape(piece.body), spaces.each[home]):
                        whole.add(home)
                    else:
                        inner.append(InnerTank(home, piece))
            elif found := spaces.derive(home_of, name, tank.space):
                if fills(tank.space, spaces.each[found[0]]):
                    whole.add(found[0])
                else:
                    shapeless[name] = tank.space.capacity
        return cls(spaces, inner, frozenset(whole), shapeless)

    @cached_property
    def floodable(self) -> Spaces:
        """The spaces, then each inner tank dry, and then each flooded."""
        if not self.inner:
            return self.spaces
        own = [each.space for each in self.inner]
        return Spaces(self.spaces.hull, [*self.spaces.each, *own, *own])

    def permeabilities(self, of_spaces: Sequence[float]) -> list[float]:
        """Return those of `floodable`, from those of the spaces."""
        around = [of_spaces[each.home] for each in self.inner]
        more = (max(OF_A_TANK - each, 0.0) for each in around)
        return [*of_spaces, *(-each for each in around), *more]

    def among(self, flooded: Collection[int]) -> frozenset[int]:
        """Return the tanks among these spaces and inside them, the latter by their dry number."""
        first = len(self.spaces.each)
        inside = (n for n, each in enumerate(self.inner, first) if each.home in flooded)
        return frozenset([*self.whole_spaces.intersection(flooded), *inside])

    def flooding(self, opened: frozenset[int], dry: frozenset[int]) -> frozenset[int]:
        """Return the numbers in `floodable` that flood with these spaces, if some tanks are dry."""
        wet = opened - dry
        inside = (n for n in self.among(wet) if n >= len(self.spaces.each))
        return wet.union(n if n in dry else n + len(self.inner) for n in inside)

    def names(self, flooded: Collection[int]) -> tuple[str, ...]:
        """Return those of the spaces among these numbers, and of the inner tanks that flood."""
        dry = range(len(self.spaces.each), len(self.spaces.each) + len(self.inner))
        return tuple(self.floodable.names(n for n in flooded if n not in dry))


def _pieces(spaces: Spaces, name: str, tank: Shape) -> dict[int, Space]:
    """Return what of a tank lies in each space.

    A space's own mesh is known by its bounds alone, so it holds no tank whose home is elsewhere.
    """
    home, _ = spaces.derive(home_of, name, tank) or (None, 0.0)
    found = {
        number: _within(name, tank.body, space)
        for number, space in enumerate(spaces.each)
        if number == home or all(part.solid is spaces.hull.triangles for part in space.parts)
    }
    return {number: piece for number, piece in found.items() if piece is not None}


def _within(name: str, tank: Body, space: Space) -> Space | None:
    boxes = (np.clip(part.extent, *tank.bounds) for part in space.parts)
    parts = [Part(tank.triangles, box) for box in boxes if (box[0] < box[1]).all()]
    parts = [part for part in parts if part.volume > 0]
    if sum(part.volume for part in parts) <= SLACK * min(tank.volume, space.body.volume):
        return None
    return Space(name, tuple(parts), (OF_A_TANK,) * 3)
