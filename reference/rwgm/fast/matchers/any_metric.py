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
        """Draw a random λ-HST on the servers, and start the tree algorithm `rule` (say RWGM) on it.

        `chance` is the source of random draws. If `lam` is None, λ is the default for so many
        servers.
        """
        lam = lambda_of(lam, len(servers))
        embedding, site_of, self._space = draw_tree(metric, servers, lam, chance)
        self._leaf = dict(zip(site_of, embedding.leaves, strict=True))
        self._game = rule(embedding.tree, embedding.leaves, chance)
        self._foreseen: list[int] = []  # the nearest site of each coming request, last first

    def prepare_for(self, requests: Sequence[Point]) -> None:
        """Look up g(r), the nearest server point, for all coming requests in one batch, for speed.

        `serve` must then get these requests in this order. No decision depends on a later request.
        """
        self._foreseen = self._space.nearest_each(requests)[::-1] if requests else []

    def serve(self, request: Point, /) -> int:
        """Serve the request's nearest server point in the tree, and return the server's index."""
        # Sites are numbered by first appearance, so the lowest site has the lowest server.
        site = self._foreseen.pop() if self._foreseen else min(self._space.nearest(request))
        return self._game.serve(self._leaf[site])


class FastGreedy:
    """Greedy matching by nearest-point search: each request gets a nearest unused server."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        site_of, self._space = site_search(metric, servers)
        self._unused: list[list[int]] = [[] for _ in self._space.points]
        for server in reversed(range(len(servers))):
            self._unused[site_of[server]].append(server)

    def serve(self, request: Point, /) -> int:
        """Use the nearest unused server, the lowest index in a tie, and return its index."""
        site = min(self._space.nearest(request), key=lambda site: self._unused[site][-1])
        if len(self._unused[site]) == 1:
            self._space.remove(site)
        return self._unused[site].pop()


class FastMAI:
    """Lemma 2's MAI: move each request r to its nearest server point g(r), for `ma` to serve."""

    def __init__(self, metric: Metric, servers: Sequence[Point], ma: Matcher) -> None:
        _, self._space = site_search(metric, servers)
        self._ma = ma

    def serve(self, request: Point, /) -> int:
        """Return the index of the server that the inner algorithm MA picks for g(request)."""
        return self._ma.serve(self._space.points[min(self._space.nearest(request))])


def fast_greedy(metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
    """Start a fast nearest-unused-server matcher, specialised to trees if the metric is one.

    `chance`, the source of random draws that every algorithm is given, goes unused.
    """
    twin = FastTreeGreedy if isinstance(metric, Tree) else FastGreedy
    return twin(metric, servers, chance)
