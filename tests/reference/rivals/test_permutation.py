from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rwgm
from helpers import small_instances
from rwgm import Chance, InputError, Instance, Line
from rwgm.paper.optimum import GrowingMatching


@given(small_instances)
def test_permutation_uses_servers_that_are_optimal_for_each_prefix(instance):
    used = rwgm.play(instance, rwgm.Permutation, Chance.seeded(0))
    for t in range(1, len(used) + 1):
        mine = Instance(
            instance.metric, [instance.servers[s] for s in used[:t]], instance.requests[:t]
        )
        assert rwgm.optimum(mine) == rwgm.optimum(
            Instance(mine.metric, instance.servers, mine.requests)
        )


@given(small_instances, st.sampled_from([1, Fraction(3, 2), 3]))
def test_robust_takes_a_cheapest_path_to_the_lowest_server(instance, t):
    n = len(instance.servers)
    d = [[instance.metric.distance(r, s) for s in instance.servers] for r in instance.requests]
    kept = GrowingMatching(n, t)

    def paths(request, visited):
        for s in set(range(n)) - visited:
            if (owner := kept.request_of.get(s)) is None:
                yield t * d[request][s], s
            else:
                onward = paths(owner, visited | {s})
                yield from ((t * d[request][s] - d[owner][s] + c, end) for c, end in onward)

    ends = []
    for r, row in enumerate(d):
        ends.append(min(paths(r, set()))[1])
        assert kept.add(row) == ends[-1]
    assert list(rwgm.play(instance, partial(rwgm.Robust, t=t), Chance.seeded(0))) == ends


def test_the_default_t_is_three():
    # After 0 takes 10, the path through it costs 40t − 10, against t·far for the direct edge.
    def second(far):
        return rwgm.play(
            Instance(Line(), [10, -40, 10 + far], [0, 10]), rwgm.Robust, Chance.seeded(0)
        )[1]

    assert (second(36), second(37)) == (2, 1)
    with pytest.raises(InputError, match="at least 1"):
        rwgm.Robust(Line(), [0], Chance.seeded(0), t="1/2")
