"""Sampling that confirms FORM, or takes over from it."""

import math
from collections.abc import Container, Mapping, Sequence
from typing import Literal

import attrs
import numpy as np
from attrs import define, field, frozen
from scipy import special

from righting.engine.arrays import Flags, Floats
from righting.engine.reliability.first_order import FirstOrder, first_order
from righting.engine.reliability.limit_state import Event, LimitState
from righting.engine.reliability.sampling import Sampled, Samples, importance_samples
from righting.engine.reliability.search import DesignPoint, length
from righting.engine.reliability.survey import GREATEST_BETA, HORIZON, Survey

Bound = Literal["lower", "upper"]

_FIRST_SAMPLES_PER_EVENT = 512
_MOST_SAMPLES = 1 << 16
_WANTED_ERROR = 0.01
"""Of β. Within 2.5 errors of the target, sampling goes on to a fifth of this."""
_AGREEMENT = 0.01
_WORST_ERROR = 0.1
_FEWEST_HITS = 20


@frozen(eq=False)
class Estimate:
    """A reliability index with its pedigree. `beta` is None if nothing converged."""

    beta: float | None
    method: str
    error: float | None = None
    """One standard deviation of β."""
    bound: Bound | None = None
    sure_beta: float | None = None
    """β from sure failures alone, if want of data counted for enough to matter."""
    point: Floats | None = None
    """The most likely point at which the verdict changes."""
    alpha: Floats | None = None
    """The unit direction towards failure there."""
    mode: int | None = None
    """The failure mode of that point, if FORM converged on it."""
    trouble: str = "neither FORM nor sampling converged"
    """Why there is no β, if there is none."""


def _distance(first: float, second: float) -> float:
    """How far apart the β of two probabilities are."""
    return abs(float(special.ndtri(first)) - float(special.ndtri(second)))


@define
class _Inquiry:
    """One event's progress. It estimates the outcome that the origin does not have."""

    of_failure: bool
    points: Mapping[int, DesignPoint]
    form: FirstOrder | None
    sets_verdict: bool
    found: list[Floats] = field(factory=list)
    """Samples of the outcome that weighed most, as centres for the next round."""
    estimate: Estimate = Estimate(None, "importance")

    @property
    def sign(self) -> float:
        return 1.0 if self.of_failure else -1.0

    def centres(self) -> list[tuple[Floats, float]]:
        """Where to sample, and what share of this event's samples to spend there."""
        points = self.form.points if self.form else ()
        if not self.of_failure:
            points = points[:1]
        odds = np.sqrt([special.ndtr(-abs(point.beta)) for point in points])
        share = 0.5 if self.found and points else 1.0
        return [(p.point, share * o / odds.sum()) for p, o in zip(points, odds, strict=True)] + [
            (point, share / len(self.found)) for point in self.found
        ]

    def learn(self, samples: Samples, row: int, target: float) -> float:
        """Take the estimate from these samples. Returns its error over the error wanted."""
        failed, surely = samples.failed[row], samples.surely_failed[row]
        outcome = failed if self.of_failure else ~failed
        sampled = samples.estimate(outcome, self.form)
        in_sight = outcome & (np.linalg.norm(samples.points, axis=1) <= HORIZON)
        likeliest = max(sampled.probability, self.form.probability if self.form else 0.0)
        if likeliest < special.ndtr(-GREATEST_BETA) or not (self.form or in_sight.any()):
            self.estimate = _beyond_horizon(self.of_failure)
            return 0.0

        self.estimate = self._settle(sampled, target, samples.points[outcome])
        if self.estimate.beta is not None and (surely != failed).any():
            self._allow_for_missing_data(samples, outcome, surely if self.of_failure else ~surely)
        self.found += _weightiest(samples.points[outcome], samples.weights[outcome])
        beta, error = self.estimate.beta, self.estimate.error
        if beta is None or error is None:
            # More samples would only say how hopeless it is.
            return (
                0.0 if beta is not None and len(samples.points) > _MOST_SAMPLES / 16 else math.inf
            )
        if not self.sets_verdict:
            return error / (3 * _WANTED_ERROR)
        if abs(beta - target) < 2.5 * error:
            return error / (_WANTED_ERROR / 5)
        return error / (_WANTED_ERROR * max(1.0, (beta - target) / 2, min(beta, 0.0) ** 2 / 4))

    def _settle(self, sampled: Sampled, target: float, hits: Floats) -> Estimate:
        if sampled.hits < _FEWEST_HITS or not 0 < sampled.probability < 1:
            return self._unconverged(sampled)
        beta = -self.sign * float(special.ndtri(sampled.probability))
        error = sampled.error * math.sqrt(2 * math.pi) * math.exp(beta**2 / 2)
        if error > _WORST_ERROR:
            return self._unconverged(sampled)
        if abs(beta) > GREATEST_BETA:
            return _beyond_horizon(beta > 0)
        estimate = Estimate(beta, "importance", error)
        nearest = hits[np.einsum("ij,ij->i", hits, hits).argmin()]
        if self.form is None or length(nearest) < abs(self.form.points[0].beta) - 0.05:
            alpha = self.sign * nearest / length(nearest)
            estimate = attrs.evolve(estimate, point=nearest, alpha=alpha)
        else:
            leader = self.form.points[0]
            mode = next((m for m, p in self.points.items() if p is leader and p.converged), None)
            estimate = attrs.evolve(estimate, point=leader.point, alpha=leader.alpha, mode=mode)
        if estimate.mode is not None and self.form and 0 < self.form.probability < 1:
            by_form = -self.sign * float(special.ndtri(self.form.probability))
            if abs(by_form - beta) <= _AGREEMENT and (by_form >= target) == (beta >= target):
                error = math.hypot(error, by_form - beta)
                return attrs.evolve(estimate, beta=by_form, method="form", error=error)
        return estimate

    def _unconverged(self, sampled: Sampled) -> Estimate:
        """Where survival is too rare to estimate, β still has an upper bound."""
        if self.of_failure:
            return Estimate(None, "importance")
        if self.form and self.form.points[0].converged:
            # A series system is no safer than its worst mode.
            return Estimate(self.form.points[0].beta, "form", bound="upper")
        if sampled.ceiling < 0.5:
            return Estimate(float(special.ndtri(sampled.ceiling)), "importance", bound="upper")
        return Estimate(None, "importance")

    def _allow_for_missing_data(self, samples: Samples, outcome: Flags, sure: Flags) -> None:
        """Points beyond the data count as failures; if they matter, β is a lower bound."""
        beta = self.estimate.beta
        if beta is None or self.estimate.bound:
            return
        counted, surely = samples.estimate(outcome), samples.estimate(sure)
        share = surely.probability / counted.probability if counted.probability else math.inf
        probability = float(special.ndtr(-self.sign * beta))
        sure_probability = min(share * probability, 1.0) if surely.probability else 0.0
        if _distance(probability, sure_probability) > _AGREEMENT:
            sure_beta = -self.sign * float(special.ndtri(sure_probability))
            self.estimate = attrs.evolve(self.estimate, bound="lower", sure_beta=sure_beta)


