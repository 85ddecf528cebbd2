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
    """Play the checker's case once, and return the answers. An illegal move raises at once."""
    to_check, answers = tee(implementation.play(checker.instance, chance, seed))
    list(checker.follow(to_check))
    return tuple(answers)


def play_each_branch(
    implementation: Implementation, checker: MoveChecker, chance: Chance, max_branches: int
) -> Iterator[tuple[GameAnswers, Fraction]]:
    """Play each branch of the checker's case under one seed, and yield its answers and probability.

    It stops early, with a total below 1, after `max_branches` games, at a very rare branch, or if a
    replay asks for other draws.
    """
    seed = new_seed(chance)

    def play_branch(scripted: Chance) -> GameAnswers | None:
        """The answers on the scripted branch, or None if it is too rare."""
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
        """Return True if the exact law is right and False if undecided. Raise `Fault` if wrong.

        A `skippable` case gets one game only, once the waste allowance is spent.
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
        """Whether enumerating again gives `law` every time.

        It is done `CONFIRMATIONS` times, or twice if that many results have agreed already.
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
        """The exact law of the program's answers, or None if not every branch could be played."""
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
