"""The reliability verdict."""

from collections.abc import Mapping
from enum import Enum, auto

from attrs import field, frozen
from scipy import special

from righting.engine.reliability.estimate import Bound, Progress
from righting.engine.units import Quantity
from righting.engine.variables.normal import Z_95, normal_density
from righting.engine.verdict import Status


class Cause(Enum):
    """Why a reliability verdict has no β, or one that does not settle it."""

    NOTHING_UNCERTAIN = auto()
    """No input at all is uncertain, so there is no reliability verdict."""
    UNREACHED = auto()
    """Some inputs are uncertain, but none of them changes this result."""
    SOME_ALTERNATIVES = auto()
    """β is that of the alternatives that could be evaluated, and the others can only raise it."""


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
    factor_of_safety: float | None = None
    """Capacity over factor × demand, at the variables' means."""
    pf_bounds: tuple[float, float] | None = None
    """For a system, from its members' pf alone."""
    first_order_bounds: tuple[float, float] | None = None
    """For a series system, Ditlevsen's bounds on its FORM approximation."""
    calls: int = 0
    """Of the limit state. Rules that are assessed together share them."""
    cycles: int | None = None
    history: tuple[Progress, ...] = ()
    steps: tuple[str, ...] = ()
    """What was done."""
    warnings: tuple[str, ...] = ()
    shortcuts_hold: bool = field(default=False, eq=False, repr=False)
    """For a system: whether its audit found the shortcuts right, even for remote failures."""
    cause: Cause | None = None
    """What `reason` says in words, where a program may need to tell the cases apart."""

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95% interval of `pf`."""
        if self.beta is None or self.beta_error is None:
            return None
        low, high = (special.ndtr(-self.beta + z * self.beta_error) for z in (-Z_95, Z_95))
        return float(low), float(high)

    @property
    def dominant_variable(self) -> str | None:
        return max(self.importance, key=self.importance.__getitem__, default=None)

    @property
    def cov(self) -> float | None:
        """The coefficient of variation of `pf`."""
        if self.beta is None or self.beta_error is None or not self.pf:
            return None
        return self.beta_error * normal_density(self.beta) / self.pf
