"""The exact law of Theorem 8's random tree, from the paper's sampler or from its twin."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from rwgm.exact.budget import Budget
from rwgm.fast.expectation.tree_law import embedding_law
from rwgm.method import Method, by_method, log_twins
from rwgm.paper.embedding import Embedding, sites
from rwgm.paper.hst import ancestors, is_below
from rwgm.paper.metric import Metric, Point
from rwgm.random_trees.sampler import charge_for_sampler, sampled_trees

#: Each tree with its probability. A tree's `unit` is the mean for its range of β.
TreeLaw: TypeAlias = Mapping[Embedding, Fraction]


@dataclass(frozen=True)
class _Sites(Metric):
    """The distances between numbered sites. A law is cached by these, as a metric may change."""

    distances: tuple[tuple[Fraction, ...], ...]

    def distance(self, a: int, b: int, /) -> Fraction:
        """The stored distance between the points numbered a and b."""
        return self.distances[a][b]


_by_sampler = lru_cache(maxsize=1024)(sampled_trees)


@lru_cache(maxsize=64)
def _by_twin(table: _Sites, site_of: tuple[int, ...], lam: Fraction, max_states: int) -> TreeLaw:
    """Each tree that Theorem 8 can draw, with its probability, by the twin and cached.

    `site_of` gives each point's row in the table of distances.
    """
    return embedding_law(table, site_of, lam, Budget(max_states))


def tree_law(
    metric: Metric, points: Sequence[Point], lam: Fraction, method: Method, budget: Budget
) -> TreeLaw:
    """Every tree that Theorem 8 can draw on the points, with its probability."""
    budget.afford(len(set(points)) ** 3)  # a large input is refused before its table is made
    numbers, distances = sites(metric, points)
    table, site_of = _Sites(tuple(map(tuple, distances))), tuple(numbers)

    def reference(allowed: Budget) -> TreeLaw:
        charge_for_sampler(table, site_of, lam, Budget(allowed.max_states))
        return _by_sampler(table, site_of, lam)

    def twin(allowed: Budget) -> TreeLaw:
        log_twins("trees")
        return _by_twin(table, site_of, lam, allowed.max_states)

    return by_method(method, budget, reference, twin)


def grouped(trees: TreeLaw, key: Callable[[Embedding], Hashable]) -> TreeLaw:
    """The same law, with one tree standing for all that share its key."""
    representative: dict[Hashable, Embedding] = {}
    law: dict[Embedding, Fraction] = {}
    for tree, probability in trees.items():
        first = representative.setdefault(key(tree), tree)
        law[first] = law.get(first, 0) + probability
    return law


def clusters(tree: Embedding) -> Hashable:
    """The sets of points under the vertices, which is all that RWGM, MNP and BBGN see of a tree."""
    vertices = {vertex for leaf in tree.leaves for vertex in ancestors(leaf)}
    return frozenset(tuple(is_below(leaf, vertex) for leaf in tree.leaves) for vertex in vertices)


def tree_shapes(
    metric: Metric, points: Sequence[Point], lam: Fraction, method: Method, budget: Budget
) -> TreeLaw:
    """Theorem 8's trees and their probabilities, merging trees that agree on each point's leaf."""
    return grouped(tree_law(metric, points, lam, method, budget), lambda tree: tree.leaves)
