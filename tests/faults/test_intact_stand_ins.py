"""Intact ships that once passed on a stand-in for an input, or did not say that one was taken."""

import math

import attrs
import numpy as np
import pytest
from coast_guard import INPUTS, check_curve, parabola

import oracles
import righting
from command_line import as_json, run
from long_runs import ROLLS
from righting import Quantity
from righting.engine.comparison import Comparison, at_least
from righting.rules.catalogue import RULE_SETS, find_rule
from righting.rules.common.dimensions import DimensionedRules, worst_of
from righting.rules.common.intact import intact_provisos
from righting.rules.common.margins import margins_of
from righting.rules.kinds import DamageRules, SeawayRules, ShipRules
from righting.rules.own.specimen import usual_value
from righting.rules.seaway import direct
from righting.ship_models.floated import Floated
from rule_checks import assert_figures, assert_lacks, check_set, rules_of, steady_heel
from ships import BOX, by_name

KNOT = 1852 / 3600
# It is 6 + z wide and 30 m long. At a draught of 3 m, KB is 1.6 m and BM is 2.7 m.
FLARED = oracles.prism([(-3, 0), (3, 0), (5, 4), (-5, 4)], 30)
AT_3_M = {"displacement": 691.875, "lcg": 15}
BEAM_SEAS = ["--speed", "0 kn", "--heading", "90 deg", "--precision", 0.5]


def keys_of(result):
    return {each.key for own in (result, *result.conditions) for each in own.assumptions}


def afloat(ship):
    return Floated.of(ship, ship.conditions[0]).datum.nominal


def alone(ship, rule_id):
    """One rule's outcome, without the slow levels of its set."""
    rule_set, rule = find_rule(rule_id)
    return attrs.evolve(rule_set, rules=(rule,)).compare(afloat(ship), rule_set.inputs())[0]


def flared(workshop, particulars, kg=3.15, **top):
    top = {"hull": workshop.stl(FLARED), "rules": [], "rule": None} | top
    return workshop.load(AT_3_M | {"kg": kg}, particulars=particulars, **top)


def box_table(workshop):
    """The usual box as a GZ table, which has no waterline to measure."""
    heels = np.arange(0, 61, 2.5)
    rows = [(heel, oracles.box_gz(math.radians(heel), kg=4.5)) for heel in heels]
    return {"gz": workshop.table("heel [deg],GZ [m]", rows), "kg": 4.5, "draught": 4, "gm": 0.5}


@pytest.mark.parametrize(
    ("kg", "rise", "lever"), [(4.5, 0, 2.5), (4.0, 0.5, 2.5), (1.0, 0.5, 1.0), (1.9, 0.5, 0.4)]
)
def test_a_turn_moves_the_liquids_too(workshop, kg, rise, lever):
    """With G below half draught the solid KG may give the greater lever."""
    condition = {"kg": kg, "free_surface_moment": 2952 * rise}
    turn = {"turning_speed": "10 m/s", "turning_radius": 300}
    for name, inputs, rule, arm in (
        ("imo-passenger", {"service_speed": "10 m/s"}, "turning", 0.2 * 100 / 60 / 9.81),
        ("usn-turning", turn, "heel", 100 / 300 / 9.80665),
    ):
        found = check_set(workshop, name, inputs, condition)
        assert by_name(found.conditions[0])[rule].figures["heeling_arm"].m == pytest.approx(
            arm * lever
        )
        assert ("condition.free_surface_moment" in keys_of(found)) == bool(rise)


@pytest.mark.parametrize(("height", "status"), [(1.0, "not-evaluated"), (0.02, "fail")])
def test_with_no_depth_half_the_freeboard_shows_only_a_failure(workshop, height, status):
    top = {"particulars": {"length": 60, "breadth": 12}}
    found = check_curve(workshop, "weather", parabola(40, height), {"deck_edge_angle": 20}, **top)
    assert by_name(found)["gm"].status == status
    assert status == "fail" or '"depth"' in by_name(found)["gm"].reason


@pytest.mark.parametrize("breadth", [None, 8, 8.85, 9, 10])
def test_a_towline_takes_the_moulded_breadth(workshop, breadth):
    """The least GM is N (P D)^(2/3) s h B / (K Δ f), with B = 10 m and f = 1 m."""
    sets = {"rules": ["uscg-towline"], "rule": {"uscg-towline": INPUTS["uscg-towline"]}}
    found = righting.check(flared(workshop, {"length": 30, "breadth": breadth}, **sets))
    least = 2 * 16000 ** (2 / 3) * 0.6 * 7 * 10 / (13.93 * 691.875)
    assert_figures(by_name(found.conditions[0])["gm"], 1.15, least)
    assert ("particulars.breadth" in keys_of(found)) == (breadth != 10)


