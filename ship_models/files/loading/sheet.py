"""Reading a condition's items and tank fillings from a table."""

import math
import re
from collections.abc import Mapping
from contextlib import AbstractContextManager

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.engine.errors import InputError, located, unknown
from righting.engine.inputs.document import Section
from righting.engine.inputs.quantities import DefaultUnits
from righting.engine.tables.table_file import PASSED_OVER, TableFile, listed_in, read_table
from righting.engine.units import DENSITY, LENGTH, MASS, MOMENT, RATIO, VOLUME, Quantity
from righting.engine.variables.uncertainty import Uncertainty
from righting.ship_models.files.loading.columns import (
    CONTENTS,
    LIQUID_DENSITY,
    UNUSED,
    refuse_unknown_columns,
)
from righting.ship_models.files.loading.items import ON_THE_CENTRELINE
from righting.ship_models.files.loading.tank_rows import SURFACE_TYPE, tank_rows
from righting.ship_models.files.loading.totals import Row, Sums, names_a_total
from righting.ship_models.files.table_axes import AXES_KEYS, Axes
from righting.ship_models.weights.free_surface import FreeSurfaceRule
from righting.ship_models.weights.item import FIGURES, Item, item_of
from righting.ship_models.weights.tank import Tank

_SPREADS = {f"{figure}_std": figure for figure in FIGURES} | {"mass_cov": "mass"}
_VOCABULARY = {
    **{
        name: [
            f"{symbol} {word}"
            for symbol in {"mass": ("mass", "weight"), "vcg": ("vcg", "kg")}.get(figure, [figure])
            for word in (["cov"] if name == "mass_cov" else ["std*", "st dev", "sd", "sigma"])
        ]
        for name, figure in _SPREADS.items()
    },
    **CONTENTS,
    "name": ("item", "item name", "description", "tank", "compartment", "load", "items"),
    "density": ("rho", "sg", "specific gravity"),
    "quantity": ("qty", "count"),
    SURFACE_TYPE: [
        f"{surface} {word}"
        for surface in ("fsm", "fs", "free surface")
        for word in ("type", "mode", "method")
    ],
    PASSED_OVER: (*UNUSED, "capacity"),
}
# In the order in which they are believed.
_AMOUNTS = {"mass": MASS, "volume": VOLUME, "sounding": LENGTH, "fill": RATIO}
_KINDS = {
    **_AMOUNTS,
    **{name: FIGURES[figure].kind for name, figure in _SPREADS.items()},
    **{"mass_cov": RATIO, "free_surface_moment": MOMENT, "density": DENSITY},
    "quantity": RATIO,
}
# As a share of a tank's capacity: how far two columns may disagree about its filling.
_AGREEMENT = 0.02


def read_loading_sheet(
    section: Section, tanks: Mapping[str, Tank], length: float | None, lightship: Item | None
) -> list[Item]:
    """A row that names a tank fills it. Headings and totals are passed over."""
    file = read_table(section, "loading", _VOCABULARY, (*AXES_KEYS, "count"), required=["name"])
    refuse_unknown_columns(file)
    by_name = {name.casefold(): tank for name, tank in tanks.items()}
    for title in file.blocks[0].titles:
        if any(re.fullmatch(rf"(?i){re.escape(name)}( [\d.,]+ ?%?)+", title) for name in tanks):
            raise file.error(f'the row "{title}" is above the header')
    counted, ignored = listed_in(file.options, "count"), listed_in(file.options, "ignore")
    names, items, figures = file.texts("name"), list[Item](), list[Row]()
    # The rows to check against the rest, each with the number of items above it.
    totals, doubtful = list[tuple[int, int]](), list[tuple[int, int]]()

    def at(number: int) -> AbstractContextManager[None]:
        return located(file.path, f'{file.place(number)}, "{names[number]}"')

    rows = _rows(file, length)
    if any(row.get("mass") and "vcg" in row and "tcg" not in row for row in rows):
        section.assume("condition.item.tcg", ON_THE_CENTRELINE)
    of_tanks = tank_rows(file, names, rows)
    for number, (name, row) in enumerate(zip(names, rows, strict=True)):
        tank = by_name.get(key := name.casefold())
        if key in ignored or not (tank or row):
            continue
        if not tank and key not in counted:
            if names_a_total(name, row, names):
                totals.append((number, len(items)))
                continue
            doubtful.append((number, len(items)))
        with at(number):
            if tank:
                item = of_tanks[number].applied_to(_filling(tank, row, of_tanks[number].rule))
            else:
                item = _item(name, row, tanks, file)
            items.append(attrs.evolve(item, uncertainty=_uncertainty(row)))
        # A total holds the sheet's moment for a tank, even where the row's type sets that aside.
        figures.append(own := item.figures)
        own["free_surface_moment"] = max(each.get("free_surface_moment", 0) for each in (own, row))
    sums = Sums([item.name for item in items], figures, lightship.figures if lightship else None)
    for number, position in totals:
        with at(number):
            sums.check_total(names[number], rows[number], position)
    for number, position in doubtful:
        with at(number):
            sums.check_item(names[number], position)
    if not items:
        raise file.error("the table lists no item")
    return items


