"""Importance sampling from a mixture of normal distributions. One set serves every event."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import define, field, frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.reliability.limit_state import Event, happens
from righting.engine.reliability.task import Task

_BROAD_SHARE = 0.15
# Above this many dimensions, a single sample is too noisy to be a centre.
_FEW_DIMENSIONS = 10


@frozen(eq=False)
class Samples:
    """Weighted points, and what became of each event at each."""

    points: Floats
    weights: Floats
    failed: Flags
    surely_failed: Flags


class Centre(NamedTuple):
    """One normal distribution of the mixture."""

    point: Floats
    spread: float = 1.0


def draw(
    task: Task, events: Sequence[Event], centres: Sequence[Centre], shares: Floats, size: int
) -> Samples:
    """Samples about the centres, and from a broad distribution about the origin.

    The broad one bounds the weights, and finds failure regions that no search did.
    """
    dimension = task.state.dimension
    broad = max(1 + 0.5 / math.sqrt(dimension), min(3.0, 5.5 / math.sqrt(dimension)))
    counts = np.ceil((1 - _BROAD_SHARE) * size * shares / shares.sum()).astype(int).tolist()
    counts.append(math.ceil(_BROAD_SHARE * size) if centres else size)
    mixture = list(zip([*centres, Centre(np.zeros(dimension), broad)], counts, strict=True))
    points, row = task.normals(sum(counts)), 0
    for (point, spread), count in mixture:
        points[row : row + count] *= spread
        points[row : row + count] += point
        row += count

    # The mixture's density over the standard normal one.
    squares, ratio = np.einsum("ij,ij->i", points, points), np.zeros(len(points))
    with np.errstate(over="ignore"):
        for (point, spread), count in mixture:
            exponent = (points @ point - point @ point / 2) / spread**2
            if spread != 1:
                exponent += squares * (1 - spread**-2) / 2 - dimension * math.log(spread)
            ratio += count * np.exp(exponent)
    outcomes = [
        (happens(events, margins.failed), happens(events, margins.surely_failed))
        for margins in task.state.in_chunks(points)
    ]
    failed, surely = (np.hstack(each) for each in zip(*outcomes, strict=True))
    return Samples(points, len(points) / ratio, failed, surely)


@frozen
class Sampled:
    """An estimate of the probability of one outcome."""

    probability: float
    error: float
    """One standard deviation."""
    hits: float
    """How many equally weighted samples of the outcome it is worth."""
    ceiling: float
    """An upper bound that holds even if three of the heaviest samples were missed."""


@define
class WeightedTally:
    """Running sums of weighted outcomes, and of a control variate."""

    count: int = 0
    heaviest: float = 0.0
    sums: Floats = field(factory=lambda: np.zeros(2))
    products: Floats = field(factory=lambda: np.zeros((2, 2)))

    def add(self, weights: Floats, outcome: Flags, control: Floats | float = 0.0) -> None:
        terms = np.array([weights * outcome, weights * control])
        self.count += len(weights)
        self.heaviest = max(self.heaviest, float(weights.max()))
        self.sums += terms.sum(axis=1)
        self.products += terms @ terms.T

    def estimate(self, control_mean: float = 0.0) -> Sampled:
        """With FORM as the control variate, only where FORM is wrong adds to the variance."""
        means = self.sums / self.count
        (variance, shared), (_, spread) = self.products / self.count - np.outer(means, means)
        slope = min(max(shared / spread, 0.0), 1.0) if spread > 0 and control_mean > 0 else 0.0
        probability = max(float(means[0] - slope * (means[1] - control_mean)), 0.0)
        # Where FORM is wrong the samples are often sparse, so only so much gain is believed.
        variance = max(variance - 2 * slope * shared + slope**2 * spread, variance / 25, 0.0)
        hits = float(self.sums[0] ** 2 / self.products[0, 0]) if self.products[0, 0] > 0 else 0.0
        # A disagreement too small to have been sampled is allowed for as one more hit.
        error = math.sqrt(variance / self.count + (probability / max(hits, 1.0)) ** 2)
        return Sampled(
            probability, error, hits, probability + 3 * (error + self.heaviest / self.count)
        )


def centres_among(points: Floats, weights: Floats, count: int = 8) -> list[Centre]:
    """Where to sample next, given weighted samples of the outcome."""
    if not weights.sum() > 0:
        return []
    total = np.cumsum(weights)

    def drawn(number: int) -> Floats:
        return points[np.searchsorted(total, (np.arange(number) + 0.5) / number * total[-1])]

    if points.shape[1] <= _FEW_DIMENSIONS:
        # The heaviest mark the regions that are thinly sampled.
        chosen = np.vstack([points[np.argsort(weights)[-count:]], drawn(count)])
        return [Centre(point) for point in np.unique(chosen, axis=0)]
    # A mean of n samples is out by about √(dimension/n), which must stay under one.
    worth = weights.sum() ** 2 / (weights @ weights)
    centres = drawn(int(np.clip(worth / (4 * points.shape[1]), 1, count)))
    for _ in range(5):
        nearest = (points @ centres.T - (centres**2).sum(axis=1) / 2).argmax(axis=1)
        members = np.array([weights * (nearest == k) for k in np.unique(nearest)])
        members = members[members.sum(axis=1) > 0]
        centres = members @ points / members.sum(axis=1, keepdims=True)
    # Components that are no larger than their own noise are dropped.
    noise = np.sqrt((members**2).sum(axis=1, keepdims=True)) / members.sum(axis=1, keepdims=True)
    centres *= np.maximum(1 - (2 * noise) ** 2 / np.maximum(centres**2, 1e-300), 0.0)
    # In many dimensions, the distance from the centre can matter more than any direction.
    variances = [
        np.average(((points - centre) ** 2).mean(axis=1), weights=member)
        for centre, member in zip(centres, members, strict=True)
    ]
    return [Centre(c, math.sqrt(max(v, 0.6))) for c, v in zip(centres, variances, strict=True)]
