"""A condition whose GZ curve is given as a table."""

import math
from collections.abc import Mapping
from functools import cached_property

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.errors import InputError
from righting.engine.units import Quantity, metre
from righting.ship_models.curves.splines import grid_through, overshoots, spline
from righting.ship_models.form import Buoyancy, Hydrostatics, Reach
from righting.ship_models.loading import Loading
from righting.ship_models.tables.trim_table import OutsideTables

# A short port side is continued from starboard if they agree to this share of the greatest lever.
_SYMMETRY = 0.02
# In metres. On a wall-sided ship, GZ/sin θ exceeds GM by ½ BM tan²θ.
_LARGE_BM = 15.0


def coarseness(heels: Floats, subject: str) -> tuple[str, ...]:
    """A warning if the angles are too far apart, where the rules look, to show a deck edge."""
    starboard = heels[heels >= 0]
    gap = math.degrees(np.diff(starboard)[starboard[:-1] < math.radians(29.9)].max())
    return (f"the {subject} {gap:.3g}° apart, which may hide the curve's shape",) * (gap > 10.01)


def refuse_heels_beyond(heels: Floats, first: float, last: float) -> None:
    if (outside := (heels < first - 1e-9) | (heels > last + 1e-9)).any():
        raise OutsideTables(
            f"a heel of {math.degrees(heels[outside][0]):.4g}° is outside the table, which runs "
            f"from {math.degrees(first):.4g}° to {math.degrees(last):.4g}°"
        )


@frozen(eq=False, slots=False)
class GzTable:
    """Levers at rising heels, of which one is zero. It is its own flotation."""

    heels: Floats
    gz: Floats
    kg: float | None = None
    """What the table was computed for. If it is not known, KG is measured from that."""
    gm: float | None = None
    draught: float | None = None
    remarks: tuple[str, ...] = ()
    trim: float | None = None

    def for_kg(self, kg: Quantity | None) -> "GzTable":
        if self.kg is not None or kg is None:
            return self
        return attrs.evolve(self, kg=float(kg.m_as(metre)))

    def kn(self, loading: Loading, heels: Floats) -> Floats:
        refuse_heels_beyond(heels, *self._reach)
        return self._kn(heels)[0]

    def float_with(self, loading: Loading) -> "GzTable":
        if self.gm is not None:
            km, error = self._km_from_slope
            fitted = km - (self.kg or 0.0)
            if abs(self.gm - fitted) > error + 0.05 + 0.1 * abs(self.gm):
                cause = f"the GZ table's slope gives about {fitted:.3f} m; check its unit and rows"
                raise InputError(cause, place="gm")
        return self

    @property
    def hydrostatics(self) -> Hydrostatics:
        draught, trim = (
            None if e is None else Quantity(e, metre) for e in (self.draught, self.trim)
        )
        return Hydrostatics(draught=draught, trim=trim)

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return ()

    @property
    def warnings(self) -> tuple[str, ...]:
        warnings = list(self.remarks)
        if self.gm is None:
            warnings.append('GM is read from the slope of the GZ table; give "gm" if it is known')
        if self._is_mirrored and abs(self._upright_lever) > 1e-6:
            warnings.append("GZ is not zero upright: the port side assumes a symmetric hull")
        if overshoots(*(self._odd_part if self._is_mirrored else (self.heels, self.gz))):
            warnings.append(
                "the GZ table is too uneven for a spline, so its peak is taken at a row"
            )
        return tuple(warnings) + coarseness(self.heels, "GZ table has rows")

    def buoyancy(self, loading: Loading) -> Buoyancy:
        grid, kn, slope = self._on_grid
        size, kg = len(loading.kg), self.kg or 0.0
        km, error = (self.gm + kg, 0.0) if self.gm is not None else self._km_from_slope
        return Buoyancy(
            grid,
            np.broadcast_to(kn, (size, len(grid))),
            np.broadcast_to(slope, (size, len(grid))),
            np.full(size, km),
            (max(self._reach[0], float(grid[0])), min(self._reach[1], float(grid[-1]))),
            km_error=error,
            draught=None if self.draught is None else np.full(size, self.draught),
            trim=None if self.trim is None else np.full(size, self.trim),
        )

    def surrogate(self, centre: Loading, ranges: Mapping[str, Reach]) -> None:
        """A table is as fast as any stand-in."""

    @cached_property
    def _on_grid(self) -> tuple[Floats, Floats, Floats]:
        grid = grid_through(self.heels)
        return grid, *self._kn(grid)

    @cached_property
    def _km_from_slope(self) -> tuple[float, float]:
        """KM from GZ/sin θ = GM + bθ² through two rows, and how far out it may be.

        Rows under 5° are passed over, since rounding to a millimetre swamps them. A deck edge that
        immerses between the two can hide the b term, so a typical size of it is always allowed for.
        """
        positive = self.heels[self.heels > 0]
        first = min(positive[:-1], key=lambda heel: (heel < math.radians(4.9), abs(heel - 0.08)))
        second = min(positive[positive > first], key=lambda heel: abs(heel - 2 * first))
        heels = np.array([first, second])
        gz = np.interp(heels, self.heels, self.gz) - self._upright_lever * np.cos(heels)
        near, far = gz / np.sin(heels)
        bend = (far - near) * first**2 / (second**2 - first**2)
        hidden = _LARGE_BM / 2 * math.tan(min(first, 1.5)) ** 2
        return float(near - bend) + (self.kg or 0.0), float(max(abs(bend), hidden - bend))

    @property
    def _upright_lever(self) -> float:
        return float(self.gz[self.heels == 0][0])

    @property
    def _reach(self) -> tuple[float, float]:
        return float(-self.heels[-1] if self._is_mirrored else self.heels[0]), float(self.heels[-1])

    @cached_property
    def _is_mirrored(self) -> bool:
        port = self.heels < 0
        if -self.heels[0] >= min(self.heels[-1], math.pi / 2) - 1e-9:
            return False
        misses = np.abs(self._from_starboard(self.heels[port])[0] - self.gz[port])
        return bool(np.all(misses <= _SYMMETRY * np.abs(self.gz).max()))

    def _from_starboard(self, heels: Floats) -> tuple[Floats, Floats]:
        """On a symmetric hull GZ is odd, but for TCG cos θ, and TCG is the lever upright."""
        gz, slope = spline(*self._odd_part, np.abs(heels))
        tcg = self._upright_lever
        return gz * np.sign(heels) + tcg * np.cos(heels), slope - tcg * np.sin(heels)

    @property
    def _odd_part(self) -> tuple[Floats, Floats]:
        heels = self.heels[self.heels >= 0]
        return heels, self.gz[self.heels >= 0] - self._upright_lever * np.cos(heels)

    def _kn(self, heels: Floats) -> tuple[Floats, Floats]:
        if self._is_mirrored:
            gz, slope = self._from_starboard(heels)
        else:
            gz, slope = spline(self.heels, self.gz, heels)
        kg = self.kg or 0.0
        return gz + kg * np.sin(heels), slope + kg * np.cos(heels)
