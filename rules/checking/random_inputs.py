"""Which inputs of a condition are random, and how."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Protocol, runtime_checkable

import attrs
import numpy as np
from attrs import define, field, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.errors import InputError, located
from righting.engine.inputs.fields import Measure, measures
from righting.engine.units import Quantity
from righting.engine.variables.uncertainty import Uncertainty
from righting.engine.variables.variable import Variable
from righting.ship_models.condition import Condition
from righting.ship_models.loading import BASIC_VARIABLES
from righting.ship_models.weights.item import FIGURES, Item, uncertain_figures

# Engineering judgement, not published values. A rule set's inputs declare their own.
ASSUMED = {
    "kg": Uncertainty(cov=0.015),
    "displacement": Uncertainty(cov=0.01),
    "windage": Uncertainty(cov=0.05),
}
# A GZ table with no KG would otherwise seem certain. Atua and Ayyub give their areas this spread.
ASSUMED_WITHOUT_KG = {"gz_factor": Uncertainty(cov=0.10)}


# How nearly an item's mass must match a rule's for the two to be one load, with its slings.
_SAME_MASS = 0.15


@runtime_checkable
class CarriesLoad(Protocol):
    """The inputs of a rule set whose heeling moment comes from a weight that is aboard."""

    LOAD: ClassVar[tuple[str, ...]]
    """The inputs whose product is that weight. The first of them is a mass."""


@frozen
class LoadAboard:
    """A weight that is both an item of the condition and an input of a rule."""

    variable: str
    """The name of the item's mass."""
    mass: float
    factors: Mapping[str, float]
    """The nominal values of the rule's inputs."""


@define
class RandomInputs:
    variables: dict[str, Variable] = field(factory=dict)
    biased: dict[str, Floats] = field(factory=dict)
    """Inputs with a bias but no spread."""
    notes: list[Note] = field(factory=list)
    about: dict[str, tuple[float, Uncertainty, Measure]] = field(factory=dict)
    """The nominal value that each input of the ship or a rule was made from, and how."""
    loads: list[LoadAboard] = field(factory=list)
    lack: str | None = None
    """What must be added before the reliability verdict can be a pass."""

    def with_loads_aboard(self, samples: Mapping[str, Floats]) -> Mapping[str, Floats]:
        """Return the samples with each load changed in the weights and in its rule together."""
        found = dict(samples)
        for load in self.loads:
            if not any(name in samples for name in (load.variable, *load.factors)):
                continue
            shares = (samples.get(name, own) / own for name, own in load.factors.items())
            by_item = samples.get(load.variable, load.mass) / load.mass
            found[load.variable] = np.asarray(
                found.get(load.variable, load.mass) * math.prod(shares)
            )
            if load.variable in samples:
                name, own = next(iter(load.factors.items()))
                found[name] = np.asarray(samples.get(name, own) * by_item)
        return found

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
        if uncertainty.scales and nominal:
            found = samples * value / nominal
        else:
            found = np.clip(samples + (value - nominal) * uncertainty.bias, *measure.possible)
        if uncertainty.keeps_its_shape or name not in self.variables:
            return found
        # Each sample keeps its probability in the variable that the other value would have.
        # Bounds that leave that value out can only move with it.
        deviates = self.variables[name].standardised(samples)
        for each in np.unique(value).tolist():
            if each > 0 and uncertainty.admits(each) and (own := uncertainty.about(each, measure)):
                found = np.where(value == each, own.at(deviates), found)
        return found

    def admits(self, name: str, value: float) -> bool:
        """Return whether an input's bounds, if it has any, allow this nominal value."""
        return name not in self.about or self.about[name][1].admits(value)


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
    carried = {each.LOAD: each for each in rule_inputs if isinstance(each, CarriesLoad)}
    for record in carried.values():
        _tie_load(found, record, condition.items, given)
    if condition.gz is not None:
        _note_fixed_curve(found, condition.items, stated is not None)
    return found


def _note_fixed_curve(random: RandomInputs, items: Sequence[Item], stated: bool) -> None:
    """A GZ table is for one waterline, so the inputs that move the ship off it do not reach it."""
    of_items = (item.variable(figure) for item in items for figure in ("mass", "lcg"))
    moving = [
        name
        for name in ("displacement", "lcg", *of_items)
        if name in random.variables or (name in random.about and random.about[name][1].bias != 1)
    ]
    if not moving:
        return
    text = f"the GZ table does not change with the uncertain {', '.join(moving)}"
    if "gz_factor" in random.variables:
        random.notes.append(Assumption("booklet", f"{text}; gz_factor stands for that"))
    elif stated:
        random.lack = (
            f'{text}; give a [hull] or [booklet] in its place, or add "gz_factor" to '
            "[uncertainty] to stand for that"
        )
    else:
        random.notes += warned_of("uncertainty.gz_factor", f"{text}, so β may be too high")


def _tie_load(
    random: RandomInputs,
    record: CarriesLoad,
    items: Sequence[Item],
    given: Mapping[str, tuple[Quantity, Measure]],
) -> None:
    """Find the item that is a rule's load: of those with its mass, the highest."""
    if any(getattr(record, name) is None for name in record.LOAD):
        return
    factors = {name: float(given[name][0].m_as(given[name][1].kind.unit)) for name in record.LOAD}
    mass = math.prod(float(getattr(record, n).m_as(given[n][1].kind.unit)) for n in record.LOAD)
    uncertain = [name for name in factors if name in random.variables or name in random.biased]
    solids = [item for item in items if item.filling is None and mass]
    alike = [item for item in solids if abs(item.figures["mass"] - mass) <= _SAME_MASS * mass]
    if not alike:
        if not uncertain and any("mass" in item.uncertainty for item in solids):
            text = f"no item is the {mass:.6g} t of {record.LOAD[0]}, so its moment is certain"
            random.notes += warned_of("condition.item", text)
        elif uncertain:
            random.lack = (
                f"{uncertain[0]} is uncertain, but its effect on the displacement and KG is not "
                f"known; list that weight of {mass:.6g} t as one [[condition.item]]"
            )
        return
    # If only an item is uncertain, the rule's load must follow one that is.
    varying = [each for each in alike if uncertain or "mass" in each.uncertainty]
    item = max(varying or alike, key=lambda each: each.figures["vcg"])
    if uncertain or "mass" in item.uncertainty:
        name = record.LOAD[0]
        random.loads.append(LoadAboard(item.variable("mass"), item.figures["mass"], factors))
        random.about.setdefault(name, (factors[name], Uncertainty(cov=0.0), given[name][1]))
        text = f'the item "{item.name}" is the weight that {name} gives, so the two vary together'
        random.notes.append(Assumption("condition.item", text))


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
