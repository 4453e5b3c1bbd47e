"""One condition afloat, from which batches of its neighbours are made."""

import math
from collections.abc import Hashable, Mapping, Sequence

import attrs
import numpy as np
from attrs import field, frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError
from righting.engine.units import AREA, Quantity, degree, metre, plain, radian
from righting.ship_models.afloat import Afloat, Datum
from righting.ship_models.condition import Condition
from righting.ship_models.damage.added_weight import at_constant_displacement
from righting.ship_models.dimensions import Dimensions
from righting.ship_models.form import Flotation, Form, Hydrostatics, Lookup
from righting.ship_models.hull.flotation import HullFlotation
from righting.ship_models.loading import BASIC_VARIABLES, Loading
from righting.ship_models.profile import Exposure, Profile
from righting.ship_models.ship import Ship
from righting.ship_models.weights.item import TOTALS, Item, Tally, sums_of, totals_of

# As a share of the length.
_SHORTEST_WATERLINE = 0.7
_ANGLES = ("flooding_angle", "deck_edge_angle")
# The damages of one condition are audited at the same values, so its variants are kept.
_MOST_VARIANTS = 256


@frozen(eq=False)
class Floated:
    ship: Ship
    values: Mapping[str, Quantity]
    """The nominal basic variables, with those that follow from how it floats."""
    flotation: Flotation
    datum: Datum
    tally: Tally
    spilt: Tally | None = None
    """The items that damage has taken out of the ship."""
    flood_water: Tally | None = None
    """The water that counts as an added weight, at a stage of flooding."""
    sea_water: float = 0.0
    """The tonnes of that which have come from the sea. The rest has yet to run out of tanks."""
    lately_damaged: dict[Hashable, "Floated"] = field(factory=dict, init=False)
    """The final states of its last few damages."""
    _variants: dict[frozenset[tuple[str, float]], "Floated"] = field(factory=dict, init=False)

    @classmethod
    def of(cls, ship: Ship, condition: Condition) -> "Floated":
        """Raises `InputError` if the condition cannot be floated."""
        form, values = ship.form_and_values(condition)
        loading = Loading.of(values)
        flotation, angles = form.float_with(loading), {}
        buoyancy, hydrostatics = flotation.buoyancy(loading), flotation.hydrostatics
        for name in _ANGLES:
            known = [float(plain(values[name], radian))] if name in values else []
            if (found := getattr(buoyancy, name)) is not None:
                known.append(min(max(float(found.min()), 0.0), math.pi))
            if known:
                angles[name] = min(known)
                values[name] = Quantity(angles[name], radian)
        exposure = None if condition.windage else exposure_of(ship, condition, hydrostatics)
        if exposure is not None:
            draught = np.array(exposure.draught)
            values["windage"] = Quantity(float(exposure.area(draught)), AREA.unit)
            values["windage_lever"] = Quantity(float(exposure.lever(draught)), metre)
        edge = ship.arrangement.deck_edge
        dimensions = Dimensions(
            ship.particulars, hydrostatics, ship.hull, edge.points if edge else None
        )
        datum = Datum(
            ship=ship,
            condition=condition,
            loading=Loading.of(values),
            buoyancy=buoyancy,
            dimensions=dimensions,
            angles=angles,
            exposure=exposure,
        )
        return cls(ship, values, flotation, datum, Tally.of(condition.items))

    def varied(self, values: Mapping[str, float]) -> "Floated":
        """Float the intact condition again with other values of its variables, in base units.

        This is what a sample, a trial KG and a point of a limit mean. Everything that follows from
        the weights is found afresh: tanks are refilled, and the waterline, the angles and the
        windage are those of the new condition. Raises `InputError` if it cannot be floated.
        """
        own = {name: float(getattr(self.datum.loading, name)[0]) for name in self.values}
        changed = {name: values[name] for name in own if values.get(name, own[name]) != own[name]}
        weights = self.tally.changed_figures(values)
        for name in TOTALS.values():
            if name in changed and getattr(self.datum.condition, name) is not None:
                weights[name] = changed.pop(name)
        floated = self._with_weights(weights) if weights else self
        return floated._with_errors(changed, own) if changed else floated

    def _with_weights(self, weights: Mapping[str, float]) -> "Floated":
        """The items' changes are weights added to the ship that the given totals describe."""
        if (found := self._variants.get(key := frozenset(weights.items()))) is not None:
            return found
        condition, items = self.datum.condition, self.tally.items_at(weights)
        given = {name: np.array(value) for name, value in weights.items()}
        loading = self._with_sums(Loading.of(self.values, given), Tally.of(items).sums)
        totals = {
            name: Quantity(float(getattr(loading, name)[0]), BASIC_VARIABLES[name].kind.unit)
            for name in TOTALS.values()
            if getattr(condition, name) is not None
        }
        # A GZ table stays the one for the nominal KG.
        table = condition.gz and condition.gz.for_kg(condition.kg)
        found = Floated.of(self.ship, condition.with_weights(items, gz=table, **totals))
        if len(self._variants) < _MOST_VARIANTS:
            self._variants[key] = found
        return found

    def _with_errors(self, changed: Mapping[str, float], nominal: Mapping[str, float]) -> "Floated":
        """Apply the variables that do not change how it floats, each as an error of its figure."""
        values = dict(self.values)
        for name in changed.keys() & values.keys():
            own, error = float(getattr(self.datum.loading, name)[0]), changed[name] - nominal[name]
            if name == "windage" and nominal[name]:
                error *= own / nominal[name]
            values[name] = Quantity(own + error, BASIC_VARIABLES[name].kind.unit)
        datum = attrs.evolve(self.datum, loading=Loading.of(values))
        return attrs.evolve(self, values=values, datum=datum)

    def after_damage(
        self, form: Form, spilt: Sequence[Item], water: Sequence[Item], sea_water: float = 0.0
    ) -> "Floated":
        """Float it on a damaged form, without the `spilt` items and with the flood `water`."""
        changed = attrs.evolve(
            self, spilt=Tally.of(spilt), flood_water=Tally.of(water), sea_water=sea_water
        )
        return attrs.evolve(changed, flotation=form.float_with(changed.loading({})))

    def loading(self, samples: Mapping[str, Floats], size: int = 1) -> Loading:
        """`samples` are of basic variables, and of the items' figures, which then move them."""
        loading = self.before_damage(samples, size)
        if self.spilt is None or self.flood_water is None:
            return loading
        whole = _sums_of(loading)
        lost, water = self.spilt.sums_at(samples), self.flood_water.sums
        totals = totals_of({name: whole[name] - lost[name] + water[name] for name in whole})
        # A sample may have less free surface than the tanks that it loses.
        least = water["free_surface_moment"]
        totals["free_surface_moment"] = np.maximum(totals["free_surface_moment"], least)
        return attrs.evolve(loading, **{name: np.asarray(each) for name, each in totals.items()})

    def before_damage(self, samples: Mapping[str, Floats], size: int = 1) -> Loading:
        return self._with_sums(Loading.of(self.values, samples, size), self.tally.sums_at(samples))

    def _with_sums(self, loading: Loading, sums: Mapping[str, Floats | float]) -> Loading:
        """Return the loading with what these sums of its items have over the nominal ones."""
        added = {name: each - self.tally.sums[name] for name, each in sums.items()}
        if not any(map(np.any, added.values())):
            return loading
        whole = _sums_of(loading)
        totals = totals_of({name: whole[name] + added[name] for name in whole})
        moved = {n: np.clip(each, *BASIC_VARIABLES[n].possible) for n, each in totals.items()}
        return attrs.evolve(loading, **moved)

    def afloat(self, lookup: Lookup, samples: Mapping[str, Floats], size: int = 1) -> Afloat:
        loading = self.loading(samples, size)
        buoyancy = lookup(loading)
        if self.sea_water:
            loading, buoyancy = at_constant_displacement(loading, buoyancy, self.sea_water)
        return Afloat(loading, buoyancy, self.datum)

    @property
    def hydrostatics(self) -> Hydrostatics:
        """With the deck-edge angle that the rules read: the form's, or the condition's if less."""
        floats = self.flotation.hydrostatics
        angles = (floats.deck_edge_angle, self.datum.condition.deck_edge_angle)
        known = [each.to(radian) for each in angles if each is not None]
        return attrs.evolve(floats, deck_edge_angle=min(known, default=None))

    def flooding(self, nominal: Afloat) -> tuple[Quantity | None, str | None]:
        """The least heel at which it floods, if it does, and the opening, if that is known."""
        if not nominal.has_openings:
            return None, None
        angles, found = nominal.flooding_angle.magnitude, nominal.buoyancy.flooding_angle
        side, opening = int(angles.argmin()), None
        angle, hull = max(angles[side], 0.0), self.flotation
        if isinstance(hull, HullFlotation) and found is not None and found[side] <= angle + 1e-12:
            if angle > nominal.gz.last[side]:
                return None, None
            number = hull.lowest_opening(nominal.loading, -angle if side else angle)
            opening = self.ship.arrangement.open_while()[number].name
        return Quantity(math.degrees(angle), degree), opening


