"""The part of a tree that lies above the servers, as linked objects.

Nothing is drawn at a vertex that has servers under only one child, so such vertices are left out.
Those that remain are the *branches*: the leaves with servers, and the vertices where paths part.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, Self, TypeVar

from rwgm.paper.hst import Leaf
from rwgm.paper.metric import Label

_NO_CHILDREN: dict[Label, Any] = {}  # shared by all leaves, to spare the memory


class Branch:
    """A leaf with servers, or a vertex with servers under several children.

    It also stands for the left-out vertices between itself and its parent. Each algorithm has a
    subclass, with slots for what it keeps at a branch.
    """

    __slots__ = ("children", "depth", "first_leaf", "parent", "servers")

    def __init__(self, parent: Self | None, servers: list[int], first_leaf: Leaf) -> None:
        """Begin as a leaf that holds these servers."""
        self.parent: Self | None = parent
        self.servers = servers  #: the numbers of all those below, in rising order
        self.first_leaf = first_leaf  #: the first server's; it spells out the path to this branch
        self.children: dict[Label, Self] = _NO_CHILDREN
        self.depth = len(first_leaf)

    def path_to_root(self) -> list[Self]:
        """This branch and all those above it, from here up."""
        path = [self]
        while parent := path[-1].parent:
            path.append(parent)
        return path


B = TypeVar("B", bound=Branch)


def build_branches(leaves: Sequence[Leaf], kind: type[B]) -> list[B]:
    """The branches over the servers' leaves, as objects of the class `kind`, parents first.

    A branch's children are in the order of their first servers.
    """
    branches = [kind(None, list(range(len(leaves))), leaves[0])]
    for branch in branches:  # each begins as a leaf, and is split where its servers' paths part
        if len(branch.servers) == 1:
            continue
        start = branch.parent.depth + 1 if branch.parent else 0
        for depth in range(start, branch.depth):
            by_label: dict[Label, list[int]] = defaultdict(list)
            for server in branch.servers:
                by_label[leaves[server][depth]].append(server)
            if len(by_label) > 1:
                branch.depth = depth
                branch.children = {
                    label: kind(branch, servers, leaves[servers[0]])
                    for label, servers in by_label.items()
                }
                branches += branch.children.values()
                break
    return branches


def lowest_with_servers(root: B, leaf: Leaf) -> tuple[B, int]:
    """Find the lowest vertex at or above the leaf that has servers below it, used or not.

    Returns the highest branch at or below that vertex, and the vertex's own depth.
    """
    branch = root
    while branch.children:
        child = branch.children.get(leaf[branch.depth])
        if child is None:
            break
        branch = child
    # That walk skipped the labels of the left-out vertices, so it may have gone too far.
    reached = branch.first_leaf
    if leaf == reached:
        return branch, branch.depth
    depth = next(d for d, (x, y) in enumerate(zip(leaf, reached, strict=True)) if x != y)
    while branch.parent and branch.parent.depth >= depth:
        branch = branch.parent
    return branch, depth
