"""Users' rule files: criteria of their own, and built-in sets with other limits."""

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import norm

import oracles
import righting
from righting import testing
from righting.engine.comparison import Comparison
from righting.rules.catalogue import RULE_SETS
from righting.rules.kinds import SeawayRules, ShipRules
from righting.rules.own import properties, specimen
from righting.rules.own.amended import is_least_value
from righting.rules.own.rule_file import read_rule_file
from ships import ROOT, as_toml, by_name, normal

HEAD = 'format = 1\nid = "own"\nsource = "Ours"\nedition = "1"\n'
# A spline holds GZ = θ (80° − θ) / (40°)² exactly.
HEELS = np.arange(0.0, 91.0, 5.0)
PARABOLA = HEELS * (80 - HEELS) / 1600


def parabola_area(start, end):
    return np.radians(np.diff([(40 * a**2 - a**3 / 3) / 1600 for a in (start, end)])[0])


def own(workshop, *requirements, more=""):
    rules = "".join(
        f'[[rule]]\nname = "r{n}"\nclause = "{n}"\nrequire = {as_toml(text)}\n'
        for n, text in enumerate(requirements)
    )
    return workshop.file(HEAD + rules + more, ".toml")


def on_parabola(workshop, text, end=90, **condition):
    keys = {"rules": [own(workshop, text).name], "rule": None}
    kept = end >= HEELS
    return workshop.check_curve(HEELS[kept], PARABOLA[kept], condition, **keys).rules[0]


@pytest.mark.parametrize(
    ("figure", "value", "unit"),
    [
        ("area(gz, 0 deg, min(40 deg, flooding_angle))", parabola_area(0, 40), "m*rad"),
        ("area(gz, 30°, flooding_angle)", parabola_area(30, 50), "m·rad"),
        ("area(gz, 0, peak_angle(gz))", parabola_area(0, 40), "m*rad"),
        ("area(gz, deck_edge_angle, vanishing(gz))", parabola_area(15, 80), "m*rad"),
        ("area(0.2 m * cos(heel)^2, 0, 45 deg)", 0.2 * (np.pi / 8 + 0.25), "m*rad"),
        ("area(1 m * (1 - 0.2 * heel / 40 deg), 0, 40 deg)", 0.9 * np.radians(40), "m*rad"),
        ("lever(gz, 20 deg)", 0.75, "m"),
        ("lever(gz - 1 ft * sin(heel), 30 deg)", 0.9375 - 0.1524, "m"),
        ("peak(gz)", 1.0, "m"),
        ("peak(gz, 45 deg)", 45 * 35 / 1600, "m"),
        ("peak(gz, 0, 20 deg)", 0.75, "m"),
        ("peak_angle(gz)", 40, "deg"),
        ("equilibrium(gz - 0.75 m)", 20, "deg"),
        ("vanishing(gz - 0.75 m) - equilibrium(gz - 0.75 m)", 40, "deg"),
        ("equilibrium(gz - 0.75 * peak(gz))", 20, "deg"),
        ("area(gz, 0, 20 deg) / area(gz, 0, 40 deg)", 0.3125, ""),
        ("sqrt(windage) * 50% + windage_lever", 16, "m"),
    ],
)
def test_a_figure_is_its_closed_form_on_either_side_of_a_limit(workshop, figure, value, unit):
    for sign, nudge, status in (">=", -1, "pass"), (">=", 1, "fail"), ("≤", 1, "pass"):
        text = f"{figure} {sign} {value * (1 + nudge * 1e-5)} {unit}"
        found = on_parabola(workshop, text, flooding_angle=50, deck_edge_angle=15)
        assert found.status == status
        assert found.attained.magnitude == pytest.approx(value, rel=1e-6)


