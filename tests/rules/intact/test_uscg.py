"""What holds for all of the Coast Guard's sets: inputs, warnings and odd loadings."""

import numpy as np
import pytest
from coast_guard import (
    HEELS,
    INPUTS,
    check,
    check_curve,
    check_ship,
    parabola,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from righting import InputError
from righting.rules.uscg.sets import SETS
from ships import by_name


@pytest.mark.parametrize(
    ("name", "rule", "condition", "inputs", "key"),
    [
        ("weather", "gm", {"windage": None}, {}, "windage"),
        ("weather", "gz", {}, {}, '"deck_edge_angle"'),
        ("passenger", "gm", {}, {"crowd_lever": None}, '"crowd_lever" to [rule.uscg-passenger]'),
        ("towline", "area", {}, {"race_fraction": None}, '"race_fraction" to [rule.uscg-towline]'),
        ("towline", "gm", {"draught": None}, {}, '"draught"'),
        ("towline", "heel", {"flooding_angle": None}, {}, '"flooding_angle"'),
        ("fishing-wind", "area", {}, {}, '"kg"'),
        ("osv", "stern-freeboard", {"draught": None}, {}, '"draught"'),
    ],
)
def test_a_missing_input_is_named(workshop, name, rule, condition, inputs, key):
    found = by_name(check_curve(workshop, name, parabola(30, 1), condition, inputs))[rule]
    assert found.status == "not-evaluated"
    assert key in found.reason


@pytest.mark.parametrize(
    ("name", "inputs", "words"),
    [
        ("weather", {"constants": "imperial"}, "constants"),
        ("weather", {"waters": "ocean"}, "waters"),
        ("passenger", {"passenger_mass": 75}, "at most 1 t"),
        ("towline", {"shaft_power": 1500}, "unit is missing"),
        ("towline", {"shaft_power": "1500 kN"}, "expected a power"),
        ("towline", {"race_fraction": 55}, "at most 1"),
    ],
)
def test_bad_input_is_refused(workshop, name, inputs, words):
    with pytest.raises(InputError, match=words):
        check(workshop, name, inputs=inputs)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("weather", {"inputs": {"wind_factor": 0.8}}, "0.8 times"),
        ("weather", {"inputs": {"sailing": True}}, "further calculations"),
        ("passenger", {"inputs": {"passenger_mass": "75 kg"}}, "is 165 lb"),
        ("unusual-form", {"particulars": {"length": 100}}, "under 100 m"),
        ("towline", {"condition": {"flooding_angle": 50}}, "close watertight"),
        ("fishing", {"particulars": {"length": 23}}, "24 m (79 ft)"),
        ("fishing", {"inputs": {"hatch_provisions": True}}, "worst level"),
        ("fishing-wind", {"condition": {"kg": 4.9}}, "roll period"),
        ("osv", {"particulars": {"length": 35}, "inputs": {"constants": "metric"}}, "457 mm"),
    ],
)
def test_a_warning_is_given_only_where_it_is_due(workshop, name, changes, words):
    length = changes.get("particulars", {"length": 60})["length"]
    hull = {"box": {"length": length, "breadth": 12, "depth": 8}}
    loaded = {"displacement": 49.2 * length, "lcg": length / 2} | changes.get("condition", {})
    changed = check_ship(workshop, name, loaded, changes.get("inputs"), hull=hull)
    found = [words in " ".join(each.warnings) for each in (changed, check_ship(workshop, name))]
    assert found == [True, False]


def test_one_element_of_windage_is_warned_of(workshop):
    whole = check_ship(workshop, "fishing-wind")
    summed = check_ship(workshop, "fishing-wind", {"windage": None}, profile=[])
    assert ["one element" in " ".join(each.warnings) for each in (whole, summed)] == [True, False]


def under_all(workshop, condition, constants="metric", **top):
    sheltered = {"waters": "protected", "constants": constants}
    rule = INPUTS | dict.fromkeys(("uscg-unusual-form", "uscg-osv", "uscg-fishing-wind"), sheltered)
    return workshop.check(condition, rules=[each.id for each in SETS], rule=rule, **top)


@settings(max_examples=25)
@given(
    st.fixed_dictionaries(
        {
            "displacement": st.floats(300, 5890),
            "kg": st.floats(1, 9),
            "tcg": st.just(0.0) | st.floats(-1, 1),
            "flooding_angle": st.floats(0, 180),
            "deck_edge_angle": st.none() | st.floats(0, 180),
        }
    ),
    st.sampled_from(["metric", "english"]),
)
def test_any_loading_gets_a_verdict_with_a_finite_margin(workshop, loading, constants):
    for rule in under_all(workshop, loading, constants).rules:
        if rule.id != "uscg-fishing.b-range":
            assert np.isfinite(rule.margin.magnitude)
            assert (rule.margin.magnitude >= 0) == (rule.status == "pass")


@settings(max_examples=20)
@given(st.floats(12, 60), st.floats(0.05, 1), st.integers(4, 17), st.floats(10, 90))
def test_a_short_curve_agrees_with_the_whole_or_gives_no_verdict(
    workshop, peak, height, rows, flooding
):
    def rules(heels):
        table = zip(heels, parabola(peak, height)(heels), strict=True)
        condition = {"gz": workshop.table("heel [deg],GZ [m]", table), "draught": 4}
        condition |= {"flooding_angle": flooding, "deck_edge_angle": 30}
        particulars = {"length": 60, "breadth": 12, "depth": 8}
        return under_all(workshop, condition, hull=None, particulars=particulars).rules

    for short, whole in zip(rules(HEELS[:rows]), rules(HEELS), strict=True):
        assert short.status in (whole.status, "not-evaluated"), short.id
