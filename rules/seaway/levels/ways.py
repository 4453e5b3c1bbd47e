"""The ways in which a condition is cleared of a failure mode."""

from collections.abc import Iterator
from typing import Any

from attrs import frozen

from righting.engine.assumptions import Assumption
from righting.engine.comparison import Comparison
from righting.engine.inputs.fields import switch
from righting.engine.rules import MissingInput, NotApplicable, Rule, RuleFunction
from righting.engine.units import Quantity
from righting.engine.verdict import Status, judge
from righting.rules.common.intact import intact_provisos
from righting.rules.seaway import direct
from righting.ship_models.afloat import SIDES, Afloat


def at_level(number: int, check: str = "") -> dict[str, Any]:
    """The fields of a rule of this level. A `check` is one of several, of which any will do."""
    way = f"Level {number}" + f" ({check})" * bool(check)
    return {"alternatives": (way,), "if_unmet": f"vulnerable at {way}", "is_simulated": number > 1}


# Without slots, so that a set's inputs can have a second base.
@frozen(kw_only=True, eq=False, slots=False)
class Deck:
    low_weather_deck: bool = switch("Whether it has an extended one. The set then does not apply")

    def assumed_deck(self, set_id: str) -> Iterator[Assumption]:
        if not self.low_weather_deck:
            text = "the ship has no extended low weather deck"
            yield Assumption(f"rule.{set_id}.low_weather_deck", text)


def without_low_deck(_: Afloat, deck: Deck) -> None:
    if deck.low_weather_deck:
        raise NotApplicable("the ship has an extended low weather deck")


def last_way(function: RuleFunction) -> Rule:
    """It keeps a vulnerable condition from failing, unless that fails in calm water too."""

    def unless_lost(ship: Afloat, inputs: Any, limit: Quantity) -> Comparison:
        if ship.datum.nominal.derive(_is_lost, None):
            raise NotApplicable("no assessment in waves clears what fails in calm water")
        return function(ship, inputs, limit)

    unless_lost.__doc__ = function.__doc__
    return direct.rate.but(
        name="direct",
        function=unless_lost,
        alternatives=("direct assessment",),
        figures=None,
        is_simulated=True,
        is_sampled=False,
    )


def _is_lost(ship: Afloat, _: None) -> bool:
    verdicts = (judge(each.comparison, len(SIDES)) for each in intact_provisos(ship))
    return any(verdict.status is Status.FAIL for verdict in verdicts)


def _gaps(ship: Afloat, _: None) -> str:
    try:
        direct.IMO_DIRECT.scope(ship, None)
    except MissingInput as lack:
        return str(lack)
    return ""


@last_way
def by_direct_assessment(ship: Afloat, inputs: Any, limit: Quantity) -> Comparison:
    """That of imo-direct, if "rules" names it too. It is for all failure modes together."""
    name, datum = direct.IMO_DIRECT.id, ship.datum
    is_named = name in (*datum.ship.rules, *datum.condition.rules)
    lack = datum.as_given.derive(_gaps, None) if is_named else f'add "{name}" to "rules"'
    if lack:
        raise MissingInput(
            f"vulnerable unless a level clears it; a direct assessment may do so: {lack}"
        )
    return direct.rate.function(ship, inputs, limit)
