"""A built-in that a user's algorithm calls hands over to a twin, and makes the same moves."""

from functools import partial
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rwgm
from helpers import small_instances
from rwgm import Chance, families
from rwgm.algorithms import handover
from rwgm_check.instances.strategies import tree_instances, uniform_instances

PLANE = families.random_plane(40, Chance.seeded(0))


def both_runs(instance, algorithm, seed):
    with patch.object(handover, "FEW", 0):
        mine = rwgm.match(instance, lambda *given: algorithm(*given), seed=seed)
    return mine, rwgm.play(instance, algorithm, Chance.seeded(seed))


@given(
    tree_instances(max_servers=25) | uniform_instances(max_servers=12),
    st.sampled_from([rwgm.RWGM, rwgm.MNP]),
    st.integers(0, 99),
)
def test_the_same_run_on_trees(instance, algorithm, seed):
    mine, plain = both_runs(instance, algorithm, seed)
    assert mine == plain


QUICK = [
    rwgm.Greedy,
    rwgm.Permutation,
    partial(rwgm.Robust, t=2),
    rwgm.Embedded(),
    rwgm.Embedded(rule=rwgm.MNP, lam=2),
    rwgm.discretized(rwgm.Greedy),
]


@given(small_instances, st.sampled_from(QUICK), st.integers(0, 9))
def test_the_same_run_anywhere(instance, algorithm, seed):
    mine, plain = both_runs(instance, algorithm, seed)
    assert mine == plain


@pytest.mark.parametrize("algorithm", QUICK)
def test_the_twin_does_the_work(monkeypatch, algorithm):
    """The plain classes measure each request against all 40 servers."""
    calls, distance = [], rwgm.Euclidean.distance
    monkeypatch.setattr(rwgm.Euclidean, "distance", lambda *x: calls.append(0) or distance(*x))
    rwgm.match(PLANE, lambda *given: algorithm(*given), seed=0)
    assert len(calls) < 100


def test_a_subclass_a_tie_rule_and_a_trace_are_respected():
    class Noted(rwgm.RWGM):
        def serve(self, request):
            seen.append(request)
            return super().serve(request)

    seen, star = [], families.displacement(40)
    for algorithm in (
        Noted,
        partial(rwgm.RWGM, trace=seen.append),
        partial(rwgm.Greedy, ties=lambda tied, _: seen.append(0) or tied[-1]),
    ):
        seen.clear()
        rwgm.match(star, algorithm, seed=0)
        assert len(seen) == 40


def test_a_twin_refuses_what_the_plain_class_refuses():
    matcher = rwgm.RWGM(rwgm.Uniform(), range(40), Chance(lambda k: 0))
    with pytest.raises(rwgm.InputError, match="a label is"):
        matcher.serve(1.5)
    assert sorted(map(matcher.serve, "x" * 40)) == list(range(40))
    with pytest.raises(rwgm.InputError, match="every server is taken"):
        matcher.serve("x")


def test_prices_past_a_machine_word():
    line = rwgm.Instance(rwgm.Line(), [1, 0, 2], [8, 9e-17, 9e-19])
    for algorithm in rwgm.Robust, rwgm.Permutation:
        mine, plain = both_runs(line, algorithm, 0)
        assert mine == plain
