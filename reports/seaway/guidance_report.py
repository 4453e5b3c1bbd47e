"""Operational guidance: as blocks, as JSON, and as a table."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from righting.reports.basis import assumption_blocks, assumptions_as_json, source_blocks
from righting.reports.documents.blocks import (
    MOST_ROWS,
    Block,
    Heading,
    Paragraph,
    Table,
    warnings,
)
from righting.reports.documents.numbers import Number
from righting.reports.json_values import degrees, dumps
from righting.reports.seaway.wording import (
    EXTRAPOLATION,
    HEADINGS,
    LEFT_OUT,
    basis,
    heading_of,
    knots,
    per_second,
    speed_of,
    wave_height,
)
from righting.reports.table_files import write_table
from righting.rules.seaway.direct import IMO_DIRECT
from righting.rules.seaway.guidance import SAFE_RATE, Advice, Guidance

_COLUMNS = (
    *("condition", "speed [kn]", "heading [deg]", "Tz [s]", "Hs [m]"),
    *("rate [1/s]", "low [1/s]", "high [1/s]", "basis", "advice", "greatest safe Hs [m]"),
)
_MOST_SPEEDS = 7
_HIGHEST = "Every sea under the greatest safe Hs is safe too. With ≥, no higher sea was tried."


def guidance_as_json(result: Guidance) -> str:
    conditions = [
        {
            "name": condition.name,
            "simulated_time": condition.simulated_time,
            "warnings": condition.warnings,
            "assumptions": assumptions_as_json(condition.assumptions),
            "courses": [
                {
                    **each.course._replace(heading=degrees(each.course.heading))._asdict(),
                    "failure_rate": each.rate.value,
                    "interval": each.rate[1:],
                    "counted": each.is_counted,
                    "safe": each.is_safe,
                    "greatest_safe_height": each.greatest_safe_height,
                    "highest_tried": each.is_highest_tried,
                }
                for each in condition.advice
            ],
        }
        for condition in result.conditions
    ]
    figures = {name: getattr(result, name) for name in ("name", "height", "safe_rate", "warnings")}
    figures["assumptions"] = assumptions_as_json(result.assumptions)
    effort = {"seed": result.effort.seed, "precision": result.effort.precision}
    return dumps({**figures, **effort, "left_out": LEFT_OUT, "conditions": conditions})


def write_guidance(path: Path, result: Guidance) -> None:
    rows: Iterator[list[Any]] = (
        [
            *(condition.name, knots(each.course.speed), degrees(each.course.heading)),
            *(each.course.period, result.height, *each.rate),
            basis(each.is_counted),
            _advice(each),
            each.greatest_safe_height,
        ]
        for condition in result.conditions
        for each in condition.advice
    )
    write_table(path, _COLUMNS, rows)


def guidance_blocks(result: Guidance, in_full: bool = True) -> Iterator[Block]:
    source = " (MSC.1/Circ.1627's, not confirmed)" * (result.safe_rate == SAFE_RATE)
    yield Paragraph(
        (
            "The greatest safe Hs, with ✗ where that is under the ",
            wave_height(result.height),
            " asked for. Safe is a failure rate of at most ",
            per_second(result.safe_rate),
            f"{source}, at the upper end of its 95% interval. {HEADINGS}",
        )
    )
    yield from warnings(result.warnings)
    for condition in result.conditions:
        for period, advice in condition.by_period.items():
            yield Heading(f"{condition.name}, Tz {period:g} s", 2)
            yield from _safe_heights(advice)
            if in_full:
                from righting.reports.seaway.guidance_plot import advice_picture

                yield advice_picture(result, condition.name, advice)
        yield from warnings(condition.warnings)
        yield from assumption_blocks(condition.assumptions, besides=condition.warnings)
    if in_full:
        yield from source_blocks([IMO_DIRECT.source], [LEFT_OUT, EXTRAPOLATION, _HIGHEST])
    else:
        yield Paragraph(LEFT_OUT)
    shown = {text for each in result.conditions for text in each.warnings} | {*result.warnings}
    yield from assumption_blocks(result.assumptions, besides=shown)
    if in_full:
        yield from _rates(result)


def _safe_heights(advice: Sequence[Advice]) -> Iterator[Table]:
    def cell(each: Advice) -> Number:
        sign = "✗ " * (not each.is_safe) + "≥" * each.is_highest_tried
        return Number(each.greatest_safe_height, 1, "m", sign=sign, rounding=-1)

    rows = [list(own) for _, own in itertools.groupby(advice, lambda each: each.course.heading)]
    for first in range(0, len(rows[0]), _MOST_SPEEDS):
        some = [row[first : first + _MOST_SPEEDS] for row in rows]
        headings = ["Heading", *(speed_of(each.course.speed).text() for each in some[0])]
        yield Table(
            headings, ([heading_of(row[0].course.heading), *map(cell, row)] for row in some)
        )


def _rates(result: Guidance) -> Iterator[Block]:
    rows = [
        [
            *(condition.name, Number(each.course.period, 4, "s", "g")),
            *(heading_of(each.course.heading), speed_of(each.course.speed)),
            *(*map(per_second, each.rate), basis(each.is_counted), _advice(each)),
        ]
        for condition in result.conditions
        for each in condition.advice
    ]
    yield Heading("The failure rate on each course, with its 95% interval", 2)
    if len(rows) > MOST_ROWS:
        yield Paragraph(f"The first {MOST_ROWS:,} of {len(rows):,}; --output writes them all.")
    headings = ["Condition", "Tz", "Heading", "Speed", "Rate", "From", "To", "Basis", "Advice"]
    yield Table(headings, rows[:MOST_ROWS])


def _advice(each: Advice) -> str:
    return "safe" if each.is_safe else "avoid"
