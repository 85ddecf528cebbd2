"""What the oracle needs of a matcher under test, be it another process or a Python class."""

from collections.abc import Iterator
from typing import Any, Protocol, TypeAlias

from rwgm import Chance, Instance

#: All that a matcher answered in one game: a server's number for each request. As in Theorem 1, it
#: is the matcher's tree, and then for each request a nearest server and the server that it gets.
GameAnswers: TypeAlias = tuple[Any, ...]


class Implementation(Protocol):
    """A matcher under test."""

    #: Whether it asks the oracle for its random numbers, rather than using a generator of its own.
    asks_for_draws: bool
    #: Whether it plays Theorem 1's algorithm on metrics that are not trees, and reveals its tree.
    embeds: bool
    #: How many replies it has given, draws included: the measure of its work.
    messages: int

    def play(self, instance: Instance, chance: Chance, seed: int) -> Iterator[Any]:
        """Play one game, and yield each answer before the next request is sent."""

    def sample(self, instance: Instance, chance: Chance, games: int) -> list[GameAnswers]:
        """Play so many games, and return their answers in playing order."""


def new_seed(chance: Chance) -> int:
    """Draw a seed that fits a signed 32-bit integer, and so any language."""
    return chance.below(2**31)


def play_one_by_one(
    implementation: Implementation, instance: Instance, chance: Chance, games: int
) -> list[GameAnswers]:
    """Sample games by playing each in turn, under a new seed."""
    return [tuple(implementation.play(instance, chance, new_seed(chance))) for _ in range(games)]
