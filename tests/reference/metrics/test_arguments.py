"""NumPy's 64-bit integers never get into a metric, and a wrong kind of argument is explained."""

import math
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rwgm
from rwgm import Euclidean, Geo, Graph, InputError, Instance, Manhattan, Table
from rwgm.exact.numbers import is_normal

# The product of two of these parts does not fit in 64 bits.
PARTS = [(3000000019, 4000000007), (5000000029, 6000000001), (7000000001, 900000011)]
PLAIN = [Fraction(p, q) for p, q in PARTS]
WIDE = [Fraction(np.int64(p), np.int64(q)) for p, q in PARTS]
D = [[0, 5], [5, 0]]


@pytest.mark.parametrize("metric", [Manhattan(), Euclidean(), Geo()], ids=repr)
@pytest.mark.parametrize("container", [tuple, list, np.array])
def test_coordinates_with_numpy_parts(metric, container):
    def points(a, b, c):
        return [container([a, b]), container([c, a]), container([b, c])]

    wide, plain = points(*WIDE), points(*PLAIN)
    assert metric.distance(*wide[:2]) == metric.distance(*plain[:2])
    game = Instance(metric, wide[:2], wide[2:])
    assert all(is_normal(x) for point in game.servers + game.requests for x in point)
    assert rwgm.optimum(game) == min(metric.distance(plain[2], server) for server in plain[:2])


def test_a_point_with_one_numpy_part():
    point = Manhattan().point((Fraction(1), Fraction(1, np.int64(3))))
    assert (point, [*map(is_normal, point)]) == ((1, Fraction(1, 3)), [True, True])


def test_raw_numpy_integers_do_not_overflow():
    a, b = np.array([2**62, 0]), np.array([-(2**62), 0])
    assert Manhattan().distance(a, b) == Euclidean().distance(a, b) == 2**63


def test_entries_with_numpy_parts():
    a, b, _ = WIDE
    assert Graph([(0, 1, a), (1, 2, b)]).distance(0, 2) == PLAIN[0] + PLAIN[1]
    with pytest.warns(UserWarning, match="the repair changed"):
        table = Table([[0, a, 9], [a, 0, b], [9, b, 0]], repair=True)
    assert table.distance(0, 2) == PLAIN[0] + PLAIN[1]


def test_a_resolution_with_numpy_parts():
    step = Fraction(np.int64(1), np.int64(10**12))
    assert Euclidean(2, step).distance((0, 0), (1, 1)) == Fraction("1.414213562374")
    assert Geo(step).distance((0, 0), (1, 1)) == Geo("1e-12").distance((0, 0), (1, 1))


@pytest.mark.parametrize("kind", [Manhattan, Euclidean])
@pytest.mark.parametrize("three", [np.int64(3), np.uint8(3), np.array(3), 3.0, Fraction(3)])
def test_a_dimension_becomes_a_python_integer(kind, three):
    assert repr(kind(three)) == repr(kind(3))


def test_distance_takes_points_of_any_one_dimension():
    assert Euclidean().distance((0, 0, 0), iter([3, 4, 12])) == 13


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda: Euclidean("2"), r"dimension: .* not '2'; for example, Euclidean\(3, resolution="),
        (lambda: Euclidean(0.01), r"dimension: .* not 0.01; for example, Euclidean\(3, resol"),
        (lambda: Manhattan(None), r"dimension: .* not None; for example, Manhattan\(3\)"),
        (lambda: Manhattan(-1), "dimension: .* not -1"),
        (lambda: Geo(None), "resolution: None is not a finite number such as"),
        (lambda: Euclidean().distance(1, 2), "lists of numbers, not 1 and 2"),
        (lambda: Manhattan().distance((1,), (1, 2)), "must be equally long"),
        (lambda: Geo().point(np.array(1)), "a point is a list of numbers"),
        (lambda: Table(None), r"distances: .* not None; for example, Table\(\[\["),
        (lambda: Table(np.array(1)), "distances: it must be a list"),
        (lambda: Table(SimpleNamespace(columns=[])), "a data frame with .to_numpy"),
        (lambda: Table(D, 2), r"labels: .* not 2; for example, Table\("),
        (lambda: Table(D, [[0], [1]]), r"a label: it must be hashable.* not \[0\]"),
        (lambda: Table.from_function(None, math.dist), "points: .* Table.from_function"),
        (lambda: Table.from_function([[0], [1]], math.dist), "a point: it must be hashable"),
        (lambda: Table.from_function("ab", D), "distance: it must be a function of two points"),
        (lambda: Graph(None), r"edges: .* not None; for example, Graph\(\[\("),
        (lambda: Graph([([0], 1, 5)]), r"edges\[0\]: a vertex: it must be hashable"),
        (lambda: Graph.from_networkx([(0, 1)]), "graph: it must be a networkx graph"),
        (lambda: Graph.from_networkx(nx.Graph), "graph: it must be a networkx graph"),
        (lambda: Graph.from_networkx(nx.path_graph(2), ["km"]), "weight: it must be hashable"),
        (lambda: Graph.from_networkx(pd.DataFrame(D)), "for example, Graph.from_networkx"),
    ],
)
def test_a_wrong_kind_of_argument_is_explained(call, told):
    with pytest.raises(InputError, match=told):
        call()
