"""Making the roll model of a floating condition."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity, metre, plain, radian
from righting.ship_models.afloat import SIDES, Afloat
from righting.ship_models.seaway import spectra
from righting.ship_models.seaway.inputs import Place
from righting.ship_models.seaway.rolling import Rolling, gyradius
from righting.ship_models.seaway.simulation import excitation
from righting.ship_models.seaway.simulation.kernel import Equation
from righting.ship_models.seaway.simulation.lever import (
    HEEL_STEP,
    lever_table,
    steepest_of,
    strips_of,
)
from righting.ship_models.seaway.simulation.model import RollModel
from righting.ship_models.seaway.strips import Strips

# In the natural period, and in that of the steepest part of any GZ curve on a wave.
_STEPS_PER_PERIOD, _STEPS_PER_SHORTEST = 24, 16
# The Circular's air density, in t/m³, and heeling moment coefficient.
_AIR, _WIND_COEFFICIENT = 1.222e-3, 1.22


@frozen(eq=False)
class Rolled:
    """A roll model, and what a user should know of it."""

    model: RollModel
    rolling: Rolling
    limits: tuple[float, float]
    """The heels that fail, to windward and to leeward."""
    acceleration_limit: float | None
    beam_seas_only: str | None
    """Why, if so."""
    remarks: tuple[str, ...]


def roll_model(ship: Afloat) -> Rolled:
    """Of a batch of one. Waves and wind heel it to its worse side. Raises `MissingInput`."""
    given, radius = ship.datum.seaway, gyradius(ship)
    ends = ship.gz.positive_range(until=ship.flooding_angle).end
    limits = np.minimum(ends.magnitude, given.roll_limit.m_as(radian))
    reserves = ship.gz.area(ship.gz.positive_range().start, Quantity(limits, radian)).magnitude
    lee = int(reserves[1] < reserves[0] - 1e-6)
    greatest, least = float(limits[lee]), -float(limits[1 - lee])
    try:
        strips, why = strips_of(ship), None
    except MissingInput as lack:
        strips, why = None, str(lack)
    levers, wave_step = lever_table(ship, strips, lee, max(greatest, -least, 0.0))

    stiffest = steepest_of(levers)
    rolling = Rolling.of(ship, stiffest)
    frequency, damping = 2 * math.pi / rolling.period, rolling.damping
    equation = Equation(
        levers,
        wave_step,
        HEEL_STEP,
        spectra.G / radius**2,
        2 * damping.linear * frequency,
        damping.quadratic,
        min(least, greatest - 1e-6),
        greatest,
        *_felt_at_the_place(ship),
    )
    shortest = 2 * math.pi / math.sqrt(equation.stiffness * stiffest)
    heeling, remarks = _heeling(ship, strips)
    model = RollModel(
        equation=equation,
        lift_damping=2 * damping.lift * frequency,
        gains=np.array([*_effective_wave(strips), *heeling], dtype=np.complex64),
        wind_lever=_wind_lever(ship),
        peakedness=float(given.peakedness),
        spreading=float(given.spreading),
        period=rolling.period,
        step=min(rolling.period / _STEPS_PER_PERIOD, shortest / _STEPS_PER_SHORTEST),
    ).with_time_to_build_up()
    remarks = [*rolling.remarks, *remarks, *_on_limits(ship, limits)]
    felt = None if given.place is None else float(given.acceleration_limit.m_as("m/s**2"))
    return Rolled(model, rolling, (-least, greatest), felt, why, tuple(remarks))


def _effective_wave(strips: Strips | None) -> tuple[excitation.Complexes | Floats, ...]:
    along = np.outer(np.cos(spectra.DIRECTIONS), spectra.WAVE_NUMBERS)
    amidships, forward = spectra.effective_wave(along * (strips.length / 2 if strips else 0.0))
    return amidships, -1j * forward


def _heeling(ship: Afloat, strips: Strips | None) -> tuple[excitation.Complexes, list[str]]:
    gm, share = float(ship.gm.magnitude[0]), ship.datum.seaway.wave_slope
    if share is not None:
        return excitation.of_a_share_of_the_slope(float(share)), []
    if strips is not None:
        return excitation.of_the_pressure(strips, gm), []
    try:
        length, breadth = ship.waterline_length, ship.breadth
    except MissingInput:
        remark = 'with no length and breadth, and no "wave_slope", the whole slope heels the ship'
        ship.assume("seaway.wave_slope", remark)
        return excitation.of_a_share_of_the_slope(1.0), [remark]
    draught = ship.displacement[0] / ship.particulars.water_density / (length * breadth)
    box = Strips.of_box(*(float(plain(each, metre)) for each in (length, breadth, draught)))
    remark = "the waves' heeling moment is that on a box of the same length, breadth and volume"
    ship.assume("seaway.wave_slope", remark)
    return excitation.of_the_pressure(box, gm), [remark]


def _wind_lever(ship: Afloat) -> float:
    if ship.windage is None or ship.datum.seaway.ignore_wind:
        return 0.0
    area, lever = (float(each.magnitude[0]) for each in ship.windage)
    weight = spectra.G * float(ship.displacement.magnitude[0])
    return _AIR / 2 * _WIND_COEFFICIENT * area * lever / weight


def place_of(ship: Afloat) -> Place:
    """The highest at which people are. Raises `MissingInput` if it is not given, or cannot be."""
    if (place := ship.datum.seaway.place) is None:
        raise MissingInput('add "place = { x, z }" to [seaway], the highest at which people are')
    size = ship.datum.dimensions
    deck = size.depth if size.particulars.depth or size.hull else size.draught
    if (z := place.z.m_as(metre)) < 0.9 * deck or not -0.2 < place.x / ship.length < 1.2:
        raise MissingInput(
            f'the "place" at x = {place.x.m_as(metre):.4g} m, z = {z:.4g} m is not on or above the '
            "deck; give the highest at which people are, from the aft perpendicular and baseline"
        )
    return place


def place_factors(ship: Afloat) -> tuple[float, Floats]:
    """kL, for yaw and pitch; and the place's height above the roll axis, in metres.

    The axis is midway between the waterline and G.
    """
    place = place_of(ship)
    along = float(place.x / ship.length)
    factor = 1.125 - 0.625 * along if along < 0.2 else 0.527 + 0.727 * along if along > 0.65 else 1
    return factor, plain(place.z - (ship.kg + ship.draught) / 2, metre)


def _felt_at_the_place(ship: Afloat) -> tuple[float, float]:
    given = ship.datum.seaway
    if given.place is None:
        return 0.0, 0.0
    factor, height = place_factors(ship)
    per_limit = factor / float(given.acceleration_limit.m_as("m/s**2"))
    return per_limit * spectra.G, per_limit * float(height[0])


def _on_limits(ship: Afloat, limits: Floats) -> Iterator[str]:
    side = int(limits.argmin())
    if limits[side] < ship.datum.seaway.roll_limit.m_as(radian) - 1e-9:
        floods = np.broadcast_to(ship.flooding_angle.magnitude, len(SIDES))[side] <= limits[side]
        ends = limits[side] >= ship.gz.last[side]
        cause = "it floods" if floods else "its GZ curve ends" if ends else "its stability vanishes"
        yield f"roll fails at {math.degrees(limits[side]):.1f}°, where {cause}"
