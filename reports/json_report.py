"""A check as JSON: plain numbers in m, t, s, degrees and m·rad, and null where there is none."""

import json
import math
from typing import Any

import attrs

from righting.engine.reliability.result import Reliability
from righting.engine.reliability.variables import Variable
from righting.engine.units import Quantity, Unit, degree, radian
from righting.engine.verdict import Status
from righting.rules.results import CheckResult, ConditionResult, RuleResult


def check_as_json(result: CheckResult, status: Status) -> str:
    """`status` is the verdict that the user asked to count."""
    document = {
        "name": result.name,
        "status": status,
        "deterministic_status": result.status,
        "reliability_status": result.reliability_status,
        "target_beta": result.target_beta,
        "target_is_assumed": result.target_is_assumed,
        "uncertainty_is_assumed": result.uncertainty_is_assumed,
        "seed": result.seed,
        "sources": {name: attrs.asdict(source) for name, source in result.sources.items()},
        "warnings": result.warnings,
        "rules": [],
        "conditions": [_condition(condition) for condition in result.conditions],
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _shown_unit(unit: Unit) -> Unit:
    """Results are held in base units, of which only the radian is not shown as it is."""
    return degree if unit == radian else unit


def _number(value: Quantity | None) -> float | None:
    if value is None or not math.isfinite(value.magnitude):
        return None
    return float(value.m_as(_shown_unit(value.units)))


def _condition(condition: ConditionResult) -> dict[str, Any]:
    hydrostatics = attrs.asdict(condition.hydrostatics, recurse=False)
    return {
        "name": condition.name,
        "status": condition.status,
        "verdicts_differ": condition.verdicts_differ,
        "displacement": _number(condition.displacement),
        **{name: _number(value) for name, value in hydrostatics.items()},
        "gm": _number(condition.gm),
        "free_surface_correction": _number(condition.free_surface_correction),
        "list_angle": _number(condition.list_angle),
        "flooding_angle": _number(condition.flooding_angle),
        "heel": condition.curve.heels.m_as("deg").tolist(),
        "gz": condition.curve.gz.m_as("m").tolist(),
        "variables": {name: _variable(each) for name, each in condition.variables.items()},
        "rules": [_rule(rule) for rule in condition.rules],
        "system": _reliability(condition.system),
        "warnings": condition.warnings,
    }


def _variable(variable: Variable) -> dict[str, Any]:
    figures = {
        name: _number(Quantity(getattr(variable, name), variable.unit))
        for name in ("mean", "std", "lower", "upper")
    }
    unit = f"{_shown_unit(variable.unit):~C}"
    return {"distribution": variable.distribution, **figures, "unit": unit}


def _rule(rule: RuleResult) -> dict[str, Any]:
    reliability = rule.reliability
    return {
        "id": rule.id,
        "title": rule.title,
        "formula": rule.formula,
        "clause": rule.clause,
        "status": rule.status,
        "reason": rule.reason,
        "attained": _number(rule.attained),
        "required": _number(rule.required),
        "margin": _number(rule.margin),
        "unit": rule.unit,
        "side": rule.side,
        "damage": None,
        "reliability": {
            **_reliability(reliability),
            "phi": reliability.phi,
            "gamma": reliability.gamma,
            "unfactored_beta": reliability.unfactored_beta,
            "unfactored_bound": reliability.unfactored_bound,
        },
    }


def _reliability(reliability: Reliability) -> dict[str, Any]:
    return {
        "status": reliability.status,
        "reason": reliability.reason,
        "beta": reliability.beta,
        "pf": reliability.pf,
        "bound": reliability.bound,
        "method": reliability.method,
        "converged": reliability.converged,
        "beta_error": reliability.beta_error,
        "cov": reliability.cov,
        "design_point": {name: _number(value) for name, value in reliability.design_point.items()},
        "importance": dict(reliability.importance),
        "dominant_variable": reliability.dominant_variable,
    }
