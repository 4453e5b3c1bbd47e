import numpy as np
import pytest
from scipy.integrate import quad

import oracles
import righting
from ships import by_name

FINE = np.arange(0.0, 90.1, 2.5)
HUMP = np.sin(np.radians(FINE) * 2.25)  # Peaks at 40°, and vanishes at 80°.


def attained(found):
    return {name: rule.attained.magnitude for name, rule in by_name(found).items()}


def statuses(found):
    return {name: rule.status for name, rule in by_name(found).items()}


def test_imo_figures_of_a_box(workshop):
    found = attained(workshop.check())
    heels = np.arange(30, 70, 0.05)
    gz = [oracles.box_gz(np.radians(heel)) for heel in heels]
    to_30 = oracles.wall_sided_area(np.pi / 6, 1, 3)
    beyond = quad(oracles.box_gz, np.pi / 6, np.radians(40))[0]
    areas = found["area-30"], found["area-40"], found["area-30-40"]
    assert areas == pytest.approx((to_30, to_30 + beyond, beyond), abs=2e-6)
    assert found["gz-30"] == pytest.approx(max(gz), abs=2e-5)
    assert found["angle-of-max"] == pytest.approx(heels[np.argmax(gz)], abs=0.05)


@pytest.mark.parametrize(
    ("condition", "wind", "options"),
    [
        ({}, {}, {}),
        ({"tcg": -0.1}, {}, {}),
        ({"tcg": 0.1, "flooding_angle": 50}, {}, {"flooding": 50}),
        ({}, {"cosine_power": 0, "roll_angle": 15}, {"power": 0, "roll": 15}),
        ({}, {"arm_factor": 0.5, "area_factor": 2}, {}),
        ({}, {"wind_coefficient": "0.191521 Pa/kn^2"}, {}),
    ],
)
def test_navy_figures_of_a_box(workshop, condition, wind, options):
    arm, area = workshop.check(condition | {"kg": 4.6}, wind).rules[:2]
    tcg = -abs(condition.get("tcg", 0))
    rac, ramax, a1, a2 = oracles.navy_figures(
        lambda heel: oracles.box_gz(heel, kg=4.6, tcg=tcg),
        oracles.WIND_COEFFICIENT * 80**2 * 400 * 6 / 2952,
        **options,
    )
    found = [value.magnitude for rule in (arm, area) for value in (rule.attained, rule.required)]
    expected = [rac, wind.get("arm_factor", 0.6) * ramax, a1, wind.get("area_factor", 1.4) * a2]
    assert found == pytest.approx(expected, abs=3e-5)


def test_birans_navy_example(workshop):
    heels = np.array([0, 10, 20, 30, 45, 60, 75, 90])
    kn = np.array([0, 0.918, 1.833, 2.717, 3.847, 4.653, 5.007, 4.994])
    found = workshop.check_curve(
        heels,
        kn - 5.04 * np.sin(np.radians(heels)),
        {"displacement": 2625, "windage": {"area": 175, "lever": 4.19}},
        wind={
            "heeling_moment": None,
            "wind_speed": "80 kn",
            "wind_coefficient": "0.017 kgf/m^2/kn^2",
        },
    )
    arm, area = found.rules[:2]
    assert arm.figures["heeling_arm"].m_as("m") == pytest.approx(0.03039, abs=5e-6)
    assert arm.figures["steady_heel"].m_as("deg") == pytest.approx(7.40, abs=5e-3)
    assert arm.required.magnitude / 0.6 == pytest.approx(0.3024, abs=5e-5)
    assert arm.attained.magnitude / 0.3024 == pytest.approx(0.099, abs=5e-4)
    assert area.attained.magnitude == pytest.approx(0.2345, abs=5e-5)
    assert area.required.magnitude / 1.4 == pytest.approx(0.02326, abs=5e-6)


