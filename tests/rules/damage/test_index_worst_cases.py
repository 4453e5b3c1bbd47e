"""What the index must not overlook: the worst tanks, side and stage, and where it does not hold."""

import itertools
import json

import numpy as np
import pytest
from typer.testing import CliRunner

import righting
from oracles import block
from righting.cli import app
from righting.rules.damage.index.attained import attained_index
from righting.rules.limits.curves import limits
from ships import normal
from subdivided import (
    MIDDLE,
    PASSENGER,
    barge,
    barge_file,
    condition,
    loadings,
    prism,
    space,
    with_middle,
    zones,
)

BULKHEADS = (0, 10, 25, 40, 55, 70, 85, 100, 110, 120)


def between(bulkheads):
    return [space(str(span[0]), span) for span in itertools.pairwise(bulkheads)]


def wall_sided(*strips, kg=8):
    """At the light draught, with (y, permeability) strips of the middle zone flooded: the
    waterline at the centre of flotation, that centre's y, BM, GM and the heel at rest."""
    area, moment, inertia = (
        whole - sum(24 * share * (b**n - a**n) / n for (a, b), share in strips)
        for n, whole in enumerate((2400, 0, 80_000), 1)
    )
    sunk, centre = 9600 / area, moment / area
    bm = (inertia - area * centre**2) / 9600
    gm = sunk / 2 + bm - kg
    (tangent,) = [root.real for root in np.roots([bm / 2, 0, gm, -abs(centre)]) if not root.imag]
    return sunk, centre, bm, gm, np.degrees(np.arctan(tangent))


def test_wing_tanks_flood_while_the_main_tanks_take_no_water(workshop):
    tanks = [
        space(f"{name} {span[0]}", span, y=y, use="liquid")
        for span in itertools.pairwise(BULKHEADS[1:-2])
        for name, y in (("Wing", [-10, -5]), ("Main", [-5, 10]))
    ]
    spaces = [*between(BULKHEADS[:2]), *tanks, *between(BULKHEADS[-3:])]
    found = attained_index(barge(workshop, compartment=spaces, subdivision=loadings(7.75, 6.5)))
    # From 400,000 sampled damages, each with every choice of tanks, on a hull of vertical columns.
    assert (found.attained, found.status) == (pytest.approx(0.5618, abs=2e-3), "fail")


@pytest.mark.parametrize("strips", [1, 5])
@pytest.mark.parametrize("side", [1, -1])
def test_the_tanks_of_one_side_heel_the_ship_most(workshop, strips, side):
    planes = [*np.linspace(-10, -6, strips + 1).tolist(), 10]
    tanks = [
        space(f"Tank {n}", MIDDLE, y=sorted([side * a, side * b]), use="liquid")
        for n, (a, b) in enumerate(itertools.pairwise(planes))
    ]
    _, own = with_middle(workshop, *tanks, subdivision=PASSENGER)
    whole = next(case for case in own if len(case.compartments) == len(tanks))
    heel = max(wall_sided((y, 0.95))[-1] for y in ((-10, -6), (-6, 10)))
    assert whole.draughts["light"].s == pytest.approx(((15 - heel) / 8) ** 0.5, abs=1e-3)


@pytest.mark.parametrize("table", [PASSENGER, {}])
def test_a_hatch_may_not_go_under_before_cross_flooding(workshop, table):
    sunk, centre, _, _, heel = wall_sided(((-10, -5), 0.95), kg=6)
    wings = space("S", MIDDLE, y=[-10, -5], connected_to=["P"]), space("P", MIDDLE, y=[5, 10])

    def s(clearance):
        height = sunk + (10 + centre) * np.tan(np.radians(heel)) + clearance
        hatch = {"name": "Hatch", "at": [60, 10, height], "weathertight": True, "both_sides": True}
        top = {"opening": [hatch], "subdivision": table | loadings(6)}
        _, own = with_middle(workshop, *wings, space("Hold", MIDDLE, y=[-5, 5]), **top)
        return [case.draughts["light"].s for case in own if len(case.compartments) == 1]

    # The duct is stated from starboard alone, and serves both wings.
    assert (s(0.01), s(-0.01)) == ([1, 1], [0, 0])


