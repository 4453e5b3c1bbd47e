"""Which damages, and which stages of each, a condition is judged after."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from righting.engine.assumptions import Assumption, Note, prefixed, warned_of
from righting.engine.comparison import Proviso, lacking
from righting.engine.errors import InputError
from righting.engine.rules import MissingInput, NotApplicable
from righting.engine.units import radian
from righting.engine.verdict import Status
from righting.rules.checking.case import Case
from righting.rules.damage.cases import (
    MOST_DAMAGES,
    quoted,
    unassigned_notes,
    unreached_notes,
)
from righting.rules.damage.criteria import NOT_A_TABLE, spaces_of
from righting.rules.kinds import DamageRules
from righting.ship_models.afloat import Afloat
from righting.ship_models.condition import Condition
from righting.ship_models.damage.layout.spaces import CROSS_FLOODING_STAGES, Damage, Spaces
from righting.ship_models.damage.layout.tankage import Tankage
from righting.ship_models.floated import Floated

Sets = list[tuple[DamageRules, Any]]
"""Each with its inputs."""
# Up to so many tanks inside the flooded spaces, every choice of them is tried unbreached.
_FEW_TANKS = 3
# In metres: a tank whose centre is nearer than this to the centreline is on it.
_ON_THE_CENTRELINE = 1e-3
# What rounding may take off a stated flooding angle, and the angle from which it limits nothing.
_ANGLE_ROUNDING, _ON_ITS_SIDE = math.radians(0.5), math.pi / 2
_CONTENTS_UNKNOWN = (
    "a breached tank loses its contents, and the condition does not give them; fill its "
    '[[tank]]s in "tanks", or set "empty_tanks = true"'
)
_ANGLE_UNKNOWN = Assumption(
    "opening",
    'the stated "flooding_angle" is that of the intact ship, and may be less after damage; add '
    "the [[opening]] that gives it",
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
    notes: list[Note] = []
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
        own: list[Note] = []
        if any(each not in ship.damages for each in damages):
            own += unreached_notes(spaces, damages)
        if not count:
            text = "the breached spaces fill at once, with no stages on the way"
            own.append(Assumption(f"rule.{rule_set.inputs_of}.stages", text))
        tanks, draught = ship.arrangement.tanks, intact.floated.datum.dimensions.draught
        tankage = Tankage.of(spaces, tanks, condition.items, rule_set.is_tanker(inputs))
        stages = [
            stage
            for each in damages
            for way in _with_whole_tanks(each, tankage, draught)
            for stage in _stages(way, spaces, rule_set, count)
        ]
        unknown = frozenset() if condition.empty_tanks else tankage.of_unknown_contents
        if not condition.empty_tanks:
            own += _of_contents(tankage, {number for each in stages for number in each.spaces})
        own += _of_inner_tanks(tankage, damages)
        gaps = _gaps(intact.floated, rule_set, inputs)
        notes += [prefixed(f"{rule_set.id}: ", note) for note in (*own, *gaps)]
        sure = _lacking(rule_set, [each.text for each in gaps])
        unsure = _lacking(sure, [_CONTENTS_UNKNOWN])
        if len(stages) > MOST_DAMAGES:
            raise InputError(
                f"{rule_set.id} has more than {MOST_DAMAGES:,} damages and stages; join small "
                "compartments, or list the cases as [[damage]]"
            )
        for stage in stages:
            # With other permeabilities it floats otherwise, and so needs a name of its own.
            is_other = named.setdefault(stage.name, stage) != stage
            name = f"{stage.name}, by {rule_set.id}" if is_other else stage.name
            judged_by = unsure if unknown & stage.spaces else sure
            plan[attrs.evolve(stage, name=name)].append((judged_by, inputs))
    return plan, settled, [*unassigned_notes(spaces_of(ship)), *notes] if plan else []


def _lacking(rule_set: DamageRules, missing: Sequence[str]) -> DamageRules:
    """Return the set as one that can fail but not pass, if anything is missing."""
    if not missing:
        return rule_set
    return attrs.evolve(rule_set, provisos=partial(_provisos_lacking, rule_set, missing))


def _provisos_lacking(
    rule_set: DamageRules, missing: Sequence[str], ship: Afloat
) -> tuple[Proviso, ...]:
    return (*rule_set.provisos(ship), *map(lacking, missing))


def _gaps(intact: Floated, rule_set: DamageRules, inputs: Any) -> list[Assumption]:
    """Return what bars a pass after every damage."""
    ship = intact.ship
    naming = [each for each in ship.conditions if rule_set.id in (*ship.rules, *each.rules)]
    found = rule_set.gaps(ship, [intact.datum.condition, *naming], inputs) if naming else ()
    return [*found, *[_ANGLE_UNKNOWN] * _lacks_its_opening(intact)]


def _lacks_its_opening(intact: Floated) -> bool:
    """Return whether a flooding angle is stated that no listed opening accounts for.

    The angle may be borrowed from a heavier condition, as it is on a limit curve.
    """
    ship, stated = intact.ship, intact.datum.condition.flooding_angle
    if stated is None or (angle := stated.m_as(radian)) >= _ON_ITS_SIDE:
        return False
    if not ship.arrangement.open_while():
        return True
    alike = (c for c in ship.conditions if c.flooding_angle == stated and c.gz is None)
    floated = itertools.chain([intact], (Floated.of(ship, each) for each in alike))
    found = (each.datum.buoyancy.flooding_angle for each in floated)
    return not any(each is not None and each.min() <= angle + _ANGLE_ROUNDING for each in found)


def _of_contents(tankage: Tankage, opened: set[int]) -> Iterator[Note]:
    """Yield what is assumed of the liquids in the spaces that any damage opens."""
    spaces, unknown = tankage.spaces, tankage.of_unknown_contents
    if names := quoted([spaces.each[number] for number in sorted(unknown & opened)]):
        text = f"the contents of {names} are not known, so a damage there can only fail"
        yield Assumption("condition.tanks", text)
    if names := quoted(tankage.taken_as_empty(opened - unknown)):
        text = f"no filling is given for {names}, so nothing spills there"
        yield Assumption("condition.tanks", text)
    if tankage.is_tanker and not tankage.for_liquids:
        text = "the rules are for a tanker, but no compartment is for liquids, so nothing spills"
        yield from warned_of("compartment.use", text)


def _of_inner_tanks(tankage: Tankage, damages: Sequence[Damage]) -> Iterator[Note]:
    spaces = tankage.spaces
    by_damage = [tankage.inner_tanks(spaces.with_connected(each.spaces)) for each in damages]
    if crowded := {tankage.homes[n] for each in by_damage if len(each) > _FEW_TANKS for n in each}:
        names = quoted([spaces.each[number] for number in sorted(crowded)])
        text = (
            f"of the tanks inside {names}, only the choices that sink, heel or raise G most are "
            "tried unbreached, and not every combination"
        )
        yield from warned_of("compartment", text)
    if tables := sorted({name for each in by_damage for name in each} - tankage.shapes.keys()):
        text = f"a tank with only a table gives no buoyancy when unbreached: {', '.join(tables)}"
        yield Assumption("compartment", text)


def _with_whole_tanks(damage: Damage, tankage: Tankage, draught: float) -> Iterator[Damage]:
    """Yield the damage, and each lesser one in which tanks inside its spaces are not breached."""
    yield damage
    inner = tankage.inner_tanks(tankage.spaces.with_connected(damage.spaces))
    if len(inner) <= _FEW_TANKS:
        choices = [c for n in range(len(inner)) for c in itertools.combinations(inner, n + 1)]
    else:
        choices = _worst_choices(tankage, inner, draught)
    for whole in choices:
        name = f"{damage.name}, with {' and '.join(whole)} not breached"
        yield attrs.evolve(damage, name=name, whole_tanks=frozenset(whole))


def _worst_choices(tankage: Tankage, inner: list[str], draught: float) -> list[tuple[str, ...]]:
    """Return the choices of many tanks that are tried unbreached.

    The tanks' effects add up, to first order. So the ship sinks, heels or loses GM most when just
    those are breached which each have that effect. The sides are also tried by themselves.
    """
    centres = {item.name: item.figures["tcg"] for item in tankage.items}
    centres |= {name: shape.body.centre[1] for name, shape in tankage.shapes.items()}
    across = np.array([centres[name] for name in inner])
    mass, _, to_port, up = np.transpose([tankage.added_by_breach(name, draught) for name in inner])
    choices = [np.ones(len(inner), dtype=np.bool_), mass < 0, mass > 0, up < draught * mass]
    for side in (1, -1):
        is_there = side * across > _ON_THE_CENTRELINE
        lifts_it = np.where(np.abs(across) > _ON_THE_CENTRELINE, side * to_port, mass) < 0
        choices += [is_there, ~is_there, lifts_it]
    found = (tuple(itertools.compress(inner, whole)) for whole in choices)
    return list(dict.fromkeys(filter(None, found)))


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
