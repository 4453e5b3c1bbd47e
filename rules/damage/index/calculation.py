"""One ship's index: its cases flooded once, and then summed at any KG."""

import itertools
from collections.abc import Iterable, Iterator
from functools import cache, cached_property

import numpy as np
from attrs import evolve, field, frozen

from righting.engine.arrays import Floats, Indices
from righting.engine.assumptions import Assumption, Note, assumptions_in, warned_of
from righting.engine.units import Quantity
from righting.engine.variables.variable import Variable
from righting.engine.work import in_parallel
from righting.rules.damage.cases import unassigned_notes
from righting.rules.damage.index.cases import DamageCase, cases_of, groups_of, refuse_over
from righting.rules.damage.index.courses import FEW_TANKS, courses
from righting.rules.damage.index.regulation import Regulation
from righting.ship_models.damage.filling import while_filling
from righting.ship_models.damage.layout.zones import Zones, zone_limits
from righting.ship_models.damage.residual import HEELS, Flooding, Residual, ResidualCurves, Solved

MOST_FLOODINGS = 100_000
STAGES = FINAL, BEFORE_CROSS_FLOODING, FILLING = range(3)
Stage = tuple[frozenset[int], frozenset[int], int]
"""Flooded spaces, those of them that the others fill from, and which stage of flooding it is."""
# The table against KG is audited on so many floodings, in none of which s may be out by this much.
_AUDITED, _S_TOLERANCE = 64, 0.002
# In metres: a residual lever that earns all of s, with room to spare.
_AMPLE_LEVER = 0.5


@frozen(eq=False)
class IndexTable:
    """What the rules are given: by KG at the deepest draught."""

    regulation: Regulation
    kgs: Floats
    partial: Floats
    """By draught and KG."""
    prescribed: Floats
    """By KG: the least s after the regulation's own damage to the bow, and then to the side."""

    @property
    def attained(self) -> Floats:
        return np.array(self.regulation.weights) @ self.partial

    def at(self, kgs: Floats) -> "IndexTable":
        partial, prescribed = (
            np.array([np.interp(kgs, self.kgs, row) for row in rows])
            for rows in (self.partial, self.prescribed)
        )
        return IndexTable(self.regulation, kgs, partial, prescribed)

    def figures(self, kg: Variable) -> dict[str, Quantity]:
        from scipy.special import ndtri

        found = self.at(kg.at(ndtri(np.linspace(0, 1, 20_001)[1::2]))).attained
        low, high = np.quantile(found, [0.05, 0.95])
        figures = {"mean": found.mean(), "std": found.std(), "5%": low, "95%": high}
        return {name: Quantity(float(value)) for name, value in figures.items()}


@frozen(eq=False)
class Judged:
    """Curves, each with what is left of its stability and its s in one stage of flooding."""

    owners: Indices
    """The number of each one's flooding, in rising order."""
    left: Residual
    s: Floats


