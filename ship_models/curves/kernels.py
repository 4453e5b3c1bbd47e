"""Exact values, areas, peaks and crossings of piecewise cubic curves, one row per curve.

A curve is given by its values and slopes at shared angles. Within an interval, t runs from 0 to 1.
Callers keep every angle inside the grid.
"""

import math

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.compiled import kernel

Cubic = tuple[float, float, float, float]

# A lever this close to zero is rounding, not a crossing.
ROUNDING = 1e-10


@kernel
def _locate(heels: Floats, heel: float) -> tuple[int, float]:
    low, high = 0, len(heels) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if heels[middle] <= heel:
            low = middle
        else:
            high = middle
    return low, (heel - heels[low]) / (heels[low + 1] - heels[low])


@kernel
def _cubic(heels: Floats, values: Floats, slopes: Floats, row: int, i: int) -> Cubic:
    width = heels[i + 1] - heels[i]
    rise, start, end = values[row, i + 1] - values[row, i], slopes[row, i], slopes[row, i + 1]
    return (
        values[row, i],
        width * start,
        3 * rise - width * (2 * start + end),
        width * (start + end) - 2 * rise,
    )


@kernel
def _value(c: Cubic, t: float) -> float:
    return c[0] + t * (c[1] + t * (c[2] + t * c[3]))


@kernel
def _integral(c: Cubic, t: float) -> float:
    return t * (c[0] + t * (c[1] * 0.5 + t * (c[2] * (1 / 3) + t * c[3] * 0.25)))


@kernel
def _may_exceed(
    heels: Floats, values: Floats, slopes: Floats, row: int, i: int, sign: float, level: float
) -> bool:
    """Whether sign × curve can pass `level` in an interval: a Bézier control point does."""
    third = sign * (heels[i + 1] - heels[i]) * (1 / 3)
    start, end = sign * values[row, i], sign * values[row, i + 1]
    inner = (start + third * slopes[row, i] > level) | (end - third * slopes[row, i + 1] > level)
    return inner | (start > level) | (end > level)


@kernel
def _scaled(c: Cubic, sign: float) -> Cubic:
    return sign * c[0], sign * c[1], sign * c[2], sign * c[3]


@kernel
def _monotone_pieces(c: Cubic, start: float, end: float) -> Cubic:
    """Four values of t from `start` to `end`, with no turning point between neighbours."""
    first = second = start
    discriminant = c[2] * c[2] - 3 * c[3] * c[1]
    if discriminant > 0:
        q = -(c[2] + math.copysign(math.sqrt(discriminant), c[2]))
        low, high = min(start, end), max(start, end)
        first = min(max(c[1] / q, low), high)
        second = min(max(q / (3 * c[3]), low), high)
        if abs(first - start) > abs(second - start):
            first, second = second, first
    return start, first, second, end


@kernel
def _root(c: Cubic, below: float, above: float) -> float:
    """Where a monotone piece passes zero on its way from `below` to `above`."""
    if _value(c, below) >= 0:
        return below
    t = (below + above) / 2
    for _ in range(60):
        value = _value(c, t)
        if value > 0:
            above = t
        else:
            below = t
        following = t - value / (c[1] + t * (2 * c[2] + 3 * t * c[3]))
        if abs(following - t) < 1e-14:
            break
        t = following if (following - below) * (above - following) > 0 else (below + above) / 2
    return t


@kernel
def less_multiples(rows: Floats, multiples: Floats, shape: Floats) -> Floats:
    """rows − multiples × shape, in one pass over memory."""
    found = np.empty(rows.shape)
    for row in range(len(rows)):
        for i in range(len(shape)):
            found[row, i] = rows[row, i] - multiples[row] * shape[i]
    return found


@kernel
def values_at(heels: Floats, values: Floats, slopes: Floats, at: Floats) -> Floats:
    found = np.empty(len(at))
    for row in range(len(at)):
        i, t = _locate(heels, at[row])
        found[row] = _value(_cubic(heels, values, slopes, row, i), t)
    return found


@kernel
def areas(
    heels: Floats, values: Floats, slopes: Floats, start: Floats, end: Floats, negative_only: bool
) -> Floats:
    """The signed area, or only that of the parts below zero; zero unless `end` > `start`."""
    found = np.zeros(len(start))
    for row in range(len(start)):
        if end[row] <= start[row]:
            continue
        first, first_t = _locate(heels, start[row])
        last, last_t = _locate(heels, end[row])
        for i in range(first, last + 1):
            c = _cubic(heels, values, slopes, row, i)
            t0, t1 = first_t if i == first else 0.0, last_t if i == last else 1.0
            area = _integral(c, t1) - _integral(c, t0)
            if negative_only and _may_exceed(heels, values, slopes, row, i, 1.0, 0.0):
                pieces = _monotone_pieces(c, t0, t1)
                for k in range(3):
                    low, high = pieces[k], pieces[k + 1]
                    if _value(c, low) > _value(c, high):
                        low, high = high, low
                    if _value(c, high) > 0:
                        area -= abs(_integral(c, high) - _integral(c, _root(c, low, high)))
            found[row] += area * (heels[i + 1] - heels[i])
    return found


@kernel
def peaks(
    heels: Floats, values: Floats, slopes: Floats, start: Floats, end: Floats
) -> tuple[Floats, Floats]:
    """The first angle at which each curve is greatest from `start` to `end`, and its value."""
    angles, greatest = start.copy(), np.full(len(start), np.nan)
    for row in range(len(start)):
        first, first_t = _locate(heels, start[row])
        last, last_t = _locate(heels, max(start[row], end[row]))
        best = _value(_cubic(heels, values, slopes, row, first), first_t)
        floor = best
        for i in range(first + 1, last + 1):
            floor = max(floor, values[row, i])
        for i in range(first, last + 1):
            if not _may_exceed(heels, values, slopes, row, i, 1.0, floor - ROUNDING):
                continue
            c = _cubic(heels, values, slopes, row, i)
            pieces = _monotone_pieces(
                c, first_t if i == first else 0.0, last_t if i == last else 1.0
            )
            for t in pieces:
                if _value(c, t) > best + 1e-14:
                    best = _value(c, t)
                    angles[row] = heels[i] + t * (heels[i + 1] - heels[i])
        greatest[row] = best
    return angles, greatest


@kernel
def crossings(
    heels: Floats, values: Floats, slopes: Floats, start: Floats, end: Floats, sign: float
) -> Floats:
    """Where sign × curve first turns positive on the way from `start` to `end`; NaN if never."""
    found = np.full(len(start), np.nan)
    for row in range(len(start)):
        first, first_t = _locate(heels, start[row])
        last, last_t = _locate(heels, end[row])
        step = 1 if end[row] >= start[row] else -1
        entry = 0.0 if step == 1 else 1.0
        for i in range(first, last + step, step):
            if not _may_exceed(heels, values, slopes, row, i, sign, ROUNDING):
                continue
            c = _scaled(_cubic(heels, values, slopes, row, i), sign)
            t0, t1 = first_t if i == first else entry, last_t if i == last else 1 - entry
            pieces = _monotone_pieces(c, t0, t1)
            for k in range(4):
                if _value(c, pieces[k]) > ROUNDING:
                    t = _root(c, pieces[max(k - 1, 0)], pieces[k])
                    found[row] = heels[i] + t * (heels[i + 1] - heels[i])
                    break
            if not math.isnan(found[row]):
                break
    return found
