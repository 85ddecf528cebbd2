import math
from fractions import Fraction
from itertools import permutations

import mpmath
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rwgm import (
    HST,
    Euclidean,
    Geo,
    Graph,
    InputError,
    Instance,
    LimitError,
    Manhattan,
    Table,
    level,
)
from rwgm.metrics.coordinates import default_resolution
from rwgm.metrics.geo import RADIUS
from rwgm.metrics.table import MAX_ROWS

places = st.tuples(
    st.fractions(-90, 90, max_denominator=10**6), st.fractions(-180, 180, max_denominator=10**6)
)


def test_tree_distances():
    metric = HST("5/2", 3)
    others = [(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0)]
    assert [metric.distance((0, 0, 0), leaf) for leaf in others] == [0, 2, 7, Fraction(39, 2)]


def test_levelling_keeps_turning_points():
    assert level([["a"], ["b", 1, 5]]) == {("a",): ("a", 0, 0), ("b", 1, 5): ("b", 1, 5)}
    with pytest.raises(InputError, match="not a leaf"):
        level([["a"], ["a", 1]])


@given(places, places, st.sampled_from(["1e-3", "1e-15", "7e6"]))
def test_geo_is_the_true_distance_rounded_up(a, b, resolution):
    earth = Geo(resolution)
    with mpmath.workdps(80):
        p, q, r, s = (mpmath.radians(mpmath.mpf(x.numerator) / x.denominator) for x in a + b)
        haversine = (
            mpmath.sin((p - r) / 2) ** 2
            + mpmath.cos(p) * mpmath.cos(r) * mpmath.sin((q - s) / 2) ** 2
        )
        truth = round(Fraction(str(2 * mpmath.asin(mpmath.sqrt(haversine)).real)) * RADIUS, 30)
    expected = math.ceil(truth / earth.resolution) * earth.resolution
    assert earth.distance(earth.point(a), earth.point(b)) == expected


def test_geo_edge_cases():
    earth = Geo()

    def d(a, b):
        return earth.distance(earth.point(a), earth.point(b))

    assert d((90, 10), (90, -70)) == d((5, 180), (5, -180)) == d((5, 360), (5, 0)) == 0
    assert d((5, 181), (5, -179)) == d((-90, 10), (-90, 0)) == 0
    assert d((0, 0), (0, 180)) == d((90, 0), (-90, 0)) == Fraction("20015114.443")
    assert d((0, 0), (0, "1e-60")) == Fraction(1, 1000)
    for bad in [(90.5, 0), (-91, 0), (0, -180.5), (0, 360.5)]:
        with pytest.raises(InputError, match="out of range"):
            earth.point(bad)


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), min_size=3, max_size=3))
def test_rounding_up_keeps_the_triangle_inequality(points):
    d = Euclidean(2, 1).distance
    for a, b, c in permutations(points):
        assert d(a, b) == math.ceil(math.dist(a, b)) <= d(a, c) + d(c, b)


def test_integers_past_floats():
    assert Euclidean(2, 1).distance((0, 0), (2**53 + 1, 0)) == 2**53 + 1
    assert Manhattan().distance((1, -1), (2**53 + 1, 2)) == 2**53 + 3


@pytest.mark.parametrize(
    ("extent", "resolution"),
    [
        (0, "1e-9"),
        (1, "1e-9"),
        (999, "1e-7"),
        (1000, "1e-6"),
        ("1/3", "1e-10"),
        ("10/9", "1e-9"),
        ("19/2", "1e-9"),
    ],
)
def test_default_resolution(extent, resolution):
    servers = Manhattan().points([(5, 2), (5, 2 + Fraction(extent))], "servers")
    assert default_resolution(servers) == Fraction(resolution)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[0, 1], [1]], r"distances\[1\]: ragged"),
        ([[0, 1], [2, 0]], r"not symmetric: d\(0, 1\) = 1 but d\(1, 0\) = 2"),
        ([[0, -1], [-1, 0]], "is negative"),
        ([[0, 1], [1, 0.5]], r"d\(1, 1\) = 0.5, but the diagonal"),
        ([[0, 1], [math.inf, 0]], r"distances\[1\]\[0\]: inf is not a finite"),
        ([[0, 1, 3], [1, 0, 1], [3, 1, 0]], r"d\(0, 2\) = 3, but d\(0, 1\) = 1 and d\(1, 2\) = 1"),
        ([[0, 1, 2**62 + 2], [1, 0, 2**62], [2**62 + 2, 2**62, 0]], "triangle inequality"),
    ],
)
def test_tables_that_are_no_metric(rows, cause):
    with pytest.raises(InputError, match=cause):
        Table(rows)


def test_table_limit():
    with pytest.raises(LimitError, match="rows are past"):
        Table([[]] * (MAX_ROWS + 1))


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(st.lists(st.integers(1, 2**62), min_size=25, max_size=25))
def test_repair_and_graphs_give_shortest_paths(lengths):
    edges = [(i, j, lengths[5 * i + j]) for i, j in permutations(range(5), 2)]
    multigraph = nx.MultiGraph()
    multigraph.add_weighted_edges_from(edges)
    table = Table(
        [[0 if i == j else lengths[5 * i + j] for j in range(5)] for i in range(5)], repair=True
    )
    graph = Graph.from_networkx(multigraph)
    for i, row in nx.all_pairs_dijkstra_path_length(multigraph):
        assert all(table.distance(i, j) == graph.distance(i, j) == d for j, d in row.items())


def test_metrics_from_python_objects():
    assert Table(np.array([[0, 0.1], [0.1, 0]])).distance(0, 1) == Fraction(1, 10)
    words = Table.from_function(["a", "bcd", "a"], lambda x, y: abs(len(x) - len(y)))
    assert words.distance("a", "bcd") == 2
    assert Graph.from_networkx(nx.grid_2d_graph(3, 3), None).distance((0, 0), (2, 1)) == 3
    assert Instance(Euclidean(), np.array([[0.5, 1]]), []).servers == ((Fraction(1, 2), 1),)
    with pytest.raises(InputError, match="directed"):
        Graph.from_networkx(nx.DiGraph([(0, 1)]))
    with pytest.raises(InputError, match="no path from 0 to 1"):
        Graph.from_networkx(nx.empty_graph(2))
    with pytest.raises(InputError, match="triangle"):
        Table.from_function([0, 1, 2], lambda x, y: (x - y) ** 2)


def test_rows_are_named_by_label_or_by_number():
    named, numbered = Table([[0, 1], [1, 0]], "ab"), Table([[0, 1], [1, 0]], [1, 2])
    assert [named.point(x) for x in (0, 1, "b")] == ["a", "b", "b"]
    for table, bad in (
        (named, 2),
        (named, -1),
        (named, True),
        (named, []),
        (numbered, 0),
        (numbered, True),
    ):
        with pytest.raises(InputError, match="no row"):
            table.point(bad)
