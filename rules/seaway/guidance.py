"""Operational guidance: which speeds and headings are safe in a sea state."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from righting.engine.assumptions import Assumption, Note, assumptions_in, warnings_in
from righting.engine.errors import InputError
from righting.engine.rates.counting import Rate
from righting.engine.rates.ladder import Ladder
from righting.rules.common.intact import intact_provisos
from righting.rules.common.notes import shared_and_own
from righting.rules.seaway import direct, plans
from righting.rules.seaway.situations import Effort, ladder_of, run_courses
from righting.rules.seaway.study import at_sea, beam_seas_only, notes_of_condition
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway.simulation.records import Course
from righting.ship_models.seaway.spectra import G
from righting.ship_models.ship import Ship

SAFE_RATE = 1e-6
"""Per second. It is that of MSC.1/Circ.1627's probabilistic guidance, and is not confirmed."""
# No sea is tried that is higher than this in metres, or steeper than this.
_HIGHEST, _STEEPEST = 17.0, 0.1
_QUARTERING = math.radians(60.1)


class Advice(NamedTuple):
    course: Course
    rate: Rate
    """At the wave height that was asked for."""
    is_counted: bool
    is_safe: bool
    greatest_safe_height: float
    """Every lower sea is safe too."""
    is_highest_tried: bool
    """Whether that is only where the search ends."""

    def withheld(self) -> "Advice":
        """With no height safe, whatever the rate of roll."""
        return self._replace(is_safe=False, greatest_safe_height=0.0, is_highest_tried=False)


@frozen(eq=False)
class ConditionGuidance:
    name: str
    advice: Sequence[Advice]
    simulated_time: float
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()

    @property
    def by_period(self) -> dict[float, list[Advice]]:
        groups = itertools.groupby(self.advice, lambda each: each.course.period)
        return {period: list(own) for period, own in groups}


@frozen(eq=False)
class Guidance:
    name: str
    height: float
    safe_rate: float
    effort: Effort
    conditions: tuple[ConditionGuidance, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()


@frozen(kw_only=True)
class Wanted:
    """In metres, seconds, m/s and radians. Speeds and headings have defaults."""

    height: float
    periods: Sequence[float]
    speeds: Sequence[float] = ()
    headings: Sequence[float] = ()
    safe_rate: float = SAFE_RATE

    def __attrs_post_init__(self) -> None:
        if not 1e-15 <= self.safe_rate <= 1e-3:
            raise InputError("must be from 1e-15 to 1e-3", place="safe_rate")


def guidance(ship: Ship, names: Iterable[str], wanted: Wanted, effort: Effort) -> Guidance:
    found = tuple(_guide(each, wanted, effort) for each in at_sea(ship, names, wanted.headings))
    shared, own = shared_and_own(ship.assumptions, found)
    return Guidance(ship.name, wanted.height, wanted.safe_rate, effort, own, ship.warnings, shared)


def _guide(ship: Afloat, wanted: Wanted, effort: Effort) -> ConditionGuidance:
    models, name = list(map(direct.rolled, direct.models(ship))), ship.datum.condition.name
    speeds = wanted.speeds or plans.speeds_of(ship.datum.seaway)
    headings = [plans.BEAM] if models[0].beam_seas_only else wanted.headings or plans.ALL_ROUND
    heights = {
        Course(speed, heading, period): _heights(period, wanted.height)
        for period, heading, speed in itertools.product(wanted.periods, headings, speeds)
    }
    found = [run_courses(each.model, heights, effort, name) for each in models]
    ladders = {course: [ladder_of(runs[course]) for runs in found] for course in heights}
    notes: list[Note] = [beam_seas_only(models[0])] if models[0].beam_seas_only else []
    notes += direct.cautions(ship)
    if concave := sum(any(e.line and e.line.is_concave for e in own) for own in ladders.values()):
        notes.append(
            f"on {concave} of {len(ladders)} courses ln T is concave in 1/Hs², so that the safe "
            "height may be overstated"
        )
    advice = [
        min(
            (_advice(course, ladder, max(heights[course]), wanted) for ladder in own),
            key=lambda each: (each.greatest_safe_height, -each.rate.high),
        )
        for course, own in ladders.items()
    ]
    for reason, is_barred in _bars(ship):
        if any(is_barred(each.course) for each in advice):
            advice = [each.withheld() if is_barred(each.course) else each for each in advice]
            notes.insert(0, reason)
    notes += notes_of_condition(ship)
    runs = (each for by_course in found for own in by_course.values() for each in own.values())
    simulated = math.fsum(each.simulated for each in runs)
    return ConditionGuidance(name, advice, simulated, warnings_in(notes), assumptions_in(notes))


def _bars(ship: Afloat) -> Iterator[tuple[str, Callable[[Course], bool]]]:
    """Why a course is not safe, whatever its rate of roll; and which."""
    for gap in direct.gaps_on_any_course(ship):
        yield f"no course is known to be safe: {gap}", lambda _: True
    for proviso in intact_provisos(ship):
        if (proviso.comparison.margin < 0).any():
            yield f"no course is safe: {proviso.reason}", lambda _: True
    if ship.datum.ship.hull:
        yield (
            "following and quartering seas are not safe at a Froude number over 0.3, as it may "
            "surf-ride, which is not modelled",
            lambda course: (
                course.heading < _QUARTERING and direct.may_surf_ride(ship, course.speed)
            ),
        )


def _heights(period: float, asked: float) -> list[float]:
    steepest = _STEEPEST * G * period**2 / (2 * math.pi)
    return sorted({asked, *map(float, range(1, round(min(max(steepest, 1), _HIGHEST)) + 1))})


def _advice(course: Course, ladder: Ladder, top: float, wanted: Wanted) -> Advice:
    heights = np.union1d(np.arange(1, math.floor(10 * top) + 1) / 10, [wanted.height, top]).tolist()
    safe = itertools.takewhile(lambda each: ladder.at(each).high <= wanted.safe_rate, heights)
    greatest = max(safe, default=0.0)
    rate, is_counted = ladder.at(wanted.height), ladder.is_counted(wanted.height)
    return Advice(course, rate, is_counted, wanted.height <= greatest, greatest, greatest == top)
