"""Writing ship files for tests."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

import righting

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = ROOT / "examples/patrol_vessel/ship.toml"
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference ships are absent")

# The usual box floats at half its depth of 8 m, with KB = 2, BM = 3 and so KM = 5.
BOX = {"length": 60, "breadth": 12, "depth": 8}
LOADED = {
    "name": "Loaded",
    "displacement": 2952,
    "lcg": 30,
    "kg": 4.0,
    "windage": {"area": 400, "lever": 6},
}


def as_toml(value):
    if isinstance(value, dict):
        pairs = (
            f"{as_toml(key)} = {as_toml(item)}" for key, item in value.items() if item is not None
        )
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def normal(**spread):
    return {"distribution": "normal", **spread}


class Workshop:
    def __init__(self, folder):
        self.folder = folder
        self.numbers = itertools.count()

    def file(self, content, suffix):
        path = self.folder / f"{next(self.numbers)}{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def table(self, header, rows):
        lines = [header, *(",".join(repr(float(cell)) for cell in row) for row in rows)]
        return self.file("\n".join(lines), ".csv").name

    def stl(self, triangles):
        facets = (
            "facet normal 0 0 0\nouter loop\n"
            + "".join("vertex {!r} {!r} {!r}\n".format(*corner) for corner in triangle)
            + "endloop\nendfacet\n"
            for triangle in np.asarray(triangles).tolist()
        )
        return {"file": self.file(f"solid\n{''.join(facets)}endsolid\n", ".stl").name, "unit": "m"}

    def write(self, condition=None, wind=None, **top):
        """The usual box with nothing uncertain. A value of None removes a key.

        A list of conditions takes the place of the usual one.
        """
        document = {
            "format": 1,
            "rules": ["usn-wind", "imo-general"],
            "units": {"length": "m", "mass": "t", "angle": "deg"},
            "hull": {"box": BOX},
            "rule": {"usn-wind": {"wind_speed": "80 kn"} | (wind or {})},
            "uncertainty": {},
            "condition": condition if isinstance(condition, list) else [LOADED | (condition or {})],
        } | top
        lines = (f"{key} = {as_toml(item)}\n" for key, item in document.items() if item is not None)
        return self.file("".join(lines), ".toml")

    def load(self, condition=None, wind=None, **top):
        return righting.load_ship(self.write(condition, wind, **top))

    def check(self, condition=None, wind=None, **top):
        return righting.check(self.load(condition, wind, **top)).conditions[0]

    def check_curve(self, heels, gz, condition=None, arm=0.1, wind=None, **top):
        """A GZ table under a heeling arm that is `arm` metres upright."""
        table = self.table("heel [deg],GZ [m]", zip(heels, gz, strict=True))
        own = {"gz": table, "displacement": 1000, "kg": None} | (condition or {})
        moment = {"wind_speed": None, "heeling_moment": 1000 * arm} | (wind or {})
        return self.check(own, moment, hull=None, **top)


def by_name(condition):
    """A condition's rule results, by the part of the id after the set's."""
    return {rule.id.partition(".")[2]: rule for rule in condition.rules}


def gz_at(ship, heels, condition=None):
    curve = righting.gz_curve(
        ship, condition or ship.conditions[0], righting.Quantity(heels, "deg")
    )
    return curve.gz.m_as("m")
