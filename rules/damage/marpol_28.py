"""Subdivision and damage stability of oil tankers."""

import math
from collections.abc import Iterator, Sequence

from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.rules import Source, needed
from righting.engine.units import Quantity
from righting.rules.damage.cases import LISTED, chosen_damages, own_permeabilities
from righting.rules.damage.criteria import damage_provisos, spaces_of
from righting.rules.damage.load_line import Tanker, forward_perpendiculars
from righting.rules.damage.residual import (
    LONG,
    AssumedDamage,
    Subdivided,
    heel_rule,
    residual_cautions,
    residual_rules,
)
from righting.rules.kinds import DamageRules, stages_input
from righting.ship_models.afloat import Afloat
from righting.ship_models.damage.layout.extents import (
    ANYWHERE,
    BOTTOM,
    PORT,
    STARBOARD,
    Extent,
    Stretch,
    compartments,
    overlaps,
)
from righting.ship_models.damage.layout.spaces import Damage, Space, Spaces
from righting.ship_models.files.compartments import USES
from righting.ship_models.ship import Ship


@frozen(kw_only=True, eq=False)
class DamagedTanker(AssumedDamage, Tanker):
    # MSC.1/Circ.1461, part 1, 9.2.1 recommends five.
    stages: Quantity = stages_input(5)


def extents(ship: Subdivided, deadweight: float) -> Iterator[Extent]:
    """Side and bottom damage by 28.2, and raking."""
    bow, stretches = min(forward_perpendiculars(ship.breaches.spaces)), _stretches(ship)
    length, breadth, height = ship.damage_length, ship.breadth, min(ship.breadth / 15, 6.0)
    for face in (STARBOARD, PORT):
        yield from (Extent(face, length, ship.penetration, between=each) for each in stretches)
    for each in stretches:
        yield Extent(BOTTOM, min(length, 5.0), height, min(breadth / 6, 5.0), each)
    for each in overlaps(stretches, [(bow - 0.3 * ship.length, math.inf)]):
        yield Extent(BOTTOM, length, height, min(breadth / 6, 10.0), each)
    if deadweight >= 20_000:
        raked = bow - (0.6 if deadweight >= 75_000 else 0.4) * ship.length, math.inf
        yield Extent(BOTTOM, math.inf, height, breadth / 3, raked, outer_bottom_only=True)


def _stretches(ship: Subdivided) -> list[Stretch]:
    """28.1: where a damage may lie."""
    if ship.length <= LONG:
        between = compartments(ship.bulkheads, 1, ship.damage_length)
        return overlaps(between, ship.clear_of_machinery_bulkheads(floodable=False))
    return ship.clear_of_machinery_bulkheads(floodable=True) if _exempts(ship) else [ANYWHERE]


def _exempts(ship: Subdivided) -> bool:
    """28.1: whether the machinery space, or its bulkheads, are spared."""
    is_aft = sum(ship.machinery or (math.inf,)) / 2 < ship.breaches.spaces.hull.midship
    return ship.length <= LONG or (ship.length <= 225 and is_aft)


def _damages(ship: Ship, inputs: DamagedTanker) -> Sequence[Damage]:
    def generate(spaces: Spaces) -> Iterator[Damage]:
        needed(inputs, "load_line_length", "summer_draught", "deadweight")
        measured = Subdivided.at_each_length(ship, spaces, inputs)
        deadweight = max(inputs.deadweights(ship))
        return measured[0].breaches.damages(e for m in measured for e in extents(m, deadweight))

    return chosen_damages(ship, inputs.damages, generate)


def _permeability(space: Space) -> float:
    """28.4.2, unless the compartment's own is greater."""
    return max(*space.permeabilities, *USES.get(space.use or "", ()))


def _cautions(ship: Afloat, inputs: DamagedTanker) -> Iterator[Note]:
    yield from residual_cautions(ship, inputs, "marpol-28", _exempts)
    yield from own_permeabilities(s for s in spaces_of(ship.datum.ship).each if s.use is None)
    if not inputs.stages.magnitude:
        yield "stages is 0, but 28.3.4 asks for the intermediate stages of flooding too"
    text = "no pipe, duct or tunnel within a damage floods a further space (28.2.6)"
    yield Assumption("compartment.connected_to", text)
    if inputs.damages != LISTED:
        yield from inputs.tanker_notes(ship.datum.ship, "marpol-28")


MARPOL_28 = DamageRules(
    "marpol-28",
    Source(
        "MARPOL Annex I, regulation 28",
        "as revised by MEPC.117(52)",
        ("the length and breadth of bottom damage aft of 0.3 L were read in secondary sources",),
        (
            "lesser damages, outflow and stages, in the French rules' copy",
            "five stages against the final criteria, in MSC.1/Circ.1461",
        ),
    ),
    (heel_rule(25.0, 5.0, "28.3.2"), *residual_rules("28.3.3")),
    title="Damage stability of oil tankers",
    applies_to="Oil tankers of 150 GT and above, in every condition with cargo.",
    inputs=DamagedTanker,
    provisos=damage_provisos,
    cautions=_cautions,
    damages=_damages,
    permeability=_permeability,
    is_tanker=lambda inputs: True,
)
