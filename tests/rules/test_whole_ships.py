"""Properties of whole ships that are drawn at random, where the features meet.

For a long run, set WHOLE_SHIPS to a range of seeds, such as 0:2000.
"""

import copy
import os
from contextlib import suppress
from functools import cached_property

import attrs
import numpy as np
import pytest
from drawn_ships import as_booklet, drawn_ship
from profiles import examples
from scipy import stats

import righting
from righting import InputError, Quantity
from righting.engine.comparison import Comparison
from righting.engine.lifting.audit import NoComparison
from righting.engine.reliability.settings import Settings
from righting.engine.verdict import Status, judge
from righting.rules.checking.assessment import assess_each, assess_together
from righting.rules.checking.cautions import cautions_of
from righting.rules.checking.inspection import Inspection
from righting.rules.limits.condition import kg_limit
from righting.ship_models.tables.trim_table import OutsideTables

SEEDS = range(*map(int, os.environ.get("WHOLE_SHIPS", f"0:{examples(8, 40)}").split(":")))
TOTALS = ("kg", "lcg", "tcg", "displacement")


@attrs.frozen(slots=False)
class Drawn:
    seed: int
    keys: dict
    ship: object
    inspection: Inspection

    @cached_property
    def found(self):
        return righting.check(self.ship).conditions[0]

    @cached_property
    def certain(self):
        """The ship with nothing uncertain, whose limits by the rules are found sooner."""
        (condition,) = self.ship.conditions
        items = [attrs.evolve(item, uncertainty={}) for item in condition.items]
        conditions = [attrs.evolve(condition, items=tuple(items))]
        return attrs.evolve(self.ship, uncertainty={}, conditions=conditions)

    @cached_property
    def limit(self):
        return kg_limit(inspected(self.certain), Settings())


@pytest.fixture(scope="module", params=SEEDS)
def drawn(request, workshop):
    keys = drawn_ship(workshop, request.param)
    ship = workshop.load(**keys)
    try:
        return Drawn(request.param, keys, ship, inspected(ship))
    except OutsideTables:
        pytest.skip("the condition is outside its tables")


def at_kg(ship, kg):
    return attrs.evolve(ship, conditions=[attrs.evolve(ship.conditions[0], kg=Quantity(kg, "m"))])


def inspected(ship):
    return Inspection.of(ship, ship.conditions[0])


def reliability_of(inspection):
    """Return the system's verdict as `check` gives it, without the search for its limits."""
    systems = [system for _, system in assess_each(inspection, Settings())]
    return assess_together(inspection, systems, Settings())


def typed_again(workshop, drawn, values):
    """Return the ship that a user would describe, had the inputs these values."""
    keys = copy.deepcopy(drawn.keys)
    (condition,) = keys["condition"]
    items = {item["name"]: item for item in condition.get("item", ())}
    for name, value in values.items():
        owner, _, figure = name.rpartition(".")
        if owner in items:
            items[owner][figure] = value
        elif owner:
            condition["tanks"][owner]["fill"] = f"{value!r} t"
        elif name == "windage":
            condition["windage"]["area"] = value
        elif name == "flooding_angle":
            condition[name] = np.degrees(value)
        elif name == "lifted_mass":
            keys["rule"]["usn-lifting"][name] = items["Hook"]["mass"] = value
        elif name == "heeling_moment":
            keys["rule"]["imo-grain"][name] = value
    ship = workshop.load(**keys)
    (typed,), (nominal,) = ship.conditions, drawn.ship.conditions
    # A sampled total is an error in the nominal weights, to which the items' changes are added.
    sampled = {n: values.get(n, getattr(nominal, n).m) for n in TOTALS}
    mass = sampled["displacement"] + typed.displacement.m - nominal.displacement.m
    totals = {"displacement": Quantity(mass, "t")}
    for name in ("kg", "lcg", "tcg"):
        before, after = (getattr(c, name).m * c.displacement.m for c in (nominal, typed))
        moment = sampled[name] * sampled["displacement"] + after - before
        totals[name] = Quantity(moment / mass, "m")
    return attrs.evolve(ship, conditions=[attrs.evolve(typed, **totals)])


