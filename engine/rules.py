"""Rule objects. The engine holds their shape, and no regulation."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import attrs
from attrs import frozen

from righting.engine.comparison import Comparison, Proviso
from righting.engine.units import Quantity

RuleFunction = Callable[[Any, Any], Comparison]
Figures = Callable[[Any, Any], Mapping[str, Quantity]]


class MissingInput(Exception):
    """Raised by a rule that lacks an input, with the key to add as its message."""


class NotApplicable(Exception):
    """Raised by a rule that does not apply to its subject, with the reason as its message."""


@frozen
class Source:
    """The document that a rule comes from."""

    document: str
    edition: str
    unconfirmed: tuple[str, ...] = ()
    """The figures that were not checked against the document's own text."""


@frozen
class Rule:
    """One criterion: a function from a batch of subjects and the set's inputs to a comparison."""

    name: str
    title: str
    formula: str
    clause: str
    unit: str
    """What results are given in. The function's own unit must convert to it."""
    function: RuleFunction
    symbols: tuple[str, str] = ("capacity", "demand")
    figures: Figures | None = None
    """Further values that explain the result. They are not computed for samples."""


def rule(
    name: str, *, title: str, formula: str, clause: str, unit: str, **more: Any
) -> Callable[[RuleFunction], Rule]:
    """`more` are the optional fields of `Rule`."""
    return lambda function: Rule(name, title, formula, clause, unit, function, **more)


@frozen
class NoInputs:
    """The inputs of a rule set that has none."""


@frozen
class RuleSet:
    """Rules that share a source and inputs."""

    id: str
    source: Source
    rules: tuple[Rule, ...]
    inputs: type = NoInputs
    """An attrs class of measured fields."""
    provisos: Callable[[Any], tuple[Proviso, ...]] = lambda subject: ()
    """What must hold of the subject for any of the rules to pass."""
    cautions: Callable[[Any, Any], Iterable[str]] = lambda subject, inputs: ()
    """Warnings, such as that the subject is outside the set's range of validity."""
    inputs_of: str = attrs.field(default=attrs.Factory(lambda self: self.id, takes_self=True))
    """The id of the set whose inputs it is given."""

    def id_of(self, member: Rule) -> str:
        return f"{self.id}.{member.name}"

    def compare(self, subject: Any, inputs: Any) -> list[Comparison | MissingInput | NotApplicable]:
        """Each rule's comparison, or why it has none."""
        shared = self.provisos(subject)
        outcomes: list[Comparison | MissingInput | NotApplicable] = []
        for member in self.rules:
            try:
                comparison = member.function(subject, inputs)
            except (MissingInput, NotApplicable) as reason:
                outcomes.append(reason)
            else:
                outcomes.append(attrs.evolve(comparison, provisos=shared + comparison.provisos))
        return outcomes
