"""The general criteria of Part A, 2.2."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from righting.engine.rules import MissingInput, RuleSet, Source
from righting.engine.units import Quantity
from righting.rules.common import criteria
from righting.rules.common.intact import intact_provisos
from righting.ship_models.afloat import Afloat

_SHORTEST = Quantity(24.0, "m")
# The rules that restate the Code's figures, in which those were confirmed.
RS = "the Russian Register's rules, part IV (2024)"
FRENCH = "the French order of 23 November 1987"


def is_code(*unconfirmed: str, confirmed: tuple[str, ...] = ()) -> Source:
    document = "IMO International Code on Intact Stability"
    return Source(document, "2008, resolution MSC.267(85)", unconfirmed, confirmed)


def length_caution(ship: Afloat, _: Any) -> Iterator[str]:
    with suppress(MissingInput):
        if ship.shortest_length < _SHORTEST:
            yield "the Code is written for ships of 24 m and over"


IMO_GENERAL = RuleSet(
    "imo-general",
    is_code("the paragraph numbers", confirmed=(f"the limits, in {FRENCH}",)),
    (
        criteria.area_30,
        criteria.area_40,
        criteria.area_30_40,
        criteria.gz_30,
        criteria.angle_of_max,
        criteria.gm,
    ),
    title="General criteria",
    applies_to="Cargo and passenger ships of 24 m and over.",
    provisos=intact_provisos,
    cautions=length_caution,
)
