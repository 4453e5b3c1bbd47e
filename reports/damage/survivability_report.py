"""A survivability study, as blocks and as JSON."""

from collections.abc import Iterator, Sequence
from typing import Any

import attrs

from righting.engine.assumptions import Assumption
from righting.engine.rules import Source
from righting.reports.basis import assumption_blocks, assumptions_as_json, source_blocks
from righting.reports.documents.blocks import (
    Block,
    Cell,
    Heading,
    Paragraph,
    Table,
    Tone,
    notes,
    warnings,
)
from righting.reports.documents.lines import listed
from righting.reports.documents.numbers import NONE, Number
from righting.reports.json_values import dumps
from righting.rules.damage.survivability.statistics import Share
from righting.rules.damage.survivability.study import MEASURES, Difference, Plan, Study
from righting.rules.damage.survivability.trial import Survivability

_LOSSES_SHOWN = 6
_LABELS = {"overall": "overall", "ro_ro": "ro-ro hit"}
_PAPER = (
    "Tellkamp and Cramer, A methodology for design evaluation of damage stability",
    "with its equation 3 corrected",
)
_ASSUMED = (
    "Survivability is the share of sampled collisions after which the ship stays afloat and "
    "upright in the sampled sea. It is a measure for comparing designs, and gives no verdict.",
    "A damage is a box, to port or to starboard with equal chance. The spaces that it hits are "
    "lost buoyancy. Stages of flooding are not judged, nor is the heel at rest limited.",
    "Intervals are Clopper and Pearson's. They allow for sampling alone, not for error in the "
    "method. Designs get the same random numbers, and their p-values are adjusted by Holm's "
    "method.",
)
_RELATIONS = {"1996": "h = 0.085 Hs^1.3", "harder": "Hs = 2.221 ln h − 0.635 f + 4.676"}


def _unconfirmed(plan: Plan) -> list[str]:
    parts = [f"the Static Equivalent Method, with {_RELATIONS[plan.relation]}"]
    if not plan.always_survives:
        parts.append("the wave height survived on residual stability")
    if "wave_height" not in plan.distributions.own:
        parts.append("the distribution of sea states")
    return parts


def _share_as_json(share: Share | None, plan: Plan) -> dict[str, Any] | None:
    if share is None:
        return None
    return {
        "survivability": share.value,
        "interval": share.interval(plan.confidence),
        "samples": share.count,
        "survived": share.survivors,
        "samples_needed": share.samples_for(plan.half_width, plan.confidence),
    }


def _risks(found: Survivability, plan: Plan) -> list[float | None]:
    """The estimate, and the ends of its interval."""
    low, high = found.overall.interval(plan.confidence)
    return [plan.risk(each) for each in (found.overall.value, high, low)]


def _condition_as_json(found: Survivability, plan: Plan) -> dict[str, Any]:
    risk, *interval = _risks(found, plan)
    return {
        "name": found.condition,
        **{measure: _share_as_json(getattr(found, measure), plan) for measure in MEASURES},
        "risk": None if risk is None else {"value": risk, "interval": interval},
        "sets": found.sets,
        "lost_in_calm_water": found.lost_in_calm_water,
        "in_no_compartment": found.in_no_compartment,
        "losses": [attrs.asdict(loss) for loss in found.losses],
        "warnings": found.warnings,
        "assumptions": assumptions_as_json(found.assumptions),
    }


def _shared_assumptions(study: Study) -> list[Assumption]:
    """Return those that every design has in every condition."""
    first, *others = (found for designs in study.conditions for found in designs)
    return [each for each in first.assumptions if all(each in o.assumptions for o in others)]


def survivability_as_json(study: Study) -> str:
    plan = study.plan
    designs = [
        {
            "name": conditions[0].ship.name,
            "unassigned_volume": conditions[0].unassigned_volume,
            "conditions": [_condition_as_json(each, plan) for each in conditions],
            "warnings": conditions[0].ship.warnings,
            "assumptions": assumptions_as_json(conditions[0].ship.assumptions),
        }
        for conditions in zip(*study.conditions, strict=True)
    ]
    settings = ("relation", "always_survives", "half_width", "confidence")
    return dumps(
        {
            "samples": plan.count,
            "seed": study.seed,
            "distributions": plan.distributions.name,
            **{name: getattr(plan, name) for name in settings},
            "designs": designs,
            "differences": [attrs.asdict(each) for each in study.differences],
            "unconfirmed": _unconfirmed(plan),
            "warnings": plan.distributions.warnings,
            "assumptions": assumptions_as_json(_shared_assumptions(study)),
        }
    )


