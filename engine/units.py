"""The unit registry, and the kinds of quantity that inputs can be.

Pint's default registry reads `ton` as a short ton, `mt` as a kilogram and `nm` as a nanometre,
and takes a radian for the number 1. This one has no prefixes, holds only the names below, and
makes angle a dimension, so that m·rad is not a length. Its base units (metre, tonne, radian,
second) are those of every plain array below the rule level.
"""

import copyreg
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pint
from attrs import frozen
from pint.facets.plain import PlainUnit
from pint.util import UnitsContainer

from righting.engine.arrays import Floats

_DEFINITIONS = """
meter = [length] = m = metre = metres = meters = м
tonne = [mass] = t = tonnes = mt = MT = te = metric_ton = т
radian = [angle] = rad = radians = рад
second = [time] = s = sec = seconds
millimeter = 1e-3 * meter = mm = millimetre = millimetres = millimeters = мм
centimeter = 1e-2 * meter = cm = centimetre = centimetres = centimeters = см
decimeter = 1e-1 * meter = dm
kilometer = 1e3 * meter = km = kilometre
foot = 0.3048 * meter = ft = feet
inch = 0.0254 * meter = in = inches
yard = 0.9144 * meter = yd
mile = 1609.344 * meter = mi
nautical_mile = 1852 * meter = nmi = nm = NM
kilogram = 1e-3 * tonne = kg = kilograms = кг
gram = 1e-6 * tonne = g
pound = 0.45359237 * kilogram = lb = lbs = pounds
long_ton = 2240 * pound = LT = lt = lton = long_tons
short_ton = 2000 * pound = ST = short_tons
degree = 3.14159265358979323846 / 180 * radian = deg = degs = degr = degrees = град
minute = 60 * second = min
hour = 3600 * second = h = hr = hours
day = 24 * hour = days
year = 365.25 * day = years
knot = nautical_mile / hour = kn = kt = kts = knots
mile_per_hour = mile / hour = mph
tonne_meter = tonne * meter = tm = тм
liter = 1e-3 * meter ** 3 = l = L = litre = litres = liters
cubic_meter = meter ** 3 = cbm
percent = 0.01 = %
standard_gravity = 9.80665 * meter / second ** 2 = g_0
newton = kilogram * meter / second ** 2 = N
kilonewton = 1e3 * newton = kN
meganewton = 1e6 * newton = MN
force_kilogram = standard_gravity * kilogram = kgf
force_tonne = standard_gravity * tonne = tf
force_pound = standard_gravity * pound = lbf
force_long_ton = standard_gravity * long_ton = LTf
pascal = newton / meter ** 2 = Pa
kilopascal = 1e3 * pascal = kPa
megapascal = 1e6 * pascal = MPa
gigapascal = 1e9 * pascal = GPa
pound_force_per_square_inch = force_pound / inch ** 2 = psi
joule = newton * meter = J
kilojoule = 1e3 * joule = kJ
kilowatt = kilojoule / second = kW = kw
horsepower = 550 * foot * force_pound / second = hp
"""


class _Quantity(pint.UnitRegistry.Quantity):  # type: ignore[type-arg]
    """Rules make thousands of quantities, so the commonest operations skip pint's checks.

    Those are for offset and logarithmic units, of which this registry has none.
    """

    def __new__(cls, value: Any, units: Any = None) -> Any:
        if isinstance(units, PlainUnit):
            units = units._units
        if type(value) not in _NUMBERS or type(units) is not UnitsContainer:
            return super().__new__(cls, value, units)
        made = object.__new__(cls)
        made._magnitude, made._units = value, units
        return made

    def __add__(self, other: Any) -> Any:
        if type(other) is type(self) and other._units == self._units:
            return type(self)(self._magnitude + other._magnitude, self._units)
        return super().__add__(other)  # type: ignore[no-untyped-call]

    def __sub__(self, other: Any) -> Any:
        if type(other) is type(self) and other._units == self._units:
            return type(self)(self._magnitude - other._magnitude, self._units)
        return super().__sub__(other)  # type: ignore[no-untyped-call]

    def __mul__(self, other: Any) -> Any:
        if type(other) is type(self):
            units = _product(self._units, other._units, 1)
            return type(self)(self._magnitude * other._magnitude, units)
        return super().__mul__(other)  # type: ignore[no-untyped-call]

    def __truediv__(self, other: Any) -> Any:
        if type(other) is type(self):
            units = _product(self._units, other._units, -1)
            return type(self)(self._magnitude / other._magnitude, units)
        return super().__truediv__(other)  # type: ignore[no-untyped-call]

    def to(self, other: Any = None, *contexts: Any, **values: Any) -> Any:
        is_float = type(self._magnitude) in _NUMBERS
        if not (is_float and isinstance(other, PlainUnit)) or contexts or values:
            return super().to(other, *contexts, **values)
        if other._units == self._units:
            return type(self)(self._magnitude, other)
        return type(self)(self._magnitude * _factor(self._units, other._units), other)


