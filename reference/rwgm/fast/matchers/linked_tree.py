"""The tree above some servers, as linked vertices."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from rwgm.paper.hst import Leaf
from rwgm.paper.metric import Label

_NONE: dict[Label, Any] = {}


class Branch:
    """A vertex with several children, or a leaf. It stands for the ancestors that have no other
    servers below them too, since nothing is drawn there."""

    __slots__ = ("children", "depth", "guide", "options", "parent", "place", "servers")

    def __init__(self, parent: "Branch | None", servers: list[int], guide: Leaf) -> None:
        self.parent, self.servers, self.guide = parent, servers, guide  # `guide` is a leaf below
        self.children: dict[Label, Branch] = _NONE
        self.depth, self.place = len(guide), 0
        self.options: Any = ()  # each algorithm's own; empty unless a request may draw here

    def path(self) -> list["Branch"]:
        """From here up to the root."""
        path = [self]
        while parent := path[-1].parent:
            path.append(parent)
        return path


def grown(leaves: Sequence[Leaf]) -> list[Branch]:
    """The root, and then the others. Servers, and so children, are in the order given."""
    branches = [Branch(None, list(range(len(leaves))), leaves[0])]
    for branch in branches:
        start = branch.parent.depth + 1 if branch.parent else 0
        for depth in range(start, branch.depth) if len(branch.servers) > 1 else ():
            groups: dict[Label, list[int]] = defaultdict(list)
            for server in branch.servers:
                groups[leaves[server][depth]].append(server)
            if len(groups) > 1:
                branch.depth = depth
                branch.children = {k: Branch(branch, x, leaves[x[0]]) for k, x in groups.items()}
                branches += branch.children.values()
                break
    return branches


def entry(root: Branch, leaf: Leaf) -> tuple[Branch, int]:
    """The leaf's lowest ancestor with servers below it: its branch, and its own depth."""
    branch = root
    while branch.children and (child := branch.children.get(leaf[branch.depth])):
        branch = child
    if leaf == (guide := branch.guide):
        return branch, branch.depth
    depth = next(d for d, (x, y) in enumerate(zip(leaf, guide, strict=True)) if x != y)
    while branch.parent and branch.parent.depth >= depth:
        branch = branch.parent
    return branch, depth
