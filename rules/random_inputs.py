"""Which inputs of a condition are random, and how."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import field, frozen

from righting.engine.errors import InputError, located
from righting.engine.inputs.fields import Measure, measures
from righting.engine.reliability.uncertainty import Uncertainty
from righting.engine.reliability.variables import Variable
from righting.engine.units import Quantity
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
    biased: dict[str, Quantity] = field(factory=dict)
    """Inputs with a bias but no spread."""
    warnings: list[str] = field(factory=list)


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
            if (value := getattr(record, name)) is not None:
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
        if variable is not None:
            found.variables[name] = variable
            continue
        found.biased[name] = Quantity(nominal * uncertainty.bias, measure.kind.unit)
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
