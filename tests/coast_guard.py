"""Ships under one of the Coast Guard's sets."""

import numpy as np

import righting
from ships import by_name

FOOT, LONG_TON = 0.3048, 1.0160469088
HEELS = np.arange(0.0, 91.0, 5.0)
INPUTS = {
    "uscg-passenger": {"passengers": 2000, "crowd_lever": 3},
    "uscg-towline": {
        "propellers": 2,
        "shaft_power": "4000 kW",
        "propeller_diameter": 4,
        "race_fraction": 0.6,
        "towing_height": 7,
    },
}
TUG_ARM = 2 * 2 * 16000 ** (2 / 3) * 0.6 * 7 / 13.93 / 2952


def check_ship(workshop, name, condition=None, inputs=None, **top):
    """The usual box."""
    name = f"uscg-{name}"
    rule = {name: INPUTS.get(name, {}) | (inputs or {})}
    return righting.check(workshop.load(condition, rules=[name], rule=rule, **top))


def check(*args, **top):
    return check_ship(*args, **top).conditions[0]


def check_curve(workshop, name, gz, condition=None, inputs=None, heels=HEELS, **top):
    table = workshop.table("heel [deg],GZ [m]", zip(heels, gz(heels), strict=True))
    own = {"gz": table, "kg": None, "draught": 4, "trim": 0, "flooding_angle": 90} | (
        condition or {}
    )
    top = {"particulars": {"length": 60, "breadth": 12, "depth": 8}} | top
    return check(workshop, name, own, inputs, hull=None, **top)


def parabola(peak, height):
    """It vanishes at twice `peak` degrees, and a spline holds it exactly."""
    return lambda heel: height * heel * (2 * peak - heel) / peak**2


def parabola_area(peak, height, heel):
    """In m·deg."""
    return height * (peak * heel**2 - heel**3 / 3) / peak**2


def figures(rule, unit=None):
    return tuple(value.m_as(unit or rule.unit) for value in (rule.attained, rule.required))


def failing(found):
    return {name for name, rule in by_name(found).items() if rule.status == "fail"}
