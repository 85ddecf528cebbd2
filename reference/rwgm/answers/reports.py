"""What `expect`, `match` and `compare` find, as records."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from rwgm.answers.algorithms import BBGN, MNP, RWGM, Greedy
from rwgm.answers.catalog import embedding_of
from rwgm.answers.expected import distribution, expected_cost, expected_turns
from rwgm.answers.guarantees import guarantee
from rwgm.answers.method import Method, twin_log
from rwgm.answers.offline import optimum
from rwgm.files.csv.reading import UsedHeadings
from rwgm.files.json.instance_file import metric_type
from rwgm.metrics.coordinates import Euclidean
from rwgm.metrics.geo import Geo
from rwgm.paper.game import Instance, Matching, cost
from rwgm.paper.general import lambda_of
from rwgm.paper.hst import HST, Tree
from rwgm.paper.online import Algorithm
from rwgm.paper.turns import cost_polynomial, optimal_turns

#: Told how much of some long work is done, and how much there is.
Progress: TypeAlias = Callable[[int, int], object]


def quiet(done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


@dataclass(frozen=True)
class Setting:
    """The λ and the resolution that a result depends on, where it does."""

    lam: Fraction | None = None
    resolution: Fraction | None = None

    @staticmethod
    def of(instance: Instance, algorithm: Algorithm) -> "Setting":
        """The λ of the tree that the algorithm runs on, and the step to which the metric rounds
        distances. Each is None where it does not apply.
        """
        metric = instance.metric
        lam = metric.lam if isinstance(metric, HST) else None
        if embedded := embedding_of(algorithm):
            lam = lambda_of(embedded.lam, len(instance.servers))
        return Setting(lam, metric.resolution if isinstance(metric, Euclidean | Geo) else None)


@dataclass(frozen=True)
class Context:
    """All that is needed to repeat a sampled run, and the optimum."""

    metric: str
    servers: int
    requests: int
    setting: Setting
    seed: int
    optimum: Fraction | None
    optimum_note: str | None = None
    columns: UsedHeadings | None = None  #: of CSV files

    @staticmethod
    def of(
        instance: Instance,
        algorithm: Algorithm,
        seed: int,
        best: Fraction | None,
        max_pairs: int,
        columns: UsedHeadings,
    ) -> "Context":
        """The sizes, parameters, seed and optimum to report with a sampled run.

        `best` is the optimum, or None if `max_pairs` ruled it out. `columns` has the CSV headings
        used.
        """
        left_out = f"left out: past {max_pairs:,} pairs of a request and a server; see --max-pairs"
        return Context(
            metric=metric_type(instance.metric),
            servers=len(instance.servers),
            requests=len(instance.requests),
            setting=Setting.of(instance, algorithm),
            seed=seed,
            optimum=best,
            optimum_note=left_out if best is None else None,
            columns=columns or None,
        )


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
    ignores_lambda = isinstance(metric, HST) and algorithm in (RWGM, MNP, BBGN, Greedy)
    return replace(
        found,
        expected_turns=turns,
        optimal_turns=[*map(Fraction, optimal_turns(instance))],
        cost_polynomial=cost_polynomial(turns) if ignores_lambda else None,
        guarantee=guarantee(instance, algorithm),
    )
