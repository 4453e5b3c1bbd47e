"""A loading condition."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
from attrs import field, frozen
from attrs.validators import instance_of, optional

from righting.engine.assumptions import Assumption
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, measured, measures
from righting.engine.units import ANGLE, AREA, LENGTH, MASS, MOMENT, Quantity
from righting.ship_models.weights.item import TOTALS, Item, Tally

if TYPE_CHECKING:
    from righting.ship_models.profile import Outline
    from righting.ship_models.seaway.inputs import Seaway
    from righting.ship_models.tables.gz_table import GzTable


@frozen(kw_only=True)
class Windage:
    """The lateral area above water, and the height of its centre above half draught."""

    area: Quantity = measured(Measure(AREA, least=0))
    lever: Quantity = measured(Measure(LENGTH, least=0))


@frozen(kw_only=True)
class Condition:
    """What a ship weighs, and where. `kg` is solid: the free-surface moment is added to it."""

    name: str
    displacement: Quantity = measured(Measure(MASS, positive=True))
    kg: Quantity | None = measured(Measure(LENGTH), None)
    lcg: Quantity | None = measured(Measure(LENGTH), None)
    tcg: Quantity = measured(Measure(LENGTH), Quantity(0.0, "m"))
    free_surface_moment: Quantity = measured(Measure(MOMENT, least=0), Quantity(0.0, "t*m"))
    flooding_angle: Quantity | None = measured(Measure(ANGLE, least=0, greatest=math.pi), None)
    deck_edge_angle: Quantity | None = measured(Measure(ANGLE, least=0, greatest=math.pi), None)
    windage: Windage | None = field(default=None, validator=optional(instance_of(Windage)))
    gz: "GzTable | None" = field(default=None, repr=False)
    """The condition's own curve, used in place of the ship's form."""
    items: tuple[Item, ...] = field(default=(), repr=False)
    """What the totals were added up from. They bring their uncertainties and slack tanks.

    `attrs.evolve` with other items changes the totals to match.
    """
    profile: "tuple[Outline, ...]" = field(default=(), repr=False)
    """What it adds to the ship's, such as deck cargo."""
    remarks: tuple[str, ...] = ()
    """The warnings that arose in making it up."""
    assumptions: tuple[Assumption, ...] = ()
    """What was assumed in making it up."""
    empty_tanks: bool = False
    """Whether every tank that its items do not fill is known to be empty."""
    greatest_if_slack: bool = False
    """Whether its rules count the greatest free surface of every slack tank that has a kind."""
    has_ice: bool = False
    seaway: "Seaway | None" = field(default=None, repr=False)
    """In place of the ship's."""
    rules: Sequence[str] = ()
    """The ids of rule sets that it is checked against besides the ship's."""
    rule_inputs: Mapping[str, Any] = field(factory=dict, repr=False)
    """By rule set id, in place of the ship's."""
    _tallied: "_Tallied | None" = field(default=None, repr=False, eq=False)
    """The items and totals that it was made with. `attrs.evolve` copies them, which shows what
    that call has changed."""

    def __attrs_post_init__(self) -> None:
        if not all(isinstance(item, Item) for item in self.items):
            raise InputError("expected weight items, as a condition's own are", place="items")
        if self._tallied is not None and self._tallied.items is not self.items:
            object.__setattr__(self, "items", _with_tanks_refilled(self._tallied.items, self.items))
            for name, total in self._totals_for_new_items(self._tallied).items():
                object.__setattr__(self, name, total)
        object.__setattr__(self, "_tallied", _Tallied(self.items, self._totals))

    def with_weights(self, items: Sequence[Item], **changes: Any) -> "Condition":
        """Return it with other items, where the caller answers for the totals."""
        return attrs.evolve(self, items=tuple(items), tallied=None, **changes)

    @property
    def _totals(self) -> dict[str, Quantity | None]:
        return {name: getattr(self, name) for name in TOTALS.values()}

    def _totals_for_new_items(self, before: "_Tallied") -> dict[str, Quantity]:
        """Each total moves as the items' own total does, unless it was given with them."""
        old, new, found = Tally.of(before.items).totals, Tally.of(self.items).totals, {}
        for name, total in self._totals.items():
            if total is None or total != before.totals[name] or new[name] == old[name]:
                continue
            measure = measures(Condition)[name]
            own = float(total.m_as(measure.kind.unit))
            if before.items and self.items and new["displacement"] > 1e-6:
                moved = max(new[name] + (own - old[name]), measure.possible[0])
                found[name] = Quantity(moved, measure.kind.unit)
            elif not math.isclose(own, new[name], rel_tol=1e-9, abs_tol=1e-9):
                raise InputError(
                    f'these items do not add up to the condition\'s "{name}"; give all of its '
                    "weights as items, or make a new Condition from its totals",
                    place="items",
                )
        return found


def _with_tanks_refilled(before: Sequence[Item], items: Sequence[Item]) -> tuple[Item, ...]:
    """A tank that is left out is empty, which may still have the greatest free surface."""
    known, names = set(map(id, before)), {item.name for item in items}
    emptied = (i.tank.holding(0.0) for i in before if items and i.tank and i.name not in names)
    return (
        *(item if id(item) in known else item.as_its_tank_holds() for item in items),
        *(item for item in emptied if item.free_surface_moment.magnitude),
    )


class _Tallied(NamedTuple):
    items: Sequence[Item]
    totals: Mapping[str, Quantity | None]
