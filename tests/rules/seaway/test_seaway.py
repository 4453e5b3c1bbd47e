"""Direct assessment and guidance: their sums, their verdicts, and their commands."""

import csv
import json
import math

import attrs
import numpy as np
import pytest
from scipy import stats
from typer.testing import CliRunner

import righting
from righting import Quantity
from righting.cli import app
from righting.rules.seaway import plans
from righting.ship_models.seaway.scatter import Scatter, north_atlantic
from ships import ROOT, as_toml, normal

CONTAINER_SHIP = ROOT / "examples/container_ship/ship.toml"
ROLLS = {
    "service_speed": "0 kn",
    "roll_gyradius": 4.5,
    "linear_damping": 0.03,
    "quadratic_damping": 0.5,
    "place": {"x": 20, "z": 12},
    "roll_limit": 25,
}
BEAM = Quantity(90, "deg")


def barge(workshop, heights=(3.0,), condition=None, seaway=None, **top):
    """In seas of one period, with equal shares."""
    top = {"rules": ["imo-direct"], "rule": None, "seaway": ROLLS | (seaway or {})} | top
    ship = workshop.load(condition, **top)
    shares = np.full((len(heights), 1), 1 / len(heights))
    scatter = Scatter("Made up", np.array(heights), np.array([8.0]), shares)
    return attrs.evolve(ship, seaway=attrs.evolve(ship.seaway, scatter=scatter))


def beam_seas(ship, **more):
    return righting.seaway(ship, headings=BEAM, precision=0.4, **more).conditions[0]


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_the_long_term_has_shigunovs_3743_situations():
    weights = plans.long_term(north_atlantic(), [0.0], plans.ALL_ROUND)
    assert sum(map(len, weights.values())) == 3743
    for heading, share in ((0.0, 1 / 36), (math.pi / 2, 1 / 18), (math.pi, 1 / 36)):
        own = (sum(each.values()) for course, each in weights.items() if course.heading == heading)
        assert sum(own) == pytest.approx(share)


def test_design_sea_states_follow_the_steepness_table():
    weights = plans.design_sea_states(north_atlantic(), [0.0, 5.0], [0.0, 1.0, 2.0])
    ((height, weight),) = weights[5.0, 1.0, 7.5].items()
    assert height == pytest.approx(0.0955 * 9.81 * 7.5**2 / (2 * math.pi), abs=0.01)
    assert weight == pytest.approx(0.199218 / 6)


def test_the_rate_is_the_weighted_sum_of_each_sea_states_own(workshop):
    low, high = (beam_seas(barge(workshop, [h])).failure_rate for h in (6.0, 8.0))
    both = beam_seas(barge(workshop, [1.0, 6.0, 8.0]))
    assert both.failure_rate.magnitude == pytest.approx((low + high).magnitude / 3)
    assert [each.is_counted for each in both.long_term.situations] == [False, True, True]
    assert both.interval[0] < both.failure_rate < both.interval[1]


def test_a_seed_fixes_the_result(workshop):
    first, again, other = (beam_seas(barge(workshop, [7.0]), seed=n) for n in (1, 1, 2))
    assert first.failure_rate == again.failure_rate != other.failure_rate


def test_a_list_is_judged_on_its_worse_side(workshop):
    upright, port, starboard = (
        beam_seas(barge(workshop, [5.0], {"tcg": tcg})).long_term.rate for tcg in (0, 0.2, -0.2)
    )
    assert port == pytest.approx(starboard, rel=0.1)
    assert port.low > upright.high


def test_an_opening_ends_the_roll_sooner(workshop):
    tight, holed = (beam_seas(barge(workshop, [5.0], {"flooding_angle": a})) for a in (60, 20))
    assert holed.interval[0] > 3 * tight.interval[1]
    assert "roll fails at 20.0°, where it floods" in holed.warnings


@pytest.fixture(scope="module")
def in_rough_seas(workshop):
    seaway = {"exposure": "10 min"}
    ship = barge(workshop, [7.0], seaway=seaway, uncertainty={"kg": normal(std=0.4)})
    return attrs.evolve(ship, rules=["imo-general", "imo-direct"])


@pytest.mark.usefixtures("three_headings")
def test_check_gives_pf_over_the_exposure_and_adds_it_to_the_systems(in_rough_seas):
    calm = righting.check(attrs.evolve(in_rough_seas, rules=["imo-general"])).conditions[0]
    found = righting.check(in_rough_seas).conditions[0]
    rule, alone = found.rules[-1], righting.seaway(in_rough_seas).conditions[0]
    pf = 1 - math.exp(-600 * alone.failure_rate.magnitude)
    assert (rule.id, rule.status, found.status, calm.status) == (
        "imo-direct.rate",
        "fail",
        "fail",
        "pass",
    )
    assert rule.attained == alone.interval[1]
    assert (rule.reliability.pf, rule.reliability.beta) == pytest.approx((pf, stats.norm.isf(pf)))
    assert found.system.pf == pytest.approx(1 - (1 - pf) * (1 - calm.system.pf))
    assert found.limit.in_hand is None


