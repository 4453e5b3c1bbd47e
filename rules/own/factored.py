"""A built-in rule with partial factors of its own, read from the file that calibration writes."""

from typing import Any

import attrs

from righting.engine.comparison import Comparison
from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import Measure
from righting.engine.rules import RuleSet, Source
from righting.engine.units import RATIO
from righting.rules.catalogue import find_rule

DEFAULT_ID = "calibrated"


def factored_rule(top: Section, name: str, file: str) -> RuleSet:
    top.allow_only(["format", "id", "based_on", "phi", "gamma", "basis"])
    based_on = top.text("based_on")
    with top.at("based_on"):
        rule_set, rule = find_rule(based_on)
    phi, gamma = (top.number(key, Measure(RATIO, positive=True)) for key in ("phi", "gamma"))

    def factored(ship: Any, inputs: Any) -> Comparison:
        return rule.compare(ship, inputs).with_factor(gamma / phi)

    capacity, demand = rule.symbols
    formula = f"{phi:g}·{capacity} ≥ {gamma:g}·{demand}"
    if "≤" in rule.formula:
        formula = f"{gamma:g}·{demand} ≤ {phi:g}·{capacity}"
    source = Source(
        f"{based_on} as {formula}, from {file} (not a regulation's factors)",
        top.text("basis") if "basis" in top else "with no basis given",
        rule_set.source.unconfirmed,
        rule_set.source.confirmed,
    )
    member = attrs.evolve(rule, formula=formula, function=factored, limit=None, alternatives=())
    return attrs.evolve(rule_set, id=name, source=source, rules=(member,), inputs_of=rule_set.id)
