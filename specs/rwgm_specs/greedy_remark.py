"""The remark after Lemma 2: greedy is (2ⁿ − 1)-competitive."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from icontract import ensure

from rwgm import Algorithm, Instance
from rwgm.exact.logarithm import Term
from rwgm.exact.replay import outcomes
from rwgm.paper.game import Matching, cost
from rwgm.paper.greedy import Greedy
from rwgm.paper.online import at_random, play
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, power
from rwgm_specs.notation import optimum

remark = Section(
    "Greedy remark",
    Over.METRICS,
    position=2.5,
    summary="Greedy pays at most 2ⁿ − 1 times the optimum.",
)


def possible_matchings(algorithm: Algorithm, instance: Instance) -> Iterator[Matching]:
    """Every matching that the algorithm can end with."""
    return (matching for matching, _ in outcomes(partial(play, instance, algorithm)))


def greedy_runs(instance: Instance) -> Iterator[Matching]:
    """Greedy's matchings, for every way of breaking ties."""
    return possible_matchings(partial(Greedy, ties=at_random), instance)


def greedy_ratio(n: int) -> Term:
    """2ⁿ − 1: greedy's competitive ratio with n servers."""
    return power(2, n) - 1


@remark.statement(
    each={"run": greedy_runs},
    needs=("greedy-chain", "greedy-recurrence"),
)
@ensure(
    lambda instance, result: at_most(
        result, greedy_ratio(len(instance.servers)) * optimum(instance)
    )
)
def greedy_bound(instance: Instance, run: Matching) -> Fraction:
    """Greedy ≤ (2ⁿ − 1)·opt, however it breaks ties."""
    return cost(instance, run)