def test_a_duct_flows_both_ways(workshop):
    spaces = zones(4)
    spaces[0]["connected_to"] = spaces[2]["connected_to"] = ["2"]
    found = barge(workshop, compartment=spaces).arrangement.spaces
    assert [found.with_connected([n]) for n in range(4)] == [{0, 1, 2}] * 3 + [{3}]


@pytest.mark.parametrize("side", [1, -1])
def test_a_slight_list_does_not_hide_a_door_on_the_high_side(workshop, side):
    strips = ((-10, 9.5), 0.95), ((9.5, 10), 0.85)
    sunk, centre, bm, gm, heel = wall_sided(*strips)
    dips = np.radians(3)
    spaces = [
        space(f"Strip {share}", MIDDLE, y=sorted(side * each for each in y), permeability=share)
        for y, share in strips
    ]
    door = {"name": "Door", "at": [60, 10 * side, sunk + (10 - centre) * np.tan(dips)]}
    _, own = with_middle(workshop, *spaces, opening=[door])
    found = next(case for case in own if len(case.compartments) == 2).draughts["light"].governing
    gz = np.sin(dips) * (gm + bm * np.tan(dips) ** 2 / 2) + centre * np.cos(dips)
    assert 0.2 < heel < 1
    assert (found.heel, found.range) == pytest.approx((heel, 3 + heel), abs=2e-3)
    assert found.gz_max == pytest.approx(gz, abs=1e-5)


def test_the_far_side_counts_no_more_once_a_higher_g_gives_a_loll(workshop):
    spaces = space("3", MIDDLE, y=[-10, 9.5]), space("K", MIDDLE, y=[9.5, 10], permeability=0.85)
    low, high = (with_middle(workshop, *spaces, subdivision=loadings(kg))[0] for kg in (8, 9.3))
    raised = low.calculation.batch(np.array([9.3]))
    assert raised.partial[2, 0] == pytest.approx(high.partial["light"], abs=2e-3)


def test_a_stage_of_filling_may_be_the_worst(workshop):
    def light(stages):
        hatch = {"name": "Hatch", "at": [60, 10, 5.6], "weathertight": True}
        top = {"opening": [hatch], "rule": {"solas-2020": {"stages": stages}}}
        _, (case,) = with_middle(workshop, space("3", MIDDLE), subdivision=loadings(9.2), **top)
        return case.draughts["light"]

    # With half of the final water as an added weight, the box lolls.
    depth = 4 / 0.81 / 2
    volume = 9600 + 456 * depth
    bm = (80_000 - 0.95 * 16_000) / volume
    gm = volume / 4800 + bm - (9600 * 9.2 + 456 * depth**2 / 2) / volume
    found = light(1)
    assert (light(0).s, found.s, found.governing.is_final) == (1, 0, False)
    assert found.governing.heel == pytest.approx(np.degrees(np.arctan((-2 * gm / bm) ** 0.5)), 1e-3)


def regulation_8(workshop, bulkheads, persons, kg, draught):
    table = PASSENGER | loadings(kg, draught) | {"persons": persons}
    ship = barge(workshop, compartment=between(bulkheads), subdivision=table, profile=[])
    return attained_index(ship).rules[2:]


def test_side_damage_crosses_a_bulkhead_from_400_persons(workshop):
    bulkheads = (*range(0, 49, 4), 60, *range(72, 121, 4))
    (extent, gz_max), crowding = prism(7, 7.9), 0.075 * 400 * 9
    s = (min(gz_max / 0.12, 1) * min(extent / 16, 1)) ** 0.25
    s *= min((gz_max - 0.04) * 17220 / crowding, 1)
    many, fewer, few = (regulation_8(workshop, bulkheads, n, 7.9, 7) for n in (400, 399, 35))
    assert (many[1].status, many[1].attained.m) == ("fail", pytest.approx(s, abs=4e-3))
    assert [rule.status for rule in fewer] == ["not-applicable", "pass"]
    assert [rule.status for rule in few] == ["not-applicable"] * 2


