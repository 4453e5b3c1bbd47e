"""Passenger ships, timber, grain, container ships and offshore supply vessels."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

import oracles
import righting
from rule_checks import (
    assert_figures,
    assert_lacks,
    check_set,
    hump,
    rules_of,
    rules_of_curve,
    steady_heel,
    wall_sided_gz,
)
from ships import by_name, normal

KG = {"kg": normal(std=0.1)}


def hump_area(height, peak, start, end):
    return quad(hump(height, peak), np.radians(start), np.radians(end))[0]


@pytest.mark.parametrize(("count", "knots", "status"), [(1400, 31, "pass"), (1450, 33, "fail")])
def test_a_passenger_ships_two_moments_are_checked_apart(workshop, count, knots, status):
    inputs = {"passengers": count, "crowd_lever": 5, "service_speed": f"{knots} kn"}
    found = rules_of(workshop, "imo-passenger", inputs)
    turning = 0.2 * (knots * 1852 / 3600) ** 2 / 60 * 2952 * (4 - 2) / (9.81 * 2952)
    assert_figures(found["crowding"], steady_heel(lambda _: count * 0.075 * 5 / 2952), 10, 1e-3)
    assert_figures(found["turning"], steady_heel(lambda _: turning), 10, 1e-3)
    assert {rule.status for rule in found.values()} == {status}


def test_a_ship_with_g_below_half_draught_heels_into_the_turn(workshop):
    found = rules_of(workshop, "imo-passenger", {"service_speed": "30 m/s"}, {"kg": 1})
    assert_figures(found["turning"], steady_heel(lambda _: 3 / 9.81, kg=1), 10, 1e-3)
    assert_lacks(found["crowding"], "passengers", "crowd_lever", "[rule.imo-passenger]")


def test_beta_of_a_turn_counts_kg_in_the_arm_too(workshop):
    found = rules_of(workshop, "imo-passenger", {"service_speed": "12 m/s"}, uncertainty=KG)
    limit = brentq(lambda kg: wall_sided_gz(np.radians(10), kg) - 0.48 / 9.81 * (kg - 2), 4, 5)
    assert found["turning"].reliability.beta == pytest.approx((limit - 4) / 0.1, abs=0.01)


def test_light_passengers_and_the_other_sets_are_pointed_out(workshop):
    result = check_set(workshop, "imo-passenger", {"passenger_mass": "60 kg"})
    for text, expected in zip(
        result.warnings, ("75 kg", "imo-general", "imo-weather"), strict=True
    ):
        assert expected in text
    assert_lacks(by_name(result.conditions[0])["turning"], "service_speed")
    with pytest.raises(righting.InputError, match=r"passenger_mass.*at most 1 t"):
        check_set(workshop, "imo-passenger", {"passenger_mass": 75})


@pytest.mark.parametrize(
    ("height", "flooding", "failing"),
    [(0.255, 90, []), (0.245, 90, ["gz-max"]), (0.28, 30.5, ["area-40"]), (0.28, 31.5, [])],
)
def test_timber_curve(workshop, height, flooding, failing):
    condition = {"flooding_angle": flooding}
    found = rules_of_curve(workshop, "imo-timber", hump(height, 40), None, condition)
    end = min(flooding, 40)
    assert_figures(found["area-40"], hump_area(height, 40, 0, end), 0.08)
    assert_figures(found["gz-max"], hump(height, 40)(np.radians(end)), 0.25)
    assert [name for name, rule in found.items() if rule.status != "pass"] == failing


def test_the_greatest_gz_of_a_short_table(workshop):
    assert_lacks(rules_of_curve(workshop, "imo-timber", hump(0.3, 60), last=30)["gz-max"], "30°")
    floods = {"flooding_angle": 25}
    found = rules_of_curve(workshop, "imo-timber", hump(0.3, 60), None, floods, last=30)
    assert found["gz-max"].status == "fail"


@pytest.mark.parametrize("gm", [0.09, 0.11, 0.4])
def test_timber_gm(workshop, gm):
    result = check_set(workshop, "imo-timber", None, {"kg": 5 - gm}, uncertainty=KG)
    found = by_name(result.conditions[0])["gm"]
    assert_figures(found, gm, 0.10)
    assert found.reliability.beta == pytest.approx((gm - 0.1) / 0.1, abs=1e-3)
    assert any("3.3% of the breadth" in text for text in result.warnings) == (gm == 0.4)


def grain_arm(upright):
    return lambda heel: upright * (1 - 0.2 * np.degrees(heel) / 40)


@pytest.mark.parametrize(("moment", "status"), [(900, "pass"), (920, "fail")])
def test_trap_5_the_grain_arm_is_a_straight_line(workshop, moment, status):
    expected = steady_heel(grain_arm(moment / 1.3 / 2952))
    for inputs in (
        {"volumetric_heeling_moment": moment, "stowage_factor": 1.3},
        {"heeling_moment": moment / 1.3},
    ):
        found = rules_of(workshop, "imo-grain", inputs)["heel"]
        assert_figures(found, expected, 12, 1e-3)
        assert found.status == status


def test_trap_6_grain_in_feet_and_long_tons(workshop):
    inputs = {"volumetric_heeling_moment": "90000 ft^4", "stowage_factor": "45 ft^3/LT"}
    arm = rules_of(workshop, "imo-grain", inputs)["heel"].figures["heeling_arm"]
    assert arm.m_as("m") == pytest.approx(2000 * 0.3048 * 1.0160469 / 2952)


@pytest.mark.parametrize(("old", "limit"), [(False, 5), (True, 12)])
def test_grain_may_not_put_a_newer_ships_deck_edge_under(workshop, old, limit):
    inputs = {"heeling_moment": 295.2, "built_before_1994": old}
    found = rules_of(workshop, "imo-grain", inputs, {"deck_edge_angle": 5})
    assert_figures(found["heel"], steady_heel(grain_arm(0.1)), limit, 1e-3)


@pytest.mark.parametrize(
    ("height", "peak", "flooding", "status"),
    [(0.34, 50, 90, "pass"), (0.32, 50, 90, "fail"), (0.5, 25, 90, "pass"), (0.5, 50, 28, "fail")],
)
def test_grains_residual_area_ends_at_the_least_of_three_angles(
    workshop, height, peak, flooding, status
):
    def residual(heel):
        return hump(height, peak)(heel) - grain_arm(0.09)(heel)

    widest = minimize_scalar(lambda heel: -residual(heel), bounds=(0, 1), method="bounded").x
    end = min(widest, *np.radians([40, flooding]))
    inputs, condition = {"heeling_moment": 90}, {"flooding_angle": flooding}
    found = rules_of_curve(workshop, "imo-grain", hump(height, peak), inputs, condition)["area"]
    assert_figures(found, quad(residual, brentq(residual, 0, end), end)[0], 0.075)
    assert found.status == status


def test_grain_on_a_short_table(workshop):
    def area(height, last):
        inputs = {"heeling_moment": 90}
        return rules_of_curve(workshop, "imo-grain", hump(height, 50), inputs, last=last)["area"]

    assert_lacks(area(0.34, 35), "35°")
    assert [area(0.6, 35).status, area(0.3, 45).status] == ["pass", "fail"]


@pytest.mark.parametrize("gm", [0.29, 0.31])
def test_grain_gm_needs_no_inputs(workshop, gm):
    found = rules_of(workshop, "imo-grain", None, {"kg": 5 - gm})
    assert_figures(found["gm"], gm, 0.30)
    assert_lacks(found["area"], "volumetric_heeling_moment", "stowage_factor", '"heeling_moment"')


def test_grain_inputs_that_do_not_fit(workshop):
    half = {"volumetric_heeling_moment": 900}
    assert_lacks(rules_of(workshop, "imo-grain", half)["heel"], "stowage_factor")
    with pytest.raises(righting.InputError, match="not both"):
        rules_of(workshop, "imo-grain", half | {"heeling_moment": 1})
    with pytest.raises(righting.InputError, match=r"stowage_factor.*at most 5"):
        rules_of(workshop, "imo-grain", half | {"stowage_factor": 45})


def test_beta_of_the_heel_from_grain(workshop):
    spread = {"heeling_moment": normal(std=100)}
    found = rules_of(workshop, "imo-grain", {"heeling_moment": 450}, uncertainty=spread)["heel"]
    limit = 2952 * wall_sided_gz(np.radians(12)) / 0.94
    assert found.reliability.beta == pytest.approx((limit - 450) / 100, abs=0.01)


LINER = {"length": 144, "breadth": 20, "depth": 12}
HATCHES = {"hatch_length": 54, "hatch_breadth": 16, "hatch_height": 1.5}


def liner(workshop, inputs=None, condition=None, **top):
    """A box at a draught of 8 m."""
    loaded = {"displacement": 1.025 * 144 * 20 * 8, "lcg": 72, "kg": 7} | (condition or {})
    return rules_of(workshop, "imo-container", inputs, loaded, **{"hull": {"box": LINER}} | top)


def form_factor(rules):
    return rules["area-total"].figures["form_factor"].magnitude


def test_the_form_factor_of_a_box(workshop):
    plain = 8 * 12 / 400 * np.sqrt(100 / 144)
    assert form_factor(liner(workshop)) == pytest.approx(plain)
    assert form_factor(liner(workshop, HATCHES)) == pytest.approx(plain * (12 + 0.675) / 12)
    slack = {"kg": 7.9, "free_surface_moment": 0.2 * 23616}
    assert form_factor(liner(workshop, None, slack)) == pytest.approx(plain * np.sqrt(8 / 8.1))


def test_the_form_factor_of_a_flared_hull(workshop):
    """12 m wide at the keel, 16 m at half draught and 20 m at the waterline: CB/CW = 0.8."""
    hull = workshop.stl(oracles.prism([(-6, 0), (6, 0), (12, 12), (-12, 12)], 144))
    found = liner(workshop, None, {"displacement": 1.025 * 144 * 128}, hull=hull)
    assert form_factor(found) == pytest.approx(8 * 12 / 256 * 0.64 / 1.2, rel=1e-5)


def container_table(workshop, gz, inputs=None, flooding=None, last=90):
    """C = 0.1."""
    condition = {"displacement": 1.025 * 144 * 20 * 8 * 0.6, "kg": 7, "draught": 8}
    inputs = inputs or {"waterplane_coefficient": 0.9, "half_draught_breadth": np.sqrt(3200 / 9)}
    condition["flooding_angle"] = flooding
    return rules_of_curve(workshop, "imo-container", gz, inputs, condition, last, particulars=LINER)


@pytest.mark.parametrize(("height", "status"), [(0.3, "fail"), (0.5, "pass")])
def test_a_container_ships_limits_are_over_c(workshop, height, status):
    found = container_table(workshop, hump(height, 45), flooding=65)
    for name, attained, limit in (
        ("area-30", hump_area(height, 45, 0, 30), 0.09),
        ("area-40", hump_area(height, 45, 0, 40), 0.16),
        ("area-30-40", hump_area(height, 45, 30, 40), 0.06),
        ("gz-30", height, 0.33),
        ("gz-max", height, 0.42),
        ("area-total", hump_area(height, 45, 0, 65), 0.29),
    ):
        assert_figures(found[name], attained, limit)
        assert found[name].status == status


def test_traps_1_and_2_for_a_container_ship(workshop):
    found = container_table(workshop, hump(0.45, 20))
    assert_figures(found["gz-30"], 0.45 * np.sin(np.radians(135)), 0.33, 1e-4)
    assert_figures(found["gz-max"], 0.45, 0.42, 1e-4)
    assert_figures(found["area-total"], hump_area(0.45, 20, 0, 40), 0.29)
    assert_figures(container_table(workshop, hump(2, 45), flooding=28)["area-30-40"], 0, 0.06)


def test_what_a_container_ship_lacks_is_named(workshop):
    assert_lacks(container_table(workshop, hump(0.4, 45), last=50)["area-total"], "50°")
    assert_lacks(container_table(workshop, hump(1, 45), HATCHES)["gz-30"], "waterplane_coefficient")
    assert_lacks(liner(workshop, {"hatch_length": 54})["gz-30"], "hatch_breadth", "hatch_height")


@pytest.mark.parametrize(("length", "applies"), [(60, False), (98, True), (None, False)])
def test_a_short_container_ship_is_sent_to_the_general_criteria(workshop, length, applies):
    result = check_set(
        workshop,
        "imo-container",
        hull={"box": {"length": length or 60, "breadth": 12, "depth": 8}},
        condition={"lcg": (length or 60) / 2},
        particulars={"length": length},
    )
    rule = result.conditions[0].rules[0]
    assert (rule.status != "not-evaluated") == applies
    assert "imo-general" in (" ".join(result.warnings) if applies else rule.reason)


def test_beta_of_a_container_ships_area(workshop):
    def margin(kg):
        area = quad(oracles.box_gz, 0, np.pi / 6, (20, 12, 8, kg))[0]
        return area - 0.009 / (0.2 * np.sqrt(8 / max(kg, 8)))

    found = liner(workshop, None, {"kg": 7.8}, uncertainty=KG)["area-30"]
    assert found.reliability.beta == pytest.approx((brentq(margin, 7, 9) - 7.8) / 0.1, abs=0.01)


def supply_vessel(workshop, gz, length=60, last=90):
    particulars = {"length": length, "depth": 6}
    return rules_of_curve(
        workshop, "imo-osv", gz, None, {"draught": 5, "trim": 0}, last, particulars=particulars
    )


@pytest.mark.parametrize(
    ("height", "peak", "limit", "status"),
    [
        (0.3, 20, 0.065, "pass"),
        (0.29, 20, 0.065, "fail"),
        (0.2, 40, 0.055, "fail"),
        (0.21, 40, 0.055, "pass"),
        (0.4, 14, 0.070, "fail"),
    ],
)
def test_a_supply_vessels_area_to_its_peak(workshop, height, peak, limit, status):
    found = supply_vessel(workshop, hump(height, peak))
    assert_figures(found["area-to-max"], hump_area(height, peak, 0, min(peak, 30)), limit, 1e-4)
    assert_figures(found["angle-of-max-15"], peak, 15, 0.02)
    assert found["area-to-max"].status == status


def test_only_a_supply_vessel_of_up_to_100_m_has_the_equivalent_criteria(workshop):
    small, large = (supply_vessel(workshop, hump(0.5, 22.5), length) for length in (100, 101))
    assert [rule.excused for rule in small.values() if rule.status != "pass"] == [True]
    assert large["area-to-max"].status == "not-applicable"
    assert (large["angle-of-max"].status, large["angle-of-max"].excused) == ("fail", False)


def test_a_supply_vessels_table_that_ends_before_its_peak(workshop):
    assert_lacks(supply_vessel(workshop, hump(0.3, 40), last=20)["area-to-max"], "20°")
    assert_lacks(rules_of_curve(workshop, "imo-osv", hump(0.3, 40))["stern-freeboard"], "depth")


@pytest.mark.parametrize(("draught", "trim"), [(7.69, 0), (7.71, 0), (7.5, 0.5)])
def test_the_freeboard_at_the_stern(workshop, draught, trim):
    # By the stern. B moves aft by t L / 12 d and up by t² / 24 d, and G is square above it.
    lcg = 30 - trim * 5 / draught - (draught / 2 + trim**2 / 24 / draught - 4) * trim / 60
    condition = {"displacement": 738 * draught, "lcg": lcg}
    found = rules_of(workshop, "imo-osv", None, condition)["stern-freeboard"]
    assert_figures(found, 8 - draught - trim / 2, 0.3, 1e-4)


def test_beta_of_the_freeboard_at_the_stern(workshop):
    spread = {"displacement": normal(std=73.8)}
    found = rules_of(workshop, "imo-osv", None, {"displacement": 738 * 7.5}, uncertainty=spread)
    assert found["stern-freeboard"].reliability.beta == pytest.approx(2, abs=0.01)
