"""A condition after damage: what it has lost and taken in, and how it floats."""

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


def damaged(intact: Floated, damage: Damage) -> Floated:
    """Float a condition after a damage. Raises `CannotFloat` if the ship sinks or plunges.

    When flooding is complete the spaces are lost buoyancy, at constant displacement. Before that
    those that are filling hold a share of their final water, as an added weight with one surface.
    """
    arrangement = intact.ship.arrangement
    assert arrangement.spaces is not None
    tankage = Tankage.of(arrangement.spaces, arrangement.tanks, intact.datum.condition.items)
    shares, whole = dict(damage.permeabilities), damage.whole_tanks
    hull, lost = tankage.flooded(shares, whole), tankage.spilt(damage.spaces, whole)
    kept = [item for item in tankage.items if all(item is not other for other in lost)]

    def floated(by: Hull, added: list[Item]) -> Floated:
        marks = ListedMarks.of(arrangement.marks(by, damage.spaces))
        return intact.after_damage(FloatingHull(marks, liquids_of([*kept, *added])), lost, added)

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
    before, filling = hull.intact, hull
    if damage.already:
        before = tankage.flooded({n: shares.pop(n) for n in sorted(damage.already)}, whole)
        filling = tankage.flooded(shares, whole)
    displacement, gravity = float(loading.displacement[0]), gravity_of(loading)[0]
    water = flood_water(hull, filling, displacement, gravity, heel or 0.0)
    if not water > TRICKLE * displacement:
        return final
    return floated(before, [water_in(filling, damage.progress * water)])


def flood_water(
    hull: Flooded, filling: Flooded, displacement: float, gravity: Floats, heel: float
) -> float:
    """Return the volume of water in the spaces of `filling`, where `hull` floats at a heel."""
    row = hull.sweep(displacement, gravity, np.array([heel]))[0]
    return kernel.cut(filling.inside.mesh, heel, row[kernel.PITCH], row[kernel.LEVEL])[0]


def water_in(hull: Flooded, volume: float) -> Item:
    """So much sea water in the flooded spaces, with one surface."""
    inside, density = hull.inside, hull.water_density
    wetted = inside.below(inside.height_holding(volume))
    moment = density * max(float(np.nan_to_num(wetted.transverse_inertia)), 1e-12)
    figures = dict(zip(CENTRE, wetted.centre, strict=True))
    figures |= {"mass": density * volume, "free_surface_moment": moment}
    liquid = Liquid(inside, volume, density, wetted.centre, moment)
    return item_of("Flood water", figures, liquid=liquid)
