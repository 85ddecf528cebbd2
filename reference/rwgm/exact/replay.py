"""Exact distributions, by running an experiment once for each way that its draws can fall."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from random import getstate
from typing import Any, TypeVar

from rwgm.exact.budget import MAX_STATES, Budget
from rwgm.exact.chance import Chance, exact_weights, whole_weights
from rwgm.exact.errors import InputError, LimitError, brief

T = TypeVar("T")


class Replay(Chance):
    """A chance for one run of an enumeration: it answers each draw from a script.

    Past the script's end it takes the first option, and adds that to the script. It notes how many
    options each draw had, and the probability `favourable / possible` of the whole run.
    """

    def __init__(self, script: list[int], budget: Budget) -> None:
        super().__init__(self._take)
        self.script = script
        self.budget = budget
        self.widths: list[int] = []
        self.favourable = self.possible = 1

    def _untried(self, width: int) -> int:
        """The option to take at a draw past the recorded answers: the first one, 0."""
        return 0

    def _take(self, width: int, weights: Sequence[int] = ()) -> int:
        """Answer a draw among `width` options, which are equally likely unless weighted."""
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
        """The replayed index of a weighted draw. It is enumerated once for each positive weight."""
        tickets = whole_weights(weights)
        possible = [i for i, weight in enumerate(tickets) if weight]
        return possible[self._take(len(possible), [tickets[i] for i in possible])]

    def sample(
        self, population: Sequence[T], k: int, *, counts: Iterable[int] | None = None
    ) -> list[T]:
        """As `Random.sample`, but in exactly k draws, so that it can be enumerated."""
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
        """As `Random.choices`, but by exact weighted draws instead of floats."""
        if cum_weights is not None:
            if weights is not None:
                raise InputError("choices: give weights or cum_weights, not both")
            weights = [high - low for low, high in pairwise([0, *exact_weights(cum_weights)])]
        tickets = [1] * len(population) if weights is None else whole_weights(weights)
        if len(tickets) != len(population):
            raise InputError(f"choices: {len(tickets)} weights for {len(population)} items")
        return [population[self.weighted(tickets)] for _ in range(k)]


def outside_randomness() -> InputError:
    """The error to raise for an algorithm that uses randomness other than its given `Chance`."""
    return InputError("the algorithm uses randomness besides the Chance that it is given")


def outcomes(
    experiment: Callable[[Replay], T], budget: Budget | None = None, first: Sequence[int] = ()
) -> Iterator[tuple[T, Fraction]]:
    """Run an experiment once for each way that its choices can fall, with that way's probability.

    With `first`, only those ways are run whose first draws have these answers.

    >>> [(x, str(p)) for x, p in outcomes(lambda chance: chance.below(1 + chance.below(2)))]
    [(0, '1/2'), (0, '1/4'), (1, '1/4')]
    """
    budget = budget or Budget()
    script = list(first)
    while True:
        run = Replay(script, budget)
        yield experiment(run), Fraction(run.favourable, run.possible)
        if len(run.widths) != len(script):
            raise outside_randomness()
        # Advance like an odometer.
        while len(script) > len(first) and script[-1] + 1 == run.widths[len(script) - 1]:
            script.pop()
        if len(script) == len(first):
            return
        script[-1] += 1


def law(experiment: Callable[[Chance], T], budget: Budget | None = None) -> dict[T, Fraction]:
    """The exact distribution of an experiment's result."""
    probabilities: dict[T, Fraction] = {}
    for result, probability in outcomes(experiment, budget):
        probabilities[result] = probabilities.get(result, 0) + probability
    return probabilities


def strict_law(experiment: Callable[[Chance], T], budget: Budget) -> dict[T, Fraction]:
    """The exact distribution, refused if the experiment also draws from the `random` module.

    No enumeration sees such draws. They show when the module's state moves and repetitions differ.
    """
    state = getstate()
    found = law(experiment, budget)
    if getstate() != state and any(
        law(experiment, Budget(budget.max_states)) != found for _ in range(40)
    ):
        raise outside_randomness()
    return found
