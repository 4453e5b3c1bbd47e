"""Oil outflow, against sums worked from MARPOL's tables and from the density of collisions."""

import itertools
import json

import numpy as np
import pytest
from typer.testing import CliRunner

import oracles
import righting
from righting.cli import app
from righting.rules.damage.outflow.pollution import pollution
from righting.rules.damage.outflow.tank_probabilities import side_probability
from ships import ROOT

TANK = {"name": "T", "x": [40, 60], "y": [-8, 9], "z": [1, 10], "use": "liquid", "oil": True}
OIL = 0.98 * 0.99 * 20 * 17 * 9


def load(workshop, *spaces, scale=1, top=None, **inputs):
    box = {"length": 100 * scale, "breadth": 20 * scale, "depth": 10 * scale}
    given = {"load_line_length": 100 * scale, "summer_draught": 7 * scale, "deadweight": 5000}
    path = workshop.write(
        {"displacement": 14350 * scale**3 - 5000, "lcg": 50 * scale},
        rules=["marpol-23"],
        rule={"marpol-23": given | inputs},
        compartment=list(spaces),
        **{"hull": {"box": box}, "particulars": box} | (top or {}),
    )
    return righting.load_ship(path)


@pytest.mark.parametrize(
    ("aft", "fore", "y", "expected"),
    [(252, 302, 2.75, 0.059584), (252, 302, 7.6, 0.021008), (202, 252, 3.5, 0.047046)],
)
def test_the_side_probabilities_of_the_explanatory_notes_vlcc(aft, fore, y, expected):
    along, heights = np.array([aft, fore]) / 321.1, np.array([3, 29.55]) / 29.55
    assert side_probability(along, heights, y / 60) == pytest.approx(expected, abs=1e-6)


def test_one_tank_by_hand(workshop):
    ship = load(workshop, TANK)
    side = (1 - 0.367 - 0.367) * (1 - 0.001) * ((1 - 0.888) + (1 - 0.749)) / 2
    bottom = (1 - 0.096 - 0.563) * (1 - 0.032 - 0.009) * (1 - 0.78)
    heads = [((7 - fall - 1) * 1025 - 5000 / 9.81) / (5e6 / OIL) for fall in (0, 2.5)]
    spilt = [OIL - 0.99 * 20 * 17 * head for head in heads]
    mean = 0.4 * side * OIL + 0.6 * bottom * 0.6 * (0.7 * spilt[0] + 0.3 * spilt[1])
    (tank,) = pollution(ship).marpol.tanks
    assert (tank.side_probability, tank.bottom_probability) == pytest.approx((side, bottom))
    assert (*tank.clearances, *tank.bottom_outflows) == pytest.approx((2, 1, 1, *spilt))
    (rule,) = righting.check(ship).rules
    assert (rule.attained.magnitude, rule.status) == (pytest.approx(mean / OIL), "fail")


@pytest.mark.parametrize(("given", "taken"), [(0, 0), (1, 5), (8, 8)])
def test_inert_gas_presses_with_at_least_five_kilopascals(workshop, given, taken):
    (tank,) = pollution(load(workshop, TANK, overpressure=f"{given} kPa")).marpol.tanks
    head = (6 * 1025 - 1000 * taken / 9.81) / (5e6 / OIL)
    assert tank.bottom_outflows[0] == pytest.approx(OIL - 0.99 * 20 * 17 * head)


@pytest.mark.parametrize(
    ("forward", "factor"), [([-8, -3, 3, 8], 0.77), ([-8, 0, 8], 1), ([-8, 8], 1)]
)
def test_two_longitudinal_bulkheads_must_run_through_the_cargo_block(workshop, forward, factor):
    tanks = [
        TANK | {"name": f"{x} {y}", "x": x, "y": list(y)}
        for x, planes in (([20, 40], [-8, -3, 3, 8]), ([42, 60], forward))
        for y in itertools.pairwise(planes)
    ]
    found = pollution(load(workshop, *tanks, two_longitudinal_bulkheads=True))
    assert found.marpol.side_factor == factor
    assert any("at x = 51 m" in text for text in found.warnings) == (factor == 1)


@pytest.mark.parametrize("depth", [6, 8, 12])
def test_a_depth_that_is_not_the_hulls_is_refused(workshop, depth):
    with pytest.raises(righting.InputError, match=f"depth: {depth} m does not fit"):
        pollution(load(workshop, TANK, top={"particulars": {"depth": depth}}))


