"""The residual stability of many floodings at once, at their own KG or at any other."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats, Indices
from righting.engine.units import Quantity, radian
from righting.engine.work import run_in_batches
from righting.ship_models.arrangement import Arrangement
from righting.ship_models.curves.curve import Curve
from righting.ship_models.curves.splines import both_sides
from righting.ship_models.damage.flooded import Forest, Sweep
from righting.ship_models.damage.inlets import Inlets
from righting.ship_models.damage.layout.subdivision import IndexLoading
from righting.ship_models.damage.layout.symmetry import twins
from righting.ship_models.hull import kernel

# Closest near upright, where the deck edge of a low freeboard goes under.
HEELS = np.radians(np.r_[0, 0.1, 0.25, 0.5:2:0.5, 2:14:1, 14:20:2, 20:32:3, 32:61:7])
_BOTH_WAYS = both_sides(HEELS)
_SIDES = np.array([1, -1])
# An upright lever within this, in metres, leaves the ship free to heel to either side.
_NO_LIST = 2e-3
# A ship with less list than this rolls through upright, so the far side is judged too.
_SLIGHT_LIST = np.radians(1.0)
_TASK_SIZE = 64


class Flooding(NamedTuple):
    loading: IndexLoading
    permeabilities: tuple[tuple[int, float], ...]
    """Each flooded space's number, and its permeability."""
    already: tuple[int, ...] = ()
    """For its stages of filling: the spaces that had flooded before the others began to fill."""

    def or_its_image(self, images: Mapping[int, int]) -> "Flooding":
        """The same one of the two, whichever is asked."""
        if any(number not in images for number, _ in self.permeabilities):
            return self
        mirrored = tuple(sorted((images[number], share) for number, share in self.permeabilities))
        already = tuple(sorted(images[number] for number in self.already))
        return Flooding(self.loading, *min(self[1:], (mirrored, already)))


class Heeled(NamedTuple):
    """A flooded ship at `HEELS` to one side. A ship that is lost has no lever anywhere."""

    levers: Floats
    """GZ and its slope, then what each loses for a metre more of KG."""
    last: float
    """Where it plunges, or an unprotected opening dips."""
    weathertight: float
    """Where such an opening dips."""


LOST = Heeled(np.zeros((4, len(HEELS))), 0.0, 0.0)
Solved = dict[Hashable, list[Heeled]]
"""Curves kept for ships that differ only in their subdivision and their compartments' boxes."""


@frozen(eq=False)
class Residual:
    """By curve, in degrees and metres. Without an equilibrium, range and lever are zero."""

    heel: Floats
    range: Floats
    gz_max: Floats
    is_tight: Flags
    """Whether the weathertight openings are above the water at rest."""


@frozen(eq=False)
class ResidualCurves:
    """One for each flooding that gives a list, and two for one with a slight list or none."""

    floodings: Indices
    """That of each curve."""
    levers: Floats
    last: Floats
    weathertight: Floats

    @classmethod
    def of(
        cls, arrangement: Arrangement, floodings: Sequence[Flooding], solved: Solved
    ) -> "ResidualCurves":
        spaces = arrangement.spaces
        assert spaces is not None
        images = twins(arrangement)
        floodings = [each._replace(already=()).or_its_image(images) for each in floodings]
        shapes = [b"".join(part.box.tobytes() for part in each.parts) for each in spaces.each]
        keys = [(each, *(shapes[n] for n, _ in each.permeabilities)) for each in floodings]
        new = {key: each for key, each in zip(keys, floodings, strict=True) if key not in solved}
        found = solve(arrangement, list(new.values()))
        solved.update(zip(new, found, strict=True))
        return cls.joining([solved[key] for key in keys])

    @classmethod
    def joining(cls, by_flooding: Sequence[Sequence[Heeled]]) -> "ResidualCurves":
        owners = np.repeat(np.arange(len(by_flooding)), list(map(len, by_flooding)))
        levers, last, weathertight = zip(*(e for own in by_flooding for e in own), strict=True)
        return cls(owners, np.stack(levers, axis=1), np.array(last), np.array(weathertight))

    def residual(self, rise: float) -> Residual:
        """With G so much higher."""
        values, slopes = self.levers[:2] - rise * self.levers[2:]
        curve = Curve(HEELS, values, slopes, np.zeros_like(self.last), self.last)
        start, end = curve.positive_range(until=Quantity(self.last, radian))
        heel, extent = start.magnitude, (end - start).magnitude
        peak = np.where(extent > 0, np.maximum(curve.peak(start, end).arm.magnitude, 0.0), 0.0)
        is_tight = heel < self.weathertight
        # A curve away from a list starts upright, and its range runs from the other side of that.
        upright, gm = values[:, 0], slopes[:, 0]
        is_away = upright >= _NO_LIST
        is_slight = is_away & (upright < gm * _SLIGHT_LIST)
        lean = np.divide(upright, gm, out=np.zeros_like(gm), where=is_slight)
        heel, extent = heel + lean, extent + lean * (extent > 0)
        # Where a higher G has made the list more than slight, that curve limits nothing.
        is_moot = is_away & ~is_slight
        extent[is_moot], peak[is_moot] = np.inf, np.inf
        return Residual(np.degrees(heel), np.degrees(extent), peak, is_tight | is_moot)

    def least(self, by_curve: Floats) -> Floats:
        """By flooding, on its worse side."""
        return np.minimum.reduceat(by_curve, np.flatnonzero(np.diff(self.floodings, prepend=-1)))


