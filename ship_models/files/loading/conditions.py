"""Reading the `[[condition]]` tables of a ship file."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import attrs
import numpy as np

from righting.engine.assumptions import Assumption, Note, assumptions_in, warnings_in
from righting.engine.errors import InputError, located
from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import Measure, measures
from righting.engine.rules import MissingInput
from righting.engine.units import LENGTH, Quantity
from righting.ship_models.condition import Condition, Windage
from righting.ship_models.files.arrangement import read_outlines
from righting.ship_models.files.booklet.reading import read_gz_table
from righting.ship_models.files.envelope import Envelope
from righting.ship_models.files.loading.items import (
    read_fillings,
    read_item,
    read_item_uncertainty,
)
from righting.ship_models.files.loading.sheet import read_loading_sheet
from righting.ship_models.floated import Floated, exposure_of
from righting.ship_models.loading import BASIC_VARIABLES
from righting.ship_models.particulars import DIMENSION
from righting.ship_models.ship import Ship
from righting.ship_models.tables.gz_table import GzTable
from righting.ship_models.weights.icing import Icing, deck_under_profile
from righting.ship_models.weights.item import CENTRE, TOTALS, Item, Tally
from righting.ship_models.weights.slack_tanks import with_free_surfaces

_PARTS = ("item", "tanks", "loading")
_KEYS = (
    *measures(Condition),
    *_PARTS,
    "name",
    "windage",
    "profile",
    "icing",
    "empty_tanks",
    "gz",
    "gm",
    "draught",
    "trim",
    "rules",
    "rule",
    "seaway",
)


def read_conditions(
    top: Section, ship: Ship, icings: Mapping[str, Icing], greatest_if_slack: Sequence[bool]
) -> tuple[Condition, ...]:
    """`ship` has all but its conditions. `icings` are the allowances that the file may name.

    `greatest_if_slack` says for each whether its rules count a slack tank's greatest surface.
    """
    conditions: dict[str, Condition] = {}
    for section, greatest in zip(top.sections("condition"), greatest_if_slack, strict=True):
        condition = _read_condition(section, ship, ship.lightship, greatest)
        if section.content.get("icing", False) is not False:
            condition = _iced(condition, section, ship, icings)
        if conditions.setdefault(condition.name, condition) is not condition:
            raise section.error("an earlier condition has this name", "name")
    return tuple(conditions.values())


def _read_condition(
    section: Section, ship: Ship, lightship: Item | None, greatest_if_slack: bool
) -> Condition:
    if vcg := next((key for key in section if key.lower() == "vcg"), None):
        # The nearest key by spelling is tcg.
        raise section.error(f'unknown key "{vcg}"; did you mean "kg"?', vcg)
    section.allow_only(_KEYS)
    for key, other in (("gm", "kg"), ("draught", "displacement"), ("trim", "lcg")):
        if key in section and "gz" not in section:
            raise section.error(f'"{key}" goes with a "gz" table; otherwise give "{other}"', key)
    if "profile" in section and ship.arrangement.profile is None:
        raise section.error("this adds to the ship's [[profile]], which is missing", "profile")
    if "profile" in section and "windage" in section:
        raise section.error('give "windage" or "profile": the one replaces the other', "profile")
    figures = {key: section.content[key] for key in measures(Condition) if key in section}
    totals = [key for key in TOTALS.values() if key in section]
    parts = [key for key in _PARTS if key in section]
    items: tuple[Item, ...] = ()
    notes: list[Note] = [*_left_out_of_totals(section)]
    if parts and (clash := next((key for key in (*totals, "gz") if key in section), None)):
        raise section.error(f'give either "{clash}" or "{parts[0]}": items give the totals', clash)
    if parts or (lightship and not totals and "gz" not in section):
        read = _read_items(section, ship, lightship)
        counted, notes = with_free_surfaces(read, ship.arrangement.tanks, greatest_if_slack)
        items = _named_apart(counted)
        with section.at():
            figures |= _totals(items)
    condition = attrs.evolve(section, content=figures).record(
        Condition,
        name=section.text("name"),
        windage=section.section("windage").record(Windage) if "windage" in section else None,
        gz=_read_own_curve(section) if "gz" in section else None,
        items=items,
        empty_tanks=section.flag("empty_tanks"),
        profile=read_outlines(section, _envelope(ship)),
    )
    return attrs.evolve(
        condition,
        remarks=warnings_in(notes),
        assumptions=assumptions_in(notes),
        greatest_if_slack=greatest_if_slack,
        ships_tanks=ship.arrangement.tanks if items else {},
    )


def _left_out_of_totals(section: Section) -> Iterator[Assumption]:
    if "gz" in section:
        text = "a GZ table is taken to allow for any list and free surface that are not stated"
        yield Assumption("condition.free_surface_moment", text)
        return
    if "tcg" not in section:
        yield Assumption("condition.tcg", "G is on the centreline")
    if "free_surface_moment" not in section:
        yield Assumption("condition.free_surface_moment", "no tank is slack, or KG allows for it")
    else:
        text = "free surface lowers GZ by its moment × sin θ; tanks would give the true shift"
        yield Assumption("condition.tanks", text)


def _read_items(section: Section, ship: Ship, lightship: Item | None) -> tuple[Item, ...]:
    tanks = ship.arrangement.tanks
    items = [
        *([lightship] if lightship else []),
        *map(read_item, section.sections("item")),
        *read_fillings(section.section("tanks"), tanks),
    ]
    if "loading" in section:
        items += read_loading_sheet(section, tanks, ship.particulars.metres("length"), lightship)
    for item in (item for item in items if item.mass.magnitude or item.uncertainty):
        with located(section.file, f'{section.place()}, item "{item.name}"'):
            centre = [item.figures[name] for name in CENTRE]
            _envelope(ship).require_near(np.array([centre]), "weight")
    lightships = sum(item.is_lightship for item in items)
    if lightships > 1:
        raise section.error("the lightship is there twice, and would be counted twice")
    if not lightships:
        section.warn(f"{section.label}: there is no [lightship], nor an item of that name")
    fillings = Counter(item.name for item in items if item.filling is not None)
    if twice := [name for name, count in fillings.items() if count > 1]:
        raise section.error(f'tank "{twice[0]}" is filled twice')
    return tuple(items)


def _envelope(ship: Ship) -> Envelope:
    return Envelope(ship.hull, ship.particulars.metres("length"))


def _named_apart(items: Sequence[Item]) -> tuple[Item, ...]:
    """Each random variable is named after its item. A tank is known by its filling's name."""
    taken, named = {item.name for item in items if item.filling is not None}, []
    for item in items:
        name, number = item.name, 1
        while item.filling is None and name in taken:
            name = f"{item.name} ({(number := number + 1)})"
        taken.add(name)
        named.append(attrs.evolve(item, name=name) if number > 1 else item)
    return tuple(named)