def _rows(file: TableFile, length: float | None) -> list[Row]:
    """The cells that are not empty, by column."""
    columns: dict[str, Floats] = {
        name: file.column(name, kind, math.nan)
        for name, kind in _KINDS.items()
        if file.has(name) and name != "density"
    }
    if file.has("density"):
        # Densities are tabulated in t/m³ whatever the other units, and so are specific gravities.
        in_tonnes = attrs.evolve(file.options, units=DefaultUnits(whole=DENSITY.unit))
        columns["density"] = attrs.evolve(file, options=in_tonnes).column(
            "density", DENSITY, math.nan
        )
    axes = Axes(file, length)
    centre = {"lcg": axes.x, "tcg": axes.y, "vcg": axes.z}
    columns |= {name: read(name, math.nan) for name, read in centre.items() if file.has(name)}
    in_percent = file.has("fill") and bool(
        re.search("%|per ?cent", file.heading("fill").text, re.I)
    )
    if in_percent and not file.unit_of("fill"):
        columns["fill"] /= np.where(["%" in cell for cell in file.texts("fill")], 1, 100)
    if in_percent and 0 < np.nan_to_num(columns["fill"]).max() <= 0.01:
        raise file.error(
            "no filling is over 1%, as when cells are formatted as percentages; then take the % "
            "out of the heading"
        )
    return [
        {name: float(cell) for name, cell in zip(columns, cells, strict=True) if not np.isnan(cell)}
        for cells in zip(*columns.values(), strict=True)
    ] or [{}] * len(file)


def _filling(tank: Tank, row: Row, rule: FreeSurfaceRule | None) -> Item:
    amounts = [Quantity(row[name], kind.unit) for name, kind in _AMOUNTS.items() if name in row]
    # Some programs list a tank's filling as its quantity.
    if "quantity" in row and (row["quantity"] < 1 or not amounts):
        amounts.append(Quantity(row["quantity"]))
    density = None
    if "density" in row:
        LIQUID_DENSITY.read(Quantity(density := row["density"], DENSITY.unit), DefaultUnits())
    first, *others = (tank.filled(each, density, rule) for each in amounts or [Quantity(0.0)])
    for other, amount in zip(others, amounts[1:], strict=True):
        if abs((other.filling or 0.0) - (first.filling or 0.0)) > _AGREEMENT:
            raise InputError(
                f"{amounts[0]:.6g~C} fills {first.filling:.1%} of the tank, but another column "
                f"({amount:.6g~C}) says {other.filling:.1%}".replace(" )", ")")
            )
    return first


def _item(name: str, row: Row, tanks: Mapping[str, Tank], file: TableFile) -> Item:
    if row.get("mass") == 0 and not _uncertainty(row):
        row = {"lcg": 0.0, "vcg": 0.0, **row}
    if missing := [figure for figure in ("mass", "lcg", "vcg") if figure not in row]:
        or_tank = f", or this is an {unknown('tank', name, tanks)}" if tanks else ""
        raise InputError(f"{missing[0]} is missing{or_tank}")
    if 0 < row.get("fill", 0) < 0.98 and "free_surface_moment" not in row:
        raise InputError("it is slack, but has no free-surface moment and is no [[tank]]")
    if (
        row["mass"]
        and row.get("quantity", 1) != 1
        and "total" not in file.heading("mass").text.lower()
    ):
        raise InputError('with a quantity, head the mass "total mass" if it is that of them all')
    return item_of(name, {figure: row[figure] for figure in FIGURES if figure in row})


def _uncertainty(row: Row) -> dict[str, Uncertainty]:
    if "mass_std" in row and "mass_cov" in row:
        raise InputError("give the mass a std or a cov, not both")
    if any(row.get(name, 0) < 0 for name in _SPREADS) or row.get("mass_cov", 0) > 1:
        raise InputError("a std cannot be negative, and a cov is from 0 to 1, or in %")
    return {
        figure: Uncertainty(cov=row[name]) if name == "mass_cov" else Uncertainty(std=row[name])
        for name, figure in _SPREADS.items()
        if row.get(name)
    }