def _beyond_horizon(safe: bool) -> Estimate:
    if safe:
        return Estimate(GREATEST_BETA, "form", bound="lower")
    return Estimate(-GREATEST_BETA, "form", bound="upper")


def _weightiest(points: Floats, weights: Floats, count: int = 8) -> list[Floats]:
    """The heaviest points, which mark thinly sampled regions, and as many drawn by weight."""
    if not weights.sum() > 0:
        return []
    total = np.cumsum(weights)
    drawn = np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1])
    return list(points[np.union1d(np.argsort(weights)[-count:], drawn)])


def _open_inquiry(
    event: Event,
    survey: Survey,
    design_points: Mapping[int, DesignPoint | None],
    sets_verdict: bool,
) -> _Inquiry:
    modes = sorted({int(survey.twin[mode]) for mode in event})
    points = {mode: point for mode in modes if (point := design_points[mode])}
    failing = [mode for mode in modes if not survey.is_safe_at_origin(mode)]
    hopeless = any(mode not in points for mode in failing)
    form = first_order(list(points.values()), not failing) if points and not hopeless else None
    return _Inquiry(not failing, points, form, sets_verdict)


def confirm(
    state: LimitState,
    events: Sequence[Event],
    survey: Survey,
    design_points: Mapping[int, DesignPoint | None],
    target: float,
    generator: np.random.Generator,
    for_information: Container[int] = (),
) -> list[Estimate]:
    """Sample in growing rounds until each event's β is precise or the budget is spent.

    Each round stands alone, and is centred on what the last one found as well as on the design
    points. Pooling rounds would let an early one that missed a region dilute a later one.
    The events `for_information` set no verdict, and need less precision.
    """
    inquiries = [
        _open_inquiry(event, survey, design_points, index not in for_information)
        for index, event in enumerate(events)
    ]
    budgets = dict.fromkeys(range(len(events)), float(_FIRST_SAMPLES_PER_EVENT))
    while True:
        wishes = [
            (p, share * n)
            for index, n in budgets.items()
            for p, share in inquiries[index].centres()
        ]
        counts = np.array([count for _, count in wishes])
        size = int(np.clip(counts.sum(), max(1024, *budgets.values()), _MOST_SAMPLES))
        centres = np.array([point for point, _ in wishes]).reshape(-1, state.dimension)
        asked = [events[index] for index in budgets]
        samples = importance_samples(state, asked, centres, counts, size, generator)
        for row, index in enumerate(list(budgets)):
            excess = inquiries[index].learn(samples, row, target)
            if excess <= 1:
                del budgets[index]
            else:
                # Other events' samples helped this round, and may be gone in the next.
                budgets[index] *= min(2.5 * excess**2, 8.0)
        if size == _MOST_SAMPLES or not budgets:
            break
    return [inquiry.estimate for inquiry in inquiries]
