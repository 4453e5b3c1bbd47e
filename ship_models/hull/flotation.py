"""Floating the loadings near one condition of a hull, exactly or from a table."""

import math
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.variables.variable import Variable
from righting.ship_models.form import Buoyancy, Hydrostatics, Lookup
from righting.ship_models.hull import kernel
from righting.ship_models.hull.kn_table import kg_effect, tabulate
from righting.ship_models.loading import Loading

# A table may lose the heels beyond this, or the last few of a curve that ends in a plunge.
_NEEDED, _SPARE = math.radians(60), math.radians(10)


def gravity_of(loading: Loading) -> Floats:
    return np.column_stack([loading.lcg, loading.tcg, loading.kg])


@frozen(eq=False)
class HullFlotation:
    sweep: Callable[[float, Floats, Floats], Floats]
    greatest_displacement: float
    heels: Floats
    hydrostatics: Hydrostatics
    warnings: tuple[str, ...]

    def buoyancy(self, loading: Loading) -> Buoyancy:
        """Straight from the mesh, one sweep for each loading."""
        pairs = zip(loading.displacement.tolist(), gravity_of(loading), strict=True)
        rows = np.array([self._row(displacement, gravity) for displacement, gravity in pairs])
        # A loading that cannot be floated keeps finite figures, and fails on coverage.
        floats = np.where(np.isnan(rows[:, 0]), -1.0, 1.0)
        return self._as_buoyancy(np.nan_to_num(rows), floats, floats, self._reach(np.isnan(rows)))

    def surrogate(self, centre: Loading, variables: Mapping[str, Variable]) -> Lookup:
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
            (variables.get("displacement"), variables.get("lcg")),
            self.greatest_displacement,
            np.append(True, (low <= self.heels) & (self.heels <= high)),
        )
        reach = self._reach(table.unknown)
        by_kg = kg_effect(
            lambda other: row(displacement, lcg, other) - row(displacement, lcg),
            kg,
            variables.get("kg"),
            len(self.heels) + 1,
        )

        def look_up(loading: Loading) -> Buoyancy:
            rows, by_displacement, by_lcg = table.at(loading.displacement, loading.lcg)
            if by_kg is not None:
                rows += by_kg(loading.kg)
            return self._as_buoyancy(rows, by_displacement, by_lcg, reach)

        return look_up

    def _row(self, displacement: float, gravity: Floats) -> Floats:
        """KM, then KN at each heel, then its slopes."""
        rows = self.sweep(displacement, gravity, self.heels)
        km = rows[len(rows) // 2, kernel.METACENTRE_Z]
        return np.concatenate([[km], rows[:, kernel.KN], rows[:, kernel.KN_SLOPE]])

    def _reach(self, unknown: Flags) -> tuple[Floats, Floats]:
        known = ~unknown[..., 1 : len(self.heels) + 1]
        heels = np.where(known, self.heels, 0.0)
        return heels.min(axis=-1), heels.max(axis=-1)

    def _as_buoyancy(
        self, rows: Floats, by_displacement: Floats, by_lcg: Floats, reach: tuple[Floats, Floats]
    ) -> Buoyancy:
        kn, slopes = np.split(rows[:, 1:], 2, axis=1)
        coverage = {
            "the displacement is near the most that the hull floats": by_displacement,
            "the LCG is near the furthest that the hull floats": by_lcg,
        }
        return Buoyancy(self.heels, kn, slopes, rows[:, 0], reach, coverage=coverage)
