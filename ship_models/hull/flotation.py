"""Floating the loadings near one condition of a hull, exactly or from a table."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.assumptions import Assumption
from righting.ship_models.form import Buoyancy, Hydrostatics, Lookup, Reach
from righting.ship_models.hull import kernel
from righting.ship_models.hull.body import axes
from righting.ship_models.hull.kn_table import kg_effect, tabulate
from righting.ship_models.hull.marks import Marks
from righting.ship_models.loading import Loading
from righting.ship_models.weights.liquids import Liquids

# A table may lose the heels beyond this, or the last few of a curve that ends in a plunge.
_NEEDED, _SPARE = math.radians(60), math.radians(10)
# A loading's row: KM, draught, trim / length, the marks' angles; and at each heel KN, its slope,
# and any margin line's height.
_KM, _DRAUGHT, _TRIM, _ANGLES, _KN = 0, 1, 2, 3, 11


def gravity_of(loading: Loading) -> Floats:
    return np.column_stack([loading.lcg, loading.tcg, loading.kg])


@frozen(eq=False)
class Slosh:
    """The liquids' moments at each heel of one condition, which serve for loadings near it."""

    liquids: Liquids
    shifts: Floats
    """As `Hull.sweep` takes them."""
    gain: Floats
    gain_slope: Floats

    def levers(self, loading: Loading) -> tuple[Floats, Floats]:
        levers = self.liquids.levers
        return levers(loading, self.gain), levers(loading, self.gain_slope)


@frozen(eq=False)
class HullFlotation:
    marks: Marks
    heels: Floats
    slosh: Slosh | None
    hydrostatics: Hydrostatics
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()
    swept: Mapping[tuple[float, ...], Floats] = field(factory=dict)
    """The condition's own sweep, by its displacement and centre of gravity."""

    def buoyancy(self, loading: Loading) -> Buoyancy:
        """Straight from the mesh, one sweep for each loading."""
        pairs = zip(loading.displacement.tolist(), gravity_of(loading), strict=True)
        rows = np.array([self._row(displacement, gravity) for displacement, gravity in pairs])
        # A loading that cannot be floated keeps finite figures, and fails on coverage.
        floats, reach = np.where(np.isnan(rows[:, _KM]), -1.0, 1.0), self._reach(np.isnan(rows))
        return self._as_buoyancy(loading, np.nan_to_num(rows), (floats, floats), reach)

    def surrogate(self, centre: Loading, ranges: Mapping[str, Reach]) -> Lookup:
        """A table over displacement and LCG, whose curves end where any of its loadings plunges."""
        displacement, (lcg, tcg, kg) = float(centre.displacement[0]), gravity_of(centre)[0].tolist()

        @cache
        def row(displacement: float, lcg: float, kg: float = kg) -> Floats:
            return self._row(displacement, np.array([lcg, tcg, kg]))

        first, last = map(float, self._reach(np.isnan(row(displacement, lcg))))
        low, high = max(first + _SPARE, -_NEEDED), min(last - _SPARE, _NEEDED)
        table = tabulate(
            row,
            (displacement, lcg),
            (ranges.get("displacement"), ranges.get("lcg")),
            self.marks.hull.greatest_displacement,
            np.append([True] * _KN, (low <= self.heels) & (self.heels <= high)),
        )
        reach = self._reach(table.unknown)
        by_kg = kg_effect(
            lambda other: row(displacement, lcg, other) - row(displacement, lcg),
            kg,
            ranges.get("kg"),
            _KN + len(self.heels),
        )

        def look_up(loading: Loading) -> Buoyancy:
            rows, by_displacement, by_lcg = table.at(loading.displacement, loading.lcg)
            if by_kg is not None:
                rows += by_kg(loading.kg)
            return self._as_buoyancy(loading, rows, (by_displacement, by_lcg), reach)

        return look_up

    def lowest_opening(self, loading: Loading, heel: float) -> int:
        """The number of the one that is least above the water at a heel."""
        heels, near = np.array([heel]), np.abs(self.heels - heel).argmin()
        shifts = self.slosh.shifts[[near]] if self.slosh else None
        rows = self.marks.hull.sweep(loading.displacement[0], gravity_of(loading)[0], heels, shifts)
        return int((self.marks.openings @ axes(heels, rows[:, kernel.PITCH])[0, 2]).argmin())

    def _row(self, displacement: float, gravity: Floats) -> Floats:
        hull, shifts = self.marks.hull, self.slosh.shifts if self.slosh else None
        if (rows := self.swept.get((displacement, *gravity.tolist()))) is None:
            rows = hull.sweep(displacement, gravity, self.heels, shifts)
        upright, line = rows[len(rows) // 2], self.marks.margin_line
        draught, trim = hull.draught_and_trim(upright)
        return np.concatenate(
            [
                [upright[kernel.METACENTRE_Z], draught, trim / hull.length],
                self.marks.angles(self.heels, rows).ravel(),
                rows[:, kernel.KN],
                rows[:, kernel.KN_SLOPE],
                [] if line is None else self.marks.least_heights(line, self.heels, rows),
            ]
        )

    def _reach(self, unknown: Flags) -> tuple[Floats, Floats]:
        known = ~unknown[..., _KN : _KN + len(self.heels)]
        heels = np.where(known, self.heels, 0.0)
        return heels.min(axis=-1), heels.max(axis=-1)

    def _as_buoyancy(
        self,
        loading: Loading,
        rows: Floats,
        inside: tuple[Floats, Floats],
        reach: tuple[Floats, Floats],
    ) -> Buoyancy:
        kn, slopes, heights = np.split(rows[:, _KN:], len(self.heels) * np.arange(1, 3), axis=1)
        if self.slosh is not None:
            gain, gain_slope = self.slosh.levers(loading)
            kn, slopes = kn + gain, slopes + gain_slope
        floods, deck_edge, open_edge, weathertight = rows[:, _ANGLES:_KN].T.reshape(4, 2, -1)
        coverage = {
            "the displacement is near the most that the hull floats": inside[0],
            "the LCG is near the furthest that the hull floats": inside[1],
        }
        if self.marks.hull.open_edge is not None:
            coverage["the hull's open edge is under water"] = open_edge.min(axis=0)
            starboard, port = np.maximum(open_edge, 0.0)
            reach = np.maximum(reach[0], -port), np.minimum(reach[1], starboard)
        return Buoyancy(
            self.heels,
            kn,
            slopes,
            rows[:, _KM],
            reach,
            draught=rows[:, _DRAUGHT],
            trim=rows[:, _TRIM] * self.marks.hull.length,
            flooding_angle=None if self.marks.openings is None else floods.ravel(),
            deck_edge_angle=None if self.marks.deck_edge is None else deck_edge.ravel(),
            weathertight_angle=None if self.marks.weathertight is None else weathertight.ravel(),
            margin_line=heights if heights.size else None,
            coverage=coverage,
        )
