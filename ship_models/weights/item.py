"""Weight items, and what they add up to."""

from collections.abc import Iterator, Mapping, Sequence

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.inputs.fields import Measure, measured, measures
from righting.engine.units import LENGTH, MASS, MOMENT, Quantity, plain
from righting.engine.variables.uncertainty import Uncertainty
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

    @property
    def figures(self) -> dict[str, float]:
        """In base units."""
        return {n: float(plain(getattr(self, n), m.kind.unit)) for n, m in FIGURES.items()}

    def with_figures(self, figures: Mapping[str, float]) -> "Item":
        """Return the item as it would be with some of its figures changed, given in base units."""
        changed = {n: Quantity(value, FIGURES[n].kind.unit) for n, value in figures.items()}
        return attrs.evolve(self, **changed)  # type: ignore[arg-type]

    def variable(self, figure: str) -> str:
        """The name of a figure as a random variable."""
        return f"{self.name}.{figure}"


FIGURES = measures(Item)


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


@frozen(eq=False)
class Tally:
    """KG = Σ w z / Σ w and its like (Shama, 4.3), exactly, for any values of the items' figures."""

    sums: Mapping[str, float]
    uncertain: Sequence[tuple[Item, dict[str, float]]]

    @classmethod
    def of(cls, items: Sequence[Item]) -> "Tally":
        figures = [item.figures for item in items]
        each = [sums_of(own) for own in figures]
        sums = {name: float(sum(own[name] for own in each)) for name in FIGURES}
        return cls(sums, [pair for pair in zip(items, figures, strict=True) if pair[0].uncertainty])

    @property
    def totals(self) -> dict[str, float]:
        """By the names of the condition's figures."""
        return {name: float(value) for name, value in totals_of(self.sums).items()}

    def sums_at(self, samples: Mapping[str, Floats]) -> dict[str, Floats | float]:
        """Return the sums when the items' variables take these values."""
        sums: dict[str, Floats | float] = dict(self.sums)
        for item, figures in self.uncertain:
            sampled = {n: samples.get(item.variable(n), value) for n, value in figures.items()}
            before = sums_of(figures)
            sums = {n: sums[n] + (value - before[n]) for n, value in sums_of(sampled).items()}
        return sums

    def changes(self, samples: Mapping[str, Floats]) -> dict[str, Floats]:
        """Return how far the totals move when the items' variables take these values."""
        before, after = totals_of(self.sums), totals_of(self.sums_at(samples))
        return {name: np.asarray(value - before[name]) for name, value in after.items()}
