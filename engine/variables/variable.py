"""Random variables, each as a map from a standard normal variable to its own values."""

import math
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from attrs import frozen
from scipy import special

from righting.engine.arrays import Floats
from righting.engine.errors import InputError, unknown
from righting.engine.units import Unit, one

Map = Callable[[Floats], Floats]


def _normal(mean: float, std: float) -> Map:
    return lambda u: mean + std * u


def _lognormal(mean: float, std: float) -> Map:
    spread = math.sqrt(math.log1p((std / mean) ** 2))
    middle = math.log(mean) - spread**2 / 2
    return lambda u: np.exp(spread * u + middle)


def _gumbel(mean: float, std: float) -> Map:
    scale = std * math.sqrt(6) / math.pi
    return lambda u: mean - scale * (np.euler_gamma + np.log(-special.log_ndtr(u)))


def _weibull(mean: float, std: float) -> Map:
    def log_moment_ratio(power: float) -> float:
        return math.lgamma(1 + 2 * power) - 2 * math.lgamma(1 + power)

    # `power` is 1/shape, which the coefficient of variation alone sets.
    wanted = math.log1p((std / mean) ** 2)
    power = float(_invert(log_moment_ratio, wanted, 0.0, 50.0))
    scale = mean / math.gamma(1 + power)
    return lambda u: scale * (-special.log_ndtr(-u)) ** power


def _uniform(mean: float, std: float) -> Map:
    return lambda u: mean + std * math.sqrt(3) * special.erf(u / math.sqrt(2))


def _exponential(mean: float, std: float) -> Map:
    return lambda u: mean - std * (1 + special.log_ndtr(-u))


DISTRIBUTIONS: dict[str, Callable[[float, float], Map]] = {
    "normal": _normal,
    "lognormal": _lognormal,
    "gumbel": _gumbel,
    "weibull": _weibull,
    "uniform": _uniform,
    "exponential": _exponential,
}
POSITIVE = ("lognormal", "weibull")
# Φ(−37) is near the smallest number that a float holds.
_FURTHEST = 37.0


def _invert(rising: Callable[[float], float], value: float, low: float, high: float) -> float:
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < value else (low, middle)
    return (low + high) / 2


@frozen
class ScipyLaw:
    """offset + scale × a frozen continuous distribution of scipy.stats."""

    frozen: Any
    offset: float = 0.0
    scale: float = 1.0

    @property
    def moments(self) -> tuple[float, float]:
        """The mean, or the median if there is none, and the standard deviation or NaN."""
        with np.errstate(all="ignore"):
            mean, std = float(self.frozen.mean()), float(self.frozen.std())
        centre = mean if math.isfinite(mean) else float(self.frozen.median())
        spread = self.scale * std if math.isfinite(std) else math.nan
        return self.offset + self.scale * centre, spread

    def with_moments(self, mean: float, std: float) -> "ScipyLaw":
        own_mean, own_std = ScipyLaw(self.frozen).moments
        if math.isnan(own_std):
            raise InputError("this distribution has no standard deviation to set")
        return ScipyLaw(self.frozen, mean - own_mean * std / own_std, std / own_std)

    def __call__(self, u: Floats) -> Floats:
        tail, values = special.ndtr(-np.abs(u)), np.empty(np.shape(u))
        # Some quantile functions give up, with a warning, further out than this.
        tail = np.maximum(tail, 1e-18)
        with warnings.catch_warnings(action="ignore"):
            values[u < 0] = self.frozen.ppf(np.asarray(tail)[u < 0])
            values[u >= 0] = self.frozen.isf(np.asarray(tail)[u >= 0])
        return self.offset + self.scale * values


@frozen(slots=False)
class Variable:
    """A distribution with this mean and standard deviation, then cut to `lower`..`upper`."""

    distribution: str
    mean: float
    std: float
    lower: float = -math.inf
    upper: float = math.inf
    unit: Unit = one
    """That of the figures, in base units."""
    possible: tuple[float, float] = (-math.inf, math.inf)
    """Values outside this, such as a negative area, are moved onto its edge."""
    law: ScipyLaw | None = None
    """In place of a built-in distribution."""

    def __attrs_post_init__(self) -> None:
        if self.law is None and self.distribution not in DISTRIBUTIONS:
            raise InputError(unknown("distribution", self.distribution, DISTRIBUTIONS))
        if self.law is None and not self.std > 0:
            raise InputError("the spread must be greater than zero")
        if self.distribution in POSITIVE and self.mean <= 0:
            raise InputError(f"a {self.distribution} variable needs a mean greater than zero")
        if not np.isfinite(self.at(np.zeros(1))).all():
            raise InputError(f"these are not valid parameters of {self.distribution}")

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    @property
    def is_cut(self) -> bool:
        return self.lower > -math.inf or self.upper < math.inf

    @cached_property
    def _map(self) -> Map:
        whole = self.law or DISTRIBUTIONS[self.distribution](self.mean, self.std)
        return _truncated(whole, self.lower, self.upper) if self.is_cut else whole

    def at(self, u: Floats) -> Floats:
        """The values with the same cumulative probability as the standard normal values `u`."""
        if self.distribution not in ("normal", "lognormal"):
            u = np.clip(u, -_FURTHEST, _FURTHEST)
        values = self._map(u)
        return values if self.possible == (-math.inf, math.inf) else np.clip(values, *self.possible)

    def standardised(self, values: Floats) -> Floats:
        """The inverse of `at`, to within ±10."""
        u, step = np.zeros(np.shape(values)), 5.0
        for _ in range(36):
            u += np.where(self.at(u) < values, step, -step)
            step /= 2
        return u

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and standard deviation after cutting."""
        if not self.is_cut:
            return self.mean, self.std
        u, weights = np.polynomial.hermite_e.hermegauss(96)
        values, weights = self.at(u), weights / weights.sum()
        mean = float(weights @ values)
        return mean, math.sqrt(weights @ (values - mean) ** 2)


def _truncated(whole: Map, lower: float, upper: float) -> Map:
    low, high = (
        _invert(lambda u: float(whole(np.array(u))), limit, -_FURTHEST, _FURTHEST)
        for limit in (lower, upper)
    )
    below, above = special.ndtr(low), special.ndtr(-high)
    kept = special.ndtr(high) - below if low < 0 else special.ndtr(-low) - above
    if not kept > 1e-9:
        raise InputError("lower and upper leave almost none of the distribution")

    def truncated(u: Floats) -> Floats:
        # Work from the nearer tail, where a probability keeps its digits.
        from_below, from_above = below + kept * special.ndtr(u), above + kept * special.ndtr(-u)
        inner = special.ndtri(np.minimum(from_below, from_above))
        return np.clip(whole(np.where(from_below < from_above, inner, -inner)), lower, upper)

    return truncated
