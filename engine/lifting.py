"""Lifting rules into limit states: the same rule functions, on sampled inputs."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np
from attrs import frozen
from scipy import special

from righting.engine.arrays import Flags, Floats
from righting.engine.comparison import Comparison
from righting.engine.reliability.analysis import Analysis, analyse
from righting.engine.reliability.confirm import Estimate
from righting.engine.reliability.modes import Compare, Modes, values_at
from righting.engine.reliability.result import Reliability
from righting.engine.reliability.survey import GREATEST_BETA
from righting.engine.reliability.variables import Variable
from righting.engine.verdict import Status, judge


@frozen(eq=False)
class Lifted:
    """Rules on one subject, with its uncertain inputs."""

    compare: Compare
    variables: Mapping[str, Variable]
    nominal: Sequence[Comparison]
    variants: int
    exact: Compare | None = None
    """The slow truth, if `compare` is a surrogate."""

    def assess(self, target: float, seed: int) -> tuple[list[Reliability], Reliability]:
        """The verdict on each rule, and on their series system."""
        if not self.variables:
            statuses = [self._status(found) for found in self.compare({}, 1)]
            certain = [_unreached(status) for status in statuses]
            return certain, min(certain, key=lambda verdict: verdict.status is Status.PASS)

        modes = Modes.of(self.nominal, self.variants)
        rules = range(len(self.nominal))
        system = sorted({mode for rule in rules for mode in modes.events[rule]})
        analysis = analyse(
            modes.limit_state(self.compare, self.variables),
            [*modes.events, system],
            target=target,
            seed=seed,
            lowest_of=[mode for rule in rules for mode in modes.own(rule)],
            for_information=range(len(rules), len(modes.events)),
            exact=modes.limit_state(self.exact, self.variables) if self.exact else None,
        )
        factors = self._partial_factors(modes, analysis)
        verdicts = [
            self._rule_verdict(rule, modes, analysis, target, factors[rule]) for rule in rules
        ]
        estimate = _no_safer_than_its_rules(
            analysis.estimates[-1], analysis.estimates[: len(rules)]
        )
        whole = self._verdict(estimate, modes, target)
        if all(verdict.method == _CERTAIN for verdict in verdicts):
            whole = _unreached(whole.status)
        return verdicts, whole

    def _status(self, comparison: Comparison) -> Status:
        return judge(comparison, self.variants, f"{comparison.unit:C}").status

    def _rule_verdict(
        self,
        rule: int,
        modes: Modes,
        analysis: Analysis,
        target: float,
        factors: tuple[float | None, float | None],
    ) -> Reliability:
        estimate = analysis.estimates[rule]
        verdict = self._verdict(estimate, modes, target)
        reached = any(analysis.survey.varies(mode) for mode in modes.own(rule))
        if not reached and estimate.bound and abs(estimate.beta or 0) == GREATEST_BETA:
            return _unreached(verdict.status)
        lowest = min((analysis.lowest[mode] for mode in modes.own(rule)), key=lambda at: at.margin)
        if reached and not verdict.importance and lowest.converged:
            verdict = attrs.evolve(verdict, importance=self._importance(lowest.point))
        # Where a proviso is what misses the target, factors that the rule meets would mislead.
        misleading = verdict.status is not Status.PASS and lowest.margin >= 0 and verdict.reason
        if verdict.converged and not misleading:
            verdict = attrs.evolve(verdict, phi=factors[0], gamma=factors[1])
        if rule in modes.factored:
            bare = analysis.estimates[len(self.nominal) + modes.factored.index(rule)]
            verdict = attrs.evolve(verdict, unfactored_beta=bare.beta, unfactored_bound=bare.bound)
        return verdict

    def _partial_factors(
        self, modes: Modes, analysis: Analysis
    ) -> list[tuple[float | None, float | None]]:
        """φ and γ of each rule: its design values where g is least, over its nominal ones."""
        count = len(self.nominal)
        lowest = [[analysis.lowest[mode] for mode in modes.own(rule)] for rule in range(count)]
        worse = [int(np.argmin([at.margin for at in by_variant])) for by_variant in lowest]
        points = np.array([lowest[rule][worse[rule]].point for rule in range(count)])
        designs = (self.exact or self.compare)(values_at(self.variables, points), count)

        def pick(values: Floats | Flags, samples: int, row: int) -> float:
            return float(np.broadcast_to(values, self.variants * samples)[row])

        def ratio(design: float, nominal: float) -> float | None:
            return design / nominal if nominal > 1e-12 and np.isfinite(design) else None

        factors: list[tuple[float | None, float | None]] = []
        for rule, (nominal, design) in enumerate(zip(self.nominal, designs, strict=True)):
            shown = judge(nominal, self.variants, f"{nominal.unit:C}").variant or 0
            row = worse[rule] * count + rule
            phi = ratio(pick(design.capacity, count, row), pick(nominal.capacity, 1, shown))
            demand = pick(design.factor * design.demand, count, row)
            gamma = ratio(demand, pick(nominal.demand, 1, shown))
            converged = all(at.converged for at in lowest[rule])
            factors.append((phi, gamma) if converged else (None, None))
        return factors

    def _importance(self, direction: Floats) -> dict[str, float]:
        shares = direction**2 / (direction @ direction)
        return dict(zip(self.variables, shares.tolist(), strict=True))

    def _verdict(self, estimate: Estimate, modes: Modes, target: float) -> Reliability:
        beta = estimate.beta
        if beta is None:
            reason = estimate.trouble
            return Reliability(
                Status.NOT_EVALUATED, reason, method=estimate.method, converged=False
            )
        status = Status.PASS if beta >= target else Status.FAIL
        proviso = modes.reason(estimate.mode) if estimate.mode is not None else ""
        reasons = [f"likeliest way to fail: {proviso}"] if proviso else []
        if estimate.sure_beta is not None:
            reasons.append("β is a lower bound: samples beyond the ship's data count as failures")
            if beta < target <= estimate.sure_beta:
                status = Status.NOT_EVALUATED
        elif estimate.error and abs(beta - target) < 2 * estimate.error:
            reasons.append("β is within its own error of the target")
        return Reliability(
            status,
            "; ".join(reasons) or None,
            beta,
            float(special.ndtr(-beta)),
            estimate.bound,
            estimate.method,
            converged=True,
            beta_error=estimate.error,
            design_point={}
            if estimate.point is None
            else values_at(self.variables, estimate.point),
            importance={} if estimate.alpha is None else self._importance(estimate.alpha),
        )


_CERTAIN = "deterministic"


def _unreached(status: Status) -> Reliability:
    pf = {Status.PASS: 0.0, Status.FAIL: 1.0}.get(status)
    return Reliability(status, "no uncertain input reaches it", pf=pf, method=_CERTAIN)


def _no_safer_than_its_rules(system: Estimate, rules: Sequence[Estimate]) -> Estimate:
    """Sampling noise must not lift a series system above one of its members."""
    known = [(rule.beta, index) for index, rule in enumerate(rules) if rule.beta is not None]
    if system.beta is None or not known or min(known)[0] >= system.beta:
        return system
    weakest = rules[min(known)[1]]
    return attrs.evolve(weakest, bound="upper", error=None) if system.bound == "upper" else weakest
