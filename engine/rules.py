"""Rule objects. The engine holds their shape, and no regulation."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import attrs
from attrs import frozen

from righting.engine.assumptions import Note, warnings_in
from righting.engine.comparison import Comparison, Proviso
from righting.engine.inputs.quantities import parse_quantity
from righting.engine.reliability.systems import System
from righting.engine.units import Quantity
from righting.engine.verdict import Status

RuleFunction = Callable[..., Comparison]
"""Of a batch of subjects and the set's inputs; and of the rule's limit, if it has one."""
Figures = Callable[[Any, Any], Mapping[str, Quantity]]
_NO_SYMBOLS = ("capacity", "demand")


class MissingInput(Exception):
    """Raised by a rule that lacks an input, with the key to add as its message.

    `{table}` in it stands for the place of the set's inputs in the ship file.
    """


class NotApplicable(Exception):
    """Raised by a rule that does not apply to its subject, with the reason as its message."""


Outcome = Comparison | MissingInput | NotApplicable


def needed(inputs: Any, *names: str) -> list[Any]:
    """These inputs of a rule set. Raises `MissingInput` for all those that were not given."""
    if missing := [f'"{name}"' for name in names if getattr(inputs, name) is None]:
        raise MissingInput(f"add {' and '.join(missing)} to {{table}}")
    return [getattr(inputs, name) for name in names]


@frozen
class Source:
    """The document that a rule comes from."""

    document: str
    edition: str
    unconfirmed: tuple[str, ...] = ()
    """The figures that were not checked against the document's own text."""
    confirmed: tuple[str, ...] = ()
    """The figures that were checked, each with where: "the limits, in the regulation's text"."""


class ChosenLimit(ABC):
    """A limit that the set's inputs choose. As text, it shows the choices."""

    @abstractmethod
    def __call__(self, inputs: Any) -> Quantity: ...


@frozen
class Rule:
    """One criterion: a function from a batch of subjects and the set's inputs to a comparison."""

    name: str
    title: str
    formula: str
    """`{limit}` in it stands for the limit."""
    clause: str
    unit: str
    """What results are given in. The function's own unit must convert to it."""
    function: RuleFunction
    limit: Quantity | ChosenLimit | None = None
    """The threshold that another authority may set otherwise."""
    alternatives: tuple[str, ...] = ()
    """The ways to comply that it is part of. If there are none, it must always be met."""
    symbols: tuple[str, str] = _NO_SYMBOLS
    figures: Figures | None = None
    """Further values that explain the result. They are not computed for samples."""
    if_unmet: str | None = None
    """What it means to fail, where no proviso says why."""
    if_met: str | None = None
    """What a pass must say of itself."""
    is_simulated: bool = False
    """Whether it needs a fuller model of its subject than rules are tried out on."""
    is_sampled: bool = True
    """False if it is too slow for samples, and so is judged at the nominal values only."""

    @property
    def has_symbols(self) -> bool:
        return self.symbols != _NO_SYMBOLS

    @property
    def statement(self) -> str:
        """The formula, with the limit in it."""
        limit = self.limit
        shown = (
            str(limit)
            if limit is None or isinstance(limit, ChosenLimit)
            else f"{limit:.6g~P}".strip()
        )
        formula = re.sub(r"\{limit} (?=\w)", "", self.formula) if shown == "1" else self.formula
        return formula.replace("{limit}", shown.replace(" deg", "°"))

    def compare(self, subject: Any, inputs: Any) -> Comparison:
        if self.limit is None:
            return self.function(subject, inputs)
        limit = self.limit(inputs) if isinstance(self.limit, ChosenLimit) else self.limit
        return self.function(subject, inputs, limit)

    def but(self, **changes: Any) -> "Rule":
        """The same criterion for another set, with its own name, clause or limit."""
        return attrs.evolve(self, **changes)


