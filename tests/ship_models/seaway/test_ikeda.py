"""The estimate of roll damping. Expected values are from the formulas written out term by term."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import righting
from righting.engine.rules import MissingInput
from righting.ship_models.floated import Floated
from righting.ship_models.seaway.damping import ikeda, regression
from righting.ship_models.seaway.damping.regression import GREATEST, LEAST, Proportions
from righting.ship_models.seaway.rolling import Rolling
from ships import SHARED, needs_shared

# A ship of 300 m by 50 m by 12.5 m.
EXAMPLE = Proportions(4.0, 0.65, 0.98, -0.2, 0.6, 0.2, 0.025)
TIME_SCALE = math.sqrt(50 / 2 / 9.80665)
FREQUENCY, GYRADIUS = 0.6 / TIME_SCALE, 20.0
KEELS = {"length": 60, "breadth": 1.25}


def afloat(ship):
    return Floated.of(ship, ship.conditions[0]).datum.nominal


def example(workshop, condition=None, particulars=None, **seaway):
    table = workshop.table("heel [deg],GZ [m]", [(h, math.sin(h / 20)) for h in range(0, 61, 5)])
    own = {"gz": table, "displacement": 1.025 * 0.65 * 300 * 50 * 12.5, "kg": 15, "draught": 12.5}
    ship = workshop.load(
        own | (condition or {}),
        hull=None,
        particulars={"length": 300, "breadth": 50} | (particulars or {}),
        seaway={"midship_coefficient": 0.98, "bilge_keels": KEELS} | seaway,
    )
    return ikeda.estimate_damping(afloat(ship), GYRADIUS, math.tau / FREQUENCY)


def equivalent(damping, degrees):
    """B44 √(B/2g) / (ρ ∇ B²)."""
    swing = 8 / (3 * math.pi) * damping.quadratic * math.radians(degrees)
    return (2 * damping.linear + swing) * FREQUENCY * (GYRADIUS / 50) ** 2 * TIME_SCALE


def parts(form, degrees):
    keels = regression.bilge_keels(form, degrees)
    return regression.wave(form), regression.eddy(form, degrees), keels


def test_the_total_is_that_published_with_rolldecay_estimators():
    friction = 1.48798086e-5
    assert friction + sum(parts(EXAMPLE, 10)) == pytest.approx(0.0101561487733, rel=1e-8)


def test_each_part_for_a_full_ship_with_a_high_centre_of_gravity():
    found = parts(Proportions(2.7, 0.8, 0.93, -1.1, 0.9, 0.35, 0.05), 20)
    assert found == pytest.approx([0.12370256045, 0.00776144893, 0.08868547761])


def test_the_two_terms_give_the_equivalent_damping_at_1_and_25_degrees(workshop):
    damping = example(workshop)
    found = [equivalent(damping, degrees) for degrees in (1, 25)]
    assert found == pytest.approx([0.0052666229, 0.0207581942], rel=1e-6)
    assert damping.remarks == ("the roll damping is an estimate, by the simplified Ikeda method",)


def test_lift_is_ikedas(workshop):
    slope = math.tau * 12.5 / 300 + 0.3 * (4.1 * 50 / 300 - 0.045)
    og, near, far = -2.5, 0.3 * 12.5, 0.5 * 12.5
    moment = 300 * 12.5 / 2 * slope * near * far * (1 - 1.4 * og / far + 0.7 * og**2 / near / far)
    critical = 2 * FREQUENCY * 0.65 * 300 * 50 * 12.5 * GYRADIUS**2
    assert example(workshop).lift == pytest.approx(moment / critical)


def test_keels_that_are_too_small_count_by_area_and_too_large_by_the_edge(workshop):
    def gain(length, breadth):
        keeled = example(workshop, bilge_keels={"length": length, "breadth": breadth})
        return equivalent(keeled, 25) - equivalent(example(workshop, bilge_keels=None), 25)

    assert gain(7.5, 0.1) == pytest.approx(gain(15, 0.5) / 10)
    assert gain(200, 5) == pytest.approx(gain(120, 3))


def test_a_slack_bilge_beyond_the_range_loses_damping_and_is_named(workshop):
    edge, slack = (example(workshop, midship_coefficient=each) for each in (0.9, 0.75))
    assert 0 < equivalent(slack, 25) < 0.8 * equivalent(edge, 25)
    assert "CM is 0.75 (0.9 to 0.99)" in slack.remarks[-1]


@pytest.mark.parametrize("actual", [0.9, 0.95, 0.99])
def test_an_unknown_midship_coefficient_gives_no_more_than_the_real_one(workshop, actual):
    assumed, real = (example(workshop, midship_coefficient=each) for each in (None, actual))
    assert all(equivalent(assumed, each) <= equivalent(real, each) for each in (1, 25))
    assert "taken low, as 0.90" in assumed.remarks[1]


def test_a_box_has_no_negative_eddy_damping(workshop):
    damping = Rolling.of(afloat(workshop.load())).damping
    assert (damping.linear > 0, damping.quadratic) == (True, 0)
    assert "CB is 1 (0.5 to 0.85), CM is 1 (0.9" in damping.remarks[1]
    assert "eddy damping is left out" in damping.remarks[2]


@given(st.builds(Proportions, *(st.floats(0.01 * g, 3 * g) for g in GREATEST)), st.floats(-4, 1))
def test_beyond_the_range_no_part_is_negative_or_above_that_at_the_edge(form, og):
    form = form._replace(og=og)
    edge = Proportions(*(min(max(v, a), b) for v, a, b in zip(form, LEAST, GREATEST, strict=True)))
    for found, most in zip(ikeda._regressed(form)[:, 1], parts(edge, 25), strict=True):
        assert 0 <= found <= max(most, 0)


@pytest.mark.parametrize(
    ("condition", "particulars", "key"),
    [
        ({"kg": None}, {}, "kg"),
        ({"draught": None}, {}, "draught"),
        ({}, {"length": None}, "length"),
    ],
)
def test_a_missing_dimension_is_named(workshop, condition, particulars, key):
    with pytest.raises(MissingInput, match=f'add "{key}"'):
        example(workshop, condition, particulars)


@needs_shared
def test_the_midship_coefficient_of_dtmb_5415_is_the_published_one():
    ship = afloat(righting.load_ship(SHARED / "cases/dtmb5415.toml"))
    # It is published for the stated breadth, which is the waterline's. The deck is wider.
    at_deck, as_stated = ship.at_each_size(ikeda.midship_coefficient)
    assert as_stated == pytest.approx(0.821, abs=0.01)
    assert at_deck == pytest.approx(0.821 * 19.06 / 20.55, abs=0.01)
