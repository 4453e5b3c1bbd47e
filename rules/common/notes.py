"""Showing once what is assumed of every condition."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

import attrs

from righting.engine.assumptions import Assumption, assumptions_in


class _Assuming(Protocol):
    @property
    def assumptions(self) -> tuple[Assumption, ...]: ...


Result = TypeVar("Result", bound=_Assuming)


def shared_and_own(
    of_ship: Iterable[Assumption], conditions: Sequence[Result]
) -> tuple[tuple[Assumption, ...], tuple[Result, ...]]:
    """Return the ship's assumptions and all that the conditions share; and them without those."""
    first = conditions[0].assumptions if conditions else ()
    common = (each for each in first if all(each in c.assumptions for c in conditions))
    shared = assumptions_in([*of_ship, *common])

    def without_shared(condition: Result) -> Result:
        own = tuple(each for each in condition.assumptions if each not in shared)
        return attrs.evolve(condition, assumptions=own)  # type: ignore[misc]

    return shared, tuple(map(without_shared, conditions))
