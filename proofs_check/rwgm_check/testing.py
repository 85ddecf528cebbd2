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
from rwgm_check.oracle.fault import Fault, Game, one_by_one
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.report.building import conduct
from rwgm_check.oracle.report.records import Failure, explained
from rwgm_check.oracle.rules.move_checker import JudgedAlgorithm

__all__ = [
    "assert_conforms",
    "line_instances",
    "table_instances",
    "tree_instances",
    "uniform_instances",
]


class _InProcess:
    embeds = False

    def __init__(self, algorithm: Algorithm, *, draws: bool) -> None:
        self._algorithm, self.draws, self.messages = algorithm, draws, 0

    def play(self, instance: Instance, chance: Chance, seed: int) -> Iterator[int]:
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

    def sample(self, instance: Instance, chance: Chance, games: int) -> list[Game]:
        return one_by_one(self, instance, chance, games)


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
    number. `rng` is a `random.Random`, and all of its draws are walked. Set `own_randomness` if
    the implementation ignores it; sampling then catches `bias` percentage points. `instances` are
    tried as well as the built-in ones.
    """
    __tracebackhide__ = True
    subject = _InProcess(implementation, draws=not own_randomness)
    trial = MatcherCheck(subject, algorithm, Chance.seeded(seed), bias / 100)
    metrics = "hst", "line", "manhattan", "matrix"
    outcome = conduct(trial, lambda: trial.run(list(instances), metrics), seed)
    if isinstance(outcome, Failure):
        raise AssertionError(explained(replace(outcome, hint=None)))  # the hint is about a flag
