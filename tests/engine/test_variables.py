import numpy as np
import pytest
from scipy import stats

from righting import InputError
from righting.engine.variables.variable import DISTRIBUTIONS, Variable

U = np.array([-5.0, -1.0, 0.0, 0.3, 2.0, 5.0])


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("normal", stats.norm(3, 2)),
        ("lognormal", stats.lognorm(0.4, scale=7)),
        ("gumbel", stats.gumbel_r(40, 6)),
        ("weibull", stats.weibull_min(2.3, scale=11)),
        ("uniform", stats.uniform(2, 5)),
        ("exponential", stats.expon(1, 3)),
    ],
)
def test_quantiles_match_scipy(name, reference):
    variable = Variable(name, reference.mean(), reference.std())
    assert variable.at(U) == pytest.approx(reference.ppf(stats.norm.cdf(U)), rel=1e-8)


@pytest.mark.parametrize(("low", "high"), [(-1, 2), (4, np.inf), (-np.inf, -3)])
def test_truncation_matches_scipy(low, high):
    variable = Variable("normal", 10, 2, 10 + 2 * low, 10 + 2 * high)
    expected = stats.truncnorm(low, high, 10, 2).ppf(stats.norm.cdf(U))
    assert variable.at(U) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_the_far_tails_are_finite_and_in_order(name):
    values = Variable(name, 5, 1).at(np.linspace(-60, 60, 241))
    assert np.isfinite(values).all()
    assert (np.diff(values) >= 0).all()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("lognormal", -1, 1), "mean greater than zero"),
        (("normal", 0, 1, 20, 30), "almost none"),
        (("normal", 0, -1), "spread"),
    ],
)
def test_impossible_variables(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Variable(*arguments)
