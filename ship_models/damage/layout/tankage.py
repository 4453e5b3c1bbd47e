"""Which space each tank lies in, and so what a damage spills and lets the sea into."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError
from righting.ship_models.damage.flooded import Flooded, Forest
from righting.ship_models.damage.layout.spaces import Part, Space, Spaces
from righting.ship_models.hull.body import Body
from righting.ship_models.weights.free_surface import TankKind
from righting.ship_models.weights.item import CENTRE, Item
from righting.ship_models.weights.tank import Interior, Shape, Tank

# The permeability that the regulations give a space for liquids.
OF_A_TANK = 0.95
# What of a tank the sea may fail to refill: as a share of the tank, or else of the hull.
SLACK, _TRIFLE = 0.01, 2e-4
# A sounding table is net of structure, so its tank fills a space with this share of the volume.
_NET_SHARE = 0.9
# As a share of the displacement: plain items that weigh more than this may be a liquid cargo.
_HEAVY = 0.05


@frozen(eq=False, slots=False)
class Tankage:
    """The tanks of one condition."""

    spaces: Spaces
    items: Sequence[Item]
    """All of the condition's, liquid or not."""
    homes: Mapping[str, int]
    """The space that each tank lies in, if any."""
    shapes: Mapping[str, Shape]
    tanks: Mapping[str, Tank]
    is_tanker: bool
    """Whether the rules take the ship's cargo to be liquid."""

    @classmethod
    def of(
        cls,
        spaces: Spaces,
        tanks: Mapping[str, Tank],
        items: Sequence[Item],
        is_tanker: bool = False,
    ) -> "Tankage":
        """Raises `InputError` for a tank that would lose liquid which the sea cannot replace."""
        filled, homes, shapes = {item.name for item in items if item.filling}, {}, {}
        for name, tank in tanks.items():
            if (found := spaces.derive(home_of, name, tank.space)) is None:
                continue
            home, dry = found
            if dry <= max(SLACK * tank.space.capacity, _TRIFLE * spaces.hull.volume):
                homes[name] = home
                if isinstance(tank.space, Shape):
                    shapes[name] = tank.space
            elif name in filled:
                raise InputError(
                    f'tank "{name}" is breached with "{spaces.each[home].name}", but the sea would '
                    f"not refill {dry:.4g} m³ of it; give it a [[compartment]] of its own name and "
                    'size, with use = "liquid", or divide it at the bulkheads'
                )
        return cls(spaces, items, homes, shapes, tanks, is_tanker)

    def spilt(self, flooded: Collection[int], whole: Collection[str] = ()) -> list[Item]:
        """Return the contents of each tank in a flooded space, but for those that stay `whole`."""
        return [
            each
            for each in self.items
            if each.filling and self.homes.get(each.name) in flooded and each.name not in whole
        ]

    def inner_tanks(self, flooded: Collection[int]) -> list[str]:
        """Return the tanks inside these spaces, which need not be breached with them."""
        filled = {item.name for item in self.items if item.filling}
        return [
            name
            for name, home in self.homes.items()
            if home in flooded and (name in self.shapes or name in filled)
            if not fills(self.tanks[name].space, self.spaces.each[home])
        ]

    def density_of(self, liquid: Item) -> float:
        """Return that of a tank's contents, which a limit curve gives by mass and filling alone."""
        if liquid.tank:
            return liquid.tank.density
        assert liquid.filling
        return liquid.figures["mass"] / (liquid.filling * self.tanks[liquid.name].space.capacity)

    def added_by_breach(self, name: str, draught: float) -> Floats:
        """Return the mass that breaching an inner tank adds, and its moments about the axes.

        It is the sea water below a level waterline, less the contents.
        """
        added = np.zeros(4)
        for figures in (item.figures for item in self.items if item.filling and item.name == name):
            added -= figures["mass"] * np.array([1.0, *(figures[axis] for axis in CENTRE)])
        if name in self.shapes and (wetted := self.shapes[name].body.below(draught)).volume > 0:
            water = OF_A_TANK * self.spaces.hull.water_density * wetted.volume
            added += water * np.array([1.0, *wetted.centre])
        return added

    @cached_property
    def of_unknown_contents(self) -> frozenset[int]:
        """The spaces for liquids whose contents the condition's weights do not give as a filling.

        A condition that fills any tank, or is the lightship alone, lists every tank that is not
        empty, unless one of its plain items may be the contents of another.
        """
        is_light = self.items and all(item.is_lightship for item in self.items)
        fillings = {i.name: i.figures["mass"] for i in self.items if i.filling is not None}
        if not (is_light or fillings):
            return self.for_liquids
        plain = [i.figures for i in self.items if i.filling is None and not i.is_lightship]
        plain = [each for each in plain if each["mass"] > 0]
        occupied = {self.spaces.holding(np.array([each[a] for a in CENTRE])) for each in plain}
        unfilled = self.for_liquids - {self.homes.get(name) for name in fillings}
        unknown = {n for n in unfilled if n in occupied and self._is_a_tank(self.spaces.each[n])}
        mass = sum(each["mass"] for each in plain)
        if mass > _HEAVY * sum(item.figures["mass"] for item in self.items):
            # An item's centre says little: that of a cargo in two wing tanks lies between them.
            cargo = (name for name in self.homes if self.tanks[name].kind is TankKind.CARGO)
            unknown |= {self.homes[name] for name in cargo if name not in fillings}
            unknown |= {n for n in unfilled if self._is_for_liquid_cargo(self.spaces.each[n])}
            if self.is_tanker and mass > sum(fillings.values()):
                unknown |= unfilled
        return frozenset(unknown)

    def taken_as_empty(self, flooded: Collection[int]) -> list[Space]:
        """Return those of these spaces that are for liquids or hold a tank, with no filling."""
        given = {self.homes.get(item.name) for item in self.items if item.filling is not None}
        return [self.spaces.each[n] for n in sorted(self.for_liquids & set(flooded) - given)]

    @cached_property
    def for_liquids(self) -> frozenset[int]:
        """The spaces that are tanks, or have one in them."""
        own = (n for n, space in enumerate(self.spaces.each) if self._is_a_tank(space))
        return frozenset([*own, *self.homes.values()])

    def _is_a_tank(self, space: Space) -> bool:
        return space.use == "liquid" or self._is_for_liquid_cargo(space)

    def _is_for_liquid_cargo(self, space: Space) -> bool:
        return space.oil or (self.is_tanker and space.use in ("cargo", None))

    def flooded(self, permeabilities: Mapping[int, float], whole: Collection[str] = ()) -> Flooded:
        """Return the hull less these shares of these spaces.

        The sea fills a tank's share of each breached tank in them, and none of a `whole` one.
        """
        further = []
        for name, shape in self.shapes.items():
            if (share := permeabilities.get(self.homes[name])) is not None:
                own = 0.0 if name in whole else max(min(shape.permeability, OF_A_TANK), share)
                further += [(shape.body, own - share)] * (own != share)
        if not further:
            return self.spaces.flooded(permeabilities)
        spaces = [(self.spaces.each[n].body, share) for n, share in permeabilities.items()]
        bodies, shares = zip(*spaces, *further, strict=True)
        forest = self.spaces.derive(_forest, bodies)
        return Flooded.of(self.spaces.hull, forest, dict(enumerate(shares)))


