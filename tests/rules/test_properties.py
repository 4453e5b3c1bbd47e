"""What must hold for any ship, from its file to its β. test_rule_properties.py has the rest."""

import json

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from profiles import examples
from scipy.interpolate import CubicSpline, PchipInterpolator

import righting
from righting.reports.compliance.check_json import check_as_json
from righting.rules.checking.case import Case
from ships import by_name, normal

FOOT, LONG_TON = 0.3048, 1.0160469088
AREA_AND_ARM_RULES = ("arm-ratio", "area-ratio", "area-30", "area-40", "area-30-40", "gz-30")
HEELS = np.arange(0.0, 91.0, 10.0)

loadings = st.fixed_dictionaries(
    {
        "displacement": st.floats(1500, 5000),
        "kg": st.floats(3, 6),
        "lcg": st.floats(29, 31),
        "tcg": st.just(0.0) | st.floats(-0.3, 0.3),
        "free_surface_moment": st.floats(0, 500),
        "flooding_angle": st.none() | st.floats(15, 70),
    }
)
wild_curves = st.lists(st.integers(-6, 12).map(lambda n: n / 10), min_size=9, max_size=9)


@settings(max_examples=examples(10, 20))
@given(loadings, st.sampled_from([("ft", FOOT, "LT", LONG_TON), ("mm", 1e-3, "kg", 1e-3)]))
def test_a_change_of_units_changes_no_verdict(workshop, loading, system):
    length, metres, mass, tonnes = system
    scales = {"displacement": tonnes, "free_surface_moment": tonnes * metres}
    scales["flooding_angle"] = 180 / np.pi
    converted = {key: value and value / scales.get(key, metres) for key, value in loading.items()}
    metric = workshop.check(loading, uncertainty={"kg": normal(std=0.2)})
    other = workshop.check(
        converted | {"windage": {"area": 400 / metres**2, "lever": 6 / metres}},
        {"wind_speed": f"{80 * 1852 / 3600 / metres} {length}/s"},
        units={"length": length, "mass": mass, "angle": "rad"},
        hull={"box": {"length": 60 / metres, "breadth": 12 / metres, "depth": 8 / metres}},
        uncertainty={"kg": normal(std=0.2 / metres)},
    )
    for ours, theirs in zip(metric.rules, other.rules, strict=True):
        assert (ours.status, ours.reliability.status) == (theirs.status, theirs.reliability.status)
        assert ours.attained.magnitude == pytest.approx(theirs.attained.magnitude, abs=1e-6)
        assert ours.reliability.beta == pytest.approx(theirs.reliability.beta, abs=0.03)


@settings(max_examples=examples(20, 40))
@given(st.floats(2, 6), st.floats(8, 20), st.sampled_from([("m", 1.0), ("ft", FOOT)]))
def test_a_gm_exactly_on_its_limit_passes(workshop, draught, breadth, unit):
    def status(gm):
        kg = draught / 2 + breadth**2 / 12 / draught - gm
        condition = {"displacement": 61.5 * breadth * draught, "kg": f"{kg / unit[1]!r} {unit[0]}"}
        hull = {"box": {"length": 60, "breadth": breadth, "depth": 8}}
        return by_name(workshop.check(condition, hull=hull))["gm"].status

    assert (status(0.15), status(0.15 - 1e-7)) == ("pass", "fail")


@settings(max_examples=examples(5, 10))
@given(st.floats(0.5, 2))
@pytest.mark.parametrize("name", [*AREA_AND_ARM_RULES, "angle-of-max"])
def test_a_curve_exactly_on_a_limit_passes(workshop, name, size):
    # A spline holds the parabola h·θ(2p − θ)/p² exactly, and its figures have closed forms.
    def status(nudge):
        p, h, arm, factors = np.radians(40), size, 0.0, {}

        def area(heel):
            return (p * heel**2 - heel**3 / 3) / p**2

        to_30, to_40 = area(np.radians(30)), area(np.radians(40))
        if name == "angle-of-max":
            p = np.radians(25) * nudge
        elif name == "arm-ratio":
            arm = 0.6 * h / nudge
        elif name == "area-ratio":
            factors = {"area_factor": area(2 * p) / area(np.radians(25)) / nudge}
        else:
            limits = {"area-30": 0.055 / to_30, "area-40": 0.09 / to_40, "gz-30": 0.2}
            h = nudge * limits.get(name, 0.03 / (to_40 - to_30))
        gz = h * np.radians(HEELS) * (2 * p - np.radians(HEELS)) / p**2
        found = workshop.check_curve(HEELS, gz, arm=arm, wind={"cosine_power": 0} | factors)
        return by_name(found)[name].status

    assert (status(1.0), status(1 - 1e-7)) == ("pass", "fail")


@given(loadings)
def test_the_margins_sign_is_the_verdict(workshop, loading):
    found = workshop.check(loading)
    if found.limit.in_hand is not None and len(found.limit.passing) == 1:
        assert (found.limit.in_hand.magnitude >= 0) == (found.status == "pass")
    for rule in found.rules:
        assert (rule.margin.magnitude >= 0) == (rule.status == "pass")
        excess = (rule.attained - rule.required).magnitude * (-1 if "≤" in rule.formula else 1)
        if rule.reason is None:
            assert rule.margin.magnitude == pytest.approx(excess, abs=1e-8)


