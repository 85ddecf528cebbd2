"""Finding a program's exact law, by playing a game once for each way that its draws can fall.

One such way, a sequence of values for the draws that it asks for, is a *branch*.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, tee
from typing import TypeAlias

from rwgm import Chance, InputError, LimitError
from rwgm.exact.replay import outcomes
from rwgm_check.oracle.distribution.draw_counts import DrawCounts
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.implementation import GameAnswers, Implementation, new_seed
from rwgm_check.oracle.rules.move_checker import MoveChecker
from rwgm_check.oracle.rules.theorem_1 import RevealedTreeChecker

MAX_BRANCHES = 3000
MAX_RARITY = 50_000  # a branch rarer than one in so many has too many siblings
CONFIRMATIONS = 48  # enumerations that must show a program repeatable, before it is called wrong

GameLaw: TypeAlias = dict[GameAnswers, Fraction]


def play_checked(
    implementation: Implementation, checker: MoveChecker, chance: Chance, seed: int
) -> GameAnswers:
    """Have the matcher play `checker.instance` once, and return its answers.

    A move that the algorithm could never make raises `Fault` at once. `chance` supplies the random
    numbers that the matcher asks for, and `seed` is for a generator of its own.
    """
    to_check, answers = tee(implementation.play(checker.instance, chance, seed))
    list(checker.follow(to_check))
    return tuple(answers)


def play_each_branch(
    implementation: Implementation, checker: MoveChecker, chance: Chance, max_branches: int
) -> Iterator[tuple[GameAnswers, Fraction]]:
    """Play `checker.instance` once for each sequence of random numbers the matcher can be given.

    Yield the answers and the probability of each. It stops early, with a total below 1, after
    `max_branches` games, at a very rare sequence, or if a replay asks for other random numbers.
    `chance` supplies the one seed that all the games share.
    """
    seed = new_seed(chance)

    def play_branch(scripted: Chance) -> GameAnswers | None:
        """The answers under the random numbers from `scripted`, or None if too unlikely."""
        rarity = 1

        def below(k: int) -> int:
            """The next scripted number below k, or a random one once the script is too rare."""
            nonlocal rarity
            rarity = min(rarity * k, MAX_RARITY + 1)
            if rarity > MAX_RARITY:
                # The program is waiting for a value, so a game that is given up is played out.
                return chance.below(k)
            return scripted.below(k) % k

        answers = play_checked(implementation, checker, Chance(below), seed)
        return answers if rarity <= MAX_RARITY else None

    with suppress(InputError, LimitError):
        for answers, probability in islice(outcomes(play_branch), max_branches):
            if answers is None:
                return
            yield answers, probability


class Enumerator:
    """Gives exact verdicts, for as long as the program is *repeatable*: equal draws, equal answers.

    It is not when, say, a hash table orders the children anew in each game. Such a program may be
    right, so a wrong law counts only once further enumerations have given the same law.
    `waste_allowance` is the messages that may go to branches whose answers have been seen already.
    """

    def __init__(
        self, implementation: Implementation, chance: Chance, waste_allowance: int
    ) -> None:
        self._implementation = implementation
        self._chance = chance
        self._waste_allowance = waste_allowance
        self._confirmations = 0  # results that would have taken luck, were it not repeatable
        self.repeatable = True

    def proves_right(self, checker: MoveChecker, *, skippable: bool) -> bool:
        """Try every sequence of random numbers on `checker.instance`, to get the exact answer odds.

        Return True if they are right and False if undecided; raise `Fault` if they are wrong. A
        `skippable` instance gets one game only, once the budget for repeated outcomes is spent.
        """
        if not self.repeatable:
            return False
        max_branches = 1 if skippable and self._waste_allowance < 0 else MAX_BRANCHES
        law = self._law(checker, max_branches)
        if law is None:
            return False
        counts = DrawCounts(checker, pooled=False)
        counts.add(law)
        try:
            counts.check_exactly()
        except Fault:
            if isinstance(checker, RevealedTreeChecker):  # moves may rightly use the tree's draws
                return False
            self.repeatable = self._repeats(checker, law)
            if self.repeatable:
                raise
            return False
        if len(law) > 1:
            self._confirmations += 1
        return True

    def _repeats(self, checker: MoveChecker, law: GameLaw) -> bool:
        """Whether recomputing the program's exact distribution of answers gives `law` every time.

        It is recomputed `CONFIRMATIONS` times, or twice if that many results have agreed already.
        """
        times = CONFIRMATIONS if self._confirmations < CONFIRMATIONS else 2
        for _ in range(times):
            if self._chance.below(2):  # puts a program that counts its games out of step
                play_checked(self._implementation, checker, self._chance, seed=0)
            if self._law(checker, MAX_BRANCHES) != law:
                return False
        self._confirmations += times
        return True

    def _law(self, checker: MoveChecker, max_branches: int) -> GameLaw | None:
        """The exact distribution of the program's answers on `checker.instance`, or None.

        It plays one game for each sequence of random numbers that the program can be given. None
        means that not all could be played, as when there are more than `max_branches`.
        """
        implementation = self._implementation
        law: GameLaw = defaultdict(Fraction)
        messages_before = implementation.messages
        branches = play_each_branch(implementation, checker, self._chance, max_branches)
        for answers, probability in branches:
            if answers in law:
                self._waste_allowance -= implementation.messages - messages_before
            law[answers] += probability
            messages_before = implementation.messages
        return dict(law) if sum(law.values()) == 1 else None
