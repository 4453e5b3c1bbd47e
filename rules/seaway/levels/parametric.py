"""Parametric rolling, 2.5."""

import math
from collections.abc import Iterator

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.assumptions import Note
from righting.engine.comparison import Comparison
from righting.engine.rules import rule
from righting.engine.units import Quantity, metre, plain
from righting.rules.common.criteria import gm_at_least
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.seaway.circular import circular, service_speed
from righting.rules.seaway.levels import waterlines
from righting.rules.seaway.levels.by_gm import Criterion, other_seas
from righting.rules.seaway.levels.roll import G, damped_variation, roll_period
from righting.rules.seaway.levels.seas import EffectiveWaves, passing, wave_cases
from righting.rules.seaway.levels.ways import at_level, by_direct_assessment
from righting.rules.seaway.plans import scatter_of
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway.on_waves import on_waves
from righting.ship_models.seaway.rolling import Rolling
from righting.ship_models.seaway.simulation.lever import strips_of
from righting.ship_models.seaway.waterplanes import waterplanes_of

_STEEPNESS = 0.0167
# The mean of the highest third of waves, in standard deviations.
_SIGNIFICANT = 4.0043
# As shares of the service speed, positive in following seas.
_SPEEDS = np.cos(np.radians(7.5 * np.arange(25)))
_SMALL_HEELS = np.radians([-1.0, 1.0])


@rule(
    "gm",
    title="GM against its variation in waves",
    formula="GM ≥ δGM1 / RPR",
    clause="2.5.2",
    unit="m",
    figures=lambda ship, _: {"RPR": Quantity(damped_variation(ship))},
    **at_level(1),
)
def gm(ship: Afloat, inputs: waterlines.Draughts) -> Comparison:
    """δGM1 = (IT(dH) − IT(dL)) / 2∇, where IT(dH) is no less than that of any lower waterline."""
    planes, size = waterplanes_of(ship), ship.datum.dimensions
    low = waterlines.trough(ship, inputs, _STEEPNESS)
    high = np.minimum(plain(ship.draught, metre) + size.length * _STEEPNESS / 2, size.depth)
    gain = planes.at(np.maximum.accumulate(planes.inertias), high) - planes.at(planes.inertias, low)
    variation = Quantity(gain / (2 * waterlines.volume(ship)), metre)
    comparison = gm_at_least(ship, variation / damped_variation(ship))
    return waterlines.within(comparison, planes, low, high)


def _gm_on_waves(ship: Afloat, _: None) -> tuple[Floats, Floats, Floats, Floats]:
    """By wave case: its weight and length, and GM's mean gain and half its range."""
    weights, lengths, heights = wave_cases(scatter_of(ship.datum.seaway))
    waves = passing(heights)
    by_wave = lengths.repeat(len(waves) // len(lengths))
    levers = strips_of(ship).gain_on_waves(_SMALL_HEELS, waves, by_wave)
    gains = (np.diff(levers) / np.diff(np.sin(_SMALL_HEELS))).reshape(len(lengths), -1)
    return weights, lengths, gains.mean(axis=1), np.ptp(gains, axis=1) / 2


def _resonant(ship: Afloat, gms: Floats, _: float) -> Floats:
    weights, lengths, gains, variations = ship.derive(_gm_on_waves, None)
    means = gms[:, None] + gains
    resonant = np.abs(2 * lengths / roll_period(ship, means) - np.sqrt(G * lengths / (2 * math.pi)))
    is_safe = (variations < damped_variation(ship) * means) | (resonant > service_speed(ship))
    return ~(is_safe & (means > 0)) @ weights


def _rolling(ship: Afloat, gms: Floats, angle: float) -> Floats:
    waves, speeds = EffectiveWaves.of(ship, _SIGNIFICANT), service_speed(ship) * _SPEEDS
    angle = min(angle, float(np.min(ship.flooding_angle.magnitude)))
    rolls = (on_waves(ship).greatest_rolls(each, speeds, waves.floated) for each in gms)
    return np.array([np.mean([waves.share_above(angle, row) for row in each]) for each in rolls])


@rule(
    "c1",
    title="Share of waves that can start parametric roll",
    formula="C1 ≤ {limit}",
    clause="2.5.3",
    unit="",
    limit=Quantity(0.06),
    **at_level(2, "C1"),
)
def c1(ship: Afloat, _: waterlines.Draughts, limit: Quantity) -> Comparison:
    """A wave counts if GM varies by RPR or more, and the ship can reach the speed of resonance.

    One on which the mean GM is not positive counts at any speed.
    """
    return Criterion(_resonant, nodes=1000).at_most(ship, limit)


@rule(
    "c2",
    title="Share of seas and speeds with roll beyond 25°",
    formula="C2 ≤ {limit}",
    clause="2.5.3",
    unit="",
    limit=Quantity(0.025),
    **at_level(2, "C2"),
)
def c2(ship: Afloat, _: waterlines.Draughts, limit: Quantity) -> Comparison:
    """The greatest roll in 30 natural periods, from 5° of heel. Flooding sooner counts too."""
    return Criterion(_rolling, nodes=24, angle=math.radians(25)).at_most(ship, limit)


def _cautions(ship: Afloat, inputs: waterlines.Draughts) -> Iterator[Note]:
    yield from other_seas(ship)
    yield from inputs.assumed_draught("imo-parametric")
    if ship.datum.ship.hull is not None:
        yield from Rolling.of(ship).remarks


IMO_PARAMETRIC = DimensionedRules(
    "imo-parametric",
    circular(
        waterlines.UNCONFIRMED,
        "Level 2's waves, speeds and standards",
        "how C2's roll starts and how long it runs",
        "the paragraph numbers",
    ),
    (gm, waterlines.flare.but(clause="2.5.2"), c1, c2, by_direct_assessment),
    title="Vulnerability to parametric rolling",
    applies_to="Any ship.",
    inputs=waterlines.Draughts,
    provisos=intact_provisos,
    cautions=_cautions,
)
