"""Conditions at any displacement, made after the pattern of a ship's own."""

from collections.abc import Iterator, Sequence

import numpy as np
import pint
from attrs import frozen

from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.errors import InputError, located
from righting.engine.inputs.quantities import as_kind
from righting.engine.units import AREA, LENGTH, MASS, Kind, Quantity, metre, plain, tonne
from righting.engine.variables.uncertainty import Uncertainty
from righting.rules.checking.case import Case, rule_sets_of
from righting.rules.kinds import DamageRules
from righting.ship_models.condition import Condition, Windage
from righting.ship_models.ship import Ship
from righting.ship_models.tabulating.hydrostatics import hydrostatic_table
from righting.ship_models.tabulating.table import Row, Wanted
from righting.ship_models.weights.item import TOTALS, Item, Tally, item_of
from righting.ship_models.weights.spread import item_spreads

_POINTS, _MOST_POINTS = 20, 500
# How far below the lightest condition and above the heaviest the curves go.
_LIGHTER, _HEAVIER = 0.75, 1.15
# Fillings that weigh more than this share of a point's displacement cannot be aboard there.
_MOST_IN_TANKS = 0.95
_ANGLES = ("flooding_angle", "deck_edge_angle")


@frozen(eq=False)
class Pattern:
    ship: Ship
    cases: Sequence[tuple[Condition, Case]]
    """By rising displacement."""

    @classmethod
    def of(cls, ship: Ship, cases: Sequence[Case]) -> "Pattern":
        pairs = zip(ship.conditions, cases, strict=True)
        return cls(ship, sorted(pairs, key=lambda pair: pair[0].displacement))

    def rows(self, displacements: Quantity | None, trim: Quantity | None) -> Sequence[Row]:
        """The hydrostatics at each displacement."""
        trims = [] if trim is None else _numbers(trim, LENGTH, "trim")
        if len(trims) > 1:
            raise InputError("the curves are for one trim", place="trim")
        if displacements is not None:
            masses = _numbers(displacements, MASS, "displacements")
        else:
            masses = self._around_conditions(trims)
        if not 0 < len(masses) <= _MOST_POINTS:
            raise InputError(f"the curves take from 1 to {_MOST_POINTS} displacements")
        return hydrostatic_table(self.ship, Wanted(displacements=masses, trims=trims)).rows

    def _around_conditions(self, trims: list[float]) -> list[float]:
        rows = hydrostatic_table(self.ship, Wanted(trims=trims)).rows
        level = min(abs(row["trim"]) for row in rows)
        known = [row["displacement"] for row in rows if abs(row["trim"]) == level]
        low, high = min(known), max(known)
        if self.cases:
            lightest, heaviest = (_mass(self.cases[end][0]) for end in (0, -1))
            low = max(low, _LIGHTER * lightest)
            high = min(high, heaviest * (1 if any(map(self._stating, _ANGLES)) else _HEAVIER))
        return np.linspace(min(low, high), high, _POINTS).tolist()

    def conditions(self, row: Row) -> list[Condition]:
        """Return the loadings whose least limit is the curve's at the row's waterline.

        The first has empty tanks. Where damage can spill a tank, the others have the fillings of
        the nearest lighter and heavier conditions, with the same totals.
        """
        empty, mass = self._condition(row), row["displacement"]
        masses = [_mass(each) for each, _ in self._with_liquids]
        nearest = (
            max((each for each in masses if each <= mass * (1 + 1e-7)), default=None),
            min((each for each in masses if each >= mass * (1 - 1e-7)), default=None),
        )
        fillings = [_as_solids(c.items) for c, _ in self._with_liquids if _mass(c) in nearest]
        return [empty] + [
            empty.with_weights([*empty.items, *tanks, _opposite_of(tanks, "Less the tanks")])
            for tanks in fillings
            if Tally.of(tanks).sums["mass"] < _MOST_IN_TANKS * mass
        ]

    @property
    def _with_liquids(self) -> list[tuple[Condition, Case]]:
        """The conditions that have liquids aboard, if a damage of the rules may spill them."""
        if not any(isinstance(each, DamageRules) for each, _ in rule_sets_of(self.ship)):
            return []
        return [pair for pair in self.cases if any(item.filling for item in pair[0].items)]

    def _condition(self, row: Row) -> Condition:
        """Upright at the row's waterline, with no free surface. Its KG is only a start."""
        kgs = [each.kg for each, _ in self.cases if each.kg is not None]
        kg = float(kgs[0].m_as(metre)) if kgs else 0.8 * row["km"]
        if (lcg := row.get("lcb")) is not None and (length := self._length):
            lcg -= (kg - row.get("kb", kg)) * row["trim"] / length
        whole = {"mass": row["displacement"], "lcg": lcg or 0.0, "vcg": kg}
        return Condition(
            name=f"{row['displacement']:.6g} t",
            displacement=Quantity(row["displacement"], tonne),
            kg=Quantity(kg, metre),
            lcg=None if lcg is None else Quantity(lcg, metre),
            flooding_angle=self._angle("flooding_angle", row),
            deck_edge_angle=self._angle("deck_edge_angle", row),
            windage=self._windage(row),
            items=self._uncertain_whole(whole),
            empty_tanks=True,
        )

    @property
    def notes(self) -> Iterator[Note]:
        """Where the curves differ from the conditions."""
        for name in filter(self._stating, _ANGLES):
            yield f"the curves take the lesser {name.replace('_', ' ')} of the nearest conditions"
        if self._stating("windage"):
            yield "the curves take the conditions' greatest windage, carried to each draught"
        if self._with_liquids:
            text = "the curves are the least of those with empty tanks and with the nearest "
            yield Assumption("condition.tanks", text + "conditions' fillings, which damage spills")
        elif any(isinstance(each, DamageRules) for each, _ in rule_sets_of(self.ship)):
            text = "the curves are for empty tanks, so damage spills nothing; a ship that loses a "
            yield Assumption("condition.tanks", text + "liquid may need a lower KG")
        if any(item.uncertainty for each, _ in self.cases for item in each.items):
            text = "the curves take the spreads that items give the totals as independent, so a "
            yield from warned_of("condition.item", text + "condition's own limit may be lower")
        own = [c.name for c, _ in self.cases if c.rules or c.rule_inputs or c.profile or c.has_ice]
        if own:
            yield f"the curves leave out the rules, inputs, profiles and ice of: {', '.join(own)}"

    @property
    def _length(self) -> float | None:
        hull = self.ship.hull
        return hull.length if hull else self.ship.particulars.metres("length")

    def _stating(self, name: str) -> list[tuple[Condition, Case]]:
        return [pair for pair in self.cases if getattr(pair[0], name) is not None]

    def _angle(self, name: str, row: Row) -> Quantity | None:
        """It falls as the ship sinks, so a heavier condition's is on the safe side."""
        if not (stating := [each for each, _ in self._stating(name)]):
            return None
        heavier = [each for each in stating if _mass(each) >= row["displacement"] * (1 - 1e-7)]
        if not heavier:
            raise InputError(f'no condition as heavy as this gives "{name}"')
        lighter = [each for each in stating if _mass(each) <= row["displacement"] * (1 + 1e-7)]
        nearest = {_mass(each) for each in (heavier[0], *lighter[-1:])}
        return min(getattr(each, name) for each in stating if _mass(each) in nearest)

    def _windage(self, row: Row) -> Windage | None:
        """A strip as long as the ship comes out of the water, or goes under."""
        found, length = [], self._length
        # If one condition states it, the profile is not used, so the others' stand for that.
        for _, case in self.cases if self._stating("windage") else ():
            if case.afloat.windage is None:
                continue
            area, lever = (float(each.magnitude[0]) for each in case.afloat.windage)
            own = case.flotation.hydrostatics.draught
            if own is None or length is None:
                raise InputError(
                    'to carry the windage to this draught, add "length" to [particulars] and '
                    '"draught" to each GZ table'
                )
            before, after = float(own.magnitude), row["draught"]
            strip = length * (before - after)
            moment = area * (lever + before / 2) + strip * (before + after) / 2
            if area + strip > 0:
                found.append((area + strip, max(moment / (area + strip), after) - after / 2))
        if not found:
            return None
        area, lever = max(found, key=lambda pair: pair[0] * pair[1])
        return Windage(area=Quantity(area, AREA.unit), lever=Quantity(lever, metre))

    def _uncertain_whole(self, figures: dict[str, float]) -> tuple[Item, ...]:
        """The ship as one item, with the greatest spreads that any condition's items give."""
        spreads = [item_spreads(case.floated.tally, case.joint) for _, case in self.cases]
        uncertainty = {
            figure: Uncertainty(std=max(stds))
            for figure, total in TOTALS.items()
            if (stds := [float(each[total].magnitude) for each in spreads if total in each])
        }
        whole = item_of("Items", figures, uncertainty=uncertainty)
        if loads := self._loads:
            return whole, *loads, _opposite_of(loads, "Less the loads")
        return (whole,) if uncertainty else ()

    @property
    def _loads(self) -> list[Item]:
        """The items that vary with a rule's input, as a lifted load does. The highest serves."""
        found = [
            item
            for condition, case in self.cases
            for item in condition.items
            if any(load.variable == item.variable("mass") for load in case.random.loads)
        ]
        found.sort(key=lambda item: item.figures["vcg"])
        return list({item.name: item for item in found}.values())


def _as_solids(items: Sequence[Item]) -> list[Item]:
    """Return the tanks' contents with no free surface, as the curves' KG is the corrected one."""
    solid = {"free_surface_moment": 0.0}
    return [item_of(i.name, i.figures | solid, filling=i.filling) for i in items if i.filling]


def _opposite_of(items: Sequence[Item], name: str) -> Item:
    """Return the weight which, with these, adds up to nothing."""
    totals = Tally.of(items).totals
    figures = {figure: totals[total] for figure, total in TOTALS.items()}
    return item_of(name, figures | {"mass": -figures["mass"], "free_surface_moment": 0.0})


def _mass(condition: Condition) -> float:
    return float(condition.displacement.m_as(tonne))


def _numbers(values: Quantity, kind: Kind, name: str) -> list[float]:
    with located(None, name):
        if not isinstance(values, pint.Quantity):
            raise InputError(
                f'expected {kind.name} with its unit, such as Quantity("{kind.example}")'
            )
        return np.unique(plain(as_kind(values, kind), kind.unit)).tolist()
