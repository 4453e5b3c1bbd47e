"""Our own value of each figure, in base units. One that cannot be had raises `MissingInput`."""

from functools import cached_property

import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.rules import MissingInput
from righting.engine.units import Quantity, metre, plain, radian
from righting.rules.common import criteria
from righting.rules.common.intact import extent_of
from righting.rules.verification.approved import Value
from righting.ship_models.afloat import Afloat
from righting.ship_models.condition import Condition
from righting.ship_models.floated import Floated
from righting.ship_models.gz_curve import gz_curve
from righting.ship_models.hull.hull import Hull
from righting.ship_models.loading import Loading
from righting.ship_models.ship import Ship
from righting.ship_models.tables.booklet import Booklet
from righting.ship_models.tabulating.hydrostatics import upright_row
from righting.ship_models.weights.tank import SoundingTable, Tank

_AREAS = {
    "area_30": criteria.area_30,
    "area_40": criteria.area_40,
    "area_30_40": criteria.area_30_40,
}
_CENTRE = ("lcg", "tcg", "vcg")
# The fillings among which a tank's greatest free surface is looked for.
_FILLINGS = np.linspace(1e-4, 1 - 1e-4, 101)


@frozen(eq=False, slots=False)
class OurCondition:
    """What cannot be floated raises `InputError`, when a figure is asked for."""

    ship: Ship
    condition: Condition

    @cached_property
    def floated(self) -> Floated:
        return Floated.of(self.ship, self.condition)

    @property
    def afloat(self) -> Afloat:
        return self.floated.datum.nominal

    def figure(self, value: Value) -> float:
        key = value.key
        if value.heel is not None:
            return self._gz(value.heel) if key == "gz" else self._kn(value.heel)
        if key in _AREAS:
            return self._area(key)
        match key:
            case "displacement" | "free_surface_correction":
                return float(getattr(self.afloat, key).magnitude[0])
            case "draught_aft" | "draught_forward":
                half = self._upright("trim") / 2
                return self._upright("draught") + (-half if key == "draught_aft" else half)
            case "gm":
                if self.afloat.gm_error is not None:
                    raise MissingInput('GM is only estimated from the GZ table; add "gm" to it')
                return float(self.afloat.gm.magnitude[0])
            case "gml":
                return self._upright("kml") - float(self.afloat.kg.magnitude[0])
            case "tcb":
                return self._tcb()
            case "mct":
                return self._mct()
            case "list_angle":
                if (heel := self.afloat.heel_at_rest) is None:
                    raise MissingInput("there is no equilibrium: GZ is never positive")
                return heel
            case "flooding_angle":
                criteria.known_flooding_angle(self.afloat)
                if (angle := self.floated.flooding(self.afloat)[0]) is None:
                    raise MissingInput("no opening goes under before the GZ curve ends")
                return float(angle.m_as(radian))
        return self._upright(key)

    def curve(self) -> tuple[Floats, Floats]:
        """Heels and GZ, as far as they are known."""
        curve = self.afloat.gz
        known = (curve.first[0] <= curve.heels) & (curve.heels <= curve.last[0])
        return curve.heels[known], curve.values[0, known]

    def filling(self, tank: Tank, key: str) -> float:
        """A figure of what the tank holds in this condition."""
        if key == "capacity":
            return tank.space.capacity
        if not self.condition.items:
            raise MissingInput('the condition gives its totals, and no "tanks"')
        held = [i for i in self.condition.items if i.name == tank.name and i.filling]
        if not held and key in _CENTRE:
            raise MissingInput("the tank is empty in this condition")
        if key == "volume":
            return sum(item.filling or 0.0 for item in held) * tank.space.capacity
        return sum(item.figures[key] for item in held)

    def _upright(self, name: str) -> float:
        if (found := getattr(self.floated.flotation.hydrostatics, name)) is None:
            raise self._not_tabulated(name)
        return float(found.m_as(metre))

    def _not_tabulated(self, name: str) -> MissingInput:
        tables = "a GZ table does" if self.condition.gz else "the booklet's tables, as read, do"
        shown = f"the {name}" if name in ("draught", "trim") else name.upper()
        return MissingInput(f"{tables} not give {shown}")

    @property
    def _form(self) -> Hull | Booklet | None:
        return None if self.condition.gz else self.ship.form

    def _tcb(self) -> float:
        if not isinstance(hull := self._form, Hull):
            raise self._not_tabulated("tcb")
        slope = self._upright("trim") / hull.length
        return float(hull.below(self._upright("draught") - slope * hull.midship, slope).centre[1])

    def _mct(self) -> float:
        """Per metre of trim."""
        if isinstance(form := self._form, Hull):
            return 100 * upright_row(form, self._upright("draught"), self._upright("trim"))["mct"]
        if form is None or "mct" not in form.hydrostatics.columns:
            raise self._not_tabulated("mct")
        return float(form.position(self.afloat.loading)["mct"][0])

    def _gz(self, heel: float) -> float:
        return float(gz_curve(self.ship, self.condition, Quantity(heel, radian)).gz.m_as(metre))

    def _kn(self, heel: float) -> float:
        """The form's alone: with no items, no liquid shifts."""
        if self._form is None:
            raise self._not_tabulated("kn")
        form, values = self.ship.form_and_values(self.condition.with_weights(()))
        return float(form.kn(Loading.of(values), np.array([heel]))[0])

    def _area(self, key: str) -> float:
        """As a check has it, on the lesser side. A bound will not do."""
        ship, end = self.afloat, criteria.THIRTY
        if key != "area_30":
            end = criteria.lesser(criteria.FORTY, ship.flooding_angle)
        if (ship.gz.last < plain(end, radian) - 1e-9).any():
            raise MissingInput(extent_of(ship.gz))
        return float(_AREAS[key].compare(ship, None).attained.min())


def tank_figure(tank: Tank, key: str) -> float:
    """As on a capacity plan: the centre when full, and the greatest free-surface moment."""
    space = tank.space
    if key == "capacity":
        return space.capacity
    if key in _CENTRE:
        return float(space.holding(space.capacity).centre[_CENTRE.index(key)])
    if tank.density is None:
        raise MissingInput('add "density" to the tank')
    volumes = space.volumes if isinstance(space, SoundingTable) else _FILLINGS * space.capacity
    return tank.density * max(space.holding(volume).inertia for volume in volumes)
