"""Lemma 7: how many requests RWGM sends away from their own leaf."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from icontract import ensure, require

from rwgm import Instance
from rwgm.exact.logarithm import Term
from rwgm.method import Method
from rwgm.paper.hst import is_tree
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, power, series
from rwgm_specs.notation import expected_moves, optimal_turns

lemma = Section(
    "Lemma 7",
    Over.TREES,
    position=7,
    summary="Each level of a tree multiplies the moves by about log n.",
)


def charge(height: int, factor: Term) -> Term:
    """The moves that Lemma 7 allows an optimal pair that turns at height h: Σ_{i≤h} factor^i."""
    return series(height, lambda i: power(factor, i))


@lru_cache(maxsize=4096)
def moves_bound(turns: Sequence[int], factor: Term) -> Term:
    """Lemma 7's bound on the expected number of moves: Σ_u τ(u) Σ_{i≤h(u)} factor^i.

    `turns[h]` is the number of optimal pairs that turn at height h. The paper's factor is 1 + log
    n.
    """
    return sum(pairs * charge(h, factor) for h, pairs in enumerate(turns) if pairs)


@lemma.statement(
    needs=(
        "repaired-recurrence",
        "induction-step",
        "charges-add-up",
        "harmonic-log",
    )
)
@require(lambda instance: is_tree(instance))
@ensure(
    lambda instance, log_n, result: at_most(result, moves_bound(optimal_turns(instance), 1 + log_n))
)
def moves(instance: Instance, log_n: Term, method: Method) -> Fraction:
    """E[M] ≤ Σ τ(u) Σ_{i≤h(u)} (1 + log n)^i."""
    return expected_moves(instance, method)
