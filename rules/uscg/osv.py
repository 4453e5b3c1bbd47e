"""§174.185, the intact stability of offshore supply vessels."""

from bisect import bisect_right
from collections.abc import Iterator

from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Comparison, at_least
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import rule
from righting.engine.units import LENGTH, Quantity
from righting.rules.common.criteria import lesser
from righting.rules.common.departures import Unstated
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.uscg import righting_energy
from righting.rules.uscg.cfr import Paired, Route, cfr
from righting.rules.uscg.unusual_form import USCG_UNUSUAL_FORM, length_caution
from righting.ship_models.afloat import Afloat

# Table 174.185: the lengths at which its second and later rows start, and each row's freeboard.
_LENGTHS = Quantity([20, 30, 40, 50, 60, 70], "m"), Quantity([65, 100, 130, 155, 190, 230], "ft")
_FREEBOARDS = (
    Quantity([300, 380, 400, 500, 560, 610, 660], "mm"),
    Quantity([12, 15, 18, 20, 22, 24, 26], "in"),
)
_ROW_THAT_DISAGREES = 2
_OWN_RULES = (
    righting_energy.area.but(limit=Paired("0.08 m·rad", "15 ft·deg")),
    righting_energy.flooding_angle,
    righting_energy.positive_range,
)


@frozen(kw_only=True, eq=False)
class SupplyVessel(Route):
    load_line_freeboard: Quantity | None = measured(
        Measure(LENGTH, positive=True),
        None,
        "By subchapter E. It is enough at the stern if it is less than the table's",
    )


def _row(ship: Afloat, vessel: SupplyVessel) -> int:
    starts = vessel.either(*_LENGTHS)
    # A length on a row's boundary must stay there when its unit is converted.
    return bisect_right(starts.magnitude, round(ship.length.m_as(starts.units), 6))


@rule(
    "stern-freeboard",
    title="Freeboard at the stern",
    formula="≥ Table 174.185, or the load line's if less",
    clause="174.185(e)",
    unit="m",
)
def stern_freeboard(ship: Afloat, vessel: SupplyVessel) -> Comparison:
    """The text's "equal to" is read as "at least". With no hull, the deck is taken to have no
    sheer. From 30 to 40 m the table pairs 400 mm with 18 in, and the greater counts unless
    `constants` is stated."""
    least = vessel.either(*_FREEBOARDS)[row := _row(ship, vessel)]
    if row == _ROW_THAT_DISAGREES and isinstance(vessel.constants, Unstated):
        least = _FREEBOARDS[1][row]
    if vessel.load_line_freeboard is not None:
        least = lesser(least, vessel.load_line_freeboard)
    return at_least(ship.stern_freeboard, least)


def _cautions(ship: Afloat, vessel: SupplyVessel) -> Iterator[Note]:
    yield from vessel.assumed_waters("uscg-osv")
    if vessel.load_line_freeboard is None:
        text = "the load line allows no less freeboard at the stern than Table 174.185"
        yield Assumption("rule.uscg-osv.load_line_freeboard", text)
    yield from length_caution(ship, vessel)
    if _row(ship, vessel) != _ROW_THAT_DISAGREES:
        return
    if isinstance(vessel.constants, Unstated):
        text = "the stern freeboard is the table's 18 in (457 mm), and not its 400 mm"
        yield Assumption("rule.uscg-osv.constants", text)
    elif vessel.constants == "metric":
        yield "the stern freeboard is the table's 400 mm, though it pairs that with 18 in (457 mm)"


USCG_OSV = DimensionedRules(
    "uscg-osv",
    cfr("174.185"),
    (
        *(each.but(alternatives=("174.185(b)-(e)",)) for each in (*_OWN_RULES, stern_freeboard)),
        *USCG_UNUSUAL_FORM.rules,
    ),
    title="Offshore supply vessels",
    applies_to="Offshore supply vessels.",
    inputs=SupplyVessel,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("uscg-weather",),
    in_place_of=("uscg-tug",),
)
