"""What the requests so far leave in each subtree, if each subtree first serves its own.

A vertex's *spare capacity* is the number of servers below it less that of the requests below it, or
0 if the requests are more. Its *pool* is the servers that no lower vertex needs: at a leaf all of
them, and elsewhere as many as its children's spare capacities add up to.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from rwgm.paper.hst import Leaf, Vertex, ancestors
from rwgm.paper.turns import below


class SpareCapacities:
    """Each vertex's spare capacity and the size of its pool, after the requests so far."""

    def __init__(self, servers: Iterable[Leaf]) -> None:
        self.spare = Counter(below(Counter(servers)))
        self.pool = self.spare.copy()
        #: For each vertex, how many of its children have each positive spare capacity.
        self.of_children: dict[Vertex, Counter[int]] = defaultdict(Counter)
        for vertex, spare in self.spare.items():
            if vertex:
                self.of_children[vertex[:-1]][spare] += 1

    def add_request(self, leaf: Leaf) -> None:
        """Count one more request at this leaf."""
        for vertex in ancestors(leaf):
            spare = self.spare[vertex]
            if not spare:
                continue
            self.spare[vertex] -= 1
            if vertex:
                parent = vertex[:-1]
                self.pool[parent] -= 1
                self.of_children[parent] -= {spare: 1}
                if spare > 1:
                    self.of_children[parent][spare - 1] += 1
