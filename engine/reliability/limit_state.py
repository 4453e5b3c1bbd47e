"""The problem that every reliability method solves."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
from attrs import define, frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.variables.joint import Joint

Event = Sequence[int]
"""A series system: the modes of which any one failing is a failure."""


@frozen(eq=False)
class Margins:
    """One row per point and one column per failure mode."""

    values: Floats
    short_of_data: Flags
    """Where a negative value may be due to missing data rather than to failure."""

    @property
    def failed(self) -> Flags:
        """NaN is never safe."""
        return ~(self.values >= 0)

    @property
    def surely_failed(self) -> Flags:
        return (self.values < 0) & ~self.short_of_data


@define
class LimitState:
    """The margins of several failure modes, at values of the variables or at points u."""

    function: Callable[[Mapping[str, Floats]], Margins]
    joint: Joint
    chunk: int = 2048
    """Points per call: enough to hide its cost, few enough to stay in the processor's cache."""
    linear_in: frozenset[str] = frozenset()
    """The variables in which every margin is known to be linear."""
    calls: int = 0
    undefined: int = 0
    """How many of the calls gave NaN."""

    @property
    def dimension(self) -> int:
        return len(self.joint.variables)

    def at(self, values: Mapping[str, Floats]) -> Margins:
        margins = self.function(values)
        self.calls += len(margins.values)
        if (undefined := np.isnan(margins.values)).any():
            self.undefined += int(undefined.any(axis=1).sum())
        return margins

    def in_chunks(self, points: Floats) -> Iterator[Margins]:
        for start in range(0, len(points), self.chunk):
            yield self.at(self.joint.values(points[start : start + self.chunk]))

    def values(self, points: Floats) -> Floats:
        """The margins alone, with −∞ for NaN."""
        values = np.concatenate([margins.values for margins in self.in_chunks(points)])
        return np.where(np.isnan(values), -np.inf, values)

    def failures(self, events: Sequence[Event], points: Floats) -> Flags:
        """Whether each event happens at each point."""
        return np.hstack([happens(events, margins.failed) for margins in self.in_chunks(points)])


def happens(events: Sequence[Event], modes: Flags) -> Flags:
    """By event and point, from each mode's failure by point and mode."""
    return np.array([modes.T[list(event)].any(axis=0) for event in events])
