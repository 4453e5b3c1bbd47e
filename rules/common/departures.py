"""Inputs that are not the regulation's own values, or were not given."""

import math
from collections.abc import Iterator
from typing import Any

import attrs

from righting.engine.units import Quantity


class Unstated(str):
    """The default of a chosen input. It equals its word, but shows that the user did not choose."""


def departure(name: str, value: Quantity, standard: Quantity) -> Iterator[str]:
    if not math.isclose(value.m_as(standard.units), standard.magnitude):
        shown, usual = (f"{each:.4g~C}".strip() for each in (value.to(standard.units), standard))
        yield f"{name} is {shown}, not the standard {usual}"


def departures(inputs: Any, *names: str) -> Iterator[str]:
    """For those of these inputs that do not have their defaults."""
    fields: dict[str, Any] = attrs.fields_dict(type(inputs))
    for name in names:
        yield from departure(name, getattr(inputs, name), fields[name].default)