def test_limits_leave_the_simulation_out_and_do_not_pass(in_rough_seas):
    found = righting.limits(in_rough_seas, displacements=Quantity([2952.0], "t"))
    assert found.status == "not-evaluated"
    assert found.conditions[0].limit.max_kg is not None
    assert any("imo-direct is left out" in text for text in found.warnings)


@pytest.mark.usefixtures("three_headings")
def test_a_ship_passes_in_low_seas(workshop):
    found = righting.check(barge(workshop, [0.3])).conditions[0]
    assert (found.status, found.system.status) == ("pass", "pass")
    assert 0 < found.rules[0].attained.magnitude < 2.6e-8
    assert "screening" in found.rules[0].reason


@pytest.mark.parametrize(
    ("condition", "seaway", "lack"),
    [
        ({"windage": None}, {}, '"windage'),
        ({}, {"service_speed": None}, '"service_speed"'),
        ({"kg": 3.0}, {"place": None}, '"place'),
        ({}, {"service_speed": "18 kn", "speeds": ["0 kn", "18 kn"]}, "surf-ride"),
        ({}, {"speeds": ["0 kn", "18 kn"]}, "surf-ride"),
        ({}, {"service_speed": "9 kn", "speeds": ["0 kn"]}, "from zero to the service speed"),
        ({}, {"service_speed": "9 kn", "speeds": ["9 kn"]}, "from zero to the service speed"),
    ],
)
def test_what_the_model_would_miss_bars_a_pass(workshop, condition, seaway, lack):
    (found,) = righting.check(barge(workshop, [0.3], condition, seaway)).conditions[0].rules
    assert found.status == found.reliability.status == "not-evaluated"
    assert lack in found.reason


def test_it_bars_a_pass_in_the_study_too(workshop):
    found = beam_seas(barge(workshop, [0.3], {"windage": None}, {"speeds": ["18 kn"]}))
    assert found.status == found.reliability.status == "not-evaluated"
    assert all(lack in found.reason for lack in ('"windage', "from zero", "surf-ride"))


def test_next_to_no_damping_is_not_evaluated(workshop):
    ship = barge(workshop, seaway={"linear_damping": 1e-6, "quadratic_damping": 0})
    (rule,) = righting.check(ship).conditions[0].rules
    assert rule.status == "not-evaluated"
    assert "so little damping" in rule.reason


def test_negative_gm_fails_however_calm_the_sea(workshop):
    found = beam_seas(barge(workshop, [0.1], {"kg": 5.05}))
    assert (found.status, found.reason) == ("fail", "GM is negative")
    assert found.reliability.status != "pass"


def table_only(workshop, seaway):
    heels = np.arange(0, 61, 5)
    table = workshop.table(
        "heel [deg],GZ [m]", zip(heels, np.sin(np.radians(3 * heels)) / 3, strict=True)
    )
    return workshop.write({"gz": table, "kg": None}, hull=None, seaway=seaway)


def test_a_ship_with_no_hull_gets_beam_seas_and_the_reason(workshop):
    path = table_only(workshop, {"roll_period": "9 s", "linear_damping": 0.05})
    found = run("seaway", path, "--design-sea-states", "--json", "--precision", 0.5)
    (condition,) = json.loads(found.stdout)["conditions"]
    assert found.exit_code == 0
    assert [each["heading"] for each in condition["design_sea_states"]["courses"]] == [90]
    assert "beam seas only" in condition["warnings"][0]
    assert condition["roll_period"] == pytest.approx(9)
    assert condition["interval"][0] < condition["failure_rate"] < condition["interval"][1]
    assert "needs a [hull]" in run("seaway", path, "--heading", "180 deg").stderr


@pytest.mark.parametrize(
    ("seaway", "options", "cause"),
    [
        ({}, [], 'add "roll_period" to [seaway]'),
        ({"roll_period": "9 s"}, [], 'add "linear_damping"'),
        ({"roll_period": 9}, [], "the unit is missing"),
        ({"roll_period": "9 s", "roll_gyradius": 4}, [], "not both"),
        ({"linear_damping": 0}, [], "no damping at all"),
        ({"linear_damping": 3}, [], "at most 0.5"),
        ({"speeds": []}, [], "at least one speed"),
        ({"dampping": 1}, [], "unknown key"),
        ({}, ["--precision", 0], "--precision"),
        ({}, ["--speed", "-3 kn"], "--speed"),
        ({}, ["--heading", "200 deg"], "--heading"),
        ({}, ["--condition", "Laden"], 'did you mean "Loaded"'),
        ({}, ["--output", "table.doc"], "must end in"),
    ],
)
def test_bad_input_is_one_message(workshop, seaway, options, cause):
    found = run("seaway", table_only(workshop, seaway), *options)
    assert (found.exit_code, found.stdout) == (2, "")
    assert cause in found.stderr


