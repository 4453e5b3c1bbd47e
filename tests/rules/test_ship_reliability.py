"""β of the usual box against closed forms and plain sampling of them."""

import attrs
import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

import oracles
import righting
from righting import InputError
from righting.engine.lifting.modes import Modes
from righting.engine.reliability.settings import METHODS
from righting.rules.checking.case import Case
from ships import EXAMPLE, by_name, normal

AREA_30 = oracles.wall_sided_area(np.pi / 6, 1, 3)
PER_KG = 1 - np.cos(np.pi / 6)


def reliability(workshop, rule, condition=None, **uncertainty):
    return by_name(workshop.check(condition, uncertainty=uncertainty))[rule].reliability


def test_kg_alone(workshop):
    found = by_name(workshop.check(uncertainty={"kg": normal(std=0.25)}))
    gm, area = found["gm"].reliability, found["area-30"].reliability
    assert (gm.beta, gm.phi, gm.gamma) == pytest.approx((0.85 / 0.25, 0.25, 1))
    assert gm.design_point["kg"].m_as("m") == pytest.approx(4.85)
    assert (gm.method, gm.dominant_variable) == ("form", "kg")
    assert area.beta == pytest.approx((AREA_30 - 0.055) / PER_KG / 0.25, abs=1e-4)
    assert area.phi == pytest.approx(1 - 0.75 * PER_KG / AREA_30, abs=1e-5)


def test_negative_gm_limits_a_rule_that_would_outlast_it(workshop):
    found = reliability(workshop, "angle-of-max", kg=normal(std=0.4))
    assert (found.beta, found.status) == (pytest.approx(2.5), "fail")
    assert "GM is negative" in found.reason
    assert (found.phi, found.gamma) == (None, None)


def test_bias_moves_the_mean_and_not_the_nominal_value(workshop):
    found = reliability(workshop, "gm", kg=normal(cov=0.05, bias=1.05))
    assert (found.beta, found.phi) == pytest.approx((0.65 / 0.21, 0.8 - 0.63))
    assert reliability(workshop, "gm", kg=normal(std=0, bias=1.25)).status == "fail"


def test_truncation(workshop):
    found = reliability(workshop, "gm", kg=normal(std=0.5, lower=3.5, upper=4.9))
    assert found.pf == pytest.approx(stats.truncnorm(-1, 1.8, 4, 0.5).sf(4.85), rel=1e-4)
    bounded = reliability(workshop, "gm", kg={"distribution": "uniform", "lower": 3, "upper": 4.8})
    assert (bounded.beta, bounded.bound) == (8, "lower")


def test_an_uncertain_tcg_fails_the_ship_to_either_side(workshop):
    found = reliability(workshop, "area-30", tcg=normal(std=0.08))
    assert found.pf == pytest.approx(2 * stats.norm.sf(2 * (AREA_30 - 0.055) / 0.08), rel=1e-3)


def test_the_model_factor(workshop):
    found = by_name(workshop.check(uncertainty={"gz_factor": normal(std=0.2)}))
    expected = (1 - 0.055 / AREA_30) / 0.2
    assert found["area-30"].reliability.beta == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("name", ["wind_speed", "windage", "windage_lever", "wind_coefficient"])
def test_the_wind_inputs(workshop, name):
    upright = oracles.WIND_COEFFICIENT * 80**2 * 400 * 6 / 2952
    ramax = oracles.navy_figures(oracles.box_gz, upright)[1]
    steady = brentq(lambda heel: oracles.box_gz(heel) - 0.6 * ramax, 0, 0.7)
    times = (0.6 * ramax / np.cos(steady) ** 2 / upright) ** (0.5 if name == "wind_speed" else 1)
    found = by_name(workshop.check(uncertainty={name: {"distribution": "lognormal", "cov": 0.5}}))
    spread = np.sqrt(np.log1p(0.25))
    expected = np.log(times) / spread + spread / 2
    assert found["arm-ratio"].reliability.beta == pytest.approx(expected, abs=1e-3)
    assert "no uncertain input" in found["gm"].reliability.reason


