"""How liquids move in their tanks as the ship heels and trims."""

from typing import TYPE_CHECKING

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.ship_models.hull import kernel
from righting.ship_models.hull.body import Body, axes
from righting.ship_models.weights.free_surface import FreeSurface

if TYPE_CHECKING:
    from righting.ship_models.loading import Loading


@frozen(eq=False)
class Liquid:
    """What is in a slack tank whose shape is known, in metres and tonnes."""

    tank: Body
    volume: float
    """Gross: with the structure in it."""
    density: float
    """Per gross volume."""
    centre: Floats
    free_surface_moment: float
    """That which corrects GM. The actual one is, like the centre, with no heel or trim."""
    free_surface: FreeSurface = FreeSurface.ACTUAL
    """Which free surface that moment is of."""

    def transfer(self, heels: Floats, pitches: Floats, turned: Floats) -> Floats:
        """Return the fields of `Transfer` for this liquid alone, as rows. `turned` are the axes."""
        rows = kernel.fill(self.tank.mesh, self.volume, heels, pitches)
        shift = rows[:, 1:4] - turned @ (self.centre - self.tank.centre)
        x, y, z = self.density * self.volume * shift.T
        # A level that falls in a gap between two parts of a tank has no surface.
        ixx, ixy, iyy = self.density * np.where(np.isfinite(rows[:, 7:10]), rows[:, 7:10], 0.0).T
        sine, cosine, upright = np.sin(pitches), np.cos(pitches), self.free_surface_moment
        gain = y + upright * np.sin(heels)
        per_heel = upright * np.cos(heels) - cosine * (iyy + z) - sine * x
        gains = np.array([gain, per_heel, ixy])
        if self.free_surface is FreeSurface.GREATEST:
            # The usual correction stands, but where the true shift of the liquid costs more.
            gains[:, np.where(heels == 0, per_heel, gain * heels) >= 0] = 0.0
        elif self.free_surface is FreeSurface.AT_98_PERCENT:
            # The surface at 5° corrects GM, and the true shift corrects GZ.
            gains[1, heels == 0] = 0.0
        return np.array([x, ixx + z, cosine * ixy - sine * y, *gains])


@frozen(eq=False)
class Transfer:
    """The moments of the liquids' movement from where they lie with no heel or trim, by heel."""

    ahead: Floats
    ahead_per_pitch: Floats
    ahead_per_heel: Floats
    gain: Floats
    """The righting moment that the usual correction, free-surface moment × sin θ, overstates."""
    gain_per_heel: Floats
    gain_per_pitch: Floats


@frozen(eq=False)
class Liquids:
    each: tuple[Liquid, ...]

    @property
    def free_surface_moment(self) -> float:
        return sum(liquid.free_surface_moment for liquid in self.each)

    def transfer(self, heels: Floats, pitches: Floats) -> Transfer:
        turned = axes(heels, pitches)
        return Transfer(*np.sum([e.transfer(heels, pitches, turned) for e in self.each], axis=0))

    def levers(self, loading: "Loading", moments: Floats) -> Floats:
        """Moments as levers, by loading.

        Free-surface moment beyond the liquids' own gets the usual correction. With less, the
        liquids move less.
        """
        share = np.minimum(loading.free_surface_moment / self.free_surface_moment, 1.0)
        return np.outer(share / loading.displacement, moments)
