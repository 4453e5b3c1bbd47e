"""§28.575, severe wind and roll for commercial fishing vessels."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Note, warned_of
from righting.engine.comparison import Comparison, at_least
from righting.engine.rules import rule
from righting.engine.units import GRAVITY, Quantity, metre, plain
from righting.rules.common.criteria import heel_at_most
from righting.rules.common.dimensions import DimensionedRules, at_any_waterline
from righting.rules.common.intact import intact_provisos
from righting.rules.common.wind import windage_of
from righting.rules.imo.general import FRENCH
from righting.rules.imo.weather import (
    Bilges,
    gust_energies,
    natural_period,
    roll_angle,
    validity_of_roll,
)
from righting.rules.uscg.cfr import Paired, WindOnRoute, cfr
from righting.rules.uscg.fishing import FISHING_VESSELS, length_caution
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import Curve, HeelingArm

_K = Paired("1.113 N·s²/m⁴", "0.00216 lbf·s²/ft⁴")
_SPEED, _PROTECTED_SPEED = Paired("26 m/s", "85.3 ft/s"), Paired("19.5 m/s", "64 ft/s")
# V = S (slope × ln(h / 1 m) + 0.772) in both systems.
_SLOPES, _AT_ONE_METRE = (0.127, 0.124), 0.772
# The English period's 1.108 s/√ft over the metric 2 s/√m. Their terms in L differ by only 0.05%.
_ENGLISH_PERIOD = 1.108 / np.sqrt(0.3048) / 2
# Just above the height at which the formula's wind falls to nothing.
_LEAST_HEIGHT = Quantity(0.01, metre)
# The step of the differences: its errors of truncation and rounding are both under 1e-4.
_SMALL_POWER = 0.003


@frozen(kw_only=True, eq=False)
class SevereWind(Bilges, WindOnRoute):
    """Partially protected waters have the wind of exposed ones."""


def _height_of_windage(ship: Afloat) -> Quantity:
    return windage_of(ship)[1] - ship.draught / 2


def _mean_logarithms(ship: Afloat) -> tuple[Floats, Floats]:
    """Of ln h and ln² h, weighted by A Z. They are the derivatives of the mean of hᵖ at p = 0."""
    below, at, above = (
        ship.gradient_factor(Quantity(1.0, metre), power)
        for power in (-_SMALL_POWER, 0.0, _SMALL_POWER)
    )
    if below is None or at is None or above is None:
        log = np.log(np.maximum(plain(_height_of_windage(ship), metre), _LEAST_HEIGHT.magnitude))
        return log, log**2
    return (above - below) / (2 * _SMALL_POWER), (above - 2 * at + below) / _SMALL_POWER**2


def _under_gust(ship: Afloat, wind: SevereWind) -> tuple[HeelingArm, Curve]:
    area, lever = windage_of(ship)
    slope, (log, log_squared) = wind.either(*_SLOPES), _mean_logarithms(ship)
    gradient = slope**2 * log_squared + 2 * slope * _AT_ONE_METRE * log + _AT_ONE_METRE**2
    speed = (_PROTECTED_SPEED if wind.waters == "protected" else _SPEED)(wind)
    moment = wind.wind_factor * _K(wind) * speed**2 * gradient * area * lever
    arm = HeelingArm((moment / (GRAVITY * ship.displacement)).to(metre), 0)
    return arm, ship.gz - arm


def _if_windage_is_dry(comparison: Comparison, ship: Afloat) -> Comparison:
    doubt = "the windage's centre is not above the water; its lever is measured from half draught"
    dry = at_least(_height_of_windage(ship), _LEAST_HEIGHT).bound_where(True, doubt)
    return comparison.provided(doubt, dry)


def _period(ship: Afloat, wind: SevereWind) -> Floats:
    return natural_period(ship) * wind.either(1.0, _ENGLISH_PERIOD)


def _roll(ship: Afloat, wind: SevereWind) -> Quantity:
    return roll_angle(ship, wind, _period(ship, wind))


@rule(
    "heel",
    title="Heel in the gust",
    formula="≤ {limit}",
    clause="28.575(f)",
    unit="deg",
    limit=Quantity(14.0, "deg"),
    symbols=("limit", "heel"),
    figures=lambda ship, wind: {"heeling_arm": ship.derive(_under_gust, wind)[0].upright},
)
def heel(ship: Afloat, wind: SevereWind, limit: Quantity) -> Comparison:
    """The arm is K Σ(V² A Z) / W at every heel. A profile is summed in infinitely thin elements;
    a condition's own windage is one element."""
    residual = ship.derive(_under_gust, wind)[1]
    return _if_windage_is_dry(heel_at_most(ship, residual, limit, "gust"), ship)


@rule(
    "area",
    title="Energy balance in the gust",
    formula="b ≥ {limit} a",
    clause="28.575(g)",
    unit="m*rad",
    limit=Quantity(1.0),
    symbols=("b", "a"),
    figures=lambda ship, wind: {
        "roll_angle": _roll(ship, wind),
        "roll_period": Quantity(_period(ship, wind), "s"),
    },
)
def area(ship: Afloat, wind: SevereWind, limit: Quantity) -> Comparison:
    """The roll to windward is from the heel in the gust, not from a steady wind's as in the IS
    Code. L in the roll formula is taken as the waterline's length."""
    residual = ship.derive(_under_gust, wind)[1]
    steady = residual.positive_range().start
    energies = at_any_waterline(
        ship, lambda each: gust_energies(ship, residual, steady - _roll(each, wind), limit)
    )
    return _if_windage_is_dry(energies, ship)


def _cautions(ship: Afloat, wind: SevereWind) -> Iterator[Note]:
    yield from wind.cautions()
    yield from wind.assumed_waters("uscg-fishing-wind")
    yield from wind.assumptions("rule.uscg-fishing-wind.keel_area")
    if ship.windage is not None and ship.datum.exposure is None:
        text = (
            "the windage is one element, which can understate the moment; a [[profile]] is summed"
        )
        yield from warned_of("profile", text)
    yield from length_caution(ship, wind)
    yield from validity_of_roll(ship, _period(ship, wind))


USCG_FISHING_WIND = DimensionedRules(
    "uscg-fishing-wind",
    cfr(
        "28.575",
        "the figure that shows the arm and the areas, which is a picture in the text that was read",
        "the English 0.124 and the metric 0.127 are used as printed, though one seems a misprint",
        confirmed=(f"that Cb 0.93 in the table of Y is 0.65, and B/D in C is B/d, in {FRENCH}",),
    ),
    (heel, area),
    title="Fishing vessels: severe wind and roll",
    applies_to=FISHING_VESSELS,
    inputs=SevereWind,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("uscg-fishing",),
)