def solve(arrangement: Arrangement, floodings: Sequence[Flooding]) -> list[list[Heeled]]:
    """By lost buoyancy, with free trim."""
    spaces = arrangement.spaces
    assert spaces is not None
    hull, weights = spaces.hull, {}
    hull.require_fit_to_heel()
    for loading in {each.loading for each in floodings}:
        displacement, gravity = loading.weight(hull)
        weights[loading] = np.append(displacement / hull.water_density, gravity - hull.centre)
    ship = _Floodable(spaces.forest, Inlets.of(arrangement), weights)
    return run_in_batches(_heeled, ship, floodings, _TASK_SIZE, "Flooding")


class _Floodable(NamedTuple):
    forest: Forest
    inlets: Inlets
    weights: Mapping[IndexLoading, Floats]
    """The volume displaced, and then G about the hull's centre."""


def _heeled(ship: _Floodable, floodings: Sequence[Flooding]) -> list[list[Heeled]]:
    flooded = [dict(each.permeabilities) for each in floodings]
    weights = np.array([ship.weights[each.loading] for each in floodings])
    gravity = weights[:, 1:].copy()
    sweep = ship.forest.sweeper(flooded, weights[:, 0].copy(), gravity)
    return to_their_lists(sweep, ship.inlets, flooded, gravity)


def to_their_lists(
    sweep: Sweep, inlets: Inlets, flooded: Sequence[Collection[int]], gravity: Floats
) -> list[list[Heeled]]:
    """Each ship to the side of its list, or to both. G is about the same point as KN."""
    level = sweep(HEELS[:1], np.tile([0, 1], (len(flooded), 1)))[:, 0]
    upright, gm = level[:, kernel.KN] + gravity[:, 1], level[:, kernel.KN_SLOPE] - gravity[:, 2]
    # A ship that is lost has no upright lever, and so neither side.
    wanted = np.outer(upright, _SIDES) < np.maximum(_NO_LIST, gm * _SLIGHT_LIST)[:, None]
    middle = len(HEELS) - 1
    spans = middle + wanted[:, ::-1] * [-middle, middle]
    spans[:, 1] += wanted.any(axis=1)
    rows = sweep(_BOTH_WAYS, spans)
    unprotected, weathertight = inlets.angles(flooded, _BOTH_WAYS, rows)

    owners, columns = np.nonzero(wanted)
    sides, upright = _SIDES[columns], upright[owners]
    own = rows[owners[:, None], middle + np.outer(sides, np.arange(len(HEELS)))]
    is_afloat = ~np.isnan(own[:, :, kernel.KN])
    own[~is_afloat] = 0.0
    last = np.minimum((HEELS * is_afloat).max(axis=1), unprotected[wanted]).clip(min=0.0)
    # A lever that counts as no list earns nothing.
    unearned = upright * ((sides * upright > 0) & (sides * upright < _NO_LIST))
    offsets = sides * (gravity[owners, 1] - unearned)
    levers = _levers(own, sides[:, None], gravity[owners, 2:], offsets[:, None])
    found: list[list[Heeled]] = [[] for _ in flooded]
    curves = map(Heeled, levers, last.tolist(), weathertight[wanted].tolist())
    for owner, curve in zip(owners.tolist(), curves, strict=True):
        found[owner].append(curve)
    return [each or [LOST] for each in found]


def _levers(rows: Floats, side: Indices, kg: Floats, offset: Floats) -> Floats:
    sine, cosine = np.sin(HEELS), np.cos(HEELS)
    # A higher G trims a trimmed ship further, which moves B sideways.
    by_trim = side * rows[:, :, kernel.PITCH_RATE] * np.tan(rows[:, :, kernel.PITCH]) * cosine
    by_trim[:, 0] = 0.0
    levers = [
        side * rows[:, :, kernel.KN] - kg * sine + offset * cosine,
        rows[:, :, kernel.KN_SLOPE] - kg * cosine - offset * sine,
        sine + by_trim,
        cosine + np.gradient(by_trim, HEELS, axis=1),
    ]
    return np.stack(levers, axis=1)