@pytest.mark.parametrize(("bulkhead", "status"), [(110.3, "pass"), (110.5, "fail")])
def test_bow_damage_reaches_8_percent_of_the_length(workshop, bulkhead, status):
    assert regulation_8(workshop, (0, 60, bulkhead, 120), 400, 6, 5.5)[0].status == status


@pytest.mark.parametrize(
    ("aft", "length", "status"),
    [
        (1, 118, "pass"),
        (0, 117, "not-evaluated"),
        (11.9, 96.2, "not-evaluated"),
        (-1, 122, "pass"),
        (-5, 130, "not-evaluated"),
    ],
)
def test_the_terminals_must_be_near_the_ends(workshop, aft, length, status):
    table = loadings(6, 5) | {"aft_terminal": aft, "length": length}
    found = attained_index(barge(workshop, compartment=zones(12), subdivision=table))
    assert found.status == status


def test_a_slender_end_may_lie_beyond_a_terminal(workshop):
    hull = np.concatenate([block((0, 120), (-10, 10), (0, 10)), block((121, 128), (-1, 1), (0, 4))])
    top = {"hull": workshop.stl(hull), "compartment": zones(12), "subdivision": loadings(6, 5)}
    assert attained_index(barge(workshop, **top)).status == "pass"


def test_a_condition_with_a_list_is_not_covered(workshop):
    one_degree = (3.2 + 400 / 12 / 6.4 - 7) * np.tan(np.radians(1))
    conditions = [
        condition(6.4, 7, tcg=share * one_degree, name=str(share)) for share in (0, 0.9, 1.1, -9)
    ]
    spread = {"kg": normal(std=0.15), "tcg": normal(std=0.05)}
    top = {"compartment": zones(12), "uncertainty": spread}
    ship = barge(workshop, conditions=[*conditions, condition(6.4, 8.6)], **top)
    found = [each.rules[0] for each in righting.check(ship).conditions]
    assert [rule.status for rule in found] == ["pass"] * 2 + ["not-evaluated"] * 2 + ["fail"]
    least = (3.5 + 400 / 12 / 7 + 2.9 + 400 / 12 / 5.8) / 2 - 8
    beta = (3.2 + 400 / 12 / 6.4 - 7 - least) / 0.15
    # Many samples list by more than 1°, and the index says nothing of those.
    assert [rule.reliability.status for rule in found[:2]] == ["not-evaluated"] * 2
    exact = barge(
        workshop, conditions=conditions[:1], **top | {"uncertainty": {"kg": spread["kg"]}}
    )
    assert righting.check(exact).conditions[0].system.beta == pytest.approx(beta, abs=0.02)
    upright, slight, listed, _, lolling = (
        each.limit for each in limits(ship, displacements=righting.Quantity([9e3], "t")).conditions
    )
    assert lolling.max_kg.m == pytest.approx(upright.max_kg.m, abs=2e-3)
    # A list of a given lever comes to 1° as GM falls.
    gm = one_degree / np.tan(np.radians(1))
    expected = [7 + gm - share * gm for share in (0.9, 1.1)]
    assert [slight.max_kg.m, listed.max_kg.m] == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("conditions", [[], [condition(5, 6), condition(6, 6)]])
def test_limits_give_the_warnings_of_the_index_once(workshop, conditions):
    path = str(barge_file(workshop, conditions=conditions, compartment=zones(12)))
    index, found = (
        json.loads(CliRunner().invoke(app, [command, path, "--json"]).stdout)["warnings"]
        for command in ("damage", "limits")
    )
    assert len(index) == 2
    assert found == [f"solas-2020: {text}" for text in index]
