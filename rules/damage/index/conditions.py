"""What a loading condition must have for the ship's index to hold of it."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from righting.engine.comparison import Comparison, at_least, at_most
from righting.engine.rules import Rule, rule
from righting.engine.units import Quantity, metre, radian
from righting.rules.common.criteria import gm_at_least
from righting.rules.damage.index.regulation import Regulation
from righting.ship_models.afloat import Afloat
from righting.ship_models.damage.layout.spaces import LIGHT, PARTIAL

# What rounding a displacement may add to a draught, in metres.
_ROUNDING = 0.005
# As a share of the length, how far a trim may be from one that was calculated.
_TRIM_BAND = 0.005
# What counts as upright: a list in degrees, or with next to no GM, a lever in metres.
_MOST_LIST, _NO_LEVER = 1.0, 1e-3


def gm_rule(find_regulation: Callable[[], Regulation], clause: str) -> Rule:
    """`find_regulation` may raise `MissingInput` or `NotApplicable`."""

    @cache
    def least_gms() -> tuple[list[float], list[float]]:
        """By rising draught, the greatest of any trim."""
        loadings, hull = find_regulation().loadings, find_regulation().spaces.hull
        draughts = sorted({each.draught for each in loadings})
        return draughts, [max(e.gm(hull) for e in loadings if e.draught == d) for d in draughts]

    @rule(
        "gm",
        title="GM for which the index holds",
        formula="GM ≥ that of [subdivision]",
        clause=clause,
        unit="m",
    )
    def gm(ship: Afloat, _: Any) -> Comparison:
        """Linear in draught between the subdivision's loadings, at the trims that they cover."""
        draughts, gms = least_gms()
        least = Quantity(np.interp(ship.draught.magnitude, draughts, gms), metre)
        deepest = Quantity(draughts[-1] + _ROUNDING, metre)
        comparison = gm_at_least(ship, least).provided(
            "it is deeper than the deepest subdivision draught", at_most(ship.draught, deepest)
        )
        edges = {
            f"the index is not calculated below a draught of {draughts[0]:.4g} m": at_least(
                ship.draught, Quantity(draughts[0] - _ROUNDING, metre)
            ),
            'the index is not calculated near this trim; add one to "trims" in [subdivision]': (
                _near_a_trim(find_regulation(), ship)
            ),
            f"the index is for an upright ship, and this lists by over {_MOST_LIST:g}°; bring G to "
            "the centreline": _upright(ship, least),
        }
        for missing, within in edges.items():
            comparison = comparison.provided(missing, within.bound_where(True, missing))
        return comparison

    return gm


def _upright(ship: Afloat, least_gm: Quantity) -> Comparison:
    """Whether G is near enough to the centreline. A loll is a want of GM, which fails."""
    gm = np.maximum(ship.gm.magnitude, least_gm.magnitude)
    greatest = np.maximum(gm * np.tan(np.radians(_MOST_LIST)), _NO_LEVER)
    return at_least(ship.gz.at(Quantity(0.0, radian)), Quantity(-greatest, metre))


def _near_a_trim(regulation: Regulation, ship: Afloat) -> Comparison:
    """Below the partial draught, each trim that is covered runs to the light service trim."""
    loadings, draught = regulation.subdivision.loadings, ship.draught.magnitude
    light, partial = loadings[LIGHT], loadings[PARTIAL]
    covered = [
        np.interp(draught, [light.draught, partial.draught], [light.trim, each.trim])
        for each in loadings
        if each.kind == PARTIAL
    ]
    length = min(regulation.subdivision.length, regulation.spaces.hull.length)
    away = np.abs(np.array(covered) - ship.trim.magnitude).min(axis=0)
    return at_most(Quantity(away, metre), Quantity(_TRIM_BAND * length, metre))
