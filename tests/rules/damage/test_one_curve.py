"""One barge, flooded by each route, has one residual curve."""

import numpy as np
import pytest

import oracles
import righting
from righting.rules.damage.index.attained import attained_index
from righting.rules.damage.survivability.survival import Casualty
from righting.ship_models.damage.layout.tankage import Tankage
from righting.ship_models.damage.residual import HEELS
from righting.ship_models.floated import Floated
from subdivided import barge, condition, space, zones

SHOWN = np.radians([2, 5, 10, 20])
NAVY = {"usn-damage": {"heeling_moment": 60, "roll_angle": 10, "damages": "listed"}}


def flooded_barge(workshop, wing, **top):
    spaces = [*zones(5, but=[3]), space("Wing", (48, 72), y=[-10, wing])]
    spaces += [space("Rest", (48, 72), y=[wing, 10])] * (wing < 10)
    keys = {"rules": ["usn-damage"], "rule": NAVY, "conditions": [condition(7, 8.0)]} | top
    damages = [{"name": "Wing", "compartments": ["Wing"]}]
    return barge(workshop, compartment=spaces, damage=damages, **keys)


def by_check(ship):
    (damage,) = righting.check(ship).conditions[0].damages
    return np.interp(SHOWN[1:], damage.curve.heels.m_as("rad"), damage.curve.gz.m)


def by_survivability(ship):
    spaces, (given,) = ship.arrangement.spaces, ship.conditions
    tankage = Tankage.of(spaces, ship.arrangement.tanks, given.items)
    casualty = Casualty(Floated.of(ship, given), given, tankage)
    flooded = frozenset([spaces.numbers["Wing"]])
    curve = casualty._afloat(casualty._without(flooded), flooded).gz
    return np.array([curve.at(righting.Quantity(heel, "rad")).m[0] for heel in SHOWN[1:]])


def by_the_index(ship):
    found, wing = (
        attained_index(ship, "solas-2020").calculation,
        ship.arrangement.spaces.numbers["Wing"],
    )
    (number,) = (
        n
        for n, each in enumerate(found.floodings)
        if each.loading == ship.subdivision.deepest and dict(each.permeabilities).keys() == {wing}
    )
    levers = found.curves.levers[0, found.curves.floodings == number][0]
    return np.interp(SHOWN[1:], HEELS, levers)


@pytest.mark.parametrize("wing", [-7, -4, 10])
def test_check_the_index_and_survivability_agree(workshop, wing):
    ship = flooded_barge(workshop, wing)
    expected = by_check(ship)
    assert by_the_index(ship) == pytest.approx(expected, abs=1e-5)
    assert by_survivability(ship) == pytest.approx(expected, abs=1e-5)
    if wing == 10:
        shorter = [oracles.box_gz(heel, 20, 10, 7 / (1 - 0.95 / 5), 8.0) for heel in SHOWN[1:]]
        assert expected == pytest.approx(shorter, abs=1e-5)


def test_survivability_has_the_true_shift_of_a_slack_tank_too(workshop):
    ship = flooded_barge(
        workshop,
        -7,
        lightship={"mass": 16000, "lcg": 60, "vcg": 7},
        tank=[{"name": "Ballast", "x": [80, 90], "z": [0, 2], "density": 1.025}],
        conditions=[{"name": "Slack", "tanks": {"Ballast": "50 %"}}],
    )
    assert by_survivability(ship) == pytest.approx(by_check(ship), abs=1e-5)
