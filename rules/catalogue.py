"""The built-in rule sets, by id."""

from collections.abc import Mapping
from types import MappingProxyType

from righting.engine.rules import RuleSet
from righting.rules.dds_079_1 import USN_WIND
from righting.rules.is_code_2008 import IMO_GENERAL

RULE_SETS: Mapping[str, RuleSet] = MappingProxyType(
    {rule_set.id: rule_set for rule_set in (USN_WIND, IMO_GENERAL)}
)
