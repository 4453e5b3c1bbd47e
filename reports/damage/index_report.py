"""The subdivision index, as blocks and as JSON."""

from collections.abc import Iterable, Iterator
from typing import Any

import attrs

from righting.reports.basis import assumption_blocks, assumptions_as_json, source_blocks
from righting.reports.documents.blocks import (
    MOST_ROWS,
    Block,
    Cell,
    Facts,
    Heading,
    Paragraph,
    Table,
    notes,
    warnings,
)
from righting.reports.documents.numbers import Number
from righting.reports.json_values import dumps, number
from righting.rules.damage.index.attained import AttainedIndex, CaseResult
from righting.rules.damage.index.sets import INDEX_SETS
from righting.ship_models.damage.layout.subdivision import DRAUGHTS

CASE_HEADINGS = ("Zones", "Side", "b", "H")
_MOST_ON_A_TERMINAL = 40
_ASSUMED = (
    "A is the sum, over every damage, of the probability p that it happens and the probability s "
    "that it is survived. It is the mean of damage to either side, and each draught counts with "
    "its worst trim. Every KG is corrected for free surface.",
    "Zones end wherever a compartment does. b is a damage's penetration from the shell, and H the "
    "height of the deck that limits it. A local index is Σ p s / Σ p over the cases that open the "
    "zone or the compartment; it is no requirement.",
    "Only the listed compartments flood, and only the listed openings limit the range.",
)


def index_as_json(result: AttainedIndex, **more: object) -> str:
    loadings = {
        name: {"draught": each.draught, "trim": each.trim, "kg": each.kg}
        for name, each in result.loadings.items()
    }
    rules = [
        {"id": each.id, "status": each.status, "reason": each.reason}
        | {"attained": number(each.attained), "required": number(each.required)}
        for each in result.rules
    ]
    return dumps(
        {
            "name": result.name,
            "rule_set": result.rule_set,
            "status": result.status,
            "index": {
                "attained": result.attained,
                "required": result.required,
                "partial": {name: result.partial.get(name) for name in DRAUGHTS},
            },
            "rules": rules,
            "loadings": loadings,
            "zones": [
                {"aft": e.aft, "fore": e.fore, "local": e.local, "loss": e.loss}
                for e in result.zones
            ],
            "local": dict(result.local),
            "unassigned_volume": result.unassigned,
            "cases": [_case_as_json(each) for each in result.cases],
            "warnings": result.warnings,
            "assumptions": assumptions_as_json(result.assumptions),
            **more,
        }
    )


def _case_as_json(case: CaseResult) -> dict[str, Any]:
    first, last = case.damage.zones
    return {
        "zones": list(range(first + 1, last + 2)),
        "side": case.damage.side,
        "penetration": case.damage.penetration,
        "height": case.damage.height,
        "compartments": case.compartments,
        "p": case.probability,
        "s": case.s,
        "contribution": case.contribution,
        "draughts": {name: attrs.asdict(each) for name, each in case.draughts.items()},
    }


def index_blocks(
    result: AttainedIndex, in_full: bool = True, every_case: bool = False
) -> Iterator[Block]:
    """A terminal has them not `in_full`."""
    rules = (
        [e.id, Number.of(e.attained, 4), Number.of(e.required, 4), e.status] for e in result.rules
    )
    yield Table(["Rule", "Attained", "Required", "Verdict"], rules)
    yield from (*reasons(result), *warnings(result.warnings))
    yield from assumption_blocks(result.assumptions, besides=result.warnings)
    loadings = (
        [name, *(Number(value, 3, "m") for value in (e.draught, e.trim, e.kg)), Number(index, 4)]
        for (name, e), index in zip(result.loadings.items(), result.partial.values(), strict=True)
    )
    if in_full:
        yield _particulars(result)
    yield Table(["Loading", "Draught", "Trim", "KG", "Partial index"], loadings)
    if in_full:
        from righting.reports.damage.index_plot import index_picture

        yield from (index_picture(result), *index_sources(result))
    zones = (
        [
            str(n),
            Number(e.aft, 2, "m"),
            Number(e.fore, 2, "m"),
            Number(e.local, 4),
            Number(e.loss, 4),
        ]
        for n, e in enumerate(result.zones, 1)
    )
    yield Heading("Local indices", 2)
    yield Table(["Zone", "Aft", "Fore", "Local index", "Index lost"], zones)
    spaces = (
        [f"{number}  " * in_full + name, Number(local, 4)]
        for number, (name, local) in enumerate(result.local.items(), 1)
    )
    yield Table(["Compartment", "Local index"], spaces)
    yield from _cases(result, in_full, every_case)


def _particulars(result: AttainedIndex) -> Facts:
    given = result.calculation.regulation.subdivision
    counts = {
        "Persons on board": given.persons,
        "Passengers": given.passengers,
        "Places in lifeboats": given.lifeboat_places,
    }
    return Facts(
        [
            ("Ship type", given.ship_type),
            ("Subdivision length", Number(given.length, 2, "m")),
            ("Aft terminal", Number(given.aft_terminal, 2, "m")),
            *((name, Number(count, 0)) for name, count in counts.items() if count is not None),
        ]
    )


def reasons(result: AttainedIndex) -> Iterator[Block]:
    return (line for each in result.rules for line in notes(each.id, [each.reason]))


def index_sources(result: AttainedIndex) -> Iterator[Block]:
    known = {**INDEX_SETS, **result.calculation.regulation.ship.own_rule_sets}
    return source_blocks([known[result.rule_set].source], _ASSUMED)


def case_label(case: CaseResult) -> list[Cell]:
    damage = case.damage
    zones = "–".join(dict.fromkeys(str(zone + 1) for zone in damage.zones))
    return [zones, damage.side, *(Number(e, 2, "m") for e in (damage.penetration, damage.height))]


def cut_short(shown: int, count: int, which: str) -> Paragraph:
    return Paragraph(
        f"The {shown:,} of {count:,} cases {which}; `righting damage --all` lists all."
    )


def _cases(result: AttainedIndex, in_full: bool, every_case: bool) -> Iterator[Block]:
    def row(case: CaseResult) -> list[Cell]:
        return [
            *case_label(case),
            Number(case.probability, 5),
            *(Number(each.s, 4) for each in case.draughts.values()),
            *(Number(value, 5) for value in (case.contribution, case.loss)),
            *[_runs(number + 1 for number in case.damage.spaces)] * in_full,
        ]

    yield Heading("Damage cases", 2)
    cases, most = list(result.cases), MOST_ROWS if in_full else _MOST_ON_A_TERMINAL
    if len(cases) > most and not every_case:
        yield cut_short(most, len(cases), "that lose most")
        cases = sorted(cases, key=lambda case: -case.loss)[:most]
    if in_full:
        yield Paragraph("The compartments that a case opens are numbered as in the table above.")
    by_draught = [f"s {name}" for name in result.partial]
    headings = [*CASE_HEADINGS, "p", *by_draught, "Adds", "Loses", *["Opens"] * in_full]
    yield Table(headings, map(row, cases))


def _runs(numbers: Iterable[int]) -> str:
    """As "1–3, 7"."""
    own = set(numbers)
    firsts, lasts = (sorted(n for n in own if n + step not in own) for step in (-1, 1))
    return ", ".join(f"{a}–{b}" if b > a else str(a) for a, b in zip(firsts, lasts, strict=True))
