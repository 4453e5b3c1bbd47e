"""How a tank's free surface counts, by what the tank holds and how full it is.

The rules are those of the 2008 IS Code, B 3.1.2 to 3.1.4, and of 46 CFR 170.285.
"""

from enum import StrEnum

import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats

NOMINALLY_FULL = 0.98
"""The share of its capacity from which a tank is nominally full."""
GREATEST_IF_SLACK = "greatest free surface if slack"
"""The convention of a rule set that counts the greatest free surface of every slack tank."""
# A filling that is typed as 98% may come out this much less.
_ROUNDING = 1e-9


class TankKind(StrEnum):
    FUEL = "fuel"
    LUBRICANT = "lubricant"
    FRESH_WATER = "fresh-water"
    BALLAST = "ballast"
    CARGO = "cargo"
    OTHER = "other"


CONSUMABLES = (TankKind.FUEL, TankKind.LUBRICANT, TankKind.FRESH_WATER)


class FreeSurface(StrEnum):
    """The free surface that counts for a tank."""

    NONE = "none"
    ACTUAL = "actual"
    """That at the tank's filling."""
    GREATEST = "greatest"
    """The greatest at any filling."""
    AT_98_PERCENT = "at-98-percent"
    """That at a filling of 98% and a heel of 5°."""
    STATED = "stated"
    """The moment that a loading sheet gives, where that is greater."""


def is_nominally_full(share: Floats | float) -> Flags:
    return np.asarray(share) >= NOMINALLY_FULL - _ROUNDING


@frozen(kw_only=True)
class FreeSurfaceRule:
    """Which free surface counts when a tank is empty, when it is slack, and from 98% on."""

    empty: FreeSurface = FreeSurface.NONE
    slack: FreeSurface = FreeSurface.ACTUAL
    nominally_full: FreeSurface = FreeSurface.NONE
    reason: str
    """Why the tank has this rule, in a few words for a table."""

    def at(self, share: float) -> FreeSurface:
        """Return the free surface that counts at a share of the tank's capacity."""
        if is_nominally_full(share):
            return self.nominally_full
        return self.slack if share > 0 else self.empty


def _always(surface: FreeSurface, reason: str) -> FreeSurfaceRule:
    return FreeSurfaceRule(empty=surface, slack=surface, nominally_full=surface, reason=reason)


WITHOUT_KIND = FreeSurfaceRule(nominally_full=FreeSurface.ACTUAL, reason="no kind given")
STATED = {
    "actual": FreeSurfaceRule(reason="as stated"),
    "greatest": _always(FreeSurface.GREATEST, "as stated"),
    "none": _always(FreeSurface.NONE, "as stated"),
}
"""By the values of a filling's `free_surface`."""


def rule_of_kind(kind: TankKind | None, greatest_if_slack: bool = False) -> FreeSurfaceRule:
    """Return the rule for a tank that is not the one chosen for its consumable.

    `greatest_if_slack` applies 46 CFR 170.285(a)(2) to the liquids that are not consumed.
    """
    if kind is None:
        return WITHOUT_KIND
    full = FreeSurface.AT_98_PERCENT if kind is TankKind.CARGO else FreeSurface.NONE
    if greatest_if_slack and kind not in CONSUMABLES:
        reason = f"{kind}, 46 CFR 170.285"
        return FreeSurfaceRule(slack=FreeSurface.GREATEST, nominally_full=full, reason=reason)
    return FreeSurfaceRule(nominally_full=full, reason=str(kind))


def rule_of_consumable(kind: TankKind) -> FreeSurfaceRule:
    """Return the rule for the tank, or each of the pair, that is chosen for a consumable."""
    return _always(FreeSurface.GREATEST, f"chosen for {kind}")
