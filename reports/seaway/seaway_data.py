"""A direct assessment in waves: as JSON, and as a table of its situations."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from righting.engine.verdict import Status
from righting.reports import json_values
from righting.reports.basis import assumptions_as_json
from righting.reports.json_values import degrees
from righting.reports.seaway.wording import LEFT_OUT, basis, knots
from righting.reports.table_files import write_table
from righting.rules.seaway.direct import IMO_DIRECT, STANDARD
from righting.rules.seaway.situations import Assessment
from righting.rules.seaway.study import ConditionAtSea, SeawayResult

_COLUMNS = (
    *("condition", "method", "speed [kn]", "heading [deg]", "Tz [s]", "Hs [m]", "weight"),
    *("rate [1/s]", "low [1/s]", "high [1/s]", "basis"),
)


def seaway_as_json(result: SeawayResult, status: Status | None) -> str:
    return json_values.dumps(
        {
            "name": result.name,
            "status": status,
            "deterministic_status": result.status,
            "reliability_status": result.status and result.reliability_status,
            "standard": STANDARD.magnitude,
            "seed": result.effort.seed,
            "precision": result.effort.precision,
            "target_beta": result.target_beta,
            "unconfirmed": IMO_DIRECT.source.unconfirmed,
            "left_out": LEFT_OUT,
            "warnings": result.warnings,
            "assumptions": assumptions_as_json(result.assumptions),
            "ranks_agree": result.ranks_agree,
            "conditions": list(map(_condition_as_json, result.conditions)),
        }
    )


def _condition_as_json(each: ConditionAtSea) -> dict[str, Any]:
    rolling = each.rolled.rolling
    return {
        "name": each.name,
        "status": each.status,
        "reason": each.reason,
        "failure_rate": each.assessment.rate.value,
        "interval": each.assessment.rate[1:],
        "simulated_time": json_values.number(each.simulated_time),
        "exposure": each.exposure,
        "reliability": each.reliability and json_values.reliability(each.reliability),
        "gm": rolling.gm,
        "roll_period": rolling.period,
        "linear_damping": rolling.damping.linear,
        "quadratic_damping": rolling.damping.quadratic,
        "roll_limit": degrees(min(each.rolled.limits)),
        "acceleration_limit": each.rolled.acceleration_limit,
        "long_term": each.long_term and _assessment_as_json(each.long_term),
        "design_sea_states": each.design and _assessment_as_json(each.design),
        "warnings": each.warnings,
        "assumptions": assumptions_as_json(each.assumptions),
    }


def _assessment_as_json(found: Assessment) -> dict[str, Any]:
    return {
        "failure_rate": found.rate.value,
        "interval": found.rate[1:],
        "simulated_time": found.simulated_time,
        "situations": len(found.situations),
        "share_extrapolated": found.extrapolated,
        "share_by_acceleration": found.by_acceleration,
        "sea_states": [
            {"height": height, "period": period, **part._asdict()}
            for (height, period), part in found.sea_states.items()
        ],
        "courses": [
            {"speed": speed, "heading": degrees(heading), **part._asdict()}
            for (speed, heading), part in found.courses.items()
        ],
    }


def write_situations(path: Path, result: SeawayResult) -> None:
    rows: Iterator[list[Any]] = (
        [
            *(condition.name, method, knots(each.course.speed), degrees(each.course.heading)),
            *(each.course.period, each.height, each.weight, *each.rate),
            basis(each.is_counted),
        ]
        for condition in result.conditions
        for method, found in (("long-term", condition.long_term), ("design", condition.design))
        for each in (found.situations if found else ())
    )
    write_table(path, _COLUMNS, rows)
