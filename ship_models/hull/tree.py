"""A tree of boxes over a mesh, each holding the moments of the triangles inside it.

With them, a cut adds up whole boxes below the water and clips only the triangles near it.
"""

import math
from typing import NamedTuple

import numpy as np

from righting.engine.arrays import Floats, Indices

_TRIANGLES_PER_LEAF = 8
# A waterplane is nearly parallel to x at any heel, so long boxes seldom straddle it.
_SPLIT_WEIGHTS = np.array([0.05, 1.0, 1.0])


class Tree(NamedTuple):
    """Node 1 is the root, node i has children 2i and 2i + 1, and the second half are leaves."""

    triangles: Floats
    """In the order of the leaves, which are padded to one size with triangles of no area."""
    boxes: Floats
    """Centre and half-sides."""
    moments: Floats
    """Sums of D, N, D·s and N⊗s, where a triangle abc has D = a·(b×c), N = (b−a)×(c−a) and
    s = a+b+c. The tetrahedron from it to a point o has volume (D − o·N)/6 and centre (s+o)/4."""


def build_tree(triangles: Floats) -> Tree:
    depth = max(0, math.ceil(math.log2(len(triangles) / _TRIANGLES_PER_LEAF)))
    leaves = 1 << depth
    count = leaves * math.ceil(len(triangles) / leaves)
    hosts = np.linspace(0, len(triangles) - 1, count - len(triangles)).astype(int)
    padding = np.repeat(triangles[hosts, :1], 3, axis=1)
    centres = triangles.mean(axis=1) * _SPLIT_WEIGHTS
    triangles, centres = np.vstack([triangles, padding]), np.vstack([centres, centres[hosts]])
    order: Indices = np.arange(count)
    for level in range(depth):
        order = order.reshape(1 << level, -1)
        placed = centres[order]
        along = placed[np.arange(1 << level), :, np.ptp(placed, axis=1).argmax(axis=1)]
        order = np.take_along_axis(order, along.argsort(axis=1, kind="stable"), axis=1)
    triangles = triangles[order.ravel()]

    a, b, c = triangles.transpose(1, 0, 2)
    normal, total = np.cross(b - a, c - a), a + b + c
    triple = np.einsum("ij,ij->i", a, normal)[:, None]
    outer = (normal[:, :, None] * total[:, None, :]).reshape(-1, 9)
    starts = np.arange(0, count, count // leaves)
    moments, low, high = np.zeros((2 * leaves, 16)), *np.zeros((2, 2 * leaves, 3))
    moments[leaves:] = np.add.reduceat(np.hstack([triple, normal, triple * total, outer]), starts)
    low[leaves:] = np.minimum.reduceat(triangles.min(axis=1), starts)
    high[leaves:] = np.maximum.reduceat(triangles.max(axis=1), starts)
    for level in reversed(range(depth)):
        first, end = 1 << level, 2 << level
        moments[first:end] = moments[end : 2 * end].reshape(-1, 2, 16).sum(axis=1)
        low[first:end] = low[end : 2 * end].reshape(-1, 2, 3).min(axis=1)
        high[first:end] = high[end : 2 * end].reshape(-1, 2, 3).max(axis=1)
    # The padding keeps rounding from putting a box on one side and its vertex on the other.
    boxes = np.hstack([(low + high) / 2, (high - low) / 2 + 1e-12 * np.abs(triangles).max()])
    return Tree(np.ascontiguousarray(triangles), boxes, moments)
