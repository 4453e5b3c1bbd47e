"""From the rows of a booklet's table, in any order, to a table by trim."""

import re

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats, Indices
from righting.engine.tables.cells import is_blank
from righting.engine.tables.table_file import TableFile
from righting.engine.units import LENGTH, MASS, VOLUME
from righting.ship_models.files.booklet.neighbours import check_rows, check_trims
from righting.ship_models.files.densities import densities_in
from righting.ship_models.files.table_axes import X_KEYS, Axes
from righting.ship_models.tables.trim_table import Sheet, TableKind, TrimTable

SIGN_KEYS = ("trim_positive", *X_KEYS)

_OTHER_TRIMS = (
    'if they are for different trims, head a column "trim", or write such as "Trim = -0.5 m" in '
    "each title or sheet's name"
)
WATER = (0.99, 1.1)
"""In t/m³. Another density in a title is that of a cargo or a fuel."""


@frozen
class BookletRows:
    axes: Axes
    density: float
    trims: Floats | None
    tabulated_density: float
    """That of the water which the displacements are for, unless the table's own title says."""
    is_density_stated: bool = False
    """Whether [booklet] gives that density."""

    @property
    def file(self) -> TableFile:
        return self.axes.file

    def gives(self, name: str) -> bool:
        return self.file.has(name) and not all(map(is_blank, self.file.texts(name)))

    @property
    def key(self) -> str:
        """What best tells the rows apart."""
        by_volume = self.file.has("volume") and not self.file.has("draught")
        return "displacement" if self.file.has("displacement") or by_volume else "draught"

    def keys(self, key: str) -> Floats:
        if key == "draught":
            return self.file.column(key, LENGTH)
        if self.file.has("volume") and not self.file.has(key):
            return self.density * self.file.column("volume", VOLUME)
        return self.file.column(key, MASS) * self.to_ships_water

    @property
    def to_ships_water(self) -> float:
        """The factor on the table's masses and moments."""
        titled = densities_named(self.file)
        wanted = self.tabulated_density if self.is_density_stated else self.density
        if titled and min(abs(each - wanted) for each in titled) > 0.005:
            where = "[booklet]" if self.is_density_stated else "[particulars]"
            remedy = '; to convert it, give its own "water_density" in [booklet]'
            raise self.file.error(
                f"the table is for water of {titled[0]:g} t/m³, but water_density in {where} is "
                f"{wanted:g} t/m³" + remedy * (not self.is_density_stated)
            )
        if titled and not self.is_density_stated:
            return self.density / min(titled, key=lambda each: abs(each - wanted))
        return self.density / self.tabulated_density

    def table(
        self,
        kind: TableKind,
        title: str,
        key: str,
        columns: dict[str, Floats],
        rows: Indices | None = None,
    ) -> TrimTable:
        """`rows` are those of the file that the columns' figures stand for, if not all."""
        rows = np.arange(len(self.file)) if rows is None else rows
        keys, values = self.keys(key), np.zeros((len(self.file), len(columns)))
        values[rows] = np.column_stack(list(columns.values()))
        if self.trims is None:
            self.file.refuse_interleaved(keys, _OTHER_TRIMS)
        trim = np.zeros(len(keys)) if self.trims is None else self.trims
        rows = rows[np.argsort(trim[rows], kind="stable")]
        trims, starts = np.unique(trim[rows], return_index=True)
        sheets, places = [], []
        for group in np.split(rows, starts[1:]):
            ordered = in_order(self.file, group, keys, values, key)
            if len(ordered) < 2:
                raise self.file.error("each trim needs two or more rows", int(ordered[0]))
            sheets.append(Sheet(keys[ordered], values[ordered]))
            places.append(ordered)
        states_trim = self.trims is not None
        table = TrimTable(title, key, tuple(columns), trims, tuple(sheets), states_trim, kind)
        check_trims(self.file, table)
        for sheet, ordered in zip(sheets, places, strict=True):
            check_rows(self.file, table, sheet, ordered)
        return table


def densities_named(file: TableFile) -> list[float]:
    """Return the densities of water that a table's titles and notes name."""
    said = " ; ".join(file.remarks()).lower()
    densities = [each for each in densities_in([said]) if WATER[0] <= each < WATER[1]]
    if not densities and "fresh water" in said and not re.search("salt|sea ?water", said):
        return [1.0]
    return densities


def in_order(file: TableFile, rows: Indices, keys: Floats, values: Floats, key: str) -> Indices:
    """The rows by rising key, less exact repeats. Repeats that disagree are an error."""
    rows = rows[np.argsort(keys[rows], kind="stable")]
    repeats = np.diff(keys[rows]) <= 1e-9
    if (conflicts := repeats & np.diff(values[rows], axis=0).any(axis=1)).any():
        earlier, later = rows[conflicts.argmax() :][:2]
        cause = f"{file.place(earlier)} has the same {key}, with other figures"
        if key != "heel" and not file.has("trim"):
            cause += f"; {_OTHER_TRIMS}"
        raise file.error(cause, int(later))
    return rows[np.append(True, ~repeats)]
