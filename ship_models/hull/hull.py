"""A hull's shape, and its hydrostatics at a waterline."""

import math

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError
from righting.engine.units import Quantity, metre
from righting.ship_models.form import Hydrostatics
from righting.ship_models.hull import kernel
from righting.ship_models.hull.body import Body
from righting.ship_models.hull.slicing import sections

# As a share of the hull's height: a draught this far above its top is taken to be at it.
_BRIM = 1e-4
WATERTIGHT = 'set "watertight = true" in [hull] if the ship is tight there'


@frozen(eq=False, slots=False)
class Hull(Body):
    """A closed mesh with outward normals, in water. Lengths in metres, masses in tonnes."""

    water_density: float
    length: float
    """Between perpendiculars."""
    midship: float
    open_edge: Floats | None = None
    """Points along the rim of a deck that was capped: the hull is not known to be tight there."""
    wetted_only: bool = False
    """Whether the mesh ends at a waterline, so that it gives hydrostatics and no more."""
    misplaced: str | None = None
    """Why no condition may be floated: the origin is off the keel, or it may be upside down."""

    @property
    def forward_perpendicular(self) -> float:
        return self.midship + self.length / 2

    @property
    def greatest_displacement(self) -> float:
        return self.volume * self.water_density

    def require_fit_to_heel(self) -> None:
        if self.wetted_only:
            raise InputError(
                "the hull file holds the wetted part only, so it gives hydrostatics but no GZ "
                "curve; that needs the hull up to its deck"
            )
        if self.misplaced:
            raise InputError(f"KG and TCG would be measured from the wrong place: {self.misplaced}")

    def sweep(
        self, displacement: float, gravity: Floats, heels: Floats, shifts: Floats | None = None
    ) -> Floats:
        """The kernel's rows at rising heels, with KN, its slope and KM about the keel."""
        x, y, z = (gravity - self.centre).tolist()
        shifts = np.zeros((len(heels), 3)) if shifts is None else shifts / displacement
        rows = kernel.sweep(self.mesh, displacement / self.water_density, (x, y, z), heels, shifts)
        return self._about_the_keel(heels, rows)

    def sweep_between(
        self, displacement: float, gravity: Floats, heels: Floats, known: tuple[Floats, Floats]
    ) -> Floats:
        """The same with no liquids, at heels that lie closely between `known` heels and rows."""
        x, y, z = (gravity - self.centre).tolist()
        columns = (known[1][:, each] for each in (kernel.PITCH, kernel.LEVEL))
        guesses = np.column_stack([np.interp(heels, known[0], each) for each in columns])
        displaced = displacement / self.water_density
        rows = kernel.from_guesses(self.mesh, displaced, (x, y, z), heels, guesses)
        return self._about_the_keel(heels, rows)

    def _about_the_keel(self, heels: Floats, rows: Floats) -> Floats:
        sine, cosine = np.sin(heels), np.cos(heels)
        rows[:, kernel.KN] += self.centre[2] * sine - self.centre[1] * cosine
        rows[:, kernel.KN_SLOPE] += self.centre[2] * cosine + self.centre[1] * sine
        rows[:, kernel.METACENTRE_Z] += self.centre[2]
        return rows

    def draught_and_trim(self, upright: Floats) -> tuple[float, float]:
        """Of a row of `sweep`."""
        x, _, z = self.centre
        slope = math.tan(upright[kernel.PITCH])
        draught = z + upright[kernel.LEVEL] * math.hypot(1, slope) + (self.midship - x) * slope
        return float(draught), self.length * slope

    def heights_above(self, points: Floats, draught: float, trim: float) -> Floats:
        """Of points over an upright waterline."""
        return points[..., 2] - draught - (points[..., 0] - self.midship) * trim / self.length

    def waterplane(self, draught: float, trim: float) -> Floats:
        """The segments in which it cuts the hull, in x and y."""
        sheared = self.triangles.copy()
        sheared[:, :, 2] = self.heights_above(self.triangles, draught, trim)
        return sections(sheared, 2, np.zeros(1))[1][:, :, :2]

    def draught_range(self, trim: float) -> tuple[float, float]:
        """From where it first touches the water to where the mesh ends."""
        heights = self.heights_above(self.triangles, 0.0, trim)
        brim = self.open_at(trim) if self.wetted_only else math.inf
        return float(heights.min()), min(float(heights.max()), brim)

    def open_at(self, trim: float) -> float:
        """The draught at which its open edge dips."""
        if self.open_edge is None:
            return math.inf
        return float(self.heights_above(self.open_edge, 0.0, trim).min())

    def cannot_float(self, displacement: float) -> str:
        return (
            f"the hull cannot float {displacement:.6g} t: wholly under water it displaces "
            f"{self.greatest_displacement:.6g} t"
        )

    def draught_for(self, displacement: float, trim: float) -> float:
        if not 0 < displacement <= self.greatest_displacement:
            raise InputError(self.cannot_float(displacement))
        slope = trim / self.length
        return self.height_holding(displacement / self.water_density, slope) + slope * self.midship

    def hydrostatics(self, draught: float, trim: float) -> Hydrostatics:
        """Raises `InputError` for a waterline that does not cut the hull."""
        keel, brim = self.draught_range(trim)
        if not keel < draught <= brim + _BRIM * (brim - keel):
            hint = f"; {self.misplaced}" if self.misplaced else ""
            raise InputError(
                f"a draught of {draught:.6g} m is outside the hull: at this trim its lowest point "
                f"is at {keel:.6g} m and its top at {brim:.6g} m{hint}"
            )
        found = self.at_waterline(min(draught, brim - 1e-9 * (brim - keel)), trim)
        return attrs.evolve(found, draught=Quantity(draught, metre))

    def at_waterline(self, draught: float, trim: float) -> Hydrostatics:
        slope = trim / self.length
        wetted = self.below(draught - slope * self.midship, slope)
        per_inertia = 1 / (math.hypot(1, slope) * wetted.volume)
        lcb, _, kb = wetted.centre.tolist()
        return Hydrostatics(
            draught=Quantity(draught, metre),
            trim=Quantity(trim, metre),
            volume=Quantity(wetted.volume, metre**3),
            lcb=Quantity(lcb, metre),
            kb=Quantity(kb, metre),
            km=Quantity(kb + wetted.transverse_inertia * per_inertia, metre),
            kml=Quantity(kb + wetted.longitudinal_inertia * per_inertia, metre),
            lcf=Quantity(float(wetted.area_centre[0]), metre),
            waterplane_area=Quantity(wetted.area, metre**2),
        )
