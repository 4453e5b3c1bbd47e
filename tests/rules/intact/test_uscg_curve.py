"""The Coast Guard's criteria on the GZ curve, against parabolas and the wall-sided formula."""

import numpy as np
import pytest
from coast_guard import (
    FOOT,
    HEELS,
    check,
    check_curve,
    failing,
    figures,
    parabola,
    parabola_area,
)
from scipy.optimize import brentq

from oracles import box_gz, wall_sided_area
from ships import by_name, normal


@pytest.mark.parametrize(
    ("name", "constants", "gm", "gz", "areas", "unit"),
    [
        ("unusual-form", "metric", 0.15, 0.2, (3.15, 5.15, 1.72), "m*deg"),
        ("unusual-form", "english", 0.49 * FOOT, 0.66 * FOOT, (10.3, 16.9, 5.6), "ft*deg"),
        ("fishing", "metric", 0.35, 0.2, (0.055, 0.09, 0.03), "m*rad"),
        ("fishing", "english", 1.15 * FOOT, 0.66 * FOOT, (10.3, 16.9, 5.6), "ft*deg"),
    ],
)
def test_trap_6_each_system_keeps_its_own_rounding(workshop, name, constants, gm, gz, areas, unit):
    found = by_name(check(workshop, name, inputs={"constants": constants}))
    required = [figures(found[each], unit)[1] for each in ("area-30", "area-40", "area-30-40")]
    assert required == pytest.approx(areas)
    assert [figures(found[each])[1] for each in ("gm", "gz-30", "angle-of-max")] == pytest.approx(
        [gm, gz, 25]
    )
    assert figures(found["area-30"])[0] == pytest.approx(wall_sided_area(np.pi / 6, 1, 3), abs=1e-5)


@pytest.mark.parametrize(
    ("name", "rule", "peak", "height", "inputs"),
    [
        ("unusual-form", "gz-30", 35, 0.2, {}),
        ("unusual-form", "area-30", 35, 3.15 / parabola_area(35, 1, 30), {}),
        ("unusual-form", "area-40", 35, 5.15 / parabola_area(35, 1, 40), {}),
        ("unusual-form", "area-30-40", 30, 1.72 / (10 - 10 / 27), {}),
        ("unusual-form", "c-area-to-max", 21, (3.15 + 0.057 * 9) / 14, {}),
        ("fishing", "c-area-to-max", 21, (10.3 + 0.187 * 9) * FOOT / 14, {"constants": "english"}),
        ("fishing", "area-40", 35, np.degrees(0.09) / parabola_area(35, 1, 40), {}),
        ("fishing", "c-area-40", 35, 5.15 / parabola_area(35, 1, 40), {}),
        ("unusual-form", "e-area", 21, 15 * FOOT / 14, {"waters": "partially-protected"}),
        ("unusual-form", "e-area", 21, 10 * FOOT / 14, {"waters": "protected"}),
        ("osv", "area", 21, np.degrees(0.08) / 14, {}),
        ("osv", "area", 50, 15 * FOOT / parabola_area(50, 1, 40), {"constants": "english"}),
    ],
)
def test_an_arm_or_area_on_each_side_of_its_limit(workshop, name, rule, peak, height, inputs):
    found = (
        by_name(check_curve(workshop, name, parabola(peak, height * nudge), inputs=inputs))[rule]
        for nudge in (1.0001, 0.9999)
    )
    assert [each.status for each in found] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("name", "rule", "peak", "safe", "inputs"),
    [
        ("unusual-form", "angle-of-max", 25, 1, {}),
        ("unusual-form", "c-angle-of-max", 15, 1, {}),
        ("unusual-form", "c-early-max", 30, -1, {}),
        ("unusual-form", "e-range", 35 / 2, 1, {"waters": "partially-protected"}),
        ("unusual-form", "e-range", 25 / 2, 1, {"waters": "protected"}),
        ("fishing", "range", 60 / 2, 1, {}),
        ("fishing", "b-range", 50 / 2, 1, {"hatch_provisions": True}),
        ("fishing", "c-range", 50 / 2, 1, {}),
        ("osv", "range", 40 / 2, 1, {}),
    ],
)
def test_an_angle_on_each_side_of_its_limit(workshop, name, rule, peak, safe, inputs):
    found = (
        by_name(check_curve(workshop, name, parabola(peak + nudge, 0.5), inputs=inputs))[rule]
        for nudge in (0.01 * safe, -0.01 * safe)
    )
    assert [each.status for each in found] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("name", "rule", "least", "waters"),
    [
        ("unusual-form", "e-flooding-angle", 20, "partially-protected"),
        ("unusual-form", "e-flooding-angle", 15, "protected"),
        ("osv", "flooding-angle", 20, None),
    ],
)
def test_a_flooding_angle_on_each_side_of_its_limit(workshop, name, rule, least, waters):
    found = (
        by_name(check(workshop, name, {"flooding_angle": angle}, {"waters": waters}))[rule].status
        for angle in (least, least - 0.01, None)
    )
    assert list(found) == ["pass", "fail", "not-evaluated"]


