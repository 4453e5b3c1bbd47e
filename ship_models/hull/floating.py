"""A hull as a form: with its openings and liquids, at any heel."""

import math
from typing import NamedTuple

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError
from righting.engine.units import Quantity, metre, radian
from righting.ship_models.curves.splines import BASE_HEELS, both_sides
from righting.ship_models.hull import kernel
from righting.ship_models.hull.flotation import HullFlotation, Slosh, gravity_of
from righting.ship_models.hull.hull import WATERTIGHT, Hull
from righting.ship_models.hull.marks import Marks
from righting.ship_models.loading import Loading
from righting.ship_models.weights.liquids import Liquids

# An interval of heel is halved until a cubic across it misses the mesh by less than this.
_CURVE_TOLERANCE = 2e-5
_MOST_HALVINGS = 6
_STEEP_TRIM = 0.1
# The liquids' effect is first order in what is left, so the error is about its square.
_SETTLED_PITCH = 1e-6
_MOST_SETTLINGS = 60


class CannotFloat(InputError):
    """The hull has no equilibrium under a loading. After damage, that is a failure."""

    @property
    def fate(self) -> str:
        """What becomes of the ship, as the reason for a verdict."""
        return self.cause


class Sinks(CannotFloat):
    @property
    def fate(self) -> str:
        return "the ship sinks"


class Plunges(CannotFloat):
    @property
    def fate(self) -> str:
        return "the ship plunges"


class _Swept(NamedTuple):
    """One loading at rising heels."""

    heels: Floats
    rows: Floats
    slosh: Slosh | None

    @property
    def is_afloat(self) -> bool:
        return not np.isnan(self.rows[:, kernel.KN]).any()

    def at(self, heels: Floats, *others: "_Swept") -> "_Swept":
        """Return it at some of its own heels, or those of other sweeps of the same loading."""
        every = (self, *others)
        known, first = np.unique(np.concatenate([e.heels for e in every]), return_index=True)
        places, slosh = first[np.searchsorted(known, heels)], self.slosh
        if slosh is not None:
            parts = (
                np.concatenate([getattr(each.slosh, name) for each in every])[places]
                for name in ("shifts", "gain", "gain_slope")
            )
            slosh = Slosh(slosh.liquids, *parts)
        return _Swept(heels, np.concatenate([each.rows for each in every])[places], slosh)


