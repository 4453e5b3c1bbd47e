"""What the sections of 46 CFR share: constants printed in two systems, and classes of waters."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import TypeVar

from attrs import frozen

from righting.engine.assumptions import Assumption
from righting.engine.inputs.fields import Measure, chosen, measured
from righting.engine.rules import ChosenLimit, Source
from righting.engine.units import RATIO, Quantity
from righting.rules.common.departures import Unstated

Constant = TypeVar("Constant")
# Rules ask for their constants at every batch, and reading one costs more than using it.
printed: Callable[[str], Quantity] = cache(Quantity)


def cfr(section: str, *unconfirmed: str, confirmed: tuple[str, ...] = ()) -> Source:
    return Source(f"46 CFR {section}", "as amended to February 2023", unconfirmed, confirmed)


# Without slots, so that a set's inputs can have a second base.
@frozen(kw_only=True, eq=False, slots=False)
class Constants:
    constants: str = chosen(
        ("metric", "english"),
        Unstated("metric"),
        "Which of the text's paired constants apply. They are rounded separately",
    )

    def either(self, metric: Constant, english: Constant) -> Constant:
        return metric if self.constants == "metric" else english


@frozen(kw_only=True, eq=False, slots=False)
class Route(Constants):
    waters: str = chosen(
        ("exposed", "partially-protected", "protected"),
        Unstated("exposed"),
        "Ocean and Great Lakes winter service are exposed; Great Lakes summer, partially protected",
    )

    def assumed_waters(self, set_id: str) -> Iterator[Assumption]:
        if isinstance(self.waters, Unstated):
            yield Assumption(f"rule.{set_id}.waters", "the vessel works in exposed waters")


@frozen(kw_only=True, eq=False, slots=False)
class WindOnRoute(Route):
    wind_factor: Quantity = measured(
        Measure(RATIO, positive=True),
        Quantity(1.0),
        "A model factor on the wind's heeling moment",
        assumed_cov=0.15,
    )

    def cautions(self) -> Iterator[str]:
        if self.wind_factor.magnitude != 1:
            yield f"the wind's moment is {self.wind_factor.m_as(''):.4g} times the regulation's"


@frozen
class Paired(ChosenLimit):
    """As the text prints it."""

    metric: str
    english: str

    def __call__(self, inputs: Constants) -> Quantity:
        return printed(inputs.either(self.metric, self.english))

    def __str__(self) -> str:
        return f"{self.metric} ({self.english})"
