"""No false claim passes, however it is written, and none ends in a traceback."""

import math
import re
import subprocess
import sys
from fractions import Fraction
from functools import wraps

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from icontract import ensure, require

from helpers import uniform
from rwgm import expected_cost, optimal_turns, optimum
from rwgm.exact.logarithm import log
from rwgm_check.verify.checking import check
from rwgm_check.verify.evidence import Effort
from rwgm_check.verify.report.verdict import Verdict
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, equal, less, power, series


def verdict(over, body, *posts, pre=None):
    """The verdict on a conjecture made of this body, these postconditions and a precondition."""
    for post in posts:
        body = ensure(post)(body)
    claim = Section(None, over, 99).step()(require(pre)(body) if pre else body)
    return Verdict(claim, check(claim, Effort()))


def swallowing(x):
    try:
        return -1 if x == 7 else 1
    except BaseException:
        return 1


def doubled(function):
    return wraps(function)(lambda x: 2 * function(x))


def leaving(instance):
    raise SystemExit


REALS, INDUCTION, UNIFORM = Over.REALS, Over.INDUCTION, Over.UNIFORM
FAULTY = {
    "a negative power of a logarithm": (
        UNIFORM,
        lambda instance, log_n: expected_cost(instance),
        lambda instance, log_n, result: at_most(
            result, (1 + log_n) * optimal_turns(instance)[1] * power(1 + log_n, -1)
        ),
        "must be 0, 1, 2",
    ),
    "1 / k": (
        INDUCTION,
        lambda n: series(n, lambda k: 2 / k) + Fraction(1, 10**20),
        lambda n, result: at_most(result, 2 * series(n, lambda k: 1 / k)),
        "float, not an exact number",
    ),
    "tuples": (
        REALS,
        lambda x: (-(2 * x - 1) * (2 * x - 1), 1),
        lambda result: at_most(result, (0, 0)),
        "tuple, not an exact number",
    ),
    "tuples, unequal at one point": (
        REALS,
        lambda x: (x == 7, 1),
        lambda result: equal(result, (False, 1)),
        "on an unknown",
    ),
    "a truth value compared": (REALS, lambda x: x, lambda x: (x >= 7) != (x <= 7), "on an unknown"),
    "x / x": (REALS, lambda x: x / x, lambda result: equal(result, 1), "ZeroDivisionError"),
    "a pole that cancels": (
        REALS,
        lambda x: 0 * (1 / (x - 7)),
        lambda result: equal(result, 0),
        "ZeroDivisionError",
    ),
    "a float factor": (REALS, lambda x: x * 0.1, lambda x, result: equal(10 * result, x), "float"),
    "a float in a plain condition": (
        UNIFORM,
        lambda instance: expected_cost(instance),
        lambda instance, result: result <= math.pi * 10 * optimum(instance),
        "compared with the float",
    ),
    "a float result": (UNIFORM, lambda instance: 0.0, lambda result: result <= 1, "float"),
    "no result": (UNIFORM, lambda instance: None, lambda result: equal(result, None), "NoneType"),
    "a generator": (
        UNIFORM,
        lambda instance: 1,
        lambda result: (at_most(result, k) for k in [0]),
        "comparison or a bool",
    ),
    "a list": (REALS, lambda x: x, lambda result: [less(result, 0)], "comparison or a bool"),
    "a lookup": (REALS, lambda x: {7: 1}.get(x, 0), lambda result: equal(result, 0), "as a key"),
    "a swallowed branch": (REALS, swallowing, lambda result: less(0, result), "on an unknown"),
    "a root": (
        INDUCTION,
        lambda n: power(n, Fraction(1, 2)),
        lambda result: less(0, result),
        "whole number",
    ),
    "an exit": (UNIFORM, leaving, lambda result: equal(result, 0), r"line \d+: SystemExit"),
    "a misspelt argument": (UNIFORM, lambda instance: 0, lambda reslt: less(reslt, 1), "reslt"),
    "a misnamed parameter": (UNIFORM, lambda game: 0, lambda result: less(result, 1), "must take"),
}


@pytest.mark.parametrize("fault", FAULTY)
def test_a_faulty_claim_is_undecided_and_told_why(fault):
    over, body, post, cause = FAULTY[fault]
    found = verdict(over, body, post)
    assert (found.status, found.as_recorded) == ("undecided", False)
    assert re.search(cause, found.reason), found.reason


def test_a_claim_needs_a_postcondition():
    for found in (
        verdict(REALS, lambda x: less(x, 0), pre=lambda x: x > 0),
        verdict(REALS, lambda x: x),
    ):
        assert (found.status, "needs a postcondition" in found.reason) == ("undecided", True)


