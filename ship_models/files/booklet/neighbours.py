"""Finding the figures of a booklet's table that are out of step with their neighbours.

What no hull can give is refused. What an unusual hull may give is used, with a warning.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from righting.engine.arrays import Floats, Indices
from righting.engine.tables.table_file import TableFile
from righting.ship_models.tables.trim_table import Sheet, TableKind, TrimTable

# How many times faster or slower than usual the LCB may move between two trims.
_UNEVEN = 4.0
# As shares of a table's usual figure: how far a copied trim must be from its neighbours' trend to
# be a slip, how far any other may stand out from both of its neighbours, and how far one row may.
_COPIED, _SPIKE, _ROW = 0.003, 0.05, 0.02
# What rounding may add to a figure's difference from its neighbours, in metres and in radians.
_OF_A_LENGTH, _OF_AN_ANGLE = 0.015, math.radians(1)


class _Finding(NamedTuple):
    sheet: int
    cause: str
    is_certain: bool = True


def check_trims(file: TableFile, table: TrimTable) -> None:
    """A block of rows that was pasted under the wrong trim gives a false equilibrium."""
    low, high = table.shared_keys
    if len(table.trims) < 3 or low >= high:
        return
    # By trim, key and column.
    figures = np.array([sheet.at(np.linspace(low, high, 9)) for sheet in table.sheets])
    by_shape = _with_a_valley if table.kind is TableKind.ANGLES else _standing_out
    for find in (_with_uneven_lcb, _copied, by_shape):
        for sheet, cause, is_certain in find(table, figures):
            subject = f"the {table.title} for a trim of {table.trims[sheet]:+.4g} m"
            if is_certain:
                raise file.error(
                    f"{subject} are out of step with those of the other trims: {cause}; correct "
                    "those rows, or leave them out"
                )
            _warn(file, table, f"{subject} are used as they are, though {cause}")


def check_rows(file: TableFile, table: TrimTable, sheet: Sheet, rows: Indices) -> None:
    """Look for a mistyped figure that overstates stability. `rows` are the sheet's in the file."""
    is_angle, values = table.kind is TableKind.ANGLES, sheet.values
    if is_angle:
        _check_falling(file, table, values[:, 0], rows)
    if table.kind is TableKind.HYDROSTATICS:
        values = values[:, [table.columns.index("km")]]
    allowed = _ROW * np.abs(values) + (_OF_AN_ANGLE if is_angle else _OF_A_LENGTH)
    if (high := (_above_the_trend(sheet.keys, values) > allowed).any(axis=1)).any():
        place = f"{file.path.name}, {file.place(int(rows[high.argmax()]))}"
        text = f"the {table.title} are used as they are, though a figure in {place} stands above "
        _warn(file, table, text + "the trend of the rows on both sides of it")


def _check_falling(file: TableFile, table: TrimTable, angles: Floats, rows: Indices) -> None:
    """A deeper ship goes under sooner, but for the little that its trim as it heels may change."""
    rises = np.diff(angles)
    if rises[row := int(rises.argmax())] <= _OF_AN_ANGLE / 2:
        return
    before, after = np.degrees(angles[row : row + 2])
    cause = (
        f"the {table.columns[0]} rises from {before:.4g}° in {file.place(int(rows[row]))} to "
        f"{after:.4g}° at the next deeper row"
    )
    if rises[row] > max(_OF_AN_ANGLE, _SPIKE * angles[row]):
        raise file.error(f"{cause}; correct one of the two", int(rows[row + 1]))
    _warn(file, table, f"{file.path.name} is used as it is, though {cause}")


def _warn(file: TableFile, table: TrimTable, text: str) -> None:
    file.options.warn(text)
    file.options.assume(table.file_key, text)


def _above_the_trend(keys: Floats, values: Floats) -> Floats:
    """Return how far each row is above the trend from either side, and the line between them.

    A curve is below one of those three, even at a knuckle. The first and the last two rows have
    too few neighbours to tell.
    """
    excess, inner = np.zeros_like(values), np.arange(2, len(keys) - 2)
    trends = [_on_the_line(keys, values, inner, inner - 1, inner + 1)]
    for side in (-1, 1):
        near, far, third = inner + side, inner + 2 * side, inner + 3 * side
        trend = _on_the_line(keys, values, inner, near, far)
        # Where a third row shows that the curve bends upwards, it may go on doing so.
        has = (third >= 0) & (third < len(keys))
        bend = values[near[has]] - _on_the_line(keys, values, near[has], far[has], third[has])
        trend[has] += np.maximum(bend, 0.0)
        trends.append(trend)
    excess[inner] = values[inner] - np.max(trends, axis=0)
    return excess


def _on_the_line(
    places: Floats, figures: Floats, at: Indices | int, first: Indices | int, second: Indices | int
) -> Floats:
    """Return the figures at some places, on the straight line through those at two others."""
    share = (places[at] - places[first]) / (places[second] - places[first])
    return figures[first] + (share * (figures[second] - figures[first]).T).T


def _with_uneven_lcb(table: TrimTable, figures: Floats) -> Iterator[_Finding]:
    if "lcb" not in table.columns:
        return
    lcb = figures[:, :, table.columns.index("lcb")]

    def unevenness(kept: list[int]) -> float:
        rates = np.median(np.diff(lcb[kept], axis=0), axis=1) / np.diff(table.trims[kept])
        if (rates < 0).all():
            # The sign of the trim is wrong throughout, which has a message of its own.
            rates = -rates
        return float(rates.max() / rates.min()) if rates.min() > 0 else np.inf

    every = list(range(len(lcb)))
    if unevenness(every) > _UNEVEN:
        without = [unevenness([n for n in every if n != place]) for place in every]
        cause = "the LCB does not move steadily forward as the bow goes down"
        yield _Finding(int(np.argmin(without)), cause)


