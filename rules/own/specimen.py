"""A made-up ship and inputs, on which any rule set can be tried."""

import itertools
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from righting.engine.arrays import Floats
from righting.engine.errors import InputError
from righting.engine.inputs.fields import Measure, measures, with_samples
from righting.engine.inputs.quantities import DefaultUnits
from righting.engine.rules import Outcome, RuleSet
from righting.engine.units import Quantity, metre, tonne
from righting.ship_models.afloat import Afloat, both_ways
from righting.ship_models.condition import Condition, Windage
from righting.ship_models.floated import Floated
from righting.ship_models.form import Buoyancy
from righting.ship_models.loading import Loading
from righting.ship_models.particulars import Particulars
from righting.ship_models.seaway.inputs import Place, Seaway
from righting.ship_models.ship import Ship
from righting.ship_models.tables.booklet import Booklet
from righting.ship_models.tables.gz_table import GzTable
from righting.ship_models.tables.trim_table import Sheet, TrimTable

HEELS = np.radians(np.arange(0.0, 91.0, 5.0))


def humped_curve(height: float = 0.8, vanishing: float = 1.4, lag: float = 0.3) -> GzTable:
    """Half a sine wave and then a straight fall, in metres and radians.

    `lag` moves its peak later, as wall sides do.
    """
    phase = np.pi * HEELS / vanishing
    wave, fall = np.sin(phase) * (1 - lag * np.cos(phase)), (np.pi - phase) * (1 + lag)
    gm = height * np.pi / vanishing * (1 - lag)
    return GzTable(HEELS, height * np.where(phase < np.pi, wave, fall), gm=gm)


def made_up_ship(curve: GzTable, length: float = 60.0, **changes: Any) -> Ship:
    """Of usual proportions, with one condition that gives all that a rule may ask for."""
    breadth, depth, draught = length / 5, length / 10, length / 15
    particulars = {"length": length, "breadth": breadth, "depth": depth}
    condition = Condition(
        name="Made up",
        displacement=Quantity(0.65 * length * breadth * draught, tonne),
        kg=Quantity(0.75 * depth, metre),
        flooding_angle=Quantity(50.0, "deg"),
        deck_edge_angle=Quantity(20.0, "deg"),
        windage=Windage(area=Quantity(length * draught, "m**2"), lever=Quantity(draught, metre)),
        gz=attrs.evolve(curve, draught=draught, trim=0.0),
    )
    return Ship(
        name="Made up",
        particulars=Particulars(**{n: Quantity(size, metre) for n, size in particulars.items()}),
        form=_booklet(condition, length, draught),
        seaway=Seaway(
            service_speed=Quantity(0.9 * length**0.5, "m/s"),
            place=Place(x=Quantity(length / 4, metre), z=Quantity(1.2 * breadth, metre)),
        ),
        conditions=(attrs.evolve(condition, **changes),),
    )


def _booklet(condition: Condition, length: float, draught: float) -> Booklet:
    """Of a flared form, for the rules that read other waterlines than the condition's own."""
    shares, zero = np.linspace(0.2, 1.6, 15), np.zeros(1)
    masses = condition.displacement.m_as(tonne) * shares**1.2
    kb = 0.55 * draught * shares
    km = kb + 0.9 * draught * shares**-0.8

    def table(title: str, columns: Mapping[str, Floats]) -> TrimTable:
        sheet = Sheet(masses, np.column_stack(list(columns.values())))
        return TrimTable(title, "displacement", tuple(columns), zero, (sheet,), False)

    hydrostatics = table("hydrostatics", {"draught": draught * shares, "kb": kb, "km": km})
    cross_curves = table("cross curves", {str(heel): km * np.sin(heel) for heel in HEELS})
    return Booklet(hydrostatics, cross_curves, HEELS, None, None, length, 1.025)


@frozen(eq=False, slots=False)
class Trial:
    """A set on a made-up ship."""

    rule_set: RuleSet
    ship: Ship
    inputs: Any

    @cached_property
    def floated(self) -> Floated:
        return Floated.of(self.ship, self.ship.conditions[0])

    @cached_property
    def afloat(self) -> Afloat:
        return self.floated.afloat(self._buoyancy, {})

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return self.rule_set.compare(self.afloat, self.inputs)

    def varied(
        self,
        samples: Mapping[str, Floats],
        reshape: Callable[[Buoyancy], Buoyancy] = lambda buoyancy: buoyancy,
    ) -> list[Outcome]:
        """For a batch in which these basic variables and inputs take other values."""
        size = max(map(np.size, samples.values()), default=1)
        afloat = self.floated.afloat(lambda at: reshape(self._buoyancy(at)), samples, size)
        sampled = {
            name: Quantity(both_ways(v) if np.ndim(v) else v, measure.kind.unit)
            for name, measure in measures(type(self.inputs)).items()
            if (v := samples.get(name)) is not None
        }
        return self.rule_set.compare(afloat, with_samples(self.inputs, sampled))

    def _buoyancy(self, loading: Loading) -> Buoyancy:
        """The table's, with a margin line at the edge of a flat deck."""
        found, size = self.floated.flotation.buoyancy(loading), self.floated.datum.dimensions
        sine, cosine = np.abs(np.sin(found.heels)), np.cos(found.heels)
        heights = size.freeboard * cosine - size.breadth / 2 * sine
        return attrs.evolve(found, margin_line=np.broadcast_to(heights, found.kn.shape))


def usual_value(field: "attrs.Attribute[Any]", scale: float = 1.0) -> Any:
    """The input's default, or else its kind's example, scaled and kept within its range."""
    default = None if field.default is attrs.NOTHING else field.default
    if (measure := field.metadata.get(Measure)) is None:
        return field.metadata.get("choices", [None])[0] if default is None else default
    if measure.choices:
        return measure.choices[0] if default is None else default
    kind = measure.kind
    usual = default or kind.example
    number = Measure(kind).read(usual, DefaultUnits()).m_as(kind.unit)
    least, greatest = measure.possible
    return Quantity(min(max(min(number, greatest) * scale, least), greatest), kind.unit)


def as_many_as_agree(inputs: type, values: Mapping[str, Any]) -> Any:
    """A set's inputs from the values. Where it refuses some together, the first are left out."""
    for count in range(len(values)):
        for left_out in itertools.combinations(values, count):
            with suppress(InputError):
                return inputs(**{n: value for n, value in values.items() if n not in left_out})
    return inputs()
