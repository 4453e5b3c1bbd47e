"""A condition after damage: what it has lost and taken in, and how it floats."""

from collections.abc import Collection, Sequence

import numpy as np

from righting.engine.arrays import Floats
from righting.ship_models.damage.flooded import Flooded
from righting.ship_models.damage.layout.spaces import Damage
from righting.ship_models.damage.layout.tankage import Tankage
from righting.ship_models.damage.listed_marks import ListedMarks
from righting.ship_models.floated import Floated
from righting.ship_models.hull import kernel
from righting.ship_models.hull.floating import FloatingHull
from righting.ship_models.hull.flotation import gravity_of
from righting.ship_models.hull.hull import Hull
from righting.ship_models.weights.item import CENTRE, Item, item_of, liquids_of
from righting.ship_models.weights.liquids import Liquid

# Less flood water than this share of the displacement makes no stage of its own.
TRICKLE = 1e-6
_MOST_KEPT = 8
_NEARLY_FULL = 0.999


def damaged(intact: Floated, damage: Damage) -> Floated:
    """Float a condition after a damage. Raises `CannotFloat` if the ship sinks or plunges.

    When flooding is complete the spaces are lost buoyancy, at constant displacement. Before that
    those that are filling hold an added weight: a share of their final water, and the rest of any
    liquid that they lose.
    """
    arrangement = intact.ship.arrangement
    assert arrangement.spaces is not None
    tankage = Tankage.of(arrangement.spaces, arrangement.tanks, intact.datum.condition.items)
    shares, whole = dict(damage.permeabilities), damage.whole_tanks
    hull, lost = tankage.flooded(shares, whole), tankage.spilt(damage.spaces, whole)
    kept = [item for item in tankage.items if all(item is not other for other in lost)]

    def floated(by: Hull, added: list[Item], sea_water: float = 0.0) -> Floated:
        marks = ListedMarks.of(arrangement.marks(by, damage.spaces))
        return intact.after_damage(
            FloatingHull(marks, liquids_of([*kept, *added])), lost, added, sea_water
        )

    # The stages of one damage come in turn, and share its final state.
    complete = damage.permeabilities, whole
    if (final := intact.lately_damaged.get(complete)) is None:
        if len(intact.lately_damaged) >= _MOST_KEPT:
            intact.lately_damaged.clear()
        final = intact.lately_damaged[complete] = floated(hull, [])
    if damage.progress == 1:
        return final
    loading = final.loading({})
    heel = final.afloat(final.flotation.buoyancy, {}).heel_at_rest
    displacement, gravity = float(loading.displacement[0]), gravity_of(loading)[0]

    def only(numbers: Collection[int]) -> Flooded:
        return tankage.flooded({number: shares[number] for number in sorted(numbers)}, whole)

    # A space that is losing a liquid has a surface of its own, and the others share one.
    filling, contents, from_sea = damage.spaces - damage.already, [], 0.0
    losing = {n: own for n in sorted(filling) if (own := tankage.spilt({n}, whole))}
    for numbers, liquids in (*(({n}, own) for n, own in losing.items()), (filling - {*losing}, [])):
        if numbers and (spaces := only(numbers)).inside.volume > 0:
            water = flood_water(hull, spaces, displacement, gravity, heel or 0.0)
            if liquids or water > TRICKLE * displacement:
                contents.append(_part_way(tankage, spaces, water, liquids, damage.progress))
                from_sea += damage.progress * water * spaces.water_density
    if not contents:
        return final
    return floated(only(damage.already) if damage.already else hull.intact, contents, from_sea)


def _part_way(
    tankage: Tankage, spaces: Flooded, water: float, liquids: Sequence[Item], progress: float
) -> Item:
    """Return the contents when this share of the water has come in, and of the liquids gone out.

    They are taken as one liquid of their mean density, as in MSC.1/Circ.1461, part 1, 9.3.
    """
    masses = [(1 - progress) * each.figures["mass"] for each in liquids]
    densities = [tankage.density_of(each) for each in liquids]
    volume = progress * water + float(np.divide(masses, densities).sum())
    volume = min(volume, _NEARLY_FULL * spaces.inside.volume) if liquids else volume
    mass = progress * water * spaces.water_density + sum(masses)
    return water_in(spaces, volume, mass / volume)


def flood_water(
    hull: Flooded, filling: Flooded, displacement: float, gravity: Floats, heel: float
) -> float:
    """Return the volume of water in the spaces of `filling`, where `hull` floats at a heel."""
    row = hull.sweep(displacement, gravity, np.array([heel]))[0]
    return kernel.cut(filling.inside.mesh, heel, row[kernel.PITCH], row[kernel.LEVEL])[0]


def water_in(hull: Flooded, volume: float, density: float | None = None) -> Item:
    """So much sea water, or liquid of another density, in the flooded spaces with one surface."""
    inside, density = hull.inside, density or hull.water_density
    wetted = inside.below(inside.height_holding(volume))
    moment = density * max(float(np.nan_to_num(wetted.transverse_inertia)), 1e-12)
    figures = dict(zip(CENTRE, wetted.centre, strict=True))
    figures |= {"mass": density * volume, "free_surface_moment": moment}
    liquid = Liquid(inside, volume, density, wetted.centre, moment)
    return item_of("Flood water", figures, liquid=liquid)
