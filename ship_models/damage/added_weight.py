"""A stage of flooding, referred to the displacement without the sea water that has come in."""

import attrs
import numpy as np

from righting.ship_models.form import Buoyancy
from righting.ship_models.loading import Loading


def at_constant_displacement(
    loading: Loading, buoyancy: Buoyancy, water: float
) -> tuple[Loading, Buoyancy]:
    """Return a batch that floats with so many tonnes of flood water, as if it were lost buoyancy.

    GZ, GM and heeling arms become moments over the intact displacement less the liquids that have
    run out so far. MSC.1/Circ.1461, part 1, 9.3.4, may also mean less all that will run out, which
    would give greater levers.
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
