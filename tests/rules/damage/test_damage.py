"""Flooded hulls and the Navy's damage rules, against closed forms and separate calculations."""

import attrs
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq
from typer.testing import CliRunner

import oracles
import righting
from righting import limits
from righting.cli import app
from righting.reports.compliance.check_text import check_as_text
from righting.ship_models.damage.flooding import flood_water, water_in
from righting.ship_models.damage.layout.spaces import Part, Space, Spaces
from righting.ship_models.hull import kernel
from ships import EXAMPLE, SHARED, by_name, needs_shared, normal

MIDDLE = {"name": "Hold", "x": [24, 36], "permeability": 1.0}
WING = {"name": "Wing", "x": [20, 40], "y": [-6, -3], "permeability": 1.0}
NAVY = {"heeling_moment": 60, "roll_angle": 10}


def write(workshop, *spaces, condition=None, navy=None, **top):
    damage = [{"name": "Hit", "compartments": [spaces[0]["name"]]}]
    own = {"rules": ["usn-damage"], "rule": {"usn-damage": NAVY | (navy or {})}, "damage": damage}
    return workshop.write(condition, **own | {"compartment": list(spaces)} | top)


def check(workshop, *spaces, **keys):
    return righting.check(righting.load_ship(write(workshop, *spaces, **keys))).conditions[0]


def wing_gz(heel, kg=4.0):
    """The box without its wing is a box of 40 m and a narrower one of 20 m, neither trimmed."""
    solid = np.concatenate(
        [oracles.block((0, 40), (-6, 6), (0, 8)), oracles.block((0, 20), (-3, 6), (0, 8))]
    )
    turn = oracles.rotation(heel, 0.0)
    return (turn @ [0, 0, kg])[1] - oracles.holding(solid @ turn.T, 2880)[1][1] / 2880


@pytest.mark.parametrize("permeability", [0.0, 0.6, 1.0])
def test_a_flooded_middle_leaves_a_shorter_box(workshop, permeability):
    (damage,) = check(workshop, MIDDLE | {"permeability": permeability}).damages
    draught = 240 / (60 - 12 * permeability)
    expected = [oracles.box_gz(heel, draught=draught) for heel in damage.curve.heels.m_as("rad")]
    assert damage.draught.magnitude == pytest.approx(draught)
    assert damage.curve.gz.magnitude == pytest.approx(expected, abs=5e-5)


def test_a_flooded_wing_gives_the_separate_calculations_figures(workshop):
    found = check(workshop, WING, margin_line={"bulkhead_deck": 8})
    rules, heel = by_name(found), brentq(wing_gz, 0, 0.6)
    assert rules["heel"].attained.m_as("rad") == pytest.approx(heel, abs=1e-4)
    assert (rules["heel"].damage, rules["heel"].side, rules["heel"].status) == (
        "Hit",
        "starboard",
        "fail",
    )

    def residual(heel):
        return wing_gz(heel) - 60 / 2952 * np.cos(heel) ** 2

    steady = brentq(residual, 0, 0.6)
    a1, a2 = (
        quad(residual, steady, end, epsabs=1e-6)[0] for end in (np.pi / 4, steady - np.radians(10))
    )
    assert rules["area-ratio"].attained.magnitude == pytest.approx(a1, abs=2e-5)
    assert rules["area-ratio"].required.magnitude == pytest.approx(1.4 * a2, abs=2e-5)
    # The waterplane turns about its own centre, which is 0.409 m to port.
    level = 2880 / 660 + (6 + 270 / 660) * np.tan(heel)
    assert rules["margin-line"].attained.magnitude == pytest.approx(
        (8 - 0.0762 - level) * np.cos(heel), abs=2e-3
    )


def test_the_heel_limit_is_settable_and_lifts(workshop):
    found = check(workshop, WING, navy={"greatest_heel": 25}, uncertainty={"kg": normal(std=0.1)})
    highest = brentq(lambda kg: wing_gz(np.radians(25), kg), 3, 6)
    rule = by_name(found)["heel"]
    assert (rule.status, rule.reliability.beta) == (
        "pass",
        pytest.approx((highest - 4) / 0.1, abs=0.02),
    )


HULL = righting.load_ship(EXAMPLE).form


