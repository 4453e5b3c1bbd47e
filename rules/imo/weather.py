"""The criterion of severe wind and rolling, Part A, 2.3."""

from collections.abc import Callable, Iterator

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Comparison
from righting.engine.inputs.fields import Measure, measured, switch
from righting.engine.rules import rule
from righting.engine.units import (
    ANGLE,
    AREA,
    PRESSURE,
    Quantity,
    metre,
    one,
    plain,
    radian,
)
from righting.rules.common.criteria import (
    heel_at_most,
    lesser,
    outweighs_roll,
    under_load,
)
from righting.rules.common.departures import departures
from righting.rules.common.dimensions import DimensionedRules, at_any_waterline
from righting.rules.common.intact import intact_provisos
from righting.rules.common.wind import windage_of
from righting.rules.imo.general import FRENCH, RS, is_code, length_caution
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import Curve, HeelingArm
from righting.ship_models.seaway.rolling import period_coefficient

GRAVITY = Quantity(9.81, "m/s**2")
"""The Code's own value."""
STANDARD_PRESSURE = Quantity(504.0, "Pa")
_GUST = 1.5
_FIFTY = Quantity(50.0, "deg").to(radian)
# Tables 2.3.4-1 to 2.3.4-4, read straight between the entries and held beyond the ends.
_X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5),
    (1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.82, 0.80),
)
_X2 = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.00)
_K = (0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)
_SHARP_BILGE = 0.7


@frozen(kw_only=True, eq=False)
class Bilges:
    """What damps the roll."""

    keel_area: Quantity = measured(
        Measure(AREA, least=0),
        Quantity(0.0, "m**2"),
        "Ak: the total area of the bilge keels, with the lateral area of a bar keel",
    )
    sharp_bilge: bool = switch("Whether the bilges are sharp. k is then 0.7")

    def assumptions(self, key: str) -> Iterator[Assumption]:
        """`key` is the one that gives the keels."""
        if not (self.keel_area.magnitude or self.sharp_bilge):
            yield Assumption(key, "no bilge keels damp the roll")


# Without slots, so that a set's inputs can have a second base.
@frozen(kw_only=True, eq=False, slots=False)
class WindPressure:
    wind_pressure: Quantity = measured(
        Measure(PRESSURE, positive=True),
        STANDARD_PRESSURE,
        "P. It may be less for restricted service, with approval",
        assumed_cov=0.15,
    )


@frozen(kw_only=True, eq=False)
class Weather(WindPressure, Bilges):
    roll_angle: Quantity | None = measured(
        Measure(ANGLE, least=0, greatest=np.pi / 2),
        None,
        "φ1, to windward: from model tests, in place of the formula's",
    )
    ignore_deck_edge: bool = switch("Leaves out the 80% limit, as for a timber deck cargo")

    def pressure(self, ship: Afloat) -> Quantity:
        return self.wind_pressure

    def arm(self, ship: Afloat) -> HeelingArm:
        """lw1, of the steady wind."""
        area, lever = windage_of(ship)
        moment = self.pressure(ship) * area * lever / GRAVITY
        return HeelingArm((moment / ship.displacement).to(metre), 0)


def natural_period(ship: Afloat) -> Floats:
    """T = 2 C B / √GM, in seconds. Where GM is not positive the ship fails, and T is just long."""
    twice = 2 * period_coefficient(ship) * plain(ship.breadth, metre)
    return twice / np.sqrt(np.maximum(plain(ship.gm, metre), 1e-6))


def _steepness(period: Floats) -> Floats:
    return np.interp(period, *_S)


def _height_of_g(ship: Afloat) -> Floats:
    """KG/d − 1. The Code does not say which KG, and the corrected one gives the greater roll."""
    return plain((ship.kg + ship.free_surface_correction) / ship.draught, one) - 1


def roll_angle(
    ship: Afloat, bilges: Bilges, period: Floats, steepness: Callable[[Floats], Floats] = _steepness
) -> Quantity:
    """φ1 = 109 k X1 X2 √(r s)."""
    if ship.datum.loading.free_surface_moment[0] > 0:
        text = "the roll's factor r takes KG corrected for free surface, which rolls further"
        ship.assume("condition.free_surface_moment", text)
    keels = plain(100 * bilges.keel_area / (ship.waterline_length * ship.breadth), one)
    k = _SHARP_BILGE if bilges.sharp_bilge else np.interp(keels, *_K)
    x1 = np.interp(plain(ship.breadth / ship.draught, one), *_X1)
    x2 = np.interp(ship.block_coefficient, *_X2)
    r = 0.73 + 0.6 * _height_of_g(ship)
    roll = 109 * k * x1 * x2 * np.sqrt(np.maximum(r, 0) * steepness(period))
    return Quantity(np.radians(roll), radian)


