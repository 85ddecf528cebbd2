from fractions import Fraction
from functools import partial
from itertools import permutations

import pytest
from hypothesis import given

import rwgm
from helpers import small_instances, tree, uniform
from rwgm import Chance, InputError, Instance, Line, harmonic
from rwgm.algorithms.combinations import ALGORITHMS
from rwgm.paper.hst import default_lambda
from rwgm.paper.online import at_random
from rwgm.paper.partners import delta, ordering, partners, weights


def test_the_trace_tells_the_whole_step():
    game, seen = tree("00 10 10 11", "", 4), []
    matcher = rwgm.MNP(game.metric, game.servers, Chance(lambda k: k - 1), trace=seen.append)
    assert [matcher.serve(leaf) for leaf in [(2, 0), (0, 0), (1, 0)]] == [3, 0, 1]
    assert seen[0].climb == ((2, 0), (2,), ())
    assert [(d.vertex, d.options, d.chosen) for d in seen[0].draws] == [
        ((), {(0,): Fraction(1, 4), (1,): Fraction(3, 4)}, (1,)),
        ((1,), {(1, 0): Fraction(2, 3), (1, 1): Fraction(1, 3)}, (1, 1)),
    ]
    assert [(t.server, t.faded) for t in seen] == [(3, ((1, 1),)), (0, ((0, 0), (0,))), (1, ())]


@pytest.mark.parametrize("algorithm", ALGORITHMS.values())
def test_one_request_too_many_is_refused(algorithm):
    matcher = algorithm(rwgm.Uniform(), ["a"], Chance.seeded(0))
    with pytest.raises(InputError, match="a label is"):
        matcher.serve(1.5)
    assert matcher.serve("b") == 0
    with pytest.raises(InputError, match="every server is taken"):
        matcher.serve("b")


@given(small_instances)
def test_the_optimum_is_the_cheapest_of_all_matchings(instance):
    every = permutations(range(len(instance.servers)), len(instance.requests))
    assert rwgm.optimum(instance) == min(rwgm.cost(instance, matching) for matching in every)


@pytest.mark.parametrize("algorithm", [rwgm.Greedy, rwgm.Permutation, rwgm.Robust])
def test_ties(algorithm):
    game = Instance(Line(), [1, -1], [0])
    assert rwgm.distribution(game, algorithm) == {(0,): 1}
    assert set(rwgm.distribution(game, partial(algorithm, ties=at_random))) == {(0,), (1,)}


def test_the_wrapper_moves_requests_to_used_servers_too():
    game = Instance(Line(), [0, -3, 5], [0, 2])
    assert rwgm.distribution(game, rwgm.discretized(rwgm.Greedy)) == {(0, 1): 1}
    assert rwgm.distribution(game, rwgm.Greedy) == {(0, 2): 1}


class Anywhere:
    def __init__(self, metric, servers, chance):
        self.free, self.chance = list(range(len(servers))), chance

    def serve(self, request):
        return self.free.pop(self.chance.randrange(len(self.free)))


def test_a_users_algorithm_plugs_in():
    game = Instance(Line(), [0, 10], [1, 9])
    assert rwgm.expected_cost(game, Anywhere) == 10
    assert rwgm.expected_turns(uniform("ab", "ab"), Anywhere) == (1, 1)
    assert {rwgm.match(game, Anywhere, seed=seed) for seed in range(20)} == {(0, 1), (1, 0)}
    (standing,) = rwgm.compare(game, {"mine": Anywhere}, runs=200)
    assert 4 < standing.mean_ratio < 6


@pytest.mark.parametrize("answer", [0, 7, -1, None, 1.0])
def test_an_illegal_answer_is_refused(answer):
    class Stubborn(Anywhere):
        def serve(self, request):
            return answer

    with pytest.raises(InputError, match=r"requests\[\d\]: the algorithm answered"):
        rwgm.expected_cost(uniform("ab", "ab"), Stubborn)


def test_other_refusals():
    line = Instance(Line(), [0, 1], [0, 1])
    for call, cause in [
        (lambda: rwgm.cost(line, (0, 0)), "server of its own"),
        (lambda: rwgm.cost(line, (0, 2)), "server of its own"),
        (lambda: rwgm.expected_turns(line), "needs an HST"),
        (lambda: rwgm.expected_cost(line, "best"), "no algorithm 'best'"),
        (lambda: rwgm.compare(line, runs=0), "at least one"),
        (lambda: Instance(Line(), [], []), "at least one server"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


def test_partners_and_weights():
    game = uniform("abcd", "xcy")
    assert (partners(game), delta(game)) == ({1: 2}, 2)
    assert "".join(f"{kind}{k}" for kind, k in ordering(game)) == "r0r1s2r2s0s1s3"
    assert weights(game) == [rwgm.harmonic(4), 0, rwgm.harmonic(2)]
    assert delta(uniform("aab", "aaa")) == 1


def test_harmonic_numbers():
    assert [str(harmonic(m)) for m in (-1, 0, 1, 2, 3)] == ["0", "0", "1", "3/2", "11/6"]


def test_default_lambda():
    assert [default_lambda(n) for n in (1, 2, 3, 4, 5, 7, 8)] == [2, 4, 5, 5, 6, 6, 7]
