"""Surf-riding and broaching, 2.6."""

from typing import Any

from righting.engine.comparison import Comparison, at_least, at_most
from righting.engine.rules import MissingInput, rule
from righting.engine.units import Quantity, metre
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.seaway.circular import circular, froude_number
from righting.rules.seaway.levels.ways import at_level, last_way
from righting.ship_models.afloat import Afloat


@rule(
    "length",
    title="Length",
    formula="L ≥ {limit}",
    clause="2.6.2",
    unit="m",
    limit=Quantity(200.0, metre),
    **at_level(1, "length"),
)
def length(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    return at_least(ship.length, limit)


@rule(
    "froude-number",
    title="Froude number at the service speed",
    formula="Fn ≤ {limit}",
    clause="2.6.2",
    unit="",
    limit=Quantity(0.3),
    **at_level(1, "speed"),
)
def speed(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    return at_most(Quantity(froude_number(ship)), limit)


@last_way
def not_built(*_: Any) -> Comparison:
    """It is never evaluated, as the roll model has no surge or yaw."""
    raise MissingInput(
        "vulnerable unless Level 1 clears it; Level 2 and direct assessment are not built for "
        "surf-riding"
    )


IMO_SURF_RIDING = DimensionedRules(
    "imo-surf-riding",
    circular("Level 1's two standards and its paragraph"),
    (length, speed, not_built),
    title="Vulnerability to surf-riding and broaching",
    applies_to="Any ship. Only Level 1 is built.",
    provisos=intact_provisos,
)
