"""Beam wind combined with rolling."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Comparison
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, chosen, measured, switch
from righting.engine.rules import MissingInput, RuleSet, rule
from righting.engine.units import ANGLE, RATIO, SPEED, Quantity, radian
from righting.rules.common.criteria import (
    outweighs_roll,
    under_load,
)
from righting.rules.common.departures import departure, departures
from righting.rules.common.intact import intact_provisos
from righting.rules.common.wind import Wind, uniform_wind, with_gradient
from righting.rules.usn.data_sheet import arm_within, dds_079_1
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import HeelingArm

# For a new design, and for a ship in service.
_SPEEDS = {
    service: (Quantity(new, "kn"), Quantity(old, "kn"))
    for service, new, old in (
        ("weathers-cyclones", 100.0, 90.0),
        ("avoids-cyclones", 80.0, 70.0),
        ("recalled-to-shelter", 60.0, 50.0),
        ("harbour", 60.0, 50.0),
    )
}


@frozen(kw_only=True, eq=False, init=False)
class BeamWind(Wind):
    service: str | None = chosen(
        _SPEEDS,
        about="Gives the wind speed, unless that is stated: 100 kn for a ship that must weather a "
        "tropical cyclone, 80 kn for one that avoids storm centres, and 60 kn for one that is "
        "recalled before more than Force 8 or stays in harbour",
    )
    in_service: bool = switch("For a ship in service, not a new design: its wind is 10 kn less")
    roll_angle: Quantity = measured(
        Measure(ANGLE, least=0, greatest=math.pi / 2),
        Quantity(25, "deg"),
        "To windward, from the steady heel",
    )
    arm_factor: Quantity = measured(
        Measure(RATIO, positive=True, greatest=1), Quantity(0.6), "On RAmax: Gerigk's k1"
    )
    area_factor: Quantity = measured(
        Measure(RATIO, positive=True), Quantity(1.4), "On A2: Gerigk's k2"
    )

    def __init__(self, **given: Any) -> None:
        # `attrs.evolve` hands back the table's own speed, which must not outlast its service.
        if any(given.get("wind_speed") is speed for pair in _SPEEDS.values() for speed in pair):
            del given["wind_speed"]
        self.__attrs_init__(**given)
        if self.service is not None and self.heeling_moment is not None:
            raise InputError('give "service" or "heeling_moment", not both')
        if self.service is not None and self.wind_speed is None:
            object.__setattr__(self, "wind_speed", _SPEEDS[self.service][self.in_service])

    def arm(self, ship: Afloat) -> HeelingArm:
        if self.wind_speed is None and self.heeling_moment is None:
            raise MissingInput('add "service", "wind_speed" or "heeling_moment" to {table}')
        return super().arm(ship)


def _figures(ship: Afloat, wind: BeamWind) -> dict[str, Quantity]:
    arm, residual = ship.derive(under_load, wind)
    steady = residual.positive_range().start.magnitude
    stays_up = residual.peak().arm.magnitude > 0
    figures = {
        "heeling_arm": arm.upright,
        "steady_heel": Quantity(np.where(stays_up, steady, np.nan), radian),
    }
    if wind.service is not None and wind.wind_speed is not None:
        figures["wind_speed"] = wind.wind_speed.to(SPEED.unit)
    return figures


@rule(
    "arm-ratio",
    title="Righting arm at the steady heel",
    formula="RAc ≤ 0.6 RAmax",
    clause="beam wind with rolling",
    unit="m",
    symbols=("RAmax", "RAc"),
    figures=_figures,
)
def arm_ratio(ship: Afloat, wind: BeamWind) -> Comparison:
    """RAc is the arm at C, where GZ first rises through the wind's arm, c V² A l cos²θ / Δ.

    It must also hold for the greatest GZ before the ship floods or its stability vanishes.
    """
    return arm_within(ship, wind, "wind", wind.arm_factor)


@rule(
    "area-ratio",
    title="Reserve of righting energy",
    formula="A1 ≥ 1.4 A2",
    clause="beam wind with rolling",
    unit="m*rad",
    symbols=("A1", "A2"),
)
def area_ratio(ship: Afloat, wind: BeamWind) -> Comparison:
    """A1 lies between GZ and the wind's arm, from C to the next crossing or the flooding angle.

    A2 is the area in which that arm exceeds GZ, from 25° to windward of C up to C.
    """
    _, residual = ship.derive(under_load, wind)
    a1 = residual.positive_range(until=ship.flooding_angle)
    windward = a1.start - wind.roll_angle
    return outweighs_roll(
        ship, residual, windward, a1, ship.flooding_angle, wind.area_factor, "wind"
    )


def wind_cautions(_: Afloat, wind: BeamWind, set_id: str = "usn-wind") -> Iterator[Note]:
    yield from uniform_wind(wind, set_id)
    if wind.wind_gradient:
        yield "the wind gradient is a 1/7 power law, not confirmed against the Navy's own curve"
    if wind.service is not None and wind.wind_speed is not None:
        yield from departure("wind_speed", wind.wind_speed, _SPEEDS[wind.service][wind.in_service])
        if wind.wind_speed is _SPEEDS[wind.service][False]:
            yield Assumption(f"rule.{set_id}.in_service", "the wind is that for a new design")
    yield from departures(
        wind, "wind_coefficient", "cosine_power", "roll_angle", "arm_factor", "area_factor"
    )


USN_WIND = RuleSet(
    "usn-wind",
    dds_079_1(
        "the wind coefficient of 0.004 lbf/(ft²·kn²), and the speeds by service",
        "the limits 0.6, 1.4 and 25° were read in secondary sources only",
    ),
    (arm_ratio, area_ratio),
    title="Beam wind with rolling",
    applies_to="Naval surface ships, in every loading condition.",
    inputs=BeamWind,
    provisos=intact_provisos,
    cautions=wind_cautions,
    other_reading=with_gradient,
)
