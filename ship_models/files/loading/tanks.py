"""Reading the `[[tank]]` tables of a ship file."""

import itertools
from collections.abc import Mapping

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.errors import InputError, unknown
from righting.engine.inputs.document import Section
from righting.engine.inputs.fields import Measure
from righting.engine.units import RATIO
from righting.ship_models.files.envelope import Envelope
from righting.ship_models.files.loading.columns import (
    LIQUID_DENSITY,
)
from righting.ship_models.files.loading.soundings import read_sounding_table
from righting.ship_models.files.solids import read_bounds, read_mesh
from righting.ship_models.hull.body import Body
from righting.ship_models.hull.hull import Hull
from righting.ship_models.hull.mesh import box, volume_of
from righting.ship_models.hull.slicing import within
from righting.ship_models.mending.booleans import shared_by
from righting.ship_models.weights.free_surface import TankKind
from righting.ship_models.weights.tank import Interior, Shape, Tank

# As a share of a tank's volume, what rounding may leave.
_NOTHING = 1e-6
# The same where either is a mesh, whose facets may cut across a curved bulkhead.
_OF_A_MESH = 2e-3
# In metres: a mesh in single precision may reach this far into the tank beside it.
_TOUCH = 1e-4
_KEYS = ("name", "density", "kind", "pair")


def read_tanks(top: Section, envelope: Envelope) -> dict[str, Tank]:
    tanks: dict[str, Tank] = {}
    shaped: list[tuple[Section, Body]] = []
    for section in (sections := top.sections("tank")):
        name, space = section.text("name"), _read_space(section, envelope.hull, envelope.length)
        if name.casefold() in map(str.casefold, tanks):
            raise section.error("an earlier tank has this name", "name")
        with section.at():
            _require_aboard(space, envelope)
        density = section.number("density", LIQUID_DENSITY) if "density" in section else None
        kind = TankKind(section.choice("kind", list(TankKind))) if "kind" in section else None
        pair = section.text("pair") if "pair" in section else None
        tanks[name] = Tank(name, space, density, kind, pair)
        if isinstance(space, Shape):
            shaped.append((section, space.body))
    for section, tank in zip(sections, tanks.values(), strict=True):
        _check_pair(section, tank, tanks)
    for first, second in itertools.combinations(shaped, 2):
        share = _NOTHING if "x" in first[0] and "x" in second[0] else _OF_A_MESH
        if (shared := _shared(first, second)) > share * min(first[1].volume, second[1].volume):
            raise second[0].error(f'it shares {shared:.4g} m³ with tank "{first[0].text("name")}"')
    return tanks


def _check_pair(section: Section, tank: Tank, tanks: Mapping[str, Tank]) -> None:
    if tank.pair is None:
        return
    others = [name for name in tanks if name != tank.name]
    if tank.pair not in others:
        raise section.error(unknown("tank", tank.pair, others), "pair")
    if tank.kind is None or tanks[tank.pair].kind is not tank.kind:
        raise section.error('both tanks of a pair need the same "kind"', "pair")


def _shared(*tanks: tuple[Section, Body]) -> float:
    """Return the volume that two tanks have in common."""
    low, high = np.array([body.bounds for _, body in tanks]).transpose(1, 0, 2)
    if not (high.min(axis=0) - low.max(axis=0) > _TOUCH).all():
        return 0.0
    for (section, _), (_, other) in itertools.permutations(tanks):
        if "x" in section:
            return volume_of(within(other.triangles, read_bounds(section)))
    with tanks[1][0].at("file"):
        return volume_of(shared_by(*(body.triangles for _, body in tanks)))


def _require_aboard(space: Interior, envelope: Envelope) -> None:
    if not isinstance(space, Shape):
        envelope.require_near(space.holding(space.capacity).centre[None], "fitting")
        return
    envelope.require_near(space.body.bounds, "fitting")
    if (size := np.ptp(space.body.bounds, axis=0).max()) < 2e-3 * (
        envelope.hull.length if envelope.hull else envelope.length or 0.0
    ):
        raise InputError(f"it is only {size:.3g} m across; check its unit")


def _read_space(section: Section, hull: Hull | None, length: float | None) -> Interior:
    if sum(key in section for key in ("x", "file", "table")) != 1:
        raise section.error('give one of "x" (with "y" and "z"), "file" and "table"')
    if "table" in section:
        section.allow_only([*_KEYS, "table"])
        return read_sounding_table(section, length)
    own = ["file", "unit"] if "file" in section else [*"xyz", "on_deck"]
    section.allow_only([*_KEYS, "permeability", *own])
    triangles = read_mesh(section) if "file" in section else _read_box(section, hull)
    permeability = Measure(RATIO, positive=True, greatest=1)
    share = section.number("permeability", permeability) if "permeability" in section else 1.0
    return Shape(Body(np.ascontiguousarray(triangles)), share)


def _read_box(section: Section, hull: Hull | None) -> Floats:
    low, high = bounds = read_bounds(section)
    if hull is None or section.flag("on_deck"):
        if not np.isfinite(bounds).all():
            raise section.error('no hull bounds this tank, so give "x", "y" and "z"')
        return box(*(high - low)) + np.array([low[0], (low[1] + high[1]) / 2, low[2]])
    triangles = within(hull.triangles, bounds)
    if not volume_of(triangles) > 1e-12 * hull.volume:
        raise section.error('it lies outside the hull; if it stands on deck, set "on_deck = true"')
    if np.isfinite(high[2]) and high[2] > (deck := triangles[:, :, 2].max()) + 1e-6:
        section.warn(f'tank "{section.text("name")}" is cut off by the deck at z = {deck:.4g} m')
    return triangles
