"""Theorem 1 on a general metric, judged on the tree that the program reveals at the start."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations
from typing import Any, NamedTuple

from rwgm import HST, Instance
from rwgm.exact.numbers import exact, readable
from rwgm.paper.hst import Leaf, turning_height
from rwgm.paper.metric import Point
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.protocol.encoding import point_text
from rwgm_check.oracle.protocol.revealed_tree import RevealedTree
from rwgm_check.oracle.rules.base import MoveRules
from rwgm_check.oracle.rules.move_checker import (
    ILLEGAL_MOVE,
    CheckedMoves,
    JudgedAlgorithm,
    MoveChecker,
)


class _ServerPair(NamedTuple):
    distance: Fraction
    i: int
    j: int


class RevealedTreeChecker(MoveChecker):
    """Checks games whose answers are a tree, and for each request a nearest server and its match.

    The tree must dominate the metric, to the relative tolerance. Each request must then move
    legally on the tree, from the leaf of its nearest server.
    """

    def __init__(
        self,
        instance: Instance,
        algorithm: JudgedAlgorithm,
        tolerance: float,
        rules: type[MoveRules] | None = None,
    ) -> None:
        super().__init__(instance, algorithm)
        self._rules_on_tree = rules
        self._slack = 1 + exact(tolerance)
        self._distance = instance.metric.distance
        if len(instance.servers) <= 20:  # on more, few trees are seen, and a cache only costs
            self._distance = cache(self._distance)
        self._cached_furthest_pairs = lru_cache(256)(self._furthest_pairs)
        self._cached_checker_on = lru_cache(256)(self._checker_on)
        self._cached_nearest_servers = cache(self._nearest_servers)

    def follow(self, answers: Iterable[Any]) -> CheckedMoves:
        """Check the revealed tree, and then follow the moves on its leaves."""
        remaining = iter(answers)
        tree: RevealedTree = next(remaining)
        self._check_domination(tree)
        checker = self._cached_checker_on(tree.leaves)
        try:
            yield from checker.follow_moves(self._moves_on_tree(tree.leaves, remaining))
        except Fault as fault:
            if fault.kind == ILLEGAL_MOVE:
                fault.reason += f"; {tree.description()}"
            raise

    def _checker_on(self, leaves: tuple[Leaf, ...]) -> MoveChecker:
        """A checker of moves among servers on these leaves. Any λ will do, as moves ignore it."""
        on_tree = Instance(HST(Fraction(2), len(leaves[0])), leaves, [])
        return MoveChecker(on_tree, self.algorithm, self._rules_on_tree)

    def _furthest_pairs(self, leaves: tuple[Leaf, ...]) -> dict[int, _ServerPair]:
        """For each height, the two servers furthest apart in the metric whose path turns there."""
        servers = self.instance.servers
        distinct = {place: s for s, place in enumerate(zip(leaves, servers, strict=True))}
        furthest: dict[int, _ServerPair] = {}
        for i, j in combinations(sorted(distinct.values()), 2):
            distance = self._distance(servers[i], servers[j])
            height = turning_height(leaves[i], leaves[j])
            if height not in furthest or distance >= furthest[height].distance:
                furthest[height] = _ServerPair(distance, i, j)
        return furthest

    def _check_domination(self, tree: RevealedTree) -> None:
        """Raise a fault if two servers are nearer in the tree than in the metric."""
        for height, (distance, i, j) in self._cached_furthest_pairs(tree.leaves).items():
            in_tree = tree.length(height)
            if in_tree * self._slack < distance:
                found = f"are {readable(distance)} apart, but {readable(in_tree)} in the tree"
                reason = (
                    f"domination fails: servers {i} and {j} {found}, where their path turns at "
                    f"height {height}, λ is {readable(tree.lam)} and the unit "
                    f"{readable(tree.unit)}; {tree.description()}"
                )
                raise Fault("wrong", reason, "Theorem 8: embed the servers", kind="domination")

    def _nearest_servers(self, request_number: int) -> list[int]:
        """The numbers of all the servers nearest to that request, whether used or not."""
        request = self.instance.requests[request_number]
        distances = [self._distance(request, server) for server in self.instance.servers]
        least = min(distances)
        return [s for s, distance in enumerate(distances) if distance == least]

    def _moves_on_tree(
        self, leaves: Sequence[Leaf], answers: Iterator[tuple[int, int]]
    ) -> Iterator[tuple[Point, int]]:
        """Yield the leaf that each request starts from, and the server that it gets.

        An answer is the server that the request goes via, which must be a nearest, and its match.
        """
        for r, (via, server) in enumerate(answers):
            nearest = self._cached_nearest_servers(r)
            if via not in nearest:
                raise Fault(
                    "wrong",
                    f"request {r} at {point_text(self.instance.requests[r])} went via server "
                    f"{via}, which is not among its nearest, {nearest}",
                    "Lemma 2: move the request to a nearest server, whether used or not",
                    kind="not via a nearest server",
                )
            yield leaves[via], server
