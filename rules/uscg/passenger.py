"""§171.050, the heel from passengers."""

from collections.abc import Iterator
from typing import ClassVar

from attrs import frozen

from righting.engine.comparison import Proviso
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import RuleSet, needed
from righting.engine.units import LENGTH, MASS, RATIO, Quantity
from righting.rules.common.intact import intact_provisos
from righting.rules.uscg import least_gm
from righting.rules.uscg.cfr import cfr
from righting.ship_models.afloat import Afloat

_AVERAGE_PERSON = Quantity(185.0, "lb")


@frozen(kw_only=True, eq=False)
class Passengers:
    LOAD: ClassVar = ("passenger_mass", "passengers")

    passengers: Quantity | None = measured(
        Measure(RATIO, least=0), None, "The number of persons other than the required crew"
    )
    # The upper limit catches kilograms given as a bare number, where the file is in tonnes.
    passenger_mass: Quantity = measured(
        Measure(MASS, positive=True, greatest=1),
        _AVERAGE_PERSON,
        "Of each. The default is that of §170.090(d); add any personal effects",
    )
    crowd_lever: Quantity | None = measured(
        Measure(LENGTH, positive=True),
        None,
        "b: from the centreline to the geometric centre of the passenger deck on one side",
    )

    def arm(self, ship: Afloat) -> Quantity:
        count, lever = needed(self, "passengers", "crowd_lever")
        return 2 / 3 * self.passenger_mass / ship.displacement * count * lever

    def immersing_heel(self, ship: Afloat) -> tuple[Quantity, tuple[Proviso, ...]]:
        return ship.deck_edge_angle, ()


def _cautions(_: Afloat, crowd: Passengers) -> Iterator[str]:
    if round(mass := crowd.passenger_mass.m_as("lb")) < _AVERAGE_PERSON.magnitude:
        yield f"passenger_mass is {mass:.0f} lb; under 185 lb it needs approval, by §170.090(c)"


USCG_PASSENGER = RuleSet(
    "uscg-passenger",
    cfr("171.050"),
    (
        least_gm.gm.but(formula="GM ≥ (W/Δ) (2/3) b / tan T, T ≤ {limit}", clause="171.050(a)"),
        least_gm.gz.but(clause="171.050(b)"),
    ),
    title="Passenger heel",
    applies_to=(
        "Passenger vessels other than sailing and pontoon vessels. One that meets the IS Code's "
        "rules for passenger ships, with the weight per person of §170.090, is exempt."
    ),
    inputs=Passengers,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("uscg-weather",),
)
