"""A booklet table: figures against draught or displacement, at one or several trims."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError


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


@frozen(eq=False)
class TrimTable:
    """Linear between trims, and beyond the outer two."""

    title: str
    key: str
    """What the rows are ordered by: "draught" or "displacement"."""
    columns: tuple[str, ...]
    trims: Floats
    """Rising, positive by the bow."""
    sheets: tuple[Sheet, ...]
    states_trim: bool

    @property
    def most_level(self) -> int:
        """The sheet whose trim is nearest to level."""
        return int(np.abs(self.trims).argmin())

    @property
    def trim_span(self) -> str:
        return " to ".join(f"{end:.4g}" for end in np.unique(self.trims[[0, -1]])) + " m"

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

    def at(self, trim: Floats, key: Floats) -> Floats:
        values = np.zeros((len(key), len(self.columns)))
        for sheet, weight in zip(self.sheets, self.weights(trim), strict=True):
            if (used := weight != 0).any():
                values[used] += weight[used, None] * sheet.at(key[used])
        return values

    def key_range(self, trim: Floats) -> tuple[Floats, Floats]:
        """The first and last key, interpolated between trims."""
        ends = np.array([sheet.keys[[0, -1]] for sheet in self.sheets])
        return np.interp(trim, self.trims, ends[:, 0]), np.interp(trim, self.trims, ends[:, 1])

    def trim_beyond(self, trim: Floats) -> Floats:
        """How far outside the tabulated trims; negative inside."""
        return np.maximum(self.trims[0] - trim, trim - self.trims[-1])
