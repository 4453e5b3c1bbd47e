"""Pure loss of stability, 2.4."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.assumptions import Assumption, Note
from righting.engine.comparison import Comparison, at_least
from righting.engine.inputs.fields import chosen
from righting.engine.rules import NotApplicable, rule
from righting.engine.units import Quantity, metre, plain
from righting.rules.common.criteria import THIRTY, if_dry_to_30
from righting.rules.common.departures import Unstated
from righting.rules.common.dimensions import DimensionedRules
from righting.rules.common.intact import intact_provisos
from righting.rules.seaway.circular import circular, froude_number
from righting.rules.seaway.levels import waterlines
from righting.rules.seaway.levels.by_gm import Criterion, other_seas
from righting.rules.seaway.levels.seas import EffectiveWaves, passing
from righting.rules.seaway.levels.ways import Deck, at_level, by_direct_assessment, without_low_deck
from righting.ship_models.afloat import SIDES, Afloat
from righting.ship_models.curves.curve import BEAM_ENDS, Curve, HeelingArm
from righting.ship_models.seaway.on_waves import on_waves
from righting.ship_models.seaway.waterplanes import waterplanes_of

_STEEPNESS = 0.0334
# The mean of the highest 3% of waves, in standard deviations.
_HIGHEST = 5.9725
_HEELS = {"passenger": math.radians(15), "cargo": math.radians(25)}
_NODES = 48


@frozen(kw_only=True, eq=False)
class PureLoss(waterlines.Draughts, Deck):
    ship_type: str = chosen(
        _HEELS, Unstated("passenger"), "It may heel to 15° at Level 2, or else to 25°"
    )


@rule(
    "gm",
    title="Least GM on a wave crest",
    formula="KB + IT(dL)/∇ − KG ≥ {limit}",
    clause="2.4.2",
    unit="m",
    limit=Quantity(0.05, metre),
    **at_level(1),
)
def gm(ship: Afloat, inputs: PureLoss, limit: Quantity) -> Comparison:
    """KG is corrected for free surface. Where trim lowers GM, it lowers this by as much."""
    planes, draught = waterplanes_of(ship), plain(ship.draught, metre)
    low = waterlines.trough(ship, inputs, _STEEPNESS)
    bm, least_bm = (planes.at(planes.inertias, d) / waterlines.volume(ship) for d in (draught, low))
    level = (
        planes.at(planes.kbs, draught) + bm - plain(ship.kg + ship.free_surface_correction, metre)
    )
    least = np.minimum(level, plain(ship.gm, metre)) - bm + least_bm
    return waterlines.within(at_least(Quantity(least, metre), limit), planes, low, draught)


def _waves(ship: Afloat, _: None) -> tuple[EffectiveWaves, Floats]:
    """And GZ on each that is floated, by crest position and heel."""
    waves = EffectiveWaves.of(ship, _HIGHEST)
    return waves, on_waves(ship).levers_on(passing(waves.floated))


def _by_height(angles: Floats, waves: EffectiveWaves) -> Floats:
    return angles.reshape(len(SIDES), len(waves.floated), -1)


def _has_range(curves: Curve) -> Flags:
    return curves.peak().arm.magnitude > 0


def _vanishing(ship: Afloat, gms: Floats, angle: float) -> Floats:
    (waves, levers), found = ship.derive(_waves, None), []
    for each in gms:
        curves = on_waves(ship).curves(levers, each)
        ends = np.where(_has_range(curves), curves.positive_range().end.magnitude, 0.0)
        found.append(waves.share_above(-angle, -_by_height(ends, waves).min(axis=(0, 2))))
    return np.array(found)


def _heeling(ship: Afloat, gms: Floats, angle: float) -> Floats:
    (waves, levers), size, found = ship.derive(_waves, None), ship.datum.dimensions, []
    arms = 8 * waves.floated / size.length * size.draught * froude_number(ship) ** 2
    by_row = np.tile(arms.repeat(len(levers) // len(arms)), len(SIDES))
    for each in gms:
        left = on_waves(ship).curves(levers, each) - HeelingArm(Quantity(by_row, metre), 0)
        heels = np.where(_has_range(left), left.positive_range().start.magnitude, BEAM_ENDS)
        found.append(waves.share_above(angle, _by_height(heels, waves).max(axis=(0, 2))))
    return np.array(found)


@rule(
    "cr1",
    title="Share of seas in which stability vanishes before 30°",
    formula="CR1 ≤ {limit}",
    clause="2.4.3",
    unit="",
    limit=Quantity(0.06),
    **at_level(2),
)
def cr1(ship: Afloat, _: PureLoss, limit: Quantity) -> Comparison:
    """On the worst of ten crest positions, to either side. The ship must not flood before 30°."""
    comparison = Criterion(_vanishing, _NODES, float(THIRTY.magnitude)).at_most(ship, limit)
    return if_dry_to_30(comparison, ship)


@rule(
    "cr2",
    title="Share of seas in which the ship heels too far",
    formula="CR2 ≤ {limit}",
    clause="2.4.3",
    unit="",
    limit=Quantity(0.06),
    figures=lambda _, inputs: {"greatest_heel": Quantity(_HEELS[inputs.ship_type], "rad")},
    **at_level(2),
)
def cr2(ship: Afloat, inputs: PureLoss, limit: Quantity) -> Comparison:
    """Under the arm 8 (H/λ) d Fn². With no equilibrium, the heel counts as 90°."""
    return Criterion(_heeling, _NODES, _HEELS[inputs.ship_type]).at_most(ship, limit)


def _scope(ship: Afloat, inputs: PureLoss) -> None:
    without_low_deck(ship, inputs)
    if (froude := froude_number(ship)) <= 0.24:
        raise NotApplicable(f"the Froude number is {froude:.3f}, not over 0.24")


def _cautions(ship: Afloat, inputs: PureLoss) -> Iterator[Note]:
    yield from other_seas(ship)
    yield from inputs.assumed_draught("imo-pure-loss")
    yield from inputs.assumed_deck("imo-pure-loss")
    if isinstance(inputs.ship_type, Unstated):
        text = "the ship carries passengers, so it may heel only 15° at Level 2"
        yield Assumption("rule.imo-pure-loss.ship_type", text)


IMO_PURE_LOSS = DimensionedRules(
    "imo-pure-loss",
    circular(
        "the Froude number of 0.24",
        waterlines.UNCONFIRMED,
        "Level 2's waves, angles, heeling arm and standard",
        "the paragraph numbers",
    ),
    (gm, waterlines.flare, cr1, cr2, by_direct_assessment),
    title="Vulnerability to pure loss of stability",
    applies_to="Ships with a Froude number over 0.24, and no extended low weather deck.",
    inputs=PureLoss,
    scope=_scope,
    provisos=intact_provisos,
    cautions=_cautions,
)
