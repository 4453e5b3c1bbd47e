"""The beam wind on a ship with ice on its topsides."""

import math
from functools import partial

import attrs

from righting.engine.inputs.fields import with_samples
from righting.engine.rules import NotApplicable
from righting.engine.units import SPEED, Quantity
from righting.rules.common.intact import intact_provisos
from righting.rules.common.margins import margins_of
from righting.rules.usn.beam_wind import USN_WIND, BeamWind, area_ratio, arm_ratio, wind_cautions
from righting.ship_models.afloat import Afloat

# Far beyond any wind, in knots. A ship that would stand more is credited with this.
_STRONGEST = 1000.0


def _highest_wind(ship: Afloat, wind: BeamWind) -> dict[str, Quantity]:
    """At which both rules hold to both sides, as far as the curve shows. NaN if there is none."""
    from scipy.optimize import brentq

    if wind.wind_speed is None:
        return {}
    shared = [proviso.comparison for proviso in intact_provisos(ship)]

    def least_margin(knots: float) -> float:
        blowing = with_samples(wind, {"wind_speed": Quantity(knots, "kn")})
        found = [each.compare(ship, blowing) for each in (arm_ratio, area_ratio)]
        return min(float(margins_of(each).min()) for each in (*found, *shared))

    # The search starts from the wind that was checked, so that it cannot contradict the verdict.
    stated = float(wind.wind_speed.m_as("kn"))
    low, high = (stated, max(stated, _STRONGEST)) if least_margin(stated) >= 0 else (0.0, stated)
    if least_margin(low) < 0:
        knots = math.nan
    else:
        knots = high if least_margin(high) >= 0 else brentq(least_margin, low, high, xtol=1e-4)
    return {"highest_wind": Quantity(knots, "kn").to(SPEED.unit)}


def _scope(ship: Afloat, _: BeamWind) -> None:
    if not ship.datum.condition.has_ice:
        raise NotApplicable('the condition has no ice; add icing = "usn-3in" or "usn-6in" to it')


USN_ICING = attrs.evolve(
    USN_WIND,
    id="usn-icing",
    inputs_of="usn-icing",
    rules=(
        arm_ratio.but(clause="topside icing"),
        area_ratio.but(clause="topside icing", figures=_highest_wind),
    ),
    title="Topside icing",
    applies_to="Conditions that have icing. The wind is the owner's to specify, and is often "
    "70 kn. The highest wind at which both rules hold is reported too.",
    scope=_scope,
    cautions=partial(wind_cautions, set_id="usn-icing"),
)
