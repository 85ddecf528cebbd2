"""RWGM, MNP and greedy on a tree, without a search through all the servers for each request.

`FastRWGM`, `FastMNP` and `FastTreeGreedy` take O(height) steps a request, however wide a vertex is.
The first two have the same law as the plain versions, though not the same run for a seed. The last
class here is slower, and has the same run too.
"""

from bisect import bisect_left, insort
from collections.abc import Sequence
from typing import Generic, Self, TypeVar

from rwgm.exact.chance import Chance
from rwgm.fast.matchers.linked_tree import Branch, build_branches, lowest_with_servers
from rwgm.paper.hst import as_tree
from rwgm.paper.metric import Metric, Point


class _MatcherBranch(Branch):
    """A branch that, if it is a leaf, knows which of its servers are unused."""

    __slots__ = ("unused",)
    unused: list[int]  #: highest first, so that `pop` gives the lowest; empty above the leaves


M = TypeVar("M", bound=_MatcherBranch)


class _TreeMatcher(Generic[M]):
    """The base of the matchers here. It builds their branches, of the class `kind`."""

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, kind: type[M]
    ) -> None:
        self._tree = as_tree(metric)
        self._chance = chance
        self._branches = build_branches([*map(self._tree.leaf, servers)], kind)
        self._root = self._branches[0]
        self._leaf_of = [self._root] * len(servers)  # for each server
        for branch in self._branches:
            branch.unused = [] if branch.children else branch.servers[::-1]
            del branch.servers  # these lists would hold each server once for each level
            for server in branch.unused:
                self._leaf_of[server] = branch


class _RWGMBranch(_MatcherBranch):
    """A branch that lists its green children, in any order."""

    __slots__ = ("green_children", "position")
    green_children: list[Self]
    position: int  #: its own index in its parent's `green_children`


class FastRWGM(_TreeMatcher[_RWGMBranch]):
    """RWGM with a list of the green children at each vertex, so that a draw takes one step."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance, _RWGMBranch)
        at_leaves: list[_RWGMBranch] = []  # shared, to spare the memory
        for branch in self._branches:
            if not branch.children:
                branch.green_children = at_leaves
                continue
            branch.green_children = [*branch.children.values()]
            for position, child in enumerate(branch.green_children):
                child.position = position

    def serve(self, request: Point, /) -> int:
        """Climb to a green vertex, and descend through random green children."""
        branch, _ = lowest_with_servers(self._root, self._tree.leaf(request))
        while not (branch.green_children or branch.unused) and branch.parent:
            branch = branch.parent
        while green := branch.green_children:
            branch = green[self._chance.below(len(green))]
        server = branch.unused.pop()
        # A branch that is no longer green leaves its parent's list, and the last takes its place.
        while not (branch.green_children or branch.unused) and branch.parent:
            green = branch.parent.green_children
            last = green[-1]
            last.position = branch.position
            green[branch.position] = last
            green.pop()
            branch = branch.parent
        return server


class _ListingBranch(_MatcherBranch):
    """A branch with a list of servers below it, which is empty unless the branch is green."""

    __slots__ = ("listed",)
    listed: list[int]


class _ListingMatcher(_TreeMatcher[_ListingBranch]):
    """A matcher whose branches begin by listing the servers below them, highest first."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance, _ListingBranch)
        for branch in self._branches:
            branch.listed = []
        for server in reversed(range(len(servers))):
            for branch in self._leaf_of[server].path_to_root():
                branch.listed.append(server)

    def _climb(self, request: Point) -> _ListingBranch:
        """The highest branch at or below the request's lowest green ancestor."""
        branch, _ = lowest_with_servers(self._root, self._tree.leaf(request))
        while not branch.listed and branch.parent:
            branch = branch.parent
        return branch


