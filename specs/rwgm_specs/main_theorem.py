"""Theorem 1: discretize, embed and run RWGM, in any metric space."""

from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance, expected_cost
from rwgm.exact.logarithm import Term
from rwgm.method import Method
from rwgm.paper.hst import default_lambda, is_tree
from rwgm_specs.claim import Over, Section
from rwgm_specs.discretization import discretized_ratio
from rwgm_specs.embedding_theorem import alpha
from rwgm_specs.formulas import at_most
from rwgm_specs.notation import optimum

theorem = Section(
    "Theorem 1",
    Over.EMBEDDINGS,
    position=9,
    summary="On any metric, the ratio is O(log³ n / log log n).",
)


def competitive_ratio(lam: Term, stretch: Term) -> Term:
    """2λα + 1: Theorem 1's ratio, when the embedding's expected stretch is α."""
    return discretized_ratio(lam * stretch)


def lambda_and_alpha(instance: Instance) -> tuple[Fraction, Fraction]:
    """Theorem 1's λ for the instance, the least integer ≥ 2(1 + ln n), and the stretch bound α."""
    lam = default_lambda(len(instance.servers))
    return lam, alpha(len(instance.servers), lam)


@theorem.statement(
    needs=(
        "dominated-cost",
        "tree-guarantee",
        "embedded-optimum",
        "composition",
        "discretization",
    )
)
@require(lambda instance: not is_tree(instance))
@ensure(
    lambda instance, result: at_most(
        result, competitive_ratio(*lambda_and_alpha(instance)) * optimum(instance)
    )
)
def main_theorem(instance: Instance, method: Method) -> Fraction:
    """On any metric, E ≤ (2λα + 1)·opt, over the tree and RWGM's draws together."""
    return expected_cost(instance, method=method)
