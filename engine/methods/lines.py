"""The probability of failure along a line on which only the control variable changes."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen
from scipy import special

from righting.engine.arrays import Floats, Indices
from righting.engine.errors import InputError, unknown
from righting.engine.reliability.limit_state import Event
from righting.engine.reliability.survey import HORIZON
from righting.engine.reliability.task import Task

_CHECK_SPREAD = 2.5


def control_variable(task: Task, event: Event) -> int:
    """The variable that the user named, or else the one that matters most."""
    names, chosen = list(task.state.joint.variables), task.settings.control
    if chosen is not None:
        if chosen not in names:
            raise InputError(unknown("random variable", chosen, names), place="control")
        return names.index(chosen)
    form = task.first_order(event)
    if form is None:
        return 0
    shares = task.state.joint.importance(form.points[0].alpha)
    return int(np.argmax(list(shares.values())))


@frozen(eq=False)
class Lines:
    task: Task
    axis: int
    spacing: float = 0.7
    """Of the scan for crossings, in standard deviations."""
    checked: bool = True
    """Whether a random point on each line corrects for any crossings that the scan stepped over."""

    @property
    def direction(self) -> Floats:
        return self.task.state.joint.direction_of(self.axis)

    @property
    def is_linear(self) -> bool:
        return list(self.task.state.joint.variables)[self.axis] in self.task.state.linear_in

    def probabilities(self, events: Sequence[Event], points: Floats) -> Floats:
        """By event, for the line through each point."""
        feet = points - np.outer(points @ self.direction, self.direction)
        if self.is_linear:
            return self._solved(events, feet)
        step = max(1, self.task.largest_block // int(2 * HORIZON / self.spacing + 1))
        return np.hstack(
            [self._scanned(events, feet[i : i + step]) for i in range(0, len(feet), step)]
        )

    def _solved(self, events: Sequence[Event], feet: Floats) -> Floats:
        """Two calls fix a linear margin, and the variable's own distribution does the rest."""
        state = self.task.state
        name, variable = list(state.joint.variables.items())[self.axis]
        low, high = variable.at(np.array([-1.0, 1.0]))
        values = state.joint.values(feet)
        first, second = (
            state.at(values | {name: np.full(len(feet), x)}).values for x in (low, high)
        )
        with np.errstate(all="ignore"):
            roots = low + (high - low) * first / (first - second)
        # Along the line, the variable's normal value starts at `offset` and changes at `rate`.
        offset = state.joint.normal(feet)[self.axis]
        rate = state.joint.normal(self.direction)[self.axis]
        at = variable.standardised(roots)
        at = (np.where(np.abs(at) > 9.99, np.copysign(np.inf, at), at) - offset[:, None]) / rate
        always = ~((first >= 0) | (first < second) | (first > second)) | np.isnan(first + second)
        below = np.where(always, np.inf, np.where(second > first, at, -np.inf))
        above = np.where(second < first, at, np.inf)
        tails = [
            special.ndtr(below.T[list(e)].max(axis=0)) + special.ndtr(-above.T[list(e)].min(axis=0))
            for e in events
        ]
        return np.minimum(tails, 1.0)

    def _scanned(self, events: Sequence[Event], feet: Floats) -> Floats:
        task, direction = self.task, self.direction
        stops = np.linspace(-HORIZON, HORIZON, int(2 * HORIZON / self.spacing) + 1)
        points = feet[:, None] + stops[:, None] * direction
        margins = task.margins(events, points.reshape(-1, len(direction)))
        margins = margins.reshape(len(events), len(feet), len(stops))
        failed = margins < 0
        event, line, stop = np.nonzero(failed[..., :-1] != failed[..., 1:])
        roots = self._roots(
            events,
            event,
            feet[line],
            (stops[stop], margins[event, line, stop]),
            (stops[stop + 1], margins[event, line, stop + 1]),
        )
        # From the verdict in the middle, each crossing adds or takes away the tail beyond it.
        starts = np.where(failed[event, line, stop + 1], 1.0, -1.0)
        middle = len(stops) // 2
        found = failed[..., middle].astype(np.float64)
        outwards = np.where(stop >= middle, 1.0, -1.0)
        np.add.at(found, (event, line), outwards * starts * special.ndtr(-outwards * roots))
        if self.checked:
            probe = _CHECK_SPREAD * task.generator.standard_normal(len(feet))
            expected = failed[..., 0].astype(np.float64)
            np.add.at(expected, (event, line), starts * (probe[line] > roots))
            actual = task.state.failures(events, feet + probe[:, None] * direction)
            weights = _CHECK_SPREAD * np.exp(probe**2 * (_CHECK_SPREAD**-2 - 1) / 2)
            found += weights * (actual - expected)
        return found

    def _roots(
        self,
        events: Sequence[Event],
        event: Indices,
        feet: Floats,
        first: tuple[Floats, Floats],
        second: tuple[Floats, Floats],
    ) -> Floats:
        """The Illinois method on every bracket at once, with halving where it makes no headway."""
        (a, at_a), (b, at_b) = first, second
        roots, active = (a + b) / 2, np.arange(len(a))
        for attempt in range(40):
            if not len(active):
                break
            with np.errstate(all="ignore"):
                share = np.nan_to_num(at_a / (at_a - at_b), nan=0.5)
            halving = attempt >= 6 and attempt % 2 == 0
            # A margin that is zero all along its safe side says nothing of where the root is.
            inside = np.isfinite(at_a + at_b) & (at_a != 0) & (at_b != 0) & (not halving)
            trial = a + np.where(inside, share, 0.5) * (b - a)
            margins = self.task.margins(events, feet[active] + trial[:, None] * self.direction)
            found = margins[event[active], np.arange(len(active))]
            roots[active] = trial
            with np.errstate(all="ignore"):
                miss = np.abs(found * (b - a) / (at_b - at_a))
            going = ~((miss < 1e-7) & inside & (found != 0)) & (np.abs(b - a) > 1e-6)
            crossed = (found < 0) != (at_b < 0)
            a, at_a = np.where(crossed, b, a), np.where(crossed, at_b, at_a / 2)
            active = active[going]
            a, at_a, b, at_b = (each[going] for each in (a, at_a, trial, found))
        return roots
