"""Which free surfaces of a condition's tanks count, taking all of its tanks together.

For each consumable, the greatest free surface of one centreline tank or one pair of wing tanks
counts whatever they hold. They are the ones with most effect.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence

import attrs
import numpy as np

from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.errors import InputError, located
from righting.ship_models.weights.free_surface import (
    CONSUMABLES,
    STATED,
    WITHOUT_KIND,
    FreeSurface,
    TankKind,
    is_nominally_full,
    rule_of_consumable,
    rule_of_kind,
)
from righting.ship_models.weights.item import Item
from righting.ship_models.weights.tank import SoundingTable, Tank, TankLiquid

# In t/m³, for an empty tank whose liquid has no density anywhere. No consumable is denser.
_FRESH_WATER = 1.0
# As a share of a tank's size: how far off the centreline its centre may be, and how far off it must
# be for a wing tank with no mirror image.
_CENTRAL, _IN_THE_WING = 0.05, 0.15
# A tank at another's mirror image is its twin if it has at least this share of its capacity.
_TWIN = 0.75


def with_free_surfaces(
    items: Sequence[Item], tanks: Mapping[str, Tank], greatest_if_slack: bool
) -> tuple[list[Item], list[Note]]:
    """Return the items with the free surfaces that count, and the notes on their tanks."""
    liquids = {}
    for liquid in liquids_in(items):
        if liquid.rule not in STATED.values():
            liquid = attrs.evolve(liquid, rule=rule_of_kind(liquid.tank.kind, greatest_if_slack))
        liquids[liquid.tank.name] = liquid
    chosen, of_choice = _consumables_slack(items, liquids, tanks)
    found, notes = list(items), list[Note]()
    for place, item in enumerate(items):
        if isinstance(item.tank, TankLiquid):
            liquid = chosen.pop(name := item.tank.tank.name, liquids[name])
            if liquid.rule != item.tank.rule:
                found[place] = item.refilled(liquid, item.figures["mass"])
            notes += _of_filling(found[place], liquid)
    # A chosen tank that the condition leaves out is added, empty.
    return [*found, *(liquid.holding(0.0) for liquid in chosen.values())], [*notes, *of_choice]


def liquids_in(items: Sequence[Item]) -> list[TankLiquid]:
    return [item.tank for item in items if isinstance(item.tank, TankLiquid)]


def as_changed(before: Sequence[Item], items: Sequence[Item]) -> list[Item]:
    """Return items that have taken the place of others, each tank refilled as it now asks.

    A tank that was stated to have its greatest free surface keeps it, even if it is left out.
    """
    greatest = {e.tank.name: e for e in liquids_in(before) if e.rule == STATED["greatest"]}
    filled, unchanged = set[str](), set(map(id, before))
    # An empty tank that was listed only for its free surface gives way to a filling of it.
    new = {each.tank.name for each in liquids_in([e for e in items if id(e) not in unchanged])}
    items = [e for e in items if not (id(e) in unchanged and e.filling == 0 and e.name in new)]
    found = list(items)
    for place, item in enumerate(items):
        if not isinstance(liquid := item.tank, TankLiquid):
            continue
        if (name := liquid.tank.name) in filled:
            raise InputError(f'tank "{name}" is filled twice', place="items")
        filled.add(name)
        if name in greatest and liquid.rule not in STATED.values():
            liquid = attrs.evolve(liquid, rule=STATED["greatest"])
        if id(item) not in unchanged:
            with located(None, f'tank "{name}"'):
                found[place] = item.refilled(liquid, liquid.mass_of(item))
    emptied = (liquid for name, liquid in greatest.items() if name not in filled)
    return [*found, *(liquid.holding(0.0) for liquid in emptied)]


def _of_filling(item: Item, liquid: TankLiquid) -> Iterator[Note]:
    share = item.figures["mass"] / liquid.density / liquid.tank.space.capacity
    if share > 1 + 1e-6:
        yield f'tank "{item.name}" is filled to {share:.2%}, and is taken as full'
    if liquid.rule is WITHOUT_KIND and is_nominally_full(share):
        yield (
            f'tank "{item.name}" is nominally full and has no "kind", so only its actual free '
            "surface counts; the rules may ask for its greatest, or for none"
        )
    if liquid.rule is WITHOUT_KIND:
        yield Assumption("tank.kind", "a tank with no kind has the free surface of its filling")
    elif liquid.rule == STATED["none"] and item.free_surface is FreeSurface.NONE:
        text = f'tank "{item.name}" has no free surface, as is stated'
        yield Assumption("condition.tanks.free_surface", text)
    if item.free_surface is FreeSurface.STATED:
        text = f'tank "{item.name}" has the free surface that its loading sheet gives or may mean, '
        yield Assumption("condition.loading", text + "which is more than that of its filling")
    yield from _of_table(item, liquid)


def _of_table(item: Item, liquid: TankLiquid) -> Iterator[Note]:
    """Yield a warning where the end of a sounding table bears on this filling."""
    tank, share = liquid.tank, item.filling or 0.0
    if share > tank.known_share + 1e-6:
        text = f'the table of tank "{item.name}" ends at {tank.known_share:.1%}, and is continued'
        yield from warned_of("tank.table", text)
    may_be_slack = isinstance(tank.space, SoundingTable) and tank.space.may_stop_short
    is_dropped = item.free_surface is FreeSurface.NONE and liquid.rule != STATED["none"]
    if may_be_slack and share and is_dropped:
        yield from warned_of(
            "tank.table",
            f'tank "{item.name}" is taken as nominally full, though the last row of its table '
            'still has a free surface; a column "fill [%]" would say how full that row is',
        )


def _consumables_slack(
    items: Sequence[Item], liquids: Mapping[str, TankLiquid], tanks: Mapping[str, Tank]
) -> tuple[dict[str, TankLiquid], list[Note]]:
    """Return the liquids that are chosen to have their greatest free surface, and say which."""
    found, notes = dict[str, TankLiquid](), list[Note]()
    for kind in CONSUMABLES:
        own = [tank for tank in tanks.values() if tank.kind is kind]
        aboard = {name: each for name, each in liquids.items() if each.tank.kind is kind}
        if not (chosen := _chosen(own, aboard, kind)):
            continue
        names = " and ".join(f'"{each.tank.name}"' for each in chosen)
        if aboard and all(each.rule in STATED.values() for each in aboard.values()):
            # The user has chosen for this consumable, as a booklet does.
            text = f"the free surfaces of {kind} are as stated, though {names} would have more"
            stated = (i.figures["free_surface_moment"] for i in items if i.tank in aboard.values())
            if sum(map(_greatest_moment, chosen)) > sum(stated):
                notes += warned_of("condition.tanks.free_surface", text)
            continue
        found |= {each.tank.name: each for each in chosen}
        text = f"for {kind}, the greatest free surface of {names} counts at any filling"
        notes.append(Assumption("condition.tanks.free_surface", text))
    return found, notes


def _chosen(
    tanks: Sequence[Tank], aboard: Mapping[str, TankLiquid], kind: TankKind
) -> list[TankLiquid]:
    """Return those with most effect, less any whose free surface is stated."""
    stated = {name: each.rule for name, each in aboard.items() if each.rule in STATED.values()}
    known = [each.density for each in aboard.values()] + [t.density for t in tanks if t.density]

    def as_chosen(tank: Tank) -> TankLiquid:
        rule = rule_of_consumable(kind)
        if tank.name in aboard:
            return attrs.evolve(aboard[tank.name], rule=rule)
        return TankLiquid(tank, tank.density or max(known, default=_FRESH_WATER), rule)

    def effect(group: Sequence[TankLiquid]) -> float:
        return sum(map(_greatest_moment, group))

    greatest = STATED["greatest"]
    groups = [
        [as_chosen(tank) for tank in group if stated.get(tank.name, greatest) == greatest]
        for group in _pairs_and_singles(tanks)
    ]
    return [each for each in max(groups, key=effect, default=[]) if each.tank.name not in stated]


def _greatest_moment(liquid: TankLiquid) -> float:
    return liquid.density * liquid.tank.space.greatest_inertia


def _pairs_and_singles(tanks: Sequence[Tank]) -> Iterator[list[Tank]]:
    """Yield each tank with its partner: the one it names, or else that at its mirror image.

    Wing tanks may be staggered or unequal. So one that has no twin may be the partner of any
    other such tank on the other side, however far along the ship.
    """
    centres = {t.name: t.space.holding(t.space.capacity).centre for t in tanks}
    wings: list[Tank] = []
    for tank in tanks:
        named = [t for t in tanks if tank.pair == t.name or t.pair == tank.name]
        size, (x, y, z) = np.cbrt(tank.space.capacity), centres[tank.name]
        opposite = {
            t: float(np.linalg.norm(centres[t.name] - (x, -y, z)))
            for t in tanks
            if not t.pair and min(-centres[t.name][1] * np.sign(y), abs(y)) > _CENTRAL * size
        }
        mirrored = [t for t in sorted(opposite, key=opposite.__getitem__) if opposite[t] < size]
        yield [tank, *(named or mirrored[:1])]
        is_twin = (_TWIN < t.space.capacity / tank.space.capacity < 1 / _TWIN for t in mirrored[:1])
        if not named and not any(is_twin) and abs(y) > _IN_THE_WING * size:
            wings.append(tank)
    for one, other in itertools.combinations(wings, 2):
        if centres[one.name][1] * centres[other.name][1] < 0:
            yield [one, other]
