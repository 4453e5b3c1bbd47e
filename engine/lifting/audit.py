"""Holding a fast limit state to the exact one, and refining it where the two differ.

The fast limit state evaluates a batch of samples by tables and other shortcuts. The exact one
is the deterministic check, run on one sample at a time. They are compared along each variable
before sampling, and at each design point after it. What the fast one misses is then added to it
as a correction.
"""

import heapq
import itertools
from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto

import attrs
import numpy as np
from attrs import define, field, frozen

from righting.engine.arrays import Flags, Floats
from righting.engine.comparison import Comparison
from righting.engine.lifting.modes import Modes
from righting.engine.reliability.limit_state import LimitState, Margins
from righting.engine.reliability.survey import GREATEST_BETA, HORIZON
from righting.engine.reliability.systems import margin_scales

TOLERANCE = 0.05
"""The most that a shortcut may move β."""
# A low target must not confine the audit to the samples next to the medians.
_LEAST_RADIUS = 3.0
# A mode whose β is this far above the least of its rule adds nothing to that rule's pf.
_IRRELEVANT = 2.0
# In standard deviations: how closely a correction follows the exact margin, and locates a step.
_FINE = 0.02
# A variable matters little if it makes under this share of the spread of every near mode.
_MINOR = 0.3
# The share of its margin by which a remote mode may be out at the target β.
_REMOTE_SHARE = 0.03
_ROUNDING = 1e-8
# In standard deviations: how far to either side of a design point the shortcut is tried.
_ASIDE = 2.0


class NoComparison(Enum):
    """Why the deterministic check gives a rule no figures for a sample."""

    LOST = auto()
    """The subject does not survive those values, as where a ship sinks. This is a failure."""
    SHORT_OF_DATA = auto()
    """The rule lacks an input for those values. This counts as a failure, but not a sure one."""
    NO_VERDICT = auto()
    """The rule has nothing to say of those values, so the fast margin stands."""


Exact = Callable[[Mapping[str, float]], Sequence[Comparison | NoComparison]]
"""From one value of each variable, in base units, to what the check finds for each rule."""


@frozen(kw_only=True)
class Scope:
    """How much of a limit state is audited."""

    horizon: float = HORIZON
    """The β beyond which no figure is wanted, so that a mode out there need not be right."""
    along_axes: bool = True
    """False if it has been found right along each variable, so that its design points remain."""
    plain: frozenset[str] = frozenset()
    """The variables that both limit states pass straight to the rules, with no shortcut."""
    interacting: frozenset[str] = frozenset()
    """The variables that may change what the shortcut misses along the others."""
    most_nodes: int = 48
    """How many exact margins may go into the correction along one variable."""


@frozen(eq=False)
class _Probe:
    """The margin of each mode at one point, by the shortcut and by the exact function."""

    fast: Floats
    exact: Floats
    short_of_data: Flags

    @property
    def residual(self) -> Floats:
        with np.errstate(invalid="ignore"):
            return np.nan_to_num(self.exact - self.fast, nan=0.0, posinf=0.0, neginf=0.0)


Correction = Callable[[Mapping[str, Floats]], Floats]
"""From samples to what is added to their margins, by sample and mode."""
Weights = Callable[[Mapping[str, Floats]], Floats]
"""From samples to the share of a correction that each gets."""


