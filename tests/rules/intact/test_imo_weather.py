"""The weather criterion, alone and as fishing vessels have it."""

from functools import partial

import attrs
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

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
from ships import SHARED, by_name, needs_shared, normal

LW1 = 504 * 400 * 6 / (1000 * 9.81 * 2952)


@pytest.fixture
def weather(workshop):
    return lambda *given, **top: rules_of(workshop, "imo-weather", *given, **top)


def box_roll(kg, k=1.0, free_surface=0.0):
    """In degrees. B/d = 3 gives X1 = 0.9 and CB = 1 gives X2 = 1."""
    period = 2 * (0.373 + 0.069 - 0.0258) * 12 / np.sqrt(5 - kg - free_surface)
    steepness = np.interp(period, [6, 7, 8, 12, 14, 16], [0.1, 0.098, 0.093, 0.065, 0.053, 0.044])
    return 109 * k * 0.9 * np.sqrt((0.73 + 0.6 * (kg - 4) / 4) * steepness)


def energies(gz, arm, roll, flooding=90):
    """b and a."""
    steady, gust = (brentq(lambda h, lw=lw: gz(h) - lw, -0.3, 0.6) for lw in (arm, 1.5 * arm))
    end = np.radians(min(50, flooding))
    if gz(end) < 1.5 * arm:
        end = brentq(lambda h: gz(h) - 1.5 * arm, gust + 0.01, end)
    spans = (gust, end), (gust, steady - np.radians(roll))
    return [quad(lambda h: gz(h) - 1.5 * arm, *span, epsabs=1e-7)[0] for span in spans]


@pytest.mark.parametrize(
    ("kg", "flooding", "status"), [(4.0, None, "pass"), (4.6, 30, "pass"), (4.6, 22, "fail")]
)
def test_trap_3_the_roll_is_from_the_steady_heel_and_the_areas_from_the_gust(
    weather, kg, flooding, status
):
    found = weather(None, {"kg": kg, "flooding_angle": flooding})["area"]
    gz = partial(oracles.box_gz, kg=kg)
    assert_figures(found, *energies(gz, LW1, box_roll(kg), flooding or 90))
    assert found.status == status


def test_area_b_ends_at_the_second_crossing(workshop):
    gz, condition = hump(0.2, 20), {"windage": {"area": 200, "lever": 5}}
    found = rules_of_curve(workshop, "imo-weather", gz, {"roll_angle": 15}, condition)
    assert_figures(found["area"], *energies(gz, 504 / 9810, 15))


def test_trap_4_a_listed_ship_rolls_into_its_own_windward_curve(weather):
    found = weather(None, {"tcg": 0.08})["area"]
    assert_figures(found, *energies(partial(oracles.box_gz, tcg=-0.08), LW1, box_roll(4)))
    assert found.side == "port"


@pytest.mark.parametrize(("area", "status"), [(2950, "pass"), (3000, "fail")])
def test_trap_5_the_wind_arm_is_constant(weather, area, status):
    found = weather(None, {"windage": {"area": area, "lever": 6}})["heel"]
    assert_figures(found, steady_heel(lambda _: LW1 * area / 400), 16, 1e-3)
    assert found.status == status


@pytest.mark.parametrize(("deck_edge", "status"), [(3.0, "pass"), (2.9, "fail")])
def test_trap_7_the_heel_is_held_to_80_per_cent_of_the_deck_edge_angle(weather, deck_edge, status):
    condition = {"deck_edge_angle": deck_edge}
    found = weather(None, condition)["heel"]
    assert_figures(found, steady_heel(lambda _: LW1), 0.8 * deck_edge, 1e-3)
    assert found.status == status
    assert weather({"ignore_deck_edge": True}, condition)["heel"].status == "pass"


