"""Reading what a condition carries: the lightship, weight items and tank fillings."""

from collections.abc import Mapping

import attrs

from righting.engine.errors import InputError, unknown
from righting.engine.inputs.document import Section
from righting.engine.inputs.quantities import parse_quantity
from righting.engine.variables.uncertainty import KEYS, Uncertainty, read_uncertainty
from righting.ship_models.files.loading.columns import LIQUID_DENSITY
from righting.ship_models.weights.free_surface import STATED, FreeSurfaceRule
from righting.ship_models.weights.item import FIGURES, Item
from righting.ship_models.weights.tank import FILLING, Tank

LIGHTSHIP = "Lightship"
ON_THE_CENTRELINE = "a weight with no TCG is on the centreline"


def read_item(section: Section, name: str | None = None) -> Item:
    for key, meant in (("kg", "vcg"), ("weight", "mass"), ("displacement", "mass")):
        if key in section:
            raise section.error(f'unknown key "{key}"; did you mean "{meant}"?', key)
    if "tcg" not in section:
        section.assume("condition.item.tcg", ON_THE_CENTRELINE)
    return section.record(
        Item, name=name or section.text("name"), uncertainty=read_item_uncertainty(section)
    )


def read_item_uncertainty(parent: Section) -> dict[str, Uncertainty]:
    section = parent.section("uncertainty")
    section.allow_only(FIGURES)
    found = {}
    for figure in section:
        section.section(figure).allow_only(KEYS)
        found[figure] = read_uncertainty(section.section(figure), FIGURES[figure].kind)
        for text in found[figure].warnings:
            section.warn(f"{section.label}, {figure}: {text}")
    return found


def read_fillings(section: Section, tanks: Mapping[str, Tank]) -> list[Item]:
    """Each key is a tank, and its value a filling or a table with `fill` in it."""
    items = []
    for name in section:
        if name not in tanks:
            raise section.error(unknown("tank", name, tanks), name)
        if not isinstance(section.content[name], dict):
            items.append(_filled(section, name, tanks[name], None, None))
            continue
        own = section.section(name)
        own.allow_only(["fill", "density", "free_surface", "uncertainty"])
        density = own.number("density", LIQUID_DENSITY) if "density" in own else None
        rule = STATED[own.choice("free_surface", STATED)] if "free_surface" in own else None
        item = _filled(own, "fill", tanks[name], density, rule)
        items.append(attrs.evolve(item, uncertainty=read_item_uncertainty(own)))
    return items


def _filled(
    section: Section, key: str, tank: Tank, density: float | None, rule: FreeSurfaceRule | None
) -> Item:
    written = section.get(key, str, FILLING)
    with section.at(key):
        amount = parse_quantity(written)
        if isinstance(amount, float):
            raise InputError(f"the unit is missing; expected {FILLING}")
        return tank.filled(amount, density, rule)
