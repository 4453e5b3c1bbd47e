"""Confirming each estimate on the exact limit state, at its design point."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.engine.lifting.audit import TOLERANCE, Audit
from righting.engine.methods import catalogue
from righting.engine.reliability.estimate import Estimate
from righting.engine.reliability.limit_state import LimitState
from righting.engine.reliability.search import DesignPoint
from righting.engine.reliability.task import Task

# How far from a design point the exact boundary is sought, in β. A shortcut that is further out
# is corrected there, and the estimate is made again.
_DISTANCES = (TOLERANCE, 0.1, 0.2)
_MOST_ROUNDS = 4
# In standard deviations: how near two design points are that one probe serves. It is twice
# this for a point whose pf is under a thousandth of the target's.
_CLOSE = 1.0
_UNCONFIRMED = "the sampled model and the deterministic check disagree at the design point"


class Estimated(NamedTuple):
    task: Task
    estimates: list[Estimate]
    calls: int
    """Those that the method made."""


def estimated(task: Task) -> Estimated:
    estimates, calls = catalogue.estimate(task), task.state.calls
    return Estimated(task, catalogue.with_design_points(task, estimates), calls)


def confirmed(
    audited: Task, audit: Audit, exact: LimitState, first: Estimated | None = None
) -> Estimated:
    """Estimate each event, and move its β to where the exact margin is zero.

    `first` is an estimate that was made without the audit. One that refining cannot confirm is
    left with no β, or with a lower bound if it errs to safety.
    """
    looked_beside: list[Floats] = []
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        task, estimates, calls = first if first and not audit.is_refined else estimated(audited)
        points = [
            _leader(task, index, found) if (found.beta or 0.0) < audit.scope.horizon else None
            for index, found in enumerate(estimates)
        ]
        judged = [n for n, point in enumerate(points) if point and n not in task.for_information]
        shifts, points = _shifts(task, points, audit, exact)
        doubts = [
            (index, point)
            for index, (point, shift) in enumerate(zip(points, shifts, strict=True))
            if point is not None and math.isinf(shift)
        ]
        for index, point in _contradicted(task, estimates, points, audit, exact):
            doubts.append((index, point))
            shifts[index] = -math.inf
        if not rounds_left:
            break
        for index, point in doubts:
            audit.refine_at(point.point, _plain_modes(task, index))
        if not (doubts or _refined_beside(task, judged, audit, looked_beside)):
            break
        audited = attrs.evolve(audited, state=attrs.evolve(audited.state, calls=0, undefined=0))
    return Estimated(task, list(map(_shifted, estimates, shifts)), calls)


def _refined_beside(task: Task, events: Sequence[int], audit: Audit, done: list[Floats]) -> bool:
    """Look beside each design point that could set a verdict, unless one near it is `done`."""
    points, is_refined = [], False
    for index in events:
        own = task.points_of(task.events[index])
        least = min((point.beta for point in own), default=0.0)
        points += [e for e in own if 0 < e.beta < min(least + _CLOSE, audit.radius + 2 * _CLOSE)]
    for each in sorted(points, key=lambda point: point.beta):
        if all(np.linalg.norm(each.point - other) > 2 * _CLOSE for other in done):
            done.append(each.point)
            is_refined |= audit.refine_beside(each.point)
    return is_refined


def _leader(task: Task, index: int, found: Estimate) -> DesignPoint | None:
    """Return the design point that an estimate rests on, if it has one."""
    if found.beta is None or (found.bound and found.sure_beta is None):
        return None
    if found.mode is not None:
        return task.design_points(found.mode)[0]
    return min(task.points_of(task.events[index]), key=lambda point: point.beta, default=None)


def _shifts(
    task: Task, points: Sequence[DesignPoint | None], audit: Audit, exact: LimitState
) -> tuple[list[float], list[DesignPoint | None]]:
    """Return each design point's shift, and the points again, less those that needed no probe.

    A point that sets no verdict needs none if the shortcut is right at another close to it.
    """
    known = sorted(((n, p) for n, p in enumerate(points) if p), key=lambda pair: abs(pair[1].beta))
    if not known:
        return [0.0] * len(points), list(points)
    chosen: list[DesignPoint] = []
    neighbours: dict[int, int] = {}
    for index, point in known:
        is_aside = point.beta > audit.radius + _CLOSE or index in task.for_information
        reach = _CLOSE * (2 if point.beta > audit.radius + 2 * _CLOSE else 1)
        near = (n for n, e in enumerate(chosen) if np.linalg.norm(e.point - point.point) < reach)
        can_share = is_aside and point.mode < audit.modes.count and not audit.is_refined
        if can_share and (neighbour := next(near, None)) is not None:
            neighbours[index] = neighbour
        else:
            chosen.append(point)
    misses = np.abs(audit.misses_at(np.array([each.point for each in chosen])))
    shifts, probed = [0.0] * len(points), list[DesignPoint | None]([None] * len(points))
    for index, point in known:
        if (
            index in neighbours
            and misses[neighbours[index]][point.mode] < TOLERANCE / 5 * point.slope
        ):
            continue
        probed[index] = point
        if point.converged or not _agree_at(point, audit):
            shifts[index] = _shift(task, point, exact)
    return shifts, probed


def _agree_at(point: DesignPoint, audit: Audit) -> bool:
    """Return whether the shortcut is right at a point that has no slope of its own."""
    if audit.is_refined or point.mode >= audit.modes.count:
        return False
    miss = audit.misses_at(point.point[None])[0, point.mode]
    return bool(abs(miss) < TOLERANCE / 5 * audit.scales[point.mode])


def _shift(task: Task, point: DesignPoint, exact: LimitState) -> float:
    """Return how far beyond a design point the exact margin is zero; infinite if that is far."""

    def margin(distance: float) -> float:
        return float(exact.values((point.point + distance * point.alpha)[None])[0, point.mode])

    before = margin(0.0)
    if point.converged and abs(before) <= TOLERANCE * point.slope:
        return before / point.slope
    sign, near = (1.0 if before >= 0 else -1.0), 0.0
    for distance in _DISTANCES:
        if ((after := margin(sign * distance)) >= 0) != (before >= 0):
            share = before / (before - after) if math.isfinite(before - after) else 0.5
            # A point that FORM did not converge on is itself only near the boundary.
            return (
                0.0 if not (point.converged or near) else sign * (near + share * (distance - near))
            )
        near, before = distance, after
    # Where the fast margin does not change sign along this line either, the two agree.
    ends = point.point + sign * np.outer([0.0, *_DISTANCES], point.alpha)
    fast = task.state.values(ends)[:, point.mode]
    return 0.0 if ((fast[1:] >= 0) == (before >= 0)).all() else sign * math.inf


def _contradicted(
    task: Task,
    estimates: Sequence[Estimate],
    points: Sequence[DesignPoint | None],
    audit: Audit,
    exact: LimitState,
) -> list[tuple[int, DesignPoint]]:
    """Return each event that plainly fails at another's design point, nearer than its own β."""
    if not (known := [point for point in points if point is not None]):
        return []
    places, count = np.array([point.point for point in known]), audit.modes.count
    margins = exact.values(places)[:, :count]
    # A shortcut that has not been corrected is known at these points from their probes.
    if audit.is_refined:
        fails = (margins < 0) & (task.state.values(places)[:, :count] >= 0)
    else:
        fails = (margins < 0) & (margins >= audit.misses_at(places))
    if not fails.any():
        return []
    fails &= margins < -2 * _DISTANCES[-1] * audit.scales
    found = []
    for index, (event, estimate) in enumerate(zip(task.events, estimates, strict=True)):
        modes = [mode for mode in event if mode < count]
        for point, failed in zip(known, np.ravel(fails[:, modes].any(axis=1)), strict=True):
            if failed and estimate.beta is not None and abs(point.beta) < estimate.beta:
                found.append((index, point))
                break
    return found


def _plain_modes(task: Task, index: int) -> list[int]:
    """Return an event's modes, with each parallel system replaced by its members."""
    parts = (task.parallel[m].leaves if m in task.parallel else [m] for m in task.events[index])
    return sorted({mode for part in parts for mode in part})


def _shifted(found: Estimate, shift: float) -> Estimate:
    if found.beta is None or not shift:
        return found
    if shift == math.inf:
        return attrs.evolve(found, bound="lower", error=None)
    if shift == -math.inf:
        return Estimate(None, found.method, trouble=_UNCONFIRMED)
    return attrs.evolve(
        found,
        beta=found.beta + shift,
        sure_beta=None if found.sure_beta is None else found.sure_beta + shift,
        error=None if found.error is None else math.hypot(found.error, shift / 2),
    )
