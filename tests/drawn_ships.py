"""Whole ships, drawn from a seed, as the keys of a ship file.

They mix hulls, booklets, tanks, items, openings, list, damage and uncertainty.
"""

import copy

import numpy as np

import oracles
from command_line import run

INTACT = {
    "imo-general": {},
    "imo-weather": {},
    "usn-wind": {"wind_speed": "70 kn"},
    "uscg-weather": {},
    "uscg-unusual-form": {},
    "uscg-tug": {},
    "imo-grain": {"heeling_moment": 200.0},
    "usn-lifting": {"lifted_mass": 20.0, "outreach": 9.0},
}
DAMAGED = {
    "usn-damage": {"heeling_moment": 30.0, "roll_angle": 8},
    "marpol-28": {"stages": 1},
    "load-line-27": {},
}
KINDS = (None, "fuel", "fresh-water", "ballast", "cargo")
FILLINGS = (0, 10, 35, 60, 90, 97.5, 98.5, 100)


class Draw:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def chance(self, share):
        return self.random.random() < share

    def between(self, low, high):
        return round(float(self.random.uniform(low, high)), 4)

    def one_of(self, choices):
        return list(choices)[self.random.integers(len(choices))]

    def spread(self, key, low, high, kinds=("normal",)):
        return {"distribution": self.one_of(kinds), key: self.between(low, high)}


def drawn_ship(workshop, seed):
    draw = Draw(seed)
    length = draw.between(40, 80)
    breadth = round(length / draw.between(4.2, 5.5), 2)
    depth = round(breadth * draw.between(0.5, 0.75), 2)
    size = length, breadth, depth
    hull, mass = _hull(workshop, draw, *size)
    rules = list(dict.fromkeys(draw.one_of(INTACT) for _ in range(2)))
    keys = {
        "hull": hull,
        "particulars": {"length": length, "breadth": breadth, "depth": depth},
        "rules": rules,
        "rule": {name: dict(INTACT[name]) for name in rules},
        "opening": _openings(draw, *size),
        "uncertainty": {},
    }
    if draw.chance(0.15):
        keys["particulars"]["water_density"] = 1.0
    condition = _weights(draw, keys, mass, *size)
    if draw.chance(0.3):
        keys["profile"] = [{"x": [0.2 * length, 0.6 * length], "z": [depth, 1.6 * depth]}]
    else:
        condition["windage"] = {"area": round(0.8 * length * depth), "lever": 0.7 * depth}
    if draw.chance(0.3):
        condition["flooding_angle"] = draw.between(33, 60)
    keys["condition"] = [condition]
    _uncertainty(draw, keys, *size)
    if draw.chance(0.4):
        _damage(draw, keys, *size)
    elif draw.chance(0.3):
        return as_booklet(workshop, keys)
    return keys


def _hull(workshop, draw, length, breadth, depth):
    """Return a box, or a hull with flare and raked ends; and a displacement that suits it."""
    mass = 1.025 * length * breadth * depth * draw.between(0.35, 0.55)
    if draw.chance(0.4):
        return {"box": {"length": length, "breadth": breadth, "depth": depth}}, mass
    keel, half = breadth / 2 * draw.between(0.8, 1), breadth / 2
    mesh = oracles.prism([(-keel, 0), (keel, 0), (half, depth), (-half, depth)], length)
    rake = 0.08 * length * (1 - mesh[..., 2] / depth)
    mesh[..., 0] += np.where(mesh[..., 0] > 0, -rake, draw.between(0, 1) * rake)
    return workshop.stl(mesh) | {"z": "up"}, 0.85 * mass


def _openings(draw, length, breadth, depth):
    def opening(name, height, **more):
        at = [draw.between(0.05, 0.95) * length, draw.between(0.1, 0.5) * breadth, height * depth]
        return {"name": name, "at": at, "both_sides": True} | more

    vent = [opening("Vent", draw.between(1, 1.25))] * draw.chance(0.6)
    door = [opening("Door", draw.between(0.6, 1), weathertight=True)] * draw.chance(0.25)
    return vent + door or None


