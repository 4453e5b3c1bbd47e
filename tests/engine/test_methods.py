import json
import tracemalloc

import numpy as np
import pytest
from profiles import examples
from scipy import integrate, stats

import righting
from problems import solve, standard, variable
from righting.engine.methods import auto, interference
from righting.engine.reliability.estimate import Estimate
from righting.engine.reliability.settings import METHODS
from ships import SHARED, needs_shared

tail, density = stats.norm.sf, stats.norm.pdf
CONVERGING = [m for m in METHODS if m not in ("factor-of-safety", "fosm", "form", "sorm")]


def over(function, low=-9, high=9):
    return integrate.quad(lambda x: function(x) * density(x), low, high, epsabs=0, limit=200)[0]


def total(pattern, count, joint="+"):
    return joint.join(pattern.format(number) for number in range(1, count + 1))


@needs_shared
def test_auto_on_the_published_problems():
    cases = json.loads((SHARED / "cases/reliability_problems.json").read_text())
    found = {c["name"]: solve(margin=c["margin"], variables=c["variables"]).pf for c in cases}
    assert found == pytest.approx({case["name"]: case["pf"] for case in cases}, rel=0.1)


EXPONENTIAL = {name: {"distribution": "exponential", "mean": 1} for name in standard(20)}
HARD = {
    "a narrow tongue": ("2 - x2 + 256 * x1**4", 2, over(lambda x: tail(2 + 256 * x**4), -1, 1)),
    "four design points": ("12.5 - abs(x1 * x2)", 2, 4 * over(lambda x: tail(12.5 / x), 0.5)),
    "an island": ("(x1 - 3)**2 + (x2 - 3)**2 - 0.04", 2, stats.ncx2(2, 18).cdf(0.04)),
    "a corner of five": (f"max({total('1.5 - x{}', 5, ',')})", 5, tail(1.5) ** 5),
    "twenty branches": (f"4.5 - max({total('x{}', 20, ',')})", 20, 1 - (1 - tail(4.5)) ** 20),
    "outside a sphere": (f"105 - ({total('x{}**2', 50)})", 50, stats.chi2(50).sf(105)),
    "inside a sphere": (f"{total('x{}**2', 60)} - 28", 60, stats.chi2(60).cdf(28)),
    "a switch": ("6 - x1 if x2 < 2 else 3 - x1", 2, tail(6) * tail(-2) + tail(3) * tail(2)),
    "an indicator": ("0.5 - (x1 + x2 > 5)", 2, tail(5 / np.sqrt(2))),
    "a tiny scale": ("1e-20 * (3 - x1 - 0.2 * x2**2)", 2, over(lambda x: tail(3 - 0.2 * x**2))),
    "a hidden box": (
        f"-1 if max({total('abs(x{} - 0.5)', 4, ',')}) < 0.28 else 1",
        4,
        (tail(0.22) - tail(0.78)) ** 4,
    ),
    "a plateau": (f"min(0.5, 4.5 - ({total('x{}', 49)}) / 7)", 49, tail(4.5)),
    "a steep branch": (f"min(100 * (4 - ({total('x{}', 16)}) / 4), 5 - x1)", 16, tail(4) + tail(5)),
    "a hidden band": (
        "-1 if abs(x1 - 2.5) < 0.04 else 3.3 - x2",
        2,
        tail(2.46) - tail(2.54) + tail(3.3),
    ),
    "exponentials": (f"{total('x{}', 20)} - 8.951", EXPONENTIAL, stats.gamma(20).cdf(8.951)),
}


@pytest.mark.parametrize("seed", range(examples(2, 4)))
@pytest.mark.parametrize("name", HARD)
def test_auto_on_problems_that_defeat_form(name, seed):
    margin, variables, pf = HARD[name]
    found = solve(
        options={"seed": seed},
        margin=margin,
        variables=standard(variables) if isinstance(variables, int) else variables,
    )
    assert found.pf == pytest.approx(pf, rel=0.07)
    assert len(found.steps) >= 2


