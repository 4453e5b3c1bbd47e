"""One loading condition under a ship's rule sets, ready to be evaluated on any inputs."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.comparison import Comparison
from righting.engine.errors import InputError, located, unknown
from righting.engine.inputs.fields import measures, with_samples
from righting.engine.lifting.audit import NoComparison, Scope
from righting.engine.lifting.lifted import Lifted
from righting.engine.reliability.survey import HORIZON
from righting.engine.reliability.systems import System
from righting.engine.rules import MissingInput, NotApplicable, Outcome, Rule, RuleSet, system_of
from righting.engine.units import Quantity, metre, plain
from righting.engine.variables.joint import Joint
from righting.engine.verdict import Status, Verdict, judge
from righting.rules.catalogue import RULE_SETS
from righting.rules.checking.random_inputs import RandomInputs, random_inputs
from righting.rules.common.margins import margins_of
from righting.rules.kinds import DamageRules, SeawayRules, ShipRules
from righting.ship_models.afloat import SIDES, Afloat, both_ways
from righting.ship_models.condition import Condition
from righting.ship_models.damage.flooding import damaged
from righting.ship_models.damage.layout.spaces import Damage
from righting.ship_models.floated import Floated
from righting.ship_models.form import Flotation, Lookup, Reach
from righting.ship_models.hull.floating import CannotFloat
from righting.ship_models.loading import Loading
from righting.ship_models.ship import Ship
from righting.ship_models.weights.spread import ranges_of

# Every rule feels these.
_OF_THE_CURVE = ("kg", "displacement", "gz_factor")
# In standard deviations: how far out the samples lie that a verdict rests on.
_SAMPLED = 4.0
_SIMULATED_NODES = 16
_WITHOUT_FIGURES = {
    MissingInput: NoComparison.SHORT_OF_DATA,
    NotApplicable: NoComparison.NO_VERDICT,
}


def rule_sets_of(ship: Ship, condition: Condition | None = None) -> list[tuple[RuleSet, Any]]:
    """Each rule set of the ship, and of the condition, with its inputs."""
    known, found = {**RULE_SETS, **ship.own_rule_sets}, []
    inputs = {**ship.rule_inputs, **(condition.rule_inputs if condition else {})}
    for name in dict.fromkeys([*ship.rules, *(condition.rules if condition else ())]):
        if name not in known:
            raise InputError(unknown("rule set", name, known), place="rules")
        found.append((known[name], inputs.get(known[name].inputs_of) or known[name].inputs()))
    return found


def every_rule_set(ship: Ship) -> list[tuple[RuleSet, Any]]:
    """The ship's, and then each condition's, so that one may come more than once."""
    return [pair for each in (None, *ship.conditions) for pair in rule_sets_of(ship, each)]


@frozen(eq=False, slots=False)
class Case:
    floated: Floated
    rule_sets: Sequence[tuple[RuleSet, Any]]
    random: RandomInputs
    joint: Joint
    damage: Damage | None = None
    intact: "Case | None" = None
    """The same condition before that damage."""

    @classmethod
    def of(cls, ship: Ship, condition: Condition, prune: bool = True) -> "Case":
        """Intact. Raises `InputError` if the condition cannot be floated.

        `prune` drops the assumed variables that no intact rule reads.
        """
        with located(ship.file, f'condition "{condition.name}"'):
            rule_sets, floated = rule_sets_of(ship, condition), Floated.of(ship, condition)
            inputs = [record for each, record in rule_sets if not isinstance(each, ShipRules)]
            random = random_inputs(ship.uncertainty, floated.values, inputs, condition)
            with located(None, "[[correlation]]"):
                joint = Joint(random.variables, ship.correlations)
            case = cls(floated, list(_intact_sets(ship, rule_sets)), random, joint)
        if prune and ship.uncertainty is None:
            return without_variables([case], case.unread_inputs())[0]
        return case

    def unread_inputs(self) -> list[str]:
        """The variables whose change moves no rule, such as the windage where there is no wind."""
        names = [
            n for n in self.random.variables if n in self.random.about and n not in _OF_THE_CURVE
        ]
        if not names:
            return []
        # An input may count only far from its median, or only where KG or the others are extreme.
        count, variables = len(names), self.random.variables
        moves = np.vstack([np.zeros(count), *(u * np.eye(count) for u in (-HORIZON, 1, HORIZON))])
        others = np.repeat([-_SAMPLED, 0.0, _SAMPLED], 3)
        kgs = np.tile([*self.kg_range, self.kg], 3)
        points = np.where(moves != 0, moves, others[:, None, None]).reshape(-1, count)
        samples = {name: variables[name].at(u) for name, u in zip(names, points.T, strict=True)}
        samples["kg"], size = np.repeat(kgs, len(moves)), len(points)
        buoyancy = self.flotation.buoyancy(self.floated.loading({}, size))
        is_read = np.zeros(count, dtype=np.bool_)
        for found in self.outcomes_at(lambda _: buoyancy, samples, size):
            if isinstance(found, Comparison):
                margins = margins_of(found, size).reshape(-1, len(others), len(moves))
                changes = (margins[..., 1:] != margins[..., :1]).reshape(-1, count)
                is_read |= changes.any(axis=0)
        return [name for name, read in zip(names, is_read, strict=True) if not read]

    def lack(self, target_beta: float, kg: float | None = None) -> str | None:
        """Return why the reliability verdict can be no pass, at the case's own KG or another.

        A rule that does not apply has no limit state, but may come to apply to a sample.
        """
        idle = [n for n, each in enumerate(self.outcomes) if isinstance(each, NotApplicable)]
        if self.random.lack or self.damage or not idle:
            return self.random.lack
        ends = np.array([-target_beta, target_beta])
        ranges = {name: self.random.variables[name].at(ends) for name in self.uncertain_rule_inputs}
        if "displacement" in self._ranges:
            ranges["displacement"] = self._ranges["displacement"](max(target_beta, 1.0))
        kg = self.kg if kg is None else kg
        if "kg" in self.random.variables:
            ranges["kg"] = self.about_kg(kg, {"kg": self.random.variables["kg"].at(ends)})["kg"]
        for name, value in ((n, v) for n, values in ranges.items() for v in values.tolist()):
            found = self.refloated({"kg": kg, name: value})
            for rule_set, rule, _ in (self.rules[n] for n in idle if not _is_met_or_idle(found[n])):
                return (
                    f"{rule_set.id_of(rule)} comes to apply, and is not met, where {name} strays "
                    "by less than the target β"
                )
        return None

    @property
    def uncertain_rule_inputs(self) -> list[str]:
        """The variables that are inputs of rule sets, and not figures of the condition."""
        of_rules = self.random.about.keys() - self.floated.values.keys()
        return [name for name in self.random.variables if name in of_rules]

    def inputs_at(self, inputs: Any, samples: Mapping[str, Floats]) -> Any:
        """Return a rule set's inputs with the sampled values in place of the nominal ones."""
        sampled = {
            name: Quantity(
                self.random.about_another(name, plain(own, measure.kind.unit), samples[name]),
                measure.kind.unit,
            )
            for name, measure in measures(type(inputs)).items()
            if name in samples and name in self.random.about
            if (own := getattr(inputs, name)) is not None
        }
        return with_samples(inputs, sampled)

    @property
    def rules(self) -> list[tuple[RuleSet, Rule, Any]]:
        """Each rule with its set and inputs, in the order of `outcomes`."""
        return [(each, rule, inputs) for each, inputs in self.rule_sets for rule in each.rules]

    @property
    def flotation(self) -> Flotation:
        return self.floated.flotation

    @cached_property
    def afloat(self) -> Afloat:
        """At the nominal values: a batch of one."""
        return self.floated.afloat(self.flotation.buoyancy, {})

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """At the nominal values, for each rule of each set."""
        return self._apply(self.afloat, {}, self.rule_sets)

    @cached_property
    def verdicts(self) -> list[Verdict]:
        return [
            judge_outcome(rule, found, len(SIDES))
            for (_, rule, _), found in zip(self.rules, self.outcomes, strict=True)
        ]

    @property
    def statuses(self) -> list[Status]:
        return [verdict.status for verdict in self.verdicts]

    @property
    def places(self) -> list[int]:
        """Of the rules that have figures."""
        return [n for n, found in enumerate(self.outcomes) if isinstance(found, Comparison)]

    @cached_property
    def system(self) -> System:
        """What must be met, over the places in `outcomes`."""
        return system_of([each for each, _ in self.rule_sets], self.statuses)

    @property
    def status(self) -> Status:
        return self.system.status(self.statuses)

    def outcomes_at(
        self, lookup: Lookup, samples: Mapping[str, Floats], size: int
    ) -> list[Outcome]:
        """Evaluate a batch of samples by the shortcuts that `refloated` audits."""
        samples = self.random.with_loads_aboard(samples)
        by_side = {
            name: both_ways(values) if np.ndim(values) else values
            for name, values in samples.items()
            if name in self.random.about
        }
        return self._apply(self.floated.afloat(lookup, samples, size), by_side, self.rule_sets)

    def refloated(self, values: Mapping[str, float]) -> list[Comparison | NoComparison]:
        """Return what the deterministic check finds for each rule, given these values of inputs."""
        samples = self.random.with_loads_aboard({n: np.array(each) for n, each in values.items()})
        before, inputs = (self.intact or self).floated, self.random.about
        try:
            floated = before.varied({name: float(each) for name, each in samples.items()})
            if floated is before:
                if all(each == inputs[n][0] for n, each in samples.items() if n in inputs):
                    return list(map(_as_found, self.outcomes))
                floated = self.floated
            elif self.damage is not None:
                floated = damaged(floated, self.damage)
            afloat = (
                floated.afloat(floated.flotation.buoyancy, {})
                if self.damage
                else floated.datum.nominal
            )
            outcomes = self._apply(afloat, samples, self._sampled_sets)
        except InputError as error:
            lost = isinstance(error, CannotFloat)
            return [NoComparison.LOST if lost else NoComparison.NO_VERDICT] * len(self.rules)
        return list(map(_as_found, outcomes))

    def lifted(self, rules: Sequence[int], system: System | None = None) -> Lifted:
        """The rules at these places in `outcomes` as a limit state, in series or in a `system`."""
        lookup, biased = self.surrogate or self.flotation.buoyancy, self.random.biased

        def comparisons(outcomes: list[Outcome]) -> list[Comparison]:
            return [found for rule in rules if isinstance(found := outcomes[rule], Comparison)]

        def compare(samples: Mapping[str, Floats], size: int) -> list[Comparison]:
            return comparisons(self.outcomes_at(lookup, {**biased, **samples}, size))

        def exact(values: Mapping[str, float]) -> list[Comparison | NoComparison]:
            found = self.refloated({**{n: float(each) for n, each in biased.items()}, **values})
            return [found[rule] for rule in rules if isinstance(self.outcomes[rule], Comparison)]

        system = system and system.renumbered({place: n for n, place in enumerate(rules)})
        tied = {name for load in self.random.loads for name in load.factors}
        scope = Scope(
            plain=frozenset(self.uncertain_rule_inputs) - tied,
            interacting=frozenset(self.joint.variables.keys() - self.random.about.keys()),
        )
        scope = attrs.evolve(scope, most_nodes=_SIMULATED_NODES) if self.is_simulated else scope
        nominal = comparisons(self.outcomes)
        return Lifted(compare, self.joint, nominal, len(SIDES), exact, system, scope=scope)

    @property
    def is_simulated(self) -> bool:
        """Whether a rule simulates the ship in waves, which makes each exact margin slow."""
        return any(rule.is_simulated and rule.is_sampled for _, rule, _ in self.rules)

    @cached_property
    def _sampled_sets(self) -> list[tuple[RuleSet, Any]]:
        """The rule sets, in which a rule that is judged at the nominal values alone is idle."""
        return [
            (attrs.evolve(each, rules=tuple(map(_idle_unless_sampled, each.rules))), inputs)
            for each, inputs in self.rule_sets
        ]

    @cached_property
    def surrogate(self) -> Lookup | None:
        centre = self.floated.loading(self.random.with_loads_aboard(self.random.biased))
        ranges = {**self._ranges, "kg": lambda _: np.array(self.kg_range)}
        return self.flotation.surrogate(centre, ranges)

    @cached_property
    def _ranges(self) -> dict[str, Reach]:
        """How far the samples' displacement and LCG stray, if they do."""

        def loading_at(points: Floats) -> Loading:
            samples = {**self.random.biased, **self.joint.values(points)}
            return self.floated.loading(self.random.with_loads_aboard(samples), len(points))

        return ranges_of(loading_at, len(self.joint.variables))

    @property
    def assumptions_of_samples(self) -> Iterable[Assumption]:
        """What stands in for a booklet's tables where the uncertain inputs carry the ship."""
        if self.floated.ship.hull or not (count := len(self.joint.variables)):
            return ()
        samples = self.joint.values(_SAMPLED * np.vstack([np.eye(count), -np.eye(count)]))
        samples = dict(self.random.with_loads_aboard({**self.random.biased, **samples}))
        return self.flotation.buoyancy(self.floated.loading(samples, 2 * count)).assumptions()

    @property
    def kg(self) -> float:
        """For a GZ table with no KG of its own it is zero, and others are measured from it."""
        return float(plain(self.floated.values["kg"], metre))

    @property
    def kg_range(self) -> tuple[float, float]:
        """From the baseline to a little above the metacentre."""
        km = float((self.intact or self).afloat.buoyancy.km[0])
        low = 0.0 if self.floated.datum.knows_kg else min(km, 0.0) - max(3 * abs(km), 1.0)
        return low, max(km + 0.05 * abs(km - low), low + 0.01)

    def about_kg(self, kg: Floats | float, samples: Mapping[str, Floats]) -> dict[str, Floats]:
        """The samples as they would be for a condition with another KG."""
        if "kg" not in samples:
            return {**samples, "kg": np.asarray(kg)}
        return {**samples, "kg": self.random.about_another("kg", kg, samples["kg"])}

    def _apply(
        self, afloat: Afloat, samples: Mapping[str, Floats], sets: Sequence[tuple[RuleSet, Any]]
    ) -> list[Outcome]:
        return [
            outcome
            for rule_set, inputs in sets
            for outcome in rule_set.compare(afloat, self.inputs_at(inputs, samples))
        ]


