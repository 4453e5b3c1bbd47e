"""`righting.testing`: every built-in rule has its properties, and broken rules are caught."""

import subprocess
import sys

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from profiles import examples

import righting
from righting import testing
from righting.authoring import (
    LENGTH,
    Measure,
    NotApplicable,
    Quantity,
    Source,
    area_at_least,
    at_least,
    at_most,
    inputs,
    measured,
    needed,
    rule,
    rule_set,
)
from righting.rules.catalogue import RULE_SETS
from righting.rules.kinds import SeawayRules, ShipRules
from ships import ROOT

# As many as it takes to catch each of the broken rules below.
EXAMPLES = examples(10, 20)
ZERO, FORTY, LEVER = Quantity(0.0, "deg"), Quantity(40.0, "deg"), Quantity(0.2, "m")


@pytest.mark.parametrize(
    "name", [n for n, s in RULE_SETS.items() if not isinstance(s, ShipRules | SeawayRules)]
)
def test_a_built_in_set_has_the_properties(name):
    testing.check_properties(name, examples=EXAMPLES)


def test_a_set_for_a_whole_design_is_refused_and_not_passed():
    with pytest.raises(righting.InputError, match="whole design"):
        testing.check_properties("solas-2020")


def test_a_rule_file_has_the_properties():
    testing.check_properties(ROOT / "examples/harbour_rules.toml", examples=EXAMPLES)


@inputs
class Least:
    least: Quantity | None = measured(Measure(LENGTH, least=0), None)


def set_of(function, unit="m"):
    member = rule("r", title="", formula="", clause="", unit=unit)(function)
    return rule_set("mine", Source("", ""), [member], inputs=Least)


def reads_a_bare_magnitude(ship, given):
    return at_least(ship.gm, Quantity(needed(given, "least")[0].magnitude, "m"))


def averages_over_the_batch(ship, _):
    return at_least(ship.gm, 0.01 * ship.kg.mean())


def looks_to_starboard_only(ship, _):
    starboard = np.tile(np.split(ship.gz.at(FORTY).magnitude, 2)[0], 2)
    return at_least(Quantity(starboard, "m"), LEVER)


def forgets_that_curves_end(ship, _):
    return at_most(ship.gz.peak().arm, Quantity(0.5, "m"))


def has_a_cliff(ship, _):
    return at_least(Quantity(np.where(ship.gm > LEVER, 1.0, -1.0), "m"), LEVER)


def is_undefined_with_a_negative_gm(ship, _):
    return at_least(
        Quantity(np.where(ship.gm.magnitude < 0, np.nan, ship.gm.magnitude), "m"), LEVER
    )


def never_applies(ship, _):
    raise NotApplicable("it is for submarines")


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (reads_a_bare_magnitude, "changes with the units"),
        (averages_over_the_batch, "a batch differs"),
        (looks_to_starboard_only, "mirrored"),
        (forgets_that_curves_end, "passes if that ends at"),
        (has_a_cliff, "jumps at a KG"),
        (is_undefined_with_a_negative_gm, "not finite"),
        (never_applies, "never evaluated.*submarines"),
    ],
)
def test_a_broken_rule_is_caught(function, fault):
    with pytest.raises(AssertionError, match=fault) as caught:
        testing.check_properties(set_of(function), examples=EXAMPLES)
    assert "mine.r" in str(caught.value)


@pytest.mark.parametrize(
    ("dropped", "fault"),
    [
        ("GM is", "a negative GM"),
        ("no equilibrium", "no equilibrium"),
        ("an opening", "an opening"),
    ],
)
def test_a_set_without_one_of_the_provisos_is_caught(dropped, fault):
    whole = set_of(lambda ship, _: at_least(ship.breadth, LEVER))

    def provisos(ship):
        return tuple(p for p in whole.provisos(ship) if not p.reason.startswith(dropped))

    with pytest.raises(AssertionError, match=f"it passes with {fault}"):
        testing.check_properties(attrs.evolve(whole, provisos=provisos), examples=5)


def test_a_warning_from_numpy_is_a_fault():
    broken = set_of(lambda ship, _: at_least(np.sqrt(ship.gm * ship.breadth), LEVER))
    with pytest.raises(RuntimeWarning, match="sqrt"):
        testing.check_properties(broken, examples=5)


def test_a_rule_alone_is_tried_with_the_intact_provisos():
    @rule("area", title="", formula="", clause="", unit="m")
    def in_the_wrong_unit(ship, _):
        return area_at_least(ship.gz, ZERO, FORTY, Quantity(0.1, "m*rad"))

    testing.check_properties(in_the_wrong_unit.but(unit="m*rad"), examples=5)
    with pytest.raises(TypeError, match="Cannot convert"):
        testing.check_properties(in_the_wrong_unit, examples=5)


def test_given_inputs_reach_the_rule():
    seen = set()

    def function(ship, given):
        seen.add(round(float(np.ravel(given.least.m_as("m"))[0]), 6))
        return at_least(ship.gm, given.least)

    testing.check_properties(set_of(function), given_inputs={"least": "1 m"}, examples=5)
    assert seen == {0.9, 1.0, 1.2}


@settings(max_examples=10)
@given(testing.ships(), testing.conditions(testing.wild_curves()))
def test_the_strategies_give_what_check_takes(ship, condition):
    both = [*ship.conditions, condition]
    ship = attrs.evolve(ship, rules=["imo-general"], conditions=both, uncertainty={})
    assert [len(each.rules) for each in righting.check(ship).conditions] == [6, 6]


def test_righting_itself_does_not_import_hypothesis():
    modules = "righting.api, righting.authoring, righting.cli"
    modules += ", righting.reports.compliance.rule_sets"
    program = f"import sys, {modules}; print('hypothesis' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
