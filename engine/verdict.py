"""The deterministic verdict on a comparison."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.comparison import Comparison, Proviso
from righting.engine.units import Quantity


class Status(StrEnum):
    """From worst to best."""

    FAIL = "fail"
    NOT_EVALUATED = "not-evaluated"
    PASS = "pass"
    NOT_APPLICABLE = "not-applicable"


_SEVERITY = list(Status).index


def worst(statuses: Iterable[Status]) -> Status:
    """The status of a series system. Nothing checked is not a pass."""
    return min(statuses, key=_SEVERITY, default=Status.NOT_EVALUATED)


@frozen
class Verdict:
    status: Status
    reason: str | None = None
    attained: Quantity | None = None
    required: Quantity | None = None
    margin: Quantity | None = None
    """How far attained is on the right side of required; negative exactly when the rule fails."""
    variant: int | None = None
    """The row of the batch that the verdict is for."""
    unmet: Proviso | None = field(default=None, eq=False, repr=False)
    """The proviso whose failure is the reason, if one is."""


def judge(comparison: Comparison, variants: int, unit: str | None = None) -> Verdict:
    """The verdict on the worst of one subject's variants, such as a ship's two sides."""
    verdicts = [_judge_variant(comparison, row, variants, unit) for row in range(variants)]
    margins = np.broadcast_to(comparison.margin, variants)
    # Margins that differ by rounding alone are a tie, which goes to the first variant.
    with np.errstate(invalid="ignore"):
        excess = np.nan_to_num(margins - margins.min())
    excess[excess <= 1e-9 * np.abs(margins).max()] = 0.0
    holds = [np.broadcast_to(p.comparison.margin >= 0, variants) for p in comparison.provisos]

    def rank(row: int) -> tuple[int, list[bool], float]:
        return _SEVERITY(verdicts[row].status), [held[row] for held in holds], excess[row]

    return verdicts[min(range(variants), key=rank)]


def _judge_variant(comparison: Comparison, row: int, variants: int, unit: str | None) -> Verdict:
    def pick(values: Floats | Flags) -> float:
        return float(np.broadcast_to(values, variants)[row])

    parts: list[tuple[Proviso | None, Comparison]]
    parts = [
        *((proviso, proviso.comparison) for proviso in comparison.provisos),
        (None, comparison),
    ]
    if not all(np.isfinite(pick(part.margin)) for _, part in parts):
        return Verdict(Status.NOT_EVALUATED, "the rule's figures are not finite numbers")
    unmet = [(proviso, part) for proviso, part in parts if pick(part.margin) < 0]
    settled = [(proviso, part) for proviso, part in unmet if not pick(part.short_of_data)]
    if unmet and not settled:
        return Verdict(Status.NOT_EVALUATED, unmet[0][1].missing)

    attained, required = pick(comparison.attained), pick(comparison.required)
    margin = required - attained if comparison.upper_limit else attained - required
    cause = None
    if not settled:
        status, margin = Status.PASS, max(margin, 0.0)
        bounded = pick(comparison.short_of_data)
        reason = "the curve ends early; the margin is at least this" if bounded else None
    else:
        # A proviso that only repeats the rule's own figures explains nothing.
        own = pick(comparison.margin)
        status = Status.FAIL
        cause = next((proviso for proviso, part in settled if pick(part.margin) != own), None)
        reason = (cause.reason or None) if cause else None
        if margin >= 0:
            margin = pick(settled[0][1].margin)
    figures = (
        Quantity(value, comparison.unit).to(unit or comparison.unit)
        for value in (attained, required, margin)
    )
    return Verdict(status, reason, next(figures), next(figures), next(figures), row, cause)
