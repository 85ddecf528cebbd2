"""Every random choice of the real algorithm, enumerated a request at a time.

Playing whole games takes n! runs. Here the matcher is pickled after each request, and runs that
leave the very same object go on as one. Nothing is assumed about what the object remembers.
"""

import io
import pickle
from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias, cast

from rwgm.answers.enumeration.tree_sampler import sampled_law
from rwgm.exact.chance import Chance, law
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance, Matching
from rwgm.paper.general import Embedded, lambda_of
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, not_free

#: A pickled matcher, and the servers that it has given away.
Position: TypeAlias = tuple[bytes, frozenset[int]]


def _frozen(matcher: Matcher, metric: Metric) -> bytes:
    class Pickler(pickle.Pickler):
        def persistent_id(self, value: object) -> str | None:
            return "chance" if isinstance(value, Chance) else "metric" if value is metric else None

    Pickler(stream := io.BytesIO()).dump(matcher)
    return stream.getvalue()


def _thawed(state: bytes, metric: Metric, chance: Chance) -> Matcher:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, name: str) -> object:
            return chance if name == "chance" else metric

    return cast(Matcher, Unpickler(io.BytesIO(state)).load())


@lru_cache(maxsize=2**15)
def _moves(metric: Metric, state: bytes, request: Point) -> dict[tuple[int, bytes], Fraction]:
    """The law of the server that a request gets, with the matcher that it leaves."""

    def serve(walk: Chance) -> tuple[int, bytes]:
        matcher = _thawed(state, metric, Chance(walk.below))  # so that `weighted` is the real one
        return matcher.serve(request), _frozen(matcher, metric)

    return law(serve)


@lru_cache(maxsize=2**12)
def _after(
    algorithm: Algorithm, metric: Metric, servers: tuple[Point, ...], requests: tuple[Point, ...]
) -> tuple[dict[Position, Fraction], PairLaw]:
    """The law of the position after these requests, and that of their servers."""
    if not requests:

        def start(chance: Chance) -> Position:
            return _frozen(algorithm(metric, servers, chance), metric), frozenset()

        if isinstance(algorithm, Embedded):
            return sampled_law(start, metric, servers, lambda_of(algorithm, len(servers))), {}
        return law(start), {}
    earlier, pairs = _after(algorithm, metric, servers, requests[:-1])
    positions: dict[Position, Fraction] = defaultdict(Fraction)
    pairs, r = defaultdict(Fraction, pairs), len(requests) - 1
    for (state, used), reached in earlier.items():
        for (server, left), chosen in _moves(metric, state, requests[r]).items():
            if server in used or server not in range(len(servers)):
                raise not_free(r, server)
            positions[left, used | {server}] += (both := reached * chosen)
            pairs[r, server] += both
    return positions, dict(pairs)


def stepped_pairs(instance: Instance, algorithm: Algorithm) -> PairLaw:
    """The law of each request's server, for a built-in algorithm."""
    return _after(algorithm, instance.metric, instance.servers, instance.requests)[1]


def stepped_law(instance: Instance, algorithm: Algorithm) -> dict[Matching, Fraction]:
    """The law of the whole matching, for a built-in algorithm."""
    starts = _after(algorithm, instance.metric, instance.servers, ())[0]
    runs: dict[tuple[bytes, Matching], Fraction] = {
        (state, ()): p for (state, _), p in starts.items()
    }
    for request in instance.requests:
        earlier, runs = runs, defaultdict(Fraction)
        for (state, given), reached in earlier.items():
            for (server, left), chosen in _moves(instance.metric, state, request).items():
                runs[left, (*given, server)] += reached * chosen
    matchings: dict[Matching, Fraction] = defaultdict(Fraction)
    for (_, matching), probability in runs.items():
        matchings[matching] += probability
    return matchings
