"""A ship's conditions in waves: over the long term, in design sea states, or both."""

import math
from collections.abc import Iterable, Sequence

import attrs
import numpy as np
from attrs import frozen

from righting.engine.assumptions import Assumption, Note, assumptions_in, warnings_in
from righting.engine.errors import InputError, located, require_type
from righting.engine.inputs.fields import Measure
from righting.engine.inputs.quantities import DefaultUnits
from righting.engine.rates.counting import Rate
from righting.engine.reliability.result import Reliability
from righting.engine.rules import MissingInput
from righting.engine.units import ANGLE, RATE, Quantity
from righting.engine.verdict import Status, judge, worst
from righting.engine.work import working_with
from righting.rules.checking.basis import assumed_basis, settings_for
from righting.rules.checking.case import Case
from righting.rules.checking.cautions import notes_of_floating
from righting.rules.common.intact import intact_provisos
from righting.rules.common.notes import shared_and_own
from righting.rules.seaway import direct, plans
from righting.rules.seaway.situations import DEFAULT_PRECISION, Assessment, Effort
from righting.ship_models.afloat import SIDES, Afloat
from righting.ship_models.floated import Floated
from righting.ship_models.seaway.inputs import SHIP_SPEED
from righting.ship_models.seaway.simulation.building import Rolled
from righting.ship_models.ship import Ship

HEADING = Measure(ANGLE, least=0, greatest=math.pi)


@frozen(kw_only=True, eq=False)
class ConditionAtSea:
    name: str
    rolled: Rolled
    scatter: str
    long_term: Assessment | None
    design: Assessment | None
    """In the design sea states."""
    status: Status | None = None
    """By the standard on the long-term rate. The design sea states have none."""
    reason: str | None = None
    exposure: float
    reliability: Reliability | None = None
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()

    @property
    def assessment(self) -> Assessment:
        """The long-term one, if it was made."""
        found = self.long_term or self.design
        assert found is not None
        return found

    @property
    def failure_rate(self) -> Quantity:
        return Quantity(self.assessment.rate.value, RATE.unit)

    @property
    def interval(self) -> Quantity:
        return Quantity(np.array(self.assessment.rate[1:]), RATE.unit)

    @property
    def simulated_time(self) -> Quantity:
        both = filter(None, (self.long_term, self.design))
        return Quantity(sum(each.simulated_time for each in both), "s")


@frozen(kw_only=True, eq=False)
class SeawayResult:
    name: str
    conditions: tuple[ConditionAtSea, ...]
    effort: Effort
    target_beta: float
    warnings: tuple[str, ...]
    assumptions: tuple[Assumption, ...] = ()

    @property
    def status(self) -> Status | None:
        statuses = [each.status for each in self.conditions if each.status]
        return worst(statuses) if statuses else None

    @property
    def reliability_status(self) -> Status:
        return worst(each.reliability.status for each in self.conditions if each.reliability)

    @property
    def ranks_agree(self) -> bool | None:
        """Whether no two conditions clearly differ one way by one method, and the other way by
        the other. None unless there are both methods and two conditions."""
        pairs = [
            (c.long_term.rate, c.design.rate) for c in self.conditions if c.long_term and c.design
        ]
        crossed = (a.high < b.low and c.low > d.high for a, c in pairs for b, d in pairs)
        return not any(crossed) if len(pairs) > 1 else None


def seaway(
    ship: Ship,
    *,
    long_term: bool = True,
    design_sea_states: bool = False,
    conditions: Iterable[str] = (),
    speeds: Quantity | None = None,
    headings: Quantity | None = None,
    precision: float = DEFAULT_PRECISION,
    seed: int | None = None,
    target_beta: float | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
) -> SeawayResult:
    """The rate of stability failure of each condition, or of those named, by simulating its roll.

    `precision` is the half-width of each sea state's 95% interval, as a share of its rate.
    `scheduler` is the address of a Dask cluster. With `fresh`, no earlier run's tasks are reused.
    """
    require_type(ship, Ship, "a ship, from load_ship")
    require_type(scheduler, (str, type(None)), "a scheduler's address")
    if not (long_term or design_sea_states):
        raise InputError("ask for long_term, design_sea_states or both")
    settings = settings_for(ship, seed, target_beta)
    effort = Effort(settings.seed, precision)
    chosen = values_of(speeds, SHIP_SPEED, "speeds"), values_of(headings, HEADING, "headings")
    results = []
    with working_with(scheduler, fresh):
        for afloat in at_sea(ship, conditions, chosen[1]):
            wanted = long_term, design_sea_states, *chosen, effort
            by_model = [_assessed(each, *wanted) for each in direct.models(afloat)]
            found = max(by_model, key=lambda each: each.assessment.rate.high)
            if found.long_term is not None:
                lacks = direct.gaps(afloat)
                lacks += ["only the chosen speeds and headings were assessed"] * any(chosen)
                found = _judged(found, found.long_term.rate, afloat, lacks, settings.target_beta)
            notes = [*found.warnings, *found.assumptions, *notes_of_condition(afloat)]
            results.append(
                attrs.evolve(found, warnings=warnings_in(notes), assumptions=assumptions_in(notes))
            )
    of_ship = list(ship.assumptions)
    if long_term:
        basis = assumed_basis(attrs.evolve(ship, uncertainty={}), settings, target_beta)
        of_ship = [*basis, *of_ship]
    assumptions, own = shared_and_own(of_ship, results)
    return SeawayResult(
        name=ship.name,
        conditions=own,
        effort=effort,
        target_beta=settings.target_beta,
        warnings=ship.warnings,
        assumptions=assumptions,
    )


