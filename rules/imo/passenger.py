"""The heel of a passenger ship from crowding and from turning, Part A, 3.1."""

from collections.abc import Iterator
from typing import ClassVar

from attrs import frozen

from righting.engine.comparison import Comparison
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import RuleSet, needed, rule
from righting.engine.units import LENGTH, MASS, RATIO, SPEED, Quantity, metre
from righting.rules.common.criteria import heel_at_most, turning_lever
from righting.rules.common.departures import departures
from righting.rules.common.dimensions import at_any_waterline
from righting.rules.common.intact import intact_provisos
from righting.rules.imo.general import RS, is_code, length_caution
from righting.rules.imo.weather import GRAVITY
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import HeelingArm


@frozen(kw_only=True, eq=False)
class Passengers:
    LOAD: ClassVar = ("passenger_mass", "passengers")

    passengers: Quantity | None = measured(
        Measure(RATIO, least=0), None, "How many there are. The condition includes their weight"
    )
    # No person weighs a tonne, but a bare 75 in a file of tonnes would.
    passenger_mass: Quantity = measured(
        Measure(MASS, positive=True, greatest=1),
        Quantity(75.0, "kg"),
        "Of each. The Code allows no less",
    )
    crowd_lever: Quantity | None = measured(
        Measure(LENGTH, least=0),
        None,
        "From the centreline to their centre, when they crowd to one side at 4 to the square metre",
    )
    service_speed: Quantity | None = measured(Measure(SPEED, least=0), None, "v0")
    turning_coefficient: Quantity = measured(
        Measure(RATIO, positive=True),
        Quantity(0.2),
        "c in the turning moment, c v0² Δ (KG − d/2) / Lwl",
        assumed_cov=0.15,
    )

    def crowding_arm(self, ship: Afloat) -> HeelingArm:
        count, lever = needed(self, "passengers", "crowd_lever")
        return HeelingArm((count * self.passenger_mass * lever / ship.displacement).to(metre), 0)

    def turning_arm(self, ship: Afloat) -> HeelingArm:
        (speed,) = needed(self, "service_speed")
        acceleration = self.turning_coefficient * speed**2 / ship.waterline_length
        return HeelingArm((acceleration / GRAVITY * turning_lever(ship)).to(metre), 0)


@rule(
    "crowding",
    title="Heel with the passengers crowded to one side",
    formula="≤ {limit}",
    clause="A 3.1.1",
    unit="deg",
    limit=Quantity(10.0, "deg"),
    figures=lambda ship, inputs: {"heeling_arm": inputs.crowding_arm(ship).upright},
)
def crowding(ship: Afloat, inputs: Passengers, limit: Quantity) -> Comparison:
    """The Code does not say how the moment falls with heel, so it is held constant."""
    return heel_at_most(ship, ship.gz - inputs.crowding_arm(ship), limit, "crowd")


@rule(
    "turning",
    title="Heel in a turn",
    formula="≤ {limit}",
    clause="A 3.1.2",
    unit="deg",
    limit=Quantity(10.0, "deg"),
    figures=lambda ship, inputs: {"heeling_arm": inputs.turning_arm(ship).upright},
)
def turning(ship: Afloat, inputs: Passengers, limit: Quantity) -> Comparison:
    """The moment is constant with heel, and is not added to the crowd's.

    KG is corrected for free surface, unless that makes the moment less. With G below half draught
    the ship heels into the turn, which counts alike.
    """
    return at_any_waterline(
        ship, lambda each: heel_at_most(ship, each.gz - inputs.turning_arm(each), limit, "turn")
    )


def _cautions(ship: Afloat, inputs: Passengers) -> Iterator[str]:
    yield from length_caution(ship, inputs)
    yield from departures(inputs, "passenger_mass", "turning_coefficient")


IMO_PASSENGER = RuleSet(
    "imo-passenger",
    is_code(
        "the paragraph numbers",
        confirmed=(f"the limits, the passengers' mass and the turning moment, in {RS}",),
    ),
    (crowding, turning),
    title="Passenger ships",
    applies_to="Ships of 24 m and over that carry more than twelve passengers.",
    inputs=Passengers,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("imo-general", "imo-weather"),
)
