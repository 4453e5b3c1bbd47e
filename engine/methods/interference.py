"""The interference integral, pf = ∫ F_capacity(x) f_demand(x) dx, and its extension.

The control variable's distribution is integrated exactly along a line, and the other variables by
quadrature. With two variables that is the papers' integral. It needs no independence of capacity
and demand, which on a ship both change with KG.
"""

import itertools
import math

import attrs
import numpy as np
from scipy import special

from righting.engine.arrays import Floats
from righting.engine.methods.lines import Lines, control_variable
from righting.engine.reliability.estimate import OUT_OF_BUDGET, Estimate, from_probability, progress
from righting.engine.reliability.survey import GREATEST_BETA, HORIZON
from righting.engine.reliability.task import Task

_REPLICATES = 8
_WORST_COV = 0.25
# A grid is held in memory whole.
_LARGEST_GRID = 1 << 20


def interference(task: Task) -> list[Estimate]:
    return [_integrate(task, index) for index in range(len(task.events))]


def _integrate(task: Task, index: int) -> Estimate:
    event = task.events[index]
    lines = Lines(task, control_variable(task, event), checked=False)
    # A scan can step over a narrow band of failure, so it is made finer with each level. One
    # line alone can afford the finest at once.
    spacings = [0.2, 0.1, 0.05, 0.025] if task.settings.cheap and not lines.is_linear else [0.2]
    if task.state.dimension == 1:
        spacings = [0.001 if task.settings.cheap else 0.05]
    across = np.linalg.svd(lines.direction[None])[2][1:]
    # Past two more variables, a grid costs more than evenly spread points do.
    rule = _on_grid if len(across) <= 2 else _on_sobol_points
    form = task.first_order(event)
    remote = form is None or abs(form.points[0].beta) > GREATEST_BETA - 0.5
    wanted = task.settings.cov or 0.01
    last_call, level, history, previous = task.state.calls + task.settings.budget, 0, [], math.inf
    while True:
        first_call = task.state.calls
        lines = attrs.evolve(lines, spacing=spacings[min(level, len(spacings) - 1)])
        pf, error = rule(lines, index, across, level)
        if error is None:
            error = abs(pf - previous) if len(across) else 0.0
        rarer = min(pf, 1 - pf)
        history.append(
            progress(task.state.calls, task.state.calls - first_call, pf, min(error, 1.0), True)
        )
        # Coarse grids that both step over a narrow region agree on nothing at all.
        negligible = remote and rarer + error < special.ndtr(-GREATEST_BETA)
        aim = min(wanted, 1e-4) if len(across) == 1 else wanted
        growth = 2 ** min(len(across), 2) if rule is _on_grid else 2
        scanned = level >= len(spacings) - 1
        growth *= 1 if scanned else 2
        affordable = task.state.calls + growth * (task.state.calls - first_call) <= last_call
        if rule is _on_grid and (32 << level) ** len(across) > _LARGEST_GRID:
            affordable = False
        settled = scanned and ((rarer > 0 and error <= aim * rarer) or negligible)
        if settled or not affordable or not len(across):
            break
        previous, level = pf, level + 1
    if not negligible and not error < _WORST_COV * rarer:
        return Estimate(None, "interference", trouble="the integral did not converge in the budget")
    found = from_probability(max(rarer, 0.0), error, pf <= 0.5, "interference")
    short = not scanned or (not negligible and error > wanted * rarer)
    warnings = (OUT_OF_BUDGET,) if short else ()
    return attrs.evolve(found, history=tuple(history), warnings=warnings)


def _on_grid(lines: Lines, index: int, across: Floats, level: int) -> tuple[float, float | None]:
    """The trapezium rule, which for a smooth integrand under a normal density is very accurate."""
    nodes = np.linspace(-HORIZON, HORIZON, (16 << level) + 1).tolist()
    grid = np.array(list(itertools.product(nodes, repeat=len(across))))
    grid = grid[np.linalg.norm(grid, axis=1) <= HORIZON + 1e-9]
    weights = np.exp(-(grid**2).sum(axis=1) / 2)
    found = lines.probabilities([lines.task.events[index]], grid @ across)[0]
    return float(weights @ found / weights.sum()), None


def _on_sobol_points(
    lines: Lines, index: int, across: Floats, level: int
) -> tuple[float, float | None]:
    """Several scrambled sets, about each design point in turn. Their spread is the error."""
    from scipy.stats import qmc

    task, event = lines.task, lines.task.events[index]
    form = task.guide(index)
    centres = np.array(
        [np.zeros(len(across)), *(across @ p.point for p in (form.points if form else ()))]
    )
    of_failure = form.of_failure if form else True
    means = []
    for _ in range(_REPLICATES):
        sobol = qmc.Sobol(len(across), seed=int(task.generator.integers(2**32)))
        size, block, total = 16 << level, min(16 << level, 1024), 0.0
        for _ in range(size // block):
            unit = special.ndtri(np.clip(sobol.random(block), 1e-12, 1 - 1e-12))
            points = (centres[:, None] + unit).reshape(-1, len(across))
            ratio = np.exp(points @ centres.T - (centres**2).sum(axis=1) / 2).mean(axis=1)
            found = lines.probabilities([event], points @ across)[0]
            total += float(((found if of_failure else 1 - found) / ratio).mean())
        means.append(total * block / size)
    # Widened so that ±1.96 of it is Student's 95% interval.
    error = float(np.std(means, ddof=1)) / math.sqrt(_REPLICATES) * 1.21
    return float(np.mean(means) if of_failure else 1 - np.mean(means)), error
