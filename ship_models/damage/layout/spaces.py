"""A hull's watertight spaces."""

import itertools
import math
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Flags, Floats
from righting.ship_models.damage.flooded import Flooded, Forest
from righting.ship_models.hull.body import Body
from righting.ship_models.hull.hull import Hull
from righting.ship_models.hull.mesh import volume_of
from righting.ship_models.hull.slicing import between, extent_within, within

DEEPEST, PARTIAL, LIGHT = range(3)
CROSS_FLOODING_STAGES = 3
"""The least number of stages that are judged while one space fills from another."""
Derived = TypeVar("Derived")

# As shares of the hull's length: the longest cell, and how far into one a damage must reach.
_CELL, _TOUCH = 0.02, 1e-6


@frozen(eq=False, slots=False)
class Part:
    """What of a solid lies within a box. The solid is the hull, or a space's own mesh."""

    solid: Floats
    box: Floats
    """The least and the greatest x, y and z, which may be infinite."""

    @cached_property
    def triangles(self) -> Floats:
        return within(self.solid, self.box)

    @cached_property
    def volume(self) -> float:
        return volume_of(self.triangles)

    @cached_property
    def extent(self) -> Floats:
        """The least box that holds it."""
        return extent_within(self.solid, self.box)

    def cells(self, longest: float) -> list[Floats]:
        """The extents of its slices along x, which follow the hull's taper."""
        (aft, _, _), (fore, _, _) = self.extent
        ends = np.linspace(aft, fore, math.ceil((fore - aft) / longest) + 1)
        near = between(self.solid, aft, fore)
        boxes = [np.column_stack([pair, self.box[:, 1:]]) for pair in itertools.pairwise(ends)]
        return [cell for box in boxes if np.isfinite(cell := extent_within(near, box)).all()]


@frozen(eq=False, slots=False)
class Space:
    name: str
    parts: tuple[Part, ...]
    permeabilities: tuple[float, float, float]
    """At the deepest, the partial and the light draught."""
    use: str | None = None
    connected: tuple[str, ...] = ()
    """The spaces that it is open to, as by a cross-flooding duct."""
    oil: bool = False
    """Whether it is a tank of the cargo block that carries oil."""

    @cached_property
    def body(self) -> Body:
        return Body(np.concatenate([part.triangles for part in self.parts]))

    @cached_property
    def extent(self) -> Floats:
        extents = np.array([part.extent for part in self.parts])
        return np.array([extents[:, 0].min(axis=0), extents[:, 1].max(axis=0)])


@frozen
class Damage:
    """A set of spaces that are open to the sea."""

    name: str
    permeabilities: tuple[tuple[int, float], ...]
    """Each space's number, and its permeability."""
    progress: float = 1.0
    """The share of the final flood water that has come into the spaces that are filling."""
    already: frozenset[int] = frozenset()
    """Those of its spaces that had flooded before the others began to fill from them."""
    whole_tanks: frozenset[str] = frozenset()
    """The tanks inside its spaces that are not breached."""

    @property
    def spaces(self) -> frozenset[int]:
        return frozenset(number for number, _ in self.permeabilities)


@frozen(eq=False, slots=False)
class Spaces:
    """They do not overlap. Each is known by its number here."""

    hull: Hull
    each: Sequence[Space]
    _derived: dict[Hashable, Any] = field(factory=dict, init=False, repr=False)

    def derive(self, function: Callable[..., Derived], *arguments: Hashable) -> Derived:
        """Return `function(self, *arguments)`, which is computed once for these spaces."""
        if (key := (function, *arguments)) not in self._derived:
            self._derived[key] = function(self, *arguments)
        return self._derived[key]

    @cached_property
    def numbers(self) -> Mapping[str, int]:
        return {space.name: number for number, space in enumerate(self.each)}

    @property
    def unassigned(self) -> float:
        """The volume that is in no space, and so never floods."""
        return max(self.hull.volume - sum(space.body.volume for space in self.each), 0.0)

    @cached_property
    def forest(self) -> Forest:
        return Forest.of(self.hull, [space.body for space in self.each])

    def flooded(self, permeabilities: Mapping[int, float]) -> Flooded:
        """The hull less these shares of these spaces."""
        return Flooded.of(self.hull, self.forest, permeabilities)

    def permeabilities(self, numbers: Iterable[int], draught: int) -> dict[int, float]:
        """`draught` is `DEEPEST`, `PARTIAL` or `LIGHT`."""
        return {number: self.each[number].permeabilities[draught] for number in sorted(numbers)}

    def damage(self, name: str, numbers: Iterable[int]) -> Damage:
        """For any draught, so each space has the greatest of its permeabilities."""
        return Damage(name, tuple((n, max(self.each[n].permeabilities)) for n in sorted(numbers)))

    def with_connected(self, numbers: Collection[int]) -> frozenset[int]:
        """These, and all that fill from them in the end. A duct flows both ways."""
        return self.spread_from(numbers)[-1]

    def spread_from(self, numbers: Collection[int]) -> list[frozenset[int]]:
        """Return the flooded spaces at first, and after the water has passed each further duct."""
        steps = [frozenset(numbers)]
        while new := {n for duct in self._ducts if duct & steps[-1] for n in duct} - steps[-1]:
            steps.append(steps[-1] | new)
        return steps

    @cached_property
    def _ducts(self) -> list[set[int]]:
        return [{n, self.numbers[name]} for n, e in enumerate(self.each) for name in e.connected]

    def names(self, numbers: Iterable[int]) -> list[str]:
        return [self.each[number].name for number in sorted(numbers)]

    @cached_property
    def cells(self) -> tuple[Floats, Floats]:
        """Boxes that between them cover each space closely, and the space that each belongs to."""
        cells = [
            (cell, number)
            for number, space in enumerate(self.each)
            for part in space.parts
            for cell in part.cells(_CELL * self.hull.length)
        ]
        return np.array([cell for cell, _ in cells]), np.array([number for _, number in cells])

    def hit(self, boxes: Floats) -> Flags:
        """By box and space: whether the box reaches into the space. Touching it is no hit."""
        (cells, owners), touch = self.cells, _TOUCH * self.hull.length
        found = np.empty((len(boxes), len(self.each)), dtype=np.bool_)
        firsts = np.searchsorted(owners, np.arange(len(self.each)))
        for start in range(0, len(boxes), 1024):
            low, high = boxes[start : start + 1024, :, None].transpose(1, 0, 2, 3)
            meets = np.ones((len(low), len(cells)), dtype=np.bool_)
            for axis in range(3):
                meets &= low[:, :, axis] < cells[:, 1, axis] - touch
                meets &= high[:, :, axis] > cells[:, 0, axis] + touch
            found[start : start + 1024] = np.logical_or.reduceat(meets, firsts, axis=1)
        return found

    def holding(self, point: Floats) -> int | None:
        """The space that a point is in."""
        reach = 2 * _TOUCH * self.hull.length * np.array([[-1.0], [1.0]])
        hit = np.flatnonzero(self.hit((point + reach)[None])[0])
        return int(hit[0]) if len(hit) else None
