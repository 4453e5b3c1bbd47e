"""Weight items, and what they add up to."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol, TypeVar

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.inputs.fields import Measure, measured, measures
from righting.engine.units import LENGTH, MASS, MOMENT, Quantity, plain
from righting.engine.variables.uncertainty import Uncertainty
from righting.ship_models.weights.free_surface import FreeSurface, FreeSurfaceRule
from righting.ship_models.weights.liquids import Liquid, Liquids

TOTALS = {
    "mass": "displacement",
    "lcg": "lcg",
    "tcg": "tcg",
    "vcg": "kg",
    "free_surface_moment": "free_surface_moment",
}
"""For each figure of an item, that of the condition which it goes into."""
CENTRE = ("lcg", "tcg", "vcg")
Value = TypeVar("Value")


class Refillable(Protocol):
    """A tank with a liquid of one density, under one rule for its free surface."""

    @property
    def density(self) -> float: ...

    @property
    def rule(self) -> FreeSurfaceRule: ...

    def holding(self, mass: float) -> "Item": ...

    def figures_at(self, masses: Floats) -> dict[str, Floats]: ...


class Held(NamedTuple):
    """A tank's contents as the tank gave them."""

    filling: float
    free_surface: FreeSurface
    figures: Mapping[str, float]


@frozen(kw_only=True)
class Item:
    name: str
    mass: Quantity = measured(Measure(MASS))
    """Negative for a weight taken off."""
    lcg: Quantity = measured(Measure(LENGTH))
    tcg: Quantity = measured(Measure(LENGTH), Quantity(0.0, "m"))
    vcg: Quantity = measured(Measure(LENGTH))
    free_surface_moment: Quantity = measured(Measure(MOMENT, least=0), Quantity(0.0, "t*m"))
    uncertainty: Mapping[str, Uncertainty] = field(factory=dict)
    """By the name of one of the figures above."""
    filling: float | None = None
    """For a tank's contents, their share of its capacity."""
    liquid: Liquid | None = field(default=None, repr=False)
    tank: Refillable | None = field(default=None, repr=False, eq=False)
    """For a tank's contents, what gives their figures at another mass."""
    held: Held | None = field(default=None, repr=False, eq=False)
    """`attrs.evolve` copies it, which shows what that call has changed in a tank's contents."""

    @property
    def is_lightship(self) -> bool:
        letters = "".join(filter(str.isalpha, self.name.casefold()))
        return letters in ("lightship", "lightweight", "lightshipweight")

    @property
    def free_surface(self) -> FreeSurface | None:
        """For a tank's contents, the free surface that counts."""
        return self.held.free_surface if self.held else None

    @property
    def figures(self) -> dict[str, float]:
        """In base units."""
        return {n: float(plain(getattr(self, n), m.kind.unit)) for n, m in FIGURES.items()}

    def with_figures(self, figures: Mapping[str, float]) -> "Item":
        """Return the item as it would be with some of its figures changed, given in base units.

        Another mass refills a tank, and its centre and free surface follow the new level. Any
        other figure that is given with the mass then counts by its difference from this item's.
        """
        item, wanted = self, dict[str, Floats | float](figures)
        if self.tank and "mass" in figures and figures["mass"] != (own := self.figures)["mass"]:
            item = self.tank.holding(float(figures["mass"]))
            wanted = _shifted(item.figures, own, figures)
        changed = {n: Quantity(float(value), FIGURES[n].kind.unit) for n, value in wanted.items()}
        return attrs.evolve(item, name=self.name, uncertainty=self.uncertainty, **changed)  # type: ignore[arg-type]

    def refilled(self, tank: Refillable, mass: float) -> "Item":
        """Return a tank's contents at a mass, keeping any figure that was set by hand."""
        given = self.held.figures if self.held else self.figures
        by_hand = {
            name: getattr(self, name)
            for name, figure in self.figures.items()
            if name != "mass" and figure != given[name]
        }
        found = tank.holding(mass)
        return attrs.evolve(found, name=self.name, uncertainty=self.uncertainty, **by_hand)

    def variable(self, figure: str) -> str:
        """The name of a figure as a random variable."""
        return f"{self.name}.{figure}"


FIGURES = measures(Item)


