"""BBGN's rules. Its virtual matching is hidden, so its law given the answers is carried along.

A used server's *level* is the height at which its path to its virtual partner turns. A request
climbs until it finds free servers, or ones of a higher level, and draws one of them. If that one
was used, its partner is displaced, and climbs on in the same way.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from rwgm.paper.hst import Leaf, Vertex, is_below
from rwgm.paper.step import Free
from rwgm.paper.trace import Draw
from rwgm_check.oracle.protocol.encoding import point_text
from rwgm_check.oracle.rules.base import IllegalMove, LegalMove, MoveRules, require_few_enough

#: The leaf and the level of each used server, sorted. Which request is its partner never matters,
#: as the two have the same ancestors from that level up.
ServerLevels: TypeAlias = tuple[tuple[Leaf, int], ...]


class _ChainEnd(NamedTuple):
    """One way for a chain of displacements to end, in a draw of a free server."""

    levels: ServerLevels  #: after the displacements
    vertex: Vertex  #: where the last draw is made
    probability: Fraction  #: of ending so, at any one given free server below the vertex


def _chain_ends(
    levels: ServerLevels, free: Free, start: Leaf, height: int, probability: Fraction
) -> Iterator[_ChainEnd]:
    """Yield each way for BBGN to reach a free server, climbing from `height` above leaf `start`.

    `probability` is that of getting this far.
    """
    vertex = start[: len(start) - height]
    free_below = sum(count for leaf, count in free.items() if is_below(leaf, vertex))
    higher = [
        k for k, (leaf, level) in enumerate(levels) if level > height and is_below(leaf, vertex)
    ]
    if not free_below and not higher:
        yield from _chain_ends(levels, free, start, height + 1, probability)
        return
    per_server = probability / (free_below + len(higher))
    if free_below:
        yield _ChainEnd(levels, vertex, per_server)
    for k in higher:
        leaf, old_level = levels[k]
        lowered = (*levels[:k], (leaf, height), *levels[k + 1 :])
        yield from _chain_ends(lowered, free, leaf, old_level, per_server)


def _as_draws(law: Mapping[Leaf, Fraction], leaf: Leaf) -> Iterator[Draw]:
    """Split a choice of this leaf under the law into one draw at each level, from the root down."""
    for depth in range(len(leaf)):
        vertex = leaf[:depth]
        weights: dict[Vertex, Fraction] = defaultdict(Fraction)
        for other, probability in law.items():
            if is_below(other, vertex):
                weights[other[: depth + 1]] += probability
        total = sum(weights.values())
        options = {child: weight / total for child, weight in weights.items()}
        yield Draw(vertex, options, leaf[: depth + 1])


class BBGNRules(MoveRules):
    """The state is the law of the used servers' levels, as pairs of levels and probability."""

    initial_state = frozenset([((), Fraction(1))])

    def judge(
        self,
        state: frozenset[tuple[ServerLevels, Fraction]],
        used: Sequence[int],
        request: Leaf,
        server: int,
    ) -> LegalMove:
        """Accept `server` if a chain of displacements can end there, and condition on that."""
        free = self.free(used)
        leaf = self.servers[server]
        per_server_below: dict[Vertex, Fraction] = defaultdict(Fraction)
        levels_after: dict[ServerLevels, Fraction] = defaultdict(Fraction)
        for levels_before, prior in state:
            for levels, vertex, probability in _chain_ends(levels_before, free, request, 0, prior):
                per_server_below[vertex] += probability
                if is_below(leaf, vertex):
                    new_level = len(leaf) - len(vertex)
                    levels_after[tuple(sorted([*levels, (leaf, new_level)]))] += probability
            require_few_enough(levels_after)
        if not levels_after:
            raise IllegalMove(
                f"that is on {point_text(leaf)}, where no chain of displaced requests can end",
                "climb only to the first server of a higher level",
            )
        leaf_law = {}
        for other, count in free.items():
            ways = [p for vertex, p in per_server_below.items() if is_below(other, vertex)]
            if ways:
                leaf_law[other] = count * sum(ways, Fraction())
        total = sum(levels_after.values())
        posterior = frozenset((levels, p / total) for levels, p in levels_after.items())
        return LegalMove(state=posterior, draws=tuple(_as_draws(leaf_law, leaf)))
