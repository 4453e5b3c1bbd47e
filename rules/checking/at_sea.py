"""Both verdicts on the rules that are judged by simulating a condition in waves."""

from collections.abc import Iterator, Sequence

import attrs

from righting.engine.comparison import Comparison
from righting.engine.reliability.result import Reliability
from righting.engine.verdict import Status, worst
from righting.rules.checking.assessment import NO_BETA, raised_to
from righting.rules.checking.case import judge_outcome
from righting.rules.checking.inspection import Inspection
from righting.rules.checking.results import RuleResult, rule_result
from righting.rules.seaway.direct import long_term, over_exposure
from righting.ship_models.afloat import SIDES


def results_at_sea(inspection: Inspection, target_beta: float) -> Iterator[RuleResult]:
    ship = inspection.intact.afloat
    for rule_set, inputs in inspection.at_sea:
        for rule, outcome in zip(rule_set.rules, rule_set.compare(ship, inputs), strict=True):
            verdict = judge_outcome(rule, outcome, len(SIDES))
            found = rule_result(rule_set, rule, outcome, verdict, None)
            if isinstance(outcome, Comparison):
                figures = rule.figures(ship, inputs) if rule.figures else {}
                found = attrs.evolve(found, figures=figures)
                # With an unmet proviso, the ship fails in calm water already.
                if verdict.unmet is None and verdict.status is not Status.NOT_EVALUATED:
                    at_sea = over_exposure(long_term(ship).rate, ship.datum.seaway, target_beta)
                    found = attrs.evolve(found, reliability=at_sea)
            yield found


def with_the_sea(
    system: Reliability | None, at_sea: Sequence[RuleResult], target_beta: float
) -> Reliability:
    """The sea is independent of what is uncertain about the ship. `system` is the other rules'."""
    # Every set at sea rests on the same simulation, so its failures count once.
    sea = min(at_sea, key=lambda each: each.safety).reliability
    if system is None or system.status is Status.NOT_APPLICABLE:
        return sea
    status = worst([system.status, sea.status])
    if system.pf is None or sea.pf is None:
        return Reliability(status, NO_BETA)
    leading = max(system, sea, key=lambda each: each.pf or 0.0)
    if leading.beta is None or leading.bound == "upper":
        return attrs.evolve(leading, status=status)
    both = attrs.evolve(leading, status=status, pf_bounds=None)
    return raised_to(system.pf + sea.pf - system.pf * sea.pf, both, target_beta)
