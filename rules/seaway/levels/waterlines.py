"""Level 1's stand-in for a wave: level waterlines at its trough and at its crest."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption
from righting.engine.comparison import Comparison, at_least
from righting.engine.inputs.fields import Measure, measured
from righting.engine.rules import MissingInput, rule
from righting.engine.units import VOLUME, Quantity, metre, plain
from righting.rules.seaway.levels.ways import at_level
from righting.ship_models.afloat import Afloat
from righting.ship_models.particulars import DIMENSION
from righting.ship_models.seaway.waterplanes import Waterplanes, waterplanes_of

UNCONFIRMED = "Level 1's formulas and standards, and that its waterlines are at even keel"


@frozen(kw_only=True, eq=False, slots=False)
class Draughts:
    summer_draught: Quantity | None = measured(
        DIMENSION, None, "At full load. The condition's own stands in, which is on the safe side"
    )
    volume_to_depth: Quantity | None = measured(
        Measure(VOLUME, positive=True),
        None,
        "∇D, moulded. It is read only for a booklet whose hydrostatics end below the depth",
    )

    def assumed_draught(self, set_id: str) -> Iterator[Assumption]:
        if self.summer_draught is None:
            text = "the summer draught is the condition's own, which lets the trough go lowest"
            yield Assumption(f"rule.{set_id}.summer_draught", text)


def volume(ship: Afloat) -> Floats:
    return plain(ship.displacement / ship.particulars.water_density, VOLUME.unit)


def trough(ship: Afloat, inputs: Draughts, steepness: float) -> Floats:
    """dL."""
    draught = plain(ship.draught, metre)
    full = draught if inputs.summer_draught is None else plain(inputs.summer_draught, metre)
    return draught - np.clip(draught - full / 4, 0, ship.datum.dimensions.length * steepness / 2)


def within(comparison: Comparison, planes: Waterplanes, low: Floats, high: Floats) -> Comparison:
    """It settles nothing unless the hydrostatics run from the one draught to the other."""
    first, last = planes.draughts[[0, -1]]
    missing = (
        f"the hydrostatics run from {first:.4g} m to {last:.4g} m of draught; this rule needs "
        f"them from {low[0]:.4g} m to {high[0]:.4g} m"
    )
    room = Quantity(np.minimum(low - first, last - high) + 1e-6, metre)
    covered = at_least(room, Quantity(0.0, metre)).bound_where(True, missing)
    return comparison.bound_where(covered.margin < 0, missing).provided(missing, covered)


@rule(
    "flare",
    title="Volume above the waterline, over that of wall sides",
    formula="(∇D − ∇) / (AW (D − d)) ≥ {limit}",
    clause="2.4.2",
    unit="",
    limit=Quantity(1.0),
    **at_level(1),
)
def flare(ship: Afloat, inputs: Draughts, limit: Quantity) -> Comparison:
    """With tumblehome, the level waterlines of Level 1 do not bound GM in waves."""
    planes, depth = waterplanes_of(ship), ship.datum.dimensions.depth
    whole: Floats | float = planes.at(planes.volumes, np.array(depth))
    if planes.draughts[-1] < depth - 1e-6:
        if inputs.volume_to_depth is None:
            raise MissingInput(
                'the hydrostatics end below the depth; add "volume_to_depth" to {table}'
            )
        whole = plain(inputs.volume_to_depth, VOLUME.unit)
    draught = plain(ship.draught, metre)
    walls = planes.at(planes.areas, draught) * np.maximum(depth - draught, 1e-3)
    ratio = (whole - planes.at(planes.volumes, draught)) / np.maximum(walls, 1e-9)
    return at_least(Quantity(ratio), limit)
