"""A loading condition."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from attrs import field, frozen
from attrs.validators import instance_of, optional

from righting.engine.assumptions import Assumption
from righting.engine.inputs.fields import Measure, measured
from righting.engine.units import ANGLE, AREA, LENGTH, MASS, MOMENT, Quantity

if TYPE_CHECKING:
    from righting.ship_models.profile import Outline
    from righting.ship_models.seaway.inputs import Seaway
    from righting.ship_models.tables.gz_table import GzTable
    from righting.ship_models.weights.item import Item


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
    items: "tuple[Item, ...]" = field(default=(), repr=False)
    """What the totals were added up from. They bring their uncertainties and slack tanks."""
    profile: "tuple[Outline, ...]" = field(default=(), repr=False)
    """What it adds to the ship's, such as deck cargo."""
    remarks: tuple[str, ...] = ()
    """The warnings that arose in making it up."""
    assumptions: tuple[Assumption, ...] = ()
    """What was assumed in making it up."""
    empty_tanks: bool = False
    """Whether every tank that its items do not fill is known to be empty."""
    has_ice: bool = False
    seaway: "Seaway | None" = field(default=None, repr=False)
    """In place of the ship's."""
    rules: Sequence[str] = ()
    """The ids of rule sets that it is checked against besides the ship's."""
    rule_inputs: Mapping[str, Any] = field(factory=dict, repr=False)
    """By rule set id, in place of the ship's."""
