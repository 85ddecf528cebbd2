"""BBGN with its pools kept as sorted arrays. It makes the very moves of the plain version."""

from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import MutableSequence, Sequence

from rwgm.exact.chance import Chance
from rwgm.paper.hst import Leaf, as_tree
from rwgm.paper.metric import Label, Metric, Point


class _Chain:
    """A vertex that branches, or a leaf, with the ancestors that have no other servers below."""

    __slots__ = ("children", "depth", "parent", "pools", "servers")

    def __init__(self, parent: "_Chain | None", servers: list[int], depth: int) -> None:
        self.parent, self.servers, self.depth = parent, servers, depth
        self.children: dict[Label, _Chain] = {}
        self.pools: dict[int, MutableSequence[int]] = {}  # by depth, each made when first needed


class FastBBGN:
    """Levels are kept as depths, so a free server's is −1."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        self._tree, self._chance = as_tree(metric), chance
        self._leaves = [*map(self._tree.leaf, servers)]
        self._root = _Chain(None, list(range(len(servers))), 0)
        self._depth, self._holder = [-1] * len(servers), [self._root] * len(servers)
        unfinished = [self._root]
        while unfinished:
            unfinished += self._branch(unfinished.pop())

    def _branch(self, chain: _Chain) -> list[_Chain]:
        """Follow the chain down to its end, and give its children."""
        if len(chain.servers) == 1:
            chain.depth = self._tree.height
        while chain.depth < self._tree.height:
            groups: dict[Label, list[int]] = defaultdict(list)
            for server in chain.servers:
                groups[self._leaves[server][chain.depth]].append(server)
            if len(groups) > 1:
                chain.children = {k: _Chain(chain, x, chain.depth + 1) for k, x in groups.items()}
                break
            chain.depth += 1
        return [*chain.children.values()]

    def _entry(self, leaf: Leaf) -> tuple[_Chain, int]:
        """The lowest ancestor that has servers below it."""
        chain = self._root
        while chain.children and leaf[chain.depth] in chain.children:
            chain = chain.children[leaf[chain.depth]]
        guide = self._leaves[chain.servers[0]]
        depth = next((d for d in range(chain.depth) if leaf[d] != guide[d]), chain.depth)
        while chain.parent and chain.parent.depth >= depth:
            chain = chain.parent
        return chain, depth

    def _pool(self, chain: _Chain, depth: int) -> MutableSequence[int]:
        if depth not in chain.pools:
            chain.pools[depth] = array("i", [s for s in chain.servers if self._depth[s] < depth])
        return chain.pools[depth]

    def _seize(self, server: int, chain: _Chain, depth: int) -> None:
        """The server leaves the pools between its new level and its old one."""
        old, above = self._depth[server], chain.parent
        self._depth[server], self._holder[server] = depth, chain
        while True:
            for d, pool in chain.pools.items():
                if old < d <= depth:
                    del pool[bisect_left(pool, server)]
            if not above or above.depth <= old:
                return
            chain, above = above, above.parent

    def serve(self, request: Point, /) -> int:
        chain, depth = self._entry(self._tree.leaf(request))
        while depth >= 0:
            while not (pool := self._pool(chain, depth)):
                assert chain.parent
                depth, chain = chain.parent.depth, chain.parent
            server = self._chance.choice(pool)
            # The displaced request seeks again from the vertex at which it held this server.
            displaced = self._holder[server], self._depth[server]
            self._seize(server, chain, depth)
            chain, depth = displaced
        return server
