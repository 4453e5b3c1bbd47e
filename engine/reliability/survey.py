"""A first look along rays from the origin, which tells each search where to start.

FORM from the origin alone is blind where the gradient vanishes, and stops at whichever boundary
it meets first.
"""

import math

import attrs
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
_MOST_STARTS = 64
_APART = math.cos(math.radians(30))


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
        return not np.allclose(values, values[0, 0], rtol=1e-11, atol=0)

    def find_lowest(self, mode: int, radius: float) -> Search[Lowest]:
        """The least margin on the sphere whose radius the survey was made for."""
        values = self.values[np.searchsorted(self.radii, radius), :, mode]
        return lowest_on_sphere(radius * self.directions[values.argmin()])

    def find_design_points(self, mode: int, patient: bool) -> Search[list[DesignPoint]]:
        """The points at which the verdict changes, nearest first; none if none is in sight."""
        safe = self.is_safe_at_origin(mode)
        starts, beyond = self._crossings(mode)
        if not len(starts) and self.varies(mode):
            sign = 1.0 if safe else -1.0
            best = HORIZON * self.directions[(sign * self.values[-1, :, mode]).argmin()]
            lowest = yield from lowest_on_sphere(best, sign, until_sign_is_clear=True)
            if (lowest.margin >= 0) != safe:
                starts = beyond = lowest.point[None]
            elif patient:
                # A region that does not reach the horizon can lie between the rays.
                found = yield from design_point(np.zeros_like(best), patient=False)
                if found and abs(found.beta) < HORIZON and (found.beta > 0) == safe:
                    return [attrs.evolve(found, mode=mode)]
        return (yield from search_from(starts, beyond, mode, safe, [], patient))

    def _crossings(self, mode: int) -> tuple[Floats, Floats]:
        """Each ray's first crossing by interpolation, and the point beyond it; nearest first."""
        values = self.values[:, :, mode]
        first = ((values >= 0) != self.is_safe_at_origin(mode)).argmax(axis=0)
        rays = np.flatnonzero(first)
        outer = first[rays]
        inside, outside = values[outer - 1, rays], values[outer, rays]
        with np.errstate(invalid="ignore"):
            share = np.nan_to_num(inside / (inside - outside), nan=0.5)
        crossing = self.radii[outer - 1] + share * (self.radii[outer] - self.radii[outer - 1])
        order = crossing.argsort()
        directions = self.directions[rays[order]]
        return crossing[order, None] * directions, self.radii[outer[order], None] * directions


def search_from(
    starts: Floats, beyond: Floats, mode: int, safe: bool, known: list[DesignPoint], patient: bool
) -> Search[list[DesignPoint]]:
    """The known points, and those found from each start that no point so far explains.

    `starts` are nearest first, and the verdict has changed at the matching point of `beyond`.
    """
    points, radii = list(known), np.linalg.norm(starts, axis=1)
    waiting = np.ones(len(starts), dtype=np.bool_)
    for point in known:
        waiting &= starts @ point.alpha < point.beta - 0.5
    for _ in range(_MOST_STARTS - len(known) if safe else 1):
        if not waiting.any():
            break
        first = int(waiting.argmax())
        found = attrs.evolve(
            (yield from _search(starts[first], beyond[first], safe, patient)), mode=mode
        )
        if all(length(found.point - point.point) > 0.3 for point in points):
            points.append(found)
        if not (found.converged or patient):
            # A rough margin would stall the next search too, and sampling is the cheaper way.
            break
        waiting &= starts @ found.alpha < found.beta - 0.5
        waiting &= starts @ starts[first] < _APART * radii * radii[first]
        waiting[first] = False
        # In few dimensions a crossing is near its design point, and a far one does not matter.
        nearest = min(abs(point.beta) for point in points)
        waiting &= radii**2 < (nearest + 0.5) ** 2 + 10 + 2 * starts.shape[1]
    return sorted(points, key=lambda point: abs(point.beta))


def _search(start: Floats, beyond: Floats, safe: bool, patient: bool) -> Search[DesignPoint]:
    found = yield from design_point(start, patient)
    # FORM is wrong if a known point of the other verdict is nearer, or if β's sign is not the
    # origin's, as on the far side of a failure region.
    nearest = found is not None and abs(found.beta) <= length(beyond) + 1e-3
    if found and nearest and (abs(found.beta) < 1e-3 or (found.beta > 0) == safe):
        return found
    return (yield from boundary_on_ray(beyond, safe))


def survey(state: LimitState, radius: float, rays: int, generator: np.random.Generator) -> Survey:
    """Look along the axes, each mode's steepest direction and `rays` random ones.

    `radius` is that of the sphere on which least margins will be wanted.
    """
    axes = np.eye(state.dimension)
    near = state.values(np.vstack([np.zeros(state.dimension), 0.1 * axes, -0.1 * axes]))
    origin, ahead, behind = near[0], *np.split(near[1:], 2)
    with np.errstate(invalid="ignore"):
        steepest = ((behind - ahead) * np.where(origin >= 0, 1, -1)).T
    scattered = generator.standard_normal((rays, state.dimension))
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
