"""A check as text, 100 columns wide. Every verdict can be read without colour."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator

from rich.cells import cell_len
from rich.text import Text

from righting.engine.reliability.result import Reliability
from righting.engine.units import Quantity
from righting.engine.verdict import Status
from righting.reports import formatting as show
from righting.rules.results import CheckResult, ConditionResult, RuleResult

WIDTH = 100

_VERDICTS = {
    Status.PASS: ("pass", "green"),
    Status.FAIL: ("FAIL", "bold red"),
    Status.NOT_EVALUATED: ("NOT EVAL", "bold yellow"),
    Status.NOT_APPLICABLE: ("n/a", "dim"),
}
_ALERT = "bold reverse yellow"
_DIFFER = "◄"
_DECIMALS = {"deg": 1}
# The format of each cell, with the space before it.
_COLUMNS = ("<24", ">9", ">11", "<7", "<9", "<1", ">6", ">9", ">7", ">7", "<10")


def check_as_text(result: CheckResult) -> Text:
    lines = [*_wrapped(result.name, "bold"), *_notes("Warning", result.warnings, "yellow")]
    for condition in result.conditions:
        lines += [Text(), *_condition(condition, result.target_beta)]
    lines += [Text(), *_basis(result), Text(), *_summary(result)]
    return Text("\n").join(lines)


def _wrapped(text: str, style: str = "", indent: str = "") -> list[Text]:
    text = show.printable(text)
    # Wide characters take two columns each.
    width = WIDTH if cell_len(text) <= len(text) else WIDTH // 2
    lines = textwrap.wrap(text, width, subsequent_indent=indent, break_on_hyphens=False)
    return [Text(line.replace("\xa0", " "), style) for line in lines]


def _notes(label: str, notes: Iterable[str], style: str = "") -> list[Text]:
    return [line for note in notes for line in _wrapped(f"{label}: {note}", style, "  ")]


def _listed(items: Iterable[str]) -> str:
    """Joined so that lines break between the items only."""
    return ", ".join(item.replace(" ", "\xa0") for item in items)


def _row(*cells: str | Status, style: str = "") -> Text:
    row = Text(style=style)
    for cell, layout in zip(cells, _COLUMNS, strict=True):
        text, colour = _VERDICTS[cell] if isinstance(cell, Status) else (cell, "")
        row.append(format(f" {text}" if layout[0] == "<" and row and text != "│" else text, layout))
        if colour:
            end = len(row.plain.rstrip())
            row.stylize(colour, end - len(text), end)
    row.rstrip()
    return row


def _condition(condition: ConditionResult, target: float) -> Iterator[Text]:
    yield from _wrapped(condition.name, "bold")
    yield from _wrapped(_listed(_floating_position(condition)))
    headings = ("Rule", "Attained", "Required", "", "Verdict", "│", "β", "pf", "φ", "γ", "Verdict")
    yield _row(*headings, style="bold")
    yield Text("─" * 60 + "┼" + "─" * 39)
    for rule in condition.rules:
        yield _marked(_rule_row(rule), rule.verdicts_differ)
    system = _row("All rules", "", "", "", condition.status, *_reliability_cells(condition.system))
    system.stylize("bold", 0, len("All rules"))
    yield _marked(system, condition.verdicts_differ)
    if condition.verdicts_differ:
        yield from _wrapped(f"{_DIFFER} {_disagreement(condition, target)}", _ALERT, "  ")
    yield from _explanations(condition)
    yield from _notes("Warning", condition.warnings, "yellow")


def _floating_position(condition: ConditionResult) -> Iterator[str]:
    figures = (
        ("displacement", condition.displacement, ".1f"),
        ("draught", condition.hydrostatics.draught, ".3f"),
        ("trim", condition.hydrostatics.trim, ".3f"),
        ("GM", condition.gm, ".3f"),
    )
    for name, value, style in figures:
        if value is not None:
            yield f"{name} {show.quantity(value, style)}"
    if condition.free_surface_correction.magnitude:
        yield f"after {show.quantity(condition.free_surface_correction, '.3f')} of free surface"
    if (heel := condition.list_angle) is None:
        yield "no equilibrium"
    elif abs(heel.magnitude) >= 0.05:
        kind = "loll" if condition.gm.magnitude < 0 else "list"
        side = "starboard" if heel.magnitude > 0 else "port"
        yield f"{kind} {abs(heel.magnitude):.1f}° to {side}"
    if condition.flooding_angle is None:
        yield "no flooding angle given"
    else:
        yield f"floods at {show.quantity(condition.flooding_angle, '.1f')}"


def _rule_row(rule: RuleResult) -> Text:
    def figure(value: Quantity | None) -> str:
        return show.fixed(None if value is None else value.magnitude, _DECIMALS.get(rule.unit, 4))

    required = figure(rule.required)
    if rule.required is not None:
        required = f"{'≤' if '≤' in rule.formula else '≥'} {required}"
    unit = rule.unit.replace("*", "·")
    cells = _reliability_cells(rule.reliability)
    return _row(rule.id, figure(rule.attained), required, unit, rule.status, *cells)


def _reliability_cells(found: Reliability) -> tuple[str | Status, ...]:
    factors = show.fixed(found.phi, 2), show.fixed(found.gamma, 2)
    return "│", show.beta(found.beta, found.bound), show.pf(found), *factors, found.status


def _marked(row: Text, verdicts_differ: bool) -> Text:
    if verdicts_differ:
        row.append(" ").append(_DIFFER, _ALERT)
    return row


def _disagreement(condition: ConditionResult, target: float) -> str:
    beta = show.beta(condition.system.beta, condition.system.bound)
    if condition.status is Status.PASS:
        return f"MEETS THE RULES BUT FAILS ON RELIABILITY: β is {beta}, and the target {target:g}"
    return f"FAILS THE RULES BUT PASSES ON RELIABILITY: β is {beta}, and the target {target:g}"


def _explanations(condition: ConditionResult) -> Iterator[Text]:
    """Reasons, each once with the rules that share it; then what drives the failure probability."""
    reasons = defaultdict(list)
    for rule in condition.rules:
        for reason in dict.fromkeys([rule.reason, rule.reliability.reason]):
            if reason:
                reasons[reason].append(rule.id)
    for reason, ids in reasons.items():
        yield from _notes(
            "Each rule" if len(ids) == len(condition.rules) > 1 else _listed(ids), [reason]
        )
    system = condition.system
    if system.reason and system.reason not in reasons:
        yield from _notes("All rules", [system.reason])

    bare = [
        f"{rule.id} {show.beta(found.unfactored_beta, found.unfactored_bound)}"
        for rule in condition.rules
        if (found := rule.reliability).unfactored_beta is not None
    ]
    if bare:
        yield from _notes("β with the rule's factor at 1", [_listed(bare)])
    if system.design_point:
        names = sorted(system.importance, key=lambda name: -system.importance[name])
        point = [
            f"{name} {show.quantity(system.design_point[name], '.5g')} ({share:.0%})"
            for name in names
            if (share := system.importance[name]) >= 0.005
        ]
        yield from _notes("Design point (share of variance)", [_listed(point)])
    spreads = [
        f"{name} {show.quantity(Quantity(variable.std, variable.unit), '.3g')}"
        + ("" if variable.distribution == "normal" else f" ({variable.distribution})")
        for name, variable in condition.variables.items()
    ]
    if spreads:
        yield from _notes("Standard deviations", [_listed(spreads)])
    yield from _methods([*(rule.reliability for rule in condition.rules), system])


def _methods(results: list[Reliability]) -> list[Text]:
    errors = [found.beta_error for found in results if found.beta_error is not None]
    if not errors:
        return []
    sampled = sum(found.method == "importance" and found.beta is not None for found in results)
    method = "FORM, confirmed by sampling"
    if sampled:
        method = f"FORM and sampling, which corrected {sampled} of the figures"
    return _notes("Method", [f"{method}; standard error of β at most {max(errors):.3f}"])


def _basis(result: CheckResult) -> Iterator[Text]:
    for name, source in result.sources.items():
        text = f"{source.document}, {source.edition}."
        if source.unconfirmed:
            text += f" Not confirmed against its text: {'; '.join(source.unconfirmed)}."
        yield from _notes(name, [text])
    yield from _wrapped(
        "pf is the probability of not meeting the rule as written, not of capsizing. "
        "φ·capacity ≥ γ·demand is the rule at the target β."
    )
    if result.target_is_assumed:
        yield from _notes("Assumed", [f"a target β of {result.target_beta:g}; see [reliability]."])
    else:
        yield from _notes("Target β", [f"{result.target_beta:g}"])
    if result.uncertainty_is_assumed:
        text = "the spreads, by engineering judgement; give your own in [uncertainty]."
        yield from _notes("Assumed", [text])


def _summary(result: CheckResult) -> Iterator[Text]:
    count = len(result.conditions)
    for label, status, statuses in (
        ("Rules", result.status, [c.status for c in result.conditions]),
        ("Reliability", result.reliability_status, [c.system.status for c in result.conditions]),
    ):
        passing = f"  {statuses.count(Status.PASS)} of {count} conditions pass"
        yield Text.assemble((f"{label + ':':<13}", "bold"), _VERDICTS[status], passing)
