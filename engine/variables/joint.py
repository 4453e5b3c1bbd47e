"""Several variables together, correlated through the Nataf model."""

import itertools
import math
from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError, unknown
from righting.engine.inputs.document import Section
from righting.engine.variables.variable import Variable

Correlations = Mapping[frozenset[str], float]
"""Pearson's coefficient of the variables themselves, for each pair that has one."""


@frozen(eq=False, slots=False)
class Joint:
    """A map from independent standard normal variables u to the variables' values."""

    variables: Mapping[str, Variable]
    correlations: Correlations = field(factory=dict)
    """Pairs with a member that is not among the variables are ignored."""
    _mixing: Floats | None = field(init=False)
    """L, such that L u are the correlated normal variables. None if they are independent."""

    @_mixing.default
    def _nataf(self) -> Floats | None:
        matrix = self.correlation_matrix.copy()
        pairs = np.argwhere(np.tril(matrix, -1))
        if not len(pairs):
            return None
        names = list(self.variables)
        for i, j in pairs:
            matrix[i, j] = matrix[j, i] = self._normal_correlation(names[j], names[i], matrix[i, j])
        if not is_positive_definite(matrix):
            raise InputError("these distributions cannot have all these correlations at once")
        return np.linalg.cholesky(matrix).astype(np.float64)

    @cached_property
    def correlation_matrix(self) -> Floats:
        return as_matrix(self.correlations, self.variables)

    def normal(self, u: Floats) -> Floats:
        """The correlated normal variables, one row each."""
        return u.T if self._mixing is None else self._mixing @ u.T

    def values(self, u: Floats) -> dict[str, Floats]:
        pairs = zip(self.variables.items(), self.normal(u), strict=True)
        return {name: variable.at(z) for (name, variable), z in pairs}

    def direction_of(self, axis: int) -> Floats:
        """The unit direction in u along which that variable alone changes."""
        direction = np.eye(len(self.variables))[axis]
        if self._mixing is not None:
            direction = np.linalg.solve(self._mixing, direction)
        return direction / np.linalg.norm(direction)

    def importance(self, alpha: Floats) -> dict[str, float]:
        """Each variable's share, from the slope of the margin to one deviation of it alone."""
        slopes = alpha if self._mixing is None else np.linalg.solve(self._mixing.T, alpha)
        return dict(zip(self.variables, (slopes**2 / (slopes @ slopes)).tolist(), strict=True))

    def _normal_correlation(self, first: str, second: str, wanted: float) -> float:
        """The correlation of the normal variables that gives the variables the wanted one."""
        one, other = self.variables[first], self.variables[second]
        if math.isnan(one.moments[1] * other.moments[1]):
            raise InputError(f"{first} or {second} has no variance, and so no correlation")
        if all(each.distribution == "normal" and not each.is_cut for each in (one, other)):
            return wanted
        u, weights = np.polynomial.hermite_e.hermegauss(48)
        weights = weights / weights.sum()
        x, y = (values - weights @ values for values in (one.at(u), other.at(u)))
        scale = math.sqrt((weights @ x**2) * (weights @ y**2))

        def pearson(rho: float) -> float:
            values = other.at(rho * u[:, None] + math.sqrt(1 - rho**2) * u)
            return float((weights * x) @ values @ weights) / scale

        if not pearson(-1) < wanted < pearson(1):
            raise InputError(
                f"{first} and {second} cannot have a correlation of {wanted:g}: their "
                f"distributions allow {pearson(-1):.3f} to {pearson(1):.3f}"
            )
        from scipy.optimize import brentq

        return float(brentq(lambda rho: pearson(rho) - wanted, -1, 1))


def as_matrix(correlations: Correlations, names: Collection[str]) -> Floats:
    place = {name: number for number, name in enumerate(names)}
    matrix = np.eye(len(place))
    for (first, second), coefficient in correlations.items():
        if first in place and second in place:
            matrix[place[first], place[second]] = matrix[place[second], place[first]] = coefficient
    return matrix


def is_positive_definite(matrix: Floats) -> bool:
    return bool(np.linalg.eigvalsh(matrix)[0] > 1e-10)


def read_correlations(top: Section, names: Collection[str]) -> Correlations:
    """The `[[correlation]]` tables: `variables`, and one `coefficient` for all or a `matrix`."""
    correlations: dict[frozenset[str], float] = {}
    for section in top.sections("correlation"):
        section.allow_only(["variables", "coefficient", "matrix"])
        members = section.get("variables", list, "a list of names")
        for member in members:
            if not isinstance(member, str) or member not in names:
                raise section.error(unknown("variable", str(member), names), "variables")
        if len(set(members)) < max(2, len(members)):
            raise section.error("expected two or more different names", "variables")
        matrix = _read_matrix(section, len(members))
        for i, j in itertools.combinations(range(len(members)), 2):
            pair, value = frozenset((members[i], members[j])), float(matrix[i, j])
            if correlations.setdefault(pair, value) != value:
                raise section.error(f"{members[i]} and {members[j]} have another one above")
    if correlations and not is_positive_definite(as_matrix(correlations, names)):
        raise top.sections("correlation")[0].error(
            "the correlation matrix is not positive definite: no variables can have all these "
            "coefficients at once"
        )
    return correlations


def _read_matrix(section: Section, size: int) -> Floats:
    if ("coefficient" in section) == ("matrix" in section):
        raise section.error('give either "coefficient" or "matrix"')
    key = "matrix" if "matrix" in section else "coefficient"
    shape, expected = (
        ((size, size), f"{size} rows of {size} numbers") if key == "matrix" else ((), "a number")
    )
    try:
        given = np.array(section.content[key])
    except ValueError:
        given = np.array("")
    if given.shape != shape or given.dtype.kind not in "if":
        raise section.error(f"expected {expected}", key)
    matrix = given if shape else np.where(np.eye(size), 1.0, given)
    if not (np.abs(matrix[~np.eye(size, dtype=bool)]) < 1).all():
        raise section.error("a coefficient must lie strictly between -1 and 1", key)
    if not (np.allclose(matrix, matrix.T, rtol=0, atol=1e-9) and (matrix.diagonal() == 1).all()):
        raise section.error("the matrix must be symmetric, with ones on its diagonal", key)
    return matrix.astype(np.float64)
