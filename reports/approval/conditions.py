"""One loading condition's chapter."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from righting.engine.units import Quantity
from righting.reports.approval.assumptions import input_blocks
from righting.reports.approval.damages import damage_blocks
from righting.reports.approval.gz_plot import gz_picture
from righting.reports.approval.rule_tables import verdict_notes, verdict_table, working_table
from righting.reports.compliance.findings import disagreement
from righting.reports.compliance.limits_report import governing, limit_remarks, safe_height
from righting.reports.documents.blocks import (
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
from righting.reports.documents.numbers import Number
from righting.rules.checking.case import rule_sets_of
from righting.rules.checking.results import CheckResult, ConditionResult
from righting.rules.checking.sketches import sketches
from righting.ship_models.condition import Condition
from righting.ship_models.ship import Ship

_WEIGHTS = ("Item", "Mass", "LCG", "TCG", "VCG", "Free-surface moment", "Filling", "Surface")
_VARIABLES = (
    "Variable",
    "Distribution",
    "Mean",
    "Standard deviation",
    "Design point",
    "Share of variance",
)
_PER_TABLE = 13


def condition_chapter(
    ship: Ship, given: Condition, found: ConditionResult, check: CheckResult
) -> Iterator[Block]:
    curves, rules = sketches(ship, given, found), found.worst_rules
    yield Heading(found.name)
    if found.verdicts_differ:
        yield Paragraph(disagreement(found, check.target_beta), Tone.ALERT)
    yield from warnings(found.warnings)
    yield from (Heading("Loading", 2), _loading(given, found))
    yield from (Heading("Floating position", 2), _position(found))
    yield Heading("Righting levers", 2)
    yield from (gz_picture(each) for each in curves if not each.damage)
    yield from _levers(found)
    if found.rules:
        yield from (Heading("Verdicts", 2), verdict_table(rules, found))
        yield from verdict_notes(rules, check.method, found.system)
        yield from _in_hand(found, check.target_beta)
        yield from (Heading("Working", 2), working_table(rules))
    for rule_set, inputs in rule_sets_of(ship, given):
        if rule_set.inputs_of in given.rule_inputs:
            yield from input_blocks(f"This condition's inputs to {rule_set.id}", inputs)
    yield from _uncertainty(found)
    if found.damages:
        yield from damage_blocks(found)
        yield from (gz_picture(each) for each in curves if each.damage)


def _loading(given: Condition, found: ConditionResult) -> Table:
    def row(
        name: str, mass: Quantity, centre: Sequence[Quantity | None], moment: Quantity
    ) -> list[Cell]:
        return [name, Number.of(mass, 1), *(Number.of(e, 3) for e in centre), Number.of(moment, 1)]

    rows = [
        [
            *row(e.name, e.mass, (e.lcg, e.tcg, e.vcg), e.free_surface_moment),
            Number(e.filling, 0, style="%"),
            e.free_surface.replace("-", " ").replace(" percent", "%") if e.free_surface else "",
        ]
        for e in found.items
    ]
    centre = found.lcg, found.tcg, found.kg
    total = row(
        "Total" if rows else "As stated", found.displacement, centre, given.free_surface_moment
    )
    return Table(_WEIGHTS if rows else _WEIGHTS[:-2], [*rows, total], has_total=bool(rows))


def _position(found: ConditionResult) -> Facts:
    def known(value: Quantity | None, digits: int = 3) -> Number | None:
        return None if value is None else Number.of(value, digits)

    floats, windage = found.hydrostatics, found.windage
    floods: Cell = "no opening goes under" if found.has_openings else "not given"
    if found.flooding_angle is not None:
        floods, opening = Number.of(found.flooding_angle, 1), found.flooding_opening
        floods = (floods, f", {opening}") if opening else floods
    aft = forward = None
    if floats.draught is not None and floats.trim is not None:
        aft, forward = floats.draught - floats.trim / 2, floats.draught + floats.trim / 2
    return Facts(
        [
            ("Draught aft", known(aft)),
            ("Draught forward", known(forward)),
            ("Draught amidships", known(floats.draught)),
            ("Trim (+ by the bow)", known(floats.trim)),
            ("Heel (+ to starboard)", known(found.list_angle, 1) or "no equilibrium"),
            ("Least freeboard", known(floats.freeboard)),
            *((name, known(getattr(floats, name.lower()))) for name in ("LCB", "LCF", "KB", "KM")),
            ("Free-surface correction", known(found.free_surface_correction)),
            ("GM, corrected", known(found.gm)),
            ("Flooding angle", floods),
            ("Deck edge under at", known(floats.deck_edge_angle, 1)),
            ("Windage area", known(windage.area if windage else None, 1)),
            ("Windage lever", known(windage.lever if windage else None)),
        ]
    )


def _levers(found: ConditionResult) -> Iterator[Table]:
    """To port too, where that differs."""
    heels, levers = found.curve.heels.m_as("deg").tolist(), found.curve.gz.m_as("m").tolist()
    by_heel = dict(zip(heels, levers, strict=True))
    sides = {"To starboard": {h: gz for h, gz in by_heel.items() if h >= 0}}
    port = {-h: -gz for h, gz in by_heel.items() if h <= 0}
    if any(abs(port.get(h, gz) - gz) > 5e-4 for h, gz in sides["To starboard"].items()):
        sides["To port"] = port
    angles = sorted({heel for own in sides.values() for heel in own})
    for some in np.array_split(angles, math.ceil(len(angles) / _PER_TABLE)):
        rows = ([name, *(Number(own.get(h), 3, "m") for h in some)] for name, own in sides.items())
        yield Table(["GZ", *(f"{abs(heel):.3g}°" for heel in some)], rows)


def _in_hand(found: ConditionResult, target: float) -> Iterator[Block]:
    limit = found.limit
    rows = [
        [name, safe_height(kg), safe_height(gm, upwards=True), safe_height(room), rule]
        for name, kg, gm, room, rule in (
            ("By the rules", limit.max_kg, limit.min_gm, limit.in_hand, governing(limit)),
            (
                f"At β = {target:g}",
                limit.max_kg_at_target_beta,
                limit.min_gm_at_target_beta,
                limit.in_hand_at_target_beta,
                "",
            ),
        )
        if gm is not None
    ]
    if rows:
        yield Heading("Limiting KG", 2)
        yield Table(["Limit", "Greatest KG", "Least GM", "KG in hand", "Governing rule"], rows)
    yield from notes("Limiting KG", limit_remarks(limit))


def _uncertainty(found: ConditionResult) -> Iterator[Block]:
    if not found.variables:
        return
    rows = (
        [
            name,
            each.distribution + ", cut" * each.is_cut,
            *(Number.of(Quantity(value, each.unit), 5, style="g") for value in each.moments),
            Number.of(found.system.design_point.get(name), 5, style="g"),
            Number(found.system.importance.get(name), 0, style="%"),
        ]
        for name, each in found.variables.items()
    )
    yield Heading("What is uncertain", 2)
    yield Table(_VARIABLES, rows)
    if spreads := [
        (f"{n} ", Number.of(std, 3, style="g")) for n, std in found.item_spreads.items()
    ]:
        yield Paragraph(joined(spreads), label="Standard deviations that the items give the totals")
