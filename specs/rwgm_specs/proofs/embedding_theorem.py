"""The steps of our proof of Theorem 8, which the paper cites."""

from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance
from rwgm.paper.embedding import dominates, has_leaf_for_each
from rwgm.paper.hst import is_tree
from rwgm_specs.embedding_theorem import lambdas, theorem, trees
from rwgm_specs.formulas import equal


@theorem.step(each={"lam": lambdas})
@require(lambda instance: not is_tree(instance))
@ensure(lambda result: equal(result, 0))
def domination(instance: Instance, lam: Fraction) -> int:
    """No tree shortens a distance, or parts two servers at distance 0."""
    given = instance.metric, instance.servers
    law = trees(instance, lam)
    return sum(not (dominates(*given, tree) and has_leaf_for_each(*given, tree)) for tree in law)
