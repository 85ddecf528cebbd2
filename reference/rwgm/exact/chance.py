"""Randomness as an argument, so that one piece of code can be sampled or enumerated."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from itertools import accumulate, pairwise
from math import lcm
from numbers import Integral, Rational, Real
from random import Random, getstate
from typing import Any, TypeVar

from rwgm.exact.errors import InputError, LimitError, at, brief
from rwgm.exact.numbers import exact, whole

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


def _exact_weight(weight: object) -> Fraction:
    if isinstance(weight, Real) and not isinstance(weight, Rational) and weight % 1 != 0:
        raise InputError(
            f"the float {brief(weight)} may be rounded; write weights as integers or fractions, "
            "as in chance.weighted([Fraction(1, 3), Fraction(2, 3)])"
        )
    return Fraction(int(weight == 1)) if weight in (0, 1) else exact(weight)  # a bool will do too


def whole_weights(weights: Iterable[object]) -> list[int]:
    """Integers in the same proportion as the weights. Refuses those that give no distribution."""
    if isinstance(weights, str | Mapping) or not isinstance(weights, Iterable):
        raise InputError(f"weights: give a list, as in weighted([1, 2]), not {brief(weights)}")
    tickets: list[Any] = list(weights)
    if any(type(weight) is not int for weight in tickets):
        with at("weights"):
            fractions = [_exact_weight(weight) for weight in tickets]
        scale = lcm(*(weight.denominator for weight in fractions))
        tickets = [int(weight * scale) for weight in fractions]
    if not any(tickets) or min(tickets) < 0:
        raise InputError(f"weights: one must be above 0 and none below, unlike {brief(weights)}")
    return tickets


class Chance(Random):
    """A source of random choices, built on a function that draws uniformly from 0, …, k − 1.

    It is a `random.Random`. Exact answers can list the outcomes of `choice`, `choices`,
    `randrange`, `randint`, `shuffle` and `sample`. Whatever gives a float can only be sampled.
    """

    def __init__(self, below: Callable[[int], int]) -> None:
        if not callable(below):
            raise InputError(f"Chance takes a function; for a seed, call Chance.seeded({below!r})")
        self._below = below
        self.gauss_next = None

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
        if type(k) is not int:
            k = whole(k, "below")
        if k < 1:
            raise InputError(f"cannot draw an integer below {k}")
        return 0 if k == 1 else self._below(k)

    _randbelow = below  # where Random's methods get their integers

    def getrandbits(self, k: int, /) -> int:
        return self.below(1 << k)

    def random(self) -> float:
        return self.below(2**53) / 2**53

    def weighted(self, weights: Sequence[Fraction | int]) -> int:
        """An index, with probability in proportion to its weight: an integer or a `Fraction`."""
        tickets = whole_weights(weights)
        if len(tickets) == 1:
            return 0
        return bisect_right(list(accumulate(tickets)), self.below(sum(tickets)))

    def order(self, n: int) -> list[int]:
        """0, …, n − 1 in a uniformly random order."""
        items = list(range(n))
        for i in reversed(range(1, len(items))):
            j = self.below(i + 1)
            items[i], items[j] = items[j], items[i]
        return items


class Budget:
    """Counts the states that an exact computation visits, and stops it at the limit."""

    def __init__(self, max_states: int | None = None) -> None:
        self.max_states = whole(max_states, "max_states") if max_states else _limit.get()
        self.spent = 0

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

    def weighted(self, weights: Sequence[Fraction | int]) -> int:
        """One fork with a branch for each index, however large the weights are."""
        tickets = whole_weights(weights)
        possible = [i for i, weight in enumerate(tickets) if weight]
        return possible[self._take(len(possible), [tickets[i] for i in possible])]

    def sample(
        self, population: Sequence[T], k: int, *, counts: Iterable[int] | None = None
    ) -> list[T]:
        """As `Random.sample`, in exactly k draws. That one may draw again and again."""
        if counts is not None or not isinstance(population, Sequence):
            return super().sample(population, k, counts=counts)  # it calls us back, or refuses
        if not 0 <= k <= len(population):
            raise InputError(f"sample: cannot take {k} of {len(population)} items")
        taken: list[int] = []
        for _ in range(k):
            place = self.below(len(population) - len(taken))
            for earlier in sorted(taken):  # count only the places that are left
                if earlier <= place:
                    place += 1
            taken.append(place)
        return [population[place] for place in taken]

    def choices(
        self,
        population: Any,
        weights: Sequence[Any] | None = None,
        *,
        cum_weights: Sequence[Any] | None = None,
        k: int = 1,
    ) -> list[Any]:
        """As `Random.choices`, by exact draws. That one goes through floats."""
        if cum_weights is not None:
            if weights is not None:
                raise InputError("choices: give weights or cum_weights, not both")
            weights = [high - low for low, high in pairwise([0, *cum_weights])]
        tickets = [1] * len(population) if weights is None else whole_weights(weights)
        if len(tickets) != len(population):
            raise InputError(f"choices: {len(tickets)} weights for {len(population)} items")
        return [population[self.weighted(tickets)] for _ in range(k)]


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