def samples_at(inspection, points):
    samples = inspection.intact.joint.values(points)
    return [{name: float(each[n]) for name, each in samples.items()} for n in range(len(points))]


def directions(drawn, count):
    size = len(drawn.inspection.intact.joint.variables)
    points = np.random.default_rng(drawn.seed).standard_normal((count, size))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def fails(inspection, values):
    """Return whether the ship, floated afresh with these values, is sure to fail her rules."""

    def status(outcome):
        if isinstance(outcome, Comparison):
            return judge(outcome, 2).status
        return Status.FAIL if outcome is NoComparison.LOST else Status.PASS

    return any(
        case.system.status(list(map(status, case.refloated(values)))) == "fail"
        for case in inspection.cases
    )


def test_a_samples_margin_is_that_of_the_ship_described_again(workshop, drawn):
    for values in samples_at(drawn.inspection, 2.5 * directions(drawn, 2)):
        try:
            again = inspected(typed_again(workshop, drawn, values))
        except InputError as error:
            if not isinstance(error, OutsideTables) and "tank, which holds" not in error.cause:
                raise
            continue
        described = {case.damage and case.damage.name: case for case in again.cases}
        for case in drawn.inspection.cases:
            sampled = case.refloated(values)
            if (other := described.get(case.damage and case.damage.name)) is None:
                assert set(sampled) == {NoComparison.LOST}
                continue
            for one, expected in zip(sampled, other.outcomes, strict=True):
                assert isinstance(one, Comparison) == isinstance(expected, Comparison)
                if isinstance(one, Comparison):
                    assert one.margin == pytest.approx(expected.margin, rel=1e-5, abs=1e-6)
                    assert judge(one, 2).status == judge(expected, 2).status


def test_the_check_passes_at_each_limit_and_not_beyond(drawn):
    limit, ship = drawn.limit, drawn.ship
    if drawn.inspection.status == "pass":
        assert limit.max_kg is not None
    for end, outwards in ((limit.max_kg, 0.002), (limit.min_kg, -0.002)):
        if end is not None:
            assert inspected(at_kg(ship, end.m)).status == "pass"
            is_top_of_range = outwards > 0 and limit.governing is None
            # A G that is below the keel, perhaps only after a spill, is refused.
            with suppress(InputError):
                assert is_top_of_range or inspected(at_kg(ship, end.m + outwards)).status != "pass"


def test_the_limiting_curve_is_no_higher_than_the_conditions_own_limit(drawn):
    (condition,), afloat = drawn.ship.conditions, drawn.inspection.intact.afloat
    if abs(condition.tcg.m) > 1e-9 or drawn.limit.max_kg is None:
        pytest.skip("the curves are for upright ships that have a limit")
    at = {"displacements": Quantity([condition.displacement.m], "t"), "trim": afloat.trim[0]}
    (point,) = righting.limits(drawn.certain, **at).curves
    corrected = drawn.limit.max_kg + afloat.free_surface_correction[0]
    assert point.limit.max_kg is None or point.limit.max_kg.m < corrected.m + 0.002
    if point.limit.max_kg is not None and "damage" not in drawn.keys:
        solid = condition.with_weights((), kg=point.limit.max_kg - Quantity(2, "mm"))
        solid = attrs.evolve(solid, free_surface_moment=Quantity(0, "t*m"))
        assert Inspection.of(drawn.certain, solid).status == "pass"