def rule(
    name: str, *, title: str, formula: str, clause: str, unit: str, **more: Any
) -> Callable[[RuleFunction], Rule]:
    """`more` are the optional fields of `Rule`. A `limit` may be text, as in "15 deg"."""
    if isinstance(limit := more.get("limit"), str | int | float):
        more["limit"] = Quantity(parse_quantity(str(limit)))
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
    title: str = ""
    applies_to: str = ""
    """In words. What of it can be told from the subject, `scope` holds to."""
    inputs: type = NoInputs
    """An attrs class of `measured`, `chosen` and `switch` fields."""
    scope: Callable[[Any, Any], None] = lambda subject, inputs: None
    """Raises `NotApplicable` or `MissingInput` for every rule. It may not read a sampled value."""
    provisos: Callable[[Any], tuple[Proviso, ...]] = lambda subject: ()
    """What must hold of the subject for any of the rules to pass."""
    cautions: Callable[[Any, Any], Iterable[Note]] = lambda subject, inputs: ()
    """Warnings, such as that the subject is outside the set's range of validity, and the
    assumptions that the set makes about the subject."""
    goes_with: tuple[str, ...] = ()
    """The ids of the sets that its regulation asks for as well."""
    conventions: tuple[str, ...] = ()
    """The names of the ways in which its regulation wants the subject to be modelled."""
    in_place_of: tuple[str, ...] = ()
    """The ids of the sets that a ship which meets this one need not meet."""
    other_reading: Callable[[Any, Any], tuple[str, Any] | None] = lambda subject, inputs: None
    """A reading of the rules that is not the default: its name, and the inputs that give it.
    The user is warned where it would change the verdict."""
    inputs_of: str = attrs.field(default=attrs.Factory(lambda self: self.id, takes_self=True))
    """The id of the set whose inputs it is given."""

    def id_of(self, member: Rule) -> str:
        return f"{self.id}.{member.name}"

    @property
    def alternatives(self) -> dict[str, list[int]]:
        """Each way to comply, and the places of its rules."""
        found: dict[str, list[int]] = {}
        for place, member in enumerate(self.rules):
            for name in member.alternatives:
                found.setdefault(name, []).append(place)
        return found

    def compare(self, subject: Any, inputs: Any) -> list[Outcome]:
        """Each rule's comparison, or why it has none."""
        shared = self.provisos(subject)
        outcomes: list[Outcome] = []
        for member in self.rules:
            try:
                self.scope(subject, inputs)
                comparison = member.compare(subject, inputs)
            except (MissingInput, NotApplicable) as reason:
                outcomes.append(self.with_table(reason))
            else:
                outcomes.append(attrs.evolve(comparison, provisos=shared + comparison.provisos))
        return outcomes

    def with_table(self, reason: MissingInput | NotApplicable) -> MissingInput | NotApplicable:
        """With the table of the set's inputs named in it."""
        return type(reason)(str(reason).replace("{table}", f"[rule.{self.inputs_of}]"))

    def warnings(self, subject: Any, inputs: Any) -> list[str]:
        """Return the warnings among its cautions."""
        return list(warnings_in(self.notes(subject, inputs)))

    def notes(self, subject: Any, inputs: Any) -> list[Note]:
        """Return its warnings and assumptions, as far as the inputs allow them to be found."""
        found: list[Note] = []
        try:
            self.scope(subject, inputs)
            found.extend(self.cautions(subject, inputs))
        except (MissingInput, NotApplicable):
            pass
        return found


def system_of(sets: Sequence[RuleSet], statuses: Sequence[Status]) -> System:
    """Over the rules of all the sets, by their places: a series, with a choice for each set that
    has alternatives. An alternative with a rule that does not apply is not open."""
    members: list[int | System] = []
    first = 0
    for each in sets:
        members += [first + n for n, member in enumerate(each.rules) if not member.alternatives]
        ways = [System(tuple(first + n for n in way)) for way in each.alternatives.values()]
        open_ = [w for w in ways if all(statuses[n] is not Status.NOT_APPLICABLE for n in w.leaves)]
        members += (
            [System(tuple(open_), parallel=True)] if open_ else [n for w in ways for n in w.leaves]
        )
        first += len(each.rules)
    return System(tuple(members))
