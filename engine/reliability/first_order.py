"""FORM's estimate for a series system, from its modes' half-spaces."""

import math
from collections.abc import Sequence

import numpy as np
from attrs import frozen
from scipy import special

from righting.engine.arrays import Floats
from righting.engine.reliability.search import DesignPoint

# A mode with less than this share of the leading mode's probability is left out.
_NEGLIGIBLE = 1e-4


def both_below(first: float, second: float, correlation: float) -> float:
    """P(X < first and Y < second) for correlated standard normals, by Owen's T function."""
    each = float(special.ndtr(first)), float(special.ndtr(second))
    if correlation > 1 - 1e-14:
        return min(each)
    if correlation < -1 + 1e-14:
        return max(0.0, min(each) - float(special.ndtr(-max(first, second))))
    # The formula divides by both limits, and is continuous across zero.
    h, k = first or 1e-15, second or 1e-15
    root = math.sqrt(1 - correlation**2)
    joint = (
        sum(each) / 2
        - special.owens_t(h, (k - correlation * h) / (h * root))
        - special.owens_t(k, (h - correlation * k) / (k * root))
        - (0.5 if h * k < 0 else 0.0)
    )
    return float(np.clip(joint, 0.0, min(each)))


@frozen(eq=False)
class FirstOrder:
    """The probability of the rarer outcome, and a function of u with exactly that mean.

    For failure it is Ditlevsen's upper bound: each half-space, less its greatest overlap with an
    earlier one. For survival it is the chance of lying outside the two worst half-spaces.
    Having an exact mean, the function serves sampling as a control variate.
    """

    points: tuple[DesignPoint, ...]
    """Worst first."""
    parents: tuple[int, ...]
    """For each point after the first, the earlier one that it overlaps most."""
    of_failure: bool
    probability: float

    def control(self, u: Floats) -> Floats:
        inside = np.array([u @ point.alpha > point.beta for point in self.points])
        if not self.of_failure:
            return np.where(inside.any(axis=0), 0.0, 1.0)
        return inside[0] + (inside[1:] & ~inside[list(self.parents)]).sum(axis=0, dtype=np.float64)


def _correlation(first: DesignPoint, second: DesignPoint) -> float:
    return float(first.alpha @ second.alpha)


def first_order(points: Sequence[DesignPoint], of_failure: bool) -> FirstOrder:
    ordered = sorted(points, key=lambda point: point.beta)
    worst = ordered[0]
    if not of_failure:
        survival = float(special.ndtr(worst.beta))
        pairs = [(both_below(worst.beta, p.beta, _correlation(worst, p)), p) for p in ordered[1:]]
        joint, other = min(pairs, key=lambda pair: pair[0], default=(survival, worst))
        if joint < (1 - _NEGLIGIBLE) * survival:
            return FirstOrder((worst, other), (0,), False, joint)
        return FirstOrder((worst,), (), False, survival)

    leading = probability = float(special.ndtr(-worst.beta))
    kept, parents = [worst], []
    for point in ordered[1:]:
        own = float(special.ndtr(-point.beta))
        if own < _NEGLIGIBLE * leading:
            break
        overlaps = [both_below(-point.beta, -p.beta, _correlation(point, p)) for p in kept]
        if own - max(overlaps) > _NEGLIGIBLE * leading:
            kept.append(point)
            parents.append(int(np.argmax(overlaps)))
            probability += own - max(overlaps)
    return FirstOrder(tuple(kept), tuple(parents), True, probability)


def ditlevsen_bounds(points: Sequence[DesignPoint]) -> tuple[float, float]:
    """Bounds on the probability of a union of half-spaces, from their overlaps in pairs."""
    ordered = sorted(points, key=lambda point: point.beta)
    lower = upper = 0.0
    for number, point in enumerate(ordered):
        own = float(special.ndtr(-point.beta))
        overlaps = [
            both_below(-point.beta, -p.beta, _correlation(point, p)) for p in ordered[:number]
        ]
        lower += max(own - sum(overlaps), 0.0)
        upper += own - max(overlaps, default=0.0)
    return lower, min(upper, 1.0)
