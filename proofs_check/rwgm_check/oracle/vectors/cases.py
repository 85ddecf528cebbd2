"""The questions that the vectors ask. Slugs are permanent: add cases, and never change one."""

from fractions import Fraction
from typing import NamedTuple

from rwgm import HST, Euclidean, Geo, Graph, Instance, Line, Manhattan, Uniform


class TreeChoices(NamedTuple):
    """What fixes the random tree of Theorem 8."""

    lam: Fraction | int
    order: list[int]
    beta: Fraction | int


class VectorCase(NamedTuple):
    """One question. `models.Vector` describes its first four fields."""

    slug: str
    paper: str
    catches: str
    instance: Instance
    choices: TreeChoices = TreeChoices(2, [], 1)  #: only an embedding uses them


def tree(servers: str, requests: str, lam: Fraction | int = 4) -> Instance:
    """An instance on an HST, from leaves written as words of digits, as in "00 01"."""

    def leaves(words: str) -> list[tuple[int, ...]]:
        return [tuple(map(int, word)) for word in words.split()]

    height = len(servers.split()[0])
    return Instance(HST(Fraction(lam), height), leaves(servers), leaves(requests))


def line(servers: list[Fraction | int], requests: list[Fraction | int] | None = None) -> Instance:
    """An instance on the line, by default with no requests."""
    return Instance(Line(), servers, requests or [])


RWGM = "Algorithm RWGM"
HALF = Fraction(1, 2)
ROADS = Graph([("a", "b", 1), ("b", "c", 1), ("a", "c", 5), ("c", "d", 3)])

