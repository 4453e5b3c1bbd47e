"""A condition's roll period and damping: given, or else estimated."""

import math
from collections.abc import Iterator
from contextlib import suppress

from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.rules import MissingInput
from righting.engine.units import metre, plain
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway.damping.ikeda import Damping, estimate_damping
from righting.ship_models.seaway.spectra import G

# As a share of the breadth.
_LEAST_GYRADIUS = 0.2
# With little GM, the period is at most so many times that of the steepest part of the curve.
_MOST_SLOWING = 6
_ESTIMATED_PERIOD = "the roll period is estimated by the IS Code's formula"


def period_coefficient(ship: Afloat) -> Floats:
    """C of the IS Code's T = 2 C B / √GM."""
    breadth, draught = plain(ship.breadth, metre), plain(ship.draught, metre)
    return 0.373 + 0.023 * breadth / draught - 0.043 * plain(ship.waterline_length, metre) / 100


def gyradius(ship: Afloat) -> float:
    """With the added inertia, in metres. A batch keeps that of its nominal condition."""
    given, nominal = ship.datum.seaway, ship.datum.nominal
    if given.roll_gyradius is not None:
        return float(given.roll_gyradius.m_as(metre))
    if given.roll_period is not None:
        if (gm := float(nominal.gm.magnitude[0])) <= 0:
            raise MissingInput('with no positive GM, give "roll_gyradius" in place of a period')
        return float(given.roll_period.m_as("s")) * math.sqrt(G * gm) / (2 * math.pi)
    try:
        half_period = float(period_coefficient(nominal)[0] * nominal.breadth.magnitude)
    except MissingInput as lack:
        raise MissingInput(f'add "roll_period" to [seaway]; or, for an estimate, {lack}') from None
    ship.assume("seaway.roll_period", _ESTIMATED_PERIOD)
    return half_period * math.sqrt(G) / math.pi


@frozen
class Rolling:
    gyradius: float
    gm: float
    period: float
    """The natural period; with little or no GM, a bound that the rest of the curve sets."""
    damping: Damping
    remarks: tuple[str, ...]
    """What was estimated or fitted."""

    @classmethod
    def of(cls, ship: Afloat, stiffest: float | None = None) -> "Rolling":
        """Of a batch of one; `stiffest` is its steepest slope of GZ. Raises `MissingInput`."""
        given, radius, gm = ship.datum.seaway, gyradius(ship), float(ship.gm.magnitude[0])
        least_gm = 1e-3 if stiffest is None else stiffest / _MOST_SLOWING**2
        period = 2 * math.pi * radius / math.sqrt(G * max(gm, least_gm))
        if given.has_damping:
            damping = Damping(float(given.linear_damping or 0), float(given.quadratic_damping or 0))
            for name in ("linear", "quadratic"):
                if getattr(given, f"{name}_damping") is None:
                    ship.assume(f"seaway.{name}_damping", f"the roll has no {name} damping")
        else:
            try:
                damping = estimate_damping(ship, radius, period)
            except MissingInput as lack:
                keys = '"linear_damping" and "quadratic_damping", or a "decay" test'
                raise MissingInput(f"add {keys} to [seaway]; or, for an estimate, {lack}") from None
        return cls(radius, gm, period, damping, tuple(_remarks(ship, radius, damping)))


def _remarks(ship: Afloat, radius: float, damping: Damping) -> Iterator[str]:
    given = ship.datum.seaway
    yield from given.remarks
    if given.roll_period is None and given.roll_gyradius is None:
        yield _ESTIMATED_PERIOD
    with suppress(MissingInput):
        if (share := radius / ship.datum.dimensions.breadth) < _LEAST_GYRADIUS:
            yield (
                f"the roll gyradius comes to {share:.2f} B, where about 0.4 B is usual; is the "
                'period a model\'s? Its decay test needs a "scale"'
            )
    yield from damping.remarks
