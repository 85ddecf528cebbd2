"""Lemma 5: on a uniform metric, a request with no partner costs at most a harmonic number."""

from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.partners import delta, has_no_repeats
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most
from rwgm_specs.notation import expected_moves, is_uniform

lemma = Section(
    "Lemma 5",
    Over.DISTINCT,
    position=5,
    summary="On a uniform metric, RWGM's ratio is at most H_n.",
)


def sum_of_harmonics(q: int, terms: int) -> Fraction:
    """The sum of `terms` harmonic numbers from H_q downward: H_q + H_{q−1} + …."""
    return sum((harmonic(q - i) for i in range(terms)), Fraction())


def uniform_bound(instance: Instance) -> Fraction:
    """The bound of Lemmas 5 and 6 on RWGM's expected cost: H_q + H_{q−1} + … + H_{q−δ+1}.

    There are q servers, and δ requests have no partner, that is, no server on their own point.
    """
    return sum_of_harmonics(len(instance.servers), delta(instance))


def is_uniform_without_repeats(instance: Instance) -> bool:
    """Whether Lemma 5 applies: the metric is uniform, and no two servers or requests coincide."""
    return is_uniform(instance) and has_no_repeats(instance)


@lemma.statement(
    needs=(
        "weights-bound",
        "weights-sum",
        "subproblem-with-weight",
        "closing-sum",
    )
)
@require(lambda instance: is_uniform_without_repeats(instance))
@ensure(lambda instance, result: at_most(result, uniform_bound(instance)))
def uniform_case(instance: Instance, method: Method) -> Fraction:
    """With distinct servers and distinct requests, E ≤ H_q + H_{q−1} + … + H_{q−δ+1}."""
    return expected_moves(instance, method)
