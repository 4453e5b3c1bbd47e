"""Estimating probabilities from samples. One set of samples serves every event."""

import math
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.reliability.first_order import FirstOrder
from righting.engine.reliability.limit_state import Event, LimitState

_BROAD_SHARE = 0.15


def _outcomes(state: LimitState, events: Sequence[Event], points: Floats) -> tuple[Flags, Flags]:
    """Whether each event happens at each point, and whether it surely does."""
    failed: list[Flags] = []
    surely: list[Flags] = []
    for margins in state.in_chunks(points):
        for outcomes, modes in ((failed, margins.failed), (surely, margins.surely_failed)):
            outcomes.append(np.array([modes[:, list(event)].any(axis=1) for event in events]))
    return np.hstack(failed), np.hstack(surely)


def direct_simulation(
    state: LimitState, events: Sequence[Event], samples: int, generator: np.random.Generator
) -> Floats:
    """The share of plain random samples in which each event happens, in bounded memory."""
    failures = np.zeros(len(events))
    block = 1 << 16
    for start in range(0, samples, block):
        points = generator.standard_normal((min(block, samples - start), state.dimension))
        failures += _outcomes(state, events, points)[0].sum(axis=1)
    return failures / samples


@frozen(eq=False)
class Sampled:
    """An estimate of the probability of one outcome."""

    probability: float
    error: float
    """One standard deviation."""
    hits: float
    """How many equally weighted samples of the outcome it is worth."""
    ceiling: float
    """An upper bound that holds even if three of the heaviest samples were missed."""


@frozen(eq=False)
class Samples:
    """Weighted points, and what became of each event at each."""

    points: Floats
    weights: Floats
    failed: Flags
    surely_failed: Flags

    def estimate(self, outcome: Flags, first_order: FirstOrder | None = None) -> Sampled:
        """With FORM as a control variate, only where FORM is wrong adds to the variance."""
        terms = self.weights * outcome
        hits = _effective_count(terms)
        known = 0.0
        if first_order is not None and first_order.probability > 0:
            control = self.weights * first_order.control(self.points)
            centred = control - control.mean()
            if spread := centred @ centred:
                coefficient = min(max(terms @ centred / spread, 0.0), 1.0)
                terms = terms - coefficient * control
                known = coefficient * first_order.probability
        probability = max(known + float(terms.mean()), 0.0)
        # A disagreement too small to have been sampled is allowed for as one more hit.
        unseen = probability / max(hits, 1.0)
        error = math.sqrt(terms.var() / len(terms) + unseen**2)
        ceiling = probability + 3 * (error + float(self.weights.max()) / len(terms))
        return Sampled(probability, error, hits, ceiling)


def _effective_count(terms: Floats) -> float:
    squares = terms @ terms
    return float(terms.sum() ** 2 / squares) if squares > 0 else 0.0


def importance_samples(
    state: LimitState,
    events: Sequence[Event],
    centres: Floats,
    shares: Floats,
    size: int,
    generator: np.random.Generator,
) -> Samples:
    """Samples of a mixture: unit normals about the centres, and a broad one about the origin.

    The broad one bounds the weights, and finds failure regions that no search did.
    """
    dimension = state.dimension
    broad = max(1.1, min(3.0, 5.5 / math.sqrt(dimension)))
    counts = np.ceil((1 - _BROAD_SHARE) * size * shares / shares.sum()).astype(int)
    broad_count = math.ceil(_BROAD_SHARE * size) if len(centres) else size
    focused = int(counts.sum())
    points = generator.standard_normal((focused + broad_count, dimension))
    points[:focused] += np.repeat(centres, counts, axis=0)
    points[focused:] *= broad

    # The mixture's density over the standard normal one.
    squares = np.einsum("ij,ij->i", points, points)
    with np.errstate(over="ignore"):
        ratio = broad_count * np.exp(squares * (1 - broad**-2) / 2 - dimension * math.log(broad))
        for centre, count in zip(centres, counts, strict=True):
            ratio += count * np.exp(points @ centre - centre @ centre / 2)
    return Samples(points, len(points) / ratio, *_outcomes(state, events, points))
