"""The KGs at which a condition meets its rules. More than one range of them may."""

import itertools
import math
from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property, reduce

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.comparison import Comparison
from righting.engine.reliability.systems import System
from righting.engine.verdict import Status
from righting.rules.checking.assessment import known_part
from righting.rules.checking.case import Case
from righting.rules.common.margins import margins_of

_RUNGS = 128
_BETWEEN = 96
# Without the case's table each rung costs a floating, so there are fewer.
_EXACT_RUNGS = 32
# How far the deterministic check may move an end that was found on the table, in steps.
_FURTHEST_MOVE = 512


@frozen
class Span:
    """KGs that pass, in metres."""

    low: float | None
    """None if they go on down to the keel."""
    high: float
    governing: str | None
    """The id of the rule that fails above it."""
    damage: str | None

    def holds(self, kg: float, step: float) -> bool:
        return (self.low is None or self.low - step < kg) and kg < self.high + step


def common(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    """The KGs that pass in both."""
    found = []
    for pair in itertools.product(first, second):
        lower = min(pair, key=lambda span: span.high)
        low = max((span.low for span in pair if span.low is not None), default=None)
        if low is None or low <= lower.high:
            found.append(attrs.evolve(lower, low=low))
    return found


class Care(IntEnum):
    """How much of a ladder is floated afresh. The case's table is quicker, but may mislead."""

    NONE = 0
    ENDS = 1
    RUNGS = 2


@frozen(eq=False, slots=False)
class Ladder:
    """KG is counted in whole steps: millimetres, or less on a model."""

    case: Case
    _tabulated: dict[tuple[float, float], tuple[Floats, Flags]] = field(factory=dict, init=False)
    _floated: dict[float, tuple[Flags, Flags]] = field(factory=dict, init=False)

    @cached_property
    def step(self) -> float:
        low, high = self.case.kg_range
        return min(1e-3, 10.0 ** math.floor(math.log10((high - low) / 1000)))

    @cached_property
    def system(self) -> System | None:
        """None if a rule that must be met has no figures."""
        return known_part(self.case, self.case.places)

    def id_of(self, place: int) -> str:
        rule_set, rule, _ = self.case.rules[place]
        return rule_set.id_of(rule)

    def spans(self, system: System, care: Care) -> list[Span]:
        """Return the KGs that meet a system, rising. One narrower than a rung may be missed."""
        rungs, met = self._floated_rungs if care is Care.RUNGS else self._rungs
        damage = self.case.damage.name if self.case.damage else None
        passes = _passes(system, met)
        changes = np.flatnonzero(np.diff(passes))
        sought = [self._end(system, rungs[n], rungs[n + 1], passes[n], care) for n in changes]
        ends = [end for end in sought if end is not None]
        if len(ends) < len(sought):
            return self.spans(system, Care.RUNGS)
        if passes[-1]:
            ends.append((float(rungs[-1]) * self.step, None))
        kgs = [None] * int(passes[0]) + [kg for kg, _ in ends]
        rules = [None] * int(passes[0]) + [rule for _, rule in ends]
        return [
            Span(low, high, None if rule is None else self.id_of(rule), damage)
            for low, high, rule in zip(kgs[::2], kgs[1::2], rules[1::2], strict=True)
            if high is not None
        ]

    def passes_at(self, system: System, kg: float) -> bool:
        """Return the deterministic check's own verdict at a KG."""
        return self._passes_exactly(system, round(kg / self.step))

    def agrees_at_own_kg(self, system: System, spans: Sequence[Span]) -> bool:
        """Return whether the spans hold the condition's KG exactly if it meets the system."""
        case, (low, high) = self.case, self.case.kg_range
        passes = system.status(case.statuses) is Status.PASS
        is_held = any(each.holds(case.kg, self.step if passes else 0.0) for each in spans)
        return passes == is_held or not low <= case.kg <= high

    @cached_property
    def _rungs(self) -> tuple[Floats, Flags]:
        return (rungs := self._evenly(_RUNGS)), self._met(rungs)

    @cached_property
    def _floated_rungs(self) -> tuple[Floats, Flags]:
        rungs = self._evenly(_EXACT_RUNGS)
        return rungs, np.array([self._met_exactly(rung)[0] for rung in rungs])

    def _evenly(self, count: int) -> Floats:
        """Return so many rungs, and those on either side of the condition's own KG."""
        low, high = np.divide(self.case.kg_range, self.step)
        own = np.clip(self.case.kg / self.step, low, high)
        return np.unique([*np.linspace(low, high, count).round(), np.floor(own), np.ceil(own)])

    def _end(
        self, system: System, below: float, above: float, is_top: bool, care: Care
    ) -> tuple[float, int | None] | None:
        """The last step that passes, between two rungs of which one does; and what fails next.

        The deterministic check settles it. None if that has no such step near the table's.
        """
        while care is not Care.RUNGS and above - below > 1:
            steps, met = self._between(below, above)
            changed = _passes(system, met) != is_top
            below, above = steps[max(changed.argmax(), 1) - 1 :][:2]
        inside, outside = (below, above) if is_top else (above, below)
        if care is Care.NONE:
            return round(float(inside) * self.step, 9), None
        outwards, move = (1 if is_top else -1), 1
        while not (holds := self._passes_exactly(system, inside)) or self._passes_exactly(
            system, outside
        ):
            if move > _FURTHEST_MOVE:
                return None
            if holds:
                inside, outside = outside, outside + outwards * move
            else:
                inside, outside = inside - outwards * move, inside
            move *= 2
        while abs(outside - inside) > 1:
            if self._passes_exactly(system, middle := (inside + outside) // 2):
                inside = middle
            else:
                outside = middle
        (met, _), (next_met, own) = self._met_exactly(inside), self._met_exactly(outside)
        lost = [n for n in system.leaves if met[n] and not next_met[n]]
        # Where several go at once, as at GM = 0, the cause is one whose own figure fails.
        return round(float(inside) * self.step, 9), min(lost, key=lambda n: own[n], default=None)

    def _between(self, below: float, above: float) -> tuple[Floats, Flags]:
        """Return some steps between two others, and which rules pass at each."""
        if (below, above) not in self._tabulated:
            steps = np.unique(np.linspace(below, above, _BETWEEN).round())
            self._tabulated[below, above] = steps, self._met(steps)
        return self._tabulated[below, above]

    def _met(self, steps: Floats) -> Flags:
        """Return whether each rule passes at each KG, by the case's table."""
        case, lookup = self.case, self.case.surrogate or self.case.flotation.buoyancy
        outcomes = case.outcomes_at(lookup, {"kg": steps * self.step}, len(steps))
        return _holding(outcomes, len(steps))[0]

    def _met_exactly(self, step: float) -> tuple[Flags, Flags]:
        if step not in self._floated:
            outcomes = self.case.refloated({"kg": round(float(step) * self.step, 9)})
            (met,), (own,) = _holding(outcomes, 1)
            self._floated[step] = met, own
        return self._floated[step]

    def _passes_exactly(self, system: System, step: float) -> bool:
        return bool(_passes(system, self._met_exactly(step)[0][None])[0])


def confirmed_spans(ladders: Sequence[tuple[Ladder, System]]) -> list[list[Span]]:
    """Return each case's spans, such that the deterministic check bears out the common ones.

    A case that sets one of their ends is floated on both sides of it, and every other case at it.
    One whose table is found wrong there, or at the condition's own KG, is searched with more care.
    """
    cares = [Care.NONE] * len(ladders)
    spans = [ladder.spans(system, Care.NONE) for ladder, system in ladders]

    def ends_of(some: Sequence[Span]) -> list[float]:
        return [kg for each in some for kg in (each.low, each.high) if kg is not None]

    def is_wrong(number: int, ends: Sequence[float]) -> bool:
        ladder, system = ladders[number]
        agrees = cares[number] is Care.RUNGS or ladder.agrees_at_own_kg(system, spans[number])
        return not (agrees and all(ladder.passes_at(system, kg) for kg in ends))

    while True:
        ends, every = ends_of(reduce(common, spans)), range(len(ladders))
        setting = {next(n for n in every if kg in ends_of(spans[n])) for kg in ends}
        doubtful = [n for n in setting if cares[n] is Care.NONE]
        if not (doubtful := doubtful or [n for n in every if is_wrong(n, ends)]):
            return spans
        for number in doubtful:
            ladder, system = ladders[number]
            if cares[number] is Care.RUNGS:
                # It fails between two rungs, so none of its ends can be trusted.
                spans[number] = []
            else:
                cares[number] = Care(cares[number] + 1)
                spans[number] = ladder.spans(system, cares[number])


def _holding(outcomes: Sequence[object], size: int) -> tuple[Flags, Flags]:
    """Return, by KG and rule, whether it passes and whether its own comparison does."""
    met, own = np.zeros((2, size, len(outcomes)), dtype=np.bool_)
    for place, found in enumerate(outcomes):
        if isinstance(found, Comparison):
            holds = np.logical_and.reduce(margins_of(found, size) >= 0, axis=1)
            met[:, place], own[:, place] = holds.all(axis=0), holds[0]
    return met, own


def _passes(system: System, met: Flags) -> Flags:
    return system.margin(np.where(met, 1.0, -1.0)) > 0
