"""A ship's length, summer draught and deadweight: as stated, and as the ship bears them out."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.errors import InputError, located
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import needed
from righting.engine.units import MASS, Quantity, metre, tonne
from righting.rules.damage.criteria import spaces_of
from righting.ship_models.damage.layout.spaces import Spaces
from righting.ship_models.hull.deck_edge import DeckEdge
from righting.ship_models.particulars import DIMENSION
from righting.ship_models.ship import Ship

SEA_WATER = 1.025
# Load Lines, regulation 3(1): L is at least 96% of the waterline at 85% of the least depth.
_OF_THE_WATERLINE, _OF_THE_DEPTH = 0.96, 0.85
# The shares by which a stated length and deadweight may miss those of a hull's model.
_LENGTH_ROUNDING, _MASS_ROUNDING = 0.005, 0.01
# As a share of the length, how far a raked stem may be from the forward perpendicular.
_RAKE = 0.02


@frozen(kw_only=True, eq=False)
class LoadLine:
    load_line_length: Quantity | None = measured(
        DIMENSION, None, "L. It ends at the forward perpendicular"
    )
    summer_draught: Quantity | None = measured(DIMENSION, None, "Moulded, at the summer load line")

    def length_and_draught(self, spaces: Spaces) -> tuple[float, float]:
        """Return them as stated."""
        given = needed(self, "load_line_length", "summer_draught")
        length, draught = (float(each.m_as(metre)) for each in given)
        hull = spaces.hull
        if not 0.8 * hull.length < length < 1.2 * hull.length:
            cause = f"{length:.5g} m is too far from the ship's length of {hull.length:.5g} m"
            raise InputError(cause, place="load_line_length")
        with located(None, "summer_draught"):
            hull.hydrostatics(draught, 0.0)
        return length, draught

    def lengths(self, spaces: Spaces) -> tuple[float, ...]:
        """Return the stated L; and, if the hull contradicts it, the nearest that L can be."""
        stated = float(needed(self, "load_line_length")[0].m_as(metre))
        stern, stem = spaces.derive(_ends_of_waterline)
        longest = float(np.ptp(spaces.hull.bounds[:, 0]))
        nearest = min(max(stated, _OF_THE_WATERLINE * (stem - stern)), longest)
        return (stated,) if abs(nearest / stated - 1) <= _LENGTH_ROUNDING else (stated, nearest)

    def length_notes(self, spaces: Spaces, set_id: str) -> Iterator[Note]:
        stated, *others = self.lengths(spaces)
        for other in others:
            text = (
                f"the hull contradicts the load line length of {stated:.5g} m, so the rules are "
                f"applied with {other:.5g} m as well"
            )
            yield from warned_of(f"rule.{set_id}.load_line_length", text)


@frozen(kw_only=True, eq=False, slots=False)
class Tanker(LoadLine):
    deadweight: Quantity | None = measured(
        Measure(MASS, positive=True), None, "At the summer load line"
    )

    def deadweights(self, ship: Ship) -> tuple[float, ...]:
        """Return the stated one in tonnes; and, if the ship's weights contradict it, theirs."""
        spaces = spaces_of(ship)
        _, draught = self.length_and_draught(spaces)
        stated = float(needed(self, "deadweight")[0].m_as(tonne))
        summer = SEA_WATER * spaces.hull.below(draught).volume
        if (lightship := _lightship(ship)) is not None:
            found = summer - lightship
        else:
            # A condition's liquids are deadweight, and so is what it can still load.
            least = (
                sum(item.figures["mass"] for item in each.items if item.filling)
                + (summer - float(each.displacement.m_as(tonne)))
                for each in ship.conditions
            )
            found = max([stated, *least])
        return (stated,) if abs(found / stated - 1) <= _MASS_ROUNDING else (stated, found)

    def tanker_notes(self, ship: Ship, set_id: str) -> Iterator[Note]:
        """Yield what is assumed of the forward perpendicular and of the deadweight."""
        (stated, *others), key = self.deadweights(ship), f"rule.{set_id}.deadweight"
        for other in others:
            text = (
                f"the summer draught and the ship's weights give a deadweight of {other:.0f} t, "
                f"and not the stated {stated:.0f} t, so the safer of the two is taken"
            )
            yield from warned_of(key, text)
        if _lightship(ship) is None:
            text = "there is no lightship weight, so the deadweight is not checked by it"
            yield Assumption("lightship", text)
        perpendicular, *stems = forward_perpendiculars(spaces_of(ship))
        for stem in stems:
            text = (
                f"the forward perpendicular is at x = {perpendicular:.5g} m or at the stem, "
                f"x = {stem:.5g} m, whichever is safer"
            )
            yield Assumption("particulars.length", text)


def forward_perpendiculars(spaces: Spaces) -> tuple[float, ...]:
    """Return the x of the ship's own; and that of the stem, if it is far from there."""
    stated, (stern, stem) = spaces.hull.forward_perpendicular, spaces.derive(_ends_of_waterline)
    return (stated,) if abs(stem - stated) <= _RAKE * (stem - stern) else (stated, stem)


def least_depth(spaces: Spaces) -> float:
    """Return the least height of the hull's deck at the side."""
    return float(DeckEdge(spaces.hull).points[:, 2].min())


def _ends_of_waterline(spaces: Spaces) -> tuple[float, float]:
    """Return the least and greatest x of the waterline on which L is measured."""
    xs = spaces.hull.waterplane(_OF_THE_DEPTH * spaces.derive(least_depth), 0.0)[:, :, 0]
    return float(xs.min()), float(xs.max())


def _lightship(ship: Ship) -> float | None:
    """Return the least lightship weight that is given, which gives the greatest deadweight."""
    items = [item for each in ship.conditions for item in each.items]
    items += [ship.lightship] if ship.lightship else []
    return min((item.figures["mass"] for item in items if item.is_lightship), default=None)
