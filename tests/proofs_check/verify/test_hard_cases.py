"""A conjecture about all metrics meets the instances that are known to be hard."""

from itertools import permutations

import pytest
from icontract import ensure

import rwgm
from rwgm import families
from rwgm_check.verify.engines import growing
from rwgm_check.verify.evidence import Effort
from rwgm_check.verify.scopes.hard_cases import HARD_FAMILIES
from rwgm_check.verify.scopes.plan import planned
from rwgm_specs import Over, at_most, conjecture


def on_hard_cases(claim):
    (evidence,) = planned(claim, Effort())[-1](claim, "e")
    return evidence


def competitive(algorithm, ratio):
    @conjecture(Over.METRICS)
    @ensure(lambda instance, result: at_most(result, ratio * rwgm.optimum(instance)))
    def claim(instance):
        return rwgm.expected_cost(instance, algorithm)

    return claim


@pytest.mark.parametrize(("ratio", "n"), [(9, 4), (1000, 10), (10**6, 20)])
def test_greedy_is_not_competitive(ratio, n):
    found = on_hard_cases(competitive("greedy", ratio)).counterexample
    assert found.case["instance"] == families.exponential_line(n)


def test_permutation_meets_the_star():
    found = on_hard_cases(competitive("permutation", 12)).counterexample
    assert (found.size, found.sides[0].left) == (7, 13)


def test_a_claim_whose_own_loops_are_costly_stops_in_time(monkeypatch):
    @conjecture(Over.METRICS)
    @ensure(lambda instance, result: at_most(result, rwgm.optimum(instance)))
    def by_brute_force(instance):
        assert len(instance.servers) < 8
        return min(rwgm.cost(instance, m) for m in permutations(range(len(instance.servers))))

    monkeypatch.setattr(growing, "MAX_CALLS", 20_000)
    evidence = on_hard_cases(by_brute_force)
    assert (evidence.status, "ladder n ≤" in evidence.scope) == ("holds", True)


def test_a_claim_that_runs_out_of_states_holds_as_far_as_it_got(monkeypatch):
    monkeypatch.setattr("rwgm_check.verify.scopes.plan.FAMILY_STATES", 20_000)
    evidence = on_hard_cases(competitive("rwgm", 1000))
    assert (evidence.status, evidence.largest) == ("holds", 6)


@pytest.mark.parametrize("name", HARD_FAMILIES)
def test_the_cases_grow_and_are_on_the_metrics_that_a_claim_is_promised(name):
    cases = list(HARD_FAMILIES[name](64))
    sizes = [len(case.servers) for case in cases]
    assert sizes == sorted(set(sizes)) and sizes[-1] > 60
    assert {type(case.metric) for case in cases} <= {rwgm.Line, rwgm.Table}