@given(st.floats(5, 60), st.floats(-3, 3), st.floats(0.3, 1), st.floats(-0.4, 0.4))
def test_lost_buoyancy_and_added_weight_give_one_waterline(aft, side, permeability, heel):
    box = np.array([[aft, -np.inf, -np.inf], [aft + 9, side, np.inf]])
    spaces = Spaces(HULL, [Space("", (Part(HULL.triangles, box),), (permeability,) * 3)])
    lost, gravity, heels = (
        spaces.flooded({0: permeability}),
        np.array([36.3, 0, 4.85]),
        np.array([heel]),
    )
    row, volume = lost.sweep(2050, gravity, heels)[0], flood_water(lost, lost, 2050, gravity, heel)
    assume(volume > 1e-3)
    turn = oracles.rotation(heel, row[kernel.PITCH])
    level, moments = oracles.holding(spaces.each[0].body.triangles @ turn.T, volume / permeability)
    whole = oracles.submerged(HULL.triangles @ turn.T, level)
    assert whole[0] == pytest.approx(2000 + volume, rel=1e-6)
    assert whole[1][0] == pytest.approx(
        2000 * (turn @ gravity)[0] + permeability * moments[0], rel=1e-6
    )
    assert water_in(lost, volume).mass.magnitude == pytest.approx(1.025 * volume)


def test_a_stage_of_flooding_is_an_added_weight_with_a_free_surface(workshop):
    """The hold ends with 720 m³, so half way it has 360, and the ship draws 4.5 m.

    GZ is the moment over the intact displacement, which is 2880 m³.
    """
    _, stage = check(workshop, MIDDLE, navy={"stages": 1}).damages
    tank = oracles.block((24, 36), (-6, 6), (0, 8)), 360, 1.0
    expected = oracles.equilibrium(oracles.cuboid(), 3240, [30, 0, 4], np.radians(30), [tank])[0]
    assert (stage.name, stage.draught.magnitude) == ("Hit, 50% flooded", pytest.approx(4.5))
    assert np.interp(30, stage.curve.heels.magnitude, stage.curve.gz.magnitude) == pytest.approx(
        expected * 3240 / 2880, abs=5e-5
    )


def test_cross_flooding_is_judged_before_and_after(workshop):
    port = WING | {"name": "Port", "y": [3, 6]}
    after, before, *between = check(workshop, WING | {"connected_to": ["Port"]}, port).damages
    assert (after.compartments, after.list_angle.magnitude) == (("Wing", "Port"), pytest.approx(0))
    assert before.list_angle.m_as("rad") == pytest.approx(brentq(wing_gz, 0, 0.6), abs=1e-4)
    lists = [each.list_angle.magnitude for each in (before, *between, after)]
    assert (len(between), lists) == (3, sorted(lists, reverse=True))


def test_a_breached_tank_loses_its_liquid(workshop):
    tank = {"name": "Oil", "x": [24, 36], "density": 0.9}
    own = {"displacement": None, "lcg": None, "kg": None, "tanks": {"Oil": "50 %"}}
    lightship = {"mass": 2952, "lcg": 30, "vcg": 4}
    (damage,) = check(workshop, MIDDLE, condition=own, tank=[tank], lightship=lightship).damages
    expected = [oracles.box_gz(heel, draught=5) for heel in damage.curve.heels.m_as("rad")]
    assert damage.curve.gz.magnitude == pytest.approx(expected, abs=5e-5)


def with_full(tank):
    own = {"displacement": None, "lcg": None, "kg": None, "tanks": {"Oil": "100 %"}}
    tank = {"name": "Oil", "density": 0.9} | tank
    return {"condition": own, "tank": [tank], "lightship": {"mass": 2952, "lcg": 30, "vcg": 4}}


def test_a_tank_floods_as_a_tank_in_a_space_of_lower_permeability(workshop):
    keys = with_full({"x": [28, 32]})
    found = check(workshop, MIDDLE | {"permeability": 0.6}, **keys)
    breached, whole = (each.draught.magnitude for each in found.damages)
    assert breached == pytest.approx(240 / (60 - 8 * 0.6 - 4 * 0.95))
    assert whole == pytest.approx(found.displacement.magnitude / 12.3 / (60 - 8 * 0.6))


@pytest.mark.parametrize("others", [[], [{"name": "Next", "x": [36, 50], "use": "void"}]])
def test_a_tank_that_reaches_beyond_its_compartment_is_refused(workshop, others):
    with pytest.raises(righting.InputError, match=r'"Oil" is breached with "Hold".* 24 m³'):
        check(workshop, MIDDLE, *others, **with_full({"x": [30, 38], "z": [0, 1]}))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ({"points": [[0, 6, 7.9], [30, 6, 7.9]]}, "give it from 0 to 60 m"),
        ({"points": [[0, 0, 7.9], [60, 0, 7.9]]}, "it is inboard"),
        ({"points": [[0, 6, 26], [60, 6, 26]]}, "not on the hull"),
        ({"bulkhead_deck": 26}, "above the hull"),
    ],
)
def test_a_margin_line_that_is_not_along_the_side_is_refused(workshop, line, cause):
    with pytest.raises(righting.InputError, match=cause):
        righting.load_ship(write(workshop, MIDDLE, margin_line=line))


