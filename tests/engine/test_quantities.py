import math
import pickle

import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from righting import InputError, Quantity
from righting.engine import units
from righting.engine.comparison import at_least
from righting.engine.inputs.quantities import DefaultUnits

LONG_TON = 2240 * 0.45359237e-3


def read(value, kind):
    return DefaultUnits().read(value, kind).m_as(kind.unit)


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("7.555m", units.LENGTH, 7.555),
        ("24' 6\"", units.LENGTH, 24.5 * 0.3048),
        ("-24 ft 6 in", units.LENGTH, -24.5 * 0.3048),
        ("−1.5e3 mm", units.LENGTH, -1.5),
        ("2 nm", units.LENGTH, 3704),
        ("8 635 t", units.MASS, 8635),
        ("8635 mt", units.MASS, 8635),
        ("8635 MT", units.MASS, 8635),
        ("15000 LT", units.MASS, 15000 * LONG_TON),
        ("2 long tons", units.MASS, 2 * LONG_TON),
        ("30000 ft*LT", units.MOMENT, 30000 * 0.3048 * LONG_TON),
        ("12 t·m", units.MOMENT, 12),
        ("12 t-m", units.MOMENT, 12),
        ("98.0665 kN m", units.MOMENT, 10),
        ("1500 m²", units.AREA, 1500),
        ("100 ft2", units.AREA, 9.290304),
        ("1025 kg/m**3", units.DENSITY, 1.025),
        ("100 kn", units.SPEED, 100 * 1852 / 3600),
        ("36 km/h", units.SPEED, 10),
        ("30°", units.ANGLE, math.pi / 6),
        ("1.5 %", units.RATIO, 0.015),
    ],
)
def test_what_sailors_type(text, kind, expected):
    assert read(text, kind) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("value", "kind", "cause"),
    [
        ("7,555 m", units.LENGTH, "comma"),
        ("8635 ton", units.MASS, "ambiguous"),
        ("30 ft*tons", units.MOMENT, "ambiguous"),
        ("8635 m", units.MASS, "expected a mass"),
        ("8635 kN", units.MASS, "expected a mass"),
        ("0.2 m*rad", units.LENGTH, "expected a length"),
        ("1.4 deg", units.RATIO, "expected a plain number"),
        ("7 5 m", units.LENGTH, "cannot read"),
        ("7 m + 2 m", units.LENGTH, "cannot read"),
        ("1 t/m*m", units.MASS, "brackets"),
        ("7 furlongs", units.LENGTH, "unknown unit"),
        ("7.5", units.LENGTH, "unit is missing"),
        (100, units.SPEED, "unit is missing"),
        (True, units.RATIO, "expected"),
        (math.nan, units.RATIO, "not a usable number"),
        ("1e999 m", units.LENGTH, "too large"),
    ],
)
def test_what_is_refused(value, kind, cause):
    with pytest.raises(InputError, match=cause):
        read(value, kind)


@given(st.text("0123456789 .,-+e*/^()'\"°mftLTnadg_%", max_size=14))
def test_any_text_is_a_finite_quantity_or_a_clear_error(text):
    try:
        outcome = math.isfinite(read(text, units.LENGTH))
    except InputError as error:
        outcome = bool(error.cause)
    assert outcome


def test_a_quantity_from_pints_own_registry_is_understood():
    assert read(pint.UnitRegistry().Quantity(10, "ft"), units.LENGTH) == pytest.approx(3.048)


def test_an_area_under_gz_cannot_be_compared_with_a_length():
    with pytest.raises(pint.DimensionalityError):
        at_least(Quantity(0.3, "m*rad"), Quantity(0.2, "m"))


def test_the_python_api_reads_text_as_files_do():
    assert Quantity("2 952 t") == Quantity(2952, "t")
    with pytest.raises(InputError, match="comma"):
        Quantity("1,5 m")


def test_a_pickled_quantity_stays_in_the_registry():
    area = Quantity(2.0, "LT*ft/rad")
    assert pickle.loads(pickle.dumps(area)) + area == 2 * area


@given(
    operation=st.sampled_from(["__add__", "__sub__", "__mul__", "__truediv__", "to"]),
    names=st.tuples(*[st.sampled_from(["m", "ft", "deg", "rad", "t*m", "kn", "%", ""])] * 2),
    values=st.tuples(*[st.sampled_from([2.5, 3, np.float64(0.7), np.array([1.5, -4.0])])] * 2),
)
@settings(max_examples=400)
def test_the_quick_arithmetic_gives_what_pints_own_does(operation, names, values):
    first, second = map(Quantity, values, names)
    other = second.units if operation == "to" else second

    def outcome(owner):
        try:
            found = getattr(owner, operation)(first, other)
        except pint.DimensionalityError:
            return None
        return np.asarray(found.magnitude).tolist(), found.units

    assert outcome(Quantity) == outcome(pint.UnitRegistry.Quantity)