def test_five_inputs_against_plain_sampling_of_the_wall_sided_formula(workshop):
    uncertainty = {
        "kg": {"distribution": "gumbel", "std": 0.12},
        "displacement": normal(cov=0.02),
        "tcg": normal(std=0.03),
        "free_surface_moment": {"distribution": "lognormal", "cov": 0.4},
        "gz_factor": normal(std=0.1),
    }
    found = by_name(
        workshop.check({"kg": 4.2, "free_surface_moment": 300}, uncertainty=uncertainty)
    )
    draw, size = np.random.default_rng(5), 2_000_000
    scale, spread = 0.12 * np.sqrt(6) / np.pi, np.sqrt(np.log1p(0.16))
    draught = draw.normal(4, 0.08, size)
    kg = draw.gumbel(4.2 - np.euler_gamma * scale, scale, size)
    kg += 300 * draw.lognormal(-(spread**2) / 2, spread, size) / (738 * draught)
    gm = draught / 2 + 12 / draught - kg
    area = (
        oracles.wall_sided_area(np.pi / 6, gm, 12 / draught) - abs(draw.normal(0, 0.03, size)) / 2
    )
    area *= draw.normal(1, 0.1, size)
    for name, failed in (("gm", gm < 0.15), ("area-30", (area < 0.055) | (gm < 0))):
        assert found[name].reliability.beta == pytest.approx(
            stats.norm.isf(failed.mean()), abs=0.03
        )


def test_a_load_that_may_sink_the_hull_is_no_pass(workshop):
    heavy = {"displacement": 5600, "kg": 3}
    found = reliability(workshop, "gm", heavy, displacement=normal(std=150))
    assert found.status != "pass"
    assert found.beta == pytest.approx((5904 - 5600) / 150, abs=0.06)


def test_the_table_matches_the_mesh_at_every_design_point():
    ship = righting.load_ship(EXAMPLE)
    spread = attrs.evolve(ship.uncertainty["kg"], std=0.15)
    wide = {"lcg": attrs.evolve(spread, std=0.6), "displacement": attrs.evolve(spread, std=60.0)}
    ship = attrs.evolve(ship, uncertainty={"kg": spread} | wide, conditions=ship.conditions[2:])
    lifted = Case.of(ship, ship.conditions[0]).lifted(range(8))
    modes = Modes.of(lifted.nominal, 2)
    for number, rule in enumerate(righting.check(ship).conditions[0].rules[:6]):
        point = rule.reliability.design_point
        u = np.array(
            [[(point[n].magnitude - v.mean) / v.std for n, v in lifted.joint.variables.items()]]
        )
        table = modes.limit_state(lifted.compare, lifted.joint).values(u)[0, modes.own(number)]
        mesh = lifted.exact({name: point[name].magnitude for name in point})[number].margin
        assert table == pytest.approx(mesh, abs=5e-4)
        assert abs(mesh).min() < 5e-4


def test_the_assumed_set_is_labelled(workshop):
    result = righting.check(workshop.load(uncertainty=None))
    assert result.uncertainty_is_assumed
    assert result.target_is_assumed
    variables = result.conditions[0].variables
    assert list(variables) == ["kg", "displacement", "windage", "wind_coefficient"]
    assert variables["kg"].std == pytest.approx(0.06)


def test_a_gz_table_with_no_kg(workshop):
    heels = np.arange(0.0, 91.0, 5.0)
    curve = heels, 0.5 * np.sin(2 * np.radians(heels))
    found = workshop.check_curve(*curve, uncertainty={"kg": normal(std=0.2)})
    expected = (0.125 - 0.055) / PER_KG / 0.2
    assert by_name(found)["area-30"].reliability.beta == pytest.approx(expected, abs=1e-3)
    assert "gz_factor" in workshop.check_curve(*curve, uncertainty=None).variables
    with pytest.raises(InputError, match='needs the "kg"'):
        workshop.check_curve(*curve, uncertainty={"kg": normal(cov=0.02)})


