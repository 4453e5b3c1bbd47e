"""US Navy design data sheet 079-1: beam wind combined with rolling."""

import math
from collections.abc import Iterator

import attrs
import numpy as np
from attrs import frozen

from righting.engine.comparison import Comparison, at_least, at_most
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import MissingInput, RuleSet, Source, rule
from righting.engine.units import ANGLE, MOMENT, RATIO, SPEED, Kind, Quantity, metre, radian, tonne
from righting.rules.intact import curve_ends, has_equilibrium, intact_provisos, is_dry_at
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import Curve, HeelingArm

DDS_079_1 = Source(
    "US Navy DDS 079-1, Stability and Buoyancy of U.S. Naval Surface Ships",
    "1 August 1975",
    unconfirmed=(
        "the wind coefficient of 0.004 lbf/(ft²·kn²)",
        "the limits 0.6, 1.4 and 25° were read in secondary sources only",
    ),
)

_WIND_COEFFICIENT = Kind(
    "a pressure per speed squared",
    tonne / metre**2 / SPEED.unit**2,
    "0.004 lbf/(ft^2*kn^2)",
    weighs=True,
)


@frozen(kw_only=True, eq=False)
class BeamWind:
    """The `[rule.usn-wind]` table."""

    wind_speed: Quantity | None = measured(Measure(SPEED, least=0), None)
    wind_coefficient: Quantity = measured(
        Measure(_WIND_COEFFICIENT, positive=True), Quantity(0.004, "lb/ft**2/kn**2")
    )
    heeling_moment: Quantity | None = measured(Measure(MOMENT, least=0), None)
    """Upright; in place of the wind speed and the windage."""
    cosine_power: Quantity = measured(Measure(RATIO, choices=(0, 1, 2)), Quantity(2))
    roll_angle: Quantity = measured(
        Measure(ANGLE, least=0, greatest=math.pi / 2), Quantity(25, "deg")
    )
    arm_factor: Quantity = measured(Measure(RATIO, positive=True, greatest=1), Quantity(0.6))
    """Gerigk's k1."""
    area_factor: Quantity = measured(Measure(RATIO, positive=True), Quantity(1.4))
    """Gerigk's k2."""

    def __attrs_post_init__(self) -> None:
        if self.wind_speed is not None and self.heeling_moment is not None:
            raise InputError('give "wind_speed" or "heeling_moment", not both')

    def arm(self, ship: Afloat) -> HeelingArm:
        if self.heeling_moment is not None:
            moment = self.heeling_moment
        elif self.wind_speed is None:
            raise MissingInput('add "wind_speed" or "heeling_moment" to [rule.usn-wind]')
        elif (windage := ship.windage) is None:
            raise MissingInput('add "windage = { area, lever }" to the condition')
        else:
            area, lever = windage
            moment = self.wind_coefficient * self.wind_speed**2 * area * lever
        return HeelingArm((moment / ship.displacement).to(metre), int(self.cosine_power.magnitude))


def _under_wind(ship: Afloat, wind: BeamWind) -> tuple[HeelingArm, Curve]:
    """The heeling arm, and what is left of GZ."""
    arm = wind.arm(ship)
    return arm, ship.gz - arm


def _if_it_stays_up(comparison: Comparison, ship: Afloat, residual: Curve) -> Comparison:
    overwhelmed = "no equilibrium: the wind arm exceeds GZ at every heel"
    comparison = comparison.provided(overwhelmed, has_equilibrium(residual))
    if not ship.has_openings:
        return comparison
    dry = is_dry_at(ship, residual.positive_range().start)
    return comparison.provided("an opening is under water in the steady wind", dry)


@rule(
    "arm-ratio",
    title="Righting arm at the steady heel",
    formula="RAc ≤ 0.6 RAmax",
    clause="beam wind with rolling",
    unit="m",
)
def arm_ratio(ship: Afloat, wind: BeamWind) -> Comparison:
    arm, residual = ship.derive(_under_wind, wind)
    steady = residual.positive_range().start
    peak = ship.gz.peak()
    # A crossing beyond the peak can have a small arm, but the wind has exceeded RAmax to get
    # there. So the wind arm is read no later than the peak, which also serves with no crossing.
    crosses = residual.peak().arm.magnitude > 0
    heel = np.where(crosses, np.minimum(steady.magnitude, peak.heel.magnitude), peak.heel.magnitude)
    rac = arm.at(Quantity(heel, radian))

    def within(ramax: Quantity) -> Comparison:
        comparison = at_most(rac, ramax, wind.arm_factor)
        return comparison.bound_where(ship.gz.may_peak_later, curve_ends(ship.gz))

    usable = ship.gz.peak(end=ship.gz.positive_range(until=ship.flooding_angle).end)
    return _if_it_stays_up(within(peak.arm), ship, residual).provided(
        "RAc is too large for the greatest arm before the ship floods or capsizes",
        within(usable.arm),
    )


@rule(
    "area-ratio",
    title="Reserve of righting energy",
    formula="A1 ≥ 1.4 A2",
    clause="beam wind with rolling",
    unit="m*rad",
)
def area_ratio(ship: Afloat, wind: BeamWind) -> Comparison:
    _, residual = ship.derive(_under_wind, wind)
    steady, end = residual.positive_range(until=ship.flooding_angle)
    windward = steady - wind.roll_angle
    a1 = residual.area(steady, end)
    a2 = residual.area_below_zero(windward, steady)

    missing = curve_ends(ship.gz)
    cut_short = residual.may_gain(ship.flooding_angle) & (
        (end >= residual.known.end) | (a1.magnitude == 0)
    )
    comparison = at_least(a1, a2, wind.area_factor).bound_where(cut_short, missing)
    rolls_within = at_least(windward, residual.known.start).bound_where(True, missing)
    return _if_it_stays_up(comparison, ship, residual).provided(
        "the roll to windward leaves the GZ curve", rolls_within
    )


def _cautions(_: Afloat, wind: BeamWind) -> Iterator[str]:
    for field in attrs.fields(BeamWind):
        value, standard = getattr(wind, field.name), field.default
        if standard is not None and not math.isclose(
            value.m_as(standard.units), standard.magnitude
        ):
            shown, usual = (f"{q:.4g~C}".strip() for q in (value.to(standard.units), standard))
            yield f"{field.name} is {shown}, not the standard {usual}"


USN_WIND = RuleSet(
    "usn-wind",
    DDS_079_1,
    (arm_ratio, area_ratio),
    inputs=BeamWind,
    provisos=intact_provisos,
    cautions=_cautions,
)
