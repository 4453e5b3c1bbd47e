"""A booklet table: figures against draught or displacement, at one or several trims."""

from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError

# Rows closer than this share of the last key are too close, once rounded, to show a trend.
_TREND_OF_ROWS = 0.05


class OutsideTables(InputError):
    """A condition lies outside the range of trim, displacement or heel that the tables cover."""


@frozen(eq=False, slots=False)
class Sheet:
    """The rows of one trim, by rising key."""

    keys: Floats
    values: Floats

    @cached_property
    def _interpolant(self) -> Callable[[Floats], Floats]:
        from scipy.interpolate import PchipInterpolator

        return PchipInterpolator(self.keys, self.values)

    def at(self, key: Floats) -> Floats:
        """A cubic that never overshoots the rows, continued straight beyond the last two."""
        values = self._interpolant(np.clip(key, self.keys[0], self.keys[-1]))
        below, above = np.minimum(key - self.keys[0], 0), np.maximum(key - self.keys[-1], 0)
        for beyond, end, inner in ((below, 0, 1), (above, -1, -2)):
            if beyond.any():
                rise = self.values[end] - self.values[inner]
                values += beyond[:, None] * rise / (self.keys[end] - self.keys[inner])
        return values

    def least_at(self, key: Floats) -> Floats:
        """Return the same within the rows. Beyond them a figure may fall, but it never rises."""
        values = self._interpolant(np.clip(key, self.keys[0], self.keys[-1]))
        for end, inwards in ((0, 1), (-1, -1)):
            distance = inwards * (self.keys[end] - key)
            if (beyond := distance > 0).any():
                gap = abs(self.keys[end + inwards] - self.keys[end])
                step = min(max(gap, _TREND_OF_ROWS * self.keys[-1]), np.ptp(self.keys) / 2)
                steps = step * np.arange(3)
                known = self._interpolant(self.keys[end] + inwards * steps)
                values[beyond] = _least_beyond(steps, known[:, None], distance[beyond])
        return values


def _least_beyond(places: Floats, known: Floats, distance: Floats) -> Floats:
    """Return the least of a table's last figures, their straight line and their parabola.

    `known` is by place, sample and column. `places` run inwards from the edge of the table, and
    `distance` runs outwards. Two places cannot show a turn, so a rise is taken to turn at once.
    """
    outwards = distance[:, None]
    slope = (known[0] - known[1]) / places[1]
    if len(places) == 2:
        return known[0] - np.abs(slope) * outwards
    bend = (slope - (known[1] - known[2]) / (places[2] - places[1])) / places[2]
    change = (slope + np.minimum(bend, 0) * (outwards + places[1])) * outwards
    return known[0] + np.minimum(change, 0)


class TableKind(Enum):
    HYDROSTATICS = auto()
    CROSS_CURVES = auto()
    ANGLES = auto()
    """Those at which the openings or the deck edge go under."""


@frozen(eq=False)
class TrimTable:
    """Its figures are linear between trims."""

    title: str
    key: str
    """What the rows are ordered by: "draught" or "displacement"."""
    columns: tuple[str, ...]
    trims: Floats
    """Rising, positive by the bow."""
    sheets: tuple[Sheet, ...]
    states_trim: bool
    kind: TableKind = TableKind.HYDROSTATICS

    @property
    def file_key(self) -> str:
        """The key of the ship file that names it."""
        return f"booklet.{self.title.replace(' ', '_')}"

    @property
    def most_level(self) -> int:
        """The sheet whose trim is nearest to level."""
        return int(np.abs(self.trims).argmin())

    @property
    def trim_span(self) -> str:
        return " to ".join(f"{end:.4g}" for end in np.unique(self.trims[[0, -1]])) + " m"

    @property
    def shared_keys(self) -> tuple[float, float]:
        """The least and the greatest key that every trim has."""
        return max(s.keys[0] for s in self.sheets), min(s.keys[-1] for s in self.sheets)

    def weights(self, trim: Floats) -> Floats:
        """By sheet and sample."""
        if len(self.trims) == 1:
            return np.ones((1, len(trim)))
        low = np.clip(np.searchsorted(self.trims, trim) - 1, 0, len(self.trims) - 2)
        share = (trim - self.trims[low]) / (self.trims[low + 1] - self.trims[low])
        weights = np.zeros((len(self.trims), len(trim)))
        weights[low, np.arange(len(trim))] = 1 - share
        weights[low + 1, np.arange(len(trim))] = share
        return weights

    def within(self, trim: Floats) -> Floats:
        """Return the nearest trim that the table covers."""
        return np.clip(trim, self.trims[0], self.trims[-1])

    def at(self, trim: Floats, key: Floats) -> Floats:
        """Return the figures by sample and column, continued straight beyond the table."""
        return self._blend(Sheet.at, trim, key)

    def least_at(self, trim: Floats, key: Floats) -> Floats:
        """Return the same within the table. Beyond it a figure may fall, but it never rises.

        That is the safe side for KN, KM and the angles. A table of one trim is used as it is.
        """
        values = self._blend(Sheet.least_at, self.within(trim), key)
        if len(self.sheets) == 1:
            return values
        for end, inwards in ((0, 1), (-1, -1)):
            distance = inwards * (self.trims[end] - trim)
            if (beyond := distance > 0).any():
                places, sheets = (
                    abs(self.trims - self.trims[end])[::inwards],
                    self.sheets[::inwards],
                )
                chosen = _spread_out(places)
                known = np.array([sheets[each].least_at(key[beyond]) for each in chosen])
                values[beyond] = _least_beyond(places[chosen], known, distance[beyond])
        return values

    def _blend(self, read: Callable[[Sheet, Floats], Floats], trim: Floats, key: Floats) -> Floats:
        values = np.zeros((len(key), len(self.columns)))
        for sheet, weight in zip(self.sheets, self.weights(trim), strict=True):
            if (used := weight != 0).any():
                values[used] += weight[used, None] * read(sheet, key[used])
        return values

    def key_range(self, trim: Floats) -> tuple[Floats, Floats]:
        """The first and last key, interpolated between trims."""
        ends = np.array([sheet.keys[[0, -1]] for sheet in self.sheets])
        return np.interp(trim, self.trims, ends[:, 0]), np.interp(trim, self.trims, ends[:, 1])

    def trim_beyond(self, trim: Floats) -> Floats:
        """How far outside the tabulated trims; negative inside."""
        return np.maximum(self.trims[0] - trim, trim - self.trims[-1])


def _spread_out(places: Floats) -> list[int]:
    """Return the first place and up to two more, far enough apart to show a trend."""
    if len(places) == 2:
        return [0, 1]
    second = 1 + int(np.abs(places[1:-1] - places[-1] / 4).argmin())
    return [0, second, second + 1 + int(np.abs(places[second + 1 :] - 2 * places[second]).argmin())]
