"""What a user should know about a ship's verdicts, besides their figures."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import attrs

from righting.engine.assumptions import Assumption, Note, assumptions_in, prefixed, warned_of
from righting.engine.rules import MissingInput, RuleSet
from righting.engine.units import Quantity, metre, radian
from righting.engine.verdict import Status, worst
from righting.rules.checking.case import Case, every_rule_set, rule_sets_of
from righting.rules.checking.inspection import Inspection
from righting.rules.kinds import DamageRules, ShipRules
from righting.ship_models.condition import Condition
from righting.ship_models.ship import Ship
from righting.ship_models.weights.free_surface import (
    GREATEST_IF_SLACK,
    FreeSurface,
)

# What rounding a displacement may add to a draught, in metres.
_DRAUGHT_ROUNDING = 0.005
_UPRIGHT = math.radians(0.05)


def cautions_of(
    ship: Ship, inspections: Sequence[Inspection]
) -> tuple[list[Note], list[list[Note]]]:
    """Return the warnings and assumptions of the whole ship, and each condition's own."""
    every = [_of_condition(*pair) for pair in zip(inspections, ship.conditions, strict=True)]
    # A warning about how one condition floats stays with it, even if all of them have it.
    common = [[*rules, *assumptions_in(rest)] for rules, rest in every]
    shared = [note for notes in common[:1] for note in notes if all(note in c for c in common)]
    own = [[note for note in (*rules, *rest) if note not in shared] for rules, rest in every]
    used = [each for each, _ in every_rule_set(ship)]
    unused = _unused(ship.rule_inputs, used)
    if ship.damages and not any(isinstance(each, DamageRules) for each in used):
        unused.append('[[damage]] is not used: "rules" names no set that floods it')
    return [*ship.warnings, *ship.assumptions, *shared, *unused], own


def _of_condition(inspection: Inspection, condition: Condition) -> tuple[list[Note], list[Note]]:
    """Return the notes of its rules, and those of its weights and of how it floats."""
    case = inspection.intact
    return notes_of_rules(inspection), [
        *notes_of_floating(case),
        *case.random.notes,
        *case.assumptions_of_samples,
        *_of_openings(case, condition),
        *_of_other_readings(inspection),
    ]


def notes_of_floating(case: Case) -> list[Note]:
    """Return the notes on a condition's weights and waterline, which every result on it shows."""
    condition = case.floated.datum.condition
    return [
        *condition.remarks,
        *condition.assumptions,
        *case.flotation.warnings,
        *case.flotation.assumptions,
        *notes_of_waterline(case),
    ]


def _of_openings(case: Case, condition: Condition) -> Iterator[Note]:
    """Yield what is assumed of the ways in which water may come in. `Afloat` says if none is."""
    ship = case.floated.ship
    tight = ship.arrangement.open_while(weathertight=True)
    if ship.hull and condition.gz is not None:
        text = "a GZ table takes the hull's place, so no deck or opening is checked to be dry"
        yield from warned_of("condition.gz", text)
        if (mass := condition.displacement.m_as("t")) >= ship.hull.greatest_displacement:
            yield ship.hull.cannot_float(mass)
    elif case.afloat.has_openings and ship.form and not tight:
        text = "no weathertight opening is given, so none is checked to be above the water"
        yield Assumption("opening" if ship.hull else "hull", text)
    if case.afloat.has_openings and condition.flooding_angle is None:
        known = "the listed openings" if ship.hull else "the booklet's flooding angles"
        yield Assumption("condition.flooding_angle", f"only {known} flood the ship")