class FastMNP(_ListingMatcher):
    """MNP with one draw a request.

    To descend in proportion to the unused servers is to draw one of all those below, uniformly.
    The draw settles only the leaf, which gives out its lowest unused server. So the lists have the
    right number of servers from each leaf, though not always the unused ones.
    """

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        # For each server, its index in the list of each branch above it, from the root down.
        self._positions: list[list[int]] = [[] for _ in servers]
        for branch in self._branches:
            for position, server in enumerate(branch.listed):
                self._positions[server].append(position)

    def serve(self, request: Point, /) -> int:
        """Climb to a green vertex, and use the leaf of a server drawn from its list."""
        drawn = self._chance.choice(self._climb(request).listed)
        leaf = self._leaf_of[drawn]
        for level, branch in enumerate(reversed(leaf.path_to_root())):
            position = self._positions[drawn][level]
            last = branch.listed[-1]  # takes the drawn one's place
            branch.listed[position] = last
            self._positions[last][level] = position
            branch.listed.pop()
        return leaf.unused.pop()


class FastTreeGreedy(_ListingMatcher):
    """Greedy on a tree. A branch's list always ends with the lowest unused server below it.

    A used server stays in a list until it comes to the end, where it is cheap to remove.
    """

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        self._is_used = bytearray(len(servers))

    def serve(self, request: Point, /) -> int:
        """Use the nearest unused server, the lowest in a tie."""
        server = self._climb(request).listed[-1]
        leaf = self._leaf_of[server]
        leaf.unused.pop()
        self._is_used[server] = True
        for branch in leaf.path_to_root():
            while branch.listed and self._is_used[branch.listed[-1]]:
                branch.listed.pop()
        return server


class _OrderedBranch(_MatcherBranch):
    """A branch that lists its green children in the plain version's order.

    A leaf's *key* is its lowest server, used or not. Any other branch's key is the least key of a
    green leaf below it. The plain version meets the green children in the order of their keys.
    """

    __slots__ = ("child_keys", "unused_count")
    child_keys: list[int]  #: of the green children, in rising order
    unused_count: int  #: of all the servers below; the root's is never read, nor kept up


class SameRunMatcher(_TreeMatcher[_OrderedBranch]):
    """A twin of RWGM, or with `proportional` of MNP, that has the same run for each seed.

    The price is that each vertex's green children are kept sorted.
    """

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, proportional: bool
    ) -> None:
        super().__init__(metric, servers, chance, _OrderedBranch)
        self._proportional = proportional
        self._leaf_key = {leaf: leaf.unused[-1] for leaf in self._leaf_of}
        for branch in reversed(self._branches):
            children = branch.children.values()
            branch.unused_count = len(branch.unused) + sum(child.unused_count for child in children)
            branch.child_keys = [
                child.child_keys[0] if child.children else child.unused[-1] for child in children
            ]

    def _child(self, branch: _OrderedBranch, key: int) -> _OrderedBranch:
        """The child of the branch that has the server `key` below it."""
        return branch.children[self._leaf_of[key].first_leaf[branch.depth]]

    def serve(self, request: Point, /) -> int:
        """Climb to a green vertex, and descend by the very draws of the reference."""
        branch, _ = lowest_with_servers(self._root, self._tree.leaf(request))
        while not (branch.child_keys or branch.unused) and branch.parent:
            branch = branch.parent
        while keys := branch.child_keys:
            if self._proportional:
                counts = [self._child(branch, key).unused_count for key in keys]
                drawn = self._chance.weighted(counts)
            else:
                drawn = self._chance.below(len(keys))
            branch = self._child(branch, keys[drawn])
        server = branch.unused.pop()
        # If the leaf is no longer green, each branch that had its key gets a new one, or none.
        lost_key = None if branch.unused else self._leaf_key[branch]
        while parent := branch.parent:
            branch.unused_count -= 1
            if lost_key is not None:
                index = bisect_left(parent.child_keys, lost_key)
                del parent.child_keys[index]
                if branch.child_keys:
                    insort(parent.child_keys, branch.child_keys[0])
                if index > 0:  # the parent's own key was another
                    lost_key = None
            branch = parent
        return server
