"""Declaring an input once, for the file reader, the Python API and the uncertainty model."""

import copy
import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import attrs
from attrs import frozen

from righting.engine.errors import InputError, unknown
from righting.engine.inputs.quantities import DefaultUnits
from righting.engine.units import ANGLE, Kind, Quantity, plain

Record = TypeVar("Record")


@frozen
class Measure:
    """The kind and the admissible range of an input. Limits are in the kind's base unit."""

    kind: Kind
    least: float = -math.inf
    greatest: float = math.inf
    positive: bool = False
    choices: tuple[float, ...] = ()
    """If given, the only values allowed; such an input cannot be uncertain."""

    @property
    def possible(self) -> tuple[float, float]:
        return 1e-9 if self.positive else self.least, self.greatest

    def read(self, value: object, units: DefaultUnits) -> Quantity:
        quantity = units.read(value, self.kind)
        number = float(plain(quantity, self.kind.unit))
        if self.choices and number not in self.choices:
            demand = "one of " + ", ".join(f"{choice:g}" for choice in self.choices)
        elif self.positive and number <= 0:
            demand = "greater than zero"
        elif number < self.least:
            demand = f"at least {self._shown(self.least)}"
        elif number > self.greatest * (1 + 1e-12):
            demand = f"at most {self._shown(self.greatest)}"
        else:
            return quantity
        raise InputError(f"must be {demand}, but is {quantity:g~C}".rstrip())

    def _shown(self, limit: float) -> str:
        value = Quantity(limit, self.kind.unit)
        return f"{value.to('deg') if self.kind is ANGLE else value:g~C}".rstrip()


def measured(
    measure: Measure, default: Any = attrs.NOTHING, about: str = "", assumed_cov: float = 0.0
) -> Any:
    """An attrs field that holds a checked quantity, or None if that is its default.

    `about` explains it to users. With an `assumed_cov` it is lognormal, unless they say what is
    uncertain.
    """

    def convert(value: object, field: "attrs.Attribute[Any]") -> Quantity | None:
        if value is None and default is None:
            return None
        try:
            return measure.read(value, DefaultUnits())
        except InputError as error:
            raise InputError(error.cause, place=field.name) from None

    return attrs.field(
        default=default,
        converter=attrs.Converter(convert, takes_field=True),
        metadata={Measure: measure, "about": about, "assumed_cov": assumed_cov},
    )


def chosen(choices: Iterable[str], default: str | None = None, about: str = "") -> Any:
    """An attrs field that holds one of these words, or None if that is its default."""
    known = tuple(choices)

    def check(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
        if value != default and value not in known:
            raise InputError(unknown(field.name, str(value), known), place=field.name)

    metadata = {"choices": known, "about": about}
    return attrs.field(default=default, validator=check, metadata=metadata)


def switch(about: str = "") -> Any:
    """An attrs field that is false unless it is set."""

    def check(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
        if value not in (True, False):
            raise InputError(f"expected True or False, but got {value!r}", place=field.name)

    return attrs.field(default=False, validator=check, metadata={"switch": True, "about": about})


def measures(cls: type) -> dict[str, Measure]:
    """The measured fields of an attrs class."""
    return {f.name: f.metadata[Measure] for f in attrs.fields(cls) if Measure in f.metadata}


def with_samples(record: Record, samples: Mapping[str, Quantity]) -> Record:
    """A copy in which the fields that `samples` names hold its arrays, unchecked."""
    batch = copy.copy(record)
    for name, value in samples.items():
        object.__setattr__(batch, name, value)
    return batch