@frozen(eq=False)
class FloatingHull:
    marks: Marks
    liquids: Liquids | None = None

    @property
    def hull(self) -> Hull:
        return self.marks.hull

    def kn(self, loading: Loading, heels: Floats) -> Floats:
        angles, places = np.unique(np.append(heels, 0.0), return_inverse=True)
        kn = _levers(loading, *self.settle(loading, angles))[places[:-1], 0]
        if (lost := np.isnan(kn)).any():
            raise Plunges(_plunges(heels[lost][np.abs(heels[lost]).argmin()]))
        if self.hull.open_edge is not None:
            first, last = np.hstack(self.float_with(loading).buoyancy(loading).reach)
            if (beyond := (heels < first - 1e-9) | (heels > last + 1e-9)).any():
                raise InputError(f"{_dips(first if heels[beyond][0] < 0 else last)}; {WATERTIGHT}")
        return kn

    def float_with(self, loading: Loading) -> HullFlotation:
        hull, marks = self.hull, self.marks
        heels, rows, slosh = self._resolve_curve(loading)
        draught, trim = hull.draught_and_trim(rows[len(heels) // 2])
        _, deck_edge, open_edge, _ = marks.angles(heels, rows)
        if open_edge.min() <= 0:
            raise CannotFloat(
                f"at a draught of {draught:.4g} m and a trim of {trim:.4g} m the hull's open edge "
                f"is under water; {WATERTIGHT}",
                place="displacement",
            )
        known = heels[~np.isnan(rows[:, kernel.KN])]
        warnings = [
            f"{_dips(side * dips)}, and the curve ends there; {WATERTIGHT}"
            if dips < abs(end)
            else f"{_plunges(end, 'beyond')}; the curve ends there"
            for side, end, dips in zip((1, -1), known[[-1, 0]], open_edge, strict=True)
            if min(dips, abs(end)) < heels[-1]
        ]
        if abs(trim) > _STEEP_TRIM * hull.length:
            warnings.append("the trim is over a tenth of the length; lcg runs forward from x = 0")
        hydrostatics = hull.at_waterline(draught, trim)
        if marks.deck_edge is not None:
            freeboard = float(hull.heights_above(marks.deck_edge, draught, trim).min())
            angle = max(float(deck_edge.min()), 0.0)
            hydrostatics = attrs.evolve(
                hydrostatics,
                freeboard=Quantity(freeboard, metre),
                deck_edge_angle=Quantity(angle, radian) if angle <= heels[-1] else None,
            )
        swept = {(float(loading.displacement[0]), *gravity_of(loading)[0].tolist()): rows}
        return HullFlotation(
            marks, heels, slosh, hydrostatics, tuple(dict.fromkeys(warnings)), swept=swept
        )

    def settle(self, loading: Loading, heels: Floats) -> tuple[Floats, Slosh | None]:
        """The liquids run to the low end, which trims the ship further: repeat until it stops."""
        rows = self._float(loading, heels)
        if self.liquids is None:
            return rows, None
        # A shallow liquid has a great effect on the first small trim, and little on the rest.
        steepest = 0.8 * float(loading.displacement[0]) * np.nan_to_num(rows[:, kernel.GML])
        for _ in range(_MOST_SETTLINGS):
            pitches = np.nan_to_num(rows[:, kernel.PITCH])
            moved = self.liquids.transfer(heels, pitches)
            rate = np.minimum(moved.ahead_per_pitch, steepest)
            shifts = np.column_stack([moved.ahead - rate * pitches, rate, moved.ahead_per_heel])
            rows = self._float(loading, heels, shifts)
            turn = np.nan_to_num(rows[:, kernel.PITCH] - pitches)
            if np.abs(turn).max() < _SETTLED_PITCH:
                gain = moved.gain + moved.gain_per_pitch * turn
                pitch_rates = np.nan_to_num(rows[:, kernel.PITCH_RATE])
                slope = moved.gain_per_heel + moved.gain_per_pitch * pitch_rates
                return rows, Slosh(self.liquids, shifts, gain, slope)
        heel = math.degrees(heels[np.abs(turn).argmax()])
        raise CannotFloat(f"the liquids in the tanks find no steady trim at {heel:.4g}° of heel")

    def _float(self, loading: Loading, heels: Floats, shifts: Floats | None = None) -> Floats:
        hull, displacement = self.hull, float(loading.displacement[0])
        (aft, _, keel), (fore, _, _) = hull.bounds
        hull.require_fit_to_heel()
        if math.isnan(loading.lcg[0]):
            raise InputError('"lcg" is missing')
        if displacement >= hull.greatest_displacement * (1 - 1e-9):
            raise Sinks(hull.cannot_float(displacement), place="displacement")
        if loading.kg[0] < keel:
            cause = f"G is below the hull, whose lowest point is at z = {keel:.4g} m"
            raise InputError(cause, place="kg")
        rows = hull.sweep(displacement, gravity_of(loading)[0], heels, shifts)
        if np.isnan(rows[np.abs(heels).argmin(), kernel.KN]):
            raise Plunges(
                f"the hull cannot float {displacement:.6g} t with lcg = {loading.lcg[0]:.6g} m and "
                f"kg = {loading.kg[0]:.6g} m: no trim balances it (the hull runs from x = "
                f"{aft:.4g} to {fore:.4g} m)"
            )
        return rows

    def _resolve_curve(self, loading: Loading) -> _Swept:
        """Float it at heels close enough together for cubics, as where a low deck goes under."""
        heels, starts, ends = BASE_HEELS, BASE_HEELS[:-1], BASE_HEELS[1:]
        swept, is_whole = None, True
        for _ in range(_MOST_HALVINGS):
            middles, width = (starts + ends) / 2, ends - starts
            thirds = np.array([starts, middles, ends])
            if swept is not None and is_whole:
                swept = self._with_more_heels(loading, swept, middles)
            else:
                grid = both_sides(np.union1d(thirds, 0.0))
                swept = _Swept(grid, *self.settle(loading, grid))
            is_whole &= swept.is_afloat
            grid, misses = swept.heels, np.zeros(len(middles))
            levers = _levers(loading, swept.rows, swept.slosh)
            for side in (1, -1):
                kn, slope = levers[np.searchsorted(grid, side * thirds)].transpose(2, 0, 1)
                rise, step = kn[2] - kn[0], side * width
                # An error that is odd about the middle shows in the slope alone.
                even = kn[0] + rise / 2 - step * (slope[2] - slope[0]) / 8 - kn[1]
                odd = (1.5 * rise - step * ((slope[0] + slope[2]) / 4 + slope[1])) / 8
                misses = np.fmax(misses, np.maximum(np.abs(even), np.abs(odd)))
            if not (coarse := misses > _CURVE_TOLERANCE).any():
                break
            heels = np.union1d(heels, middles[coarse])
            starts, ends = thirds[:2, coarse].ravel(), thirds[1:, coarse].ravel()
        heels = both_sides(heels)
        # Where it plunges, each side must be walked from upright to find the last heel afloat.
        return (
            swept.at(heels) if swept and is_whole else _Swept(heels, *self.settle(loading, heels))
        )

    def _with_more_heels(self, loading: Loading, swept: _Swept, more: Floats) -> _Swept:
        heels = both_sides(np.append(0.0, np.sort(more)))
        if self.liquids is None:
            displacement, gravity = float(loading.displacement[0]), gravity_of(loading)[0]
            known = swept.heels, swept.rows
            new = _Swept(heels, self.hull.sweep_between(displacement, gravity, heels, known), None)
        else:
            new = _Swept(heels, *self.settle(loading, heels))
        return swept.at(np.union1d(swept.heels, heels), new)


def _levers(loading: Loading, rows: Floats, slosh: Slosh | None) -> Floats:
    """Return KN and its slope by heel, with what the true shift of liquids adds."""
    levers = rows[:, [kernel.KN, kernel.KN_SLOPE]]
    return levers if slosh is None else levers + np.vstack(slosh.levers(loading)).T


def _plunges(heel: float, preposition: str = "at") -> str:
    return f"no trim balances the hull {preposition} {math.degrees(heel):.4g}° of heel: it plunges"


def _dips(heel: float) -> str:
    return f"the hull's open edge goes under at {abs(math.degrees(heel)):.1f}° of heel"