@frozen(eq=False, slots=False)
class Calculation:
    regulation: Regulation
    zones: Zones
    cases: list[DamageCase]
    v: Floats
    """By case and loading."""
    floodings: list[Flooding]
    curves: ResidualCurves
    filled: ResidualCurves | None
    """Those of the stages of filling, if any are asked for."""
    stages: Indices
    """For each case and loading in turn, and last for the bow and the side, what its s is the
    least of: 3 × a flooding's number + its stage, or −1 for no credit."""
    starts: Indices
    """Where each one's `stages` start."""
    _known: dict[float, Floats] = field(factory=dict, init=False)
    _refloated: list["Calculation"] = field(factory=list, init=False)

    @classmethod
    def of(cls, regulation: Regulation, solved: Solved | None = None) -> "Calculation":
        # Whatever is missing is named before the long work.
        subdivision, spaces, _ = regulation.subdivision, regulation.spaces, regulation.required
        limits, loadings = zone_limits(spaces, subdivision), regulation.loadings
        groups = groups_of(regulation, limits)
        zones = Zones.of(spaces, subdivision, limits)
        cases = cases_of(regulation, zones, groups)
        v = np.array([[case.v(regulation, each.draught) for each in loadings] for case in cases])
        numbers = {(0, frozenset[int](), frozenset[int]()): 0}
        stages_of = cache(lambda opened: list(_stages(regulation, opened)))

        def places(extents: Iterable[frozenset[int]], *at: int) -> list[int]:
            found = {
                len(STAGES) * numbers.setdefault((loading, flooded, already), len(numbers)) + stage
                for opened in extents
                for flooded, already, stage in stages_of(opened)
                for loading in at
            }
            refuse_over(len(numbers), MOST_FLOODINGS, "floodings")
            return sorted(found) or [-1]

        lists = [
            places(case.extents if share > 0 else (), loading)
            for case, shares in zip(cases, v.tolist(), strict=True)
            for loading, share in enumerate(shares)
        ]
        for extents in (_bow_damage(regulation, limits), regulation.side_damages()):
            lists.append(places(extents, *regulation.prescribed_at))
        shares = [
            regulation.tanks.permeabilities([regulation.permeability(s, each) for s in spaces.each])
            for each in loadings
        ]
        floodings = [
            Flooding(
                loadings[loading],
                tuple((n, shares[loading][n]) for n in sorted(flooded)),
                tuple(sorted(already)),
            )
            for loading, flooded, already in numbers
        ]
        arrangement = regulation.arrangement
        curves = ResidualCurves.of(arrangement, floodings, {} if solved is None else solved)
        starts = np.cumsum([0, *map(len, lists[:-1])])
        stages = np.array(list(itertools.chain.from_iterable(lists)))
        filled = _filled(regulation, floodings, curves, stages)
        return cls(regulation, zones, cases, v, floodings, curves, filled, stages, starts)

    @property
    def kg(self) -> float:
        return self.regulation.subdivision.deepest.kg

    @property
    def notes(self) -> list[Note]:
        found: list[Note] = [*self.regulation.gaps(), *self.regulation.cautions()]
        spaces, tanks = self.regulation.spaces, self.regulation.tanks
        if unknown := sum(not case.extents for case in self.cases):
            text = f"{spaces.unassigned:.5g} m³ is in no compartment; cases with s = 0: {unknown}"
            found += warned_of("compartment", text)
        else:
            found += assumptions_in(unassigned_notes(spaces))
        opened = {case.spaces for case in self.cases}
        if any(len(tanks.among(spaces.with_connected(each))) > FEW_TANKS for each in opened):
            text = (
                f"of more than {FEW_TANKS} tanks in one damage, all, none and those of each side "
                "are flooded, and not every combination"
            )
            found.append(Assumption("compartment", text))
        return found

    @cached_property
    def probabilities(self) -> Floats:
        """p × v, by case and loading."""
        return np.array([case.p for case in self.cases])[:, None] * self.v

    def judged(self, rise: float) -> list[Judged]:
        """By stage, with every KG so much higher."""

        def both(curves: ResidualCurves) -> list[Judged]:
            left, owners = curves.residual(rise), curves.floodings
            factors = self.regulation.s(left, self._terms[:, owners])
            return [Judged(owners, left, s) for s in factors]

        return both(self.curves) + (both(self.filled)[1:] if self.filled else [])

    def s_by_stage(self, rise: float) -> Floats:
        """For each of `stages`."""
        by_flooding = np.ones((len(STAGES), len(self.floodings)))
        for least, each in zip(by_flooding, self.judged(rise), strict=False):
            np.minimum.at(least, each.owners, each.s)
        return np.append(by_flooding.T, 0.0)[self.stages]

    def worst_loadings(self, by_loading: Floats) -> list[int]:
        """For each draught, the loading whose trim gives the least index."""
        loadings = list(enumerate(self.regulation.loadings))
        return [
            min((n for n, each in loadings if each.kind == kind), key=lambda n: by_loading[n])
            for kind in range(len(self.regulation.weights))
        ]

    def batch(self, kgs: Floats | None = None) -> IndexTable:
        kgs = np.array([self.kg]) if kgs is None else kgs
        if new := list(set(kgs.tolist()) - self._known.keys()):
            self._known.update(zip(new, in_parallel(self._row, new, "Index by KG"), strict=True))
        rows = np.array([self._known[kg] for kg in kgs.tolist()]).T
        return IndexTable(self.regulation, kgs, rows[:-2], rows[-2:])

    def audit(self, kg: float) -> bool:
        """Hold the table to the ship floated at this KG. Return whether it had to be refined.

        A change of KG alters the trim after damage, which the table has to first order only.
        """
        nearest = self._nearest(kg)
        if abs(kg - nearest.kg) < 1e-3 or not nearest._strays(kg - nearest.kg):
            return False
        self._refloated.append(Calculation.of(self.regulation.raised(kg - self.kg)))
        self._known.clear()
        return True

    def _nearest(self, kg: float) -> "Calculation":
        return min([self, *self._refloated], key=lambda each: abs(each.kg - kg))

    def _strays(self, rise: float) -> bool:
        """Float again those floodings that count for something and whose trim feels KG most."""
        curves, (final, intermediate, *_) = self.curves, self.judged(rise)
        by_trim = np.abs(curves.levers[2] - np.sin(HEELS)) * (curves.last[:, None] >= HEELS)
        s = np.array([curves.least(final.s), curves.least(intermediate.s)])
        is_decided = (s[0] == 0) | (curves.least(final.left.gz_max) > _AMPLE_LEVER)
        order = np.lexsort((curves.least(-by_trim.max(axis=1)), is_decided))[:_AUDITED]
        raised = [
            each._replace(loading=evolve(each.loading, kg=each.loading.kg + rise))
            for each in (self.floodings[number] for number in order)
        ]
        exact = ResidualCurves.of(self.regulation.arrangement, raised, {})
        found = self.regulation.s(exact.residual(0.0), self._terms[:, order[exact.floodings]])
        misses = np.abs(np.array([exact.least(each) for each in found]) - s[:, order])
        # The water of a stage of filling depends on KG too, so those are always floated again.
        return self.filled is not None or bool(misses.max() > _S_TOLERANCE)

    def _row(self, kg: float) -> Floats:
        if (nearest := self._nearest(kg)) is not self:
            return nearest._row(kg)
        s = np.minimum.reduceat(self.s_by_stage(kg - self.kg), self.starts)
        indices = (self.probabilities * s[:-2].reshape(self.v.shape)).sum(axis=0)
        return np.append(indices[self.worst_loadings(indices)], s[-2:])

    @cached_property
    def _terms(self) -> Floats:
        return self.regulation.terms(self.floodings)


