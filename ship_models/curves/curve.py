"""A batch of lever curves, with the operations that rules are written in."""

import math
from functools import cached_property
from typing import NamedTuple

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.units import Quantity, metre, metre_radian, plain, radian
from righting.ship_models.curves import kernels

BEAM_ENDS = math.pi / 2
"""Where every curve ends for the rules: stability beyond 90° earns no credit."""


class Peak(NamedTuple):
    heel: Quantity
    arm: Quantity


class Range(NamedTuple):
    start: Quantity
    end: Quantity


@frozen(eq=False)
class HeelingArm:
    """upright × cosⁿ(heel) × (1 − taper × heel)."""

    upright: Quantity
    cosine_power: int
    taper: float = 0.0
    """Per radian."""

    def at(self, heel: Quantity) -> Quantity:
        return self.upright * self.shape(plain(heel, radian))[0]

    def shape(self, heels: Floats) -> tuple[Floats, Floats]:
        """As a share of the upright arm, and that share's slope."""
        power, cosine, line = self.cosine_power, np.cos(heels), 1 - self.taper * heels
        slope = -power * cosine ** max(power - 1, 0) * np.sin(heels)
        return cosine**power * line, slope * line - self.taper * cosine**power


@frozen(eq=False, slots=False)
class Curve:
    """Levers against heel, one row per member of the batch, cubic between the `heels`.

    A positive lever resists a positive heel. Each row is known from `first` to `last` only.
    """

    heels: Floats
    values: Floats
    slopes: Floats
    first: Floats
    last: Floats

    def __sub__(self, arm: HeelingArm) -> "Curve":
        shape, shape_slope = arm.shape(self.heels)
        upright = np.full(len(self.last), plain(arm.upright, metre))
        return attrs.evolve(
            self,
            values=kernels.less_multiples(self.values, upright, shape),
            slopes=kernels.less_multiples(self.slopes, upright, shape_slope),
        )

    @property
    def known(self) -> Range:
        return Range(Quantity(self.first, radian), Quantity(self.last, radian))

    def at(self, heel: Quantity) -> Quantity:
        return Quantity(kernels.values_at(*self._data, self._within(heel)), metre)

    def area(self, start: Quantity, end: Quantity) -> Quantity:
        """The signed area; zero if `end` is not beyond `start`.

        Past the end of a short curve it is a lower bound: the lever is taken to fall as steeply
        as it changes anywhere, and only its negative part is counted.
        """
        area = kernels.areas(*self._data, self._within(start), self._within(end), False)
        overrun = np.minimum(plain(end, radian), BEAM_ENDS) - self.last
        if np.any(overrun > 1e-12):
            fall = np.maximum(np.abs(self.slopes).max(axis=1), 1e-12)
            vanishes = self._final[0] / fall
            underrun = np.maximum(plain(start, radian) - self.last, 0.0)
            far, near = (np.maximum(run - vanishes, 0.0) for run in (overrun, underrun))
            area -= np.where(overrun > underrun, fall * (far**2 - near**2) / 2, 0.0)
        return Quantity(area, metre_radian)

    def area_below_zero(self, start: Quantity, end: Quantity) -> Quantity:
        """The size of the negative parts, which positive parts between them do not offset."""
        area = kernels.areas(*self._data, self._within(start), self._within(end), True)
        return Quantity(0.0 - area, metre_radian)

    def peak(self, start: Quantity | None = None, end: Quantity | None = None) -> Peak:
        """The greatest lever from `start` (upright) to `end` (the end of the curve).

        A curve that stops before `start` is not credited with a positive one.
        """
        heel, arm = self._highest
        if start is not None or end is not None:
            low = self._upright if start is None else self._within(start)
            high = self.last if end is None else self._within(end)
            # Only the rows whose overall peak lies outside the range are searched again.
            holds = (low >= 0) & (low <= heel) & (heel <= high)
            found = kernels.peaks(*self._data, low, np.where(holds, low, high))
            heel, arm = np.where(holds, heel, found[0]), np.where(holds, arm, found[1])
        if start is not None:
            arm = np.where(plain(start, radian) > self.last + 1e-12, np.minimum(arm, 0.0), arm)
        return Peak(Quantity(heel, radian), Quantity(arm, metre))

    def positive_range(self, until: Quantity | None = None) -> Range:
        """From the equilibrium nearest upright to where the lever next vanishes, or `until`.

        With no equilibrium it shrinks to the angle at which the curve comes nearest to one,
        which keeps areas continuous.
        """
        return _range(*self._positive_range, until)

    def range_from_rest(self, until: Quantity | None = None) -> Range:
        """The positive range; but away from a slight list, a ship that lolls has it from that loll.

        Its lever there only falls from upright, and turns negative before it turns positive for
        good.
        """
        return _range(*self._range_from_rest, until)

    def may_gain(self, up_to: Quantity) -> Flags:
        """Where the data stop short of an angle while the lever is positive or rising."""
        value, slope = self._final
        wanted = np.minimum(plain(up_to, radian), BEAM_ENDS)
        return (self.last < wanted - 1e-9) & ((value > kernels.ROUNDING) | (slope > 0))

    @property
    def may_peak_later(self) -> Flags:
        """Where the data stop short while the lever is rising."""
        return (self.last < BEAM_ENDS - 1e-9) & (self._final[1] > 0)

    @property
    def _data(self) -> tuple[Floats, Floats, Floats]:
        return self.heels, self.values, self.slopes

    @cached_property
    def _upright(self) -> Floats:
        return np.zeros_like(self.last)

    def _within(self, heel: Quantity) -> Floats:
        return np.minimum(np.maximum(plain(heel, radian), self.first), self.last)

    @cached_property
    def _final(self) -> tuple[Floats, Floats]:
        """The value and slope at the end, which may lie between two heels."""
        value = kernels.values_at(*self._data, self.last)
        return value, (value - kernels.values_at(*self._data, self.last - 1e-6)) / 1e-6

    @cached_property
    def _highest(self) -> tuple[Floats, Floats]:
        return kernels.peaks(*self._data, self._upright, self.last)

    @cached_property
    def _positive_range(self) -> tuple[Floats, Floats]:
        rises = kernels.crossings(*self._data, self._upright, self.last, 1.0)
        end = kernels.crossings(*self._data, np.nan_to_num(rises), self.last, -1.0)
        end = np.where(np.isnan(end), self.last, end)
        # A lever that is positive upright has its equilibrium on the other side.
        leans_back = kernels.values_at(*self._data, self._upright) > kernels.ROUNDING
        back = kernels.crossings(*self._data, self._upright, self.first * leans_back, -1.0)
        start = np.where(leans_back, np.where(np.isnan(back), self.first, back), rises)
        if (never := np.isnan(rises)).any():
            nearest = self._highest[0]
            start, end = np.where(never, nearest, start), np.where(never, nearest, end)
        return start, end

    @cached_property
    def _range_from_rest(self) -> tuple[Floats, Floats]:
        start, end = self._positive_range
        if (leans_back := start < 0).any():
            loll = kernels.crossings(*self._data, end, np.where(leans_back, self.last, end), 1.0)
            if (lolls := leans_back & ~np.isnan(loll)).any():
                highest, _ = self.peak(Quantity(self._upright, radian), Quantity(end, radian))
                lolls &= highest.magnitude < 1e-6
                start, beyond = np.where(lolls, loll, start), np.where(lolls, loll, self.last)
                vanishes = kernels.crossings(*self._data, beyond, self.last, -1.0)
                end = np.where(lolls, np.fmin(vanishes, self.last), end)
        return start, end


def _range(start: Floats, end: Floats, until: Quantity | None) -> Range:
    if until is not None:
        end = np.maximum(start, np.minimum(end, plain(until, radian)))
    return Range(Quantity(start, radian), Quantity(end, radian))