def _weights(draw, keys, mass, length, breadth, depth):
    lcg, kg = length * draw.between(0.485, 0.51), breadth * draw.between(0.27, 0.36)
    tcg = draw.between(-0.01, 0.01) * breadth * draw.chance(0.4)
    if draw.chance(0.35) and "usn-lifting" not in keys["rules"]:
        moment = draw.between(0, 0.25) * mass * draw.chance(0.5)
        totals = {"displacement": mass, "lcg": lcg, "kg": kg, "tcg": tcg}
        return {"name": "Drawn", "free_surface_moment": moment} | totals
    half, kind = breadth / 2, draw.one_of(KINDS)
    wing = {"x": [0.4 * length, 0.55 * length], "z": [0.1 * depth, 0.9 * depth], "kind": kind}
    keys["tank"] = [
        wing | {"name": "Wing P", "y": [0.6 * half, 0.8 * half], "density": 0.9},
        wing | {"name": "Wing S", "y": [-0.8 * half, -0.6 * half], "density": 0.9},
        {
            "name": "Bottom",
            "x": [0.25 * length, 0.38 * length],
            "y": [-0.6 * half, 0.6 * half],
            "z": [0, 0.2 * depth],
            "density": 1.0,
            "kind": draw.one_of(KINDS),
        },
    ]
    keys["lightship"] = {"mass": 0.8 * mass, "lcg": lcg, "vcg": kg, "tcg": tcg}
    items = [{"name": "Cargo", "mass": 0.1 * mass, "lcg": 0.6 * length, "vcg": 0.7 * depth}]
    if "usn-lifting" in keys["rules"]:
        items.append({"name": "Hook", "mass": 20.0, "lcg": length / 2, "vcg": 2.5 * depth})
    wings = draw.one_of(FILLINGS)
    fills = {"Wing P": wings, "Wing S": draw.one_of([wings, wings, *FILLINGS])}
    fills["Bottom"] = draw.one_of(FILLINGS)
    stated = (None, None, None, None, "actual", "greatest")
    tanks = {n: {"fill": f"{f} %", "free_surface": draw.one_of(stated)} for n, f in fills.items()}
    return {"name": "Drawn", "item": items, "tanks": tanks}


def _uncertainty(draw, keys, length, breadth, depth):
    (condition,), found = keys["condition"], keys["uncertainty"]
    found["kg"] = draw.spread("std", 0.02, 0.15, ("normal", "normal", "gumbel", "uniform"))
    choices = {
        "displacement": draw.spread("cov", 0.005, 0.03),
        "lcg": draw.spread("std", 0.001 * length, 0.004 * length),
        "tcg": draw.spread("std", 0.01, 0.06),
    }
    if "windage" in condition:
        choices["windage"] = draw.spread("cov", 0.03, 0.1, ("normal", "lognormal"))
    if "flooding_angle" in condition and not keys["opening"]:
        choices["flooding_angle"] = draw.spread("std", 0.5, 2)
    if "imo-grain" in keys["rules"]:
        choices["heeling_moment"] = draw.spread("cov", 0.05, 0.2, ("lognormal",))
    if "usn-lifting" in keys["rules"]:
        choices["lifted_mass"] = draw.spread("cov", 0.05, 0.15)
    found |= {name: each for name, each in choices.items() if draw.chance(0.4)}
    if "tanks" in condition and draw.chance(0.6):
        filling = condition["tanks"][draw.one_of(condition["tanks"])]
        filling["uncertainty"] = {"mass": draw.spread("cov", 0.01, 0.1)}
    if "item" in condition and draw.chance(0.5):
        figure, key = draw.one_of([("mass", "cov"), ("vcg", "std"), ("tcg", "std")])
        condition["item"][0]["uncertainty"] = {figure: draw.spread(key, 0.03, 0.15)}


def _damage(draw, keys, length, breadth, depth):
    name, x = draw.one_of(DAMAGED), [0.4 * length, 0.55 * length]
    keys["rules"] = [name, *keys["rules"][: draw.chance(0.5)]]
    keys["rule"][name] = DAMAGED[name] | {"damages": "listed"}
    if "imo-grain" in keys["rules"] and name == "usn-damage":
        keys["uncertainty"].pop("heeling_moment", None)
    keys["rule"] = {each: keys["rule"][each] for each in keys["rules"]}
    for variable, owner in (("lifted_mass", "usn-lifting"), ("heeling_moment", "imo-grain")):
        if owner not in keys["rules"]:
            keys["uncertainty"].pop(variable, None)
    ducts = ["Side P"] if draw.chance(0.2) else None
    keys["compartment"] = [
        {"name": "Side S", "x": x, "y": [-breadth, -0.27 * breadth], "connected_to": ducts},
        {"name": "Side P", "x": x, "y": [0.27 * breadth, breadth]},
        {"name": "Hold", "x": [0.7 * length, draw.between(0.74, 0.82) * length]},
    ]
    for space in keys["compartment"]:
        space["use"] = draw.one_of(["void", "cargo"])
    opened = dict.fromkeys(draw.one_of(["Side S", "Side S", "Hold"]) for _ in range(2))
    keys["damage"] = [{"name": each, "compartments": [each]} for each in opened]
    keys["margin_line"] = {"bulkhead_deck": depth}


def as_booklet(workshop, keys):
    """Return the same ship with the tables that she exports in place of her hull."""
    ship, tables = workshop.write(**keys), {}
    length, depth = (keys["particulars"][name] for name in ("length", "depth"))
    wanted = ["--draught", f"{0.25 * depth:.2f}:{0.75 * depth:.2f}:{depth / 30:.2f} m"]
    for trim in (-0.03, -0.015, 0, 0.015, 0.03):
        wanted += ["--trim", f"{trim * length:.2f} m"]
    for command in ("hydrostatics", "cross-curves"):
        path = workshop.file("", ".csv")
        path.unlink()
        assert run(command, ship, *wanted, "--output", path).exit_code == 0
        tables[command.replace("-", "_")] = path.name
    found = copy.deepcopy(keys) | {"hull": None, "opening": None, "booklet": tables}
    if "profile" in found:
        found["profile"].append({"x": [0, length], "z": [0, depth]})
    return found
