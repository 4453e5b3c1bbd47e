"""Criteria that several regulations have, each with a limit of its own.

The limits here are the IS Code's. A set takes a rule with `.but(limit=…, clause=…)`.
"""

from collections.abc import Hashable
from functools import reduce
from typing import Any, Protocol

import numpy as np

from righting.engine.arrays import Flags
from righting.engine.comparison import Comparison, at_least, at_most
from righting.engine.rules import MissingInput, rule
from righting.engine.units import Quantity, metre, plain, radian
from righting.rules.common.intact import curve_ends, has_equilibrium, is_dry_at
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import Curve, HeelingArm, Range

GM_IN_DOUBT = 'the GZ table is too coarse to settle GM; add "gm" to the condition'
UPRIGHT, THIRTY, FORTY = (Quantity(angle, "deg").to("rad") for angle in (0.0, 30.0, 40.0))


def lesser(first: Quantity, *others: Quantity) -> Quantity:
    values = [plain(each, first.units) for each in (first, *others)]
    return Quantity(reduce(np.minimum, values), first.units)


def loss_of_ship(ship: Afloat) -> Quantity:
    """Where it floods or its stability vanishes. What the curve does afterwards saves nothing."""
    return ship.gz.positive_range(until=ship.flooding_angle).end


def known_flooding_angle(ship: Afloat) -> Quantity:
    """For a rule on the angle itself, which a ship must not pass by leaving its openings out."""
    if not ship.has_openings:
        raise MissingInput('add "flooding_angle" to the condition, or an [[opening]]')
    return ship.flooding_angle


def area_at_least(curve: Curve, start: Quantity, end: Quantity, least: Quantity) -> Comparison:
    comparison = at_least(curve.area(start, end), least)
    return comparison.bound_where(curve.may_gain(end), curve_ends(curve))


class Load(Hashable, Protocol):
    """A set's inputs that give a heeling arm."""

    def arm(self, ship: Afloat) -> HeelingArm: ...


def under_load(ship: Afloat, load: Load) -> tuple[HeelingArm, Curve]:
    """The heeling arm, and what is left of GZ. Rules share it through `ship.derive`."""
    arm = load.arm(ship)
    return arm, ship.gz - arm


def turning_lever(ship: Afloat) -> Quantity:
    """|KG − d/2|, with KG solid or corrected for free surface, whichever gives more.

    In a turn the liquids lie square to the apparent gravity, so they run outboard.
    """
    solid = plain(ship.kg - ship.draught / 2, metre)
    if ship.datum.loading.free_surface_moment[0] > 0:
        text = "the turning moment takes KG corrected for free surface, unless that makes it less"
        ship.assume("condition.free_surface_moment", text)
    corrected = solid + plain(ship.free_surface_correction, metre)
    return Quantity(np.maximum(np.abs(solid), np.abs(corrected)), metre)


def reserve_is_cut_short(residual: Curve, until: Quantity) -> Flags:
    """Where more of the curve could add to the area above a heeling arm."""
    steady, end = (heel.magnitude for heel in residual.positive_range(until=until))
    return residual.may_gain(until) & ((end >= residual.last) | (end == steady))


def if_it_stays_up(comparison: Comparison, ship: Afloat, residual: Curve, load: str) -> Comparison:
    """`residual` is what a heeling arm leaves of GZ, and `load` names the arm, as "wind" does."""
    overwhelmed = f"no equilibrium: the {load} arm exceeds GZ at every heel"
    comparison = comparison.provided(overwhelmed, has_equilibrium(residual))
    if not ship.has_openings:
        return comparison
    dry = is_dry_at(ship, residual.positive_range().start)
    return comparison.provided(f"an opening is under water at the {load}'s steady heel", dry)


def heel_at_most(ship: Afloat, residual: Curve, greatest: Quantity, load: str) -> Comparison:
    """The steady heel under a heeling arm."""
    heel = residual.positive_range().start
    unsettled = residual.may_peak_later & (residual.peak().arm.magnitude <= 0)
    comparison = at_most(heel, greatest.to(radian)).bound_where(unsettled, curve_ends(residual))
    return if_it_stays_up(comparison, ship, residual, load)


