"""What a user says about an input's uncertainty, before the input's value is known."""

import math

import attrs
from attrs import frozen

from righting.engine.errors import unknown
from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import Measure
from righting.engine.units import RATIO, Kind
from righting.engine.variables.fitting import Fit, fit, scipy_family
from righting.engine.variables.variable import DISTRIBUTIONS, POSITIVE, ScipyLaw, Variable

KEYS = (
    *("distribution", "parameters", "std", "cov", "range", "data", "column", "against"),
    *("bias", "lower", "upper"),
)
_SPREADS = ("std", "cov", "range", "data")
# Shama's rule: nearly all of a normal distribution lies within three deviations either way.
_DEVIATIONS_IN_RANGE = 6


@frozen
class Uncertainty:
    """Figures are in the input's base unit."""

    distribution: str = "normal"
    std: float | None = None
    cov: float | None = None
    bias: float = 1.0
    lower: float = -math.inf
    upper: float = math.inf
    law: ScipyLaw | None = None
    centre: float | None = None
    """The middle of a range, or the mean of a record, for an input with no value of its own."""
    warnings: tuple[str, ...] = ()

    @property
    def has_spread(self) -> bool:
        return self.std is not None or self.cov is not None

    @property
    def is_relative(self) -> bool:
        """Whether it says more than how far the input strays from its nominal value."""
        bounded = math.isfinite(self.lower) or math.isfinite(self.upper)
        return self.std is None or self.bias != 1 or bounded

    @property
    def keeps_its_shape(self) -> bool:
        """Whether another nominal value only shifts it, or only scales it."""
        is_cut = math.isfinite(self.lower) or math.isfinite(self.upper)
        return not (is_cut or (self.std and self.distribution in POSITIVE))

    @property
    def scales(self) -> bool:
        """Whether its spread is in proportion to the nominal value."""
        return self.std is None and (self.cov is not None or self.law is None)

    def admits(self, nominal: float) -> bool:
        """Whether the bounds hold the mean."""
        rounding = 1e-9 * abs(nominal)
        return self.lower - rounding <= nominal * self.bias <= self.upper + rounding

    def about(self, nominal: float, measure: Measure) -> Variable | None:
        """The variable about a nominal value, or None if it would have no spread."""
        unit, possible = measure.kind.unit, measure.possible
        mean = nominal * self.bias
        if self.distribution == "uniform" and not self.has_spread:
            middle, width = (self.lower + self.upper) / 2, self.upper - self.lower
            return Variable("uniform", middle, width / math.sqrt(12), unit=unit, possible=possible)
        law = self.law
        if law and not self.has_spread:
            own_mean, std = law.moments
            law = attrs.evolve(law, offset=law.offset + mean - own_mean)
        else:
            # An exponential variable with no spread given starts at zero.
            relative = 1.0 if self.cov is None else self.cov
            std = relative * abs(mean) if self.std is None else self.std
            if std == 0:
                return None
            law = law.with_moments(mean, std) if law else None
        return Variable(self.distribution, mean, std, self.lower, self.upper, unit, possible, law)


def read_uncertainty(section: Section, kind: Kind) -> Uncertainty:
    """The keys in `KEYS`; the caller refuses others."""
    numbers = {
        "std": Measure(kind, least=0),
        "cov": Measure(RATIO, least=0, greatest=10),
        "bias": Measure(RATIO, positive=True),
        "lower": Measure(kind),
        "upper": Measure(kind),
    }
    name = _read_distribution(section)
    given = {
        key: section.number(key, measure) for key, measure in numbers.items() if key in section
    }
    spreads = [key for key in _SPREADS if key in section]
    if len(spreads) > 1:
        raise section.error(f"give {spreads[0]} or {spreads[1]}, not both")
    for key in ("column", "against"):
        if key in section and "data" not in section:
            raise section.error(f'"{key}" goes with "data"', key)
    found = Uncertainty(name, **given)  # type: ignore[arg-type]
    if found.lower >= found.upper:
        raise section.error("lower must be less than upper")
    if "data" in section:
        return _from_record(found, fit(section, name, kind), section)
    if name not in DISTRIBUTIONS:
        found = attrs.evolve(found, law=_read_law(section, name, kind, scaled=bool(spreads)))
    if "range" in section:
        return _from_range(found, section, kind)
    if spreads or name == "exponential":
        return found
    if found.law:
        return attrs.evolve(found, centre=found.law.moments[0])
    if name != "uniform":
        raise section.error("give its spread, as std or cov, or from a range or data")
    if given.keys() != {"lower", "upper"}:
        raise section.error("give lower and upper alone, or a spread as std or cov")
    return attrs.evolve(found, centre=(found.lower + found.upper) / 2)


