"""One seeded game at any size, by the paper's own code or by the quickest twins."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import ceil
from typing import NamedTuple

from rwgm.algorithms.choosing import embedding_of, resolve
from rwgm.algorithms.classes import Greedy
from rwgm.algorithms.combinations import Embedded, Guarded, background_of, takes_method, with_method
from rwgm.algorithms.handover import FEW, wants_twin
from rwgm.algorithms.spelling import record_of
from rwgm.exact.chance import Chance
from rwgm.exact.errors import InputError, LimitError
from rwgm.files.csv.place_list import Place
from rwgm.files.csv.problem import Problem
from rwgm.method import Method, allowing, log_twins, valid_method
from rwgm.metrics.arguments import as_instance
from rwgm.paper import general, online, random_tree
from rwgm.paper.embedding import Embedding
from rwgm.paper.game import Instance, Matching, matching_of
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point, as_metric
from rwgm.paper.online import Algorithm, Matcher, Referee, lowest
from rwgm.random_trees.sampler import embedding_height
from rwgm.rivals.guarded import GuardedGreedy

#: The most servers on which a run takes the reference, if the tree has at most 8 levels.
MAX_REFERENCE_SERVERS = 3000


def _is_within(metric: Metric, servers: Sequence[Point], algorithm: Algorithm, work: int) -> bool:
    """Whether one run of the reference is estimated to take at most `work`.

    The estimate is n²·⌈h/8⌉³, for n servers and a tree of height h (1 if there is no tree).
    """
    if len(servers) ** 2 > work:
        return False
    height = metric.height if isinstance(metric, Tree) else 1
    if embedded := embedding_of(algorithm):
        height = embedding_height(metric, servers, general.lambda_of(embedded.lam, len(servers)))
    return len(servers) ** 2 * ceil(height / 8) ** 3 <= work


def method_for_runs(
    metric: Metric, servers: Sequence[Point], algorithm: Algorithm, method: Method, runs: int = 1
) -> Method:
    """For an algorithm that takes a method, settle "auto" by the work of so many runs."""
    if valid_method(method) != "auto" or not takes_method(algorithm):
        return method
    return "reference" if _is_within(metric, servers, algorithm, FEW**2 // runs) else "fast"


def _start_by(
    method: Method, algorithm: Algorithm, metric: Metric, servers: Sequence[Point], chance: Chance
) -> Matcher:
    """Start a game for `match`, in the quickest twins or in plain code that makes their moves.

    An algorithm that is spelt with options, even its default ones, reads a seed as in `play`.
    """
    is_fast = method == "fast"
    record = None if isinstance(algorithm, partial) else record_of(algorithm)
    chosen: Algorithm
    if record and record.quickest:
        chosen = record.quickest if is_fast else record.in_seed_order or record.plain
    elif isinstance(algorithm, Embedded) and algorithm.ties is lowest:
        rule = partial(_start_by, method, algorithm.rule)
        chosen = general.Embedded(rule=rule, lam=algorithm.lam)
        if is_fast:
            from rwgm.fast.matchers.any_metric import FastEmbedded  # loads SciPy

            chosen = partial(FastEmbedded, rule=rule, lam=algorithm.lam)
    elif isinstance(algorithm, Guarded):
        greedy = partial(_start_by, method, Greedy)
        background = partial(_start_by, method, background_of(algorithm, metric))
        chosen = partial(GuardedGreedy, greedy=greedy, background=background, c=algorithm.c)
    else:
        return with_method(algorithm, method)(metric, servers, chance)
    if is_fast:
        log_twins("matchers")
    return chosen(metric, servers, chance)


def start(
    metric: Metric,
    servers: Sequence[Point],
    algorithm: Algorithm | str,
    seed: int,
    method: Method,
    coming: Sequence[Point] = (),
) -> Matcher:
    """Return a seeded matcher, ready to serve requests one at a time.

    `coming` holds the requests if they are known in advance, so that fast code can prepare.
    """
    algorithm, chance = resolve(algorithm, metric), Chance.seeded(seed)
    if not takes_method(algorithm):
        return algorithm(metric, servers, chance)
    if method_for_runs(metric, servers, algorithm, method) == "fast":
        matcher = _start_by("fast", algorithm, metric, servers, chance)
        if hasattr(matcher, "prepare_for"):
            matcher.prepare_for(coming)
        return matcher
    if not _is_within(metric, servers, algorithm, MAX_REFERENCE_SERVERS**2):
        raise LimitError(
            f"too large for the reference, which takes up to {MAX_REFERENCE_SERVERS:,} servers, "
            "and fewer on a tree of over 8 levels; the method fast gives the same matching"
        )
    return _start_by("reference", algorithm, metric, servers, chance)


def match(
    instance: Instance, algorithm: Algorithm | str = "rwgm", *, seed: int, method: Method = "auto"
) -> Matching:
    """Run the algorithm once and return its matching, as `rwgm match` does for the same seed."""
    instance = as_instance(instance)
    metric, servers, requests = instance.metric, instance.servers, instance.requests
    with allowing(method):
        game = Referee(start(metric, servers, algorithm, seed, method, requests), len(servers))
        return matching_of(instance, map(game.serve, requests))


def play(instance: Instance, algorithm: Algorithm | str, chance: Chance) -> Matching:
    """Run the algorithm once, drawing from `chance`, and return its matching.

    A built-in algorithm runs the reference here, never a twin.
    """
    instance = as_instance(instance)
    chosen = with_method(resolve(algorithm, instance.metric), "reference")
    return online.play(instance, chosen, chance)


class Served(NamedTuple):
    """A request, the number of its server, and the distance between them."""

    request: Place
    server: int
    distance: Fraction


def serve_each(
    problem: Problem, requests: Iterable[Place], algorithm: Algorithm, seed: int, method: Method
) -> Iterator[Served]:
    """Play one seeded game, and yield each request's answer before the next request is read."""
    points = [server.point for server in problem.servers]
    coming = [request.point for request in requests] if isinstance(requests, list) else []
    game = Referee(start(problem.metric, points, algorithm, seed, method, coming), len(points))
    for request in requests:
        server = game.serve(request.point)
        yield Served(request, server, problem.metric.distance(request.point, points[server]))


def random_embedding(
    metric: Metric, points: Iterable[Point], lam: Fraction | int | str | None = None, *, seed: int
) -> Embedding:
    """Theorem 8's random λ-HST: the one that `match` draws for servers at `points` and this seed.

    `lam` is λ, by default the least integer ≥ 2(1 + ln n) for n points.
    """
    placed = as_metric(metric).points(points, "points")
    if not placed:
        raise InputError("points: there must be at least one point")
    lam, chance = general.lambda_of(lam, len(placed)), Chance.seeded(seed)
    if not wants_twin("auto", placed):
        return random_tree.random_embedding(metric, placed, lam, chance)
    from rwgm.fast.embedding import draw_tree  # loads SciPy

    log_twins("matchers")
    return draw_tree(metric, placed, lam, chance)[0]