def test_trap_1_gz_is_the_greatest_at_or_beyond_30(workshop):
    for peak, expected in {20: 0.75 * 0.4, 40: 0.4}.items():
        found = by_name(check_curve(workshop, "fishing", parabola(peak, 0.4)))
        assert figures(found["gz-30"])[0] == pytest.approx(expected)


def test_trap_2_flooding_before_30_leaves_only_the_sheltered_routes(workshop):
    def found(waters):
        return check(workshop, "unusual-form", {"flooding_angle": 25}, {"waters": waters})

    assert figures(by_name(found("exposed"))["area-30-40"])[0] == 0
    assert (found("exposed").status, found("protected").status) == ("fail", "pass")
    area = figures(by_name(found("protected"))["e-area"])[0]
    assert area == pytest.approx(wall_sided_area(np.radians(25), 1, 3), abs=1e-5)


def test_paragraph_c_is_open_only_to_a_curve_that_peaks_by_30(workshop):
    early = check_curve(workshop, "unusual-form", parabola(23, 0.4))
    assert (early.status, failing(early)) == ("pass", {"angle-of-max"})
    late = check_curve(workshop, "unusual-form", parabola(31, 0.19))
    assert (late.status, failing(late)) == ("fail", {"gz-30", "c-early-max"})


@pytest.mark.parametrize(
    ("peak", "status", "unmet"), [(29, "pass", set()), (31, "fail", {"c-early-max"})]
)
def test_a_fishing_vessel_may_pass_by_c_only_with_an_early_peak(workshop, peak, status, unmet):
    found = check_curve(workshop, "fishing", parabola(peak, 0.19))
    assert found.status == status
    assert {name for name in failing(found) if name.startswith("c-")} == unmet


def test_the_hatch_provisions_open_paragraph_b_only_when_claimed(workshop):
    for claimed, status in {False: "not-applicable", True: "pass"}.items():
        inputs = {"hatch_provisions": claimed}
        found = check_curve(workshop, "fishing", parabola(27, 0.4), inputs=inputs)
        assert (by_name(found)["b-range"].status, failing(found)) == (status, {"range"})


def test_a_supply_vessel_may_meet_either_section(workshop):
    def found(height, flooding_angle):
        condition = {"flooding_angle": flooding_angle}
        return check_curve(workshop, "osv", parabola(24, height), condition)

    assert (found(0.25, 90).status, failing(found(0.25, 90))) == ("pass", {"area", "angle-of-max"})
    assert [found(height, 25).status for height in (0.3, 0.25)] == ["pass", "fail"]


def test_a_hump_after_flooding_earns_no_area(workshop):
    def gz(heel):
        return 0.25 * np.sin(np.radians(5 * heel)) ** 2 + 0.004 * heel

    found = by_name(check_curve(workshop, "osv", gz, {"flooding_angle": 40}, heels=np.arange(91)))
    assert figures(found["area"])[0] > 0.08
    assert (found["area"].status, found["c-early-max"].status) == ("fail", "pass")