@pytest.mark.parametrize("method", CONVERGING)
def test_a_margin_that_is_linear_in_nothing_with_correlation(method):
    # The sum s has variance 3, and the margin fails on both sides of it.
    found = solve(
        options={"method": method, "cov": 0.02},
        margin="16 - (x1 + x2 - 0.5)**2",
        variables=standard(2),
        correlation=[{"variables": ["x1", "x2"], "coefficient": 0.5}],
    )
    assert found.pf == pytest.approx(tail(4.5 / np.sqrt(3)) + tail(3.5 / np.sqrt(3)), rel=0.06)


@pytest.mark.parametrize("method", [*CONVERGING, "form", "sorm"])
@pytest.mark.parametrize("ratio", [0.55, 1.9])
def test_correlated_lognormals_on_either_side_of_the_limit(method, ratio):
    r, s = np.log1p(0.2**2), np.log1p(0.3**2)
    shared = np.log1p(0.4 * 0.2 * 0.3)
    beta = (np.log(ratio) - r / 2 + s / 2) / np.sqrt(r + s - 2 * shared)
    found = solve(
        options={"method": method},
        capacity="r",
        demand="s",
        variables={
            "r": variable(ratio, 0.2 * ratio, "lognormal"),
            "s": variable(1, 0.3, "lognormal"),
        },
        correlation=[{"variables": ["r", "s"], "matrix": [[1, 0.4], [0.4, 1]]}],
    )
    assert found.beta == pytest.approx(beta, abs=3 * (found.beta_error or 0) + 1e-4)


def test_fosm_uses_the_covariances_and_not_the_shapes():
    found = solve(
        options={"method": "fosm"},
        margin="a * b - 12",
        variables={"a": variable(5, 0.5, "gumbel"), "b": variable(4, 0.8, "lognormal")},
        correlation=[{"variables": ["a", "b"], "coefficient": -0.3}],
    )
    assert found.beta == pytest.approx(8 / np.sqrt(2**2 + 4**2 - 2 * 0.3 * 2 * 4))


def test_sorm_matches_its_formula_on_a_paraboloid():
    keys = {
        "margin": "3 - x1 + 0.1 * x2**2 - 0.05 * x3**2 + 0.08 * x2 * x3",
        "variables": standard(3),
    }
    curvatures = np.linalg.eigvalsh([[0.2, 0.08], [0.08, -0.1]])
    expected = tail(3) / np.sqrt(np.prod(1 + curvatures * density(3) / tail(3)))
    assert solve(options={"method": "sorm"}, **keys).pf == pytest.approx(expected, rel=2e-3)
    assert solve(options={"method": "form"}, **keys).beta == pytest.approx(3, abs=1e-4)


def test_the_interference_integral_matches_scipy():
    capacity, demand = stats.weibull_min(9, scale=12), stats.gumbel_r(4, 0.7)
    expected = integrate.quad(lambda x: capacity.cdf(1.2 * x) * demand.pdf(x), 0, 30)[0]
    found = solve(
        options={"method": "interference"},
        capacity="c",
        demand="d",
        factor=1.2,
        variables={"c": capacity, "d": demand},
    )
    assert found.pf == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("method", "margin", "reason"),
    [
        ("fosm", "3 - x1 * x2", "no slope"),
        ("form", "max(2 - x1, 2 - x2)", "did not converge"),
        ("sorm", "16 - x1**2 - x2**2", "too curved"),
    ],
)
def test_an_approximation_that_breaks_down_gives_no_figure(method, margin, reason):
    found = solve(options={"method": method}, margin=margin, variables=standard(2))
    assert (found.status, found.beta, found.pf) == ("not-evaluated", None, None)
    assert reason in found.reason


def test_form_warns_of_the_design_points_that_it_leaves_out():
    found = solve(options={"method": "form"}, margin="3 - x1 * x2", variables=standard(2))
    assert found.beta == pytest.approx(np.sqrt(6), abs=1e-3)
    assert "1 more design point" in found.warnings[-1]


