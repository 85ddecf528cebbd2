"""Theorem 1 on a general metric, judged on the tree that the program reveals at the start."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations
from typing import Any, NamedTuple

from rwgm import HST, InputError, Instance
from rwgm.exact.errors import at
from rwgm.exact.numbers import exact, readable
from rwgm.paper.hst import Leaf, Vertex, turning_height, valid_lambda
from rwgm.paper.metric import Point, label
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.rules.base import shown
from rwgm_check.oracle.rules.move_checker import ILLEGAL, JudgedAlgorithm, MoveChecker, Moves

MAX_HEIGHT = 500


class RevealedTree(NamedTuple):
    lam: Fraction
    unit: Fraction  #: the length of an edge at a leaf
    leaves: tuple[Leaf, ...]  #: named alike in all trees of one shape, so their games add up


def described(tree: RevealedTree) -> str:
    naming = "in its tree, each branch is named here by the lowest server below it"
    return f"; {naming}, and the servers' leaves are {shown(tree.leaves)}"


def read_tree(tree: dict[str, Any], servers: int) -> RevealedTree:
    """The "tree" of a reply."""
    try:
        with at("unit"):
            if (unit := exact(tree.get("unit"))) <= 0:
                raise InputError("it must be positive")
        with at("leaves"):
            leaves = _named(tree.get("leaves"), servers)
        return RevealedTree(valid_lambda(tree.get("lambda")), unit, leaves)
    except InputError as error:
        raise Fault("protocol-error", f'in "tree", {error}', kind="bad tree") from None


def _named(paths: object, servers: int) -> tuple[Leaf, ...]:
    if not isinstance(paths, list) or [type(path) for path in paths] != [list] * servers:
        raise InputError(f"expected a list of branch labels for each of the {servers} servers")
    if len(set(map(len, paths))) > 1 or len(paths[0]) > MAX_HEIGHT:
        raise InputError(f"all must have the same depth, of at most {MAX_HEIGHT}")
    lowest: dict[Vertex, int] = {}
    return tuple(
        tuple(lowest.setdefault(path[: depth + 1], s) for depth in range(len(path)))
        for s, path in enumerate(tuple(map(label, path)) for path in paths)
    )


class RevealedTreeChecker(MoveChecker):
    """A game's answers are its tree, and then for each request a nearest server and its own."""

    def __init__(self, instance: Instance, algorithm: JudgedAlgorithm, tolerance: float) -> None:
        super().__init__(instance, algorithm)
        self._loose, self._distance = 1 + exact(tolerance), cache(instance.metric.distance)
        self._widest = lru_cache(256)(self._widest_pairs)
        self._on_tree = lru_cache(256)(self._tree_referee)
        self._nearest = cache(self._nearest_servers)

    def follow(self, answers: Iterable[Any]) -> Moves:
        rest = iter(answers)
        tree: RevealedTree = next(rest)
        self._check_domination(tree)
        moves = self._on_tree(tree.leaves).follow_pairs(self._discretized(tree.leaves, rest))
        try:
            yield from moves
        except Fault as fault:
            if fault.kind == ILLEGAL:
                fault.reason += described(tree)
            raise

    def _tree_referee(self, leaves: tuple[Leaf, ...]) -> MoveChecker:
        """The rules ignore λ."""
        return MoveChecker(Instance(HST(Fraction(2), len(leaves[0])), leaves, []), self.algorithm)

    def _widest_pairs(self, leaves: tuple[Leaf, ...]) -> dict[int, tuple[Fraction, int, int]]:
        """For each height, the furthest two servers whose path turns there."""
        servers, widest = self.instance.servers, dict[int, tuple[Fraction, int, int]]()
        distinct = {place: s for s, place in enumerate(zip(leaves, servers, strict=True))}
        for i, j in combinations(sorted(distinct.values()), 2):
            pair = self._distance(servers[i], servers[j]), i, j
            height = turning_height(leaves[i], leaves[j])
            widest[height] = max(widest.get(height, pair), pair)
        return widest

    def _check_domination(self, tree: RevealedTree) -> None:
        for height, (distance, i, j) in self._widest(tree.leaves).items():
            length = 2 * tree.unit * (tree.lam**height - 1) / (tree.lam - 1)
            if length * self._loose < distance:
                found = f"are {readable(distance)} apart, but {readable(length)} in the tree"
                reason = f"domination fails: servers {i} and {j} {found}"
                raise Fault("wrong", reason, "Theorem 8: embed the servers", kind="domination")

    def _nearest_servers(self, r: int) -> list[int]:
        row = [self._distance(self.instance.requests[r], s) for s in self.instance.servers]
        least = min(row)
        return [s for s, distance in enumerate(row) if distance == least]

    def _discretized(
        self, leaves: Sequence[Leaf], answers: Iterator[tuple[int, int]]
    ) -> Iterator[tuple[Point, int]]:
        for r, (via, server) in enumerate(answers):
            if via not in (nearest := self._nearest(r)):
                raise Fault(
                    "wrong",
                    f"request {r} at {shown(self.instance.requests[r])} went via server {via}, "
                    f"which is not among its nearest, {nearest}",
                    "Lemma 2: move the request to a nearest server, whether used or not",
                    kind="not via a nearest server",
                )
            yield leaves[via], server