def _totals(items: Sequence[Item]) -> dict[str, Quantity]:
    totals = Tally.of(items).totals
    if not totals["displacement"] > 0:
        raise InputError(f"the items add up to {totals['displacement']:.6g} t")
    return {
        name: Quantity(total, BASIC_VARIABLES[name].kind.unit) for name, total in totals.items()
    }


def _iced(
    condition: Condition, section: Section, ship: Ship, icings: Mapping[str, Icing]
) -> Condition:
    """The ice lies on what stands above the waterline before it forms."""
    arrangement = ship.arrangement
    own = section.content["icing"]
    if not isinstance(own, str | dict):
        known = ", ".join(f'"{name}"' for name in icings)
        raise section.error(f"expected {known}, or {{ deck, side }}", "icing")
    given = section.section("icing") if isinstance(own, dict) else None
    icing = _read_icing(given, icings) if given else icings[section.choice("icing", icings)]
    with section.at():
        dimensions = Floated.of(ship, condition).datum.dimensions
        exposure = exposure_of(ship, condition, dimensions.hydrostatics)
    if exposure is None:
        raise section.error("icing needs a [[profile]], and a hull or booklet to float", "icing")
    decks = arrangement.decks
    if not decks and arrangement.deck_edge is None:
        raise section.error("with no hull, icing needs the exposed decks as [[deck]]", "icing")
    if not decks and arrangement.deck_edge:
        decks = [deck_under_profile(arrangement.deck_edge.points, exposure.profile)]
    try:
        ice = icing.item(decks, exposure, dimensions)
    except MissingInput as remedy:
        raise section.error(f"for ice above the weather deck, {remedy}", "icing") from None
    ice = attrs.evolve(ice, uncertainty=read_item_uncertainty(given) if given else {})
    whole = {figure: getattr(condition, total) for figure, total in TOTALS.items()}
    if missing := [TOTALS[figure] for figure, value in whole.items() if value is None]:
        raise section.error(f'icing needs the condition\'s "{missing[0]}"', "icing")
    items = _named_apart([*(condition.items or [Item(name="Without ice", **whole)]), ice])
    notes: list[Note] = [*condition.remarks, *condition.assumptions]
    notes += [*filter(None, [icing.remark]), *sorted(dimensions.assumed, key=str)]
    said = {"remarks": warnings_in(notes), "assumptions": assumptions_in(notes)}
    return condition.with_weights(items, has_ice=True, **said, **_totals(items))


def _read_icing(section: Section, icings: Mapping[str, Icing]) -> Icing:
    """A named allowance, with any of its figures replaced, or figures alone."""
    section.allow_only([*measures(Icing), "allowance", "uncertainty"])
    figures = {key: section.content[key] for key in measures(Icing) if key in section}
    if "allowance" not in section:
        return attrs.evolve(section, content=figures).record(Icing)
    named = icings[section.choice("allowance", icings)]
    replaced = {key: section.quantity(key, measures(Icing)[key]) for key in figures}
    return attrs.evolve(named, **replaced)  # type: ignore[arg-type]


def _read_own_curve(section: Section) -> GzTable:
    heels, gz = read_gz_table(section, "gz")
    kg, gm, trim = (
        section.number(key, Measure(LENGTH)) if key in section else None
        for key in ("kg", "gm", "trim")
    )
    remarks = tuple(
        f'"{key}" is applied on top of the GZ table; leave it out if the table includes it'
        for key in ("tcg", "free_surface_moment")
        if key in section
    )
    draught = section.number("draught", DIMENSION) if "draught" in section else None
    return GzTable(heels, gz, kg, gm, draught, remarks, trim)
