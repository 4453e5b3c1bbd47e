"""The alternative criteria for a timber deck cargo, Part A, 3.3."""

from collections.abc import Iterator
from typing import Any

from righting.engine.rules import RuleSet
from righting.engine.units import Quantity, one, plain
from righting.rules.common import criteria
from righting.rules.common.intact import intact_provisos
from righting.rules.imo.general import RS, is_code, length_caution
from righting.ship_models.afloat import Afloat

_STIFFEST = 0.03


def _cautions(ship: Afloat, inputs: Any) -> Iterator[str]:
    yield from length_caution(ship, inputs)
    if (share := plain(ship.gm / ship.breadth, one)[0]) > _STIFFEST:
        yield (
            f"GM is {share:.1%} of the breadth; B 3.7.5 advises no more than {_STIFFEST:.0%}, "
            "to spare the lashings"
        )


IMO_TIMBER = RuleSet(
    "imo-timber",
    is_code(
        "the paragraph numbers",
        confirmed=(f"the limits, and that the least GM holds on arrival too, in {RS}",),
    ),
    (
        criteria.area_40.but(limit=Quantity(0.08, "m*rad"), clause="A 3.3.2.1"),
        criteria.gz_max,
        criteria.gm.but(limit=Quantity(0.10, "m"), clause="A 3.3.2.3"),
    ),
    title="Timber deck cargoes",
    applies_to="In place of imo-general, where a secured timber deck cargo runs between the "
    "superstructures and over the whole breadth. Each condition includes the water that the cargo "
    "takes up, and any ice. In imo-weather, ignore_deck_edge may be set.",
    provisos=intact_provisos,
    cautions=_cautions,
    goes_with=("imo-weather",),
    in_place_of=("imo-general",),
)