def test_a_margin_line_is_taken_on_the_shell(workshop):
    found = check(workshop, WING, margin_line={"points": [[0, 5, 7.5], [60, 5, 7.5]]})
    heel = brentq(wing_gz, 0, 0.6)
    level = 2880 / 660 + (6 + 270 / 660) * np.tan(heel)
    height = by_name(found)["margin-line"].attained.magnitude
    assert height == pytest.approx((7.5 - level) * np.cos(heel), abs=2e-3)


@pytest.mark.parametrize("lcg", [None, 30])
def test_a_gz_table_is_not_flooded(workshop, lcg):
    table = workshop.table("heel [deg],GZ [m]", [(h, np.sin(h / 30)) for h in range(0, 91, 10)])
    rule = by_name(check(workshop, MIDDLE, condition={"gz": table, "lcg": lcg}))["heel"]
    assert (rule.status, "cannot be flooded" in rule.reason) == ("not-evaluated", True)


def test_damage_needs_a_hull(workshop):
    found = workshop.check_curve([0, 30, 60, 90], [0, 1, 1, 0], rules=["usn-damage"])
    assert "needs a [hull]" in by_name(found)["heel"].reason


@pytest.mark.parametrize(
    ("rules", "warning"),
    [("usn-damage", "4608 m³ of the hull"), ("imo-general", "[[damage]] is not used")],
)
def test_what_listed_damages_leave_out_is_said(workshop, rules, warning):
    result = righting.check(righting.load_ship(write(workshop, MIDDLE, rules=[rules])))
    assert any(warning in text for text in result.warnings)


@pytest.mark.parametrize(("second", "status"), [([0, 1], 0), ([0, 22], 1)])
def test_a_plot_is_of_the_worst_damage_and_never_hides_the_verdict(workshop, second, status):
    damages = [{"name": name, "compartments": [name]} for name in ("Hold", "Stern")]
    keys = {"uncertainty": {"kg": normal(std=0.3)}, "margin_line": {"bulkhead_deck": 8}}
    stern = MIDDLE | {"name": "Stern", "x": second}
    path = write(workshop, WING | {"name": "Hold", "x": [26, 34]}, stern, damage=damages, **keys)
    plot = path.with_suffix(".svg")
    shown = CliRunner().invoke(app, ["check", str(path), "--plot", str(plot)])
    assert (shown.exit_code, "Rules:" in shown.stdout) == (status, True)
    if status:
        assert (plot.exists(), "no plot was written" in shown.stderr) == (False, True)
    else:
        assert "Loaded, after Hold" in plot.read_text("utf-8")


@pytest.mark.parametrize(
    ("space", "condition", "reason"),
    [
        ({"x": [10, 50]}, {}, "the ship sinks"),
        ({"x": [0, 22]}, {}, "the ship plunges"),
        ({"x": [10, 50], "y": [-6, 0]}, {"kg": 4.6}, "the ship capsizes"),
    ],
)
def test_a_lost_ship_is_a_result(workshop, space, condition, reason):
    found = check(workshop, MIDDLE | space, condition=condition, uncertainty=None)
    assert (found.status, found.system.status) == ("fail", "fail")
    heel = by_name(found)["heel"]
    assert (heel.reason, heel.attained, heel.margin) == (reason, None, None)


@pytest.mark.parametrize(
    ("opening", "reason"),
    [
        ({}, "an opening is under water"),
        ({"weathertight": True}, "a weathertight opening is under water"),
        ({"into": "Hold"}, None),
        ({"weathertight": True, "at": [10, 6, 5.2]}, None),
    ],
)
def test_which_openings_count_after_damage(workshop, opening, reason):
    vent = {"name": "Vent", "at": [10, 6, 4.9], "both_sides": True} | opening
    rules = by_name(check(workshop, MIDDLE, opening=[vent]))
    assert rules["heel"].reason == reason
    assert (rules["area-ratio"].status == "pass") == (reason is None)


def test_the_system_and_the_limits_cover_intact_and_damaged(workshop):
    damages = [{"name": name, "compartments": [name]} for name in ("Port", "Wing")]
    narrow = {"x": [26, 34]}
    path = write(
        workshop,
        WING | narrow,
        WING | narrow | {"name": "Port", "y": [3, 6]},
        rules=["imo-general", "usn-damage"],
        damage=damages,
        margin_line={"bulkhead_deck": 8},
        uncertainty={"tcg": normal(std=0.06)},
    )
    ship = righting.load_ship(path)
    result = righting.check(ship)
    found = result.conditions[0]
    each = [rule.reliability.pf for rule in found.rules if rule.id == "usn-damage.heel"]
    # The two wings fail the ship for opposite signs of TCG, so their probabilities add.
    assert found.system.pf == pytest.approx(sum(each), rel=0.05)
    assert "the worst of 2 damages" in check_as_text(result).plain
    limit = limits(ship, displacements=righting.Quantity([2952], "t")).conditions[0].limit
    assert (limit.governing, limit.damage) == ("usn-damage.heel", "Port")
    for change, status in ((0, "pass"), (1e-3, "fail")):
        moved = attrs.evolve(ship.conditions[0], kg=limit.max_kg + righting.Quantity(change, "m"))
        assert (
            righting.check(attrs.evolve(ship, conditions=[moved], uncertainty={})).status == status
        )


