"""A rule's partial factors and its factor of safety."""

from collections.abc import Sequence

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.comparison import Comparison
from righting.engine.lifting.audit import Exact
from righting.engine.lifting.modes import Compare
from righting.engine.reliability.search import Lowest
from righting.engine.variables.joint import Joint
from righting.engine.verdict import judge

Factors = tuple[float | None, float | None]


def _ratio(value: float, reference: float) -> float | None:
    """None unless the reference is positive by more than rounding."""
    return value / reference if reference > 1e-12 * abs(value) and np.isfinite(value) else None


def partial_factors(
    compare: Compare,
    joint: Joint,
    nominal: Sequence[Comparison],
    lowest: Sequence[Sequence[Lowest]],
    exact: Exact | None = None,
) -> list[Factors]:
    """φ and γ of each rule: its design values where g is least, over its nominal ones.

    `lowest` is by rule and variant. With `exact`, the design values are taken from that.
    """
    count, variants = len(nominal), len(lowest[0])
    worse = [int(np.argmin([at.margin for at in by_variant])) for by_variant in lowest]
    points = np.array([lowest[rule][worse[rule]].point for rule in range(count)])
    values = joint.values(points)
    designs = compare(values, count)

    def pick(values: Floats, samples: int, row: int) -> float:
        return float(np.broadcast_to(values, variants * samples)[row])

    factors: list[Factors] = []
    for rule, (usual, design) in enumerate(zip(nominal, designs, strict=True)):
        shown, size, row = judge(usual, variants).variant or 0, count, worse[rule] * count + rule
        at, converged = design, all(each.converged for each in lowest[rule])
        if exact is not None and converged:
            found = exact({name: float(each[rule]) for name, each in values.items()})[rule]
            if converged := isinstance(found, Comparison):
                at, size, row = found, 1, worse[rule]
        phi = _ratio(pick(at.capacity, size, row), pick(usual.capacity, 1, shown))
        gamma = _ratio(pick(at.factor * at.demand, size, row), pick(usual.demand, 1, shown))
        factors.append((phi, gamma) if converged else (None, None))
    return factors


def factors_of_safety(compare: Compare, joint: Joint, variants: int) -> list[float | None]:
    """Capacity over factor × demand at the means, on the worse variant."""
    means = {name: np.array([each.moments[0]]) for name, each in joint.variables.items()}
    found = []
    for comparison in compare(means, 1):
        row = judge(comparison, variants).variant or 0
        sides = comparison.capacity, comparison.factor * comparison.demand
        found.append(_ratio(*(float(np.broadcast_to(side, variants)[row]) for side in sides)))
    return found