def _copied(table: TrimTable, figures: Floats) -> Iterator[_Finding]:
    """A ship that is alike fore and aft truly has the same figures at all opposite trims."""
    size, trims = np.abs(figures).mean(), table.trims
    pairs = list(itertools.combinations(range(len(figures)), 2))
    opposite = [(one, other) for one, other in pairs if abs(trims[one] + trims[other]) < 1e-6]
    is_alike = all(np.abs(figures[a] - figures[b]).mean() <= _COPIED * size for a, b in opposite)
    for pair in pairs:
        one, other = pair
        if (is_alike and pair in opposite) or not np.array_equal(figures[one], figures[other]):
            continue
        if not np.ptp(figures[one], axis=0).any():
            continue
        if len(figures) == 3:
            # One other trim shows that trim matters, but not which of the two is the copy.
            if np.ptp(figures, axis=0).mean() > _COPIED * size:
                yield _Finding(one, f"they are the same as those for {trims[other]:+.4g} m")
            continue
        misses = [_off_the_trend(trims, figures, place, pair) for place in pair]
        if max(misses) > max(_COPIED * size, 3 * min(misses)):
            copy, source = pair if misses[0] > misses[1] else (other, one)
            # An opening amidships may govern at small trims, and one at an end at great ones.
            is_certain = table.kind is not TableKind.ANGLES or max(misses) > _SPIKE * size
            yield _Finding(copy, f"they repeat those for {trims[source]:+.4g} m", is_certain)


def _nearest(trims: Floats, place: int, left_out: tuple[int, ...]) -> list[int]:
    others = (n for n in range(len(trims)) if n not in left_out)
    return sorted(others, key=lambda n: abs(trims[n] - trims[place]))


def _off_the_trend(trims: Floats, figures: Floats, place: int, left_out: tuple[int, int]) -> float:
    """Return how far one trim's figures are from the line through the two nearest others."""
    first, second = _nearest(trims, place, left_out)[:2]
    return float(np.abs(figures[place] - _on_the_line(trims, figures, place, first, second)).mean())


def _standing_out(table: TrimTable, figures: Floats) -> Iterator[_Finding]:
    """Yield each trim whose figures are beyond both neighbours', and off the others' parabola.

    KB is least at level trim on every ship, and the LCF follows the waterline's ends, so those
    are passed over. KM and KN may have a sharp peak near level trim, where neither end of the
    deck or of the bottom has reached the water. But that leaves KN at great heels much the same.
    """
    judged = ~np.isin(table.columns, ("kb", "lcf")) & figures.any(axis=(0, 1))
    figures = figures[:, :, judged]
    for place in range(1, len(figures) - 1):
        before, own, after = figures[place - 1 : place + 2]
        beyond = np.maximum(own - np.maximum(before, after), np.minimum(before, after) - own)
        has_trend = len(figures) > 3
        if has_trend:
            beyond = np.minimum(beyond, np.abs(own - _on_the_parabola(table.trims, figures, place)))
        beyond /= np.maximum(np.abs(own).mean(axis=0), 1e-9)
        if (excess := float(np.median(beyond, axis=0).max(initial=0))) > _SPIKE:
            is_certain = beyond.min() > _SPIKE or (has_trend and place != table.most_level)
            cause = f"their figures stand out from both neighbours' by {excess:.0%}"
            yield _Finding(place, cause, bool(is_certain))


def _on_the_parabola(trims: Floats, figures: Floats, place: int) -> Floats:
    """Return one trim's figures as its two neighbours and the next nearest trim give them."""
    third = _nearest(trims, place, (place - 1, place, place + 1))[0]
    known = [place - 1, place + 1, third]
    weights = np.polyfit(trims[known] - trims[place], np.eye(3), 2)[-1]
    return np.tensordot(weights, figures[known], 1)


def _with_a_valley(table: TrimTable, figures: Floats) -> Iterator[_Finding]:
    """Yield the trim that makes the angles sag between their neighbours.

    Each point goes under at an angle that is nearly straight in trim, and the table has the least
    of those. So it may have a peak, but only a shallow valley, for a point near amidships.
    """
    angles, trims = figures[:, :, 0], table.trims

    def sag(kept: list[int]) -> float:
        runs = zip(kept, kept[1:], kept[2:], strict=False)
        sags = (_on_the_line(trims, angles, at, one, other) - angles[at] for one, at, other in runs)
        return max((float(np.median(each)) for each in sags), default=0.0)

    every = list(range(len(angles)))
    if sag(every) <= max(_OF_AN_ANGLE, _ROW * angles.mean()):
        return
    # With three trims, leaving out any one would do.
    without = [sag([n for n in every if n != place]) for place in every]
    place = int(np.argmin(without)) if len(angles) > 3 else 1
    valleys = np.minimum(angles[:-2], angles[2:]) - angles[1:-1]
    is_deep = (valleys > np.maximum(_OF_AN_ANGLE, _SPIKE * angles[1:-1])).all(axis=1).any()
    yield _Finding(place, "the angles sag between one trim and another", bool(is_deep))