@settings(max_examples=examples(10, 15))
@given(loadings, st.floats(0.05, 0.4), st.booleans())
def test_beta_falls_as_kg_rises(workshop, loading, rise, several):
    uncertainty = {"kg": normal(std=0.25)}
    if several:
        uncertainty |= {"displacement": normal(cov=0.01), "windage": normal(cov=0.1)}
    # With early flooding A1 is small, and A2 can fall faster with KG than A1 does.
    loading = loading | {"flooding_angle": None}
    low, high = (
        by_name(workshop.check(loading | {"kg": kg}, uncertainty=uncertainty))
        for kg in (loading["kg"], loading["kg"] + rise)
    )
    for name in AREA_AND_ARM_RULES:
        before, after = low[name].reliability, high[name].reliability
        if before.bound or after.bound:
            assert after.beta <= before.beta or after.bound == "upper"
        else:
            assert after.beta < before.beta


@settings(max_examples=20)
@given(loadings, st.sampled_from([1e-5, 1e-7]))
def test_beta_has_the_verdicts_sign_as_the_spread_goes_to_zero(workshop, loading, spread):
    uncertainty = {"kg": normal(std=spread), "displacement": normal(cov=spread / 10)}
    found = workshop.check(loading, uncertainty=uncertainty)
    assume(min(abs(rule.margin.magnitude) for rule in found.rules) > 1e-3)
    for verdict, reliability in [
        *((rule.status, rule.reliability) for rule in found.rules),
        (found.status, found.system),
    ]:
        assert reliability.status == verdict
        assert reliability.pf == pytest.approx(float(verdict == "fail"), abs=1e-12)
        if reliability.method != "deterministic":
            assert (reliability.beta > 0) == (verdict == "pass")


def surely_meets(levers, arm, interpolant):
    """Whether each rule is met, read off a dense curve with a little slack."""
    heels = np.radians(np.linspace(-90, 90, 18001))
    gz = np.sign(heels) * interpolant(np.radians(HEELS), levers)(abs(heels))
    residual = gz - arm * np.cos(heels) ** 2

    def first_range(curve):
        start = 9000 + np.argmax(curve[9000:] > 0)
        return start, start + np.argmax(np.append(curve[start:], -1) < 0)

    def area(curve, start, end):
        return np.trapezoid(curve[start : end + 1], heels[start : end + 1])

    (steady, end), vanishes = first_range(residual), first_range(gz)[1]
    stays_up = residual[9000:].max() > 0
    a2 = -area(np.minimum(residual, 0), steady - 2500, steady)
    return {
        "arm-ratio": stays_up and gz[steady] <= 0.6 * gz[9000:vanishes].max() + 2e-3,
        "area-ratio": stays_up and area(residual, steady, end) >= 1.4 * a2 - 1e-3,
        "area-30": area(gz, 9000, 12000) >= 0.0549,
        "area-40": area(gz, 9000, 13000) >= 0.0899,
        "area-30-40": area(gz, 12000, 13000) >= 0.0299,
        "gz-30": gz[12000 : max(vanishes, 12001)].max() >= 0.1999,
        "angle-of-max": gz[9000:vanishes].argmax() >= 2499,
    }


@settings(max_examples=300)
@given(wild_curves, st.sampled_from([0.0, 0.05, 0.3, 1.0, 5.0]))
def test_no_curve_gives_a_false_pass(workshop, levers, arm):
    levers = [0.0, *levers]
    table = workshop.table("heel [deg],GZ [m]", zip(HEELS, levers, strict=True))
    wind = {"wind_speed": None, "heeling_moment": 2952 * arm}
    ship = workshop.load({"gz": table, "kg": None}, wind, hull=None)
    case = Case.of(ship, ship.conditions[0])
    found = dict(zip((rule.name for _, rule, _ in case.rules), case.statuses, strict=True))
    uneven = any("uneven" in warning for warning in case.flotation.warnings)
    interpolant = PchipInterpolator if uneven else CubicSpline
    for name, meets in surely_meets(levers, arm, interpolant).items():
        assert found[name] in (("pass", "fail") if meets else ("fail",))


@settings(max_examples=examples(10, 15))
@given(wild_curves, st.sampled_from([0.05, 0.3, 5.0]))
def test_no_curve_gives_nan_in_its_reliability(workshop, levers, arm):
    table = workshop.table("heel [deg],GZ [m]", zip(HEELS, [0.0, *levers], strict=True))
    wind = {"wind_speed": None, "heeling_moment": 2952 * arm}
    uncertainty = {"kg": normal(std=0.1), "heeling_moment": normal(cov=0.2)}
    result = righting.check(workshop.load({"gz": table}, wind, uncertainty=uncertainty))
    document = json.loads(check_as_json(result, result.status))
    for rule in document["conditions"][0]["rules"]:
        assert (rule["status"], rule["reliability"]["status"]) != ("fail", "pass")