@define(eq=False)
class Audit:
    """The audit of one limit state. Build it with `Audit.of`."""

    fast: LimitState
    exact: Exact
    modes: Modes
    nominal: Sequence[Comparison]
    radius: float
    scope: Scope
    _scales: Floats | None = field(default=None, init=False)
    varies: Flags = field(init=False)
    """Whether any variable changes each mode's exact margin."""
    holds: bool = field(default=False, init=False)
    """Whether the shortcut is right along each variable for every mode, however remote."""
    refined_along: list[str] = field(factory=list)
    """The variables along which the shortcut had to be corrected."""
    _corrections: list[Correction] = field(factory=list)
    _shortcuts: dict[tuple[float, ...], tuple[Floats, Flags]] = field(factory=dict)
    _probes: dict[tuple[float, ...], _Probe] = field(factory=dict)

    @classmethod
    def of(
        cls,
        fast: LimitState,
        exact: Exact,
        modes: Modes,
        nominal: Sequence[Comparison],
        target_beta: float,
        scope: Scope,
    ) -> "Audit":
        """Compare the two at the target β both ways along each variable, and refine if need be."""
        audit = cls(fast, exact, modes, nominal, max(target_beta, _LEAST_RADIUS), scope)
        if scope.along_axes:
            audit._along_each_variable()
        return audit

    @property
    def scales(self) -> Floats:
        """How much each mode's margin changes over one standard deviation."""
        if self._scales is None:
            self._scales = margin_scales(self.fast)
        return self._scales

    @property
    def is_refined(self) -> bool:
        return bool(self._corrections)

    @property
    def state(self) -> LimitState:
        """The fast limit state with every correction, including those that are added later."""
        return attrs.evolve(self.fast, function=self._corrected)

    @property
    def exact_state(self) -> LimitState:
        def margins(samples: Mapping[str, Floats]) -> Margins:
            probes = self._probe(np.column_stack([samples[name] for name in self._names]))
            exact = np.array([each.exact for each in probes])
            return Margins(exact, np.array([each.short_of_data for each in probes]))

        return LimitState(margins, self.fast.joint)

    def misses_at(self, points: Floats) -> Floats:
        """Return the exact margins less the fast ones, by point of normal space and mode."""
        return np.array([each.residual for each in self._probe(self._rows(points))])

    def fails_along_an_axis(self, radius: float) -> Flags:
        """Return whether each mode fails where one variable alone lies this far out."""
        axes = radius * np.eye(len(self._names))
        return np.asarray((self.state.values(np.vstack([axes, -axes])) < 0).any(axis=0))

    def refine_at(self, point: Floats, modes: Sequence[int]) -> None:
        """Make these modes exact at a point of standard normal space.

        The correction grows from nothing at the medians, in the direction of that point.
        """
        row = self._rows(point[None])[0]
        missing = np.zeros(self.modes.count)
        missing[modes] = self._still_missed(row[None])[0].residual[modes]
        weights = self._growing_towards(row)
        self._corrections.append(lambda samples: np.outer(weights(samples), missing))

    def refine_beside(self, point: Floats) -> bool:
        """Compare the two at a design point and beside it, and return whether that refined it.

        A shortcut can be right along each of two variables and wrong where both stray, as with
        a tank that becomes slack in a ship that trims.
        """
        if not (suspects := {*self.scope.interacting, *self.refined_along}):
            return False
        names, row = self._names, self._rows(point[None])[0]
        (centre,) = self._still_missed(row[None])
        is_near = np.abs(centre.exact) < _IRRELEVANT * self.scales
        allowed = np.where(is_near, 2 * TOLERANCE * self.scales, np.inf)
        if (is_wrong := np.abs(centre.residual) > allowed).any():
            self.refine_at(point, np.flatnonzero(is_wrong).tolist())
            (centre,) = self._still_missed(row[None])
        # Where a variable alone makes the point, its axis through the medians has served.
        is_off_axis = point @ point > point**2 + 1
        axes = [n for n, name in enumerate(names) if name in suspects and is_off_axis[n]]
        ends = self._values(-_ASIDE), self._values(_ASIDE)

        def misleads(some: Sequence[int]) -> bool:
            rows = np.tile(row, (len(signs := _sign_patterns(len(some))), 1))
            rows[:, some] = np.where(signs, ends[1][some], ends[0][some])
            misses = np.abs([each.residual - centre.residual for each in self._still_missed(rows)])
            return bool((misses > allowed).any())

        at_fault = [axis for axis in axes if misleads([axis])] if axes and misleads(axes) else []
        for axis in at_fault:
            through = np.where(np.arange(len(row)) == axis, self._values(0.0), row)
            reaches = np.where(is_near, self.radius, 0.0)
            self._refine_along(axis, through, reaches, self._growing_towards(through))
        return bool(at_fault or is_wrong.any())

    def _growing_towards(self, row: Floats) -> Weights:
        """Return weights that are zero at the medians and behind them, and one at these values."""
        medians, spreads = self._values(0.0), (self._values(1.0) - self._values(-1.0)) / 2
        spreads = np.maximum(spreads, 1e-300)
        towards = (row - medians) / spreads

        def weights(samples: Mapping[str, Floats]) -> Floats:
            values = np.column_stack([samples[name] for name in self._names])
            if towards @ towards < 1:
                return np.ones(len(values))
            return np.maximum((values - medians) / spreads @ towards / (towards @ towards), 0.0)

        return weights

    def _rows(self, points: Floats) -> Floats:
        """Return the variables' values at points of standard normal space."""
        samples = self.fast.joint.values(points)
        return np.column_stack([samples[name] for name in self._names])

    def _still_missed(self, rows: Floats) -> list[_Probe]:
        """Probe each row of values, with the corrections so far added to the fast margins."""
        samples = dict(zip(self._names, rows.T, strict=True))
        added = sum((each(samples) for each in self._corrections), np.zeros((len(rows), 1)))
        probes = zip(self._probe(rows), added, strict=True)
        return [attrs.evolve(probe, fast=probe.fast + more) for probe, more in probes]

    @property
    def _names(self) -> list[str]:
        return list(self.fast.joint.variables)

    def _values(self, deviate: float) -> Floats:
        """Return each variable's value at so many standard deviations."""
        variables = self.fast.joint.variables.values()
        return np.array([each.at(np.array([deviate]))[0] for each in variables])

    def _corrected(self, samples: Mapping[str, Floats]) -> Margins:
        found = self.fast.function(samples)
        if not self._corrections:
            return found
        values = found.values + sum(each(samples) for each in self._corrections)
        lacking = np.any([each.short_of_data for each in self._probes.values()], axis=0)
        return Margins(values, found.short_of_data | (lacking & (found.values >= 0)))

    def _probe(self, rows: Floats) -> list[_Probe]:
        """Evaluate both limit states at each row of values, but only once for each."""
        keys = [tuple(row) for row in rows.tolist()]
        new = [key for key in dict.fromkeys(keys) if key not in self._probes]
        for key, (margins, short) in zip(new, self._fast_at(new), strict=True):
            found = self.exact(dict(zip(self._names, key, strict=True)))
            self._probes[key] = self._compared(found, margins, short)
        return [self._probes[key] for key in keys]

    def _fast_at(self, keys: Sequence[tuple[float, ...]]) -> list[tuple[Floats, Flags]]:
        """Return the fast margins at each row of values, and where each is only a bound."""
        if new := [key for key in dict.fromkeys(keys) if key not in self._shortcuts]:
            fast = self.fast.function(dict(zip(self._names, np.array(new).T.copy(), strict=True)))
            margins = zip(fast.values, fast.short_of_data, strict=True)
            self._shortcuts.update(zip(new, margins, strict=True))
        return [self._shortcuts[key] for key in keys]

    def _compared(
        self, found: Sequence[Comparison | NoComparison], fast: Floats, is_bound: Flags
    ) -> _Probe:
        """Put the exact margins beside the fast ones, in the order of the modes."""
        alike = [
            each
            for each, own in zip(found, self.nominal, strict=True)
            if isinstance(each, Comparison)
            if [p.reason for p in each.provisos] == [p.reason for p in own.provisos]
        ]
        margins = self.modes.margins(alike, 1) if len(alike) == len(found) else None
        if margins is None or np.isnan(margins.values).any():
            exact, lacking = self._with_gaps_filled(found, fast)
        else:
            exact, lacking = margins.values[0], margins.short_of_data[0]
        # Where a table ends, the fast margin is only a bound, and is wrong only if it passes.
        exact = np.where(is_bound & ~((exact < 0) & (fast >= 0)), fast, exact)
        return _Probe(fast, exact, lacking & (exact < 0))

    def _with_gaps_filled(
        self, found: Sequence[Comparison | NoComparison], fast: Floats
    ) -> tuple[Floats, Flags]:
        """Return the exact margins and where data lack, of a sample that has not every mode."""
        variants, count = self.modes.variants, len(self.nominal)
        exact, lacking = fast.copy(), np.zeros(len(fast), dtype=np.bool_)
        # The rules of a set share their provisos, which are the same modes in each.
        written: set[int] = set()
        for event, rule in enumerate([*range(count), *self.modes.factored]):
            columns, outcome = np.reshape(self.modes.events[event], (-1, variants)), found[rule]
            fails = np.full(variants, outcome is not NoComparison.NO_VERDICT)
            if isinstance(outcome, Comparison):
                outcome = outcome if event < count else outcome.with_factor(1.0)
                parts, fails = _matched(outcome, self.nominal[rule], variants)
                for own, part in zip(columns, parts, strict=True):
                    if part is not None and own[0] not in written:
                        written.add(own[0])
                        exact[own], lacking[own] = part.margin, part.short_of_data
                fails |= np.isnan(exact[columns]).any(axis=0)
            if not fails.any():
                continue
            # A failure that has no margin of its own is put on the rule's.
            unseen = columns[0, fails & ~(exact[columns] < 0).any(axis=0)]
            exact[unseen] = -np.abs(fast[unseen]) - np.abs(self.nominal[rule].margin).max()
            lacking[unseen] = outcome is NoComparison.SHORT_OF_DATA
        return np.where(np.isnan(exact), fast, exact), lacking

    def _along_each_variable(self) -> None:
        medians, axes = self._values(0.0), np.eye(len(self._names), dtype=np.bool_)
        ends = [np.where(axes, self._values(side * self.radius), medians) for side in (-1, 1)]
        origin, *probes = self._at_the_ends(medians, np.array(ends))
        with np.errstate(invalid="ignore"):
            moves = [[p.fast - origin.fast, p.exact - origin.exact] for p in probes]
        # By side, variable, limit state and mode: the change for one standard deviation.
        slopes = np.nan_to_num(moves, posinf=0.0, neginf=0.0) / self.radius
        slopes = slopes.reshape(2, len(axes), 2, -1)
        margins = np.nan_to_num([origin.fast, origin.exact], posinf=1e100, neginf=-1e100)
        slopes[np.abs(slopes) <= _ROUNDING * np.abs(margins[0]) + 1e-11] = 0.0
        steepest = np.abs(slopes).max(axis=2)
        self._scales = np.maximum(np.linalg.norm(steepest.max(axis=0), axis=0), 1e-150)
        fast_varies, self.varies = slopes.any(axis=(0, 1))

        betas = margins / self.scales
        # A wrong slope moves β in proportion to β itself, and to that variable's importance.
        wrong = np.abs(slopes[:, :, 1] - slopes[:, :, 0]) / self.scales
        by_variable = (wrong * (steepest / self.scales)).max(axis=0)
        offsets = np.where(self.varies, np.abs(betas[1] - betas[0]), 0.0)
        self.holds &= bool((self.radius * by_variable.sum(axis=0) + offsets <= TOLERANCE).all())
        by_variable *= np.clip(np.abs(betas).min(axis=0), 1.0, GREATEST_BETA)
        reaches = self._reaches(betas)
        matters = reaches > 0
        misled = (margins[0] >= 0) != (margins[1] >= 0)
        misled |= matters & (by_variable.sum(axis=0) + offsets > TOLERANCE)
        unseen = self.varies & ~fast_varies
        unseen &= (betas[1] < self.scope.horizon) | (self.scope.horizon >= HORIZON)
        if not (misled | unseen).any():
            return
        self._corrections.append(lambda _: origin.residual[None])
        at_fault = (misled & (by_variable > TOLERANCE / 5)) | (unseen & wrong.any(axis=0))
        for axis in np.flatnonzero(at_fault.any(axis=1)):
            wanted = np.where(unseen, self.scope.horizon, reaches)
            self._refine_along(int(axis), medians, wanted)

    def _at_the_ends(self, medians: Floats, ends: Floats) -> list[_Probe]:
        """Probe the medians, and then the `ends`, which are by side, axis and variable.

        The variables that matter little by the shortcut first move together with one that matters.
        If it is right there, on both sides, it is taken to be right along each of them.
        """
        rows = np.vstack([medians, *ends])
        moves = np.diagonal(ends, axis1=1, axis2=2)
        # A call costs far more than a row, and often every variable will move together.
        fast = self._fast_at([tuple(row) for row in [*rows.tolist(), *moves.tolist()]])[: len(rows)]
        with np.errstate(invalid="ignore"):
            changes = np.nan_to_num([each - fast[0][0] for each, _ in fast[1:]], posinf=0, neginf=0)
        changes = np.abs(changes).reshape(2, len(medians), -1).max(axis=0)
        sizes = np.linalg.norm(changes, axis=0)
        is_near = np.abs(fast[0][0]) * self.radius < (self.radius + _IRRELEVANT) * sizes
        is_joined = (changes <= _MINOR * sizes)[:, is_near].all(axis=1)
        is_joined |= [name in self.scope.plain for name in self._names]
        is_joined[is_joined.argmin()] = True
        if is_joined.sum() > 1:
            # Two that move the same way may cancel, as weights to port and starboard do.
            may_cancel = is_joined & [name in self.scope.interacting for name in self._names]
            patterns = _sign_patterns(int(may_cancel.sum()))
            signs = np.repeat([False, True], len(patterns) // 2)[:, None] & is_joined
            signs[:, may_cancel] = ~patterns
            jointly = np.where(is_joined, np.where(signs, moves[1], moves[0]), medians)
            is_spared = np.concatenate([[False], is_joined, is_joined])
            every = self._probe(np.vstack([rows[~is_spared], jointly]))
            origin, rest, together = every[0], every[: -len(jointly)], every[-len(jointly) :]
            # A mode that the shortcut holds still must be just as still in truth.
            allowed = TOLERANCE / 5 * sizes / self.radius + _ROUNDING * np.abs(origin.fast)
            misses = np.max([np.abs(each.residual) for each in (origin, *together)], axis=0)
            is_close = misses <= 5 * allowed
            # One that is far beyond the horizon need only stay there.
            is_remote = origin.fast * self.radius > (self.scope.horizon + _IRRELEVANT) * sizes
            allowed += np.where(is_remote & (sizes > 0), _REMOTE_SHARE * origin.fast, 0.0)
            if (misses <= allowed).all():
                self.holds, probed = bool(is_close.all()), iter(rest)
                return [
                    _Probe(margins, margins, short & (margins < 0)) if spared else next(probed)
                    for spared, (margins, short) in zip(is_spared, fast, strict=True)
                ]
        self.holds = True
        return self._probe(rows)

    def _reaches(self, betas: Floats) -> Floats:
        """Return how far out each mode can set a rule's β, given its own by both limit states.

        It is zero for a mode that can set none.
        """
        least, greatest = betas.min(axis=0), betas.max(axis=0)
        found = np.zeros(len(least))
        for event in self.modes.events:
            if (beta := greatest[event].min()) > -self.scope.horizon:
                matters = least[event] < min(beta + _IRRELEVANT, self.scope.horizon)
                reach = min(max(abs(beta) + _IRRELEVANT, self.radius), self.scope.horizon)
                found[event] = np.maximum(found[event], reach * matters)
        return found

    def _refine_along(
        self, axis: int, through: Floats, reaches: Floats, weights: Weights | None = None
    ) -> None:
        """Tabulate what the shortcut misses along one variable, closing in on steps and kinks.

        The line passes `through` a row of values, in which that variable is at its median.
        """
        name, (origin,) = self._names[axis], self._still_missed(through[None])
        variable, probes = self.fast.joint.variables[name], {0.0: origin}

        def probe(deviate: float) -> _Probe:
            row = through.copy()
            row[axis] = variable.at(np.array([deviate]))[0]
            probes[deviate] = self._still_missed(row[None])[0]
            return probes[deviate]

        far = max(float(reaches.max()), self.radius + 0.1)
        starts = [-far, -self.radius, 0.0, self.radius, far]
        for deviate in starts:
            probe(deviate)
        # The likeliest intervals come first, as the nodes may run out.
        waiting = [(min(abs(a), abs(b)), a, b) for a, b in itertools.pairwise(starts)]
        heapq.heapify(waiting)
        while waiting and len(probes) < self.scope.most_nodes:
            _, low, high = heapq.heappop(waiting)
            middle = (low + high) / 2
            three = [probes[low], probe(middle), probes[high]]
            miss = three[1].residual - (three[0].residual + three[2].residual) / 2
            margins = np.array([[each.fast, each.exact] for each in three]) / self.scales
            # The other variables can carry a sample from here to the edge of failure.
            within = np.sqrt(np.maximum(reaches**2 - min(low**2, high**2), 0.0))
            near = (margins.min(axis=(0, 1)) < within) & (margins.max(axis=(0, 1)) > -within)
            near &= within > 0
            if high - low > 2 * _FINE and (near & (np.abs(miss) > _FINE * self.scales)).any():
                for a, b in ((low, middle), (middle, high)):
                    heapq.heappush(waiting, (min(abs(a), abs(b)), a, b))
        deviates = sorted(probes)
        nodes, kept = np.unique(variable.at(np.array(deviates)), return_index=True)
        table = np.array([probes[deviates[n]].residual - origin.residual for n in kept])
        if weights is not None:
            # Far from its own boundary, what a mode misses says nothing of it at the boundary.
            table *= reaches > 0

        def correction(samples: Mapping[str, Floats]) -> Floats:
            place = np.interp(samples[name], nodes, np.arange(len(nodes)))
            low = np.clip(place.astype(np.intp), 0, max(len(nodes) - 2, 0))
            high = np.minimum(low + 1, len(nodes) - 1)
            found = table[low] + (place - low)[:, None] * (table[high] - table[low])
            return found if weights is None else found * weights(samples)[:, None]

        self._corrections.append(correction)
        self.refined_along += [name] * (name not in self.refined_along)


def _sign_patterns(count: int) -> Flags:
    """Return rows of signs, as flags, in which any two of so many variables take all four pairs."""
    bits = np.arange(count) >> np.arange(max(count - 1, 0).bit_length() + 1)[:, None] & 1
    return np.vstack([bits == 0, bits == 1])


def _matched(
    found: Comparison, nominal: Comparison, variants: int
) -> tuple[list[Comparison | None], Flags]:
    """Return a sample's parts in the order of the nominal ones, and where any other part fails."""
    spare, parts = list(found.provisos), list[Comparison | None]([found])
    for proviso in nominal.provisos:
        place = next((n for n, each in enumerate(spare) if each.reason == proviso.reason), None)
        parts.append(None if place is None else spare.pop(place).comparison)
    fails = np.zeros(variants, dtype=np.bool_)
    for each in spare:
        fails |= ~(each.comparison.margin >= 0)
    return parts, fails
