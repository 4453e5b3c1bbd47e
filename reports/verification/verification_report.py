"""A comparison with an approved booklet: the answer, then each condition and tank."""

import math
from collections.abc import Iterator
from typing import Any

import attrs

from righting.engine.units import ANGLE, LENGTH, MASS, MOMENT, VOLUME
from righting.engine.verdict import Status
from righting.reports.basis import assumption_blocks, assumptions_as_json
from righting.reports.documents.blocks import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Picture,
    Table,
    Tone,
    notes,
    warnings,
)
from righting.reports.documents.numbers import Number, Units
from righting.reports.json_values import degrees, dumps
from righting.rules.verification.comparison import Compared, Row, Verification
from righting.rules.verification.tolerances import (
    AREA_UNDER_GZ,
    CIRCULAR,
    Governs,
    Standing,
)
from righting.ship_models.files.booklet.hydrostatics import TRIMMING_MOMENT

# The unit that each kind is shown in, how many of it make the base unit, and the decimals.
_SHOWN = {
    LENGTH: ("m", 1.0, 3),
    MASS: ("t", 1.0, 1),
    VOLUME: ("m³", 1.0, 1),
    MOMENT: ("t·m", 1.0, 1),
    ANGLE: ("°", math.degrees(1), 2),
    AREA_UNDER_GZ: ("m·rad", 1.0, 4),
    TRIMMING_MOMENT: ("t·m/cm", 0.01, 2),
}
_JSON_UNITS = str.maketrans({"°": "deg", "·": "*", "³": "**3"})
_MARKS = {Standing.CONFIRMED: "", Standing.UNCONFIRMED: "†", Standing.BORROWED: "‡"}
_SYMBOLS = {None: "", "breadth": " B", "draught": " T"}
_COLUMNS = ("Figure", "Approved", "Ours", "Deviation", "%", "Tolerance", "By", "Verdict")
_NO_APPROVAL = "This comparison is no approval: only an Administration or class can give one."


def verification_blocks(result: Verification) -> Iterator[Block]:
    yield from _answer(result)
    for each in result.conditions:
        yield from _subject(each, each.name)
    for each in result.tanks:
        yield from _subject(each, f"Tank {each.name}: full, with its greatest free surface")
    yield Heading("How to read this", 2)
    yield from _key(result)


def _answer(result: Verification) -> Iterator[Block]:
    statuses = [row.status for each in result.subjects for row in each.every_row]
    counts = (
        f"{statuses.count(Status.PASS)} of {len(statuses)} values are within tolerance, "
        f"{statuses.count(Status.FAIL)} outside it, {statuses.count(Status.NOT_EVALUATED)} not "
        "evaluated"
    )
    said = f" ({counts if statuses else 'there is nothing to compare'})"
    yield Paragraph((result.status, said), Tone.STRONG, "Against the approved values")
    yield Paragraph(f"Of a pair of tolerances, the {result.paired} governs. {_NO_APPROVAL}")
    yield from warnings(result.warnings)
    shown = {text for each in result.conditions for text in each.warnings} | {*result.warnings}
    yield from assumption_blocks(result.assumptions, besides=shown)
    for heading, subjects in (("Test condition", result.conditions), ("Tank", result.tanks)):
        if subjects:
            headings = [heading, "Values", "Outside", "Worst", "Of its tolerance", "Verdict"]
            yield Table(headings, map(_summary, subjects))


def _summary(subject: Compared) -> list[Cell]:
    rows = subject.every_row
    worst = max(rows, key=lambda row: row.share_used or 0.0, default=None)
    share = worst.share_used if worst else None
    return [
        subject.name,
        Number(len(rows), 0),
        Number(sum(row.status is Status.FAIL for row in rows), 0),
        _title(worst) if worst and share is not None else "",
        Number(share, 0, style="%"),
        subject.status,
    ]


def _subject(subject: Compared, heading: str, level: int = 2) -> Iterator[Block]:
    yield Heading(heading, level)
    if subject.rows:
        yield Table(_COLUMNS, map(_cells, subject.rows))
    elif not subject.tanks:
        yield Paragraph("There is nothing to compare.", Tone.WARNING)
    for reason in dict.fromkeys(row.reason for row in subject.rows if row.reason):
        titles = ", ".join(_title(row) for row in subject.rows if row.reason == reason)
        yield from notes("Not evaluated", [f"{titles}: {reason}"], Tone.WARNING)
    yield from warnings(subject.warnings)
    yield from assumption_blocks(subject.assumptions, besides=subject.warnings)
    yield from _picture(subject)
    for tank in subject.tanks:
        yield from _subject(tank, f"{subject.name}: tank {tank.name}", 3)


