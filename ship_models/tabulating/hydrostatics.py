"""A ship's hydrostatics by draught and trim."""

from collections.abc import Iterator

import numpy as np

from righting.engine.errors import InputError, located
from righting.ship_models.hull.hull import Hull
from righting.ship_models.ship import Ship
from righting.ship_models.tables.trim_table import TrimTable
from righting.ship_models.tabulating.table import Row, ShipTable, Wanted
from righting.ship_models.tabulating.waterlines import waterlines

_FIGURES = ("volume", "lcb", "kb", "km", "kml", "lcf", "waterplane_area")
# As a share of the length.
_AWASH = 1e-5


def hydrostatic_table(ship: Ship, wanted: Wanted) -> ShipTable:
    form, density = ship.form, ship.particulars.density
    warnings = list(ship.warnings)
    with located(ship.file):
        if form is None:
            raise InputError("there is no [hull] or [booklet]")
        if isinstance(form, Hull):
            rows = [upright_row(form, *at) for at in waterlines(ship, form, wanted)]
            if any(
                row["draught"] > form.open_at(row["trim"]) + _AWASH * form.length for row in rows
            ):
                warnings.append(
                    "the hull's open edge is under water, so its cap is counted as tight"
                )
        else:
            rows = list(_booklet_rows(form.printed_hydrostatics or form.hydrostatics, wanted))
            rows = [row | {"volume": row["displacement"] / density} for row in rows]
    return ShipTable(ship.name, rows, tuple(warnings))


def upright_row(hull: Hull, draught: float, trim: float) -> Row:
    found = hull.hydrostatics(draught, trim)
    row = {name: float(getattr(found, name).magnitude) for name in _FIGURES}
    displacement = row["volume"] * hull.water_density
    return row | {
        "trim": trim,
        "draught": draught,
        "displacement": displacement,
        "tpc": row["waterplane_area"] * hull.water_density / 100,
        # With BML for GML, as is usual.
        "mct": displacement * (row["kml"] - row["kb"]) / hull.length / 100,
    }


def _booklet_rows(table: TrimTable, wanted: Wanted) -> Iterator[Row]:
    """As a check would read them. Nothing is extrapolated."""
    nearest_level = table.trims[[table.most_level]]
    for trim in map(float, wanted.trims or (nearest_level if wanted.rows else table.trims)):
        if table.trim_beyond(np.array([trim]))[0] > 1e-9:
            raise InputError(f"a trim of {trim:g} m is outside the hydrostatics' {table.trim_span}")
        yield from (_row_with(table, trim, "draught", each) for each in wanted.draughts)
        yield from (_row_with(table, trim, "displacement", each) for each in wanted.displacements)
        if not wanted.rows:
            sheet = table.sheets[np.abs(table.trims - trim).argmin()]
            yield from (_row(table, trim, key) for key in sheet.keys.tolist())


def _row(table: TrimTable, trim: float, displacement: float) -> Row:
    values = table.at(np.array([trim]), np.array([displacement]))[0].tolist()
    row = dict(zip(table.columns, values, strict=True))
    if "mct" in row:
        row["mct"] /= 100
    return row | {"trim": trim, "displacement": displacement}


def _row_with(table: TrimTable, trim: float, name: str, value: float) -> Row:
    from scipy.optimize import brentq

    lightest, heaviest = (float(end[0]) for end in table.key_range(np.array([trim])))
    least, greatest = (_row(table, trim, end)[name] for end in (lightest, heaviest))
    if not least - 1e-9 <= value <= greatest + 1e-9:
        unit = "m" if name == "draught" else "t"
        raise InputError(
            f"a {name} of {value:g} {unit} is outside the hydrostatics, which run from "
            f"{least:g} to {greatest:g} {unit}"
        )
    key = brentq(lambda key: _row(table, trim, key)[name] - value, lightest - 1, heaviest + 1)
    return _row(table, trim, key) | {name: value}