def _shifted(
    refilled: Mapping[str, Floats | float],
    nominal: Mapping[str, float],
    given: Mapping[str, Floats | float],
) -> dict[str, Floats | float]:
    """Return a refilled tank's figures, each moved as far as the given one is from the nominal."""
    moved = {n: refilled[n] + (value - nominal[n]) for n, value in given.items() if n != "mass"}
    if "free_surface_moment" in moved:
        moved["free_surface_moment"] = np.maximum(moved["free_surface_moment"], 0.0)
    return {**refilled, **moved}


def item_of(name: str, figures: Mapping[str, float], **rest: object) -> Item:
    """From figures in base units."""
    measured = {n: Quantity(float(value), FIGURES[n].kind.unit) for n, value in figures.items()}
    return Item(name=name, **measured, **rest)  # type: ignore[arg-type]


def uncertain_figures(items: Sequence[Item]) -> Iterator[tuple[Item, str]]:
    return ((item, figure) for item in items for figure in item.uncertainty)


def liquids_of(items: Sequence[Item]) -> Liquids | None:
    each = tuple(item.liquid for item in items if item.liquid)
    return Liquids(each) if each else None


def sums_of(figures: Mapping[str, Floats | float]) -> dict[str, Floats | float]:
    """What an item adds: its mass, its three moments, and its free-surface moment."""
    return {n: value * figures["mass"] if n in CENTRE else value for n, value in figures.items()}


def totals_of(sums: Mapping[str, Floats | float]) -> dict[str, Floats | float]:
    mass = np.maximum(sums["mass"], 1e-9)
    return {TOTALS[n]: value / mass if n in CENTRE else value for n, value in sums.items()}


@frozen(eq=False, slots=False)
class Tally:
    """KG = Σ w z / Σ w and its like (Shama, 4.3), for any values of the items' figures."""

    sums: Mapping[str, float]
    items: Sequence[tuple[Item, dict[str, float]]]
    """Each with its figures."""

    @classmethod
    def of(cls, items: Sequence[Item]) -> "Tally":
        figures = [item.figures for item in items]
        each = [sums_of(own) for own in figures]
        sums = {name: float(sum(own[name] for own in each)) for name in FIGURES}
        return cls(sums, list(zip(items, figures, strict=True)))

    @property
    def totals(self) -> dict[str, float]:
        """By the names of the condition's figures."""
        return {name: float(value) for name, value in totals_of(self.sums).items()}

    def sums_at(self, samples: Mapping[str, Floats]) -> dict[str, Floats | float]:
        """Return the sums of the items that `Item.with_figures` gives for each sample."""
        sums: dict[str, Floats | float] = dict(self.sums)
        for place, given in self._by_item(samples).items():
            item, figures = self.items[place]
            sampled: dict[str, Floats | float] = {**figures, **given}
            if item.tank and "mass" in given:
                sampled = _shifted(item.tank.figures_at(np.asarray(given["mass"])), figures, given)
            before = sums_of(figures)
            sums = {n: sums[n] + (value - before[n]) for n, value in sums_of(sampled).items()}
        return sums

    def changes(self, samples: Mapping[str, Floats]) -> dict[str, Floats]:
        """Return how far the totals move when the items' variables take these values."""
        if self._variables.keys().isdisjoint(samples):
            return {}
        before, after = totals_of(self.sums), totals_of(self.sums_at(samples))
        return {name: np.asarray(value - before[name]) for name, value in after.items()}

    def changed_figures(self, values: Mapping[str, float]) -> dict[str, float]:
        """Return those of the values that give an item's figure another value than its own."""
        found = ((name, self._variables.get(name), value) for name, value in values.items())
        return {n: value for n, at, value in found if at and value != self.items[at[0]][1][at[1]]}

    def items_at(self, values: Mapping[str, float]) -> tuple[Item, ...]:
        """Return the items as they are for one value of each of their variables."""
        given = self._by_item(values)
        return tuple(
            item.with_figures(given[place]) if place in given else item
            for place, (item, _) in enumerate(self.items)
        )

    @cached_property
    def _variables(self) -> dict[str, tuple[int, str]]:
        """By the name of a variable, the place of its item and the name of its figure."""
        return {
            item.variable(figure): (place, figure)
            for place, (item, _) in enumerate(self.items)
            for figure in FIGURES
        }

    def _by_item(self, values: Mapping[str, Value]) -> dict[int, dict[str, Value]]:
        found: dict[int, dict[str, Value]] = {}
        for name, value in values.items():
            if name in self._variables:
                place, figure = self._variables[name]
                found.setdefault(place, {})[figure] = value
        return found
