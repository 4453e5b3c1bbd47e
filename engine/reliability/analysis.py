"""The whole procedure: survey, FORM on every mode, then sampling."""

import math
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from righting.engine.reliability.confirm import Estimate, confirm
from righting.engine.reliability.limit_state import Event, LimitState
from righting.engine.reliability.search import DesignPoint, Lowest, Search, run_together
from righting.engine.reliability.survey import Survey, survey

# A surrogate that is further out than this, in β, cannot be put right by one Newton step.
_GREATEST_CORRECTION = 0.2


@frozen(eq=False)
class Analysis:
    estimates: list[Estimate]
    """By event."""
    lowest: dict[int, Lowest]
    """By mode: the least margin on the sphere of the target β."""
    survey: Survey


def analyse(
    state: LimitState,
    events: Sequence[Event],
    *,
    target: float,
    seed: int,
    lowest_of: Sequence[int] = (),
    for_information: Sequence[int] = (),
    exact: LimitState | None = None,
) -> Analysis:
    """Estimate each event's β. Where `state` is a surrogate, `exact` corrects it."""
    generator = np.random.default_rng(seed)
    seen = survey(state, target, generator)
    modes = sorted({int(seen.twin[mode]) for event in events for mode in event})
    spheres = sorted({int(seen.twin[mode]) for mode in lowest_of})
    searches: list[tuple[int, Search[Any]]] = [(m, seen.find_design_point(m)) for m in modes]
    searches += [(mode, seen.find_lowest(mode, target)) for mode in spheres]
    found = run_together(state, searches)
    points = dict(zip(modes, found, strict=False))
    lowest = dict(zip(spheres, found[len(modes) :], strict=True))
    estimates = confirm(state, events, seen, points, target, generator, for_information)
    if exact is not None:
        estimates = _corrected(estimates, points, exact)
    return Analysis(estimates, {mode: lowest[int(seen.twin[mode])] for mode in lowest_of}, seen)


def _corrected(
    estimates: list[Estimate], points: dict[int, DesignPoint], exact: LimitState
) -> list[Estimate]:
    """Move each β by the exact margin at its design point, where the surrogate's is zero."""
    modes = sorted({e.mode for e in estimates if e.mode is not None and e.bound is None})
    if not modes:
        return estimates
    margins = exact.values(np.array([points[mode].point for mode in modes]))
    shifts = {mode: margins[row, mode] / points[mode].slope for row, mode in enumerate(modes)}

    def correct(estimate: Estimate) -> Estimate:
        if estimate.mode is None or estimate.bound or estimate.beta is None:
            return estimate
        shift = float(shifts[estimate.mode])
        if not abs(shift) <= _GREATEST_CORRECTION:
            return Estimate(None, estimate.method, trouble="the spreads are too wide to tabulate")
        error = math.hypot(estimate.error or 0.0, shift / 2)
        return attrs.evolve(estimate, beta=estimate.beta + shift, error=error)

    return [correct(estimate) for estimate in estimates]
