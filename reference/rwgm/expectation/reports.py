"""What `rwgm expect` finds, as a record."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from rwgm.algorithms.combinations import Guarded, background_of
from rwgm.algorithms.setting import Setting
from rwgm.algorithms.spelling import record_of
from rwgm.expectation.expected import distribution, expected_cost, expected_turns
from rwgm.method import Method, twin_log
from rwgm.offline import optimum
from rwgm.paper.game import Instance, Matching, cost
from rwgm.paper.hst import HST, Tree
from rwgm.paper.online import Algorithm
from rwgm.paper.turns import cost_polynomial, optimal_turns
from rwgm.rivals.guarded import guard_factor


@dataclass(frozen=True)
class Ending:
    """A matching that an algorithm can end with."""

    assignment: Matching
    probability: Fraction
    cost: Fraction


@dataclass(frozen=True)
class Expectation:
    """An exact expected cost. Only trees have turns."""

    expected_cost: Fraction
    optimum: Fraction
    ratio: Fraction | None
    setting: Setting
    method: Method  #: what really ran
    expected_turns: Sequence[Fraction] | None = None
    optimal_turns: Sequence[Fraction] | None = None
    cost_polynomial: Sequence[Fraction] | None = None
    distribution: Sequence[Ending] | None = None
    guarantee: Fraction | None = None  #: no requests to these servers have a higher ratio


def guarantee(instance: Instance, algorithm: Algorithm) -> Fraction | None:
    """A bound on the algorithm's competitive ratio for these servers on a tree, if we know one."""
    if isinstance(algorithm, Guarded):
        inner = guarantee(instance, background_of(algorithm, instance.metric))
        return None if inner is None else guard_factor(algorithm.c) * inner
    record = record_of(algorithm)
    return record.guarantee(instance) if record and record.guarantee else None


def expectation(
    instance: Instance,
    algorithm: Algorithm,
    max_states: int,
    method: Method,
    *,
    with_distribution: bool,
) -> Expectation:
    """The exact expected cost, the optimum and their ratio, as `rwgm expect` reports them.

    On a tree it adds the pairs by height. `with_distribution` adds each matching's probability.
    """
    metric = instance.metric
    turns = endings = None
    with twin_log() as ran:
        if isinstance(metric, Tree):
            turns = expected_turns(instance, algorithm, max_states=max_states, method=method)
            mean = metric.cost_of(turns)
        else:
            mean = expected_cost(instance, algorithm, max_states=max_states, method=method)
        if with_distribution:
            law = distribution(instance, algorithm, max_states=max_states, method=method)
            endings = [Ending(matching, p, cost(instance, matching)) for matching, p in law.items()]
    best = optimum(instance)
    ratio = mean / best if best else None
    setting = Setting.of(instance, algorithm)
    found = Expectation(mean, best, ratio, setting, ran.method, distribution=endings)
    if turns is None:
        return found
    record = record_of(algorithm)
    ignores_lambda = isinstance(metric, HST) and record and record.ignores_lambda
    return replace(
        found,
        expected_turns=turns,
        optimal_turns=[*map(Fraction, optimal_turns(instance))],
        cost_polynomial=cost_polynomial(turns) if ignores_lambda else None,
        guarantee=guarantee(instance, algorithm),
    )
