"""Random variables, each as a map from a standard normal variable to its own values."""

import math
from collections.abc import Callable

import numpy as np
from attrs import field, frozen
from scipy import special

from righting.engine.arrays import Floats
from righting.engine.errors import InputError, unknown
from righting.engine.units import Unit, one

Map = Callable[[Floats], Floats]


def _normal(mean: float, std: float) -> Map:
    return lambda u: mean + std * u


def _lognormal(mean: float, std: float) -> Map:
    spread = math.sqrt(math.log1p((std / mean) ** 2))
    return lambda u: mean * np.exp(spread * u - spread**2 / 2)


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
_POSITIVE = ("lognormal", "weibull")
# Φ(−37) is near the smallest number that a float holds.
_FURTHEST = 37.0


def _invert(rising: Callable[[float], float], value: float, low: float, high: float) -> float:
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < value else (low, middle)
    return (low + high) / 2


@frozen
class Variable:
    """A distribution with this mean and standard deviation, then cut to `lower`..`upper`."""

    distribution: str
    mean: float
    std: float
    lower: float = -math.inf
    upper: float = math.inf
    unit: Unit = one
    possible: tuple[float, float] = (-math.inf, math.inf)
    """Values outside this, such as a negative area, are moved onto its edge."""
    _map: Map = field(init=False, eq=False, repr=False)

    @_map.default
    def _build_map(self) -> Map:
        if self.distribution not in DISTRIBUTIONS:
            raise InputError(unknown("distribution", self.distribution, DISTRIBUTIONS))
        if not self.std > 0:
            raise InputError("the spread must be greater than zero")
        if self.distribution in _POSITIVE and self.mean <= 0:
            raise InputError(f"a {self.distribution} variable needs a mean greater than zero")
        whole = DISTRIBUTIONS[self.distribution](self.mean, self.std)
        if self.lower == -math.inf and self.upper == math.inf:
            return whole
        return _truncated(whole, self.lower, self.upper)

    def at(self, u: Floats) -> Floats:
        """The values with the same cumulative probability as the standard normal values `u`."""
        return np.clip(self._map(np.clip(u, -_FURTHEST, _FURTHEST)), *self.possible)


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
