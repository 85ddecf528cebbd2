from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rwgm
from helpers import content
from rwgm import Chance, Embedded, InputError, Instance, LimitError, Line, embed
from rwgm.exact.budget import Budget
from rwgm.fast.expectation.tree_law import embedding_law
from rwgm.paper.embedding import check_height, exceeder
from rwgm.paper.general import given_tree
from rwgm.paper.random_tree import draw_beta, piece_weights, pieces, random_embedding, spread_bound
from rwgm_check.instances.strategies import line_instances, table_instances


@pytest.mark.parametrize(
    "points",
    [[5], [0, 1], [0, "0.001", "0.003"], [1000, 0, 4, 8], [3] * 200 + [4], [0, "1e-17", "1e18"]],
)
@pytest.mark.parametrize("lam", [Fraction(3, 2), Fraction(2), Fraction(13)])
def test_awkward_inputs(points, lam):
    points = Line().points(points, "points")
    tree = random_embedding(Line(), points, lam, Chance.seeded(0))
    assert len(set(tree.leaves)) == len(set(points))
    assert all(tree.distance(0, j) >= abs(points[0] - x) for j, x in enumerate(points))


def test_a_tree_worked_by_hand():
    # Radii 1/2, 1, 2 and the root's 4. At radius 1 the centre 1 claims 0 and 2, at exactly that.
    tree = embed(Line(), [0, 1, 2, 4], 2, [1, 3, 0, 2], 1)
    assert tree.leaves == ((0, 0, 0), (0, 0, 1), (0, 0, 2), (3, 3, 3))
    assert (tree.unit, tree.distance(0, 1), tree.distance(0, 3)) == (1, 2, 14)
    assert embed(Line(), [7], 2, [0], "3/2").unit == Fraction(3, 2)


@pytest.mark.parametrize(
    ("points", "lam", "order", "beta", "cause"),
    [
        ([], 2, [], 1, "at least one"),
        ([0, 1], 1, [0, 1], 1, "greater than 1"),
        ([0, 1], 2, [0, 0], 1, "each of the 2"),
        ([0, 1], 2, [0, 1], 2, "β must lie"),
        ([0, 1], 2, [0, 1], "1/2", "β must lie"),
    ],
)
def test_bad_arguments(points, lam, order, beta, cause):
    with pytest.raises(InputError, match=cause):
        embed(Line(), points, lam, order, beta)


@pytest.mark.parametrize(
    ("lam", "counted_as"),
    [(2, 2), (16, 16), (17, 16), (Fraction(8, 7), Fraction(8 * 2**30 // 7, 2**30))],
)
def test_the_limit_on_levels_is_where_the_theorems_assume_it(lam, counted_as):
    """`fits_the_limit` in Shipped.v: λ is capped at 16, and rounded down to 30 binary places."""
    least = Fraction(3)
    widest = least * counted_as**5000
    check_height(Fraction(lam), least, exceeder([[widest]]))
    with pytest.raises(LimitError, match="over 5,000 levels"):
        check_height(Fraction(lam), least, exceeder([[widest + Fraction(1, 10**9)]]))


def test_endless_levels_are_refused(monkeypatch):
    monkeypatch.setattr("rwgm.paper.embedding.MAX_LEVELS", 3)
    assert embed(Line(), [0, 1, 4], 2, [0, 1, 2], 1).tree.height == 3
    game = Instance(Line(), [0, 1, 99], [])
    for run in rwgm.expected_cost, lambda *given: rwgm.match(*given, seed=0):
        with pytest.raises(LimitError, match="use a larger λ"):
            run(game, Embedded(lam=2))


def test_the_law_of_beta():
    assert piece_weights(Fraction(6)) == [1, 1, Fraction(1, 2)]
    assert pieces(Fraction(4)) == [(1, 2), (2, 4)]
    tickets = [Chance(lambda k, t=t: t if k == 5 else k // 4) for t in range(5)]
    assert [draw_beta(Fraction(6), chance, 1) for chance in tickets] == [1.25, 1.25, 2.5, 2.5, 4.5]
    # Two points are 2β apart, and β has the mean 0.4·1.5 + 0.4·3 + 0.2·5.
    law = embedding_law(Line(), [0, 1], Fraction(6))
    assert sum(p * tree.distance(0, 1) for tree, p in law.items()) == Fraction(28, 5)


def test_the_grid_for_beta_outgrows_the_spread():
    asked = []
    random_embedding(
        Line(), [0, 5**32, 5**32 + 1], Fraction(5), Chance(lambda k: asked.append(k) or 0)
    )
    assert asked[-1] == 2**192
    assert spread_bound(Fraction(1, 2), lambda d: d < 2**63) == 2**64


def test_the_exact_law_is_the_law_that_is_sampled():
    points, lam, chance = [0, 2, 3, 11], Fraction(5), Chance.seeded(0)
    exact = Counter()
    for tree, p in embedding_law(Line(), points, lam).items():
        exact[tree.leaves] += p
    seen = Counter(random_embedding(Line(), points, lam, chance).leaves for _ in range(2000))
    assert set(seen) <= set(exact)
    assert max(abs(seen[shape] / 2000 - p) for shape, p in exact.items()) < 0.03


def test_the_exact_law_against_a_grid_that_holds_every_breakpoint():
    points, lam = [0, 4, 5, 11], Fraction(2)
    cuts = [1 + Fraction(k, 8) for k in range(9)]
    expected = Counter()
    for low, high in pairwise(cuts):
        for order, p in rwgm.exact.replay.law(lambda chance: tuple(chance.order(4))).items():
            expected[embed(Line(), points, lam, order, (low + high) / 2).distance(1, 2)] += p / 8
    found = sum(p * tree.distance(1, 2) for tree, p in embedding_law(Line(), points, lam).items())
    assert found == sum(d * p for d, p in expected.items())


@given(
    line_instances(max_servers=4) | table_instances(max_servers=4),
    st.sampled_from([rwgm.RWGM, rwgm.MNP]),
)
def test_the_expected_cost_is_the_mean_over_trees_and_runs(instance, rule):
    algorithm = Embedded(rule=rule, lam=Fraction(3))
    trees = embedding_law(instance.metric, instance.servers, algorithm.lam).items()
    by_tree = sum(p * rwgm.expected_cost(instance, given_tree(t, algorithm.rule)) for t, p in trees)
    by_run = sum(
        p * rwgm.cost(instance, m) for m, p in rwgm.distribution(instance, algorithm).items()
    )
    assert rwgm.expected_cost(instance, algorithm) == by_tree == by_run


def test_seven_points_fit_the_default_limit_and_twelve_do_not(cli, file):
    assert sum(embedding_law(Line(), range(7), Fraction(6), Budget()).values()) == 1
    refused = cli("expect", file(content("line", list(range(12)), [0])))
    assert refused.status == 2
    assert "--max-states" in refused.err
