"""A ship's main dimensions."""

from attrs import frozen

from righting.engine.inputs.fields import Measure, measured
from righting.engine.units import DENSITY, LENGTH, Quantity

DIMENSION = Measure(LENGTH, positive=True)


@frozen(kw_only=True)
class Particulars:
    length: Quantity | None = measured(DIMENSION, None)
    """Between perpendiculars."""
    breadth: Quantity | None = measured(DIMENSION, None)
    depth: Quantity | None = measured(DIMENSION, None)
    waterline_length: Quantity | None = measured(DIMENSION, None)
    """For a ship with no hull to measure it on."""
    # No natural water lies outside this range, but a density in the wrong unit does.
    water_density: Quantity = measured(
        Measure(DENSITY, least=0.9, greatest=1.3), Quantity(1.025, "t/m**3")
    )

    @property
    def density(self) -> float:
        """The water's, in t/m³."""
        return float(self.water_density.m_as(DENSITY.unit))

    def metres(self, dimension: str) -> float | None:
        value = getattr(self, dimension)
        return None if value is None else float(value.m_as(LENGTH.unit))
