"""What every damage rule takes for granted, and what several ask."""

from righting.engine.comparison import Comparison, Equilibrium, Proviso, at_least, at_most
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity, radian
from righting.rules.common.intact import covered_by_data, curve_ends, has_equilibrium, is_dry_at
from righting.ship_models.afloat import Afloat
from righting.ship_models.damage.layout.spaces import Spaces
from righting.ship_models.ship import Ship

NOT_A_TABLE = 'a "gz" table cannot be flooded; leave it out, to use the hull'


def damage_provisos(ship: Afloat) -> tuple[Proviso, ...]:
    """GM may be negative: a loll is judged by its angle."""
    heel = ship.gz.range_from_rest().start
    provisos: list[Proviso] = [Equilibrium("the ship capsizes", has_equilibrium(ship.gz))]
    if ship.has_openings:
        provisos.append(Proviso("an opening is under water", is_dry_at(ship, heel)))
    if (angle := ship.buoyancy.weathertight_angle) is not None:
        dry = at_least(Quantity(angle, radian), heel)
        provisos.append(Proviso("a weathertight opening is under water", dry))
    return (*provisos, *covered_by_data(ship))


def heel_at_rest_within(ship: Afloat, greatest: Quantity) -> Comparison:
    unsettled = ship.gz.may_peak_later & (ship.gz.peak().arm.magnitude <= 0)
    comparison = at_most(ship.gz.range_from_rest().start, greatest.to(radian))
    return comparison.bound_where(unsettled, curve_ends(ship.gz))


def spaces_of(ship: Ship) -> Spaces:
    if ship.hull is None:
        raise MissingInput("damage needs a [hull], to cut the compartments from")
    if ship.arrangement.spaces is None:
        raise MissingInput("add a [[compartment]] for each watertight space")
    return ship.arrangement.spaces
