"""RWGM's ratio on a given tree, for every λ > 1, and why λ has to grow like log n.

The ratio is stated through ρ(u), a number for each vertex u that `rwgm.algorithms.guarantees.rho`
computes from the tree below u. It is 0 on a leaf, and elsewhere a rank-weighted sum of 1 + ρ/λ over
the children of u.
"""

from collections.abc import Iterator
from fractions import Fraction

from icontract import ensure, require

from rwgm import HST, Instance, families
from rwgm.algorithms.guarantees import largest_rho, rho
from rwgm.exact.logarithm import Term, log
from rwgm.method import Method
from rwgm.paper.hst import ancestors, height, is_tree, leaves
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, equal, power
from rwgm_specs.notation import (
    affordable_method,
    cost_formula,
    has_height,
    on_hst,
    optimal_turns,
    rwgm_turns,
)

ours = Section(None, Over.SHAPES, position=21.1)


def lambdas(instance: Instance) -> Iterator[Fraction]:
    """The values of λ to check: the tree's own, and one close to 1."""
    yield from dict.fromkeys([on_hst(instance)[1], Fraction(11, 10)])


def ratio_bound(instance: Instance, lam: Fraction) -> Fraction:
    """Our bound on RWGM's competitive ratio for these servers at this λ: the largest ρ(u)."""
    return largest_rho(leaves(instance)[0], lam)


def rwgm_cost_at(instance: Instance, lam: Fraction, method: Method) -> Term:
    """RWGM's expected cost, if the instance's tree had this λ. Its choices do not depend on λ."""
    return cost_formula(rwgm_turns(instance, method), lam)


def optimum_at(instance: Instance, lam: Fraction) -> Term:
    """The optimal cost, if the instance's tree had this λ."""
    return cost_formula(optimal_turns(instance), lam)


@ours.statement(over=Over.TREES, each={"lam": lambdas}, needs=("extra-request-range",))
@require(lambda instance: is_tree(instance))
@require(lambda lam: lam > 1)
@ensure(
    lambda instance, lam, result: at_most(
        result, ratio_bound(instance, lam) * optimum_at(instance, lam)
    )
)
def tree_ratio(instance: Instance, lam: Fraction, method: Method) -> Term:
    """On a λ-HST with any λ > 1, E[RWGM] ≤ max ρ(u) · opt."""
    return rwgm_cost_at(instance, lam, method)


@ours.statement(each={"lam": lambdas})
@require(lambda instance: is_tree(instance))
@ensure(
    lambda instance, lam, result: at_most(
        result ** (lam - 1).numerator, len(set(instance.servers)) ** (lam - 1).denominator
    )
)
def closed_ratio(instance: Instance, lam: Fraction) -> Fraction:
    """With servers on n leaves, ρ ≤ λ(λ/(λ − 1) · n^(1/(λ−1)) − 1).

    The contract solves this for the root of n and raises it to a whole power, to stay exact.
    """
    return (1 + ratio_bound(instance, lam) / lam) * (lam - 1) / lam


def worst_requests(instance: Instance, lam: Fraction) -> Instance:
    """The instance with one server on each of its leaves, and requests that cost RWGM dearly.

    The first request is on a new branch of the root. Then come all leaves but the last, depth
    first, with children in order of increasing ρ.
    """
    servers = [*dict.fromkeys(leaves(instance)[0])]
    sort_key = {u: (value, k) for k, (u, value) in enumerate(rho(servers, lam).items())}
    order = sorted(servers, key=lambda leaf: [sort_key[u] for u in reversed(ancestors(leaf))])
    new_branch = (f"none of {[leaf[0] for leaf in servers]}", *order[0][1:])
    return Instance(HST(lam, height(instance)), servers, [new_branch, *order[:-1]])


def root_rho(instance: Instance, lam: Fraction) -> Fraction:
    """The root's ρ."""
    return rho(leaves(instance)[0], lam)[()]


@ours.statement(each={"lam": lambdas})
@require(lambda instance: has_height(instance, 1))
@ensure(
    lambda instance, lam, result: equal(
        result, 2 * lam ** (height(instance) - 1) * root_rho(instance, lam)
    )
)
@ensure(
    lambda instance, lam, result: at_most(
        (1 - 1 / lam) * root_rho(instance, lam) * optimum_at(worst_requests(instance, lam), lam),
        result,
    )
)
def ratio_nearly_attained(instance: Instance, lam: Fraction, method: Method) -> Term:
    """On every tree of height h with one server on each leaf, some requests make RWGM pay exactly
    2λ^(h−1)·ρ(root) on average, which is at least (1 − 1/λ)·ρ(root)·opt.
    """
    return rwgm_cost_at(worst_requests(instance, lam), lam, method)


@ours.statement(over=Over.FEW, needs=("ratio-nearly-attained",))
@ensure(lambda n, result: at_most(Fraction(1, 4) * power(log(n * n), 2), result))
def lambda_must_grow(n: int) -> Term:
    """On the full tree of height 2 with b² leaves, RWGM's ratio is at least (ln b²)²/(4(λ + 1)).

    The n-th case is b = n. It returns the least (λ + 1)·ratio over some values of λ.
    """
    game = families.cascade(n, 2)
    trees = [HST(Fraction(lam), 2) for lam in ("11/10", "2", "13", "1000")]
    online = rwgm_turns(game, affordable_method(game))
    optimal = optimal_turns(game)
    return min((t.lam + 1) * t.cost_of(online) / t.cost_of(optimal) for t in trees)
