"""Ships whose β, limit or limiting curve once came from a shortcut that the check does not take."""

import itertools

import attrs
import numpy as np
import pytest
from drawn_ships import drawn_ship
from scipy import integrate, stats

import righting
from righting import Quantity
from righting.engine.reliability.settings import Settings
from righting.rules.checking.assessment import assess
from righting.rules.checking.case import Case
from righting.rules.limits.loadings import Pattern
from ships import normal
from subdivided import barge, loadings

GENERAL = {"rules": ["imo-general"], "rule": None}
BY_ITEMS = dict.fromkeys(["displacement", "lcg", "kg", "windage"])
OWN = {"displacements": Quantity([2952], "t")}
BOTTOM = {"name": "Bottom", "x": [20, 40], "y": [-4, 4], "z": [0, 2], "density": 1.0}


def checked(ship, **options):
    return righting.check(ship, **options).conditions[0]


def gm_rule(workshop, require="gm >= 0.5 m", more=""):
    """Return the keys of a ship whose only rule has closed forms."""
    text = f'format = 1\nid = "own"\nsource = "x"\nedition = "1"\n{more}\n'
    text += f'[[rule]]\nname = "gm"\nclause = "1"\nrequire = "{require}"\n'
    return {"rules": [workshop.file(text, ".toml").name], "rule": None}


def box_km(mass):
    draught = mass / 738
    return draught / 2 + 12 / draught


def test_a_limit_is_audited_however_safe_the_condition_is(workshop):
    """A shallow liquid costs less at large heels than a deeper one, which its samples have."""

    def ship(vcg):
        filling = {"fill": "10 t", "uncertainty": {"mass": normal(std=20, lower=1)}}
        return workshop.load(
            BY_ITEMS | {"flooding_angle": 33, "tanks": {"Well": filling}},
            lightship={"mass": 2900, "lcg": 30, "vcg": vcg},
            tank=[BOTTOM | {"name": "Well", "x": [22, 38], "y": [-5, 5], "z": [3, 6]}],
            uncertainty={"kg": normal(std=0.02)},
            **GENERAL,
        )

    low, high = (checked(ship(vcg)).limit.max_kg_at_target_beta.m for vcg in (2, 3))
    # The rules' own limit at 13 fillings, integrated over the filling and KG, gives 4.305 m.
    assert (low, high) == pytest.approx((4.305, 4.305), abs=4e-3)


def test_a_sampled_weight_moves_the_trial_kg_and_not_the_first_one(workshop):
    load = {"name": "Load", "mass": 100, "lcg": 30, "vcg": 12}
    ship = workshop.load(
        BY_ITEMS | {"item": [load | {"uncertainty": {"mass": normal(std=20)}}]},
        lightship={"mass": 2852, "lcg": 30, "vcg": 2},
        **gm_rule(workshop),
    )
    expected = ((box_km(3012) - 0.5) * 3012 - 60 * 12) / 2952
    assert checked(ship).limit.max_kg_at_target_beta.m == pytest.approx(expected, abs=1.5e-3)


@pytest.mark.parametrize(
    ("spread", "law"),
    [
        (
            normal(std=0.1, upper=4.6),
            lambda kg: stats.truncnorm(-np.inf, (4.6 - kg) / 0.1, kg, 0.1),
        ),
        (
            {"distribution": "logistic", "parameters": {"scale": 0.1}},
            lambda kg: stats.logistic(kg, 0.1),
        ),
        (
            {"distribution": "lognormal", "std": 0.5},
            lambda kg: stats.lognorm(
                np.log1p((0.5 / kg) ** 2) ** 0.5, scale=kg / np.hypot(1, 0.5 / kg)
            ),
        ),
    ],
)
def test_a_trial_kg_has_the_spread_that_the_check_gives_it(workshop, spread, law):
    ship = workshop.load({"kg": 4.49}, uncertainty={"kg": spread}, **gm_rule(workshop))
    limit = checked(ship).limit.max_kg_at_target_beta.m
    assert 3 <= stats.norm.isf(law(limit).sf(4.5)) < 3.05


def test_a_limit_beyond_the_bounds_of_kg_says_that_it_moves_them(workshop):
    spread = normal(std=0.1, lower=3.9, upper=4.2)
    limit = checked(workshop.load(uncertainty={"kg": spread}, **GENERAL)).limit
    assert "beyond the bounds of KG" in limit.reason


