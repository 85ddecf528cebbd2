"""The ways in which an engine could pass without having checked anything."""

from fractions import Fraction

import pytest
from icontract import ViolationError, ensure, require

from helpers import uniform
from rwgm import Uniform
from rwgm_check.instances import strategies
from rwgm_check.verify.engines import crosshair_worker, solver
from rwgm_check.verify.engines.sampled import Sampled, fitted
from rwgm_check.verify.engines.solver import by_induction, for_all_reals
from rwgm_check.verify.engines.symbolic import Symbolic
from rwgm_check.verify.evidence import Evidence
from rwgm_check.verify.report.verdict import Verdict
from rwgm_check.verify.scopes import finite
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, equal, power, series
from rwgm_specs.registry import claims

pytestmark = pytest.mark.usefixtures("crosshair_here")
step = Section(None, Over.REALS, 0).step()
crosshair = Symbolic("integers", 1, lambda numbers: {"x": numbers[0]}, signed=True)


def statuses(engine, claim):
    """The status of each piece of evidence that the engine gives on the claim."""
    return [evidence.status for evidence in engine(claim, "e")]


@step
@require(lambda x: x > 0)
@require(lambda x: x < 0)
@ensure(lambda result: equal(result, 1))
def vacuous(x):
    return x


@pytest.mark.parametrize("engine", [for_all_reals, crosshair, finite.numbers("x", 5)])
def test_hypotheses_that_nothing_meets_decide_nothing(engine):
    assert statuses(engine, vacuous) == ["undecided"]


def test_crosshair_names_the_condition_that_fails():
    @step
    @ensure(lambda result: at_most(0, result))
    @ensure(lambda result: at_most(result, 10**9))
    def size(x):
        return abs(x)

    assert [*map(bool, crosshair(size, "e")[0].counterexample.sides)] == [True, False]


def test_crosshair_does_not_assume_a_callees_contract():
    @ensure(lambda result: result != 777)
    def callee(x):
        return x

    @step
    @ensure(lambda result: equal(result, 0))
    def caller(x):
        return 0 * callee(x)

    (evidence,) = crosshair(caller, "e")
    assert evidence.counterexample.case == {"x": 777}
    with pytest.raises(ViolationError):  # loading CrossHair has left contracts on
        callee(777)


def test_crosshair_excuses_no_exception_and_no_unfinished_search(monkeypatch):
    @step
    @ensure(lambda result: equal(result, 0))
    def raising(x):
        """:raises KeyError: always, past 5"""
        return {}[0] if x > 5 else 0

    @step
    @ensure(lambda result: at_most(0, result))
    def endless(x):
        return sum(1 for _ in range(x))

    monkeypatch.setattr(crosshair_worker, "CPU_SECONDS", 0.5)
    assert statuses(crosshair, endless) == ["undecided"]
    monkeypatch.setattr(crosshair_worker, "CPU_SECONDS", 600)
    (evidence,) = crosshair(raising, "e")
    assert (evidence.status, "KeyError" in evidence.reason) == ("undecided", True)


def test_z3_is_not_fooled_by_python_branching():
    @step
    @ensure(lambda result: at_most(0, result))
    def hidden_case(x):
        return -1 if x == 3 else x * x

    @step
    @require(lambda x: x == 0 or x >= 5)
    @ensure(lambda result: at_most(5, result))
    def dropped_hypothesis(x):
        return x

    @step
    @ensure(lambda x, result: equal(result, x * (1 + x)) and equal(result, result + 1))
    def dropped_conclusion(x):
        return x + x * x

    @step
    @ensure(lambda n, result: equal(result, power(2, n)))
    def hidden_index(n):
        return 0 if n == 7 else power(2, n)

    for claim in hidden_case, dropped_hypothesis, dropped_conclusion:
        assert statuses(for_all_reals, claim) == ["undecided"]
    assert statuses(by_induction, hidden_index) == ["undecided"]


def test_induction_needs_its_step():
    @step
    @ensure(lambda result: at_most(result, 100))
    def true_at_first(n):
        return power(2, n)

    @step
    @ensure(lambda result: equal(result, 1))
    def summand_reads_the_end(n):
        return series(n, lambda _: Fraction(1) / n)

    assert statuses(by_induction, true_at_first) == ["undecided"]
    assert "depends on the upper end" in by_induction(summand_reads_the_end, "e")[0].reason


def test_a_solver_that_gives_up_fails_the_run(cli, monkeypatch):
    monkeypatch.setattr(solver.z3.Solver, "check", lambda _: solver.z3.unknown)
    run = cli("verify", "constants", "--json")
    assert (run.status, run.json["claims"][0]["status"]) == (1, "undecided")


def test_a_false_step_that_survives_fails_the_run():
    assert not Verdict(claims()["recurrence"], [Evidence("exhaustive", "", 1, "holds")]).as_recorded


@pytest.mark.slow
def test_hypothesis_shrinks_and_repeats():
    engine = Sampled("", strategies.uniform_instances(max_servers=12), 300)
    first, second = (engine(claims()["distinct-points-reading"], "e")[0] for _ in range(2))
    assert (first.cases, first.counterexample.case) == (second.cases, second.counterexample.case)
    assert len(first.counterexample.case["instance"].servers) <= 3


@pytest.mark.parametrize("name", ["partner-first", "stranger-first", "sharp-uniform-attained"])
def test_examples_are_fitted_to_the_preconditions(name):
    for requests in "", "bx", "xab":
        instance = fitted(claims()[name], uniform("abc", requests))
        assert isinstance(instance.metric, Uniform)
        assert all(claims()[name].hypotheses({"instance": instance}))


def test_a_claim_is_a_contract_when_called():
    assert claims()["uniform-case"](uniform("ab", "xa"), "auto") == 1.5
    with pytest.raises(ViolationError, match="is_uniform_without_repeats"):
        claims()["uniform-case"](uniform("aa", "x"), "auto")
    with pytest.raises(ViolationError, match="at_most"):
        claims()["pull-apart"](uniform("aab", "xb"), "auto")
