"""The curve vocabulary against scipy's piecewise polynomials."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import CubicHermiteSpline

from righting import Quantity
from righting.ship_models.curves.curve import Curve

HEELS = np.radians([-90.0, -50, -20, 0, 10, 35, 60, 90])
levers = st.lists(st.integers(-10, 10).map(lambda n: n / 10), min_size=8, max_size=8)
angles = st.floats(-np.pi / 2, np.pi / 2)


def both(values, slopes):
    slopes = 5 * np.array(slopes)
    curve = Curve(HEELS, np.array([values]), slopes[None], HEELS[:1], HEELS[-1:])
    return curve, CubicHermiteSpline(HEELS, values, slopes)


def one(quantity):
    return quantity.magnitude[0]


@settings(max_examples=200)
@given(levers, levers, angles, angles)
def test_values_areas_and_peaks(values, slopes, first, second):
    curve, reference = both(values, slopes)
    low, high = sorted([first, second])
    start, end = Quantity(low, "rad"), Quantity(high, "rad")
    heels = np.union1d(np.linspace(low, high, 20001), np.clip(HEELS, low, high))
    dense = reference(heels)
    assert one(curve.at(start)) == pytest.approx(dense[0], abs=1e-12)
    assert one(curve.area(start, end)) == pytest.approx(reference.integrate(low, high), abs=1e-12)
    assert one(curve.area(end, start)) == 0
    below = -np.trapezoid(np.minimum(dense, 0), heels)
    assert one(curve.area_below_zero(start, end)) == pytest.approx(below, abs=1e-6)
    peak = curve.peak(start, end)
    assert one(peak.arm) == pytest.approx(dense.max(), abs=1e-5)
    assert reference(one(peak.heel)) == pytest.approx(one(peak.arm), abs=1e-12)
    assert low - 1e-12 <= one(peak.heel) <= high + 1e-12


@settings(max_examples=200)
@given(levers, levers)
def test_the_positive_range_is_the_first_one(values, slopes):
    curve, reference = both(values, slopes)
    start, end = map(one, curve.positive_range())
    if reference(np.linspace(0, np.pi / 2, 20001)).max() <= 1e-10:
        assert start == end
        return
    assert start < end
    assert reference(np.linspace(start, end, 2001)).min() > -1e-9
    assert start == -np.pi / 2 or abs(reference(start)) < 1e-9
    assert end == np.pi / 2 or reference(end + 1e-5) < 1e-9
    assert start <= 0 or reference(np.linspace(0, start, 2001)).max() < 1e-9
