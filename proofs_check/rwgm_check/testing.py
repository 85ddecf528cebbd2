"""For your own tests: one assertion that judges a matcher, and strategies for instances."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from numbers import Integral
from traceback import format_exc
from typing import Any

from rwgm import Algorithm, Chance, InputError, Instance
from rwgm.algorithms.arguments import may_start_a_game
from rwgm.exact.errors import brief, is_iterable, suggestion
from rwgm.metrics.arguments import as_instance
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
from rwgm_check.oracle.rules.move_checker import RULES, JudgedAlgorithm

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
        """Play the instance `games` times with `chance` and return each game's answers."""
        return play_one_by_one(self, instance, chance, games)


def _wrong_call(problem: str) -> InputError:
    """The InputError for a bad argument to `assert_conforms`: the problem, then a correct call."""
    return InputError(
        f'{problem}. Call it as assert_conforms(MyRWGM, "rwgm", instances=[rwgm.Instance(...)]), '
        "where MyRWGM(metric, servers, rng) starts a game"
    )


def _require_game_starter(implementation: object) -> None:
    """Refuse anything that cannot be called with a metric, the servers and a generator."""
    if not callable(implementation):
        raise _wrong_call(
            f"implementation: expected a class or a function, not {brief(implementation)}"
        )
    if not may_start_a_game(implementation):
        raise _wrong_call("implementation: it must take three arguments")


def _require_known_algorithm(algorithm: object) -> None:
    """Refuse anything but the name of an algorithm that the oracle judges."""
    if not isinstance(algorithm, str) or algorithm not in RULES:
        given = brief(algorithm)
        if isinstance(algorithm, str):
            given += suggestion(algorithm.lower(), RULES)
        raise _wrong_call(f"algorithm: the oracle judges {', '.join(RULES)}, not {given}")


def _instance_list(instances: Any) -> list[Instance]:
    """The user's instances as a list. Anything but a collection of instances is refused."""
    if not is_iterable(instances) or isinstance(instances, str):
        raise _wrong_call(f"instances: expected a list of instances, not {brief(instances)}")
    cases: list[Instance] = []
    for case in instances:
        try:
            cases.append(as_instance(case))
        except InputError as error:
            raise _wrong_call(f"instances[{len(cases)}]: {error}") from None
    return cases


def assert_conforms(
    implementation: Algorithm,
    algorithm: JudgedAlgorithm = "rwgm",
    *,
    instances: Iterable[Instance] = (),
    own_randomness: bool = False,
    bias: float = 3,
    seed: int = 0,
) -> None:
    """Raise `AssertionError` unless `implementation` behaves as the built-in `algorithm` should.

    The message shows a small instance on which it fails. `instances` are tried as well as the
    built-in ones. A bad argument raises `InputError`.

    `implementation(metric, servers, rng)` starts a game, whose `serve(request)` returns a server's
    number. `rng` is a `random.Random`, and every outcome of its draws is tried. Set
    `own_randomness` if the implementation ignores `rng`. Its runs are then sampled, enough to catch
    a probability that is off by `bias` percentage points.
    """
    __tracebackhide__ = True
    _require_game_starter(implementation)
    _require_known_algorithm(algorithm)
    users_cases = _instance_list(instances)
    wrapped = _PythonImplementation(implementation, asks_for_draws=not own_randomness)
    check = MatcherCheck(wrapped, algorithm, Chance.seeded(seed), bias_as_probability(bias))
    metric_types = "hst", "line", "manhattan", "matrix"
    report = run_and_report(check, lambda: check.run(users_cases, metric_types), seed)
    if isinstance(report, FailureReport):
        raise AssertionError(report_text(replace(report, hint=None)))  # the hint is about a flag
