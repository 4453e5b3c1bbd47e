"""Cutting a mesh by planes that are square to an axis."""

import itertools

import numpy as np

from righting.engine.arrays import Flags, Floats, Indices

EVERYWHERE = np.array([[-np.inf] * 3, [np.inf] * 3])
# In metres.
_SAME_POINT = 1e-11
# As a share of a coordinate, what rounding may move a point out of a plane.
_IN_PLANE = 1e-13


def box_below(height: float, box: Floats = EVERYWHERE) -> Floats:
    return np.minimum(box, [np.inf, np.inf, height])


def between(triangles: Floats, aft: float, fore: float) -> Floats:
    """Those that reach into a stretch of x, uncut."""
    x = triangles[:, :, 0]
    return triangles[(x.max(axis=1) >= aft) & (x.min(axis=1) <= fore)]


def in_ranges(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Every member of the ranges: the number of its range, and itself."""
    counts = stops - starts
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (stops - counts.cumsum())[owners]


def _split(triangles: Floats, heights: Floats) -> tuple[Floats, Floats, Floats]:
    """For triangles with corners on both sides of height zero: their corners, starting with the
    one that is alone on its side; where its two edges cross; and its height."""
    under = heights < 0
    tip = (under == (under.sum(axis=1) == 1)[:, None]).argmax(axis=1)
    at = np.arange(len(tip))[:, None], (tip[:, None] + np.arange(3)) % 3
    corners, heights = triangles[at], heights[at]
    shares = heights[:, :1] / (heights[:, :1] - heights[:, 1:])
    crossings = corners[:, :1] + shares[:, :, None] * (corners[:, 1:] - corners[:, :1])
    return corners, crossings, heights[:, 0]


def _rim(crossings: Floats, tip_heights: Floats) -> Floats:
    """The cut edges, running anticlockwise round the solid as seen from above the plane."""
    return np.where(tip_heights[:, None, None] < 0, crossings[:, ::-1], crossings)


def sections(triangles: Floats, axis: int, levels: Floats) -> tuple[Indices, Floats]:
    """The segments in which planes at rising `levels` cut a mesh, and the plane of each."""
    a, b, c = triangles[:, :, axis].T
    first, end = (
        np.searchsorted(levels, extreme(extreme(a, b), c), side="right")
        for extreme in (np.minimum, np.maximum)
    )
    cut, planes = in_ranges(first, end)
    _, crossings, tips = _split(triangles[cut], triangles[cut, :, axis] - levels[planes, None])
    return planes, _rim(crossings, tips)


def within(triangles: Floats, bounds: Floats, closed: bool = True) -> Floats:
    """The part of a solid between the least and the greatest x, y and z, which may be infinite.

    Each cut is closed by a fan from one point. Where the section is not convex the fan's triangles
    overlap and cancel, so integrals are exact though the surface is not a tidy one.
    """
    rims: list[tuple[int, Floats]] = []
    for axis in range(3):
        for limit, sign in zip(bounds[:, axis], (-1, 1), strict=True):
            if not np.isfinite(limit):
                continue
            triangles, rim = _under(triangles, _beyond(triangles, axis, limit, sign))
            # Earlier cuts are trimmed as outlines: their fans would multiply the triangles.
            for place, (other, earlier) in enumerate(rims):
                if other != axis:
                    kept, edge = _trimmed(earlier, axis, 3 - axis - other, limit, sign)
                    rims[place] = other, np.concatenate([kept, edge])
                    rim = np.concatenate([rim, edge[:, ::-1]])
            rims += [(axis, rim)] * closed
    return np.concatenate([triangles, *(_fan(rim) for _, rim in rims)])


def extent_within(triangles: Floats, bounds: Floats) -> Floats:
    """The least box round `within`, whose fans may reach further; infinite if it is empty.

    The solid's corners are those of the surface that is left, and those of the box that are inside.
    """
    corners = np.array(list(itertools.product(*bounds.T)))
    corners = corners[np.isfinite(corners).all(axis=1)]
    if len(corners):
        inwards = np.clip(bounds.mean(axis=0) - corners, -100, 100)
        corners = corners[_encloses(triangles, corners + 1e-7 * inwards)]
    points = np.vstack([within(triangles, bounds, closed=False).reshape(-1, 3), corners])
    return np.array([points.min(axis=0, initial=np.inf), points.max(axis=0, initial=-np.inf)])


def _encloses(triangles: Floats, points: Floats) -> Flags:
    """By the winding of the section round each point."""
    xs, own = np.unique(points[:, 0], return_inverse=True)
    planes, segments = sections(triangles, 0, xs)
    (y0, z0), (y1, z1) = (segments[:, :, 1:] - points[:, None, None, 1:]).transpose(2, 3, 0, 1)
    turns = np.arctan2(y0 * z1 - z0 * y1, y0 * y1 + z0 * z1)
    return np.abs(turns.sum(axis=1, where=planes == own[:, None])) > np.pi


def _beyond(points: Floats, axis: int, limit: float, sign: int) -> Floats:
    """Return how far points lie beyond a plane. One that an earlier cut left in it is in it."""
    heights = sign * (points[..., axis] - limit)
    return np.where(np.abs(heights) < _IN_PLANE * max(abs(limit), 1.0), 0.0, heights)


def _under(triangles: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """The surface below height zero, and its rim."""
    count = (heights < 0).sum(axis=1)
    crossed = (count == 1) | (count == 2)
    if not crossed.any():
        return triangles[count == 3], np.empty((0, 2, 3))
    corners, crossings, tips = _split(triangles[crossed], heights[crossed])
    points = np.concatenate([corners, crossings], axis=1)
    tip_stays, tip_goes = points[tips < 0], points[tips >= 0]
    pieces = tip_stays[:, [0, 3, 4]], tip_goes[:, [3, 1, 2]], tip_goes[:, [3, 2, 4]]
    return np.concatenate([triangles[count == 3], *pieces]), _rim(crossings, tips)


def _trimmed(rim: Floats, axis: int, along: int, limit: float, sign: int) -> tuple[Floats, Floats]:
    """A flat outline's segments short of a plane, and those that close it `along` the plane.

    What lies beyond is pressed onto the plane, so the outline need not be joined up exactly.
    """
    heights = _beyond(rim, axis, limit, sign)
    is_beyond = heights >= 0
    is_crossed = is_beyond[:, 0] != is_beyond[:, 1]
    share = heights[:, 0] / np.where(is_crossed, heights[:, 0] - heights[:, 1], np.inf)
    crossings = (rim[:, 0] + share[:, None] * (rim[:, 1] - rim[:, 0]))[:, None]
    kept = np.where(is_beyond[:, :, None], crossings, rim)[~is_beyond.all(axis=1)]
    pressed = np.where(is_beyond[:, :, None], rim, crossings)[is_beyond.any(axis=1)]
    pressed[:, :, axis] = limit
    return kept, _merged(pressed, along)


def _merged(segments: Floats, along: int) -> Floats:
    """Segments of one line, less each end that is another's start."""
    points = segments.reshape(-1, 3)
    order = points[:, along].argsort()
    is_new = np.diff(points[order, along], prepend=-np.inf) > _SAME_POINT
    starts = np.bincount(is_new.cumsum() - 1, 1 - 2 * (order % 2)).astype(np.intp)
    ends = (points[order[is_new]].repeat(np.maximum(n, 0), axis=0) for n in (starts, -starts))
    return np.stack(list(ends), axis=1)


def _fan(rim: Floats) -> Floats:
    apex = np.broadcast_to(rim[:1, :1], (len(rim), 1, 3))
    return np.concatenate([rim, apex], axis=1)[1:]
