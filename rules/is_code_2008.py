"""IMO International Code on Intact Stability, 2008: the general criteria of Part A."""

from collections.abc import Iterator

import numpy as np

from righting.engine.comparison import Comparison, at_least
from righting.engine.rules import NoInputs, RuleSet, Source, rule
from righting.engine.units import Quantity
from righting.rules.intact import curve_ends, intact_provisos
from righting.ship_models.afloat import Afloat

IS_CODE_2008 = Source(
    "IMO International Code on Intact Stability",
    "2008, resolution MSC.267(85)",
    unconfirmed=("the paragraph numbers (the limits were read in its predecessor, A.749(18))",),
)

UPRIGHT, THIRTY, FORTY = (Quantity(angle, "deg").to("rad") for angle in (0.0, 30.0, 40.0))
AREA_30, AREA_40, AREA_30_40 = (Quantity(area, "m*rad") for area in (0.055, 0.090, 0.030))
LEVER_BEYOND_30 = Quantity(0.20, "m")
ANGLE_OF_MAX = Quantity(25.0, "deg").to("rad")
GM = Quantity(0.15, "m")
SHORTEST_SHIP = Quantity(24.0, "m")


def _area(ship: Afloat, start: Quantity, end: Quantity, least: Quantity) -> Comparison:
    comparison = at_least(ship.gz.area(start, end), least)
    return comparison.bound_where(ship.gz.may_gain(end), curve_ends(ship.gz))


def _lesser(first: Quantity, second: Quantity) -> Quantity:
    return Quantity(np.minimum(first.magnitude, second.m_as(first.units)), first.units)


def _loss_of_ship(ship: Afloat) -> Quantity:
    """Where it floods or its stability vanishes. What the curve does afterwards saves nothing."""
    return ship.gz.positive_range(until=ship.flooding_angle).end


@rule("area-30", title="Area to 30°", formula="≥ 0.055 m·rad", clause="A 2.2.1", unit="m*rad")
def area_30(ship: Afloat, _: NoInputs) -> Comparison:
    return _area(ship, UPRIGHT, THIRTY, AREA_30)


@rule(
    "area-40",
    title="Area to 40° or the flooding angle",
    formula="≥ 0.090 m·rad",
    clause="A 2.2.1",
    unit="m*rad",
)
def area_40(ship: Afloat, _: NoInputs) -> Comparison:
    return _area(ship, UPRIGHT, _lesser(FORTY, ship.flooding_angle), AREA_40)


@rule(
    "area-30-40",
    title="Area from 30° to 40° or the flooding angle",
    formula="≥ 0.030 m·rad",
    clause="A 2.2.1",
    unit="m*rad",
)
def area_30_40(ship: Afloat, _: NoInputs) -> Comparison:
    comparison = _area(ship, THIRTY, _lesser(FORTY, ship.flooding_angle), AREA_30_40)
    if not ship.has_openings:
        return comparison
    return comparison.provided("the ship floods before 30°", at_least(ship.flooding_angle, THIRTY))


@rule("gz-30", title="Greatest GZ at 30° or more", formula="≥ 0.20 m", clause="A 2.2.2", unit="m")
def gz_30(ship: Afloat, _: NoInputs) -> Comparison:
    short = ship.gz.may_peak_later | ship.gz.may_gain(THIRTY)

    def reached_before(end: Quantity | None) -> Comparison:
        comparison = at_least(ship.gz.peak(THIRTY, end).arm, LEVER_BEYOND_30)
        return comparison.bound_where(short, curve_ends(ship.gz))

    lost = _loss_of_ship(ship)
    survives = at_least(lost, THIRTY).bound_where(ship.gz.may_gain(THIRTY), curve_ends(ship.gz))
    return (
        reached_before(None)
        .provided("the ship floods or capsizes before 30°", survives)
        .and_again(
            "GZ does not reach 0.20 m before the ship floods or capsizes", reached_before(lost)
        )
    )


@rule("angle-of-max", title="Angle of greatest GZ", formula="≥ 25°", clause="A 2.2.3", unit="deg")
def angle_of_max(ship: Afloat, _: NoInputs) -> Comparison:
    def peak_before(end: Quantity | None) -> Comparison:
        comparison = at_least(ship.gz.peak(end=end).heel, ANGLE_OF_MAX)
        return comparison.bound_where(ship.gz.may_peak_later, curve_ends(ship.gz))

    return peak_before(None).and_again(
        "GZ does not peak at 25° or more before the ship floods or capsizes",
        peak_before(_loss_of_ship(ship)),
    )


@rule("gm", title="Initial metacentric height", formula="≥ 0.15 m", clause="A 2.2.4", unit="m")
def gm(ship: Afloat, _: NoInputs) -> Comparison:
    comparison = at_least(ship.gm, GM)
    if ship.gm_error is None:
        return comparison
    doubt = 'the GZ table is too coarse to settle GM; add "gm" to the condition'
    return comparison.provided(
        doubt, at_least(ship.gm - ship.gm_error, GM).bound_where(True, doubt)
    )


def _cautions(ship: Afloat, _: NoInputs) -> Iterator[str]:
    length = ship.particulars.length
    if length is not None and length < SHORTEST_SHIP:
        yield "the Code is written for ships of 24 m and over"


IMO_GENERAL = RuleSet(
    "imo-general",
    IS_CODE_2008,
    (area_30, area_40, area_30_40, gz_30, angle_of_max, gm),
    provisos=intact_provisos,
    cautions=_cautions,
)
