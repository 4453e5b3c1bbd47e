"""A ship's attained index, case by case and along its length. Metres and degrees."""

import itertools
from collections.abc import Iterator, Mapping

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, assumptions_in, warnings_in
from righting.engine.errors import InputError, located, unknown
from righting.engine.rules import MissingInput, NotApplicable
from righting.engine.verdict import Status, worst
from righting.rules.checking.results import RuleResult
from righting.rules.checking.whole_ship import ship_results
from righting.rules.damage.index.calculation import FINAL, STAGES, Calculation
from righting.rules.damage.index.cases import DamageCase
from righting.rules.damage.index.sets import INDEX_SETS, IndexRules
from righting.ship_models.damage.layout.subdivision import DRAUGHTS, IndexLoading
from righting.ship_models.damage.residual import Solved
from righting.ship_models.ship import Ship


@frozen
class Governing:
    """The extent and stage of a case that has the least s."""

    compartments: tuple[str, ...]
    is_final: bool
    heel: float | None
    """None if the ship is lost."""
    range: float
    gz_max: float


@frozen
class AtDraught:
    v: float
    s: float
    governing: Governing | None
    """None if the case earns nothing, or cannot happen at this draught."""


@frozen
class CaseResult:
    damage: DamageCase
    compartments: tuple[str, ...]
    draughts: Mapping[str, AtDraught]
    probability: float
    """p × v, with the draughts weighted as in A."""
    contribution: float

    @property
    def s(self) -> float:
        return self.contribution / self.probability

    @property
    def loss(self) -> float:
        return self.probability - self.contribution


@frozen
class ZoneResult:
    aft: float
    fore: float
    local: float | None
    """Σ p s / Σ p, over the cases that open it."""
    losses: tuple[float, ...]
    """What those of one, two, and more zones lose of the index, shared by the zones' lengths."""

    @property
    def loss(self) -> float:
        return sum(self.losses)


@frozen(kw_only=True)
class AttainedIndex:
    name: str
    rule_set: str
    attained: float
    required: float
    partial: Mapping[str, float]
    loadings: Mapping[str, IndexLoading]
    """At each draught, that with the worst trim."""
    rules: tuple[RuleResult, ...]
    cases: tuple[CaseResult, ...]
    zones: tuple[ZoneResult, ...]
    local: Mapping[str, float | None]
    """Gerigk's local index of each compartment; None if no damage reaches it."""
    unassigned: float
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()
    calculation: Calculation = field(eq=False, repr=False)

    @property
    def status(self) -> Status:
        return worst(each.status for each in self.rules)


def attained_index(
    ship: Ship, set_id: str | None = None, solved: Solved | None = None
) -> AttainedIndex:
    """By a rule set, or else by the first that the ship names. It adds its curves to `solved`."""
    rule_set = _index_set(ship, set_id)
    inputs = ship.rule_inputs.get(rule_set.inputs_of) or rule_set.inputs()
    try:
        with located(ship.file):
            found = Calculation.of(rule_set.regulation(ship, inputs), solved)
    except (MissingInput, NotApplicable) as reason:
        raise InputError(f"there is no index by {rule_set.id}: {reason}", ship.file) from None
    regulation, table = found.regulation, found.batch()
    loadings, cases = _cases(found)
    return AttainedIndex(
        name=ship.name,
        rule_set=rule_set.id,
        attained=float(table.attained[0]),
        required=regulation.required,
        partial=dict(zip(DRAUGHTS, table.partial[:, 0].tolist(), strict=False)),
        loadings=loadings,
        rules=tuple(ship_results(rule_set, rule_set.compare(table, inputs), {})),
        cases=cases,
        zones=tuple(_zones(found.zones.limits, cases)),
        local={
            space.name: _local([each for each in cases if number in each.damage.spaces])
            for number, space in enumerate(regulation.spaces.each)
        },
        unassigned=regulation.spaces.unassigned,
        warnings=(*ship.warnings, *warnings_in(found.notes)),
        assumptions=(*ship.assumptions, *assumptions_in(found.notes)),
        calculation=found,
    )


def _index_set(ship: Ship, set_id: str | None) -> IndexRules:
    known = {**INDEX_SETS, **ship.own_rule_sets}
    sets = {name: each for name, each in known.items() if isinstance(each, IndexRules)}
    if (name := set_id or next((each for each in ship.rules if each in sets), None)) is None:
        raise InputError(f'"rules" names no index; add one of {", ".join(sets)}', ship.file)
    if name not in sets:
        raise InputError(unknown("index", name, sets), place="rule_set")
    return sets[name]


def _cases(found: Calculation) -> tuple[dict[str, IndexLoading], tuple[CaseResult, ...]]:
    regulation, s = found.regulation, found.s_by_stage(0.0)
    # Sorted within each case and loading, the least comes first.
    owners = np.searchsorted(found.starts, np.arange(len(s)), side="right")
    least = np.lexsort((s, owners))[found.starts[:-2]].reshape(found.v.shape)
    shown = found.worst_loadings((found.probabilities * s[least]).sum(axis=0))
    least, chances = least[:, shown], found.probabilities[:, shown] * regulation.weights
    governing = _governing(found, set(found.stages[least].ravel().tolist()) - {-1})
    cases = (
        CaseResult(
            case,
            tuple(regulation.spaces.names(case.spaces)),
            {
                name: AtDraught(share, float(s[place]), governing.get(found.stages[place]))
                for name, share, place in zip(DRAUGHTS, v.tolist(), places, strict=False)
            },
            float(chance.sum()),
            float(chance @ s[places]),
        )
        for case, v, places, chance in zip(
            found.cases, found.v[:, shown], least, chances, strict=True
        )
    )
    loadings = {name: regulation.loadings[n] for name, n in zip(DRAUGHTS, shown, strict=False)}
    return loadings, tuple(each for each in cases if each.probability > 0)


def _governing(found: Calculation, stages: set[int]) -> dict[int, Governing]:
    judged, results = found.judged(0.0), {}
    for place in stages:
        number, stage = divmod(place, len(STAGES))
        first, end = np.searchsorted(judged[stage].owners, [number, number + 1])
        left, curve = judged[stage].left, first + judged[stage].s[first:end].argmin()
        flooded = [n for n, _ in found.floodings[number].permeabilities]
        results[place] = Governing(
            found.regulation.tanks.names(flooded),
            bool(stage == FINAL),
            float(left.heel[curve]) if left.range[curve] > 0 else None,
            float(left.range[curve]),
            float(left.gz_max[curve]),
        )
    return results


def _zones(limits: Floats, cases: tuple[CaseResult, ...]) -> Iterator[ZoneResult]:
    for zone, (aft, fore) in enumerate(itertools.pairwise(limits.tolist())):
        own = [each for each in cases if each.damage.zones[0] <= zone <= each.damage.zones[1]]
        losses = [0.0, 0.0, 0.0]
        for case in own:
            first, last = case.damage.zones
            share = (fore - aft) / float(limits[last + 1] - limits[first])
            losses[min(last - first, 2)] += share * case.loss
        yield ZoneResult(aft, fore, _local(own), tuple(losses))


def _local(cases: list[CaseResult]) -> float | None:
    if not cases:
        return None
    return sum(each.contribution for each in cases) / sum(each.probability for each in cases)
