"""Limiting KG, against closed forms, the reference ship, and separate checks at the limit."""

import json

import attrs
import numpy as np
import pytest
from scipy import optimize, stats
from typer.testing import CliRunner

import oracles
import righting
from righting import Quantity, limits
from righting.cli import app
from righting.engine.comparison import at_least, at_most
from righting.engine.reliability.settings import Settings
from righting.engine.rules import RuleSet, Source, rule
from righting.reports.compliance.check_text import check_as_text
from righting.rules.checking.assessment import lifted_whole
from righting.rules.checking.case import Case
from ships import EXAMPLE, LOADED, SHARED, as_toml, needs_shared, normal

ONE = {"displacements": Quantity([2952], "t")}
GENERAL = {"rules": ["imo-general"], "rule": None}
# The usual box has KM = 5, and its areas are ample, so GM ≥ 0.15 m governs.


def limit_of(ship):
    return limits(ship, **ONE).conditions[0].limit


def test_each_rules_own_limit_is_where_its_closed_form_runs_out(workshop):
    found = limit_of(workshop.load({"free_surface_moment": 295.2}, **GENERAL))
    gm = optimize.brentq(lambda gm: oracles.wall_sided_area(np.pi / 6, gm, 3) - 0.055, 0, 1)
    assert found.by_rule["imo-general.gm"].magnitude == pytest.approx(4.75, abs=1e-3)
    assert 0 <= 4.9 - gm - found.max_kg.magnitude < 1e-3
    assert found.min_gm.magnitude == pytest.approx(gm, abs=1e-3)
    assert (found.governing, found.min_kg) == ("imo-general.area-30", None)
    assert found.in_hand.magnitude == pytest.approx(found.max_kg.magnitude - 4)


@pytest.mark.parametrize(
    ("kg", "expected"),
    [
        (normal(std=0.1), lambda top: top - 0.3),
        (normal(cov=0.02), lambda top: top / 1.06),
        (normal(std=0.1, bias=1.05), lambda top: (top - 0.3) / 1.05),
        (normal(std=1e-6, bias=1.05), lambda top: top / 1.05),
        (
            {"distribution": "gumbel", "std": 0.1},
            lambda top: top - 0.1 * (stats.gumbel_r.isf(stats.norm.sf(3)) - 0.5772157) / 1.28255,
        ),
        (normal(std=0.1, lower=3.9, upper=4.2), lambda top: top - 0.198),
    ],
)
def test_with_kg_alone_uncertain_the_limit_is_its_quantile(workshop, kg, expected):
    found = limit_of(workshop.load(uncertainty={"kg": kg}, **GENERAL))
    assert found.max_kg_at_target_beta.magnitude == pytest.approx(
        expected(found.max_kg.magnitude), abs=2e-3
    )


def test_an_input_that_the_governing_rule_does_not_feel_leaves_the_limit(workshop):
    found = limit_of(
        workshop.load(wind={"wind_speed": "10 kn"}, uncertainty={"windage": normal(cov=0.05)})
    )
    assert found.max_kg_at_target_beta == found.max_kg


@pytest.mark.parametrize(
    "uncertainty",
    [
        {"kg": normal(std=0.05), "tcg": normal(std=0.1)},
        {"kg": normal(cov=0.01), "wind_speed": {"distribution": "gumbel", "cov": 0.08}},
        {"displacement": normal(cov=0.03), "wind_speed": normal(cov=0.1)},
    ],
)
def test_direct_simulation_at_the_limit_finds_the_target(workshop, uncertainty):
    ship = workshop.load(uncertainty=uncertainty, reliability={"target_beta": 2})
    moved = attrs.evolve(ship.conditions[0], kg=limit_of(ship).max_kg_at_target_beta)
    settings = Settings(method="monte-carlo", cov=0.03, target_beta=2)
    found = lifted_whole(Case.of(ship, moved)).assess_system(settings)
    # The limit is up to 0.05 and its own error on the safe side; this check is good to 0.04.
    assert 2 - 0.04 < found.beta < 2.065 + 0.04


def test_no_kg_helps_where_something_else_misses_the_target(workshop):
    ship = workshop.load(
        {"flooding_angle": 40}, uncertainty={"flooding_angle": normal(std=5)}, **GENERAL
    )
    found = limit_of(ship)
    assert (found.max_kg_at_target_beta, found.max_kg is None) == (None, False)
    assert "reaches β = 3" in found.reason


def with_rules(ship, *members):
    own = RuleSet("own", Source("A test", "1"), members)
    return attrs.evolve(ship, rules=["own"], own_rule_sets={"own": own})


