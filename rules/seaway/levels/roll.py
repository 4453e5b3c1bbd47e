"""The roll period and damping, as the vulnerability criteria take them."""

import math

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.units import AREA, Quantity, one, plain
from righting.rules.imo.weather import GRAVITY
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway import spectra
from righting.ship_models.seaway.damping.ikeda import bilge_keels_of, midship_coefficient
from righting.ship_models.seaway.rolling import gyradius

G = float(GRAVITY.magnitude)
"""The Circular's own value."""
_SHARP_BILGE = 1.87
# What RPR gains for each per cent of L B in bilge keels, by the midship coefficient.
_PER_KEEL = (0.94, 0.96), (0.2125, 0.425)


def roll_period(ship: Afloat, gm: Floats) -> Floats:
    """Where GM is not positive the ship fails, and the period is just long."""
    return 2 * math.pi * gyradius(ship) / np.sqrt(spectra.G * np.maximum(gm, 1e-6))


def keel_area(ship: Afloat) -> Quantity:
    """Of both bilge keels. With a sharp bilge the criteria do not count them."""
    keels = None if ship.datum.seaway.sharp_bilge else bilge_keels_of(ship)
    return Quantity(0.0, AREA.unit) if keels is None else 2 * keels.length * keels.breadth


def damped_variation(ship: Afloat) -> float:
    """RPR: the share of GM by which it may vary before the damping lets roll grow."""
    return ship.datum.nominal.derive(_damped_variation, None)


def _damped_variation(ship: Afloat, _: None) -> float:
    if ship.datum.seaway.sharp_bilge:
        return _SHARP_BILGE
    keels = float(plain(100 * keel_area(ship) / (ship.length * ship.breadth), one))
    # A lighter condition's is less than that at full load, and so is on the safe side, as is none.
    if (fullness := midship_coefficient(ship)) is None and keels:
        text = "the midship coefficient is under 0.94, so the bilge keels damp the least"
        ship.assume("seaway.midship_coefficient", text)
    return 0.17 + float(np.interp(fullness or 0.0, *_PER_KEEL)) * min(keels, 4)
