"""What a check finds. Reports print these and compute nothing."""

import math
from collections import defaultdict
from collections.abc import Mapping

from attrs import field, frozen

from righting.engine.assumptions import Assumption
from righting.engine.comparison import Comparison
from righting.engine.reliability.result import Reliability
from righting.engine.rules import Rule, RuleSet
from righting.engine.units import Quantity
from righting.engine.variables.variable import Variable
from righting.engine.verdict import Status, Verdict, worst
from righting.rules.checking.basis import Basis
from righting.rules.limits.condition import KgLimit
from righting.ship_models.condition import Windage
from righting.ship_models.form import Hydrostatics
from righting.ship_models.gz_curve import GzCurve
from righting.ship_models.ship import Ship
from righting.ship_models.weights.item import Item


def _disagree(first: Status, second: Status) -> bool:
    return {first, second} == {Status.PASS, Status.FAIL}


@frozen(kw_only=True)
class RuleResult:
    id: str
    title: str
    formula: str
    clause: str
    status: Status
    reason: str | None
    alternatives: tuple[str, ...]
    """The ways to comply that it is part of. If there are none, it must always be met."""
    excused: bool
    """Whether it is not met, and need not be since another alternative is."""
    is_upper_limit: bool
    attained: Quantity | None
    required: Quantity | None
    factor: float
    """What `required` has in it, as 0.6 in RAc ≤ 0.6 RAmax."""
    margin: Quantity | None
    """Negative exactly when the rule fails."""
    unit: str
    damage: str | None = None
    side: str | None
    """The worse side, which the figures are for."""
    figures: Mapping[str, Quantity | None]
    """Further values behind the result, such as the steady heel."""
    reliability: Reliability

    @property
    def verdicts_differ(self) -> bool:
        return not self.alternatives and _disagree(self.status, self.reliability.status)

    @property
    def is_spare(self) -> bool:
        """Whether it has no figures, and needs none."""
        return self.excused and self.status is Status.NOT_EVALUATED

    @property
    def safety(self) -> tuple[int, int, float, float]:
        """Of one rule's results after several damages, the worst has the least."""
        beta, order = self.reliability.beta, list(Status).index
        margin = -math.inf if self.margin is None else self.margin.magnitude
        # A rule that no uncertain input reaches has no β, and cannot fail if it passes.
        certain = math.inf if self.reliability.pf == 0 else -math.inf
        return (
            order(self.status),
            order(self.reliability.status),
            certain if beta is None else beta,
            margin,
        )


def rule_result(
    rule_set: RuleSet,
    rule: Rule,
    outcome: object,
    verdict: Verdict,
    reliability: Reliability | None,
) -> RuleResult:
    """With no side and no further figures."""
    return RuleResult(
        id=rule_set.id_of(rule),
        title=rule.title,
        formula=rule.statement,
        clause=rule.clause,
        status=verdict.status,
        reason=verdict.reason,
        alternatives=rule.alternatives,
        excused=False,
        is_upper_limit=isinstance(outcome, Comparison) and outcome.upper_limit,
        attained=verdict.attained,
        required=verdict.required,
        factor=_factor(outcome, verdict.variant or 0),
        margin=verdict.margin,
        unit=rule.unit,
        side=None,
        figures={},
        reliability=reliability or Reliability(verdict.status, verdict.reason),
    )


def _factor(outcome: object, variant: int) -> float:
    if not isinstance(outcome, Comparison):
        return 1.0
    factor = float(outcome.factor.flat[variant % outcome.factor.size])
    return (1 / factor if outcome.upper_limit else factor) or 1.0


@frozen(kw_only=True)
class DamageResult:
    """How a condition floats after one damage. A ship that is lost has no figures."""

    name: str
    compartments: tuple[str, ...]
    draught: Quantity | None = None
    trim: Quantity | None = None
    """Both with the ship held upright."""
    list_angle: Quantity | None = None
    curve: GzCurve | None = None


@frozen(kw_only=True)
class ConditionResult:
    name: str
    status: Status
    """The deterministic verdict."""
    displacement: Quantity
    kg: Quantity | None
    lcg: Quantity | None
    tcg: Quantity
    items: tuple[Item, ...]
    item_spreads: Mapping[str, Quantity]
    """The standard deviation that the items' uncertainties give each total."""
    hydrostatics: Hydrostatics
    gm: Quantity
    """Corrected for free surface."""
    free_surface_correction: Quantity
    list_angle: Quantity | None
    """The heel at rest, by list or loll, positive to starboard. None if the ship capsizes."""
    has_openings: bool
    flooding_angle: Quantity | None
    """The lesser of the two sides'. None if nothing floods as far as the hull's curve goes."""
    flooding_opening: str | None
    windage: Windage | None
    curve: GzCurve
    damages: tuple[DamageResult, ...]
    rules: tuple[RuleResult, ...]
    system: Reliability
    limit: KgLimit
    variables: Mapping[str, Variable]
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()
    """Its own. Those that hold for every condition are the whole check's."""

    @property
    def verdicts_differ(self) -> bool:
        return _disagree(self.status, self.system.status)

    @property
    def worst_rules(self) -> list[RuleResult]:
        """Each rule once, after its worst damage if it has any; but none that is spare."""
        by_id = defaultdict(list)
        for rule in self.rules:
            if not rule.is_spare:
                by_id[rule.id].append(rule)
        return [min(each, key=lambda rule: rule.safety) for each in by_id.values()]

    @property
    def governing(self) -> str | None:
        """The rule that sets the verdict; or, if all are met, the first to fail as G rises."""
        if self.status is Status.PASS:
            return self.limit.governing
        own = [r.id for r in self.rules if r.status is self.status and not r.excused]
        return self.limit.governing if self.limit.governing in own else next(iter(own), None)

    @property
    def least_reliable(self) -> str | None:
        """The rule with the least β, of those that count."""
        betas = {
            rule.id: rule.reliability.beta
            for rule in self.worst_rules
            if rule.reliability.beta is not None and not rule.excused
        }
        return min(betas, key=betas.__getitem__, default=None)


@frozen(kw_only=True)
class CheckResult(Basis):
    rules: tuple[RuleResult, ...]
    """Those of the whole ship."""
    conditions: tuple[ConditionResult, ...]
    method: str
    ship: Ship = field(repr=False, eq=False)

    @property
    def status(self) -> Status:
        """The deterministic verdict."""
        return worst([r.status for r in self.rules] + [c.status for c in self.conditions])

    @property
    def reliability_status(self) -> Status:
        return worst(
            [
                *(r.reliability.status for r in self.rules),
                *(c.system.status for c in self.conditions),
            ]
        )