def gm_rule(name, compare, **more):
    decorate = rule(name, title=name, formula="", clause="", unit="m", **more)
    return decorate(lambda ship, _: compare(ship.gm))


def metres(value):
    return Quantity(value, "m")


def test_every_range_that_passes_is_found(workshop):
    """GM from 0.2 to 3 m passes, but for a gap from 0.8 to 1.2 m."""
    members = (
        gm_rule("stiff", lambda gm: at_most(gm, metres(3.0))),
        gm_rule("gap", lambda gm: at_least(abs(gm - metres(1.0)), metres(0.2))),
        gm_rule("tender", lambda gm: at_least(gm, metres(0.2))),
    )
    found = {kg: limit_of(with_rules(workshop.load({"kg": kg}), *members)) for kg in (1, 4, 4.5)}
    ends = [[end.magnitude for end in pair] for pair in found[4].passing]
    assert np.array(ends) == pytest.approx(np.array([[2, 3.8], [4.2, 4.8]]), abs=1e-3)
    assert (found[4].governing, found[4].in_hand.magnitude) == ("own.gap", pytest.approx(-0.2))
    assert (found[4.5].governing, found[4.5].max_kg.magnitude) == ("own.tender", 4.8)
    assert (found[1].in_hand, "G is too low" in found[1].reason) == (None, True)


def test_of_two_alternatives_the_easier_sets_both_limits(workshop):
    members = (
        gm_rule("a", lambda gm: at_least(gm, metres(1.2)), alternatives=("(a)",)),
        gm_rule("b", lambda gm: at_least(gm, metres(0.5)), alternatives=("(b)",)),
    )
    ship = with_rules(workshop.load(uncertainty={"kg": normal(std=0.1)}), *members)
    result = righting.check(ship)
    found = result.conditions[0]
    assert (found.status, [each.excused for each in found.rules]) == ("pass", [True, False])
    assert (found.system.status, found.system.beta) == ("pass", pytest.approx(5, abs=0.02))
    assert found.limit.in_hand.magnitude == pytest.approx(0.5)
    assert found.limit.in_hand_at_target_beta.magnitude == pytest.approx(0.2, abs=2e-3)
    assert "(fail)" in check_as_text(result).plain


def test_a_missing_input_leaves_no_limit(workshop):
    found = limits(workshop.load({"windage": None}), **ONE)
    assert (found.status, found.conditions[0].limit.max_kg) == ("not-evaluated", None)
    assert "windage" in found.curves[0].limit.reason


def test_a_gz_table_with_no_kg_still_has_some_in_hand(workshop):
    heels = np.arange(0, 91, 2.5)
    gz = [oracles.box_gz(heel) for heel in np.radians(heels)]
    found = workshop.check_curve(heels, gz, {"gm": 1.0}, rules=["imo-general"]).limit
    expected = limit_of(workshop.load(**GENERAL)).in_hand.magnitude
    assert (found.max_kg, found.in_hand.magnitude) == (None, pytest.approx(expected, abs=2e-3))


def test_each_point_of_the_curves_is_the_edge_of_a_separate_check(workshop):
    found = limits(workshop.load(), displacements=Quantity([738 * 3, 738 * 5], "t"))
    for point, draught in zip(found.curves, (3, 5), strict=True):
        # 400 m² with its centre at z = 8, and a strip of side more or less.
        strip = 60 * (4 - draught)
        lever = (3200 + strip * (4 + draught) / 2) / (400 + strip) - draught / 2
        own = {"displacement": 738 * draught, "windage": {"area": 400 + strip, "lever": lever}}
        kgs = point.limit.max_kg.magnitude + np.array([0, 1e-3])
        assert [workshop.check(own | {"kg": kg}).status for kg in kgs] == ["pass", "fail"]


def test_a_stated_flooding_angle_serves_for_lighter_ships_only(workshop):
    heavy = LOADED | {"name": "Heavy", "displacement": 3500, "flooding_angle": 33}
    conditions = [LOADED | {"flooding_angle": 45}, heavy]
    path = workshop.write(**GENERAL)
    path.write_text(
        path.read_text().partition("condition =")[0] + f"condition = {as_toml(conditions)}"
    )
    ship = righting.load_ship(path)
    between, beyond = limits(ship, displacements=Quantity([3000, 3600], "t")).curves
    own = workshop.load({"displacement": 3000, "flooding_angle": 33}, **GENERAL)
    assert between.limit.max_kg == limit_of(own).max_kg
    assert 'no condition as heavy as this gives "flooding_angle"' in beyond.limit.reason


