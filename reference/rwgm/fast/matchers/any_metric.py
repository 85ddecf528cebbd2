"""The fast twin of each built-in algorithm."""

from collections.abc import Sequence
from functools import partial

from rwgm.exact.chance import Chance
from rwgm.fast.embedding import draw_tree
from rwgm.fast.matchers.bbgn import FastBBGN
from rwgm.fast.matchers.trees import FastMNP, FastRWGM, FastTreeGreedy
from rwgm.fast.optimum.augmenting_paths import FastRobust
from rwgm.fast.search.nearest import search_space
from rwgm.paper.algorithm import RWGM
from rwgm.paper.general import Embedded, lambda_of
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, lowest
from rwgm.rivals.bbgn import BBGN
from rwgm.rivals.guarded import Guard, Guarded, behind
from rwgm.rivals.mnp import MNP
from rwgm.rivals.permutation import Permutation, Robust


class FastEmbedded:
    """Theorem 1's algorithm: one nearest-server query and one walk in the tree for a request."""

    def __init__(
        self,
        plain: Embedded,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        same_run: bool = False,
    ) -> None:
        tree, site_of, self._space = draw_tree(
            metric, servers, lambda_of(plain, len(servers)), chance
        )
        self._leaf = dict(zip(site_of, tree.leaves, strict=True))
        self._game = (plain.rule if same_run else twin(plain.rule, tree.tree))(
            tree.tree, tree.leaves, chance
        )
        self._foreseen: list[int] = []

    def foresee(self, requests: Sequence[Point]) -> None:
        """g looks at one request alone, so it may be found for all that will come at once."""
        self._foreseen = self._space.nearest_each(requests)[::-1] if requests else []

    def serve(self, request: Point, /) -> int:
        # Sites are numbered by first appearance, so the lowest site has the lowest server.
        site = self._foreseen.pop() if self._foreseen else min(self._space.nearest(request))
        return self._game.serve(self._leaf[site])


class FastGreedy:
    """Greedy, with a site dropped from the search once its last server is used."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        site_of, self._space = search_space(metric, servers)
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
        self._space, self._ma = search_space(metric, servers)[1], ma

    def serve(self, request: Point, /) -> int:
        return self._ma.serve(self._space.points[min(self._space.nearest(request))])


def twin(algorithm: Algorithm, metric: Metric) -> Algorithm:
    """A faster algorithm with the same law, or the algorithm itself if it has none."""
    if isinstance(algorithm, Embedded) and algorithm.ties is lowest:
        return partial(FastEmbedded, algorithm)
    if isinstance(algorithm, Guarded):
        background = twin(behind(algorithm, metric), metric)
        return partial(Guard, twin(Greedy, metric), background, algorithm.c)
    twins: list[tuple[Algorithm, Algorithm]] = [
        (RWGM, FastRWGM),
        (MNP, FastMNP),
        (Greedy, FastTreeGreedy if isinstance(metric, Tree) else FastGreedy),
        (Permutation, partial(FastRobust, t=1)),
        (Robust, FastRobust),
        (BBGN, FastBBGN),
    ]
    return next((fast for plain, fast in twins if plain is algorithm), algorithm)
