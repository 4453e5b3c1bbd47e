"""A ship whose form is its stability booklet's tables."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.errors import InputError
from righting.engine.units import Quantity, metre, radian
from righting.ship_models.curves.splines import cross_curve_operators, grid_through
from righting.ship_models.form import Buoyancy, Hydrostatics, Reach
from righting.ship_models.loading import Loading
from righting.ship_models.tables.gz_table import coarseness, refuse_heels_beyond
from righting.ship_models.tables.trim_table import OutsideTables, TrimTable

# How far a condition's trim may lie outside a table, as a share of the length; and outside one
# that names no trim, as booklets that serve for any usual trim do.
_BEYOND_STATED_TRIM = 0.005
_BEYOND_UNSTATED_TRIM = 0.02
# A sample may lie this much further out in trim, and this share of the last row beyond the rows.
_SAMPLE_TRIM = 0.015
_SAMPLE_ROWS = 0.1
# With no way to find the trim, an LCG this share of the length from the LCB is refused.
_UNTRIMMED_LCG = 0.02

Position = dict[str, Floats]
"""Trim, displacement and each column of the hydrostatics, by name; and under the title of
each table, what to look up in it."""


@frozen(eq=False, slots=False)
class Booklet:
    hydrostatics: TrimTable
    """By displacement."""
    cross_curves: TrimTable
    heels: Floats
    """Those of the cross curves' columns, rising from zero."""
    flooding_angles: TrimTable | None
    deck_edge_angles: TrimTable | None
    length: float | None
    water_density: float

    def kn(self, loading: Loading, heels: Floats) -> Floats:
        self.float_with(loading)
        refuse_heels_beyond(heels, -self.heels[-1], self.heels[-1])
        return self._levers(self.position(loading))[0] @ cross_curve_operators(self.heels, heels)[0]

    def float_with(self, loading: Loading) -> "BookletFlotation":
        if self._finds_trim and math.isnan(loading.lcg[0]):
            raise InputError('"lcg" is missing')
        if loading.kg[0] < 0:
            raise InputError("G is below the baseline", place="kg")
        position = self.position(loading)
        warnings = [] if self._finds_trim else [self._untrimmed(loading, position)]
        for table in self._tables:
            self._refuse_rows_beyond(table, position)
        if self._finds_trim:
            warnings += self._check_trim(position)
        warnings += [*self._check_km(position), *coarseness(self.heels, "cross curves are")]
        return BookletFlotation(self, self._upright(position), tuple(warnings))

    def position(self, loading: Loading) -> Position:
        """The trim at which B lies under G, and the hydrostatics there."""
        table, displacement = self.hydrostatics, loading.displacement
        # By column, sheet and sample.
        stacked = np.array([sheet.at(displacement) for sheet in table.sheets]).transpose(2, 0, 1)
        sheets = dict(zip(table.columns, stacked, strict=True))
        trim = np.full(len(displacement), table.trims[0])
        if self._finds_trim and self.length:
            trim = _balancing_trim(table.trims, sheets, loading, self.length)
        weights = table.weights(trim)
        position = {name: (weights * column).sum(axis=0) for name, column in sheets.items()}
        position |= {"trim": trim, "displacement": displacement}
        for other in filter(None, [*self._tables, self.deck_edge_angles]):
            position[other.title] = position[other.key]
            if other.key == "draught" and len(other.sheets) == 1:
                # Its rows are draughts at its own trim, for the same displacement.
                position[other.title] = table.weights(other.trims)[:, 0] @ sheets["draught"]
        if len(table.sheets) == 1 and "lcf" in position and self.length:
            pivot = position["lcf"] / self.length - 0.5
            position["draught"] = position["draught"] - (trim - table.trims[0]) * pivot
        return position

    def _levers(self, position: Position) -> Floats:
        return np.column_stack([_look_up(self.cross_curves, position), position["km"]])

    def buoyancy(self, loading: Loading) -> Buoyancy:
        position = self.position(loading)
        grid, to_values, to_slopes = self._splines
        kn = self._levers(position)

        def both_ways(angles: TrimTable | None) -> Floats | None:
            return np.tile(_look_up(angles, position)[:, 0], 2) if angles else None

        return Buoyancy(
            grid,
            kn @ to_values,
            kn @ to_slopes,
            position["km"],
            (float(grid[0]), float(grid[-1])),
            draught=position["draught"],
            trim=position["trim"] if self._finds_trim else None,
            flooding_angle=both_ways(self.flooding_angles),
            deck_edge_angle=both_ways(self.deck_edge_angles),
            coverage=self._coverage(position),
        )

    @cached_property
    def _splines(self) -> tuple[Floats, Floats, Floats]:
        """A spline is linear in its data, so two matrices resample every row."""
        grid = grid_through(self.heels)
        return grid, *cross_curve_operators(self.heels, grid)

    @property
    def _finds_trim(self) -> bool:
        return len(self.hydrostatics.sheets) > 1 or "mct" in self.hydrostatics.columns

    @property
    def _tables(self) -> list[TrimTable]:
        """Those that the verdicts rest on."""
        return [t for t in (self.hydrostatics, self.cross_curves, self.flooding_angles) if t]

    def _coverage(self, position: Position) -> dict[str, Floats]:
        rows, trims = [], []
        for table in self._tables:
            (low, high), key = table.key_range(position["trim"]), position[table.title]
            rows.append(np.minimum(key - low, high - key) / high + _SAMPLE_ROWS)
            if self._finds_trim and self.length:
                beyond = table.trim_beyond(position["trim"]) / self.length
                trims.append(_trim_allowance(table) + _SAMPLE_TRIM - beyond)
        coverage = {"the displacement is far outside the tables": np.min(rows, axis=0)}
        if trims:
            coverage["the trim is far outside the tables"] = np.min(trims, axis=0)
        return coverage

    def _refuse_rows_beyond(self, table: TrimTable, position: Position) -> None:
        if not _has_row(table, position):
            (low, high), unit = table.key_range(position["trim"]), _KEY_UNITS[table.key]
            raise OutsideTables(
                f"a {table.key} of {position[table.title][0]:.6g} {unit} is outside the "
                f"{table.title}, which run from {low[0]:.6g} to {high[0]:.6g} {unit}",
                place="displacement",
            )

    def _check_trim(self, position: Position) -> Iterator[str]:
        trim, length = position["trim"], self.length or 0.0
        extrapolated, untrimmed = [], []
        for table in self._tables:
            beyond, allowance = float(table.trim_beyond(trim)[0]), _trim_allowance(table)
            if not beyond <= allowance * length:
                raise OutsideTables(
                    f"a trim of {trim[0]:.3f} m is outside the {table.title} "
                    f"(trim {table.trim_span}) by more than {100 * allowance:g}% of the length; "
                    "LCG and LCB both run forward from the aft perpendicular",
                    place="lcg",
                )
            if table.states_trim and beyond > 5e-4:
                extrapolated.append(table.title)
            elif beyond > _BEYOND_STATED_TRIM * length:
                untrimmed.append(table.title)
        if extrapolated:
            yield f"the trim of {trim[0]:.3f} m is extrapolated in the {', '.join(extrapolated)}"
        if untrimmed:
            yield f"the trim of {trim[0]:.3f} m is not allowed for in the {', '.join(untrimmed)}"

    def _untrimmed(self, loading: Loading, position: Position) -> str:
        offset = float(loading.lcg[0] - position["lcb"][0]) if "lcb" in position else math.nan
        if self.length and abs(offset) > _UNTRIMMED_LCG * self.length:
            raise OutsideTables(
                f"G is {abs(offset):.3f} m from the tabulated LCB, which the hydrostatics at "
                "one trim do not cover",
                place="lcg",
            )
        apart = "" if math.isnan(offset) else f"; LCG − LCB is {offset:.3f} m"
        return f"the hydrostatics have one trim and no MCT, so that trim is assumed{apart}"

    def _check_km(self, position: Position) -> Iterator[str]:
        """Tables of different ships, or GZ in place of KN, disagree about KM."""
        if self.heels[1] <= math.radians(10.001):
            implied = _look_up(self.cross_curves, position)[0, 1] / math.sin(self.heels[1])
            if abs(implied - position["km"][0]) > 0.05 * position["km"][0]:
                yield (
                    f"the cross curves imply KM = {implied:.3f} m, but the hydrostatics give "
                    f"{position['km'][0]:.3f} m"
                )

    def _upright(self, position: Position) -> Hydrostatics:
        known = ["draught", "lcb", "kb", "km", "lcf", *(["trim"] if self._finds_trim else [])]
        found = {n: Quantity(float(position[n][0]), metre) for n in known if n in position}
        if (deck := self.deck_edge_angles) and _has_row(deck, position):
            found["deck_edge_angle"] = Quantity(float(_look_up(deck, position)[0, 0]), radian)
        volume = float(position["displacement"][0]) / self.water_density
        return Hydrostatics(volume=Quantity(volume, metre**3), **found)