@pytest.mark.parametrize(("budget", "status"), [(100_000, "pass"), (500, "not-evaluated")])
def test_a_simulation_with_no_hit_gives_a_bound(budget, status):
    options = {"method": "monte-carlo", "budget": budget}
    found = solve(options=options, margin="7 - x1", variables=standard(1))
    assert (found.bound, found.status, found.calls) == ("lower", status, budget)
    assert found.pf == pytest.approx(-np.log(0.025) / budget)
    assert found.warnings


@pytest.mark.parametrize("method", ["monte-carlo", "conditional", "importance", "subset"])
def test_a_run_that_the_budget_cuts_short_warns(method):
    options = {"method": method, "cov": 0.001, "budget": 20_000}
    found = solve(options=options, margin="2 - x1 - x2", variables=standard(2))
    assert "budget" in found.warnings[0]
    assert found.calls < 23_000


def test_conditional_expectation_is_not_fooled_by_lines_that_all_miss():
    margin, variables, pf = HARD["exponentials"]
    for seed in range(6):
        options = {"method": "conditional", "cov": 0.1, "seed": seed}
        assert solve(options=options, margin=margin, variables=variables).pf == pytest.approx(
            pf, rel=0.35
        )


def test_the_control_variable_can_be_chosen():
    keys = {"margin": "3 - 2 * x1 - x2", "variables": standard(2)}
    assert solve(options={"method": "conditional"}, **keys).steps == ("the control variable is x1",)
    chosen = solve(options={"method": "conditional", "control": "x2"}, **keys)
    assert chosen.steps == ("the control variable is x2",)
    assert chosen.pf == pytest.approx(tail(3 / np.sqrt(5)), rel=0.06)


@pytest.mark.parametrize("method", METHODS[5:])
def test_an_unused_variable_changes_nothing(method):
    def with_variables(variables, **more):
        found = solve(options={"method": method}, margin="3 - x1 * x2", variables=variables, **more)
        return found.beta, found.calls

    spare = {"spare": variable(5, 2, "gumbel")} | standard(2)
    tied = [{"variables": ["spare", "x1"], "coefficient": 0.5}]
    assert with_variables(standard(2)) == with_variables(spare, correlation=tied)


@pytest.mark.parametrize("method", ["monte-carlo", "importance"])
def test_memory_does_not_grow_with_the_budget(method):
    problem = righting.define_problem(margin=f"5 - ({total('x{}', 4)})", variables=standard(4))

    def peak(budget):
        tracemalloc.start()
        found = solve(problem, {"method": method, "cov": 1e-5, "budget": budget})
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert found.calls > 0.99 * budget
        return size

    assert peak(1_500_000) < 1.2 * peak(300_000)


SYSTEMS = {
    "series": ({"series": ["a", "b", "c"]}, lambda a, b, c: 1 - (1 - a) * (1 - b) * (1 - c)),
    "parallel": ({"parallel": ["a", "b", "c"]}, lambda a, b, c: a * b * c),
    "nested": (
        {"parallel": ["a", {"series": ["b", {"parallel": ["c", "a"]}]}]},
        lambda a, b, c: a * (1 - (1 - b) * (1 - c)),
    ),
    "mixed": (
        {"series": ["c", {"parallel": ["a", "b"]}]},
        lambda a, b, c: 1 - (1 - c) * (1 - a * b),
    ),
}


