"""How high one condition's G may be, under each verdict."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import reduce

import attrs
import numpy as np
from attrs import field, frozen
from scipy import special

from righting.engine.arrays import Floats
from righting.engine.lifting.inverse import Design
from righting.engine.lifting.lifted import Lifted
from righting.engine.reliability.result import Reliability
from righting.engine.reliability.settings import Settings
from righting.engine.reliability.survey import GREATEST_BETA
from righting.engine.reliability.systems import System
from righting.engine.units import Quantity, metre
from righting.engine.verdict import Status
from righting.engine.work import in_parallel
from righting.rules.checking.assessment import MOST_TOGETHER, NEAR, lack_of, lifted_whole
from righting.rules.checking.case import Case
from righting.rules.checking.inspection import Inspection
from righting.rules.limits.ladder import Ladder, Span, common, confirmed_spans

# Of pf. At β = 3 it is 0.012 in β, or about 2 mm of KG.
_COV = 0.04
# The share of the target's pf that is first allowed for the cases that are not sampled together.
_SPARE = 0.02
# A way of failing this far above the target β adds under a thousandth of the target's pf.
_REMOTE = 2.0
_ROUGH_COV, _ROUGH_BUDGET = 0.25, 20_000
_LEADING, _MOST_ROUNDS = 8, 5
# Each audit of a rule that simulates the ship in waves takes many seconds.
_SLOW_AUDITS = 1


@frozen(kw_only=True)
class KgLimit:
    """Solid KG, with all else as the condition has it. A limit that is not found is None.

    A GZ table with no KG has only what is in hand, and its least GM.
    """

    max_kg: Quantity | None = None
    min_kg: Quantity | None = None
    """Where a lower G fails too, as a stiff ship may by rolling."""
    min_gm: Quantity | None = None
    governing: str | None = None
    """The id of the rule that fails above `max_kg`."""
    damage: str | None = None
    """The damage after which it does."""
    max_kg_at_target_beta: Quantity | None = None
    min_gm_at_target_beta: Quantity | None = None
    in_hand: Quantity | None = None
    """How far G may rise; negative if it must come down."""
    in_hand_at_target_beta: Quantity | None = None
    passing: tuple[tuple[Quantity | None, Quantity], ...] = ()
    """Every range that passes. The limits are those of the condition's own, or else the widest."""
    by_rule: dict[str, Quantity | None] = field(factory=dict)
    """Each rule's own `max_kg`, if they were asked for."""
    reason: str | None = None
    """Why a limit is missing, or what else must be known about it."""


def kg_limit(
    inspection: Inspection,
    settings: Settings,
    reliability: Status | None = None,
    by_rule: bool = False,
    systems: Sequence[Reliability] = (),
) -> KgLimit:
    """`reliability` is the condition's own verdict on that, and `systems` its cases', if known."""
    case, ladders = inspection.intact, [Ladder(each) for each in inspection.cases]
    knows_kg, step = case.floated.datum.knows_kg, Ladder(case).step

    def height(kg: float | None) -> Quantity | None:
        return Quantity(kg, metre) if kg is not None and knows_kg else None

    found = KgLimit()
    if by_rule:
        found.by_rule.update({rule: height(kg) for rule, kg in _by_rule(ladders).items()})
    ladders = [each for each in ladders if each.case.status is not Status.NOT_APPLICABLE]
    if reason := _why_none(inspection, ladders):
        return attrs.evolve(found, reason=reason)
    own = confirmed_spans([(each, each.system) for each in ladders if each.system])
    if (span := _main(spans := reduce(common, own), case, step)) is None:
        short = filter(None, (lack_of(each.case) for each in ladders))
        return attrs.evolve(found, reason=next(short, "no KG meets the rules"))

    cases = zip(inspection.cases, systems, strict=False)
    audited = {each for each, system in cases if system.shortcuts_hold}
    lack = case.random.lack if case.joint.variables else "nothing is uncertain"
    reliable = None if lack else _at_target(ladders, own, span, settings, audited)
    if reliable is not None and (lack := case.lack(settings.target_beta, reliable)):
        reliable = None
    is_low = span.low is not None and case.kg < span.low - step
    misses = reliable is not None and case.kg <= reliable and reliability not in (None, Status.PASS)
    is_above = reliable is not None and reliable > span.high
    is_beyond = reliable is not None and not case.random.admits("kg", reliable)
    beta = f"β = {settings.target_beta:g}"
    too_low = f"G is within the limit at {beta}, yet does not reach it: it may be too low"
    reasons = {
        # A point of the curves has no verdict, and its KG is only a start.
        "G is too low": is_low and reliability is not None,
        too_low: misses and not is_low,
        "there are other ranges of KG that pass, with gaps between": len(spans) > 1,
        f"no KG was found that reaches {beta}": reliable is None and not lack,
        f"there is no limit at {beta}: {lack}": bool(lack),
        f"the limit at {beta} is above the rules' own, which still holds": is_above,
        f"the limit at {beta} is beyond the bounds of KG, and moves them with it": is_beyond,
    }
    tops = np.array([span.high, span.high if reliable is None else reliable])
    gms = case.floated.afloat(case.flotation.buoyancy, {"kg": tops}, 2).gm

    def in_hand(top: float, verdict: Status | None) -> Quantity:
        # A limit is on the safe side, so a condition that passes may be just above it.
        return Quantity(max(top - case.kg, 0.0) if verdict is Status.PASS else top - case.kg, metre)

    return attrs.evolve(
        found,
        max_kg=height(span.high),
        min_kg=height(span.low),
        min_gm=gms[0],
        governing=span.governing,
        damage=span.damage,
        in_hand=None if is_low else in_hand(span.high, inspection.status),
        max_kg_at_target_beta=height(reliable),
        min_gm_at_target_beta=None if reliable is None else gms[1],
        in_hand_at_target_beta=None
        if reliable is None or misses
        else in_hand(reliable, reliability),
        passing=tuple((height(s.low), Quantity(s.high, metre)) for s in spans if knows_kg),
        reason="; ".join(text for text, holds in reasons.items() if holds) or None,
    )


