"""BBGN with its pools kept as sorted arrays. For a seed, it makes the plain version's very moves.

Levels are kept as depths here. A server is *held* at the vertex where its virtual pair was made. A
vertex's *pool* is the servers below it that are free, or held at a vertex above it.
"""

from array import array
from bisect import bisect_left
from collections.abc import MutableSequence, Sequence

from rwgm.exact.chance import Chance
from rwgm.fast.matchers.linked_tree import Branch, build_branches, lowest_with_servers
from rwgm.paper.hst import as_tree
from rwgm.paper.metric import Metric, Point

_FREE = -1  # as if held above the root


class _PoolBranch(Branch):
    """A branch that caches the pool of each vertex that it stands for."""

    __slots__ = ("pools",)
    pools: dict[int, MutableSequence[int]] | None  #: by depth, each made when it is first needed


class FastBBGN:
    """BBGN's twin, which keeps each pool up to date instead of searching all the servers."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        self._tree = as_tree(metric)
        self._chance = chance
        branches = build_branches([*map(self._tree.leaf, servers)], _PoolBranch)
        for branch in branches:
            branch.pools = None
        self._root = branches[0]
        # For each server, the vertex at which it is held.
        self._held_branch = [self._root] * len(servers)
        self._held_depth = [_FREE] * len(servers)

    def _pool(self, branch: _PoolBranch, depth: int) -> Sequence[int]:
        """The pool of the vertex at `depth` on the path to `branch`, in rising order."""
        if branch.pools is None:
            branch.pools = {}
        if depth not in branch.pools:
            servers = [server for server in branch.servers if self._held_depth[server] < depth]
            branch.pools[depth] = array("i", servers)
        return branch.pools[depth]

    def _hold(self, server: int, branch: _PoolBranch, depth: int) -> None:
        """Hold the server lower down, at `depth` on the path to `branch`.

        It leaves the pools from there up to, but not including, the vertex where it was held.
        """
        old_depth = self._held_depth[server]
        self._held_branch[server] = branch
        self._held_depth[server] = depth
        for above in branch.path_to_root():
            if above.pools:
                for pool_depth, pool in above.pools.items():
                    if old_depth < pool_depth <= depth:
                        del pool[bisect_left(pool, server)]

    def serve(self, request: Point, /) -> int:
        """Add the request to the virtual matching, and use the server that this gains."""
        branch, depth = lowest_with_servers(self._root, self._tree.leaf(request))
        while depth != _FREE:
            while not (pool := self._pool(branch, depth)):
                assert branch.parent
                branch = branch.parent
                depth = branch.depth
            server = self._chance.choice(pool)
            # The displaced request seeks again from the vertex at which it held this server.
            displaced_from = self._held_branch[server], self._held_depth[server]
            self._hold(server, branch, depth)
            branch, depth = displaced_from
        return server
