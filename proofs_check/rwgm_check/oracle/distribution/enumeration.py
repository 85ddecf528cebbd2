"""Recover a program's exact law by walking every branch of the draws that it asks for."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, tee

from rwgm import Chance, InputError, LimitError
from rwgm.exact.chance import outcomes
from rwgm_check.oracle.distribution.draw_counts import DrawCounts
from rwgm_check.oracle.fault import Fault, Game, Implementation, new_seed
from rwgm_check.oracle.rules.move_checker import MoveChecker
from rwgm_check.oracle.rules.theorem_1 import RevealedTreeChecker

MAX_BRANCHES = 3000
MAX_RARITY = 50_000  # a branch rarer than one in so many has too many siblings
REWALKS = 48


def legal_game(subject: Implementation, referee: MoveChecker, chance: Chance, seed: int) -> Game:
    """One game, stopped at its first illegal move."""
    judged, answers = tee(subject.play(referee.instance, chance, seed))
    list(referee.follow(judged))
    return tuple(answers)


def walk(
    subject: Implementation, referee: MoveChecker, spare: Chance, branches: int
) -> Iterator[tuple[Game, Fraction]]:
    """Each branch's game. It stops short if the draws are too large, or differ when replayed."""
    seed = new_seed(spare)

    def game(scripted: Chance) -> Game | None:
        rarity = 1

        def below(k: int) -> int:
            nonlocal rarity
            rarity = min(rarity * k, MAX_RARITY + 1)
            # The program is waiting for a value, so a game that is given up is still played out.
            return scripted.below(k) % k if rarity <= MAX_RARITY else spare.below(k)

        answers = legal_game(subject, referee, Chance(below), seed)
        return answers if rarity <= MAX_RARITY else None

    with suppress(InputError, LimitError):
        for answers, probability in islice(outcomes(game), branches):
            if answers is None:
                return
            yield answers, probability


class Enumerator:
    """Exact verdicts, for as long as the program's answers follow from its draws.

    They do not when, say, a hash table orders the children anew in each game. Such a program may
    be right, so a wrong law counts only once walking it again has given the same.
    """

    def __init__(self, subject: Implementation, chance: Chance, spare: int) -> None:
        self._subject, self._chance = subject, chance
        self._steady = 0  # walks whose result an erratic program would have been lucky to give
        self._spare = spare  # messages left for branches that show no new outcome
        self.erratic = False

    def settle(self, referee: MoveChecker, *, thrifty: bool) -> bool:
        """Whether the law is exactly right. False if it cannot be walked; a wrong one raises.

        With no messages to spare, a thrifty walk settles only a game that has no draw.
        """
        branches = 1 if thrifty and self._spare < 0 else MAX_BRANCHES
        if self.erratic or (law := self._law(referee, branches)) is None:
            return False
        tally = DrawCounts(referee, pool=False)
        tally.add(law)
        try:
            tally.check_exactly()
        except Fault:
            if isinstance(
                referee, RevealedTreeChecker
            ):  # its moves may rightly use the tree's draws
                return False
            times = REWALKS if self._steady < REWALKS else 2
            self.erratic = any(self._again(referee) != law for _ in range(times))
            if self.erratic:
                return False
            self._steady += times
            raise
        self._steady += len(law) > 1
        return True

    def _again(self, referee: MoveChecker) -> dict[Game, Fraction] | None:
        if self._chance.below(2):  # puts a program that counts its games out of step
            legal_game(self._subject, referee, self._chance, 0)
        return self._law(referee, MAX_BRANCHES)

    def _law(self, referee: MoveChecker, branches: int) -> dict[Game, Fraction] | None:
        law: dict[Game, Fraction] = defaultdict(Fraction)
        before = self._subject.messages
        for answers, probability in walk(self._subject, referee, self._chance, branches):
            self._spare -= (self._subject.messages - before) * (answers in law)
            law[answers] += probability
            before = self._subject.messages
        return dict(law) if sum(law.values()) == 1 else None
