"""Limiting KG for a ship's conditions, and against displacement."""

import math
from collections.abc import Sequence

import attrs
from attrs import frozen

from righting.engine.assumptions import Note, assumptions_in, prefixed, warnings_in
from righting.engine.errors import InputError, located, require_type
from righting.engine.reliability.settings import Settings
from righting.engine.units import Quantity, metre, tonne
from righting.engine.verdict import Status, worst
from righting.engine.work import tracked
from righting.rules.checking.assessment import assess_each, assess_together
from righting.rules.checking.basis import Basis, assumed_basis, basis_of, settings_for
from righting.rules.checking.case import every_rule_set
from righting.rules.checking.cautions import cautions_of, notes_of_rules, notes_of_waterline
from righting.rules.checking.inspection import Inspection
from righting.rules.checking.whole_ship import ship_rule_sets
from righting.rules.kinds import SeawayRules
from righting.rules.limits.condition import KgLimit, kg_limit
from righting.rules.limits.loadings import Pattern
from righting.ship_models.condition import Condition
from righting.ship_models.ship import Ship


@frozen(kw_only=True)
class Limits:
    """Those of a condition, or of a point of the curves."""

    name: str | None = None
    displacement: Quantity
    draught: Quantity | None = None
    kg: Quantity | None = None
    corrected_kg: Quantity | None = None
    """For free surface."""
    status: Status | None = None
    reliability_status: Status | None = None
    """A condition's two verdicts, as `check` gives them."""
    limit: KgLimit


@frozen(kw_only=True)
class LimitsResult(Basis):
    conditions: tuple[Limits, ...]
    curves: tuple[Limits, ...]
    """Their KG is the one corrected for free surface."""
    trim: Quantity | None
    is_whole: bool
    """Whether every rule is in them."""

    @property
    def status(self) -> Status:
        """The conditions' deterministic verdict; with none, whether there is a curve."""
        found = any(each.limit.max_kg is not None for each in self.curves)
        statuses = [each.status or Status.NOT_EVALUATED for each in self.conditions]
        statuses = statuses or [Status.PASS] * found
        return worst(statuses + [Status.NOT_EVALUATED] * (not self.is_whole))

    @property
    def reliability_status(self) -> Status:
        statuses = [each.reliability_status or Status.NOT_EVALUATED for each in self.conditions]
        return worst(statuses or [self.status])


def limits(
    ship: Ship,
    *,
    displacements: Quantity | None = None,
    trim: Quantity | None = None,
    seed: int | None = None,
    target_beta: float | None = None,
) -> LimitsResult:
    """The greatest KG by the rules and at the target β: for each condition, and as curves.

    The curves are at `displacements`, or at 20 round the conditions', and at even keel or `trim`.
    """
    require_type(ship, Ship, "a ship, from load_ship")
    settings = settings_for(ship, seed, target_beta)
    ship, left_out = _in_calm_water(ship)
    with located(ship.file):
        limiting = {each.id: each.at_its_limit(ship, given) for each, given in ship_rule_sets(ship)}
    ship = attrs.evolve(ship, own_rule_sets={**ship.own_rule_sets, **limiting})
    cases = [Inspection.of(ship, each) for each in ship.conditions]
    has_curves = ship.form is not None and bool(ship.rules)
    if not (cases or has_curves):
        raise InputError('there is no [[condition]], nor a form and "rules" for curves', ship.file)
    pattern = Pattern.of(ship, [each.intact for each in cases])
    with located(ship.file):
        rows = pattern.rows(displacements, trim) if has_curves else []
    warnings, own = cautions_of(ship, cases)
    for condition, texts in zip(ship.conditions, own, strict=True):
        warnings += [prefixed(f"{condition.name}: ", text) for text in texts]
    curves, points = [], []
    for row in tracked(rows, "Displacements", len(rows)):
        try:
            loadings = [Inspection.of(ship, each) for each in pattern.conditions(row)]
            points.append(loadings[0])
            limit = _least_of(loadings, settings)
        except InputError as error:
            limit = KgLimit(reason=error.cause)
        mass, draught = Quantity(row["displacement"], tonne), Quantity(row["draught"], metre)
        curves.append(Limits(displacement=mass, draught=draught, limit=limit))
    warnings += _at_the_ends(points, warnings)
    warnings += pattern.notes if rows else ()
    warnings += [f"{name} is left out: it is simulated at a stated KG only" for name in left_out]
    return LimitsResult(
        conditions=tuple(_of(*pair, settings) for pair in zip(ship.conditions, cases, strict=True)),
        is_whole=not left_out,
        curves=tuple(curves),
        trim=Quantity(rows[0]["trim"], metre) if rows else None,
        warnings=warnings_in(warnings),
        assumptions=assumptions_in([*assumed_basis(ship, settings, target_beta), *warnings]),
        **basis_of(ship, settings, target_beta),
    )


