"""The reserve of dynamical stability, after Shama's "On the Probability of Ship Capsizing"."""

from collections.abc import Callable

import numpy as np
from attrs import frozen
from scipy import special

from righting.engine.arrays import Flags, Floats
from righting.engine.comparison import Comparison, at_least
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import RuleSet, Source, rule
from righting.engine.units import RATIO, Quantity, metre, radian
from righting.rules.common.criteria import if_it_stays_up, reserve_is_cut_short, under_load
from righting.rules.common.intact import curve_ends, intact_provisos
from righting.rules.common.wind import (
    ABOUT_COSINE_POWER,
    COSINE_POWER,
    Wind,
    uniform_wind,
    with_gradient,
)
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import Curve, HeelingArm

SHAMA_1976 = Source(
    "M. A. Shama, On the Probability of Ship Capsizing (a paper, not a regulation)",
    "Schiff & Hafen, September 1976",
    unconfirmed=(
        "the limits of the two integrals, which its figure 1 shows",
        "the wind coefficient, which is the US Navy's",
    ),
)


@frozen(kw_only=True, eq=False)
class SuddenMoment(Wind):
    """A moment that strikes the ship at rest."""

    cosine_power: Quantity = measured(COSINE_POWER, Quantity(0), ABOUT_COSINE_POWER)
    reserve_factor: Quantity = measured(Measure(RATIO, positive=True), Quantity(1.0), "On MH")


def _swing(ship: Afloat, residual: Curve) -> tuple[Quantity, Quantity, Quantity]:
    """The heel at rest, the steady heel, and the furthest from which the ship comes back."""
    steady, end = residual.positive_range(until=ship.flooding_angle)
    return ship.gz.positive_range().start, steady, end


def _last_where(holds: Callable[[Floats], Flags], low: Floats, high: Floats) -> Floats:
    for _ in range(36):
        middle = (low + high) / 2
        inside = holds(middle)
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return low


def _figures(ship: Afloat, moment: SuddenMoment) -> dict[str, Quantity]:
    _, residual = ship.derive(under_load, moment)
    rest, steady, end = _swing(ship, residual)
    stays_up = residual.peak().arm.magnitude > 0
    reserve = residual.area(rest, end)
    balance = _last_where(
        lambda heel: residual.area(rest, Quantity(heel, radian)).magnitude < 0,
        steady.magnitude,
        end.magnitude,
    )

    def withstands(arm: Floats) -> Flags:
        left = ship.gz - HeelingArm(Quantity(arm, metre), 0)
        start, _, furthest = _swing(ship, left)
        return (left.area(start, furthest).magnitude >= 0) & (left.peak().arm.magnitude > 0)

    greatest = np.maximum(ship.gz.peak().arm.magnitude, 0.0)
    limit = Quantity(_last_where(withstands, np.zeros_like(greatest), greatest), metre)
    comes_back = stays_up & (reserve.magnitude >= 0)
    return {
        "steady_heel": Quantity(np.where(stays_up, steady.magnitude, np.nan), radian),
        "dynamic_heel": Quantity(np.where(comes_back, balance, np.nan), radian),
        "limiting_moment": limit * ship.displacement,
    }


@rule(
    "reserve",
    title="Reserve of dynamical stability",
    formula="MD ≥ MH",
    clause="section 2",
    unit="m*rad",
    symbols=("MD", "MH"),
    figures=_figures,
)
def reserve(ship: Afloat, moment: SuddenMoment) -> Comparison:
    """The work of the righting and of the heeling arm, up to where their difference is greatest."""
    _, residual = ship.derive(under_load, moment)
    rest, _, end = _swing(ship, residual)
    righting = ship.gz.area(rest, end)
    heeling = righting - residual.area(rest, end)
    comparison = at_least(righting, heeling, moment.reserve_factor)
    cut_short = reserve_is_cut_short(residual, ship.flooding_angle)
    return if_it_stays_up(
        comparison.bound_where(cut_short, curve_ends(ship.gz)), ship, residual, "wind"
    )


SHAMA = RuleSet(
    "shama",
    SHAMA_1976,
    (reserve,),
    title="Reserve of dynamical stability under a sudden moment",
    applies_to="Any ship. It is a paper, not a regulation.",
    inputs=SuddenMoment,
    provisos=intact_provisos,
    cautions=lambda _, moment: uniform_wind(moment, "shama"),
    other_reading=with_gradient,
)


def closed_form_beta(
    ratio: Floats | float, capacity_cov: Floats | float, demand_cov: Floats | float
) -> Floats:
    """(F − 1)/√(F²u² + v²), for independent normal MD and MH whose means have the ratio F."""
    return (np.asarray(ratio) - 1.0) / np.hypot(np.multiply(ratio, capacity_cov), demand_cov)


def closed_form_risk(
    ratio: Floats | float, capacity_cov: Floats | float, demand_cov: Floats | float
) -> Floats:
    return special.ndtr(-closed_form_beta(ratio, capacity_cov, demand_cov))
