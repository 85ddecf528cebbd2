"""Seeded runs at any size: one game, or a comparison of algorithms over many."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import mean, variance

from rwgm.answers.catalog import ALGORITHMS, DETERMINISTIC, resolve
from rwgm.answers.delegation import Hasty
from rwgm.answers.offline import MAX_PAIRS, optimum_within
from rwgm.drawing.svg import clamped
from rwgm.drawing.tables import html_table
from rwgm.exact.chance import Chance, seeded_draws
from rwgm.exact.errors import InputError, LimitError
from rwgm.files.csv.places import Place
from rwgm.files.csv.problem import Problem
from rwgm.paper.embedding import Embedding
from rwgm.paper.game import Instance, Matching, cost, matching_of
from rwgm.paper.hst import default_lambda, valid_lambda
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, referee


def start(
    metric: Metric,
    servers: Sequence[Point],
    algorithm: Algorithm | str,
    seed: int,
    coming: Sequence[Point] = (),
) -> Matcher:
    """Begin a game with the algorithm's fast twin, if any. `coming` may list the requests."""
    from rwgm.fast.matchers.any_metric import FastEmbedded, twin  # loads SciPy
    from rwgm.fast.optimum.augmenting_paths import FastRobust

    matcher = twin(resolve(algorithm, metric), metric)(metric, servers, Hasty(seeded_draws(seed)))
    if isinstance(matcher, FastEmbedded | FastRobust):
        matcher.foresee(coming)
    return matcher


def match(instance: Instance, algorithm: Algorithm | str = "rwgm", *, seed: int) -> Matching:
    """The server of each request in one run, as `rwgm match` gives it for the same seed."""
    matcher = start(instance.metric, instance.servers, algorithm, seed, instance.requests)
    return matching_of(instance, referee(matcher, instance.requests, len(instance.servers)))


@dataclass(frozen=True)
class Standing:
    """How one algorithm did. The ratios are None if the optimum is 0 or was left out."""

    name: str
    mean_cost: Fraction
    optimum: Fraction | None
    mean_ratio: float | None
    interval: tuple[float, float] | None  #: 95% confidence, by Student's t; None after one run


def shown_interval(standing: Standing) -> tuple[float, float] | None:
    """Student's interval knows nothing of the optimum, but no ratio is below 1."""
    return standing.interval and (max(1, standing.interval[0]), standing.interval[1])


class _Standings(list[Standing]):
    def _repr_html_(self) -> str:
        rows = [
            (
                s.name,
                f"{clamped(s.mean_cost):.7g}",
                s.mean_ratio and f"{s.mean_ratio:.4g}",
                s.interval and "{:.4g} to {:.4g}".format(*shown_interval(s) or ()),
            )
            for s in self
        ]
        return html_table(("algorithm", "mean cost", "mean ratio", "95% interval"), rows)


def compare(
    instance: Instance,
    algorithms: Mapping[str, Algorithm | str] | None = None,
    *,
    runs: int = 30,
    shuffle: bool = False,
    seed: int = 0,
    max_pairs: int = MAX_PAIRS,
    on_run: Callable[[], object] = lambda: None,
) -> list[Standing]:
    """Run each named algorithm (by default the built-in ones) on the same seeds and orders."""
    if runs < 1:
        raise InputError(f"runs: there must be at least one, not {runs}")
    best, chance = optimum_within(instance, max_pairs), Chance.seeded(seed)
    chosen = {name: resolve(a, instance.metric) for name, a in (algorithms or ALGORITHMS).items()}
    costs: dict[str, list[Fraction]] = {name: [] for name in chosen}
    for _ in range(runs):
        game, run_seed = instance, chance.below(2**63)
        if shuffle:
            order = chance.order(len(instance.requests))
            game = replace(instance, requests=tuple(instance.requests[r] for r in order))
        for name, algorithm in chosen.items():
            repeats = costs[name] and not shuffle and algorithm in DETERMINISTIC
            paid = costs[name][0] if repeats else cost(game, match(game, algorithm, seed=run_seed))
            costs[name].append(paid)
            on_run()
    return _Standings(_standing(name, paid, best) for name, paid in costs.items())


def _standing(name: str, costs: list[Fraction], best: Fraction | None) -> Standing:
    from scipy.special import stdtrit

    if not best:
        return Standing(name, mean(costs), best, None, None)
    if (ratio := mean(costs) / best) > 10**305:
        raise LimitError(f"{name}: the mean ratio is past 10^305; `match` gives it exactly")
    interval = None
    if len(costs) > 1:
        spread = math.sqrt(variance(costs) / mean(costs) ** 2 / len(costs))
        margin = float(stdtrit(len(costs) - 1, 0.975)) * spread
        interval = float(ratio) * (1 - margin), float(ratio) * (1 + margin)
    return Standing(name, mean(costs), best, float(ratio), interval)


Served = tuple[Place, int, Fraction]  # a request, its server's number, and their distance


def serve_each(
    problem: Problem, requests: Iterable[Place], algorithm: Algorithm, seed: int
) -> Iterator[Served]:
    """Each request is answered before the next is read."""
    points, latest = [server.point for server in problem.servers], []

    def arriving() -> Iterator[Point]:
        for request in requests:
            latest.append(request)
            yield request.point

    coming = [request.point for request in requests] if isinstance(requests, list) else []
    matcher = start(problem.metric, points, algorithm, seed, coming)
    for server in referee(matcher, arriving(), len(points)):
        request = latest.pop()
        yield request, server, problem.metric.distance(request.point, points[server])


def random_embedding(
    metric: Metric, points: Iterable[Point], lam: Fraction | int | str | None = None, *, seed: int
) -> Embedding:
    """Theorem 8's tree: the one that `match` draws for these servers and this seed.

    λ defaults to the least integer that is at least 2(1 + ln n).
    """
    from rwgm.fast.embedding import draw_tree  # loads SciPy

    if not (placed := metric.points(points, "points")):
        raise InputError("points: there must be at least one point")
    lam = default_lambda(len(placed)) if lam is None else valid_lambda(lam)
    return draw_tree(metric, placed, lam, Chance.seeded(seed))[0]