def test_the_example_gives_the_navys_figures_for_a_box(workshop):
    name = str(ROOT / "examples/harbour_rules.toml")
    found = by_name(workshop.check(rules=[name], rule={"harbour": {"roll_angle": 25}}))
    arm = 400 * 400 * 6 / 9.80665 / 2952e3
    *_, a1, a2 = oracles.navy_figures(oracles.box_gz, arm)
    assert found["reserve"].attained.magnitude == pytest.approx(a1, rel=1e-3)
    assert found["reserve"].required.magnitude == pytest.approx(1.4 * a2, rel=1e-3)
    assert found["reserve"].figures["A2"].magnitude == pytest.approx(a2, rel=1e-3)

    lacking = by_name(workshop.check(rules=[name], rule=None))["reserve"]
    assert lacking.status == "not-evaluated"
    assert lacking.reason == 'add "roll_angle" to [rule.harbour]'


def test_beta_with_an_uncertain_input_is_the_closed_form(workshop):
    # GM = 5 m − KG, so the margin is linear in two normal variables.
    more = '[input]\nmoment = { example = "100 t*m" }\n'
    file = own(workshop, "gm >= moment / (displacement * tan(45 deg))", more=more)
    uncertainty = {"kg": normal(std=0.12), "moment": normal(std=0.16 * 2952)}
    keys = {"rule": {"own": {"moment": 0.5 * 2952}}, "uncertainty": uncertainty}
    (found,) = workshop.check(rules=[file.name], **keys).rules
    assert found.reliability.beta == pytest.approx(0.5 / 0.2, abs=0.01)


def test_beta_of_an_area_is_the_wall_sided_closed_form_with_and_without_its_factor(workshop):
    file = own(workshop, "area(gz, 0, 30 deg) >= 2.8 * area(gz, 0, 20 deg)")
    keys = {"rules": [file.name], "rule": None, "uncertainty": {"kg": normal(std=0.2)}}
    (found,) = workshop.check({"kg": 4.2}, **keys).rules

    def margin(gm):
        to_30, to_20 = (oracles.wall_sided_area(np.radians(a), gm, 3) for a in (30, 20))
        return to_30 - 2.8 * to_20

    # The rule asks for a small GM, and the proviso for a positive one.
    pf = norm.sf(brentq(margin, 0, 3), 0.8, 0.2) + norm.cdf(0, 0.8, 0.2)
    assert found.reliability.beta == pytest.approx(norm.isf(pf), abs=0.02)
    assert found.reliability.unfactored_beta == pytest.approx(4, abs=0.02)


def test_one_alternative_is_enough(workshop):
    def status(first, second):
        file = own(workshop, first, second)
        text = file.read_text("utf-8")
        for name in ("r0", "r1"):
            text = text.replace(f'"{name}"', f'"{name}"\nalternatives = ["{name}"]')
        return workshop.check(rules=[workshop.file(text, ".toml").name], rule=None).status

    assert status("gm >= 2 m", "gm >= 0.5 m") == "pass"
    assert status("gm >= 2 m", "gm >= 1.5 m") == "fail"


