"""Conditions at any displacement, made after the pattern of a ship's own."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np
import pint
from attrs import frozen

from righting.engine.assumptions import Assumption, Note
from righting.engine.errors import InputError, located
from righting.engine.inputs.quantities import as_kind
from righting.engine.units import AREA, LENGTH, MASS, MOMENT, Kind, Quantity, metre, plain, tonne
from righting.rules.checking.case import Case, rule_sets_of
from righting.rules.kinds import DamageRules
from righting.ship_models.condition import Condition, Windage
from righting.ship_models.ship import Ship
from righting.ship_models.tabulating.hydrostatics import hydrostatic_table
from righting.ship_models.tabulating.table import Row, Wanted
from righting.ship_models.weights.item import Item, Tally, item_of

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

        Where the weights of the nearest lighter or heavier condition can change a limit, the
        point has those weights, and totals of its own.
        """
        mass, masses = row["displacement"], [_mass(each) for each, _ in self.cases]
        bracket = (
            max((each for each in masses if each <= mass * (1 + 1e-7)), default=None),
            min((each for each in masses if each >= mass * (1 - 1e-7)), default=None),
        )
        nearest = [pair for pair in self.cases if _mass(pair[0]) in bracket]
        found: list[Condition] = []
        for condition, case in nearest:
            if self._has_weights_that_count(condition, case):
                found += self._with_weights_of(condition, row)
        is_plain = not nearest or not all(self._has_weights_that_count(*e) for e in nearest)
        return [self._condition(row, nearest[0][0] if nearest else None)] * is_plain + found

    def _has_weights_that_count(self, condition: Condition, case: Case) -> bool:
        """Return whether a condition's limits depend on more than its corrected KG."""
        return (
            any(item.uncertainty or item.liquid for item in condition.items)
            or (self._spills and any(item.filling for item in condition.items))
            or bool(case.random.loads)
            or "free_surface_moment" in case.random.variables.keys() | case.random.biased.keys()
        )

    def _with_weights_of(self, condition: Condition, row: Row) -> list[Condition]:
        """Return the point with a condition's weights, in each way that may give the least limit.

        The curve serves any loading of that corrected KG, so they always include one that has no
        free surface and spills nothing.
        """
        point, items = self._condition(row, condition), _aboard(condition.items, row)
        ways = [point.with_weights([_as_solid(item, spills=False) for item in items])]
        if self._spills and any(item.filling for item in items):
            ways.append(point.with_weights([_as_solid(item, spills=True) for item in items]))
        before, after = (Tally.of(e).sums["free_surface_moment"] for e in (condition.items, items))
        moment = max(float(plain(condition.free_surface_moment, MOMENT.unit)) + after - before, 0.0)
        if moment or any(item.tank and item.uncertainty for item in items):
            ways.append(
                point.with_weights(items, free_surface_moment=Quantity(moment, MOMENT.unit))
            )
        return ways

    @property
    def _spills(self) -> bool:
        return any(isinstance(each, DamageRules) for each, _ in rule_sets_of(self.ship))

    def _condition(self, row: Row, like: Condition | None) -> Condition:
        """Upright at the row's waterline, with no free surface. Its KG is only a start."""
        kgs = [c.kg for c in (like, *(c for c, _ in self.cases)) if c and c.kg is not None]
        kg = float(kgs[0].m_as(metre)) if kgs else 0.8 * row["km"]
        if (lcg := row.get("lcb")) is not None and (length := self._length):
            lcg -= (kg - row.get("kb", kg)) * row["trim"] / length
        return Condition(
            name=f"{row['displacement']:.6g} t",
            displacement=Quantity(row["displacement"], tonne),
            kg=Quantity(kg, metre),
            lcg=None if lcg is None else Quantity(lcg, metre),
            flooding_angle=self._angle("flooding_angle", row),
            deck_edge_angle=self._angle("deck_edge_angle", row),
            windage=self._windage(row),
            empty_tanks=True,
        )

    @property
    def notes(self) -> Iterator[Note]:
        """Where the curves differ from the conditions."""
        for name in filter(self._stating, _ANGLES):
            yield f"the curves take the lesser {name.replace('_', ' ')} of the nearest conditions"
        if self._stating("windage"):
            yield "the curves take the conditions' greatest windage, carried to each draught"
        if self._spills and any(item.filling for each, _ in self.cases for item in each.items):
            text = "the curves are the least of those with empty tanks and with the nearest "
            yield Assumption("condition.tanks", text + "conditions' fillings, which damage spills")
        elif self._spills:
            text = "the curves are for empty tanks, so damage spills nothing; a ship that loses a "
            yield Assumption("condition.tanks", text + "liquid may need a lower KG")
        if any(self._has_weights_that_count(*pair) for pair in self.cases):
            text = "the curves take the slack tanks and uncertain weights of the nearest conditions"
            yield Assumption("condition.item", text)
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


def _aboard(items: Sequence[Item], row: Row) -> list[Item]:
    """Return the items with every filling cut by one share, if all of them cannot be aboard."""
    in_tanks = sum(item.figures["mass"] for item in items if item.filling)
    lightship = sum(item.figures["mass"] for item in items if item.is_lightship)
    room = min(row["displacement"] - lightship, _MOST_IN_TANKS * row["displacement"])
    if in_tanks <= max(room, 0.0) * (1 + 1e-7):
        return list(items)
    if room <= 0:
        return [item for item in items if not item.filling]

    def cut(item: Item, share: float) -> Item:
        spreads = dict(item.uncertainty)
        if own := spreads.get("mass"):
            spreads["mass"] = attrs.evolve(own, lower=share * own.lower, upper=share * own.upper)
        less = item.with_figures({"mass": share * item.figures["mass"]})
        return attrs.evolve(less, uncertainty=spreads)

    return [cut(item, room / in_tanks) if item.filling else item for item in items]


def _as_solid(item: Item, spills: bool) -> Item:
    """Return an item with no free surface. Unless it `spills`, no damage takes it from its tank."""
    spreads = {n: each for n, each in item.uncertainty.items() if n != "free_surface_moment"}
    figures = item.figures | {"free_surface_moment": 0.0}
    return item_of(
        item.name, figures, uncertainty=spreads, filling=item.filling if spills else None
    )


def _mass(condition: Condition) -> float:
    return float(condition.displacement.m_as(tonne))


def _numbers(values: Quantity, kind: Kind, name: str) -> list[float]:
    with located(None, name):
        if not isinstance(values, pint.Quantity):
            raise InputError(
                f'expected {kind.name} with its unit, such as Quantity("{kind.example}")'
            )
        return np.unique(plain(as_kind(values, kind), kind.unit)).tolist()
