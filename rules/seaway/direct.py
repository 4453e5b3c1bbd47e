"""Direct stability assessment: the standard on the long-term rate of failure."""

import math
from collections.abc import Callable, Hashable, Iterator
from typing import Any

import attrs
from scipy import special

from righting.engine.assumptions import Assumption, Note, warned_of
from righting.engine.comparison import Comparison, at_most
from righting.engine.rates.counting import Rate
from righting.engine.reliability.result import Reliability
from righting.engine.reliability.survey import GREATEST_BETA
from righting.engine.rules import MissingInput, rule
from righting.engine.units import RATE, Quantity
from righting.engine.variables.normal import Z_95
from righting.engine.verdict import Status
from righting.rules.common.departures import departures
from righting.rules.common.intact import intact_provisos
from righting.rules.common.wind import windage_of
from righting.rules.kinds import SeawayRules
from righting.rules.seaway import plans
from righting.rules.seaway.circular import circular, service_speed, solid_gm
from righting.rules.seaway.situations import Assessment, Effort
from righting.ship_models.afloat import Afloat
from righting.ship_models.seaway.inputs import Seaway
from righting.ship_models.seaway.simulation.building import Rolled, roll_model
from righting.ship_models.seaway.simulation.lever import strips_of
from righting.ship_models.seaway.spectra import G

STANDARD = Quantity(2.6e-8, RATE.unit)
SCREENING = "a screening only: the model is of roll alone, and a direct assessment needs more"
"""What a pass says."""
_ONE_DAY = 86_400.0


def rolled(ship: Afloat) -> Rolled:
    """Made once for a condition."""
    return ship.datum.nominal.derive(_roll_model, None)


def _roll_model(ship: Afloat, _: None) -> Rolled:
    return roll_model(ship)


def models(ship: Afloat) -> list[Afloat]:
    """Return the condition at each size that it may have and that gives another roll model."""
    return ship.datum.as_given.derive(_models, None)


def _models(ship: Afloat, _: None) -> list[Afloat]:
    size = ship.datum.dimensions
    # The estimates are for the wetted form, so flare casts no doubt on a breadth that fits it.
    stated = size.stated("breadth") if size.breadth_fits_hull else None

    def with_its_terms(each: Afloat) -> dict[Hashable, Afloat]:
        if stated is not None and each.datum.dimensions.breadth != stated:
            return {}
        found = rolled(each)
        length = None if found.beam_seas_only else each.datum.dimensions.length
        _, *terms = found.model.equation
        return {(length, *terms, found.model.lift_damping): each}

    distinct = {key: at for found in ship.at_each_size(with_its_terms) for key, at in found.items()}
    return [each.datum.nominal for each in distinct.values()]


def _worst_long_term(ship: Afloat, _: None) -> tuple[Assessment, Rolled]:
    given = ship.datum.seaway
    weights = plans.long_term(plans.scatter_of(given), plans.speeds_of(given), plans.ALL_ROUND)
    effort, name = Effort(ship.datum.ship.seed), ship.datum.condition.name
    found = (
        (Assessment.of(each.model, weights, effort, name), each)
        for each in map(rolled, models(ship))
    )
    return max(found, key=lambda pair: pair[0].rate.high)


def long_term(ship: Afloat) -> Assessment:
    """That of the worst of its `models`. It is made once for a condition."""
    return ship.datum.as_given.derive(_worst_long_term, None)[0]


def gaps(ship: Afloat) -> list[str]:
    """Why the model leaves out a way in which this condition may fail, so that it cannot pass."""
    quick = _lacks(ship, strips_of, _speeds, _wind, _acceleration, _surf_riding)
    return quick or _lacks(ship, _damping)


def gaps_on_any_course(ship: Afloat) -> list[str]:
    return _lacks(ship, _wind, _acceleration, _damping)


def _lacks(ship: Afloat, *needs: Callable[[Afloat], object]) -> list[str]:
    found = []
    for need in needs:
        try:
            ship.datum.as_given.at_each_size(need)
        except MissingInput as lack:
            found.append(str(lack))
    return list(dict.fromkeys(found))


def _speeds(ship: Afloat) -> None:
    service, speeds = service_speed(ship), plans.speeds_of(ship.datum.seaway)
    if speeds[0] > 0 or speeds[-1] < 0.99 * service:
        raise MissingInput('the "speeds" must run from zero to the service speed')


def _damping(ship: Afloat) -> None:
    if any(rolled(each).model.is_too_lightly_damped for each in models(ship)):
        raise MissingInput("with so little damping, roll builds up for longer than a run can last")


def may_surf_ride(ship: Afloat, speed: float) -> bool:
    """By Level 1."""
    length = ship.datum.dimensions.shortest_length
    return length < 200 and speed > 0.3 * math.sqrt(G * length)


def _wind(ship: Afloat) -> None:
    if not ship.datum.seaway.ignore_wind:
        windage_of(ship)


