"""The reliability of a condition's rules, and of the system that they make."""

from collections.abc import Sequence

import attrs
from scipy import special

from righting.engine.lifting.lifted import Lifted
from righting.engine.reliability.result import Cause, Reliability
from righting.engine.reliability.settings import Settings
from righting.engine.reliability.survey import GREATEST_BETA
from righting.engine.reliability.systems import System
from righting.engine.verdict import Status, worst
from righting.engine.work import in_parallel
from righting.rules.checking.case import Case
from righting.rules.checking.inspection import Inspection

# Cases within this of the least β, up to so many, are sampled together.
NEAR, MOST_TOGETHER = 1.5, 24
NO_BETA = "not every rule has a β, so the system has none"
_SOME_WAYS = "β is by the alternatives that were evaluated; the others can only raise it"


def excused_in(case: Case) -> set[int]:
    """The rules that are not met, and need not be since another alternative is."""
    system, statuses = case.system, case.statuses
    met = [m for m in system.members if isinstance(m, System) and m.status(statuses) is Status.PASS]
    return {n for choice in met for n in choice.leaves if statuses[n] is not Status.PASS}


def lack_of(case: Case) -> str | None:
    """Why the first rule that is needed, and was not evaluated, was not."""
    excused = excused_in(case)
    needed = (verdict for n, verdict in enumerate(case.verdicts) if n not in excused)
    return next((v.reason for v in needed if v.status is Status.NOT_EVALUATED), None)


def known_part(case: Case, known: Sequence[int]) -> System | None:
    """The system over the `known` rules, or None if one that must be met is not among them.

    Leaving out an alternative can only make it less safe.
    """
    members: list[int | System] = []
    for member in case.system.members:
        if isinstance(member, System):
            ways = [w for w in member.members if set(System((w,)).leaves) <= set(known)]
            if not ways:
                return None
            members.append(System(tuple(ways), parallel=True))
        elif member in known:
            members.append(member)
        elif case.verdicts[member].status is not Status.NOT_APPLICABLE:
            return None
    return System(tuple(members)) if members else None


def assess(case: Case, settings: Settings) -> tuple[list[Reliability], Reliability]:
    """For each rule that has a verdict, and for the system."""
    reliabilities = [Reliability(verdict.status, verdict.reason) for verdict in case.verdicts]
    statuses = case.statuses
    judged = [n for n, status in enumerate(statuses) if status in (Status.PASS, Status.FAIL)]
    if not judged:
        return reliabilities, Reliability(worst(statuses), "no rule was evaluated")
    system = known_part(case, judged)
    found, whole = case.lifted(judged, system).assess(settings)
    if case.random.lack:
        found = [without_a_pass(each, case.random.lack) for each in found]
    if lack := case.lack(settings.target_beta):
        whole = without_a_pass(whole, lack)
    for number, reliability in zip(judged, found, strict=True):
        is_nominal = reliability.cause is Cause.UNREACHED and not case.rules[number][1].is_sampled
        reliabilities[number] = _not_sampled(reliability) if is_nominal else reliability
    if whole.cause is Cause.UNREACHED and not all(case.rules[n][1].is_sampled for n in judged):
        whole = _not_sampled(whole)
    if whole.cause is Cause.NOTHING_UNCERTAIN:
        return reliabilities, whole
    if len(judged) == 1:
        whole = attrs.evolve(whole, phi=None, gamma=None, factor_of_safety=None)
    has_choice = any(isinstance(member, System) for member in case.system.members)
    needed = [reliabilities[m].status for m in case.system.members if isinstance(m, int)]
    if system is None:
        # What is known may fail already, unless it was one of several ways.
        needed += [Status.NOT_EVALUATED, *([] if has_choice else [whole.status])]
    elif whole.status is Status.FAIL and _drops_a_way(case.system, system):
        status = worst([*needed, Status.NOT_EVALUATED])
        return reliabilities, attrs.evolve(
            whole, status=status, reason=_SOME_WAYS, cause=Cause.SOME_ALTERNATIVES
        )
    elif worst([whole.status, *needed]) is whole.status:
        return reliabilities, whole
    return reliabilities, Reliability(worst(needed), NO_BETA)


