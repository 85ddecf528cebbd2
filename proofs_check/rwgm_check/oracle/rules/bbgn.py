"""BBGN's virtual matching is hidden, so its law given the answers so far is carried along."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from rwgm.paper.hst import Leaf, Vertex, is_below
from rwgm.paper.step import Free
from rwgm.paper.trace import Draw
from rwgm_check.oracle.rules.base import Illegal, Rules, Ruling, limit, shown

#: The leaf and the level of each used server, sorted. Which request holds it never matters,
#: as the two have the same ancestors from that level up.
Held: TypeAlias = tuple[tuple[Leaf, int], ...]


def _endings(
    held: Held, free: Free, seeker: Leaf, height: int, chance: Fraction
) -> Iterator[tuple[Held, Vertex, Fraction]]:
    """Each way to end in a draw at a vertex, with the chance of each free server below it."""
    vertex = seeker[: len(seeker) - height]
    room = sum(count for leaf, count in free.items() if is_below(leaf, vertex))
    higher = [
        k for k, (leaf, level) in enumerate(held) if level > height and is_below(leaf, vertex)
    ]
    if not room and not higher:
        yield from _endings(held, free, seeker, height + 1, chance)
        return
    each = chance / (room + len(higher))
    if room:
        yield held, vertex, each
    for k in higher:
        leaf, level = held[k]
        yield from _endings((*held[:k], (leaf, height), *held[k + 1 :]), free, leaf, level, each)


def _descent(law: Mapping[Leaf, Fraction], leaf: Leaf) -> Iterator[Draw]:
    """A law on the leaves, as one draw at each level on the way to this one."""
    for depth in range(len(leaf)):
        odds: dict[Vertex, Fraction] = defaultdict(Fraction)
        for other in law:
            if is_below(other, leaf[:depth]):
                odds[other[: depth + 1]] += law[other]
        total = sum(odds.values())
        yield Draw(leaf[:depth], {child: p / total for child, p in odds.items()}, leaf[: depth + 1])


class BBGNRules(Rules):
    opening = frozenset([((), Fraction(1))])

    def judge(
        self,
        memory: frozenset[tuple[Held, Fraction]],
        used: Sequence[int],
        request: Leaf,
        server: int,
    ) -> Ruling:
        free, leaf = self.free(used), self.servers[server]
        at: dict[Vertex, Fraction] = defaultdict(Fraction)
        following: dict[Held, Fraction] = defaultdict(Fraction)
        for before, chance in memory:
            for held, vertex, each in _endings(before, free, request, 0, chance):
                at[vertex] += each
                if is_below(leaf, vertex):
                    following[tuple(sorted([*held, (leaf, len(leaf) - len(vertex))]))] += each
            limit(following)
        if not following:
            why = f"that is on {shown(leaf)}, where no chain of displaced requests can end"
            raise Illegal(why, "climb only to the first server of a higher level")
        law = {
            other: count * sum(ways, Fraction())
            for other, count in free.items()
            if (ways := [each for vertex, each in at.items() if is_below(other, vertex)])
        }
        total = sum(following.values())
        return frozenset((held, p / total) for held, p in following.items()), (
            *_descent(law, leaf),
        )