def test_acceleration_takes_the_breadth_that_is_worse_for_it(workshop):
    def rules(breadth, z):
        top = {"particulars": BOX | {"breadth": breadth}, "seaway": {"place": {"x": 30, "z": z}}}
        return rules_of(workshop, "imo-acceleration", **top)

    # The place is 0.7 × 12.3 m above the water.
    wide, right = rules(13, 12.6), rules(12, 12.6)
    assert_figures(wide["gm"], 1.0, 0.08 * 12)
    assert wide["lateral"].attained >= right["lateral"].attained
    period = 2 * (0.373 + 0.023 * 3 - 0.043 * 0.6) * 12
    assert wide["lateral"].figures["roll_period"].m == pytest.approx(period)
    assert rules(13, 12.3)["gm"].status == "not-applicable"


@pytest.mark.parametrize("length", [26, 30])
def test_a_wave_is_as_long_as_the_ship_may_be(workshop, length):
    def bm(draught):
        return 30 * (6 + draught) ** 3 / 12 / 675

    particulars = {"length": length, "breadth": 10, "depth": 4}
    # Only the shorter ship has a Froude number over 0.24 at 7.8 kn.
    speed = {"service_speed": "7.8 kn" if length < 30 else "10 kn"}
    ship = flared(workshop, particulars, 3.87, seaway=speed)
    least = 1.6 + bm(3 - 30 * 0.0334 / 2) - 3.87
    assert alone(ship, "imo-pure-loss.gm").attained == pytest.approx(least, abs=1e-4)
    variation = (bm(3 + 30 * 0.0167 / 2) - bm(3 - 30 * 0.0167 / 2)) / 2
    assert alone(ship, "imo-parametric.gm").required == pytest.approx(variation / 0.17, abs=1e-4)
    froude = (7.8 if length < 30 else 10) * KNOT / math.sqrt(9.80665 * length)
    assert alone(ship, "imo-surf-riding.froude-number").attained == pytest.approx(froude, rel=1e-3)


def test_a_way_to_comply_is_closed_if_it_may_be(workshop):
    """The equivalent criteria are for up to 100 m, and the hull is 112 m long."""
    top = {"hull": {"box": BOX | {"length": 112}}, "particulars": BOX | {"length": 99}}
    found = rules_of(workshop, "imo-osv", None, {"displacement": 5510.4, "lcg": 56}, **top)
    assert found["area-to-max"].status == "not-applicable"
    assert found["stern-freeboard"].required.m == pytest.approx(0.005 * 112)


def test_a_depth_above_the_deck_edge_does_not_ease_the_container_criteria(workshop):
    """C = (d D / B²) √(100 / L) for a box with KG = d, and D is 6 m to the deck edge."""
    top = {"hull": {"box": BOX | {"length": 144}}, "particulars": BOX | {"length": 144}}
    top["deck_edge"] = {"points": [[0, 6, 6], [144, 6, 6]]}
    found = rules_of(workshop, "imo-container", None, {"displacement": 7084.8, "lcg": 72}, **top)
    factor = 4 * 6 / 144 * 10 / 12
    assert found["area-30"].required.m == pytest.approx(0.009 / factor)
    assert found["area-total"].figures["form_factor"].m == pytest.approx(factor)


INTACT = [
    each
    for each in RULE_SETS.values()
    if each.provisos is intact_provisos
    and not isinstance(each, DamageRules | ShipRules | SeawayRules)
]


@pytest.mark.parametrize("rule_set", INTACT, ids=lambda each: each.id)
def test_each_set_that_reads_a_dimension_is_no_better_than_at_any_value(workshop, rule_set):
    seaway = {"service_speed": "12 kn", "place": {"x": 28, "z": 14}}
    inputs = {
        field.name: usual_value(field)
        for field in attrs.fields(rule_set.inputs)
        if field.default is None
        and "choices" not in field.metadata
        and field.name not in ("heeling_moment", "roll_angle", "summer_draught")
    }
    quick = tuple(each for each in rule_set.rules if not each.is_simulated)

    def margins(length, breadth):
        ship = afloat(flared(workshop, {"length": length, "breadth": breadth}, seaway=seaway))
        found = attrs.evolve(rule_set, rules=quick).compare(ship, rule_set.inputs(**inputs))
        assert isinstance(rule_set, DimensionedRules) or not ship.datum.dimensions.doubts
        return [margins_of(each) if isinstance(each, Comparison) else None for each in found]

    for doubtful, known in zip(margins(26, 11), margins(30, 10), strict=True):
        assert doubtful is None or known is None or (doubtful <= known + 1e-6).all()