_KEY_UNITS = {"draught": "m", "displacement": "t"}


def _trim_allowance(table: TrimTable) -> float:
    return _BEYOND_STATED_TRIM if table.states_trim else _BEYOND_UNSTATED_TRIM


def _look_up(table: TrimTable, position: Position) -> Floats:
    return table.at(position["trim"], position[table.title])


def _has_row(table: TrimTable, position: Position) -> bool:
    (low, high), key = table.key_range(position["trim"]), position[table.title][0]
    return bool(low[0] - 1e-9 * high[0] <= key <= high[0] * (1 + 1e-9))


def _balancing_trim(trims: Floats, sheets: Position, loading: Loading, length: float) -> Floats:
    """Where LCB − LCG = (KG − KB) × trim / length. Without KB that small term is left out."""
    if len(trims) == 1:
        moment = loading.displacement * (loading.lcg - sheets["lcb"][0])
        return trims[0] + moment / sheets["mct"][0]
    lever = sheets["lcb"] - loading.lcg
    if "kb" in sheets:
        lever -= (loading.kg - sheets["kb"]) * trims[:, None] / length
    low = np.clip((lever < 0).sum(axis=0) - 1, 0, len(trims) - 2)
    aft, fore = lever[low, np.arange(len(low))], lever[low + 1, np.arange(len(low))]
    # B moves forward with trim. Where the tables say otherwise, the trim lands far outside them.
    return trims[low] - aft / np.maximum(fore - aft, 1e-9) * (trims[low + 1] - trims[low])


@frozen(eq=False)
class BookletFlotation:
    booklet: Booklet
    hydrostatics: Hydrostatics
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()

    def buoyancy(self, loading: Loading) -> Buoyancy:
        found = self.booklet.buoyancy(loading)
        if self.hydrostatics.deck_edge_angle is None:
            # Its table, if there is one, does not reach the condition.
            return attrs.evolve(found, deck_edge_angle=None)
        return found

    def surrogate(self, centre: Loading, ranges: Mapping[str, Reach]) -> None:
        """The tables are as fast as any stand-in."""