@pytest.mark.parametrize("target", [2.5, 3])
def test_fosm_gives_no_beta_where_a_step_lies_within_the_target(workshop, target):
    filling = {"fill": "99 %", "uncertainty": {"mass": normal(std=3.2)}}
    ship = workshop.load(
        BY_ITEMS | {"tanks": {"Bottom": filling}},
        lightship={"mass": 2632, "lcg": 30, "vcg": 5.05},
        tank=[BOTTOM | {"kind": "ballast"}],
        uncertainty={"kg": normal(std=0.02)},
        **GENERAL,
    )
    found = checked(ship, method="fosm", target_beta=target)
    assert (found.status, found.system.status, found.system.pf) == ("pass", "not-evaluated", None)


def test_calibration_leaves_out_a_load_that_is_no_item(workshop):
    lifting = {"usn-lifting": {"lifted_mass": 40, "outreach": 9}}
    keys = {"rules": ["usn-lifting"], "rule": lifting}
    ship = workshop.load(uncertainty={"lifted_mass": normal(cov=0.15)}, **keys)
    with pytest.raises(righting.InputError, match="its effect on the displacement and KG"):
        righting.calibrate([ship], rule="usn-lifting.heel")


def test_the_curve_keeps_the_spread_of_a_free_surface(workshop):
    spreads = {"kg": normal(std=0.02), "free_surface_moment": normal(cov=0.25)}
    ship = workshop.load({"free_surface_moment": 1200}, uncertainty=spreads, **gm_rule(workshop))
    (point,) = righting.limits(ship, **OWN).curves
    assert point.limit.max_kg.m == pytest.approx(4.5, abs=1e-3)
    expected = 4.5 - 3 * np.hypot(0.02, 300 / 2952)
    assert expected - 6e-3 < point.limit.max_kg_at_target_beta.m <= expected


@pytest.mark.parametrize(
    ("spread", "room"),
    [
        (normal(std=0.05, bias=1.05), 0.2 + 0.15),
        (
            {"distribution": "gumbel", "std": 0.1},
            0.1 * (stats.gumbel_r.isf(stats.norm.sf(3)) - np.euler_gamma) * 6**0.5 / np.pi,
        ),
    ],
)
def test_the_curve_keeps_the_bias_and_the_shape_of_an_items_spread(workshop, spread, room):
    lightship = {"mass": 2952, "lcg": 30, "vcg": 4, "uncertainty": {"vcg": spread}}
    ship = workshop.load(BY_ITEMS, lightship=lightship, **gm_rule(workshop))
    (point,) = righting.limits(ship, **OWN).curves
    assert point.limit.max_kg_at_target_beta.m == pytest.approx(4.5 - room, abs=2e-3)


def test_the_curve_warns_where_the_deck_is_under_water(workshop):
    ship = workshop.load(**GENERAL)
    found = righting.limits(ship, displacements=Quantity([5700], "t"), trim=Quantity(-1, "m"))
    assert any("the deck is under water at rest" in each for each in found.warnings)


def test_a_curve_with_no_condition_says_what_its_damages_assume(workshop):
    ship = workshop.load(
        [],
        rules=["usn-damage"],
        rule={"usn-damage": {"heeling_moment": 30, "roll_angle": 8, "damages": "listed"}},
        compartment=[{"name": "Hold", "x": [27, 33], "use": "void"}],
        damage=[{"name": "Hold", "compartments": ["Hold"]}],
        margin_line={"bulkhead_deck": 8},
    )
    keys = {each.key for each in righting.limits(ship, **OWN).assumptions}
    assert {"rule.usn-damage.damages", "rule.usn-damage.stages"} <= keys


def test_an_assumed_spread_is_kept_though_it_counts_only_far_out(workshop):
    require = "gm >= max(0.35 m, pressure * windage * 36.9 m / displacement)"
    more = '[input]\npressure = { default = "0.05 t/m^2", assumed_cov = 0.3 }'
    found = checked(
        workshop.load({"kg": 4.42}, uncertainty=None, **gm_rule(workshop, require, more))
    )
    # The pressure's cov of 0.3, with the windage's 0.05 and the displacement's 0.01.
    cov = np.linalg.norm([0.3, 0.05, 0.01])
    need = stats.lognorm(np.log1p(cov**2) ** 0.5, scale=0.25 / np.hypot(1, cov))
    # KM changes by −0.01 m for a standard deviation of the displacement.
    gm = stats.norm(0.58, np.hypot(0.015 * 4.42, 0.01))
    pf = gm.cdf(0.35) + integrate.quad(lambda x: gm.pdf(x) * need.sf(x), 0.35, 1.2)[0]
    assert found.system.beta == pytest.approx(stats.norm.isf(pf), abs=0.04)


