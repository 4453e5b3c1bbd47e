"""The greatest value of a design parameter at which a system still reaches the target β."""

import math
from collections.abc import Callable, Mapping
from functools import cache

import attrs
import numpy as np
from attrs import frozen
from scipy import special

from righting.engine.arrays import Floats
from righting.engine.lifting.lifted import Lifted
from righting.engine.lifting.modes import Modes
from righting.engine.reliability.result import Reliability
from righting.engine.reliability.settings import Settings

_DIFFERENCE = 1e-3
_MOST_STEPS = 12
_LEADING_MODES = 4
# In β: how far above the target is near enough, and how much of a fall shows that it has peaked.
_NEAR, _PAST_THE_PEAK = 0.05, 0.1


@frozen(eq=False)
class Design:
    """A system whose margins depend on a parameter, and near its limit fall as that rises."""

    lifted: Lifted
    move: Callable[[Floats | float, Mapping[str, Floats]], Mapping[str, Floats]]
    """From values of the parameter and samples of the variables, to the samples for `compare`."""
    bounds: tuple[float, float]
    resolution: float
    other_pf: float = 0.0
    """What is allowed for the ways of failing that `lifted` leaves out."""
    most_audits: int = 10
    """How many trials may be audited, where the shortcuts mislead."""

    def greatest(self, start: float, settings: Settings) -> float | None:
        """Sought from `start`, which is near where it fails at the medians. None if there is none.

        Inverse FORM comes close, but only a value at which the system's own β was found, less its
        standard error, to reach the target is returned. The search is made on the shortcuts. If
        the audit of its result disagrees, it is made again with every trial audited.
        """
        target = settings.target_beta
        audits: dict[float, tuple[float | None, Callable[[], Reliability]]] = {}

        def quickly(value: float) -> float | None:
            found, audited = self.at(value).try_system(settings)
            audits[value] = self._least_beta(found), audited
            return audits[value][0]

        @cache
        def exactly(value: float) -> float | None:
            if value in audits:
                return self._least_beta(audits[value][1]())
            return self._least_beta(self.at(value).assess_system(settings))

        aim = self._aim(target)
        value, slope = self.first_order(start, aim)
        if (safe := self._search(value, slope, quickly, target, 2 * _MOST_STEPS)) is None:
            return None
        if (beta := exactly(safe)) is not None and target <= beta < (audits[safe][0] or 0) + _NEAR:
            return safe
        return self._search(safe, slope, exactly, target, self.most_audits)

    def _least_beta(self, found: Reliability) -> float | None:
        if found.beta is None or found.bound == "upper":
            return None if (found.beta or 0.0) >= 0 else found.beta
        beta = found.beta - (found.beta_error or 0.0)
        pf = min(float(special.ndtr(-beta)) + self.other_pf, 1 - 1e-15)
        return -float(special.ndtri(pf)) if self.other_pf else beta

    def _aim(self, target: float) -> float:
        # With one variable FORM is exact.
        return target + (_NEAR / 2 if len(self.lifted.joint.variables) > 1 or self.other_pf else 0)

    def _search(
        self,
        value: float,
        slope: float,
        beta_at: Callable[[float], float | None],
        target: float,
        most_trials: int,
    ) -> float | None:
        aim, betas = self._aim(target), dict[float, float]()
        safe = None
        for _ in range(most_trials):
            value = math.floor(self._within(value) / self.resolution + 1e-6) * self.resolution
            if value in betas or (beta := beta_at(value)) is None:
                break
            betas[value] = beta
            step = (aim - beta) / slope
            safe = max((each for each in betas if betas[each] >= target), default=None)
            if value == safe and (beta < target + _NEAR or step < 2 * self.resolution):
                break
            if safe is None and beta < max(betas.values()) - _PAST_THE_PEAK:
                break
            if safe is not None and (unsafe := min((v for v in betas if v > safe), default=None)):
                share = min(max((betas[safe] - aim) / (betas[safe] - betas[unsafe]), 0.1), 0.9)
                value = safe + max(share * (unsafe - safe), self.resolution)
            else:
                # Until it is bracketed, each step is bolder: β may change far more slowly.
                least = self.resolution if math.isfinite(slope) else self._width / 200
                value += math.copysign(max(abs(step), least), beta - target) * 3 ** (len(betas) - 1)
        return safe

    @property
    def _width(self) -> float:
        return self.bounds[1] - self.bounds[0]

    def _within(self, value: float) -> float:
        return min(max(value, self.bounds[0]), self.bounds[1])

    def at(self, value: float) -> Lifted:
        """Return the system with the parameter at this value."""
        compare, exact = self.lifted.compare, self.lifted.exact

        def moved(values: Mapping[str, float]) -> dict[str, float]:
            samples = self.move(value, {name: np.array(each) for name, each in values.items()})
            return {name: float(each) for name, each in samples.items()}

        return attrs.evolve(
            self.lifted,
            compare=lambda samples, size: compare(self.move(value, samples), size),
            exact=exact and (lambda values: exact(moved(values))),
        )

    def linear_beta(self, value: float) -> float:
        """Return a rough β of the system at a value, from one step along each variable."""
        lifted = self.at(value)
        modes = Modes.of(lifted.nominal, lifted.variants, unfactored=False)
        size = len(lifted.joint.variables)
        state = modes.limit_state(lifted.compare, lifted.joint)
        margins = np.nan_to_num(state.values(np.eye(size + 1, size, -1)), neginf=-1e30)
        slopes = np.maximum(np.linalg.norm(margins[1:] - margins[0], axis=0), 1e-30)
        return float(lifted.whole.over(modes.events).margin(margins[0] / slopes))

    def first_order(self, value: float, target: float) -> tuple[float, float]:
        """Where the least margin on the target's sphere is zero, and β's slope there."""
        lifted, size = self.lifted, len(self.lifted.joint.variables)
        modes = Modes.of(lifted.nominal, lifted.variants, unfactored=False)
        state = modes.limit_state(lifted.compare, lifted.joint)
        system = lifted.whole.over(modes.events)
        nudges = _DIFFERENCE * np.eye(size + 2, size + 1, -1)
        points, owners, slope = np.zeros((1, size)), np.zeros(modes.count, dtype=np.intp), -math.inf
        for _ in range(_MOST_STEPS):
            tried = (np.insert(points, size, value, axis=1)[:, None] + nudges).reshape(-1, size + 1)
            samples = self.move(tried[:, -1], lifted.joint.values(tried[:, :-1]))
            margins = state.at(samples).values.reshape(len(points), size + 2, -1)
            # Each mode is made linear at its own point, or else at the leader's.
            margins = np.nan_to_num(margins[owners, :, np.arange(modes.count)], neginf=-1e30)
            rates = (margins[:, 1:] - margins[:, :1]) / _DIFFERENCE
            gradients, falls = rates[:, :-1], np.maximum(-rates[:, -1], 1e-12)
            sizes = np.linalg.norm(gradients, axis=1)
            least = margins[:, 0] - (gradients * points[owners]).sum(axis=1) - target * sizes
            rooms = np.where(rates[:, -1] < -1e-9, least / falls, np.inf)
            if math.isinf(room := float(system.margin(rooms))):
                break
            order = np.abs(rooms - room).argsort()[:_LEADING_MODES]
            leader, before = order[0], points[owners[order[0]]]
            slope = -falls[leader] / sizes[leader] if sizes[leader] > 1e-9 else -math.inf
            points = -target * gradients[order] / np.maximum(sizes[order, None], 1e-9)
            owners[:] = 0
            owners[order] = np.arange(len(order))
            value = self._within(value + min(max(room, -self._width / 4), self._width / 4))
            if abs(room) < 5 * self.resolution and np.linalg.norm(points[0] - before) < 0.5:
                break
        return value, slope
