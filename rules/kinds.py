"""Rule sets that judge something other than a condition's intact curve."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol

from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import RuleSet
from righting.engine.units import RATIO, Quantity
from righting.engine.variables.variable import Variable
from righting.ship_models.condition import Condition
from righting.ship_models.damage.layout.spaces import Damage, Space
from righting.ship_models.ship import Ship


def stages_input(default: int = 0) -> Any:
    """The field `stages`, which the inputs of every set of damage rules have."""
    about = "How many evenly spaced stages of flooding count too. Cross-flooding has at least 3"
    return measured(Measure(RATIO, choices=tuple(range(10))), Quantity(default), about)


@frozen
class DamageRules(RuleSet):
    """Judged on each condition after each damage."""

    damages: Callable[[Ship, Any], Sequence[Damage]] = field(kw_only=True)
    """From the ship and the set's inputs. It may raise `MissingInput` or `NotApplicable`."""
    permeability: Callable[[Space], float] = field(
        kw_only=True, default=lambda space: max(space.permeabilities)
    )
    is_tanker: Callable[[Any], bool] = field(kw_only=True, default=lambda inputs: False)
    """From the set's inputs: whether the cargo is liquid, so that a cargo space spills it."""
    gaps: Callable[[Ship, Sequence[Condition], Any], Iterable[Assumption]] = field(
        kw_only=True, default=lambda ship, conditions, inputs: ()
    )
    """From the ship, the conditions that name the set, and its inputs: what bars a pass."""


@frozen
class SeawayRules(RuleSet):
    """Judged by simulation at the nominal values. What is random is the sea."""


class KgTable(Protocol):
    """What the rules of a whole ship are given: a batch, at rising values of KG."""

    def at(self, kgs: Floats) -> "KgTable":
        """Interpolated."""

    def figures(self, kg: Variable) -> Mapping[str, Quantity]:
        """How the first rule's figure is distributed."""


class WholeShip(Protocol):
    """The subject of rules that are for a design, and not for a condition."""

    @property
    def kg(self) -> float | None:
        """The KG whose uncertainty it feels, if it does. Any others stray in step."""

    @property
    def notes(self) -> Sequence[Note]: ...

    def batch(self, kgs: Floats | None = None) -> Any:
        """For each of these values of `kg`, or for its own alone. With a `kg`, a `KgTable`."""

    def audit(self, kg: float) -> bool:
        """Hold its batches to the ship floated at a KG. Return whether they had to be refined."""


@frozen
class ShipRules(RuleSet, ABC):
    """Judged once for the ship."""

    @abstractmethod
    def subject(self, ship: Ship, inputs: Any) -> WholeShip:
        """It may raise `MissingInput` or `NotApplicable`."""

    def for_conditions(self, ship: Ship, inputs: Any) -> RuleSet | None:
        """What each condition must meet for the ship's verdict to hold of it."""
        return None

    def at_its_limit(self, ship: Ship, inputs: Any) -> RuleSet:
        """The same, with the KGs that the set is judged at moved as high as it allows."""
        return self