def test_a_curve_that_ends_early_settles_only_what_it_can(workshop):
    def statuses(name, gz, last, *rules):
        found = by_name(check_curve(workshop, name, gz, heels=HEELS[: last // 5 + 1]))
        return [found[rule].status for rule in rules]

    assert statuses("fishing", parabola(40, 1), 50, "c-range", "range") == ["pass", "not-evaluated"]
    assert statuses("fishing", parabola(20, 1), 50, "c-range") == ["fail"]
    rising = statuses("osv", parabola(45, 0.3), 25, "area", "c-early-max", "c-area-to-max")
    assert rising == ["not-evaluated"] * 3
    assert statuses("osv", parabola(45, 0.15), 40, "area", "c-early-max") == ["fail", "fail"]


@pytest.mark.parametrize(
    ("length", "constants", "least"),
    [
        *((f"{n} m", "metric", mm / 1000) for n, mm in [(19.9, 300), (20, 380), (30, 400)]),
        *(
            (f"{n} m", "metric", mm / 1000)
            for n, mm in [(40, 500), (50, 560), (60, 610), (70, 660)]
        ),
        *((f"{n} ft", "english", i * FOOT / 12) for n, i in [(64, 12), (65, 15), (100, 18)]),
        *((f"{n} ft", "english", i * FOOT / 12) for n, i in [(130, 20), (155, 22), (190, 24)]),
        ("230 ft", "english", 26 * FOOT / 12),
    ],
)
def test_the_stern_freeboard_table(workshop, length, constants, least):
    for spare, status in {0: "pass", -1e-4: "fail"}.items():
        particulars = {"length": length, "depth": 4 + least + spare}
        inputs = {"constants": constants}
        found = check_curve(workshop, "osv", parabola(30, 1), {}, inputs, particulars=particulars)
        assert by_name(found)["stern-freeboard"].status == status


@pytest.mark.parametrize(("given", "least"), [(0.5, 0.5), (1.5, 0.61)])
def test_trim_by_the_stern_and_the_load_lines_freeboard(workshop, given, least):
    found = check(workshop, "osv", {"lcg": 28}, {"load_line_freeboard": given})
    # Wall-sided in trim: BML = 75 m and BG = 2 m.
    slope = brentq(lambda slope: slope * (73 + 75 / 2 * slope**2) - 2, 0, 1)
    rule = by_name(found)["stern-freeboard"]
    assert figures(rule) == pytest.approx((4 - 30 * slope, least), abs=2e-3)


@pytest.mark.parametrize(
    ("name", "rule", "margin"),
    [
        (
            "unusual-form",
            "area-30",
            lambda kg: wall_sided_area(np.pi / 6, 5 - kg, 3) - 3.15 * np.pi / 180,
        ),
        ("fishing", "range", lambda kg: box_gz(np.pi / 3, depth=5, kg=kg)),
        ("osv", "range", lambda kg: box_gz(np.radians(40), depth=5, kg=kg)),
    ],
)
def test_beta_against_a_root_in_kg(workshop, name, rule, margin):
    greatest = brentq(margin, 1, 6)
    hull = {"box": {"length": 60, "breadth": 12, "depth": 5 if rule == "range" else 8}}
    uncertainty = {"kg": normal(std=0.1)}
    found = check(workshop, name, {"kg": greatest - 0.25}, hull=hull, uncertainty=uncertainty)
    assert by_name(found)[rule].reliability.beta == pytest.approx(2.5, abs=0.01)


def test_the_systems_beta_is_that_of_its_best_alternative(workshop):
    # With GM 0.15 m (b) is lost. On protected waters (e) holds until GM is negative.
    loaded, spread = {"kg": 4.7, "flooding_angle": 60}, {"kg": normal(std=0.1)}
    found = check(workshop, "unusual-form", loaded, {"waters": "protected"}, uncertainty=spread)
    assert by_name(found)["gm"].reliability.beta == pytest.approx(1.5, abs=1e-3)
    assert found.system.beta == pytest.approx(3.0, abs=0.05)


@pytest.mark.parametrize(
    ("peak", "height", "unmet"),
    [
        (30.1, 0.26, set()),
        (30.1, 0.255, {"area"}),
        (29.9, 0.3, {"range"}),
        (24.9, 0.4, {"range", "angle-of-max"}),
        (50, 0.185, {"area", "area-30-40"}),
    ],
)
def test_a_tug_on_each_side_of_its_limits(workshop, peak, height, unmet):
    """A parabola vanishes at twice its peak's heel, and has ⅔ of its box up to that peak."""
    assert failing(check_curve(workshop, "tug", parabola(peak, height))) == unmet
