"""Which free surfaces of a condition's tanks count, taking all of its tanks together.

For each consumable, the greatest free surface of one centreline tank or one pair of wing tanks
counts whatever they hold. They are the ones with most effect.
"""

from collections.abc import Iterator, Mapping, Sequence

import attrs
import numpy as np

from righting.engine.assumptions import Assumption, Note, warned_of
from righting.ship_models.weights.free_surface import (
    CONSUMABLES,
    STATED,
    WITHOUT_KIND,
    TankKind,
    is_nominally_full,
    rule_of_consumable,
    rule_of_kind,
)
from righting.ship_models.weights.item import Item
from righting.ship_models.weights.tank import Tank, TankLiquid

# In t/m³, for an empty tank whose liquid has no density anywhere. No consumable is denser.
_FRESH_WATER = 1.0
# As a share of a tank's size: how far off the centreline its centre may be.
_CENTRAL = 0.05


def with_free_surfaces(
    items: Sequence[Item], tanks: Mapping[str, Tank], greatest_if_slack: bool
) -> tuple[list[Item], list[Note]]:
    """Return the items with the free surfaces that count, and the notes on their tanks."""
    found, notes = list(items), list[Note]()
    for place, item in enumerate(items):
        if not isinstance(liquid := item.tank, TankLiquid):
            continue
        notes += _of_filling(item, liquid)
        by_rule = rule_of_kind(liquid.tank.kind, greatest_if_slack)
        if liquid.rule not in (by_rule, *STATED.values()):
            found[place] = _refilled(item, attrs.evolve(liquid, rule=by_rule))
    found, chosen = _with_consumables_slack(found, tanks)
    return found, [*notes, *chosen]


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
    elif liquid.rule == STATED["none"]:
        text = f'tank "{item.name}" has no free surface, as is stated'
        yield Assumption("condition.tanks.free_surface", text)


def _refilled(item: Item, liquid: TankLiquid) -> Item:
    return attrs.evolve(liquid.holding(item.figures["mass"]), uncertainty=item.uncertainty)


def _with_consumables_slack(
    items: Sequence[Item], tanks: Mapping[str, Tank]
) -> tuple[list[Item], list[Note]]:
    """Return the items with the chosen tanks given their greatest free surface, and say which.

    A chosen tank that the condition leaves out is added, empty.
    """
    found, assumptions = list(items), list[Note]()
    places = {item.name: n for n, item in enumerate(items) if item.tank}
    for kind in CONSUMABLES:
        own = [tank for tank in tanks.values() if tank.kind is kind]
        filled = {name: items[n] for name, n in places.items()}
        chosen = _chosen(own, filled, kind)
        aboard = [filled[tank.name].tank for tank in own if tank.name in filled]
        if chosen and aboard and all(each and each.rule in STATED.values() for each in aboard):
            # The user has chosen for this consumable, as a booklet does.
            names = " and ".join(f'"{each.tank.name}"' for each in chosen)
            text = f"the free surfaces of {kind} are as stated, though {names} would have more"
            stated = (
                filled[t.name].figures["free_surface_moment"] for t in own if t.name in filled
            )
            if sum(map(_greatest_moment, chosen)) > sum(stated):
                assumptions += warned_of("condition.tanks.free_surface", text)
            continue
        for liquid in chosen:
            if (place := places.get(liquid.tank.name)) is None:
                found.append(liquid.holding(0.0))
            else:
                found[place] = _refilled(items[place], liquid)
        if chosen:
            names = " and ".join(f'"{each.tank.name}"' for each in chosen)
            text = f"for {kind}, the greatest free surface of {names} counts at any filling"
            assumptions.append(Assumption("condition.tanks.free_surface", text))
    return found, assumptions


def _chosen(tanks: Sequence[Tank], filled: Mapping[str, Item], kind: TankKind) -> list[TankLiquid]:
    """Return those with most effect, less any whose free surface is stated."""
    aboard = {t.name: liquid for t in tanks if t.name in filled and (liquid := filled[t.name].tank)}
    stated = {name: each.rule for name, each in aboard.items() if each.rule in STATED.values()}
    known = [each.density for each in aboard.values()] + [t.density for t in tanks if t.density]

    def as_chosen(tank: Tank) -> TankLiquid:
        density = aboard[tank.name].density if tank.name in aboard else tank.density
        return TankLiquid(
            tank, density or max(known, default=_FRESH_WATER), rule_of_consumable(kind)
        )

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
    """Yield each tank with its partner: the one it names, or else that at its mirror image."""
    centres = {t.name: t.space.holding(t.space.capacity).centre for t in tanks}
    for tank in tanks:
        named = [t for t in tanks if tank.pair == t.name or t.pair == tank.name]
        size, (x, y, z) = np.cbrt(tank.space.capacity), centres[tank.name]
        opposite = {
            t.name: float(np.linalg.norm(centres[t.name] - (x, -y, z)))
            for t in tanks
            if not t.pair and min(-centres[t.name][1] * np.sign(y), abs(y)) > _CENTRAL * size
        }
        nearest = min(opposite, key=opposite.__getitem__, default=None)
        if not named and nearest is not None and opposite[nearest] < size:
            named = [t for t in tanks if t.name == nearest]
        yield [tank, *named]
