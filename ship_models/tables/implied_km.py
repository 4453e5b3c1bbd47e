"""Holding a booklet's KM to what its cross curves bear out, so that a mistyped row gives no pass.

KN / sin θ starts at KM, and on a wall-sided ship it rises as tan² θ. Where the deck or the bilge
soon reaches the water it falls instead, and then it says little about KM.
"""

import math

import attrs
import numpy as np

from righting.engine.arrays import Floats
from righting.ship_models.tables.trim_table import Sheet, TrimTable

# Below the first of these heels KN is too small for its rounding, and beyond the second it has
# left KM behind.
_FIRST_HEEL = math.radians(4.999), math.radians(10.001)
# What two honest tables may differ by, besides the rounding of KN: in metres, and as a share.
_AGREEMENT = 0.01, 0.002
# The share of KM by which KN / sin θ may dip unseen before a first heel that is over 5°.
_UNSEEN_DIP = 0.01
# If KN / sin θ falls between two heels, it may have fallen this many times as far before them.
_EARLIER_FALL = 10.0


def with_km_borne_out(
    hydrostatics: TrimTable, curves: TrimTable, heels: Floats
) -> TrimTable | None:
    """Return the hydrostatics with the cross curves' KM on each row where that is plainly less.

    Return None if there is no such row.
    """
    first = int(np.searchsorted(heels, _FIRST_HEEL[0]))
    if first + 1 >= len(heels) or heels[first] > _FIRST_HEEL[1]:
        return None
    column, sheets = hydrostatics.columns.index("km"), []
    for trim, sheet in zip(hydrostatics.trims, hydrostatics.sheets, strict=True):
        keys = sheet.keys
        if curves.key == "draught":
            keys = sheet.values[:, hydrostatics.columns.index("draught")]
        values = sheet.values.copy()
        values[:, column] = _borne_out(values[:, column], curves, heels, first, trim, keys)
        sheets.append(Sheet(sheet.keys, values))
    pairs = zip(sheets, hydrostatics.sheets, strict=True)
    if all(np.array_equal(new.values, old.values) for new, old in pairs):
        return None
    return attrs.evolve(hydrostatics, sheets=tuple(sheets))


def _borne_out(
    km: Floats, curves: TrimTable, heels: Floats, first: int, trim: float, keys: Floats
) -> Floats:
    """Return the KM of one trim's rows. `first` is the place of the first heel that is read."""
    if not (same := np.isclose(curves.trims, trim, rtol=0, atol=5e-4)).any():
        return km
    sheet, pair = curves.sheets[int(same.argmax())], [first, first + 1]
    sines, squares = np.sin(heels[pair]), np.tan(heels[pair]) ** 2
    near, far = (sheet.at(keys)[:, pair] / sines).T
    straight = np.interp(keys, sheet.keys, sheet.values[:, first]) / sines[0]
    allowed = _rounding(sheet.values[:, first]) / sines[0] + _AGREEMENT[0] + _AGREEMENT[1] * km
    allowed += _UNSEEN_DIP * km * (heels[first] > math.radians(5.001))
    # Between the rows, the cubic may be out by as much as it differs from the straight line.
    greatest = near + np.abs(straight - near) + _EARLIER_FALL * np.maximum(near - far, 0) + allowed
    upright = near - (far - near) * squares[0] / (squares[1] - squares[0])
    is_tabulated = (keys >= sheet.keys[0] - 1e-9) & (keys <= sheet.keys[-1] + 1e-9)
    return np.where(is_tabulated & (km > greatest), np.minimum(upright, km), km)


def _rounding(levers: Floats) -> float:
    """Return half the last digit: of centimetres, or else of hundredths of a foot at most."""
    return 0.005 if np.allclose(levers, levers.round(2), rtol=0, atol=1e-9) else 0.0016
