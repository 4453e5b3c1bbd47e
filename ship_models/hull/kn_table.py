"""A small table over displacement and LCG, so that samples need not touch the mesh."""

from collections.abc import Callable

import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.compiled import kernel
from righting.engine.reliability.survey import HORIZON
from righting.ship_models.form import Reach

Row = Callable[[float, float], Floats]

# In standard deviations. The table shrinks down this list until the hull floats all of it.
_REACHES = (HORIZON + 0.1, 7.0, 6.0, 5.0, 4.5, 4.0, 3.5, 3.0, 2.0, 1.0)
_TOLERANCE = 1e-3
_MOST_NODES = 17


@frozen(eq=False)
class KnTable:
    displacements: Floats
    lcgs: Floats
    rows: Floats
    """By displacement, LCG and column."""
    unknown: Flags
    """The columns that some node lacks, and that mean nothing."""

    def at(self, displacement: Floats, lcg: Floats) -> tuple[Floats, Floats, Floats]:
        """The rows, held at the edges, and a margin for each axis that is negative beyond them."""
        first = _weights(self.displacements, np.ascontiguousarray(displacement))
        second = _weights(self.lcgs, np.ascontiguousarray(lcg))
        weights = (first[:, :, None] * second[:, None, :]).reshape(len(first), -1)
        rows = weights @ self.rows.reshape(weights.shape[1], -1)
        return rows, _inside(self.displacements, displacement), _inside(self.lcgs, lcg)


def _inside(nodes: Floats, values: Floats) -> Floats:
    """With room for rounding, which a total of items has even where it does not stray."""
    return np.minimum(values - nodes[0], nodes[-1] - values) + 1e-5


@kernel
def _weights(nodes: Floats, values: Floats) -> Floats:
    """Lagrange weights of the four nodes around each value; zero for the others."""
    order, weights = min(4, len(nodes)), np.zeros((len(values), len(nodes)))
    for row in range(len(values)):
        value, first = values[row], 0
        value = nodes[0] if value < nodes[0] else nodes[-1] if value > nodes[-1] else value
        while first + order < len(nodes) and nodes[first + 2] < value:
            first += 1
        for k in range(first, first + order):
            weight = 1.0
            for other in range(first, first + order):
                if other != k:
                    weight *= (value - nodes[other]) / (nodes[k] - nodes[other])
            weights[row, k] = weight
    return weights


def tabulate(
    row: Row,
    nominal: tuple[float, float],
    variables: tuple[Reach | None, Reach | None],
    greatest_displacement: float,
    needed: Flags,
) -> KnTable:
    """Tabulate `row(displacement, lcg)`, which is NaN where the hull does not float.

    Of its first columns, those `needed` must be known throughout.
    """

    def levers(displacement: float, lcg: float) -> Floats:
        return row(displacement, lcg)[: len(needed)]

    def table(displacements: Floats, lcgs: Floats) -> KnTable:
        rows = np.array([[row(d, x) for x in lcgs] for d in displacements])
        return KnTable(displacements, lcgs, np.nan_to_num(rows), np.isnan(rows).any(axis=(0, 1)))

    def suffices(found: KnTable) -> bool:
        return not (found.unknown[: len(needed)] & needed).any()

    displacement, lcg = nominal
    heaviest = displacement + 0.98 * (greatest_displacement - displacement)
    for reach in _REACHES:
        displacements = _span(displacement, variables[0], reach, 0.05 * displacement, heaviest)
        lcgs = _span(lcg, variables[1], reach, -np.inf, np.inf)
        if suffices(table(displacements[[0, -1]], lcgs[[0, -1]])):
            displacements = _refined(displacements, lambda d: levers(d, lcg))
            lcgs = _refined(lcgs, lambda x: levers(displacement, x))
            if suffices(found := table(displacements, lcgs)):
                return found
    return table(np.array([displacement]), np.array([lcg]))


def kg_effect(
    change: Callable[[float], Floats], kg: float, variable: Reach | None, levers: int
) -> Callable[[Floats], Floats] | None:
    """The change in a row as KG alters the trim, or None if it is too small to tabulate.

    It matters on short hulls only. `levers` is the number of columns that are levers.
    """
    nodes = _span(kg, variable, _REACHES[0], -np.inf, np.inf)
    if variable is None or np.nan_to_num(np.abs(change(nodes[-1])[:levers])).max() < _TOLERANCE:
        return None
    nodes = _refined(nodes, lambda other: change(other)[:levers])
    changes = np.array([change(node) for node in nodes])
    changes[:, np.isnan(changes).any(axis=0)] = 0.0
    return lambda values: _weights(nodes, values) @ changes


def _span(
    nominal: float, variable: Reach | None, reach: float, least: float, greatest: float
) -> Floats:
    """Five nodes over the variable's range, with the nominal value as the middle one."""
    if variable is None:
        return np.array([nominal])
    low, high = variable(reach)
    room = max(0.1 * (high - low), 1e-6 * max(abs(nominal), 1.0))
    # A bounded variable reaches its ends, which must count as inside.
    low = max(min(low - room / 100, nominal - room), least)
    high = min(max(high + room / 100, nominal + room), greatest)
    return np.array([low, (low + nominal) / 2, nominal, (nominal + high) / 2, high])


def _refined(nodes: Floats, levers: Callable[[float], Floats]) -> Floats:
    def missed(known: Floats, others: Floats) -> Floats:
        guesses = _weights(known, others) @ np.array([levers(node) for node in known])
        return np.nan_to_num(np.abs(guesses - [levers(other) for other in others])).max(axis=1)

    # Halving the spacing at least quarters the error, so this needs no new rows to tell.
    if len(nodes) == 1 or missed(nodes[::2], nodes[1::2]).max() < 4 * _TOLERANCE:
        return nodes
    while len(nodes) < _MOST_NODES:
        middles = (nodes[:-1] + nodes[1:]) / 2
        misses = missed(nodes, middles)
        worst = np.argsort(-misses)[: _MOST_NODES - len(nodes)]
        coarse = worst[misses[worst] > _TOLERANCE]
        if not len(coarse):
            break
        nodes = np.union1d(nodes, middles[coarse])
    return nodes
