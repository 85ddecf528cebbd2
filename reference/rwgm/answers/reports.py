"""What `expect`, `match` and `compare` find, as records."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from rwgm.answers.catalog import embedding_of
from rwgm.answers.expected import distribution, expected_cost, expected_turns
from rwgm.answers.guarantees import guarantee
from rwgm.answers.offline import optimum
from rwgm.files.csv.problem import Columns
from rwgm.metrics.coordinates import Euclidean
from rwgm.metrics.geo import Geo
from rwgm.paper.algorithm import RWGM
from rwgm.paper.game import Instance, Matching, cost
from rwgm.paper.general import lambda_of
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import HST, Tree
from rwgm.paper.online import Algorithm
from rwgm.paper.turns import cost_polynomial, optimal_turns
from rwgm.rivals.bbgn import BBGN
from rwgm.rivals.mnp import MNP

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
        metric = instance.metric
        lam = metric.lam if isinstance(metric, HST) else None
        if embedded := embedding_of(algorithm):
            lam = lambda_of(embedded, len(instance.servers))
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
    columns: Columns | None = None  #: of CSV files

    @staticmethod
    def of(
        instance: Instance,
        algorithm: Algorithm,
        seed: int,
        best: Fraction | None,
        max_pairs: int,
        columns: Columns,
    ) -> "Context":
        kind = type(instance.metric).__name__.lower().replace("table", "matrix")
        note = f"left out: past {max_pairs:,} pairs of a request and a server; see --max-pairs"
        size, setting = (
            (len(instance.servers), len(instance.requests)),
            Setting.of(instance, algorithm),
        )
        return Context(
            kind, *size, setting, seed, best, note if best is None else None, columns or None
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
    expected_turns: Sequence[Fraction] | None = None
    optimal_turns: Sequence[Fraction] | None = None
    cost_polynomial: Sequence[Fraction] | None = None
    distribution: Sequence[Ending] | None = None
    guarantee: Fraction | None = None  #: no requests to these servers have a higher ratio


def expectation(
    instance: Instance, algorithm: Algorithm, max_states: int, *, with_distribution: bool
) -> Expectation:
    metric, turns, best_turns, polynomial, endings = instance.metric, None, None, None, None
    if isinstance(metric, Tree):
        turns = expected_turns(instance, algorithm, max_states=max_states)
        mean, best_turns = metric.cost_of(turns), [*map(Fraction, optimal_turns(instance))]
        if isinstance(metric, HST) and algorithm in (
            RWGM,
            MNP,
            BBGN,
            Greedy,
        ):  # their choices ignore λ
            polynomial = cost_polynomial(turns)
    else:
        mean = expected_cost(instance, algorithm, max_states=max_states)
    if with_distribution:
        matchings = distribution(instance, algorithm, max_states=max_states)
        endings = [Ending(m, p, cost(instance, m)) for m, p in matchings.items()]
    best, setting = optimum(instance), Setting.of(instance, algorithm)
    ratio = mean / best if best else None
    most = guarantee(instance, algorithm) if turns else None
    return Expectation(mean, best, ratio, setting, turns, best_turns, polynomial, endings, most)
