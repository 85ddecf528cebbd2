"""What the oracle can find wrong, and what it needs from an implementation."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias

from rwgm import Chance, Instance

#: A game's answers: its servers, or for Theorem 1 a tree and then pairs of servers.
Game: TypeAlias = tuple[Any, ...]


@dataclass(eq=False)
class Fault(Exception):
    """Ends a run, with any verdict but `pass`."""

    verdict: Literal["wrong", "crashed", "timeout", "protocol-error"]
    reason: str
    step: str | None = None  #: the step of the algorithm at fault, where that can be told
    odds: tuple[tuple[str, Fraction, Fraction], ...] = ()  #: outcome, expected, observed
    games: int = 0  #: how many sampled games showed it, or 0 if no statistics were used
    case: Any = None  #: the instance, or the `PointSet` of an embedding
    stderr: str = ""
    kind: str = ""  #: with the verdict and the step, what tells it from unrelated faults


class Implementation(Protocol):
    """An implementation under test."""

    #: Whether it takes its randomness from the oracle.
    draws: bool
    #: Whether it plays Theorem 1 away from trees, and reveals its tree.
    embeds: bool
    #: How many replies it has given, draws included: the measure of its work.
    messages: int

    def play(self, instance: Instance, chance: Chance, seed: int) -> Iterator[Any]:
        """Its answers in one game, each given before the next request is made."""

    def sample(self, instance: Instance, chance: Chance, games: int) -> list[Game]:
        """Its answers in many games, in the order played."""


def new_seed(chance: Chance) -> int:
    """A seed that fits a signed 32-bit integer, and so any language."""
    return chance.below(2**31)


def one_by_one(
    subject: Implementation, instance: Instance, chance: Chance, games: int
) -> list[Game]:
    return [tuple(subject.play(instance, chance, new_seed(chance))) for _ in range(games)]