def _picture(subject: Compared) -> Iterator[Picture]:
    levers = [row for row in subject.rows if row.approved.key == "gz"]
    if not levers or (curve := subject.curve) is None:
        return

    def draw(figure: Any, units: Units) -> None:
        from righting.reports.verification.gz_plot import draw_gz

        draw_gz(figure, units, curve, levers)

    caption = f"{subject.name}: GZ, and its deviation. The tolerance holds at the approved heels."
    yield Picture(caption, (7.6, 2.6), draw)


def _heel(row: Row) -> float | None:
    return None if row.approved.heel is None else degrees(row.approved.heel)


def _title(row: Row) -> str:
    return row.figure.title + ("" if (heel := _heel(row)) is None else f" at {heel:g}°")


def _numbers(row: Row) -> dict[str, Number]:
    """A deviation and a tolerance have one more decimal, so that a near thing can be seen."""
    unit, scale, digits = _SHOWN[row.figure.measure.kind]
    amounts = {
        "approved": (row.approved.amount, digits),
        "ours": (row.ours, digits),
        "deviation": (row.deviation, digits + 1),
        "tolerance": (row.tolerance, digits + 1),
    }
    return {
        name: Number(None if amount is None else scale * amount, decimals, unit)
        for name, (amount, decimals) in amounts.items()
    }


def _cells(row: Row) -> list[Cell]:
    approved, ours, deviation, allowed = _numbers(row).values()
    tolerance, by = row.figure.tolerance, str(row.governs or "")
    if row.governs is Governs.PERCENTAGE:
        by = f"{tolerance.percent:g}%{_SYMBOLS[tolerance.of]}"
    by += _MARKS[tolerance.standing] * bool(by)
    return [_title(row), approved, ours, deviation, Number(row.percent, 2), allowed, by, row.status]


def _key(result: Verification) -> Iterator[Paragraph]:
    yield Paragraph(
        "The deviation is the approved value less ours, and its percentage is of the approved "
        'value. "By" is the part of the tolerance that governs; B is the breadth and T the '
        "draught. Trim is positive by the bow, heel to starboard, and y to port."
    )
    yield Paragraph(f"{CIRCULAR.document}, {CIRCULAR.edition}.", label="Tolerances")
    yield Paragraph(f"{'; '.join(CIRCULAR.unconfirmed)}.", label="† Not confirmed against its text")
    rows = [row for each in result.subjects for row in each.every_row]
    if any(row.figure.tolerance.standing is Standing.BORROWED for row in rows):
        taken = "trim takes that of the draught amidships, and KM that of KB."
        yield Paragraph(taken, label="‡ The Circular has no tolerance for these")
    if any(row.governs is Governs.FLOOR for row in rows):
        yield Paragraph(
            "the approved value is so near zero that its percentage is finer than a booklet's "
            "rounding, so a least amount applies. That is Righting's reading, not the Circular's.",
            label="Floor",
        )


def verification_as_json(result: Verification) -> str:
    conditions = [
        _subject_json(each)
        | {"tanks": list(map(_subject_json, each.tanks)), "warnings": each.warnings}
        | {"assumptions": assumptions_as_json(each.assumptions)}
        for each in result.conditions
    ]
    return dumps(
        {
            "name": result.name,
            "status": result.status,
            "paired": result.paired,
            "source": attrs.asdict(CIRCULAR),
            "warnings": result.warnings,
            "assumptions": assumptions_as_json(result.assumptions),
            "conditions": conditions,
            "tanks": list(map(_subject_json, result.tanks)),
        }
    )


def _subject_json(subject: Compared) -> dict[str, Any]:
    rows = list(map(_row_json, subject.rows))
    return {"name": subject.name, "status": subject.status, "rows": rows}


def _row_json(row: Row) -> dict[str, Any]:
    numbers = _numbers(row)
    return {
        "figure": row.approved.key,
        "heel": _heel(row),
        "status": row.status,
        "reason": row.reason,
        **{name: number.value for name, number in numbers.items()},
        "unit": numbers["approved"].unit.translate(_JSON_UNITS),
        "deviation_percent": row.percent,
        "governs": row.governs,
        "standing": row.figure.tolerance.standing,
    }
