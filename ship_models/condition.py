"""A loading condition."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
from attrs import field, frozen
from attrs.validators import instance_of, optional

from righting.engine.assumptions import Assumption, Note, assumptions_in, warned_of, warnings_in
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, measured, measures
from righting.engine.units import ANGLE, AREA, LENGTH, MASS, MOMENT, Quantity
from righting.ship_models.weights.item import TOTALS, Item, Tally
from righting.ship_models.weights.slack_tanks import as_changed, liquids_in, with_free_surfaces
from righting.ship_models.weights.tank import Tank

if TYPE_CHECKING:
    from righting.ship_models.profile import Outline
    from righting.ship_models.seaway.inputs import Seaway
    from righting.ship_models.tables.gz_table import GzTable


@frozen(kw_only=True)
class Windage:
    """The lateral area above water, and the height of its centre above half draught."""

    area: Quantity = measured(Measure(AREA, least=0))
    lever: Quantity = measured(Measure(LENGTH, least=0))


def _as_tuple(items: Iterable[Item]) -> tuple[Item, ...]:
    return tuple(items)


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
    items: tuple[Item, ...] = field(default=(), converter=_as_tuple, repr=False)
    """What the totals were added up from. They bring their uncertainties and slack tanks.

    `attrs.evolve` with other items changes the totals to match, and its tanks get the free
    surfaces that a ship file with those fillings would give them.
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
    _ships_tanks: Mapping[str, Tank] = field(factory=dict, repr=False, eq=False)
    """All of them, by name: one that is empty may still be chosen for its free surface."""
    _tallied: "_Tallied | None" = field(default=None, repr=False, eq=False)
    """The items and totals that it was made with. `attrs.evolve` copies them, which shows what
    that call has changed."""

    def __attrs_post_init__(self) -> None:
        if not all(isinstance(item, Item) for item in self.items):
            raise InputError("expected weight items, as a condition's own are", place="items")
        if self._tallied is not None and self._tallied.items is not self.items:
            self._refill_tanks(self._tallied.items)
            for name, total in self._totals_for_new_items(self._tallied).items():
                object.__setattr__(self, name, total)
        if self._tallied is not None and self.gz is not None and self.gz is self._tallied.gz:
            self._note_other_waterline(self._tallied)
        object.__setattr__(self, "_tallied", _Tallied(self.items, self._totals, self.gz))

    def _note_other_waterline(self, before: "_Tallied") -> None:
        if any(getattr(self, name) != before.totals[name] for name in ("displacement", "lcg")):
            text = "the GZ table was given for another displacement or LCG, and does not follow it"
            self._set_notes([*self.remarks, *self.assumptions, *warned_of("condition.gz", text)])

    def _set_notes(self, notes: Sequence[Note]) -> None:
        object.__setattr__(self, "remarks", warnings_in(notes))
        object.__setattr__(self, "assumptions", assumptions_in(notes))

    def with_weights(self, items: Sequence[Item], **changes: Any) -> "Condition":
        """Return it with other items, where the caller answers for the totals."""
        return attrs.evolve(self, items=tuple(items), tallied=None, **changes)

    def _refill_tanks(self, before: Sequence[Item]) -> None:
        """Give the new items their free surfaces, and replace the notes on the old ones."""
        if not self.items:
            return
        aboard = {each.tank.name: each.tank for each in liquids_in([*before, *self.items])}
        rules = {**self._ships_tanks, **aboard}, self.greatest_if_slack
        old = with_free_surfaces(before, *rules)[1]
        items, new = with_free_surfaces(as_changed(before, self.items), *rules)
        kept: list[Note] = [*self.remarks, *self.assumptions]
        object.__setattr__(self, "items", tuple(items))
        self._set_notes([*(note for note in kept if note in new or note not in old), *new])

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


class _Tallied(NamedTuple):
    items: Sequence[Item]
    totals: Mapping[str, Quantity | None]
    gz: "GzTable | None"