def test_a_rule_that_comes_to_apply_at_a_samples_draught_takes_the_pass_away(workshop):
    """Her people are 8.38 m above the water, and the rule applies from 0.7 B = 8.4 m."""
    ship = workshop.load(
        {"kg": 2.5},
        rules=["imo-general", "imo-acceleration"],
        rule=None,
        particulars={"length": 60, "breadth": 12},
        seaway={"place": {"x": 30, "z": 12.38}},
        uncertainty={"displacement": normal(cov=0.02)},
    )
    found = checked(ship)
    assert (found.status, found.system.status) == ("pass", "not-evaluated")
    assert "comes to apply" in found.system.reason


@pytest.fixture
def by_her_curve(workshop):
    heels = np.arange(0, 65, 5)
    gz = workshop.table("heel,gz", zip(heels, np.sin(np.radians(2 * heels)) / 2, strict=True))
    return {"gz": gz, "gm": 1.0, "lcg": None}


def test_a_gz_table_gets_no_pass_against_an_uncertain_displacement(workshop, by_her_curve):
    spreads = {"displacement": normal(cov=0.02)}
    found = checked(workshop.load(by_her_curve, uncertainty=spreads, **GENERAL))
    assert {rule.reliability.status for rule in found.rules} == {"not-evaluated"}
    assert "GZ table does not change with the uncertain displacement" in found.system.reason
    spreads["gz_factor"] = normal(cov=0.05)
    assert checked(workshop.load(by_her_curve, uncertainty=spreads, **GENERAL)).system.beta > 3


def test_a_gz_table_with_assumed_spreads_is_warned_of(workshop, by_her_curve):
    found = checked(workshop.load(by_her_curve, uncertainty=None, **GENERAL))
    assert any("so β may be too high" in each for each in found.warnings)


def test_a_gz_table_at_another_displacement_is_warned_of(workshop, by_her_curve):
    ship = workshop.load(by_her_curve, **GENERAL)
    heavier = attrs.evolve(ship.conditions[0], displacement=Quantity(4000, "t"))
    found = checked(attrs.evolve(ship, conditions=[heavier]))
    assert any("given for another displacement" in each for each in found.warnings)
    assert not any("another displacement" in each for each in checked(ship).warnings)


def test_a_listed_booklet_ship_is_warned_of_her_deck(workshop, by_her_curve):
    """With 0.2 m of freeboard and a beam of 12 m, the deck edge dips at 1.9°."""
    listed = by_her_curve | {"draught": 4, "tcg": -0.05}
    particulars = {"length": 60, "breadth": 12, "depth": 4.2}
    found = checked(workshop.load(listed, hull=None, particulars=particulars, **GENERAL))
    assert any("deck edge is under water at rest, at 2.9°" in each for each in found.warnings)
    silent = righting.check(workshop.load(listed, hull=None, **GENERAL))
    assert "particulars.depth" in {each.key for each in silent.assumptions}


def test_a_lifted_load_is_the_highest_item_of_about_its_mass(workshop):
    def beta(stores):
        items = [
            {"name": "Load and slings", "mass": 41, "lcg": 30, "vcg": 30},
            {"name": "Stores", "mass": stores, "lcg": 30, "vcg": 3.8},
        ]
        ship = workshop.load(
            BY_ITEMS | {"item": items},
            lightship={"mass": 2910 - stores, "lcg": 30, "vcg": 3.8},
            rules=["usn-lifting"],
            rule={"usn-lifting": {"lifted_mass": 40, "outreach": 10}},
            uncertainty={"lifted_mass": normal(cov=0.2)},
        )
        return checked(ship).system.beta

    assert beta(40) == pytest.approx(beta(60), abs=0.01)
    assert beta(40) < 3


