"""One barge, flooded by each route, has one residual curve."""

import numpy as np
import pytest

import oracles
import righting
from righting.rules.checking.inspection import Inspection
from righting.rules.damage.index.attained import attained_index
from righting.rules.damage.survivability.survival import Casualty
from righting.ship_models.damage.layout.tankage import Tankage
from righting.ship_models.damage.residual import HEELS, Flooding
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


def test_a_stage_of_flooding_has_one_curve_on_the_intact_displacement(workshop):
    """With half its water the middle zone adds a tenth and more to the 16,800 m³ displaced."""
    rule = {"usn-damage": NAVY["usn-damage"] | {"stages": 1}, "solas-2020": {"stages": 1}}
    ship = flooded_barge(workshop, 10, rule=rule, rules=list(rule))
    water = 0.5 * 0.95 * 24 * 20 * 7 / (1 - 0.95 / 5)
    hull = oracles.block((0, 120), (-10, 10), (0, 10))
    zone = oracles.block((48, 72), (-10, 10), (0, 10)), water / 0.95, 0.95
    levers = [oracles.equilibrium(hull, 16800 + water, [60, 0, 8], h, [zone])[0] for h in SHOWN]
    expected = np.array(levers) * (16800 + water) / 16800

    _, stage = Inspection.of(ship, ship.conditions[0]).damaged
    checked = [stage.afloat.gz.at(righting.Quantity(heel, "rad")).m[0] for heel in SHOWN]
    assert checked == pytest.approx(expected, abs=5e-5)
    # Heeling arms are moments over the same displacement, and so are those of samples.
    sample = stage.floated.afloat(stage.flotation.buoyancy, {"kg": np.array([8.1])})
    lowered = expected[-1] - 0.1 * np.sin(SHOWN[-1])
    assert sample.gz.at(righting.Quantity(20, "deg")).m[0] == pytest.approx(lowered, abs=5e-5)
    assert sample.displacement.m[0] == pytest.approx(1.025 * 16800)
    draught, depth = (16800 + water) / 2400, water / (0.95 * 480)
    moment = (16800 + water) * draught / 2 - 16800 * 8 - water * depth / 2
    surfaces = (120 - 0.95 * 24) * 20**3 / 12
    assert stage.afloat.gm.m[0] == pytest.approx((moment + surfaces) / 16800)

    found = attained_index(ship, "solas-2020").calculation
    wing = ((ship.arrangement.spaces.numbers["Wing"], 0.95),)
    number = found.floodings.index(Flooding(ship.subdivision.deepest, wing))
    levers = found.filled.levers[0, found.filled.floodings == number][0]
    assert np.interp(SHOWN, HEELS, levers) == pytest.approx(expected, abs=5e-5)


def test_survivability_has_the_true_shift_of_a_slack_tank_too(workshop):
    ship = flooded_barge(
        workshop,
        -7,
        lightship={"mass": 16000, "lcg": 60, "vcg": 7},
        tank=[{"name": "Ballast", "x": [80, 90], "z": [0, 2], "density": 1.025}],
        conditions=[{"name": "Slack", "tanks": {"Ballast": "50 %"}}],
    )
    assert by_survivability(ship) == pytest.approx(by_check(ship), abs=1e-5)
