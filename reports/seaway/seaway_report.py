"""A direct assessment in waves, as blocks."""

import math
from collections.abc import Iterator

from righting.reports.basis import assumption_blocks, source_blocks
from righting.reports.documents.blocks import (
    MOST_ROWS,
    Block,
    Cell,
    Facts,
    Heading,
    Paragraph,
    Table,
    Tone,
    joined,
    notes,
    warnings,
)
from righting.reports.documents.lines import listed
from righting.reports.documents.numbers import NONE, Number
from righting.reports.probabilities import beta_of, pf_of
from righting.reports.seaway.wording import (
    EXTRAPOLATION,
    HEADINGS,
    LEFT_OUT,
    SHIGUNOV,
    duration,
    heading_of,
    per_second,
    speed_of,
    wave_height,
    with_interval,
)
from righting.rules.seaway.direct import IMO_DIRECT, STANDARD
from righting.rules.seaway.situations import Assessment, Part
from righting.rules.seaway.study import ConditionAtSea, SeawayResult

_LEGEND = (
    "In the tables of sea states: % of the rate, by Hs and by Tz in s. With no mark a sea state "
    "is counted on every course; with * it is extrapolated on every course, and with "
    f"† on some. {HEADINGS}"
)
_MOST_PERIODS, _WORST_COURSES, _LEAST_SHARE = 16, 5, 0.005


def seaway_blocks(result: SeawayResult, in_full: bool = True) -> Iterator[Block]:
    yield from (*_summary(result), *warnings(result.warnings), Paragraph(_LEGEND))
    if in_full and result.ranks_agree is not None:
        from righting.reports.seaway.seaway_plot import comparison_picture

        yield comparison_picture(result.conditions)
    for condition in result.conditions:
        yield from _condition(condition, result.target_beta)
        if in_full:
            from righting.reports.seaway.seaway_plot import condition_picture

            yield from (condition_picture(condition), *_courses(condition.assessment))
    precision = (
        f"Each counted rate is sought to within {result.effort.precision:.0%}, at 95% confidence. "
        "The loading is taken at its stated values: only the sea and the wind are random."
    )
    more = [EXTRAPOLATION, precision] * in_full
    yield from source_blocks([IMO_DIRECT.source, SHIGUNOV], [LEFT_OUT, *more])
    shown = {text for each in result.conditions for text in each.warnings} | {*result.warnings}
    yield from assumption_blocks(result.assumptions, besides=shown)


def _summary(result: SeawayResult) -> Iterator[Block]:
    def row(each: ConditionAtSea) -> list[Cell]:
        rates = (per_second(e.rate.value if e else None) for e in (each.long_term, each.design))
        if each.status is None or (found := each.reliability) is None:
            return [each.name, *rates, *[NONE] * 3]
        return [each.name, *rates, each.status, beta_of(found), found.status]

    headings = ("Condition", "Long-term", "Design seas", "Standard", "β", "Reliability")
    yield Table(headings, map(row, result.conditions))
    if result.ranks_agree is not None:
        how = "alike" if result.ranks_agree else "differently"
        yield Paragraph(f"The two methods rank the conditions {how}.")
    if result.status is None:
        yield Paragraph("The design sea states rank conditions. They have no standard to pass.")


def _condition(condition: ConditionAtSea, target: float) -> Iterator[Block]:
    yield from (Heading(condition.name, 2), _roll_figures(condition))
    for label, found in (
        ("Long-term rate", condition.long_term),
        ("Design sea states", condition.design),
    ):
        if found is not None:
            yield Paragraph(_outcome(found), label=label)
    if condition.status and (at_sea := condition.reliability):
        standard = "; the upper end must be ≤ ", per_second(STANDARD.magnitude)
        yield Paragraph((condition.status, *standard), Tone.STRONG, "Standard")
        yield from notes("Reason", [condition.reason])
        beta = "β ", beta_of(at_sea), f" against {target:g}"
        pf = joined(["pf", pf_of(at_sea), f"in {condition.exposure / 3600:.4g} h at sea"], " ")
        yield Paragraph(joined([at_sea.status, beta, pf]), Tone.STRONG, "Reliability")
    yield from _sea_states(condition.assessment)
    shares = (
        f"{heading_of(heading).text()} at {speed_of(speed).text()} {part.share:.0%}"
        for (speed, heading), part in _worst_first(condition.assessment)[:_WORST_COURSES]
        if part.share >= _LEAST_SHARE
    )
    yield from (*notes("Worst courses", [listed(shares)]), *warnings(condition.warnings))
    yield from assumption_blocks(condition.assumptions, besides=condition.warnings)


def _roll_figures(condition: ConditionAtSea) -> Facts:
    rolled, rolling = condition.rolled, condition.rolled.rolling
    angles = dict.fromkeys(f"{math.degrees(each):.1f}°" for each in rolled.limits)
    felt = rolled.acceleration_limit
    return Facts(
        [
            ("GM", Number(rolling.gm, 3, "m")),
            ("Roll period", Number(rolling.period, 1, "s")),
            ("Linear damping", Number(rolling.damping.linear, 4)),
            ("Quadratic damping", Number(rolling.damping.quadratic, 3)),
            ("Roll limit", " or ".join(angles)),
            ("Acceleration limit", None if felt is None else Number(felt, 3, "m/s²", "g")),
            ("Seas", condition.scatter),
        ]
    )


def _outcome(found: Assessment) -> str:
    parts = [with_interval(found.rate)]
    if found.rate.value > 1e-15:
        parts.append(f"one failure in {duration(1 / found.rate.value).text()}")
        parts.append(f"{found.by_acceleration:.0%} by acceleration")
        parts.append(f"{found.extrapolated:.0%} extrapolated")
    parts += [
        f"{len(found.situations):,} situations",
        f"{duration(found.simulated_time).text()} simulated",
    ]
    return listed(parts)


def _sea_states(found: Assessment) -> Iterator[Table]:
    def cell(part: Part | None) -> Cell:
        if part is None:
            return ""
        mark = "*" if not part.counted else "†" if part.extrapolated else ""
        return Number(100 * part.share, 0, sign=mark)

    heights, periods = (sorted(set(each)) for each in zip(*found.sea_states, strict=True))
    for first in range(0, len(periods), _MOST_PERIODS):
        some = periods[first : first + _MOST_PERIODS]
        rows = (
            [wave_height(h), *(cell(found.sea_states.get((h, period))) for period in some)]
            for h in heights
        )
        yield Table(["Hs", *(f"{period:.3g}" for period in some)], rows)


def _worst_first(found: Assessment) -> list[tuple[tuple[float, float], Part]]:
    return sorted(found.courses.items(), key=lambda pair: -pair[1].share)


def _courses(found: Assessment) -> Iterator[Block]:
    rows = [
        [
            *(heading_of(heading), speed_of(speed), per_second(part.failure_rate)),
            Number(part.share, 1, style="%"),
            *(Number(count, 0) for count in (part.counted, part.extrapolated)),
        ]
        for (speed, heading), part in _worst_first(found)
    ]
    if len(rows) > MOST_ROWS:
        yield Paragraph(f"The worst {MOST_ROWS:,} of {len(rows):,} courses; --output writes all.")
    headings = ["Heading", "Speed", "Mean rate", "Share", "Sea states counted", "Extrapolated"]
    yield Table(headings, rows[:MOST_ROWS])
