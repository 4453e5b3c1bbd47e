"""A hull as a form: with its openings and liquids, at any heel."""

import math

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
        heels, swept_rows = self._resolve_curve(loading)
        rows, slosh = self.settle(loading, heels) if swept_rows is None else (swept_rows, None)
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

    def _resolve_curve(self, loading: Loading) -> tuple[Floats, Floats | None]:
        """Return heels close enough together for cubics, as where a low deck edge goes under.

        With no slack tanks and no plunge, the rows that were found on the way come with them.
        """
        known: tuple[Floats, Floats] | None = None
        heels, starts, ends = BASE_HEELS, BASE_HEELS[:-1], BASE_HEELS[1:]
        for _ in range(_MOST_HALVINGS):
            middles, width = (starts + ends) / 2, ends - starts
            thirds = np.array([starts, middles, ends])
            if known is None:
                grid = both_sides(np.union1d(thirds, 0.0))
                rows, slosh = self.settle(loading, grid)
            else:
                grid, rows = self._with_more_heels(loading, known, np.append(-middles, middles))
            is_plain = slosh is None and not np.isnan(rows[:, kernel.KN]).any()
            known = (grid, rows) if is_plain and (known or heels is BASE_HEELS) else None
            levers, misses = _levers(loading, rows, slosh), np.zeros(len(middles))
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
        return heels, None if known is None else known[1][np.searchsorted(known[0], heels)]

    def _with_more_heels(
        self, loading: Loading, known: tuple[Floats, Floats], heels: Floats
    ) -> tuple[Floats, Floats]:
        displacement, gravity = float(loading.displacement[0]), gravity_of(loading)[0]
        rows = self.hull.sweep_between(displacement, gravity, heels, known)
        order = (every := np.append(known[0], heels)).argsort()
        return every[order], np.vstack([known[1], rows])[order]


def _levers(loading: Loading, rows: Floats, slosh: Slosh | None) -> Floats:
    """Return KN and its slope by heel, with what the true shift of liquids adds."""
    levers = rows[:, [kernel.KN, kernel.KN_SLOPE]]
    return levers if slosh is None else levers + np.vstack(slosh.levers(loading)).T


def _plunges(heel: float, preposition: str = "at") -> str:
    return f"no trim balances the hull {preposition} {math.degrees(heel):.4g}° of heel: it plunges"


def _dips(heel: float) -> str:
    return f"the hull's open edge goes under at {abs(math.degrees(heel)):.1f}° of heel"
