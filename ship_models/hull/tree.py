"""A tree of boxes over a mesh, each holding the moments of the triangles inside it.

With them, a cut adds up whole boxes below the water and clips only the triangles near it.
"""

import math
from typing import NamedTuple

import numpy as np

from righting.engine.arrays import Floats

_TRIANGLES_PER_LEAF = 4
# A waterplane is nearly parallel to x at any heel, so long boxes seldom straddle it.
_SPLIT_WEIGHTS = np.array([0.1, 1.0, 1.0])


class Tree(NamedTuple):
    """Node 1 is the root, node i has children 2i and 2i + 1, and the second half are leaves."""

    triangles: Floats
    """Nine coordinates each, in the order of the leaves."""
    boxes: Floats
    """Centre and half-sides."""
    moments: Floats
    """Sums of D, N, D·s and N⊗s, where a triangle abc has D = a·(b×c), N = (b−a)×(c−a) and
    s = a+b+c. The tetrahedron from it to a point o has volume (D − o·N)/6 and centre (s+o)/4."""


def build_tree(triangles: Floats) -> Tree:
    count = len(triangles)
    depth = max(0, math.ceil(math.log2(count / _TRIANGLES_PER_LEAF)))
    centres = triangles.mean(axis=1) * _SPLIT_WEIGHTS
    order = np.arange(count)
    for level in range(depth):
        starts = (np.arange((1 << level) + 1) * count) >> level
        node = np.repeat(np.arange(1 << level), np.diff(starts))
        placed = centres[order]
        extent = np.maximum.reduceat(placed, starts[:-1]) - np.minimum.reduceat(placed, starts[:-1])
        along = placed[np.arange(count), extent.argmax(axis=1)[node]]
        order = order[np.lexsort((along, node))]
    triangles = triangles[order]

    a, b, c = triangles.transpose(1, 0, 2)
    normal, total = np.cross(b - a, c - a), a + b + c
    triple = np.einsum("ij,ij->i", a, normal)[:, None]
    outer = (normal[:, :, None] * total[:, None, :]).reshape(-1, 9)
    leaves = 1 << depth
    starts = (np.arange(leaves) * count) >> depth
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
    return Tree(np.ascontiguousarray(triangles.reshape(-1, 9)), boxes, moments)
