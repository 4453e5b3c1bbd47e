"""What every damage rule takes for granted, and what several ask."""

import numpy as np

from righting.engine.comparison import Comparison, Equilibrium, Proviso, at_least, at_most
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity, plain, radian
from righting.rules.common.intact import covered_by_data, curve_ends, has_equilibrium, is_dry_at
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves import kernels
from righting.ship_models.curves.curve import Curve, Range
from righting.ship_models.damage.layout.spaces import Spaces
from righting.ship_models.ship import Ship

NOT_A_TABLE = 'a "gz" table cannot be flooded; leave it out, to use the hull'


def range_from_rest(curve: Curve, until: Quantity | None = None) -> Range:
    """The positive range; but away from a slight list, a ship that lolls has it from that loll.

    Its lever there only falls from upright, and turns negative before it turns positive for good.
    """
    start, end = (heel.magnitude for heel in curve.positive_range())
    if (leans_back := start < 0).any():
        data = curve.heels, curve.values, curve.slopes
        loll = kernels.crossings(*data, end, np.where(leans_back, curve.last, end), 1.0)
        if (lolls := leans_back & ~np.isnan(loll)).any():
            highest, _ = curve.peak(Quantity(np.zeros_like(end), radian), Quantity(end, radian))
            lolls &= highest.magnitude < 1e-6
            start = np.where(lolls, loll, start)
            vanishes = kernels.crossings(*data, np.where(lolls, loll, curve.last), curve.last, -1.0)
            end = np.where(lolls, np.fmin(vanishes, curve.last), end)
    if until is not None:
        end = np.maximum(start, np.minimum(end, plain(until, radian)))
    return Range(Quantity(start, radian), Quantity(end, radian))


def damage_provisos(ship: Afloat) -> tuple[Proviso, ...]:
    """GM may be negative: a loll is judged by its angle."""
    heel = range_from_rest(ship.gz).start
    provisos: list[Proviso] = [Equilibrium("the ship capsizes", has_equilibrium(ship.gz))]
    if ship.has_openings:
        provisos.append(Proviso("an opening is under water", is_dry_at(ship, heel)))
    if (angle := ship.buoyancy.weathertight_angle) is not None:
        dry = at_least(Quantity(angle, radian), heel)
        provisos.append(Proviso("a weathertight opening is under water", dry))
    return (*provisos, *covered_by_data(ship))


def heel_at_rest_within(ship: Afloat, greatest: Quantity) -> Comparison:
    unsettled = ship.gz.may_peak_later & (ship.gz.peak().arm.magnitude <= 0)
    comparison = at_most(range_from_rest(ship.gz).start, greatest.to(radian))
    return comparison.bound_where(unsettled, curve_ends(ship.gz))


def spaces_of(ship: Ship) -> Spaces:
    if ship.hull is None:
        raise MissingInput("damage needs a [hull], to cut the compartments from")
    if ship.arrangement.spaces is None:
        raise MissingInput("add a [[compartment]] for each watertight space")
    return ship.arrangement.spaces