_NUMBERS = (np.ndarray, float, np.float64)


@lru_cache(maxsize=1024)
def _product(first: UnitsContainer, second: UnitsContainer, power: int) -> UnitsContainer:
    return first * second**power


@lru_cache(maxsize=1024)
def _factor(given: UnitsContainer, wanted: UnitsContainer) -> float:
    return float(registry.convert(1.0, given, wanted))


class _Registry(pint.UnitRegistry):  # type: ignore[type-arg]
    Quantity = _Quantity

    def parse_expression(self, input_string: str, *_: Any, **__: Any) -> Any:
        """`Quantity("8 635 t")` is read as a ship file would be."""
        from righting.engine.inputs.quantities import parse_quantity

        return self.Quantity(parse_quantity(input_string))


registry = _Registry(_DEFINITIONS.strip().splitlines())

if TYPE_CHECKING:
    Quantity: TypeAlias = pint.Quantity[Any]
else:
    Quantity = registry.Quantity
Unit: TypeAlias = PlainUnit

one: Unit = registry.Unit("")
metre: Unit = registry.Unit("m")
tonne: Unit = registry.Unit("t")
radian: Unit = registry.Unit("rad")
degree: Unit = registry.Unit("deg")
metre_radian: Unit = registry.Unit("m*rad")
GRAVITY = Quantity(9.80665, "m/s**2")


def _quantity(magnitude: Any, unit: str) -> Quantity:
    return Quantity(magnitude, unit)


def _unit(name: str) -> pint.Unit:
    return registry.Unit(name)


# Left to itself, pint unpickles into its default registry.
copyreg.pickle(Quantity, lambda value: (_quantity, (value.magnitude, f"{value.units:D}")))
copyreg.pickle(registry.Unit, lambda unit: (_unit, (f"{unit:D}",)))


def plain(value: Quantity, unit: Unit) -> Floats:
    """The magnitude in `unit`, as an array. Raises if the dimensions differ."""
    # Comparing what units are made of costs a twentieth of converting between equal ones.
    is_same = value._units is unit._units or value._units == unit._units
    return np.asarray(value._magnitude if is_same else value.m_as(unit), dtype=np.float64)


def base_unit(unit: Unit) -> Unit:
    return Quantity(1.0, unit).to_base_units().units


@frozen
class Kind:
    """What an input measures."""

    name: str
    unit: Unit
    """In base units."""
    example: str
    weighs: bool = False
    """Whether force may stand in for mass, as in a moment given in kN·m."""


RATIO = Kind("a plain number", one, "1.4")
LENGTH = Kind("a length", metre, "7.5 m")
AREA = Kind("an area", metre**2, "1500 m^2")
VOLUME = Kind("a volume", metre**3, "120 m^3")
MASS = Kind("a mass", tonne, "8635 t")
ANGLE = Kind("an angle", radian, "40 deg")
MOMENT = Kind("a moment", tonne * metre, "2400 t*m", weighs=True)
DENSITY = Kind("a density", tonne / metre**3, "1.025 t/m^3")
PRESSURE = Kind("a pressure", registry.Unit("t/m/s**2"), "504 Pa")
SPEED = Kind("a speed", registry.Unit("m/s"), "100 kn")
TIME = Kind("a time", registry.Unit("s"), "12 s")
RATE = Kind("a rate", registry.Unit("1/s"), "1e-6 1/s")
ACCELERATION = Kind("an acceleration", registry.Unit("m/s**2"), "6.3 m/s^2")
POWER = Kind("a power", registry.Unit("t*m**2/s**3"), "1500 kW")
