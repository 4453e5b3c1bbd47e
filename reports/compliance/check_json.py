"""A check as JSON."""

from typing import Any

import attrs

from righting.engine.verdict import Status
from righting.reports.basis import assumptions_as_json, basis_as_json
from righting.reports.compliance.limits_report import in_hand_as_json
from righting.reports.json_values import dumps, number, reliability, variable
from righting.rules.checking.results import CheckResult, ConditionResult, DamageResult, RuleResult
from righting.ship_models.weights.item import Item


def check_as_json(result: CheckResult, status: Status) -> str:
    """`status` is the verdict that the user asked to count."""
    document = {
        **basis_as_json(result),
        "status": status,
        "deterministic_status": result.status,
        "reliability_status": result.reliability_status,
        "method": result.method,
        "rules": [rule_as_json(rule) for rule in result.rules],
        "conditions": [_condition(condition) for condition in result.conditions],
    }
    return dumps(document)


def _condition(condition: ConditionResult) -> dict[str, Any]:
    hydrostatics = attrs.asdict(condition.hydrostatics, recurse=False)
    windage = condition.windage
    return {
        "name": condition.name,
        "status": condition.status,
        "verdicts_differ": condition.verdicts_differ,
        "displacement": number(condition.displacement),
        **{name: number(getattr(condition, name)) for name in ("kg", "lcg", "tcg")},
        "items": [_item(item) for item in condition.items],
        "item_spreads": {name: number(std) for name, std in condition.item_spreads.items()},
        **{name: number(value) for name, value in hydrostatics.items()},
        "gm": number(condition.gm),
        "free_surface_correction": number(condition.free_surface_correction),
        "list_angle": number(condition.list_angle),
        "flooding_angle": number(condition.flooding_angle),
        "flooding_opening": condition.flooding_opening,
        "windage": windage and {"area": number(windage.area), "lever": number(windage.lever)},
        **in_hand_as_json(condition.limit),
        "heel": condition.curve.heels.m_as("deg").tolist(),
        "gz": condition.curve.gz.m_as("m").tolist(),
        "damages": [_damage(damage) for damage in condition.damages],
        "variables": {name: variable(each) for name, each in condition.variables.items()},
        "rules": [rule_as_json(rule) for rule in condition.rules],
        "system": reliability(condition.system),
        "warnings": condition.warnings,
        "assumptions": assumptions_as_json(condition.assumptions),
    }


def _damage(damage: DamageResult) -> dict[str, Any]:
    curve = damage.curve
    return {
        "name": damage.name,
        "compartments": damage.compartments,
        **{name: number(getattr(damage, name)) for name in ("draught", "trim", "list_angle")},
        "heel": curve.heels.m_as("deg").tolist() if curve else [],
        "gz": curve.gz.m_as("m").tolist() if curve else [],
    }


def _item(item: Item) -> dict[str, Any]:
    found = {"name": item.name, **item.figures, "filling": item.filling}
    return found | {"free_surface": item.free_surface}


def rule_as_json(rule: RuleResult) -> dict[str, Any]:
    return {
        "id": rule.id,
        "title": rule.title,
        "formula": rule.formula,
        "clause": rule.clause,
        "status": rule.status,
        "reason": rule.reason,
        "alternatives": rule.alternatives,
        "excused": rule.excused,
        "attained": number(rule.attained),
        "required": number(rule.required),
        "margin": number(rule.margin),
        "unit": rule.unit,
        "side": rule.side,
        "damage": rule.damage,
        "figures": {name: number(value) for name, value in rule.figures.items()},
        "reliability": reliability(rule.reliability),
    }