def test_the_curves_keep_the_spread_of_the_items(workshop):
    lightship = {"mass": 2952, "lcg": 30, "vcg": 4, "uncertainty": {"vcg": normal(std=0.1)}}
    bare = dict.fromkeys(["displacement", "lcg", "kg"])
    (point,) = limits(workshop.load(bare, lightship=lightship, **GENERAL), **ONE).curves
    lower_by = point.limit.max_kg - point.limit.max_kg_at_target_beta
    assert lower_by.magnitude == pytest.approx(0.3, abs=2e-3)


@needs_shared
def test_the_dtmb_5415s_limits_are_the_references():
    ship = righting.load_ship(SHARED / "cases/dtmb5415.toml")
    expected = {
        **{"arm-ratio": 8.605, "area-ratio": 8.416, "area-30": 9.060, "area-40": 9.042},
        **{"area-30-40": 9.069, "gz-30": 9.098, "gm": 9.295},
    }
    for condition in limits(ship, displacements=Quantity([8635], "t")).conditions:
        found = {
            name.partition(".")[2]: kg.magnitude for name, kg in condition.limit.by_rule.items()
        }
        assert {name: found[name] for name in expected} == pytest.approx(expected, abs=0.005)
        assert condition.limit.max_kg_at_target_beta.magnitude == pytest.approx(7.966, abs=0.005)
        assert condition.limit.governing == "usn-wind.area-ratio"


@needs_shared
def test_a_booklet_has_curves_too():
    ship = righting.load_ship(SHARED / "cases/sofia.toml")
    (point,) = limits(ship, displacements=Quantity([14194.5], "t"), trim=metres(-1.413)).curves
    own = righting.check(ship).conditions[0]
    assert point.limit.min_gm.magnitude == pytest.approx(own.limit.min_gm.magnitude, abs=0.005)


def run(*arguments):
    return CliRunner().invoke(app, ["limits", *map(str, arguments)], catch_exceptions=False)


def test_the_command_prints_and_plots(tmp_path):
    typed = [EXAMPLE, "--displacement", "1700:2100:200"]
    text = run(*typed, "--plot", tmp_path / "limits.svg")
    assert (text.exit_code, max(map(len, text.stdout.splitlines())) <= 100) == (0, True)
    assert "usn-wind.area-ratio" in (tmp_path / "limits.svg").read_text("utf-8")
    strict = run(*typed, "--json", "--require", "reliability")
    found = json.loads(strict.stdout)
    assert (strict.exit_code, len(found["curves"])) == (1, 3)
    assert f"{found['conditions'][0]['max_kg']:.3f}" in text.stdout
    assert found["curves"][2]["max_kg"] is None


def test_the_limit_reaches_the_target_where_beta_hardly_feels_kg(workshop):
    uncertainty = {"kg": normal(std=0.02), "flooding_angle": normal(std=3)}
    ship = workshop.load({"flooding_angle": 41}, uncertainty=uncertainty, **GENERAL)
    moved = attrs.evolve(ship.conditions[0], kg=limit_of(ship).max_kg_at_target_beta)
    assert (
        3 <= righting.check(attrs.evolve(ship, conditions=[moved])).conditions[0].system.beta < 3.1
    )


def test_the_curves_heed_a_profile_beside_a_stated_windage(workshop):
    small = LOADED | {"windage": {"area": 240, "lever": 4}}
    by_profile = LOADED | {"name": "Tall", "windage": None}
    path = workshop.write(profile=[{"x": [0, 60], "z": [8, 14]}])
    head = path.read_text().replace("condition =", "# ")
    path.write_text(f"{head}condition = {as_toml([small, by_profile])}")
    found = limits(righting.load_ship(path), **ONE)
    assert found.curves[0].limit.max_kg == found.conditions[1].limit.max_kg


def test_a_g_too_low_for_the_target_has_nothing_in_hand(workshop):
    members = (
        gm_rule("stiff", lambda gm: at_most(gm, metres(1.05))),
        gm_rule("tender", lambda gm: at_least(gm, metres(0.1))),
    )
    found = limit_of(with_rules(workshop.load(uncertainty={"kg": normal(std=0.1)}), *members))
    assert (found.in_hand_at_target_beta, "too low" in found.reason) == (None, True)


def test_a_table_that_is_far_from_the_mesh_does_not_set_the_limit(workshop, monkeypatch):
    def too_stiff(case):
        def lookup(loading):
            found = case.flotation.buoyancy(loading)
            return attrs.evolve(found, km=found.km + 0.1)

        return lookup

    monkeypatch.setattr(Case, "surrogate", property(too_stiff))
    ship = with_rules(workshop.load(), gm_rule("tender", lambda gm: at_least(gm, metres(0.5))))
    assert limit_of(ship).max_kg.magnitude == 4.5