def _sums_of(loading: Loading) -> dict[str, Floats | float]:
    return sums_of({figure: getattr(loading, total) for figure, total in TOTALS.items()})


def exposure_of(ship: Ship, condition: Condition, hydrostatics: Hydrostatics) -> Exposure | None:
    """The profile at the condition's waterline, if both are known."""
    if (profile := ship.arrangement.profile) is None or hydrostatics.draught is None:
        return None
    if condition.profile:
        profile = Profile([*profile.outlines, *condition.profile], profile.hull)
    hull, draught = ship.hull, float(hydrostatics.draught.m_as(metre))
    length = hull.length if hull else ship.particulars.metres("length")
    if hydrostatics.trim is None or length is None:
        exposure = Exposure(profile, draught, 0.0, 0.0)
    else:
        slope = float(hydrostatics.trim.m_as(metre)) / length
        exposure = Exposure(profile, draught, slope, hull.midship if hull else length / 2)
    aft, fore, bottom, top = profile.strips.T
    afloat = float((fore - aft)[(bottom < draught) & (draught <= top)].sum())
    if hull is None and afloat <= _SHORTEST_WATERLINE * (length or np.ptp(profile.strips[:, :2])):
        raise InputError(
            f"at the draught of {draught:.4g} m the profile is only {afloat:.4g} m long; with no "
            "[hull], [[profile]] includes the hull's side"
        )
    return exposure
