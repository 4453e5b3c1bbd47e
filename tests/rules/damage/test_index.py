"""The attained index of box barges: its cases, and what each is worth."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

import righting
from oracles import block
from righting.cli import app
from righting.rules.damage.index import calculation, cases
from righting.rules.damage.index.attained import attained_index
from righting.rules.damage.index.distributions import Msc19Damages, SolasDamages
from ships import SHARED, needs_shared
from subdivided import (
    MIDDLE,
    PASSENGER,
    barge,
    barge_file,
    loadings,
    prism,
    space,
    with_middle,
    zones,
)


def cargo_s(extent, gz_max):
    return (min(extent / 16, 1) * min(gz_max / 0.12, 1)) ** 0.25


@needs_shared
def test_the_reference_barge():
    (rule, least, *_) = righting.check(righting.load_ship(SHARED / "cases/barge.toml")).rules
    assert (rule.id, rule.status, least.status) == ("solas-2020.index", "fail", "fail")
    assert [rule.attained.m, rule.required.m] == pytest.approx([0.3981, 0.529412], abs=1e-4)
    assert [least.attained.m, least.required.m] == pytest.approx([0.1285, 0.264706], abs=1e-4)


def test_the_command_gives_each_case_of_the_barge(workshop, tmp_path):
    arguments = ["damage", str(barge_file(workshop)), "--plot", str(tmp_path / "lost.svg")]
    outcome = CliRunner().invoke(app, [*arguments, "--json"])
    found = json.loads(outcome.stdout)
    assert outcome.exit_code == 1
    partial = {"deepest": 0.1285, "partial": 0.4357, "light": 0.8623}
    assert found["index"]["partial"] == pytest.approx(partial, abs=1e-4)
    expected = {
        (1,): [0.134531, 0, 0, 1],
        (2,): [0.102395, 0, 0.9257, 1],
        (3,): [0.102395, 0.6275, 1, 1],
        (1, 2): [0.062738, 0, 0, 0],
        (2, 3): [0.061204, 0, 0, 1],
        (3, 4): [0.061204, 0, 0.6753, 1],
        (1, 2, 3): [0.003068, 0, 0, 0],
        (2, 3, 4): [0.003068, 0, 0, 0],
    }
    expected |= {tuple(7 - n for n in zones[::-1]): row for zones, row in expected.items()}
    by_zones = {tuple(case["zones"]): case for case in found["cases"]}
    assert by_zones.keys() == expected.keys()
    for group, (p, *s) in expected.items():
        assert by_zones[group]["p"] == pytest.approx(p, abs=1e-6)
        assert [each["s"] for each in by_zones[group]["draughts"].values()] == pytest.approx(
            s, abs=3e-4
        )
    own = np.array([row for group, row in expected.items() if 2 in group])
    local = own[:, 0] @ own[:, 1:] @ [0.4, 0.4, 0.2] / own[:, 0].sum()
    assert [found["local"]["2"], found["zones"][1]["local"]] == pytest.approx([local] * 2, abs=1e-4)
    assert sum(case["contribution"] for case in found["cases"]) == pytest.approx(0.3981, abs=1e-4)
    assert sum(zone["loss"] for zone in found["zones"]) == pytest.approx(1 - 0.3981, abs=1e-4)
    assert "A = 0.3981" in (tmp_path / "lost.svg").read_text("utf-8")
    assert "0.6275" in CliRunner().invoke(app, arguments[:2]).stdout


@pytest.mark.parametrize(("draught", "kg"), [(7.0, 7.5), (7.6, 7.0), (8.0, 6.5)])
def test_s_against_a_box_down_to_a_low_freeboard(workshop, draught, kg):
    middle, subdivision = space("3", MIDDLE), loadings(kg, draught)
    extent, gz_max = prism(draught, kg)
    old = (0.5 * min(gz_max, 0.1) * min(extent, 20)) ** 0.5
    for rules, s in (("solas-2020", cargo_s(extent, gz_max)), ("msc19-58", old)):
        _, (case,) = with_middle(workshop, middle, rules=rules, subdivision=subdivision)
        assert case.draughts["deepest"].s == pytest.approx(s, abs=2e-3)


def test_the_old_index_is_the_mean_of_two_draughts_with_cargo_at_070(workshop):
    hold = space("3", MIDDLE, permeability=None, use="cargo")
    for rules, permeability in (("solas-2020", 0.8), ("msc19-58", 0.7)):
        found, (case,) = with_middle(workshop, hold, rules=rules)
        gz_max = case.draughts["partial"].governing.gz_max
        assert gz_max == pytest.approx(prism(5.8, 8, permeability)[1], abs=1e-3)
    assert found.attained == pytest.approx(
        (found.partial["deepest"] + found.partial["partial"]) / 2
    )


@pytest.mark.parametrize("as_mesh", [False, True])
def test_a_wing_bulkhead_takes_its_share_r(workshop, as_mesh):
    inner = space("Hold", MIDDLE, y=[-8, 8])
    if as_mesh:
        inner = {"name": "Hold", "use": "void", **workshop.stl(block(MIDDLE, (-8, 8), (0, 10)))}
    wings = space("S", MIDDLE, y=[-10, -8]), space("P", MIDDLE, y=[8, 10])
    for rules, damages in (("solas-2020", SolasDamages), ("msc19-58", Msc19Damages)):
        found, own = with_middle(workshop, inner, *wings, rules=rules)
        p, r = damages(120, 20).p(*MIDDLE), damages(120, 20).r(*MIDDLE, 2)
        expected = {(name,): p * r / 2 for name in "SP"}
        expected |= {("Hold", name): p * (1 - r) / 2 for name in "SP"}
        assert {case.compartments: case.probability for case in own} == pytest.approx(expected)
        assert sum(case.probability for case in found.cases) == pytest.approx(1)


@pytest.mark.parametrize(("plane", "b"), [(6, 3), (7.5, 1), (9, None)])
def test_b_is_the_mean_distance_but_at_most_twice_the_least(workshop, plane, b):
    hull = block((0, 120), (-10, 10), (0, 10))
    hull[:, :, 1] *= 1 - hull[:, :, 0] / 600
    sides = {"S": [-10, -plane], "Hold": [-plane, plane], "P": [plane, 10]}
    spaces = [space(name, (0, 120), y=y) for name, y in sides.items()]
    found = attained_index(barge(workshop, hull=workshop.stl(hull), compartment=spaces))
    wing = [case.damage.penetration for case in found.cases if case.compartments == ("P",)]
    assert wing == pytest.approx([b] if b else [])


def test_a_centreline_bulkhead_holds_and_heels_the_ship(workshop):
    halves = space("S", MIDDLE, y=[-10, 0]), space("P", MIDDLE, y=[0, 10])
    _, own = with_middle(workshop, *halves)
    assert [case.compartments for case in own] == [("S",), ("P",)]
    # Wall-sided at the light draught: tan θ (GM + BM tan²θ / 2) is the shift of B.
    area, lost = 2400 - 0.95 * 240, 0.95 * 240
    shift, sunk = lost * 5 / area, 9600 / area
    bm = (80_000 - 0.95 * 8000 - area * shift**2) / 9600
    tangent = np.roots([bm / 2, 0, sunk / 2 + bm - 8, -shift]).real.max()
    assert own[0].draughts["light"].governing.heel == pytest.approx(
        np.degrees(np.arctan(tangent)), abs=0.02
    )


def test_a_deck_takes_its_share_v_and_a_lesser_extent_governs(workshop):
    tiers = {"Bottom": [0, 2], "Hold": [2, 9], "Deck": [9, 10]}
    _, (low, high) = with_middle(workshop, *(space(n, MIDDLE, z=z) for n, z in tiers.items()))
    assert (low.damage.height, low.compartments) == (9, ("Bottom", "Hold"))
    assert [low.draughts["deepest"].v, high.draughts["light"].v] == pytest.approx(
        [1.6 / 7.8, 1 - 4 / 7.8]
    )
    at_deepest = high.draughts["deepest"]
    assert at_deepest.governing.compartments == ("Hold", "Deck")
    assert at_deepest.s < cargo_s(*prism(7, 8)) - 0.01


def test_a_tank_takes_no_water_where_that_is_worse(workshop):
    def deepest(use):
        bottom = space("Bottom", MIDDLE, z=[0, 2], use=use, connected_to=["Hold"])
        hold = space("Hold", MIDDLE, z=[2, 10], connected_to=["Bottom"])
        # This edition has no stages of cross-flooding, which would govern.
        keys = {"rules": "msc19-58", "subdivision": loadings(7.7)}
        return with_middle(workshop, bottom, hold, **keys)[1][0].draughts

    assert deepest("liquid")["deepest"].governing.compartments == ("Hold",)
    assert deepest("liquid")["deepest"].s < deepest("void")["deepest"].s - 0.01


def test_the_ship_must_survive_until_cross_flooding(workshop):
    def light(kg):
        halves = [
            space(name, MIDDLE, y=y, connected_to=[other])
            for name, other, y in (("S", "P", [-10, 0]), ("P", "S", [0, 10]))
        ]
        table = PASSENGER | loadings(kg)
        return with_middle(workshop, *halves, subdivision=table)[1][0].draughts["light"]

    assert light(7).s == 1
    assert (light(8.5).s, light(8.5).governing.is_final) == (0, False)
    assert light(8.5).governing.heel > 15


def test_unprotected_openings_cut_the_range_and_weathertight_ones_do_not(workshop):
    def s(height, **more):
        opening = {"name": "Vent", "at": [60, 10, 4 / 0.81 + height], **more}
        return (
            with_middle(workshop, space("3", MIDDLE), opening=[opening])[1][0].draughts["light"].s
        )

    assert s(10 * np.tan(np.radians(8))) == pytest.approx(0.5**0.25, abs=1e-4)
    assert [s(0.01, weathertight=True), s(-0.01, weathertight=True)] == [1, 0]
    assert s(-0.01, into="3") == 1


@pytest.mark.parametrize(
    ("more", "top", "moment"),
    [
        ({"persons": 2000, "passengers": 1500}, 11, 0.075 * 1500 * 9),
        ({"persons": 2000}, 11, 0.075 * 2000 * 9),
        ({"survival_craft_moment": 1500}, 11, 1500),
        ({}, 40, 120 * (120 * 33) * 20 / 9806),
    ],
)
def test_s_of_a_ro_ro_space_under_the_greatest_moment(workshop, more, top, moment):
    _, (case,) = with_middle(
        workshop,
        space("3", MIDDLE, use="ro-ro"),
        subdivision=PASSENGER | loadings(7.7) | more,
        profile=[{"name": "House", "x": [0, 120], "z": [10, top]}],
    )
    extent, gz_max = prism(7, 7.7)
    expected = (gz_max / 0.2 * min(extent / 20, 1)) ** 0.25 * (gz_max - 0.04) * 17220 / moment
    assert 0.1 < expected < 0.9
    assert case.draughts["deepest"].s == pytest.approx(expected, abs=4e-3)


def test_a_mirrored_ship_has_the_same_index(workshop):
    def index(across, along):
        def x(aft, fore):
            return sorted([60 + along * (aft - 60), 60 + along * (fore - 60)])

        spaces = [space(str(a), x(a, b)) for a, b in ((0, 9), (9, 30), (30, 44), (70, 120))]
        for name, y in (("Wing", [-10, -6]), ("Hold", [-6, 10])):
            spaces.append(space(name, x(44, 70), y=sorted(across * each for each in y)))
        vent = {"name": "Vent", "at": [x(40, 40)[0], 9 * across, 9]}
        ship = barge(workshop, compartment=spaces, opening=[vent], subdivision=loadings(7))
        return attained_index(ship).attained

    assert 0.1 < index(1, 1) < 0.9
    assert [index(-1, 1), index(1, -1)] == pytest.approx([index(1, 1)] * 2, abs=1e-6)


def test_one_side_stands_for_the_other_only_if_the_openings_allow(workshop):
    def sides(**more):
        spaces = [space(n, MIDDLE, y=y) for n, y in (("S", [-10, 0]), ("P", [0, 10]))]
        vent, solved = {"name": "Vent", "at": [60, 10, 8], **more}, {}
        _, own = with_middle(workshop, *spaces, opening=[vent], solved=solved)
        return [case.draughts["light"].s for case in own], len(solved)

    (starboard, port), every = sides()
    both, fewer = sides(both_sides=True)
    assert starboard == 1 > port
    assert both == pytest.approx([port, port])
    assert fewer < every


def test_kept_curves_follow_a_moved_bulkhead(workshop):
    moved, solved = zones(), {}
    attained_index(barge(workshop), solved=solved)
    count, moved[1]["x"][1], moved[2]["x"][0] = len(solved), 43, 43
    ship = barge(workshop, compartment=moved)
    assert attained_index(ship, solved=solved).attained == attained_index(ship).attained
    assert count < len(solved) < 2 * count - 10


def test_unassigned_volume_earns_nothing_and_cannot_pass(workshop):
    table = loadings(6, 5)
    assert (
        attained_index(barge(workshop, compartment=zones(12), subdivision=table)).status == "pass"
    )
    ship = barge(workshop, compartment=zones(12, but=[6]), subdivision=table)
    found = attained_index(ship)
    assert found.unassigned == pytest.approx(2000)
    assert (found.zones[5].local, found.status) == (0, "not-evaluated")
    assert "8.3% of the hull is in no compartment" in righting.check(ship).rules[0].reason


def test_each_draught_takes_its_worst_trim(workshop):
    spaces = [space("Aft", (0, 22)), *zones(12, but=[1, 2, 3]), space("3", (22, 30))]
    level, aft, both = (
        attained_index(barge(workshop, compartment=spaces, subdivision={"trims": trims}))
        for trims in ([], [-2], [-2, 2])
    )
    assert both.attained <= aft.attained < level.attained
    light = loadings()["light"] | {"trim": -2}
    stated = attained_index(barge(workshop, compartment=spaces, subdivision={"light": light}))
    assert aft.partial["light"] == stated.partial["light"] < level.partial["light"]
    assert sum(case.contribution for case in both.cases) == pytest.approx(both.attained)


@pytest.mark.parametrize(("module", "limit"), [(cases, "CASES"), (calculation, "FLOODINGS")])
def test_too_many_cases_are_refused(workshop, monkeypatch, module, limit):
    monkeypatch.setattr(module, f"MOST_{limit}", 10)
    with pytest.raises(righting.InputError, match="the index has over 10 "):
        attained_index(barge(workshop))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"length": 36.6}, "the hull runs from 0 to 120 m"),
        ({"light": {"draught": 7, "kg": 8}}, "less than the deepest"),
        ({"deepest": {"draught": 11, "kg": 8}}, "outside the hull"),
        ({"partial": None}, '"partial" is missing'),
        ({"partial": {"kg": 8, "draught": 6}}, "draught"),
        ({"persons": 30}, 'for ship_type = "passenger"'),
        (PASSENGER | {"passengers": 1001}, "passengers and crew"),
        ({"collision_bulkhead": 8}, "fore body"),
        ({"ship_type": "passenger"}, 'add "persons"'),
    ],
)
def test_bad_input_is_named(workshop, change, words):
    outcome = CliRunner().invoke(app, ["damage", str(barge_file(workshop, change))])
    assert outcome.exit_code == 2
    assert words in outcome.stderr
