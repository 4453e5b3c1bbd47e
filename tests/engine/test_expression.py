import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from righting import InputError
from righting.engine.problems.branches import branches
from righting.engine.problems.expression import parse_expression
from righting.engine.units import metre, one, radian, tonne

UNITS = {"a": one, "b": one, "arm": metre, "mass": tonne, "heel": radian}
VALUES = {name: np.array([value]) for name, value in zip(UNITS, (2.0, -3, 4, 5, 0.5), strict=True)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-a**2 + b / 2 * 4", -10),
        ("2**-a * b**3 + a**0.5", -6.75 + math.sqrt(2)),
        ("min(a, b, 0) + max(a, 7) + abs(b)", 7),
        ("exp(log(a)) + sqrt(9) + cos(pi)", 4),
        ("a if b > 0 else (5 if a >= 2 else 6)", 5),
        ("(b < a <= 2) + (a == b) + (a != b)", 2),
        ("mass * arm\n * sin(heel) - 0", 20 * math.sin(0.5)),
        ("sqrt(arm**2 + arm * arm) / arm + 1", math.sqrt(2) + 1),
        ("max(arm, 0) if mass > 0 else 0", 4),
        ("+".join(["a"] * 900), 1800),
        ("9**9**9", math.inf),
    ],
)
def test_values(text, expected):
    assert parse_expression(text, UNITS)(VALUES) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["sqrt(b)", "max(1, log(b))", "1 if sqrt(b) > 0 else 2", "b**0.5"])
def test_what_is_undefined_stays_undefined(text):
    assert np.isnan(parse_expression(text, UNITS)(VALUES)).all()


@pytest.mark.parametrize(
    ("text", "nonlinear"),
    [
        ("a * b - arm / arm", {"arm"}),
        ("a * (a + b)", {"a"}),
        ("-a / b", {"b"}),
        ("abs(a) - b", {"a"}),
    ],
)
def test_which_variables_it_is_not_linear_in(text, nonlinear):
    assert parse_expression(text, UNITS).nonlinear_in == nonlinear


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a + arms", 'unknown name "arms"; did you mean "arm"'),
        ("arm - mass", 'mixed dimensions: m with t, in "arm - mass"'),
        ("arm - 0.15", "mixed dimensions"),
        ("heel - a", "mixed dimensions"),
        ("arm if a else mass", "mixed dimensions"),
        ("1 * (arm > mass)", "mixed dimensions"),
        ("exp(arm)", "mixed dimensions"),
        ("a ** arm", "mixed dimensions"),
        ("arm ** a", "fixed number"),
        ("a > b", "write a - b"),
        ("a ^ 2", r"write \*\*"),
        ("min(a)", "two or more"),
        ("a +", "cannot be read"),
        ("a # - b", "cannot hold"),
        ("1e999", "usable number"),
        ("a+" * 5001, "the limit is 10000"),
        ("(" * 4000 + "a" + ")" * 4000, "nested"),
        ("-" * 9000 + "a", "nested"),
        ("__import__('os')", "unknown function"),
        ("a.real", "not allowed"),
        ("(lambda: a)()", "not allowed"),
        ("[a for a in b]", "not allowed"),
        ("(a := 2)", "not allowed"),
        ("f'{a}'", "not allowed"),
        ("abs(*a)", "not allowed"),
        ("max(a, b, key=a)", "not allowed"),
        ("a[0]", "not allowed"),
        ("1j", "not allowed"),
    ],
)
def test_what_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_expression(text, UNITS)


def test_an_expression_runs_no_code(tmp_path):
    marker = tmp_path / "marker"
    with pytest.raises(InputError):
        parse_expression(f"a + abs(open({str(marker)!r}, 'w').write('x'))", UNITS)
    assert not marker.exists()


WORDS = [*UNITS, *"+-*/(),<0", "**", "2.5", " if ", " else ", "min(", "sqrt(", "sin(", "not ", "."]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=9).map("".join))
def test_any_text_is_a_number_or_a_clear_error(text):
    try:
        outcome = parse_expression(text, UNITS)(VALUES).size
    except InputError as error:
        outcome = bool(error.cause)
    assert outcome == 1


expressions = st.recursive(
    st.sampled_from(["a", "b", "2", "0.5"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            [
                *(f"({{}} {op} {{}})" for op in "+-*"),
                "min({}, {})",
                "max({}, {})",
                "abs({})",
                "-{}",
                "{} / 4",
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=10,
)


@settings(max_examples=300)
@given(expressions, st.booleans())
def test_an_expression_is_the_least_or_the_greatest_of_its_branches(text, least):
    values = dict(zip("ab", np.random.default_rng(0).standard_normal((2, 20)), strict=True))
    whole, *parts = np.broadcast_arrays(
        *(parse_expression(each, UNITS)(values) for each in [text, *branches(text, least)])
    )
    assert (np.min if least else np.max)(parts, axis=0) == pytest.approx(whole)
