"""Reading a ship file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from righting.engine.errors import unknown
from righting.engine.inputs.document import Section, read_document
from righting.engine.inputs.fields import Measure, measures
from righting.engine.inputs.quantities import DefaultUnits, as_kind, parse_unit
from righting.engine.reliability.uncertainty import Uncertainty, read_uncertainty
from righting.engine.rules import RuleSet
from righting.engine.units import ANGLE, LENGTH, MASS, Quantity
from righting.ship_models.condition import Condition, Windage
from righting.ship_models.files.hull_section import read_hull
from righting.ship_models.files.table_file import read_table_file
from righting.ship_models.files.tables import read_booklet, read_gz_table
from righting.ship_models.form import Form
from righting.ship_models.loading import BASIC_VARIABLES
from righting.ship_models.particulars import Particulars
from righting.ship_models.ship import TARGET_BETA, Ship
from righting.ship_models.tables.gz_table import GzTable

FORMAT = 1

_TOP = (
    *("format", "name", "rules", "units", "particulars", "hull", "booklet", "condition"),
    *("rule", "uncertainty", "reliability"),
)


def read_ship(path: Path, rule_sets: Mapping[str, RuleSet]) -> Ship:
    """`rule_sets` are those that the file may name; they declare their own inputs."""
    top = read_document(path)
    if "format" not in top:
        raise top.error(f'"format" is missing; a ship file starts with format = {FORMAT}')
    if top.get("format", int, "a whole number") != FORMAT:
        raise top.error(f"this version of Righting reads format {FORMAT} only", "format")
    rules = _read_rules(top, rule_sets)
    top.allow_only(_TOP)
    top = attrs.evolve(top, units=_read_units(top.section("units")))
    particulars = top.section("particulars").record(Particulars)
    rule_inputs = _read_rule_inputs(top.section("rule"), rules, rule_sets)
    conditions = _read_conditions(top)
    uncertainty = None
    if "uncertainty" in top:
        uncertainty = _read_uncertainties(top.section("uncertainty"), rule_inputs)
    reliability = top.section("reliability")
    reliability.allow_only(["target_beta", "seed"])
    target = (
        reliability.number("target_beta", TARGET_BETA) if "target_beta" in reliability else None
    )
    seed = reliability.get("seed", int, "a whole number") if "seed" in reliability else 0
    if seed < 0:
        raise reliability.error("must be at least 0", "seed")
    form, warnings = _read_form(top, particulars)
    return Ship(
        name=top.text("name") if "name" in top else path.stem,
        particulars=particulars,
        form=form,
        conditions=conditions,
        rules=rules,
        rule_inputs=rule_inputs,
        uncertainty=uncertainty,
        target_beta=target,
        seed=seed,
        file=path,
        warnings=tuple(warnings),
    )


def _read_units(section: Section) -> DefaultUnits:
    kinds = {"length": LENGTH, "mass": MASS, "angle": ANGLE}
    section.allow_only(kinds)
    units = {}
    for key in section:
        written = section.text(key)
        with section.at(key):
            units[key] = as_kind(Quantity(1.0, parse_unit(written)), kinds[key]).units
    return DefaultUnits(units)


def _read_rules(top: Section, rule_sets: Mapping[str, RuleSet]) -> tuple[str, ...]:
    description = 'a list of rule sets, such as ["imo-general"]'
    rules = top.get("rules", list, description) if "rules" in top else []
    for name in rules:
        if not isinstance(name, str):
            raise top.error(f"expected {description}", "rules")
        if name not in rule_sets:
            known = ", ".join(sorted(rule_sets))
            raise top.error(f'unknown rule set "{name}"; there are: {known}', "rules")
    return tuple(dict.fromkeys(rules))


def _read_rule_inputs(
    section: Section, rules: tuple[str, ...], rule_sets: Mapping[str, RuleSet]
) -> dict[str, Any]:
    for name in section:
        if name not in rule_sets:
            raise section.error(unknown("rule set", name, rule_sets), name)
    named = dict.fromkeys([*rules, *section])
    return {name: section.section(name).record(rule_sets[name].inputs) for name in named}


def _read_uncertainties(section: Section, rule_inputs: Mapping[str, Any]) -> dict[str, Uncertainty]:
    inputs = dict(BASIC_VARIABLES)
    for record in rule_inputs.values():
        inputs |= {name: m for name, m in measures(type(record)).items() if not m.choices}
    section.allow_only(inputs)
    return {name: read_uncertainty(section.section(name), inputs[name].kind) for name in section}


def _read_form(top: Section, particulars: Particulars) -> tuple[Form | None, list[str]]:
    if "hull" in top and "booklet" in top:
        raise top.error("give [hull] or [booklet], not both", "booklet")
    if "hull" in top:
        return read_hull(top.section("hull"), particulars)
    if "booklet" in top:
        return read_booklet(top.section("booklet"), particulars), []
    return None, []


def _read_conditions(top: Section) -> tuple[Condition, ...]:
    conditions: dict[str, Condition] = {}
    for section in top.sections("condition"):
        condition = _read_condition(section)
        if conditions.setdefault(condition.name, condition) is not condition:
            raise section.error("an earlier condition has this name", "name")
    return tuple(conditions.values())


def _read_condition(section: Section) -> Condition:
    if vcg := next((key for key in section if key.lower() == "vcg"), None):
        # The nearest key by spelling is tcg.
        raise section.error(f'unknown key "{vcg}"; did you mean "kg"?', vcg)
    section.allow_only([*attrs.fields_dict(Condition), "gm"])
    if "gm" in section and "gz" not in section:
        raise section.error('"gm" goes with a "gz" table; otherwise give "kg"', "gm")
    without_gm = attrs.evolve(
        section, content={k: section.content[k] for k in section if k != "gm"}
    )
    return without_gm.record(
        Condition,
        name=section.text("name"),
        windage=section.section("windage").record(Windage) if "windage" in section else None,
        gz=_read_own_curve(section) if "gz" in section else None,
    )


def _read_own_curve(section: Section) -> GzTable:
    heels, gz = read_gz_table(read_table_file(section.path("gz"), section.units))
    kg, gm = (
        section.number(key, Measure(LENGTH)) if key in section else None for key in ("kg", "gm")
    )
    remarks = tuple(
        f'"{key}" is applied on top of the GZ table; leave it out if the table includes it'
        for key in ("tcg", "free_surface_moment")
        if key in section
    )
    return GzTable(heels, gz, kg, gm, remarks)
