"""How far a condition's totals stray, given the variables of its items."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.units import Quantity
from righting.engine.variables.joint import Joint
from righting.ship_models.form import Reach
from righting.ship_models.loading import BASIC_VARIABLES, Loading
from righting.ship_models.weights.item import Tally


def _effects(tally: Tally, joint: Joint, values: Floats, base: Floats) -> dict[str, Floats]:
    """On each total, of moving each variable alone from its `base` to its value."""
    table = np.where(np.eye(len(values), len(values) + 1), values[:, None], base[:, None])
    changes = tally.changes(dict(zip(joint.variables, table, strict=True)))
    full = {name: np.broadcast_to(change, len(values) + 1) for name, change in changes.items()}
    return {name: change[:-1] - change[-1] for name, change in full.items()}


def item_spreads(tally: Tally, joint: Joint) -> dict[str, Quantity]:
    """The standard deviation that the items give each total, to first order."""
    if not (tally.items and joint.variables):
        return {}
    means, stds = np.nan_to_num([variable.moments for variable in joint.variables.values()]).T
    step = 1e-4
    found = {
        name: float(np.sqrt(np.abs(effect @ joint.correlation_matrix @ effect))) / step
        for name, effect in _effects(tally, joint, means + step * stds, means).items()
    }
    return {
        n: Quantity(std, BASIC_VARIABLES[n].kind.unit) for n, std in found.items() if std > 1e-7
    }


def ranges_of(loading_at: Callable[[Floats], Loading], dimension: int) -> dict[str, Reach]:
    """Return how far the displacement and the LCG stray, for those of them that do.

    `loading_at` gives the loadings at points of standard normal space.
    """

    @cache
    def spans(reach: float) -> dict[str, Floats]:
        # Bounded variables stray most for their distance near the middle, and skewed ones far out.
        distances = np.array([-reach, -1.0, 1.0, reach])
        points = (distances[:, None, None] * np.eye(dimension)).reshape(4 * dimension, dimension)
        loadings, found = loading_at(np.vstack([np.zeros(dimension), points])), {}
        for name in ("displacement", "lcg"):
            values = getattr(loadings, name)
            moves = (values[1:] - values[0]).reshape(4, dimension)
            moving = np.abs(moves).max(axis=0, initial=0.0) > 1e-9 * max(abs(values[0]), 1.0)
            if moving.sum() == 1:
                found[name] = values[0] + np.array([moves.min(), moves.max()])
            elif moving.any():
                sizes = np.abs(moves * reach / distances[:, None]).max(axis=0)
                found[name] = values[0] + 1.1 * np.linalg.norm(sizes) * np.array([-1.0, 1.0])
        return found

    def span(name: str, reach: float) -> Floats:
        return spans(reach)[name]

    return {name: partial(span, name) for name in spans(1.0)}
