"""Searches in standard normal space: FORM's design point, and the least margin on a sphere.

A search is a generator that yields the points it wants and is sent their margins. Each reads as
a plain loop, while `run_together` serves one step of all of them with a single batch.
"""

import math
from collections.abc import Generator, Sequence
from typing import Any, TypeVar

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.reliability.limit_state import LimitState

Result = TypeVar("Result")
Search = Generator[Floats, Floats, Result]

_DIFFERENCE = 1e-4
_MOST_STEPS = 20
_MOST_SETBACKS = 4
_LONGEST_STEP = 3.0


@frozen(eq=False)
class DesignPoint:
    """A point of the failure boundary, and the half-space α·u > β that stands for failure."""

    beta: float
    alpha: Floats
    converged: bool
    """If not, the point is on the boundary, but a nearer one may lie beside it."""
    slope: float = math.nan
    """The size of the margin's gradient."""
    mode: int = 0

    @property
    def point(self) -> Floats:
        return self.beta * self.alpha


@frozen(eq=False)
class Lowest:
    point: Floats
    margin: float
    converged: bool


def run_together(state: LimitState, searches: Sequence[tuple[int, Search[Any]]]) -> list[Any]:
    """The result of each search, which is given with the mode whose margins it needs."""
    results: list[Any] = [None] * len(searches)
    replies: dict[int, Any] = dict.fromkeys(range(len(searches)))
    while True:
        requests = {}
        for index, reply in replies.items():
            try:
                requests[index] = searches[index][1].send(reply)
            except StopIteration as stop:
                results[index] = stop.value
        if not requests:
            return results
        values = state.values(np.concatenate(list(requests.values())))
        replies, row = {}, 0
        for index, points in requests.items():
            replies[index] = values[row : row + len(points), searches[index][0]]
            row += len(points)


def length(vector: Floats) -> float:
    return math.sqrt(vector @ vector)


def _linearise(point: Floats) -> Search[tuple[float, Floats, float]]:
    """The margin, the unit direction in which it falls fastest, and how fast; 0 if unknown."""
    values = yield point + _DIFFERENCE * np.eye(len(point) + 1, len(point), -1)
    margin = float(values[0])
    if not np.isfinite(values).all():
        return margin, np.zeros_like(point), 0.0
    fall = (margin - values[1:]) / _DIFFERENCE
    slope = length(fall)
    return margin, fall / (slope or 1.0), slope


def _retuned(fraction: float, step: Floats, following: Floats) -> float:
    """The fraction of `step` that would have left none of it to do, by the secant rule.

    On a curved boundary whole steps overshoot, and a fixed damping can swing for ever.
    """
    left = float(step @ following) / float(step @ step)
    return min(fraction / max(1 - left, 1 / 3), 3.0)


def design_point(start: Floats, patient: bool) -> Search[DesignPoint | None]:
    """FORM by Hasofer–Lind steps, shortened until they lower ½|u|² + c|g|. None if it stalls."""
    point = start
    margin, alpha, slope = yield from _linearise(point)
    fraction, setbacks = 1.0, 0
    for _ in range(3 * _MOST_STEPS if patient else _MOST_STEPS):
        if slope == 0 or fraction < 3e-3 or (setbacks > _MOST_SETBACKS and not patient):
            break
        beta = float(alpha @ point) + margin / slope
        step = beta * alpha - point
        # A sideways error e changes β by about e²/2β.
        if abs(margin) < 1e-4 * slope and length(step) < 5e-3 * max(1.0, abs(beta)):
            return DesignPoint(beta, alpha, True, slope)
        weight = 1.5 * max(length(point), min(abs(beta), length(point) + _LONGEST_STEP)) / slope
        trial = point + fraction * min(1.0, _LONGEST_STEP / length(step)) * step
        found = yield from _linearise(trial)
        if trial @ trial / 2 + weight * abs(found[0]) < point @ point / 2 + weight * abs(margin):
            point, (margin, alpha, slope) = trial, found
            if slope:
                following = (alpha @ point + margin / slope) * alpha - point
                fraction = min(_retuned(fraction, step, following), 1.0)
        else:
            fraction, setbacks = fraction / 3, setbacks + 1
    return None


def boundary_on_ray(end: Floats, safe_at_origin: bool) -> Search[DesignPoint]:
    """Where the verdict first changes on the way to `end`, at which it has. Needs no gradient."""
    near, far = 0.0, 1.0
    for _ in range(3):
        ladder = np.linspace(near, far, 21)
        values = yield ladder[1:-1, None] * end
        changed = np.append((values >= 0) != safe_at_origin, True)
        first = int(changed.argmax())
        near, far = ladder[first], ladder[first + 1]
    sign = 1.0 if safe_at_origin else -1.0
    return DesignPoint(sign * float(far) * length(end), sign * end / length(end), False)


def lowest_on_sphere(
    start: Floats, sign: float = 1.0, *, until_sign_is_clear: bool = False
) -> Search[Lowest]:
    """The least of sign × margin on the sphere through `start`, by damped steepest descent."""
    radius, point = length(start), start
    margin, alpha, slope = yield from _linearise(point)
    fraction = 1.0
    for _ in range(2 * _MOST_STEPS):
        step = sign * radius * alpha - point
        # Short steps that all fail mean a minimum on a kink or at the foot of a cliff.
        if slope == 0 or len(point) == 1 or min(fraction, 1) * length(step) < 2e-3 * radius:
            return Lowest(point, margin, math.isfinite(margin))
        promised = slope * sign * (alpha @ step)
        if until_sign_is_clear and not 0 <= sign * margin <= 2 * promised:
            return Lowest(point, margin, True)
        trial = point + fraction * step
        if length(trial) < 1e-9 * radius:
            fraction /= 2
            continue
        trial *= radius / length(trial)
        found = yield from _linearise(trial)
        if sign * found[0] < sign * margin:
            point, (margin, alpha, slope) = trial, found
            fraction = _retuned(fraction, step, sign * radius * alpha - point)
        else:
            fraction /= 3
    return Lowest(point, margin, False)
