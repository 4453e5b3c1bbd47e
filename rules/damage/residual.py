"""What MARPOL and the Load Lines Convention have in common after damage."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.comparison import Comparison, at_least
from righting.engine.rules import Rule, rule
from righting.engine.units import Quantity, metre, plain, radian
from righting.rules.common.criteria import lesser
from righting.rules.common.intact import curve_ends
from righting.rules.damage.cases import BOTH, LISTED, damages_input, only_listed
from righting.rules.damage.criteria import heel_at_rest_within, spaces_of
from righting.rules.damage.load_line import LoadLine
from righting.rules.kinds import stages_input
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import Range
from righting.ship_models.damage.layout.extents import ANYWHERE, Breaches, Stretch
from righting.ship_models.damage.layout.shell import greatest_breadth
from righting.ship_models.damage.layout.spaces import Part, Spaces
from righting.ship_models.ship import Ship

LONG = 150.0
"""Over this length, in metres, the machinery space floods and a type A ship is judged."""
_TWENTY = Quantity(20.0, "deg").to(radian)
# The share of the hull that a machinery space fills, and a shaft tunnel or a recess does not.
_ROOMY, _SLICES = 0.25, 8


@frozen(kw_only=True, eq=False, slots=False)
class AssumedDamage(LoadLine):
    damages: str = damages_input(BOTH)
    stages: Quantity = stages_input()


@frozen(eq=False, slots=False)
class Subdivided:
    """A ship as these regulations measure it, in metres."""

    breaches: Breaches
    length: float
    breadth: float

    @classmethod
    def at_each_length(cls, ship: Ship, spaces: Spaces, inputs: LoadLine) -> list["Subdivided"]:
        """Return it for each length that L may be. The damages of them all count."""
        _, draught = inputs.length_and_draught(spaces)
        # A greater breadth gives a deeper damage, so it is the safe one of the two.
        stated = ship.particulars.metres("breadth") or 0.0
        breadth = max(stated, greatest_breadth(spaces.hull.triangles, draught))
        breaches = Breaches(spaces, draught)
        return [cls(breaches, length, breadth) for length in inputs.lengths(spaces)]

    @property
    def damage_length(self) -> float:
        return min(math.cbrt(self.length**2) / 3, 14.5)

    @property
    def penetration(self) -> float:
        return min(self.breadth / 5, 11.5)

    @property
    def bulkheads(self) -> list[float]:
        return self.breaches.bulkheads(self.penetration)

    @cached_property
    def machinery(self) -> Stretch | None:
        """Between the main bulkheads of the largest such space, so a pump room is not exempt."""
        spaces = self.breaches.spaces
        if not (each := [space for space in spaces.each if space.use == "machinery"]):
            return None
        parts = max(each, key=lambda space: space.body.volume).parts
        stern, bow = spaces.hull.bounds[:, 0].tolist()
        between = itertools.pairwise([stern, *self.bulkheads, bow])
        for fills, run in itertools.groupby(between, lambda stretch: self._fills(parts, stretch)):
            if fills:
                stretches = list(run)
                return stretches[0][0], stretches[-1][1]
        return None

    def _fills(self, parts: Sequence[Part], stretch: Stretch) -> bool:
        """Whether they are roomy all along it, from half the draught up to the waterline."""
        hull, draught = self.breaches.spaces.hull.triangles, self.breaches.draught
        filled = 0.0
        for ends in itertools.pairwise(np.linspace(*stretch, _SLICES + 1)):
            box = np.column_stack([ends, ANYWHERE, (draught / 2, draught)])
            own = sum(Part(part.triangles, box).volume for part in parts)
            if own < _ROOMY * Part(hull, box).volume:
                return False
            filled += own
        return filled > 0

    def clear_of_machinery_bulkheads(self, floodable: bool) -> list[Stretch]:
        """Aft of the machinery space and forward of it; and that space, if it floods."""
        if (machinery := self.machinery) is None:
            return [ANYWHERE]
        return [(-math.inf, machinery[0]), *[machinery] * floodable, (machinery[1], math.inf)]


def heel_rule(limit: float, allowance: float, clause: str) -> Rule:
    """Both in degrees. The allowance is for a ship whose deck edge stays dry."""

    @rule(
        "heel",
        title="Heel after damage",
        formula=f"≤ {{limit}}, or {allowance:g}° more with the deck edge dry",
        clause=clause,
        unit="deg",
        limit=Quantity(limit, "deg"),
    )
    def heel(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
        """The heel required is the angle at which the deck edge dips, kept between the two."""
        least, edge = plain(limit, radian), plain(ship.deck_edge_angle, radian)
        allowed = np.clip(edge, least, least + math.radians(allowance))
        return heel_at_rest_within(ship, Quantity(allowed, radian))

    return heel


@rule(
    "range",
    title="Range of residual stability",
    formula="≥ {limit}",
    clause="",
    unit="deg",
    limit=Quantity(20.0, "deg"),
)
def residual_range(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """From the heel at rest to where GZ vanishes or an unprotected opening dips."""
    start, end = ship.gz.range_from_rest(ship.flooding_angle)
    short = ship.gz.may_gain(lesser(start + limit, ship.flooding_angle))
    return at_least(end - start, limit).bound_where(short, curve_ends(ship.gz))


def _first_twenty_degrees(ship: Afloat) -> Range:
    """Heeled away from its list, the ship has them from upright."""
    rest, end = ship.gz.range_from_rest(ship.flooding_angle)
    start = Quantity(np.maximum(plain(rest, radian), 0.0), radian)
    return Range(start, lesser(start + _TWENTY, end))


@rule(
    "gz",
    title="Greatest residual GZ",
    formula="≥ {limit}",
    clause="",
    unit="m",
    limit=Quantity(0.1, "m"),
)
def residual_gz(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """Within 20° of the heel at rest, and before an unprotected opening dips."""
    start, end = _first_twenty_degrees(ship)
    comparison = at_least(ship.gz.peak(start, end).arm, limit)
    return comparison.bound_where(ship.gz.may_gain(start + _TWENTY), curve_ends(ship.gz))


@rule(
    "area",
    title="Area under the residual curve",
    formula="≥ {limit}",
    clause="",
    unit="m*rad",
    limit=Quantity(0.0175, "m*rad"),
)
def residual_area(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """Within 20° of the heel at rest, and before an unprotected opening dips."""
    start, end = _first_twenty_degrees(ship)
    comparison = at_least(ship.gz.area(start, end), limit)
    return comparison.bound_where(ship.gz.may_gain(start + _TWENTY), curve_ends(ship.gz))


def residual_rules(clause: str) -> list[Rule]:
    return [each.but(clause=clause) for each in (residual_range, residual_gz, residual_area)]


def _of_breadth(ship: Ship, taken: float) -> Iterator[Note]:
    stated = ship.particulars.breadth
    text = f"B is {taken:.4g} m, the hull's greatest breadth up to the summer draught"
    if stated is None:
        yield Assumption("particulars.breadth", text)
    elif taken > 1.005 * stated.m_as(metre):
        yield from warned_of("particulars.breadth", f"{text}, and not the stated {stated:.4g~C}")


def residual_cautions(
    ship: Afloat, inputs: AssumedDamage, set_id: str, exempts: Callable[[Subdivided], bool]
) -> Iterator[Note]:
    """`exempts` says whether the set spares a ship's machinery space, or its bulkheads."""
    if inputs.damages == LISTED:
        yield from only_listed(set_id)
    if not ship.has_openings:
        yield "no unprotected [[opening]] is given, so none ends the range"
    if inputs.damages != LISTED and inputs.load_line_length and inputs.summer_draught:
        spaces = spaces_of(ship.datum.ship)
        measured = Subdivided.at_each_length(ship.datum.ship, spaces, inputs)
        yield from _of_breadth(ship.datum.ship, measured[0].breadth)
        yield from inputs.length_notes(spaces, set_id)
        if all(map(exempts, measured)) and (machinery := measured[0].machinery):
            floods = max(each.length for each in measured) > LONG
            text = (
                f"the machinery space is taken to lie from x = {machinery[0]:z.1f} to "
                f"{machinery[1]:z.1f} m, and {'floods only alone' if floods else 'does not flood'}"
            )
            yield Assumption("compartment.use", text)