@pytest.mark.parametrize(
    ("knots", "stated", "status"),
    [(19, None, "pass"), (20, None, "not-evaluated"), (20, 60, "pass"), (21, None, "fail")],
)
def test_a_pass_holds_for_any_waterline(workshop, knots, stated, status):
    def heel(length):
        return steady_heel(lambda _: 0.2 * (knots * KNOT) ** 2 / length / 9.81 * 2.5, kg=4.5)

    assert [heel(60) <= 10, heel(stated or 54) <= 10] == [status != "fail", status == "pass"]
    top = {"hull": None, "particulars": BOX | {"waterline_length": stated}}
    inputs = {"service_speed": f"{knots} kn"}
    found = rules_of(workshop, "imo-passenger", inputs, box_table(workshop), **top)["turning"]
    if status == "not-evaluated":
        assert_lacks(found, '"waterline_length"')
    else:
        assert_figures(found, heel(60), 10, tolerance=0.01)


@pytest.mark.parametrize(("constants", "least"), [(None, 0.4572), ("metric", 0.4)])
def test_the_row_of_table_174_185_that_disagrees_is_read_strictly(workshop, constants, least):
    sets = {"rules": ["uscg-osv"], "rule": {"uscg-osv": {"constants": constants}}}
    found = righting.check(flared(workshop, {"length": 30}, **sets))
    assert by_name(found.conditions[0])["stern-freeboard"].required.m == pytest.approx(least)
    assert ("rule.uscg-osv.constants" in keys_of(found)) == (constants is None)


KEELS = {"bilge_keels": {"length": 20, "breadth": 0.3}}


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("imo-dead-ship", "seaway.roll_period", "9 s"),
        ("imo-acceleration", "seaway.roll_period", "9 s"),
        ("imo-dead-ship", "seaway.bilge_keels", KEELS["bilge_keels"]),
        ("imo-acceleration", "seaway.midship_coefficient", 0.98),
        ("imo-pure-loss", "rule.imo-pure-loss.summer_draught", 5),
        ("imo-pure-loss", "rule.imo-pure-loss.ship_type", "passenger"),
        ("imo-parametric", "rule.imo-parametric.summer_draught", 5),
        ("uscg-fishing-wind", "rule.uscg-fishing-wind.keel_area", 10),
        ("uscg-fishing-wind", "rule.uscg-fishing-wind.waters", "exposed"),
        ("uscg-weather", "rule.uscg-weather.waters", "exposed"),
        ("uscg-unusual-form", "rule.uscg-unusual-form.waters", "exposed"),
        ("uscg-osv", "rule.uscg-osv.load_line_freeboard", 1),
        ("imo-container", "rule.imo-container.hatch_breadth", 9),
    ],
)
def test_a_key_settles_its_assumption(workshop, name, key, value):
    def keys(value):
        seaway = {"service_speed": "20 kn", "place": {"x": 30, "z": 30}}
        seaway |= KEELS if "midship" in key else {}
        inputs, (table, *_, last) = {}, key.split(".")
        (seaway if table == "seaway" else inputs)[last] = value
        top = {"hull": None, "particulars": BOX | {"length": 110}, "seaway": seaway}
        return keys_of(check_set(workshop, name, inputs, box_table(workshop), **top))

    assert key in keys(None)
    assert key not in keys(value)


@pytest.mark.parametrize(
    ("rules", "lacking"),
    [
        (["imo-general"], []),
        (["imo-weather"], ["imo-general"]),
        (["imo-weather", "imo-timber"], []),
        (["imo-general", "imo-weather"], []),
    ],
)
def test_the_weather_criterion_names_the_general_ones(workshop, rules, lacking):
    text = " ".join(righting.check(workshop.load(rules=rules, rule=None)).warnings)
    assert [e for e in ("imo-general", "imo-weather") if f"asks for {e} too" in text] == lacking


