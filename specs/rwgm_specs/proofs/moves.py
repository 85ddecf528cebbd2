"""Lemma 7's printed proof.

T′ is the tree T with its leaves pruned. M and M′ count RWGM's moves on T and on T′.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance
from rwgm.exact.logarithm import Term, log
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import is_tree
from rwgm.paper.pruning import prune
from rwgm_specs.claim import Over
from rwgm_specs.formulas import at_most, equal
from rwgm_specs.moves import lemma, moves_bound
from rwgm_specs.notation import expected_moves, has_height, is_uniform, optimal_turns, rwgm_turns


@lemma.false_step(repair="moves", over=Over.UNIFORM)
@require(lambda instance: is_tree(instance))
@ensure(
    lambda instance, result: at_most(
        result, moves_bound(optimal_turns(instance), 1 + log(len(instance.servers), "10"))
    )
)
def base_ten_reading(instance: Instance, method: Method) -> Fraction:
    """The lemma, read with logarithms to base 10."""
    return expected_moves(instance, method)


@lemma.step(over=Over.NATURALS)
@ensure(lambda log_n, result: at_most(result, 1 + log_n))
def harmonic_log(n: int, log_n: Term) -> Fraction:
    """H_n ≤ 1 + log n, which the proof leaves unsaid."""
    return harmonic(n)


@lemma.false_step(repair="height-one-moves", over=Over.UNIFORM)
@require(lambda instance: is_uniform(instance))
@ensure(lambda instance, log_n, result: at_most(result, log_n * optimal_turns(instance)[1]))
def log_per_pair(instance: Instance, log_n: Term, method: Method) -> Fraction:
    """Each optimal pair that turns at height 1 accounts for log n moves."""
    return expected_moves(instance, method)


@lemma.step(over=Over.UNIFORM, needs=("multiplicities", "harmonic-log"))
@require(lambda instance: is_uniform(instance))
@ensure(lambda instance, log_n, result: at_most(result, (1 + log_n) * optimal_turns(instance)[1]))
def height_one_moves(instance: Instance, log_n: Term, method: Method) -> Fraction:
    """Each optimal pair that turns at height 1 accounts for 1 + log n moves."""
    return expected_moves(instance, method)


def strangers(instance: Instance) -> Iterator[int]:
    """The indices of the requests at points with no server.

    Within a star, these act like the requests that arrive from higher up the tree.
    """
    return (r for r, point in enumerate(instance.requests) if point not in instance.servers)


def added_moves(instance: Instance, extra: int, method: Method) -> Fraction:
    """How many more moves RWGM makes on average with request number `extra` than without it."""
    others = instance.requests[:extra] + instance.requests[extra + 1 :]
    return expected_moves(instance, method) - expected_moves(
        replace(instance, requests=others), method
    )


@lemma.step(
    over=Over.UNIFORM, each={"extra": strangers}, needs=("extra-request-range", "harmonic-log")
)
@require(lambda instance: is_uniform(instance))
@ensure(lambda log_n, result: at_most(result, 1 + log_n))
def extra_request(instance: Instance, extra: int, log_n: Term, method: Method) -> Fraction:
    """A request from above adds its own move, and at most log n more."""
    return added_moves(instance, extra, method)


@lemma.step(over=Over.SMALL_TREES, needs=("projection",))
@require(lambda instance: has_height(instance, 2))
@ensure(lambda instance, method, result: equal(result, sum(rwgm_turns(instance, method)[2:])))
def truncated_moves(instance: Instance, method: Method) -> Fraction:
    """M′, the moves on T′, is the sum M without the vertices of height 1."""
    return expected_moves(prune(instance), method)


def printed_recurrence(instance: Instance, factor: Term, method: Method) -> Term:
    """The bound on E[M] in the paper's recurrence: factor·(Σ_{h(u)=1} τ(u) + E[M′]) + E[M′]."""
    moves_above = expected_moves(prune(instance), method)
    return factor * (optimal_turns(instance)[1] + moves_above) + moves_above


@lemma.false_step(repair="repaired-recurrence", over=Over.SMALL_TREES)
@require(lambda instance: has_height(instance, 2))
@ensure(
    lambda instance, log_n, method, result: at_most(
        result, printed_recurrence(instance, log_n, method)
    )
)
def recurrence(instance: Instance, log_n: Term, method: Method) -> Fraction:
    """E[M] ≤ log n·(Σ_{h(u)=1} τ(u) + E[M′]) + E[M′]."""
    return expected_moves(instance, method)


@lemma.false_step(repair="repaired-recurrence", over=Over.TWO_LEVELS)
@require(lambda instance: has_height(instance, 2))
@ensure(
    lambda instance, method, result: at_most(
        result, printed_recurrence(instance, harmonic(len(instance.servers)), method)
    )
)
def harmonic_recurrence(instance: Instance, method: Method) -> Fraction:
    """The same recurrence with H_n for log n."""
    return expected_moves(instance, method)


def unrolled_recurrence(instance: Instance, log_n: Term) -> Term:
    """What the paper's recurrence becomes when the induction hypothesis is put in for E[M′].

    It is Σ_{h(u)=1} τ(u) log n + Σ_{h(u)≥2} τ(u) Σ_{i=2}^{h(u)} (1 + log n)^i.
    """
    _, at_height_one, *higher = optimal_turns(instance)
    return at_height_one * log_n + (1 + log_n) * moves_bound((0, *higher), 1 + log_n)


@lemma.false_step(repair="unrolled-inequality", over=Over.SMALL_TREES)
@require(lambda instance: has_height(instance, 2))
@ensure(lambda instance, log_n, result: equal(result, unrolled_recurrence(instance, log_n)))
def unrolled_equality(instance: Instance, log_n: Term, method: Method) -> Term:
    """The recurrence's right side equals what the induction hypothesis makes of it."""
    return printed_recurrence(instance, log_n, method)


@lemma.step(over=Over.SMALL_TREES, needs=("pruned-tau",))
@require(lambda instance: has_height(instance, 2))
@ensure(
    lambda instance, log_n, method, result: at_most(
        printed_recurrence(instance, log_n, method), result
    )
)
@ensure(
    lambda instance, log_n, result: at_most(result, moves_bound(optimal_turns(instance), 1 + log_n))
)
def unrolled_inequality(instance: Instance, log_n: Term, method: Method) -> Term:
    """The recurrence's right side is at most that, which is at most the lemma's bound.

    The middle term is the recurrence with the induction hypothesis put in for E[M′].
    """
    return unrolled_recurrence(instance, log_n)
