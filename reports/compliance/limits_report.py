"""Limiting KG as blocks and as JSON."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from righting.engine.errors import InputError
from righting.engine.units import Quantity
from righting.engine.verdict import Status
from righting.reports.basis import basis_as_json
from righting.reports.documents.blocks import (
    Block,
    Heading,
    Paragraph,
    Picture,
    Table,
    Tone,
    joined,
    notes,
    warnings,
)
from righting.reports.documents.numbers import NONE, Number, Units
from righting.reports.json_values import dumps, number
from righting.rules.damage.index.sets import INDEX_SETS
from righting.rules.limits.condition import KgLimit
from righting.rules.limits.curves import Limits, LimitsResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_AT_ITS_LIMIT = (
    "the KGs of [subdivision] are moved together until the index is just met, so these limits "
    "differ from a check's, which takes them as stated."
)
_FIGURES = ("max_kg", "min_kg", "min_gm", "max_kg_at_target_beta", "min_gm_at_target_beta")


def safe_height(value: Quantity | None, upwards: bool = False) -> Number:
    """Never rounded to the unsafe side."""
    return Number.of(value, 3, rounding=1 if upwards else -1)


def height(value: Quantity | None, upwards: bool = False) -> str:
    """In metres."""
    return safe_height(value, upwards).bare.text()


def limits_blocks(result: LimitsResult) -> Iterator[Block]:
    beta = f"β {result.target_beta:g}"
    yield from warnings(result.warnings)
    if result.conditions:
        yield from _verdicts(result.conditions, beta)
    for name in (each for each in result.sources if each in INDEX_SETS):
        yield Paragraph(_AT_ITS_LIMIT, label=name)
    if _has_curve(result):
        yield limits_picture(result)
    for each in result.conditions:
        yield from _condition(each)
    if result.trim is not None:
        yield Heading("By displacement", 2)
        yield Paragraph(
            ("KG corrected for free surface, at a trim of ", Number.of(result.trim, 3), ".")
        )
        yield from _curves(result.curves, beta)


def _has_curve(result: LimitsResult) -> bool:
    return any(each.limit.max_kg is not None for each in result.curves)


def limits_picture(result: LimitsResult) -> Picture:
    if not _has_curve(result):
        reasons = (each.limit.reason for each in result.curves)
        raise InputError(f"there is no curve to plot: {next(reasons, 'it needs a form')}")

    def draw(figure: "Figure", units: Units) -> None:
        from righting.reports.compliance.limits_plot import draw_limits

        draw_limits(figure, units, result)

    return Picture(
        "The limits by displacement. Here KG is corrected; a condition's in the tables is solid.",
        (10, 6.5),
        draw,
    )


def _verdicts(conditions: Sequence[Limits], beta: str) -> Iterator[Table]:
    for title, suffix in (("By the rules", ""), (f"At {beta}", "_at_target_beta")):
        rows = (
            [
                each.name or "",
                Number.of(each.kg, 3),
                safe_height(getattr(each.limit, f"max_kg{suffix}")),
                safe_height(getattr(each.limit, f"min_gm{suffix}"), upwards=True),
                safe_height(getattr(each.limit, f"in_hand{suffix}")),
                (each.reliability_status if suffix else each.status) or NONE,
            ]
            for each in conditions
        )
        yield Table([title, "KG", "Greatest KG", "Least GM", "In hand", "Verdict"], rows)


def _condition(each: Limits) -> Iterator[Block]:
    limit = each.limit
    yield Heading(each.name or "", 2)
    yield from notes("Governing", [governing(limit)] if limit.governing else [])
    if each.kg is not None and limit.by_rule:
        by_rule = ((f"{rule}\xa0", safe_height(kg)) for rule, kg in limit.by_rule.items())
        yield Paragraph(joined(by_rule), label="Each rule's own")
    yield from notes("Note", limit_remarks(limit), Tone.WARNING)


def governing(limit: KgLimit) -> str:
    return f"{limit.governing}, after {limit.damage}" if limit.damage else limit.governing or ""


def limit_remarks(limit: KgLimit) -> list[str]:
    remarks = [limit.reason] if limit.reason else []
    if len(limit.passing) > 1 or limit.min_kg is not None:
        ranges = (
            f"{'the keel' if low is None else height(low, upwards=True)} to {height(high)} m"
            for low, high in limit.passing
        )
        remarks.append(f"KG passes from {', and from '.join(ranges)}")
    return remarks


def _curves(curves: Sequence[Limits], beta: str) -> Iterator[Block]:
    has_floor = any(each.limit.min_kg is not None for each in curves)
    headings = ["Governing", "Displ.", "Draught", *["Least KG"] * has_floor, "Greatest KG"]
    rows, reasons = [], defaultdict(list)
    for each in curves:
        limit, mass = each.limit, Number.of(each.displacement, 6, style="g")
        mass = Number.of(each.displacement, 1) if each.displacement.magnitude > 100 else mass
        floor = [safe_height(limit.min_kg, upwards=True)] * has_floor
        rows.append(
            [
                *(limit.governing or NONE, mass, Number.of(each.draught, 3), *floor),
                *(safe_height(limit.max_kg), safe_height(limit.min_gm, upwards=True)),
                safe_height(limit.max_kg_at_target_beta),
            ]
        )
        for remark in limit_remarks(limit) if len(limit.passing) != 1 else [limit.reason]:
            if remark:
                reasons[remark].append(mass)
    yield Table([*headings, "Least GM", f"KG at {beta}"], rows)
    for reason, masses in reasons.items():
        where = ("Throughout",) if len(masses) == len(curves) else ("At ", *joined(masses))
        yield Paragraph((*where, f": {reason}"), Tone.WARNING)


def limits_as_json(result: LimitsResult, status: Status) -> str:
    """`status` is the verdict that the user asked to count."""
    conditions = [
        {
            "name": each.name,
            "status": each.status,
            "reliability_status": each.reliability_status,
            "kg": number(each.kg),
            **_point(each),
            **in_hand_as_json(each.limit),
            "rules": [
                {"id": rule, "max_kg": number(kg)} for rule, kg in each.limit.by_rule.items()
            ],
        }
        for each in result.conditions
    ]
    curves = {"trim": number(result.trim), "curves": list(map(_point, result.curves))}
    verdicts = {
        "status": status,
        "deterministic_status": result.status,
        "reliability_status": result.reliability_status,
    }
    return dumps({**basis_as_json(result), **verdicts, "conditions": conditions, **curves})


def _point(each: Limits) -> dict[str, Any]:
    return {
        "displacement": number(each.displacement),
        "draught": number(each.draught),
        **{name: number(getattr(each.limit, name)) for name in _FIGURES},
        "governing": each.limit.governing,
        "damage": each.limit.damage,
        "passing": [list(map(number, ends)) for ends in each.limit.passing],
        "reason": each.limit.reason,
    }


def in_hand_as_json(limit: KgLimit) -> dict[str, Any]:
    return {
        "kg_in_hand": number(limit.in_hand),
        "kg_in_hand_at_target_beta": number(limit.in_hand_at_target_beta),
    }