@pytest.mark.parametrize(
    ("text", "condition", "status", "reason"),
    [
        ("sqrt(gm / 1 m) >= 0", {"kg": 5.1}, "fail", "GM is negative"),
        ("gm >= 0", {"flooding_angle": 0}, "fail", "an opening is under water"),
        ("equilibrium(gz - 9 m) <= 90 deg", {}, "fail", "no equilibrium"),
        ("equilibrium(gz - 0.4 m) <= 90 deg", {"flooding_angle": 5}, "fail", "steady heel"),
        ("peak(gz, 30 deg) >= 0.2 m", {"flooding_angle": 25}, "fail", "ends before it starts"),
        ("area(gz, 40 deg, 30 deg) <= 1 m*rad", {}, "fail", "ends before it starts"),
        ("gm / free_surface_correction >= 1", {}, "not-evaluated", "no value"),
        ("area(gz, 0, sqrt(-1) * 1 deg) <= 1 m*rad", {}, "not-evaluated", "no value"),
        ("peak(gz / (heel / 1 deg)) >= 0", {}, "not-evaluated", "no value"),
        ("flooding_angle - 5 deg >= 20 deg", {}, "not-evaluated", 'add "flooding_angle"'),
    ],
)
def test_figures_that_mean_nothing_do_not_pass(workshop, text, condition, status, reason):
    (found,) = workshop.check(condition, rules=[own(workshop, text).name], rule=None).rules
    assert found.status == status
    assert reason in found.reason


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("area(gz, 0, 40 deg) >= 0.1 m*rad", "pass"),
        ("area(gz, 0, 40 deg) >= 1 m*rad", "fail"),
        ("vanishing(gz) >= 45 deg", "pass"),
        ("area(gz, 0, vanishing(gz)) >= 0.3 m*rad", "pass"),
        ("area(gz, 0, peak_angle(gz)) >= 0.3 m*rad", "pass"),
        ("peak(gz) <= 0.9 m", "fail"),
        ("vanishing(gz) >= 70 deg", "not-evaluated"),
        ("vanishing(gz) <= 70 deg", "not-evaluated"),
        ("peak_angle(gz) <= 45 deg", "not-evaluated"),
        ("peak(gz) <= 1.1 m", "not-evaluated"),
        ("1 m*rad - area(gz, 0, 80 deg) >= 0.2 m*rad", "not-evaluated"),
        ("area(gz, 0, 30 deg) / area(gz, 0, vanishing(gz)) >= 0.4", "not-evaluated"),
        ("lever(gz, 70 deg) >= 0.8 m", "not-evaluated"),
        ("cos(vanishing(gz)) >= 0.5", "not-evaluated"),
    ],
)
def test_a_table_that_ends_at_50_degrees_settles_only_what_it_can(workshop, text, status):
    assert on_parabola(workshop, text, end=50).status == status


def test_a_coarse_table_does_not_settle_gm(workshop):
    table = [0, 20, 40, 60, 80], [0, 0.2, 0.5, 0.4, 0]
    for text, status in ("gm >= 0.3 m", "not-evaluated"), ("gm <= 3 m", "pass"):
        found = workshop.check_curve(*table, rules=[own(workshop, text).name], rule=None)
        assert found.status == status


curve_texts = st.sampled_from(["gz", "gz - 0.2 m * cos(heel)", "0.3 m - gz"])
angle_texts = st.recursive(
    st.sampled_from(["0 deg", "25 deg", "50 deg", "-35 deg", "80 deg"])
    | st.builds(
        "{}({})".format, st.sampled_from(["vanishing", "equilibrium", "peak_angle"]), curve_texts
    ),
    lambda inner: st.builds(
        str.format, st.sampled_from(["min({}, {})", "max({}, {})", "({} - {})"]), inner, inner
    ),
    max_leaves=2,
)
figure_texts = st.recursive(
    st.builds(
        str.format,
        st.sampled_from(
            [
                "area({}, {}, {}) / 1 m*rad",
                "area({0}, {1}, vanishing({0})) / 1 m*rad",
                "peak({}, {}, {}) / 1 m",
                "peak_angle({}, {}, {}) / 1 rad",
                "lever({}, {}) / 1 m",
                "{1} / 1 rad",
                "sin({1})",
            ]
        ),
        curve_texts,
        angle_texts,
        angle_texts,
    ),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["({}) - ({})", "({}) * ({})", "({}) / ({})", "abs({})", "({})^2"]),
        inner,
        inner,
    ),
    max_leaves=2,
)


