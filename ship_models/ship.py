"""A ship: its form, its conditions, and what it is to be checked against."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import field, frozen

from righting.engine.errors import InputError
from righting.engine.rules import RuleSet
from righting.engine.units import Quantity
from righting.engine.variables.joint import Correlations
from righting.engine.variables.uncertainty import Uncertainty
from righting.ship_models.condition import Condition
from righting.ship_models.form import Form
from righting.ship_models.loading import nominal_values
from righting.ship_models.particulars import Particulars


@frozen(kw_only=True)
class Ship:
    name: str
    particulars: Particulars = field(factory=Particulars)
    form: Form | None = field(default=None, repr=False)
    conditions: Sequence[Condition] = ()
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
    warnings: tuple[str, ...] = ()

    def form_and_values(self, condition: Condition) -> tuple[Form, dict[str, Quantity]]:
        """What floats a condition, and its basic variables."""
        values = nominal_values(condition)
        if condition.gz is not None:
            form = condition.gz.for_kg(condition.kg)
            return form, {"kg": Quantity(form.kg or 0.0, "m")} | values
        if self.form is None:
            raise InputError("the ship has no [hull] or [booklet], and the condition no gz table")
        if condition.kg is None:
            raise InputError('"kg" is missing')
        return self.form, values
