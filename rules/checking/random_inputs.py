"""Which inputs of a condition are random, and how."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Note
from righting.engine.errors import InputError, located
from righting.engine.inputs.fields import Measure, measures
from righting.engine.units import Quantity
from righting.engine.variables.uncertainty import Uncertainty
from righting.engine.variables.variable import Variable
from righting.ship_models.condition import Condition
from righting.ship_models.loading import BASIC_VARIABLES
from righting.ship_models.weights.item import FIGURES, uncertain_figures

# Engineering judgement, not published values. A rule set's inputs declare their own.
ASSUMED = {
    "kg": Uncertainty(cov=0.015),
    "displacement": Uncertainty(cov=0.01),
    "windage": Uncertainty(cov=0.05),
}
# A GZ table with no KG would otherwise seem certain. Atua and Ayyub give their areas this spread.
ASSUMED_WITHOUT_KG = {"gz_factor": Uncertainty(cov=0.10)}


@frozen
class RandomInputs:
    variables: dict[str, Variable] = field(factory=dict)
    biased: dict[str, Floats] = field(factory=dict)
    """Inputs with a bias but no spread."""
    notes: list[Note] = field(factory=list)
    about: dict[str, tuple[float, Uncertainty, Measure]] = field(factory=dict)
    """The nominal value that each input of the ship or a rule was made from, and how."""

    def add(
        self, name: str, value: Quantity, measure: Measure, uncertainty: Uncertainty, stated: bool
    ) -> None:
        nominal = float(value.m_as(measure.kind.unit))
        if (variable := uncertainty.about(nominal, measure)) is not None:
            self.variables[name] = variable
            return
        self.biased[name] = np.array(nominal * uncertainty.bias)
        if stated and uncertainty.cov:
            self.notes.append(f"{name} is zero, so its cov leaves it certain; give a std")

    def about_another(self, name: str, value: Floats | float, samples: Floats) -> Floats:
        """The samples of an input, had its nominal value been another.

        So two sets with a wind speed each feel the same wind: one strays as the other does.
        """
        nominal, uncertainty, measure = self.about[name]
        if np.all(value == nominal):
            return samples
        if uncertainty.std is None and nominal:
            return samples * value / nominal
        return np.clip(samples + (value - nominal) * uncertainty.bias, *measure.possible)


def random_inputs(
    stated: Mapping[str, Uncertainty] | None,
    values: Mapping[str, Quantity],
    rule_inputs: Sequence[Any],
    condition: Condition,
) -> RandomInputs:
    """`values` are the condition's basic variables. With none stated, the assumed set applies."""
    knows_kg = condition.kg is not None
    given: dict[str, tuple[Quantity, Measure]] = {
        name: (value, BASIC_VARIABLES[name]) for name, value in values.items()
    }
    for record in rule_inputs:
        for name, measure in measures(type(record)).items():
            # Where sets share an input, its variable is about the greatest of their values.
            value = getattr(record, name)
            if value is not None and (name not in given or value > given[name][0]):
                given[name] = value, measure

    found = RandomInputs()
    for name, uncertainty in (
        _assumed(knows_kg, rule_inputs) if stated is None else stated
    ).items():
        if name not in given:
            if stated is not None:
                found.notes.append(f"[uncertainty] names {name}, which is not given here")
            continue
        value, measure = given[name]
        with located(None, f"[uncertainty], {name}"):
            if name == "kg" and not knows_kg and uncertainty.is_relative:
                raise InputError('this needs the "kg" of the GZ table; or give a std alone')
            if name in values:
                _refuse_bounds_beside(value, measure, uncertainty)
            found.add(name, value, measure, uncertainty, stated is not None)
        found.about[name] = float(value.m_as(measure.kind.unit)), uncertainty, measure
    for item, figure in uncertain_figures(condition.items):
        value, uncertainty = getattr(item, figure), item.uncertainty[figure]
        # An item that is aboard cannot weigh less than nothing.
        measure = FIGURES[figure]
        if figure == "mass" and value.magnitude >= 0:
            measure = attrs.evolve(measure, least=0)
        with located(None, f'item "{item.name}", uncertainty, {figure}'):
            _refuse_bounds_beside(value, measure, uncertainty)
            found.add(item.variable(figure), value, measure, uncertainty, True)
    return found


def _refuse_bounds_beside(value: Quantity, measure: Measure, uncertainty: Uncertainty) -> None:
    """They would stand in for the condition's value, however unsafe that is."""
    if not uncertainty.admits(float(value.m_as(measure.kind.unit))):
        raise InputError(
            f"lower and upper leave out this condition's own {value:.6g~C}; they are values of "
            "the input, not distances from it"
        )


def _assumed(knows_kg: bool, rule_inputs: Iterable[Any]) -> dict[str, Uncertainty]:
    assumed = ASSUMED if knows_kg else ASSUMED_WITHOUT_KG | ASSUMED
    return {name: each for name, each in assumed.items() if knows_kg or name != "kg"} | {
        each.name: Uncertainty("lognormal", cov=cov)
        for record in rule_inputs
        for each in attrs.fields(type(record))
        if (cov := each.metadata.get("assumed_cov"))
    }