def read_mean(section: Section, uncertainty: Uncertainty, measure: Measure) -> float:
    """Before any bias, for a variable that has no value elsewhere."""
    if "mean" in section and uncertainty.distribution == "uniform" and not uncertainty.has_spread:
        raise section.error("lower and upper give the mean", "mean")
    if "mean" in section or uncertainty.centre is None:
        mean = section.number("mean", measure)
    else:
        mean = uncertainty.centre
    if "range" in section and uncertainty.centre is not None and uncertainty.std:
        deviations = 3**0.5 if uncertainty.distribution == "uniform" else 3
        if abs(mean - uncertainty.centre) > deviations * uncertainty.std:
            raise section.error("the mean lies outside the range", "mean")
    if uncertainty.cov and mean == 0:
        raise section.error("the mean is zero, so give std in place of cov", "cov")
    return mean


def _read_distribution(section: Section) -> str:
    name = section.text("distribution")
    if name not in DISTRIBUTIONS and scipy_family(name) is None:
        cause = unknown("distribution", name, DISTRIBUTIONS)
        raise section.error(f"{cause} (or a continuous one of scipy.stats)", "distribution")
    if name in DISTRIBUTIONS and "parameters" in section:
        raise section.error('"parameters" go with a distribution of scipy.stats', "parameters")
    return name


def _read_law(section: Section, name: str, kind: Kind, scaled: bool) -> ScipyLaw:
    """Shape parameters are plain numbers; `loc` and `scale` have the input's unit."""
    family, parameters = scipy_family(name), section.section("parameters")
    shapes = (family.shapes or "").replace(",", " ").split()
    parameters.allow_only(shapes if scaled else [*shapes, "loc", "scale"])
    frozen = family(*(parameters.number(shape, Measure(RATIO)) for shape in shapes))
    if math.isnan(frozen.support()[0]):
        raise parameters.error(f"these are not valid parameters of {name}")
    offset = parameters.number("loc", Measure(kind)) if "loc" in parameters else 0.0
    if scaled:
        return ScipyLaw(frozen)
    if "scale" not in parameters:
        raise section.error('give its spread, as std or cov, or as "scale" in its parameters')
    return ScipyLaw(frozen, offset, parameters.number("scale", Measure(kind, positive=True)))


def _from_range(found: Uncertainty, section: Section, kind: Kind) -> Uncertainty:
    ends = section.content["range"]
    if not isinstance(ends, list | tuple):
        width, centre = section.number("range", Measure(kind, least=0)), None
    else:
        with section.at("range"):
            values = [float(section.units.read(end, kind).m_as(kind.unit)) for end in ends]
        if len(values) != 2 or values[0] > values[1]:
            raise section.error("expected its width, or [least, greatest]", "range")
        width, centre = values[1] - values[0], sum(values) / 2
    deviations = math.sqrt(12) if found.distribution == "uniform" else _DEVIATIONS_IN_RANGE
    return attrs.evolve(found, std=width / deviations, centre=centre)


def _from_record(found: Uncertainty, record: Fit, section: Section) -> Uncertainty:
    found = attrs.evolve(found, law=record.law, warnings=record.warnings)
    if "against" not in section:
        return attrs.evolve(found, std=record.std, centre=record.mean)
    if "bias" in section:
        raise section.error('"against" gives the bias', "bias")
    return attrs.evolve(found, bias=record.mean, cov=record.std / record.mean)
