"""Ships' conditions and problems as the members of a calibration."""

from collections.abc import Sequence
from functools import partial

import attrs
import numpy as np

from righting.engine.calibration import Calibration, Member, NoDesign, calibrate
from righting.engine.comparison import Comparison
from righting.engine.errors import InputError, located, require_type
from righting.engine.lifting.lifted import Lifted
from righting.engine.problems.problem import DEFAULT_BUDGET, Problem
from righting.engine.reliability.settings import DEFAULT_TARGET_BETA, Settings
from righting.engine.units import Quantity, metre
from righting.rules.catalogue import find_rule
from righting.rules.checking.case import Case
from righting.rules.common.margins import margins_of
from righting.rules.kinds import DamageRules, SeawayRules, ShipRules
from righting.ship_models.condition import Condition
from righting.ship_models.ship import Ship

DEFAULT_RULE = "usn-wind.area-ratio"


def calibrate_fleet(
    fleet: Sequence[Ship | Problem],
    *,
    rule: str = DEFAULT_RULE,
    target_beta: float = DEFAULT_TARGET_BETA,
    as_written: bool = False,
    method: str = "auto",
    seed: int = 0,
) -> Calibration:
    """The φ and γ that bring every condition of the ships, at its limit, closest to the target.

    Failure is capacity < demand; or if `as_written`, not meeting today's rule with its factor.
    """
    require_type(fleet, (list, tuple), "a list of ships or problems")
    for each in fleet:
        require_type(
            each, (Ship, Problem), "a ship or a problem, as load_ship or load_problem gives"
        )
    with located(None, "rule"):
        if isinstance(find_rule(rule)[0], DamageRules | ShipRules | SeawayRules):
            raise InputError(f"{rule} is not a rule on the intact curve, which calibration needs")
    settings = Settings(method=method, target_beta=target_beta, seed=seed)
    if all(isinstance(each, Problem) for each in fleet):
        settings = attrs.evolve(settings, cov=0.005, budget=DEFAULT_BUDGET, cheap=True)
    members = [
        member
        for each in fleet
        for member in (_conditions(each, rule) if isinstance(each, Ship) else [_problem(each)])
    ]
    return calibrate(members, settings, as_written)


def _conditions(ship: Ship, rule_id: str) -> list[Member]:
    rule_set, rule = find_rule(rule_id)
    ship, place = attrs.evolve(ship, rules=[rule_set.id]), rule_set.rules.index(rule)
    members = []
    for condition in (attrs.evolve(each, rules=()) for each in ship.conditions):
        outcome = Case.of(ship, condition).outcomes[place]
        factor = float(np.max(outcome.factor)) if isinstance(outcome, Comparison) else 1.0
        at_limit = partial(_at_greatest_kg, ship, condition, place)
        members.append(Member(f"{ship.name}: {condition.name}", factor, at_limit))
    return members


def _at_greatest_kg(
    ship: Ship, condition: Condition, place: int, factor: float
) -> tuple[Lifted, Quantity]:
    """The condition with the greatest KG at which it meets the rule with this factor."""
    from scipy.optimize import brentq

    case = Case.of(ship, condition)
    if not isinstance(case.outcomes[place], Comparison):
        raise NoDesign(str(case.outcomes[place]))
    if condition.kg is None:
        raise NoDesign('its GZ table has no "kg" to move')
    if case.random.lack:
        raise NoDesign(case.random.lack)

    def at(kg: float) -> Comparison | None:
        found = case.refloated({"kg": kg})[place]
        return found.with_factor(factor) if isinstance(found, Comparison) else None

    def margin(kg: float) -> float:
        return -1.0 if (found := at(kg)) is None else float(margins_of(found, 1).min())

    # KM moves a little with KG on a trimmed hull.
    km = float(condition.kg.m_as(metre) + case.afloat.gm.magnitude[0])
    ladder = np.linspace(1.05 * km, 0.0, 24)
    first = next((n for n, kg in enumerate(ladder) if margin(kg) >= 0), 0)
    if first == 0:
        raise NoDesign(f"no KG brings it to the limit with a factor of {factor:.3g}")
    kg = brentq(margin, ladder[first], ladder[first - 1], xtol=1e-6)
    if (limit := at(kg + 1e-4)) is None:
        raise NoDesign(
            f"it still meets the rule at KG = {kg:.3f} m, beyond which it has no figures"
        )
    others = [
        p.reason for p in limit.provisos if p.comparison.margin.min() < 0 and not p.shares_factor
    ]
    if others and limit.margin.min() >= 0:
        raise NoDesign(f"it still meets the rule at KG = {kg:.3f} m, beyond which {others[0]}")
    try:
        moved = Case.of(ship, attrs.evolve(condition, kg=Quantity(kg, metre)))
    except InputError as error:
        raise NoDesign(f"at KG = {kg:.3f} m, {error.cause}") from None
    return moved.lifted([place]), Quantity(kg, metre)


def _problem(problem: Problem) -> Member:
    """A problem is brought to a limit by scaling its capacity."""
    criterion, lifted = problem.criteria[0], problem.lifted()
    if len(problem.criteria) > 1 or criterion.demand is None:
        raise InputError('calibration needs one "capacity" and one "demand"', problem.file)
    capacity, demand = lifted.nominal[0].capacity.item(), lifted.nominal[0].demand.item()
    if not (capacity > 0 and demand > 0):
        raise InputError("calibration needs a positive nominal capacity and demand", problem.file)

    def at_limit(factor: float) -> tuple[Lifted, Quantity]:
        def scaled(found: Sequence[Comparison]) -> list[Comparison]:
            return [attrs.evolve(found[0], capacity=found[0].capacity * factor * demand / capacity)]

        resized = attrs.evolve(
            lifted,
            compare=lambda samples, size: scaled(lifted.compare(samples, size)),
            nominal=scaled(lifted.nominal),
        )
        return resized, Quantity(factor * demand, criterion.unit)

    return Member(problem.name, criterion.factor, at_limit)
