"""From table files to booklets and GZ tables."""

import math
import re
from collections.abc import Sequence

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import measures
from righting.engine.tables.columns import fits
from righting.engine.tables.headings import Heading, Pick
from righting.engine.tables.table_file import TableFile, read_table
from righting.engine.units import ANGLE, LENGTH, MASS, VOLUME
from righting.ship_models.files.booklet.columns import (
    CROSS_CURVES,
    GZ_CURVE,
    HYDROSTATICS,
    angle_table,
)
from righting.ship_models.files.booklet.cross_curves import (
    FEWEST_ANGLES,
    read_cross_curves,
    refuse_unlike_km,
)
from righting.ship_models.files.booklet.hydrostatics import read_hydrostatics
from righting.ship_models.files.booklet.rows import (
    SIGN_KEYS,
    WATER,
    BookletRows,
    densities_named,
    in_order,
)
from righting.ship_models.files.booklet.trims import read_trims
from righting.ship_models.files.table_axes import Axes
from righting.ship_models.particulars import Particulars
from righting.ship_models.tables.booklet import Booklet
from righting.ship_models.tables.implied_km import with_km_borne_out
from righting.ship_models.tables.trim_table import TableKind, TrimTable

_ANGLE_TABLES = {"flooding angle": "flooding_angles", "deck edge angle": "deck_edge_angles"}
_SEA_WATER = 1.025
# As shares of a displacement: what rounding may leave, and what the shell plating may add to it
# in sea water. In other water a greater excess is more likely to be that of brackish water.
_ROUNDING, _SHELL, _SHELL_IN_OTHER_WATER = 0.002, 0.012, 0.007
_FLOODING = re.compile(r"(?i)flood|[θφ] ?f")
_ANY_ANGLE = re.compile(r"(?i)\bang|theta|\bphi|[θφ°]|\bdeg|immers|deck")
_OTHER_GZ = re.compile(
    r"(?i)(?!.*(area|∫|slope)).*(\bg\W?[0o]?z|righting (arm|lever)|\bcorr|fluid)"
)


def read_levers(file: TableFile, lever: str) -> tuple[Floats, Floats]:
    """Rising heels, and the column `lever` at each."""
    heels, levers = file.column("heel", ANGLE), file.column(lever, LENGTH)
    if lever == "gz" and not file.namer.picks.get("gz", Pick()).column:
        file.refuse_unknown("gz", lambda heading: _OTHER_GZ.match(heading.text))
    if (beyond := np.abs(heels) > math.pi + 1e-9).any():
        raise file.error("the heel is beyond 180°", int(beyond.argmax()))
    order = in_order(file, np.arange(len(heels)), heels, levers[:, None], "heel")
    return heels[order], levers[order]


def read_gz_table(section: Section, key: str) -> tuple[Floats, Floats]:
    """Rising heels and their levers."""
    file = read_table(section, key, GZ_CURVE, required=["heel", "gz"])
    heels, gz = read_levers(file, "gz")
    if not (heels == 0).any() or (heels >= 0).sum() < FEWEST_ANGLES:
        raise file.error(f"the table needs a row at 0° and {FEWEST_ANGLES - 1} or more above it")
    port, size = gz[heels < 0], np.abs(gz).max()
    same = np.allclose(port, np.interp(-heels[heels < 0], heels, gz), rtol=0, atol=0.05 * size)
    if same and port.max(initial=0) > 0.1 * size and abs(gz[heels == 0][0]) < 0.01 * size:
        raise file.error(
            "GZ is positive to both sides; a righting lever is negative at negative heel"
        )
    return heels, gz


