"""Randomness as an argument, so that one piece of code can be sampled or enumerated."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm
from numbers import Integral
from random import Random
from typing import Any

from rwgm.exact.errors import InputError, at, brief, is_iterable
from rwgm.exact.numbers import binary_value, exact, whole


def _as_seed(seed: Any) -> Any:
    """The seed as `Random` takes it, which is not as one of NumPy's integers."""
    return int(seed) if isinstance(seed, Integral) else seed


def _exact_weight(weight: object) -> Fraction:
    """One weight as a fraction. A float counts at the value that it holds."""
    held = binary_value(weight)
    with at("weights"):
        return exact(weight) if held is None else held


def exact_weights(weights: Iterable[Fraction | int]) -> list[Fraction | int]:
    """The weights as Python's own integers and fractions. Anything else is refused."""
    if isinstance(weights, (str, dict)) or not is_iterable(weights):
        raise InputError(f"weights: give a list, as in weighted([1, 2]), not {brief(weights)}")
    return [weight if type(weight) is int else _exact_weight(weight) for weight in weights]


def whole_weights(weights: Iterable[Fraction | int]) -> list[int]:
    """Integers in the same proportion as the weights. Refuses those that give no distribution."""
    fractions = exact_weights(weights)
    scale = lcm(*[weight.denominator for weight in fractions])
    tickets = [weight.numerator * (scale // weight.denominator) for weight in fractions]
    if not any(tickets) or min(tickets) < 0:
        raise InputError(f"weights: one must be above 0 and none below, unlike {brief(weights)}")
    return tickets


def require_chance(chance: object, draw: str) -> None:
    """Refuse a source of randomness that lacks the method `draw`."""
    if not hasattr(chance, draw):
        raise InputError(f"chance: give rwgm.Chance.seeded(seed), not {brief(chance)}")


class Chance(Random):
    """A source of random choices. To get one, call `Chance.seeded(seed)`.

    The constructor takes a function `below(k)` that draws uniformly from 0, …, k − 1.

    It is a `random.Random`. For an exact expectation, every outcome of its draws is tried in turn.
    That works for `below`, `weighted`, `order`, `choice`, `choices`, `randrange`, `randint`,
    `shuffle` and `sample`. Whatever gives a float can only be sampled.
    """

    def __init__(self, below: Callable[[int], int]) -> None:
        if not callable(below):
            raise InputError(f"Chance takes a function; for a seed, call Chance.seeded({below!r})")
        self._below = below
        self.gauss_next = None

    @staticmethod
    def seeded(seed: int) -> "Chance":
        """Pseudo-random choices that are the same on every machine."""
        try:
            return Chance(Random(_as_seed(seed)).randrange)
        except TypeError:
            raise InputError(f"seed: it must be a whole number, not {brief(seed)}") from None

    @property
    def _generator(self) -> Random:
        """The pseudo-random generator behind a seeded chance."""
        generator = getattr(self._below, "__self__", None)
        if not isinstance(generator, Random) or isinstance(generator, Chance):
            raise InputError("only a Chance from Chance.seeded can be seeded, copied or saved")
        return generator

    def seed(self, a: Any = None, version: int = 2) -> None:
        """Reseed the generator. Only a chance made by `Chance.seeded` allows this."""
        self._generator.seed(_as_seed(a), version)
        self.gauss_next = None

    def getstate(self) -> tuple[Any, ...]:
        """The state of a seeded chance, which `setstate` restores."""
        return self._generator.getstate(), self.gauss_next

    def setstate(self, state: tuple[Any, ...]) -> None:
        """Restore a seeded chance to a state from `getstate`."""
        self._generator.setstate(state[0])
        self.gauss_next = state[1]

    def __repr__(self) -> str:
        source = getattr(self._below, "__qualname__", type(self._below).__name__)
        return f"<{type(self).__name__} that draws by {source}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (Random().randrange,), self.getstate()

    def below(self, k: int) -> int:
        """One of 0, …, k − 1, uniformly. If k is 1, no randomness is used."""
        k = whole(k, "below")
        if k < 1:
            raise InputError(f"cannot draw an integer below {k}")
        return 0 if k == 1 else self._below(k)

    _randbelow = below  # where Random's methods get their integers

    def getrandbits(self, k: int, /) -> int:
        """A uniform integer of k bits, from one draw."""
        return self.below(1 << k)

    def random(self) -> float:
        """A uniform float in [0, 1), from one draw among 2⁵³ values."""
        return self.below(2**53) / 2**53

    def weighted(self, weights: Sequence[Fraction | int]) -> int:
        """An index into `weights`, drawn with probability in proportion to its weight.

        A float counts at its exact binary value, so 0.1 is not quite a tenth.
        """
        tickets = whole_weights(weights)
        if len(tickets) == 1:
            return 0
        return bisect_right(list(accumulate(tickets)), self.below(sum(tickets)))

    def order(self, n: int) -> list[int]:
        """0, …, n − 1 in a uniformly random order."""
        items = list(range(n))
        for i in reversed(range(1, n)):
            j = self.below(i + 1)
            items[i], items[j] = items[j], items[i]
        return items
