"""Accidental oil outflow."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve, frozen

from righting.engine.arrays import Floats
from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.comparison import Comparison, at_most
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, measured, switch
from righting.engine.rules import MissingInput, Source, needed, rule
from righting.engine.units import PRESSURE, Quantity
from righting.rules.damage.criteria import spaces_of
from righting.rules.damage.load_line import (
    SEA_WATER,
    Tanker,
    forward_perpendiculars,
    least_depth,
)
from righting.rules.damage.outflow.tank_probabilities import bottom_probability, side_probability
from righting.rules.kinds import ShipRules
from righting.ship_models.damage.layout.shell import (
    NO_GAP,
    clearances,
    extent_below,
    greatest_breadth,
    height_above_shell,
)
from righting.ship_models.damage.layout.spaces import Space, Spaces
from righting.ship_models.hull.slicing import EVERYWHERE
from righting.ship_models.ship import Ship

_FILLING, _PERMEABILITY = 0.98, 0.99
_GRAVITY = 9.81
# Each fall of the tide, in metres, and its weight.
TIDES = {0.0: 0.7, 2.5: 0.3}
_INERT_GAS = Quantity(5.0, "kPa")
# As a share of the height of the hull's deck, how far the stated depth may be from it: without
# being refused, and without the hull's own being tried too.
_NEAR_THE_DECK, _AT_THE_DECK = 0.05, 0.005


@frozen(kw_only=True, eq=False)
class OilTanker(Tanker):
    overpressure: Quantity = measured(
        Measure(PRESSURE, least=0), _INERT_GAS, "Of the inert gas; zero if there is none"
    )
    two_longitudinal_bulkheads: bool = switch(
        "Inside the cargo tanks, and continuous over the cargo block: C3 is then 0.77"
    )
    combination_carrier: bool = switch("With the limit of 23.3.1, once its structure justifies it")


@frozen(kw_only=True)
class TankOutflow:
    """In metres and m³."""

    name: str
    volume: float
    """At 98%, all of which a side damage spills."""
    clearances: tuple[float, float, float]
    """y to starboard, y to port, and z."""
    side_probability: float
    """The mean for damage to starboard and to port."""
    bottom_probability: float
    bottom_outflows: tuple[float, ...]
    """At each of the `TIDES`, before any is captured."""
    capture_factor: float

    @property
    def mean_bottom_outflow(self) -> float:
        outflow = float(np.dot(list(TIDES.values()), self.bottom_outflows))
        return self.bottom_probability * self.capture_factor * outflow


@frozen
class Outflow:
    tanks: Sequence[TankOutflow]
    side_factor: float
    """C3."""
    least_deadweight: float
    """In tonnes."""
    kg: None = None
    notes: Sequence[Note] = ()

    @property
    def capacity(self) -> float:
        return sum(tank.volume for tank in self.tanks)

    @property
    def side(self) -> float:
        return self.side_factor * sum(tank.side_probability * tank.volume for tank in self.tanks)

    @property
    def bottom(self) -> float:
        return sum(tank.mean_bottom_outflow for tank in self.tanks)

    @property
    def parameter(self) -> float:
        return (0.4 * self.side + 0.6 * self.bottom) / self.capacity

    def batch(self, kgs: Floats | None = None) -> "Outflow":
        return self

    def audit(self, kg: float) -> bool:
        """It does not depend on KG, so it has no table to refine."""
        return False


def oil_in(spaces: Spaces) -> dict[int, float]:
    """The volume in each oil tank, by its number."""
    volumes = {
        number: _FILLING * _PERMEABILITY * space.body.volume
        for number, space in enumerate(spaces.each)
        if space.oil
    }
    if not volumes:
        raise MissingInput('set "oil = true" in the [[compartment]] of each cargo tank')
    return volumes


def outflow(ship: Ship, inputs: OilTanker) -> Outflow:
    """Return the worst, where the ship contradicts a stated dimension or its deadweight."""
    spaces = spaces_of(ship)
    oil_in(spaces)
    needed(inputs, "load_line_length", "summer_draught", "deadweight")
    if (depth := ship.particulars.metres("depth")) is None:
        raise MissingInput('add "depth" to [particulars]')
    (_, draught), deck = inputs.length_and_draught(spaces), spaces.derive(least_depth)
    if depth <= draught or abs(depth - deck) > _NEAR_THE_DECK * deck:
        raise InputError(
            f"{depth:.4g} m does not fit a summer draught of {draught:.4g} m and a hull whose deck "
            f"is {deck:.4g} m high at the side",
            place="[particulars], depth",
        )
    notes = [*inputs.length_notes(spaces, "marpol-23"), *inputs.tanker_notes(ship, "marpol-23")]
    depths, deadweights = [depth], inputs.deadweights(ship)
    if abs(depth - deck) > _AT_THE_DECK * deck:
        depths.append(deck)
        text = f"the depth is the stated {depth:.4g} m or the hull's {deck:.4g} m, if that is safer"
        notes += warned_of("particulars.depth", text)
    readings = itertools.product(inputs.lengths(spaces), forward_perpendiculars(spaces), depths)
    found = max(
        (_outflow(spaces, inputs, deadweights, *each) for each in readings),
        key=lambda each: each.parameter,
    )
    return evolve(found, notes=[*notes, *found.notes])


def _outflow(
    spaces: Spaces,
    inputs: OilTanker,
    deadweights: Sequence[float],
    length: float,
    bow: float,
    depth: float,
) -> Outflow:
    """The greatest deadweight gives the densest oil, of which most runs out."""
    volumes, hull, (_, draught) = oil_in(spaces), spaces.hull, inputs.length_and_draught(spaces)
    stern, bilge = bow - length, 0.3 * depth
    side_breadth, bottom_breadth = (greatest_breadth(hull.triangles, z) for z in (draught, bilge))
    density = max(deadweights) / sum(volumes.values())
    pressure = inputs.overpressure.m_as("kPa")
    gas = max(pressure, _INERT_GAS.m_as("kPa")) / _GRAVITY if pressure else 0.0

    def tank(space: Space, volume: float) -> TankOutflow:
        *sides, above = gaps = clearances(space, hull.triangles)
        along, heights = (space.extent[:, 0] - stern) / length, space.extent[:, 2] / depth
        across = _width_below(space, bilge) / bottom_breadth + 0.5
        floor = float(space.extent[0, 2])
        on_the_shell = min(above, height_above_shell(space, hull.triangles)) < NO_GAP

        def spilt(fall: float) -> float:
            head = max((draught - fall - floor) * SEA_WATER - gas, 0.0) / density
            kept = _PERMEABILITY * space.body.below(floor + head).volume
            return max(volume - kept, 0.01 * volume * on_the_shell)

        return TankOutflow(
            name=space.name,
            volume=volume,
            clearances=gaps,
            side_probability=sum(side_probability(along, heights, y / side_breadth) for y in sides)
            / 2,
            bottom_probability=bottom_probability(along, across, above / depth),
            bottom_outflows=tuple(map(spilt, TIDES)),
            capture_factor=1.0 if on_the_shell or _is_over_oil(space, spaces) else 0.6,
        )

    tanks = [tank(spaces.each[number], volume) for number, volume in volumes.items()]
    if not inputs.two_longitudinal_bulkheads:
        return Outflow(tanks, 1.0, min(deadweights))
    if (x := _not_three_abreast(spaces, list(volumes))) is None:
        return Outflow(tanks, 0.77, min(deadweights))
    lacking = f"at x = {x:.4g} m there are not two longitudinal bulkheads between oil tanks"
    return Outflow(tanks, 1.0, min(deadweights), notes=[f"{lacking}, so C3 is 1"])


def _not_three_abreast(spaces: Spaces, oil: list[int]) -> float | None:
    """An x in the cargo block at which only one or two tanks lie side by side."""
    extents = np.array([part.extent for number in oil for part in spaces.each[number].parts])
    ends = np.unique(extents[:, :, 0].round(3))
    xs = (ends[:-1] + ends[1:]) / 2
    lines = np.tile(EVERYWHERE, (len(xs), 1, 1))
    lines[:, :, 0] = xs[:, None] + [-NO_GAP, NO_GAP]
    abreast = np.zeros(len(xs), dtype=np.intp)
    for height in np.linspace(extents[:, 0, 2].min(), extents[:, 1, 2].max(), 12)[1:-1]:
        lines[:, :, 2] = height
        abreast = np.maximum(abreast, spaces.hit(lines)[:, oil].sum(axis=1))
    return next((float(x) for x in xs[(abreast > 0) & (abreast < 3)]), None)


def _width_below(space: Space, height: float) -> Floats:
    """Its least and greatest y there; or anywhere, if it is all higher."""
    extents = np.array([extent_below(part.solid, height, part.box) for part in space.parts])
    width = np.array([extents[:, 0, 1].min(), extents[:, 1, 1].max()])
    return width if np.isfinite(width).all() else space.extent[:, 1]


def _is_over_oil(space: Space, spaces: Spaces) -> bool:
    beneath = np.array([part.extent for part in space.parts])
    beneath[:, :, 2] = beneath[:, :1, 2] - [NO_GAP, 0.0]
    hit = np.flatnonzero(spaces.hit(beneath).any(axis=0)).tolist()
    return any(spaces.each[number].oil and spaces.each[number] is not space for number in hit)


@rule(
    "outflow",
    title="Mean oil outflow parameter",
    formula="OM ≤ {limit}, falling by a fifth from 200,000 to 400,000 m³",
    clause="23.3.1",
    unit="",
    limit=Quantity(0.015),
    symbols=("limit", "OM"),
)
def mean_outflow(ship: Outflow, inputs: OilTanker, limit: Quantity) -> Comparison:
    """Side damage is the mean of both sides, and y is the least at any height of the tank."""
    if ship.least_deadweight < 5000:
        raise MissingInput("under 5000 t, 23.3.2 limits the tanks' length, which is not checked")
    shares = [1.4 if inputs.combination_carrier else 1.0, 1.0, 0.8]
    share = np.interp(ship.capacity, [100_000, 200_000, 400_000], shares)
    return at_most(Quantity(np.array([ship.parameter])), limit * share)


def _cautions(_: Outflow, inputs: OilTanker) -> Iterator[Note]:
    if inputs.overpressure == _INERT_GAS:
        text = "the tanks have inert gas at 5 kPa, which is the least that the regulation allows"
        yield Assumption("rule.marpol-23.overpressure", text)
    if 0 * _INERT_GAS < inputs.overpressure < _INERT_GAS:
        yield "with inert gas, the overpressure is taken as 5 kPa, which is the least allowed"


@frozen
class OutflowRules(ShipRules):
    def subject(self, ship: Ship, inputs: OilTanker) -> Outflow:
        return outflow(ship, inputs)


MARPOL_23 = OutflowRules(
    "marpol-23",
    Source(
        "MARPOL Annex I, regulation 23",
        "as revised by MEPC.117(52)",
        ("the probabilities of side damage were read in regulation 12A",),
    ),
    (mean_outflow,),
    title="Accidental oil outflow",
    applies_to="Oil tankers of 5000 t deadweight and above, delivered from 2010.",
    inputs=OilTanker,
    cautions=_cautions,
)
