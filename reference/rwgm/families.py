"""Families of instances on which the bounds are tight, or the algorithms differ."""

from fractions import Fraction
from itertools import product

from rwgm.exact.chance import Chance, require_chance
from rwgm.exact.errors import InputError, LimitError, at
from rwgm.exact.numbers import Numeral, whole
from rwgm.metrics.coordinates import Euclidean
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import MAX_ROWS, Table
from rwgm.paper.game import Instance
from rwgm.paper.hst import HST, Leaf, Uniform, default_lambda, valid_lambda
from rwgm.paper.metric import Line

__all__ = [
    "cascade",
    "displacement",
    "exponential_line",
    "hard",
    "ladder",
    "random_plane",
    "star",
    "two_stars",
]


def _count(value: int, name: str, call: str) -> int:
    """The argument as a Python integer. A refusal shows the call that it belongs to."""
    with at(call):
        return whole(value, name)


def displacement(q: int, strangers: int = 1) -> Instance:
    """Lemma 5's worst case, on the uniform metric with `q` servers and `q` requests.

    The first `strangers` requests are at points with no server. The rest are at the servers' own
    points in turn.
    """
    q = _count(q, "q", "displacement(q, strangers)")
    strangers = _count(strangers, "strangers", "displacement(q, strangers)")
    if not 0 <= strangers <= q:
        raise InputError(f"strangers: there must be 0 to {q}, not {strangers}")
    return Instance(Uniform(), range(q), [*range(q, q + strangers), *range(q - strangers)])


def exponential_line(n: int) -> Instance:
    """An instance of n servers on the line on which greedy pays 2ⁿ − 1 times the optimum.

    Each request is pushed on to the next one's point.
    """
    n = _count(n, "n", "exponential_line(n)")
    if n < 1:
        raise InputError("servers: there must be at least one server")
    points = [2**k - 1 for k in range(n)]
    return Instance(Line(), [*points[1:], -1], points)


def _full_tree(
    branching: int, height: int, lam: Fraction | None, call: str
) -> tuple[HST, list[Leaf], Leaf]:
    """The metric, all leaves of the full tree, and a leaf on a branch outside it."""
    branching = _count(branching, "branching", call)
    height = _count(height, "height", call)
    if min(branching, height) < 1:
        raise InputError(f"branching and height must be at least 1, not {branching} and {height}")
    servers: list[Leaf] = list(product(range(branching), repeat=height))
    far = (branching,) + (0,) * (height - 1)
    return HST(default_lambda(len(servers)) if lam is None else lam, height), servers, far


def cascade(branching: int, height: int, lam: Fraction | None = None) -> Instance:
    """A full λ-HST with `branching` children at each inner vertex, and a server on each leaf.

    The first request is on a new branch of the root, and the rest are on every server's leaf but
    the last, in order. `lam` is λ, by default the least integer ≥ 2(1 + ln n) for n servers.
    """
    tree, servers, far = _full_tree(branching, height, lam, "cascade(branching, height)")
    return Instance(tree, servers, [far, *servers[:-1]])


def two_stars(k: int) -> Instance:
    """An HST instance with two subtrees of k servers each. The first request is on an empty leaf of
    the first subtree, and the rest are on every server's leaf but the last, in order.
    """
    k = _count(k, "k", "two_stars(k)")
    servers = list(product(range(2), range(k)))
    return Instance(HST(default_lambda(max(1, 2 * k)), 2), servers, [(0, k), *servers[:-1]])


def hard(branching: int, height: int, chance: Chance) -> Instance:
    """The tree and servers of `cascade`, with requests that allow very many different runs.

    Half the requests are on one leaf of a new branch of the root, and the rest on distinct random
    leaves.
    """
    require_chance(chance, "order")
    tree, servers, far = _full_tree(branching, height, None, "hard(branching, height, chance)")
    half = len(servers) // 2
    return Instance(
        tree, servers, [far] * half + [servers[s] for s in chance.order(len(servers))[half:]]
    )


def star(k: int) -> Instance:
    """A star graph with edges of length 1, and a server on each of its k leaves.

    The centre is requested, then every leaf but the last, in turn.
    """
    k = _count(k, "k", "star(k)")
    graph = Graph(("centre", leaf, 1) for leaf in range(k))
    return Instance(graph, range(k), ["centre", *range(k - 1)])


def ladder(rungs: int, groups: int, size: int, lam: Numeral) -> Instance:
    """The family on which `Embedded(lam=lam)` attains the order of growth of Theorem 1's bound.

    That needs λ = `lam` ≥ 2. Let K = `rungs`. On a line, a point y stands at −1, a point x at 0,
    and for j = 0, …, K − 1 a *rung* of 2^(j+1) points at K + j. Any two of these points are at
    least 1 apart. Off the line are `groups` groups, each of `size` points that are K apart. All
    other pairs are λK apart. There is a server on each point. The requests are the rungs, then x
    twice, and then the groups, so the optimum is 1.

    >>> ladder(1, 1, 2, lam=3).requests
    ('rung 0.0', 'rung 0.1', 'x', 'x', 'group 0.0', 'group 0.1')
    """
    call = "ladder(rungs, groups, size, lam)"
    rungs = _count(rungs, "rungs", call)
    groups = _count(groups, "groups", call)
    size = _count(size, "size", call)
    far = valid_lambda(lam) * rungs
    if min(rungs, groups, size) < 1:
        raise InputError(f"{call}: rungs, groups and size must each be at least 1")
    if rungs >= MAX_ROWS.bit_length() or 2 ** (rungs + 1) + groups * size > MAX_ROWS:
        raise LimitError(
            f"{call}: its 2^(rungs + 1) + groups·size points are past a table's {MAX_ROWS:,}"
        )
    on_rungs = {f"rung {j}.{i}": rungs + j for j in range(rungs) for i in range(2 ** (j + 1))}
    position = {"y": -1, "x": 0} | on_rungs
    group_of = {f"group {k}.{i}": k for k in range(groups) for i in range(size)}

    def distance(a: str, b: str) -> Fraction | int:
        if a == b:
            return 0
        if a in position and b in position:
            return max(1, abs(position[a] - position[b]))
        return rungs if group_of.get(a) == group_of.get(b) else far

    points = [*position, *group_of]
    return Instance(Table.from_function(points, distance), points, [*on_rungs, "x", "x", *group_of])


def random_plane(n: int, chance: Chance) -> Instance:
    """n servers and n requests drawn uniformly from the unit square, to six decimals."""
    n = _count(n, "n", "random_plane(n, chance)")
    require_chance(chance, "below")
    points = [[Fraction(chance.below(10**6), 10**6) for _ in "xy"] for _ in range(2 * n)]
    return Instance(Euclidean(), points[:n], points[n:])
