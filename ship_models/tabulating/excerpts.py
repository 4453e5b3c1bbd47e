"""Tables short enough for a report: at level trim, or at a booklet's nearest to it."""

import math

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.ship_models.ship import Ship
from righting.ship_models.tables.booklet import Booklet
from righting.ship_models.tables.trim_table import TrimTable
from righting.ship_models.tabulating.cross_curves import cross_curves
from righting.ship_models.tabulating.hydrostatics import hydrostatic_table
from righting.ship_models.tabulating.table import CrossCurves, ShipTable, Wanted

_MOST_ROWS = 40
_HEELS = tuple(np.radians(np.arange(0.0, 91.0, 5.0)))


def level_hydrostatics(ship: Ship, unit: float) -> list[ShipTable]:
    """Without the warnings that are the ship's own, as are the others here."""
    ship = attrs.evolve(ship, warnings=())
    if not isinstance(booklet := ship.form, Booklet):
        return [hydrostatic_table(ship, Wanted(trims=[0.0], unit=unit))]
    table = booklet.printed_hydrostatics or booklet.hydrostatics
    whole = hydrostatic_table(ship, Wanted(trims=[table.trims[table.most_level]]))
    kept, warnings = _kept(ship, booklet, table)
    return [ShipTable(ship.name, [whole.rows[row] for row in kept], warnings)]


def level_cross_curves(ship: Ship, unit: float) -> list[ShipTable]:
    """A booklet's angles follow in tables of their own, as their rows may differ."""
    if not isinstance(booklet := ship.form, Booklet):
        wanted = Wanted(trims=[0.0], heels=_HEELS, unit=unit)
        return [cross_curves(attrs.evolve(ship, warnings=()), wanted)]
    keys, kn = _excerpt(ship, booklet, booklet.cross_curves)
    found: list[ShipTable] = [
        CrossCurves(ship.name, keys.rows, keys.warnings, booklet.heels, kn, None)
    ]
    angles = {
        "flooding_angle": booklet.flooding_angles,
        "deck_edge_angle": booklet.deck_edge_angles,
    }
    for name, table in angles.items():
        if table is not None:
            keys, values = _excerpt(ship, booklet, table)
            rows = [row | {name: angle} for row, angle in zip(keys.rows, values[:, 0], strict=True)]
            found.append(attrs.evolve(keys, rows=rows))
    return found


def _excerpt(ship: Ship, booklet: Booklet, table: TrimTable) -> tuple[ShipTable, Floats]:
    """Its trim and keys, and its figures."""
    sheet, trim = table.sheets[table.most_level], float(table.trims[table.most_level])
    kept, warnings = _kept(ship, booklet, table)
    rows = [{"trim": trim, table.key: key} for key in sheet.keys[kept].tolist()]
    return ShipTable(ship.name, rows, warnings), sheet.values[kept]


def _kept(ship: Ship, booklet: Booklet, table: TrimTable) -> tuple[list[int], tuple[str, ...]]:
    """Every row of a short table; of a long one, some that span the conditions."""
    keys = table.sheets[table.most_level].keys
    if len(keys) <= _MOST_ROWS:
        return list(range(len(keys))), ()
    first, last = 0, len(keys) - 1
    if ship.conditions:
        own = np.array([each.displacement.m_as("t") for each in ship.conditions])
        if table.key == "draught":
            upright = booklet.hydrostatics
            trims = np.full(len(own), table.trims[table.most_level])
            own = upright.at(trims, own)[:, upright.columns.index("draught")]
        low, high = np.searchsorted(keys, [own.min(), own.max()]).tolist()
        first, last = max(low - _MOST_ROWS // 4, first), min(high + _MOST_ROWS // 4, last)
    kept = [*range(first, last, math.ceil((last - first) / (_MOST_ROWS - 1))), last]
    return kept, (f"{len(kept)} of the {len(keys)} rows of the {table.title} are shown",)
