"""SOLAS chapter II-1, part B-1: R, v and s."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note
from righting.engine.inputs.fields import chosen
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity
from righting.rules.damage.index.distributions import (
    HIGHEST_REACH,
    REACHES,
    SHARES_BELOW,
    SolasDamages,
)
from righting.rules.damage.index.regulation import Regulation, for_short_ship, heel_factor, reserve
from righting.rules.kinds import stages_input
from righting.ship_models.damage.layout.extents import (
    ANYWHERE,
    PORT,
    STARBOARD,
    Breaches,
    Extent,
    compartments,
)
from righting.ship_models.damage.layout.subdivision import IndexLoading
from righting.ship_models.damage.residual import Flooding, Residual
from righting.ship_models.profile import Profile

# In t/m²: 120 N/m².
_WIND_PRESSURE = 120 / 9806
FEW_PERSONS, MANY_PERSONS = 36, 400
"""Where regulation 8 starts to apply, and where it does in full."""


@frozen(kw_only=True)
class SolasInputs:
    required_index: str = chosen(
        ("2020", "2009"), "2020", "The edition of a passenger ship's R. All else is that of 2020"
    )
    stages: Quantity = stages_input()


def cargo_index(length: float) -> float:
    return for_short_ship(1 - 128 / (length + 152), length)


def passenger_index(persons: float) -> float:
    if persons < 400:
        return 0.722
    if persons <= 1350:
        return persons / 7580 + 0.66923
    if persons <= 6000:
        return 0.0369 * math.log(persons + 89.048) + 0.579
    return 1 - (852.5 + 0.03875 * persons) / (persons + 5000)


def passenger_index_2009(length: float, persons: float, lifeboat_places: float) -> float:
    """Each person without a place in a lifeboat counts twice."""
    return 1 - 5000 / (length + 2.5 * (persons + max(persons - lifeboat_places, 0)) + 15225)


class Solas(Regulation):
    weights = (0.4, 0.4, 0.2)
    distribution = SolasDamages
    crosses_centreline = True
    judges_stages = True

    @property
    def required(self) -> float:
        length = self.subdivision.length
        if not self.subdivision.carries_passengers:
            return cargo_index(length)
        if self.inputs.required_index == "2020":
            return passenger_index(self._stated("persons"))
        return passenger_index_2009(length, *map(self._stated, ("persons", "lifeboat_places")))

    def v(self, height: float, draught: float) -> float:
        return float(np.interp(height - draught, REACHES, SHARES_BELOW))

    def terms(self, floodings: Sequence[Flooding]) -> Floats:
        """Whether a ro-ro space is flooded, and the heeling moment as a lever."""
        if not self.subdivision.carries_passengers:
            return np.zeros((2, len(floodings)))
        ro_ro = [space.use == "ro-ro" for space in self.tanks.floodable.each]
        levers = {each: self.heeling_lever(each) for each in self.loadings}
        return np.array(
            [(any(ro_ro[n] for n, _ in e.permeabilities), levers[e.loading]) for e in floodings]
        ).T

    def s(self, left: Residual, terms: Floats) -> tuple[Floats, Floats]:
        (ro_ro, lever), has_passengers = terms, self.subdivision.carries_passengers
        least, greatest = (7.0, 15.0) if has_passengers else (25.0, 30.0)
        wanted = np.where(ro_ro, 0.20, 0.12), np.where(ro_ro, 20.0, 16.0)
        final = left.is_tight * heel_factor(left.heel, least, greatest)
        final *= reserve(left, *wanted) ** 0.25
        if has_passengers:
            final *= np.clip((left.gz_max - 0.04) / np.maximum(lever, 1e-12), 0.0, 1.0)
        # Any weathertight opening may be an escape hatch, which no stage may immerse (7-2.5.3).
        return final, left.is_tight * (left.heel <= greatest) * reserve(left, 0.05, 7.0) ** 0.25

    @property
    def filling_stages(self) -> int:
        return int(self.inputs.stages.magnitude)

    def bow_damage(self, limits: Floats) -> float | None:
        """Regulation 8.1, with Ls for L. The perpendicular is no further forward than the stem."""
        if not self.subdivision.carries(MANY_PERSONS):
            return None
        hull, subdivision = self.spaces.hull, self.subdivision
        stem = hull.waterplane(subdivision.deepest.draught, 0.0)[:, :, 0].max()
        return min(hull.forward_perpendicular, float(stem)) - 0.08 * subdivision.length

    def side_damages(self) -> list[frozenset[int]]:
        """Regulation 8.3, with Ls for L."""
        if not self.subdivision.carries(FEW_PERSONS):
            return []
        persons, draught = self._stated("persons"), self.subdivision.deepest.draught

        def size(full: float, least: float) -> float:
            """Half the full size with few persons. The least applies before interpolating."""
            ends = max(full / 2, least), max(full, least)
            return float(np.interp(persons, (FEW_PERSONS, MANY_PERSONS), ends))

        length = size(0.03 * self.subdivision.length, 3.0)
        depth = size(0.1 * self.damages.breadth, 0.75)
        breaches, stretches = Breaches(self.spaces, draught), [ANYWHERE]
        if persons < MANY_PERSONS:
            stretches = list(compartments(breaches.bulkheads(depth), 1, length))
        extents = (
            Extent(side, length, depth, draught + HIGHEST_REACH, between)
            for side in (STARBOARD, PORT)
            for between in stretches
        )
        return [each.spaces for each in breaches.damages(extents)]

    def heeling_lever(self, loading: IndexLoading) -> float:
        """The greatest moment of passengers, wind and survival craft, over the displacement."""
        return max(self.heeling_moments(loading).values()) / loading.weight(self.spaces.hull)[0]

    def heeling_moments(self, loading: IndexLoading) -> dict[str, float]:
        hull, passengers = self.spaces.hull, self.subdivision.passengers
        count = self._stated("persons") if passengers is None else passengers
        slope, profile = loading.trim / hull.length, self.ship.arrangement.profile
        area, _, height = (profile or Profile((), hull)).above(
            loading.draught - slope * hull.midship, slope
        )
        craft = self.subdivision.survival_craft_moment
        return {
            "crowding": 0.075 * count * 0.45 * self.damages.breadth,
            "wind": _WIND_PRESSURE * area * (height - loading.draught / 2),
        } | ({} if craft is None else {"launching": craft})

    def gaps(self) -> Iterator[str]:
        yield from super().gaps()
        if self.subdivision.carries_passengers:
            if self.ship.arrangement.profile is None:
                yield "add a [[profile]], for the wind's heeling moment"
            if self.subdivision.survival_craft_moment is None:
                yield 'add "survival_craft_moment" to [subdivision]; it may be 0'

    def cautions(self) -> Iterator[Note]:
        yield from super().cautions()
        unchecked = "the time to equalise, the double bottom (9) and the peak bulkheads (12)"
        if self.subdivision.carries_passengers:
            unchecked = f"escape routes that are not given as weathertight openings, {unchecked}"
            if not self.filling_stages:
                unchecked = f'stages of filling (set "stages" in [rule.solas-2020]), {unchecked}'
                text = "the breached spaces fill at once, so only cross-flooding has stages"
                yield Assumption("rule.solas-2020.stages", text)
            if self.subdivision.carries(FEW_PERSONS):
                text = "the damages of regulation 8 are measured on Ls, which is no less than L"
                yield Assumption("subdivision.length", text)
            if self.subdivision.passengers is None:
                yield Assumption("subdivision.passengers", "everyone aboard crowds to one side")
        yield f"not checked: {unchecked}"

    def _stated(self, key: str) -> float:
        if (value := getattr(self.subdivision, key)) is None:
            raise MissingInput(f'add "{key}" to [subdivision]')
        return float(value)