@pytest.mark.parametrize(("floor", "factor"), [(0, 1), (0.7, 1), (0.9, 0.6)])
def test_a_tank_on_a_rising_bottom_captures_nothing(workshop, floor, factor):
    """The shell rises by 1 in 10, so under the tank it is from 0.4 to 0.8 m high."""
    halves = np.array([oracles.block((0, 100), y, (0, 10)) for y in ((-10, 0), (0, 10))])
    halves = halves[(halves[..., 1] != 0).any(axis=2)]
    halves[..., 2] = np.maximum(halves[..., 2], np.abs(halves[..., 1]) / 10)
    wing = TANK | {"y": [4, 8], "z": [floor, 10]}
    (tank,) = pollution(load(workshop, wing, top={"hull": workshop.stl(halves)})).marpol.tanks
    assert tank.capture_factor == factor


def test_a_tank_on_the_shell_loses_a_hundredth_and_none_is_captured(workshop):
    """The lower tank is so shallow that the sea holds all its oil in."""
    lower = TANK | {"name": "L", "z": [0, 1]}
    upper, bottom = pollution(load(workshop, TANK, lower)).marpol.tanks
    assert bottom.bottom_outflows == pytest.approx([0.01 * OIL / 9] * 2)
    assert (upper.capture_factor, bottom.capture_factor) == (1, 1)


@pytest.mark.parametrize(
    ("capacity", "combination", "limit"),
    [(1e5, False, 0.015), (3e5, False, 0.0135), (5e5, False, 0.012), (1.5e5, True, 0.018)],
)
def test_the_limit_goes_by_capacity(workshop, capacity, combination, limit):
    scale = (capacity / OIL) ** (1 / 3)
    tank = TANK | {axis: [end * scale for end in TANK[axis]] for axis in "xyz"}
    (rule,) = righting.check(
        load(workshop, tank, scale=scale, combination_carrier=combination)
    ).rules
    assert rule.required.magnitude == pytest.approx(limit)


@pytest.mark.parametrize(
    ("tank", "inputs", "reason"),
    [
        (TANK | {"oil": False}, {}, '"oil = true"'),
        (TANK, {"deadweight": None}, 'add "deadweight" to [rule.marpol-23]'),
        (TANK, {"deadweight": 4999}, "23.3.2"),
    ],
)
def test_what_cannot_be_judged_is_not_evaluated(workshop, tank, inputs, reason):
    (rule,) = righting.check(load(workshop, tank, **inputs)).rules
    assert rule.status == "not-evaluated"
    assert reason in rule.reason


def chance(condition):
    """Of a collision whose ends meet a condition, under MSC.19(58) on a ship of 100 m."""
    centre, share = np.meshgrid(*[(np.arange(2000) + 0.5) / 2000] * 2)
    density = np.minimum(0.4 + 1.6 * centre, 1.2) * 2 * (1 - share)
    return np.mean(density * condition(100 * centre - 12 * share, 100 * centre + 12 * share))


def test_gerigks_sums_against_the_density_of_collisions(workshop):
    spaces = [
        {"name": name, "x": x, "use": "liquid", "oil": name == "T"}
        for name, x in (("A", [0, 40]), ("T", [40, 60]), ("F", [60, 100]))
    ]
    loadings = {"deepest": {"draught": 7, "kg": 6}, "light": {"draught": 3, "kg": 6}}
    table = {"ship_type": "cargo", "length": 100, "aft_terminal": 0, "partial": {"kg": 6}}
    found = pollution(load(workshop, *spaces, top={"subdivision": table | loadings})).collisions
    hit = chance(lambda aft, fore: (fore > 40) & (aft < 60))
    local = chance(lambda _, fore: fore < 40) / chance(lambda aft, _: aft < 40)
    assert found.zero_outflow == pytest.approx(1 - hit, abs=2e-4)
    assert found.mean_outflow == pytest.approx(hit * 0.98 * 0.99 * 4000, rel=1e-3)
    assert [zone.zero_outflow for zone in found.zones[:2]] == pytest.approx([local, 0], abs=3e-4)


def test_the_command_on_the_example():
    arguments = ["outflow", str(ROOT / "examples/tanker/ship.toml")]
    found = json.loads(CliRunner().invoke(app, [*arguments, "--json"]).stdout)
    assert (found["status"], len(found["marpol"]["tanks"])) == ("pass", 10)
    assert found["volumes"]["Cargo 3P"] == pytest.approx(0.98 * 0.99 * 24 * 13.6 * 15.8)
    shown = CliRunner().invoke(app, arguments)
    assert shown.exit_code == 0
    assert f"zero outflow {found['gerigk']['zero_outflow']:.4f}" in shown.stdout


def test_the_command_needs_oil(workshop):
    shown = CliRunner().invoke(app, ["outflow", str(load(workshop, TANK | {"oil": False}).file)])
    assert shown.exit_code == 2
    assert '"oil = true"' in shown.stderr
