"""A condition's righting lever on waves of its own length, as a table."""

import math

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity, radian
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import BEAM_ENDS
from righting.ship_models.hull.hull import WATERTIGHT
from righting.ship_models.seaway.simulation.kernel import Singles
from righting.ship_models.seaway.strips import Strips

HEEL_STEP = math.radians(0.5)
_STEEPEST_SLOPE = math.radians(30)
_HEELS_ON_WAVES = np.radians(np.r_[1, 2.5:20:2.5, 20:91:5])
# The amplitudes that are floated, and those that are tabulated from them, along each axis.
_FLOATED, _TABULATED = 13, 33
# The effective wave's amplitude ends at this share of the length, as in the Circular, or in metres.
_STEEPEST, _HIGHEST = 0.05, 12.0


def strips_of(ship: Afloat) -> Strips:
    """At the nominal waterline. Raises `MissingInput` if the hull cannot be put on a wave."""
    size = ship.datum.dimensions
    if size.hull is None or ship.datum.condition.gz is not None:
        raise MissingInput("GZ in waves needs a [hull], as tables hold calm water only")
    if size.hull.open_edge is not None:
        raise MissingInput(f"waves reach the hull's open edge; {WATERTIGHT}")
    return attrs.evolve(Strips.of(size.hull, size.draught, size.trim), length=size.length)


def lever_table(
    ship: Afloat, strips: Strips | None, side: int, furthest: float
) -> tuple[Singles, float]:
    """GZ by the effective wave's two amplitudes and by heel, and the step of those amplitudes.

    Heel is positive to the `side`, and runs past `furthest` by the steepest wave slope.
    """
    count = round(min(furthest + _STEEPEST_SLOPE, BEAM_ENDS) / HEEL_STEP)
    heels = HEEL_STEP * np.arange(-count, count + 1, dtype=np.float64)
    calm = np.array([ship.gz.at(Quantity(heel, radian)).magnitude[side] for heel in heels])
    if strips is None:
        return np.tile(calm, (3, 3, 1)).astype(np.float32), 1.0
    reach = min(_STEEPEST * strips.length, _HIGHEST)
    levers = calm + _gain_on_waves(strips, reach, heels, 1 - 2 * side)
    return np.ascontiguousarray(levers, dtype=np.float32), 2 * reach / (_TABULATED - 1)


def steepest_of(levers: Singles) -> float:
    """The greatest slope against heel in such a table."""
    return max(float(np.abs(np.diff(levers)).max()) / HEEL_STEP, 0.01)


def _gain_on_waves(strips: Strips, reach: float, heels: Floats, sign: int) -> Floats:
    from scipy.interpolate import CubicSpline

    some = _HEELS_ON_WAVES[: np.searchsorted(_HEELS_ON_WAVES, heels[-1]) + 1]
    some, amplitudes = np.r_[-some[::-1], 0.0, some], np.linspace(-reach, reach, _FLOATED)
    waves = np.stack(np.meshgrid(amplitudes, amplitudes, indexing="ij"), axis=2).reshape(-1, 2)
    gain = sign * strips.gain_on_waves(sign * some, waves).reshape(_FLOATED, _FLOATED, -1)
    for axis in (0, 1):
        gain = CubicSpline(amplitudes, gain, axis)(np.linspace(-reach, reach, _TABULATED))
    return CubicSpline(some, gain, 2)(heels)
