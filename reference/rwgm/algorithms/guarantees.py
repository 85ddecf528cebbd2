"""The ratio that an algorithm is sure of on a given tree, whatever the requests."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from rwgm.paper.game import Instance
from rwgm.paper.hst import HST, Leaf, Vertex, leaves


def _total(terms: Sequence[Fraction]) -> Fraction:
    """The sum of the terms. Adding by halves keeps the denominators short until the end."""
    half = len(terms) // 2
    return _total(terms[:half]) + _total(terms[half:]) if half else terms[0]


def ranked_sum(weights: Iterable[Fraction]) -> Fraction:
    """Σ w_j / j, for w_1 ≥ w_2 ≥ …. With k weights of 1 it is H_k."""
    return _total([w / j for j, w in enumerate(sorted(weights, reverse=True), start=1)])


def rho(servers: Iterable[Leaf], lam: Fraction) -> dict[Vertex, Fraction]:
    """ρ(u) for each vertex with servers: 0 on a leaf, else the children's ranked sum of 1 + ρ/λ.

    >>> str(rho([(0, 0), (0, 1), (1, 0)], Fraction(3))[()])
    '13/6'
    """
    found = dict.fromkeys(servers, Fraction())
    level = dict(found)
    while () not in level:
        weights: dict[Vertex, list[Fraction]] = defaultdict(list)
        for child, value in level.items():
            weights[child[:-1]].append(1 + value / lam)
        level = {vertex: ranked_sum(children) for vertex, children in weights.items()}
        found |= level
    return found


def largest_rho(servers: Iterable[Leaf], lam: Fraction) -> Fraction:
    """The largest ρ of any vertex, which bounds RWGM's ratio on the tree of these servers."""
    return max(rho(servers, lam).values())


def rwgm_ratio(instance: Instance) -> Fraction:
    """RWGM's guarantee: the largest ρ. On the uniform metric λ plays no part."""
    tree = instance.metric
    return largest_rho(leaves(instance)[0], tree.lam if isinstance(tree, HST) else Fraction(2))


def bbgn_ratio(instance: Instance) -> Fraction:
    """BBGN's guarantee: λ/(λ − 1)·H_n, or H_n on the uniform metric."""
    tree = instance.metric
    levels = tree.lam / (tree.lam - 1) if isinstance(tree, HST) else 1
    return levels * _total([Fraction(1, j + 1) for j in range(len(instance.servers))])
