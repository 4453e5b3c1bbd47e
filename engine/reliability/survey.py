"""A first look along rays from the origin, which tells each search where to start.

FORM from the origin alone is blind where the gradient vanishes, and stops at whichever boundary
it meets first.
"""

import math

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats, Indices
from righting.engine.reliability.limit_state import LimitState
from righting.engine.reliability.search import (
    DesignPoint,
    Lowest,
    Search,
    boundary_on_ray,
    design_point,
    length,
    lowest_on_sphere,
)

GREATEST_BETA = 8.0
"""Beyond ± this, β is given as a bound: pf is then within 1e-15 of 0 or 1."""
HORIZON = 8.4
"""How far searches look. What lies beyond cannot add up to the probability of GREATEST_BETA."""

_RADII = (0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.5, HORIZON)


@frozen(eq=False)
class Survey:
    directions: Floats
    radii: Floats
    """Starting with 0."""
    values: Floats
    """By radius, direction and mode."""
    twin: Indices
    """For each mode, the first that has the same margins everywhere."""

    def is_safe_at_origin(self, mode: int) -> bool:
        return bool(self.values[0, 0, mode] >= 0)

    def varies(self, mode: int) -> bool:
        values = self.values[:, :, mode]
        return not np.allclose(values, values[0, 0], rtol=1e-12, atol=1e-13)

    def find_lowest(self, mode: int, radius: float) -> Search[Lowest]:
        """The least margin on the sphere whose radius the survey was made for."""
        values = self.values[np.searchsorted(self.radii, radius), :, mode]
        return lowest_on_sphere(radius * self.directions[values.argmin()])

    def find_design_point(self, mode: int) -> Search[DesignPoint | None]:
        """The nearest point at which the verdict changes; None if there is none in sight."""
        safe = self.is_safe_at_origin(mode)
        values = self.values[:, :, mode]
        changed = (values >= 0) != safe
        if changed.any():
            start, beyond = self._nearest_change(values, changed.argmax(axis=0))
        elif self.varies(mode):
            sign = 1.0 if safe else -1.0
            best = HORIZON * self.directions[(sign * values[-1]).argmin()]
            lowest = yield from lowest_on_sphere(best, sign, until_sign_is_clear=True)
            if (lowest.margin >= 0) == safe:
                return None
            start = beyond = lowest.point
        else:
            return None
        found = yield from design_point(start)
        # FORM is wrong if a known point of the other verdict is nearer, or if β's sign is not
        # the origin's, as on the far side of a failure region.
        nearest = found is not None and abs(found.beta) <= length(beyond) + 1e-3
        if found and nearest and (abs(found.beta) < 1e-3 or (found.beta > 0) == safe):
            return found
        return (yield from boundary_on_ray(beyond, safe))

    def _nearest_change(self, values: Floats, first: Indices) -> tuple[Floats, Floats]:
        """The nearest crossing by interpolation, and the surveyed point just beyond it."""
        rays = np.flatnonzero(first)
        outer = first[rays]
        inside, outside = values[outer - 1, rays], values[outer, rays]
        with np.errstate(invalid="ignore"):
            share = np.nan_to_num(inside / (inside - outside), nan=0.5)
        crossing = self.radii[outer - 1] + share * (self.radii[outer] - self.radii[outer - 1])
        nearest = crossing.argmin()
        direction = self.directions[rays[nearest]]
        return crossing[nearest] * direction, self.radii[outer[nearest]] * direction


def survey(state: LimitState, radius: float, generator: np.random.Generator) -> Survey:
    """Look along the axes, each mode's steepest direction and some random ones.

    `radius` is that of the sphere on which least margins will be wanted.
    """
    axes = np.eye(state.dimension)
    near = state.values(np.vstack([np.zeros(state.dimension), 0.1 * axes, -0.1 * axes]))
    origin, ahead, behind = near[0], *np.split(near[1:], 2)
    with np.errstate(invalid="ignore"):
        steepest = ((behind - ahead) * np.where(origin >= 0, 1, -1)).T
    scattered = generator.standard_normal((6 * state.dimension, state.dimension))
    directions = _distinct(np.vstack([axes, -axes, steepest, scattered]))
    radii = np.unique([0.0, radius, *_RADII])
    points = radii[1:, None, None] * directions
    values = np.empty((len(radii), len(directions), len(origin)))
    values[0] = origin
    values[1:] = state.values(points.reshape(-1, state.dimension)).reshape(values[1:].shape)
    return Survey(directions, radii, values, _twins(values.reshape(-1, len(origin))))


def _distinct(vectors: Floats) -> Floats:
    """Unit vectors, none within 3° of an earlier one."""
    sizes = np.linalg.norm(vectors, axis=1)
    usable = np.isfinite(sizes) & (sizes > 0)
    units = vectors[usable] / sizes[usable, None]
    repeats = np.tril(units @ units.T > math.cos(math.radians(3)), -1).any(axis=1)
    return units[~repeats]


def _twins(values: Floats) -> Indices:
    columns = np.clip(values.T, -1e300, 1e300)
    twin = np.arange(len(columns))
    for mode, column in enumerate(columns):
        # Only modes that agree at the last point are worth comparing in full.
        tolerance = 1e-10 * float(np.ptp(column))
        for other in np.flatnonzero(np.abs(columns[:mode, -1] - column[-1]) <= tolerance):
            if np.abs(columns[other] - column).max() <= tolerance:
                twin[mode] = twin[other]
                break
    return twin
