"""The ways that flooding may go, when each tank takes no water or all that it can."""

import itertools
from collections.abc import Iterator

from righting.ship_models.damage.layout.inner_tanks import InnerTanks
from righting.ship_models.damage.layout.spaces import Spaces

# Up to so many tanks, every choice of them is tried.
FEW_TANKS = 4
# As a share of the hull's volume times its length: what rounding may leave of a heeling moment.
_ROUNDING = 1e-8
# Of many tanks, one with this share of the last one's heeling moment floods together with it.
_ALIKE = 0.75


def courses(tanks: InnerTanks, opened: frozenset[int]) -> list[tuple[frozenset[int], ...]]:
    """For each, what is flooded at first, and after the water has passed each further duct."""
    spread = tanks.spaces.spread_from(opened)
    every = tanks.among(spread[-1])
    # Tanks inside the spaces add to the choices, and take none from those of the spaces alone.
    groups = dict.fromkeys([every & tanks.whole_spaces, every])
    choices = dict.fromkeys(dry for each in groups for dry in _left_dry(tanks.floodable, each))
    return [tuple(dict.fromkeys(tanks.flooding(step, dry) for step in spread)) for dry in choices]


def _left_dry(spaces: Spaces, tanks: frozenset[int]) -> Iterator[frozenset[int]]:
    if len(tanks) <= FEW_TANKS:
        for count in range(len(tanks) + 1):
            yield from map(frozenset, itertools.combinations(sorted(tanks), count))
        return
    unit = _ROUNDING * spaces.hull.volume * spaces.hull.length
    bodies = {n: spaces.each[n].body for n in tanks}
    moments = {n: round(body.volume * body.centre[1] / unit) for n, body in bodies.items()}
    yield tanks
    yield frozenset()
    yield frozenset(n for n in tanks if moments[n] == 0)
    # The tanks of one side flood in turn, from those that heel the ship most.
    for side in (1, -1):
        own = [side * each for each in moments.values() if side * each > 0]
        for least, following in itertools.pairwise([*sorted(own, reverse=True), 0]):
            if following < _ALIKE * least:
                yield frozenset(n for n in tanks if side * moments[n] < least)
