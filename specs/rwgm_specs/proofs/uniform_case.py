"""Lemma 5's proof: an induction on the servers, which carries the requests' weights.

A request's *partner* is the server on its own point, and a *stranger* is a request with none.
"""

from fractions import Fraction

from icontract import ensure, require

from rwgm import Instance
from rwgm.method import Method
from rwgm.paper.partners import delta, partners, weights
from rwgm_specs.formulas import at_most, equal
from rwgm_specs.notation import after_first_request, expected_moves
from rwgm_specs.uniform_case import (
    is_uniform_without_repeats,
    lemma,
    sum_of_harmonics,
    uniform_bound,
)


def induction_applies(instance: Instance, *, with_partner: bool) -> bool:
    """Whether Lemma 5's induction step applies: uniform, no repeats, 2+ servers and a request.

    `with_partner` says whether the first request must have a partner, or be a stranger.
    """
    has_smaller_game = len(instance.servers) > 1 and len(instance.requests) > 0
    return (
        is_uniform_without_repeats(instance)
        and has_smaller_game
        and (0 in partners(instance)) == with_partner
    )


def remaining_games(instance: Instance) -> list[Instance]:
    """The games left after the first request takes a server, one for each server it could take."""
    return [after_first_request(instance, server) for server in range(len(instance.servers))]


def mean_remaining_cost(instance: Instance, method: Method) -> Fraction:
    """RWGM's expected cost for the later requests, if the first takes a uniformly random server."""
    costs = [expected_moves(remaining, method) for remaining in remaining_games(instance)]
    return sum(costs, Fraction()) / len(costs)


def new_weight_bound(q: int) -> Fraction:
    """(H_{q−1} + … + H_1)/q: it bounds the mean new weight of the request that r_1 displaces."""
    return sum_of_harmonics(q - 1, q - 1) / q


def bound_without_first_term(instance: Instance) -> Fraction:
    """H_{q−1} + … + H_{q−δ+1}: Lemma 5's bound without its first term H_q."""
    return sum_of_harmonics(len(instance.servers) - 1, delta(instance) - 1)


def remaining_cost_bound(instance: Instance) -> Fraction:
    """Lemma 5's bound on the expected cost after a first request that is a stranger.

    It is (H_{q−1} + … + H_1)/q + H_{q−1} + … + H_{q−δ+1}.
    """
    return new_weight_bound(len(instance.servers)) + bound_without_first_term(instance)


@lemma.step()
@require(lambda instance: induction_applies(instance, with_partner=True))
@ensure(
    lambda instance, method, result: equal(
        expected_moves(result, method), expected_moves(instance, method)
    )
)
@ensure(lambda instance, result: equal(sum(weights(result)), sum(weights(instance))))
def partner_first(instance: Instance, method: Method) -> Instance:
    """If r_1 has a partner, dropping both changes neither the cost nor the weights."""
    return after_first_request(instance, partners(instance)[0])


@lemma.step()
@require(lambda instance: induction_applies(instance, with_partner=False))
@ensure(lambda instance, method, result: equal(expected_moves(instance, method), result))
def stranger_first(instance: Instance, method: Method) -> Fraction:
    """Otherwise r_1 costs 1, and takes a server uniformly at random.

    This is the case in which r_1 has no partner.
    """
    return 1 + mean_remaining_cost(instance, method)


@lemma.step()
@require(lambda instance: induction_applies(instance, with_partner=False))
@ensure(lambda result: equal(result, 0))
def weights_invariant(instance: Instance) -> int:
    """No weight changes, except that of the request whose partner was taken.

    Returns the number of exceptions, over all the servers that r_1 may take.
    """
    old = weights(instance)
    partner = partners(instance)
    return sum(
        new != old[r] and partner.get(r) != taken
        for taken, remaining in enumerate(remaining_games(instance))
        for r, new in enumerate(weights(remaining), start=1)
    )


@lemma.step()
@require(lambda instance: induction_applies(instance, with_partner=False))
@ensure(lambda instance, result: at_most(result, new_weight_bound(len(instance.servers))))
def new_weight(instance: Instance) -> Fraction:
    """Averaged over r_1's draw, that request's new weight is at most (H_{q−1} + … + H_1)/q.

    That request is the one whose partner r_1 takes.
    """
    new_weights = (
        weights(after_first_request(instance, s))[r - 1] for r, s in partners(instance).items()
    )
    return sum(new_weights, Fraction()) / len(instance.servers)


@lemma.step()
@require(lambda instance: induction_applies(instance, with_partner=False))
@ensure(lambda instance, result: at_most(result, bound_without_first_term(instance)))
def remaining_weights(instance: Instance) -> Fraction:
    """The old weights of the other requests add up to at most H_{q−1} + … + H_{q−δ+1}."""
    return sum(weights(instance)[1:], Fraction())


@lemma.false_step(repair="subproblem-with-weight")
@require(lambda instance: induction_applies(instance, with_partner=False))
@ensure(lambda instance, result: at_most(result, bound_without_first_term(instance)))
def subproblem_cost(instance: Instance, method: Method) -> Fraction:
    """The game that r_1 leaves costs H_{q−1} + … + H_{q−δ+1}."""
    return mean_remaining_cost(instance, method)


@lemma.step(needs=("weights-bound", "new-weight", "remaining-weights"))
@require(lambda instance: induction_applies(instance, with_partner=False))
@ensure(lambda instance, result: at_most(result, remaining_cost_bound(instance)))
def subproblem_with_weight(instance: Instance, method: Method) -> Fraction:
    """The game that r_1 leaves costs at most that, plus the mean new weight.

    The bound is H_{q−1} + … + H_{q−δ+1}, plus (H_{q−1} + … + H_1)/q.
    """
    return mean_remaining_cost(instance, method)


@lemma.step(needs=("harmonic-identity",))
@require(lambda instance: induction_applies(instance, with_partner=False))
@ensure(lambda instance, result: equal(result, uniform_bound(instance)))
def closing_sum(instance: Instance) -> Fraction:
    """1 + (H_{q−1} + … + H_1)/q + H_{q−1} + … + H_{q−δ+1} is the lemma's bound."""
    return 1 + remaining_cost_bound(instance)


@lemma.step(
    needs=(
        "partner-first",
        "stranger-first",
        "weights-invariant",
        "new-weight",
        "harmonic-identity",
    )
)
@require(lambda instance: is_uniform_without_repeats(instance))
@ensure(lambda instance, result: at_most(result, sum(weights(instance))))
def weights_bound(instance: Instance, method: Method) -> Fraction:
    """E ≤ Σ weight(r_i): the hypothesis that the induction really carries, left unsaid."""
    return expected_moves(instance, method)


@lemma.step(needs=("remaining-weights",))
@require(lambda instance: is_uniform_without_repeats(instance))
@ensure(lambda instance, result: at_most(result, uniform_bound(instance)))
def weights_sum(instance: Instance) -> Fraction:
    """Σ weight(r_i) ≤ H_q + … + H_{q−δ+1}."""
    return sum(weights(instance), Fraction())
