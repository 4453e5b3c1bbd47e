"""The criteria for fishing vessels, Part B, 2.1."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Note, warned_of
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import ChosenLimit
from righting.engine.units import LENGTH, PRESSURE, Quantity, metre, plain
from righting.rules.common import criteria
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.common.wind import windage_of
from righting.rules.imo import weather
from righting.rules.imo.general import RS, is_code, length_caution
from righting.ship_models.afloat import Afloat

_SINGLE_DECK_GM = Quantity(0.35, metre)
_FULL_WIND_FROM = Quantity(45.0, metre)
# Table 2.1.4.2: pascals, by the metres from the waterline to the windage's centre.
_PRESSURES = (1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504)


@frozen(kw_only=True, eq=False)
class Fishing(weather.Weather):
    wind_pressure: Quantity = measured(
        Measure(PRESSURE, positive=True),
        weather.STANDARD_PRESSURE,
        "P. Under 45 m it is that at a height of 6 m, and the Code's table is scaled to it",
        assumed_cov=0.15,
    )
    approved_gm: Quantity | None = measured(
        Measure(LENGTH, least=0.15),
        None,
        "The least GM that the Administration accepts in place of 0.35 m, for a vessel with a "
        "complete superstructure or of 70 m and over",
    )

    def pressure(self, ship: Afloat) -> Quantity:
        if ship.length >= _FULL_WIND_FROM:
            return self.wind_pressure
        height = plain(windage_of(ship)[1] - ship.draught / 2, metre)
        return self.wind_pressure * np.interp(height, *_PRESSURES) / _PRESSURES[1][-1]


class _LeastGm(ChosenLimit):
    def __call__(self, inputs: Fishing) -> Quantity:
        return _SINGLE_DECK_GM if inputs.approved_gm is None else inputs.approved_gm

    def __str__(self) -> str:
        return f"{_SINGLE_DECK_GM:~P}, or approved_gm"


def _cautions(ship: Afloat, inputs: Fishing) -> Iterator[Note]:
    yield from length_caution(ship, inputs)
    if _LeastGm()(inputs) < _SINGLE_DECK_GM:
        yield (
            f"a least GM under {_SINGLE_DECK_GM:~P} needs approval, and a complete superstructure "
            "or a length of 70 m"
        )
    if ship.length < _FULL_WIND_FROM:
        yield from warned_of(
            "particulars.length",
            "the wind pressure is from the table for vessels under 45 m; the Code's L may be "
            "longer than that between perpendiculars",
        )
    yield from weather.weather_cautions(ship, inputs, "imo-fishing")


IMO_FISHING = DimensionedRules(
    "imo-fishing",
    is_code(
        "the paragraph numbers",
        confirmed=(f"the least GM, the lengths and the table of wind pressures, in {RS}",),
    ),
    (
        criteria.area_30,
        criteria.area_40,
        criteria.area_30_40,
        criteria.gz_30,
        criteria.angle_of_max,
        criteria.gm.but(limit=_LeastGm(), clause="B 2.1.3.1"),
        weather.heel.but(name="wind-heel", clause="B 2.1.4, A 2.3.1.2"),
        weather.area.but(name="wind-area", clause="B 2.1.4, A 2.3.1.4"),
    ),
    title="Fishing vessels",
    applies_to="Decked seagoing fishing vessels of 24 m and over, in place of imo-general and "
    "imo-weather. Under 45 m the wind pressure depends on the height of the windage.",
    inputs=Fishing,
    provisos=intact_provisos,
    cautions=_cautions,
    in_place_of=("imo-general", "imo-weather"),
)