def gust_energies(
    ship: Afloat, residual: Curve, windward: Quantity, factor: Quantity
) -> Comparison:
    """b ≥ a, where the gust meets the ship at the heel `windward`, and leaves `residual` of GZ."""
    furthest = lesser(_FIFTY, ship.flooding_angle)
    reserve = residual.positive_range(until=furthest)
    return outweighs_roll(ship, residual, windward, reserve, furthest, factor, "gust")


def rolled_into_gust(
    ship: Afloat, weather: Weather, roll: Quantity, factor: Quantity
) -> Comparison:
    """b ≥ a, after a `roll` to windward from the steady wind's heel."""
    steady, residual = ship.derive(under_load, weather)
    windward = residual.positive_range().start - roll
    return gust_energies(ship, ship.gz - HeelingArm(_GUST * steady.upright, 0), windward, factor)


def validity_of_roll(ship: Afloat, period: Floats | None = None) -> Iterator[str]:
    """The tables rest on ships within these ranges (2.3.5). `period` is for the Code's own s."""
    figures = {
        "B/d": (plain(ship.breadth / ship.draught, one), -np.inf, 3.5),
        "KG/d − 1": (_height_of_g(ship), -0.3, 0.5),
    }
    if period is not None:
        figures["the roll period"] = period, -np.inf, 20
    for name, (values, least, greatest) in figures.items():
        if not least <= values[0] <= greatest and ship.gm.magnitude[0] > 0:
            edge = f"under {least:g}" if values[0] < least else f"over {greatest:g}"
            yield f"{name} is {values[0]:.3g}, {edge}, outside the roll formula's range"


def _roll(ship: Afloat, weather: Weather) -> Quantity:
    if weather.roll_angle is not None:
        return weather.roll_angle
    return roll_angle(ship, weather, natural_period(ship))


def _area_figures(ship: Afloat, weather: Weather) -> dict[str, Quantity]:
    if weather.roll_angle is not None:
        return {"roll_angle": weather.roll_angle.to(radian)}
    # The long period that keeps the margin continuous through GM = 0 is not the ship's.
    period = np.where(ship.gm.magnitude > 0, natural_period(ship), np.nan)
    roll = np.where(np.isnan(period), np.nan, _roll(ship, weather).magnitude)
    return {"roll_angle": Quantity(roll, radian), "roll_period": Quantity(period, "s")}


@rule(
    "heel",
    title="Heel in the steady wind",
    formula="φ0 ≤ min({limit}, 0.8 × deck-edge angle)",
    clause="A 2.3.1.2",
    unit="deg",
    limit=Quantity(16.0, "deg"),
    symbols=("limit", "φ0"),
    figures=lambda ship, weather: {"heeling_arm": weather.arm(ship).upright},
)
def heel(ship: Afloat, weather: Weather, limit: Quantity) -> Comparison:
    """φ0 is where GZ rises through the constant arm lw1 = P A Z / (g Δ), so a list adds to it."""
    residual = ship.derive(under_load, weather)[1]
    if not weather.ignore_deck_edge:
        limit = lesser(limit, 0.8 * ship.deck_edge_angle)
    return heel_at_most(ship, residual, limit, "wind")


@rule(
    "area",
    title="Energy balance in a gust",
    formula="b ≥ {limit} a",
    clause="A 2.3.1.4",
    unit="m*rad",
    limit=Quantity(1.0),
    symbols=("b", "a"),
    figures=_area_figures,
)
def area(ship: Afloat, weather: Weather, limit: Quantity) -> Comparison:
    """The roll is from the steady wind's heel, but both areas are against the gust's arm.

    The roll formula takes both KG and GM corrected for free surface.
    """
    if weather.roll_angle is not None:
        return rolled_into_gust(ship, weather, weather.roll_angle, limit)
    return at_any_waterline(
        ship, lambda each: rolled_into_gust(each, weather, _roll(each, weather), limit)
    )


def weather_cautions(ship: Afloat, weather: Weather, set_id: str) -> Iterator[Note]:
    yield from departures(weather, "wind_pressure")
    if weather.ignore_deck_edge:
        yield "the limit of 80% of the deck-edge angle is left out"
    if weather.roll_angle is not None:
        yield "the roll to windward is the one given, not the formula's"
    else:
        yield from validity_of_roll(ship, natural_period(ship))
        yield from weather.assumptions(f"rule.{set_id}.keel_area")


def _cautions(ship: Afloat, weather: Weather) -> Iterator[Note]:
    yield from length_caution(ship, weather)
    yield from weather_cautions(ship, weather, "imo-weather")


IMO_WEATHER = DimensionedRules(
    "imo-weather",
    is_code(
        "the paragraph numbers, and the limit of B/d for the roll formula",
        confirmed=(f"the arms, limits, roll formula and tables, in {RS} and {FRENCH}",),
    ),
    (heel, area),
    title="Severe wind and rolling",
    applies_to="Cargo and passenger ships of 24 m and over.",
    inputs=Weather,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("imo-general",),
)
