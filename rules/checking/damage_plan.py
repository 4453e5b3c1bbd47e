"""Which damages, and which stages of each, a condition is judged after."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import attrs
from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Proviso, lacking
from righting.engine.errors import InputError
from righting.engine.rules import MissingInput, NotApplicable
from righting.engine.verdict import Status
from righting.rules.checking.case import Case
from righting.rules.damage.cases import (
    MOST_DAMAGES,
    quoted,
    unassigned_warnings,
    unreached_warnings,
)
from righting.rules.damage.criteria import NOT_A_TABLE, spaces_of
from righting.rules.kinds import DamageRules
from righting.ship_models.afloat import Afloat
from righting.ship_models.condition import Condition
from righting.ship_models.damage.layout.spaces import CROSS_FLOODING_STAGES, Damage, Spaces
from righting.ship_models.damage.layout.tankage import Tankage

Sets = list[tuple[DamageRules, Any]]
"""Each with its inputs."""
# Up to so many tanks inside the flooded spaces, every choice of them is tried unbreached.
_FEW_TANKS = 3
_CONTENTS_UNKNOWN = (
    "a breached tank loses its contents, and the condition does not give them; fill its "
    '[[tank]]s in "tanks", or set "empty_tanks = true"'
)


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
        if not count:
            text = f"{rule_set.id}: the breached spaces fill at once, with no stages on the way"
            warnings.append(Assumption(f"rule.{rule_set.inputs_of}.stages", text))
        tankage = Tankage.of(spaces, ship.arrangement.tanks, condition.items)
        unknown = frozenset() if condition.empty_tanks else tankage.of_unknown_contents
        stages = [
            stage
            for each in damages
            for way in _with_whole_tanks(each, tankage)
            for stage in _stages(way, spaces, rule_set, count)
        ]
        if opened := sorted(unknown & {number for stage in stages for number in stage.spaces}):
            names = quoted([spaces.each[number] for number in opened])
            text = f"the contents of {names} are not known, so a damage there can only fail"
            warnings.append(Assumption("condition.tanks", f"{rule_set.id}: {text}"))
        empty = tankage.taken_as_empty({n for stage in stages for n in stage.spaces} - unknown)
        if empty and not condition.empty_tanks:
            text = f"no filling is given for {quoted(empty)}, so nothing spills there"
            warnings.append(Assumption("condition.tanks", f"{rule_set.id}: {text}"))
        unsure = attrs.evolve(rule_set, provisos=partial(_without_contents, rule_set))
        if len(stages) > MOST_DAMAGES:
            raise InputError(
                f"{rule_set.id} has more than {MOST_DAMAGES:,} damages and stages; join small "
                "compartments, or list the cases as [[damage]]"
            )
        for stage in stages:
            # With other permeabilities it floats otherwise, and so needs a name of its own.
            is_other = named.setdefault(stage.name, stage) != stage
            name = f"{stage.name}, by {rule_set.id}" if is_other else stage.name
            judged_by = unsure if unknown & stage.spaces else rule_set
            plan[attrs.evolve(stage, name=name)].append((judged_by, inputs))
    return plan, settled, [*unassigned_warnings(spaces_of(ship)), *warnings] if plan else []


def _without_contents(rule_set: DamageRules, ship: Afloat) -> tuple[Proviso, ...]:
    return (*rule_set.provisos(ship), lacking(_CONTENTS_UNKNOWN))


def _with_whole_tanks(damage: Damage, tankage: Tankage) -> Iterator[Damage]:
    """Yield the damage, and each lesser one in which tanks inside its spaces are not breached.

    Of many tanks, those are tried together which lie on one side of the ship.
    """
    yield damage
    inner = tankage.inner_tanks(tankage.spaces.with_connected(damage.spaces))
    if len(inner) <= _FEW_TANKS:
        choices = [c for n in range(len(inner)) for c in itertools.combinations(inner, n + 1)]
    else:
        centres = {item.name: item.figures["tcg"] for item in tankage.items}
        centres |= {name: shape.body.centre[1] for name, shape in tankage.shapes.items()}
        on_a_side = [[n for n in inner if side * centres[n] > 1e-3] for side in (1, -1)]
        but_a_side = [[n for n in inner if n not in each] for each in on_a_side]
        choices = list(dict.fromkeys(map(tuple, filter(None, [inner, *on_a_side, *but_a_side]))))
    for whole in choices:
        name = f"{damage.name}, with {' and '.join(whole)} not breached"
        yield attrs.evolve(damage, name=name, whole_tanks=frozenset(whole))


def _stages(damage: Damage, spaces: Spaces, rule_set: DamageRules, count: int) -> Iterator[Damage]:
    """Yield the final state, and each on the way to it as the water spreads through the ducts."""

    def state(words: str, flooded: frozenset[int], **stage: Any) -> Damage:
        shares = tuple((n, rule_set.permeability(spaces.each[n])) for n in sorted(flooded))
        return attrs.evolve(damage, name=damage.name + words, permeabilities=shares, **stage)

    def shares(count: int) -> list[float]:
        return [stage / (count + 1) for stage in range(1, count + 1)]

    first, *_ = steps = spaces.spread_from(damage.spaces)
    yield state("", steps[-1])
    for number, (before, after) in enumerate(itertools.pairwise(steps)):
        names = " + ".join(spaces.names(after - before))
        yield state(f", before cross-flooding{f' of {names}' * bool(number)}", before)
        for share in shares(max(count, CROSS_FLOODING_STAGES)):
            words = f", {names} {share:.0%} cross-flooded"
            yield state(words, after, progress=share, already=before)
    for share in shares(count):
        yield state(f", {share:.0%} flooded", first, progress=share)
