"""Files of format 1 still mean what they did. Those in format_1/ are never edited.

The ships are boxes of 60 × 12 × 8 m or 120 × 20 × 12 m, and the figures are their closed forms.
"""

import math

import pytest

import righting
from surface import STORED, printed


def verdicts(name):
    return {each["name"]: each for each in printed(f"check {name}")["conditions"]}


def rules_of(condition):
    return {rule["id"]: rule for rule in condition["rules"]}


@pytest.fixture(scope="module")
def loaded():
    return verdicts("loaded.toml")


def test_a_turned_half_mesh_with_stated_totals(loaded):
    totals = loaded["Totals"]
    assert totals["draught"] == pytest.approx(4)
    assert totals["gm"] == pytest.approx(2 + 3 - 4 - 0.1)
    assert totals["windage"] == {"area": 240, "lever": 4}
    assert (totals["flooding_angle"], totals["deck_edge_angle"]) == pytest.approx((50, 30))
    assert totals["variables"]["kg"]["mean"] == pytest.approx(4.04)
    assert totals["variables"]["wind_speed"]["std"] == pytest.approx(5 * 1852 / 3600)
    assert "imo-weather.area" in rules_of(totals).keys() - rules_of(loaded["Items"])


def test_items_tanks_a_sheet_and_ice(loaded):
    fuel, water = (0.85 * 0.95 * 120, 0.5), (20, 2 + 10 / 24)
    parts = {
        "Items": [(1900, 3.9), (850, 4.2), fuel, water],
        "Sheet and ice": [(1900, 3.9), (100, 6), (4, 8.5), (0.05 * 720, 8)],
    }
    for name, weights in parts.items():
        mass = sum(each for each, _ in weights)
        assert loaded[name]["displacement"] == pytest.approx(mass)
        assert loaded[name]["kg"] == pytest.approx(sum(m * z for m, z in weights) / mass)
    items = loaded["Items"]
    moments = 10 + 18 + 0.85 * 0.95 * 20 * 6**3 / 12
    assert items["free_surface_correction"] == pytest.approx(moments / items["displacement"])
    side = 60 * (8 - items["displacement"] / 738)
    assert items["windage"]["area"] == pytest.approx(side + 60 + 6 + 40, rel=1e-3)


def test_the_three_kinds_of_rule_file(loaded):
    rules = rules_of(loaded["Totals"])
    assert rules["flag.gm"]["required"] == pytest.approx(0.35)
    plain, factored = rules["usn-wind.area-ratio"], rules["calibrated.area-ratio"]
    assert factored["required"] == pytest.approx(plain["required"] / 1.4 * 1.2 / 0.8)
    heel = math.degrees(math.atan(40 / 2952 / 0.9))
    assert rules["harbour.crowd"]["attained"] == pytest.approx(heel, abs=0.005)
    assert rules["harbour.crowd"]["required"] == pytest.approx(10)
    assert rules["harbour.lever"]["alternatives"] == ["(b)"]


def test_a_booklet_and_a_gz_table():
    by_tables, by_curve = verdicts("booklet.toml").values()
    figures = [by_tables[key] for key in ("draught", "gm", "lcb", "flooding_angle")]
    assert figures == pytest.approx([4, 1, 30, 50])
    heel = math.radians(20)
    gz = by_tables["gz"][by_tables["heel"].index(20)]
    assert gz == pytest.approx(math.sin(heel) * (1 + 1.5 * math.tan(heel) ** 2), abs=1e-4)
    area = rules_of(by_curve)["imo-general.area-30"]["attained"]
    assert area == pytest.approx(0.25 * (1 - math.cos(math.radians(60))), abs=1e-4)


def test_compartments_and_a_listed_damage():
    (condition,) = verdicts("subdivided.toml").values()
    flooded = {tuple(each["compartments"]): each for each in reversed(condition["damages"])}
    listed = {frozenset(["Hold"]), frozenset(["Hold", "Fore peak"])}
    assert listed < set(map(frozenset, flooded)), "the generated damages are judged as well"
    # The waterplane's centre moves aft, and the box sinks there by the volume that is lost.
    lost, hold = 0.5 * 30 * 20, flooded["Hold",]
    centre = (2400 * 60 - lost * 75) / (2400 - lost)
    at_centre = hold["draught"] + hold["trim"] * (centre - 60) / 120
    assert at_centre == pytest.approx(5 * 2400 / (2400 - lost), abs=1e-3)


def test_a_seaway_with_a_decay_test():
    stated, tested = printed("seaway at_sea.toml")["conditions"]
    keys = ("roll_period", "linear_damping", "roll_limit", "acceleration_limit", "exposure")
    assert [stated[key] for key in keys] == pytest.approx([9, 0.05, 25, 6.3, 3 * 3600])
    assert [tested[key] for key in keys[:2]] == pytest.approx([2 * math.sqrt(25), 0.05], rel=1e-3)
    seas = {each["height"]: each["weight"] for each in stated["long_term"]["sea_states"]}
    assert seas == pytest.approx({5.5: 0.75, 7.5: 0.25})


def test_a_problem():
    result = righting.reliability(righting.load_problem(STORED / "problem.toml"), method="form")
    assert [each.name for each in result.limit_states] == ["gm", "heel", "arm"]
    beta = (7.4 - 6 * 1.05 - 0.1) / math.hypot(1.8 / 6, 0.4)
    assert result.limit_states[0].reliability.beta == pytest.approx(beta)


def test_approved_values():
    found = printed("verify")
    totals, items = found["conditions"]
    counts = [len(each["rows"]) for each in (totals, *items["tanks"], *found["tanks"])]
    assert (found["status"], counts) == ("pass", [22, 4, 4])
