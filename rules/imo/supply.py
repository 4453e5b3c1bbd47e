"""The criteria for offshore supply vessels, Part B, 2.4."""

from typing import Any

import numpy as np

from righting.engine.comparison import Comparison, at_least
from righting.engine.rules import NotApplicable, rule
from righting.engine.units import Quantity, metre, plain, radian
from righting.rules.common import criteria
from righting.rules.common.criteria import THIRTY, UPRIGHT, lesser, loss_of_ship
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import curve_ends, intact_provisos
from righting.rules.imo.general import RS, is_code, length_caution
from righting.ship_models.afloat import Afloat

_GENERAL, _EQUIVALENT = ("A 2.2",), ("B 2.4.5.2",)
_LONGEST = Quantity(100.0, metre)
_EARLIEST_PEAK = Quantity(15.0, "deg")
_AREA_PER_DEGREE = Quantity(0.001, "m*rad/deg")


@rule(
    "area-to-max",
    title="Area to the angle of greatest GZ",
    formula="≥ {limit} + 0.001 (30° − φmax)",
    clause="B 2.4.5.2.1",
    unit="m*rad",
    limit=Quantity(0.055, "m*rad"),
    alternatives=_EQUIVALENT,
)
def area_to_max(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """If GZ peaks beyond 30°, the area is to 30°. A peak under 15° needs the area of one at 15°.

    It does not apply to a vessel over 100 m, which must then meet the general criteria.
    """
    if ship.length > _LONGEST:
        raise NotApplicable("the equivalent criteria are for vessels of up to 100 m")
    end = lesser(THIRTY, ship.gz.peak(end=loss_of_ship(ship)).heel)
    earlier = THIRTY - Quantity(np.maximum(end.magnitude, plain(_EARLIEST_PEAK, radian)), radian)
    comparison = at_least(ship.gz.area(UPRIGHT, end), limit + _AREA_PER_DEGREE * earlier)
    short = ship.gz.may_peak_later & ship.gz.may_gain(ship.flooding_angle) & (end < THIRTY)
    return comparison.bound_where(short, curve_ends(ship.gz))


@rule(
    "stern-freeboard",
    title="Freeboard at the stern",
    formula="≥ {limit} L",
    clause="B 2.4.4.2",
    unit="m",
    limit=Quantity(0.005),
)
def stern_freeboard(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """Upright, at the aft end of the deck edge. With no hull, the deck is taken to be flat."""
    return at_least(ship.stern_freeboard, limit * ship.length)


IMO_OSV = DimensionedRules(
    "imo-osv",
    is_code(
        "the paragraph numbers (the lengths were read in its predecessor, A.749(18))",
        confirmed=(f"the equivalent criteria and the freeboard at the stern, in {RS}",),
    ),
    (
        criteria.area_30_40.but(clause="A 2.2.1, B 2.4.5.2.2"),
        criteria.gz_30.but(clause="A 2.2.2, B 2.4.5.2.3"),
        criteria.gm.but(clause="A 2.2.4, B 2.4.5.2.5"),
        stern_freeboard,
        criteria.area_30.but(alternatives=_GENERAL),
        criteria.area_40.but(alternatives=_GENERAL),
        criteria.angle_of_max.but(alternatives=_GENERAL),
        area_to_max,
        criteria.angle_of_max.but(
            name="angle-of-max-15",
            limit=_EARLIEST_PEAK,
            clause="B 2.4.5.2.4",
            alternatives=_EQUIVALENT,
        ),
    ),
    title="Offshore supply vessels",
    applies_to="Offshore supply vessels of 24 m and over, in place of imo-general. One of up to "
    "100 m, whose form makes the general criteria impracticable, may meet the equivalent ones.",
    provisos=intact_provisos,
    cautions=length_caution,
    goes_with=("imo-weather",),
    in_place_of=("imo-general",),
)
