"""Shama's closed-form risk, for a given ratio or for each condition of a ship."""

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note, assumptions_in, prefixed
from righting.engine.errors import InputError
from righting.engine.units import Quantity
from righting.engine.verdict import Status
from righting.rules.checking.check import check
from righting.rules.checking.results import RuleResult
from righting.rules.shama.reserve import SHAMA, closed_form_beta, closed_form_risk
from righting.ship_models.condition import Condition
from righting.ship_models.ship import Ship

_CHART_COVS = (0.05, 0.10, 0.15, 0.20)


@frozen
class Risk:
    name: str
    status: Status
    """Whether the mean MD meets the mean MH."""
    ratio: float | None = None
    beta: float | None = None
    pf: float | None = None
    figures: dict[str, Quantity | None] = attrs.field(factory=dict)
    reason: str | None = None


@frozen(eq=False)
class RiskStudy:
    capacity_cov: float
    demand_cov: float
    risks: tuple[Risk, ...]
    ratios: Floats
    by_capacity_cov: dict[float, Floats]
    """The chart: risk at `ratios`, for each u at the given v."""
    by_demand_cov: dict[float, Floats]
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()


def study_risk(subject: Ship | float, capacity_cov: float, demand_cov: float) -> RiskStudy:
    """`subject` is a ship, or the ratio F of mean MD to mean MH."""
    u, v = capacity_cov, demand_cov
    if not (0 <= u <= 1 and 0 <= v <= 1 and u + v > 0):
        raise InputError("the coefficients of variation must be from 0 to 1, and not both 0")

    def of_ratio(name: str, ratio: float) -> Risk:
        beta, pf = float(closed_form_beta(ratio, u, v)), float(closed_form_risk(ratio, u, v))
        return Risk(name, Status.PASS if ratio >= 1 else Status.FAIL, ratio, beta, pf)

    def of_rule(name: str, rule: RuleResult) -> Risk:
        broken = rule.status is not Status.PASS and rule.reason
        if broken or rule.attained is None or rule.required is None:
            return Risk(name, rule.status, figures=dict(rule.figures), reason=rule.reason)
        if not rule.required.magnitude > 0:
            return Risk(name, rule.status, figures=dict(rule.figures), reason="there is no moment")
        found = of_ratio(name, float(rule.attained.magnitude / rule.required.magnitude))
        return attrs.evolve(found, figures=dict(rule.figures), reason=rule.reason)

    warnings: list[str] = []
    assumed: list[Note] = []
    if isinstance(subject, Ship):
        conditions = [_unfactored(subject, each) for each in subject.conditions]
        plain = attrs.evolve(
            subject, rules=(), rule_inputs={}, conditions=conditions, uncertainty={}
        )
        result = check(plain)
        risks = tuple(of_rule(each.name, each.rules[0]) for each in result.conditions)
        assumed += result.assumptions
        assumed += (prefixed(f"{c.name}: ", a) for c in result.conditions for a in c.assumptions)
        warnings += result.warnings
        warnings += (f"{each.name}: {text}" for each in result.conditions for text in each.warnings)
        warnings += (f"not confirmed: {text}" for text in SHAMA.source.unconfirmed)
    elif 0 < subject < 1e6:
        risks = (of_ratio("given", subject),)
    else:
        raise InputError("must be above 0 and under 1,000,000", place="ratio")
    greatest = max((risk.ratio or 0.0 for risk in risks), default=0.0)
    ratios = np.linspace(1.0, min(max(2.2, 1.1 * greatest), 8.0), 200)
    return RiskStudy(
        u,
        v,
        risks,
        ratios,
        {each: closed_form_risk(ratios, each, v) for each in sorted({u, *_CHART_COVS})},
        {each: closed_form_risk(ratios, u, each) for each in sorted({v, *_CHART_COVS})},
        tuple(warnings),
        assumptions_in(assumed),
    )


def _unfactored(ship: Ship, condition: Condition) -> Condition:
    """To be checked against Shama's rule alone, with no reserve factor."""
    inputs = {**ship.rule_inputs, **condition.rule_inputs}.get(SHAMA.id) or SHAMA.inputs()
    own = {SHAMA.id: attrs.evolve(inputs, reserve_factor=1)}
    return attrs.evolve(condition, rules=[SHAMA.id], rule_inputs=own)
