"""Randomness as an argument, so that one piece of code can be sampled or enumerated."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from itertools import accumulate
from numbers import Integral
from random import Random, getstate
from typing import Any, TypeVar

from rwgm.exact.errors import InputError, LimitError, brief

T = TypeVar("T")

MAX_STATES = 7_000_000
_limit = ContextVar("max_states", default=MAX_STATES)
_progress = ContextVar[Callable[[int, int], object] | None]("progress", default=None)


def _whole(seed: Any) -> Any:
    """`Random` does not take NumPy's integers."""
    return int(seed) if isinstance(seed, Integral) else seed


def seeded_draws(seed: int) -> Callable[[int], int]:
    try:
        return Random(_whole(seed)).randrange
    except TypeError:
        raise InputError(f"seed: it must be a whole number, not {brief(seed)}") from None


class Chance(Random):
    """A source of random choices, built on a function that draws uniformly from 0, …, k − 1.

    It is a `random.Random`, and `choice`, `randrange`, `shuffle` and `sample` can be enumerated.
    Whatever rests on `random()` can only be sampled.
    """

    def __init__(self, below: Callable[[int], int]) -> None:
        self._below, self.gauss_next = below, None

    @staticmethod
    def seeded(seed: int) -> "Chance":
        """Pseudo-random choices that are the same on every machine."""
        return Chance(seeded_draws(seed))

    @property
    def _generator(self) -> Random:
        generator = getattr(self._below, "__self__", None)
        if not isinstance(generator, Random) or isinstance(generator, Chance):
            raise InputError("only a Chance from Chance.seeded can be seeded, copied or saved")
        return generator

    def seed(self, a: Any = None, version: int = 2) -> None:
        self._generator.seed(_whole(a), version)
        self.gauss_next = None

    def getstate(self) -> tuple[Any, ...]:
        return self._generator.getstate(), self.gauss_next

    def setstate(self, state: tuple[Any, ...]) -> None:
        self._generator.setstate(state[0])
        self.gauss_next = state[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (Random().randrange,), self.getstate()

    def below(self, k: int) -> int:
        """One of 0, …, k − 1, uniformly. A forced choice draws nothing."""
        if k < 1:
            raise InputError(f"cannot draw an integer below {k}")
        return 0 if k == 1 else self._below(k)

    _randbelow = below  # where Random's methods get their integers

    def getrandbits(self, k: int, /) -> int:
        return self.below(1 << k)

    def random(self) -> float:
        return self.below(2**53) / 2**53

    def weighted(self, weights: Sequence[int]) -> int:
        """An index, with probability in proportion to its whole-number weight."""
        if len(weights) == 1:
            return 0
        return bisect_right(list(accumulate(weights)), self.below(sum(weights)))

    def order(self, n: int) -> list[int]:
        """0, …, n − 1 in a uniformly random order."""
        items = list(range(n))
        for i in range(n - 1, 0, -1):
            j = self.below(i + 1)
            items[i], items[j] = items[j], items[i]
        return items


class Budget:
    """Counts the states that an exact computation visits, and stops it at the limit."""

    def __init__(self, max_states: int | None = None) -> None:
        self.max_states, self.spent = max_states or _limit.get(), 0

    def spend(self, states: int, *, forecast: int = 0) -> None:
        """A rough forecast of ten times the limit stops a hopeless computation early."""
        self.spent += states
        self.afford(max(self.spent, forecast // 10))
        if forecast and (progress := _progress.get()):
            progress(self.spent, self.spent + forecast)

    def afford(self, states: int) -> None:
        if states > self.max_states:
            raise LimitError(
                f"too large for an exact answer within the limit of {self.max_states:,} states; "
                "raise it with --max-states (max_states in Python)"
            )

    def paced(self, steps: Iterable[T], prices: Sequence[int]) -> Iterator[T]:
        """Steps whose prices are known: all of them, or a refusal before the first."""
        self.afford(self.spent + (ahead := sum(prices)))
        for step, price in zip(steps, prices, strict=True):
            yield step
            self.spend(price, forecast=(ahead := ahead - price))


@contextmanager
def state_limit(max_states: int) -> Iterator[None]:
    """Set the limit of every budget inside that names none, as the claims' budgets do not."""
    token = _limit.set(max_states)
    try:
        yield
    finally:
        _limit.reset(token)


@contextmanager
def reporting(progress: Callable[[int, int], object] | None) -> Iterator[None]:
    """Have every budget inside tell the states that it has spent, and how many it expects."""
    token = _progress.set(progress)
    try:
        yield
    finally:
        _progress.reset(token)


class Replay(Chance):
    """Follows a script of choices, then takes first options, and notes every fork on the way."""

    def __init__(self, script: list[int], budget: Budget) -> None:
        super().__init__(self._take)
        self.script, self.budget = script, budget
        self.widths: list[int] = []
        self.favourable = self.possible = 1

    def _untried(self, width: int) -> int:
        return 0

    def _take(self, width: int, weights: Sequence[int] = ()) -> int:
        if width > max(self.budget.max_states, MAX_STATES):
            raise LimitError(
                f"a draw among {brief(width)} values cannot be listed; for an exact answer, "
                "draw with below, choice or weighted rather than random()"
            )
        self.budget.spend(1)
        if len(self.widths) == len(self.script):
            self.script.append(self._untried(width))
        taken = self.script[len(self.widths)]
        self.widths.append(width)
        self.favourable *= weights[taken] if weights else 1
        self.possible *= sum(weights) if weights else width
        return taken

    def weighted(self, weights: Sequence[int]) -> int:
        possible = [i for i, weight in enumerate(weights) if weight]
        return possible[self._take(len(possible), [weights[i] for i in possible])]


def _outside_randomness() -> InputError:
    return InputError("the algorithm uses randomness besides the Chance that it is given")


def outcomes(
    experiment: Callable[[Chance], T], budget: Budget | None = None
) -> Iterator[tuple[T, Fraction]]:
    """Run an experiment once for each way that its choices can fall, with that way's probability.

    >>> [(x, str(p)) for x, p in outcomes(lambda chance: chance.below(1 + chance.below(2)))]
    [(0, '1/2'), (0, '1/4'), (1, '1/4')]
    """
    budget = budget or Budget()
    script: list[int] = []
    while True:
        run = Replay(script, budget)
        yield experiment(run), Fraction(run.favourable, run.possible)
        if len(run.widths) != len(script):
            raise _outside_randomness()
        # Advance like an odometer.
        while script and script[-1] + 1 == run.widths[len(script) - 1]:
            script.pop()
        if not script:
            return
        script[-1] += 1


def law(experiment: Callable[[Chance], T], budget: Budget | None = None) -> dict[T, Fraction]:
    """The exact distribution of an experiment's result."""
    probabilities: dict[T, Fraction] = {}
    for result, probability in outcomes(experiment, budget):
        probabilities[result] = probabilities.get(result, 0) + probability
    return probabilities


def strict_law(experiment: Callable[[Chance], T], budget: Budget) -> dict[T, Fraction]:
    """`law`, for code that may have slipped and used the `random` module, which no walk can see."""
    state = getstate()
    found = law(experiment, budget)
    if getstate() != state and any(
        law(experiment, Budget(budget.max_states)) != found for _ in range(40)
    ):
        raise _outside_randomness()
    return found
