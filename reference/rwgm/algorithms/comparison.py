"""Several algorithms on one instance, over many seeds."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from statistics import mean, variance
from typing import Any

from rwgm.algorithms.choosing import resolve
from rwgm.algorithms.combinations import ALGORITHMS, is_combination
from rwgm.algorithms.runs import match, method_for_runs
from rwgm.algorithms.spelling import is_deterministic
from rwgm.drawing.svg import clamped
from rwgm.drawing.tables import html_table
from rwgm.exact.chance import Chance
from rwgm.exact.errors import InputError, LimitError, brief
from rwgm.exact.numbers import whole
from rwgm.method import Method
from rwgm.metrics.arguments import as_instance
from rwgm.offline import MAX_PAIRS, optimum_within
from rwgm.paper.game import Instance, cost
from rwgm.paper.online import Algorithm


@dataclass(frozen=True)
class Standing:
    """How one algorithm did in `compare`.

    `mean_ratio` and `interval` are None if the optimum is 0 or was left out.
    """

    name: str  #: the algorithm's name
    mean_cost: Fraction  #: its cost, averaged over the runs
    optimum: Fraction | None  #: the cost of a cheapest matching; None if it was left out
    mean_ratio: float | None  #: the mean cost divided by the optimum
    #: a 95% confidence interval for the mean ratio, by Student's t; None after one run
    interval: tuple[float, float] | None


def shown_interval(standing: Standing) -> tuple[float, float] | None:
    """The mean ratio's 95% interval, with its low end raised to 1. None if there is no interval."""
    if standing.interval is None:
        return None
    low, high = standing.interval
    return max(1, low), high


def _html_row(standing: Standing) -> tuple[str, str, str, str]:
    """One algorithm's table cells: name, mean cost, mean ratio and its confidence interval."""
    ratio = "" if standing.mean_ratio is None else f"{standing.mean_ratio:.4g}"
    interval = shown_interval(standing)
    between = "" if interval is None else f"{interval[0]:.4g} to {interval[1]:.4g}"
    return standing.name, f"{clamped(standing.mean_cost):.7g}", ratio, between


class _Standings(list[Standing]):
    """A list of standings that shows as a table in a notebook."""

    def _repr_html_(self) -> str:
        headers = "algorithm", "mean cost", "mean ratio", "95% interval"
        return html_table(headers, map(_html_row, self))


def _name_of(algorithm: Any) -> str:
    """What to call an algorithm that was given without a name."""
    if isinstance(algorithm, str):
        return algorithm
    if isinstance(algorithm, partial):
        options = ", ".join(f"{key}={brief(value)}" for key, value in algorithm.keywords.items())
        return f"{_name_of(algorithm.func)}({options})"
    is_named = hasattr(algorithm, "__name__") and not is_combination(algorithm)
    return str(algorithm.__name__ if is_named else type(algorithm).__name__)


def _by_name(algorithms: Any) -> Mapping[str, Algorithm | str]:
    """The algorithms under their names, whether they came as a dict, a list or just one."""
    if hasattr(algorithms, "items"):
        return dict(algorithms.items())
    if isinstance(algorithms, str) or not isinstance(algorithms, Iterable):
        algorithms = [algorithms]
    named: dict[str, Algorithm | str] = {}
    for algorithm in algorithms:
        name = _name_of(algorithm)
        if name in named:
            raise InputError(
                f"algorithms: two are called {name}; name them, as in {{'one': …, 'other': …}}"
            )
        named[name] = algorithm
    return named


def compare(
    instance: Instance,
    algorithms: Mapping[str, Algorithm | str] | Iterable[Algorithm | str] | None = None,
    *,
    runs: int = 30,
    shuffle: bool = False,
    seed: int = 0,
    max_pairs: int = MAX_PAIRS,
    on_run: Callable[[], object] = lambda: None,
    method: Method = "auto",
) -> list[Standing]:
    """Run each algorithm `runs` times, on the same seeds and orders, and say how each did.

    The algorithms come as a list, or as a dict that names them. The default is the built-in ones.
    With `shuffle`, each run has the requests in a new random order. The optimum is left out if it
    needs the assignment solver and servers times requests exceeds `max_pairs`. `on_run` is called
    after each run of each algorithm.
    """
    instance = as_instance(instance)
    runs = whole(runs, "runs")
    if runs < 1:
        raise InputError(f"runs: there must be at least one, not {runs}")
    named = _by_name(algorithms or ALGORITHMS)
    chosen = {name: resolve(given, instance.metric) for name, given in named.items()}
    methods = {
        name: method_for_runs(instance.metric, instance.servers, algorithm, method, runs)
        for name, algorithm in chosen.items()
    }
    best = optimum_within(instance, max_pairs)
    chance = Chance.seeded(seed)
    costs: dict[str, list[Fraction]] = {name: [] for name in chosen}
    for _ in range(runs):
        run_seed = chance.below(2**63)
        game = instance
        if shuffle:
            order = chance.order(len(instance.requests))
            game = replace(instance, requests=tuple(instance.requests[r] for r in order))
        for name, algorithm in chosen.items():
            if costs[name] and not shuffle and is_deterministic(algorithm):
                costs[name].append(costs[name][0])
            else:
                matching = match(game, algorithm, seed=run_seed, method=methods[name])
                costs[name].append(cost(game, matching))
            on_run()
    return _Standings(_standing(name, paid, best) for name, paid in costs.items())


def _standing(name: str, costs: list[Fraction], best: Fraction | None) -> Standing:
    """One algorithm's mean cost and ratio, from its cost in each run and the optimum."""
    from scipy.special import stdtrit

    if not best:
        return Standing(name, mean(costs), best, None, None)
    ratio = mean(costs) / best
    if ratio > 10**305:
        raise LimitError(f"{name}: the mean ratio is past 10^305; `match` gives it exactly")
    interval = None
    if len(costs) > 1:
        relative_error = math.sqrt(variance(costs) / mean(costs) ** 2 / len(costs))
        margin = float(stdtrit(len(costs) - 1, 0.975)) * relative_error
        interval = float(ratio) * (1 - margin), float(ratio) * (1 + margin)
    return Standing(name, mean(costs), best, float(ratio), interval)