def test_the_deck_edge_angle_comes_from_the_hull(weather):
    found = weather(None, {"displacement": 7 * 738})["heel"]
    assert found.required.magnitude == pytest.approx(0.8 * np.degrees(np.arctan(1 / 6)), abs=1e-3)


@pytest.mark.parametrize(
    ("inputs", "k"),
    [({"sharp_bilge": True}, 0.7), ({"keel_area": 16.2}, 0.835), ({"keel_area": 99}, 0.7)],
)
def test_trap_7_bilges_damp_the_roll(weather, inputs, k):
    roll = weather(inputs)["area"].figures["roll_angle"]
    assert roll.m_as("deg") == pytest.approx(box_roll(4, k))


def test_free_surface_counts_in_the_roll_as_a_higher_g_does(weather):
    roll = weather(None, {"free_surface_moment": 2952 * 0.4})["area"].figures["roll_angle"]
    assert roll.m_as("deg") == pytest.approx(box_roll(4.4))


def test_the_roll_of_a_fine_hull(workshop):
    """B/d = 3.3 and CB = 0.525 give X1 = 0.84 and X2 = 0.855; T = 7.07 s."""
    condition = {"displacement": 1.025 * 0.525 * 50 * 9.9 * 3, "kg": 3.6, "draught": 3, "gm": 1.433}
    found = rules_of_curve(
        workshop,
        "imo-weather",
        hump(0.637, 40),
        condition=condition | {"windage": {"area": 100, "lever": 3}},
        particulars={"length": 50, "breadth": 9.9},
    )["area"].figures
    period = 2 * (0.373 + 0.0759 - 0.0215) * 9.9 / np.sqrt(1.433)
    roll = 109 * 0.84 * 0.855 * np.sqrt(0.85 * (0.098 - 0.005 * (period - 7)))
    assert found["roll_period"].m_as("s") == pytest.approx(period)
    assert found["roll_angle"].m_as("deg") == pytest.approx(roll)


def test_trap_6_the_units_of_the_file_do_not_reach_the_constants(weather):
    feet = {"windage": {"area": f"{400 / 0.3048**2} ft^2", "lever": f"{6 / 0.3048} ft"}}
    condition = feet | {"displacement": f"{2952 / 1.0160469088} LT", "kg": f"{4 / 0.3048} ft"}
    found = weather({"wind_pressure": "0.504 kPa"}, condition)["area"]
    assert_figures(found, *energies(oracles.box_gz, LW1, box_roll(4)))


def test_trap_8_the_steepness_is_held_beyond_20_seconds_with_a_warning(workshop):
    result = check_set(workshop, "imo-weather", None, {"kg": 4.9})
    roll = result.conditions[0].rules[1].figures["roll_angle"]
    assert roll.m_as("deg") == pytest.approx(109 * 0.9 * np.sqrt(0.865 * 0.035))
    assert "the roll period is 31.6, over 20" in result.warnings[0]


def test_trap_9_a_ship_with_negative_gm_fails_and_is_given_no_roll(weather):
    found = weather(None, {"kg": 5.05})
    assert {(rule.status, rule.reason) for rule in found.values()} == {("fail", "GM is negative")}
    assert found["area"].figures == {"roll_angle": None, "roll_period": None}


def test_trap_9_a_wind_that_overturns_the_ship(weather):
    for rule in weather(None, {"windage": {"area": 20000, "lever": 6}}).values():
        assert (rule.status, rule.reason.partition(":")[0]) == ("fail", "no equilibrium")


def test_what_a_gz_table_lacks_is_named(workshop):
    def table(condition=None, **top):
        return rules_of_curve(workshop, "imo-weather", hump(1, 40), None, condition, **top)

    windage = {"windage": {"area": 100, "lever": 3}}
    assert_lacks(table()["heel"], "windage")
    assert_lacks(table(windage)["heel"], "deck_edge_angle")
    assert_lacks(table(windage)["area"], "breadth")
    assert_lacks(table(windage, particulars={"length": 50, "breadth": 9})["area"], "draught")