def test_a_condition_has_its_own_period_and_the_ship_cannot(workshop):
    loads = [{"name": n, "displacement": 2952, "lcg": 30, "kg": 4} for n in "AB"]
    loads[1]["seaway"] = {"roll_period": "11 s"}
    text = workshop.write(seaway=ROLLS).read_text("utf-8").partition("condition =")[0]
    text += f"condition = {as_toml(loads)}\n"
    ship = righting.load_ship(workshop.file(text + f"seaway = {as_toml(ROLLS)}", ".toml"))
    own = ship.conditions[1].seaway
    assert (ship.conditions[0].seaway, own.roll_gyradius, own.linear_damping) == (None, None, 0.03)
    with pytest.raises(righting.InputError, match="varies with GM"):
        righting.load_ship(workshop.file(text + 'seaway.roll_period = "9 s"', ".toml"))


def test_the_example_rolls_parametrically_or_fails_on_acceleration(tmp_path, monkeypatch):
    seas, some = north_atlantic(), [4, 7, 10]
    shares = seas.shares[:, some] / seas.shares[:, some].sum()
    fewer = attrs.evolve(seas, periods=seas.periods[some], shares=shares)
    monkeypatch.setattr(plans, "north_atlantic", lambda: fewer)
    plot, table = tmp_path / "seas.png", tmp_path / "seas.csv"
    options = ["--speed", "0 kn", "--heading", "90:180:90 deg", "--precision", 0.5, "--compare"]
    options += ["--condition", "Low GM", "--condition", "High GM"]
    found = run("seaway", CONTAINER_SHIP, *options, "--json", "--plot", plot, "--output", table)
    document = json.loads(found.stdout)
    low, high = (each["long_term"] for each in document["conditions"])
    assert (found.exit_code, document["status"], document["ranks_agree"]) == (1, "fail", True)
    (beam, head), (stiff_beam, stiff_head) = (
        [course["failure_rate"] for course in each["courses"]] for each in (low, high)
    )
    assert head > 5 * beam
    assert stiff_beam > 100 * stiff_head
    assert low["share_by_acceleration"] < 0.1 < 0.9 < high["share_by_acceleration"]
    rows = [r for r in csv.DictReader(table.read_text().splitlines()) if r["method"] == "long-term"]
    total = sum(
        float(r["weight"]) * float(r["rate [1/s]"]) for r in rows if "Low" in r["condition"]
    )
    assert total == pytest.approx(low["failure_rate"])
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_guidance_is_safe_only_up_to_its_greatest_safe_height(workshop, tmp_path):
    path, table = workshop.write({"name": "=1+1"}, seaway=ROLLS), tmp_path / "advice.csv"
    options = ["--period", "8 s", "--heading", "90:180:90 deg", "--precision", 0.3]
    options += ["--safe-rate", 1e-4]

    def advice(height, *more):
        found = run("guidance", path, "--height", height, *options, "--json", *more)
        return json.loads(found.stdout)["conditions"][0]["courses"]

    beam, head = advice(6, "--output", table, "--plot", tmp_path / "advice.svg")
    limit = beam["greatest_safe_height"]
    assert not beam["safe"]
    assert limit < head["greatest_safe_height"]
    assert advice(limit - 0.3)[0]["safe"]
    counted = [beam_seas(barge(workshop, [h]), seed=5).long_term.rate for h in (limit, limit + 0.7)]
    assert counted[0].low < 1e-4 < counted[1].high
    assert table.read_text().splitlines()[1].startswith("'=1+1,0,90,8,6,")
    assert f"✗ {limit:.1f}" in run("guidance", path, "--height", 6, *options).stdout


@pytest.mark.parametrize(
    ("condition", "speed", "safe", "cause"),
    [
        ({"kg": 5.1}, "0 kn", [False, False], "GM is negative"),
        ({}, "20 kn", [False, True], "surf-ride"),
    ],
)
def test_guidance_calls_nothing_safe_that_roll_alone_cannot_vouch_for(
    workshop, condition, speed, safe, cause
):
    options = ["--height", 0.5, "--period", "4 s", "--heading", "0:180:180 deg", "--precision", 0.5]
    found = run(
        "guidance", workshop.write(condition, seaway=ROLLS), *options, "--speed", speed, "--json"
    )
    (advice,) = json.loads(found.stdout)["conditions"]
    assert [each["safe"] for each in advice["courses"]] == safe
    assert cause in advice["warnings"][0]


@pytest.mark.parametrize("place", [{"x": 20, "z": 1.2}, {"x": -30, "z": 12}])
def test_a_place_that_is_not_on_the_ship_is_refused(workshop, place):
    ship = barge(workshop, seaway={"place": place}, rules=["imo-direct", "imo-acceleration"])
    assert {rule.status for rule in righting.check(ship).conditions[0].rules} == {"not-evaluated"}
    with pytest.raises(righting.InputError, match="not on or above the deck"):
        beam_seas(ship)
