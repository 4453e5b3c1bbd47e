"""Refusing a table in which the rows of one trim are out of step with the others."""

import itertools

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.tables.table_file import TableFile
from righting.ship_models.tables.trim_table import TrimTable

# How many times faster or slower than usual the LCB may move between two trims.
_UNEVEN = 4.0
# As shares of a table's usual figure: how far a copied trim must be from its neighbours' trend to
# be a slip, and how far any other may stand out from both of its neighbours.
_COPIED, _SPIKE = 0.003, 0.05


def refuse_sheet_out_of_step(file: TableFile, table: TrimTable) -> None:
    """A block of rows that was pasted under the wrong trim gives a false equilibrium."""
    low, high = table.shared_keys
    if len(table.trims) < 3 or low >= high:
        return
    # By trim, key and column.
    figures = np.array([sheet.at(np.linspace(low, high, 9)) for sheet in table.sheets])
    for find in (_with_uneven_lcb, _copied, _standing_out):
        if found := find(table, figures):
            place, cause = found
            raise file.error(
                f"the {table.title} for a trim of {table.trims[place]:+.4g} m are out of step with "
                f"those of the other trims: {cause}; correct those rows, or leave them out"
            )


def _with_uneven_lcb(table: TrimTable, figures: Floats) -> tuple[int, str] | None:
    if "lcb" not in table.columns:
        return None
    lcb = figures[:, :, table.columns.index("lcb")]

    def unevenness(kept: list[int]) -> float:
        rates = np.median(np.diff(lcb[kept], axis=0), axis=1) / np.diff(table.trims[kept])
        if (rates < 0).all():
            # The sign of the trim is wrong throughout, which has a message of its own.
            rates = -rates
        return float(rates.max() / rates.min()) if rates.min() > 0 else np.inf

    every = list(range(len(lcb)))
    if unevenness(every) <= _UNEVEN:
        return None
    without = [unevenness([n for n in every if n != place]) for place in every]
    return int(np.argmin(without)), "the LCB does not move steadily forward as the bow goes down"


def _copied(table: TrimTable, figures: Floats) -> tuple[int, str] | None:
    """A hull that is alike fore and aft truly has the same figures at opposite trims."""
    size = np.abs(figures).mean()
    for pair in itertools.combinations(range(len(figures)), 2):
        one, other = pair
        is_mirror = abs(table.trims[one] + table.trims[other]) < 1e-6
        if is_mirror or not np.array_equal(figures[one], figures[other]):
            continue
        if not np.ptp(figures[one], axis=0).any():
            continue
        if len(figures) == 3:
            # One other trim shows that trim matters, but not which of the two is the copy.
            if np.ptp(figures, axis=0).mean() > _COPIED * size:
                return one, f"they are the same as those for {table.trims[other]:+.4g} m"
            continue
        misses = [_off_the_trend(table.trims, figures, place, pair) for place in pair]
        if max(misses) > max(_COPIED * size, 3 * min(misses)):
            copy, source = pair if misses[0] > misses[1] else (other, one)
            return copy, f"they repeat those for {table.trims[source]:+.4g} m"
    return None


def _off_the_trend(trims: Floats, figures: Floats, place: int, left_out: tuple[int, int]) -> float:
    """Return how far one trim's figures are from the line through the two nearest others."""
    others = (n for n in range(len(trims)) if n not in left_out)
    first, second = sorted(others, key=lambda n: abs(trims[n] - trims[place]))[:2]
    share = (trims[place] - trims[first]) / (trims[second] - trims[first])
    trend = figures[first] + share * (figures[second] - figures[first])
    return float(np.abs(figures[place] - trend).mean())


def _standing_out(table: TrimTable, figures: Floats) -> tuple[int, str] | None:
    """An angle of immersion has a true peak where the ship is level, so those are passed over."""
    if table.title.endswith("angles"):
        return None
    for place in range(1, len(figures) - 1):
        before, own, after = figures[place - 1 : place + 2]
        beyond = np.maximum(own - np.maximum(before, after), np.minimum(before, after) - own)
        size = np.maximum(np.abs(own).mean(axis=0), 1e-9)
        if (excess := float((np.median(beyond, axis=0) / size).max())) > _SPIKE:
            return place, f"their figures stand out from both neighbours' by {excess:.0%}"
    return None
