"""A stage of flooding, referred to the displacement that the final state has."""

import attrs
import numpy as np

from righting.ship_models.form import Buoyancy
from righting.ship_models.loading import Loading


def at_constant_displacement(
    loading: Loading, buoyancy: Buoyancy, water: float
) -> tuple[Loading, Buoyancy]:
    """Return a batch that floats with so many tonnes of flood water, as if it were lost buoyancy.

    GZ and GM become the moments over the intact displacement less the liquids that are spilt, as
    in MSC.1/Circ.1461, part 1, 6.1. A heeling arm is then its moment over the same displacement.
    """
    displacement = np.maximum(loading.displacement - water, 1e-9)
    ratio, kg = loading.displacement / displacement, loading.kg + loading.free_surface_correction
    referred = attrs.evolve(
        loading,
        displacement=displacement,
        free_surface_moment=loading.free_surface_moment / ratio,
        gz_factor=loading.gz_factor * ratio,
    )
    return referred, attrs.evolve(buoyancy, km=kg + ratio * (buoyancy.km - kg))
