"""The reliability verdict."""

import math
from collections.abc import Mapping

from attrs import field, frozen

from righting.engine.reliability.confirm import Bound
from righting.engine.units import Quantity
from righting.engine.verdict import Status


@frozen
class Reliability:
    """How likely a rule, or a system of rules, is not to be met. Unknown figures are None."""

    status: Status
    reason: str | None = None
    beta: float | None = None
    pf: float | None = None
    bound: Bound | None = None
    """Set if `beta` is only a lower or an upper bound; `pf` is then the opposite bound."""
    method: str | None = None
    converged: bool | None = None
    beta_error: float | None = None
    """One standard deviation."""
    phi: float | None = None
    gamma: float | None = None
    unfactored_beta: float | None = None
    """β with the rule's safety factor at 1."""
    unfactored_bound: Bound | None = None
    design_point: Mapping[str, Quantity] = field(factory=dict)
    importance: Mapping[str, float] = field(factory=dict)
    """Each variable's α², which sum to 1."""

    @property
    def dominant_variable(self) -> str | None:
        return max(self.importance, key=self.importance.__getitem__, default=None)

    @property
    def cov(self) -> float | None:
        """The coefficient of variation of `pf`."""
        if self.beta is None or self.beta_error is None or not self.pf:
            return None
        return self.beta_error * math.exp(-(self.beta**2) / 2) / math.sqrt(2 * math.pi) / self.pf