@needs_shared
def test_the_damaged_dtmb_5415():
    found = righting.check(righting.load_ship(SHARED / "cases/dtmb5415_damaged.toml")).conditions[0]
    rules, curve = by_name(found), found.damages[0].curve
    gz = np.interp([0, 10, 20, 30, 40], curve.heels.magnitude, curve.gz.magnitude)
    assert gz == pytest.approx([-0.3757, -0.0989, 0.2084, 0.5060, 0.5959], abs=0.002)
    assert rules["heel"].attained.magnitude == pytest.approx(13.38, abs=0.3)
    assert rules["heel"].reliability.beta == pytest.approx(1.26, abs=0.03)
    assert rules["margin-line"].status == "not-evaluated"


def test_boxes_and_meshes_make_the_same_space(workshop):
    halves = {"name": "Wing", "boxes": [{"x": x, "y": [-9, -3]} for x in ([20, 27], [27, 40])]}
    mesh = {"name": "Wing"} | workshop.stl(oracles.block((20, 40), (-8, -3), (-1, 9)))
    for space in (halves, mesh):
        (damage,) = check(workshop, space | {"permeability": 1}).damages
        assert damage.list_angle.m_as("rad") == pytest.approx(brentq(wing_gz, 0, 0.6), abs=1e-4)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (WING, 'it overlaps "Hold" by 288 m³'),
        ({"name": "B", "boxes": [{"x": [0, 9]}, {"x": [8, 12]}], "use": "void"}, "itself by 96 m³"),
        (MIDDLE | {"name": "B", "x": [70, 80]}, "outside the hull"),
        (MIDDLE | {"x": [0, 5]}, "an earlier one has this name"),
        ({"name": "B", "x": [0, 5]}, 'give "permeability", or a "use"'),
        ({"name": "B", "x": [0, 5], "permeability": 95}, "must be at most 1"),
        (
            {"name": "B", "x": [0, 5], "use": "void", "connected_to": ["Hodl"]},
            'did you mean "Hold"',
        ),
    ],
)
def test_bad_compartments_are_refused(workshop, other, cause):
    with pytest.raises(righting.InputError, match=cause):
        righting.load_ship(write(workshop, MIDDLE, other))


def test_a_damage_reaches_only_the_spaces_that_are_there(workshop):
    """At the bow the hull is narrower than the wing's bulkhead, though the wing's box is not."""
    wing = {"name": "Wing", "x": [50, 80], "y": [-9, -4], "use": "void"}
    hull = {"file": str(EXAMPLE.with_name("hull.stl")), "unit": "m"}
    spaces = righting.load_ship(write(workshop, wing, hull=hull)).arrangement.spaces
    boxes = np.array([[[x, -9, 0], [x + 2, 0, 9]] for x in (48, 49, 60, 77)], dtype=float)
    assert spaces.hit(boxes)[:, 0].tolist() == [False, True, True, False]


def test_a_stage_keeps_the_share_of_the_liquid_that_has_not_run_out(workshop):
    """The tank is above the waterline, so no water comes in, and it only drains."""
    room = {"name": "Tank", "x": [24, 36], "z": [5, 8]}
    found = workshop.check(
        [{"name": "Full", "tanks": {"Tank": "100 %"}}],
        rules=["marpol-28"],
        rule={"marpol-28": {"damages": "listed", "stages": 1}},
        lightship={"mass": 2500, "lcg": 30, "vcg": 3.5},
        tank=[room | {"density": 1.0, "permeability": 0.95}],
        compartment=[room | {"use": "liquid"}],
        damage=[{"name": "Tank", "compartments": ["Tank"]}],
    )
    final, half = found.damages
    mass = 0.95 * 12 * 12 * 1.5
    draught, kg = (2500 + mass) / 738, (2500 * 3.5 + mass * 5.75) / (2500 + mass)
    assert [final.draught.m, half.draught.m] == pytest.approx([2500 / 738, draught])
    heel, surface = np.radians(5), 0.95 * 12**4 / 12 / (2500 + mass)
    shift = surface * np.sin(heel) * (1 + np.tan(heel) ** 2 / 2)
    expected = oracles.box_gz(heel, draught=draught, kg=kg) - shift
    assert np.interp(5, half.curve.heels.m, half.curve.gz.m) == pytest.approx(expected, abs=1e-5)
