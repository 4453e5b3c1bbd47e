"""Which damages, and which stages of each, a condition is judged after."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import attrs
from attrs import frozen

from righting.engine.assumptions import Note
from righting.engine.errors import InputError
from righting.engine.rules import MissingInput, NotApplicable
from righting.engine.verdict import Status
from righting.rules.checking.case import Case
from righting.rules.damage.cases import MOST_DAMAGES, unassigned_warnings, unreached_warnings
from righting.rules.damage.criteria import NOT_A_TABLE, spaces_of
from righting.rules.kinds import DamageRules
from righting.ship_models.condition import Condition
from righting.ship_models.damage.layout.spaces import Damage, Spaces

Sets = list[tuple[DamageRules, Any]]
"""Each with its inputs."""


@frozen
class Settled:
    """Damage rules that all have one verdict and no figures, as where the ship sinks."""

    rule_set: DamageRules
    damage: Damage | None
    status: Status
    reason: str


def plan_damages(
    intact: Case, condition: Condition, sets: Sets
) -> tuple[dict[Damage, Sets], list[Settled], list[Note]]:
    """Each damage with the sets that judge it; the sets that have none; and the notes."""
    ship, settled = intact.floated.ship, []
    warnings: list[Note] = []
    plan: dict[Damage, Sets] = defaultdict(list)
    generated: dict[frozenset[int], Damage] = {}
    named: dict[str, Damage] = {}
    for rule_set, inputs in sets:
        try:
            rule_set.scope(intact.afloat, inputs)
            damages = rule_set.damages(ship, inputs)
            if condition.gz is not None:
                raise MissingInput(NOT_A_TABLE)
        except (MissingInput, NotApplicable) as reason:
            lacks = isinstance(reason, MissingInput)
            status = Status.NOT_EVALUATED if lacks else Status.NOT_APPLICABLE
            settled.append(Settled(rule_set, None, status, str(rule_set.with_table(reason))))
            continue
        # Spaces that several sets flood keep their first name, so that they are floated once.
        damages = [d if d in ship.damages else generated.setdefault(d.spaces, d) for d in damages]
        spaces, count = spaces_of(ship), int(inputs.stages.magnitude)
        if any(each not in ship.damages for each in damages):
            warnings += [f"{rule_set.id}: {text}" for text in unreached_warnings(spaces, damages)]
        stages = [stage for each in damages for stage in _stages(each, spaces, rule_set, count)]
        if len(stages) > MOST_DAMAGES:
            raise InputError(
                f"{rule_set.id} has more than {MOST_DAMAGES:,} damages and stages; join small "
                "compartments, or list the cases as [[damage]]"
            )
        for stage in stages:
            # With other permeabilities it floats otherwise, and so needs a name of its own.
            is_other = named.setdefault(stage.name, stage) != stage
            name = f"{stage.name}, by {rule_set.id}" if is_other else stage.name
            plan[attrs.evolve(stage, name=name)].append((rule_set, inputs))
    return plan, settled, [*unassigned_warnings(spaces_of(ship)), *warnings] if plan else []


def _stages(damage: Damage, spaces: Spaces, rule_set: DamageRules, count: int) -> Iterator[Damage]:
    """The final state; that before connected spaces fill; and stages of the first flooding."""
    first, final = (
        tuple((number, rule_set.permeability(spaces.each[number])) for number in sorted(numbers))
        for numbers in (damage.spaces, spaces.with_connected(damage.spaces))
    )
    yield Damage(damage.name, final)
    if first != final:
        yield Damage(f"{damage.name}, before cross-flooding", first)
    for stage in range(1, count + 1):
        share = stage / (count + 1)
        yield Damage(f"{damage.name}, {share:.0%} flooded", first, share)
