"""A shift of grain in bulk: the Grain Code, A 7, which Part A, 3.4 calls up."""

import math
from collections.abc import Iterator

from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Comparison, at_least
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, measured, switch
from righting.engine.rules import MissingInput, RuleSet, Source, needed, rule
from righting.engine.units import MOMENT, Kind, Quantity, metre, tonne
from righting.rules.common import criteria
from righting.rules.common.criteria import (
    FORTY,
    heel_at_most,
    if_it_stays_up,
    lesser,
    reserve_is_cut_short,
    under_load,
)
from righting.rules.common.intact import curve_ends, intact_provisos
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import HeelingArm

_VOLUMETRIC_MOMENT = Kind("a volume times a length", metre**4, "2400 m^4")
_STOWAGE_FACTOR = Kind("a volume per mass", metre**3 / tonne, "1.3 m^3/t")
# λ40 = 0.8 λ0.
_TAPER = 0.2 / math.radians(40)


@frozen(kw_only=True, eq=False)
class Grain:
    volumetric_heeling_moment: Quantity | None = measured(
        Measure(_VOLUMETRIC_MOMENT, least=0),
        None,
        "Of all the holds, with the Code's factors of 1.06 and 1.12 applied where they are due",
        assumed_cov=0.15,
    )
    # No grain lies outside this range, but a figure in ft³/LT taken for m³/t does.
    stowage_factor: Quantity | None = measured(
        Measure(_STOWAGE_FACTOR, least=0.5, greatest=5), None, "The grain's volume per mass"
    )
    heeling_moment: Quantity | None = measured(
        Measure(MOMENT, least=0),
        None,
        "Upright, in place of those two, as where the holds' stowage factors differ",
        assumed_cov=0.15,
    )
    built_before_1994: bool = switch("The heel may then put the deck edge under water")

    def __attrs_post_init__(self) -> None:
        if self.heeling_moment is not None and self.volumetric_heeling_moment is not None:
            raise InputError('give "volumetric_heeling_moment" or "heeling_moment", not both')

    def arm(self, ship: Afloat) -> HeelingArm:
        if self.heeling_moment is not None:
            moment = self.heeling_moment
        elif self.volumetric_heeling_moment is None and self.stowage_factor is None:
            raise MissingInput(
                'add "volumetric_heeling_moment" and "stowage_factor", or "heeling_moment", '
                "to {table}"
            )
        else:
            volumetric, stowage = needed(self, "volumetric_heeling_moment", "stowage_factor")
            moment = volumetric / stowage
        return HeelingArm((moment / ship.displacement).to(metre), 0, _TAPER)


@rule(
    "heel",
    title="Heel after the grain shifts",
    formula="≤ min({limit}, deck-edge angle)",
    clause="A 7.1.1",
    unit="deg",
    limit=Quantity(12.0, "deg"),
    figures=lambda ship, grain: {"heeling_arm": grain.arm(ship).upright},
)
def heel(ship: Afloat, grain: Grain, limit: Quantity) -> Comparison:
    """The heeling arm is the straight line from λ0 upright to 0.8 λ0 at 40°."""
    _, residual = ship.derive(under_load, grain)
    if not grain.built_before_1994:
        limit = lesser(limit, ship.deck_edge_angle)
    return heel_at_most(ship, residual, limit, "grain")


@rule(
    "area",
    title="Residual area",
    formula="≥ {limit}",
    clause="A 7.1.2",
    unit="m*rad",
    limit=Quantity(0.075, "m*rad"),
)
def area(ship: Afloat, grain: Grain, limit: Quantity) -> Comparison:
    """Between GZ and the heeling arm, up to 40°, the flooding angle or their greatest difference.

    That difference is the greatest before the ship floods or capsizes.
    """
    _, residual = ship.derive(under_load, grain)
    steady, lost = residual.positive_range(until=ship.flooding_angle)
    end = lesser(FORTY, residual.peak(end=lost).heel)
    short = reserve_is_cut_short(residual, ship.flooding_angle) & residual.may_peak_later
    comparison = at_least(residual.area(steady, end), limit)
    comparison = comparison.bound_where(short & (end < FORTY), curve_ends(ship.gz))
    return if_it_stays_up(comparison, ship, residual, "grain")


def _cautions(ship: Afloat, grain: Grain) -> Iterator[Note]:
    if grain.built_before_1994:
        yield "the limit of the deck-edge angle is left out, as for a ship built before 1994"
    elif (ship.deck_edge_angle < heel.limit).any():
        text = "the ship was built in 1994 or later, so the deck edge limits its heel"
        yield Assumption("rule.imo-grain.built_before_1994", text)


IMO_GRAIN = RuleSet(
    "imo-grain",
    Source(
        "IMO International Code for the Safe Carriage of Grain in Bulk",
        "1991, resolution MSC.23(59)",
        ("the straight heeling arm, which was read in a secondary source",),
        ("the limits, in the text of its predecessor, SOLAS 1974 VI/4(b)",),
    ),
    (heel, area, criteria.gm.but(limit=Quantity(0.30, "m"), clause="A 7.1.3")),
    title="Grain in bulk",
    applies_to="Ships of any size that carry grain in bulk, throughout the voyage.",
    inputs=Grain,
    provisos=intact_provisos,
    cautions=_cautions,
)
