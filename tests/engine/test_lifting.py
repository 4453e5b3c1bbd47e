"""The reliability procedure on problems with known answers, and no ship."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from righting import Quantity
from righting.engine.comparison import at_least
from righting.engine.lifting.lifted import Lifted
from righting.engine.reliability.first_order import both_below
from righting.engine.reliability.settings import Settings
from righting.engine.variables.joint import Joint
from righting.engine.variables.variable import Variable

STANDARD = Variable("normal", 0, 1)
tail = stats.norm.sf


def assess(rules, seed=0, **variables):
    """`rules` takes plain arrays, and returns a list of comparisons."""

    def compare(samples, size):
        return rules(**samples)

    nominal = rules(**{name: np.array([each.mean]) for name, each in variables.items()})
    return Lifted(compare, Joint(variables), nominal).assess(Settings(seed=seed))


def positive(margin):
    return at_least(Quantity(margin), Quantity(0.0))


def of_margin(margin, seed=0):
    return assess(lambda x, y: [positive(margin(x, y))], seed, x=STANDARD, y=STANDARD)[0][0]


def test_atua_and_ayyubs_example():
    (rule,), system = assess(
        lambda a1, a2: [at_least(Quantity(a1), Quantity(a2), 1.4)],
        a1=Variable("normal", 91000, 9100),
        a2=Variable("normal", 54000, 5400),
    )
    assert (rule.method, rule.status, rule.dominant_variable) == ("form", "fail", "a1")
    assert (rule.beta, rule.pf) == pytest.approx((1.301707, 0.0965083), abs=1e-6)
    assert (rule.phi, rule.gamma) == pytest.approx((0.76924, 1.66839), abs=1e-5)
    assert rule.unfactored_beta == pytest.approx(3.49664, abs=1e-5)
    assert system.beta == pytest.approx(1.301707, abs=1e-6)
    design = 91000 - 15400 * 9100**2 / (9100**2 + 7560**2)
    assert rule.design_point["a1"].magnitude == pytest.approx(design)


def test_a_ratio_of_lognormals_matches_its_closed_form():
    (rule,), _ = assess(
        lambda r, s: [at_least(Quantity(r), Quantity(s))],
        r=Variable("lognormal", 10, 1.5),
        s=Variable("lognormal", 3, 0.9),
    )
    r, s = np.log1p(0.15**2), np.log1p(0.3**2)
    assert rule.beta == pytest.approx((np.log(10 / 3) - r / 2 + s / 2) / np.sqrt(r + s), abs=1e-4)


def over_y(probability):
    return integrate.quad(lambda y: probability(y) * stats.norm.pdf(y), -9, 9, points=[0])[0]


HARD = {
    "bent towards the origin": (lambda x, y: 4 - x - 0.3 * y**2, lambda y: tail(4 - 0.3 * y**2)),
    "bent away": (lambda x, y: 2.5 - x + y**2, lambda y: tail(2.5 + y**2)),
    "no gradient at the mean": (lambda x, y: 3 - x * y, lambda y: tail(3 / abs(y))),
    "a step": (lambda x, y: np.where(x + y > 4, -1.0, 1.0), lambda y: tail(4 - y)),
    "a corner": (lambda x, y: np.maximum(2 - x, -y), lambda y: tail(2) * (y > 0)),
    "the slope leads away": (
        lambda x, y: np.minimum(0.6 - 0.1 * x, 5 * (2.8 - y)),
        lambda y: tail(2.8) + tail(6),
    ),
    "failing at the mean": (lambda x, y: x - 2 - 0.2 * y**2, lambda y: tail(-2 - 0.2 * y**2)),
}


@pytest.mark.parametrize("name", HARD)
def test_sampling_takes_over_where_form_is_wrong(name):
    margin, conditional = HARD[name]
    found = of_margin(margin)
    assert (found.method, found.converged) == ("importance", True)
    assert found.beta == pytest.approx(-special.ndtri(over_y(conditional)), abs=0.03)


def test_form_starts_again_for_a_second_design_point():
    found = of_margin(lambda x, y: 3.2 - abs(x))
    assert (found.method, found.pf) == ("form", pytest.approx(2 * tail(3.2)))
    assert "2 design points" in found.steps[0]


def test_the_stated_error_covers_the_truth():
    margin, conditional = HARD["bent towards the origin"]
    truth = -special.ndtri(over_y(conditional))
    runs = [of_margin(margin, seed) for seed in range(60)]
    assert np.mean([abs(run.beta - truth) < 1.96 * run.beta_error for run in runs]) >= 0.88


def test_a_series_system_of_independent_rules():
    rules, system = assess(
        lambda x, y: [positive(3.1 - x), positive(3.1 - y)], x=STANDARD, y=STANDARD
    )
    assert [rule.status for rule in rules] == ["pass", "pass"]
    assert system.pf == pytest.approx(1 - (1 - tail(3.1)) ** 2, rel=1e-5)
    assert system.status == "fail"


def test_a_result_that_does_not_converge_has_no_figures():
    # Failure is a slab too thin to sample, through a point of the survey.
    found = of_margin(lambda x, y: np.where(abs(x - 1) < 1e-7, -1.0, 1.0))
    assert (found.status, found.converged) == ("not-evaluated", False)
    assert (found.beta, found.pf) == (None, None)


def test_nan_is_never_safe():
    found = of_margin(lambda x, y: np.where(x > 2, np.nan, 6 - y))
    assert (found.status, found.bound) == ("not-evaluated", "lower")
    assert found.beta == pytest.approx(2, abs=0.03)


@pytest.mark.parametrize(
    ("offset", "bound", "status"), [(20, "lower", "pass"), (-20, "upper", "fail")]
)
def test_a_beta_too_large_to_resolve_is_a_bound(offset, bound, status):
    found = of_margin(lambda x, y: offset - x)
    assert (found.beta, found.bound, found.status) == (np.sign(offset) * 8, bound, status)


def test_a_rule_that_no_input_reaches_says_so():
    found = of_margin(lambda x, y: 1 + 0 * x)
    assert (found.status, found.beta, found.pf) == ("pass", None, 0)
    assert "no uncertain input" in found.reason


def audited(fast, exact, variables=("x",)):
    """Each margin is a function of standard normal variables, by their names."""
    lifted = Lifted(
        lambda samples, size: [positive(fast(**samples) + np.zeros(size))],
        Joint(dict.fromkeys(variables, STANDARD)),
        [positive(np.array([exact(**dict.fromkeys(variables, 0.0))]))],
        exact=lambda values: [positive(np.array([exact(**values)]))],
    )
    return lifted.assess(Settings())[0][0]


@pytest.mark.parametrize(
    ("exact", "beta"),
    [
        (lambda x: 3.03 - x, 3.03),
        (lambda x: 2.95 - x, 2.95),
        (lambda x: 3.55 - x, 3.55),
        (lambda x: 3.05 - 2 * x, 1.525),
        (lambda x: 3.05 - x - 5 * (x > 1.2), 1.2),
        (lambda x: 3.05 - x - 9 * (x < -2), -stats.norm.ppf(tail(2) + tail(3.05))),
    ],
)
def test_a_shortcut_that_misleads_is_corrected_by_the_exact_margin(exact, beta):
    found = audited(lambda x: 3.05 - x, exact)
    assert found.beta == pytest.approx(beta, abs=0.05)
    assert found.status == ("pass" if beta >= 3 else "fail")


def test_a_variable_that_a_shortcut_leaves_out_is_found():
    found = audited(lambda x, y: 4 - x, lambda x, y: 4 - x - y, ("x", "y"))
    assert found.beta == pytest.approx(4 / np.sqrt(2), abs=0.05)
    unseen = audited(lambda x: 4.0, lambda x: 4 - 2 * x)
    assert (unseen.beta, unseen.cause) == (pytest.approx(2, abs=0.05), None)


@pytest.mark.parametrize("correlation", [-0.95, -0.3, 0.0, 0.6, 0.999])
@pytest.mark.parametrize(("first", "second"), [(-3, -3.5), (0, 0), (0, -1), (1.2, -0.4), (-6, -6)])
def test_the_bivariate_normal_matches_quadrature(first, second, correlation):
    def density(x):
        return stats.norm.pdf(x) * special.ndtr((second - correlation * x) / root)

    root = np.sqrt(1 - correlation**2)
    expected = integrate.quad(density, first - 9, first, epsabs=0, epsrel=1e-9, limit=200)[0]
    scale = special.ndtr(max(first, second))
    assert both_below(first, second, correlation) == pytest.approx(expected, abs=1e-7 * scale)
