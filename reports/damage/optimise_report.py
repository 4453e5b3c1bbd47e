"""A subdivision before and after its bulkheads were moved, as blocks and as JSON."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from righting.reports.basis import assumption_blocks, assumptions_as_json
from righting.reports.damage.index_report import index_sources, reasons
from righting.reports.documents.blocks import (
    Block,
    Heading,
    Paragraph,
    Table,
    warnings,
)
from righting.reports.documents.numbers import Number
from righting.reports.json_values import dumps
from righting.rules.damage.design.optimiser import Optimised
from righting.rules.damage.index.attained import AttainedIndex

_AIMS = {"index": "the greatest A", "local": "even local indices"}
_NOT_MOVED = (
    "openings, the KGs of [subdivision], stated weights and centres, and spaces given as meshes or "
    "sounding tables. Review them, and run `righting check` on the new file."
)


def optimised_as_json(result: Optimised, output: Path) -> str:
    return dumps(
        {
            "name": result.before.name,
            "rule_set": result.after.rule_set,
            "status": result.after.status,
            "objective": result.objective,
            "file": str(output),
            "designs": result.designs,
            "settled": result.is_settled,
            "bulkheads": [
                {"name": each.name, "axis": each.axis, "before": each.position, "after": after}
                for each, after in result.moves
            ],
            "before": _design_as_json(result.before),
            "after": _design_as_json(result.after),
            "not_moved": _NOT_MOVED,
            "warnings": [*result.after.warnings, *result.warnings],
            "assumptions": assumptions_as_json(result.after.assumptions),
        }
    )


def _design_as_json(index: AttainedIndex) -> dict[str, Any]:
    return {
        "status": index.status,
        "attained": index.attained,
        "required": index.required,
        "partial": dict(index.partial),
        "local": dict(index.local),
    }


def optimised_subject(result: Optimised) -> str:
    return f"{result.before.name}, by {result.after.rule_set}, for {_AIMS[result.objective]}"


def optimised_blocks(result: Optimised, output: Path, in_full: bool = True) -> Iterator[Block]:
    before, after = result.before, result.after
    rules = (
        [new.id, *(Number.of(e, 4) for e in (old.attained, new.attained, new.required)), new.status]
        for old, new in zip(before.rules, after.rules, strict=True)
    )
    yield Table(["Rule", "Before", "After", "Required", "Verdict"], rules)
    end = "No one bulkhead has a better place" if result.is_settled else "The --budget ran out"
    outcome = "and read back" if any(result.shifts) else "with nothing moved, as none was better"
    written = output.name if in_full else output
    yield Paragraph((f"{written} is written {outcome}: A = ", Number(after.attained, 4), "."))
    yield Paragraph(f"Designs tried: {result.designs:,}. {end}.")
    yield from (*reasons(after), *warnings([*after.warnings, *result.warnings]))
    yield from assumption_blocks(after.assumptions, besides=after.warnings)
    yield Paragraph(_NOT_MOVED, label="Not moved")
    bulkheads = (
        [each.name, each.axis, *(Number(e, 3, "m") for e in (*each.between, each.position, moved))]
        for each, moved in result.moves
    )
    yield Table(["Bulkhead", "Axis", "Least", "Greatest", "Before", "After"], bulkheads)
    local = ([name, Number(e, 4), Number(after.local[name], 4)] for name, e in before.local.items())
    yield Table(["Local index", "Before", "After"], local)
    if in_full:
        from righting.reports.damage.index_plot import index_picture

        for heading, design in (("Before", before), ("After", after)):
            yield from (Heading(heading, 2), index_picture(design))
        yield from index_sources(after)
