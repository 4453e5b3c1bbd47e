"""Stability after damage, for ships without side protection."""

import math
from collections.abc import Iterator, Sequence

from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Comparison, at_least
from righting.engine.inputs.fields import Measure, chosen, measured
from righting.engine.rules import needed, rule
from righting.engine.units import ANGLE, RATIO, Quantity, metre, radian, tonne
from righting.rules.common.criteria import (
    lesser,
    outweighs_roll,
    under_load,
)
from righting.rules.common.departures import departures
from righting.rules.common.wind import Wind, uniform_wind, with_gradient
from righting.rules.damage.cases import (
    BOTH,
    LISTED,
    chosen_damages,
    damages_input,
    is_subdivided,
    only_listed,
    own_permeabilities,
)
from righting.rules.damage.criteria import (
    damage_provisos,
    heel_at_rest_within,
    spaces_of,
)
from righting.rules.kinds import DamageRules, stages_input
from righting.rules.usn.data_sheet import dds_079_1
from righting.ship_models.afloat import Afloat
from righting.ship_models.damage.layout.extents import (
    PORT,
    STARBOARD,
    Breaches,
    Extent,
    compartments,
)
from righting.ship_models.damage.layout.spaces import Damage, Spaces
from righting.ship_models.dimensions import Dimensions
from righting.ship_models.ship import Ship

_FORTY_FIVE = Quantity(45.0, "deg").to(radian)
_ACUTE = Measure(ANGLE, least=0, greatest=math.pi / 2)
_FOOT = 0.3048
_LEAST_ARM = Quantity(0.25 * _FOOT, metre)
# The shell opening of a ship over 300 ft, as a share of its length.
_OPENINGS = {"combatant": 0.15, "personnel-carrier": 0.15, "other": 0.125}


@frozen(kw_only=True, eq=False)
class AfterDamage(Wind):
    damages: str | None = damages_input(
        None, ". By default both, or the listed alone if the compartments do not fill the hull"
    )
    ship_type: str = chosen(
        _OPENINGS, "combatant", "Over 300 ft, the opening is 15% of the length, or 12.5% for other"
    )
    stages: Quantity = stages_input()
    roll_angle: Quantity | None = measured(
        _ACUTE, None, "To windward. The data sheet charts it, and the wind, against displacement"
    )
    greatest_heel: Quantity = measured(_ACUTE, Quantity(15.0, "deg"), "Gerigk takes 20°")
    area_factor: Quantity = measured(Measure(RATIO, positive=True), Quantity(1.4), "On A2")


@rule(
    "heel",
    title="Heel after damage, with no wind",
    formula="θc ≤ 15°",
    clause="damage",
    unit="deg",
    symbols=("limit", "θc"),
)
def heel(ship: Afloat, inputs: AfterDamage) -> Comparison:
    """The heel at rest, by list or by loll."""
    return heel_at_rest_within(ship, inputs.greatest_heel)


@rule(
    "area-ratio",
    title="Reserve of righting energy after damage",
    formula="A1 ≥ 1.4 A2",
    clause="damage",
    unit="m*rad",
    symbols=("A1", "A2"),
)
def area_ratio(ship: Afloat, inputs: AfterDamage) -> Comparison:
    """A1 ends at 45°, the flooding angle or the second crossing. The wind blows either way.

    Within A1, GZ must also exceed the wind arm by 0.25 ft.
    """
    _, residual = ship.derive(under_load, inputs)
    (roll,), furthest = needed(inputs, "roll_angle"), lesser(_FORTY_FIVE, ship.flooding_angle)
    a1 = residual.range_from_rest(furthest)
    found = outweighs_roll(
        ship, residual, a1.start - roll, a1, furthest, inputs.area_factor, "wind"
    )
    exceeds = at_least(residual.peak(*a1).arm, _LEAST_ARM)
    return found.provided(
        "GZ never exceeds the wind arm by 0.25 ft",
        exceeds.bound_where(found.short_of_data, found.missing),
    )


@rule(
    "margin-line",
    title="Height of the margin line above the water",
    formula="≥ {limit}",
    clause="damage",
    unit="m",
    limit=Quantity(0.0, metre),
)
def margin_line(ship: Afloat, _: AfterDamage, limit: Quantity) -> Comparison:
    """Its lowest point, at the heel and trim at rest."""
    return at_least(ship.margin_line_height(ship.gz.range_from_rest().start), limit)


def extents(breaches: Breaches, length: float, ship_type: str) -> Iterator[Extent]:
    """One main compartment under 100 ft, two up to 300 ft, and beyond that an opening anywhere."""
    for face in (STARBOARD, PORT):
        if length > 300 * _FOOT:
            yield Extent(face, _OPENINGS[ship_type] * length, stops_at_centreline=True)
            continue
        count, spacing = 1 if length < 100 * _FOOT else 2, 10 * _FOOT + 0.03 * length
        for stretch in compartments(breaches.bulkheads(), count, spacing):
            yield Extent(face, between=stretch, stops_at_centreline=True)


def _dimensions(ship: Ship) -> Dimensions:
    """Return those at which damages are generated: level, in the heaviest condition."""
    hull, masses = spaces_of(ship).hull, [e.displacement.m_as(tonne) for e in ship.conditions]
    draught = hull.draught_for(max(masses, default=hull.greatest_displacement / 2), 0.0)
    return Dimensions(ship.particulars, hull.at_waterline(draught, 0.0), hull)


def _damages(ship: Ship, inputs: AfterDamage) -> Sequence[Damage]:
    def generate(spaces: Spaces) -> Iterator[Damage]:
        sizes = _dimensions(ship)
        breaches = Breaches(spaces, sizes.draught)
        return breaches.damages(
            each for length in sizes.lengths for each in extents(breaches, length, inputs.ship_type)
        )

    return chosen_damages(ship, _choice(ship, inputs), generate)


def _choice(ship: Ship, inputs: AfterDamage) -> str:
    is_partial = ship.damages and not is_subdivided(spaces_of(ship))
    return inputs.damages or (LISTED if is_partial else BOTH)


def _cautions(ship: Afloat, inputs: AfterDamage) -> Iterator[Note]:
    yield from departures(
        inputs, "wind_coefficient", "cosine_power", "greatest_heel", "area_factor"
    )
    yield from uniform_wind(inputs, "usn-damage")
    if _choice(ship.datum.ship, inputs) == LISTED:
        yield from only_listed("usn-damage")
    elif ship.datum.condition.gz is None:
        sizes = _dimensions(ship.datum.ship)
        if len(sizes.lengths) > 1:
            yield from sorted(sizes.assumed, key=str)
    yield from own_permeabilities(spaces_of(ship.datum.ship).each)
    yield Assumption("rule.usn-damage", "the data sheet's least A1 by displacement is not checked")


USN_DAMAGE = DamageRules(
    "usn-damage",
    dds_079_1(
        "its limits were read in secondary sources only",
        "the wind coefficient",
        "the extent of damage, but for the 15% opening, and the least spacing of bulkheads",
        "that the 0.25 ft is measured above the wind arm",
    ),
    (heel, area_ratio, margin_line),
    title="Stability after damage",
    applies_to="Ships without side protection.",
    inputs=AfterDamage,
    provisos=damage_provisos,
    cautions=_cautions,
    other_reading=with_gradient,
    damages=_damages,
)
