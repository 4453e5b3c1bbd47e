"""The least GM that holds a heeling arm within an angle T, for §170.170 and §171.050."""

from typing import Protocol

import attrs
import numpy as np

from righting.engine.comparison import Comparison, Proviso, at_least
from righting.engine.rules import rule
from righting.engine.units import Quantity, metre, plain, radian
from righting.rules.common.criteria import gm_at_least, lesser
from righting.rules.common.intact import curve_ends, is_dry_at
from righting.ship_models.afloat import Afloat

_FOURTEEN = Quantity(14.0, "deg")
# It keeps the required GM finite where there is no freeboard.
_LEAST_HEEL = Quantity(1e-4, radian)


class HeelingLoad(Protocol):
    def arm(self, ship: Afloat) -> Quantity: ...

    def immersing_heel(self, ship: Afloat) -> tuple[Quantity, tuple[Proviso, ...]]:
        """The heel that takes up as much freeboard as is allowed, and the provisos on it."""


def _heel(
    ship: Afloat, load: HeelingLoad, greatest: Quantity
) -> tuple[Quantity, tuple[Proviso, ...]]:
    """T, and what must hold for a pass to rest on it."""
    immersing, provisos = load.immersing_heel(ship)
    heel = np.maximum(plain(lesser(immersing, greatest), radian), _LEAST_HEEL.magnitude)
    dry = at_least(ship.deck_edge_angle, _LEAST_HEEL)
    return Quantity(heel, radian), (Proviso("the deck edge is under water upright", dry), *provisos)


def _provided(comparison: Comparison, provisos: tuple[Proviso, ...]) -> Comparison:
    return attrs.evolve(comparison, provisos=comparison.provisos + provisos)


@rule(
    "gm",
    title="Metacentric height",
    formula="GM ≥ arm / tan T, T ≤ {limit}",
    clause="(a)",
    unit="m",
    limit=_FOURTEEN,
    symbols=("GM", "least GM"),
    figures=lambda ship, load: {"heeling_arm": load.arm(ship).to(metre)},
)
def gm(ship: Afloat, load: HeelingLoad, limit: Quantity) -> Comparison:
    """T is at most the deck-edge angle θ. Where only half the freeboard may be immersed, it is
    at most atan(tan θ / 2) and atan(freeboard / B), as for a wall-sided ship."""
    arm, (heel, provisos) = load.arm(ship), _heel(ship, load, limit)
    return _provided(gm_at_least(ship, arm / np.tan(heel.magnitude)), provisos)


@rule(
    "gz",
    title="Righting arm at the heel T",
    formula="GZ(T) ≥ least GM × sin T, T ≤ {limit}",
    clause="(d)",
    unit="m",
    limit=_FOURTEEN,
    symbols=("GZ(T)", "least GZ"),
)
def gz(ship: Afloat, load: HeelingLoad, limit: Quantity) -> Comparison:
    """Where this is not met, GM alone does not show compliance, and the Coast Guard asks for
    further calculations. That is given as a failure, and so is flooding before T."""
    (heel, provisos), missing = _heel(ship, load, limit), curve_ends(ship.gz)
    reaches = at_least(ship.gz.known.end, heel).bound_where(True, missing)
    comparison = (
        at_least(ship.gz.at(heel), load.arm(ship) * np.cos(heel.magnitude))
        .bound_where(reaches.margin < 0, missing)
        .provided("T is beyond the GZ curve", reaches)
    )
    if ship.has_openings:
        comparison = comparison.provided("the ship floods before T", is_dry_at(ship, heel))
    return _provided(comparison, provisos)
