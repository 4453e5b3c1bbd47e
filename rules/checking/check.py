"""Both verdicts for every loading condition."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from righting.engine.assumptions import Note, assumptions_in, warnings_in
from righting.engine.comparison import Equilibrium
from righting.engine.errors import InputError, require_type
from righting.engine.lifting.lifted import unreached
from righting.engine.reliability.result import Cause, Reliability
from righting.engine.reliability.settings import Settings
from righting.engine.units import Quantity, degree, metre, radian, tonne
from righting.engine.verdict import Verdict, worst
from righting.engine.work import tracked
from righting.rules.checking.assessment import assess_each, assess_together, excused_in
from righting.rules.checking.at_sea import results_at_sea, with_the_sea
from righting.rules.checking.basis import assumed_basis, basis_of, settings_for
from righting.rules.checking.case import Case
from righting.rules.checking.cautions import cautions_of
from righting.rules.checking.damage_plan import Settled
from righting.rules.checking.inspection import Inspection
from righting.rules.checking.results import (
    CheckResult,
    ConditionResult,
    DamageResult,
    RuleResult,
    rule_result,
)
from righting.rules.checking.whole_ship import check_whole_ship, ship_rule_sets
from righting.rules.limits.condition import kg_limit
from righting.ship_models.afloat import SIDES
from righting.ship_models.condition import Condition, Windage
from righting.ship_models.gz_curve import GzCurve, every_five_degrees, gz_curve
from righting.ship_models.ship import Ship
from righting.ship_models.weights.spread import item_spreads


def check(
    ship: Ship,
    *,
    method: str = "auto",
    seed: int | None = None,
    cov: float | None = None,
    budget: int = 200_000,
    target_beta: float | None = None,
    control: str | None = None,
) -> CheckResult:
    """Judge each condition by the ship's rule sets, deterministically and for reliability.

    `seed` and `target_beta` override the ship's own. `budget` is for each condition.
    """
    require_type(ship, Ship, "a ship, from load_ship")
    settings = settings_for(
        ship, seed, target_beta, method=method, cov=cov, budget=budget, control=control
    )
    ship = ship.with_seed(settings.seed)
    if not (ship.conditions or ship_rule_sets(ship)):
        raise InputError("there is no [[condition]] to check", ship.file)
    # All are floated first, so that bad input is refused before the long work.
    inspections = [Inspection.of(ship, condition) for condition in ship.conditions]
    notes, own = cautions_of(ship, inspections)
    whole, assumed = check_whole_ship(ship, settings), assumed_basis(ship, settings, target_beta)
    pairs = tracked(zip(ship.conditions, own, strict=True), "Conditions", len(own))
    return CheckResult(
        rules=whole.rules,
        conditions=tuple(_check_condition(c, inspections.pop(0), settings, t) for c, t in pairs),
        method=method,
        ship=ship,
        warnings=warnings_in([*notes, *whole.notes]),
        assumptions=assumptions_in([*assumed, *notes, *whole.notes]),
        **basis_of(ship, settings, target_beta),
    )


def _check_condition(
    condition: Condition, inspection: Inspection, settings: Settings, notes: Sequence[Note]
) -> ConditionResult:
    case, assessed = inspection.intact, assess_each(inspection, settings)
    rules: list[RuleResult] = []
    for each, (reliabilities, _) in zip(inspection.cases, assessed, strict=True):
        rules += _rule_results(each, reliabilities)
    for settled in inspection.settled:
        verdict = Verdict(settled.status, settled.reason)
        name = settled.damage.name if settled.damage else None
        rules += (
            attrs.evolve(rule_result(settled.rule_set, rule, None, verdict, None), damage=name)
            for rule in settled.rule_set.rules
        )
    systems = [own for _, own in assessed]
    system = assess_together(inspection, systems, settings)
    status = inspection.status
    if at_sea := list(results_at_sea(inspection, settings.target_beta)):
        if system.cause is Cause.NOTHING_UNCERTAIN:
            # The sea is uncertain, though it does not reach the other rules.
            system = unreached(status)
        status = worst([status] * bool(rules) + [each.status for each in at_sea])
        system = with_the_sea(system if rules else None, at_sea, settings.target_beta)
    afloat, floated = case.afloat, case.floated
    floods, opening = floated.flooding(afloat)
    windage = afloat.windage and Windage(area=afloat.windage[0][0], lever=afloat.windage[1][0])
    return ConditionResult(
        name=condition.name,
        status=status,
        displacement=condition.displacement.to(tonne),
        kg=None if condition.kg is None else condition.kg.to(metre),
        lcg=None if condition.lcg is None else condition.lcg.to(metre),
        tcg=condition.tcg.to(metre),
        items=condition.items,
        item_spreads=item_spreads(floated.tally, case.joint),
        hydrostatics=floated.hydrostatics,
        gm=Quantity(float(afloat.gm.magnitude[0]), metre),
        free_surface_correction=Quantity(float(afloat.loading.free_surface_correction[0]), metre),
        list_angle=_in_degrees(afloat.heel_at_rest),
        has_openings=afloat.has_openings,
        flooding_angle=floods,
        flooding_opening=opening,
        windage=windage,
        curve=gz_curve(floated.ship, condition, every_five_degrees(afloat.buoyancy.reach)),
        damages=_damage_results(inspection),
        rules=(*rules, *at_sea),
        system=system,
        limit=kg_limit(inspection, settings, system.status, systems=systems),
        variables=case.random.variables,
        warnings=warnings_in(notes),
        assumptions=assumptions_in(notes),
    )


def _rule_results(case: Case, reliabilities: Sequence[Reliability]) -> Iterator[RuleResult]:
    excused = excused_in(case)
    for place, (rule_set, rule, inputs) in enumerate(case.rules):
        verdict = case.verdicts[place]
        if isinstance(verdict.unmet, Equilibrium):
            # It has no heel at rest to take a figure at.
            verdict = attrs.evolve(verdict, attained=None, margin=None)
        figures: dict[str, Quantity | None] = {}
        if rule.figures is not None and verdict.variant is not None:
            for name, values in rule.figures(case.afloat, inputs).items():
                value = float(np.broadcast_to(values.magnitude, len(SIDES))[verdict.variant])
                figures[name] = None if np.isnan(value) else Quantity(value, values.units)
        yield attrs.evolve(
            rule_result(rule_set, rule, case.outcomes[place], verdict, reliabilities[place]),
            excused=place in excused,
            damage=case.damage.name if case.damage else None,
            side=None if verdict.variant is None else SIDES[verdict.variant],
            figures=figures,
        )


def _damage_results(inspection: Inspection) -> tuple[DamageResult, ...]:
    spaces, found = inspection.intact.floated.ship.arrangement.spaces, {}
    states: list[Case | Settled] = [*inspection.damaged, *inspection.settled]
    for each in states:
        if each.damage is None or spaces is None:
            continue
        result = DamageResult(
            name=each.damage.name, compartments=tuple(spaces.names(each.damage.spaces))
        )
        if isinstance(each, Case):
            afloat, floats = each.afloat, each.flotation.hydrostatics
            heels = every_five_degrees(afloat.buoyancy.reach)
            gz = [afloat.gz.at(heel).magnitude[0] for heel in heels]
            result = attrs.evolve(
                result,
                draught=floats.draught,
                trim=floats.trim,
                list_angle=_in_degrees(afloat.heel_at_rest),
                curve=GzCurve(heels, Quantity(np.array(gz), metre)),
            )
        found[result.name, result.compartments] = result
    return tuple(found.values())


def _in_degrees(heel: float | None) -> Quantity | None:
    return None if heel is None else Quantity(heel, radian).to(degree)
