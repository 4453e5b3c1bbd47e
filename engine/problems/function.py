"""A Python function in the place of an expression."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import attrs
import numpy as np
import pint
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError, unknown
from righting.engine.units import Quantity, Unit, base_unit, one, plain


@frozen
class Function:
    """It is called with the names that it takes: quantities, or numbers if they have no unit."""

    function: Callable[..., Any]
    units: Mapping[str, Unit]
    unit: Unit | None = one
    takes_arrays: bool = False

    @property
    def names(self) -> frozenset[str]:
        return frozenset(self.units)

    nonlinear_in = names

    def __call__(self, values: Mapping[str, Floats]) -> Floats:
        if self.takes_arrays:
            return self._plain(self._call(values))
        columns = np.broadcast_arrays(*(np.atleast_1d(values[name]) for name in self.units))
        rows = [dict(zip(self.units, row, strict=True)) for row in np.transpose(columns).tolist()]
        return np.array([self._one(row) for row in rows or [{}]])

    def _one(self, values: Mapping[str, float]) -> float:
        try:
            return float(self._plain(self._call(values)))
        except (ValueError, ArithmeticError):
            # What numpy would give as NaN, such as the root of a negative number.
            return np.nan

    def _call(self, values: Mapping[str, Any]) -> Any:
        arguments = {
            name: values[name] if unit == one else Quantity(values[name], unit)
            for name, unit in self.units.items()
        }
        with np.errstate(all="ignore"):
            return self.function(**arguments)

    def _plain(self, result: Any) -> Floats:
        if isinstance(result, pint.Quantity) and self.unit is not None:
            return plain(result, self.unit)
        return np.asarray(np.nan if isinstance(result, complex) else result, dtype=np.float64)


def wrap_function(
    function: Callable[..., Any], units: Mapping[str, Unit], probes: Mapping[str, Floats]
) -> Function:
    """`probes` are a few values of each name, the nominal one first.

    The function is given whole arrays only if that gives what one call for each probe does.
    """
    parameters = inspect.signature(function).parameters.values()
    for parameter in parameters:
        required = parameter.default is parameter.empty and parameter.kind != parameter.VAR_KEYWORD
        if required and parameter.name not in units:
            raise InputError(unknown("variable", parameter.name, units))
    if not any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters):
        units = {p.name: units[p.name] for p in parameters if p.name in units}
    single = Function(function, units)
    try:
        first = single._call({name: float(probes[name][0]) for name in units})
    except pint.DimensionalityError as error:
        raise InputError(f"mixed dimensions: {error}") from None
    if np.ndim(first) or isinstance(first, bool | np.bool_ | str | None):
        raise InputError("the function must return one number or quantity")
    if isinstance(first, pint.Quantity):
        single = attrs.evolve(single, unit=base_unit(first.units))
    batched = attrs.evolve(single, takes_arrays=True)
    try:
        together = batched(probes)
    except (TypeError, ValueError):
        return single
    apart = single(probes)
    agrees = together.shape == apart.shape and np.allclose(together, apart, atol=0, equal_nan=True)
    return batched if agrees else single