@pytest.mark.parametrize("command", ["verify", "seaway", "guidance"])
def test_each_command_shows_how_a_condition_floats(workshop, command):
    """The table's ship floats at 4 m, which is 0.5 m over its deck."""
    seaway = ROLLS | {"roll_gyradius": None, "wave_slope": 0.8}
    top = {"hull": None, "particulars": BOX | {"depth": 3.5}, "seaway": seaway}
    approved = 'format = 1\n[[condition]]\nname = "Loaded"\ndisplacement = "2952 t"\n'
    options = {
        "verify": [workshop.file(approved, ".toml")],
        "seaway": [*BEAM_SEAS, "--design-sea-states"],
        "guidance": [*BEAM_SEAS, "--height", 2, "--period", "6 s"],
    }
    arguments = command, workshop.write(box_table(workshop), **top), *options[command]
    found = as_json(*arguments)
    (condition,) = found["conditions"]
    assert "the deck is under water at rest, by 0.500 m with no heel" in condition["warnings"]
    keys = {each["key"] for each in found["assumptions"] + condition["assumptions"]}
    assert "condition.free_surface_moment" in keys
    assert ("seaway.roll_period" in keys) == (command != "verify")
    text = " ".join(run(*arguments).stdout.split())
    assert {text.count(each["text"]) for each in found["assumptions"]} == {1}


def test_guidance_calls_nothing_safe_without_the_wind(workshop):
    def is_safe(**seaway):
        top = {"hull": None, "particulars": BOX, "seaway": ROLLS | seaway}
        path = workshop.write(box_table(workshop) | {"windage": None}, **top)
        found = as_json("guidance", path, *BEAM_SEAS, "--height", 0.2, "--period", "4 s")
        return found["conditions"][0]["courses"][0]["safe"]

    assert [is_safe(), is_safe(ignore_wind=True)] == [False, True]


@pytest.mark.parametrize(
    ("breadth", "given", "breadths"),
    [(None, None, [9, 10]), (9, None, [9]), (10, None, [10]), (None, 4.0, None)],
)
def test_roll_is_simulated_at_each_breadth_that_changes_it(workshop, breadth, given, breadths):
    """The IS Code's period gives a gyradius of C B √g / π."""
    seaway = {"roll_gyradius": given, "linear_damping": 0.05}
    ship = afloat(flared(workshop, {"length": 30, "breadth": breadth}, seaway=seaway))
    found = sorted(direct.rolled(each).rolling.gyradius for each in direct.models(ship))
    halves = [(0.373 + 0.023 * each / 3 - 0.043 * 0.3) * each for each in breadths or ()]
    expected = [half * math.sqrt(9.80665) / math.pi for half in halves] or [given]
    assert found == pytest.approx(expected, rel=1e-3)


def test_verify_takes_the_tighter_tolerance_of_a_doubtful_breadth(workshop):
    path = workshop.write(AT_3_M | {"kg": 3.15}, hull=workshop.stl(FLARED))
    approved = workshop.file('format = 1\n[[condition]]\nname = "Loaded"\ntcb = "0 m"\n', ".toml")
    (row,) = as_json("verify", path, approved)["conditions"][0]["rows"]
    assert Quantity(row["tolerance"], row["unit"]).m_as("m") == pytest.approx(0.005 * 9)


def test_a_users_rule_takes_a_doubtful_breadth_on_its_own_safe_side(workshop):
    text = 'format = 1\nid = "own"\nsource = "x"\nedition = "1"\n[[rule]]\nname = "gm"\n'
    own = workshop.file(text + 'clause = "1"\nrequire = "gm <= 0.08 * breadth"', ".toml").name
    (found,) = workshop.check(rules=[own], rule=None, particulars={"breadth": 13}).rules
    assert (found.status, found.required.m) == ("fail", pytest.approx(0.08 * 12))


def test_a_rule_may_have_another_factor_unit_or_proviso_at_another_size():
    def needs(attained, unit, limit, factor):
        return at_least(Quantity(attained, "m").to(unit), Quantity(limit, "m"), factor)

    long, short = needs(1.8, "m", 1.5, 1.0), needs(1.8, "ft", 1.5, 1.4)
    worst = worst_of([long, short.provided("she is too short", needs(1, "m", 2, 1.0))])
    assert (worst.attained, worst.required) == pytest.approx((1.8, 2.1))
    assert [(each.reason, each.comparison.margin < 0) for each in worst.provisos] == [
        ("she is too short", True)
    ]