def survivability_subject(study: Study) -> str:
    first, *others = study.conditions[0]
    more = f", and {len(others)} other design{'s' * (len(others) > 1)}"
    return first.ship.name + more * bool(others)


def survivability_blocks(study: Study, in_full: bool = True) -> Iterator[Block]:
    plan, differences, shared = study.plan, study.differences, _shared_assumptions(study)
    for number, found in enumerate(study.conditions[0], 1):
        yield Paragraph(found.ship.name, label=f"Design {number}")
        yield from warnings(found.ship.warnings)
        yield from assumption_blocks(found.ship.assumptions, besides=found.ship.warnings)
        if found.unassigned_volume:
            rest = " of the hull is in no compartment, and so never floods"
            yield Paragraph(
                (Number(found.unassigned_volume, 1, "m³"), rest), Tone.WARNING, "Warning"
            )
    yield from warnings(plan.distributions.warnings)
    yield Paragraph(
        f"{plan.count:,} collisions, distributions {plan.distributions.name}, seed {study.seed}. "
        f"Intervals are at {plan.confidence * 100:g}% confidence."
    )
    for designs in study.conditions:
        name = designs[0].condition
        yield from (Heading(name, 2), _shares(designs, plan))
        if own := [each for each in differences if each.condition == name]:
            yield _differences(own)
        if in_full and len(designs) > 1:
            from righting.reports.damage.survivability_plot import survivability_picture

            yield survivability_picture(designs, plan.confidence)
        for number, found in enumerate(designs, 1):
            yield from _details(number, found, plan)
            own_assumptions = (each for each in found.assumptions if each not in shared)
            yield from assumption_blocks(own_assumptions, besides=found.warnings)
            yield from _losses(found, in_full)
    source = Source(*_PAPER, tuple(_unconfirmed(plan)))
    yield from source_blocks([source], _ASSUMED * in_full)
    yield from assumption_blocks(shared, besides=study.conditions[0][0].warnings)


def _shares(designs: Sequence[Survivability], plan: Plan) -> Table:
    def cells(share: Share | None) -> list[Cell]:
        if share is None:
            return [NONE, NONE, NONE, Number(0, 0), NONE]
        figures = share.value, *share.interval(plan.confidence)
        counts = share.count, share.samples_for(plan.half_width, plan.confidence)
        return [*(Number(each, 4) for each in figures), *(Number(each, 0) for each in counts)]

    return Table(
        ["Design", "Survivability", "From", "To", "Samples", f"To draw for ±{plan.half_width:g}"],
        (
            [f"{number}, {_LABELS[measure]}", *cells(getattr(found, measure))]
            for measure in MEASURES
            for number, found in enumerate(designs, 1)
        ),
    )


def _differences(differences: Sequence[Difference]) -> Table:
    return Table(
        ["Designs", "Difference", "Standard error", "p", "Significant"],
        (
            [
                f"{each.second + 1} less {each.first + 1}, {_LABELS[each.measure]}",
                Number(each.value, 4),
                Number(each.standard_error, 4),
                Number(max(each.p_value, 0.001), 3, sign="<" * (each.p_value < 0.001)),
                "yes" if each.significant else "no",
            ]
            for each in differences
        ),
    )


def _details(number: int, found: Survivability, plan: Plan) -> Iterator[Block]:
    overall = found.overall
    yield Paragraph(
        f"{found.sets:,} sets of spaces. Lost in "
        f"{overall.count - overall.survivors:,} collisions, of which "
        f"{found.lost_in_calm_water:,} whatever the sea. {plan.count - overall.count:,} miss the "
        "hull and are left out.",
        label=f"Design {number}",
    )
    unknown = f"{found.in_no_compartment:,} reach no compartment, and are counted as lost"
    yield from warnings([*[unknown] * bool(found.in_no_compartment), *found.warnings])
    risk, low, high = _risks(found, plan)
    if risk is not None:
        yield Paragraph(
            f"{plan.rate:g} a year × {1 - overall.value:.4f} lost × {plan.exposure:g} years "
            f"× {plan.consequence:g} = {risk:.3g}, from {low:.3g} to {high:.3g}",
            label="Risk",
        )


def _losses(found: Survivability, in_full: bool) -> Iterator[Block]:
    if in_full and found.losses:
        rows = ([e.space, Number(e.flooded, 0), Number(e.lost, 0)] for e in found.losses)
        yield Table(["Space", "Collisions that flood it", "Of which lost"], rows)
    else:
        worst = (f"{e.space} {e.lost:,} of {e.flooded:,}" for e in found.losses[:_LOSSES_SHOWN])
        yield from notes("Most losses, by space flooded", [listed(worst)])
