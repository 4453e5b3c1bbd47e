"""One condition under all its rules: intact, and after each damage."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from righting.engine.assumptions import Note
from righting.engine.errors import InputError, located
from righting.engine.inputs.fields import measures
from righting.engine.reliability.survey import HORIZON
from righting.engine.rules import MissingInput, NotApplicable
from righting.engine.verdict import Status, worst
from righting.engine.work import in_parallel
from righting.rules.checking.case import Case, rule_sets_of, without_variables
from righting.rules.checking.damage_plan import Sets, Settled, plan_damages
from righting.rules.kinds import DamageRules, SeawayRules
from righting.ship_models.condition import Condition
from righting.ship_models.damage.flooding import damaged
from righting.ship_models.damage.layout.spaces import Damage
from righting.ship_models.hull.floating import CannotFloat
from righting.ship_models.ship import Ship


@frozen(eq=False)
class Inspection:
    intact: Case
    damaged: Sequence[Case] = ()
    settled: Sequence[Settled] = ()
    notes: Sequence[Note] = ()

    @classmethod
    def of(cls, ship: Ship, condition: Condition) -> "Inspection":
        """Raises `InputError` if the intact ship cannot be floated."""
        intact = Case.of(ship, condition, prune=False)
        sets = [(s, i) for s, i in rule_sets_of(ship, condition) if isinstance(s, DamageRules)]
        with located(ship.file, f'condition "{condition.name}"'):
            plan, settled, notes = plan_damages(intact, condition, sets)
            if name := _input_that_chooses_damages(intact, sets):
                lack = f"the uncertain {name} decides which damages are judged, so it has no β"
                intact = attrs.evolve(intact, random=attrs.evolve(intact.random, lack=lack))
            flood = partial(_flooded, intact, plan)
            flooded = in_parallel(flood, list(plan), "Floating damages") if plan else []
            found = [each for some in flooded for each in some]
            settled += [each for each in found if isinstance(each, Settled)]
            cases = [intact, *(each for each in found if isinstance(each, Case))]
            if ship.uncertainty is None:
                # One damage of each set stands for the rest.
                tried = {intact, *{s.id: c for c in cases[1:] for s, _ in c.rule_sets}.values()}
                unread = set.intersection(*(set(case.unread_inputs()) for case in tried))
                cases = without_variables(cases, unread)
        return cls(cases[0], cases[1:], settled, notes)

    @property
    def cases(self) -> list[Case]:
        """Those that have rules."""
        return [case for case in (self.intact, *self.damaged) if case.rule_sets]

    @property
    def at_sea(self) -> list[tuple[SeawayRules, Any]]:
        """The sets that are judged by simulation, with their inputs. They are in no case."""
        datum = self.intact.floated.datum
        named = rule_sets_of(datum.ship, datum.condition)
        return [(each, inputs) for each, inputs in named if isinstance(each, SeawayRules)]

    @property
    def stand_ins(self) -> list[Note]:
        """What its rules have read in place of inputs that were not given."""
        datums = [case.afloat.datum for case in self.cases if case.outcomes]
        datums.append(self.intact.floated.datum)
        return sorted({each for datum in datums for each in datum.dimensions.assumed}, key=str)

    @property
    def status(self) -> Status:
        return worst([*(case.status for case in self.cases), *(s.status for s in self.settled)])


def _input_that_chooses_damages(intact: Case, sets: Sets) -> str | None:
    """Return an uncertain or biased input that changes the damages, as no sample can do."""

    def planned(rule_set: DamageRules, inputs: Any) -> object:
        try:
            rule_set.scope(intact.afloat, inputs)
            damages = rule_set.damages(intact.floated.ship, inputs)
        except (MissingInput, NotApplicable, InputError):
            return None
        return {each.spaces for each in damages}, float(inputs.stages.magnitude)

    random, ends = intact.random, np.array([-HORIZON, HORIZON])
    values = {name: random.variables[name].at(ends) for name in intact.uncertain_rule_inputs}
    values |= {name: np.atleast_1d(each) for name, each in random.biased.items()}
    for rule_set, inputs in sets if intact.floated.ship.uncertainty else ():
        for name in (each for each in measures(type(inputs)) if each in values):
            tried = (intact.inputs_at(inputs, {name: np.array(each)}) for each in values[name])
            nominal = planned(rule_set, inputs)
            if any(planned(rule_set, each) != nominal for each in tried):
                return name
    return None


def _flooded(intact: Case, plan: dict[Damage, Sets], damage: Damage) -> Sequence[Case | Settled]:
    try:
        floated = damaged(intact.floated, damage)
    except CannotFloat as error:
        return [Settled(each, damage, Status.FAIL, error.fate) for each, _ in plan[damage]]
    sets = plan[damage]
    return [attrs.evolve(intact, floated=floated, rule_sets=sets, damage=damage, intact=intact)]
