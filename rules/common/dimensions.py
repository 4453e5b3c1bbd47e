"""Judging a rule on the safe side of a length, breadth or depth that is in doubt."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from righting.engine.assumptions import Note
from righting.engine.comparison import Comparison, Proviso
from righting.engine.rules import Figures, MissingInput, NotApplicable, Outcome, Rule, RuleSet
from righting.engine.units import Quantity, Unit, plain
from righting.ship_models.afloat import Afloat

_WATERLINE_IN_DOUBT = (
    'a longer or shorter waterline would fail; add "waterline_length" to [particulars]'
)


def _where_least(margins: Sequence[Any], values: Sequence[Any]) -> Any:
    """Return, for each member of a batch, the value that goes with the least margin."""
    arrays = np.array(np.broadcast_arrays(*margins, *values))
    place = arrays[: len(margins)].argmin(axis=0, keepdims=True)
    return np.take_along_axis(arrays[len(margins) :], place, axis=0)[0]


def _in_unit(found: Comparison, unit: Unit) -> Comparison:
    if found.unit == unit:
        return found
    capacity, demand = (
        plain(Quantity(e, found.unit), unit) for e in (found.capacity, found.demand)
    )
    return attrs.evolve(found, capacity=capacity, demand=demand, unit=unit)


def _matched(by_size: Sequence[Sequence[Proviso]]) -> list[Sequence[Proviso]]:
    """Return each proviso at every size; or each alone, if the sizes do not have the same ones."""
    if len({tuple(each.comparison.unit for each in own) for own in by_size}) == 1:
        return list(zip(*by_size, strict=True))
    return [[each] for own in by_size for each in own]


def worst_of(comparisons: Sequence[Comparison]) -> Comparison:
    """Return the least margin of one rule's comparisons, and likewise of each of its provisos."""
    first = comparisons[0]
    if len(comparisons) == 1:
        return first
    comparisons = [_in_unit(each, first.unit) for each in comparisons]
    margins = [each.margin for each in comparisons]
    capacity, demand, factor, short_of_data = (
        _where_least(margins, [getattr(each, name) for each in comparisons])
        for name in ("capacity", "demand", "factor", "short_of_data")
    )
    is_one_factor = all(np.array_equal(each.factor, first.factor) for each in comparisons)
    provisos = tuple(
        attrs.evolve(same[0], comparison=worst_of([each.comparison for each in same]))
        for same in _matched([each.provisos for each in comparisons])
    )
    return attrs.evolve(
        first,
        capacity=capacity,
        demand=demand,
        factor=first.factor if is_one_factor else factor,
        short_of_data=short_of_data.astype(np.bool_),
        missing=min(comparisons, key=lambda each: np.min(each.margin)).missing,
        provisos=provisos,
    )


@frozen
class _FiguresOfTheWorst:
    """A rule's figures, at the dimensions that give its least margin."""

    rule: Rule
    figures: Figures

    def __call__(self, ship: Afloat, inputs: Any) -> Mapping[str, Quantity]:
        if len(found := ship.at_each_size(lambda each: self.figures(each, inputs))) == 1:
            return found[0]
        pairs = ship.at_each_size(lambda at: (self._margin(at, inputs), self.figures(at, inputs)))
        margins, found = [margin for margin, _ in pairs], [figures for _, figures in pairs]
        return {
            name: Quantity(_where_least(margins, [each[name].m for each in found]), first.units)
            for name, first in found[0].items()
        }

    def _margin(self, ship: Afloat, inputs: Any) -> Any:
        try:
            return self.rule.compare(ship, inputs).margin
        except NotApplicable:
            return np.inf


def _with_figures_of_the_worst(rule: Rule) -> Rule:
    own = rule.figures.figures if isinstance(rule.figures, _FiguresOfTheWorst) else rule.figures
    return rule if own is None else rule.but(figures=_FiguresOfTheWorst(rule, own))


@frozen
class DimensionedRules(RuleSet):
    """Intact rules that read the ship's length, breadth or depth.

    Where one of those is in doubt, each rule is judged at every value that it may have, and the
    worst counts. The set applies if it does so at any of them.
    """

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "rules", tuple(map(_with_figures_of_the_worst, self.rules)))

    def compare(self, subject: Afloat, inputs: Any) -> list[Outcome]:
        shared = self.provisos(subject)
        outcomes: list[Outcome] = []
        for member in self.rules:
            try:
                _where_it_applies(subject, lambda each: self.scope(each, inputs))
                comparison = _at_worst(member, subject, inputs)
            except (MissingInput, NotApplicable) as reason:
                outcomes.append(self.with_table(reason))
            else:
                outcomes.append(attrs.evolve(comparison, provisos=shared + comparison.provisos))
        return outcomes

    def notes(self, subject: Afloat, inputs: Any) -> list[Note]:
        found = subject.at_each_size(lambda each: RuleSet.notes(self, each, inputs))
        return list(dict.fromkeys(note for notes in found for note in notes))


def _where_it_applies(ship: Afloat, function: Callable[[Afloat], Any]) -> list[Any]:
    """Return its result at each size. It raises `NotApplicable` only if it does so at all."""

    def attempt(each: Afloat) -> Any:
        try:
            return function(each)
        except NotApplicable as reason:
            return reason

    found = ship.at_each_size(attempt)
    if not (results := [each for each in found if not isinstance(each, NotApplicable)]):
        raise found[0]
    return results


def _at_worst(rule: Rule, ship: Afloat, inputs: Any) -> Comparison:
    # A way to comply is open only if it is so at every size.
    judged = Afloat.at_each_size if rule.alternatives else _where_it_applies
    return worst_of(judged(ship, lambda each: rule.compare(each, inputs)))


def at_any_waterline(ship: Afloat, compare: Callable[[Afloat], Comparison]) -> Comparison:
    """Return a comparison that reads the waterline's length.

    Where another length stands in for that, its figures stand, and so does a failure. A pass must
    hold for any waterline that the ship may have.
    """
    comparison = compare(ship)
    if not (others := ship.with_other_waterlines):
        return comparison
    worst = worst_of([compare(each) for each in others])
    bare = attrs.evolve(worst, provisos=()).bound_where(True, _WATERLINE_IN_DOUBT)
    comparison = comparison.and_again(_WATERLINE_IN_DOUBT, bare)
    for proviso in worst.provisos:
        bound = proviso.comparison.bound_where(True, _WATERLINE_IN_DOUBT)
        comparison = comparison.provided(f"on another waterline, {proviso.reason}", bound)
    return comparison
