"""A ≥ R, as the rule sets of two generations."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.assumptions import Note
from righting.engine.comparison import Comparison, Proviso, at_least, lacking
from righting.engine.rules import MissingInput, NotApplicable, RuleSet, Source, rule
from righting.engine.units import Quantity
from righting.engine.verdict import Status, judge
from righting.rules.damage.index.calculation import Calculation, IndexTable
from righting.rules.damage.index.conditions import gm_rule
from righting.rules.damage.index.msc19_58 import Msc19
from righting.rules.damage.index.regulation import Regulation
from righting.rules.damage.index.solas import FEW_PERSONS, MANY_PERSONS, Solas, SolasInputs
from righting.rules.kinds import ShipRules
from righting.ship_models.ship import Ship

# In metres: the steps in which the limit of KG is sought, and what it is found to.
_STRIDE, _PRECISION = 0.05, 2e-4
# A limit stands once the ship, floated there, meets the rules with less than this in hand.
_TOLERANCE, _MOST_ROUNDS = 6e-4, 6


@frozen
class IndexRules(ShipRules):
    regulation: Callable[[Ship, Any], Regulation] = field(kw_only=True)
    gm_clause: str = field(kw_only=True)

    def subject(self, ship: Ship, inputs: Any) -> Calculation:
        return Calculation.of(self.regulation(ship, inputs))

    def for_conditions(self, ship: Ship, inputs: Any) -> RuleSet:
        return self._of_conditions(cache(lambda: self.regulation(ship, inputs)))

    def at_its_limit(self, ship: Ship, inputs: Any) -> RuleSet:
        notes: list[Note] = []
        try:
            # Each round starts from curves that were floated at the last one's limit.
            for _ in range(_MOST_ROUNDS):
                found = self.subject(ship, inputs)
                notes, rise = found.notes, self._greatest_rise(found, inputs)
                if 0 <= rise < _TOLERANCE:
                    break
                ship = found.regulation.raised(rise - _PRECISION).ship
            else:
                raise MissingInput(f"the limit of KG by {self.id} does not settle")
        except (MissingInput, NotApplicable) as error:
            reason = error

            def refuse() -> Regulation:
                raise reason

            limiting = self._of_conditions(refuse)
        else:
            limiting = self.for_conditions(ship, inputs)
        return attrs.evolve(limiting, cautions=lambda *_: notes)

    def _of_conditions(self, find_regulation: Callable[[], Regulation]) -> RuleSet:
        rules = (gm_rule(find_regulation, self.gm_clause),)
        return RuleSet(self.id, self.source, rules, inputs=self.inputs, inputs_of=self.inputs_of)

    def _greatest_rise(self, found: Calculation, inputs: Any) -> float:
        """The limit that is nearest to the stated KGs, since A need not fall steadily."""

        def is_met(rise: float) -> bool:
            outcomes = self.compare(found.batch(np.array([found.kg + rise])), inputs)
            compared = [each for each in outcomes if isinstance(each, Comparison)]
            return all(judge(each, 1).status is Status.PASS for each in compared)

        for gap in found.regulation.gaps():
            raise MissingInput(gap)
        loadings, met = found.regulation.loadings, is_met(0.0)
        room = found.regulation.damages.breadth if met else min(each.kg for each in loadings)
        stride = _STRIDE if met else -_STRIDE
        rises = (stride * n for n in range(1, math.ceil(room / _STRIDE)))
        if (beyond := next((rise for rise in rises if is_met(rise) != met), None)) is None:
            if met:
                return room - _STRIDE
            raise MissingInput(f"no KG meets {self.id}: the subdivision itself must change")
        low, high = sorted([beyond - stride, beyond])
        while high - low > _PRECISION:
            middle = (low + high) / 2
            low, high = (middle, high) if is_met(middle) else (low, middle)
        return low


def _nothing_left_out(table: IndexTable) -> tuple[Proviso, ...]:
    return tuple(map(lacking, table.regulation.gaps()))


@rule(
    "index",
    title="Attained subdivision index",
    formula="A ≥ R",
    clause="6.1",
    unit="",
    symbols=("A", "R"),
)
def index(table: IndexTable, _: Any) -> Comparison:
    """The mean of damage to either side. With several trims, each draught has its worst."""
    return at_least(Quantity(table.attained), Quantity(table.regulation.required))


@rule(
    "partial-indices",
    title="Least partial index",
    formula="≥ 0.5 R, or 0.9 R with passengers",
    clause="6.1",
    unit="",
    symbols=("least of As, Ap and Al", "share of R"),
)
def partial_indices(table: IndexTable, _: Any) -> Comparison:
    """The least of the indices at the deepest, the partial and the light draught."""
    share = 0.9 if table.regulation.subdivision.carries_passengers else 0.5
    least = table.partial.min(axis=0)
    return at_least(Quantity(least), Quantity(share * table.regulation.required))


@rule(
    "fore-peak",
    title="Survival with the fore peak flooded",
    formula="s ≥ {limit}",
    clause="25-6.2",
    unit="",
    limit=Quantity(1.0),
    symbols=("s", "limit"),
)
def fore_peak(table: IndexTable, _: Any, limit: Quantity) -> Comparison:
    """At the deepest draught, with every space that reaches forward of the collision bulkhead."""
    return at_least(Quantity(table.prescribed[0]), limit)


@rule(
    "bow-damage",
    title="Survival with the bow flooded",
    formula="s ≥ {limit}",
    clause="8.1",
    unit="",
    limit=Quantity(1.0),
    symbols=("s", "limit"),
)
def bow_damage(table: IndexTable, _: Any, limit: Quantity) -> Comparison:
    """With 400 persons or more: every space within 0.08 Ls of the forward perpendicular."""
    _require_persons(table, MANY_PERSONS)
    return at_least(Quantity(table.prescribed[0]), limit)


@rule(
    "side-damage",
    title="Survival of minor side damage",
    formula="s ≥ {limit}",
    clause="8.2",
    unit="",
    limit=Quantity(0.9),
    symbols=("s", "limit"),
)
def side_damage(table: IndexTable, _: Any, limit: Quantity) -> Comparison:
    """With 36 persons or more: the worst damage of up to 0.03 Ls by 0.1 B, at any draught."""
    _require_persons(table, FEW_PERSONS)
    return at_least(Quantity(table.prescribed[1]), limit)


def _require_persons(table: IndexTable, least: int) -> None:
    if not table.regulation.subdivision.carries(least):
        raise NotApplicable(f"it is for passenger ships with {least} persons or more")


SOLAS_2020 = IndexRules(
    "solas-2020",
    Source(
        "SOLAS chapter II-1, part B-1",
        "as amended by resolution MSC.421(98), from 2020",
        (
            "0.20 m and 20° where a ro-ro space is flooded",
            "that p, r, v, the permeabilities and a cargo ship's R are those of 2009",
            "that s_mom takes the displacement at each draught, and that trim is free",
        ),
        (
            "regulation 8's extents and the stages of 7-2, in the French rules' copy of 2009",
            "the band of trims, in the explanatory notes MSC.429(98)/Rev.2",
        ),
    ),
    (index, partial_indices, bow_damage, side_damage),
    title="Probabilistic damage stability",
    applies_to="Passenger ships, and cargo ships of 80 m or more.",
    inputs=SolasInputs,
    provisos=_nothing_left_out,
    regulation=Solas,
    gm_clause="5-1",
)
MSC19_58 = IndexRules(
    "msc19-58",
    Source(
        "IMO resolution MSC.19(58), SOLAS chapter II-1, part B-1",
        "1990, with MSC.47(66) for ships of 80 to 100 m",
        ("the formulas for s and C", "those for p, r and v, which were checked numerically"),
    ),
    (index.but(clause="25-4.1"), fore_peak),
    title="Subdivision of dry cargo ships",
    applies_to="Dry cargo ships of 80 m or more, built from 1992 to 2008.",
    provisos=_nothing_left_out,
    regulation=Msc19,
    gm_clause="25-8",
)
INDEX_SETS = {each.id: each for each in (SOLAS_2020, MSC19_58)}
