"""The problem that every reliability method solves."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from attrs import define, frozen

from righting.engine.arrays import Flags, Floats

Event = Sequence[int]
"""A series system: the modes of which any one failing is a failure."""

# Large enough to hide the cost of a call, small enough to stay in the processor's cache.
_CHUNK = 2048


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
    """The margins of several failure modes at points of standard normal space."""

    function: Callable[[Floats], Margins]
    dimension: int
    calls: int = 0

    def in_chunks(self, points: Floats) -> Iterator[Margins]:
        for start in range(0, len(points), _CHUNK):
            chunk = points[start : start + _CHUNK]
            self.calls += len(chunk)
            yield self.function(chunk)

    def values(self, points: Floats) -> Floats:
        """The margins alone, with −∞ for NaN."""
        values = np.concatenate([margins.values for margins in self.in_chunks(points)])
        return np.where(np.isnan(values), -np.inf, values)