def test_a_seed_fixes_the_result_whatever_the_other_conditions():
    ship = righting.load_ship(EXAMPLE)

    def last(**changes):
        return righting.check(attrs.evolve(ship, **changes)).conditions[-1].system

    alone = ship.conditions[-1:]
    assert (
        last(conditions=ship.conditions[-2:])
        == last(conditions=alone)
        != last(conditions=alone, seed=1)
    )


def test_kg_changes_the_trim_of_a_short_hull(workshop):
    def gm(kg):
        # On a trimmed box with slope s, B moves forward L²s/12T and up L²s²/24T.
        bml = 20**2 / 48
        slope = brentq(lambda s: bml * s - 1 - (kg - 2 - bml * s**2 / 2) * s, 0, 0.39)
        return 5 + bml * slope**2 / 2 - kg

    found = workshop.check(
        {"displacement": 984, "lcg": 11},
        hull={"box": {"length": 20, "breadth": 12, "depth": 8}},
        uncertainty={"kg": normal(std=0.2)},
    )
    for name, least in (("gm", 0.15), ("gz-30", 0.0)):
        expected = (brentq(lambda kg, least=least: gm(kg) - least, 4, 5.5) - 4) / 0.2
        assert by_name(found)[name].reliability.beta == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("method", METHODS[2:])
def test_every_method_works_on_a_ships_rule(workshop, method):
    correlation = [{"variables": ["kg", "free_surface_moment"], "coefficient": 0.5}]
    uncertainty = {"kg": normal(std=0.2), "free_surface_moment": normal(std=295.2)}
    ship = workshop.load(
        {"free_surface_moment": 1180.8},
        uncertainty=uncertainty,
        correlation=correlation,
        rules=["imo-general"],
    )
    found = righting.check(ship, method=method, budget=40_000).conditions[0]
    gm = by_name(found)["gm"].reliability
    assert gm.method == method
    assert gm.beta == pytest.approx(0.45 / np.sqrt(0.07), abs=3 * (gm.beta_error or 0) + 1e-3)
    assert gm.factor_of_safety == pytest.approx(4)
    assert found.system.beta <= gm.beta


def test_fosm_gives_no_pass_where_a_sample_at_the_target_fails(workshop):
    """Below 98% the tank is slack and GM is negative, which is 2.5 deviations away."""
    tank = {"name": "A", "kind": "ballast", "x": [20, 40], "z": [0, 2], "density": 1.025}
    filling = {"fill": "100 %", "uncertainty": {"mass": normal(cov=0.008)}}
    ship = workshop.load(
        [{"name": "Full", "tanks": {"A": filling}}],
        rules=["imo-general"],
        lightship={"mass": 2500, "lcg": 30, "vcg": 4.9},
        tank=[tank],
    )
    auto, fosm = (righting.check(ship, method=m).conditions[0].system for m in ("auto", "fosm"))
    assert (auto.beta, fosm.status != "pass") == (pytest.approx(2.5, abs=0.02), True)


@pytest.mark.parametrize("mass", [30, 30.2])
def test_an_uncertain_load_on_the_hook_moves_the_arm_and_the_curves_too(workshop, mass):
    load = {"name": "Load", "mass": mass, "lcg": 30, "vcg": 25}
    ship = workshop.load(
        [{"name": "Lifting", "item": [load | {"uncertainty": {"mass": normal(cov=0.15)}}]}],
        rules=["usn-lifting"],
        rule={"usn-lifting": {"lifted_mass": 30, "outreach": 12}},
        lightship={"mass": 2900, "lcg": 30, "vcg": 4.15},
    )
    # The deterministic check fails over 43.09 t.
    assert righting.check(ship).conditions[0].system.beta == pytest.approx(13.09 / 4.5, abs=0.03)
    found = righting.limits(ship, displacements=righting.Quantity([2900 + mass], "t"))
    curve, own = (e.limit.max_kg_at_target_beta.m for e in (*found.curves, *found.conditions))
    assert own - 0.15 < curve <= own + 0.002