@pytest.mark.parametrize("method", ["auto", "form", "fosm", "monte-carlo", "conditional", "subset"])
@pytest.mark.parametrize("name", SYSTEMS)
def test_systems_on_a_shared_variable(name, method):
    # Given the shared x4, the three members are independent. Their scales differ widely.
    system, combined = SYSTEMS[name]
    margins = {"a": "2 - x1 - x4", "b": "1e4 * (2.5 - x2 - x4)", "c": "1e-3 * (3.5 - x3 - x4)"}
    found = solve(
        options={"method": method},
        limit_state={member: {"margin": margin} for member, margin in margins.items()},
        system=system,
        variables=standard(4),
    )
    pf = over(lambda x: combined(tail(2 - x), tail(2.5 - x), tail(3.5 - x)))
    assert found.pf == pytest.approx(pf, rel=0.06)
    assert found.pf_bounds[0] <= pf <= found.pf_bounds[1]
    if name == "series":
        low, high = found.first_order_bounds
        assert low <= pf <= high < 1.05 * low


def test_a_parallel_system_holds_while_one_member_does():
    def status(kind):
        states = {"a": {"margin": "x1 - 1"}, "b": {"margin": "x1 + 4"}}
        keys = {"limit_state": states, "system": {kind: ["a", "b"]}, "variables": standard(1)}
        return righting.reliability(righting.define_problem(**keys)).status

    assert (status("parallel"), status("series")) == ("pass", "fail")


@pytest.mark.parametrize("method", ["fosm", "form", "sorm", "importance", "subset", "auto"])
def test_a_flat_margin_is_not_taken_for_a_safe_one(method):
    margin = "-1 if abs(x1 - 1.234) + abs(x2 - 0.5) < 1e-6 else 1"
    found = solve(options={"method": method, "budget": 10**6}, margin=margin, variables=standard(2))
    assert found.beta is None or (found.bound == "lower" and found.beta < 5)
    assert found.pf != 0


def test_a_remote_failure_is_a_bound():
    assert solve(margin="20 - x1 - x2", variables=standard(2)).beta == 8
    bounded = {"x": {"distribution": "uniform", "lower": 0, "upper": 1}}
    assert solve(margin="2 - x", variables=bounded).beta == 8


@pytest.mark.parametrize("method", ["interference", "conditional"])
def test_a_margin_that_is_zero_wherever_it_is_safe(method):
    found = solve(options={"method": method}, margin="min(0, 2.9 - x1)", variables=standard(1))
    assert found.beta == pytest.approx(2.9, abs=1e-4)


def test_interference_finds_a_narrow_band():
    margin = "min((x1 - 2.06)**2 - 0.0016, 4 - x1)"
    found = solve(options={"method": "interference"}, margin=margin, variables=standard(1))
    assert found.pf == pytest.approx(tail(2.02) - tail(2.1) + tail(4), rel=1e-4)


def test_form_does_not_pass_a_parallel_system_whose_half_spaces_miss_each_other():
    states = {"a": {"margin": "min(2 - x1, 2.5 + x1)"}, "b": {"margin": "x1 + 1"}}
    keys = {"limit_state": states, "system": {"parallel": ["a", "b"]}, "variables": standard(1)}
    assert solve(options={"method": "form"}, **keys).status == "not-evaluated"
    assert solve(**keys).pf == pytest.approx(tail(2.5), rel=0.01)


def test_a_contradiction_that_is_not_settled_leaves_no_figure(monkeypatch):
    keys = {"margin": "4 - x1", "variables": standard(1)}
    monkeypatch.setattr(auto, "_contradicts", lambda scout, estimate: True)
    assert solve(**keys).beta == pytest.approx(4, abs=0.02)
    monkeypatch.setattr(auto, "subset_estimate", lambda *_: Estimate(None, "subset"))
    found = solve(**keys)
    assert (found.status, found.beta) == ("not-evaluated", None)
    assert "disagree" in found.reason


def test_the_interference_grid_stops_growing_whatever_the_budget(monkeypatch):
    monkeypatch.setattr(interference, "_LARGEST_GRID", 1 << 16)
    options = {"method": "interference", "cov": 1e-12, "budget": 10**10}
    found = solve(options=options, margin="3 - 2 * x1 - abs(x2) - abs(x3)", variables=standard(3))
    assert found.calls < 200_000
    assert "budget" in found.warnings[0]
