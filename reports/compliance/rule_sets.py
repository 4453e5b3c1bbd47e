"""Rule sets explained: as blocks, as JSON, and as the docs' reference."""

import inspect
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import attrs
import pint
from attrs import frozen

from righting.engine.inputs.fields import Measure
from righting.engine.rules import Rule, RuleSet
from righting.reports.documents.blocks import Block, Heading, Paragraph, Table, notes, warnings
from righting.reports.json_values import dumps


@frozen
class _Input:
    name: str
    takes: str
    default: str | None
    """As it would be written in a ship file."""
    about: str
    assumed_cov: float | None

    @property
    def meaning(self) -> str:
        spread = f"Assumed lognormal, with a cov of {self.assumed_cov}" if self.assumed_cov else ""
        return ". ".join(text.rstrip(".") for text in (self.about, spread) if text)


def _written(value: Any) -> str | None:
    if isinstance(value, pint.Quantity):
        text = f"{value:.6g~C}".replace("**", "^").strip()
        return text if value.unitless else f'"{text}"'
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value}"' if isinstance(value, str) else None


def _takes(metadata: Any) -> str:
    if (measure := metadata.get(Measure)) is not None:
        return ", ".join(f"{choice:g}" for choice in measure.choices) or measure.kind.name
    return ", ".join(f'"{word}"' for word in metadata.get("choices", ())) or "true, false"


def _inputs(rule_set: RuleSet) -> list[_Input]:
    return [
        _Input(
            each.name,
            _takes(each.metadata),
            _written(each.default),
            each.metadata["about"],
            each.metadata.get("assumed_cov") or None,
        )
        for each in attrs.fields(rule_set.inputs)
        if "about" in each.metadata
    ]


def _reading(member: Rule) -> str:
    function = member.function
    return " ".join((function.__doc__ or "").split()) if inspect.isroutine(function) else ""


def _title(member: Rule) -> str:
    ways = " or ".join(member.alternatives)
    return member.title + (f", for {ways}" if ways else "")


def _facts(rule_set: RuleSet) -> list[tuple[str, str]]:
    source = rule_set.source
    facts = {
        "Source": f"{source.document}, {source.edition}",
        "Confirmed": "; ".join(source.confirmed),
        "Not confirmed against its text": "; ".join(source.unconfirmed),
        "Applies to": rule_set.applies_to,
        "Goes with": ", ".join(rule_set.goes_with),
        "Alternatives, of which one must be met whole": ", ".join(rule_set.alternatives),
    }
    return [(label, text) for label, text in facts.items() if text]


def sets_as_json(sets: Iterable[RuleSet], faults: Sequence[str]) -> str:
    return dumps({"rule_sets": [_set_as_json(each) for each in sets], "warnings": faults})


def _set_as_json(rule_set: RuleSet) -> dict[str, Any]:
    return {
        "id": rule_set.id,
        "title": rule_set.title,
        "applies_to": rule_set.applies_to,
        "source": attrs.asdict(rule_set.source),
        "goes_with": rule_set.goes_with,
        "rules": [
            {
                "id": rule_set.id_of(member),
                "title": member.title,
                "formula": member.statement,
                "clause": member.clause,
                "unit": member.unit,
                "alternatives": member.alternatives,
                "reading": _reading(member) or None,
                "has_limit": member.limit is not None,
            }
            for member in rule_set.rules
        ],
        "inputs_of": rule_set.inputs_of,
        "inputs": [attrs.asdict(each) for each in _inputs(rule_set)],
    }


def sets_blocks(sets: Sequence[RuleSet], faults: Sequence[str]) -> Iterator[Block]:
    yield Table(["Set", "Title"], ([each.id, each.title or each.source.document] for each in sets))
    yield Paragraph("`righting rules ID` explains one.")
    yield from warnings(faults)


def set_name(rule_set: RuleSet) -> str:
    return ": ".join(filter(None, [rule_set.id, rule_set.title]))


def set_blocks(rule_set: RuleSet) -> Iterator[Block]:
    yield from (Paragraph(text, label=label) for label, text in _facts(rule_set))
    for member in rule_set.rules:
        yield Heading(f"{member.name}: {_title(member)}", 2)
        yield from notes("", [member.statement, _reading(member)])
        yield Paragraph(member.clause, label="Clause")
    if inputs := _inputs(rule_set):
        yield Heading(f"Inputs, in [rule.{rule_set.inputs_of}]", 2)
    for each in inputs:
        default = f"; by default {each.default}" if each.default else ""
        yield Paragraph(f"{each.takes}{default}. {each.meaning}".rstrip(), label=each.name)


def sets_as_markdown(sets: Sequence[RuleSet]) -> str:
    index = [(f"[`{each.id}`](#{each.id.replace('.', '')})", each.title) for each in sets]
    lines = [*_table(("Set", "Title"), index)]
    for rule_set in sets:
        lines += [f"## `{rule_set.id}`", ""]
        lines += [*(f"- {label}: {text}" for label, text in _facts(rule_set)), ""]
        rules = [
            (f"`{each.name}`", _title(each), each.statement, each.clause, _reading(each))
            for each in rule_set.rules
        ]
        lines += _table(("Rule", "Title", "Criterion", "Clause", "Reading"), rules)
        inputs = [
            (f"`{each.name}`", each.takes, f"`{each.default}`" * bool(each.default), each.meaning)
            for each in _inputs(rule_set)
        ]
        if inputs:
            lines += _table(("Input", "Takes", "Default", "Meaning"), inputs)
    return "\n".join(lines)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    for row in (headings, ["---"] * len(headings), *rows):
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |"
    yield ""
