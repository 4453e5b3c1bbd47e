"""What stands in for an input is on the safe side, and shows in the output."""

import numpy as np
import pytest

import oracles
import righting
from command_line import as_json, run
from ships import LOADED, by_name

DOOR = {"name": "Door", "at": [30, 0, 8], "weathertight": True}
FLARED = oracles.prism([(-4, 0), (4, 0), (7, 8), (-7, 8)], 60)


def keys_of(result):
    return {each.key for own in (result, *result.conditions) for each in own.assumptions}


@pytest.mark.parametrize(
    ("key", "condition", "top"),
    [
        ("condition.tcg", {"tcg": 0}, {}),
        ("condition.free_surface_moment", {"free_surface_moment": 0}, {}),
        ("opening", {"flooding_angle": 50}, {"opening": [DOOR]}),
        ("particulars.water_density", {}, {"particulars": {"water_density": 1.025}}),
        ("reliability.target_beta", {}, {"reliability": {"target_beta": 3}}),
    ],
)
def test_a_key_settles_its_assumption(workshop, key, condition, top):
    assert key in keys_of(righting.check(workshop.load()))
    assert key not in keys_of(righting.check(workshop.load(condition, **top)))


def test_each_output_shows_an_assumption_once(workshop):
    path = workshop.write([LOADED | {"name": "A", "tcg": 0}, LOADED | {"name": "B"}])
    found, report = as_json("check", path), workshop.folder / "assumed.html"
    assert "opening" in [each["key"] for each in found["assumptions"]]
    own = [[each["key"] for each in c["assumptions"]] for c in found["conditions"]]
    assert own == [[], ["condition.tcg"]]
    text = " ".join(run("check", path, "--report", report).stdout.split())
    for output in (text, report.read_text("utf-8")):
        assert [output.count(e) for e in ("floods at no heel", "is on the centreline")] == [1, 1]


def roll(workshop, breadth):
    keys = {"hull": workshop.stl(FLARED), "particulars": {"length": 60, "breadth": breadth}}
    found = workshop.check({"displacement": 2300}, rules=["imo-weather"], rule=None, **keys)
    return by_name(found)["area"].figures["roll_angle"].m


def test_with_no_breadth_the_roll_is_the_greater_of_two(workshop):
    # The section is 8 + 0.75 z wide, and holds 8 d + 0.375 d².
    draught = max(np.roots([0.375, 8, -2300 / 1.025 / 60]))
    rolls = [roll(workshop, breadth) for breadth in (8 + 0.75 * draught, 14)]
    assert abs(rolls[0] - rolls[1]) > 0.01
    assert roll(workshop, None) == pytest.approx(max(rolls))


@pytest.mark.parametrize(("name", "stated"), [("length", 52), ("breadth", 11.2)])
def test_particulars_that_the_hull_contradicts_do_not_ease_a_rule(workshop, name, stated):
    def check(**particulars):
        keys = {"rules": ["uscg-weather"], "rule": None, "particulars": particulars}
        return righting.check(workshop.load({"displacement": 4900, "kg": 3.9}, **keys))

    wrong, right = check(**{name: stated}), check()
    required = [by_name(each.conditions[0])["gm"].required.m for each in (wrong, right)]
    assert required[0] == pytest.approx(required[1])
    assert f"the hull contradicts the {name}" in " ".join(wrong.warnings)


@pytest.mark.parametrize(("height", "status"), [(4.6, "pass"), (4.4, "fail")])
def test_a_list_may_put_a_weathertight_opening_under(workshop, height, status):
    """At 5° the side is under water up to 4 + 6 tan 5° = 4.52 m."""
    heel = np.radians(5)
    door = {"name": "Door", "at": [30, -6, height], "weathertight": True}
    found = workshop.check({"tcg": -oracles.box_gz(heel) / np.cos(heel)}, opening=[door])
    assert by_name(found)["gm"].status == status


def test_a_list_that_puts_the_deck_edge_under_is_warned_of(workshop):
    def warnings(tcg):
        return " ".join(workshop.check({"displacement": 5400, "kg": 3, "tcg": tcg}).warnings)

    assert ["deck edge is under water" in warnings(tcg) for tcg in (0.2, 0.35)] == [False, True]


@pytest.mark.parametrize(("more", "is_warned"), [([], True), (["imo-timber"], False)])
def test_a_rule_file_names_its_companions(workshop, more, is_warned):
    own = workshop.file(
        'format = 1\nid = "own"\nsource = "Us"\nedition = "1"\ngoes_with = ["imo-general"]\n'
        '[[rule]]\nname = "gm"\nclause = "1"\nrequire = "gm >= 0.2 m"\n',
        ".toml",
    )
    found = righting.check(workshop.load(rules=[own.name, *more], rule=None))
    assert ("asks for imo-general too" in " ".join(found.warnings)) == is_warned
