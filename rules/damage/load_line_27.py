"""The flooding that a ship must survive to be assigned a reduced freeboard."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from attrs import frozen

from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.comparison import Comparison, at_least
from righting.engine.inputs.fields import chosen
from righting.engine.rules import NotApplicable, Source, needed, rule
from righting.engine.units import Quantity, metre
from righting.rules.damage.cases import chosen_damages
from righting.rules.damage.criteria import damage_provisos
from righting.rules.damage.residual import (
    LONG,
    AssumedDamage,
    Subdivided,
    heel_rule,
    residual_cautions,
    residual_rules,
)
from righting.rules.kinds import DamageRules
from righting.ship_models.afloat import Afloat
from righting.ship_models.condition import Condition
from righting.ship_models.damage.layout.extents import (
    PORT,
    STARBOARD,
    Extent,
    compartments,
    overlaps,
)
from righting.ship_models.damage.layout.spaces import Damage, Spaces
from righting.ship_models.floated import Floated
from righting.ship_models.ship import Ship

# As a share of the summer draught, how far from it a condition may float and be the regulation's.
_NEAR = 0.01


@frozen(kw_only=True, eq=False)
class ReducedFreeboard(AssumedDamage):
    freeboard_type: str | None = chosen(
        ("A", "B-60", "B-100"), None, "B-100 floods two adjacent compartments, the others one"
    )


@rule(
    "gm",
    title="Metacentric height after damage",
    formula="≥ {limit}",
    clause="27(13)(d)",
    unit="m",
    limit=Quantity(0.0, metre),
)
def gm(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """With the flooded ship held upright, by lost buoyancy."""
    return at_least(ship.gm, limit)


def extents(ship: Subdivided, freeboard_type: str) -> Iterator[Extent]:
    """27(12). Only over 150 m does the machinery space flood."""
    count, spacing = (2, ship.damage_length) if freeboard_type == "B-100" else (1, 0.0)
    stretches = overlaps(
        compartments(ship.bulkheads, count, spacing),
        ship.clear_of_machinery_bulkheads(floodable=ship.length > LONG),
    )
    for face in (STARBOARD, PORT):
        yield from (Extent(face, math.inf, ship.penetration, between=each) for each in stretches)


def _damages(ship: Ship, inputs: ReducedFreeboard) -> Sequence[Damage]:
    def generate(spaces: Spaces) -> Iterator[Damage]:
        *_, kind = needed(inputs, "load_line_length", "summer_draught", "freeboard_type")
        measured = Subdivided.at_each_length(ship, spaces, inputs)
        return measured[0].breaches.damages(e for m in measured for e in extents(m, kind))

    if inputs.freeboard_type == "A" and (stated := inputs.load_line_length) is not None:
        spaces = ship.arrangement.spaces
        if max(inputs.lengths(spaces) if spaces else [stated.m_as(metre)]) <= LONG:
            raise NotApplicable("a type A ship is flooded only if it is over 150 m long")
    return chosen_damages(ship, inputs.damages, generate)


def _gaps(
    ship: Ship, conditions: Sequence[Condition], inputs: ReducedFreeboard
) -> Iterator[Assumption]:
    """27(11): the regulation has one condition, and no lighter one says anything of it."""
    if inputs.summer_draught is None:
        return
    summer = inputs.summer_draught.m_as(metre)
    afloat = (Floated.of(ship, each).datum.dimensions for each in conditions if each.gz is None)
    if all(each.draught - abs(each.trim) / 2 < (1 - _NEAR) * summer for each in afloat):
        text = (
            f"no condition floats level at the summer draught of {summer:.4g} m; add that of "
            "regulation 27(11)"
        )
        yield Assumption("condition", text)


def _cautions(ship: Afloat, inputs: ReducedFreeboard) -> Iterator[Note]:
    yield from residual_cautions(ship, inputs, "load-line-27", lambda _: True)
    if inputs.summer_draught is None:
        text = "the condition is taken to float at the summer draught, which is not given"
        yield from warned_of("rule.load-line-27.summer_draught", text)
        return
    floats, summer = ship.datum.dimensions, inputs.summer_draught.m_as(metre)
    if abs(floats.draught - summer) + abs(floats.trim) / 2 > _NEAR * summer:
        text = f"the regulation's condition floats level at the summer draught of {summer:.4g} m"
        yield from warned_of("condition", text)


LOAD_LINE_27 = DamageRules(
    "load-line-27",
    Source("International Convention on Load Lines, regulation 27", "Protocol of 1988"),
    (heel_rule(15.0, 2.0, "27(13)(c)"), gm, *residual_rules("27(13)(e)")),
    title="Damage stability for a reduced freeboard",
    applies_to="Type A ships over 150 m, and B-60 and B-100 ships, at the summer load line.",
    inputs=ReducedFreeboard,
    provisos=damage_provisos,
    cautions=_cautions,
    damages=_damages,
    permeability=lambda space: 0.85 if space.use == "machinery" else 0.95,
    is_tanker=lambda inputs: inputs.freeboard_type == "A",
    gaps=_gaps,
)
