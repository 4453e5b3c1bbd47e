"""A ≥ R as a rule: its reliability, what it asks of conditions, and its limiting KG."""

import attrs
import numpy as np
import pytest
from scipy.optimize import bisect
from scipy.special import ndtri

import righting
from righting.rules.damage.index.attained import attained_index
from righting.rules.limits.curves import limits
from rule_checks import assert_lacks
from ships import normal
from subdivided import PASSENGER, barge, condition, loadings, zones

SOUND = {"compartment": zones(8)}


def at_kg(ship, kg, rules="solas-2020"):
    moved = tuple(attrs.evolve(each, kg=kg) for each in ship.subdivision.loadings)
    subdivision = attrs.evolve(ship.subdivision, loadings=moved)
    return attained_index(attrs.evolve(ship, subdivision=subdivision), rules)


def last_passing(passes):
    return bisect(lambda kg: passes(kg) - 0.5, 4, 10, xtol=2e-4)


def km(draught):
    return draught / 2 + 400 / 12 / draught


@pytest.mark.parametrize(
    ("rules", "place"), [("solas-2020", 0), ("solas-2020", 1), ("msc19-58", 1)]
)
def test_beta_against_fresh_indices_at_other_kgs(workshop, rules, place):
    top = {"compartment": zones(12)} if rules == "msc19-58" else {}
    plain = barge(workshop, subdivision=loadings(7, 6.5), **SOUND | top)
    limit = last_passing(lambda kg: at_kg(plain, kg, rules).rules[place].status == "pass")
    for wanted in (-0.8, 1.5, 3.0):
        table, spread = loadings(limit - 0.15 * wanted, 6.5), {"kg": normal(std=0.15)}
        ship = barge(workshop, subdivision=table, rules=[rules], uncertainty=spread, **SOUND | top)
        assert righting.check(ship).rules[place].reliability.beta == pytest.approx(wanted, abs=0.02)


def test_the_distribution_of_the_index(workshop):
    spread = {"kg": normal(std=0.2)}
    ship = barge(workshop, subdivision=loadings(7.8, 6.5), uncertainty=spread, **SOUND)
    rule = righting.check(ship).rules[0]
    deviates = ndtri(np.linspace(0, 1, 61)[1::2])
    sample = [at_kg(ship, 7.8 + 0.2 * u).attained for u in deviates]
    figures = {name: value.m for name, value in rule.figures.items()}
    expected = {"mean": np.mean(sample), "std": np.std(sample), "5%": sample[-2], "95%": sample[1]}
    assert figures == pytest.approx(expected, abs=3e-3)
    worst = at_kg(ship, 8.4).attained
    assert (rule.reliability.phi, rule.reliability.gamma) == pytest.approx(
        (worst / rule.attained.m, 1), abs=1e-3
    )


def test_a_condition_needs_the_gm_of_the_subdivision(workshop):
    conditions = [
        condition(6.4, 7.9),
        condition(6.4, 7.9, free_surface_moment=0.2 * 2460 * 6.4, name="Slack"),
        condition(4, 7.9),
        condition(7, 7.99),
        condition(7.05, 5),
        condition(3.9, 5),
        condition(6.4, 5, lcg=62),
    ]
    found = [
        each.rules[0] for each in righting.check(barge(workshop, conditions=conditions)).conditions
    ]
    assert {rule.id for rule in found} == {"solas-2020.gm"}
    assert [rule.status for rule in found] == [
        *("pass", "fail", "pass", "pass", "fail"),
        *["not-evaluated"] * 2,
    ]
    between = (km(7) + km(5.8)) / 2 - 8
    assert [rule.required.m for rule in found[:3]] == pytest.approx([between, between, km(4) - 8])
    assert "deeper" in found[4].reason
    trimmed = barge(workshop, conditions=conditions[-1:], subdivision={"trims": [1.2]})
    assert righting.check(trimmed).conditions[0].status == "pass"