@settings(max_examples=100)
@given(figure_texts, testing.ships(testing.wild_curves()))
def test_no_formula_passes_on_a_short_curve_what_it_fails_on_the_whole(workshop, figure, ship):
    def trial(*texts):
        rule_set = read_rule_file(own(workshop, *texts))
        return specimen.Trial(rule_set, ship, rule_set.inputs())

    # Limits that the whole curve only just fails are the hardest not to pass.
    values = np.ravel(trial(f"{figure} >= 0").outcomes[0].attained)
    hardest = trial(f"{figure} >= {values.min() + 1e-3}", f"{figure} <= {values.max() - 1e-3}")
    assert properties.first_fault(hardest, (properties.a_short_curve_earns_nothing,)) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("area(gz, 0, 30 deg) >= 0.055 m", "mixed dimensions: m\\*rad with m"),
        ("gm >= 0.15", "mixed dimensions: m with a plain number"),
        ("gm + 2 deg >= 1 m", 'mixed dimensions: m with rad, in "gm \\+ 2 deg"'),
        ("area(gz, 0, 30) >= 1 m*rad", '"30" is not an angle'),
        ("peak(displacement * gz) >= 1 m", "a curve is of levers"),
        ("GM >= 1 m", 'unknown name "GM"; did you mean "gm"'),
        ("aera(gz, 0, 9 deg) >= 0", 'unknown function "aera"; did you mean "area"'),
        ("area(gz, 30 deg) >= 0", r"expected area\(curve, from, to\)"),
        ("lever(gm, 30 deg) >= 0", r"expected lever\(curve, angle\)"),
        ("vanishing >= 60 deg", r"write vanishing\(curve\)"),
        ("gz >= 0.2 m", "varies with heel"),
        ("peak(abs(gz)) >= 0", "must be smooth"),
        ("gm > 0.15 m", "expected one >= or <="),
        ("0 <= gm <= 1 m", "expected one >= or <="),
        ("gm >= 0.5 breadth", "stands where a unit would"),
        ("gm >= 0,15 m", '"0,15 m" is not allowed'),
        ("gm >= 1 furlong", 'unknown unit "furlong"'),
        ("peak(gz) >= 1 m rad", "has no spaces"),
        ("peak(gz >= 1 m", "not closed"),
        ("gm >= 1 m / tan(14)", "needs an angle with its unit"),
        ("gm >= ", "cannot be read"),
        ("gm >= __import__('os')", "not allowed"),
        ("gm.magnitude >= 1", 'unknown name "magnitude"'),
    ],
)
def test_a_bad_formula_is_refused_with_its_line(workshop, text, cause):
    file = own(workshop, text)
    with pytest.raises(righting.InputError, match=cause) as caught:
        workshop.load(rules=[file.name], rule=None)
    assert (caught.value.file, caught.value.place) == (file, 'line 8, rule "r0", require')


@settings(max_examples=200)
@given(st.lists(st.sampled_from([*"(),*/-^.2 °_", "gz", "gm", "peak(", "min(", " m"]), max_size=9))
def test_any_text_is_a_formula_or_an_input_error(workshop, pieces):
    try:
        rule_set = read_rule_file(own(workshop, f"{''.join(pieces)} >= 0"))
    except righting.InputError:
        return
    trial = specimen.Trial(rule_set, specimen.made_up_ship(specimen.humped_curve()), None)
    assert isinstance(trial.outcomes[0], Comparison)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ('[define]\ngm = "1 m"', "line 10, .*has a meaning already"),
        ('[define]\na = "b"\nb = "1 m"', 'line 10, .*unknown name "b"'),
        ('[input]\ntcg = { default = "1 m" }', "a key of the condition"),
        ('[input]\nx = { about = "x" }', 'give a "default"'),
        ('[input]\nx = { default = "-1 m" }', "at least 0 m"),
        ('[input]\nlambda = { default = "1 m" }', "a name in lower case"),
        ('[input]\nwind_speed = { default = "1 m" }', "a length in own, but a speed in usn-wind"),
        ('[[rule]]\nname = "r0"\nclause = ""\nrequire = "gm >= 0"', '2 rules are named "r0"'),
        (
            '[define]\na0 = "gm"\n' + "".join(f'a{n + 1} = "-a{n}"\n' for n in range(500)),
            "over 150 parts",
        ),
    ],
)
def test_a_bad_declaration_is_refused(workshop, more, cause):
    with pytest.raises(righting.InputError, match=cause):
        workshop.load(rules=[own(workshop, "gm >= 0", more=more).name])


def flag(workshop, limits, based_on="imo-general", name="flag"):
    text = f'format = 1\nid = "{name}"\nbased_on = "{based_on}"\nlimits = {as_toml(limits)}\n'
    return workshop.file(text, ".toml").name


