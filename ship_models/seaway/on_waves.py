"""A condition on regular waves of its own length, with its KG moved to give any GM."""

import math

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import BEAM_ENDS, Curve
from righting.ship_models.seaway.rolling import Rolling
from righting.ship_models.seaway.simulation import kernel
from righting.ship_models.seaway.simulation.lever import (
    HEEL_STEP,
    lever_table,
    steepest_of,
    strips_of,
)
from righting.ship_models.seaway.spectra import G

_DISTURBANCE = math.radians(5)
_PERIODS = 30
# In the shortest period of the roll, or of the waves as they are met.
_STEPS = 16


@frozen(eq=False)
class OnWaves:
    """In metres, radians and seconds."""

    ship: Afloat
    levers: kernel.Singles
    """As `lever_table` gives them, to beam ends."""
    wave_step: float

    @property
    def heels(self) -> Floats:
        return np.linspace(-BEAM_ENDS, BEAM_ENDS, self.levers.shape[2])

    def levers_on(self, waves: Floats) -> Floats:
        """By wave and heel. A wave is two amplitudes, as `Strips.gain_on_waves` takes them."""
        from scipy.interpolate import RegularGridInterpolator

        grid = self.wave_step * (np.arange(len(self.levers)) - len(self.levers) // 2)
        table = RegularGridInterpolator(
            (grid, grid), self.levers.astype(np.float64), bounds_error=False, fill_value=None
        )
        return table(waves)

    def curves(self, levers: Floats, gm: float) -> Curve:
        """Those `levers` at another GM: each to starboard, then each to port."""
        values = levers + self._gain(gm)
        values = np.vstack([values, -values[:, ::-1]])
        ends = np.full(len(values), BEAM_ENDS)
        return Curve(self.heels, values, np.gradient(values, HEEL_STEP, axis=1), -ends, ends)

    def greatest_rolls(self, gm: float, speeds: Floats, heights: Floats) -> Floats:
        """By speed and wave height, after a disturbance. A negative speed is in head seas."""
        levers, ship = self.levers + self._gain(gm).astype(np.float32), self.ship
        stiffest = steepest_of(levers)
        loading = attrs.evolve(ship.loading, kg=ship.loading.kg - self._rise(gm))
        rolling = Rolling.of(Afloat(loading, ship.buoyancy, ship.datum), stiffest)
        stiffness, damping = G / rolling.gyradius**2, rolling.damping
        terms = levers, self.wave_step, HEEL_STEP, stiffness
        number, start, found = (
            2 * math.pi / ship.datum.dimensions.length,
            self._disturbed(gm),
            [],
        )
        for speed in speeds.tolist():
            linear = 4 * math.pi / rolling.period * (damping.linear + damping.lift * abs(speed))
            equation = kernel.Equation(
                *terms, linear, damping.quadratic, -BEAM_ENDS, BEAM_ENDS, 0.0, 0.0
            )
            # The crest moves forward along the ship at this rate of phase.
            met = math.copysign(1, speed) * (math.sqrt(G * number) - number * speed)
            step = 2 * math.pi / max(abs(met), math.sqrt(stiffness * stiffest)) / _STEPS
            record = _regular_wave(met * step, math.ceil(_PERIODS * rolling.period / step))
            found.append(
                [_greatest(equation, h / 2 * record, step, start) for h in heights.tolist()]
            )
        return np.array(found)

    def _disturbed(self, gm: float) -> float:
        """Beyond the heel at rest."""
        calm = kernel.in_calm_water(self.levers)[None].astype(np.float64)
        rest = float(self.curves(calm, gm).positive_range().start.magnitude[0])
        return rest + math.copysign(_DISTURBANCE, rest)

    def _rise(self, gm: float) -> float:
        return gm - float(self.ship.gm.magnitude[0])

    def _gain(self, gm: float) -> Floats:
        return self._rise(gm) * np.sin(self.heels)


def _regular_wave(phase_step: float, steps: int) -> kernel.Singles:
    """The record of one of unit amplitude, which starts with its crest amidships."""
    phases = phase_step / 2 * np.arange(2 * steps)
    record = np.zeros((4, len(phases)), dtype=np.float32)
    record[:2] = np.cos(phases), np.sin(phases)
    return record


def _greatest(
    equation: kernel.Equation, record: kernel.Singles, step: float, start: float
) -> float:
    heels = np.empty(record.shape[1] // 2)
    _, end = kernel.run(equation, record, step, 0, start, heels)
    return float(np.abs(heels).max()) if end == kernel.SURVIVED else BEAM_ENDS


def on_waves(ship: Afloat) -> OnWaves:
    """Made once for a condition. Raises `MissingInput`."""
    return ship.datum.nominal.derive(_on_waves, None)


def _on_waves(ship: Afloat, _: None) -> OnWaves:
    return OnWaves(ship, *lever_table(ship, strips_of(ship), 0, BEAM_ENDS))
