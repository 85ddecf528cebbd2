"""For your own tests: one assertion that judges a matcher, and strategies for instances."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from numbers import Integral
from traceback import format_exc

from rwgm import Algorithm, Chance, Instance
from rwgm.exact.errors import brief
from rwgm_check.instances.strategies import (
    line_instances,
    table_instances,
    tree_instances,
    uniform_instances,
)
from rwgm_check.oracle.arguments import bias_as_probability
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.implementation import GameAnswers, play_one_by_one
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.report.building import run_and_report
from rwgm_check.oracle.report.records import FailureReport
from rwgm_check.oracle.report.text import report_text
from rwgm_check.oracle.rules.move_checker import JudgedAlgorithm

__all__ = [
    "assert_conforms",
    "line_instances",
    "table_instances",
    "tree_instances",
    "uniform_instances",
]


class _PythonImplementation:
    """A Python matcher as the oracle's `Implementation`. Any exception in it counts as a crash."""

    embeds = False

    def __init__(self, algorithm: Algorithm, *, asks_for_draws: bool) -> None:
        self._algorithm = algorithm
        self.asks_for_draws = asks_for_draws
        self.messages = 0

    def play(self, instance: Instance, chance: Chance, seed: int) -> Iterator[int]:
        """Play one game with `chance` as its generator, and yield each request's server."""
        self.messages += 1 + len(instance.requests)
        try:
            matcher = self._algorithm(instance.metric, list(instance.servers), chance)
            for request in instance.requests:
                server: object = matcher.serve(request)
                if not isinstance(server, Integral):
                    raise Fault(
                        "protocol-error", f"expected a server's number, got {brief(server)}"
                    )
                yield int(server)
        except Fault:
            raise
        except Exception as error:
            raise Fault("crashed", f"it raised {brief(error)}", stderr=format_exc()) from None

    def sample(self, instance: Instance, chance: Chance, games: int) -> list[GameAnswers]:
        return play_one_by_one(self, instance, chance, games)


def assert_conforms(
    implementation: Algorithm,
    algorithm: JudgedAlgorithm = "rwgm",
    *,
    instances: Iterable[Instance] = (),
    own_randomness: bool = False,
    bias: float = 3,
    seed: int = 0,
) -> None:
    """Raise `AssertionError`, with a shrunk instance, unless the implementation is right.

    `implementation(metric, servers, rng)` starts a game, whose `serve(request)` returns a server's
    number. `rng` is a `random.Random`, and all of its draws are enumerated. Set `own_randomness`
    if the implementation ignores it; sampling then catches `bias` percentage points. `instances`
    are tried as well as the built-in ones.
    """
    __tracebackhide__ = True
    wrapped = _PythonImplementation(implementation, asks_for_draws=not own_randomness)
    check = MatcherCheck(wrapped, algorithm, Chance.seeded(seed), bias_as_probability(bias))
    metric_types = "hst", "line", "manhattan", "matrix"
    report = run_and_report(check, lambda: check.run(list(instances), metric_types), seed)
    if isinstance(report, FailureReport):
        raise AssertionError(report_text(replace(report, hint=None)))  # the hint is about a flag
