"""Reading a booklet's hydrostatic table."""

import re

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.engine.tables.columns import fits
from righting.engine.tables.headings import Heading
from righting.engine.units import LENGTH, MOMENT, Kind, tonne
from righting.ship_models.files.booklet.rows import BookletRows
from righting.ship_models.tables.trim_table import TableKind, TrimTable

TRIMMING_MOMENT = Kind("a moment per unit of trim", tonne, "200 t*m/cm")
# MCT × draught / (displacement × length) is 1/12 for a box. These bounds take in any hull, and
# leave out a moment per metre read as one per centimetre, or the reverse.
_TRIMMING_RANGE = (0.003, 2.0)


def read_hydrostatics(rows: BookletRows) -> TrimTable:
    file = rows.file
    trimmed = rows.trims is not None and bool(np.ptp(rows.trims) > 0)
    columns = {"draught": file.column("draught", LENGTH)}
    columns |= {name: rows.axes.z(name) for name in ("km", *filter(rows.gives, ["kb"]))}
    if not trimmed and rows.gives("mct"):
        columns["mct"] = _read_mct(rows, columns["draught"])
    if trimmed or "mct" in columns or rows.gives("lcb"):
        columns["lcb"] = _read_x(rows, "lcb", trimmed)
    if rows.gives("lcf"):
        columns["lcf"] = _read_x(rows, "lcf", trimmed)
    table = rows.table(TableKind.HYDROSTATICS, "hydrostatics", "displacement", columns)
    for sheet in table.sheets:
        if (falls := np.diff(sheet.values[:, 0]) <= 0).any():
            row = np.flatnonzero(rows.keys("displacement") == sheet.keys[falls.argmax() + 1])
            raise file.error("the draught does not rise with the displacement", int(row[0]))
    if trimmed:
        _refuse_reversed_trim(rows, table)
    return table


def _read_x(rows: BookletRows, name: str, trimmed: bool) -> Floats:
    x, length = rows.axes.x(name, checked=trimmed), rows.axes.length
    middle = float(np.median(x))
    if length and abs(middle / length - 0.5) > 0.25 and rows.axes.stated("x_from") != "ap":
        raise rows.file.error(
            f"{name.upper()} comes to {middle:.4g} m from the aft perpendicular of a ship "
            f'{length:g} m long; say in [booklet] where x runs from, as in x_from = "midship", '
            'and x_positive = "aft" if it runs aft'
        )
    return x


def _read_mct(rows: BookletRows, draughts: Floats) -> Floats:
    file = rows.file.relabelled(per_unit_of_trim)
    if not file.unit_of("mct"):
        raise file.error('the unit is missing; head the column "MCT [t*m/cm]"')
    mct = file.column("mct", TRIMMING_MOMENT)
    if (wrong := mct <= 0).any():
        raise file.error("MCT must be greater than zero", int(wrong.argmax()))
    displacement, length = np.median(rows.keys("displacement")), rows.axes.length
    if length and displacement > 0:
        share = np.median(mct) * np.median(draughts) / (displacement * length)
        if not _TRIMMING_RANGE[0] < share < _TRIMMING_RANGE[1]:
            raise file.error(
                f"an MCT of {np.median(mct) / 100:.4g} t·m/cm does not suit a ship {length:g} m "
                f'long; check the unit of "{file.heading("mct").text}"'
            )
    is_of_masses = rows.file.has("displacement") or rows.is_density_stated
    return mct * rows.to_ships_water if is_of_masses else mct


def per_unit_of_trim(heading: Heading) -> Heading:
    """MTc in t·m and MT1 in ft·LT leave out the centimetre or the inch."""
    if heading.name != "mct" or not heading.unit or not fits(heading.unit, MOMENT):
        return heading
    said = heading.text.lower()
    per = "in" if re.search(r"inch|mti|ft|feet|foot", said) and "cm" not in said else "cm"
    return attrs.evolve(heading, unit=f"{heading.unit}/{per}")


def _refuse_reversed_trim(rows: BookletRows, table: TrimTable) -> None:
    displacement = np.array([np.median(table.sheets[0].keys)])
    aft, fore = (
        table.sheets[end].at(displacement)[0, table.columns.index("lcb")] for end in (0, -1)
    )
    if fore <= aft:
        raise rows.file.error(
            "the LCB moves aft as the bow goes down; check trim_positive and x_positive in "
            "[booklet]"
        )
