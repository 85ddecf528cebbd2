"""The smaller game on which the inductions of Lemma 7 and Theorem 3 stand."""

from fractions import Fraction

from icontract import ensure, require

from rwgm.paper.game import Instance
from rwgm.paper.hst import HST, height, is_below, leaves


def holds_parents(instance: Instance, pruned: Instance) -> bool:
    """Whether each server and request of the one lies below its counterpart in the other."""
    sides = zip(leaves(instance), leaves(pruned), strict=True)
    return all(len(old) == len(new) and all(map(is_below, old, new)) for old, new in sides)


@require(lambda instance: height(instance) >= 1)
@ensure(lambda instance, result: height(result) == height(instance) - 1, "it is one level lower")
@ensure(lambda instance, result: holds_parents(instance, result), "each point becomes its parent")
def prune(instance: Instance) -> Instance:
    """The paper's T′: cut off the leaves, and move what they held to their parents.

    >>> prune(Instance(HST(4, 2), [(0, 0), (0, 1)], [(1, 0)])).servers
    ((0,), (0,))
    """
    # A uniform metric prunes to a single vertex, where λ plays no part.
    lam = instance.metric.lam if isinstance(instance.metric, HST) else Fraction(2)
    servers, requests = ([leaf[:-1] for leaf in side] for side in leaves(instance))
    return Instance(HST(lam, height(instance) - 1), servers, requests)