def _acceleration(ship: Afloat) -> None:
    if ship.datum.seaway.place is None and solid_gm(ship)[0] > 0.08 * ship.breadth:
        raise MissingInput(
            'GM is over 0.08 B, so acceleration counts; add "place = { x, z }" to [seaway], the '
            "highest at which people are"
        )


def _surf_riding(ship: Afloat) -> None:
    if may_surf_ride(ship, max([service_speed(ship), *ship.datum.seaway.speeds])):
        raise MissingInput("at a Froude number over 0.3 it may surf-ride, which is not modelled")


def cautions(ship: Afloat) -> Iterator[Note]:
    """On the model and its inputs."""
    given = ship.datum.seaway
    for each in models(ship):
        yield from rolled(each).remarks
    yield from departures(given, "roll_limit", "acceleration_limit", "peakedness", "spreading")
    if given.wave_slope is not None:
        yield f"the waves heel it by {float(given.wave_slope):g} of their slope, as given"
    if given.ignore_wind:
        yield "wind is left out"
    elif ship.windage is None:
        yield from warned_of("condition.windage", "with no windage, there is no wind")
    if given.place is None:
        text = 'with no "place", lateral acceleration is not a failure'
        yield from warned_of("seaway.place", text)


def assumed_speeds(given: Seaway) -> Iterator[Assumption]:
    if given.service_speed and not given.speeds:
        text = "five speeds from zero to the service speed are equally likely"
        yield Assumption("seaway.speeds", text)


def assumed_exposure(given: Seaway) -> Iterator[Assumption]:
    if given.exposure is None:
        yield Assumption("seaway.exposure", "pf is for 24 h at sea")


def long_term_cautions(ship: Afloat) -> Iterator[Note]:
    yield from cautions(ship)
    if (own := ship.datum.seaway.scatter) is not None:
        yield f"the long-term rate is for the seas of {own.name}, not the North Atlantic"


def meets_standard(rate: Rate, limit: Quantity) -> Comparison:
    return attrs.evolve(at_most(Quantity(rate.high, RATE.unit), limit), least_rounding=0.0)


def exposure_of(given: Seaway) -> float:
    return _ONE_DAY if given.exposure is None else float(given.exposure.m_as("s"))


def over_exposure(rate: Rate, given: Seaway, target_beta: float) -> Reliability:
    """pf is that of one failure or more. The verdict is on the unsafe end of its interval."""
    pf = rate.probability(exposure_of(given))
    beta, _, least = (max(min(-float(special.ndtri(p)), 40.0), -40.0) for p in pf)
    status = Status.PASS if least >= target_beta else Status.FAIL
    hours = f"{exposure_of(given) / 3600:.4g} h" + " (assumed)" * (given.exposure is None)
    reason = f"pf is that of a stability failure in {hours} at sea"
    found = Reliability(status, reason, method="seaway", converged=True)
    if beta < -GREATEST_BETA:
        pf_bound = float(special.ndtr(GREATEST_BETA))
        return attrs.evolve(found, beta=-GREATEST_BETA, pf=pf_bound, bound="upper")
    if beta > GREATEST_BETA:
        least = min(least, GREATEST_BETA)
        return attrs.evolve(found, beta=least, pf=float(special.ndtr(-least)), bound="lower")
    return attrs.evolve(found, beta=beta, pf=pf.value, beta_error=(beta - least) / Z_95)


def _scope(ship: Afloat, _: Any) -> None:
    if missing := gaps(ship):
        raise MissingInput("; ".join(missing))


def _figures(ship: Afloat, _: Any) -> dict[str, Quantity]:
    found, model = ship.datum.as_given.derive(_worst_long_term, None)
    return {
        "failure_rate": Quantity(found.rate.value, RATE.unit),
        "roll_period": Quantity(model.rolling.period, "s"),
    }


@rule(
    "rate",
    title="Long-term rate of stability failure",
    formula="≤ {limit}",
    clause="3.5.3.2",
    unit="1/s",
    limit=STANDARD,
    figures=_figures,
    if_met=SCREENING,
)
def rate(ship: Afloat, _: Any, limit: Quantity) -> Comparison:
    """The upper end of the 95% interval of the mean rate over all sea states, headings and speeds.

    It comes from simulating roll, as `righting seaway` does, with the inputs of [seaway].
    """
    return meets_standard(long_term(ship).rate, limit)


def _notes(ship: Afloat, _: Any) -> Iterator[Note]:
    yield from (*long_term_cautions(ship), *long_term(ship).warnings)
    yield from (*assumed_speeds(ship.datum.seaway), *assumed_exposure(ship.datum.seaway))
    yield Assumption("seaway", f"a pass is {SCREENING}")
    yield Assumption("uncertainty", "only the sea is random: the ship has her nominal values")


IMO_DIRECT = SeawayRules(
    "imo-direct",
    circular(
        "the standard of 2.6e-8 1/s and its paragraph",
        "the wind's speed, spectrum and coefficient",
        "the factor kL and the roll axis",
    ),
    (rate,),
    title="Direct stability assessment in waves",
    applies_to="Any ship with a hull. It takes minutes for each condition.",
    scope=_scope,
    provisos=intact_provisos,
    cautions=_notes,
)
