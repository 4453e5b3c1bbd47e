"""A ship whose form is its stability booklet's tables.

The tables hold over their own trims and rows. A little way beyond them, KN, KM and the angles are
read on the safe side. Further out a condition is refused, and a sample is short of data.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property, partial

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.assumptions import Assumption
from righting.engine.errors import InputError
from righting.engine.units import Quantity, metre, radian
from righting.ship_models.curves.splines import cross_curve_operators, grid_through
from righting.ship_models.form import Buoyancy, Hydrostatics, Reach
from righting.ship_models.loading import Loading
from righting.ship_models.tables.gz_table import coarseness, refuse_heels_beyond
from righting.ship_models.tables.trim_table import OutsideTables, Sheet, TableKind, TrimTable

# How far a condition's trim may lie outside a table, as a share of the length; and outside one
# that names no trim, as booklets that serve for any usual trim do.
_BEYOND_STATED_TRIM = 0.005
_BEYOND_UNSTATED_TRIM = 0.02
# A sample may lie this much further out in trim, and this share of the last row beyond the rows.
# A table that names no trim serves a sample no further than it does a condition.
_SAMPLE_TRIM = 0.015
_SAMPLE_ROWS = 0.1
# With no way to find the trim, an LCG this share of the length from the LCB is refused.
_UNTRIMMED_LCG = 0.02
# GML × draught / length² is about 1/12 for a box and 1/13 for Wigley's hull. Less trims further.
_LEAST_GML = 1 / 16
# In metres: a trim this near to a table's is that trim, and so is a KM.
_SAME_TRIM = _SAME_KM = 5e-4

Position = dict[str, Floats]
"""Trim, displacement and each column of the hydrostatics, by name; under the title of each
table, what to look up in it; and as "unknown trim", how far out a trim that is assumed may be,
which is positive by the bow."""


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
    """That of the water that the ship is in. The displacements have been converted to it."""
    printed_hydrostatics: TrimTable | None = None
    """The booklet's own, if `hydrostatics` has the cross curves' lower KM on some rows."""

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
        warnings += [*self._check_trim(position), *self._check_km(position)]
        warnings += [*self._check_deck_edge(position), *coarseness(self.heels, "cross curves are")]
        assumptions = tuple(self._assumptions(position))
        return BookletFlotation(
            self, self._upright(loading, position), tuple(warnings), assumptions
        )

    def position(self, loading: Loading) -> Position:
        """The trim at which B lies under G, and the hydrostatics there."""
        table, displacement = self.hydrostatics, loading.displacement
        # By column, sheet and sample.
        stacked = np.array([sheet.at(displacement) for sheet in table.sheets]).transpose(2, 0, 1)
        sheets = dict(zip(table.columns, stacked, strict=True))
        trim = np.full(len(displacement), table.trims[0])
        if self._finds_trim and self.length:
            trim = self._balancing_trim(sheets, loading, self.length)
        weights = table.weights(trim)
        position = {name: (weights * column).sum(axis=0) for name, column in sheets.items()}
        position |= {"trim": trim, "displacement": displacement}
        if (beyond := self._leaves_hydrostatics(trim, displacement)).any():
            least = table.least_at(trim[beyond], displacement[beyond])
            position["km"][beyond] = least[:, table.columns.index("km")]
        if len(table.sheets) == 1 and "lcf" in position and self.length:
            pivot = position["lcf"] / self.length - 0.5
            position["draught"] = position["draught"] - (trim - table.trims[0]) * pivot
        for other in self._all_tables:
            position[other.title] = position[other.key]
            if other.key == "draught" and len(other.sheets) == 1:
                # Its rows are draughts at its own trim, for the same displacement.
                position[other.title] = table.weights(other.trims)[:, 0] @ sheets["draught"]
        position["unknown trim"] = np.zeros(len(trim))
        if not self._finds_trim and self.length:
            gml = _LEAST_GML * self.length**2 / np.maximum(position["draught"], 1e-3)
            position["unknown trim"] = np.nan_to_num(_offset(loading, position)) * self.length / gml
        return position

    def _leaves_hydrostatics(self, trim: Floats, displacement: Floats) -> Flags:
        low, high = self.hydrostatics.shared_keys
        return (
            (self.hydrostatics.trim_beyond(trim) > 0) | (displacement < low) | (displacement > high)
        )

    def _balancing_trim(self, sheets: Position, loading: Loading, length: float) -> Floats:
        """Where LCB − LCG = (KG − KB) × trim / length. Without KB that small term is left out."""
        trims = self.hydrostatics.trims
        if len(trims) == 1:
            moment = loading.displacement * (loading.lcg - sheets["lcb"][0])
            return trims[0] + moment / sheets["mct"][0]
        lever = sheets["lcb"] - loading.lcg
        if "kb" in sheets:
            lever -= (loading.kg - sheets["kb"]) * trims[:, None] / length
        low = np.clip((lever < 0).sum(axis=0) - 1, 0, len(trims) - 2)
        aft, fore = lever[low, np.arange(len(low))], lever[low + 1, np.arange(len(low))]
        # B moves forward with trim. If G outruns it, the trim lands far outside the tables.
        return trims[low] - aft / np.maximum(fore - aft, 1e-9) * (trims[low + 1] - trims[low])

    def _levers(self, position: Position) -> Floats:
        """Return KN at each heel, and then KM."""
        curves, upright = self.cross_curves, self.hydrostatics
        kn = curves.least_at(position["trim"], position[curves.title])
        if len(curves.sheets) > 1:
            return np.column_stack([kn, position["km"]])
        lost = self._lost_to_trim(position)
        if len(upright.sheets) > 1:
            # Of what trim does to these curves, the hydrostatics show the loss of KM.
            own = upright.at(
                upright.within(np.full(len(kn), curves.trims[0])), position["displacement"]
            )
            loss = np.maximum(own[:, upright.columns.index("km")] - position["km"], 0.0)
            lost = np.maximum(lost, np.outer(loss, np.sin(self.heels)))
        return np.column_stack([kn - lost, position["km"]])

    def _lost_to_trim(self, position: Position) -> Floats:
        """Return what cross curves of one trim would lose at another, if the hull were a prism.

        Each section of a trimmed prism has the KN of its own draught, so the ship's is their mean
        by weight. Two draughts give that mean, by Gauss's rule. A gain is not counted.
        """
        curves, upright = self.cross_curves, self.hydrostatics
        trim = np.maximum(np.abs(position["trim"]), np.abs(_furthest_trim(position)))
        spread = np.sqrt(np.maximum(trim**2 - curves.trims[0] ** 2, 0.0) / 12)
        if not (spread > _SAME_TRIM).any():
            return np.zeros((len(trim), len(self.heels)))
        sheet, by_mass = self._curves_by_mass, self._by_draught.sheets[upright.most_level]
        deep, light = (by_mass.at(position["draught"] + each)[:, 0] for each in (spread, -spread))
        # Near the end of the table, the nearest rows that it has show how the curves bend.
        wanted = (deep - light) / 2
        step = np.clip(wanted, 1e-9, np.ptp(sheet.keys) / 2)
        mass = np.clip(position["displacement"], sheet.keys[0] + step, sheet.keys[-1] - step)
        moments = sum(each[:, None] * sheet.at(each) for each in (mass - step, mass + step))
        lost = sheet.at(mass) - moments / (2 * mass[:, None])
        return np.maximum(lost, 0.0) * ((wanted / step) ** 2)[:, None]

    @cached_property
    def _curves_by_mass(self) -> Sheet:
        """The cross curves of one trim, against displacement."""
        curves, (sheet,) = self.cross_curves, self.cross_curves.sheets
        if curves.key == "displacement":
            return sheet
        trims = self.hydrostatics.within(np.full(len(sheet.keys), curves.trims[0]))
        return Sheet(self._mass_at(trims, sheet.keys), sheet.values)

    def _angles(self, table: TrimTable, position: Position) -> Floats:
        """Return the angles at which the openings or the deck edge go under.

        At a trim that the table lacks, no point of the ship is deeper than it would be at the
        table's nearest trim with the draught amidships greater by half the difference.
        """
        trim, key = table.within(position["trim"]), position[table.title].copy()
        further = np.abs(position["trim"] - trim) + np.abs(position["unknown trim"])
        if (beyond := further > 0).any():
            draught = (position["draught"] + further / 2)[beyond]
            key[beyond] = (
                draught if table.key == "draught" else self._mass_at(trim[beyond], draught)
            )
        return table.least_at(trim, key)[:, 0]

    def _mass_at(self, trim: Floats, draught: Floats) -> Floats:
        return self._by_draught.at(trim, draught)[:, 0]

    @cached_property
    def _by_draught(self) -> TrimTable:
        """The hydrostatics turned round, so that they give the displacement."""
        table, column = self.hydrostatics, self.hydrostatics.columns.index("draught")
        sheets = tuple(Sheet(each.values[:, column], each.keys[:, None]) for each in table.sheets)
        return attrs.evolve(table, key="draught", columns=("displacement",), sheets=sheets)

    def buoyancy(self, loading: Loading) -> Buoyancy:
        position = self.position(loading)
        grid, to_values, to_slopes = self._splines
        kn = self._levers(position)

        def both_ways(angles: TrimTable | None) -> Floats | None:
            return np.tile(self._angles(angles, position), 2) if angles else None

        return Buoyancy(
            grid,
            kn @ to_values,
            kn @ to_slopes,
            position["km"],
            (float(grid[0]), float(grid[-1])),
            draught=position["draught"],
            trim=position["trim"] if self._gives_trim else None,
            trim_bounds=self._trim_bounds(loading, position),
            flooding_angle=both_ways(self.flooding_angles),
            deck_edge_angle=both_ways(self.deck_edge_angles),
            coverage=self._coverage(loading, position),
            assumptions=partial(self._assumptions, position),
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
    def _gives_trim(self) -> bool:
        """A level table serves for any usual trim, so it does not say what the ship's is."""
        return self._finds_trim or bool(self.hydrostatics.trims[0])

    def _trim_bounds(self, loading: Loading, position: Position) -> tuple[Floats, Floats] | None:
        """A trim that is not found lies between the table's and the most that the LCG may cause."""
        if self._finds_trim or not self.length or np.isnan(_offset(loading, position)).any():
            return None
        ends = position["trim"], _furthest_trim(position)
        return np.minimum(*ends), np.maximum(*ends)

    @property
    def _tables(self) -> list[TrimTable]:
        """Those that the verdicts rest on."""
        return [t for t in (self.hydrostatics, self.cross_curves, self.flooding_angles) if t]

    @property
    def _all_tables(self) -> list[TrimTable]:
        """With the deck edge's, which only some rules read."""
        return [*self._tables, *filter(None, [self.deck_edge_angles])]

    def _coverage(self, loading: Loading, position: Position) -> dict[str, Floats]:
        rows = [_inside_rows(table, position) + _SAMPLE_ROWS for table in self._tables]
        coverage = {"the displacement is far outside the tables": np.min(rows, axis=0)}
        if self._finds_trim and self.length:
            trims = [
                _sample_allowance(table) - table.trim_beyond(position["trim"]) / self.length
                for table in self._tables
            ]
            coverage["the trim is far outside the tables"] = np.min(trims, axis=0)
        elif self.length and np.isfinite(offset := _offset(loading, position)).all():
            margin = _UNTRIMMED_LCG - np.abs(offset) / self.length
            coverage["the trim is far outside the tables"] = margin
        return coverage

    def _assumptions(self, position: Position) -> Iterator[Assumption]:
        """Yield what stands in for the tables at any of these positions."""
        if not self._finds_trim:
            text = f"the trim is taken as the hydrostatics' {self.hydrostatics.trims[0]:z.4g} m"
            if (np.abs(position["unknown trim"]) > _SAME_TRIM).any():
                lowered = "KN and the angles are" if self._all_tables[2:] else "KN is"
                text += f", but {lowered} lowered for the trim that the LCG may cause"
            yield Assumption("booklet.hydrostatics", text)
        if (self._km_lowered_by(position) > _SAME_KM).any():
            text = "where the cross curves imply a lower KM than the hydrostatics give, it is taken"
            yield Assumption("booklet.hydrostatics", text)
        for table in self._all_tables:
            key, title = table.file_key, table.title
            if (table.trim_beyond(position["trim"]) > _SAME_TRIM).any():
                yield Assumption(key, self._at_other_trims(table))
            if (_inside_rows(table, position) < -1e-9).any():
                text = f"beyond their rows, the {title} are continued so that they never improve"
                yield Assumption(key, text)

    def _at_other_trims(self, table: TrimTable) -> str:
        subject = f"the {table.title} are for a trim of {table.trim_span}"
        if table.kind is TableKind.ANGLES:
            return f"{subject}; beyond it they are lowered as for a point at the deeper end"
        if len(table.sheets) > 1:
            figure = "KM" if table is self.hydrostatics else "KN"
            return f"{subject}; beyond it {figure} may fall, but does not rise"
        if table is self.cross_curves:
            or_km = " or what KM loses" if len(self.hydrostatics.sheets) > 1 else ""
            return (
                f"{subject}; at other trims they lose what a prismatic hull would{or_km}, which "
                "may still overstate GZ"
            )
        return f"{subject}; at other trims they are used as they are, which may overstate stability"

    def _refuse_rows_beyond(self, table: TrimTable, position: Position) -> None:
        if not _has_row(table, position):
            (low, high), unit = table.key_range(position["trim"]), _KEY_UNITS[table.key]
            raise OutsideTables(
                f"a {table.key} of {position[table.title][0]:.6g} {unit} is outside the "
                f"{table.title}, which run from {low[0]:.6g} to {high[0]:.6g} {unit}",
                place="displacement",
            )

    def _check_trim(self, position: Position) -> Iterator[str]:
        trim, length = position["trim"], self.length or math.inf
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
            if table.states_trim and beyond > _SAME_TRIM:
                extrapolated.append(table.title)
            elif beyond > _BEYOND_STATED_TRIM * length:
                untrimmed.append(table.title)
        if extrapolated:
            yield f"the trim of {trim[0]:.3f} m is extrapolated in the {', '.join(extrapolated)}"
        if untrimmed:
            yield f"the trim of {trim[0]:.3f} m is not allowed for in the {', '.join(untrimmed)}"

    def _check_deck_edge(self, position: Position) -> Iterator[str]:
        if (deck := self.deck_edge_angles) and not _has_row(deck, position):
            yield f"the {deck.title} do not reach this {deck.key}, so they are not used"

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

    def _km_lowered_by(self, position: Position) -> Floats:
        at, table = (position["trim"], position["displacement"]), self.hydrostatics
        if self.printed_hydrostatics is None:
            return np.zeros(len(at[0]))
        lowered = self.printed_hydrostatics.least_at(*at) - table.least_at(*at)
        return lowered[:, table.columns.index("km")]

    def _check_km(self, position: Position) -> Iterator[str]:
        """Tables of different ships, or GZ in place of KN, disagree about KM."""
        if (lowered := self._km_lowered_by(position)[0]) > _SAME_KM:
            km, draught = position["km"][0], position["draught"][0]
            yield (
                f"the hydrostatics give KM = {km + lowered:.3f} m, but the cross curves bear out "
                f"only {km:.3f} m, which is taken; check both near a draught of {draught:.3f} m"
            )
        if self.heels[1] <= math.radians(10.001):
            implied = self._levers(position)[0, 1] / math.sin(self.heels[1])
            if abs(implied - position["km"][0]) > 0.05 * position["km"][0]:
                yield (
                    f"the cross curves imply KM = {implied:.3f} m, but the hydrostatics give "
                    f"{position['km'][0]:.3f} m"
                )

    def _upright(self, loading: Loading, position: Position) -> Hydrostatics:
        known = ["draught", "lcb", "kb", "km", "lcf", *(["trim"] if self._gives_trim else [])]
        found = {n: Quantity(float(position[n][0]), metre) for n in known if n in position}
        if (deck := self.deck_edge_angles) and _has_row(deck, position):
            angle = max(float(self._angles(deck, position)[0]), 0.0)
            found["deck_edge_angle"] = Quantity(angle, radian)
        volume = float(position["displacement"][0]) / self.water_density
        if bounds := self._trim_bounds(loading, position):
            least, greatest = (Quantity(float(each[0]), metre) for each in bounds)
            found |= {"least_trim": least, "greatest_trim": greatest}
        return Hydrostatics(volume=Quantity(volume, metre**3), **found)


_KEY_UNITS = {"draught": "m", "displacement": "t"}


def _trim_allowance(table: TrimTable) -> float:
    return _BEYOND_STATED_TRIM if table.states_trim else _BEYOND_UNSTATED_TRIM


def _sample_allowance(table: TrimTable) -> float:
    return _trim_allowance(table) + _SAMPLE_TRIM if table.states_trim else _BEYOND_UNSTATED_TRIM


def _offset(loading: Loading, position: Position) -> Floats:
    """Return how far G is forward of the tabulated LCB, which is NaN if either is not given."""
    return loading.lcg - position.get("lcb", math.nan)


def _furthest_trim(position: Position) -> Floats:
    return position["trim"] + position["unknown trim"]


def _inside_rows(table: TrimTable, position: Position) -> Floats:
    """Return how far inside the rows each position lies, as a share of the last row."""
    (low, high), key = table.key_range(position["trim"]), position[table.title]
    return np.minimum(key - low, high - key) / high


def _has_row(table: TrimTable, position: Position) -> bool:
    return bool(_inside_rows(table, position)[0] >= -1e-9)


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
