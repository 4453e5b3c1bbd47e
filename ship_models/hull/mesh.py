"""Closed triangle meshes, as arrays of triangle, corner and coordinate."""

import itertools

import numpy as np

from righting.engine.arrays import Floats, Indices
from righting.engine.errors import InputError


def box(length: float, breadth: float, depth: float) -> Floats:
    """From x = 0 and z = 0, centred on y = 0."""
    corners = np.array(
        list(itertools.product((0, length), (-breadth / 2, breadth / 2), (0, depth)))
    )
    faces = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return corners[[half for a, b, c, d in faces for half in ((a, b, c), (a, c, d))]]


def mirrored(half: Floats) -> Floats:
    """A half hull with its mirror image, less any faces that closed it on the centreplane."""
    half = half.copy()
    y = half[:, :, 1]
    y[np.abs(y) < 1e-6 * np.abs(y).max()] = 0.0
    if y.min() < 0 < y.max():
        raise InputError("half = true, but the mesh lies on both sides of y = 0")
    half = half[y.any(axis=1)]
    return np.concatenate([half, half[:, ::-1] * (1, -1, 1)])


def signed_volumes(triangles: Floats) -> Floats:
    """Each triangle's share of the enclosed volume, positive for outward normals."""
    a, b, c = (triangles - triangles.mean(axis=(0, 1))).transpose(1, 0, 2)
    return np.einsum("ij,ij->i", a, np.cross(b, c)) / 6


def as_solid(triangles: Floats) -> tuple[Floats, list[str]]:
    """The mesh with outward normals, and what was done to it.

    Refuses whatever would make the volume below a waterplane wrong: a hole, a doubled or reversed
    face, or bodies that overlap.
    """
    vertices, faces = _welded(triangles)
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    if len(faces) < 4:
        raise InputError("the mesh encloses no volume")
    _refuse_doubled_faces(vertices, faces)
    _refuse_open_edges(vertices, faces)
    triangles, bodies = vertices[faces], _bodies(faces)
    volumes = np.bincount(bodies, signed_volumes(triangles))
    if not np.abs(volumes).max() > 1e-12 * np.ptp(vertices, axis=0).max() ** 3:
        raise InputError("the mesh encloses no volume")
    if volumes.min() < 0 < volumes.max():
        where = _point(triangles[bodies == volumes.argmin()].mean(axis=(0, 1)))
        raise InputError(f"the body about {where} has inward normals, and others have not")
    mends = []
    if volumes.max() <= 0:
        triangles = triangles[:, ::-1]
        mends.append("the mesh's normals pointed inwards, and were reversed")
    _refuse_overlaps([triangles[bodies == body] for body in range(len(volumes))])
    return triangles, mends


def _point(point: Floats) -> str:
    return "x = {:.3f}, y = {:.3f}, z = {:.3f} m".format(*point)


def _welded(triangles: Floats) -> tuple[Floats, Indices]:
    """Shared vertices. Corners that differ by rounding alone, as ±1e-17 does, become one."""
    corners = triangles.reshape(-1, 3)
    cells = np.rint(corners / (1e-9 * np.abs(corners).max() or 1.0))
    order = np.lexsort(cells.T)
    is_new = np.append(True, np.diff(cells[order], axis=0).any(axis=1))
    numbers = np.empty(len(corners), dtype=np.intp)
    numbers[order] = np.cumsum(is_new) - 1
    return corners[order[is_new]], numbers.reshape(-1, 3)


def _refuse_doubled_faces(vertices: Floats, faces: Indices) -> None:
    """Faces back to back cancel, as where two bodies touch. Those facing the same way do not."""
    turn = (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3
    turned = np.take_along_axis(faces, turn, axis=1)
    turned = turned[np.lexsort(turned.T)]
    doubled = turned[1:][~np.diff(turned, axis=0).any(axis=1)]
    if len(doubled):
        where = _point(vertices[doubled[0]].mean(axis=0))
        raise InputError(f"{len(doubled)} of the mesh's faces are there twice; one is at {where}")


def _refuse_open_edges(vertices: Floats, faces: Indices) -> None:
    """In a closed surface, each edge is run along equally often in its two directions."""
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    keys = np.minimum(start, end) * len(vertices) + np.maximum(start, end)
    edges, which, uses = np.unique(keys, return_inverse=True, return_counts=True)
    unbalanced = np.bincount(which, np.sign(end - start)) != 0
    for faulty, fault in (
        (uses % 2 == 1, "is not closed: it is open along"),
        (unbalanced, "has faces that point opposite ways: they meet along"),
    ):
        if faulty.any():
            where = _point(vertices[list(divmod(edges[faulty][0], len(vertices)))].mean(axis=0))
            raise InputError(f"the mesh {fault} {faulty.sum()} edges; one is at {where}")


def _bodies(faces: Indices) -> Indices:
    """The number of the connected body that each face is part of."""
    from scipy.sparse import coo_array, csgraph

    count = faces.max() + 1
    ends = faces[:, :2].ravel(), faces[:, 1:].ravel()
    graph = coo_array((np.ones(len(ends[0]), dtype=np.bool_), ends), shape=(count, count))
    labels = csgraph.connected_components(graph, directed=False)[1]
    return np.unique(labels[faces[:, 0]], return_inverse=True)[1]


def _refuse_overlaps(bodies: list[Floats], probes: int = 64) -> None:
    """Probe points just inside each body, where its box meets another's, for being in both."""
    boxes = np.array([(body.min(axis=(0, 1)), body.max(axis=(0, 1))) for body in bodies])
    for number, body in enumerate(bodies):
        low, high = boxes[number]
        meets = (np.minimum(boxes[:, 1], high) > np.maximum(boxes[:, 0], low)).all(axis=1)
        meets[number] = False
        if not meets.any():
            continue
        normals = np.cross(body[:, 1] - body[:, 0], body[:, 2] - body[:, 0])
        sizes = np.linalg.norm(normals, axis=1, keepdims=True)
        inward = -1e-4 * (high - low).min() * normals / np.maximum(sizes, 1e-300)
        towards_corners = np.array([[1, 1, 1], [98, 1, 1], [1, 98, 1], [1, 1, 98]])
        weights = towards_corners / towards_corners.sum(axis=1, keepdims=True)
        points = (weights @ body + inward[:, None]).reshape(-1, 3)
        for other in np.flatnonzero(meets):
            near = points[((boxes[other, 0] < points) & (points < boxes[other, 1])).all(axis=1)]
            for point in near[:: len(near) // probes + 1]:
                if _winding_number(bodies[other], point) > 0.75:
                    raise InputError(
                        f"two of the mesh's bodies overlap at {_point(point)}, so that volume "
                        "would count twice; join them into one"
                    )


def _winding_number(triangles: Floats, point: Floats) -> float:
    """1 inside a closed surface and 0 outside: its solid angle, after Van Oosterom and Strackee."""
    rays = triangles - point
    a, b, c = (rays / np.linalg.norm(rays, axis=2, keepdims=True)).transpose(1, 0, 2)
    sine = np.einsum("ij,ij->i", a, np.cross(b, c))
    cosine = 1 + (a * b + b * c + c * a).sum(axis=1)
    return float(np.arctan2(sine, cosine).sum() / (2 * np.pi))
