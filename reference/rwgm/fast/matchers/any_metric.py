"""Twins of Theorem 1's algorithm, of greedy and of Lemma 2's MAI, for any metric.

A *site* is a place with servers on it: points at distance 0 are one site.
"""

from collections.abc import Sequence
from fractions import Fraction

from rwgm.exact.chance import Chance
from rwgm.fast.embedding import draw_tree
from rwgm.fast.matchers.trees import FastTreeGreedy
from rwgm.fast.search.nearest import site_search
from rwgm.paper.general import lambda_of
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher


class FastEmbedded:
    """Theorem 1's algorithm: one nearest-server query and one walk in the tree for a request."""

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        rule: Algorithm,
        lam: Fraction | None,
    ) -> None:
        lam = lambda_of(lam, len(servers))
        embedding, site_of, self._space = draw_tree(metric, servers, lam, chance)
        self._leaf = dict(zip(site_of, embedding.leaves, strict=True))
        self._game = rule(embedding.tree, embedding.leaves, chance)
        self._foreseen: list[int] = []  # the nearest site of each coming request, last first

    def prepare_for(self, requests: Sequence[Point]) -> None:
        """Find g for all the coming requests at once. It looks at one request alone, so it may."""
        self._foreseen = self._space.nearest_each(requests)[::-1] if requests else []

    def serve(self, request: Point, /) -> int:
        # Sites are numbered by first appearance, so the lowest site has the lowest server.
        site = self._foreseen.pop() if self._foreseen else min(self._space.nearest(request))
        return self._game.serve(self._leaf[site])


class FastGreedy:
    """Greedy, with a site dropped from the search once its last server is used."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        site_of, self._space = site_search(metric, servers)
        self._unused: list[list[int]] = [[] for _ in self._space.points]
        for server in reversed(range(len(servers))):
            self._unused[site_of[server]].append(server)

    def serve(self, request: Point, /) -> int:
        site = min(self._space.nearest(request), key=lambda site: self._unused[site][-1])
        if len(self._unused[site]) == 1:
            self._space.remove(site)
        return self._unused[site].pop()


class FastMAI:
    """Lemma 2's wrapper, with g as one nearest-server query."""

    def __init__(self, metric: Metric, servers: Sequence[Point], ma: Matcher) -> None:
        _, self._space = site_search(metric, servers)
        self._ma = ma

    def serve(self, request: Point, /) -> int:
        return self._ma.serve(self._space.points[min(self._space.nearest(request))])


def fast_greedy(metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
    """Start the twin of greedy that suits the metric."""
    twin = FastTreeGreedy if isinstance(metric, Tree) else FastGreedy
    return twin(metric, servers, chance)
