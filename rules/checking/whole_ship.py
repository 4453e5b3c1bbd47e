"""Both verdicts on the rules that are for the ship, and not for a condition."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note, prefixed
from righting.engine.comparison import Comparison
from righting.engine.errors import InputError, located
from righting.engine.inputs.fields import measures
from righting.engine.lifting.lifted import Lifted, unreached
from righting.engine.reliability.result import Reliability
from righting.engine.reliability.settings import Settings
from righting.engine.rules import MissingInput, NotApplicable, Outcome
from righting.engine.variables.joint import Joint
from righting.engine.variables.variable import Variable
from righting.engine.verdict import Status
from righting.rules.checking.assessment import without_a_pass
from righting.rules.checking.case import every_rule_set, judge_outcome
from righting.rules.checking.random_inputs import ASSUMED
from righting.rules.checking.results import RuleResult, rule_result
from righting.rules.kinds import KgTable, ShipRules, WholeShip
from righting.ship_models.loading import BASIC_VARIABLES
from righting.ship_models.ship import Ship

# Where KG is tabulated at first, in standard deviations.
_DEVIATES = np.r_[-9:-4:0.5, -4:4:0.1, 4:9.1:0.5]
_HALVINGS = 8
_AUDITED_EDGES = 4


@frozen
class ShipVerdicts:
    rules: tuple[RuleResult, ...] = ()
    notes: tuple[Note, ...] = ()


def ship_rule_sets(ship: Ship) -> list[tuple[ShipRules, Any]]:
    """Those that only a condition names too, since its own rule rests on the ship's verdict."""
    named = every_rule_set(ship)
    found = {(each.id, given): each for each, given in named if isinstance(each, ShipRules)}
    return [(each, given) for (_, given), each in found.items()]


def check_whole_ship(ship: Ship, settings: Settings) -> ShipVerdicts:
    rules: list[RuleResult] = []
    notes: list[Note] = []
    for rule_set, inputs in ship_rule_sets(ship):
        try:
            with located(ship.file):
                subject = rule_set.subject(ship, inputs)
        except (MissingInput, NotApplicable) as reason:
            rules += ship_results(rule_set, [rule_set.with_table(reason)] * len(rule_set.rules), {})
            continue
        rules += _judged(ship, rule_set, inputs, subject, settings)
        texts = [*subject.notes, *rule_set.notes(subject.batch(), inputs)]
        if subject.kg is not None and set(_uncertain_inputs(ship)) - {"kg"}:
            text = "of the uncertain inputs, only kg acts on the loadings of [subdivision]"
            texts.append(Assumption("uncertainty.kg", text))
        notes += [prefixed(f"{rule_set.id}: ", text) for text in texts]
    return ShipVerdicts(tuple(rules), tuple(notes))


def _kg_variable(ship: Ship, kg: float | None) -> Variable | None:
    """The ship's uncertainty of KG, about this value."""
    uncertainty = (ASSUMED if ship.uncertainty is None else ship.uncertainty).get("kg")
    if kg is None or uncertainty is None:
        return None
    with located(ship.file, "[uncertainty], kg"):
        if not uncertainty.admits(kg):
            raise InputError(f"lower and upper leave out the subdivision's KG of {kg:.6g} m")
        # A bias with no spread must still count.
        sharp, measure = attrs.evolve(uncertainty, std=1e-9, cov=None), BASIC_VARIABLES["kg"]
        return uncertainty.about(kg, measure) or sharp.about(kg, measure)


def _judged(
    ship: Ship, rule_set: ShipRules, inputs: Any, subject: WholeShip, settings: Settings
) -> list[RuleResult]:
    outcomes, kg = rule_set.compare(subject.batch(), inputs), _kg_variable(ship, subject.kg)
    statuses = [
        judge_outcome(*pair, 1).status for pair in zip(rule_set.rules, outcomes, strict=True)
    ]
    judged = [n for n, status in enumerate(statuses) if status in (Status.PASS, Status.FAIL)]

    def compare(table: KgTable) -> list[Comparison]:
        found = rule_set.compare(table, inputs)
        return [each for place in judged if isinstance(each := found[place], Comparison)]

    table = _tabulated(subject, compare, kg, settings.target_beta) if kg else subject.batch()
    lifted = Lifted(
        lambda samples, _: compare(table.at(samples["kg"]) if kg else table),
        Joint({"kg": kg} if kg else {}),
        compare(subject.batch()),
    )
    reliabilities = dict(zip(judged, lifted.assess(settings)[0] if judged else [], strict=True))
    if kg is None and _uncertain_inputs(ship):
        reliabilities = {place: unreached(statuses[place]) for place in judged}
    # A model factor on GZ reaches whatever KG does.
    read = [*measures(type(inputs)), *["gz_factor"] * (subject.kg is not None)]
    if left_out := [name for name in _uncertain_inputs(ship) if name in read]:
        lack = f"the uncertain {', '.join(left_out)} is not sampled for a rule of the whole ship"
        reliabilities = {place: without_a_pass(each, lack) for place, each in reliabilities.items()}
    first, *rest = ship_results(rule_set, outcomes, reliabilities)
    return [attrs.evolve(first, figures=table.figures(kg) if kg else {}), *rest]


def _uncertain_inputs(ship: Ship) -> list[str]:
    """Return the names of those that have a spread or a bias."""
    named = dict(ASSUMED if ship.uncertainty is None else ship.uncertainty)
    for item in (item for condition in ship.conditions for item in condition.items):
        named |= {item.variable(figure): each for figure, each in item.uncertainty.items()}
    return [name for name, each in named.items() if 0 not in (each.std, each.cov) or each.bias != 1]


def _tabulated(
    subject: WholeShip, compare: Callable[[KgTable], list[Comparison]], kg: Variable, target: float
) -> Any:
    """Closing in on each KG at which a verdict changes, since a margin may step there.

    The table is audited at the target β and at those changes, which are the design points.
    """
    first = np.unique(kg.at(np.append(_DEVIATES, [-target, target])))

    def closed_in() -> tuple[Floats, Floats]:
        kgs = first
        for _ in range(_HALVINGS):
            changes = np.zeros(len(kgs) - 1, dtype=np.bool_)
            for each in compare(subject.batch(kgs)):
                changes |= np.diff(each.margin >= 0)
            kgs = np.union1d(kgs, edges := (kgs[:-1] + kgs[1:])[changes] / 2)
        return kgs, edges

    kgs, edges = closed_in()
    middle, at_target = kg.at(np.array([0.0, target]))
    nearest = sorted(edges.tolist(), key=lambda edge: abs(edge - middle))[:_AUDITED_EDGES]
    refined = [subject.audit(each) for each in (float(at_target), *nearest)]
    return subject.batch(closed_in()[0] if any(refined) else kgs)


def ship_results(
    rule_set: ShipRules, outcomes: Sequence[Outcome], reliabilities: Mapping[int, Reliability]
) -> list[RuleResult]:
    """`reliabilities` are by a rule's place, for those that have one."""
    return [
        rule_result(
            rule_set, rule, outcome, judge_outcome(rule, outcome, 1), reliabilities.get(place)
        )
        for place, (rule, outcome) in enumerate(zip(rule_set.rules, outcomes, strict=True))
    ]
