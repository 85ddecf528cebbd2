"""Two facts behind Definition 3's splitting of the optimum."""

from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance
from rwgm.paper.pruning import prune
from rwgm_specs.formulas import equal
from rwgm_specs.notation import has_height, on_hst, optimal_turns
from rwgm_specs.turning_points import definition, inside_stars


@definition.step()
@require(lambda instance: has_height(instance, 1))
@ensure(lambda instance, result: equal(result, 2 * optimal_turns(instance)[1]))
def star_optima(instance: Instance) -> Fraction:
    """opt* = Σ_{h(u)=1} 2τ(u)."""
    return inside_stars(on_hst(instance)[0])


@definition.step()
@require(lambda instance: has_height(instance, 1))
@ensure(lambda instance, result: equal(result, optimal_turns(instance)[2:]))
def pruned_tau(instance: Instance) -> tuple[int, ...]:
    """Pruning keeps τ(u) for h(u) ≥ 2, one level lower."""
    return optimal_turns(prune(instance))[1:]
