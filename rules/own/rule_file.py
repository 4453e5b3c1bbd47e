"""Reading a rule file: criteria of the user's own, or a built-in set with other figures."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import attrs

from righting.engine.comparison import Comparison
from righting.engine.inputs.document import Section, read_document
from righting.engine.inputs.fields import measures
from righting.engine.inputs.quantities import DefaultUnits
from righting.engine.rules import Rule, RuleSet, Source
from righting.engine.units import Quantity, one
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.own.amended import amended_set
from righting.rules.own.declared_inputs import read_inputs
from righting.rules.own.factored import DEFAULT_ID, factored_rule
from righting.rules.own.formulas.names import input_term
from righting.rules.own.formulas.reading import Formulas
from righting.rules.own.formulas.requirement import read_requirement
from righting.rules.own.formulas.terms import Scope, Term
from righting.rules.own.plug_ins import Catalogue
from righting.rules.own.vetting import require_distinct_names, require_own_id, require_plain_name
from righting.ship_models.afloat import Afloat

FORMAT = 1
_TOP = (
    *("format", "id", "title", "source", "edition", "applies_to", "goes_with"),
    *("input", "define", "rule"),
)


def find_rule_set(name: str) -> RuleSet:
    """By its id, or by the name of its file."""
    return read_rule_file(Path(name)) if name.lower().endswith(".toml") else Catalogue().find(name)


def read_rule_file(path: Path) -> RuleSet:
    top = attrs.evolve(read_document(path), units=DefaultUnits(remedy=""))
    top.require_format(FORMAT)
    if "condition" in top or "variables" in top:
        raise top.error("this is a ship file or a problem file, not a rule file")
    is_factored = "phi" in top or "gamma" in top
    name = top.text("id") if "id" in top else DEFAULT_ID if is_factored else path.stem
    with top.at("id"):
        require_own_id(name)
    if is_factored:
        return factored_rule(top, name, path.name)
    if "based_on" in top or "limits" in top:
        return amended_set(top, name, path.name)
    return _own_criteria(top, name)


def _own_criteria(top: Section, name: str) -> RuleSet:
    top.allow_only(_TOP)
    formulas, declared, defined = Formulas(), top.section("input"), top.section("define")
    inputs = read_inputs(declared)
    for key, measure in measures(inputs).items():
        with declared.at(key):
            formulas.declare(key, input_term(key, measure.kind.unit))
    for key in defined:
        with defined.at(key):
            formulas.declare(key, formulas.term(defined.text(key)))
    if not (sections := top.sections("rule")):
        raise top.error('there is no [[rule]], and no "based_on"')
    rule_set = DimensionedRules(
        name,
        Source(top.text("source"), top.text("edition")),
        tuple(_rule(section, formulas, defined) for section in sections),
        title=top.text("title") if "title" in top else "",
        applies_to=top.text("applies_to") if "applies_to" in top else "",
        inputs=inputs,
        provisos=intact_provisos,
        goes_with=_names(top, "goes_with", 'the ids of rule sets, such as ["imo-weather"]'),
    )
    with top.at():
        require_distinct_names(rule_set)
    return rule_set


def _rule(section: Section, formulas: Formulas, defined: Section) -> Rule:
    section.allow_only(["name", "title", "clause", "require", "alternatives"])
    name, text = section.text("name"), section.text("require")
    with section.at("name"):
        require_plain_name(name)
    with section.at("require"):
        requirement = read_requirement(text, formulas)
    used = {key: formulas.names[key] for key in defined if formulas.names[key] in requirement.parts}

    def function(ship: Afloat, inputs: Any) -> Comparison:
        return requirement.compare(ship, inputs)

    function.__doc__ = "; ".join(f"{key} = {defined.text(key)}" for key in used)
    return Rule(
        name,
        section.text("title") if "title" in section else name,
        requirement.statement,
        section.text("clause"),
        requirement.shown_unit,
        function,
        alternatives=_names(
            section, "alternatives", 'the ways to comply that it is part of, such as ["(b)"]'
        ),
        figures=_figures({key: term for key, term in used.items() if not term.is_curve}),
    )


def _names(section: Section, key: str, what: str) -> tuple[str, ...]:
    names = section.get(key, list, f"a list of {what}") if key in section else []
    if not all(isinstance(name, str) and name for name in names):
        raise section.error(f"expected a list of {what}", key)
    return tuple(dict.fromkeys(names))


def _figures(terms: Mapping[str, Term]) -> Callable[[Afloat, Any], dict[str, Quantity]]:
    """The defined figures behind a result. One that a short curve leaves in doubt is NaN."""

    def figures(ship: Afloat, inputs: Any) -> dict[str, Quantity]:
        scope = Scope(ship, inputs)
        return {key: Quantity(scope[term].value, term.unit or one) for key, term in terms.items()}

    return figures
