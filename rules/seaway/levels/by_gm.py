"""Lifting a Level 2 criterion, which is too slow for samples, by a table against GM."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.comparison import Comparison, at_most
from righting.engine.errors import InputError
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity, metre, one, plain
from righting.rules.seaway.plans import scatter_of
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway.scatter import north_atlantic

# In metres: how closely a change of verdict is found.
_CLOSE = 5e-4


class Criterion(NamedTuple):
    function: Callable[[Afloat, Floats, float], Floats]
    """Its value for a nominal condition, were KG moved to give each GM; and of `angle`."""
    nodes: int
    angle: float = 0.0
    """The heel at which a wave counts against the ship."""

    def at_most(self, ship: Afloat, limit: Quantity) -> Comparison:
        """The nominal condition is computed directly. A table against GM serves its samples."""
        nominal = ship.datum.at_any("depth").nominal
        is_nominal = np.array_equal(ship.gm.magnitude, nominal.gm.magnitude)
        sought = None if is_nominal else float(plain(limit, one))
        table = nominal.derive(_table_or_lack, (self, sought))
        if isinstance(table, str):
            raise MissingInput(table)
        return at_most(Quantity(np.interp(plain(ship.gm, metre), *table)), limit)


def _table_or_lack(
    ship: Afloat, key: tuple[Criterion, float | None]
) -> tuple[Floats, Floats] | str:
    try:
        return _table(ship, *key)
    except (MissingInput, InputError) as lack:
        return str(lack)


def _table(ship: Afloat, criterion: Criterion, limit: float | None) -> tuple[Floats, Floats]:
    """From no GM to G at the keel, evenly in the roll frequency, closing in on each verdict.

    With no limit it has the condition's own GM alone.
    """
    if limit is None:
        own = ship.gm.magnitude[:1]
        return own, criterion.function(ship, own, criterion.angle)
    evenly = np.linspace(0.0, 1.0, criterion.nodes) ** 2 * ship.buoyancy.km[0]
    new, found = np.append(evenly, ship.gm.magnitude[0]), dict[float, float]()
    while new.size:
        found.update(zip(new, criterion.function(ship, new, criterion.angle), strict=True))
        gms, values = np.array(sorted(found.items())).T
        new = ((gms[:-1] + gms[1:]) / 2)[np.diff(values <= limit) & (np.diff(gms) > _CLOSE)]
    return gms, values


def other_seas(ship: Afloat) -> Iterator[str]:
    if (scatter := scatter_of(ship.datum.seaway)) is not north_atlantic():
        yield f"Level 2 is for the seas of {scatter.name}, not the North Atlantic"
