"""Tanks, known by their shape or by a sounding table, and what a filling of one weighs."""

import math
from collections.abc import Hashable
from functools import cached_property
from typing import Protocol

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError
from righting.engine.units import LENGTH, MASS, RATIO, VOLUME, Quantity, plain
from righting.ship_models.hull import kernel
from righting.ship_models.hull.body import Body
from righting.ship_models.weights.free_surface import (
    NOMINALLY_FULL,
    FreeSurface,
    FreeSurfaceRule,
    TankKind,
    is_nominally_full,
    rule_of_kind,
)
from righting.ship_models.weights.item import CENTRE, Held, Item, item_of
from righting.ship_models.weights.liquids import Liquid

# A filling may exceed the capacity by this share, which rounding in a booklet explains.
_OVERFILL = 0.01 + 1e-9
# A sounding table is continued beyond its last row for this share of the capacity.
_BEYOND_LAST_ROW = 0.05 + 1e-6
# Nearer than this share to empty or full, a tank is taken as such.
_DREGS = 1e-9
# The levels at which a shape is tabulated, besides those of its corners.
_LEVELS = 400
# IS Code B 3.1.2: the surface in a nominally full cargo tank is taken at this heel.
_CARGO_HEEL = math.radians(5)


@frozen(eq=False)
class Contents:
    centre: Floats
    inertia: float
    """Of the free surface, about its own fore-and-aft axis."""


class Interior(Hashable, Protocol):
    @property
    def capacity(self) -> float: ...

    def volume_at(self, sounding: float) -> float: ...

    def holding(self, volume: float) -> Contents: ...

    def holding_each(self, volumes: Floats) -> tuple[Floats, Floats]:
        """Return the centres, by axis, and the inertias for many volumes at once."""

    @property
    def greatest_inertia(self) -> float:
        """Of the free surface, at any filling."""

    @property
    def nominally_full_inertia(self) -> float:
        """Of the free surface at a filling of 98%, and at a heel of 5° if that is known."""


