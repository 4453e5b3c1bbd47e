"""§170.170, the weather criterion."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Note
from righting.engine.comparison import Proviso, lacking
from righting.engine.inputs.fields import switch
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity, one, plain, radian
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.common.wind import windage_of
from righting.rules.uscg import least_gm
from righting.rules.uscg.cfr import Paired, WindOnRoute, cfr
from righting.ship_models.afloat import Afloat

# P = P0 + (L / L0)², in units of `_UNIT_PRESSURE`.
_P0 = {
    "exposed": (0.055, 0.005),
    "partially-protected": (0.036, 0.0033),
    "protected": (0.028, 0.0025),
}
_L0 = Paired("1309 m", "14200 ft")
_UNIT_PRESSURE = Paired("1 t/m²", "1 LT/ft²")


@frozen(kw_only=True, eq=False)
class Weather(WindOnRoute):
    sailing: bool = switch("A sailing vessel, which may heel to its deck edge")

    def arm(self, ship: Afloat) -> Quantity:
        """P A H / W."""
        area, lever = windage_of(ship)
        pressure = self.either(*_P0[self.waters]) + (ship.length / _L0(self)).m_as("") ** 2
        return self.wind_factor * pressure * _UNIT_PRESSURE(self) * area * lever / ship.displacement

    def immersing_heel(self, ship: Afloat) -> tuple[Quantity, tuple[Proviso, ...]]:
        if self.sailing:
            return ship.deck_edge_angle, ()
        slope = np.tan(np.clip(plain(ship.deck_edge_angle, radian), 0.0, np.pi / 2)) / 2
        # That overstates it where the bilge emerges first, which delays the deck edge. So without
        # the freeboard it can show a failure, but not a pass.
        try:
            slope = np.minimum(slope, np.maximum(plain(ship.freeboard / ship.breadth, one), 0.0))
        except MissingInput as lack:
            needs = lacking(f"the heel that immerses half the freeboard is not known; {lack}")
            return Quantity(np.arctan(slope), radian), (needs,)
        return Quantity(np.arctan(slope), radian), ()


def _cautions(_: Afloat, weather: Weather) -> Iterator[Note]:
    yield from weather.cautions()
    yield from weather.assumed_waters("uscg-weather")
    if weather.sailing:
        yield "a sailing vessel needs further calculations, by §170.170(d)"


USCG_WEATHER = DimensionedRules(
    "uscg-weather",
    cfr("170.170"),
    (
        least_gm.gm.but(formula="GM ≥ P A H / (W tan T), T ≤ {limit}", clause="170.170(a)"),
        least_gm.gz.but(clause="170.170(d)"),
    ),
    title="Weather criterion",
    applies_to=(
        "Inspected vessels, but for those of §170.160. It is enough only for a powered, flush-deck "
        "vessel of ordinary form; others under 100 m, except tugs, need uscg-unusual-form too."
    ),
    inputs=Weather,
    provisos=intact_provisos,
    cautions=_cautions,
)
