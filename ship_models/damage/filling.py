"""The curves of a flooding while its water is still coming in."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from righting.engine.arrays import Floats, Indices
from righting.engine.errors import InputError
from righting.engine.work import in_parallel
from righting.ship_models.arrangement import Arrangement
from righting.ship_models.damage.flooded import Flooded
from righting.ship_models.damage.flooding import TRICKLE, flood_water, water_in
from righting.ship_models.damage.inlets import Inlets
from righting.ship_models.damage.layout.spaces import CROSS_FLOODING_STAGES
from righting.ship_models.damage.layout.symmetry import twins
from righting.ship_models.damage.residual import (
    LOST,
    Flooding,
    Heeled,
    ResidualCurves,
    to_their_lists,
)
from righting.ship_models.hull import kernel
from righting.ship_models.hull.floating import FloatingHull
from righting.ship_models.hull.hull import Hull
from righting.ship_models.hull.marks import Marks
from righting.ship_models.loading import Loading
from righting.ship_models.weights.liquids import Liquid, Liquids


def while_filling(
    arrangement: Arrangement,
    floodings: Sequence[Flooding],
    curves: ResidualCurves,
    numbers: Sequence[int],
    stages: int,
) -> ResidualCurves:
    """For the floodings with these numbers. `curves` are those of them all, when complete."""
    images, rests = twins(arrangement), np.radians(curves.residual(0.0).heel)
    # A flooding and its image were solved as one, so their curves are in the same order.
    keys = [floodings[n].or_its_image(images) for n in numbers]
    distinct = dict(zip(keys, numbers, strict=True))

    def task(flooding: Flooding) -> list[Heeled]:
        own = rests[curves.floodings == distinct[flooding]]
        count = max(stages, CROSS_FLOODING_STAGES) if flooding.already else stages
        return filling(arrangement, flooding, own.tolist(), count)

    solved = dict(zip(distinct, in_parallel(task, list(distinct), "Filling"), strict=True))
    return ResidualCurves.joining([solved[key] for key in keys])


def filling(
    arrangement: Arrangement, flooding: Flooding, rests: Sequence[float], stages: int
) -> list[Heeled]:
    """At evenly spaced shares of the final water: an added weight with one surface.

    `rests` are the heels, in radians, at which the flooding's own curves are at rest.
    """
    assert arrangement.spaces is not None
    flooded = dict(flooding.permeabilities)
    hull = arrangement.spaces.flooded(flooded)
    displacement, gravity = flooding.loading.weight(hull.intact)
    before: Hull = hull.intact
    rest = hull
    if flooding.already:
        before = arrangement.spaces.flooded({n: flooded[n] for n in flooding.already})
        later = {n: share for n, share in flooded.items() if n not in flooding.already}
        rest = arrangement.spaces.flooded(later)
    final = _final_water(hull, rest, displacement, gravity, rests) if rest.inside.volume > 0 else 0
    sweeps: list[Callable[[Floats], Floats]] = [partial(before.sweep, displacement, gravity)]
    if final > TRICKLE * displacement:
        marks = arrangement.marks(before, flooded)
        waters = (water_in(rest, n / (stages + 1) * final).liquid for n in range(1, stages + 1))
        sweeps = [partial(_sweep, marks, each, displacement, gravity) for each in waters]

    def sweep(heels: Floats, spans: Indices) -> Floats:
        rows = np.full((len(sweeps), len(heels), kernel.COLUMNS), np.nan)
        for own, each, (first, end) in zip(rows, sweeps, spans, strict=True):
            if first < end:
                own[first:end] = each(heels[first:end])
        return rows

    inlets, count = Inlets.of(arrangement), len(sweeps)
    try:
        found = to_their_lists(sweep, inlets, [flooded] * count, np.tile(gravity, (count, 1)))
    except InputError:
        # It plunges, or the water finds no steady trim.
        return [LOST]
    return [curve for stage in found for curve in stage]


def _final_water(
    hull: Flooded, filling: Flooded, displacement: float, gravity: Floats, rests: Sequence[float]
) -> float:
    """The greater, if the ship may come to rest on either side."""
    upright = hull.sweep(displacement, gravity, np.zeros(1))[0, kernel.KN] + gravity[1]
    sides = (1, -1) if upright < 0 or len(rests) > 1 else (-1,)
    heels = (side * rest for side, rest in zip(sides, rests, strict=False))
    return max(flood_water(hull, filling, displacement, gravity, heel) for heel in heels)


def _sweep(
    marks: Marks, water: Liquid | None, displacement: float, gravity: Floats, heels: Floats
) -> Floats:
    """KN is the moment of the buoyancy and the water, over the intact displacement."""
    assert water is not None
    mass = water.density * water.volume
    total = displacement + mass
    lcg, tcg, kg = (displacement * gravity + mass * water.centre) / total
    values = {"displacement": total, "lcg": lcg, "tcg": tcg, "kg": kg}
    loading = Loading.of({}, {name: np.array([value]) for name, value in values.items()})
    rows, slosh = FloatingHull(marks, Liquids((water,))).settle(loading, heels)
    assert slosh is not None
    sine, cosine = np.sin(heels), np.cos(heels)
    across, up = mass * water.centre[1], mass * water.centre[2] + water.free_surface_moment
    moment = slosh.gain + across * cosine - up * sine
    slope = slosh.gain_slope - across * sine - up * cosine
    levers = [kernel.KN, kernel.KN_SLOPE]
    rows[:, levers] = (total * rows[:, levers] + np.column_stack([moment, slope])) / displacement
    return rows
