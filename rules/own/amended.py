"""A built-in set with another authority's limits."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import attrs
from attrs import frozen

from righting.engine.assumptions import Note
from righting.engine.errors import unknown
from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import Measure
from righting.engine.rules import ChosenLimit, MissingInput, NotApplicable, Rule, RuleSet
from righting.engine.units import Quantity
from righting.rules.catalogue import RULE_SETS
from righting.rules.own.declared_inputs import kind_like


@frozen
class _InPlaceOf(ChosenLimit):
    """A fixed limit for a chosen one, which still has its say on whether the rule applies."""

    chosen: ChosenLimit
    limit: Quantity

    def __call__(self, inputs: Any) -> Quantity:
        self.chosen(inputs)
        return self.limit

    def __str__(self) -> str:
        return f"{self.limit:.6g~P}"


def _amended(member: Rule, limit: Quantity) -> Rule:
    new = _InPlaceOf(member.limit, limit) if isinstance(member.limit, ChosenLimit) else limit
    return member.but(limit=new, clause=f"{member.clause}, amended")


def amended_set(top: Section, name: str, file: str) -> RuleSet:
    if "rule" in top:
        raise top.error('criteria of your own go in a second file, with no "based_on"', "rule")
    top.allow_only(["format", "id", "title", "source", "edition", "based_on", "limits"])
    base = RULE_SETS[top.choice("based_on", RULE_SETS)]
    limits = _read_limits(top.section("limits"), base)
    changed = [(each, limits[each.name]) for each in base.rules if each.name in limits]

    def cautions(ship: Any, inputs: Any) -> Iterator[Note]:
        for member, limit in changed:
            with suppress(MissingInput, NotApplicable):
                yield _change(member, limit, _limit_of(member, inputs))
        yield from base.cautions(ship, inputs)

    authority = ", ".join(top.text(key) for key in ("source", "edition") if key in top) or file
    changes = "; ".join(_change(member, limit, member.limit) for member, limit in changed)
    edition = f"{base.source.edition}, with the limits of {authority}: {changes}"
    return attrs.evolve(
        base,
        id=name,
        title=top.text("title") if "title" in top else f"{base.title or base.id}, amended",
        source=attrs.evolve(base.source, edition=edition),
        rules=tuple(
            _amended(each, limits[each.name]) if each.name in limits else each
            for each in base.rules
        ),
        cautions=cautions,
    )


def _read_limits(section: Section, base: RuleSet) -> dict[str, Quantity]:
    rules, limits = {member.name: member for member in base.rules}, {}
    for name in section:
        if name not in rules:
            raise section.error(unknown(f"rule of {base.id}", name, rules), name)
        if (limit := rules[name].limit) is None:
            cause = f"this rule has no limit to replace; `righting rules {base.id}` has its inputs"
            raise section.error(cause, name)
        like = Quantity(1.0, rules[name].unit) if isinstance(limit, ChosenLimit) else limit
        given = section.quantity(name, Measure(kind_like(like), positive=True))
        limits[name] = given.to(like.units)
    if not limits:
        raise section.error("give at least one limit, by the name of its rule")
    return limits


def _limit_of(member: Rule, inputs: Any) -> Any:
    return member.limit(inputs) if isinstance(member.limit, ChosenLimit) else member.limit


def is_least_value(member: Rule) -> bool:
    """Whether a higher limit is stricter: the last sign before it in the formula is ≥."""
    return re.findall("[≥≤]", member.formula.partition("{limit}")[0])[-1] == "≥"


def _change(member: Rule, limit: Quantity, original: Any) -> str:
    new, old = (member.but(formula="{limit}", limit=each).statement for each in (limit, original))
    relation = "in place of"
    if not isinstance(original, ChosenLimit):
        rise = float((limit - original).magnitude)
        if abs(rise) > 1e-12:
            relation = "stricter than" if (rise > 0) == is_least_value(member) else "LAXER than"
    return f"the limit of {member.name} is {new}, {relation} the regulation's {old}"
