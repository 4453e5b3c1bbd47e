"""Excessive acceleration, 2.3."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.comparison import Comparison, at_least, at_most
from righting.engine.rules import NotApplicable, rule
from righting.engine.units import ACCELERATION, Quantity, metre, plain, radian
from righting.rules.common.criteria import GM_IN_DOUBT
from righting.rules.common.dimensions import DimensionedRules, at_any_waterline
from righting.rules.common.intact import intact_provisos
from righting.rules.seaway.circular import circular, solid_gm, steepness
from righting.rules.seaway.levels.roll import G, damped_variation, roll_period
from righting.rules.seaway.levels.ways import at_level, by_direct_assessment
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway.simulation.building import place_factors, place_of

_LEAST_BOX_GM = Quantity(1e-3, metre)


def wave_slope(
    breadth: float, draught: Floats, block: Floats, kg: Floats, period: Floats
) -> tuple[Floats, Floats]:
    """r, the effective share of it on a box of the same volume; and that box's GM."""
    number, og = 4 * math.pi**2 / (G * period**2), kg - draught
    b, t = number * breadth / 2, number * block * draught
    beta, tau = np.sinc(b / math.pi), np.exp(-t) / t
    k1, k2 = beta * (tau + tau * t - 1 / t) / number, tau * (beta - np.cos(b)) / number
    gm = breadth**2 / (12 * block * draught) - block * draught / 2 - og
    moment = k1 + k2 + og * beta * (tau - 1 / t)
    return np.abs(moment) / np.maximum(gm, _LEAST_BOX_GM.magnitude), gm


def _roll(ship: Afloat) -> tuple[Floats, Floats, Floats, Floats]:
    """Its amplitude and period, and what `wave_slope` gives."""
    # Beyond this the waves are so long that the terms of r cancel to rounding.
    period = np.minimum(roll_period(ship, plain(solid_gm(ship), metre)), 200.0)
    draught, kg = plain(ship.draught, metre), plain(ship.kg, metre)
    r, gm = wave_slope(ship.datum.dimensions.breadth, draught, ship.block_coefficient, kg, period)
    decrement = math.pi / 2 * damped_variation(ship)
    return 4.43 * r * steepness(period) / math.sqrt(decrement), period, r, gm


def _figures(ship: Afloat, _: Any) -> dict[str, Quantity]:
    roll, period, r, _ = _roll(ship)
    return {
        "roll_angle": Quantity(roll, radian),
        "roll_period": Quantity(period, "s"),
        "r": Quantity(r),
    }


@rule(
    "gm",
    title="GM too low for the criterion to apply",
    formula="GM ≤ {limit} B",
    clause="2.3.1.1",
    unit="m",
    limit=Quantity(0.08),
    alternatives=("exemption",),
    if_unmet="the ship is stiff enough for the criterion to apply",
)
def gm(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """It is a way to be cleared, so that β and the limits on KG allow for crossing it.

    GM is not corrected for free surface in this set, as a stiffer ship is worse off.
    """
    greatest = limit * ship.breadth
    comparison = at_most(solid_gm(ship), greatest)
    if ship.gm_error is None:
        return comparison
    surely = at_most(solid_gm(ship) + ship.gm_error, greatest)
    return comparison.provided(GM_IN_DOUBT, surely.bound_where(True, GM_IN_DOUBT))


@rule(
    "lateral",
    title="Lateral acceleration at the highest place for people",
    formula="φ kL (g + 4π² hr/Tr²) ≤ {limit}",
    clause="2.3.2",
    unit="m/s^2",
    limit=Quantity(4.64, ACCELERATION.unit),
    figures=_figures,
    **at_level(1),
)
def lateral(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """φ = 4.43 r s / √(π RPR / 2), where r is taken by its size, whatever its sign."""
    return at_any_waterline(ship, lambda each: _felt_within(each, limit))


def _felt_within(ship: Afloat, limit: Quantity) -> Comparison:
    factor, height = place_factors(ship)
    roll, period, _, box_gm = _roll(ship)
    felt = roll * factor * (G + 4 * math.pi**2 * np.abs(height) / period**2)
    no_r = "the formula for r does not hold: a box of this breadth and volume has no GM"
    has_r = at_least(Quantity(box_gm, metre), _LEAST_BOX_GM).bound_where(True, no_r)
    comparison = at_most(Quantity(felt, ACCELERATION.unit), limit)
    return comparison.bound_where(has_r.margin < 0, no_r).provided(no_r, has_r)


def _scope(ship: Afloat, _: Any) -> None:
    size, place = ship.datum.dimensions, ship.datum.seaway.place
    if place is not None and place_of(ship).z.m_as(metre) - size.draught <= 0.7 * size.breadth:
        raise NotApplicable("the highest place for people is within 0.7 B of the waterline")


def _cautions(ship: Afloat, _: Any) -> Iterator[Assumption]:
    if ship.loading.free_surface_moment[0] > 0:
        text = "GM is not corrected for free surface, as a stiffer ship is worse off"
        yield Assumption("condition.free_surface_moment", text)


IMO_ACCELERATION = DimensionedRules(
    "imo-acceleration",
    circular(
        "the bounds of 0.08 B and 0.7 B",
        "Level 1's formulas, its standard and its paragraph",
        "that free surface is left out",
    ),
    (gm, lateral, by_direct_assessment),
    title="Vulnerability to excessive acceleration",
    applies_to="Ships with people more than 0.7 B above the waterline. Level 2 is not built.",
    scope=_scope,
    provisos=intact_provisos,
    cautions=_cautions,
)