@frozen(eq=False, slots=False)
class Shape:
    body: Body
    permeability: float = 1.0

    @property
    def capacity(self) -> float:
        return self.permeability * self.body.volume

    @cached_property
    def _floor_and_top(self) -> tuple[float, float]:
        """Found by filling, as the fans that close a cut may reach outside the solid."""
        low, high = (self.body.height_holding(s * self.body.volume) for s in (1e-11, 1 - _DREGS))
        return low, high

    def volume_at(self, sounding: float) -> float:
        floor, top = self._floor_and_top
        _refuse_beyond(sounding, 0.0, top - floor)
        return self.permeability * self.body.below(floor + sounding).volume

    def holding(self, volume: float) -> Contents:
        share = min(max(volume / self.capacity, _DREGS), 1 - _DREGS)
        wetted = self.body.below(self.body.height_holding(share * self.body.volume))
        slack = _DREGS < share < 1 - 2 * _DREGS and wetted.area > 0
        return Contents(
            wetted.centre, self.permeability * max(wetted.transverse_inertia, 0) * slack
        )

    def holding_each(self, volumes: Floats) -> tuple[Floats, Floats]:
        known, centres, surfaces, inertias = self._levels
        shares = volumes / self.capacity
        gross = np.clip(shares * self.body.volume, known[0], known[-1])
        row = np.clip(np.searchsorted(known, gross) - 1, 0, len(known) - 2)
        step = known[row + 1] - known[row]
        t = (gross - known[row]) / step
        # A cubic between the rows: the moment of the volume grows by the centre of its surface.
        moments = centres * known
        found = (1 - t) ** 2 * ((1 + 2 * t) * moments[:, row] + t * step * surfaces[:, row])
        found += t**2 * ((3 - 2 * t) * moments[:, row + 1] - (1 - t) * step * surfaces[:, row + 1])
        slack = (shares > _DREGS) & (shares < 1 - 2 * _DREGS)
        inertia = (1 - t) * inertias[row] + t * inertias[row + 1]
        return found / gross, self.permeability * inertia * slack

    @cached_property
    def _levels(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Rising gross volumes, their centres by axis, and their surfaces' centres and inertias."""
        floor, top = self._floor_and_top
        heights = self.body.triangles[:, :, 2]
        if len(corners := np.unique(heights)) > _LEVELS:
            corners = np.unique(heights[np.ptp(heights, axis=1) < (top - floor) / _LEVELS])
        # The surface changes suddenly at a flat, so there is a row on each side of it.
        beside = np.add.outer(corners, 1e-8 * (top - floor) * np.array([-1, 1])).ravel()
        even = floor + (top - floor) * (1 - np.cos(np.linspace(0, np.pi, _LEVELS))) / 2
        levels = np.unique(np.clip([*even, *beside], floor, top)) - self.body.centre[2]
        mesh = self.body.mesh
        rows = np.array([(*kernel.cut(mesh, 0.0, 0.0, level), level) for level in levels])
        rows = rows[(rows[:, 0] > 0) & (rows[:, 4] > 1e-12 * rows[:, 4].max())]
        rows = rows[np.diff(np.maximum.accumulate(rows[:, 0]), prepend=0.0) > 0]
        centres, surfaces = (rows[:, each] + self.body.centre for each in ([1, 2, 3], [5, 6, 10]))
        return rows[:, 0], centres.T, surfaces.T, np.maximum(rows[:, 9], 0.0)

    @property
    def greatest_inertia(self) -> float:
        return self.permeability * float(self._levels[3].max())

    @cached_property
    def nominally_full_inertia(self) -> float:
        heels, volume = np.array([-_CARGO_HEEL, _CARGO_HEEL]), NOMINALLY_FULL * self.body.volume
        rows = kernel.fill(self.body.mesh, volume, heels, np.zeros(2))
        return self.permeability * float(np.nan_to_num(rows[:, 9], posinf=0.0).max())


@frozen(eq=False)
class SoundingTable:
    """By rising volume, linear between the rows."""

    volumes: Floats
    soundings: Floats | None
    centres: Floats
    """NaN where a row has none."""
    inertias: Floats
    stated_capacity: float | None = None
    """That which a column of fillings gives. Without it, the last row is the full tank."""

    @property
    def capacity(self) -> float:
        return self.stated_capacity or float(self.volumes[-1])

    @property
    def may_stop_short(self) -> bool:
        """Whether its last row still has a free surface, and nothing says that it is the top."""
        return self.stated_capacity is None and bool(self.inertias[-1] > 0)

    def volume_at(self, sounding: float) -> float:
        if self.soundings is None:
            raise InputError("its table has no soundings; give a volume, a mass or a percentage")
        _refuse_beyond(sounding, self.soundings[0], self.soundings[-1])
        return float(np.interp(sounding, self.soundings, self.volumes))

    def holding(self, volume: float) -> Contents:
        centre, inertia = self.holding_each(np.array(volume))
        return Contents(centre, float(inertia))

    def holding_each(self, volumes: Floats) -> tuple[Floats, Floats]:
        # Tables give no surface when empty or full, and often no centre when empty. But a tank
        # is slack right up to those rows, so their neighbours stand in.
        centred = ~np.isnan(self.centres[:, 0])
        slack = (self.inertias > 0) | ((self.volumes > 0) & (self.volumes < self.volumes[-1]))
        centres = [np.interp(volumes, self.volumes[centred], c) for c in self.centres[centred].T]
        if self.capacity > self.volumes[-1]:
            centres[2] = centres[2] + np.maximum(volumes - self.volumes[-1], 0.0) * self._last_rise
        inertias = np.interp(volumes, self.volumes[slack], self.inertias[slack])
        inertias = np.where(volumes >= self.capacity * (1 - _DREGS), self.inertias[-1], inertias)
        return np.array(centres), inertias * (volumes > 0)

    @property
    def _last_rise(self) -> float:
        """Of the centre, for each m³ between the last two rows that have one."""
        known = ~np.isnan(self.centres[:, 2]) & (self.volumes < self.volumes[-1])
        if not known.any():
            return 0.0
        rise = self.centres[-1, 2] - self.centres[known, 2][-1]
        return max(float(rise / (self.volumes[-1] - self.volumes[known][-1])), 0.0)

    @property
    def greatest_inertia(self) -> float:
        return float(self.inertias.max())

    @property
    def nominally_full_inertia(self) -> float:
        return self.holding(NOMINALLY_FULL * self.capacity).inertia


def _refuse_beyond(sounding: float, least: float, greatest: float) -> None:
    if not least - 1e-9 <= sounding <= greatest * (1 + _OVERFILL):
        raise InputError(
            f"a sounding of {sounding:.4g} m is outside the tank's {least:.4g} to {greatest:.4g} m"
        )


@frozen(eq=False)
class Tank:
    name: str
    space: Interior
    density: float | None = None
    """Of what it usually holds."""
    kind: TankKind | None = None
    pair: str | None = None
    """The name of the wing tank on the other side, if that is stated."""

    def filled(
        self, amount: Quantity, density: float | None = None, rule: FreeSurfaceRule | None = None
    ) -> Item:
        """`amount` is a share of the capacity, a volume, a mass or a sounding."""
        density = density or self.density
        if density is None:
            raise InputError('"density" is missing; give it for the tank or for this filling')
        volume = self._volume(amount, density)
        self.require_room(volume, density, amount)
        return TankLiquid(self, density, rule or rule_of_kind(self.kind)).holding(density * volume)

    def require_room(self, volume: float, density: float, amount: Quantity) -> None:
        """Refuse a volume that the tank does not hold. `amount` is how it was given."""
        capacity = self.space.capacity
        if not 0 <= volume <= capacity * (1 + _OVERFILL):
            raise InputError(
                f"{amount:.6g~C} is {volume / capacity:.1%} of the tank, which holds "
                f"{capacity:.6g} m³ or {capacity * density:.6g} t"
            )
        if min(volume / capacity, 1.0) > self.known_share + _BEYOND_LAST_ROW:
            raise InputError(
                f"{amount:.6g~C} is {volume / capacity:.1%} of the tank, but its table ends at "
                f"{self.known_share:.1%}; add the rows above that"
            )

    @property
    def known_share(self) -> float:
        """The share of its capacity up to which its figures are known."""
        space = self.space
        return space.volumes[-1] / space.capacity if isinstance(space, SoundingTable) else 1.0

    def _volume(self, amount: Quantity, density: float) -> float:
        if amount.is_compatible_with(LENGTH.unit):
            return self.space.volume_at(float(plain(amount, LENGTH.unit)))
        for kind, per_unit in ((RATIO, self.space.capacity), (VOLUME, 1.0), (MASS, 1 / density)):
            if amount.is_compatible_with(kind.unit):
                return float(plain(amount, kind.unit)) * per_unit
        raise InputError(f'expected {FILLING}, but the unit is "{amount.units:~C}"')


@frozen(eq=False)
class TankLiquid:
    """A tank with a liquid of one density, under one rule for its free surface.

    A mass beyond the tank's capacity fills it, and counts in full, as a denser liquid would.
    """

    tank: Tank
    density: float
    rule: FreeSurfaceRule
    least_moment: float = 0.0
    """The free-surface moment that a loading sheet gives it, which counts if it is the greater."""
    rise: float = 0.0
    """How far above the liquid's own centre a loading sheet puts its VCG."""

    def holding(self, mass: float) -> Item:
        """Return the tank's contents at a mass in tonnes."""
        space, mass = self.tank.space, max(mass, 0.0)
        share = min(round(mass / self.density / space.capacity, 14), 1.0)
        contents, surface = space.holding(share * space.capacity), self.rule.at(share)
        moment = self.density * float(self._inertia(surface, contents.inertia))
        if moment < self.least_moment:
            surface, moment = FreeSurface.STATED, self.least_moment
        figures = dict(zip(CENTRE, contents.centre.round(9) + 0.0, strict=True))
        figures |= {"mass": mass, "vcg": figures["vcg"] + self.rise, "free_surface_moment": moment}
        liquid = self._shifting(share, contents, surface, moment) if moment else None
        held = Held(share, surface, figures)
        return item_of(self.tank.name, figures, filling=share, liquid=liquid, tank=self, held=held)

    def mass_of(self, item: Item) -> float:
        """Return the mass of contents whose `mass` or `filling` may have been changed."""
        mass, capacity = item.figures["mass"], self.density * self.tank.space.capacity
        if item.held and item.filling is not None and item.filling != item.held.filling:
            by_filling = item.filling * capacity
            if mass != item.held.figures["mass"] and not math.isclose(mass, by_filling):
                raise InputError("its mass and its filling disagree; change only one of them")
            mass = by_filling
        self.tank.require_room(mass / self.density, self.density, Quantity(mass, MASS.unit))
        return mass

    def figures_at(self, masses: Floats) -> dict[str, Floats]:
        """Return the figures of `holding` for many masses at once."""
        space, rule, masses = self.tank.space, self.rule, np.maximum(masses, 0.0)
        shares = np.minimum(masses / self.density / space.capacity, 1.0)
        centres, actual = space.holding_each(shares * space.capacity)
        inertias = np.select(
            [is_nominally_full(shares), shares > 0, True],
            [self._inertia(each, actual) for each in (rule.nominally_full, rule.slack, rule.empty)],
        )
        figures = dict(zip(CENTRE, centres, strict=True))
        moments = np.maximum(self.density * inertias, self.least_moment)
        figures |= {"mass": masses, "vcg": figures["vcg"] + self.rise}
        return figures | {"free_surface_moment": moments}

    def _inertia(self, surface: FreeSurface, actual: Floats | float) -> Floats | float:
        if surface is FreeSurface.GREATEST:
            return np.maximum(self.tank.space.greatest_inertia, actual)
        if surface is FreeSurface.AT_98_PERCENT:
            return self.tank.space.nominally_full_inertia
        return actual if surface is FreeSurface.ACTUAL else 0.0

    def _shifting(
        self, share: float, contents: Contents, surface: FreeSurface, moment: float
    ) -> Liquid | None:
        """Return the liquid that moves as the ship heels, if the tank's shape is known."""
        if not isinstance(shape := self.tank.space, Shape):
            return None
        if surface is FreeSurface.AT_98_PERCENT:
            share, contents = NOMINALLY_FULL, shape.holding(NOMINALLY_FULL * shape.capacity)
        if not contents.inertia:
            return None
        if surface is FreeSurface.STATED:
            # Like the greatest moment, it stands unless the true shift of the liquid costs more.
            surface = FreeSurface.GREATEST
        volume, density = share * shape.body.volume, self.density * shape.permeability
        return Liquid(shape.body, volume, density, contents.centre, moment, surface)


FILLING = 'a filling such as "50 %", "20 t", "12 m^3" or a sounding of "1.2 m"'
