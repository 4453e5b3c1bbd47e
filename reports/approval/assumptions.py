"""What the verdicts rest on: sources, inputs, assumptions, and what was not checked."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

import attrs

from righting.engine.assumptions import Assumption
from righting.engine.verdict import Status
from righting.reports.documents.blocks import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Table,
    Tone,
    warnings,
)
from righting.reports.documents.numbers import Number
from righting.rules.checking.case import rule_sets_of
from righting.rules.checking.results import CheckResult
from righting.ship_models.ship import Ship

_MEANING = (
    "The first verdict is the rule's own, at the stated values. Missing data never passes. Each "
    "rule is judged on its worse side, which is starboard unless its working says port. A "
    "condition's KG is solid, and its GM and GZ are corrected for free surface.",
    "pf is the probability that a rule is not met, given the spreads of the inputs that are listed "
    "with each condition, and β = −Φ⁻¹(pf). It is not the probability of capsizing or of an "
    "accident, and it has no time in it. It holds nothing for what the rule leaves out, for errors "
    "of the hull's form, or for a loading other than the one described. It is only as good as "
    "those spreads. Only for imo-direct is pf that of a failure in waves, over an exposure time.",
    "The second verdict passes when β is at least the target. It is no requirement of any rule "
    "here. A condition's β is for all its rules together, so it is no higher than that of any rule "
    "that must be met.",
    "φ and γ are the factors for which φ × capacity ≥ γ × demand is the rule at the target β. A "
    "design point is the likeliest set of inputs at which the rule is just not met. A β too far "
    "out to resolve is given as a bound, with no design point.",
)
_AXES = (
    "x runs forward from the aft perpendicular, y to port and z up from the baseline. Heel is "
    "positive to starboard, and trim by the bow. Only the listed openings flood the ship."
)
_MOST_NAMED = 6


def assumptions_chapter(ship: Ship, result: CheckResult) -> Iterator[Block]:
    yield Heading("Assumptions, and what was not checked")
    yield Heading("Assumptions", 2)
    yield from _assumptions(ship, result)
    if result.warnings or any(each.warnings for each in result.conditions):
        yield Heading("Mends, defaults and warnings", 2)
        yield from (*warnings(result.warnings), *_conditions_warnings(result))
    yield Heading("Rules not evaluated", 2)
    rows = list(_not_evaluated(result))
    yield Table(["Rule", "Where", "Why"], rows) if rows else Paragraph("None.")
    if confirmed := [(n, s.confirmed) for n, s in result.sources.items() if s.confirmed]:
        yield Heading("Where the figures were confirmed", 2)
        yield from (Paragraph("; ".join(own) + ".", label=name) for name, own in confirmed)
    if unconfirmed := [(n, s.unconfirmed) for n, s in result.sources.items() if s.unconfirmed]:
        yield Heading("Figures not confirmed against the rule's own text", 2)
        yield from (Paragraph("; ".join(own) + ".", label=name) for name, own in unconfirmed)
    for name, inputs in _shared_inputs(ship).items():
        yield from input_blocks(f"Inputs to {name}", inputs)
    yield Heading("What the verdicts mean", 2)
    yield from map(Paragraph, _MEANING)


def _assumptions(ship: Ship, result: CheckResult) -> Iterator[Block]:
    places: dict[Assumption, list[str]] = {each: [] for each in result.assumptions}
    for condition in result.conditions:
        for each in condition.assumptions:
            places.setdefault(each, []).append(condition.name)
    rows = ([e.text, _where(names) or "The whole ship", e.key] for e, names in places.items())
    if places:
        yield Table(["Assumed", "Where", "Key that settles it"], rows)
    if not result.target_is_assumed:
        yield Paragraph(f"The target β of {result.target_beta:g} was given.")
    if not result.uncertainty_is_assumed:
        yield Paragraph(
            "The spreads are the ship file's. What it does not name is taken as certain."
        )
    yield from (
        Paragraph(f"{' and '.join(sorted(pair))} have a correlation of {r:g}.")
        for pair, r in ship.correlations.items()
    )
    density = Number.of(ship.particulars.water_density, 4, style="g")
    yield Paragraph(
        ("The water's density is ", density, f". The reliability method is {result.method}.")
    )
    yield Paragraph(_AXES)


def _conditions_warnings(result: CheckResult) -> Iterator[Paragraph]:
    places = defaultdict(list)
    for condition in result.conditions:
        for text in condition.warnings:
            places[text].append(condition.name)
    return (Paragraph(text, Tone.WARNING, _where(names)) for text, names in places.items())


def _where(names: Collection[str]) -> str:
    return "; ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} conditions"


def _not_evaluated(result: CheckResult) -> Iterator[list[Cell]]:
    places: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    every = [("The whole ship", result.rules), *((c.name, c.rules) for c in result.conditions)]
    for name, rules in every:
        for rule in (each for each in rules if not each.excused):
            if rule.status is Status.NOT_EVALUATED:
                places[rule.id, rule.reason or ""][name] = None
            elif rule.reliability.status is Status.NOT_EVALUATED:
                places[rule.id, f"no β: {rule.reliability.reason}"][name] = None
    for (rule_id, reason), names in places.items():
        yield [rule_id, _where(names), reason]


def _shared_inputs(ship: Ship) -> dict[str, Any]:
    """By rule set, whether the ship or a condition names it; but not a condition's own."""
    return {
        rule_set.id: inputs
        for condition in (None, *ship.conditions)
        for rule_set, inputs in rule_sets_of(ship, condition)
        if condition is None or rule_set.inputs_of not in condition.rule_inputs
    }


def input_blocks(heading: str, inputs: Any) -> Iterator[Block]:
    if rows := list(_input_rows(inputs)):
        yield from (Heading(heading, 2), Table(["Input", "Value", "From", "Meaning"], rows))


def _input_rows(inputs: Any) -> Iterator[list[Cell]]:
    """Those that have a value."""
    for each in attrs.fields(type(inputs)):
        if (value := getattr(inputs, each.name)) is None or "about" not in each.metadata:
            continue
        words = ("no", "yes")[value] if isinstance(value, bool) else str(value)
        shown = words if isinstance(value, bool | str) else Number.of(value, 5, style="g")
        is_default = (
            each.default is not attrs.NOTHING and each.default is not None and value == each.default
        )
        yield [each.name, shown, "default" if is_default else "given", each.metadata["about"]]
