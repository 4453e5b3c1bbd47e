"""What every intact rule takes for granted. Where it does not hold, each rule fails."""

import math
from collections.abc import Iterator

from righting.engine.comparison import Comparison, Proviso, at_least
from righting.engine.units import Quantity, metre, one, radian
from righting.ship_models.afloat import Afloat, both_ways
from righting.ship_models.curves.curve import Curve

# Just above zero, for provisos that a value on the limit must not meet.
_SOME_LEVER = Quantity(1e-9, metre)
_SOME_ANGLE = Quantity(1e-9, radian)


def extent_of(curve: Curve) -> str:
    first, last = math.degrees(curve.first[0]), math.degrees(curve.last[0])
    if first == -last:
        return f"the GZ curve ends at {last:.4g}°"
    return f"the GZ curve runs from {first:.4g}° to {last:.4g}°"


def curve_ends(curve: Curve) -> str:
    """What is missing when a verdict needs more of the curve."""
    return f"{extent_of(curve)}; this rule needs more of it"


def has_equilibrium(curve: Curve) -> Comparison:
    positive = at_least(curve.peak().arm, _SOME_LEVER)
    return positive.bound_where(curve.may_peak_later, curve_ends(curve))


def is_dry_at(ship: Afloat, heel: Quantity) -> Comparison:
    return at_least(ship.flooding_angle - heel, _SOME_ANGLE)


def intact_provisos(ship: Afloat) -> tuple[Proviso, ...]:
    provisos = [
        Proviso("GM is negative", at_least(ship.gm, Quantity(0.0, metre))),
        Proviso("no equilibrium: GZ is never positive", has_equilibrium(ship.gz)),
    ]
    if ship.has_openings:
        at_rest = is_dry_at(ship, ship.gz.positive_range().start)
        provisos.append(Proviso("an opening is under water at rest", at_rest))
    if (angle := ship.buoyancy.weathertight_angle) is not None:
        name = ship.datum.nominal.lowest_weathertight
        dry = at_least(Quantity(angle, radian), ship.gz.positive_range().start)
        provisos.append(Proviso(f'the weathertight opening "{name}" is under water at rest', dry))
    return (*provisos, *covered_by_data(ship))


def covered_by_data(ship: Afloat) -> Iterator[Proviso]:
    for beyond, margin in ship.buoyancy.coverage.items():
        covered = at_least(Quantity(both_ways(margin), one), Quantity(0.0, one))
        yield Proviso(beyond, covered.bound_where(True, beyond))