def _why_none(inspection: Inspection, ladders: Sequence[Ladder]) -> str | None:
    for rule_set, _ in inspection.at_sea:
        return f"{rule_set.id} is simulated at the stated KG only"
    for each in inspection.settled:
        if each.status is not Status.NOT_APPLICABLE:
            return f"{each.reason} after {each.damage.name}" if each.damage else each.reason
    for ladder in ladders:
        if ladder.system is None:
            return lack_of(ladder.case) or "a rule has no figures"
    return None if ladders else "no rule applies"


def _by_rule(ladders: Sequence[Ladder]) -> dict[str, float | None]:
    """For a damage rule, over all its damages."""
    systems = defaultdict(list)
    for ladder in ladders:
        for place in ladder.case.places:
            systems[ladder.id_of(place)].append((ladder, System((place,))))
    mains = {
        rule: _main(reduce(common, confirmed_spans(own)), ladders[0].case, ladders[0].step)
        for rule, own in systems.items()
    }
    return {rule: span.high if span else None for rule, span in mains.items()}


def _main(spans: Sequence[Span], case: Case, step: float) -> Span | None:
    """That which holds the condition's KG, or else the widest."""

    def rank(span: Span) -> tuple[bool, float]:
        low = case.kg_range[0] if span.low is None else span.low
        return span.holds(case.kg, step), span.high - low

    return max(spans, key=rank, default=None)


def _at_target(
    ladders: Sequence[Ladder],
    spans: Sequence[Sequence[Span]],
    span: Span,
    settings: Settings,
    audited: Collection[Case],
) -> float | None:
    """Return the greatest KG at which all the cases together reach the target β.

    The weakest cases are sampled together, and each of the others adds its whole pf, as in `check`.
    The shortcuts of the `audited` cases have been found right along each variable.
    """
    case, step = ladders[0].case, ladders[0].step
    settings = attrs.evolve(settings, method="auto", cov=_COV, control=None)
    low, high = case.kg_range

    def move(kg: Floats | float, samples: Mapping[str, Floats]) -> Mapping[str, Floats]:
        return case.about_kg(kg, {**samples, **case.random.biased})

    def design(cases: Sequence[Case]) -> Design:
        lifted = Lifted.in_series(list(map(lifted_whole, cases)))
        # What a table misses does not depend on KG, but the water in a stage of flooding does.
        along_axes = any(e not in audited or (e.damage and e.damage.progress < 1) for e in cases)
        horizon = settings.target_beta + _REMOTE
        scope = attrs.evolve(lifted.scope, horizon=horizon, along_axes=along_axes)
        lifted = attrs.evolve(lifted, scope=scope)
        found = Design(lifted, move, (low if span.low is None else span.low, high), step)
        is_slow = any(each.is_simulated for each in cases)
        return attrs.evolve(found, most_audits=_SLOW_AUDITS) if is_slow else found

    tops = [min(own.high for own in each if own.high >= span.high) for each in spans]
    cases = [ladders[n].case for n in np.argsort(tops, kind="stable")]
    together, start = cases[:1], span.high
    if len(cases) > 1:
        start, _ = design(cases[:_LEADING]).first_order(start, settings.target_beta)
        betas = {each: design([each]).linear_beta(start) for each in cases}
        cases.sort(key=betas.__getitem__)
        least = min(betas[cases[0]], settings.target_beta)
        together = [e for e in cases[:MOST_TOGETHER] if betas[e] < least + NEAR] or cases[:1]
    allowed = _SPARE * (target_pf := float(special.ndtr(-settings.target_beta)))
    for _ in range(_MOST_ROUNDS):
        rest = [each for each in cases if each not in together]
        whole = attrs.evolve(design(together), other_pf=allowed * bool(rest))
        if (kg := whole.greatest(start, settings)) is None:
            return None
        others = [(design([each]).at(kg), each in audited) for each in rest]
        pfs = in_parallel(lambda other: _pf(*other, settings), others, "Cases")
        if sum(pfs) <= allowed:
            return round(math.floor(kg / step + 1e-6) * step, 9)
        # The cases that add most join those that are sampled together.
        ranked = sorted(zip(pfs, rest, strict=True), key=lambda pair: -pair[0])
        joining = [each for pf, each in ranked[:MOST_TOGETHER] if pf > _SPARE * target_pf / 4]
        together += joining
        allowed, start = max(allowed, 1.2 * sum(pf for pf, _ in ranked[len(joining) :])), kg
        allowed = min(allowed, target_pf / 2)
    return None


def _pf(lifted: Lifted, shortcuts_hold: bool, settings: Settings) -> float:
    """Return the most that one case's pf may be: by FORM if it is remote, and 1 if unknown."""
    first_order, audited = lifted.try_system(attrs.evolve(settings, method="form"))
    if shortcuts_hold and (first_order.beta or 0.0) >= GREATEST_BETA:
        # It was audited at its own KG, and floated afresh at the rules' limit.
        return first_order.pf or 0.0
    found = audited() if (first_order.beta or 0.0) >= lifted.scope.horizon else first_order
    if (found.beta or 0.0) < lifted.scope.horizon:
        found = lifted.assess_system(attrs.evolve(settings, cov=_ROUGH_COV, budget=_ROUGH_BUDGET))
    if found.pf is None or found.bound == "upper":
        return 1.0
    return found.interval[1] if found.interval else found.pf