def _bow_damage(regulation: Regulation, limits: Floats) -> list[frozenset[int]]:
    if (bulkhead := regulation.bow_damage(limits)) is None:
        return []
    spaces = regulation.spaces
    foremost = np.array([space.extent[1, 0] for space in spaces.each])
    opened = np.flatnonzero(foremost > bulkhead + 1e-5 * spaces.hull.length).tolist()
    return [frozenset(opened)] if opened else []


def _stages(regulation: Regulation, opened: frozenset[int]) -> Iterator[Stage]:
    none = frozenset[int]()
    for steps in courses(regulation.tanks, opened):
        yield steps[-1], none, FINAL
        if steps[0] and regulation.filling_stages:
            yield steps[0], none, FILLING
        for before, after in itertools.pairwise(steps):
            yield before, none, BEFORE_CROSS_FLOODING
            if before and regulation.judges_stages:
                yield after, before, FILLING


def _filled(
    regulation: Regulation, floodings: list[Flooding], curves: ResidualCurves, places: Indices
) -> ResidualCurves | None:
    numbers, stages = np.divmod(np.unique(places[places >= 0]), len(STAGES))
    if not len(wanted := numbers[stages == FILLING]):
        return None
    arrangement, count = regulation.arrangement, regulation.filling_stages
    found = while_filling(arrangement, floodings, curves, wanted.tolist(), count)
    return evolve(found, floodings=wanted[found.floodings])
