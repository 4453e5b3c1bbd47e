"""What a rule returns: capacity against demand, for a batch."""

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.units import Quantity, Unit, one, plain

# A value on its limit passes, and must still do so after a change of units has rounded it.
_RELATIVE_ROUNDING = 1e-9


@frozen(eq=False)
class Comparison:
    """capacity ≥ factor × demand, with both in `unit`. Build one with `at_least` or `at_most`."""

    capacity: Floats
    demand: Floats
    factor: Floats
    unit: Unit
    upper_limit: bool
    """Whether the rule reads "demand ≤ capacity / factor"."""
    short_of_data: Flags = field(factory=lambda: np.array(False))
    """Where the margin is only a lower bound: it can settle a pass, but not a failure."""
    missing: str = ""
    provisos: tuple["Proviso", ...] = ()
    least_rounding: float = 1e-12
    """What is forgiven where the limit is zero; right for quantities of a ship's size."""

    @property
    def attained(self) -> Floats:
        return self.demand if self.upper_limit else self.capacity

    @property
    def required(self) -> Floats:
        return self.capacity / self.factor if self.upper_limit else self.factor * self.demand

    @property
    def margin(self) -> Floats:
        """The limit state g: not negative where the comparison holds."""
        demand = self.factor * self.demand
        rounding = _RELATIVE_ROUNDING * np.abs(demand) + self.least_rounding
        return self.capacity - (demand - rounding)

    def provided(self, reason: str, comparison: "Comparison") -> "Comparison":
        """This comparison, failing for `reason` wherever the other one does not hold."""
        return attrs.evolve(self, provisos=(*self.provisos, Proviso(reason, comparison)))

    def and_again(self, reason: str, comparison: "Comparison") -> "Comparison":
        """The same for a stricter reading of the rule itself, which shares the rule's factor."""
        return attrs.evolve(self, provisos=(*self.provisos, Proviso(reason, comparison, True)))

    def bound_where(self, short_of_data: Flags | bool, missing: str) -> "Comparison":
        """Mark where the data ran out, and say what is `missing` should that matter."""
        return attrs.evolve(self, short_of_data=np.asarray(short_of_data), missing=missing)

    def with_factor(self, factor: float) -> "Comparison":
        """The same with another safety factor."""
        provisos = tuple(
            attrs.evolve(p, comparison=p.comparison.with_factor(factor)) if p.shares_factor else p
            for p in self.provisos
        )
        return attrs.evolve(self, factor=np.array(factor), provisos=provisos)


@frozen(eq=False)
class Proviso:
    """Something that must hold for a rule's figures to mean anything, such as GM ≥ 0.

    It has a continuous margin of its own, so a solver can walk through it, where a penalty on
    the rule's margin would be a cliff.
    """

    reason: str
    """What is wrong when it does not hold."""
    comparison: Comparison
    shares_factor: bool = False


@frozen(eq=False)
class Equilibrium(Proviso):
    """The proviso that the subject comes to rest. Where it does not, a rule has no figures."""


def lacking(missing: str) -> Proviso:
    """Return a proviso that bars a pass until something is given. A failure still stands."""
    unmet = at_least(Quantity(0.0), Quantity(1.0))
    return Proviso(missing, unmet.bound_where(True, missing))


def _factor(factor: Quantity | float) -> Floats:
    return np.array(float(factor)) if isinstance(factor, int | float) else plain(factor, one)


def at_least(attained: Quantity, limit: Quantity, factor: Quantity | float = 1.0) -> Comparison:
    """attained ≥ factor × limit."""
    unit = attained.units
    return Comparison(plain(attained, unit), plain(limit, unit), _factor(factor), unit, False)


def at_most(attained: Quantity, limit: Quantity, factor: Quantity | float = 1.0) -> Comparison:
    """attained ≤ factor × limit. The limit is the capacity, and the safety factor is 1/factor."""
    unit = attained.units
    return Comparison(plain(limit, unit), plain(attained, unit), 1 / _factor(factor), unit, True)
