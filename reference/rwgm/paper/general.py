"""Theorem 1's algorithm for any metric: discretize, embed the servers in a tree, run RWGM."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from rwgm.exact.chance import Chance
from rwgm.exact.numbers import Numeral
from rwgm.paper.algorithm import RWGM
from rwgm.paper.discretization import discretized
from rwgm.paper.embedding import Embedding
from rwgm.paper.hst import Leaf, default_lambda, valid_lambda
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, Ties, lowest
from rwgm.paper.random_tree import random_embedding

#: An algorithm, and one of its games, whose points are the leaves of a tree.
TreeAlgorithm: TypeAlias = Algorithm
TreeMatcher: TypeAlias = Matcher


@dataclass(frozen=True)
class _OnTree:
    """A game at the servers' points, which is played on their leaves."""

    leaf_of: dict[Point, Leaf]
    game: TreeMatcher

    def serve(self, request: Point, /) -> int:
        return self.game.serve(self.leaf_of[request])


@dataclass(frozen=True, kw_only=True)
class Embedded:
    """The algorithm of Theorem 1.

    `rule` plays on the random tree, `lam` defaults to the least integer ≥ 2(1 + ln n), and `ties`
    decides between equally near servers in g.
    """

    rule: TreeAlgorithm = RWGM
    lam: Fraction | None = None
    ties: Ties = lowest

    def __call__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
        servers = metric.points(servers, "servers")
        embedding = random_embedding(metric, servers, lambda_of(self.lam, len(servers)), chance)
        return given_tree(embedding, self.rule, self.ties)(metric, servers, chance)


def lambda_of(given: Numeral | None, n: int) -> Fraction:
    """The λ for n servers: the given one, or the default if that is None."""
    return default_lambda(n) if given is None else valid_lambda(given)


def given_tree(embedding: Embedding, rule: TreeAlgorithm, ties: Ties = lowest) -> Algorithm:
    """What is left of Theorem 1's algorithm once its tree is drawn."""

    def start(metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
        leaf_of = dict(zip(servers, embedding.leaves, strict=True))
        return _OnTree(leaf_of, rule(embedding.tree, embedding.leaves, chance))

    return discretized(start, ties=ties)
