"""What a user says about an input's uncertainty, before the input's value is known."""

import math

from attrs import frozen

from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import Measure
from righting.engine.reliability.variables import DISTRIBUTIONS, Variable
from righting.engine.units import RATIO, Kind


@frozen
class Uncertainty:
    """`std`, `lower` and `upper` are in the input's base unit."""

    distribution: str = "normal"
    std: float | None = None
    cov: float | None = None
    bias: float = 1.0
    lower: float = -math.inf
    upper: float = math.inf

    @property
    def is_relative(self) -> bool:
        """Whether it says more than how far the input strays from its nominal value."""
        bounded = math.isfinite(self.lower) or math.isfinite(self.upper)
        return self.std is None or self.bias != 1 or bounded

    def admits(self, nominal: float) -> bool:
        """Whether the bounds hold the mean."""
        rounding = 1e-9 * abs(nominal)
        return self.lower - rounding <= nominal * self.bias <= self.upper + rounding

    def about(self, nominal: float, measure: Measure) -> Variable | None:
        """The variable about a nominal value, or None if it would have no spread."""
        unit, possible = measure.kind.unit, measure.possible
        mean = nominal * self.bias
        if self.std is not None:
            std = self.std
        elif self.cov is not None:
            std = self.cov * abs(mean)
        else:
            middle, width = (self.lower + self.upper) / 2, self.upper - self.lower
            return Variable("uniform", middle, width / math.sqrt(12), unit=unit, possible=possible)
        if std == 0:
            return None
        return Variable(self.distribution, mean, std, self.lower, self.upper, unit, possible)


def read_uncertainty(section: Section, kind: Kind) -> Uncertainty:
    keys = {
        "std": Measure(kind, least=0),
        "cov": Measure(RATIO, least=0, greatest=10),
        "bias": Measure(RATIO, positive=True),
        "lower": Measure(kind),
        "upper": Measure(kind),
    }
    section.allow_only(["distribution", *keys])
    distribution = section.choice("distribution", DISTRIBUTIONS)
    given = {key: section.number(key, measure) for key, measure in keys.items() if key in section}
    if "std" in given and "cov" in given:
        raise section.error("give std or cov, not both")
    if "std" not in given and "cov" not in given:
        if distribution != "uniform":
            raise section.error("give its spread, as std or cov")
        if given.keys() != {"lower", "upper"}:
            raise section.error("give lower and upper alone, or a spread as std or cov")
    uncertainty = Uncertainty(distribution, **given)
    if uncertainty.lower >= uncertainty.upper:
        raise section.error("lower must be less than upper")
    return uncertainty