def _as_found(outcome: Outcome) -> Comparison | NoComparison:
    return outcome if isinstance(outcome, Comparison) else _WITHOUT_FIGURES[type(outcome)]


def _is_met_or_idle(found: Comparison | NoComparison) -> bool:
    if isinstance(found, Comparison):
        return judge(found, len(SIDES)).status is Status.PASS
    return found is NoComparison.NO_VERDICT


def _idle_unless_sampled(rule: Rule) -> Rule:
    def idle(*_: object) -> Comparison:
        raise NotApplicable("it is judged at the nominal values only")

    return rule if rule.is_sampled else rule.but(function=idle)


def _intact_sets(
    ship: Ship, rule_sets: Sequence[tuple[RuleSet, Any]]
) -> Iterator[tuple[RuleSet, Any]]:
    for rule_set, inputs in rule_sets:
        if not isinstance(rule_set, DamageRules | ShipRules | SeawayRules):
            yield rule_set, inputs
        elif isinstance(rule_set, ShipRules) and (own := rule_set.for_conditions(ship, inputs)):
            yield own, inputs


def without_variables(cases: Sequence[Case], names: Collection[str]) -> list[Case]:
    """The cases of one condition, which share their variables."""
    first = cases[0]
    kept = {name: each for name, each in first.random.variables.items() if name not in names}
    random, joint = (
        attrs.evolve(first.random, variables=kept),
        Joint(kept, first.joint.correlations),
    )
    return [attrs.evolve(case, random=random, joint=joint) for case in cases]


def judge_outcome(rule: Rule, outcome: Outcome, variants: int) -> Verdict:
    if isinstance(outcome, Comparison):
        verdict = judge(outcome, variants, rule.unit)
        meanings = {Status.FAIL: rule.if_unmet, Status.PASS: rule.if_met}
        return attrs.evolve(verdict, reason=verdict.reason or meanings.get(verdict.status))
    status = Status.NOT_APPLICABLE if isinstance(outcome, NotApplicable) else Status.NOT_EVALUATED
    return Verdict(status, str(outcome))
