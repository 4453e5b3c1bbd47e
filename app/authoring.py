"""What a rule written in Python needs. The built-in rules are made of the same."""

from collections.abc import Iterable
from typing import Any, TypeVar, dataclass_transform

import attrs

from righting.engine.assumptions import Assumption
from righting.engine.comparison import Comparison, at_least, at_most
from righting.engine.inputs.fields import Measure, chosen, measured, switch
from righting.engine.rules import NotApplicable, Rule, RuleSet, Source, needed, rule
from righting.engine.units import (
    ANGLE,
    AREA,
    GRAVITY,
    LENGTH,
    MASS,
    MOMENT,
    PRESSURE,
    RATIO,
    SPEED,
    Quantity,
)
from righting.rules.common.criteria import area_at_least, heel_at_most, if_it_stays_up, lesser
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.common.wind import windage_of
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import HeelingArm

__all__ = [
    "ANGLE",
    "AREA",
    "GRAVITY",
    "LENGTH",
    "MASS",
    "MOMENT",
    "PRESSURE",
    "RATIO",
    "SPEED",
    "Afloat",
    "Assumption",
    "Comparison",
    "HeelingArm",
    "Measure",
    "NotApplicable",
    "Quantity",
    "Source",
    "area_at_least",
    "at_least",
    "at_most",
    "chosen",
    "heel_at_most",
    "if_it_stays_up",
    "inputs",
    "lesser",
    "measured",
    "needed",
    "rule",
    "rule_set",
    "switch",
    "windage_of",
]

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
def inputs(cls: _Class) -> _Class:
    """Make a class of `measured`, `chosen` and `switch` fields the inputs of a set."""
    return attrs.frozen(cls, kw_only=True, eq=False)


def rule_set(id: str, source: Source, rules: Iterable[Rule], **more: Any) -> RuleSet:
    """Intact rules, which all fail with a negative GM, no equilibrium or a flooded opening.

    `more` are `title`, `applies_to`, `inputs`, `scope`, `cautions` and `goes_with`.
    """
    return DimensionedRules(id, source, tuple(rules), provisos=intact_provisos, **more)
