"""A check as text, 100 columns wide. Every verdict can be read without colour."""

from collections.abc import Iterator

from rich.text import Text

from righting.engine.units import Quantity
from righting.reports.basis import assumption_blocks, basis_blocks
from righting.reports.compliance.findings import ON_ALTERNATIVES, disagreement, method_used, tallies
from righting.reports.compliance.limits_report import governing, height, limit_remarks
from righting.reports.compliance.rule_table import damage_notes, rule_notes, rule_table, system_row
from righting.reports.documents.lines import ALERT, VERDICTS, listed, notes, wrapped
from righting.reports.documents.numbers import Number
from righting.reports.documents.terminal import as_terminal_text
from righting.reports.probabilities import unfactored_beta_of
from righting.rules.checking.results import CheckResult, ConditionResult, RuleResult
from righting.rules.limits.condition import KgLimit


def check_as_text(result: CheckResult) -> Text:
    lines = [*wrapped(result.name, "bold"), *notes("Warning", result.warnings, "yellow")]
    if result.rules:
        table = rule_table(result.rules, result.reliability_status)
        lines += [Text(), Text("The whole ship", "bold"), *table, *rule_notes(result.rules)]
    for condition in result.conditions:
        lines += [Text(), *_condition(condition, result.target_beta, result.method)]
    lines += [Text(), *_basis(result), Text(), *_summary(result)]
    return Text("\n").join(lines)


def _condition(condition: ConditionResult, target: float, method: str) -> Iterator[Text]:
    yield from wrapped(condition.name, "bold")
    yield from wrapped(listed(_floating_position(condition)))
    if not condition.rules:
        yield from _own_notes(condition)
        return
    rules = condition.worst_rules
    yield from (*rule_table(rules, condition.system.status), system_row(condition))
    if condition.verdicts_differ:
        yield from wrapped(disagreement(condition, target), ALERT, "  ")
    yield from _in_hand(condition.limit, target)
    yield from (*damage_notes(condition), *rule_notes(rules, condition.system))
    yield from _explanations(condition, rules, method)
    yield from _own_notes(condition)


def _own_notes(condition: ConditionResult) -> Iterator[Text]:
    for block in assumption_blocks(condition.assumptions, besides=condition.warnings):
        yield from notes(block.label, [str(block.content)])
    yield from notes("Warning", condition.warnings, "yellow")


def _floating_position(condition: ConditionResult) -> Iterator[str]:
    figures = (
        ("displacement", condition.displacement, 1),
        ("LCG", condition.lcg if condition.items else None, 3),
        ("KG", condition.kg if condition.items else None, 3),
        ("draught", condition.hydrostatics.draught, 3),
        ("trim", condition.hydrostatics.trim, 3),
        ("GM", condition.gm, 3),
    )
    for name, value, decimals in figures:
        if value is not None:
            yield f"{name} {_fixed(value, decimals)}"
    if condition.free_surface_correction.magnitude:
        yield f"after {_fixed(condition.free_surface_correction, 3)} of free surface"
    if (heel := condition.list_angle) is None:
        yield "no equilibrium"
    elif abs(heel.magnitude) >= 0.05:
        kind = "loll" if condition.gm.magnitude < 0 else "list"
        side = "starboard" if heel.magnitude > 0 else "port"
        yield f"{kind} {abs(heel.magnitude):.1f}° to {side}"
    if condition.flooding_angle is None:
        yield "no opening goes under" if condition.has_openings else "no flooding angle given"
    else:
        through = f" through {opening}" if (opening := condition.flooding_opening) else ""
        yield f"floods at {_fixed(condition.flooding_angle, 1)}{through}"
    if (freeboard := condition.hydrostatics.freeboard) is not None:
        yield f"least freeboard {_fixed(freeboard, 3)}"
    if (deck_edge := condition.hydrostatics.deck_edge_angle) is not None:
        yield f"deck edge under at {_fixed(deck_edge, 1)}"
    if (windage := condition.windage) is not None:
        area, lever = _fixed(windage.area, 1), _fixed(windage.lever, 3)
        yield f"windage {area} on a lever of {lever}"


def _in_hand(limit: KgLimit, target: float) -> list[Text]:
    parts = []
    if limit.in_hand is not None:
        rule = f" ({governing(limit)})" if limit.governing else ""
        parts.append(f"{height(limit.in_hand)} m by the rules{rule}")
    if limit.in_hand_at_target_beta is not None:
        parts.append(f"{height(limit.in_hand_at_target_beta)} m at β = {target:g}")
    text = "; ".join(filter(None, [", ".join(parts), *limit_remarks(limit)]))
    return notes("KG in hand", [text])


def _explanations(
    condition: ConditionResult, rules: list[RuleResult], method: str
) -> Iterator[Text]:
    """What drives the failure probability."""
    system = condition.system
    safety = [f"{r.id} {Number(r.reliability.factor_of_safety, 3).text()}" for r in rules]
    if method == "factor-of-safety":
        yield from notes("Factor of safety at the means", [listed(safety)])
    bare = [
        f"{rule.id} {unfactored_beta_of(found).text()}"
        for rule in rules
        if (found := rule.reliability).unfactored_beta is not None
    ]
    if bare:
        yield from notes("β with the rule's factor at 1", [listed(bare)])
    if system.design_point:
        names = sorted(system.importance, key=lambda name: -system.importance[name])
        point = [
            f"{name} {_significant(system.design_point[name], 5)} ({share:.0%})"
            for name in names
            if (share := system.importance[name]) >= 0.005
        ]
        yield from notes("Design point (share of variance)", [listed(point)])
    spreads = [
        f"{name} {_significant(Quantity(variable.std, variable.unit), 3)}"
        + ("" if variable.distribution == "normal" else f" ({variable.distribution})")
        for name, variable in condition.variables.items()
    ]
    if spreads:
        yield from notes("Standard deviations", [listed(spreads)])
    if totals := [f"{n} {_significant(std, 3)}" for n, std in condition.item_spreads.items()]:
        yield from notes("Standard deviations of the totals", [listed(totals)])
    if used := method_used([*(rule.reliability for rule in rules), system], method):
        yield from notes("Method", [used])


def _basis(result: CheckResult) -> Iterator[Text]:
    yield as_terminal_text("", basis_blocks(result))
    yield from wrapped(
        "pf is the probability of not meeting the rule as written, not of capsizing. "
        "φ·capacity ≥ γ·demand is the rule at the target β."
    )
    if any(rule.alternatives for condition in result.conditions for rule in condition.rules):
        yield from wrapped(ON_ALTERNATIVES)


def _summary(result: CheckResult) -> Iterator[Text]:
    statuses = {"Rules:": result.status, "Reliability:": result.reliability_status}
    for (label, status), tally in zip(statuses.items(), tallies(result), strict=True):
        yield Text.assemble((f"{label:<13}", "bold"), VERDICTS[status], f"  {tally}".rstrip())


def _fixed(value: Quantity, decimals: int) -> str:
    return Number.of(value, decimals).text()


def _significant(value: Quantity, digits: int) -> str:
    return Number.of(value, digits, style="g").text()
