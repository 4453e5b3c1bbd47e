"""Reading a tank's sounding table."""

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.engine.errors import InputError
from righting.engine.inputs.document import Section
from righting.engine.inputs.quantities import tidied
from righting.engine.tables.columns import fits
from righting.engine.tables.headings import Heading
from righting.engine.tables.table_file import PASSED_OVER, TableFile, read_table
from righting.engine.units import LENGTH, MASS, MOMENT, RATIO, VOLUME, Kind, metre
from righting.ship_models.files.densities import densities_in
from righting.ship_models.files.loading.columns import (
    CONTENTS,
    LIQUID_DENSITY,
    UNUSED,
    refuse_unknown_columns,
)
from righting.ship_models.files.table_axes import AXES_KEYS, Axes
from righting.ship_models.weights.tank import SoundingTable

_SOUNDINGS = {
    **CONTENTS,
    "volume": (*CONTENTS["volume"], "capacity"),
    "inertia": ("i", "it", "ix", "ixx", "transverse inertia", "moment of inertia"),
    PASSED_OVER: (*UNUSED, "ullage", "iy", "iyy", "il"),
}
_INERTIA = Kind("a second moment of area", metre**4, "850 m^4")
# As a share of the density, what rounding may leave.
_SAME_DENSITY = 0.01
# The fullest row's filling is not a share of the capacity if it is under the first of these, and
# from the second on it is the full tank.
_FULLEST_ROW = (0.2, 0.999)
_ONE_TANK = "if these are two tanks, give each its own file or sheet"


def read_sounding_table(section: Section, length: float | None) -> SoundingTable:
    file = read_table(section, "table", _SOUNDINGS, AXES_KEYS, required=["volume", "vcg"])
    file = file.relabelled(_capacity)
    axes, volumes = Axes(file, length), file.column("volume", VOLUME)
    if not file.has("tcg"):
        refuse_unknown_columns(file)
        section.assume("tank.table", "a tank whose table has no TCG is on the centreline")
    across = axes.y("tcg") if file.has("tcg") else np.zeros(len(file))
    centres = np.column_stack([axes.x("lcg"), across, axes.z("vcg")])
    inertias = _read_inertias(file, section)
    if (negative := np.minimum(volumes, inertias) < 0).any():
        raise file.error("a volume or an inertia is negative", int(negative.argmax()))
    if len(file) < 2 or not volumes.max() > 0 or not inertias.max() > 0:
        raise file.error("expected two or more rows, with a volume and a free surface")

    soundings = file.column("sounding", LENGTH) if file.has("sounding") else None
    keys = volumes if soundings is None else soundings
    file.refuse_interleaved(volumes, _ONE_TANK)
    order = np.lexsort((volumes, keys))
    figures = np.column_stack([volumes, centres, inertias])[order]
    repeats = np.diff(keys[order]) == 0
    # An empty or a full row may have zeros for its centre.
    heights = np.where((volumes > 0) & (centres[:, 2] != 0), centres[:, 2], np.nan)[order]
    sinks = np.fmax.accumulate(heights)[:-1] - heights[1:] > 0.02 * np.ptp(centres[:, 2]) + 0.01
    for faults, cause in (
        (
            repeats & np.diff(figures, axis=0).any(axis=1),
            f"another row has this level; {_ONE_TANK}",
        ),
        (np.diff(volumes[order]) < 0, "the volume falls as the sounding rises; is it an ullage?"),
        (sinks, f"VCG falls as the tank fills; {_ONE_TANK}"),
    ):
        if faults.any():
            raise file.error(cause, int(order[faults.argmax() + 1]))
    # An empty tank has no centre, and tables put zeros there.
    centres[(volumes == 0) & (file.column("lcg", LENGTH) == 0)] = np.nan
    table = SoundingTable(
        volumes[order],
        None if soundings is None else soundings[order],
        centres[order],
        inertias[order],
        _stated_capacity(file, volumes),
    )
    if table.may_stop_short:
        text = "the last row of a sounding table with no column of fillings is the full tank"
        section.assume("tank.table", text)
    return table


def _stated_capacity(file: TableFile, volumes: Floats) -> float | None:
    """Return the capacity by the fullest row's filling, if the table has one that can be read."""
    try:
        share = float(file.column("fill", RATIO, np.nan)[volumes.argmax()])
    except InputError:
        return None
    # Percentages may lack their sign, or have it both in the heading and in the cells' format.
    share *= 0.01 if share > 1.1 else 100 if share < 0.011 else 1
    if not _FULLEST_ROW[0] <= share <= 1.1:
        return None
    return float(volumes.max()) / (share if share < _FULLEST_ROW[1] else 1.0)


def _read_inertias(file: TableFile, section: Section) -> Floats:
    if file.has("inertia") or not file.has("free_surface_moment"):
        return file.column("inertia", _INERTIA)
    if "m^4" in tidied(file.unit_of("free_surface_moment") or "").replace("m4", "m^4"):
        return file.column("free_surface_moment", _INERTIA)
    if "density" not in section:
        raise section.error('"density" is missing: that which the table\'s moments are for')
    density = section.number("density", LIQUID_DENSITY)
    stated = densities_in([file.heading("free_surface_moment").text])
    stated = stated or densities_in(file.remarks()) or _mass_over_volume(file)
    if stated and min(abs(each / density - 1) for each in stated) > _SAME_DENSITY:
        raise section.error(
            f"the moments in {file.path.name} are for {stated[0]:.4g} t/m³; give that here, and "
            f'fill the tank with {{ fill = "…", density = {density:g} }}',
            "density",
        )
    return file.column("free_surface_moment", MOMENT) / density


def _mass_over_volume(file: TableFile) -> list[float]:
    """On the fullest row. Masses that cannot be read as one column say nothing."""
    try:
        masses, volumes = file.column("mass", MASS), file.column("volume", VOLUME)
    except InputError:
        return []
    return [float(masses.max() / volumes.max())] if min(masses.max(), volumes.max()) > 0 else []


def _capacity(heading: Heading) -> Heading:
    """It may be given by mass or as a share, beside the volume."""
    if heading.name == "volume" and fits(heading.unit or "m", MASS):
        return attrs.evolve(heading, name="mass")
    if heading.name == "volume" and fits(heading.unit or "m", RATIO):
        return attrs.evolve(heading, name="fill")
    return heading
