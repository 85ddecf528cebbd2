"""BBGN with its pools kept as sorted arrays. It makes the very moves of the plain version."""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from typing import cast

from rwgm.exact.chance import Chance
from rwgm.fast.matchers.linked_tree import Branch, entry, grown
from rwgm.paper.hst import as_tree
from rwgm.paper.metric import Metric, Point


class FastBBGN:
    """Levels are kept as depths, so a free server's is −1.

    A branch's options are its pools by depth, each made when it is first needed.
    """

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        self._tree, self._chance = as_tree(metric), chance
        self._root = grown([*map(self._tree.leaf, servers)])[0]
        self._depth, self._holder = [-1] * len(servers), [self._root] * len(servers)

    def _pool(self, branch: Branch, depth: int) -> Sequence[int]:
        pools = branch.options = branch.options or {}
        if depth not in pools:
            pools[depth] = array("i", [s for s in branch.servers if self._depth[s] < depth])
        return cast(Sequence[int], pools[depth])

    def _seize(self, server: int, branch: Branch, depth: int) -> None:
        """The server leaves the pools between its new level and its old one."""
        old = self._depth[server]
        self._depth[server], self._holder[server] = depth, branch
        for above in branch.path():
            for d in above.options:
                if old < d <= depth:
                    del above.options[d][bisect_left(above.options[d], server)]

    def serve(self, request: Point, /) -> int:
        branch, depth = entry(self._root, self._tree.leaf(request))
        while depth >= 0:
            while not (pool := self._pool(branch, depth)):
                assert branch.parent
                depth, branch = branch.parent.depth, branch.parent
            server = self._chance.choice(pool)
            # The displaced request seeks again from the vertex at which it held this server.
            displaced = self._holder[server], self._depth[server]
            self._seize(server, branch, depth)
            branch, depth = displaced
        return server
