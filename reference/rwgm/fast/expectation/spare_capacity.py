"""What the requests so far leave in each subtree, if each subtree first serves its own."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from rwgm.paper.hst import Leaf, Vertex, ancestors
from rwgm.paper.turns import below


class Rooms:
    """A vertex's *room* is its servers less its requests, or 0. Its *pool* adds up its children's
    rooms, and a leaf's pool is its servers."""

    def __init__(self, servers: Iterable[Leaf]) -> None:
        self.pool = Counter(servers)
        self.room = Counter(below(self.pool))
        #: For each vertex, how many of its children have each room but 0.
        self.children: dict[Vertex, Counter[int]] = defaultdict(Counter)
        for vertex, room in self.room.items():
            self.pool[vertex] = room
            if vertex:
                self.children[vertex[:-1]][room] += 1

    def request(self, leaf: Leaf) -> None:
        for vertex in ancestors(leaf):
            if not (room := self.room[vertex]):
                continue
            self.room[vertex] -= 1
            if vertex:
                self.pool[vertex[:-1]] -= 1
                self.children[vertex[:-1]] -= {room: 1}
                self.children[vertex[:-1]] += {room - 1: int(room > 1)}
