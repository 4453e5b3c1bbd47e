"""Lifting rules into limit states: the same rule functions, on sampled inputs."""

from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np
from attrs import field, frozen
from scipy import special

from righting.engine.comparison import Comparison
from righting.engine.lifting.audit import Audit, Exact, NoComparison, Scope
from righting.engine.lifting.confirming import Estimated, confirmed, estimated
from righting.engine.lifting.factors import Factors, factors_of_safety, partial_factors
from righting.engine.lifting.modes import Compare, Modes
from righting.engine.reliability.estimate import Estimate
from righting.engine.reliability.first_order import ditlevsen_bounds
from righting.engine.reliability.limit_state import LimitState
from righting.engine.reliability.result import Cause, Reliability
from righting.engine.reliability.settings import Settings
from righting.engine.reliability.survey import GREATEST_BETA
from righting.engine.reliability.systems import System, margin_scales, with_parallel_modes
from righting.engine.reliability.task import Task
from righting.engine.units import Quantity
from righting.engine.variables.joint import Joint
from righting.engine.verdict import Status, judge

_CERTAIN = "deterministic"


@frozen(eq=False)
class Lifted:
    """Rules on one subject, with its uncertain inputs."""

    compare: Compare
    joint: Joint
    nominal: Sequence[Comparison]
    variants: int = 1
    exact: Exact | None = None
    """The deterministic check of one sample, if `compare` takes shortcuts. It audits them."""
    system: System | None = None
    """Of the rules, by their places. None means all in series."""
    linear_in: frozenset[str] = frozenset()
    reached: Sequence[bool] | None = None
    """Whether each rule reads a variable, if that is known without trying."""
    scope: Scope = field(factory=Scope)
    """How much of `compare` is audited."""

    @property
    def whole(self) -> System:
        return self.system or System(tuple(range(len(self.nominal))))

    @classmethod
    def in_series(cls, parts: Sequence["Lifted"]) -> "Lifted":
        """Several on the same variables and variants, of which none may fail."""
        if len(parts) == 1:
            return parts[0]
        systems, first = [], 0
        for part in parts:
            own = range(len(part.nominal))
            systems.append(part.whole.renumbered({n: first + n for n in own}))
            first += len(own)

        def through(compares: Sequence[Compare]) -> Compare:
            return lambda samples, size: [c for each in compares for c in each(samples, size)]

        def exact(values: Mapping[str, float]) -> list[Comparison | NoComparison]:
            unasked = [[NoComparison.NO_VERDICT] * len(part.nominal) for part in parts]
            found = (p.exact(values) if p.exact else u for p, u in zip(parts, unasked, strict=True))
            return [outcome for each in found for outcome in each]

        return attrs.evolve(
            parts[0],
            compare=through([part.compare for part in parts]),
            exact=exact,
            scope=attrs.evolve(
                parts[0].scope,
                along_axes=any(part.scope.along_axes for part in parts),
                most_nodes=min(part.scope.most_nodes for part in parts),
            ),
            nominal=[found for part in parts for found in part.nominal],
            system=System(tuple(systems)),
        )

    def assess(self, settings: Settings) -> tuple[list[Reliability], Reliability]:
        """The verdict on each rule, and on their system."""
        count, system = len(self.nominal), self.whole
        if not self.joint.variables:
            statuses = [judge(found, self.variants).status for found in self.compare({}, 1)]
            nominal = [judge(found, self.variants).status for found in self.nominal]
            whole = _without_variables(system.status(nominal), system.status(statuses))
            return list(map(_without_variables, nominal, statuses)), whole

        modes = Modes.of(self.nominal, self.variants)
        (task, estimates, calls), audit = self._audited(modes, settings)

        lowest = [[task.lowest(mode) for mode in modes.own(rule)] for rule in range(count)]
        exact = self.exact if audit and audit.is_refined else None
        factors = partial_factors(self.compare, self.joint, self.nominal, lowest, exact)
        safety = factors_of_safety(self.compare, self.joint, self.variants)
        verdicts = [
            attrs.evolve(
                self._rule_verdict(rule, modes, task, estimates, factors[rule], audit),
                factor_of_safety=safety[rule],
                calls=_calls(estimates[rule], calls),
            )
            for rule in range(count)
        ]
        if audit and settings.method == "fosm":
            fails = audit.fails_along_an_axis(settings.target_beta)
            verdicts = [
                _unless_contradicted(each, fails[event].any())
                for each, event in zip(verdicts, modes.events, strict=False)
            ]
        whole = verdicts[0]
        if count > 1:
            whole = self._system_verdict(system, modes, task, estimates, verdicts)
            whole = attrs.evolve(whole, calls=_calls(estimates[-1], calls))
            if audit and settings.method == "fosm":
                is_doubted = system.status([each.status for each in verdicts]) is not Status.PASS
                whole = _unless_contradicted(whole, is_doubted)
        holds = bool(audit and audit.holds and not audit.is_refined)
        return verdicts, attrs.evolve(whole, shortcuts_hold=holds)

    def assess_system(self, settings: Settings) -> Reliability:
        """The verdict on the system alone. There must be variables."""
        modes = Modes.of(self.nominal, self.variants, unfactored=False)
        found, _ = self._audited(modes, settings, system_alone=True)
        return self._system_alone(found, modes)

    def try_system(self, settings: Settings) -> tuple[Reliability, Callable[[], Reliability]]:
        """Return that verdict with no audit, and a function that returns it audited.

        A search need audit only the trial that it keeps.
        """
        modes = Modes.of(self.nominal, self.variants, unfactored=False)
        first = estimated(self._task(modes, settings, self._state(modes, settings), True)[0])

        def audited() -> Reliability:
            found, _ = self._audited(modes, settings, True, first)
            return self._system_alone(found, modes)

        return self._system_alone(first, modes), audited

    def _system_alone(self, found: Estimated, modes: Modes) -> Reliability:
        verdict = self._verdict(found.estimates[0], modes, found.task.settings.target_beta)
        return attrs.evolve(verdict, calls=found.task.state.calls)

    def _state(self, modes: Modes, settings: Settings) -> LimitState:
        state = modes.limit_state(self.compare, self.joint)
        state.linear_in = self.linear_in
        if settings.cheap:
            state.chunk = 1 << 14
        return state

    def _task(
        self, modes: Modes, settings: Settings, state: LimitState, system_alone: bool
    ) -> tuple[Task, Callable[[LimitState], LimitState]]:
        """Return the task, and what gives another limit state the same modes.

        The events are the rules, the factored ones at factor 1, and any system of them.
        """
        count, parts = len(self.nominal), self.whole.over(modes.events).in_series()
        nested = [part for part in parts if isinstance(part, System)]
        parallel, scales = dict(enumerate(nested, modes.count)), nested and margin_scales(state)

        def extended(plain: LimitState) -> LimitState:
            return with_parallel_modes(plain, nested, np.asarray(scales)) if nested else plain

        series = [*(part for part in parts if isinstance(part, int)), *parallel]
        events = [*modes.events, series] if count > 1 else modes.events
        spheres = [mode for rule in range(count) for mode in modes.own(rule)]
        informative = range(count, len(modes.events))
        task = Task(extended(state), events, settings, informative, spheres, parallel)
        if system_alone:
            task = attrs.evolve(task, events=task.events[-1:], spheres=())
        return task, extended

    def _audited(
        self,
        modes: Modes,
        settings: Settings,
        system_alone: bool = False,
        first: Estimated | None = None,
    ) -> tuple[Estimated, Audit | None]:
        state = self._state(modes, settings)
        if self.exact is None:
            return first or estimated(self._task(modes, settings, state, system_alone)[0]), None
        audit = Audit.of(state, self.exact, modes, self.nominal, settings.target_beta, self.scope)
        task, extended = self._task(modes, settings, audit.state, system_alone)
        found = confirmed(task, audit, extended(audit.exact_state), first)
        if audit.is_refined:
            along = f" along {', '.join(audit.refined_along)}" if audit.refined_along else ""
            step = f"the sampled model was corrected by the deterministic check{along}"
            estimates = [attrs.evolve(each, steps=(step, *each.steps)) for each in found.estimates]
            found = found._replace(estimates=estimates)
        return found, audit

    def _rule_verdict(
        self,
        rule: int,
        modes: Modes,
        task: Task,
        estimates: Sequence[Estimate],
        factors: Factors,
        audit: Audit | None,
    ) -> Reliability:
        estimate = estimates[rule]
        verdict = self._verdict(estimate, modes, task.settings.target_beta)
        reached = any(task.survey.varies(mode) for mode in modes.own(rule))
        reached = reached or bool(audit and audit.varies[modes.own(rule)].any())
        safe = task.is_safe_at_origin(modes.events[rule])
        if self.reached is not None:
            certain = not self.reached[rule]
        else:
            unchanging = not reached and not task.points_of(modes.events[rule])
            bounded = estimate.bound == ("lower" if safe else "upper")
            certain = unchanging and bounded and _saw_no_change(estimate)
        if certain:
            return unreached(Status.PASS if safe else Status.FAIL)
        lowest = min((task.lowest(mode) for mode in modes.own(rule)), key=lambda at: at.margin)
        remote = estimate.bound is not None
        if reached and remote and not verdict.importance and lowest.converged:
            verdict = attrs.evolve(verdict, importance=self.joint.importance(lowest.point))
        # Where a proviso is what misses the target, factors that the rule meets would mislead.
        misleading = verdict.status is not Status.PASS and lowest.margin >= 0 and verdict.reason
        if verdict.converged and not misleading:
            verdict = attrs.evolve(verdict, phi=factors[0], gamma=factors[1])
        if rule in modes.factored:
            bare = estimates[len(self.nominal) + modes.factored.index(rule)]
            verdict = attrs.evolve(verdict, unfactored_beta=bare.beta, unfactored_bound=bare.bound)
        return verdict

    def _system_verdict(
        self,
        system: System,
        modes: Modes,
        task: Task,
        estimates: Sequence[Estimate],
        verdicts: Sequence[Reliability],
    ) -> Reliability:
        in_series = [estimates[part] for part in system.in_series() if isinstance(part, int)]
        estimate = _no_safer_than(estimates[-1], in_series)
        whole = self._verdict(estimate, modes, task.settings.target_beta)
        if all(verdict.cause is Cause.UNREACHED for verdict in verdicts):
            return unreached(system.status([verdict.status for verdict in verdicts]))
        if whole.beta is None and task.settings.method == "factor-of-safety":
            return whole
        points = task.points_of(task.events[-1])
        near = [p for p in points if p.beta < min(other.beta for other in points) + 1]
        linear = near and not task.parallel and all(point.converged for point in near)
        return attrs.evolve(
            whole,
            pf_bounds=system.bounds([_pf_range(verdict) for verdict in verdicts]),
            first_order_bounds=ditlevsen_bounds(points) if linear else None,
        )

    def _verdict(self, estimate: Estimate, modes: Modes, target: float) -> Reliability:
        found = Reliability(
            Status.NOT_EVALUATED,
            estimate.trouble,
            method=estimate.method,
            converged=False,
            cycles=estimate.cycles,
            history=estimate.history,
            steps=estimate.steps,
            warnings=estimate.warnings,
        )
        if (beta := estimate.beta) is None:
            return found
        status = Status.PASS if beta >= target else Status.FAIL
        proviso = modes.reason(estimate.mode)
        reasons = [f"likeliest way to fail: {proviso}"] if proviso else []
        if estimate.sure_beta is not None:
            reasons.append("β is a lower bound: samples with no defined margin count as failures")
            if beta < target <= estimate.sure_beta:
                status = Status.NOT_EVALUATED
        elif estimate.bound == ("upper" if status is Status.PASS else "lower"):
            status, reasons = Status.NOT_EVALUATED, ["the bound on β does not settle the verdict"]
        elif estimate.error and abs(beta - target) < 2 * estimate.error:
            reasons.append("β is within its own error of the target")
        values = {} if estimate.point is None else self.joint.values(estimate.point)
        return attrs.evolve(
            found,
            status=status,
            reason="; ".join(reasons) or None,
            beta=beta,
            pf=float(special.ndtr(-beta)),
            bound=estimate.bound,
            converged=True,
            beta_error=estimate.error,
            design_point={
                name: Quantity(float(value), self.joint.variables[name].unit)
                for name, value in values.items()
            },
            importance={} if estimate.alpha is None else self.joint.importance(estimate.alpha),
        )