def fills(tank: Interior, space: Space) -> bool:
    """Return whether a tank in a space is as large as it, so that one breach opens both."""
    if isinstance(tank, Shape):
        return tank.body.volume >= (1 - SLACK) * space.body.volume
    return tank.capacity >= _NET_SHARE * space.body.volume


def _forest(spaces: Spaces, bodies: Sequence[Body]) -> Forest:
    return Forest.of(spaces.hull, bodies)


def home_of(spaces: Spaces, name: str, tank: Interior) -> tuple[int, float] | None:
    """Its space, and the volume of it that flooding that space leaves dry."""
    named, capacity = spaces.numbers.get(name), tank.capacity
    if isinstance(tank, Shape):
        body = tank.body
        shared = np.array([_shared(body, space) for space in spaces.each])
        home = int(shared.argmax()) if named is None else named
        if named is None and shared[home] <= SLACK * body.volume:
            return None
        return home, body.volume - float(shared[home])
    # A table gives no shape. The name comes first, as an L-shaped tank's centre may lie outside it.
    found = spaces.holding(tank.holding(capacity).centre) if named is None else named
    if found is None:
        return None
    space = spaces.each[found]
    share = min(max(space.permeabilities) / OF_A_TANK, 1.0)
    return found, capacity - share * min(capacity, space.body.volume)


def _shared(tank: Body, space: Space) -> float:
    """Their common volume. It is exact if either is a box cut from the hull, or else too great."""
    return sum(
        min(Part(tank.triangles, part.extent).volume, Part(part.triangles, tank.bounds).volume)
        for part in space.parts
        if (
            np.minimum(part.extent[1], tank.bounds[1]) > np.maximum(part.extent[0], tank.bounds[0])
        ).all()
    )
