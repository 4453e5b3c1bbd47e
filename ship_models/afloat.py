"""A batch of floating conditions, as rules see it."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.units import AREA, Quantity, metre, radian, tonne
from righting.ship_models.curves.curve import Curve
from righting.ship_models.form import Buoyancy
from righting.ship_models.loading import Loading
from righting.ship_models.particulars import Particulars

Derived = TypeVar("Derived")

SIDES = ("starboard", "port")
NEVER_FLOODS = Quantity(np.pi, radian)


def both_ways(values: Floats) -> Floats:
    """Values by loading, repeated for each side."""
    return np.concatenate([values] * len(SIDES))


def righting_levers(kn: Floats, heels: Floats, loading: Loading) -> Floats:
    """GZ = KN − KG sin θ + TCG cos θ, with KG raised by free surface; y is to port."""
    return _less_gravity(kn, np.sin(heels), np.cos(heels), loading)


def _less_gravity(kn: Floats, per_kg: Floats, per_tcg: Floats, loading: Loading) -> Floats:
    gravity = np.column_stack([-(loading.kg + loading.free_surface_rise), loading.tcg])
    gz = gravity @ np.array([per_kg, per_tcg])
    gz += kn
    gz *= loading.gz_factor[:, None]
    return gz


@frozen(eq=False, slots=False)
class Afloat:
    """Each loading heeled to starboard, then each heeled to port.

    In either half heel is positive towards that side, so a rule is written for one side only.
    """

    particulars: Particulars
    loading: Loading
    buoyancy: Buoyancy
    _derived: dict[Hashable, Any] = field(factory=dict, init=False)

    @cached_property
    def gz(self) -> Curve:
        """Corrected for free surface."""
        heels, loading = self.buoyancy.heels, self.loading
        values = righting_levers(self.buoyancy.kn, heels, loading)
        slopes = _less_gravity(self.buoyancy.kn_slope, np.cos(heels), -np.sin(heels), loading)
        first, last = self.buoyancy.reach
        return Curve(
            heels,
            np.concatenate([values, -values[:, ::-1]]),
            np.concatenate([slopes, slopes[:, ::-1]]),
            np.repeat([first, -last], len(values)),
            np.repeat([last, -first], len(values)),
        )

    @cached_property
    def gm(self) -> Quantity:
        """Upright, corrected for free surface."""
        gm = self.buoyancy.km - self.loading.kg - self.loading.free_surface_rise
        return Quantity(both_ways(gm), metre)

    @property
    def gm_error(self) -> Quantity | None:
        """How far out GM may be, where it is read from the slope of a table."""
        return Quantity(self.buoyancy.km_error, metre) if self.buoyancy.km_error else None

    @property
    def displacement(self) -> Quantity:
        return Quantity(both_ways(self.loading.displacement), tonne)

    @property
    def has_openings(self) -> bool:
        given = not np.isnan(self.loading.flooding_angle[0])
        return given or self.buoyancy.flooding_angle is not None

    @cached_property
    def flooding_angle(self) -> Quantity:
        """The lesser of the condition's own and the booklet's; 180° if there is neither."""
        if not self.has_openings:
            return NEVER_FLOODS
        tabulated = self.buoyancy.flooding_angle
        angle = np.fmin(self.loading.flooding_angle, np.nan if tabulated is None else tabulated)
        return Quantity(both_ways(angle), radian)

    @property
    def windage(self) -> tuple[Quantity, Quantity] | None:
        """Area and lever."""
        if np.isnan(self.loading.windage[0]):
            return None
        area, lever = both_ways(self.loading.windage), both_ways(self.loading.windage_lever)
        return Quantity(area, AREA.unit), Quantity(lever, metre)

    def derive(self, function: Callable[["Afloat", Any], Derived], inputs: Hashable) -> Derived:
        """`function(self, inputs)`, computed once for all the rules that ask."""
        if (function, inputs) not in self._derived:
            self._derived[function, inputs] = function(self, inputs)
        return self._derived[function, inputs]