def notes_of_condition(ship: Afloat) -> list[Note]:
    """Return the notes on how it floats, and on what has stood in for its inputs so far."""
    datum = ship.datum
    floating = notes_of_floating(Case.of(datum.ship, datum.condition, prune=False))
    return [*floating, *sorted(datum.dimensions.assumed, key=str)]


def values_of(given: Quantity | None, measure: Measure, name: str) -> list[float]:
    """One value or several, rising and in base units."""
    if given is None:
        return []
    with located(None, name):
        require_type(given, Quantity, "a quantity")
        each = (Quantity(value, given.units) for value in np.ravel(given.magnitude))
        numbers = (measure.read(value, DefaultUnits()).m_as(measure.kind.unit) for value in each)
        return sorted({min(float(number), measure.greatest) for number in numbers})


def at_sea(ship: Ship, names: Iterable[str], headings: Sequence[float]) -> list[Afloat]:
    """Each with its roll model made, so that bad input is refused before the long work."""
    if not ship.conditions:
        raise InputError("there is no [[condition]]", ship.file)
    names, found = [names] if isinstance(names, str) else names, []
    wanted = {ship.condition_named(name).name for name in names}
    for condition in (each for each in ship.conditions if each.name in wanted or not wanted):
        with located(ship.file, f'condition "{condition.name}"'):
            found.append(Floated.of(ship, condition).datum.nominal)
            try:
                why = direct.rolled(direct.models(found[-1])[0]).beam_seas_only
            except MissingInput as lack:
                raise InputError(str(lack)) from None
            if why and not np.allclose(headings, plans.BEAM):
                raise InputError(f"only beam seas, at 90°, can be simulated: {why}")
    return found


def _assessed(
    ship: Afloat,
    long_term: bool,
    design: bool,
    speeds: Sequence[float],
    headings: Sequence[float],
    effort: Effort,
) -> ConditionAtSea:
    given, rolled, name = ship.datum.seaway, direct.rolled(ship), ship.datum.condition.name
    notes = [*direct.long_term_cautions(ship), *(() if speeds else direct.assumed_speeds(given))]
    scatter, speeds = plans.scatter_of(given), speeds or plans.speeds_of(given)
    if rolled.beam_seas_only:
        headings = [plans.BEAM]
        notes.insert(0, beam_seas_only(rolled))
    whole = some = None
    if long_term:
        weights = plans.long_term(scatter, speeds, headings or plans.ALL_ROUND)
        whole = Assessment.of(rolled.model, weights, effort, name)
        notes += [*whole.warnings, *direct.assumed_exposure(given)]
    if design:
        headings = headings or (plans.FOLLOWING, plans.BEAM, plans.HEAD)
        weights = plans.design_sea_states(scatter, speeds, headings)
        some = Assessment.of(rolled.model, weights, effort, f"{name}, design sea states")
        notes += [f"in the design sea states, {text}" for text in some.warnings]
    return ConditionAtSea(
        name=name,
        rolled=rolled,
        scatter=scatter.name,
        long_term=whole,
        design=some,
        exposure=direct.exposure_of(given),
        warnings=warnings_in(notes),
        assumptions=assumptions_in(notes),
    )


def beam_seas_only(rolled: Rolled) -> str:
    return f"beam seas only, with no parametric roll or pure loss: {rolled.beam_seas_only}"


def _judged(
    found: ConditionAtSea, rate: Rate, ship: Afloat, lacks: Sequence[str], target_beta: float
) -> ConditionAtSea:
    comparison = direct.meets_standard(rate, direct.STANDARD)
    verdict = judge(attrs.evolve(comparison, provisos=intact_provisos(ship)), len(SIDES))
    status, reason = verdict.status, verdict.reason
    reliability = direct.over_exposure(rate, ship.datum.seaway, target_beta)
    if lacks and status is Status.PASS:
        status, reason = Status.NOT_EVALUATED, "; ".join(lacks)
    elif status is Status.FAIL and not reason and rate.value <= comparison.required:
        reason = (
            "only the interval's upper end is over the standard; a smaller --precision narrows it"
        )
    elif status is Status.PASS:
        reason = direct.SCREENING
    if reliability.status is Status.PASS and (lacks or verdict.reason):
        reliability = attrs.evolve(reliability, status=Status.NOT_EVALUATED)
    return attrs.evolve(found, status=status, reason=reason, reliability=reliability)
