"""Reading a ship file."""

import itertools
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from righting.engine.inputs.document import Section, read_document
from righting.engine.inputs.fields import measures
from righting.engine.inputs.quantities import DefaultUnits, as_kind, parse_unit
from righting.engine.reliability.settings import read_target_and_seed
from righting.engine.rules import RuleSet
from righting.engine.units import ANGLE, LENGTH, MASS, Quantity
from righting.engine.variables.joint import read_correlations
from righting.engine.variables.uncertainty import KEYS, Uncertainty, read_uncertainty
from righting.ship_models.files.arrangement import KEYS as ARRANGEMENT
from righting.ship_models.files.arrangement import read_arrangement
from righting.ship_models.files.booklet.reading import read_booklet
from righting.ship_models.files.bulkheads.reading import read_bulkheads
from righting.ship_models.files.compartments import read_damages
from righting.ship_models.files.hull_section import read_hull
from righting.ship_models.files.loading.conditions import read_conditions
from righting.ship_models.files.loading.items import LIGHTSHIP, read_item
from righting.ship_models.files.rule_sections import RuleFileReader, RuleReader
from righting.ship_models.files.seaway.section import read_seaways
from righting.ship_models.files.stages import read_stages
from righting.ship_models.files.subdivision import read_subdivision
from righting.ship_models.hull.hull import Hull
from righting.ship_models.loading import BASIC_VARIABLES
from righting.ship_models.particulars import Particulars
from righting.ship_models.ship import Ship
from righting.ship_models.tables.booklet import Booklet
from righting.ship_models.weights.free_surface import GREATEST_IF_SLACK
from righting.ship_models.weights.icing import Icing
from righting.ship_models.weights.item import uncertain_figures

FORMAT = 1
_SEA_WATER = "the ship floats in sea water of 1.025 t/m³"

_TOP = (
    *("format", "name", "rules", "units", "particulars", "hull", "booklet", "condition"),
    *("rule", "uncertainty", "correlation", "reliability", "lightship", "damage", *ARRANGEMENT),
    *("subdivision", "bulkhead", "stages", "seaway"),
)


def read_ship(
    path: Path,
    rule_sets: Mapping[str, RuleSet],
    icings: Mapping[str, Icing],
    read_rule_file: RuleFileReader,
) -> Ship:
    """`rule_sets` and `icings` are what the file may name. A rule set declares its own inputs."""
    top = read_document(path)
    top.require_format(FORMAT)
    if "variables" in top:
        raise top.error("this is a problem file; `righting reliability` reads it")
    reader = RuleReader(rule_sets, read_rule_file)
    rules, more_rules = reader.named_in(top), list(map(reader.named_in, top.sections("condition")))
    top.allow_only(_TOP)
    top = attrs.evolve(top, units=read_units(top.section("units")))
    particulars = top.section("particulars").record(Particulars)
    if "water_density" not in top.section("particulars") and ("hull" in top or "booklet" in top):
        top.assume("particulars.water_density", _SEA_WATER)
    rule_inputs = reader.inputs(top, (*rules, *itertools.chain(*more_rules)))
    own_inputs = [reader.inputs(top, (), each) for each in top.sections("condition")]
    uncertainty = None
    if "uncertainty" in top:
        uncertainty = _read_uncertainties(top.section("uncertainty"), [rule_inputs, *own_inputs])
    target, seed = read_target_and_seed(top.section("reliability"))
    seaway, own_seaways = read_seaways(top)
    form, warnings = _read_form(top, particulars)
    ship = Ship(
        name=top.text("name") if "name" in top else path.stem,
        particulars=particulars,
        form=form,
        arrangement=read_arrangement(top, form if isinstance(form, Hull) else None, particulars),
        lightship=read_item(top.section("lightship"), LIGHTSHIP) if "lightship" in top else None,
        seaway=seaway,
        rules=rules,
        own_rule_sets=reader.own,
        rule_inputs=rule_inputs,
        uncertainty=uncertainty,
        target_beta=target,
        seed=seed,
        file=path,
        units=top.units,
    )
    by_cfr = [GREATEST_IF_SLACK in reader.conventions((*rules, *more)) for more in more_rules]
    conditions = tuple(
        attrs.evolve(each, rules=more, rule_inputs=inputs, seaway=own)
        for each, more, inputs, own in zip(
            read_conditions(top, ship, icings, by_cfr),
            more_rules,
            own_inputs,
            own_seaways,
            strict=True,
        )
    )
    of_items = [
        item.variable(n) for each in conditions for item, n in uncertain_figures(each.items)
    ]
    warnings += [
        f"{name}: {text}" for name, each in (uncertainty or {}).items() for text in each.warnings
    ]
    return attrs.evolve(
        ship,
        conditions=conditions,
        damages=read_damages(top, ship.arrangement.spaces),
        subdivision=read_subdivision(top, ship.hull),
        bulkheads=read_bulkheads(top, ship.arrangement.spaces),
        stage_moments=read_stages(top.section("stages")),
        inputs=tuple(dict.fromkeys([path, *top.paths])),
        correlations=read_correlations(top, list(dict.fromkeys([*(uncertainty or {}), *of_items]))),
        warnings=(*warnings, *top.warnings),
        assumptions=tuple(top.assumptions),
    )


def read_units(section: Section) -> DefaultUnits:
    kinds = {"length": LENGTH, "mass": MASS, "angle": ANGLE}
    section.allow_only(kinds)
    units = {}
    for key in section:
        written = section.text(key)
        with section.at(key):
            units[key] = as_kind(Quantity(1.0, parse_unit(written)), kinds[key]).units
    return DefaultUnits(units)


def _read_uncertainties(section: Section, records: list[dict[str, Any]]) -> dict[str, Uncertainty]:
    inputs = dict(BASIC_VARIABLES)
    for record in itertools.chain(*map(dict.values, records)):
        inputs |= {name: m for name, m in measures(type(record)).items() if not m.choices}
    section.allow_only(inputs)
    for name in section:
        section.section(name).allow_only(KEYS)
    return {name: read_uncertainty(section.section(name), inputs[name].kind) for name in section}


def _read_form(top: Section, particulars: Particulars) -> tuple[Hull | Booklet | None, list[str]]:
    if "hull" in top and "booklet" in top:
        raise top.error("give [hull] or [booklet], not both", "booklet")
    if "hull" in top:
        return read_hull(top.section("hull"), particulars)
    if "booklet" in top:
        return read_booklet(top.section("booklet"), particulars), []
    return None, []
