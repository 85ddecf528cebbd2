"""Lemma 6: the same bound with multiplicities."""

from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance
from rwgm.method import Method
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most
from rwgm_specs.notation import expected_moves, is_uniform
from rwgm_specs.uniform_case import uniform_bound

lemma = Section(
    "Lemma 6",
    Over.UNIFORM,
    position=6,
    summary="The same holds when servers or requests share a point.",
)


@lemma.statement(needs=("potential-bound", "potential-sum"))
@require(lambda instance: is_uniform(instance))
@ensure(lambda instance, result: at_most(result, uniform_bound(instance)))
def multiplicities(instance: Instance, method: Method) -> Fraction:
    """With multiplicities, and q counting them, E ≤ H_q + … + H_{q−δ+1}."""
    return expected_moves(instance, method)
