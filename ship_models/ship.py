"""A ship: its form, its conditions, and what it is to be checked against."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import evolve, field, frozen

from righting.engine.assumptions import Assumption
from righting.engine.errors import InputError, unknown
from righting.engine.inputs.quantities import DefaultUnits
from righting.engine.rules import RuleSet
from righting.engine.units import Quantity
from righting.engine.variables.joint import Correlations
from righting.engine.variables.uncertainty import Uncertainty
from righting.ship_models.arrangement import Arrangement
from righting.ship_models.condition import Condition
from righting.ship_models.damage.layout.bulkheads import Bulkhead
from righting.ship_models.damage.layout.spaces import Damage
from righting.ship_models.damage.layout.subdivision import Subdivision
from righting.ship_models.damage.stages import StageMoment
from righting.ship_models.form import Form
from righting.ship_models.hull.floating import FloatingHull
from righting.ship_models.hull.hull import Hull
from righting.ship_models.loading import nominal_values
from righting.ship_models.particulars import Particulars
from righting.ship_models.seaway.inputs import Seaway
from righting.ship_models.tables.booklet import Booklet
from righting.ship_models.tables.slack_tanks import WithSlackTanks
from righting.ship_models.weights.item import Item, liquids_of


@frozen(kw_only=True)
class Ship:
    name: str
    particulars: Particulars = field(factory=Particulars)
    form: Hull | Booklet | None = field(default=None, repr=False)
    arrangement: Arrangement = field(factory=Arrangement, repr=False)
    lightship: Item | None = field(default=None, repr=False)
    conditions: Sequence[Condition] = ()
    damages: Sequence[Damage] = ()
    """Those that the ship file lists."""
    subdivision: Subdivision | None = None
    bulkheads: tuple[Bulkhead, ...] = ()
    """Those that are free to move."""
    stage_moments: Mapping[str, StageMoment] = field(factory=dict)
    seaway: Seaway = field(factory=Seaway, repr=False)
    rules: Sequence[str] = ()
    """Rule set ids."""
    own_rule_sets: Mapping[str, RuleSet] = field(factory=dict)
    """Those that the ship file defines or loads, by id."""
    rule_inputs: Mapping[str, Any] = field(factory=dict)
    """By rule set id."""
    uncertainty: Mapping[str, Uncertainty] | None = None
    """By input name. None means the built-in set."""
    correlations: Correlations = field(factory=dict)
    target_beta: float | None = None
    """None means the default."""
    seed: int = 0
    file: Path | None = None
    inputs: tuple[Path, ...] = ()
    """Every file that it was read from."""
    units: DefaultUnits = field(factory=DefaultUnits, repr=False)
    """Those of the file's bare numbers."""
    warnings: tuple[str, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    """Those that were made in reading it."""
    _saved_at: list[int] = field(factory=list, init=False, eq=False, repr=False)
    """When each input had last been saved. `attrs.evolve` does not copy it."""

    def __attrs_post_init__(self) -> None:
        afloat = self.particulars.density
        if self.form is not None and not math.isclose(self.form.water_density, afloat):
            raise InputError(
                f"the ship was read for water of {self.form.water_density:.4g} t/m³; to float it "
                f"in {afloat:.4g} t/m³, state that in the ship file and load it again",
                self.file,
                "particulars.water_density",
            )

    def mark_as_read(self) -> None:
        self._saved_at[:] = (each.stat().st_mtime_ns for each in self.inputs)

    def with_seed(self, seed: int) -> "Ship":
        """It is still the ship that was read."""
        seeded = evolve(self, seed=seed)
        seeded._saved_at.extend(self._saved_at)
        return seeded

    @property
    def is_as_read(self) -> bool:
        """Whether its files, as they are now, give this ship."""
        return self._saved_at == [each.stat().st_mtime_ns for each in self.inputs]

    @property
    def hull(self) -> Hull | None:
        return self.form if isinstance(self.form, Hull) else None

    def condition_named(self, name: str) -> Condition:
        conditions = {each.name: each for each in self.conditions}
        if name not in conditions:
            raise InputError(unknown("condition", name, conditions), self.file)
        return conditions[name]

    def form_and_values(self, condition: Condition) -> tuple[Form, dict[str, Quantity]]:
        """What floats a condition, and its basic variables."""
        values, liquids = nominal_values(condition), liquids_of(condition.items)
        form: Form
        if condition.gz is not None:
            if self.arrangement.open_while() and condition.flooding_angle is None:
                raise InputError('openings cannot be placed on a GZ table; give "flooding_angle"')
            form = table = condition.gz.for_kg(condition.kg)
            values = {"kg": Quantity(table.kg or 0.0, "m")} | values
        elif self.form is None:
            raise InputError("the ship has no [hull] or [booklet], and the condition no gz table")
        elif condition.kg is None:
            raise InputError('"kg" is missing')
        elif isinstance(self.form, Hull):
            return FloatingHull(self.arrangement.marks(self.form), liquids), values
        else:
            form = self.form
        return WithSlackTanks(form, liquids) if liquids else form, values