def test_an_input_that_chooses_the_damages_gives_no_pass_on_reliability(workshop):
    """From 20,000 t of deadweight, MARPOL adds a raking damage."""
    inputs = {"load_line_length": 100, "summer_draught": 7.5, "deadweight": 19900, "stages": 0}
    ends = [0, 20, 40, 60, 80, 90, 100]
    ship = workshop.load(
        {"displacement": 10000, "lcg": 50, "kg": 6, "empty_tanks": True},
        hull={"box": {"length": 100, "breadth": 20, "depth": 10}},
        rules=["marpol-28"],
        rule={"marpol-28": inputs},
        compartment=[
            {"name": f"Space {aft}", "x": [aft, fore], "use": "void" if aft else "machinery"}
            for aft, fore in itertools.pairwise(ends)
        ],
        uncertainty={"deadweight": normal(cov=0.01)},
    )
    found = checked(ship)
    assert (found.status, found.system.status) == ("pass", "not-evaluated")
    assert "deadweight decides which damages" in found.limit.reason


def test_a_tank_that_turns_slack_counts_together_with_the_trim(workshop):
    """Its liquid runs to the low end, which neither the filling nor the LCG shows alone."""
    filling = {"fill": "1670 t", "uncertainty": {"mass": normal(std=30)}}
    ship = workshop.load(
        BY_ITEMS | {"tanks": {"Bottom": filling}},
        lightship={"mass": 1400, "lcg": 30, "vcg": 2.5, "uncertainty": {"lcg": normal(std=1.352)}},
        tank=[BOTTOM | {"x": [0, 60], "z": [0, 3.5], "kind": "ballast"}],
        **gm_rule(workshop, "freeboard >= 3 m"),
    )
    # The check's own limit of the LCG at 24 fillings, integrated over the filling, gives 2.88.
    assert checked(ship).system.beta == pytest.approx(2.88, abs=0.04)


def test_the_index_gives_no_pass_against_a_spread_that_it_does_not_sample(workshop):
    def checked_with(**spreads):
        return righting.check(barge(workshop, subdivision=loadings(6), uncertainty=spreads))

    index, *_ = checked_with(gz_factor=normal(cov=0.2)).rules
    assert (index.status, index.reliability.status) == ("pass", "not-evaluated")
    assert "uncertainty.kg" in {e.key for e in checked_with(tcg=normal(std=0.2)).assumptions}


def test_a_slack_tank_does_not_raise_the_curve(workshop):
    """Its liquid costs less than its correction at large heels, and a cov feels the solid KG."""

    def limit(condition, **keys):
        keys |= {"uncertainty": {"kg": normal(cov=0.03)}, **GENERAL}
        ship = workshop.load(condition | {"flooding_angle": 32}, **keys)
        return righting.limits(ship, **OWN).curves[0].limit

    slack = limit(
        BY_ITEMS | {"tanks": {"Bottom": "95 %"}},
        lightship={"mass": 2268, "lcg": 30, "vcg": 4},
        tank=[BOTTOM | {"x": [10, 50], "y": [-6, 6], "z": [0, 1.5]}],
    )
    # Wall-sided, the area from 30° to 32° is GM (cos 30° − cos 32°) and a term of BM.
    cosines = np.cos(np.radians([30, 32]))
    gm = (0.03 - 1.5 * np.diff(cosines + 1 / cosines)[0]) / -np.diff(cosines)[0]
    assert slack.max_kg.m == pytest.approx(5 - gm, abs=1.5e-3)
    assert slack.max_kg_at_target_beta.m == pytest.approx((5 - gm) / 1.09, abs=2e-3)


def test_a_point_of_the_curve_has_no_more_in_its_tanks_than_can_be_aboard(workshop):
    ship = workshop.load(
        BY_ITEMS | {"tanks": {"Bottom": "300 t"}},
        lightship={"mass": 2652, "lcg": 30, "vcg": 4},
        tank=[BOTTOM],
        **GENERAL,
    )
    pattern = Pattern.of(ship, [Case.of(ship, ship.conditions[0])])
    for mass, room in ((2752, 100), (2600, 0)):
        (row,) = pattern.rows(Quantity([mass], "t"), None)
        masses = [sum(i.mass.m for i in each.items) - 2652 for each in pattern.conditions(row)]
        assert masses == pytest.approx([room] * len(masses))


def test_a_correction_beside_one_design_point_leaves_other_rules_alone(workshop):
    """The angle of her greatest GZ jumps far from its limit, as her cargo tank turns slack."""
    ship = workshop.load(**drawn_ship(workshop, 1043))
    condition = attrs.evolve(ship.conditions[0], kg=Quantity(4.244, "m"))
    _, system = assess(Case.of(ship, condition), Settings())
    # The check's own limit of KG, at 64 quasi-random values of the other inputs, gives 3.05.
    assert system.beta == pytest.approx(3.05, abs=0.04)
