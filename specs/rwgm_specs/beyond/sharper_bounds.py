"""Bounds of our own, which say how much room the paper's leave."""

from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import is_tree
from rwgm.paper.partners import delta
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, equal
from rwgm_specs.moves import moves_bound
from rwgm_specs.notation import expected_moves, is_uniform, optimal_turns
from rwgm_specs.proofs.moves import added_moves, strangers
from rwgm_specs.uniform_case import is_uniform_without_repeats

ours = Section(None, Over.DISTINCT, position=21)


def sharp_bound(instance: Instance) -> Fraction:
    """δ(1 + H_q − H_δ): our tight bound on RWGM's expected cost in the setting of Lemma 5.

    There are q servers, and δ requests have no server on their own point.
    """
    return delta(instance) * (1 + harmonic(len(instance.servers)) - harmonic(delta(instance)))


def is_worst_order(instance: Instance) -> bool:
    """Whether requests are as many as servers, and those at points with no server come first."""
    later = instance.requests[delta(instance) :]
    return len(instance.requests) == len(instance.servers) and set(later) <= set(instance.servers)


@ours.statement()
@require(lambda instance: is_uniform_without_repeats(instance))
@ensure(lambda instance, result: at_most(result, sharp_bound(instance)))
def sharp_uniform(instance: Instance, method: Method) -> Fraction:
    """On a uniform metric with no repeated points, E[RWGM] ≤ δ(1 + H_q − H_δ)."""
    return expected_moves(instance, method)


@ours.statement()
@require(lambda instance: is_uniform_without_repeats(instance) and is_worst_order(instance))
@ensure(lambda instance, result: equal(result, sharp_bound(instance)))
def sharp_uniform_attained(instance: Instance, method: Method) -> Fraction:
    """E[RWGM] = δ(1 + H_q − H_δ) for q requests with no repeats, if the strangers come first."""
    return expected_moves(instance, method)


@ours.statement(
    over=Over.TREES,
    needs=("repaired-recurrence", "induction-step", "charges-add-up"),
)
@require(lambda instance: is_tree(instance))
@ensure(
    lambda instance, result: at_most(
        result, moves_bound(optimal_turns(instance), harmonic(len(instance.servers)))
    )
)
def harmonic_moves(instance: Instance, method: Method) -> Fraction:
    """Lemma 7 holds with H_n in place of 1 + log n."""
    return expected_moves(instance, method)


@ours.false_step(repair="multiplicities", over=Over.UNIFORM)
@require(lambda instance: is_uniform(instance))
@ensure(lambda instance, result: at_most(result, sharp_bound(instance)))
def sharp_with_repeats(instance: Instance, method: Method) -> Fraction:
    """E[RWGM] ≤ δ(1 + H_q − H_δ) even if servers, or requests, share a point."""
    return expected_moves(instance, method)


@ours.statement(over=Over.UNIFORM, each={"extra": strangers}, needs=("harmonic-identity",))
@require(lambda instance: is_uniform(instance))
@ensure(lambda result: at_most(1, result))
@ensure(lambda instance, result: at_most(result, harmonic(len(set(instance.servers)))))
def extra_request_range(instance: Instance, extra: int, method: Method) -> Fraction:
    """On a uniform metric with servers on k points, one more request at a point with no server
    adds between 1 and H_k to RWGM's expected cost.
    """
    return added_moves(instance, extra, method)
