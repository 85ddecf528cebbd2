"""The faster twins give exactly what the algorithm itself gives.

`rwgm.method` says what a twin is. A claim whose evidence came from a twin holds only if that twin's
claim does, in the same run. The claim for twin `x` is `x-twin`.
"""

from fractions import Fraction
from itertools import permutations
from math import factorial

from icontract import ensure, require

from rwgm import Algorithm, Chance, Instance, expected_cost
from rwgm.exact.budget import Budget
from rwgm.exact.replay import law
from rwgm.expectation.request_by_request import pair_law
from rwgm.fast.expectation.bbgn import bbgn_pairs, bbgn_turns
from rwgm.fast.expectation.markov import markov_turns, mnp_rule, rwgm_rule
from rwgm.fast.expectation.polynomial import estimate_work, polynomial_turns
from rwgm.fast.expectation.tree_law import embedding_law
from rwgm.paper.algorithm import RWGM
from rwgm.paper.expectation import PairLaw, enumerated_pairs, mean_cost
from rwgm.paper.general import Embedded
from rwgm.paper.hst import is_tree
from rwgm.paper.turns import mean_turns
from rwgm.random_trees.law import TreeLaw
from rwgm.rivals.bbgn import BBGN
from rwgm.rivals.mnp import MNP
from rwgm_specs.claim import Over, Section
from rwgm_specs.embedding_theorem import lambdas, trees
from rwgm_specs.formulas import equal
from rwgm_specs.notation import REFERENCE_SERVERS
from rwgm_specs.proofs.grid import can_be_sampled

code = Section(None, Over.TWINS, position=23, is_code=True)

RULES = {"rule": lambda instance: (RWGM, MNP)}


@code.statement(each=RULES, needs=("stepping-code", "chance-code"))
@require(lambda instance: is_tree(instance) and len(instance.servers) <= REFERENCE_SERVERS)
@ensure(
    lambda instance, rule, result: equal(result, mean_turns(instance, pair_law(instance, rule)))
)
def chains_twin(instance: Instance, rule: Algorithm) -> tuple[Fraction, ...]:
    """The Markov chains give the same expected number of pairs turning at each height as
    enumerating the runs of RWGM, or of MNP.
    """
    return markov_turns(instance, rwgm_rule if rule is RWGM else mnp_rule, Budget())


@code.statement(needs=("stepping-code", "chance-code"))
@require(lambda instance: is_tree(instance) and len(instance.servers) <= REFERENCE_SERVERS)
@ensure(lambda instance, result: equal(result, mean_turns(instance, pair_law(instance, RWGM))))
def clocks_twin(instance: Instance) -> tuple[Fraction, ...]:
    """The polynomial method gives the same expected number of pairs turning at each height as
    enumerating RWGM's runs.
    """
    return polynomial_turns(instance, Budget(), estimate_work(instance))


@code.statement(over=Over.TINY_TREES, needs=("stepping-code", "chance-code"))
@require(lambda instance: is_tree(instance) and len(instance.servers) <= 6)
@ensure(lambda instance, result: equal(result[0], pair_law(instance, BBGN)))
@ensure(lambda instance, result: equal(result[1], mean_turns(instance, result[0])))
def pools_twin(instance: Instance) -> tuple[PairLaw, tuple[Fraction, ...]]:
    """The closed form gives each request's server the distribution that BBGN's runs give it."""
    return bbgn_pairs(instance, Budget()), bbgn_turns(instance, Budget())


def law_by_shape(trees: TreeLaw) -> dict[object, tuple[Fraction, Fraction]]:
    """Group a distribution of trees by shape, that is, by tree without its unit of length.

    Each shape maps to its probability and to the sum of probability times unit over its trees.
    These two numbers give all mean distances.
    """
    found: dict[object, tuple[Fraction, Fraction]] = {}
    for tree, p in trees.items():
        shape = tree.tree.lam, tree.leaves
        probability, unit = found.get(shape, (0, 0))
        found[shape] = probability + p, unit + p * tree.unit
    return found


@code.statement(over=Over.SAMPLER, each={"lam": lambdas}, needs=("chance-code",))
@require(lambda instance: can_be_sampled(instance))
@ensure(
    lambda instance, lam, result: equal(result, law_by_shape(trees(instance, lam, "reference")))
)
def trees_twin(instance: Instance, lam: Fraction) -> object:
    """The computed distribution of the random tree is the one that the sampler draws from."""
    return law_by_shape(embedding_law(instance.metric, instance.servers, lam))


@code.statement(over=Over.SAMPLER, needs=("trees-twin", "stepping-code"))
@require(lambda instance: can_be_sampled(instance))
@ensure(lambda instance, result: equal(result, mean_cost(instance, pair_law(instance, Embedded()))))
def merging_twin(instance: Instance) -> Fraction:
    """Merging equal trees and states gives the expected cost of Theorem 1's real algorithm."""
    return expected_cost(instance, method="fast")


@code.statement(over=Over.SMALL_TREES)
@require(lambda instance: is_tree(instance) and len(instance.servers) <= 6)
@ensure(lambda instance, result: equal(result, enumerated_pairs(instance, RWGM, Budget())))
def stepping_code(instance: Instance) -> PairLaw:
    """Enumerating RWGM a request at a time gives what playing every whole game gives."""
    return pair_law(instance, RWGM)


@code.statement(over=Over.FEW)
@ensure(
    lambda n, result: equal(
        result[0], dict.fromkeys(permutations(range(n)), Fraction(1, factorial(n)))
    )
)
@ensure(
    lambda n, result: equal(result[1], {k: Fraction(2 * k, n * (n + 1)) for k in range(1, n + 1)})
)
def chance_code(n: int) -> tuple[object, object]:
    """A random order is uniform, and a weighted draw follows its weights."""
    orders = law(lambda walk: tuple(Chance(walk.below).order(n)))
    return orders, law(lambda walk: Chance(walk.below).weighted(range(n + 1)))
