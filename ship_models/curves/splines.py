"""From levers at tabulated angles to a curve."""

import numpy as np

from righting.engine.arrays import Floats
from righting.ship_models.curves.curve import BEAM_ENDS

# Fine enough that a cubic holds sin and cos to one part in 10⁸.
BASE_HEELS: Floats = np.radians(np.linspace(0.0, 90.0, 37))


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
    """Values and slopes of the not-a-knot cubic spline along the last axis, held at its ends.

    A shape-preserving interpolant would pin the peak to a tabulated angle.
    """
    from scipy.interpolate import CubicSpline

    curve = CubicSpline(tabulated, levers, axis=-1)
    within = np.clip(heels, tabulated[0], tabulated[-1])
    return curve(within), curve(within, 1)


def odd_spline(tabulated: Floats, levers: Floats, heels: Floats) -> tuple[Floats, Floats]:
    """The same for a symmetric ship, whose table starts upright and serves both sides."""
    values, slopes = spline(tabulated, levers, np.abs(heels))
    return values * np.sign(heels), slopes
