"""What a result rests on: its sources and assumptions, as blocks and as JSON."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

import attrs

from righting.engine.assumptions import Assumption
from righting.engine.rules import Source
from righting.reports.documents.blocks import Block, Heading, Paragraph, Tone
from righting.rules.checking.basis import Basis


def basis_blocks(result: Basis) -> Iterator[Block]:
    for name, source in result.sources.items():
        text = f"{source.document}, {source.edition}."
        if source.confirmed:
            text += f" Confirmed: {'; '.join(source.confirmed)}."
        if source.unconfirmed:
            text += f" Not confirmed against its text: {'; '.join(source.unconfirmed)}."
        yield Paragraph(text, label=name)
    if not result.target_is_assumed:
        yield Paragraph(f"{result.target_beta:g}", label="Target β")
    yield from assumption_blocks(result.assumptions, besides=result.warnings)


def basis_as_json(result: Basis) -> dict[str, Any]:
    found = {name: getattr(result, name) for name in attrs.fields_dict(Basis)}
    return found | {
        "sources": {name: attrs.asdict(each) for name, each in result.sources.items()},
        "assumptions": assumptions_as_json(result.assumptions),
    }


def assumptions_as_json(assumptions: Iterable[Assumption]) -> list[dict[str, str]]:
    return [attrs.asdict(each) for each in assumptions]


def assumption_text(assumption: Assumption) -> str:
    return f"{assumption.text} (key: {assumption.key})"


def assumption_blocks(
    assumptions: Iterable[Assumption], besides: Collection[str] = ()
) -> Iterator[Paragraph]:
    """Leave out those that are shown `besides`, as warnings in the same words."""
    for each in assumptions:
        if each.text not in besides:
            yield Paragraph(assumption_text(each), label="Assumed")


def source_blocks(sources: Iterable[Source], assumptions: Iterable[str]) -> Iterator[Block]:
    """Those of a study."""
    yield Heading("Sources and assumptions", 2)
    for each in sources:
        yield Paragraph(f"{each.document}, {each.edition}.", label="Source")
        if each.confirmed:
            yield Paragraph("; ".join(each.confirmed) + ".", label="Confirmed")
        if each.unconfirmed:
            text = "; ".join(each.unconfirmed) + "."
            yield Paragraph(text, Tone.WARNING, "Not confirmed against a source")
    yield from map(Paragraph, assumptions)
