"""Hypothesis strategies for instances. Each is valid by construction, and shrinks well."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from operator import add

from hypothesis import strategies as st

from rwgm import HST, Instance, Line, Metric, Table, Uniform
from rwgm.paper.metric import Point

# From ±100 on, Hypothesis mixes in integers that it finds in whatever modules are loaded, which
# would defeat a seed. So a wide point is put together from two smaller draws.
_PARTS = [Fraction(top, bottom) for bottom in range(1, 5) for top in range(-bottom, bottom + 1)]
_WIDE_POINTS = st.builds(add, st.integers(-99, 99), st.sampled_from([*dict.fromkeys([0, *_PARTS])]))
_LINE_POINTS = st.integers(0, 4) | st.integers(-8, 8) | _WIDE_POINTS


# Hypothesis validates each new strategy, which costs more than drawing from it. So reuse them.
_between = cache(st.integers)
_below = cache(lambda n: st.sampled_from(range(n)))
_orders = cache(lambda n: st.permutations(range(n)))


@cache
def _often(usual: int, low: int, high: int) -> st.SearchStrategy[int]:
    """Integers from `low` to `high`, about half of them `usual`."""
    return st.just(usual) | st.integers(low, high)


@cache
def _leaves(*widths: int) -> st.SearchStrategy[Point]:
    """Leaves of a tree in which each vertex at depth i has `widths[i]` children."""
    return st.tuples(*(st.integers(0, width - 1) for width in widths))


@st.composite
def _instances_on(
    draw: st.DrawFn,
    metric: Metric,
    points: st.SearchStrategy[Point],
    max_servers: int,
    *,
    repeats: bool = True,
) -> Instance:
    """Draw an instance on the metric, with up to `max_servers` servers and all points in `points`.

    The requests are the servers' points, shuffled, with other points mixed in. `repeats` lets two
    servers, or two requests, share a point.
    """
    n = draw(_between(1, max_servers))
    distinct = draw(_often(n, 1, n)) if repeats else n
    servers = draw(st.lists(points, min_size=distinct, max_size=distinct, unique=not repeats))
    servers += [servers[draw(_below(distinct))] for _ in range(n - distinct)]
    # Bounds are tight when a few strangers displace many partners, so start from the partners.
    requests = [servers[k] for k in draw(_orders(n))]
    for stranger in draw(st.lists(points, max_size=n)):
        if repeats or stranger not in requests:
            requests.insert(draw(_often(0, 0, n - 1)), stranger)
    return Instance(metric, servers, requests[: n - draw(_often(0, 0, n))])


def uniform_instances(*, max_servers: int = 8, repeats: bool = True) -> st.SearchStrategy[Instance]:
    """A Hypothesis strategy for instances on the uniform metric.

    With `repeats`, several servers or several requests may share a point.
    """
    points = st.integers(0, max_servers if repeats else 2 * max_servers)
    return _instances_on(Uniform(), points, max_servers, repeats=repeats)


@st.composite
def tree_instances(
    draw: st.DrawFn, *, max_servers: int = 8, max_height: int = 4, max_branching: int = 4
) -> Instance:
    """A Hypothesis strategy for instances on λ-HSTs with a rational λ and integer branch labels."""
    widths = draw(st.lists(st.integers(1, max_branching), min_size=1, max_size=max_height))
    lam = 1 + Fraction(draw(st.integers(1, 12)), draw(st.integers(1, 3)))
    widths[-1] = max_branching  # chains of displacements need siblings
    return draw(_instances_on(HST(lam, len(widths)), _leaves(*widths), max_servers))


def line_instances(*, max_servers: int = 6) -> st.SearchStrategy[Instance]:
    """A Hypothesis strategy for instances on the real line, both crowded and spread out."""
    return _instances_on(Line(), _LINE_POINTS, max_servers)


@st.composite
def table_instances(draw: st.DrawFn, *, max_servers: int = 6, max_points: int = 7) -> Instance:
    """A Hypothesis strategy for instances on the shortest paths of a random complete graph."""
    points = range(draw(st.integers(1, max_points)))
    longest = draw(st.sampled_from([2, 30]))  # short lengths make the ties that tight cases need
    d = [[0 for _ in points] for _ in points]
    for i, j in combinations(points, 2):
        d[i][j] = d[j][i] = draw(_between(1, longest))
    for k, i, j in product(points, repeat=3):
        d[i][j] = min(d[i][j], d[i][k] + d[k][j])
    return draw(_instances_on(Table(d), st.sampled_from(points), max_servers))