def outweighs_roll(
    ship: Afloat,
    residual: Curve,
    windward: Quantity,
    reserve: Range,
    furthest: Quantity,
    factor: Quantity,
    load: str,
) -> Comparison:
    """The area over the `reserve`, against that in which the arm exceeds GZ from `windward` on.

    `furthest` is where the reserve ends if stability does not vanish sooner.
    """
    gained = residual.area_below_zero(windward, reserve.start)
    missing, short = curve_ends(ship.gz), reserve_is_cut_short(residual, furthest)
    comparison = at_least(residual.area(*reserve), gained, factor).bound_where(short, missing)
    rolls_within = at_least(windward.to(radian), residual.known.start).bound_where(True, missing)
    return if_it_stays_up(comparison, ship, residual, load).provided(
        "the roll to windward leaves the GZ curve", rolls_within
    )


def if_dry_to_30(comparison: Comparison, ship: Afloat) -> Comparison:
    if not ship.has_openings:
        return comparison
    return comparison.provided("the ship floods before 30°", at_least(ship.flooding_angle, THIRTY))


@rule(
    "area-30",
    title="Area to 30°",
    formula="≥ {limit}",
    clause="A 2.2.1",
    unit="m*rad",
    limit=Quantity(0.055, "m*rad"),
)
def area_30(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    return area_at_least(ship.gz, UPRIGHT, THIRTY, limit)


@rule(
    "area-40",
    title="Area to 40° or the flooding angle",
    formula="≥ {limit}",
    clause="A 2.2.1",
    unit="m*rad",
    limit=Quantity(0.090, "m*rad"),
)
def area_40(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    return area_at_least(ship.gz, UPRIGHT, lesser(FORTY, ship.flooding_angle), limit)


@rule(
    "area-30-40",
    title="Area from 30° to 40° or the flooding angle",
    formula="≥ {limit}",
    clause="A 2.2.1",
    unit="m*rad",
    limit=Quantity(0.030, "m*rad"),
)
def area_30_40(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    comparison = area_at_least(ship.gz, THIRTY, lesser(FORTY, ship.flooding_angle), limit)
    return if_dry_to_30(comparison, ship)


@rule(
    "gz-30",
    title="Greatest GZ at 30° or more",
    formula="≥ {limit}",
    clause="A 2.2.2",
    unit="m",
    limit=Quantity(0.20, "m"),
)
def gz_30(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    short = ship.gz.may_peak_later | ship.gz.may_gain(THIRTY)

    def reached_before(end: Quantity | None) -> Comparison:
        comparison = at_least(ship.gz.peak(THIRTY, end).arm, limit)
        return comparison.bound_where(short, curve_ends(ship.gz))

    lost = loss_of_ship(ship)
    survives = at_least(lost, THIRTY).bound_where(ship.gz.may_gain(THIRTY), curve_ends(ship.gz))
    return (
        reached_before(None)
        .provided("the ship floods or capsizes before 30°", survives)
        .and_again(
            "GZ does not reach its limit before the ship floods or capsizes", reached_before(lost)
        )
    )


@rule(
    "gz-max",
    title="Greatest GZ",
    formula="≥ {limit}",
    clause="A 3.3.2.2",
    unit="m",
    limit=Quantity(0.25, "m"),
)
def gz_max(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """The greatest lever before the ship floods or its stability vanishes."""
    short = ship.gz.may_peak_later & ship.gz.may_gain(ship.flooding_angle)
    comparison = at_least(ship.gz.peak(end=loss_of_ship(ship)).arm, limit)
    return comparison.bound_where(short, curve_ends(ship.gz))


@rule(
    "angle-of-max",
    title="Angle of greatest GZ",
    formula="≥ {limit}",
    clause="A 2.2.3",
    unit="deg",
    limit=Quantity(25.0, "deg"),
)
def angle_of_max(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    def peak_before(end: Quantity | None) -> Comparison:
        comparison = at_least(ship.gz.peak(end=end).heel, limit)
        return comparison.bound_where(ship.gz.may_peak_later, curve_ends(ship.gz))

    return peak_before(None).and_again(
        "GZ does not peak late enough before the ship floods or capsizes",
        peak_before(loss_of_ship(ship)),
    )


@rule(
    "gm",
    title="Initial metacentric height",
    formula="≥ {limit}",
    clause="A 2.2.4",
    unit="m",
    limit=Quantity(0.15, "m"),
)
def gm(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    return gm_at_least(ship, limit)


def gm_at_least(ship: Afloat, least: Quantity) -> Comparison:
    comparison = at_least(ship.gm, least)
    if ship.gm_error is None:
        return comparison
    return comparison.provided(
        GM_IN_DOUBT, at_least(ship.gm - ship.gm_error, least).bound_where(True, GM_IN_DOUBT)
    )
