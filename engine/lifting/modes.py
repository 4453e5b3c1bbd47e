"""Rules as a limit state: each comparison and proviso, on each variant, is one failure mode.

Taking their minimum instead would put kinks in the margin and hide all but one design point.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.comparison import Comparison
from righting.engine.reliability.limit_state import LimitState, Margins
from righting.engine.variables.joint import Joint

Compare = Callable[[Mapping[str, Floats], int], Sequence[Comparison]]
"""From n samples of each variable in base units, and n, to the rules' comparisons. Those have n
rows for the first variant, then n for the next. Which provisos they have may not depend on the
samples."""


def _parts(comparison: Comparison) -> list[Comparison]:
    return [comparison, *(proviso.comparison for proviso in comparison.provisos)]


def _with_unfactored(
    comparisons: Sequence[Comparison], factored: Sequence[int]
) -> list[Comparison]:
    return [*comparisons, *(comparisons[rule].with_factor(1.0) for rule in factored)]


@frozen(eq=False)
class Modes:
    """Which columns of the margins belong to which rule."""

    variants: int
    factored: list[int]
    """The rules that have a safety factor."""
    sources: list[tuple[int, int]]
    """For each distinct part, an event that has it and its place there."""
    reasons: list[str]
    """For each distinct part, the proviso's reason, or nothing for a rule's own comparison."""
    events: list[list[int]]
    """The modes of each rule, its own first; then those of each factored rule at factor 1."""

    @classmethod
    def of(cls, nominal: Sequence[Comparison], variants: int, unfactored: bool = True) -> "Modes":
        factored = [
            n for n, found in enumerate(nominal) if unfactored and np.any(found.factor != 1)
        ]
        numbers: dict[int, int] = {}
        sources: list[tuple[int, int]] = []
        reasons, events = [], []
        comparisons = _with_unfactored(nominal, factored)
        for event, comparison in enumerate(comparisons):
            modes: list[int] = []
            for place, part in enumerate(_parts(comparison)):
                # A rule set's provisos are the same objects in each of its rules.
                number = numbers.setdefault(id(part), len(numbers))
                if number == len(sources):
                    sources.append((event, place))
                    reasons.append(comparison.provisos[place - 1].reason if place else "")
                modes += range(number * variants, (number + 1) * variants)
            events.append(modes)
        return cls(variants, factored, sources, reasons, events)

    def own(self, rule: int) -> list[int]:
        """The modes of a rule's own comparison, by variant."""
        return self.events[rule][: self.variants]

    @property
    def count(self) -> int:
        return len(self.sources) * self.variants

    def reason(self, mode: int | None) -> str:
        return "" if mode is None or mode >= self.count else self.reasons[mode // self.variants]

    def margins(self, comparisons: Sequence[Comparison], size: int) -> Margins:
        """Return each mode's margin for a batch, from comparisons with the nominal provisos."""
        parts = [_parts(found) for found in _with_unfactored(comparisons, self.factored)]
        values = np.empty((len(self.sources), self.variants * size))
        short_of_data = np.empty(values.shape, dtype=np.bool_)
        for row, (event, place) in enumerate(self.sources):
            values[row] = parts[event][place].margin
            short_of_data[row] = parts[event][place].short_of_data
        return Margins(values.reshape(-1, size).T, short_of_data.reshape(-1, size).T)

    def limit_state(self, compare: Compare, joint: Joint) -> LimitState:
        def margins(samples: Mapping[str, Floats]) -> Margins:
            size = len(next(iter(samples.values())))
            return self.margins(compare(samples, size), size)

        return LimitState(margins, joint)
