"""The offline optimum."""

from fractions import Fraction
from functools import lru_cache
from math import lcm

from rwgm.assignment import solve
from rwgm.instance import Instance, Matching, cost
from rwgm.metrics.tree import Tree
from rwgm.turns import optimal_turns


@lru_cache(maxsize=16)
def optimal_matching(instance: Instance) -> Matching:
    """A cheapest matching in any metric, certified by the assignment solver's dual prices."""
    distance = instance.metric.distance
    rows = [[distance(r, s) for s in instance.servers] for r in instance.requests]
    # Scaling changes no comparison, and integers are far quicker than fractions.
    scale = lcm(*{d.denominator for row in rows for d in row})
    return solve([[d.numerator * (scale // d.denominator) for d in row] for row in rows]).matching


def optimum(instance: Instance) -> Fraction:
    """The cost of a cheapest matching: from τ on a tree, and by the assignment solver elsewhere.

    >>> from rwgm import Line
    >>> optimum(Instance(Line(), servers=[1, -1], requests=[0, 1]))
    Fraction(1, 1)
    """
    if isinstance(instance.metric, Tree):
        return instance.metric.cost_of(optimal_turns(instance))
    return cost(instance, optimal_matching(instance))
