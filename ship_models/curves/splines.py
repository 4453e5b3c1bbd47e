"""From levers at tabulated angles to a curve."""

import numpy as np

from righting.engine.arrays import Floats
from righting.ship_models.curves.curve import BEAM_ENDS

# Fine enough that a cubic holds sin and cos to one part in 10⁸.
BASE_HEELS: Floats = np.radians(np.linspace(0.0, 90.0, 37))
# As a share of the greatest lever.
_GREATEST_OVERSHOOT = 0.1


def both_sides(heels: Floats) -> Floats:
    """Rising angles from 0, preceded by their mirror images."""
    return np.concatenate([-heels[:0:-1], heels])


def grid_through(tabulated: Floats) -> Floats:
    """A symmetric grid that holds the table's angles, so that resampling a spline is exact."""
    own = np.unique(np.minimum(np.abs(tabulated), BEAM_ENDS))
    own = own[np.diff(own, prepend=-1.0) > 1e-9]
    apart = np.abs(BASE_HEELS[:, None] - own).min(axis=1) > 1e-9
    return both_sides(np.union1d(own, BASE_HEELS[apart & (own[-1] > BASE_HEELS)]))


def spline(tabulated: Floats, levers: Floats, heels: Floats) -> tuple[Floats, Floats]:
    """Values and slopes of the not-a-knot cubic spline, held at its ends.

    A shape-preserving cubic would pin the peak to a tabulated angle, so it serves only where the
    spline `overshoots`.
    """
    from scipy.interpolate import CubicSpline, PchipInterpolator

    curve = (PchipInterpolator if overshoots(tabulated, levers) else CubicSpline)(tabulated, levers)
    within = np.clip(heels, tabulated[0], tabulated[-1])
    return curve(within), curve(within, 1)


def overshoots(tabulated: Floats, levers: Floats) -> bool:
    """Whether the spline strays far outside the rows on either side, as it does at a step."""
    from scipy.interpolate import CubicSpline

    inside = CubicSpline(tabulated, levers)(np.linspace(tabulated[:-1], tabulated[1:], 9))
    ends = np.array([levers[:-1], levers[1:]])
    stray = np.maximum(inside - ends.max(axis=0), ends.min(axis=0) - inside).max()
    return bool(stray > _GREATEST_OVERSHOOT * np.abs(levers).max())


def cross_curve_operators(tabulated: Floats, heels: Floats) -> tuple[Floats, Floats]:
    """The matrices from a row of KN, then KM, to the values and slopes of its spline.

    The spline starts upright with the slope KM, and is mirrored to port.
    """
    from scipy.interpolate import CubicSpline

    unit = np.eye(len(tabulated) + 1)
    curve = CubicSpline(tabulated, unit[:-1], bc_type=((1, unit[-1]), "not-a-knot"))
    within = np.minimum(np.abs(heels), tabulated[-1])
    return curve(within).T * np.sign(heels), curve(within, 1).T
