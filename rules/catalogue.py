"""The built-in rule sets, by id."""

from collections.abc import Mapping
from types import MappingProxyType

from righting.engine.errors import InputError, unknown
from righting.engine.rules import Rule, RuleSet
from righting.rules.dds_079_1 import USN_WIND
from righting.rules.is_code_2008 import IMO_GENERAL
from righting.rules.shama_1976 import SHAMA

RULE_SETS: Mapping[str, RuleSet] = MappingProxyType(
    {rule_set.id: rule_set for rule_set in (USN_WIND, IMO_GENERAL, SHAMA)}
)


def find_rule(rule_id: str) -> tuple[RuleSet, Rule]:
    known = {each.id_of(rule): (each, rule) for each in RULE_SETS.values() for rule in each.rules}
    if rule_id not in known:
        raise InputError(unknown("rule", rule_id, known))
    return known[rule_id]
