import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from righting import Quantity
from righting.engine.comparison import at_least, at_most
from righting.engine.verdict import Status, judge, worst

sizes = st.floats(1e-3, 1e3)


def metres(*values):
    return Quantity(np.array(values), "m")


@given(sizes, st.floats(0.1, 3), st.sampled_from(["ft", "in", "mm"]), st.booleans())
def test_a_value_on_its_limit_passes_and_one_just_beyond_fails(limit, factor, unit, upper):
    compare, beyond = (at_most, 1 + 1e-7) if upper else (at_least, 1 - 1e-7)
    on = metres(limit * factor).to(unit)
    verdict = judge(compare(on, metres(limit), factor), 1, "m")
    assert verdict.status == "pass"
    assert 0 <= verdict.margin.magnitude < 1e-9
    assert judge(compare(on * beyond, metres(limit), factor), 1, "m").status == "fail"


def test_the_worse_variant_is_shown():
    verdict = judge(at_least(metres(3.0, 2.0), metres(1.0)), 2, "m")
    assert (verdict.variant, verdict.attained.magnitude) == (1, 2.0)


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_figure_that_is_not_finite_never_passes(value):
    assert judge(at_least(metres(5.0, value), metres(1.0)), 2, "m").status == "not-evaluated"


def test_a_broken_proviso_fails_the_rule_with_a_negative_margin():
    rule = at_least(metres(3.0), metres(1.0)).provided("sunk", at_least(metres(-0.5), metres(0.0)))
    verdict = judge(rule, 1, "m")
    assert (verdict.status, verdict.reason) == ("fail", "sunk")
    assert verdict.margin.magnitude == pytest.approx(-0.5)


def test_a_bound_settles_a_pass_but_not_a_failure():
    def verdict(attained):
        return judge(at_least(metres(attained), metres(1.0)).bound_where(True, "more"), 1, "m")

    assert verdict(2.0).status == "pass"
    assert (verdict(0.5).status, verdict(0.5).reason) == ("not-evaluated", "more")


def test_a_series_of_statuses():
    assert worst([]) == "not-evaluated"
    assert worst([Status.PASS, Status.NOT_APPLICABLE]) == "pass"
    assert worst([Status.PASS, Status.NOT_EVALUATED]) == "not-evaluated"
    assert worst([Status.NOT_EVALUATED, Status.FAIL]) == "fail"