def _least_of(loadings: Sequence[Inspection], settings: Settings) -> KgLimit:
    """Return the limit of the corrected KG that holds for all the loadings at one waterline."""

    def height(kg: Quantity | None) -> float:
        return -math.inf if kg is None else float(kg.magnitude)

    found = [_corrected(kg_limit(each, settings), each) for each in loadings]
    uncertain = [e for e, own in zip(found, loadings, strict=True) if own.intact.joint.variables]
    least = min(found, key=lambda each: height(each.max_kg))
    reliable = min(uncertain or [least], key=lambda each: height(each.max_kg_at_target_beta))
    floor = max((each.min_kg for each in found), key=height)
    if len(found) == 1 or least.max_kg is None:
        return least
    if height(floor) > height(least.max_kg):
        return KgLimit(reason="no KG meets the rules")
    return attrs.evolve(
        least,
        min_kg=floor,
        passing=((floor, least.max_kg),),
        max_kg_at_target_beta=reliable.max_kg_at_target_beta,
        min_gm_at_target_beta=reliable.min_gm_at_target_beta,
        in_hand_at_target_beta=reliable.in_hand_at_target_beta,
        reason=reliable.reason,
    )


def _corrected(limit: KgLimit, loading: Inspection) -> KgLimit:
    """Return a loading's limit of the solid KG with its free surface added."""
    correction = loading.intact.afloat.free_surface_correction[0]

    def raised(kg: Quantity | None) -> Quantity | None:
        return None if kg is None else kg + correction

    return attrs.evolve(
        limit,
        max_kg=raised(limit.max_kg),
        min_kg=raised(limit.min_kg),
        max_kg_at_target_beta=raised(limit.max_kg_at_target_beta),
        passing=tuple((raised(low), high + correction) for low, high in limit.passing),
    )


def _at_the_ends(points: list[Inspection], known: list[Note]) -> list[Note]:
    """The curves' notes that are not yet known. One that holds at one end alone says which."""
    ends = {
        f"at {end.intact.afloat.loading.displacement[0]:.5g} t, ": [
            *notes_of_rules(end),
            *end.intact.flotation.assumptions,
            *end.intact.random.notes,
            *notes_of_waterline(end.intact),
        ]
        for end in points[:1] + points[-1:]
    }
    found = (
        note if all(note in each for each in ends.values()) else prefixed(where, note)
        for where, notes in ends.items()
        for note in notes
        if note not in known
    )
    return list(dict.fromkeys(found))


def _in_calm_water(ship: Ship) -> tuple[Ship, list[str]]:
    """Without the sets that are simulated in waves; and their ids."""
    left_out = sorted(
        {each.id for each, _ in every_rule_set(ship) if isinstance(each, SeawayRules)}
    )

    def others(ids: Sequence[str]) -> tuple[str, ...]:
        return tuple(each for each in ids if each not in left_out)

    conditions = [attrs.evolve(each, rules=others(each.rules)) for each in ship.conditions]
    return attrs.evolve(ship, rules=others(ship.rules), conditions=conditions), left_out


def _of(condition: Condition, inspection: Inspection, settings: Settings) -> Limits:
    case, systems = inspection.intact, [system for _, system in assess_each(inspection, settings)]
    reliability = assess_together(inspection, systems, settings).status
    kg = None if condition.kg is None else condition.kg.to(metre)
    return Limits(
        name=condition.name,
        displacement=condition.displacement.to(tonne),
        draught=case.flotation.hydrostatics.draught,
        kg=kg,
        corrected_kg=None if kg is None else kg + case.afloat.free_surface_correction[0],
        status=inspection.status,
        reliability_status=reliability,
        limit=kg_limit(inspection, settings, reliability, by_rule=True, systems=systems),
    )