def test_beta_reaches_the_target_at_its_limit(drawn):
    assert drawn.found.limit.max_kg == drawn.limit.max_kg
    if (reliable := drawn.found.limit.max_kg_at_target_beta) is not None:
        system = reliability_of(inspected(at_kg(drawn.ship, reliable.m)))
        if system.beta is None:
            pytest.skip(f"there is no β at the limit: {system.reason}")
        assert system.beta > 3 - 0.05 - 3 * (system.beta_error or 0)


def described_with_less(workshop, drawn):
    """Yield each lesser description, with the keys of which an assumption must name one."""

    def without(table, key):
        keys = copy.deepcopy(drawn.keys)
        owners = keys[table] if isinstance(keys.get(table), list) else [keys.get(table) or {}]
        return keys if [each for each in owners if each.pop(key, None)] else None

    keys, (condition,) = drawn.keys, drawn.ship.conditions
    yield keys | {"opening": None} if keys["opening"] else None, {"opening"}
    yield without("condition", "flooding_angle"), {"opening", "condition.flooding_angle"}
    yield without("condition", "tcg"), {"condition.tcg"}
    yield without("condition", "free_surface_moment"), {"condition.free_surface_moment"}
    yield without("tank", "kind"), {"tank.kind"}
    yield without("particulars", "water_density"), {"particulars.water_density"}
    if keys["hull"]:
        yield without("particulars", "breadth"), set()
        yield without("particulars", "length"), set()
    if keys["hull"] and "damage" not in keys:
        yield as_booklet(workshop, keys), {"hull"}
    if condition.items:
        totals = {n: getattr(condition, n).m for n in (*TOTALS, "free_surface_moment")}
        rest = {n: v for n, v in keys["condition"][0].items() if n not in ("item", "tanks")}
        yield keys | {"condition": [rest | totals], "uncertainty": {}}, {"condition.tanks"}


def test_a_ship_described_with_less_does_not_pass_silently(workshop, drawn):
    limit, own = drawn.limit.max_kg, drawn.ship.conditions[0].kg.m
    # G is put a little too high, where a kinder stand-in would let her pass.
    rise = 0.0 if limit is None else limit.m + 0.02 - own
    if inspected(at_kg(drawn.ship, own + rise)).status != "fail":
        pytest.skip("she does not fail there")
    for keys, named in described_with_less(workshop, drawn):
        if keys is None:
            continue
        ship = workshop.load(**keys)
        ship = at_kg(ship, ship.conditions[0].kg.m + rise)
        try:
            inspection = inspected(ship)
        except InputError:
            continue
        if inspection.status == "pass":
            shared, (notes,) = cautions_of(ship, [inspection])
            assert named & {getattr(note, "key", "") for note in [*shared, *notes]}, named


def test_pf_agrees_with_samples_that_are_floated_afresh(drawn):
    system, inspection = drawn.found.system, drawn.inspection
    if system.beta is not None and system.beta > 1:
        # A failure well inside the sphere of β is one that the estimate has missed.
        radius, size = min(system.beta, 5.0) - 0.7, len(inspection.intact.joint.variables)
        points = radius * np.vstack([directions(drawn, 8), np.eye(size), -np.eye(size)])
        assert not any(fails(inspection, values) for values in samples_at(inspection, points))
    if (limit := drawn.limit.max_kg) is None:
        return
    inspection = inspected(at_kg(drawn.ship, limit.m - 0.03))
    system = reliability_of(inspection)
    if system.beta is None:
        assert system.status != "pass"
        return
    size = len(inspection.intact.joint.variables)
    points = stats.qmc.MultivariateNormalQMC(np.zeros(size), seed=drawn.seed).random(64)
    count = sum(fails(inspection, values) for values in samples_at(inspection, points))
    slack = 0.05 + 3 * (system.beta_error or 0)
    assert stats.binom.sf(count - 1, len(points), stats.norm.sf(system.beta - slack)) > 1e-3
    if "lower bound" not in (system.reason or ""):
        assert stats.binom.cdf(count, len(points), stats.norm.sf(system.beta + slack)) > 1e-3