def without_a_pass(found: Reliability, lack: str) -> Reliability:
    """Return the verdict as it is where something that could lower β was left out."""
    return Reliability(Status.NOT_EVALUATED, lack) if found.status is Status.PASS else found


def _not_sampled(found: Reliability) -> Reliability:
    reason = "it is simulated at the nominal values, and the uncertain inputs are left out"
    return attrs.evolve(found, reason=reason, cause=None)


def assess_each(
    inspection: Inspection, settings: Settings
) -> list[tuple[list[Reliability], Reliability]]:
    """For each of its cases. A lone one stays on this thread, which shows its own progress."""
    if not inspection.damaged:
        return [assess(case, settings) for case in inspection.cases]
    return in_parallel(lambda case: assess(case, settings), inspection.cases, "Cases")


def _drops_a_way(whole: System, part: System) -> bool:
    ways = [sum(len(m.members) for m in s.members if isinstance(m, System)) for s in (whole, part)]
    return ways[1] < ways[0]


def assess_together(
    inspection: Inspection, systems: Sequence[Reliability], settings: Settings
) -> Reliability:
    """The system of all a condition's cases, from each one's own.

    Those nearest to failing are sampled together. The rest add their whole pf, which is safe.
    """
    pairs = [
        p
        for p in zip(inspection.cases, systems, strict=True)
        if p[1].status is not Status.NOT_APPLICABLE
    ]
    settled = [each for each in inspection.settled if each.status is not Status.NOT_APPLICABLE]
    status = worst([each.status for each in systems] + [each.status for each in inspection.settled])
    if len(pairs) == 1 and not settled:
        return pairs[0][1]
    if pairs and all(own.cause is Cause.NOTHING_UNCERTAIN for _, own in pairs):
        return pairs[0][1]
    if any(each.status is Status.FAIL for each in settled):
        return Reliability(Status.FAIL, "the ship does not survive every damage")
    if not pairs:
        return Reliability(status, "no rule was evaluated")
    if settled or any(own.pf is None or own.cause is Cause.SOME_ALTERNATIVES for _, own in pairs):
        return Reliability(status, inspection.intact.random.lack or NO_BETA)
    (_, weakest), *_ = pairs = sorted(pairs, key=lambda pair: -(pair[1].pf or 0.0))
    if weakest.beta is None or abs(weakest.beta) >= GREATEST_BETA:
        return attrs.evolve(weakest, phi=None, gamma=None, factor_of_safety=None)
    leading = [
        c
        for c, own in pairs[:MOST_TOGETHER]
        if own.beta is not None and own.beta < weakest.beta + NEAR
    ]
    whole = Lifted.in_series(list(map(lifted_whole, leading))).assess_system(settings)
    if whole.pf is None:
        return attrs.evolve(whole, status=worst([status, whole.status]))
    rest = sum(own.pf or 0.0 for _, own in pairs[len(leading) :])
    if weakest.bound == "lower" and (weakest.pf or 0.0) > whole.pf:
        whole = attrs.evolve(whole, bound="lower", beta_error=None)
    whole = raised_to(max(whole.pf or 0.0, weakest.pf or 0.0) + rest, whole, settings.target_beta)
    return attrs.evolve(whole, status=worst([status, whole.status]))


def raised_to(pf: float, found: Reliability, target_beta: float) -> Reliability:
    """With other ways to fail added, by which a pass may come to miss the target."""
    pf = min(pf, 1 - 1e-15)
    beta = -float(special.ndtri(pf))
    # A β that is only a lower bound cannot settle a failure.
    is_bound = found.bound == "lower" and (found.beta or 0.0) < GREATEST_BETA
    missed = Status.NOT_EVALUATED if is_bound else Status.FAIL
    status = missed if beta < target_beta and found.status is Status.PASS else found.status
    return attrs.evolve(found, status=status, pf=pf, beta=beta)


def lifted_whole(case: Case) -> Lifted:
    """The rules that make its verdict, which it must have."""
    system = known_part(case, case.places)
    assert system is not None
    return case.lifted(list(dict.fromkeys(system.leaves)), system)
