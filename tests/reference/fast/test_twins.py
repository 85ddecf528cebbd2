"""Each fast twin against its plain version."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import rwgm
from rwgm import Chance, Euclidean, Geo, Instance, Line, Manhattan, Table, families
from rwgm.exact.budget import Budget
from rwgm.exact.replay import law
from rwgm.fast.embedding import embed_sites
from rwgm.fast.expectation.markov import markov_turns
from rwgm.fast.expectation.merging import merged_pairs
from rwgm.fast.matchers.trees import FastMNP, FastRWGM, FastTreeGreedy
from rwgm.fast.optimum.augmenting_paths import fast_solve
from rwgm.fast.optimum.certified_optimum import certified_optimum
from rwgm.fast.search.nearest import site_search
from rwgm.paper.embedding import sites
from rwgm.paper.expectation import enumerated_pairs
from rwgm.paper.game import is_matching
from rwgm.paper.optimum import solve
from rwgm.paper.turns import mean_turns
from rwgm_check.instances.strategies import table_instances, tree_instances, uniform_instances

pytestmark = pytest.mark.filterwarnings("ignore:distances are rounded")

# Grids make ties, the mixed scales defeat floats, and the coarse resolutions make rounding matter.
numbers = st.sampled_from(
    [
        st.integers(-4, 4),
        st.fractions(-9, 9, max_denominator=7),
        st.integers(0, 5).map(lambda k: 2**53 + k) | st.integers(0, 3),
        st.builds(lambda m, e: m * Fraction(10) ** e, st.integers(-3, 3), st.integers(-17, 18)),
        st.builds(
            lambda m, e: m * Fraction(10) ** e, st.integers(-3, 3), st.sampled_from([-200, 0, 200])
        ),
    ]
)
globe = st.tuples(
    st.sampled_from([-90, -45, 0, "1e-9", 45, "89.999", 90]),
    st.sampled_from([-180, "-179.9", 0, "1e-8", 1, 90, 180]),
)


@st.composite
def spaces(draw):
    x = draw(numbers)
    metric, points = draw(
        st.sampled_from(
            [
                (Line(), x),
                (Manhattan(3), st.tuples(x, x, x)),
                (Euclidean(), st.tuples(x, x)),
                (Euclidean(2, Fraction(3, 2)), st.tuples(x, x)),
                (Geo(), globe),
                (Geo(3_000_000), globe),
                (Table([[0, 0, "1/3"], [0, 0, "1/3"], ["1/3", "1/3", 0]]), st.integers(0, 2)),
            ]
        )
    )
    n = draw(st.integers(1, 12))
    servers, requests = (draw(st.lists(points, min_size=n, max_size=n)) for _ in range(2))
    return Instance(metric, servers, requests)


anywhere = spaces() | table_instances()
trees = tree_instances(max_servers=5) | uniform_instances(max_servers=5)


@given(trees, st.sampled_from([rwgm.RWGM, rwgm.MNP]))
def test_merging_agrees_with_enumeration(instance, rule):
    assert merged_pairs(instance, rule, Budget()) == enumerated_pairs(instance, rule, Budget())


@settings(max_examples=150)
@given(tree_instances(max_servers=9) | uniform_instances(), st.sampled_from([rwgm.RWGM, rwgm.MNP]))
def test_chains_agree_with_merging(instance, rule):
    merged = mean_turns(instance, merged_pairs(instance, rule, Budget()))
    assert rwgm.expected_turns(instance, rule, method="fast") == merged


@pytest.mark.parametrize("size", [(2, 3), (3, 2), (9, 1)])
def test_chains_agree_with_merging_on_hard_instances(size):
    hard = families.hard(*size, Chance.seeded(1))
    turns = rwgm.expected_turns(hard, method="fast")
    assert turns == mean_turns(hard, merged_pairs(hard, rwgm.RWGM, Budget()))


@pytest.mark.parametrize(
    "route", [rwgm.expected_cost, rwgm.distribution, partial(merged_pairs, algorithm=rwgm.RWGM)]
)
def test_every_route_keeps_to_its_budget(route):
    limit = {"budget": Budget(1000)} if isinstance(route, partial) else {"max_states": 1000}
    with pytest.raises(rwgm.LimitError, match="1,000 states"):
        route(families.hard(2, 7, Chance.seeded(0)), **limit)


@given(trees, st.sampled_from([("rwgm", FastRWGM), ("mnp", FastMNP), ("greedy", FastTreeGreedy)]))
def test_tree_algorithms_have_the_same_law(instance, pair):
    plain, fast = pair
    assert law(partial(rwgm.play, instance, fast)) == rwgm.distribution(instance, plain)


@pytest.mark.slow
@settings(max_examples=150)
@given(
    anywhere, st.sampled_from([3, 7, 1000]), st.sampled_from([1, "3/2", "2.999"]), st.integers(0, 9)
)
def test_the_same_tree_for_the_same_order_and_beta(instance, lam, beta, seed):
    site_of, space = site_search(instance.metric, instance.servers)
    assert site_of == sites(instance.metric, instance.servers)[0]
    order = Chance.seeded(seed).order(len(space.points))
    plain = rwgm.embed(instance.metric, instance.servers, lam, order, beta)
    assert embed_sites(space, site_of, Fraction(lam), order, Fraction(beta)) == plain


def test_the_same_tree_on_many_points():
    plane, chance = families.random_plane(120, Chance.seeded(0)), Chance.seeded(1)
    site_of, space = site_search(plane.metric, plane.servers)
    draw = Fraction(3), chance.order(120), Fraction(5, 4)
    assert embed_sites(space, site_of, *draw) == rwgm.embed(plane.metric, plane.servers, *draw)


@settings(max_examples=100)
@given(
    anywhere,
    st.sampled_from(
        [rwgm.Greedy, rwgm.Permutation, rwgm.Robust, rwgm.Embedded(rule=rwgm.Greedy, lam=99)]
    ),
)
def test_the_same_run(instance, plain):
    fast = rwgm.match(instance, plain, seed=3, method="fast")
    assert fast == rwgm.play(instance, plain, Chance.seeded(3))


def test_greedy_stays_right_when_its_search_tree_is_rebuilt():
    crowd = Instance(Line(), range(150), [Fraction(101, 2)] * 150)
    assert rwgm.match(crowd, "greedy", seed=0) == rwgm.play(crowd, rwgm.Greedy, Chance.seeded(0))


@given(anywhere)
def test_the_same_optimum(instance):
    costs = [[instance.metric.distance(r, s) for s in instance.servers] for r in instance.requests]
    assert tuple(fast_solve(instance).server_of) == solve(costs).matching
    assert rwgm.optimum(instance) == rwgm.cost(instance, solve(costs).matching)


def test_a_subclass_is_not_taken_for_its_parent():
    class Circle(Line):
        def distance(self, a, b):
            return min((a - b) % 12, (b - a) % 12)

    clock = Instance(Circle(), [11, 4], [0, 5])
    assert (rwgm.match(clock, "greedy", seed=0, method="fast"), rwgm.optimum(clock)) == ((0, 1), 2)


@pytest.mark.parametrize(
    ("limit", "algorithm"),
    [("search.nearest.MAX_SITES", "rwgm"), ("optimum.augmenting_paths.MAX_ENTRIES", "robust")],
)
def test_what_would_fill_the_memory_is_refused(monkeypatch, limit, algorithm):
    monkeypatch.setattr(f"rwgm.fast.{limit}", 4)
    assert sorted(rwgm.match(families.star(2), algorithm, seed=0, method="fast")) == [0, 1]
    with pytest.raises(rwgm.LimitError, match="4"):
        rwgm.match(families.star(5), algorithm, seed=0, method="fast")


def test_each_path_is_charged_to_the_budget():
    budget = Budget()
    markov_turns(rwgm.Instance(rwgm.Uniform(), "aaaa", "aaaa"), bool, budget)
    assert budget.spent == 4 * 3 + 4 * 4 + 4  # the path's later requests, four censuses, four steps


@st.composite
def raw_floats(draw):
    """As a program would give them: 17 digits, and magnitudes far apart."""
    dice = Random(draw(st.integers(0, 10**6)))
    metric = draw(st.sampled_from([Line(), Manhattan(), Euclidean(), Geo()]))
    tiny = draw(st.sampled_from([0, 3, 19]))

    def point():
        x, y = (dice.uniform(-9, 9) * 10.0 ** -dice.randint(0, tiny) for _ in "xy")
        x = dice.choice([x, x, round(x)])
        return x if metric == Line() else (x, y)

    n = draw(st.sampled_from([3, 13, 14]))
    return Instance(metric, [point() for _ in range(n)], [point() for _ in range(n - n % 2)])


@pytest.mark.slow
@settings(max_examples=40)
@given(raw_floats())
@example(Instance(Line(), [1, 0, 2], [8, 9e-17, 9e-19]))
def test_every_twin_on_raw_floats(instance):
    embedded = partial(rwgm.Embedded, lam=999)
    same_run = [rwgm.Greedy, rwgm.Permutation, rwgm.Robust, embedded(rule=rwgm.BBGN)]
    for plain in *same_run, rwgm.Guarded(background=embedded(rule=rwgm.Greedy)):
        assert rwgm.match(instance, plain, seed=3, method="fast") == rwgm.play(
            instance, plain, Chance.seeded(3)
        )
    for name in "rwgm", "mnp":
        assert is_matching(instance, rwgm.match(instance, name, seed=3, method="fast"))
    costs = [[instance.metric.distance(r, s) for s in instance.servers] for r in instance.requests]
    best = solve(costs).matching
    assert tuple(fast_solve(instance).server_of) == best
    assert certified_optimum(instance) in (None, rwgm.optimum(instance))
    assert rwgm.optimum(instance) == rwgm.cost(instance, best)


@given(anywhere)
def test_a_proposed_optimum_is_the_optimum(instance):
    best = rwgm.cost(instance, rwgm.optimal_matching(instance))
    assert certified_optimum(instance) in (None, best)


@pytest.mark.parametrize("requests", [30, 50])
def test_a_good_proposal_is_accepted_and_a_bad_one_is_not(monkeypatch, requests):
    plane = families.random_plane(50, Chance.seeded(0))
    plane = replace(plane, requests=plane.requests[:requests])
    best = rwgm.cost(plane, rwgm.optimal_matching(plane))
    assert certified_optimum(plane) == best
    monkeypatch.setattr(
        "rwgm.fast.optimum.certified_optimum.linear_sum_assignment",
        lambda _: [np.arange(requests)] * 2,
    )
    assert (certified_optimum(plane), rwgm.optimum(plane)) == (None, best)