def test_changed_factors_are_pointed_out(workshop):
    result = righting.check(workshop.load(wind={"area_factor": 1.2}))
    assert result.warnings == ("usn-wind: area_factor is 1.2, not the standard 1.4",)


def test_gz_30_is_the_greatest_lever_beyond_30_and_not_the_peak(workshop):
    early = workshop.check_curve(FINE, 0.22 * np.sin(np.radians(FINE) * 4.5) * (FINE <= 80))
    assert attained(early)["gz-30"] == pytest.approx(0.22 * np.sin(np.radians(135)), abs=1e-4)
    assert statuses(early)["gz-30"] == statuses(early)["angle-of-max"] == "fail"
    assert statuses(workshop.check_curve(FINE, 0.21 * HUMP))["gz-30"] == "pass"


def test_flooding_before_30_degrees(workshop):
    rules = by_name(workshop.check({"flooding_angle": 27}))
    assert (rules["area-30-40"].attained.magnitude, rules["area-30-40"].status) == (0, "fail")
    assert (rules["gz-30"].status, rules["gz-30"].margin.magnitude < 0) == ("fail", True)
    expected = oracles.wall_sided_area(np.radians(27), 1, 3)
    assert rules["area-40"].attained.magnitude == pytest.approx(expected, abs=1e-6)


def test_a_lever_reached_only_after_flooding_earns_no_pass(workshop):
    found = workshop.check_curve(FINE, 0.205 * HUMP, {"flooding_angle": 31}, arm=0.13)
    assert by_name(found)["gz-30"].attained.magnitude == pytest.approx(0.205)
    assert by_name(found)["gz-30"].status == "fail"
    assert "floods" in by_name(found)["gz-30"].reason
    arm = workshop.check_curve(FINE, HUMP, {"flooding_angle": 15}, arm=0.4).rules[0]
    assert arm.attained < arm.required
    assert arm.status == "fail"


@pytest.mark.parametrize(
    ("condition", "reason"),
    [
        ({"kg": 5.02}, "GM is negative"),
        ({"tcg": 3}, "no equilibrium"),
        ({"tcg": 0.3, "flooding_angle": 10}, "under water at rest"),
        ({"flooding_angle": 0}, "under water at rest"),
    ],
)
def test_what_fails_every_rule(workshop, condition, reason):
    for rule in workshop.check(condition).rules:
        assert rule.status == "fail"
        assert reason in rule.reason
        assert -np.inf < rule.margin.magnitude < 0


@pytest.mark.parametrize("arm", [2.0, 4.0, 50.0])
def test_a_crossing_beyond_the_peak_is_no_pass(workshop, arm):
    # cos² brings any arm below this curve near 90°, where both are small.
    found = workshop.check_curve(FINE, np.sin(np.radians(FINE) * 1.9), arm=arm * 1.2)
    assert [rule.status for rule in found.rules[:2]] == ["fail", "fail"]


def test_a_second_hump_after_capsizing_earns_nothing(workshop):
    gz = np.where(FINE <= 40, 0.1, 1.0) * np.sin(np.radians(FINE) * 9) * (FINE <= 60)
    found = workshop.check_curve(FINE, gz, arm=0.08, wind={"cosine_power": 0})
    assert [name for name, status in statuses(found).items() if status == "pass"] == ["gm"]


def test_a_short_table_is_a_bound(workshop):
    short = FINE <= 35
    strong = workshop.check_curve(FINE[short], HUMP[short], arm=0.05, wind={"roll_angle": 15})
    assert strong.status == "pass"
    assert "at least" in by_name(strong)["area-40"].reason
    weak = workshop.check_curve(FINE[short], 0.202 * HUMP[short])
    assert statuses(weak) == {
        "area-30": "pass",
        "angle-of-max": "pass",
        "gm": "pass",
        "arm-ratio": "pass",
    } | dict.fromkeys(["area-ratio", "area-40", "area-30-40", "gz-30"], "not-evaluated")
    assert "ends at 35°" in by_name(weak)["area-40"].reason
    assert (weak.status, weak.system.status) == ("not-evaluated", "not-evaluated")


