"""What a loading condition must have for the ship's index to hold of it."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.comparison import Comparison, Proviso, at_least, at_most, lacking
from righting.engine.rules import Rule, rule
from righting.engine.units import Quantity, metre, radian
from righting.rules.common.criteria import gm_at_least
from righting.rules.damage.index.regulation import Regulation
from righting.ship_models.afloat import Afloat, both_ways
from righting.ship_models.damage.layout.spaces import LIGHT, PARTIAL

# What rounding a displacement may add to a draught, in metres.
_ROUNDING = 0.005
# As a share of the length, how far a trim may be from one that was calculated.
_TRIM_BAND = 0.005
# What counts as upright: a list in degrees, or with next to no GM, a lever in metres.
_MOST_LIST, _NO_LEVER = 1.0, 1e-3
# The hull is tabulated at so many steps of draught, from a little below the subdivision's draughts
# to a little above them.
_STEPS, _BEYOND = 60, 0.05


def gm_rule(find_regulation: Callable[[], Regulation], clause: str) -> Rule:
    """`find_regulation` may raise `MissingInput` or `NotApplicable`."""

    @cache
    def least_gms() -> tuple[list[float], list[float]]:
        """By rising draught, the greatest of any trim."""
        loadings, hull = find_regulation().loadings, find_regulation().spaces.hull
        draughts = sorted({each.draught for each in loadings})
        return draughts, [max(e.gm(hull) for e in loadings if e.draught == d) for d in draughts]

    @cache
    def level_waterlines() -> Floats:
        return _level_waterlines(find_regulation())

    @rule(
        "gm",
        title="GM for which the index holds",
        formula="GM ≥ that of [subdivision]",
        clause=clause,
        unit="m",
    )
    def gm(ship: Afloat, _: Any) -> Comparison:
        """Linear in draught between the subdivision's loadings, at the trims that they cover."""
        (draughts, gms), regulation = least_gms(), find_regulation()
        if ship.datum.condition.gz is None:
            own, trim = ship.draught.magnitude[None], ship.trim.magnitude
        else:
            own, trim = _afloat_on_the_hull(ship, level_waterlines())
        least = Quantity(np.interp(own, draughts, gms).max(axis=0), metre)
        comparison = gm_at_least(ship, least).provided(
            "it is deeper than the deepest subdivision draught",
            at_most(Quantity(own.max(axis=0), metre), Quantity(draughts[-1] + _ROUNDING, metre)),
        )
        # Where the light draught has no index of its own, the GM of the partial one holds to it.
        lightest = regulation.subdivision.loadings[LIGHT].draught
        off_trim = (
            'the index is not calculated near this trim; add one to "trims" in [subdivision], or '
            'change the "trim" of its "light"'
        )
        if trim is None:
            on_trim = lacking('the index holds only at its trims; add "lcg" to the condition')
        else:
            on_trim = Proviso(off_trim, _near_a_trim(regulation, own[0], trim))
        edges = {
            f"the index is not calculated below a draught of {lightest:.4g} m": at_least(
                Quantity(own.min(axis=0), metre), Quantity(lightest - _ROUNDING, metre)
            ),
            on_trim.reason: on_trim.comparison,
            f"the index is for an upright ship, and this lists by over {_MOST_LIST:g}°; bring G to "
            "the centreline": _upright(ship, least),
        }
        for missing, within in edges.items():
            comparison = comparison.provided(missing, within.bound_where(True, missing))
        return comparison

    return gm


def _level_waterlines(regulation: Regulation) -> Floats:
    """Return rows of displacement, draught, LCB, and what G adds to the trim and to the draught
    amidships for each metre that it lies forward of B."""
    hull, loadings = regulation.spaces.hull, regulation.subdivision.loadings
    low, high = loadings[LIGHT].draught * (1 - _BEYOND), loadings[0].draught * (1 + _BEYOND)
    steps = np.linspace(low, min(high, hull.draught_range(0.0)[1] - 1e-6), _STEPS)
    found = []
    for draught in np.union1d(steps, [each.draught for each in loadings]):
        wetted = hull.below(draught)
        gm = wetted.centre[2] + wetted.longitudinal_inertia / wetted.volume - loadings[0].kg
        sinkage = (hull.midship - wetted.area_centre[0]) / gm
        displacement = wetted.volume * hull.water_density
        found.append([displacement, draught, wetted.centre[0], hull.length / gm, sinkage])
    return np.transpose(found)


def _afloat_on_the_hull(ship: Afloat, waterlines: Floats) -> tuple[Floats, Floats | None]:
    """Return the draughts that a condition with a GZ table may have, and its trim if that is known.

    The first draught is the one at which the hull floats it, and any other is the stated one.
    """
    text = "the index is held to the draught and trim at which the hull floats this condition"
    ship.assume("condition.gz", text)
    displacements, *rows = waterlines
    draught, lcb, trim, sinkage = (
        np.interp(ship.displacement.magnitude, displacements, row) for row in rows
    )
    stated = [] if ship.buoyancy.draught is None else [ship.draught.magnitude]
    if ship.datum.condition.lcg is None:
        return np.array([draught, *stated]), None
    lever = both_ways(ship.loading.lcg) - lcb
    return np.array([draught + lever * sinkage, *stated]), lever * trim


def _upright(ship: Afloat, least_gm: Quantity) -> Comparison:
    """Whether G is near enough to the centreline. A loll is a want of GM, which fails."""
    if abs(ship.datum.condition.tcg.m_as(metre)) > _NO_LEVER:
        ship.assume("condition.tcg", f"the index takes a list of up to {_MOST_LIST:g}° as upright")
    gm = np.maximum(ship.gm.magnitude, least_gm.magnitude)
    greatest = np.maximum(gm * np.tan(np.radians(_MOST_LIST)), _NO_LEVER)
    return at_least(ship.gz.at(Quantity(0.0, radian)), Quantity(-greatest, metre))


def _near_a_trim(regulation: Regulation, draught: Floats, trim: Floats) -> Comparison:
    """Below the partial draught, each trim that is covered runs to the light service trim.

    It also stays as it is, if it is calculated at the light draught or that draught has no index.
    """
    loadings = regulation.subdivision.loadings
    light, partial = loadings[LIGHT], loadings[PARTIAL]
    trims = [each.trim for each in loadings if each.kind == PARTIAL]
    steady = regulation.further_trims if len(regulation.weights) > LIGHT else trims
    ends = [*((light.trim, each) for each in trims), *((each, each) for each in steady)]
    covered = [np.interp(draught, [light.draught, partial.draught], each) for each in ends]
    length = min(regulation.subdivision.length, regulation.spaces.hull.length)
    away = np.abs(np.array(covered) - trim).min(axis=0)
    return at_most(Quantity(away, metre), Quantity(_TRIM_BAND * length, metre))
