"""One condition of one design, put through every sampled collision."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from attrs import evolve, frozen

from righting.engine.arrays import Flags, Floats, Indices
from righting.engine.assumptions import Assumption, Note, assumptions_in, warned_of, warnings_in
from righting.engine.errors import InputError, located
from righting.engine.rules import MissingInput
from righting.engine.work import run_in_batches
from righting.rules.checking.case import Case
from righting.rules.checking.cautions import notes_of_floating
from righting.rules.damage.cases import own_permeabilities, quoted, unassigned_notes
from righting.rules.damage.criteria import NOT_A_TABLE, spaces_of
from righting.rules.damage.survivability.collisions import PORT, STARBOARD, Collisions, shell_at
from righting.rules.damage.survivability.distributions import Distributions
from righting.rules.damage.survivability.statistics import Share
from righting.rules.damage.survivability.survival import (
    HIGHEST_KNOWN_SEA,
    LOST,
    Casualty,
    Outcome,
    Relation,
    permeability,
)
from righting.ship_models.condition import Condition
from righting.ship_models.damage.layout.tankage import Tankage
from righting.ship_models.floated import Floated
from righting.ship_models.ship import Ship

# The share of seas beyond the relations' basis that earns a warning.
_MANY = 0.05
# As a share of the hull's volume, what rounding may leave in no space.
_NOTHING = 1e-6
_TASK_SIZE = 16


@frozen
class Loss:
    """How many collisions flood a space, and in how many of those the ship is lost."""

    space: str
    flooded: int
    lost: int


@frozen(eq=False)
class Survivability:
    ship: Ship
    condition: str
    overall: Share
    ro_ro: Share | None
    """Given that a vehicle deck is hit; None if none is."""
    lost_in_calm_water: int
    unassigned_volume: float
    in_no_compartment: int
    """Collisions that breach the hull but reach no space. They count as lost."""
    sets: int
    losses: Sequence[Loss]
    """The greatest first."""
    warnings: Sequence[str]
    assumptions: Sequence[Assumption] = ()


@frozen(eq=False)
class Trial:
    ship: Ship
    casualty: Casualty
    collisions: Collisions
    sets: Sequence[frozenset[int]]
    which: Indices
    """Each collision's set."""
    notes: Sequence[Note] = ()
    """Those on the condition's weights, waterline and dimensions."""

    @classmethod
    def of(
        cls,
        ship: Ship,
        condition: Condition,
        distributions: Distributions,
        draws: Mapping[str, Floats],
    ) -> "Trial":
        try:
            spaces = spaces_of(ship)
        except MissingInput as reason:
            raise InputError(str(reason), ship.file) from None
        with located(ship.file, f'condition "{condition.name}"'):
            if condition.gz is not None:
                raise InputError(NOT_A_TABLE)
            # Another machine may not be able to load the ship's own rules, nor its paths.
            bare = evolve(ship, own_rule_sets={}, rule_inputs={}, file=None, inputs=())
            intact = Floated.of(bare, condition)
            unruled = evolve(ship, rules=(), uncertainty={}, correlations={})
            notes = notes_of_floating(Case.of(unruled, evolve(condition, rules=())))
            tankage = Tankage.of(spaces, ship.arrangement.tanks, condition.items)
        collisions = Collisions.of(intact, distributions, draws)
        notes += sorted(intact.datum.dimensions.assumed, key=str)
        casualty = Casualty(intact, condition, tankage)
        return cls(ship, casualty, collisions, *collisions.breaches(spaces), notes)

    def run(self, relation: Relation, always_survives: bool) -> Survivability:
        """With `always_survives`, so does every damage that misses the vehicle deck."""
        casualty, ship = self.casualty, self.ship
        decks, name = casualty.vehicle_decks, casualty.condition.name
        if always_survives and not decks:
            cause = '--always-survives needs a space with use = "ro-ro" above the waterline'
            raise InputError(cause, ship.file)
        on_deck = np.array([not each.isdisjoint(decks) for each in self.sets])
        in_no_space = np.array([not each for each in self.sets])[self.which]
        hull, volume = casualty.spaces.hull, casualty.spaces.unassigned
        is_filled = volume < _NOTHING * hull.volume
        unassigned = in_no_space & (not is_filled and self.collisions.reach(hull))
        counts = ~in_no_space | unassigned
        if not counts.any():
            raise InputError("no sampled damage reaches the hull", ship.file)
        members = np.split(np.argsort(self.which), np.bincount(self.which).cumsum()[:-1])
        outcomes = [Outcome(np.inf if each else LOST) for each in self.sets]
        wanted = [
            n for n, each in enumerate(self.sets) if on_deck[n] or (each and not always_survives)
        ]
        breaches = [(self.sets[n], set(self.collisions.sides[members[n]].tolist())) for n in wanted]
        # The tasks share its trees, which must be built once.
        casualty.spaces.flooded({})
        label = f"Flooding {ship.name}, {name}"
        found = run_in_batches(Casualty.outcomes, casualty, breaches, _TASK_SIZE, label)
        for number, outcome in zip(wanted, found, strict=True):
            outcomes[number] = outcome
        critical = self._critical_wave_heights(outcomes, members, relation)
        survives = self.collisions.wave_heights <= critical
        ro_ro, notes = on_deck[self.which], [*self.notes, *self._notes(always_survives)]
        return Survivability(
            ship,
            name,
            Share(survives, counts),
            Share(survives, ro_ro) if ro_ro.any() else None,
            int(((critical == LOST) & ~in_no_space).sum()),
            0.0 if is_filled else volume,
            int(unassigned.sum()),
            sum(map(bool, self.sets)),
            self._losses(~survives),
            list(warnings_in(notes)),
            assumptions_in(notes),
        )

    def _critical_wave_heights(
        self, outcomes: Sequence[Outcome], members: Sequence[Indices], relation: Relation
    ) -> Floats:
        heights = {outcome.deck_height for outcome in outcomes if outcome.balances}
        edges = {height: self._deck_edges(height) for height in heights}
        found, sides = np.empty(len(self.which)), self.collisions.sides
        for outcome, rows in zip(outcomes, members, strict=True):
            found[rows] = outcome.wave_height
            for side in outcome.balances:
                own = rows[sides[rows] == side]
                at = edges[outcome.deck_height][:, own]
                found[own] = outcome.critical_wave_heights(side, at, relation)
        return found

    def _deck_edges(self, height: float) -> Floats:
        hull, xs = self.casualty.spaces.hull, self.collisions.boxes[:, :, 0].mean(axis=1)
        ys = [shell_at(hull, xs, np.full(len(xs), side), height) for side in (STARBOARD, PORT)]
        return np.stack(np.broadcast_arrays(xs, ys, height), axis=-1) - hull.centre

    def _losses(self, lost: Flags) -> list[Loss]:
        spaces = self.casualty.spaces.each
        by_set = np.column_stack([np.bincount(self.which), np.bincount(self.which, lost)])
        by_space = np.zeros((len(spaces), 2))
        for flooded, counts in zip(self.sets, by_set, strict=True):
            by_space[list(flooded)] += counts
        found = [Loss(space.name, *map(int, by_space[n])) for n, space in enumerate(spaces)]
        return sorted((each for each in found if each.lost), key=lambda each: -each.lost)

    def _notes(self, always_survives: bool) -> Iterator[Note]:
        spaces, decks = self.casualty.spaces, self.casualty.vehicle_decks
        yield from (
            f'"{space.name}" reaches below the waterline, so it is not taken as a vehicle deck'
            for number, space in enumerate(spaces.each)
            if space.use == "ro-ro" and number not in decks
        )
        yield from (*self._of_tanks(), *self._of_permeabilities(), *self._of_openings())
        yield from assumptions_in(unassigned_notes(spaces))
        if always_survives:
            text = "every damage that misses the vehicle deck is survived"
            yield Assumption("--always-survives", text)
        if any(space.connected for space in spaces.each):
            text = "cross-flooding is complete at once, so the heel before it is not judged"
            yield Assumption("compartment.connected_to", text)
        yield Assumption("compartment", "the breached spaces fill at once, with no stages")
        if (share := (self.collisions.wave_heights > HIGHEST_KNOWN_SEA).mean()) > _MANY:
            yield (
                f"{share:.0%} of the seas are over {HIGHEST_KNOWN_SEA:g} m, which is beyond what "
                "the criteria of survival were made for"
            )

    def _of_tanks(self) -> Iterator[Note]:
        tankage, spaces = self.casualty.tankage, self.casualty.spaces.each
        every, unknown = set(range(len(spaces))), tankage.of_unknown_contents
        if not self.casualty.condition.empty_tanks:
            if names := quoted([spaces[number] for number in sorted(unknown)]):
                text = f"the contents of {names} are not known, so nothing spills from them"
                yield from warned_of("condition.tanks", text)
            if names := quoted(tankage.taken_as_empty(every - unknown)):
                text = f"no filling is given for {names}, so nothing spills there"
                yield Assumption("condition.tanks", text)
        if inner := tankage.inner_tanks(every):
            text = f"these tanks are breached with their spaces: {', '.join(inner)}"
            yield from warned_of("compartment", text)

    def _of_permeabilities(self) -> Iterator[Note]:
        spaces = self.casualty.spaces.each
        if raised := [each for each in spaces if permeability(each) > max(each.permeabilities)]:
            text = f"the permeability of the use replaces the lower one of {quoted(raised)}"
            yield from warned_of("compartment.permeability", text)
        yield from own_permeabilities(each for each in spaces if each not in raised)

    def _of_openings(self) -> Iterator[Note]:
        if self.casualty.condition.flooding_angle is not None:
            text = 'the stated "flooding_angle" is that of the intact ship, but serves after damage'
            yield from warned_of("opening", text)
        elif not self.casualty.intact.datum.nominal.has_openings:
            yield Assumption("opening", "no unprotected opening is given, so none ends the range")