def test_a_table_that_stops_before_a_rule_starts(workshop):
    found = statuses(workshop.check_curve(FINE[:7], 3 * HUMP[:7]))
    for name in ("area-ratio", "area-30-40", "gz-30", "angle-of-max"):
        assert found[name] == "not-evaluated"


def test_an_area_is_not_credited_where_the_curve_is_about_to_plunge(workshop):
    heels = FINE[FINE <= 30]
    found = workshop.check_curve(heels, 0.3 * np.sin(np.radians(heels) * 5.9))
    assert by_name(found)["area-30"].attained.magnitude > 0.09
    assert statuses(found)["area-40"] == "not-evaluated"


def test_a_two_sided_table_is_judged_on_its_worse_side(workshop):
    heels = np.r_[-FINE[:0:-1], FINE]
    found = workshop.check_curve(heels, np.r_[-0.15 * HUMP[:0:-1], HUMP])
    rule = by_name(found)["gz-30"]
    assert (rule.side, rule.status) == ("port", "fail")
    assert rule.attained.magnitude == pytest.approx(0.15)


def test_gm_from_a_table(workshop):
    heels = np.arange(0.0, 31.0, 10.0)

    def gm_rule(gm, stated=None):
        gz = np.sin(np.radians(heels)) * (gm + 1.5 * np.tan(np.radians(heels)) ** 2)
        return by_name(workshop.check_curve(heels, gz, {"gm": stated}))["gm"]

    assert gm_rule(1.0).attained.magnitude == pytest.approx(1.0, abs=0.005)
    assert gm_rule(0.14).status == "fail"
    assert gm_rule(0.17).status == "not-evaluated"
    assert gm_rule(0.17).reason.endswith('add "gm" to the condition')
    assert gm_rule(0.17, stated=0.17).status == "pass"


@pytest.mark.parametrize(
    ("changes", "key"),
    [({"wind": {"wind_speed": None}}, "wind_speed"), ({"condition": {"windage": None}}, "windage")],
)
def test_a_missing_input_names_its_key_and_never_passes(workshop, changes, key):
    found = workshop.check(uncertainty=None, **changes)
    for rule in found.rules[:2]:
        assert rule.status == rule.reliability.status == "not-evaluated"
        assert key in rule.reason
    assert by_name(found)["gm"].reliability.status == "pass"
    assert (found.status, found.system.status) == ("not-evaluated", "not-evaluated")
    assert found.system.beta is None


def test_no_rules_is_no_pass(workshop):
    assert righting.check(workshop.load(rules=[])).status == "not-evaluated"


@pytest.mark.parametrize(("step", "depth"), [(10, 10.09), (30, 12.0), (15, 10.6)])
def test_a_coarse_table_cannot_pass_a_gm_that_is_too_small(workshop, step, depth):
    heels = np.arange(0.0, 91.0, step)
    gz = [oracles.box_gz(heel, 30, depth, 6, kg=15.52) for heel in np.radians(heels)]
    assert statuses(workshop.check_curve(heels, np.round(gz, 6)))["gm"] != "pass"


def test_a_step_in_a_table_invents_no_lever(workshop):
    heels = np.array([0, 10, 20, 30, 30.01, 40, 50, 60])
    found = workshop.check_curve(heels, [0, 0.06, 0.12, 0.17, 0.18, 0.19, 0.15, 0.05])
    assert by_name(found)["gz-30"].attained.magnitude == pytest.approx(0.19)
    assert any("uneven" in warning for warning in found.warnings)


def test_a_stated_gm_must_agree_with_its_table(workshop):
    with pytest.raises(righting.InputError, match=r"slope gives about 0\.22"):
        workshop.check_curve(FINE, 0.1 * HUMP, {"gm": 1.0})