def read_booklet(section: Section, particulars: Particulars) -> Booklet:
    tables = ("hydrostatics", "cross_curves", *_ANGLE_TABLES.values())
    section.allow_only([*tables, "water_density", *SIGN_KEYS])
    length = particulars.metres("length")
    density = particulars.density

    marked = {"hydrostatics": (HYDROSTATICS, "km"), "cross_curves": (CROSS_CURVES, "kn")}
    marked |= {
        key: (angle_table(name), name) for name, key in _ANGLE_TABLES.items() if key in section
    }
    axes = {
        key: Axes(
            read_table(section, key, vocabulary, SIGN_KEYS, [mark], many_sheets=True),
            length,
            section,
        )
        for key, (vocabulary, mark) in marked.items()
    }
    rows, tabulated = (
        {},
        _tabulated_density(section, [each.file for each in axes.values()], density),
    )
    for key, own in axes.items():
        trims = read_trims(attrs.evolve(own, fellows=list(axes.values())))
        rows[key] = BookletRows(own, density, trims, tabulated, "water_density" in section)
        own.file.refuse_unknown(
            '"flooding angle"', _names_flooding if key == "hydrostatics" else _is_angle
        )
    upright, curves = rows["hydrostatics"], rows["cross_curves"]

    def angles(name: str) -> TrimTable | None:
        giving = (each for each in reversed(rows.values()) if each.gives(name))
        source = rows.get(_ANGLE_TABLES[name]) or next(giving, None)
        return _read_angles(source, name) if source else None

    hydrostatics = read_hydrostatics(upright)
    if length is None and (len(hydrostatics.sheets) > 1 or "mct" in hydrostatics.columns):
        raise section.error('these tables need the ship\'s "length" in [particulars]')
    cross_curves, heels = read_cross_curves(curves)
    refuse_unlike_km(curves.file, cross_curves, heels[1], hydrostatics)
    flooding, deck_edge = angles("flooding angle"), angles("deck edge angle")
    booklet = Booklet(hydrostatics, cross_curves, heels, flooding, deck_edge, length, density)
    if lowered := with_km_borne_out(hydrostatics, cross_curves, heels):
        return attrs.evolve(booklet, hydrostatics=lowered, printed_hydrostatics=hydrostatics)
    return booklet


def _tabulated_density(section: Section, files: Sequence[TableFile], afloat: float) -> float:
    """Return the density of the water that the tables' displacements are for."""
    if "water_density" in section:
        return section.number("water_density", measures(Particulars)["water_density"])
    with_masses = [file for file in files if file.has("displacement")]
    if not with_masses or any(map(densities_named, files)):
        return afloat
    ratio = next((_mass_over_volume(file) for file in with_masses if file.has("volume")), None)
    if ratio is None:
        density, is_doubtful = _SEA_WATER, not math.isclose(afloat, _SEA_WATER, rel_tol=1e-3)
    elif (usual := _usual_density(ratio, afloat)) is None:
        density, is_doubtful = ratio if WATER[0] <= ratio < WATER[1] else _SEA_WATER, True
    elif ratio / usual < 1 + _ROUNDING:
        return usual
    else:
        density, is_doubtful = usual, False
    water = "sea water" if density == _SEA_WATER else "water"
    text = f"the booklet's displacements are taken to be in {water} of {density:.4g} t/m³"
    if ratio is not None:
        text += f" (they are {ratio:.4g} t/m³ times its volumes)"
    if math.isclose(afloat, density, rel_tol=1e-3):
        density = afloat
    else:
        text += f", and are converted to {afloat:.4g} t/m³"
    if is_doubtful:
        section.warn(text := f'{text}; state their "water_density" in [booklet]')
    section.assume("booklet.water_density", text)
    return density


def _mass_over_volume(file: TableFile) -> float:
    masses = file.column("displacement", MASS, math.nan)
    return float(np.nanmax(masses) / np.nanmax(file.column("volume", VOLUME, math.nan)))


def _usual_density(ratio: float, afloat: float) -> float | None:
    """A displacement may include the shell plating, which a moulded volume leaves out."""
    for usual in sorted({afloat, _SEA_WATER, 1.0}, key=lambda each: abs(ratio - each)):
        shell = _SHELL if usual == _SEA_WATER else _SHELL_IN_OTHER_WATER
        if 1 - _ROUNDING < ratio / usual < 1 + shell:
            return usual
    return None


def _names_flooding(heading: Heading) -> bool:
    return bool(_FLOODING.search(heading.text))


def _is_angle(heading: Heading) -> bool:
    in_degrees = heading.unit is not None and fits(heading.unit, ANGLE)
    return in_degrees or _names_flooding(heading) or bool(_ANY_ANGLE.search(heading.text))


def _read_angles(rows: BookletRows, name: str) -> TrimTable:
    angle = rows.file.column(name, ANGLE)
    if (outside := (angle < 0) | (angle > math.pi + 1e-9)).any():
        raise rows.file.error(f"the {name} is not between 0° and 180°", int(outside.argmax()))
    return rows.table(TableKind.ANGLES, f"{name}s", rows.key, {name: angle})
