"""A ship's waterplanes at even keel, from its hull or its booklet."""

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import warned_of
from righting.engine.rules import MissingInput
from righting.ship_models.afloat import Afloat
from righting.ship_models.hull.hull import Hull
from righting.ship_models.tables.booklet import Booklet

_COUNT = 400


@frozen(eq=False)
class Waterplanes:
    """By rising draught, in metres."""

    draughts: Floats
    volumes: Floats
    kbs: Floats
    areas: Floats
    inertias: Floats
    """Transverse."""

    def at(self, column: Floats, draughts: Floats) -> Floats:
        return np.interp(draughts, self.draughts, column)


def waterplanes_of(ship: Afloat) -> Waterplanes:
    """Made once for a condition. Raises `MissingInput`."""
    return ship.datum.nominal.derive(_waterplanes, None)


def _waterplanes(ship: Afloat, _: None) -> Waterplanes:
    if (form := ship.datum.ship.form) is None:
        raise MissingInput("waterplanes at other draughts need a [hull] or a [booklet]")
    if isinstance(form, Hull):
        return _of_hull(form, ship.datum.dimensions.depth)
    trims = form.hydrostatics.trims
    if trim := float(np.clip(0.0, trims[0], trims[-1])):
        text = f"the waterplanes at even keel are taken as those at a trim of {trim:+.4g} m"
        ship.datum.dimensions.assumed.update(warned_of("booklet.hydrostatics", text))
    return _of_booklet(form, trim)


def _of_hull(hull: Hull, depth: float) -> Waterplanes:
    keel, top = hull.draught_range(0.0)
    draughts, skin = np.linspace(max(keel, 0.0), depth, _COUNT), 1e-12 * (top - keel)
    cuts = map(hull.below, np.clip(draughts, keel + 1e6 * skin, top - skin).tolist())
    rows = [(cut.volume, cut.centre[2], cut.area, cut.transverse_inertia) for cut in cuts]
    return Waterplanes(draughts, *np.array(rows).T)


def _of_booklet(booklet: Booklet, trim: float) -> Waterplanes:
    table = booklet.hydrostatics
    if "kb" not in table.columns:
        raise MissingInput("the waterplane's inertia needs a column of KB in the hydrostatics")
    trims = np.full(_COUNT, trim)
    lightest, heaviest = table.key_range(trims)
    displacements = np.linspace(lightest[0], heaviest[0], _COUNT)
    columns = dict(zip(table.columns, table.at(trims, displacements).T, strict=True))
    draughts, kbs, volumes = (
        columns["draught"],
        columns["kb"],
        displacements / booklet.water_density,
    )
    areas = np.gradient(volumes, draughts)
    return Waterplanes(draughts, volumes, kbs, areas, (columns["km"] - kbs) * volumes)
