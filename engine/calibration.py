"""Calibrating one pair of partial factors over a fleet, after Atua and Ayyub.

A design only meets φ·capacity ≥ γ·demand or not, so β depends on the ratio γ/φ alone. The ratio is
fitted to the target, and then split as near as it can be to the members' own design values.
"""

import math
from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.comparison import Comparison
from righting.engine.errors import InputError
from righting.engine.lifting.audit import NoComparison
from righting.engine.lifting.lifted import Lifted
from righting.engine.reliability.result import Reliability
from righting.engine.reliability.settings import Settings
from righting.engine.units import Quantity

_MOST_STEPS = 12


class NoDesign(Exception):
    """Raised, with the reason, when a member cannot be brought to a limit or has no β there."""


@frozen
class Member:
    """One subject of the fleet, under one rule."""

    name: str
    factor: float
    """Today's."""
    at_limit: Callable[[float], tuple[Lifted, Quantity]]
    """For a factor, the subject changed so as to just meet it, and the value that was changed."""


@frozen
class Design:
    value: Quantity
    beta: float
    reliability: Reliability


@frozen
class Spread:
    mean: float
    std: float
    least: float
    greatest: float
    rms_miss: float
    """From the target."""

    @classmethod
    def of(cls, designs: Sequence[Design], target: float) -> "Spread":
        betas = np.array([design.beta for design in designs])
        miss = math.sqrt(np.mean((betas - target) ** 2))
        return cls(float(betas.mean()), float(betas.std()), betas.min(), betas.max(), miss)


@frozen
class Calibration:
    phi: float
    gamma: float
    target_beta: float
    as_written: bool
    names: tuple[str, ...]
    before: tuple[Design, ...]
    after: tuple[Design, ...]
    left_out: tuple[tuple[str, str], ...]
    """Each member's name, and why."""
    converged: bool

    @property
    def spread_before(self) -> Spread:
        return Spread.of(self.before, self.target_beta)

    @property
    def spread_after(self) -> Spread:
        return Spread.of(self.after, self.target_beta)


def calibrate(fleet: Sequence[Member], settings: Settings, as_written: bool) -> Calibration:
    """Failure is capacity < demand; or if `as_written`, not meeting today's rule."""

    def design(member: Member, factor: float) -> Design:
        lifted, value = member.at_limit(factor)
        found = _with_factor(lifted, member.factor if as_written else 1.0).assess(settings)[0][0]
        if found.beta is None or found.bound:
            raise NoDesign(found.reason or "its β is too large to resolve")
        return Design(value, found.beta, found)

    members, before, left_out = [], [], []
    for member in fleet:
        try:
            before.append(design(member, member.factor))
            members.append(member)
        except NoDesign as reason:
            left_out.append((member.name, str(reason)))
    if not members:
        name, why = left_out[0] if left_out else ("the fleet", "it is empty")
        raise InputError(f"nothing to calibrate on; {name}: {why}")

    ratio, after, converged = _fit(
        lambda factor: [design(member, factor) for member in members],
        np.log([member.factor for member in members]),
        before,
        settings.target_beta,
    )
    gammas = [d.reliability.gamma for d in after if d.reliability.gamma and d.reliability.gamma > 0]
    gamma = round(math.exp(np.log(gammas).mean()), 4) if gammas else 1.0
    return Calibration(
        float(f"{gamma / ratio:.4g}"),
        gamma,
        settings.target_beta,
        as_written,
        tuple(member.name for member in members),
        tuple(before),
        tuple(after),
        tuple(left_out),
        converged,
    )


def _with_factor(lifted: Lifted, factor: float) -> Lifted:
    def changed(comparisons: Sequence[Comparison]) -> list[Comparison]:
        return [comparison.with_factor(factor) for comparison in comparisons]

    def exact(values: Mapping[str, float]) -> list[Comparison | NoComparison]:
        found = lifted.exact(values) if lifted.exact else []
        return [
            each.with_factor(factor) if isinstance(each, Comparison) else each for each in found
        ]

    return attrs.evolve(
        lifted,
        compare=lambda samples, size: changed(lifted.compare(samples, size)),
        nominal=changed(lifted.nominal),
        exact=exact if lifted.exact else None,
    )


def _fit(
    designs_at: Callable[[float], list[Design]],
    logs: Floats,
    designs: list[Design],
    target: float,
) -> tuple[float, list[Design], bool]:
    """The ratio with the least Σ(β − target)², by Gauss–Newton steps in its logarithm."""
    betas = np.array([design.beta for design in designs])
    slopes, here = np.zeros(len(betas)), float(logs.mean())
    step, trouble = math.copysign(0.2, target - betas.mean()), ""
    tried: list[tuple[float, float, list[Design]]] = []
    for _ in range(_MOST_STEPS):
        try:
            found = designs_at(math.exp(here + step))
        except NoDesign as reason:
            step, trouble = step / 3, str(reason)
            continue
        here += step
        latest = np.array([design.beta for design in found])
        tried.append((float(((latest - target) ** 2).sum()), math.exp(here), found))
        # Over a short step, sampling noise would swamp the slope.
        if np.abs(here - logs).min() > 0.02 or not slopes.any():
            slopes = (latest - betas) / np.where(here == logs, np.inf, here - logs)
        betas, logs = latest, np.full(len(betas), here)
        if not slopes @ slopes > 1e-4:
            step = math.copysign(0.5, target - betas.mean())
            continue
        step = float(np.clip(slopes @ (target - betas) / (slopes @ slopes), -1.0, 1.0))
        if abs(step) * np.abs(slopes).mean() < 0.01:
            return math.exp(here), found, True
    if not tried:
        raise InputError(f"the fleet cannot be brought nearer to the target: {trouble}")
    _, ratio, best = min(tried, key=lambda trial: trial[0])
    return ratio, best, False
