"""§28.570, the intact righting energy of commercial fishing vessels."""

from collections.abc import Iterator

from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Comparison
from righting.engine.inputs.fields import switch
from righting.engine.rules import NotApplicable, Rule, RuleSet
from righting.engine.units import Quantity
from righting.engine.verdict import Status, judge
from righting.rules.common import criteria
from righting.rules.common.intact import intact_provisos
from righting.rules.uscg.cfr import Constants, Paired, cfr
from righting.rules.uscg.righting_energy import positive_range, usable_peak
from righting.rules.uscg.unusual_form import PARAGRAPH_C, early_max
from righting.ship_models.afloat import SIDES, Afloat

FISHING_VESSELS = "Commercial fishing vessels of 24 m (79 ft) and over that need no load line."
_SHORTEST = Paired("24 m", "79 ft")


@frozen(kw_only=True, eq=False)
class Fishing(Constants):
    hatch_provisions: bool = switch(
        "Opens (b): the hatches are kept closed at sea, or let water no further than their own "
        "spaces, and each condition has those spaces flooded to the worst level"
    )


def _range_with_hatches(ship: Afloat, fishing: Fishing, limit: Quantity) -> Comparison:
    """The condition must itself hold the water in the spaces that the hatches lead to."""
    if not fishing.hatch_provisions:
        raise NotApplicable('§28.570(b) is open only with "hatch_provisions"')
    return positive_range.function(ship, fishing, limit)


def _in_a(criterion: Rule, number: int, limit: Paired | Quantity) -> Rule:
    return criterion.but(clause=f"28.570(a)({number})", limit=limit, alternatives=("(a)", "(b)"))


def _in_c(criterion: Rule) -> Rule:
    name = f"c-{criterion.name.removeprefix('c-')}"
    return criterion.but(name=name, clause="28.570(c), by 170.173(c)", alternatives=("(c)",))


_PARAGRAPH_A = (
    _in_a(criteria.gm, 1, Paired("0.35 m", "1.15 ft")),
    _in_a(criteria.gz_30, 2, Paired("0.2 m", "0.66 ft")),
    _in_a(criteria.angle_of_max, 3, Quantity(25.0, "deg")),
    _in_a(criteria.area_40, 4, Paired("0.090 m·rad", "16.9 ft·deg")),
    _in_a(criteria.area_30, 5, Paired("0.055 m·rad", "10.3 ft·deg")),
    _in_a(criteria.area_30_40, 6, Paired("0.030 m·rad", "5.6 ft·deg")),
    positive_range.but(clause="28.570(a)(7)", limit=Quantity(60.0, "deg"), alternatives=("(a)",)),
)
_RANGE_50 = positive_range.but(limit=Quantity(50.0, "deg"))


def length_caution(ship: Afloat, inputs: Constants) -> Iterator[str]:
    if ship.shortest_length < _SHORTEST(inputs):
        yield f"the stability rules of Part 28 are written for vessels of {_SHORTEST} and over"


def _cautions(ship: Afloat, fishing: Fishing) -> Iterator[Note]:
    if fishing.hatch_provisions:
        yield "(b) holds only if the condition has the hatches' spaces flooded to the worst level"
    verdicts = (judge(each.compare(ship, fishing), len(SIDES)) for each in _PARAGRAPH_A)
    if (usable_peak(ship) > criteria.THIRTY).any() and any(
        verdict.status is not Status.PASS for verdict in verdicts
    ):
        text = "(c) is closed since GZ peaks beyond 30°, as §170.173(a) has it, though §28.570(c) "
        yield Assumption("rules", text + "cites §170.173(c) alone")
    yield from length_caution(ship, fishing)


USCG_FISHING = RuleSet(
    "uscg-fishing",
    cfr("28.570"),
    (
        *_PARAGRAPH_A,
        _RANGE_50.but(
            name="b-range",
            clause="28.570(b)(3)",
            function=_range_with_hatches,
            alternatives=("(b)",),
        ),
        *map(_in_c, PARAGRAPH_C),
        early_max.but(clause="28.570(c), by 170.173(a)", alternatives=("(c)",)),
        _RANGE_50.but(name="c-range", clause="28.570(c)", alternatives=("(c)",)),
    ),
    title="Fishing vessels: intact righting energy",
    applies_to=FISHING_VESSELS,
    inputs=Fishing,
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("uscg-fishing-wind",),
    in_place_of=("uscg-tug",),
)
