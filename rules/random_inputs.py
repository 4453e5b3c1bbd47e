"""Which inputs of a condition are random, and how."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError, located
from righting.engine.inputs.fields import Measure, measures
from righting.engine.units import Quantity, plain
from righting.engine.variables.uncertainty import Uncertainty
from righting.engine.variables.variable import Variable
from righting.ship_models.loading import BASIC_VARIABLES

# Engineering judgement, not published values.
ASSUMED = {
    "kg": Uncertainty(cov=0.015),
    "displacement": Uncertainty(cov=0.01),
    "windage": Uncertainty(cov=0.05),
    "wind_coefficient": Uncertainty("lognormal", cov=0.15),
    "heeling_moment": Uncertainty("lognormal", cov=0.15),
}
# A GZ table with no KG would otherwise seem certain. Atua and Ayyub give their areas this spread.
ASSUMED_WITHOUT_KG = {"gz_factor": Uncertainty(cov=0.10)}


@frozen
class RandomInputs:
    variables: dict[str, Variable] = field(factory=dict)
    biased: dict[str, Floats] = field(factory=dict)
    """Inputs with a bias but no spread."""
    warnings: list[str] = field(factory=list)
    about: dict[str, tuple[float, Uncertainty, Measure]] = field(factory=dict)
    """The nominal value that each was made from, and how."""

    def applied_to(self, own: Quantity, name: str, samples: Floats) -> Floats:
        """The samples of an input, for a rule set whose `own` nominal value may be another.

        Two sets with a wind speed each feel the same wind: one strays as the other does.
        """
        nominal, uncertainty, measure = self.about[name]
        value = float(plain(own, measure.kind.unit))
        if value == nominal:
            return samples
        if uncertainty.std is None:
            return samples * value / nominal
        return np.clip(samples + (value - nominal) * uncertainty.bias, *measure.possible)


def random_inputs(
    stated: Mapping[str, Uncertainty] | None,
    values: Mapping[str, Quantity],
    rule_inputs: Iterable[Any],
    knows_kg: bool,
) -> RandomInputs:
    """`values` are the condition's basic variables. With none stated, the assumed set applies."""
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
    for name, uncertainty in (_assumed(given, knows_kg) if stated is None else stated).items():
        if name not in given:
            found.warnings.append(f"[uncertainty] names {name}, which is not given here")
            continue
        value, measure = given[name]
        nominal = float(value.m_as(measure.kind.unit))
        with located(None, f"[uncertainty], {name}"):
            if name == "kg" and not knows_kg and uncertainty.is_relative:
                raise InputError('this needs the "kg" of the GZ table; or give a std alone')
            if name in values and not uncertainty.admits(nominal):
                # They would stand in for the condition's value, however unsafe that is.
                raise InputError(
                    f"lower and upper leave out this condition's own {value:.6g~C}; they are "
                    "values of the input, not distances from it"
                )
            variable = uncertainty.about(nominal, measure)
        found.about[name] = nominal, uncertainty, measure
        if variable is not None:
            found.variables[name] = variable
            continue
        found.biased[name] = np.array(nominal * uncertainty.bias)
        if stated is not None and uncertainty.cov:
            found.warnings.append(f"{name} is zero, so its cov leaves it certain; give a std")
    return found


def _assumed(given: Mapping[str, object], knows_kg: bool) -> dict[str, Uncertainty]:
    unused = set() if knows_kg else {"kg"}
    if "wind_speed" not in given:
        unused |= {"windage", "wind_coefficient"}
    elif "windage" not in given:
        unused.add("wind_coefficient")
    assumed = ASSUMED if knows_kg else ASSUMED_WITHOUT_KG | ASSUMED
    return {name: entry for name, entry in assumed.items() if name in given and name not in unused}
