"""Permutation, the deterministic algorithm behind the introduction's ratio 2n − 1."""

from fractions import Fraction
from functools import partial

from icontract import ensure

from rwgm import Instance
from rwgm.paper.game import Matching, cost
from rwgm.paper.online import at_random
from rwgm.rivals.permutation import Robust
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most
from rwgm_specs.greedy_remark import possible_matchings
from rwgm_specs.notation import optimum
from rwgm_specs.star_ratios import deterministic_ratio

cited = Section(None, Over.METRICS, position=20)


@cited.statement(each={"run": partial(possible_matchings, partial(Robust, t=1, ties=at_random))})
@ensure(
    lambda instance, result: at_most(
        result, deterministic_ratio(len(instance.servers)) * optimum(instance)
    )
)
def permutation_bound(instance: Instance, run: Matching) -> Fraction:
    """Permutation ≤ (2n − 1)·opt, however it breaks ties."""
    return cost(instance, run)
