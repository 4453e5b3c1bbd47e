"""What a user should know about a ship's verdicts, besides their figures."""

from collections.abc import Iterable, Sequence

from righting.engine.assumptions import Note, prefixed
from righting.engine.rules import RuleSet
from righting.rules.checking.case import every_rule_set, rule_sets_of
from righting.rules.checking.inspection import Inspection
from righting.rules.kinds import DamageRules, ShipRules
from righting.ship_models.condition import Condition
from righting.ship_models.ship import Ship


def cautions_of(
    ship: Ship, inspections: Sequence[Inspection]
) -> tuple[list[Note], list[list[Note]]]:
    """Return the warnings and assumptions of the whole ship, and each condition's own."""
    cases = [each.intact for each in inspections]
    of_rules = [_of_rules(*pair) for pair in zip(inspections, ship.conditions, strict=True)]
    shared = [text for texts in of_rules[:1] for text in texts if all(text in t for t in of_rules)]
    own = [
        [text for text in texts if text not in shared]
        + [*condition.remarks, *condition.assumptions]
        + [*case.flotation.warnings, *case.flotation.assumptions, *case.random.notes]
        for texts, case, condition in zip(of_rules, cases, ship.conditions, strict=True)
    ]
    used = [each for each, _ in every_rule_set(ship)]
    unused = _unused(ship.rule_inputs, used)
    if ship.damages and not any(isinstance(each, DamageRules) for each in used):
        unused.append('[[damage]] is not used: "rules" names no set that floods it')
    return [*ship.warnings, *ship.assumptions, *shared, *unused], own


def _of_rules(inspection: Inspection, condition: Condition) -> list[Note]:
    case, ship = inspection.intact, inspection.intact.floated.ship
    named = rule_sets_of(ship, condition)
    if not (sets := [rule_set for rule_set, _ in named]):
        return ['nothing was checked: "rules" names no rule set']
    found: list[Note] = [*_unused(condition.rule_inputs, sets), *inspection.notes]
    if inspection.damaged and condition.flooding_angle is not None:
        found.append('"flooding_angle" is for the intact ship; [[opening]]s find it after damage')
    for rule_set, inputs in (pair for pair in named if not isinstance(pair[0], ShipRules)):
        found += [prefixed(f"{rule_set.id}: ", n) for n in rule_set.notes(case.afloat, inputs)]
        found += [
            f'{rule_set.id}: its regulation asks for {other} too, which "rules" does not name'
            for other in rule_set.goes_with
            if all(other != each.inputs_of for each in sets)
        ]
    return [*found, *inspection.stand_ins]


def _unused(inputs: Iterable[str], sets: Sequence[RuleSet]) -> list[str]:
    return [
        f'[rule.{name}] is not used: "rules" does not name it'
        for name in inputs
        if all(name != each.inputs_of for each in sets)
    ]
