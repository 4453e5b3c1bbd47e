"""A beam wind's heeling arm, for the rule sets that take one."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, measured, switch, with_samples
from righting.engine.rules import MissingInput
from righting.engine.units import MOMENT, RATIO, SPEED, Kind, Quantity, metre, tonne
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import HeelingArm

COSINE_POWER = Measure(RATIO, choices=(0, 1, 2))
ABOUT_COSINE_POWER = "The arm falls as this power of cos θ: 0, 1 or 2"
# The Navy publishes its gradient as a curve. V = V₁₀ (h / 10 m)^(1/7) is the usual fit to it.
_NOMINAL_HEIGHT, _GRADIENT_POWER = Quantity(10.0, metre), 1 / 7
_COEFFICIENT = Kind(
    "a pressure per speed squared",
    tonne / metre**2 / SPEED.unit**2,
    "0.004 lbf/(ft^2*kn^2)",
    weighs=True,
)


@frozen(kw_only=True, eq=False)
class Wind:
    wind_speed: Quantity | None = measured(
        Measure(SPEED, least=0), None, "With the windage, it gives the heeling moment"
    )
    wind_coefficient: Quantity = measured(
        Measure(_COEFFICIENT, positive=True),
        Quantity(0.004, "lb/ft**2/kn**2"),
        "Pressure per speed squared. 0.0035 is also in use",
        assumed_cov=0.15,
    )
    wind_gradient: bool = switch(
        "With a profile: the speed is that at 10 m, and goes as the 1/7 power of height"
    )
    heeling_moment: Quantity | None = measured(
        Measure(MOMENT, least=0), None, "Upright, in place of the wind speed", assumed_cov=0.15
    )
    cosine_power: Quantity = measured(COSINE_POWER, Quantity(2), ABOUT_COSINE_POWER)

    def __attrs_post_init__(self) -> None:
        if self.wind_speed is not None and self.heeling_moment is not None:
            raise InputError('give "wind_speed" or "heeling_moment", not both')
        if self.wind_gradient and self.heeling_moment is not None:
            raise InputError('"wind_gradient" goes with "wind_speed", not "heeling_moment"')

    def arm(self, ship: Afloat) -> HeelingArm:
        if self.heeling_moment is not None:
            moment = self.heeling_moment
        elif self.wind_speed is None:
            raise MissingInput('add "wind_speed" or "heeling_moment" to {table}')
        else:
            area, lever = windage_of(ship)
            moment = self.wind_coefficient * self.wind_speed**2 * area * lever
            if self.wind_gradient:
                moment = moment * self._gradient_factor(ship)
        return HeelingArm((moment / ship.displacement).to(metre), int(self.cosine_power.magnitude))

    def _gradient_factor(self, ship: Afloat) -> Floats:
        factor = ship.gradient_factor(_NOMINAL_HEIGHT, 2 * _GRADIENT_POWER)
        if factor is None:
            raise MissingInput('"wind_gradient" needs a [[profile]] in place of "windage"')
        return factor


def uniform_wind(wind: Wind, set_id: str) -> Iterator[Assumption]:
    if wind.wind_speed is not None and not wind.wind_gradient:
        text = "the wind is uniform: it has no gradient with height"
        yield Assumption(f"rule.{set_id}.wind_gradient", text)


def with_gradient(ship: Afloat, wind: Wind) -> tuple[str, Wind] | None:
    """Return the reading in which a uniform wind grows with height instead.

    With no profile, the windage is taken as a rectangle that stands on the water.
    """
    if wind.wind_speed is None or wind.wind_gradient or ship.windage is None:
        return None
    power = 2 * _GRADIENT_POWER
    if (factor := ship.gradient_factor(_NOMINAL_HEIGHT, power)) is None:
        below = 0.0 if ship.buoyancy.draught is None else ship.draught.magnitude / 2
        top = np.maximum(2 * (ship.windage[1].magnitude - below), 1e-6)
        moment = (top / (power + 2) + below / (power + 1)) / (top / 2 + below)
        factor = (top / _NOMINAL_HEIGHT.magnitude) ** power * moment
    stronger = with_samples(wind, {"wind_speed": wind.wind_speed * math.sqrt(factor[0])})
    return "a wind gradient (wind_gradient = true)", stronger


def windage_of(ship: Afloat) -> tuple[Quantity, Quantity]:
    """The area and its lever."""
    if ship.windage is None:
        raise MissingInput('add "windage = { area, lever }" to the condition, or a [[profile]]')
    return ship.windage
