"""Resolution MSC.19(58), for dry cargo ships built from 1992 to 2008: R, v and s."""

from collections.abc import Iterator, Sequence

import numpy as np

from righting.engine.arrays import Floats
from righting.engine.assumptions import Note, warned_of
from righting.engine.rules import NotApplicable
from righting.rules.damage.index.distributions import Msc19Damages
from righting.rules.damage.index.regulation import Regulation, for_short_ship, heel_factor, reserve
from righting.ship_models.damage.layout.spaces import DEEPEST, Space
from righting.ship_models.damage.layout.subdivision import IndexLoading, Subdivision
from righting.ship_models.damage.residual import Flooding, Residual
from righting.ship_models.files.compartments import USES


def required_index(length: float) -> float:
    return for_short_ship((0.002 + 0.0009 * length) ** (1 / 3), length)


def below_deck(height: float, draught: float, length: float) -> float:
    """v."""
    reach = 0.056 * length * (1 - length / 500) if length <= 250 else 7.0
    return min(max((height - draught) / reach, 0.0), 1.0)


class Msc19(Regulation):
    weights = (0.5, 0.5)
    distribution = Msc19Damages
    crosses_centreline = False
    judges_stages = False

    @property
    def subdivision(self) -> Subdivision:
        if (found := super().subdivision).carries_passengers:
            raise NotApplicable("it is for cargo ships")
        return found

    @property
    def required(self) -> float:
        return required_index(self.subdivision.length)

    def v(self, height: float, draught: float) -> float:
        return below_deck(height, draught, self.subdivision.length)

    def terms(self, floodings: Sequence[Flooding]) -> Floats:
        return np.empty((0, len(floodings)))

    def s(self, left: Residual, terms: Floats) -> tuple[Floats, Floats]:
        final = left.is_tight * heel_factor(left.heel, 25.0, 30.0) * reserve(left, 0.1, 20.0) ** 0.5
        return final, np.ones_like(final)

    def permeability(self, space: Space, loading: IndexLoading) -> float:
        """Dry cargo has 0.70 at both draughts."""
        is_standard = space.use == "cargo" and space.permeabilities == USES["cargo"]
        return USES["cargo"][DEEPEST] if is_standard else super().permeability(space, loading)

    def _least_permeability(self, space: Space, loading: IndexLoading) -> float:
        return USES[space.use][DEEPEST] if space.use else 0.0

    @property
    def prescribed_at(self) -> Sequence[int]:
        return [DEEPEST]

    def bow_damage(self, limits: Floats) -> float:
        """Unless it is stated, the first bulkhead that is far enough aft for regulation 11."""
        if (stated := self.subdivision.collision_bulkhead) is not None:
            return stated
        foremost = limits[-1] - min(0.05 * self.subdivision.length, 10.0)
        return float(limits[limits <= foremost + 1e-6][-1])

    def cautions(self) -> Iterator[Note]:
        yield from super().cautions()
        text = "the light draught of [subdivision] is taken as the lightship's"
        yield from warned_of("subdivision.light", text)
        if self.subdivision.collision_bulkhead is None:
            text = (
                'with no "collision_bulkhead", it is taken to be the first bulkhead that is 5% of '
                "the length, or 10 m, from the forward terminal"
            )
            yield from warned_of("subdivision.collision_bulkhead", text)
        yield "not checked: the time to equalise, and the closing of openings (25-9 and 25-10)"