def test_a_flag_states_limits_replace_the_codes_and_the_output_says_so(workshop):
    rules = [flag(workshop, {"gm": "70 cm", "angle-of-max": "20 deg"})]
    ship = workshop.load(rules=rules, rule=None, uncertainty={"kg": normal(std=0.1)})
    result = righting.check(ship)
    found = by_name(result.conditions[0])
    assert (found["gm"].id, found["gm"].formula) == ("flag.gm", "≥ 0.7 m")
    assert found["gm"].reliability.beta == pytest.approx(3, abs=0.01)
    assert found["area-30"].required.magnitude == pytest.approx(0.055)
    assert result.warnings == (
        "flag: the limit of angle-of-max is 20°, LAXER than the regulation's 25°",
        "flag: the limit of gm is 0.7 m, stricter than the regulation's 0.15 m",
    )
    assert "LAXER" in result.sources["flag"].edition
    assert by_name(workshop.check({"kg": 4.31}, rules=rules, rule=None))["gm"].status == "fail"


def test_a_limit_that_the_inputs_chose_is_compared_with_their_choice(workshop):
    rules = [flag(workshop, {"e-range": "30 deg"}, "uscg-unusual-form")]

    def check(waters):
        inputs = {"uscg-unusual-form": {"waters": waters}}
        return righting.check(workshop.load(rules=rules, rule=inputs))

    assert "LAXER than the regulation's 35°" in "".join(check("partially-protected").warnings)
    assert "stricter than the regulation's 25°" in "".join(check("protected").warnings)
    assert by_name(check("exposed").conditions[0])["e-range"].status == "not-applicable"


def each_choice_of(inputs):
    """The usual inputs, and those with one switch or word changed."""
    usual = {each.name: specimen.usual_value(each) for each in attrs.fields(inputs)}
    yield specimen.as_many_as_agree(inputs, usual)
    for each in attrs.fields(inputs):
        for value in each.metadata.get("choices", [True] * ("switch" in each.metadata)):
            yield specimen.as_many_as_agree(inputs, usual | {each.name: value})


@pytest.mark.parametrize(
    "name", [n for n, s in RULE_SETS.items() if not isinstance(s, ShipRules | SeawayRules)]
)
def test_every_built_in_limit_can_be_replaced_and_is_stricter_the_way_its_formula_says(
    workshop, name
):
    whole = attrs.evolve(RULE_SETS[name], scope=lambda ship, inputs: None)
    ship = specimen.made_up_ship(specimen.humped_curve(), deck_edge_angle="60 deg")
    for member in (
        each for each in whole.rules if each.limit is not None and not each.is_simulated
    ):
        unit = f"{member.limit.units:~C}" if hasattr(member.limit, "units") else member.unit
        low, high = (
            read_rule_file(workshop.folder / flag(workshop, {member.name: f"{n} {unit}"}, name))
            for n in (0.5, 1)
        )
        place, stricter = whole.rules.index(member), set()
        for values in each_choice_of(whole.inputs):
            first, second = (
                specimen.Trial(attrs.evolve(whole, rules=(each.rules[place],)), ship, values)
                for each in (low, high)
            )
            if isinstance(first.outcomes[0], Comparison):
                stricter |= set(np.ravel(second.outcomes[0].margin < first.outcomes[0].margin))
        assert stricter == {is_least_value(member)}, member.name


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (({"gn": "1 m"},), 'did you mean "gm"'),
        (({"area-30": "1 m"},), 'line 4, .*area-30: expected .*"0.055 m\\*rad"'),
        (({"gm": 0.3},), 'the unit is missing; write it as in "0.15 m"$'),
        (({"gm": "-1 m"},), "greater than zero"),
        (({},), "at least one limit"),
        (({"area-ratio": 1.2}, "usn-wind"), "no limit to replace"),
        (({"gm": "1 m"}, "imo-genral"), 'did you mean "imo-general"'),
        (({"gm": "1 m"}, "imo-general", "imo-weather"), "the id of a built-in set"),
    ],
)
def test_a_bad_limit_is_refused(workshop, arguments, cause):
    with pytest.raises(righting.InputError, match=cause):
        workshop.load(rules=[flag(workshop, *arguments)])
