"""Gerigk's staged survival, s1·s2·s3·s4, for the cases of an index.

His paper has no formula for the factors. These are SOLAS's, on GZ less the heeling arms.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.rules.damage.index.attained import AttainedIndex, CaseResult
from righting.rules.damage.index.calculation import Calculation
from righting.rules.damage.index.courses import courses
from righting.rules.damage.index.solas import Solas, SolasInputs
from righting.ship_models.damage.filling import while_filling
from righting.ship_models.damage.layout.subdivision import DRAUGHTS, IndexLoading
from righting.ship_models.damage.residual import HEELS, Flooding, ResidualCurves
from righting.ship_models.damage.stages import MATRIX, STAGES

# With 25%, 50% and 75% of the final water.
_TRANSIENT_STAGES = 3


@frozen
class Acting:
    """A row of the matrix that was used."""

    stages: tuple[int, ...]
    source: str | None
    """The table of the ship file that gives it. With none, it is zero."""
    moments: Mapping[IndexLoading, float]


@frozen
class Survival:
    """Of a case at one draught, in the extent that has the least product."""

    factors: tuple[float, float | None, float, float]
    """s2 is None where another stage leaves nothing for it to lower."""
    breached: tuple[str, ...]

    @property
    def s(self) -> float:
        return math.prod(each for each in self.factors if each is not None)


@frozen
class StagedCase:
    regular: CaseResult
    draughts: Mapping[str, Survival | None]
    """None if the case earns nothing, or cannot happen at this draught."""
    contribution: float


@frozen(kw_only=True)
class StagedIndex:
    regular: AttainedIndex
    attained: float
    partial: Mapping[str, float]
    loadings: Mapping[str, IndexLoading]
    """At each draught, that with the worst trim."""
    matrix: Mapping[str, Acting]
    cases: tuple[StagedCase, ...]


class _Course(NamedTuple):
    """The numbers of two floodings."""

    breached: int
    final: int


def staged_index(regular: AttainedIndex) -> StagedIndex:
    found = regular.calculation
    solas = Solas(found.regulation.ship, SolasInputs())
    stages = _Stages(found, solas, {name: _acting(solas, name) for name in MATRIX})
    loadings, weights = found.regulation.loadings, np.array(found.regulation.weights)
    survivals = stages.survivals(regular.cases)
    v = [[case.draughts[DRAUGHTS[each.kind]].v for each in loadings] for case in regular.cases]
    s = [[each.s if each else 0.0 for each in row] for row in survivals]
    earned = np.array([case.damage.p for case in regular.cases])[:, None] * v * s
    shown = dict(zip(DRAUGHTS, found.worst_loadings(earned.sum(axis=0)), strict=False))
    contributions = earned[:, list(shown.values())] @ weights
    return StagedIndex(
        regular=regular,
        attained=float(contributions.sum()),
        partial={name: float(earned[:, n].sum()) for name, n in shown.items()},
        loadings={name: loadings[n] for name, n in shown.items()},
        matrix=stages.matrix,
        cases=tuple(
            StagedCase(case, {name: row[n] for name, n in shown.items()}, float(contribution))
            for case, row, contribution in zip(regular.cases, survivals, contributions, strict=True)
        ),
    )


def _acting(solas: Solas, name: str) -> Acting:
    stated, loadings = solas.ship.stage_moments.get(name, MATRIX[name]), solas.loadings
    if stated.moment is not None:
        return Acting(stated.stages, "stages", dict.fromkeys(loadings, stated.moment))
    if solas.subdivision.carries_passengers and name in solas.heeling_moments(loadings[0]):
        moments = {each: solas.heeling_moments(each)[name] for each in loadings}
        return Acting(stated.stages, "subdivision", moments)
    return Acting(stated.stages, None, dict.fromkeys(loadings, 0.0))


@frozen(eq=False, slots=False)
class _Stages:
    found: Calculation
    solas: Solas
    matrix: Mapping[str, Acting]

    def survivals(self, cases: Sequence[CaseResult]) -> list[list[Survival | None]]:
        """By case and loading."""
        floodings, curves = self.found.floodings, self.found.curves
        intact = [Flooding(each, ()) for each in self.found.regulation.loadings]
        unharmed = ResidualCurves.of(self.found.regulation.arrangement, intact, {})
        s1 = dict(zip(intact, self._factors(1, intact, unharmed), strict=True))
        s3, s4 = (self._factors(stage, floodings, curves) for stage in (3, 4))

        def survival(course: _Course, s2: Mapping[int, float]) -> Survival:
            breached, final = course
            loading, flooded, _ = floodings[breached]
            factors = s1[Flooding(loading, ())], s2.get(breached), s3[breached], s4[final]
            return Survival(factors, self.solas.tanks.names([n for n, _ in flooded]))

        by_case = self._courses(cases)
        distinct = {own for row in by_case for own in row if own}
        hopeful = (own for own in distinct if all(survival(each, {}).s > 0 for each in own))
        s2 = self._transient(sorted({each.breached for own in hopeful for each in own}))
        # Of equal products the fullest flooding is shown, which does not depend on their order.
        worst = {
            own: min(
                (survival(each, s2) for each in own),
                key=lambda each: (each.s, -len(each.breached), each.breached),
            )
            for own in distinct
        }
        return [[worst.get(own) for own in row] for row in by_case]

    def _courses(self, cases: Sequence[CaseResult]) -> list[list[frozenset[_Course]]]:
        """By case and loading, those of every extent."""
        numbers = {
            (loading, frozenset(n for n, _ in flooded)): number
            for number, (loading, flooded, already) in enumerate(self.found.floodings)
            if not already
        }
        courses_of = cache(lambda opened: courses(self.found.regulation.tanks, opened))

        def at(case: CaseResult, loading: IndexLoading) -> frozenset[_Course]:
            happens = case.draughts[DRAUGHTS[loading.kind]].v > 0
            return frozenset(
                _Course(numbers[loading, steps[0]], numbers[loading, steps[-1]])
                for opened in (case.damage.extents if happens else ())
                for steps in courses_of(opened)
            )

        return [[at(case, each) for each in self.found.regulation.loadings] for case in cases]

    def _transient(self, numbers: list[int]) -> dict[int, float]:
        """s2, by the number of the flooding that it leads to."""
        if not numbers:
            return {}
        arrangement, every = self.found.regulation.arrangement, self.found.floodings
        filled = while_filling(arrangement, every, self.found.curves, numbers, _TRANSIENT_STAGES)
        floodings = [every[n] for n in numbers]
        return dict(zip(numbers, self._factors(2, floodings, filled), strict=True))

    def _factors(
        self, stage: int, floodings: Sequence[Flooding], curves: ResidualCurves
    ) -> list[float]:
        """By flooding. Each arm falls off as cos θ, as in the paper's section 9."""
        upright = np.array([self._arms[each.loading][stage - 1] for each in floodings])
        shape = np.array([np.cos(HEELS), -np.sin(HEELS)])
        levers = curves.levers.copy()
        levers[:2] -= upright[curves.floodings, None] * shape[:, None]
        left = attrs.evolve(curves, levers=levers).residual(0.0)
        # The moments are off the curve already, so the regulation's own lever is zero.
        ro_ro, _ = self.solas.terms(floodings)[:, curves.floodings]
        final, intermediate = self.solas.s(left, np.array([ro_ro, np.zeros_like(ro_ro)]))
        return curves.least(final if stage == STAGES[-1] else intermediate).tolist()

    @cached_property
    def _arms(self) -> dict[IndexLoading, Floats]:
        """Upright, by stage."""
        rows = self.matrix.values()
        acts = np.array([np.isin(STAGES, row.stages) for row in rows])
        return {
            each: [row.moments[each] for row in rows]
            @ acts
            / each.weight(self.solas.spaces.hull)[0]
            for each in self.solas.loadings
        }
