"""The dead ship condition, 2.2."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Note
from righting.engine.comparison import Comparison
from righting.engine.inputs.fields import with_samples
from righting.engine.units import Quantity, metre, plain
from righting.rules.common.departures import departures
from righting.rules.common.dimensions import DimensionedRules, at_any_waterline
from righting.rules.common.intact import intact_provisos
from righting.rules.imo import weather
from righting.rules.seaway.circular import circular, steepness
from righting.rules.seaway.levels.roll import keel_area, roll_period
from righting.rules.seaway.levels.ways import Deck, at_level, by_direct_assessment, without_low_deck
from righting.ship_models.afloat import Afloat

_WEATHER = weather.Weather()


@frozen(kw_only=True, eq=False)
class DeadShip(weather.WindPressure, Deck):
    """What damps the roll is in [seaway]."""


def _wind(_: Afloat, inputs: DeadShip) -> weather.Weather:
    return with_samples(_WEATHER, {"wind_pressure": inputs.wind_pressure})


def _roll(ship: Afloat) -> tuple[Quantity, Quantity]:
    """To windward, and its period."""
    bilges = weather.Bilges(keel_area=keel_area(ship), sharp_bilge=ship.datum.seaway.sharp_bilge)
    period = roll_period(ship, plain(ship.gm, metre))
    return weather.roll_angle(ship, bilges, period, steepness), Quantity(period, "s")


def _heel(ship: Afloat, inputs: DeadShip, limit: Quantity) -> Comparison:
    """That of imo-weather."""
    return weather.heel.function(ship, ship.derive(_wind, inputs), limit)


def _area(ship: Afloat, inputs: DeadShip, limit: Quantity) -> Comparison:
    """That of imo-weather, with the wave steepness of MSC.1/Circ.1200, which is less above 18 s.

    The roll period and the bilges are those of [seaway].
    """
    wind = ship.derive(_wind, inputs)
    return at_any_waterline(
        ship, lambda each: weather.rolled_into_gust(each, wind, _roll(each)[0], limit)
    )


def _figures(ship: Afloat, _: DeadShip) -> dict[str, Quantity]:
    is_upright = np.where(ship.gm.magnitude > 0, 1.0, np.nan)
    roll, period = _roll(ship)
    return {"roll_angle": roll * is_upright, "roll_period": period * is_upright}


def _cautions(ship: Afloat, inputs: DeadShip) -> Iterator[Note]:
    yield from inputs.assumed_deck("imo-dead-ship")
    yield from departures(inputs, "wind_pressure")
    yield from weather.validity_of_roll(ship)


IMO_DEAD_SHIP = DimensionedRules(
    "imo-dead-ship",
    circular("that Level 1 is the weather criterion with the steepness table of MSC.1/Circ.1200"),
    (
        weather.heel.but(function=_heel, clause="2.2.2", figures=None, **at_level(1)),
        weather.area.but(function=_area, clause="2.2.2", figures=_figures, **at_level(1)),
        by_direct_assessment,
    ),
    title="Vulnerability in the dead ship condition",
    applies_to="Any ship with no extended low weather deck. Level 2 is not built.",
    inputs=DeadShip,
    scope=without_low_deck,
    provisos=intact_provisos,
    cautions=_cautions,
)
