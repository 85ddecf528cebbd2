"""Twins of Theorem 1's algorithm, of greedy and of Lemma 2's MAI, for any metric."""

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
        """Draw a λ-HST on the servers, and start `rule` on it. `lam=None` means the default."""
        lam = lambda_of(lam, len(servers))
        embedding, site_of, self._space = draw_tree(metric, servers, lam, chance)
        self._leaf = dict(zip(site_of, embedding.leaves, strict=True))
        self._game = rule(embedding.tree, embedding.leaves, chance)
        self._foreseen: list[int] = []  # the nearest site of each coming request, last first

    def prepare_for(self, requests: Sequence[Point]) -> None:
        """Look up g(r) for all coming requests in one batch, for speed.

        `serve` must then get these requests in this order. No decision depends on a later request.
        """
        self._foreseen = self._space.nearest_each(requests)[::-1] if requests else []

    def serve(self, request: Point, /) -> int:
        """Serve g(request) in the tree."""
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
        """Use the nearest unused server, the lowest in a tie."""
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
        """Have MA serve g(request)."""
        return self._ma.serve(self._space.points[min(self._space.nearest(request))])


def fast_greedy(metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
    """Start greedy's twin for this metric. Trees have one of their own."""
    twin = FastTreeGreedy if isinstance(metric, Tree) else FastGreedy
    return twin(metric, servers, chance)