def test_inputs_that_are_not_standard_are_pointed_out(workshop):
    inputs = {"wind_pressure": "252 Pa", "roll_angle": 20, "ignore_deck_edge": True}
    warnings = check_set(workshop, "imo-weather", inputs).warnings
    assert len(warnings) == 4
    assert "asks for imo-general too" in warnings[3]
    assert warnings[0] == "imo-weather: wind_pressure is 252 Pa, not the standard 504 Pa"


def test_beta_of_the_heel_and_of_the_areas(weather):
    found = weather(None, {"flooding_angle": 25}, uncertainty={"kg": normal(std=0.25)})
    heel = np.radians(16)
    assert found["heel"].reliability.beta == pytest.approx(
        (wall_sided_gz(heel) - LW1) / np.sin(heel) / 0.25, abs=0.01
    )
    limit = brentq(
        lambda kg: np.subtract(*energies(partial(wall_sided_gz, kg=kg), LW1, box_roll(kg), 25)),
        2,
        4.9,
    )
    assert found["area"].reliability.beta == pytest.approx((limit - 4) / 0.25, abs=0.01)


@needs_shared
def test_sofias_heel_in_steady_wind():
    """Her documents give 5.2°, as does the arm over GM. On her curve the heel is a little less."""
    ship = attrs.evolve(righting.load_ship(SHARED / "cases/sofia.toml"), rules=["imo-weather"])
    found = righting.check(attrs.evolve(ship, conditions=ship.conditions[:1])).conditions[0]
    heel = by_name(found)["heel"]
    assert heel.attained.m_as("deg") == pytest.approx(5.2, abs=1)
    assert np.degrees((heel.figures["heeling_arm"] / found.gm).magnitude) == pytest.approx(
        5.2, abs=0.05
    )
    assert found.status == "pass"


@pytest.mark.parametrize(
    ("length", "lever", "pressure"),
    [(45, 4.5, 504), (44.9, 4.5, 407.5), (30, 2.5, 316), (30, 6.5, 472.5), (30, 9, 504)],
)
def test_a_small_fishing_vessels_wind_goes_by_its_height(workshop, length, lever, pressure):
    displacement = 49.2 * length
    windage = {"area": 400, "lever": lever}
    found = rules_of(
        workshop,
        "imo-fishing",
        condition={"displacement": displacement, "lcg": length / 2, "windage": windage},
        hull={"box": {"length": length, "breadth": 12, "depth": 8}},
        particulars={"length": length},
    )
    arm = pressure * 400 * lever / (9810 * displacement)
    assert_figures(found["wind-heel"], steady_heel(lambda _: arm), 16, 1e-3)
    roll = found["wind-area"].figures["roll_angle"].m_as("deg")
    assert_figures(found["wind-area"], *energies(oracles.box_gz, arm, roll))


@pytest.mark.parametrize(
    ("kg", "approved", "status"), [(4.64, None, "pass"), (4.66, None, "fail"), (4.66, 0.2, "pass")]
)
def test_a_fishing_vessels_gm(workshop, kg, approved, status):
    inputs, spread = {"approved_gm": approved}, {"kg": normal(std=0.1)}
    result = check_set(workshop, "imo-fishing", inputs, {"kg": kg}, uncertainty=spread)
    gm = by_name(result.conditions[0])["gm"]
    assert_figures(gm, 5 - kg, approved or 0.35)
    assert gm.status == status
    assert gm.reliability.beta == pytest.approx((5 - kg - (approved or 0.35)) / 0.1, abs=1e-3)
    assert any("needs approval" in text for text in result.warnings) == bool(approved)


def test_no_gm_under_the_general_one_can_be_approved(workshop):
    with pytest.raises(righting.InputError, match=r"approved_gm.*at least 0\.15 m"):
        check_set(workshop, "imo-fishing", {"approved_gm": 0.1})
