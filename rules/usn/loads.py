"""Lifting over the side, crowding, turning at speed and the pull of a towline."""

from collections.abc import Iterator
from typing import Any, ClassVar

from attrs import frozen

from righting.engine.assumptions import Assumption, warned_of
from righting.engine.inputs.fields import Measure, measured, switch
from righting.engine.rules import ChosenLimit, Rule, RuleSet, needed
from righting.engine.units import GRAVITY, LENGTH, MASS, SPEED, Quantity, metre
from righting.rules.common.criteria import turning_lever
from righting.rules.common.intact import intact_provisos
from righting.rules.common.towline import Towline
from righting.rules.usn.data_sheet import dds_079_1
from righting.rules.usn.steady_heel import arm_ratio, arm_ratio_40, heel, reserve, reserve_40
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import HeelingArm


@frozen(kw_only=True, eq=False)
class Lift:
    LOAD: ClassVar = ("lifted_mass",)

    lifted_mass: Quantity | None = measured(
        Measure(MASS, least=0),
        None,
        "W. The condition includes it, on the centreline and at the height of the boom's head",
    )
    outreach: Quantity | None = measured(
        Measure(LENGTH, least=0), None, "a: from the centreline to the boom's head"
    )

    def arm(self, ship: Afloat) -> HeelingArm:
        return _off_centre(ship, *needed(self, "lifted_mass", "outreach"))


@frozen(kw_only=True, eq=False)
class Crowd:
    LOAD: ClassVar = ("crowd_mass",)

    crowd_mass: Quantity | None = measured(
        Measure(MASS, least=0), None, "W: of everyone aboard. The condition includes it"
    )
    crowd_lever: Quantity | None = measured(
        Measure(LENGTH, least=0),
        None,
        "a: from the centreline to their centre, when they crowd to one side at 2 ft² each",
    )

    def arm(self, ship: Afloat) -> HeelingArm:
        return _off_centre(ship, *needed(self, "crowd_mass", "crowd_lever"))


def _off_centre(ship: Afloat, mass: Quantity, lever: Quantity) -> HeelingArm:
    return HeelingArm((mass * lever / ship.displacement).to(metre), 1)


@frozen(kw_only=True, eq=False)
class Turn:
    turning_speed: Quantity | None = measured(
        Measure(SPEED, least=0), None, "V: in a steady turn at full power"
    )
    turning_radius: Quantity | None = measured(
        Measure(LENGTH, positive=True), None, "R: half the tactical diameter"
    )
    in_service: bool = switch("For a ship in service, not a new design: it may heel 15°")

    def arm(self, ship: Afloat) -> HeelingArm:
        speed, radius = needed(self, "turning_speed", "turning_radius")
        return HeelingArm((speed**2 * turning_lever(ship) / (GRAVITY * radius)).to(metre), 1)


class _TurningHeel(ChosenLimit):
    def __call__(self, inputs: Turn) -> Quantity:
        return Quantity(15.0 if inputs.in_service else 10.0, "deg")

    def __str__(self) -> str:
        return "10°, or 15° in service"


def _turn_cautions(_: Afloat, turn: Turn) -> Iterator[Assumption]:
    if not turn.in_service:
        text = "the ship is a new design, so it may heel only 10°"
        yield Assumption("rule.usn-turning.in_service", text)


def _hazard(
    name: str, title: str, rules: tuple[Rule, ...], unconfirmed: str, **more: Any
) -> RuleSet:
    """The data sheet's paragraph numbers are not known, so the title serves as the clause."""
    source = dds_079_1(unconfirmed, "the limits 15°, 0.6 and 0.4 were read in secondary sources")
    rules = tuple(each.but(clause=title.lower()) for each in rules)
    return RuleSet(name, source, rules, title, provisos=intact_provisos, **more)


USN_LIFTING = _hazard(
    "usn-lifting",
    "Lifting over the side",
    (heel, arm_ratio, reserve),
    "the heeling arm",
    applies_to="Ships that lift heavy weights over the side. The arm is W a cos θ / Δ.",
    inputs=Lift,
    cautions=lambda ship, lift: warned_of(
        "condition.item",
        "the condition's displacement and KG are taken to include the load, at the boom's head",
    ),
)
USN_CROWDING = _hazard(
    "usn-crowding",
    "Crowding to one side",
    (heel, arm_ratio, reserve),
    "the heeling arm",
    applies_to="Ships that carry many people. The arm is W a cos θ / Δ.",
    inputs=Crowd,
    cautions=lambda ship, crowd: [Assumption("condition.item", "the weights include the crowd")],
)
USN_TURNING = _hazard(
    "usn-turning",
    "High-speed turning",
    (heel.but(limit=_TurningHeel()), arm_ratio, reserve),
    "the limit of 10° for a new design, and the radius",
    applies_to="Ships that turn at high speed. The arm is V² |KG − d/2| cos θ / (g R), with KG "
    "corrected for free surface unless that makes the arm less.",
    inputs=Turn,
    cautions=_turn_cautions,
)
USN_TOWLINE = _hazard(
    "usn-towline",
    "Towline pull",
    (heel, arm_ratio_40, reserve, reserve_40),
    "the heeling arm, and that RAmax is cut off at 40° (one reading has GZ peak before that)",
    applies_to="Tugs. The arm is 2 N (P D)^(2/3) s h cos θ / (38 Δ), in hp, ft and long tons.",
    inputs=Towline,
)
