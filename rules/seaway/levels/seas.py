"""The regular waves that stand for a scatter table at Level 2."""

import math

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.rules.seaway.levels.roll import G
from righting.rules.seaway.plans import scatter_of
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway import spectra
from righting.ship_models.seaway.scatter import Scatter

_CRESTS = 2 * np.pi * np.arange(10) / 10
_STEEPNESSES = np.arange(11) / 100


def passing(heights: Floats) -> Floats:
    """Each wave's two amplitudes, with its crest at each tenth of its length in turn."""
    return np.kron(heights[:, None] / 2, np.column_stack([np.cos(_CRESTS), np.sin(_CRESTS)]))


def wave_cases(scatter: Scatter) -> tuple[Floats, Floats, Floats]:
    """The weight, length and height of one for each period."""
    weights = scatter.shares.sum(axis=0)
    occurs = weights > 0
    lengths = G * (1.0864 * scatter.periods[occurs]) ** 2 / (2 * math.pi)
    return (
        weights[occurs],
        lengths,
        0.7 * (scatter.heights @ scatter.shares)[occurs] / weights[occurs],
    )


@frozen(eq=False)
class EffectiveWaves:
    """Grim's, of the ship's length, for each sea state that occurs."""

    weights: Floats
    heights: Floats
    floated: Floats
    """The heights at which the ship is tried: each 0.01 L, from calm water to the highest."""

    @classmethod
    def of(cls, ship: Afloat, deviations: float) -> "EffectiveWaves":
        """Their heights are so many standard deviations of the effective wave."""
        scatter, length = scatter_of(ship.datum.seaway), ship.datum.dimensions.length
        gain = spectra.effective_wave(spectra.WAVE_NUMBERS * length / 2)[0] ** 2 * spectra.WIDTHS
        m0 = [spectra.wave_spectrum(spectra.FREQUENCIES, tz) @ gain for tz in scatter.periods]
        occurs, floated = scatter.shares > 0, _STEEPNESSES * length
        heights = np.minimum(deviations * np.outer(scatter.heights, np.sqrt(m0)), floated[-1])
        count = np.searchsorted(floated, heights[occurs].max()) + 1
        return cls(scatter.shares[occurs], heights[occurs], floated[:count])

    def share_above(self, limit: float, values: Floats) -> float:
        """Of the seas, where the `values` at the floated heights are read straight between them."""
        return float(self.weights @ (np.interp(self.heights, self.floated, values) > limit))
