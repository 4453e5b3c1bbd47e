"""What the rules of MSC.1/Circ.1627 share."""

import math

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.rules import MissingInput, Source
from righting.engine.units import Quantity
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway.spectra import G

# Table 4.5.1 of MSC.1/Circ.1200, by period.
_STEEPNESS = (
    (6, 7, 8, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30),
    (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.032, 0.028, 0.025, 0.023, 0.021, 0.020),
)


def circular(*unconfirmed: str) -> Source:
    document = "IMO MSC.1/Circ.1627, interim guidelines on second generation intact stability"
    return Source(document, "10 December 2020", unconfirmed)


def steepness(period: Floats) -> Floats:
    return np.interp(period, *_STEEPNESS)


def service_speed(ship: Afloat) -> float:
    if (speed := ship.datum.seaway.service_speed) is None:
        raise MissingInput('add "service_speed" to [seaway]')
    return float(speed.m_as("m/s"))


def froude_number(ship: Afloat) -> float:
    return service_speed(ship) / math.sqrt(G * ship.datum.dimensions.length)


def solid_gm(ship: Afloat) -> Quantity:
    """Not corrected for free surface, as for acceleration, where a stiffer ship is worse off."""
    return ship.gm + ship.free_surface_correction
