"""Writes hull.stl: an 80 m patrol vessel with a transom, round bilges, a flared bow and sheer.

The form is made up. Usage: python make_hull.py
"""

from pathlib import Path

import numpy as np

BREADTH, DEPTH = 12.6, 6.8
TRANSOM, STEM = -1.5, 85.0


def ramp(x, start, end):
    """From 0 at `start` to 1 at `end`, which may lie either side of it."""
    return np.clip((x - start) / (end - start), 0.0, 1.0)


def port_sections() -> np.ndarray:
    """Points by station, girth and coordinate, from the keel to the deck edge."""
    spacing = np.linspace(0.0, 1.0, 45)[:, None]
    x = TRANSOM + (STEM - TRANSOM) * (1.5 * spacing - 0.5 * spacing**3)
    aft, fore = ramp(x, 36.0, TRANSOM), ramp(x, 36.0, STEM)
    deck = DEPTH + 2.6 * fore**2
    stem_rise = ramp(x, 70.0, STEM) ** 2.2
    keel = 3.0 * ramp(x, 28.0, TRANSOM) ** 1.8 + (deck - 0.1) * stem_rise
    half_breadth = BREADTH / 2 * (1 - 0.12 * aft**2) * (1 - fore**3.2)

    # Each section is a superellipse: full amidships, and a straight-sided V at the stem.
    height = np.linspace(0.0, 1.0, 15) ** 2
    side, floor = 1.0 + 4.0 * (1 - fore**1.3) ** 2.4, 1.0 + 1.1 * (1 - fore**2)
    y = half_breadth * (1 - (1 - height) ** side) ** (1 / floor)
    z = keel + height * (deck - keel)
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


def triangles() -> np.ndarray:
    sections = port_sections()
    port = np.concatenate([sections, sections[:, -1:] * (1, 0, 1)], axis=1)
    a, b, c, d = port[:-1, :-1], port[:-1, 1:], port[1:, 1:], port[1:, :-1]
    shell = [np.stack(corners, axis=2).reshape(-1, 3, 3) for corners in ((a, b, c), (a, c, d))]
    outline = port[0]
    transom = np.stack(np.broadcast_arrays(outline[0], outline[2:], outline[1:-1]), axis=1)
    half = np.concatenate([*shell, transom])
    return np.concatenate([half, half[:, ::-1] * (1, -1, 1)])


def as_binary_stl(corners: np.ndarray) -> bytes:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    sizes = np.linalg.norm(normals, axis=1)
    solid = sizes > 1e-12
    facets = np.zeros(solid.sum(), [("normal", "<f4", 3), ("corners", "<f4", 9), ("pad", "<u2")])
    facets["normal"] = normals[solid] / sizes[solid, None]
    facets["corners"] = corners[solid].reshape(-1, 9)
    header = b"Righting example patrol vessel, metres".ljust(80)
    return header + len(facets).to_bytes(4, "little") + facets.tobytes()


if __name__ == "__main__":
    Path(__file__).with_name("hull.stl").write_bytes(as_binary_stl(triangles()))