def test_a_gm_that_a_coarse_table_leaves_in_doubt_is_not_enough(workshop):
    """It is 0.45 m and needs 0.4545 m, but the table's slope makes it 0.48 m."""
    heels = np.radians(np.arange(0, 61, 15))
    gz = np.sin(heels) * (0.45 + 2.6 * np.tan(heels) ** 2) * np.cos(heels) ** 3
    table = workshop.table("heel [deg],GZ [m]", zip(np.degrees(heels), gz, strict=True))
    ship = barge(workshop, conditions=[condition(6.4, 7.9, gz=table) | {"draught": 6.4}])
    assert_lacks(righting.check(ship).conditions[0].rules[0], "too coarse")


def test_limits_are_where_every_set_is_just_met(workshop):
    sets, top = ["solas-2020", "msc19-58"], {"compartment": zones(12)}
    plain = barge(workshop, subdivision=loadings(7, 6.5), **top)
    limit = last_passing(lambda kg: all(at_kg(plain, kg, s).status == "pass" for s in sets))
    for stated in (6.0, 9.0):
        ship = barge(workshop, subdivision=loadings(stated, 6.5), rules=sets, **top)
        deepest, deeper = limits(ship, displacements=righting.Quantity([15990, 17000], "t")).curves
        assert deepest.limit.max_kg.m == pytest.approx(limit, abs=2e-3)
        assert deeper.limit.max_kg is None


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"compartment": zones(2)}, "no KG meets solas-2020"),
        ({"compartment": zones(12, but=[1])}, "in no compartment"),
        ({"compartment": None}, "[[compartment]]"),
        ({"subdivision": {"ship_type": "passenger"}}, '"persons"'),
    ],
)
def test_there_is_no_limit_without_an_index_that_can_pass(workshop, change, words):
    ship = barge(workshop, conditions=[condition(5, 4)], **change)
    found = limits(ship, displacements=righting.Quantity([12000], "t"))
    assert found.status == "not-evaluated"
    for each in (*found.conditions, *found.curves):
        assert each.limit.max_kg is None
        assert words in each.limit.reason


def test_a_passenger_ship(workshop):
    def rules(more=None, **top):
        table = PASSENGER | loadings(5, 4.5) | (more or {})
        return righting.check(
            barge(workshop, subdivision=table, compartment=zones(12), **top)
        ).rules

    house = {"profile": [{"name": "House", "x": [0, 120], "z": [10, 14]}]}
    assert [(rule.status, rule.required.m) for rule in rules(**house)] == [
        ("pass", pytest.approx(0.801156)),
        ("pass", pytest.approx(0.9 * 0.801156)),
        ("pass", 1),
        ("pass", 0.9),
    ]
    assert "[[profile]]" in rules()[0].reason
    assert rules({"survival_craft_moment": None}, **house)[0].status == "not-evaluated"
    old = rules({"lifeboat_places": 750}, rule={"solas-2020": {"required_index": "2009"}}, **house)
    assert old[0].required.m == pytest.approx(1 - 5000 / (120 + 2.5 * 1250 + 15225))
    assert {rule.status for rule in rules(rules=["msc19-58"])} == {"not-applicable"}


def test_the_fore_peak_is_all_that_lies_forward_of_the_collision_bulkhead(workshop):
    def status(bulkhead):
        table = loadings(7, 6.5) | {"collision_bulkhead": bulkhead}
        ship = barge(workshop, subdivision=table, compartment=zones(12))
        return attained_index(ship, "msc19-58").rules[1].status

    assert [status(None), status(110), status(100)] == ["pass", "pass", "fail"]


def test_no_subdivision_is_not_evaluated(workshop):
    found = righting.check(workshop.load(rules=["solas-2020"], rule=None))
    for rule in (*found.rules, *found.conditions[0].rules):
        assert (rule.status, "add [subdivision]" in rule.reason) == ("not-evaluated", True)


def test_a_set_that_only_a_condition_names_is_judged_for_the_ship(workshop):
    conditions = [condition(5, 6, rules=["solas-2020"])]
    found = righting.check(barge(workshop, conditions=conditions, rules=[]))
    assert (found.conditions[0].status, found.status) == ("pass", "fail")
