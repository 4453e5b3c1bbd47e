"""§170.173, for vessels of unusual proportion and form."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Note
from righting.engine.comparison import Comparison, at_least, at_most
from righting.engine.rules import ChosenLimit, NotApplicable, Rule, RuleSet, rule
from righting.engine.units import Quantity, radian
from righting.rules.common import criteria
from righting.rules.common.criteria import THIRTY, UPRIGHT, reserve_is_cut_short
from righting.rules.common.intact import curve_ends, intact_provisos
from righting.rules.uscg import righting_energy
from righting.rules.uscg.cfr import Constants, Paired, Route, cfr, printed
from righting.rules.uscg.righting_energy import up_to_the_peak, usable_peak
from righting.ship_models.afloat import Afloat
from righting.ship_models.curves.curve import BEAM_ENDS

_AREA_30 = Paired("3.15 m·deg", "10.3 ft·deg")
_AREA_PER_HEEL = Paired("0.057 m", "0.187 ft")
_LONGEST = Paired("100 m", "328 ft")
_B, _C, _E = "170.173(b)", "170.173(c)", "170.173(e)"


@frozen
class _ByRoute(ChosenLimit):
    partially_protected: str
    protected: str

    def __call__(self, inputs: Route) -> Quantity:
        if inputs.waters == "exposed":
            raise NotApplicable("§170.173(e) is for protected and partially protected waters")
        protected = inputs.waters == "protected"
        return printed(self.protected if protected else self.partially_protected)

    def __str__(self) -> str:
        return f"{self.partially_protected} ({self.protected} on protected waters)"


@rule(
    "c-early-max",
    title="Angle of greatest GZ, for (c) to be open",
    formula="≤ {limit}",
    clause="170.173(a)",
    unit="deg",
    limit=Quantity(30.0, "deg"),
    alternatives=(_C,),
)
def early_max(ship: Afloat, _: Constants, limit: Quantity) -> Comparison:
    """A higher hump that comes after the ship has flooded or capsized is left out."""
    peak = usable_peak(ship)
    unsettled = (
        ship.gz.may_peak_later
        & reserve_is_cut_short(ship.gz, ship.flooding_angle)
        & (peak <= limit)
    )
    latest = Quantity(np.where(unsettled, BEAM_ENDS, peak.magnitude), radian)
    return at_most(latest, limit).bound_where(unsettled, curve_ends(ship.gz))


@rule(
    "c-area-to-max",
    title="Area to the angle Y of greatest GZ",
    formula=f"≥ {{limit}} + {_AREA_PER_HEEL} × (30° − Y)",
    clause="170.173(c)(5)",
    unit="m*rad",
    limit=_AREA_30,
    alternatives=(_C,),
)
def area_to_max(ship: Afloat, inputs: Constants, limit: Quantity) -> Comparison:
    """Y is taken no later than the heel at which the ship floods or capsizes."""

    def up_to(peak: Quantity) -> Comparison:
        least = limit + _AREA_PER_HEEL(inputs) * (THIRTY - peak)
        return at_least(ship.gz.area(UPRIGHT, peak), least)

    return up_to_the_peak(ship, up_to, Quantity(BEAM_ENDS, radian))


def _in_both(criterion: Rule, b: int, c: int, limit: Paired) -> Rule:
    return criterion.but(clause=f"{_B}({b}), (c)({c})", limit=limit, alternatives=(_B, _C))


def _in_b(criterion: Rule, number: int, limit: Paired | Quantity) -> Rule:
    return criterion.but(clause=f"{_B}({number})", limit=limit, alternatives=(_B,))


def _in_e(criterion: Rule, item: str, limit: _ByRoute) -> Rule:
    clause = f"{_E}(1)({item}), (2)({item})"
    return criterion.but(name=f"e-{criterion.name}", clause=clause, limit=limit, alternatives=(_E,))


_SHARED = (
    _in_both(criteria.gm, 1, 1, Paired("0.15 m", "0.49 ft")),
    _in_both(criteria.area_40, 5, 3, Paired("5.15 m·deg", "16.9 ft·deg")),
    _in_both(criteria.area_30_40, 6, 4, Paired("1.72 m·deg", "5.6 ft·deg")),
)
_ONLY_C = (
    criteria.angle_of_max.but(
        name="c-angle-of-max", clause=f"{_C}(2)", limit=Quantity(15.0, "deg"), alternatives=(_C,)
    ),
    area_to_max,
)
PARAGRAPH_C = (*_SHARED, *_ONLY_C)


def length_caution(ship: Afloat, inputs: Constants) -> Iterator[str]:
    # The limit is on the load line length, which is not known, so the rules are still applied.
    if ship.length >= _LONGEST(inputs):
        yield f"§170.173 is written for a load line length under {_LONGEST}"


def _cautions(ship: Afloat, route: Route) -> Iterator[Note]:
    yield from route.assumed_waters("uscg-unusual-form")
    yield from length_caution(ship, route)


USCG_UNUSUAL_FORM = RuleSet(
    "uscg-unusual-form",
    cfr("170.173"),
    (
        *_SHARED,
        _in_b(criteria.gz_30, 2, Paired("0.20 m", "0.66 ft")),
        _in_b(criteria.angle_of_max, 3, Quantity(25.0, "deg")),
        _in_b(criteria.area_30, 4, _AREA_30),
        early_max,
        *_ONLY_C,
        _in_e(righting_energy.positive_range, "i", _ByRoute("35°", "25°")),
        _in_e(righting_energy.flooding_angle, "ii", _ByRoute("20°", "15°")),
        _in_e(righting_energy.area, "iii", _ByRoute("15 ft·deg", "10 ft·deg")),
    ),
    title="Vessels of unusual proportion and form",
    applies_to="Powered vessels under 100 m (328 ft), other than tugs and towboats.",
    inputs=Route,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("uscg-weather",),
)
