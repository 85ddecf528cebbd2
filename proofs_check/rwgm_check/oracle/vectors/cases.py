"""The questions that the vectors ask. Slugs are permanent: add cases, and never change one."""

from fractions import Fraction
from typing import NamedTuple

from rwgm import HST, Euclidean, Geo, Graph, Instance, Line, Manhattan, Uniform


class Case(NamedTuple):
    slug: str
    paper: str
    catches: str
    instance: Instance
    #: λ, the order and β, for an embedding.
    draw: tuple[Fraction | int, list[int], Fraction | int] = (2, [], 1)


def tree(servers: str, requests: str, lam: Fraction | int = 4) -> Instance:
    """Leaves written as strings of digits."""
    sides = [[tuple(map(int, leaf)) for leaf in side.split()] for side in (servers, requests)]
    return Instance(HST(Fraction(lam), len(sides[0][0])), *sides)


def line(servers: list[Fraction | int], requests: list[Fraction | int] | None = None) -> Instance:
    return Instance(Line(), servers, requests or [])


RWGM = "Algorithm RWGM"
HALF = Fraction(1, 2)
ROADS = Graph([("a", "b", 1), ("b", "c", 1), ("a", "c", 5), ("c", "d", 3)])

STEPS = [
    Case("step-own-leaf", RWGM, "passing over a server on the request's leaf", tree("00 01", "01")),
    Case("step-stops-at-green", RWGM, "climbing past the first green vertex", tree("00 10", "01")),
    Case("step-three-children", RWGM, "always taking the first green child", tree("0 1 2", "3")),
    Case("step-heavy-leaf", RWGM, "drawing among servers, not leaves", tree("0 1 1 1", "2")),
    Case("step-lopsided", RWGM, "drawing among all leaves at once", tree("00 10 11 12", "20")),
    Case("step-empty-branch", RWGM, "matching labels below the fork", tree("000 001 010", "100")),
]
RUNS = [
    Case("run-displacement", "Lemma 5", "using a server twice", tree("0 1 2 3", "4 0 1 2")),
    Case("run-multiplicity", "Lemma 6", "erasing a leaf after one use", tree("0 1 1", "2 2 0")),
    Case("run-fading", RWGM, "leaving an emptied vertex green", tree("00 10 11", "00 01 01")),
    Case("run-fresh-draws", RWGM, "reusing a draw for a later request", tree("0 0 1 1", "2 2")),
    Case(
        "run-two-levels", "Lemma 7", "descending in proportion", tree("00 01 01 10", "20 10 00 01")
    ),
]
EXPECTED_COSTS = [
    Case(
        "cost-harmonic",
        "Lemma 5",
        "doubling uniform distances",
        Instance(Uniform(), "abcd", "xabc"),
    ),
    Case(
        "cost-repeats", "Lemma 6", "pulling equal servers apart", Instance(Uniform(), "abb", "xxa")
    ),
    Case(
        "cost-two-stars",
        "Lemma 7",
        "forgetting the displacements before a request leaves a star",
        tree("00 01 02 10 11 12", "03 00 01 02 10 11"),
    ),
    Case(
        "cost-lopsided", "Theorem 3", "descending in proportion", tree("00 01 01 10", "20 10 00 01")
    ),
    Case(
        "cost-fractional-lambda",
        "Definition 1",
        "rounding λ",
        tree("000 010 100 101 101", "001 000 010", 5 * HALF),
    ),
    Case(
        "cost-line",
        "Theorem 1",
        "paying tree distances, not the metric's",
        line([1, 3, 7, -1], [0, 1, 3, 7]),
    ),
]
TAUS = [
    Case("tau-in-place", "Definition 3", "leaving out turns at leaves", tree("00 00 01", "00 01")),
    Case(
        "tau-every-level",
        "Definition 3",
        "not subtracting the children's pairs",
        tree("00 01 10", "00 02 20"),
    ),
    Case(
        "tau-surplus",
        "Definition 3",
        "counting requests, not min(S, R)",
        tree("00 10 11", "01 01 01"),
    ),
]
OPTIMA = [
    Case(
        "optimum-tree",
        "Definition 3",
        "a leaf edge of weight λ, not 1",
        tree("00 01 01 10", "20 10 00 01"),
    ),
    Case(
        "optimum-not-greedy",
        "Greedy remark",
        "matching greedily",
        line([1, 3, 7, -1], [0, 1, 3, 7]),
    ),
    Case("optimum-no-tie", "Greedy remark", "matching greedily", line([0, 3], [2, 5])),
    Case(
        "optimum-spare-servers",
        "Lemma 2",
        "sorting when servers are spare",
        line([0, 10, 20], [9, 19]),
    ),
    Case(
        "optimum-past-floats",
        "Lemma 2",
        "holding distances in doubles",
        line([-(2**53) - 2, 2**53 + 1], [0]),
    ),
    Case(
        "optimum-graph",
        "Theorem 8",
        "taking an edge for the shortest path",
        Instance(ROADS, "ad", "c"),
    ),
    Case(
        "optimum-rounded-up",
        "Theorem 1",
        "rounding to the nearest step",
        Instance(Euclidean(2, Fraction(1, 100)), [(0, 0)], [(1, 1)]),
    ),
    Case(
        "optimum-date-line",
        "Theorem 1",
        "subtracting longitudes",
        Instance(Geo(), [(0, 179), (0, -170)], [(0, -179)]),
    ),
]
DISCRETIZATIONS = [
    Case("g-ignores-use", "Lemma 2", "looking only at unused servers", line([0, 10], [1, 2])),
    Case("g-tie", "Lemma 2", "breaking a tie by position, not number", line([2, 0, 2], [1])),
    Case(
        "g-manhattan",
        "Lemma 2",
        "measuring in a straight line",
        Instance(Manhattan(), [(2, 2), (3, 0)], [(0, 0)]),
    ),
]
EMBEDDINGS = [
    Case("embed-one-point", "Theorem 8", "asking for a least distance", line([5]), (2, [0], 1)),
    Case(
        "embed-two-points",
        "Theorem 8",
        "a root below the diameter",
        line([0, 3]),
        (4, [1, 0], 3 * HALF),
    ),
    Case(
        "embed-below-one",
        "Theorem 8",
        "starting the levels at radius 1",
        line([0, HALF**4, HALF]),
        (2, [2, 0, 1], 1),
    ),
    Case(
        "embed-duplicates",
        "Theorem 8",
        "splitting equal points for ever",
        line([0, 4, 0, 5]),
        (3, [2, 1, 0], 2),
    ),
    Case(
        "embed-far-first",
        "Theorem 8",
        "losing points far from the first",
        line([1000, 0, 4, 8]),
        (5, [0, 1, 2, 3], 1),
    ),
    Case(
        "embed-on-the-radius",
        "Theorem 8",
        "testing < for ≤",
        line([0, 1, 2, 4]),
        (2, [0, 1, 2, 3], 1),
    ),
    Case(
        "embed-outside-centre",
        "Theorem 8",
        "centres only from the same cluster",
        line([0, 4, 5, 7]),
        (2, [0, 1, 3, 2], 1),
    ),
]
