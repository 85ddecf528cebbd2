"""Data frames, arrays and networkx graphs give the right answer, or an InputError."""

import copy
import pickle
import random
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rwgm
from rwgm import HST, Chance, Euclidean, Geo, Graph, InputError, Instance, Line, Table, Uniform

D = [[0, 1, 4], [1, 0, 3], [4, 3, 0]]
ROAD = nx.Graph([(1, 2, {"length": 50})])
FRAME = pd.DataFrame(D, list("abc"), list("abc"))


def best(*given):
    return rwgm.optimum(Instance(*given))


@pytest.mark.parametrize(
    ("call", "value"),
    [
        (lambda: best(Table(pd.DataFrame(D)), [0], [2]), 4),
        (lambda: best(Table(FRAME), "a", "c"), 4),
        (lambda: best(Table(FRAME[list("cab")]), "a", "c"), 4),
        (lambda: best(Table(FRAME.reset_index(drop=True)), "a", "c"), 4),
        (lambda: best(Table(D, "abc"), np.array([0]), np.array([2])), 4),
        (lambda: best(Table(np.tril(D) + np.tril(D).T), pd.Series([0]), [2]), 4),
        (lambda: best(HST(4, 1), np.array([[0]]), np.array([[1]])), 2),
        (lambda: best(Line(), pd.Series([10, 20]), np.float32([13, 25])), 8),
        (lambda: Graph.from_networkx(ROAD, lambda u, v, d: d["length"]).distance(1, 2), 50),
        (lambda: Graph.from_networkx(ROAD, None).distance(1, 2), 1),
        (lambda: Graph(np.array([[1, 2, 50]])).distance(1, 2), 50),
        (lambda: Geo().distance((0.0, 0.0), (0.0, 1.0)), Fraction("111195.081")),
        (lambda: Euclidean().distance((0.1, 0), (0.4, 0.4)), Fraction(1, 2)),
        (lambda: rwgm.match(Instance(Uniform(), "a", "b"), seed=np.int64(1)), (0,)),
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_right_answer(call, value):
    assert call() == value


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda: Graph.from_networkx(ROAD, "lenght"), r"the attributes are \['length'\]"),
        (lambda: Graph(ROAD), "Graph.from_networkx"),
        (lambda: Graph(pd.DataFrame({"ab1": [1]})), "itertuples"),
        (lambda: Graph(["ab1"]), r"edges\[0\]: an edge is"),
        (lambda: best(Line(), pd.DataFrame([10, 20]), [1]), "servers: give one column"),
        (lambda: best(Uniform(), "a", pd.DataFrame({"at": ["b"]})), "requests: give one column"),
        (lambda: best(Line(), 3, []), "servers: give a list"),
        (lambda: best(Euclidean(), [{1, 2}], []), "a point is a list"),
        (lambda: Table([{0: 0, 1: 2}, {1: 0, 0: 2}]), r"distances\[0\]: it must be a list"),
        (lambda: Table(np.zeros(3)), r"distances\[0\]: it must be a list"),
        (lambda: Table(pd.DataFrame(D, list("abc"), list("xyz"))), "the same labels"),
        (lambda: best(Table(D, np.array([1, 2, 3])), [0], [3]), "no row 0"),
        (lambda: Table(D).distance(0, 7), "no row 7"),
        (lambda: Chance.seeded([1]), "seed: it must be"),
        (lambda: copy.deepcopy(Chance(lambda k: 0)), "only a Chance from Chance.seeded"),
    ],
)
def test_a_clear_refusal(call, told):
    with pytest.raises(InputError, match=told):
        call()


def test_the_documented_default_weight_comes_with_a_warning():
    with pytest.warns(UserWarning, match="1 of 1 edges lack 'weight', and count as 1"):
        assert Graph.from_networkx(ROAD).distance(1, 2) == 1


def test_a_seeded_chance_is_seeded_and_copied_as_a_random_is():
    chance = Chance.seeded(np.int64(0))
    chance.seed(1)
    copies = [copy.copy(chance), copy.deepcopy(chance), pickle.loads(pickle.dumps(chance)), chance]
    assert {each.below(10**9) for each in copies} == {random.Random(1).randrange(10**9)}


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1, 2**20, 2**40, 10**40 + 1])
def test_a_dense_graph_and_a_repaired_table_have_the_shortest_paths(scale):
    dice, n = random.Random(0), 70
    d = [
        [(dice.randint(1, 9) * scale + dice.randint(0, 2)) * (i != j) for j in range(n)]
        for i in range(n)
    ]
    edges = [(i, j, d[i][j]) for i, j in product(range(n), repeat=2)]
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(edges)
    right = dict(nx.all_pairs_dijkstra_path_length(graph))
    rows = [[right[i][j] for j in range(n)] for i in range(n)]
    with pytest.warns(UserWarning, match="the repair changed"):
        metrics = [Graph(edges), Table(d, repair=True), Table(rows)]
    assert all(m.distance(i, j) == right[i][j] for m in metrics for i, j, _ in edges)
    i, j = next((i, j) for i, j, _ in edges[::-1] if right[i][j] < min(d[i][j], d[j][i]))
    rows[i][j] = rows[j][i] = right[i][j] + 1
    with pytest.raises(InputError, match="triangle inequality"):
        Table(rows)
