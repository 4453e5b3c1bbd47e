"""§173.095, the towline pull criterion, and §174.145, the intact stability of tugs."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.comparison import Comparison, at_least
from righting.engine.rules import RuleSet, rule
from righting.engine.units import Quantity, metre, plain
from righting.rules.common import criteria
from righting.rules.common.criteria import (
    FORTY,
    gm_at_least,
    heel_at_most,
    if_it_stays_up,
    known_flooding_angle,
)
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.common.towline import ENGLISH_PULL, PullConstant, Towline
from righting.rules.uscg import righting_energy
from righting.rules.uscg.cfr import Constants, Paired, cfr
from righting.rules.uscg.righting_energy import up_to_the_peak
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import Curve, HeelingArm

_METRIC_PULL = PullConstant(13.93, "kW*m", "t")
# It keeps the required GM finite where there is no freeboard.
_LEAST_FREEBOARD = Quantity(1e-3, metre)


@frozen(kw_only=True, eq=False)
class Towing(Towline, Constants):
    """K is 13.93 in metric units and 38 in English ones."""


def _under_tow(ship: Afloat, towing: Towing) -> tuple[HeelingArm, Curve]:
    arm = towing.arm(ship, towing.either(_METRIC_PULL, ENGLISH_PULL))
    return arm, ship.gz - arm


@rule(
    "gm",
    title="Metacentric height",
    formula="GM ≥ N (P D)^(2/3) s h / (K Δ f/B)",
    clause="173.095(b)",
    unit="m",
    alternatives=("(b)",),
    symbols=("GM", "least GM"),
    figures=lambda ship, _: {"freeboard": ship.freeboard},
)
def gm(ship: Afloat, towing: Towing) -> Comparison:
    """f is the least freeboard, upright. With no hull, the deck is taken to have no sheer."""
    upright = ship.derive(_under_tow, towing)[0].upright
    freeboard = np.maximum(plain(ship.freeboard, metre), _LEAST_FREEBOARD.magnitude)
    least = upright * plain(ship.breadth, metre) / (2 * freeboard)
    dry = at_least(ship.freeboard, _LEAST_FREEBOARD)
    return gm_at_least(ship, least).provided("the deck edge is under water upright", dry)


@rule(
    "heel",
    title="Heel under the towline",
    formula="< flooding angle",
    clause="173.095(c)(1)",
    unit="deg",
    alternatives=("(c)",),
    symbols=("φf", "heel"),
    figures=lambda ship, towing: {"heeling_arm": ship.derive(_under_tow, towing)[0].upright},
)
def heel(ship: Afloat, towing: Towing) -> Comparison:
    """The heeling arm is 2 N (P D)^(2/3) s h cos θ / (K Δ)."""
    residual = ship.derive(_under_tow, towing)[1]
    return heel_at_most(ship, residual, known_flooding_angle(ship), "towline")


@rule(
    "area",
    title="Residual area to the greatest GZ, the flooding angle or 40°",
    formula="≥ {limit}",
    clause="173.095(c)(2)",
    unit="m*rad",
    limit=Paired("0.61 m·deg", "2 ft·deg"),
    alternatives=("(c)",),
)
def area(ship: Afloat, towing: Towing, limit: Quantity) -> Comparison:
    """Between GZ and the heeling arm, from their first crossing. The greatest GZ is that of the
    righting arm itself, not of what the towline leaves of it."""
    residual = ship.derive(_under_tow, towing)[1]

    def up_to(end: Quantity) -> Comparison:
        return at_least(residual.area(*residual.positive_range(until=end)), limit)

    return if_it_stays_up(up_to_the_peak(ship, up_to, FORTY), ship, residual, "towline")


def _cautions(ship: Afloat, _: Constants) -> Iterator[str]:
    if ship.has_openings:
        yield "the flooding angle must count every opening that does not close watertight by itself"


USCG_TOWLINE = DimensionedRules(
    "uscg-towline",
    cfr("173.095", "the form of both equations, which are pictures in the text that was read"),
    (gm, heel, area),
    title="Towline pull",
    applies_to="Vessels equipped for towing, in each towing condition.",
    inputs=Towing,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("uscg-weather", "uscg-tug"),
)

USCG_TUG = RuleSet(
    "uscg-tug",
    cfr("174.145"),
    (
        righting_energy.area.but(clause="174.145(b)", limit=Paired("5.15 m·deg", "16.9 ft·deg")),
        criteria.area_30_40.but(clause="174.145(c)", limit=Paired("1.72 m·deg", "5.6 ft·deg")),
        criteria.angle_of_max.but(clause="174.145(d)"),
        righting_energy.positive_range.but(clause="174.145(e)", limit=Quantity(60.0, "deg")),
    ),
    title="Tugs and towboats",
    applies_to="Tugs and towboats, in every condition.",
    inputs=Constants,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("uscg-weather", "uscg-towline"),
)