STEPS = [
    VectorCase(
        "step-own-leaf", RWGM, "passing over a server on the request's leaf", tree("00 01", "01")
    ),
    VectorCase(
        "step-stops-at-green", RWGM, "climbing past the first green vertex", tree("00 10", "01")
    ),
    VectorCase(
        "step-three-children", RWGM, "always taking the first green child", tree("0 1 2", "3")
    ),
    VectorCase("step-heavy-leaf", RWGM, "drawing among servers, not leaves", tree("0 1 1 1", "2")),
    VectorCase(
        "step-lopsided", RWGM, "drawing among all leaves at once", tree("00 10 11 12", "20")
    ),
    VectorCase(
        "step-empty-branch", RWGM, "matching labels below the fork", tree("000 001 010", "100")
    ),
]
RUNS = [
    VectorCase("run-displacement", "Lemma 5", "using a server twice", tree("0 1 2 3", "4 0 1 2")),
    VectorCase(
        "run-multiplicity", "Lemma 6", "erasing a leaf after one use", tree("0 1 1", "2 2 0")
    ),
    VectorCase("run-fading", RWGM, "leaving an emptied vertex green", tree("00 10 11", "00 01 01")),
    VectorCase(
        "run-fresh-draws", RWGM, "reusing a draw for a later request", tree("0 0 1 1", "2 2")
    ),
    VectorCase(
        "run-two-levels", "Lemma 7", "descending in proportion", tree("00 01 01 10", "20 10 00 01")
    ),
]
EXPECTED_COSTS = [
    VectorCase(
        "cost-harmonic",
        "Lemma 5",
        "doubling uniform distances",
        Instance(Uniform(), "abcd", "xabc"),
    ),
    VectorCase(
        "cost-repeats", "Lemma 6", "pulling equal servers apart", Instance(Uniform(), "abb", "xxa")
    ),
    VectorCase(
        "cost-two-stars",
        "Lemma 7",
        "forgetting the displacements before a request leaves a star",
        tree("00 01 02 10 11 12", "03 00 01 02 10 11"),
    ),
    VectorCase(
        "cost-lopsided", "Theorem 3", "descending in proportion", tree("00 01 01 10", "20 10 00 01")
    ),
    VectorCase(
        "cost-fractional-lambda",
        "Definition 1",
        "rounding λ",
        tree("000 010 100 101 101", "001 000 010", 5 * HALF),
    ),
    VectorCase(
        "cost-line",
        "Theorem 1",
        "paying tree distances, not the metric's",
        line([1, 3, 7, -1], [0, 1, 3, 7]),
    ),
]
TAUS = [
    VectorCase(
        "tau-in-place", "Definition 3", "leaving out turns at leaves", tree("00 00 01", "00 01")
    ),
    VectorCase(
        "tau-every-level",
        "Definition 3",
        "not subtracting the children's pairs",
        tree("00 01 10", "00 02 20"),
    ),
    VectorCase(
        "tau-surplus",
        "Definition 3",
        "counting requests, not min(S, R)",
        tree("00 10 11", "01 01 01"),
    ),
]
OPTIMA = [
    VectorCase(
        "optimum-tree",
        "Definition 3",
        "a leaf edge of weight λ, not 1",
        tree("00 01 01 10", "20 10 00 01"),
    ),
    VectorCase(
        "optimum-not-greedy",
        "Greedy remark",
        "matching greedily",
        line([1, 3, 7, -1], [0, 1, 3, 7]),
    ),
    VectorCase("optimum-no-tie", "Greedy remark", "matching greedily", line([0, 3], [2, 5])),
    VectorCase(
        "optimum-spare-servers",
        "Lemma 2",
        "sorting when servers are spare",
        line([0, 10, 20], [9, 19]),
    ),
    VectorCase(
        "optimum-past-floats",
        "Lemma 2",
        "holding distances in doubles",
        line([-(2**53) - 2, 2**53 + 1], [0]),
    ),
    VectorCase(
        "optimum-graph",
        "Theorem 8",
        "taking an edge for the shortest path",
        Instance(ROADS, "ad", "c"),
    ),
    VectorCase(
        "optimum-rounded-up",
        "Theorem 1",
        "rounding to the nearest step",
        Instance(Euclidean(2, Fraction(1, 100)), [(0, 0)], [(1, 1)]),
    ),
    VectorCase(
        "optimum-date-line",
        "Theorem 1",
        "subtracting longitudes",
        Instance(Geo(), [(0, 179), (0, -170)], [(0, -179)]),
    ),
]
DISCRETIZATIONS = [
    VectorCase("g-ignores-use", "Lemma 2", "looking only at unused servers", line([0, 10], [1, 2])),
    VectorCase("g-tie", "Lemma 2", "breaking a tie by position, not number", line([2, 0, 2], [1])),
    VectorCase(
        "g-manhattan",
        "Lemma 2",
        "measuring in a straight line",
        Instance(Manhattan(), [(2, 2), (3, 0)], [(0, 0)]),
    ),
]
EMBEDDINGS = [
    VectorCase(
        "embed-one-point",
        "Theorem 8",
        "asking for a least distance",
        line([5]),
        TreeChoices(2, [0], 1),
    ),
    VectorCase(
        "embed-two-points",
        "Theorem 8",
        "a root below the diameter",
        line([0, 3]),
        TreeChoices(4, [1, 0], 3 * HALF),
    ),
    VectorCase(
        "embed-below-one",
        "Theorem 8",
        "starting the levels at radius 1",
        line([0, HALF**4, HALF]),
        TreeChoices(2, [2, 0, 1], 1),
    ),
    VectorCase(
        "embed-duplicates",
        "Theorem 8",
        "splitting equal points for ever",
        line([0, 4, 0, 5]),
        TreeChoices(3, [2, 1, 0], 2),
    ),
    VectorCase(
        "embed-far-first",
        "Theorem 8",
        "losing points far from the first",
        line([1000, 0, 4, 8]),
        TreeChoices(5, [0, 1, 2, 3], 1),
    ),
    VectorCase(
        "embed-on-the-radius",
        "Theorem 8",
        "testing < for ≤",
        line([0, 1, 2, 4]),
        TreeChoices(2, [0, 1, 2, 3], 1),
    ),
    VectorCase(
        "embed-outside-centre",
        "Theorem 8",
        "centres only from the same cluster",
        line([0, 4, 5, 7]),
        TreeChoices(2, [0, 1, 3, 2], 1),
    ),
]
