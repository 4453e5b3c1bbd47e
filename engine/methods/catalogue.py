"""Running a method by its name."""

from collections.abc import Callable, Mapping
from functools import partial

import attrs

from righting.engine.methods import approximations, simulation
from righting.engine.methods.auto import auto
from righting.engine.methods.importance import importance
from righting.engine.methods.interference import interference
from righting.engine.methods.subset import descend, subset
from righting.engine.reliability.estimate import Estimate
from righting.engine.reliability.survey import GREATEST_BETA
from righting.engine.reliability.task import Task

_METHODS: Mapping[str, Callable[[Task], list[Estimate]]] = {
    "auto": auto,
    "factor-of-safety": approximations.factor_of_safety,
    "fosm": approximations.fosm,
    "interference": interference,
    "form": approximations.form,
    "sorm": approximations.sorm,
    "monte-carlo": simulation.direct,
    "antithetic": partial(simulation.direct, paired=True),
    "conditional": simulation.conditional,
    "conditional-antithetic": partial(simulation.conditional, paired=True),
    "importance": importance,
    "subset": subset,
}


def estimate(task: Task) -> list[Estimate]:
    estimates = _METHODS[task.settings.method](task)
    if task.settings.cheap:
        estimates = [_if_truly_remote(task, index, found) for index, found in enumerate(estimates)]

    def with_warning(found: Estimate) -> Estimate:
        # These two search far out, where an undefined margin need not matter, and track it.
        tracked = task.settings.method in ("auto", "importance") and not found.bound
        if not task.state.undefined or tracked:
            return found
        warning = (
            f"the margin was undefined at {task.state.undefined} points, which count as failures"
        )
        return attrs.evolve(found, warnings=(*found.warnings, warning))

    return [with_warning(found) for found in estimates]


def _if_truly_remote(task: Task, index: int, found: Estimate) -> Estimate:
    """Finding no failure proves that there is none only if the margin leads the way to it.

    A ship's margins do. One that a user wrote may be flat, or may hide it behind a kink.
    """
    if found.beta is None or abs(found.beta) < GREATEST_BETA:
        return found
    event = task.events[index]
    run = descend(task, event, 500, of_failure=found.beta > 0)
    if run.probability < 1e-9:
        return found
    if task.settings.method != "auto":
        trouble = "sampling contradicts its β" if len(run.points) else "the margin is flat"
        return Estimate(None, found.method, trouble=f"{trouble}; try auto or monte-carlo")
    budget = min(task.settings.budget, 20_000_000 // task.state.dimension)
    counted = simulation.direct(
        Task(task.state, [event], attrs.evolve(task.settings, budget=budget))
    )[0]
    return attrs.evolve(counted, steps=("the margin is flat, so direct simulation took over",))


def with_design_points(task: Task, estimates: list[Estimate]) -> list[Estimate]:
    """The estimates, each with FORM's design point if its method found none."""

    def complete(index: int, found: Estimate) -> Estimate:
        if found.point is not None or found.beta is None or found.bound or found.method == "fosm":
            return found
        form = task.guide(index)
        if form is None or not (leader := form.points[0]).converged:
            return found
        return attrs.evolve(found, point=leader.point, alpha=leader.alpha, mode=leader.mode)

    return [complete(index, found) for index, found in enumerate(estimates)]
