"""One loading condition under a ship's rule sets, ready to be evaluated on any inputs."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from attrs import frozen

from righting.engine.comparison import Comparison
from righting.engine.errors import InputError, unknown
from righting.engine.inputs.fields import with_samples
from righting.engine.lifting import Lifted
from righting.engine.reliability.modes import Compare
from righting.engine.rules import MissingInput, NotApplicable, RuleSet
from righting.engine.units import Quantity
from righting.rules.catalogue import RULE_SETS
from righting.rules.random_inputs import RandomInputs, random_inputs
from righting.ship_models.afloat import SIDES, Afloat, both_ways
from righting.ship_models.condition import Condition
from righting.ship_models.form import Flotation, Lookup
from righting.ship_models.loading import Loading
from righting.ship_models.ship import Ship

Outcome = Comparison | MissingInput | NotApplicable


def rule_sets_of(ship: Ship) -> list[tuple[RuleSet, Any]]:
    """Each of the ship's rule sets, with its inputs."""
    for name in ship.rules:
        if name not in RULE_SETS:
            raise InputError(unknown("rule set", name, RULE_SETS), place="rules")
    sets = [RULE_SETS[name] for name in ship.rules]
    return [(each, ship.rule_inputs.get(each.id) or each.inputs()) for each in sets]


@frozen(eq=False, slots=False)
class Case:
    ship: Ship
    rule_sets: Sequence[tuple[RuleSet, Any]]
    values: Mapping[str, Quantity]
    """The nominal basic variables."""
    flotation: Flotation
    random: RandomInputs

    @classmethod
    def of(cls, ship: Ship, condition: Condition) -> "Case":
        """Raises `InputError` if the condition cannot be floated."""
        rule_sets = rule_sets_of(ship)
        form, values = ship.form_and_values(condition)
        inputs = [record for _, record in rule_sets]
        random = random_inputs(ship.uncertainty, values, inputs, condition.kg is not None)
        return cls(ship, rule_sets, values, form.float_with(Loading.of(values)), random)

    @cached_property
    def afloat(self) -> Afloat:
        """At the nominal values: a batch of one."""
        return self._float(self.flotation.buoyancy, {}, 1)

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """At the nominal values, for each rule of each set."""
        return self._apply(self.afloat, {})

    def lifted(self, rules: Sequence[int]) -> Lifted:
        """The rules at these places in `outcomes`, as a limit state."""

        def comparisons(outcomes: list[Outcome]) -> list[Comparison]:
            return [found for rule in rules if isinstance(found := outcomes[rule], Comparison)]

        def through(lookup: Lookup) -> Compare:
            def compare(samples: Mapping[str, Quantity], size: int) -> list[Comparison]:
                by_side = {n: Quantity(both_ways(q.magnitude), q.units) for n, q in samples.items()}
                afloat = self._float(lookup, {**self.random.biased, **samples}, size)
                return comparisons(self._apply(afloat, self.random.biased | by_side))

            return compare

        exact, variables = through(self.flotation.buoyancy), self.random.variables
        nominal = comparisons(self.outcomes)
        centre = Loading.of({**self.values, **self.random.biased})
        if surrogate := self.flotation.surrogate(centre, variables):
            return Lifted(through(surrogate), variables, nominal, len(SIDES), exact)
        return Lifted(exact, variables, nominal, len(SIDES))

    def _float(self, lookup: Lookup, samples: Mapping[str, Quantity], size: int) -> Afloat:
        loading = Loading.of({**self.values, **samples}, size)
        return Afloat(self.ship.particulars, loading, lookup(loading))

    def _apply(self, afloat: Afloat, samples: Mapping[str, Quantity]) -> list[Outcome]:
        return [
            outcome
            for rule_set, inputs in self.rule_sets
            for outcome in rule_set.compare(afloat, with_samples(inputs, samples))
        ]