def notes_of_waterline(case: Case) -> Iterator[Note]:
    """Yield a warning of a deck under water at rest, and of a draught over the load line."""
    ship, floats, afloat = case.floated.ship, case.floated.hydrostatics, case.afloat
    condition = case.floated.datum.condition
    draught = None if floats.draught is None else float(floats.draught.magnitude)
    freeboard, depth = floats.freeboard, ship.particulars.metres("depth")
    if freeboard is None and depth is not None and draught is not None:
        trim = max((abs(float(each.magnitude)) for each in floats.possible_trims), default=0.0)
        freeboard = Quantity(depth - draught - trim / 2, metre)
    heel, breadth = afloat.heel_at_rest, ship.particulars.metres("breadth")
    if freeboard is not None and freeboard.magnitude < 0:
        yield f"the deck is under water at rest, by {-freeboard.magnitude:.3f} m with no heel"
    elif heel is not None:
        found, stated = afloat.buoyancy.deck_edge_angle, condition.deck_edge_angle
        angles = [] if found is None else [found[int(heel < 0)]]
        angles += [] if stated is None else [stated.m_as(radian)]
        if not (angles or ship.hull) and freeboard is not None and breadth:
            angles = [math.atan(2 * freeboard.magnitude / breadth)]
        if abs(heel) >= min(angles, default=math.pi):
            yield f"the deck edge is under water at rest, at {abs(math.degrees(heel)):.1f}° of heel"
        if not (angles or ship.hull) and (freeboard is None or abs(heel) > _UPRIGHT):
            name = "draught" if draught is None else "depth" if depth is None else "breadth"
            table = "condition" if draught is None else "particulars"
            text = f"the {name} is not known, so the deck is not checked to be above the water"
            yield Assumption(f"{table}.{name}", text)
    inputs = {**ship.rule_inputs, **condition.rule_inputs}.values()
    summers = [each for given in inputs if (each := getattr(given, "summer_draught", None))]
    if summers and draught and draught > (summer := min(summers).m_as(metre)) + _DRAUGHT_ROUNDING:
        yield (
            f"the draught of {draught:.3f} m is over the summer draught of {summer:.4g} m, so the "
            "ship is deeper than its summer load line"
        )


def _of_other_readings(inspection: Inspection) -> Iterator[str]:
    """Yield a warning for each set whose verdict on the condition another reading would change."""
    statuses: dict[tuple[str, str], list[tuple[Status, Status]]] = defaultdict(list)
    for case in inspection.cases:
        for rule_set, inputs in case.rule_sets:
            with suppress(MissingInput):
                if other := rule_set.other_reading(case.afloat, inputs):
                    name, changed = other
                    both = (
                        attrs.evolve(case, rule_sets=[(rule_set, i)]) for i in (inputs, changed)
                    )
                    statuses[rule_set.id, name].append((next(both).status, next(both).status))
    for (set_id, name), pairs in statuses.items():
        own, other_status = map(worst, zip(*pairs, strict=True))
        if {own, other_status} == {Status.PASS, Status.FAIL}:
            yield f"{set_id}: {name} would change the verdict from {own} to {other_status}"


def notes_of_rules(inspection: Inspection) -> list[Note]:
    """Return what a condition's rule sets warn of and assume."""
    case, ship = inspection.intact, inspection.intact.floated.ship
    condition = case.floated.datum.condition
    named = rule_sets_of(ship, condition)
    if not (sets := [rule_set for rule_set, _ in named]):
        return ['nothing was checked: "rules" names no rule set']
    found: list[Note] = [*_unused(condition.rule_inputs, sets), *inspection.notes]
    for rule_set, inputs in (pair for pair in named if not isinstance(pair[0], ShipRules)):
        found += [prefixed(f"{rule_set.id}: ", n) for n in rule_set.notes(case.afloat, inputs)]
        if GREATEST_IF_SLACK in rule_set.conventions and _has_actual_surfaces(condition):
            found.append(f"{rule_set.id}: slack tanks need their greatest free surface (170.285)")
        found += [
            f'{rule_set.id}: its regulation asks for {other} too, which "rules" does not name'
            for other in rule_set.goes_with
            if all(other not in (each.id, each.inputs_of, *each.in_place_of) for each in sets)
        ]
    return [*found, *inspection.stand_ins]


def _has_actual_surfaces(condition: Condition) -> bool:
    """Return whether its tanks were filled for other rules, as when Python changes the rules."""
    slack = (item for item in condition.items if item.free_surface is FreeSurface.ACTUAL)
    return not condition.greatest_if_slack and any(slack)


def _unused(inputs: Iterable[str], sets: Sequence[RuleSet]) -> list[str]:
    return [
        f'[rule.{name}] is not used: "rules" does not name it'
        for name in inputs
        if all(name != each.inputs_of for each in sets)
    ]