@pytest.mark.parametrize("over", [REALS, UNIFORM])
def test_a_precondition_that_raises_is_named(over):
    if over is REALS:
        found = verdict(over, lambda x: 0, lambda result: less(result, 1), pre=lambda x: 1 / x > 0)
    else:
        pre = lambda instance: 1 / optimum(instance) > 0  # noqa: E731
        found = verdict(over, lambda instance: 0, lambda result: less(result, 1), pre=pre)
    assert (found.status, "ZeroDivisionError" in found.reason) == ("undecided", True)


def test_the_function_is_judged_with_its_own_decorators():
    assert (
        verdict(REALS, doubled(lambda x: x), lambda x, result: equal(result, x)).status == "refuted"
    )


def test_an_exception_is_not_taken_for_a_false_steps_refutation():
    step = Section(None, UNIFORM, 99).false_step(repair="moves")
    claim = step(ensure(lambda result: equal(result, 0))(leaving))
    for effort in Effort(), Effort(instance=uniform("ab", "xa")):
        assert not Verdict(claim, check(claim, effort)).as_recorded


def test_true_claims_in_the_same_styles_are_proved():
    gauss = lambda n, result: equal(2 * result, n * (n + 1))  # noqa: E731
    for found in (
        verdict(REALS, lambda x: x / x, lambda result: equal(result, 1), pre=lambda x: x != 0),
        verdict(REALS, lambda x: x**2 / 2, lambda x, result: result >= abs(x) - 1),
        verdict(REALS, lambda x: x, lambda result: less(6, result), pre=lambda x: x > 7),
        verdict(INDUCTION, lambda n: series(n, lambda k: k), gauss),
        verdict(INDUCTION, lambda n: power(2, n), lambda n, result: less(n, result)),
    ):
        assert found.status == "proved", found.reason


# A formula is a function of the parameter. Some of the operations are traps.
constants = st.integers(-3, 3) | st.fractions(-3, 3, max_denominator=4)
OPERATIONS = [
    lambda f, g: lambda x: f(x) + g(x),
    lambda f, g: lambda x: f(x) - g(x),
    lambda f, g: lambda x: f(x) * g(x),
    lambda f, g: lambda x: Fraction(1) * f(x) / g(x),
    lambda f, g: lambda x: abs(f(x)) + power(g(x), -1),
    lambda f, g: lambda x: max(f(x), g(x)),
    lambda f, g: lambda x: f(x) + 0.5 * g(x),
    lambda f, g: lambda x: series(x, f) + power(g(1), x),
    lambda f, g: lambda x: f(x) + log(2) * g(2),
]
formulas = st.recursive(
    st.just(lambda x: x) | constants.map(lambda c: lambda x: c),
    lambda parts: st.builds(lambda op, f, g: op(f, g), st.sampled_from(OPERATIONS), parts, parts),
    max_leaves=4,
)


@settings(max_examples=150)
@given(formulas, st.sampled_from([REALS, INDUCTION]), st.integers(1, 40), st.integers(0, 3))
def test_a_claim_that_is_false_at_one_point_never_passes(formula, over, k, style):
    """f < f + (x − k)², and its relatives, fail at k alone, which most grids miss."""
    k = k if over is INDUCTION else Fraction(k, 7)
    post = [
        lambda x, result: less(result, formula(x) + (x - k) * (x - k)),
        lambda x, result: result + Fraction(1, 10**30) <= formula(x) + abs(x - k),
        lambda x, result: equal(result, formula(x) + (1 if x == k else 0)),
        lambda x, result: equal(result * (x - k) / (x - k), formula(x)),
    ][style]
    assert verdict(over, lambda x: formula(x), post).status in ("refuted", "undecided")


@settings(max_examples=25)
@given(formulas, st.sampled_from([UNIFORM, Over.TREES, Over.METRICS]), st.booleans())
def test_a_bound_that_is_too_low_by_a_hair_never_passes(formula, over, plain):
    def post(instance, log_n, result):
        left = result + formula(len(instance.servers)) * log_n
        right = left - Fraction(len(instance.requests) == 2, 10**40)
        return left <= right if plain else at_most(left, right)

    found = verdict(over, lambda instance, log_n: optimum(instance), post)
    assert found.status in ("refuted", "undecided")


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize(
    "imports", ["crosshair.core_and_libs, rwgm", "rwgm, crosshair.core_and_libs"]
)
def test_verify_says_so_if_crosshair_has_switched_contracts_off(imports):
    code = f"import {imports}; from rwgm_check.verify import verify; verify('lemma-4')"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "InputError: contracts are switched off in this process" in run.stderr