def _unless_contradicted(found: Reliability, fails_within: bool | np.bool_) -> Reliability:
    """FOSM sees only the slopes at the means, and so misses a step or a bend further out."""
    if not (fails_within and found.status is Status.PASS):
        return found
    reason = "it fails within the target β, where FOSM does not look; use the method auto"
    return Reliability(Status.NOT_EVALUATED, reason, method=found.method, converged=False)


def _without_variables(nominal: Status, biased: Status) -> Reliability:
    """With nothing uncertain there is no reliability verdict, unless a bias alone fails it."""
    if biased is Status.FAIL and nominal is not Status.FAIL:
        return Reliability(biased, "it fails at the biased values", pf=1.0, method=_CERTAIN)
    reason = "nothing is uncertain; name some inputs in [uncertainty]"
    return Reliability(Status.NOT_EVALUATED, reason, cause=Cause.NOTHING_UNCERTAIN)


def unreached(status: Status) -> Reliability:
    """Return the verdict on a result that some inputs are uncertain for, but none can change."""
    pf = {Status.PASS: 0.0, Status.FAIL: 1.0}.get(status)
    reason = "no uncertain input reaches it"
    return Reliability(status, reason, pf=pf, method=_CERTAIN, cause=Cause.UNREACHED)


def _calls(estimate: Estimate, all_calls: int) -> int:
    """Sampling may have gone on for other events after this one was precise."""
    return estimate.history[-1].calls if estimate.history else all_calls


def _saw_no_change(estimate: Estimate) -> bool:
    remote = abs(estimate.beta or 0.0) == GREATEST_BETA
    return remote or all(point.pf in (0.0, 1.0) for point in estimate.history)


def _pf_range(verdict: Reliability) -> tuple[float, float]:
    if verdict.pf is None:
        return 0.0, 1.0
    if verdict.bound:
        return (0.0, verdict.pf) if verdict.bound == "lower" else (verdict.pf, 1.0)
    return verdict.interval or (verdict.pf, verdict.pf)


def _no_safer_than(system: Estimate, members: Sequence[Estimate]) -> Estimate:
    """Sampling noise must not lift a series system above one of its members."""
    known = [
        (member.beta, index)
        for index, member in enumerate(members)
        if member.beta is not None and (member.bound != "lower" or member.sure_beta is not None)
    ]
    if system.beta is None or not known or min(known)[0] >= system.beta:
        return system
    weakest = members[min(known)[1]]
    return attrs.evolve(weakest, bound="upper", error=None) if system.bound == "upper" else weakest
